"""The textbook's symbols: arrows, walls, pins, rollers, springs and dimension lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from .placing import Point
from .scene import Scene

UP, DOWN, LEFT, RIGHT = (0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)


def frame(origin: Point, direction: Point) -> Callable[[float, float], Point]:
    """Return a function that turns distances along and across a `direction` into a pixel."""
    length = math.hypot(*direction) or 1.0
    x, y, dx, dy = *origin, direction[0] / length, direction[1] / length
    return lambda along, across: (x + along * dx - across * dy, y + along * dy + across * dx)


def onward(start: Point, direction: Point, distance: float) -> Point:
    """The point at some distance from `start`, in a direction."""
    length = math.hypot(*direction) or 1.0
    return start[0] + distance * direction[0] / length, start[1] + distance * direction[1] / length


def towards(start: Point, end: Point) -> Point:
    """The vector from one point to another."""
    return end[0] - start[0], end[1] - start[1]


def between(start: Point, end: Point, fraction: float = 0.5) -> Point:
    """The point that lies some fraction of the way from one point to another."""
    return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])


def spots(start: Point, end: Point, fractions: Sequence[float] = (0.5, 0.3, 0.7)) -> list[Point]:
    """Places along a line where its label may go, the best first."""
    return [between(start, end, fraction) for fraction in fractions]


def component(vector: Point, direction: Point) -> float:
    """How much of a vector lies along a direction."""
    return (vector[0] * direction[0] + vector[1] * direction[1]) / (math.hypot(*direction) or 1.0)


def compass(direction: Point) -> str:
    """Sides for a label, beginning with the one that lies in a direction."""
    sides = ("e", "se", "s", "sw", "w", "nw", "n", "ne")
    index = round(math.atan2(direction[1], direction[0]) / (math.pi / 4) + 1e-6)
    return " ".join(sides[(index + turn) % 8] for turn in (0, -1, 1, -2, 2))


def arrow_length(size: float, peak: float) -> float:
    """The pixels for a force: enough to see a small one, and most when it is the `peak`."""
    return 18 + 28 * min(abs(size) / peak, 1.0)


def arrow_head(scene: Scene, tip: Point, direction: Point, style: str, size: float = 9.0) -> None:
    x, y = onward(tip, direction, -size)  # the middle of its base
    dx, dy = 0.38 * (tip[0] - x), 0.38 * (tip[1] - y)
    scene.polygon((tip, (x - dy, y + dx), (x + dy, y - dx)), f"{style} filled")


def arrow(scene: Scene, tail: Point, tip: Point, style: str, head: float = 9.0) -> None:
    direction = towards(tail, tip)
    scene.line([tail, onward(tip, direction, -head * 0.8)], style)
    arrow_head(scene, tip, direction, style, head)


def movement(scene: Scene, old: Point, new: Point, style: str, head: float, least: float) -> None:
    """An arrow from where a point was to where it is, if that is more than `least` pixels."""
    if math.dist(old, new) > least:
        arrow(scene, old, new, style, head)


def force(
    scene: Scene, at: Point, side: Point, length: float, outward: bool, style: str, text: str
) -> None:
    """An arrow on one `side` of a point, pointing `outward` or at it, labelled at its far end."""
    far = onward(at, side, length)
    tail, tip = (at, far) if outward else (far, at)
    arrow(scene, tail, tip, style)
    scene.label(text, far, compass(side), style)


def couple(
    scene: Scene, at: Point, anticlockwise: bool, style: str, text: str, side: Point = UP
) -> None:
    """A curved arrow round a point, bulging to one side, with its label."""
    arc = curved_arrow(scene, at, anticlockwise, style, side, 21)
    scene.label(text, [arc[6], arc[2], arc[10]], f"{compass(side)} n s", style)


def curved_arrow(
    scene: Scene, at: Point, anticlockwise: bool, style: str, side: Point, radius: float
) -> list[Point]:
    """Draw an arrow round a point, bulging to one side. Returns 13 points along it."""
    middle = math.atan2(side[1], side[0])
    sweep = [middle + (-1 if anticlockwise else 1) * 0.22 * step for step in range(-6, 7)]
    arc = [(at[0] + radius * math.cos(a), at[1] + radius * math.sin(a)) for a in sweep]
    scene.line(arc[:-1], style)
    arrow_head(scene, arc[-1], towards(arc[-3], arc[-1]), style)
    return arc


def distributed_load(
    scene: Scene,
    start: Point,
    end: Point,
    count: int,
    height: Callable[[float], float],
    bends: Iterable[float] = (),
) -> tuple[Point, Point]:
    """A row of arrows with `count` spaces, standing on a line. Returns the ends of its top.

    `height` gives the pixels at each fraction of the way, and is positive where the load acts
    down. `bends` are any further fractions at which the top changes direction.
    """

    def arrow_at(fraction: float) -> tuple[Point, Point, float]:
        foot, size = between(start, end, fraction), height(fraction)
        return (foot[0], foot[1] - abs(size)), foot, size

    arrows = {i / count: arrow_at(i / count) for i in range(count + 1)}
    for top, foot, _ in arrows.values():
        scene.line([top, foot], "spread")
    edge = arrows | {fraction: arrow_at(fraction) for fraction in bends}
    scene.line([edge[fraction][0] for fraction in sorted(edge)], "spread")
    for top, foot, size in arrows.values():  # together, so that they become one SVG element
        if abs(size) > 5:
            arrow_head(scene, foot if size > 0 else top, (0, size), "spread", 5)
    return arrows[0][0], arrows[1][0]


def ground(scene: Scene, at: Point, into: Point, half: float = 14.0) -> None:
    """A hatched surface through a point, with its solid side in the direction `into`."""
    place = frame(at, into)
    scene.line([place(0, -half), place(0, half)])
    strokes = max(int(half / 3), 2)
    for i in range(strokes):
        across = -half + (2 * half - 6) * i / (strokes - 1)
        scene.line([place(0, across), place(6, across + 6)], "thin")


def clamp(scene: Scene, at: Point, half_depth: float) -> None:
    """A fixed support part of the way along a beam, which grips it from below and above."""
    for side in (DOWN, UP):
        ground(scene, onward(at, side, half_depth), side, 10)


def pin(scene: Scene, at: Point, into: Point = DOWN, rolls: bool = False, half: float = 14) -> None:
    """A pin or a roller, with its apex at a point and its ground in the direction `into`."""
    place = frame(at, into)
    depth = 13 if rolls else 18
    scene.polygon([at, place(depth, -9), place(depth, 9)], "hollow")
    if rolls:
        scene.dot(place(15.5, -5), 2.5)
        scene.dot(place(15.5, 5), 2.5)
    ground(scene, place(18, 0), into, half)


def strip(scene: Scene, start: Point, end: Point, width: float, style: str) -> None:
    """A straight member of some thickness."""
    place, length, half = frame(start, towards(start, end)), math.dist(start, end), width / 2
    corners = [(0, -half), (length, -half), (length, half), (0, half)]
    scene.polygon([place(*corner) for corner in corners], style)


def spring(scene: Scene, start: Point, end: Point) -> None:
    """A zigzag between two points."""
    place, length = frame(start, towards(start, end)), math.dist(start, end)
    coils = [place(length * (0.2 + 0.1 * i), 6 if i % 2 else -6) for i in range(7)]
    scene.line([start, place(0.14 * length, 0), *coils, place(0.86 * length, 0), end])


def spiral(scene: Scene, at: Point) -> None:
    """A rotational spring."""
    turns = [(3 + 0.42 * i, 0.45 * i) for i in range(25)]
    scene.line([(at[0] + r * math.cos(a), at[1] - r * math.sin(a)) for r, a in turns])


def right_angle(scene: Scene, corner: Point, along: Point, size: float, side: float) -> None:
    """Mark a right angle at the end of a line: `size` back `along` it, and `side` across it."""
    at = frame(corner, along)
    scene.line([at(size, 0), at(size, side), at(0, side)], "guide")


def dimensions(
    scene: Scene, stops: Sequence[Point], texts: Sequence[str], sides: str, style: str = ""
) -> None:
    """A chain of dimensions through points in a line, with one text for each interval."""
    if len(stops) < 2:
        return
    direction = towards(stops[0], stops[-1])
    scene.line([stops[0], stops[-1]], style or "thin")
    for stop in stops:
        place = frame(stop, direction)
        scene.line([place(0, -5), place(0, 5)], style or "thin")
    for (start, end), text in zip(pairwise(stops), texts, strict=True):
        scene.label(text, between(start, end), sides, style or "line", gap=2)
