"""A working goes on to what is asked, and derives each value once, before the check."""

import pytest
import sympy

import statics_kit as sk
from statics_kit.maths.algebra import Symbol, symbols_in
from tests import random_models, rigid_bodies, syllabus
from tests.truth import assert_true

UNITS = [random_models.plain, random_models.si, random_models.us]
MAKERS = {
    "axial": lambda seed: random_models.axial(seed, UNITS[seed % 3]).solve(),
    "rigid bar": lambda seed: random_models.rigid_bar(seed, UNITS[seed % 3], 0.3).solve(),
    "truss": lambda seed: random_models.truss(seed, UNITS[seed % 3], spare=seed % 2).solve(),
    "body": lambda seed: rigid_bodies.solved(seed, ["crank", "linked", "free"][seed % 3])[1],
}


def answers(working):
    """The value of each answer that comes before the check, by its name."""
    lines = [c for step in working.steps if step.role != "check" for c in step.chains()]
    return {c.sides[0].name: c.sides[0].value for c in lines if c.answer and is_letter(c.sides[0])}


def is_letter(side):
    return isinstance(side, Symbol)


def times_derived(working, name):
    lines = [c for step in working.steps for c in step.chains() if not c.confirms]
    valued = [c.sides[0] for c in lines if not any(symbols_in(c.sides[-1]))]
    return sum(is_letter(side) and side.name == name for side in valued)


def between_walls(length, P, **section):
    bars = [
        sk.Bar(name, tuple(name), length=n * length, **section)
        for n, name in [(1, "AB"), (2, "BC")]
    ]
    return sk.Axial(bars, fixed=["A", "C"], loads={"B": P}).solve()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", MAKERS)
def test_every_line_is_true_and_every_displacement_is_an_answer(kind, seed):
    solution = MAKERS[kind](seed)
    asked = {what: list(getattr(solution, what)) for what in ("stress", "elongation")}
    asked["displacement"] = list(solution.displacement)
    for method in [None, "flexibility", "stiffness"][seed:]:
        working = solution.working(method, asked=asked, brief=seed == 1)
        assert_true(working)
        found = answers(working)
        for name in asked["elongation"]:
            assert f"delta_{name}" in found
        for point in asked["displacement"]:
            moved = solution._analysis.displacements[point]
            for part in moved if isinstance(moved, tuple) else [moved]:
                assert part == pytest.approx(min(found.values(), key=lambda v: abs(v - part)))


@pytest.mark.parametrize("method", ["compatibility", "flexibility", "stiffness"])
def test_nothing_is_derived_twice(method):
    # The short bar takes two thirds of the load, so B moves by 2PL/3AE.
    P, L, A, E = sympy.symbols("P L A E", positive=True)
    asked = {"displacement": ["B", "B"], "elongation": "AB", "stress": "AB"}
    working = between_walls(L, P, area=A, E=E).working(method, asked=asked)
    assert_true(working, exact=True)
    assert answers(working)["u_B"] == 2 * P * L / (3 * A * E)
    assert [times_derived(working, name) for name in ("u_B", "delta_AB", "sigma_AB")] == [1, 1, 1]


def test_a_body_turns():
    working = rigid_bodies.stayed().solve().working(asked={"rotation": True}, brief=True)
    assert "theta" in answers(working)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ("B", "give a dict"),
        ({"strss": "AB"}, "Did you mean 'stress'"),
        ({"stress": "AD"}, "no stress for 'AD'"),
        ({"displacement": "B"}, "depend on stiffness|was given no|left out"),
    ],
)
def test_what_cannot_be_asked_is_explained(asked, message):
    solution = sk.Axial([sk.Bar("AB", ("A", "B"), area=1)], fixed=["A"], loads={"B": 5}).solve()
    with pytest.raises(sk.InputError, match=message):
        solution.working(asked=asked)


def test_a_section_does_not_pretend_to_other_forces():
    with pytest.raises(sk.InputError, match="which this method does not find"):
        solution = syllabus.roof(area=1, E=1000).solve()
        solution.working(cut=next(iter(solution.force)), asked={"stress": list(solution.force)})
