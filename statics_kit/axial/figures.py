"""Bars on a line, about one axis: the structure, its free body and its deformed shape."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import PITCH, Caption, Legend, Row
from ..drawing.scene import Pictures, Scales, Scene, symbol, text_width
from ..drawing.sketch import VARYING_HEAT, member_force, member_style
from ..errors import listing
from ..parts.members import Member
from ..solver.analysis import Analysis, force_along, force_in
from ..values.kinds import DISPLACEMENT, INTENSITY, LENGTH, TEMPERATURE
from ..values.magnitudes import Magnitude
from .sketch import STEPS, AxialSketch

if TYPE_CHECKING:
    from .structure import Axial

_FILLS = {"tension": "tie", "compression": "strut", "idle": "ghost", "member": "body"}
_OPENING = 7.0  # stands for a misfit or a clearance wherever displacements are not magnified
_LONGEST = 105.0  # pixels; a longer formula goes in the legend
_BREADTH = 90.0  # of a diagram, from the greatest tension to the greatest compression


def axial_pictures(analysis: Analysis[Axial], scales: Scales) -> Pictures:
    """The pictures of solved bars, by name."""
    sketch = AxialSketch(analysis.model, scales)
    pictures: Pictures = {
        "structure": lambda: _structure(sketch),
        "free body": lambda: _free_body(sketch, analysis),
        "diagrams": lambda: _force_diagram(sketch, analysis),
        "deformed": lambda: deformed(sketch, analysis),
    }
    return sketch.pictures(analysis, pictures)


def axial_structure(model: Axial) -> Scene:
    return _structure(AxialSketch(model, Scales()))


def axial_mechanism(model: Axial, motion: list[float]) -> Scene:
    """The structure, with an arrow at each point that takes part in a `motion` nothing resists."""
    sketch = AxialSketch(model, Scales())
    scene = _structure(sketch)
    scene.title = "Mechanism"
    moves = motion if len(motion) == len(model.points) else [0.0, *motion]  # from its datum
    for point, u in zip(model.points, moves, strict=True):
        if u:
            s, t = sketch.along[point], -sketch.breadth - 24
            glyphs.arrow(scene, sketch.at(s, t), sketch.at(s + (22 if u > 0 else -22), t), "push")
    return scene


def _structure(sketch: AxialSketch) -> Scene:
    """The picture of the problem: the bars with their data, their walls and their loads."""
    model = sketch.model
    joined = listing(f"{m.name} from {' to '.join(m.part.ends)}" for m in model.members)
    scene = Scene("Structure", f"{joined}; held at {listing(model.supported) or 'no point'}.")
    if any(lane.form == "wire" for lane in sketch.lanes.values()):
        scene.note = "with the wires drawn apart"
    beyond, captions = {}, []
    for member in model.members:
        name, data = _name(sketch, member), _data(sketch, member)
        rows: list[Row] = [[name], *data]
        if model.upright and data and name == member.name:
            rows = [[f"{name},", *data[0]], *data[1:]]
        captions.append(sketch.caption(member, rows))
        is_short = sketch.approx(member.misfit) < 0 and member.assembled is None
        if member.name in sketch.gaps:  # it is a stop that falls short by its whole length
            beyond[member.name] = -sketch.drawn[member.name]
        elif is_short and member not in sketch.bolts:
            beyond[member.name] = -_OPENING
    for point, moved in model.moved.items():
        if model.supported[point] != 0 and sketch.few:
            size, positive = sketch.as_given(moved, DISPLACEMENT)
            s, t = sketch.along[point], sketch.breadth + 4
            tail, tip = sketch.at(s, t), sketch.at(s + (16 if positive else -16), t)
            glyphs.arrow(scene, tail, tip, "curve", 6)
            rows = [[f"{point} moved"], [size]]
            captions.append(Caption(rows, tail, (-math.inf, math.inf), "curve"))
    sketch.write(scene, captions, 12 if any(model.supported.values()) else 4)
    sketch.points(scene, model.supported)
    sketch.bars(scene, sketch.plain_styles(), beyond)
    sketch.loads(scene, model.supported)
    if sketch.lanes.is_round():
        _cross_section(sketch, scene)
    return scene


def _name(sketch: AxialSketch, member: Member) -> str:
    paired = sketch.lanes[member.name].form == "pair"
    return f"{member.name} (both sides)" if paired else member.name


def _data(sketch: AxialSketch, member: Member) -> list[Row]:
    """The rows of a caption: a member's length, and what strains it besides its end loads."""
    part = member.part
    if member.name in sketch.gaps:
        return [[sketch.as_given(part.width, DISPLACEMENT)[0]]]
    rows: list[Row] = [] if member.length is None else [[sketch.as_given(part.length, LENGTH)[0]]]
    rows += sketch.spring_notes(member)
    short = "nut tightened" if member in sketch.bolts else "too short by"
    rows += sketch.note(part.misfit, DISPLACEMENT, "too long by", short)
    if member.along.heat:
        rows.append([VARYING_HEAT])
    elif member.thermal != 0:
        rows += sketch.note(part.heat, TEMPERATURE, "heated by", "cooled by")
    return rows + _load_along(sketch, member)


