"""Bars typed as a problem gives them: EA whole, springs, pretension, and no wall."""

import re
from dataclasses import replace

import numpy as np
import pytest
import sympy

import statics_kit as sk

from .. import random_models
from ..bars import assert_taught
from ..peers import pynite_axial, pynite_truss
from ..random_models import described_axial
from ..truth import assert_close, assert_printed

Q = sk.quantity
WIRE = {"length": "1 m", "area": "50 mm^2", "E": "200 GPa"}  # 10 kN/mm


def test_EA_gives_a_stress_only_beside_an_area():
    bars = [
        sk.Bar("AB", length="2 m", EA="4 MN"),
        sk.Bar("BC", length="1 m", EA="3 MN", area="100 mm^2"),
    ]
    solution = assert_taught(sk.Axial(bars, ["A", "C"], {"B": "10 kN"}))
    assert_close(solution.force, {"AB": Q("4 kN"), "BC": Q("-6 kN")})  # as 2 to 3 kN/mm
    assert_close(dict(solution.stress), {"BC": Q("-60 MPa")})
    assert list(solution.stress) == ["BC"] and "σ_AB" not in repr(solution.working())
    with pytest.raises(sk.InputError, match="Bar 'AB' was given no area\\."):
        solution.stress["AB"]
    assert solution.check_equation("P_AB*2 m/EA_AB + P_BC*1 m/EA_BC = 0").kind == "compatibility"


def test_two_heated_bars_close_a_gap_onto_a_spring():
    L1, L2, EA1, EA2, alpha, T, s, k = sympy.symbols("L_1 L_2 K_1 K_2 alpha T s k", positive=True)

    def row(gap, L1, L2, EA1, EA2, alpha, T, k):
        hot = {"alpha": alpha, "heat": T}
        bars = [sk.Bar("AB", length=L1, EA=EA1, **hot), sk.Bar("BC", length=L2, EA=EA2, **hot)]
        return sk.Axial([*bars, *gap(k)], ["A", "E"])

    expected = (alpha * T * (L1 + L2) - s) / (L1 / EA1 + L2 / EA2 + 1 / k)
    letters = L1, L2, EA1, EA2, alpha, T, k
    short = row(lambda k: [sk.Bar("CE", stiffness=k, misfit=-s)], *letters)
    assert sympy.simplify(short.solve().force["CE"] + expected) == 0
    numbers = 2, 3, 50, 80, 0.01, 4, 7
    gapped = row(lambda k: [sk.Gap("gap", "CD", 0.05), sk.Bar("DE", stiffness=k)], *numbers)
    solution = assert_taught(gapped)
    values = dict(zip(letters, numbers, strict=True)) | {s: 0.05}
    assert_close(-solution.force["DE"], expected.subs(values))
    assert "δ_DE = P_DE/k_DE" in repr(solution.working())


@pytest.mark.parametrize("make", [sk.RigidBar, lambda *given: sk.Beam(given[0], 9, 20, *given[1:])])
def test_a_rod_that_is_a_spring_acts_as_a_spring_support(make):
    def held_by(last):
        others = [sk.Pin("A", 0), sk.Rod("B", 2, length=1, EA=30)]
        return make(4, [*others, last], [sk.PointLoad(12, 3)])

    solution = assert_taught(held_by(sk.Rod("C", 4, stiffness=5)))
    assert_close(solution.reaction, held_by(sk.Spring("C", 4, stiffness=5)).solve().reaction)
    with pytest.raises(sk.InputError, match="A spring has no area"):
        solution.stress["C"]


def test_with_no_wall_movements_are_from_the_first_point():
    bars = [sk.Bar(name, **WIRE) for name in ("AB", "BC", "AC")]
    solution = assert_taught(sk.Axial(bars, loads={"A": "-6 kN", "C": "6 kN"}))
    assert_close(solution.force, {"AB": Q("2 kN"), "BC": Q("2 kN"), "AC": Q("4 kN")})
    assert_close(solution.displacement, {"A": Q("0 mm"), "B": Q("0.2 mm"), "C": Q("0.4 mm")})
    assert solution.model.degree == 1 and not solution.reaction
    for method in ("compatibility", "flexibility", "stiffness"):
        assert "R_" not in repr(solution.working(method))
    assert "Reaction" not in repr(solution)
    assert solution.check_equation("P_AB + P_AC = 6 kN").kind == "equilibrium"
    assert solution.check_equation("delta_AC = u_C - u_A").kind == "compatibility"


@pytest.mark.parametrize(
    ("more", "message"),
    [({}, "add up to 2 kN to the left"), ({"upright": True}, "add up to 2 kN downward")],
)
def test_with_no_wall_the_loads_must_balance(more, message):
    model = sk.Axial([sk.Bar("AB", length="1 m", load="1 kN/m")], loads={"A": "-3 kN"}, **more)
    with pytest.raises(sk.MechanismError, match=message) as caught:
        model.solve()
    assert caught.value.drawing.to_svg()


