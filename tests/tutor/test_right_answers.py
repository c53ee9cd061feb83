"""Right answers in unusual dress, and slips that must not be blamed on something else."""

from dataclasses import replace

import pytest

import statics_kit as sk
from statics_kit.drawing.scene import Scales
from statics_kit.drawing.svg import alternative
from statics_kit.teaching import Equation, Find, Question
from statics_kit.tutor.guided import GuidedSolution
from statics_kit.tutor.hints import hints_for
from statics_kit.working.document import Figure

from .test_slips import post


def overhanging():
    """The 20 kip·ft over the prop carries over to the wall as 10 kip·ft, sagging."""
    supports = [sk.Fixed("A", 0), sk.Roller("B", "10 ft")]
    return sk.Beam("15 ft", supports=supports, loads=[sk.PointLoad("4 kip", "15 ft")])


def between_walls(**more):
    steel = {"area": "400 mm^2", "E": "200 GPa"}
    bars = [sk.Bar("AC", length="300 mm", **steel), sk.Bar("CB", length="700 mm", **steel)]
    return sk.Axial(bars, ["A", "B"], {"C": "60 kN"}, **more)


@pytest.mark.parametrize(
    "typed", ["120 kip in sagging", "10 kip ft in sagging", "120000 lb in sag"]
)
def test_in_after_a_force_is_inches_in_a_moment(typed):
    assert overhanging().solve().check(moment={0: typed})


def test_a_design_s_load_may_be_given_with_a_sense_unless_its_sign_is_sought():
    safe = sk.find(post, lambda s: s.utilisation, equals=1, P=("1 kN", "90 kN"))
    assert sk.check("24 kN down", safe) and not sk.check("28 kN down", safe)
    signed = sk.find(post, lambda s: s.stress["brass"], equals="60 MPa", P=("-90 kN", "90 kN"))
    assert sk.check("24 kN", signed) and not sk.check("24 kN (C)", signed)


@pytest.mark.parametrize("name", ["u'_B", "u_B'"])
def test_a_prime_may_follow_the_subscript(name):
    working = between_walls().solve().check_equation(f"{name} = 0.225 mm")  # Pa/AE
    assert working.kind == "true"


def test_an_ignored_movement_is_not_also_blamed_on_units():
    feedback = between_walls(moved={"B": "0.1 mm"}).solve().check(reaction={"B": "-18 kN"})
    assert "cause ignored" in feedback.slips and "units mixed" not in feedback.slips


def test_a_term_that_shows_an_arm_is_not_said_to_lack_one():
    joints = {"A": (0, 0), "C": (4, 0), "B": (8, 0), "D": (2, 1.5), "E": (4, 3)}
    bars = ["AC", "CB", "AD", "DE", "DC", "CE", "EB"]
    roof = sk.Truss(joints, bars, {"A": "roller", "B": "pin"}, {"E": (0, -6)}).solve()
    assert "lever arm missing" not in roof.check_equation("N_AC*3 = R_A*2").slips
    assert "lever arm missing" in roof.check_equation("N_AC*1.5 = R_A").slips


def test_a_mended_line_in_one_unknown_may_be_solved_for_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = "60 kN*300 mm + R_B*{} mm = 0"
    part = Equation("compatibility", "Mend it.", line.format(1000), wrong=line.format(700))
    view = Question("Mend", "A bar.", between_walls(), parts=[part]).ask()
    for typed, right in [("R_B = -60 kN*300/1000", True), ("R_A = -42 kN", False)]:
        view.boxes["compatibility"][0].fill(typed)
        view.check()
        assert ("That is all of it" in view._status.value) == right


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("R_A = -42 kN, so R_B = -18 kN", True),
        ("R_B = 1 kN, R_A = -18 kN", False),
        ("-18 kN (3)", True),
    ],
)
def test_the_last_statement_is_the_answer(typed, right):
    assert bool(between_walls().solve().check(reaction={"B": typed})) == right


def test_a_heading_needs_no_sigma():
    assert overhanging().solve().check_equation("Fy = R_A + R_B - 4 kip = 0").kind == "equilibrium"


@pytest.mark.parametrize("typed", ["R_A + R_B = -18 kN", "2R_B = -18 kN", "2 R_B = -36 kN"])
def test_an_equation_is_not_taken_for_the_value_of_its_right_side(typed):
    assert "Solve it" in repr(between_walls().solve().check(reaction={"B": typed}))


def test_a_value_may_follow_the_formula_that_gives_it():
    solution = between_walls().solve()
    assert solution.check(reaction={"B": "-60 kN - R_A = -18 kN"})
    assert solution.check(stress={"AC": "P_AC/A_AC = 105 MPa"})


def test_after_a_release_the_tutor_wants_both_equations_of_equilibrium(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    walk = GuidedSolution(overhanging().tutor()._exercise)
    for line in ("1", "R_B", "R_B*10^3/3 = 4*10^3/3 + 20*10^2/2", "R_A + R_B = 4"):
        assert walk.take(line).right, line
    assert walk.stage.title == "Equilibrium"
    assert "enough" in walk.take("M_A + 10 R_B = 60").text


def test_a_slip_that_gives_the_other_sign_says_so():
    solution = between_walls(moved={"B": "0.1 mm"}).solve()
    assert "Sign apart" in repr(solution.check(reaction={"B": "18 kN right"}))
    assert "Sign apart" not in repr(solution.check(reaction={"B": "18 kN left"}))


def test_a_wire_taken_as_slack_leaves_the_others_acting():
    wire = {"EA": 1, "only": "tension", "pretension": 6}
    parts = [sk.Bar("AC", length=1, **wire), sk.Bar("CB", length=3, **wire)]
    said = repr(sk.Axial(parts, ["A", "B"], {"C": 10}).solve().check(force={"CB": "0"}))
    assert "CB is assumed to carry nothing" in said and "AC" not in said


def test_a_design_s_condition_is_not_its_equilibrium(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def unequal(P):
        steel, brass = post(P).bars
        return sk.Axial([steel, replace(brass, area="300 mm^2")], ["A"], {"B": P})

    limit = {"equals": 1, "between": ("1 kN", "90 kN"), "unit": "kN"}
    part = Find("P", "The greatest load?", lambda s: s.utilisation, **limit)
    walk = GuidedSolution(Question("Design", "A post.", unequal, parts=[part]).ask()._exercise)
    walk.take("1")
    assert walk.take("sigma_steel = 120 MPa").right is None
    assert walk.stage.title == "Equilibrium" and walk.take("P_steel + P_brass = P").right


def test_a_hint_s_sketch_does_not_speak_the_answer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = hints_for(between_walls().tutor()._exercise)
    figures = [line for step in steps for line in step.lines if isinstance(line, Figure)]
    spoken = " ".join(alternative(figure.draw(Scales())) for figure in figures)
    assert "Deformed shape" in spoken and "mm" not in spoken
