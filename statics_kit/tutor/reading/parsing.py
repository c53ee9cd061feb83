"""Reading mathematics as a learner types it. It becomes a small tree, and is never run as code."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from ...errors import InputError
from ...maths.notations import LETTERS
from ...values.kinds import Dimension
from ...values.reading import normalise, read_numeral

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


DEEPEST = 30  # brackets and signs within each other
MOST_FACTORS = 150  # in all; a product is a tree as deep as it is long
FUNCTIONS = ("sqrt", "sin", "cos", "tan", "atan", "arctan", "ln", "exp")
_STOPS = "+-*/=)]>⟩"

# Other ways to take what is typed on one line. Each is tried only if the usual one is false.
STYLES = (
    "fractions",  # 1/2qL is half of qL, and 40/3 kN is a force
    "one below",  # wL/2 (L/3) has only the 2 below the line
    "all below",  # PL/3 EI has the EI below it too
    "x is times",
    "x apart",  # R_Ax is R_A times x, and not the reaction along x
    "pieces",  # M_2(4) is the moment along the second piece, even if a support is named 2
    "units first",  # 200e9 Pa is in pascals, even if a member's force could be Pa
)

_NUMERAL = re.compile(
    r"(?:\d{1,3}(?: \d{3})+(?![\d^])(?:\.\d+)?|\d+(?:[.,]\d+)*\.?|\.\d+)(?:[eE][-+]?\d+)?"
)
_UNIT_WORD = r"""(?:°?[^\W\d_]+|[°'"])(?:\^-?\d|[2-4](?![\d.]))?(?![\w'])"""
_UNIT = re.compile(rf" ?(/ ?)?{_UNIT_WORD}")
_MORE_UNIT = re.compile(rf"(?: ?[*/] ?|[-. ]){_UNIT_WORD}")
_TIMES = re.compile(r"(?:(?<=[\d)]) ?| )[xX] ?(?=\d)")
_ANY_TIMES = re.compile(r" [xX] |(?<=[\d)])[xX](?=[\w(])")


class Node(NamedTuple):
    """`op` is "number", "name", "call", a function's name, or one of + * / ^ and "neg"."""

    op: str
    parts: tuple[Any, ...]
    text: str = ""


def walk(nodes: Sequence[Node]) -> Iterator[Node]:
    waiting = list(reversed(nodes))
    while waiting:
        yield (node := waiting.pop())
        waiting += [part for part in reversed(node.parts) if isinstance(part, Node)]


class Numeral(NamedTuple):
    size: float  # in base units, if it has a unit
    dimension: Dimension | None = None
    rounding: float = 0.0  # how far the true value may be from it, as a fraction
    decimal: bool = False
    as_total: float = 0.0  # its rounding if it is a whole term, and so may have been worked out
    typed: float | None = None  # its size as it was typed; None for a unit that stands alone
    unit: str = ""


class Names(Protocol):
    @property
    def calls(self) -> tuple[str, ...]:
        """The names that take a position, each with its opening bracket."""

    def name_at(self, text: str, scope: str = "") -> tuple[str, int] | None: ...

    def owner_at(self, text: str) -> tuple[str, int] | None: ...

    def whole_name(self, text: str) -> str: ...


class UnknownWord(InputError):
    """A word that is no name in this structure."""


