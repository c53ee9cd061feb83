"""Typed mathematics in one plain spelling: no LaTeX, no headings and no equation numbers."""

from __future__ import annotations

import re

from ...errors import InputError
from ...expressions.greek import LETTERS
from ...values.numerals import normalise

LONGEST = 600

_COMMANDS = {
    **LETTERS,
    **dict.fromkeys(("left", "right", "big", "Big", "displaystyle"), ""),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("quad", "qquad"), " "),
    **dict.fromkeys(("Rightarrow", "implies", "therefore"), "⇒"),
    **dict.fromkeys(("circ", "degree"), "°"),
    **{"varepsilon": "ε", "approx": "=", "div": "/", "sum": "Σ", "prime": "'", "ell": "l"},
    **{"langle": "<", "rangle": ">", "uparrow": "↑", "downarrow": "↓", "to": "→"},
    **{"leftarrow": "←", "rightarrow": "→", "circlearrowleft": "↺", "circlearrowright": "↻"},
    **{name: f" {name}" for name in ("sin", "cos", "tan", "arctan", "ln", "exp")},
}
_GROUP = r"\s*\{([^{}]*)\}"
_DIGIT_OR_GROUP = r"\s*(?:\{([^{}]*)\}|(\d))"
# Each takes away an innermost pair of braces, so repeating them comes to an end.
_BRACED = [
    (rf"\\(?:text(?:rm|it|bf)?|math(?:rm|it|bf)|operatorname|boxed){_GROUP}", r"\1"),
    (r"_\{\s*(?:\\rm\s*)?([^{}]*?)\s*\}(?=[('])", r"_\1"),
    (r"_\{\s*(?:\\rm\s*)?([^{}]*?)\s*\}", r"_\1 "),
    (r"\^\{\s*(-?\d+|°|'+)\s*\}", r"^\1"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (rf"\\[dt]?frac{_DIGIT_OR_GROUP}{_DIGIT_OR_GROUP}", r"((\1\2)/(\3\4))"),
    (rf"\\sqrt{_DIGIT_OR_GROUP}", r" sqrt(\1\2)"),
]

# (δ_B)₁ is B's movement in the first case of a superposition.
_CASE = re.compile(r"\((δ|θ|\\?delta|\\?theta)_?(\w{1,21})\)_?([1-9₁-₉])(?![\d.])")
_SUM = r"[^=:;]{0,24}?(?:[Σ∑]|\b(?i:sum))[^=:;]{1,24}"
_HEADING = re.compile(rf"{_SUM}(?:= ?0 ?(?:\W{{0,5}}?[:;,⇒→]|gives|so\b)|=(?=[^;]*=))")
_BARE_HEADING = re.compile(r"F_?[xyz] ?=(?=[^=]+= ?0$)")  # for want of a Σ key
NEXT_STATEMENT = re.compile(r"(?:[,;]|\band |\bso )\s*(?=[^\W\d]\w*\s*=)")  # "3 kN, R_A = 5 kN"
_LABEL = re.compile(r"[^=:;]{1,40}:(?!=)|\(\d\)(?= [^\W\d])|\d\)")  # "Joint A:", or "(2)"
_SIGN_MARK = re.compile(r"\(?[+ ]*[↺↻⟲⟳↑↓→←⤹⤸↶↷][+ ]*\)?")
_CURVE = r"(?P<what>(?:EI ?)?(?:[vyMVθ]|theta|dv/dx|dy/dx)['\"]*) ?= ?(?P<size>[^,:=]+)"
_PLACE = r"x ?= ?(?P<at>[^,:=]+)"
_CONDITIONS = [
    re.compile(rf"(?:(?i:at|when) |@ ?)?{_PLACE}[,:⇒→] ?{_CURVE}"),
    re.compile(rf"{_CURVE},? (?:at|when|@) ?{_PLACE}"),
]


def plain(text: object) -> str:
    """Text in the characters that the parser reads."""
    if not isinstance(text, str):
        raise InputError("put it in quotes, as text")
    if len(text) > LONGEST:
        raise InputError(f"it is longer than {LONGEST} characters")
    text = re.sub(r"(?:\s{2,}|\.{2,} ?|… ?)\(\d\)\s*$", "", text)  # the equation's own number
    text = _CASE.sub(r"\1_\2\3", text)
    text = re.sub(r"(?<!\d)(?<!\d )[¼-¾⅐-⅞]", r"(\g<0>)", _without_latex(text))
    text = normalise(text.replace("∆", "Δ"))
    for typed, meant in (("**", "^"), ("=>", "⇒"), ("->", "⇒"), ("==", "="), ("^°", "°")):
        text = text.replace(typed, meant)
    text = text.translate(str.maketrans("≈≅÷∴{}", "==/⇒()")).replace("^'", "'")
    text = re.sub(r'(?<=[^\W\d])"(?=_)', "''", text)
    text = re.sub(r"\b(u|P|δ|delta)(_[^\W_]+)('+)", r"\1\3\2", text)  # a case's primes go first
    return re.sub(r"\bd\^?2 ?([vy]) ?/ ?dx\^?2", r"\1''", text)


def _without_latex(text: str) -> str:
    text = re.sub(r"\\[()\[\]!]|[$&]|\\\\$", "", text).replace("{,}", ",")
    text = re.sub(r"\\[,;: ]|~", " ", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[0]), text)
    before = None
    while text != before:
        before = text
        for pattern, replacement in _BRACED:
            text = re.sub(pattern, replacement, text)
    return text


def without_heading(text: str) -> str:
    """A plain equation without the words or the ΣM = 0 that say where it comes from."""
    for condition in _CONDITIONS:
        if match := condition.fullmatch(text):
            text = f"{match['what']}({match['at']}) = {match['size']}"
    for pattern in (_LABEL, _HEADING, _BARE_HEADING, _LABEL, _SIGN_MARK):
        if (match := pattern.match(text)) and text[match.end() :].strip():
            text = text[match.end() :].strip()
    return re.sub(r"\bd([vy]) ?/ ?dx", r"\1'", text).rstrip(" ,.✓")


def lines_of(text: object) -> list[object]:
    """The equations in some text. A heading that ends in a semicolon is not one of them."""
    if not isinstance(text, str) or len(text) > 20 * LONGEST:
        return [text]
    lines: list[object] = []
    heading = ""
    for line in re.split(r"(?<!\\);|\n", text.strip(" ;\n")):
        if len(line) < 60 and re.fullmatch(rf"{_SUM}= ?0\W*", plain(line)):
            heading = line
        elif line.strip():
            lines.append(line.strip())
    return lines or [heading]
