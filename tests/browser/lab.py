"""A real Jupyter server on loopback, and a real Chromium to drive it."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SETTINGS = {
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"},
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/docmanager-extension/plugin": {"autosave": False},
}


def chromium():
    """The browser named by CHROMIUM, or else one on the PATH; None if there is none."""
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def browser():
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium(), args=QUIET)
        yield launched
        launched.close()


@contextlib.contextmanager
def server(folder, app="jupyterlab"):
    """Serve a folder with private settings. Yields the address and the token."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, address = secrets.token_hex(12), f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as private:
        for name, values in SETTINGS.items():
            path = Path(private, "settings", f"{name}.jupyterlab-settings")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(values))
        places = {"JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces"}
        places |= {
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "IPYTHONDIR": "ipython",
        }
        kind = "LabApp" if app == "jupyterlab" else "JupyterNotebookApp"
        options = [
            f"--port={port}",
            f"--IdentityProvider.token={token}",
            f"--{kind}.expose_app_in_browser=True",
        ]
        options += ["--ip=127.0.0.1", "--no-browser", "--allow-root", "--ServerApp.port_retries=0"]
        if app == "jupyterlab":
            options += [
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            ]
        log = Path(private, "log")
        with log.open("w") as output:
            process = subprocess.Popen(
                [sys.executable, "-m", app, *options],
                cwd=folder,
                env=os.environ
                | {name: str(Path(private, place)) for name, place in places.items()},
                stdout=output,
                stderr=output,
            )
        try:
            for _ in range(600):
                assert process.poll() is None, log.read_text()
                with contextlib.suppress(OSError), _direct().open(f"{address}/api", timeout=1):
                    break
                time.sleep(0.2)
            yield address, token
        finally:
            process.terminate()
            process.wait(60)


def _direct():
    return urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextlib.contextmanager
def notebook(launched, served, name, route="lab/tree", height=900, run=True):
    """A page with one notebook open, in a window 1280 pixels wide, after Run All."""
    address, token = served
    page = launched.new_page(viewport={"width": 1280, "height": height})
    page.set_default_timeout(120_000)
    page.goto(f"{address}/{route}/{name}?token={token}" + "&reset" * route.startswith("lab"))
    panel = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(f"{panel}?.sessionContext?.session?.kernel?.status === 'idle'")
    if run:
        page.evaluate("window.jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        page.wait_for_function(f"{panel}.sessionContext.session.kernel.status === 'idle'")
    try:
        yield page
    finally:
        page.evaluate(f"{panel}.sessionContext.shutdown()")
        page.close()
