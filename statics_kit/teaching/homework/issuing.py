"""Writing a class's homework to a folder, where a later run may add students or correct it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, listing
from ...files import Written, differs, digest, is_as_written, refresh, replace
from ...tutor.reading.responses import is_formula
from ..questions.parts import Answer, Find, marks_text
from ..questions.variant import Variant
from .assignment import Homework
from .checks import check_formulas, problems, prove
from .marking import right_answers
from .master import beside, code_of, load_homework
from .notebooks import (
    class_copy,
    class_notebook,
    grading_config,
    grading_notebook,
    student_notebook,
)
from .pages import article, page
from .record import (
    EVERYONE,
    EXPORT,
    HISTORY,
    MARKS,
    MASTER,
    RECORD,
    History,
    Issued,
    read_history,
    read_record,
    write_history,
    write_record,
)
from .roster import Student, check_newcomers
from .spreadsheets import to_csv

KEY, SHEETS, CLASS, SUPERSEDED = "key.csv", "sheets.html", "class", "superseded"
_COLUMNS = ("id", "name", "folder", "question", "part", "marks", "answer", "unit", "given")
_ELSEWHERE = "Nothing was changed. Choose another folder with --out"

Progress = Callable[[int, int], None]


class Issue(NamedTuple):
    written: Written
    notes: list[str]  # for the teacher


class _Earlier(NamedTuple):
    """What a folder held before this run."""

    record: dict[str, Issued]
    history: History
    code: list[str]


def issue(
    template: Path,
    students: Sequence[Student],
    out: Path,
    secret: str = "",
    progress: Progress = lambda done, total: None,
) -> Issue:
    """Write each student's files. Nothing is written until every one of them has been made."""
    master = template.read_bytes()
    code, earlier = code_of(master, str(template)), _earlier(out)
    with beside(template) as bundled:
        homework = load_homework(code, str(template))
    corrected = bool(earlier.record) and is_correction(template, homework, out)
    # A correction needs neither the roster nor the secret, since the numbers are on record.
    from_record = corrected and list(students) == [EVERYONE] and not secret
    roll = _roll([] if from_record else students, earlier, out)
    renamed = [s for s in roll if s.id in earlier.record and earlier.record[s.id].student != s]
    before = _look_back(out, earlier) if corrected or renamed else {}

    def variants_for(student: Student) -> list[Variant]:
        issued = earlier.record.get(student.id)
        if issued and corrected:
            _check_correction(homework, issued, before[student.id], out)
        if issued and from_record:
            return homework._variants(issued.numbers)
        variants = homework._draw(student.id, secret)
        if issued and issued.numbers != [variant.numbers for variant in variants]:
            raise InputError(
                f"{out} holds this homework with other numbers. {_ELSEWHERE}, or give the "
                "--secret that it was issued with."
            )
        return variants

    with beside(template) as used_later:
        record, files, proof = _make(homework, roll, variants_for, progress)
    bundled |= used_later
    prove(code, bundled, record[0], proof)
    _check_folders(record)
    own = {
        MASTER: master,
        _source(homework): grading_notebook(homework),
        "nbgrader_config.py": grading_config(homework),
    }
    if clash := bundled.keys() & {*files, *own, RECORD, HISTORY, EXPORT, MARKS}:
        raise InputError(f"{template} reads {min(clash)}, a name that the kit needs. Rename it.")
    own |= bundled
    if not earlier.record:
        _check_room(out, own | files, earlier.history)

    notes = [f"Copied {listing(sorted(bundled))}, which the template uses."] if bundled else []
    notes += [f"{student.id} is now named {student.name}." for student in renamed]
    if corrected:
        notes.append("The template was corrected, and nobody's numbers have changed.")
    stale = _stale(own, files, corrected, renamed, earlier.history)
    if moved := _set_aside(out, stale, earlier.history):
        notes.append(f"What was replaced is in {moved}.")
    if not corrected and (out / MASTER).exists():
        del own[MASTER]  # it differs at most in its notes and outputs
    history = earlier.history._replace(template=code, bundled=sorted(bundled))
    written = _write(out, own | files, homework, record, earlier, history)
    full = marks_text(homework.marks)
    return Issue(written, [*notes, f"As a proof, one right notebook was marked: it earns {full}."])


