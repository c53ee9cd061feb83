"""For teachers: what a homework template is written with, and what its notebooks call.

A template makes one `Homework` from `Question`s, whose parts are `Answer`s and `Equation`s. The
notebooks issued from it call `proofread` for the student and `mark` for nbgrader.
"""

from .homework.assignment import Homework
from .homework.marking import mark
from .homework.proofreading import proofread
from .questions.parts import Answer, Equation
from .questions.question import Question

__all__ = ["Answer", "Equation", "Homework", "Question", "mark", "proofread"]
