"""The shape in which to draw a rigid body that is known only by its joints."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from ..canvas import glyphs
from ..canvas.placing import Point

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
