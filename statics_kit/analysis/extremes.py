"""The peaks of a diagram and its points of inflection, from the roots of its polynomials."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from math import comb

from ..errors import InputError
from ..mechanics.curves import Curve
from ..mechanics.polynomials import value
from ..values.scalars import Scalar, exact, sign, tidy

RULES: dict[str, Callable[[float], float]] = {
    "peak": abs,
    "largest": lambda y: y,
    "smallest": lambda y: -y,
}


def has_fixed_shape(curve: Curve) -> bool:
    """Whether the symbols only scale a curve, so that where it peaks cannot depend on them."""
    if not curve.order.measures.sample:
        return True
    span = curve.order.span
    if not all(tidy(at / span).is_number for at in curve.stations):
        return False
    sizes = [
        size
        for piece in curve.pieces
        for k, c in enumerate(piece)
        if (size := tidy(c * span**k)) != 0
    ]
    return not sizes or (
        sign(sizes[0]) is not None and all(tidy(s / sizes[0]).is_number for s in sizes)
    )


def _need_fixed_shape(curve: Curve, what: str) -> None:
    if not has_fixed_shape(curve):
        raise InputError(
            f"Where the {what} lies depends on the values of the symbols. Give positions as "
            "fractions of the length and loads as multiples of one symbol, or use numbers."
        )


def exact_point(curve: Curve, piece: int, x: float, y: float) -> tuple[Scalar, Scalar]:
    """A landmark found in floats as its position and value in the model's own arithmetic."""
    if not curve.order.measures.exact:
        return x, y
    at = curve.exactly(piece, x, turning=True)
    return at, value(curve.pieces[piece], at - curve.stations[piece])


def extreme(curve: Curve, rule: str, what: str) -> tuple[Scalar, Scalar]:
    """Position and value. Of several that tie, the leftmost."""
    marks, score = curve.landmarks, RULES[rule]
    best = max(score(y) for _, _, y in marks)
    piece, x, y = next(mark for mark in marks if score(mark[2]) >= best - 1e-11 * abs(best))
    if not has_fixed_shape(curve):
        at_station = x in curve.floats.stations[piece : piece + 2]
        if not (at_station and _bounds(curve, exact_point(curve, piece, x, y)[1], rule, y)):
            _need_fixed_shape(curve, f"{rule} {what}")
    return exact_point(curve, piece, x, y)


def _bounds(curve: Curve, size: Scalar, rule: str, typical: float) -> bool:
    """Whether a value provably bounds a curve, which lies within its Bernstein coefficients."""
    bound = -size if rule == "smallest" or (rule == "peak" and typical < 0) else size
    for piece, (start, end) in zip(curve.pieces, pairwise(curve.stations), strict=True):
        n = len(piece) - 1
        for i in range(n + 1):
            hull = sum(
                piece[k] * (end - start) ** k * comb(i, k) / exact(comb(n, k)) for k in range(i + 1)
            )
            sides = {"largest": [1], "smallest": [-1], "peak": [1, -1]}[rule]
            if not all(curve.order.not_negative(bound - side * hull) for side in sides):
                return False
    return True


def inflections(moment: Curve) -> list[Scalar]:
    _need_fixed_shape(moment, "point of inflection")
    return [moment.exactly(piece, x, turning=False) for piece, x in moment.crossings()]
