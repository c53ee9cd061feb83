"""Wires are thin, no label says x = x, arrows grow as they are pulled, and solutions display."""

import re

import pytest
import sympy

import statics_kit as sk
from statics_kit.axial.sketch import AxialSketch
from statics_kit.drawing.scene import Scales
from statics_kit.drawing.sketch import wire_names
from statics_kit.teaching import Find, Question
from statics_kit.values import magnitudes
from statics_kit.values.extent import TooLong

from ..explore.test_dragged_parts import headings
from ..syllabus import propped

STEEL = {"length": "1 m", "area": "200 mm^2", "E": "200 GPa"}
q, L, h, d, b, E = sympy.symbols("q L h d b E", positive=True)


def rod_width(scene, name):
    strip = next(s for s in scene.parts[f"support {name}"] if len(getattr(s, "points", ())) == 4)
    xs = [x for x, _ in strip.points]
    return max(xs) - min(xs)


@pytest.mark.parametrize(
    "wire", [sk.Rod("steel cable", "2 m", **STEEL), sk.Rod("C", "2 m", only="tension", **STEEL)]
)
def test_a_wire_is_thin_beside_a_rod(wire):
    (scene,) = sk.RigidBar("2 m", [sk.Rod("A", 0, **STEEL), wire]).drawing()._scenes
    assert rod_width(scene, wire.name) < 1.5 and rod_width(scene, "A") > 5


def test_slender_hangers_are_wires_and_posts_are_not():
    def wires(**fields):
        return wire_names(sk.RigidBar(2, [sk.Rod("A", 0, **fields), sk.Rod("B", 2, **fields)]))

    assert wires(length=L, area=b) == wires(length=2, area=2e-5) == {"A", "B"}
    assert wires(length=2, area=1e-3) == wires(length=L, area=b, anchored="below") == set()


def test_wires_on_a_line_are_thin_but_a_bolt_is_not():
    for others in ([], [sk.Bar("tube", **STEEL)], [sk.Bar("rope", **STEEL)]):
        lane = AxialSketch(sk.Axial([sk.Bar("wire", **STEEL), *others]), Scales()).lanes["wire"]
        assert all(abs(near - far) < 1 for near, far in lane.strips)
    assert not wire_names(sk.Axial([sk.Bar("bolt", only="tension", **STEEL)]))


def labels(drawing):
    return [re.sub("<[^>]*>", "", text) for text in re.findall("<text.*?</text>", drawing.to_svg())]


def on_spring(k=2.0):
    supports = [sk.Fixed("A", 0), sk.Spring("B", 1, stiffness=k)]
    return sk.Beam(1, EI=1, supports=supports, loads=[sk.PointLoad(7, 1)])


def test_a_sought_spring_is_labelled_once():
    part = Find("k", "Find k.", lambda s: s.reaction["B"], equals=3.5, between=(1, 9))
    variant = Question("Spring", "It carries half.", on_spring, parts=[part])._variant({})
    assert [text for text in labels(variant.drawing) if "k" in text] == ["k"]


def test_a_symbol_is_not_set_equal_to_itself():
    moved = sk.Axial([sk.Bar("AB", length=L, EA=E)], ["A"], moved={"B": sympy.Symbol("u_B")})
    shown = labels(moved.solve().drawing("deformed"))
    assert "uB" in shown and not any("=" in text for text in shown)


def cantilever(*loads):
    return sk.Beam(6, EI=9, supports=[sk.Fixed("A", 0)], loads=[sk.DistributedLoad(10), *loads])


def arm(load):
    return sk.RigidBody({"A": (0, 0), "B": (6, 0)}, "AB", [], {"A": "pin", "B": "y"}, {"AB": load})


@pytest.mark.parametrize("make", [cantilever, arm])
@pytest.mark.parametrize(
    "load",
    [lambda size: sk.PointLoad(size, 6), lambda size: sk.Couple(size, 3), sk.DistributedLoad],
)
@pytest.mark.parametrize("sense", [1, -1])
def test_pulling_a_load_up_makes_it_larger_whichever_way_it_acts(make, load, sense):
    view = sk.live(lambda R=0.0: make(load(sense * R)), R=(0, 40), show=["structure"])
    assert list(headings(view)["R"].values()) == ["up"]


def test_the_present_sense_decides_where_the_slider_passes_zero():
    view = sk.live(lambda P=-2.0: cantilever(sk.PointLoad(P, 6)), P=(-2, 10), show=["structure"])
    assert headings(view)["P"] == {"load 0": "down"}


def test_a_load_that_hangs_beneath_a_rod_is_pulled_down():
    def hung(R=1.0):
        return sk.RigidBar(2, [sk.Pin("A", 0), sk.Rod("B", 2)], [sk.PointLoad(-R, 2)])

    assert headings(sk.live(hung, R=(0, 9), show=["structure"]))["R"] == {"load 0": "down"}


def test_the_table_gives_each_slope_its_sense_as_a_working_does():
    table = repr(sk.deflection_table("simple span"))
    assert "at x = 0: q L³/(24 EI) clockwise" in table
    assert "at x = L: q L³/(24 EI) anticlockwise" in table


def test_a_tapered_beam_in_symbols_displays():
    supports = [sk.Fixed("A", 0), sk.Roller("B", L)]
    taper = {"E": E, "I": lambda x: sk.rectangle(b, h + (d - h) * x / L)}
    solution = sk.Beam(L, supports=supports, loads=[sk.DistributedLoad(q)], **taper).solve()
    assert "moment peaks" in repr(solution)
    assert "too long to show" in solution.drawing("shortening")._repr_html_()


JOINTS, PINS = {"A": (0, 0), "B": (L, 0), "C": (0, L)}, {"A": "pin", "C": "pin"}


@pytest.mark.parametrize(
    "structure",
    [
        sk.Axial([sk.Bar("AB", length=L, area=b, E=E, load=q)], ["A"], {"B": d}),
        sk.RigidBar(L, [sk.Pin("A", 0), sk.Rod("B", L, length=h, EA=E)], [sk.PointLoad(q, L)]),
        sk.Beam(L, EI=E, supports=[sk.Fixed("A", 0)], loads=[sk.DistributedLoad(q)]),
        sk.Truss(JOINTS, ["AB", "BC"], PINS, {"B": (0, -q)}, area=b, E=E),
        sk.RigidBody(JOINTS, "AB", ["BC"], PINS, {"B": (0, -q)}, area=b, E=E),
    ],
    ids=lambda structure: type(structure).__name__,
)
def test_a_solution_displays_even_if_no_more_algebra_can_be_afforded(structure, monkeypatch):
    def refuse(product):
        raise TooLong

    solution = structure.solve()
    monkeypatch.setattr(magnitudes, "ready_to_factor", refuse)
    assert "too long to show" in repr(solution)
    assert "too long to show" in solution._repr_html_()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("q", [f"{95 - 3.7 * k} kN/m" for k in range(20)]),
        ("I", [f"{10 + 3.7 * k}e6 mm^4" for k in range(20)]),
    ],
)
def test_round_off_does_not_change_the_scales(name, values):
    """Each value after the first makes no result larger, so the first sets every scale."""
    scales, seen = Scales(), []
    for value in values:
        propped(**{name: value}).solve()._scenes(scales)
        seen.append(scales.copy())
    assert all(later == seen[0] for later in seen)
