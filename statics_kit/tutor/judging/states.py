"""States other than the true one, by which an equation's kind is told.

An equation of equilibrium holds in every state that is in equilibrium, compatible or not. One of
compatibility holds in every state that fits together, in equilibrium or not.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import InputError
from ...parts.members import Member
from ...solver.analysis import Analysis
from ...solver.matrices import Array, Matrices, probes
from ...solver.system import State
from ...straight import pieces as piecewise
from ...straight.curves import Curve


class Trial:
    """Forces and movements in floats, with the values that `x` and any symbols stand for."""

    def __init__(
        self,
        forces: list[float],
        movements: list[float],
        sample: dict[Any, float],
        curves: Callable[[], dict[str, Curve]] = dict,
    ) -> None:
        self.forces, self.displacements, self.sample, self.x = forces, movements, sample, 0.0
        self._draw = curves
        self.members: dict[int, Member] = {}  # with their data as a slip has them, if one does

    @cached_property
    def _curves(self) -> dict[str, Curve]:
        curves = self._draw()
        return curves | {"curvature": curves["slope"].derivative()}

    def along(self, what: str, x: float | None = None, order: int = 0) -> float:
        """A diagram's value, or that of one of its derivatives."""
        x, curve = self.x if x is None else x, self._curves[what]
        for _ in range(order):
            curve = curve.derivative()
        if not -1e-9 <= x / curve.stations[-1] <= 1 + 1e-9:
            raise InputError("it names a position that is off the span")
        joints = np.subtract(curve.stations[1:-1], 2e-10 * curve.stations[-1])
        piece = int(joints.searchsorted(x))
        return float(piecewise.clean_value(curve.pieces[piece], x - curve.stations[piece]))

    def on_piece(self, what: str, piece: int, x: float) -> float:
        """The formula for one piece of a diagram, wherever x may lie."""
        curve = self._curves[what]
        piece = min(piece, len(curve.pieces) - 1)
        return float(piecewise.clean_value(curve.pieces[piece], x - curve.stations[piece]))


class AdmissibleStates:
    """Every force and movement as one vector, scaled so that its entries are comparable."""

    MOST_UNKNOWNS = 400

    def __init__(
        self,
        analysis: Analysis,
        supported: Sequence[int],
        mirrored: Sequence[Callable[[Trial], float]],
    ) -> None:
        system, approx = analysis.system, analysis.unit_system.approx
        self.analysis, self.count, self._mirrored = analysis, len(system.forces), mirrored
        size = self.count + len(system.dofs)
        if size > self.MOST_UNKNOWNS:
            raise InputError(
                f"Equations are checked on structures of up to {self.MOST_UNKNOWNS} unknowns."
            )
        matrices = Matrices(system)
        self.scale = np.concatenate([matrices.arm, matrices.row * matrices.typical])
        true = [approx(value) for value in (*analysis.state.forces, *analysis.state.displacements)]
        self.true = np.array(true) / self.scale
        self.reach = float(abs(self.true[: self.count]).max() or abs(self.true).max() or 1.0)
        B = matrices.B.dense()
        self.balance = np.hstack([B, np.zeros((len(B), len(B)))])
        self.geometry = np.hstack([np.zeros((self.count, self.count)), -B.T])
        for i, j, entry in matrices.F:
            self.geometry[i, j] = entry
        slack = list(analysis.state.slack)
        self.idle = np.eye(size)[slack]
        self.geometry[slack] = self.idle
        self.reacting = self.balance[list(supported)]  # these go without saying
        self.balance = np.vstack([self.balance, self.idle])

    def _trial(self, analysis: Any, forces: list[float], own: Sequence[list[float]]) -> Trial:
        state = State(own[0], own[1], analysis.state.slack)
        sample, approx = self.analysis.unit_system.sample, analysis.unit_system.approx
        return Trial(forces, own[1], sample, lambda: analysis.model.curves(state, approx))

    def state(self, step: Any = 0.0) -> Trial:
        """The true state, or one a step away from it."""
        vector = ((self.true + step * self.reach) * self.scale).tolist()
        forces = vector[: self.count]
        return self._trial(self.analysis, forces, (forces, vector[self.count :]))

    def state_of(self, other: Analysis) -> Trial:
        """The state that a slip leads to. It may have lost some of the supports."""
        found = dict(zip(other.index, other.state.forces, strict=True))
        forces = [found.get(key, 0.0) for key in self.analysis.index]
        trial, index = self._trial(other, forces, other.state[:2]), self.analysis.index
        trial.members = {index["force", member.name]: member for member in other.members}
        return trial

    def states_keeping(self, *equations: Array) -> list[Trial]:
        """A few states, near and far, that still satisfy some equations."""
        steps, rows = probes(len(self.true), 4), np.vstack(equations)
        steps = steps - np.linalg.pinv(rows, rcond=1e-11) @ (rows @ steps) if len(rows) else steps
        steps = np.where(abs(steps) > 1e-9, steps, 0.0)
        return [self.state(step * far) for step, far in zip(steps.T, (1, 1, 1, 1000), strict=True)]

    @cached_property
    def true_state(self) -> Trial:
        return self.state()

    @cached_property
    def symmetry(self) -> Array:
        """The equations that symmetry gives: none, unless the true state satisfies them all."""
        rows = []
        for read in self._mirrored:
            true = read(self.true_state)
            row = np.array([read(self.state(step)) - true for step in np.eye(len(self.true))])
            if abs(true) > 1e-9 * abs(row).sum() * max(1, abs(self.true).max() / self.reach):
                return self.idle[:0]
            if row.any():
                rows.append(row / np.linalg.norm(row))
        return np.array(rows).reshape(-1, len(self.true))

    @cached_property
    def laws(self) -> dict[str, list[Trial]]:
        return {
            "equilibrium": self.states_keeping(self.balance),
            "compatibility": self.states_keeping(self.geometry, self.reacting),
        }

    @cached_property
    def symmetric_laws(self) -> dict[str, list[Trial]]:
        if not len(self.symmetry):
            return {}
        return {
            "equilibrium": self.states_keeping(self.balance, self.symmetry),
            "compatibility": self.states_keeping(self.geometry, self.reacting, self.symmetry),
        }

    @cached_property
    def arbitrary(self) -> list[Trial]:
        return self.states_keeping(self.balance[:0])

    @cached_property
    def nudged(self) -> list[Trial]:
        """The true state with each entry in turn changed a little."""
        return [self.state(1e-6 * step) for step in np.eye(len(self.true))]
