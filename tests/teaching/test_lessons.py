"""The lessons and lab commands, and Binder's files."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

from statics_kit.cli import main
from statics_kit.teaching.course import FIRST_LESSON, LESSONS

from .helpers import contents

ROOT = Path(__file__).parent.parent.parent


def test_a_learner_gets_every_lesson_and_no_solved_homework(tmp_path):
    assert main(["lessons", str(tmp_path / "new" / "folder")]) == 0
    copied = contents(tmp_path / "new" / "folder")
    assert all(copied[path.name] == path.read_bytes() for path in LESSONS.glob("*.ipynb"))
    assert FIRST_LESSON in copied
    assert not any(name.startswith("homework") for name in copied)


def test_edits_are_kept_and_a_deleted_lesson_comes_back(tmp_path, capsys):
    main(["lessons", str(tmp_path)])
    fresh = contents(tmp_path)
    (tmp_path / FIRST_LESSON).write_text("my notes")
    main(["lessons", str(tmp_path)])
    assert contents(tmp_path) == fresh | {FIRST_LESSON: b"my notes"}
    assert f"Kept your own {FIRST_LESSON}" in capsys.readouterr().out
    (tmp_path / FIRST_LESSON).unlink()
    main(["lessons", str(tmp_path)])
    assert contents(tmp_path) == fresh


def test_a_file_in_the_folder_s_place_is_an_error(tmp_path, capsys):
    (tmp_path / "taken").write_text("mine")
    assert main(["lessons", str(tmp_path / "taken")]) == 1
    assert "taken" in capsys.readouterr().err
    assert contents(tmp_path) == {"taken": b"mine"}


@pytest.mark.parametrize(
    ("words", "folder", "flags"),
    [
        ([], "statics-lessons", []),
        (["--port", "8890"], "statics-lessons", ["--port", "8890"]),
        (["mine", "--no-browser"], "mine", ["--no-browser"]),
    ],
)
def test_lab_passes_flags_on(tmp_path, monkeypatch, words, folder, flags):
    monkeypatch.chdir(tmp_path)
    calls = []
    monkeypatch.setattr("statics_kit.cli.open_lab", lambda *call: calls.append(call) or 3)
    assert main(["lab", *words]) == 3
    assert calls == [(Path(folder), flags)]


@pytest.mark.slow
def test_lab_serves_the_first_lesson_on_loopback_behind_a_token(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = Path(sysconfig.get_path("scripts")) / "statics-kit"
    home = {"HOME": str(tmp_path), "JUPYTER_RUNTIME_DIR": str(tmp_path / "run")}
    server = subprocess.Popen(
        [command, "lab", "--no-browser", "--allow-root", "--port", str(port)],
        cwd=tmp_path,
        env={"PATH": os.defpath, **home},  # the environment is not activated
    )
    fetch = build_opener(ProxyHandler({})).open
    try:
        for _ in range(600):
            assert server.poll() is None
            try:
                info = json.loads(next(tmp_path.glob("run/jpserver-*.json")).read_bytes())
                address = f"http://127.0.0.1:{info['port']}"
                landed = fetch(f"{address}/?token={info['token']}").url
                break
            except (StopIteration, ValueError, OSError):
                time.sleep(0.1)
        assert (info["hostname"], info["port"]) == ("localhost", port)
        assert f"/lab/tree/{FIRST_LESSON}" in landed
        lesson = f"{address}/api/contents/{FIRST_LESSON}"
        assert json.load(fetch(f"{lesson}?token={info['token']}"))["type"] == "notebook"
        with pytest.raises(HTTPError, match="403"):
            fetch(lesson)
    finally:
        server.terminate()
        server.wait(30)


def test_binder_opens_the_first_lesson():
    workspace = json.loads((ROOT / "binder/workspace.json").read_bytes())["data"]
    opened = workspace[workspace["layout-restorer:data"]["main"]["current"]]["data"]["path"]
    assert (ROOT / opened).samefile(ROOT / "lessons" / FIRST_LESSON)


@pytest.mark.slow
def test_binder_s_build_plan_copies_the_repository_before_installing_it(tmp_path):
    pytest.importorskip("repo2docker")
    shutil.copytree(ROOT / "binder", tmp_path / "binder")
    command = [sys.executable, "-m", "repo2docker", "--no-build", str(tmp_path)]
    plan = subprocess.check_output(command, stderr=subprocess.STDOUT, text=True)
    assert "python=3.12" in plan
    steps = [" src/ ", '-r "binder/requirements.txt"', "RUN ./binder/postBuild"]
    assert sorted(steps, key=plan.index) == steps
