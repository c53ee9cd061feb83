"""Physical quantities, such as a force or a stress, each of which has its usual unit.

A span and a deflection are both lengths, but one is given in metres and the other in millimetres,
so they play different roles. Quantities multiply: DISPLACEMENT / FORCE is written in mm/kN. A
variable that holds one is called `kind`.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

Dimension = tuple[int, int, int]  # powers of force, length and temperature

ROLES: dict[str, Dimension] = {
    "force": (1, 0, 0),
    "modulus": (1, -2, 0),
    "stress": (1, -2, 0),
    "length": (0, 1, 0),
    "movement": (0, 1, 0),
    "area": (0, 2, 0),
    "inertia": (0, 4, 0),
    "temperature": (0, 0, 1),
    "angle": (0, 0, 0),
    "EA": (1, 0, 0),
    "EI": (1, 2, 0),
}


class PhysicalQuantity(NamedTuple):
    """A kind of value, held as a product of roles, each to a power."""

    powers: tuple[tuple[str, int], ...] = ()

    def __mul__(self, other: PhysicalQuantity) -> PhysicalQuantity:  # type: ignore[override]
        return _combine(self, other, 1)

    def __truediv__(self, other: PhysicalQuantity) -> PhysicalQuantity:
        return _combine(self, other, -1)

    def __pow__(self, power: int) -> PhysicalQuantity:
        return _combine(PhysicalQuantity(), self, power)

    @property
    def dimension(self) -> Dimension:
        """Its powers of force, length and temperature."""
        return _dimension(self)


@cache
def _combine(first: PhysicalQuantity, second: PhysicalQuantity, times: int) -> PhysicalQuantity:
    """Return first × second^times."""
    powers = dict.fromkeys(ROLES, 0) | dict(first.powers)
    for role, power in second.powers:
        powers[role] += times * power
    return PhysicalQuantity(tuple((role, power) for role, power in powers.items() if power))


@cache
def _dimension(kind: PhysicalQuantity) -> Dimension:
    def power_of(base: int) -> int:
        return sum(ROLES[role][base] * power for role, power in kind.powers)

    return power_of(0), power_of(1), power_of(2)


RATIO = PhysicalQuantity()
_SIMPLE = [PhysicalQuantity(((role, 1),)) for role in ROLES]
FORCE, MODULUS, STRESS, LENGTH, DISPLACEMENT, AREA, INERTIA, TEMPERATURE, ANGLE = _SIMPLE[:-2]
AXIAL_RIGIDITY, BENDING_RIGIDITY = _SIMPLE[-2:]
MOMENT = FORCE * LENGTH
INTENSITY = FORCE / LENGTH
EXPANSION = RATIO / TEMPERATURE
STIFFNESS = FORCE / DISPLACEMENT
FLEXIBILITY = DISPLACEMENT / FORCE
ROTATIONAL_STIFFNESS = MOMENT / ANGLE


def with_dimension(dimension: Dimension) -> PhysicalQuantity:
    """Return the plainest kind that has some dimension."""
    force, length, temperature = dimension
    return FORCE**force * LENGTH**length * TEMPERATURE**temperature


# What to call each kind in a message, with a value that would be right.
EXAMPLES: dict[PhysicalQuantity, tuple[str, str]] = {
    FORCE: ("a force", "48 kN"),
    MODULUS: ("a modulus", "200 GPa"),
    STRESS: ("a stress", "120 MPa"),
    LENGTH: ("a length", "1.2 m"),
    DISPLACEMENT: ("a length", "0.5 mm"),
    AREA: ("an area", "850 mm^2"),
    INERTIA: ("a second moment of area", "40e6 mm^4"),
    TEMPERATURE: ("a change of temperature", "30 °C"),
    ANGLE: ("an angle", "0.002 rad"),
    MOMENT: ("a moment", "12 kN·m"),
    INTENSITY: ("a force per length", "6 kN/m"),
    EXPANSION: ("an expansion coefficient", "11.7e-6 /°C"),
    STIFFNESS: ("a force per length", "500 kN/m"),
    ROTATIONAL_STIFFNESS: ("a moment per radian", "800 kN·m/rad"),
    AXIAL_RIGIDITY: ("a modulus times an area, which has the unit of a force", "2.5 MN"),
    BENDING_RIGIDITY: ("a modulus times a second moment of area", "6 MN·m^2"),
}
