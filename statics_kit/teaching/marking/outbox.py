"""The files that follow from the marks: feedback, copies for nbgrader, and one to import."""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

from ...errors import listing
from ...files import digest, is_as_written, refresh
from ...tutor.prose import TYPESET
from ..homework.assignment import Homework, beside
from ..homework.issuing import Progress
from ..homework.notebooks import student_notebook
from ..homework.platforms import CANVAS, MOODLE, Export, column_for, import_file
from ..homework.record import EVERYONE, MARKED, MASTER, Fields, Issued, Student, store, stored
from .feedback import feedback_files, summary_page
from .marks_sheet import TOTAL, MarksRow
from .matching import Paper
from .results import StudentResult
from .senders import Sender

FEEDBACK, SUMMARY, CHANGES = "feedback", "summary.html", "changes"


class Report(NamedTuple):
    """What the command prints at its end."""

    notes: list[str]
    for_a_person: list[str]  # what the teacher must look at


class Outbox:
    """It writes what goes back, from each student's result, and adds what it did to the report.

    It remembers what it wrote, so as to redo only what has changed, and replace no edit.
    """

    def __init__(
        self, out: Path, homework: Homework, results: Mapping[str, StudentResult], report: Report
    ) -> None:
        self._out, self._homework, self._results = out, homework, results
        self._say, self._refer = report.notes.append, report.for_a_person.append
        self._memory = out / MARKED / "_written.json"
        self.digests: dict[str, str] = {}  # of the files written
        self._bases: dict[str, str] = {}  # of what each student's feedback was made from
        self._column = ""  # as last chosen
        # What each student's total and feedback last said, in the files for the platform.
        self._sent: dict[str, dict[str, object]] = {}
        if self._memory.exists():
            stored(self._memory, self._recall, "Delete it.")
        # Each run's changes get a new folder, since the last may not have been uploaded yet.
        numbers = [int(path.name) for path in out.glob(f"{CHANGES}/*") if path.name.isdecimal()]
        self._changes = f"{CHANGES}/{max(numbers, default=0) + 1}"

    def _recall(self, fields: Fields) -> None:
        self.digests, self._bases = fields["digests"], fields["bases"]
        self._column, self._sent = fields["column"], fields.get("sent", {})

    def remember(self) -> None:
        fields = {"digests": self.digests, "bases": self._bases, "column": self._column}
        store(self._memory, {**fields, "sent": self._sent})

    def assume_sent(self, marks: Mapping[str, Fields]) -> None:
        """Take the sheet's last marks as sent, if an earlier release kept no record of that."""
        if not self._sent:
            totals = {id_: row[TOTAL] for id_, row in marks.items()}
            pages = {
                id_: self._gist(id_, row) for id_, row in marks.items() if id_ in self._results
            }
            self._sent = {TOTAL: totals, FEEDBACK: pages}

    def _gist(self, id_: str, marks: Fields) -> list[object]:
        """Return what makes feedback worth sending again: its marks, its file and its attempt."""
        paper = self._results[id_].match.paper
        # Canvas may add or drop LATE in a name, but the number of the file comes last.
        return [marks, paper.digest, paper.sender.prefix.split("_")[-2:]]

    def _changed(self, kind: str, now: Mapping[str, object]) -> list[str]:
        """Return the ids of those whose total, or feedback, differs from what was last sent."""
        return [id_ for id_ in now if now[id_] != self._sent[kind].get(id_)]

    def _send(self, kind: str, now: Mapping[str, object], changes: dict[str, bytes]) -> None:
        """Record what is `now` sent. After the first run, write the files of `changes` too."""
        if self._sent[kind]:
            files = {f"{self._changes}/{name}": data for name, data in changes.items()}
            self._write(files)
            self._say(
                "If you have done that before, send only what you have not yet sent from "
                f"{self._out / CHANGES}, in order. This run added {listing(files) or 'nothing'}."
            )
        self._sent[kind].update(now)

    def _write(self, files: dict[str, bytes]) -> None:
        for name in refresh(self._out, files, self.digests).kept:
            self._refer(
                f"Kept your own {name}, which may be out of date. Delete it to get it afresh."
            )

    def write_feedback(
        self, rows: Sequence[MarksRow], issued: Mapping[str, Issued], progress: Progress
    ) -> None:
        """Write each student's feedback if it has changed, the summary, and the files to upload."""
        handed_in = [row for row in rows if row.student.id in self._results]
        for done, row in enumerate(handed_in, 1):
            folder, result = row.student.folder, self._results[row.student.id]
            files = [_feedback(folder), _feedback(folder, result.match.paper.sender.platform)]
            basis = digest(json.dumps([asdict(row), asdict(result)]).encode())
            if self._bases.get(folder) != basis or not all((self._out / f).exists() for f in files):
                self._write_student(row, result, issued.get(row.student.id) or issued[EVERYONE.id])
                self._bases[folder] = basis
            progress(done, len(handed_in), "given feedback")
        for row in rows:
            if row.student.id not in self._results and self._bases.pop(row.student.folder, ""):
                self._take_back(row.student.folder)
        self._write({SUMMARY: summary_page(self._homework, rows, self._results.values())})
        self._say(f"Feedback is in {self._out / FEEDBACK}, and the commonest slips in {SUMMARY}.")
        self._return([row for row in handed_in if row.total is not None])

    def _write_student(self, row: MarksRow, result: StudentResult, issued: Issued) -> None:
        """Write one student's feedback, and a clean notebook of their answers for nbgrader."""
        homework, folder = self._homework, row.student.folder
        with beside(self._out / MASTER):
            variants = homework._variants(issued.numbers)
            files = feedback_files(homework, variants, row, result)
            mended = student_notebook(homework, issued, variants, result.answers)
        self._write({f"{FEEDBACK}/{folder}{suffix}": data for suffix, data in files.items()})
        if result.outcomes.keys() == row.marks.keys() and not result.match.withheld:
            # Any notebook that the teacher put there is kept, as a submission must be.
            refresh(self._out, {self._copy_for_nbgrader(folder): mended}, self.digests)

    def _copy_for_nbgrader(self, folder: str) -> str:
        return f"submitted/{folder}/{self._homework.name}/{self._homework.name}.ipynb"

    def _take_back(self, folder: str) -> None:
        """Delete what was written about a file that has proved to be someone else's."""
        for name in (_feedback(folder), _feedback(folder, CANVAS), self._copy_for_nbgrader(folder)):
            if is_as_written(self._out, name, self.digests):
                (self._out / name).unlink()

    def _return(self, marked: Sequence[MarksRow]) -> None:
        """Gather the feedback for the platform, and say whose must be returned by hand."""
        now, zipped, by_hand = {}, {}, {}
        for row in marked:
            id_, match = row.student.id, self._results[row.student.id].match
            now[id_] = self._gist(id_, row.marks | {TOTAL: row.total})
            name = _feedback(row.student.folder, match.account)
            if match.account in (CANVAS, MOODLE):
                zipped[id_], platform = (match.paper, self._out / name), match.account
            else:
                by_hand[id_] = name
        changed, file = self._changed(FEEDBACK, now), f"{FEEDBACK}.zip"
        pages = [by_hand[id_] for id_ in changed if id_ in by_hand]
        changes = {name: (self._out / name).read_bytes() for name in pages}
        if zipped:
            self._write({file: self._zip(zipped.values())})
            self._say(f"To return it, upload {file} to {platform}.")
        if by_hand:
            self._say(
                f"Return the pages of {listing(by_hand)} one by one. A {file} can serve only for "
                "files that Canvas or Moodle has named after one student."
            )
        if zipped.keys() & changed:
            changes[file] = self._zip(zipped[id_] for id_ in changed if id_ in zipped)
        self._send(FEEDBACK, now, changes)

    def _zip(self, returned: Iterable[tuple[Paper, Path]]) -> bytes:
        """Zip each paper's feedback, named so that Canvas or Moodle gives it to the sender."""
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            for paper, path in returned:
                name = f"{paper.sender.prefix.rstrip('_')}_{self._homework.name}-feedback"
                entry = zipfile.ZipInfo(name + path.suffix)
                archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
        return data.getvalue()

    def write_import(self, rows: Sequence[MarksRow], export: Export | None, chosen: str) -> None:
        """Write the totals in a file that the platform imports, for any column that is `chosen`."""
        homework, export = self._homework, export or self._export_from_names()
        if export is None:
            self._say(
                "For a file that Canvas, Moodle, Blackboard or Brightspace imports, give its class "
                "list with --roster."
            )
            return
        totals = {row.student: row.total for row in rows if row.total is not None}
        absent = [student.label for student in totals if student.id not in export.people]
        if absent:
            self._refer(
                f"{export.platform}'s class list lacks {listing(absent)}. Export it again, and "
                "give it with --roster."
            )
        export, unsure = self._renumbered(export, totals) if export.is_worksheet else (export, [])
        self._column = chosen or self._column
        titles = [homework.title.replace(TYPESET, ""), homework.name]
        column, question = column_for(export, titles, homework.marks, self._column)
        file = f"{export.platform.lower()}-import.csv"
        self._write({file: import_file(export, column, {s.id: mark for s, mark in totals.items()})})
        where = f"the column {column.heading!r}"
        if not column.heading:
            where = f"a new column, {column.title!r}. For one that is there, give --column"
        self._say(f"Import {file} into {export.platform}. It fills {where}.")
        now = {s.id: totals[s] for s in totals if s.id in export.people and s not in unsure}
        changed = {id_: now[id_] for id_ in self._changed(TOTAL, now)}
        self._send(TOTAL, now, {file: import_file(export, column, changed)} if changed else {})
        if question:
            self._refer(question)
        if column.points not in (None, homework.marks):
            self._refer(
                f"{export.platform} has this homework out of {column.points:g}, but the marks are "
                f"out of {homework.marks:g}. Change that there before you import."
            )

    def _senders_on(self, platform: str) -> dict[str, Sender]:
        """Return the sender of each student's paper that came through a platform, by id."""
        matches = {id_: result.match for id_, result in self._results.items()}
        return {id_: m.paper.sender for id_, m in matches.items() if m.account == platform}

    def _export_from_names(self) -> Export | None:
        """Make a class list from the files' names, in which Canvas and Moodle put all it needs."""
        people = {}
        for id_, sender in self._senders_on(CANVAS).items():
            if not sender.is_anonymous:
                people[id_] = {"Student": self._results[id_].student.name, "ID": sender.key}
        if people:
            return Export(CANVAS, people, [])
        people = {id_: {"Identifier": ""} for id_ in self._senders_on(MOODLE)}
        return Export(MOODLE, people, []) if people else None

    def _renumbered(
        self, export: Export, marked: Iterable[Student]
    ) -> tuple[Export, list[Student]]:
        """Give a Moodle worksheet the participants' numbers that the files' names have.

        It may be another assignment's, which numbers them otherwise. If it is, also return those
        who have a mark but no file to give their number.
        """
        senders, people = self._senders_on(MOODLE), dict(export.people)
        for id_ in senders.keys() & people.keys():
            people[id_] = people[id_] | {"Identifier": f"Participant {senders[id_].key}"}
        if people == export.people:
            return export, []
        unsure = [s for s in marked if s.id in people and s.id not in senders]
        if unsure:
            names = listing((student.label for student in unsure), most=len(unsure))
            self._refer(
                f"Moodle would pass over the mark of {names}, since the roster is another "
                "assignment's worksheet. Give this one's with --roster."
            )
        return export._replace(people=people), unsure


def _feedback(folder: str, platform: str = "") -> str:
    """Return the path of a student's page of feedback, or of the notebook that Canvas needs."""
    return f"{FEEDBACK}/{folder}{'.ipynb' if platform == CANVAS else '.html'}"
