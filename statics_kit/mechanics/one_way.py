"""Which wires are slack and which gaps are open.

Each one-way force either acts with its own sign or has a clearance, never both: a linear
complementarity problem. Its matrix is positive semi-definite, so the criss-cross method, which
always mends the first wrong member, ends after finitely many changes.
"""

from __future__ import annotations

from .matrices import Matrices
from .system import State, Undetermined, Unstable


def solve_one_way(matrices: Matrices) -> State:
    """Solve a system that is stable with every force acting."""
    forces = matrices.system.forces
    one_way = [j for j, force in enumerate(forces) if force.sense]
    out = _unlock(matrices)
    fewest = len(forces) + 1
    seen: set[frozenset[int]] = set()
    while True:
        state = matrices.solve(out)
        wrong = [j for j in one_way if state.slack.get(j, forces[j].sense * state.forces[j]) < 0]
        if not wrong:
            return state
        if len(wrong) < fewest:
            # Mending all at once is quicker, and cannot loop while it is tried only after progress.
            fewest, trial = len(wrong), out.symmetric_difference(wrong)
            seen.clear()
            if not len(matrices.mechanisms(trial, 1)) and matrices.locked(trial) is None:
                out = trial
                continue
        if out in seen:  # impossible in exact arithmetic
            raise Undetermined("precision", wrong)
        seen.add(out)
        out = (_engage if wrong[0] in out else _let_go)(matrices, out, wrong[0])


def _unlock(matrices: Matrices) -> frozenset[int]:
    """Open just enough contacts that no rigid parts are left pressing on each other."""
    out: frozenset[int] = frozenset()
    while (locked := matrices.locked(out)) is not None:
        involved = locked.nonzero()[0].tolist()
        contacts = [j for j in involved if matrices.system.forces[j].sense]
        if not contacts:
            raise Undetermined("rigid", involved)
        out |= {contacts[-1]}
    return out


def _let_go(matrices: Matrices, out: frozenset[int], wrong: int) -> frozenset[int]:
    """Release a force. If that frees the structure, it moves until a slack member catches it."""
    modes = matrices.mechanisms(out | {wrong}, 1)
    if not len(modes):
        return out | {wrong}
    system = matrices.system

    def tightening(j: int) -> float:
        terms = [system.approx(b) * modes[0][i] for i, b in system.forces[j].column.items()]
        moved = abs(sum(terms)) > 1e-9 * sum(map(abs, terms))
        return system.forces[j].sense * sum(terms) if moved else 0.0

    if tightening(wrong) > 0:
        modes = -modes
    catcher = next((j for j in sorted(out) if tightening(j) > 0), None)
    if catcher is None:
        raise Unstable(modes[0].tolist(), frozenset(j for j in out | {wrong} if tightening(j) < 0))
    return out ^ {wrong, catcher}


def _engage(matrices: Matrices, out: frozenset[int], wrong: int) -> frozenset[int]:
    """Bring a force back. If rigid parts then lock, another contact must open."""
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
    """Refuse a state in which rigid contacts close together, since any sharing would do."""
    forces = matrices.system.forces
    out = frozenset(state.slack)
    for j, clearance in state.slack.items():
        locked = matrices.locked(out - {j}) if clearance == 0 else None
        if locked is not None:
            locked *= forces[j].sense * locked[j]
            eased = [i for i, force in enumerate(forces) if force.sense * locked[i] < 0]
            if all(state.forces[i] != 0 for i in eased):
                raise Undetermined("rigid", locked.nonzero()[0].tolist())
