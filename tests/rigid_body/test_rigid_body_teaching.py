"""Rigid bodies in pictures, feedback, the tutor, the tools and questions."""

import math

import pytest
from matplotlib.path import Path as Outline

import statics_kit as sk
from statics_kit.drawing.scene import Path, Scales
from statics_kit.rigid_body.sketch import BodySketch
from statics_kit.teaching import Answer, Equation, Find, Question
from statics_kit.tutor.exercise import exercise_on
from statics_kit.tutor.hints import hints_for, solution_of
from statics_kit.working.document import Figure
from statics_kit.working.rendering import as_text
from statics_kit.working.sheet import Working

from .. import random_models as models
from ..rigid_bodies import KINDS, STEEL, metres, pins, solved, stayed
from ..truth import assert_close, assert_true
from ..tutor.student import work_through


def boom():
    joints = metres(A=(0, 0), B=(4, 0), C=(0, 3))
    return sk.RigidBody(joints, "AB", ["BC"], pins("AC"), {"B": (0, "-6 kN")}, **STEEL)


@pytest.mark.parametrize(
    ("body", "inside", "outside"),
    [
        ("ABC", [(2, 0), (0, 1.5)], [(1, 1), (2, 1.5)]),  # a crank
        ("ABCA", [(2, 0), (1, 1), (2, 1.5)], [(3, 2)]),
        ("ACBA", [(1, 1)], [(3, 2)]),
        ("ADBC", [(1, 1), (3, 2)], [(5, 1)]),  # a rectangle, in any order
        ("ABEF", [(1, 0), (3, 0), (2, -1)], [(1, -1), (3, -1)]),  # a T
    ],
)
def test_the_shape_drawn(body, inside, outside):
    joints = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3), "E": (2, 0), "F": (2, -2)}
    sketch = BodySketch(sk.RigidBody(joints, body), Scales())
    (shape,) = (s for s in sketch.structure().shapes if s.style == "body")
    outline = Outline(shape.points)
    assert all(outline.contains_point(sketch.place(point)) for point in inside)
    assert all(outline.contains_point(sketch.at[joint]) for joint in body)
    assert not any(outline.contains_point(sketch.place(point)) for point in outside)


def test_the_sketch_marks_each_true_elongation():
    solution = stayed().solve()
    (figure,) = (line for line in solution.working().steps[1].lines if isinstance(line, Figure))
    paths = [shape for shape in figure.draw(Scales()).shapes if isinstance(shape, Path)]
    first, second = (math.dist(*path.points[:2]) for path in paths if path.style == "pull filled")
    assert_close(first / second, solution.elongation["BE"] / solution.elongation["CE"])


@pytest.mark.parametrize(
    ("line", "kind", "slips"),
    [
        ("N_BE sin(56.31°)(2) + N_CE (3/5)(4) = 20(5)", "equilibrium", []),
        ("2 N_BE sin(theta_BE) + 4 N_CE sin(theta_CE) = 100", "equilibrium", []),
        ("delta_BE/(2*0.832) = delta_CE/(4*0.6)", "compatibility", []),
        ("delta_CE = 0.6 delta_C", "compatibility", []),
        ("Delta_C = 2 Delta_B", "compatibility", []),
        ("2 N_BE + 4 N_CE = 100", "false", ["moment not resolved"]),
        ("2 N_BE + 2.4 N_CE = 100", "false", ["moment not resolved"]),
        ("2 N_BE cos(56.31°) + 4 N_CE cos(36.87°) = 100", "false", ["sine for cosine"]),
        ("0.832 N_BE + 0.6 N_CE = 100", "false", ["lever arm missing"]),
        ("R_Ay + N_BE + N_CE = 20", "false", ["not resolved"]),
        ("delta_BE/2 = delta_CE/4", "false", ["not projected"]),
        ("delta_CE = 0.8 delta_C", "false", ["projection"]),
        ("delta_BE = delta_CE", "false", ["equal elongations"]),
        ("delta_BE = 3.3 delta_CE", "false", []),
    ],
)
def test_equations_are_judged(line, kind, slips):
    feedback = stayed().solve().check_equation(line)
    assert (feedback.kind, feedback.slips) == (kind, slips)


