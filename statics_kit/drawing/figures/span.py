"""The structure and the free body of a rigid bar or a beam."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

from ...analysis.analysis import Analysis
from ...errors import listing
from ...mechanics.rigid_bar import restraint_key
from ...mechanics.system import Key
from ...models.members import Rod
from ...models.span import SpanModel
from ...models.supports import Fixed, Pin, Restraint, Roller, Spring
from ...values.kinds import FORCE, INTENSITY, LENGTH, MOMENT
from ...values.scalars import Scalar
from ..canvas import glyphs
from ..canvas.glyphs import DOWN, LEFT, RIGHT, UP
from ..canvas.lettering import amount, symbol
from ..canvas.scene import Scales, Scene
from .wording import member_force, size_and_sense

LEFT_END, SPAN = 48.0, 304.0
MOST_LABELLED = 12  # supports, loads or dimensions; more would only hide each other


class SpanSketch:
    """Draws parts of one model along a horizontal axis at y = 0."""

    def __init__(self, model: SpanModel, scales: Scales, half_depth: float = 5.0) -> None:
        self.model, self.scales, self.half = model, scales, half_depth
        self.measures, self.approx = model.measures, model.measures.approx
        self.scale = SPAN / scales.peak("span", [self.approx(model.span)])
        self.end = self.x(model.span)

    def x(self, at: Scalar) -> float:
        return LEFT_END + self.scale * self.approx(at)

    def body(self, scene: Scene) -> None:
        scene.rectangle((LEFT_END, -self.half), (self.end, self.half))

    def structure(self) -> Scene:
        model = self.model
        held = listing(f"{type(part).__name__.lower()} {part.name}" for part in model.supports)
        loads = f"{len(model.loads)} load{'' if len(model.loads) == 1 else 's'}"
        length = self.measures.as_written(model.length, LENGTH)
        scene = Scene("Structure", f"length {length}, held by {held or 'nothing'}, with {loads}.")
        self.body(scene)
        depth = self.supports(scene)
        depth = max(depth, self.loads(scene, self._hangers()))
        self.dimensions(scene, depth + 14)
        return scene

    def _hangers(self) -> set[float]:
        rods = [r for r in self.model.restraints if r.member and r.direction > 0]
        return {self.x(rod.at) for rod in rods}

    def supports(self, scene: Scene, without: Iterable[Key] = (), short: bool = False) -> float:
        """Draw the supports, less any released restraints. Returns how far down they reach."""
        released = set(without)
        acting: dict[str, list[Restraint]] = {}
        for restraint in self.model.restraints:
            if restraint_key(restraint) not in released:
                acting.setdefault(restraint.name, []).append(restraint)
        lengths = [self.approx(m.length) for m in self.model.members if m.length is not None]
        longest = self.scales.peak("rod", lengths)
        depth = self.half
        for name, restraints in acting.items():
            label = name if len(acting) <= MOST_LABELLED else ""
            first = restraints[0]
            if first.member:
                known = first.member.length is not None
                length = 30 + 42 * (self.approx(first.member.length) / longest if known else 0.6)
                depth = max(depth, self._rod(scene, first, 30 if short else length, label))
            else:
                depth = max(depth, self._support(scene, restraints, label))
        return depth

    def _rod(self, scene: Scene, rod: Restraint, length: float, label: str) -> float:
        assert isinstance(rod.part, Rod) and rod.member
        x, side = self.x(rod.at), -rod.direction
        clear = rod.sense * self.approx(rod.member.misfit) > 0
        near, far = (x, side * self.half), (x, side * (self.half + length))
        if rod.direction < 0:
            scene.rectangle((x - 5, near[1] + (5 if clear else 0)), (x + 5, far[1]), "body")
        else:
            bow = (
                [(x + 4, near[1] - length * 0.3), (x - 3, near[1] - length * 0.6)] if clear else []
            )
            scene.line([near, *bow, far], "line" if rod.sense > 0 else "member")
            scene.dot((x, 0), 2.5)
        glyphs.ground(scene, far, (0, side))
        scene.label(label, (x, far[1] + side * 6), "n ne nw" if side < 0 else "s se sw", gap=2)
        return far[1] + 24 if side > 0 else 0.0

    def _support(self, scene: Scene, restraints: list[Restraint], label: str) -> float:
        part, x = restraints[0].part, self.x(restraints[0].at)
        holds = {restraint.turning for restraint in restraints}
        outward = LEFT if x < (LEFT_END + self.end) / 2 else RIGHT
        sides = "w e s" if outward == LEFT else "e w s"
        if isinstance(part, Spring):
            if False in holds:
                glyphs.spring(scene, (x, self.half), (x, 36))
                glyphs.ground(scene, (x, 36), DOWN)
            if True in holds:
                glyphs.spiral(scene, (x, 0))
            scene.label(label, (x, 22), sides, gap=10)
            return 42
        if isinstance(part, Fixed) and True in holds:
            if LEFT_END < x < self.end:
                glyphs.ground(scene, (x, self.half), DOWN, 10)
                glyphs.ground(scene, (x, -self.half), UP, 10)
            elif False in holds:
                glyphs.ground(scene, (x, 0), outward, 20)
            else:  # a wall that lets the end slide up and down
                scene.line([(x, -12), (x, 12)], "member")
                scene.dot((x + 4 * outward[0], -6), 2.5)
                scene.dot((x + 4 * outward[0], 6), 2.5)
                glyphs.ground(scene, (x + 7 * outward[0], 0), outward, 20)
            scene.label(label, (x, 14), sides, gap=14)
            return 22
        gap = 6 if restraints[0].sense and self.approx(restraints[0].initial_deformation) > 0 else 0
        # A wall whose moment is released is drawn as the far end of a simple span.
        rolls = isinstance(part, Roller) or (
            isinstance(part, Fixed)
            and outward == RIGHT
            and any(isinstance(s, Pin | Fixed) and s is not part for s in self.model.supports)
        )
        glyphs.pin(scene, (x, self.half + gap), rolls=rolls)
        scene.label(label, (x, self.half + 10), sides, gap=11)
        return self.half + gap + 24

    def loads(self, scene: Scene, taken: Iterable[float] = ()) -> float:
        """Draw the loads, below the bar at any x already taken. Returns their depth."""
        model, measures, depth = self.model, self.measures, 0.0
        few = len(model.loads) <= MOST_LABELLED
        sizes = [self.approx(q) for load in model.spread for q in (load.first, load.last)]
        highest = self.scales.peak("intensity", sizes)
        stacks: list[tuple[float, float, float]] = []
        for load in model.spread:
            x0, x1 = self.x(load.start), self.x(load.end)
            q0, q1 = self.approx(load.first), self.approx(load.last)
            if x1 <= x0 or not (q0 or q1):
                continue
            under = [top for a, b, top in stacks if a < x1 and b > x0]
            base = min(under, default=-self.half)
            h0, h1 = (math.copysign(8 + 16 * abs(q) / highest, q) if q else 0 for q in (q0, q1))
            count = max(round((x1 - x0) / 25), 1)
            tops, heads = [], []
            for i in range(count + 1):
                x, h = x0 + (x1 - x0) * i / count, h0 + (h1 - h0) * i / count
                tops.append((x, base - abs(h)))
                if abs(h) > 5:
                    ends = ((x, base - abs(h)), (x, base))
                    scene.line(ends, "spread")
                    heads.append((ends[1], DOWN) if h > 0 else (ends[0], UP))
            scene.line(tops, "spread")
            for tip, direction in heads:  # together, so that they become one SVG element
                glyphs.arrow_head(scene, tip, direction, "spread", 5)
            stacks.append((x0, x1, base - max(abs(h0), abs(h1)) - 2))
            middle = [glyphs.between(tops[0], tops[-1], f) for f in (0.5, 0.3, 0.7)]
            uniform = load.first == load.last
            marks = (
                [(load.first, middle)]
                if uniform
                else [(load.first, tops[:1]), (load.last, tops[-1:])]
            )
            for q, near in marks:
                if q != 0 and few:
                    scene.label(size_and_sense(measures, q, INTENSITY)[0], near, "n ne nw", "load")
        peak = self.force_peak()
        for point in model.concentrated:
            if point.size == 0:
                continue
            x = self.x(point.at)
            text, positive = size_and_sense(
                measures, point.size, MOMENT if point.turning else FORCE
            )
            text = text if few else ""
            if point.turning:
                glyphs.couple(scene, (x, 0), positive, "load", text)
                continue
            length = glyphs.arrow_length(self.approx(point.size), peak)
            if any(abs(x - other) < 9 for other in taken):
                glyphs.force(scene, (x, self.half), DOWN, length, positive, "load", text)
                depth = max(depth, self.half + 46 + 18)
            else:
                top = min([top for a, b, top in stacks if a <= x <= b], default=-self.half)
                length = max(length, 14 - top)
                glyphs.force(scene, (x, -self.half), UP, length, not positive, "load", text)
        return depth

    def force_peak(self, more: Iterable[Scalar] = ()) -> float:
        sizes = [load.size for load in self.model.concentrated if not load.turning]
        return self.scales.peak("force", map(self.approx, [*sizes, *more]))

    def stations(self) -> list[Scalar]:
        """The positions worth a dimension."""
        model = self.model
        places = [0 * model.span, model.span, *model.places.values()]
        places += [load.at for load in model.concentrated]
        return places + [end for load in model.spread for end in (load.start, load.end)]

    def dimensions(self, scene: Scene, y: float, places: Iterable[Scalar] | None = None) -> None:
        unique = {
            round(self.x(at), 6): at for at in (self.stations() if places is None else places)
        }
        stops = [unique[x] for x in sorted(unique)]
        if len(stops) > MOST_LABELLED:
            stops = [stops[0], stops[-1]]
        y = self.scales.highest((scene.title, "dimensions"), y)
        texts = [amount(self.measures, b - a, LENGTH) for a, b in pairwise(stops)]
        glyphs.dimensions(scene, [(self.x(at), y) for at in stops], texts, "s n")

    def free_body(self, analysis: Analysis, letters: Mapping[Key, str] | None = None) -> Scene:
        """The bar cut free: with the answers, or with `letters` for unknowns drawn positive."""
        values = dict(zip(analysis.index, analysis.state.forces, strict=True))
        restraints = self.model.restraints
        peak = self.force_peak(values[restraint_key(r)] for r in restraints if not r.turning)
        scene = Scene("Free body")
        self.body(scene)
        self.loads(scene, self._hangers())
        said = []
        for restraint in restraints if len(restraints) <= 2 * MOST_LABELLED else ():
            key = restraint_key(restraint)
            if letters is not None:
                if key in letters:
                    self.unknown(scene, restraint, letters[key])
                    said.append(letters[key])
                continue
            value, kind = values[key], MOMENT if restraint.turning else FORCE
            text, positive = size_and_sense(self.measures, value, kind)
            if restraint.member:
                text = member_force(analysis, restraint.member)
            elif restraint.sense and restraint.name in analysis.clearances:
                text = "0 (no contact)"
            # The arrow shows the sense, so its label is a size; the words keep the sign.
            length = glyphs.arrow_length(self.approx(value), peak) if value != 0 else 0
            self.unknown(scene, restraint, text, positive, length)
            letter = "M" if restraint.turning else "R"
            if restraint.member:
                letter = "P"
            said.append(f"{symbol(letter, restraint.name)} = {amount(self.measures, value, kind)}")
            if not restraint.turning:
                hangs = restraint.member and restraint.direction > 0
                near = (self.x(restraint.at), self.half)
                scene.label(restraint.name, near, "s se sw" if hangs else "se sw nw ne")
        scene.description = f"the loads, and {listing(said) or 'the reactions'}."
        return scene

    def unknown(
        self,
        scene: Scene,
        restraint: Restraint,
        text: str,
        positive: bool = True,
        length: float = 32,
    ) -> None:
        """The arrow for one restraint's force; with no length, only its label."""
        x = self.x(restraint.at)
        side = UP if restraint.member and restraint.direction > 0 else DOWN
        at = (x, side[1] * self.half)
        if not length:
            scene.label(text, at, glyphs.compass(side), "thin")
        elif restraint.turning:
            outward = LEFT if x < (LEFT_END + self.end) / 2 else RIGHT
            glyphs.couple(scene, (x, 0), positive, "reaction", text, outward)
        elif restraint.member:
            glyphs.force(scene, at, side, length, positive, "pull" if positive else "push", text)
        else:
            glyphs.force(scene, at, side, length, not positive, "reaction", text)
