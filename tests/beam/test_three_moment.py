"""The three-moment equation, and the support moments of a continuous beam."""

import random

import pytest
import sympy

import statics_kit as sk

from .. import random_models as models
from ..truth import assert_formula, assert_true
from .test_beams_by_table import answers, on_supports

q, L, EI, d = sympy.symbols("q L EI d", positive=True)


def continuous(seed, write):
    """A random beam with any overhangs, fixed ends, settlements, heat and a stiffer span."""
    rng = random.Random(seed)
    places = sorted(rng.sample(range(0, 17, 2), rng.randint(2, 4)))
    supports = []
    for name, k in zip("ABCD", places, strict=False):
        at, drop = write(k / 2, "m"), write(rng.choice([0, 0, 4]), "mm")
        if k in (places[0], places[-1]) and (len(places) == 2 or rng.random() < 0.4):
            supports.append(sk.Fixed(name, at, settlement=drop, rotation=rng.choice([0, 0.001])))
        else:
            supports.append(sk.Roller(name, at, settlement=drop))
    loads = [*models._loads(rng, write, 16), sk.Couple(write(3, "kN*m"), rng.choice(supports).at)]
    if rng.random() < 0.4:
        warm = write(rng.choice([20, -20]), "°C"), write(12e-6, "/°C"), write(300, "mm")
        loads.append(sk.TemperatureGradient(*warm, end=write(rng.randint(4, 16) / 2, "m")))
    stiffer = [sk.Segment(supports[0].at, supports[1].at, I=write(150e6, "mm^4"))]
    stiffness = write(200, "GPa"), write(60e6, "mm^4")
    return sk.Beam(write(8, "m"), *stiffness, supports, loads, [], rng.choice([[], stiffer]))


@pytest.mark.parametrize("seed", range(9))
def test_every_line_is_true_and_every_unknown_is_found(seed):
    solution = continuous(seed, [models.plain, models.si, models.us][seed % 3]).solve()
    working = solution.working("three-moment")
    assert_true(working)
    found = answers(solution.working("three-moment", brief=True))
    assert all(f"M_{name}" in found and f"R_{name}" in found for name in solution.reaction)


def test_it_is_written_as_books_write_it():
    """By hand: qL³/4 is 160, 540 and 312.5, and the overhang gives M_D = −10 × 2²/2."""
    beam = on_supports(0, 4, 10, 15, length=17, loads=sk.DistributedLoad(10))
    text = repr(beam.solve().working("three-moment"))
    assert "M_A L_1 + 2 M_B(L_1 + L_2) + M_C L_2 = −6 A_1 x_1/L_1 − 6 A_2 x_2/L_2" in text
    assert "(uniform load, q L³/4)" in text
    assert "20 M_B + 6 M_C = −700" in text and "6 M_B + 22 M_C = −752.5" in text


def test_a_fixed_end_hogs_in_symbols():
    """A propped cantilever's wall takes qL²/8, and 3EId/L² more if the prop settles by d."""
    supports = [sk.Fixed("A", 0), sk.Roller("B", L, settlement=d)]
    beam = sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(q)])
    working = beam.solve().working("three-moment")
    assert_true(working, exact=True)
    assert sympy.simplify(answers(working)["M_A"] + q * L**2 / 8 + 3 * EI * d / L**2) == 0


@pytest.mark.parametrize(
    ("middle", "more", "cause"),
    [
        (sk.Roller("B", 4), {"hinges": [2]}, "has a hinge"),
        (sk.Spring("B", 4, stiffness=3), {}, "support B gives way"),
        (sk.Guided("B", 4), {}, "support B gives way"),
        (sk.Fixed("B", 4), {}, "built in at B"),
        (sk.Roller("B", 4), {"segments": [sk.Segment(0, 1, EI=9)]}, "rigidity changes"),
        (sk.Roller("B", 4, gap=99), {}, "statically determinate"),
    ],
)
def test_a_refusal_names_the_cause_and_a_method_that_serves(middle, more, cause):
    supports = [sk.Pin("A", 0), middle, sk.Roller("C", 9)]
    solution = sk.Beam(9, EI=5, supports=supports, loads=[sk.PointLoad(2, 6)], **more).solve()
    with pytest.raises(sk.InputError, match=f'{cause}.*working\\("integration"\\)'):
        solution.working("three-moment")
    assert solution.working("integration").steps


def test_a_curved_load_is_refused():
    solution = on_supports(0, 4, 9, loads=sk.DistributedLoad(lambda x: 1 / (1 + x))).solve()
    with pytest.raises(sk.InputError, match="its load follows a curve"):
        solution.working("three-moment")


@pytest.mark.parametrize("method", [None, "flexibility", "integration"])
def test_a_continuous_beam_gives_its_support_moments(method):
    """Two equal spans under a uniform load hog by qL²/8 over the middle support."""
    solution = on_supports(0, L, 2 * L, loads=sk.DistributedLoad(q)).solve()
    assert_formula(answers(solution.working(method, brief=True))["M_B"], -q * L**2 / 8)
    assert repr(solution.working(method)).count("The moment over B") == 1
