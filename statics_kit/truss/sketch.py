"""Trusses, in the plane or seen from a chosen direction."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from ..drawing import glyphs
from ..drawing.labels import (
    given_size,
    magnified,
    member_causes,
    member_style,
    size_and_sense,
    wire_names,
)
from ..drawing.placing import Point
from ..drawing.scene import (
    WIDTH,
    Pictures,
    Progress,
    Scales,
    Scene,
    SceneRole,
    amount,
    subscripted,
    symbol,
)
from ..errors import listing
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES, Vector
from ..solver.system import Key
from ..values.figures import figure
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH
from ..values.magnitudes import Magnitude, nearest
from ..values.reading import Value, magnitude_in
from .equations import by_joint

if TYPE_CHECKING:
    from .framework import Framework

MOST_LABELLED = 45  # bars; beyond this the values are left to the table
MOST_DIMENSIONS = 9


def _radians(angle: Value, where: str) -> float:
    if isinstance(angle, int | float):
        return math.radians(angle)
    from ..values.registry import units

    return magnitude_in(angle, units.radian, where)


class TrussSketch:
    """Angles are in degrees: `azimuth` turns a space truss about y, and `elevation` looks down.

    The page is filled by the points that are `framed`, or else by the whole truss.
    """

    NOUN: ClassVar[str] = "truss"

    def __init__(
        self,
        model: Framework,
        scales: Scales,
        azimuth: Value = 30,
        elevation: Value = 20,
        framed: Sequence[Vector] = (),
        large: bool = False,
    ) -> None:
        self.model, self.scales, self.unit_system = model, scales, model.unit_system
        self.few = len(model.bars) <= MOST_LABELLED
        self.wires = wire_names(model)
        self._right, self._up = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
        if model.dimensions == 3:
            a, e = _radians(azimuth, "azimuth"), _radians(elevation, "elevation")
            self._right = (math.cos(a), 0.0, -math.sin(a))
            self._up = (-math.sin(e) * math.sin(a), math.cos(e), -math.sin(e) * math.cos(a))
        seen = {joint: self.project(point) for joint, point in model.points.items()}
        xs, ys = zip(*(map(self.project, framed) if framed else seen.values()), strict=True)
        box = (min(xs), min(ys), max(xs), max(ys))
        left, top, right, bottom = box if framed else scales.box("truss", box)
        if large or len(framed) > 7 or (not framed and len(model.bars) > 13):
            self.width, tall = 720.0, 300
        else:
            self.width, tall = WIDTH, 170 if framed else 220
        self.scale = 1 / (max((right - left) / (self.width - 130), (bottom - top) / tall) or 1)
        self._foot = ((left + right) / 2, bottom)
        self.at = {joint: self._on_page(point) for joint, point in seen.items()}
        self.neighbours: dict[str, list[str]] = {joint: [] for joint in model.points}
        for first, second in (bar.ends for bar in model.bars):
            self.neighbours[first].append(second)
            self.neighbours[second].append(first)
        self._taken: dict[str, list[Point]] = {}

    def project(self, vector: Vector) -> Point:
        parts = [self.unit_system.approx(part) for part in vector]
        x, y = (
            sum([p * a for p, a in zip(parts, axis, strict=False)])
            for axis in (self._right, self._up)
        )
        return x, -y

    def _on_page(self, seen: Point) -> Point:
        x, y = glyphs.towards(self._foot, seen)
        return self.width / 2 + self.scale * x, self.scale * y

    def place(self, point: Vector) -> Point:
        return self._on_page(self.project(point))

    def scene(
        self, title: str, description: str = "", note: str = "", role: SceneRole = ""
    ) -> Scene:
        self._taken = {}
        return Scene(title, description, note, self.width, role)

    def _freest(self, joint: str, sides: Sequence[Point]) -> Point:
        """The side of a joint that is furthest from its bars and from what is drawn there."""
        taken = self._taken.setdefault(
            joint, [glyphs.towards(self.at[joint], self.at[n]) for n in self.neighbours[joint]]
        )

        def crowding(side: Point) -> float:
            cosines = (
                (side[0] * x + side[1] * y) / (math.hypot(x, y) * math.hypot(*side) or 1)
                for x, y in taken
            )
            return round(max(0.1, *cosines, 0.1), 6)

        taken.append(best := min(sides, key=crowding))
        return best

    def bars(
        self, scene: Scene, styles: Mapping[str, str] | str, at: Mapping[str, Point] | None = None
    ) -> None:
        at, bars = at or self.at, self.model.bars
        looks = {
            bar.name: styles if isinstance(styles, str) else styles.get(bar.name) for bar in bars
        }
        for bar in sorted(bars, key=lambda bar: looks[bar.name] or ""):
            if style := looks[bar.name]:
                style = "line" if style == "member" and bar.name in self.wires else style
                scene.line([at[bar.ends[0]], at[bar.ends[1]]], style)

    def joints(
        self, scene: Scene, only: Iterable[str] | None = None, at: Mapping[str, Point] | None = None
    ) -> None:
        for joint in scene.each("joint", only or self.at) if self.few else ():
            here = (at or self.at)[joint]
            scene.dot(here, 3)
            away = [glyphs.towards(self.at[n], self.at[joint]) for n in self.neighbours[joint]]
            away += [(-x, -y) for x, y in self._taken.get(joint, [])[len(away) :]]
            outward = [sum(v[k] / (math.hypot(*v) or 1) for v in away) for k in (0, 1)]
            scene.label(joint, here, glyphs.compass((outward[0] - 0.01, outward[1] - 0.02)), gap=5)

    def supports(self, scene: Scene, without: Collection[Key] = ()) -> None:
        for joint in scene.each("support", self.model.supports):
            holds = [
                h
                for h in self.model.joint_restraints
                if h.joint == joint and ("reaction", joint + h.axis) not in without
            ]
            if len(holds) == self.model.dimensions:
                glyphs.pin(scene, self.at[joint], self._pin_side(joint))
                continue
            for hold in holds:
                x, y = self.project(hold.direction)
                glyphs.pin(
                    scene, self.at[joint], self._freest(joint, [(-x, -y), (x, y)]), rolls=True
                )

    def _pin_side(self, joint: str) -> Point:
        held = [self.at[other][0] for other in self.model.supports]
        on_a_wall = len(held) > 1 and max(held) - min(held) < 1
        sides = [glyphs.LEFT, glyphs.RIGHT] if on_a_wall else [glyphs.DOWN, glyphs.UP]
        return self._freest(joint, sides)

    def force(
        self, scene: Scene, joint: str, direction: Point, text: str, style: str, length: float = 34
    ) -> Point:
        """An arrow along a direction, on whichever side of the joint is free. Returns that side."""
        if math.hypot(*direction) < 1e-9:
            return direction
        side = self._freest(joint, [(-direction[0], -direction[1]), direction])
        start = glyphs.frame(self.at[joint], side)(4, 0)
        glyphs.force(scene, start, side, length, side == direction, style, text)
        return side

    def vectors(self, scene: Scene, forces: Mapping[str, Vector], style: str) -> None:
        """Each component of some forces as an arrow."""
        approx, size = self.unit_system.approx, self.model.dimensions
        peak = self.scales.peak(
            "force", (approx(part) for force in forces.values() for part in force)
        )
        for joint, force in forces.items() if self.few else ():
            for axis, part in scene.each(f"{style} {joint}", enumerate(force)):
                if part != 0:
                    text, positive = size_and_sense(self.unit_system, part)
                    sense = 1.0 if positive else -1.0
                    unit = tuple(sense if k == axis else 0.0 for k in range(size))
                    self.force(
                        scene,
                        joint,
                        self.project(unit),
                        text,
                        style,
                        4 + glyphs.arrow_length(approx(part), peak) * 0.75,
                    )

    def loads(self, scene: Scene, kept: Collection[str] | None = None) -> None:
        """The loads on some joints, or on all."""
        applied = self.model.applied
        self.vectors(scene, {j: applied[j] for j in applied if kept is None or j in kept}, "load")

    def values(self, scene: Scene, texts: Mapping[str, str], styles: Mapping[str, str]) -> None:
        ends = {bar.name: [self.at[end] for end in bar.ends] for bar in self.model.bars if self.few}
        middles = {
            name: (nearest((a[0] + b[0]) / 12), nearest((a[1] + b[1]) / 12))
            for name, (a, b) in ends.items()
        }
        crossed = Counter(middles.values())
        for name, (start, end) in ends.items():
            # A value on the crossing of two bars could belong to either.
            places = (0.5, 0.32, 0.68) if crossed[middles[name]] == 1 else (0.28, 0.72)
            spots = [glyphs.between(start, end, f) for f in places]
            scene.label(texts.get(name, ""), spots, "c", styles.get(name, "line"))

    def axes(self, scene: Scene, beside: Iterable[str] = ()) -> None:
        if self.model.dimensions == 3:
            top = self.scales.lowest("axes", min(self.at[joint][1] for joint in beside or self.at))
            for k, name in enumerate(AXES):
                x, y = self.project(tuple(float(i == k) for i in range(3)))
                tip = (34 + 22 * x, top + 22 * y)
                glyphs.arrow(scene, (34, top), tip, "thin", 5)
                scene.label(symbol(name), tip, glyphs.compass((x, y)), "thin", 2)

    def structure(self) -> Scene:
        model = self.model
        held, loaded = listing(model.supports) or "no joint", listing(model.loads) or "none"
        scene = self.scene(
            "Structure", f"{self._made_of()}, held at {held} and loaded at {loaded}."
        )
        self._members(scene)
        self.supports(scene)
        self.loads(scene)
        self.joints(scene)
        if self.few:
            self._causes(scene)
        self.axes(scene)
        if model.dimensions == 2:
            self.dimensions(scene, self.marked_points())
        if causes := scene.phrases("warning"):
            scene.description += f" Marked on it: {listing(causes)}."
        return scene

    def _made_of(self) -> str:
        noun = "bar" if len(self.model.bars) == 1 else "bars"
        return f"{len(self.model.points)} joints and {len(self.model.bars)} {noun}"

    def _members(self, scene: Scene) -> None:
        """The bars, as thick as their areas where those differ."""
        members = self.model.members
        areas = [
            self.unit_system.approx(m.area) for m in members if self.few and m.area is not None
        ]
        if len(areas) < len(members) or len(set(areas)) <= 1:
            self.plain_bars(scene)
            return
        largest = self.scales.peak("area", areas)
        for bar, area in zip(self.model.bars, areas, strict=True):
            start, end = (self.at[joint] for joint in bar.ends)
            thickest = 1 if bar.name in self.wires else 4
            glyphs.strip(scene, start, end, thickest * math.sqrt(area / largest), "solid")

    def plain_bars(self, scene: Scene) -> None:
        """Wires thin, springs coiled, and the other bars alike."""
        straight = [m for m in self.model.members if not m.is_spring]
        self.bars(scene, {m.name: "member" for m in straight})
        for spring in (m.part for m in self.model.members if m.is_spring):
            glyphs.spring(scene, *(self.at[end] for end in spring.ends))

    def _causes(self, scene: Scene) -> None:
        """Heat and misfit on their bars, and the movements of the supports."""
        for bar, member in zip(self.model.bars, self.model.members, strict=True):
            start, end = (self.at[joint] for joint in bar.ends)
            causes = member_causes(self.unit_system, member)
            if causes and not member.is_spring:
                scene.line([start, end], "series 1")
            for cause in causes:
                spots = [glyphs.between(start, end, f) for f in (0.4, 0.6, 0.25, 0.75)]
                if member.is_spring:  # beside it, so as not to hide the coils
                    scene.label(cause, spots, "n s e w", "warning", 8)
                else:
                    scene.label(cause, spots, "c", "warning")
        for joint, shift in self.model.moved.items():
            for axis, part in enumerate(shift):
                if moved := given_size(self.unit_system, part, DISPLACEMENT):
                    size, sense = moved[0], 1.0 if moved[1] else -1.0
                    along = self.project(tuple(sense * (k == axis) for k in range(len(shift))))
                    # Clear of the support's own symbol, so that it is not taken for a load.
                    near, far = (glyphs.frame(self.at[joint], along)(d, 0) for d in (28, 46))
                    glyphs.arrow(scene, near, far, "warning", 7)
                    scene.label(("moves", size), far, glyphs.compass(along), "warning", 2)

    def marked_points(self) -> list[Vector]:
        """Those worth a dimension."""
        return list(self.model.points.values())

    def dimensions(self, scene: Scene, points: Sequence[Vector]) -> None:
        _, _, right, bottom = scene.extent()
        rightmost = max(x for x, _ in self.at.values())
        # An arrow that reaches out has its label beyond it.
        below = self.scales.highest((scene.title, "below"), bottom + 40 if bottom > 25 else 36)
        beside = self.scales.highest(
            (scene.title, "beside"), right + 56 if right > rightmost + 25 else rightmost + 30
        )
        for axis, sides in ((0, "s n"), (1, "e w")):
            stops = {round(self.place(point)[axis], 3): point[axis] for point in points}
            order = sorted(stops, reverse=bool(axis))
            order = order if len(order) <= MOST_DIMENSIONS else [order[0], order[-1]]
            texts = [
                amount(self.unit_system, stops[b] - stops[a], LENGTH)
                for a, b in itertools.pairwise(order)
            ]
            line = [(beside, s) if axis else (s, below) for s in order]
            glyphs.dimensions(scene, line, texts, sides)

    def part_title(self, kept: Collection[str]) -> str:
        """The heading of a picture of some joints, cut free."""
        if len(kept) == 1:
            return f"Joint {next(iter(kept))}"
        return "Whole truss" if len(kept) == len(self.at) else "One side of the cut"

    def part_dimensions(self, scene: Scene, kept: Collection[str]) -> None:
        """A truss's part needs none, since each equation's lever arms are marked on it."""

    def signed(self, value: Magnitude, scale: float = 1.0) -> str:
        """A force without its unit, and with its sign whichever that is."""
        unit_system = self.unit_system
        text = (
            figure(float(value) / scale)
            if unit_system.is_numeric(value)
            else subscripted(unit_system.text(value, FORCE))
        )
        return text if text == "0" or text.startswith("−") else f"+{text}"

    def drawn_reactions(self, analysis: Analysis[Framework]) -> dict[str, Vector]:
        """Those that take the place of their supports in the picture of the forces."""
        return analysis.reactions

    def free_body(self, analysis: Analysis[Framework], progress: Progress | None = None) -> Scene:
        _, unit, size = self.unit_system.unit(FORCE)
        styles = {m.name: member_style(analysis, m) for m in analysis.members}
        texts = {}
        for name, force in analysis.forces.items() if self.few else ():
            texts[name] = "slack" if name in analysis.clearances else self.signed(force, size)
            if name in analysis.overstressed:
                texts[name] += " ⚠"
        reactions = self.drawn_reactions(analysis)
        if progress:
            styles = {n: s if n in progress.found else "line" for n, s in styles.items()}
            texts = {name: text for name, text in texts.items() if name in progress.found}
            open_ = {
                h.joint
                for h in self.model.joint_restraints
                if h.joint + h.axis not in progress.found
            }
            reactions = {joint: force for joint, force in reactions.items() if joint not in open_}
        said = listing((f"{name} {text}" for name, text in texts.items()), most=25)
        title = f"Forces in {unit}" if unit else "Forces"
        scene = self.scene(
            title, f"{said or 'none is marked'}.", "ties thin (+), struts thick (−), idle dotted"
        )
        if progress and progress.focus in self.at:
            scene.dot(self.at[progress.focus], 16, "glow")
        self.bars(scene, styles)
        self.supports(scene, [("reaction", joint + axis) for joint in reactions for axis in "xyzn"])
        self.vectors(scene, reactions, "reaction")
        self.loads(scene)
        self.values(scene, texts, styles)
        self.joints(scene)
        self.axes(scene)
        return scene

    def displaced(
        self, scene: Scene, movements: Mapping[str, Vector], gain: float, style: str
    ) -> dict[str, Point]:
        shifts = {joint: self.project(u) for joint, u in movements.items()}
        at = {
            j: (x + gain * shifts[j][0], y + gain * shifts[j][1]) for j, (x, y) in self.at.items()
        }
        self.bars(scene, "ghost")
        self.bars(scene, style, at)
        return at

    def deformed(self, analysis: Analysis[Framework]) -> Scene:
        approx = self.unit_system.approx
        sizes = {j: math.hypot(*map(approx, u)) for j, u in analysis.displacements.items()}
        gain, note = magnified(
            self.unit_system, 26, self.scales.reach("move", sizes.values()), self.scale
        )
        furthest = max(sizes, key=lambda joint: float(f"{sizes[joint]:.9g}"))
        parts = [
            amount(self.unit_system, u, DISPLACEMENT) for u in analysis.displacements[furthest]
        ]
        scene = self.scene(
            "Deformed shape",
            f"{furthest} moves furthest, by ({', '.join(parts)}).",
            note,
            "deformed",
        )
        at = self.displaced(scene, analysis.displacements, gain, "curve")
        self.joints(scene, at=at)
        if sizes[furthest] and sum(map(len, parts)) < 45:
            scene.label(f"({', '.join(parts)})", at[furthest], "s n se sw ne nw", "curve", 8)
        return scene

    def mechanism(self, motion: list[float], released: Collection[Key] = ()) -> Scene:
        movements = by_joint(self.model, motion)
        scene = self.scene(
            "Mechanism", "the dashed frame moves to the solid one with no bar stretching."
        )
        gain = 28 / max(math.hypot(*u) for u in movements.values())
        self.supports(scene, released)
        at = self.displaced(scene, movements, gain, "")
        self.bars(
            scene,
            {bar.name: "warning" for bar in self.model.bars if ("force", bar.name) not in released},
            at,
        )
        for joint in self.at if self.few else ():
            if math.dist(self.at[joint], at[joint]) > 9:
                glyphs.arrow(scene, self.at[joint], at[joint], "push", 7)
        self.joints(scene, at=at)
        self.axes(scene)
        return scene


def truss_pictures(
    analysis: Analysis[Framework], sketch: TrussSketch, progress: Progress | None
) -> Pictures:
    sketch.scales.peak(
        "force",
        (analysis.unit_system.approx(r) for force in analysis.reactions.values() for r in force),
    )
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis, progress),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: sketch.deformed(analysis)
    return pictures
