"""Reading an answer: a value with its unit and its sense, its components, or a formula."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ...maths.notations import MATHML
from ...maths.typeset import printer_for
from ...parts.unit_system import UnitSystem
from ...values.kinds import Dimension, PhysicalQuantity
from ...values.reading import Value, is_expression, is_quantity, magnitude_in, read
from ...values.sampling import approximate
from ..judging.states import Trial
from .echo import echo
from .evaluating import Evaluator, Reading, readings
from .parsing import NEXT_STATEMENT, Node, UnknownWord, parsings, plain, walk
from .senses import HORIZONTAL, VERTICAL, Senses, sign_of, split_sense
from .vocabulary import Vocabulary

_AXES = {"x": 0, "h": 0, "u": 0, "y": 1, "v": 1, "z": 2, "w": 2}
_SENSE_AXES = dict.fromkeys(HORIZONTAL, 0) | dict.fromkeys(VERTICAL, 1)
_LETTER = r"(?i:[RFPNudδ]|delta|reaction|displacement)??"
_AXIS = r"((?i:[xyzhuvw]|hor\w*|vert\w*))"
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


Sample = dict[Any, float]
_WHERE = "your answer"


class Response(NamedTuple):
    """One reading of an answer, in the unit of the right one; or for a formula, in base units."""

    size: Callable[[Sample], float]
    rounding: float  # how far its last figure leaves it in doubt; 0 for an exact formula
    shown: str = ""  # as MathML
    sense: str = ""
    dimension: Dimension | None = None  # of a formula, if that is known
    note: str = ""


class Reader(NamedTuple):
    """Reads answers for one right value. `unit` is that value's, and `kind` a formula's."""

    unit: Any
    formula: bool
    senses: Senses
    vocabulary: Vocabulary
    us: bool | None  # which base units; None without units
    unit_system: UnitSystem | None = None
    kind: PhysicalQuantity | None = None
    result: tuple[str, Any] | None = None
    axis: int | None = None  # if the result is one component
    parts: Sequence[str] = ()  # the members and points after which the answer may be named

    def responses(self, answer: Any) -> list[Response]:
        """Each way to take an answer, the usual one first. Raises InputError if there is none."""
        if not isinstance(answer, str):
            return [self._given(answer)]
        text, sense = self.bare(answer)
        sign = sign_of(text, sense, self.senses) if sense else 1
        # Beside a sense, a minus sign says the same thing again.
        unsigned = abs if sense and text.startswith("-") else float
        minus = MATHML.negative if sign < 0 and not text.startswith("-") else str
        return [
            r._replace(
                size=lambda sample, size=r.size: sign * unsigned(size(sample)),  # type: ignore[misc]
                shown=minus(r.shown),
                sense=sense,
            )
            for r in self._text(text)
        ]

    def bare(self, answer: str) -> tuple[str, str]:
        """An answer without any name in front or sense behind, and that sense."""
        # Of several statements the last counts, so its name must be the one asked for.
        *names, text = NEXT_STATEMENT.split(plain(answer).rstrip(" ,;✓"))[-1].split("=")
        if not self.formula:  # the number of the equation that gave it
            text = re.sub(r"(?<=[^\W\d]) \(\d\)$", "", text)
        name = names[0].strip() if names else ""
        if self._names_another(name):
            raise InputError(f"{name} is not what is asked for here")
        if name and self._works_on_the_answer(name):
            raise InputError("that is an equation. Solve it, and give the value by itself")
        text = re.sub(r"^(?i:about|approx\w*\.?) ", "", text.strip())
        rest, sense = split_sense(text)
        heat = self.unit is not None and "[temperature]" in self.unit.dimensionality
        return (text, "") if heat else (rest, sense)

    def _names_another(self, label: str) -> bool:
        """Whether an answer's label belongs to another member, point or axis."""
        if not (label and self.result):
            return False
        vocabulary, (what, key) = self.vocabulary, self.result
        joint, axis = component(label, vocabulary.points)
        if self.axis is not None and (joint or axis is not None):
            return joint not in ("", key) or axis not in (None, self.axis)
        name = vocabulary.whole_name(label)
        other = vocabulary.meanings.get(name)
        if not other or other.known or other.symmetric or other.worked:
            return False
        if other.result and other.result[0] == what != "moment":
            return bool(other.result[1] != key)
        # For a result of another kind only a subscript in full counts: P_A may be the aluminium's.
        owner = vocabulary.printed[name][1]
        is_near = owner in self.parts or vocabulary.owners.get(owner) in self.parts
        return bool(owner and key is not None) and label.endswith(owner) and not is_near

    def _works_on_the_answer(self, side: str) -> bool:
        """As 2 P_A does in "2 P_A = 5 kN", whose right side is then not the answer."""
        try:
            (terms,) = next(iter(parsings(side, self.vocabulary, self.us)))
        except (InputError, ValueError):
            return False
        meanings = map(self.vocabulary.meanings.get, self.vocabulary.names_in(terms))
        is_alone = len(terms) == 1 and terms[0].op == "name"
        return not is_alone and any(m and m.result and m.result == self.result for m in meanings)

    def _given(self, answer: Any) -> Response:
        """A number, a quantity or a SymPy expression."""
        value = read(answer, None, _WHERE)
        size = value.magnitude if is_quantity(value) else value
        if not self.formula:
            number = magnitude_in(answer, self.unit, _WHERE)
            return Response(lambda _: number, _rounding(f"{float(size):.12g}"))
        import sympy

        formula = sympy.S(size) * (self.base_size(value.units) if is_quantity(value) else 1)
        rounded = sympy.S(size).has(sympy.Float) and size != 0

        def at(sample: Sample) -> float:
            by_name = {symbol.name: number for symbol, number in sample.items()}
            strangers = sorted(s.name for s in formula.free_symbols if s.name not in by_name)
            if strangers:
                raise InputError(f"{strangers[0]} is not a symbol of this problem")
            try:
                return approximate(formula, {s: by_name[s.name] for s in formula.free_symbols})
            except (TypeError, ArithmeticError):
                raise InputError("it has no real value of a usable size") from None

        return Response(at, 0.003 if rounded else 0.0)

    def base_size(self, unit: Any) -> float:
        from ...values.registry import dimension_of, size_of

        if (dimension := dimension_of(unit)) is None or (self.us is None and any(dimension)):
            raise InputError("its unit does not suit this answer")
        return size_of(unit, dimension, bool(self.us))

    def _text(self, text: str) -> Iterator[Response]:
        if not text:
            raise InputError("there is no value after the = sign")
        if text.lower() in ("zero", "nil", "none"):
            text = "0"
        if self.formula:
            yield from self._formulas(text)
            return
        try:
            number = magnitude_in(text, self.unit, _WHERE)
        except InputError as problem:
            try:
                yield from self._formulas(text)
            except InputError as other:
                # A number and a word was meant as a value, and the value's complaint fits it.
                simple = re.fullmatch(r"[-+]? ?[\d.,]+(?:[eE][-+]?\d+)?(?: [^-+(]*|\w{0,4})", text)
                raise (problem if simple or not isinstance(other, UnknownWord) else other) from None
            return
        yield Response(lambda _: number, _rounding(text), self._shown(text, number))

    def _shown(self, text: str, number: float) -> str:
        typed = read(text, None, _WHERE)
        if not is_quantity(typed):
            return printer_for(MATHML).decimal(typed, "", 8).text
        from ...values.registry import label

        own = self.unit is None or typed.is_compatible_with(self.unit)
        size, unit = (typed.magnitude, typed.units) if own else (number, self.unit)
        return printer_for(MATHML).decimal(size, label(unit), 8).text

    def _formulas(self, text: str) -> Iterator[Response]:
        problems, found = [], False
        for sides in parsings(text, self.vocabulary, self.us):
            try:
                yield from self._formula(Node("+", tuple(sides[0])))
                found = True
            except InputError as problem:
                problems.append(problem)
        if not found:
            raise problems[0]

    def _formula(self, node: Node) -> Iterator[Response]:
        vocabulary = self.vocabulary
        if sought := vocabulary.unknowns_in([node]) or vocabulary.varies_along([node]):
            name = "x" if sought is True else sought[0]
            raise InputError(f"an answer holds only the data of the problem, and not {name}")
        numbers = [n.parts[0] for n in walk([node]) if n.op == "number"]
        rounding = 0.003 if any(n.decimal for n in numbers) or self.us is not None else 0.0
        dimension = Evaluator(vocabulary, Reading()).dimension(node)
        ways, scale = [Reading()], 1.0
        if not self.formula and self.unit is not None:
            from ...values.registry import dimension_of

            if dimension != dimension_of(self.unit):
                raise InputError("its units are missing, or are not those of this answer")
            scale = self.base_size(self.unit)
        elif self.unit_system and self.unit_system.has_units and self.kind:
            bare = dimension != self.kind.dimension and not any(n.dimension for n in numbers)
            if bare:
                ways, dimension = [*ways, *readings(self.unit_system)[:-1]], None
        names = [vocabulary.meanings[name] for name in vocabulary.names_in([node])]
        for way in ways:
            evaluate, times = Evaluator(vocabulary, way), way.size_of(self.kind) / scale
            used = [self.kind, *(meaning.kind for meaning in names)]
            yield Response(
                lambda sample, e=evaluate, t=times: t * e(node, Trial([], [], sample))[0],  # type: ignore[misc]
                rounding,
                echo([node.parts], vocabulary),
                dimension=dimension,
                note=way.words(used) if way.force[0] else "",
            )
        if "L" in vocabulary.names_in([node]) and (second := vocabulary.second_meanings.get("L")):
            evaluate = Evaluator(vocabulary, Reading(), meanings={"L": second})
            yield Response(
                lambda sample: evaluate(node, Trial([], [], sample))[0] / scale,
                rounding,
                note=second.note,
            )


def _rounding(text: str) -> float:
    """Half of the last figure, of at least three: 48 is taken as 48.0."""
    numeral = re.match(r"[-+ ]*(\d[\d., ]*|\.\d+)", text)
    digits = re.sub(r"\D", "", numeral[1]).lstrip("0") if numeral else ""
    if numeral and "." not in numeral[1]:
        digits = digits.rstrip("0")
    return 0.5 / int(digits[:12].ljust(3, "0")) if digits else 1e-9


def is_formula(value: Value) -> bool:
    size = value.magnitude if is_quantity(value) else value
    return is_expression(size) and bool(size.free_symbols)
