"""Drawings tell the truth about sense: which way each arrow points, and what is in tension.

Every expected force is worked by hand, and every arrow is read from the scene's own shapes.
"""

import math
from typing import NamedTuple

import numpy as np
import pytest

import statics_kit as sk
from statics_kit.drawing.scene import Path, Scales, unmarked
from statics_kit.working.document import Figure

both_ways = pytest.mark.parametrize("s", [1, -1])


class Arrow(NamedTuple):
    tip: np.ndarray  # with y upward
    direction: np.ndarray


def picture(solution, name="free body"):
    return solution.drawing(show=name)._scenes[0]


def figures(working):
    lines = [line for step in working.steps for line in step.lines]
    return [line.draw(Scales()).finish() for line in lines if isinstance(line, Figure)]


def paths(scene, style):
    found = [shape for shape in scene.shapes if isinstance(shape, Path) and shape.style == style]
    return [np.array(path.points) * (1, -1) for path in found]


def arrows(scene, style):
    """From left to right, and then upward. A head points from its base to its apex."""
    found = []
    for tip, *base in paths(scene, f"{style} filled"):
        along = tip - np.mean(base, axis=0)
        found.append(Arrow(tip, along / np.linalg.norm(along)))
    return sorted(found, key=lambda arrow: tuple(arrow.tip.round(3)))


def senses(scene, style):
    return [tuple(arrow.direction.round(3)) for arrow in arrows(scene, style)]


def turning(scene, style):
    """1 for each curved arrow that runs anticlockwise to its head, and −1 for a clockwise one."""
    found = []
    for arc in (points for points in paths(scene, style) if len(points) > 2):
        head = min(arrows(scene, style), key=lambda arrow: math.dist(arrow.tip, arc[-1]))
        radius = head.tip - arc.mean(axis=0)
        found.append(np.sign(radius[0] * head.direction[1] - radius[1] * head.direction[0]))
    return found


def labels(scene):
    return {unmarked(text.text): np.array([text.x, -text.y]) for text in scene.texts}


def marks(s):
    return ("(T)", "(C)")[::s]


def between_walls(s, upright=False):
    """9 at B, a third of the way along: AB carries 6 and BC −3."""
    bars = [sk.Bar("AB", length=1, area=1, E=1), sk.Bar("BC", length=2, area=1, E=1)]
    return sk.Axial(bars, fixed=["A", "C"], loads={"B": 9 * s}, upright=upright).solve()


@both_ways
@pytest.mark.parametrize("upright", [False, True])
def test_axial_loads_and_reactions_point_the_way_they_act(s, upright):
    ahead, behind = ((0, s), (0, -s)) if upright else ((s, 0), (-s, 0))
    solution = between_walls(s, upright)
    for name in ("structure", "free body"):
        assert senses(picture(solution, name), "load") == [ahead]
    assert senses(picture(solution), "reaction") == [behind, behind]
    free_end = sk.Axial([sk.Bar("AB")], fixed=["A"], loads={"B": s}, upright=upright).solve()
    assert senses(picture(free_end), "load") == [ahead]


@both_ways
def test_an_axial_bar_is_marked_t_if_stretched_and_c_if_squeezed(s):
    scene, (first, second) = picture(between_walls(s)), marks(s)
    written = labels(scene)
    for text, style in zip((f"6 {first}", f"3 {second}"), ("tie", "strut")[::s], strict=True):
        (bar,) = paths(scene, style)
        assert bar[:, 0].min() < written[text][0] < bar[:, 0].max()


def test_the_bars_cut_from_an_axial_point_pull_away_from_it():
    scene = figures(between_walls(1).working())[0]
    assert senses(scene, "pull") == [(-1, 0), (1, 0)]
    assert labels(scene)["P_AB"][0] < labels(scene)["B"][0] < labels(scene)["P_BC"][0]


def lever(kind, s, anchored):
    """Pinned at 0, held at 1, with 5 downward at 3: the rod lifts by 15, and the pin by −10."""
    supports = [sk.Pin("A", 0), sk.Rod("rod", 1, length=1, area=1, E=1, anchored=anchored)]
    stiffness = {"E": 1, "I": 1} if kind is sk.Beam else {}
    return kind(3, supports=supports, loads=[sk.PointLoad(5 * s, 3)], **stiffness).solve()


spans = pytest.mark.parametrize("kind", [sk.RigidBar, sk.Beam])
anchors = pytest.mark.parametrize("anchored", ["above", "below"])


@both_ways
@spans
@anchors
def test_forces_on_a_span_point_the_way_they_act(kind, s, anchored):
    solution = lever(kind, s, anchored)
    for name in ("structure", "free body"):
        assert senses(picture(solution, name), "load") == [(0, -s)]
    assert senses(picture(solution), "reaction") == [(0, -s)]
    stretched = (s > 0) == (anchored == "above")
    assert senses(picture(solution), "pull" if stretched else "push") == [(0, s)]


