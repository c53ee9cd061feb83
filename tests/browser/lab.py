"""A real Jupyter server on loopback, and a real Chromium to drive it."""

import asyncio
import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
EVERY_CELL = {"@jupyterlab/notebook-extension/tracker": {"windowingMode": "none"}}
SETTINGS = {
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
def server(folder, app="jupyterlab", windowing=False, command=None):
    """Serve a folder with private settings. Yields the address and the token.

    With `windowing`, cells out of sight are not laid out, as is JupyterLab's default. A `command`
    starts the server in place of the usual one, and then no settings are made for it.
    """
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, address = secrets.token_hex(12), f"http://127.0.0.1:{port}"
    with tempfile.TemporaryDirectory() as private:
        settings = SETTINGS | ({} if windowing else EVERY_CELL)
        for name, values in ({} if command else settings).items():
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
                [*(command or [sys.executable, "-m", app]), *options],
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
            with contextlib.suppress(subprocess.TimeoutExpired):  # a busy server can miss that
                process.wait(30)
            process.kill()


class Relay:
    """A loopback relay to a server, which adds `delay` seconds to a round trip and counts bytes."""

    def __init__(self, served):
        self._port, self._token = int(served[0].rpartition(":")[2]), served[1]
        self.delay, self.received = 0.0, 0
        self.flowing = threading.Event()  # clear it to hold everything back
        self.flowing.set()

    def __enter__(self):
        listener = socket.create_server(("127.0.0.1", 0))
        self.served = f"http://127.0.0.1:{listener.getsockname()[1]}", self._token
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=asyncio.run, args=[self._serve(listener)])
        self._thread.start()
        return self

    def __exit__(self, *error):
        self._stopped.set()
        self._thread.join()

    async def _serve(self, listener):
        relay = await asyncio.start_server(self._join, sock=listener)
        await asyncio.to_thread(self._stopped.wait)
        relay.close()

    async def _join(self, from_browser, to_browser):
        with contextlib.suppress(OSError, asyncio.CancelledError):
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self._port)
            await asyncio.gather(
                self._carry(from_browser, to_server, counted=False),
                self._carry(from_server, to_browser, counted=True),
            )

    async def _carry(self, reader, writer, counted):
        async def deliver(data, due, before):
            await asyncio.gather(before, asyncio.sleep(due - time.monotonic()))
            while not self.flowing.is_set():
                await asyncio.sleep(0.02)
            writer.write(data)

        # Without this, the system would hold small messages back and add a delay of its own.
        writer.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        last = asyncio.create_task(asyncio.sleep(0))
        with contextlib.closing(writer):
            while data := await reader.read(1 << 16):
                self.received += len(data) if counted else 0
                last = asyncio.create_task(deliver(data, time.monotonic() + self.delay / 2, last))
            await last


def write_notebook(path, sources):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = list(map(nbformat.v4.new_code_cell, sources))
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)


def _direct():
    return urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextlib.contextmanager
def notebook(launched, served, name, route="lab/tree", height=720, run=True, **device):
    """A page with one notebook open, in a window 1280 pixels wide, after Run All."""
    address, token = served
    page = launched.new_page(viewport={"width": 1280, "height": height}, **device)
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
