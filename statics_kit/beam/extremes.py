"""The peaks of a diagram and its points of inflection, from the roots of its pieces."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from math import comb

from ..errors import InputError
from ..maths.polynomials import Polynomial, plus, shifted
from ..straight.curves import Curve
from ..straight.pieces import Piece, Shape, value
from ..values.extent import TooLong
from ..values.magnitudes import Magnitude, exact, factored, sign
from ..values.sampling import Region

MOST_HALVINGS = 3
RULES: dict[str, Callable[[float], float]] = {
    "peak": abs,
    "largest": lambda y: y,
    "smallest": lambda y: -y,
}


def has_fixed_shape(curve: Curve) -> bool:
    """Whether the symbols only scale a curve, so that where it peaks cannot depend on them."""
    if not curve.order.unit_system.sample:
        return True
    span = curve.order.span
    if not all(factored(at / span).is_number for at in curve.stations):
        return False
    try:
        sizes = [size for piece in curve.pieces for size in _sizes(piece, span) if size != 0]
        return not sizes or (
            sign(sizes[0]) is not None and all(factored(s / sizes[0]).is_number for s in sizes)
        )
    except TooLong:  # so it cannot be proved
        return False


def _sizes(piece: Piece, span: Magnitude) -> list[Magnitude]:
    """What multiplies each of its terms, when positions are fractions of the span."""
    if isinstance(piece, Shape):
        return piece.sizes(span)
    return [factored(c * span**k) for k, c in enumerate(piece)]


def _undecided(what: str) -> InputError:
    return InputError(
        f"Where the {what} lies depends on the values of the symbols, as far as can be proved. "
        "Give positions as fractions of the length and loads as multiples of one symbol, or use "
        "numbers."
    )


def exact_point(curve: Curve, piece: int, x: float, y: float) -> tuple[Magnitude, Magnitude]:
    """A landmark found in floats as its position and value in the model's own arithmetic."""
    if not curve.order.unit_system.is_symbolic:
        return x, y
    at = curve.exactly(piece, x, turning=True)
    return at, value(curve.pieces[piece], at - curve.stations[piece])


def extreme(curve: Curve, rule: str, what: str) -> tuple[Magnitude, Magnitude]:
    """Position and value. Of several that tie, the leftmost."""
    marks, score = curve.landmarks, RULES[rule]
    best = max(score(y) for _, _, y in marks)
    piece, x, y = next(mark for mark in marks if score(mark[2]) >= best - 1e-11 * abs(best))
    if not (has_fixed_shape(curve) or _always_extreme(curve, piece, x, rule, y)):
        raise _undecided(f"{rule} {what}")
    return exact_point(curve, piece, x, y)


def _always_extreme(curve: Curve, piece: int, x: float, rule: str, typical: float) -> bool:
    """Whether the extreme found with typical values is provably one for all values."""
    import sympy

    polys = [poly for poly in curve.pieces if isinstance(poly, list)]
    at = curve.exactly(piece, x, turning=True) if len(polys) == len(curve.pieces) else None
    if at is None or at.has(sympy.Float):  # it has no formula
        return False
    lengths = [end - start for start, end in pairwise(curve.stations)]
    region = Region([*reversed(lengths), *curve.order.facts])
    inside = factored(at - curve.stations[piece])
    if not (region.not_negative(inside) and region.not_negative(lengths[piece] - inside)):
        return False
    size = factored(value(curve.pieces[piece], inside))
    bound = -size if rule == "smallest" or (rule == "peak" and typical < 0) else size
    for side in {"largest": [1], "smallest": [-1], "peak": [1, -1]}[rule]:
        for i, (poly, length) in enumerate(zip(polys, lengths, strict=True)):
            margin = plus([bound], [-side * c for c in poly])
            # The margin vanishes at the extreme, which only the end of a stretch can show.
            cuts = dict.fromkeys([0, inside, factored(length)] if i == piece else [0, length])
            for start, end in pairwise(cuts):
                if not _never_negative(region, margin, start, end, MOST_HALVINGS):
                    return False
    return True


def _never_negative(
    region: Region, poly: Polynomial, start: Magnitude, end: Magnitude, halvings: int
) -> bool:
    """A polynomial lies within its Bernstein coefficients, more closely on a shorter stretch."""
    local = [c * (end - start) ** k for k, c in enumerate(shifted(poly, start))]
    n = len(local) - 1
    hull = [
        sum(local[k] * comb(i, k) / exact(comb(n, k)) for k in range(i + 1)) for i in range(n + 1)
    ]
    # The first and last are its values at the ends, which no halving can mend.
    if not (region.not_negative(hull[0]) and region.not_negative(hull[-1])):
        return False
    if all(map(region.not_negative, hull[1:-1])):
        return True
    halves = pairwise([start, (start + end) / 2, end])
    return halvings > 0 and all(
        _never_negative(region, poly, a, b, halvings - 1) for a, b in halves
    )


def distinct_landmarks(curve: Curve) -> list[tuple[int, float, float]]:
    """Without any that only repeats the value before it."""
    marks: list[tuple[int, float, float]] = []
    for mark in curve.landmarks:
        if not marks or abs(mark[2] - marks[-1][2]) > 1e-9 * (abs(mark[2]) + abs(marks[-1][2])):
            marks.append(mark)
    return marks


def turning_marks(curve: Curve) -> list[tuple[int, float, float]]:
    """The landmarks between its ends at which a curve stops rising, or stops falling."""
    marks = distinct_landmarks(curve)
    threes = zip(marks, marks[1:], marks[2:], strict=False)
    return [here for before, here, after in threes if (here[2] > before[2]) == (here[2] > after[2])]


def turning_points(curve: Curve, what: str) -> list[tuple[Magnitude, Magnitude]]:
    """The position and value of each."""
    if not has_fixed_shape(curve):
        raise _undecided(f"turning point of the {what}")
    return [exact_point(curve, *mark) for mark in turning_marks(curve)]


def inflections(moment: Curve) -> list[Magnitude]:
    if not has_fixed_shape(moment):
        raise _undecided("point of inflection")
    return [moment.exactly(piece, x, turning=False) for piece, x in moment.crossings()]
