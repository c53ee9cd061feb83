"""Every place in a range where a function is zero. It may be NaN in parts, or jump."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

Function = Callable[[float], float]
Points = dict[float, float]

_SCAN = 64  # intervals searched for a crossing


class Zeros(NamedTuple):
    """A stretch on which the function is zero; often one point."""

    low: float
    high: float
    first: float  # where it was first met
    edges: list[float]  # the ends beyond which the function has another value


def close_in(
    holds: Callable[[float], bool], inside: float, outside: float, tolerance: float
) -> tuple[float, float]:
    """The last point at which something holds, and the first at which it does not."""
    while abs(outside - inside) > tolerance:
        # An edge at zero is common, and halving would leave it as 1e-16.
        middle = 0.0 if inside * outside < 0 else (inside + outside) / 2
        if middle in (inside, outside):
            break
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside, outside


def scan(function: Function, low: float, high: float) -> Points:
    """Even samples, and more towards each edge of where there is a value."""
    points = {float(x): function(float(x)) for x in np.linspace(low, high, _SCAN + 1)}

    def has_value(x: float) -> bool:
        points[x] = function(x)
        return not np.isnan(points[x])

    for good, bad in borders(points):
        close_in(has_value, good, bad, 1e-9 * (high - low))
    return points


def borders(points: Points) -> list[tuple[float, float]]:
    """Each point with a value, and its neighbour that has none."""
    return [
        (b, a) if np.isnan(ya) else (a, b)
        for (a, ya), (b, yb) in pairwise(sorted(points.items()))
        if np.isnan(ya) != np.isnan(yb)
    ]


def typical_size(points: Points) -> float:
    return float(np.median([abs(y) for y in points.values() if y and not np.isnan(y)] or [1.0]))


def zeros(function: Function, samples: Points) -> list[Zeros]:
    """The zeros at and between the samples, in order."""
    width, scale = max(samples) - min(samples), typical_size(samples)
    points = samples | _dips(function, samples, width, scale)
    points |= _crossings(function, points, width, scale)
    sizes = sorted(points)
    before, after = dict(pairwise(reversed(sizes))), dict(pairwise(sizes))
    found = []
    for is_zero, group in groupby(sizes, lambda x: points[x] == 0):
        if not is_zero:
            continue
        run = list(group)
        ends, edges = [], []
        for end, beyond in ((run[0], before.get(run[0])), (run[-1], after.get(run[-1]))):
            if beyond is not None and not np.isnan(points[beyond]):
                end = _edge(function, end, beyond, width)
                edges.append(end)
            ends.append(end)
        found.append(Zeros(ends[0], ends[1], run[0], edges))
    return found


def _dips(function: Function, points: Points, width: float, scale: float) -> Points:
    """A dip towards zero may touch it, or cross it twice, between samples."""
    from scipy.optimize import minimize_scalar

    found = {}
    ordered = sorted(points.items())
    for (a, ya), (_, y), (b, yb) in zip(ordered, ordered[1:], ordered[2:], strict=False):
        if y * ya > 0 and y * yb > 0 and abs(y) + 1e-12 * scale < abs(ya) and abs(y) <= abs(yb):
            options = {"xatol": 1e-12 * width}
            dip = minimize_scalar(
                lambda x, y=y: np.sign(y) * function(x), bounds=(a, b), options=options
            )
            found[float(dip.x)] = 0.0 if abs(dip.fun) < 1e-9 * scale else np.sign(y) * dip.fun
    return found


def _crossings(function: Function, points: Points, width: float, scale: float) -> Points:
    from scipy.optimize import brentq

    found = {}
    for (a, ya), (b, yb) in pairwise(sorted(points.items())):
        if ya * yb < 0:
            try:
                root = brentq(function, a, b, xtol=1e-15 * width)
            except ValueError:  # there is no value somewhere between
                continue
            if abs(function(root)) < 1e-6 * min(scale, max(abs(ya), abs(yb))) + 1e-12 * scale:
                found[float(root)] = 0.0  # otherwise it jumped across
    return found


def _edge(function: Function, zero: float, beyond: float, width: float) -> float:
    """How far towards `beyond` the function stays zero."""
    near = zero + float(np.sign(beyond - zero)) * min(1e-9 * width, abs(beyond - zero))
    if function(near) != 0:  # the usual root, which needs no search
        return zero
    inside, outside = close_in(lambda x: function(x) == 0, zero, beyond, 1e-15 * width)
    return 0.0 if outside == 0 else inside
