"""The equilibrium of a rigid body: a truss in which the body's joints move as one.

They share three degrees of freedom: the displacement of the pivot along each axis, and the
rotation. Any other joint has two of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..parts.loads import Concentrated, Distributed
from ..solver.equilibrium import RESOLVING, Equilibrium, TableRow, Vector, in_space, moments_about
from ..straight.equations import load_forces
from ..truss.equations import forces_at_joints, joint_rows
from ..values.magnitudes import Magnitude, total

if TYPE_CHECKING:
    from .structure import RigidBody

SLIDE, RISE, TURN = 0, 1, 2
Shares = dict[int, Magnitude]  # how far each degree of freedom moves a joint along one axis


def joint_shares(model: RigidBody) -> list[Shares]:
    """For each joint in turn, along x and then along y."""
    shares: list[Shares] = []
    own = TURN + 1
    for joint in model.points:
        if joint in model.body:
            x, y = model.steps(model.pivot, joint)
            shares += [{SLIDE: 1, TURN: -y}, {RISE: 1, TURN: x}]
        else:
            shares += [{own: 1}, {own + 1: 1}]
            own += 2
    return shares


def displacement_from(
    shares: Shares,
    movements: Sequence[Magnitude],
    sized: Callable[[Magnitude], Magnitude] = lambda s: s,
) -> Magnitude:
    """`sized` gives a share in the same arithmetic as the movements."""
    return total(sized(share) * movements[i] for i, share in shares.items())


def body_equilibrium(model: RigidBody) -> Equilibrium:
    """The body has three equations, with moments about its pivot. Each other joint has two."""
    pivot, body = model.pivot, list(dict.fromkeys(model.body))
    forces = forces_at_joints(model)
    for edge in model.edges:
        forces += load_forces(edge.concentrated, edge.distributed, pivot, edge.point_in_space)
    directions = *RESOLVING[:2], moments_about(in_space(model.points[pivot]), pivot)
    rows = [TableRow(pivot, body, direction) for direction in directions]
    others = [joint for joint in model.points if joint not in body]
    return Equilibrium(forces, rows + joint_rows(others, 2))


def joint_motion(model: RigidBody, motion: Sequence[float]) -> list[float]:
    """A mechanism's movement of each joint along each axis."""
    return [
        displacement_from(shares, motion, model.unit_system.approx)
        for shares in joint_shares(model)
    ]


class Edge(NamedTuple):
    """A straight stretch of the body between two joints, with loads placed from the first."""

    name: str
    start: Vector
    direction: Vector
    length: Magnitude
    concentrated: tuple[Concentrated, ...] = ()
    distributed: tuple[Distributed, ...] = ()

    def point(self, distance: Magnitude) -> Vector:
        pairs = zip(self.start, self.direction, strict=True)
        return tuple(total([x, distance * cosine]) for x, cosine in pairs)

    def point_in_space(self, distance: Magnitude) -> Vector:
        return in_space(self.point(distance))
