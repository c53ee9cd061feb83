"""Reading an answer: a value with its unit and its sense, its components, or a formula."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ...errors import InputError
from ...maths.notations import MATHML
from ...maths.typeset import printer_for
from ...parts.unit_system import UnitSystem
from ...values.kinds import Dimension, PhysicalQuantity
from ...values.reading import Value, is_expression, is_quantity, magnitude_in, read
from ...values.sampling import Sample, approximate
from ..judging.states import Trial
from .echo import echo
from .evaluating import Evaluator, Reading, dimension_of, readings
from .parsing import NEXT_STATEMENT, Node, Parser, UnknownWord, numbers_in, parsings, plain
from .senses import HORIZONTAL, VERTICAL, Senses, sign_of, split_sense
from .vocabulary import Vocabulary

if TYPE_CHECKING:
    import pint
    import sympy

_AXES = {"x": 0, "h": 0, "u": 0, "y": 1, "v": 1, "z": 2, "w": 2}
_SENSE_AXES = dict.fromkeys(HORIZONTAL, 0) | dict.fromkeys(VERTICAL, 1)
_LETTER = r"(?i:[RFPNudδ]|delta|reaction|displacement)??"
_AXIS = r"((?i:[xyzhuvw]|hor\w*|vert\w*))"
_NUMBER_AND_WORD = re.compile(r"[-+]? ?[\d.,]+(?:[eE][-+]?\d+)?(?: [^-+(]*|\w{0,4})")
# What may stand between two components.
_BETWEEN = re.compile(r", (?=[-+\d.])|, ?(?=[^\W\d][\w ]*=)|; ?| and |(?<=\w) (?=\w+[xyz] ?=)")


def component(name: str, joints: Sequence[str]) -> tuple[str, int | None]:
    """The joint and the axis that a name gives. It may give either, both or neither.

    >>> [component(name, "AB") for name in ("R_Bx", "V_A", "dy", "R_A", "drop")]
    [('B', 0), ('A', 1), ('', 1), ('A', None), ('', None)]
    """
    letters = re.sub(r"[\W_]", "", name)
    # With a joint D, Dx is that joint's, but dx is anybody's.
    spellings = [(joint, joint) for joint in [*joints, ""]]
    spellings += [(joint.lower(), joint) for joint in joints]
    for spelling, joint in spellings:
        own = re.sub(r"[\W_]", "", spelling)
        found = re.fullmatch(rf"{_LETTER}(?:{own}{_AXIS}?|{_AXIS}{own})", letters)
        if found:
            mark = found[1] or found[2]
            return joint, _AXES[mark[0].lower()] if mark else None
    return "", None


def components(text: str, count: int, joints: Sequence[str]) -> list[str]:
    """The text of each of `count` components, in the order of the axes.

    Where names or senses give the axes, any order will do, and one that is left out is zero.
    """
    text = plain(text.strip(" ,;\n").replace("\n", ";"))
    listed = re.fullmatch(r"(?:([^=]*)= ?)?\(([^()]*[,;] [^()]*|[^()]*;[^()]*)\)([^=]*)", text)
    parts = _BETWEEN.split(text)
    if listed:  # as in R_A = (3, -8) kN, or (Ay, Ax) = (-8, 3) kN
        parts = [part + listed[3] for part in re.split(r", |; ?", listed[2])]
        names = (listed[1] or "").split(",")
        names = names if len(names) == len(parts) else names[:1] * len(parts)
        parts = [f"{n}= {part}" if n else part for n, part in zip(names, parts, strict=True)]
    placed = {}
    for part in parts:
        name = part.partition("=")[0].strip() if "=" in part else ""
        axis = component(name, joints)[1]
        axis = _SENSE_AXES.get(split_sense(part)[1]) if axis is None else axis
        if axis is None and name and not listed:
            raise InputError(f"{name} does not say which component it is")
        placed[axis] = part
    if len(placed) < len(parts) or not placed.keys() <= set(range(count)):
        return parts
    return [placed.get(axis, "0") for axis in range(count)]


WHERE = "your answer"  # what an error calls the thing at fault
_ROUNDED_FORMULA = 0.003  # the doubt in a formula that has decimals


class Response(NamedTuple):
    """One reading of an answer, in the unit of the right one; or for a formula, in base units."""

    value: float | Callable[[Sample], float]  # a function, if it may hold symbols
    rounding: float  # how far its last figure leaves it in doubt; 0 for an exact formula
    shown: str = ""  # as MathML
    dimension: Dimension | None = None  # of a formula, if that is known
    note: str = ""
    sense: str = ""
    sign: int = 1  # that which its sense gives
    repeats_sign: bool = False  # it has a minus sign too, which only says its sense again

    def size(self, sample: Sample) -> float:
        """Its value, with the sign that its sense gives, for some values of the symbols."""
        value = self.value(sample) if callable(self.value) else self.value
        return self.sign * (abs(value) if self.repeats_sign else value)


class Reader(NamedTuple):
    """Reads the answers that are given for one right value."""

    unit: Any  # Pint's unit for the right value; None for a plain number or a formula
    formula: bool  # whether the right value holds symbols
    senses: Senses
    vocabulary: Vocabulary
    us: bool | None  # which base units; None without units
    unit_system: UnitSystem | None = None
    kind: PhysicalQuantity | None = None
    result: tuple[str, Value] | None = None  # such as ("force", "steel")
    axis: int | None = None  # if the result is one component
    parts: Sequence[str] = ()  # the members and points after which the answer may be named

    def responses(self, answer: Value) -> list[Response]:
        """Each way to take an answer, the usual one first. Raises InputError if there is none."""
        if not isinstance(answer, str):
            return [self._from_value(answer)]
        text, sense = self.bare(answer)
        sign = sign_of(text, sense, self.senses) if sense else 1
        repeats = bool(sense) and text.startswith("-")
        minus = MATHML.negative("") if sign < 0 and not repeats else ""
        return [
            found._replace(shown=minus + found.shown, sense=sense, sign=sign, repeats_sign=repeats)
            for found in self._from_text(text)
        ]

    def bare(self, answer: str) -> tuple[str, str]:
        """An answer without any name in front or sense behind, and that sense."""
        # Of several statements the last counts, so its name must be the one asked for.
        *names, text = NEXT_STATEMENT.split(plain(answer).rstrip(" ,;✓"))[-1].split("=")
        if not self.formula:  # take off the number of the equation that gave it
            text = re.sub(r"(?<=[^\W\d]) \(\d\)$", "", text)
        name = names[0].strip() if names else ""
        if name and self._names_another(name):
            raise InputError(f"{name} is not what is asked for here")
        if name and self._works_on_the_answer(name):
            raise InputError("that is an equation. Solve it, and give the value by itself")
        text = re.sub(r"^(?i:about|approx\w*\.?) ", "", text.strip())
        if self.unit is not None and "[temperature]" in self.unit.dimensionality:
            return text, ""  # its C is not compression
        return split_sense(text)

    def _names_another(self, label: str) -> bool:
        """Whether an answer's label belongs to another member, point or axis."""
        if not self.result:
            return False
        vocabulary, (what, key) = self.vocabulary, self.result
        joint, axis = component(label, vocabulary.points)
        if self.axis is not None and (joint or axis is not None):
            return joint not in ("", key) or axis not in (None, self.axis)
        name = vocabulary.whole_name(label)
        other = vocabulary.meanings.get(name)
        if not other or other.known or other.symmetric or other.worked:
            return False
        if other.result and other.result[0] == what and what != "moment":
            return bool(other.result[1] != key)
        # For a result of another kind only a subscript in full counts: P_A may be the aluminium's.
        owner = vocabulary.printed[name][1]
        is_near = owner in self.parts or vocabulary.owners.get(owner) in self.parts
        return bool(owner) and key is not None and label.endswith(owner) and not is_near

    def _works_on_the_answer(self, side: str) -> bool:
        """Whether a left side is like that of "2 P_A = 5 kN", which is still to be solved."""
        try:
            terms = Parser(side, self.vocabulary, self.us).sides()[0]
        except ValueError:
            return False
        is_alone = len(terms) == 1 and terms[0].op == "name"
        results = [meaning.result for meaning in self.vocabulary.meanings_in(terms)]
        return not is_alone and self.result is not None and self.result in results

    def base_size(self, unit: pint.Unit) -> float:
        """The size of a unit in base units. Raises InputError if the model has no such unit."""
        from ...values import registry

        dimension = registry.dimension_of(unit)
        if dimension is None or (self.us is None and any(dimension)):
            raise InputError("its unit does not suit this answer")
        return registry.size_of(unit, dimension, bool(self.us))

    def _from_value(self, answer: Value) -> Response:
        """Read a number, a quantity or a SymPy expression."""
        value = read(answer, None, WHERE)
        size = value.magnitude if is_quantity(value) else value
        if not self.formula:
            number = magnitude_in(answer, self.unit, WHERE)
            return Response(number, _rounding(f"{float(size):.12g}"))
        import sympy

        formula = sympy.S(size) * (self.base_size(value.units) if is_quantity(value) else 1)
        is_rounded = sympy.S(size).has(sympy.Float) and size != 0
        return Response(partial(_sympy_value, formula), _ROUNDED_FORMULA if is_rounded else 0.0)

    def _from_text(self, text: str) -> list[Response]:
        """Read a number with its unit, or failing that some arithmetic or a formula."""
        if not text:
            raise InputError("there is no value after the = sign")
        if text.lower() in ("zero", "nil", "none"):
            text = "0"
        if self.formula:
            return self._formulas(text)
        try:
            number = magnitude_in(text, self.unit, WHERE)
        except InputError as as_value:
            try:
                return self._formulas(text)
            except UnknownWord as word:
                # A number and a word was meant as a value, and the value's complaint fits it.
                raise (as_value if _NUMBER_AND_WORD.fullmatch(text) else word) from None
            except InputError:
                raise as_value from None
        return [Response(number, _rounding(text), self._shown(text, number))]

    def _shown(self, text: str, number: float) -> str:
        """The MathML for a value, in the unit that it was typed in if that is of the right kind."""
        typed = read(text, None, WHERE)
        if not is_quantity(typed):
            return printer_for(MATHML).decimal(typed, "", 8).text
        from ...values.registry import label

        suits = self.unit is None or typed.is_compatible_with(self.unit)
        size, unit = (typed.magnitude, typed.units) if suits else (number, self.unit)
        return printer_for(MATHML).decimal(size, label(unit), 8).text

    def _formulas(self, text: str) -> list[Response]:
        """The responses from every way of parsing a formula that makes sense."""
        found: list[Response] = []
        errors = []
        for sides in parsings(text, self.vocabulary, self.us):
            try:
                found += self._formula(sides[0])
            except InputError as error:
                errors.append(error)
        if not found:
            raise errors[0]
        return found

    def _formula(self, terms: list[Node]) -> Iterator[Response]:
        """A response for each set of units, and each meaning of L, that some terms may be in."""
        vocabulary, formula, numbers = self.vocabulary, Node("+", tuple(terms)), numbers_in(terms)
        unknowns = vocabulary.unknowns_in(terms)
        if unknowns or vocabulary.varies_along(terms):
            name = unknowns[0] if unknowns else "x"
            raise InputError(f"an answer holds only the data of the problem, and not {name}")
        is_rounded = any(number.decimal for number in numbers) or self.us is not None
        rounding = _ROUNDED_FORMULA if is_rounded else 0.0
        dimension, scale = dimension_of(formula, vocabulary), 1.0
        are_bare = not any(number.dimension for number in numbers)
        hides_units = are_bare and self.kind and dimension != self.kind.dimension
        ways = [(Evaluator(vocabulary, Reading()), "")]  # each with a note that says how it reads
        if not self.formula and self.unit is not None:
            from ...values import registry

            if dimension != registry.dimension_of(self.unit):
                raise InputError("its units are missing, or are not those of this answer")
            scale = self.base_size(self.unit)
        elif hides_units and self.unit_system and self.unit_system.has_units:
            dimension = None
            used = [self.kind, *(meaning.kind for meaning in vocabulary.meanings_in(terms))]
            for reading in readings(self.unit_system)[:-1]:
                ways.append((Evaluator(vocabulary, reading), reading.words(used)))
        second = vocabulary.second_meanings.get("L")
        if second and "L" in vocabulary.names_in(terms):
            ways.append((Evaluator(vocabulary, Reading(), meanings={"L": second}), second.note))
        shown = echo([terms], vocabulary)
        for evaluate, note in ways:
            factor = evaluate.reading.size_of(self.kind) / scale
            value = partial(_typed_value, formula, evaluate, factor)
            yield Response(value, rounding, shown, dimension, note)


