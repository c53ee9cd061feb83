"""Beams typed as problems print them: EI whole, guides, rigid parts and functions of position."""

import math
import pickle
from functools import cache

import numpy as np
import pytest
import sympy
from sympy import log, pi, sin

import statics_kit as sk
from statics_kit.tutor.exercise import exercise_on

from ..truth import assert_close, assert_formula, assert_printed, assert_true
from ..tutor.student import work_through

q, L, E, I, EI, P, T, alpha, d, h, k, x = sympy.symbols("q L E I EI P T alpha d h k x")
WAYS = [{}, {"method": "flexibility"}, {"method": "integration"}, {"start": "load"}]


def propped(length, *loads, **more):
    supports = [sk.Fixed("A", 0), sk.Roller("B", length)]
    return sk.Beam(length, supports=supports, loads=loads, **more)


def warmed():
    return propped("6 m", sk.TemperatureGradient("-20 °C", "1e-5 /°C", "0.2 m"), EI="6 MN·m²")


def guided():
    supports = [sk.Fixed("A", 0), sk.Guided("B", L)]
    return sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(q)])


def half_rigid():
    return propped(L, sk.DistributedLoad(q), EI=EI, segments=[sk.Segment(0, L / 2, EI=sympy.oo)])


def sine():
    supports, load = [sk.Fixed("A", 0), sk.Fixed("B", L)], lambda x: q * sin(pi * x / L)
    return sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(load)])


def tapered():
    return propped(L, sk.DistributedLoad(q), E=E, I=lambda x: I * (2 - x / L))


def resting():
    beneath = sk.Spring("B", "10 ft", stiffness=48 * E * I / sk.quantity("10 ft") ** 3)
    return sk.Beam("15 ft", E, I, [sk.Fixed("A", 0), beneath], [sk.PointLoad("1700 lb", "15 ft")])


def haunched():
    deep, reach = sk.quantity("400 mm"), sk.quantity("2 m")
    haunch = sk.Segment(0, reach, I=lambda x: sk.rectangle("100 mm", deep * (1 - x / reach / 2)))
    section = sk.rectangle("100 mm", "200 mm")
    return propped("6 m", sk.DistributedLoad("4 kN/m"), E="200 GPa", I=section, segments=[haunch])


def unevenly_warmed():
    return propped(L, sk.TemperatureGradient(lambda x: T * x / L, alpha, h), EI=EI)


def linked():
    """Two rigid bars joined by a hinge."""
    springs = [
        sk.Spring(name, at, stiffness="1 kN/mm") for name, at in [("B", "1 m"), ("C", "3 m")]
    ]
    supports, load = [sk.Pin("A", 0), *springs, sk.Pin("D", "4 m")], sk.PointLoad("5 kN", "2 m")
    return sk.Beam("4 m", EI=math.inf, supports=supports, loads=[load], hinges=["2 m"])


@cache
def solved(problem):
    return problem().solve()


KNOWN = [warmed, guided, half_rigid, sine, tapered, resting, haunched, unevenly_warmed, linked]


def test_EI_given_whole():
    beam = warmed()
    assert_printed(beam.solve().reaction["B"], "1.500 kN")
    assert "6 MN·m²" in repr(beam) and "EI = 6 MN·m² = 6000 kN·m²" in repr(beam.solve().working())
    with pytest.raises(sk.InputError, match="needs a section"):
        beam.solve().bending_stress("1 m")


def test_EI_and_its_factors_mix_along_one_beam():
    load = sk.DistributedLoad(1)
    expected = propped(6, load, E=2, I=3, segments=[sk.Segment(0, 2, I=9)]).solve()
    for beam in (
        propped(6, load, E=2, I=3, segments=[sk.Segment(0, 2, EI=18)]),
        propped(6, load, EI=6, segments=[sk.Segment(0, 2, E=2, I=9)]),
        propped(6, load, EI=lambda x: 18 if x < 2 else 6),
    ):
        assert_close(beam.solve().reaction, expected.reaction)
        assert_close(beam.solve().peak("deflection"), expected.peak("deflection"))


