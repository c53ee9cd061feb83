"""When does it touch, lift off or go slack? Each answer is worked by hand beside its problem."""

import numpy as np
import pytest

import statics_kit as sk

from ..syllabus import m2, m4


def rail(heat="0 °C", width="3 mm"):
    steel = {"area": "7700 mm^2", "E": "200 GPa", "alpha": "11.7e-6 /°C"}
    bar = sk.Bar("rail", ends=("A", "B"), length="10 m", heat=heat, **steel)
    return sk.Axial([bar, sk.Gap("gap", ends=("B", "C"), width=width)], fixed=["A", "C"])


def warmed_wire(heat=0.0):
    """It is slack once it has grown as much as the bar stretches under the whole load."""
    alike = {"ends": ("A", "B"), "length": 2, "area": 1, "E": 1000}
    wire = sk.Bar("wire", heat=heat, alpha=1e-4, only="tension", **alike)
    return sk.Axial([sk.Bar("bar", **alike), wire], fixed=["A"], loads={"B": 7})


def over_a_roller(q=1.0):
    """A cantilever, whose tip drops qL⁴/8EI."""
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at=3, gap=0.01)]
    return sk.Beam(3, 200, 5, supports, [sk.DistributedLoad(q)])


def two_spans(P=0.0):
    """R_C = 3qL/8 − 3P/32, for P in the middle of the other span."""
    supports = [sk.Pin("A", at=0), sk.Roller("B", at=4), sk.Roller("C", at=8, gap=0)]
    return sk.Beam(8, 1, 1, supports, [sk.DistributedLoad(1), sk.PointLoad(P, at=2)])


def plank(x=3.0):
    """It tips about B when 7(x − 4) = 5 × 1, and cannot be solved beyond that."""
    supports = [sk.Roller("A", at=0, gap=0), sk.Pin("B", at=4)]
    return sk.RigidBar(6, supports, [sk.PointLoad(5, at=3), sk.PointLoad(7, at=x)])


def backlash(P=0.0):
    """B touches a stop at P = −2 and at P = 1."""
    bar = sk.Bar("bar", ends=("A", "B"), length=1, area=1, E=100)
    stops = [sk.Gap("left", ("L", "B"), 0.02), sk.Gap("right", ("B", "R"), 0.01)]
    return sk.Axial([bar, *stops], fixed=["A", "L", "R"], loads={"B": P})


TOUCHES = 3e-3 / (11.7e-6 * 10)

# The problem, the contact, the results that give its force, the range, and the answer.
CASES = [
    (rail, "gap", ["force"], {"heat": ("0 °C", "60 °C")}, TOUCHES),
    (rail, "gap", ["force"], {"heat": ("25.6 °C", "900 °C")}, TOUCHES),
    (rail, "gap", ["force"], {"heat": ("-900 °C", "25.7 °C")}, TOUCHES),
    (rail, "gap", ["force"], {"heat": "40 °C", "width": ("1 mm", "9 mm")}, 11.7e-6 * 40 * 1e4),
    (m2, "aluminium", ["force", "stress"], {"P": ("0 kN", "400 kN")}, 0.1 / 250 * 2400 * 200),
    (m4, "middle", ["stress"], {"W": ("-500 lb", "1500 lb")}, 0.01 / 74.98 * 0.05 * 29e6),
    (m4, "short", ["force"], {"W": ("-500 lb", "1400 lb")}, 0),
    (warmed_wire, "wire", ["force", "stress"], {"heat": (0, 100)}, 7 / 1000 / 1e-4),
    (over_a_roller, "B", ["reaction"], {"q": (0, 5)}, 0.01 * 8 * 1000 / 3**4),
    (two_spans, "C", ["reaction"], {"P": (0, 50)}, 16),
    (plank, "A", ["reaction"], {"x": (0, 6)}, 4 + 5 / 7),
]


