"""Judging one equation: of equilibrium, of compatibility, true but neither, or false.

An equation may be meant in several ways: with its brackets read differently, with unknowns as
signed values or as sizes, in several sets of units, and along any piece of a beam. It is true if
it is true in any one of them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import NamedTuple

from ...errors import InputError, StaticsError
from ...maths.algebra import Symbol
from ...solver.matrices import Array
from ...values.kinds import STRESS
from ..kinds.problem import TutoredProblem
from ..reading.evaluating import EquationReader, Evaluator, Reading, dimension_of, readings
from ..reading.parsing import Node, UnknownWord, numbers_in, parsings, walk
from ..reading.vocabulary import OWN, Meaning, worked
from ..slips.in_equations import diagnose
from .report import unanswered
from .student_equation import StudentEquation

# The letters of a working that a student may use. Those with a number have other spellings too.
_NUMBERED = {"Δ": "Δ δ", "f": "f", "C": "C c"}
_OF_A_PART = ("s", "c", "e", "k")

SIGNED, SIZES = CONVENTIONS = ("signed", "sizes")
_NEITHER = "True, but neither equilibrium nor compatibility gives it alone."
_ORDER = ("equilibrium", "compatibility", "true")


def name_working(problem: TutoredProblem, redundants: Sequence[str] | None) -> None:
    """Add the workings' own symbols, such as Δ_10 and f_11, to a problem's vocabulary.

    They are those for these redundants if they will do, and otherwise for the usual ones.
    """
    vocabulary = problem.vocabulary
    if problem.degree:
        # P′ and P″, or (δ_B)₁ and (δ_B)₂, are of the released structure under one cause at a time.
        for symbol in _symbols_of(problem, ["superposition"], redundants):
            meaning = worked(symbol.value, symbol.kind)._replace(of_a_case=True)
            if symbol.case:
                vocabulary.add(symbol.letter, f"{symbol.subscript}{symbol.case}", meaning, OWN)
            elif symbol.primes and problem.BY_UNIT_CASES:
                vocabulary.add(symbol.letter + "'" * symbol.primes, symbol.subscript, meaning, OWN)
    for symbol in _symbols_of(problem, problem.WORKED, redundants):
        letter, owner, meaning = symbol.letter, symbol.subscript, worked(symbol.value, symbol.kind)
        if letter in _NUMBERED and owner.isdigit():
            vocabulary.add(_NUMBERED[letter], owner, meaning, OWN)
        elif letter in _OF_A_PART and owner:
            vocabulary.add(letter + "'" * symbol.primes, owner, meaning)


def _symbols_of(
    problem: TutoredProblem, methods: Sequence[str], redundants: Sequence[str] | None
) -> Iterator[Symbol]:
    """The symbols of each method's working: with the usual redundants, and then with these."""
    for method, chosen in product(methods, [None, redundants] if redundants else [None]):
        with suppress(StaticsError):
            yield from problem.working(method, chosen)._symbols()


@dataclass(frozen=True)
class Verdict:
    """`kind` is "equilibrium", "compatibility", "true", "false", "unreadable" or "unanswered"."""

    kind: str
    message: str
    _row: Array | None = field(default=None, repr=False, compare=False)  # its gradient, if true
    _symmetric: bool = field(default=False, repr=False)  # it relies on symmetry
    _slips: tuple[str, ...] = field(default=(), repr=False)
    _has_deformation: bool = field(default=False, repr=False)  # a deformation is among its unknowns
    _partly: bool = field(default=False, repr=False)  # it holds on only one piece of a beam
    _notes: str = field(default="", repr=False)  # the end of the message, on how it was read


class Line(NamedTuple):
    """An equation's verdict under each convention of signs that makes it true, or its failure."""

    true: Mapping[str, Verdict]
    failure: Verdict | None = None
    negative: frozenset[str] = frozenset()  # the parts in it whose signs the conventions differ on


