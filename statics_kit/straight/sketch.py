"""The structure and the free body of a rigid bar or a beam."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.glyphs import DOWN, LEFT, RIGHT, UP
from ..drawing.placing import LINE_HEIGHT, Point
from ..drawing.scene import WIDTH, Scales, Scene, subscripted, symbol
from ..drawing.sketch import Sketch, describe_causes, member_force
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
from ..values import kinds
from ..values.kinds import DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, nearest
from .equations import restraint_key

if TYPE_CHECKING:
    from .structure import Straight

LEFT_END = 48.0
MOST_LABELLED = 12  # supports, loads or dimensions; more would only hide each other
_MOST_NARROW = 6  # supports; more need the whole width of the page
_LINE = LINE_HEIGHT + 3  # from one label to the next beneath it
_CLEAR = 6.0  # pixels, for a gap of any size
_LABEL_ROOM = 22.0  # beyond the end of an arrow


class SupportSketch(Sketch):
    """Lays a bar or a beam along the level y = 0, and draws its supports.

    The width of the page goes to the first `shown` of its length, or else to all of it.
    """

    model: Straight
    half = 5.0  # of its depth, in pixels

    def __init__(self, model: Straight, scales: Scales, shown: float = 0.0) -> None:
        super().__init__(model, scales)
        room = (WIDTH if len(model.supports) <= _MOST_NARROW else 720) - 2 * LEFT_END
        self.scale = room / (shown or scales.peak("span", [self.approx(model.span)]))
        self.end = self.x(model.span)

    def x(self, at: Magnitude) -> float:
        """The pixel at which a position along it is drawn."""
        return LEFT_END + self.scale * self.approx(at)

    def underside(self, x: float) -> float:
        """The level of its bottom face at the pixel x."""
        return self.half

    def outward(self, x: float) -> Point:
        """The direction of the end that is nearer to the pixel x."""
        return LEFT if x + 0.01 < (LEFT_END + self.end) / 2 else RIGHT

    def supports(
        self,
        scene: Scene,
        without: Collection[Key] = (),
        short: bool = False,
        moved: Mapping[str, Point] | None = None,
        apart: Collection[str] = (),
    ) -> list[tuple[Restraint, Point]]:
        """Draw the supports, `without` any released restraints, and with `short` rods if asked.

        Under a bent beam each meets it at its point in `moved`, unless it is still `apart`.
        Returns each support's first restraint, with the point just beyond its symbol.
        """
        acting: dict[str, list[Restraint]] = {}
        for restraint in self.model.restraints:
            if restraint_key(restraint) not in without:
                acting.setdefault(restraint.name, []).append(restraint)
        few = len(acting) <= MOST_LABELLED
        drawn = []
        for name, restraints in scene.each("support", acting.items()):
            first, label = restraints[0], name if few else ""
            x, y = (self.x(first.at), 0.0) if moved is None else moved[name]
            clear = self._starts_clear(first) if moved is None else name in apart
            if first.member:
                x += self._aside(first) if few else 0
                length = 30 if short else 30 + 42 * self._share(first.member, "length")
                reach = self._rod(scene, first, (x, y), length, clear)
                scene.label(label, (x, reach), "n ne nw" if reach < 0 else "s se sw", gap=2)
                reach += math.copysign(1 + _LINE, reach)
            else:
                if moved is None:  # a wall meets it at mid-depth, and any other beneath
                    y = (self.underside(x) - self.half) / (2 if restraints[-1].rotational else 1)
                reach = self._support(scene, restraints, (x, y), clear, label)
            drawn.append((first, (x, reach)))
        return drawn

    def _starts_clear(self, restraint: Restraint) -> bool:
        """Whether a support has a gap to close, or slack to take up, before it acts."""
        if restraint.member:
            return restraint.sense * self.approx(restraint.member.misfit) > 0
        gap = self.unit_system.magnitude(getattr(restraint.part, "gap", None), DISPLACEMENT)
        return gap is not None and self.approx(gap) > 0

    def _aside(self, rod: Restraint) -> float:
        """How many pixels to shift a rod, so that those which share a point stand side by side."""
        rods = [other for other in self.model.restraints if other.member]
        alike = [r.name for r in rods if (r.at, r.direction) == (rod.at, rod.direction)]
        return 12 * (alike.index(rod.name) - (len(alike) - 1) / 2)

    def _share(self, member: Member, field: str) -> float:
        """A rod's length or area, as a fraction of the greatest."""
        if getattr(member, field) is None:
            return 0.6
        sizes = (getattr(m, field) for m in (member, *self.model.members[: 4 * MOST_LABELLED]))
        known = [self.approx(size) for size in sizes if size is not None]
        return known[0] / self.scales.peak(("rod", field), known)

    def _rod(self, scene: Scene, rod: Restraint, at: Point, length: float, clear: bool) -> float:
        """Draw a rod, a wire, a spring or a post. Returns the level beyond its anchorage."""
        assert rod.member
        (x, y), side = at, -rod.direction
        far = side * max(self.half + length, side * y + 24)
        is_wire, girth = rod.name in self.wires, math.sqrt(self._share(rod.member, "area"))
        width = girth if is_wire else max(7.0 * girth, 1.0)
        near = y + side * (self.half + (_CLEAR if clear else 0))
        if rod.member.is_spring:
            glyphs.spring(scene, (x, near), (x, far))
        elif rod.sense < 0:  # a post only bears, so it has no pins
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
        return far + side * 6

    def _support(
        self, scene: Scene, restraints: list[Restraint], at: Point, clear: bool, label: str
    ) -> float:
        """Draw the symbol for the restraints that a support has kept. Returns its lowest level."""
        part, (x, y) = restraints[0].part, at
        stops_deflection, stops_rotation = not restraints[0].rotational, restraints[-1].rotational
        outward, is_inner = self.outward(x), LEFT_END < self.x(restraints[0].at) < self.end
        sides = "w e s" if outward == LEFT else "e w s"
        if isinstance(part, Spring):
            floor = max(36, y + 26)
            if stops_deflection:
                glyphs.spring(scene, (x, y + self.half), (x, floor))
                glyphs.ground(scene, (x, floor), DOWN)
            if stops_rotation:
                glyphs.spiral(scene, at)
            scene.label(label, (x, floor - 14), sides, gap=10)
            return floor + 8
        if isinstance(part, Guided) and is_inner:  # a stem that slides between two walls
            scene.line([at, (x, y + 36)], "member")
            for side in (LEFT, RIGHT):
                _rollers(scene, (x, y + 24), side, 13)
            scene.label(label, (x, y + 24), sides, gap=17)
            return y + 40
        if stops_rotation:
            if is_inner:
                glyphs.clamp(scene, at, self.half)
            elif stops_deflection:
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
        rolls = isinstance(part, Roller)
        if isinstance(part, Fixed) and outward == RIGHT:  # released, it ends a simple span
            rolls = any(isinstance(s, Pin | Fixed) and s is not part for s in self.model.supports)
        top = y + self.half + (_CLEAR if clear else 0)
        glyphs.pin(scene, (x, top), rolls=rolls)
        scene.label(label, (x, top + 10), sides, gap=11)
        return top + 25

    def support_notes(self, scene: Scene, restraint: Restraint, beyond: Point) -> float:
        """Write a support's data, line by line `beyond` its symbol. Returns where that ends."""
        (x, y), part, notes = beyond, restraint.part, []
        if restraint.member:
            notes = self.causes(restraint.member)
        else:
            y = self._displacements(scene, part, x, y)
        if isinstance(part, Roller) and part.gap is not None:
            notes = self.note(part.gap, DISPLACEMENT, "gap") or [("can lift off",)]
        if isinstance(part, Spring):
            notes = self.note(part.stiffness, kinds.STIFFNESS, f"{symbol('k')} =")
            notes += self.note(part.rotational, kinds.ROTATIONAL_STIFFNESS, f"{symbol('k', 'θ')} =")
            # A stiffness in symbols may be that letter already.
            notes = [("stiffness" if size.startswith("k") else name, size) for name, size in notes]
        for note in notes:
            scene.label(note, (x, y), "s" if y > 0 else "n", "warning", gap=1)
            y += math.copysign(_LINE, y)
        return y

    def _displacements(self, scene: Scene, part: Support, x: float, y: float) -> float:
        """Arrows for how a support has moved, from the level y down. Returns where they end."""
        if isinstance(part, Fixed | Guided) and self.is_given(part.rotation, kinds.ANGLE):
            size, anticlockwise = self.as_given(part.rotation, kinds.ANGLE)
            glyphs.curved_arrow(scene, (x, 0), anticlockwise, "warning", UP, 30)
            scene.label(("turns", size), (x, -30), "n ne nw", "warning")
        settlement = getattr(part, "settlement", None)
        if not self.is_given(settlement, DISPLACEMENT):
            return y
        size, down = self.as_given(settlement, DISPLACEMENT)
        tail, tip = (2, 18) if down else (18, 2)
        glyphs.arrow(scene, (x, y + tail), (x, y + tip), "warning", 7)
        scene.label(("settles" if down else "rises", size), (x, y + 18), "s", "warning", gap=1)
        return y + 18 + _LINE


