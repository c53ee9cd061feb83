"""Which wires are slack and which gaps are open.

Each one-way force either acts with its own sign or has a clearance, never both. That state has the
least potential energy of all in which no clearance is negative.

A quick search nearly always finds it: let everything go, engage the deepest overlap, drop whatever
then has the wrong sign, and repeat. Should that loop or drag on, an active-set method takes over,
which never lets the energy rise. A set of slack members can then only come round again while
nothing moves, and Bland's rule (one change at a time, the first in order) puts an end to that.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from .matrices import RANK_TOLERANCE, Matrices, without_direction
from .system import State, Undetermined, Unstable

MOST_ONE_WAY = 500
QUICK_STEPS = 3  # for each one-way force; one is usual
PLAINLY = 1e-4  # of the work that the greatest load would do on the greatest displacement

Margins = Mapping[int, float]  # force → its clearance or its size, positive if that is allowed


def solve_one_way(matrices: Matrices) -> State:
    """Solve a system that is stable with every force acting."""
    one_way = [j for j, force in enumerate(matrices.system.forces) if force.sense]
    if len(one_way) > MOST_ONE_WAY:
        raise Undetermined("one-way", one_way)
    state = matrices.solve(_unlock(matrices))
    if not _negative(_sizes(matrices, state)) and not _negative(state.slack):
        return state
    # The quick search may stray into a long chain of levers, which floats cannot tell from a
    # mechanism. So its only refusal to be believed is a collapse that the loads plainly drive.
    try:
        with suppress(Undetermined):
            state = _search_quickly(matrices, state, QUICK_STEPS * len(one_way))
    except Unstable as unstable:
        motion, loads = np.array(unstable.motion) / matrices.row, np.array(matrices.loads)
        if motion @ loads > PLAINLY * abs(motion).max() * abs(loads).max():
            raise
    return _search_surely(matrices, state)


def _sizes(matrices: Matrices, state: State) -> Margins:
    """Return the size of each one-way force, which is negative if it acts the wrong way."""
    return {j: f.sense * state.forces[j] for j, f in enumerate(matrices.system.forces) if f.sense}


def _negative(margins: Margins) -> Margins:
    return {j: margin for j, margin in margins.items() if margin < 0}


def _search_quickly(matrices: Matrices, state: State, steps: int) -> State:
    """Return the right state; or the last one tried, if the search loops or runs out of steps."""
    state = matrices.solve(_let_go(matrices, {}, _sizes(matrices, state)))
    seen: set[frozenset[int]] = set()
    while frozenset(state.slack) not in seen and len(seen) < steps:
        seen.add(frozenset(state.slack))
        wrong, overlaps = _negative(_sizes(matrices, state)), _negative(state.slack)
        if wrong:
            state = matrices.solve(_let_go(matrices, state.slack, wrong))
        elif overlaps:
            deepest = min(overlaps, key=lambda j: overlaps[j])
            state = matrices.solve(_engage(matrices, frozenset(state.slack), deepest))
    return state


def _search_surely(matrices: Matrices, state: State, in_order: bool = False) -> State:
    """Go from any state to the right one by the active-set method. `in_order` is Bland's rule."""
    seen: set[frozenset[int]] = set()
    while frozenset(state.slack) not in seen:
        seen.add(frozenset(state.slack))
        wrong, overlaps = _negative(_sizes(matrices, state)), _negative(state.slack)
        if overlaps:  # only until the first position that is compatible
            state = matrices.solve(_engage(matrices, frozenset(state.slack), min(overlaps)))
        elif wrong:
            if in_order:
                wrong = {min(wrong): wrong[min(wrong)]}
            state = _descend(matrices, _let_go(matrices, state.slack, wrong), in_order)
        else:
            return state
    if in_order:  # impossible in exact arithmetic
        raise Undetermined("precision", [])
    return _search_surely(matrices, state, in_order=True)


def _unlock(matrices: Matrices) -> frozenset[int]:
    """Return just enough contacts to open that no rigid parts are left pressing on each other."""
    out: frozenset[int] = frozenset()
    while (locked := matrices.locked(out)) is not None:
        involved = locked.nonzero()[0].tolist()
        contacts = [j for j in involved if matrices.system.forces[j].sense]
        if not contacts:
            raise Undetermined("rigid", involved)
        out |= {contacts[-1]}
    return out


