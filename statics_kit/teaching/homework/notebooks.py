"""A student's notebook, the one for a whole class, and the one that nbgrader takes its tests from.

All are built from the questions, never cut down from the template, so no solution can slip in.
"""

from __future__ import annotations

import base64
import json
import lzma
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ...files import digest
from ...tutor.prose import markdown
from ...working.rendering import markdown_text
from ..questions.parts import Choice, Equation, Part, box_count, marks_text
from ..questions.question import Question
from ..questions.showing import question_markdown
from ..questions.variant import Setting, Variant
from .assignment import Homework
from .guide import GUIDE, guide_for
from .pages import byline
from .proofreading import Form
from .record import Issued

STAMP, TYPED_ID, CLASS_STAMP = "issued_to", "student_id", "issued_with"
PROOFREADING = "# Run this cell to see whether your answers can be read."
FINDING = "# This cell finds your questions."
_FIXED = {"editable": False, "deletable": False}
_FOLDED = {**_FIXED, "jupyter": {"source_hidden": True}}
_HOW = """\
**How to answer.** Under each question, type each answer between its quotes. Then run that cell and
the next, which says whether your answers can be read, but not whether they are right.

- A value has a unit of your choice and is right to 1 %: `"12.5 kN"`.
- An equation uses the names that the question gives, spelt the same way, and numbers with their
  units, in any arrangement:<br>`"P_left*(2 m) + P_right*(5 m) = (30 kN)*(4 m)"`

Add cells for your working, but leave your answers in the cells provided. Save this notebook, and
hand it in as it is, not as a PDF."""
_START = """\
**To get your questions,** type your {} between the quotes below, and choose *Run ▸ Run All Cells*.
Your numbers are your own, and you are marked on them."""
# It needs nothing of the kit, so it works with whichever release a student has.
_FINDER = f'''\
{FINDING}
import base64, hashlib, json, lzma
from IPython.display import Markdown, display


def _find(typed):
    copies = json.loads(lzma.decompress(base64.b64decode(_COPIES)))
    for spelling in (typed, typed.casefold(), "#" + typed, "#" + typed.casefold()):
        key = hashlib.sha256(({CLASS_STAMP} + spelling).encode()).hexdigest()[:16]
        if key in copies:
            stamp, guides, *texts = copies[key]
            globals().update(guides)
            return (spelling, stamp), texts
    if not typed:
        return None, ["**Type your id between the quotes above, and run all the cells again.**"]
    return None, [
        "**That id is not on the class list.** Check it, with any zeros at its start, and run all "
        "the cells again. If it is right, ask your teacher."
    ]


def show_question(number):
    """It looks up the id afresh, in case that has been corrected."""
    global {STAMP}
    {STAMP}, texts = _find(str(globals().get("{TYPED_ID}", "")).strip())
    display(Markdown(texts[number] if {STAMP} or not number else "*No question yet: see above.*"))


'''
_IMPORT = "from statics_kit.teaching import proofread"
# An error would stop Run All, and the later questions of a class notebook would never show.
_IMPORT_IF_INSTALLED = f"""\
try:
    {_IMPORT}
except ImportError:
    def proofread(names, **wanted):
        print("Your answers were not checked, because statics-kit is not installed here.")
        print("You can still answer every question, save this notebook and hand it in.")
        print("For the check, open it where you run the lessons, or ask your teacher for the kit.")
"""


def variable(number: int, part: Part) -> str:
    """Where a student puts one response."""
    return f"q{number}_{part.name}"


def parts_of(homework: Homework) -> dict[str, Part]:
    """Every part, by the name of its variable."""
    numbered = enumerate(homework.questions, 1)
    return {variable(n, part): part for n, question in numbered for part in question.parts}


def form_of(part: Part) -> Form:
    if isinstance(part, Equation):
        return len(part.examples)
    return list(part.options) if isinstance(part, Choice) else part.unit


def cell(name: str, kind: str, source: str, metadata: Mapping[str, Any] = _FIXED) -> dict[str, Any]:
    made = {"cell_type": kind, "id": name, "metadata": metadata, "source": source}
    return {**made, "execution_count": None, "outputs": []} if kind == "code" else made


def notebook_file(cells: list[dict[str, Any]]) -> bytes:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    version = {"nbformat": 4, "nbformat_minor": 5}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}, **version}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"


