"""`statics-kit homework`: writing a class's homework to a folder.

A later run on the same folder may add students, or correct the template. Nothing is written until
every file has been made, and one right notebook has been marked as a proof.
"""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from ...errors import InputError, listing
from ...files import Written, add_missing, differs, digest, is_as_written, refresh, replace
from ...tutor.prose import FORMULA, mathml
from ...tutor.reading.responses import is_formula
from ..questions.parts import Answer, Find, blaming, marks_text
from ..questions.variant import Variant
from . import notebooks, record
from .assignment import Homework, beside, code_of, load_homework
from .judging import judge_all, right_answers
from .pages import page, rendered
from .reading import read_notebook
from .record import EVERYONE, EXPORT, HISTORY, MARKS, MASTER, RECORD, Issued, Student
from .roster import check_newcomers
from .spreadsheets import to_csv

KEY, SHEETS, CLASS, SUPERSEDED = "key.csv", "sheets.html", "class", "superseded"
_COLUMNS = ("id", "name", "folder", "question", "part", "marks", "answer", "unit", "given")
_ELSEWHERE = "Nothing was changed. Choose another folder with --out"

Progress = Callable[[int, int, str], None]  # it is told how many, of how many, have been what
_Files = dict[str, bytes]  # by their paths inside the homework's folder


def issue(
    template: Path,
    students: Sequence[Student],
    out: Path,
    secret: str = "",
    progress: Progress = lambda *_: None,
) -> tuple[Written, list[str]]:
    """Write each student's files in `out`. Return what was written, and notes for the teacher."""
    master = template.read_bytes()
    code, folder = code_of(master, str(template)), HomeworkFolder(out)
    with beside(template) as bundled:
        homework = load_homework(code, str(template))
    corrected = bool(folder.issued) and folder.is_corrected_by(template, homework)
    # A correction needs neither the roster nor the secret, since the numbers are on record.
    from_record = corrected and list(students) == [EVERYONE] and not secret
    roll = folder.roll([] if from_record else students)
    renamed = [s for s in roll if s.id in folder.issued and folder.issued[s.id].student != s]
    before = folder.problems_issued() if corrected or renamed else {}

    def variants_for(student: Student) -> list[Variant]:
        issued = folder.issued.get(student.id)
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
        everyone, files, proof = _make(homework, roll, variants_for, progress)
    bundled |= used_later
    _prove(code, bundled, everyone[0], proof)
    _check_folders(everyone)
    for_marking = {MASTER: master, _source(homework): notebooks.grading_notebook(homework)}
    for_marking["nbgrader_config.py"] = notebooks.grading_config(homework)
    clash = bundled.keys() & {*files, *for_marking, RECORD, HISTORY, EXPORT, MARKS}
    if clash:
        raise InputError(f"{template} reads {min(clash)}, a name that the kit needs. Rename it.")
    for_marking |= bundled
    taken = [] if folder.issued else folder.in_the_way(for_marking | files)
    if taken:
        raise InputError(f"{out} already holds {listing(taken, most=3)}. {_ELSEWHERE}.")

    notes = [f"Copied {listing(sorted(bundled))}, which the template uses."] if bundled else []
    notes += [f"{student.id} is now named {student.name}." for student in renamed]
    # Some files are replaced even though someone may have changed them: those that marking depends
    # on, and those that are out of date but have no digest to say either way.
    unknown = {name: data for name, data in files.items() if name not in folder.history.digests}
    if corrected:
        notes.append("The template was corrected, and nobody's numbers have changed.")
        notes += folder.set_aside(for_marking | unknown)
    else:
        for_renamed = tuple(start for student in renamed for start in _naming(student))
        notes += folder.set_aside(
            {n: data for n, data in unknown.items() if n.startswith(for_renamed)}
        )
        if (out / MASTER).exists():
            del for_marking[MASTER]  # it differs at most in its notes and outputs
    written = folder.write(for_marking | files, homework, everyone, code, sorted(bundled))
    full = marks_text(homework.marks)
    return written, [*notes, f"As a proof, one right notebook was marked: it earns {full}."]


