"""Judging a student's equations together: do they suffice, and does one repeat the others?"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import listing
from ...parts.part import check_choice
from ...solver.matrices import Array
from ..kinds.problem import TutoredProblem
from ..reading.parsing import lines_of
from .equation import CONVENTIONS, SIGNED, SIZES, Judge, Line, Verdict
from .report import Feedback, Remark

# How much of a row must lie outside the others for it to count as new.
_NEW = 0.01  # in a student's equation, where less could be rounding
_NEW_IF_EXACT = 1e-4  # in one of the structure's own
_UNFIXED = 2e-3  # in the row that picks out one force


class _Rows:
    """Independent rows, kept orthonormal by Gram and Schmidt's method."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows

    def _remainder(self, row: Array) -> Array:
        row = row / (np.linalg.norm(row) or 1)
        return row - self.rows.T @ (self.rows @ row)

    def lacks(self, row: Array, margin: float = _NEW) -> bool:
        """Whether a row does not follow from those that are here."""
        return bool(np.linalg.norm(self._remainder(row)) > margin)

    def add(self, row: Array, margin: float = _NEW) -> bool:
        """Add a row if it is new, and say whether it was."""
        rest = self._remainder(row)
        size = float(np.linalg.norm(rest))
        if size > margin:
            self.rows = np.vstack([self.rows, rest / size])
        return size > margin


class RankSoFar:
    """The independent equations written so far, and the forces that they fix.

    Unless it is `strict`, the equations at the supports go without saying.
    """

    def __init__(
        self, problem: TutoredProblem, verdicts: Iterable[Verdict] = (), strict: bool = False
    ) -> None:
        self.admissible, forces = problem.admissible, problem.system.forces
        self.inner = [j for j, force in enumerate(forces) if force.internal]  # a beam's bending
        self._named = [j for j, force in enumerate(forces) if not force.internal]
        reactions = [j for j in self._named if j not in problem.members]
        self._rigid = [j for j in reactions if forces[j].flexibility == 0]
        flexible = [j for j in self._named if j not in self._rigid]
        self.wanted = self._named if self.inner else flexible or self._named
        self._known = _Rows(self.admissible.slack)
        self._each_unknown = np.eye(len(self.admissible.true))  # row j picks out unknown j
        self._strict, self._symmetric = strict, False
        for verdict in verdicts:
            self.add(verdict)

    def _row(self, verdict: Verdict) -> Array | None:
        """An equation's row; or if it is near to one that its law gives, that one, unrounded."""
        row, states = verdict._row, self.admissible
        if row is None or not row.any():
            return None
        law = {"equilibrium": states.equilibrium, "compatibility": states.compatibility}.get(
            verdict.kind
        )
        if law is None:
            return row
        law = np.vstack([law, states.symmetry]) if verdict._symmetric else law
        nearest = np.linalg.pinv(law, rcond=1e-11) @ (law @ row)
        return nearest if np.linalg.norm(nearest - row) < 0.02 * np.linalg.norm(row) else row

    def repeats(self, verdict: Verdict) -> bool:
        """Whether a true equation follows from those so far."""
        row = self._row(verdict)
        return row is not None and not self._known.lacks(row)

    def add(self, verdict: Verdict) -> None:
        """Count an equation, if it is true and says something about the unknowns."""
        row = self._row(verdict)
        if row is not None:
            self._known.add(row)
            self._symmetric |= verdict._symmetric

    def know(self, forces: Iterable[int]) -> None:
        """Take some forces as found."""
        for j in forces:
            self._known.add(self._each_unknown[j])

    def _completed(self, given: Sequence[Array]) -> _Rows:
        """The rows so far, with those that go without saying and any that are `given`."""
        states, known = self.admissible, _Rows(self._known.rows)
        if self._symmetric:
            for row in states.symmetry:
                known.add(row)
        displacements = list(range(states.count, len(states.true)))
        if self.inner:
            # A beam's moments follow from its reactions. Its shape follows from its moments, on
            # just enough of the supports to hold it.
            _define(known, self.inner, states.equilibrium)
            _define(known, displacements, states.compatibility[self.inner + self._named])
        elif not self._strict and len(displacements) > len(self._rigid):
            for row in (*states.compatibility[self._rigid], *states.at_supports):
                known.add(row)
        for rows in given:
            for row in rows:
                known.add(row, _NEW_IF_EXACT)
        return known

    def unfixed(self, wanted: Sequence[int] | None = None, *given: Array) -> list[int]:
        """Which `wanted` forces are still unknown, granted any equations that are `given`."""
        known, wanted = self._completed(given), self.wanted if wanted is None else wanted
        return [j for j in wanted if known.lacks(self._each_unknown[j], _UNFIXED)]

    def needed(self, wanted: Sequence[int] | None = None, *given: Array) -> int:
        """How many more equations it would take to fix the forces that are `unfixed`."""
        known, wanted = self._completed(given), self.wanted if wanted is None else wanted
        return sum(known.add(self._each_unknown[j], _UNFIXED) for j in wanted)


