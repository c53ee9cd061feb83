"""A question, and the variant of it that one student gets."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ...errors import InputError, StaticsError, listing
from ...explore.problem import Problem
from ...explore.ranges import Choices, Range
from ...explore.variants import TRIES, pick
from ...working.sheet.rendering import markdown_text
from .parts import Answer, Equation, Part, exact_text, fill, marks_text
from .prose import markdown

# What is stored of a variant: a size in its range's unit, or the label of a choice.
Numbers = dict[str, float | str]


class Question:
    """A problem function, the ranges of its numbers, and the parts that carry marks.

    `text` is plain text in which {P} stands for the parameter P, and `backticks` mark a name.
    Each entry of `numbers` is `(low, high, step)`, a list of choices or a fixed value. Numbers
    are drawn again until the model solves, nothing is overstressed and `sensible(solution)` is
    true. `working` holds arguments for `solution.working`. It displays as a solved sample.

    >>> from statics_kit.teaching import Answer
    >>> def hanger(P):
    ...     return sk.Axial([sk.Bar("rod", ends=("A", "B"))], fixed=["A"], loads={"B": P})
    >>> Question(
    ...     "A hanger",
    ...     "A rod carries {P}.",
    ...     hanger,
    ...     numbers={"P": ("10 kN", "50 kN", "5 kN")},
    ...     parts=[Answer("P_rod", "Find its force.", lambda s: s.force["rod"], unit="kN")],
    ... )
    A hanger
    A rod carries 30 kN.
    (a) Find its force. [1] 30 kN
    """

    def __init__(
        self,
        title: str,
        text: str,
        problem: Callable[..., Any],
        *,
        numbers: Mapping[str, Any],
        parts: Sequence[Part],
        sensible: Callable[[Any], bool] | None = None,
        working: Mapping[str, Any] | None = None,
    ) -> None:
        self.title, self.text, self.parts = title, inspect.cleandoc(text), tuple(parts)
        self._where = where = f"Question {title!r}"
        self._sensible, self._working = sensible, dict(working or {})
        for name, setting in numbers.items():
            if isinstance(setting, tuple) and len(setting) == 2:
                raise InputError(
                    f"{where}, {name}: give the step too, as in (low, high, step), so that the "
                    "numbers can never change."
                )
            # A choice is stored by its label, which must read the same in every later run.
            if isinstance(setting, list | dict) and not all(
                isinstance(label, str | int | float) for label in setting
            ):
                raise InputError(
                    f"{where}, {name}: label each choice, as in {{'brass': ..., 'steel': ...}}."
                )
        self._problem = Problem(problem, numbers, where)
        if not self.parts or not all(isinstance(part, Answer | Equation) for part in self.parts):
            raise InputError(f"{where}, parts: list one or more of Answer and Equation.")
        names = [part.name for part in self.parts]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise InputError(f"{where}, parts: two are named {listing(map(repr, twice))}.")

    @property
    def marks(self) -> float:
        """The marks for all its parts."""
        return sum(part.marks for part in self.parts)

    def _draw(self, key: Sequence[str | int]) -> Variant:
        """The first sound variant for a key. Issued homework depends on every step of this."""
        reason = ""
        for attempt in range(TRIES):
            varied = self._problem.varied.items()
            variant = Variant(self, {n: _pick(span, (*key, n, attempt)) for n, span in varied})
            try:
                solution = variant.solution
            except StaticsError as error:
                reason = str(error)
                continue
            if solution.overstressed:
                reason = f"{solution.governing} is over its allowable stress."
            elif self._sensible and not self._sensible(solution):
                reason = "The function given as `sensible` refused it."
            else:
                variant.check_examples()
                return variant
        raise InputError(f"{self._where}: none of {TRIES} tries gave a sound problem. {reason}")

    @cached_property
    def _sample(self) -> Variant:
        return self._draw(["sample"])

    def __repr__(self) -> str:
        sample = self._sample
        parts = (
            f"({letter}) {sample.prompt(part)} [{part.marks:g}] {'; '.join(sample.solved(part))}"
            for letter, part in sample.lettered
        )
        return "\n".join([self.title, sample.text, *parts])

    def _repr_markdown_(self) -> str:
        return solved_markdown(self._sample)


def _pick(span: Range | Choices, key: Sequence[str | int]) -> float | str:
    if isinstance(span, Choices):
        return str(pick(Choices(span.labels, span.labels), key))
    return float(pick(span._replace(unit=None), key))


class Variant:
    """A question with one set of numbers."""

    def __init__(self, question: Question, numbers: Numbers) -> None:
        self.question, self.numbers = question, numbers
        problem = question._problem
        self._values = {}
        self.given = {name: exact_text(value) for name, value in problem.defaults.items()}
        for name, span in problem.varied.items():
            if isinstance(span, Choices):
                self._values[name] = span.values[span.labels.index(str(numbers[name]))]
                self.given[name] = str(numbers[name])
            else:
                self._values[name] = span.value(float(numbers[name]))
                self.given[name] = exact_text(self._values[name])
        self.lettered = [(chr(ord("a") + i), part) for i, part in enumerate(question.parts)]

    @cached_property
    def solution(self) -> Any:
        return self.question._problem.solve(self._values)

    @cached_property
    def figure(self) -> str:
        """The model's drawing and data as HTML; no answers."""
        return str(self.solution.model._repr_html_())

    @property
    def text(self) -> str:
        return fill(self.question.text, self.given, self.question._where)

    def prompt(self, part: Part) -> str:
        return fill(" ".join(part.prompt.split()), self.given, self.question._where)

    def notes(self, part: Part) -> list[str]:
        noted = isinstance(part, Answer) and part.note
        return [fill(noted, self.given, self.question._where)] if noted else []

    def working(self) -> Any:
        return self.solution.working(**self.question._working)

    def solved(self, part: Part) -> list[str]:
        """A right response, as text: one value, or the example equations."""
        if isinstance(part, Answer):
            value = part.solved(self.solution)
            return [str(value) if part.unit else exact_text(float(f"{value:.4g}"))]
        # Brackets keep a unit or a minus sign with its number, as in {L}^3.
        given = {name: f"({text})" for name, text in self.given.items()}
        return [fill(text, given, self.question._where) for text in part.examples]

    def equations(self, without: Part | None = None) -> list[str]:
        """The example equations of every part, or of every other part."""
        parts = (p for p in self.question.parts if isinstance(p, Equation) and p is not without)
        return [text for part in parts for text in self.solved(part)]

    def check_examples(self) -> None:
        """Refuse a question whose own equations would not earn its marks."""
        parts = [part for part in self.question.parts if isinstance(part, Equation)]
        if not parts:
            return
        judged = self.solution.check_equation(*self.equations())
        asked = [(part.kind, text) for part in parts for text in self.solved(part)]
        for (kind, text), verdict in zip(asked, judged.verdicts, strict=True):
            if verdict.kind != kind:
                raise InputError(
                    f"{self.question._where}: the example {text!r} is not a right equation of "
                    f"{kind}. {self.solution.check_equation(text)!r}"
                )
        if judged.repeated:
            raise InputError(
                f"{self.question._where}: the example {asked[judged.repeated[0]][1]!r} only "
                "repeats those before it, so a student's would have nothing to add."
            )


def question_markdown(variant: Variant, heading: str, solved: bool = False) -> str:
    parts = []
    for letter, part in variant.lettered:
        shown = [f"<br>**{markdown_text(text)}**" for text in variant.solved(part) if solved]
        shown += [f"<br>{markdown(note)}" for note in variant.notes(part) if solved]
        prompt = markdown(variant.prompt(part))
        parts.append(f"**({letter})** {prompt} *({marks_text(part.marks)})*{''.join(shown)}")
    return "\n\n".join([heading, markdown(variant.text), variant.figure, *parts])


def solved_markdown(variant: Variant) -> str:
    question = question_markdown(variant, f"### {markdown(variant.question.title)}", solved=True)
    working = variant.working().to_markdown()
    return f"{question}\n\n<details><summary>Worked solution</summary>\n\n{working}\n</details>\n"
