"""Design questions: the value of one parameter that gives a wanted result."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import InputError, StaticsError, listing
from ..values.figures import figure, with_unit
from ..values.reading import Value, is_quantity, magnitude_in
from .problem import Problem, as_measure, one_value

_SCAN = 64  # intervals searched for a crossing


class _Design:
    """A value that was found, which also carries the `solution` there and what is `governing`."""

    solution: Any = None
    governing: str | None = None

    def __repr__(self) -> str:
        text = str(self) if is_quantity(self) else figure(float(self))  # type: ignore[arg-type]
        if self.governing is None or self.solution.utilisation < 0.995:
            return text
        used = 100 * self.solution.utilisation
        over = "⚠ " if self.solution.overstressed else ""
        return f"{text} ({over}{self.governing} governs, at {used:.0f} % of its allowable stress)"

    def _repr_html_(self) -> None:
        return None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


class _FoundNumber(_Design, float):
    __str__ = float.__repr__


@cache
def _found_quantity() -> Any:
    from ..values.registry import units

    return type("FoundQuantity", (_Design, units.Quantity), {})


def find(
    problem: Callable[..., Any],
    measure: Callable[[Any], Value],
    /,
    *,
    equals: Value,
    **parameters: Any,
) -> Value:
    """The value of one parameter, within its range, at which `measure(solution)` equals a target.

    The result is a quantity (or a float) that also has the `solution` there and, if members have
    allowable stresses, the name of the `governing` one. It is an error if the range holds no
    such value, or more than one.

    >>> def hanger(P="1 kN"):
    ...     rod = sk.Bar("steel", ends=("A", "B"), area="100 mm^2", allowable="140 MPa")
    ...     return sk.Axial([rod], fixed=["A"], loads={"B": P})
    >>> sk.find(hanger, lambda s: s.utilisation, equals=1, P=("1 kN", "50 kN"))
    14 kN (steel governs, at 100 % of its allowable stress)
    """
    posed = Problem(problem, parameters, "find")
    measure = as_measure(measure, "find")
    name, span = posed.only_range()
    failures: list[StaticsError] = []
    seen: list[Value] = []

    def miss(size: float) -> float:
        try:
            result = measure(posed.solve({name: span.value(float(size))}))
        except StaticsError as error:
            failures.append(error)
            return np.nan
        result = one_value(result, "find")
        unit = result.units if is_quantity(result) else None
        have, want = (
            magnitude_in(result, unit, "find, measure"),
            magnitude_in(equals, unit, "find, equals"),
        )
        seen.append(result)
        return 0.0 if abs(have - want) <= 1e-13 * abs(want) else have - want

    roots = _roots(miss, span.low, span.high)
    if not seen:
        raise failures[0]

    def shown(size: float) -> str:
        return with_unit(figure(size), span.unit_label)

    between = f"between {shown(span.low)} and {shown(span.high)}"
    if not roots:
        low, high = (str(v) if is_quantity(v) else figure(float(v)) for v in (min(seen), max(seen)))
        sign = " (compression is negative)" * low.startswith("−")
        broken = f" Part of the range cannot be solved: {failures[0]}" if failures else ""
        raise InputError(
            f"find: no {name} {between} gives {equals}. There the measure runs from {low} to "
            f"{high}{sign}.{broken}"
        )
    if len(roots) > 1:
        raise InputError(
            f"find: more than one {name} {between} gives {equals}: "
            f"{listing(map(shown, roots), most=4)}. Narrow the range."
        )
    found = _FoundNumber(roots[0]) if span.unit is None else _found_quantity()(roots[0], span.unit)
    found.solution = posed.solve({name: span.value(roots[0])})
    if any(member.allowable is not None for member in found.solution.model.members):
        found.governing = found.solution.governing
    return found


def _roots(miss: Callable[[float], float], low: float, high: float) -> list[float]:
    from scipy.optimize import brentq, minimize_scalar

    width = high - low
    points = {float(x): miss(x) for x in np.linspace(low, high, _SCAN + 1)}
    for (a, ya), (b, yb) in pairwise(list(points.items())):
        if np.isnan(ya) != np.isnan(yb):  # close in on the edge of what can be solved
            good, bad = (b, a) if np.isnan(ya) else (a, b)
            for _ in range(24):
                middle = (good + bad) / 2
                points[middle] = miss(middle)
                good, bad = (good, middle) if np.isnan(points[middle]) else (middle, bad)
    scale = float(np.median([abs(y) for y in points.values() if y and not np.isnan(y)] or [1.0]))
    ordered = sorted(points.items())
    for (a, ya), (_, y), (b, yb) in zip(ordered, ordered[1:], ordered[2:], strict=False):
        if y * ya > 0 and y * yb > 0 and abs(y) + 1e-12 * scale < abs(ya) and abs(y) <= abs(yb):
            # A dip towards the target may touch it, or cross it twice, between samples.
            options = {"xatol": 1e-12 * width}
            dip = minimize_scalar(
                lambda x, y=y: np.sign(y) * miss(x), bounds=(a, b), options=options
            )
            points[float(dip.x)] = 0.0 if abs(dip.fun) < 1e-9 * scale else np.sign(y) * dip.fun
    roots = [x for x, y in points.items() if y == 0]
    for (a, ya), (b, yb) in pairwise(sorted(points.items())):
        if ya * yb < 0:
            try:
                root = brentq(miss, a, b, xtol=1e-15 * width)
            except ValueError:  # the model fails somewhere between
                continue
            if abs(miss(root)) < 1e-6 * min(scale, max(abs(ya), abs(yb))) + 1e-12 * scale:
                roots.append(float(root))  # otherwise it jumped across the target
    return sorted(roots)
