"""States other than the true one, by which an equation's kind is told.

An equation of equilibrium holds in every state that is in equilibrium, compatible or not. One of
compatibility holds in every state that fits together, in equilibrium or not.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ..analysis.analysis import Analysis
from ..analysis.span import SpanAnalysis
from ..errors import InputError
from ..mechanics.linear import Array, probes
from ..mechanics.matrices import Matrices

MOST_UNKNOWNS = 400


class Trial:
    """Forces and movements in floats, with the position that `x` stands for."""

    def __init__(self, analysis: Analysis, forces: list[float], movements: list[float]) -> None:
        self._analysis: Any = analysis
        self.forces, self.movements, self.x = forces, movements, 0.0

    @cached_property
    def _curves(self) -> Any:
        return self._analysis.curves_in(self.forces, self.movements)

    def along(self, what: str, x: float | None = None) -> float:
        x = self.x if x is None else x
        curve = self._curves["slope"].derivative() if what == "curvature" else self._curves[what]
        if not -1e-9 <= x / curve.stations[-1] <= 1 + 1e-9:
            raise InputError("it names a position that is off the span")
        return float(curve.sample(np.array(x)))


class Space:
    """Every force and movement as one vector, scaled so that its entries are comparable."""

    def __init__(self, analysis: Analysis) -> None:
        system, approx = analysis.system, analysis.measures.approx
        self.analysis, self.count = analysis, len(system.forces)
        size = self.count + len(system.freedoms)
        if size > MOST_UNKNOWNS:
            raise InputError(
                f"Equations are checked on structures of up to {MOST_UNKNOWNS} unknowns."
            )
        matrices = Matrices(system)
        self._scale = np.concatenate([matrices.arm, matrices.row * matrices.typical])
        self.true = (
            np.array([approx(v) for v in (*analysis.state.forces, *analysis.state.movements)])
            / self._scale
        )
        self.reach = float(abs(self.true[: self.count]).max() or abs(self.true).max() or 1.0)
        B = matrices.B.dense()
        self.balance = np.hstack([B, np.zeros((len(B), len(B)))])
        self.geometry = np.hstack([np.zeros((self.count, self.count)), -B.T])
        for i, j, entry in matrices.F:
            self.geometry[i, j] = entry
        slack = list(analysis.state.slack)
        self.idle = np.eye(size)[slack]
        self.geometry[slack] = self.idle
        # At a support, equilibrium only says what the reaction is, so it goes without saying.
        held = [f.column for f in system.forces if f.key[0] == "reaction" and len(f.column) == 1]
        self.reacting = self.balance[
            [] if isinstance(analysis, SpanAnalysis) else [min(a) for a in held]
        ]
        self.balance = np.vstack([self.balance, self.idle])

    def state(self, step: Any = 0.0) -> Trial:
        """The true state, or one a step away from it."""
        vector = ((self.true + step * self.reach) * self._scale).tolist()
        return Trial(self.analysis, vector[: self.count], vector[self.count :])

    def states_keeping(self, rows: Array) -> list[Trial]:
        """A few states, near and far, that still satisfy some equations."""
        steps = probes(len(self.true), 4)
        steps = steps - np.linalg.pinv(rows, rcond=1e-11) @ (rows @ steps) if len(rows) else steps
        steps = np.where(abs(steps) > 1e-9, steps, 0.0)
        return [self.state(step * far) for step, far in zip(steps.T, (1, 1, 1, 1000), strict=True)]

    @cached_property
    def true_state(self) -> Trial:
        return self.state()

    @cached_property
    def balanced(self) -> list[Trial]:
        return self.states_keeping(self.balance)

    @cached_property
    def fitting(self) -> list[Trial]:
        return self.states_keeping(np.vstack([self.geometry, self.reacting]))

    @cached_property
    def arbitrary(self) -> list[Trial]:
        return self.states_keeping(self.balance[:0])

    @cached_property
    def nudged(self) -> list[Trial]:
        """The true state with each entry in turn changed a little."""
        return [self.state(1e-6 * step) for step in np.eye(len(self.true))]
