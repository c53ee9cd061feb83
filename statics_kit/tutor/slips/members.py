"""Slips with members' data, and with gaps, misfits, settlement and heat, in any structure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from statistics import fmean
from typing import Any

from ...errors import listing
from ...parts.members import Gap, Member
from ...parts.sections import Circle, Tube
from ...solver.analysis import Analysis
from ...solver.release import degree_left
from ...values.reading import is_quantity
from .catalogue import Slip
from .solving import (
    Fault,
    in_proportion,
    members_of,
    stiffness_fields,
    with_forces,
    with_members,
    with_values,
)

MOST_SINGLED_OUT = 6  # members in which a slip is tried one at a time
_PLURALS = {"length": "lengths", "area": "areas", "E": "moduli"}


def member_faults(analysis: Analysis) -> Iterator[Fault]:
    members = {j: m for j, m in members_of(analysis).items() if j not in analysis.state.slack}
    elastic = {j: member for j, member in members.items() if member.flexibility}
    yield from _areas(analysis, members)
    yield from _unconverted(analysis, elastic)
    yield from _allowables(analysis, members)
    yield from _averaged(analysis, elastic)
    # Where statics gives the forces, a pair's stiffnesses still decide which moves further.
    if len(elastic) == 2 or (
        len(elastic) > 2 and degree_left(analysis.system, analysis.state.slack)
    ):
        yield from _stiffnesses(analysis, elastic)


def _areas(analysis: Analysis, members: dict[int, Member]) -> Iterator[Fault]:
    # A truss's bars may take their section from the truss.
    usual = getattr(analysis.model, "area", None)
    shapes = {j: getattr(m.part, "area", None) or usual for j, m in members.items() if m.area}
    round_ = [j for j, shape in shapes.items() if isinstance(shape, Circle | Tube)]
    groups = [round_, *([j] for j in round_ if 1 < len(round_) <= MOST_SINGLED_OUT)]
    for group in filter(None, groups):
        wide = {j: {"area": 4 * members[j].area} for j in group}
        yield Fault(Slip("diameter as radius"), with_members(analysis, wide))
    for j in round_[:MOST_SINGLED_OUT]:
        outer, *bore = shapes[j].sizes(analysis.unit_system)  # type: ignore[union-attr]
        if any(bore):
            for slip, diameter in (
                (Slip("gross area", members[j].name), outer),
                (Slip("tube area"), outer - bore[0]),
            ):
                yield Fault(slip, with_members(analysis, {j: {"area": math.pi * diameter**2 / 4}}))


def _shared(elastic: dict[int, Member]) -> dict[str, str]:
    """The fields on which every member's flexibility depends, each with its plural."""
    fields = [stiffness_fields(member) for member in elastic.values()]
    return {f: plural for f, plural in _PLURALS.items() if all(f in own for own in fields)}


def _unconverted(analysis: Analysis, elastic: dict[int, Member]) -> Iterator[Fault]:
    """Data that were given in different units, used as they stand."""
    for field, plural in _shared(elastic).items():
        given = {j: getattr(member.part, field) for j, member in elastic.items()}
        if all(map(is_quantity, given.values())) and len({g.units for g in given.values()}) > 1:
            for unit in dict.fromkeys(value.units for value in given.values()):
                changes = {
                    j: {field: getattr(elastic[j], field) * value.magnitude / value.m_as(unit)}
                    for j, value in given.items()
                }
                slip = Slip("units mixed", f"{plural} in different units")
                yield Fault(slip, with_members(analysis, changes))


def _averaged(analysis: Analysis, elastic: dict[int, Member]) -> Iterator[Fault]:
    """One value taken for something that varies: that at the middle, or the mean of the ends."""
    for j, member in [item for item in elastic.items() if any(item[1].along)][:MOST_SINGLED_OUT]:
        length, along = member.length, member.along
        for places in ([length / 2], [0.0, length]):
            if member.tapers and not along.load:
                EA = fmean(along.rigidity(x, member.E, None) for x in places)
                uniform = with_members(analysis, {j: {"flexibility": length / EA}})
                yield Fault(Slip("averaged", f"the section of {member.name}"), uniform)
            if along.heat and along.heat.total and not along.heat.line:
                thermal = (
                    member.thermal * fmean(map(along.heat, places)) * length / along.heat.total
                )
                even = with_members(analysis, {j: {"thermal": thermal}})
                yield Fault(Slip("averaged", f"the heat of {member.name}"), even)


