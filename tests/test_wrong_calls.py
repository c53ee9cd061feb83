"""A wrong keyword, or too few or too many arguments, is explained in the kit's own words."""

import inspect
import pickle
import re
from pathlib import Path

import pytest

import statics_kit as sk
from statics_kit.errors import checked

CLASSES = "Bar Rod Gap Pin Roller Fixed Spring PointLoad Couple DistributedLoad Segment "
CLASSES += "TemperatureGradient Axial RigidBar RigidBody Beam Truss"
MAKERS = [*CLASSES.split(), "circle", "tube", "rectangle", "quantity", "warren", "pratt", "howe"]
INTERNAL = r"__|Model|Solution|Elastic|Support\b|Displayed|InfluenceLine|self"
REFERENCE = (Path(__file__).parents[1] / "docs/reference.md").read_text(encoding="utf-8")


def beam():
    return sk.Beam(4, 1, 1, [sk.Pin("A", at=0), sk.Roller("B", at=4)], [sk.PointLoad(1, at=2)])


def refusal(call, *args, **keywords):
    with pytest.raises(sk.InputError) as raised:
        call(*args, **keywords)
    assert isinstance(raised.value, TypeError)
    with pytest.raises(AssertionError):
        raised.match(INTERNAL)
    return str(raised.value)


@pytest.mark.parametrize("name", MAKERS)
def test_every_maker_explains_each_kind_of_wrong_call(name):
    maker = getattr(sk, name)
    first = next(iter(inspect.signature(maker).parameters))
    assert refusal(maker).startswith(f"{name}, {first}: it is missing")
    assert refusal(maker, *[1] * 12).startswith(f"{name}: too many arguments")
    assert refusal(maker, 1, **{first: 1}).startswith(f"{name}, {first}: it is given twice")
    assert refusal(maker, **{f"{first}{first[-1]}": 1}).endswith(f"Did you mean {first!r}?")


def test_every_method_explains_a_wrong_keyword():
    axial = sk.Axial([sk.Bar("AB")], fixed=["A"])
    truss, rigid = sk.warren(2, 4, 1, load=1), sk.RigidBar(1, [sk.Fixed("A", at=0)])
    body = sk.RigidBody({"A": (0, 0), "B": (1, 0)}, "AB", [], {"A": "pin", "B": "roller"})
    models = [axial, rigid, beam(), truss, body]
    others = [truss.classify(), beam().influence_line(moment=1), truss.drawing()]
    others += [axial.solve().working(), sk.MechanismError("")]
    tried = set()
    for thing in (*models, *(model.solve() for model in models), *others):
        for name, _ in inspect.getmembers(type(thing), inspect.isfunction):
            if re.search(rf"[`.]{name}\(", REFERENCE) and name != "check":
                assert refusal(getattr(thing, name), wrong=1).startswith(f"{name} has no argument")
                tried.add(name)
    assert tried >= {"solve", "working", "peak", "moment", "drawing", "to_svg", "to_latex", "plot"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sk.Rod("wire", at=1, lenght=1), "Rod 'wire' has no argument 'lenght'. Did you"),
        (lambda: sk.Rod("wire", length=1), "Rod 'wire', at: it is missing. Give name and at."),
        (lambda: sk.PointLoad(5), "PointLoad, at: it is missing"),
        (lambda: sk.Bar("a", ("A", "B"), 2), "Give all but name and ends by name, as in length="),
        (lambda: sk.Beam(4, suports=[]), "Did you mean 'supports'?"),
        (lambda: sk.pratt(4, 8, 2, aera=1), "pratt has no argument 'aera'. Did you mean 'area'?"),
        (lambda: sk.howe(4, 8, heigth=2), "Did you mean 'height'?"),
        (lambda: beam().solve(1), "solve: it takes no arguments."),
        (lambda: beam().solve().working(redundant="R_B"), "Did you mean 'redundants'?"),
        (lambda: beam().solve().plot(tensionside=True), "Did you mean 'tension_side'?"),
        (lambda: beam().solve().check({"A": 1}), "check: too many arguments without a name"),
        (lambda: beam().influence_line(moment=1)(), "influence line, x: it is missing"),
    ],
)
def test_the_message_names_the_cause(call, message):
    assert message in refusal(call)


def test_a_type_error_from_inside_is_left_alone():
    with pytest.raises(TypeError, match="has no len") as raised:
        checked(lambda size: len(size))(1)
    assert not isinstance(raised.value, sk.InputError)


def test_checked_classes_keep_their_signatures_and_can_be_pickled():
    assert list(inspect.signature(sk.Rod).parameters)[:3] == ["name", "at", "length"]
    assert list(inspect.signature(sk.Beam).parameters)[:3] == ["length", "E", "I"]
    rod = sk.Rod("wire", at=1, length=2)
    assert pickle.loads(pickle.dumps((rod, sk.circle))) == (rod, sk.circle)


def test_a_drawing_without_pictures_shows_its_table_but_cannot_be_saved():
    solution = beam().solve()
    bare = solution.drawing(show=[])
    assert "Reaction" in bare._repr_html_()
    for call in (bare.to_svg, bare.plot, lambda: solution.plot(show=())):
        with pytest.raises(sk.InputError, match="has no pictures"):
            call()


@pytest.mark.parametrize("show", [3, True, [["structure"]], "digrams"])
def test_show_must_name_pictures(show):
    with pytest.raises(sk.InputError, match="show: there is no picture"):
        beam().solve().drawing(show)
