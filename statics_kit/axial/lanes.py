"""Where each bar lies across the axis. Each is symmetric about it, so no force has a moment."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..parts.members import Gap, Member
from ..parts.sections import Circle, Tube

if TYPE_CHECKING:
    from .sketch import AxialSketch
    from .structure import Axial

SPACE = 13.0  # between bars that do not touch
THINNEST = 2.5
WIRE = 0.2  # half of a wire's width, to which its outline adds
COIL = 7.0  # half the width of a spring
WIDEST = 170.0  # from the axis
_NAMED = {"bolt": "bolt"} | dict.fromkeys(("tube", "sleeve", "pipe", "shell"), "around")


class Lane(NamedTuple):
    """A bar seen in a section along the axis, in pixels from the axis."""

    form: str  # one that `drawn` takes, or "solid", "wire", or "twin" for one of two equal bars
    inner: float
    outer: float
    side: int = 0  # 1 or -1 if it is drawn on one side only
    bore: float = 0.0  # of a tube with nothing in it

    @property
    def strips(self) -> list[tuple[float, float]]:
        """The edges of each strip in which it is seen: one on each side, or only one."""
        if self.side:
            return [(self.side * self.inner, self.side * self.outer)]
        if self.inner:
            return [(self.inner, self.outer), (-self.inner, -self.outer)]
        return [(self.outer, -self.outer)]

    @property
    def on_axis(self) -> bool:
        """Whether its force acts along the axis itself. Wires meet there at their ends."""
        return self.form == "wire" or not self.inner


def is_bolt(model: Axial, member: Member) -> bool:
    """Whether the model's `drawn`, or else the name, says that a bar is a bolt."""
    return model.drawn.get(member.name, _named_form(member)) == "bolt"


def _named_form(member: Member) -> str:
    """The form that the last telling word of a name suggests; nothing if there is none."""
    return next((_NAMED[word] for word in reversed(_words(member)) if word in _NAMED), "")


def _words(member: Member) -> list[str]:
    return re.findall("[a-z]+", member.name.lower())


def _is_tube(member: Member) -> bool:
    return isinstance(getattr(member.part, "area", None), Tube)


