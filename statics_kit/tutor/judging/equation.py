"""Judging one equation: of equilibrium, of compatibility, true but neither, or false."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError, StaticsError
from ...solver.matrices import Array
from ...values.kinds import STRESS
from ..kinds.problem import TutoredProblem
from ..reading.evaluating import EquationReader, Evaluator, Reading, readings
from ..reading.parsing import Node, UnknownWord, parsings, walk
from ..reading.vocabulary import OWN, Meaning, worked
from ..slips.in_equations import diagnose
from .readings import StudentEquation
from .report import unanswered

_NUMBERED = {"Δ": "Δ δ", "f": "f", "C": "C c"}
_OF_A_PART = ("s", "c", "e", "k")


def name_working(subject: TutoredProblem, redundants: Sequence[str] | None) -> None:
    """Add them to the vocabulary, for these redundants if they will do, or else the usual ones."""
    vocabulary = subject.vocabulary
    if subject.degree:
        _name_cases(subject, redundants)
    for method in subject.WORKED:
        for chosen in (None, redundants) if redundants else (None,):
            with contextlib.suppress(StaticsError):
                for symbol in subject.working(method, chosen)._symbols():
                    letter, owner = symbol.letter, symbol.subscript
                    meaning = worked(symbol.value, symbol.kind)
                    if letter in _NUMBERED and owner.isdigit():
                        vocabulary.add(_NUMBERED[letter], owner, meaning, OWN)
                    elif letter in _OF_A_PART and owner:
                        vocabulary.add(letter + "'" * symbol.primes, owner, meaning)


def _name_cases(subject: TutoredProblem, redundants: Sequence[str] | None) -> None:
    """P′ and P″, or (δ_B)₁ and (δ_B)₂: the released structure under one cause at a time."""
    for chosen in (None, redundants) if redundants else (None,):
        with contextlib.suppress(StaticsError):
            for symbol in subject.working("superposition", chosen)._symbols():
                meaning = worked(symbol.value, symbol.kind)._replace(of_a_case=True)
                if symbol.case:
                    owner = f"{symbol.subscript}{symbol.case}"
                    subject.vocabulary.add(symbol.letter, owner, meaning, OWN)
                elif symbol.primes and subject.BY_UNIT_CASES:
                    letter = symbol.letter + "'" * symbol.primes
                    subject.vocabulary.add(letter, symbol.subscript, meaning, OWN)


SIGNED, SIZES = CONVENTIONS = ("signed", "sizes")
AS_SIZES = "each unknown as a size, in the sense in which it really acts"
NEITHER = "True, but neither equilibrium nor compatibility gives it alone."
_ORDER = ("equilibrium", "compatibility", "true")

Link = list[Node]  # the terms either side of one equals sign, which should sum to zero


@dataclass(frozen=True)
class Verdict:
    """`kind` is "equilibrium", "compatibility", "true", "false", "unreadable" or "unanswered"."""

    kind: str
    message: str
    _row: Array | None = field(default=None, repr=False, compare=False)  # its gradient, if true
    _symmetric: bool = field(default=False, repr=False)  # it relies on symmetry
    _slips: tuple[str, ...] = field(default=(), repr=False)
    _moves: bool = field(default=False, repr=False)  # a movement is among its unknowns


class Line(NamedTuple):
    """An equation's verdict under each convention of signs that makes it true, or its failure."""

    true: Mapping[str, Verdict]
    failure: Verdict | None = None
    negative: frozenset[str] = frozenset()  # the parts in it whose signs the conventions differ on


class _Way(NamedTuple):
    claim: StudentEquation
    reading: Reading
    where: str  # the stretch of the span, if it is not all of it


