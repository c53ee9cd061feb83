"""The value of typed mathematics, in each set of units that it may be meant in."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from ...errors import InputError, listing
from ...parts.unit_system import UnitSystem
from ...values import kinds
from ...values.figures import unit_label
from ...values.kinds import FORCE, LENGTH, STRESS, Dimension, PhysicalQuantity
from ..judging.states import Trial
from .parsing import Node, Parser, UnknownWord, numbers_in, plain, walk, without_heading
from .senses import Senses, sign_of, split_sense
from .vocabulary import Meaning, Vocabulary

SizedUnit = tuple[str, float]  # a unit's label, and its size in base units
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

    force: SizedUnit = ("", 1.0)
    length: SizedUnit = ("", 1.0)
    shown: UnitSystem | None = None  # the model's own mix, such as m for spans and mm for stretches

    def size(self, dimension: Dimension) -> float:
        """The size, in base units, of its unit for a dimension."""
        return self.force[1] ** dimension[0] * self.length[1] ** dimension[1]

    def size_of(self, kind: PhysicalQuantity | None) -> float:
        """The size, in base units, of its unit for a physical quantity."""
        if kind is None:
            return 1.0
        return self.shown.unit(kind)[2] if self.shown else self.size(kind.dimension)

    def label(self, kind: PhysicalQuantity) -> str:
        if self.shown:
            return self.shown.unit(kind)[1]
        text = unit_label(zip((self.force[0], self.length[0]), kind.dimension, strict=False))
        return _STRESSES.get(text, text)

    def words(self, used: Collection[PhysicalQuantity | None]) -> str:
        """The sentence that names the units, for the physical quantities that a line holds."""
        units = [f"{noun} in {self.label(kind)}" for kind, noun in _NOUNS.items() if kind in used]
        text = f"Bare numbers were read with {listing(units or [self.force[0], self.length[0]])}."
        return re.sub(r"\b(in|and) in(?=[ ,.])", r"\1 inches", text)


def readings(unit_system: UnitSystem, text: str = "", stresses: bool = False) -> list[Reading]:
    """The sets of units that bare numbers may be meant in, with the model's own first.

    `text` is given if some of its numbers do have units, and `stresses` if it names a stress.
    """
    force, length = unit_system.unit(FORCE)[1:], unit_system.unit(LENGTH)[1:]
    forces, lengths = _US_UNITS if unit_system.us else _SI_UNITS
    # An equation that has some units is in the model's own lengths, or in those that it names.
    named = [u for u in lengths if not text or re.search(rf"(?<![a-z]){u[0]}(?![a-z])", text)]
    if re.search("(?i)pa|si", text):  # MPa implies mm, and ksi inches
        named.append(lengths[0] if unit_system.us else lengths[1])
    found = [Reading(*pair) for pair in dict.fromkeys(product([force, *forces], [length, *named]))]
    if stresses:  # nobody works in kN/mm², and to read it so would pass a slip of a thousand
        found = [reading for reading in found if reading.label(STRESS) in _STRESSES.values()]
    return [*found, Reading(force, length, unit_system)]


ROUNDING = 0.0002  # allowed on every number and unknown, however it is typed
EXACT = 1e-9
_ROUNDED_ANGLE = math.radians(0.3)  # 37° for 36.87°
_PURE, _LENGTH = (0, 0, 0), LENGTH.dimension


@dataclass
class Evaluator:
    """Finds the value of a term in a state, and the doubt that rounding leaves in that value."""

    vocabulary: Vocabulary
    reading: Reading
    strict: bool = False  # whether it allows for no rounding, as in a formula without decimals
    meanings: Mapping[str, Meaning] = field(default_factory=dict)  # before the vocabulary's own

    def meaning(self, name: str) -> Meaning:
        return self.meanings.get(name) or self.vocabulary.meanings[name]

    def __call__(self, term: Node, state: Trial) -> tuple[float, float]:
        """The value and the doubt. It raises InputError if the term has no usable value."""
        try:
            value, doubt = self._value(term, state)
        except InputError:
            raise
        except (ArithmeticError, ValueError, TypeError):
            message = "it divides by zero, or takes a root or power that has no value"
            raise InputError(message) from None
        while term.op == "neg":
            term = term.parts[0]
        if term.op == "number" and not self.strict:
            doubt = max(doubt, abs(value) * term.number.as_total)
        if not abs(value) + doubt < 1e150:  # so that its square is finite too
            raise InputError("a number in it is too large")
        return value, doubt

    def _value(self, node: Node, state: Trial) -> tuple[float, float]:
        op, parts, allowed = node.op, node.parts, EXACT if self.strict else ROUNDING
        if op == "number":
            number = node.number
            value = number.size / (self.reading.size(number.dimension) if number.dimension else 1)
            return value, abs(value) * (EXACT if self.strict else max(allowed, number.rounding))
        if op == "name":
            meaning = self.meaning(node.name)
            value = meaning.read(state) / self.reading.size_of(meaning.kind)
            return value, abs(value) * (EXACT if meaning.known else allowed)
        if op == "call":
            diagram = self.vocabulary.diagrams[node.name]
            x = self._value(parts[1], state)[0] * self.reading.size_of(LENGTH)
            value = diagram.read(state, x) / self.reading.size_of(diagram.kind)
            return value, abs(value) * allowed
        values = [self._value(part, state) for part in parts]
        if op == "+":
            return sum(value for value, _ in values), sum(doubt for _, doubt in values)
        # The doubts da and db are carried through to first order.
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
        value, doubt = self._trigonometric(node, a, da)
        return value, doubt + abs(value) * allowed

    def _trigonometric(self, node: Node, angle: float, doubt: float) -> tuple[float, float]:
        """A sine, cosine or tangent. An angle typed as a number may be in degrees, and rounded."""
        is_number = not any(walk(node.parts, "name", "atan"))
        has_unit = any(number.dimension for number in numbers_in(node.parts))
        if is_number and not has_unit and abs(angle) > math.pi / 2:
            angle, doubt = math.radians(angle), math.radians(doubt)  # nobody means 30 radians
        degrees = round(math.degrees(angle), 9)
        if is_number and degrees % 1 == 0 and degrees % 5 and not self.strict:
            doubt = _ROUNDED_ANGLE
        function = {"sin": math.sin, "cos": math.cos, "tan": math.tan}[node.op]
        value = function(angle)
        if abs(value) < 1e-14:
            return 0.0, 0.0
        change = abs(function(angle + min(doubt, _ROUNDED_ANGLE)) - value)
        return value, min(change, 0.01 * abs(value))


def dimension_of(node: Node, vocabulary: Vocabulary) -> Dimension | None:
    """A node's dimension, taking bare numbers as pure; None where its terms disagree."""
    op, parts = node.op, node.parts
    if op == "number":
        return node.number.dimension or _PURE
    if op == "call" and not _is_zero(parts[1]) and dimension_of(parts[1], vocabulary) != _LENGTH:
        return None  # the position in M(2) hides a unit
    if op in ("name", "call"):
        kind = vocabulary.kind_of(node)
        return None if kind is None else kind.dimension
    if op == "+":
        found = {dimension_of(part, vocabulary) for part in parts if not _is_zero(part)} or {_PURE}
        return found.pop() if len(found) == 1 else None
    if op in ("sin", "cos", "tan", "atan", "ln", "exp"):
        return _PURE
    first = dimension_of(parts[0], vocabulary)
    if first is None or op in ("neg", "ramp"):
        return first
    if op in ("*", "/"):
        second = dimension_of(parts[1], vocabulary)
        return second and _times(first, second, 1 if op == "*" else -1)
    if first == _PURE:
        return first
    power = 0.5 if op == "sqrt" else _bare_number(parts[1])
    return None if power is None or abs(power) > 12 else _times(_PURE, first, power)


