"""Each student's result, kept in a file of its own, so that a later run does only what is new."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ...errors import InputError, StaticsError, listing
from ...files import digest
from ..homework.assignment import Homework, beside, code_of, load_homework
from ..homework.issuing import HomeworkFolder
from ..homework.judging import Outcome, judge_all, right_answers
from ..homework.reading import Answers, Rival, Transcript, read_notebook
from ..homework.record import MARKED, MASTER, Fields, Student, store, stored
from ..questions.parts import as_list
from ..questions.variant import Numbers
from .download import shown
from .matching import Match, Paper
from .running import LACKING, Computed, compute
from .senders import Sender
from .worker import Worker

_loaded: list[Homework] = []  # in the worker


@dataclass
class StudentResult:
    """How one student's paper was judged. The names of its fields are stored."""

    student: Student
    match: Match
    seen: list[str]  # the digest of every file that has counted for this student
    computed: Computed = field(default_factory=lambda: Computed({}, ""))
    limits: list[float] = field(default_factory=list)  # under which its code was run
    basis: str = ""  # a digest of all that the rest depends on
    outcomes: dict[str, Outcome] = field(default_factory=dict)  # only of the parts that have a mark
    doubts: list[str] = field(default_factory=list)

    @property
    def answers(self) -> Answers:
        """The answers that count, whether typed or computed."""
        reading = self.match.paper.reading
        return reading.answers | self.computed.values if reading else {}

    def save(self, out: Path) -> None:
        store(out / MARKED / f"{self.student.folder}.json", asdict(self))

    def forget(self, out: Path) -> None:
        (out / MARKED / f"{self.student.folder}.json").unlink()


def read_results(out: Path) -> dict[str, StudentResult]:
    """Return the results that earlier runs kept in a homework's folder, by student id."""

    def make(fields: Fields) -> StudentResult:
        name, sender, modified, file, reading, fault = fields["match"].pop("paper")
        reading = reading and Transcript(*reading)
        paper = Paper(name, Sender(*sender), modified, file, reading, fault)
        student, match = Student(*fields["student"]), Match(paper, **fields["match"])
        result = StudentResult(student, match, fields["seen"], Computed(*fields["computed"]))
        result.limits, result.basis = fields["limits"], fields["basis"]
        result.outcomes = {name: Outcome(*each) for name, each in fields["outcomes"].items()}
        result.doubts = fields["doubts"]
        return result

    remedy = "Delete it, and mark that student's file again."
    results = (stored(path, make, remedy) for path in sorted(out.glob(f"{MARKED}/[!_.]*.json")))
    return {result.student.id: result for result in results}


def why_kept(before: StudentResult, match: Match) -> str:
    """Say why a file from an earlier run still counts in place of this one, if it does."""
    old, new = before.match.paper, match.paper
    if old.digest == new.digest or not old.reading:
        return ""
    if not new.reading:
        return new.fault
    if old.reading.answers and not new.reading.answers:
        return "no part of it is answered"
    if old.sender.key == new.sender.key and "" < old.sender.when < new.sender.when:
        return ""
    if new.digest in before.seen:
        return "it was replaced in an earlier run"
    if old.sender.key == new.sender.key and "" < new.sender.when < old.sender.when:
        return "it was handed in earlier"
    is_surer = match.by_name and not (before.match.by_name and old.sender.platform)
    if not is_surer and new.sender.platform and old.sender.key != new.sender.key:
        return "it comes from another account, and may be a copy"
    return ""


