"""Beams. The formulas are those of docs/syllabus.md, where wall moments are hogging sizes."""

import numpy as np
import pytest
import sympy
from sympy import Rational, sqrt

import statics_kit as sk

from ..syllabus import propped
from ..truth import assert_close, assert_formula, assert_printed, assert_true

q, P, L, E, I, a, b, x, h, k, A = sympy.symbols("q P L E I a b x h k A")
alpha, dT, Delta = sympy.symbols("alpha DeltaT Delta")


def solved(model):
    solution = model.solve()
    for method in ("integration", "superposition"):
        assert_true(solution.working(method), exact=model.unit_system.is_symbolic)
    assert solution._repr_html_()
    return solution


def fixed(*loads, L=L):
    return sk.Beam(L, E, I, [sk.Fixed("A", 0), sk.Fixed("B", L)], loads)


def simple(*loads, **more):
    return sk.Beam(L, E, I, [sk.Pin("A", 0), sk.Roller("B", L)], loads, **more)


def test_b1():
    s = solved(propped(q, L, E, I))
    assert dict(s.reaction) == {"A": 5 * q * L / 8, "B": 3 * q * L / 8}
    assert s.reaction_moment["A"] == q * L**2 / 8
    assert s.largest("moment") == (9 * q * L**2 / 128, 5 * L / 8)
    assert_formula(s.deflection(x), -q * x**2 * (3 * L**2 - 5 * L * x + 2 * x**2) / (48 * E * I))
    assert_formula(s.peak("deflection").at, (15 - sqrt(33)) * L / 16)
    assert_printed(s.peak("deflection").value * E * I / (q * L**4), "-0.005416")
    assert s.inflection_points == [L / 4]
    assert s.slope(L) == q * L**3 / (48 * E * I)
    for redundant in ("R_B", "B", "M_A"):
        for method in ("integration", "flexibility"):
            assert_true(s.working(method, redundant), exact=True)


def test_b2():
    s = solved(fixed(sk.PointLoad(P, L / 2)))
    assert (s.moment(0), s.moment(L / 2), s.moment(L)) == (-P * L / 8, P * L / 8, -P * L / 8)
    assert_formula(s.deflection(x).args[0].expr, -P * x**2 * (3 * L - 4 * x) / (48 * E * I))
    assert s.peak("deflection") == (-P * L**3 / (192 * E * I), L / 2)
    assert s.inflection_points == [L / 4, 3 * L / 4]
    assert s.deflection(L / 4) == -P * L**3 / (384 * E * I)
    assert s.model.degree == 2


def test_b3():
    supports = [sk.Pin("A", 0), sk.Roller("B", L), sk.Roller("C", 2 * L)]
    s = solved(sk.Beam(2 * L, supports=supports, loads=[sk.DistributedLoad(q)]))
    assert list(s.reaction.values()) == [3 * q * L / 8, 5 * q * L / 4, 3 * q * L / 8]
    assert "M_B = −q L²/8" in repr(s.working(redundants="M_B"))


@pytest.mark.parametrize(("span", "rest"), [(L, L - a), (a + b, b)])
def test_b4(span, rest):
    s = solved(fixed(sk.PointLoad(P, a), L=span))
    assert_formula(s.reaction_moment["A"], P * a * rest**2 / span**2)
    assert_formula(s.reaction_moment["B"], -P * a**2 * rest / span**2)
    assert_formula(s.reaction["A"], P * rest**2 * (span + 2 * a) / span**3)
    assert_formula(s.reaction["B"], P * a**2 * (span + 2 * rest) / span**3)
    assert_formula(s.deflection(a), -P * a**3 * rest**3 / (3 * span**3 * E * I))
    assert not s.deflection(x).has(sympy.SingularityFunction, sympy.Heaviside)
    with pytest.raises(sk.InputError, match="depends on the values of the symbols"):
        s.peak("deflection")


