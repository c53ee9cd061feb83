"""The textbook's symbols: arrows, walls, pins, rollers, springs and dimension lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from .placing import Point
from .scene import Scene

UP, DOWN, LEFT, RIGHT = (0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)


def frame(origin: Point, direction: Point) -> Callable[[float, float], Point]:
    """A map from (distance along `direction`, distance across it) to the page."""
    length = math.hypot(*direction) or 1.0
    x, y, dx, dy = *origin, direction[0] / length, direction[1] / length
    return lambda along, across: (x + along * dx - across * dy, y + along * dy + across * dx)


def towards(start: Point, end: Point) -> Point:
    return end[0] - start[0], end[1] - start[1]


def between(start: Point, end: Point, fraction: float = 0.5) -> Point:
    return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])


def compass(direction: Point) -> str:
    """Sides for a label, beginning with the one that lies in a direction."""
    sides = ("e", "se", "s", "sw", "w", "nw", "n", "ne")
    index = round(math.atan2(direction[1], direction[0]) / (math.pi / 4) + 1e-6)
    return " ".join(sides[(index + turn) % 8] for turn in (0, -1, 1, -2, 2))


def arrow_length(size: float, peak: float) -> float:
    """Long enough to see when small, and growing with the force."""
    return 18 + 28 * min(abs(size) / peak, 1.0)


def arrow_head(scene: Scene, tip: Point, direction: Point, style: str, size: float = 9.0) -> None:
    at = frame(tip, direction)
    scene.polygon([tip, at(-size, size * 0.38), at(-size, -size * 0.38)], f"{style} filled")


def arrow(scene: Scene, tail: Point, tip: Point, style: str, head: float = 9.0) -> None:
    direction = towards(tail, tip)
    scene.line([tail, frame(tip, direction)(-head * 0.8, 0)], style)
    arrow_head(scene, tip, direction, style, head)


def force(
    scene: Scene, at: Point, side: Point, length: float, outward: bool, style: str, text: str
) -> None:
    """An arrow on one `side` of a point, pointing `outward` or at it, labelled at its far end."""
    far = frame(at, side)(length, 0)
    arrow(scene, *((at, far) if outward else (far, at)), style)
    scene.label(text, far, compass(side), style)


def couple(
    scene: Scene,
    at: Point,
    anticlockwise: bool,
    style: str,
    text: str,
    side: Point = UP,
    radius: float = 21.0,
) -> None:
    """A curved arrow round a point, bulging to one side."""
    middle = math.atan2(side[1], side[0])
    sweep = [middle + (-1 if anticlockwise else 1) * 0.22 * step for step in range(-6, 7)]
    arc = [(at[0] + radius * math.cos(a), at[1] + radius * math.sin(a)) for a in sweep]
    scene.line(arc[:-1], style)
    arrow_head(scene, arc[-1], towards(arc[-3], arc[-1]), style)
    scene.label(text, [arc[6], arc[2], arc[10]], f"{compass(side)} n s", style)


def ground(scene: Scene, at: Point, into: Point, half: float = 14.0) -> None:
    """A hatched surface through a point, with its solid side in the direction `into`."""
    place = frame(at, into)
    scene.line([place(0, -half), place(0, half)])
    strokes = max(int(half / 3), 2)
    for i in range(strokes):
        across = -half + (2 * half - 6) * i / (strokes - 1)
        scene.line([place(0, across), place(6, across + 6)], "thin")


def pin(
    scene: Scene, at: Point, into: Point = DOWN, rolls: bool = False, half: float = 14.0
) -> None:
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
    place, length = frame(start, towards(start, end)), math.dist(start, end)
    coils = [place(length * (0.2 + 0.1 * i), 6 if i % 2 else -6) for i in range(7)]
    scene.line([start, place(0.14 * length, 0), *coils, place(0.86 * length, 0), end])


def spiral(scene: Scene, at: Point) -> None:
    turns = [(3 + 0.42 * i, 0.45 * i) for i in range(25)]
    scene.line([(at[0] + r * math.cos(a), at[1] - r * math.sin(a)) for r, a in turns])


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
