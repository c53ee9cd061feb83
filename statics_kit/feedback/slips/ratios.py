"""Slips that only multiply a value by something."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from .catalogue import Slip


def ratio_slips(
    ratio: float, tolerance: float, us: bool | None, lengths: Sequence[float] = ()
) -> Iterator[Slip]:
    """`us` is None without units. `lengths` are those whose power could be wrong, as typed."""
    if not 1e-30 < ratio < 1e30:
        return

    def power_of(base: float, most: int) -> int:
        power = round(math.log(ratio, base))
        return power if abs(power) <= most and abs(ratio / base**power - 1) <= tolerance else 0

    if tens := power_of(10, 15):
        usual = ": kips against pounds, and ksi against psi" if us else ""
        if us is False and tens % 3 == 0:
            usual = ": m against mm, kN against N, and GPa against MPa"
        yield Slip("power of ten", usual)
    if us and power_of(12, 4):
        yield Slip("feet for inches")
    if any(abs(length - 1) > 0.02 and power_of(length, 1) for length in lengths):
        yield Slip("power of L")
