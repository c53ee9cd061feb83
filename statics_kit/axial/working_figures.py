"""The sketches in a working about bars: points cut out, a release, and free changes of length."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import PITCH, ReleaseLetters, write_row
from ..drawing.labels import size_and_sense
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Scales, Scene, symbol, text_width
from ..errors import listing
from ..parts.members import Gap, Member
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT
from ..values.magnitudes import sign
from .equations import at_points
from .figures import draw_loads, magnify, plain_styles, reaction_side
from .sketch import AxialSketch, Stations

if TYPE_CHECKING:
    from .structure import Axial

_PULL = 28.0  # the length of an arrow for an unknown force


def cut_points(sketch: AxialSketch, letters: Mapping[str, str], points: Sequence[str]) -> Scene:
    """Each free point cut out, with its load and with every bar pulling on it."""
    scene = Scene("Free body" if len(points) == 1 else "Free bodies")
    scene.description = f"{listing(points)}, with each cut bar drawn pulling."
    upright = sketch.model.upright
    lasts = dict(letters)  # the force at each bar's second end
    for member in sketch.model.members:
        if member.along.load:
            lasts[member.name] = f"({letters[member.name]} − {symbol('W', member.name)})"
    widest = max(map(text_width, lasts.values()), default=0.0)
    gap = 140.0 if upright else 2 * widest + 126
    for i, point in enumerate(points):
        s = (i - (len(points) - 1) / 2) * gap
        if not upright:
            s += max(WIDTH, gap * len(points)) / 2 - sketch.origin[0]
            scene.width = max(WIDTH, gap * len(points))
        load = sketch.model.applied.get(point, 0)
        sides = [
            (
                side,
                [
                    m
                    for m in sketch.meeting[point]
                    if m.part.ends[end] == point and m.name in letters
                ],
            )
            for side, end in ((1, 0), (-1, 1))
        ]
        bare = [side for side, members in sides if not members]
        # Between bars, a piece is cut long enough to hold the load on its axis.
        depth = 20.0 if load != 0 and not bare else 2.0
        half = max(
            _pulls(sketch, scene, s + side * depth, side, cut, letters if side > 0 else lasts)
            for side, cut in sides
        )
        scene.rectangle(sketch.at(s - depth, -half), sketch.at(s + depth, half))
        scene.label(point, sketch.at(s, -half), sketch.name_side)
        if load != 0:
            text, positive = size_and_sense(sketch.unit_system, load)
            start, end = sorted([s + bare[0] * 3, s + bare[0] * 37]) if bare else (s - 16, s + 16)
            tail, tip = (start, end) if positive else (end, start)
            glyphs.arrow(scene, sketch.at(tail, 0), sketch.at(tip, 0), "load")
            near = sketch.at(s + bare[0] * 30, 3) if bare else sketch.at(s, half)
            scene.label(text, near, "e" if upright else "s se sw", "load")
    return scene


def _pulls(
    sketch: AxialSketch,
    scene: Scene,
    s: float,
    side: int,
    members: Sequence[Member],
    letters: Mapping[str, str],
) -> float:
    """Arrows for the bars cut on one face, mirrored about the axis. Returns how far they reach."""
    lanes, upright = sketch.lanes, sketch.model.upright
    central = [letters[m.name] for m in members if lanes[m.name].on_axis]
    arrows = [(0.0, " + ".join(central))] if central else []
    outer = [m for m in members if not lanes[m.name].on_axis]
    rings = sorted({lanes[m.name].outer for m in outer})
    widest = max((text_width(letters[m.name]) for m in members), default=0.0)
    pitch = widest + 20 if upright else 22.0
    for member in outer:
        lane, letter = lanes[member.name], letters[member.name]
        t = pitch * (rings.index(lane.outer) + (1 if central else 0.6))
        arrows += [(lane.side * t, letter)] if lane.side else [(u, f"½{letter}") for u in (t, -t)]
    direction = sketch.ahead if side > 0 else sketch.behind
    for t, text in arrows:
        glyphs.force(scene, sketch.at(s, t), direction, _PULL, True, "pull", text)
    return max((abs(t) for t, _ in arrows), default=0.0) + 11


def superposed(
    analysis: Analysis[Axial], release: Release, letters: ReleaseLetters, scales: Scales
) -> Scene:
    """The real structure, as the released one under its loads plus that under the redundant."""
    model, approx = analysis.model, analysis.unit_system.approx
    sketch = AxialSketch(model, scales, mirrored=False)  # one of two equal bars may be released
    (j,) = release.redundants
    what, name = analysis.system.forces[j].key
    value = approx(analysis.state.forces[j])
    negative = sign(analysis.state.forces[j]) == -1
    loaded = [approx(u) for u in release.loaded.displacements]
    # A redundant whose sign is not known is drawn positive.
    times = -abs(value) if negative else abs(value)
    pushed = [times * approx(u) for u in release.unit[0].displacements]
    gain, _, made = magnify(sketch, [*loaded, *pushed])
    scene = Scene("Superposition", note="movements magnified")
    scene.description = (
        f"the real structure is the released one under {letters.causes}, which "
        f"moves by {letters.displacements[0]}, plus the released one under "
        f"{letters.redundant}, which moves by {letters.displacements[1]}."
    )
    headings = [
        ["real"],
        ["= released,", letters.heading(1, negative)],
        ["+ released,", letters.heading(2, negative)],
    ]
    removed = next((m for m in model.members if (what, name) == ("force", m.name)), None)
    walls = [point for point in model.held if removed or point != name]
    gaps = [m for m in model.members if isinstance(m.part, Gap)]
    # The first case has closed every gap that acts, and the others keep their width.
    shut = {
        m.name: -gain * approx(m.misfit) if m is removed or m.name in analysis.clearances else 0.0
        for m in gaps
    }
    for case, moves in enumerate(([0.0] * len(loaded), loaded, pushed)):
        _start_panel(sketch, scene, case, headings[case])
        before = made if case < 2 else sketch.chained(sketch.drawn | shut)
        along = {p: before[p] + gain * u for p, u in at_points(model, moves).items()}
        styles = plain_styles(sketch, heated=case < 2)
        styles |= {idle: ["ghost"] for idle in analysis.clearances}
        beyond = {m.name: gain * approx(m.misfit) for m in gaps if not case}
        if case == 1:  # the nut moves along the bolt
            turned = (bolt for bolt in sketch.bolts if bolt.assembled is None)
            beyond = {bolt.name: -gain * approx(bolt.misfit) for bolt in turned}
        if case and removed:
            styles[name] = []
        sketch.points(scene, along, walls if case else model.held)
        sketch.bars(scene, along, styles, beyond)
        if case < 2:
            draw_loads(sketch, scene, along, walls if case else model.held)
        else:
            _draw_redundant(sketch, scene, along, removed or name, letters.redundant, not negative)
        if case:
            first, second = removed.part.ends if removed else (None, name)
            start = before[second] + (along[first] - before[first] if first else 0.0)
            at = sketch.movement(scene, start, along[second], sketch.breadth)
            scene.label(letters.displacements[case - 1], at, "e" if model.upright else "s", "curve")
    return scene


def _start_panel(sketch: AxialSketch, scene: Scene, case: int, heading: Sequence[str]) -> None:
    """Move the sketch to the next column or row, and head it."""
    if sketch.model.upright:
        pitch = max(2 * sketch.breadth + 110, 170)
        sketch.origin = (pitch * (case + 0.5), 0.0)
        scene.width = 3 * pitch + 20
        lowest = min(sketch.along, key=sketch.along.__getitem__)
        below = 22 if list(sketch.model.held) == [lowest] else 76  # clear of any arrow
        for i, words in enumerate(line for part in heading for line in textwrap.wrap(part, 24)):
            scene.label(words, (sketch.origin[0], below + PITCH * i), "s", gap=0)
    else:
        sketch.origin = (65.0, (2 * sketch.breadth + 72) * case)

        write_row(scene, [" ".join(heading)], (6, sketch.origin[1] - sketch.breadth - 33))


def _draw_redundant(
    sketch: AxialSketch,
    scene: Scene,
    along: Stations,
    released: Member | str,
    text: str,
    positive: bool,
) -> None:
    if isinstance(released, str):
        sketch.arrow(
            scene,
            released,
            along,
            text,
            positive,
            34,
            "reaction",
            reaction_side(sketch, released),
        )
        return
    lane = sketch.lanes[released.name]
    places = [0.0] if lane.on_axis else [(a + b) / 2 for a, b in lane.strips]
    for point, inward in zip(released.part.ends, (1, -1), strict=True):
        # Across a gap there is no room between the points, so the arrows lie outside them.
        side = -inward if isinstance(released.part, Gap) else inward
        for t in places:
            near, far = (sketch.at(along[point] + side * d, t) for d in (2, 2 + _PULL))
            leaves = positive == (side == inward)
            glyphs.arrow(scene, *((near, far) if leaves else (far, near)), "reaction")

        if point == released.part.ends[0]:
            edge = -sketch.girth(sketch.along[point] + side * 15)
            spots = [sketch.at(along[point] + side * d, edge) for d in (24, 44, 64)]
            words = text if lane.on_axis else f"½{text} each"
            scene.label(words, spots, sketch.name_side, "reaction")


def forced_to_fit(
    analysis: Analysis[Axial], members: Sequence[Member], letters: Mapping[str, str], scales: Scales
) -> Scene:
    """Each bar alone: first with its free change of length, then with the force that acts on it."""
    unit_system, approx = analysis.unit_system, analysis.unit_system.approx
    areas = {m.name: approx(m.area) for m in members if m.area}
    largest = max(areas.values(), default=1.0)
    free = {m.name: approx(m.initial_deformation) for m in members}
    final = {m.name: approx(analysis.elongations[m.name]) + approx(m.misfit) for m in members}
    gain = 44 / scales.peak("free", [*free.values(), *final.values()])
    names = listing(m.name for m in members)
    scene = Scene(
        "Free, then forced to fit", f"{names}: free, and then with force.", "not to scale"
    )
    left = max(text_width(m.name) for m in members) + 48
    place, y = left + 150, 0.0  # where a bar that fitted would end
    scene.width = max(WIDTH, place + 110 + max(text_width(letters[m.name]) for m in members))
    for forced in (False, True):
        write_row(scene, ["2. With its force" if forced else "1. With no force"], (6, y))
        top = y + 6
        for member in members:
            name, y = member.name, y + 42
            half = max(9 * math.sqrt(abs(areas.get(name, largest / 2) / largest)), 1.5)
            loose, fitted = place + gain * free[name], place + gain * final[name]
            scene.label(name, (6, y), "e", gap=0)
            if not forced:
                _lone_bar(scene, member, (left, y), loose, half)
                _mark_change(
                    scene, place, loose, place, y - half, _free_change(member, unit_system)
                )
                continue
            force = analysis.forces[name]
            if force == 0:
                _lone_bar(scene, member, (left, y), fitted, half)
                continue
            pulled = approx(force) > 0
            fill, pen = ("tie", "pull") if pulled else ("strut", "push")
            _lone_bar(scene, member, (left, y), fitted, half, fill)
            glyphs.force(scene, (left - 2, y), glyphs.LEFT, _PULL, pulled, pen, "")
            glyphs.force(scene, (fitted + 2, y), glyphs.RIGHT, _PULL, pulled, pen, "")
            sense = {1: " (T)", -1: " (C)"}.get(sign(force) or 0, "")
            scene.label(letters[name] + sense, (max(fitted + _PULL + 2, place), y), "e", pen)
            law = map(symbol, ("P", "k") if member.is_spring else ("PL", "AE"))
            _mark_change(scene, loose, fitted, place, y - half, "/".join(law))
        scene.line([(place, top + 14), (place, y + 14)], "ghost")
        y += 34
    return scene


def _lone_bar(
    scene: Scene, member: Member, start: Point, end: float, half: float, style: str = "body"
) -> None:
    x, y = start
    if member.is_spring:
        glyphs.spring(scene, start, (end, y))
    else:
        scene.rectangle((x, y - half), (end, y + half), style)


def _mark_change(
    scene: Scene, start: float, end: float, place: float, top: float, text: str
) -> None:
    if text:
        scene.line([(start, top - 10), (start, top)], "thin")
        if abs(end - start) > 4:
            glyphs.arrow(scene, (start, top - 6), (end, top - 6), "curve", 5)
        scene.label(text, (min(start, end, place) - 2, top - 10), "w", "curve")


def _free_change(member: Member, unit_system: UnitSystem) -> str:
    parts = [f"{symbol('α')}Δ{symbol('TL')}"] if member.thermal != 0 else []
    if member.misfit != 0:
        size, long = size_and_sense(unit_system, member.misfit, DISPLACEMENT)
        parts.append(f"{size} too {'long' if long else 'short'}")
    return " and ".join(parts)
