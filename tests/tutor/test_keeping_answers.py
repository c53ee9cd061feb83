"""No typed answer is lost without a word."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from statics_kit.tutor import memory

from ..syllabus import propped
from .test_exercises import ANSWERS, enter, hinged, text_of

NOT_KEPT = "Your answers are not being kept"
NOBODY = 65534
KERNEL = """
import sys
from statics_kit.tutor import memory
memory.recall("")
print("ready", flush=True)
sys.stdin.read()
for number in range(60):
    assert memory.remember(f"{sys.argv[1]}{number}", {"typed": {"a": ["1"]}}) == ""
"""


def opened():
    return hinged().ask(P="48 kN")


def typed(view):
    return {part: boxes[0].text for part, boxes in view.boxes.items()}


def warnings_in(view):
    shown = [text_of(child) for child in view.children if hasattr(child, "value")]
    return "".join(shown).count(NOT_KEPT)


@pytest.fixture
def folder(monkeypatch):
    """A working folder that any user can reach, as pytest's own are not."""
    with tempfile.TemporaryDirectory() as name, monkeypatch.context() as patch:
        patch.chdir(name)
        yield Path(name)


@contextlib.contextmanager
def read_only(folder):
    """Root ignores permissions, so it becomes an ordinary user for a while."""
    user = os.geteuid()
    folder.chmod(0o555)
    os.seteuid(user or NOBODY)
    try:
        with pytest.raises(PermissionError):
            (folder / "probe").touch()
        yield
    finally:
        os.seteuid(user)
        folder.chmod(0o755)


@pytest.mark.skipif(os.name != "posix", reason="a folder's permission bits are POSIX's")
@pytest.mark.parametrize("saved_before", [False, True])
def test_a_read_only_folder_is_owned_up_to_once_and_breaks_nothing(folder, saved_before):
    enter(opened(), "steel", "1 kN")
    for path in list(folder.iterdir()):
        path.chmod(0o644) if saved_before else path.unlink()
    view, before = opened(), sorted(folder.iterdir())
    with read_only(folder):
        assert "✗" in enter(view, "steel", "2 kN")
        assert "✓" in enter(view, "steel", "80.8 kN")
        view.buttons["Check"].click()
    assert warnings_in(view) == 1 and sorted(folder.iterdir()) == before

    enter(view, "equilibrium", "P_steel = 1")
    assert warnings_in(view) == 0
    assert typed(opened()) == {"equilibrium": "P_steel = 1", "steel": "80.8 kN"}


@pytest.mark.parametrize(
    "obstruct",
    [ANSWERS.mkdir, lambda: ANSWERS.write_text('{"format": 2}')],
    ids=["folder", "later"],
)
def test_any_other_failure_to_save_is_owned_up_to(obstruct):
    obstruct()
    view = opened()
    assert "✓" in enter(view, "steel", "80.8 kN")
    assert warnings_in(view) == 1


@pytest.mark.slow
def test_kernels_that_save_at_once_lose_nothing():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    kernels = [subprocess.Popen([sys.executable, "-c", KERNEL, name], **pipes) for name in "abc"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        kernel.stdin.close()
    assert [kernel.wait() for kernel in kernels] == [0, 0, 0]
    assert len(json.loads(ANSWERS.read_bytes())["exercises"]) == 180


def test_an_exercise_open_twice_keeps_the_parts_typed_in_each():
    first, second = opened(), opened()
    enter(first, "steel", "80.8 kN")
    first.buttons["Work it with me"].click()
    first.walk.take("1")
    enter(second, "equilibrium", "P_steel = 1")
    again = opened()
    assert typed(again) == {"equilibrium": "P_steel = 1", "steel": "80.8 kN"}
    assert "✓" in again.boxes["steel"][0].remark.value and again.walk.typed == ["1"]


def test_the_later_change_to_a_box_wins_even_if_it_empties_it():
    enter(opened(), "steel", "1 kN")
    first, second = opened(), opened()
    enter(first, "steel", "")
    enter(second, "equilibrium", "P_steel = 1")
    assert typed(opened()) == {"equilibrium": "P_steel = 1", "steel": ""}


def test_two_boxes_of_one_part_are_kept_apart():
    def entry(*texts):
        return {"numbers": {}, "typed": {"lines": list(texts)}, "checked": [], "walk": []}

    memory.remember("key", entry("a", ""), entry("", ""))
    memory.remember("key", entry("", "b"), entry("", ""))
    assert memory.recall("key") == entry("a", "b")


def test_answers_for_different_numbers_are_not_mixed():
    first, second = opened(), opened()
    enter(first, "equilibrium", "P_steel = 1")
    second.buttons["New numbers"].click()
    enter(second, "steel", "2 kN")
    assert typed(opened()) == {"equilibrium": "", "steel": "2 kN"}
    first.buttons["Check"].click()
    assert typed(opened()) == {"equilibrium": "P_steel = 1", "steel": ""}
    assert "48 kN" in text_of(opened().children[0])


def test_every_damaged_file_is_kept():
    view, damages = opened(), [b"first", b"second", b"third"]
    for damage in damages:
        ANSWERS.write_bytes(damage)
        enter(view, "steel", "80.8 kN")
    assert [path.read_bytes() for path in sorted(Path().glob("*.damaged*"))] == damages
    assert typed(opened())["steel"] == "80.8 kN"


def test_a_huge_paste_loses_nothing():
    paste = "9" * 2_100_000
    enter(propped().tutor(), "Reaction at B", "1 kN")
    view = opened()
    enter(view, "steel", "80.8 kN")
    assert "longer than" in enter(view, "equilibrium", paste)
    assert typed(opened()) == {"equilibrium": paste, "steel": "80.8 kN"}
    assert typed(propped().tutor())["Reaction at B"] == "1 kN"