def test_b5():
    s = solved(fixed(sk.DistributedLoad(q, 0, a)))
    assert_formula(
        s.reaction_moment["A"], q * a**2 * (6 * L**2 - 8 * a * L + 3 * a**2) / (12 * L**2)
    )
    assert_formula(s.reaction_moment["B"], -q * a**3 * (4 * L - 3 * a) / (12 * L**2))
    assert_formula(s.reaction["A"], q * a * (2 * L**3 - 2 * a**2 * L + a**3) / (2 * L**3))
    assert_formula(s.reaction["B"], q * a**3 * (2 * L - a) / (2 * L**3))
    point = fixed(sk.PointLoad(q, x)).solve().reaction_moment["B"]
    assert sympy.simplify(sympy.integrate(point, (x, 0, a)) - s.reaction_moment["B"]) == 0
    whole = fixed(sk.DistributedLoad(q)).solve()
    assert (whole.moment(0), whole.deflection(L / 2)) == (-q * L**2 / 12, -q * L**4 / (384 * E * I))


def test_b6():
    E_c, A_c = sympy.symbols("E_c A_c")
    supports = [
        sk.Pin("A", 0),
        sk.Roller("B", L),
        sk.Rod("cable", 2 * L, length=h, area=A_c, E=E_c),
    ]
    s = solved(sk.Beam(2 * L, E, I, supports, [sk.DistributedLoad(q)]))
    assert_formula(
        s.force["cable"], 3 * q * L**4 * E_c * A_c / (8 * L**3 * E_c * A_c + 12 * h * E * I)
    )


def test_b7():
    warm = sk.TemperatureGradient(dT, alpha=alpha, depth=h)
    s = solved(sk.Beam(L, E, I, [sk.Fixed("A", 0), sk.Roller("B", L)], [warm]))
    assert s.reaction["B"] == -3 * E * I * alpha * dT / (2 * h * L)
    s = solved(fixed(warm))
    assert (s.moment(x), s.deflection(x)) == (-E * I * alpha * dT / h, 0)


def test_b8():
    s = simple(sk.DistributedLoad(q), area=A).solve()
    assert s.shortening == 17 * q**2 * L**7 / (40320 * E**2 * I**2)
    assert s.axial_force == E * A * s.shortening / L
    assert propped(q, L, E, I).solve().shortening == q**2 * L**7 / (13440 * E**2 * I**2)
    parabola = simple(sk.Couple(-P, 0), sk.Couple(P, L)).solve()
    assert parabola.shortening == 8 * parabola.deflection(L / 2) ** 2 / (3 * L)


def test_hibbeler_with_no_stiffness_given():
    loads = [sk.PointLoad("8 kN", "1.5 m"), sk.DistributedLoad("6 kN/m")]
    s = solved(sk.Beam("3 m", supports=[sk.Fixed("A", 0), sk.Roller("B", "3 m")], loads=loads))
    assert_printed(s.reaction["B"], "9.2500 kN")
    assert_printed(s.moment(0), "-11.2500 kNm")
    with pytest.raises(sk.InputError, match="Beam has no E or I"):
        s.deflection("1 m")


def test_pycba_hinge():
    supports = [sk.Fixed("A", 0), sk.Roller("B", 10), sk.Roller("C", 20)]
    s = solved(sk.Beam(20, 180_000, 1, supports, [sk.PointLoad(20, 15)], hinges=[5]))
    assert_close(s.reaction, {"A": -3.75, "B": 15.625, "C": 8.125})
    assert_printed(s.deflection(5) * 1000, "0.868056")
    assert s.moment(5) == 0 and s.slope(5, "left") > 0 > s.slope(5)


def test_sennett_settlement():
    supports = [
        sk.Fixed("A", 0),
        sk.Roller("B", "120 in", settlement="0.25 in"),
        sk.Roller("C", "240 in"),
    ]
    s = solved(sk.Beam("240 in", "2.9e6 psi", "1 in^4", supports))
    assert_printed(s.moment(0), "-258.929 lb*in")
    assert_printed(s.moment("120 in"), "215.774 lb*in")


