"""A student's notebook must work in a browser, which lacks the libraries that only teachers use."""

import subprocess
import sys

SCRIPT = """
import sys
sys.modules.update(dict.fromkeys(["jinja2", "nbformat", "openpyxl", "psutil", "scipy"]))

import statics_kit as sk
from statics_kit.teaching import Answer, Choice, Equation, Find, Folded, Prediction, Question
from statics_kit.teaching import proofread
from statics_kit.teaching.questions.question import exercise_for

def pair(P):
    both = {"ends": ("A", "B"), "length": "1 m", "E": "200 GPa", "allowable": "100 MPa"}
    bars = [sk.Bar("left", area="300 mm^2", **both), sk.Bar("right", area="100 mm^2", **both)]
    return sk.Axial(bars, fixed=["A"], loads={"B": P})

parts = [
    Find("P", "The largest load?", lambda s: s.utilisation, equals=1, between=("1 kN", "90 kN"),
         unit="kN"),
    Answer("P_left", "The left force?", lambda s: s.force["left"], unit="kN"),
    Choice("more", "Which carries more?", ["left", "right"], lambda s: "left"),
    Equation("compatibility", "Fit them.", "delta_left = delta_right"),
]
question = Question("Two bars", "Two bars share $P$.", pair, parts=parts)
question.ask()._repr_mimebundle_()
typed = {"P": ["40 kN"], "P_left": ["10 kN"], "more": ["left"]}
typed["compatibility"] = ["delta_right = delta_left"]
print([task.judge(typed)[0].right for task in exercise_for(question._sample, "").tasks])

Folded("The working", pair("4 kN").solve().working())._repr_markdown_()
Prediction("More?", {"yes": "", "no": ""}, right="yes", explanation="Stiffer.")._repr_markdown_()
proofread({"q1_P": "40 kN"}, q1_P="kN")
"""


def test_a_question_is_asked_and_checked_without_the_teacher_s_libraries():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == ["[True, False, True, True]", "q1_P: read as 40 kN."]
