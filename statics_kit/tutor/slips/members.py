"""Slips with members' data, and with gaps, misfits, settlement and heat, in any structure.

Each function yields the slips that the structure invites, with the solution that each leads to.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from statistics import fmean

from ...errors import listing
from ...parts.members import Gap, Member
from ...parts.sections import Circle, Tube
from ...solver.analysis import Analysis
from ...solver.release import degree_left
from ...values.kinds import DISPLACEMENT, LENGTH
from ...values.reading import is_quantity
from .catalogue import Slip
from .solving import (
    Fault,
    members_of,
    stiffness_fields,
    with_forces,
    with_members,
    with_shares,
    with_values,
)

MOST_SINGLED_OUT = 6  # members in which a slip is tried one at a time
MISTAKEN_CAUSES = {"cause ignored": 0, "cause reversed": -1}  # what each multiplies the cause by
_PLURALS = {"length": "lengths", "area": "areas", "E": "moduli"}

Members = dict[int, Member]  # by the place of each one's force among the unknowns


def is_strained(analysis: Analysis) -> bool:
    """Whether anything but the loads deforms a structure."""
    return any(force.initial_deformation for force in analysis.system.forces)


def _groups(forces: Collection[int]) -> list[list[int]]:
    """Return the members in which to try a slip: all together, and if they are few, each alone."""
    if 1 < len(forces) <= MOST_SINGLED_OUT:
        return [list(forces), *([j] for j in forces)]
    return [list(forces)] if forces else []


def _distinct(sizes: Iterable[float]) -> list[float]:
    """Leave out the sizes that differ little from another, as a post a hair too short does."""
    found: list[float] = []
    for size in sizes:
        if not any(math.isclose(size, other, rel_tol=0.005) for other in found):
            found.append(size)
    return found


def member_faults(analysis: Analysis) -> Iterator[Fault]:
    """Yield the slips with the members' areas, units, allowable stresses and stiffnesses."""
    system, slack = analysis.system, analysis.state.slack
    members = {j: member for j, member in members_of(analysis).items() if j not in slack}
    elastic = {j: member for j, member in members.items() if member.flexibility}
    yield from _areas(analysis, members)
    yield from _unconverted(analysis, elastic)
    yield from _allowables(analysis, members)
    yield from _averaged(analysis, elastic)
    # Where statics gives the forces, a pair's stiffnesses still decide which moves further.
    if len(elastic) == 2 or (len(elastic) > 2 and degree_left(system, slack)):
        yield from _stiffnesses(analysis, elastic)


def _areas(analysis: Analysis, members: Members) -> Iterator[Fault]:
    usual = getattr(analysis.model, "area", None)  # a truss's bars may take theirs from the truss
    shapes = {j: getattr(m.part, "area", None) or usual for j, m in members.items() if m.area}
    circles = {j: shape for j, shape in shapes.items() if isinstance(shape, Circle | Tube)}
    for group in _groups(circles):
        wide = {j: {"area": 4 * members[j].area} for j in group}
        yield Fault(Slip("diameter as radius"), with_members(analysis, wide))
    for j in list(circles)[:MOST_SINGLED_OUT]:
        outer, *bore = circles[j].sizes(analysis.unit_system)
        if any(bore):
            gross, thin = ({j: {"area": math.pi * d**2 / 4}} for d in (outer, outer - bore[0]))
            yield Fault(Slip("gross area", members[j].name), with_members(analysis, gross))
            yield Fault(Slip("tube area"), with_members(analysis, thin))


def _shared_data(elastic: Members) -> dict[str, dict[int, float]]:
    """Return whichever of L, A and E are in every member's flexibility, with each one's value."""
    used = [stiffness_fields(member) for member in elastic.values()]
    shared = [field for field in _PLURALS if all(field in own for own in used)]
    return {field: {j: getattr(m, field) for j, m in elastic.items()} for field in shared}


def _unconverted(analysis: Analysis, elastic: Members) -> Iterator[Fault]:
    """Data that were given in different units are used as they stand."""
    for field, sizes in _shared_data(elastic).items():
        given = {j: getattr(member.part, field) for j, member in elastic.items()}
        if all(map(is_quantity, given.values())) and len({g.units for g in given.values()}) > 1:
            slip = Slip("units mixed", f"{_PLURALS[field]} in different units")
            for unit in dict.fromkeys(value.units for value in given.values()):
                bare = {j: {field: sizes[j] * g.magnitude / g.m_as(unit)} for j, g in given.items()}
                yield Fault(slip, with_members(analysis, bare))


