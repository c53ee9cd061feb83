"""A function of position in floats, as a few polynomials that agree with it to twelve digits.

Once a user's function has been fitted, integrating it or finding its peaks is only arithmetic
on polynomials.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial as NumPyPolynomial
from numpy.polynomial import chebyshev

from ..errors import InputError
from ..values.magnitudes import Magnitude
from . import polynomials
from .polynomials import Polynomial

DEGREE = 16
TOLERANCE = 1e-12
NARROWEST = 1e-11  # of the length; a step or a corner is hemmed in to this width
WATCHED = 256  # evenly spaced values, lest a narrow patch fall between a piece's own points
MOST_TRIES = 2000

_NODES = chebyshev.chebpts1(DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, DEGREE))


class FittedPiece(NamedTuple):
    """One polynomial of a fit, and the stretch on which it holds."""

    start: float
    end: float
    coefficients: Polynomial  # in the distance from `start`

    def __call__(self, x: Magnitude) -> Magnitude:
        return polynomials.value(self.coefficients, x - self.start)


class Fit:
    """Polynomials laid end to end, which meet at `joints`. Call it with a position."""

    def __init__(self, pieces: Sequence[FittedPiece]) -> None:
        self.pieces, self.end = pieces, pieces[-1].end
        self.joints = [piece.start for piece in pieces[1:]]

    def __call__(self, x: float) -> float:
        start, _, coefficients = self.pieces[bisect_right(self.joints, x)]
        return float(polynomials.value(coefficients, x - start))

    def polynomial_from(self, x: float) -> Polynomial:
        """Return the polynomial that holds just after x, in the distance from there."""
        start, _, coefficients = self.pieces[bisect_right(self.joints, x)]
        return coefficients if x == start else polynomials.shifted(coefficients, x - start)

    def part(self, start: float, length: float) -> Fit:
        """Return one stretch of it, with positions measured from that stretch's start."""
        starts = [start, *(x for x in self.joints if start < x < start + length)]
        ends = [*(x - start for x in starts[1:]), length]
        stretches = zip(starts, ends, strict=True)
        return Fit([FittedPiece(x - start, end, self.polynomial_from(x)) for x, end in stretches])

    def derivative(self) -> Fit:
        """Return its slope."""
        return Fit([FittedPiece(a, b, polynomials.derivative(c)) for a, b, c in self.pieces])

    def integral(self) -> Fit:
        """Return the area under it, from its start to any position."""
        pieces: list[FittedPiece] = []
        for start, end, coefficients in self.pieces:
            so_far = pieces[-1](start) if pieces else 0.0
            pieces.append(FittedPiece(start, end, polynomials.integral(coefficients, so_far)))
        return Fit(pieces)

    def landmarks(self) -> list[tuple[float, float]]:
        """Return the position and value at the ends of each piece, and wherever it may turn."""
        found = []
        for piece in self.pieces:
            width = piece.end - piece.start
            scaled = NumPyPolynomial([c * width**k for k, c in enumerate(piece.coefficients)])
            turns = sorted(t for t in np.real(scaled.deriv().roots()) if 0 < t < 1)
            places = [piece.start, *(piece.start + t * width for t in turns), piece.end]
            found += [(float(x), float(piece(x))) for x in places]
        return found


def fit(
    function: Callable[[float], float],
    start: float,
    end: float,
    where: str,
    joints: Iterable[float] = (),
) -> Fit:
    """Fit a function from `start` to `end`, by halving each stretch until one polynomial serves.

    `joints` are places that are known to need a cut. `where` names the function in an error.
    """
    watched = start + (end - start) * (np.arange(WATCHED) + 0.5) / WATCHED
    values = np.array([function(float(x)) for x in watched])
    round_off, narrowest = TOLERANCE * abs(values).max() / 30, NARROWEST * (end - start)

    def piece_between(low: float, high: float) -> FittedPiece | None:
        if high - low <= narrowest:
            return FittedPiece(low, high, [function((low + high) / 2)])
        # Chebyshev's points stop short of the ends, where a step could hide.
        edges = [low + narrowest / 4, high - narrowest / 4]
        inside = (low < watched) & (watched < high)
        known = [*watched[inside], *edges], [*values[inside], *map(function, edges)]
        # Round-off grows towards a vertical tangent, such as an ellipse has.
        noise = round_off * math.sqrt((end - start) / (high - low))
        return _interpolate(function, low, high, noise, *known)

    cuts = sorted({start, end, *(x for x in joints if start < x < end)})
    waiting = list(pairwise(cuts))[::-1]  # the leftmost stretch is last, and so is taken first
    pieces: list[FittedPiece] = []
    for _ in range(MOST_TRIES):
        low, high = waiting.pop()
        piece = piece_between(low, high)
        if piece is None:
            waiting += [((low + high) / 2, high), (low, (low + high) / 2)]
            continue
        pieces.append(piece)
        # Hemming in a step would leave a trail of slivers, so join all that can be joined.
        while len(pieces) > 1 and (both := _joined(pieces[-2], pieces[-1], round_off)):
            pieces[-2:] = [both]
        if not waiting:
            return Fit(pieces)
    raise InputError(
        f"{where}: it changes too often or too steeply to be followed to nine digits. "
        "Give it stretch by stretch, each with a smooth function."
    )


def _chebyshev_points(low: float, high: float) -> list[float]:
    return ((low + high) / 2 + (high - low) / 2 * _NODES).tolist()


def _interpolate(
    function: Callable[[float], float],
    low: float,
    high: float,
    noise: float,
    places: Sequence[float],
    values: Sequence[float],
) -> FittedPiece | None:
    """Return the polynomial through a function's values at Chebyshev's points.

    Return None if its last terms have not died away, or if it misses the `values` at `places`.
    """
    sampled = np.array([function(x) for x in _chebyshev_points(low, high)])
    series, tolerance = _TO_SERIES @ sampled, TOLERANCE * abs(sampled).max() + noise
    if abs(series[-3:]).max() > tolerance:
        return None
    powers = chebyshev.cheb2poly(chebyshev.chebtrim(series, tolerance / 30))
    piece = FittedPiece(low, high, substituted(powers.tolist(), -1, 2 / (high - low)))
    return piece if np.allclose(piece(np.array(places)), values, 0, 10 * tolerance) else None


def substituted(poly: Polynomial, offset: float, scale: float) -> Polynomial:
    """Return the polynomial q in floats with q(t) = poly(offset + scale × t)."""
    return NumPyPolynomial(poly)(NumPyPolynomial([offset, scale])).coef.tolist()


def _joined(first: FittedPiece, second: FittedPiece, noise: float) -> FittedPiece | None:
    """Return one piece that serves for two neighbours, or None if there is none."""
    both = Fit([first, second])
    left, right = (np.array(_chebyshev_points(p.start, p.end)) for p in (first, second))
    values = [*first(left), *second(right)]
    return _interpolate(both, first.start, second.end, noise, [*left, *right], values)
