"""Lengths that nearly agree, with no misfit given, bring a caution."""

import pytest
import sympy

import statics_kit as sk

STEEL = {"area": "100 mm^2", "E": "200 GPa"}


def column(first, second, **more):
    bars = [sk.Bar("bar", length=first, **STEEL), sk.Bar("tube", length=second, **STEEL, **more)]
    return sk.Axial(bars, ["A"], {"B": "-10 kN"})


def rods(first, second, **more):
    left = sk.Rod("bar", "1 m", length=first, **STEEL)
    return [sk.Pin("A", 0), left, sk.Rod("tube", "2 m", length=second, **STEEL, **more)]


def rigid_bar(*lengths, **more):
    return sk.RigidBar("2 m", rods(*lengths, **more), [sk.PointLoad("1 kN", "2 m")])


def beam(*lengths, **more):
    return sk.Beam("2 m", EI="1 MN*m^2", supports=rods(*lengths, **more))


def body(first, second, **more):
    joints = {"A": (0, 0), "B": ("1 m", 0), "C": ("2 m", 0), "D": ("1 m", first)}
    bars = [sk.Bar("bar", "BD"), sk.Bar("tube", "EC", **more)]
    pins = dict.fromkeys("ADE", "pin")
    return sk.RigidBody(joints | {"E": ("2 m", second)}, "ABC", bars, pins, **STEEL)


def two_floors(first, second, **more):
    bars = [sk.Bar("bar", "AC", length=first, **STEEL)]
    return sk.Axial([*bars, sk.Bar("tube", "BC", length=second, **STEEL, **more)], ["A", "B"])


MAKERS = [column, two_floors, rigid_bar, beam, body]


@pytest.mark.parametrize("make", MAKERS)
def test_the_caution_names_the_members_the_difference_and_the_remedy(make):
    solution = make("0.4 m", "400.12 mm").solve()
    assert "'tube' is 0.12 mm more than that of 'bar'" in solution.caution
    assert "misfit=" in repr(solution) and "misfit=" in solution._repr_html_()


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize(
    ("first", "second", "more"),
    [
        ("400 mm", "400 mm", {}),
        ("400 mm", "404 mm", {}),
        ("400 mm", "600 mm", {}),
        ("12 in", "304.8 mm", {}),
        ("1 m", "39.37 in", {}),
        ("400 mm", "400.12 mm", {"misfit": "0.12 mm"}),
        ("400 mm", "400.12 mm", {"misfit": 0}),
        ("400 mm", "400.12 mm", {"pretension": "1 kN"}),
    ],
)
def test_no_caution_where_nothing_was_overlooked(make, first, second, more):
    assert make(first, second, **more).solve().caution == ""


def test_a_chain_beside_one_bar():
    def caution(*chain):
        return sk.Axial([sk.Bar("AC", length=400, EA=1), *chain], ["A"]).solve().caution

    first = sk.Bar("AB", length=150, EA=1)
    assert "'AB' + 'BC' is 0.2 more" in caution(first, sk.Bar("BC", length=250.2, EA=1))
    assert caution(first, sk.Bar("BC", length=250, EA=1)) == ""
    assert caution(sk.Bar("AB", length=399.9, EA=1), sk.Gap("gap", "BC", 0.1)) == ""


def test_a_third_member_does_not_hide_the_pair():
    lengths = {"a": 400.1, "b": 300, "c": 400}
    bars = [sk.Bar(name, length=size, EA=1) for name, size in lengths.items()]
    assert "'a' is 0.1 more than that of 'c'" in sk.Axial(bars, ["A"]).solve().caution


def test_no_caution_where_the_lengths_need_not_agree():
    series = [sk.Bar("AB", length=400, EA=1), sk.Bar("BC", length=400.1, EA=1)]
    assert sk.Axial(series, ["A", "C"], {"B": 1}).solve().caution == ""
    assert rigid_bar("400 mm", "400.12 mm", anchored="below").solve().caution == ""
    determinate = sk.RigidBar("2 m", rods("400 mm", "400.12 mm")[1:])
    assert determinate.solve().caution == ""


def test_symbols_bring_a_caution_only_if_their_ratio_is_known():
    L, h = sympy.symbols("L h", positive=True)
    for other, is_cautioned in [(1.001 * L, True), (L + h / 1000, False), (2 * L, False)]:
        bars = [sk.Bar("a", length=L, EA=1), sk.Bar("b", length=other, EA=1)]
        assert ("misfit=" in sk.Axial(bars, ["A"]).solve().caution) == is_cautioned
