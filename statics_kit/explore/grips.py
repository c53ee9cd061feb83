"""Which drawn parts a slider moves or sizes, found by comparing the models along it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ..drawing.canvas.glyphs import DOWN, RIGHT, UP, between, towards
from ..drawing.canvas.placing import Box, Point
from ..drawing.canvas.scene import Dot, Scales, Scene
from ..drawing.figures.body_outline import HALF_WIDTH
from ..drawing.figures.span_supports import SupportSketch
from ..drawing.figures.truss import TrussSketch
from ..models.axial import AxialModel
from ..models.part import Part
from ..models.profiles import Profile
from ..models.rigid_body import Edge
from ..models.span import SpanModel
from ..models.truss import ends_of
from ..values.reading import is_quantity
from .ranges import Range

_PULL = 150.0  # pixels of dragging for a whole slider, where it only sizes a part
_MOST_PARTS = 120  # in one picture; more are too close together to take hold of
_UNSEEN = ("at", "E", "alpha", "allowable", "heat")  # fields that are not sizes
_SHARES = (0.07, 0.29, 0.53, 0.71, 0.93)  # where a function is compared, along its stretch


class Grip(NamedTuple):
    """One way to drag a part: along with it if it `moves`, and otherwise the way that it `grows`.

    An `arrow` grows towards its free end, whichever side that is drawn on. A load that `stands` on
    a bar keeps to one side whichever way it acts, so it is its size that grows, whatever its sign.
    """

    part: str
    field: str
    zone: str = "whole"  # or its "left" or "right" edge
    moves: str = ""  # the axes of the page along which the part is followed
    grows: Point = UP
    arrow: bool = False
    stands: bool = False


class Sample(NamedTuple):
    """A model at one setting of a slider, and where its parts are in each picture."""

    setting: float
    model: Any
    boxes: list[dict[str, Box]]


def _sizes(model: Any, part: Part, key: str, **grows: Point) -> Iterator[tuple[Grip, Any]]:
    grows = {"area": RIGHT, "settlement": DOWN, "gap": DOWN} | grows
    for field in part.FIELDS:
        if field in _UNSEEN:
            continue
        size = getattr(part, field)
        if callable(size):
            size = next(getattr(m.along, field) for m in model.members if m.part is part)
        yield Grip(key, field, grows=grows.get(field, UP)), size


def _of_span(model: SpanModel) -> Iterator[tuple[Grip, Any]]:
    for key, (start, end) in _stretches(model).items():
        yield Grip(key, "start", "left", "x"), start
        yield Grip(key, "end", "right", "x"), end
    for i, load in enumerate(model.concentrated):
        yield Grip(f"load {i}", "at", moves="x"), load.at
        yield Grip(f"load {i}", "size", arrow=not load.turning, stands=True), load.size
    for i, spread in enumerate(model.spread):
        key = f"spread {i}"
        yield Grip(key, "start", "left", "x"), spread.start
        yield Grip(key, "end", "right", "x"), spread.end
        yield Grip(key, "size", stands=True), spread.curve or spread.first + spread.last
    for i, heat in enumerate(getattr(model, "warmed", ())):
        yield Grip(f"warmed {i}", "curvature", grows=DOWN), heat.curvature
    for support in model.supports:
        key = f"support {support.name}"
        yield Grip(key, "at", moves="x"), model.places[support.name]
        longer = DOWN if getattr(support, "anchored", "") == "below" else UP
        yield from _sizes(model, support, key, length=longer, misfit=longer)


def _stretches(model: SpanModel) -> dict[str, tuple[Any, Any]]:
    """The parts that lie in the beam itself, each with its start and end."""
    found = {"tip": (model.span, model.span)}
    found |= {f"hinge {i}": (at, at) for i, at in enumerate(getattr(model, "hinged_at", ()))}
    found |= {f"stepped {i}": part[:2] for i, part in enumerate(getattr(model, "stepped", ()))}
    for i, heat in enumerate(getattr(model, "warmed", ())):
        found[f"warmed {i}"] = heat.start, heat.end
    return found


def _of_axial(model: AxialModel) -> Iterator[tuple[Grip, Any]]:
    along, across = (UP, RIGHT) if model.upright else (RIGHT, UP)
    places: dict[str, float] = {}
    for point in model.points:
        leading = [m for m in model.members if m.part.ends[1] == point]
        reaches = (places[m.part.ends[0]] + model.measures.approx(m.length or 0) for m in leading)
        places[point] = max(reaches, default=0.0)
        yield Grip(f"joint {point}", "at", moves="y" if model.upright else "x"), places[point]
        yield Grip(f"joint {point}", "moved", grows=along), model.held.get(point)
    for point, load in model.applied.items():
        yield Grip(f"load {point}", "size", grows=along, arrow=True), load
    for bar in model.bars:
        grows = {"area": across, "EA": across, "misfit": along, "width": along, "load": along}
        sizes = _sizes(model, bar, f"bar {bar.name}", **grows)
        yield from ((grip, size) for grip, size in sizes if grip.field != "length")


def _of_joints(model: Any) -> Iterator[tuple[Grip, Any]]:
    sketch = TrussSketch(model, Scales())
    axes = [sketch.project(axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
    for joint, point in model.points.items():
        for key in (f"joint {joint}", f"support {joint}"):
            yield Grip(key, "at", moves="xy"), point
            for k, shift in enumerate(model.moved.get(joint, ())):
                yield Grip(key, f"moved {k}", grows=axes[k]), shift
    for joint, force in model.applied.items():
        for k, size in enumerate(force):
            yield Grip(f"load {joint} {k}", "size", grows=axes[k], arrow=True), size
    for bar in model.bars:
        yield from _sizes(model, bar, f"bar {bar.name}", area=UP, misfit=RIGHT)
    for edge in getattr(model, "edges", ()):
        for key, at, size, _ in _on_edge(edge):
            if size is None:
                yield Grip(key, "at", moves="xy"), at
            else:
                yield Grip(key, "size", stands=True), size


def _on_edge(edge: Edge) -> Iterator[tuple[str, Any, Any, float]]:
    """Where the loads on a rigid body are held: a name, a distance along the edge, the size (or
    None for a hold that moves), and how many pixels tall the load is drawn."""
    for i, load in enumerate(edge.concentrated):
        for size in (None, load.size):
            yield f"load {edge.name} {i}", load.at, size, 14 if load.turning else 34
    for i, spread in enumerate(edge.spread):
        key = f"spread {edge.name} {i}"
        yield f"{key} start", spread.start, None, 20
        yield f"{key} end", spread.end, None, 20
        yield key, (spread.start + spread.end) / 2, spread.first + spread.last, 20


def _numbers(model: Any, value: Any) -> tuple[float, ...]:
    """A field's value as numbers that can be compared."""
    if isinstance(value, Part):
        value = tuple(getattr(value, field) for field in value.FIELDS)
    if isinstance(value, tuple):
        return tuple(number for item in value for number in _numbers(model, item))
    if isinstance(value, Profile):  # its mean comes first, and says which way it grows
        start, end = map(model.measures.approx, (value.start, value.end))
        sizes = [value.fit(start + share * (end - start)) for share in _SHARES]
        return tuple(float(f"{size:.6g}") for size in (sum(sizes) / len(sizes), *sizes))
    if value is None:
        return (0.0,)
    if is_quantity(value):
        value = value.to_base_units().magnitude
    return (float(f"{model.measures.approx(value):.10g}"),)


