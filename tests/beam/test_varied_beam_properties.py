"""Random beams with guides, rigid parts and functions, against quadrature and PyNite."""

import itertools

import numpy as np
import pytest
from Pynite import FEModel3D

import statics_kit as sk

from .. import varied_beams
from ..truth import assert_close, assert_true
from ..varied_beams import LENGTH, RIGIDITY, at, by_quadrature, solved


def remade(model, **changes):
    parts = {name: getattr(model, name) for name in ("EI", "supports", "hinges", "segments")}
    return sk.Beam(LENGTH, **parts | changes)


def test_agreement_with_quadrature_to_nine_digits():
    for seed in range(15):
        solution = solved(seed)[1]
        reactions, moments, rise = by_quadrature(solution.model)
        assert_close(solution.reaction, reactions, scale=1e4)
        assert_close(solution.reaction_moment, moments, scale=1e4)
        rises = {x: rise(x) for x in (0, 2.3, 8)}
        assert_close({x: solution.deflection(x) for x in rises}, rises, scale=1e-4)


def pynite(model, count):
    """The rise of each metre mark, from `count` uniform elements."""
    frame, xs = FEModel3D(), np.linspace(0, LENGTH, count + 1).tolist()
    frame.add_material("m", 1, 1, 0.3, 0)
    for x in xs:
        frame.add_node(str(x), x, 0, 0)
        frame.def_support(str(x), True, False, True, True, True, False)
    for a, b in itertools.pairwise(xs):
        EI = next((s.EI for s in model.segments if s.start <= a < s.end), model.EI)
        EI = min(at(EI, (a + b) / 2), 1e6 * RIGIDITY)  # it has nothing rigid
        frame.add_section(str(a), 1, EI, EI, EI)
        frame.add_member(str(a), str(a), str(b), "m", str(a))
        frame.def_releases(str(a), Rzj=b in model.hinges)
        for load in model.loads:
            if load.start <= a < load.end:
                frame.add_member_dist_load(str(a), "FY", -at(load.q, a), -at(load.q, b))
    for support in model.supports:
        node, clamps = str(support.at), isinstance(support, sk.Fixed | sk.Guided)
        holds = isinstance(support, sk.Fixed | sk.Roller)
        frame.def_support(node, True, holds, True, True, True, clamps)
        if isinstance(support, sk.Spring):
            frame.def_support_spring(node, "DY", support.stiffness)
        if getattr(support, "settlement", 0):
            frame.def_node_disp(node, "DY", -support.settlement)
        if getattr(support, "rotation", 0):
            frame.def_node_disp(node, "RZ", support.rotation)
    frame.analyze_linear(check_stability=False, sparse=False)
    return np.array([frame.nodes[str(float(x))].DY["Combo 1"] for x in range(9)])


@pytest.mark.parametrize("seed", range(20, 26))
def test_agreement_with_pynite(seed):
    model = solved(seed)[1].model
    model = remade(model, loads=[p for p in model.loads if isinstance(p, sk.DistributedLoad)])
    # Its error falls as the square of the elements' length, and so can be taken out.
    expected = (4 * pynite(model, 64) - pynite(model, 32)) / 3
    rises = model.solve().deflection(np.arange(9))
    assert rises == pytest.approx(expected, abs=1e-3 * abs(expected).max())


@pytest.mark.parametrize("seed", range(31, 35))
def test_every_line_is_true(seed):
    attempt, plain = solved(seed, functions=seed > 31)
    solution = varied_beams.beam(attempt, units=True, functions=seed > 31).solve()
    assert_close(solution.reaction, plain.reaction, scale=1e4)
    for way in ({}, {"at": "3.3 m"}, {"start": "load"}):
        working = solution.working(**way)
        assert_true(working)
        assert working.to_markdown() and solution._repr_html_()


def test_extremes_bound_dense_samples_and_inflections_change_sign():
    xs = np.linspace(0, LENGTH, 4001)
    for seed in range(40, 60):
        solution = solved(seed)[1]
        for what in ("shear", "moment", "slope", "deflection"):
            samples = getattr(solution, what)(xs)
            size = abs(samples).max()
            assert -1e-9 * size <= solution.largest(what).value - samples.max() <= 0.01 * size
            assert -1e-9 * size <= samples.min() - solution.smallest(what).value <= 0.01 * size
        for place in solution.inflection_points:
            assert solution.moment(place - 1e-6) * solution.moment(place + 1e-6) < 0


def test_influence_lines_match_a_moving_load():
    for seed in range(60, 70):
        model = solved(seed)[1].model
        rest = remade(model).solve()
        for x, what in itertools.product((0.1, 5.3), ("shear", "moment")):
            moved = remade(model, loads=[sk.PointLoad(1000, x)]).solve()
            change = getattr(moved, what)(3.3) - getattr(rest, what)(3.3)
            assert_close(model.influence_line(**{what: 3.3})(x), change / 1000, scale=1)
