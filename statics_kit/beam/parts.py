"""The parts that only a beam has: its stiffness, its segments and its temperature gradients."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..errors import InputError, checked
from ..parts.given import Given
from ..parts.part import Part
from ..parts.profiles import Profile
from ..parts.sections import Section
from ..values import kinds
from ..values.magnitudes import Magnitude
from ..values.reading import Rule, Value, is_expression, is_quantity
from ..values.types import Input

_ENDS: dict[str, tuple[kinds.PhysicalQuantity, Rule]]
_ENDS = {"start": (kinds.LENGTH, "any"), "end": (kinds.LENGTH, "any")}


class Stiffness(Part):
    """The fields that a beam and its segments share."""

    E: Value
    I: Value
    EI: Value

    FIELDS: ClassVar = {
        "E": (kinds.MODULUS, "positive"),
        "I": (kinds.INERTIA, "positive"),
        "EI": (kinds.BENDING_RIGIDITY, "positive"),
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
        rigid = self.rigid
        if rigid:  # set it aside while the fields are read, since none of them may be infinite
            object.__setattr__(self, "EI", None)
        super().__post_init__()
        if rigid:
            object.__setattr__(self, "EI", math.inf)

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
    I: Input | Section | Callable[[Value], Value] | None = None
    EI: Input | Callable[[Value], Value] | None = None

    FIELDS: ClassVar = {**_ENDS, **Stiffness.FIELDS}
    REQUIRED: ClassVar = ("start", "end")


@dataclass(frozen=True)
class Whole(Stiffness):
    """What a beam is made of wherever no segment says otherwise."""

    E: Value
    I: Value
    EI: Value
    area: Value

    FIELDS: ClassVar = {**Stiffness.FIELDS, "area": (kinds.AREA, "positive")}

    @property
    def title(self) -> str:
        return "Beam"


def _is_infinite(value: Value) -> bool:
    size = value.magnitude if is_quantity(value) else value
    return (isinstance(size, float) or is_expression(size)) and size == math.inf


def combined(
    formula: Callable[..., Magnitude], kind: kinds.PhysicalQuantity, *values: Magnitude
) -> Magnitude | Profile:
    """Apply a formula to constants or profiles. The result is a profile if any of them is."""
    profiles = [value for value in values if isinstance(value, Profile)]
    if not profiles:
        return formula(*values)
    return profiles[0].derived(lambda x: formula(*(value_at(v, x) for v in values)), kind)


def value_at(value: Magnitude | Profile, x: Magnitude) -> Magnitude:
    """Return the value at x of a constant or a profile."""
    return value(x) if isinstance(value, Profile) else value


@dataclass(frozen=True)
class Material:
    """What a piece of beam is made of. Each is a magnitude, a profile, or None if omitted."""

    one: Magnitude  # 1.0, or SymPy's 1 in a symbolic model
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
        """Which of E and I were left out."""
        return () if self.EI else tuple(name for name in "EI" if getattr(self, name) is None)

    @cached_property
    def rigidity(self) -> Magnitude | Profile:
        """EI, with 1 standing in for an E or an I that was left out."""
        E, I = self.E or 1, self.I or self.one
        return self.EI or combined(operator.mul, kinds.BENDING_RIGIDITY, E, I)

    @cached_property
    def compliance(self) -> Magnitude | Profile:
        """The curvature that a unit moment gives."""
        if self.rigid:
            return 0
        return combined(lambda EI: 1 / EI, kinds.RATIO / kinds.BENDING_RIGIDITY, self.rigidity)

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

    difference: Input | Callable[[Value], Value]
    alpha: Input
    depth: Input
    start: Input | None = None
    end: Input | None = None

    FIELDS: ClassVar = {
        "difference": (kinds.TEMPERATURE, "any"),
        "alpha": (kinds.EXPANSION, "any"),
        "depth": (kinds.LENGTH, "positive"),
        **_ENDS,
    }
    REQUIRED: ClassVar = ("difference", "alpha", "depth")
    ACROSS: ClassVar = ("depth",)
    VARIES: ClassVar = ("difference",)


class Gradient(NamedTuple):
    """A temperature gradient in magnitudes, or in profiles if it varies along the beam."""

    part: TemperatureGradient
    start: Magnitude
    end: Magnitude
    difference: Magnitude
    curvature: Magnitude
