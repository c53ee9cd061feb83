"""An assignment: the questions, and the rule that gives each student their numbers."""

from __future__ import annotations

import inspect
import re
from collections.abc import Sequence

from ...errors import InputError
from ...tutor.prose import with_formulas
from ..questions.parts import marks_text
from ..questions.question import Question
from ..questions.variant import Numbers, Variant


class Homework:
    """An assignment. A template makes exactly one; students see nothing else of the template.

    `name` names its files, and with each student's id it fixes their numbers. `text` is plain
    text that goes under the title.

    >>> from statics_kit.teaching import Answer, Question
    >>> def hanger(P):
    ...     return sk.Axial([sk.Bar("rod", ends=("A", "B"))], fixed=["A"], loads={"B": P})
    >>> force = Answer("P_rod", "Find its force.", lambda s: s.force["rod"], unit="kN", marks=2)
    >>> loads = {"P": ("10 kN", "50 kN", "5 kN")}
    >>> first = Question("A hanger", "A rod carries {P}.", hanger, numbers=loads, parts=[force])
    >>> Homework("week-1", "Hangers", [first])
    Hangers (week-1): 2 marks
    1. A hanger: 2 marks
    """

    def __init__(
        self, name: str, title: str, questions: Sequence[Question], text: str = ""
    ) -> None:
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9][\w-]{0,59}", name, re.ASCII):
            raise InputError(
                f"Homework, name: {name!r} will name files, so use only letters, digits, - and _."
            )
        self.name, self.title = name, with_formulas(title)
        self.text = with_formulas(inspect.cleandoc(text))
        self.questions = tuple(questions) if isinstance(questions, list | tuple) else ()
        if not self.questions or not all(isinstance(q, Question) for q in self.questions):
            raise InputError("Homework, questions: list one or more of Question.")

    @property
    def marks(self) -> float:
        """The marks for all its questions."""
        return sum(question.marks for question in self.questions)

    def _draw(self, student_id: str, secret: str) -> list[Variant]:
        """One student's questions. Issued homework depends on this key."""
        return [
            question._draw([self.name, secret, student_id, number])
            for number, question in enumerate(self.questions, 1)
        ]

    def _variants(self, numbers: Sequence[Numbers]) -> list[Variant]:
        """The questions with numbers that were drawn before."""
        return [q._variant(given) for q, given in zip(self.questions, numbers, strict=True)]

    def __repr__(self) -> str:
        lines = (f"{n}. {q.title}: {marks_text(q.marks)}" for n, q in enumerate(self.questions, 1))
        return "\n".join([f"{self.title} ({self.name}): {marks_text(self.marks)}", *lines])