def test_stress_is_given_only_where_there_is_a_section():
    parts = {"E": 1, "I": sk.rectangle(1, 2), "segments": [sk.Segment(0, 1, EI=math.inf)]}
    solution = propped(6, sk.DistributedLoad(1), **parts).solve()
    assert_close(solution.bending_stress(3), solution.moment(3) * 6 / 4)
    for ask in (lambda: solution.bending_stress([3, 0.5]), lambda: solution.peak("bending_stress")):
        with pytest.raises(sk.InputError, match="needs a section from A to x = 1"):
            ask()


def test_a_guide_holds_the_slope_alone():
    """It is half of a fixed beam of length 2L."""
    solution = solved(guided)
    assert_formula(solution.reaction_moment["B"], q * L**2 / 6)
    assert_formula(solution.deflection(L), -q * (2 * L) ** 4 / (384 * EI))
    assert (solution.reaction["B"], solution.slope(L)) == (0, 0)
    assert "Cantilever from A, couple at the tip" in repr(solution.working())


def test_a_guide_keeps_a_rigid_bar_level():
    springs = [sk.Spring("B", 1, stiffness=1), sk.Spring("C", 2, stiffness=3)]
    solution = sk.RigidBar(2, [sk.Guided("A", 0), *springs], [sk.PointLoad(8, 2)]).solve()
    assert_close(solution.reaction, {"A": 0, "B": 2, "C": 6})
    assert_close(solution.reaction_moment["A"], 2)
    for method in ("compatibility", "flexibility", "stiffness"):
        assert_true(solution.working(method))


def test_a_rigid_half_acts_as_part_of_the_wall():
    beam = half_rigid()
    solution = beam.solve()
    assert_formula(solution.reaction["B"], 3 * q * (L / 2) / 8)
    assert solution.deflection(L / 2) == 0
    assert ">rigid<" in beam.drawing().to_svg()
    assert pickle.loads(pickle.dumps(beam)).solve().reaction == solution.reaction


def test_a_beam_may_be_rigid_throughout():
    """The hinge drops by u, and each spring by u/2, so that P u = 2 k (u/2)²."""
    assert_printed(solved(linked).deflection("2 m"), "-10.000 mm")


def test_a_sine_load_between_walls():
    solution = solved(sine)
    assert_formula(solution.reaction["A"], q * L / pi)
    assert_formula(solution.reaction_moment["A"], 2 * q * L**2 / pi**3)
    assert_formula(solution.moment(x), q * L**2 * sin(pi * x / L) / pi**2 - 2 * q * L**2 / pi**3)
    assert solution.peak("deflection").at == L / 2
    assert_close(solution.inflection_points[0] / L, math.asin(2 / math.pi) / math.pi)


def test_a_tapered_propped_beam():
    reaction = solved(tapered).reaction["B"]
    assert_formula(reaction, q * L * (5 - 6 * log(2)) / (6 * (2 * log(2) - 1)))
    assert_printed(reaction / (q * L), "0.3629")


def test_a_conical_cantilever_is_stressed_most_at_midspan():
    """σ = 32Px/(πd³(1 + x/L)³), and the tip drops by P∫x²/EI dx."""
    cone = sk.Beam(L, E, lambda x: sk.circle(d * (1 + x / L)), sk.Fixed("B", L), sk.PointLoad(P, 0))
    solution = cone.solve()
    assert solution.peak("bending_stress") == (-128 * P * L / (27 * pi * d**3), L / 2)
    assert_formula(solution.deflection(0), -8 * P * L**3 / (3 * pi * E * d**4))


def test_a_gradient_that_grows_along_the_beam():
    """The free tip would rise by ∫κ(L − x) dx = αTL²/6h."""
    assert_formula(solved(unevenly_warmed).reaction["B"], -EI * alpha * T / (2 * L * h))


def test_a_beam_resting_on_a_beam():
    solution = solved(resting)
    assert_printed(solution.reaction["B"], "2800 lb")
    assert "Δ_B = R_B/((0.048 /ft³) E I)" in repr(solution.working())


def test_a_curved_load_on_a_rigid_bar():
    springs = [sk.Spring("B", L / 2, stiffness=k), sk.Spring("C", L, stiffness=k)]
    load = sk.DistributedLoad(lambda x: q * x**2 / L**2)
    solution = sk.RigidBar(L, [sk.Pin("A", 0), *springs], [load]).solve()
    assert_formula(solution.reaction["C"], q * L / 5)  # (5/4) R L = q L²/4
    assert solution.moment(L) == 0
    assert_true(solution.working(), exact=True)