def _averaged(analysis: Analysis, elastic: Members) -> Iterator[Fault]:
    """One value is taken for something that varies: that at the middle, or the mean of the ends."""
    varying = [(j, member) for j, member in elastic.items() if any(member.along)]
    for j, member in varying[:MOST_SINGLED_OUT]:
        length, heat = member.length, member.along.heat
        for places in ([length / 2], [0.0, length]):
            if member.tapers and not member.along.load:
                EA = fmean(member.along.rigidity(x, member.E, None) for x in places)
                uniform = with_members(analysis, {j: {"flexibility": length / EA}})
                yield Fault(Slip("averaged", f"the section of {member.name}"), uniform)
            if heat and heat.total and not heat.line:
                thermal = member.thermal * fmean(map(heat, places)) * length / heat.total
                even = with_members(analysis, {j: {"thermal": thermal}})
                yield Fault(Slip("averaged", f"the heat of {member.name}"), even)


def _allowables(analysis: Analysis, members: Members) -> Iterator[Fault]:
    limited = {j: m for j, m in members.items() if m.allowable and not any(m.along)}
    if not 1 < len(limited) <= MOST_SINGLED_OUT:
        return
    for member in limited.values():
        alone = [m if m is member else m._replace(allowable=None) for m in analysis.members]
        yield Fault(Slip("wrong material", member.name), analysis.given(analysis.state, alone))
    strengths = {j: member.allowable * member.area for j, member in limited.items()}
    yield Fault(Slip("all at allowable"), with_shares(analysis, strengths))


def _stiffnesses(analysis: Analysis, elastic: Members) -> Iterator[Fault]:
    def scaled(slip: Slip, factors: dict[int, float]) -> Fault:
        """Solve with each member's flexibility multiplied by its factor."""
        changes = {j: {"flexibility": m.flexibility * factors[j]} for j, m in elastic.items()}
        return Fault(slip, with_forces(analysis, changes))

    shared = _shared_data(elastic)
    for field, sizes in shared.items():
        distinct, power = _distinct(sizes.values()), 1 if field == "length" else -1
        if len(distinct) == 2:  # each value is replaced by the product of the two over itself
            swapped = {j: (math.prod(distinct) / size**2) ** power for j, size in sizes.items()}
            yield scaled(Slip("properties swapped", _PLURALS[field]), swapped)
        if len(distinct) > 1 and not is_strained(analysis):
            alike = {j: (distinct[0] / size) ** power for j, size in sizes.items()}
            yield scaled(Slip(f"{_PLURALS[field]} dropped"), alike)
    if "length" in shared and all(len(_distinct(sizes.values())) > 1 for sizes in shared.values()):
        EA = {j: member.length / member.flexibility for j, member in elastic.items()}
        distinct = _distinct(EA.values())
        if len(distinct) == 2:
            swapped = {j: size**2 / math.prod(distinct) for j, size in EA.items()}
            yield scaled(Slip("properties swapped", "values of AE"), swapped)
        if len(distinct) > 1 and not is_strained(analysis):
            yield scaled(Slip("length alone"), {j: size / distinct[0] for j, size in EA.items()})
    if is_strained(analysis):
        return  # beside a misfit, a flexibility with a factor missing has no meaning
    first = next(iter(elastic.values())).flexibility
    inverted = {j: (first / member.flexibility) ** 2 for j, member in elastic.items()}
    yield scaled(Slip("stiffness inverted"), inverted)
    yield Fault(Slip("equal forces"), with_shares(analysis, dict.fromkeys(elastic, 1.0)))
    areas = {j: member.area for j, member in elastic.items()}
    if all(areas.values()) and len(_distinct(areas.values())) > 1:
        yield Fault(Slip("equal stresses"), with_shares(analysis, areas))


def cause_faults(analysis: Analysis, movement_of: Callable[[int], str]) -> Iterator[Fault]:
    """Yield the slips with misfits, heat, supports that move, and contacts.

    `movement_of` gives the words for the prescribed displacement of a support.
    """
    members, forces = members_of(analysis), analysis.system.forces
    elastic = {j: member for j, member in members.items() if member.flexibility}
    yield from _misfits(analysis, members, elastic)
    yield from _heat(analysis, {j: member for j, member in members.items() if member.thermal})
    supports = [j for j, force in enumerate(forces) if j not in members and not force.internal]
    moved = [j for j in supports if forces[j].initial_deformation]
    for j in moved[:MOST_SINGLED_OUT]:
        for rule, times in MISTAKEN_CAUSES.items():
            change = {"initial_deformation": times * forces[j].initial_deformation, "sense": 0}
            yield Fault(Slip(rule, movement_of(j)), with_forces(analysis, {j: change}))
    yield from _contacts(analysis)
    bars = {j: member for j, member in elastic.items() if not member.is_spring}
    if bars and is_strained(analysis) and analysis.unit_system.has_units:
        yield from _units(analysis, bars)


def _misfit_name(member: Member) -> str:
    if isinstance(member.part, Gap):
        return "the gap"
    if member.assembled:
        return "the pretension"
    if member.sense * member.misfit > 0:
        return f"the {'slack in' if member.sense > 0 else 'gap at'} {member.name}"
    return f"the misfit of {member.name}"


