"""Bars on a line as a system: one freedom for each point."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..solver.system import DegreeOfFreedom, Force, System
from ..values.magnitudes import Magnitude, net

if TYPE_CHECKING:
    from .structure import Axial


def dofs_of(model: Axial) -> dict[str, int]:
    """A datum has no freedom: it stays put, and balances if the whole does."""
    return {point: i for i, point in enumerate(p for p in model.points if p != model.datum)}


def at_points(model: Axial, movements: Sequence[Magnitude]) -> dict[str, Magnitude]:
    return dict.fromkeys(model.points, 0) | dict(zip(dofs_of(model), movements, strict=True))


def axial_system(model: Axial) -> System:
    index = dofs_of(model)
    forces = [
        Force(
            ("force", bar.name),
            {index[p]: way for p, way in zip(bar.part.ends, (-1, 1), strict=True) if p in index},
            bar.flexibility,
            bar.initial_deformation,
            bar.sense,
            closed=getattr(bar.part, "closed", False),
        )
        for bar in model.members
    ]
    forces += [
        Force(("reaction", p), {index[p]: -1}, initial_deformation=-u)
        for p, u in model.held.items()
    ]
    # A bar's force is that at its first end, so its second end takes the whole of its load.
    loads = {point: [load] for point, load in model.applied.items()}
    for bar in model.members:
        if bar.along.load:
            loads.setdefault(bar.part.ends[1], []).append(bar.whole_load)
    return System(
        [DegreeOfFreedom(("x", point)) for point in index],
        forces,
        {index[point]: net(parts) for point, parts in loads.items() if point in index},
        is_symbolic=model.unit_system.is_symbolic,
        approx=model.unit_system.approx,
    )
