"""The supports of a rigid bar or a beam, and what strains them: settlement, gaps, misfit, heat."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping

from ...mechanics.rigid_bar import restraint_key
from ...mechanics.system import Key
from ...models.members import Member
from ...models.span import SpanModel
from ...models.supports import Fixed, Guided, Pin, Restraint, Roller, Spring, Support
from ...values.kinds import ANGLE, MOVEMENT, STIFFNESS, TURNING_STIFFNESS
from ...values.scalars import Scalar
from ..canvas import glyphs
from ..canvas.glyphs import DOWN, LEFT, RIGHT, UP
from ..canvas.lettering import symbol
from ..canvas.placing import LINE_HEIGHT, Point
from ..canvas.scene import WIDTH, Phrase, Scales, Scene
from .wires import wire_names
from .wording import given_size, member_causes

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
        self, model: SpanModel, scales: Scales, half_depth: float = 5.0, shown: float = 0.0
    ) -> None:
        self.model, self.scales, self.half = model, scales, half_depth
        self.measures, self.approx = model.measures, model.measures.approx
        room = (WIDTH if len(model.supports) <= _MOST_NARROW else 720) - 2 * LEFT_END
        self.scale = room / (shown or scales.peak("span", [self.approx(model.span)]))
        self.end = self.x(model.span)
        self.wires = wire_names(model)

    def x(self, at: Scalar) -> float:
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
                    y = (self.underside(x) - self.half) / (2 if restraints[-1].turning else 1)
                reach = self._support(scene, restraints, (x, y), clear, label)
            reached.append((first, (x, reach)))
        if causes and few:  # after the names, which have the first claim to the room
            return max([self.half, *(self._causes(scene, *pair) for pair in reached)])
        return max([self.half, *(reach for _, (_, reach) in reached)])

    def _causes(self, scene: Scene, restraint: Restraint, beyond: Point) -> float:
        """Write what strains a support, line by line beyond its symbol. Returns where that ends."""
        x, y = beyond
        if restraint.member:
            notes = member_causes(self.measures, restraint.member)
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
        gap = self.measures.scalar(getattr(restraint.part, "gap", None), MOVEMENT)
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
        holds = {restraint.turning for restraint in restraints}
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
        if turned := given_size(self.measures, getattr(part, "rotation", None), ANGLE):
            size, anticlockwise = turned
            glyphs.couple(scene, (x, 0), anticlockwise, "warning", "", UP, radius=30)
            scene.label(("turns", size), (x, -30), "n ne nw", "warning")
        if sunk := given_size(self.measures, getattr(part, "settlement", None), MOVEMENT):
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
            gap = given_size(self.measures, part.gap, MOVEMENT)
            notes.append(("gap", gap[0]) if gap else ("can lift off",))
        if isinstance(part, Spring):
            for letter, value, kind in (
                (symbol("k"), part.stiffness, STIFFNESS),
                (symbol("k", "θ"), part.rotational, TURNING_STIFFNESS),
            ):
                if stiffness := given_size(self.measures, value, kind):
                    named = stiffness[0].startswith("k")  # it is that letter already
                    notes.append(("stiffness" if named else f"{letter} =", stiffness[0]))
        return notes
