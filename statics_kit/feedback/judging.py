"""Judging one equation: of equilibrium, of compatibility, true but neither, or false."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..errors import InputError, suggest
from ..mechanics.linear import Array
from ..values.kinds import LENGTH
from .evaluating import Evaluator, Reading, readings, walk
from .parsing import Node, Numeral, Parser, UnknownWord
from .report import unanswered
from .states import Space, State
from .vocabulary import Vocabulary


@dataclass(frozen=True)
class Verdict:
    """`kind` is "equilibrium", "compatibility", "true", "false", "unreadable" or "unanswered"."""

    kind: str
    message: str
    _row: Array | None = field(default=None, repr=False, compare=False)  # its gradient, if true


def unknown_names(terms: Sequence[Node]) -> list[str]:
    return [node.parts[0] for node in walk(terms) if node.op in ("call", "name")]


class Claim:
    """Terms that are said to sum to zero, read in certain units and at certain values of x."""

    def __init__(
        self, space: Space, evaluate: Evaluator, terms: list[Node], xs: Sequence[float]
    ) -> None:
        self.space, self.evaluate, self.terms, self.xs = space, evaluate, terms, xs

    def values(self, state: State, x: float) -> list[tuple[float, float]]:
        state.x = x
        return [self.evaluate(term, state) for term in self.terms]

    def residual(self, state: State, x: float) -> tuple[float, float]:
        values = self.values(state, x)
        return sum(value for value, _ in values), sum(doubt for _, doubt in values)

    def misfit(self) -> float:
        """How wrong it is in the true state, in multiples of what rounding could explain."""
        found = (self.residual(self.space.true_state, x) for x in self.xs)
        return max(abs(left) / doubt if doubt else 0.0 for left, doubt in found)

    def holds(self, states: Sequence[State]) -> bool:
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

    def law(self) -> str:
        """Which law alone makes it hold, if either does."""
        if self.is_identity():  # unless it gives a shear or moment, which statics defines
            inside = any(node.op == "call" and node.parts[0] in "MV" for node in walk(self.terms))
            return "equilibrium" if inside and len(set(unknown_names(self.terms))) > 1 else ""
        if self.holds(self.space.balanced):
            return "equilibrium"
        return "compatibility" if self.holds(self.space.fitting) else ""

    def valid(self) -> bool:
        return self.is_true() and bool(self.law())

    def with_terms(self, terms: list[Node]) -> Claim:
        return Claim(self.space, self.evaluate, terms, self.xs)


class Judge:
    def __init__(self, space: Space) -> None:
        self.space, self.answer = space, space.answer
        self.vocabulary = Vocabulary(self.answer)
        measures = self.answer.measures
        us = measures.us if measures.has_units else None
        self.parser = Parser(self.vocabulary.name_at, self.vocabulary.calls, us)

    def judge(self, text: object) -> Verdict:
        if unanswered(text):
            return Verdict("unanswered", f"No equation yet. {self.vocabulary.help()}")
        try:
            sides = self.parser.sides(text)
            if len(sides) < 2:
                raise InputError("an equation needs an = sign")
            if not self._unknowns([term for side in sides for term in side]):
                raise InputError("it has no unknown in it")
            verdicts = [self._judge(left, right) for left, right in pairwise(sides)]
        except UnknownWord as word:
            near = suggest(word, self.vocabulary.meanings)
            near = f"{near} " if near.startswith("Did") else ""
            return Verdict(
                "unreadable", f"{str(word)!r} means nothing here. {near}{self.vocabulary.help()}"
            )
        except InputError as problem:
            return Verdict("unreadable", f"This cannot be read: {problem}.")
        order = ("false", "equilibrium", "compatibility", "true")
        return min(verdicts, key=lambda verdict: order.index(verdict.kind))

    def _unknowns(self, terms: Sequence[Node]) -> list[str]:
        meanings = self.vocabulary.meanings
        return [
            node.parts[0]
            for node in walk(terms)
            if node.op == "call" or (node.op == "name" and not meanings[node.parts[0]].known)
        ]

    def _claims(self, terms: list[Node]) -> list[tuple[Claim, str]]:
        """Each way to read an equation, with the words that say which way that is."""
        measures, nodes = self.answer.measures, list(walk(terms))
        decimal = any(node.op == "number" and node.parts[0].decimal for node in nodes)
        strict = bool(measures.sample) and not measures.has_units and not decimal
        base = Evaluator(self.vocabulary, Reading(""), strict)
        in_full = not measures.has_units or base.dimension(Node("+", tuple(terms))) is not None
        ways = [Reading("")] if in_full else readings(measures)
        stretches: list[tuple[list[float], str]] = [([0.0], "")]
        if (
            any(node.op == "name" and node.parts[0] == "x" for node in nodes)
            and self.vocabulary.spanning
        ):
            stretches = self._stretches()
        return [
            (
                Claim(self.space, Evaluator(self.vocabulary, way, strict), terms, xs),
                where
                + (
                    f" Bare numbers were read in {way.name}."
                    if way.name and way is not ways[0]
                    else ""
                ),
            )
            for xs, where in stretches
            for way in ways
        ]

    def _stretches(self) -> list[tuple[list[float], str]]:
        """The whole span and then each piece of it, as a few values of x in each."""
        measures = self.answer.measures
        stations = self.answer.curve("moment").stations  # type: ignore[attr-defined]
        pieces = []
        for start, end in pairwise(stations):
            a, b = measures.approx(start), measures.approx(end)
            ends = " to ".join(measures.text(at, LENGTH) for at in (start, end))
            where = f" It holds from x = {ends}."
            pieces.append(([a + f * (b - a) for f in (0.63, 0.11, 0.37, 0.52, 0.78, 0.94)], where))
        return [([x for xs, _ in pieces for x in xs], ""), *pieces[: 12 * (len(pieces) > 1)]]

    def _judge(self, left: list[Node], right: list[Node]) -> Verdict:
        terms = [*left, *(Node("neg", (term,), term.text) for term in right)]
        plain = Evaluator(self.vocabulary, Reading(""), strict=False)
        if self.answer.measures.has_units and len(plain.stated_dimensions(terms)) > 1:
            return Verdict("false", "Its terms have different dimensions, so they cannot be added.")
        readable, problem = [], None
        for claim, how in self._claims(terms):
            try:
                readable.append((claim.misfit(), claim, how))
            except InputError as error:
                problem = problem or error
        if not readable:
            raise problem or InputError("it has no value")
        true = [(claim, how) for _, claim, how in readable if claim.is_true()]
        if not true:
            hints = (
                self._diagnose(claim)
                for _, claim, _ in sorted(readable, key=lambda r: round(r[0], 6))
            )
            advice = (
                "Check each term's sign, size and units; tension and upward forces are positive."
            )
            return Verdict(
                "false", f"This is not true of the structure. {next(filter(None, hints), advice)}"
            )
        claim, how = next((pair for pair in true if pair[0].law()), true[0])
        if claim.is_identity() and not claim.law():
            return Verdict(
                "true",
                f"True, but only as a definition or a law of the material.{how}",
                0 * claim.gradient(),
            )
        law = claim.law() or ("compatibility" if self._in_redundants(left, right, claim) else "")
        if law:
            return Verdict(law, f"A valid equation of {law}.{how}", claim.gradient())
        message = f"True, but neither equilibrium nor compatibility gives it alone.{how}"
        return Verdict("true", message, claim.gradient())

    def _in_redundants(self, left: list[Node], right: list[Node], claim: Claim) -> bool:
        """Whether it is compatibility as the flexibility method writes it, not a bare answer."""
        sought = [term for term in (*left, *right) if self._unknowns([term])]
        if len(sought) == 1 and (sought[0].parts[0] if sought[0].op == "neg" else sought[0]).op in (
            "name",
            "call",
        ):
            return False
        row, space = claim.gradient(), self.space
        used = np.flatnonzero(abs(row) > 1e-7 * abs(row).max())
        if used.max() >= space.count:
            return False
        rest = np.delete(space.balance[:, : space.count], used, axis=1)
        return bool(rest.size) and bool(np.linalg.matrix_rank(rest, tol=1e-9) == len(rest))

    def _diagnose(self, claim: Claim) -> str:
        """The one change that would make a false equation a valid one, if there is just one."""
        true = self.space.true_state
        names = [name for name in self._unknowns(claim.terms) if name in self.vocabulary.meanings]
        negative = frozenset(n for n in names if self.vocabulary.meanings[n].read(true) < 0)
        claim.evaluate.flipped = negative
        sizes_only = bool(negative) and claim.with_terms(claim.terms).is_true()
        claim.evaluate.flipped = frozenset()
        if sizes_only:
            return (
                "It fits the sizes of the unknowns but not their signs: here tension, elongation, "
                "upward forces and anticlockwise moments are positive."
            )
        values = [value for value, _ in claim.values(true, claim.xs[0])]
        mends: list[tuple[Node, float]] = []
        for i, (term, value) in enumerate(zip(claim.terms, values, strict=True)):
            if value:
                factor = 1 - sum(values) / value
                if claim.with_terms(
                    [*claim.terms[:i], _times(factor, term), *claim.terms[i + 1 :]]
                ).valid():
                    mends.append((term, factor))
        telling = [(term, slip) for term, factor in mends if (slip := _slip(factor))]
        if len(telling) == 1 or (len(mends) == 1 and not telling):
            term, slip = telling[0] if telling else (mends[0][0], "Check its size.")
            return f"The term {term.text!r} looks wrong. {slip}"
        if telling:
            return f"One term looks wrong. {telling[0][1]}"
        if mends and not self._unknowns([term for term, _ in mends]):
            return "The unknowns' terms are right, so look at the loads."
        unloaded = all(self._unknowns([t]) for t, v in zip(claim.terms, values, strict=True) if v)
        completed = claim.with_terms([*claim.terms, _times(-sum(values))])
        spare = self.space.count > len(self.space.balance)  # otherwise any true equation is valid
        if spare and len(set(names)) > 1 and unloaded and completed.valid():
            return "A term is missing: a load, a misfit or a change of temperature."
        if sum(map(bool, values)) == 2 and (mends or not unloaded):
            return "One term has the wrong size: check the distances and stiffnesses."
        for name in self.vocabulary.examples[:20]:
            term = Node("name", (name,))
            size = claim.evaluate(term, true)[0]
            if (
                size
                and name not in names
                and claim.with_terms([*claim.terms, _times(-sum(values) / size, term)]).valid()
            ):
                return "A force or a deformation may have been left out."
        return ""


def _times(factor: float, *terms: Node) -> Node:
    number = Node("number", (Numeral(factor, None, 0.0, False),))
    return Node("*", (number, *terms)) if terms else number


def _slip(factor: float) -> str:
    if abs(factor + 1) < 0.01:
        return "Check its sign."
    if abs(factor) < 1e-4 and abs(math.log10(abs(factor) or 1e-99) % 1) > 0.01:
        return "Does it belong in this equation?"
    return "It is out by a power of ten." if is_power_of_ten(factor) else ""


def is_power_of_ten(ratio: float) -> bool:
    power = math.log10(ratio) if ratio > 0 else 0
    return 0 < abs(round(power)) <= 12 and abs(power - round(power)) < 0.005