def _values(model: Any) -> dict[Grip, tuple[float, ...]]:
    if isinstance(model, SpanModel):
        found = _of_span(model)
    elif isinstance(model, AxialModel):
        found = _of_axial(model)
    else:
        found = _of_joints(model)
    return {grip: _numbers(model, value) for grip, value in found}


def boxes_of(scene: Scene, model: Any, scales: Scales) -> dict[str, Box]:
    """The box round each part of the model that a scene shows."""
    if not 0 < len(scene.parts) <= _MOST_PARTS:
        return {}
    outlines: dict[str, list[Point]] = {}
    for key, shapes in scene.parts.items():
        outlines[key] = [p for s in shapes for p in ([s[:2]] if isinstance(s, Dot) else s.points)]
    if isinstance(model, SpanModel):
        x = SupportSketch(model, scales).x
        for key, (start, end) in _stretches(model).items():
            outlines[key] = [(x(start), -3), (x(end), 3)]
    elif not isinstance(model, AxialModel):  # a sloping bar is held by a spot along it
        for bar in model.bars:
            first, second = (outlines.get(f"joint {end}") for end in bar.ends)
            if first and second:
                outlines[f"bar {bar.name}"] = [between(first[0], second[0], 0.16)]
        if scene.title != "Deformed shape":
            outlines |= _edge_outlines(model, outlines)
    boxes = {}
    for key, points in outlines.items():
        xs, ys = zip(*points, strict=True)
        boxes[key] = (round(min(xs), 1), round(min(ys), 1), round(max(xs), 1), round(max(ys), 1))
    return boxes


