"""Arithmetic that serves floats and SymPy expressions alike. Floats never load SymPy."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from .extent import TooLong, check_expandable, ready_to_factor
from .types import Formula

Magnitude: TypeAlias = Any  # a float, or in a symbolic model a SymPy expression; no units

CANCELLED = 1e-12  # a sum this small beside its terms is round-off
SAME_POINT = 1e-10  # positions closer than this fraction of the length are one point
MOST_SURDS = 3  # clearing more from below the line takes minutes, and lengthens the formula


def is_symbolic(value: Magnitude) -> bool:
    """Say whether a magnitude is a SymPy expression, rather than a plain number."""
    return not isinstance(value, (float, int))


def exact(value: Magnitude) -> Formula:
    """Return the SymPy value that a float was meant to be: 0.1 + 0.2 becomes 3/10."""
    import sympy

    if is_symbolic(value):
        return value.xreplace({f: exact(float(f)) for f in value.atoms(sympy.Float)})
    simple = Fraction(value).limit_denominator(10_000)
    if not math.isclose(simple, value, rel_tol=1e-14):
        simple = Fraction(f"{value:.14g}")
    return sympy.Rational(simple.numerator, simple.denominator)


def is_unwieldy(formula: Formula) -> bool:
    """Say whether a formula has more digits than anything but a long decimal would give it."""
    import sympy

    fractions = formula.atoms(sympy.Rational)
    integers = [abs(number.p) for number in fractions] + [number.q for number in fractions]
    return any(len(str(integer).strip("0")) > 9 for integer in integers)


def factored(value: Magnitude) -> Magnitude:
    """Factor a formula as a textbook does, with no surd below the line. A float is unchanged."""
    if not is_symbolic(value) or value.is_Atom:
        return value
    import sympy

    from .angles import RATIOS, lowest_terms

    if value.has(*RATIOS):
        value = lowest_terms(value)
    surds = {p.base for p in value.atoms(sympy.Pow) if p.base.is_number and not p.exp.is_Integer}
    value = ready_to_factor(sympy.together(value))
    if surds:
        above, below = sympy.fraction(value)
        check_expandable(above)
        if len(surds) > MOST_SURDS or (len(surds) > 1 and is_unwieldy(value)):
            return sympy.factor_terms(sympy.expand(above)) / below
        check_expandable(below)
        below = sympy.factor(sympy.expand(below))
        value = sympy.expand(above) * sympy.radsimp(1 / below, symbolic=False)
        if value.is_number:
            return sympy.together(sympy.expand(value))
    return sympy.factor(value)


def nearest(size: float) -> int:
    """Round to a whole number. A half always goes up, whichever way round-off has moved it."""
    return round(size + 1e-6)


def total(terms: Iterable[Magnitude]) -> Magnitude:
    """Add up some terms. Floats that cancel give exactly zero, and a formula is factored."""
    return factored(net(list(terms)))


def net(terms: list[Magnitude]) -> Magnitude:
    """Add up some terms as `total` does, but leave a formula unfactored."""
    result = sum(terms)
    if isinstance(result, float) and abs(result) <= CANCELLED * sum(map(abs, terms)):
        return 0.0
    return result


@lru_cache(maxsize=1024)
def _positive_twin(symbol: Formula) -> Formula:
    """Return a positive symbol of the same name: always the same one, so that caches find it."""
    import sympy

    return sympy.Dummy(symbol.name, positive=True)


def with_positive_symbols(value: Formula) -> tuple[Formula, dict[Formula, Formula]]:
    """Return a formula in positive symbols, and the substitution that restores the user's own."""
    twins = {s: _positive_twin(s) for s in value.free_symbols if s.is_positive is None}
    return value.xreplace(twins), {twin: symbol for symbol, twin in twins.items()}


def sign(value: Magnitude) -> int | None:
    """Return 1, 0 or -1, taking symbols as positive; or None if that does not settle the sign."""
    if not is_symbolic(value):
        return int(value > 0) - int(value < 0)
    value = with_positive_symbols(value)[0]
    if not (value.is_zero or value.is_positive or value.is_negative):
        try:
            value = factored(value)
        except TooLong:
            return None
    if value.is_positive or value.is_negative:
        return 1 if value.is_positive else -1
    return 0 if value.is_zero else None


def root(value: Magnitude) -> Magnitude:
    """Return a square root, taking symbols as positive so that √L² is L, and angles as acute."""
    if not is_symbolic(value):
        return math.sqrt(value)
    import sympy

    from .angles import acute

    value, originals = with_positive_symbols(value)
    check_expandable(value)
    return acute(sympy.sqrt(factored(sympy.expand(value))), value).xreplace(originals)


def with_positive_brackets(product: Formula, is_negative: Callable[[Formula], bool]) -> Formula:
    """Take the minus sign out of each negative bracket of a product: (a − L) becomes −(L − a)."""
    import sympy

    if product.is_Add:
        return product
    number, rest = product.as_coeff_Mul()
    factors = []
    for factor in sympy.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if base.is_Add and power.is_Integer and is_negative(base):
            factor, number = (-base) ** power, number * (-1) ** power
        factors.append(factor)
    rest = sympy.Mul(*factors)
    # Left to itself SymPy would multiply the number into a lone bracket.
    return sympy.Mul(number, rest, evaluate=False) if rest.is_Add and number != 1 else number * rest
