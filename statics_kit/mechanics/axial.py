"""Bars on a line as a system: one freedom for each point."""

from __future__ import annotations

from ..models.axial import AxialModel
from .system import Force, Freedom, System


def axial_system(model: AxialModel) -> System:
    index = {point: i for i, point in enumerate(model.points)}
    forces = [
        Force(
            ("force", bar.name),
            {index[bar.part.ends[0]]: -1, index[bar.part.ends[1]]: 1},
            bar.flexibility,
            bar.initial_deformation,
            bar.sense,
        )
        for bar in model.members
    ]
    forces += [
        Force(("reaction", p), {index[p]: -1}, initial_deformation=-u)
        for p, u in model.held.items()
    ]
    return System(
        [Freedom(("x", point)) for point in model.points],
        forces,
        {index[point]: load for point, load in model.applied.items()},
        exact=model.measures.exact,
        approx=model.measures.approx,
    )
