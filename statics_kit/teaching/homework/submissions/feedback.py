"""What goes back to each student, and a summary for the teacher."""

from __future__ import annotations

import io
import re
import statistics
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ....drawing.page import html_table
from ....drawing.scene import Scales
from ....drawing.tables import Table
from ....errors import StaticsError, listing
from ....tutor.hints import hints_for
from ....tutor.judging.report import Remark
from ....tutor.prose import html_paragraphs, markdown
from ....tutor.slips.catalogue import CATALOGUE
from ....working.document import Step
from ....working.rendering import as_html, as_markdown, markdown_text
from ...questions.asking import exercise_for
from ...questions.parts import marks_text
from ...questions.showing import in_full
from ...questions.variant import Variant
from ..assignment import Homework
from ..notebooks import cell, notebook_file, parts_of, variable
from ..pages import page
from ..platforms import CANVAS
from ..proofreading import as_list, is_blank
from .marks_sheet import TOTAL, MarksRow
from .matching import Paper, described
from .results import StudentResult

_MOST_SLIPS = 12


class _Medium(NamedTuple):
    """A page and a notebook take the same HTML, except for prose and mathematics."""

    prose: Callable[[str], str]
    steps: Callable[[Sequence[Step]], str]


_PAGE = _Medium(html_paragraphs, lambda steps: f'<div class="sk">{as_html(steps, Scales())}</div>')
_NOTEBOOK = _Medium(markdown, as_markdown)


def feedback_files(
    homework: Homework, variants: Sequence[Variant], entry: MarksRow, result: StudentResult
) -> dict[str, bytes]:
    """By suffix. Canvas returns a file under the name that was handed in, so it gets a notebook."""
    hints = [_hints(number, variant, entry, result) for number, variant in enumerate(variants, 1)]

    def text(medium: _Medium) -> str:
        blocks = [_heading(1, f"{homework.title}: feedback", medium), _verdict(homework, entry)]
        if result.outcomes and not result.match.withheld:
            for number, variant in enumerate(variants, 1):
                blocks += _question(number, variant, entry, result, medium)
                if steps := hints[number - 1]:
                    blocks += [_heading(3, "Hints for another try", medium), medium.steps(steps)]
        return "\n\n".join(blocks)

    files = {".html": page(homework.title, [f"<article>{text(_PAGE)}</article>\n"])}
    if result.match.paper.sender.platform == CANVAS:
        files[".ipynb"] = notebook_file([cell("feedback", "markdown", text(_NOTEBOOK))])
    return files


def _heading(level: int, text: str, medium: _Medium) -> str:
    if medium is _NOTEBOOK:
        return f"{'#' * level} {markdown(text)}"
    return re.sub("(</?)p>", rf"\1h{level}>", html_paragraphs(text))


def _verdict(homework: Homework, entry: MarksRow) -> str:
    """The notes stay out of it, since they may name another student."""
    who = f"<p><b>{markdown_text(described(entry.student))}</b></p>"
    if entry.total is None:
        return (
            f"{who}<p>This has no mark yet, which is not a zero. Your teacher will look at it.</p>"
        )
    parts = list(entry.marks.values())
    is_sum = None not in parts and abs(sum(filter(None, parts)) - entry.total) < 1e-3
    by = "" if is_sum and TOTAL not in entry.altered else " Your teacher set this total."
    return f"{who}<p>You have <b>{entry.total:g}</b> of {marks_text(homework.marks)}.{by}</p>"


def _question(
    number: int, variant: Variant, entry: MarksRow, result: StudentResult, medium: _Medium
) -> Iterator[str]:
    yield _heading(2, f"{number}. {variant.question.title}", medium)
    yield from (medium.prose(variant.text), variant.figure)
    for letter, part in variant.lettered:
        name = variable(number, part)
        mark, answer = entry.marks[name], result.answers.get(name)
        yield medium.prose(f"({letter}) {in_full(variant, part)}")
        typed = ", ".join(f"<code>{_typed(text)}</code>" for text in as_list(answer))
        said = "" if is_blank(answer) else f"<div>You wrote {typed}</div>"
        remark = Remark(None, "This part has no mark yet.")
        if mark is not None:
            why = "Your teacher gave this mark."
            if name not in entry.altered:
                why = result.outcomes[name].fault or "Right."
            remark = Remark(mark >= part.marks, f"{mark:g} of {part.marks:g}. {why}")
        yield f"<blockquote>{said}{' '.join(remark.html().split())}</blockquote>"


