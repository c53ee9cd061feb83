"""A rigid bar as a system. It has two freedoms: the rise of its left end, and its rotation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..solver.system import DegreeOfFreedom, State, System
from ..straight.equations import restraint_force, resultants
from ..values.magnitudes import Magnitude, factored, total

if TYPE_CHECKING:
    from ..straight.structure import Straight

RISE, TURN = 0, 1


def rigid_bar_system(model: Straight) -> System:
    forces = [
        restraint_force(r, {TURN: 1} if r.rotational else {RISE: 1, TURN: r.at})
        for r in model.restraints
    ]
    down = resultants(model)
    couples = [load.size for load in model.concentrated if load.rotational]
    return System(
        [DegreeOfFreedom(("y", "bar")), DegreeOfFreedom(("turn", "bar"), rotational=True)],
        forces,
        {RISE: total(-P for P, _ in down), TURN: total([*couples, *(-P * x for P, x in down)])},
        size=model.unit_system.approx(model.span),
        is_symbolic=model.unit_system.is_symbolic,
        approx=model.unit_system.approx,
    )


def deflection_at(state: State, x: Magnitude) -> Magnitude:
    """Return how far the bar rises at a position."""
    return total([state.displacements[RISE], factored(state.displacements[TURN]) * x])
