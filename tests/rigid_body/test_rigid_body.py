"""Rigid bodies: against hand solutions, a very stiff truss, PyNite and `RigidBar`."""

import math

import pytest
import sympy

import statics_kit as sk

from .. import random_models as models
from ..peers import pynite_truss
from ..rigid_bodies import KINDS, STEEL, metres, pins, solved, stayed, stiff_truss
from ..truth import assert_close, assert_formula, assert_printed, assert_true

L, a, h, P, q, EA, theta = sympy.symbols("L a h P q EA theta", positive=True)
METHODS = ("compatibility", "flexibility", "stiffness")
BOOM = {"A": (0, 0), "B": (4, 0), "C": (0, 3)}


def boom(loads, **more):
    return sk.RigidBody(BOOM, "AB", ["BC"], pins("AC"), loads, **more)


def assert_workings(solution, exact=False):
    for method in METHODS:
        for working in (solution.working(method), solution.working(method, brief=True)):
            assert_true(working, exact)
        assert working.to_markdown()
    assert solution._repr_html_()


def test_a_pinned_bar_on_one_inclined_wire():
    solution = boom({"B": (0, -6)}).solve()
    assert_close(solution.force, {"BC": 10})
    assert_close(solution.reaction, {"A": (8, 0), "C": (-8, 6)})
    assert "N_BC(sin 36.87°)(4) − 6(4) = 0" in repr(solution.working())
    with pytest.raises(sk.InputError, match="Bar 'BC' has no area or E"):
        _ = solution.rotation


def test_two_inclined_wires():
    """N = EA·dθ/L for lever arm d, so θ = M/(EA Σ d²/L)."""
    arms, lengths = (6 / math.sqrt(13), 2.4), (math.sqrt(13), 5)
    turn = 100e3 / (40e6 * sum(d * d / length for d, length in zip(arms, lengths, strict=True)))
    solution = stayed().solve()
    assert_close(solution.rotation, -turn)
    assert_close(solution.force["CE"], 40e6 * 2.4 * turn / 5)
    assert_close(solution.displacement["D"], (0, -5 * turn))
    text = repr(solution.working())
    assert "δ_CE = Δ_C(sin 36.87°)" in text and "Δ_B/(2 m) = Δ_C/(4 m)" in text
    assert len(repr(solution.working(brief=True)).splitlines()) <= 25
    assert_workings(solution)


def test_a_bell_crank():
    """0.6 N_AC − 0.8 N_BD = 24 kN·m and δ_AC/0.6 = −δ_BD/0.8, with BD half as long as AC."""
    joints = metres(O=(0, 0), A=(0, 0.6), B=(0.8, 0), F=(1.2, 0), C=(-1, 0.6), D=(0.8, -0.5))
    crank = sk.RigidBody(joints, "OABF", ["AC", "BD"], pins("OCD"), {"F": (0, "-20 kN")}, **STEEL)
    assert crank.degree == 1
    assert_printed(crank.solve().force["AC"], "8.780 kN")
    assert_printed(crank.solve().force["DB"], "-23.41 kN")
    assert_workings(crank.solve())


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_the_limit_of_a_stiff_truss(kind):
    for seed in range(12):
        given, solution = solved(seed, kind, one_way=0.5 * (seed % 2))
        stiff = stiff_truss(given, 1e12).solve()
        assert_close(stiff.force, dict(solution.force), rel=1e-6)
        assert_close(stiff.reaction, dict(solution.reaction), rel=1e-6)
        assert_close(stiff.displacement, dict(solution.displacement), rel=1e-6, scale=1e-4)
        assert_close(stiff.clearance, dict(solution.clearance), rel=1e-6, scale=1e-4)
        rise = stiff.displacement["C"][1] - stiff.displacement["A"][1]
        assert_close(solution.rotation, rise / given["joints"]["C"][0], rel=1e-6, scale=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_agreement_with_pynite(kind):
    """PyNite has no rigid link, and loses digits as its body stiffens, so it is extrapolated."""
    for seed in range(3):
        given, solution = solved(seed, kind, strained=False)
        soft, stiff = (pynite_truss(stiff_truss(given, times))[0] for times in (1e5, 2e5))
        limit = {name: 2 * stiff[name] - soft[name] for name in solution.force}
        assert_close(solution.force, limit, rel=1e-5)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_every_line_is_true(kind, seed):
    write = (models.si, models.us, models.plain)[seed]
    assert_workings(solved(seed, kind, write, one_way=0.5 * (seed % 2))[1])


def test_a_heated_wire_turns_a_lever_whatever_its_section():
    wire = sk.Bar("BC", heat=50, alpha=1e-5)
    solution = sk.RigidBody(BOOM, "AB", [wire], pins("AC")).solve()
    assert_close(solution.rotation, -50 * 1e-5 * 5 / 2.4)
    assert_true(solution.working(), exact=True)


def test_a_determinate_working_ends_with_the_movement_of_the_load():
    """The wire stretches 10 × 5/1000, so B drops by that over 0.6."""
    assert "v_B = 4 θ = 4(−0.02083) = −0.08333" in repr(
        boom({"B": (0, -6)}, EA=1000).solve().working()
    )


def test_any_force_may_be_the_redundant():
    for name in ("BE", "N_CE", "R_Ay", "E_y"):
        assert_true(stayed().solve().working(redundants=name))


def test_loads_along_the_body_act_as_on_a_rigid_bar():
    loads = [sk.DistributedLoad((1, 4), 0.5, 3), sk.Couple(7, at=1), sk.PointLoad(2, at=4.5)]
    rods = [sk.Rod("BE", at=2, length=1, area=1, E=90), sk.Rod("CF", at=5, length=2, area=1, E=90)]
    expected = sk.RigidBar(5, [sk.Pin("A", at=0), *rods], loads).solve()
    joints = {"A": (0, 0), "B": (2, 0), "C": (5, 0), "E": (2, 1), "F": (5, 2)}
    backwards = [sk.DistributedLoad((4, 1), 2, 4.5), sk.Couple(7, at=4), sk.PointLoad(2, at=0.5)]
    for along in ({"AC": loads}, {"C-A": backwards}):
        solution = sk.RigidBody(joints, "ABC", ["BE", "CF"], pins("AEF"), along, EA=90).solve()
        assert_close(solution.force, dict(expected.force))
        assert_close(solution.reaction["A"], (0, expected.reaction["A"]))
        assert_close(solution.rotation, expected.slope(1))
        assert_workings(solution)


def test_a_load_on_a_slope_is_per_length_of_the_body():
    joints = {"A": (0, 0), "B": (4, 3), "C": (0, 3)}
    ladder = sk.RigidBody(joints, "AB", ["BC"], pins("AC"), {"AB": sk.DistributedLoad(3)})
    assert_close(ladder.solve().force["BC"], 15 * 2 / 3)


def test_an_angle_may_be_a_symbol():
    joints = {"A": (0, 0), "B": (L, 0), "C": (0, L * sympy.tan(theta))}
    solution = sk.RigidBody(joints, "AB", ["BC"], pins("AC"), {"B": (0, -P)}, EA=EA).solve()
    assert_formula(solution.force["BC"], P / sympy.sin(theta))
    assert_formula(solution.rotation, -P / (EA * sympy.sin(theta) ** 2 * sympy.cos(theta)))
    assert "φ = " in repr(solution.working())  # since θ is taken
    assert ">θ<" in solution.model.drawing().to_svg()
    assert_workings(solution, exact=True)


@pytest.mark.parametrize(("near", "far"), [(a, L), (L, a)])
def test_joints_in_symbols_lie_in_the_order_listed(near, far):
    joints = {"A": (0, 0), "B": (near, 0), "C": (far, 0), "D": (far, h)}
    loads = {"BC": sk.DistributedLoad(q)}
    solution = sk.RigidBody(joints, "ABC", ["CD"], pins("AD"), loads).solve()
    assert sympy.simplify(solution.force["CD"] - q * (far**2 - near**2) / (2 * far)) == 0
    with pytest.raises(sk.InputError, match="do not say which end is on the left"):
        sk.RigidBody(joints, "BAC", ["CD"], pins("AD"), loads)


def test_a_body_left_loose_by_slack_wires():
    joints = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (4, -2)}
    wires = [sk.Bar(n, misfit=slack, only="tension") for n, slack in (("BC", 0.01), ("BD", 0.03))]
    solution = sk.RigidBody(joints, "AB", wires, pins("ACD"), {"B": (3, 0)}, EA=100).solve()
    assert_close(solution.clearance, {"BC": 0.02, "BD": 0.02})
    assert_workings(solution)


