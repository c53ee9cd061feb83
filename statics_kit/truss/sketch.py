"""Trusses, in the plane or seen from a chosen direction."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from operator import mul
from typing import TYPE_CHECKING, ClassVar

from ..drawing import glyphs
from ..drawing.placing import Point, box_round
from ..drawing.scene import WIDTH, Pictures, Progress, Scales, Scene, symbol
from ..drawing.sketch import Sketch, describe_causes, member_style
from ..errors import listing
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES, Vector
from ..solver.system import Key
from ..values.figures import figure
from ..values.kinds import DISPLACEMENT, FORCE
from ..values.magnitudes import Magnitude, nearest
from ..values.reading import Value, magnitude_in
from .equations import by_joint

if TYPE_CHECKING:
    from .framework import Framework

MOST_LABELLED = 45  # bars; beyond this the values are left to the table
MOST_DIMENSIONS = 9


def _radians(angle: Value, where: str) -> float:
    """An angle in radians, from a quantity or from a plain number of degrees."""
    if isinstance(angle, int | float):
        return math.radians(angle)
    from ..values.registry import units

    return magnitude_in(angle, units.radian, where)


class TrussSketch(Sketch):
    """Lays a truss out on the page, with each joint's pixel in `at`.

    Angles are in degrees: `azimuth` turns a space truss about y, and `elevation` looks down.
    The page is filled by the points that are `framed`, or else by the whole truss.
    """

    NOUN: ClassVar[str] = "truss"
    model: Framework

    def __init__(
        self,
        model: Framework,
        scales: Scales,
        azimuth: Value = 30,
        elevation: Value = 20,
        framed: Sequence[Vector] = (),
    ) -> None:
        super().__init__(model, scales)
        self.few = len(model.bars) <= MOST_LABELLED
        self._right, self._up = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
        if model.dimensions == 3:
            a, e = _radians(azimuth, "azimuth"), _radians(elevation, "elevation")
            self._right = (math.cos(a), 0.0, -math.sin(a))
            self._up = (-math.sin(e) * math.sin(a), math.cos(e), -math.sin(e) * math.cos(a))
        seen = {joint: self.project(point) for joint, point in model.points.items()}
        box = box_round(list(map(self.project, framed) if framed else seen.values()))
        left, top, right, bottom = box if framed else scales.box("truss", box)
        self.width, tall = WIDTH, 170 if framed else 220
        if self._is_large(framed):
            self.width, tall = 720.0, 300
        self.scale = 1 / (max((right - left) / (self.width - 130), (bottom - top) / tall) or 1)
        self._foot = ((left + right) / 2, bottom)
        self.at = {joint: self._on_page(point) for joint, point in seen.items()}
        self.neighbours: dict[str, list[str]] = {joint: [] for joint in model.points}
        for first, second in (bar.ends for bar in model.bars):
            self.neighbours[first].append(second)
            self.neighbours[second].append(first)
        # The directions from each joint in which this scene has an arrow or a support.
        self._taken: dict[str, list[Point]] = {}

    def _is_large(self, framed: Sequence[Vector]) -> bool:
        """Whether it needs the whole width of the page."""
        return len(framed) > 7 if framed else len(self.model.bars) > 13

    def project(self, vector: Vector) -> Point:
        """A vector as it is seen: to the right and downward, and still in its own units."""
        parts = list(map(self.approx, vector))
        return sum(map(mul, parts, self._right)), -sum(map(mul, parts, self._up))

    def axis(self, k: int, positive: bool = True) -> Point:
        """The direction on the page of the x, y or z axis, or its reverse."""
        sense = 1 if positive else -1
        return sense * self._right[k], -sense * self._up[k]

    def _on_page(self, seen: Point) -> Point:
        x, y = glyphs.towards(self._foot, seen)
        return self.width / 2 + self.scale * x, self.scale * y

    def place(self, point: Vector) -> Point:
        """The pixel at which a point is drawn."""
        return self._on_page(self.project(point))

    def displaced(self, displacements: Mapping[str, Vector], gain: float) -> dict[str, Point]:
        """Each joint's pixel once it has moved, at `gain` pixels per unit of displacement."""
        moved = {}
        for joint, (x, y) in self.at.items():
            dx, dy = self.project(displacements[joint])
            moved[joint] = (x + gain * dx, y + gain * dy)
        return moved

    def scene(self, title: str, description: str = "", note: str = "") -> Scene:
        """Begin a new scene, in which every side of every joint is free again."""
        scene, self._taken = Scene(title, description, note), {}
        scene.width = self.width
        return scene

    def _crowded(self, joint: str) -> list[Point]:
        """The directions from a joint of its bars, and of what has been drawn there."""
        bars = [glyphs.towards(self.at[joint], self.at[other]) for other in self.neighbours[joint]]
        return bars + self._taken.get(joint, [])

    def _freest(self, joint: str, sides: Sequence[Point]) -> Point:
        """Take the side of a joint that is furthest from its bars and from what is drawn there."""
        crowded = [glyphs.onward((0, 0), direction, 1) for direction in self._crowded(joint)]

        def crowding(side: Point) -> float:
            """The cosine of the angle to the nearest thing; all that are far away count alike."""
            return round(max([0.1, *(glyphs.component(other, side) for other in crowded)]), 6)

        best = min(sides, key=crowding)
        self._taken.setdefault(joint, []).append(best)
        return best

    def bars(
        self, scene: Scene, styles: Mapping[str, str], at: Mapping[str, Point] | None = None
    ) -> None:
        """Draw each bar that has a style, between the joints' own pixels or those in `at`."""
        at = at or self.at
        shown = [bar for bar in self.model.bars if bar.name in styles]
        for bar in sorted(shown, key=lambda bar: styles[bar.name]):  # alike ones share an element
            is_wire = styles[bar.name] == "member" and bar.name in self.wires
            scene.line([at[end] for end in bar.ends], "line" if is_wire else styles[bar.name])

    def ghost(self, scene: Scene) -> None:
        """Draw the structure dashed, where it was before it moved."""
        self.bars(scene, {bar.name: "ghost" for bar in self.model.bars})

    def joints(
        self, scene: Scene, only: Iterable[str] = (), at: Mapping[str, Point] | None = None
    ) -> None:
        """Draw the joints, or `only` some, each named on the side away from all that meets it."""
        if not self.few:
            return
        for joint in scene.each("joint", only or self.at):
            here = (at or self.at)[joint]
            scene.dot(here, 3)
            away = (-0.01, -0.02)  # which settles a tie
            for direction in self._crowded(joint):
                away = glyphs.onward(away, direction, -1)
            scene.label(joint, here, glyphs.compass(away), gap=5)

    def supports(self, scene: Scene, without: Collection[Key] = ()) -> None:
        """Draw a pin where every direction is restrained, and elsewhere a roller for each one."""
        acting: dict[str, list[Vector]] = {joint: [] for joint in self.model.supports}
        for restraint in self.model.joint_restraints:
            if ("reaction", restraint.joint + restraint.axis) not in without:
                acting[restraint.joint].append(restraint.direction)
        for joint, directions in scene.each("support", acting.items()):
            if len(directions) == self.model.dimensions:
                glyphs.pin(scene, self.at[joint], self._pin_side(joint))
                continue
            for x, y in map(self.project, directions):
                side = self._freest(joint, [(-x, -y), (x, y)])
                glyphs.pin(scene, self.at[joint], side, rolls=True)

    def _pin_side(self, joint: str) -> Point:
        """Where a pin's ground lies: beside it if all the supports are one above another."""
        xs = [self.at[other][0] for other in self.model.supports]
        on_a_wall = len(xs) > 1 and max(xs) - min(xs) < 1
        sides = [glyphs.LEFT, glyphs.RIGHT] if on_a_wall else [glyphs.DOWN, glyphs.UP]
        return self._freest(joint, sides)

    def force(
        self, scene: Scene, joint: str, direction: Point, text: str, style: str, length: float = 34
    ) -> Point:
        """An arrow along a direction, on whichever side of the joint is free. Returns that side."""
        if math.hypot(*direction) < 1e-9:
            return direction
        side = self._freest(joint, [(-direction[0], -direction[1]), direction])
        start = glyphs.onward(self.at[joint], side, 4)
        glyphs.force(scene, start, side, length, side == direction, style, text)
        return side

    def vectors(self, scene: Scene, forces: Mapping[str, Vector], style: str) -> None:
        """Draw each component of the forces on some joints as an arrow."""
        peak = self.force_peak(chain(*forces.values()))
        if not self.few:
            return
        for joint, force in forces.items():
            for k, part in scene.each(f"{style} {joint}", enumerate(force)):
                if part != 0:
                    text, positive = self.size_and_sense(part)
                    length = 4 + glyphs.arrow_length(self.approx(part), peak) * 0.75
                    self.force(scene, joint, self.axis(k, positive), text, style, length)

    def loads(self, scene: Scene, kept: Collection[str] | None = None) -> None:
        """Draw the loads on the joints that are `kept`, or on all."""
        applied = self.model.applied
        self.vectors(scene, {j: applied[j] for j in applied if kept is None or j in kept}, "load")

    def values(self, scene: Scene, texts: Mapping[str, str], styles: Mapping[str, str]) -> None:
        """Write a text on each bar that has one."""
        ends = {bar.name: [self.at[end] for end in bar.ends] for bar in self.model.bars if self.few}
        middles = {}
        for name, (start, end) in ends.items():
            middles[name] = nearest((start[0] + end[0]) / 12), nearest((start[1] + end[1]) / 12)
        crossed = Counter(middles.values())
        for name, (start, end) in ends.items():
            # A value on the crossing of two bars could belong to either.
            fractions = (0.5, 0.32, 0.68) if crossed[middles[name]] == 1 else (0.28, 0.72)
            spots = glyphs.spots(start, end, fractions)
            scene.label(texts.get(name, ""), spots, "c", styles.get(name, "line"))

    def axes(self, scene: Scene, beside: Iterable[str] = ()) -> None:
        """Draw a space truss's three axes, level with the highest of some joints or of all."""
        if self.model.dimensions == 3:
            top = self.scales.lowest("axes", min(self.at[joint][1] for joint in beside or self.at))
            for k, name in enumerate(AXES):
                x, y = self.axis(k)
                tip = (34 + 22 * x, top + 22 * y)
                glyphs.arrow(scene, (34, top), tip, "thin", 5)
                scene.label(symbol(name), tip, glyphs.compass((x, y)), "thin", 2)

    def structure(self) -> Scene:
        """The picture of the problem: the bars with their supports, loads and dimensions."""
        model = self.model
        held, loaded = listing(model.supports) or "no joint", listing(model.loads) or "none"
        said = f"{self._made_of()}, held at {held} and loaded at {loaded}."
        scene = self.scene("Structure", said)
        self._members(scene)
        self.supports(scene)
        self.loads(scene)
        self.joints(scene)
        if self.few:
            self._mark_causes(scene)
        self.axes(scene)
        if model.dimensions == 2:
            self.dimensions(scene, self.marked_points())
        return describe_causes(scene)

    def _made_of(self) -> str:
        noun = "bar" if len(self.model.bars) == 1 else "bars"
        return f"{len(self.model.points)} joints and {len(self.model.bars)} {noun}"

    def _members(self, scene: Scene) -> None:
        """Draw the bars, as thick as their areas where those differ."""
        members = self.model.members
        areas = [self.approx(m.area) for m in members if self.few and m.area is not None]
        if len(areas) < len(members) or len(set(areas)) <= 1:
            self._plain_bars(scene)
            return
        largest = self.scales.peak("area", areas)
        for bar, area in zip(self.model.bars, areas, strict=True):
            start, end = (self.at[joint] for joint in bar.ends)
            thickest = 1 if bar.name in self.wires else 4
            glyphs.strip(scene, start, end, thickest * math.sqrt(area / largest), "solid")

    def _plain_bars(self, scene: Scene) -> None:
        """Draw wires thin, springs coiled, and the other bars alike."""
        self.bars(scene, {m.name: "member" for m in self.model.members if not m.is_spring})
        for member in self.model.members:
            if member.is_spring:
                glyphs.spring(scene, *(self.at[end] for end in member.part.ends))

    def _mark_causes(self, scene: Scene) -> None:
        """Mark heat and misfit on their bars, and the displacements of the supports."""
        for bar, member in zip(self.model.bars, self.model.members, strict=True):
            start, end = (self.at[joint] for joint in bar.ends)
            causes = self.causes(member)
            if causes and not member.is_spring:
                scene.line([start, end], "series 1")
            sides, gap = ("n s e w", 8) if member.is_spring else ("c", 4)  # clear of the coils
            for cause in causes:
                spots = glyphs.spots(start, end, (0.4, 0.6, 0.25, 0.75))
                scene.label(cause, spots, sides, "warning", gap)
        for joint, displacement in self.model.moved.items():
            for k, part in enumerate(displacement):
                if self.is_given(part, DISPLACEMENT):
                    size, positive = self.as_given(part, DISPLACEMENT)
                    along = self.axis(k, positive)
                    # Clear of the support's own symbol, so that it is not taken for a load.
                    near, far = (glyphs.onward(self.at[joint], along, d) for d in (28, 46))
                    glyphs.arrow(scene, near, far, "warning", 7)
                    scene.label(("moves", size), far, glyphs.compass(along), "warning", 2)

    def marked_points(self) -> list[Vector]:
        """The points that are worth a dimension."""
        return list(self.model.points.values())

    def dimensions(self, scene: Scene, points: Sequence[Vector]) -> None:
        """Draw a chain of dimensions through some points below the drawing, and one beside it."""
        _, _, right, bottom = scene.extent()
        rightmost = max(x for x, _ in self.at.values())
        # An arrow that reaches out has its label beyond it.
        below = self.scales.highest((scene.title, "below"), bottom + 40 if bottom > 25 else 36)
        beside = right + 56 if right > rightmost + 25 else rightmost + 30
        beside = self.scales.highest((scene.title, "beside"), beside)
        level, upright = {}, {}
        for point in points:
            x, y = self.place(point)
            level[round(x, 3), below], upright[beside, round(y, 3)] = point
        self.dimension_chain(scene, level, "s n", MOST_DIMENSIONS)
        self.dimension_chain(scene, upright, "e w", MOST_DIMENSIONS)

    def part_title(self, kept: Collection[str]) -> str:
        """The heading of a picture of some joints, cut free."""
        if len(kept) == 1:
            return f"Joint {next(iter(kept))}"
        return "Whole truss" if len(kept) == len(self.at) else "One side of the cut"

    def part_dimensions(self, scene: Scene, kept: Collection[str]) -> None:
        """Dimension a part that is cut free. A truss's needs none, as its lever arms are marked."""

    def signed(self, value: Magnitude, scale: float = 1.0) -> str:
        """A force as a label with + or −, and with no unit: a number is divided by `scale`."""
        is_numeric = self.unit_system.is_numeric(value)
        text = figure(float(value) / scale) if is_numeric else self.amount(value)
        return text if text == "0" or text.startswith("−") else f"+{text}"

    def drawn_reactions(self, analysis: Analysis[Framework]) -> dict[str, Vector]:
        """The reactions that take the place of their supports in the picture of the forces."""
        return analysis.reactions

    def free_body(self, analysis: Analysis[Framework], progress: Progress | None = None) -> Scene:
        """The forces in the bars and the reactions; with `progress`, only those found so far."""
        _, unit, size = self.unit_system.unit(FORCE)
        styles, texts = {}, {}
        for member in analysis.members:
            name = member.name
            is_found = not progress or name in progress.found
            styles[name] = member_style(analysis, member) if is_found else "line"
            if is_found and self.few:
                is_slack = name in analysis.clearances
                text = "slack" if is_slack else self.signed(analysis.forces[name], size)
                texts[name] = f"{text} ⚠" if name in analysis.overstressed else text
        reactions = dict(self.drawn_reactions(analysis))
        for restraint in self.model.joint_restraints:
            if progress and restraint.joint + restraint.axis not in progress.found:
                reactions.pop(restraint.joint, None)
        said = listing((f"{name} {text}" for name, text in texts.items()), most=25)
        title = f"Forces in {unit}" if unit else "Forces"
        key = "ties thin (+), struts thick (−), idle dotted"
        scene = self.scene(title, f"{said or 'none is marked'}.", key)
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

    def deformed(self, analysis: Analysis[Framework]) -> Scene:
        """The displaced shape over the original, with the greatest displacement given."""
        sizes = {j: math.hypot(*map(self.approx, u)) for j, u in analysis.displacements.items()}
        gain, note = self.magnified(26, self.scales.reach("move", sizes.values()), self.scale)
        furthest = max(sizes, key=lambda joint: float(f"{sizes[joint]:.9g}"))
        parts = [self.amount(u, DISPLACEMENT) for u in analysis.displacements[furthest]]
        vector = f"({', '.join(parts)})"
        scene = self.scene("Deformed shape", f"{furthest} moves furthest, by {vector}.", note)
        scene.role = "deformed"
        at = self.displaced(analysis.displacements, gain)
        self.ghost(scene)
        self.bars(scene, {bar.name: "curve" for bar in self.model.bars}, at)
        self.joints(scene, at=at)
        if sizes[furthest] and sum(map(len, parts)) < 45:
            scene.label(vector, at[furthest], "s n se sw ne nw", "curve", 8)
        return scene

    def mechanism(self, motion: list[float], released: Collection[Key] = ()) -> Scene:
        """The structure making a `motion` that stretches no bar, less any that have let go."""
        displacements = by_joint(self.model, motion)
        said = "the dashed frame moves to the solid one with no bar stretching."
        scene = self.scene("Mechanism", said)
        at = self.displaced(displacements, 28 / max(math.hypot(*u) for u in displacements.values()))
        self.supports(scene, released)
        self.ghost(scene)
        acting = [bar.name for bar in self.model.bars if ("force", bar.name) not in released]
        self.bars(scene, dict.fromkeys(acting, "warning"), at)
        if self.few:
            for joint in self.at:
                glyphs.movement(scene, self.at[joint], at[joint], "push", 7, least=9)
        self.joints(scene, at=at)
        self.axes(scene)
        return scene


def truss_pictures(
    analysis: Analysis[Framework], sketch: TrussSketch, progress: Progress | None
) -> Pictures:
    """The pictures of a solved truss or rigid body, by name."""
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis, progress),
        "deformed": lambda: sketch.deformed(analysis),
    }
    return sketch.pictures(analysis, pictures)
