"""How a result changes as one parameter runs through its range."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..drawing.chart import chart
from ..drawing.page import Displayed, Drawing
from ..drawing.scene import Scales, Scene
from ..errors import StaticsError
from ..solution import Solution
from ..structure import Structure
from ..values.reading import Value, is_quantity, magnitude_in
from .measuring import Measure, as_measure, is_truth, one_value, read_curves
from .problem import Problem, Solved, checked_tool

if TYPE_CHECKING:
    from ..values.registry import Unit


class Sweep(Displayed):
    """A curve with its data: `x` and `y` are arrays, and `y` is a dict if the measure gave one.

    Where the model cannot be solved `y` is NaN, and the plot says why.
    """

    def __init__(
        self,
        problem: Problem,
        measure: Measure,
        name: str,
        others: Mapping[str, Value],
        intervals: int = 100,
    ) -> None:
        """Sweep the parameter called `name`, with any other varied parameters at `others`."""
        self._problem, self._measure, self._name, self._others = problem, measure, name, others
        self._span = span = problem.ranges[name]
        self._halvings = 2 + intervals // 4
        self._unit: Unit | None = None  # of the measure
        self._titles: list[str] | None = None  # those true of every point so far
        self._failure: StaticsError | None = None
        sizes = np.linspace(span.low, span.high, intervals + 1)
        if span.whole and span.step >= 1 and span.high - span.low >= 2:
            sizes = np.unique(np.round(sizes))
        solutions = {float(size): self._solve(float(size)) for size in sizes}
        if self._failure and not any(solutions.values()):
            raise self._failure
        for (a, first), (b, second) in pairwise(list(solutions.items())):
            if first and second and not span.whole and _open(first) != _open(second):
                size, kink = self._change(_open, first, a, b)  # put a point where a gap closes
                solutions[size] = kink
        solutions = dict(sorted(solutions.items()))
        self._sizes = list(solutions)
        rows = [self._read(solution) if solution else {} for solution in solutions.values()]
        labels = dict.fromkeys(label for row in rows for label in row)
        self._curves = {label: [row.get(label, math.nan) for row in rows] for label in labels}
        self._overstressed = self._overstressed_stretches(solutions)

    def _solve(self, size: float) -> Solution | None:
        try:
            solution = self._problem.solve({**self._others, self._name: self._span.value(size)})
            read_curves(self._measure, solution)  # it may have no value, as off the end of a beam
        except StaticsError as error:
            self._failure = self._failure or error
            return None
        return solution

    def _change(
        self, state: Callable[[Solution], object], at_a: Solution, a: float, b: float
    ) -> tuple[float, Solution | None]:
        """Return where the `state` at a gives way on the way to b, and the solution there."""
        for _ in range(self._halvings):
            middle = (a + b) / 2
            found = self._solve(middle)
            a, b = (middle, b) if found and state(found) == state(at_a) else (a, middle)
        return middle, found

    def _overstressed_stretches(
        self, solutions: Mapping[float, Solution | None]
    ) -> list[tuple[float, float]]:
        over = {size: s for size, s in solutions.items() if s and s.overstressed}
        edges = [size for size in (min(solutions), max(solutions)) if size in over]
        for a, b in pairwise(solutions):
            if (a in over) != (b in over):
                inside, outside = (a, b) if a in over else (b, a)
                edge, _ = self._change(_is_overstressed, over[inside], inside, outside)
                edges.append(edge)
        edges.sort()
        return list(zip(edges[::2], edges[1::2], strict=True))

    def _read(self, solution: Solution) -> dict[str, float]:
        """Return the measure of one solution, by curve, in the chart's unit."""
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
    def x(self) -> Value:
        return _array(self._sizes, self._span.unit)

    @property
    def y(self) -> Value:
        curves = {label: _array(curve, self._unit) for label, curve in self._curves.items()}
        return curves.get("", curves)

    def scene(
        self, scales: Scales, marked: tuple[float, Solution] | None = None, label: str = ""
    ) -> Scene:
        """Draw the chart, with a dot for a `marked` size and solution, and a `label` for x."""
        dot = None if marked is None else (marked[0], self._read(marked[1]))
        what = self._titles[0] if self._titles else "result"
        y_title = self._span._replace(unit=self._unit).title(what)
        x_title = self._span.title(label or self._name)
        xs, over = self._sizes, self._overstressed
        return chart(x_title, y_title, xs, self._curves, scales, marked=dot, overstressed=over)

    def drawing(self) -> Drawing:
        broken = f"The curve is broken where there is no solution. {self._failure}"
        return Drawing([self.scene(Scales())], notes=[broken] if self._failure else [])


def _open(solution: Solution) -> set[str]:
    """Return the names of the open gaps and slack wires."""
    return set(solution.clearance)


def _is_overstressed(solution: Solution) -> bool:
    return bool(solution.overstressed)


def _array(sizes: list[float], unit: Unit | None) -> Value:
    return np.array(sizes) if unit is None else np.array(sizes) * unit


@checked_tool()
def sweep(
    problem: Callable[..., Structure[Solved] | Solved],
    measure: Callable[[Solved], object] | Mapping[str, Callable[[Solved], object]],
    /,
    **parameters: object,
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
    return Sweep(posed, as_measure(measure, "sweep"), posed.only_range()[0], {})
