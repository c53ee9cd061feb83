"""A plain chart of curves against one parameter."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, groupby

from ..errors import listing
from ..values.figures import figure, round_down
from .placing import Point
from .scene import Scales, Scene
from .styles import SERIES
from .tables import OVERSTRESSED

_LEFT, _RIGHT, _HEIGHT = 52.0, 325.0, 150.0


def _ticks(low: float, high: float) -> list[float]:
    """A few round numbers from `low` to `high`."""
    step = round_down((high - low) / 2.5)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [k * step for k in range(first, last + 1)]


def chart(
    x_title: str,
    y_title: str,
    xs: Sequence[float],
    curves: Mapping[str, Sequence[float]],
    scales: Scales,
    *,
    marked: tuple[float, Mapping[str, float]] | None = None,
    overstressed: Sequence[tuple[float, float]] = (),
) -> Scene:
    """Curves, broken where a value is NaN, over a band for each stretch that is `overstressed`.

    `marked` is the current x with each curve's value.
    """
    values = [y for curve in curves.values() for y in curve if not math.isnan(y)]
    values += list(marked[1].values()) if marked else []
    low = scales.lowest("chart", min([0.0, *values]))
    high = scales.highest("chart", max([0.0, *values]))
    high = high if high > low else low + 1

    def at(x: float, y: float) -> Point:
        across = (x - xs[0]) / (xs[-1] - xs[0])
        return _LEFT + across * (_RIGHT - _LEFT), -_HEIGHT * (y - low) / (high - low)

    scene = Scene(f"{y_title} against {x_title}")
    for start, end in overstressed:
        scene.rectangle(at(start, low), at(end, high), "glow")
        scene.label(OVERSTRESSED, at((start + end) / 2, high), "n", "warning")
    scene.line([(_LEFT, -_HEIGHT), (_LEFT, 0), (_RIGHT, 0)])
    if low < 0:
        scene.line([at(xs[0], 0), at(xs[-1], 0)], "thin")
    for x in _ticks(xs[0], xs[-1]):
        foot = at(x, low)[0]
        scene.line([(foot, 0), (foot, 4)])
        scene.label(figure(x), (foot, 4), "s", gap=2)
    for y in _ticks(low, high):
        level = at(xs[0], y)[1]
        scene.line([(_LEFT - 4, level), (_LEFT, level)])
        scene.label(figure(y), (_LEFT - 4, level), "w", gap=3)
    scene.label(x_title, ((_LEFT + _RIGHT) / 2, 23), "s", gap=2)
    said = []
    for (name, curve), style in zip(curves.items(), cycle(SERIES)):
        points = list(zip(xs, curve, strict=True))
        known = [(x, y) for x, y in points if not math.isnan(y)]
        for broken, piece in groupby(points, lambda pair: math.isnan(pair[1])):
            if not broken:
                scene.line([at(x, y) for x, y in piece], style)
        if known:
            scene.label(name, at(*known[-1]), "e ne se", style, 6)
            said.append(f"{name} goes from {figure(known[0][1])} to {figure(known[-1][1])}".strip())
        if marked and name in marked[1]:
            scene.dot(at(marked[0], marked[1][name]), 4.5, f"{style} filled")
    scene.description = f"{listing(said)}."
    return scene
