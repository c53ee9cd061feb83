"""The search for which one-way parts act: its cost, its answers and its refusals."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.optimize import linprog

import statics_kit as sk
from statics_kit.beam.equations import Layout
from statics_kit.solver import one_way
from statics_kit.solver.matrices import Matrices

from .. import one_way_models as models
from ..truth import assert_close


@pytest.fixture
def solves(monkeypatch):
    """A list that grows with each linear solve, and stops a search that runs away."""
    calls, solve = [], Matrices.solve

    def counted(self, out=()):
        calls.append(len(out))
        assert len(calls) < 2000
        return solve(self, out)

    monkeypatch.setattr(Matrices, "solve", counted)
    return calls


def contacts(model, solution):
    """Each one-way part's force, and its clearance as the displacements give it."""
    u = solution.displacement
    for part in model.bars if isinstance(model, sk.Axial | sk.Truss) else model.supports:
        if isinstance(part, sk.Roller) and part.gap is not None:
            yield solution.reaction[part.name], part.gap + u[part.name]
        elif isinstance(part, sk.Gap):
            yield -solution.force[part.name], part.width + u[part.ends[1]] - u[part.ends[0]]
        elif getattr(part, "only", None):
            force, sense = solution.force[part.name], 1 if part.only == "tension" else -1
            if isinstance(part, sk.Rod):  # of unit stiffness
                elongation, stretch = force, u[part.name] * (1 if part.anchored == "below" else -1)
            else:
                line, moved = (
                    np.subtract(of[part.ends[1]], of[part.ends[0]]) for of in (model.joints, u)
                )
                length = math.hypot(*line)
                elongation, stretch = force * length / model.E, moved @ line / length
            yield sense * force, sense * (elongation + part.misfit - stretch)


def assert_each_acts_or_is_clear(model):
    solution = model.solve()
    forces, clearances = np.array(list(contacts(model, solution))).T
    reach = abs(np.array(list(solution.displacement.values()))).max()
    assert len(forces) == 200 and forces.min() >= 0
    assert clearances.min() >= -1e-12 * reach
    assert abs(clearances[forces > 0]).max(initial=0) <= 1e-12 * reach


@pytest.mark.parametrize("layout", models.LAYOUTS)
def test_two_hundred_parts_need_few_solves(layout, solves):
    assert_each_acts_or_is_clear(layout(200))
    assert len(solves) <= 200


# In the last three the quick search loops, or takes a chain of levers for a mechanism.
@pytest.mark.parametrize("seed", [*range(16), 22, 155, 217])
def test_a_long_beam_stands_just_when_some_reactions_can_balance_it(seed, solves):
    model = models.assorted_beam(200, seed)
    system = Layout(model).system
    matrices, bounds = Matrices(system), [(0 if f.sense else None, None) for f in system.forces]
    balance = {"A_eq": matrices.B.sparse(), "b_eq": matrices.loads, "bounds": bounds}
    if linprog(np.zeros(len(bounds)), **balance).success:
        assert_each_acts_or_is_clear(model)
    else:
        with pytest.raises(sk.MechanismError):
            model.solve()
    assert len(solves) <= 3 * 200


def test_one_load_rests_on_the_two_rollers_beside_it():
    # The three-moment equation for spans of 100, 1 and 100, with a unit load 0.4 along the second.
    a, b = 0.4, 0.6
    left, right = np.linalg.solve([[202, 1], [1, 202]], [-a * b * (1 + b), -a * b * (1 + a)])
    expected = {
        "A": left / 100,
        "S100": b + right - left - left / 100,
        "S101": a + left - right - right / 100,
        "B": right / 100,
    }
    reactions = models.one_load(200).solve().reaction
    assert {name for name, force in reactions.items() if force} == expected.keys()
    assert_close(reactions, expected)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", [models.many_loads, models.uneven_gaps])
