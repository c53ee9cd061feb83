"""A student's notebook, the one for a whole class, and the one that nbgrader takes its tests from.

All are built from the questions, never cut down from the template, so no solution can slip in.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from ...files import digest
from ...tutor.prose import markdown
from ..questions.parts import box_count, lettered, marks_text
from ..questions.question import Question
from ..questions.variant import Variant
from .assignment import CLASS_STAMP, FINDING, STAMP, TYPED_ID, Homework, form_of, variable
from .pages import rendered
from .proofreading import GUIDE, guide_for, packed
from .record import EVERYONE, Fields, Issued

_PROOFREADING = "# Run this cell to see whether your answers can be read."
_FIXED = {"editable": False, "deletable": False}
_FOLDED = {**_FIXED, "jupyter": {"source_hidden": True}}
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


def cell(name: str, kind: str, source: str, metadata: Fields = _FIXED) -> Fields:
    """Return a cell as a notebook's file holds it. Unless told otherwise, it cannot be edited."""
    made = {"cell_type": kind, "id": name, "metadata": metadata, "source": source}
    return {**made, "execution_count": None, "outputs": []} if kind == "code" else made


def notebook_file(cells: list[Fields]) -> bytes:
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    version = {"nbformat": 4, "nbformat_minor": 5}
    notebook = {"cells": cells, "metadata": {"kernelspec": kernel}, **version}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode() + b"\n"


def _graded_cells(
    number: int,
    question: Question,
    answers: Mapping[str, object],
    guide: str = "",
    for_nbgrader: bool = False,
) -> list[Fields]:
    """Return the cell for a question's answers, and the cell that checks them and earns its marks.

    Any `answers` are typed in already. The cells `for_nbgrader` hold its hidden test.
    """
    lines, wanted, box = [], "", "..." if for_nbgrader else '""'
    for letter, part in lettered(question.parts):
        name, count = variable(number, part), box_count(part)
        blank = box if count == 1 else f"[{', '.join([box] * count)}]"
        lines.append(f"{name} = {repr(answers[name]) if name in answers else blank}  # ({letter})")
        wanted += f"    {name}={form_of(part)!r},\n"
    # Any change to nbgrader's own copy would be taken for a correction of the template.
    importing = _IMPORT if for_nbgrader else _IMPORT_IF_INSTALLED.rstrip()
    if guide:
        importing += f'\n{GUIDE}q{number} = "{guide}"'
    test = f"{_PROOFREADING}\n{importing}\n\nproofread(\n    globals(),\n{wanted})"
    if for_nbgrader:
        test += (
            "\n### BEGIN HIDDEN TESTS\nfrom statics_kit.teaching import mark\n\n"
            f"mark(globals(), question={number})\n### END HIDDEN TESTS"
        )

    def graded(name: str, source: str, grade: bool, **more: float) -> Fields:
        roles = {"grade": grade, "solution": not grade, "locked": grade, "task": False}
        nbgrader = {"schema_version": 3, "grade_id": name, **roles, **more}
        metadata = {**(_FOLDED if grade else {"deletable": False}), "nbgrader": nbgrader}
        return cell(name, "code", source, metadata)

    answering = graded(f"q{number}-answers", "\n".join(lines), False)
    return [answering, graded(f"q{number}", test, True, points=question.marks)]


def _question_text(number: int, variant: Variant) -> str:
    marks = marks_text(variant.question.marks)
    return variant.to_markdown(f"## {number}. {markdown(variant.title)} ({marks})")


def student_notebook(
    homework: Homework, issued: Issued, variants: Sequence[Variant], answers: Mapping[str, object]
) -> bytes:
    """Return one student's own notebook, with any `answers` typed in."""
    # The cells that differ between students carry no nbgrader lock, since nbgrader would replace
    # a locked cell with the one version that it knows.
    title = rendered("title.md", homework=homework, student=issued.student, id_name="")
    stamp = f"{STAMP} = {issued.stamp!r}  # only your own copy earns you marks"
    cells = [cell("title", "markdown", title), cell("stamp", "code", stamp)]
    for number, variant in enumerate(variants, 1):
        cells.append(cell(f"q{number}-text", "markdown", _question_text(number, variant)))
        cells += _graded_cells(number, variant.question, answers, guide_for(variant))
    return notebook_file(cells)


def class_copy(issued: Issued, variants: Sequence[Variant]) -> list[object]:
    """Return one student's share of the class notebook. All get that, so it has only initials."""
    initials = " ".join(f"{word[0]}." for word in re.findall(r"\w+", issued.student.name))
    who = f"the student with the initials {initials}" if initials else "the id above"
    welcome = f"**These questions are for {who}** (if that is not you, correct the id)."
    numbered = list(enumerate(variants, 1))
    guides = {f"{GUIDE}q{number}": guide_for(variant) for number, variant in numbered}
    return [issued.stamp[1], guides, welcome, *(_question_text(*each) for each in numbered)]


def class_stamp(record: Sequence[Issued]) -> str:
    """Return the digest that ties a class notebook to one issue, however many join later."""
    return record[0].stamp[1]


def class_notebook(homework: Homework, record: list[Issued], copies: list[list[object]]) -> bytes:
    """Return one notebook for a whole class, in which each student types their id.

    It holds everyone's questions ready made, filed by a digest of the id: no model, and no secret.
    """
    stamp, ids = class_stamp(record), [issued.student.id for issued in record]
    alike = Counter(id_.casefold() for id_ in ids)
    filed = {}
    for id_, copy in zip(ids, copies, strict=True):
        # Capitals matter only where nothing else tells two students apart.
        spelling = id_.casefold() if alike[id_.casefold()] == 1 else id_
        filed[digest((stamp + spelling).encode())] = copy
    everyone = packed(json.dumps(filed, sort_keys=True))
    finding = f'{_FINDER}{CLASS_STAMP} = "{stamp}"\n_COPIES = "{everyone}"\nshow_question(0)'
    id_name = "e-mail address" if "@" in ids[0] else "id"
    title = rendered("title.md", homework=homework, student=EVERYONE, id_name=id_name)
    cells = [
        cell("title", "markdown", title),
        cell("student-id", "code", f'{TYPED_ID} = ""', {"deletable": False}),
        cell("stamp", "code", finding, _FOLDED),
    ]
    for number, question in enumerate(homework.questions, 1):
        showing = f"# Run this cell to see question {number}.\nshow_question({number})"
        cells.append(cell(f"q{number}-text", "code", showing, _FOLDED))
        cells += _graded_cells(number, question, {})
    return notebook_file(cells)


def grading_notebook(homework: Homework) -> bytes:
    """Return the notebook from which nbgrader takes its tests."""
    note = "This notebook holds nbgrader's tests. Hand out those under `students`, not this one."
    cells = [cell("title", "markdown", note)]
    for number, question in enumerate(homework.questions, 1):
        cells += _graded_cells(number, question, {}, for_nbgrader=True)
    return notebook_file(cells)


def grading_config(homework: Homework) -> bytes:
    return f"c = get_config()\nc.CourseDirectory.course_id = {homework.name!r}\n".encode()
