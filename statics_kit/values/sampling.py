"""Typical numbers for a model's symbols: enough to draw it, and to find its rank."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from .extent import TooLong
from .scalars import Scalar

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)
_TRIES = 400
_CANDIDATES = 24


def approximate(value: Any, sample: dict[Any, float]) -> float:
    """The float that an expression takes at the sample."""
    if isinstance(value, float | int) or value.is_Rational:
        return float(value)
    if value.is_Symbol:
        return sample[value]
    # Plain recursion is many times quicker than SymPy's substitution.
    if value.is_Add:
        return sum(approximate(term, sample) for term in value.args)
    if value.is_Mul:
        result = 1.0
        for factor in value.args:
            result *= approximate(factor, sample)
        return result
    if value.is_Pow and value.exp.is_Integer:
        try:
            return approximate(value.base, sample) ** int(value.exp)
        except OverflowError:
            raise TooLong("a power in it is too high") from None
    return float(value.xreplace(sample))


def typical_angles(formulas: Iterable[Any]) -> dict[Any, float]:
    """Sizes for the symbols that are angles, at which θ + φ or 2θ is acute if it is written."""
    from .angles import RATIOS

    sizes: dict[Any, float] = {}
    for formula in formulas:
        for ratio in formula.atoms(*RATIOS):
            terms = ratio.args[0].as_coefficients_dict()
            size = 0.6 / max(1.0, float(sum(map(abs, terms.values()))))
            for term in terms:
                if term.is_Symbol:
                    sizes[term] = min(size, sizes.get(term, size))
    return sizes


def choose_sample(
    typical: dict[Any, float],
    positive: Iterable[Scalar] = (),
    positions: Sequence[Scalar] = (),
    span: Scalar = 1,
    lengths: Sequence[Scalar] = (),
) -> dict[Any, float] | None:
    """Unrelated values near `typical` that keep sizes positive and positions on the span.

    Of those found, it returns the one whose positions (or else lengths) are most even.
    """
    sizes = [size for size in positive if not size.is_number]
    places = list(dict.fromkeys(positions))
    found: list[tuple[float, dict[Any, float]]] = []
    for attempt in range(1, _TRIES):
        spread = 1.3 if attempt == 1 else 2.0 + attempt**2 / 400
        sample = {
            symbol: (-size if symbol.is_negative else size)
            * spread ** (2 * _scatter(i, attempt) - 1)
            for i, (symbol, size) in enumerate(typical.items())
        }
        try:
            length = approximate(span, sample)
            spots = sorted(approximate(place, sample) / length for place in places)
            if any(approximate(size, sample) <= 0 for size in sizes):
                continue
        except (TypeError, ArithmeticError):  # a root of a negative number, a pole, or overflow
            continue
        if not spots and len(lengths) < 2:
            return sample
        if not spots or (spots[0] >= -1e-12 and spots[-1] <= 1 + 1e-12):
            gaps = [b - a for a, b in pairwise([0.0, *spots, 1.0]) if b - a > 1e-12]
            if not spots:
                bars = [approximate(bar, sample) for bar in lengths]
                gaps = [min(bars) / sum(bars)]
            found.append((min(gaps) if min(gaps) < 0.4 else 0.8 - min(gaps), sample))
            if len(found) == _CANDIDATES:
                break
    return max(found, key=lambda item: round(item[0], 9))[1] if found else None


def _scatter(index: int, attempt: int) -> float:
    """A repeatable number in [0, 1) that shares no simple ratio with its neighbours."""
    lap, place = divmod(index, len(_PRIMES))
    return float((attempt * _PRIMES[place] ** (1 / (2 + lap))) % 1)
