"""A question with one set of numbers: its text, its figure and its right answers."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING

from ...drawing.page import Drawing
from ...drawing.scene import symbol, unmarked
from ...errors import InputError, listing, suggest
from ...explore.finding import Found, find
from ...explore.measuring import Recorder
from ...explore.ranges import Choices
from ...maths.notations import split_name
from ...solution import Solution
from ...structure import Structure
from ...tutor.exercise import written
from ...tutor.judging.asked import Asked, measured
from ...tutor.kinds.problem import TutoredProblem
from ...tutor.prose import FORMULA, TYPESET, markdown, with_formulas
from ...values.figures import figure, with_unit
from ...values.reading import Value, is_quantity, magnitude_in
from ...working.rendering import markdown_text
from ...working.sheet import Working
from .parts import Answer, Choice, Equation, Find, Part, blaming, in_unit, lettered, marks_text

if TYPE_CHECKING:
    from .question import Question

# What is stored of a variant: for each parameter, a size in its range's unit or a choice's label.
Numbers = dict[str, float | str]

_BLANK = re.compile(r"\{(\w+)\}")
_TAKES_BRACES = re.compile(r"(\\[A-Za-z]+|[\^_}\]])$")
_TEX_SIGNS = re.compile(r"\\(times|cdot|div|pm|approx|leq?|geq?|quad)$")


class Variant:
    """A question with one set of `numbers`.

    `values` holds what the problem function receives for them. `given` holds every parameter as
    the text shows it, except those that are to be found.
    """

    def __init__(self, question: Question, numbers: Numbers) -> None:
        self.question, self.numbers, self.problem = question, numbers, question._problem
        self.title, self.parts = with_formulas(question.title), question.parts
        self.lettered = lettered(self.parts)
        self.designs = [part for part in self.parts if isinstance(part, Find)]
        self.equations = [part for part in self.parts if isinstance(part, Equation)]
        sought = [part.parameter for part in self.designs]
        self.values: dict[str, Value] = {}
        self.given = {
            n: _exact_text(v) for n, v in self.problem.defaults.items() if n not in sought
        }
        for name, allowed in self.problem.varied.items():
            if isinstance(allowed, Choices):
                self.values[name] = allowed.values[allowed.labels.index(str(numbers[name]))]
                self.given[name] = str(numbers[name])
            else:
                self.values[name] = allowed.value(float(numbers[name]))
                self.given[name] = _exact_text(self.values[name])
        self._asked: dict[str, Asked] = {}

    @cached_property
    def found(self) -> dict[str, Found]:
        """The answer to each design part, by the part's name."""

        def structure(**sought: Value) -> Structure | Solution:
            return self.problem.model(self.values | sought)

        return {
            part.name: find(
                structure, part.measure, equals=part.equals, **{part.parameter: part.between}
            )
            for part in self.designs
        }

    @cached_property
    def solution(self) -> Solution:
        """The solved structure. In a design question it is the one that was found."""
        if self.designs:
            return self.found[self.designs[0].name].solution
        return self.problem.solve(self.values)

    @property
    def tutored(self) -> TutoredProblem:
        """The solved structure as the tutor sees it."""
        return self.solution._tutored

    @cached_property
    def drawing(self) -> Drawing:
        """The model's drawing and data, with a letter for whatever is to be found."""
        if not self.designs:
            return self.solution.model.drawing()
        stand_ins = {part.parameter: self.problem.defaults[part.parameter] for part in self.designs}

        def drawn(sought: dict[str, Value]) -> Drawing:
            made = self.problem.model(self.values | sought)
            return (made.model if isinstance(made, Solution) else made).drawing()

        def instead(label: str) -> str:
            names = [name for name, value in stand_ins.items() if _is_size_of(label, value)]
            return symbol(*split_name(names[0])) if names else "?"

        # Any label that changes with the values sought would give them away.
        drawing = drawn(stand_ins)
        drawing._hide(drawn({name: 1.0137 * value for name, value in stand_ins.items()}), instead)
        return drawing

    @cached_property
    def figure(self) -> str:
        """The drawing as HTML. It holds no answers."""
        return self.drawing._repr_html_()

    def filled(self, text: str, bracketed: bool = False) -> str:
        """Put this variant's numbers into some of the teacher's text.

        An equation needs them `bracketed`, to keep a unit or a sign with its number in {L}^3.
        """
        given = {name: f"({value})" if bracketed else value for name, value in self.given.items()}
        with blaming(self.question.title):
            return fill(text, given, self.problem.tool)

    @property
    def text(self) -> str:
        return self.filled(self.question.text)

    def prompt(self, part: Part) -> str:
        return self.filled(" ".join(part.prompt.split()))

    def notes(self, part: Part) -> list[str]:
        return [self.filled(" ".join(part.note.split()))] if part.note else []

    def starting_text(self, part: Part) -> str:
        """Return what a part's box holds at first: the line to mend, if there is one."""
        if isinstance(part, Answer | Equation):
            return self.filled(part.wrong, bracketed=isinstance(part, Equation))
        return ""

    def full_prompt(self, part: Part) -> str:
        """Return a prompt for a page that has no boxes, with its choices or its line to mend."""
        prompt, wrong = self.prompt(part), self.starting_text(part)
        if isinstance(part, Choice):
            return f"{prompt} Choose {listing(part.options, 'or')}."
        return f"{prompt} `{wrong}`" if wrong else prompt

    def working(self) -> Working:
        """Return the worked solution, carried on to each result that a part's measure reads."""
        recorder = Recorder(self.solution)
        for part in self.parts:
            if isinstance(part, Answer):
                recorder.run(part.measure)
        try:
            return self.solution.working(**{"asked": recorder.asked(), **self.question._working})
        except InputError:  # such as a force that the author's choice of section does not give
            return self.solution.working(**self.question._working)

    def asked(self, part: Answer | Find) -> Asked:
        """Return what the tutor needs to judge a part's value: the right one, and likely slips."""
        if part.name not in self._asked:
            if isinstance(part, Find):
                found = self.found[part.name]  # its design can solve for any other value too
                asked = Asked(in_unit(found, part), design=found._design)
            else:
                asked = measured(self.tutored, part.measure)
                slips = part.slips.items()
                own = [(self.filled(hint), measure(self.solution)) for hint, measure in slips]
                asked = asked._replace(expected=in_unit(asked.expected, part), own=own)
            sizes = self.question._signs == "sizes"
            self._asked[part.name] = asked._replace(prompt=part.prompt, sizes=sizes)
        return self._asked[part.name]

    def solved(self, part: Part) -> list[str]:
        """Return a right response as text: one value or choice, or the example equations."""
        if isinstance(part, Equation):
            return [self.filled(text, bracketed=True) for text in part.examples]
        if isinstance(part, Choice):
            return [part.solved(self.solution)]
        return [written(self.asked(part))]

    def to_markdown(self, heading: str, solved: bool = False) -> str:
        """Return the question for a notebook. If it is `solved`, each part has its answer."""
        blocks = [heading, markdown(self.text), self.figure]
        for letter, part in self.lettered:
            prompt = markdown(self.full_prompt(part))
            lines = [f"**({letter})** {prompt} *({marks_text(part.marks)})*"]
            if solved:
                lines += [f"**{markdown_text(text)}**" for text in self.solved(part)]
                lines += [markdown(note) for note in self.notes(part)]
            blocks.append("<br>".join(lines))
        return "\n\n".join(blocks)


