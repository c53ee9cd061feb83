"""Faults that users of other tools report, each tested as a kind."""

import copy
import pickle

import pytest
import sympy

import statics_kit as sk

from ..syllabus import m2, m4, panel, propped, r1, side_by_side
from ..truth import assert_close

BAR = {"length": 1, "area": 1, "E": 1}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sk.Axial([sk.Bar("a", "AB"), sk.Bar("a", "BC")]), "'a' is used twice"),
        (lambda: sk.RigidBar(1, [sk.Pin("A", 0), sk.Rod("A", 1)]), "'A' is used twice"),
        (lambda: sk.Axial([sk.Bar("a", ("wall", "tip"))], fixed=["wal"]), "Did you mean 'wall'"),
        (lambda: sk.Axial([sk.Bar("a", ("wall", "tip"))], loads={"Tip": 1}), "Did you mean 'tip'"),
        (lambda: sk.Bar("a", "AA"), "zero length"),
        (lambda: sk.Axial([sk.Bar("a", "AB"), sk.Bar("b", "BA")]), "left end first"),
        (lambda: r1(a="3.3 m"), "PointLoad, at: 3.3 m is off the span"),
        (lambda: sk.Beam(2, loads=[sk.DistributedLoad(1, 1.5, 1)]), "before start"),
        (lambda: sk.Beam(2, hinges=[2]), "is an end"),
        (lambda: sk.Beam(2, hinges=[1], loads=[sk.Couple(1, 1)]), "either side of the hinge"),
        (lambda: sk.Beam(3, segments=[sk.Segment(0, 2, I=1), sk.Segment(1, 3, I=2)]), "overlap"),
        (lambda: sk.RigidBar(2, [sk.PointLoad(1, 1)]), "does not belong here"),
        (lambda: sk.DistributedLoad(sympy.Symbol("x") / 2), "function of x"),
        (
            lambda: propped(1, sympy.Symbol("L"), sympy.Symbol("L", positive=True), 1),
            "both called 'L'",
        ),
        (lambda: sk.Pin("A"), "Pin 'A', at"),
        (lambda: sk.Pin("a\nb", 0), "one printable line"),
        (lambda: sk.Truss({"top": (0, 0), "N2": (1, 0)}, ["tpo-N2"]), "Did you mean 'top'"),
        (lambda: sk.Truss({"A": (0, 0), "B": (0, 0)}, ["AB"]), "zero length"),
        (lambda: sk.Truss({"A": (0.3, 0), "B": (0.1 + 0.2, 0)}, ["AB"]), "zero length"),
        (lambda: sk.Truss({"A": (0, 0), "B": (1, 0)}, ["AB", "AB"]), "used twice"),
        (lambda: sk.Truss({"A": (0, 0), "B": (1, 0, 0)}, ["AB"]), "give 2 components"),
        (lambda: sk.Truss({"A": (0, 0), "B": (1, 0)}, ["AB"], {"A": "pinn"}), "Did you mean 'pin'"),
        (
            lambda: sk.Truss(
                {"A": (0, 0), "B": (1, 0)}, ["AB"], {"A": "roller"}, moved={"A": (1, 0)}
            ),
            "not hold x",
        ),
        (
            lambda: sk.Truss({n: (i, 0) for i, n in enumerate(["1", "11", "12", "2"])}, ["112"]),
            "could be",
        ),
        (lambda: r1().solve().force["stel"], "Did you mean 'steel'"),
        (lambda: r1().solve().working("stifness"), "Did you mean 'stiffness'"),
        (
            lambda: r1().solve().working(redundants=["steel", "bronze"]),
            "choose one redundant, not 2",
        ),
        (lambda: r1().solve().working("stiffness", redundants="steel"), "takes no redundants"),
        (lambda: r1().solve().deflection(1), "needs a unit"),
        (lambda: r1().solve().utilisation, "allowable"),
        (lambda: sk.RigidBar(2, [sk.Pin(n, i) for i, n in enumerate("ABC")]).solve(), "are rigid"),
        (lambda: sk.Axial([sk.Bar("a", "AB")], ["A"]).solve().displacement, "has no length"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(sk.InputError, match=message):
        make()


@pytest.mark.parametrize("unit", ["mm", "m", "km"])
def test_mechanisms_are_found_at_any_scale(unit):
    one, two, three = (f"{n} {unit}" for n in (1, 2, 3))
    load = [sk.PointLoad("1 kN", one)]
    for model, message in [
        (sk.RigidBar(two, [sk.Rod("a", one), sk.Rod("b", one)], load), "turn about rod a"),
        (
            sk.Beam(
                three, supports=[sk.Pin("A", 0), sk.Roller("B", three)], loads=load, hinges=[two]
            ),
            "hinge at x = 2",
        ),
        (sk.Axial([sk.Bar("a", "AB", length=one), sk.Bar("b", "CD")], ["A"]), "C and D can slide"),
    ]:
        with pytest.raises(sk.MechanismError, match=message) as caught:
            model.solve()
        assert caught.value.plot().axes


def test_a_bar_without_ends():
    assert [bar.ends for bar in sk.Axial([sk.Bar("core"), sk.Bar("BC")]).bars] == [
        ("A", "B"),
        ("B", "C"),
    ]
    joints = {"A": (0, 0), "B": (1, 0), "top": (0, 1)}
    assert sk.Truss(joints, [sk.Bar("B-top", area=2)]).bars[0].ends == ("B", "top")
    with pytest.raises(sk.InputError, match="does not join two joints"):
        sk.Truss(joints, [sk.Bar("diagonal")])


def test_wires_cannot_push():
    with pytest.raises(sk.MechanismError, match="short, middle and long let go"):
        m4("-10 lb").solve()


def test_a_position_that_is_not_unique_is_said_to_be_so():
    frame = panel(0, only="tension")
    pressed = sk.Truss(
        frame.joints, frame.bars, frame.supports, {"C": (0, -3), "D": (0, -3)}, area=1, E=1000
    )
    assert "one position of many" in repr(pressed.solve())
    assert "one position" not in repr(frame.solve()) + repr(panel(only="tension").solve())


def test_two_gaps_side_by_side():
    def stops(second):
        gaps = [sk.Gap("near", "BC", 1), sk.Gap("far", "BC", second)]
        return sk.Axial([sk.Bar("a", "AB", **BAR), *gaps], ["A", "C"], {"B": 5}).solve()

    assert dict(stops(2).force) == pytest.approx({"a": 1, "near": -4, "far": 0}, rel=1e-12)
    assert dict(stops(0.5).force) == pytest.approx({"a": 0.5, "near": 0, "far": -4.5}, rel=1e-12)
    with pytest.raises(sk.InputError, match="nothing decides how they share"):
        stops(1)


def test_symbols_settle_a_one_way_member_only_if_they_can():
    P, d = sympy.symbols("P d")
    assert side_by_side(-P, post=BAR, wire={**BAR, "only": "tension"}).solve().force["wire"] == 0
    with pytest.raises(sk.InputError, match="do not decide whether 'wire'"):
        side_by_side(P, post=BAR, wire={**BAR, "only": "tension", "misfit": d}).solve()


@pytest.mark.parametrize(
    ("model", "name", "word"),
    [(m4("500 lb"), "long", "slack"), (m2("100 kN"), "aluminium", "not in contact")],
)
def test_an_idle_member_is_zero_everywhere(model, name, word):
    solution = model.solve()
    assert solution.force[name].magnitude == 0
    assert [row[1:2] + row[-1:] for row in solution._tables()[0].rows if row[0] == name] == [
        ["0", word]
    ]
    assert f"0 ({word})" in solution.drawing().to_svg()
    for method in ("compatibility", "flexibility", "stiffness"):
        working = solution.working(method)
        assert f"{name} is {word}, so P_{name} is zero" in repr(working)
        assert working.steps[-1].inequalities


def test_overstress_is_flagged_wherever_it_is_shown():
    def post(P):
        return side_by_side(P, a={**BAR, "allowable": 4}, b=BAR)

    for load, flagged in ((-10, True), (-8, False)):
        solution = post(load).solve()
        shown = [
            repr(solution),
            solution._repr_html_(),
            solution.drawing().to_svg(),
            repr(solution.working()),
        ]
        assert [("⚠" in text) for text in shown] == [flagged] * 4
    assert "over allowable" in sk.sweep(post, lambda s: s.stress, P=(0, 10)).drawing().to_svg()


@pytest.mark.parametrize("kind", [sk.RigidBar, sk.Beam])
@pytest.mark.parametrize(
    ("span", "place"),
    [
        (0.3, 0.1 + 0.2),
        ("0.3 m", (0.1 + 0.2) * sk.units.m),
        ("12 in", "1 ft"),
        ("1 ft", "304.8 mm"),
    ],
)
def test_a_load_on_a_support_is_at_the_same_point(kind, span, place):
    load = 5 if isinstance(span, float) else sk.quantity("5 kN")
    solution = kind(
        span, supports=[sk.Pin("A", 0), sk.Roller("B", span)], loads=[sk.PointLoad(load, place)]
    ).solve()
    assert_close(solution.reaction["B"], load)
    assert [solution.reaction["A"], solution.shear(place, "left"), solution.moment(place)] == [
        0,
        0,
        0,
    ]


def test_round_off_is_zero_but_small_forces_survive():
    warm = {**BAR, "heat": 30.7, "alpha": 1.3e-5}
    free = sk.RigidBar(
        0.7, [sk.Rod("a", 0.1, **warm), sk.Rod("b", 0.6, **BAR, misfit=0.013)]
    ).solve()
    assert dict(free.force) == {"a": 0, "b": 0}
    uneven = side_by_side(1, stiff={**BAR, "E": 1e15}, soft=BAR).solve()
    assert uneven.force["soft"] == pytest.approx(1e-15, rel=1e-9, abs=0)


@pytest.mark.parametrize("model", [r1(), m2(), propped(), panel()])
def test_models_cannot_be_changed_and_solve_the_same_twice(model):
    with pytest.raises(AttributeError):
        model.loads = []
    with pytest.raises((TypeError, AttributeError)):
        model.loads.clear()
    assert repr(model.solve()) == repr(model.solve()) == repr(copy.copy(model).solve())


def test_a_model_keeps_no_link_to_what_it_was_made_from():
    load, loads = sk.quantity("5 kN"), {}
    loads["B"] = load
    model = sk.Axial([sk.Bar("a", "AB")], ["A"], loads)
    load *= 2
    loads["A"] = load
    assert str(model.solve().reaction["A"]) == "−5 kN"


def test_a_plain_model_survives_pickling():
    assert pickle.loads(pickle.dumps(panel())).solve().force == panel().solve().force
