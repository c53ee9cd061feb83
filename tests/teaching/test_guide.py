"""Follow docs/teaching.md and docs/marking.md from top to bottom."""

import csv
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from .helpers import ACTIVATED, read_key, write_template

DOCS = Path(__file__).parent.parent.parent / "docs"


@pytest.mark.skipif(not shutil.which("sh"), reason="the guide's commands are for a POSIX shell")
@pytest.mark.slow
def test_every_command_in_the_guide_works(tmp_path):
    pytest.importorskip("nbgrader")
    guide = "".join((DOCS / page).read_text("utf-8") for page in ("teaching.md", "marking.md"))
    for before, kind, block in re.findall(r"(?s)(.*?)```(\w+)\n(.*?)```", guide):
        if kind == "sh":
            run = subprocess.run(
                ["sh", "-ec", block], cwd=tmp_path, env=ACTIVATED, capture_output=True, text=True
            )
            assert run.returncode == 0, block + run.stderr
            continue
        # Any other block is a file, named in the sentence before it.
        path = tmp_path / re.findall(r"`(\w+\.(?:csv|ipynb))`", before)[-1]
        write_template(path, block) if kind == "python" else path.write_text(block)

    week3 = tmp_path / "week3"
    assert {row["id"] for row in read_key(week3)} == {"00417", "00892", "01203"}
    with (week3 / "grades.csv").open() as file:
        assert [(r["student_id"], r["score"], r["max_score"]) for r in csv.DictReader(file)] == [
            ("00417", "0.0", "24.0")
        ]
    feedback = (week3 / "feedback/00417/rigid-bar/rigid-bar.html").read_text("utf-8")
    assert "(a) 0 of 2. Not answered." in feedback
    imported = (tmp_path / "week6/canvas-import.csv").read_text("utf-8-sig").splitlines()
    assert imported[2:] == ['"Able, Ann",5001,0041001,aable,CE201,0']
    for made in ("lectures/01-*", "practice/students/everyone", "week4/key.csv", "week5/key.csv"):
        assert list(tmp_path.glob(made))
