"""Parts of a truss cut free, with the slopes and lever arms that their equations use."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from ..drawing import glyphs
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Phrase, Scales, Scene
from ..errors import listing
from ..solver.equilibrium import Vector
from ..solver.system import Key
from ..values.figures import figure
from ..values.kinds import ANGLE, LENGTH, RATIO
from ..values.magnitudes import Magnitude, factored, net
from .sketch import TrussSketch

if TYPE_CHECKING:
    from .framework import Framework

_MOST_ARMS = 8  # along one axis; more are left to the structure's own dimensions


class Ray(NamedTuple):
    """An arrow that lies along `run` from a joint: a bar's own steps, or a reaction's cosines."""

    run: Vector
    pixels: float
    letter: str
    style: str


class Lever(NamedTuple):
    """A force through a point, and the distance of its line from the centre of moments."""

    at: Vector
    along: Vector
    arm: Magnitude


class Levers(NamedTuple):
    """The centre of one equation of moments, and the forces in that equation."""

    centre: Vector
    forces: Sequence[Lever]


def mark_slopes(
    scene: Scene, sketch: TrussSketch, joint: str, rays: Sequence[Ray], triangles: bool = True
) -> dict[str, Phrase]:
    """Mark each sloping arrow's angle to the horizontal, or its slope triangle if that has no name.

    Returns, by letter, the angles with no room of their own, to be written after that letter.
    """
    at = sketch.at[joint]
    quadrants: dict[Point, list[tuple[float, str, Ray]]] = {}
    for ray in rays:
        x, y = sketch.project(ray.run)
        angle = math.atan2(abs(y), abs(x))
        if not 1e-9 < angle < math.pi / 2 - 1e-9:
            continue
        text = _angle_text(sketch, ray, angle)
        if text:
            quadrant = (math.copysign(1, x), math.copysign(1, y))
            quadrants.setdefault(quadrant, []).append((angle, text, ray))
        elif triangles:
            _triangle(scene, sketch, at, ray)
    crowded: dict[str, Phrase] = {}
    for (right, down), sloping in quadrants.items():
        for n, (angle, text, ray) in enumerate(sorted(sloping, key=lambda each: each[0])):
            radius = min(0.4 * ray.pixels, 30) + 10 * n
            angles = [angle * k / 8 for k in range(9)]
            arc = [(right * math.cos(a), down * math.sin(a)) for a in angles]
            scene.line([at, (at[0] + right * (radius + 6), at[1])], "thin")
            scene.line([glyphs.onward(at, direction, radius) for direction in arc], "guide")
            if len(sloping) > 1 or angle < math.radians(25) or ray.pixels < 60:
                crowded[ray.letter] = ("at", text)
            else:
                spots = [glyphs.onward(at, arc[4], radius + further) for further in (0, 8, 16, 24)]
                scene.label(text, spots, "e" if right > 0 else "w", "guide", gap=2)
    return crowded


def _angle_text(sketch: TrussSketch, ray: Ray, angle: float) -> str:
    """An angle in degrees, or as the user's own symbol for it; nothing for any other formula."""
    symbols = list(getattr(factored(ray.run[1] / ray.run[0]), "free_symbols", ()))
    if not symbols:
        return f"{figure(math.degrees(angle))}°"
    is_named = len(symbols) == 1 and math.isclose(sketch.approx(symbols[0]), angle, rel_tol=1e-9)
    return sketch.amount(symbols[0], ANGLE) if is_named else ""


def _triangle(scene: Scene, sketch: TrussSketch, at: Point, ray: Ray) -> None:
    """Draw a small triangle on an arrow, and label its run and its rise."""
    near, far = (glyphs.onward(at, sketch.project(ray.run), f * ray.pixels) for f in (0.4, 0.8))
    corner = (far[0], near[1])
    scene.line([near, corner, far], "guide")
    kind = LENGTH if ray.style == "pull" else RATIO
    run, rise = (sketch.size_and_sense(part, kind)[0] for part in ray.run)
    scene.label(run, glyphs.between(near, corner), "s" if far[1] < near[1] else "n", "guide", 1)
    scene.label(rise, glyphs.between(corner, far), "e" if far[0] > near[0] else "w", "guide", 2)


def mark_levers(scene: Scene, sketch: TrussSketch, levers: Levers) -> None:
    """Ring the centre of moments, and mark how far from it the line of each force passes."""
    centre = sketch.place(levers.centre)
    _, _, right, bottom = scene.extent()
    upright: dict[float, str] = {}
    level: dict[float, str] = {}
    for at, along, arm in levers.forces:
        point, (x, y) = sketch.place(at), sketch.project(along)
        text = sketch.size_and_sense(arm, LENGTH)[0]
        if abs(x) < 1e-9:
            upright[round(point[0], 6)] = text
        elif abs(y) < 1e-9:
            level[round(point[1], 6)] = text
        else:
            _perpendicular(scene, centre, point, (x, y), text)
    if max(len(upright), len(level)) <= _MOST_ARMS:
        scene.note = "with lever arms about the ringed point"
    for x, row in _in_rows(upright, centre[0]):
        out = bottom + 32 + 18 * row
        glyphs.dimensions(scene, [(centre[0], out), (x, out)], [upright[x]], "c", "guide")
    for y, row in _in_rows(level, centre[1]):
        out = right + 44 + 46 * row
        for end in (centre[1], y):
            scene.line([(right + 4, end), (out, end)], "thin")
        glyphs.dimensions(scene, [(out, centre[1]), (out, y)], [level[y]], "c", "guide")
    scene.dot(centre, 6, "guide")


