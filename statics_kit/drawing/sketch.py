"""What the sketches of all structures share: how they write sizes, and how they scale forces."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING

from ..errors import listing
from ..parts.loads import Distributed
from ..parts.members import Member, Rod
from ..solver.analysis import Analysis
from ..values import kinds
from ..values.figures import figure, round_down
from ..values.kinds import FORCE, PhysicalQuantity
from ..values.magnitudes import Magnitude, is_symbolic, sign
from ..values.reading import Value
from . import glyphs
from .placing import Point
from .scene import Phrase, Pictures, Scales, Scene, amount, subscripted, symbol

if TYPE_CHECKING:
    from ..structure import Structure

VARYING_HEAT = f"Δ{symbol('T')}({symbol('x')})"


class Sketch:
    """Lays one structure out on the page, and draws its parts in any scene that it is given.

    Each kind of structure has a subclass. A figure is a function that makes a scene, and asks the
    sketch for the parts that it needs.
    """

    def __init__(self, model: Structure, scales: Scales) -> None:
        self.model, self.scales = model, scales
        self.unit_system, self.approx = model.unit_system, model.unit_system.approx
        self.wires = wire_names(model)

    def pictures(self, analysis: Analysis, pictures: Pictures) -> Pictures:
        """Those of a solution's pictures that can be drawn, with one scale for all their forces."""
        for reaction in analysis.reactions.values():
            self.force_peak(reaction if isinstance(reaction, tuple) else [reaction])
        unknown = ("deformed", "shortening") if analysis.unknown_stiffness else ()
        return {name: draw for name, draw in pictures.items() if name not in unknown}

    def force_peak(self, forces: Iterable[Magnitude]) -> float:
        """The force that gets the longest arrow, once these have been counted too."""
        return self.scales.peak("force", map(self.approx, forces))

    def magnified(self, pixels: float, peak: float, scale: float) -> tuple[float, str]:
        """The pixels per unit of displacement at which `peak` fills about `pixels`, and a note
        that states the magnification. `scale` is the drawing's pixels per unit of length."""
        if peak == 0:
            return 0.0, "nothing moves"
        if self.unit_system.is_symbolic and self.unit_system.sample:
            return pixels / peak, "not to scale"
        wanted = pixels / (peak * scale)
        times = max(round_down(wanted), 3 * round_down(wanted / 3))
        return times * scale, f"movements ×{figure(times)}"

    def amount(self, value: Magnitude, kind: PhysicalQuantity = FORCE) -> str:
        """A value as a label, with its sign and its unit."""
        return amount(self.unit_system, value, kind)

    def size_and_sense(self, value: Magnitude, kind: PhysicalQuantity = FORCE) -> tuple[str, bool]:
        """What to write beside an arrow, and whether the arrow points the positive way."""
        negative = self.unit_system.reads_negative(value)
        return self.amount(-value if negative else value, kind), not negative

    def as_given(self, value: Value, kind: PhysicalQuantity) -> tuple[str, bool]:
        """The size of a given value in its author's unit, and whether the value is positive."""
        negative = self.unit_system.reads_negative(self.unit_system.magnitude(value, kind))
        size = self.unit_system.as_written(-value if negative else value, kind)
        return subscripted(size), not negative

    def is_given(self, value: Value, kind: PhysicalQuantity) -> bool:
        """Whether one of the model's values is neither left out nor zero."""
        return self.unit_system.magnitude(value, kind) not in (None, 0)

    def note(self, value: Value, kind: PhysicalQuantity, *words: str) -> list[Phrase]:
        """A phrase such as "heated 20 °C" in a list, which is empty if the value is not given.

        It begins with the first of the `words`, or with the last if the value is negative.
        """
        if not self.is_given(value, kind):
            return []
        size, positive = self.as_given(value, kind)
        return [(words[0] if positive else words[-1], size)]

    def spring_notes(self, member: Member) -> list[Phrase]:
        """A member's stiffness and its pretension, where they were given."""
        stiffness = self.note(member.part.stiffness, kinds.STIFFNESS, "stiffness")
        return stiffness + self.note(member.part.pretension, FORCE, "pretension", "precompression")

    def causes(self, member: Member) -> list[Phrase]:
        """What strains a bar or a rod besides the loads, as phrases."""
        misfit = self.note(member.part.misfit, kinds.DISPLACEMENT, "too long", "too short")
        causes = self.spring_notes(member) + [(size, words) for words, size in misfit]
        if member.along.heat:
            return [*causes, (VARYING_HEAT,)]
        return causes + self.note(member.part.heat, kinds.TEMPERATURE, "heated", "cooled")

    def dimension_chain(
        self, scene: Scene, stops: Mapping[Point, Magnitude], sides: str, most: int
    ) -> None:
        """Dimensions between points in a level or upright line, each with its true coordinate.

        With more than `most` points, only the overall length is given.
        """
        points = sorted(stops, key=lambda point: (point[0], -point[1]))
        if len(points) > most:
            points = [points[0], points[-1]]
        texts = [self.amount(stops[b] - stops[a], kinds.LENGTH) for a, b in pairwise(points)]
        glyphs.dimensions(scene, points, texts, sides)

    def label_intensity(self, scene: Scene, intensity: Magnitude, near: list[Point]) -> None:
        if intensity != 0:
            scene.label(self.size_and_sense(intensity, kinds.INTENSITY)[0], near, "n ne nw", "load")

    def label_linear_load(self, scene: Scene, load: Distributed, first: Point, last: Point) -> None:
        """Write a load's intensity once if it is uniform, and otherwise at each end of its top."""
        if load.first == load.last:
            self.label_intensity(scene, load.first, glyphs.spots(first, last))
        else:
            self.label_intensity(scene, load.first, [first])
            self.label_intensity(scene, load.last, [last])


