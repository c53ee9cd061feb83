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
from ..straight.pieces import Shape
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
        if any(piece[2:]):  # it is curved
            steps = max(nearest(24 * length / span), 6 if length > span / 59.9 else 2)
        stops = [length * k / steps for k in range(steps + 1)]
        points += [(start + along, value(piece, along)) for along in stops]
    return points


def brief(unit_system: UnitSystem, magnitude: Magnitude, kind: PhysicalQuantity) -> str:
    """A value for a label; a sum of surds or logarithms is too long, and becomes a decimal."""
    if unit_system.is_symbolic and not unit_system.has_units:  # units make it a decimal anyway
        formula = unit_system.textbook(magnitude)
        bases = (factor.as_base_exp()[0] for factor in (formula, *formula.args))
        if any(base.is_Add and base.is_number for base in bases):
            return subscripted(formula_text(formula, decimals=True))
    return amount(unit_system, magnitude, kind)


def _peaks(curve: Curve, fixed: bool, turns: bool) -> list[tuple[int, float, float]]:
    """The points of a diagram to label, each as (piece, x, y).

    First come the landmarks that stand out from their neighbours or lie on a level piece, largest
    first; then, if asked, any other `turns`. Unless the shape is `fixed`, only stations count.
    """
    floats, marks, peaks = curve.floats, distinct_landmarks(curve), []
    heights = [0.0, *(y for _, _, y in marks), 0.0]
    for (i, x, y), before, after in zip(marks, heights, heights[2:], strict=False):
        piece = floats.pieces[i]
        is_level = isinstance(piece, list) and not any(piece[1:])
        stands_out = y and (is_level or abs(y) > max(before * y, after * y) / abs(y))
        if stands_out and (fixed or x in floats.stations[i : i + 2]):
            peaks.append((i, x, y))
    peaks.sort(key=lambda mark: -float(f"{abs(mark[2]):.9g}"))
    if turns and fixed:
        peaks += [mark for mark in turning_marks(curve) if mark[2] and mark not in peaks]
    return peaks[:MOST_MARKS]


def _plot(
    scene: Scene,
    sketch: StraightSketch,
    name: str,
    curve: Curve,
    kind: PhysicalQuantity,
    top: float,
    fixed: bool,
    up: int = 1,
) -> str:
    """Draw one diagram below the level `top`. Returns its peaks in words.

    Peaks between stations are marked only if its shape is `fixed`, whatever the symbols' values.
    An `up` of -1 draws positive values downward.
    """
    unit_system, points = sketch.unit_system, outline(curve)
    # Round-off at a support must not count as a height: it would change a live view's scales.
    noise = 1e-9 * max([abs(y) for _, y in points])
    heights = [0.0, *[up * y for _, y in points if abs(y) > noise]]
    high = sketch.scales.highest((name, up), max(heights))
    low = sketch.scales.lowest((name, up), min(heights))
    gain = HEIGHT / (high - low) if high > low else 0.0
    axis = top + (gain * high if gain else HEIGHT / 2)
    drawn = [(LEFT_END + sketch.scale * x, axis - gain * up * y) for x, y in points]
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
        spot = (LEFT_END + sketch.scale * x, axis - gain * up * y)
        if x not in curve.floats.stations[piece : piece + 2] and len(curve.pieces) <= 3:
            text += f" at {brief(unit_system, at, LENGTH)}"
        scene.dot(spot, 2.2, "curve filled")
        scene.label(text, spot, "n ne nw e w" if up * y > 0 else "s se sw e w", gap=3)
        said.append(text)
    if not any(heights):
        scene.label("0 throughout", ((LEFT_END + sketch.end) / 2, axis), "n")
    if name == "moment" and fixed:
        _mark_inflections(scene, sketch, curve, axis)
    return listing(said, most=3) or "not marked"


def _mark_inflections(scene: Scene, sketch: StraightSketch, moment: Curve, axis: float) -> None:
    """Ring the places where the moment changes sign, and give their positions if they are few."""
    crossings = moment.crossings()
    if len(crossings) > MOST_MARKS:
        return
    for piece, x in crossings:
        spot = (LEFT_END + sketch.scale * x, axis)
        scene.dot(spot, 3)
        if len(crossings) <= 4:
            at = brief(sketch.unit_system, moment.exactly(piece, x, turning=False), LENGTH)
            scene.label(f"{symbol('x')} = {at}", spot, "se ne sw nw", "thin")


def _x_axis(scene: Scene, sketch: StraightSketch, stations: Sequence[Magnitude], y: float) -> None:
    """An axis at the level y, with a tick at each station, or at its ends if there are many."""
    scene.line([(LEFT_END, y), (sketch.end, y)])
    scene.label(symbol("x"), (sketch.end + 20, y), "e")
    ticks = stations if len(stations) <= 9 else [stations[0], stations[-1]]
    for at in ticks:
        scene.line([(sketch.x(at), y - 4), (sketch.x(at), y + 4)])
        scene.label(sketch.amount(at, LENGTH), (sketch.x(at), y + 4), "s", gap=1)


def diagrams(analysis: Analysis[Beam], sketch: StraightSketch, tension_side: bool) -> Scene:
    """The diagrams of shear and moment, and of deflection if the stiffness is known."""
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
        curve, up = analysis.curve(what), -1 if tension_side and what == "moment" else 1
        # Each diagram comes from the one above it, so once one is not fixed no more are tried.
        fixed = fixed and has_fixed_shape(curve)
        peaks = _plot(scene, sketch, what, curve, kind, row * PITCH, fixed, up)
        said.append(f"{what} peaks {peaks}")
    scene.description = "; ".join(said) + "."
    return scene


def influence_scene(
    sketch: StraightSketch, curve: Curve, kind: PhysicalQuantity, title: str
) -> Scene:
    """The beam on its supports, above an influence line."""
    scene = Scene(title)
    sketch.body(scene)
    sketch.supports(scene, short=True)
    peaks = _plot(scene, sketch, "influence", curve, kind, 72, has_fixed_shape(curve))
    _x_axis(scene, sketch, curve.stations, 72 + HEIGHT + 26)
    scene.description = f"peaks {peaks}."
    return scene
