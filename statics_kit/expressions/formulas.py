"""The order in which a textbook prints the terms and factors of a SymPy expression."""

from __future__ import annotations

from typing import Any

from .greek import split_name

# Textbooks put the load first, then the geometry, then the stiffness: qL⁴/EI, PL/AE.
_ORDER = "πPWFQMqwAEIαΔabcL"


def ordered_terms(formula: Any) -> list[Any]:
    """The terms of a sum, led by a positive one where there is one."""
    terms = formula.as_ordered_terms()
    lead = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
    return [lead, *(term for term in terms if term is not lead)]


def split_product(formula: Any, decimals: bool) -> tuple[bool, list[Any], list[Any]]:
    """Whether a product is negative, and its factors above and below the line, in order."""
    import sympy

    number, rest = formula.as_coeff_Mul()
    factors = [factor for factor in sympy.Mul.make_args(rest) if factor != 1]
    if decimals:
        number = float(number * sympy.Mul(*(f for f in factors if f.is_number)))
        factors = [factor for factor in factors if not factor.is_number]
    negative, size = bool(number < 0), abs(number)
    rational = getattr(size, "is_Rational", False)
    above = [sympy.Integer(size.p) if rational else sympy.Float(size)]
    below = [sympy.Integer(size.q)] if rational and size.q != 1 else []
    for factor in sorted(factors, key=_rank):
        base, power = factor.as_base_exp()
        inverted = bool(power.is_negative)
        power = -power if inverted else power
        (below if inverted else above).append(base if power == 1 else base**power)
    if len(above) > 1 and float(above[0]) == 1:
        del above[0]
    return negative, above, below


def _rank(factor: Any) -> tuple[int, int, str]:
    base = factor.as_base_exp()[0]
    if base.is_Symbol:
        letter = split_name(base.name)[0][0]
        return 1, _ORDER.index(letter) if letter in _ORDER else len(_ORDER), base.name
    return (0 if factor.is_number and not base.is_Add else 2), 0, str(factor)
