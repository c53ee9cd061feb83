"""Proving that a formula is never negative, given that some differences are positive."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

from .extent import TooLong, need_room
from .scalars import Scalar, sign, tidy

SMOOTHINGS = (0, 2, 8, 32)  # the powers tried in Pólya's method


class Region:
    """The positive values of the symbols at which some facts, such as L − a, are positive too.

    The symbols are changed, L to L + a here, until the facts hold for any positive values. A
    polynomial in the new symbols is then positive if its coefficients are. A fact that cannot be
    built in is left out, which proves less but nothing false.
    """

    def __init__(self, facts: Sequence[Scalar]) -> None:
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

    def not_negative(self, formula: Scalar) -> bool:
        """Whether that can be proved, factor by factor, in a bounded amount of algebra."""
        import sympy

        try:
            return self._product_not_negative(sympy.Mul.make_args(tidy(sympy.S(formula))))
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
