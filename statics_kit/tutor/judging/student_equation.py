"""One reading of an equation, and the states in which it holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...solver.matrices import Array, patternless_vectors
from ...values.kinds import ANGLE, DISPLACEMENT, RATIO
from ..reading.evaluating import Evaluator
from ..reading.parsing import Node, Numeral, walk
from ..reading.vocabulary import constant
from .states import NUDGE, AdmissibleStates, Trial


def times(factor: float, *terms: Node) -> Node:
    """The node for a number times a term, or for the number alone."""
    number = Node("number", (Numeral(factor),))
    return Node("*", (number, *terms)) if terms else number


def unknowns_used(row: Array) -> list[int]:
    """The forces and displacements that an equation holds, from its gradient."""
    return [int(j) for j in np.flatnonzero(abs(row) > 1e-7 * abs(row).max())]


def unsigned(term: Node) -> Node:
    return unsigned(term.parts[0]) if term.op == "neg" else term


@dataclass(eq=False)
class StudentEquation:
    """Terms that are said to sum to zero, read in certain units and at certain values of x."""

    admissible: AdmissibleStates
    evaluate: Evaluator
    terms: list[Node]
    xs: Sequence[float]
    where: str = ""  # words for the part of the beam that the `xs` lie on, if it is not all of it

    def __post_init__(self) -> None:
        self.vocabulary = self.evaluate.vocabulary

    def with_terms(self, terms: list[Node]) -> StudentEquation:
        return replace(self, terms=terms)

    @cached_property
    def unknowns(self) -> list[str]:
        return self.vocabulary.unknowns_in(self.terms)

    def values(self, state: Trial, x: float) -> list[tuple[float, float]]:
        """The value of each term in a state, with the doubt that rounding leaves in it."""
        state.x = x
        return [self.evaluate(term, state) for term in self.terms]

    def residual(self, state: Trial, x: float) -> tuple[float, float]:
        """The sum of the terms in a state, and the doubt in that sum."""
        values = self.values(state, x)
        return sum(value for value, _ in values), sum(doubt for _, doubt in values)

    def _sizes_in(self, state: Trial) -> list[float]:
        return [value for value, _ in self.values(state, self.xs[0])]

    @cached_property
    def sizes(self) -> list[float]:
        """Each term in the true state, at the first x. Raises InputError if any x has no value."""
        every = [self.values(self.admissible.true_state, x) for x in self.xs]
        return [value for value, _ in every[0]]

    @cached_property
    def _round_off(self) -> float:
        """The round-off to allow, even where the terms themselves are zero."""
        moved = self._sizes_in(self.admissible.arbitrary[0])
        return 1e-9 * sum(abs(a - b) for a, b in zip(moved, self.sizes, strict=True))

    def holds(self, states: Sequence[Trial], share: float = 1.0) -> bool:
        """Whether these states satisfy it, allowing a `share` of what rounding could explain."""
        try:
            found = (self.residual(state, x) for state in states for x in self.xs)
            return all(abs(left) <= share * doubt + self._round_off for left, doubt in found)
        except InputError:
            return False

    @cached_property
    def _slopes(self) -> Array:
        """How each term (a column) changes with each force and displacement (a row)."""
        nudged = np.array([self._sizes_in(state) for state in self.admissible.nudged])
        return (nudged - self.sizes) / NUDGE

    def gradient(self) -> Array:
        """The equation as a row: how its sum changes with each force and displacement."""
        return self._slopes.sum(axis=1)

    def forces_by_term(self) -> list[int | None]:
        """The unknown that each term depends on most; None for a known term."""
        return [int(abs(column).argmax()) if column.any() else None for column in self._slopes.T]

    def is_true(self) -> bool:
        """Whether the true state satisfies it, as nearly as rounding allows."""
        if not self.holds([self.admissible.true_state]):
            return False
        # Large terms that cancel must not hide an error as large as the unknowns themselves.
        sizes = np.maximum(abs(self.admissible.true) / self.admissible.reach, 1)
        reach = float(abs(self._slopes).sum(axis=1) @ sizes)
        return self._is_arithmetic or not reach or abs(sum(self.sizes)) <= 0.1 * reach

    @property
    def _is_arithmetic(self) -> bool:
        """Whether it holds only data, and numbers that the working finds such as Δ_10."""
        names = self.vocabulary.meanings
        return all(name in names and self.evaluate.meaning(name).worked for name in self.unknowns)

    @cached_property
    def is_identity(self) -> bool:
        """Whether it holds in every state, as a definition such as σ = P/A does."""
        return self.holds(self.admissible.arbitrary)

    def says_nothing(self) -> bool:
        """Whether it would hold whatever its unknowns meant, as P = P does."""
        calls = [node.name for node in walk(self.terms, "call")]
        if len(calls) == 1 or len(set(calls)) > 1:
            return False
        names = sorted(set(self.unknowns) - set(calls))
        sizes = (2 + abs(patternless_vectors(len(names) + 1, 1)[:, 0])) * (
            max(map(abs, self.sizes)) or 1
        )
        anything = {name: constant(size, None) for name, size in zip(names, sizes, strict=False)}
        evaluate = replace(self.evaluate, strict=True, meanings=anything)
        return replace(self, evaluate=evaluate).is_identity

    @cached_property
    def _deformations(self) -> list[bool]:
        """For each unknown, whether it is a displacement, a rotation or a strain."""
        nodes = [n for n in walk(self.terms, "name", "call") if self.vocabulary.unknowns_in([n])]
        return [self.vocabulary.kind_of(node) in (DISPLACEMENT, ANGLE, RATIO) for node in nodes]

    @property
    def in_deformations(self) -> bool:
        """Whether all its unknowns are deformations."""
        return all(self._deformations)

    @property
    def has_deformation(self) -> bool:
        return any(self._deformations)

    @cached_property
    def law(self) -> tuple[str, bool]:
        """The law that makes it hold by itself, if either does; and whether that takes symmetry."""
        if self.is_identity:  # it follows from no law, unless it gives a shear or a moment
            names = {node.name for node in walk(self.terms, "call", "name")}
            is_internal = any(name.split("_")[0] in ("M", "V") for name in names)
            by_statics = is_internal and len(names) > 1 and not self._is_arithmetic
            return ("equilibrium" if by_statics else ""), False
        for symmetric in (False, True):
            laws = self.admissible.symmetric_laws if symmetric else self.admissible.laws
            for law, states in laws.items():
                if (law == "compatibility" or not self.in_deformations) and self.holds(states):
                    return law, symmetric
        return "", False

    def valid(self) -> bool:
        """Whether it is a true equation of equilibrium or of compatibility."""
        return self.is_true() and bool(self.law[0])

    def in_redundants(self) -> bool:
        """Whether it is compatibility as the flexibility method writes it, not a bare answer.

        That is so if it holds only forces, and the structure would still stand without them.
        """
        terms = [term for term in self.terms if self.vocabulary.unknowns_in([term])]
        is_answer = len(terms) == 1 and unsigned(terms[0]).op in ("name", "call")
        used, count = unknowns_used(self.gradient()), self.admissible.count
        if is_answer or self.in_deformations or not used or max(used) >= count:
            return False
        rest = np.delete(self.admissible.equilibrium[:, :count], used, axis=1)
        return bool(rest.size) and bool(np.linalg.matrix_rank(rest, tol=1e-9) == len(rest))
