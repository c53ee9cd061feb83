"""The parts of a question that carry marks: values, designs, choices and equations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from numbers import Real
from typing import Any

from ...errors import InputError, StaticsError, checked, suggest
from ...parts.part import check_choice
from ...solution import Solution
from ...tutor.reading.responses import is_formula
from ...values.reading import Value, is_quantity, magnitude_in, quantity

KINDS = ("equilibrium", "compatibility")

Measure = Callable[[Any], Value]  # a function of the solution, of whichever kind of structure


def _check(part: Part) -> None:
    """Refuse a part whose name or marks cannot be used."""
    # The name becomes a variable in the student's notebook.
    if not isinstance(part.name, str) or not re.fullmatch(r"\w+", part.name, re.ASCII):
        raise InputError(f"{title(part)}: a name holds only letters, digits and _, like 'P_steel'.")
    if not isinstance(part.marks, Real) or not 0 < float(part.marks) < math.inf:
        raise InputError(f"{title(part)}, marks: give a number above zero.")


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
    measure: Measure
    _: KW_ONLY
    unit: str = ""
    note: str = ""
    marks: float = 1
    slips: Mapping[str, Measure] = field(default_factory=dict, hash=False)
    wrong: str = ""

    def __post_init__(self) -> None:
        _check(self)
        if not all(map(callable, [self.measure, *self.slips.values()])):
            raise InputError(f"{title(self)}: give a function, like lambda s: s.force['steel'].")

    def solved(self, solution: Solution) -> Value:
        """Return the right answer, in `unit`."""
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
    measure: Measure
    _: KW_ONLY
    equals: Value
    between: tuple[Value, Value]
    parameter: str = ""
    unit: str = ""
    note: str = ""
    marks: float = 1

    def __post_init__(self) -> None:
        _check(self)
        object.__setattr__(self, "parameter", self.parameter or self.name)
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

    def solved(self, solution: Solution) -> str:
        """Return the right option."""
        right = self.measure(solution)
        with blaming(self.name):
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
        object.__setattr__(self, "name", self.name or self.kind)
        _check(self)
        if not self.examples or not all(isinstance(text, str) for text in self.examples):
            raise InputError(f"{title(self)}, example: give a right equation, as text.")
        if self.wrong and len(self.examples) > 1:
            raise InputError(f"{title(self)}, wrong: a line to mend has one example.")

    @property
    def examples(self) -> tuple[str, ...]:
        """The example equations, one for each that a student must write."""
        return tuple(as_list(self.example))


Part = Answer | Find | Choice | Equation


def title(part: Part) -> str:
    """Return a part's class and name, with which a message about it starts."""
    return f"{type(part).__name__} {part.name!r}"


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Set the `where` of any error inside to the name of a part, or the title of a question.

    Such an error comes long after the template has run, so only that can lead back to its line.
    """
    try:
        yield
    except StaticsError as error:
        error.where = name
        raise


def as_list(given: object) -> list[Any]:
    """Return a list or a tuple as a list, and anything else as a list of one."""
    return list(given) if isinstance(given, list | tuple) else [given]


def lettered(parts: Sequence[Part]) -> list[tuple[str, Part]]:
    """Pair each of a question's parts with its letter: a, b, c and so on."""
    return [(chr(ord("a") + i), part) for i, part in enumerate(parts)]


def box_count(part: Part) -> int:
    return len(part.examples) if isinstance(part, Equation) else 1


def in_unit(value: Value, part: Answer | Find) -> Value:
    """Convert a right answer to its part's unit. A formula stays as it is."""
    where = f"{title(part)}, unit"
    if is_formula(value):
        return value
    with blaming(part.name):
        if part.unit:
            one = quantity(f"1 {part.unit}")
            return magnitude_in(value, one.units, where) * one
        if is_quantity(value) and not value.dimensionless:
            raise InputError(f"{where}: the answer is {value}, so name the key's unit.")
        return magnitude_in(value, None, where)


def marks_text(marks: float) -> str:
    return f"{marks:g} mark{'' if marks == 1 else 's'}"
