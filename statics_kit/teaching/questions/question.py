"""A question: an exercise in a lesson, endless practice, or homework."""

from __future__ import annotations

import inspect
import secrets
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...errors import InputError, StaticsError, check_keywords, checked, listing
from ...explore.practice import pick
from ...explore.problem import Problem
from ...explore.ranges import TRIES, Choices, Range, read_range
from ...parts.part import check_choice
from ...structure import Structure
from ...tutor.judging.equations import check_signs
from ...tutor.prose import with_formulas
from ...values.types import Input
from .asking import exercise_for
from .checking import check_examples
from .parts import Find, Part
from .showing import solved_markdown
from .variant import Numbers, Setting, Variant

if TYPE_CHECKING:
    from ...tutor.view import ExerciseView


@checked
class Question:
    """A problem function, the ranges of its numbers, and the parts that carry marks.

    `text` is plain text in which {P} stands for the parameter P, `backticks` mark a name, and TeX
    goes between dollar signs. Each entry of `numbers` is `(low, high, step)`, a list of choices or
    a fixed value. Numbers are drawn again until the model solves, nothing is overstressed and
    `sensible(solution)` is true. `working` holds arguments for `solution.working`, `hint` is the
    first hint, and `signs` insists on "signed" or on "sizes". With no `numbers`, `problem` may be
    the structure itself.

    It displays as a solved sample. `ask()` sets it as an exercise.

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
        problem: Callable[..., Any] | Structure,
        *,
        numbers: Mapping[str, Any] | None = None,
        parts: Sequence[Part],
        sensible: Callable[[Any], bool] | None = None,
        working: Mapping[str, Any] | None = None,
        hint: str = "",
        signs: str | None = None,
    ) -> None:
        self.title, self.text, self.parts = title, inspect.cleandoc(text), tuple(parts)
        self._where = where = f"Question {title!r}"
        self._sensible, numbers = sensible, dict(numbers or {})
        check_signs(signs, f"{where}, signs")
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
        if not self.parts or not all(isinstance(part, Part) for part in self.parts):
            raise InputError(
                f"{where}, parts: list one or more of Answer, Equation, Choice and Find."
            )
        names = [part.name for part in self.parts]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise InputError(f"{where}, parts: two are named {listing(map(repr, twice))}.")
        for part in (part for part in self.parts if isinstance(part, Find)):
            # Until it is found, the parameter has a value that is unlikely to be the answer.
            span = read_range(part.between, None, f"{where}, {part.name}")
            numbers[part.parameter] = span.value(span.low + 0.37 * (span.high - span.low))
        function = (lambda: problem) if isinstance(problem, Structure) else problem
        self._setting = Setting(
            with_formulas(title),
            self.text,
            self.parts,
            Problem(function, numbers, where),
            dict(working or {}),
            inspect.cleandoc(hint),
            signs,
        )

    @property
    def marks(self) -> float:
        """The marks for all its parts."""
        return sum(part.marks for part in self.parts)

    def ask(self, **numbers: Input) -> ExerciseView:
        """Set it as an exercise: its figure, a box for each part, hints, steps and the solution.

        Any `numbers` that you give are those of the first problem; the rest are drawn.

        >>> from statics_kit.teaching import Answer
        >>> rod = sk.Axial([sk.Bar("AB", area="50 mm^2")], fixed=["A"], loads={"B": "5 kN"})
        >>> stress = Answer("sigma", "Find its stress.", lambda s: s.stress["AB"], unit="MPa")
        >>> Question("A hanger", "A rod carries 5 kN.", rod, parts=[stress]).ask()
        A hanger
        A rod carries 5 kN.
        (a) Find its stress.
        """
        from ...tutor.view import ExerciseView

        varied = self._setting.problem.varied
        check_keywords(numbers, varied, "ask")
        fixed = {name: _stored(varied[name], value, name) for name, value in numbers.items()}
        first = self._draw(["sample"], fixed)
        key = [self.title, self.text, [part.name for part in self.parts], fixed]

        def drawn(present: Numbers) -> Any:
            tries = (self._draw([secrets.token_hex(8)]) for _ in range(20))
            return exercise_for(next((v for v in tries if v.numbers != present), first), key)

        return ExerciseView.of(
            exercise_for(first, key),
            lambda stored: exercise_for(self._variant(stored), key),
            drawn if varied else None,
        )

    def _variant(self, numbers: Numbers) -> Variant:
        return Variant(self._setting, numbers)

    def _draw(self, key: Sequence[str | int], fixed: Numbers | None = None) -> Variant:
        """The first sound variant for a key. Issued homework depends on every step of this."""
        reason, varied = "", self._setting.problem.varied
        cause: StaticsError | None = None
        for attempt in range(TRIES if varied.keys() - (fixed or {}).keys() else 1):
            numbers = {name: _pick(span, (*key, name, attempt)) for name, span in varied.items()}
            variant = self._variant(numbers | (fixed or {}))
            try:
                solution = variant.solution
            except StaticsError as error:
                reason, cause = str(error), error
                continue
            cause = None
            if solution.overstressed:
                reason = f"{solution.governing} is over its allowable stress."
            elif self._sensible and not self._sensible(solution):
                reason = "The function given as `sensible` refused it."
            else:
                check_examples(variant)
                return variant
        raise InputError(
            f"{self._where}: none of {TRIES} tries gave a sound problem. {reason}"
        ) from cause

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


def _stored(span: Range | Choices, value: Input, name: str) -> float | str:
    if isinstance(span, Range):
        return span.size(value, f"ask, {name}")
    check_choice(str(value), tuple(span.labels), f"ask, {name}")
    return str(value)


def _pick(span: Range | Choices, key: Sequence[str | int]) -> float | str:
    if isinstance(span, Choices):
        return str(pick(Choices(span.labels, span.labels), key))
    return float(pick(span._replace(unit=None), key))
