"""The values that a parameter may take: a range in round steps, or a few choices."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError
from ..values.figures import round_down
from ..values.reading import Value, is_quantity, magnitude_in, read

if TYPE_CHECKING:
    from ..values.registry import Unit

TRIES = 200  # sets of random numbers, before some ranges are said to hold no sound problem
_FEWEST_STEPS = 40


class Range(NamedTuple):
    """Sizes from `low` to `high`, in `unit` (None for plain numbers)."""

    low: float
    high: float
    step: float
    unit: Unit | None
    whole: bool  # it was written in integers, so whole sizes are handed over as int

    @property
    def unit_label(self) -> str:
        if self.unit is None:
            return ""
        from ..values.registry import label

        return label(self.unit)

    @property
    def stops(self) -> list[float]:
        """The ends, and the steps nearest each quarter of the way."""
        count = (self.high - self.low) / self.step
        inside = (self.low + self.step * round(count * f) for f in (0.25, 0.5, 0.75))
        return sorted({self.low, self.high, *(min(size, self.high) for size in inside)})

    def title(self, name: str) -> str:
        """Return a name with the unit after it, as in 'P (kN)'."""
        return f"{name} ({self.unit_label})" if self.unit_label else name

    def value(self, size: float) -> Value:
        """Return what the problem function receives for a size."""
        if self.unit is None:
            return int(size) if self.whole and size == int(size) else size
        from ..values.registry import units

        return units.Quantity(size, self.unit)

    def size(self, value: Value, where: str) -> float:
        """Return a value's size in this range's unit, without the round-off of converting it."""
        return float(f"{magnitude_in(value, self.unit, where):.14g}")


class Choices(NamedTuple):
    """The values on a menu, with their labels."""

    labels: list[str]
    values: list[Value]

    def find(self, value: Value) -> int | None:
        """Return the number of the choice that has this value or this label, if one has."""
        for i, label in enumerate(self.labels):
            if equal(value, label) or equal(value, self.values[i]):
                return i
        return None


def equal(first: Value, second: Value) -> bool:
    """Whether two values are equal. A plain 0 does not equal 0 kN, and arrays equal nothing."""
    try:
        return is_quantity(first) == is_quantity(second) and bool(first == second)
    except (ValueError, TypeError):
        return False


def read_choices(given: Iterable[Value], where: str, convert: Callable[[Value], Value]) -> Choices:
    """Read a list of values, or a dict of them by label, and `convert` each value."""
    labels = [str(label) for label in given]
    if not labels:
        raise InputError(f"{where}: the list of choices is empty.")
    values = given.values() if isinstance(given, dict) else given
    return Choices(labels, [convert(value) for value in values])


def read_range(given: tuple[Value, ...], default: Value, where: str) -> Range:
    """Read (low, high) or (low, high, step), for a parameter that has this default."""
    if len(given) not in (2, 3):
        raise InputError(
            f"{where}: a range is (low, high) or (low, high, step). Choices go in a list."
        )
    values = [read(value, None, where) for value in given]
    unit = next((value.units for value in values if is_quantity(value)), None)
    if unit is None and is_quantity(default) and not default.dimensionless:
        raise InputError(f"{where}: the range needs a unit, as the default ({default}) has one.")
    whole = all(type(value) is int for value in given) and (len(given) == 3 or type(default) is int)
    low, high, *steps = (Range(0, 0, 0, unit, whole).size(value, where) for value in given)
    if not low < high:
        raise InputError(
            f"{where}: the low end ({given[0]}) must be below the high end ({given[1]})."
        )
    if not steps:
        step = _round_step(high - low)
        return Range(low, high, max(step, 1.0) if whole else step, unit, whole)
    if not 0 < steps[0] <= (high - low) * (1 + 1e-12):
        raise InputError(
            f"{where}: the step ({given[2]}) must be positive and fit within the range."
        )
    return Range(low, high, steps[0], unit, whole)


def _round_step(width: float) -> float:
    """Return a round step, and if possible one that lands on the far end."""
    steps = [round_down(width / _FEWEST_STEPS)]
    for _ in range(3):
        steps.append(round_down(steps[-1] * 0.9))
    return next((s for s in steps if abs(width / s - round(width / s)) < 1e-6), steps[0])
