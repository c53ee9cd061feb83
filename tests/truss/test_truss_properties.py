"""Random trusses, against PyNite and against each other's methods."""

import contextlib
import itertools

import numpy as np
import pytest
from scipy.stats import special_ortho_group

import statics_kit as sk

from .. import random_models as models
from ..peers import pynite_truss
from ..truth import assert_close, assert_true
from .test_truss_syllabus import FRAME, TWO_PANELS


@pytest.mark.parametrize("dimensions", [2, 3])
def test_agreement_with_pynite(dimensions):
    for seed in range(30):
        model = models.truss(seed, dimensions=dimensions, spare=seed % 3, strained=False)
        forces, moves = pynite_truss(model)
        solution = model.solve()
        # A stiffness matrix squares the ill-conditioning of a nearly flat random frame.
        assert_close(solution.force, forces, rel=1e-6)
        assert_close(solution.displacement, moves, rel=1e-6)


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(10))
def test_joints_sections_and_unit_load(dimensions, seed):
    solution = models.truss(
        seed, (models.si, models.us, models.plain)[seed % 3], dimensions
    ).solve()
    for working in (solution.working("joints"), solution.working(joint="D", direction="x")):
        assert_true(working)
        assert working.to_markdown() and working.to_latex() and solution._repr_html_()
    cuts = 0
    for bar in list(solution.force)[-5:]:
        try:
            working = solution.working(cut=bar)
        except sk.InputError as error:
            assert "No single cut" in str(error)
            continue
        assert_true(working)
        assert any(str(eq.lhs) == f"N_{bar}" for step in working.steps for eq in step.equations)
        cuts += 1
    assert cuts


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_flexibility_and_stiffness(dimensions, seed):
    for attempt in itertools.count(100 * seed):
        with contextlib.suppress(sk.MechanismError):
            model = models.truss(attempt, models.si, dimensions, spare=2, one_way=0.2 * (seed % 2))
            solution = model.solve()
            break
    assert_true(solution.working("flexibility"))
    assert_true(solution.working(joint="C"))
    if dimensions == 2:
        assert_true(solution.working("stiffness"))
    checked = 0
    for choice in itertools.combinations(solution.force, model.degree):
        try:
            working = solution.working(redundants=choice)
        except sk.MechanismError:  # the frame cannot stand without these
            continue
        assert_true(working)
        checked += 1
        if checked == 3:
            break
    assert checked == 3


def test_heat_misfit_and_settlement_fit_the_displacements():
    for seed in range(40):
        model = models.truss(seed, dimensions=2 + seed % 2, spare=2)
        solution = model.solve()
        for bar in model.bars:
            start, end = (np.array(model.joints[joint]) for joint in bar.ends)
            moved = np.subtract(*(solution.displacement[joint] for joint in bar.ends[::-1]))
            length = np.linalg.norm(end - start)
            stretch = solution.force[bar.name] * length / (bar.area * bar.E)
            stretch += (bar.misfit or 0) + (bar.heat or 0) * (bar.alpha or 0) * length
            assert_close(moved @ (end - start) / length, stretch, scale=max(abs(moved).max(), 1e-3))
        assert_close(
            solution.displacement["A"], model.moved.get("A", (0,) * model.dimensions), scale=1e-3
        )


UNSTABLE = [
    (
        {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)},
        ["AB", "BC", "CD", "DA"],
        "AB",
        "joints C and D",
    ),
    ({"A": (0, 0), "B": (1, 0), "C": (2.7, 0)}, ["AB", "BC"], "AC", "joint B"),
    (TWO_PANELS, [*FRAME, "AE", "BD"], "AD", "joints C and F"),
    (
        {"A": (0, 0, 0), "B": (2, 0, 0), "C": (0, 3, 0), "D": (0.7, 1, 0)},
        ["AD", "BD", "CD"],
        "ABC",
        "joint D",
    ),
]


@pytest.mark.parametrize(("joints", "bars", "pins", "moving"), UNSTABLE)
def test_no_unstable_truss_returns_numbers_at_any_scale_or_rotation(joints, bars, pins, moving):
    rng, size = np.random.default_rng(3), len(joints["A"])
    for _ in range(100):
        turn, scale = special_ortho_group.rvs(size, random_state=rng), 10 ** rng.uniform(-9, 9)
        shift = rng.normal(size=size) * 10 ** rng.uniform(0, 4)
        moved = {name: tuple(scale * (turn @ point + shift)) for name, point in joints.items()}
        with pytest.raises(sk.MechanismError, match=f"{moving} can move"):
            sk.Truss(moved, bars, dict.fromkeys(pins, "pin"), area=1, E=1).solve()


@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_determinate_truss_less_any_bar_is_a_mechanism(dimensions):
    for seed in range(20):
        joints, bars, supports, loads = models.truss_data(seed, dimensions)
        for missing in bars:
            with pytest.raises(sk.MechanismError):
                sk.Truss(joints, [bar for bar in bars if bar != missing], supports, loads).solve()


def test_large_trusses_are_classified_as_small_ones_are():
    girder = sk.pratt(60, 60, 1)
    gone = {f"U{i}-L{i + 1}" for i in range(2, 14, 2)}
    bars = [bar for bar in girder.bars if bar.name not in gone] + [
        f"L{i}-U{i + 1}" for i in range(15, 22)
    ]
    for supports in (girder.supports, None):
        found = sk.Truss(girder.joints, bars, supports).classify()
        assert (found.count, found.redundancies, found.mechanisms) == (1, 7, 6)
