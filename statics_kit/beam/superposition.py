"""Beams by superposition: one case from the table for each load and each redundant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, terms_of
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..values.kinds import ANGLE, DISPLACEMENT, LENGTH, MOMENT, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude, sign
from ..working.document import Sentence
from ..working.elimination import Elimination, LinearEquation, Terms, expand, state, written
from ..working.sheet import Working
from ..working.writer import counted, in_words
from .heat import state_curvature
from .integration import by_integration
from .load_cases import (
    LoadCase,
    load_cases,
    released_beam,
    spots_at,
    state_movement,
    support_movement,
    usual_releases,
    yields,
)
from .released import BeyondTable, Loading, ReleasedBeam, Share, Spot, Stretch
from .table import CANTILEVER, SIMPLE_SPAN, formula
from .table_figures import case_figure
from .table_terms import Shorthand, Size, TableTerms
from .virtual_work import by_virtual_work
from .working import BeamWriter

if TYPE_CHECKING:
    from .structure import Beam


class CaseTerm(NamedTuple):
    """What one case adds to a movement, with its sign: as a letter, and worked out."""

    signed: Expr
    value: Expr


@dataclass
class Movement:
    """A deflection or slope at the point `place`. `label` is the subscript of its letter."""

    spot: Spot
    place: str
    label: str
    terms: list[CaseTerm] = field(default_factory=list)

    @property
    def kind(self) -> PhysicalQuantity:
        return ANGLE if self.spot.rotational else DISPLACEMENT

    def sense(self, sign: int) -> str:
        senses = ("anticlockwise", "clockwise") if self.spot.rotational else ("downward", "upward")
        return senses[sign < 0]


class CaseWriter:
    def __init__(self, writer: BeamWriter, beam: ReleasedBeam, shorthand: Shorthand) -> None:
        self.writer, self.sheet, self.beam = writer, writer.sheet, beam
        self.terms = TableTerms(writer, shorthand)
        cases = list(load_cases(writer, beam, writer.redundants, writer.over))
        self.cases = [case for case in cases if case.loadings]
        self.idle = [case for case in cases if not case.loadings]
        places = writer.model.places
        self.names = {beam.layout.index[at]: name for name, at in reversed(places.items())}
        self.names |= {beam.layout.index[r.at]: r.name for r in beam.kept}
        self.laws: dict[Symbol, Expr] = {}  # each support's movement, in terms of its force
        self.introduced = False

    def describe_beam(self) -> str:
        stretches = self.beam.stretches
        spans = [stretch for stretch in stretches if stretch.beam == SIMPLE_SPAN]
        overhangs = sum(stretch.carrier is not None for stretch in stretches)
        if not spans:
            return f"a cantilever from {self.names[stretches[0].root]}"
        words = "a simple span" if len(spans) == 1 else counted(len(spans), "simple span")
        return words + ("", " with an overhang", " with two overhangs")[overhangs]

    def _introduce(self) -> None:
        writer, sheet = self.writer, self.sheet
        writer.state_rigidity()
        state_curvature(writer)
        if any(one.case.load == "heat" and one.sign < 0 for c in self.cases for one in c.loadings):
            sheet.say(
                "The table is for a warmer bottom face. With the top warmer its movements are "
                "reversed, and κ below stands for the size of the curvature."
            )
        for j, r in writer.holding.items():
            if j not in writer.redundants and yields(r):
                self.laws[support_movement(writer, j)] = state_movement(writer, j)
        sheet.say(
            "Take one cause at a time, and look up what it does in the table of deflections. "
            "Distances run from the support that is named first.",
            briefly=(),
        )
        for case in self.idle:
            sheet.say("Leave out ", *case.cause, ", which goes straight into a support.")
        # The parts of one load share their cause.
        for _, run in groupby(enumerate(self.cases, 1), key=lambda item: id(item[1].cause)):
            (first, case), *others = run
            if others:
                numbers = f"{first} {'and' if len(others) == 1 else 'to'} {others[-1][0]}"
                sheet.say(
                    "No single case fits ", *case.cause, f", but cases {numbers} add up to it."
                )
        self.introduced = True

    def write(self, movements: Sequence[Movement], solved: bool = False) -> None:
        """Give each movement its terms. Once the beam is `solved` they hold no unknowns."""
        if not self.introduced:
            self._introduce()
        if any(movement.spot.stretch.carrier for movement in movements):
            self.sheet.say(
                "An overhang turns with the end of its span. That moves a point on it by the slope "
                "there times its distance from the support.",
                briefly=(),
            )
        for number, case in enumerate(self.cases, 1):
            self._case(number, case, movements, solved)

    def _case(
        self, number: int, case: LoadCase, movements: Sequence[Movement], solved: bool
    ) -> None:
        sheet, beam = self.sheet, self.beam
        effects = [
            (loading, moved)
            for loading in case.loadings
            if (moved := [(m, s) for m in movements if (s := beam.shares(loading, m.spot))])
        ]
        if not effects:
            places = in_words(dict.fromkeys(movement.place for movement in movements))
            sheet.say(f"Case {number}, for ", *case.cause, ", adds nothing at ", *places, ".")
            return
        marks: list[tuple[Spot, str, int]] = []
        points = {m.place: m.spot.at for m in movements}
        sheet.figure(
            lambda _: case_figure(beam, f"Case {number}", case, marks, points, self.terms.b)
        )
        for i, (loading, moved) in enumerate(effects):
            opening = (f"Case {number}, for ", *case.cause, ". ") if i == 0 else ()
            marks += self._loading(number, case, loading, moved, opening, solved)

    def _size(self, case: LoadCase, loading: Loading, solved: bool) -> Size:
        if case.factor is None:
            return self.terms.size(loading)
        if solved:
            return Size(case.factor, self.sheet.number(case.factor.value, case.factor.kind))
        return Size(case.factor, self.laws.get(case.factor, case.factor))

    def _loading(
        self,
        number: int,
        case: LoadCase,
        loading: Loading,
        moved: Sequence[tuple[Movement, list[Share]]],
        opening: Sequence[str | Expr],
        solved: bool,
    ) -> list[tuple[Spot, str, int]]:
        """Write one standard case's terms, and return what to mark on its figure."""
        sheet, terms = self.sheet, self.terms
        sizes: dict[Stretch | None, Size] = {loading.stretch: self._size(case, loading, solved)}
        shares = [(movement, share) for movement, found in moved for share in found]
        passed_on = self._couple(number, loading, sizes) if self._bends_span(shares) else []
        letters = {
            id(share): terms.in_letters(share, sizes[share.loading.stretch].letter, movement.place)
            for movement, share in shares
        }
        origins = {movement.place: self.names[share.origin] for movement, share in shares}
        given = self._given([*passed_on[1:2], *letters.values()], origins)
        words = self._describe(loading)
        sheet.say(*opening, words, *given, ".", briefly=(words, *given, ":"))
        if passed_on:
            sheet.say(f"It bends the span too, by putting a couple on it at {self._at(loading)}:")
            sheet.equation(*passed_on)
        marks, known = [], solved and case.factor is not None
        for movement, found in moved:
            sign, kind = found[0].sign, movement.kind
            numbers = [terms.in_numbers(s, sizes[s.loading.stretch].number) for s in found]
            in_letters, in_numbers = (
                add(e if s.sign == sign else -e for s, e in zip(found, side, strict=True))
                for side in ([letters[id(s)] for s in found], numbers)
            )
            value = terms.worked_out(in_numbers, kind)
            symbol = self._symbol(movement, number, sheet.evaluate(in_letters))
            note = f"({movement.sense(sign)})"
            sheet.equation(symbol, *terms.sides(in_letters, in_numbers, value, known), note=note)
            movement.terms.append(
                CaseTerm(symbol, value) if sign > 0 else CaseTerm(-symbol, opposite(value))
            )
            marks.append((movement.spot, typeset(symbol, LABEL), sign))
        return marks

    def letter(self, movement: Movement) -> str:
        """Where a rod is attached, δ is already that rod's elongation."""
        if movement.spot.rotational:
            return "θ"
        return "Δ" if ("force", movement.place) in self.writer.analysis.index else "δ"

    def _symbol(self, movement: Movement, number: int, value: Magnitude) -> Symbol:
        letter = self.letter(movement)
        named = self.sheet.symbol(letter, f"{movement.label}_{number}", value, movement.kind)
        return replace(named, subscript=movement.label, case=number)

    @staticmethod
    def _bends_span(shares: Sequence[tuple[Movement, Share]]) -> bool:
        return any(share.loading.carried for _, share in shares)

    def _couple(
        self, number: int, loading: Loading, sizes: dict[Stretch | None, Size]
    ) -> list[Expr]:
        """The chain that gives the couple from an overhang, whose size joins the `sizes`."""
        terms, size = self.terms, sizes[loading.stretch]
        span = loading.stretch.carrier
        if loading.case.load == "couple":
            sizes[span] = size
            return []
        moment = Share(loading, formula(loading.case.moment), 1, 0, loading.origin)
        letters, numbers = (
            terms.in_letters(moment, size.letter, ""),
            terms.in_numbers(moment, size.number),
        )
        symbol = self.sheet.symbol("M", str(number), self.sheet.evaluate(letters), MOMENT)
        sizes[span] = Size(symbol, terms.worked_out(numbers, MOMENT))
        return [symbol, *terms.sides(letters, numbers, sizes[span].number)]

    def _at(self, loading: Loading) -> str:
        return self.names[loading.origin]

    def _given(self, formulas: list[Expr], origins: dict[str, str]) -> list[str | Expr]:
        """The values of the letters that the formulas use."""
        parts: list[str | Expr] = []
        letters = self.terms.definitions(formulas)
        for i, letter in enumerate(letters):
            if i:
                parts.append(" and " if i == len(letters) - 1 else ", ")
            parts += [letter, " = ", self.sheet.number(letter.value, letter.kind, 6)]
            if letter.subscript:
                parts.append(f" from {origins[letter.subscript]}")
        return [", with ", *parts] if parts else []

    def _describe(self, loading: Loading) -> str:
        stretch, case, origin = loading.stretch, loading.case, self._at(loading)
        if stretch.beam == CANTILEVER:
            beam = (
                f"{'Overhang, as a cantilever' if stretch.carrier else 'Cantilever'} from {origin}"
            )
        else:
            beam = f"Simple span from {origin} to {self.names[sum(stretch.ends) - loading.origin]}"
        if case.load == "heat":
            return f"{beam}, {case.words.replace('one', 'bottom' if loading.sign > 0 else 'top')}"
        upward = loading.sign < 0 and case.load not in ("couple", "turn")
        return f"{beam}, {case.words}{', upward' if upward else ''}"


