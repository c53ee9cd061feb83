"""The structure and the free body of a rigid bar or a beam."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.glyphs import DOWN, LEFT, RIGHT, UP
from ..drawing.labels import given_size, member_causes, member_force, size_and_sense, wire_names
from ..drawing.placing import LINE_HEIGHT, Point
from ..drawing.scene import WIDTH, Phrase, Scales, Scene, amount, subscripted, symbol
from ..errors import listing
from ..maths.algebra import Symbol
from ..maths.notations import COMPACT
from ..maths.typeset import typeset
from ..parts.loads import Distributed
from ..parts.members import Member
from ..parts.profiles import Profile
from ..parts.supports import Fixed, Guided, Pin, Restraint, Roller, Spring, Support
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..solver.system import Key
from ..values.kinds import (
    ANGLE,
    DISPLACEMENT,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, nearest
from .equations import restraint_key

if TYPE_CHECKING:
    from .structure import Straight

LEFT_END = 48.0
MOST_LABELLED = 12  # supports, loads or dimensions; more would only hide each other
_MOST_NARROW = 6  # supports; more need the whole width of the page
_LINE = LINE_HEIGHT + 3  # from one label to the next beneath it
_CLEAR = 6.0  # pixels, for a gap of any size


def _rollers(scene: Scene, at: Point, side: Point, half: float) -> None:
    """Two rollers, and the upright wall that they run on."""
    for rise in (-6, 6):
        scene.dot((at[0] + 4 * side[0], at[1] + rise), 2.5)
    glyphs.ground(scene, (at[0] + 7 * side[0], at[1]), side, half)


class SupportSketch:
    """Lays one model along a horizontal axis at y = 0, and draws what holds it.

    The width goes to the first `shown` of its length, or else to all of it.
    """

    def __init__(
        self, model: Straight, scales: Scales, half_depth: float = 5.0, shown: float = 0.0
    ) -> None:
        self.model, self.scales, self.half = model, scales, half_depth
        self.unit_system, self.approx = model.unit_system, model.unit_system.approx
        room = (WIDTH if len(model.supports) <= _MOST_NARROW else 720) - 2 * LEFT_END
        self.scale = room / (shown or scales.peak("span", [self.approx(model.span)]))
        self.end = self.x(model.span)
        self.wires = wire_names(model)

    def x(self, at: Magnitude) -> float:
        return LEFT_END + self.scale * self.approx(at)

    def underside(self, x: float) -> float:
        return self.half

    def outward(self, x: float) -> Point:
        return LEFT if x + 0.01 < (LEFT_END + self.end) / 2 else RIGHT

    def supports(
        self,
        scene: Scene,
        without: Iterable[Key] = (),
        short: bool = False,
        *,
        causes: bool = False,
        moved: Mapping[str, Point] | None = None,
        apart: Collection[str] = (),
    ) -> float:
        """Draw the supports, less any released restraints. Returns how far down they reach.

        Under a bent beam each meets it at the point in `moved`, unless it is still `apart`.
        """
        released = set(without)
        acting: dict[str, list[Restraint]] = {}
        for restraint in self.model.restraints:
            if restraint_key(restraint) not in released:
                acting.setdefault(restraint.name, []).append(restraint)
        few = len(acting) <= MOST_LABELLED
        reached: list[tuple[Restraint, Point]] = []
        for name, restraints in scene.each("support", acting.items()):
            first, label = restraints[0], name if few else ""
            x, y = (self.x(first.at), 0.0) if moved is None else moved[name]
            clear = self._starts_clear(first) if moved is None else name in apart
            if first.member:
                x += self._aside(first) if few else 0
                length = 30 if short else self._rod_length(first.member)
                reach = self._rod(scene, first, (x, y), length, clear, label)
            else:
                if moved is None:  # a wall meets it at mid-depth, and any other beneath
                    y = (self.underside(x) - self.half) / (2 if restraints[-1].rotational else 1)
                reach = self._support(scene, restraints, (x, y), clear, label)
            reached.append((first, (x, reach)))
        if causes and few:  # after the names, which have the first claim to the room
            return max([self.half, *(self._causes(scene, *pair) for pair in reached)])
        return max([self.half, *(reach for _, (_, reach) in reached)])

    def _causes(self, scene: Scene, restraint: Restraint, beyond: Point) -> float:
        """Write what strains a support, line by line beyond its symbol. Returns where that ends."""
        x, y = beyond
        if restraint.member:
            notes = member_causes(self.unit_system, restraint.member)
        else:
            y = self._movements(scene, restraint.part, x, y)
            notes = self._notes(restraint.part)
        for note in notes:
            scene.label(note, (x, y), "s" if y > 0 else "n", "warning", gap=1)
            y += math.copysign(_LINE, y)
        return y

    def _starts_clear(self, restraint: Restraint) -> bool:
        if restraint.member:
            return restraint.sense * self.approx(restraint.member.misfit) > 0
        gap = self.unit_system.magnitude(getattr(restraint.part, "gap", None), DISPLACEMENT)
        return gap is not None and self.approx(gap) > 0

    def _aside(self, rod: Restraint) -> float:
        """Rods that share a point stand either side of it."""
        alike = [
            other.name
            for other in self.model.restraints
            if other.member and (other.at, other.direction) == (rod.at, rod.direction)
        ]
        return 12 * (alike.index(rod.name) - (len(alike) - 1) / 2)

    def _share(self, member: Member, field: str) -> float:
        """A rod's length or area, as a fraction of the greatest."""
        if (own := getattr(member, field)) is None:
            return 0.6
        sizes = (getattr(other, field) for other in self.model.members[: 4 * MOST_LABELLED])
        known = [self.approx(size) for size in (own, *sizes) if size is not None]
        return known[0] / self.scales.peak(("rod", field), known)

    def _rod_length(self, member: Member) -> float:
        return 30 + 42 * self._share(member, "length")

    def _rod(
        self, scene: Scene, rod: Restraint, at: Point, length: float, clear: bool, label: str
    ) -> float:
        """A rod or wire pinned at both ends, or a post that only bears. Returns where it ends."""
        assert rod.member
        (x, y), side = at, -rod.direction
        far = side * max(self.half + length, side * y + 24)
        is_wire, girth = rod.name in self.wires, math.sqrt(self._share(rod.member, "area"))
        width = girth if is_wire else max(7.0 * girth, 1.0)
        near = y + side * (self.half + (_CLEAR if clear else 0))
        if rod.member.is_spring:
            glyphs.spring(scene, (x, near), (x, far))
        elif rod.sense < 0:
            glyphs.strip(scene, (x, near), (x, far), width, "body")
        else:
            pin = (x, far - side * 7)
            scene.polygon([(x - 7, far), (x, far - side * 13), (x + 7, far)], "hollow")
            if clear:
                slack = [(x + 5, y + 0.35 * (pin[1] - y)), (x - 4, y + 0.65 * (pin[1] - y))]
                scene.line([at, *slack, pin])
            else:
                glyphs.strip(scene, at, pin, width, "solid" if is_wire else "body")
            scene.dot(at, 2.5)
            scene.dot(pin, 2.5)
        glyphs.ground(scene, (x, far), (0, side))
        scene.label(label, (x, far + side * 6), "n ne nw" if side < 0 else "s se sw", gap=2)
        return far + side * (7 + _LINE)

    def _support(
        self, scene: Scene, restraints: list[Restraint], at: Point, clear: bool, label: str
    ) -> float:
        part, (x, y) = restraints[0].part, at
        holds = {restraint.rotational for restraint in restraints}
        outward = self.outward(x)
        sides = "w e s" if outward == LEFT else "e w s"
        if isinstance(part, Spring):
            floor = max(36, y + 26)
            if False in holds:
                glyphs.spring(scene, (x, y + self.half), (x, floor))
                glyphs.ground(scene, (x, floor), DOWN)
            if True in holds:
                glyphs.spiral(scene, at)
            scene.label(label, (x, floor - 14), sides, gap=10)
            return floor + 8
        inner = LEFT_END < self.x(restraints[0].at) < self.end
        if isinstance(part, Guided) and inner:  # a stem that slides between two walls
            scene.line([at, (x, y + 36)], "member")
            for side in (LEFT, RIGHT):
                _rollers(scene, (x, y + 24), side, 13)
            scene.label(label, (x, y + 24), sides, gap=17)
            return y + 40
        if isinstance(part, Fixed | Guided) and True in holds:
            if inner:
                glyphs.ground(scene, (x, y + self.half), DOWN, 10)
                glyphs.ground(scene, (x, y - self.half), UP, 10)
            elif False in holds:
                glyphs.ground(scene, at, outward, 20)
            else:  # a wall that lets the end slide up and down
                scene.line([(x, y - 12), (x, y + 12)], "member")
                _rollers(scene, at, outward, 20)
            scene.label(label, (x, y + 14), sides, gap=14)
            return y + 22
        if isinstance(part, Pin) and part.wall:
            glyphs.pin(scene, at, outward, half=24)
            scene.dot(at, 2.5)
            scene.label(label, at, "n s", gap=10)
            return y + 26
        # A wall whose moment is released is drawn as the far end of a simple span.
        rolls = isinstance(part, Roller) or (
            isinstance(part, Fixed)
            and outward == RIGHT
            and any(isinstance(s, Pin | Fixed) and s is not part for s in self.model.supports)
        )
        top = y + self.half + (_CLEAR if clear else 0)
        glyphs.pin(scene, (x, top), rolls=rolls)
        scene.label(label, (x, top + 10), sides, gap=11)
        return top + 25

    def _movements(self, scene: Scene, part: Support, x: float, y: float) -> float:
        """Arrows for how a support has moved, from the level y down. Returns where they end."""
        if turned := given_size(self.unit_system, getattr(part, "rotation", None), ANGLE):
            size, anticlockwise = turned
            glyphs.couple(scene, (x, 0), anticlockwise, "warning", "", UP, radius=30)
            scene.label(("turns", size), (x, -30), "n ne nw", "warning")
        if sunk := given_size(self.unit_system, getattr(part, "settlement", None), DISPLACEMENT):
            size, down = sunk
            tail, tip = (2, 18) if down else (18, 2)
            glyphs.arrow(scene, (x, y + tail), (x, y + tip), "warning", 7)
            words = ("settles" if down else "rises", size)
            scene.label(words, (x, y + 18), "s", "warning", gap=1)
            return y + 18 + _LINE
        return y

    def _notes(self, part: Support) -> list[Phrase]:
        notes: list[Phrase] = []
        if isinstance(part, Roller) and part.gap is not None:
            gap = given_size(self.unit_system, part.gap, DISPLACEMENT)
            notes.append(("gap", gap[0]) if gap else ("can lift off",))
        if isinstance(part, Spring):
            for letter, value, kind in (
                (symbol("k"), part.stiffness, STIFFNESS),
                (symbol("k", "θ"), part.rotational, ROTATIONAL_STIFFNESS),
            ):
                if stiffness := given_size(self.unit_system, value, kind):
                    named = stiffness[0].startswith("k")  # it is that letter already
                    notes.append(("stiffness" if named else f"{letter} =", stiffness[0]))
        return notes


