"""Which folders `statics-kit lab` gives the lessons to, and what it opens."""

import os

import pytest

from statics_kit.cli import main
from statics_kit.teaching.course import DEFAULTS, FIRST_LESSON, lesson_files

from .helpers import contents

pytestmark = pytest.mark.skipif(os.name != "posix", reason="Windows starts Jupyter another way")


def lab_on(folder, names, monkeypatch):
    """Run the command on a folder of some files. Returns Jupyter's command and environment."""
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("mine")

    def start(_program, command, environment):
        raise SystemExit(command, environment)

    monkeypatch.setattr(os, "execve", start)
    with pytest.raises(SystemExit) as started:
        main(["lab", str(folder)])
    return started.value.args


@pytest.mark.parametrize(
    "names",
    [["homework.ipynb"], ["students/ann.ipynb"], ["review.ipynb", "notes.txt"], ["figures/a.svg"]],
)
def test_a_folder_of_other_work_is_opened_as_it_is(tmp_path, monkeypatch, capsys, names):
    command, _ = lab_on(tmp_path, names, monkeypatch)
    assert contents(tmp_path) == dict.fromkeys(names, b"mine")
    assert command[3:] == [str(tmp_path)]
    assert "no lessons were copied" in capsys.readouterr().out


@pytest.mark.parametrize(
    "names", [[], [".DS_Store"], ["review.ipynb"], ["07-propped-cantilever.ipynb", "notes.ipynb"]]
)
def test_a_folder_for_lessons_gets_those_that_it_lacks(tmp_path, monkeypatch, names):
    command, _ = lab_on(tmp_path, names, monkeypatch)
    assert contents(tmp_path) == lesson_files() | dict.fromkeys(names, b"mine")
    assert command[3] == str(tmp_path / FIRST_LESSON)


def test_the_user_s_own_places_for_settings_come_first(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", "mine")
    _, environment = lab_on(tmp_path, ["homework.ipynb"], monkeypatch)
    assert environment["JUPYTER_CONFIG_PATH"].split(os.pathsep) == ["mine", str(DEFAULTS)]