def by_superposition(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, at: Magnitude = None
) -> Working:
    """`at` is a position whose deflection and slope are to be worked out too."""
    if isinstance(redundants, Iterator):  # it may be read twice
        redundants = list(redundants)
    writer = BeamWriter(analysis)
    chosen = writer.choose(redundants)
    if at is not None:
        analysis.curve("deflection").piece_at(at)  # raises unless the symbols say where it is
        if any(force.flexibility is None for force in writer.system.forces):
            analysis.need_stiffness()
    elif not chosen:
        return by_integration(analysis)
    try:
        beam = released_beam(writer, writer.layout, chosen, writer.over)
    except BeyondTable as beyond:
        others = usual_releases(writer, writer.layout, writer.over)
        if redundants is not None or (other := next(others, None)) is None:
            return _without_table(analysis, redundants, at, str(beyond))
        chosen, beam = other
    writer.take(chosen)
    return Superposition(writer, beam).write(at)


def _without_table(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None, at: Magnitude, why: str
) -> Working:
    if at is None:
        working, method = by_virtual_work(analysis, redundants), "virtual work"
    else:
        working, method = by_integration(analysis, redundants, at), "integration"
    words = f"The table of deflections has no case for this beam, since {why}. So use {method}."
    working.steps[0].lines.insert(0, Sentence((words,)))
    return working