class HomeworkFolder:
    """A homework's folder, with what it held before this run. It may be new."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.issued = {issued.student.id: issued for issued in record.read_record(path)}
        self.history = record.read_history(path)
        self.code = self.history.template  # that the homework was issued from
        if self.issued and not self.code:
            self.code = code_of((path / MASTER).read_bytes(), str(path / MASTER))

    def is_corrected_by(self, template: Path, homework: Homework) -> bool:
        """Say whether a template, which may be the folder's own master, is not the one issued."""
        code = code_of(template.read_bytes(), str(template))
        if list(filter(None, code)) != list(filter(None, self.code)):
            return True
        for name in self.history.bundled:
            original = template.parent / name
            if original.is_file() and differs(self.path / name, original.read_bytes()):
                return True
        return differs(self.path / _source(homework), notebooks.grading_notebook(homework))

    def roll(self, students: Sequence[Student]) -> list[Student]:
        """Return everyone who was here before, under their latest name, and then the newcomers."""
        roll = {id_: issued.student for id_, issued in self.issued.items()}
        if roll and students and (EVERYONE.id in roll) != (EVERYONE in students):
            how = "without a roster" if EVERYONE.id in roll else "with a roster"
            raise InputError(f"{self.path} holds homework that was issued {how}. {_ELSEWHERE}.")
        check_newcomers(students, list(roll.values()))
        roll |= {s.id: s for s in students if s.name or s.id not in roll}
        return list(roll.values())

    def check_bundled(self) -> None:
        """Refuse to go on if a file that the template reads is not as it was issued."""
        for name in self.history.bundled:
            if not is_as_written(self.path, name, self.history.digests):
                raise InputError(
                    f"{self.path / name} is missing, or has changed since the homework was issued "
                    "with it. Put it back as it was."
                )

    def problems_issued(self) -> dict[str, list[object]]:
        """Return each student's problems as they were issued, by id.

        If the key has no digest, this also finds the one that it would have if nobody changed it.
        """
        self.check_bundled()
        problems = {}
        key: list[Sequence[str | float]] = [_COLUMNS]
        with beside(self.path / MASTER):
            homework = load_homework(self.code, MASTER)
            for id_, issued in self.issued.items():
                variants = homework._variants(issued.numbers)
                problems[id_] = _problems(homework, variants)
                key += _key_rows(issued, variants)
        self.history.digests.setdefault(KEY, digest(to_csv(key)))
        return problems

    def in_the_way(self, files: _Files) -> list[str]:
        """Name those of the files whose place holds something that the kit did not write."""
        other = [name for name, data in files.items() if differs(self.path / name, data)]
        return [name for name in other if not is_as_written(self.path, name, self.history.digests)]

    def set_aside(self, files: _Files) -> list[str]:
        """Copy whatever is in the way of these files, so that it can be replaced. Return a note."""
        places = (self.path / SUPERSEDED / str(n) for n in itertools.count(1))
        aside = next(place for place in places if not place.exists())
        names = self.in_the_way(files)
        for name in names:
            data = (self.path / name).read_bytes()
            replace(aside / name, data)
            self.history.digests[name] = digest(data)
        return [f"What was replaced is in {aside}."] if names else []

    def write(
        self,
        files: _Files,
        homework: Homework,
        everyone: list[Issued],
        code: list[str],
        bundled: list[str],
    ) -> Written:
        """Write the files, the record of `everyone`, and the history of the template's `code`."""
        out, digests = self.path, self.history.digests
        first = {name: files.pop(name) for name in (MASTER, *bundled) if name in files}
        lists = {name: files.pop(name) for name in (KEY, SHEETS)}
        # Until all is written the folder keeps its old template, so a correction cut short is seen.
        history = self.history._replace(template=self.code or code, bundled=bundled)
        record.write_history(out, history)
        try:
            # The master and the record go first, so that whatever is handed out can be marked.
            written = refresh(out, first, digests)
            if everyone != list(self.issued.values()):
                record.write_record(out, homework.name, everyone)
                written.new.append(RECORD)
            rest = refresh(out, files, digests)
            written.new.extend(rest.new)
            # Without a digest, a difference is as likely to be the release's as the teacher's.
            written.kept.extend(name for name in rest.kept if name in digests)
            for name, data in lists.items():
                self._write_list(name, data, written)
            history = history._replace(template=code)
        finally:
            record.write_history(out, history)
        return written

    def _write_list(self, name: str, data: bytes, written: Written) -> None:
        """Bring a list of the whole class up to date. If it was edited, write another beside it."""
        others = (name.replace(".", f"-{n}.") for n in itertools.count(2))
        for place in itertools.chain([name], others):
            path = self.path / place
            if path.is_file() and data.startswith(path.read_bytes()):  # it only gains students
                self.history.digests[place] = digest(path.read_bytes())
            outcome = refresh(self.path, {place: data}, self.history.digests)
            written.new.extend(outcome.new)
            written.kept.extend(outcome.kept)
            if not outcome.kept:
                return


def _source(homework: Homework) -> str:
    return f"source/{homework.name}/{homework.name}.ipynb"


def _naming(student: Student) -> tuple[str, ...]:
    """Return how the paths start of the pages and notebooks that bear a student's name."""
    return f"students/{student.folder}/", f"solutions/{student.folder}.html", SHEETS


