"""The forces that hold and load a rigid bar or a beam."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import TYPE_CHECKING

from ..parts.loads import Concentrated, Distributed
from ..parts.part import Part
from ..parts.supports import Restraint
from ..solver.equilibrium import (
    DOWNWARD,
    ORIGIN,
    RESOLVING,
    Equilibrium,
    ForceOnBody,
    TableRow,
    Vector,
    moments_about,
)
from ..solver.system import Force, Key, State
from ..values.magnitudes import Magnitude, factored, total
from ..values.reading import Value

if TYPE_CHECKING:
    from .structure import Straight


BAR = "bar"  # the one piece of a straight structure


def on_axis(x: Magnitude) -> Vector:
    """Return the point at a position along the length."""
    return x, 0, 0


def restraint_key(restraint: Restraint) -> Key:
    """Return the key of a support's unknown: a rod's force, a reaction or a wall's moment."""
    if restraint.member:
        return "force", restraint.name
    return "reaction_moment" if restraint.rotational else "reaction", restraint.name


def restraint_force(restraint: Restraint, moves: dict[int, Magnitude]) -> Force:
    """Return a support's unknown. `moves` says how far each degree of freedom moves the support."""
    column = {i: -restraint.direction * share for i, share in moves.items() if share != 0}
    law = restraint.flexibility, restraint.initial_deformation, restraint.sense
    closed = getattr(restraint.part, "closed", False)
    return Force(restraint_key(restraint), column, *law, restraint.rotational, closed=closed)


def load_forces(
    concentrated: Iterable[Concentrated],
    distributed: Iterable[Distributed],
    piece: str = BAR,
    point: Callable[[Magnitude], Vector] = on_axis,
) -> list[ForceOnBody]:
    """Return loads as forces on a piece. `point` says where a position along it lies."""
    forces, couples = [], []
    for load in concentrated:
        force = ForceOnBody(piece, point(load.at), DOWNWARD, size=load.size, source=load)
        if load.rotational:
            couples.append(force._replace(along=None))
        else:
            forces.append(force)
    for spread in distributed:
        for size, at in spread.resultants():
            forces.append(ForceOnBody(piece, point(at), DOWNWARD, size=size, source=spread))
    return forces + couples


def straight_equilibrium(model: Straight) -> Equilibrium:
    """The whole length is one free body: its vertical forces balance, and so do its moments."""
    forces = []
    for j, restraint in enumerate(model.restraints):
        along = None if restraint.rotational else (0, restraint.direction, 0)
        forces.append(ForceOnBody(BAR, on_axis(restraint.at), along, j))
    forces += load_forces(model.concentrated, model.distributed)
    rows = [TableRow(BAR, [BAR], RESOLVING[1]), TableRow(BAR, [BAR], moments_about(ORIGIN))]
    return Equilibrium(forces, rows)


def positions_of(parts: Iterable[Part]) -> list[Value]:
    """Return every position that was given for some supports or loads."""
    given = [getattr(part, field, None) for part, field in product(parts, ("at", "start", "end"))]
    return [position for position in given if position is not None]


RISE, TURN = 0, 1


def deflection_at(state: State, x: Magnitude) -> Magnitude:
    """Return how far the bar rises at a position."""
    return total([state.displacements[RISE], factored(state.displacements[TURN]) * x])
