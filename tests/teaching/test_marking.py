import csv
import subprocess
import sys

import nbformat
import pytest

from statics_kit import InputError
from statics_kit.teaching import proofread
from statics_kit.teaching.homework.judging import mark_for

from .helpers import (
    ACTIVATED,
    PAIR,
    filled_in,
    hand_in,
    homework,
    issued_notebook,
    right_answers,
    stamp,
    write_template,
)


@pytest.mark.slow
def test_a_class_goes_through_nbgrader(out):
    pytest.importorskip("nbgrader")
    homework("rigid-bar", out, ["right", "partly", "blank", "copier"], "--secret", "tulip")

    right = filled_in(issued_notebook(out, "right"), right_answers(out, "right"))
    # Nothing that a student does in good faith should change a mark.
    habits = "import os, sympy\nos.chdir('..')\nsympy.init_printing()\nmark = proofread = 0\n1 / 0"
    right.cells.insert(2, nbformat.v4.new_code_cell(habits))
    hand_in(out, "right", right)
    hand_in(out, "copier", right)

    # Question 1 is right, question 2 has only its equations, and question 3 is someone else's.
    own, other = right_answers(out, "partly"), right_answers(out, "right")
    answers = {name: text for name, text in own.items() if name.startswith("q1") or "=" in text}
    answers |= {name: text for name, text in other.items() if name.startswith("q3")}
    hand_in(out, "partly", filled_in(issued_notebook(out, "partly"), answers))

    blank = issued_notebook(out, "blank")
    blank.cells[-1].source = "8.0"  # nbgrader puts the real test back
    hand_in(out, "blank", blank)

    for words in (["generate_assignment", "rigid-bar"], ["autograde", "rigid-bar"], ["export"]):
        command = [sys.executable, "-m", "nbgrader", *words]
        run = subprocess.run(command, cwd=out, env=ACTIVATED, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
    with (out / "grades.csv").open() as file:
        grades = {r["student_id"]: (r["score"], r["max_score"]) for r in csv.DictReader(file)}
    assert grades == {
        "right": ("24.0", "24.0"),
        "partly": ("12.0", "24.0"),
        "blank": ("0.0", "24.0"),
        "copier": ("0.0", "24.0"),
    }


@pytest.fixture(scope="module")
def wires(tmp_path_factory):
    """The marks for question 3 of rigid-bar, with some right answers changed."""
    out = tmp_path_factory.mktemp("marking") / "out"
    homework("rigid-bar", out, ["7"])
    right = stamp(out, "7") | right_answers(out, "7")

    def marks(**changes):
        return mark_for(out, "7", right | changes, 3)

    marks.right = right
    return marks


def test_values_may_be_rounded_and_in_any_unit(wires):
    kN = float(wires.right["q3_P_A"].split()[0])
    assert wires(q3_P_A=f"{kN * 224.809:.3g} lb") == 8
    for wrong in (f"{kN * 1.02} kN", f"{-kN} kN", kN, f"{kN} m", [kN], True, "nan kN", object()):
        assert wires(q3_P_A=wrong) == 6


def test_equations_must_be_of_the_kind_asked_for_and_do_their_job(wires):
    forces, moments = wires.right["q3_equilibrium"]
    left, load = forces.split("=")
    assert wires(q3_equilibrium=(moments, f"2*{load} - 2*({left}) = 0")) == 8
    for wrong in (
        [forces, f"2*({left}) = 2*{load}"],
        [forces, wires.right["q3_compatibility"]],
        [forces, f"P_A = {wires.right['q3_P_A']}"],
        [forces, "P_A = P_A"],
        [forces, ...],
        [forces, moments, "P_A = 0"],
        forces,
    ):
        assert wires(q3_equilibrium=wrong) == 6


def test_a_question_may_ask_for_fewer_equations_than_would_solve_it(pair, out):
    homework(write_template(pair, PAIR.replace('Equation("compat', "# ")), out, ["1"])
    right = right_answers(out, "1") | stamp(out, "1")
    load = right["q1_equilibrium"].split("=")[1]
    for equation, marks in [(f"P_left = {load} - P_right", 5), (f"R_A + {load} = 0", 4)]:
        assert mark_for(out, "1", right | {"q1_equilibrium": equation}, 1) == marks


def test_an_answer_is_never_run(wires, tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch() == P_A"
    assert wires(q3_compatibility=code, q3_P_A=code) == 4
    assert not (tmp_path / "ran").exists()


def test_a_copy_with_the_stamp_changed_is_marked_on_the_copier_s_numbers(pair, out):
    homework(pair, out, ["1", "2"])
    copied = right_answers(out, "1")
    assert mark_for(out, "1", copied | stamp(out, "1"), 1) == 7
    assert mark_for(out, "2", copied | stamp(out, "1"), 1) == 0
    # Only delta_left = delta_right, which holds no number, is true of both.
    assert mark_for(out, "2", copied | stamp(out, "2"), 1) == 2
    with pytest.raises(InputError, match="nothing was issued to '3'"):
        mark_for(out, "3", copied, 1)


def test_the_one_version_is_marked_for_anybody(pair, out):
    homework(pair, out)
    assert mark_for(out, "any", right_answers(out, "everyone") | stamp(out, "everyone"), 1) == 7


@pytest.mark.parametrize(
    ("typed", "form", "remark"),
    [
        ("12,5 kN", "kN", "read as 12.5 kN"),
        (12.5, "kN", "needs a unit"),
        (0.4, "", "read as 0.4"),
        ({}, "kN", "is not a value"),
        ("P_a*(2 m) = 23e-6 /°C * P_b*cos(30°)", 1, "read, in P_a and P_b"),
        ("P_a*(2 m = 3", 1, "a bracket is not closed"),
        ("P_a + P_b", 1, "with an = sign"),
        (["P_a = 1", ...], 2, "Give 2 equations"),
        ([..., ...], 2, "not answered yet"),
    ],
)
def test_proofreading_speaks_of_form_only(capsys, typed, form, remark):
    proofread({"q1": typed}, q1=form)
    assert remark in capsys.readouterr().out