def test_a_load_that_comes_to_a_couple():
    load = sk.DistributedLoad(lambda x: q * sympy.cos(pi * x / L))
    solution = sk.Beam(L, supports=[sk.Fixed("A", 0)], loads=[load]).solve()
    assert (solution.reaction["A"], solution.reaction_moment["A"]) == (0, -2 * q * L**2 / pi**2)
    assert_true(solution.working(), exact=True)


def test_a_root_has_a_shear_where_it_starts():
    load = sk.DistributedLoad(lambda x: q * sympy.sqrt(x / L))
    solution = sk.Beam(L, supports=[sk.Fixed("A", 0)], loads=[load]).solve()
    assert_formula(solution.shear(0), 2 * q * L / 3)


def test_symbols_with_no_closed_integral_agree_with_numbers():
    exact = propped(L, sk.DistributedLoad(q), EI=lambda x: EI * (2 + sin(x / L))).solve()
    plain = propped(1, sk.DistributedLoad(1), EI=lambda x: 2 + math.sin(x)).solve()
    assert_close(exact.reaction["B"] / (q * L), plain.reaction["B"])
    assert_close(exact.deflection(L / 3) * EI / (q * L**4), plain.deflection(1 / 3))
    with pytest.raises(sk.InputError, match=r"Beam, EI: .* has no formula"):
        exact.deflection(x)


def test_an_exponential_taper_in_symbols_agrees_with_numbers():
    def deflection(L, q, EI, exp):
        stiffer = sk.Segment(L / 4, L, EI=lambda x: EI * exp(x / L))
        beam = propped(L, sk.DistributedLoad(q), EI=EI, segments=stiffer)
        return beam.solve().deflection(L / 2) * EI / (q * L**4)

    assert_close(deflection(L, q, EI, sympy.exp), deflection(1, 1, 1, math.exp))


def test_a_model_in_numbers_gives_a_formula_with_units():
    solution = solved(haunched)
    formula = solution.deflection(x)
    for at in (1, 4):
        assert_close(float(formula.magnitude.subs(x, at)), solution.deflection(f"{at} m").magnitude)


@pytest.mark.parametrize("problem", KNOWN)
def test_every_line_is_true(problem):
    solution = solved(problem)
    exact, middle = solution.model.unit_system.is_symbolic, solution.model.length / 2
    for way in [*WAYS, {"at": middle}, {"brief": True}]:
        assert_true(solution.working(**way), exact)


def test_the_working_sets_out_its_integrals():
    assert "∫[0 to L] (L − x)²/(E I(2 − x/L)) dx" in repr(solved(tapered).working())
    assert "− ∫[0 to x] w(s)(x − s) ds" in repr(solved(sine).working("integration"))
    # An ellipse takes dozens of polynomials to fit, and none of them may show.
    ellipse = sk.DistributedLoad(lambda x: math.sqrt(max(9 - (x - 3) ** 2, 0)))
    text = repr(propped(6, ellipse).solve().working("integration"))
    assert "Q = ∫[0 to 6] q(x) dx = 14.14" in text and "M_2" not in text


def test_a_function_that_is_straight_gets_the_ordinary_working():
    def working(q, EI, difference):
        loads = sk.DistributedLoad(q), sk.TemperatureGradient(difference, 1e-5, 0.2)
        return repr(propped(6, *loads, EI=EI).solve().working())

    assert working(lambda x: 2 * x, lambda x: 9, lambda x: 20) == working((0, 12), 9, 20)


def test_a_load_is_drawn_with_its_own_outline():
    load = sk.DistributedLoad(lambda x: np.sin(np.pi * x / 6))
    (scene,) = propped(6, load).drawing()._scenes
    outline = max((s.points for s in scene.shapes if s.style == "spread"), key=len)
    xs, ys = np.array(outline).T
    heights = (ys[0] - ys) / (ys[0] - ys).max()
    assert heights == pytest.approx(np.sin(np.pi * (xs - xs[0]) / (xs[-1] - xs[0])), abs=0.01)


