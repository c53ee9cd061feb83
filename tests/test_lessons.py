"""The lessons' sliders, exercises and links. nbval compares their stored outputs."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import statics_kit as sk
from statics_kit.feedback.report import Feedback

from .refresh import LESSONS

PATHS = sorted(LESSONS.glob("[0-9]*.ipynb"))
each_lesson = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def run(source, names):
    """Run a cell, and return what it displays."""
    *body, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        body, last = [*body, last], None
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return last and eval(compile(ast.Expression(last.value), "cell", "eval"), names)


@each_lesson
def test_sliders_and_exercises(path):
    names, views, solved, open_ = {}, [], 0, []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            shown = run(cell.source, names)
            views += [shown] * hasattr(shown, "controls")
            if "exercise" in cell.metadata.get("tags", []) and isinstance(shown, Feedback):
                assert not shown, cell.source
                open_.append(cell.source)
        elif "<details>" in cell.source:
            assert cell.source.index("<summary>Hint") < cell.source.index("<summary>Solution")
            answers = re.findall(r"```python\n(.*?)```", cell.source, re.DOTALL)
            assert len(answers) == len(open_) > 0 and all(
                run(answer, names) for answer in answers
            ), cell.source
            solved, open_ = solved + 1, []
    assert len(views) >= 2 and solved >= 3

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
                assert view.error is None and "<svg" in view._frame.picture, (
                    name,
                    setting,
                    view.error,
                )
                frames.add(view._frame.picture + view._frame.text)
                assert not re.search(
                    r"\de[-+]\d|\bnan\b|−0\b(?!\.)|\.\d{9}",
                    re.sub("<[^>]*>", " ", view._frame.picture + view._frame.text),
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
    assert "find the mistake" in prose and any("sk.practice(" in cell.source for cell in code)
    # nbval compares only cells that have a count.
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert "widgets" not in notebook.metadata
    for cell in code:
        assert all(output.output_type == "execute_result" for output in cell.outputs)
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
    source = copy / "models" / "members.py"
    text = source.read_text(encoding="utf-8")
    assert text.count("length / (area * E)") == 1
    source.write_text(
        text.replace("length / (area * E)", "length / (area * E) * 1.001"), encoding="utf-8"
    )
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