def _rollers(scene: Scene, at: Point, side: Point, half: float) -> None:
    """Two rollers, and the upright wall that they run on."""
    for rise in (-6, 6):
        scene.dot((at[0] + 4 * side[0], at[1] + rise), 2.5)
    glyphs.ground(scene, (at[0] + 7 * side[0], at[1]), side, half)


def load_letter(unit_system: UnitSystem) -> str:
    """The name of a load that is a function of position."""
    return next((letter for letter in "qwp" if not unit_system.has_symbol(letter)), "q")


def coordinate(unit_system: UnitSystem) -> str:
    """The letter for the position along a bar or a beam."""
    return next((letter for letter in "xzξ" if not unit_system.has_symbol(letter)), "x")


def varying_text(
    unit_system: UnitSystem, value: Magnitude | Profile, kind: PhysicalQuantity
) -> str:
    """A function of position as text: its formula in a symbolic model, or else its range."""
    if not isinstance(value, Profile):
        return unit_system.text(value, kind)
    if unit_system.is_symbolic:
        formula = value.written(Symbol(coordinate(unit_system), "", None, LENGTH))
        if formula:
            return typeset(formula, COMPACT)
    sizes = [round(size / value.size, 10) * value.size for _, size in value.fit.landmarks()]
    return f"between {unit_system.text(min(sizes), kind)} and {unit_system.text(max(sizes), kind)}"


