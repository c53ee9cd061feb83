"""Arithmetic on polynomials, each a list of coefficients with the lowest power first.

The coefficients may be floats or SymPy expressions. 3 + 5x² is [3, 0, 5], and zero is [].
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise, zip_longest
from math import comb

from ..values.magnitudes import CANCELLED, Magnitude, net

Polynomial = list[Magnitude]


def value(poly: Polynomial, x: Magnitude) -> Magnitude:
    """Return a polynomial's value at x, which may be a number, an array or a formula."""
    result = 0
    for coefficient in reversed(poly):
        result = result * x + coefficient
    return result


def bound(poly: Polynomial, x: float) -> float:
    """Return the sum of the sizes of the terms at x, beside which round-off is judged."""
    return value(list(map(abs, poly)), x)


def clean_value(poly: Polynomial, x: Magnitude) -> Magnitude:
    """Return the value at x, which is exactly zero where terms in floats cancel."""
    result = value(poly, x)
    if type(result) is float and abs(result) <= CANCELLED * bound(poly, abs(x)):
        return 0.0
    return result


def plus(first: Polynomial, second: Polynomial) -> Polynomial:
    """Add two polynomials. Coefficients that cancel leave exactly zero."""
    return [net([a, b]) if a and b else a + b for a, b in zip_longest(first, second, fillvalue=0)]


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    """Multiply two polynomials."""
    if len(first) == 1:  # a constant, as is usual
        return [first[0] * c for c in second]
    product: Polynomial = [0] * max(len(first) + len(second) - 1, 0)
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            product[i + j] += a * b
    return product


def derivative(poly: Polynomial) -> Polynomial:
    """Differentiate a polynomial."""
    return [power * poly[power] for power in range(1, len(poly))]


def integral(poly: Polynomial, constant: Magnitude = 0) -> Polynomial:
    """Integrate a polynomial. The result has the value `constant` at zero."""
    # A bare 0 is kept as it is, since 0/2 would put a float among exact values.
    return [constant, *[c / power if c else c for power, c in enumerate(poly, 1)]]


def shifted(poly: Polynomial, by: Magnitude) -> Polynomial:
    """Move the origin of x to `by`: return the polynomial q with q(x) = poly(x + by)."""
    moved = []
    for k, coefficient in enumerate(poly):
        from_higher = [comb(n, k) * poly[n] * by ** (n - k) for n in range(k + 1, len(poly))]
        moved.append(net([coefficient, *from_higher]))
    return moved


def crossings(poly: Polynomial, length: float) -> list[float]:
    """Return where a polynomial in floats changes sign, strictly between 0 and `length`.

    It only rises or only falls between the crossings of its derivative, so each such stretch
    holds at most one.
    """
    if len(poly) < 2:
        return []
    slope = derivative(poly)
    stops = [0.0, *crossings(slope, length), length]
    return roots_between(stops, partial(clean_value, poly), partial(value, slope))


def roots_between(
    stops: list[float], function: Callable[[float], float], slope: Callable[[float], float]
) -> list[float]:
    """Return one root of a function between each two stops at which its signs differ."""
    signed = [(x, y) for x, y in zip(stops, map(function, stops), strict=True) if y != 0]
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
