"""A rigid bar's two degrees of freedom: the deflection of its left end, and its rotation."""

from __future__ import annotations

from ..solver.system import State
from ..values.magnitudes import Magnitude, factored, total

RISE, TURN = 0, 1


def deflection_at(state: State, x: Magnitude) -> Magnitude:
    """Return how far the bar rises at a position."""
    return total([state.displacements[RISE], factored(state.displacements[TURN]) * x])
