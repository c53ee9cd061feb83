"""Typical numbers for a model's symbols, and proofs of a formula's sign for all their values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

from .extent import TooLong, need_room
from .magnitudes import Magnitude, factored, sign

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
    positive: Iterable[Magnitude] = (),
    positions: Sequence[Magnitude] = (),
    span: Magnitude = 1,
    lengths: Sequence[Magnitude] = (),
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


SMOOTHINGS = (0, 2, 8, 32)  # the powers tried in Pólya's method


class Region:
    """The positive values of the symbols at which some facts, such as L − a, are positive too.

    The symbols are changed, L to L + a here, until the facts hold for any positive values. A
    polynomial in the new symbols is then positive if its coefficients are. A fact that cannot be
    built in is left out, which proves less but nothing false.
    """

    def __init__(self, facts: Sequence[Magnitude]) -> None:
        self._changes: list[dict[Any, Any]] = []
        self._places = set().union(*(fact.free_symbols for fact in facts))
        self._signs: dict[Any, int | None] = {}
        for fact in facts:
            above, below = self._changed(fact)
            if sign(below) == 1 and sign(above) is None:
                self._changes.append(_building_in(above))

    def _changed(self, formula: Any) -> tuple[Any, Any]:
        """A formula in the new symbols: what is above the line, multiplied out, and below it."""
        import sympy

        for change in self._changes:
            formula = formula.xreplace(change)
        above, below = sympy.fraction(sympy.together(formula))
        need_room(above)
        return sympy.expand(above), below

    def not_negative(self, formula: Magnitude) -> bool:
        """Whether that can be proved, factor by factor, in a bounded amount of algebra."""
        import sympy

        try:
            return self._product_not_negative(sympy.Mul.make_args(factored(sympy.S(formula))))
        except TooLong:
            return False

    def _product_not_negative(self, factors: Sequence[Any]) -> bool:
        overall = 1
        for factor in factors:
            base, power = factor.as_base_exp()
            if power.is_even:
                continue
            if base not in self._signs:
                self._signs[base] = self._sign(base)
            found = self._signs[base]
            if found is None or (found < 0 and not power.is_odd):
                return False
            overall *= found
        return overall >= 0

    def _sign(self, factor: Any) -> int | None:
        if (visible := sign(factor)) is not None:
            return visible
        above, below = self._changed(factor)
        found, scale = self._polynomial_sign(above), sign(below)
        return None if found is None or scale is None else found * scale

    def _polynomial_sign(self, formula: Any) -> int | None:
        """By Pólya's method: a² − ab + b² has a minus sign, but times a + b it has none."""
        import sympy

        symbols = sorted(formula.free_symbols, key=str)
        if not (symbols and formula.is_polynomial(*symbols) and all(map(_is_positive, symbols))):
            return sign(formula)
        places = sum(self._places.intersection(symbols))
        for power, smoother in product(SMOOTHINGS, filter(None, (places, places + 1))):
            need_room(formula * smoother**power)
            poly = sympy.Poly(formula, *symbols) * sympy.Poly(smoother, *symbols) ** power
            if len(signs := set(map(sign, poly.coeffs()))) == 1:
                return signs.pop()
        return None


def _is_positive(symbol: Any) -> bool:
    return sign(symbol) == 1


def _building_in(fact: Any) -> dict[Any, Any]:
    """A change of symbols whose positive values give just those at which a sum is positive."""
    import sympy

    terms = sympy.Add.make_args(fact)
    if not all(map(sign, terms)) or not all(map(_is_positive, fact.free_symbols)):
        return {}
    more = sympy.Add(*(term for term in terms if sign(term) == 1))
    less = more - fact
    for x in sorted(more.free_symbols - less.free_symbols, key=str):
        rate = sympy.expand(more / x)
        if not rate.has(x):  # kx > less
            return {x: x + less / rate}
    # Otherwise shrink the symbols that only `less` holds, if it is in proportion to them.
    own, k = less.free_symbols - more.free_symbols, sympy.Dummy(positive=True)
    if more != 0 and sympy.expand(less.xreplace({x: k * x for x in own}) - k * less) == 0:
        return {x: x * more / (less + 1) for x in own}
    return {}
