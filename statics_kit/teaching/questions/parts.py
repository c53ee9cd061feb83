"""The parts of a question that carry marks: values, designs, choices and equations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from numbers import Real
from typing import Any

from ...errors import InputError, checked, suggest
from ...parts.part import check_choice
from ...tutor.prose import FORMULA, TYPESET, with_formulas
from ...tutor.reading.responses import is_formula
from ...values.figures import figure, with_unit
from ...values.reading import Value, is_quantity, magnitude_in, quantity

KINDS = ("equilibrium", "compatibility")
_BLANK = re.compile(r"\{(\w+)\}")
_TAKES_BRACES = re.compile(r"(\\[A-Za-z]+|[\^_}\]])$")
_TEX_SIGNS = re.compile(r"\\(times|cdot|div|pm|approx|leq?|geq?|quad)$")


def fill(text: str, given: Mapping[str, str], where: str) -> str:
    """Text with each {parameter} replaced by its value, and its formulas marked."""

    def value(blank: re.Match[str]) -> str:
        if blank[1] not in given:
            raise InputError(f"{where}: {blank[0]} is not a parameter. {suggest(blank[1], given)}")
        return given[blank[1]]

    runs = FORMULA.split(with_formulas(text))
    return "".join(
        TYPESET + _fill_formula(run, given) if i % 2 else _BLANK.sub(value, run)
        for i, run in enumerate(runs)
    )


def _fill_formula(formula: str, given: Mapping[str, str]) -> str:
    """Braces that TeX needs are TeX's: \\frac{a}{b} is in letters, \\frac{{a}}{{b}} in numbers."""
    filled_to = 0

    def value(blank: re.Match[str]) -> str:
        nonlocal filled_to
        before = formula[filled_to : blank.start()].rstrip()
        if blank[1] not in given or (
            _TAKES_BRACES.search(before) and not _TEX_SIGNS.search(before)
        ):
            return blank[0]
        filled_to = blank.end()
        text = r"\text{" + re.sub(r"[\\${}]", "", given[blank[1]]) + "}"
        return f"({text})" if formula.startswith("^", filled_to) else text

    return _BLANK.sub(value, formula)


def _check(part: Part) -> None:
    name, marks, where = part.name, part.marks, title(part)
    # The name becomes a variable in the student's notebook.
    if not isinstance(name, str) or not re.fullmatch(r"\w+", name, re.ASCII):
        raise InputError(f"{where}: a name holds only letters, digits and _, like 'P_steel'.")
    if not isinstance(marks, Real) or not 0 < float(marks) < math.inf:
        raise InputError(f"{where}, marks: give a number above zero.")


@checked
@dataclass(frozen=True)
class Answer:
    """A value or a formula to find. `measure` takes the solution and returns it.

    Students may answer in any unit; `unit` is the key's, and a pure number or a formula needs
    none. A `note` is shown only in the solution, for a last step that the working does not take.
    `slips` are the question's own: each hint, with the measure that gives that wrong value.
    `wrong` is a wrong answer to mend, which starts in the box.

    >>> part = Answer("sigma", "The stress in the rod.", lambda s: s.stress["rod"], unit="MPa")
    >>> rod = sk.Bar("rod", ends=("A", "B"), area="100 mm^2")
    >>> part.solved(sk.Axial([rod], fixed=["A"], loads={"B": "5 kN"}).solve())
    50 MPa
    """

    name: str
    prompt: str
    measure: Callable[[Any], Value]
    _: KW_ONLY
    unit: str = ""
    note: str = ""
    marks: float = 1
    slips: Mapping[str, Callable[[Any], Value]] = field(default_factory=dict, hash=False)
    wrong: str = ""

    def __post_init__(self) -> None:
        _check(self)
        if not all(map(callable, [self.measure, *self.slips.values()])):
            raise InputError(f"{title(self)}: give a function, like lambda s: s.force['steel'].")

    def solved(self, solution: Any) -> Value:
        """The right answer, in `unit`."""
        return in_unit(self.measure(solution), self)


