"""Reading the number at the start of typed text. Nothing is ever evaluated."""

from __future__ import annotations

import re
import unicodedata

from ..errors import InputError

_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("″”", '"')
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_FRACTION = re.compile(r"(?:(\d+)(?: | ?- ?))?(\d+) ?/ ?(\d+)(?![\d.,])")
_POWER = r"10 ?(?:\^|\*\*) ?(?:\(([-+]?\d+)\)|([-+]?\d+))"
_DECIMAL = re.compile(
    r"(\d{1,3}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)"
    rf"(?:[eE]([-+]?\d+)| ?[xX*] ?{_POWER}| ?[xX*]? ?\({_POWER}\))?"
)


def normalise(text: str) -> str:
    """Text pasted from anywhere, in plain characters."""
    # Unicode's own folding would run 10⁶ together as 106, and 1½ as 11/2.
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_LOWERED), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda m: " " + m[0], text).translate(_PLAIN)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).split())


def split_number(text: str) -> tuple[str, str]:
    """The unsigned numeral that starts normalised text, and what follows it."""
    match = re.match(_POWER, text) or _FRACTION.match(text) or _DECIMAL.match(text)
    if not match:
        raise InputError("it does not start with a number")
    return match[0], text[match.end() :].strip()


def read_numeral(numeral: str, *, comma_groups: bool) -> float:
    """The value of a numeral. `comma_groups` says that 1,200 can only mean twelve hundred."""
    if match := re.fullmatch(_POWER, numeral):
        return float(f"1e{match[1] or match[2]}")
    if match := _FRACTION.fullmatch(numeral):
        whole, above, below = (int(part or 0) for part in match.groups())
        if below == 0 or (whole and above >= below):
            raise InputError(f"{numeral} is not a proper fraction")
        return whole + above / below
    match = _DECIMAL.fullmatch(numeral)
    assert match
    digits, *powers = match.groups()
    return float(f"{_digits(digits, comma_groups)}e{next(filter(None, powers), 0)}")


def _digits(text: str, comma_groups: bool) -> str:
    if " " in text:
        return text.replace(" ", "").replace(",", ".")
    if re.fullmatch(r"\d*\.?\d*", text):
        return text
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) and not comma_groups:
        thousands, decimal = text.replace(",", ""), text.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f"{text} could mean {thousands} or {decimal}; write the one you mean")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        return text.replace(",", "")
    if re.fullmatch(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d+)?", text):
        return text.replace(".", "").replace(",", ".")
    raise InputError(f"the points and commas in {text} do not make a number")
