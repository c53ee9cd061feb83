"""A variant of a question as an exercise for the tutor."""

from __future__ import annotations

from functools import partial
from typing import Any

from ...errors import StaticsError
from ...feedback.subjects.subject import Subject
from ...tutor.exercise import Exercise, Task, example_for, key_for, preview_equation, preview_value
from ...values.kinds import EXAMPLES
from ...values.reading import is_quantity
from .checking import judge_part, starting_text
from .parts import Answer, Choice, Equation, Part, box_count
from .variant import Variant


def exercise_for(variant: Variant, key: object) -> Exercise:
    question = variant.question
    subject = _with_letters(variant) if variant.designs else variant.solution._subject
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
        subject,
        goal=[j for j, _ in filter(None, found)],
        idea=variant.filled(question.hint),
        design=bool(variant.designs),
        signs=question.signs,
        numbers=variant.numbers,
    )


def _task(variant: Variant, part: Part) -> Task:
    task = Task(
        part.name,
        variant.prompt(part),
        partial(judge_part, variant, part),
        lambda: [*variant.solved(part), *variant.notes(part)],
        start=[starting_text(variant, part)] * box_count(part),
    )
    if isinstance(part, Choice):
        return task._replace(choices=list(part.options))
    if isinstance(part, Equation):
        preview = partial(preview_equation, variant.solution._subject)
        return task._replace(preview=preview, example="an equation")
    asked = variant.asked(part)
    return task._replace(preview=partial(preview_value, asked), example=example_for(asked))


def _with_letters(variant: Variant) -> Subject | None:
    """The structure with a symbol for what is to be found, so that no hint holds its value."""
    import sympy

    from ...values.registry import base_unit, dimension_of

    problem, us = variant.question.problem, variant.solution._subject.measures.us
    letters: dict[str, Any] = {}
    kinds = {}
    for name in (part.parameter for part in variant.designs):
        letters[name], value = sympy.Symbol(name, positive=True), problem.defaults[name]
        if is_quantity(value) and (dimension := dimension_of(value.units)):
            kinds[letters[name]] = next((k for k in EXAMPLES if k.dimension == dimension), None)
            letters[name] = letters[name] * base_unit(dimension, us)
    try:
        subject: Subject = problem.solve(variant.values | letters)._subject
    except (StaticsError, TypeError, ValueError):  # the symbol decides a contact, or is compared
        return None
    for symbol, kind in kinds.items():
        subject.vocabulary.add_symbol(symbol, kind)
    return subject
