"""Solved bars on a line."""

from __future__ import annotations

from functools import cached_property

from ..errors import listing
from ..mechanics.axial import axial_system
from ..mechanics.system import Key
from ..models.axial import AxialModel
from ..values.kinds import FORCE, Kind
from ..values.scalars import Scalar, tidy
from .analysis import Analysis


class AxialAnalysis(Analysis):
    model: AxialModel

    def __init__(self, model: AxialModel) -> None:
        super().__init__(model, axial_system(model))

    def describe_motion(self, motion: list[float]) -> str:
        moving = [point for point, u in zip(self.model.points, motion, strict=True) if u]
        return f"{listing(moving)} can slide along the axis"

    @cached_property
    def displacements(self) -> dict[str, Scalar]:
        return dict(zip(self.model.points, map(tidy, self.state.movements), strict=True))

    def other_names(self, key: Key) -> list[str]:
        """A bar that is named for its ends answers to them in either order."""
        named = [bar.name for bar in self.model.bars if key == ("force", "".join(bar.ends))]
        return [f"{letter}_{name[::-1]}" for name in named if len(name) == 2 for letter in "PFNT"]

    def constants(self) -> dict[str, tuple[Scalar, Kind]]:
        sizes = [load for load in self.model.applied.values() if not self.measures.sample]
        return super().constants() | ({"P F W": (abs(sizes[0]), FORCE)} if len(sizes) == 1 else {})
