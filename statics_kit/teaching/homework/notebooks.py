"""A student's notebook, and the one that nbgrader takes its tests from.

Both are built from the questions, never cut down from the template, so no solution can slip in.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from ...tutor.prose import markdown
from ...working.sheet.rendering import markdown_text
from ..questions.parts import Choice, Equation, Part, box_count, marks_text
from ..questions.question import Question
from ..questions.showing import question_markdown
from ..questions.variant import Setting, Variant
from .assignment import Homework
from .pages import byline
from .record import Issued

STAMP = "issued_to"
_FIXED = {"editable": False, "deletable": False}
_HOW = """\
**How to answer.** Under each question, replace every `...` with your answer in quotes. Then run
that cell and the next, which says whether your answers can be read, but not whether they are right.

- A value has a unit of your choice and is right to 1 %: `"12.5 kN"`.
- An equation uses the names that the question gives, spelt the same way, and numbers with their
  units, in any arrangement:<br>`"P_left*(2 m) + P_right*(5 m) = (30 kN)*(4 m)"`

Add cells for your working, but leave your answers in the cells provided, which will be run afresh.
Hand in this file under the name that it has now."""


def variable(number: int, part: Part) -> str:
    """Where a student puts one response."""
    return f"q{number}_{part.name}"


def _cell(name: str, kind: str, source: str, metadata: dict[str, Any]) -> dict[str, Any]:
    cell = {"cell_type": kind, "id": name, "metadata": metadata, "source": source}
    return {**cell, "execution_count": None, "outputs": []} if kind == "code" else cell


def _notebook(cells: list[dict[str, Any]]) -> bytes:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    version = {"nbformat": 4, "nbformat_minor": 5}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}, **version}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"


def _form(part: Part) -> str | int | list[str]:
    """What `proofread` should expect: a unit, a number of equations, or the choices."""
    if isinstance(part, Equation):
        return len(part.examples)
    return list(part.options) if isinstance(part, Choice) else part.unit


def _graded_cells(number: int, question: Question | Setting, hidden: bool) -> list[dict[str, Any]]:
    """The cell for a question's answers, and the cell that earns its marks."""
    blanks, wanted = [], []
    for i, part in enumerate(question.parts):
        count = box_count(part)
        blank = "..." if count == 1 else f"[{', '.join(['...'] * count)}]"
        blanks.append(f"{variable(number, part)} = {blank}  # ({chr(ord('a') + i)})")
        form = _form(part)
        wanted.append(f"    {variable(number, part)}={form!r},\n")
    test = (
        "# Run this cell to see whether your answers can be read.\n"
        "from statics_kit.teaching import proofread\n\n"
        f"proofread(\n    globals(),\n{''.join(wanted)})"
    )
    if hidden:
        test += (
            "\n### BEGIN HIDDEN TESTS\nfrom statics_kit.teaching import mark\n\n"
            f"mark(globals(), question={number})\n### END HIDDEN TESTS"
        )

    def graded(name: str, source: str, grade: bool, **more: float) -> dict[str, Any]:
        roles = {"grade": grade, "solution": not grade, "locked": grade, "task": False}
        nbgrader = {"schema_version": 3, "grade_id": name, **roles, **more}
        folded = {**_FIXED, "jupyter": {"source_hidden": True}}
        metadata = {**(folded if grade else {"deletable": False}), "nbgrader": nbgrader}
        return _cell(name, "code", source, metadata)

    return [
        graded(f"q{number}-answers", "\n".join(blanks), False),
        graded(f"q{number}", test, True, points=question.marks),
    ]


def student_notebook(homework: Homework, issued: Issued, variants: Sequence[Variant]) -> bytes:
    # The cells that differ between students carry no nbgrader lock, since nbgrader would replace
    # a locked cell with the one version that it knows.
    who = f"**{markdown_text(byline(homework, issued.student))}**"
    top = [f"# {markdown(homework.title)}", who, markdown(homework.text), _HOW]
    stamp = f"{STAMP} = {issued.stamp!r}  # only your own copy earns you marks"
    cells = [
        _cell("title", "markdown", "\n\n".join(filter(None, top)), _FIXED),
        _cell("stamp", "code", stamp, _FIXED),
    ]
    for number, variant in enumerate(variants, 1):
        question = variant.question
        heading = f"## {number}. {markdown(question.title)} ({marks_text(question.marks)})"
        cells.append(
            _cell(f"q{number}-text", "markdown", question_markdown(variant, heading), _FIXED)
        )
        cells += _graded_cells(number, question, hidden=False)
    return _notebook(cells)


def grading_notebook(homework: Homework) -> bytes:
    note = "This notebook holds nbgrader's tests. Hand out those under `students`, not this one."
    cells = [_cell("title", "markdown", note, _FIXED)]
    for number, question in enumerate(homework.questions, 1):
        cells += _graded_cells(number, question, hidden=True)
    return _notebook(cells)


def grading_config(homework: Homework) -> bytes:
    return f"c = get_config()\nc.CourseDirectory.course_id = {homework.name!r}\n".encode()
