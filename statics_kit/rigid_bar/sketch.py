"""A rigid bar in its displaced position, and with a rod taken out."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import ReleaseLetters
from ..drawing.labels import magnified, size_and_sense
from ..drawing.scene import Pictures, Scales, Scene, amount
from ..errors import listing
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..solver.system import Key
from ..straight.equations import restraint_key
from ..straight.sketch import LEFT_END, MOST_LABELLED, StraightSketch
from ..values.kinds import DISPLACEMENT, LENGTH
from ..values.magnitudes import sign
from .equations import RISE, TURN, deflection_at

if TYPE_CHECKING:
    from ..straight.structure import Straight
    from .structure import RigidBar


def rigid_bar_pictures(analysis: Analysis[RigidBar], scales: Scales) -> Pictures:
    sketch = StraightSketch(analysis.model, scales)
    sketch.force_peak(analysis.reactions.values())
    pictures: Pictures = {
        "structure": sketch.structure,
        "free body": lambda: sketch.free_body(analysis),
    }
    if not analysis.unknown_stiffness:
        pictures["deformed"] = lambda: deformed(analysis, scales)
    return pictures


def deformed(
    analysis: Analysis[RigidBar],
    scales: Scales,
    letters: Mapping[str, str] | None = None,
    origin: str = "",
) -> Scene:
    """The bar before and after. With `letters`, it is the sketch of the similar triangles."""
    model, unit_system = analysis.model, analysis.unit_system
    sketch = StraightSketch(model, scales)
    ends = [unit_system.approx(deflection_at(analysis.state, x)) for x in (0, model.span)]
    gain, note = magnified(unit_system, 60, scales.reach("rise", ends), sketch.scale)
    scene = Scene("Deformed shape", note=note, role="deformed")
    before = [(LEFT_END, 0.0), (sketch.end, 0.0)]
    after = [(LEFT_END, -gain * ends[0]), (sketch.end, -gain * ends[1])]
    scene.polygon(before + after[::-1], "shade")
    scene.line(before, "ghost")
    scene.line(after, "member")
    said = []
    for name, at in list(model.places.items())[:MOST_LABELLED]:
        rise = analysis.displacements[name]
        x, y = sketch.x(at), -gain * unit_system.approx(rise)
        if abs(y) > 7:
            glyphs.arrow(scene, (x, 0), (x, y), "curve", 6)
        scene.dot((x, y), 3)
        size, up = size_and_sense(unit_system, rise, DISPLACEMENT)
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
            ends_x = sorted([base, at], key=unit_system.approx)
            text = amount(unit_system, ends_x[1] - ends_x[0], LENGTH)
            glyphs.dimensions(scene, [(sketch.x(end), depth) for end in ends_x], [text], "c")
            depth += 17
    scene.description = f"the bar stays straight and moves {listing(said) or 'nowhere'}."
    return scene


def rigid_bar_mechanism(model: Straight, motion: list[float], released: list[Key]) -> Scene:
    sketch = StraightSketch(model, Scales())
    scene = Scene("Mechanism", "the bar moves with nothing to resist it.")
    ends = [motion[RISE], motion[RISE] + motion[TURN] * sketch.approx(model.span)]
    gain = 35 / max(map(abs, ends))
    sketch.body(scene)
    sketch.supports(scene, released)
    scene.line([(LEFT_END, -gain * ends[0]), (sketch.end, -gain * ends[1])], "series 1")
    return scene


def released_bar(
    analysis: Analysis[RigidBar],
    release: Release,
    letters: ReleaseLetters,
    case: int,
    scales: Scales,
) -> Scene:
    """Case 1 has the loads and case 2 the redundant. Both share a scale for their movements."""
    model, approx = analysis.model, analysis.unit_system.approx
    sketch = StraightSketch(model, scales)
    (j,) = release.redundants
    forces, value = analysis.system.forces, analysis.state.forces[j]
    rod = next(r for r in model.restraints if restraint_key(r) == forces[j].key)
    negative = sign(value) == -1
    times = -abs(approx(value)) if negative else abs(approx(value))
    places = [0 * model.span, model.span, rod.at]
    rises = [
        [factor * approx(state.displacements[RISE] + state.displacements[TURN] * x) for x in places]
        for factor, state in ((1.0, release.loaded), (times, release.unit[0]))
    ]
    gain = 30 / scales.peak("released", [*rises[0], *rises[1]])
    *ends, moved = (
        (sketch.x(x), -gain * rise) for x, rise in zip(places, rises[case - 1], strict=True)
    )
    letter = letters.displacements[case - 1]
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
