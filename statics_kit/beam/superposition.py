"""Beams by superposition: one case from the table for each load and each redundant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, terms_of
from ..solver.analysis import Analysis
from ..values.kinds import ANGLE, LENGTH, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude, sign
from ..working.document import Sentence
from ..working.elimination import LinearEquation, Terms, expand, state, written
from ..working.flexibility import FlexibilityMethod
from ..working.sheet import Working
from ..working.writer import counted, in_words
from . import load_cases
from .integration import by_integration
from .released import BeyondTable, ReleasedBeam, Spot
from .table_terms import CaseWriter, Displacement
from .virtual_work import by_virtual_work
from .working import BeamWriter

if TYPE_CHECKING:
    from .structure import Beam


def by_superposition(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, at: Magnitude = None
) -> Working:
    """Work a beam from the table of deflections, or say why not and use another method.

    `at` is a position whose deflection and slope are to be worked out too.
    """
    if isinstance(redundants, Iterator):  # it may be read twice
        redundants = list(redundants)
    writer = BeamWriter(analysis)
    chosen = writer.release(redundants).redundants
    if at is not None:
        analysis.curve("deflection").piece_at(at)  # raises unless the symbols say where it is
        if any(force.flexibility is None for force in writer.system.forces):
            analysis.need_stiffness()
    elif not chosen:
        return by_integration(analysis)
    try:
        beam = load_cases.released_beam(writer, chosen)
    except BeyondTable as beyond:
        other = next(load_cases.usual_releases(writer), None) if redundants is None else None
        if other is None:
            return _without_table(analysis, redundants, at, str(beyond))
        chosen, beam = other
        writer.take(chosen)
    method = Superposition(writer, beam, at)
    return method.write() if chosen else method.write_determinate()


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


class Superposition(FlexibilityMethod):
    """The flexibility method with every displacement looked up in the table of deflections."""

    writer: BeamWriter

    def __init__(self, writer: BeamWriter, beam: ReleasedBeam, at: Magnitude) -> None:
        super().__init__(writer, writer.redundants)
        self.beam, self.at, self.cases = beam, at, CaseWriter(writer, beam)
        # A spring or a rod that stays in place gives way under a force that must be known first.
        self.needs_reactions = any(r.flexibility != 0 for r in beam.kept)

    def write_determinate(self) -> Working:
        """Write the working for a beam with no redundants, where only a point is asked about."""
        self.begin("Equilibrium")
        self.equilibrium = self.writer.count_redundants()
        self.elimination.solve(self.equilibrium)
        self.writer.stresses()
        self.conclude([])
        return self.sheet.finish()

    def begin(self, title: str) -> None:
        super().begin(title)
        b = self.cases.shorthand.b
        if b:
            self.sheet.say("For short, write:", briefly="")
            self.sheet.equation(b, self.sheet.number(b.value, LENGTH))

    def introduce(self) -> None:
        writer, stretches = self.writer, self.beam.stretches
        spans = sum(stretch.is_span for stretch in stretches)
        if spans:
            left = "a simple span" if spans == 1 else counted(spans, "simple span")
            overhangs = sum(stretch.carrier is not None for stretch in stretches)
            left += ("", " with an overhang", " with two overhangs")[overhangs]
        else:
            left = f"a cantilever from {self.cases.names[stretches[0].root]}"
        self.say_released(left, briefly=f"Release {in_words(self.unknowns)}.")
        moments = [writer.force[j] for j in self.redundants if j in writer.moments_over_supports]
        if moments:
            self.sheet.say(
                f"A bending moment over a support, such as {moments[0]}, is positive if it sags "
                "the beam. Releasing it puts a hinge there."
            )
        if self.needs_reactions:
            statics = self.equilibrium + writer.write(writer.over_supports())
            self.sheet.say(f"Find the other reactions in terms of the redundant{self.plural}.")
            self.elimination.solve(statics, keep=self.unknowns)

    def find_displacements(self) -> None:
        self.sheet.step(f"Displacement{self.plural} at the release{self.plural}")
        self.at_release = {j: self._released_by(j) for j in self.redundants}
        self.cases.introduce()
        self.cases.write(list(chain.from_iterable(self.at_release.values())))

    def _released_by(self, j: int) -> list[Displacement]:
        """Return the displacement at force j; or for a bending moment, the slope on each side."""
        name, spots = self.writer.force[j].subscript, load_cases.spots_at(self.writer, self.beam, j)
        if len(spots) == 1:
            return [Displacement(spots[0], name, name)]
        left, right = (self.cases.names[k] for k in (spots[0].stretch.root, spots[1].stretch.end))
        joiner = "" if len(left + name + right) == 3 else ","
        return [
            Displacement(spots[0], name, name + joiner + left),
            Displacement(spots[1], name, name + joiner + right),
        ]

    def _real(self, displacement: Displacement) -> Symbol:
        """Return the letter for a displacement of the real beam."""
        spot, curve = displacement.spot, self.writer.analysis.curve
        if spot.rotational:
            left_end = self.beam.stations[spot.stretch.ends[0]]
            value = curve("slope").at(spot.at, "right" if spot.at == left_end else "left")
        else:
            value = -curve("deflection").at(spot.at)
        letter = self.cases.letter_for(displacement)
        return self.sheet.symbol(letter, displacement.subscript, value, spot.kind)

    def compatibility(self) -> list[LinearEquation]:
        return [
            self._no_kink(*found)
            if j in self.writer.moments_over_supports
            else self._follows_support(j, *found)
            for j, found in self.at_release.items()
        ]

    def _no_kink(self, left: Displacement, right: Displacement) -> LinearEquation:
        """Write that the slopes on the two sides of a support are equal."""
        name, first, second = left.place, left.summed(), right.summed()
        where = f"where {name} is attached" if self.writer.has_rod(name) else f"at {name}"
        self.sheet.say(
            f"The real beam has no kink {where}, so {self._real(left)} = {self._real(right)}. "
            "With anticlockwise positive:"
        )
        self.sheet.equation(first.letters, second.letters)
        return self._state(first.numbers, second.numbers, ANGLE, over=name)

    def _follows_support(self, j: int, displacement: Displacement) -> LinearEquation:
        """Write that the beam moves only as far as the support that was released."""
        writer, r, summed = self.writer, self.writer.restraints[j], displacement.summed()
        law, moved = load_cases.state_movement(writer, j), ZERO
        does = "cannot turn" if r.rotational else "cannot deflect"
        if load_cases.yields(r):
            does = "turns with its support" if r.rotational else "drops just as far"
            moved = load_cases.support_displacement(writer, j)
        where = "Where it is attached," if r.member else f"At {displacement.place}"
        sense = "anticlockwise" if r.rotational else "downward"
        self.sheet.say(f"{where} the real beam {does}. With {sense} positive:")
        real = [] if r.member else [self._real(displacement)]  # δ is a member's elongation
        self.sheet.equation(*real, summed.letters, moved)
        return self._state(summed.numbers, law, displacement.spot.kind)

    def _state(
        self, left: Expr, right: Expr, kind: PhysicalQuantity, over: str = ""
    ) -> LinearEquation:
        """Number an equation of compatibility, first clearing EI from it where a course would.

        `over` names the support, if the equation is between the slopes on its two sides.
        """
        writer, sheet = self.writer, self.sheet
        rigid_supports = all(r.flexibility == 0 for r in writer.acting_supports.values())
        several = writer.symbolic_rigidity and rigid_supports and self.plural
        if not (over or several or writer.layout.missing):
            return state(sheet, left, right, kind, writer.unknowns)
        sheet.equation(left, right, detail=True)
        times = 6 if kind == ANGLE else 1
        named = ""
        if over and rigid_supports:
            named = f", which gives the three-moment equation for {over}"
        sheet.say(f"Multiply by {sheet.number(times, RATIO) * writer.EI} and collect terms{named}:")
        kind = writer.times_rigidity(kind)

        def cleared(expr: Expr) -> Terms:
            terms = expand(sheet, expr, None, writer.unknowns)[0]
            return {unknown: c * times * writer.rigidity for unknown, c in terms.items()}

        terms = cleared(left - right)
        lead = next((c for unknown, c in terms.items() if unknown), 1)
        flip = -1 if writer.unit_system.reads_negative(lead) else 1
        causes = [terms]
        if writer.unit_system.sample:  # in symbols, each cause reads best as a term of its own
            causes = [cleared(term) for term in terms_of(left + opposite(right))]
        known = add(sheet.signed(-flip * cause.get(None, 0), kind) for cause in causes)
        sought = written(sheet, {u: flip * c for u, c in terms.items() if u}, kind)
        return state(sheet, sought, known, kind, writer.unknowns)

    def superpose(self) -> None:
        # The table gives no reactions, so equilibrium finds them, unless it has already.
        if not self.needs_reactions:
            self.sheet.step("The other reactions")
            moments = self.writer.write(self.writer.over_supports())
            self.elimination.solve(self.equilibrium + moments)

    def conclude(self, conditions: list[LinearEquation]) -> None:
        if self.at is None:
            self.writer.summarise()
        else:
            self._write_point(self.at)
        super().conclude(conditions)
        self.writer.check_release()
        for step in self.sheet.steps:
            self.cases.shorthand.rewrite(step)

    def _write_point(self, at: Magnitude) -> None:
        """Write the deflection and the slope of one point, now that every force is known."""
        writer, sheet, name = self.writer, self.sheet, self.writer.point_name(at)
        stretch = self.beam.around(at)[0]
        deflection = Displacement(Spot(at, False, stretch), name, name)
        slope = Displacement(Spot(at, True, stretch), name, name)
        sheet.step(f"Deflection and slope at {name}")
        if name not in writer.model.places:
            sheet.say(f"Let {name} be the point {sheet.number(at, LENGTH, 6)} from the left end.")
        if self.redundants:
            sheet.say(f"The same cases serve, with the value{self.plural} just found.", briefly="")
        else:
            self.cases.introduce()
        self.cases.solved = True
        self.cases.write([deflection, slope])
        sheet.say("Add them, with downward and anticlockwise positive:")
        is_hinge = any(self.beam.stations[k] == at for k in writer.layout.hinges)
        for displacement in (deflection, slope):
            summed = displacement.summed()
            size, note = sheet.evaluate(summed.numbers), ""
            if is_hinge and displacement is slope:
                note = "(just left of the hinge)"
            elif size != 0 and sign(size) is not None:
                note = displacement.sense(-1 if writer.unit_system.reads_negative(size) else 1)
            sides = summed[: len(displacement.terms)]  # one term needs no adding
            answer = writer.displacement_shown(size, displacement.spot.kind)
            sheet.equation(self._real(displacement), *sides, answer, note=note, answer=True)
