"""What kind of value each symbol of a model stands for, judged from where it was given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..values.kinds import ANGLE, MOVEMENT, RATIO, Kind
from ..values.reading import is_quantity
from .given import Given


def kinds_of_symbols(formulas: Sequence[Given]) -> dict[Any, Kind] | None:
    """With E=E and a load q*L at L, E is a modulus and q an intensity. None if that is unclear."""
    import sympy

    kinds: dict[Any, Kind] = {}
    terms = []
    for given in formulas:
        for function in given.size.atoms(sympy.Function):
            kinds |= dict.fromkeys(function.free_symbols, RATIO)
        kind = MOVEMENT if given.across else given.kind  # a diameter is in mm, as a movement is
        if is_quantity(given.value) or kind == ANGLE:  # in P*units.kN, P is only a number
            kind = RATIO
        terms += [(term, kind) for term in sympy.Add.make_args(sympy.expand(given.size))]
    terms = [(term, kind) for term, kind in terms if term.free_symbols]
    while terms:
        term, kind = min(terms, key=lambda item: len(item[0].free_symbols - kinds.keys()))
        terms.remove((term, kind))
        new = term.free_symbols - kinds.keys()
        for base, power in term.as_powers_dict().items():
            if base in kinds and power.is_Integer:
                kind /= kinds[base] ** int(power)
        if not new and any(kind.dimension):
            return None
        for symbol in new:
            power = term.as_powers_dict()[symbol]
            if kind != RATIO and (len(new) > 1 or power not in (1, -1)):
                return None
            kinds[symbol] = kind ** int(power)
    return kinds
