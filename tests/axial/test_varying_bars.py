"""A bar whose section or heat varies along it, or that carries a load along it."""

import math
import re

import numpy as np
import pytest
import sympy
from scipy.integrate import quad

import statics_kit as sk
from statics_kit.axial.figures import axial_structure

from .. import random_models
from ..bars import assert_taught, rigidity_at, value_at
from ..peers import pynite_axial
from ..random_models import described_axial
from ..truth import assert_close, assert_formula

Q = sk.quantity
L, A, E, P, T, alpha, q, x = sympy.symbols("L A E P T alpha q x", positive=True)


def test_heat_that_rises_as_a_cube_between_walls():
    bar = sk.Bar("AB", length=L, E=E, alpha=alpha, heat=lambda x: T * x**3 / L**3)
    solution = assert_taught(sk.Axial([bar], ["A", "B"]))
    assert_formula(solution.stress["AB"], -E * alpha * T / 4)
    assert "∫[0 to L_AB] α_AB ΔT_AB(x) dx" in repr(solution.working())


def test_an_area_that_doubles():
    bar = sk.Bar("AB", length=L, E=E, area=lambda x: A * (1 + x / L))
    solution = assert_taught(sk.Axial([bar], ["A"], {"B": P}))
    assert_formula(solution.displacement["B"], P * L * sympy.log(2) / (E * A))
    assert solution.stress["AB"] == P / A


def test_a_cone_in_units():
    """δ = 4PL/πEd₁d₂, and the stress is greatest at the thin end."""

    def cone():
        def section(x):
            return sk.circle(Q("40 mm") - Q("20 mm") * x / Q("1 m"))

        bar = sk.Bar("AB", length="1 m", E="200 GPa", area=section, allowable="100 MPa")
        return sk.Axial([bar], ["A"], {"B": "30 kN"})

    solution = assert_taught(cone())
    assert_close(solution.elongation["AB"], Q("1 m") * 4 * 30e3 / (math.pi * 200e9 * 0.04 * 0.02))
    assert_close(solution.utilisation, 3 / math.pi)
    assert "greatest stress at x = 1 m" in repr(solution) and "2 m − x" in repr(cone())


def pointed(length, diameter, weight, E, hangs=True, power=1):
    def section(x):
        return sk.circle(diameter * (x / length if hangs else 1 - x / length) ** power)

    bar = sk.Bar("AB", length=length, E=E, area=section, load=lambda x: -weight * section(x).area)
    return sk.Axial([bar], ["B" if hangs else "A"], upright=True)


def test_a_cone_hangs_under_its_own_weight():
    """It stretches a third as much as a prism does."""
    d, gamma = sympy.symbols("d gamma", positive=True)
    solution = assert_taught(pointed(L, d, gamma, E))
    assert_formula(solution.displacement["A"], -gamma * L**2 / (6 * E))
    assert_formula(solution.stress["AB"], gamma * L / 3)
    assert "ε_AB(x) = γ x/(3 E)" in repr(solution.working())
    assert_formula(pointed(L, d, gamma, E, False).solve().elongation["AB"], -gamma * L**2 / (6 * E))
    with pytest.raises(sk.InputError, match="comes to a point, so it has none"):
        solution.working("stiffness")


@pytest.mark.parametrize("hangs", [True, False])
@pytest.mark.parametrize("power", [0.5, 1, 1.5, 2])
def test_pointed_bars_of_any_outline(hangs, power):
    """With the area as s²ⁿ at s from the tip, the stress is γs/(2n + 1)."""
    model = pointed(Q("10 m"), Q("1 m"), Q("77 kN/m^3"), "200 GPa", hangs, power)
    solution = assert_taught(model, tutor=power == 1)
    stress = Q("770 kPa") / (2 * power + 1) * (1 if hangs else -1)
    assert_close(solution.stress["AB"], stress)
    assert_close(solution.elongation["AB"], stress * Q("5 m") / Q("200 GPa"))


