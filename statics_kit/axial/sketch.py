"""The pieces of a drawing of bars on a line: the bars, their plates and walls, and arrows."""

from __future__ import annotations

import copy
import math
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import Caption, Row, write_below, write_beside
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Scales, Scene
from ..drawing.sketch import Sketch
from ..parts.members import Gap, Member
from ..parts.profiles import Profile
from ..values.kinds import TEMPERATURE
from .lanes import Lanes

if TYPE_CHECKING:
    from .structure import Axial

MOST_LABELLED = 14
STEPS = 24  # along a bar, for whatever varies there
NUT = 9.0  # along the bolt; the head is as thick
THREAD = 7.0  # what shows of a bolt beyond its snug nut
_CLOSEST = 24.0  # between points that no bar joins


class AxialSketch(Sketch):
    """Works in pixels along the axis and across it, so one drawing serves both orientations.

    `along` holds each point's place on the axis, and `unmoved` its place before any displacement.
    Unless `mirrored` is False, two equal bars are drawn one on each side of the axis.
    """

    model: Axial

    def __init__(self, model: Axial, scales: Scales, mirrored: bool = True) -> None:
        super().__init__(model, scales)
        self.few = len(model.members) <= MOST_LABELLED
        self.origin: Point = (WIDTH / 2 - 15, 0.0) if model.upright else (65.0, 0.0)
        self.name_side = "w" if model.upright else "n"
        self.meeting: dict[str, list[Member]] = {point: [] for point in model.points}
        for member in model.members:
            for point in member.part.ends:
                self.meeting[point].append(member)
        self.gaps = {m.name: m for m in model.members if isinstance(m.part, Gap)}
        self._lay_along(min(70 + 70 * (len(model.points) - 1), 300) if model.upright else 270)
        self.lanes = Lanes(self, mirrored)
        if self.lanes.is_round() and not model.upright:
            self._lay_along(200)  # which leaves room for the cross-section
        self.bolts = [m for m in model.members if self.lanes[m.name].form == "bolt"]
        self.breadth = max(lane.outer for lane in self.lanes.values()) + 10

    def _lay_along(self, reach: float) -> None:
        """Choose each bar's length on the page, so that together they `reach` so many pixels."""
        members = self.model.members
        lengths = {m.name: self.approx(m.length) for m in members if m.length is not None}
        longest = max(lengths.values(), default=1.0)
        # The typical values of symbols mean nothing, so they should not squeeze a bar.
        symbols = {frozenset(getattr(m.length, "free_symbols", ())) for m in members if m.length}
        least = longest * (0.6 if len(symbols) > 1 else 0.25)
        drawn = {m.name: max(lengths.get(m.name, longest), least) for m in members}
        drawn |= dict.fromkeys(self.gaps, longest * 0.12)
        self.scale = reach / self.scales.peak("reach", self.chained(drawn, 0).values())
        self.drawn = {name: length * self.scale for name, length in drawn.items()}
        self.along = self.unmoved = self.chained(self.drawn)

    def chained(self, lengths: Mapping[str, float], closest: float = _CLOSEST) -> dict[str, float]:
        """Where each point lies, if every member is at least the given length.

        Neighbouring points that no bar joins are kept the `closest` distance apart.
        """
        model = self.model
        order = {point: i for i, point in enumerate(model.points)}
        along = dict.fromkeys(model.points, 0.0)
        for member in sorted(model.members, key=lambda m: order[m.part.ends[0]]):
            first, second = member.part.ends
            along[second] = max(along[second], along[first] + lengths[member.name])
        for point in set(along) - {m.part.ends[1] for m in model.members}:
            along[point] = min(along[m.part.ends[1]] - lengths[m.name] for m in self.meeting[point])
        spaced, shift = dict(along), 0.0
        for before, point in pairwise(sorted(along, key=along.__getitem__)):
            if not any(before in member.part.ends for member in self.meeting[point]):
                shift += max(closest - (along[point] - along[before]), 0)
            spaced[point] += shift
        return spaced

    def moved_to(self, along: dict[str, float]) -> AxialSketch:
        """A sketch of the same bars, with their points at other places on the axis."""
        moved = copy.copy(self)
        moved.along = along
        return moved

    def magnify(self, moves: list[float]) -> tuple[float, str, dict[str, float]]:
        """The pixels for a unit of displacement, a note of that, and where the points start."""
        shortest = min((n for name, n in self.drawn.items() if name not in self.gaps), default=40.0)
        room = self.scales.lowest("room", min(26.0, 0.45 * shortest))
        misfits = [self.approx(m.misfit) for m in self.model.members if m.assembled is None]
        gain, note = self.magnified(room, self.scales.reach("move", moves + misfits), self.scale)
        # A gap is magnified like the displacements, so that it is seen to close when it does.
        widths = {name: -gain * self.approx(gap.misfit) for name, gap in self.gaps.items()}
        return gain, note, self.chained(self.drawn | widths)

    def at(self, along: float, across: float) -> Point:
        """The pixel that lies so far along the axis, and so far across it."""
        x, y = self.origin
        return (x + across, y - along) if self.model.upright else (x + along, y + across)

    def direction(self, side: int) -> Point:
        """The way on the page that the axis runs if `side` is 1, or its reverse if that is -1."""
        return (0, -side) if self.model.upright else (side, 0)

    def ends(self, member: Member) -> tuple[float, float]:
        """The places on the axis of a member's two points."""
        return self.along[member.part.ends[0]], self.along[member.part.ends[1]]

    def girth(self, s: float) -> float:
        """How far the bars reach across, near a place on the axis before they moved."""
        if not self.few:
            return self.breadth
        reach = 0.0
        for (first, second), group in self.lanes.groups.items():
            if self.unmoved[first] - 1 <= s <= self.unmoved[second] + 1:
                reach = max(reach, *(self.lanes[member.name].outer for member in group))
        return reach

    def outward(self, point: str) -> int:
        """The side of a point that has no bars, as 1 or -1; or 0 if it lies between bars."""
        ends = {member.part.ends.index(point) for member in self.meeting[point]}
        if len(ends) == 2:
            return 0
        return 1 if ends == {1} else -1

    def is_bolted(self, point: str) -> bool:
        return any(point in bolt.part.ends for bolt in self.bolts)

    def plain_styles(self, heated: bool = True) -> dict[str, list[str]]:
        """Each bar's fills: grey, darker where it touches another, and tinted if it is `heated`."""
        styles = {}
        for member in self.model.members:
            touches = self.lanes[member.name].form in ("around", "embedded")
            styles[member.name] = ["body", "body"] if touches else ["body"]
            if heated and member.thermal != 0:
                styles[member.name].append("glow" if self._is_warmed(member) else "shade")
        return styles

    def _is_warmed(self, member: Member) -> bool:
        if member.along.heat:
            return not self.unit_system.reads_negative(member.along.heat.total)
        return self.as_given(member.part.heat, TEMPERATURE)[1]

    def bars(self, scene: Scene, styles: Mapping[str, list[str]], beyond: dict[str, float]) -> None:
        """Draw each member in its styles. Some end `beyond` their second point, or short of it."""
        members = sorted(self.model.members, key=lambda m: self.lanes[m.name].form == "embedded")
        for member in scene.each("bar", members):
            start, end = self.ends(member)
            extra, lane = beyond.get(member.name, 0.0), self.lanes[member.name]
            # A bar hides any plate that it only passes, and its own place in the concrete.
            passes = self.few and any(start < s < end for s in self.along.values())
            under = ["paper"] if passes or lane.form == "embedded" else []
            for style in under + styles[member.name]:
                if lane.form == "bolt":
                    self._bolt(scene, member, extra, style)
                elif end + extra > start + 1:
                    self._bar(scene, member, start, end + extra, style)

    def _bar(self, scene: Scene, member: Member, start: float, end: float, style: str) -> None:
        lane = self.lanes[member.name]
        for a, b in lane.strips:
            if member.is_spring:
                if style != "paper":
                    glyphs.spring(scene, self.at(start, (a + b) / 2), self.at(end, (a + b) / 2))
            elif lane.form == "wire":  # it bows out from the axis, to be seen beside the others
                near, far = start + (end - start) / 7, end - (end - start) / 7
                outline = [(start, 0.0), (near, a), (far, a), (end, 0.0), (far, b), (near, b)]
                scene.polygon([self.at(*corner) for corner in outline], style)
            elif member.along.section:
                scene.polygon(self._tapered(member, start, end, a, b), style)
            else:
                scene.rectangle(self.at(start, a), self.at(end, b), style)
        if lane.bore:
            for t in (lane.bore, -lane.bore):
                scene.line([self.at(start, t), self.at(end, t)], "ghost")

    def _tapered(self, member: Member, start: float, end: float, a: float, b: float) -> list[Point]:
        """The outline of a strip from a to b across, which narrows as a plate does if its section
        varies linearly, or else as a round bar does."""
        section = member.along.area or member.along.EA
        assert section
        length, pieces = self.approx(member.length), section.fit.pieces
        power = 1.0 if len(pieces) == 1 and len(pieces[0].coefficients) <= 2 else 0.5
        edge = []
        for t in (k / STEPS for k in range(STEPS + 1)):
            share = abs(section.fit(length * t) / section.size) ** power
            edge.append((start + (end - start) * t, share))
        edge += [(s, -share) for s, share in reversed(edge)]
        return [self.at(s, (a + b + (b - a) * share) / 2) for s, share in edge]

    def _bolt(self, scene: Scene, bolt: Member, extra: float, style: str) -> None:
        """Draw a bolt with its head and its nut, and `extra` pixels of thread showing."""
        (start, end), half = self.ends(bolt), self.lanes[bolt.name].outer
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

    def points(self, scene: Scene, walls: Collection[str] = ()) -> None:
        """Draw each point with its name: as a rigid plate, or as a wall if it is one of `walls`."""
        # An unloaded bolt is restrained only so that displacements can be measured from somewhere.
        floats = len(self.model.supported) == 1 and not any(self.model.applied.values())
        for point, s in scene.each("joint", self.along.items()):
            lanes = [self.lanes[member.name] for member in self.meeting[point]]
            half = max(6 if lane.form == "wire" else lane.outer for lane in lanes) + 4
            clear = max(half, self.girth(self.unmoved[point]) + 4)  # of any bars that pass by
            is_wall = point in walls and not (floats and self.is_bolted(point))
            if is_wall and self.outward(point) and not self.is_bolted(point):
                half += 5
                glyphs.ground(scene, self.at(s, 0), self.direction(self.outward(point)), half)
            elif is_wall:  # a plate that is gripped at its edges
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

    def loads(self, scene: Scene, walls: Collection[str]) -> None:
        """Draw the loads at the points, and those that are distributed along the bars."""
        peak = self.force_peak(self.model.applied.values())
        for point, load in scene.each("load", self.model.applied.items()):
            if load != 0 and self.few:
                text, positive = self.size_and_sense(load)
                size = glyphs.arrow_length(self.approx(load), peak)
                side = -self.outward(point) if point in walls else 0  # the outside is the wall's
                self._force(scene, point, text, positive, size, "load", side)
        for member in self.model.members:
            if member.along.load:
                self._distributed_load(scene, member, member.along.load)

    def _distributed_load(self, scene: Scene, member: Member, load: Profile) -> None:
        """Draw a row of small arrows within a bar, each pointing as the load there does."""
        (start, end), length = self.ends(member), self.approx(member.length)
        count = max(int((end - start) / 19 + 1e-6), 2)
        for a, b in self.lanes[member.name].strips:
            for t in ((k + 0.5) / count for k in range(count)):
                share = load.fit(length * t) / (load.size or 1.0)
                if abs(share) > 0.02:
                    s, half = start + (end - start) * t, math.copysign(3 + 4 * abs(share), share)
                    tail, tip = (self.at(s + d, (a + b) / 2) for d in (-half, half))
                    glyphs.arrow(scene, tail, tip, "spread", 5.5)

    def reaction(self, scene: Scene, point: str, text: str, positive: bool, size: float) -> None:
        """Draw a reaction. Between bars, it keeps to the side that the load there leaves free."""
        load, side = self.model.applied.get(point, 0), 0
        if load != 0 and not self.outward(point):
            side = 1 if self.unit_system.reads_negative(load) else -1
        self._force(scene, point, text, positive, size, "reaction", side)

    def _force(
        self,
        scene: Scene,
        point: str,
        text: str,
        positive: bool,
        size: float,
        style: str,
        side: int,
    ) -> None:
        """Draw a force on one `side` of a point; if that is 0, outside, or else leaving it."""
        side = side or self.outward(point) or (1 if positive else -1)
        s, outside = self.along[point], side == self.outward(point)
        if not outside:  # leave room for an arrow from the next point
            ahead = [side * (t - s) for t in self.along.values() if side * (t - s) > 0]
            size = min(size, max(0.45 * min([*ahead, WIDTH]), 14))
        if outside and self.is_bolted(point):
            s += side * (NUT + (THREAD if side > 0 else 0))
        near, far = self.at(s + 2 * side, 0), self.at(s + (2 + size) * side, 0)
        glyphs.force(scene, near, self.direction(side), size, positive == (side > 0), style, "")
        girth = self.girth(self.unmoved[point] + side * size / 2)
        if not outside or girth:
            spots = [self.at(s + side * size * f, -girth) for f in (0.7, 1.0, 1.3)]
            scene.label(text, spots, self.name_side, style, 3)
        elif self.model.upright:
            scene.label(text, glyphs.between(near, far, 0.7), "e w", style, 7)
        else:
            sides = "ne se n" if side > 0 else "nw sw n"
            scene.label(text, [glyphs.between(near, far, 0.15), far], sides, style, 8)

    def displacement_letter(self, scene: Scene, start: float, end: float) -> Point:
        """Draw an arrow beside the bars from an old place, which is dashed. Returns its middle."""
        across = self.breadth
        scene.line([self.at(start, -across + 6), self.at(start, across + 4)], "ghost")
        glyphs.movement(scene, self.at(start, across), self.at(end, across), "curve", 5, least=4)
        return self.at((start + end) / 2, across + 3)

    def caption(self, member: Member, rows: Sequence[Row]) -> Caption:
        """Words about a member, which point to it unless it is the only one there."""
        start, end = self.ends(member)
        group, lane = self.lanes.groups[member.part.ends], self.lanes[member.name]
        s = start + (end - start) * (group.index(member) + 1) / (len(group) + 1)
        at = self.at(s, sum(lane.strips[0]) / 2)
        middle = sum(self.unmoved[point] for point in member.part.ends) / 2
        if len(group) > 1 or self.girth(middle) > lane.outer or lane.inner:
            return Caption(rows, at)
        low, high = sorted(self.at(end, 0)[self.model.upright] for end in (start, end))
        return Caption(rows, at, (low - 4, high + 4))

    def write(self, scene: Scene, captions: Sequence[Caption], margin: float = 4.0) -> float:
        """Set captions clear of the bars. Returns the level at which there is room for more."""
        x, y = self.at(0, self.breadth + margin)
        shown = captions if self.few else []
        if self.model.upright:
            write_beside(scene, shown, x + 8, y + 6)
            return y + 56
        return write_below(scene, shown, y) + 6
