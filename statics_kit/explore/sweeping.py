"""How a result changes as one parameter runs through its range."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ..drawing.chart import chart
from ..drawing.page import Displayed, Drawing
from ..drawing.scene import Scales, Scene
from ..errors import StaticsError
from ..values.reading import Value, is_quantity, magnitude_in
from .measuring import Measure, is_truth, read_curves
from .problem import Problem, Solvable, Solved, as_measure, checked_tool, one_value
from .ranges import Range


class Sweep(Displayed):
    """A curve with its data: `x` and `y` are arrays, and `y` is a dict if the measure gave one.

    Where the model cannot be solved `y` is NaN, and the plot says why.
    """

    def __init__(
        self,
        problem: Problem,
        measure: Measure,
        name: str,
        span: Range,
        others: Mapping[str, Value] | None = None,
        intervals: int = 100,
    ) -> None:
        self._measure, self._name, self._span = measure, name, span
        self._unit: Any = None
        self._titles: list[str] | None = None  # those true of every point so far
        self._failure: StaticsError | None = None

        def solve(size: float) -> Any:
            try:
                solution = problem.solve({**(others or {}), name: span.value(size)})
                read_curves(self._measure, solution)  # it may have no value, as off the span
                return solution
            except StaticsError as error:
                self._failure = self._failure or error
                return None

        def change(state: Callable[[Any], object], a: float, b: float) -> tuple[float, Any]:
            """Where the `state` that holds at a gives way, on the way to b; and the solution."""
            first = state(solutions[a])
            for _ in range(2 + intervals // 4):
                middle = (a + b) / 2
                found = solve(middle)
                a, b = (middle, b) if found and state(found) == first else (a, middle)
            return middle, found

        sizes = np.linspace(span.low, span.high, intervals + 1)
        if span.whole and span.step >= 1:
            sizes = np.unique(np.round(sizes)) if span.high - span.low >= 2 else sizes
        solutions = {float(size): solve(float(size)) for size in sizes}
        if not any(solutions.values()) and self._failure:
            raise self._failure
        for (a, first), (b, second) in pairwise(list(solutions.items())):
            if first and second and _idle(first) != _idle(second) and not span.whole:
                size, kink = change(_idle, a, b)  # put a point on the kink where a gap closes
                solutions[size] = kink
        self._sizes = sorted(solutions)
        rows = [self.read(solutions[size]) if solutions[size] else {} for size in self._sizes]
        labels = dict.fromkeys(label for row in rows for label in row)
        self._curves = {label: [row.get(label, math.nan) for row in rows] for label in labels}
        over = [size for size in self._sizes if _is_over(solutions[size])]
        edges = [size for size in (self._sizes[0], self._sizes[-1]) if size in over]
        for a, b in pairwise(self._sizes):
            if (a in over) != (b in over):
                inside, outside = (a, b) if a in over else (b, a)
                edges.append(change(_is_over, inside, outside)[0])
        edges.sort()
        self._over = list(zip(edges[::2], edges[1::2], strict=True))

    def read(self, solution: Any) -> dict[str, float]:
        """The measure of one solution, by curve, in the chart's unit."""
        values, titles = read_curves(self._measure, solution)
        if self._titles is not None:
            titles = [title for title in self._titles if title in titles]
        self._titles = titles
        for value in values.values():
            self._unit = self._unit or (value.units if is_quantity(value) else None)
        return {label: self._size(value) for label, value in values.items()}

    def _size(self, value: Value) -> float:
        if is_truth(value):
            return float(value)
        return magnitude_in(one_value(value, "sweep"), self._unit, "sweep, measure")

    @property
    def x(self) -> Any:
        return _array(self._sizes, self._span.unit)

    @property
    def y(self) -> Any:
        curves = {label: _array(curve, self._unit) for label, curve in self._curves.items()}
        return curves.get("", curves)

    def scene(
        self, scales: Scales, marked: tuple[float, Any] | None = None, label: str = ""
    ) -> Scene:
        point = None if marked is None else (marked[0], self.read(marked[1]))
        what = self._titles[0] if self._titles else "result"
        y_title = self._span._replace(unit=self._unit).title(what)
        x_title = self._span.title(label or self._name)
        return chart(
            x_title,
            y_title,
            self._sizes,
            self._curves,
            scales,
            marked=point,
            overstressed=self._over,
        )

    def drawing(self) -> Drawing:
        broken = f"The curve is broken where there is no solution. {self._failure}"
        return Drawing([self.scene(Scales())], notes=[broken] if self._failure else [])


def _idle(solution: Any) -> set[str]:
    return set(solution.clearance)


def _is_over(solution: Any) -> bool:
    return bool(solution and solution.overstressed)


def _array(sizes: list[float], unit: Any) -> Any:
    return np.array(sizes) if unit is None else np.array(sizes) * unit


@checked_tool()
def sweep(
    problem: Callable[..., Solvable[Solved] | Solved],
    measure: Callable[[Solved], object] | Mapping[str, Callable[[Solved], object]],
    /,
    **parameters: Any,
) -> Sweep:
    """Plot `measure(solution)` against one parameter; a dict gives several curves.

    >>> def hanger(P="1 kN"):
    ...     rod = sk.Bar("steel", ends=("A", "B"), area="100 mm^2")
    ...     return sk.Axial([rod], fixed=["A"], loads={"B": P})
    >>> curve = sk.sweep(hanger, lambda s: s.stress["steel"], P=("0 kN", "10 kN"))
    >>> curve.x[-1], curve.y[-1]
    (10 kN, 100 MPa)
    """
    posed = Problem(problem, parameters, "sweep")
    return Sweep(posed, as_measure(measure, "sweep"), *posed.only_range())
