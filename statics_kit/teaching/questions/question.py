"""A question: an exercise in a lesson, endless practice, or homework."""

from __future__ import annotations

import inspect
import secrets
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from ...errors import InputError, StaticsError, check_keywords, checked, listing
from ...explore.practice import pick
from ...explore.problem import Problem
from ...explore.ranges import TRIES, Choices, Range, read_range
from ...maths.notations import split_name
from ...parts.part import check_choice
from ...solution import Solution
from ...structure import Structure
from ...tutor.exercise import (
    Exercise,
    Sought,
    Task,
    example_for,
    key_for,
    preview_equation,
    preview_value,
)
from ...tutor.judging.equations import check_signs
from ...tutor.kinds.problem import TutoredProblem
from ...tutor.prose import markdown
from ...tutor.reading.vocabulary import OWN, worked
from ...values.kinds import EXAMPLES, RATIO
from ...values.reading import Value, is_quantity
from ...values.types import Input
from .checking import fault_in_examples, judge_part
from .parts import Answer, Choice, Equation, Find, Part, blaming, box_count
from .variant import Numbers, Variant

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
        problem: Callable[..., Structure | Solution] | Structure,
        *,
        numbers: Mapping[str, object] | None = None,
        parts: Sequence[Part],
        sensible: Callable[[Any], bool] | None = None,
        working: Mapping[str, Any] | None = None,
        hint: str = "",
        signs: str | None = None,
    ) -> None:
        self.title, self.text, self.parts = title, inspect.cleandoc(text), tuple(parts)
        self._sensible, self._signs = sensible, signs
        self._working, self._hint = dict(working or {}), inspect.cleandoc(hint)
        where, numbers = f"Question {title!r}", dict(numbers or {})
        check_signs(signs, f"{where}, signs")
        for name, setting in numbers.items():
            _check_setting(setting, f"{where}, {name}")
        _check_parts(self.parts, f"{where}, parts")
        for part in self.parts:
            if isinstance(part, Find):
                # Until it is found, the parameter has a value that is unlikely to be the answer.
                ends = read_range(part.between, None, f"{where}, {part.name}")
                numbers[part.parameter] = ends.value(ends.low + 0.37 * (ends.high - ends.low))
        function = (lambda: problem) if isinstance(problem, Structure) else problem
        self._problem = Problem(function, numbers, where)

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

        varied = self._problem.varied
        check_keywords(numbers, varied, "ask")
        fixed = {name: _stored(varied[name], value, name) for name, value in numbers.items()}
        first = self._draw(["sample"], fixed)
        key = [self.title, self.text, [part.name for part in self.parts], fixed]

        def drawn(present: Numbers) -> Exercise:
            tries = (self._draw([secrets.token_hex(8)]) for _ in range(20))
            return exercise_for(next((v for v in tries if v.numbers != present), first), key)

        def restored(stored: Numbers) -> Exercise:
            return exercise_for(self._variant(stored), key)

        return ExerciseView.of(exercise_for(first, key), restored, drawn if varied else None)

    def _variant(self, numbers: Numbers) -> Variant:
        return Variant(self, numbers)

    def _draw(self, key: Sequence[str | int], fixed: Numbers | None = None) -> Variant:
        """Return the first sound variant for a key. Issued homework depends on every step here."""
        reason, varied, fixed = "", self._problem.varied, fixed or {}
        cause: StaticsError | None = None
        for attempt in range(TRIES if varied.keys() - fixed.keys() else 1):
            numbers = {name: _pick(varied[name], (*key, name, attempt)) for name in varied}
            variant = self._variant(numbers | fixed)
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
                fault = fault_in_examples(variant)
                if fault is None:
                    return variant
                break
        else:
            fault = f"none of {TRIES} tries gave a sound problem. {reason}"
        with blaming(self.title):
            raise InputError(fault, where=self._problem.tool) from cause

    @cached_property
    def _sample(self) -> Variant:
        return self._draw(["sample"])

    def __repr__(self) -> str:
        sample = self._sample
        lines = [self.title, sample.text]
        for letter, part in sample.lettered:
            answer = "; ".join(sample.solved(part))
            lines.append(f"({letter}) {sample.prompt(part)} [{part.marks:g}] {answer}")
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        sample = self._sample
        text = sample.to_markdown(f"### {markdown(sample.title)}", solved=True)
        working = sample.working().to_markdown()
        return f"{text}\n\n<details><summary>Worked solution</summary>\n\n{working}\n</details>\n"


def _check_setting(setting: object, where: str) -> None:
    """Refuse a range or some choices that might give a student other numbers in a later run."""
    if isinstance(setting, tuple) and len(setting) == 2:
        reason = "give the step too, as in (low, high, step), so that the numbers can never change."
        raise InputError(reason, where=where)
    labels = setting if isinstance(setting, list | dict) else []
    if not all(isinstance(label, str | int | float) for label in labels):
        raise InputError("label each choice, as in {'brass': ..., 'steel': ...}.", where=where)


