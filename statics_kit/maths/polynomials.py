"""Polynomials as lists of coefficients, lowest power first, over floats or any exact field."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise, zip_longest
from math import comb

from ..values.magnitudes import CANCELLED, Magnitude, net

Polynomial = list[Magnitude]


def value(poly: Polynomial, x: Magnitude) -> Magnitude:
    result = 0
    for coefficient in reversed(poly):
        result = result * x + coefficient
    return result


def clean_value(poly: Polynomial, x: Magnitude) -> Magnitude:
    """The value, or exactly zero where float terms cancel."""
    result = value(poly, x)
    if type(result) is float and abs(result) <= CANCELLED * value([abs(c) for c in poly], abs(x)):
        return 0.0
    return result


def plus(first: Polynomial, second: Polynomial) -> Polynomial:
    return [net([a, b]) if a and b else a + b for a, b in zip_longest(first, second, fillvalue=0)]


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) == 1:
        return [first[0] * c for c in second]
    product: Polynomial = [0] * max(len(first) + len(second) - 1, 0)
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            product[i + j] += a * b
    return product


def derivative(poly: Polynomial) -> Polynomial:
    return [power * poly[power] for power in range(1, len(poly))]


def integral(poly: Polynomial, constant: Magnitude = 0) -> Polynomial:
    # A bare 0 is kept as it is, since 0/2 would put a float among exact values.
    return [constant, *[c / power if c else c for power, c in enumerate(poly, 1)]]


def shifted(poly: Polynomial, by: Magnitude) -> Polynomial:
    """The polynomial q with q(x) = poly(x + by)."""
    return [
        net(
            [
                comb(n, k) * poly[n] * by ** (n - k) if n > k else poly[n]
                for n in range(k, len(poly))
            ]
        )
        for k in range(len(poly))
    ]


def crossings(poly: Polynomial, length: float) -> list[float]:
    """Where a float polynomial changes sign strictly between 0 and `length`.

    Between its derivative's crossings it is monotonic, so each stretch holds at most one.
    """
    if len(poly) < 2:
        return []
    slope = derivative(poly)
    stops = [0.0, *crossings(slope, length), length]
    return roots_between(stops, partial(clean_value, poly), partial(value, slope))


def roots_between(
    stops: list[float], function: Callable[[float], float], slope: Callable[[float], float]
) -> list[float]:
    """One root of a function between each two stops at which its signs differ."""
    signed = [(x, y) for x in stops if (y := function(x))]
    found = []
    for (low, at_low), (high, at_high) in pairwise(signed):
        if (at_low < 0) == (at_high < 0):
            continue
        x = (low + high) / 2
        for _ in range(100):  # Newton's method, kept inside the bracket
            y = function(x)
            if y == 0 or high - low < 1e-15 * stops[-1]:
                break
            low, high = (x, high) if (y < 0) == (at_low < 0) else (low, x)
            step = x - y / (slope(x) or 1e-300)
            x = step if low < step < high else (low + high) / 2
        found.append(x)
    return found
