"""The flexibility method: cut redundants, and see what the loads and each redundant do alone."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..values.magnitudes import Magnitude, factored
from .matrices import RANK_TOLERANCE, Matrices
from .solving import check_stable, solve_without
from .system import State, System
from .under_restrained import with_artificial_supports


class Release(NamedTuple):
    """A released structure. Compatibility is `gaps[i] + Σ flexibility[i][j] X[j] = 0`."""

    redundants: list[int]
    loaded: State  # under the loads, misfit, heat and support displacement
    unit: list[State]  # under a unit value of each redundant
    gaps: list[Magnitude]  # the misfit at each cut, in the sense of its redundant
    flexibility: list[list[Magnitude]]


def degree_left(system: System, slack: Collection[int]) -> int:
    """Return how many redundants a stable system has once its slack members are set aside."""
    return len(system.forces) - len(slack) - (len(system.dofs) - len(system.artificial_restraints))


def choose_redundants(
    system: System, slack: Collection[int], preferred: Iterable[int]
) -> list[int]:
    """Return the first forces in `preferred` that can all be cut and leave a stable structure."""
    matrices, wanted = Matrices(with_artificial_supports(system)), degree_left(system, slack)
    chosen: list[int] = []
    candidates = [j for j in preferred if j not in slack]
    # A release that is nearly a mechanism makes the hand arithmetic cancel, so it is a last resort.
    for least in (0.05 * matrices.smallest_singular_value(slack), RANK_TOLERANCE):
        for j in candidates:
            is_wanted = len(chosen) < wanted and j not in chosen
            if is_wanted and matrices.smallest_singular_value({*slack, *chosen, j}) > least:
                chosen.append(j)
    return chosen


def release(system: System, slack: Collection[int], redundants: Sequence[int]) -> Release:
    """Cut the redundants, and solve each load case. Raise `Unstable` if that leaves a mechanism."""
    system, out = with_artificial_supports(system), {*slack, *redundants}
    check_stable(Matrices(system), out)
    two_way = [force._replace(sense=0) for force in system.forces]
    loaded = solve_without(replace(system, forces=two_way), out)
    unit = []
    for j in redundants:
        # A unit redundant loads the joints at its ends, and deforms its own member.
        column = {j: system.forces[j].flexibility or 0}
        for (a, b), entry in system.coupling.items():  # column j of the symmetric matrix F
            if j in (a, b):
                column[b if a == j else a] = entry
        forces = [f._replace(initial_deformation=column.get(i, 0)) for i, f in enumerate(two_way)]
        loads = {i: -entry for i, entry in system.forces[j].column.items()}
        state = solve_without(replace(system, forces=forces, loads=loads), out)
        state.forces[j] += 1
        unit.append(state)
    gaps = [factored(loaded.slack[i]) for i in redundants]
    flexibility = [[factored(state.slack[i]) for state in unit] for i in redundants]
    return Release(list(redundants), loaded, unit, gaps, flexibility)