def _make(
    homework: Homework,
    roll: Sequence[Student],
    variants_for: Callable[[Student], list[Variant]],
    progress: Progress,
) -> tuple[list[Issued], _Files, bytes]:
    """Return who gets what, the files for students and teacher, and one right notebook."""
    name, proof = homework.name, b""
    everyone, files, sheets, copies = [], {}, [], []
    key: list[Sequence[str | float]] = [_COLUMNS]
    for done, student in enumerate(roll, 1):
        variants = variants_for(student)
        folder = "everyone" if student == EVERYONE else student.folder
        issued = Issued(student, folder, [variant.numbers for variant in variants])
        if not proof:
            _check_formulas(homework, variants)
            proof = notebooks.student_notebook(homework, issued, variants, right_answers(variants))
        everyone.append(issued)
        shown = {"homework": homework, "student": student, "variants": variants}
        sheets.append(rendered("sheet.html", solved=False, **shown))
        copies.append(notebooks.class_copy(issued, variants))
        key += _key_rows(issued, variants)
        stem = f"students/{folder}/{name}/{name}"
        files[f"{stem}.ipynb"] = notebooks.student_notebook(homework, issued, variants, {})
        files[f"{stem}.html"] = page(homework.title, sheets[-1:])
        solution = rendered("sheet.html", solved=True, **shown)
        files[f"solutions/{folder}.html"] = page(homework.title, [solution])
        progress(done, len(roll), "made")
    if EVERYONE not in roll:
        files[f"{CLASS}/{name}.ipynb"] = notebooks.class_notebook(homework, everyone, copies)
    files |= {KEY: to_csv(key), SHEETS: page(homework.title, sheets)}
    return everyone, files, proof


def _key_rows(issued: Issued, variants: Sequence[Variant]) -> Iterator[list[str | float]]:
    """Yield one student's rows of the key: one for each part."""
    for number, variant in enumerate(variants, 1):
        given = "; ".join(f"{name} = {variant.given[name]}" for name in variant.numbers)
        for part in variant.parts:
            answer: list[str | float] = ["; ".join(variant.solved(part)), ""]
            if isinstance(part, Answer | Find):
                value = variant.asked(part).expected
                if not is_formula(value):
                    answer = [value.magnitude if part.unit else value, part.unit]
            yield [*issued.student, issued.folder, number, part.name, part.marks, *answer, given]


def _problems(homework: Homework, variants: Sequence[Variant]) -> list[object]:
    """Describe all that a correction must leave as it is: the structures, and what is wanted."""
    # A key's unit may change, but not whether it has one.
    wanted = [
        (n, bool(form) if isinstance(form, str) else form) for n, form in homework._forms.items()
    ]
    structures = [([v.given[n] for n in v.numbers], v.figure, repr(v.solution)) for v in variants]
    return [homework.name, wanted, structures]


def _check_correction(homework: Homework, issued: Issued, before: list[object], out: Path) -> None:
    """Refuse a template that does not set one student the problems that they had `before`."""
    try:
        same = _problems(homework, homework._variants(issued.numbers)) == before
    except (KeyError, ValueError):  # it has other questions, parameters or choices
        same = False
    if not same:
        raise InputError(
            f"{out} holds homework from another template, or another version of this one: a "
            "correction may change wording and marks, but not the structures, their numbers or "
            f"the parts. {_ELSEWHERE}, or undo that change."
        )


def _check_folders(everyone: Sequence[Issued]) -> None:
    """Refuse two ids that differ only in capitals, since they would share a folder."""
    owners: dict[str, str] = {}
    for issued in everyone:
        owner = owners.setdefault(issued.folder.casefold(), issued.student.id)
        if owner != issued.student.id:
            raise InputError(
                f"The roster's id {issued.student.id!r} was issued before as {owner!r}. Nothing "
                "was changed. Write it the same way."
            )


def _check_formulas(homework: Homework, variants: Sequence[Variant]) -> None:
    """Refuse a formula in the teacher's text that cannot be typeset."""

    def check(texts: list[str], where: str) -> None:
        for formula in FORMULA.findall("\n".join(texts)):
            try:
                mathml(formula)
            except InputError as error:
                raise InputError(str(error), where=where) from None

    check([homework.title, homework.text], "Homework")
    for variant in variants:
        texts = [variant.title, variant.text]
        for part in variant.parts:
            texts += [variant.prompt(part), *variant.notes(part)]
        with blaming(variant.question.title):
            check(texts, variant.problem.tool)


def _prove(code: list[str], bundled: _Files, issued: Issued, notebook: bytes) -> None:
    """Mark one right notebook, with no more of the template than the folder is going to hold."""
    with tempfile.TemporaryDirectory() as scratch:
        add_missing(Path(scratch), bundled)
        try:
            with beside(Path(scratch, MASTER), named=False):
                homework = load_homework(code, MASTER)
                answers = read_notebook(notebook, homework._forms).answers
                outcomes = judge_all(homework._variants(issued.numbers), answers)
        except InputError as error:
            raise InputError(
                f"The template could not be marked away from its own folder: {error} Nothing was "
                "written. Keep its files in that folder, and open them by a path like 'data.csv'."
            ) from None
    for name, outcome in outcomes.items():
        if outcome.fault:
            raise InputError(
                f"The key's own answer to {name}, {answers.get(name)!r}, would earn nothing: "
                f"{outcome.fault} Nothing was written. Does the template give the same problem "
                "every time that it is run?"
            )
