"""Gaps that a problem in symbols says are closed."""

import pytest
import sympy

import statics_kit as sk

L, L1, L2, EA, EA2, EI, alpha, T, s, k, P, q = sympy.symbols(
    "L L_1 L_2 EA EA_2 EI alpha T s k P q", positive=True
)


def onto_a_spring(**gap):
    bars = [
        sk.Bar("AB", length=L1, EA=EA, alpha=alpha, heat=T),
        sk.Bar("BC", length=L2, EA=EA2, alpha=alpha, heat=T),
        sk.Gap("gap", ("C", "S"), s, **gap),
        sk.Bar("SD", stiffness=k),
    ]
    return sk.Axial(bars, fixed=["A", "D"])


def pushed(load, width, length=L, EA=EA):
    bars = [sk.Bar("AB", length=length, EA=EA), sk.Gap("gap", ("B", "C"), width, closed=True)]
    return sk.Axial(bars, fixed=["A", "C"], loads={"B": load})


def propped(load=q, **roller):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at=L, gap=s, **roller)]
    return sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(load)])


def test_heated_bars_close_a_gap_onto_a_spring():
    solution = onto_a_spring(closed=True).solve()
    printed = (alpha * T * (L1 + L2) - s) / (L1 / EA + L2 / EA2 + 1 / k)  # Gere, 7th ed., 2.5-16
    assert sympy.cancel(solution.reaction["A"] - printed) == 0
    assert "only for values that do close 'gap'" in solution.caution
    working = str(solution.working())
    assert "It is given that the gap closes." in working
    assert working.rstrip().endswith("≤ 0")  # with no tick, since nothing proves it


def test_a_beam_comes_down_on_a_roller():
    reaction = propped(closed=True).solve().reaction["B"]
    assert sympy.cancel(reaction * L**3 / (3 * EI) - (q * L**4 / (8 * EI) - s)) == 0


def test_a_rigid_bar_comes_down_on_a_roller():
    supports = [
        sk.Pin("A", at=0),
        sk.Rod("rod", at=L, stiffness=k),
        sk.Roller("B", at=2 * L, gap=s, closed=True),
    ]
    solution = sk.RigidBar(2 * L, supports, [sk.PointLoad(P, at=2 * L)]).solve()
    assert sympy.expand(solution.reaction["B"]) == P - k * s / 4


@pytest.mark.parametrize("model", [onto_a_spring(), propped()])
def test_the_error_names_the_option(model):
    with pytest.raises(sk.InputError, match="add closed=True"):
        model.solve()


def barely_warmed_rail():
    rail = sk.Bar("AB", length="20 m", E="200 GPa", alpha="11.7e-6 /°C", heat="10 °C")
    return sk.Axial([rail, sk.Gap("gap", ("B", "C"), "5 mm", closed=True)], fixed=["A", "C"])


@pytest.mark.parametrize(
    "model",
    [
        pushed("10 kN", "1 mm", "1 m", "20 MN"),
        pushed(-P, s),
        pushed(P, 2 * P * L / EA),
        propped(-q, closed=True),
        barely_warmed_rail(),
    ],
)
def test_a_gap_that_would_pull_is_refused(model):
    with pytest.raises(sk.InputError, match="would have to pull"):
        model.solve()


@pytest.mark.parametrize(("load", "reaction"), [(50, -30), (20, 0)])
def test_numbers_that_close_it_need_no_caution(load, reaction):
    solution = pushed(load, 1, 1, 20).solve()
    assert solution.reaction["C"] == pytest.approx(reaction)
    assert not solution.caution


@pytest.mark.parametrize("width", [s, "50 mm"])
def test_it_is_drawn_at_values_that_close_it(width):
    analysis = pushed(P, width, "1 m", "200 MN").solve()._analysis
    assert analysis.unit_system.approx(analysis.forces["gap"]) < 0


def test_bad_flags():
    with pytest.raises(sk.InputError, match="True or False"):
        sk.Gap("gap", ("B", "C"), s, closed="yes")
    with pytest.raises(sk.InputError, match="no gap to close"):
        sk.Roller("B", at=L, closed=True)
