"""Superposition from the table of deflections: the table itself, and the working that uses it."""

import contextlib
import itertools
import random
import re

import pytest
import sympy

import statics_kit as sk
from statics_kit.beam.table import SIZES, TABLE, formula
from statics_kit.drawing.scene import Path, Scales, unmarked
from statics_kit.maths.evaluation import to_sympy
from statics_kit.working.document import EquationLine, Figure

from .. import random_models as models
from ..syllabus import propped
from ..truth import assert_close, assert_true
from .test_beam_properties import stable

q, P, L, E, I, a, b, h, A_c, E_c = sympy.symbols("q P L E I a b h A_c E_c")


def lines(working, kind):
    return [line for step in working.steps for line in step.lines if isinstance(line, kind)]


def answers(working):
    """The values in which the working's own arithmetic ends."""
    found = (line.sides for line in lines(working, EquationLine) if line.answer)
    return {str(to_sympy(sides[0])): to_sympy(sides[-1]) for sides in found}


def fixed(*loads):
    return sk.Beam(L, E, I, [sk.Fixed("A", 0), sk.Fixed("B", L)], loads)


def on_supports(*places, length=None, loads=(), **more):
    supports = [sk.Roller(name, at) for name, at in zip("ABCDE", places, strict=False)]
    return sk.Beam(length or places[-1], supports=supports, loads=loads, **more)


@pytest.mark.parametrize("case", TABLE, ids=lambda case: f"{case.beam}, {case.words}")
def test_each_entry_agrees_with_the_solver(case):
    length, rigidity, size = 7.3, 41.0, 2.9
    at = {"0": 0.0, "L/2": length / 2, "L": length, "a": 4.4}[case.a]
    loads = {
        "force": sk.PointLoad(size, at),
        "couple": sk.Couple(-size, at),
        "uniform": sk.DistributedLoad(size, 0, at),
        "rising": sk.DistributedLoad((0, size), 0, at),
        "falling": sk.DistributedLoad((size, 0), 0, at),
        "heat": sk.TemperatureGradient(size, 1, 1, 0, at),
    }
    settlement, turn = (size if case.load == load else 0 for load in ("drop", "turn"))
    supports = [sk.Pin("A", 0, settlement=settlement), sk.Roller("B", length)]
    if case.beam == "cantilever":
        supports = [sk.Fixed("A", 0, settlement=settlement, rotation=-turn)]
    solution = sk.Beam(length, rigidity, 1, supports, loads.get(case.load, [])).solve()
    sizes = {SIZES[case.load][0]: size, "L": length, "a": at, "b": length - at, "EI": rigidity}
    before, after = [0, 0.3 * at, 0.8 * at, at], [at, 0.3 * at + 0.7 * length, length]
    places = {"0": [0], "L/2": [length / 2], "L": [length], "a": [at], "x": [0, 1.1, 5.9, length]}
    places |= {"x ≤ a": before, "x ≥ a": after}
    for formulas, curve in ((case.deflection, solution.deflection), (case.slope, solution.slope)):
        assert "x" in formulas or {"x ≤ a", "x ≥ a"} <= set(formulas)
        for place, text in formulas.items():
            for x in places[place]:
                listed = to_sympy(formula(text)).subs({**sizes, "x": x})
                assert_close(listed, -curve(x), scale=1e-3)
    if case.moment:
        assert_close(to_sympy(formula(case.moment)).subs(sizes), solution.reaction_moment["A"])


def test_the_table_is_shown():
    assert "at x = L/2: 5 q L⁴/(384 EI)" in repr(sk.deflection_table())
    assert "Simple span" not in repr(sk.deflection_table("cantilever"))
    assert "any x" not in repr(sk.deflection_table())
    page = sk.deflection_table(full=True)._repr_markdown_()
    assert page.count("<img") == len(TABLE) and r"\dfrac{11\,q\,{L}^{4}}{120\,EI}" in page
    with pytest.raises(sk.InputError, match="simple span"):
        sk.deflection_table("propped")


