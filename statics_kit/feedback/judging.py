"""Judging one equation: of equilibrium, of compatibility, true but neither, or false."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ..errors import InputError, suggest
from ..mechanics.linear import Array
from ..values.kinds import LENGTH
from .claims import Claim
from .diagnosing import diagnose
from .evaluating import Evaluator, Reading, readings
from .parsing import Node, Parser, UnknownWord, walk
from .report import unanswered
from .states import Space
from .vocabulary import Vocabulary


@dataclass(frozen=True)
class Verdict:
    """`kind` is "equilibrium", "compatibility", "true", "false", "unreadable" or "unanswered"."""

    kind: str
    message: str
    _row: Array | None = field(default=None, repr=False, compare=False)  # its gradient, if true


class Judge:
    def __init__(self, space: Space) -> None:
        self.space, self.analysis = space, space.analysis
        self.vocabulary = Vocabulary(self.analysis)
        measures = self.analysis.measures
        us = measures.us if measures.has_units else None
        self.parser = Parser(self.vocabulary.name_at, self.vocabulary.calls, us)

    def judge(self, text: object) -> Verdict:
        if unanswered(text):
            return Verdict("unanswered", f"No equation yet. {self.vocabulary.help()}")
        try:
            sides = self.parser.sides(text)
            verdict = self._judge_chain(sides)
            if verdict.kind == "false" and (loose := self.parser.sides(text, loose=True)) != sides:
                other = self._judge_chain(loose)
                return verdict if other.kind == "false" else other
            return verdict
        except UnknownWord as word:
            near = suggest(word, self.vocabulary.meanings)
            near = f"{near} " if near.startswith("Did") else ""
            return Verdict(
                "unreadable", f"{str(word)!r} means nothing here. {near}{self.vocabulary.help()}"
            )
        except InputError as problem:
            return Verdict("unreadable", f"This cannot be read: {problem}.")

    def _judge_chain(self, sides: list[list[Node]]) -> Verdict:
        if len(sides) < 2:
            raise InputError("an equation needs an = sign")
        if not self.vocabulary.unknowns_in([term for side in sides for term in side]):
            raise InputError("it has no unknown in it")
        verdicts = [self._judge(left, right) for left, right in pairwise(sides)]
        order = ("false", "equilibrium", "compatibility", "true")
        return min(verdicts, key=lambda verdict: order.index(verdict.kind))

    def _claims(self, terms: list[Node]) -> list[tuple[Claim, str]]:
        """Each way to read an equation, with the words that say which way that is."""
        measures, nodes = self.analysis.measures, list(walk(terms))
        decimal = any(node.op == "number" and node.parts[0].decimal for node in nodes)
        strict = bool(measures.sample) and not measures.has_units and not decimal
        base = Evaluator(self.vocabulary, Reading(""), strict)
        in_full = not measures.has_units or base.dimension(Node("+", tuple(terms))) is not None
        some = any(node.op == "number" and any(node.parts[0].dimension or ()) for node in nodes)
        ways = [Reading("")] if in_full else readings(measures, self.parser.text * some)
        stretches: list[tuple[list[float], str]] = [([0.0], "")]
        if self.vocabulary.varies_along(terms):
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
        measures = self.analysis.measures
        stations = self.analysis.curve("moment").stations  # type: ignore[attr-defined]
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
        if self.analysis.measures.has_units and len(plain.stated_dimensions(terms)) > 1:
            return Verdict("false", "Its terms have different dimensions, so they cannot be added.")
        readable, problem = [], None
        for claim, how in self._claims(terms):
            try:
                claim.check_readable()
                readable.append((claim, how))
            except InputError as error:
                problem = problem or error
        if not readable:
            raise problem or InputError("it has no value")
        true = [(claim, how) for claim, how in readable if claim.is_true()]
        if not true:
            hints = [hint for claim, _ in readable[:12] if (hint := diagnose(claim))]
            hints.sort(key=lambda hint: not hint.startswith(("The term", "It fits")))
            advice = (
                "Check each term's sign, size and units; tension and upward forces are positive."
            )
            return Verdict("false", f"This is not true of the structure. {[*hints, advice][0]}")
        claim, how = next((pair for pair in true if pair[0].law), true[0])
        if claim.is_identity() and not claim.law:
            return Verdict(
                "true",
                f"True, but only as a definition or a law of the material.{how}",
                0 * claim.gradient(),
            )
        law = claim.law or ("compatibility" if self._in_redundants(left, right, claim) else "")
        if law:
            return Verdict(law, f"A valid equation of {law}.{how}", claim.gradient())
        message = f"True, but neither equilibrium nor compatibility gives it alone.{how}"
        return Verdict("true", message, claim.gradient())

    def _in_redundants(self, left: list[Node], right: list[Node], claim: Claim) -> bool:
        """Whether it is compatibility as the flexibility method writes it, not a bare answer."""
        sought = [term for term in (*left, *right) if self.vocabulary.unknowns_in([term])]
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
