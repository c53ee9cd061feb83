"""Where to put a structure that its slack members leave free to shift.

The search for slack members ends with such a structure pressed against whichever of them it met
first, though that one carries nothing. Here it is moved to where the sum of the squares of the
clearances is least. There is only one such position, so it has every symmetry of the structure.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ..values.magnitudes import CANCELLED, Magnitude, factored, sign, total
from .matrices import Matrices, without_direction
from .one_way import solve_one_way
from .solving import solve_without
from .system import Force, State, System, Undetermined


def centred(system: System, state: State) -> tuple[System, State]:
    """The same forces, with idle members treated alike. The system notes what was restrained."""
    idle = [j for j, force in enumerate(system.forces) if force.sense and state.forces[j] == 0]
    if all(state.slack.get(j, 0) != 0 for j in idle):
        return system, state
    matrices = Matrices(system)
    even = state._replace(slack={j: state.slack.get(j, 0) for j in idle})
    if dofs := _loose_freedoms(matrices, even):
        if any(force.flexibility is None for force in system.forces):
            return system, state  # with a stiffness left out there is no position to choose
        try:
            even = _evened(matrices, even, dofs)
        except Undetermined:  # the symbols prove the first position, but not this one
            return system, state
    # What touches counts as acting, unless it is rigid and that would leave its share undecided.
    slack = {j: clearance for j, clearance in even.slack.items() if clearance != 0}
    if matrices.locked(slack) is not None:
        slack = {j: c for j, c in even.slack.items() if j in slack or j in matrices.rigid}
    even = even._replace(slack=slack)
    artificial_restraints = {
        i: factored(even.displacements[i]) for i in _loose_freedoms(matrices, even)
    }
    return replace(system, artificial_restraints=artificial_restraints), even


def guided(system: System) -> System:
    """The system with an imaginary support, listed last, on each freedom that is steadied."""
    guides = [
        Force(("guide", str(i)), {i: -1}, 0, -movement, rotational=system.dofs[i].rotational)
        for i, movement in system.artificial_restraints.items()
    ]
    return replace(system, forces=[*system.forces, *guides], artificial_restraints={})


def _loose_freedoms(matrices: Matrices, state: State) -> list[int]:
    """Just enough freedoms to fix the position: for choice, those that have not moved."""
    modes = matrices.mechanisms(state.slack) / matrices.row
    still = np.array([movement == 0 for movement in state.displacements])
    chosen = []
    for _ in range(len(modes)):
        reach = np.linalg.norm(modes, axis=0)
        firm = reach > 0.11 * reach.max()  # not a round number, which a ratio of arms might equal
        chosen.append(int((firm & still if any(firm & still) else firm).argmax()))
        modes = without_direction(modes, modes[:, chosen[-1]])
    return sorted(chosen)


def _evened(matrices: Matrices, state: State, dofs: Sequence[int]) -> State:
    """Shift along the loose freedoms until the clearances are as even as they can be."""
    system, approx = matrices.system, matrices.system.approx
    modes = [_mode(system, state.slack, dofs, i) for i in dofs]
    rates = {
        j: {k: m.slack[j] for k, m in enumerate(modes) if m.slack[j] != 0} for j in state.slack
    }
    moving = [j for j in state.slack if rates[j]]
    # This is itself a structure: across each clearance is a like spring, and beside that a stop.
    springs = [Force(("spring", ""), rates[j], 1, -state.slack[j]) for j in moving]
    stops = [Force(("stop", ""), rates[j], 0, -state.slack[j], sense=-1) for j in moving]
    rig = replace(
        system,
        dofs=[system.dofs[i] for i in dofs],
        forces=stops + springs,
        loads={},
        coupling={},
    )
    shift = solve_without(rig, solve_one_way(Matrices(rig)).slack)
    margins = [shift.slack.get(k, -shift.forces[k]) for k in range(len(stops))]
    if any(sign(margin) not in (0, 1) for margin in margins):
        raise Undetermined("sign", moving)

    # The shift carries the round-off of the greatest movement, however small it is itself.
    reach = abs(np.array([approx(u) for u in state.displacements]) / matrices.row).max()
    noise = CANCELLED * max(reach, *(approx(state.slack[j]) for j in moving))

    def cleaned(value: Magnitude, unit: float = 1.0) -> Magnitude:
        return value if system.is_symbolic or abs(value) > noise * unit else 0.0

    movements = list(state.displacements)
    for i, unit in enumerate(matrices.row):
        steps = [
            m.displacements[i] * size for m, size in zip(modes, shift.displacements, strict=True)
        ]
        if any(step != 0 for step in steps):
            movements[i] = cleaned(total([movements[i], *steps]), unit)
    clearances = {j: cleaned(shift.slack.get(k, 0)) for k, j in enumerate(moving)}
    return State(state.forces, movements, {**state.slack, **clearances})


def _mode(system: System, out: Collection[int], dofs: Sequence[int], moved: int) -> State:
    """A unit movement of one loose freedom, with the others still."""
    bare = [force._replace(initial_deformation=0) for force in system.forces]
    artificial_restraints = {i: int(i == moved) for i in dofs}
    return solve_without(
        guided(replace(system, forces=bare, loads={}, artificial_restraints=artificial_restraints)),
        out,
    )