@both_ways
@spans
@anchors
def test_a_rod_is_marked_t_if_stretched_and_c_if_squeezed(kind, s, anchored):
    above, below = marks(s)
    assert f"15 {above if anchored == 'above' else below}" in labels(
        picture(lever(kind, s, anchored))
    )


@spans
@anchors
def test_unknown_forces_on_a_span_are_drawn_positive(kind, anchored):
    scene = figures(lever(kind, -1, anchored).working())[0]
    assert senses(scene, "reaction") == [(0, 1)]
    assert senses(scene, "pull") == [(0, 1 if anchored == "above" else -1)]


@both_ways
def test_a_load_under_a_hanger_points_the_way_it_acts(s):
    bar = sk.RigidBar(1, [sk.Pin("A", 0), sk.Rod("rod", 1)], [sk.PointLoad(s, 1)])
    assert senses(picture(bar.solve()), "load") == [(0, -s)]


@both_ways
def test_spread_loads_and_couples_on_a_cantilever(s):
    def cantilever(load):
        return picture(sk.Beam(2, supports=[sk.Fixed("A", 0)], loads=[load]).solve())

    spread, twisted = cantilever(sk.DistributedLoad(s)), cantilever(sk.Couple(s, 2))
    assert set(senses(spread, "spread")) == {(0, -s)}
    assert (0, s) in senses(spread, "reaction") and turning(spread, "reaction") == [s]
    assert (turning(twisted, "load"), turning(twisted, "reaction")) == ([s], [-s])


@both_ways
def test_a_redundant_is_drawn_the_way_it_acts(s):
    """Under a downward load the middle of three supports lifts, and the beam hogs over it."""
    supports = [sk.Pin("A", 0), sk.Roller("B", 1), sk.Roller("C", 2)]
    solution = sk.Beam(2, 1, 1, supports, [sk.DistributedLoad(s)]).solve()

    def case(method, redundant):
        scenes = figures(solution.working(method, redundant))
        return [scene for scene in scenes if arrows(scene, "reaction")][-1]

    assert senses(case("flexibility", "B"), "reaction") == [(0, s)]
    assert turning(case("flexibility", "M_B"), "reaction") == [-s, s]
    # A case from the table is for the unknown itself, so it is drawn upward, or sagging.
    assert senses(case("superposition", "B"), "reaction") == [(0, 1)]
    assert turning(case("superposition", "M_B"), "reaction") == [1, -1]


def bracket(s):
    """With (4, −6) at C: A gives (−4, 0) and B (0, 6); AC carries 0, AB 4 and BC −√52."""
    joints = {"A": (0, 0), "B": (4, 0), "C": (2, 3)}
    return sk.Truss(
        joints, ["AB", "BC", "AC"], {"A": "pin", "B": "roller"}, {"C": (4 * s, -6 * s)}
    ).solve()


@both_ways
def test_truss_loads_and_reactions_point_the_way_they_act(s):
    for name in ("structure", "free body"):
        assert set(senses(picture(bracket(s), name), "load")) == {(s, 0), (0, -s)}
    assert senses(picture(bracket(s)), "reaction") == [(-s, 0), (0, s)]


@both_ways
def test_a_tie_is_marked_plus_and_a_strut_minus(s):
    scene, (first, second) = picture(bracket(s)), "+−"[::s]
    (level,), (sloping,) = (paths(scene, style) for style in ("tension", "compression")[::s])
    assert level[0, 1] == level[1, 1]
    for text, bar in ((f"{first}4", level), (f"{second}7.211", sloping)):
        assert math.dist(labels(scene)[text], bar.mean(axis=0)) < 25


@both_ways
def test_a_vertical_load_and_its_reactions_in_space(s):
    joints = {"A": (0, 0, 0), "B": (4, 0, 0), "C": (0, 0, 3), "D": (0, 2, 0)}
    tripod = sk.Truss(joints, ["AD", "BD", "CD"], dict.fromkeys("ABC", "pin"), {"D": (0, -s, 0)})
    scene = picture(tripod.solve())
    assert (senses(scene, "load"), senses(scene, "reaction")) == ([(0, -s)], [(0, s)])


def test_cut_truss_bars_pull_away_and_unknown_reactions_are_positive():
    joints = {"A": (0, 0), "B": (4, 0), "C": (4, 3)}
    truss = sk.Truss(joints, ["AB", "BC", "AC"], {"A": "pin", "B": "roller"}, {"C": (4, -6)})
    scenes = {scene.title: scene for scene in figures(truss.solve().working("joints"))}
    reactions = [sense for scene in scenes.values() for sense in senses(scene, "reaction")]
    assert sorted(reactions) == [(0, 1), (0, 1), (1, 0)]
    away = {"A": {(1, 0), (0.8, 0.6)}, "B": {(-1, 0), (0, 1)}, "C": {(0, -1), (-0.8, -0.6)}}
    cut = [joint for joint in joints if f"Joint {joint}" in scenes]
    assert len(cut) >= 2
    for joint in cut:
        assert set(senses(scenes[f"Joint {joint}"], "pull")) == away[joint]