class Marker:
    """It reads and judges papers in a worker, which runs the template but never a student's code.

    That code is run elsewhere, and may not read the `private` folders. With None it is not run.
    """

    def __init__(
        self, worker: Worker, folder: HomeworkFolder, homework: Homework, private: list[str] | None
    ) -> None:
        self._worker, self._homework, self._private = worker, homework, private
        self._master = folder.path.absolute() / MASTER
        self._code = code_of(self._master.read_bytes(), str(self._master))
        self._version = [self._code, [folder.history.digests[n] for n in folder.history.bundled]]
        self._numbers = {id_: issued.numbers for id_, issued in folder.issued.items()}

    def _call(self, function: Callable, *arguments: object) -> Any:
        """Call a function in the worker, with the template loaded and the clock started."""
        if not self._worker.is_running:
            numbers = next(iter(self._numbers.values()))
            try:
                self._worker.call(_load, self._master, self._code, numbers)
            except InputError as error:  # no student is to be blamed for this
                raise StaticsError(f"The template could not be run for marking: {error}") from None
        self._worker.start_clock()
        return self._worker.call(function, *arguments)

    def read(self, data: bytes) -> Transcript:
        """Read a notebook's file in the worker, where the limits apply to it."""
        return Transcript(*self._call(read_notebook, data, self._homework._forms))

    def _judge(self, id_: str, answers: Answers) -> dict[str, Outcome]:
        """Judge some answers on the numbers of the student with this id."""
        numbers = self._numbers.get(id_) or self._numbers[""]
        judged = self._call(_judge, self._master, numbers, answers)
        return {name: Outcome(*outcome) for name, outcome in judged.items()}

    def _earned(self, outcomes: dict[str, Outcome]) -> float:
        parts = self._homework._parts
        return sum(parts[name].marks for name, outcome in outcomes.items() if not outcome.fault)

    def result(self, student: Student, match: Match, before: StudentResult | None) -> StudentResult:
        """Return a student's result. What has not changed since the one `before` is not redone."""
        if before:
            match = replace(match, rivals=self._rivals(match, before))
        reading, seen = match.paper.reading, before.seen if before else []
        result = StudentResult(student, match, list(dict.fromkeys([*seen, match.paper.digest])))
        if reading is None:
            result.doubts.append(f"{shown(match.paper.name)} was not marked: {match.paper.fault}")
            return result
        try:
            self._compute(result, reading, before)
            about_match = [match.withheld, match.stamped_for, match.rivals]
            basis = [self._version, reading, result.computed, *about_match]
            result.basis = digest(json.dumps(basis).encode())
            if before and before.basis == result.basis and before.outcomes:
                result.outcomes, result.doubts = before.outcomes, before.doubts
            else:
                self._mark(result, reading)
        except InputError as error:
            result.outcomes = {}
            result.doubts.append(f"{shown(match.paper.name)} was not marked: {error}")
        return result

    def _rivals(self, match: Match, before: StudentResult) -> list[Rival]:
        """Return the answers in a student's other notebooks, with those that earlier runs saw."""
        rivals = list(before.match.rivals)
        replaced = before.match.paper
        if replaced.digest != match.paper.digest and before.answers:
            worth = self._earned(before.outcomes)
            rivals.append((f"{shown(replaced.name)}, worth {worth:g} before", before.answers))
        known = [answers for _, answers in rivals]
        return rivals + [rival for rival in match.rivals if rival[1] not in known]

    def _compute(
        self, result: StudentResult, reading: Transcript, before: StudentResult | None
    ) -> None:
        """Fill in a result's computed answers.

        A notebook is run again only if it was hindered by something that may have changed.
        """
        if not reading.computed:
            return
        result.limits = [] if self._private is None else list(self._worker.limits)
        if before and before.match.paper.reading == reading and before.basis:
            hindrance = before.computed.hindrance
            is_as_before = result.limits == before.limits and not hindrance.startswith(LACKING)
            if is_as_before or not hindrance or not result.limits:
                result.computed, result.limits = before.computed, before.limits
                return
        if self._private is None:
            result.computed = Computed({}, "you gave --no-run")
        else:
            result.computed = compute(reading, self._worker.limits, self._private)

    def _mark(self, result: StudentResult, reading: Transcript) -> None:
        """Fill in a result's outcomes, and every doubt that a person should hear of."""
        computed = result.computed
        result.outcomes = self._judge(result.student.id, result.answers)
        # What would not run was judged as if in quotes, which may be all that it lacked.
        wrong = [name for name in reading.computed if result.outcomes[name].fault]
        if wrong and computed.hindrance:
            result.doubts.append(f"{listing(wrong)} could not be computed: {computed.hindrance}")
            result.outcomes = {n: each for n, each in result.outcomes.items() if n not in wrong}
        elif wrong and (computed.stumbled or computed.values.keys() < set(reading.computed)):
            result.doubts.append(f"0 for {listing(wrong)}, computed by code of which some fails")
        for name, outcome in result.outcomes.items():
            if outcome.unread:
                typed = ", ".join(map(str, as_list(result.answers[name])))[:150]
                result.doubts.append(f"0 for {name}, which could not be read: {typed!r}")
        self._try_rivals(result, [*reading.rivals, *result.match.rivals])
        if not reading.answers:
            result.doubts.append("no part is answered")
        if result.match.withheld:
            earns = f"it would earn {self._earned(result.outcomes):g} on this student's numbers"
            other = result.match.stamped_for
            if other:
                earns += f", and {self._earned(self._judge(other, result.answers)):g} on {other}'s"
            result.doubts.append(earns)

    def _try_rivals(self, result: StudentResult, rivals: Sequence[Rival]) -> None:
        """Add a doubt wherever the answer that counts is wrong, but displaced a right one."""
        lost = [name for name, outcome in result.outcomes.items() if outcome.fault]
        for where, answers in rivals:
            others = {name: answers[name] for name in lost if name in answers}
            # They are also tried with the rest of their own notebook, which may have other signs.
            for trial in (result.answers | others, result.answers | answers):
                if not others or trial == result.answers:
                    continue
                with contextlib.suppress(InputError):  # which must not cost the marks already found
                    outcomes = self._judge(result.student.id, trial)
                    right = [name for name in others if not outcomes[name].fault]
                    if right:
                        result.doubts.append(f"0 for {listing(right)}, though right in {where}")
                        break


def _load(master: Path, code: list[str], numbers: list[Numbers]) -> None:
    """Run the template in the worker. Judge once, so that no student's time goes on imports."""
    with beside(master):
        _loaded.append(load_homework(code, MASTER))
        variants = _loaded[0]._variants(numbers)
        judge_all(variants, right_answers(variants))


def _judge(master: Path, numbers: list[Numbers], answers: Answers) -> dict[str, Outcome]:
    """Judge one student's answers on their numbers, in the worker."""
    with beside(master):
        return judge_all(_loaded[0]._variants(numbers), answers)
