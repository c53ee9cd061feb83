"""The parts that only a beam has: its stiffness, its segments and its temperature gradients."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked
from ..parts.given import Given
from ..parts.part import Part
from ..parts.profiles import Profile
from ..parts.sections import Section
from ..values.kinds import (
    AREA,
    BENDING_RIGIDITY,
    EXPANSION,
    INERTIA,
    LENGTH,
    MODULUS,
    RATIO,
    TEMPERATURE,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude
from ..values.reading import Value, is_expression, is_quantity
from ..values.types import Input


class Stiffness(Part):
    """The fields that a beam and its segments share."""

    E: Value
    I: Value
    EI: Value

    FIELDS: ClassVar = {
        "E": (MODULUS, "positive"),
        "I": (INERTIA, "positive"),
        "EI": (BENDING_RIGIDITY, "positive"),
    }
    VARIES: ClassVar = ("I", "EI")

    def __post_init__(self) -> None:
        if self.EI is not None and (self.E is not None or self.I is not None):
            raise InputError(
                f"{self.title}, EI: it is E times I, so give either EI, or E and I, but not both."
            )
        for field in "EI":
            if _is_infinite(getattr(self, field)):
                raise InputError(
                    f"{self.title}, {field}: to make it rigid, give EI=math.inf, and no E or I."
                )
        rigid = _is_infinite(self.EI)
        if rigid:  # no value that is read may be infinite
            self.__dict__["EI"] = None
        super().__post_init__()
        if rigid:
            self.__dict__["EI"] = math.inf

    @property
    def rigid(self) -> bool:
        return _is_infinite(self.EI)

    def givens(self, length: Value = None) -> Iterator[Given]:
        return (given for given in super().givens(length) if not _is_infinite(given.value))


@checked
@dataclass(frozen=True)
class Segment(Stiffness):
    """A stretch of a beam with its own `E`, `I` or both, or else its own `EI`.

    `EI=math.inf` makes it rigid. `I` and `EI` may be functions of the position from the
    beam's left end.

    >>> sk.Segment(0, "2 m", I="80e6 mm^4").end
    2 m
    >>> sk.Segment(0, "2 m", EI="12 MN·m^2").EI
    12 MN·m²
    """

    start: Input
    end: Input
    _: KW_ONLY
    E: Input | None = None
    I: Input | Section | Callable[[Any], Any] | None = None
    EI: Input | Callable[[Any], Any] | None = None

    FIELDS: ClassVar = {"start": (LENGTH, "any"), "end": (LENGTH, "any"), **Stiffness.FIELDS}
    REQUIRED: ClassVar = ("start", "end")


@dataclass(frozen=True)
class Whole(Stiffness):
    """What a beam is made of wherever no segment says otherwise."""

    E: Value
    I: Value
    EI: Value
    area: Value

    FIELDS: ClassVar = {**Stiffness.FIELDS, "area": (AREA, "positive")}

    @property
    def title(self) -> str:
        return "Beam"


def _is_infinite(value: Value) -> bool:
    size = value.magnitude if is_quantity(value) else value
    return (isinstance(size, float) or is_expression(size)) and size == math.inf


def combined(
    formula: Callable[..., Magnitude], kind: PhysicalQuantity, *values: Magnitude
) -> Magnitude | Profile:
    """A formula of some values, which varies along the beam if any of them does."""
    profiles = [value for value in values if isinstance(value, Profile)]
    if not profiles:
        return formula(*values)
    return profiles[0].derived(lambda x: formula(*(value_at(v, x) for v in values)), kind)


def value_at(value: Magnitude | Profile, x: Magnitude) -> Magnitude:
    return value(x) if isinstance(value, Profile) else value


@dataclass(frozen=True)
class Material:
    """What a piece of beam is made of: scalars or profiles, and None where it was left out."""

    one: Magnitude  # in the model's own arithmetic
    E: Magnitude = None
    I: Magnitude = None
    area: Magnitude = None
    depth: Magnitude = None
    EI: Magnitude = None  # only if it was given whole

    @cached_property
    def rigid(self) -> bool:
        return _is_infinite(self.EI)

    @cached_property
    def missing(self) -> tuple[str, ...]:
        return () if self.EI else tuple(name for name in "EI" if getattr(self, name) is None)

    @cached_property
    def rigidity(self) -> Magnitude | Profile:
        """EI, with 1 standing in for an E or an I that was left out."""
        return self.EI or combined(operator.mul, BENDING_RIGIDITY, self.E or 1, self.I or self.one)

    @cached_property
    def compliance(self) -> Magnitude | Profile:
        """The curvature that a unit moment gives."""
        if self.rigid:
            return 0
        return combined(lambda EI: 1 / EI, RATIO / BENDING_RIGIDITY, self.rigidity)

    @property
    def varies(self) -> bool:
        return isinstance(self.rigidity, Profile)


@checked
@dataclass(frozen=True)
class TemperatureGradient(Part):
    """The bottom face of a beam warmer than the top by `difference`, across its `depth`.

    `difference` may be a function of the position from the beam's left end.

    >>> sk.TemperatureGradient("20 °C", alpha="12e-6 /°C", depth="300 mm").difference
    20 °C
    """

    difference: Input | Callable[[Any], Any]
    alpha: Input
    depth: Input
    start: Input | None = None
    end: Input | None = None

    FIELDS: ClassVar = {
        "difference": (TEMPERATURE, "any"),
        "alpha": (EXPANSION, "any"),
        "depth": (LENGTH, "positive"),
        "start": (LENGTH, "any"),
        "end": (LENGTH, "any"),
    }
    REQUIRED: ClassVar = ("difference", "alpha", "depth")
    ACROSS: ClassVar = ("depth",)
    VARIES: ClassVar = ("difference",)


class Warmed(NamedTuple):
    """A temperature gradient in scalars or, where it varies, profiles."""

    part: TemperatureGradient
    start: Magnitude
    end: Magnitude
    difference: Magnitude
    curvature: Magnitude