_LABEL_ROOM = 22.0  # beyond the end of an arrow


def load_letter(unit_system: UnitSystem) -> str:
    """The name of a load that is a function of position."""
    return next((letter for letter in "qwp" if not unit_system.has_symbol(letter)), "q")


def coordinate(unit_system: UnitSystem) -> str:
    """The letter for the position along a span."""
    return next((letter for letter in "xzξ" if not unit_system.has_symbol(letter)), "x")


def varying_text(
    unit_system: UnitSystem, value: Magnitude | Profile, kind: PhysicalQuantity
) -> str:
    """What a function gave: its formula if the model is exact, or else the range of its values."""
    if not isinstance(value, Profile):
        return unit_system.text(value, kind)
    if unit_system.is_symbolic and (
        formula := value.written(Symbol(coordinate(unit_system), "", None, LENGTH))
    ):
        return typeset(formula, COMPACT)
    sizes = [size for _, size in value.fit.landmarks()]
    low, high = (
        unit_system.text(round(f(sizes) / value.size, 10) * value.size, kind) for f in (min, max)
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


class StraightSketch(SupportSketch):
    """Draws the bar on those supports, with its loads and reactions."""

    def body(self, scene: Scene) -> None:
        scene.rectangle((LEFT_END, -self.half), (self.end, self.half))

    def structure(self) -> Scene:
        model = self.model
        held = listing(f"{type(part).__name__.lower()} {part.name}" for part in model.supports)
        loads = f"{len(model.loads)} load{'' if len(model.loads) == 1 else 's'}"
        length = self.unit_system.as_written(model.length, LENGTH)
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
        model, unit_system = self.model, self.unit_system
        few = len(model.loads) <= MOST_LABELLED
        highest = self.scales.peak("intensity", map(self._greatest, model.distributed))
        stacks: list[tuple[float, float, float]] = []
        for load in scene.each("spread", model.distributed):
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
                unit_system, point.size, MOMENT if point.rotational else FORCE
            )
            text = text if few else ""
            if point.rotational:
                glyphs.couple(scene, (x, 0), positive, "load", text)
                scene.dot((x, 0), 1.8, "load filled")
                continue
            length = glyphs.arrow_length(self.approx(point.size), peak)
            if any(abs(x - other) < 9 for other in taken):
                self._arrow(scene, x, DOWN, length, not positive, "load", text)
            else:
                top = min([top for a, b, top in stacks if a <= x <= b], default=-self.half)
                self._arrow(scene, x, UP, max(length, 14 - top), not positive, "load", text)

    def _greatest(self, load: Distributed) -> float:
        if load.curve:
            return load.curve.size
        return max(abs(self.approx(load.first)), abs(self.approx(load.last)))

    def traced(self, value: Magnitude | Profile, x0: float, x1: float) -> list[Point]:
        """A value at enough pixels to draw it by, with any step in it upright."""
        if not isinstance(value, Profile):
            return [(x0, self.approx(value)), (x1, self.approx(value))]
        steps = max(nearest((x1 - x0) / 6), 1)
        xs = [x0 + (x1 - x0) * i / steps for i in range(steps + 1)]
        joints = (LEFT_END + self.scale * joint for joint in value.fit.joints)
        xs += [x + side for x in joints for side in (-0.01, 0.01) if x0 + 0.1 < x < x1 - 0.1]
        return [(x, value.fit((x - LEFT_END) / self.scale)) for x in sorted(xs)]

    def _curved(
        self,
        scene: Scene,
        load: Distributed,
        x1: float,
        base: float,
        highest: float,
        labelled: bool,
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
                f"{symbol(load_letter(self.unit_system))} at the cut",
                outline[-1],
                "n ne nw",
                "load",
            )
        elif labelled:
            at, q = max(curve.fit.landmarks(), key=lambda mark: round(abs(mark[1]) / curve.size, 9))
            if self.unit_system.is_symbolic:
                text = subscripted(varying_text(self.unit_system, curve, INTENSITY))
            else:
                text = size_and_sense(self.unit_system, q, INTENSITY)[0]
            scene.label(text, top(LEFT_END + self.scale * at)[0], "n ne nw", "load")
        return base - gain * curve.size - 2

    def _spread(
        self,
        scene: Scene,
        load: Distributed,
        x1: float,
        base: float,
        highest: float,
        labelled: bool,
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
                scene.label(
                    size_and_sense(self.unit_system, q, INTENSITY)[0], near, "n ne nw", "load"
                )
        return base - gain * largest - 2

    def force_peak(self, more: Iterable[Magnitude] = ()) -> float:
        sizes = [load.size for load in self.model.concentrated if not load.rotational]
        return self.scales.peak("force", map(self.approx, [*sizes, *more]))

    def stations(self) -> list[Magnitude]:
        """The positions worth a dimension."""
        return [0 * self.model.span, self.model.span, *self.model.positions]

    def dimensions(self, scene: Scene, y: float, places: Iterable[Magnitude] | None = None) -> None:
        unique = {
            round(self.x(at), 6): at for at in (self.stations() if places is None else places)
        }
        stops = [unique[x] for x in sorted(unique)]
        if len(stops) > MOST_LABELLED:
            stops = [stops[0], stops[-1]]
        y = self.scales.highest((scene.title, "dimensions"), y)
        texts = [amount(self.unit_system, b - a, LENGTH) for a, b in pairwise(stops)]
        glyphs.dimensions(scene, [(self.x(at), y) for at in stops], texts, "s n")

    def free_body(self, analysis: Analysis, letters: Mapping[Key, str] | None = None) -> Scene:
        """The bar cut free: with the answers, or with `letters` for unknowns drawn positive."""
        values = dict(zip(analysis.index, analysis.state.forces, strict=True))
        restraints = self.model.restraints
        peak = self.force_peak(values[restraint_key(r)] for r in restraints if not r.rotational)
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
            if not restraint.rotational or isinstance(restraint.part, Guided):
                hangs = restraint.member and restraint.direction > 0
                near = (self.x(restraint.at), self.half)
                scene.label(restraint.name, near, "s se sw" if hangs else "se sw nw ne")
            value, kind = values[key], MOMENT if restraint.rotational else FORCE
            text, positive = size_and_sense(self.unit_system, value, kind)
            if restraint.member:
                text = member_force(analysis, restraint.member)
            elif restraint.sense and restraint.name in analysis.clearances:
                text = "0 (no contact)"
            # The arrow shows the sense, so its label is a size; the words keep the sign.
            length = glyphs.arrow_length(self.approx(value), peak) if value != 0 else 0
            self.unknown(scene, restraint, text, positive, length)
            letter = "M" if restraint.rotational else "R"
            if restraint.member:
                letter = "P"
            said.append(
                f"{symbol(letter, restraint.name)} = {amount(self.unit_system, value, kind)}"
            )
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
        elif restraint.rotational:
            glyphs.couple(scene, (x, 0), positive, "reaction", text, self.outward(x))
        elif restraint.member:
            up = positive == (side == UP)
            self._arrow(scene, x, side, length, up, "pull" if positive else "push", text)
        else:
            self._arrow(scene, x, side, length, positive, "reaction", text)