def _make(
    homework: Homework,
    roll: Sequence[Student],
    variants_for: Callable[[Student], list[Variant]],
    progress: Progress,
) -> tuple[list[Issued], dict[str, bytes], bytes]:
    """The record, the files for students and teacher, and the first notebook answered rightly."""
    name, proof = homework.name, b""
    record, files, sheets, copies = [], {}, [], []
    key: list[list[str | float]] = []
    for done, student in enumerate(roll, 1):
        variants = variants_for(student)
        folder = "everyone" if student == EVERYONE else student.folder
        issued = Issued(student, folder, [variant.numbers for variant in variants])
        if not proof:
            check_formulas(homework, variants)
            proof = student_notebook(homework, issued, variants, right_answers(variants))
        record.append(issued)
        sheets.append(article(homework, student, variants, solved=False))
        copies.append(class_copy(issued, variants))
        key += _key_rows(issued, variants)
        stem = f"students/{folder}/{name}/{name}"
        files[f"{stem}.ipynb"] = student_notebook(homework, issued, variants)
        files[f"{stem}.html"] = page(homework.title, sheets[-1:])
        solution = article(homework, student, variants, solved=True)
        files[f"solutions/{folder}.html"] = page(homework.title, [solution])
        progress(done, len(roll))
    if EVERYONE not in roll:
        files[f"{CLASS}/{name}.ipynb"] = class_notebook(homework, record, copies)
    files |= {KEY: to_csv([_COLUMNS, *key]), SHEETS: page(homework.title, sheets)}
    return record, files, proof


def _earlier(out: Path) -> _Earlier:
    record, history = {i.student.id: i for i in read_record(out)}, read_history(out)
    code = history.template
    if record and not code:
        code = code_of((out / MASTER).read_bytes(), str(out / MASTER))
    return _Earlier(record, history, code)


def _source(homework: Homework) -> str:
    return f"source/{homework.name}/{homework.name}.ipynb"


def is_correction(template: Path, homework: Homework, out: Path) -> bool:
    """Whether a template, which may be the folder's own master, is not as it was when issued."""
    earlier, code = _earlier(out), code_of(template.read_bytes(), str(template))
    originals = ((template.parent / name, out / name) for name in earlier.history.bundled)
    return (
        list(filter(None, code)) != list(filter(None, earlier.code))
        or differs(out / _source(homework), grading_notebook(homework))
        or any(path.is_file() and differs(copy, path.read_bytes()) for path, copy in originals)
    )


def _roll(students: Sequence[Student], earlier: _Earlier, out: Path) -> list[Student]:
    """Everyone who was there before, under their latest name, and then the newcomers."""
    roll = {id_: issued.student for id_, issued in earlier.record.items()}
    if roll and students and (EVERYONE.id in roll) != (EVERYONE in students):
        how = "without" if EVERYONE.id in roll else "with"
        raise InputError(f"{out} holds homework that was issued {how} a roster. {_ELSEWHERE}.")
    check_newcomers(students, list(roll.values()))
    roll |= {student.id: student for student in students if student.name or student.id not in roll}
    return list(roll.values())


def _look_back(out: Path, earlier: _Earlier) -> dict[str, list[object]]:
    """Each student's problems as they were issued. It also finds whether the key is as written."""
    check_bundled(out, earlier.history)
    found = {}
    key: list[list[str | float]] = []
    with beside(out / MASTER):
        homework = load_homework(earlier.code, MASTER)
        for id_, issued in earlier.record.items():
            variants = homework._variants(issued.numbers)
            found[id_] = problems(homework, variants)
            key += _key_rows(issued, variants)
    earlier.history.digests.setdefault(KEY, digest(to_csv([_COLUMNS, *key])))
    return found


def check_bundled(out: Path, history: History) -> None:
    for name in history.bundled:
        if not is_as_written(out, name, history.digests):
            raise InputError(
                f"{out / name} is missing, or has changed since the homework was issued with it. "
                "Put it back as it was."
            )