def _times(first: Dimension, second: Dimension, power: float) -> Dimension:
    """The first dimension times a power of the second."""
    force, length, temperature = (a + round(b * power) for a, b in zip(first, second, strict=True))
    return force, length, temperature


def _bare_number(node: Node) -> float | None:
    """The size of a node that is only a number, even in brackets."""
    while node.op == "+" and len(node.parts) == 1:
        node = node.parts[0]
    return node.number.size if node.op == "number" else None


def _is_zero(node: Node) -> bool:
    if node.op in ("neg", "+"):
        return all(map(_is_zero, node.parts))
    return node.op == "number" and node.number.size == 0


@dataclass
class EquationReader:
    """Reads an equation without judging it, so it needs only names and not their values."""

    vocabulary: Vocabulary
    us: bool | None  # which base units; None without units
    senses: Callable[[str], Senses]  # gives the words of sense that suit a name

    def read(self, text: object) -> tuple[list[str], bool]:
        """Split a line at each ⇒ into plain equations, and say whether it gave a sense.

        A line that ends in a sense, such as "P = 5 kN (C)", becomes one equation with a sign.
        """
        parts = [without_heading(part.strip()) for part in without_heading(plain(text)).split("⇒")]
        rest, sense = split_sense(parts[-1])
        answer = re.fullmatch(r"([^=]+)=(?:.*=)?([^=]+)", rest) if sense else None
        name = self.vocabulary.whole_name(answer[1].strip()) if answer else ""
        if not (answer and name):
            return parts, False
        size = answer[2].strip()
        has_its_sign = (sign_of(size, sense, self.senses(name)) < 0) == size.startswith("-")
        return [f"{answer[1]} = {'' if has_its_sign else '-'}({size})"], True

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

    def complaint(self, error: InputError) -> str:
        """Say why a line cannot be read."""
        if not isinstance(error, UnknownWord):
            return f"This cannot be read: {error}."
        word, vocabulary = error.reason, self.vocabulary
        return f"{word!r} means nothing here. {vocabulary.suggest(word)}{vocabulary.help()}"
