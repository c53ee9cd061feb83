"""The files that follow from the marks: feedback, copies for nbgrader, and one to import."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ....errors import listing
from ....files import digest, is_as_written, refresh
from ....tutor.prose import TYPESET
from ..assignment import Homework
from ..master import beside
from ..notebooks import student_notebook
from ..platforms import CANVAS, MOODLE, Export, column_for, import_file
from ..record import EVERYONE, MASTER, Issued, store, stored
from ..roster import Student
from .feedback import feedback_files, feedback_zip, summary_page
from .marks_sheet import TOTAL, Cells, MarksRow
from .matching import Paper, described
from .results import MARKED, StudentResult

FEEDBACK, SUMMARY, CHANGES = "feedback", "summary.html", "changes"


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    for_a_person: list[str] = field(default_factory=list)


class Outbox:
    """It remembers what it wrote, so as to redo only what has changed, and replace no edit."""

    def __init__(self, out: Path, homework: Homework, report: Report) -> None:
        self._out, self._homework, self._report = out, homework, report
        self._memory = out / MARKED / "_written.json"
        self.digests: dict[str, str] = {}  # of the files written
        self._bases: dict[str, str] = {}  # of what each student's feedback was made from
        self._column = ""  # as last chosen
        # What each student's mark and feedback last said, in the files for the platform.
        self._sent: dict[str, dict[str, object]] = {}
        if self._memory.exists():
            stored(self._memory, self._recall, "Delete it.")
        # Each run's changes get a new folder, since the last may not have been uploaded yet.
        numbers = [int(path.name) for path in out.glob(f"{CHANGES}/*") if path.name.isdecimal()]
        self._changes = f"{CHANGES}/{max(numbers, default=0) + 1}"

    def _recall(self, fields: Cells) -> None:
        self.digests, self._bases = fields["digests"], fields["bases"]
        self._column, self._sent = fields["column"], fields.get("sent", {})

    def remember(self) -> None:
        fields = {"digests": self.digests, "bases": self._bases, "column": self._column}
        store(self._memory, {**fields, "sent": self._sent})

    def assume_sent(self, marks: Mapping[str, Cells], results: Mapping[str, StudentResult]) -> None:
        """An earlier release kept no record of what it sent, so its last marks stand for one."""
        if not self._sent:
            totals = {id_: row[TOTAL] for id_, row in marks.items()}
            pages = {i: _gist(marks[i], results[i].match.paper) for i in marks if i in results}
            self._sent = {TOTAL: totals, FEEDBACK: pages}

    def _changed(self, kind: str, now: Mapping[str, object]) -> list[str]:
        """The ids of those whose total, or feedback, differs from what was last sent."""
        return [id_ for id_ in now if now[id_] != self._sent[kind].get(id_)]

    def _send(self, kind: str, now: Mapping[str, object], changes: dict[str, bytes]) -> None:
        """Record what is `now` sent. After the first run, write the files of `changes` too."""
        if self._sent[kind]:
            self._write({f"{self._changes}/{name}": data for name, data in changes.items()})
            added = listing(f"{self._changes}/{name}" for name in changes) or "nothing"
            self._report.notes.append(
                "If you have done that before, send only what you have not yet sent from "
                f"{self._out / CHANGES}, in order. This run added {added}."
            )
        self._sent[kind].update(now)

    def _write(self, files: dict[str, bytes]) -> None:
        for name in refresh(self._out, files, self.digests).kept:
            self._report.for_a_person.append(
                f"Kept your own {name}, which may be out of date. Delete it to get it afresh."
            )

    def write_feedback(
        self,
        entries: Sequence[MarksRow],
        results: Mapping[str, StudentResult],
        record: Sequence[Issued],
        progress: Callable[[int, int, str], None],
    ) -> None:
        issued = {each.student.id: each for each in record}
        handed_in = [entry for entry in entries if entry.student.id in results]
        for done, entry in enumerate(handed_in, 1):
            id_, folder = entry.student.id, entry.student.folder
            result, paper = results[id_], results[id_].match.paper
            page = self._out / FEEDBACK / f"{folder}.html"
            returning = self._out / _returning(folder, paper.sender.platform)
            basis = digest(json.dumps([asdict(entry), asdict(result)]).encode())
            if self._bases.get(folder) != basis or not (page.exists() and returning.exists()):
                self._write_student(entry, result, issued.get(id_) or issued[EVERYONE.id])
                self._bases[folder] = basis
            progress(done, len(handed_in), "given feedback")
        for entry in entries:
            if entry.student.id not in results and self._bases.pop(entry.student.folder, ""):
                self._take_back(entry.student.folder)
        self._write({SUMMARY: summary_page(self._homework, entries, results)})
        self._report.notes.append(
            f"Feedback is in {self._out / FEEDBACK}, and the commonest slips in {SUMMARY}."
        )
        self._return([entry for entry in handed_in if entry.total is not None], results)

    def _return(self, marked: Sequence[MarksRow], results: Mapping[str, StudentResult]) -> None:
        """Gather the feedback for the platform, and say whose must be returned by hand."""
        now, zipped, by_hand = {}, {}, {}
        for entry in marked:
            id_, match = entry.student.id, results[entry.student.id].match
            now[id_] = _gist(entry.marks | {TOTAL: entry.total}, match.paper)
            name = _returning(entry.student.folder, match.account)
            if match.account in (CANVAS, MOODLE):
                zipped[id_] = match.paper, (self._out / name).read_bytes()
                platform = match.account
            else:
                by_hand[id_] = name
        changed, file = self._changed(FEEDBACK, now), f"{FEEDBACK}.zip"
        pages = [by_hand[id_] for id_ in changed if id_ in by_hand]
        changes = {name: (self._out / name).read_bytes() for name in pages}
        if zipped:
            self._write({file: feedback_zip(self._homework, list(zipped.values()))})
            self._report.notes.append(f"To return it, upload {file} to {platform}.")
        if by_hand:
            self._report.notes.append(
                f"Return the pages of {listing(by_hand)} one by one. A {file} can serve only for "
                "files that Canvas or Moodle has named after one student."
            )
        fresh = [zipped[id_] for id_ in changed if id_ in zipped]
        if fresh:
            changes[file] = feedback_zip(self._homework, fresh)
        self._send(FEEDBACK, now, changes)

    def _copy_for_nbgrader(self, folder: str) -> str:
        return f"submitted/{folder}/{self._homework.name}/{self._homework.name}.ipynb"

    def _take_back(self, folder: str) -> None:
        """What was written about a file that has proved to be someone else's."""
        pages = (f"{FEEDBACK}/{folder}{suffix}" for suffix in (".html", ".ipynb"))
        for name in (*pages, self._copy_for_nbgrader(folder)):
            if is_as_written(self._out, name, self.digests):
                (self._out / name).unlink()

    def _write_student(self, entry: MarksRow, result: StudentResult, issued: Issued) -> None:
        homework, folder = self._homework, entry.student.folder
        with beside(self._out / MASTER):
            variants = homework._variants(issued.numbers)
            files = feedback_files(homework, variants, entry, result)
            mended = student_notebook(homework, issued, variants, result.answers)
        self._write({f"{FEEDBACK}/{folder}{suffix}": data for suffix, data in files.items()})
        if result.outcomes.keys() == entry.marks.keys() and not result.match.withheld:
            # Any notebook that the teacher put there is kept, as a submission must be.
            refresh(self._out, {self._copy_for_nbgrader(folder): mended}, self.digests)

    def write_import(
        self,
        entries: Sequence[MarksRow],
        results: Mapping[str, StudentResult],
        export: Export | None,
        chosen: str,
    ) -> None:
        homework, report = self._homework, self._report
        export = export or _from_file_names(results)
        if export is None:
            report.notes.append(
                "For a file that Canvas, Moodle, Blackboard or Brightspace imports, give its class "
                "list with --roster."
            )
            return
        totals = {entry.student: entry.total for entry in entries if entry.total is not None}
        if absent := [described(s) for s in totals if s.id not in export.people]:
            report.for_a_person.append(
                f"{export.platform}'s class list lacks {listing(absent)}. Export it again, and "
                "give it with --roster."
            )
        unsure = []
        if export.is_worksheet:
            listed, export = export, _with_participants(export, results)
            unsure = _not_renumbered(listed, export, results, totals)
        if unsure:
            names = listing(map(described, unsure), most=len(unsure))
            report.for_a_person.append(
                f"Moodle would pass over the mark of {names}, since the roster is another "
                "assignment's worksheet. Give this one's with --roster."
            )
        self._column = chosen or self._column
        titles = [homework.title.replace(TYPESET, ""), homework.name]
        column, question = column_for(export, titles, homework.marks, self._column)
        file = f"{export.platform.lower()}-import.csv"
        self._write({file: import_file(export, column, {s.id: mark for s, mark in totals.items()})})
        where = f"the column {column.heading!r}"
        if not column.heading:
            where = f"a new column, {column.title!r}. For one that is there, give --column"
        report.notes.append(f"Import {file} into {export.platform}. It fills {where}.")
        now = {s.id: totals[s] for s in totals if s.id in export.people and s not in unsure}
        changed = {id_: now[id_] for id_ in self._changed(TOTAL, now)}
        self._send(TOTAL, now, {file: import_file(export, column, changed)} if changed else {})
        if question:
            report.for_a_person.append(question)
        if column.points not in (None, homework.marks):
            report.for_a_person.append(
                f"{export.platform} has this homework out of {column.points:g}, but the marks are "
                f"out of {homework.marks:g}. Change that there before you import."
            )


