"""Reading an equation as a learner types it. It becomes a small tree, and is never run."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import InputError
from ..values.kinds import Dimension
from ..values.numerals import normalise, read_numeral

LONGEST = 600
DEEPEST = 30
FUNCTIONS = ("sqrt", "sin", "cos", "tan")

_NUMERAL = re.compile(
    r"(?:\d{1,3}(?: \d{3})+(?![\d^])(?:\.\d+)?|\d+(?:[.,]\d+)*\.?|\.\d+)(?:[eE][-+]?\d+)?"
)
_UNIT_WORD = r"(?:°?[^\W\d_]+|°)(?:\^-?\d|[2-4](?![\d.]))?(?![\w'])"
_UNIT = re.compile(rf" ?(/ ?)?{_UNIT_WORD}")
_MORE_UNIT = re.compile(rf"(?: ?[*/] ?|[-. ]){_UNIT_WORD}")


class Node(NamedTuple):
    """`op` is "number", "name", "call", a function's name, or one of + * / ^ and "neg"."""

    op: str
    parts: tuple[Any, ...]
    text: str = ""


class Numeral(NamedTuple):
    size: float  # in base units, if it has a unit
    dimension: Dimension | None
    rounding: float  # how far the true value may be from it, as a fraction
    decimal: bool


class Parser:
    """`name_at` finds the longest known name at the start of some text; `calls` take a position."""

    def __init__(
        self,
        name_at: Callable[[str], tuple[str, int] | None],
        calls: tuple[str, ...],
        us: bool | None,
    ) -> None:
        self.name_at, self.calls, self.us = name_at, calls, us  # us is None without units
        self.text, self.at, self.depth = "", 0, 0

    def sides(self, text: object) -> list[list[Node]]:
        """Each side of an equation as its terms."""
        if not isinstance(text, str):
            raise InputError("put it in quotes, as text")
        if len(text) > LONGEST:
            raise InputError(f"it is longer than {LONGEST} characters")
        text = normalise(text).replace("**", "^").replace("==", "=").replace("÷", "/")
        self.text, self.at, self.depth = re.sub(r"(?<=\d) ?x ?(?=10\^)", "*", text), 0, 0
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
        self.at += bool(sign and sign in signs)
        return sign if sign in signs else ""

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
            # Letters run together bind first, so PL/3EI has EI below the line, as in a textbook.
            node = Node(sign, (node, self._run(below=sign == "/")))
        return node

    def _run(self, below: bool = False) -> Node:
        node = self._power()
        while (rest := self._rest()) and rest[0] not in "+-*/=)]":
            spaced = self.text[self.at - 1] == " "
            if below and spaced and node.op == "number":
                break  # 1/2 P is half of P
            if rest[0].isdigit() and self.text[: self.at].rstrip()[-1].isdigit():
                raise InputError(f"an operator is missing before {rest[:20]!r}")
            node = Node("*", (node, self._power()))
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
                if node.parts[0].op == "number" and node.parts[0].parts[0].size == 10:
                    node = Node("*", (node, self._measured(1.0, 0.0, False)))  # 10^6 psi
        self.depth -= 1
        return node

    def _exponent(self) -> Node:
        if match := re.match(r"-?\d+(?:\.\d+)?", self._rest()):
            self.at += match.end()
            return Node("number", (Numeral(float(match[0]), None, 0.0, False),))
        return self._power()

    def _bracketed(self) -> Node:
        if not self._take("(["):
            raise InputError("a function needs brackets, as in sin(30°)")
        node = Node("+", tuple(self._terms()))
        if not self._take(")]"):
            raise InputError("a bracket is not closed")
        return node

    def _atom(self) -> Node:
        rest = self._rest()
        if not rest or rest[0] in "=)]*/^":
            raise InputError(
                f"something is missing before {rest[:20]!r}" if rest else "it ends too soon"
            )
        if rest[0] in "([":
            return self._bracketed()
        if match := _NUMERAL.match(rest):
            self.at += match.end()
            size = read_numeral(match[0], comma_groups=bool(self.us))
            digits = re.sub(r"\D", "", re.split("[eE]", match[0])[0]).lstrip("0")
            rounding = 0.5 / int(digits[:15]) if len(digits) > 2 else 0.0
            return self._measured(
                size, rounding, size != math.floor(size) if math.isfinite(size) else True
            )
        if rest[0] == "√":
            self.at += 1
            return Node("sqrt", (self._power(),))
        for name in FUNCTIONS:
            if re.match(rf"{name}\b|{name}\d", rest):
                self.at += len(name)
                return Node(
                    name, (self._bracketed() if self._rest()[:1] in "([" else self._power(),)
                )
        for name in self.calls:
            if rest.startswith(name + "("):
                self.at += len(name)
                return Node("call", (name, self._bracketed()))
        if found := self.name_at(rest):
            self.at += found[1]
            return Node("name", (found[0],))
        word = re.match(r"\w+|.", rest)
        raise UnknownWord(word[0][:30] if word else rest)

    def _measured(self, size: float, rounding: float, decimal: bool) -> Node:
        """A number, with the longest run of words after it that makes a unit."""
        start = end = self.at
        dimension, factor = None, 1.0
        match = _UNIT.match(self.text, start)
        while match and (read := self._unit(self.text[start : match.end()], match[0])):
            (dimension, factor), end = read, match.end()
            match = _MORE_UNIT.match(self.text, end)
        self.at = end
        return Node("number", (Numeral(size * factor, dimension, rounding, decimal),))

    def _unit(self, text: str, last: str) -> tuple[Dimension, float] | None:
        word = last.lstrip(" */-.")
        if text.strip() in ("°", "deg"):
            return (0, 0, 0), math.pi / 180
        known = self.name_at(word)
        if self.us is None or (known and known[1] >= len(re.sub(r"\^.*", "", word))):
            return None
        from ..values.registry import dimension_of, size_of
        from ..values.unit_names import is_common, readings

        try:
            unit = readings(text.strip())[0] if is_common(re.sub(r"[-\d^]+$", "", word)) else None
        except InputError:
            return None
        dimension = unit and dimension_of(unit)
        return (dimension, size_of(unit, dimension, self.us)) if dimension else None


class UnknownWord(InputError):
    """A word that is no name in this structure."""