HUNG = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "D": (4, 3)}
WIRE = sk.Bar("BC", only="tension")


@pytest.mark.parametrize(
    ("bars", "held", "load", "words"),
    [
        ([], "ACD", (0, -1), "the body can turn about A without stretching any bar. Add a"),
        (["AC", "BC"], "CD", (0, -1), "the body can turn about C"),
        (["AC", "BD"], "CD", (0, -1), "slide along x .* add 'A': 'x' to supports"),
        (["AC", "BD"], "CD", (1, -1), "slide along x .* a member.$"),
        (["BC", "BD"], "AC", (0, -1), "joint D can move"),
        ([WIRE], "ACD", (0, 1), "BC lets go, .* the body can turn about A"),
    ],
)
def test_mechanisms_are_put_in_words_and_drawn(bars, held, load, words):
    with pytest.raises(sk.MechanismError, match=words) as raised:
        sk.RigidBody(HUNG, "AB", bars, pins(held), {"B": load}).solve()
    assert "Mechanism" in raised.value.drawing.to_svg()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"body": "A"}, "RigidBody, body: name two or more joints"),
        ({"body": "AX"}, "RigidBody, body: there is no point 'X'"),
        ({"body": "ABB"}, "'B' is used twice"),
        ({"body": 5}, "list the joints that move as one piece"),
        ({"bars": ["AB"]}, "both are on the body"),
        ({"joints": {"A": (0, 0, 0), "B": (1, 0, 0)}}, "give 2 components"),
        ({"loads": [sk.PointLoad(1, at=1)]}, "give a dictionary"),
        ({"loads": {"B": sk.Couple(1, at=0)}}, "A Couple goes on a stretch of the body"),
        ({"loads": {"AB": sk.Couple(1, at=5)}}, "5 is off AB, which runs from 0 to 4"),
        ({"loads": {"AB": sk.DistributedLoad(1, 3, 2)}}, "must not come before start"),
        ({"loads": {"BC": sk.PointLoad(1, at=1)}}, "name two joints of the body"),
        ({"loads": {"AB": sk.PointLoad("1 kN", at="1 m")}}, "has no unit"),
        ({"body": "AC", "loads": {"AC": sk.DistributedLoad(1)}}, "AC is upright"),
        ({"E": 1, "EA": 2}, "RigidBody, EA: it already includes E"),
    ],
)
def test_bad_input_is_explained(changes, words):
    with pytest.raises(sk.InputError, match=words):
        sk.RigidBody(**{"joints": BOOM, "body": "AB", "bars": ["BC"]} | changes)
