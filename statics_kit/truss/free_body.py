"""Parts of a truss cut free, with the slopes and lever arms that their equations use."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..drawing import glyphs
from ..drawing.labels import size_and_sense
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Phrase, Scales, Scene, amount
from ..errors import listing
from ..parts.unit_system import UnitSystem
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
    centre: Vector
    forces: Sequence[Lever]


def mark_slopes(
    scene: Scene, unit_system: UnitSystem, at: Point, rays: Sequence[Ray], triangles: bool = True
) -> dict[str, Phrase]:
    """Each sloping arrow's angle to the horizontal; or, if that has no name, its slope triangle.

    Returns, by letter, the angles with no room of their own, to be written after that letter.
    """
    quadrants: dict[Point, list[tuple[float, str, Ray]]] = {}
    for ray in rays:
        x, y = map(unit_system.approx, ray.run)
        angle = math.atan2(abs(y), abs(x))
        if not 1e-9 < angle < math.pi / 2 - 1e-9:
            continue
        if text := _angle_text(unit_system, ray, angle):
            quadrant = (math.copysign(1, x), -math.copysign(1, y))
            quadrants.setdefault(quadrant, []).append((angle, text, ray))
        elif triangles:
            _triangle(scene, unit_system, at, ray, (x, -y))
    crowded: dict[str, Phrase] = {}
    for (right, down), sloping in quadrants.items():
        for n, (angle, text, ray) in enumerate(sorted(sloping, key=lambda each: each[0])):
            radius = min(0.4 * ray.pixels, 30) + 10 * n
            polar = [(radius, angle * k / 8) for k in range(9)]
            polar += [(radius + further, angle / 2) for further in (0, 8, 16, 24)]
            points = [
                (at[0] + right * r * math.cos(a), at[1] + down * r * math.sin(a)) for r, a in polar
            ]
            scene.line([at, (at[0] + right * (radius + 6), at[1])], "thin")
            scene.line(points[:9], "guide")
            if len(sloping) > 1 or angle < math.radians(25) or ray.pixels < 60:
                crowded[ray.letter] = ("at", text)
            else:
                scene.label(text, points[9:], "e" if right > 0 else "w", "guide", gap=2)
    return crowded


def _angle_text(unit_system: UnitSystem, ray: Ray, angle: float) -> str:
    """In degrees, or as the user's own symbol for it; nothing if it is some other formula."""
    slope = factored(ray.run[1] / ray.run[0])
    if not (symbols := getattr(slope, "free_symbols", None)):
        return f"{figure(math.degrees(angle))}°"
    own = next(iter(symbols))
    is_named = len(symbols) == 1 and math.isclose(unit_system.approx(own), angle, rel_tol=1e-9)
    return amount(unit_system, own, ANGLE) if is_named else ""


def _triangle(scene: Scene, unit_system: UnitSystem, at: Point, ray: Ray, direction: Point) -> None:
    near, far = (glyphs.frame(at, direction)(share * ray.pixels, 0) for share in (0.4, 0.8))
    corner = (far[0], near[1])
    scene.line([near, corner, far], "guide")
    kind = LENGTH if ray.style == "pull" else RATIO
    run, rise = (size_and_sense(unit_system, part, kind)[0] for part in ray.run)
    scene.label(run, glyphs.between(near, corner), "s" if far[1] < near[1] else "n", "guide", 1)
    scene.label(rise, glyphs.between(corner, far), "e" if far[0] > near[0] else "w", "guide", 2)


def mark_levers(scene: Scene, sketch: TrussSketch, levers: Levers) -> None:
    """The centre of moments, and how far from it the line of each force passes."""
    centre = sketch.place(levers.centre)
    _, _, right, bottom = scene.extent()
    upright: dict[float, str] = {}
    level: dict[float, str] = {}
    for at, along, arm in levers.forces:
        point, (x, y) = sketch.place(at), sketch.project(along)
        text = size_and_sense(sketch.unit_system, arm, LENGTH)[0]
        if abs(x) < 1e-9:
            upright[round(point[0], 6)] = text
        elif abs(y) < 1e-9:
            level[round(point[1], 6)] = text
        else:
            _perpendicular(scene, centre, point, (x, y), text)
    if max(len(upright), len(level)) <= _MOST_ARMS:
        scene.note = "with lever arms about the ringed point"
    for axis, arms, edge, step in ((0, upright, bottom + 32, 18), (1, level, right + 44, 46)):
        nearest = sorted((abs(place - centre[axis]), place) for place in arms)
        rows = {True: 0, False: 0}  # arms on opposite sides of the centre share a line
        for _, place in nearest if len(arms) <= _MOST_ARMS else ():
            out = edge + step * rows[place > centre[axis]]
            rows[place > centre[axis]] += 1
            ends = [(out, end) if axis else (end, out) for end in (centre[axis], place)]
            for _, y in ends if axis else ():
                scene.line([(right + 4, y), (out, y)], "thin")
            glyphs.dimensions(scene, ends, [arms[place]], "c", "guide")
    scene.dot(centre, 6, "guide")


def _perpendicular(scene: Scene, centre: Point, point: Point, along: Point, text: str) -> None:
    offset = glyphs.towards(point, centre)
    reach = (offset[0] * along[0] + offset[1] * along[1]) / math.hypot(*along)
    foot = glyphs.frame(point, along)(reach, 0)
    scene.line([point, foot], "ghost")
    scene.line([centre, foot], "guide")
    up = glyphs.frame(foot, glyphs.towards(foot, centre))
    scene.line([up(7, 0), up(7, 7), up(0, 7)], "guide")
    scene.label(text, [glyphs.between(centre, foot, f) for f in (0.5, 0.35, 0.65)], "c", "guide")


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
        if letter := letters.get(("force", bar.name)):
            joint, other = bar.ends if bar.ends[0] in kept else bar.ends[::-1]
            near, far = sketch.at[joint], sketch.at[other]
            length = _REACH if alone else 0.55 * math.dist(near, far)
            glyphs.force(scene, near, glyphs.towards(near, far), length, True, "pull", "")
            steps = zip(model.points[joint], model.points[other], strict=True)
            rays[joint].append(Ray(tuple(net([b, -a]) for a, b in steps), length, letter, "pull"))
    for hold in model.joint_restraints:
        if hold.joint in kept and (letter := letters.get(("reaction", hold.joint + hold.axis))):
            along = sketch.project(hold.direction)
            length = 66 if hold.axis == "n" else 34
            side = sketch.force(scene, hold.joint, along, "", "reaction", length)
            outward = hold.direction if side == along else tuple(-c for c in hold.direction)
            rays[hold.joint].append(Ray(outward, length + 4, letter, "reaction"))
    sloped = model.dimensions == 2 and (slopes or alone)
    for joint, leaving in rays.items():
        angles = mark_slopes(scene, model.unit_system, sketch.at[joint], leaving) if sloped else {}
        for ray in leaving:
            along = sketch.project(ray.run)
            end = glyphs.frame(sketch.at[joint], along)(ray.pixels, 0)
            words = (ray.letter, *angles.get(ray.letter, ()))
            scene.label(words, end, glyphs.compass(along), ray.style)
    sketch.loads(scene, kept)
    sketch.joints(scene, [joint for joint in model.points if joint in kept or joint in centres])
    if levers and sketch.few:
        mark_levers(scene, sketch, levers)
    sketch.part_dimensions(scene, kept)
    sketch.axes(scene, kept if alone else shown)
    return scene
