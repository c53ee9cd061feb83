"""Vectors of three scalars. At this size plain Python is quicker than NumPy, and takes symbols."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from ..values.magnitudes import Magnitude, net


def in_space(vector: Vector) -> Vector:
    return (*vector, 0)[:3]


def cross(a: Vector, b: Vector) -> Vector:
    return tuple(net([a[i] * b[k], -a[k] * b[i]]) for i, k in ((1, 2), (2, 0), (0, 1)))


def dot(a: Vector, b: Vector) -> Magnitude:
    return net([a[0] * b[0], a[1] * b[1], a[2] * b[2]])


def less(a: Vector, b: Vector) -> Vector:
    return tuple(net([x, -y]) for x, y in zip(a, b, strict=True))


def independent_rows(rows: Iterable[Sequence[float]]) -> list[int]:
    """Which rows, of size about one, add a new direction to those before them."""
    basis: dict[int, list[float]] = {}
    for i, row in enumerate(rows):
        for unit in basis.values():
            along = sum([a * b for a, b in zip(row, unit, strict=True)])
            row = [a - along * b for a, b in zip(row, unit, strict=True)]
        if (size := math.hypot(*row)) > 1e-9:
            basis[i] = [a / size for a in row]
    return list(basis)


AXES = "xyz"
Vector = tuple[Magnitude, ...]
