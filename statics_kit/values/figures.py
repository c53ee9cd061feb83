"""Numbers written for people: four significant figures, never 1e+00, -0 or 44999.98."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

MINUS = "−"
THIN_SPACE = "\u202f"
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@lru_cache(maxsize=4096)
def split_figure(value: float, digits: int = 4) -> tuple[str, int]:
    """The digits of |value| and their power of ten, which is 0 or a multiple of three."""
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
    """Six figures for data that needs them, such as 249.95, but four for 2.66667."""
    return 6 if math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-10) else 4


def raised(power: int) -> str:
    return str(power).translate(_RAISED)


def figure(value: float, digits: int = 4) -> str:
    """A number as plain text.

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
    """Unit symbols and their powers as one label, such as kN·m² or mm/(kN·m)."""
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
    """The largest of 1, 2 or 5 times a power of ten that does not exceed a positive value."""
    power = 10.0 ** math.floor(math.log10(value) + 1e-9)
    return float(f"{max(k for k in (1, 2, 5) if k * power <= value * (1 + 1e-8)) * power:.0e}")