def _gist(marks: Cells, paper: Paper) -> list[object]:
    """What makes feedback worth sending again: the marks, the file, or the attempt that gets it."""
    # Canvas may add or drop LATE in a name, but the number of the file comes last.
    return [marks, paper.digest, paper.sender.prefix.split("_")[-2:]]


def _returning(folder: str, platform: str) -> str:
    """The file of feedback that goes back to a student through a platform."""
    return f"{FEEDBACK}/{folder}{'.ipynb' if platform == CANVAS else '.html'}"


def _from_file_names(results: Mapping[str, StudentResult]) -> Export | None:
    """Canvas and Moodle put all that an import needs in the names of the files."""
    people = {
        id_: {"Student": result.student.name, "ID": result.match.paper.sender.key}
        for id_, result in results.items()
        if result.match.account == CANVAS and not result.match.paper.sender.is_anonymous
    }
    if people:
        return Export(CANVAS, people, [])
    ids = [id_ for id_, result in results.items() if result.match.account == MOODLE]
    return Export(MOODLE, {id_: {"Identifier": ""} for id_ in ids}, []) if ids else None


def _not_renumbered(
    listed: Export, found: Export, results: Mapping[str, StudentResult], marked: Iterable[Student]
) -> list[Student]:
    """Those with a mark but no file to give their number, if the others' numbers were wrong."""
    if listed.people == found.people:
        return []
    sent = {id_ for id_, result in results.items() if result.match.account == MOODLE}
    return [s for s in marked if s.id in listed.people and s.id not in sent]


def _with_participants(export: Export, results: Mapping[str, StudentResult]) -> Export:
    """The roster may be the worksheet of another assignment, which numbers them otherwise."""
    people = dict(export.people)
    for id_, result in results.items():
        if result.match.account == MOODLE and id_ in people:
            number = result.match.paper.sender.key
            people[id_] = people[id_] | {"Identifier": f"Participant {number}"}
    return export._replace(people=people)
