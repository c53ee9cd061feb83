"""The usual releases of a beam, the load cases that add up on one, and a check by another."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, substitute
from ..parts.supports import Restraint
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from ..working.elimination import expand, written
from ..working.writer import in_words
from .released import BeyondTable, Loading, ReleasedBeam, Share, Spot
from .table import SIZES

if TYPE_CHECKING:
    from .working import BeamWriter

# The causes that may take several cases to make up.
DISTRIBUTED, HEAT = "the distributed load", "the difference of temperature"


class LoadCase(NamedTuple):
    """Standard cases that are drawn together. No two of them move the same point."""

    cause: str
    loadings: list[Loading]
    factor: Symbol | None = None  # the redundant or support's movement, if they are unit loads
    size: Expr | None = None  # of a point load or a couple

    @property
    def name(self) -> str:
        """Its cause as a sentence mentions it, such as "the load 5 kN" or "R_B"."""
        return f"{self.cause} {self.size or self.factor or ''}".strip()


def released_beam(writer: BeamWriter, redundants: Sequence[int]) -> ReleasedBeam:
    """Return what is left without the redundants. Raise `BeyondTable` if the table lacks it."""
    if writer.system.artificial_restraints:
        raise BeyondTable("it is loose within its clearances")
    if any(force.flexibility is None for force in writer.system.forces):
        raise BeyondTable("a stiffness was left out")
    kept = [r for j, r in writer.acting_supports.items() if j not in redundants]
    hinges = [
        writer.moments_over_supports[j] for j in redundants if j in writer.moments_over_supports
    ]
    return ReleasedBeam(writer.layout, kept, hinges)


def usual_releases(writer: BeamWriter) -> Iterator[tuple[list[int], ReleasedBeam]]:
    """Yield the redundants and the released beam, for each usual choice that the table covers."""
    supports = writer.acting_supports
    walls = [j for j, r in supports.items() if r.rotational]
    stations = {j: writer.layout.index[r.at] for j, r in supports.items() if not r.rotational}
    outer = sorted(stations, key=lambda j: stations[j])
    del outer[1:-1]
    inner = set(stations.values()) - {stations[j] for j in outer}
    choices = [
        walls + [j for j, at in writer.moments_over_supports.items() if at in inner]
    ]  # a row of simple spans
    for wall in walls:  # a cantilever
        choices.append([j for j in supports if supports[j].name != supports[wall].name])
    choices.append([j for j in supports if j not in outer])  # one simple span
    for redundants in choices:
        with contextlib.suppress(BeyondTable):
            yield redundants, released_beam(writer, redundants)


def load_cases(
    writer: BeamWriter, beam: ReleasedBeam, redundants: Sequence[int]
) -> Iterator[LoadCase]:
    """Yield the cases for the loads, then the supports that give way, then the redundants."""
    model, index = writer.analysis.model, writer.layout.index
    for load in model.concentrated:
        if load.size != 0:
            cause, kind = ("the couple", MOMENT) if load.rotational else ("the load", FORCE)
            size = -load.size if writer.unit_system.reads_negative(load.size) else load.size
            loadings = beam.concentrated(index[load.at], load.rotational, load.size)
            yield LoadCase(cause, loadings, size=writer.sheet.number(size, kind, 6))
    for q in model.distributed:
        parts = beam.distributed(index[q.start], index[q.end], q.first, q.last)
        yield from _grouped(DISTRIBUTED, parts)
    for _, start, end, _, curvature in model.gradients:
        parts = beam.distributed(index[start], index[end], curvature, curvature, "heat")
        yield from _grouped(HEAT, parts)
    for j, r in writer.acting_supports.items():
        if j not in redundants and yields(r):
            loadings = beam.moved(index[r.at], r.rotational)
            yield LoadCase("the movement", loadings, support_displacement(writer, j))
    for j in redundants:
        if j in writer.moments_over_supports:
            unit = beam.sagging(writer.moments_over_supports[j])
        else:
            r = writer.restraints[j]
            unit = beam.concentrated(index[r.at], r.rotational, 1 if r.rotational else -r.direction)
        yield LoadCase("", unit, writer.force[j])


def _grouped(cause: str, parts: Iterable[Loading]) -> list[LoadCase]:
    """Return a case for each part of a load; or one for all, if each is on a span of its own."""
    loadings = list(parts)
    spans = {loading.stretch for loading in loadings if loading.stretch.is_span}
    if loadings and len(spans) == len(loadings):
        return [LoadCase(cause, loadings)]
    return [LoadCase(cause, [loading]) for loading in loadings]


def spots_at(writer: BeamWriter, beam: ReleasedBeam, j: int) -> list[Spot]:
    """Return what releasing force j lets move; for a bending moment, the slope on either side."""
    if j in writer.moments_over_supports:
        at = beam.stations[writer.moments_over_supports[j]]
        return [Spot(at, True, stretch) for stretch in beam.around(at)]
    r = writer.restraints[j]
    return [Spot(r.at, r.rotational, beam.around(r.at)[0])]


def in_numbers(writer: BeamWriter, share: Share, size: Expr | None = None) -> Expr:
    """Return a share's formula with numbers for its letters. `size` replaces that of its load."""
    load, kind = SIZES[share.loading.case.load]
    sizes = share.sizes

    def number(symbol: Symbol) -> Expr:
        if symbol.letter == "EI":
            return writer.rigidity_number(sizes["EI"])
        if symbol.letter == load:
            return size or writer.sheet.number(sizes[load], kind)
        return writer.sheet.number(sizes[symbol.letter], LENGTH, 6)

    return substitute(share.formula, number)