@pytest.mark.parametrize("seed", range(12))
def test_a_wall_that_carries_nothing_can_be_taken_away(seed):
    model = random_models.axial(seed)
    first = model.points[0]
    loads = dict(model.loads) | {first: -sum(model.loads[p] for p in model.points[1:])}
    held = sk.Axial(model.bars, [first], loads).solve()
    free = assert_taught(sk.Axial(model.bars, loads=loads), tutor=seed < 3)
    assert_close(free.force, held.force)
    assert_close(free.displacement, held.displacement)


def test_a_pretensioned_rod_is_cooled():
    steel = {"area": "0.25 in^2", "E": "29e6 psi", "alpha": "6.5e-6 /°F"}
    rod = sk.Bar("rod", pretension="2000 lb", heat="-70 °F", **steel)
    solution = assert_taught(sk.Axial([rod], ["A", "B"]))
    assert_printed(solution.stress["rod"], "21195 psi")
    feedback = solution.check(stress={"rod": "13195 psi"})
    assert list(feedback.slips) == ["pretension ignored"]


@pytest.mark.parametrize(("pull", "bolt", "clamp"), [(0, 6, -6), (4, 7, -3), (8, 8, 0), (9, 9, 0)])
def test_a_bolted_joint_opens_once_its_clamping_is_used_up(pull, bolt, clamp):
    """The bolt takes a quarter of the pull, as it has a quarter of the stiffness."""
    parts = [
        sk.Bar("bolt", stiffness=1, pretension=6),
        sk.Bar("plates", stiffness=3, only="compression"),
    ]
    solution = assert_taught(sk.Axial(parts, loads={"A": -pull, "B": pull}))
    assert_close(solution.force, {"bolt": bolt, "plates": clamp})
    assert_close(solution.displacement["B"], bolt - 6, scale=1)
    assert ("P_bolt0 + P_plates0 = 0" in repr(solution.working())) == (pull <= 8)


def test_the_forces_after_assembly_follow_from_moments():
    rods = [
        sk.Rod("B", 1, stiffness=1, pretension=6, anchored="below"),
        sk.Rod("C", 3, stiffness=1),
    ]
    text = repr(assert_taught(sk.RigidBar(3, [sk.Pin("A", 0), *rods])).working())
    assert text.index("3 P_C0 − P_B0 = 0") < text.index("P_C0 = 2")


