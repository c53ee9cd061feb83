"""SymPy expressions as short plain text, for drawings and tables: 5qL/8."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

from .figures import MINUS, figure, raised

_GREEK = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "kappa",
    "lamda",
    "mu",
    "nu",
    "xi",
    "pi",
    "rho",
    "sigma",
    "tau",
    "phi",
    "chi",
    "psi",
    "omega",
]
# Textbooks put the load first, then the geometry, then the stiffness: qL⁴/EI, PL/AE.
_ORDER = "πPWFQMqwAEIαΔabcL"


def split_name(name: str) -> tuple[str, str]:
    """A symbol's letter and subscript: E_b, L1 and alpha_s are read as SymPy reads them."""
    match = re.fullmatch(r"\\?([^_]+?)(?:_\{?(.+?)\}?|(\d+))?", name)
    letter, subscript = (match[1], match[2] or match[3] or "") if match else (name, "")
    if letter in ("dT", "DeltaT") or (letter, subscript) == ("Delta", "T"):
        return "ΔT", "" if subscript == "T" else subscript
    word = letter.lower().replace("lambda", "lamda")
    if word in _GREEK and len(letter) > 1 and letter[1:].islower():
        case = "CAPITAL" if letter[0].isupper() else "SMALL"
        letter = unicodedata.lookup(f"GREEK {case} LETTER {word.upper()}")
    return letter, subscript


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


def formula_text(formula: Any, decimals: bool = False) -> str:
    """One line of text. `decimals` rounds the numbers, as suits a model with units."""

    def factor_text(factor: Any) -> str:
        text = formula_text(factor, decimals)
        return f"({text})" if factor.is_Add or "/" in text else text

    def run(factors: list[Any]) -> str:
        texts = [factor_text(factor) for factor in factors]
        spaced = any(re.search("[_√×]|[A-Za-z]{2}", text) and text[0] != "(" for text in texts)
        return (" " if spaced else "").join(texts)

    if formula.is_Symbol:
        return "_".join(filter(None, split_name(formula.name)))
    if formula.is_Float or (decimals and formula.is_number):
        return figure(float(formula))
    if formula.is_Integer:
        return str(formula).replace("-", MINUS)
    if formula.is_Add:
        text = " + ".join(formula_text(term, decimals) for term in ordered_terms(formula))
        return text.replace(f"+ {MINUS}", f"{MINUS} ")
    if formula.is_Pow and not formula.exp.is_negative:
        base, power = factor_text(formula.base), formula.exp
        if power.is_Integer:
            return base + raised(int(power))
        return f"√{base}" if 2 * power == 1 else f"{base}^({formula_text(power)})"
    if formula.is_Mul or formula.is_Pow or formula.is_Rational:
        negative, above, below = split_product(formula, decimals)
        under = f"({run(below)})" if len(below) > 1 else run(below)
        return (MINUS if negative else "") + run(above) + (f"/{under}" if below else "")
    if formula.is_Function:
        return f"{formula.func.__name__}({', '.join(map(formula_text, formula.args))})"
    return "π" if str(formula) == "pi" else str(formula)