def _load_along(sketch: AxialSketch, member: Member) -> list[Row]:
    """A caption's row for the load that is distributed along a bar, if it has one."""
    if not member.along.load:
        return []
    if member.part.function("load"):
        return [["load", f"{symbol('q')}({symbol('x')})"]]
    return [["load", sketch.as_given(member.part.load, INTENSITY)[0]]]


def _cross_section(sketch: AxialSketch, scene: Scene) -> None:
    """Draw the bars' circles beside them at the same scale, with each diameter."""
    model, lanes = sketch.model, sketch.lanes
    x, y = (62.0, -sketch.along[model.points[1]] / 2 - 20)
    if not model.upright:
        is_loaded = model.applied.get(model.points[-1], 0) != 0
        x, y = 390.0 if is_loaded else 350.0, 0.0  # clear of the load's arrow
    styles, diameters = sketch.plain_styles(heated=False), {}
    members = sorted(model.members, key=lambda m: -lanes[m.name].outer)
    for member in sorted(members, key=lambda m: lanes[m.name].form == "embedded"):
        lane, section = lanes[member.name], member.part.area
        if lane.form == "embedded":
            middle = (lane.inner + lane.outer) / 2
            for angle in (i * math.pi / 3 for i in range(6)):
                spot = (x + middle * math.cos(angle), y + middle * math.sin(angle))
                scene.dot(spot, (lane.outer - lane.inner) / 2, "solid")
            continue
        for style in styles[member.name]:
            scene.dot((x, y), lane.outer, style)
        hole = lane.inner or lane.bore
        if hole:
            scene.dot((x, y), hole, "hollow")
        for field, radius in zip(section.FIELDS, (lane.outer, hole), strict=False):
            if radius:
                diameters[sketch.as_given(getattr(section, field), LENGTH)[0]] = radius
    widest = max(diameters.values())
    scene.label("section", (x, y - widest), "n", "thin")
    for i, (size, radius) in enumerate(reversed(diameters.items())):
        level = y + widest + 9 + (PITCH + 9) * i
        glyphs.dimensions(scene, [(x - radius, level), (x + radius, level)], [""], "s")
        scene.label(size, (x, level + 5), "s", gap=1)


def _solved_styles(sketch: AxialSketch, analysis: Analysis[Axial]) -> dict[str, list[str]]:
    """Each member's fill, by whether it is in tension, in compression or idle."""
    styles = {m.name: [_FILLS[member_style(analysis, m)]] for m in analysis.members}
    return styles | {name: ["body"] for name in sketch.gaps if name in analysis.clearances}


def _is_long_formula(sketch: AxialSketch, text: str) -> bool:
    return bool(sketch.unit_system.sample) and text_width(text) > _LONGEST