def check_by_table(writer: BeamWriter) -> bool:
    """Test a condition of compatibility that the working did not solve, if the table has one."""
    for redundants, beam in usual_releases(writer):
        untested = [j for j in redundants if j not in writer.redundants]
        if untested and _check_at(writer, beam, redundants, untested):
            return True
    return False


def _check_at(
    writer: BeamWriter, beam: ReleasedBeam, redundants: list[int], untested: list[int]
) -> bool:
    """Add up the table's cases at the first untested release. Return whether any acts there."""
    sheet, j = writer.sheet, untested[0]
    spots = spots_at(writer, beam, j)
    terms: list[Expr] = []
    for case in load_cases(writer, beam, redundants):
        terms += _terms_at(writer, beam, case, spots)
    if not terms:
        return False
    kind, place, expected = spots[0].kind, writer.point_at(writer.force[j].subscript), ZERO
    if j in writer.moments_over_supports:
        condition = f"the slopes on the two sides of {place} do not differ"
    elif yields(writer.restraints[j]):
        moves = "turns" if kind == ANGLE else "drops"
        condition = f"the beam {moves} at {place} as its support does"
        expected = sheet.number(support_displacement(writer, j).value, kind)
    else:
        condition = f"the beam does not {'turn' if kind == ANGLE else 'deflect'} at {place}"
    which = ", and test one of the conditions" if len(redundants) > 1 else ""
    sheet.say(
        "Equilibrium holds for any value of a redundant. So as a second check, release "
        f"{in_words(writer.force[k] for k in redundants)} instead{which}."
    )
    for k in untested:
        if k in writer.moments_over_supports and k not in writer.support_moments:
            writer.find_moment(k)
    sheet.say(f"With these answers, the table's cases must add up so that {condition}:")
    values = add(writer.displacement_shown(sheet.evaluate(term), kind) for term in terms)
    sides = [add(terms), values] if len(terms) <= 3 else [values]
    sheet.equation(*sides, expected, note="✓")
    return True


def _terms_at(
    writer: BeamWriter, beam: ReleasedBeam, case: LoadCase, spots: list[Spot]
) -> Iterator[Expr]:
    """Yield in numbers what a case does at one spot, less what it does at a second if given."""
    sheet, factor = writer.sheet, case.factor
    if factor and factor.value == 0:
        return
    for loading in case.loadings:
        for spot, sense in zip(spots, (1, -1), strict=False):
            for share in beam.shares(loading, spot):
                size = factor and sheet.number(factor.value, factor.kind)
                if factor and share.loading.carried:
                    size = sheet.number(factor.value * share.loading.size, MOMENT)
                term = in_numbers(writer, share, size)
                yield term if share.sign == sense else -term


def yields(restraint: Restraint) -> bool:
    """Return whether a support gives way: it is elastic, or it settles, turns or has a gap."""
    return bool(restraint.flexibility != 0 or restraint.initial_deformation != 0)


def support_displacement(writer: BeamWriter, j: int) -> Symbol:
    """Return the letter for a support's deflection downward, or its rotation anticlockwise."""
    r, sheet, deflection = writer.restraints[j], writer.sheet, writer.support_deflection(j)
    if r.rotational:
        return sheet.symbol("φ", r.name, -sheet.evaluate(deflection), ANGLE)
    if r.member and deflection is writer.delta(j):
        return writer.delta(j)
    return sheet.symbol("Δ", r.name, sheet.evaluate(deflection), DISPLACEMENT)


def state_movement(writer: BeamWriter, j: int) -> Expr:
    """Write how far a support gives way, and return that in terms of its force."""
    r, sheet = writer.restraints[j], writer.sheet
    if not yields(r):
        return ZERO
    moved, deflection = support_displacement(writer, j), writer.support_deflection(j)
    law = formula = opposite(deflection) if r.rotational else deflection
    if r.member:
        sheet.say(f"Member {r.name} changes length under its force:")
        law = writer.law(j)
        if moved is writer.delta(j):
            return law
        writer.note_misfits([j])
        sheet.say(f"It is anchored {r.part.anchored}, so the beam drops there by:")
        law += sheet.signed(r.member.misfit, DISPLACEMENT)
        law = law if r.direction > 0 else opposite(law)
    else:
        sheet.say(_why_it_moves(r))
    if not writer.unit_system.sample:  # numbers can be collected
        law = written(sheet, expand(sheet, law, None, writer.unknowns)[0], moved.kind)
    sheet.equation(moved, formula, law)
    return law


def _why_it_moves(r: Restraint) -> str:
    if r.rotational and r.flexibility:
        return f"The spring {r.name} turns against its moment, by that moment over its stiffness:"
    if r.rotational:
        return f"The wall {r.name} has turned anticlockwise by:"
    if r.flexibility:
        settles = ", plus its settlement" if r.initial_deformation != 0 else ""
        return f"The spring {r.name} drops by its force over its stiffness{settles}:"
    if r.sense:
        return f"To reach the support {r.name}, the beam must drop there by:"
    return f"The support {r.name} settles by:"
