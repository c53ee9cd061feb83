"""Supports of rigid bars and beams."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked
from ..values.kinds import ANGLE, DISPLACEMENT, LENGTH, ROTATIONAL_STIFFNESS, STIFFNESS
from ..values.magnitudes import Magnitude, total
from ..values.types import Input
from .members import Member, Rod
from .part import Part, check_flag
from .unit_system import UnitSystem


class Restraint(NamedTuple):
    """One unknown force (or, if `rotational`, moment) that a support exerts, in magnitudes.

    While it acts, the bar there moves by −direction × (flexibility × unknown + initial
    deformation).
    """

    name: str
    part: Any  # the support or Rod that it was described as
    at: Magnitude
    rotational: bool = False
    flexibility: Magnitude = 0
    initial_deformation: Magnitude = 0
    sense: int = 0  # 1 or -1 if the unknown can only take that sign
    direction: int = 1  # -1 for a post, whose tension pulls the bar down
    member: Member | None = None


@dataclass(frozen=True)
class Support(Part):
    """The base of the supports, each of which has a name and a position."""

    name: str
    at: Input

    FIELDS: ClassVar = {"at": (LENGTH, "any")}
    REQUIRED: ClassVar = ("at",)

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        """Return the unknown forces and moments that it exerts. `at` is its position."""
        raise NotImplementedError


@dataclass(frozen=True)
class Bearing(Support):
    """A support that holds a point up."""

    _: KW_ONLY
    settlement: Input | None = None

    FIELDS: ClassVar = {**Support.FIELDS, "settlement": (DISPLACEMENT, "any")}

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        settlement = unit_system.magnitude(self.settlement, DISPLACEMENT) or 0
        return [Restraint(self.name, self, at, initial_deformation=settlement)]


@checked
@dataclass(frozen=True)
class Pin(Bearing):
    """A support that holds a point but lets it turn. `settlement` is positive downward.

    At either end, `wall=True` draws it on a wall instead of on the ground. No result changes.

    >>> sk.Pin("A", at="0.5 m", settlement="2 mm").settlement
    2 mm
    >>> sk.Pin("A", at=0, wall=True).wall
    True
    """

    _: KW_ONLY
    wall: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        check_flag(self.wall, f"{self.title}, wall")


@checked
@dataclass(frozen=True)
class Roller(Bearing):
    """A support that holds a point up or down, and lets it turn and slide.

    With a `gap` (the clear space above the roller, which may be 0) it can only push.
    `closed=True` says that the gap does close, for a problem in symbols that cannot decide that.

    >>> sk.Roller("B", at="6 m", gap="5 mm").gap
    5 mm
    """

    _: KW_ONLY
    gap: Input | None = None
    closed: bool = False

    FIELDS: ClassVar = {**Bearing.FIELDS, "gap": (DISPLACEMENT, "not negative")}

    def __post_init__(self) -> None:
        super().__post_init__()
        check_flag(self.closed, f"{self.title}, closed")
        if self.closed and self.gap is None:
            raise InputError(f"{self.title}, closed: it has no gap to close. Give its gap= too.")

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        (vertical,) = super().restraints(at, unit_system)
        if self.gap is None:
            return [vertical]
        drop = total([vertical.initial_deformation, unit_system.magnitude(self.gap, DISPLACEMENT)])
        return [vertical._replace(initial_deformation=drop, sense=1)]


@checked
@dataclass(frozen=True)
class Fixed(Bearing):
    """A built-in support. `rotation` is how far it has turned, anticlockwise.

    >>> sk.Fixed("A", at=0, rotation="0.002 rad").rotation
    0.002 rad
    """

    _: KW_ONLY
    rotation: Input | None = None

    FIELDS: ClassVar = {**Bearing.FIELDS, "rotation": (ANGLE, "any")}

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        return [*super().restraints(at, unit_system), _clamp(self, at, unit_system)]


@checked
@dataclass(frozen=True)
class Guided(Support):
    """A sliding support, which holds the slope and lets the beam rise and fall.

    It exerts a moment but no vertical force. `rotation` is how far it has turned, anticlockwise.

    >>> supports = [sk.Fixed("A", at=0), sk.Guided("B", at="6 m")]
    >>> beam = sk.Beam("6 m", supports=supports, loads=[sk.DistributedLoad("2 kN/m")])
    >>> beam.solve().reaction_moment
    {'A': 24 kN·m, 'B': 12 kN·m}
    """

    _: KW_ONLY
    rotation: Input | None = None

    FIELDS: ClassVar = {**Support.FIELDS, "rotation": (ANGLE, "any")}

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        return [_clamp(self, at, unit_system)]


def _clamp(support: Fixed | Guided, at: Magnitude, unit_system: UnitSystem) -> Restraint:
    """Return the restraint by which a support prevents rotation."""
    turned = unit_system.magnitude(support.rotation, ANGLE) or 0
    return Restraint(support.name, support, at, rotational=True, initial_deformation=-turned)


@checked
@dataclass(frozen=True)
class Spring(Bearing):
    """An elastic support: `stiffness` resists deflection, `rotational` resists turning.

    >>> sk.Spring("B", at="4 m", stiffness="500 kN/m").stiffness
    500 kN/m
    """

    _: KW_ONLY
    stiffness: Input | None = None
    rotational: Input | None = None

    FIELDS: ClassVar = {
        **Bearing.FIELDS,
        "stiffness": (STIFFNESS, "not negative"),
        "rotational": (ROTATIONAL_STIFFNESS, "not negative"),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.stiffness is None and self.rotational is None:
            raise InputError(f"{self.title}, stiffness: give stiffness=, rotational= or both.")

    def restraints(self, at: Magnitude, unit_system: UnitSystem) -> list[Restraint]:
        stiffness = unit_system.magnitude(self.stiffness, STIFFNESS)
        rotational = unit_system.magnitude(self.rotational, ROTATIONAL_STIFFNESS)
        found = []
        if stiffness:
            (vertical,) = super().restraints(at, unit_system)
            found.append(vertical._replace(flexibility=1 / stiffness))
        if rotational:
            found.append(Restraint(self.name, self, at, True, flexibility=1 / rotational))
        return found


def restraints_of(
    support: Support | Rod, at: Magnitude, unit_system: UnitSystem
) -> list[Restraint]:
    """Return the unknown forces that a support or a rod exerts. `at` is its position."""
    if isinstance(support, Support):
        return support.restraints(at, unit_system)
    rod = support.member(unit_system)
    direction = 1 if support.anchored == "above" else -1
    law = rod.flexibility, rod.initial_deformation, rod.sense
    return [Restraint(rod.name, support, at, False, *law, direction, rod)]
