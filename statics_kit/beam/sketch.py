"""A beam on its supports, bent, and cut at a section."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..drawing import glyphs
from ..drawing.labels import magnified, signed_as_given, size_and_sense
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Phrase, Pictures, Scales, Scene, amount, subscripted, symbol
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

HALF_DEPTH = 3.0
_DEEPEST = 16.0  # pixels, of a tapered beam


class BeamSketch(StraightSketch):
    model: Beam

    def __init__(self, model: Beam, scales: Scales) -> None:
        super().__init__(model, scales, HALF_DEPTH)
        self._under: list[Point] = []  # once it has been drawn tapered

    def underside(self, x: float) -> float:
        if not self._under:
            return self.half
        xs, ys = zip(*self._under, strict=True)
        return float(np.interp(x, xs, ys))

    def body(self, scene: Scene) -> None:
        model = self.model
        if any(material.varies for _, _, material in model.made_of):
            self._tapered(scene)
        else:
            super().body(scene)
            for start, end, _ in model.stepped:
                scene.rectangle((self.x(start), -self.half - 2), (self.x(end), self.half + 2))
        for start, end in (stretch[:2] for stretch in model.made_of if stretch[2].rigid):
            x0, x1 = self.x(start), self.x(end)
            scene.rectangle((x0, -self.half - 2), (x1, self.half + 2), "solid")
            near = [(x0 + f * (x1 - x0), self.half + 2) for f in (0.5, 0.3, 0.7)]
            scene.label("rigid", near, "s n", gap=2)
        for at in model.hinged_at:
            scene.dot((self.x(at), 0), 4.5)

    def _tapered(self, scene: Scene) -> None:
        """The beam at its own depth. With no section, a stiffer part is drawn deeper."""
        parts = [part for part in self.model.made_of if not part[2].rigid]
        sectioned = all(material.depth for _, _, material in parts)
        outlines = []
        for start, end, material in parts:
            size, power = (material.depth, 1) if sectioned else (material.rigidity, 1 / 3)
            traced = self.traced(size, self.x(start), self.x(end))
            outlines.append([(x, depth**power) for x, depth in traced])
        deepest = max(depth for depths in outlines for _, depth in depths)
        for depths in outlines:
            # Its top is level, as the loads stand there.
            under = [(x, _DEEPEST * depth / deepest - self.half) for x, depth in depths]
            self._under = sorted([*self._under, *under], key=lambda point: point[0])
            scene.polygon([(under[0][0], -self.half), *under, (under[-1][0], -self.half)])

    def loads(self, scene: Scene, taken: Iterable[float] = ()) -> float:
        depth = super().loads(scene, taken)
        for gradient, start, end, warmer, _ in self.model.warmed:
            if warmer != 0:
                words, below = self._warmth(gradient, warmer)
                y = (self.half + 3) * (1 if below else -1)
                face = [(self.x(start), y), (self.x(end), y)]
                scene.line(face, "series 1")
                near = [glyphs.between(face[0], face[1], f) for f in (0.5, 0.3, 0.7)]
                scene.label(words, near, "s" if below else "n", "warning")
                depth = max(depth, 48)  # in case the supports push its label down
        return depth

    def _warmth(self, gradient: TemperatureGradient, warmer: Magnitude) -> tuple[Phrase, bool]:
        """The words for a gradient, and whether they belong on the bottom face."""
        if isinstance(warmer, Profile):
            text = varying_text(self.unit_system, warmer, TEMPERATURE)
            return ("bottom less top:", subscripted(text)), True
        if gradient.function("difference"):
            size, below = size_and_sense(self.unit_system, warmer, TEMPERATURE)
        else:
            size, below = signed_as_given(self.unit_system, gradient.difference, TEMPERATURE)
        return ("bottom" if below else "top", size, "warmer"), below

    def bent(
        self,
        scene: Scene,
        curve: Curve,
        peak: float,
        released: Iterable[Key] = (),
        apart: Collection[str] = (),
    ) -> float:
        """Draw the supports and a deflected shape; returns its pixels per unit of deflection."""
        gain, scene.note = magnified(self.unit_system, 34, peak, self.scale)
        shape = [(LEFT_END + self.scale * x, -gain * y) for x, y in outline(curve)]
        self.carry(scene, shape, shape, released, apart)
        return gain

    def carry(
        self,
        scene: Scene,
        shape: list[Point],
        drawn: list[Point],
        released: Iterable[Key] = (),
        apart: Collection[str] = (),
    ) -> None:
        """A `shape`, `drawn` point for point somewhere else, on supports that follow it there."""
        xs = [x for x, _ in shape]
        moved = {
            name: drawn[min(bisect_left(xs, self.x(at) - 1e-6), len(xs) - 1)]
            for name, at in self.model.places.items()
        }
        scene.line([(LEFT_END, 0), (self.end, 0)], "ghost")
        self.supports(scene, released, short=True, moved=moved, apart=apart)
        scene.line(drawn, "curve")


def largest(curve: Curve) -> float:
    return max(abs(y) for _, y in outline(curve))


def deformed(analysis: Analysis[Beam], scales: Scales) -> Scene:
    curve = analysis.curve("deflection")
    scene = Scene("Deformed shape", "the beam bent, over its straight position.", role="deformed")
    peak = scales.reach("bent", [largest(curve)])
    BeamSketch(analysis.model, scales).bent(scene, curve, peak, apart=analysis.clearances)
    return scene


def shortened(analysis: Analysis[Beam], scales: Scales) -> Scene:
    """The beam bent at its own length, so that its ends draw together by λ."""
    model, sketch = analysis.model, BeamSketch(analysis.model, scales)
    curve, letter = analysis.curve("deflection"), symbol("λ")
    size = f"{letter} = {brief(model.unit_system, shortening_of(analysis), DISPLACEMENT)}"
    held = [s for s in model.supports if isinstance(s, Pin | Fixed | Guided)]
    note = "not to scale" if len(held) < 2 else f"if only {held[0].name} held it lengthwise"
    scene = Scene(
        "Shortening",
        f"as the beam bends, its ends draw together by {size}.",
        note,
        role="shortening",
    )
    gain = 34 / scales.peak("bent", [largest(curve)])
    shape = [(LEFT_END + sketch.scale * x, -gain * y) for x, y in outline(curve)]
    # Each piece loses v′²/2 of its length; a drawing needs that much exaggerated.
    losses = (
        (b[1] - a[1]) ** 2 / (b[0] - a[0]) if b[0] > a[0] + 1e-9 else 0 for a, b in pairwise(shape)
    )
    lost = list(accumulate(losses, initial=0.0))
    exaggeration = 26 / scales.peak("shortening", lost[-1:])
    anchor = sketch.x(model.places[held[0].name]) if held else LEFT_END
    still = min(zip(shape, lost, strict=True), key=lambda pair: abs(pair[0][0] - anchor))[1]
    drawn = [(x - exaggeration * (s - still), y) for (x, y), s in zip(shape, lost, strict=True)]
    sketch.carry(scene, shape, drawn, apart=analysis.clearances)
    y = scales.highest("under the shortening", scene.extent()[3] + 16)
    ends = [(LEFT_END, 0.0), drawn[0], drawn[-1], (sketch.end, 0.0)]
    for x, level in ends:
        scene.line([(x, level), (x, y)], "ghost")
    length = amount(model.unit_system, model.span, LENGTH)
    glyphs.dimensions(scene, [(ends[1][0], y), (ends[2][0], y)], [f"{length} − {letter}"], "c")
    glyphs.dimensions(scene, [(LEFT_END, y + 34), (sketch.end, y + 34)], [length], "c")
    gaps = [(a[0], b[0]) for a, b in (ends[:2], ends[2:]) if b[0] - a[0] > 1e-6]
    for start, end in gaps:
        text = letter if len(gaps) == 1 else f"part of {letter}"
        glyphs.dimensions(scene, [(start, y), (end, y)], [text], "s", "guide")
    scene.label(size, ((LEFT_END + sketch.end) / 2, y + 42), "s", "guide")
    return scene


def beam_pictures(analysis: Analysis[Beam], scales: Scales, tension_side: bool = False) -> Pictures:
    sketch = BeamSketch(analysis.model, scales)
    sketch.force_peak(analysis.reactions.values())
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
        "diagrams": lambda: diagrams(analysis, sketch, tension_side),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: deformed(analysis, scales)
        pictures["shortening"] = lambda: shortened(analysis, scales)
    return pictures


def released_case(
    analysis: Analysis[Beam],
    title: str,
    curve: Curve,
    peak: float,
    released: Sequence[Key],
    redundant: tuple[int, str, bool] | None = None,
) -> Scene:
    """One term of a superposition: under the loads, or under one (index, letter, is positive)."""
    sketch = BeamSketch(analysis.model, Scales())
    scene = Scene(title, "with its deflected shape.")
    sketch.bent(scene, curve, peak, released)
    scene.note = ""
    cuts = {
        key: sketch.x(analysis.model.layout.stations[int(key[1][1:])])
        for key in released
        if key[0] == "bending"
    }
    for x in [*cuts.values(), *map(sketch.x, analysis.model.hinged_at)]:
        scene.dot((x, 0), 4)
    if redundant is None:
        sketch.loads(scene)
        return scene
    j, letter, positive = redundant
    if (key := analysis.system.forces[j].key) in cuts:
        x = cuts[key]
        glyphs.couple(scene, (x - 6, 0), positive, "reaction", letter, glyphs.LEFT)
        glyphs.couple(scene, (x + 6, 0), not positive, "reaction", "", glyphs.RIGHT)
    else:
        sketch.unknown(scene, analysis.model.restraints[j], letter, positive)
    return scene


def beam_mechanism(model: Beam, motion: list[float], released: Sequence[Key]) -> Scene:
    layout, sketch = Layout(model), BeamSketch(model, Scales())
    scene = Scene("Mechanism", "the beam moves without bending.")
    rises = [u for dof, u in zip(layout.system.dofs, motion, strict=True) if not dof.rotational]
    gain = 30 / max(map(abs, rises))
    points = [
        (sketch.x(layout.stations[node]), -gain * u)
        for node, u in zip(layout.nodes, rises, strict=True)
    ]
    sketch.body(scene)
    sketch.supports(scene, released)
    scene.line(points, "series 1")
    for node, point in zip(layout.nodes, points, strict=True):
        if node in layout.hinges or ("bending", f"M{node}") in released:
            scene.dot(point, 4)
        if abs(point[1]) > 12:
            glyphs.arrow(scene, (point[0], 0), point, "push", 6)
    return scene


CUT_AT = 0.7  # of the way along a piece


def left_of_cut(layout: Layout, piece: int, coordinate: str, letters: Mapping[Key, str]) -> Scene:
    """The beam up to a cut in one piece, with the shear and moment there drawn positive."""
    model, approx, origin = layout.model, layout.model.unit_system.approx, layout.origin(piece)
    start, end = map(approx, layout.stations[piece : piece + 2])
    kept = start + CUT_AT * (end - start)
    sketch = StraightSketch(model, Scales(), HALF_DEPTH, shown=1.15 * kept)
    cut = LEFT_END + sketch.scale * kept
    scene = Scene(f"Left of the cut at {symbol(coordinate)}", note="V and M drawn positive")
    scene.rectangle((LEFT_END, -HALF_DEPTH), (cut, HALF_DEPTH))
    for hinge in layout.hinges:
        if hinge <= piece:
            scene.dot((sketch.x(layout.stations[hinge]), 0), 4.5)
    sketch.forces(scene, sketch.hangers(), until=cut)
    said = []
    for restraint in model.restraints:
        if layout.index[restraint.at] <= piece and (text := letters.get(restraint_key(restraint))):
            sketch.unknown(scene, restraint, text)
            said.append(text)
    glyphs.force(scene, (cut + 5, -16), glyphs.DOWN, 38, True, "pull", symbol("V"))
    glyphs.couple(scene, (cut + 5, 0), True, "pull", symbol("M"), glyphs.RIGHT)
    y = max(sketch.depth(scene), 44) + 10
    glyphs.dimensions(scene, [(sketch.x(origin), y), (cut, y)], [symbol(coordinate)], "s")
    if piece:
        beside = origin == layout.stations[piece]
        sketch.dimensions(scene, y if beside else y + 26, layout.stations[: piece + 1])
    scene.description = (
        f"{listing([*said, 'any loads'])}; at the cut, V acts downward and M anticlockwise."
    )
    return scene


def thermal_element(warmer_below: bool = True, coordinate: str = "x") -> Scene:
    """A short length of beam, whose warmer face has outgrown the other so that it curls."""
    faces = ("bottom", "top") if warmer_below else ("top", "bottom")
    scene = Scene(
        "A short element",
        f"its {faces[0]} face grows more than its {faces[1]}, so its ends turn through dθ.",
        "free to curl",
    )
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
    scene.line([corner, (corner[0] + 1.06 * along[0], corner[1] + 1.06 * along[1])], "ghost")
    scene.label(f"longer by {change} {dx}", at(outer + 3, 0.8 * half), f"{away}e", "warning")
    scene.label(f"warmer {faces[0]}", at(outer + 3, -0.8 * half), f"{away}w", "warning")
    side = [(x - 12, y - flip * 4.5) for x, y in (at(inner, -half), at(outer, -half))]
    glyphs.dimensions(scene, side, [h], "w")
    scene.label(f"{h} {turn} = {change} {dx}", at((inner + outer) / 2, half), "e", gap=18)
    return scene