class Judge(EquationReader):
    """Judges equations about one problem. `redundants` are those that the student has chosen."""

    def __init__(self, problem: TutoredProblem, redundants: Sequence[str] | None = None) -> None:
        super().__init__(problem.vocabulary, problem.us, problem.senses_of)
        self.problem, self.admissible, self.redundants = problem, problem.admissible, redundants
        self._accepted: list[StudentEquation] = []  # its true equations of compatibility so far

    def sides(self, text: str) -> list[list[Node]]:
        """The usual reading of one equation. A name of the working's is looked up if need be."""
        try:
            return super().sides(text)
        except UnknownWord as word:
            if "'" not in text and not re.search(r"\d|^[scek]_", word.reason):
                raise
        name_working(self.problem, self.redundants)
        return super().sides(text)

    def line(self, text: object) -> Line:
        """Judge one typed line, in which ⇒ may lead from one equation to another."""
        if unanswered(text):
            return Line({}, Verdict("unanswered", f"No equation yet. {self.vocabulary.help()}"))
        try:
            equations, has_sense = self.read(text)
            lines = [self._equation(equation, has_sense) for equation in equations]
        except InputError as error:
            return Line({}, Verdict("unreadable", self.complaint(error)))
        for line in lines:
            if line.failure:
                return line
        if has_sense:  # then it means the same under either convention
            return Line(dict.fromkeys(CONVENTIONS, lines[0].true[SIGNED]))
        shared = [c for c in CONVENTIONS if all(c in line.true for line in lines)]
        true = {c: _best([line.true[c] for line in lines]) for c in shared}
        mixed = Verdict("false", "Its steps do not keep to one convention of signs.")
        negative = frozenset().union(*(line.negative for line in lines))
        return Line(true, None if true else mixed, negative)

    def _equation(self, text: str, has_sense: bool) -> Line:
        """Judge one equation by the first way of parsing it that makes it true."""
        terms = self.terms(text)
        self._follow_release(terms)
        as_sizes = self._as_sizes(terms)
        true: dict[str, Verdict] = {}
        false: list[StudentEquation] = []  # only the usual parsing is searched for slips
        for number, sides in enumerate(parsings(text, self.vocabulary, self.us)):
            for convention, meanings in self._meanings(terms, {} if has_sense else as_sizes):
                if convention in true:
                    continue
                try:
                    verdict, failed = self._chain(sides, meanings, text)
                except InputError:
                    if number or false:
                        continue
                    raise
                if verdict:
                    true[convention] = verdict
                elif number == 0:
                    false += failed
            if true:
                if not as_sizes:
                    true[SIZES] = true[SIGNED]
                return Line(true, None, frozenset(self.vocabulary.printed[n][1] for n in as_sizes))
        return Line({}, self._false(false))

    def _follow_release(self, terms: list[Node]) -> None:
        """Make Δ_10 and f_11 belong to the redundants that an equation is written in."""
        vocabulary = self.vocabulary
        if any(meaning.worked for meaning in vocabulary.meanings_in(terms)):
            names = dict.fromkeys(vocabulary.names_in(terms))
            forces = [name for name in names if vocabulary.meanings[name].result]
            name_working(self.problem, self.redundants or forces)

    def _as_sizes(self, terms: list[Node]) -> dict[str, Meaning]:
        """The unknowns that are really negative, each read the other way."""
        found, true_state = {}, self.admissible.true_state
        for name in self.vocabulary.names_in(terms):
            meaning = self.vocabulary.meanings[name]
            if not (meaning.known or meaning.varies) and meaning.read(true_state) < 0:
                found[name] = meaning.reversed()
        return found

    def _meanings(
        self, terms: list[Node], as_sizes: dict[str, Meaning]
    ) -> Iterator[tuple[str, dict[str, Meaning]]]:
        """Each convention with the meanings that it changes; then again, with second meanings."""
        seconds = self.vocabulary.second_meanings
        second = {n: seconds[n] for n in self.vocabulary.names_in(terms) if n in seconds}
        for meanings in [{}, second] if second else [{}]:
            yield SIGNED, meanings
            if as_sizes:
                yield SIZES, as_sizes | meanings

    def _chain(
        self, sides: list[list[Node]], meanings: Mapping[str, Meaning], text: str
    ) -> tuple[Verdict | None, list[StudentEquation]]:
        """The verdict on a chain of equal sides; or else the readings of its first false = sign."""
        verdicts = []
        for left, right in pairwise(sides):
            terms = [*left, *(Node("neg", (term,), term.text) for term in right)]
            ways = self._ways(terms, meanings, text)
            true = [way for way in ways if way.is_true()]
            if not true:
                return None, ways
            chosen = next((way for way in true if way.unknowns and way.law[0]), true[0])
            if chosen.unknowns and not (chosen.is_identity and chosen.says_nothing()):
                # The units are named only if some others would have made it false.
                name_units = any(way.where == chosen.where and way not in true for way in ways)
                verdicts.append(_verdict(chosen, name_units))
                if verdicts[-1].kind == "compatibility":
                    self._accepted.append(chosen)
        if not verdicts:
            raise InputError("its two sides are the same, so it says nothing about the structure")
        return _best(verdicts), []

    def _ways(
        self, terms: list[Node], meanings: Mapping[str, Meaning], text: str
    ) -> list[StudentEquation]:
        """Each way to read terms that should sum to zero: in which units, and along which piece."""
        unit_system, vocabulary = self.problem.unit_system, self.vocabulary
        has_decimals = any(number.decimal for number in numbers_in(terms))
        strict = bool(unit_system.sample) and not unit_system.has_units and not has_decimals
        pieces = self.problem.stretches() if vocabulary.varies_along(terms) else [([0.0], "")]
        found, errors = [], []
        for (xs, where), units in product(pieces, self._units(terms, text)):
            evaluate = Evaluator(vocabulary, units, strict, meanings)
            equation = StudentEquation(self.admissible, evaluate, terms, xs, where)
            try:
                if equation.sizes:
                    found.append(equation)
            except InputError as error:
                errors.append(error)
        if errors and not found:
            raise errors[0]
        return found

    def _units(self, terms: list[Node], text: str) -> list[Reading]:
        """The sets of units that some terms may be in; none, if their dimensions must differ."""
        unit_system, vocabulary = self.problem.unit_system, self.vocabulary
        if not unit_system.has_units or dimension_of(Node("+", tuple(terms)), vocabulary):
            return [Reading()]
        # A bare number may be hiding a unit, so only the terms without one can be compared.
        stated = [term for term in terms if all(n.dimension for n in numbers_in([term]))]
        if len({dimension_of(term, vocabulary) for term in stated} - {None}) > 1:
            return []
        has_units = any(any(number.dimension or ()) for number in numbers_in(terms))
        has_stress = any(meaning.kind == STRESS for meaning in vocabulary.meanings_in(terms))
        return readings(unit_system, text if has_units else "", has_stress)

    def _false(self, ways: list[StudentEquation]) -> Verdict:
        """The verdict on a false equation, given each way of reading it."""
        if not ways:
            return Verdict("false", "Its terms have different dimensions, so they cannot be added.")
        if not ways[0].unknowns:
            return Verdict("false", "The arithmetic between two of its = signs does not agree.")
        hint, slips = diagnose(self.problem, ways, self._accepted)
        advice = f"Check each term's sign, size and units; {self.problem.SIGNS}."
        if re.match(r"(Delta|f)_\d+$", ways[0].unknowns[0]):
            advice = "A released structure's movement is positive along its redundant."
        message = f"This is not true of the structure. {hint or advice}"
        return Verdict("false", message, _slips=slips)


