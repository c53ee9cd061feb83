"""Bars with one redundant are worked from δ = PL/AE on the released structure."""

import re

import pytest
import sympy

import statics_kit as sk
from statics_kit.axial.working import AxialWriter
from statics_kit.working.flexibility import by_unit_cases

from .. import random_models, syllabus
from ..drawing.test_drawn_forces import figures
from ..truth import assert_formula, assert_true

P, a, b, A, E = sympy.symbols("P a b A E", positive=True)
UNIT_CASES = re.compile("P_0|f_11|Δ_10|virtual work")


def between_walls():
    bars = [sk.Bar("AC", length=a, area=A, E=E), sk.Bar("CB", length=b, area=A, E=E)]
    return sk.Axial(bars, fixed=["A", "B"], loads={"C": P}).solve()


def values(working):
    return {symbol.name: value for symbol, value in working.values.items()}


def test_a_released_wall_moves_by_the_textbook_amounts():
    working = between_walls().working("flexibility")
    assert_true(working, exact=True)
    assert not UNIT_CASES.search(repr(working)) and "∫" not in repr(working)
    assert_formula(values(working)["u'_B"], P * a / (A * E))
    assert_formula(values(working)["R_B"], -P * a / (a + b))


def test_the_general_form_still_serves_one_redundant():
    found = values(by_unit_cases(AxialWriter(between_walls()._analysis)))
    assert_formula(found["Delta_10"], P * a / (A * E))
    assert_formula(found["f_11"], (a + b) / (A * E))


def test_a_rigid_bar_on_two_rods():
    """Without the bronze, the steel takes 4 × 48 kN, and the bar drops three times its stretch."""
    working = syllabus.r1().solve().working("flexibility")
    assert values(working)["d'_bronze"] == pytest.approx(3 * 192e3 * 1.2 / (850e-6 * 205e9))


def test_a_closed_gap_is_the_usual_release():
    bars = [sk.Bar("AB", length=2, area=1, E=1), sk.Gap("gap", "BC", 1)]
    working = sk.Axial(bars, fixed=["A", "C"], loads={"B": 3}).solve().working("flexibility")
    assert values(working)["s'_gap"] == pytest.approx(-6)
    assert values(working)["s''_gap"] == pytest.approx(5)


def rigid_bars():
    for anchors in [
        (first, second) for first in ("above", "below") for second in ("above", "below")
    ]:
        rod = {"length": "1 m", "area": "300 mm^2", "E": "70 GPa", "alpha": "2e-5 /°C"}
        supports = [
            sk.Rod("near", "0 m", anchored=anchors[0], misfit="-0.4 mm", heat="20 °C", **rod),
            sk.Pin("A", "1 m"),
            sk.Rod("far", "3 m", anchored=anchors[1], misfit="0.3 mm", heat="-10 °C", **rod),
        ]
        loads = [sk.PointLoad("9 kN", "2 m"), sk.DistributedLoad("2 kN/m")]
        yield sk.RigidBar("4 m", supports, loads), ["near", "far"]


def random_bars():
    for seed in range(70):
        model = random_models.axial(seed, random_models.si, one_way=0.3 * (seed % 2))
        yield model, [*model.supported, *(bar.name for bar in model.bars)]


@pytest.mark.parametrize(("models", "least"), [(random_bars, 40), (rigid_bars, 8)])
def test_every_line_is_true_for_every_choice_of_redundant(models, least):
    count = 0
    for model, names in models():
        for name in names:
            try:
                working = model.solve().working(redundants=name)
            except sk.StaticsError:  # of another degree, or not a force that can be spared
                continue
            if "(one prime)" in repr(working):
                assert not UNIT_CASES.search(repr(working))
                assert_true(working)
                assert figures(working)
                count += 1
    assert count >= least


@pytest.mark.parametrize("method", ["compatibility", "flexibility", "stiffness"])
def test_a_point_named_for_a_thing_is_spoken_of_as_that_thing(method):
    text = repr(syllabus.c1().solve().working(method))
    assert "on the plate" in text and "at the base" in text
    assert not re.search("(point|on|at) (plate|base)", text)


@pytest.mark.parametrize("method", ["compatibility", "flexibility", "stiffness"])
def test_a_moved_support_is_spoken_of_before_its_size_is_used(method):
    bars = [sk.Bar(name, length=1, area=1, E=1) for name in ("AB", "BC")]
    text = repr(sk.Axial(bars, fixed=["A"], moved={"C": 0.37}).solve().working(method))
    assert text[: text.index("0.37")].endswith("The support at C moves by ")


def test_a_rotational_spring_turns_and_does_not_stretch():
    supports = [sk.Fixed("A", 0), sk.Spring("B", 2, rotational=5)]
    text = repr(sk.Beam(2, 1, 1, supports, [sk.PointLoad(1, 1)]).solve().working("flexibility"))
    assert "turn under a unit moment" in text and "stretch" not in text