def test_theta_may_be_the_rotation_or_the_one_slope():
    solution = boom().solve()
    assert "body's rotation" in repr(solution.check_equation("delta_BC = 2.4 m * theta"))
    assert "slope of BC" in repr(solution.check_equation("N_BC sin(theta)(4) = 6(4)"))


def test_answers_are_judged():
    """The wire carries 10 kN and stretches 1.25 mm, so B drops 1.25/0.6 mm."""
    solution = boom().solve()
    assert solution.check(rotation="0.000521 rad clockwise", force={"CB": "10 kN"})
    assert solution.check(rotation="0.000521 rad").slips == ["sign"]
    assert "not projected" in solution.check(rotation="-0.0003125 rad").slips
    assert solution.check(force={"BC": "6 kN"}).slips == ["moment not resolved"]
    assert solution.check(force={"BC": "7.5 kN"}).slips == ["sine for cosine"]
    assert "moment not resolved" in solution.check(reaction={"A": ("4.8 kN", ...)}).slips
    assert solution.check(force={"BC": "13 kN"}).slips == []


def test_a_bar_that_statics_gives_needs_no_stiffness():
    joints = {"A": (0, 0), "B": (2, 0), "C": (4, 0), "D": (0, 3), "E": (2, 3), "F": (4, 3)}
    bars = [*(sk.Bar(name, EA=1) for name in ("AD", "BE", "CF")), "AG"]
    hung = sk.RigidBody(joints | {"G": (-1, 0)}, "ABC", bars, pins("DEFG"), {"B": (1, -6)}).solve()
    assert "redundant ignored" in hung.check(force={"AD": 3}).slips
    assert_true(hung.working())


def test_a_misplaced_resultant_is_named():
    loads = {"AB": sk.DistributedLoad((0, 6))}
    given = {"A": (0, 0), "B": (4, 0), "C": (0, 3)}, "AB", ["BC"], pins("AC"), loads
    assert "resultant misplaced" in sk.RigidBody(*given).solve().check(force={"BC": 10}).slips


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("route", [0, 1])
def test_the_tutor_can_be_followed(kind, route):
    exercise = exercise_on(solved(route + 1, kind, models.si)[1]._tutored)
    assert work_through(exercise, route).entries
    assert "The sketch" in [step.title for step in hints_for(exercise)]


def test_the_tutor_needs_no_bars():
    supports = {"A": "pin", "B": "roller"}
    bracket = sk.RigidBody(
        {"A": (0, 0), "B": (4, 0), "C": (4, 3)}, "ABC", [], supports, {"C": (4, 6)}
    )
    assert work_through(exercise_on(bracket.solve()._tutored)).entries


def test_the_tools():
    found = sk.find(stayed, lambda s: s.rotation, equals=-0.002604, P=("1 kN", "90 kN"))
    assert_close(found, 40e3, rel=1e-3)
    chart = sk.sweep(stayed, lambda s: s.force["CE"], P=("0 kN", "20 kN"))
    assert_close(chart.y[-1], stayed().solve().force["CE"])
    assert sk.practice(stayed, seed=1, P=("10 kN", "50 kN")).solve().force["BE"].magnitude > 0
    view = sk.live(stayed, height=("1 m", "5 m"), reveal=True)
    view.set(height="2 m", step=3)
    assert view.error is None
    assert_close(view.solution.force["BE"], stayed(height="2 m").solve().force["BE"])


def test_questions():
    parts = [
        Equation("compatibility", "Relate the stretches.", "delta_BE/1.664 = delta_CE/2.4"),
        Answer("drop", "How far does D drop?", lambda s: -s.displacement["D"][1], unit="mm"),
        Answer("turn", "Find the rotation.", lambda s: s.rotation, unit="rad"),
    ]
    exercise = Question("Stays", "", stayed, numbers={"P": "20 kN"}, parts=parts).ask()._exercise
    steps = solution_of(exercise)
    assert_true(Working(steps))
    assert "v_D = (5 m) θ = (5 m)(−0.001302 rad) = −6.51 mm" in as_text(steps)
    design = Find(
        "P",
        "What load?",
        lambda s: s.force["CE"],
        equals="50 kN",
        between=("1 kN", "90 kN"),
        unit="kN",
    )
    exercise = Question("Stays", "", stayed, parts=[design]).ask()._exercise
    assert work_through(exercise).entries
