"""A beam on its supports, bent, and cut at a section."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..drawing import glyphs
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Phrase, Pictures, Scales, Scene, subscripted, symbol
from ..errors import listing
from ..parts.profiles import Profile
from ..parts.supports import Fixed, Guided, Pin
from ..solver.analysis import Analysis
from ..solver.system import Key
from ..straight.curves import Curve
from ..straight.equations import restraint_key
from ..straight.sketch import LEFT_END, StraightSketch, varying_text
from ..values.kinds import DISPLACEMENT, LENGTH, TEMPERATURE
from ..values.magnitudes import Magnitude
from .diagrams import brief, diagrams, outline
from .equations import Layout
from .parts import TemperatureGradient
from .results import shortening_of

if TYPE_CHECKING:
    from .structure import Beam

_DEEPEST = 16.0  # pixels, of a tapered beam


class BeamSketch(StraightSketch):
    """Adds what only a beam has: steps, tapers, hinges, gradients of temperature and bending."""

    model: Beam
    half = 3.0
    _underside: Sequence[Point] = ()  # once it has been drawn tapered

    def underside(self, x: float) -> float:
        if not self._underside:
            return self.half
        xs, ys = zip(*self._underside, strict=True)
        return float(np.interp(x, xs, ys))

    def body(self, scene: Scene) -> None:
        model, thick = self.model, self.half + 2
        if any(material.varies for _, _, material in model.made_of):
            self._tapered(scene)
        else:
            super().body(scene)
            for start, end, _ in model.stepped:
                scene.rectangle((self.x(start), -thick), (self.x(end), thick))
        for start, end, material in model.made_of:
            if material.rigid:
                x0, x1 = self.x(start), self.x(end)
                scene.rectangle((x0, -thick), (x1, thick), "solid")
                scene.label("rigid", glyphs.spots((x0, thick), (x1, thick)), "s n", gap=2)
        for at in model.hinged_at:
            scene.dot((self.x(at), 0), 4.5)

    def _tapered(self, scene: Scene) -> None:
        """Draw the beam at its own depth. With no section, a stiffer part is drawn deeper."""
        parts = [part for part in self.model.made_of if not part[2].rigid]
        sectioned = all(material.depth for _, _, material in parts)
        outlines = []
        for start, end, material in parts:
            size, power = (material.depth, 1) if sectioned else (material.rigidity, 1 / 3)
            x0, x1 = self.x(start), self.x(end)
            if isinstance(size, Profile):
                xs = self.samples(size, x0, x1)
                outlines.append([(x, size.fit((x - LEFT_END) / self.scale) ** power) for x in xs])
            else:
                outlines.append([(x, self.approx(size) ** power) for x in (x0, x1)])
        deepest = max(depth for _, depth in chain(*outlines))
        for depths in outlines:
            # Its top is level, as the loads stand there.
            under = [(x, _DEEPEST * depth / deepest - self.half) for x, depth in depths]
            self._underside = sorted([*self._underside, *under], key=lambda point: point[0])
            scene.polygon([(under[0][0], -self.half), *under, (under[-1][0], -self.half)])

    def loads(self, scene: Scene, taken: Collection[float] = ()) -> float:
        depth = super().loads(scene, taken)
        for gradient, start, end, warmer, _ in self.model.gradients:
            if warmer != 0:
                words, below = self._warmth(gradient, warmer)
                y = (self.half + 3) * (1 if below else -1)
                left, right = (self.x(start), y), (self.x(end), y)
                scene.line([left, right], "series 1")
                scene.label(words, glyphs.spots(left, right), "s" if below else "n", "warning")
                depth = max(depth, 48)  # in case the supports push its label down
        return depth

    def _warmth(self, gradient: TemperatureGradient, warmer: Magnitude) -> tuple[Phrase, bool]:
        """The words for a gradient, and whether they belong on the bottom face."""
        if isinstance(warmer, Profile):
            text = varying_text(self.unit_system, warmer, TEMPERATURE)
            return ("bottom less top:", subscripted(text)), True
        if gradient.function("difference"):
            size, below = self.size_and_sense(warmer, TEMPERATURE)
        else:
            size, below = self.as_given(gradient.difference, TEMPERATURE)
        return ("bottom" if below else "top", size, "warmer"), below

    def shape(self, curve: Curve, gain: float) -> list[Point]:
        """A deflected shape on the page, at `gain` pixels per unit of deflection."""
        return [(LEFT_END + self.scale * x, -gain * y) for x, y in outline(curve)]

    def bent(
        self,
        scene: Scene,
        shape: list[Point],
        released: Collection[Key] = (),
        apart: Collection[str] = (),
        drawn: Sequence[Point] = (),
    ) -> None:
        """Draw a deflected `shape` on supports that follow it, unless they are `apart` from it.

        It may be `drawn` somewhere else, point for point.
        """
        xs, drawn = [x for x, _ in shape], drawn or shape
        moved = {}
        for name, at in self.model.places.items():
            moved[name] = drawn[min(bisect_left(xs, self.x(at) - 1e-6), len(xs) - 1)]
        scene.line([(LEFT_END, 0), (self.end, 0)], "ghost")
        self.supports(scene, released, short=True, moved=moved, apart=apart)
        scene.line(drawn, "curve")


def largest(curve: Curve) -> float:
    """The greatest size that a curve reaches, as it is drawn."""
    return max(abs(y) for _, y in outline(curve))


def deformed(sketch: BeamSketch, analysis: Analysis[Beam]) -> Scene:
    """The beam bent, with its magnification stated."""
    curve = analysis.curve("deflection")
    gain, note = sketch.magnified(34, sketch.scales.reach("bent", [largest(curve)]), sketch.scale)
    said = "the beam bent, over its straight position."
    scene = Scene("Deformed shape", said, note, role="deformed")
    sketch.bent(scene, sketch.shape(curve, gain), apart=analysis.clearances)
    return scene


def shortened(sketch: BeamSketch, analysis: Analysis[Beam]) -> Scene:
    """The beam bent at its own length, so that its ends draw together by λ."""
    model, scales = sketch.model, sketch.scales
    curve, letter = analysis.curve("deflection"), symbol("λ")
    size = f"{letter} = {brief(model.unit_system, shortening_of(analysis), DISPLACEMENT)}"
    pinned = [s.name for s in model.supports if isinstance(s, Pin | Fixed | Guided)]
    note = "not to scale" if len(pinned) < 2 else f"if only {pinned[0]} held it lengthwise"
    said = f"as the beam bends, its ends draw together by {size}."
    scene = Scene("Shortening", said, note, role="shortening")
    shape = sketch.shape(curve, 34 / scales.peak("bent", [largest(curve)]))
    # Each piece loses v′²/2 of its length; a drawing needs that much exaggerated.
    lost = [0.0]
    for (x0, y0), (x1, y1) in pairwise(shape):
        lost.append(lost[-1] + ((y1 - y0) ** 2 / (x1 - x0) if x1 > x0 + 1e-9 else 0))
    exaggeration = 26 / scales.peak("shortening", lost[-1:])
    anchor = sketch.x(model.places[pinned[0]]) if pinned else LEFT_END
    still = min(zip(shape, lost, strict=True), key=lambda pair: abs(pair[0][0] - anchor))[1]
    drawn = [(x - exaggeration * (s - still), y) for (x, y), s in zip(shape, lost, strict=True)]
    sketch.bent(scene, shape, apart=analysis.clearances, drawn=drawn)
    y = scales.highest("under the shortening", scene.extent()[3] + 16)
    for x, level in [(LEFT_END, 0.0), drawn[0], drawn[-1], (sketch.end, 0.0)]:
        scene.line([(x, level), (x, y)], "ghost")
    length, left, right = sketch.amount(model.span, LENGTH), drawn[0][0], drawn[-1][0]
    glyphs.dimensions(scene, [(left, y), (right, y)], [f"{length} − {letter}"], "c")
    glyphs.dimensions(scene, [(LEFT_END, y + 34), (sketch.end, y + 34)], [length], "c")
    gaps = [(a, b) for a, b in ((LEFT_END, left), (right, sketch.end)) if b - a > 1e-6]
    for start, end in gaps:
        text = letter if len(gaps) == 1 else f"part of {letter}"
        glyphs.dimensions(scene, [(start, y), (end, y)], [text], "s", "guide")
    scene.label(size, ((LEFT_END + sketch.end) / 2, y + 42), "s", "guide")
    return scene


def beam_pictures(analysis: Analysis[Beam], scales: Scales, tension_side: bool = False) -> Pictures:
    """The pictures of a solved beam, by name."""
    sketch = BeamSketch(analysis.model, scales)
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
        "diagrams": lambda: diagrams(analysis, sketch, tension_side),
        "deformed": lambda: deformed(sketch, analysis),
        "shortening": lambda: shortened(sketch, analysis),
    }
    return sketch.pictures(analysis, pictures)


def released_case(
    analysis: Analysis[Beam],
    title: str,
    curve: Curve,
    peak: float,
    released: Sequence[Key],
    redundant: tuple[int, str, bool] | None = None,
) -> Scene:
    """One term of a superposition, with its deflected `curve` on a scale set by `peak`.

    The beam is under its loads, or else under a `redundant`: (its index, letter, is positive).
    """
    model, sketch = analysis.model, BeamSketch(analysis.model, Scales())
    scene = Scene(title, "with its deflected shape.")
    gain, _ = sketch.magnified(34, peak, sketch.scale)
    sketch.bent(scene, sketch.shape(curve, gain), released)
    # The moment at station 2 is named "M2", and releasing it makes a hinge there.
    cuts = {key: model.layout.stations[int(key[1][1:])] for key in released if key[0] == "bending"}
    for at in [*cuts.values(), *model.hinged_at]:
        scene.dot((sketch.x(at), 0), 4)
    if redundant is None:
        sketch.loads(scene)
        return scene
    j, letter, positive = redundant
    key = analysis.system.forces[j].key
    if key in cuts:
        x = sketch.x(cuts[key])
        glyphs.couple(scene, (x - 6, 0), positive, "reaction", letter, glyphs.LEFT)
        glyphs.couple(scene, (x + 6, 0), not positive, "reaction", "", glyphs.RIGHT)
    else:
        sketch.unknown(scene, model.restraints[j], letter, positive)
    return scene


def beam_mechanism(model: Beam, motion: list[float], released: Sequence[Key]) -> Scene:
    """The beam making a `motion` that bends nothing, without any supports that have let go."""
    layout, sketch = Layout(model), BeamSketch(model, Scales())
    scene = Scene("Mechanism", "the beam moves without bending.")
    moves = [u for dof, u in zip(layout.system.dofs, motion, strict=True) if not dof.rotational]
    gain = 30 / max(map(abs, moves))
    nodes = zip(layout.nodes, moves, strict=True)
    points = {node: (sketch.x(layout.stations[node]), -gain * u) for node, u in nodes}
    sketch.body(scene)
    sketch.supports(scene, released)
    scene.line(list(points.values()), "series 1")
    for node, point in points.items():
        if node in layout.hinges or ("bending", f"M{node}") in released:
            scene.dot(point, 4)
        glyphs.movement(scene, (point[0], 0), point, "push", 6, least=12)
    return scene


CUT_AT = 0.7  # of the way along a piece


def left_of_cut(layout: Layout, piece: int, coordinate: str, letters: Mapping[Key, str]) -> Scene:
    """The beam up to a cut in one piece, with the shear and moment there drawn positive."""
    model, approx, origin = layout.model, layout.model.unit_system.approx, layout.origin(piece)
    start, end = map(approx, layout.stations[piece : piece + 2])
    kept = start + CUT_AT * (end - start)
    sketch = BeamSketch(model, Scales(), shown=1.15 * kept)
    cut = LEFT_END + sketch.scale * kept
    scene = Scene(f"Left of the cut at {symbol(coordinate)}", note="V and M drawn positive")
    scene.rectangle((LEFT_END, -sketch.half), (cut, sketch.half))
    for hinge in layout.hinges:
        if hinge <= piece:
            scene.dot((sketch.x(layout.stations[hinge]), 0), 4.5)
    sketch.forces(scene, sketch.hangers(), until=cut)
    said = []
    for restraint in model.restraints:
        text = letters.get(restraint_key(restraint))
        if text and layout.index[restraint.at] <= piece:
            sketch.unknown(scene, restraint, text)
            said.append(text)
    glyphs.force(scene, (cut + 5, -16), glyphs.DOWN, 38, True, "pull", symbol("V"))
    glyphs.couple(scene, (cut + 5, 0), True, "pull", symbol("M"), glyphs.RIGHT)
    y = max(sketch.depth(scene), 44) + 10
    glyphs.dimensions(scene, [(sketch.x(origin), y), (cut, y)], [symbol(coordinate)], "s")
    if piece:
        beside = origin == layout.stations[piece]
        sketch.dimensions(scene, y if beside else y + 26, layout.stations[: piece + 1])
    forces = listing([*said, "any loads"])
    scene.description = f"{forces}; at the cut, V acts downward and M anticlockwise."
    return scene


def thermal_element(warmer_below: bool = True, coordinate: str = "x") -> Scene:
    """A short length of beam, whose warmer face has outgrown the other so that it curls."""
    warm, cool = ("bottom", "top") if warmer_below else ("top", "bottom")
    said = f"its {warm} face grows more than its {cool}, so its ends turn through dθ."
    scene = Scene("A short element", said, "free to curl")
    flip = 1 if warmer_below else -1
    inner, outer, half, middle = 105.0, 160.0, 0.36, WIDTH / 2

    def at(radius: float, angle: float) -> Point:
        return middle + radius * math.sin(angle), flip * radius * math.cos(angle)

    def arc(radius: float) -> list[Point]:
        return [at(radius, half * k / 6) for k in range(-6, 7)]

    dx, turn, h = symbol(f"d{coordinate}"), symbol("dθ"), symbol("h")
    difference = f"Δ{symbol('T')}" if warmer_below else f"|Δ{symbol('T')}|"
    change = f"{symbol('α')} {difference}"
    away, towards = ("s", "n") if warmer_below else ("n", "s")
    scene.polygon(arc(inner) + arc(outer)[::-1])
    scene.line(arc(outer + 3), "series 1")
    scene.line([at(inner, -half), at(0, 0), at(inner, half)], "ghost")
    scene.line(arc(34), "guide")
    scene.label(turn, at(34, 0), away, "guide")
    scene.label(dx, at(inner, 0), towards)
    # A line parallel to the left end cuts off what the warm face has gained.
    corner = at(inner, half)
    along = glyphs.towards(at(inner, -half), at(outer, -half))
    scene.line([corner, glyphs.onward(corner, along, 1.06 * (outer - inner))], "ghost")
    scene.label(f"longer by {change} {dx}", at(outer + 3, 0.8 * half), f"{away}e", "warning")
    scene.label(f"warmer {warm}", at(outer + 3, -0.8 * half), f"{away}w", "warning")
    side = [(x - 12, y - flip * 4.5) for x, y in (at(inner, -half), at(outer, -half))]
    glyphs.dimensions(scene, side, [h], "w")
    scene.label(f"{h} {turn} = {change} {dx}", at((inner + outer) / 2, half), "e", gap=18)
    return scene