def test_a_pointed_bar_on_a_redundant_pair_is_heated():
    tip = sk.Bar("BC", length=2, EA=lambda x: 2 - x, load=3, heat=5, alpha=0.1)
    pair = [sk.Bar("a", stiffness=1), sk.Bar("b", stiffness=2)]
    solution = assert_taught(sk.Axial([*pair, tip], ["A"]))
    assert_close(solution.displacement, {"A": 0, "B": 2, "C": 2 + 3 * 2 + 1})


def upright(q="-3 kN/m"):
    half = {"length": "2 m", "EA": "2.5 MN"}
    return sk.Axial([sk.Bar("AB", **half), sk.Bar("BC", load=q, **half)], ["A", "C"], upright=True)


def test_an_upright_bar_with_a_load_down_its_upper_half():
    solution = assert_taught(upright())
    assert_close(solution.reaction["A"], Q("1.5 kN"))
    assert_close(solution.displacement["B"], Q("-1.2 mm"))
    assert_close(solution.force["BC"], Q("4.5 kN"))
    assert_close(solution.force_at("BC", "1 m"), Q("1.5 kN"))
    assert np.allclose(solution.force_at("BC", [0, "0.5 m", "2 m"]).m_as("kN"), [-1.5, 0, 4.5])
    assert_close(solution.force_at("BC", x).m_as("kN").subs(x, 2), 4.5)
    assert solution.check(force={"BC": "4.5 kN"}, force_at={("BC", "1 m"): "1.5 kN (T)"})
    assert "load at one end" in solution.check(reaction={"A": "3 kN"}).slips
    assert solution.check_equation("R_A + R_C = 6 kN").kind == "equilibrium"
    assert "Axial force" in solution.drawing().to_svg()
    assert "Axial force" not in upright(0).solve().drawing().to_svg()


def test_a_slider_takes_the_load_through_zero():
    view = sk.live(upright, q=("-4 kN/m", "4 kN/m"))
    for load in (0, 4):
        view.set(q=f"{load} kN/m")
        assert_close(view.solution.reaction["A"], Q("1 kN") * -load / 2)


def test_a_sweep_names_the_force_at_a_place():
    chart = sk.sweep(upright, lambda s: s.force_at("BC", "2 m"), q=("-4 kN/m", "0 kN/m"))
    assert repr(chart).startswith("force in BC at 2 m (kN)")


def test_a_hanging_bar_in_symbols():
    def hanging(load):
        return sk.Axial([sk.Bar("AB", length=L, area=A, E=E, load=load)], ["A"], {"B": P})

    solution = assert_taught(hanging(q))
    assert sympy.expand(solution.elongation["AB"] - (P * L + q * L**2 / 2) / (A * E)) == 0
    assert solution.force["AB"] == P + q * L
    assert sympy.expand(solution.force_at("AB", x)) == P + q * L - q * x
    with pytest.raises(sk.InputError, match="symbols do not say where it is greatest"):
        assert_taught(hanging(-q)).force["AB"]


def test_the_greatest_force_may_lie_between_the_ends():
    bar = sk.Bar("AB", length=L, EA=E * A, load=lambda x: q * sympy.cos(sympy.pi * x / L))
    assert assert_taught(sk.Axial([bar]), tutor=False).force["AB"] == -q * L / sympy.pi


def test_a_function_with_a_step_or_from_math():
    bar = sk.Bar("AB", length=2, EA=lambda x: 1 if x < 0.5 else 3, load=math.sin)
    solution = assert_taught(sk.Axial([bar], ["A"]))
    stretch = quad(lambda x: (math.cos(x) - math.cos(2)) / bar.EA(x), 0, 2, points=[0.5])[0]
    assert_close(solution.elongation["AB"], stretch)


def test_a_tapered_bar_is_drawn_tapered():
    model = sk.Axial([sk.Bar("AB", length=1, E=1, area=lambda x: 4 - 3 * x)], ["A"])
    (bar,) = [shape for shape in axial_structure(model).shapes if shape.style == "body"]
    (_, first), (_, last) = min(bar.points), max(bar.points)
    assert abs(first / last) == pytest.approx(4)


def first_greatest(values):
    """The value of greatest size. Of two that differ only by round-off, the kit gives the first."""
    values = list(values)
    greatest = max(map(abs, values))
    return next(value for value in values if abs(value) >= greatest * (1 - 1e-9))


