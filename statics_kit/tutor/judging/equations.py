"""Judging a learner's equations together: do they suffice, and does one repeat the others?"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import listing
from ...parts.part import check_choice
from ...solver.matrices import Array
from ..kinds.problem import TutoredProblem
from ..reading.parsing import lines_of
from .equation import AS_SIZES, CONVENTIONS, SIGNED, SIZES, Judge, Line, Verdict
from .report import Feedback, Remark

_NEW = 0.01  # the part of an equation that must be new; less could be rounding


class _Rows:
    """Independent rows, kept orthonormal."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows

    def remainder(self, row: Array) -> Array:
        row = row / (np.linalg.norm(row) or 1)
        return np.asarray(row - self.rows.T @ (self.rows @ row))

    def lacks(self, row: Array, margin: float = _NEW) -> bool:
        return bool(np.linalg.norm(self.remainder(row)) > margin)

    def add(self, row: Array, margin: float = _NEW) -> bool:
        if new := self.lacks(row, margin):
            rest = self.remainder(row)
            self.rows = np.vstack([self.rows, rest / np.linalg.norm(rest)])
        return new


class RankSoFar:
    def __init__(
        self, subject: TutoredProblem, verdicts: Iterable[Verdict] = (), strict: bool = False
    ) -> None:
        """Unless it is `strict`, the equations at the supports go without saying."""
        self._strict = strict
        self.admissible, forces = subject.admissible, subject.system.forces
        self.inner = [j for j, force in enumerate(forces) if force.internal]
        self.named = [j for j, force in enumerate(forces) if not force.internal]
        supports = [j for j in self.named if j not in subject.members]
        self._held = [j for j in supports if forces[j].flexibility == 0]
        giving = [j for j in self.named if j not in self._held]
        self.wanted = self.named if self.inner else giving or self.named
        self._known = _Rows(self.admissible.idle)
        self._symmetric = False
        for verdict in verdicts:
            self.add(verdict)

    def _row(self, verdict: Verdict) -> Array | None:
        """An equation without its rounding, where it lies among those of one law."""
        row, space = verdict._row, self.admissible
        if row is None or not row.any():
            return None
        rows = {"equilibrium": space.balance, "compatibility": space.geometry}.get(verdict.kind)
        if rows is not None and verdict._symmetric:
            rows = np.vstack([rows, space.symmetry])
        nearest = row if rows is None else np.linalg.pinv(rows, rcond=1e-11) @ (rows @ row)
        return nearest if np.linalg.norm(nearest - row) < 0.02 * np.linalg.norm(row) else row

    def repeats(self, verdict: Verdict) -> bool:
        row = self._row(verdict)
        return row is not None and not self._known.lacks(row)

    def add(self, verdict: Verdict) -> None:
        if (row := self._row(verdict)) is not None:
            self._known.add(row)
            self._symmetric |= verdict._symmetric

    def know(self, forces: Iterable[int]) -> None:
        for j in forces:
            self._known.add(np.eye(len(self.admissible.true))[j])

    def _completed(self, given: Sequence[Array]) -> _Rows:
        """With what goes without saying, and with any equations that are `given`."""
        space, known = self.admissible, _Rows(self._known.rows)
        for row in space.symmetry if self._symmetric else ():
            known.add(row)
        if self.inner:
            # For a beam that is its own bending, on just enough of the other supports to hold it.
            movements = list(range(space.count, len(space.true)))
            for rows, columns in (
                (space.balance, self.inner),
                (space.geometry[self.inner + self.named], movements),
            ):
                defined = _Rows(np.zeros((0, len(columns))))
                for row in rows:
                    if defined.lacks(row[columns], 1e-7) and known.add(row, 1e-4):
                        defined.add(row[columns], 1e-7)
        elif not self._strict and len(space.true) - space.count > len(self._held):
            for row in (*space.geometry[self._held], *space.reacting):
                known.add(row)
        for rows in given:
            for row in rows:
                known.add(row, 1e-4)
        return known

    def unfixed(self, wanted: Sequence[int] | None = None, *given: Array) -> list[int]:
        """The forces that are still unknown."""
        known, unit = self._completed(given), np.eye(len(self.admissible.true))
        return [
            j for j in (self.wanted if wanted is None else wanted) if known.lacks(unit[j], 2e-3)
        ]

    def needed(self, wanted: Sequence[int] | None = None, *given: Array) -> int:
        """How many more equations it would take to fix them."""
        known, unit = self._completed(given), np.eye(len(self.admissible.true))
        return sum(known.add(unit[j], 2e-3) for j in (self.wanted if wanted is None else wanted))


