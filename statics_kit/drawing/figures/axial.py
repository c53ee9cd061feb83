"""Bars on a line. Parallel bars lie in lanes, and each point is a plate across them."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import cycle

from ...analysis.axial import AxialAnalysis
from ...errors import listing
from ...mechanics.system import Key
from ...models.axial import AxialModel
from ...models.members import Gap, Member
from ...values.kinds import LENGTH, MOVEMENT
from ..canvas import glyphs
from ..canvas.lettering import amount, subscripted, symbol
from ..canvas.placing import Point
from ..canvas.scene import WIDTH, Pictures, Scales, Scene
from .wording import magnified, member_force, member_style, size_and_sense

MOST_LABELLED = 14
_FILLS = {"tension": "tie", "compression": "strut", "idle": "ghost", "member": "body"}


class AxialSketch:
    """Works in pixels along the axis and across it, so one drawing serves both orientations."""

    def __init__(self, model: AxialModel, scales: Scales) -> None:
        self.model, self.scales, self.measures = model, scales, model.measures
        self.few = len(model.members) <= MOST_LABELLED
        self.reach = 125.0 if model.upright else 270.0
        self.ahead: Point = glyphs.UP if model.upright else glyphs.RIGHT
        self.behind: Point = (-self.ahead[0], -self.ahead[1])
        self._lay_along()
        self._lay_across()

    def _lay_along(self) -> None:
        model, approx = self.model, self.measures.approx
        lengths = {m.name: approx(m.length) for m in model.members if m.length is not None}
        longest = max(lengths.values(), default=1.0)
        drawn = {m.name: max(lengths.get(m.name, longest), longest * 0.15) for m in model.members}
        drawn |= {part.name: longest * 0.1 for part in model.bars if isinstance(part, Gap)}
        self.scale = self.reach / self.scales.peak("reach", self._chained(drawn).values())
        self.drawn = {name: length * self.scale for name, length in drawn.items()}
        self.along = self._chained(self.drawn)

    def _chained(self, lengths: Mapping[str, float]) -> dict[str, float]:
        """Where each point lies, if every member is at least the given length."""
        model = self.model
        order = {point: i for i, point in enumerate(model.points)}
        along = dict.fromkeys(model.points, 0.0)
        for member in sorted(model.members, key=lambda m: order[m.part.ends[0]]):
            first, second = member.part.ends
            along[second] = max(along[second], along[first] + lengths[member.name])
        for point in set(along) - {m.part.ends[1] for m in model.members}:
            starts = [m for m in model.members if m.part.ends[0] == point]
            along[point] = min(along[m.part.ends[1]] - lengths[m.name] for m in starts)
        return along

    def _lay_across(self) -> None:
        model, approx = self.model, self.measures.approx
        lanes: list[float] = []  # how far along each lane is filled
        lane = {}
        for member in sorted(model.members, key=lambda m: self.along[m.part.ends[0]]):
            start, end = (self.along[point] for point in member.part.ends)
            index = next((i for i, used in enumerate(lanes) if used <= start + 1e-6), len(lanes))
            lanes[index : index + 1] = [end]
            lane[member.name] = index
        pitch = min(100.0, 320 / len(lanes)) if model.upright else min(44.0, 400 / len(lanes))
        self.across = {name: (i - (len(lanes) - 1) / 2) * pitch for name, i in lane.items()}
        areas = {m.name: approx(m.area) for m in model.members if m.area is not None}
        largest = self.scales.peak("area", areas.values())
        self.half = {n: 3 + 8 * (areas.get(n, largest / 3) / largest) ** 0.5 for n in lane}
        self.meeting: dict[str, list[Member]] = {point: [] for point in model.points}
        for member in model.members:
            for point in member.part.ends:
                self.meeting[point].append(member)

    def at(self, along: float, across: float) -> Point:
        return (WIDTH / 2 + across, -along) if self.model.upright else (65 + along, across)

    def plate(self, point: str) -> tuple[float, float]:
        """How far across a point reaches, each way."""
        lanes = [self.across[member.name] for member in self.meeting[point]]
        return min(lanes) - 15, max(lanes) + 15

    def outward(self, point: str) -> int:
        """1 or -1 at a point with bars on one side only, and 0 between bars."""
        ends = {member.part.ends.index(point) for member in self.meeting[point]}
        if len(ends) == 2:
            return 0
        return 1 if ends == {1} else -1

    def bars(
        self,
        scene: Scene,
        along: Mapping[str, float],
        texts: Mapping[str, str],
        analysis: AxialAnalysis | None = None,
        named: bool = False,
    ) -> None:
        for member in self.model.members:
            name, t = member.name, self.across[member.name]
            start, end = (along[point] for point in member.part.ends)
            half = self.half[name]
            if not isinstance(member.part, Gap):
                style = _FILLS[member_style(analysis, member)] if analysis else "body"
                short = analysis is None or name in analysis.clearances
                if short and member.sense < 0 and self.measures.approx(member.misfit) < 0:
                    end -= 5
                scene.rectangle(self.at(start, t - half), self.at(end, t + half), style)
            elif analysis and name not in analysis.clearances:
                scene.line([self.at(start, t), self.at(end, t)], "compression")
            if self.few and named and isinstance(member.part, Gap) and analysis:
                self._label_bar(scene, name, start, end, analysis.condition(member), False)
            elif self.few:
                self._label_bar(scene, name, start, end, texts.get(name, ""), named)

    def _label_bar(
        self, scene: Scene, name: str, start: float, end: float, text: str, named: bool
    ) -> None:
        t, half = self.across[name], self.half[name]
        if self.model.upright:  # outside the group, so that it is plain which bar is meant
            side, edge = ("w", t - half) if t < 0 else ("e", t + half)
            for words, f in ((name, 0.62), (text, 0.46)) if named else ((text, 0.5),):
                scene.label(words, self.at(start + f * (end - start), edge), side, gap=3)
            return
        spots = [start + f * (end - start) for f in (0.5, 0.3, 0.7)]
        near = [self.at(s, t + offset) for offset in (-half, half) for s in spots]
        if named and len(set(self.across.values())) == 1:
            scene.label(text, near[:3], "n", gap=2)
            scene.label(name, near[3:], "s", gap=2)
        else:
            scene.label(f"{name}: {text}" if named else text, near, "n s", gap=2)

    def points(self, scene: Scene, along: Mapping[str, float], walls: bool = True) -> None:
        for point, s in along.items():
            low, high = self.plate(point)
            side = self.outward(point)
            if walls and point in self.model.held:
                if side:
                    into = self.ahead if side > 0 else self.behind
                    glyphs.ground(scene, self.at(s, (low + high) / 2), into, (high - low) / 2 + 6)
                else:
                    glyphs.ground(
                        scene, self.at(s, high), glyphs.towards(self.at(0, 0), self.at(0, 1))
                    )
            if not (walls and side and point in self.model.held):
                scene.line([self.at(s, low), self.at(s, high)], "member")
            if self.few:
                scene.label(point, self.at(s, low - 5), "w" if self.model.upright else "n", gap=2)

    def arrow(
        self,
        scene: Scene,
        point: str,
        text: str,
        positive: bool,
        size: float,
        style: str,
        s: float | None = None,
    ) -> None:
        low, high = self.plate(point)
        side, s = self.outward(point), self.along[point] if s is None else s
        beside = not side or (style == "load" and point in self.model.held)
        if beside:  # drawn next to the bars, from a stub on the plate
            side = 1 if positive else -1
            scene.line([self.at(s, high), self.at(s, high + 12)], "thin")
            start, end = self.at(s, high + 9), self.at(s + side * size, high + 9)
            glyphs.arrow(scene, start, end, style)
            scene.label(
                text, glyphs.between(start, end), "e" if self.model.upright else "s", style, 6
            )
            return
        start = self.at(s + 2 * side, (low + high) / 2)
        direction = self.ahead if side > 0 else self.behind
        end = glyphs.frame(start, direction)(size, 0)
        glyphs.arrow(scene, *((start, end) if positive == (side > 0) else (end, start)), style)
        if self.model.upright:
            scene.label(text, glyphs.between(start, end, 0.7), "e w", style, 7)
        else:
            sides = "se ne s" if side > 0 else "sw nw s"
            scene.label(text, [glyphs.between(start, end, 0.15), end], sides, style, 8)

    def loads(self, scene: Scene) -> float:
        approx = self.measures.approx
        peak = self.scales.peak("force", map(approx, self.model.applied.values()))
        for point, load in self.model.applied.items():
            if load != 0 and self.few:
                size = glyphs.arrow_length(approx(load), peak)
                self.arrow(scene, point, *size_and_sense(self.measures, load), size, "load")
        return peak

    def structure(self) -> Scene:
        model, measures = self.model, self.measures
        joined = listing(f"{m.name} from {' to '.join(m.part.ends)}" for m in model.members)
        scene = Scene("Structure", f"{joined}; held at {listing(model.held) or 'no point'}.")
        texts = {}
        for part in model.bars:
            size, kind = (part.width, MOVEMENT) if isinstance(part, Gap) else (part.length, LENGTH)
            known = size is not None
            texts[part.name] = part.name + (
                f", {subscripted(measures.as_written(size, kind))}" if known else ""
            )
        self.points(scene, self.along)
        self.loads(scene)
        self.bars(scene, self.along, texts)
        for point, moved in model.held.items():
            if moved != 0:
                near = self.at(self.along[point], self.plate(point)[1] + 6)
                text = f"moved {amount(measures, moved, MOVEMENT)}"
                scene.label(text, near, "e" if model.upright else "s", "curve")
        return scene

    def free_body(self, analysis: AxialAnalysis) -> Scene:
        approx = self.measures.approx
        forces = {m.name: member_force(analysis, m) for m in self.model.members}
        said = listing(f"{name} {text}" for name, text in forces.items())
        scene = Scene("Free body", f"{said}.")
        self.points(scene, self.along, walls=False)
        peak = self.loads(scene)
        for point, reaction in analysis.reactions.items():
            if reaction != 0 and self.few:
                text, positive = size_and_sense(self.measures, reaction)
                size = glyphs.arrow_length(approx(reaction), peak)
                self.arrow(scene, point, text, positive, size, "reaction")
        self.bars(scene, self.along, forces, analysis, named=True)
        return scene

    def plates(self, letters: Mapping[Key, str], points: list[str]) -> Scene:
        """Each free point cut out, with its load and with every bar pulling on it."""
        scene = Scene("Free body" if len(points) == 1 else "Free bodies")
        scene.description = f"{listing(points)}, with each cut bar drawn pulling."
        gap = 120.0 if self.model.upright else 165.0
        for i, point in enumerate(points):
            s = self.reach / 2 + (i - (len(points) - 1) / 2) * gap
            low, high = self.plate(point)
            scene.line([self.at(s, low), self.at(s, high)], "member")
            scene.label(point, self.at(s, low), "w" if self.model.upright else "n")
            for member in self.meeting[point]:
                if text := letters.get(("force", member.name)):
                    side = self.ahead if member.part.ends[0] == point else self.behind
                    glyphs.force(
                        scene, self.at(s, self.across[member.name]), side, 28, True, "pull", text
                    )
            if (load := self.model.applied.get(point, 0)) != 0:
                self.arrow(scene, point, *size_and_sense(self.measures, load), 34, "load", s)
        return scene

    def deformed(self, analysis: AxialAnalysis, letters: Mapping[str, str] | None = None) -> Scene:
        """The bars after loading, with each point's old position dashed."""
        model, measures = self.model, self.measures
        moves = {point: measures.approx(u) for point, u in analysis.displacements.items()}
        gaps = {
            m.name: -measures.approx(m.misfit) for m in model.members if isinstance(m.part, Gap)
        }
        shortest = min((n for name, n in self.drawn.items() if name not in gaps), default=40.0)
        room = self.scales.lowest("room", min(26.0, 0.6 * shortest))
        peak = self.scales.reach("move", [*moves.values(), *gaps.values()])
        gain, note = magnified(measures, room, peak, self.scale)
        # A gap is magnified like the movements, so that it is seen to close when it does.
        before = self._chained(self.drawn | {name: gain * width for name, width in gaps.items()})
        along = {point: s + gain * moves[point] for point, s in before.items()}
        scene = Scene("Deformed shape", note=note)
        said = []
        sides = cycle(["sw s se", "se s sw"] if sum(map(bool, moves.values())) > 1 else ["s se sw"])
        for point, u in analysis.displacements.items():
            if u != 0:
                low, high = self.plate(point)
                scene.line([self.at(before[point], t) for t in (low - 3, high + 12)], "ghost")
                start, end = (self.at(s[point], high + 8) for s in (before, along))
                if abs(gain * moves[point]) > 5:
                    glyphs.arrow(scene, start, end, "curve", 5)
                said.append(f"{symbol('u', point)} = {amount(measures, u, MOVEMENT)}")
                if self.few:
                    text = said[-1] if letters is None else symbol("u", point)
                    scene.label(text, end, "e" if model.upright else next(sides), "curve", 6)
        self.points(scene, along)
        self.bars(scene, along, letters or {}, analysis)
        scene.description = f"{listing(said) or 'no point moves'}."
        return scene


def axial_pictures(analysis: AxialAnalysis, scales: Scales) -> Pictures:
    sketch = AxialSketch(analysis.model, scales)
    scales.peak("force", map(analysis.measures.approx, analysis.reactions.values()))
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: sketch.deformed(analysis)
    return pictures


def axial_mechanism(model: AxialModel, motion: list[float]) -> Scene:
    sketch = AxialSketch(model, Scales())
    scene = sketch.structure()
    scene.title = "Mechanism"
    for point, u in zip(model.points, motion, strict=True):
        if u:
            s, t = sketch.along[point], sketch.plate(point)[1] + 22
            glyphs.arrow(scene, sketch.at(s, t), sketch.at(s + (22 if u > 0 else -22), t), "push")
    return scene
