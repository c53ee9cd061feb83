"""A rigid body and its bars: a truss's pictures, with the body drawn in."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

from ..drawing import glyphs
from ..drawing.glyphs import DOWN, LEFT, RIGHT, UP
from ..drawing.labels import size_and_sense
from ..drawing.placing import Point
from ..drawing.scene import Scales, Scene
from ..errors import listing
from ..parts.loads import Distributed
from ..solver.analysis import Analysis
from ..solver.equilibrium import Vector
from ..truss.free_body import Ray, mark_slopes
from ..truss.sketch import TrussSketch
from ..values.kinds import INTENSITY, MOMENT
from ..values.magnitudes import nearest
from .equations import Edge

if TYPE_CHECKING:
    from ..truss.framework import Framework
    from .structure import RigidBody

# In a sketch of the geometry, how far a joint is drawn to move, and the body to turn, at most.
_MOST_PIXELS, _MOST_RADIANS = 70.0, 0.25


class BodySketch(TrussSketch):
    NOUN = "structure"
    model: RigidBody

    def __init__(self, model: RigidBody, scales: Scales, **view: Any) -> None:
        view.setdefault("large", len(model.points) > 8)
        super().__init__(model, scales, **view)
        self._walk = tour(model.body, self.at, model.pivot)
        for first, second in pairwise([*self._walk, self._walk[0]]):
            for joint, other in ((first, second), (second, first)):
                if other not in self.neighbours[joint]:
                    self.neighbours[joint].append(other)

    def body(self, scene: Scene, style: str, at: Mapping[str, Point] | None = None) -> None:
        scene.polygon(outline([(at or self.at)[joint] for joint in self._walk]), style)

    def bars(
        self, scene: Scene, styles: Mapping[str, str] | str, at: Mapping[str, Point] | None = None
    ) -> None:
        if styles != "":
            self.body(scene, "ghost" if styles == "ghost" else "body", at)
        super().bars(scene, styles, at)

    def _made_of(self) -> str:
        bars = listing(bar.name for bar in self.model.bars) or "none"
        return f"a rigid body through {listing(dict.fromkeys(self.model.body))}, with bars {bars}"

    def _members(self, scene: Scene) -> None:
        """Each with its slope, and with its name unless its joints give that."""
        model = self.model
        self.plain_bars(scene)
        rays: dict[str, list[Ray]] = {}
        for bar in model.bars if self.few else ():
            # At the body for choice, and never at an anchor, where the wall is in the way.
            near, far = sorted(bar.ends, key=lambda j: (j not in model.body, j in model.anchors))
            pixels = math.dist(self.at[near], self.at[far])
            rays.setdefault(near, []).append(Ray(model.steps(near, far), pixels, bar.name, "pull"))
        for joint, leaving in rays.items():
            angles = mark_slopes(scene, self.unit_system, self.at[joint], leaving, triangles=False)
            for run, pixels, name, _ in leaving:
                along = glyphs.frame(self.at[joint], self.project(run))
                bar = next(bar for bar in model.bars if bar.name == name)
                if name in angles or not all(end in name for end in bar.ends):
                    spots = [along(share * pixels, 0) for share in (0.6, 0.45, 0.75)]
                    scene.label((name, *angles.get(name, ())), spots, "c")

    def drawn_reactions(self, analysis: Analysis[Framework]) -> dict[str, Vector]:
        return {j: force for j, force in analysis.reactions.items() if j not in self.model.anchors}

    def part_title(self, kept: Collection[str]) -> str:
        return "The body, cut free" if self.model.pivot in kept else super().part_title(kept)

    def part_dimensions(self, scene: Scene, kept: Collection[str]) -> None:
        if self.model.pivot in kept:
            self.dimensions(scene, self.marked_points(kept))

    def _pin_side(self, joint: str) -> Point:
        others = [self.at[other][0] for other in self.model.pinned if other != joint]
        on_a_wall = any(abs(x - self.at[joint][0]) < 1 for x in others)
        return self._freest(
            joint, [LEFT, RIGHT, DOWN, UP] if on_a_wall else [DOWN, UP, LEFT, RIGHT]
        )

    def marked_points(self, joints: Collection[str] = ()) -> list[Vector]:
        points = [self.model.points[joint] for joint in joints or self.model.points]
        for edge in self.model.edges:
            ends = [end for load in edge.distributed for end in (load.start, load.end)]
            points += map(edge.point, [*ends, *(load.at for load in edge.concentrated)])
        return points

    def loads(self, scene: Scene, kept: Collection[str] | None = None) -> None:
        super().loads(scene, kept)
        for edge in self.model.edges if kept is None or self.model.pivot in kept else ():
            top = HALF_WIDTH
            for spread in edge.distributed:
                top += self._spread(scene, edge, spread, top)
            for _, at, size, rotational in edge.concentrated:
                if size == 0:
                    continue
                x, y = self.place(edge.point(at))
                if rotational:
                    text, anticlockwise = size_and_sense(self.unit_system, size, MOMENT)
                    glyphs.couple(scene, (x, y), anticlockwise, "load", text)
                else:
                    text, down = size_and_sense(self.unit_system, size)
                    glyphs.force(scene, (x, y - HALF_WIDTH), UP, top + 28, not down, "load", text)

    def _spread(self, scene: Scene, edge: Edge, load: Distributed, base: float) -> float:
        """A row of arrows, standing `base` above the edge. Returns their height."""
        ends = [self.place(edge.point(at)) for at in (load.start, load.end)]
        first, last = map(self.unit_system.approx, (load.first, load.last))
        if not (first or last) or ends[0] == ends[1]:
            return 0.0
        count, gain = max(nearest(math.dist(*ends) / 22), 2), 20 / max(abs(first), abs(last))
        tops = []
        for i in range(count + 1):
            x, y = glyphs.between(ends[0], ends[1], i / count)
            height = gain * (first + (last - first) * i / count)
            foot = (x, y - base)
            tops.append(top := (x, y - base - abs(height)))
            if abs(height) > 5:
                tail, tip = (top, foot) if height > 0 else (foot, top)
                glyphs.arrow(scene, tail, tip, "spread", 5)
        scene.line(tops, "spread")
        marks = [(load.first, tops[:1]), (load.last, tops[-1:])]
        if load.first == load.last:
            marks = [(load.first, [glyphs.between(tops[0], tops[-1], f) for f in (0.5, 0.3, 0.7)])]
        for q, near in marks:
            if q != 0:
                scene.label(
                    size_and_sense(self.unit_system, q, INTENSITY)[0], near, "n ne nw", "load"
                )
        return 22.0


def projections(
    analysis: Analysis[RigidBody],
    scales: Scales,
    moves: Mapping[str, str],
    stretches: Mapping[str, Sequence[str]],
) -> Scene:
    """The body moved a little, and how much of each joint's movement lies along its bars.

    `moves` are the labels by joint. Each bar in `stretches` has one for when it lengthens, and one
    for when it shortens.
    """
    model = analysis.model
    sketch = BodySketch(model, scales)
    shifts = {joint: sketch.project(u) for joint, u in analysis.displacements.items()}
    furthest = max(math.hypot(*shift) for shift in shifts.values())
    turn = abs(model.unit_system.approx(analysis.rotation)) / sketch.scale
    gain = 1 / (max(furthest / _MOST_PIXELS, turn / _MOST_RADIANS) or 1)
    at = {j: (x + gain * shifts[j][0], y + gain * shifts[j][1]) for j, (x, y) in sketch.at.items()}
    scene = sketch.scene(
        "Movements",
        "each joint's movement, and the part of it that lies along each of its bars.",
        "exaggerated; the part along each bar is thick",
    )
    sketch.body(scene, "ghost")
    sketch.body(scene, "body", at)
    for bar in model.bars:
        style = "idle" if bar.name in analysis.clearances else "line"
        scene.line([sketch.at[end] for end in bar.ends], style)
    sketch.supports(scene)
    sketch.joints(scene)
    for bar in model.bars:
        joint, other = sorted(bar.ends, key=lambda end: end in model.anchors)
        if bar.name in stretches and not any(shifts[other]):
            _project(scene, sketch.at[other], sketch.at[joint], at[joint], stretches[bar.name])
    for joint in model.points:
        start, end = sketch.at[joint], at[joint]
        tied = joint not in model.anchors and any(joint in bar.ends for bar in model.bars)
        if tied and math.dist(start, end) > 6:
            glyphs.arrow(scene, start, end, "load", 7)
        if joint in moves:
            scene.line([sketch.at[model.pivot], start], "thin")
            scene.label(moves[joint], end, glyphs.compass(glyphs.towards(start, end)), "load")
    return scene


def _project(scene: Scene, anchor: Point, start: Point, end: Point, labels: Sequence[str]) -> None:
    """Drop a perpendicular from a joint's new place onto the line of a bar."""
    along, shift = glyphs.towards(anchor, start), glyphs.towards(start, end)
    stretch = (shift[0] * along[0] + shift[1] * along[1]) / math.hypot(*along)
    foot = glyphs.frame(start, along)(stretch, 0)
    if abs(stretch) < 1e-6:
        return
    style = "push" if stretch < 0 else "pull"
    glyphs.strip(scene, start, foot, 4.5, f"{style} filled")
    if (offset := math.dist(foot, end)) > 1:
        scene.line([foot, end], "guide")
        size = min(5, offset / 2, abs(stretch) / 2)
        corner = glyphs.frame(foot, glyphs.towards(foot, start))
        side = math.copysign(size, math.dist(corner(0, -1), end) - math.dist(corner(0, 1), end))
        scene.line([corner(size, 0), corner(size, side), corner(0, side)], "guide")
    away = glyphs.towards(end, foot) if offset > 1 else (-along[1], along[0])
    scene.label(labels[stretch < 0], glyphs.between(start, foot), glyphs.compass(away), style, 5)