def _edge_outlines(model: Any, drawn: dict[str, list[Point]]) -> dict[str, list[Point]]:
    """The loads on a rigid body stand above it, between the joints that are `drawn`."""
    outlines = {}
    for edge in getattr(model, "edges", ()):
        first, second = (drawn.get(f"joint {end}") for end in ends_of(edge.name, model.points, ""))
        if first and second:
            for key, at, _, height in _on_edge(edge):
                x, y = between(first[0], second[0], model.measures.approx(at / edge.length))
                outlines[key] = [(x, y - HALF_WIDTH), (x, y - HALF_WIDTH - height)]
    return outlines


def _spot(grip: Grip, box: Box) -> Point:
    left, top, right, bottom = box
    x = {"left": left, "right": right}.get(grip.zone, (left + right) / 2)
    return x, (top + bottom) / 2


class _Seen(NamedTuple):
    setting: float
    value: tuple[float, ...]
    box: Box


def _followed(grip: Grip, seen: Sequence[_Seen]) -> list[tuple[float, float, float]]:
    """The path that a part takes as its slider goes from end to end, if that can be seen."""
    track = []
    for setting, _, box in sorted(seen):
        x, y = _spot(grip, box)
        track.append((setting, x if "x" in grip.moves else 0, y if "y" in grip.moves else 0))
    return track if any(math.dist(track[0][1:], stop[1:]) > 6 for stop in track) else []


def _pulled(grip: Grip, seen: Sequence[_Seen], span: Range) -> list[tuple[float, float, float]]:
    """A straight path along which a part grows, as it does nearest the present setting."""
    pairs = [(a, b) for a, b in combinations(seen, 2) if a.value != b.value]
    if not pairs:
        return []
    # An arrow may change sides where its force changes sign.
    a, b = next(((a, b) for a, b in pairs if a.value[0] * b.value[0] > 0), pairs[0])
    a, b = sorted([a, b])
    x, y = towards(_spot(grip, a.box), _spot(grip, b.box))
    sense = 1 if b.value > a.value else -1
    if grip.stands:
        present = next((each.value[0] for each in seen if each.value[0]), 0.0)
        side = DOWN if grip.arrow and seen[0].box[1] > 0 else UP  # it hangs where a rod is above
        x, y = 0, side[1] * sense * math.copysign(1, present)
    elif not grip.arrow or math.hypot(x, y) < 0.15:
        x, y = sense * grip.grows[0], sense * grip.grows[1]
    gain = _PULL / math.hypot(x, y)
    return [(span.low, 0, 0), (span.high, gain * x, gain * y)]


def links(span: Range, now: float, samples: Sequence[Sample]) -> Iterator[dict[str, Any]]:
    """How each part that a slider changes is dragged: its `track` is (setting, x, y) in a row."""
    samples = sorted(samples, key=lambda sample: abs(sample.setting - now))
    values = [_values(sample.model) for sample in samples]
    if span.whole and any(found.keys() != values[0].keys() for found in values):
        return  # it counts parts, as of panels, and so is not the place of any
    grips = dict.fromkeys(grip for found in values for grip in found)
    changed = [g for g in grips if len({found[g] for found in values if g in found}) > 1]
    moved = {grip.part for grip in changed if grip.moves}
    for grip in changed:
        if grip.field in ("size", "curvature") and grip.part in moved:
            continue  # as when a curved load is cut short: the hand follows its end
        for picture in range(len(samples[0].boxes)):
            seen = [
                _Seen(sample.setting, found[grip], boxes[grip.part])
                for sample, found in zip(samples, values, strict=True)
                for boxes in sample.boxes[picture : picture + 1]
                if grip in found and grip.part in boxes
            ]
            if seen and (
                track := _followed(grip, seen) if grip.moves else _pulled(grip, seen, span)
            ):
                yield {
                    "picture": picture,
                    "part": grip.part,
                    "zone": grip.zone,
                    "moves": bool(grip.moves),
                    "track": track,
                    # A load of nothing is not drawn, and is held where it would appear.
                    "unseen": seen[0].box if grip.field == "size" else None,
                }
