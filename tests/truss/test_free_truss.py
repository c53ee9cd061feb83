"""A truss with no supports, whose loads balance."""

import pytest
import sympy

import statics_kit as sk

from .. import random_models
from ..bars import assert_taught
from ..peers import pynite_truss
from ..truth import assert_close, assert_formula

Q = sk.quantity
PANEL = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
SIDES = ["AB", "BC", "CD", "DA"]


def test_one_side_of_a_free_panel_is_heated():
    """With 1 in each diagonal, n is −0.6 in BC, and Σn²L = 17.28 m."""
    joints = {name: (f"{x} m", f"{y} m") for name, (x, y) in PANEL.items()}
    hot = sk.Bar("BC", heat="30 °C", alpha="7e-6 /°C")
    model = sk.Truss(joints, ["AB", hot, "CD", "DA", "AC", "BD"], EA="40 MN")
    solution = assert_taught(model)
    assert_close(solution.force["AC"], Q("40 MN") * 0.6 * 30 * 7e-6 * 3 / 17.28)
    assert solution.model is model and model.degree == 1
    said = "hold A along x and y and B along y. They carry nothing"
    assert said in solution.caution and said in repr(solution.working(brief=True))


def test_it_may_be_in_symbols_and_leave_values_out():
    P = sympy.Symbol("P", positive=True)
    loads = {"A": (-4 * P, -3 * P), "C": (4 * P, 3 * P)}
    solution = assert_taught(sk.Truss(PANEL, [*SIDES, "AC", "BD"], loads=loads), tutor=False)
    assert_formula(solution.force["BD"], -5 * P * 5 / sympy.Rational("17.28"))
    assert "carry nothing" in solution.caution and "the same A and E" in solution.caution


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_reactions_given_as_loads_agree_with_pynite(seed, dimensions):
    joints, bars, supports, loads = random_models.truss_data(seed, dimensions, spare=1)
    held = sk.Truss(joints, bars, supports, loads, area=2, E=900)
    none, reactions = (0,) * dimensions, held.solve().reaction
    pairs = {j: zip(loads.get(j, none), reactions.get(j, none), strict=True) for j in joints}
    # A load on a support cancels its reaction, and must leave no round-off to be taken as a load.
    balanced = {j: tuple(round(sum(parts), 11) for parts in pair) for j, pair in pairs.items()}
    free = sk.Truss(joints, bars, loads=balanced, area=2, E=900).solve()
    assert_close(free.force, pynite_truss(held)[0], 1e-6)
    assert_close(free.reaction, dict.fromkeys(free.reaction, none), scale=20)


@pytest.mark.parametrize(
    ("bars", "loads", "words"),
    [
        (["AC"], {"C": (1, 0)}, "loads do not balance.*supports={'A': 'xy', 'B': 'y'}"),
        (["AC"], {"A": (-1, 0), "C": (1, 0)}, "loads do not balance"),
        ([], {}, "joints C and D can move"),
    ],
)
def test_what_would_move_is_refused(bars, loads, words):
    with pytest.raises(sk.MechanismError, match=words) as raised:
        sk.Truss(PANEL, [*SIDES, *bars], loads=loads).solve()
    assert "Mechanism" in raised.value.drawing.to_svg()
