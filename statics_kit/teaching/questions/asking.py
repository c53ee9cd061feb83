"""A variant of a question as an exercise for the tutor."""

from __future__ import annotations

from functools import partial
from typing import Any, cast

from ...errors import StaticsError
from ...maths.notations import split_name
from ...tutor.exercise import (
    Exercise,
    Sought,
    Task,
    example_for,
    key_for,
    preview_equation,
    preview_value,
)
from ...tutor.kinds.problem import TutoredProblem
from ...tutor.reading.vocabulary import OWN, worked
from ...values.kinds import EXAMPLES, RATIO, PhysicalQuantity
from ...values.reading import is_quantity
from .checking import judge_part, starting_text
from .parts import Answer, Choice, Equation, Find, Part, box_count
from .variant import Variant


def exercise_for(variant: Variant, key: object) -> Exercise:
    question = variant.question
    redundants = question.working.get("redundants")
    sources = [variant.asked(p).source for p in question.parts if isinstance(p, Answer)]
    numeric = variant.solution._subject.numeric
    found = [
        numeric.unknown_for(what, name, axis)
        for what, name, axis in filter(None, sources)
        if what not in numeric.DIAGRAMS
    ]
    return Exercise(
        key_for(key),
        question.title,
        variant.text,
        variant.drawing,
        [_task(variant, part) for part in question.parts],
        variant.working,
        variant.solution._subject,
        goal=[j for j, _ in filter(None, found)],
        idea=variant.filled(question.hint),
        sought=[_sought(variant, part) for part in variant.designs],
        unsolved=_with_letters(variant) if variant.designs else None,
        redundants=[redundants] if isinstance(redundants, str) else redundants,
        signs=question.signs,
        numbers=variant.numbers,
    )


def _task(variant: Variant, part: Part) -> Task:
    task = Task(
        part.name,
        variant.prompt(part),
        partial(judge_part, variant, part),
        partial(_solved, variant, part),
        start=[starting_text(variant, part)] * box_count(part),
    )
    if isinstance(part, Choice):
        return task._replace(choices=list(part.options))
    if isinstance(part, Equation):
        preview = partial(preview_equation, variant.solution._subject)
        return task._replace(preview=preview, example="an equation")
    asked = variant.asked(part)
    preview = partial(preview_value, asked)
    return task._replace(preview=preview, example=example_for(asked), asked=asked)


def _solved(variant: Variant, part: Part) -> list[str]:
    """A design's note is its method, so it comes earlier in the solution."""
    return [*variant.solved(part), *([] if isinstance(part, Find) else variant.notes(part))]


def _sought(variant: Variant, part: Find) -> Sought:
    found = variant.found[part.name]
    subject, kind = found.solution._subject, _kind_of(found)
    size = subject.unit_system.magnitude(found, kind) if is_quantity(found) else float(found)
    letter, subscript = split_name(part.parameter)
    subject.vocabulary.add(letter, subscript, worked(size, kind), OWN)
    note = " ".join(variant.notes(part))
    return Sought(part.parameter, variant.prompt(part), variant.asked(part), subject, note)


def _kind_of(value: Any) -> PhysicalQuantity:
    from ...values.registry import dimension_of

    dimension = dimension_of(value.units) if is_quantity(value) else RATIO.dimension
    return next((kind for kind in EXAMPLES if kind.dimension == dimension), RATIO)


def _with_letters(variant: Variant) -> TutoredProblem | None:
    """The structure with a symbol for what is to be found, so that no hint holds its value."""
    import sympy

    from ...values.registry import base_unit, dimension_of

    problem, us = variant.question.problem, variant.solution._subject.unit_system.us
    letters: dict[str, Any] = {}
    for name in (part.parameter for part in variant.designs):
        letters[name], value = sympy.Symbol(name, positive=True), problem.defaults[name]
        if is_quantity(value) and (dimension := dimension_of(value.units)):
            letters[name] = letters[name] * base_unit(dimension, us)
    try:
        return cast(TutoredProblem, problem.solve(variant.values | letters)._subject)
    except (StaticsError, TypeError, ValueError):  # the symbol decides a contact, or is compared
        return None