def _free_body(sketch: AxialSketch, analysis: Analysis[Axial]) -> Scene:
    """The bars with their forces, and with the reactions in place of the walls."""
    model = sketch.model
    forces = {m.name: member_force(analysis, m) for m in model.members}
    said = listing(f"{name} {text}" for name, text in forces.items())
    scene, legend, captions, beyond = Scene("Free body", f"{said}."), Legend(), [], {}
    for member in model.members:
        name, text = member.name, forces[member.name]
        if name in sketch.gaps:
            text = analysis.condition(member)
            beyond[name] = -sketch.drawn[name] if name in analysis.clearances else 0.0
        elif name in analysis.clearances:
            beyond[name] = -_OPENING if member.sense < 0 else 0.0
        elif _is_long_formula(sketch, text) and not member.along.load:
            text = legend.add(symbol("P", name), sketch.amount(analysis.forces[name]))
        rows = [[_name(sketch, member)], *(_load_along(sketch, member) or [[text]])]
        captions.append(sketch.caption(member, rows))
    bottom = sketch.write(scene, captions)
    sketch.points(scene)
    sketch.bars(scene, _solved_styles(sketch, analysis), beyond)
    sketch.loads(scene, model.supported)
    if not sketch.few:
        return scene
    for point, reaction in analysis.reactions.items():
        if reaction != 0:
            text, positive = sketch.size_and_sense(reaction)
            if _is_long_formula(sketch, text):
                letter = legend.add(symbol("R", point), sketch.amount(reaction), "reaction")
                text = letter if positive else f"−{letter}"
            size = glyphs.arrow_length(sketch.approx(reaction), sketch.force_peak([reaction]))
            sketch.reaction(scene, point, text, positive, size)
    legend.write(scene, bottom)
    return scene


def deformed(
    sketch: AxialSketch, analysis: Analysis[Axial], letters: Mapping[str, str] | None = None
) -> Scene:
    """The bars after loading, with each point's old place dashed.

    With `letters` for some of the bars, it shows those and no values.
    """
    model, approx = sketch.model, sketch.approx
    moves = {point: approx(u) for point, u in analysis.displacements.items()}
    gain, note, before = sketch.magnify(list(moves.values()))
    sketch = sketch.moved_to({point: s + gain * moves[point] for point, s in before.items()})
    uneven = any(m.along.load or m.along.heat or (m.tapers and m.thermal) for m in model.members)
    if uneven and not gain:
        note = "only sections between the named points move"
    note += f", from {model.datum}" if model.datum else ""
    scene, legend = Scene("Deformed shape", note=note, role="deformed"), Legend()
    said, captions, beyond, as_made = [], [], {}, []
    for point, u in analysis.displacements.items():
        if u != 0:
            letter, size = symbol("u", point), sketch.amount(u, DISPLACEMENT)
            said.append(f"{letter} = {size}")
            text = said[-1] if letters is None else letter
            if letters is None and _is_long_formula(sketch, text):
                text = legend.add(letter, size, "curve")
            at = sketch.displacement_letter(scene, before[point], sketch.along[point])
            near = (at[model.upright] - 30, at[model.upright] + 30)
            captions.append(Caption([[text]], at, near, "curve"))
    for member in model.members:
        name, misfit = member.name, gain * approx(member.misfit)
        rows: list[Row] = [[letters[name]]] if letters and name in letters else []
        if name in analysis.clearances:
            if member.sense < 0:
                beyond[name] = -gain * approx(analysis.clearances[name])
        elif misfit and name not in sketch.gaps and member.assembled is None:
            # Its points may close up while it stretches, so show the length that it was made.
            first, second = member.part.ends
            if member in sketch.bolts:
                beyond[name] = -misfit
            elif sketch.lanes[name].form != "wire":
                as_made.append((member, before[second] - before[first] + misfit))
            if letters is None:
                size, longer = sketch.size_and_sense(analysis.elongations[name], DISPLACEMENT)
                change = f"{name} is {'longer' if longer else 'shorter'}"
                rows = [[change], ["than made, by", size]] if text_width(size) <= _LONGEST else []
        if rows:
            captions.append(sketch.caption(member, rows))
    bottom = sketch.write(scene, captions, 8)
    sketch.points(scene, model.supported)
    sketch.bars(scene, _solved_styles(sketch, analysis), beyond)
    for member, length in as_made:
        _mark_as_made(sketch, scene, member, length)
    if sketch.few:
        legend.write(scene, bottom)
    scene.description = f"{listing(said) or 'no point moves'}."
    return scene


