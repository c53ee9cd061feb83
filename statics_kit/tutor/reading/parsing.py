"""Reading mathematics as a student types it. It becomes a small tree, and is never run as code.

`plain` takes away LaTeX and unusual characters, `without_heading` takes away words such as
"ΣM_A = 0:", and the `Parser` turns what is left into a tree of `Node`s.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

from ...errors import InputError
from ...maths.notations import LETTERS
from ...values.kinds import Dimension
from ...values.reading import normalise, read_numeral

LONGEST = 600  # characters in one line

# What to put in place of each LaTeX command.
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
# Patterns with their replacements. Each takes away an innermost pair of braces, so repeating
# them comes to an end.
_BRACED = [
    (rf"\\(?:text(?:rm|it|bf)?|math(?:rm|it|bf)|operatorname|boxed){_GROUP}", r"\1"),
    (r"_\{\s*(?:\\rm\s*)?([^{}]*?)\s*\}(?=[('])", r"_\1"),
    (r"_\{\s*(?:\\rm\s*)?([^{}]*?)\s*\}", r"_\1 "),
    (r"\^\{\s*(-?\d+|°|'+)\s*\}", r"^\1"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (rf"\\[dt]?frac{_DIGIT_OR_GROUP}{_DIGIT_OR_GROUP}", r"((\1\2)/(\3\4))"),
    (rf"\\sqrt{_DIGIT_OR_GROUP}", r" sqrt(\1\2)"),
]

# (δ_B)₁ is B's displacement in the first case of a superposition.
_CASE = re.compile(r"\((δ|θ|\\?delta|\\?theta)_?(\w{1,21})\)_?([1-9₁-₉])(?![\d.])")
# Headings, such as "ΣM_A = 0:", "Sum of forces = 0 gives" or "ΣF_y =".
_SUM = r"[^=:;]{0,24}?(?:[Σ∑]|\b(?i:sum))[^=:;]{1,24}"
_HEADING = re.compile(rf"{_SUM}(?:= ?0 ?(?:\W{{0,5}}?[:;,⇒→]|gives|so\b)|=(?=[^;]*=))")
_BARE_HEADING = re.compile(r"F_?[xyz] ?=(?=[^=]+= ?0$)")  # for want of a Σ key
NEXT_STATEMENT = re.compile(r"(?:[,;]|\band |\bso )\s*(?=[^\W\d]\w*\s*=)")  # "3 kN, R_A = 5 kN"
_LABEL = re.compile(r"[^=:;]{1,40}:(?!=)|\(\d\)(?= [^\W\d])|\d\)")  # "Joint A:", or "(2)"
_SIGN_MARK = re.compile(r"\(?[+ ]*[↺↻⟲⟳↑↓→←⤹⤸↶↷][+ ]*\)?")
# Boundary conditions, such as "at x = 0, v = 0" or "M = 0 when x = L".
_CURVE = r"(?P<what>(?:EI ?)?(?:[vyMVθ]|theta|dv/dx|dy/dx)['\"]*) ?= ?(?P<size>[^,:=]+)"
_PLACE = r"x ?= ?(?P<at>[^,:=]+)"
_CONDITIONS = [
    re.compile(rf"(?:(?i:at|when) |@ ?)?{_PLACE}[,:⇒→] ?{_CURVE}"),
    re.compile(rf"{_CURVE},? (?:at|when|@) ?{_PLACE}"),
]


def plain(text: object) -> str:
    r"""Rewrite typed or pasted text in the characters that the parser reads.

    >>> plain(r"\frac{qL^{2}}{8} ≈ 45")
    '((qL^2)/(8)) = 45'
    """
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
    """A plain equation without the words or the ΣM = 0 that say where it comes from.

    >>> without_heading("Joint A: R_A = 5"), without_heading("at x = 0, v = 0")
    ('R_A = 5', 'v(0) = 0')
    """
    for condition in _CONDITIONS:
        match = condition.fullmatch(text)
        text = f"{match['what']}({match['at']}) = {match['size']}" if match else text
    for pattern in (_LABEL, _HEADING, _BARE_HEADING, _LABEL, _SIGN_MARK):
        match = pattern.match(text)
        if match:
            text = text[match.end() :].strip() or text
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
_EXPONENT = re.compile(r"[-+]?\d+(?:\.\d+)?")
_FUNCTION = re.compile(rf"(?:{'|'.join(FUNCTIONS)})(?:(?![a-z_])|(?=theta|alpha|beta|phi))")
_UNIT_WORD = r"""(?:°?[^\W\d_]+|[°'"])(?:\^-?\d|[2-4](?![\d.]))?(?![\w'])"""
_UNIT = re.compile(rf" ?(/ ?)?{_UNIT_WORD}")
_MORE_UNIT = re.compile(rf"(?: ?[*/] ?|[-. ]){_UNIT_WORD}")
# An x as a times sign: before a number, as in 3 x 4, and more doubtfully before anything.
_TIMES = re.compile(r"(?:(?<=[\d)]) ?| )[xX] ?(?=\d)")
_ANY_TIMES = re.compile(r" [xX] |(?<=[\d)])[xX](?=[\w(])")


class Numeral(NamedTuple):
    """A number as it was typed, with any unit."""

    size: float  # in base units, if it has a unit
    dimension: Dimension | None = None
    rounding: float = 0.0  # how far the true value may be from it, as a fraction
    decimal: bool = False
    as_total: float = 0.0  # its rounding if it is a whole term, and so may have been worked out
    typed: float | None = None  # its size as it was typed; None for a unit that stands alone
    unit: str = ""


class Node(NamedTuple):
    """A part of what was typed. Its `op` says what its `parts` are:

    - "number": a `Numeral`;
    - "name": a name from the vocabulary;
    - "call": a diagram's name and the node for a position, as in M(2);
    - "+": any number of nodes, which is how a bracket is kept;
    - "*", "/" or "^": two nodes;
    - "neg", "ramp" (Macaulay's bracket) or a function's name: one node.

    Unlike the `Expr` of a working, it has no value until it is given a state and some units, and
    its fractions are never rearranged.
    """

    op: str
    parts: tuple[Any, ...]
    text: str = ""  # as it was typed, if it is a whole term

    @property
    def number(self) -> Numeral:
        return self.parts[0]

    @property
    def name(self) -> str:
        return self.parts[0]


def walk(nodes: Sequence[Node], *ops: str) -> Iterator[Node]:
    """These nodes and all within them, from left to right; or only those with one of some `ops`."""
    waiting = list(reversed(nodes))
    while waiting:
        node = waiting.pop()
        if not ops or node.op in ops:
            yield node
        waiting += [part for part in reversed(node.parts) if isinstance(part, Node)]


def numbers_in(nodes: Sequence[Node]) -> list[Numeral]:
    return [node.number for node in walk(nodes, "number")]


class Names(Protocol):
    """What the parser asks of a `Vocabulary`."""

    @property
    def calls(self) -> tuple[str, ...]: ...
    def name_at(self, text: str, scope: str = "") -> tuple[str, int] | None: ...
    def owner_at(self, text: str) -> tuple[str, int] | None: ...
    def whole_name(self, text: str) -> str: ...


class UnknownWord(InputError):
    """A word that is no name in this structure. The word is its whole message."""


def parsings(text: str, names: Names, us: bool | None) -> Iterator[list[list[Node]]]:
    """The usual reading of a line, and then each other one. Only the first can raise."""
    seen = [Parser(text, names, us).sides()]
    yield seen[0]
    for style in STYLES:
        with suppress(InputError):
            sides = Parser(text, names, us, style).sides()
            if sides not in seen:
                seen.append(sides)
                yield sides


class Parser:
    """Reads one line of plain text. `us` says which base units; it is None without units.

    Each method reads one kind of thing at the place `at`, and moves past it. A side is a sum of
    terms, a term is runs joined by * and /, a run is powers side by side, and a power is an atom
    with any sign and exponent.
    """

    def __init__(self, text: str, names: Names, us: bool | None, style: str = "") -> None:
        self.names, self.us, self.style = names, us, style
        self.text = _TIMES.sub(self._times, text)
        if style == "x is times" or not names.name_at("x"):
            self.text = _ANY_TIMES.sub(self._times, self.text)
        if style == "x apart" and names.whole_name("x"):
            self.text = re.sub(r"(?<=[^\W_])x\b", " x", self.text)
        self.at = self.depth = self.factors = 0
        self.scope = ""  # the subscript of the bracket that is being read, as in (PL/AE)_steel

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
        """Move past any spaces, and give the text that is still to be read."""
        while self.text[self.at : self.at + 1] == " ":
            self.at += 1
        return self.text[self.at :]

    def _take(self, signs: str) -> str:
        """Read the next character if it is one of these signs; otherwise give nothing."""
        sign = self._rest()[:1]
        sign = sign if sign in signs else ""
        self.at += len(sign)
        return sign

    def _take_match(self, pattern: re.Pattern[str]) -> str:
        """Read what comes next if it matches a pattern; otherwise give nothing."""
        match = pattern.match(self._rest())
        self.at += match.end() if match else 0
        return match[0] if match else ""

    def _has_another_factor(self) -> bool:
        return self._rest()[:1] not in ("", *_STOPS)

    def _joined(self, sign: str, first: Node, second: Node) -> Node:
        self.factors += 1
        if self.factors > MOST_FACTORS:
            raise InputError(f"it has more than {MOST_FACTORS} factors")
        return Node(sign, (first, second))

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

    def _product(self) -> Node:
        node = self._run()
        while sign := self._take("*/"):
            node = self._divided(node) if sign == "/" else self._joined(sign, node, self._run())
            if self._has_another_factor():
                node = self._joined("*", node, self._run())
        return node

    def _divided(self, above: Node) -> Node:
        """Letters run together bind first, so PL/3EI has EI below the line, as in a textbook."""
        is_number = all(node.op in ("number", "neg") for node in walk([above]))
        if self.style != "one below" and not (self.style == "fractions" and is_number):
            return self._joined("/", above, self._run(below=True))
        below = self._power()
        if not (below.op == "number" and below.number.unit and below.number.typed):
            return self._joined("/", above, below)
        # In 40/3 kN, the unit goes with the whole fraction.
        number, typed = below.number, below.number.typed
        unit = Numeral(number.size / typed, number.dimension, unit=number.unit)
        bare = number._replace(size=typed, dimension=None, unit="")
        fraction = self._joined("/", above, Node("number", (bare,)))
        return self._joined("*", fraction, Node("number", (unit,)))

    def _run(self, below: bool = False) -> Node:
        """Factors side by side. If they are `below` the line, a space may end them."""
        node = self._power()
        while self._has_another_factor():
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
        sign = self._take("+-")
        if sign:
            node = Node("neg", (self._power(),)) if sign == "-" else self._power()
        else:
            node = self._atom()
            if self._take("^"):
                node = Node("^", (node, self._exponent()))
            if _ends_in_power_of_ten(node):  # a unit may follow, as in 10^6 psi or 12(10^-6)/°C
                unit = self._with_unit(Numeral(1.0))
                node = self._joined("*", node, unit) if unit.number.unit else node
        self.depth -= 1
        return node

    def _exponent(self) -> Node:
        text = self._take_match(_EXPONENT)
        return Node("number", (Numeral(float(text), typed=float(text)),)) if text else self._power()

    def _atom(self) -> Node:
        """A bracket, a number, a function, a diagram at a position, a unit or a name."""
        rest = self._rest()
        if not rest:
            raise InputError("it ends too soon")
        if rest[0] in "=)]*/^":
            raise InputError(f"something is missing before {rest[:20]!r}")
        if rest[0] in "<⟨":
            return Node("ramp", (self._bracketed("<⟨", ">⟩"),))
        if rest[0] in "([":
            return self._subscripted_bracket()
        if _NUMERAL.match(rest):
            return self._with_unit(_numeral(self._take_match(_NUMERAL), bool(self.us)))
        if self._take("√"):
            return Node("sqrt", (self._power(),))
        if _FUNCTION.match(rest):
            return self._function(self._take_match(_FUNCTION).replace("arc", "a"))
        for call in self.names.calls:
            if rest.startswith(call) and not self._is_factor(call[:-1], rest[len(call) :]):
                self.at += len(call) - 1
                return Node("call", (call[:-1], self._bracketed()))
        if self.text[: self.at].rstrip()[-1:] not in "+-=" and self._is_unit():
            return self._with_unit(Numeral(1.0))
        found = self.names.name_at(rest, self.scope)
        if not found:
            word = re.match(r"\w+|.", rest)
            raise UnknownWord(word[0][:30] if word else rest)
        self.at += found[1]
        return Node("name", (found[0],))

    def _bracketed(self, opening: str = "([", closing: str = ")]") -> Node:
        if not self._take(opening):
            raise InputError("a function needs brackets, as in sin(30°)")
        node = Node("+", tuple(self._terms()))
        if not self._take(closing):
            raise InputError("a bracket is not closed")
        return node

    def _subscripted_bracket(self) -> Node:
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

    def _is_factor(self, name: str, inside: str) -> bool:
        """Whether M_2 in M_2(4) is the moment at a support named 2, which multiplies 4."""
        if self.style == "pieces" or re.match(r" ?(x ?\)|0 ?\) ?=)", inside):
            return False
        return name[-1].isdigit() and self.names.whole_name(name).endswith(name[-1])

    def _function(self, name: str) -> Node:
        """What follows a function's name: any power, as in cos² θ or tan⁻¹, and its argument."""
        power = self._exponent() if self._take("^") else None
        argument = self._bracketed() if self._rest()[:1] in "([" else self._power()
        if power is None:
            return Node(name, (argument,))
        if name == "tan" and power.op == "number" and power.number.size == -1:
            return Node("atan", (argument,))
        return Node("^", (Node(name, (argument,)), power))

    def _is_unit(self) -> bool:
        """Whether a unit stands here by itself, as after a bracket."""
        match = _UNIT.match(self.text, self.at)
        word = match[0].strip() if match else ""
        return word not in ("", "C", "F", "'", '"') and bool(self._unit(word, word))

    def _with_unit(self, number: Numeral) -> Node:
        """A number, with the longest run of words after it that makes a unit."""
        start, typed = self.at, number.size
        match = _UNIT.match(self.text, start)
        while match:
            one = self._unit(self.text[start : match.end()], match[0])  # one of that unit
            if not one:
                break
            number = number._replace(size=typed * one.size, dimension=one.dimension, unit=one.unit)
            self.at = match.end()
            match = _MORE_UNIT.match(self.text, self.at)
        return Node("number", (number,))

    def _unit(self, text: str, last: str) -> Numeral | None:
        """One of the unit that `text` spells. It is None if the `last` word in it is no unit."""
        if text.strip() in ("°", "deg", "degrees"):
            return Numeral(math.pi / 180, (0, 0, 0), unit="°")
        if self.us is None:
            return None
        word = last.lstrip(" */-.")
        name, stem = self.names.name_at(word, self.scope), re.sub(r"\^.*", "", word)
        if name and name[1] >= len(stem) and self.style != "units first":
            return None
        from ...values.registry import dimension_of, is_common, label, readings, size_of

        with suppress(InputError):
            if is_common(re.sub(r"[-\d^]+$", "", word)):
                unit = readings(text.strip())[0]
                dimension = unit and dimension_of(unit)
                if dimension and max(map(abs, dimension)) <= 9:
                    return Numeral(size_of(unit, dimension, self.us), dimension, unit=label(unit))
        return None


def _ends_in_power_of_ten(node: Node) -> bool:
    while node.op in ("+", "*"):
        node = node.parts[-1]
    return node.op == "^" and node.parts[0].op == "number" and node.parts[0].number.size == 10


def _numeral(text: str, us: bool) -> Numeral:
    """Read a number, and judge from its figures how far it may have been rounded."""
    size = read_numeral(text, comma_groups=us)
    mantissa = re.split("[eE]", text)[0]
    decimal = not math.isfinite(size) or size != math.floor(size)
    digits = re.sub(r"\D", "", mantissa).lstrip("0")[:15] or "1"
    figures = digits if decimal or "." in mantissa else digits.rstrip("0")
    # Lever arms and loads like 6 or 100 are data. Longer numbers have been rounded.
    is_rounded = len(figures) > 2 or (decimal and len(figures) == 2)
    rounding = min(1 / int(figures), 0.005) if is_rounded else 0.0
    return Numeral(size, None, rounding, decimal, 0.5 / int(figures.ljust(3, "0")), size)
