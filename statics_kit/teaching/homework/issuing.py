"""Writing a class's homework to a folder, to which a later run may add students."""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ...errors import InputError, listing
from ...feedback.reading.responses import is_formula
from ...files import Written, add_missing, differs, replace
from ..questions.parts import Answer, Find
from ..questions.variant import Variant
from .master import load_homework
from .notebooks import grading_config, grading_notebook, student_notebook
from .pages import article, page
from .record import EVERYONE, MASTER, RECORD, Issued, read_record, record_file
from .roster import Student
from .spreadsheets import to_csv

KEY, SHEETS = "key.csv", "sheets.html"
_COLUMNS = ("id", "name", "folder", "question", "part", "marks", "answer", "unit", "given")
_ELSEWHERE = "Nothing was changed. Choose another folder with --out"


def issue(
    template: Path,
    students: Sequence[Student],
    out: Path,
    secret: str = "",
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Written:
    """Write each student's files. Nothing is written until every one of them has been made."""
    master = template.read_bytes()
    homework = load_homework(master, str(template))
    name = homework.name
    earlier = _issued_before(out, master, students)
    roll = {i.student.id: i.student for i in earlier.values()}
    roll |= {student.id: student for student in students if student.id not in roll}
    files = {
        MASTER: master,
        "nbgrader_config.py": grading_config(homework),
        f"source/{name}/{name}.ipynb": grading_notebook(homework),
    }
    record: list[Issued] = []
    sheets: list[str] = []
    key: list[list[str | float]] = []
    for done, student in enumerate(roll.values(), 1):
        variants = homework._draw(student.id, secret)
        folder = "everyone" if student == EVERYONE else student.folder
        issued = Issued(student, folder, [variant.numbers for variant in variants])
        if earlier.get(student.id, issued) != issued:
            raise InputError(
                f"{out} holds this homework with other numbers. {_ELSEWHERE}, or give the "
                "--secret that it was issued with."
            )
        record.append(issued)
        sheets.append(article(homework, student, variants, solved=False))
        key += _key_rows(issued, variants)
        stem = f"students/{folder}/{name}/{name}"
        files[f"{stem}.ipynb"] = student_notebook(homework, issued, variants)
        files[f"{stem}.html"] = page(homework.title, sheets[-1:])
        solution = article(homework, student, variants, solved=True)
        files[f"solutions/{folder}.html"] = page(homework.title, [solution])
        progress(done, len(roll))
    lists = {KEY: to_csv([_COLUMNS, *key]), SHEETS: page(homework.title, sheets)}
    _check_folders(record)
    if not earlier:
        _check_room(out, files | lists)
    # The master and the record go first, so that whatever is handed out can be marked.
    first = add_missing(out, {MASTER: files.pop(MASTER)})
    if record != list(earlier.values()):
        replace(out / RECORD, record_file(name, record))
        first.new.append(RECORD)
    rest = add_missing(out, files)
    written = Written(first.new + rest.new, rest.kept)
    for filename, data in lists.items():
        _lengthen(out / filename, data, written)
    return written


def _issued_before(out: Path, master: bytes, students: Sequence[Student]) -> dict[str, Issued]:
    if not (out / RECORD).exists():
        return {}
    earlier = {issued.student.id: issued for issued in read_record(out)}
    if (out / MASTER).exists() and _code(master) != _code((out / MASTER).read_bytes()):
        raise InputError(
            f"{out} holds homework from another template, or another version of this one. "
            f"{_ELSEWHERE}, or add students by giving {out / MASTER} as the template."
        )
    if (EVERYONE.id in earlier) != (EVERYONE in students):
        how = "without" if EVERYONE.id in earlier else "with"
        raise InputError(f"{out} holds homework that was issued {how} a roster. {_ELSEWHERE}.")
    return earlier


def _code(notebook: bytes) -> list[str] | None:
    """What a template does, whatever its outputs and notes."""
    try:
        cells = json.loads(notebook)["cells"]
        return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError):
        return None


def _check_folders(record: Sequence[Issued]) -> None:
    owners: dict[str, str] = {}
    for issued in record:
        owner = owners.setdefault(issued.folder.casefold(), issued.student.id)
        if owner != issued.student.id:
            raise InputError(
                f"The roster's id {issued.student.id!r} was issued before as {owner!r}. Nothing "
                "was changed. Write it the same way."
            )


def _check_room(out: Path, files: dict[str, bytes]) -> None:
    if taken := [name for name, data in files.items() if differs(out / name, data)]:
        raise InputError(f"{out} already holds {listing(taken, most=3)}. {_ELSEWHERE}.")


def _lengthen(path: Path, data: bytes, written: Written) -> None:
    """Bring a list of the whole class up to date; if it has been edited, write one beside it."""
    others = (path.with_stem(f"{path.stem}-{n}") for n in itertools.count(2))
    for place in itertools.chain([path], others):
        before = place.read_bytes() if place.exists() else b""
        if data.startswith(before):
            if data != before:
                replace(place, data)
                written.new.append(place.name)
            return
        written.kept.append(place.name)


def _key_rows(issued: Issued, variants: Sequence[Variant]) -> Iterator[list[str | float]]:
    for number, variant in enumerate(variants, 1):
        given = "; ".join(f"{name} = {variant.given[name]}" for name in variant.numbers)
        for part in variant.question.parts:
            answer: list[str | float] = ["; ".join(variant.solved(part)), ""]
            if isinstance(part, Answer | Find):
                value = variant.asked(part).expected
                if not is_formula(value):
                    answer = [value.magnitude if part.unit else value, part.unit]
            yield [*issued.student, issued.folder, number, part.name, part.marks, *answer, given]
