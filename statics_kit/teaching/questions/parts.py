"""The parts of a question that carry marks: answers and equations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

from ...errors import InputError, suggest
from ...values.figures import figure, with_unit
from ...values.reading import Value, is_quantity, magnitude_in, quantity

KINDS = ("equilibrium", "compatibility")
_BLANK = re.compile(r"\{(\w+)\}")


def fill(text: str, given: Mapping[str, str], where: str) -> str:
    """Text with each {parameter} replaced by its value."""

    def value(blank: re.Match[str]) -> str:
        if blank[1] not in given:
            raise InputError(f"{where}: {blank[0]} is not a parameter. {suggest(blank[1], given)}")
        return given[blank[1]]

    return _BLANK.sub(value, text)


def _check(name: str, marks: float, where: str) -> None:
    # The name becomes a variable in the student's notebook.
    if not isinstance(name, str) or not re.fullmatch(r"\w+", name, re.ASCII):
        raise InputError(f"{where}: a name holds only letters, digits and _, like 'P_steel'.")
    if not isinstance(marks, Real) or not 0 < float(marks) < math.inf:
        raise InputError(f"{where}, marks: give a number above zero.")


@dataclass(frozen=True)
class Answer:
    """A value to find. `measure` takes the solution and returns it; `unit` is the key's unit.

    Students may answer in any unit. A pure number needs no `unit`. A `note` is shown only in the
    solution, for a last step that the generated working does not take.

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

    def __post_init__(self) -> None:
        _check(self.name, self.marks, f"Answer {self.name!r}")
        if not callable(self.measure):
            raise InputError(
                f"Answer {self.name!r}: give a function, like lambda s: s.force['steel']."
            )

    def solved(self, solution: Any) -> Value:
        """The right answer, in `unit`."""
        value, where = self.measure(solution), f"Answer {self.name!r}, unit"
        if not self.unit:
            if is_quantity(value) and not value.dimensionless:
                raise InputError(f"{where}: the answer is {value}, so name the key's unit.")
            return magnitude_in(value, None, where)
        one = quantity(f"1 {self.unit}")
        return magnitude_in(value, one.units, where) * one


@dataclass(frozen=True)
class Equation:
    """An equation to write, of the `kind` "equilibrium" or "compatibility".

    `example` is one right answer, with {parameter} for each number that varies. Any other equation
    of that kind earns the marks if it can take the example's place in solving the problem. A list
    of examples asks for that many equations. `name` is the kind, unless you give another.

    >>> Equation("equilibrium", "Balance the cap.", "P_core + P_tube = -{P}", marks=2).examples
    ('P_core + P_tube = -{P}',)
    """

    kind: str
    prompt: str
    example: str | Sequence[str]
    _: KW_ONLY
    name: str = ""
    marks: float = 1

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"Equation: {self.kind!r} is not a kind. {suggest(self.kind, KINDS)}")
        self.__dict__["name"] = self.name or self.kind
        _check(self.name, self.marks, f"Equation {self.name!r}")
        if not self.examples or not all(isinstance(text, str) for text in self.examples):
            raise InputError(f"Equation {self.name!r}, example: give a right equation, as text.")

    @property
    def examples(self) -> tuple[str, ...]:
        """The example equations, one for each that a student must write."""
        return tuple(self.example) if isinstance(self.example, list | tuple) else (self.example,)  # type: ignore[return-value]


Part = Answer | Equation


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