def _typed_value(formula: Node, evaluate: Evaluator, factor: float, sample: Sample) -> float:
    return factor * evaluate(formula, Trial([], [], sample))[0]


def _sympy_value(formula: sympy.Expr, sample: Sample) -> float:
    """A formula's value. Symbols are matched by name, since the student may have made new ones."""
    by_name = {symbol.name: number for symbol, number in sample.items()}
    strangers = sorted(s.name for s in formula.free_symbols if s.name not in by_name)
    if strangers:
        raise InputError(f"{strangers[0]} is not a symbol of this problem")
    try:
        return approximate(formula, {s: by_name[s.name] for s in formula.free_symbols})
    except (TypeError, ArithmeticError):
        raise InputError("it has no real value of a usable size") from None


def _rounding(text: str) -> float:
    """The doubt in a number, as a fraction: half of its last figure, with 48 taken as 48.0."""
    numeral = re.match(r"[-+ ]*(\d[\d., ]*|\.\d+)", text)
    digits = re.sub(r"\D", "", numeral[1]).lstrip("0") if numeral else ""
    if numeral and "." not in numeral[1]:
        digits = digits.rstrip("0")
    return 0.5 / int(digits[:12].ljust(3, "0")) if digits else 1e-9


def is_formula(value: Value) -> bool:
    """Whether a value holds symbols."""
    size = value.magnitude if is_quantity(value) else value
    return is_expression(size) and bool(size.free_symbols)