def _mark_as_made(sketch: AxialSketch, scene: Scene, member: Member, length: float) -> None:
    """Mark the `length` that a bar was made, with an arrow from there to where it ends now."""
    start, end = sketch.ends(member)
    for a, b in sketch.lanes[member.name].strips:
        made, t = start + length, (a + b) / 2
        scene.line([sketch.at(made, min(a, b) - 2), sketch.at(made, max(a, b) + 2)], "line")
        glyphs.movement(scene, sketch.at(made, t), sketch.at(end, t), "line", 5, least=4)


def _force_diagram(sketch: AxialSketch, analysis: Analysis[Axial]) -> Scene:
    """The axial force, plotted along the bars."""
    model, along = sketch.model, sketch.along
    scene = Scene("Axial force", note=f"tension {'to the right' if model.upright else 'upward'}")
    bars = [member for member in model.members if member.name not in sketch.gaps]
    shapes = {bar.name: _force_samples(analysis, bar) for bar in bars}
    sizes = [0.0, *(size for shape in shapes.values() for _, size in shape)]
    spread = sketch.scales.highest("N", max(sizes)) - sketch.scales.lowest("N", min(sizes))
    gain = (_BREADTH if model.upright else -_BREADTH) / (spread or 1.0)
    tension, compression = ("e", "w") if model.upright else ("n", "s")
    said, labels = [], {}
    for bar in bars:
        start, end = sketch.ends(bar)
        curve = [sketch.at(start + (end - start) * t, gain * size) for t, size in shapes[bar.name]]
        outline = [sketch.at(start, 0), *curve, sketch.at(end, 0)]
        scene.polygon(outline, "shade")
        scene.line(outline, "curve")
        marks = _marked_forces(analysis, bar)
        said.append(f"{bar.name} {' to '.join(map(sketch.amount, marks.values()))}")
        # Where another bar lies beside it, its values need its name.
        others = (sketch.ends(other) for other in bars if other is not bar)
        is_beside = sketch.few and any(a < end and start < b for a, b in others)
        name = f"{symbol('N', bar.name)} = " if is_beside else ""
        for t, force in marks.items():
            size, text = sketch.approx(force), name + sketch.amount(force)
            x, y = sketch.at(start + (end - start) * t, gain * size)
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


def _force_samples(analysis: Analysis[Axial], member: Member) -> list[tuple[float, float]]:
    """Enough points to draw a bar's force by, each as (fraction of its length, force) in floats."""
    approx, first = analysis.unit_system.approx, analysis.first_force(member)
    varying = force_along(member, first)
    if not varying:
        return [(0.0, approx(first)), (1.0, approx(first))]
    length = approx(member.length)
    return [(k / STEPS, varying.fit(length * k / STEPS)) for k in range(STEPS + 1)]


def _marked_forces(analysis: Analysis[Axial], member: Member) -> dict[float, Magnitude]:
    """The forces to write, by fraction of the length: at both ends and at any peak between them,
    or else once, in the middle."""
    first, approx = analysis.first_force(member), analysis.unit_system.approx
    if not member.along.load:
        return {0.5: first}
    marks = {0.0: first, 1.0: force_in(member, first, member.length)}
    peak = analysis.greatest_forces[member.name]
    if peak.is_sure:
        marks.setdefault(round(approx(peak.at) / approx(member.length), 9), peak.value)
    return dict(sorted(marks.items()))
