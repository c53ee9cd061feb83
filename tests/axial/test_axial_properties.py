"""Random bars and rigid bars, against the laws themselves and against trying every case."""

import contextlib
import itertools
from dataclasses import replace

import pytest
import sympy

import statics_kit as sk

from .. import random_models as models
from ..truth import assert_close, assert_true

MAKERS = [models.axial, models.rigid_bar]
METHODS = ("compatibility", "flexibility", "stiffness")


def stretch_and_parts(model, solution):
    """How far each member's ends move apart, from the displacements alone."""
    u = solution.displacement
    if isinstance(model, sk.Axial):
        return [(u[bar.ends[1]] - u[bar.ends[0]], bar) for bar in model.bars]
    rods = [s for s in model.supports if isinstance(s, sk.Rod)]
    return [(u[rod.name] * (-1 if rod.anchored == "above" else 1), rod) for rod in rods]


def assert_lawful(model, solution):
    """Equilibrium, compatibility and the one-way conditions, written out afresh."""
    force = solution.force
    if isinstance(model, sk.Axial):
        for point in model.points:
            pulls = [
                force[b.name] * (1 if b.ends[0] == point else -1)
                for b in model.bars
                if point in b.ends
            ]
            assert_close(
                sum(pulls) + solution.reaction.get(point, 0), -model.loads[point], scale=1e5
            )
    else:
        up = [(solution.reaction[s.name], s.at) for s in model.supports]
        couples = sum(solution.reaction_moment.values())
        for load in model.loads:
            if isinstance(load, sk.PointLoad):
                up.append((-load.P, load.at))
            elif isinstance(load, sk.Couple):
                couples += load.M
            else:  # Simpson's rule is exact for a linear load and its moment
                (q0, q1), width = load.intensities, load.end - load.start
                up += [(-q0 * width / 6, load.start), (-q1 * width / 6, load.end)]
                up.append((-(q0 + q1) * width / 3, (load.start + load.end) / 2))
        assert_close(sum(f for f, _ in up), 0, scale=1e5)
        assert_close(sum(f * x for f, x in up), -couples, scale=1e6)
    for stretch, part in stretch_and_parts(model, solution):
        if isinstance(part, sk.Gap):
            natural, sense = -part.width, -1
        else:
            heat = (part.heat or 0) * (part.alpha or 0) * part.length
            natural = (
                force[part.name] * part.length / (part.area * part.E) + heat + (part.misfit or 0)
            )
            sense = {None: 0, "tension": 1, "compression": -1}[part.only]
        assert sense * force[part.name] >= 0
        if force[part.name] or not sense:
            assert_close(stretch, natural, scale=1e-2)
        assert sense * (natural - stretch) > -1e-11


@pytest.mark.parametrize("make", MAKERS)
def test_equilibrium_and_compatibility(make):
    for seed in range(200):
        model = make(seed)
        assert_lawful(model, model.solve())


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("seed", range(30))
def test_every_line_of_every_method_is_true(make, seed):
    """Each method reaches its answers by its own arithmetic, so this is also their agreement."""
    write = (models.si, models.us, models.plain)[seed % 3]
    for attempt in itertools.count(100 * seed):
        with contextlib.suppress(sk.StaticsError):
            solution = make(attempt, write, one_way=0.4 * (seed % 2)).solve()
            break
    for method in METHODS:
        working = solution.working(method)
        assert_true(working)
        stated = {
            str(eq.lhs) for step in working.steps for eq in step.equations if eq.rhs.is_number
        }
        assert {f"P_{name}" for name in solution.force if name not in solution.clearance} <= stated
        assert all([working.to_markdown(), working.to_latex(), solution._repr_html_()])


@pytest.mark.parametrize("make", MAKERS)
def test_si_us_and_plain_numbers_agree(make):
    for seed in range(30):
        plain = make(seed).solve()
        for write in (models.si, models.us):
            other = make(seed, write).solve()
            assert_close(other.force, plain.force, scale=1e4)
            assert_close(other.displacement, plain.displacement, scale=1e-3)


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("seed", range(8))
def test_symbols_agree_with_numbers(make, seed):
    scale = sympy.Symbol("s")

    def write(number, unit):
        return models.rational(number, unit) * (scale if unit == "kN" else 1)

    exact, plain = make(seed, write).solve(), make(seed).solve()
    assert_close(
        {name: f.subs(scale, 1) for name, f in exact.force.items()}, plain.force, scale=1e4
    )
    assert_true(exact.working(METHODS[seed % 3]), exact=True)


