"""An exercise with one set of numbers, as the tutor needs it. No widgets here."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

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
from .reading.parsing import UnknownWord

Responses = Mapping[str, Sequence[object]]  # what is in each part's boxes
Numbers = dict[str, float | str]  # the data of a question that vary, as they are saved
MOST_BOXES = 12
READ_AS = "Read as "


class Task(NamedTuple):
    """One lettered part. Its prompt is plain text, in which `backticks` mark a name."""

    name: str
    prompt: str
    judge: Callable[[Responses], list[Remark]]  # a remark for each of its boxes
    solved: Callable[[], list[str]]  # its right answers, as text
    preview: Callable[[str], str] = html_text  # how some text is read, as HTML
    start: Sequence[str] = ("",)  # what each box holds at first
    choices: Sequence[str] = ()
    example: str = ""  # shown faintly in an empty box
    asked: Asked | None = None  # if it is a value


class Sought(NamedTuple):
    """What a design part asks for: the value of a load or a size that meets some condition."""

    letter: str
    prompt: str
    asked: Asked
    problem: TutoredProblem  # the structure with that value, in which the letter may be typed
    note: str  # the author's account of how it is found


@dataclass
class Exercise:
    """A question as it is put to one student, with all that its hints and solution come from."""

    key: str  # under which its answers are remembered
    title: str
    text: str
    drawing: Drawing
    tasks: Sequence[Task]
    working: Callable[[], Working]
    problem: TutoredProblem  # in which the student's lines are judged
    goal: Sequence[int] = ()  # the forces that its parts lead to
    idea: str = ""  # the first hint, in place of the usual one
    sought: Sequence[Sought] = ()
    unsolved: TutoredProblem | None = None  # with a letter for what is sought, if that can be done
    redundants: Sequence[str] | None = None  # those of its solution
    signs: str | None = None  # the convention that it insists on
    numbers: Numbers = field(default_factory=dict)

    @property
    def lettered(self) -> list[tuple[str, Task]]:
        """Each part with its letter, such as "(a)"."""
        return [(f"({chr(ord('a') + i)})", task) for i, task in enumerate(self.tasks)]

    @property
    def hinted(self) -> TutoredProblem | None:
        """The structure that the hints are about. A design's must not hold the value sought."""
        return self.unsolved if self.sought else self.problem


def key_for(*parts: object) -> str:
    """Return the key for an exercise's saved answers. It must be the same in every release."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def sentence(remark: Remark) -> Remark:
    """Return a remark with a capital letter, to stand by itself with no label before it."""
    return remark._replace(text=remark.text[:1].upper() + remark.text[1:])


def preview_value(asked: Asked, text: str, lead: str = READ_AS) -> str:
    """Return HTML for a value as it is read, after the words `lead`; or for why it cannot be."""
    if asked.problem and is_diagram(asked):
        return preview_equation(asked.problem, text, lead)
    reader = reader_for(asked)
    try:
        response = reader.responses(text)[0]
    except InputError as error:
        return html_text(f"So far: {complaint(error, reader)}")
    sense = f" ({response.sense})" if response.sense else ""
    return f"{lead}<math>{merged(response.shown)}</math>{sense}"


def preview_equation(problem: TutoredProblem, text: str, lead: str = READ_AS) -> str:
    """Return HTML for a line as it is read, after the words `lead`; or for why it cannot be."""
    judge = Judge(problem)
    try:
        lines = [echo(judge.sides(part), problem.vocabulary) for part in judge.read(text)[0]]
    except UnknownWord as error:
        return html_text(judge.complaint(error))
    except InputError as error:
        return html_text(f"So far: {error}.")
    return f"{lead}<math>{merged('<mo>⇒</mo>'.join(lines))}</math>"


def example_for(asked: Asked) -> str:
    """Return the words to show in an empty box, which say what form the answer takes."""
    reader = reader_for(asked)
    if reader.formula:
        return "a formula"
    return "a number" if reader.unit is None else "a number and its unit"


def written(asked: Asked) -> str:
    """Return the right answer as text."""
    reader, value = reader_for(asked), asked.expected
    if not hasattr(value, "free_symbols"):
        return figure(value) if isinstance(value, float) else str(value)
    if reader.unit_system and reader.kind:
        return reader.unit_system.text(value, reader.kind)
    return formula_text(value)


def _value_task(label: str, asked: Asked) -> Task:
    def judge(responses: Responses) -> list[Remark]:
        return [sentence(judge_value(asked, responses[label][0]))]

    task = Task(label, label, judge, lambda: [written(asked)], partial(preview_value, asked))
    return task._replace(example=example_for(asked), asked=asked)


def exercise_on(problem: TutoredProblem) -> Exercise:
    """Return an exercise for a structure that comes with no question: find its forces."""
    results = problem.asked()[:MOST_BOXES]
    tasks = [_value_task(label_of(*result), ask_for(problem, *result)) for result in results]
    unknowns = [problem.numeric.unknown_for(*result) for result in results]
    goal = [j for j, _ in filter(None, unknowns)]
    key = key_for(results, [task.solved() for task in tasks])
    text = "Find the forces. Type each as you would write it, and press Enter."
    drawing, working = problem.model.drawing(), problem.solution.working
    return Exercise(key, "Your structure", text, drawing, tasks, working, problem, goal)
