"""A rigid body as a system: a truss in which the body's joints share three freedoms.

Those are the movement of its pivot along each axis, and its rotation. Any other joint has its own.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ..parts.loads import Concentrated, Distributed
from ..parts.part import Part
from ..solver.equilibrium import Vector
from ..solver.system import DegreeOfFreedom, System
from ..truss.equations import truss_system
from ..values.magnitudes import Magnitude, net, total

if TYPE_CHECKING:
    from .structure import RigidBody

SLIDE, RISE, TURN = 0, 1, 2
Shares = dict[int, Magnitude]  # how far a unit of each freedom moves a joint along one axis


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


def movement_from(
    shares: Shares,
    movements: Sequence[Magnitude],
    sized: Callable[[Magnitude], Magnitude] = lambda s: s,
) -> Magnitude:
    """`sized` gives a share in the same arithmetic as the movements."""
    return total(sized(share) * movements[i] for i, share in shares.items())


def rigid_body_system(model: RigidBody) -> System:
    truss, shares = truss_system(model), joint_shares(model)

    def gathered(at_joints: Mapping[int, Magnitude]) -> dict[int, Magnitude]:
        """Forces at the joints, as they act on the freedoms."""
        terms: dict[int, list[Magnitude]] = {}
        for k, force in at_joints.items():
            for i, share in shares[k].items():
                terms.setdefault(i, []).append(force * share)
        return {i: size for i, parts in terms.items() if (size := total(parts)) != 0}

    loads, origin = gathered(truss.loads), model.points[model.pivot][0]
    down = [(size, at[0]) for edge in model.edges for _, size, at in edge.downward()]
    couples = [couple for edge in model.edges for couple in edge.couples()]
    moments = [-size * net([x, -origin]) for size, x in down]
    loads[RISE] = total([loads.get(RISE, 0), *(-size for size, _ in down)])
    loads[TURN] = total([loads.get(TURN, 0), *couples, *moments])
    dofs = [DegreeOfFreedom((axis, model.pivot), axis == "turn") for axis in ("x", "y", "turn")]
    radii = (map(truss.approx, model.steps(model.pivot, joint)) for joint in model.body)
    return replace(
        truss,
        dofs=dofs + [own for own in truss.dofs if own.key[1] not in model.body],
        forces=[force._replace(column=gathered(force.column)) for force in truss.forces],
        loads=loads,
        size=max(math.hypot(*radius) for radius in radii),
    )


def joint_motion(model: RigidBody, motion: Sequence[float]) -> list[float]:
    """A mechanism's movement of each joint along each axis."""
    return [
        movement_from(shares, motion, model.unit_system.approx) for shares in joint_shares(model)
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

    def downward(self) -> list[tuple[Part, Magnitude, Vector]]:
        """Each force on it, or resultant: the part that it comes from, its size and its place."""
        forces = [
            (load.part, load.size, load.at) for load in self.concentrated if not load.rotational
        ]
        forces += [(load.part, *piece) for load in self.distributed for piece in load.resultants()]
        return [(part, size, self.point(at)) for part, size, at in forces]

    def couples(self) -> list[Magnitude]:
        return [load.size for load in self.concentrated if load.rotational]
