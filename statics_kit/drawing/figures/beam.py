"""A beam on its supports, and bent."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...analysis.beam import BeamAnalysis
from ...mechanics.beam import Layout
from ...mechanics.curves import Curve
from ...mechanics.system import Key
from ...models.beam import BeamModel, TemperatureGradient
from ...values.kinds import TEMPERATURE
from ...values.scalars import Scalar
from ..canvas import glyphs
from ..canvas.lettering import amount
from ..canvas.scene import Pictures, Scales, Scene
from .diagrams import diagrams, outline
from .span import LEFT_END, SpanSketch
from .wording import magnified

HALF_DEPTH = 3.0


class BeamSketch(SpanSketch):
    model: BeamModel

    def __init__(self, model: BeamModel, scales: Scales) -> None:
        super().__init__(model, scales, HALF_DEPTH)

    def body(self, scene: Scene) -> None:
        model = self.model
        super().body(scene)
        for start, end, _ in model.stepped:
            scene.rectangle((self.x(start), -self.half - 2), (self.x(end), self.half + 2))
        for at in model.hinged_at:
            scene.dot((self.x(at), 0), 4.5)

    def loads(self, scene: Scene, taken: Iterable[float] = ()) -> float:
        depth = super().loads(scene, taken)
        gradients = [load for load in self.model.loads if isinstance(load, TemperatureGradient)]
        for gradient, (start, end, curvature) in zip(gradients, self.model.warmed, strict=True):
            if curvature != 0:
                difference = self.measures.scalar(gradient.difference, TEMPERATURE)
                below = not self.measures.reads_negative(difference)
                y = (self.half + 3) * (1 if below else -1)
                face = [(self.x(start), y), (self.x(end), y)]
                scene.line(face, "series 1")
                size = amount(self.measures, difference if below else -difference, TEMPERATURE)
                near = [glyphs.between(face[0], face[1], f) for f in (0.5, 0.3, 0.7)]
                scene.label(f"{size} warmer", near, "s" if below else "n", "warning")
        return depth

    def stations(self) -> list[Scalar]:
        return [0 * self.model.span, self.model.span, *self.model.positions]

    def bent(self, scene: Scene, curve: Curve, peak: float, released: Iterable[Key] = ()) -> float:
        """Draw the supports and a deflected shape; returns its pixels per unit of deflection."""
        gain, scene.note = magnified(self.measures, 34, peak, self.scale)
        scene.line([(LEFT_END, 0), (self.end, 0)], "ghost")
        self.supports(scene, released, short=True)
        scene.line([(LEFT_END + self.scale * x, -gain * y) for x, y in outline(curve)], "curve")
        return gain


def largest(curve: Curve) -> float:
    return max(abs(y) for _, y in outline(curve))


def deformed(analysis: BeamAnalysis, scales: Scales) -> Scene:
    curve = analysis.curve("deflection")
    scene = Scene("Deformed shape", "the beam bent, over its straight position.")
    BeamSketch(analysis.model, scales).bent(scene, curve, scales.reach("bent", [largest(curve)]))
    return scene


def beam_pictures(analysis: BeamAnalysis, scales: Scales, tension_side: bool = False) -> Pictures:
    sketch = BeamSketch(analysis.model, scales)
    sketch.force_peak(analysis.reactions.values())
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
        "diagrams": lambda: diagrams(analysis, sketch, tension_side),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: deformed(analysis, scales)
    return pictures


def released_case(
    analysis: BeamAnalysis,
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
        key: sketch.x(analysis.layout.stations[int(key[1][1:])])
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


def beam_mechanism(model: BeamModel, motion: list[float], released: Sequence[Key]) -> Scene:
    layout, sketch = Layout(model), BeamSketch(model, Scales())
    scene = Scene("Mechanism", "the beam moves without bending.")
    rises = [
        u for freedom, u in zip(layout.system.freedoms, motion, strict=True) if not freedom.turning
    ]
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
