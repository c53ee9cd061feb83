"""What goes back to each student, and a summary for the teacher. Their layouts are templates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from markupsafe import Markup

from ...errors import StaticsError, listing
from ...tutor.hints import hints_for
from ...tutor.judging.report import Remark
from ...tutor.slips.catalogue import RULES
from ...working.document import Step
from ..homework.assignment import Homework, variable
from ..homework.notebooks import cell, notebook_file
from ..homework.pages import page, rendered
from ..homework.platforms import CANVAS
from ..homework.proofreading import is_blank
from ..questions.parts import Part, as_list, lettered
from ..questions.question import exercise_for
from ..questions.variant import Variant
from .marks_sheet import MarksRow
from .results import StudentResult

_MOST_SLIPS = 12


def feedback_files(
    homework: Homework, variants: Sequence[Variant], row: MarksRow, result: StudentResult
) -> dict[str, bytes]:
    """Return one student's feedback, by the suffix of each file.

    Canvas returns a file under the name that was handed in, so it gets a notebook as well.
    """
    questions = []
    if result.outcomes and not result.match.withheld:
        for number, variant in enumerate(variants, 1):
            parts, has_lost_marks = [], False
            for letter, part in variant.lettered:
                name = variable(number, part)
                answer, remark = result.answers.get(name), _remark(part, name, row, result)
                typed = [] if is_blank(answer) else [_one_line(text) for text in as_list(answer)]
                prompt = f"({letter}) {variant.full_prompt(part)}"
                parts.append((prompt, typed, Markup(_one_line(remark.html()))))
                has_lost_marks = has_lost_marks or remark.right is False
            questions.append((variant, parts, _hints(variant) if has_lost_marks else []))
    shown = {"homework": homework, "row": row, "questions": questions}
    files = {".html": page(homework.title, [rendered("feedback.html", notebook=False, **shown)])}
    if result.match.paper.sender.platform == CANVAS:
        text = rendered("feedback.html", notebook=True, **shown)
        files[".ipynb"] = notebook_file([cell("feedback", "markdown", text)])
    return files


def _remark(part: Part, name: str, row: MarksRow, result: StudentResult) -> Remark:
    """Tell a student the mark for the part whose variable is `name`, and the reason."""
    mark = row.marks[name]
    if mark is None:
        return Remark(None, "This part has no mark yet.")
    why = "Your teacher gave this mark." if name in row.altered else result.outcomes[name].fault
    return Remark(mark >= part.marks, f"{mark:g} of {part.marks:g}. {why or 'Right.'}")


def _one_line(text: object) -> str:
    """Close up spaces and line breaks, since a blank line would end HTML inside Markdown."""
    return " ".join(str(text).split())


def _hints(variant: Variant) -> list[Step]:
    try:
        return hints_for(exercise_for(variant, ""))
    except StaticsError:  # the marks must go back even if the tutor has nothing to say
        return []


def summary_page(
    homework: Homework, rows: Sequence[MarksRow], results: Iterable[StudentResult]
) -> bytes:
    """Return a page on how the class did, which names nobody."""
    marked = [result for result in results if not result.match.withheld]
    labels, parts = {}, []
    for number, question in enumerate(homework.questions, 1):
        for letter, part in lettered(question.parts):
            name = variable(number, part)
            labels[name] = f"{number}({letter})"
            judged = [result for result in marked if name in result.outcomes]
            right = sum(not result.outcomes[name].fault for result in judged)
            blank = sum(is_blank(result.answers.get(name)) for result in judged)
            parts.append([labels[name], part.name, right, len(judged) - right - blank, blank])
    totals = [row.total for row in rows if row.total is not None]
    slips = _commonest_slips(marked, labels)
    article = rendered(
        "summary.html",
        homework=homework,
        class_size=len(rows),
        totals=totals,
        slips=slips,
        parts=parts,
    )
    return page(homework.title, [article])


def _commonest_slips(
    results: Sequence[StudentResult], labels: dict[str, str]
) -> list[list[object]]:
    """Return a row for each: how many made it, in which parts, what it is, and what to say."""
    students: Counter[str] = Counter()
    places: dict[str, set[str]] = {}
    for result in results:
        made = [(rule, name) for name, each in result.outcomes.items() for rule in each.slips]
        students.update(sorted({rule for rule, _ in made}))
        for rule, name in made:
            places.setdefault(rule, set()).add(name)
    rows = []
    for rule, count in students.most_common(_MOST_SLIPS):
        mistake, advice = (RULES[rule].mistake, RULES[rule].advice) if rule in RULES else ("", "")
        if not mistake or "{}" in mistake:  # what it is about differs from one student to another
            mistake = "one of the question's own slips" if rule == "own" else rule
        where = listing(label for name, label in labels.items() if name in places[rule])
        rows.append([count, where, mistake[0].upper() + mistake[1:], advice.format("").strip()])
    return rows