@checked
@dataclass(frozen=True)
class Find:
    """A design question: the value of a parameter at which `measure` equals a target.

    The parameter is the part's `name`, unless you give another, and lies `between` two values.
    The figure shows a letter for it, and the other parts are about the structure that is found.

    >>> Find("P", "The largest load?", lambda s: s.utilisation, equals=1, between=(1, 9)).parameter
    'P'
    """

    name: str
    prompt: str
    measure: Callable[[Any], Value]
    _: KW_ONLY
    equals: Value
    between: tuple[Value, Value]
    parameter: str = ""
    unit: str = ""
    note: str = ""
    marks: float = 1

    def __post_init__(self) -> None:
        _check(self)
        self.__dict__["parameter"] = self.parameter or self.name
        if not isinstance(self.between, tuple) or len(self.between) != 2:
            raise InputError(f"{title(self)}, between: give (low, high).")


@checked
@dataclass(frozen=True)
class Choice:
    """One of a few `options`. `measure` takes the solution and returns the right one.

    `options` is a list, or a dict that gives each the hint for choosing it wrongly.

    >>> Choice("governs", "Which governs?", ["steel", "brass"], lambda s: s.governing).options
    ['steel', 'brass']
    """

    name: str
    prompt: str
    options: Sequence[str] | Mapping[str, str] = field(hash=False)
    measure: Callable[[Any], str]
    _: KW_ONLY
    note: str = ""
    marks: float = 1

    def __post_init__(self) -> None:
        _check(self)
        listed = isinstance(self.options, list | tuple | dict) and len(self.options) > 1
        if not listed or not all(isinstance(option, str) for option in self.options):
            raise InputError(f"{title(self)}, options: list two or more, as text.")

    def solved(self, solution: Any) -> str:
        right = self.measure(solution)
        check_choice(right, tuple(self.options), f"{title(self)}, measure")
        return right


@checked
@dataclass(frozen=True)
class Equation:
    """An equation to write, of the `kind` "equilibrium" or "compatibility".

    `example` is one right answer, with {parameter} for each number that varies. Any other equation
    of that kind earns the marks if it can take the example's place in solving the problem. A list
    of examples asks for that many equations. `name` is the kind, unless you give another.
    `wrong` is a line to mend, which starts in the box; its kind may also be just "true".

    >>> Equation("equilibrium", "Balance the cap.", "P_core + P_tube = -{P}", marks=2).examples
    ('P_core + P_tube = -{P}',)
    """

    kind: str
    prompt: str
    example: str | Sequence[str]
    _: KW_ONLY
    name: str = ""
    marks: float = 1
    wrong: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        if self.kind not in KINDS and not (self.wrong and self.kind == "true"):
            raise InputError(f"Equation: {self.kind!r} is not a kind. {suggest(self.kind, KINDS)}")
        self.__dict__["name"] = self.name or self.kind
        _check(self)
        if not self.examples or not all(isinstance(text, str) for text in self.examples):
            raise InputError(f"{title(self)}, example: give a right equation, as text.")
        if self.wrong and len(self.examples) > 1:
            raise InputError(f"{title(self)}, wrong: a line to mend has one example.")

    @property
    def examples(self) -> tuple[str, ...]:
        """The example equations, one for each that a student must write."""
        listed: Any = self.example if isinstance(self.example, list | tuple) else [self.example]
        return tuple(listed)


Part = Answer | Find | Choice | Equation


def title(part: Part) -> str:
    return f"{type(part).__name__} {part.name!r}"


def box_count(part: Part) -> int:
    return len(part.examples) if isinstance(part, Equation) else 1


def in_unit(value: Value, part: Answer | Find) -> Value:
    """A right answer in its part's unit. A formula stays as it is."""
    where = f"{title(part)}, unit"
    if is_formula(value):
        return value
    if not part.unit:
        if is_quantity(value) and not value.dimensionless:
            raise InputError(f"{where}: the answer is {value}, so name the key's unit.")
        return magnitude_in(value, None, where)
    one = quantity(f"1 {part.unit}")
    return magnitude_in(value, one.units, where) * one


def exact_text(value: Value) -> str:
    """A given value with every digit, since a rounded one would set another problem."""
    if is_quantity(value):
        from ...values.registry import label

        return with_unit(exact_text(value.magnitude), label(value.units))
    if isinstance(value, Real) and not isinstance(value, bool):
        return figure(float(value), 10)
    return str(value)


def marks_text(marks: float) -> str:
    return f"{marks:g} mark{'' if marks == 1 else 's'}"
