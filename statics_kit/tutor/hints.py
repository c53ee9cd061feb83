"""Hints from the general to the particular. None holds an answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import StaticsError
from ..expressions.algebra import (
    Expr,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    is_one,
    is_zero,
    symbols_in,
)
from ..feedback.subjects.subject import Subject
from ..values.kinds import RATIO
from ..working.sheet.document import Chain, Figure, Line, Sentence, Step
from ..working.statements.writer import Statement
from .exercise import Exercise

_BLANK = Symbol("□", "", None, RATIO)
_FILL = "Each □ is a number or a formula for you to fill in."


class Outline(NamedTuple):
    """How to come by some equations: the pictures, and the equations with their reasons."""

    sketch: list[Line]
    lines: list[Line]

    @property
    def form(self) -> list[Line]:
        return [_without_numbers(line) for line in self.lines]


def _blanked(expr: Expr) -> Expr:
    match expr:
        case Number():
            return expr if is_zero(expr) or is_one(expr) else _BLANK
        case Sum(terms):
            return Sum(tuple(map(_blanked, terms)))
        case Product(factors):
            return Product(tuple(map(_blanked, factors)))
        case Negative(inner):
            return Negative(_blanked(inner))
        case Quotient(above, below):
            return Quotient(_blanked(above), _blanked(below))
        case Power(base):
            return replace(expr, base=_blanked(base))
    return expr


def _without_numbers(line: Line) -> Line:
    return Chain(tuple(map(_blanked, line.sides))) if isinstance(line, Chain) else line


def outline(subject: Subject, write: Callable[[Any], Sequence[Statement]]) -> Outline:
    """Let a fresh writer sketch and state something. A structure too large for that has none."""
    try:
        writer = subject.WRITER(subject.analysis)
        writer.sheet.step("")
        statements = write(writer)
    except StaticsError:
        return Outline([], [])
    lines: list[Line] = []
    for reason, left, right, _, _ in statements:
        lines += [Sentence(reason)] if reason else []
        lines.append(Chain((left, right)))
    return Outline(
        [line for line in writer.sheet.steps[0].lines if isinstance(line, Figure)], lines
    )


def of_balance(subject: Subject, goal: Sequence[int]) -> Outline:
    return outline(subject, lambda writer: subject.outline(writer, goal))


def of_fit(subject: Subject, redundants: Sequence[str] | None = None) -> Outline:
    found = outline(subject, lambda writer: subject.outline_fit(writer, redundants))
    return found if found.lines else found._replace(lines=_released(subject, redundants)[0])


def laws(subject: Subject) -> list[Line]:
    """δ = PL/AE for each member, with its numbers."""
    try:
        writer = subject.WRITER(subject.analysis)
    except StaticsError:
        return []
    writer.sheet.step("")
    for j, member in writer.members.items():
        if member.flexibility and j not in writer.slack:
            writer.law(j)
    return writer.sheet.steps[0].lines


def displacements(subject: Subject, redundants: Sequence[str] | None) -> list[Line]:
    """The released structure's movements at its releases, worked out."""
    return _released(subject, redundants)[1]


def _released(subject: Subject, redundants: Sequence[str] | None) -> tuple[list[Line], list[Line]]:
    try:
        steps = subject.working("flexibility", redundants).steps
    except StaticsError:
        return [], []
    place = next(i for i, step in enumerate(steps) if step.title.endswith("Compatibility"))
    chains = [line for line in steps[place].lines if isinstance(line, Chain)]
    words = (
        "At each release, Δ is the movement under the loads alone, and f the movement under a "
        "unit redundant. Together they must come to the movement that is really allowed:"
    )
    return [Sentence((words,)), *chains[: 2 * subject.degree : 2]], steps[place - 1].lines


def ladder(idea: str, found: Outline) -> list[Step]:
    """The idea, then the sketch, then the form of the equations."""
    steps = [Step("The idea", [Sentence((" ".join(idea.replace("`", "").split()),))])]
    if found.sketch:
        steps.append(Step("The sketch", found.sketch))
    if found.lines:
        chains = [line for line in found.form if isinstance(line, Chain)]
        blanks = any(_BLANK in symbols_in(side) for chain in chains for side in chain.sides)
        fill: list[Line] = [Sentence((_FILL,))] if blanks else []
        steps.append(Step("The form of the equations", [*found.form, *fill]))
    return steps


def hints_for(exercise: Exercise) -> list[Step]:
    subject = exercise.subject
    if subject is None:
        return ladder(exercise.idea, Outline([], [])) if exercise.idea else []
    idea, (sketch, lines) = subject.BALANCING, of_balance(subject, exercise.goal)
    if subject.degree:
        fit = of_fit(subject)
        idea = f"Equilibrium is not enough here. {subject.FITTING}"
        # With a letter for what is to be found, the deformed shape would be some other one.
        sketch, lines = sketch + ([] if exercise.design else fit.sketch), lines + fit.lines
    return ladder(exercise.idea or idea, Outline(sketch, lines))
