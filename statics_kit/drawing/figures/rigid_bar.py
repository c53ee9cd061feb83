"""A rigid bar in its displaced position."""

from __future__ import annotations

from collections.abc import Mapping

from ...analysis.rigid_bar import RigidBarAnalysis
from ...errors import listing
from ...mechanics.rigid_bar import RISE, TURN
from ...mechanics.system import Key
from ...models.span import SpanModel
from ...values.kinds import LENGTH, MOVEMENT
from ..canvas import glyphs
from ..canvas.lettering import amount
from ..canvas.scene import Pictures, Scales, Scene
from .span import SpanSketch
from .span_supports import LEFT_END, MOST_LABELLED
from .wording import magnified, size_and_sense


def rigid_bar_pictures(analysis: RigidBarAnalysis, scales: Scales) -> Pictures:
    sketch = SpanSketch(analysis.model, scales)
    sketch.force_peak(analysis.reactions.values())
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: deformed(analysis, scales)
    return pictures


def deformed(
    analysis: RigidBarAnalysis,
    scales: Scales,
    letters: Mapping[str, str] | None = None,
    origin: str = "",
) -> Scene:
    """The bar before and after. With `letters`, it is the sketch of the similar triangles."""
    model, measures = analysis.model, analysis.measures
    sketch = SpanSketch(model, scales)
    ends = [measures.approx(analysis.rise(x)) for x in (0, model.span)]
    gain, note = magnified(measures, 60, scales.reach("rise", ends), sketch.scale)
    scene = Scene("Deformed shape", note=note)
    before = [(LEFT_END, 0.0), (sketch.end, 0.0)]
    after = [(LEFT_END, -gain * ends[0]), (sketch.end, -gain * ends[1])]
    scene.polygon(before + after[::-1], "shade")
    scene.line(before, "ghost")
    scene.line(after, "member")
    said = []
    for name, at in list(model.places.items())[:MOST_LABELLED]:
        rise = analysis.displacements[name]
        x, y = sketch.x(at), -gain * measures.approx(rise)
        if abs(y) > 7:
            glyphs.arrow(scene, (x, 0), (x, y), "curve", 6)
        scene.dot((x, y), 3)
        size, up = size_and_sense(measures, rise, MOVEMENT)
        scene.label(name, (x, 0), "s se sw" if y < 0 else "n ne nw", gap=5)
        text = ""
        if rise != 0:
            said.append(f"{size} {'up' if up else 'down'} at {name}")
            text = size
        if letters is not None:
            text = letters.get(name, "")
        scene.label(text, (x, y), "n ne nw" if y < 0 else "s sw se", "curve", 6)
    if letters is not None:
        # The triangles' sides are distances from the origin, so each has a line of its own.
        base, depth = model.places[origin], max(after[0][1], after[1][1], 0) + 42
        for at in dict.fromkeys(at for at in model.places.values() if at != base):
            ends_x = sorted([base, at], key=measures.approx)
            text = amount(measures, ends_x[1] - ends_x[0], LENGTH)
            glyphs.dimensions(scene, [(sketch.x(end), depth) for end in ends_x], [text], "c")
            depth += 17
    scene.description = f"the bar stays straight and moves {listing(said) or 'nowhere'}."
    return scene


def rigid_bar_mechanism(model: SpanModel, motion: list[float], released: list[Key]) -> Scene:
    sketch = SpanSketch(model, Scales())
    scene = Scene("Mechanism", "the bar moves with nothing to resist it.")
    ends = [motion[RISE], motion[RISE] + motion[TURN] * sketch.approx(model.span)]
    gain = 35 / max(map(abs, ends))
    sketch.body(scene)
    sketch.supports(scene, released)
    scene.line([(LEFT_END, -gain * ends[0]), (sketch.end, -gain * ends[1])], "series 1")
    return scene
