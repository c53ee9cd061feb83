"""Lines of a working or a diagram that a reader could take the wrong way."""

import pytest
import sympy

import statics_kit as sk

from ..truth import assert_true

q, L, EI, a = sympy.symbols("q L EI a", positive=True)


def on_a_spring(stiffness=6 * EI / L**3):
    supports = [sk.Fixed("A", 0), sk.Spring("B", L, stiffness=stiffness)]
    return sk.Beam(2 * L, EI=EI, supports=supports, loads=[sk.DistributedLoad(q)]).solve()


def test_the_least_hogging_moment_within_a_span_is_marked():
    """R_A = 7qL/12 and M_A = 7qL²/12, so the shear is zero at 7L/12."""
    solution = on_a_spring()
    expected = [(-119 * q * L**2 / 288, 7 * L / 12), (-q * L**2 / 2, L)]
    assert solution.turning_points("moment") == expected
    assert "119" in solution.drawing("diagrams").to_svg()
    with pytest.raises(sk.InputError, match="depends on the values of the symbols"):
        on_a_spring(a).turning_points("moment")


def settled():
    supports = [sk.Pin("A", 0), sk.Roller("B", "4 m", settlement="24 mm"), sk.Fixed("C", "10 m")]
    load = sk.DistributedLoad("17 kN/m", 0, "4 m")
    return sk.Beam("10 m", EI="34000 kN·m²", supports=supports, loads=[load]).solve().working()


def test_a_check_of_moments_holds_the_loads_and_ends_in_zero():
    check = repr(settled()).partition("balance too:\n")[2].splitlines()[0]
    assert "(17 kN/m)(4 m)(2 m)" in check and check.endswith("= 0   ✓")


def test_the_greatest_deflection_has_its_sense_in_words():
    assert " 24.02 mm downward" in repr(settled())


def test_a_second_check_uses_a_derived_moment_and_says_that_it_is_partial():
    working = settled()
    before, _, check = repr(working).partition("test one of the conditions")
    assert "= 128 kN·m" in before and "(128 kN·m)" in check
    assert_true(working)


def test_a_rods_elongation_and_the_beams_drop_there_have_different_letters():
    cable = sk.Rod("CD", 1, length=2, EA=5, heat=-3, alpha=0.01, anchored="below")
    solution = sk.Beam(3, EI=7, supports=[sk.Pin("A", 0), sk.Roller("B", 3), cable]).solve()
    for working in (solution.working(), solution.working(at=1), solution.working(None, "M_CD")):
        assert_true(working)
        assert "(δ_CD)" not in repr(working) and "sides of CD" not in repr(working)
    assert "bending moment where CD is attached" in repr(solution.working())


def test_one_symbol_does_not_stand_for_two_of_a_tables_letters():
    supports = [sk.Roller(name, i * L) for i, name in enumerate("ABCD")]
    working = sk.Beam(3 * L, supports=supports, loads=[sk.DistributedLoad(q)]).solve().working()
    assert "R_C b x_B(l² − b² − x_B²)/(6 l EI)" in repr(working)
    assert_true(working, exact=True)


def test_round_off_writes_no_coefficient_of_one():
    steel = {"area": sk.circle("25 mm"), "E": "200 GPa"}
    bars = [
        sk.Bar(n, length=f"{mm} mm", **steel) for n, mm in [("AC", 275), ("CD", 150), ("DB", 375)]
    ]
    solution = sk.Axial(bars, ["A", "B"], {"C": "30 kN", "D": "-60 kN"}).solve()
    assert " 1 P_AC" not in repr(solution.working())


def test_a_bar_between_walls_is_not_said_to_stay_still_under_its_weight():
    bar = sk.Bar("AB", length=2, EA=5, load=-1)
    svg = sk.Axial([bar], ["A", "B"], upright=True).solve().drawing("deformed").to_svg()
    assert "nothing moves" not in svg and "between the named points" in svg


def test_a_product_that_is_one_symbol_is_bracketed_under_a_power():
    supports = [sk.Pin("A", 0), sk.Roller("B", L)]
    solution = sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(q)]).solve()
    assert "(EI)²" in repr(solution.drawing("shortening"))
