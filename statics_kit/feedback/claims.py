"""One reading of an equation, and the states in which it holds."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..mechanics.linear import Array
from .evaluating import Evaluator
from .parsing import Node, walk
from .states import Space, Trial


def _names(terms: Sequence[Node]) -> list[str]:
    return [node.parts[0] for node in walk(terms) if node.op in ("call", "name")]


class Claim:
    """Terms that are said to sum to zero, read in certain units and at certain values of x."""

    def __init__(
        self, space: Space, evaluate: Evaluator, terms: list[Node], xs: Sequence[float]
    ) -> None:
        self.space, self.evaluate, self.terms, self.xs = space, evaluate, terms, xs

    def values(self, state: Trial, x: float) -> list[tuple[float, float]]:
        state.x = x
        return [self.evaluate(term, state) for term in self.terms]

    def residual(self, state: Trial, x: float) -> tuple[float, float]:
        values = self.values(state, x)
        return sum(value for value, _ in values), sum(doubt for _, doubt in values)

    def check_readable(self) -> None:
        """Raises InputError if it has no value in the true state."""
        for x in self.xs:
            self.values(self.space.true_state, x)

    def holds(self, states: Sequence[Trial]) -> bool:
        floor = 1e-9 * float(abs(self._slopes).sum())
        try:
            found = [self.residual(state, x) for state in states for x in self.xs]
        except InputError:
            return False
        return all(abs(left) <= doubt + floor for left, doubt in found)

    @cached_property
    def _slopes(self) -> Array:
        """How each term (a column) changes with each force and movement (a row)."""
        states = [self.space.true_state, *self.space.nudged]
        values = np.array([[value for value, _ in self.values(s, self.xs[0])] for s in states])
        return np.asarray((values[1:] - values[0]) * 1e6)

    def gradient(self) -> Array:
        return np.asarray(self._slopes.sum(axis=1))

    def is_true(self) -> bool:
        # Large terms that cancel must not hide an error as large as the unknowns themselves.
        left = abs(self.residual(self.space.true_state, self.xs[0])[0])
        sizes = np.maximum(abs(self.space.true) / self.space.reach, 1)
        reach = float(abs(self._slopes).sum(axis=1) @ sizes)
        return self.holds([self.space.true_state]) and left <= 0.1 * reach

    def is_identity(self) -> bool:
        return self.holds(self.space.arbitrary)

    @cached_property
    def law(self) -> str:
        """Which law alone makes it hold, if either does."""
        if self.is_identity():  # unless it gives a shear or moment, which statics defines
            inside = any(
                node.op in ("call", "name") and node.parts[0] in ("M", "V")
                for node in walk(self.terms)
            )
            return "equilibrium" if inside and len(set(_names(self.terms))) > 1 else ""
        if self.holds(self.space.balanced):
            return "equilibrium"
        return "compatibility" if self.holds(self.space.fitting) else ""

    def valid(self) -> bool:
        return self.is_true() and bool(self.law)

    def with_terms(self, terms: list[Node]) -> Claim:
        return Claim(self.space, self.evaluate, terms, self.xs)
