"""A rigid body and its bars: a truss's pictures, with the body drawn in."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise, product
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.glyphs import DOWN, LEFT, RIGHT, UP
from ..drawing.placing import Point, box_round
from ..drawing.scene import Scales, Scene
from ..errors import listing
from ..parts.loads import Distributed
from ..solver.analysis import Analysis
from ..solver.equilibrium import Vector
from ..truss.free_body import Ray, mark_slopes
from ..truss.sketch import TrussSketch
from ..values.kinds import FORCE, MOMENT
from ..values.magnitudes import nearest
from .equations import Edge

if TYPE_CHECKING:
    from ..truss.framework import Framework
    from .structure import RigidBody

HALF_WIDTH = 5.0  # of the body, where it is a bar
# In a sketch of the geometry, how far a joint is drawn to move, and the body to turn, at most.
_MOST_PIXELS, _MOST_RADIANS = 70.0, 0.25


class BodySketch(TrussSketch):
    """Draws the body beneath its bars, and the loads that stand on its edges."""

    NOUN = "structure"
    model: RigidBody

    def __init__(self, model: RigidBody, scales: Scales, framed: Sequence[Vector] = ()) -> None:
        super().__init__(model, scales, framed=framed)
        self._walk = tour(model.body, self.at, model.pivot)
        for first, second in pairwise([*self._walk, self._walk[0]]):
            for joint, other in ((first, second), (second, first)):
                if other not in self.neighbours[joint]:
                    self.neighbours[joint].append(other)

    def _is_large(self, framed: Sequence[Vector]) -> bool:
        return len(self.model.points) > 8 or super()._is_large(framed)

    def body(self, scene: Scene, style: str, at: Mapping[str, Point] | None = None) -> None:
        """Draw the body round its joints' own pixels, or those in `at`."""
        scene.polygon(outline([(at or self.at)[joint] for joint in self._walk]), style)

    def ghost(self, scene: Scene) -> None:
        self.body(scene, "ghost")
        super().bars(scene, {bar.name: "ghost" for bar in self.model.bars})

    def bars(
        self, scene: Scene, styles: Mapping[str, str], at: Mapping[str, Point] | None = None
    ) -> None:
        self.body(scene, "body", at)
        super().bars(scene, styles, at)

    def _made_of(self) -> str:
        bars = listing(bar.name for bar in self.model.bars) or "none"
        return f"a rigid body through {listing(dict.fromkeys(self.model.body))}, with bars {bars}"

    def _members(self, scene: Scene) -> None:
        """Draw each bar with its slope, and with its name unless its joints give that."""
        model = self.model
        self._plain_bars(scene)
        if not self.few:
            return
        rays: dict[str, list[Ray]] = {}
        for bar in model.bars:
            # At the body for choice, and never at an anchor, where the wall is in the way.
            near, far = sorted(bar.ends, key=lambda j: (j not in model.body, j in model.anchors))
            pixels = math.dist(self.at[near], self.at[far])
            rays.setdefault(near, []).append(Ray(model.steps(near, far), pixels, bar.name, "pull"))
        ends = {bar.name: bar.ends for bar in model.bars}
        for joint, leaving in rays.items():
            angles = mark_slopes(scene, self, joint, leaving, triangles=False)
            for run, pixels, name, _ in leaving:
                if name in angles or not all(end in name for end in ends[name]):
                    far_end = glyphs.onward(self.at[joint], self.project(run), pixels)
                    spots = glyphs.spots(self.at[joint], far_end, (0.6, 0.45, 0.75))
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
        sides = [LEFT, RIGHT, DOWN, UP] if on_a_wall else [DOWN, UP, LEFT, RIGHT]
        return self._freest(joint, sides)

    def marked_points(self, joints: Collection[str] = ()) -> list[Vector]:
        points = [self.model.points[joint] for joint in joints or self.model.points]
        for edge in self.model.edges:
            ends = [end for load in edge.distributed for end in (load.start, load.end)]
            points += map(edge.point, [*ends, *(load.at for load in edge.concentrated)])
        return points

    def loads(self, scene: Scene, kept: Collection[str] | None = None) -> None:
        super().loads(scene, kept)
        if kept is None or self.model.pivot in kept:
            for edge in self.model.edges:
                self._edge_loads(scene, edge)

    def _edge_loads(self, scene: Scene, edge: Edge) -> None:
        """Stack the distributed loads on an edge, and draw its forces tall enough to clear them."""
        top = HALF_WIDTH
        for load in edge.distributed:
            top += self._distributed_load(scene, edge, load, top)
        for _, at, size, rotational in edge.concentrated:
            if size == 0:
                continue
            x, y = self.place(edge.point(at))
            text, positive = self.size_and_sense(size, MOMENT if rotational else FORCE)
            if rotational:
                glyphs.couple(scene, (x, y), positive, "load", text)
            else:
                glyphs.force(scene, (x, y - HALF_WIDTH), UP, top + 28, not positive, "load", text)

    def _distributed_load(self, scene: Scene, edge: Edge, load: Distributed, base: float) -> float:
        """Draw a row of arrows that stand `base` pixels above the edge. Returns their height."""
        ends = [self.place(edge.point(at)) for at in (load.start, load.end)]
        q0, q1 = self.approx(load.first), self.approx(load.last)
        if not (q0 or q1) or ends[0] == ends[1]:
            return 0.0
        start, end = ((x, y - base) for x, y in ends)
        count, gain = max(nearest(math.dist(start, end) / 22), 2), 20 / max(abs(q0), abs(q1))
        top = glyphs.distributed_load(
            scene, start, end, count, lambda f: gain * (q0 + (q1 - q0) * f)
        )
        self.label_linear_load(scene, load, *top)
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
    model, sketch = analysis.model, BodySketch(analysis.model, scales)
    shifts = {joint: sketch.project(u) for joint, u in analysis.displacements.items()}
    furthest = max(math.hypot(*shift) for shift in shifts.values())
    turn = abs(model.unit_system.approx(analysis.rotation)) / sketch.scale
    gain = 1 / (max(furthest / _MOST_PIXELS, turn / _MOST_RADIANS) or 1)
    at = sketch.displaced(analysis.displacements, gain)
    said = "each joint's movement, and the part of it that lies along each of its bars."
    scene = sketch.scene("Movements", said, "exaggerated; the part along each bar is thick")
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
        if joint not in model.anchors and any(joint in bar.ends for bar in model.bars):
            glyphs.movement(scene, start, end, "load", 7, least=6)
        if joint in moves:
            scene.line([sketch.at[model.pivot], start], "thin")
            scene.label(moves[joint], end, glyphs.compass(glyphs.towards(start, end)), "load")
    return scene