def _allowables(analysis: Analysis, members: dict[int, Member]) -> Iterator[Fault]:
    limited = {j: m for j, m in members.items() if m.allowable and not any(m.along)}
    if not 1 < len(limited) <= MOST_SINGLED_OUT:
        return
    for member in limited.values():
        alone = [m if m is member else m._replace(allowable=None) for m in analysis.members]
        seen = analysis.given(analysis.state, members=tuple(alone))
        yield Fault(Slip("wrong material", member.name), seen)
    strengths = {j: member.allowable * member.area for j, member in limited.items()}
    yield Fault(Slip("all at allowable"), in_proportion(analysis, strengths))


def _stiffnesses(analysis: Analysis, elastic: dict[int, Member]) -> Iterator[Fault]:
    def flexibilities(rule: Slip, values: dict[int, float]) -> Fault:
        return Fault(
            rule, with_forces(analysis, {j: {"flexibility": f} for j, f in values.items()})
        )

    for field, plural in _shared(elastic).items():
        sizes = _distinct([getattr(member, field) for member in elastic.values()])
        power = 1 if field == "length" else -1
        if len(sizes) == 2:
            swapped = {
                j: m.flexibility * (sizes[0] * sizes[1] / getattr(m, field) ** 2) ** power
                for j, m in elastic.items()
            }
            yield flexibilities(Slip("properties swapped", plural), swapped)
        if len(sizes) > 1 and not is_strained(analysis):
            alike = {
                j: m.flexibility * (sizes[0] / getattr(m, field)) ** power
                for j, m in elastic.items()
            }
            yield flexibilities(Slip(f"{plural} dropped"), alike)
    shared = _shared(elastic)
    EA = {j: m.length / m.flexibility for j, m in elastic.items() if "length" in shared}
    if len(rigidities := _distinct(list(EA.values()))) == 2:
        exchanged = {j: m.length * EA[j] / math.prod(rigidities) for j, m in elastic.items()}
        if all(len(_distinct([getattr(m, f) for m in elastic.values()])) > 1 for f in shared):
            yield flexibilities(Slip("properties swapped", "values of AE"), exchanged)
    if is_strained(analysis):
        return  # beside a misfit, a flexibility with a factor missing has no meaning
    first = next(iter(elastic.values())).flexibility
    inverted = {j: first**2 / member.flexibility for j, member in elastic.items()}
    yield flexibilities(Slip("stiffness inverted"), inverted)
    yield Fault(Slip("equal forces"), in_proportion(analysis, dict.fromkeys(elastic, 1.0)))
    areas = {j: member.area for j, member in elastic.items()}
    if all(areas.values()) and len(_distinct(list(areas.values()))) > 1:
        yield Fault(Slip("equal stresses"), in_proportion(analysis, areas))


def is_strained(analysis: Analysis) -> bool:
    """Whether anything but the loads deforms it."""
    return any(force.initial_deformation for force in analysis.system.forces)


def _distinct(sizes: list[Any]) -> list[float]:
    """Without those that differ by little, as a post that is a hair too short does."""
    found: list[float] = []
    for size in sizes:
        if not any(math.isclose(size, other, rel_tol=0.005) for other in found):
            found.append(size)
    return found


_WAYS = (("cause ignored", 0), ("cause reversed", -1))


def cause_faults(analysis: Analysis, movement_of: Callable[[int], str]) -> Iterator[Fault]:
    """`movement_of` names the prescribed movement of a support."""
    members = members_of(analysis)
    yield from _misfits(analysis, members)
    yield from _heat(analysis, {j: m for j, m in members.items() if m.thermal})
    forces = enumerate(analysis.system.forces)
    moved = [(j, f) for j, f in forces if f.initial_deformation and not f.internal]
    for j, force in [(j, force) for j, force in moved if j not in members][:MOST_SINGLED_OUT]:
        for rule, times in _WAYS:
            change = {"initial_deformation": times * force.initial_deformation, "sense": 0}
            yield Fault(Slip(rule, movement_of(j)), with_forces(analysis, {j: change}))
    yield from _contacts(analysis)
    if is_strained(analysis) and analysis.unit_system.has_units:
        yield from _units(analysis, {j: m for j, m in members.items() if m.flexibility})


def _misfit_name(member: Member) -> str:
    if isinstance(member.part, Gap):
        return "the gap"
    if member.assembled:
        return "the pretension"
    if member.sense * member.misfit > 0:
        return f"the {'slack in' if member.sense > 0 else 'gap at'} {member.name}"
    return f"the misfit of {member.name}"


