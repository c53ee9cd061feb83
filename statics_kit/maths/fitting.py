"""A function of position as a few polynomials, which agree with it to about twelve digits."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial, chebyshev

from ..errors import InputError

DEGREE = 16
CLOSE = 1e-12
NARROWEST = 1e-11  # of the length; a step or a corner is hemmed in to this width
WATCHED = 256  # evenly spaced values, lest a narrow patch fall between a piece's own points
MOST_TRIES = 2000

_NODES = chebyshev.chebpts1(DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, DEGREE))


class FittedPiece(NamedTuple):
    start: float
    end: float
    coefficients: list[float]  # lowest power first, measured from `start`

    def __call__(self, x: Any) -> Any:
        along, found = x - self.start, 0.0
        for coefficient in reversed(self.coefficients):
            found = found * along + coefficient
        return found


class Fit:
    def __init__(self, pieces: Sequence[FittedPiece]) -> None:
        self.pieces = pieces
        self.joints = [piece.start for piece in pieces[1:]]

    def __call__(self, x: float) -> float:
        return float(self.pieces[bisect_right(self.joints, x)](x))

    def integral(self) -> Fit:
        """The area under it from its start."""
        pieces: list[FittedPiece] = []
        for start, end, coefficients in self.pieces:
            so_far = pieces[-1](start) if pieces else 0.0
            higher = [c / power for power, c in enumerate(coefficients, 1)]
            pieces.append(FittedPiece(start, end, [so_far, *higher]))
        return Fit(pieces)

    def landmarks(self) -> list[tuple[float, float]]:
        """Position and value at the ends of each piece, and wherever it may turn."""
        found = []
        for piece in self.pieces:
            width = piece.end - piece.start
            scaled = Polynomial([c * width**k for k, c in enumerate(piece.coefficients)])
            roots: Any = scaled.deriv().roots()
            turns = sorted(t.real for t in roots if 0 < t.real < 1)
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
    """Halve each stretch until one polynomial serves. `joints` are places known to need a cut."""
    watched = start + (end - start) * (np.arange(WATCHED) + 0.5) / WATCHED
    values = np.array([function(float(x)) for x in watched])
    floor = CLOSE * abs(values).max() / 30  # the function's own round-off
    cuts = sorted({start, end, *(x for x in joints if start < x < end)})
    waiting, narrowest = list(pairwise(cuts))[::-1], NARROWEST * (end - start)
    pieces: list[FittedPiece] = []
    for _ in range(MOST_TRIES):
        low, high = waiting.pop()
        if high - low <= narrowest:
            piece: FittedPiece | None = FittedPiece(low, high, [function((low + high) / 2)])
        else:
            # Its own points stop short of its ends, where a step could hide.
            edges = [low + narrowest / 4, high - narrowest / 4]
            inside = (low < watched) & (watched < high)
            known = [*watched[inside], *edges], [*values[inside], *map(function, edges)]
            # Round-off grows towards a vertical tangent, such as an ellipse has.
            noise = floor * math.sqrt((end - start) / (high - low))
            piece = _piece(function, low, high, noise, *known)
        if piece is None:
            waiting += [((low + high) / 2, high), (low, (low + high) / 2)]
            continue
        while pieces and (both := _joined(pieces[-1], piece, floor)):
            piece = both
            pieces.pop()
        pieces.append(piece)
        if not waiting:
            return Fit(pieces)
    raise InputError(
        f"{where}: it changes too often or too steeply to be followed to nine digits. "
        "Give it stretch by stretch, each with a smooth function."
    )


def _points(low: float, high: float) -> Any:
    return (low + high) / 2 + (high - low) / 2 * _NODES


def _piece(
    function: Callable[[float], float],
    low: float,
    high: float,
    floor: float,
    places: Sequence[float],
    values: Sequence[float],
) -> FittedPiece | None:
    """The polynomial through Chebyshev's points, if it has settled and meets the known values."""
    sampled = np.array([function(float(x)) for x in _points(low, high)])
    series, close = _TO_SERIES @ sampled, CLOSE * abs(sampled).max() + floor
    if abs(series[-3:]).max() > close:
        return None
    across = Polynomial([-1, 2 / (high - low)])
    powers = Polynomial(chebyshev.cheb2poly(chebyshev.chebtrim(series, close / 30)))(across)
    piece = FittedPiece(low, high, [float(c) for c in powers.coef])
    return piece if np.allclose(piece(np.array(places)), values, 0, 10 * close) else None


def _joined(first: FittedPiece, second: FittedPiece, floor: float) -> FittedPiece | None:
    """One piece for two, so that hemming in a step leaves no trail of slivers."""
    places = [_points(piece.start, piece.end) for piece in (first, second)]
    values = [*first(places[0]), *second(places[1])]
    both = Fit([first, second])
    return _piece(both, first.start, second.end, floor, [*places[0], *places[1]], values)
