"""The working of a design question. The answers are the course's, recomputed by hand."""

import inspect
import math

import pytest

import statics_kit as sk

from .. import random_models
from ..syllabus import m2
from ..truth import assert_true

Q = sk.quantity


def level(x):
    rod = {"length": "3 m", "area": sk.circle("25 mm")}
    steel = sk.Rod("steel", at=0, E="210 GPa", **rod)
    bronze = sk.Rod("bronze", at="760 mm", E="112.5 GPa", **rod)
    return sk.RigidBar("760 mm", [steel, bronze], [sk.PointLoad("4.5 kN", at=x)])


def posts(m="1000 kg", L="160 mm"):
    copper = sk.Bar("copper", length=L, area="1800 mm^2", E="120 GPa", allowable="70 MPa")
    steel = sk.Bar("steel", length="240 mm", area="1200 mm^2", E="200 GPa", allowable="140 MPa")
    return sk.Axial([copper, steel], fixed=["A"], loads={"B": -m * Q("9.81 m/s^2")})


def hung(L):
    steel = sk.Bar("steel", length="3 ft", area="2 in^2", E="29e6 psi")
    bronze = sk.Bar("bronze", length=L, area="1.5 in^2", E="12e6 psi")
    return sk.Axial([steel, bronze], fixed=["A"], loads={"B": "40 kip"})


def cored(P):
    core = sk.Bar("core", length="2 m", area=sk.circle("50 mm"), E="200 GPa")
    shell = sk.Bar("shell", length="2 m", area=sk.tube("60 mm", "50 mm"), E="100 GPa")
    return sk.Axial([core, shell], fixed=["A"], loads={"B": -P})


def reinforced(A_s):
    steel = sk.Bar("steel", length="3 m", area=A_s, E="200 GPa", allowable="120 MPa")
    rest = math.pi * Q("1e4 mm^2") - A_s
    concrete = sk.Bar("concrete", length="3 m", area=rest, E="14 GPa", allowable="6 MPa")
    return sk.Axial([steel, concrete], fixed=["A"], loads={"B": "-300 kN"})


def plated(t):
    steel = sk.Bar("steel", length="9 ft", area=Q("32 in") * t, E="29e6 psi", allowable="20 ksi")
    timber = sk.Bar("timber", length="9 ft", area="64 in^2", E="1.5e6 psi", allowable="1200 psi")
    return sk.Axial([steel, timber], fixed=["A"], loads={"B": "-300 kip"})


def walls(F):
    first = sk.Bar("al", ends=("A", "B"), length="250 mm", area="950 mm^2", E="68 GPa")
    second = sk.Bar("st", ends=("B", "C"), length="375 mm", area="1300 mm^2", E="207 GPa")
    return sk.Axial([first, second], fixed=["A", "C"], loads={"B": F})


def rail(T):
    bar = sk.Bar("AB", length="20 m", alpha="11.7e-6 /°C", heat=T)
    return sk.Axial([bar, sk.Gap("gap", ("B", "C"), "5 mm")], fixed=["A", "C"])


def used(solution):
    return solution.utilisation


def ratio(first, second):
    return lambda s: s.stress[first] / s.stress[second]


@pytest.mark.parametrize(
    ("problem", "measure", "target", "name", "span", "answer"),
    [
        (level, lambda s: s.slope(0), 0, "x", ("0 mm", "760 mm"), "265.1 mm"),
        (posts, used, 1, "m", ("1 kg", "5e4 kg"), "22\u202f360 kg"),
        (posts, ratio("steel", "copper"), 2, "L", ("100 mm", "500 mm"), "288 mm"),
        (hung, ratio("steel", "bronze"), 2, "L", ("10 in", "99 in"), "29.79 in"),
        (cored, lambda s: s.displacement["B"], "-0.8 mm", "P", ("0 kN", "500 kN"), "191.6 kN"),
        (reinforced, used, 1, "A_s", ("200 mm^2", "3000 mm^2"), "1399 mm²"),
        (plated, used, 1, "t", ("0.1 in", "2 in"), "0.3653 in"),
        (walls, lambda s: abs(s.stress["al"]), "70 MPa", "F", ("-500 kN", "0 kN"), "−251.2 kN"),
        (rail, lambda s: s.clearance["gap"], 0, "T", ("0 °C", "90 °C"), "21.37 °C"),
    ],
)
def test_the_value_is_derived(problem, measure, target, name, span, answer):
    working = sk.find(problem, measure, equals=target, **{name: span}).working()
    assert_true(working, exact=True)
    assert "searched" not in repr(working)
    assert repr(working).endswith(f"{name} = {answer}")


def test_each_member_sets_a_limit():
    found = sk.find(reinforced, used, equals=1, A_s=("200 mm^2", "3000 mm^2"))
    text = repr(found.working(brief=True))
    assert "A_s ≥ 323.5 mm²" in text
    assert "The greatest limit governs, which is that of concrete" in text


def test_the_measured_result_is_worked_out_first():
    found = sk.find(cored, lambda s: s.displacement["B"], equals="-0.8 mm", P=("0 kN", "500 kN"))
    *_, asked, condition = found.working().steps
    assert str(asked.equations[-1].lhs) == str(condition.equations[0].lhs) == "u_B"


def test_a_truth_is_searched_for():
    found = sk.find(m2, lambda s: not s.clearance, P=("1 kN", "400 kN"))
    working = found.working(brief=True)
    assert_true(working)
    assert "searched" in repr(working)
    assert repr(working).endswith("P = 192 kN.")


def test_a_function_that_cannot_take_a_letter_is_searched():
    def problem(P):
        return cored(math.sqrt(P) * Q("1 kN"))

    found = sk.find(problem, lambda s: s.reaction["A"], equals="3 kN", P=(1, 20))
    assert repr(found.working()).endswith("is 3 kN, as required, at P = 9.")
    with pytest.raises(sk.InputError, match="True or False"):
        found.working(brief="yes")


def loaded(model, P):
    """Return a random structure with one more load."""
    given = {name: getattr(model, name) for name in inspect.signature(type(model)).parameters}
    if isinstance(model, sk.Axial):
        given["loads"] = {**given["loads"], model.points[-1]: P}
    else:
        given["loads"] = [*given["loads"], sk.PointLoad(P, at=model.length)]
    return type(model)(**given)


@pytest.mark.parametrize("make", [random_models.axial, random_models.rigid_bar])
@pytest.mark.parametrize("write", [random_models.si, random_models.us, random_models.plain])
def test_random_structures(make, write):
    model = make(1, write, one_way=0.3)
    P = sk.quantity("5 kN") if write is not random_models.plain else 5.0
    forces = loaded(model, P).solve().force
    more = loaded(model, 1.1 * P).solve().force
    name = max(forces, key=lambda name: abs(more[name] - forces[name]))
    found = sk.find(
        lambda W: loaded(model, W),
        lambda s: s.force[name],
        equals=forces[name],
        W=(0.9 * P, 1.2 * P),
    )
    working = found.working(brief=True)
    assert_true(working, exact=True)
    assert repr(working).endswith(f"W = {found}".removesuffix(".0"))


def test_a_negative_letter_is_not_negated_twice():
    found = sk.find(walls, lambda s: s.stress["al"], equals="-70 MPa", F=("-500 kN", "0 kN"))
    assert "P_al − P_st = F" in repr(found.working())
