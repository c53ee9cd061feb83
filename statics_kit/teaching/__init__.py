"""For teachers: what exercises and homework are written with, and what issued notebooks call.

A template makes one `Homework` from `Question`s, with parts such as `Answer` and `Equation`. The
notebooks issued from it call `proofread` for the student and `mark` for nbgrader.

Students import this too, perhaps in a browser. So nothing that it imports may need SciPy, psutil,
nbformat, openpyxl or Jinja; those are for the `statics-kit` command.
"""

from .folding import Folded, Prediction
from .homework.assignment import Homework
from .homework.judging import mark
from .homework.proofreading import proofread
from .questions.parts import Answer, Choice, Equation, Find
from .questions.question import Question

__all__ = [
    "Answer",
    "Choice",
    "Equation",
    "Find",
    "Folded",
    "Homework",
    "Prediction",
    "Question",
    "mark",
    "proofread",
]
