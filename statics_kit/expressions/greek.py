"""Greek letters and the names that SymPy, LaTeX and a keyboard give them."""

from __future__ import annotations

import re

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
LETTERS = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()}
NAMES = {letter: name for name, letter in LETTERS.items()} | {"ς": "varsigma"}
LETTERS |= {"lamda": "λ", "Lamda": "Λ"}  # as SymPy spells them


def spelt_out(text: str) -> str:
    """Text with each Greek letter by its name: ΔT becomes DeltaT."""
    return "".join(NAMES.get(letter, letter) for letter in text)


def split_name(name: str) -> tuple[str, str]:
    """A symbol's letter and subscript: E_b, L1 and alpha_s are read as SymPy reads them."""
    match = re.fullmatch(r"\\?([^_]+?)(?:_\{?(.+?)\}?|(\d+))?", name)
    letter, subscript = (match[1], match[2] or match[3] or "") if match else (name, "")
    if letter in ("dT", "DeltaT") or (letter, subscript) == ("Delta", "T"):
        return "ΔT", "" if subscript == "T" else subscript
    return LETTERS.get(letter, letter), subscript