def _let_go(matrices: Matrices, slack: Margins, sizes: Margins) -> Margins:
    """Release the forces in `sizes`, and return the clearances of all that are then slack.

    If that frees the structure, it moves downhill until slack members catch it, one for each way
    that it can move. If none does, this raises `Unstable`.
    """
    out = sorted({*slack, *sizes})
    clearances = np.array([max(slack.get(j, 0.0), 0.0) for j in out])
    pushes = np.array([-sizes.get(j, 0.0) for j in out])
    modes = matrices.mechanisms(out)
    openings = matrices.openings(modes, out)
    caught: set[int] = set()
    for remaining in range(len(modes), 0, -1):
        openings[abs(openings) < RANK_TOLERANCE] = 0.0
        downhill = openings @ pushes
        if abs(downhill).max() <= RANK_TOLERANCE * (abs(openings) @ abs(pushes)).max():
            downhill = -openings[:, openings.any(axis=0).argmax()]  # on the level, any way will do
        downhill /= abs(downhill).max()
        rates = downhill @ openings
        rates[abs(rates) < RANK_TOLERANCE] = 0.0
        closing = np.flatnonzero(rates < 0)
        leaving = np.flatnonzero((rates > 0) & (clearances == 0))
        if len(closing):
            steps = clearances[closing] / -rates[closing]
            met = closing[steps == steps.min()]
            # With a choice, the member that is met squarely holds most firmly.
            catcher = met[rates[met].argmin()] if len(sizes) > 1 else met[0]
            clearances = np.maximum(clearances + steps.min() * rates, 0.0)
        elif remaining > 1 and len(leaving):
            catcher = leaving[0]  # a collapse is easier to picture with only one way to move
        elif caught:
            break
        else:
            opened = frozenset(out[k] for k in np.flatnonzero(rates))
            raise Unstable(matrices.denoised(downhill @ modes), opened)
        caught.add(out[catcher])
        stopped = openings[:, catcher]
        modes, openings = without_direction(modes, stopped), without_direction(openings, stopped)
    left = {j: gap for j, gap in zip(out, clearances.tolist(), strict=True) if j not in caught}
    if not caught:
        return left
    # Each catch adds round-off to the modes, so neither verdict is trusted until they are fresh.
    return _let_go(matrices, left, {j: size for j, size in sizes.items() if j in left})


def _descend(matrices: Matrices, clearances: Margins, in_order: bool) -> State:
    """Move towards equilibrium, engaging each member whose clearance runs out on the way."""
    while True:
        goal = matrices.solve(clearances)
        steps = {j: c / (c - goal.slack[j]) for j, c in clearances.items() if goal.slack[j] < 0}
        if not steps:
            return goal
        step = min(steps.values())
        met = {j for j in steps if steps[j] == step}
        if len(met) > 1 and (in_order or matrices.locked(clearances.keys() - met) is not None):
            met = {min(met)}
        moved = {j: c + step * (goal.slack[j] - c) for j, c in clearances.items()}
        clearances = {j: max(clearance, 0.0) for j, clearance in moved.items() if j not in met}


def _engage(matrices: Matrices, out: frozenset[int], wrong: int) -> frozenset[int]:
    """Bring back the force `wrong`, and return those still out. If rigid parts lock, one opens."""
    locked = matrices.locked(out - {wrong})
    if locked is None:
        return out - {wrong}
    forces = matrices.system.forces
    locked *= forces[wrong].sense * locked[wrong]
    opener = next((j for j, force in enumerate(forces) if force.sense * locked[j] < 0), None)
    if opener is None:
        raise Undetermined("rigid", locked.nonzero()[0].tolist())
    return out ^ {wrong, opener}


def check_shares(matrices: Matrices, state: State) -> None:
    """Refuse a state in which rigid contacts close together, since any sharing would do.

    Contacts that only touch can take no share if, and only if, the rigid parts could move clear of
    them all at once. So give each an overlap, and see whether the parts can still be made to fit.
    """
    if not any(state.slack.get(j) == 0 for j in matrices.rigid):
        return
    forces = [force._replace(initial_deformation=0, sense=0) for force in matrices.system.forces]
    for j in matrices.rigid:
        sense = matrices.system.forces[j].sense
        if state.slack.get(j, 0) > 0:
            forces[j] = forces[j]._replace(flexibility=matrices.typical)
        elif state.forces[j] == 0:
            forces[j] = forces[j]._replace(initial_deformation=-sense, sense=sense)
    solve_one_way(Matrices(replace(matrices.system, forces=forces, loads={})))