def _graded_cells(
    number: int,
    question: Question | Setting,
    answers: Mapping[str, Any],
    guide: str = "",
    hidden: bool = False,
) -> list[dict[str, Any]]:
    """The cell for a question's answers, and the cell that earns its marks."""
    lines, wanted = [], []
    for i, part in enumerate(question.parts):
        name, count, box = variable(number, part), box_count(part), "..." if hidden else '""'
        blank = box if count == 1 else f"[{', '.join([box] * count)}]"
        typed = repr(answers[name]) if name in answers else blank
        lines.append(f"{name} = {typed}  # ({chr(ord('a') + i)})")
        wanted.append(f"    {name}={form_of(part)!r},\n")
    # Any change to nbgrader's own copy would be taken for a correction of the template.
    importing = _IMPORT if hidden else _IMPORT_IF_INSTALLED.rstrip()
    if guide:
        importing += f'\n{GUIDE}q{number} = "{guide}"'
    test = f"{PROOFREADING}\n{importing}\n\nproofread(\n    globals(),\n{''.join(wanted)})"
    if hidden:
        test += (
            "\n### BEGIN HIDDEN TESTS\nfrom statics_kit.teaching import mark\n\n"
            f"mark(globals(), question={number})\n### END HIDDEN TESTS"
        )

    def graded(name: str, source: str, grade: bool, **more: float) -> dict[str, Any]:
        roles = {"grade": grade, "solution": not grade, "locked": grade, "task": False}
        nbgrader = {"schema_version": 3, "grade_id": name, **roles, **more}
        metadata = {**(_FOLDED if grade else {"deletable": False}), "nbgrader": nbgrader}
        return cell(name, "code", source, metadata)

    return [
        graded(f"q{number}-answers", "\n".join(lines), False),
        graded(f"q{number}", test, True, points=question.marks),
    ]


def _title_cell(homework: Homework, who: str, *more: str) -> dict[str, Any]:
    top = [f"# {markdown(homework.title)}", f"**{markdown_text(who)}**", markdown(homework.text)]
    return cell("title", "markdown", "\n\n".join(filter(None, [*top, _HOW, *more])))


def _question_text(number: int, variant: Variant) -> str:
    question = variant.question
    heading = f"## {number}. {markdown(question.title)} ({marks_text(question.marks)})"
    return question_markdown(variant, heading)


def student_notebook(
    homework: Homework,
    issued: Issued,
    variants: Sequence[Variant],
    answers: Mapping[str, Any] | None = None,
) -> bytes:
    # The cells that differ between students carry no nbgrader lock, since nbgrader would replace
    # a locked cell with the one version that it knows.
    stamp = f"{STAMP} = {issued.stamp!r}  # only your own copy earns you marks"
    cells = [_title_cell(homework, byline(homework, issued.student)), cell("stamp", "code", stamp)]
    for number, variant in enumerate(variants, 1):
        cells.append(cell(f"q{number}-text", "markdown", _question_text(number, variant)))
        cells += _graded_cells(number, variant.question, answers or {}, guide_for(variant))
    return notebook_file(cells)


def class_copy(issued: Issued, variants: Sequence[Variant]) -> list[object]:
    """One student's share of the class notebook. Everyone gets that, so it has only initials."""
    initials = " ".join(f"{word[0]}." for word in re.findall(r"\w+", issued.student.name))
    who = f"the student with the initials {initials}" if initials else "the id above"
    welcome = f"**These questions are for {who}** (if that is not you, correct the id)."
    numbered = list(enumerate(variants, 1))
    guides = {f"{GUIDE}q{number}": guide_for(variant) for number, variant in numbered}
    return [issued.stamp[1], guides, welcome, *(_question_text(*each) for each in numbered)]


def class_stamp(record: Sequence[Issued]) -> str:
    """What ties a class notebook to one issue of a homework, however many students join later."""
    return record[0].stamp[1]


def class_notebook(
    homework: Homework, record: Sequence[Issued], copies: Sequence[list[object]]
) -> bytes:
    """Each student's questions ready made, filed by a digest of their id: no model, no secret."""
    stamp = class_stamp(record)
    ids = [issued.student.id for issued in record]
    alike = Counter(id_.casefold() for id_ in ids)
    keys = []
    for id_ in ids:
        # Capitals matter only where nothing else tells two students apart.
        spelling = id_.casefold() if alike[id_.casefold()] == 1 else id_
        keys.append(digest((stamp + spelling).encode()))
    filed = json.dumps(dict(zip(keys, copies, strict=True)), sort_keys=True)
    packed = base64.b64encode(lzma.compress(filed.encode())).decode()
    finding = f'{_FINDER}{CLASS_STAMP} = "{stamp}"\n_COPIES = "{packed}"\nshow_question(0)'
    start = _START.format("e-mail address" if "@" in record[0].student.id else "id")
    cells = [
        _title_cell(homework, marks_text(homework.marks), start),
        cell("student-id", "code", f'{TYPED_ID} = ""', {"deletable": False}),
        cell("stamp", "code", finding, _FOLDED),
    ]
    for number, question in enumerate(homework.questions, 1):
        showing = f"# Run this cell to see question {number}.\nshow_question({number})"
        cells.append(cell(f"q{number}-text", "code", showing, _FOLDED))
        cells += _graded_cells(number, question, {})
    return notebook_file(cells)


def grading_notebook(homework: Homework) -> bytes:
    note = "This notebook holds nbgrader's tests. Hand out those under `students`, not this one."
    cells = [cell("title", "markdown", note)]
    for number, question in enumerate(homework.questions, 1):
        cells += _graded_cells(number, question, {}, hidden=True)
    return notebook_file(cells)


def grading_config(homework: Homework) -> bytes:
    return f"c = get_config()\nc.CourseDirectory.course_id = {homework.name!r}\n".encode()
