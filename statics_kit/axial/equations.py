"""The equilibrium of bars on a line: one equation for each point."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..solver.equilibrium import ALONG_X, ORIGIN, RESOLVING, Equilibrium, ForceOnBody, TableRow
from ..values.magnitudes import Magnitude

if TYPE_CHECKING:
    from .structure import Axial


def dofs_of(model: Axial) -> dict[str, int]:
    """Number the points. A datum gets none: it stays put, and balances if the whole does."""
    points = [point for point in model.points if point != model.datum]
    return {point: i for i, point in enumerate(points)}


def at_points(model: Axial, displacements: Sequence[Magnitude]) -> dict[str, Magnitude]:
    """Name the solver's displacements by their points, with zero for a datum."""
    return dict.fromkeys(model.points, 0) | dict(zip(dofs_of(model), displacements, strict=True))


def axial_equilibrium(model: Axial) -> Equilibrium:
    """A bar in tension pulls its first end along +x, and its second end back."""
    forces = []
    for j, bar in enumerate(model.members):
        first, second = bar.part.ends
        forces.append(ForceOnBody(first, ORIGIN, ALONG_X, j, second))
        forces.append(ForceOnBody(second, ORIGIN, (-1, 0, 0), j, first))
    for j, point in enumerate(model.supported, len(model.members)):
        forces.append(ForceOnBody(point, ORIGIN, ALONG_X, j))
    for point, load in model.applied.items():
        forces.append(ForceOnBody(point, ORIGIN, ALONG_X, size=load))
    # A bar's force is that at its first end, so its second end takes the whole of its load.
    for bar in model.members:
        if bar.along.load:
            end = bar.part.ends[1]
            forces.append(ForceOnBody(end, ORIGIN, ALONG_X, size=bar.whole_load, source=bar))
    return Equilibrium(forces, [TableRow(point, [point], RESOLVING[0]) for point in dofs_of(model)])
