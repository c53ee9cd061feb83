"""A structure's one table of equilibrium, which the solver, the working and the tutor all read.

A structure lists the forces on its pieces (its joints, or the whole of a rigid bar). An equation
is some of those pieces, cut free, and a direction. Each force on that free body gives one term:
its size times a factor, which is a direction cosine or a lever arm.

The solver takes one equation for each degree of freedom, as a row of B f = p. The working prints
the same terms, and the tutor spoils one of them to explain a slip. Read down a column, the same
factors say how far each displacement stretches a member, which is compatibility.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..parts.loads import Concentrated, Distributed
from ..parts.members import Gap, Member
from ..parts.unit_system import UnitSystem
from ..values.magnitudes import Magnitude, net, total
from .system import DegreeOfFreedom, Force, System

Vector = tuple[Magnitude, ...]  # at this size tuples are quicker than NumPy, and take symbols
AXES = "xyz"
ALONG_X, ALONG_Y, ALONG_Z = UNIT_VECTORS = (1, 0, 0), (0, 1, 0), (0, 0, 1)
ORIGIN, DOWNWARD = (0, 0, 0), (0, -1, 0)
LOAD = -1  # stands for a load, where the number of an unknown force would be


class ForceOnBody(NamedTuple):
    """A force or a couple on one piece of a structure: an unknown, or else a load."""

    piece: str
    at: Vector
    along: Vector | None  # a unit vector; None for a couple, which is anticlockwise
    force: int = LOAD  # its place among the unknowns
    far_end: str | None = None  # of a bar. Its force is internal if that end is cut free too
    size: Magnitude = None  # of a load
    source: Concentrated | Distributed | Member | None = None  # a load's, unless it is at a joint


class Direction(NamedTuple):
    """What an equation sums: forces along `vector`, or moments about it through `centre`."""

    words: str
    vector: Vector  # of any length
    centre: Vector | None = None
    joint: str = ""  # the name of the centre, if it has one

    def factor(self, force: ForceOnBody) -> Magnitude:
        """Return what a unit size of a force adds to the sum."""
        if force.along is None:
            return 0 if self.centre is None else self.vector[2]
        if self.centre is None:
            return dot(self.vector, force.along)
        if self.vector is ALONG_Z:  # as in any plane structure, so it is worth a short cut
            x, y, _ = less(force.at, self.centre)
            return total([x * force.along[1], -y * force.along[0]])
        return dot(self.vector, cross(less(force.at, self.centre), force.along))


RESOLVING = tuple(Direction(f"Forces along {AXES[k]}", UNIT_VECTORS[k]) for k in range(3))


def moments_about(centre: Vector, joint: str = "") -> Direction:
    """Return the direction of anticlockwise moments in the plane."""
    return Direction(f"Moments about {joint}", ALONG_Z, centre, joint)


class TableRow(NamedTuple):
    """The equation that goes with one degree of freedom."""

    point: str  # which names the degree of freedom
    kept: Sequence[str]  # the pieces that are cut free
    direction: Direction

    @property
    def dof(self) -> DegreeOfFreedom:
        if self.direction.centre is None:
            return DegreeOfFreedom((AXES[self.direction.vector.index(1)], self.point))
        return DegreeOfFreedom(("turn", self.point), rotational=True)


class Equilibrium:
    """The forces on each piece of a structure, and a row for each of its degrees of freedom."""

    def __init__(self, forces: Sequence[ForceOnBody], rows: Sequence[TableRow]) -> None:
        self.forces, self.rows = forces, rows
        self._on: dict[str, list[ForceOnBody]] = {}
        for force in forces:
            self._on.setdefault(force.piece, []).append(force)

    def acting_on(self, kept: Collection[str]) -> list[ForceOnBody]:
        """Return the forces that act from outside on some pieces, once those are cut free."""
        if len(kept) == 1:
            (piece,) = kept
            return self._on.get(piece, [])
        return [force for force in self.forces if force.piece in kept and force.far_end not in kept]

    def terms(
        self, kept: Collection[str], direction: Direction
    ) -> list[tuple[ForceOnBody, Magnitude]]:
        """Return each force in an equation, with its factor. Size times factor sums to zero."""
        forces = self.acting_on(kept)
        if direction in RESOLVING:  # a large truss has thousands of these, so skip the arithmetic
            k = RESOLVING.index(direction)
            return [(force, force.along[k]) for force in forces if force.along and force.along[k]]
        terms = [(force, direction.factor(force)) for force in forces]
        return [(force, factor) for force, factor in terms if factor != 0]

    def system(self, unknowns: list[Force], unit_system: UnitSystem, size: float = 1.0) -> System:
        """Write the rows as B f = p. This fills in the `unknowns`' columns, which start empty."""
        loads = {}
        for i, (_, kept, direction) in enumerate(self.rows):
            parts = []
            for force, factor in self.terms(kept, direction):
                if force.force == LOAD:
                    parts.append(force.size * factor)
                else:
                    unknowns[force.force].column[i] = -factor
            loads[i] = total(parts) if parts else 0
        dofs = [row.dof for row in self.rows]
        return System(dofs, unknowns, loads, {}, size, unit_system.is_symbolic, unit_system.approx)


def unknown_in(member: Member) -> Force:
    """Return the unknown force in a bar or a gap, with its law and an empty column."""
    key, flexibility, free = ("force", member.name), member.flexibility, member.initial_deformation
    force = Force(key, {}, flexibility, free, member.sense)
    return force._replace(closed=member.part.closed) if type(member.part) is Gap else force


def in_space(vector: Vector) -> Vector:
    """Give a plane vector its third component."""
    return (*vector, 0)[:3]


def cross(a: Vector, b: Vector) -> Vector:
    return tuple(net([a[i] * b[k], -a[k] * b[i]]) for i, k in ((1, 2), (2, 0), (0, 1)))


def dot(a: Vector, b: Vector) -> Magnitude:
    return net([a[0] * b[0], a[1] * b[1], a[2] * b[2]])


def less(a: Vector, b: Vector) -> Vector:
    return tuple(net([x, -y]) for x, y in zip(a, b, strict=True))


def independent_rows(rows: Iterable[Sequence[float]]) -> list[int]:
    """Return which rows, of size about one, add a new direction to those before them."""
    basis: dict[int, list[float]] = {}
    for i, row in enumerate(rows):
        for unit in basis.values():
            along = sum([a * b for a, b in zip(row, unit, strict=True)])
            row = [a - along * b for a, b in zip(row, unit, strict=True)]
        size = math.hypot(*row)
        if size > 1e-9:
            basis[i] = [a / size for a in row]
    return list(basis)
