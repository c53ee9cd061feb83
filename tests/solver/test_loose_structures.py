"""A structure that its slack members leave free to shift is given one even-handed position."""

import contextlib
import random
from dataclasses import replace

import pytest
import sympy

import statics_kit as sk

from .. import one_way_models as models
from ..one_way_models import UNIT
from ..truth import assert_close, assert_formula, assert_true

METHODS = ("compatibility", "flexibility", "stiffness")


def three_wires(heat="200 °F", W="1000 lb"):
    wire = {"length": "20 in", "area": "0.1 in^2", "heat": heat, "only": "tension"}
    copper = {"E": "16e6 psi", "alpha": "9.2e-6 /°F", **wire}
    wires = [
        sk.Rod("copper 1", at=0, **copper),
        sk.Rod("steel", at="10 in", E="30e6 psi", alpha="7.0e-6 /°F", **wire),
        sk.Rod("copper 2", at="20 in", **copper),
    ]
    return sk.RigidBar("20 in", wires, [sk.PointLoad(W, at="10 in")])


def wires(misfits, **how):
    """Wires a unit apart, named A, B, C and so on."""
    return [
        sk.Rod(name, at, misfit=misfit, **{"only": "tension", **UNIT, **how})
        for name, (at, misfit) in zip("ABCDE", enumerate(misfits), strict=False)
    ]


def posts(gaps):
    return wires([-gap for gap in gaps], only="compression", anchored="below")


def test_three_wires_hang_level_with_both_coppers_slack():
    solution = three_wires().solve()
    drop = 1000 * 20 / (0.1 * 30e6) + 7e-6 * 200 * 20
    spare = sk.quantity(f"{9.2e-6 * 200 * 20 - drop!r} in")
    assert_close(solution.clearance, {"copper 1": spare, "copper 2": spare})
    assert_close(solution.displacement, dict.fromkeys(solution.force, sk.quantity(f"{-drop!r} in")))
    assert solution.slope(0) == 0
    assert repr(solution).count("slack") == solution.drawing().to_svg().count("0 (slack)") == 2
    assert "one position of many" in solution.caution
    for method in METHODS:
        working = solution.working(method)
        assert_true(working)
        assert "copper 1 is slack, steel is taut and copper 2 is slack" in repr(working)
        assert "θ = 0\n" in repr(working)


def test_the_bar_stays_level_at_any_heat_and_just_past_the_one_that_slackens_it():
    slackens = 1000 / (0.1 * 30e6) / 2.2e-6
    for heat in (*range(100, 201, 7), *(slackens * (1 + 10.0**-k) for k in range(2, 17))):
        solution = three_wires(f"{heat!r} °F").solve()
        assert solution.slope(0) == 0
        assert ("copper 1" in solution.clearance) == ("copper 2" in solution.clearance)


def test_a_choice_of_redundant_survives_the_wires_going_slack():
    assert_true(three_wires().solve().working(redundants="copper 1"))