def fill(text: str, given: Mapping[str, str], where: str) -> str:
    """Return text with each {parameter} replaced by its value, and its formulas marked."""

    def value(blank: re.Match[str]) -> str:
        if blank[1] not in given:
            raise InputError(f"{where}: {blank[0]} is not a parameter. {suggest(blank[1], given)}")
        return given[blank[1]]

    runs = FORMULA.split(with_formulas(text))  # words and formulas by turns
    runs[::2] = [_BLANK.sub(value, words) for words in runs[::2]]
    runs[1::2] = [TYPESET + _fill_formula(formula, given) for formula in runs[1::2]]
    return "".join(runs)


def _fill_formula(formula: str, given: Mapping[str, str]) -> str:
    r"""Return a formula with the values of its parameters, but leave TeX the braces that it needs.

    So \frac{a}{b} stays in letters, and \frac{{a}}{{b}} is put in numbers.
    """
    filled_to = 0

    def value(blank: re.Match[str]) -> str:
        nonlocal filled_to
        before = formula[filled_to : blank.start()].rstrip()
        is_for_tex = _TAKES_BRACES.search(before) and not _TEX_SIGNS.search(before)
        if is_for_tex or blank[1] not in given:
            return blank[0]
        filled_to = blank.end()
        text = r"\text{" + re.sub(r"[\\${}]", "", given[blank[1]]) + "}"
        return f"({text})" if formula.startswith("^", filled_to) else text

    return _BLANK.sub(value, formula)


def _exact_text(value: Value) -> str:
    """Write a given value with every digit, since a rounded one would set another problem."""
    if is_quantity(value):
        from ...values.registry import label

        return with_unit(_exact_text(value.magnitude), label(value.units))
    if isinstance(value, Real) and not isinstance(value, bool):
        return figure(float(value), 10)
    return str(value)


def _is_size_of(label: str, value: Value) -> bool:
    """Say whether a label in a drawing shows the size of a value, to its few figures."""
    unit = value.units if is_quantity(value) else None
    try:
        size = magnitude_in(unmarked(label).removeprefix("⌀"), unit, "")
    except InputError:
        return False
    return math.isclose(abs(size), abs(magnitude_in(value, unit, "")), rel_tol=1e-3)
