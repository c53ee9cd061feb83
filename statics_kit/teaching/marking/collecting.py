"""One run of `statics-kit mark`, from a download of submissions to everything that goes back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import InputError, listing
from ..homework.assignment import beside, code_of, load_homework, variable
from ..homework.issuing import HomeworkFolder, Progress, issue
from ..homework.platforms import add_export, read_export
from ..homework.record import EVERYONE, MARKS, MASTER, RECORD, Student
from ..homework.roster import Roster, check_newcomers
from .download import opened, shown
from .gradebook import GRADEBOOK, exchange_marks
from .marks_sheet import MarksRow, MarksSheet
from .matching import Match, Matcher, Paper, read_papers
from .outbox import Outbox, Report
from .results import Marker, StudentResult, read_results, why_kept
from .senders import Directory, Sender, with_latest_prefix
from .worker import Limits, Worker

MISSING = "no submission"


class MarkingRun:
    """One run of the command on the homework in the folder `out`.

    To make one checks that folder, and first issues any correction that was made to its master.
    """

    def __init__(self, out: Path, roster: Roster | None, progress: Progress) -> None:
        self._out, self._roster, self._progress = out, roster, progress
        self._report, self._folder = Report([], []), HomeworkFolder(out)
        self._refer = self._report.for_a_person.append
        if not self._folder.issued:
            raise InputError(
                f"{out} has no {RECORD}. Give the folder that statics-kit homework wrote, and then "
                "the submissions."
            )
        self._folder.check_bundled()
        master = out / MASTER
        code = code_of(master.read_bytes(), str(master))
        with beside(master):
            self._homework = load_homework(code, str(master))
        self._parts, self._results = self._homework._parts, read_results(out)
        # A fault in the sheet is better found now.
        self._last_marks = MarksSheet(out, list(self._parts)).last_written
        if self._folder.is_corrected_by(master, self._homework):
            self._report.notes.extend(issue(master, [EVERYONE], out)[1])
            self._folder = HomeworkFolder(out)
        self._roll = self._students()
        if roster and roster.export:
            add_export(out, roster.export)
        self._export = read_export(out)

    def _students(self) -> dict[str, Student]:
        """Return the class by id. If one version went to everyone, only a roster can say who."""
        roster, roll = self._roster, {id_: i.student for id_, i in self._folder.issued.items()}
        if EVERYONE.id in roll:
            known = [result.student for result in self._results.values()]
            roll = {student.id: student for student in (roster.students if roster else known)}
            self._results = {id_: each for id_, each in self._results.items() if id_ in roll}
        elif roster:
            check_newcomers(roster.students, list(roll.values()))
            new = [student.label for student in roster.students if student.id not in roll]
            if len(new) == len(roster.students):
                raise InputError(
                    f"None of the roster's ids, such as {roster.students[0].id}, was given this "
                    f"homework, whose ids are like {min(roll)}. Name their column with --id-column."
                )
            if new:
                self._refer(f"No homework was issued to {listing(new)}.")
        return roll

    def mark(self, submissions: Path, limits: Limits, run_code: bool, column: str) -> Report:
        """Mark a zip or a folder, write all that follows from that, and return the report."""
        if self._out.resolve().is_relative_to(submissions.resolve()):
            raise InputError(
                f"{submissions} holds the homework's own folder. Give the platform's zip, or a "
                "folder with only the submissions in it."
            )
        outbox = Outbox(self._out, self._homework, self._results, self._report)
        outbox.assume_sent(self._last_marks)
        outbox.remember()  # a read-only folder is better found now
        private = [str(path.resolve()) for path in (self._out, submissions)]
        with Worker(limits) as worker:
            marker = Marker(worker, self._folder, self._homework, private if run_code else None)
            self._mark_papers(self._papers(submissions, marker, outbox), marker)
        rows, sheet = self._rows()
        sheet.write(rows)
        try:
            outbox.write_feedback(rows, self._folder.issued, self._progress)
            outbox.write_import(rows, self._export, column)
        finally:
            outbox.remember()
        self._conclude(rows, sheet)
        return self._report

    def _papers(self, submissions: Path, marker: Marker, outbox: Outbox) -> list[Paper]:
        """Read every file that was handed in."""
        directory = Directory(self._roll.values(), self._export)
        with opened(submissions) as uploads:
            if not uploads:
                raise InputError(f"{submissions} holds no files.")
            papers = list(read_papers(uploads, directory, marker.read, self._progress))
        if submissions.resolve().is_relative_to(self._out.resolve() / "submitted"):
            ours = set(outbox.digests.values())  # the copies for nbgrader
            papers = [paper for paper in papers if paper.digest not in ours]
        if EVERYONE.id in self._folder.issued and not self._roster:
            papers = [self._enrolled(paper, directory) for paper in papers]
        return papers

    def _enrolled(self, paper: Paper, directory: Directory) -> Paper:
        """Add a paper's sender to the class. With no roster, that is whoever hands something in."""
        sender = paper.sender
        if not sender.platform and paper.reading:
            steps = paper.name.removesuffix(".ipynb").split("/")
            key = "/".join(step for step in steps if step != self._homework.name)
            sender = Sender("", shown(key or paper.name))
        if sender.key and not (self._export and directory.candidates(sender)):
            self._roll.setdefault(sender.key, Student(sender.key, shown(sender.name)))
        return paper._replace(sender=sender)

    def _mark_papers(self, papers: Sequence[Paper], marker: Marker) -> None:
        """Find and save the result of everyone who has handed in, in this run or an earlier one."""
        record = list(self._folder.issued.values())
        matcher = Matcher(record, Directory(self._roll.values(), self._export))
        matches, fresh = matcher.matches(papers), 0
        self._report.for_a_person.extend(f"{stray}." for stray in matcher.strays)
        self._withdraw(matches)
        handed_in = [id_ for id_ in self._roll if id_ in matches or id_ in self._results]
        for done, id_ in enumerate(handed_in, 1):
            before = self._results.get(id_)
            match = matches.get(id_) or self._results[id_].match
            senders = [paper.sender for paper in papers]
            if before:
                match = self._counting(self._roll[id_], before, match)
                senders.append(before.match.paper.sender)
            sender = with_latest_prefix(match.paper.sender, senders)
            match = replace(match, paper=match.paper._replace(sender=sender))
            self._results[id_] = result = marker.result(self._roll[id_], match, before)
            fresh += not before or before.basis != result.basis
            if result != before:
                result.save(self._out)
            self._progress(done, len(handed_in), "marked")
        same = len(handed_in) - fresh
        self._report.notes.append(f"Submissions: {fresh} new or changed, and {same} as before.")

    def _counting(self, student: Student, before: StudentResult, match: Match) -> Match:
        """Choose between the paper that counted for a student `before`, and this run's `match`."""
        old, new, why = before.match.paper, match.paper, why_kept(before, match)
        if why:
            which = f"{shown(old.name)} still counts, and not {shown(new.name)}"
            self._refer(f"{student.label}: {which}: {why}.")
            return before.match
        if old.sender.platform and not new.sender.platform:
            # The feedback on a file that the teacher has mended goes back the same way.
            match.paper = new._replace(sender=old.sender)
        return match

    def _withdraw(self, matches: Mapping[str, Match]) -> None:
        """Forget any file that was taken by its stamp, and is now known to be someone else's."""
        owners = {(m.paper.name, m.paper.digest): id_ for id_, m in matches.items() if m.by_name}
        for id_, result in list(self._results.items()):
            paper = result.match.paper
            if owners.get((paper.name, paper.digest), id_) != id_:
                self._results.pop(id_).forget(self._out)

    def _row(self, student: Student) -> MarksRow:
        """Return a student's row as the kit alone would have it."""
        row, result = MarksRow(student, dict.fromkeys(self._parts)), self._results.get(student.id)
        if result is None:
            return replace(row, doubts=[MISSING])
        match, reading = result.match, result.match.paper.reading
        row.notes += match.notes + (reading.notes if reading else [])
        row.doubts += match.doubts + result.doubts + (reading.doubts if reading else [])
        if not match.withheld:
            for name, outcome in result.outcomes.items():
                row.marks[name] = 0 if outcome.fault else self._parts[name].marks
        return row

    def _rows(self) -> tuple[list[MarksRow], MarksSheet]:
        """Return every student's row, with the teacher's own marks in it, and their sheet."""
        rows = [self._row(student) for student in self._roll.values()]
        questions = []  # the variables of each
        for number, question in enumerate(self._homework.questions, 1):
            questions.append(tuple(variable(number, part) for part in question.parts))
        by_hand = self._through_gradebook(rows, questions)
        sheet = MarksSheet(self._out, list(self._parts))  # it may have been edited meanwhile
        for row in rows:
            result, given = self._results.get(row.student.id), {}
            for number, mark in by_hand.get(row.student.folder, {}).items():
                row.notes.append(f"you gave question {number} {mark:g} in nbgrader")
                given[questions[number - 1]] = mark
            sheet.settle(row, result.match.paper.digest if result else "", given)
            over = [n for n, mark in row.marks.items() if (mark or 0) > self._parts[n].marks]
            if (row.total or 0) > self._homework.marks + 1e-3:
                row.doubts.append(f"the total is over {self._homework.marks:g}")
            elif over:
                row.doubts.append(f"{listing(over)} is over its full marks")
        return rows, sheet

    def _through_gradebook(
        self, rows: Sequence[MarksRow], questions: Sequence[tuple[str, ...]]
    ) -> dict[str, dict[int, float]]:
        """Give nbgrader the marks of each complete row, and return the teacher's own from it."""
        marks = {}
        for row in rows:
            if None not in row.marks.values():
                marks[row.student.folder] = [sum(row.marks[n] or 0 for n in q) for q in questions]
        try:
            return exchange_marks(self._out, self._homework, marks)
        except InputError as error:
            lost = "so marks given in nbgrader are left out"
            self._refer(f"{GRADEBOOK} could not be used, {lost}: {error}.")
            return {}

    def _conclude(self, rows: Sequence[MarksRow], sheet: MarksSheet) -> None:
        """Put the count of marks, and the students' doubts, at the head of the report."""
        marked = f"{sum(row.total is not None for row in rows)} of {len(rows)} students"
        self._report.notes.insert(0, f"{marked} have a mark in {self._out / MARKS}.")
        missing = [row.student.label for row in rows if row.doubts == [MISSING]]
        doubtful = [row for row in rows if row.doubts not in ([], [MISSING])]
        doubts = [f"{row.student.label}: {'; '.join(row.doubts)}." for row in doubtful]
        self._report.for_a_person[:0] = doubts
        for copy in sheet.workbooks():
            self._refer(
                f"{copy.name} is not read. If it has marks of yours, save it as {MARKS}, and run "
                "this again."
            )
        for cells in sheet.extra_rows:
            self._refer(f"Your row {cells['id']!r} in {MARKS} is no student's.")
        if missing:
            self._refer(f"No submission from {listing(missing, most=len(missing))}.")