class StraightSketch(SupportSketch):
    """Draws the bar on those supports, with its loads and reactions."""

    def __init__(self, model: Straight, scales: Scales, shown: float = 0.0) -> None:
        super().__init__(model, scales, shown)
        # How far the arrows in each scene reach so far, at each pixel and on each side.
        self._taken: dict[tuple[Scene, int, Point], float] = {}

    def body(self, scene: Scene) -> None:
        scene.rectangle((LEFT_END, -self.half), (self.end, self.half))

    def structure(self) -> Scene:
        """The picture of the problem: the bar with its supports, loads and dimensions."""
        model = self.model
        held = listing(f"{type(part).__name__.lower()} {part.name}" for part in model.supports)
        loads = f"{len(model.loads)} load{'' if len(model.loads) == 1 else 's'}"
        length = self.unit_system.as_written(model.length, LENGTH)
        scene = Scene("Structure", f"length {length}, held by {held or 'nothing'}, with {loads}.")
        self.body(scene)
        supports, levels = self.supports(scene), []
        few = len(supports) <= MOST_LABELLED
        for restraint, beyond in supports:  # after the names, which have first claim to the room
            levels.append(self.support_notes(scene, restraint, beyond) if few else beyond[1])
        levels.append(self.loads(scene, self.hangers()))
        self.dimensions(scene, max(levels) + 14)
        return describe_causes(scene)

    def hangers(self) -> set[float]:
        """The pixels at which rods come from above, and so leave no room there for a load."""
        return {self.x(r.at) for r in self.model.restraints if r.member and r.direction > 0}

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

    def loads(self, scene: Scene, taken: Collection[float] = ()) -> float:
        """Draw all that acts on the bar, below it at any x already taken. Returns the depth."""
        self.forces(scene, taken)
        return self.depth(scene)

    def forces(self, scene: Scene, taken: Collection[float] = (), until: float = math.inf) -> None:
        """Draw the loads that are forces or couples, as far along as the pixel `until`."""
        model = self.model
        highest = self.scales.peak("intensity", map(self._greatest, model.distributed))
        stacks: list[tuple[float, float, float]] = []  # the ends and the top of each so far
        for load in scene.each("spread", model.distributed):
            x0, x1 = self.x(load.start), min(self.x(load.end), until)
            if x1 > x0 and self._greatest(load):
                base = min([top for a, b, top in stacks if a < x1 and b > x0], default=-self.half)
                share = self._greatest(load) / highest
                height = 10 + 22 * share if load.curve else 8 + 16 * share
                draw = self._curved_load if load.curve else self._linear_load
                draw(scene, load, (x1, base), height / self._greatest(load))
                stacks.append((x0, x1, base - height - 2))
        peak = self.force_peak(load.size for load in model.concentrated if not load.rotational)
        for point in scene.each("load", model.concentrated):
            x = self.x(point.at)
            if point.size == 0 or x > until:
                continue
            text, positive = self.size_and_sense(point.size, MOMENT if point.rotational else FORCE)
            text = text if len(model.loads) <= MOST_LABELLED else ""
            length = glyphs.arrow_length(self.approx(point.size), peak)
            if point.rotational:
                glyphs.couple(scene, (x, 0), positive, "load", text)
                scene.dot((x, 0), 1.8, "load filled")
            elif any(abs(x - other) < 9 for other in taken):
                self._arrow(scene, x, DOWN, length, not positive, "load", text)
            else:
                top = min([top for a, b, top in stacks if a <= x <= b], default=-self.half)
                self._arrow(scene, x, UP, max(length, 14 - top), not positive, "load", text)

    def _greatest(self, load: Distributed) -> float:
        """The size of a distributed load's greatest intensity."""
        if load.curve:
            return load.curve.size
        return max(abs(self.approx(load.first)), abs(self.approx(load.last)))

    def samples(self, function: Profile, x0: float, x1: float) -> list[float]:
        """Enough pixels from x0 to x1 to draw a function by, with one on each side of any step."""
        steps = max(nearest((x1 - x0) / 6), 1)
        xs = [x0 + (x1 - x0) * i / steps for i in range(steps + 1)]
        for joint in function.fit.joints:
            x = LEFT_END + self.scale * joint
            if x0 + 0.1 < x < x1 - 0.1:
                xs += [x - 0.01, x + 0.01]
        return sorted(xs)

    def _curved_load(self, scene: Scene, load: Distributed, end: Point, gain: float) -> None:
        """The same as `_linear_load`, for a load that is a function of position."""
        assert load.curve
        curve, x0, (x1, base) = load.curve, self.x(load.start), end

        def height(fraction: float) -> float:
            return gain * curve.fit((x0 + fraction * (x1 - x0) - LEFT_END) / self.scale)

        bends = [(x - x0) / (x1 - x0) for x in self.samples(curve, x0, x1)]
        count = max(nearest((x1 - x0) / 22), 2)
        _, last = glyphs.distributed_load(scene, (x0, base), end, count, height, bends)
        if x1 < self.x(load.end):
            letter = symbol(load_letter(self.unit_system))
            scene.label(f"{letter} at the cut", last, "n ne nw", "load")
        elif len(self.model.loads) <= MOST_LABELLED:
            at, q = max(curve.fit.landmarks(), key=lambda mark: round(abs(mark[1]) / curve.size, 9))
            if self.unit_system.is_symbolic:
                text = subscripted(varying_text(self.unit_system, curve, INTENSITY))
            else:
                text = self.size_and_sense(q, INTENSITY)[0]
            top = (LEFT_END + self.scale * at, base - abs(gain * curve.fit(at)))
            scene.label(text, top, "n ne nw", "load")

    def _linear_load(self, scene: Scene, load: Distributed, end: Point, gain: float) -> None:
        """Draw a load as far as the point `end` of its base, `gain` pixels high per unit.

        One gain for both of its ends keeps the load's shape, and so its centroid.
        """
        x0, (x1, base) = self.x(load.start), end
        q0, q1 = self.approx(load.first), self.approx(load.last)
        shown = (x1 - x0) / (self.x(load.end) - x0)  # less than 1 if it is cut short

        def height(fraction: float) -> float:
            pixels = gain * (q0 + (q1 - q0) * fraction * shown)
            is_loaded_end = (fraction == 0 and q0) or (fraction == 1 and q1)
            if pixels and is_loaded_end:  # it shows its sense, however small it is
                return math.copysign(max(abs(pixels), 6), pixels)
            return pixels

        zero = [min(q0 / (q0 - q1) / shown, 1)] if q0 * q1 < 0 else []
        count = max(nearest((x1 - x0) / 25), 1)
        first, last = glyphs.distributed_load(scene, (x0, base), end, count, height, zero)
        few = len(self.model.loads) <= MOST_LABELLED
        if shown < 1 and load.first != load.last:  # its intensity depends on the place of the cut
            scene.label(f"{symbol('q')} at the cut", last, "n ne nw", "load")
            self.label_intensity(scene, load.first if few else 0, [first])
        elif few:
            self.label_linear_load(scene, load, first, last)

    def dimensions(self, scene: Scene, y: float, places: Sequence[Magnitude] = ()) -> None:
        """A chain of dimensions at the level y, through some places or else all that matter."""
        places = places or [0 * self.model.span, self.model.span, *self.model.positions]
        y = self.scales.highest((scene.title, "dimensions"), y)
        stops = {(round(self.x(at), 6), y): at for at in places}
        self.dimension_chain(scene, stops, "s n", MOST_LABELLED)

    def free_body(self, analysis: Analysis, letters: Mapping[Key, str] | None = None) -> Scene:
        """The bar cut free: with the answers, or with `letters` for unknowns drawn positive."""
        values = dict(zip(analysis.index, analysis.state.forces, strict=True))
        restraints = self.model.restraints
        self.force_peak(values[restraint_key(r)] for r in restraints if not r.rotational)
        scene, said = Scene("Free body"), []
        self.body(scene)
        self.forces(scene, self.hangers())
        shown = restraints if len(restraints) <= 2 * MOST_LABELLED else ()
        for restraint in scene.each("support", shown):
            key = restraint_key(restraint)
            if letters is None:
                said.append(self._reaction(scene, analysis, restraint, values[key]))
            elif key in letters:
                self.unknown(scene, restraint, letters[key])
                said.append(letters[key])
        if letters is not None:  # the lever arms of the equations that follow
            self.dimensions(scene, self.depth(scene) + 10)
        scene.description = f"the loads, and {listing(said) or 'the reactions'}."
        return scene

    def _reaction(
        self, scene: Scene, analysis: Analysis, restraint: Restraint, value: Magnitude
    ) -> str:
        """Draw a restraint's name and its solved force. Returns that force as "R_A = 5 kN"."""
        x, hangs = self.x(restraint.at), restraint.member and restraint.direction > 0
        if not restraint.rotational or isinstance(restraint.part, Guided):
            scene.label(restraint.name, (x, self.half), "s se sw" if hangs else "se sw nw ne")
        letter, kind = ("M", MOMENT) if restraint.rotational else ("R", FORCE)
        # The arrow shows the sense, so its label is a size; the words keep the sign.
        text, positive = self.size_and_sense(value, kind)
        if restraint.member:
            letter, text = "P", member_force(analysis, restraint.member)
        elif restraint.sense and restraint.name in analysis.clearances:
            text = "0 (no contact)"
        if value != 0:
            length = glyphs.arrow_length(self.approx(value), self.force_peak([]))
            self.unknown(scene, restraint, text, positive, length)
        else:
            side, y = (UP, -self.half) if hangs else (DOWN, self.half + 18)  # clear of the name
            scene.label(text, (x, y), glyphs.compass(side), "thin")
        return f"{symbol(letter, restraint.name)} = {self.amount(value, kind)}"

    def unknown(
        self,
        scene: Scene,
        restraint: Restraint,
        text: str,
        positive: bool = True,
        length: float = 32,
    ) -> None:
        """The arrow for one restraint's force or moment."""
        x = self.x(restraint.at)
        if restraint.rotational:
            glyphs.couple(scene, (x, 0), positive, "reaction", text, self.outward(x))
        elif restraint.member:
            side = UP if restraint.direction > 0 else DOWN
            up = positive == (side == UP)
            self._arrow(scene, x, side, length, up, "pull" if positive else "push", text)
        else:
            self._arrow(scene, x, DOWN, length, positive, "reaction", text)
