"""A rigid bar in its displaced position, and with a rod taken out."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ..drawing import glyphs
from ..drawing.captions import ReleaseLetters
from ..drawing.scene import Pictures, Scales, Scene
from ..errors import listing
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..solver.system import Key
from ..straight.equations import RISE, TURN, deflection_at, restraint_key
from ..straight.sketch import LEFT_END, MOST_LABELLED, StraightSketch
from ..values.kinds import DISPLACEMENT
from ..values.magnitudes import sign

if TYPE_CHECKING:
    from .structure import RigidBar


def rigid_bar_pictures(analysis: Analysis[RigidBar], scales: Scales) -> Pictures:
    """The pictures of a solved rigid bar, by name."""
    sketch = StraightSketch(analysis.model, scales)
    pictures = {"structure": sketch.structure, "free body": lambda: sketch.free_body(analysis)}
    return sketch.pictures(analysis, pictures | {"deformed": lambda: deformed(analysis, scales)})


def deformed(
    analysis: Analysis[RigidBar],
    scales: Scales,
    letters: Mapping[str, str] | None = None,
    origin: str = "",
) -> Scene:
    """The bar before and after it moves.

    With `letters` for the deflections, it is the sketch of the similar triangles, whose sides are
    measured from the support named `origin`.
    """
    model, sketch = analysis.model, StraightSketch(analysis.model, scales)
    ends = [sketch.approx(deflection_at(analysis.state, x)) for x in (0, model.span)]
    gain, note = sketch.magnified(60, scales.reach("rise", ends), sketch.scale)
    scene, said = Scene("Deformed shape", note=note, role="deformed"), []
    before = [(LEFT_END, 0.0), (sketch.end, 0.0)]
    after = [(LEFT_END, -gain * ends[0]), (sketch.end, -gain * ends[1])]
    scene.polygon(before + after[::-1], "shade")
    scene.line(before, "ghost")
    scene.line(after, "member")
    for name, at in list(model.places.items())[:MOST_LABELLED]:
        deflection = analysis.displacements[name]
        x, y = sketch.x(at), -gain * sketch.approx(deflection)
        glyphs.movement(scene, (x, 0), (x, y), "curve", 6, least=7)
        scene.dot((x, y), 3)
        scene.label(name, (x, 0), "s se sw" if y < 0 else "n ne nw", gap=5)
        size = ""
        if deflection != 0:
            size, up = sketch.size_and_sense(deflection, DISPLACEMENT)
            said.append(f"{size} {'up' if up else 'down'} at {name}")
        text = size if letters is None else letters.get(name, "")
        scene.label(text, (x, y), "n ne nw" if y < 0 else "s sw se", "curve", 6)
    if letters is not None:  # each distance from the origin has a line of its own
        base, depth = model.places[origin], max(after[0][1], after[1][1], 0) + 42
        for at in dict.fromkeys(at for at in model.places.values() if at != base):
            sketch.dimension_chain(scene, {(sketch.x(x), depth): x for x in (base, at)}, "c", 2)
            depth += 17
    scene.description = f"the bar stays straight and moves {listing(said) or 'nowhere'}."
    return scene


def rigid_bar_mechanism(model: RigidBar, motion: list[float], released: list[Key]) -> Scene:
    """The bar making a `motion` that nothing resists, without any supports that have let go."""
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
    """The bar without its redundant rod: under the loads in case 1, and under that rod's force in
    case 2. Both cases share a scale for their deflections."""
    model, approx = analysis.model, analysis.unit_system.approx
    sketch = StraightSketch(model, scales)
    (j,) = release.redundants
    forces, value = analysis.system.forces, analysis.state.forces[j]
    rod = next(r for r in model.restraints if restraint_key(r) == forces[j].key)
    negative = sign(value) == -1
    times = -abs(approx(value)) if negative else abs(approx(value))
    places = [0 * model.span, model.span, rod.at]
    by_loads, by_unit = release.loaded.displacements, release.unit[0].displacements
    loaded = [approx(by_loads[RISE] + by_loads[TURN] * x) for x in places]
    pushed = [times * approx(by_unit[RISE] + by_unit[TURN] * x) for x in places]
    gain = 30 / scales.peak("released", loaded + pushed)
    deflections = zip(places, loaded if case == 1 else pushed, strict=True)
    left, right, (x, y) = ((sketch.x(at), -gain * v) for at, v in deflections)
    letter = letters.displacements[case - 1]
    title = f"Released, {letters.heading(case, negative)}"
    scene = Scene(title, f"without {rod.name}, the bar drops there by {letter}.")
    sketch.body(scene)
    scene.line([left, right], "series 0")
    sketch.supports(scene, [forces[i].key for i in (j, *analysis.state.slack)])
    glyphs.movement(scene, (x, 0), (x, y), "curve", 6, least=5)
    scene.label(letter, (x, y), "s se sw" if y >= 0 else "n ne nw", "curve", 7)
    if case == 1:
        sketch.loads(scene)
    else:
        lifts = (rod.direction > 0) != negative
        side = glyphs.DOWN if lifts else glyphs.UP  # behind the movement, so both can be seen
        at = (x, side[1] * sketch.half)
        glyphs.force(scene, at, side, 34, False, "reaction", letters.redundant)
    return scene
