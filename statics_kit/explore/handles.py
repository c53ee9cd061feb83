"""The parts of each kind of structure that can be dragged in a live view.

A new kind of structure has a live view, with sliders, without any change here. To let its parts be
dragged, register a function with `handles_of`, and draw each part inside `Scene.each`, which notes
its outline under the same name. `dragging.py` does the rest.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import singledispatch
from typing import NamedTuple

from ..axial.structure import Axial
from ..beam.structure import Beam
from ..drawing.glyphs import DOWN, RIGHT, UP, between
from ..drawing.placing import Point
from ..drawing.scene import Scales, Scene
from ..parts.part import Part
from ..rigid_body.equations import Edge
from ..rigid_body.sketch import HALF_WIDTH
from ..rigid_body.structure import RigidBody
from ..straight.sketch import SupportSketch
from ..straight.structure import Straight
from ..structure import Structure
from ..truss.framework import Framework, ends_of
from ..truss.sketch import TrussSketch
from ..values.magnitudes import Magnitude

_NOT_SIZES = ("at", "E", "alpha", "allowable", "heat")  # fields that pulling a part cannot change


class Handle(NamedTuple):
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


Handles = Iterator[tuple[Handle, object]]  # each with the value that dragging it would change
Outlines = dict[str, list[Point]]  # the points of each part in a scene


@singledispatch
def handles_of(model: Structure) -> Handles:
    """Yield every handle that a structure might have. Those that no slider changes go unused."""
    return iter(())


@singledispatch
def add_outlines(model: Structure, scene: Scene, scales: Scales, outlines: Outlines) -> None:
    """Add the outlines of any parts that a scene has not noted, or that are held elsewhere."""


def _sizes(model: Structure, part: Part, key: str, **grows: Point) -> Handles:
    """Yield a handle for each size of a member or a support. `grows` gives directions by field."""
    grows = {"area": RIGHT, "settlement": DOWN, "gap": DOWN} | grows
    for field in part.FIELDS:
        if field not in _NOT_SIZES:
            size = getattr(part, field)
            if callable(size):
                size = next(getattr(m.along, field) for m in model.members if m.part is part)
            yield Handle(key, field, grows=grows.get(field, UP)), size


# Rigid bars and beams.


@handles_of.register(Straight)
def _straight_handles(model: Straight) -> Handles:
    for key, start, end in _stretches(model):
        yield Handle(key, "start", "left", "x"), start
        yield Handle(key, "end", "right", "x"), end
    for i, load in enumerate(model.concentrated):
        yield Handle(f"load {i}", "at", moves="x"), load.at
        yield Handle(f"load {i}", "size", arrow=not load.rotational, stands=True), load.size
    for i, spread in enumerate(model.distributed):
        yield Handle(f"spread {i}", "start", "left", "x"), spread.start
        yield Handle(f"spread {i}", "end", "right", "x"), spread.end
        yield Handle(f"spread {i}", "size", stands=True), spread.curve or spread.first + spread.last
    if isinstance(model, Beam):
        for i, heat in enumerate(model.gradients):
            yield Handle(f"warmed {i}", "curvature", grows=DOWN), heat.curvature
    for support in model.supports:
        key = f"support {support.name}"
        yield Handle(key, "at", moves="x"), model.places[support.name]
        longer = DOWN if getattr(support, "anchored", "") == "below" else UP
        yield from _sizes(model, support, key, length=longer, misfit=longer)


@add_outlines.register(Straight)
def _straight_outlines(model: Straight, scene: Scene, scales: Scales, outlines: Outlines) -> None:
    x = SupportSketch(model, scales).x
    for key, start, end in _stretches(model):
        outlines[key] = [(x(start), -3), (x(end), 3)]


def _stretches(model: Straight) -> Iterator[tuple[str, Magnitude, Magnitude]]:
    """Yield the name, start and end of each part that lies in the bar or beam itself."""
    yield "tip", model.span, model.span
    if isinstance(model, Beam):
        yield from ((f"hinge {i}", at, at) for i, at in enumerate(model.hinged_at))
        yield from ((f"stepped {i}", part[0], part[1]) for i, part in enumerate(model.stepped))
        yield from ((f"warmed {i}", heat.start, heat.end) for i, heat in enumerate(model.gradients))


# Bars on one line.


@handles_of.register(Axial)
def _axial_handles(model: Axial) -> Handles:
    along, across, axis = (UP, RIGHT, "y") if model.upright else (RIGHT, UP, "x")
    places = dict.fromkeys(model.points, 0.0)
    for point in model.points:
        for member in model.members:
            first, second = member.part.ends
            if second == point:
                reach = places[first] + model.unit_system.approx(member.length or 0)
                places[point] = max(places[point], reach)
        yield Handle(f"joint {point}", "at", moves=axis), places[point]
        yield Handle(f"joint {point}", "moved", grows=along), model.supported.get(point)
    for point, load in model.applied.items():
        yield Handle(f"load {point}", "size", grows=along, arrow=True), load
    grows = {"area": across, "EA": across, "misfit": along, "width": along, "load": along}
    for bar in model.bars:
        sizes = _sizes(model, bar, f"bar {bar.name}", **grows)
        yield from ((handle, size) for handle, size in sizes if handle.field != "length")


# Trusses and rigid bodies.


@handles_of.register(Framework)
def _framework_handles(model: Framework) -> Handles:
    sketch = TrussSketch(model, Scales())
    axes = [sketch.project(axis) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
    for joint, point in model.points.items():
        for key in (f"joint {joint}", f"support {joint}"):
            yield Handle(key, "at", moves="xy"), point
            for k, shift in enumerate(model.moved.get(joint, ())):
                yield Handle(key, f"moved {k}", grows=axes[k]), shift
    for joint, force in model.applied.items():
        for k, size in enumerate(force):
            yield Handle(f"load {joint} {k}", "size", grows=axes[k], arrow=True), size
    for bar in model.bars:
        yield from _sizes(model, bar, f"bar {bar.name}", area=UP, misfit=RIGHT)
    if isinstance(model, RigidBody):
        for edge in model.edges:
            yield from ((handle, value) for handle, value, _, _ in _edge_handles(edge))


@add_outlines.register(Framework)
def _framework_outlines(model: Framework, scene: Scene, scales: Scales, outlines: Outlines) -> None:
    for bar in model.bars:  # a sloping bar is held by a spot along it
        first, second = (outlines.get(f"joint {end}") for end in bar.ends)
        if first and second:
            outlines[f"bar {bar.name}"] = [between(first[0], second[0], 0.16)]
    if not isinstance(model, RigidBody) or scene.role == "deformed":
        return
    for edge in model.edges:  # its loads stand above it
        first, second = (outlines.get(f"joint {j}") for j in ends_of(edge.name, model.points, ""))
        if first and second:
            for handle, _, at, height in _edge_handles(edge):
                x, y = between(first[0], second[0], model.unit_system.approx(at / edge.length))
                outlines[handle.part] = [(x, y - HALF_WIDTH), (x, y - HALF_WIDTH - height)]


def _edge_handles(edge: Edge) -> Iterator[tuple[Handle, Magnitude, Magnitude, float]]:
    """Yield each handle of the loads on an edge, its value, its distance and its drawn height."""
    for i, load in enumerate(edge.concentrated):
        key, height = f"load {edge.name} {i}", 14 if load.rotational else 34
        yield Handle(key, "at", moves="xy"), load.at, load.at, height
        yield Handle(key, "size", stands=True), load.size, load.at, height
    for i, spread in enumerate(edge.distributed):
        key, middle = f"spread {edge.name} {i}", (spread.start + spread.end) / 2
        yield Handle(f"{key} start", "at", moves="xy"), spread.start, spread.start, 20
        yield Handle(f"{key} end", "at", moves="xy"), spread.end, spread.end, 20
        yield Handle(key, "size", stands=True), spread.first + spread.last, middle, 20