ROLLERS = [sk.Roller("A", 0, gap=0.3), sk.Pin("B", 1), sk.Roller("C", 2, gap=0.3)]
OPPOSED = [
    sk.Rod(f"{name}{at}", at, anchored=side, only="tension", misfit=0.2, **UNIT)
    for name, side in (("T", "above"), ("U", "below"))
    for at in (0, 2)
]
CASES = {
    "five wires": (
        sk.RigidBar(4, wires([0.5, 0.3, 0, 0.3, 0.5]), [sk.PointLoad(0.1, 2)]),
        {"A": 0.4, "B": 0.2, "D": 0.2, "E": 0.4},
    ),
    "posts": (
        sk.RigidBar(2, posts([0.5, 0, 0.5]), [sk.DistributedLoad(0.1)]),
        {"A": 0.3, "C": 0.3},
    ),
    "seesaw": (sk.RigidBar(2, ROLLERS, [sk.PointLoad(1, 1)]), {"A": 0.3, "C": 0.3}),
    "uneven wires": (
        sk.RigidBar(2, wires([0.2, 0, 0.6]), [sk.PointLoad(0.1, 1)]),
        {"A": 0.3, "C": 0.3},
    ),
    "held by nothing": (sk.RigidBar(2, OPPOSED), dict.fromkeys(["T0", "T2", "U0", "U2"], 0.2)),
    "free to rise": (
        sk.RigidBar(2, [*OPPOSED, sk.Spring("S", 1, rotational=10)], [sk.Couple(1, 1)]),
        {"T0": 0.1, "T2": 0.3, "U0": 0.3, "U2": 0.1},
    ),
    "unloaded on rollers": (
        sk.RigidBar(2, [sk.Roller(name, at, gap=0) for at, name in enumerate("ABC")]),
        {"A": 0, "B": 0, "C": 0},
    ),
    "squeezed block between walls": (
        sk.Axial(
            [sk.Gap("left", "AB", 0.2), sk.Bar("BC", **UNIT), sk.Gap("right", "CD", 0.2)],
            ["A", "D"],
            {"B": 0.1, "C": -0.1},
        ),
        {"left": 0.25, "right": 0.25},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_clearances_are_shared_and_every_method_agrees(name):
    model, clearances = CASES[name]
    solution = model.solve()
    assert dict(solution.clearance) == pytest.approx(clearances, rel=1e-12)
    for method in METHODS:
        working = solution.working(method)
        assert_true(working)
        assert repr(working).count("which is no more than") == len(clearances)


def test_wires_that_only_just_reach_are_all_taut():
    solution = sk.RigidBar(4, wires([0.5, 0.1, 0, 0.1, 0.5]), [sk.PointLoad(0.1, 2)]).solve()
    assert_close(solution.clearance, {"A": 0.4, "E": 0.4})
    assert solution.clearance.keys() == {"A", "E"} and not solution.caution


def test_no_wire_is_stretched_to_even_out_the_others():
    # Level, the clearances are 0.8, 0.01, 0.01 and 0.1. Evening out A and E soon tightens B.
    solution = sk.RigidBar(4, wires([0.9, 0.11, 0, 0.11, 0.2]), [sk.PointLoad(0.1, 2)]).solve()
    assert dict(solution.clearance) == pytest.approx({"A": 0.78, "D": 0.02, "E": 0.12})


@pytest.mark.parametrize("bends", [False, True])
def test_a_mirrored_structure_gets_a_mirrored_account_in_any_order(bends):
    rng, loose = random.Random(0), 0
    for _ in range(120):
        supports = [rng.choice([sk.Pin("M", 3), sk.Rod("M", 3, only="tension", **UNIT)])]
        for at in rng.sample(range(3), rng.randint(1, 3)):
            spare, side = rng.choice([0, 0.1, 0.4, 2]), rng.choice(["above", "below", "roller"])
            supports += [
                sk.Roller(name, x, gap=spare)
                if side == "roller"
                else sk.Rod(name, x, anchored=side, only="tension", misfit=spare, **UNIT)
                for name, x in ((f"L{at}", at), (f"R{at}", 6 - at))
            ]
        rng.shuffle(supports)
        P, at = rng.choice([0, 0.05, 0.2]), rng.randint(0, 3)
        loads = [sk.PointLoad(P, at), sk.PointLoad(P, 6 - at)]
        model = sk.Beam(6, 9, 1, supports, loads) if bends else sk.RigidBar(6, supports, loads)
        with contextlib.suppress(sk.InputError):  # rigid rollers that share the load
            solution = model.solve()
            loose += bool(solution.caution)
            for results in (solution.clearance, solution.displacement):
                mirrored = {n.translate(str.maketrans("LR", "RL")): v for n, v in results.items()}
                assert mirrored == pytest.approx(dict(results), abs=1e-12)
    assert loose > 20


def test_a_loose_position_in_symbols():
    P, a, c, L = sympy.symbols("P a c L")
    supports = [sk.Roller("A", 0, gap=a), sk.Pin("B", L), sk.Roller("C", 2 * L, gap=c)]
    solution = sk.RigidBar(2 * L, supports, [sk.PointLoad(P, L)]).solve()
    assert_formula(solution.clearance["A"], (a + c) / 2)
    assert_formula(solution.clearance["C"], (a + c) / 2)
    for method in METHODS:
        assert_true(solution.working(method), exact=True)


def rocking_beam(right=0.5):
    supports = [sk.Roller("A", 0, gap=0.5), sk.Pin("B", 1), sk.Roller("C", 2, gap=right)]
    return sk.Beam(2, 1, 1, supports, [sk.DistributedLoad(1)])


def test_a_beam_balanced_on_its_middle_support_is_two_like_cantilevers():
    solution = rocking_beam().solve()
    assert_close(solution.clearance, {"A": 0.5 - 1 / 8, "C": 0.5 - 1 / 8})
    assert solution.slope(1) == 0
    assert solution.drawing().to_svg().count("0 (no contact)") == 2


def test_a_hundred_panels_that_are_free_to_rack_stay_square():
    girder = models.loose_girder(200)
    unloaded = sk.Truss(girder.joints, girder.bars, girder.supports, area=1, E=1).solve()
    assert list(unloaded.clearance.values()) == pytest.approx([1e-3] * 200, rel=1e-9)
    assert set(unloaded.displacement.values()) == {(0, 0)}


@pytest.mark.parametrize("method", ["superposition", "integration"])
@pytest.mark.parametrize("right", [0.5, 0.9])
def test_the_working_for_a_loose_beam(method, right):
    working = rocking_beam(right).solve().working(method)
    assert_true(working)
    assert "A is not in contact and C is not in contact" in repr(working)


@pytest.mark.parametrize("longer", [0.002, 0.005])
@pytest.mark.parametrize(
    "how",
    [
        {"method": "joints"},
        {"method": "stiffness"},
        {"method": "sections", "cut": "CD"},
        {"method": "unit load", "joint": "C", "direction": "x"},
    ],
)
def test_the_working_for_a_panel_with_both_braces_slack(how, longer):
    joints = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)}
    braces = [sk.Bar(name, only="tension", misfit=e) for name, e in (("AC", 0.002), ("BD", longer))]
    bars, loads = ["AB", "BC", "CD", "AD", *braces], {"C": (0, -3), "D": (0, -3)}
    solution = sk.Truss(joints, bars, {"A": "pin", "B": "roller"}, loads, area=1, E=1e3).solve()
    spare = (0.002 + longer) / 2 + 0.003 / 2**0.5
    assert_close(solution.clearance, {"AC": spare, "BD": spare})
    working = solution.working(**how)
    assert_true(working)
    assert "AC is slack and BD is slack" in repr(working)


def test_no_round_off_shows_in_a_released_truss_that_carries_nothing():
    girder = models.loose_girder(4)
    bars = [replace(b, misfit=-1e-3) if b.name in ("L1-U2", "U1-L2") else b for b in girder.bars]
    truss = sk.Truss(girder.joints, bars, {"L0": "pin", "L2": "pin"}, area=1, E=1e4)
    assert_true(truss.solve().working("flexibility"))
