"""The value of typed mathematics, in each set of units that it may be meant in."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from ...errors import InputError, listing
from ...parts.unit_system import UnitSystem
from ...values import kinds
from ...values.figures import unit_label
from ...values.kinds import FORCE, LENGTH, STRESS, Dimension, PhysicalQuantity
from .parsing import Node, Numeral, Parser, UnknownWord, plain, walk, without_heading
from .senses import Senses, sign_of, split_sense
from .vocabulary import Meaning, Vocabulary

Sized = tuple[str, float]  # a unit's label, and its size in base units
_US_UNITS = (("lb", 1.0), ("kip", 1000.0)), (("in", 1.0), ("ft", 12.0))
_SI_UNITS = (("N", 1.0), ("kN", 1000.0)), (("m", 1.0), ("mm", 0.001))
_STRESSES = {"N/m²": "Pa", "kN/m²": "kPa", "N/mm²": "MPa", "lb/in²": "psi", "kip/in²": "ksi"}
_NOUNS = {
    FORCE: "forces",
    kinds.MOMENT: "moments",
    STRESS: "stresses",
    kinds.DISPLACEMENT: "movements",
    LENGTH: "lengths",
    kinds.AREA: "areas",
    kinds.MODULUS: "E",
    kinds.INERTIA: "I",
    kinds.INTENSITY: "distributed loads",
    kinds.STIFFNESS: "stiffnesses",
    FORCE * LENGTH**2: "EI",
}


class Reading(NamedTuple):
    """The units in which numbers typed without one are read; by default, the base units."""

    force: Sized = ("", 1.0)
    length: Sized = ("", 1.0)
    shown: UnitSystem | None = None  # the model's own mix, such as m for spans and mm for stretches

    def size(self, dimension: Dimension) -> float:
        return float(self.force[1] ** dimension[0] * self.length[1] ** dimension[1])

    def size_of(self, kind: PhysicalQuantity | None) -> float:
        if kind is None:
            return 1.0
        return self.shown.unit(kind)[2] if self.shown else self.size(kind.dimension)

    def label(self, kind: PhysicalQuantity) -> str:
        if self.shown:
            return self.shown.unit(kind)[1]
        text = unit_label(zip((self.force[0], self.length[0]), kind.dimension, strict=False))
        return _STRESSES.get(text, text)

    def words(self, used: Iterable[PhysicalQuantity | None]) -> str:
        """The sentence that names the units, for the kinds of thing that a line holds."""
        present = set(used)
        units = [f"{noun} in {self.label(k)}" for k, noun in _NOUNS.items() if k in present]
        text = f"Bare numbers were read with {listing(units or [self._both()])}."
        return re.sub(r"\b(in|and) in(?=[ ,.])", r"\1 inches", text)

    def _both(self) -> str:
        return f"{self.force[0]} and {self.length[0]}"


def readings(unit_system: UnitSystem, text: str = "", stresses: bool = False) -> list[Reading]:
    """The usual units, the model's own first. `text` is given if some numbers do have units."""
    force, length = unit_system.unit(FORCE)[1:], unit_system.unit(LENGTH)[1:]
    forces, lengths = _US_UNITS if unit_system.us else _SI_UNITS
    # An equation that has some units is in the model's own lengths, or in those that it names.
    named = [
        pair for pair in lengths if not text or re.search(rf"(?<![a-z]){pair[0]}(?![a-z])", text)
    ]
    if re.search("(?i)pa|si", text):
        named.append(lengths[0] if unit_system.us else lengths[1])
    found = [Reading(*pair) for pair in dict.fromkeys(product([force, *forces], [length, *named]))]
    if stresses:  # nobody works in kN/mm², and to read it so would pass a slip of a thousand
        found = [reading for reading in found if reading.label(STRESS) in _STRESSES.values()]
    return [*found, Reading(force, length, unit_system)]


ROUNDING = 0.0002  # allowed on every number and unknown, however it is typed
EXACT = 1e-9
_ROUNDED_ANGLE = math.radians(0.3)  # 37° for 36.87°
_PURE = (0, 0, 0)