def describe_causes(scene: Scene) -> Scene:
    """The scene, with the causes of strain that are marked on it added to its text alternative."""
    causes = scene.phrases("warning")
    if causes:
        scene.description += f" Marked on it: {listing(causes)}."
    return scene


def member_style(analysis: Analysis, member: Member) -> str:
    """The pen for a solved member: ties thin and blue, struts thick and red, idle ones dotted."""
    condition = analysis.condition(member)
    if condition in ("tension", "compression"):
        return condition
    return {"closed": "compression", "varies": "member", "": "member"}.get(condition, "idle")


def member_force(analysis: Analysis, member: Member) -> str:
    """A member's force, marked T or C, and flagged if its stress is past the allowable."""
    if member.along.load:
        return "varies"
    force = analysis.forces[member.name]
    direction = sign(force)
    if direction == 0:
        return f"0 ({analysis.condition(member)})" if member.name in analysis.clearances else "0"
    text = amount(analysis.unit_system, force * (direction or 1), FORCE)
    text += {1: " (T)", -1: " (C)", None: ""}[direction]
    return text + (" ⚠" if member.name in analysis.overstressed else "")


_WIRES = re.compile(r"(?<![a-z])(wire|cable|rope|cord|string|guy)s?(?![a-z])")
_BARS = re.compile(r"(?<![a-z])(rod|bar|bolt|post|strut|tube|pipe)s?(?![a-z])")
SLENDER = 150  # a length over the root of an area: 2 m of 15 mm wire


def wire_names(model: Structure) -> set[str]:
    """The members to draw as wires: those named so or only in tension, unless named as bars.

    Hangers count too if all of them are slender, so that one picture treats like members alike.
    """
    all_slender = all(_is_slender_hanger(model, member) for member in model.members)
    wires = set()
    for member in model.members:
        name = member.name.lower()
        if member.sense < 0 or member.is_spring or member.tapers or _BARS.search(name):
            continue
        if member.sense > 0 or all_slender or _WIRES.search(name):
            wires.add(member.name)
    return wires


def _is_slender_hanger(model: Structure, member: Member) -> bool:
    """Whether a member holds the structure up from above, and is as slender as a wire.

    A rod with no size in numbers has no thickness to draw, so it passes for slender.
    """
    hangs = isinstance(member.part, Rod) and member.part.anchored == "above"
    if not (hangs or model.HANGS_ON_BARS):
        return False
    sizes = (member.length, member.area)
    if any(size is None or (is_symbolic(size) and not size.is_number) for size in sizes):
        return hangs
    return round(float(member.length) / float(member.area) ** 0.5, 6) > SLENDER
