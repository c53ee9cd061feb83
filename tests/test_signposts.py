"""Asking the wrong object, or using a book's word as a keyword, names the right call."""

import copy
import inspect
import pickle

import pytest

import statics_kit as sk

STRUCTURES = [
    sk.Axial([sk.Bar("AB")], ["A"], {"B": 1}),
    sk.RigidBar(1, [sk.Pin("A", 0), sk.Rod("B", 1)], [sk.PointLoad(1, 1)]),
    sk.Beam(1, supports=[sk.Fixed("A", 0)], loads=[sk.PointLoad(1, 1)]),
    sk.warren(1, 4, 1, load=1),
    sk.RigidBody({"A": (0, 0), "B": (1, 0)}, "AB", [], {"A": "pin", "B": "roller"}),
]


def advice(thing, name):
    with pytest.raises(AttributeError) as raised:
        getattr(thing, name)
    return str(raised.value).partition(" Use ")[2].removesuffix(" instead.")


@pytest.mark.parametrize("structure", STRUCTURES, ids=lambda structure: type(structure).__name__)
def test_each_object_names_the_call_that_was_meant(structure):
    solution = structure.solve()
    assert advice(structure, "working") == "structure.solve().working()"
    assert advice(structure, "reactions") == "structure.solve().reaction"
    assert advice(solution, "tutor") == "solution.model.tutor()"
    assert advice(solution, "degree") == "solution.model.degree"
    assert advice(solution, "forces") == ".force"
    assert advice(solution.force, "working") == "structure.solve().working()"
    support = next(iter(solution.reaction))
    assert advice(solution.reaction, support) == f"solution.reaction[{support!r}]"
    assert advice(solution.working(), "tutor") == "structure.tutor()"
    assert advice(solution.drawing(), "force") == "structure.solve().force"


def test_only_a_call_that_exists_is_named():
    axial, _, beam, truss, _ = STRUCTURES
    assert advice(beam, "moment") == "structure.solve().moment()"
    assert advice(beam.solve(), "influence_line") == "solution.model.influence_line()"
    assert advice(truss.solve(), "classify") == "solution.model.classify()"
    assert advice(axial, "shear") == advice(axial.solve(), "classify") == ""


def test_they_can_still_be_copied_and_pickled():
    solution = STRUCTURES[0].solve()
    assert copy.deepcopy(solution).force == solution.force
    assert pickle.loads(pickle.dumps(solution.model)).solve().force == solution.force


@pytest.mark.parametrize(
    ("make", "keyword", "right"),
    [
        (sk.Bar, "diameter", "area=sk.circle(diameter)"),
        (sk.Rod, "outer_diameter", "sk.tube(outer, inner)"),
        (sk.Truss, "radius", "area=sk.circle(diameter)"),
        (sk.Beam, "diameter", "I=sk.circle(diameter)"),
        (sk.Segment, "depth", "I=sk.circle(diameter)"),
        (sk.Bar, "gap", "sk.Gap(name, ends, width)"),
        (sk.Axial, "gap", "sk.Gap(name, ends, width)"),
        (sk.Rod, "gap", "misfit="),
        (sk.Rod, "slack", "only='tension'"),
        (sk.Pin, "gap", "sk.Roller(name, at, gap="),
        (sk.Beam, "clearance", "sk.Roller"),
        (sk.Gap, "gap", "width="),
        (sk.Bar, "delta_T", "heat="),
        (sk.Spring, "k", "stiffness="),
    ],
)
def test_a_books_word_is_translated(make, keyword, right):
    with pytest.raises(sk.InputError) as raised:
        make(**{keyword: 1})
    assert right in str(raised.value)


@pytest.mark.parametrize("make", [sk.Bar, sk.Rod, sk.Beam, sk.RigidBody])
def test_every_argument_is_listed(make):
    with pytest.raises(sk.InputError) as raised:
        make(zzz=1)
    for name in inspect.signature(make).parameters:
        assert repr(name) in str(raised.value)


def test_a_table_takes_a_list_of_rows():
    by_label = sk.table("Loads", ["Case", "P"], {"dead": [1.5], "live": [2]})
    assert repr(sk.table("Loads", ["Case", "P"], [["dead", 1.5], ("live", 2)])) == repr(by_label)
    assert "dead  1.5" in repr(by_label)


@pytest.mark.parametrize("rows", [3, ["dead", 1.5], {"dead": 1.5}, [[]], [["dead", 1, 2]]])
def test_other_rows_are_refused_in_words(rows):
    with pytest.raises(sk.InputError, match="table, row"):
        sk.table("Loads", ["Case", "P"], rows)