class Evaluator:
    """`meanings` stand in for those of the vocabulary, as when unknowns are read as sizes."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        reading: Reading,
        strict: bool = False,
        meanings: Mapping[str, Meaning] | None = None,
    ) -> None:
        self.vocabulary, self.reading = vocabulary, reading
        self.slop = EXACT if strict else ROUNDING
        self.meanings = meanings or {}

    def __call__(self, node: Node, state: Any) -> tuple[float, float]:
        """A value and its uncertainty."""
        try:
            value, doubt = self._value(node, state)
        except InputError:
            raise
        except (ArithmeticError, ValueError, TypeError):
            raise InputError(
                "it divides by zero, or takes a root or power that has no value"
            ) from None
        alone = node
        while alone.op == "neg":
            alone = alone.parts[0]
        if alone.op == "number" and self.slop != EXACT:
            doubt = max(doubt, abs(value) * alone.parts[0].as_total)
        if not abs(value) + doubt < 1e150:  # so that its square is finite too
            raise InputError("a number in it is too large")
        return value, doubt

    def _value(self, node: Node, state: Any) -> tuple[float, float]:
        op, parts = node.op, node.parts
        if op == "number":
            number: Numeral = parts[0]
            value = number.size / (self.reading.size(number.dimension) if number.dimension else 1)
            rounding = 0 if self.slop == EXACT else number.rounding
            return value, abs(value) * max(self.slop, rounding)
        if op == "name":
            meaning = self.meanings.get(parts[0]) or self.vocabulary.meanings[parts[0]]
            value = meaning.read(state) / self.reading.size_of(meaning.kind)
            return value, abs(value) * (EXACT if meaning.known else self.slop)
        if op == "call":
            kind, read = self.vocabulary.diagrams[parts[0]]
            x = self._value(parts[1], state)[0] * self.reading.size_of(LENGTH)
            value = read(state, x) / self.reading.size_of(kind)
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
        if op == "atan":
            return math.atan(a), da / (1 + a * a)
        if op == "ln":
            return math.log(a), da / a
        if op == "exp":
            return math.exp(a), da * math.exp(a)
        return self._trigonometric(node, a, da)

    def _trigonometric(self, node: Node, angle: float, doubt: float) -> tuple[float, float]:
        inner = list(walk(node.parts))
        numerals = [n.parts[0] for n in inner if n.op == "number"]
        typed = not any(n.op in ("name", "atan") for n in inner)
        if typed and not any(n.dimension for n in numerals) and abs(angle) > math.pi / 2:
            angle, doubt = math.radians(angle), math.radians(doubt)  # nobody means 30 radians
        degrees = round(math.degrees(angle), 9)
        if typed and degrees % 1 == 0 and degrees % 5 and self.slop != EXACT:
            doubt = _ROUNDED_ANGLE
        function = {"sin": math.sin, "cos": math.cos, "tan": math.tan}[node.op]
        value = function(angle)
        if abs(value) < 1e-14:
            return 0.0, 0.0
        moved = abs(function(angle + min(doubt, _ROUNDED_ANGLE)) - value)
        return value, min(moved, 0.01 * abs(value)) + abs(value) * self.slop

    def dimension(self, node: Node) -> Dimension | None:
        """A node's dimension, taking bare numbers as pure; None where its terms disagree."""
        op, parts = node.op, node.parts
        if op == "number":
            return parts[0].dimension or _PURE
        if op in ("name", "call"):
            kind = self.vocabulary.kind_of(node)
            if kind is None or (op == "call" and self._bare_position(parts[1])):
                return None
            return kind.dimension
        if op == "+":
            found = {self.dimension(part) for part in parts if not is_zero(part)} or {_PURE}
            return found.pop() if len(found) == 1 else None
        if op in ("sin", "cos", "tan", "atan", "ln", "exp"):
            return _PURE
        first = self.dimension(parts[0])
        if first is None or op in ("neg", "ramp"):
            return first
        if op in ("*", "/"):
            if (last := self.dimension(parts[1])) is None:
                return None
            a, b, c = (p + (q if op == "*" else -q) for p, q in zip(first, last, strict=True))
            return a, b, c
        power = 0.5 if op == "sqrt" else _power(parts[1])
        if first == _PURE:
            return first
        if power is None or abs(power) > 12:
            return None
        a, b, c = (round(p * power) for p in first)
        return a, b, c

    def stated_dimensions(self, terms: Sequence[Node]) -> set[Dimension]:
        """The dimensions of the terms in which no bare number could be hiding a unit."""

        def bare(node: Node) -> bool:
            return node.op == "number" and node.parts[0].dimension is None

        found = (self.dimension(term) for term in terms if not any(map(bare, walk([term]))))
        return {dimension for dimension in found if dimension is not None}

    def _bare_position(self, node: Node) -> bool:
        return self.dimension(node) != LENGTH.dimension and not is_zero(node)


def _power(node: Node) -> float | None:
    while node.op == "+" and len(node.parts) == 1:
        node = node.parts[0]
    return float(node.parts[0].size) if node.op == "number" else None


def is_zero(node: Node) -> bool:
    if node.op in ("neg", "+"):
        return all(map(is_zero, node.parts))
    return node.op == "number" and node.parts[0].size == 0


class EquationReader:
    """`senses` gives the sense words that suit a name, and `us` says which base units."""

    def __init__(
        self, vocabulary: Vocabulary, us: bool | None, senses: Callable[[str], Senses]
    ) -> None:
        self.vocabulary, self.us, self.senses = vocabulary, us, senses

    def read(self, text: object) -> tuple[list[str], bool]:
        """The equations in a line, which may follow from each other; and if a sense was given."""
        parts = [without_heading(part.strip()) for part in without_heading(plain(text)).split("⇒")]
        rest, sense = split_sense(parts[-1])
        bare = re.fullmatch(r"([^=]+)=(.*=)?([^=]+)", rest) if sense else None
        name = self.vocabulary.whole_name(bare[1].strip()) if bare else ""
        if not (bare and name):
            return parts, False
        size = bare[3].strip()
        agrees = (sign_of(size, sense, self.senses(name)) < 0) == size.startswith("-")
        return [f"{bare[1]} = {'' if agrees else '-'}({size})"], True

    def sides(self, text: str) -> list[list[Node]]:
        """The usual reading of one equation."""
        return Parser(text, self.vocabulary, self.us).sides()

    def terms(self, text: str) -> list[Node]:
        """The terms on every side of an equation, which must have an unknown among them."""
        sides = self.sides(text)
        if len(sides) < 2:
            raise InputError("an equation needs an = sign")
        terms = [term for side in sides for term in side]
        if not self.vocabulary.unknowns_in(terms):
            raise InputError("it has no unknown in it")
        return terms

    def complaint(self, problem: InputError) -> str:
        """Why a line cannot be read."""
        if not isinstance(problem, UnknownWord):
            return f"This cannot be read: {problem}."
        near = self.vocabulary.suggest(str(problem))
        return f"{str(problem)!r} means nothing here. {near}{self.vocabulary.help()}"
