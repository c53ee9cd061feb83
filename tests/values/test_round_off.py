"""Results in plain numbers print as a hand calculation gives them, and keep their digits."""

import copy
import json
import math
import pickle

import numpy as np
import pytest
import sympy
from IPython.lib.pretty import pretty

import statics_kit as sk
from statics_kit.values.figures import plain

SUM = 0.1 + 0.2  # 0.30000000000000004 on every processor


def hanger(load=SUM):
    bar = sk.Bar("AB", length=1, area=1, E=1, allowable=1)
    return sk.Axial([bar], fixed=["A"], loads={"B": load}).solve()


def cantilever():
    return sk.Beam(SUM, 1, 1, [sk.Fixed("A", at=0)], [sk.PointLoad(1, at=SUM)]).solve()


@pytest.mark.parametrize("show", [repr, str, pretty, format, "{}".format, "{:>3}".format])
def test_a_result_prints_rounded(show):
    assert show(hanger().force["AB"]) == "0.3"


def test_the_three_four_five_truss_prints_whole_numbers():
    joints, supports = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}, {"A": "pin", "B": "roller"}
    solution = sk.Truss(joints, ["AB", "AC", "BC"], supports, {"C": (0, -6)}).solve()
    assert repr(solution.force) == pretty(solution.force) == "{'AB': 4.0, 'AC': -5.0, 'BC': -5.0}"
    assert repr(solution.reaction) == "{'A': (0.0, 3.0), 'B': (0.0, 3.0)}"


def test_every_way_to_a_result_prints_rounded():
    assert repr(hanger().utilisation) == "0.3"
    assert repr(list(hanger().displacement.values())) == "[0.0, 0.3]"
    assert repr(hanger().working().values[sympy.Symbol("P_AB")]) == "0.3"
    assert repr(sk.rectangle(0.1, 3).area) == "0.3"
    beam = cantilever()
    assert repr(beam.moment(0)) == repr(beam.moment(np.float64(0))) == "-0.3"
    assert repr(beam.moment([0, 0.1])) == "array([-0.3, -0.2])"
    assert repr(beam.peak("deflection")) == "Extreme(value=-0.009, at=0.3)"  # PL³/3EI
    assert repr(beam.model.influence_line(reaction_moment="A")(0.3)) == "0.3"


def test_simple_arithmetic_still_prints_rounded():
    force = hanger().force["AB"]
    found = [-force, abs(-force), 2 * force, force / 3, 1 - force, sum([force, force]), force**2]
    assert repr(found) == "[-0.3, 0.3, 0.6, 0.1, 0.7, 0.6, 0.09]"


def test_a_tie_prints_alike_from_either_side():
    tie = 1 + 2**-10
    near = (math.nextafter(tie, 0), tie, math.nextafter(tie, 2))
    assert {repr(hanger(load).force["AB"]) for load in near} == {"1.000976563"}


def test_a_result_keeps_every_digit():
    force = plain(SUM)  # as a result is made; the solver's own last digit may vary
    assert type(hanger().force["AB"]) is type(force)
    assert isinstance(force, float) and force == SUM != 0.3 and hash(force) == hash(SUM)
    assert f"{force:.17f}" == json.dumps(force) == "0.30000000000000004"
    assert f"{hanger(1234567.891234).force['AB']:f}" == "1234567.891234"
    assert force - 0.3 == SUM - 0.3
    assert pickle.loads(pickle.dumps(force)) == copy.deepcopy(force) == SUM
    assert np.array([force]).dtype == float and (force * np.ones(1))[0] == SUM
    assert float(sympy.S(force)) == float((force * sympy.Symbol("a")).args[0]) == SUM
    assert (force * sk.units.kN).magnitude == SUM


def test_a_result_goes_back_into_a_model_as_a_float():
    force = hanger().force["AB"]
    assert type(hanger(force).model.loads["B"]) is float
    assert hanger(force).model.loads["B"] == force
    assert cantilever().moment(force / 3) == pytest.approx(-0.2)
    assert sk.warren(2, 8, force, load=force).solve().reaction["L0"][1] == pytest.approx(0.15)


@pytest.mark.parametrize("unit", [1, sk.units.kN])
def test_a_formula_in_decimals_shows_no_round_off(unit):
    load = sk.PointLoad((0.3 + 3e-15) * unit, at=0)
    length = 1 if unit == 1 else "1 m"
    solution = sk.Beam(length, supports=[sk.Fixed("B", at=length)], loads=[load]).solve()
    assert str(solution.moment(sympy.Symbol("x"))).removesuffix(" kN·m") == "-0.3*x"


def test_a_formula_keeps_long_decimals_and_the_places_of_its_jumps():
    x, at = sympy.Symbol("x"), 3 * 1.2  # just short of 3.6
    beam = sk.Beam(6, supports=[sk.Fixed("A", at=0)], loads=[sk.PointLoad(1 / 3, at=at)])
    shear = beam.solve().shear(x)
    assert float(shear.subs(x, 1)) == pytest.approx(1 / 3, rel=1e-14, abs=0)
    assert shear.subs(x, beam.concentrated[0].at) == 0  # the very float that the beam holds