@pytest.mark.parametrize(("problem", "name", "forces", "parameters", "answer"), CASES)
def test_every_phrasing_finds_the_change_of_contact(problem, name, forces, parameters, answer):
    phrasings = [
        (lambda s: s.clearance[name], {"equals": 0}),
        (lambda s: s.clearance.get(name, 0), {"equals": 0}),
        (lambda s: name in s.clearance, {"equals": True}),
        (lambda s: name in s.clearance, {"equals": False}),
        (lambda s: name not in s.clearance, {}),
        *((lambda s, what=what: getattr(s, what)[name], {"equals": 0}) for what in forces),
    ]
    for measure, target in phrasings:
        found = sk.find(problem, measure, **target, **parameters)
        assert getattr(found, "magnitude", found) == pytest.approx(answer, rel=1e-9, abs=0)


def test_a_movement_that_a_stop_ends_and_a_clearance_short_of_zero():
    heat = ("0 °C", "60 °C")
    stopped = sk.find(rail, lambda s: s.displacement["B"], equals="3 mm", heat=heat)
    nearly = sk.find(rail, lambda s: s.clearance["gap"], equals="0.01 mm", heat=heat)
    assert stopped.magnitude == pytest.approx(TOUCHES, rel=1e-9)
    assert nearly.magnitude == pytest.approx(TOUCHES * 2.99 / 3, rel=1e-9)


def test_a_solution_still_lists_only_what_is_open():
    found = sk.find(rail, lambda s: s.stress["rail"], equals="-9 MPa", heat=("0 °C", "60 °C"))
    assert dict(found.solution.clearance) == {}
    with pytest.raises(KeyError):
        found.solution.clearance["gap"]


@pytest.mark.parametrize("loads", [(-5, 5), (-1000, 1100)])  # the second samples neither side
def test_a_plateau_with_two_edges_is_refused(loads):
    with pytest.raises(sk.InputError, match=r"more than one .*: −2 and 1\. Narrow"):
        sk.find(backlash, lambda s: s.force["left"] - s.force["right"], equals=0, P=loads)


@pytest.mark.parametrize(
    ("measure", "target", "heat", "message"),
    [
        (lambda s: s.force["gap"], 0, ("0 °C", "20 °C"), "every value from 0 °C to 20 °C"),
        (lambda s: s.clearance["gap"], 0, ("30 °C", "60 °C"), "every value from 30 °C to 60 °C"),
        (lambda s: s.stress["rail"].m < -9, True, ("0 °C", "60 °C"), "every value from 29.49"),
        (lambda s: s.stress["rail"].m < -9, True, ("0 °C", "29.5 °C"), "every value from 29.49"),
        (lambda s: "gap" in s.clearance, False, ("0 °C", "20 °C"), "is always True"),
        (lambda s: "gap" in s.clearance, "0 mm", ("0 °C", "60 °C"), "true or false"),
        (lambda s: s.clearance["gpa"], 0, ("0 °C", "60 °C"), "Did you mean 'gap'"),
        (lambda s: s.clearance["rail"], 0, ("0 °C", "60 °C"), "no clearance for 'rail'"),
    ],
)
def test_what_is_not_one_change_of_contact_is_refused(measure, target, heat, message):
    with pytest.raises(sk.InputError, match=message):
        sk.find(rail, measure, equals=target, heat=heat)


def test_a_wire_that_is_slack_throughout_is_not_said_to_go_slack_when_another_does():
    with pytest.raises(sk.InputError, match="every value"):
        sk.find(m4, lambda s: s.force["long"], equals=0, W=("-500 lb", "400 lb"))


def test_a_sweep_of_a_clearance_runs_on_at_zero():
    heat = ("0 °C", "60 °C")
    one = sk.sweep(rail, lambda s: s.clearance["gap"], heat=heat)
    every = sk.sweep(rail, lambda s: s.clearance, heat=heat)
    is_open = sk.sweep(rail, lambda s: "gap" in s.clearance, heat=heat)
    expected = np.maximum(3 - 0.117 * one.x.magnitude, 0)
    assert one.y.m_as("mm") == pytest.approx(expected, abs=1e-9)
    assert every.y["gap"].m_as("mm") == pytest.approx(expected, abs=1e-9)
    assert (is_open.y[0], is_open.y[-1]) == (1, 0)
    assert repr(one).startswith("clearance gap (mm) against") and "broken" not in repr(one)