class Parser:
    """Reads one line of plain text. `us` says which base units; it is None without units."""

    def __init__(self, text: str, names: Names, us: bool | None, style: str = "") -> None:
        self.names, self.us, self.style = names, us, style
        self.text = _TIMES.sub(self._times, text)
        if style == "x is times" or not names.name_at("x"):
            self.text = _ANY_TIMES.sub(self._times, self.text)
        if style == "x apart" and names.whole_name("x"):
            self.text = re.sub(r"(?<=[^\W_])x\b", " x", self.text)
        self.at = self.depth = self.factors = 0
        self.scope = ""

    def _times(self, x: re.Match[str]) -> str:
        """An x is a times sign unless it ends a name, as in R_1x(4)."""
        word = re.search(r"[^\W\d]\w*x$", x.string[: x.start() + 1])
        return x[0] if word and self.names.whole_name(word[0]) else "*"

    def sides(self) -> list[list[Node]]:
        """Each side of an equation as its terms."""
        sides = [self._terms()]
        while self._take("="):
            sides.append(self._terms())
        if self._rest():
            raise InputError(f"it goes wrong at {self._rest()[:20]!r}")
        return sides

    def _rest(self) -> str:
        while self.text[self.at : self.at + 1] == " ":
            self.at += 1
        return self.text[self.at :]

    def _take(self, signs: str) -> str:
        sign = self._rest()[:1]
        if not sign or sign not in signs:
            return ""
        self.at += 1
        return sign

    def _terms(self) -> list[Node]:
        terms: list[Node] = []
        sign = self._take("+-")
        while sign or not terms:
            start = self.at
            term = self._product()
            text = self.text[start : self.at].strip()
            terms.append(Node("neg", (term,), text) if sign == "-" else term._replace(text=text))
            sign = self._take("+-")
        return terms

    def _joined(self, sign: str, first: Node, second: Node) -> Node:
        self.factors += 1
        if self.factors > MOST_FACTORS:
            raise InputError(f"it has more than {MOST_FACTORS} factors")
        return Node(sign, (first, second))

    def _goes_on(self) -> bool:
        return bool(rest := self._rest()) and rest[0] not in _STOPS

    def _product(self) -> Node:
        node = self._run()
        while sign := self._take("*/"):
            node = self._divided(node) if sign == "/" else self._joined(sign, node, self._run())
            if self._goes_on():
                node = self._joined("*", node, self._run())
        return node

    def _divided(self, above: Node) -> Node:
        """Letters run together bind first, so PL/3EI has EI below the line, as in a textbook."""
        numbers = all(node.op in ("number", "neg") for node in walk([above]))
        if self.style != "one below" and not (self.style == "fractions" and numbers):
            return self._joined("/", above, self._run(below=True))
        below = self._power()
        if below.op == "number" and (number := below.parts[0]).unit and number.typed:
            unit = Numeral(number.size / number.typed, number.dimension, unit=number.unit)
            bare = number._replace(size=number.typed, dimension=None, unit="")
            fraction = self._joined("/", above, Node("number", (bare,)))
            return self._joined("*", fraction, Node("number", (unit,)))
        return self._joined("/", above, below)

    def _run(self, below: bool = False) -> Node:
        node = self._power()
        while self._goes_on():
            rest, spaced = self._rest(), self.text[self.at - 1] == " "
            if below and spaced and node.op == "number" and self.style != "all below":
                break  # 1/2 P is half of P
            if below and spaced and self._is_unit():
                break  # 2640/EI kip·ft³
            last = re.search(r"([^\W\d]\w*)?\d(?= *$)", self.text[: self.at])
            # Two numbers in a row are a slip, but R_1 4 is as good as R_A 4.
            if rest[0].isdigit() and last and not self.names.whole_name(last[0]):
                raise InputError(f"an operator is missing before {rest[:20]!r}")
            node = self._joined("*", node, self._power())
        return node

    def _power(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise InputError("it is nested too deeply")
        if sign := self._take("+-"):
            node = Node("neg", (self._power(),)) if sign == "-" else self._power()
        else:
            node = self._atom()
            if self._take("^"):
                node = Node("^", (node, self._exponent()))
            if _ends_in_power_of_ten(node) and (unit := self._measured(Numeral(1.0))).parts[0].unit:
                node = self._joined("*", node, unit)  # 10^6 psi, or 12(10^-6)/°C
        self.depth -= 1
        return node

    def _exponent(self) -> Node:
        if match := re.match(r"[-+]?\d+(?:\.\d+)?", self._rest()):
            self.at += match.end()
            return Node("number", (Numeral(float(match[0]), typed=float(match[0])),))
        return self._power()

    def _bracketed(self, opening: str = "([", closing: str = ")]") -> Node:
        if not self._take(opening):
            raise InputError("a function needs brackets, as in sin(30°)")
        node = Node("+", tuple(self._terms()))
        if not self._take(closing):
            raise InputError("a bracket is not closed")
        return node

    def _scoped(self) -> Node:
        """A bracket, whose subscript (if it has one) belongs to every letter in it."""
        inside = re.match(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]", self._rest())
        after = self._rest()[inside.end() :] if inside else ""
        owner = self.names.owner_at(after)
        # Without an underscore, (4/5)AB is a product and only bare letters take a subscript.
        if not (inside and owner and (after[0] == "_" or re.fullmatch(r"[^\d_]+", inside[1]))):
            return self._bracketed()
        outer, self.scope = self.scope, owner[0]
        node = self._bracketed()
        self.scope, self.at = outer, self.at + owner[1]
        return node

    def _atom(self) -> Node:
        rest = self._rest()
        if not rest or rest[0] in "=)]*/^":
            raise InputError(
                f"something is missing before {rest[:20]!r}" if rest else "it ends too soon"
            )
        if rest[0] in "<⟨":  # Macaulay's bracket
            return Node("ramp", (self._bracketed("<⟨", ">⟩"),))
        if rest[0] in "([":
            return self._scoped()
        if match := _NUMERAL.match(rest):
            self.at += match.end()
            return self._measured(_numeral(match[0], bool(self.us)))
        if self._take("√"):
            return Node("sqrt", (self._power(),))
        for name in FUNCTIONS:
            if re.match(rf"{name}(?![a-z_])|{name}(?=theta|alpha|beta|phi)", rest):
                self.at += len(name)
                return self._function(name.replace("arc", "a"))
        for call in self.names.calls:
            if rest.startswith(call) and not self._is_factor(call[:-1], rest[len(call) :]):
                self.at += len(call) - 1
                return Node("call", (call[:-1], self._bracketed()))
        if self.text[: self.at].rstrip()[-1:] not in "+-=" and self._is_unit():
            return self._measured(Numeral(1.0))
        if found := self.names.name_at(rest, self.scope):
            self.at += found[1]
            return Node("name", (found[0],))
        word = re.match(r"\w+|.", rest)
        raise UnknownWord(word[0][:30] if word else rest)

    def _is_factor(self, name: str, inside: str) -> bool:
        """Whether M_2 in M_2(4) is the moment at a support named 2, which multiplies 4."""
        if self.style == "pieces" or re.match(r" ?(x ?\)|0 ?\) ?=)", inside):
            return False
        return name[-1].isdigit() and self.names.whole_name(name).endswith(name[-1])

    def _function(self, name: str) -> Node:
        power = self._exponent() if self._take("^") else None
        argument = self._bracketed() if self._rest()[:1] in "([" else self._power()
        if power is None:
            return Node(name, (argument,))
        if name == "tan" and power.op == "number" and power.parts[0].size == -1:
            return Node("atan", (argument,))
        return Node("^", (Node(name, (argument,)), power))

    def _is_unit(self) -> bool:
        """Whether a unit stands here by itself, as after a bracket."""
        match = _UNIT.match(self.text, self.at)
        word = match[0].strip() if match else ""
        return word not in ("", "C", "F", "'", '"') and bool(self._unit(word, word))

    def _measured(self, number: Numeral) -> Node:
        """A number, with the longest run of words after it that makes a unit."""
        start, size = self.at, number.size
        match = _UNIT.match(self.text, start)
        while match and (read := self._unit(self.text[start : match.end()], match[0])):
            number = number._replace(size=size * read[1], dimension=read[0], unit=read[2])
            self.at = match.end()
            match = _MORE_UNIT.match(self.text, self.at)
        return Node("number", (number,))

    def _unit(self, text: str, last: str) -> tuple[Dimension, float, str] | None:
        word = last.lstrip(" */-.")
        if text.strip() in ("°", "deg", "degrees"):
            return (0, 0, 0), math.pi / 180, "°"
        if self.us is None:
            return None
        known, stem = self.names.name_at(word, self.scope), re.sub(r"\^.*", "", word)
        if known and known[1] >= len(stem) and self.style != "units first":
            return None
        from ...values.registry import dimension_of, is_common, label, readings, size_of

        try:
            unit = readings(text.strip())[0] if is_common(re.sub(r"[-\d^]+$", "", word)) else None
        except InputError:
            return None
        dimension = unit and dimension_of(unit)
        if not dimension or max(map(abs, dimension)) > 9:
            return None
        return dimension, size_of(unit, dimension, self.us), label(unit)


def _ends_in_power_of_ten(node: Node) -> bool:
    while node.op in ("+", "*"):
        node = node.parts[-1]
    return node.op == "^" and node.parts[0].op == "number" and node.parts[0].parts[0].size == 10


def _numeral(text: str, us: bool) -> Numeral:
    size = read_numeral(text, comma_groups=us)
    typed = re.split("[eE]", text)[0]
    decimal = not math.isfinite(size) or size != math.floor(size)
    digits = re.sub(r"\D", "", typed).lstrip("0")[:15] or "1"
    counted = digits if decimal or "." in typed else digits.rstrip("0")
    # Lever arms and loads like 6 or 100 are data. Longer numbers have been rounded.
    rounding = 0.0
    if len(counted) > 2 or (decimal and len(counted) == 2):
        rounding = min(1 / int(counted), 0.005)
    return Numeral(size, None, rounding, decimal, 0.5 / int(counted.ljust(3, "0")), size)


def parsings(text: str, names: Names, us: bool | None) -> Iterator[list[list[Node]]]:
    """The usual reading of a line, and then each other one. Only the first can raise."""
    seen = [Parser(text, names, us).sides()]
    yield seen[0]
    for style in STYLES:
        try:
            sides = Parser(text, names, us, style).sides()
        except InputError:
            continue
        if sides not in seen:
            seen.append(sides)
            yield sides
