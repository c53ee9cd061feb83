"""Finding every place in a range where a function is zero.

The function may jump, stay at zero for a stretch, or have no value (NaN) in parts of the range.
The searches are written out here because Python in a browser has no SciPy.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

Function = Callable[[float], float]
Points = dict[float, float]  # y by x

_SCAN = 64  # intervals searched for a crossing


class Zeros(NamedTuple):
    """A stretch on which the function is zero. It is often a single point."""

    low: float
    high: float
    first: float  # where it was first met
    edges: list[float]  # the ends beyond which the function has another value


def bisect(
    holds: Callable[[float], bool], inside: float, outside: float, tolerance: float
) -> tuple[float, float]:
    """Return the last point at which a condition holds, and the first at which it does not."""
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
    """Sample a function evenly, and more closely towards any place where it stops having values."""
    points = {float(x): function(float(x)) for x in np.linspace(low, high, _SCAN + 1)}

    def has_value(x: float) -> bool:
        points[x] = function(x)
        return not math.isnan(points[x])

    for good, bad in borders(points):
        bisect(has_value, good, bad, 1e-9 * (high - low))
    return points


def borders(points: Points) -> list[tuple[float, float]]:
    """Return each pair of neighbours of which the first has a value and the second has none."""
    return [
        (b, a) if math.isnan(points[a]) else (a, b)
        for a, b in pairwise(sorted(points))
        if math.isnan(points[a]) != math.isnan(points[b])
    ]


def typical_size(points: Points) -> float:
    """Return the median size of the values, against which round-off is judged."""
    return float(np.median([abs(y) for y in points.values() if y and not math.isnan(y)] or [1.0]))


def zeros(function: Function, samples: Points) -> list[Zeros]:
    """Return the zeros at and between the samples, in order."""
    width, scale = max(samples) - min(samples), typical_size(samples)
    points = samples | _dips(function, samples, width, scale)
    points |= _crossings(function, points, scale)
    xs = sorted(points)
    before, after = dict(pairwise(reversed(xs))), dict(pairwise(xs))
    runs = [list(run) for is_zero, run in groupby(xs, lambda x: points[x] == 0) if is_zero]
    found = []
    for run in runs:
        ends, edges = [], []
        for end, beyond in ((run[0], before.get(run[0])), (run[-1], after.get(run[-1]))):
            if beyond is not None and not math.isnan(points[beyond]):
                end = _edge(function, end, beyond, width)
                edges.append(end)
            ends.append(end)
        found.append(Zeros(ends[0], ends[1], run[0], edges))
    return found


def _dips(function: Function, points: Points, width: float, scale: float) -> Points:
    """Return the bottom of each dip towards zero, which may touch or cross it between samples."""
    found, xs = {}, sorted(points)
    for a, m, b in zip(xs, xs[1:], xs[2:], strict=False):
        ya, ym, yb = points[a], points[m], points[b]
        same_sign = ym * ya > 0 and ym * yb > 0
        if same_sign and abs(ym) + 1e-12 * scale < abs(ya) and abs(ym) <= abs(yb):
            x, y = _turning_point(function, {a: ya, m: ym, b: yb}, 1e-10 * width)
            found[x] = 0.0 if abs(y) < 1e-9 * scale else y
    return found


def _turning_point(function: Function, three: Points, tolerance: float) -> tuple[float, float]:
    """Return the bottom of a dip, given three points of which the middle one is nearest zero.

    Each step tries the vertex of the parabola through the three. If that does not halve the
    interval, the next step halves its longer side.
    """
    (a, ya), (m, ym), (b, yb) = three.items()
    sign, slow = math.copysign(1, ym), False
    tolerance += 4 * math.ulp(m)
    while b - a > 3 * tolerance:
        width, far = b - a, b if b - m > m - a else a
        left, right = (m - a) * abs(yb - ym), (b - m) * abs(ya - ym)
        x = (m + far) / 2
        if not slow and left + right > 0:
            x = m + ((b - m) * right - (m - a) * left) / (2 * (left + right))
        if abs(x - m) < tolerance:
            x = m + math.copysign(tolerance, far - m)
        y = function(x)
        if sign * y < sign * ym:  # the new point becomes the middle, and the old middle an end
            (m, ym), (x, y) = (x, y), (m, ym)
        if x < m:
            a, ya = x, y
        else:
            b, yb = x, y
        slow = not slow and b - a > width / 2
    return m, ym


def _crossings(function: Function, points: Points, scale: float) -> Points:
    """Return the zero between each pair of neighbours of opposite sign, unless it is a jump."""
    found = {}
    for (a, ya), (b, yb) in pairwise(sorted(points.items())):
        if ya * yb < 0:
            x, y = _sign_change(function, {a: ya, b: yb})
            if abs(y) < 1e-6 * min(scale, max(abs(ya), abs(yb))) + 1e-12 * scale:
                found[x] = 0.0
    return found


def _sign_change(function: Function, ends: Points) -> tuple[float, float]:
    """Return the point between two ends where a function changes sign, or proves to have no value.

    Each step follows the line through the last two points to zero. If those are not closing in on
    a root, it halves the interval instead.
    """
    (a, ya), (b, yb) = (x0, y0), (x1, y1) = ends.items()
    tolerance = 1e-14 * max(abs(a), abs(b))
    while b - a > 3 * tolerance:
        closing_in = y0 * y1 < 0 or abs(y1) < abs(y0) / 2
        x = x1 - y1 * (x1 - x0) / (y1 - y0) if closing_in else math.nan
        x = x if a <= x <= b else (a + b) / 2
        # A root at zero is common. A step too small to matter would never close the interval.
        x = 0.0 if a < 0 < b else min(max(x, a + tolerance), b - tolerance)
        (x0, y0), (x1, y1) = (x1, y1), (x, function(x))
        if y1 == 0 or math.isnan(y1):
            return x, y1
        if (y1 > 0) == (ya > 0):
            a, ya = x, y1
        else:
            b, yb = x, y1
    return (a, ya) if abs(ya) < abs(yb) else (b, yb)


def _edge(function: Function, zero: float, beyond: float, width: float) -> float:
    """Return how far towards `beyond` the function stays zero."""
    near = zero + math.copysign(min(1e-9 * width, abs(beyond - zero)), beyond - zero)
    if function(near) != 0:  # the usual root, which needs no search
        return zero
    inside, outside = bisect(lambda x: function(x) == 0, zero, beyond, 1e-15 * width)
    return 0.0 if outside == 0 else inside
