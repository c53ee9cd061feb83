"""The forces that hold and load a rigid bar or a beam."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..parts.supports import Restraint
from ..solver.system import Force, Key
from ..values.magnitudes import Magnitude

if TYPE_CHECKING:
    from .structure import Straight


def restraint_key(restraint: Restraint) -> Key:
    if restraint.member:
        return "force", restraint.name
    return "reaction_moment" if restraint.rotational else "reaction", restraint.name


def restraint_force(restraint: Restraint, moves: dict[int, Magnitude]) -> Force:
    """A support's unknown. `moves` says how far each freedom moves the bar at that support."""
    column = {i: -restraint.direction * share for i, share in moves.items() if share != 0}
    _, part, _, rotational, flexibility, initial, sense, _, _ = restraint
    key, closed = restraint_key(restraint), getattr(part, "closed", False)
    return Force(key, column, flexibility, initial, sense, rotational, closed=closed)


def resultants(model: Straight) -> list[tuple[Magnitude, Magnitude]]:
    """Every downward force on the bar, with its position."""
    forces = [(load.size, load.at) for load in model.concentrated if not load.rotational]
    return forces + [piece for load in model.distributed for piece in load.resultants()]
