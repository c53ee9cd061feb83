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
    """Shift a solved state so that its idle members are treated alike. No force changes.

    The system that is returned with it lists the artificial restraints that hold it there.
    """
    idle = [j for j, force in enumerate(system.forces) if force.sense and state.forces[j] == 0]
    if all(state.slack.get(j, 0) != 0 for j in idle):
        return system, state
    matrices = Matrices(system)
    even = state._replace(slack={j: state.slack.get(j, 0) for j in idle})
    dofs = _dofs_to_restrain(matrices, even)
    if dofs:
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
    restraints = {i: factored(even.displacements[i]) for i in _dofs_to_restrain(matrices, even)}
    return replace(system, artificial_restraints=restraints), even


def with_artificial_supports(system: System) -> System:
    """Return the system with each artificial restraint made a real support, listed last."""
    guides = [
        Force(("guide", str(i)), {i: -1}, 0, -displacement, rotational=system.dofs[i].rotational)
        for i, displacement in system.artificial_restraints.items()
    ]
    return replace(system, forces=[*system.forces, *guides], artificial_restraints={})


def _dofs_to_restrain(matrices: Matrices, state: State) -> list[int]:
    """Choose just enough degrees of freedom to fix the position, preferring any that are still."""
    modes = matrices.mechanisms(state.slack) / matrices.row
    still = np.array([displacement == 0 for displacement in state.displacements])
    chosen = []
    for _ in range(len(modes)):
        reach = np.linalg.norm(modes, axis=0)
        firm = reach > 0.11 * reach.max()  # not a round number, which a ratio of arms might equal
        chosen.append(int((firm & still if any(firm & still) else firm).argmax()))
        modes = without_direction(modes, modes[:, chosen[-1]])
    return sorted(chosen)


def _evened(matrices: Matrices, state: State, dofs: Sequence[int]) -> State:
    """Shift along those degrees of freedom until the clearances are as even as they can be."""
    system, approx = matrices.system, matrices.system.approx
    modes = [_mode(system, state.slack, dofs, i) for i in dofs]
    rates = {}  # for each clearance, how fast it opens in each mode
    for j in state.slack:
        rates[j] = {k: mode.slack[j] for k, mode in enumerate(modes) if mode.slack[j] != 0}
    moving = [j for j in state.slack if rates[j]]
    # This is itself a structure: across each clearance is a like spring, and beside that a stop.
    springs = [Force(("spring", ""), rates[j], 1, -state.slack[j]) for j in moving]
    stops = [Force(("stop", ""), rates[j], 0, -state.slack[j], sense=-1) for j in moving]
    free = [system.dofs[i] for i in dofs]
    rig = replace(system, dofs=free, forces=stops + springs, loads={}, coupling={})
    shift = solve_without(rig, solve_one_way(Matrices(rig)).slack)
    margins = [shift.slack.get(k, -shift.forces[k]) for k in range(len(stops))]
    if any(sign(margin) not in (0, 1) for margin in margins):
        raise Undetermined("sign", moving)

    # The shift carries the round-off of the greatest displacement, however small it is itself.
    reach = abs(np.array([approx(u) for u in state.displacements]) / matrices.row).max()
    noise = CANCELLED * max(reach, *(approx(state.slack[j]) for j in moving))

    def cleaned(value: Magnitude, unit: float = 1.0) -> Magnitude:
        return value if system.is_symbolic or abs(value) > noise * unit else 0.0

    displacements = list(state.displacements)
    for i, unit in enumerate(matrices.row):
        steps = [mode.displacements[i] * shift.displacements[k] for k, mode in enumerate(modes)]
        if any(step != 0 for step in steps):
            displacements[i] = cleaned(total([displacements[i], *steps]), unit)
    clearances = {j: cleaned(shift.slack.get(k, 0)) for k, j in enumerate(moving)}
    return State(state.forces, displacements, {**state.slack, **clearances})


def _mode(system: System, out: Collection[int], dofs: Sequence[int], moved: int) -> State:
    """Return the state in which `moved`, alone of the restrained `dofs`, moves by one unit."""
    bare = [force._replace(initial_deformation=0) for force in system.forces]
    restraints = {i: int(i == moved) for i in dofs}
    unloaded = replace(system, forces=bare, loads={}, artificial_restraints=restraints)
    return solve_without(with_artificial_supports(unloaded), out)