CABLE = sk.Rod("C", 2 * L, length=h, area=A_c, E=E_c)
SYLLABUS = {
    "B1": (propped(q, L, E, I), None, {"R_B": 3 * q * L / 8, "M_A": q * L**2 / 8}),
    "B1 by its moment": (propped(q, L, E, I), "M_A", {"M_A": q * L**2 / 8}),
    "B2": (fixed(sk.PointLoad(P, L / 2)), None, {"M_A": P * L / 8}),
    "B3": (on_supports(0, L, 2 * L, loads=sk.DistributedLoad(q)), None, {"R_B": 5 * q * L / 4}),
    "B4": (
        fixed(sk.PointLoad(P, a)),
        None,
        {"M_A": P * a * b**2 / L**2, "R_B": P * a**2 * (L + 2 * b) / L**3},
    ),
    "B5": (
        fixed(sk.DistributedLoad(q, 0, a)),
        None,
        {"M_B": -q * a**3 * (4 * L - 3 * a) / (12 * L**2)},
    ),
    "B6": (
        sk.Beam(2 * L, E, I, [sk.Pin("A", 0), sk.Roller("B", L), CABLE], sk.DistributedLoad(q)),
        None,
        {"P_C": 3 * q * L**4 * E_c * A_c / (8 * L**3 * E_c * A_c + 12 * h * E * I)},
    ),
}


@pytest.mark.parametrize("name", SYLLABUS)
def test_the_syllabus_needs_no_integral(name):
    model, redundants, expected = SYLLABUS[name]
    working = model.solve().working(redundants=redundants)
    assert_true(working, exact=True)
    assert "∫" not in repr(working) and "virtual work" not in repr(working)
    assert "∫" in repr(model.solve().working("flexibility", redundants))
    for force, value in expected.items():
        assert sympy.simplify(answers(working)[force] - value) == 0


def test_formula_first_and_then_numbers():
    text = repr(propped(q, L, E, I).solve().working())
    assert "(δ_B)₁ = q L⁴/(8 E I)" in text and "(δ_B)₂ = R_B L³/(3 E I)" in text
    assert "δ_B = (δ_B)₁ − (δ_B)₂ = 0" in text
    text = repr(propped().solve().working())
    assert "= q L⁴/(8 EI) = (10 kN/m) (6 m)⁴/(8(16\u202f000 kN·m²)) = 101.3 mm" in text


def test_a_letter_of_the_problem_keeps_its_meaning():
    text = repr(SYLLABUS["B3"][0].solve().working())
    assert "with l = 2 L" in text and "5 q l⁴/(384 EI)" in text


def test_the_three_moment_equation():
    """Clapeyron: M_A L₁ + 2M_B(L₁ + L₂) + M_C L₂ = −q(L₁³ + L₂³)/4."""
    solution = on_supports(0, 4, 10, 15, loads=sk.DistributedLoad(10)).solve()
    text = repr(solution.working(redundants=["M_B", "M_C"]))
    assert "three-moment equation for B:\n    20 M_B + 6 M_C = −700" in text
    assert "three-moment equation for C:\n    6 M_B + 22 M_C = −852.5" in text


def test_each_outer_reaction_comes_from_its_own_span():
    loads = [
        sk.DistributedLoad((2, 8), 1, 11),
        sk.Couple(5, 7),
        sk.Couple(3, 4),
        sk.PointLoad(6, 12),
    ]
    working = on_supports(0, 4, 10, length=12, loads=loads).solve().working(redundants="M_B")
    assert_true(working)
    assert "And from the right" in repr(working) and "Put (" not in repr(working)


def test_spans_of_different_rigidity_are_released_into_simple_spans():
    stiffer = sk.Segment(4, 10, I=3)
    model = on_supports(0, 4, 10, loads=sk.DistributedLoad(10), E=1, I=1, segments=stiffer)
    working = model.solve().working()
    assert_true(working)
    assert_close(answers(working)["M_B"], -(10 * 4**3 + 10 * 6**3 / 3) / 4 / (2 * (4 + 6 / 3)))


def test_the_deflection_under_the_load():
    working = fixed(sk.PointLoad(P, a)).solve().working(at=a)
    assert_true(working, exact=True)
    assert "= P a³ b³/(3 E I L³)" in repr(working) and "∫" not in repr(working)


def test_a_brief_working_keeps_b():
    text = repr(fixed(sk.PointLoad(P, a)).solve().working(brief=True))
    assert text.index("b = L − a") < text.index("M_A = P a b²/L²")


def test_a_deflection_in_terms_of_an_unknown_rigidity():
    """5qL⁴/768EI = 2560, and ML²/16EI = 80."""
    loads = [sk.DistributedLoad("6 kip/ft", 0, "8 ft"), sk.Couple("5 kip*ft", "16 ft")]
    working = on_supports(0, "16 ft", loads=loads).solve().working(at="8 ft")
    assert "(2640 kip·ft³)/EI   (downward)" in repr(working)


def test_a_point_is_a_support_or_lies_on_the_beam():
    solution = propped(q, L, E, I).solve()
    assert answers(solution.working(at="B"))["theta_B"] == q * L**3 / (48 * E * I)
    with pytest.raises(sk.InputError, match="off the span"):
        solution.working(at=2 * L)
    with pytest.raises(sk.InputError, match="Nothing says whether"):
        fixed(sk.PointLoad(P, a)).solve().working(at=L / 2)
    with pytest.raises(sk.InputError, match="no support 'C'"):
        solution.working(at="C")


