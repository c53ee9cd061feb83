"""An exercise with one set of numbers, as the tutor needs it. No widgets here."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..drawing.page import Drawing, html_text
from ..errors import InputError
from ..maths.notations import merged
from ..maths.typeset import formula_text
from ..values.figures import figure
from ..working.sheet import Working
from .judging.asked import Asked
from .judging.equation import Judge
from .judging.report import Remark
from .judging.values import ask_for, complaint, is_diagram, judge_value, label_of, reader_for
from .kinds.problem import TutoredProblem
from .reading.echo import echo

Responses = Mapping[str, Sequence[Any]]  # what is in each part's boxes
MOST_BOXES = 12


class Task(NamedTuple):
    """One lettered part. Its prompt is plain text, in which `backticks` mark a name."""

    name: str
    prompt: str
    judge: Callable[[Responses], list[Remark]]  # a remark for each of its boxes
    solved: Callable[[], list[str]]
    preview: Callable[[str], str] = html_text  # how some text is read, as HTML
    start: Sequence[str] = ("",)  # what each box holds at first
    choices: Sequence[str] = ()
    example: str = ""  # shown faintly in an empty box
    asked: Asked | None = None  # if it is a value


class Sought(NamedTuple):
    """What a design part asks for."""

    letter: str
    prompt: str
    asked: Asked
    subject: TutoredProblem  # the structure with that value, in which the letter may be typed
    note: str


@dataclass
class Exercise:
    key: str  # under which its answers are remembered
    title: str
    text: str
    drawing: Drawing
    tasks: Sequence[Task]
    working: Callable[[], Working]
    subject: TutoredProblem  # in which the learner's lines are judged
    goal: Sequence[int] = ()  # the forces that its parts lead to
    idea: str = ""  # the first hint, in place of the usual one
    sought: Sequence[Sought] = ()
    unsolved: TutoredProblem | None = (
        None  # the structure with a letter for what is sought, if it can be
    )
    redundants: Sequence[str] | None = None  # those of its solution
    signs: str | None = None
    numbers: Mapping[str, Any] = field(default_factory=dict)

    @property
    def lettered(self) -> list[tuple[str, Task]]:
        return [(f"({chr(ord('a') + i)})", task) for i, task in enumerate(self.tasks)]

    @property
    def hinted(self) -> TutoredProblem | None:
        """What the hints are about. A design's must not hold the value that is sought."""
        return self.unsolved if self.sought else self.subject


def key_for(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def sentence(remark: Remark) -> Remark:
    """A remark that stands by itself, with no label before it."""
    return remark._replace(text=remark.text[:1].upper() + remark.text[1:])


def _shown(mathml: str) -> str:
    return f"Read as <math>{merged(mathml)}</math>"


def preview_value(asked: Asked, text: str) -> str:
    if asked.subject and is_diagram(asked):
        return preview_equation(asked.subject, text)
    reader = reader_for(asked)
    try:
        response = reader.responses(text)[0]
    except InputError as problem:
        return html_text(f"So far: {complaint(problem, reader)}")
    return _shown(response.shown) + (f" ({response.sense})" if response.sense else "")


def preview_equation(subject: TutoredProblem, text: str) -> str:
    judge = Judge(subject)
    try:
        lines = [echo(judge.sides(part), subject.vocabulary) for part in judge.read(text)[0]]
    except InputError as problem:
        return html_text(judge.complaint(problem).replace("This cannot be read", "So far"))
    return _shown("<mo>⇒</mo>".join(lines))


def example_for(asked: Asked) -> str:
    reader = reader_for(asked)
    if reader.formula:
        return "a formula"
    return "a number" if reader.unit is None else "a number and its unit"


def written(asked: Asked) -> str:
    """The right answer as text."""
    reader, value = reader_for(asked), asked.expected
    if reader.unit_system and hasattr(value, "free_symbols") and reader.kind:
        return reader.unit_system.text(value, reader.kind)
    return formula_text(value) if hasattr(value, "free_symbols") else _number(value)


def _number(value: Any) -> str:
    return figure(value) if isinstance(value, float) else str(value)


def value_task(name: str, prompt: str, asked: Asked) -> Task:
    return Task(
        name,
        prompt,
        lambda responses: [sentence(judge_value(asked, responses[name][0]))],
        lambda: [written(asked)],
        partial(preview_value, asked),
        example=example_for(asked),
        asked=asked,
    )


def exercise_on(subject: TutoredProblem) -> Exercise:
    """For a structure that comes with no question: find its forces."""
    results = subject.asked()[:MOST_BOXES]
    tasks = [
        value_task(label_of(*result), label_of(*result), ask_for(subject, *result))
        for result in results
    ]
    return Exercise(
        key_for(results, [task.solved() for task in tasks]),
        "Your structure",
        "Find the forces. Type each as you would write it, and press Enter.",
        subject.model.drawing(),
        tasks,
        subject.solution.working,
        subject,
        goal=[found[0] for result in results if (found := subject.numeric.unknown_for(*result))],
    )
