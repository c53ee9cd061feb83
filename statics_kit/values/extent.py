"""Measuring a formula before it is multiplied out, so that no algebra runs without end."""

from __future__ import annotations

import math

from ..errors import InputError
from .types import Formula

MOST_PRODUCTS = 6000  # terms made in multiplying out one sum, before like ones are gathered

# A plain polynomial is multiplied out in a ring, which is far quicker once it is long.
FEW_PRODUCTS, MOST_PLAIN_PRODUCTS = 60, 100_000
HIGHEST_POWER = 48  # of any one symbol within a sum; factoring slows steeply with it


class TooLong(InputError, OverflowError):
    """A formula that could not be finished, whether in solving, in a result or in a working."""

    def __init__(self, reason: str = "its formulas would run to pages") -> None:
        super().__init__(
            f"This model is too large to solve in symbols: {reason}. Give numbers for some of "
            "the symbols, or let one symbol stand for a long expression."
        )


def check_expandable(formula: Formula, most: int = MOST_PRODUCTS) -> None:
    """Raise `TooLong` if a formula, multiplied out, would have too many terms or high powers."""
    terms, powers = _extent(formula)
    if terms > most or any(high - low > HIGHEST_POWER for low, high in powers.values()):
        raise TooLong


def ready_to_factor(product: Formula) -> Formula:
    """Return a product with any long bracket multiplied out. Raise `TooLong` if one cannot be."""
    import sympy

    brackets = {}
    for part in sympy.Mul.make_args(product):
        base = part.as_base_exp()[0]
        if _extent(base)[0] > FEW_PRODUCTS and _is_plain(base):
            check_expandable(base, MOST_PLAIN_PRODUCTS)
            ring = sympy.ring(sorted(base.free_symbols, key=str), sympy.QQ)[0]
            brackets[base] = ring.from_expr(base).as_expr()
        check_expandable(brackets.get(base, base))
    return product.xreplace(brackets)


def _is_plain(formula: Formula) -> bool:
    """Say whether a formula is a polynomial in symbols, with rational coefficients."""
    if formula.is_Add or formula.is_Mul:
        return all(map(_is_plain, formula.args))
    if formula.is_Pow:
        return bool(formula.exp.is_Integer and formula.exp > 0 and _is_plain(formula.base))
    return bool(formula.is_Symbol or formula.is_Rational)


def _extent(formula: Formula) -> tuple[int, dict[Formula, tuple[float, float]]]:
    """Measure a formula as if it were multiplied out.

    Return a bound on the number of terms, and the lowest and highest power of each symbol in them.
    """
    if formula.is_Add or formula.is_Mul:
        counts, parts = zip(*map(_extent, formula.args), strict=True)
        powers = {}
        for symbol in set().union(*parts):
            lows, highs = zip(*(part.get(symbol, (0, 0)) for part in parts), strict=True)
            powers[symbol] = (min(lows), max(highs)) if formula.is_Add else (sum(lows), sum(highs))
        return sum(counts) if formula.is_Add else math.prod(counts), powers
    if formula.is_Pow and formula.exp.is_Rational:
        count, powers = _extent(formula.base)
        whole = min(abs(formula.exp.p) // formula.exp.q, MOST_PRODUCTS)
        # Factoring takes a root as the symbol, so x^(3/2) counts as a cube.
        times = formula.exp.p
        for symbol, (low, high) in powers.items():
            powers[symbol] = min(low * times, high * times), max(low * times, high * times)
        return math.comb(min(count, MOST_PRODUCTS) + whole - 1, whole), powers
    if formula.is_Atom:
        return 1, {} if formula.is_Number else {formula: (1, 1)}
    for part in formula.args:
        check_expandable(part)
    return 1, {formula: (1, 1)}