def _project(scene: Scene, anchor: Point, start: Point, end: Point, labels: Sequence[str]) -> None:
    """Drop a perpendicular from a joint's new place onto the line of a bar."""
    along = glyphs.towards(anchor, start)
    stretch = glyphs.component(glyphs.towards(start, end), along)
    if abs(stretch) < 1e-6:
        return
    foot, style = glyphs.onward(start, along, stretch), "push" if stretch < 0 else "pull"
    glyphs.strip(scene, start, foot, 4.5, f"{style} filled")
    offset, away = math.dist(foot, end), (-along[1], along[0])
    if offset > 1:
        scene.line([foot, end], "guide")
        back, away = glyphs.towards(foot, start), glyphs.towards(end, foot)
        size = min(5, offset / 2, abs(stretch) / 2)
        side = math.copysign(size, glyphs.component(away, (back[1], -back[0])))  # towards `end`
        glyphs.right_angle(scene, foot, back, size, side)
    scene.label(labels[stretch < 0], glyphs.between(start, foot), glyphs.compass(away), style, 5)


def tour(body: Sequence[str], at: Mapping[str, Point], pivot: str) -> list[str]:
    """The joints in the order met on a walk round the body, clockwise on the page.

    It is a plate if its outline was closed or it has a rectangle's corners, and otherwise a bar,
    bent and branched as need be.
    """
    places = {(round(at[joint][0], 3), round(at[joint][1], 3)): joint for joint in reversed(body)}
    if body[0] in body[1:]:
        loop = list(body[: body.index(body[0], 1)])
        area = _area([at[joint] for joint in loop])
        if abs(area) > 0.5:
            return loop if area > 0 else loop[::-1]
    left, top, right, bottom = box_round(list(places))
    box = [(left, top), (right, top), (right, bottom), (left, bottom)]
    if len(set(box)) == 4 and all(corner in places for corner in box):
        return [places[corner] for corner in box]
    return _round_tree(_arms([joint for joint in body if joint in places.values()], at, pivot), at)


def _area(corners: list[Point]) -> float:
    """The area of a polygon, which is positive if it runs clockwise on the page."""
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]])) / 2


def _arms(joints: list[str], at: Mapping[str, Point], pivot: str) -> dict[str, list[str]]:
    """Join all the joints by the shortest arms, and return each joint's neighbours.

    Arms that are level or upright are preferred, and so are those from the pin of a crank.
    """
    joints = list(dict.fromkeys(joints))
    crank = len(joints) == 3 and abs(_area([at[joint] for joint in joints])) > 0.5

    def cost(pair: tuple[str, str]) -> float:
        x, y = glyphs.towards(at[pair[0]], at[pair[1]])
        length = math.hypot(x, y) * (0.5 if min(abs(x), abs(y)) < 1e-3 else 1)
        return round(length * (0.7 if crank and pivot in pair else 1), 3)

    arms: dict[str, list[str]] = {joints[0]: []}
    while len(arms) < len(joints):
        rest = [joint for joint in joints if joint not in arms]
        old, new = min(product(arms, rest), key=cost)
        arms[old].append(new)
        arms[new] = [old]
    return arms


def _round_tree(arms: Mapping[str, list[str]], at: Mapping[str, Point]) -> list[str]:
    """The joints that are met on a walk round the outside of some branching arms."""
    first = next(iter(arms))
    walk = [first, *arms[first][:1]]
    for _ in range(2 * len(arms) - 4):  # each arm is passed once on either side
        before, here = walk[-2:]
        ways = sorted(arms[here], key=lambda other: _bearing(at[here], at[other]))
        walk.append(ways[(ways.index(before) + 1) % len(ways)])
    return walk


def _bearing(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def outline(walk: Sequence[Point]) -> list[Point]:
    """The points of a line just outside a walk, rounded at its outer corners."""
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
