"""The value of a typed expression, with how far hand rounding could have moved it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..errors import InputError
from ..models.measures import Measures
from ..values.kinds import FORCE, LENGTH, Dimension, Kind
from .parsing import Node, Numeral, walk
from .states import Trial
from .vocabulary import CALLS, Vocabulary

ROUNDING = 0.0002  # allowed on every number and unknown, however it is typed
EXACT = 1e-9

_US_UNITS = (("lb", 1.0), ("kip", 1000.0)), (("in", 1.0), ("ft", 12.0))
_SI_UNITS = (("N", 1.0), ("kN", 1000.0)), (("m", 1.0), ("mm", 0.001))


class Reading(NamedTuple):
    """The units in which numbers typed without one are read."""

    name: str
    force: float = 1.0
    length: float = 1.0
    shown: Measures | None = None  # the model's own mix, such as m for spans and mm for stretches

    def size(self, dimension: Dimension) -> float:
        return float(self.force ** dimension[0] * self.length ** dimension[1])

    def size_of(self, kind: Kind | None) -> float:
        if kind is None:
            return 1.0
        return self.shown.unit(kind)[2] if self.shown else self.size(kind.dimension)


def readings(measures: Measures, text: str = "") -> list[Reading]:
    (_, force, f), (_, length, l) = measures.unit(FORCE), measures.unit(LENGTH)
    forces, lengths = _US_UNITS if measures.us else _SI_UNITS
    # An equation that has some units is in the model's own lengths, or in those that it names.
    named = [
        pair for pair in lengths if not text or re.search(rf"(?<![a-z]){pair[0]}(?![a-z])", text)
    ]
    named += [lengths[0] if measures.us else lengths[1]] * bool(re.search("(?i)pa|si", text))
    pairs = dict.fromkeys(product([(force, f), *forces], [(length, l), *named]))
    found = [Reading(f"{a[0]} and {b[0]}", a[1], b[1]) for a, b in pairs]
    return [*found, Reading("the units of the answer table", f, l, measures)]


class Evaluator:
    def __init__(self, vocabulary: Vocabulary, reading: Reading, strict: bool) -> None:
        self.vocabulary, self.reading = vocabulary, reading
        self.slop = EXACT if strict else ROUNDING
        self.flipped: frozenset[str] = frozenset()  # names to read with the opposite sign

    def __call__(self, node: Node, state: Trial) -> tuple[float, float]:
        """A value and its uncertainty."""
        try:
            value, doubt = self._value(node, state)
        except (ArithmeticError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                "it divides by zero, or takes a root or power that has no value"
            ) from None
        alone = node
        while alone.op == "neg":
            alone = alone.parts[0]
        if alone.op == "number" and self.slop != EXACT:
            doubt = max(doubt, abs(value) * alone.parts[0].as_total)
        if not math.isfinite(value + doubt):
            raise InputError("a number in it is too large")
        return value, doubt

    def _value(self, node: Node, state: Trial) -> tuple[float, float]:
        op, parts = node.op, node.parts
        if op == "number":
            number: Numeral = parts[0]
            value = number.size / (self.reading.size(number.dimension) if number.dimension else 1)
            rounding = 0 if self.slop == EXACT else number.rounding
            return value, abs(value) * max(self.slop, rounding)
        if op == "name":
            meaning = self.vocabulary.meanings[parts[0]]
            value = meaning.read(state) / self.reading.size_of(meaning.kind)
            value *= -1 if parts[0] in self.flipped else 1
            return value, abs(value) * (EXACT if meaning.known else self.slop)
        if op == "call":
            what, kind = CALLS[parts[0]]
            x = self._value(parts[1], state)[0] * self.reading.size_of(LENGTH)
            value = state.along(what, x) / self.reading.size_of(kind)
            return value, abs(value) * self.slop
        values = [self._value(part, state) for part in parts]
        if op == "+":
            return sum(v for v, _ in values), sum(d for _, d in values)
        (a, da), (b, db) = values[0], values[-1]
        if op == "neg":
            return -a, da
        if op == "ramp":
            return (a, da) if a > 0 else (0.0, 0.0)
        if op == "*":
            return a * b, abs(a) * db + abs(b) * da
        if op == "/":
            return a / b, da / abs(b) + abs(a / b) * db / abs(b)
        if op in ("^", "sqrt"):
            power = 0.5 if op == "sqrt" else b
            value = 0.0 if a == 0 and parts[0].op == "ramp" else math.pow(a, power)
            return value, abs(value) * min(abs(power * da / a), 0.01) if a else 0.0
        bare = not any(
            n.op == "name" or (n.op == "number" and n.parts[0].dimension) for n in walk(parts)
        )
        angle = math.radians(a) if bare and abs(a) > math.pi / 2 else a  # nobody means 30 radians
        value = {"sin": math.sin, "cos": math.cos, "tan": math.tan}[op](angle)
        return (value if abs(value) > 1e-14 else 0.0), abs(value) * self.slop

    def dimension(self, node: Node) -> Dimension | None:
        """A node's dimension, taking bare numbers as pure; None where its terms disagree."""
        op, parts = node.op, node.parts
        if op == "number":
            return parts[0].dimension or (0, 0, 0)
        if op in ("name", "call"):
            kind = self.vocabulary.meanings[parts[0]].kind if op == "name" else CALLS[parts[0]][1]
            return (
                None
                if kind is None or (op == "call" and self._bare_position(parts[1]))
                else kind.dimension
            )
        if op == "+":
            found = {self.dimension(part) for part in parts if not _is_zero(part)}
            return found.pop() if len(found) == 1 else None if found else (0, 0, 0)
        first, last = self.dimension(parts[0]), self.dimension(parts[-1])
        if first is None or last is None or op in ("neg", "ramp"):
            return None if last is None else first
        if op in ("*", "/"):
            a, b, c = (p + (q if op == "*" else -q) for p, q in zip(first, last, strict=True))
            return a, b, c
        power = (
            0.5
            if op == "sqrt"
            else parts[1].parts[0].size
            if op == "^" and parts[1].op == "number"
            else 0
        )
        a, b, c = (round(p * power) for p in first)
        return a, b, c

    def stated_dimensions(self, terms: Sequence[Node]) -> set[Dimension]:
        """The dimensions of the terms in which no bare number could be hiding a unit."""

        def bare(node: Node) -> bool:
            return node.op == "number" and node.parts[0].dimension is None

        found = (self.dimension(term) for term in terms if not any(map(bare, walk([term]))))
        return {dimension for dimension in found if dimension is not None}

    def _bare_position(self, node: Node) -> bool:
        return self.dimension(node) != LENGTH.dimension and not _is_zero(node)


def _is_zero(node: Node) -> bool:
    if node.op in ("neg", "+"):
        return all(map(_is_zero, node.parts))
    return node.op == "number" and node.parts[0].size == 0
