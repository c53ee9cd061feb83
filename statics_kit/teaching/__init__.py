"""For teachers: what a homework template is written with, and what its notebooks call.

A template makes one `Homework` from `Question`s, whose parts are `Answer`s and `Equation`s. The
notebooks issued from it call `proofread` for the student and `mark` for nbgrader.
"""

from .homework import Homework
from .marking import mark
from .parts import Answer, Equation
from .proofreading import proofread
from .questions import Question

__all__ = ["Answer", "Equation", "Homework", "Question", "mark", "proofread"]
