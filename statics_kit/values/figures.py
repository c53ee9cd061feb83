"""Numbers written for people: four significant figures, never 1e+00, -0 or 44999.98."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

from .magnitudes import CANCELLED, Magnitude
from .types import Formula

MINUS = "−"
THIN_SPACE = "\u202f"
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@lru_cache(maxsize=4096)
def split_figure(value: float, digits: int = 4) -> tuple[str, int]:
    """Return the digits of |value|, and their power of ten, which is a multiple of three."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}", 0
    # The nudge keeps a tie such as 1.0625 from falling either way with the last bit.
    size = abs(value) * (1 + 1e-11)
    if 1e-4 <= size < 9999:
        return f"{size:.{digits}g}", 0
    mantissa, _, power = f"{size:.{digits - 1}e}".partition("e")
    order = int(power)
    exponent = 0 if -4 <= order < 6 else 3 * (order // 3)
    places = max(digits - 1 - order + exponent, 0)
    text = f"{float(mantissa) * 10.0 ** (order - exponent):.{places}f}"
    whole, _, decimals = text.partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN_SPACE)
    decimals = decimals.rstrip("0")
    return (f"{whole}.{decimals}" if decimals else whole), exponent


def data_digits(value: float) -> int:
    """Return how many figures to show: six for data such as 249.95, but four for 2.66667."""
    return 6 if math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-10) else 4


def raised(power: int) -> str:
    """Write a power as a superscript."""
    return str(power).translate(_RAISED)


def figure(value: float, digits: int = 4) -> str:
    """Write a number as plain text.

    >>> figure(44.99998), figure(-0.0), figure(-1.17e-5)
    ('45', '0', '−11.7×10⁻⁶')
    """
    text, exponent = split_figure(value, digits)
    if exponent:
        text += f"×10{raised(exponent)}"
    return MINUS + text if value < 0 else text


def with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}" if unit else number


def unit_label(powers: Iterable[tuple[str, float]]) -> str:
    """Join unit symbols and their powers into one label, such as kN·m² or mm/(kN·m)."""
    above: list[str] = []
    below: list[str] = []
    for symbol, power in powers:
        size = abs(power)
        if size != 1:
            symbol += raised(int(size)) if size == int(size) else f"^{size:g}"
        if power:
            (above if power > 0 else below).append(symbol)
    over, under = "·".join(above), "·".join(below)
    if len(below) > 1:
        under = f"({under})"
    return f"{over}/{under}" if below else over


def round_down(value: float) -> float:
    """Round a positive value down to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value) + 1e-9)
    digit = max(k for k in (1, 2, 5) if k * power <= value * (1 + 1e-8))
    return float(f"{digit * power:.0e}")


DIGITS = 10  # more than any data has, and fewer than a solve keeps


def _staying_plain(operation: Callable[..., float]) -> Callable[..., float]:
    """Wrap one of float's operators so that it returns a `PlainNumber`."""

    def operate(*operands: float) -> float:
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


def plain(value: Magnitude) -> Magnitude:
    """Return a number as the user receives it: never an int, or -0. Anything else is unchanged."""
    return PlainNumber(value + 0.0) if isinstance(value, float | int) else value


def without_round_off(formula: Formula) -> Formula:
    """Put 9.37499999999997 in a formula back to 9.375. Longer decimals keep every digit."""
    import sympy

    # Where one piece gives way to the next must stay exactly where the user put it.
    limits = sympy.Tuple(*formula.atoms(sympy.Rel)).atoms(sympy.Float)
    short = {}
    for number in formula.atoms(sympy.Float) - limits:
        rounded = float(f"{float(number):.{DIGITS}g}")
        if math.isclose(rounded, number, rel_tol=CANCELLED):
            short[number] = sympy.Float(rounded)
    return formula.xreplace(short)
