"""Which drawn parts a slider moves or sizes, found by comparing the models along it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ..axial.structure import Axial
from ..drawing.glyphs import DOWN, RIGHT, UP, between, towards
from ..drawing.placing import Box, Point
from ..drawing.scene import Dot, Scales, Scene
from ..parts.part import Part
from ..parts.profiles import Profile
from ..rigid_body.equations import Edge
from ..rigid_body.sketch import HALF_WIDTH
from ..straight.sketch import SupportSketch
from ..straight.structure import Straight
from ..truss.framework import ends_of
from ..truss.sketch import TrussSketch
from ..values.reading import is_quantity
from .ranges import Range

_PULL = 150.0  # pixels of dragging for a whole slider, where it only sizes a part
_MOST_PARTS = 120  # in one picture; more are too close together to take hold of
_UNSEEN = ("at", "E", "alpha", "allowable", "heat")  # fields that are not sizes
_SHARES = (0.07, 0.29, 0.53, 0.71, 0.93)  # where a function is compared, along its stretch


class DragHandle(NamedTuple):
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


def _sizes(model: Any, part: Part, key: str, **grows: Point) -> Iterator[tuple[DragHandle, Any]]:
    grows = {"area": RIGHT, "settlement": DOWN, "gap": DOWN} | grows
    for field in part.FIELDS:
        if field in _UNSEEN:
            continue
        size = getattr(part, field)
        if callable(size):
            size = next(getattr(m.along, field) for m in model.members if m.part is part)
        yield DragHandle(key, field, grows=grows.get(field, UP)), size


def _of_span(model: Straight) -> Iterator[tuple[DragHandle, Any]]:
    for key, (start, end) in _stretches(model).items():
        yield DragHandle(key, "start", "left", "x"), start
        yield DragHandle(key, "end", "right", "x"), end
    for i, load in enumerate(model.concentrated):
        yield DragHandle(f"load {i}", "at", moves="x"), load.at
        yield DragHandle(f"load {i}", "size", arrow=not load.rotational, stands=True), load.size
    for i, spread in enumerate(model.distributed):
        key = f"spread {i}"
        yield DragHandle(key, "start", "left", "x"), spread.start
        yield DragHandle(key, "end", "right", "x"), spread.end
        yield DragHandle(key, "size", stands=True), spread.curve or spread.first + spread.last
    for i, heat in enumerate(getattr(model, "warmed", ())):
        yield DragHandle(f"warmed {i}", "curvature", grows=DOWN), heat.curvature
    for support in model.supports:
        key = f"support {support.name}"
        yield DragHandle(key, "at", moves="x"), model.places[support.name]
        longer = DOWN if getattr(support, "anchored", "") == "below" else UP
        yield from _sizes(model, support, key, length=longer, misfit=longer)


def _stretches(model: Straight) -> dict[str, tuple[Any, Any]]:
    """The parts that lie in the beam itself, each with its start and end."""
    found = {"tip": (model.span, model.span)}
    found |= {f"hinge {i}": (at, at) for i, at in enumerate(getattr(model, "hinged_at", ()))}
    found |= {f"stepped {i}": part[:2] for i, part in enumerate(getattr(model, "stepped", ()))}
    for i, heat in enumerate(getattr(model, "warmed", ())):
        found[f"warmed {i}"] = heat.start, heat.end
    return found


def _of_axial(model: Axial) -> Iterator[tuple[DragHandle, Any]]:
    along, across = (UP, RIGHT) if model.upright else (RIGHT, UP)
    places: dict[str, float] = {}
    for point in model.points:
        leading = [m for m in model.members if m.part.ends[1] == point]
        reaches = (
            places[m.part.ends[0]] + model.unit_system.approx(m.length or 0) for m in leading
        )
        places[point] = max(reaches, default=0.0)
        yield DragHandle(f"joint {point}", "at", moves="y" if model.upright else "x"), places[point]
        yield DragHandle(f"joint {point}", "moved", grows=along), model.held.get(point)
    for point, load in model.applied.items():
        yield DragHandle(f"load {point}", "size", grows=along, arrow=True), load
    for bar in model.bars:
        grows = {"area": across, "EA": across, "misfit": along, "width": along, "load": along}
        sizes = _sizes(model, bar, f"bar {bar.name}", **grows)
        yield from ((handle, size) for handle, size in sizes if handle.field != "length")


def _of_joints(model: Any) -> Iterator[tuple[DragHandle, Any]]:
    sketch = TrussSketch(model, Scales())
    axes = [sketch.project(axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
    for joint, point in model.points.items():
        for key in (f"joint {joint}", f"support {joint}"):
            yield DragHandle(key, "at", moves="xy"), point
            for k, shift in enumerate(model.moved.get(joint, ())):
                yield DragHandle(key, f"moved {k}", grows=axes[k]), shift
    for joint, force in model.applied.items():
        for k, size in enumerate(force):
            yield DragHandle(f"load {joint} {k}", "size", grows=axes[k], arrow=True), size
    for bar in model.bars:
        yield from _sizes(model, bar, f"bar {bar.name}", area=UP, misfit=RIGHT)
    for edge in getattr(model, "edges", ()):
        for key, at, size, _ in _on_edge(edge):
            if size is None:
                yield DragHandle(key, "at", moves="xy"), at
            else:
                yield DragHandle(key, "size", stands=True), size


def _on_edge(edge: Edge) -> Iterator[tuple[str, Any, Any, float]]:
    """Where the loads on a rigid body are held: a name, a distance along the edge, the size (or
    None for a hold that moves), and how many pixels tall the load is drawn."""
    for i, load in enumerate(edge.concentrated):
        for size in (None, load.size):
            yield f"load {edge.name} {i}", load.at, size, 14 if load.rotational else 34
    for i, spread in enumerate(edge.distributed):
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
        start, end = map(model.unit_system.approx, (value.start, value.end))
        sizes = [value.fit(start + share * (end - start)) for share in _SHARES]
        return tuple(float(f"{size:.6g}") for size in (sum(sizes) / len(sizes), *sizes))
    if value is None:
        return (0.0,)
    if is_quantity(value):
        value = value.to_base_units().magnitude
    return (float(f"{model.unit_system.approx(value):.10g}"),)


def _values(model: Any) -> dict[DragHandle, tuple[float, ...]]:
    if isinstance(model, Straight):
        found = _of_span(model)
    elif isinstance(model, Axial):
        found = _of_axial(model)
    else:
        found = _of_joints(model)
    return {handle: _numbers(model, value) for handle, value in found}


def boxes_of(scene: Scene, model: Any, scales: Scales) -> dict[str, Box]:
    """The box round each part of the model that a scene shows."""
    if not 0 < len(scene.parts) <= _MOST_PARTS:
        return {}
    outlines: dict[str, list[Point]] = {}
    for key, shapes in scene.parts.items():
        outlines[key] = [p for s in shapes for p in ([s[:2]] if isinstance(s, Dot) else s.points)]
    if isinstance(model, Straight):
        x = SupportSketch(model, scales).x
        for key, (start, end) in _stretches(model).items():
            outlines[key] = [(x(start), -3), (x(end), 3)]
    elif not isinstance(model, Axial):  # a sloping bar is held by a spot along it
        for bar in model.bars:
            first, second = (outlines.get(f"joint {end}") for end in bar.ends)
            if first and second:
                outlines[f"bar {bar.name}"] = [between(first[0], second[0], 0.16)]
        if scene.role != "deformed":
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
                x, y = between(first[0], second[0], model.unit_system.approx(at / edge.length))
                outlines[key] = [(x, y - HALF_WIDTH), (x, y - HALF_WIDTH - height)]
    return outlines


def _spot(handle: DragHandle, box: Box) -> Point:
    left, top, right, bottom = box
    x = {"left": left, "right": right}.get(handle.zone, (left + right) / 2)
    return x, (top + bottom) / 2


class _Seen(NamedTuple):
    setting: float
    value: tuple[float, ...]
    box: Box


def _followed(handle: DragHandle, seen: Sequence[_Seen]) -> list[tuple[float, float, float]]:
    """The path that a part takes as its slider goes from end to end, if that can be seen."""
    track = []
    for setting, _, box in sorted(seen):
        x, y = _spot(handle, box)
        track.append((setting, x if "x" in handle.moves else 0, y if "y" in handle.moves else 0))
    return track if any(math.dist(track[0][1:], stop[1:]) > 6 for stop in track) else []


def _pulled(
    handle: DragHandle, seen: Sequence[_Seen], span: Range
) -> list[tuple[float, float, float]]:
    """A straight path along which a part grows, as it does nearest the present setting."""
    pairs = [(a, b) for a, b in combinations(seen, 2) if a.value != b.value]
    if not pairs:
        return []
    # An arrow may change sides where its force changes sign.
    a, b = next(((a, b) for a, b in pairs if a.value[0] * b.value[0] > 0), pairs[0])
    a, b = sorted([a, b])
    x, y = towards(_spot(handle, a.box), _spot(handle, b.box))
    sense = 1 if b.value > a.value else -1
    if handle.stands:
        present = next((each.value[0] for each in seen if each.value[0]), 0.0)
        side = DOWN if handle.arrow and seen[0].box[1] > 0 else UP  # it hangs where a rod is above
        x, y = 0, side[1] * sense * math.copysign(1, present)
    elif not handle.arrow or math.hypot(x, y) < 0.15:
        x, y = sense * handle.grows[0], sense * handle.grows[1]
    gain = _PULL / math.hypot(x, y)
    return [(span.low, 0, 0), (span.high, gain * x, gain * y)]


def links(span: Range, now: float, samples: Sequence[Sample]) -> Iterator[dict[str, Any]]:
    """How each part that a slider changes is dragged: its `track` is (setting, x, y) in a row."""
    samples = sorted(samples, key=lambda sample: abs(sample.setting - now))
    values = [_values(sample.model) for sample in samples]
    if span.whole and any(found.keys() != values[0].keys() for found in values):
        return  # it counts parts, as of panels, and so is not the place of any
    grips = dict.fromkeys(handle for found in values for handle in found)
    changed = [g for g in grips if len({found[g] for found in values if g in found}) > 1]
    moved = {handle.part for handle in changed if handle.moves}
    for handle in changed:
        if handle.field in ("size", "curvature") and handle.part in moved:
            continue  # as when a curved load is cut short: the hand follows its end
        for picture in range(len(samples[0].boxes)):
            seen = [
                _Seen(sample.setting, found[handle], boxes[handle.part])
                for sample, found in zip(samples, values, strict=True)
                for boxes in sample.boxes[picture : picture + 1]
                if handle in found and handle.part in boxes
            ]
            if seen and (
                track := _followed(handle, seen) if handle.moves else _pulled(handle, seen, span)
            ):
                yield {
                    "picture": picture,
                    "part": handle.part,
                    "zone": handle.zone,
                    "moves": bool(handle.moves),
                    "track": track,
                    # A load of nothing is not drawn, and is held where it would appear.
                    "unseen": seen[0].box if handle.field == "size" else None,
                }
