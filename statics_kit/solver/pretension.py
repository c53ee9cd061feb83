"""Pretension, as the misfits that give each such member its force before any load or heat.

The structure is described as it stands after assembly: displacements count from there, and gaps are
as wide as was said. But where assembly bends a beam or strains a `Spring`, those have no misfit to
hold that state in, so displacements and gaps count from before it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from ..errors import InputError, listing
from ..parts.members import Member
from ..parts.unit_system import UnitSystem
from ..values.kinds import DISPLACEMENT, FORCE
from ..values.magnitudes import Magnitude, factored, total
from .matrices import Matrices
from .solving import check_stable, solve
from .system import State, System, Unstable

if TYPE_CHECKING:
    from ..structure import Structure

Model = TypeVar("Model", bound="Structure")
Members = Mapping[int, Member]  # each by the place of its force in the system
Sizes = Mapping[int, Magnitude]  # of some forces


def assembled(model: Model, system: System) -> tuple[Model, System]:
    """Return a model and its system, with each pretension replaced by the misfit that gives it."""
    check_stable(Matrices(system))
    unit_system = model.unit_system
    index = {force.key: j for j, force in enumerate(system.forces)}
    members = {index["force", member.name]: member for member in model.members}
    given = {}
    for j, member in members.items():
        if getattr(member.part, "pretension", None) is not None:
            given[j] = unit_system.magnitude(member.part.pretension, FORCE)
    before = _unloaded(model, system, members)
    bends = any(force.flexibility != 0 for j, force in enumerate(system.forces) if j not in members)
    clear = []  # open gaps and slack wires, which assembly leaves as they were described
    for j, force in enumerate(before.forces):
        if not bends and force.sense * unit_system.approx(force.initial_deformation) > 0:
            clear.append(j)
    try:
        state = _carrying(before, dict.fromkeys(clear, 0) | given)
    except Unstable:  # what would have to resist them acts only the other way
        raise _unresisted(members[max(given, key=lambda j: given[j] != 0)]) from None
    _check_carried(unit_system, members, given, state)

    forces = list(system.forces)
    for j in given if bends else members.keys() - clear:
        member, force = members[j], factored(state.forces[j])
        if member.flexibility and (force != 0 or member.misfit != 0 or j in given):
            ends = forces[j].column if bends else {}  # otherwise, they count as not having moved
            apart = [entry * state.displacements[i] for i, entry in ends.items()]
            misfit = total([*apart, -member.flexibility * force])
            members[j] = member._replace(misfit=misfit, assembled=force)
            forces[j] = forces[j]._replace(initial_deformation=members[j].initial_deformation)
    return model.with_members(tuple(members.values())), replace(system, forces=forces)


def _unloaded(model: Structure, system: System, members: Members) -> System:
    """Return the system with no loads or heat: only its misfits, and the gaps under rollers."""
    gaps = {}
    for restraint in getattr(model, "restraints", ()):
        gap = getattr(restraint.part, "gap", None)
        gaps["reaction", restraint.name] = model.unit_system.magnitude(gap, DISPLACEMENT)
    forces = []
    for j, force in enumerate(system.forces):
        misfit = members[j].misfit if j in members else gaps.get(force.key) or 0
        forces.append(force._replace(initial_deformation=misfit, closed=False))
    return replace(system, forces=forces, loads={})


def _carrying(system: System, sizes: Sizes) -> State:
    """Return the state in which some forces have given sizes, as far as statics allows."""
    matrices, forces = Matrices(system), list(system.forces)
    cut: list[int] = []
    loads: dict[int, list[Magnitude]] = {}
    for j, size in sizes.items():
        column = forces[j].column
        forces[j] = forces[j]._replace(initial_deformation=0, sense=0)
        if not len(matrices.mechanisms([*cut, j], 1)):
            cut.append(j)
            forces[j] = forces[j]._replace(column={}, flexibility=forces[j].flexibility or 1)
            for i, entry in column.items():
                loads.setdefault(i, []).append(-entry * size)
    state = solve(replace(system, forces=forces, loads={i: total(p) for i, p in loads.items()}))
    return state._replace(forces=[sizes[j] if j in cut else f for j, f in enumerate(state.forces)])


def _check_carried(unit_system: UnitSystem, members: Members, given: Sizes, state: State) -> None:
    """Refuse any given pretension that equilibrium, in the assembled state, contradicts."""
    for j, size in given.items():
        excess = total([state.forces[j], -size])
        if excess == 0 or (not unit_system.is_symbolic and abs(excess) <= 1e-9 * abs(size)):
            continue
        if state.forces[j] == 0:
            raise _unresisted(members[j])
        others = listing(repr(members[k].name) for k in given if k != j)
        raise InputError(
            f"{members[j].part.title}, pretension: with that of {others}, equilibrium makes it "
            f"{unit_system.text(state.forces[j], FORCE)}. Leave it out, or correct the others."
        )


def _unresisted(member: Member) -> InputError:
    return InputError(
        f"{member.part.title}, pretension: with no load, nothing resists it, so it cannot stay in "
        "the member. It needs a wall or another member to work against."
    )