@pytest.mark.parametrize("make", MAKERS)
def test_every_choice_of_redundants_works_or_is_explained(make):
    good = bad = 0
    for seed in range(12):
        model = make(seed)
        solution = model.solve()
        names = list(dict.fromkeys([*solution.force, *solution.reaction]))
        for choice in itertools.islice(itertools.combinations(names, model.degree), 5):
            try:
                assert_true(solution.working(redundants=choice))
                good += 1
            except sk.MechanismError as error:
                assert (
                    "Releasing" in str(error) and "works" in str(error) and error.drawing.to_svg()
                )
                bad += 1
    assert good > 20 and bad


def two_way_without(model, idle):
    """The model with some one-way parts left out and the others made to act both ways."""
    if isinstance(model, sk.RigidBar):
        kept = [s for s in model.supports if s.name not in idle]
        kept = [replace(s, only=None) if isinstance(s, sk.Rod) else s for s in kept]
        kept = [
            sk.Roller(s.name, s.at, settlement=s.gap + (s.settlement or 0))
            if getattr(s, "gap", None)
            else s
            for s in kept
        ]
        return sk.RigidBar(model.length, kept, model.loads)
    stiff = {"length": 1, "area": 1, "E": 1e17}
    bars = [
        sk.Bar(b.name, b.ends, misfit=-b.width, **stiff)
        if isinstance(b, sk.Gap)
        else replace(b, only=None)
        for b in model.bars
        if b.name not in idle
    ]
    used = {end for bar in bars for end in bar.ends}
    bars += [
        sk.Bar(f"stub {p}", (p, f"beyond {p}"), **stiff) for p in model.points if p not in used
    ]
    return sk.Axial(bars, model.fixed, model.loads, model.moved)


def by_trying_every_set(model):
    parts = model.bars if isinstance(model, sk.Axial) else model.supports
    signs = {
        p.name: {"tension": 1, "compression": -1}[p.only] for p in parts if getattr(p, "only", None)
    }
    signs |= {p.name: -1 for p in parts if isinstance(p, sk.Gap)}
    rollers = {p.name: p for p in parts if getattr(p, "gap", None)}
    for count in range(len(signs) + len(rollers) + 1):
        for idle in itertools.combinations([*signs, *rollers], count):
            try:
                trial = two_way_without(model, idle).solve()
            except sk.StaticsError:
                continue
            if isinstance(model, sk.Axial):
                u = trial.displacement
                stretch = {b.name: u[b.ends[1]] - u[b.ends[0]] for b in parts}
            else:
                stretch = {
                    s.name: trial.deflection(s.at)
                    * (1 if getattr(s, "anchored", "") == "below" else -1)
                    for s in parts
                }
            margins = []
            for part in parts:
                if part.name in rollers:
                    clear = part.gap + (part.settlement or 0) - stretch[part.name]
                    margins.append(clear if part.name in idle else trial.reaction[part.name])
                elif part.name in idle:
                    free = (
                        -part.width
                        if isinstance(part, sk.Gap)
                        else (part.misfit or 0) + (part.heat or 0) * (part.alpha or 0) * part.length
                    )
                    margins.append(signs[part.name] * (free - stretch[part.name]))
                elif part.name in signs:
                    margins.append(signs[part.name] * trial.force[part.name])
            if min(margins, default=0) >= -1e-12:
                return {
                    p.name: trial.force.get(p.name, 0.0)
                    for p in parts
                    if isinstance(p, sk.Bar | sk.Gap | sk.Rod)
                }
    return None


@pytest.mark.parametrize("make", MAKERS)
def test_one_way_members_match_trying_every_set(make):
    outcomes = {"slack": 0, "taut": 0, "mechanism": 0}
    for seed in range(300):
        model = make(seed, one_way=0.7)
        try:
            solution = model.solve()
        except sk.MechanismError:
            assert by_trying_every_set(model) is None
            outcomes["mechanism"] += 1
            continue
        except sk.InputError as error:  # a support pushed through a rigid contact
            assert "rigid" in str(error)
            continue
        assert_lawful(model, solution)
        # The trial's gaps are very stiff bars, not rigid ones, which is worth a part in 10⁶.
        assert_close(solution.force, by_trying_every_set(model), rel=1e-6, scale=1e5)
        outcomes["slack" if solution.clearance else "taut"] += 1
    assert min(outcomes.values()) > 5, outcomes
