"""Cross-sections, accepted wherever an area or a second moment of area is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from ..errors import InputError, checked
from ..values.kinds import AREA, INERTIA, LENGTH, Kind
from ..values.reading import Value, is_quantity
from ..values.scalars import Scalar, sign, total
from ..values.types import Input, Result
from .measures import Measures
from .part import Part


class Section(Part):
    """A shape with an `area`, and an `I` about its horizontal centroidal axis."""

    def __post_init__(self) -> None:
        super().__post_init__()
        Measures(self.givens())  # refuses a bare number beside a unit

    def properties(self, measures: Measures) -> tuple[Scalar, Scalar, Scalar]:
        """The area, the second moment of area and the overall depth, as scalars."""
        raise NotImplementedError

    def sizes(self, measures: Measures) -> list[Scalar]:
        return [measures.scalar(getattr(self, field), LENGTH) for field in self.FIELDS]

    def check_stands_for(self, kind: Kind, where: str) -> None:
        if kind not in (AREA, INERTIA):
            super().check_stands_for(kind, where)

    @property
    def area(self) -> Result:
        return self._property(0, AREA)

    @property
    def I(self) -> Result:  # noqa: E743
        return self._property(1, INERTIA)

    def _property(self, index: int, kind: Kind) -> Value:
        measures = Measures(self.givens())
        value = measures.result(self.properties(measures)[index], kind)
        if measures.has_units and not is_quantity(value):
            # A formula must carry its unit, since it may go into a model in another system.
            from ..values.registry import base_unit, units

            return units.Quantity(value, base_unit(kind.dimension, measures.us))
        return value


@dataclass(frozen=True)
class Circle(Section):
    diameter: Input

    FIELDS: ClassVar = {"diameter": (LENGTH, "positive")}
    REQUIRED: ClassVar = ("diameter",)

    def properties(self, measures: Measures) -> tuple[Scalar, Scalar, Scalar]:
        (d,) = self.sizes(measures)
        return measures.pi * d**2 / 4, measures.pi * d**4 / 64, d


@dataclass(frozen=True)
class Tube(Section):
    outer: Input
    inner: Input

    FIELDS: ClassVar = {"outer": (LENGTH, "positive"), "inner": (LENGTH, "not negative")}
    REQUIRED: ClassVar = ("outer", "inner")

    def __post_init__(self) -> None:
        super().__post_init__()
        outer, inner = self.sizes(Measures(self.givens()))
        if sign(total([outer, -inner])) in (0, -1):
            raise InputError(
                f"Tube, inner: the bore ({self.inner}) must be less than the outer diameter "
                f"({self.outer}). Write tube(outer, inner)."
            )

    def properties(self, measures: Measures) -> tuple[Scalar, Scalar, Scalar]:
        D, d = self.sizes(measures)
        return measures.pi * (D**2 - d**2) / 4, measures.pi * (D**4 - d**4) / 64, D


@dataclass(frozen=True)
class Rectangle(Section):
    width: Input
    depth: Input

    FIELDS: ClassVar = {"width": (LENGTH, "positive"), "depth": (LENGTH, "positive")}
    REQUIRED: ClassVar = ("width", "depth")

    def properties(self, measures: Measures) -> tuple[Scalar, Scalar, Scalar]:
        b, h = self.sizes(measures)
        return b * h, b * h**3 / 12, h


@checked
def circle(diameter: Input) -> Section:
    """A solid round section.

    >>> sk.circle("25 mm").area
    490.9 mm²
    """
    return Circle(diameter)


@checked
def tube(outer: Input, inner: Input) -> Section:
    """A hollow round section, from its two diameters.

    >>> sk.tube("80 mm", "40 mm").area
    3770 mm²
    """
    return Tube(outer, inner)


@checked
def rectangle(width: Input, depth: Input) -> Section:
    """A rectangular section, which bends about the axis along its width.

    >>> sk.rectangle("2 in", "6 in").I
    36 in⁴
    """
    return Rectangle(width, depth)


def section_scalar(value: Value, kind: Kind, measures: Measures) -> Scalar:
    """An `area=` or `I=` field as a scalar, whether it holds a value or a section."""
    if isinstance(value, Section):
        return value.properties(measures)[0 if kind == AREA else 1]
    return measures.scalar(value, kind)
