"""The notebook that a whole class gets, as a student runs it."""

import json
import sys

import nbformat
import pytest

from statics_kit.teaching.homework.judging import mark_for
from statics_kit.teaching.homework.reading import read_notebook

from .classroom import cell
from .helpers import (
    PAIR,
    filled_in,
    homework,
    issued_notebook,
    read_key,
    right_answers,
    write_template,
)


def class_notebook(out, typed):
    notebook = nbformat.read(out / "class/pair.ipynb", as_version=4)
    cell(notebook, "student-id").source = f"student_id = {typed!r}"
    return notebook


def run_all(notebook, monkeypatch):
    """What it displays, and its variables."""
    shown, names = [], {}
    monkeypatch.setattr("IPython.display.display", lambda text: shown.append(text.data))
    for each in notebook.cells:
        if each.cell_type == "code":
            exec(each.source, names)
    return shown, names


def test_without_the_kit_every_question_shows_and_is_read(out, tmp_path, monkeypatch, capsys):
    template = write_template(tmp_path / "t.ipynb", PAIR.replace("[question]", "[question] * 2"))
    homework(template, out, ["417"])
    notebook = filled_in(class_notebook(out, "417"), right_answers(out, "417"))
    own = issued_notebook(out, "417")
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "statics_kit.teaching", None)
        shown, _ = run_all(notebook, patch)
        run_all(own, patch)
    assert shown[1:] == [cell(own, "q1-text").source, cell(own, "q2-text").source]
    assert capsys.readouterr().out.count("statics-kit is not installed here") == 4

    run_all(notebook, monkeypatch)
    printed = capsys.readouterr().out
    assert "q2_P_left: read" in printed and "not installed" not in printed
    answers = right_answers(out, "417")
    reading = read_notebook(json.dumps(notebook).encode(), dict.fromkeys(answers, "kN"))
    assert (reading.answers, reading.ids, reading.doubts) == (answers, ["417"], [])


@pytest.mark.parametrize(
    ("typed", "id_"),
    [
        ("ann.able@example.edu", "Ann.Able@Example.edu"),
        ("ANN.able@example.EDU", "Ann.Able@Example.edu"),
        ("Ann.Able@Example.edu", "Ann.Able@Example.edu"),
        ("bo.baker", "#Bo.Baker"),
        ("zoë", "zoë"),
        ("Zoë", "Zoë"),
    ],
)
def test_an_id_gets_the_key_s_numbers_whatever_its_capitals(pair, out, monkeypatch, typed, id_):
    homework(pair, out, ["Ann.Able@Example.edu", "#Bo.Baker", "zoë", "Zoë"])
    folder = next(row["folder"] for row in read_key(out) if row["id"] == id_)
    (_, question), names = run_all(class_notebook(out, typed), monkeypatch)
    assert question == cell(issued_notebook(out, folder), "q1-text").source
    assert mark_for(out, folder, names | right_answers(out, folder), 1) == 7
