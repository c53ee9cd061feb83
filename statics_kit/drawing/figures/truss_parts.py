"""Parts of a truss cut free: one joint, or all that lies on one side of a section."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping

from ...errors import listing
from ...mechanics.system import Key
from ...models.truss import TrussModel
from ..canvas import glyphs
from ..canvas.scene import WIDTH, Scales, Scene
from .truss import TrussSketch


def cut_free(
    model: TrussModel,
    scales: Scales,
    kept: Collection[str],
    letters: Mapping[Key, str],
    centres: Collection[str] = (),
) -> Scene:
    """The joints that are `kept`, with each cut bar drawn pulling and each reaction positive."""
    sketch = TrussSketch(model, scales)
    sketch.few = len(kept) <= 24
    alone, whole = len(kept) == 1, len(kept) == len(model.points)
    if alone:
        title = f"Joint {next(iter(kept))}"
    else:
        title = "Whole truss" if whole else "One side of the cut"
    scene = sketch.scene(title, f"the loads, and {listing(letters.values())}.")
    if alone:  # centre it, keeping the directions of its bars
        x, y = sketch.at[next(iter(kept))]
        scene.width = WIDTH
        sketch.at = {joint: (p[0] - x + WIDTH / 2, p[1] - y) for joint, p in sketch.at.items()}
    inside = {bar.name: sum(end in kept for end in bar.ends) for bar in model.bars}
    cut_away = "" if alone else "ghost"
    sketch.bars(scene, {name: "member" if n == 2 else cut_away for name, n in inside.items()})
    for bar in model.bars:
        if inside[bar.name] == 1 and (letter := letters.get(("force", bar.name))):
            near, far = (
                sketch.at[end] for end in (bar.ends if bar.ends[0] in kept else bar.ends[::-1])
            )
            length = 52 if alone else 0.55 * math.dist(near, far)
            glyphs.force(scene, near, glyphs.towards(near, far), length, True, "pull", letter)
    for hold in model.holds:
        if hold.joint in kept and (letter := letters.get(("reaction", hold.joint + hold.axis))):
            sketch.force(scene, hold.joint, sketch.project(hold.direction), letter, "reaction")
    sketch.vectors(scene, {j: load for j, load in model.applied.items() if j in kept}, "load")
    sketch.joints(scene, [joint for joint in model.points if joint in kept or joint in centres])
    return scene
