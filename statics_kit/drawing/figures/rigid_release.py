"""A pinned rigid bar with one rod taken out, under its loads or under that rod's force."""

from __future__ import annotations

from ...analysis.rigid_bar import RigidBarAnalysis
from ...mechanics.release import Release
from ...mechanics.rigid_bar import RISE, TURN, restraint_key
from ...values.scalars import sign
from ..canvas import glyphs
from ..canvas.scene import Scales, Scene
from .captions import ReleaseLetters
from .span import SpanSketch


def released_bar(
    analysis: RigidBarAnalysis, release: Release, letters: ReleaseLetters, case: int, scales: Scales
) -> Scene:
    """Case 1 has the loads and case 2 the redundant. Both share a scale for their movements."""
    model, approx = analysis.model, analysis.measures.approx
    sketch = SpanSketch(model, scales)
    (j,) = release.redundants
    forces, value = analysis.system.forces, analysis.state.forces[j]
    rod = next(r for r in model.restraints if restraint_key(r) == forces[j].key)
    negative = sign(value) == -1
    times = -abs(approx(value)) if negative else abs(approx(value))
    places = [0 * model.span, model.span, rod.at]
    rises = [
        [factor * approx(state.movements[RISE] + state.movements[TURN] * x) for x in places]
        for factor, state in ((1.0, release.loaded), (times, release.unit[0]))
    ]
    gain = 30 / scales.peak("released", [*rises[0], *rises[1]])
    *ends, moved = (
        (sketch.x(x), -gain * rise) for x, rise in zip(places, rises[case - 1], strict=True)
    )
    letter = letters.movements[case - 1]
    title = f"Released, {letters.heading(case, negative)}"
    scene = Scene(title, f"without {rod.name}, the bar drops there by {letter}.")
    sketch.body(scene)
    scene.line(ends, "series 0")
    sketch.supports(scene, [forces[i].key for i in (j, *analysis.state.slack)])
    if abs(moved[1]) > 5:
        glyphs.arrow(scene, (moved[0], 0), moved, "curve", 6)
    scene.label(letter, moved, "s se sw" if moved[1] >= 0 else "n ne nw", "curve", 7)
    if case == 1:
        sketch.loads(scene)
    else:
        lifts = (rod.direction > 0) != negative
        side = glyphs.DOWN if lifts else glyphs.UP  # behind the movement, so both can be seen
        at = (moved[0], side[1] * sketch.half)
        glyphs.force(scene, at, side, 34, False, "reaction", letters.redundant)
    return scene
