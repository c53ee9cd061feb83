"""The pieces of a drawing of bars on a line: the bars, their plates and walls, and arrows."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import Caption, Row, write_below, write_beside
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Scales, Scene
from ..parts.members import Gap, Member
from .lanes import Lanes

if TYPE_CHECKING:
    from .structure import Axial

MOST_LABELLED = 14
STEPS = 24  # along a bar, for whatever varies there
NUT = 9.0  # along the bolt; the head is as thick
THREAD = 7.0  # what shows of a bolt beyond its snug nut
_CLOSEST = 24.0  # between points that no bar joins
Stations = Mapping[str, float]


class AxialSketch:
    """Works in pixels along the axis and across it, so one drawing serves both orientations."""

    def __init__(self, model: Axial, scales: Scales, mirrored: bool = True) -> None:
        self.model, self.scales, self.unit_system = model, scales, model.unit_system
        self.few = len(model.members) <= MOST_LABELLED
        self.ahead: Point = glyphs.UP if model.upright else glyphs.RIGHT
        self.behind: Point = (-self.ahead[0], -self.ahead[1])
        self.origin: Point = (WIDTH / 2 - 15, 0.0) if model.upright else (65.0, 0.0)
        self.name_side = "w" if model.upright else "n"
        self.meeting: dict[str, list[Member]] = {point: [] for point in model.points}
        for member in model.members:
            for point in member.part.ends:
                self.meeting[point].append(member)
        self._lay_along(min(70 + 70 * (len(model.points) - 1), 300) if model.upright else 270)
        self.lanes = Lanes(model, self.along, scales, mirrored)
        if self.lanes.is_round() and not model.upright:
            self._lay_along(200)  # which leaves room for the cross-section
        self.bolts = [m for m in model.members if self.lanes[m.name].form == "bolt"]
        self.breadth = max(lane.outer for lane in self.lanes.values()) + 10

    def _lay_along(self, reach: float) -> None:
        model, approx = self.model, self.unit_system.approx
        lengths = {m.name: approx(m.length) for m in model.members if m.length is not None}
        longest = max(lengths.values(), default=1.0)
        # The typical values of symbols mean nothing, so they should not squeeze a bar.
        symbols = {
            frozenset(getattr(m.length, "free_symbols", ())) for m in model.members if m.length
        }
        least = longest * (0.6 if len(symbols) > 1 else 0.25)
        drawn = {m.name: max(lengths.get(m.name, longest), least) for m in model.members}
        drawn |= {part.name: longest * 0.12 for part in model.bars if isinstance(part, Gap)}
        self.scale = reach / self.scales.peak("reach", self.chained(drawn, 0).values())
        self.drawn = {name: length * self.scale for name, length in drawn.items()}
        self.along = self.chained(self.drawn)

    def chained(self, lengths: Mapping[str, float], closest: float = _CLOSEST) -> dict[str, float]:
        """Where each point lies, if every member is at least the given length."""
        model = self.model
        order = {point: i for i, point in enumerate(model.points)}
        along = dict.fromkeys(model.points, 0.0)
        for member in sorted(model.members, key=lambda m: order[m.part.ends[0]]):
            first, second = member.part.ends
            along[second] = max(along[second], along[first] + lengths[member.name])
        for point in set(along) - {m.part.ends[1] for m in model.members}:
            along[point] = min(along[m.part.ends[1]] - lengths[m.name] for m in self.meeting[point])
        spread, shift = dict(along), 0.0
        for before, point in pairwise(sorted(along, key=along.__getitem__)):
            if not any(before in member.part.ends for member in self.meeting[point]):
                shift += max(closest - (along[point] - along[before]), 0)
            spread[point] += shift
        return spread

    def at(self, along: float, across: float) -> Point:
        x, y = self.origin
        return (x + across, y - along) if self.model.upright else (x + along, y + across)

    def plate(self, point: str) -> float:
        """How far a point reaches across, each way."""
        lanes = [self.lanes[member.name] for member in self.meeting[point]]
        return max(6 if lane.form == "wire" else lane.outer for lane in lanes) + 4

    def girth(self, s: float) -> float:
        """How far the bars reach across, near a place on the axis."""
        if not self.few:
            return self.breadth
        reaches = [
            self.lanes[m.name].outer
            for m in self.model.members
            if self.along[m.part.ends[0]] - 1 <= s <= self.along[m.part.ends[1]] + 1
        ]
        return max(reaches, default=0.0)

    def outward(self, point: str) -> int:
        """1 or -1 at a point with bars on one side only, and 0 between bars."""
        ends = {member.part.ends.index(point) for member in self.meeting[point]}
        if len(ends) == 2:
            return 0
        return 1 if ends == {1} else -1

    def is_bolted(self, point: str) -> bool:
        return any(point in bolt.part.ends for bolt in self.bolts)

    def bars(
        self,
        scene: Scene,
        along: Stations,
        styles: Mapping[str, Sequence[str]],
        beyond: Mapping[str, float] | None = None,
    ) -> None:
        """Each member in its styles. Some end `beyond` their second point, or short of it."""
        members = sorted(self.model.members, key=lambda m: self.lanes[m.name].form == "embedded")
        for member in scene.each("bar", members):
            start, end = (along[point] for point in member.part.ends)
            extra = (beyond or {}).get(member.name, 0.0)
            lane = self.lanes[member.name]
            # A bar hides any plate that it only passes, and its own place in the concrete.
            passes = self.few and any(start < s < end for s in along.values())
            hides = passes or lane.form == "embedded"
            for style in ["paper", *styles[member.name]] if hides else styles[member.name]:
                if lane.form == "bolt":
                    self._bolt(scene, start, end, extra, lane.outer, style)
                elif end + extra > start + 1:
                    self.bar(scene, member, start, end + extra, style)

    def bar(self, scene: Scene, member: Member, start: float, end: float, style: str) -> None:
        lane = self.lanes[member.name]
        for a, b in lane.strips:
            if member.is_spring:
                if style != "paper":
                    glyphs.spring(scene, self.at(start, (a + b) / 2), self.at(end, (a + b) / 2))
            elif member.along.section and lane.form != "wire":
                scene.polygon(self._tapered(member, start, end, a, b), style)
            elif lane.form == "wire":
                near, far = start + (end - start) / 7, end - (end - start) / 7
                outline = [(start, 0.0), (near, a), (far, a), (end, 0.0), (far, b), (near, b)]
                scene.polygon([self.at(*corner) for corner in outline], style)
            else:
                scene.rectangle(self.at(start, a), self.at(end, b), style)
        for t in (lane.bore, -lane.bore) if lane.bore else ():
            scene.line([self.at(start, t), self.at(end, t)], "ghost")

    def _tapered(self, member: Member, start: float, end: float, a: float, b: float) -> list[Point]:
        """A strip that narrows: as a plate does if its section is linear, or else as if round."""
        section = member.along.area or member.along.EA
        assert section
        length, pieces = self.unit_system.approx(member.length), section.fit.pieces
        power = 1.0 if len(pieces) == 1 and len(pieces[0].coefficients) <= 2 else 0.5
        edge = [
            (start + (end - start) * t, abs(section.fit(length * t) / section.size) ** power)
            for t in (k / STEPS for k in range(STEPS + 1))
        ]
        edge += [(s, -share) for s, share in reversed(edge)]
        return [self.at(s, (a + b + (b - a) * share) / 2) for s, share in edge]

    def spread_load(self, scene: Scene, member: Member, along: Stations) -> None:
        """A row of small arrows within a bar, each pointing as the load there does."""
        load = member.along.load
        assert load
        start, end = (along[point] for point in member.part.ends)
        count, length = (
            max(int((end - start) / 19 + 1e-6), 2),
            self.unit_system.approx(member.length),
        )
        for a, b in self.lanes[member.name].strips:
            for t in ((k + 0.5) / count for k in range(count)):
                share = load.fit(length * t) / (load.size or 1.0)
                if abs(share) > 0.02:
                    s, half = start + (end - start) * t, math.copysign(3 + 4 * abs(share), share)
                    tail, tip = (self.at(s + d, (a + b) / 2) for d in (-half, half))
                    glyphs.arrow(scene, tail, tip, "spread", 5.5)

    def _bolt(
        self, scene: Scene, start: float, end: float, extra: float, half: float, style: str
    ) -> None:
        tip, flats = end + NUT + max(THREAD + extra, 0), half * 1.5 + 2
        scene.rectangle(self.at(start, -half), self.at(tip, half), style)
        if style in ("glow", "shade", "paper"):
            return
        for s in range(int(end + NUT + 1e-6) + 2, int(tip + 1e-6), 3):
            scene.line([self.at(s - 1, -half), self.at(s + 1, half)], "thin")
        for face, back in ((start - 1, start - NUT), (end + 1, end + NUT)):
            scene.rectangle(self.at(face, -flats), self.at(back, flats), "hollow")
            for t in (-flats / 2, flats / 2):
                scene.line([self.at(face, t), self.at(back, t)], "thin")

    def points(self, scene: Scene, along: Stations, walls: Collection[str] = ()) -> None:
        # An unloaded bolt is held only so that movements have something to be measured from.
        floats = len(self.model.held) == 1 and not any(self.model.applied.values())
        for point, s in scene.each("joint", along.items()):
            half, side = self.plate(point), self.outward(point)
            clear = max(half, self.girth(self.along[point]) + 4)
            held = point in walls and not (floats and self.is_bolted(point))
            if held and side and not self.is_bolted(point):
                half += 5
                glyphs.ground(scene, self.at(s, 0), self.ahead if side > 0 else self.behind, half)
            elif held:
                for t in (clear, -clear):
                    into = glyphs.towards(self.at(s, 0), self.at(s, t))
                    glyphs.ground(scene, self.at(s, t), into, 9)
                scene.line([self.at(s, -clear), self.at(s, clear)], "member")
                half = clear + 6
            elif any(member.tip == point for member in self.meeting[point]):
                half = clear = 4
            else:
                scene.line([self.at(s, -half), self.at(s, half)], "member")
            if self.few:
                if clear > half + 8:
                    scene.line([self.at(s, -half), self.at(s, -clear)], "thin")
                scene.label(point, self.at(s, -max(clear, half) - 1), self.name_side, gap=2)

    def arrow(
        self,
        scene: Scene,
        point: str,
        along: Stations,
        text: str,
        positive: bool,
        size: float,
        style: str,
        side: int = 0,
    ) -> None:
        """A force on the axis, on one `side` of a point: by default outside, or else leaving it."""
        side = side or self.outward(point) or (1 if positive else -1)
        s, outside = along[point], side == self.outward(point)
        if not outside:  # leave room for an arrow from the next point
            room = min(
                side * (t - s) for t in [*along.values(), s + side * WIDTH] if side * (t - s) > 0
            )
            size = min(size, max(0.45 * room, 14))
        if outside and self.is_bolted(point):
            s += side * (NUT + (THREAD if side > 0 else 0))
        near, far = self.at(s + 2 * side, 0), self.at(s + (2 + size) * side, 0)
        glyphs.arrow(scene, *((near, far) if positive == (side > 0) else (far, near)), style)
        girth = self.girth(self.along[point] + side * size / 2)
        if not outside or girth:
            spots = [self.at(s + side * size * f, -girth) for f in (0.7, 1.0, 1.3)]
            scene.label(text, spots, self.name_side, style, 3)
        elif self.model.upright:
            scene.label(text, glyphs.between(near, far, 0.7), "e w", style, 7)
        else:
            sides = "ne se n" if side > 0 else "nw sw n"
            scene.label(text, [glyphs.between(near, far, 0.15), far], sides, style, 8)

    def movement(self, scene: Scene, start: float, end: float, across: float) -> Point:
        """An arrow beside the bars from an old position, which is dashed. Returns its middle."""
        scene.line([self.at(start, -across + 6), self.at(start, across + 4)], "ghost")
        if abs(end - start) > 4:
            glyphs.arrow(scene, self.at(start, across), self.at(end, across), "curve", 5)
        return self.at((start + end) / 2, across + 3)

    def caption(self, member: Member, along: Stations, rows: Sequence[Row]) -> Caption:
        """Words about a member, which point to it unless it is the only one there."""
        start, end = (along[point] for point in member.part.ends)
        group, lane = self.lanes.groups[member.part.ends], self.lanes[member.name]
        s = start + (end - start) * (group.index(member) + 1) / (len(group) + 1)
        at = self.at(s, sum(lane.strips[0]) / 2)
        middle = sum(self.along[point] for point in member.part.ends) / 2
        if len(group) > 1 or self.girth(middle) > lane.outer or lane.inner:
            return Caption(rows, at)
        low, high = sorted(self.at(end, 0)[self.model.upright] for end in (start, end))
        return Caption(rows, at, (low - 4, high + 4))

    def write(self, scene: Scene, captions: Sequence[Caption], margin: float = 4.0) -> float:
        """Set captions clear of the bars. Returns the height at which there is room for more."""
        x, y = self.at(0, self.breadth + margin)
        shown = captions if self.few else []
        if self.model.upright:
            write_beside(scene, shown, x + 8, y + 6)
            return y + 56
        return write_below(scene, shown, y) + 6