def _check_parts(parts: Sequence[Part], where: str) -> None:
    if not parts or not all(isinstance(part, Part) for part in parts):
        raise InputError("list one or more of Answer, Equation, Choice and Find.", where=where)
    names = [part.name for part in parts]
    twice = sorted({name for name in names if names.count(name) > 1})
    if twice:
        raise InputError(f"two are named {listing(map(repr, twice))}.", where=where)


def _stored(allowed: Range | Choices, value: Input, name: str) -> float | str:
    """Return a value that was given to `ask` in the form that `Numbers` keeps."""
    if isinstance(allowed, Range):
        return allowed.size(value, f"ask, {name}")
    check_choice(str(value), tuple(allowed.labels), f"ask, {name}")
    return str(value)


def _pick(allowed: Range | Choices, key: Sequence[str | int]) -> float | str:
    """Return the size or the label that a key picks."""
    if isinstance(allowed, Choices):
        return str(pick(Choices(allowed.labels, allowed.labels), key))
    return float(pick(allowed._replace(unit=None), key))


def exercise_for(variant: Variant, key: object) -> Exercise:
    """Return the exercise that sets a variant. Its answers are remembered under `key`."""
    question = variant.question
    redundants = question._working.get("redundants")
    return Exercise(
        key_for(key),
        variant.title,
        variant.text,
        variant.drawing,
        [_task(variant, part) for part in variant.parts],
        variant.working,
        variant.tutored,
        goal=_goal(variant),
        idea=variant.filled(question._hint),
        sought=[_sought(variant, part) for part in variant.designs],
        unsolved=_with_letters(variant) if variant.designs else None,
        redundants=[redundants] if isinstance(redundants, str) else redundants,
        signs=question._signs,
        numbers=variant.numbers,
    )


def _goal(variant: Variant) -> list[int]:
    """Return the index of each unknown force that the parts lead to."""
    numeric, goal = variant.tutored.numeric, []
    for part in variant.parts:
        source = variant.asked(part).source if isinstance(part, Answer) else None
        unknown = source and source[0] not in numeric.DIAGRAMS and numeric.unknown_for(*source)
        if unknown:
            goal.append(unknown[0])
    return goal


def _task(variant: Variant, part: Part) -> Task:
    """Return one part as the tutor sets it: its prompt, its boxes, and how to judge them."""

    def solved() -> list[str]:
        # A design's note is its method, so that comes earlier in the solution.
        return variant.solved(part) + ([] if isinstance(part, Find) else variant.notes(part))

    judge = partial(judge_part, variant, part)
    start = [variant.starting_text(part)] * box_count(part)
    task = Task(part.name, variant.prompt(part), judge, solved, start=start)
    if isinstance(part, Choice):
        return task._replace(choices=list(part.options))
    if isinstance(part, Equation):
        preview = partial(preview_equation, variant.tutored)
        return task._replace(preview=preview, example="an equation")
    asked = variant.asked(part)
    preview = partial(preview_value, asked)
    return task._replace(preview=preview, example=example_for(asked), asked=asked)


def _sought(variant: Variant, part: Find) -> Sought:
    """Describe what a design part asks for, and let a student type its letter in equations."""
    from ...values.registry import dimension_of

    found: Value = variant.found[part.name]
    problem = found.solution._tutored
    dimension = dimension_of(found.units) if is_quantity(found) else RATIO.dimension
    kind = next((kind for kind in EXAMPLES if kind.dimension == dimension), RATIO)
    size = problem.unit_system.magnitude(found, kind) if is_quantity(found) else float(found)
    problem.vocabulary.add(*split_name(part.parameter), worked(size, kind), OWN)
    note = " ".join(variant.notes(part))
    return Sought(part.parameter, variant.prompt(part), variant.asked(part), problem, note)


def _with_letters(variant: Variant) -> TutoredProblem | None:
    """Solve the structure with a symbol for what is to be found, so that no hint has its value."""
    import sympy

    from ...values.registry import base_unit, dimension_of

    letters = {}
    for part in variant.designs:
        letter = sympy.Symbol(part.parameter, positive=True)
        value = variant.problem.defaults[part.parameter]
        if is_quantity(value) and (dimension := dimension_of(value.units)):
            letter *= base_unit(dimension, variant.tutored.unit_system.us)
        letters[part.parameter] = letter
    try:
        return variant.problem.solve(variant.values | letters)._tutored
    except (StaticsError, TypeError, ValueError):  # the symbol decides a contact, or is compared
        return None
