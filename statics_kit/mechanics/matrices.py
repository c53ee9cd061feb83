"""B, F, e0 and p as floats, scaled so that no verdict depends on the choice of units."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from .linear import Array, Entries, bordered, left_null_space, probes, solve_floats
from .system import State, System, Undetermined


def _entries(triples: list[tuple[int, int, float]], shape: tuple[int, int]) -> Entries:
    table = np.fromiter(chain.from_iterable(triples), float, 3 * len(triples))
    return Entries(table[0::3].astype(int), table[1::3].astype(int), table[2::3], shape)


class Matrices:
    """A system in floats. Methods take the forces to leave `out`: slack ones, or redundants."""

    def __init__(self, system: System) -> None:
        self.system = system
        approx, forces = system.approx, system.forces
        # A moment is measured as a force at arm `size`, and a rotation as the movement there.
        row = [1 / system.size if freedom.turning else 1.0 for freedom in system.freedoms]
        arm = [system.size if force.turning else 1.0 for force in forces]
        self.B = _entries(
            [
                (i, j, approx(entry) * row[i] * arm[j])
                for j, force in enumerate(forces)
                for i, entry in force.column.items()
            ],
            (len(row), len(arm)),
        )
        own = [
            None if force.flexibility is None else approx(force.flexibility) * a * a
            for force, a in zip(forces, arm, strict=True)
        ]
        logs = [math.log(abs(flexibility)) for flexibility in own if flexibility]
        self.typical = typical = math.exp(sum(logs) / len(logs)) if logs else 1.0
        self.rigid = [j for j, flexibility in enumerate(own) if flexibility == 0]
        self.F = [(j, j, 1.0 if f is None else f / typical) for j, f in enumerate(own) if f != 0]
        for (i, j), entry in system.coupling.items():
            value = approx(entry) * arm[i] * arm[j] / typical
            self.F += [(i, j, value), (j, i, value)]
        self.initial_deformation = [
            approx(force.initial_deformation) * a / typical
            for force, a in zip(forces, arm, strict=True)
        ]
        self.loads = [approx(system.loads.get(i, 0)) * scale for i, scale in enumerate(row)]
        self.row, self.arm = np.array(row), np.array(arm)

    def _acting(self, out: Collection[int]) -> Array:
        acting = np.ones(len(self.arm), bool)
        acting[list(out)] = False
        return acting

    def mechanisms(self, out: Collection[int] = (), enough: int | None = None) -> Array:
        """Movements that deform nothing, one to a row: the null space of Bᵀ."""
        B = self.B.keeping(self._acting(out)) if out else self.B
        modes = left_null_space(B, enough)
        return _without_noise(modes) * self.row if len(modes) else modes

    def openings(self, modes: Array, one_way: Sequence[int]) -> Array:
        """How much each movement (a row) adds to the clearance of each force (a column)."""
        B, stretches = self.B, np.zeros((len(self.arm), len(modes)))
        np.add.at(stretches, B.columns, B.values[:, None] * (modes / self.row).T[B.rows])
        return stretches[list(one_way)].T * [-self.system.forces[j].sense for j in one_way]

    def denoised(self, motion: Array) -> list[float]:
        """A movement with its round-off set to zero."""
        return list((_without_noise(motion[None] / self.row)[0] * self.row).tolist())

    def firmness(self, out: Collection[int]) -> float:
        """How far a small system is from being a mechanism: B's least singular value."""
        B = self.B.keeping(self._acting(out)).dense()
        return float(np.linalg.svd(B, compute_uv=False)[-1]) if B.shape[1] >= len(B) else 0.0

    def locked(self, out: Collection[int] = ()) -> Array | None:
        """Forces in rigid parts alone that balance each other, if there are any."""
        rigid = [j for j in self.rigid if j not in out]
        touched = [i for j in rigid for i in self.system.forces[j].column]
        if len(set(touched)) == len(touched):
            return None
        found = left_null_space(self.B.keeping(~self._acting(rigid)).transposed, enough=1)
        if not len(found):
            return None
        forces = np.zeros(len(self.arm))
        forces[rigid] = _without_noise(found)[0]
        return forces

    def redundant(self) -> list[int]:
        """The forces of a stable system that equilibrium alone does not fix."""
        count = len(self.arm)
        identity = [(j, j, 1.0) for j in range(count)]
        right = np.concatenate([probes(count, 1)[:, 0], np.zeros(len(self.row))])
        strained = solve_floats(bordered(_entries(identity, (0, 0)), self.B), right)[:count]
        return np.flatnonzero(abs(strained) > 1e-9).tolist()

    @cached_property
    def _laws(self) -> Entries:
        return bordered(_entries(self.F, (0, 0)), self.B)

    def solve(self, out: Collection[int] = ()) -> State:
        """Solve F f − Bᵀu = −e0 and B f = p together.

        A force left out is zero, and its equation gains a new unknown in its place: how far the
        cut has opened. So the same solve gives every clearance.
        """
        count = len(self.arm)
        matrix = self._laws
        if out:
            cut = np.array(sorted(out))
            kept = np.append(self._acting(out), np.ones(len(self.row), bool))[matrix.columns]
            matrix = Entries(
                np.concatenate([matrix.rows[kept], cut]),
                np.concatenate([matrix.columns[kept], cut]),
                np.concatenate([matrix.values[kept], -np.ones(len(cut))]),
                matrix.shape,
            )
        try:
            x = solve_floats(matrix, np.array([-e for e in self.initial_deformation] + self.loads))
        except (np.linalg.LinAlgError, RuntimeError):
            raise Undetermined("precision", []) from None
        forces = (x[:count] * self.arm).tolist()
        openings = (x[:count] * self.typical / self.arm).tolist()
        slack = {}
        for j in sorted(out):
            slack[j] = (self.system.forces[j].sense or 1) * openings[j]
            forces[j] = 0.0
        return State(forces, (0.0 - x[count:] * self.row * self.typical).tolist(), slack)


def _without_noise(vectors: Array) -> Array:
    return np.where(abs(vectors) > 1e-8 * abs(vectors).max(axis=1, keepdims=True), vectors, 0.0)