def _in_rows(places: Collection[float], centre: float) -> Iterator[tuple[float, int]]:
    """Give each lever arm a row, shortest first. Arms on opposite sides of the centre share one."""
    if len(places) <= _MOST_ARMS:
        rows = {True: count(), False: count()}
        for place in sorted(places, key=lambda place: (abs(place - centre), place)):
            yield place, next(rows[place > centre])


def _perpendicular(scene: Scene, centre: Point, point: Point, along: Point, text: str) -> None:
    """Draw the lever arm from the centre to the line of a sloping force through a point."""
    foot = glyphs.onward(point, along, glyphs.component(glyphs.towards(point, centre), along))
    scene.line([point, foot], "ghost")
    scene.line([centre, foot], "guide")
    glyphs.right_angle(scene, foot, glyphs.towards(foot, centre), 7, 7)
    scene.label(text, glyphs.spots(centre, foot, (0.5, 0.35, 0.65)), "c", "guide")


_REACH = 88.0  # of a bar's pull on a lone joint, which leaves room for its angle


def cut_free(
    model: Framework,
    scales: Scales,
    kept: Collection[str],
    letters: Mapping[Key, str],
    centres: Collection[str] = (),
    levers: Levers | None = None,
    slopes: bool = False,
    kind: type[TrussSketch] = TrussSketch,
) -> Scene:
    """The joints that are `kept`, with each cut bar drawn pulling and each reaction positive.

    In a plane it can mark the `levers` of one equation of moments, or the forces' `slopes`.
    """
    alone, whole = len(kept) == 1 and not levers, len(kept) == len(model.points)
    cut = [bar for bar in model.bars if sum(end in kept for end in bar.ends) == 1]
    shown = {*kept, *centres, *(end for bar in cut for end in bar.ends)} & model.points.keys()
    framed = [*(model.points[joint] for joint in shown), *([levers.centre] if levers else [])]
    sketch = kind(model, scales, framed=() if whole else framed)
    sketch.few = len(kept) <= 24
    scene = sketch.scene(sketch.part_title(kept), f"the loads, and {listing(letters.values())}.")
    if alone:  # centre it, keeping the directions of its bars
        x, y = sketch.at[next(iter(kept))]
        scene.width = WIDTH
        sketch.at = {joint: (p[0] - x + WIDTH / 2, p[1] - y) for joint, p in sketch.at.items()}
    else:
        styles = {bar.name: "ghost" for bar in model.bars if shown.issuperset(bar.ends)}
        styles |= {bar.name: "member" for bar in model.bars if all(end in kept for end in bar.ends)}
        sketch.bars(scene, styles)
    rays: dict[str, list[Ray]] = {joint: [] for joint in model.points if joint in kept}
    for bar in cut:
        letter = letters.get(("force", bar.name))
        if letter:
            joint, other = bar.ends if bar.ends[0] in kept else bar.ends[::-1]
            near, far = sketch.at[joint], sketch.at[other]
            length = _REACH if alone else 0.55 * math.dist(near, far)
            glyphs.force(scene, near, glyphs.towards(near, far), length, True, "pull", "")
            steps = zip(model.points[joint], model.points[other], strict=True)
            rays[joint].append(Ray(tuple(net([b, -a]) for a, b in steps), length, letter, "pull"))
    for restraint in model.joint_restraints:
        joint, direction = restraint.joint, restraint.direction
        letter = letters.get(("reaction", joint + restraint.axis))
        if letter and joint in kept:
            along, length = sketch.project(direction), 66 if restraint.axis == "n" else 34
            side = sketch.force(scene, joint, along, "", "reaction", length)
            outward = direction if side == along else tuple(-c for c in direction)
            rays[joint].append(Ray(outward, length + 4, letter, "reaction"))
    sloped = model.dimensions == 2 and (slopes or alone)
    for joint, leaving in rays.items():
        angles = mark_slopes(scene, sketch, joint, leaving) if sloped else {}
        for ray in leaving:
            along = sketch.project(ray.run)
            end = glyphs.onward(sketch.at[joint], along, ray.pixels)
            words = (ray.letter, *angles.get(ray.letter, ()))
            scene.label(words, end, glyphs.compass(along), ray.style)
    sketch.loads(scene, kept)
    sketch.joints(scene, [joint for joint in model.points if joint in kept or joint in centres])
    if levers and sketch.few:
        mark_levers(scene, sketch, levers)
    sketch.part_dimensions(scene, kept)
    sketch.axes(scene, kept if alone else shown)
    return scene
