"""The values that a parameter may take: a range in round steps, or a few choices."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError
from ..structure import Structure
from ..values.figures import round_down
from ..values.reading import Value, is_quantity, magnitude_in, read

_FEWEST_STEPS = 40


class Range(NamedTuple):
    """Sizes from `low` to `high`, in `unit` (None for plain numbers)."""

    low: float
    high: float
    step: float
    unit: Any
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
        return f"{name} ({self.unit_label})" if self.unit_label else name

    def value(self, size: float) -> Value:
        """What the problem function receives for a size."""
        if self.unit is None:
            return int(size) if self.whole and size == int(size) else size
        from ..values.registry import units

        return units.Quantity(size, self.unit)

    def size(self, value: Value, where: str) -> float:
        return float(f"{magnitude_in(value, self.unit, where):.14g}")


class Choices(NamedTuple):
    labels: list[str]
    values: list[Value]

    @classmethod
    def of(
        cls, given: list[Any] | dict[Any, Any], convert: Callable[[Any], Any], where: str
    ) -> Choices:
        if not given:
            raise InputError(f"{where}: the list of choices is empty.")
        values = given.values() if isinstance(given, dict) else given
        return cls([str(label) for label in given], [convert(value) for value in values])

    def find(self, value: Value) -> int | None:
        """Which choice a value, or its label, is."""
        pairs = enumerate(zip(self.labels, self.values, strict=True))
        return next((i for i, pair in pairs if any(_same(value, known) for known in pair)), None)


def _same(first: Any, second: Any) -> bool:
    return is_quantity(first) == is_quantity(second) and bool(first == second)


def read_range(given: tuple[Any, ...], default: Value, where: str) -> Range:
    if len(given) not in (2, 3):
        raise InputError(
            f"{where}: a range is (low, high) or (low, high, step). Choices go in a list."
        )
    values = [read(value, None, where) for value in given]
    unit = next((value.units for value in values if is_quantity(value)), None)
    if unit is None and is_quantity(default) and not default.dimensionless:
        raise InputError(f"{where}: the range needs a unit, as the default ({default}) has one.")
    whole = all(type(value) is int for value in given) and (len(given) == 3 or type(default) is int)
    sizes = Range(0, 0, 0, unit, whole)
    low, high, *steps = (sizes.size(value, where) for value in given)
    if not low < high:
        raise InputError(
            f"{where}: the low end ({given[0]}) must be below the high end ({given[1]})."
        )
    if steps and not 0 < steps[0] <= (high - low) * (1 + 1e-12):
        raise InputError(
            f"{where}: the step ({given[2]}) must be positive and fit within the range."
        )
    if steps:
        step = steps[0]
    elif whole:
        step = max(_round_step(high - low), 1.0)
    else:
        step = _round_step(high - low)
    return Range(low, high, step, unit, whole)


def _round_step(width: float) -> float:
    """A round step, and if possible one that lands on the far end."""
    steps = [round_down(width / _FEWEST_STEPS)]
    for _ in range(3):
        steps.append(round_down(steps[-1] * 0.9))
    return next((s for s in steps if abs(width / s - round(width / s)) < 1e-6), steps[0])


TRIES = 200

_Made = TypeVar("_Made", bound=Structure)
