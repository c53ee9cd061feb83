"""The way in to the solver: classify a system, and solve it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..values.magnitudes import sign
from .matrices import Array, Matrices
from .one_way import check_shares, solve_one_way
from .system import State, System, Undetermined, Unstable


def classify(system: System) -> tuple[int, Array]:
    """Return the degree of indeterminacy, and the mechanisms (one to a row), from the rank of B."""
    modes = Matrices(system).mechanisms()
    return len(system.forces) - (len(system.dofs) - len(modes)), modes


def solve(system: System) -> State:
    """Find the forces and displacements. Raise `Unstable` or `Undetermined` rather than guess."""
    if system.is_symbolic and any(force.closed for force in system.forces):
        return _solve_closed(system)
    matrices = Matrices(system)
    check_stable(matrices)
    omitted = {j for j, force in enumerate(system.forces) if force.flexibility is None}
    if omitted and len(system.forces) > len(system.dofs):
        needed = sorted(omitted.intersection(matrices.redundant()))
        if needed:
            raise Undetermined("stiffness", needed)
    state = solve_one_way(matrices)
    check_shares(matrices, state)
    if not system.is_symbolic:
        return state
    # Typical values suggested which forces act; the symbols must now prove it.
    state = solve_without(system, state.slack)
    doubtful = []
    for j, force in enumerate(system.forces):
        if force.sense and sign(state.slack.get(j, force.sense * state.forces[j])) not in (0, 1):
            doubtful.append(j)
    if doubtful:
        raise Undetermined("sign", doubtful)
    return state


def _solve_closed(system: System) -> State:
    """Take the `closed` forces to act. Any that would surely pull is left to find its own state."""
    acting = [f._replace(sense=0, closed=False) if f.closed else f for f in system.forces]
    state = solve(replace(system, forces=acting))
    forces = [
        force._replace(closed=False) if force.closed and sign(force.sense * size) == -1 else force
        for force, size in zip(system.forces, state.forces, strict=True)
    ]
    return state if forces == system.forces else solve(replace(system, forces=forces))


def solve_without(system: System, out: Collection[int]) -> State:
    """Solve with some forces cut and all the others acting. What is left must be stable."""
    if not system.is_symbolic:
        return Matrices(system).solve(out)
    from .symbolic import solve_symbolically

    return solve_symbolically(system, out)


def check_stable(matrices: Matrices, out: Collection[int] = ()) -> None:
    """Raise `Unstable` if the system, with some forces cut, is a mechanism."""
    if len(matrices.mechanisms(out, enough=1)):
        raise Unstable(typical_motion(matrices, out))


def typical_motion(matrices: Matrices, out: Collection[int] = ()) -> list[float]:
    """Return one mechanism, the same on every machine, in which everything moves that can."""
    modes = matrices.mechanisms(out, enough=8) / matrices.row
    push = -1 - np.sqrt(np.arange(2, modes.shape[1] + 2)) % 1
    return matrices.denoised((modes @ push) @ modes * matrices.row)