class EquationFeedback(Feedback):
    """A verdict on each equation. For several, `sufficient` and `repeated` judge them as a set.

    It is true in an `if` when every equation is true and, if there are several, they suffice.
    """

    def __init__(
        self,
        verdicts: Sequence[Verdict],
        sufficient: bool,
        repeated: Sequence[int],
        remarks: Sequence[Remark],
    ) -> None:
        super().__init__(remarks)
        self.verdicts, self.sufficient = tuple(verdicts), sufficient
        self.repeated = tuple(repeated)  # positions, from 0, of those that follow from earlier ones

    @property
    def kind(self) -> str:
        """The kind of the first equation."""
        return self.verdicts[0].kind


def check_signs(signs: str | None, where: str) -> None:
    if signs is not None:
        check_choice(signs, CONVENTIONS, where)


def verdicts_on(
    subject: TutoredProblem, lines: Sequence[Line], signs: str | None = None
) -> list[Verdict]:
    """Each line under one convention: that which is insisted on, or which suits most of them."""

    def suited(convention: str) -> tuple[int, list[bool]]:
        true = [convention in line.true for line in lines]
        return sum(true), true  # in a tie, the first line that can tell decides

    chosen = signs or max(CONVENTIONS, key=suited)
    named = {SIGNED: f"signs as usual ({subject.SIGNS})", SIZES: AS_SIZES}
    verdicts = []
    for line in lines:
        if chosen in line.true:
            verdict = line.true[chosen]
            if len(line.true) == 1 and not signs:
                verdict = replace(verdict, message=f"{verdict.message} Read with {named[chosen]}.")
        elif line.true:
            who = "this question asks for" if signs else "your other equations have"
            message = (
                f"This is true only with {named[next(iter(line.true))]}, but {who} "
                f"{named[chosen]}. One convention must serve for all of them."
            )
            verdict = Verdict("false", message, _slips=("signs mixed",))
        else:
            assert line.failure
            verdict = line.failure
        verdicts.append(verdict)
    return verdicts


def remark_on(verdict: Verdict) -> Remark:
    right = {"false": False, "unreadable": False, "unanswered": None}.get(verdict.kind, True)
    return Remark(
        right, verdict.message, verdict._slips, verdict.kind == "false" and not verdict._slips
    )


def check_equations(
    subject: TutoredProblem, texts: Sequence[object], signs: str | None = None
) -> EquationFeedback:
    check_signs(signs, "check_equation, signs")
    judge, tally = Judge(subject), RankSoFar(subject)
    lines = [judge.line(line) for text in texts for line in lines_of(text)]
    verdicts = verdicts_on(subject, lines, signs)
    remarks: list[Remark] = []
    repeated = []
    for i, verdict in enumerate(verdicts):
        remark = remark_on(verdict)
        if tally.repeats(verdict):
            repeated.append(i)
            if i:
                remark = remark._replace(
                    text=f"{remark.text} It only repeats the equations before it."
                )
        tally.add(verdict)
        if remark.right is None and any(v.kind == "unanswered" for v in verdicts[:i]):
            remark = Remark(None, "No equation yet.")
        remarks.append(
            remark._replace(text=f"({i + 1}) {remark.text}") if len(lines) > 1 else remark
        )
    missing = tally.unfixed()
    if len(lines) > 1 and any(verdict.kind != "unanswered" for verdict in verdicts):
        names = listing(map(subject.name_of, missing))
        lacking = f"Together they do not yet fix {names}. {_what_is_lacking(subject, verdicts)}"
        given = ", with the conditions at the other supports" if tally.inner else ""
        enough = f"Together they are enough to find the forces{given}."
        remarks.append(Remark(not missing, lacking if missing else enough))
    return EquationFeedback(verdicts, not missing, repeated, remarks)


def _what_is_lacking(subject: TutoredProblem, verdicts: Sequence[Verdict]) -> str:
    kinds = {verdict.kind for verdict in verdicts}
    if subject.degree and "compatibility" not in kinds:
        return "However many you write, equations of equilibrium cannot: add one of compatibility."
    return "Add another equation." if "equilibrium" in kinds else "Add an equation of equilibrium."
