"""Random beams, against PyNite and against themselves."""

import contextlib
import itertools

import numpy as np
import pytest

import statics_kit as sk

from .. import random_models as models
from ..peers import pynite_beam
from ..truth import assert_close, assert_true


def stable(seed, *args, **options):
    for attempt in itertools.count(1000 * seed):
        with contextlib.suppress(sk.MechanismError):
            return attempt, models.beam(attempt, *args, **options).solve()


def test_agreement_with_pynite():
    for seed in range(80):
        solution = stable(seed, heat=False, spans=5)[1]
        reactions, moments, rises = pynite_beam(solution.model)
        assert_close(solution.reaction, reactions, rel=1e-7)
        assert_close(solution.reaction_moment, moments, rel=1e-7, scale=1e4)
        assert_close({x: solution.deflection(x) for x in rises}, rises, rel=1e-7, scale=1e-4)


def test_a_temperature_gradient_bends_like_a_pair_of_couples():
    for seed in range(20):
        model = stable(seed, heat=False)[1].model
        hinges = [at for at in model.hinges if not 1.1 < at < 5.1]
        parts = {"E": model.E, "I": model.I, "supports": model.supports, "hinges": hinges}
        warm = sk.Beam(8, loads=[sk.TemperatureGradient(20, 1e-5, 0.4, 1.1, 5.1)], **parts).solve()
        M = model.E * model.I * 20 * 1e-5 / 0.4
        bent = sk.Beam(8, loads=[sk.Couple(-M, 1.1), sk.Couple(M, 5.1)], **parts).solve()
        xs = np.linspace(0, 8, 17)
        assert warm.deflection(xs) == pytest.approx(bent.deflection(xs), rel=1e-8, abs=1e-12)


@pytest.mark.parametrize("seed", range(36))
def test_every_line_is_true(seed):
    write = (models.si, models.us, models.plain)[seed % 3]
    solution = stable(seed, write, one_way=0.5 * (seed % 2))[1]
    for method in ("integration", "superposition"):
        working = solution.working(method)
        assert_true(working)
        assert working.to_markdown() and working.to_latex() and solution._repr_html_()


@pytest.mark.parametrize("seed", range(8))
def test_every_choice_of_redundants_gives_the_same_answer(seed):
    solution = stable(seed, spans=3)[1]
    model, valid = solution.model, 0
    names = [f"R_{name}" for name in solution.reaction]
    names += [
        f"M_{s.name}" for s in model.supports if s.name in solution.reaction_moment or 0 < s.at < 8
    ]
    for choice in itertools.combinations(names, model.degree):
        with contextlib.suppress(sk.MechanismError):
            # Its lines end in the numbers that it worked out, and its values are the solver's.
            assert_true(solution.working(redundants=choice))
            valid += 1
            if valid % 3 == 1:
                assert_true(solution.working("integration", choice))
    assert valid


@pytest.mark.parametrize("seed", range(5))
def test_exact_and_us_agree_with_floats(seed):
    attempt, plain = stable(seed, spans=3)
    exact, us = (
        models.beam(attempt, write, spans=3).solve() for write in (models.rational, models.us)
    )
    for other in (exact, us):
        assert_close(other.reaction, plain.reaction)
        assert_close(other.shortening, plain.shortening)
        assert_close(other.peak("deflection").value, plain.peak("deflection").value)
    assert_true(exact.working(("integration", "superposition")[seed % 2]), exact=True)


def test_extremes_bound_dense_samples_and_inflections_change_sign():
    xs = np.linspace(0, 8, 4001)
    for seed in range(40):
        solution = stable(seed)[1]
        for what in ("shear", "moment", "slope", "deflection"):
            samples = getattr(solution, what)(xs)
            size = abs(samples).max()
            assert -1e-9 * size <= solution.largest(what).value - samples.max() <= 0.01 * size
            assert -1e-9 * size <= samples.min() - solution.smallest(what).value <= 0.01 * size
        for at in solution.inflection_points:
            assert solution.moment(at - 1e-6) * solution.moment(at + 1e-6) < 0


def test_influence_lines_match_a_moving_load():
    for seed in range(20):
        model = stable(seed)[1].model
        plain = [
            type(s)(s.name, s.at) if isinstance(s, sk.Pin | sk.Roller | sk.Fixed) else s
            for s in model.supports
        ]
        parts = {
            "E": model.E,
            "I": model.I,
            "supports": plain,
            "hinges": model.hinges,
            "segments": model.segments,
        }
        rest = sk.Beam(8, **parts).solve()
        name, cut = model.supports[0].name, model.supports[-1].at
        for x in (0.1, 2.7, 5.3, 7.9):
            moved = sk.Beam(8, loads=[sk.PointLoad(1000, x)], **parts).solve()
            assert_close(
                model.influence_line(reaction=name)(x),
                (moved.reaction[name] - rest.reaction[name]) / 1000,
                scale=1,
            )
            for what, at, side in itertools.product(
                ("shear", "moment"), (3.3, cut, 8), ("left", "right")
            ):
                change = getattr(moved, what)(at, side) - getattr(rest, what)(at, side)
                assert_close(
                    model.influence_line(**{what: at}, side=side)(x), change / 1000, scale=1
                )