class Superposition:
    def __init__(self, writer: BeamWriter, beam: ReleasedBeam) -> None:
        self.writer, self.sheet, self.beam = writer, writer.sheet, beam
        self.redundants = writer.redundants
        self.unknowns = [writer.force[j] for j in self.redundants]
        self.plural = "s" if len(self.unknowns) > 1 else ""
        self.shorthand = Shorthand(self.sheet, writer.layout)
        self.cases = CaseWriter(writer, beam, self.shorthand)
        self.elimination = Elimination(self.sheet, writer.announce)

    def write(self, at: Magnitude) -> Working:
        writer, sheet = self.writer, self.sheet
        sheet.step(f"Choose the redundant{self.plural}" if self.redundants else "Equilibrium")
        writer.assume()
        if b := self.shorthand.b:
            sheet.say("For short, write:", briefly=())
            sheet.equation(b, sheet.number(b.value, LENGTH))
        balance = writer.count_redundants()
        if self.redundants:
            self._solve(balance)
        else:
            self.elimination.solve(balance)
        writer.stresses()
        if at is None:
            writer.summarise()
        else:
            self._point(at)
        writer.check(balance)
        writer.check_release()
        self.shorthand.rewrite(sheet.steps)
        return sheet.finish()

    def _solve(self, balance: list[LinearEquation]) -> None:
        writer, sheet, plural = self.writer, self.sheet, self.plural
        sheet.say(
            "Take ",
            *in_words(self.unknowns),
            f" as the redundant{plural}. Release {'them' if plural else 'it'}, and what is left "
            f"is {self.cases.describe_beam()}.",
            briefly=("Release ", *in_words(self.unknowns), "."),
        )
        if inner := [writer.force[j] for j in self.redundants if j in writer.over]:
            sheet.say(
                "A bending moment over a support, such as ",
                inner[0],
                ", is positive if it sags the beam. Releasing it puts a hinge there.",
            )
        # A spring or a rod that stays in place gives way under a force that must be known first.
        springy = any(r.flexibility != 0 for r in self.beam.kept)
        if springy:
            statics = balance + writer.write(writer.over_supports())
            sheet.say(f"Find the other reactions in terms of the redundant{plural}.")
            self.elimination.solve(statics, keep=self.unknowns)

        sheet.step(f"Displacement{plural} at the release{plural}")
        movements = [self._movements(j) for j in self.redundants]
        self.cases.write([movement for pair in movements for movement in pair])

        sheet.step("Compatibility", "compatibility")
        conditions = [self._fit(j, m) for j, m in zip(self.redundants, movements, strict=True)]
        self.elimination.solve(conditions)
        if not springy:
            sheet.step("The other reactions")
            self.elimination.solve(balance + writer.write(writer.over_supports()))

    def _movements(self, j: int) -> list[Movement]:
        name, spots = (
            self.writer.force[j].subscript,
            spots_at(self.writer, self.beam, j, self.writer.over),
        )
        if len(spots) == 1:
            return [Movement(spots[0], name, name)]
        left, right = (self.cases.names[k] for k in (spots[0].stretch.root, spots[1].stretch.end))
        joiner = "" if len(left + name + right) == 3 else ","
        return [
            Movement(spot, name, name + joiner + far)
            for spot, far in zip(spots, (left, right), strict=True)
        ]

    def _total(self, movement: Movement) -> Symbol:
        """The letter for a movement of the real beam."""
        spot, curve = movement.spot, self.writer.analysis.curve
        if not spot.rotational:
            drop = -curve("deflection").at(spot.at)
            return self.sheet.symbol(
                self.cases.letter(movement), movement.label, drop, DISPLACEMENT
            )
        left_end = self.beam.stations[spot.stretch.ends[0]]
        slope = curve("slope").at(spot.at, "right" if spot.at == left_end else "left")
        return self.sheet.symbol("θ", movement.label, slope, ANGLE)

    def _fit(self, j: int, movements: Sequence[Movement]) -> LinearEquation:
        """One condition of compatibility: in letters, and then with the table's values."""
        writer, sheet, first = self.writer, self.sheet, movements[0]
        kind, name = first.kind, first.place
        sums = [add(term.signed for term in movement.terms) for movement in movements]
        values = [add(term.value for term in movement.terms) for movement in movements]
        if j in writer.over:
            left, right = map(self._total, movements)
            sheet.say(
                f"The real beam has no kink {self._where(name)}, so ",
                *(left, " = ", right),
                ". With anticlockwise positive:",
            )
            sheet.equation(*sums)
            return self._equation(values[0], values[1], kind, name)
        r, sense = writer.restraints[j], "anticlockwise" if first.spot.rotational else "downward"
        gives = state_movement(writer, j)
        if yields(r):
            does = "turns with its support" if r.rotational else "drops just as far"
        else:
            does = "cannot turn" if r.rotational else "cannot deflect"
        where = "Where it is attached," if r.member else f"At {name}"
        sheet.say(f"{where} the real beam {does}. With {sense} positive:")
        whole = [] if r.member else [self._total(first)]  # δ is a member's elongation
        sheet.equation(*whole, sums[0], support_movement(writer, j) if yields(r) else ZERO)
        return self._equation(values[0], gives, kind)

    def _where(self, name: str) -> str:
        is_rod = ("force", name) in self.writer.analysis.index
        return f"where {name} is attached" if is_rod else f"at {name}"

    def _equation(
        self, left: Expr, right: Expr, kind: PhysicalQuantity, over: str = ""
    ) -> LinearEquation:
        """Number an equation, first clearing EI from it where a course would."""
        writer, sheet = self.writer, self.sheet
        rigid = not any(r.flexibility != 0 for r in writer.holding.values())
        several = writer.symbolic_rigidity and rigid and len(self.unknowns) > 1
        if not (over or several or writer.layout.missing):
            return state(sheet, left, right, kind, writer.unknowns)
        sheet.equation(left, right, detail=True)
        times = 6 if kind == ANGLE else 1
        named = f", which gives the three-moment equation for {over}" if over and rigid else ""
        factor = sheet.number(times, RATIO) * writer.EI
        sheet.say("Multiply by ", factor, f" and collect terms{named}:")
        kind = writer.times_rigidity(kind)

        def cleared(expr: Expr) -> Terms:
            terms = expand(sheet, expr, None, writer.unknowns)[0]
            return {unknown: c * times * writer.rigidity for unknown, c in terms.items()}

        terms = cleared(left - right)
        lead = next((c for unknown, c in terms.items() if unknown), 1)
        flip = -1 if writer.unit_system.reads_negative(lead) else 1
        # In symbols, each cause reads best as a term of its own.
        apart = terms_of(left + opposite(right))
        causes = map(cleared, apart) if writer.unit_system.sample else [terms]
        known = add(sheet.signed(-flip * cause.get(None, 0), kind) for cause in causes)
        sought = written(sheet, {u: flip * c for u, c in terms.items() if u}, kind)
        return state(sheet, sought, known, kind, writer.unknowns)

    def _point(self, at: Magnitude) -> None:
        """The deflection and the slope of one point, now that every force is known."""
        writer, sheet, name = self.writer, self.sheet, self.writer.point_name(at)
        stretch = self.beam.around(at)[0]
        movements = [
            Movement(Spot(at, rotational, stretch), name, name) for rotational in (False, True)
        ]
        sheet.step(f"Deflection and slope at {name}")
        if name not in writer.model.places:
            sheet.say(
                f"Let {name} be the point ", sheet.number(at, LENGTH, 6), " from the left end."
            )
        if self.redundants:
            sheet.say(f"The same cases serve, with the value{self.plural} just found.", briefly=())
        self.cases.write(movements, solved=True)
        sheet.say("Add them, with downward and anticlockwise positive:")
        kinked = any(self.beam.stations[k] == at for k in writer.layout.hinges)
        for movement in movements:
            moved, values = self._total(movement), add(term.value for term in movement.terms)
            size = sheet.evaluate(values)
            note = ""
            if size != 0 and sign(size) is not None:
                note = f"({movement.sense(-1 if writer.unit_system.reads_negative(size) else 1)})"
            if kinked and movement.spot.rotational:
                note = "(just left of the hinge)"
            sides = [add(term.signed for term in movement.terms), values]
            sides = sides[: len(movement.terms)]  # one term needs no adding
            answer = writer.movement_shown(size, movement.kind)
            sheet.equation(moved, *sides, answer, note=note, answer=True)
