"""Results in plain numbers, which print without round-off."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .scalars import CANCELLED

DIGITS = 10  # more than any data has, and fewer than a solve keeps


def _staying_plain(operation: Callable[..., Any]) -> Callable[..., Any]:
    def operate(*operands: Any) -> Any:
        found = operation(*operands)
        return PlainNumber(found) if isinstance(found, float) else found

    return operate


class PlainNumber(float):
    """A float that keeps every digit, but prints the same on every processor.

    >>> force = PlainNumber(-5.000000000000001)
    >>> force, abs(force), float(force)
    (-5.0, 5.0, -5.000000000000001)
    """

    __slots__ = ()

    def _rounded(self) -> float:
        # The nudge keeps a tie such as 1.0009765625 from falling either way with the last bit.
        return float(f"{float(self) * (1 + 1e-13):.{DIGITS}g}")

    def __repr__(self) -> str:
        return repr(self._rounded())

    def __format__(self, spec: str) -> str:
        chooses_digits = "." in spec or spec.endswith(tuple("eEfFgGn%"))
        return format(float(self) if chooses_digits else self._rounded(), spec)

    # Like a quantity, it still prints rounded after a little arithmetic.
    __abs__ = _staying_plain(float.__abs__)
    __neg__ = _staying_plain(float.__neg__)
    __pos__ = _staying_plain(float.__pos__)
    __add__ = _staying_plain(float.__add__)
    __radd__ = _staying_plain(float.__radd__)
    __sub__ = _staying_plain(float.__sub__)
    __rsub__ = _staying_plain(float.__rsub__)
    __mul__ = _staying_plain(float.__mul__)
    __rmul__ = _staying_plain(float.__rmul__)
    __truediv__ = _staying_plain(float.__truediv__)
    __rtruediv__ = _staying_plain(float.__rtruediv__)
    __pow__ = _staying_plain(float.__pow__)


def plain(value: Any) -> Any:
    """A number as the user receives it: never an int, or -0. Arrays and formulas pass through."""
    return PlainNumber(value + 0.0) if isinstance(value, float | int) else value


def without_round_off(formula: Any) -> Any:
    """A SymPy formula with 9.37499999999997 put back to 9.375. Longer decimals keep every digit."""
    import sympy

    # Where one piece gives way to the next must stay exactly where the user put it.
    limits = {number for case in formula.atoms(sympy.Rel) for number in case.atoms(sympy.Float)}
    short = {}
    for number in formula.atoms(sympy.Float) - limits:
        rounded = float(f"{float(number):.{DIGITS}g}")
        if math.isclose(rounded, number, rel_tol=CANCELLED):
            short[number] = sympy.Float(rounded)
    return formula.xreplace(short)