@pytest.mark.parametrize("problem", KNOWN)
def test_the_tutor_walks_it(problem):
    assert len(work_through(exercise_on(solved(problem)._tutored)).entries) >= 4


def slips_worked_by_hand():
    yield "guide mistaken", solved(guided).check(reaction={"A": "5 q L/8"})
    yield "rigid part bent", solved(half_rigid).check(reaction={"B": "3 q L/8"})
    yield "curve straightened", solved(sine).check(reaction_moment={"A": "q L^2/12"})
    yield "uniform stiffness", solved(tapered).check(reaction={"B": "3 q L/8"})


def test_slips_are_named():
    for rule, feedback in slips_worked_by_hand():
        assert list(feedback.slips) == [rule]


@pytest.mark.parametrize(
    ("problem", "true", "false"),
    [
        (warmed, "R_B L^3/(3 E I) + kappa L^2/2 = 0", "R_B L^3/(3 EI) = kappa L^2/2"),
        (guided, "R_A + R_B = q L", "v_B = 0"),
        (sine, "R_A + R_B = Q", "R_A + R_B = q L"),
        (sine, "EI v''''(x) = -q sin(pi x/L)", "EI v''''(x) = -q"),
        (tapered, "EI (2 - x/L) v''(x) = M(x)", "EI v''(x) = M(x)"),
        (tapered, "R_B = q L (5 - 6 ln 2)/(12 ln 2 - 6)", "R_B = q L ln 2/2"),
        (haunched, "EI v''(x) = M(x)", "EI_0 v''(x) = M(x)"),
    ],
)
def test_equations_are_judged(problem, true, false):
    solution = solved(problem)
    assert repr(solution.check_equation(true)).startswith("✓")
    assert "not true" in repr(solution.check_equation(false))


def test_a_slider_may_change_a_function():
    def problem(n=1):
        load = sk.DistributedLoad(lambda x: x**n)
        return sk.Beam(1, supports=[sk.Fixed("A", 0)], loads=[load])

    found = sk.find(problem, lambda solution: solution.reaction["A"], equals=0.4, n=(1, 3))
    assert float(found) == pytest.approx(1.5)  # 1/(n + 1)
    assert "R_A = 0.5" in repr(sk.live(problem, n=(1, 3)))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sk.Beam(6, E=1, EI=2), "Beam, EI: .* not both"),
        (lambda: sk.Segment(0, 1, I=1, EI=2), "Segment, EI: .* not both"),
        (lambda: sk.Segment(0, 1, E=math.inf), "give EI=math.inf"),
        (lambda: sk.Beam(6, EI=-math.inf), "not a finite"),
        (lambda: sk.Beam("6 m", EI="6 MN"), "Beam, EI: .* is not a modulus times"),
        (lambda: sk.Beam(6, EI=2, segments=sk.Segment(0, 1, I=2)), "nothing says what E is"),
        (lambda: sk.Guided("A", 0, settlement=1), "no argument 'settlement'"),
        (lambda: propped(6, segments=sk.Segment(0, 6, EI=math.inf)).solve(), "rigid from A to B"),
        (lambda: propped(6, sk.DistributedLoad(lambda x: 1 / x)), "x = 0: .* ZeroDivisionError"),
        (lambda: propped("6 m", sk.DistributedLoad(lambda x: x)), "not a force per length"),
        (lambda: propped(6, sk.DistributedLoad(lambda x: x, 2, 2)), "end to lie beyond"),
        (lambda: propped(6, sk.TemperatureGradient(lambda x: None, 1, 1)), "None is not a value"),
        (lambda: sk.Beam(6, I=lambda x: 3 - x), "Beam, I, at x = .* greater than zero"),
        (lambda: sk.Beam(6, I=lambda x: (x - 1) ** 2 - 0.01), "Beam, I.* zero"),
        (lambda: sk.Beam(6, I=lambda x: sk.circle(1) if x < 3 else 4), "section everywhere"),
        (lambda: sk.Beam(6, E=lambda x: 1), "Beam, E: it cannot be a function"),
        (
            lambda: propped(L, sk.PointLoad(P, d), EI=lambda x: EI * (2 + sin(x / L))).solve(),
            "fraction of the length",
        ),
    ],
)
def test_bad_input_is_explained(make, words):
    with pytest.raises(sk.InputError, match=words):
        make()
