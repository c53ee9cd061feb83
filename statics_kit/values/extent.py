"""How long a formula would be once multiplied out, found without multiplying it out."""

from __future__ import annotations

import math
from typing import Any

from ..errors import InputError

MOST_PRODUCTS = 6000  # terms made in multiplying out one sum, before like ones are gathered
HIGHEST_POWER = 48  # of any one symbol within a sum; factoring slows steeply with it


class TooLong(InputError, OverflowError):
    """A formula that could not be finished, whether in solving, in a result or in a working."""

    def __init__(self, reason: str = "its formulas would run to pages") -> None:
        super().__init__(
            f"This model is too large to solve in symbols: {reason}. Give numbers for some of "
            "the symbols, or let one symbol stand for a long expression."
        )


def need_room(formula: Any) -> None:
    """Refuse a formula that is too long to multiply out."""
    terms, powers = _extent(formula)
    if terms > MOST_PRODUCTS or any(high - low > HIGHEST_POWER for low, high in powers.values()):
        raise TooLong


def need_room_to_factor(formula: Any) -> None:
    """The same for each bracket of a product, since factoring takes them one at a time."""
    if formula.is_Mul or formula.is_Pow:
        for part in formula.args:
            need_room_to_factor(part)
    elif not formula.is_Atom:
        need_room(formula)


def _extent(formula: Any) -> tuple[int, dict[Any, tuple[float, float]]]:
    """At most how many terms there are, and the lowest and highest power of each symbol in them."""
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
        powers = {
            s: (min(a * times, b * times), max(a * times, b * times))
            for s, (a, b) in powers.items()
        }
        return math.comb(min(count, MOST_PRODUCTS) + whole - 1, whole), powers
    if formula.is_Atom:
        return 1, {} if formula.is_Number else {formula: (1, 1)}
    for part in formula.args:
        need_room_to_factor(part)
    return 1, {formula: (1, 1)}
