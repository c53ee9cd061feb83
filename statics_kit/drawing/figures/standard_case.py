"""One case of a superposition: a determinate beam, one load, and the movements that it causes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...values.scalars import nearest
from ..canvas import glyphs
from ..canvas.glyphs import DOWN, LEFT, RIGHT, UP
from ..canvas.placing import Point
from ..canvas.scene import WIDTH, Scene

MARGIN, SAG, LOAD_HEIGHT = 48.0, 26.0, 18.0


class Prop(NamedTuple):
    at: float
    kind: str  # "wall", "pin" or "roller"
    name: str = ""


class DrawnLoad(NamedTuple):
    """A load of the table, from the end where its x is 0 to the place where it acts or stops."""

    load: str
    origin: float
    at: float
    positive: bool  # downward, anticlockwise, or warmer below
    label: str


class Marked(NamedTuple):
    """A deflection; or a slope, whose tangent is drawn towards the position `room`."""

    at: float
    label: str
    slope: float | None = None  # anticlockwise
    room: float = 0.0


class CaseSketch:
    """Draws round a deflected shape, given as (position, drop) from one end to the other."""

    def __init__(self, title: str, shape: Sequence[Point], width: float = WIDTH) -> None:
        self.scene = Scene(title, "the beam under this load alone, and its bent shape.", "", width)
        self.shape, self.length = shape, shape[-1][0]
        self.scale = (width - 2 * MARGIN) / self.length
        self.gain = SAG / (max(abs(drop) for _, drop in shape) or 1.0)
        self.depth = max(0.0, *(self.gain * drop for _, drop in shape))
        self.scene.line([(MARGIN, 0), (self.x(self.length), 0)], "member")
        self.scene.line([(self.x(at), self.gain * drop) for at, drop in shape], "series 1")

    def x(self, at: float) -> float:
        return MARGIN + self.scale * at

    def bent(self, at: float) -> Point:
        return self.x(at), self.gain * min(self.shape, key=lambda point: abs(point[0] - at))[1]

    def _outward(self, at: float) -> Point:
        return LEFT if at < 0.499 * self.length else RIGHT

    def support(self, prop: Prop) -> None:
        scene, (x, y), outward = self.scene, self.bent(prop.at), self._outward(prop.at)
        if prop.kind != "wall":
            glyphs.pin(scene, (x, y + 1), rolls=prop.kind == "roller")
        elif 0 < prop.at < self.length:
            glyphs.ground(scene, (x, y + 3), DOWN, 10)
            glyphs.ground(scene, (x, y - 3), UP, 10)
        else:
            glyphs.ground(scene, (x, y), outward, 18)
        scene.label(prop.name, (x, y + 14), "w e s" if outward == LEFT else "e w s", gap=12)
        self.depth = max(self.depth, y + 25)

    def point(self, at: float, name: str) -> None:
        self.scene.dot((self.x(at), 0), 2.5, "solid")
        sides = "nw ne sw se" if self._outward(at) == LEFT else "ne nw se sw"
        self.scene.label(name, (self.x(at), 0), sides)

    def hinge(self, at: float) -> None:
        self.scene.dot(self.bent(at), 4)

    def load(self, applied: DrawnLoad, style: str = "load") -> None:
        scene, (load, origin, at, positive, label) = self.scene, applied
        if load == "force":
            side = UP if positive else DOWN  # it pushes, and so is clear of the deflection
            glyphs.force(scene, (self.x(at), 2 * side[1]), side, 32, False, style, label)
            self.depth = max(self.depth, 0 if positive else 46)
        elif load == "couple":
            glyphs.couple(scene, (self.x(at), 0), positive, style, label, self._outward(at))
        elif load == "heat":
            face = [(self.x(end), 4.0 if positive else -4.0) for end in (origin, at)]
            scene.line(face, "load")
            scene.label(label, (glyphs.between(face[0], face[1])[0], -4), "n ne nw", "load")
        elif load in ("drop", "turn"):
            x, y = self.bent(at)
            if load == "drop" and abs(y) > 2:
                glyphs.arrow(scene, (x, 0), (x, y), "pull", min(abs(y), 7))
            scene.label(label, (x, min(y, 0) if load == "drop" else -16), "n ne nw", "pull")
        else:
            self._spread(applied)

    def inner_moment(self, at: float, label: str) -> None:
        """A sagging moment on either side of a hinge."""
        x = self.x(at)
        glyphs.couple(self.scene, (x - 6, 0), True, "reaction", "", LEFT)
        glyphs.couple(self.scene, (x + 6, 0), False, "reaction", "", RIGHT)
        self.scene.label(label, (x, -22), "n ne nw", "reaction")

    def _spread(self, applied: DrawnLoad) -> None:
        scene, start, end = self.scene, self.x(applied.origin), self.x(applied.at)
        first = (start, -2.0 if applied.load == "rising" else -2 - LOAD_HEIGHT)
        last = (end, -2.0 if applied.load == "falling" else -2 - LOAD_HEIGHT)
        count = max(nearest(abs(end - start) / 22), 1)
        scene.line([first, last], "spread")
        for i in range(count + 1):
            top = glyphs.between(first, last, i / count)
            ends = (top, (top[0], -2.0)) if applied.positive else ((top[0], -2.0), top)
            if top[1] < -7:
                glyphs.arrow(scene, *ends, "spread", 5)
        peak = {"rising": last, "falling": first}.get(applied.load, glyphs.between(first, last))
        scene.label(applied.label, peak, "n ne nw", "load")

    def mark(self, marked: Marked) -> None:
        scene, (x, y) = self.scene, self.bent(marked.at)
        if marked.slope is None:
            head = min(abs(y), 7)
            if head > 2:
                glyphs.arrow(scene, (x, 0), (x, y), "pull", head)
            sides = "e se ne s n" if self._outward(marked.at) == RIGHT else "w sw nw s n"
            if 0 < marked.at < self.length:
                sides = "s se sw" if y >= 0 else "ne nw n s"
            near = (x, y) if 0 < marked.at < self.length else (x, y / 2)
            scene.label(marked.label, near, sides, "pull")
            self.depth = max(self.depth, y + 18, 18)
            return
        side = 1 if marked.room > marked.at else -1
        reach = min(max(0.4 * abs(self.x(marked.room) - x), 26), 54)
        along = glyphs.frame((x, y), (side, -side * marked.slope * self.gain / self.scale))
        level, tip = (x + reach * side, y), along(reach, 0)
        scene.line([level, (x, y)], "thin")
        scene.line([(x, y), tip], "tie")
        scene.polygon([(x, y), (x + 0.75 * reach * side, y), along(0.75 * reach, 0)], "tie")
        sides = "s se sw" if tip[1] >= y else "n ne nw s"
        scene.label(marked.label, [along(0.85 * reach, 0), tip], sides, "pull")
        self.depth = max(self.depth, tip[1] + 18)

    def dimensions(self, stops: Sequence[float], texts: Sequence[str]) -> None:
        self.depth += 12
        glyphs.dimensions(self.scene, [(self.x(at), self.depth) for at in stops], texts, "s n")
        self.depth += 10
