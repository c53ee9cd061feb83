"""The usual releases of a beam, the load cases that add up on one, and a check by another."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, substitute
from ..parts.supports import Restraint
from ..straight.working import StraightWriter
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from ..values.magnitudes import Magnitude
from ..working.elimination import expand, written
from ..working.sheet import Sheet
from ..working.writer import in_words
from .equations import Layout
from .released import BeyondTable, Loading, ReleasedBeam, Share, Spot
from .table import SIMPLE_SPAN, SIZES


class LoadCase(NamedTuple):
    """Standard cases that are drawn together. No two of them move the same point."""

    cause: tuple[str | Expr, ...]
    loadings: list[Loading]
    factor: Symbol | None = None  # the redundant or support's movement, if they are unit loads


def load_cases(
    writer: StraightWriter, beam: ReleasedBeam, redundants: Sequence[int], over: Mapping[int, int]
) -> Iterator[LoadCase]:
    """The loads, then the supports that give way, then the redundants."""
    model, sheet, index = writer.model, writer.sheet, beam.layout.index
    for load in model.concentrated:
        if load.size != 0:
            noun, kind = ("couple", MOMENT) if load.rotational else ("load", FORCE)
            size = -load.size if writer.unit_system.reads_negative(load.size) else load.size
            cause = (f"the {noun} ", sheet.number(size, kind, 6))
            yield LoadCase(cause, beam.concentrated(index[load.at], load.rotational, load.size))
    for q in model.distributed:
        loadings = beam.distributed(index[q.start], index[q.end], q.first, q.last)
        yield from _split(("the distributed load",), list(loadings))
    for _, start, end, _, curvature in beam.layout.model.warmed:
        loadings = beam.distributed(index[start], index[end], curvature, curvature, "heat")
        yield from _split(("the difference of temperature",), list(loadings))
    for j, r in writer.holding.items():
        if j not in redundants and yields(r):
            moved = support_movement(writer, j)
            yield LoadCase(("the movement ", moved), beam.moved(index[r.at], r.rotational), moved)
    for j in redundants:
        if j in over:
            unit = beam.sagging(over[j])
        else:
            r = writer.restraints[j]
            unit = beam.concentrated(index[r.at], r.rotational, 1 if r.rotational else -r.direction)
        yield LoadCase((writer.force[j],), unit, writer.force[j])


def _split(cause: tuple[str], loadings: list[Loading]) -> list[LoadCase]:
    """One case for a load over several spans, if it is one standard case on each."""
    spans = {loading.stretch for loading in loadings if loading.stretch.beam == SIMPLE_SPAN}
    if loadings and len(spans) == len(loadings):
        return [LoadCase(cause, loadings)]
    return [LoadCase(cause, [loading]) for loading in loadings]


def spots_at(
    writer: StraightWriter, beam: ReleasedBeam, j: int, over: Mapping[int, int]
) -> list[Spot]:
    """The movement that releasing a force allows; for a bending moment, the slope either side."""
    if j in over:
        at = beam.stations[over[j]]
        return [Spot(at, True, stretch) for stretch in beam.around(at)]
    r = writer.restraints[j]
    return [Spot(r.at, r.rotational, beam.around(r.at)[0])]


def filled_in(sheet: Sheet, share: Share, rigidity: Expr, size: Expr | None = None) -> Expr:
    """A formula with numbers for its letters. `size` replaces that of its load."""
    letter, kind = SIZES[share.loading.case.load]
    sizes = {**share.loading.sizes, "x": share.x}

    def number(symbol: Symbol) -> Expr:
        if symbol.letter == "EI":
            return rigidity
        if symbol.letter == letter:
            return size or sheet.number(share.loading.size, kind)
        return sheet.number(sizes[symbol.letter], LENGTH, 6)

    return substitute(share.formula, number)


def released_beam(
    writer: StraightWriter, layout: Layout, redundants: Sequence[int], over: Mapping[int, int]
) -> ReleasedBeam:
    if writer.system.artificial_restraints:
        raise BeyondTable("it is loose within its clearances")
    if any(force.flexibility is None for force in writer.system.forces):
        raise BeyondTable("a stiffness was left out")
    kept = [r for j, r in writer.holding.items() if j not in redundants]
    return ReleasedBeam(layout, kept, [over[j] for j in redundants if j in over])


def usual_releases(
    writer: StraightWriter, layout: Layout, over: Mapping[int, int]
) -> Iterator[tuple[list[int], ReleasedBeam]]:
    """Those that the table covers, of: a row of simple spans, a cantilever, one simple span."""
    holding = writer.holding
    lifts = {j: layout.index[r.at] for j, r in holding.items() if not r.rotational}
    walls = [j for j in holding if j not in lifts]
    outer = sorted(lifts, key=lambda j: lifts[j])
    outer[1:-1] = []
    inner = [j for j, at in over.items() if at in set(lifts.values()) - {lifts[k] for k in outer}]
    choices = [walls + inner]
    choices += [[j for j in holding if holding[j].name != holding[wall].name] for wall in walls]
    choices.append([j for j in holding if j not in outer])
    for redundants in choices:
        with contextlib.suppress(BeyondTable):
            yield redundants, released_beam(writer, layout, redundants, over)


def check_by_table(
    writer: StraightWriter,
    layout: Layout,
    over: Mapping[int, int],
    used: Sequence[int],
    rigidity: Callable[[Magnitude], Expr],
    shown: Callable[..., Expr],
    work_out: Callable[[int], None],
) -> bool:
    """Test a condition of fit that the working did not solve. Says whether there is one."""
    sheet = writer.sheet
    for redundants, beam in usual_releases(writer, layout, over):
        if (j := next((j for j in redundants if j not in used), None)) is None:
            continue
        spots, terms = spots_at(writer, beam, j, over), []
        for case in load_cases(writer, beam, redundants, over):
            size = case.factor and sheet.number(case.factor.value, case.factor.kind)
            for loading in case.loadings if not case.factor or case.factor.value != 0 else ():
                for spot, sense in zip(spots, (1, -1), strict=False):
                    for share in beam.shares(loading, spot):
                        load = size
                        if case.factor and share.loading.carried:
                            load = sheet.number(case.factor.value * share.loading.size, MOMENT)
                        term = filled_in(sheet, share, rigidity(share.loading.sizes["EI"]), load)
                        terms.append(term if share.sign * sense > 0 else -term)
        if not terms:
            continue
        kind, name = ANGLE if spots[0].rotational else DISPLACEMENT, writer.force[j].subscript
        wanted: Expr = ZERO
        if ("force", name) in writer.analysis.index:
            name = f"the point where {name} is attached"
        claim = f"the slopes on the two sides of {name} do not differ"
        if j not in over:
            claim = f"the beam does not {'turn' if spots[0].rotational else 'deflect'} at {name}"
        if j not in over and yields(writer.restraints[j]):
            verb = "turns" if spots[0].rotational else "drops"
            claim = f"the beam {verb} at {name} as its support does"
            wanted = sheet.number(support_movement(writer, j).value, kind)
        sheet.say(
            "Equilibrium holds for any value of a redundant. So as a second check, release ",
            *in_words(writer.force[k] for k in redundants),
            " instead, and test one of the conditions." if len(redundants) > 1 else " instead.",
        )
        for k in redundants:
            if k in over and k not in used:
                work_out(k)
        sheet.say(f"With these answers, the table's cases must add up so that {claim}:")
        values = add(shown(sheet.evaluate(term), kind) for term in terms)
        sides = [add(terms), values] if len(terms) <= 3 else [values]
        sheet.equation(*sides, wanted, note="✓")
        return True
    return False


def yields(restraint: Restraint) -> bool:
    return bool(restraint.flexibility != 0 or restraint.initial_deformation != 0)


def support_movement(writer: StraightWriter, j: int) -> Symbol:
    """The letter for a support's drop, or for its anticlockwise turn."""
    r, sheet, gives = writer.restraints[j], writer.sheet, writer.support_deflection(j)
    if r.rotational:
        return sheet.symbol("φ", r.name, -sheet.evaluate(gives), ANGLE)
    if r.member and gives is writer.delta(j):
        return writer.delta(j)
    return sheet.symbol("Δ", r.name, sheet.evaluate(gives), DISPLACEMENT)


def state_movement(writer: StraightWriter, j: int) -> Expr:
    """Write how far a support gives way, and return that in terms of its force."""
    r, sheet = writer.restraints[j], writer.sheet
    if not yields(r):
        return ZERO
    moved, gives = support_movement(writer, j), writer.support_deflection(j)
    short = gives = opposite(gives) if r.rotational else gives
    if r.member:
        sheet.say(f"Member {r.name} changes length under its force:")
        law = writer.law(j)
        if moved is writer.delta(j):
            return law
        writer.note_misfits([j])
        sheet.say(f"It is anchored {r.part.anchored}, so the beam drops there by:")
        misfit = sheet.signed(r.member.misfit, DISPLACEMENT)
        short = law + misfit if r.direction > 0 else opposite(law + misfit)
    else:
        sheet.say(_cause(r))
    if not writer.unit_system.sample:
        short = written(sheet, expand(sheet, short, None, writer.unknowns)[0], moved.kind)
    sheet.equation(moved, gives, short)
    return short


def _cause(r: Restraint) -> str:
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