class Judge(EquationReader):
    def __init__(self, subject: TutoredProblem, redundants: Sequence[str] | None = None) -> None:
        super().__init__(subject.vocabulary, subject.us, subject.senses_of)
        self.subject, self.admissible = subject, subject.admissible
        self.unit_system, self.redundants = subject.unit_system, redundants

    def line(self, text: object) -> Line:
        if unanswered(text):
            return Line({}, Verdict("unanswered", f"No equation yet. {self.vocabulary.help()}"))
        try:
            return self._line(text)
        except InputError as problem:
            return Line({}, Verdict("unreadable", self.complaint(problem)))

    def sides(self, text: str) -> list[list[Node]]:
        """The usual reading of one equation. A name of the working's is looked up if need be."""
        try:
            return super().sides(text)
        except UnknownWord as word:
            if "'" not in text and not re.search(r"\d|^[scek]_", str(word)):
                raise
        name_working(self.subject, self.redundants)
        return super().sides(text)

    def _line(self, text: object) -> Line:
        parts, sensed = self.read(text)
        lines = [self._equation(part, [SIGNED] if sensed else CONVENTIONS) for part in parts]
        if failed := next((line for line in lines if not line.true), None):
            return failed
        if sensed:  # it has said its own sense
            return Line(dict.fromkeys(CONVENTIONS, lines[0].true[SIGNED]))
        shared = [c for c in CONVENTIONS if all(c in line.true for line in lines)]
        true = {c: _best([line.true[c] for line in lines]) for c in shared}
        mixed = Verdict("false", "Its steps do not keep to one convention of signs.")
        negative = frozenset().union(*(line.negative for line in lines))
        return Line(true, None if true else mixed, negative)

    def _equation(self, text: str, conventions: Sequence[str]) -> Line:
        terms = self.terms(text)
        self._follow_release(terms)
        true: dict[str, Verdict] = {}
        false: list[StudentEquation] = []
        for number, parsed in enumerate(parsings(text, self.vocabulary, self.subject.us)):
            links = [
                [*left, *(Node("neg", (term,), term.text) for term in right)]
                for left, right in pairwise(parsed)
            ]
            for convention, meanings in self._meanings(terms, conventions):
                if convention in true:
                    continue
                try:
                    verdict, failed = self._chain(links, meanings, text)
                except InputError:
                    if number or false:
                        continue
                    raise
                if verdict:
                    true[convention] = verdict
                false += failed if not number else []
            if true:
                if SIGNED in true and not self._as_sizes(terms):
                    true[SIZES] = true[SIGNED]
                owners = (self.vocabulary.printed[name][1] for name in self._as_sizes(terms))
                return Line(true, negative=frozenset(owners))
        return Line({}, self._false(false))

    def _follow_release(self, terms: list[Node]) -> None:
        """Δ_10 and f_11 belong to the redundants that an equation is written in."""
        meanings = [self.vocabulary.meanings.get(n) for n in self.vocabulary.unknowns_in(terms)]
        if any(m and m.worked for m in meanings):
            named = dict.fromkeys(self.vocabulary.names_in(terms))
            forces = [name for name in named if self.vocabulary.meanings[name].result]
            name_working(self.subject, self.redundants or forces or None)

    def _as_sizes(self, terms: list[Node]) -> dict[str, Meaning]:
        """The unknowns that are really negative, each read the other way."""
        found = {}
        for name in self.vocabulary.names_in(terms):
            meaning = self.vocabulary.meanings[name]
            if (
                not (meaning.known or meaning.varies)
                and meaning.read(self.admissible.true_state) < 0
            ):
                found[name] = meaning.reversed()
        return found

    def _meanings(
        self, terms: list[Node], conventions: Sequence[str]
    ) -> Iterator[tuple[str, dict[str, Meaning]]]:
        seconds = self.vocabulary.second_meanings
        second = {n: seconds[n] for n in self.vocabulary.names_in(terms) if n in seconds}
        sizes = self._as_sizes(terms) if SIZES in conventions else {}
        for meanings in [{}, second] if second else [{}]:
            yield SIGNED, meanings
            if sizes:
                yield SIZES, sizes | meanings

    def _chain(
        self, links: list[Link], meanings: Mapping[str, Meaning], text: str
    ) -> tuple[Verdict | None, list[StudentEquation]]:
        """The verdict on a chain of equal sides; or the readings of its first false link."""
        verdicts = []
        for terms in links:
            ways = self._ways(terms, meanings, text)
            true = [way for way in ways if way.claim.is_true()]
            if not true:
                return None, [way.claim for way in ways]
            if self.vocabulary.unknowns_in(terms):
                verdicts.append(self._verdict(true, ways))
        if all(verdict.kind == "unreadable" for verdict in verdicts):
            raise InputError("its two sides are the same, so it says nothing about the structure")
        return _best([verdict for verdict in verdicts if verdict.kind != "unreadable"]), []

    def _ways(self, terms: Link, meanings: Mapping[str, Meaning], text: str) -> list[_Way]:
        """Each way to read an equation: in which units, and along which stretch."""
        unit_system, vocabulary = self.unit_system, self.vocabulary
        numbers = [node.parts[0] for node in walk(terms) if node.op == "number"]
        rounded = any(number.decimal for number in numbers)
        strict = bool(unit_system.sample) and not unit_system.has_units and not rounded
        base = Evaluator(vocabulary, Reading())
        units = [Reading()]
        if unit_system.has_units and base.dimension(Node("+", tuple(terms))) is None:
            if len(base.stated_dimensions(terms)) > 1:
                return []
            some = any(any(number.dimension or ()) for number in numbers)
            stresses = any(
                vocabulary.meanings[n].kind == STRESS for n in vocabulary.names_in(terms)
            )
            units = readings(unit_system, text if some else "", stresses)
        stretches = self.subject.stretches() if vocabulary.varies_along(terms) else [([0.0], "")]
        found, problems = [], []
        for xs, where in stretches:
            for reading in units:
                evaluate = Evaluator(vocabulary, reading, strict, meanings)
                try:
                    if (claim := StudentEquation(self.admissible, evaluate, terms, xs)).sizes:
                        found.append(_Way(claim, reading, where))
                except InputError as problem:
                    problems.append(problem)
        if not found:
            raise problems[0]
        return found

    def _verdict(self, true: list[_Way], ways: list[_Way]) -> Verdict:
        claim, reading, where = next((way for way in true if way.claim.law[0]), true[0])
        vocabulary = self.vocabulary
        used = [
            claim.evaluate.meanings.get(name) or vocabulary.meanings[name]
            for name in vocabulary.names_in(claim.terms)
        ]
        notes = [where, *dict.fromkeys(meaning.note for meaning in used)]
        if _count(true, where) < _count(ways, where):
            nodes = (node for node in walk(claim.terms) if node.op in ("name", "call"))
            notes.append(reading.words(map(vocabulary.kind_of, nodes)))
        (law, symmetric), row = claim.law, claim.gradient()
        if claim.is_identity and claim.says_nothing():
            return Verdict("unreadable", "")
        if claim.is_identity and not law:
            worked = any(meaning.worked for meaning in used)
            words = (
                "True." if worked else "True, but only as a definition or a law of the material."
            )
            return Verdict("true", _joined(words, *notes), 0 * row, _moves=claim.moves)
        if not law and any(meaning.of_a_case for meaning in used):
            return Verdict("true", _joined("True.", *notes), 0 * row, _moves=True)
        if not law and claim.in_redundants():
            law = "compatibility"
        words = NEITHER
        if law:
            words = f"A valid equation of {law}{', given the symmetry' if symmetric else ''}."
        twins = any(meaning.symmetric for meaning in used)
        message = _joined(words, *notes)
        return Verdict(law or "true", message, row, symmetric or twins, _moves=claim.moves)

    def _false(self, claims: list[StudentEquation]) -> Verdict:
        if not claims:
            return Verdict("false", "Its terms have different dimensions, so they cannot be added.")
        if not self.vocabulary.unknowns_in(claims[0].terms):
            return Verdict("false", "The arithmetic between two of its = signs does not agree.")
        hint, slips = diagnose(self.subject, claims)
        advice = f"Check each term's sign, size and units; {self.subject.SIGNS}."
        if re.match(r"(Delta|f)_\d+$", self.vocabulary.unknowns_in(claims[0].terms)[0]):
            advice = "A released structure's movement is positive along its redundant."
        return Verdict(
            "false", f"This is not true of the structure. {hint or advice}", _slips=slips
        )


def _count(ways: Sequence[_Way], where: str) -> int:
    return sum(way.where == where for way in ways)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _best(verdicts: Sequence[Verdict]) -> Verdict:
    """The verdict on several links together is that of the one which says most."""
    best = min(verdicts, key=lambda v: (_ORDER.index(v.kind), v._row is None or not v._row.any()))
    return replace(best, _symmetric=any(verdict._symmetric for verdict in verdicts))