def _verdict(equation: StudentEquation, name_units: bool) -> Verdict:
    """The verdict on a true equation, with notes on how it was read."""
    vocabulary, terms = equation.vocabulary, equation.terms
    used = [equation.evaluate.meaning(name) for name in vocabulary.names_in(terms)]
    (law, symmetric), row, moves = equation.law, equation.gradient(), equation.has_deformation
    # A definition, or a line about one load case, does not help to fix the forces: its row is zero.
    if not law and equation.is_identity:
        words, row = "True, but only as a definition or a law of the material.", 0 * row
        words = "True." if any(meaning.worked for meaning in used) else words
    elif not law and any(meaning.of_a_case for meaning in used):
        words, row, moves = "True.", 0 * row, True
    else:
        law = law or ("compatibility" if equation.in_redundants() else "")
        given = ", given the symmetry" if symmetric else ""
        words = f"A valid equation of {law}{given}." if law else _NEITHER
        symmetric = symmetric or any(meaning.symmetric for meaning in used)
    notes = [equation.where, *dict.fromkeys(meaning.note for meaning in used)]
    if name_units:
        kinds = {vocabulary.kind_of(node) for node in walk(terms, "name", "call")}
        notes.append(equation.evaluate.reading.words(kinds))
    how_read = " ".join(filter(None, notes))
    message, partly = f"{words} {how_read}".rstrip(), bool(equation.where)
    return Verdict(law or "true", message, row, symmetric, (), moves, partly, how_read)


def _best(verdicts: Sequence[Verdict]) -> Verdict:
    """The verdict on several equations together, which is that of the one which says most."""
    best = min(verdicts, key=lambda v: (_ORDER.index(v.kind), v._row is None or not v._row.any()))
    return replace(best, _symmetric=any(verdict._symmetric for verdict in verdicts))
