"""Solved bars on a line."""

from __future__ import annotations

from functools import cached_property

from ..errors import listing
from ..mechanics.axial import axial_system
from ..models.axial import AxialModel
from ..values.scalars import Scalar, tidy
from .answer import Answer


class AxialAnswer(Answer):
    model: AxialModel

    def __init__(self, model: AxialModel) -> None:
        super().__init__(model, axial_system(model))

    def describe_motion(self, motion: list[float]) -> str:
        moving = [point for point, u in zip(self.model.points, motion, strict=True) if u]
        return f"{listing(moving)} can slide along the axis"

    @cached_property
    def displacements(self) -> dict[str, Scalar]:
        return dict(zip(self.model.points, map(tidy, self.state.movements), strict=True))