HALF_WIDTH = 5.0


def tour(body: Sequence[str], at: Mapping[str, Point], pivot: str) -> list[str]:
    """The joints in the order met on a walk round the body, clockwise on the page.

    It is a plate if its outline was closed or it has a rectangle's corners, and otherwise a bar,
    bent and branched as need be.
    """
    places = {(round(at[joint][0], 3), round(at[joint][1], 3)): joint for joint in reversed(body)}
    if body[0] in body[1:]:
        outline = list(body[: body.index(body[0], 1)])
        corners = pairwise([at[joint] for joint in (*outline, body[0])])
        area = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in corners)
        if abs(area) > 1:
            return outline if area > 0 else outline[::-1]
    (left, *_, right), (top, *_, bottom) = (sorted(axis * 2) for axis in zip(*places, strict=True))
    box = [(left, top), (right, top), (right, bottom), (left, bottom)]
    if len(set(box)) == 4 and all(corner in places for corner in box):
        return [places[corner] for corner in box]
    return _round_tree(_arms([joint for joint in body if joint in places.values()], at, pivot), at)


def _arms(joints: list[str], at: Mapping[str, Point], pivot: str) -> dict[str, list[str]]:
    """The shortest arms that join them all, for choice level or upright, or from a crank's pin."""
    joints = list(dict.fromkeys(joints))
    (x0, y0), (x1, y1) = (
        glyphs.towards(at[joints[0]], at[joints[i]]) for i in (1 % len(joints), -1)
    )
    crank = len(joints) == 3 and abs(x0 * y1 - x1 * y0) > 1

    def cost(pair: tuple[str, str]) -> float:
        x, y = glyphs.towards(at[pair[0]], at[pair[1]])
        length = math.hypot(x, y) * (0.5 if min(abs(x), abs(y)) < 1e-3 else 1)
        return round(length * (0.7 if crank and pivot in pair else 1), 3)

    arms: dict[str, list[str]] = {joints[0]: []}
    while rest := [joint for joint in joints if joint not in arms]:
        old, new = min(product(arms, rest), key=cost)
        arms[old].append(new)
        arms[new] = [old]
    return arms


def _round_tree(arms: Mapping[str, list[str]], at: Mapping[str, Point]) -> list[str]:
    walk = [first := next(iter(arms)), *arms[first][:1]]
    for _ in range(2 * len(arms) - 4):  # each arm is passed once on either side
        before, here = walk[-2:]
        ways = sorted(arms[here], key=lambda other: _bearing(at[here], at[other]))
        walk.append(ways[(ways.index(before) + 1) % len(ways)])
    return walk


def _bearing(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def outline(walk: Sequence[Point]) -> list[Point]:
    """A line just outside a walk, rounded at its outer corners."""
    points = []
    for i, here in enumerate(walk):
        coming, going = _bearing(walk[i - 1], here), _bearing(here, walk[(i + 1) % len(walk)])
        turn = (going - coming + math.pi - 1e-6) % math.tau - math.pi + 1e-6
        if turn > 1e-6:
            polar = [(HALF_WIDTH, coming + turn * step / 4) for step in range(5)]
        else:
            polar = [(HALF_WIDTH / max(math.cos(turn / 2), 0.2), coming + turn / 2)]
        points += [(here[0] + r * math.sin(a), here[1] - r * math.cos(a)) for r, a in polar]
    return points
