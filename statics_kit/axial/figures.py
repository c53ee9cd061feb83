"""Bars on a line, about one axis: the structure, its free body and its deformed shape."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import PITCH, Caption, Legend, Row
from ..drawing.labels import (
    VARYING_HEAT,
    given_size,
    magnified,
    member_force,
    member_style,
    signed_as_given,
    size_and_sense,
    spring_and_pretension,
)
from ..drawing.scene import Pictures, Scales, Scene, amount, symbol
from ..errors import listing
from ..parts.members import Gap, Member
from ..solver.analysis import Analysis, force_along, force_in
from ..values.kinds import DISPLACEMENT, FORCE, INTENSITY, LENGTH, TEMPERATURE
from ..values.magnitudes import Magnitude
from .sketch import STEPS, AxialSketch, Stations

if TYPE_CHECKING:
    from .structure import Axial

_FILLS = {"tension": "tie", "compression": "strut", "idle": "ghost", "member": "body"}
_OPENING = 7.0  # stands for a misfit or a clearance wherever movements are not magnified


def _name(sketch: AxialSketch, member: Member) -> str:
    paired = sketch.lanes[member.name].form == "pair"
    return f"{member.name} (both sides)" if paired else member.name


def _causes(sketch: AxialSketch, member: Member) -> list[Row]:
    """What strains a bar besides the loads at its ends, in words and sizes."""
    unit_system, part = sketch.unit_system, member.part
    rows: list[Row] = [list(row) for row in spring_and_pretension(unit_system, member)]
    if misfit := given_size(unit_system, part.misfit, DISPLACEMENT):
        size, long = misfit
        words = "too long by" if long else "too short by"
        rows.append(["nut tightened" if member in sketch.bolts and not long else words, size])
    if member.along.heat:
        rows.append([VARYING_HEAT])
    elif member.thermal != 0:
        size, warmer = signed_as_given(unit_system, part.heat, TEMPERATURE)
        rows.append(["heated by" if warmer else "cooled by", size])
    return rows + _load_along(sketch, member)


def _load_along(sketch: AxialSketch, member: Member) -> list[Row]:
    if not member.along.load:
        return []
    if member.part.function("load"):
        return [["load", f"{symbol('q')}({symbol('x')})"]]
    return [["load", signed_as_given(sketch.unit_system, member.part.load, INTENSITY)[0]]]


def _is_warmed(sketch: AxialSketch, member: Member) -> bool:
    if member.along.heat:
        return not sketch.unit_system.reads_negative(member.along.heat.total)
    return signed_as_given(sketch.unit_system, member.part.heat, TEMPERATURE)[1]


def plain_styles(sketch: AxialSketch, heated: bool = True) -> dict[str, list[str]]:
    """Grey, and darker where one bar touches another; tinted if heated or cooled."""
    styles = {}
    for member in sketch.model.members:
        touches = sketch.lanes[member.name].form in ("around", "embedded")
        styles[member.name] = ["body", "body"] if touches else ["body"]
        if heated and member.thermal != 0:
            styles[member.name].append("glow" if _is_warmed(sketch, member) else "shade")
    return styles


def _solved_styles(analysis: Analysis[Axial]) -> dict[str, list[str]]:
    styles = {m.name: [_FILLS[member_style(analysis, m)]] for m in analysis.members}
    return styles | {name: ["body"] for name in _open_gaps(analysis)}


def _open_gaps(analysis: Analysis[Axial]) -> list[str]:
    gaps = (m.name for m in analysis.members if isinstance(m.part, Gap))
    return [name for name in gaps if name in analysis.clearances]


def _gap_openings(sketch: AxialSketch) -> dict[str, float]:
    """Each gap as a stop that falls short. Between bars that face each other, none of it shows."""
    gaps = (m.name for m in sketch.model.members if isinstance(m.part, Gap))
    return {name: -sketch.drawn[name] for name in gaps}


def draw_loads(sketch: AxialSketch, scene: Scene, along: Stations, held: Collection[str]) -> float:
    approx, applied = sketch.unit_system.approx, sketch.model.applied
    peak = sketch.scales.peak("force", map(approx, applied.values()))
    for point, load in scene.each("load", applied.items()):
        if load != 0 and sketch.few:
            text, positive = size_and_sense(sketch.unit_system, load)
            size = glyphs.arrow_length(approx(load), peak)
            side = -sketch.outward(point) if point in held else 0  # the outside is the wall's
            sketch.arrow(scene, point, along, text, positive, size, "load", side)
    for member in sketch.model.members:
        if member.along.load:
            sketch.spread_load(scene, member, along)
    return peak


def reaction_side(sketch: AxialSketch, point: str) -> int:
    """Between bars, a reaction keeps to the side that the load there leaves free."""
    load = sketch.model.applied.get(point, 0)
    if sketch.outward(point) or load == 0:
        return 0
    return 1 if sketch.unit_system.reads_negative(load) else -1


def _cross_section(sketch: AxialSketch, scene: Scene) -> None:
    """The circles, at the scale of the bars, with each diameter."""
    x, y = (62.0, -sketch.along[sketch.model.points[1]] / 2 - 20)
    if not sketch.model.upright:
        is_loaded = sketch.model.applied.get(sketch.model.points[-1], 0) != 0
        x, y = 390.0 if is_loaded else 350.0, 0.0  # clear of the load's arrow
    styles, diameters = plain_styles(sketch, heated=False), {}
    members = sorted(sketch.model.members, key=lambda m: -sketch.lanes[m.name].outer)
    for member in sorted(members, key=lambda m: sketch.lanes[m.name].form == "embedded"):
        lane = sketch.lanes[member.name]
        if lane.form == "embedded":
            middle = (lane.inner + lane.outer) / 2
            for angle in (i * math.pi / 3 for i in range(6)):
                spot = (x + middle * math.cos(angle), y + middle * math.sin(angle))
                scene.dot(spot, (lane.outer - lane.inner) / 2, "solid")
            continue
        for style in styles[member.name]:
            scene.dot((x, y), lane.outer, style)
        if hole := lane.inner or lane.bore:
            scene.dot((x, y), hole, "hollow")
        section = member.part.area
        for field, radius in zip(section.FIELDS, (lane.outer, hole), strict=False):
            if radius:
                diameters[
                    signed_as_given(sketch.unit_system, getattr(section, field), LENGTH)[0]
                ] = radius
    widest = max(diameters.values())
    scene.label("section", (x, y - widest), "n", "thin")
    for i, (size, radius) in enumerate(reversed(diameters.items())):
        level = y + widest + 9 + (PITCH + 9) * i
        glyphs.dimensions(scene, [(x - radius, level), (x + radius, level)], [""], "s")
        scene.label(size, (x, level + 5), "s", gap=1)


def _draw_structure(sketch: AxialSketch) -> Scene:
    model, unit_system, along = sketch.model, sketch.unit_system, sketch.along
    joined = listing(f"{m.name} from {' to '.join(m.part.ends)}" for m in model.members)
    scene = Scene("Structure", f"{joined}; held at {listing(model.held) or 'no point'}.")
    if any(lane.form == "wire" for lane in sketch.lanes.values()):
        scene.note = "with the wires drawn apart"
    beyond, captions = _gap_openings(sketch), []
    for member in model.members:
        rows: list[Row] = [[_name(sketch, member)]]
        if isinstance(member.part, Gap):
            rows.append([signed_as_given(unit_system, member.part.width, DISPLACEMENT)[0]])
        else:
            if member.length is not None:
                rows.append([signed_as_given(unit_system, member.part.length, LENGTH)[0]])
            rows += _causes(sketch, member)
            short = unit_system.approx(member.misfit) < 0 and member.assembled is None
            if short and member not in sketch.bolts:
                beyond[member.name] = -_OPENING
        if model.upright and len(rows) > 1 and rows[0] == [member.name]:
            rows[:2] = [[f"{rows[0][0]},", *rows[1]]]
        captions.append(sketch.caption(member, along, rows))
    for point, moved in model.moved.items():
        if model.held[point] != 0 and sketch.few:
            size, positive = signed_as_given(unit_system, moved, DISPLACEMENT)
            s, t = along[point], sketch.breadth + 4
            tip = sketch.at(s + (16 if positive else -16), t)
            glyphs.arrow(scene, sketch.at(s, t), tip, "curve", 6)
            rows = [[f"{point} moved"], [size]]
            captions.append(Caption(rows, sketch.at(s, t), (-math.inf, math.inf), "curve"))
    sketch.write(scene, captions, 12 if any(model.held.values()) else 4)
    sketch.points(scene, along, model.held)
    sketch.bars(scene, along, plain_styles(sketch), beyond)
    draw_loads(sketch, scene, along, model.held)
    if sketch.lanes.is_round():
        _cross_section(sketch, scene)
    return scene


def axial_structure(model: Axial) -> Scene:
    return _draw_structure(AxialSketch(model, Scales()))


def _free_body(sketch: AxialSketch, analysis: Analysis[Axial]) -> Scene:
    model, unit_system, along = sketch.model, sketch.unit_system, sketch.along
    forces = {m.name: member_force(analysis, m) for m in model.members}
    said = listing(f"{name} {text}" for name, text in forces.items())
    scene, legend, captions = Scene("Free body", f"{said}."), Legend(), []
    openings = _gap_openings(sketch)
    beyond = {name: openings[name] for name in _open_gaps(analysis)}
    for member in model.members:
        name, text = member.name, forces[member.name]
        if isinstance(member.part, Gap):
            text = analysis.condition(member)
        elif name in analysis.clearances:
            beyond[name] = -_OPENING if member.sense < 0 else 0.0
        elif unit_system.sample and not legend.fits(text) and not member.along.load:
            text = legend.add(symbol("P", name), amount(unit_system, analysis.forces[name], FORCE))
        rows = [[_name(sketch, member)], *(_load_along(sketch, member) or [[text]])]
        captions.append(sketch.caption(member, along, rows))
    bottom = sketch.write(scene, captions)
    sketch.points(scene, along)
    sketch.bars(scene, along, _solved_styles(analysis), beyond)
    peak = draw_loads(sketch, scene, along, model.held)
    for point, reaction in analysis.reactions.items():
        if reaction != 0 and sketch.few:
            text, positive = size_and_sense(unit_system, reaction)
            if unit_system.sample and not legend.fits(text):
                letter = symbol("R", point)
                legend.add(letter, amount(unit_system, reaction, FORCE), "reaction")
                text = letter if positive else f"−{letter}"
            size, side = (
                glyphs.arrow_length(unit_system.approx(reaction), peak),
                reaction_side(sketch, point),
            )
            sketch.arrow(scene, point, along, text, positive, size, "reaction", side)
    if sketch.few:
        legend.write(scene, bottom)
    return scene


def magnify(sketch: AxialSketch, moves: list[float]) -> tuple[float, str, dict[str, float]]:
    """The pixels for a unit of movement, a note of that, and where the points start from."""
    approx, members = sketch.unit_system.approx, sketch.model.members
    gaps = {m.name: -approx(m.misfit) for m in members if isinstance(m.part, Gap)}
    shortest = min((n for name, n in sketch.drawn.items() if name not in gaps), default=40.0)
    room = sketch.scales.lowest("room", min(26.0, 0.45 * shortest))
    peak = sketch.scales.reach(
        "move", [*moves, *(approx(m.misfit) for m in members if m.assembled is None)]
    )
    gain, note = magnified(sketch.unit_system, room, peak, sketch.scale)
    # A gap is magnified like the movements, so that it is seen to close when it does.
    widths = {name: gain * width for name, width in gaps.items()}
    return gain, note, sketch.chained(sketch.drawn | widths)


def deformed(
    sketch: AxialSketch, analysis: Analysis[Axial], letters: Mapping[str, str] | None = None
) -> Scene:
    """The bars after loading, with each point's old position dashed."""
    model, unit_system, approx = sketch.model, sketch.unit_system, sketch.unit_system.approx
    moves = {point: approx(u) for point, u in analysis.displacements.items()}
    gain, note, before = magnify(sketch, list(moves.values()))
    along = {point: s + gain * moves[point] for point, s in before.items()}
    if not gain and any(
        m.along.load or m.along.heat or (m.tapers and m.thermal) for m in model.members
    ):
        note = "only sections between the named points move"
    note += f", from {model.datum}" if model.datum else ""
    scene, legend = Scene("Deformed shape", note=note, role="deformed"), Legend()
    said, captions, beyond, as_made = [], [], {}, []
    for point, u in analysis.displacements.items():
        if u != 0:
            letter, size = symbol("u", point), amount(unit_system, u, DISPLACEMENT)
            said.append(f"{letter} = {size}")
            text = said[-1] if letters is None else letter
            if letters is None and unit_system.sample and not legend.fits(text):
                text = legend.add(letter, size, "curve")
            at = sketch.movement(scene, before[point], along[point], sketch.breadth)
            near = (at[model.upright] - 30, at[model.upright] + 30)
            captions.append(Caption([[text]], at, near, "curve"))
    for member in model.members:
        name, misfit = member.name, gain * approx(member.misfit)
        rows: list[Row] = [[letters[name]]] if letters and name in letters else []
        if name in analysis.clearances:
            if member.sense < 0:
                beyond[name] = -gain * approx(analysis.clearances[name])
        elif misfit and not isinstance(member.part, Gap) and member.assembled is None:
            # Its points may close up while it stretches, so show the length that it was made.
            first, second = member.part.ends
            if member in sketch.bolts:
                beyond[name] = -misfit
            elif sketch.lanes[name].form != "wire":
                as_made.append((member, along[first] + before[second] - before[first] + misfit))
            if letters is None:
                size, longer = size_and_sense(unit_system, analysis.elongations[name], DISPLACEMENT)
                change = f"{name} is {'longer' if longer else 'shorter'}"
                rows = [[change], ["than made, by", size]] if legend.fits(size) else []
        if rows:
            captions.append(sketch.caption(member, along, rows))
    bottom = sketch.write(scene, captions, 8)
    sketch.points(scene, along, model.held)
    sketch.bars(scene, along, _solved_styles(analysis), beyond)
    for member, made in as_made:
        _mark_as_made(sketch, scene, member, made, along[member.part.ends[1]])
    if sketch.few:
        legend.write(scene, bottom)
    scene.description = f"{listing(said) or 'no point moves'}."
    return scene


