"""An exercise's solution: the working for its numbers, carried on to what each part asks."""

from __future__ import annotations

from ..errors import StaticsError
from ..working.sheet.document import Line, Sentence, Step
from . import hints
from .exercise import Exercise, written


def _said(words: str) -> Sentence:
    return Sentence((words.replace("`", ""),))


def solution_of(exercise: Exercise) -> list[Step]:
    try:
        working = list(exercise.working().steps)
    except StaticsError as too_long:
        working = [Step("Working", [_said(str(too_long))])]
    sources = [task.asked.source for task in exercise.tasks if task.asked and task.asked.source]
    last = [line for source in sources for line in _last_lines(exercise, *source[:2])]
    answers = [_said(f"{letter} {'  '.join(task.solved())}") for letter, task in exercise.lettered]
    return [*_design(exercise), *working, Step("Answers", [*last, *answers])]


def _design(exercise: Exercise) -> list[Step]:
    """The working needs the value that is sought, so finding that comes first."""
    if not exercise.sought:
        return []
    lines: list[Line] = []
    if subject := exercise.unsolved:
        lines += hints.of_balance(subject, exercise.goal).lines
        lines += hints.of_fit(subject).lines if subject.degree else []
        if laws := hints.laws(subject):
            lines += [_said("Each member's change of length follows from its force:"), *laws]
    for sought in exercise.sought:
        note = sought.note or "The question's condition is one more equation, which fixes it."
        lines.append(_said(f"{note} That gives {sought.letter} = {written(sought.asked)}."))
    first = exercise.sought[0]
    lines.append(_said(f"The steps below put in {written(first.asked)}, and so check it."))
    return [Step(f"Find {first.letter}", lines)]


def _last_lines(exercise: Exercise, what: str, key: object) -> list[Line]:
    """From the forces, at which a working ends, to one result."""
    subject = exercise.subject
    return hints.written_by(subject, lambda writer: subject.lead_to(writer, what, key))
