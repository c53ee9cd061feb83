"""The code of each release's notebooks, which are on students' disks and must go on running.

A release's file holds every code cell, and every answer that a folded solution gives. The golden
record runs its own release's notebooks, and checks more of them, so they are not run again here.
"""

import json
from pathlib import Path

import pytest

from ..golden.sections import RELEASE
from ..lessons.running import run

NOTEBOOKS = {
    f"{path.stem}/{name}": cells
    for path in sorted(Path(__file__).parent.glob("*.json"))
    if path.stem != RELEASE
    for name, cells in json.loads(path.read_text(encoding="utf-8")).items()
}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_it_runs_and_its_answers_are_still_right(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for cell in NOTEBOOKS[name]:
        shown = run(cell.get("code") or cell["answer"], names)
        assert repr(shown) and getattr(shown, "error", None) is None
        assert "code" in cell or shown, (cell["answer"], shown)
