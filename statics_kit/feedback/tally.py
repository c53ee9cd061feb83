"""What a set of true equations has fixed so far."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..mechanics.linear import Array
from .judging import Verdict
from .subjects.subject import Subject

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


class Tally:
    def __init__(
        self, subject: Subject, verdicts: Iterable[Verdict] = (), strict: bool = False
    ) -> None:
        """Unless it is `strict`, the equations at the supports go without saying."""
        self._strict = strict
        self.space, forces = subject.space, subject.system.forces
        self.inner = [j for j, force in enumerate(forces) if force.internal]
        self.named = [j for j, force in enumerate(forces) if not force.internal]
        supports = [j for j in self.named if j not in subject.members]
        self._held = [j for j in supports if forces[j].flexibility == 0]
        giving = [j for j in self.named if j not in self._held]
        self.wanted = self.named if self.inner else giving or self.named
        self._known = _Rows(self.space.idle)
        self._symmetric = False
        for verdict in verdicts:
            self.add(verdict)

    def _row(self, verdict: Verdict) -> Array | None:
        """An equation without its rounding, where it lies among those of one law."""
        row, space = verdict._row, self.space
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
            self._known.add(np.eye(len(self.space.true))[j])

    def _completed(self, given: Sequence[Array]) -> _Rows:
        """With what goes without saying, and with any equations that are `given`."""
        space, known = self.space, _Rows(self._known.rows)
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
        known, unit = self._completed(given), np.eye(len(self.space.true))
        return [
            j for j in (self.wanted if wanted is None else wanted) if known.lacks(unit[j], 2e-3)
        ]

    def needed(self, wanted: Sequence[int] | None = None, *given: Array) -> int:
        """How many more equations it would take to fix them."""
        known, unit = self._completed(given), np.eye(len(self.space.true))
        return sum(known.add(unit[j], 2e-3) for j in (self.wanted if wanted is None else wanted))
