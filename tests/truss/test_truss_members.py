"""Bars described in other ways than by an area and a modulus, in trusses and on rigid bodies."""

import math

import pytest
import sympy

import statics_kit as sk
from statics_kit.tutor.exercise import exercise_on
from statics_kit.tutor.hints import hints_for

from ..rigid_bodies import STEEL, metres, pins
from ..truth import assert_close, assert_formula, assert_true
from ..tutor.student import work_through

METRE, MM2 = sk.quantity("1 m"), sk.quantity("1 mm^2")
DOWN = (0, "-20 kN")


def fan(middle="BD", load=DOWN, **defaults):
    joints = metres(A=(-3, 4), B=(0, 4), C=(3, 4), D=(0, 0))
    return sk.Truss(joints, ["AD", middle, "CD"], pins("ABC"), {"D": load}, **defaults)


def boom(middle="BD", load=DOWN, **defaults):
    joints = metres(O=(-3, 0), D=(0, 0), C=(3, 0), B=(0, 4), A=(0, 3))
    return sk.RigidBody(joints, "ODC", ["CA", middle], pins("OAB"), {"C": load}, **defaults)


def workings(solution):
    methods = ["flexibility", "stiffness"]
    yield from (solution.working(method) for method in methods)
    is_truss = isinstance(solution.model, sk.Truss)
    yield solution.working(joint="D") if is_truss else solution.working()


@pytest.mark.parametrize("make", [fan, boom])
def test_rigidity_given_whole(make):
    whole, apart = make(EA="40 MN").solve(), make(**STEEL).solve()
    assert_close(whole.force, dict(apart.force))
    assert_close(whole.displacement, dict(apart.displacement))
    assert not whole.stress and "Stress" not in repr(whole) and "40 MN" in repr(whole.model)
    with pytest.raises(sk.InputError, match="was given no area"):
        whole.stress["BD"]
    assert_close(make(EA="40 MN", area="200 mm^2").solve().stress, dict(apart.stress))
    for working in workings(whole):
        assert_true(working)
        assert "GPa" not in repr(working)


@pytest.mark.parametrize("make", [fan, boom])
def test_a_bar_keeps_its_own_stiffness(make):
    expected = dict(make(sk.Bar("BD", E="100 GPa"), **STEEL).solve().force)
    for model in (
        make(sk.Bar("BD", EA="20 MN"), **STEEL),
        make(sk.Bar("BD", area="100 mm^2", E="200 GPa"), EA="40 MN"),
        make(sk.Bar("BD", stiffness="5 kN/mm"), EA="40 MN"),
    ):
        assert_close(model.solve().force, expected)
        assert repr(model)


@pytest.mark.parametrize("girder", [sk.warren, sk.pratt, sk.howe])
def test_girders_take_it(girder):
    whole, apart = (girder(4, 8, 2, load=1, **own) for own in ({"EA": 6}, {"area": 2, "E": 3}))
    assert_close(whole.solve().displacement, dict(apart.solve().displacement))
    with pytest.raises(sk.InputError, match="Truss, EA: it already includes E"):
        girder(4, 8, 2, EA=6, E=3)


def test_in_symbols():
    L, P, EA = sympy.symbols("L P EA", positive=True)
    joints = {"A": (0, 0), "B": (2 * L, 0), "C": (L, -L)}
    solution = sk.Truss(joints, ["AC", "BC"], pins("AB"), {"C": (0, -P)}, EA=EA).solve()
    assert_formula(solution.displacement["C"][1], -sympy.sqrt(2) * P * L / EA)
    assert_true(solution.working(joint="C"), exact=True)


# Each beside a plain bar that acts in the same way, 4 m long.
ALIKE = {
    "spring": ({"stiffness": "5 kN/mm"}, {"EA": "20 MN"}),
    "taper": (
        {"area": lambda x: (1 + x / (4 * METRE)) * 100 * MM2},
        {"area": 100 * MM2 / math.log(2)},
    ),
    "heat": (
        {"heat": lambda x: x / METRE * sk.quantity("10 °C"), "alpha": "12e-6 /°C"},
        {"misfit": "0.96 mm"},
    ),
}


@pytest.mark.parametrize("make", [fan, boom])
@pytest.mark.parametrize("kind", ALIKE)
def test_springs_and_values_that_vary(make, kind):
    solution, plain = (make(sk.Bar("BD", **fields), **STEEL).solve() for fields in ALIKE[kind])
    assert_close(solution.force, dict(plain.force))
    assert solution._repr_html_()
    for working in workings(solution):
        assert_true(working)
        assert kind == "heat" or "L/AE" not in repr(working)
    exercise = exercise_on(solution._tutored)
    assert hints_for(exercise) and work_through(exercise).entries
    assert not solution.check(force={"BD": "1 kN"})


@pytest.mark.parametrize("make", [fan, boom])
def test_pretension(make):
    tight = sk.Bar("BD", pretension="3 kN")
    assert_close(make(tight, (0, 0), **STEEL).solve().force["BD"], 3000)
    solution, slack = make(tight, **STEEL).solve(), make(**STEEL).solve()
    assert_close(solution.force["BD"] - slack.force["BD"], 3000)
    assert_close(solution.displacement, dict(slack.displacement))
    for working in workings(solution):
        assert_true(working)
    assert work_through(exercise_on(solution._tutored)).entries


def test_wires_that_are_alike_need_no_data():
    solution = boom().solve()
    assert_close(solution.force, dict(boom(**STEEL).solve().force))
    assert "taken to have the same" in solution.caution
    with pytest.raises(sk.InputError, match="left out"):
        _ = solution.rotation
    assert_true(solution.working(), exact=True)
    assert "Deformed shape" in solution.drawing().to_svg()
    assert work_through(exercise_on(solution._tutored)).entries