def test_a_triangular_load_is_given_by_its_peak():
    assert dict(solved(simple(sk.DistributedLoad((0, q)))).reaction) == {
        "A": q * L / 6,
        "B": q * L / 3,
    }


def test_stepped_beam():
    supports, load = [sk.Fixed("A", 0), sk.Roller("B", L)], [sk.PointLoad(P, L / 2)]
    assert (
        solved(sk.Beam(L, E, I, supports, load, segments=[sk.Segment(0, L / 2, I=2 * I)])).reaction[
            "B"
        ]
        == 5 * P / 18
    )
    no_modulus = sk.Beam(L, None, I, supports, load, segments=[sk.Segment(0, L / 2, I=2 * I)])
    assert no_modulus.solve().reaction["B"] == 5 * P / 18


def test_a_sinking_prop():
    assert solved(propped(0, L, E, I, settlement=Delta)).reaction["B"] == -3 * E * I * Delta / L**3
    with pytest.raises(sk.InputError, match="Beam has no E or I"):
        propped(q, L, None, None, settlement=Delta).solve()


def test_springs_push_up():
    springs = [
        sk.Spring(name, at, stiffness=50.0) for name, at in (("A", 0), ("B", 1.7), ("C", 4.1))
    ]
    reactions = solved(
        sk.Beam(4.1, 210.5, 1.3, springs, [sk.DistributedLoad(2.5)])
    ).reaction.values()
    assert min(reactions) > 0 and sum(reactions) == pytest.approx(2.5 * 4.1)


@pytest.mark.parametrize(("gap", "prop"), [("0 mm", 22.5), ("50.625 mm", 11.25), ("200 mm", 0)])
def test_a_prop_across_a_gap(gap, prop):
    """Free, the tip drops qL⁴/8EI = 101.25 mm; the prop takes its share of what is left."""
    assert solved(propped(gap=gap)).reaction["B"].m_as("kN") == pytest.approx(prop)


def test_jumps_and_arrays():
    s = sk.Beam(4, 1, 1, [sk.Pin("A", 0), sk.Roller("B", 4)], [sk.PointLoad(8, 1)]).solve()
    assert [s.shear(0), s.shear(1, side="left"), s.shear(1), s.shear(4)] == pytest.approx(
        [6, 6, -2, -2]
    )
    assert s.shear(np.array([0, 1, 4])) == pytest.approx([6, -2, -2])
    assert s.shear(np.array([4, 1, 0])) == pytest.approx([-2, -2, 6])
    assert s.shear([0, 1, 4], side="left") == pytest.approx([6, 6, -2])
    assert s.slope(0) == pytest.approx(-8 * 3 * (16 - 9) / (6 * 4))  # Pb(L² − b²)/6LEI
    assert float(s.moment(x).subs(x, 3)) == pytest.approx(2)
    with pytest.raises(sk.InputError, match="off the span"):
        s.moment(np.array([1, 5]))
    assert propped().solve().moment(np.array([0, 6000]) * sk.units.mm).m_as(
        "kN*m"
    ) == pytest.approx([-45, 0])


def test_the_order_of_symbols_is_proved_or_refused():
    two = simple(sk.PointLoad(P, a), sk.PointLoad(P, a + b)).solve()
    assert "0 < a < a + b < L" in repr(two.working())
    assert (
        simple(sk.DistributedLoad(q, a, b))
        .solve()
        .reaction["B"]
        .equals(q * (b**2 - a**2) / (2 * L))
    )
    for other in (b, L / 2, L - a):
        with pytest.raises(sk.InputError, match=r"Nothing says whether .* plus a symbol"):
            simple(sk.PointLoad(P, a), sk.PointLoad(P, other)).solve()


