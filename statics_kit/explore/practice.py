"""Round numbers for a problem, chosen by a key: the same on every machine and in every release."""

from __future__ import annotations

import hashlib
import json
import secrets
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from ..errors import InputError, StaticsError
from ..solution import Solution
from ..structure import Structure
from ..values.reading import Value
from .problem import Problem, checked_tool
from .ranges import TRIES, Choices, Range

_Made = TypeVar("_Made", bound=Structure)


def pick(values: Range | Choices, key: Sequence[str | int]) -> Value:
    """Return the step or the choice that a key selects. Issued homework depends on this rule."""
    # SHA-256 is fixed by a standard; no library promises that of its random stream.
    number = int.from_bytes(hashlib.sha256(json.dumps(list(key)).encode()).digest(), "big")
    if isinstance(values, Choices):
        return values.values[number % len(values.values)]
    low, high, step = (Decimal(f"{size:.12g}") for size in (values.low, values.high, values.step))
    count = int((high - low) / step + Decimal("1e-9")) + 1
    return values.value(float(low + step * (number % count)))


@checked_tool()
def practice(
    problem: Callable[..., _Made | Solution], /, *, seed: int | str | None = None, **parameters: Any
) -> _Made:
    """A fresh model with round numbers from the ranges, solvable and not overstressed.

    It is different each time, unless you give a `seed`.

    >>> def hanger(P="1 kN"):
    ...     return sk.Axial([sk.Bar("rod", ends=("A", "B"))], fixed=["A"], loads={"B": P})
    >>> sk.practice(hanger, seed=1, P=("10 kN", "50 kN", "5 kN")).loads
    {'B': 10 kN}
    """
    posed = Problem(problem, parameters, "practice")
    key = secrets.token_hex(8) if seed is None else str(seed)
    reason = ""
    for attempt in range(TRIES):
        values = {name: pick(span, (key, name, attempt)) for name, span in posed.varied.items()}
        try:
            solution = posed.solve(values)
        except StaticsError as error:
            reason = str(error)
            continue
        if not solution.overstressed:
            return solution.model
        reason = f"{solution.governing} is over its allowable stress."
    raise InputError(
        f"practice: none of {TRIES} tries in these ranges gave a sound problem. {reason}"
    )