def _typed(text: Any) -> str:
    return markdown_text(" ".join(str(text).split()))


def _hints(number: int, variant: Variant, entry: MarksRow, result: StudentResult) -> list[Step]:
    """The tutor's hints, for a question on which marks were lost."""
    marks = [(entry.marks[variable(number, p)], p.marks) for p in variant.question.parts]
    if result.match.withheld or all(mark is None or mark >= most for mark, most in marks):
        return []
    try:
        return hints_for(exercise_for(variant, ""))
    except StaticsError:  # the marks must go back even if the tutor has nothing to say
        return []


def feedback_zip(homework: Homework, returned: Sequence[tuple[Paper, bytes]]) -> bytes:
    """The files named so that Canvas or Moodle gives each to its student."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for paper, file in returned:
            name = f"{paper.sender.prefix.rstrip('_')}_{homework.name}-feedback"
            suffix = ".ipynb" if paper.sender.platform == CANVAS else ".html"
            archive.writestr(zipfile.ZipInfo(name + suffix), file, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def summary_page(
    homework: Homework, entries: Sequence[MarksRow], results: Mapping[str, StudentResult]
) -> bytes:
    """It names nobody, so it can be shown to the class."""
    totals = [entry.total for entry in entries if entry.total is not None]
    counts = f"{len(totals)} of {len(entries)} students have a mark."
    if totals:
        counts += (
            f" The mean is {statistics.mean(totals):.1f} and the median "
            f"{statistics.median(totals):g}, of {homework.marks:g}."
        )
    marked = [result for result in results.values() if not result.match.withheld]
    labels = {
        variable(number, part): f"{number}({chr(ord('a') + i)})"
        for number, question in enumerate(homework.questions, 1)
        for i, part in enumerate(question.parts)
    }
    slips, parts = _slips(marked, labels), []
    for name, part in parts_of(homework).items():
        judged = [result for result in marked if name in result.outcomes]
        right = sum(not result.outcomes[name].fault for result in judged)
        blank = sum(is_blank(result.answers.get(name)) for result in judged)
        parts.append(
            [labels[name], part.name, *map(str, (right, len(judged) - right - blank, blank))]
        )
    blocks = [
        _heading(1, f"{homework.title}: how the class did", _PAGE),
        f"<p>{counts}</p><h2>The commonest slips</h2>",
        html_table(Table(["Students", "In parts", "Slip", "What to tell them"], slips))
        if slips
        else "<p>No known slip explains any answer.</p>",
        "<h2>Part by part</h2>",
        html_table(Table(["Part", "Name", "Right", "Wrong", "Blank"], parts)),
    ]
    return page(homework.title, [f"<article>{''.join(blocks)}</article>\n"])


def _slips(results: Sequence[StudentResult], labels: Mapping[str, str]) -> list[list[str]]:
    students: Counter[str] = Counter()
    places: dict[str, set[str]] = {}
    for result in results:
        made = [(rule, name) for name, each in result.outcomes.items() for rule in each.slips]
        students.update(sorted({rule for rule, _ in made}))
        for rule, name in made:
            places.setdefault(rule, set()).add(name)
    rows = []
    for rule, count in students.most_common(_MOST_SLIPS):
        mistake, advice = CATALOGUE.get(rule, ("", ""))
        if not mistake or "{}" in mistake:  # what it is about differs from one student to another
            mistake = "one of the question's own slips" if rule == "own" else rule
        where = listing(label for name, label in labels.items() if name in places[rule])
        rows.append(
            [str(count), where, mistake[0].upper() + mistake[1:], advice.format("").strip()]
        )
    return rows