def test_reactions_bend_a_simple_span_to_the_shape_given(layout, seed):
    """With the test above, this is every condition that the one true answer meets."""
    model = layout(60, seed)
    solution, span = model.solve(), 61

    def sag(x, a):  # of a simple span under a unit load at a
        x, a = min(x, a), max(x, a)
        return x * (span - a) * (2 * span * a - a * a - x * x) / (6 * span)

    down = [(-solution.reaction[s.name], s.at) for s in model.supports]
    down += [(load.P, load.at) for load in model.loads if isinstance(load, sk.PointLoad)]
    q = 1e-3 if layout is models.uneven_gaps else 0
    for x in range(1, span):
        drop = sum(P * sag(x, a) for P, a in down) + q * x * (span**3 - 2 * span * x**2 + x**3) / 24
        assert_close(solution.displacement[f"S{x}"], -drop, scale=1)


def test_the_limit_is_stated():
    assert models.bar_on_wires(500).solve().clearance
    with pytest.raises(sk.InputError, match="501 parts that act one way only; the limit is 500"):
        models.one_load(501).solve()


def test_a_long_beam_that_tips_off_its_rollers_is_a_mechanism(solves):
    rollers = [sk.Roller(f"S{i}", i, gap=0) for i in range(200)]
    with pytest.raises(sk.MechanismError, match="let go") as caught:
        sk.Beam(210, 1, 1, rollers, [sk.PointLoad(1, 210)]).solve()
    assert {name for _, name in caught.value.released} == {f"S{i}" for i in range(199)}
    assert len(solves) <= 200


@pytest.mark.parametrize("layout", models.LAYOUTS)
def test_the_search_that_must_end_finds_the_same_forces_alone(layout, monkeypatch, solves):
    quick = layout(32).solve()
    monkeypatch.setattr(one_way, "QUICK_STEPS", 0)
    sure = layout(32).solve()
    assert_close(sure.reaction, quick.reaction)
    assert_close(sure.force, quick.force)


def test_a_search_that_round_off_keeps_in_a_loop_is_refused(monkeypatch, solves):
    monkeypatch.setattr(one_way, "_engage", lambda matrices, out, wrong: out)
    with pytest.raises(sk.InputError, match="floating point"):
        models.many_loads(24).solve()


def test_a_rigid_bar_on_rollers_is_refused_just_when_linear_programming_finds_no_one_answer():
    """Its reactions balance the load with the least sum of gap × reaction. Ties abound here."""
    rng, outcomes = random.Random(0), []
    for _ in range(150):
        places = range(rng.randint(3, 7))
        gaps, at = [rng.choice([0, 0, 1, 2]) for _ in places], rng.randrange(2 * len(places)) / 2
        rollers = [sk.Roller(f"S{i}", i, gap=gaps[i]) for i in places]
        bar = sk.RigidBar(len(places), rollers, [sk.PointLoad(1, at)])
        balance = {"A_eq": [[1] * len(places), list(places)], "b_eq": [1, at]}
        best = linprog(gaps, **balance)
        if not best.success:
            outcomes.append("falls")
            with pytest.raises(sk.MechanismError):
                bar.solve()
            continue
        first, second = (
            linprog(way * np.sqrt(np.add(places, 2)), [gaps], [best.fun], **balance).x
            for way in (1, -1)
        )
        if np.allclose(first, second):
            outcomes.append("stands")
            assert_close(tuple(bar.solve().reaction.values()), tuple(first), scale=1)
        else:
            outcomes.append("shares")
            with pytest.raises(sk.InputError, match="nothing decides how they share"):
                bar.solve()
    assert min(map(outcomes.count, ("falls", "stands", "shares"))) > 5


def test_a_load_over_one_of_three_level_rollers_is_refused_in_any_order():
    gaps = {0: 1, 1: 0, 2: 0, 3: 1, 4: 0}
    for order in itertools.permutations(gaps):
        rollers = [sk.Roller(f"S{i}", i, gap=gaps[i]) for i in order]
        with pytest.raises(sk.InputError, match="nothing decides how they share"):
            sk.RigidBar(4, rollers, [sk.PointLoad(1, 2)]).solve()