def test_symbolic_extremes_are_given_where_they_can_be_proved():
    assert simple(sk.PointLoad(P, a)).solve().largest("moment") == (P * a * (L - a) / L, a)
    both = simple(sk.PointLoad(P, L / 2), sk.DistributedLoad(q)).solve().largest("moment")
    assert both.at == L / 2 and both.value.equals(P * L / 4 + q * L**2 / 8)
    with pytest.raises(sk.InputError, match="depends on the values"):
        simple(sk.PointLoad(P, L / 3), sk.DistributedLoad(q)).solve().largest("moment")


def test_a_root_with_no_formula_is_a_decimal():
    value, at = simple(sk.DistributedLoad((0, q))).solve().peak("deflection")
    assert at.has(sympy.Float) and float(at / L) == pytest.approx((1 - (8 / 15) ** 0.5) ** 0.5)
    assert_printed(value * E * I / (q * L**4), "-0.00652")


def test_a_formula_from_numbers_is_in_the_units_shown():
    assert str(propped().solve().moment(x)) == "(-5.0*x**2 + 37.5*x - 45.0) kN·m"


def test_bending_stress():
    s = propped(I=sk.rectangle("100 mm", "300 mm")).solve()
    assert_printed(s.bending_stress(0), "-30.000 MPa")  # 45 kN·m over bh²/6
    assert_close(s.peak("bending_stress").value, s.bending_stress(0))
    with pytest.raises(sk.InputError, match="needs a section"):
        propped().solve().bending_stress(0)


def test_influence_line_of_a_prop():
    line = propped(0, L, None, None).influence_line(reaction="B")
    assert_formula(line(x), x**2 * (3 * L - x) / (2 * L**3))
    assert line(L / 2) == Rational(5, 16)
    with pytest.raises(sk.InputError, match="can let go"):
        propped(gap="1 mm").influence_line(reaction="B")


def test_a_release_that_leaves_a_mechanism_is_drawn():
    s = sk.Beam(
        3, 1, 1, [sk.Fixed("A", 0), sk.Roller("B", 2), sk.Roller("C", 3)], hinges=[1]
    ).solve()
    with pytest.raises(sk.InputError, match="choose one redundant"):
        s.working(redundants=["B", "C"])
    s = sk.Beam(
        4, 1, 1, [sk.Fixed("A", 0), sk.Roller("B", 1), sk.Roller("C", 4)], hinges=[2]
    ).solve()
    with pytest.raises(sk.MechanismError, match=r"Releasing R_C .* from x = 2 to C") as caught:
        s.working(redundants=["C"])
    assert "Mechanism" in caught.value.drawing.to_svg()


def test_moments_can_be_drawn_on_the_tension_side():
    def height_of_sagging_label(**options):
        (scene,) = propped().solve().drawing("diagrams", **options)._scenes
        y = {text.text: text.y for text in scene.texts}
        return y["25.31 kN·m at 3.75 m"] - y["−45 kN·m"]

    assert height_of_sagging_label() < 0 < height_of_sagging_label(tension_side=True)


def spans(count, length=5.0, load=12.0):
    supports = [sk.Roller(f"S{i}", i * length) for i in range(count + 1)]
    return sk.Beam(count * length, 200e6, 1e-4, supports, [sk.DistributedLoad(load)])


def test_a_thousand_spans():
    s = spans(1000).solve()
    assert s.moment(2500) == pytest.approx(-12 * 25 / 12, rel=1e-10)
    assert s.deflection(4997.5) == pytest.approx(s.deflection(2.5), rel=1e-10)
    with pytest.raises(sk.InputError, match="too long to read; the limit is 16"):
        s.working()
    assert s.drawing().to_svg()


@pytest.mark.parametrize("lengths", [sympy.symbols("L1:13"), [L] * 4])
def test_a_symbolic_model_too_large_to_finish_is_refused(lengths):
    places = np.cumsum([0, *lengths])
    springs = [
        sk.Spring(f"S{i}", at, stiffness=sympy.Symbol(f"k{i}")) for i, at in enumerate(places)
    ]
    with pytest.raises(sk.InputError, match="too large to solve in symbols"):
        sk.Beam(places[-1], E, I, springs, [sk.DistributedLoad(q)]).solve()