def _misfits(analysis: Analysis, members: Members, elastic: Members) -> Iterator[Fault]:
    misfitting = [j for j, member in members.items() if member.misfit and member.assembled is None]
    tightened = [j for j, member in members.items() if member.assembled]
    # Whoever makes such a slip goes on as if the same wires were taut.
    acting = {j: {"sense": 0} for j in members if j not in analysis.state.slack}
    for group in _groups(misfitting) + _groups(tightened)[:1]:
        name = listing(dict.fromkeys(_misfit_name(members[j]) for j in group), most=3)
        for rule, times in MISTAKEN_CAUSES.items():
            changes = {j: {"misfit": times * members[j].misfit, "sense": 0} for j in group}
            slip = Slip("pretension ignored" if group == tightened and not times else rule, name)
            yield Fault(slip, with_members(analysis, acting | changes))
    is_loaded = any(analysis.system.loads.values())
    if len(misfitting) == 1 and 1 < len(elastic) <= MOST_SINGLED_OUT and not is_loaded:
        for kept in elastic:
            # Two rigid twins would share their force in no definite way, so they give a hair.
            stiff = {j: {"flexibility": 1e-7 * m.flexibility} for j, m in elastic.items()}
            del stiff[kept]
            yield Fault(Slip("misfit in one"), with_forces(analysis, stiff))


def _heat(analysis: Analysis, heated: Members) -> Iterator[Fault]:
    for group in _groups(heated):
        name = f"the thermal expansion of {heated[group[0]].name}"
        if len(group) == len(heated):
            name = "the change of temperature"
        for rule, times in MISTAKEN_CAUSES.items():
            changes = {j: {"thermal": times * heated[j].thermal} for j in group}
            yield Fault(Slip(rule, name), with_members(analysis, changes))
        for unit in {analysis.unit_system.unit(kind)[2] for kind in (LENGTH, DISPLACEMENT)}:
            bare = {j: {"thermal": heated[j].thermal * unit / heated[j].length} for j in group}
            yield Fault(Slip("heat without length"), with_members(analysis, bare))
    strains = {round(member.thermal / member.length, 12) for member in heated.values()}
    if len(strains) == 2 and not any(member.along.heat for member in heated.values()):
        swapped = {j: {"thermal": sum(strains) * m.length - m.thermal} for j, m in heated.items()}
        slip = Slip("properties swapped", "expansion coefficients")
        yield Fault(slip, with_members(analysis, swapped))
    if heated and degree_left(analysis.system, ()):
        restrained = {j: -m.thermal / m.flexibility for j, m in heated.items() if m.flexibility}
        if not any(member.assembled or member.along.load for member in heated.values()):
            yield Fault(Slip("heated alone"), with_values(analysis, restrained))
        yield Fault(Slip("free expansion"), with_values(analysis, dict.fromkeys(heated, 0.0)))


def _contacts(analysis: Analysis) -> Iterator[Fault]:
    """Everything is taken to be in contact; or one thing that is, is taken not to be."""
    forces, slack = analysis.system.forces, analysis.state.slack
    names = ["the gap" if force.key[1] == "gap" else force.key[1] for force in forces]
    two_way = {j: {"sense": 0} for j in range(len(forces))}
    if slack:
        idle = listing((names[j] for j in slack), most=3)
        slip = Slip("wrong contact", f"{idle} is assumed to carry a force")
        yield Fault(slip, with_forces(analysis, two_way))
    acting = [j for j, force in enumerate(forces) if force.sense and j not in slack]
    movements = [*analysis.state.displacements, *(force.initial_deformation for force in forces)]
    out_of_reach = 1e3 * max(map(abs, movements)) + 1
    for j in acting[:MOST_SINGLED_OUT]:
        changes = {other: two_way[other] for other in acting}
        changes[j] = {"initial_deformation": forces[j].sense * out_of_reach}
        slip = Slip("wrong contact", f"{names[j]} is assumed to carry nothing")
        yield Fault(slip, with_forces(analysis, changes))


def _units(analysis: Analysis, bars: Members) -> Iterator[Fault]:
    """Beside a misfit or heat, a slip of units is more than a factor on the answer."""
    us = analysis.unit_system.us
    if "length" in _shared_data(bars):
        n = 12 if us else 1000
        short = {j: {"length": b.length / n, "thermal": b.thermal / n} for j, b in bars.items()}
        slip = Slip("feet for inches") if us else Slip("units mixed", "metres and millimetres")
        yield Fault(slip, with_members(analysis, short))
    moduli = "ksi and psi, or kips and pounds," if us else "GPa and MPa, or kN and N,"
    for factor in (1000, 0.001):
        changes = {j: {"E": bar.E * factor} for j, bar in bars.items() if bar.E}
        if changes:
            yield Fault(Slip("units mixed", moduli), with_members(analysis, changes))
