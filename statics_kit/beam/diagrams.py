"""Shear, moment and deflection on one x axis, with their peaks marked."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing.placing import Point
from ..drawing.scene import Scene, amount, subscripted, symbol
from ..errors import listing
from ..maths.polynomials import value
from ..maths.typeset import formula_text
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..straight.curves import Curve
from ..straight.pieces import Piece, Shape
from ..straight.sketch import LEFT_END, StraightSketch
from ..values.extent import TooLong
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, nearest
from .extremes import distinct_landmarks, exact_point, has_fixed_shape, turning_marks

if TYPE_CHECKING:
    from .structure import Beam

HEIGHT, PITCH = 62.0, 104.0
MOST_MARKS = 8  # labelled values on one diagram


def outline(curve: Curve) -> list[Point]:
    """Enough points to draw a curve smoothly, with both sides of each jump."""
    floats = curve.floats
    span, points = floats.stations[-1], []
    for piece, (start, end) in zip(floats.pieces, pairwise(floats.stations), strict=True):
        length = end - start
        if isinstance(piece, Shape):
            points += [(start + along, piece.value(along)) for along in piece.stops()]
            continue
        steps = 1
        if any(piece[2:]):
            steps = max(nearest(24 * length / span), 6 if length > span / 59.9 else 2)
        points += [
            (start + length * k / steps, value(piece, length * k / steps)) for k in range(steps + 1)
        ]
    return points


def brief(unit_system: UnitSystem, scalar: Magnitude, kind: PhysicalQuantity) -> str:
    """A value for a label; a sum of surds or logarithms is too long, and becomes a decimal."""
    if (
        unit_system.is_symbolic and not unit_system.has_units
    ):  # with units, it is in decimals already
        formula = unit_system.textbook(scalar)
        bases = (factor.as_base_exp()[0] for factor in (formula, *formula.args))
        if any(base.is_Add and base.is_number for base in bases):
            return subscripted(formula_text(formula, decimals=True))
    return amount(unit_system, scalar, kind)


def _is_level(piece: Piece) -> bool:
    return isinstance(piece, list) and not any(piece[1:])


def _peaks(curve: Curve, fixed: bool, turns: bool) -> list[tuple[int, float, float]]:
    """The landmarks that stand out from their neighbours, largest first; then any other `turns`."""
    stations = curve.floats.stations
    marks = distinct_landmarks(curve)
    heights = [0.0, *(y for _, _, y in marks), 0.0]
    peaks = [
        (i, x, y)
        for (i, x, y), before, after in zip(marks, heights, heights[2:], strict=False)
        if y and (abs(y) > max(before * y, after * y) / abs(y) or _is_level(curve.floats.pieces[i]))
        if fixed or x in stations[i : i + 2]
    ]
    peaks.sort(key=lambda mark: -float(f"{abs(mark[2]):.9g}"))
    if turns and fixed:
        peaks += [mark for mark in turning_marks(curve) if mark[2] and mark not in peaks]
    return peaks[:MOST_MARKS]


def plot_curve(
    scene: Scene,
    sketch: StraightSketch,
    curve: Curve,
    kind: PhysicalQuantity,
    top: float,
    key: str,
    fixed: bool,
    flip: bool = False,
) -> tuple[float, str]:
    """Draw one diagram below `top`. Returns the level of its axis, and its peaks in words.

    Peaks between stations are marked only if its shape is `fixed`, whatever the symbols' values.
    """
    unit_system, scales = sketch.unit_system, sketch.scales
    direction = -1 if flip else 1
    points = [(LEFT_END + sketch.scale * x, direction * y) for x, y in outline(curve)]
    high = scales.highest((key, flip), max(0.0, *(y for _, y in points)))
    low = scales.lowest((key, flip), min(0.0, *(y for _, y in points)))
    gain = HEIGHT / (high - low) if high > low else 0.0
    axis = top + (gain * high if gain else HEIGHT / 2)
    drawn = [(x, axis - gain * y) for x, y in points]
    ends = [(LEFT_END, axis), (sketch.end, axis)]
    if kind != DISPLACEMENT:
        drawn = [ends[0], *drawn, ends[1]]
        scene.polygon(drawn, "shade")
    scene.line(ends, "ghost" if kind == DISPLACEMENT else "thin")
    scene.line(drawn, "curve")
    said = []
    for piece, x, y in _peaks(curve, fixed, kind in (MOMENT, DISPLACEMENT)):
        try:
            at, size = exact_point(curve, piece, x, y)
            text = brief(unit_system, size, kind)
        except TooLong:  # the diagram is still worth having without this label
            continue
        spot = (LEFT_END + sketch.scale * x, axis - gain * direction * y)
        if x not in curve.floats.stations[piece : piece + 2] and len(curve.pieces) <= 3:
            text += f" at {brief(unit_system, at, LENGTH)}"
        scene.dot(spot, 2.2, "curve filled")
        scene.label(text, spot, "n ne nw e w" if direction * y > 0 else "s se sw e w", gap=3)
        said.append(text)
    if not any(y for _, y in points):
        scene.label("0 throughout", ((LEFT_END + sketch.end) / 2, axis), "n")
    return axis, listing(said, most=3) or "not marked"


def _x_axis(scene: Scene, sketch: StraightSketch, stations: Sequence[Magnitude], y: float) -> None:
    scene.line([(LEFT_END, y), (sketch.end, y)])
    scene.label(symbol("x"), (sketch.end + 20, y), "e")
    for at in stations if len(stations) <= 9 else [stations[0], stations[-1]]:
        scene.line([(sketch.x(at), y - 4), (sketch.x(at), y + 4)])
        scene.label(amount(sketch.unit_system, at, LENGTH), (sketch.x(at), y + 4), "s", gap=1)


def diagrams(analysis: Analysis[Beam], sketch: StraightSketch, tension_side: bool) -> Scene:
    unit_system = analysis.unit_system
    rows = [("shear", "V", FORCE), ("moment", "M", MOMENT), ("deflection", "v", DISPLACEMENT)]
    rows = rows[:2] if analysis.unknown_stiffness else rows
    title = listing(what for what, _, _ in rows).capitalize()
    signs = "M sagging +, v upward +" if len(rows) > 2 else "M sagging +"
    scene = Scene(title, note="M on the tension side" if tension_side else signs)
    said, fixed = [], True
    for row, (_, letter, _) in enumerate(rows):
        scene.label(symbol(letter), (12, row * PITCH + HEIGHT / 2), "c")
    _x_axis(scene, sketch, analysis.model.layout.stations, (len(rows) - 1) * PITCH + HEIGHT + 26)
    for row, (what, _, kind) in enumerate(rows):
        curve, top = analysis.curve(what), row * PITCH
        # Each diagram comes from the one above it, so once one is not fixed no more are tried.
        fixed = fixed and has_fixed_shape(curve)
        axis, peaks = plot_curve(
            scene, sketch, curve, kind, top, what, fixed, tension_side and what == "moment"
        )
        said.append(f"{what} peaks {peaks}")
        crossings = curve.crossings() if what == "moment" and fixed else []
        for piece, x in crossings if len(crossings) <= MOST_MARKS else []:
            spot = (LEFT_END + sketch.scale * x, axis)
            scene.dot(spot, 3)
            if len(crossings) <= 4:
                at = brief(unit_system, curve.exactly(piece, x, turning=False), LENGTH)
                scene.label(f"{symbol('x')} = {at}", spot, "se ne sw nw", "thin")
    scene.description = "; ".join(said) + "."
    return scene


def influence_scene(
    sketch: StraightSketch, curve: Curve, kind: PhysicalQuantity, title: str
) -> Scene:
    scene = Scene(title)
    sketch.body(scene)
    sketch.supports(scene, short=True)
    peaks = plot_curve(scene, sketch, curve, kind, 72, "influence", has_fixed_shape(curve))[1]
    _x_axis(scene, sketch, curve.stations, 72 + HEIGHT + 26)
    scene.description = f"peaks {peaks}."
    return scene
