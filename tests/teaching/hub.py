"""Try docs/hosting.md on a real JupyterHub on loopback: `python -m tests.teaching.hub`."""

import argparse
import json
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import requests
import websocket

from statics_kit.teaching.course import FIRST_LESSON

from .helpers import ACTIVATED

GUIDE = Path(__file__).parent.parent.parent / "docs" / "hosting.md"
LESSON = f"statics-lessons/{FIRST_LESSON}"
MEGABYTES = "import psutil; print(psutil.Process().memory_info().rss // 10**6)"

# What a school would supply: here nobody can log in, and this script acts for the users.
TRIAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{public}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{private}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy}"
c.JupyterHub.authenticator_class = "null"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = ["--allow-root"]
c.Spawner.http_timeout = 180
c.JupyterHub.services = [{{"name": "trial", "api_token": {token!r}}}]
scopes = ["admin:users", "admin:servers", "tokens"]
c.JupyterHub.load_roles = [{{"name": "trial", "services": ["trial"], "scopes": scopes}}]
"""


class Client:
    def __init__(self, address, token):
        self.address, self.session = address, requests.Session()
        self.session.trust_env = False  # loopback needs no proxy
        self.session.headers["Authorization"] = f"token {token}"

    def __call__(self, method, path, /, **body):
        reply = self.session.request(method, self.address + path, json=body or None, timeout=120)
        reply.raise_for_status()
        return reply.json() if reply.content else None


def wait_for(condition, what):
    deadline = time.monotonic() + 180
    while time.monotonic() < deadline:
        try:
            if condition():
                return
        except requests.RequestException:
            pass
        time.sleep(0.5)
    raise TimeoutError(what)


@contextmanager
def running_hub(folder, notebook_dir):
    spare = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
    public, private, proxy = (s.getsockname()[1] for s in spare)
    for s in spare:
        s.close()
    token, homes = secrets.token_hex(), str(folder / "{username}")
    (documented,) = re.findall(r"(?s)```python\n(.*?)```", GUIDE.read_text("utf-8"))
    trial = TRIAL.format(public=public, private=private, proxy=proxy, token=token, homes=homes)
    if notebook_dir:
        trial += f"c.Spawner.notebook_dir = {notebook_dir!r}\n"
    (folder / "jupyterhub_config.py").write_text(trial + documented)
    with (folder / "hub.log").open("w") as log:
        command = [sys.executable, "-m", "jupyterhub"]
        process = subprocess.Popen(command, cwd=folder, env=ACTIVATED, stdout=log, stderr=log)
    try:
        hub = Client(f"http://127.0.0.1:{public}", token)
        wait_for(lambda: process.poll() is not None or hub("GET", "/hub/api/"), "the hub's start")
        yield hub
    except BaseException:
        print((folder / "hub.log").read_text()[-3000:], file=sys.stderr)
        raise
    finally:
        process.terminate()  # the hub stops its proxy and its users' servers
        process.wait(90)


def start_server(hub, name):
    """Start a user's server, and return a client with only that user's rights."""
    hub("POST", f"/hub/api/users/{name}/server")
    wait_for(lambda: hub("GET", f"/hub/api/users/{name}")["server"], f"{name}'s server")
    token = hub("POST", f"/hub/api/users/{name}/tokens")["token"]
    return Client(f"{hub.address}/user/{name}", token)


def execute(channel, code):
    """Run code in a kernel, and return its outputs."""
    header = {"msg_id": secrets.token_hex(), "msg_type": "execute_request", "version": "5.3"}
    request = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell"}
    channel.send(json.dumps({**request, "content": {"code": code, "silent": False}}))
    outputs = []
    while True:
        message = json.loads(channel.recv())
        if message["parent_header"].get("msg_id") == header["msg_id"]:
            kind, content = message["header"]["msg_type"], message["content"]
            assert kind != "error", f"{content['ename']}: {content['evalue']}"
            if content.get("execution_state") == "idle":
                return outputs
            if kind in ("stream", "display_data", "execute_result"):
                outputs.append(content)


def study(hub, name):
    hub("POST", f"/hub/api/users/{name}")
    user = start_server(hub, name)
    assert user.session.get(f"{user.address}/", timeout=60).url.split("?")[0].endswith(LESSON)
    cells = user("GET", f"/api/contents/{LESSON}")["content"]["cells"]
    kernel = user("POST", "/api/kernels", path="statics-lessons")["id"]
    channel = websocket.create_connection(
        f"ws{user.address[4:]}/api/kernels/{kernel}/channels",
        header={"Authorization": user.session.headers["Authorization"]},
        http_no_proxy=["127.0.0.1"],
        timeout=180,
    )
    with closing(channel):
        code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
        outputs = [output for source in code for output in execute(channel, source)]
        memory = int(execute(channel, MEGABYTES)[0]["text"])
    views = sum("application/vnd.jupyter.widget-view+json" in o.get("data", {}) for o in outputs)
    assert views, "the lesson showed no live view"
    print(f"{name}: ran {len(code)} cells with {views} live views; its kernel holds {memory} MB")
    return user


def check_hub(folder, count, notebook_dir):
    names = [f"student{n + 1}" for n in range(count)]
    with running_hub(folder, notebook_dir) as hub, ThreadPoolExecutor(count) as pool:
        first, *others = pool.map(lambda name: study(hub, name), names)
        path = f"/api/contents/{LESSON}"
        lesson = first("GET", path)["content"]
        lesson["cells"][0]["source"] = "My own notes"
        first("PUT", path, type="notebook", content=lesson)
        hub("DELETE", f"/hub/api/users/{names[0]}/server")
        wait_for(lambda: not hub("GET", f"/hub/api/users/{names[0]}")["servers"], "a stop")
        users = [start_server(hub, names[0]), *others]
        edited = [u("GET", path)["content"]["cells"][0]["source"] == "My own notes" for u in users]
        assert edited == [True] + [False] * len(others)
        version = hub("GET", "/hub/api/")["version"]
    print(f"JupyterHub {version}: {count} separate copies, and an edit survived a restart.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=4, choices=range(2, 33), metavar="2..32")
    parser.add_argument("--notebook-dir", help="the servers' root folder, such as '~/work'")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        check_hub(Path(scratch), options.users, options.notebook_dir)