def _mark_as_made(
    sketch: AxialSketch, scene: Scene, member: Member, made: float, end: float
) -> None:
    for a, b in sketch.lanes[member.name].strips:
        scene.line([sketch.at(made, min(a, b) - 2), sketch.at(made, max(a, b) + 2)], "line")
        if abs(end - made) > 4:
            middle = (a + b) / 2
            glyphs.arrow(scene, sketch.at(made, middle), sketch.at(end, middle), "line", 5)


def axial_pictures(analysis: Analysis[Axial], scales: Scales) -> Pictures:
    sketch = AxialSketch(analysis.model, scales)
    scales.peak("force", map(analysis.unit_system.approx, analysis.reactions.values()))
    pictures: Pictures = {
        "structure": lambda: _draw_structure(sketch),
        "free body": lambda: _free_body(sketch, analysis),
        "diagrams": lambda: force_diagram(sketch, analysis),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: deformed(sketch, analysis)
    return pictures


def axial_mechanism(model: Axial, motion: list[float]) -> Scene:
    sketch = AxialSketch(model, Scales())
    scene = _draw_structure(sketch)
    scene.title = "Mechanism"
    moves = motion if len(motion) == len(model.points) else [0.0, *motion]  # from its datum
    for point, u in zip(model.points, moves, strict=True):
        if u:
            s, t = sketch.along[point], -sketch.breadth - 24
            glyphs.arrow(scene, sketch.at(s, t), sketch.at(s + (22 if u > 0 else -22), t), "push")
    return scene


BREADTH = 90.0  # from the greatest tension to the greatest compression


def _shape(analysis: Analysis[Axial], member: Member) -> list[tuple[float, float]]:
    """The force at shares of the way along, in floats."""
    approx, first = analysis.unit_system.approx, analysis.first_force(member)
    if not (varying := force_along(member, first)):
        return [(0.0, approx(first)), (1.0, approx(first))]
    length = approx(member.length)
    return [(k / STEPS, varying.fit(length * k / STEPS)) for k in range(STEPS + 1)]


def _marks(analysis: Analysis[Axial], member: Member) -> dict[float, Magnitude]:
    """The values to write: at both ends and at any peak between, or else once, in the middle."""
    first, approx = analysis.first_force(member), analysis.unit_system.approx
    if not member.along.load:
        return {0.5: first}
    marks = {0.0: first, 1.0: force_in(member, first, member.length)}
    peak = analysis.greatest_forces[member.name]
    between = {round(approx(peak.at) / approx(member.length), 9): peak.value}
    return dict(sorted((between | marks).items())) if peak.is_sure else marks


def force_diagram(sketch: AxialSketch, analysis: Analysis[Axial]) -> Scene:
    model, unit_system, along = sketch.model, sketch.unit_system, sketch.along
    scene = Scene("Axial force", note=f"tension {'to the right' if model.upright else 'upward'}")
    bars = [member for member in model.members if not isinstance(member.part, Gap)]
    shapes = {bar.name: _shape(analysis, bar) for bar in bars}
    sizes = [0.0, *(size for shape in shapes.values() for _, size in shape)]
    spread = sketch.scales.highest("N", max(sizes)) - sketch.scales.lowest("N", min(sizes))
    gain = (BREADTH if model.upright else -BREADTH) / (spread or 1.0)
    tension, compression = ("e", "w") if model.upright else ("n", "s")
    said, labels = [], {}
    for bar in bars:
        start, end = (along[point] for point in bar.part.ends)
        curve = [sketch.at(start + (end - start) * t, gain * size) for t, size in shapes[bar.name]]
        outline = [sketch.at(start, 0), *curve, sketch.at(end, 0)]
        scene.polygon(outline, "shade")
        scene.line(outline, "curve")
        marks = _marks(analysis, bar)
        said.append(
            f"{bar.name} {' to '.join(amount(unit_system, n, FORCE) for n in marks.values())}"
        )
        name = f"{symbol('N', bar.name)} = " if sketch.few and _overlaps(sketch, bar, bars) else ""
        for t, force in marks.items():
            size = unit_system.approx(force)
            x, y = sketch.at(start + (end - start) * t, gain * size)
            text = name + amount(unit_system, force, FORCE)
            labels[text, (round(x, 1), round(y, 1))] = compression if size < 0 else tension
    scene.line([sketch.at(min(along.values()), 0), sketch.at(max(along.values()), 0)], "thin")
    if sketch.few:
        for (text, spot), side in labels.items():
            scene.dot(spot, 2.2, "curve filled")
            scene.label(text, spot, f"{side} ne nw se sw", gap=3)
        for point, s in along.items():
            scene.dot(sketch.at(s, 0), 1.8, "solid")
            scene.label(point, sketch.at(s, 0), f"{compression} {tension} sw se nw ne", "thin")
    scene.description = f"{listing(said)}."
    return scene


def _overlaps(sketch: AxialSketch, bar: Member, bars: list[Member]) -> bool:
    """Whether another bar lies beside it, so that its values need its name."""
    start, end = (sketch.along[point] for point in bar.part.ends)
    others = (other.part.ends for other in bars if other is not bar)
    return any(sketch.along[a] < end and start < sketch.along[b] for a, b in others)
