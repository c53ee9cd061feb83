"""Functions of position, and symbols beside units, before any structure uses them."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad
from sympy import Rational, cos, cosh, exp, log, pi, sin, sqrt

import statics_kit as sk
from statics_kit.maths.algebra import Symbol
from statics_kit.maths.typeset import typeset
from statics_kit.parts.given import Function, Given
from statics_kit.parts.profiles import profile
from statics_kit.parts.unit_system import UnitSystem
from statics_kit.values.kinds import AREA, INTENSITY, LENGTH
from statics_kit.values.reading import read

a, k, n, q, A, E, I, L, P = sympy.symbols("a k n q A E I L P")
Q = sk.quantity


def along(function, length, kind=INTENSITY):
    length = read(length, LENGTH, "length")
    given = Function(function, kind, "Part, field", "positive" if kind == AREA else "any")
    unit_system = UnitSystem(
        [Given("length", length, LENGTH, "positive"), *given.givens(None, length)]
    )
    span = unit_system.magnitude(length, LENGTH)
    return profile(given, unit_system, length, 0 * span, span)


SHAPES = {
    "sine": lambda x: sin(pi * x / L),
    "cosine squared": lambda x: cos(pi * x / (2 * L)) ** 2,
    "falling taper": lambda x: 1 / (2 - x / L),
    "cone": lambda x: 1 / (a + (k - a) * x / L) ** 2,
    "parabolic taper": lambda x: 1 / (1 + x**2 / L**2),
    "decay": lambda x: exp(-k * x),
    "root": lambda x: sqrt(2 - x / L),
    "any power": lambda x: (x / L) ** n,
    "logarithm": lambda x: log(1 + x / L),
    "catenary": lambda x: cosh(x / L),
}


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_exact_integrals_agree_with_quadrature(shape):
    load = along(lambda x: q * shape(x), L)
    moment = load.derived(lambda x: x * load(x), INTENSITY * LENGTH)
    numbers = {a: 3, k: Rational(4, 5), n: Rational(5, 2), q: 7, L: 2}
    x = sympy.Symbol("x")
    curve = sympy.lambdify(x, (q * shape(x)).xreplace(numbers))
    for found, expected in [
        (load.total, quad(curve, 0, 2)[0]),
        (load.integral(L / 3), quad(curve, 0, 2 / 3)[0]),
        (moment.total, quad(lambda x: x * curve(x), 0, 2)[0]),
    ]:
        assert float(found.xreplace(numbers)) == pytest.approx(expected, rel=1e-10)
        assert all(number.q < 1000 for number in found.atoms(Rational)), "it is not exact"


def test_a_shape_with_no_closed_form_gets_a_decimal_coefficient():
    ellipse = along(lambda x: q * sqrt(1 - x**2 / L**2), L)
    assert float(ellipse.total / (q * L)) == pytest.approx(np.pi / 4, rel=1e-10)
    assert ellipse.integral.formula is None


@pytest.mark.parametrize(
    ("function", "area"),
    [
        (lambda x: 5 * np.sin(np.pi * x / 4), 40 / np.pi),
        (lambda x: 5 * sin(pi * x / 4), 40 / np.pi),
        (lambda x: 5 if x < 1.3 else 0, 6.5),
        (lambda x: np.where(x < 1, 2.0, 3.0), 11),
        (lambda x: 100 if 1.01 < x < 1.04 else 0, 3),
        (lambda x: abs(x - 1.3), (1.3**2 + 2.7**2) / 2),
        (lambda x: x**0.5, 16 / 3),
        (lambda x: (16 - x * x) ** 0.5, 4 * np.pi),
        (lambda x: np.cos(40 * x) + 1, 4 + np.sin(160) / 40),
    ],
)
def test_numbers_are_integrated_to_nine_digits(function, area):
    load = along(function, 4)
    assert not load.unit_system.is_symbolic
    assert load.total == pytest.approx(area, rel=1e-9)


@pytest.mark.parametrize(("sine", "half_turn"), [(sin, pi), (sin, np.pi), (np.sin, np.pi)])
def test_a_ratio_of_unlike_units_keeps_its_size(sine, half_turn):
    load = along(lambda x: Q("3 kN/m") * sine(half_turn * x / Q("400 cm")), "4 m")
    assert load.total == pytest.approx(24_000 / np.pi, rel=1e-10)


def test_a_formula_is_shown_with_its_units_where_there_is_one():
    x = Symbol("x", "", 1.0, LENGTH)
    area = along(lambda x: Q("400 mm^2") * (1 + x / Q("4 m")), "4 m", AREA)
    assert typeset(area.written(x)) == "(100 mm²/m) x + 400 mm²"
    assert along(lambda x: np.exp(x), 4).written(x) is None


@pytest.mark.parametrize(
    ("function", "length", "kind", "message"),
    [
        (lambda x: 1 / 0, 4, INTENSITY, "at x = 0: the function raised ZeroDivisionError"),
        (lambda: 3, 4, INTENSITY, "one argument"),
        (lambda x: None, 4, INTENSITY, "None is not a value"),
        (lambda x: 3, "4 m", INTENSITY, "has no unit"),
        (lambda x: 3 * x, "4 m", INTENSITY, "is not a force per length"),
        (lambda x: 1 + x, "4 m", INTENSITY, "x has a unit"),
        (lambda x: 0 if x < 2 else 1, "4 m", INTENSITY, "x has a unit"),
        (lambda x: float("positional argument, compare"), "4 m", INTENSITY, "compare'.$"),
        (lambda x: q * np.sin(x), L, INTENSITY, "sympy.sin"),
        (lambda x: q if x < L / 2 else 0, L, INTENSITY, "in place of an if"),
        (lambda x: q * abs(x - L / 2), L, INTENSITY, "one smooth formula"),
        (lambda x: q if 0.2 < x < 0.6 else 1, 4, INTENSITY, "symbols here, but not elsewhere"),
        (lambda x: 1 / (x - 1.1), 4, INTENSITY, "too steeply"),
        (lambda x: q * sqrt(x - L / 3), L, INTENSITY, "real, finite"),
        (lambda x: 1 - x, 4, AREA, "greater than zero"),
        (lambda x: A * (1 - 2 * x / L), L, AREA, "greater than zero"),
        (lambda x: (x - 2) ** 2 - 0.01, 4, AREA, "greater than zero"),
        (lambda x: (x - 1.1) ** 2, 4, AREA, "above zero, but does not near 1.1"),
    ],
)
def test_a_bad_function_is_named(function, length, kind, message):
    with pytest.raises(sk.InputError, match=f"^Part, field.*{message}"):
        along(function, length, kind)


def test_symbols_that_cannot_be_integrated_are_refused():
    with pytest.raises(sk.InputError, match="cannot integrate this function in symbols"):
        _ = along(lambda x: q * exp(-(x**2) / a**2), L).total


def resting(stiffness, **fields):
    supports = [sk.Fixed("A", at=0), sk.Spring("B", at="10 ft", stiffness=stiffness)]
    return sk.Beam("15 ft", supports=supports, loads=[sk.PointLoad("1700 lb", "15 ft")], **fields)


@pytest.mark.parametrize("span", ["10 ft", "120 in", "3.048 m"])
def test_symbols_may_bring_part_of_a_unit(span):
    solution = resting(48 * E * I / Q(span) ** 3, E=E, I=I).solve()
    assert solution.reaction["B"].m_as("lbf") == pytest.approx(2800, rel=1e-9)


def test_such_a_formula_holds_in_any_units():
    supports = [sk.Pin("A", at=0), sk.Roller("B", at="4 m")]
    loads = [sk.DistributedLoad(q), sk.PointLoad(q * Q("200 cm"), at="2 m")]
    reaction = sk.Beam("4 m", supports=supports, loads=loads).solve().reaction["A"]
    assert reaction == 3 * q
    assert str(reaction) == "(3 m) q"


def test_symbols_that_cannot_make_up_the_unit_are_refused():
    with pytest.raises(sk.InputError, match=r"Spring 'B', stiffness: .* not a force per length"):
        resting(48 * E * I / Q("10 ft") ** 2, E=E, I=I)
    with pytest.raises(sk.InputError, match="is not a force"):
        sk.PointLoad(P * sk.units.m, at=0)
