"""The structure and the free body of a rigid bar or a beam."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from ...analysis.analysis import Analysis
from ...errors import listing
from ...expressions.algebra import Symbol
from ...expressions.notations import COMPACT
from ...expressions.typeset import typeset
from ...mechanics.rigid_bar import restraint_key
from ...mechanics.system import Key
from ...models.loads import Spread
from ...models.measures import Measures
from ...models.profiles import Profile
from ...models.supports import Guided, Restraint
from ...values.kinds import FORCE, INTENSITY, LENGTH, MOMENT, Kind
from ...values.scalars import Scalar, nearest
from ..canvas import glyphs
from ..canvas.glyphs import DOWN, UP
from ..canvas.lettering import amount, subscripted, symbol
from ..canvas.placing import Point
from ..canvas.scene import Scene
from .span_supports import LEFT_END, MOST_LABELLED, SupportSketch
from .wording import member_force, size_and_sense

_LABEL_ROOM = 22.0  # beyond the end of an arrow


def load_letter(measures: Measures) -> str:
    """The name of a load that is a function of position."""
    return next((letter for letter in "qwp" if not measures.has_symbol(letter)), "q")


def coordinate(measures: Measures) -> str:
    """The letter for the position along a span."""
    return next((letter for letter in "xzξ" if not measures.has_symbol(letter)), "x")


def varying_text(measures: Measures, value: Scalar | Profile, kind: Kind) -> str:
    """What a function gave: its formula if the model is exact, or else the range of its values."""
    if not isinstance(value, Profile):
        return measures.text(value, kind)
    if measures.exact and (
        formula := value.written(Symbol(coordinate(measures), "", None, LENGTH))
    ):
        return typeset(formula, COMPACT)
    sizes = [size for _, size in value.fit.landmarks()]
    low, high = (
        measures.text(round(f(sizes) / value.size, 10) * value.size, kind) for f in (min, max)
    )
    return f"between {low} and {high}"


def _draw_spread(
    scene: Scene, outline: Sequence[Point], arrows: Sequence[tuple[Point, float]], base: float
) -> None:
    """Each arrow has its top, and its height: positive if it points down to the level `base`."""
    for top, _ in arrows:
        scene.line([top, (top[0], base)], "spread")
    scene.line(outline, "spread")
    for top, h in arrows:  # together, so that they become one SVG element
        if abs(h) > 5:
            tip, direction = ((top[0], base), DOWN) if h > 0 else (top, UP)
            glyphs.arrow_head(scene, tip, direction, "spread", 5)


class SpanSketch(SupportSketch):
    """Draws the bar on those supports, with its loads and reactions."""

    def body(self, scene: Scene) -> None:
        scene.rectangle((LEFT_END, -self.half), (self.end, self.half))

    def structure(self) -> Scene:
        model = self.model
        held = listing(f"{type(part).__name__.lower()} {part.name}" for part in model.supports)
        loads = f"{len(model.loads)} load{'' if len(model.loads) == 1 else 's'}"
        length = self.measures.as_written(model.length, LENGTH)
        scene = Scene("Structure", f"length {length}, held by {held or 'nothing'}, with {loads}.")
        self.body(scene)
        depth = self.supports(scene, causes=True)
        depth = max(depth, self.loads(scene, self.hangers()))
        self.dimensions(scene, depth + 14)
        if causes := scene.phrases("warning"):
            scene.description += f" Marked on it: {listing(causes)}."
        return scene

    def hangers(self) -> set[float]:
        rods = [r for r in self.model.restraints if r.member and r.direction > 0]
        return {self.x(rod.at) for rod in rods}

    @cached_property
    def _taken(self) -> dict[tuple[Scene, int, Point], float]:
        """How far the arrows drawn so far reach, at each x and on each side."""
        return {}

    def _arrow(
        self, scene: Scene, x: float, side: Point, length: float, up: bool, style: str, text: str
    ) -> None:
        """A vertical force. Several at one point follow each other along their line of action."""
        place = (scene, round(x), side)
        start = self._taken.get(place, self.underside(x) if side == DOWN else self.half)
        if text:
            self._taken[place] = start + length + _LABEL_ROOM
        glyphs.force(scene, (x, side[1] * start), side, length, up == (side == UP), style, text)

    def depth(self, scene: Scene) -> float:
        """How far down the arrows and their labels reach."""
        below = [y for (drawn, _, side), y in self._taken.items() if (drawn, side) == (scene, DOWN)]
        return max(below, default=self.half + _LABEL_ROOM)

    def loads(self, scene: Scene, taken: Iterable[float] = ()) -> float:
        """Draw all that acts on the bar, below it at any x already taken. Returns the depth."""
        self.forces(scene, taken)
        return self.depth(scene)

    def forces(self, scene: Scene, taken: Iterable[float] = (), until: float = math.inf) -> None:
        """The loads that are forces or couples, as far along as the pixel `until`."""
        model, measures = self.model, self.measures
        few = len(model.loads) <= MOST_LABELLED
        highest = self.scales.peak("intensity", map(self._greatest, model.spread))
        stacks: list[tuple[float, float, float]] = []
        for load in scene.each("spread", model.spread):
            x0, x1 = self.x(load.start), min(self.x(load.end), until)
            if x1 > x0 and self._greatest(load):
                under = [top for a, b, top in stacks if a < x1 and b > x0]
                draw = self._curved if load.curve else self._spread
                top = draw(scene, load, x1, min(under, default=-self.half), highest, few)
                stacks.append((x0, x1, top))
        peak = self.force_peak()
        for point in scene.each("load", model.concentrated):
            x = self.x(point.at)
            if point.size == 0 or x > until:
                continue
            text, positive = size_and_sense(
                measures, point.size, MOMENT if point.turning else FORCE
            )
            text = text if few else ""
            if point.turning:
                glyphs.couple(scene, (x, 0), positive, "load", text)
                scene.dot((x, 0), 1.8, "load filled")
                continue
            length = glyphs.arrow_length(self.approx(point.size), peak)
            if any(abs(x - other) < 9 for other in taken):
                self._arrow(scene, x, DOWN, length, not positive, "load", text)
            else:
                top = min([top for a, b, top in stacks if a <= x <= b], default=-self.half)
                self._arrow(scene, x, UP, max(length, 14 - top), not positive, "load", text)

    def _greatest(self, load: Spread) -> float:
        if load.curve:
            return load.curve.size
        return max(abs(self.approx(load.first)), abs(self.approx(load.last)))

    def traced(self, value: Scalar | Profile, x0: float, x1: float) -> list[Point]:
        """A value at enough pixels to draw it by, with any step in it upright."""
        if not isinstance(value, Profile):
            return [(x0, self.approx(value)), (x1, self.approx(value))]
        steps = max(nearest((x1 - x0) / 6), 1)
        xs = [x0 + (x1 - x0) * i / steps for i in range(steps + 1)]
        joints = (LEFT_END + self.scale * joint for joint in value.fit.joints)
        xs += [x + side for x in joints for side in (-0.01, 0.01) if x0 + 0.1 < x < x1 - 0.1]
        return [(x, value.fit((x - LEFT_END) / self.scale)) for x in sorted(xs)]

    def _curved(
        self, scene: Scene, load: Spread, x1: float, base: float, highest: float, labelled: bool
    ) -> float:
        """The same as `_spread` for a load that follows a curve, whose outline is its own."""
        assert load.curve
        curve, x0 = load.curve, self.x(load.start)
        gain = (10 + 22 * curve.size / highest) / curve.size

        def top(x: float) -> tuple[Point, float]:
            h = gain * curve.fit((x - LEFT_END) / self.scale)
            return (x, base - abs(h)), h

        outline = [(x, base - gain * abs(q)) for x, q in self.traced(curve, x0, x1)]
        count = max(nearest((x1 - x0) / 22), 2)
        _draw_spread(
            scene, outline, [top(x0 + (x1 - x0) * i / count) for i in range(count + 1)], base
        )
        if x1 < self.x(load.end):
            scene.label(
                f"{symbol(load_letter(self.measures))} at the cut", outline[-1], "n ne nw", "load"
            )
        elif labelled:
            at, q = max(curve.fit.landmarks(), key=lambda mark: round(abs(mark[1]) / curve.size, 9))
            if self.measures.exact:
                text = subscripted(varying_text(self.measures, curve, INTENSITY))
            else:
                text = size_and_sense(self.measures, q, INTENSITY)[0]
            scene.label(text, top(LEFT_END + self.scale * at)[0], "n ne nw", "load")
        return base - gain * curve.size - 2

    def _spread(
        self, scene: Scene, load: Spread, x1: float, base: float, highest: float, labelled: bool
    ) -> float:
        """A spread load as far as x1, standing on the level `base`. Returns its top."""
        x0, end = self.x(load.start), self.x(load.end)
        q0, q1 = self.approx(load.first), self.approx(load.last)
        # One scale for both ends keeps the load's shape, and so its centroid.
        largest = self._greatest(load)
        gain = (8 + 16 * largest / highest) / largest
        count = max(nearest((x1 - x0) / 25), 1)
        arrows = []
        for i in range(count + 1):
            x = x0 + (x1 - x0) * i / count
            h = gain * (q0 + (q1 - q0) * (x - x0) / (end - x0))
            if h and i in (0, count) and (q0, q1)[bool(i)]:  # an end shows its sense, however small
                h = math.copysign(max(abs(h), 6), h)
            arrows.append(((x, base - abs(h)), h))
        tops = [top for top, _ in arrows]
        if q0 * q1 < 0 and (zero := x0 + (end - x0) * q0 / (q0 - q1)) < x1:
            tops = sorted([*tops, (zero, base)])
        _draw_spread(scene, tops, arrows, base)
        if load.first == load.last:
            marks = [(load.first, [glyphs.between(tops[0], tops[-1], f) for f in (0.5, 0.3, 0.7)])]
        elif x1 < end:  # cut short, where its intensity depends on the place of the cut
            scene.label(f"{symbol('q')} at the cut", tops[-1], "n ne nw", "load")
            marks = [(load.first, tops[:1])]
        else:
            marks = [(load.first, tops[:1]), (load.last, tops[-1:])]
        for q, near in marks:
            if q != 0 and labelled:
                scene.label(size_and_sense(self.measures, q, INTENSITY)[0], near, "n ne nw", "load")
        return base - gain * largest - 2

    def force_peak(self, more: Iterable[Scalar] = ()) -> float:
        sizes = [load.size for load in self.model.concentrated if not load.turning]
        return self.scales.peak("force", map(self.approx, [*sizes, *more]))

    def stations(self) -> list[Scalar]:
        """The positions worth a dimension."""
        return [0 * self.model.span, self.model.span, *self.model.positions]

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
        self.forces(scene, self.hangers())
        said = []
        shown = restraints if len(restraints) <= 2 * MOST_LABELLED else ()
        for restraint in scene.each("support", shown):
            key = restraint_key(restraint)
            if letters is not None:
                if key in letters:
                    self.unknown(scene, restraint, letters[key])
                    said.append(letters[key])
                continue
            if not restraint.turning or isinstance(restraint.part, Guided):
                hangs = restraint.member and restraint.direction > 0
                near = (self.x(restraint.at), self.half)
                scene.label(restraint.name, near, "s se sw" if hangs else "se sw nw ne")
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
        if letters is not None:  # the lever arms of the equations that follow
            self.dimensions(scene, self.depth(scene) + 10)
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
        if not length:
            clear = self.half if side == UP else self.half + 18  # of the support's name
            scene.label(text, (x, side[1] * clear), glyphs.compass(side), "thin")
        elif restraint.turning:
            glyphs.couple(scene, (x, 0), positive, "reaction", text, self.outward(x))
        elif restraint.member:
            up = positive == (side == UP)
            self._arrow(scene, x, side, length, up, "pull" if positive else "push", text)
        else:
            self._arrow(scene, x, side, length, positive, "reaction", text)