def _misfits(analysis: Analysis, members: dict[int, Member]) -> Iterator[Fault]:
    loose = [j for j, member in members.items() if member.misfit and member.assembled is None]
    groups = [loose, *([j] for j in loose if 1 < len(loose) <= MOST_SINGLED_OUT)]
    groups.append([j for j, member in members.items() if member.assembled])
    # Whoever makes such a slip goes on as if the same wires were taut.
    acting = {j: {"sense": 0} for j in members if j not in analysis.state.slack}
    for group in filter(None, groups):
        name = listing(dict.fromkeys(_misfit_name(members[j]) for j in group), most=3)
        for rule, times in _WAYS:
            changes = {j: {"misfit": times * members[j].misfit, "sense": 0} for j in group}
            tightened = not times and members[group[0]].assembled
            slip = Slip("pretension ignored" if tightened else rule, name)
            yield Fault(slip, with_members(analysis, acting | changes))
    elastic = {j: member for j, member in members.items() if member.flexibility}
    if len(loose) == 1 and 1 < len(elastic) <= MOST_SINGLED_OUT:
        for kept in elastic if not any(analysis.system.loads.values()) else ():
            # Two rigid twins would share their force in no definite way, so they give a hair.
            stiff = {j: {"flexibility": 1e-7 * m.flexibility} for j, m in elastic.items()}
            del stiff[kept]
            yield Fault(Slip("misfit in one"), with_forces(analysis, stiff))


def _heat(analysis: Analysis, heated: dict[int, Member]) -> Iterator[Fault]:
    if not heated:
        return
    for rule, times in _WAYS:
        changes = {j: {"thermal": times * member.thermal} for j, member in heated.items()}
        yield Fault(Slip(rule, "the change of temperature"), with_members(analysis, changes))
    for j, member in heated.items() if 1 < len(heated) <= MOST_SINGLED_OUT else ():
        for rule, times in _WAYS:
            slip = Slip(rule, f"the thermal expansion of {member.name}")
            yield Fault(slip, with_members(analysis, {j: {"thermal": times * member.thermal}}))
    strains = sorted({round(m.thermal / m.length, 12) for m in heated.values()})
    if len(strains) == 2 and not any(member.along.heat for member in heated.values()):
        swapped = {j: {"thermal": sum(strains) * m.length - m.thermal} for j, m in heated.items()}
        slip = Slip("properties swapped", "expansion coefficients")
        yield Fault(slip, with_members(analysis, swapped))
    if degree_left(analysis.system, ()):
        held = {j: -m.thermal / m.flexibility for j, m in heated.items() if m.flexibility}
        if not any(member.assembled or member.along.load for member in heated.values()):
            yield Fault(Slip("heated alone"), with_values(analysis, held))
        yield Fault(Slip("free expansion"), with_values(analysis, dict.fromkeys(heated, 0.0)))


def _contacts(analysis: Analysis) -> Iterator[Fault]:
    forces, slack = analysis.system.forces, analysis.state.slack

    def named(j: int) -> str:
        return "the gap" if forces[j].key[1] == "gap" else str(forces[j].key[1])

    if slack:
        names = listing(map(named, slack), most=3)
        everything: dict[int, dict[str, Any]] = {j: {"sense": 0} for j in range(len(forces))}
        slip = Slip("wrong contact", f"{names} is assumed to carry a force")
        yield Fault(slip, with_forces(analysis, everything))
    acting = [j for j, force in enumerate(forces) if force.sense and j not in slack]
    far = 1e3 * max(
        map(abs, [*analysis.state.displacements, *(f.initial_deformation for f in forces)])
    )
    for j in acting[:MOST_SINGLED_OUT]:
        never: dict[int, dict[str, Any]] = {other: {"sense": 0} for other in acting}
        never[j] = {"initial_deformation": forces[j].sense * (far + 1)}
        slip = Slip("wrong contact", f"{named(j)} is assumed to carry nothing")
        yield Fault(slip, with_forces(analysis, never))


def _units(analysis: Analysis, elastic: dict[int, Member]) -> Iterator[Fault]:
    """Beside a misfit or heat, a slip of units is more than a factor on the answer."""
    if not elastic:
        return
    us = analysis.unit_system.us
    times = 12 if us else 1000
    bars = {j: member for j, member in elastic.items() if not member.is_spring}
    if bars and all("length" in stiffness_fields(bar) for bar in bars.values()):
        short = {
            j: {"length": m.length / times, "thermal": m.thermal / times} for j, m in bars.items()
        }
        slip = Slip("feet for inches") if us else Slip("units mixed", "metres and millimetres")
        yield Fault(slip, with_members(analysis, short))
    moduli = "ksi and psi, or kips and pounds," if us else "GPa and MPa, or kN and N,"
    for factor in (1000, 0.001):
        if changes := {j: {"E": bar.E * factor} for j, bar in bars.items() if bar.E}:
            yield Fault(Slip("units mixed", moduli), with_members(analysis, changes))
