"""Typical numbers for a model's symbols, and proofs of a formula's sign for all their values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

from .extent import TooLong, check_expandable
from .magnitudes import Magnitude, factored, sign
from .types import Formula

Sample = dict[Formula, float]  # a value for each symbol

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)
_TRIES = 400
_CANDIDATES = 24


def approximate(value: Magnitude, sample: Sample) -> float:
    """Return the float that a formula comes to when its symbols take their values in a sample."""
    if isinstance(value, float | int) or value.is_Rational:
        return float(value)
    if value.is_Symbol:
        return sample[value]
    # Plain recursion is many times quicker than SymPy's substitution.
    if value.is_Add:
        return sum(approximate(term, sample) for term in value.args)
    if value.is_Mul:
        return math.prod(approximate(factor, sample) for factor in value.args)
    if value.is_Pow and value.exp.is_Integer:
        try:
            return approximate(value.base, sample) ** int(value.exp)
        except OverflowError:
            raise TooLong("a power in it is too high") from None
    return float(value.xreplace(sample))


def typical_angles(formulas: Iterable[Formula]) -> Sample:
    """Choose sizes for the symbols that are angles, so that any θ + φ or 2θ written is acute."""
    from .angles import RATIOS

    sizes: Sample = {}
    for formula in formulas:
        for ratio in formula.atoms(*RATIOS):
            terms = ratio.args[0].as_coefficients_dict()
            size = 0.6 / max(1.0, float(sum(map(abs, terms.values()))))
            for term in terms:
                if term.is_Symbol:
                    sizes[term] = min(size, sizes.get(term, size))
    return sizes


def choose_sample(
    typical: Sample,
    positive: Iterable[Magnitude] = (),
    positions: Sequence[Magnitude] = (),
    span: Magnitude = 1,
    lengths: Sequence[Magnitude] = (),
) -> Sample | None:
    """Return unrelated values for the symbols, near the `typical` ones; or None if none will do.

    They must keep each of `positive` above zero, and the `positions` between 0 and `span`. Of
    those that do, the best to draw with has its positions (or else its `lengths`) most even.
    """
    sizes = [size for size in positive if not size.is_number]
    places = list(dict.fromkeys(positions))
    found: list[tuple[float, Sample]] = []
    for attempt in range(1, _TRIES):
        sample = _scattered(typical, attempt)
        try:
            length = approximate(span, sample)
            shares = sorted(approximate(place, sample) / length for place in places)
            if any(approximate(size, sample) <= 0 for size in sizes):
                continue
        except (TypeError, ArithmeticError):  # a root of a negative number, a pole, or overflow
            continue
        if shares:
            if not (shares[0] >= -1e-12 and shares[-1] <= 1 + 1e-12):
                continue
            shortest = min(b - a for a, b in pairwise([0.0, *shares, 1.0]) if b - a > 1e-12)
        elif len(lengths) > 1:
            bars = [approximate(bar, sample) for bar in lengths]
            shortest = min(bars) / sum(bars)
        else:
            return sample
        # The best is 0.4 of the whole: a half would suggest a symmetry that is not there.
        found.append((min(shortest, 0.8 - shortest), sample))
        if len(found) == _CANDIDATES:
            break
    return max(found, key=lambda item: round(item[0], 9))[1] if found else None


def _scattered(typical: Sample, attempt: int) -> Sample:
    """Scale each value by a repeatable factor that has no simple ratio to any other's.

    Later attempts stray further.
    """
    widest = 1.3 if attempt == 1 else 2.0 + attempt**2 / 400
    sample = {}
    for i, (symbol, size) in enumerate(typical.items()):
        lap, place = divmod(i, len(_PRIMES))
        fraction = (attempt * _PRIMES[place] ** (1 / (2 + lap))) % 1
        sample[symbol] = (-size if symbol.is_negative else size) * widest ** (2 * fraction - 1)
    return sample


SMOOTHINGS = (0, 2, 8, 32)  # the powers tried in Pólya's method


class Region:
    """The positive values of the symbols at which some facts, such as L − a, are positive too.

    The symbols are changed, L to L + a here, until the facts hold for any positive values. A
    polynomial in the new symbols is then positive if its coefficients are. A fact that cannot be
    built in is left out, which proves less but nothing false.
    """

    def __init__(self, facts: Sequence[Magnitude]) -> None:
        self._changes: list[dict[Formula, Formula]] = []
        self._places = set().union(*(fact.free_symbols for fact in facts))
        self._signs: dict[Formula, int | None] = {}
        for fact in facts:
            above, below = self._changed(fact)
            if sign(below) == 1 and sign(above) is None:
                self._changes.append(_building_in(above))

    def _changed(self, formula: Formula) -> tuple[Formula, Formula]:
        """Put a formula in the new symbols. Return its numerator, expanded, and denominator."""
        import sympy

        for change in self._changes:
            formula = formula.xreplace(change)
        above, below = sympy.fraction(sympy.together(formula))
        check_expandable(above)
        return sympy.expand(above), below

    def not_negative(self, formula: Magnitude) -> bool:
        """Say whether a formula is proved never negative here, by a bounded amount of algebra."""
        import sympy

        overall = 1
        try:
            for factor in sympy.Mul.make_args(factored(sympy.S(formula))):
                base, power = factor.as_base_exp()
                if power.is_even:
                    continue
                if base not in self._signs:
                    self._signs[base] = self._sign(base)
                found = self._signs[base]
                if found is None or (found < 0 and not power.is_odd):
                    return False
                overall *= found
        except TooLong:
            return False
        return overall >= 0

    def _sign(self, factor: Formula) -> int | None:
        """Return the sign that a factor has all over the region, or None if none is proved."""
        evident = sign(factor)
        if evident is not None:
            return evident
        above, below = self._changed(factor)
        found, scale = self._polynomial_sign(above), sign(below)
        return None if found is None or scale is None else found * scale

    def _polynomial_sign(self, formula: Formula) -> int | None:
        """Find a sign by Pólya's method: a² − ab + b² has a minus, but times a + b it has none."""
        import sympy

        symbols = sorted(formula.free_symbols, key=str)
        if not (symbols and formula.is_polynomial(*symbols) and _all_positive(symbols)):
            return sign(formula)
        places = sum(self._places.intersection(symbols))
        for power, smoother in product(SMOOTHINGS, filter(None, (places, places + 1))):
            check_expandable(formula * smoother**power)
            poly = sympy.Poly(formula, *symbols) * sympy.Poly(smoother, *symbols) ** power
            signs = set(map(sign, poly.coeffs()))
            if len(signs) == 1:
                return signs.pop()
        return None


def _all_positive(symbols: Iterable[Formula]) -> bool:
    return all(sign(symbol) == 1 for symbol in symbols)


def _building_in(fact: Formula) -> dict[Formula, Formula]:
    """Return a change of symbols whose positive values are just those that make a sum positive.

    It is empty if none is found.
    """
    import sympy

    terms = sympy.Add.make_args(fact)
    if not all(map(sign, terms)) or not _all_positive(fact.free_symbols):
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
