"""The lessons' sliders, exercises and links. nbval compares their stored outputs."""

import itertools
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import statics_kit as sk
from statics_kit.tutor.hints import hints_for
from statics_kit.tutor.view import ExerciseView
from statics_kit.working.rendering import as_text

from ..live_views import picture_of, text_of
from ..tutor.student import work_through
from .running import LESSONS, PATHS, REVIEW, displayed

each_lesson = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def exercises_in(shown):
    return [view for cell, view in shown if "exercise" in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("path", [*PATHS, REVIEW], ids=lambda path: path.stem)
def test_sliders_and_exercises(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    seeds = itertools.count()  # so that the new numbers are the same in every run
    monkeypatch.setattr("secrets.token_hex", lambda _: str(next(seeds)))
    shown = displayed(path)
    if path != REVIEW:
        check_sliders([view for _, view in shown if hasattr(view, "controls")])
    exercises = exercises_in(shown)
    assert len(exercises) == 6 and "New numbers" in exercises[-1].buttons
    for view in exercises:
        check_exercise(view)
        if "New numbers" in view.buttons:
            view.buttons["New numbers"].click()
            check_exercise(view)


def check_exercise(view):
    """It starts unsolved, its own answers solve it, and its steps can be followed to the end."""
    exercise = view._exercise
    assert isinstance(view, ExerciseView) and "<svg" in view.children[0].value
    view.check()
    assert not view._status.value, exercise.title
    hints = as_text(hints_for(exercise))
    for task in exercise.tasks:
        for box, answer in zip(view.boxes[task.name], task.solved(), strict=False):
            box.fill(answer)
            if re.match(r"−?[\d.]{4}", answer):
                assert answer.lstrip("−") not in hints, exercise.title
    view.check()
    assert "That is all of it" in view._status.value, (exercise.title, exercise.numbers)
    assert work_through(exercise).entries


def check_sliders(views):
    assert len(views) >= 2
    for view in views:
        for name, control in view.controls.items():
            frames = set()
            ends = (
                [("value", control.min), ("value", control.max)]
                if hasattr(control, "max")
                else [("index", i) for i in range(len(control.options))]
            )
            for trait, setting in ends:
                setattr(control, trait, setting)
                assert view.error is None and "<svg" in picture_of(view), (
                    name,
                    setting,
                    view.error,
                )
                frames.add(picture_of(view) + text_of(view))
                assert not re.search(
                    r"\de[-+]\d|\bnan\b|−0\b(?!\.)|\.\d{9}",
                    re.sub("<[^>]*>", " ", picture_of(view) + text_of(view)),
                )
            assert len(frames) == len(ends), name
            view.reset()


@each_lesson
def test_shape_links_and_stored_outputs(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    links = re.findall(r"\]\((.*?)\)", re.sub(r"\$.*?\$|```.*?```", "", prose, flags=re.DOTALL))
    assert links and all((LESSONS / link).exists() for link in links)
    assert any("find the mistake" in cell.source for cell in code)
    # nbval compares only cells that have a count.
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert "widgets" not in notebook.metadata
    for cell in code:
        assert all(output.output_type == "execute_result" for output in cell.outputs)
        if "exercise" in cell.metadata.get("tags", []):
            assert cell.metadata.jupyter.source_hidden and ").ask(" in cell.source
            assert set(cell.outputs[0].data) == {"text/plain", "text/markdown"}
        if "sk.live(" in cell.source:
            assert set(cell.outputs[0].data) == {"text/plain", "text/html", "image/svg+xml"}


def test_there_are_twelve_lessons():
    assert [path.name[:2] for path in PATHS] == [f"{n:02}" for n in range(1, 13)]


def test_changing_a_formula_makes_a_lesson_fail(tmp_path):
    copy = shutil.copytree(
        Path(sk.__file__).parent,
        tmp_path / "statics_kit",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    source = copy / "parts" / "members.py"
    text = source.read_text(encoding="utf-8")
    assert text.count("length / EA") == 1
    source.write_text(text.replace("length / EA", "length / EA * 1.001"), encoding="utf-8")
    shutil.copy(PATHS[2], tmp_path)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--nbval",
        "--nbval-current-env",
        "-x",
        "-q",
        PATHS[2].name,
    ]
    result = subprocess.run(
        command,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and "Cell outputs differ" in result.stdout
