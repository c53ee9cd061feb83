"""The sketches in a working about bars: points cut out, a release, and free changes of length."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import PITCH, ReleaseLetters, write_row
from ..drawing.scene import WIDTH, Scales, Scene, symbol, text_width
from ..drawing.sketch import Sketch
from ..errors import listing
from ..parts.members import Member
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT
from ..values.magnitudes import sign
from .equations import at_points
from .sketch import AxialSketch

if TYPE_CHECKING:
    from .structure import Axial

_PULL = 28.0  # the length of an arrow for an unknown force


def cut_points(sketch: AxialSketch, letters: Mapping[str, str], points: Sequence[str]) -> Scene:
    """Each free point cut out, with its load and the pull of every bar that has a letter."""
    scene = Scene("Free body" if len(points) == 1 else "Free bodies")
    scene.description = f"{listing(points)}, with each cut bar drawn pulling."
    upright = sketch.model.upright
    lasts = dict(letters)  # the force at each bar's second end
    for member in sketch.model.members:
        if member.along.load:
            lasts[member.name] = f"({letters[member.name]} − {symbol('W', member.name)})"
    gap, middle = 140.0, 0.0
    if not upright:
        gap = 2 * max(map(text_width, lasts.values()), default=0.0) + 126
        scene.width = max(WIDTH, gap * len(points))
        middle = scene.width / 2 - sketch.origin[0]
    for i, point in enumerate(points):
        s, load = middle + (i - (len(points) - 1) / 2) * gap, sketch.model.applied.get(point, 0)
        cut = [member for member in sketch.meeting[point] if member.name in letters]
        ahead = {m.name: letters[m.name] for m in cut if m.part.ends[0] == point}
        behind = {m.name: lasts[m.name] for m in cut if m.part.ends[1] == point}
        # Between bars, a piece is cut long enough to hold the load on its axis.
        depth = 20.0 if load != 0 and ahead and behind else 2.0
        half = _pulls(sketch, scene, s + depth, 1, ahead)
        half = max(half, _pulls(sketch, scene, s - depth, -1, behind))
        scene.rectangle(sketch.at(s - depth, -half), sketch.at(s + depth, half))
        scene.label(point, sketch.at(s, -half), sketch.name_side)
        if load != 0:
            start, end, near = s - 16, s + 16, sketch.at(s, half)
            if not (ahead and behind):
                bare = -1 if ahead else 1  # the side with no bars
                start, end = sorted([s + bare * 3, s + bare * 37])
                near = sketch.at(s + bare * 30, 3)
            text, positive = sketch.size_and_sense(load)
            tail, tip = (start, end) if positive else (end, start)
            glyphs.arrow(scene, sketch.at(tail, 0), sketch.at(tip, 0), "load")
            scene.label(text, near, "e" if upright else "s se sw", "load")
    return scene


def _pulls(sketch: AxialSketch, scene: Scene, s: float, side: int, cut: dict[str, str]) -> float:
    """Draw the pulls of the bars that are `cut` on one face, each given with its letter.

    They are mirrored about the axis. Returns how far across they reach.
    """
    lanes = sketch.lanes
    central = [letter for name, letter in cut.items() if lanes[name].on_axis]
    arrows = [(0.0, " + ".join(central))] if central else []
    outer = [(lanes[name], letter) for name, letter in cut.items() if not lanes[name].on_axis]
    rings = sorted({lane.outer for lane, _ in outer})
    pitch = max(map(text_width, cut.values()), default=0.0) + 20 if sketch.model.upright else 22.0
    for lane, letter in outer:
        t = pitch * (rings.index(lane.outer) + (1 if central else 0.6))
        arrows += [(lane.side * t, letter)] if lane.side else [(u, f"½{letter}") for u in (t, -t)]
    for t, text in arrows:
        glyphs.force(scene, sketch.at(s, t), sketch.direction(side), _PULL, True, "pull", text)
    return max((abs(t) for t, _ in arrows), default=0.0) + 11


def superposed(
    analysis: Analysis[Axial], release: Release, letters: ReleaseLetters, scales: Scales
) -> Scene:
    """The real structure, as the released one under its loads plus that under the redundant.

    These are the cases 0, 1 and 2, and each has a panel.
    """
    model, approx = analysis.model, analysis.unit_system.approx
    sketch = AxialSketch(model, scales, mirrored=False)  # one of two equal bars may be released
    (j,) = release.redundants
    (what, name), value = analysis.system.forces[j].key, analysis.state.forces[j]
    negative = sign(value) == -1  # a redundant whose sign is not known is drawn positive
    times = -abs(approx(value)) if negative else abs(approx(value))
    loaded = [approx(u) for u in release.loaded.displacements]
    pushed = [times * approx(u) for u in release.unit[0].displacements]
    gain, _, made = sketch.magnify(loaded + pushed)
    scene = Scene("Superposition", note="movements magnified")
    scene.description = (
        f"the real structure is the released one under {letters.causes}, which "
        f"moves by {letters.displacements[0]}, plus the released one under "
        f"{letters.redundant}, which moves by {letters.displacements[1]}."
    )
    removed = next((m for m in model.members if (what, name) == ("force", m.name)), None)
    widths = {gap.name: -gain * approx(gap.misfit) for gap in sketch.gaps.values()}
    # Case 1 has closed every gap that acts, and the others keep their width.
    idle = {*analysis.clearances, name if removed else ""}
    shut = {gap: width if gap in idle else 0.0 for gap, width in widths.items()}
    for case, moves in enumerate(([0.0] * len(loaded), loaded, pushed)):
        heading = [f"{'=' if case == 1 else '+'} released,", letters.heading(case, negative)]
        _start_panel(sketch, scene, case, heading if case else ["real"])
        before = made if case < 2 else sketch.chained(sketch.drawn | shut)
        along = {p: before[p] + gain * u for p, u in at_points(model, moves).items()}
        panel = sketch.moved_to(along)
        walls = [point for point in model.supported if not case or removed or point != name]
        styles = panel.plain_styles(heated=case < 2)
        styles |= {bar: ["ghost"] for bar in analysis.clearances}
        beyond = {gap: -width for gap, width in widths.items() if not case}
        if case == 1:  # the nut moves along the bolt
            beyond = {m.name: -gain * approx(m.misfit) for m in panel.bolts if m.assembled is None}
        if case and removed:
            styles[name] = []
        panel.points(scene, walls)
        panel.bars(scene, styles, beyond)
        if case < 2:
            panel.loads(scene, walls)
        elif removed:
            _draw_pair(panel, scene, removed, letters.redundant, not negative)
        else:
            panel.reaction(scene, name, letters.redundant, not negative, 34)
        if case:
            first, second = removed.part.ends if removed else (None, name)
            start = before[second] + (along[first] - before[first] if first else 0.0)
            at = panel.displacement_letter(scene, start, along[second])
            scene.label(letters.displacements[case - 1], at, "e" if model.upright else "s", "curve")
    return scene


def _start_panel(sketch: AxialSketch, scene: Scene, case: int, heading: Sequence[str]) -> None:
    """Move the sketch to the next column or row, and head it."""
    if sketch.model.upright:
        pitch = max(2 * sketch.breadth + 110, 170)
        sketch.origin = (pitch * (case + 0.5), 0.0)
        scene.width = 3 * pitch + 20
        lowest = min(sketch.along, key=sketch.along.__getitem__)
        below = 22 if list(sketch.model.supported) == [lowest] else 76  # clear of any arrow
        for i, words in enumerate(line for part in heading for line in textwrap.wrap(part, 24)):
            scene.label(words, (sketch.origin[0], below + PITCH * i), "s", gap=0)
    else:
        sketch.origin = (65.0, (2 * sketch.breadth + 72) * case)
        write_row(scene, [" ".join(heading)], (6, sketch.origin[1] - sketch.breadth - 33))


def _draw_pair(sketch: AxialSketch, scene: Scene, bar: Member, text: str, positive: bool) -> None:
    """Draw the forces that a released bar puts on its two points, and label the first."""
    lane = sketch.lanes[bar.name]
    places = [0.0] if lane.on_axis else [(a + b) / 2 for a, b in lane.strips]
    # Across a gap there is no room between the points, so the arrows lie outside them.
    inward = -1 if bar.name in sketch.gaps else 1
    leaves = positive == (inward > 0)
    for s, side in zip(sketch.ends(bar), (inward, -inward), strict=True):
        for t in places:
            near = sketch.at(s + side * 2, t)
            glyphs.force(scene, near, sketch.direction(side), _PULL, leaves, "reaction", "")
    first = bar.part.ends[0]
    edge = -sketch.girth(sketch.unmoved[first] + inward * 15)
    spots = [sketch.at(sketch.along[first] + inward * d, edge) for d in (24, 44, 64)]
    scene.label(text if lane.on_axis else f"½{text} each", spots, sketch.name_side, "reaction")


def free_and_assembled(
    analysis: Analysis[Axial], members: Sequence[Member], letters: Mapping[str, str], scales: Scales
) -> Scene:
    """Each bar alone: first with its free change of length, then with the force that acts on it."""
    sketch, approx = Sketch(analysis.model, scales), analysis.unit_system.approx
    areas = {m.name: approx(m.area) for m in members if m.area}
    largest = max(areas.values(), default=1.0)
    free = {m.name: approx(m.initial_deformation) for m in members}
    final = {m.name: approx(analysis.elongations[m.name]) + approx(m.misfit) for m in members}
    gain = 44 / scales.peak("free", [*free.values(), *final.values()])
    said = f"{listing(m.name for m in members)}: free, and then with force."
    scene = Scene("Free, then forced to fit", said, "not to scale")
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
            end, force = (fitted, analysis.forces[name]) if forced else (loose, 0)
            pulled = approx(force) > 0
            fill, pen = ("tie", "pull") if pulled else ("strut", "push")
            scene.label(name, (6, y), "e", gap=0)
            if member.is_spring:
                glyphs.spring(scene, (left, y), (end, y))
            else:
                scene.rectangle((left, y - half), (end, y + half), fill if force != 0 else "body")
            if not forced:
                _mark_change(scene, place, loose, place, y - half, _free_change(sketch, member))
            elif force != 0:
                glyphs.force(scene, (left - 2, y), glyphs.LEFT, _PULL, pulled, pen, "")
                glyphs.force(scene, (end + 2, y), glyphs.RIGHT, _PULL, pulled, pen, "")
                sense = {1: " (T)", -1: " (C)", 0: ""}[sign(force) or 0]
                scene.label(letters[name] + sense, (max(end + _PULL + 2, place), y), "e", pen)
                law = map(symbol, ("P", "k") if member.is_spring else ("PL", "AE"))
                _mark_change(scene, loose, fitted, place, y - half, "/".join(law))
        scene.line([(place, top + 14), (place, y + 14)], "ghost")
        y += 34
    return scene


def _mark_change(scene: Scene, old: float, new: float, place: float, y: float, text: str) -> None:
    """Mark a change of length above the level y, with its label clear of the dashed `place`."""
    if text:
        scene.line([(old, y - 10), (old, y)], "thin")
        glyphs.movement(scene, (old, y - 6), (new, y - 6), "curve", 5, least=4)
        scene.label(text, (min(old, new, place) - 2, y - 10), "w", "curve")


def _free_change(sketch: Sketch, member: Member) -> str:
    """Why a bar with no force in it does not fit, as a label; nothing if it fits."""
    parts = [f"{symbol('α')}Δ{symbol('TL')}"] if member.thermal != 0 else []
    if member.misfit != 0:
        size, long = sketch.size_and_sense(member.misfit, DISPLACEMENT)
        parts.append(f"{size} too {'long' if long else 'short'}")
    return " and ".join(parts)
