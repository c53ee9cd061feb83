"""Angles and high powers among the symbols: the answer that numbers give, or a refusal."""

import random

import pytest
import sympy
from sympy import cos, cot, pi, sec, sin, tan

import statics_kit as sk
from statics_kit.values.magnitudes import factored, root

from ..truth import assert_close, assert_true

L, P, A, E, a, b, c, theta, phi, gamma = sympy.symbols("L P A E a b c theta phi gamma")
VALUES = {L: 2.1, P: 3.3, A: 1.7, E: 5.0, a: 0.7, b: 1.3, theta: 0.31, phi: 0.47, gamma: 0.9}


@pytest.fixture(autouse=True)
def _no_open_ended_search(monkeypatch):
    def search(*_, **__):
        raise AssertionError("this search has no bound on its work")

    monkeypatch.setattr(sympy, "trigsimp", search)
    monkeypatch.setattr(sympy, "simplify", search)


def number(formula):
    return float(sympy.S(formula).xreplace(VALUES))


def fan(pins, load=(0, -P), value=lambda formula: formula):
    """Bars from D, at the origin, to some pins."""
    joints = {name: tuple(map(value, pin)) for name, pin in zip("ABC", pins, strict=False)}
    return sk.Truss(
        {**joints, "D": (0, 0)},
        [name + "D" for name in joints],
        dict.fromkeys(joints, "pin"),
        {"D": tuple(map(value, load))},
        area=value(A),
        E=value(E),
    )


def along(angle):
    return L * cos(angle), L * sin(angle)


def test_three_bars_at_two_angles():
    solution = fan([(-L * tan(theta), L), (0, L), (L * tan(phi), L)]).solve()
    # By the stiffness method: a bar at θ to the vertical has a stiffness of AE cos θ / L.
    sideways = sin(theta) ** 2 * cos(theta) + sin(phi) ** 2 * cos(phi)
    coupling = sin(phi) * cos(phi) ** 2 - sin(theta) * cos(theta) ** 2
    middle = P / (1 + cos(theta) ** 3 + cos(phi) ** 3 - coupling**2 / sideways)
    assert_close(number(solution.force["BD"]), number(middle))
    assert factored(solution.force["BD"].subs(phi, theta)) == P / (1 + 2 * cos(theta) ** 3)
    assert solution._repr_html_()
    for method in ("flexibility", "stiffness"):
        assert_true(solution.working(method), exact=True)


@pytest.mark.parametrize(
    ("pins", "load"),
    [
        ([(-L * sin(theta), L * cos(theta)), (0, L), (L * sin(phi), L * cos(phi))], (0, -P)),
        ([(-L * cot(theta), L), (0, L), (L * cot(theta), L)], (P * cos(gamma), P * sin(gamma))),
        ([along(theta), along(theta + phi)], (P * cos(gamma), -P)),
        ([along(theta), along(2 * theta), along(3 * theta)], (0, -P)),
        ([(-L * tan(theta), L), (0, L), (L * tan(theta + phi), L)], (0, -P)),
        ([(-L * tan(theta), L), (0, L), (L * tan(2 * theta), L)], (0, -P)),
        ([along(theta / 2), along(theta)], (0, -P)),
        ([(-L * tan(pi / 9), L), (0, L), (L * tan(pi / 7), L)], (0, -P)),
    ],
)
def test_angles_agree_with_numbers(pins, load):
    solution, numeric = fan(pins, load).solve(), fan(pins, load, number).solve()
    assert_close({bar: number(force) for bar, force in solution.force.items()}, numeric.force)
    assert_close(tuple(map(number, solution.displacement["D"])), numeric.displacement["D"])


def test_two_bars_give_the_sine_rule():
    forces = fan([(-L * tan(theta), L), (L * tan(phi), L)]).solve().force
    assert forces["AD"] == P * sin(phi) / sin(theta + phi)


def test_tidying_keeps_the_value_and_finds_every_zero():
    rng = random.Random(0)
    angles = [theta, phi, theta + phi, 2 * theta, phi / 2, a * (1 + b), pi / 7]

    def ratio():
        return rng.choice([sin, cos, tan, sec])(rng.choice(angles))

    for _ in range(25):
        formula = (a * ratio() + ratio() ** 2) / (rng.randint(0, 1) + ratio())
        tidied = factored(formula)
        assert_close(number(tidied), number(formula))
        assert factored(tidied - formula) == 0
    assert factored(
        (1 - cos(theta)) * (1 + cos(theta) + a * sin(theta)) / sin(theta)
    ).is_polynomial(sin(theta), cos(theta))


@pytest.mark.parametrize("side", [tan(theta) - tan(phi), tan(phi) - tan(theta), a - b * cos(phi)])
def test_a_length_is_not_taken_as_positive_unless_acute_angles_make_it_so(side):
    assert_close(number(root(side**2)), abs(number(side)))
    assert root((L * tan(theta)) ** 2 + L**2) == L / cos(theta)


def between_walls(length=a, load=P):
    bars = [sk.Bar("AB", length=length, area=A, E=E), sk.Bar("BC", length=b, area=A, E=E)]
    return sk.Axial(bars, fixed=["A", "C"], loads={"B": load})


@pytest.mark.parametrize(
    "model",
    [
        lambda: between_walls(load=P * (a + b + c + L) ** 60),
        lambda: between_walls(load=P ** (10**9) + 1),
        lambda: between_walls(length=(a + c) ** 400),
        lambda: fan([(-((a + b + c) ** 30), L), (L, L)]),
        lambda: fan([along(theta), along(50 * theta), (0, L)]),
        lambda: sk.Beam((a + b) ** 40, E, A, [sk.Fixed("A", 0)], [sk.DistributedLoad(P)]),
    ],
)
def test_what_could_not_be_multiplied_out_is_refused(model):
    with pytest.raises(sk.InputError, match="too large to solve in symbols"):
        model().solve()


def test_a_high_power_that_is_only_a_factor_is_carried_through():
    assert between_walls(load=P * L**1000).solve().force["AB"] == P * L**1000 * b / (a + b)
