"""A measure is a function of a solution. This watches which results it reads, and names them."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..results import Results
from ..solution import Solution
from ..values.reading import Value, is_quantity

Source = tuple[str, Any, int | None]  # a result, its name or position, and any axis


class Readout(NamedTuple):
    what: str  # "reaction"
    whose: str  # "B", or "at 2 m"
    value: Value
    source: Source = ("", None, None)


class RecordingProxy:
    """Stands in for a solution while a measure reads it, and keeps the readings in a list.

    It differs in one way: the clearance of a contact that acts is zero, where the solution has
    none. Contacts named in `released` count as wide open, and `position` changes each that a
    diagram is asked for.
    """

    def __init__(
        self,
        solution: Any,
        released: Collection[str] = (),
        position: Callable[[Any], Any] = lambda given: given,
    ) -> None:
        self._solution, self._released, self._position = solution, released, position
        self.readings: list[Readout] = []

    @property  # type: ignore[misc]
    def __class__(self) -> type:  # so that a measure may use isinstance
        return type(self._solution)

    def __repr__(self) -> str:
        return repr(self._solution)

    @property
    def clearance(self) -> RecordedResults:
        listed, every = self._solution._clearances(self._released)
        return RecordedResults("clearance", listed, every, self.readings)

    def __getattr__(self, name: str) -> Any:
        result, what = getattr(self._solution, name), name.replace("_", " ")
        if isinstance(result, Results):
            return RecordedResults(what, result, result, self.readings)
        if callable(result):
            return self._gauged_method(what, result)
        self.readings.append(Readout(what, "", result, (name, None, None)))
        return result

    def _gauged_method(self, what: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def call(*given: Any, **named: Any) -> Any:
            result = method(*map(self._position, given), **named)
            words = ", ".join(map(str, [*given, *named.values()])).replace("_", " ")
            if hasattr(result, "value") and hasattr(result, "at"):  # an extreme of a diagram
                self.readings.append(Readout(f"{what} {words}", "", result.value))
                self.readings.append(Readout(f"position of {what} {words}", "", result.at))
            elif what == "force at" and len(given) == 2:
                whose = f"in {given[0]} at {given[1]}"
                self.readings.append(Readout("force", whose, result, ("force_at", given, None)))
            else:
                source = (
                    what if len(given) == 1 and not named else "",
                    given[0] if given else 0,
                    None,
                )
                self.readings.append(Readout(what, f"at {words}", result, source))
            return result

        return call


class RecordedResults(Mapping[str, Any]):
    """It lists the names in `listed`, but indexing reaches those in `every`."""

    def __init__(
        self, what: str, listed: Results[Any], every: Results[Any], readings: list[Readout]
    ) -> None:
        self._what, self._listed, self._readings = what, listed, readings
        self.every = every

    def __getitem__(self, name: str) -> Any:
        result, what = self.every[name], self._what.replace(" ", "_")
        if isinstance(result, tuple):
            for axis, part in enumerate(result):
                whose = f"{name} along {'xyz'[axis]}"
                self._readings.append(Readout(self._what, whose, part, (what, name, axis)))
        else:
            self._readings.append(Readout(self._what, name, result, (what, name, None)))
        return result

    def __contains__(self, name: Any) -> bool:
        return name in self._listed

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self._listed else default

    def __iter__(self) -> Iterator[str]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)

    def __repr__(self) -> str:
        return repr(self._listed)


Measure = Callable[[Any], Any]


def is_truth(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def read_curves(measure: Measure, solution: Solution) -> tuple[dict[str, Value], list[str]]:
    """A measure's values by curve, and the titles that are true of them all, the fullest first."""
    gauged = RecordingProxy(solution)
    result = measure(gauged)
    if not isinstance(result, Mapping):
        alike = [reading for reading in gauged.readings if _same(reading.value, result)]
        full = [f"{reading.what} {reading.whose}".strip() for reading in alike]
        return {"": result}, [*full, *(reading.what for reading in alike)]
    names = result.every if isinstance(result, RecordedResults) else result
    values = {str(name): result[name] for name in names}
    kinds = dict.fromkeys(reading.what for reading in gauged.readings)
    return values, [what for what in kinds if _all_read(what, values, gauged.readings)]


def _all_read(what: str, values: Mapping[str, Value], readings: list[Readout]) -> bool:
    known = [reading.value for reading in readings if reading.what == what]
    untouched = set(map(id, known))  # spares comparing every pair in a large truss
    return all(
        id(value) in untouched or any(_same(other, value) for other in known)
        for value in values.values()
    )


def _same(reading: Any, result: Any) -> bool:
    """Whether a result is a reading unchanged, though perhaps in another unit."""
    if is_quantity(reading) and is_quantity(result) and reading.is_compatible_with(result):
        reading, result = reading.m_as(result.units), result.magnitude
    if isinstance(reading, float) and isinstance(result, float):
        return math.isclose(reading, result, rel_tol=1e-12)
    return False