def _define(known: _Rows, unknowns: list[int], rows: Array) -> None:
    """Add to what is `known` just enough of some rows to give these unknowns from the others."""
    defined = _Rows(np.zeros((0, len(unknowns))))
    for row in rows:
        if defined.lacks(row[unknowns], 1e-7) and known.add(row, _NEW_IF_EXACT):
            defined.add(row[unknowns], 1e-7)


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
    """Refuse an unknown convention of signs."""
    if signs is not None:
        check_choice(signs, CONVENTIONS, where)


def verdicts_on(
    problem: TutoredProblem, lines: Sequence[Line], signs: str | None = None
) -> list[Verdict]:
    """The verdict on each line under one convention: `signs`, or else that which suits most."""

    def suited(convention: str) -> tuple[int, list[bool]]:
        true = [convention in line.true for line in lines]
        return sum(true), true  # in a tie, the first line that can tell decides

    chosen = signs or max(CONVENTIONS, key=suited)
    named = {
        SIGNED: f"signs as usual ({problem.SIGNS})",
        SIZES: "each unknown as a size, in the sense in which it really acts",
    }
    verdicts = []
    for line in lines:
        if line.failure:
            verdict = line.failure
        elif chosen in line.true:
            verdict = line.true[chosen]
            if len(line.true) == 1 and not signs:
                verdict = replace(verdict, message=f"{verdict.message} Read with {named[chosen]}.")
        else:
            who = "this question asks for" if signs else "your other equations have"
            message = (
                f"This is true only with {named[next(iter(line.true))]}, but {who} "
                f"{named[chosen]}. One convention must serve for all of them."
            )
            verdict = Verdict("false", message, _slips=("signs mixed",))
        verdicts.append(verdict)
    return verdicts


def remark_on(verdict: Verdict, opening: str = "") -> Remark:
    """Return a verdict as a remark, which is right if the equation is true in any way.

    For a true equation, `opening` replaces the sentence that says which law it is.
    """
    right = {"false": False, "unreadable": False, "unanswered": None}.get(verdict.kind, True)
    puzzling = verdict.kind == "false" and not verdict._slips
    text = f"{opening} {verdict._notes}".rstrip() if right and opening else verdict.message
    return Remark(right, text, verdict._slips, puzzling)


def check_equations(
    problem: TutoredProblem, texts: Sequence[object], signs: str | None = None
) -> EquationFeedback:
    """Judge each equation in some texts; and if there are several, whether they are enough."""
    check_signs(signs, "check_equation, signs")
    judge, rank = Judge(problem), RankSoFar(problem)
    lines = [judge.line(line) for text in texts for line in lines_of(text)]
    verdicts = verdicts_on(problem, lines, signs)
    kinds = [verdict.kind for verdict in verdicts]
    remarks, repeated = [], []
    for i, verdict in enumerate(verdicts):
        text = verdict.message
        if rank.repeats(verdict):
            repeated.append(i)
            text += " It only repeats the equations before it." if i else ""
        rank.add(verdict)
        if verdict.kind == "unanswered" and "unanswered" in kinds[:i]:
            text = "No equation yet."  # the names are listed only once
        number = f"({i + 1}) " if len(lines) > 1 else ""
        remarks.append(remark_on(verdict)._replace(text=number + text))
    missing = rank.unfixed()
    if len(lines) > 1 and set(kinds) != {"unanswered"}:
        names = listing(map(problem.name_of, missing))
        lacking = f"Together they do not yet fix {names}. {_what_to_add(problem, kinds)}"
        given = ", with the conditions at the other supports" if rank.inner else ""
        enough = f"Together they are enough to find the forces{given}."
        remarks.append(Remark(not missing, lacking if missing else enough))
    return EquationFeedback(verdicts, not missing, repeated, remarks)


def _what_to_add(problem: TutoredProblem, kinds: Sequence[str]) -> str:
    if problem.degree and "compatibility" not in kinds:
        return "However many you write, equations of equilibrium cannot: add one of compatibility."
    return "Add another equation." if "equilibrium" in kinds else "Add an equation of equilibrium."