def _check_correction(homework: Homework, issued: Issued, before: list[object], out: Path) -> None:
    try:
        same = problems(homework, homework._variants(issued.numbers)) == before
    except (KeyError, ValueError):  # it has other questions, parameters or choices
        same = False
    if not same:
        raise InputError(
            f"{out} holds homework from another template, or another version of this one: a "
            "correction may change wording and marks, but not the structures, their numbers or "
            f"the parts. {_ELSEWHERE}, or undo that change."
        )


def _check_folders(record: Sequence[Issued]) -> None:
    owners: dict[str, str] = {}
    for issued in record:
        owner = owners.setdefault(issued.folder.casefold(), issued.student.id)
        if owner != issued.student.id:
            raise InputError(
                f"The roster's id {issued.student.id!r} was issued before as {owner!r}. Nothing "
                "was changed. Write it the same way."
            )


def _check_room(out: Path, files: dict[str, bytes], history: History) -> None:
    other = (name for name, data in files.items() if differs(out / name, data))
    if taken := [name for name in other if not is_as_written(out, name, history.digests)]:
        raise InputError(f"{out} already holds {listing(taken, most=3)}. {_ELSEWHERE}.")


def _stale(
    own: dict[str, bytes],
    files: dict[str, bytes],
    corrected: bool,
    renamed: Sequence[Student],
    history: History,
) -> dict[str, bytes]:
    """The files to be replaced even though someone may have changed them.

    Those are the ones that marking depends on, and those with no digest to say either way.
    """
    unknown = {name: data for name, data in files.items() if name not in history.digests}
    if corrected:
        return own | unknown
    theirs = [(f"students/{s.folder}/", f"solutions/{s.folder}.html", SHEETS) for s in renamed]
    starts = tuple(itertools.chain(*theirs))
    return {name: data for name, data in unknown.items() if name.startswith(starts)}


def _set_aside(out: Path, stale: dict[str, bytes], history: History) -> Path | None:
    """Keep a copy of each, and let it be replaced."""
    names = [
        name
        for name, data in stale.items()
        if differs(out / name, data) and not is_as_written(out, name, history.digests)
    ]
    folders = (out / SUPERSEDED / str(n) for n in itertools.count(1))
    folder = next(folder for folder in folders if not folder.exists())
    for name in names:
        data = (out / name).read_bytes()
        replace(folder / name, data)
        history.digests[name] = digest(data)
    return folder if names else None


def _write(
    out: Path,
    files: dict[str, bytes],
    homework: Homework,
    record: list[Issued],
    earlier: _Earlier,
    history: History,
) -> Written:
    lists = {name: files.pop(name) for name in (KEY, SHEETS)}
    # Until all is written the folder keeps its old template, so a correction cut short is seen.
    unfinished = history._replace(template=earlier.code or history.template)
    write_history(out, unfinished)
    try:
        # The master and the record go first, so that whatever is handed out can be marked.
        first = [name for name in (MASTER, *history.bundled) if name in files]
        written = refresh(out, {name: files.pop(name) for name in first}, history.digests)
        if record != list(earlier.record.values()):
            write_record(out, homework.name, record)
            written.new.append(RECORD)
        rest = refresh(out, files, history.digests)
        written.new.extend(rest.new)
        # Without a digest, a difference is as likely to be the release's as the teacher's.
        written.kept.extend(name for name in rest.kept if name in history.digests)
        for name, data in lists.items():
            _write_list(out, name, data, history.digests, written)
    except BaseException:
        write_history(out, unfinished)
        raise
    write_history(out, history)
    return written


def _write_list(
    out: Path, name: str, data: bytes, digests: dict[str, str], written: Written
) -> None:
    """Bring a list of the whole class up to date; if it has been edited, write one beside it."""
    others = (name.replace(".", f"-{n}.") for n in itertools.count(2))
    for place in itertools.chain([name], others):
        if (out / place).is_file() and data.startswith(before := (out / place).read_bytes()):
            digests[place] = digest(before)
        outcome = refresh(out, {place: data}, digests)
        written.new.extend(outcome.new)
        written.kept.extend(outcome.kept)
        if not outcome.kept:
            return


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