class Lanes(dict[str, Lane]):
    """Each member's lane. Unless `mirrored` is False, two equal bars take a side each."""

    def __init__(self, sketch: AxialSketch, mirrored: bool) -> None:
        model, along = sketch.model, sketch.along
        self.model, self.mirrored, self.wires = model, mirrored, set(sketch.wires)
        self.groups: dict[tuple[str, str], list[Member]] = {}  # the bars that share their ends
        known = {}
        for m in model.members:
            self.groups.setdefault(m.part.ends, []).append(m)
            if m.along.area or m.area is not None:
                known[m.name] = m.along.area.size if m.along.area else sketch.approx(m.area)
            # Whatever it is called, a bolt or a sleeve needs its thickness.
            if _is_tube(m) or model.drawn.get(m.name) in ("bolt", "around"):
                self.wires.discard(m.name)
        usual = max(known.values(), default=1.0) / 2
        self.areas = {m.name: known.get(m.name, usual) for m in model.members}
        self._concrete_areas: dict[tuple[str, str], float] = {}  # the first between two points
        for m in model.members:
            if "concrete" in _words(m) and m.name not in model.drawn:
                self._concrete_areas.setdefault(m.part.ends, self.areas[m.name])
        widest = sketch.scales.peak("radius", map(self._whole_radius, self.groups.values()))
        self.scale = (14 if len(self.groups) == len(model.members) else 22) / widest
        places = {s: i for i, s in enumerate(sorted(set(along.values())))}
        filled = [0.0] * len(places)  # how far the bars reach, from each place to the next
        for ends in sorted(self.groups, key=lambda ends: along[ends[1]] - along[ends[0]]):
            start, end = (places[along[point]] for point in ends)
            reach = self._place(self.groups[ends], max(filled[start:end], default=0.0))
            filled[start:end] = [reach] * (end - start)
        squeeze = min(WIDEST / max(filled), 1)
        for name, (form, inner, outer, side, bore) in self.items():
            self[name] = Lane(form, inner * squeeze, outer * squeeze, side, bore * squeeze)

    def _radii(self, member: Member) -> tuple[float, float]:
        """A bar's inner and outer radius, taking it as round."""
        if _is_tube(member):
            unit_system = self.model.unit_system
            outer, inner = map(unit_system.approx, member.part.area.sizes(unit_system))
            return inner / 2, outer / 2
        return 0.0, math.sqrt(abs(self.areas[member.name]) / math.pi)

    def _whole_radius(self, group: Sequence[Member]) -> float:
        """The radius that some bars would need if they were packed about one axis."""
        packed = math.sqrt(sum(abs(self.areas[m.name]) for m in group) / math.pi)
        return max(packed, *(self._radii(m)[1] for m in group))

    def _form(self, member: Member, group: Sequence[Member]) -> str:
        """What the model's `drawn`, the section or the name says that a bar is; or nothing."""
        drawn = self.model.drawn
        if member.name in drawn:
            return drawn[member.name]
        if len(group) == 1 or isinstance(member.part, Gap) or member.is_spring:
            return ""
        form = "around" if _is_tube(member) else _named_form(member)
        if form or member.sense or "concrete" in _words(member):
            return form
        host = self._concrete_areas.get(member.part.ends)
        return "embedded" if host and self.areas[member.name] < host / 4 else ""

    def _place(self, group: Sequence[Member], inside: float) -> float:
        """Lay out bars that share their ends, beyond any others. Returns how far they reach."""
        forms = {m.name: self._form(m, group) for m in group}
        wires = len(group) > 1 and all(m.name in self.wires for m in group)
        if wires and not inside and not any(forms.values()):
            return self._bundle(group)
        twins = self._twins([m for m in group if not forms[m.name]])
        embedded = [m for m in group if forms[m.name] == "embedded"]

        def outwards(m: Member) -> tuple[int, float, bool]:
            """A key that sorts the bars from the axis outward."""
            rank = {"bolt": 0, "": 1, "around": 2, "pair": 4, "embedded": 5}[forms[m.name]]
            if not forms[m.name] and embedded:  # the largest holds the reinforcement
                return rank, -self.areas[m.name], False
            if m.is_spring and not forms[m.name]:
                rank = 4
            return 3 if m.name in twins else rank, self._radii(m)[0], m.misfit == 0

        reach, host = inside, None
        for member in sorted(group, key=outwards):
            name, form = member.name, forms[member.name]
            if name in self:
                continue
            if form == "embedded" and host:
                self[name] = self._embedded(member, host, embedded.index(member))
                continue
            if name in twins and not embedded:
                start, width = reach + SPACE, 2 * self._half(member)
                self[name] = Lane("twin", start, start + width, -1)
                self[twins[name]] = Lane("twin", start, start + width, 1)
            else:
                self[name] = self._lane(member, form, reach, nests=not inside)
            reach = self[name].outer
            if not form:
                host = host or self[name]
        return reach

    def _half(self, member: Member) -> float:
        """Half of a bar's width in pixels, if it lay alone on the axis."""
        if isinstance(member.part, Gap):
            return THINNEST
        if member.is_spring:
            return COIL
        if member.name in self.wires:
            return WIRE
        return max(self.scale * self._radii(member)[1], THINNEST / 2)

    def _lane(self, member: Member, form: str, reach: float, nests: bool) -> Lane:
        """The lane of a bar beyond others that `reach` so far. If it `nests`, it may wrap them."""
        bore, half = self.scale * self._radii(member)[0], self._half(member)
        if not reach and form != "pair":
            return Lane("bolt" if form == "bolt" else "solid", 0.0, half, bore=bore)
        # Typical values for symbols need not fit, but a tube in numbers must hold what is in it.
        fits = not bore or reach <= bore + THINNEST or bool(self.model.unit_system.sample)
        if form == "around" and fits and nests:
            inner = max(bore, reach)
            within = [self[m.name].form for m in self.groups[member.part.ends] if m.name in self]
            if not bore and "bolt" in within:  # a sleeve stands clear of its bolt
                inner += 3
            outer = math.sqrt(inner**2 + half**2 - bore**2)
            return Lane("around", inner, max(outer, inner + THINNEST))
        width = 2 * COIL if member.is_spring else max(math.sqrt(2 * (half**2 - bore**2)), THINNEST)
        width = 2 * WIRE if member.name in self.wires else width
        return Lane("pair", reach + SPACE, reach + SPACE + width)

    def _embedded(self, member: Member, host: Lane, layer: int) -> Lane:
        """The lane of reinforcement within its `host`; later layers lie nearer the axis."""
        middle = host.inner + (host.outer - host.inner) * 0.66 / (layer + 1)
        half = min(max(self._half(member) / 3, THINNEST / 2), middle / 3)
        return Lane("embedded", middle - half, middle + half)

    def _bundle(self, wires: Sequence[Member]) -> float:
        """Spread some wires evenly about the axis. Returns how far they reach."""
        for i, wire in enumerate(wires):
            offset = SPACE * (i - (len(wires) - 1) / 2)
            self[wire.name] = Lane("wire", offset - WIRE, offset + WIRE, 1)
        return self[wires[-1].name].outer

    def _twins(self, members: Sequence[Member]) -> dict[str, str]:
        """Pair off the bars that are alike in every way, and so in force. Each names the other."""
        twins: dict[str, str] = {}
        waiting: dict[tuple[object, ...], str] = {}
        for m in members:
            if self.mirrored and m.flexibility:
                data = (m.length, m.area, m.flexibility, m.thermal, m.misfit, m.sense, m.along)
                if data in waiting:
                    fellow = waiting.pop(data)
                    twins |= {fellow: m.name, m.name: fellow}
                else:
                    waiting[data] = m.name
        return twins

    def is_round(self) -> bool:
        """Whether the whole structure has one cross-section, of known circles about one centre."""
        for member in self.model.members:
            form, section = self[member.name].form, getattr(member.part, "area", None)
            is_circle = isinstance(section, Circle | Tube) and form in ("solid", "bolt", "around")
            if form != "embedded" and not is_circle:
                return False
        return len(self.groups) == 1 and len(self) > 1
