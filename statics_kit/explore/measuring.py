"""The values of a measure, and what may truly be said of them on an axis."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..analysis.gauging import Gauged, GaugedResults, Readout
from ..structures.solution import Solution
from ..values.reading import Value, is_quantity

Measure = Callable[[Any], Any]


def is_truth(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


def read_curves(measure: Measure, solution: Solution) -> tuple[dict[str, Value], list[str]]:
    """A measure's values by curve, and the titles that are true of them all, the fullest first."""
    gauged = Gauged(solution)
    result = measure(gauged)
    if not isinstance(result, Mapping):
        alike = [reading for reading in gauged.readings if _same(reading.value, result)]
        full = [f"{reading.what} {reading.whose}".strip() for reading in alike]
        return {"": result}, [*full, *(reading.what for reading in alike)]
    names = result.every if isinstance(result, GaugedResults) else result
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