@pytest.mark.parametrize("seed", range(40))
def test_table_and_integration_agree(seed):
    write = (models.si, models.us, models.plain)[seed % 3]
    solution = stable(seed + 100, write, one_way=0.4 * (seed % 2))[1]
    at = write(random.Random(seed).randint(0, 32) / 4, "m")
    by_table, integrated = solution.working(at=at), answers(solution.working("integration"))
    assert_true(by_table)
    assert by_table.to_markdown()
    forces = {name: size for name, size in integrated.items() if re.fullmatch("[RMP]_[A-F]", name)}
    assert forces
    assert_close(answers(by_table), forces, rel=1e-7)


def test_every_release_of_a_beam_with_every_kind_of_load():
    supports = [
        sk.Fixed("A", 0, rotation=0.01),
        sk.Spring("B", 3, stiffness=40, settlement=0.02),
        sk.Roller("C", 7, settlement=-0.03),
    ]
    loads = [
        sk.DistributedLoad((2, 5), 1, 8),
        sk.Couple(6, 3),
        sk.Couple(-4, 8.5),
        sk.PointLoad(7, 9),
        sk.TemperatureGradient(-30, 1e-3, 0.5, 2, 8),
    ]
    solution, by_table = sk.Beam(9, 50, 2, supports, loads).solve(), 0
    for choice in itertools.combinations(["R_A", "M_A", "R_B", "M_B", "R_C"], 2):
        with contextlib.suppress(sk.MechanismError):
            working = solution.working(redundants=choice)
            assert_true(working)
            by_table += "∫" not in repr(working) and "no case" not in repr(working)
    assert by_table == 5  # a cantilever, two simple spans, and a span on any two supports


def test_a_beam_beyond_the_table_says_so():
    stepped = sk.Beam(
        L,
        E,
        I,
        [sk.Fixed("A", 0), sk.Roller("B", L)],
        sk.PointLoad(P, L / 2),
        segments=sk.Segment(0, L / 2, I=2 * I),
    ).solve()
    assert "rigidity changes part of the way along. So use virtual work" in repr(stepped.working())
    assert "So use integration" in repr(stepped.working(at=L / 2))
    assert_true(stepped.working(at=L / 2), exact=True)


def test_causes_are_introduced_before_they_are_used():
    warm = sk.TemperatureGradient("20 °C", "12e-6 /°C", "300 mm")
    supports = [sk.Fixed("A", 0), sk.Roller("B", "6 m", settlement="5 mm")]
    solution = sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, warm).solve()
    text = repr(solution.working())
    assert text.index("Δ_B") == text.index("Δ_B = 5 mm")
    for method in ("superposition", "flexibility"):
        text = repr(solution.working(method))
        assert text.index("κ") == text.index("κ = (12×10⁻⁶ /°C)(20 °C)/(300 mm) = 0.0008 /m")


@pytest.mark.parametrize("method", ["superposition", "flexibility"])
def test_the_checks_repeat_no_equation(method):
    supports = [sk.Roller("A", 0), sk.Fixed("B", L)]
    working = sk.Beam(L, E, I, supports, sk.DistributedLoad(q)).solve().working(method)
    assert "moments about B" in repr(working) and "left-hand end balance" in repr(working)
    assert "Take R_A" in repr(working) and "release M_B instead" in repr(working)


def test_each_case_is_drawn_bent_the_way_that_it_is_said_to_move():
    _, load, prop = (f.draw(Scales()).finish() for f in lines(propped().solve().working(), Figure))
    for scene, way in ((load, 1), (prop, -1)):
        (bent,) = (s for s in scene.shapes if isinstance(s, Path) and s.style == "series 1")
        assert bent.points[0][1] == 0 < way * bent.points[-1][1]
        assert any("δ_B" in unmarked(t.text) for t in scene.texts)


@pytest.mark.parametrize("method", ["superposition", "flexibility", "integration"])
@pytest.mark.parametrize("hinges", [[], ["5 m"]])
def test_with_no_rigidity_no_line_has_a_size_that_would_need_it(method, hinges):
    supports = [sk.Fixed("A", 0), sk.Roller("B", "4 m"), sk.Fixed("C", "9 m")]
    beam = sk.Beam("9 m", supports=supports, loads=[sk.DistributedLoad("6 kN/m")], hinges=hinges)
    text = repr(beam.solve().working(method))
    assert "R_B = " in text and " mm" not in text and " rad" not in text
