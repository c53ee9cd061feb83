"""The words and arrows that give a value its sense: (C), down, hogging, ↺."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...errors import InputError

Senses = Mapping[str, int]  # each sense that suits a result, with the sign that it gives

_SPELLINGS = {
    "tension": r"T|(?i:tens(?:ion|ile)?\.?|tie|pull(?:s|ing)?)",
    "compression": r"C|(?i:compr?(?:ession|essive)?\.?|strut|push(?:es|ing)?)",
    "longer": r"(?i:longer|stretch(?:es|ing)?|elongat\w+|extension|lengthen\w*|expansion)",
    "shorter": r"(?i:shorter|shorten\w*|contraction)",
    "up": r"[↑⬆]|(?i:up(?:wards?)?)",
    "down": r"[↓⬇]|(?i:down(?:wards?)?)",
    "right": r"[→⇒]|(?i:right(?:wards?)?)",
    "left": r"←|<-|(?i:left(?:wards?)?)",
    "sagging": r"(?i:sag(?:s|ging)?)",
    "hogging": r"(?i:hog(?:s|ging)?)",
    "anticlockwise": r"[↺⟲↶]|(?i:ccw|acw|(?:anti|counter)[- ]?clockwise)",
    "clockwise": r"[↻⟳↷]|(?i:cw|clockwise)",
}
# After a number, "in" is inches.
_FILLER = r"(?:(?i:(?<!\d )in|to|the|acting|towards?|of) )*"
_OF_MOMENTS = ("sagging", "hogging", "anticlockwise", "clockwise")
# So it is between a force and a moment's sense, as in "120 kip in sagging".
_NOT_INCHES = r"(?!(?i:(?<=kip )|(?<=kips )|(?<=lb )|(?<=lbs )|(?<=lbf ))(?i:in) )"
# A sense after a value, as in "5 kN (in tension)", and one before it, as in "down by 3 mm".
_AFTER = {
    sense: re.compile(
        rf"(?:[, ]+[(\[]?|[(\[]|(?=[^\w\s]))\s*{_NOT_INCHES * (sense in _OF_MOMENTS)}{_FILLER}"
        rf"({spelling})(?: force| moment)? ?[)\]]?\.?$"
    )
    for sense, spelling in _SPELLINGS.items()
}
_BEFORE = {
    sense: re.compile(rf"\(?(?![TC]\b)({spelling})\)?[:, ]*(?:of |by )?(?=-?[\d.])")
    for sense, spelling in _SPELLINGS.items()
}

PULL = {"tension": 1, "compression": -1}
STRETCH = {"longer": 1, "shorter": -1}
VERTICAL = {"up": 1, "down": -1}
HORIZONTAL = {"right": 1, "left": -1}
BENDING = {"sagging": 1, "hogging": -1}
TURNING = {"anticlockwise": 1, "clockwise": -1}
ANY = PULL | STRETCH | VERTICAL | HORIZONTAL | BENDING | TURNING


def split_sense(text: str) -> tuple[str, str]:
    """Split plain text into the value and its sense, which is empty if it has none.

    >>> split_sense("5 kN (C)"), split_sense("down 3 mm"), split_sense("60 C")
    (('5 kN', 'compression'), ('3 mm', 'down'), ('60 C', ''))
    """
    for sense in _SPELLINGS:
        after, before = _AFTER[sense].search(text), _BEFORE[sense].match(text)
        # A lone T or C is a sense only after a value, and not in 3 T/2 or 60 C.
        if after and after[1] in "TC" and not re.search(r"[(\[]|, ", after[0]):
            unit = re.search(r"\d ?[^\W\d]+\d?$", text[: after.start()])
            after = after if unit else None
        if after and after.start():
            value = text[: after.start()].strip()
            rest, again = split_sense(value)  # it may be said twice, as in "5 kN down ↓"
            return (rest if again == sense else value), sense
        if before:
            return text[before.end() :], sense
    return text, ""


def sign_of(text: str, sense: str, senses: Senses) -> int:
    """The sign that a sense gives to the size of the value in `text`.

    A minus sign only repeats a sense that is negative, either by custom or for this result. So
    "-50 kN·m (hogging)" is hogging even at a wall whose hogging moment counts as positive.
    """
    if sense not in senses:
        ways = " or ".join(list(senses)[:2]) if senses else "a plus or minus sign"
        raise InputError(f"'{sense}' does not suit this answer. Say {ways}")
    if text.startswith("-") and senses[sense] > 0 and ANY[sense] > 0:
        raise InputError(f"a minus sign and '{sense}' contradict each other. Give one of them")
    return senses[sense]