@pytest.mark.parametrize("seed", range(25))
def test_random_bars_obey_the_laws_written_afresh(seed):
    model = described_axial(seed)
    solution = assert_taught(model, tutor=seed < 4) if seed < 10 else model.solve()
    u, left = solution.displacement, dict(model.loads)
    for bar in model.bars:
        first, length = solution.force_at(bar.name, 0), bar.length or 0

        def force(x, bar=bar, first=first):
            return first - quad(lambda s: value_at(bar.load, s), 0, x)[0]

        def strain(x, bar=bar, force=force):
            return force(x) / rigidity_at(bar, x) + (bar.alpha or 0) * value_at(bar.heat, x)

        stretch = first / bar.stiffness if bar.stiffness else quad(strain, 0, length)[0]
        assert_close(u[bar.ends[1]] - u[bar.ends[0]], stretch, scale=1e-4)
        assert_close(solution.elongation[bar.name], stretch, scale=1e-4)
        left[bar.ends[0]] += first
        left[bar.ends[1]] -= force(length)
        places = np.linspace(0, length, 201)
        assert_close(solution.force[bar.name], first_greatest(map(force, places)), 1e-4)
        if bar.area:
            stress = first_greatest(force(x) / value_at(bar.area, x) for x in places)
            assert_close(solution.stress[bar.name], stress, 1e-4)
    assert_close({p: -solution.reaction.get(p, 0) for p in left}, left, scale=1e4)


@pytest.mark.parametrize("seed", range(6))
def test_random_bars_agree_with_pynite_and_in_any_units(seed):
    solution = described_axial(seed).solve()
    coarse, fine = (pynite_axial(solution.model, pieces) for pieces in (8, 16))
    for found, rough, close in zip(
        (solution.reaction, solution.displacement), coarse, fine, strict=True
    ):
        # The error of uniform pieces goes as the square of their length.
        assert_close(found, {p: (4 * close[p] - rough[p]) / 3 for p in close}, 1e-4, 1e-9)
    customary = assert_taught(described_axial(seed, random_models.us), tutor=False)
    assert_close(customary.force, solution.force)


def _solved(length="2 m", **fields):
    return sk.Axial([sk.Bar("AB", length=length, **fields)], ["A"]).solve()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: _solved(area=lambda x: 1 / 0), "area, at x = 0 m: the function raised Zero"),
        (lambda: _solved(area=lambda x: x), "is not an area"),
        (lambda: _solved(load=lambda x: 3), "has no unit"),
        (lambda: _solved(2, area=lambda x: 1 - x), "Bar 'AB', area, at x = 1.25"),
        (
            lambda: _solved(2, area=lambda x: (x - 0.9) ** 2),
            "Bar 'AB', area: it must stay above zero",
        ),
        (
            lambda: _solved(2, area=lambda x: (2 - x) ** 2, E=1, load=1),
            "stress there would be infinite",
        ),
        (lambda: _solved(2, area=lambda x: x, load=1), "a point at A, which can bear no force"),
        (lambda: _solved(2, area=lambda x: 1.999 - x, load=1), "must be greater than zero"),
        (lambda: _solved(2, area=lambda x: x * (2 - x), load=1), "it must stay above zero"),
        (lambda: _solved(2, area=1, load=lambda x: 1 / x), "at x = 0: the function raised"),
        (lambda: _solved(None, area=lambda x: 1 + x), "needs its length"),
        (lambda: _solved(None, load=1), "a load along a bar needs its length"),
        (lambda: _solved(2, load=1, only="tension"), "a part of it could let go"),
        (lambda: _solved(2, heat=lambda x: x), "heat needs an expansion coefficient"),
        (lambda: _solved().force_at("AB", "3 m"), "3 m is off AB"),
        (lambda: _solved().force_at("AB", 1), "needs a unit"),
        (lambda: _solved().force_at("AC", 0), "there is no member 'AC'"),
        (lambda: _solved().check(force_at={"AB": 1}), "give a bar and a place"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(sk.InputError, match=re.escape(message)):
        make()
