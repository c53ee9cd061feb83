"""Linking sliders to the drawn parts that they change, so that the parts can be dragged.

An author writes nothing for this. The problem is solved at a few settings of each slider, and any
handle whose value differs between those samples is linked to that slider.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ..drawing.glyphs import DOWN, UP, towards
from ..drawing.placing import Box, Point
from ..drawing.scene import Dot, Scales, Scene
from ..parts.part import Part
from ..parts.profiles import Profile
from ..structure import Structure
from ..values.reading import Value, is_quantity
from .handles import Handle, Outlines, add_outlines, handles_of
from .ranges import Range

_PULL = 150.0  # pixels of dragging for a whole slider, where it only sizes a part
_MOST_PARTS = 120  # in one picture; more are too close together to take hold of
_SHARES = (0.07, 0.29, 0.53, 0.71, 0.93)  # where a function is compared, along its stretch

Track = list[tuple[float, float, float]]  # the path of a drag: each setting, with its x and y


class Sample(NamedTuple):
    """A structure at one setting of a slider, and where its parts are in each picture."""

    setting: float
    model: Structure
    boxes: list[dict[str, Box]]


class _Seen(NamedTuple):
    """One handle in one sample."""

    setting: float
    value: tuple[float, ...]
    box: Box


def boxes_in(scenes: Sequence[Scene], model: Structure, scales: Scales) -> list[dict[str, Box]]:
    """Return, for each scene, the box round each part that can be dragged there.

    Parts are dragged where they stand, and in a deformed shape only if no other scene has them.
    """
    standing = [
        {} if scene.role in ("deformed", "shortening") else _boxes(scene, model, scales)
        for scene in scenes
    ]
    return standing if any(standing) else [_boxes(scene, model, scales) for scene in scenes]


def _boxes(scene: Scene, model: Structure, scales: Scales) -> dict[str, Box]:
    if not 0 < len(scene.parts) <= _MOST_PARTS:
        return {}
    outlines: Outlines = {key: [] for key in scene.parts}
    for key, shapes in scene.parts.items():
        for shape in shapes:
            outlines[key] += [(shape.x, shape.y)] if isinstance(shape, Dot) else shape.points
    add_outlines(model, scene, scales, outlines)
    boxes = {}
    for key, points in outlines.items():
        xs, ys = zip(*points, strict=True)
        boxes[key] = (round(min(xs), 1), round(min(ys), 1), round(max(xs), 1), round(max(ys), 1))
    return boxes


def links(span: Range, now: float, samples: Sequence[Sample]) -> Iterator[dict[str, object]]:
    """Tell the browser how to drag each part that a slider changes, from its setting `now`."""
    samples = sorted(samples, key=lambda sample: abs(sample.setting - now))
    values = [_values(sample.model) for sample in samples]
    if span.whole and any(found.keys() != values[0].keys() for found in values):
        return  # it counts parts, as of panels, and so is not the place of any
    taken: dict[Handle, set[tuple[float, ...]]] = {}
    for found in values:
        for handle, value in found.items():
            taken.setdefault(handle, set()).add(value)
    changed = [handle for handle in taken if len(taken[handle]) > 1]
    moved = {handle.part for handle in changed if handle.moves}
    for handle in changed:
        if handle.field in ("size", "curvature") and handle.part in moved:
            continue  # as when a curved load is cut short: the hand follows its end
        for picture in range(len(samples[0].boxes)):
            seen = []
            for (setting, _, boxes), found in zip(samples, values, strict=True):
                if handle in found and picture < len(boxes) and handle.part in boxes[picture]:
                    seen.append(_Seen(setting, found[handle], boxes[picture][handle.part]))
            track = _followed(handle, seen) if handle.moves else _pulled(handle, seen, span)
            if track:
                yield {
                    "picture": picture,
                    "part": handle.part,
                    "zone": handle.zone,
                    "moves": bool(handle.moves),
                    "track": track,
                    # A load of nothing is not drawn, and is held where it would appear.
                    "unseen": seen[0].box if handle.field == "size" else None,
                }


def _values(model: Structure) -> dict[Handle, tuple[float, ...]]:
    return {handle: _numbers(model, value) for handle, value in handles_of(model)}


def _numbers(model: Structure, value: Value) -> tuple[float, ...]:
    """Return a handle's value as numbers that can be compared, without round-off."""
    if isinstance(value, Part):
        value = tuple(getattr(value, field) for field in value.FIELDS)
    if isinstance(value, tuple):
        return sum((_numbers(model, item) for item in value), ())
    if isinstance(value, Profile):  # its mean comes first, and says which way it grows
        start, end = map(model.unit_system.approx, (value.start, value.end))
        sizes = [value.fit(start + share * (end - start)) for share in _SHARES]
        return tuple(float(f"{size:.6g}") for size in (sum(sizes) / len(sizes), *sizes))
    if is_quantity(value):
        value = value.to_base_units().magnitude
    return (0.0 if value is None else float(f"{model.unit_system.approx(value):.10g}"),)


def _spot(handle: Handle, box: Box) -> Point:
    """Return where a handle is, given the box round its part."""
    left, top, right, bottom = box
    x = {"left": left, "right": right}.get(handle.zone, (left + right) / 2)
    return x, (top + bottom) / 2


def _followed(handle: Handle, seen: Sequence[_Seen]) -> Track:
    """Return the path that a part takes as its slider goes from end to end, if it can be seen."""
    track = []
    for setting, _, box in sorted(seen):
        x, y = _spot(handle, box)
        track.append((setting, x if "x" in handle.moves else 0, y if "y" in handle.moves else 0))
    return track if any(math.dist(track[0][1:], stop[1:]) > 6 for stop in track) else []


def _pulled(handle: Handle, seen: Sequence[_Seen], span: Range) -> Track:
    """Return a straight path along which a part grows. `seen` starts at the present setting."""
    pairs = [(a, b) for a, b in combinations(seen, 2) if a.value != b.value]
    if not pairs:
        return []
    # An arrow may change sides where its force changes sign, so two of one sign are best.
    of_one_sign = [(a, b) for a, b in pairs if a.value[0] * b.value[0] > 0]
    lower, higher = sorted((of_one_sign or pairs)[0])
    sense = 1 if higher.value > lower.value else -1
    x, y = towards(_spot(handle, lower.box), _spot(handle, higher.box))
    hardly_moves = math.hypot(x, y) < 0.15  # pixels
    if handle.stands:
        present = next((each.value[0] for each in seen if each.value[0]), 0.0)
        hangs_below = handle.arrow and seen[0].box[1] > 0  # as it does where a rod is above
        _, outward = DOWN if hangs_below else UP
        x, y = 0, outward * sense * math.copysign(1, present)
    elif hardly_moves or not handle.arrow:
        x, y = sense * handle.grows[0], sense * handle.grows[1]
    gain = _PULL / math.hypot(x, y)
    return [(span.low, 0, 0), (span.high, gain * x, gain * y)]
