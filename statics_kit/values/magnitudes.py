"""Arithmetic that serves floats and SymPy expressions alike. Floats never load SymPy."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from .extent import TooLong, need_room, ready_to_factor

Magnitude: TypeAlias = Any  # a float, or in an exact model a SymPy expression; no units

CANCELLED = 1e-12  # a sum this small beside its terms is round-off
MOST_SURDS = 3  # clearing more from below the line takes minutes, and lengthens the formula


def is_symbolic(value: Magnitude) -> bool:
    return not isinstance(value, (float, int))


def exact(value: Magnitude) -> Any:
    """The SymPy value that was meant: 0.1 + 0.2 becomes 3/10."""
    import sympy

    if is_symbolic(value):
        return value.xreplace({f: exact(float(f)) for f in value.atoms(sympy.Float)})
    simple = Fraction(value).limit_denominator(10_000)
    if not math.isclose(simple, value, rel_tol=1e-14):
        simple = Fraction(f"{value:.14g}")
    return sympy.Rational(simple.numerator, simple.denominator)


def is_unwieldy(value: Any) -> bool:
    """Whether an exact value has more digits than anything but a long decimal would give it."""
    import sympy

    digits = (str(n) for number in value.atoms(sympy.Rational) for n in (abs(number.p), number.q))
    return any(len(text.strip("0")) > 9 for text in digits)


def factored(value: Magnitude) -> Magnitude:
    """An expression factored as a textbook prints it, with no surd left below the line."""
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
        need_room(above)
        if len(surds) > MOST_SURDS or (len(surds) > 1 and is_unwieldy(value)):
            return sympy.factor_terms(sympy.expand(above)) / below
        need_room(below)
        below = sympy.factor(sympy.expand(below))
        value = sympy.expand(above) * sympy.radsimp(1 / below, symbolic=False)
        if value.is_number:
            return sympy.together(sympy.expand(value))
    return sympy.factor(value)


def nearest(size: float) -> int:
    """The nearest whole number. A half always goes up, whichever way round-off has moved it."""
    return round(size + 1e-6)


def total(terms: Iterable[Magnitude]) -> Magnitude:
    """A sum in which terms that cancel leave exactly zero."""
    return factored(net(list(terms)))


def net(terms: list[Magnitude]) -> Magnitude:
    """The same sum, but with an exact one left unfactored."""
    result = sum(terms)
    if isinstance(result, float) and abs(result) <= CANCELLED * sum(map(abs, terms)):
        return 0.0
    return result


@lru_cache(maxsize=1024)
def _positive_twin(symbol: Any) -> Any:
    """Always the same one, so that algebra done once is found again in the caches."""
    import sympy

    return sympy.Dummy(symbol.name, positive=True)


def with_positive_symbols(value: Any) -> tuple[Any, dict[Any, Any]]:
    """A formula whose symbols are known to be positive, and the way back to the user's own."""
    twins = {s: _positive_twin(s) for s in value.free_symbols if s.is_positive is None}
    return value.xreplace(twins), {twin: symbol for symbol, twin in twins.items()}


def sign(value: Magnitude) -> int | None:
    """1, 0 or -1, taking symbols as positive; None where that does not settle it."""
    if not is_symbolic(value):
        return int(value > 0) - int(value < 0)
    value = with_positive_symbols(value)[0]
    for form in (lambda: value, lambda: factored(value)):
        try:
            found = form()
        except TooLong:
            return None
        if found.is_zero:
            return 0
        if found.is_positive or found.is_negative:
            return 1 if found.is_positive else -1
    return None


def root(value: Magnitude) -> Magnitude:
    """A square root, taking symbols as positive so that √L² is L, and angles as acute."""
    if not is_symbolic(value):
        return math.sqrt(value)
    import sympy

    from .angles import acute

    value, originals = with_positive_symbols(value)
    need_room(value)
    return acute(sympy.sqrt(factored(sympy.expand(value))), value).xreplace(originals)


def turned(product: Any, is_negative: Callable[[Any], bool]) -> Any:
    """A factored expression with the sign taken out of each bracket that is negative."""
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


SAME_POINT = 1e-10  # positions closer than this fraction of the length are one point
