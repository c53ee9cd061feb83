"""`statics-kit mark`: from a download of submissions to everything that goes back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ....errors import InputError, listing
from ..issuing import check_bundled, is_correction, issue
from ..master import beside, code_of, load_homework
from ..notebooks import parts_of, variable
from ..record import (
    EVERYONE,
    MARKS,
    MASTER,
    RECORD,
    add_export,
    read_export,
    read_history,
    read_record,
)
from ..roster import Roster, Student, check_newcomers
from .download import opened, shown
from .gradebook import GRADEBOOK, exchange_marks
from .marks_sheet import MarksRow, MarksSheet
from .matching import Match, Matcher, Paper, described, read_papers
from .outbox import Outbox, Report
from .results import Marker, StudentResult, read_results, why_kept
from .senders import Directory, Sender, with_latest_prefix
from .worker import Limits, Worker

MISSING = "no submission"


class MarkingOptions(NamedTuple):
    roster: Roster | None = None
    column: str = ""
    limits: Limits = Limits()
    run: bool = True


class Collection:
    """One run of the command on one homework's folder."""

    def __init__(
        self, out: Path, options: MarkingOptions, progress: Callable[[int, int, str], None]
    ) -> None:
        self._out, self._options, self._progress = out, options, progress
        self._report, self._record = Report(), read_record(out)
        if not self._record:
            raise InputError(
                f"{out} has no {RECORD}. Give the folder that statics-kit homework wrote, and then "
                "the submissions."
            )
        master = out / MASTER
        check_bundled(out, read_history(out))
        self._code = code_of(master.read_bytes(), str(master))
        with beside(master):
            self._homework = load_homework(self._code, str(master))
        self._parts = parts_of(self._homework)
        self._results = read_results(out)
        # A fault in the sheet is better found now.
        self._last_marks = MarksSheet(out, list(self._parts)).last_written
        if is_correction(master, self._homework, out):
            self._report.notes += issue(master, [EVERYONE], out).notes
        self._roll = self._students()
        self._export = read_export(out)

    def _students(self) -> dict[str, Student]:
        roster, roll = self._options.roster, {i.student.id: i.student for i in self._record}
        if EVERYONE.id in roll:
            known = [result.student for result in self._results.values()]
            roll = {student.id: student for student in (roster.students if roster else known)}
            self._results = {id_: each for id_, each in self._results.items() if id_ in roll}
        elif roster:
            check_newcomers(roster.students, list(roll.values()))
            if not any(student.id in roll for student in roster.students):
                raise InputError(
                    f"None of the roster's ids, such as {roster.students[0].id}, was given this "
                    f"homework, whose ids are like {min(roll)}. Name their column with --id-column."
                )
            if new := [described(s) for s in roster.students if s.id not in roll]:
                self._report.for_a_person.append(f"No homework was issued to {listing(new)}.")
        if roster and roster.export:
            add_export(self._out, roster.export)
        return roll

    def mark(self, submissions: Path) -> Report:
        if self._out.resolve().is_relative_to(submissions.resolve()):
            raise InputError(
                f"{submissions} holds the homework's own folder. Give the platform's zip, or a "
                "folder with only the submissions in it."
            )
        outbox = Outbox(self._out, self._homework, self._report)
        outbox.assume_sent(self._last_marks, self._results)
        outbox.remember()  # a read-only folder is better found now
        private = [str(path.resolve()) for path in (self._out, submissions)]
        with Worker(self._options.limits) as worker:
            marker = Marker(
                worker,
                self._out,
                self._code,
                self._homework,
                self._record,
                self._options.limits,
                private if self._options.run else None,
            )
            self._mark_papers(self._papers(submissions, marker, outbox), marker)
        entries, sheet = self._entries()
        sheet.write(entries)
        try:
            outbox.write_feedback(entries, self._results, self._record, self._progress)
            outbox.write_import(entries, self._results, self._export, self._options.column)
        finally:
            outbox.remember()
        self._conclude(entries, sheet)
        return self._report

    def _papers(self, submissions: Path, marker: Marker, outbox: Outbox) -> list[Paper]:
        directory = Directory(self._roll.values(), self._export)
        with opened(submissions) as uploads:
            if not uploads:
                raise InputError(f"{submissions} holds no files.")
            papers = list(read_papers(uploads, directory, marker.read, self._progress))
        if submissions.resolve().is_relative_to(self._out.resolve() / "submitted"):
            ours = set(outbox.digests.values())  # the copies for nbgrader
            papers = [paper for paper in papers if paper.digest not in ours]
        if self._record[0].student == EVERYONE and not self._options.roster:
            papers = [self._enrolled(paper, directory) for paper in papers]
        return papers

    def _enrolled(self, paper: Paper, directory: Directory) -> Paper:
        """With no roster, the class is whoever hands something in."""
        sender = paper.sender
        if not sender.platform and paper.reading:
            steps = paper.name.removesuffix(".ipynb").split("/")
            key = "/".join(step for step in steps if step != self._homework.name)
            sender = Sender("", shown(key or paper.name))
        if sender.key and not (self._export and directory.candidates(sender)):
            self._roll.setdefault(sender.key, Student(sender.key, shown(sender.name)))
        return paper._replace(sender=sender)

    def _mark_papers(self, papers: Sequence[Paper], marker: Marker) -> None:
        matcher = Matcher(self._record, Directory(self._roll.values(), self._export))
        matches, fresh = matcher.matches(papers), 0
        self._report.for_a_person += [f"{stray}." for stray in matcher.strays]
        self._withdraw(matches)
        handed_in = [id_ for id_ in self._roll if id_ in matches or id_ in self._results]
        for done, id_ in enumerate(handed_in, 1):
            before = self._results.get(id_)
            match = matches.get(id_) or self._results[id_].match
            if before and (why := why_kept(before, match)):
                self._report.for_a_person.append(
                    f"{described(self._roll[id_])}: {shown(before.match.paper.name)} still counts, "
                    f"and not {shown(match.paper.name)}: {why}."
                )
                match = before.match
            elif before and before.match.paper.sender.platform and not match.paper.sender.platform:
                # The feedback on a file that the teacher has mended goes back the same way.
                match.paper = match.paper._replace(sender=before.match.paper.sender)
            attempts = [*papers, before.match.paper] if before else papers
            sender = with_latest_prefix(match.paper.sender, (paper.sender for paper in attempts))
            match = replace(match, paper=match.paper._replace(sender=sender))
            self._results[id_] = result = marker.result(self._roll[id_], match, before)
            fresh += not before or before.basis != result.basis
            if result != before:
                result.save(self._out)
            self._progress(done, len(handed_in), "marked")
        self._report.notes.append(
            f"Submissions: {fresh} new or changed, and {len(handed_in) - fresh} as before."
        )

    def _withdraw(self, matches: Mapping[str, Match]) -> None:
        """A file that was taken by its stamp may, with a class list, prove to be someone else's."""
        owners = {(m.paper.name, m.paper.digest): id_ for id_, m in matches.items() if m.by_name}
        for id_, result in list(self._results.items()):
            paper = result.match.paper
            if owners.get((paper.name, paper.digest), id_) != id_:
                self._results.pop(id_).forget(self._out)

    def _earned(self, result: StudentResult | None) -> dict[str, float | None]:
        marks: dict[str, float | None] = dict.fromkeys(self._parts)
        if result and not result.match.withheld:
            for name, outcome in result.outcomes.items():
                marks[name] = 0 if outcome.fault else self._parts[name].marks
        return marks

    def _entries(self) -> tuple[list[MarksRow], MarksSheet]:
        entries = [MarksRow(s, self._earned(self._results.get(s.id))) for s in self._roll.values()]
        questions = [
            tuple(variable(number, part) for part in question.parts)
            for number, question in enumerate(self._homework.questions, 1)
        ]
        by_hand = self._through_gradebook(entries, questions)
        sheet = MarksSheet(self._out, list(self._parts))  # it may have been edited meanwhile
        for entry in entries:
            result = self._results.get(entry.student.id)
            if result:
                match, reading = result.match, result.match.paper.reading
                entry.notes += match.notes + (reading.notes if reading else [])
                entry.doubts += match.doubts + result.doubts + (reading.doubts if reading else [])
            else:
                entry.doubts.append(MISSING)
            given = by_hand.get(entry.student.folder, {})
            entry.notes += [
                f"you gave question {n} {mark:g} in nbgrader" for n, mark in given.items()
            ]
            whole = {questions[number - 1]: mark for number, mark in given.items()}
            sheet.settle(entry, result.match.paper.digest if result else "", whole)
            if (entry.total or 0) > self._homework.marks + 1e-3:
                entry.doubts.append(f"the total is over {self._homework.marks:g}")
            elif over := [n for n, m in entry.marks.items() if (m or 0) > self._parts[n].marks]:
                entry.doubts.append(f"{listing(over)} is over its full marks")
        return entries, sheet

    def _through_gradebook(
        self, entries: Sequence[MarksRow], questions: Sequence[tuple[str, ...]]
    ) -> dict[str, dict[int, float]]:
        marks = {
            entry.student.folder: [sum(entry.marks[name] or 0 for name in q) for q in questions]
            for entry in entries
            if None not in entry.marks.values()
        }
        try:
            return exchange_marks(self._out, self._homework, marks)
        except InputError as error:
            self._report.for_a_person.append(
                f"{GRADEBOOK} could not be used, so marks given in nbgrader are left out: {error}."
            )
            return {}

    def _conclude(self, entries: Sequence[MarksRow], sheet: MarksSheet) -> None:
        report, marked = self._report, sum(entry.total is not None for entry in entries)
        report.notes.insert(
            0, f"{marked} of {len(entries)} students have a mark in {self._out / MARKS}."
        )
        missing = [described(e.student) for e in entries if e.doubts == [MISSING]]
        doubtful = (entry for entry in entries if entry.doubts not in ([], [MISSING]))
        report.for_a_person[:0] = [
            f"{described(e.student)}: {'; '.join(e.doubts)}." for e in doubtful
        ]
        for copy in sheet.workbooks():
            report.for_a_person.append(
                f"{copy.name} is not read. If it has marks of yours, save it as {MARKS}, and run "
                "this again."
            )
        for row in sheet.extra_rows:
            report.for_a_person.append(f"Your row {row['id']!r} in {MARKS} is no student's.")
        if missing:
            report.for_a_person.append(f"No submission from {listing(missing, most=len(missing))}.")
