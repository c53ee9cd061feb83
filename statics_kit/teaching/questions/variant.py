"""A question with one set of numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...drawing.page import Drawing
from ...drawing.scene import symbol, unmarked
from ...errors import InputError
from ...explore.finding import find
from ...explore.problem import Problem
from ...explore.ranges import Choices
from ...maths.notations import split_name
from ...tutor.exercise import written
from ...tutor.judging.asked import Asked, measured
from ...values.reading import Value, is_quantity, magnitude_in
from .parts import Answer, Choice, Equation, Find, Part, exact_text, fill, in_unit

# What is stored of a variant: a size in its range's unit, or the label of a choice.
Numbers = dict[str, float | str]


class Setting(NamedTuple):
    """All that is the same in every variant of a question."""

    title: str
    text: str
    parts: Sequence[Part]
    problem: Problem
    working: Mapping[str, Any]
    hint: str
    signs: str | None

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)


class Variant:
    def __init__(self, question: Setting, numbers: Numbers) -> None:
        self.question, self.numbers = question, numbers
        problem = question.problem
        self.designs = [part for part in question.parts if isinstance(part, Find)]
        sought = [part.parameter for part in self.designs]
        self.values: dict[str, Value] = {}
        self.given = {n: exact_text(v) for n, v in problem.defaults.items() if n not in sought}
        for name, span in problem.varied.items():
            if isinstance(span, Choices):
                self.values[name] = span.values[span.labels.index(str(numbers[name]))]
                self.given[name] = str(numbers[name])
            else:
                self.values[name] = span.value(float(numbers[name]))
                self.given[name] = exact_text(self.values[name])
        self.lettered = [(chr(ord("a") + i), part) for i, part in enumerate(question.parts)]
        self._asked: dict[str, Asked] = {}

    @cached_property
    def found(self) -> dict[str, Any]:
        problem = self.question.problem

        def search(part: Find) -> Any:
            def structure(**sought: Value) -> Any:
                return problem.model(self.values | sought)

            span: Any = {part.parameter: part.between}
            return find(structure, part.measure, equals=part.equals, **span)

        return {part.name: search(part) for part in self.designs}

    @cached_property
    def solution(self) -> Any:
        if self.designs:
            return self.found[self.designs[0].name].solution
        return self.question.problem.solve(self.values)

    @cached_property
    def drawing(self) -> Drawing:
        """The model's drawing and data, with a letter for whatever is to be found."""
        if not self.designs:
            return self.solution.model.drawing()
        problem = self.question.problem
        stand_ins = {part.parameter: problem.defaults[part.parameter] for part in self.designs}
        moved = {name: 1.0137 * value for name, value in stand_ins.items()}
        drawing, other = (
            getattr(made := problem.model(self.values | values), "model", made).drawing()
            for values in (stand_ins, moved)
        )

        def instead(label: str) -> str:
            names = [name for name, value in stand_ins.items() if _says(label, value)]
            return symbol(*split_name(names[0])) if names else "?"

        drawing._hide(other, instead)
        return drawing

    @cached_property
    def figure(self) -> str:
        """The drawing as HTML; no answers."""
        return self.drawing._repr_html_()

    def filled(self, text: str) -> str:
        return fill(text, self.given, self.question.problem.tool)

    @property
    def text(self) -> str:
        return self.filled(self.question.text)

    def prompt(self, part: Part) -> str:
        return self.filled(" ".join(part.prompt.split()))

    def notes(self, part: Part) -> list[str]:
        return [self.filled(" ".join(part.note.split()))] if part.note else []

    def working(self) -> Any:
        return self.solution.working(**self.question.working)

    def asked(self, part: Answer | Find) -> Asked:
        """What a part's answer is meant to be."""
        if part.name not in self._asked:
            subject = self.solution._subject
            if isinstance(part, Find):
                found = self.found[part.name]
                asked = Asked(in_unit(found, part), design=found._design)
            else:
                asked = measured(subject, part.measure)
                own = [
                    (self.filled(hint), slip(self.solution)) for hint, slip in part.slips.items()
                ]
                asked = asked._replace(expected=in_unit(asked.expected, part), own=own)
            sizes = self.question.signs == "sizes"
            self._asked[part.name] = asked._replace(prompt=part.prompt, sizes=sizes)
        return self._asked[part.name]

    def equation(self, text: str) -> str:
        # Brackets keep a unit or a minus sign with its number, as in {L}^3.
        given = {name: f"({text})" for name, text in self.given.items()}
        return fill(text, given, self.question.problem.tool)

    def solved(self, part: Part) -> list[str]:
        """A right response, as text: one value or choice, or the example equations."""
        if isinstance(part, Equation):
            return [self.equation(text) for text in part.examples]
        if isinstance(part, Choice):
            return [part.solved(self.solution)]
        return [written(self.asked(part))]


def _unit(value: Value) -> Any:
    return value.units if is_quantity(value) else None


def _says(label: str, value: Value) -> bool:
    """Whether a label is the size of a value, to the figures that it shows."""
    try:
        size = magnitude_in(unmarked(label).removeprefix("⌀"), _unit(value), "")
    except InputError:
        return False
    return math.isclose(abs(size), abs(magnitude_in(value, _unit(value), "")), rel_tol=1e-3)
