"""Reading an equation as a learner types it. It becomes a small tree, and is never run."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..values.kinds import Dimension
from ..values.numerals import normalise, read_numeral

LONGEST = 600
DEEPEST = 30
_STOPS = "+-*/=)]>⟩"
FUNCTIONS = ("sqrt", "sin", "cos", "tan")

_NUMERAL = re.compile(
    r"(?:\d{1,3}(?: \d{3})+(?![\d^])(?:\.\d+)?|\d+(?:[.,]\d+)*\.?|\.\d+)(?:[eE][-+]?\d+)?"
)
_UNIT_WORD = r"(?:°?[^\W\d_]+|°)(?:\^-?\d|[2-4](?![\d.]))?(?![\w'])"
_UNIT = re.compile(rf" ?(/ ?)?{_UNIT_WORD}")
_TIMES = re.compile(r"(?:(?<=[\d)]) ?| )x ?(?=\d)")
_HEADING = re.compile(
    r"^\W*(?:[Σ∑]|sum ?)[^=:]{1,12}(?:= ?0 ?(?::|=>|→|⇒)|:|=(?=.*=))"
)  # ΣM_A = 0:
_MORE_UNIT = re.compile(rf"(?: ?[*/] ?|[-. ]){_UNIT_WORD}")


class Node(NamedTuple):
    """`op` is "number", "name", "call", a function's name, or one of + * / ^ and "neg"."""

    op: str
    parts: tuple[Any, ...]
    text: str = ""


def walk(nodes: Sequence[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        yield from walk([part for part in node.parts if isinstance(part, Node)])


class Numeral(NamedTuple):
    size: float  # in base units, if it has a unit
    dimension: Dimension | None
    rounding: float  # how far the true value may be from it, as a fraction
    decimal: bool
    as_total: float = 0.0  # its rounding if it is a whole term, and so may have been worked out


class Parser:
    """`name_at` finds the longest known name at the start of some text; `calls` take a position."""

    def __init__(
        self,
        name_at: Callable[[str], tuple[str, int] | None],
        calls: tuple[str, ...],
        us: bool | None,
    ) -> None:
        self.name_at, self.calls, self.us = name_at, calls, us  # us is None without units
        self.text, self.at, self.depth, self.loose = "", 0, 0, False

    def sides(self, text: object, loose: bool = False) -> list[list[Node]]:
        """Each side of an equation as its terms. Read `loose`, 1/2qL is half of qL."""
        self.loose = loose
        if not isinstance(text, str):
            raise InputError("put it in quotes, as text")
        if len(text) > LONGEST:
            raise InputError(f"it is longer than {LONGEST} characters")
        text = re.sub(r"(?<!\d)[¼-¾⅐-⅞]", r"(\g<0>)", text)
        text = _HEADING.sub("", normalise(text))
        text = text.replace("**", "^").replace("==", "=").replace("÷", "/")
        self.text, self.at, self.depth = _TIMES.sub("*", text), 0, 0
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
            fraction = sign == "/" and all(n.op in ("number", "neg") for n in walk([node]))
            node = Node(sign, (node, self._run(below=sign == "/", fraction=fraction)))
            if (rest := self._rest()) and rest[0] not in _STOPS:
                node = Node("*", (node, self._run()))
        return node

    def _run(self, below: bool = False, fraction: bool = False) -> Node:
        node = self._power()
        while (rest := self._rest()) and rest[0] not in _STOPS:
            spaced = self.text[self.at - 1] == " "
            if below and node.op == "number" and (spaced or (fraction and self.loose)):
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
        if self._take("<⟨"):  # Macaulay's bracket
            inner = Node("+", tuple(self._terms()))
            if not self._take(">⟩"):
                raise InputError("a bracket is not closed")
            return Node("ramp", (inner,))
        if rest[0] in "([":
            return self._bracketed()
        if match := _NUMERAL.match(rest):
            self.at += match.end()
            size = read_numeral(match[0], comma_groups=bool(self.us))
            typed = re.split("[eE]", match[0])[0]
            decimal = not math.isfinite(size) or size != math.floor(size)
            digits = re.sub(r"\D", "", typed).lstrip("0")[:15] or "1"
            counted = digits if decimal or "." in typed else digits.rstrip("0")
            # Lever arms and loads like 6 or 100 are data. Longer numbers have been rounded.
            rounding = (
                1 / int(counted) if len(counted) > 2 else 0.005 * (decimal and len(counted) == 2)
            )
            return self._measured(
                size, min(rounding, 0.005), decimal, 0.5 / int(counted.ljust(3, "0"))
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

    def _measured(self, size: float, rounding: float, decimal: bool, as_total: float = 0.0) -> Node:
        """A number, with the longest run of words after it that makes a unit."""
        start = end = self.at
        dimension, factor = None, 1.0
        match = _UNIT.match(self.text, start)
        while match and (read := self._unit(self.text[start : match.end()], match[0])):
            (dimension, factor), end = read, match.end()
            match = _MORE_UNIT.match(self.text, end)
        self.at = end
        return Node("number", (Numeral(size * factor, dimension, rounding, decimal, as_total),))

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
