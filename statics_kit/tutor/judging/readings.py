"""One reading of an equation, and the states in which it holds."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...solver.matrices import Array, probes
from ...values.kinds import ANGLE, DISPLACEMENT, RATIO
from ..reading.evaluating import Evaluator
from ..reading.parsing import Node, Numeral, walk
from ..reading.vocabulary import constant
from .states import AdmissibleStates, Trial


def times(factor: float, *terms: Node) -> Node:
    number = Node("number", (Numeral(factor),))
    return Node("*", (number, *terms)) if terms else number


def unknowns_used(row: Array) -> list[int]:
    """The forces and movements that an equation holds, from its gradient."""
    return [int(j) for j in np.flatnonzero(abs(row) > 1e-7 * abs(row).max())]


def unsigned(term: Node) -> Node:
    return unsigned(term.parts[0]) if term.op == "neg" else term


class StudentEquation:
    """Terms that are said to sum to zero, read in certain units and at certain values of x."""

    def __init__(
        self, space: AdmissibleStates, evaluate: Evaluator, terms: list[Node], xs: Sequence[float]
    ) -> None:
        self.admissible, self.evaluate, self.terms, self.xs = space, evaluate, terms, xs
        self.vocabulary = evaluate.vocabulary

    def with_terms(self, terms: list[Node]) -> StudentEquation:
        return StudentEquation(self.admissible, self.evaluate, terms, self.xs)

    def values(self, state: Trial, x: float) -> list[tuple[float, float]]:
        state.x = x
        return [self.evaluate(term, state) for term in self.terms]

    def residual(self, state: Trial, x: float) -> tuple[float, float]:
        values = self.values(state, x)
        return sum(value for value, _ in values), sum(doubt for _, doubt in values)

    @cached_property
    def sizes(self) -> list[float]:
        """Each term in the true state. Raises InputError if one has no value there."""
        every = [self.values(self.admissible.true_state, x) for x in self.xs]
        return [value for value, _ in every[0]]

    @cached_property
    def _floor(self) -> float:
        """The round-off to allow, where the terms themselves are nothing."""
        moved = self.values(self.admissible.arbitrary[0], self.xs[0])
        return 1e-9 * sum(abs(a - b) for (a, _), b in zip(moved, self.sizes, strict=True))

    def holds(self, states: Sequence[Trial], share: float = 1.0) -> bool:
        """Whether it is satisfied, allowing a `share` of what rounding could explain."""
        try:
            found = (self.residual(state, x) for state in states for x in self.xs)
            return all(abs(left) <= share * doubt + self._floor for left, doubt in found)
        except InputError:
            return False

    @cached_property
    def _slopes(self) -> Array:
        """How each term (a column) changes with each force and movement (a row)."""
        values = [
            [value for value, _ in self.values(s, self.xs[0])] for s in self.admissible.nudged
        ]
        return np.asarray((np.array(values) - self.sizes) * 1e6)

    def gradient(self) -> Array:
        return np.asarray(self._slopes.sum(axis=1))

    def forces_by_term(self) -> list[int | None]:
        """The unknown that each term depends on most; None for a known term."""
        return [int(abs(column).argmax()) if column.any() else None for column in self._slopes.T]

    def is_true(self) -> bool:
        if not self.holds([self.admissible.true_state]):
            return False
        # Large terms that cancel must not hide an error as large as the unknowns themselves.
        sizes = np.maximum(abs(self.admissible.true) / self.admissible.reach, 1)
        reach = float(abs(self._slopes).sum(axis=1) @ sizes)
        fixed = not self.vocabulary.unknowns_in(self.terms) or self._in_working_alone
        return fixed or not reach or abs(sum(self.sizes)) <= 0.1 * reach

    @property
    def _in_working_alone(self) -> bool:
        meanings = {**self.vocabulary.meanings, **self.evaluate.meanings}
        sought = [meanings.get(name) for name in self.vocabulary.unknowns_in(self.terms)]
        return all(meaning and meaning.worked for meaning in sought)

    @cached_property
    def is_identity(self) -> bool:
        return self.holds(self.admissible.arbitrary)

    def says_nothing(self) -> bool:
        """Whether it would hold whatever its unknowns meant, as P = P does."""
        called = [node.parts[0] for node in walk(self.terms) if node.op == "call"]
        calls = set(called)
        names = sorted(set(self.vocabulary.unknowns_in(self.terms)) - calls)
        sizes = (2 + abs(probes(len(names) + 1, 1)[:, 0])) * (max(map(abs, self.sizes)) or 1)
        anything = {name: constant(size, None) for name, size in zip(names, sizes, strict=False)}
        evaluate = Evaluator(self.vocabulary, self.evaluate.reading, True, anything)
        free = StudentEquation(self.admissible, evaluate, self.terms, self.xs)
        return len(called) != 1 and len(calls) < 2 and free.holds(self.admissible.arbitrary)

    @cached_property
    def _deformations(self) -> list[bool]:
        """For each unknown, whether it is a movement or a strain."""
        nodes = [n for n in walk(self.terms) if n.op in ("name", "call")]
        sought = [n for n in nodes if self.vocabulary.unknowns_in([n])]
        return [self.vocabulary.kind_of(n) in (DISPLACEMENT, ANGLE, RATIO) for n in sought]

    @property
    def in_deformations(self) -> bool:
        return all(self._deformations)

    @property
    def moves(self) -> bool:
        return any(self._deformations)

    @cached_property
    def law(self) -> tuple[str, bool]:
        """Which law alone makes it hold, if either does; and whether that takes symmetry."""
        if self.is_identity:  # unless it gives a shear or moment, which statics defines
            names = {n.parts[0] for n in walk(self.terms) if n.op in ("call", "name")}
            inside = any(name.split("_")[0] in ("M", "V") for name in names)
            defined = inside and len(names) > 1 and not self._in_working_alone
            return ("equilibrium" if defined else ""), False
        order = ["compatibility"] if self.in_deformations else ["equilibrium", "compatibility"]
        for symmetric in (False, True):
            laws = self.admissible.symmetric_laws if symmetric else self.admissible.laws
            for law in order if laws else ():
                if self.holds(laws[law]):
                    return law, symmetric
        return "", False

    def valid(self) -> bool:
        return self.is_true() and bool(self.law[0])

    def in_redundants(self) -> bool:
        """Whether it is compatibility as the flexibility method writes it, not a bare answer."""
        sought = [term for term in self.terms if self.vocabulary.unknowns_in([term])]
        alone, row, space = unsigned(sought[0]), self.gradient(), self.admissible
        if (len(sought) == 1 and alone.op in ("name", "call")) or self.in_deformations:
            return False
        used = unknowns_used(row)
        if not used or max(used) >= space.count:
            return False
        rest = np.delete(space.balance[:, : space.count], used, axis=1)
        return bool(rest.size) and bool(np.linalg.matrix_rank(rest, tol=1e-9) == len(rest))
