"""Cross-sections, accepted wherever an area or a second moment of area is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from ..errors import InputError, checked
from ..values.kinds import AREA, INERTIA, LENGTH, PhysicalQuantity
from ..values.magnitudes import Magnitude, sign, total
from ..values.reading import Value, is_quantity
from ..values.types import Input, Result
from .part import Part
from .unit_system import UnitSystem

Properties = tuple[Magnitude, Magnitude, Magnitude]  # area, second moment of area, overall depth


class Section(Part):
    """A shape with an `area`, and an `I` about its horizontal centroidal axis."""

    def __post_init__(self) -> None:
        super().__post_init__()
        UnitSystem(self.givens())  # refuses a bare number beside a unit

    def properties(self, unit_system: UnitSystem) -> Properties:
        """Return the area, the second moment of area and the overall depth, as magnitudes."""
        raise NotImplementedError

    def sizes(self, unit_system: UnitSystem) -> list[Magnitude]:
        """Return its dimensions as magnitudes, in the order of its fields."""
        return [unit_system.magnitude(getattr(self, field), LENGTH) for field in self.FIELDS]

    def check_stands_for(self, kind: PhysicalQuantity, where: str) -> None:
        if kind not in (AREA, INERTIA):
            super().check_stands_for(kind, where)

    @property
    def area(self) -> Result:
        return self._result(AREA)

    @property
    def I(self) -> Result:  # noqa: E743
        return self._result(INERTIA)

    def _result(self, kind: PhysicalQuantity) -> Value:
        """Return its area or its second moment, in the units that it was given in."""
        unit_system = UnitSystem(self.givens())
        value = unit_system.result(section_magnitude(self, kind, unit_system), kind)
        if unit_system.has_units and not is_quantity(value):
            # A formula must carry its unit, since it may go into a model in another system.
            from ..values.registry import base_unit, units

            return units.Quantity(value, base_unit(kind.dimension, unit_system.us))
        return value


@dataclass(frozen=True)
class Circle(Section):
    diameter: Input

    FIELDS: ClassVar = {"diameter": (LENGTH, "positive")}
    REQUIRED: ClassVar = ("diameter",)

    def properties(self, unit_system: UnitSystem) -> Properties:
        (d,) = self.sizes(unit_system)
        return unit_system.pi * d**2 / 4, unit_system.pi * d**4 / 64, d


@dataclass(frozen=True)
class Tube(Section):
    outer: Input
    inner: Input

    FIELDS: ClassVar = {"outer": (LENGTH, "positive"), "inner": (LENGTH, "not negative")}
    REQUIRED: ClassVar = ("outer", "inner")

    def __post_init__(self) -> None:
        super().__post_init__()
        outer, inner = self.sizes(UnitSystem(self.givens()))
        if sign(total([outer, -inner])) in (0, -1):
            raise InputError(
                f"Tube, inner: the bore ({self.inner}) must be less than the outer diameter "
                f"({self.outer}). Write tube(outer, inner)."
            )

    def properties(self, unit_system: UnitSystem) -> Properties:
        D, d = self.sizes(unit_system)
        return unit_system.pi * (D**2 - d**2) / 4, unit_system.pi * (D**4 - d**4) / 64, D


@dataclass(frozen=True)
class Rectangle(Section):
    width: Input
    depth: Input

    FIELDS: ClassVar = {"width": (LENGTH, "positive"), "depth": (LENGTH, "positive")}
    REQUIRED: ClassVar = ("width", "depth")

    def properties(self, unit_system: UnitSystem) -> Properties:
        b, h = self.sizes(unit_system)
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


def section_magnitude(value: Value, kind: PhysicalQuantity, unit_system: UnitSystem) -> Magnitude:
    """Convert an `area=` or `I=` field to a magnitude, whether it holds a value or a section."""
    if isinstance(value, Section):
        return value.properties(unit_system)[0 if kind == AREA else 1]
    return unit_system.magnitude(value, kind)
