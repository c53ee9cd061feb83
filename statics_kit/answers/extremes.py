"""The peaks of a diagram and its points of inflection, from the roots of its polynomials."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import InputError
from ..mechanics.curves import Curve
from ..mechanics.polynomials import value
from ..values.scalars import Scalar, sign, tidy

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
    _need_fixed_shape(curve, f"{rule} {what}")
    marks, score = curve.landmarks, RULES[rule]
    best = max(score(y) for _, _, y in marks)
    return exact_point(curve, *next(m for m in marks if score(m[2]) >= best - 1e-11 * abs(best)))


def inflections(moment: Curve) -> list[Scalar]:
    _need_fixed_shape(moment, "point of inflection")
    return [moment.exactly(piece, x, turning=False) for piece, x in moment.crossings()]
