"""States other than the true one, by which an equation's kind is told.

An equation of equilibrium holds in every state that is in equilibrium, compatible or not. One of
compatibility holds in every state that is compatible, in equilibrium or not.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...parts.members import Member
from ...solver.analysis import Analysis
from ...solver.matrices import Array, Matrices, patternless_vectors
from ...solver.system import State
from ...straight import pieces as piecewise
from ...straight.curves import Curve
from ...values.sampling import Sample

NUDGE = 1e-6  # the step by which an equation's gradient is found


@dataclass(eq=False)
class Trial:
    """A state in which to try an equation: forces and displacements, and a beam's diagrams."""

    forces: list[float]
    displacements: list[float]
    sample: Sample
    make_curves: Callable[[], dict[str, Curve]] = dict  # called only if a diagram is needed
    x: float = 0.0  # the position that the name x stands for
    members: dict[int, Member] = field(default_factory=dict)  # with the data that a slip gives them

    @cached_property
    def _curves(self) -> dict[str, Curve]:
        curves = self.make_curves()
        return curves | {"curvature": curves["slope"].derivative()}

    def along(self, what: str, x: float | None = None, order: int = 0) -> float:
        """The value of a diagram or of one of its derivatives; at a jump, that on the right."""
        x, curve = self.x if x is None else x, self._curves[what]
        for _ in range(order):
            curve = curve.derivative()
        if not -1e-9 <= x / curve.stations[-1] <= 1 + 1e-9:
            raise InputError("it names a position that is off the span")
        joints = np.subtract(curve.stations[1:-1], 2e-10 * curve.stations[-1])
        piece = int(joints.searchsorted(x))
        return float(piecewise.clean_value(curve.pieces[piece], x - curve.stations[piece]))

    def on_piece(self, what: str, piece: int, x: float) -> float:
        """The value of the formula for one piece of a diagram, wherever x may lie."""
        curve = self._curves[what]
        piece = min(piece, len(curve.pieces) - 1)
        return float(piecewise.clean_value(curve.pieces[piece], x - curve.stations[piece]))


class AdmissibleStates:
    """The states of one structure that satisfy equilibrium, or compatibility, or neither.

    A state is one vector: `count` forces and then the displacements, each divided by its `scale`
    so that they are comparable. An equation is a row, and a step from the `true` state keeps to it
    if the row times the step is zero. `equilibrium` holds the rows of equilibrium, B f = p, and
    `compatibility` those of compatibility, F f + e0 = Bᵀ u.

    `supported` lists the degrees of freedom whose equilibrium only says what a reaction is.
    `mirrored` gives the differences that are zero if the structure and its loads are symmetric.
    """

    MOST_UNKNOWNS = 400

    def __init__(
        self,
        analysis: Analysis,
        supported: Sequence[int],
        mirrored: Sequence[Callable[[Trial], float]],
    ) -> None:
        system, state = analysis.system, analysis.state
        self.analysis, self.count, self._mirrored = analysis, len(system.forces), mirrored
        size = self.count + len(system.dofs)
        if size > self.MOST_UNKNOWNS:
            limit = self.MOST_UNKNOWNS
            raise InputError(f"Equations are checked on structures of up to {limit} unknowns.")
        matrices = Matrices(system)
        self.scale = np.concatenate([matrices.arm, matrices.row * matrices.typical])
        true = [analysis.unit_system.approx(v) for v in (*state.forces, *state.displacements)]
        self.true = np.array(true) / self.scale
        # The size of a typical entry, in which steps are measured.
        self.reach = float(abs(self.true[: self.count]).max() or abs(self.true).max() or 1.0)
        B = matrices.B.dense()
        equilibrium = np.hstack([B, np.zeros((len(B), len(B)))])
        self.at_supports = equilibrium[list(supported)]
        self.slack = np.eye(size)[list(state.slack)]  # each says that a slack force stays zero
        self.equilibrium = np.vstack([equilibrium, self.slack])
        self.compatibility = np.hstack([np.zeros((self.count, self.count)), -B.T])
        for i, j, flexibility in matrices.F:
            self.compatibility[i, j] = flexibility
        self.compatibility[list(state.slack)] = self.slack

    def _trial(self, analysis: Analysis, forces: list[float], state: State) -> Trial:
        """A trial with some forces, and with the displacements and diagrams of a `state`."""
        sample, approx = self.analysis.unit_system.sample, analysis.unit_system.approx
        displacements = state.displacements
        return Trial(forces, displacements, sample, lambda: analysis.model.curves(state, approx))

    def state(self, step: Array | float = 0.0) -> Trial:
        """The true state, or one a step away from it."""
        vector = ((self.true + step * self.reach) * self.scale).tolist()
        state = State(vector[: self.count], vector[self.count :], self.analysis.state.slack)
        return self._trial(self.analysis, state.forces, state)

    def state_of(self, other: Analysis) -> Trial:
        """The state that a slip leads to. It may have lost some of the supports."""
        found, index = dict(zip(other.index, other.state.forces, strict=True)), self.analysis.index
        trial = self._trial(other, [found.get(key, 0.0) for key in index], other.state)
        trial.members = {index["force", member.name]: member for member in other.members}
        return trial

    def _states_keeping(self, rows: Array) -> list[Trial]:
        """Three states near to the true one and one far from it, which satisfy some equations."""
        steps = patternless_vectors(len(self.true), 4)
        if len(rows):
            steps = steps - np.linalg.pinv(rows, rcond=1e-11) @ (rows @ steps)
        steps = np.where(abs(steps) > 1e-9, steps, 0.0)
        return [self.state(step * far) for step, far in zip(steps.T, (1, 1, 1, 1000), strict=True)]

    def _by_law(self, *more: Array) -> dict[str, list[Trial]]:
        # The reactions follow from the other forces, so compatibility may be written in either.
        rows = {
            "equilibrium": [self.equilibrium],
            "compatibility": [self.compatibility, self.at_supports],
        }
        return {law: self._states_keeping(np.vstack([*rows[law], *more])) for law in rows}

    @cached_property
    def true_state(self) -> Trial:
        return self.state()

    @cached_property
    def laws(self) -> dict[str, list[Trial]]:
        """For "equilibrium" and for "compatibility", some states that satisfy only that law."""
        return self._by_law()

    @cached_property
    def symmetric_laws(self) -> dict[str, list[Trial]]:
        """The same as `laws`, with states that are symmetric too; or none, without symmetry."""
        return self._by_law(self.symmetry) if len(self.symmetry) else {}

    @cached_property
    def symmetry(self) -> Array:
        """The equations that symmetry gives: none, unless the true state satisfies them all."""
        rows = []
        for difference in self._mirrored:
            true = difference(self.true_state)
            row = np.array([difference(self.state(step)) - true for step in np.eye(len(self.true))])
            if abs(true) > 1e-9 * abs(row).sum() * max(1, abs(self.true).max() / self.reach):
                return self.equilibrium[:0]
            if row.any():
                rows.append(row / np.linalg.norm(row))
        return np.array(rows).reshape(-1, len(self.true))

    @cached_property
    def arbitrary(self) -> list[Trial]:
        """Some states that satisfy no law."""
        return self._states_keeping(self.equilibrium[:0])

    @cached_property
    def nudged(self) -> list[Trial]:
        """The true state with each entry in turn changed by a `NUDGE`."""
        return [self.state(NUDGE * step) for step in np.eye(len(self.true))]
