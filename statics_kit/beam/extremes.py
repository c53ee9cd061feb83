"""The peaks of a diagram and its points of inflection, from the roots of its pieces."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from math import comb

from ..errors import InputError
from ..maths.polynomials import Polynomial, plus, shifted
from ..straight.curves import Curve, Landmark
from ..straight.pieces import term_sizes, value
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
    """Say whether the symbols only scale a curve, so that where it peaks cannot depend on them."""
    if not curve.order.unit_system.sample:
        return True
    span = curve.order.span
    if not all(factored(at / span).is_number for at in curve.stations):
        return False
    try:
        sizes = [size for piece in curve.pieces for size in term_sizes(piece, span) if size != 0]
        if sizes and sign(sizes[0]) is None:
            return False
        return all(factored(size / sizes[0]).is_number for size in sizes)
    except TooLong:  # so it cannot be proved
        return False


def _undecided(what: str) -> InputError:
    return InputError(
        f"Where the {what} lies depends on the values of the symbols, as far as can be proved. "
        "Give positions as fractions of the length and loads as multiples of one symbol, or use "
        "numbers."
    )


def exact_point(curve: Curve, piece: int, x: float, y: float) -> tuple[Magnitude, Magnitude]:
    """Return the position and value of a landmark, as formulas if the model is symbolic."""
    if not curve.order.unit_system.is_symbolic:
        return x, y
    at = curve.exactly(piece, x, turning=True)
    return at, value(curve.pieces[piece], at - curve.stations[piece])


def extreme(curve: Curve, rule: str, what: str) -> tuple[Magnitude, Magnitude]:
    """Return the position and value of the diagram `what` where it is at its extreme.

    `rule` is "largest", "smallest" or "peak". Of several places that tie, the leftmost is taken.
    """
    score = RULES[rule]
    best = max(score(mark.y) for mark in curve.landmarks)
    mark = next(mark for mark in curve.landmarks if score(mark.y) >= best - 1e-11 * abs(best))
    if not (has_fixed_shape(curve) or _always_extreme(curve, mark, rule)):
        raise _undecided(f"{rule} {what}")
    return exact_point(curve, *mark)


def _always_extreme(curve: Curve, mark: Landmark, rule: str) -> bool:
    """Try to prove that the extreme found with typical values is the extreme for all values.

    It is, if the margin between it and the curve is never negative on any piece.
    """
    import sympy

    piece, x, typical = mark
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
    """Try to prove that a polynomial is never negative from `start` to `end`.

    It lies between the least and the greatest of its Bernstein coefficients, and more closely on a
    shorter stretch. So if one of them may be negative, each half is tried by itself.
    """
    local = [c * (end - start) ** k for k, c in enumerate(shifted(poly, start))]
    n = len(local) - 1
    hull = []
    for i in range(n + 1):
        hull.append(sum(local[k] * comb(i, k) / exact(comb(n, k)) for k in range(i + 1)))
    # The first and last are its values at the ends, which no halving can mend.
    if not (region.not_negative(hull[0]) and region.not_negative(hull[-1])):
        return False
    if all(map(region.not_negative, hull[1:-1])):
        return True
    if not halvings:
        return False
    halves = pairwise([start, (start + end) / 2, end])
    return all(_never_negative(region, poly, a, b, halvings - 1) for a, b in halves)


def distinct_landmarks(curve: Curve) -> list[Landmark]:
    """Return a curve's landmarks, without any that only repeats the value before it."""
    marks: list[Landmark] = []
    for mark in curve.landmarks:
        if not marks or abs(mark.y - marks[-1].y) > 1e-9 * (abs(mark.y) + abs(marks[-1].y)):
            marks.append(mark)
    return marks


def turning_marks(curve: Curve) -> list[Landmark]:
    """Return the landmarks between its ends at which a curve stops rising, or stops falling."""
    marks = distinct_landmarks(curve)
    threes = zip(marks, marks[1:], marks[2:], strict=False)
    return [here for before, here, after in threes if (here.y > before.y) == (here.y > after.y)]


def turning_points(curve: Curve, what: str) -> list[tuple[Magnitude, Magnitude]]:
    """Return the position and value of each local peak and trough of the diagram `what`."""
    if not has_fixed_shape(curve):
        raise _undecided(f"turning point of the {what}")
    return [exact_point(curve, *mark) for mark in turning_marks(curve)]


def inflections(moment: Curve) -> list[Magnitude]:
    """Return the positions at which the bending moment changes sign."""
    if not has_fixed_shape(moment):
        raise _undecided("point of inflection")
    return [moment.exactly(piece, x, turning=False) for piece, x in moment.crossings()]