@pytest.mark.parametrize("seed", range(4))
def test_a_pretension_agrees_with_pynite(seed):
    """It pulls on the rest as a pair of loads. The real loads then act on the whole."""
    joints, pairs, supports, loads = random_models.truss_data(seed, spare=1)
    *others, (first, second) = pairs
    line = np.subtract(joints[second], joints[first])
    pull = 7 * line / np.hypot(*line)
    pair, data = {first: tuple(pull), second: tuple(-pull)}, {"area": 2, "E": 900}
    assembled = pynite_truss(sk.Truss(joints, others, supports, pair, **data))[0]
    loaded = pynite_truss(sk.Truss(joints, pairs, supports, loads, **data))[0]
    bars = [*others, sk.Bar(first + second, pretension=7)]
    found = sk.Truss(joints, bars, supports, loads, **data).solve().force
    assert_close(found, {name: loaded[name] + assembled.get(name, 7) for name in loaded}, 1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_bars_with_no_wall_agree_with_pynite(seed):
    model = described_axial(seed)
    bars = [replace(bar, load=None) if bar.load else bar for bar in model.bars]
    first, *others = model.points
    loads = dict(model.loads) | {first: -sum(model.loads[p] for p in others)}
    rough, close = (pynite_axial(sk.Axial(bars, [first], loads), n)[1] for n in (8, 16))
    expected = {p: (4 * close[p] - rough[p]) / 3 for p in close}
    assert_close(sk.Axial(bars, loads=loads).solve().displacement, expected, 1e-4, 1e-9)


def test_a_gap_is_as_wide_as_given_after_assembly_and_a_wall_moves_later():
    bars = [sk.Bar("AB", stiffness=2, pretension=10), sk.Bar("BD", stiffness=2)]
    model = sk.Axial([*bars, sk.Gap("stop", "BC", 1)], ["A", "C"], moved={"D": 0.5})
    solution = assert_taught(model)
    assert_close(solution.force, {"AB": 10.5, "BD": 10.5, "stop": 0})
    assert_close(solution.clearance["stop"], 0.75)


def test_a_roller_that_can_lift_off_settles_after_assembly():
    def seesaw(**roller):
        supports = [sk.Pin("A", 0), sk.Roller("B", 1, **roller)]
        rods = [
            sk.Rod("C", 2, stiffness=10, pretension=4, anchored="below"),
            sk.Rod("D", 2, stiffness=10, pretension=1),
        ]
        return sk.RigidBar(2, [*supports, *rods]).solve()

    assert_close(seesaw(gap=0, settlement=0.01).force, {"C": 3.8, "D": 1.2})


def test_a_loose_part_does_not_upset_the_feedback():
    gaps = [sk.Gap("g", "BC", 1), sk.Gap("h", "CD", 1)]
    bars = [sk.Bar("a", "AB", stiffness=1), sk.Bar("b", "AB", stiffness=2)]
    solution = sk.Axial([*bars, *gaps], ["A", "D"], {"B": 3}).solve()
    assert "force left out" in solution.check(force={"a": 1.5}).slips


def test_pretensions_that_statics_ties_together_must_agree():
    def chain(second):
        bars = [sk.Bar("AB", pretension="3 kN", **WIRE), sk.Bar("BC", pretension=second, **WIRE)]
        return sk.Axial(bars, ["A", "C"], {"B": "2 kN"})

    assert_close(assert_taught(chain("3000 N")).force, {"AB": Q("4 kN"), "BC": Q("2 kN")})
    with pytest.raises(sk.InputError, match="with that of 'AB', equilibrium makes it 3 kN"):
        chain("5 kN").solve()


def _tightened(model, name, size, loaded):
    """One member pretensioned; and unless `loaded`, nothing else but the misfits."""

    def changed(part):
        if part.name == name:
            part = replace(part, misfit=None, pretension=size)
        if loaded:
            return part
        causes = [field for field in ("heat", "settlement", "rotation") if field in part.FIELDS]
        return replace(part, **dict.fromkeys(causes))

    return _remade(model, changed, loaded)


def _remade(model, changed, loaded=True):
    if isinstance(model, sk.Axial):
        acting = (model.loads, model.moved) if loaded else ()
        return sk.Axial(map(changed, model.bars), model.fixed, *acting)
    if isinstance(model, sk.Truss):
        acting = (model.loads, model.moved) if loaded else ()
        return sk.Truss(model.joints, list(map(changed, model.bars)), model.supports, *acting)
    given = list(map(changed, model.supports)), model.loads if loaded else ()
    if isinstance(model, sk.RigidBar):
        return sk.RigidBar(model.length, *given)
    return sk.Beam(model.length, model.E, model.I, *given, model.hinges, model.segments)


@pytest.mark.parametrize(
    "make",
    [
        random_models.axial,
        random_models.rigid_bar,
        random_models.beam,
        lambda seed: random_models.truss(seed, spare=1),
    ],
)
def test_a_pretension_acts_as_the_misfit_that_causes_it(make):
    tried = 0
    for seed in range(60):
        try:
            model = make(seed)
            expected, name = model.solve(), model.members[-1].name
        except (sk.StaticsError, IndexError):
            continue
        bare = _tightened(model, "", None, loaded=False).solve()
        if bare.force[name] == 0:
            continue
        tried += 1
        solution = assert_taught(_tightened(model, name, bare.force[name], True), tutor=tried == 1)
        assert_close(solution.force, expected.force, 1e-8)
        assert_close(solution.elongation, expected.elongation, 1e-8)
        assert_close(_tightened(model, name, 700, loaded=False).solve().force[name], 700)
        if tried == 3:
            break
    assert tried == 3


def test_a_wrong_area_changes_the_stretch_of_a_pretension_too():
    def rod(area):
        steel = {"length": "1 m", "E": "200 GPa", "alpha": "12e-6 /°C", "heat": "-20 °C"}
        return sk.Axial([sk.Bar("rod", area=area, pretension="9 kN", **steel)], ["A", "B"]).solve()

    wrong = str(rod(sk.circle("20 mm")).force["rod"])
    assert "diameter as radius" in rod(sk.circle("10 mm")).check(force={"rod": wrong}).slips


def _solved(*bars, fixed="A"):
    return sk.Axial(bars, list(fixed)).solve()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sk.Bar("AB", EA=1, E=1), "Bar 'AB', EA: it already includes E"),
        (lambda: sk.Rod("a", 0, EA="3 kN/m"), "Rod 'a', EA: '3 kN/m' is not"),
        (lambda: sk.Bar("AB", stiffness=1, length=2, E=3), "a spring takes no length or E"),
        (lambda: sk.Bar("AB", stiffness=0), "Bar 'AB', stiffness"),
        (lambda: sk.Bar("AB", pretension=1, misfit=1), "already settles its misfit"),
        (lambda: sk.Bar("AB", pretension=-1, only="tension"), "acts in tension only"),
        (lambda: _solved(sk.Bar("AB", stiffness=1, pretension=1)), "nothing resists it"),
        (
            lambda: _solved(
                sk.Bar("a", stiffness=1, pretension=1), sk.Bar("b", stiffness=1, only="tension")
            ),
            "Bar 'a', pretension: with no load, nothing resists it",
        ),
        (
            lambda: _solved(
                sk.Bar("AB", stiffness=1, pretension=1), sk.Gap("g", "BC", 1), fixed="AC"
            ),
            "nothing resists it",
        ),
        (lambda: _solved(sk.Bar("AB", length=1, EA=1, allowable=1)), "was given no area"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(sk.InputError, match=re.escape(message)):
        make()
