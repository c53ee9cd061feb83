"""Whether a truss is stable: what counting says, and how to hold one that has no supports."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..drawing.page import Displayed, Drawing
from ..drawing.scene import Scales
from ..errors import MechanismError, checked, listing
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES
from ..solver.matrices import Matrices
from ..solver.omitted import analysed
from ..solver.solving import classify, typical_motion
from .equations import inner_motion, moving_joints, rigid_motions
from .sketch import TrussSketch

if TYPE_CHECKING:
    from .framework import Framework
    from .structure import Truss


class Count(NamedTuple):
    """Unknowns against equations, and the truth that rank gives."""

    surplus: int  # what the counting rule says the degree is
    redundancies: int
    mechanisms: int
    motion: list[float] | None
    verdict: str


def count(model: Framework) -> Count:
    system = model.system()
    redundancies, modes = classify(system)
    m, j, r, d = len(model.bars), len(model.points), len(model.joint_restraints), model.dimensions
    whole = 0 if r else len(rigid_motions(model))
    mechanisms, surplus = len(modes) - whole, m + r - (d * j - whole)
    motion = None
    if mechanisms:
        motion = typical_motion(Matrices(system)) if r else inner_motion(model, modes)
    if r:
        counting = f"m + r = {m} + {r} = {m + r} and {d}j = {d * j}"
    else:
        counting = f"standing free, m = {m} and {d}j − {whole} = {d * j - whole}"
    if surplus > 0:
        expected = f"indeterminate to degree {surplus}"
    elif surplus < 0:
        expected = "a mechanism"
    else:
        expected = "determinate"
    verdict = f"By counting, {counting}, which suggests that it is {expected}. "
    spare = "1 redundant" if redundancies == 1 else f"{redundancies or 'no'} redundants"
    if not motion:
        verdict += f"It is: the frame is stiff, with {spare}."
    else:
        ways = "1 mechanism" if mechanisms == 1 else f"{mechanisms} mechanisms"
        verdict += f"It has {ways}: {moving_joints(model, motion)}."
        if redundancies:
            verdict += (
                f" It also has {spare}. Counting gives only the difference between the two, and "
                "cannot see that bars or supports lie in line, or where the frame is already held."
            )
    return Count(surplus, redundancies, mechanisms, motion, verdict)


def analysed_free(model: Truss) -> Analysis:
    """Solve a truss whose loads balance, on supports that carry nothing and keep it in place."""
    motions = rigid_motions(model)
    _check_balance(model, motions)
    supports = _just_enough(model, motions)
    stiffness = model.area, model.E, model.EA
    held = type(model)(model.joints, model.bars, supports, model.loads, None, *stiffness)
    holds = listing(f"{joint} along {listing(axes)}" for joint, axes in supports.items())
    note = (
        f"Nothing holds the truss, and it is in balance, so take supports that hold {holds}. "
        "They carry nothing, and movements are measured from them."
    )
    held.unit_system.constants = f"{note} {held.unit_system.constants}".strip()
    analysis = analysed(held)
    return Analysis(analysis.model, analysis.system, analysis.state, described=model)


def _check_balance(model: Framework, motions: Any) -> None:
    approx, none = model.unit_system.approx, (0,) * model.dimensions
    loads = np.array([approx(part) for j in model.points for part in model.applied.get(j, none)])
    excess = motions @ loads @ motions
    if abs(excess).max() > 1e-9 * abs(loads).max():
        raise MechanismError(
            "The structure is a mechanism: nothing holds it, and its loads do not balance, so it "
            "moves as a whole. Check the loads, or give supports. If the loads are only rounded, "
            f"supports={_just_enough(model, motions)} will carry next to nothing.",
            list(excess / abs(excess).max()),
        )


def _just_enough(model: Framework, motions: Any) -> dict[str, str]:
    """One restraint for each way that it can move as a body, at the first joints that serve."""
    size, joints, left = model.dimensions, list(model.points), motions.copy()
    chosen = []
    for count in range(len(motions)):
        reach = np.linalg.norm(left, axis=0)
        i = count if count < size else int(np.argmax(reach > 0.2 * reach.max()))
        chosen.append(i)
        left -= np.outer(left[:, i], left[:, i] @ left) / reach[i] ** 2
    supports: dict[str, str] = {}
    for place, axis in (divmod(i, size) for i in sorted(chosen)):
        supports[joints[place]] = supports.get(joints[place], "") + AXES[axis]
    return supports


class Classification(Displayed):
    """What counting suggests (`count`) and what is so (`redundancies` and `mechanisms`).

    Always, `count == redundancies - mechanisms`. It displays with its reasons, and shows any
    mechanism moving.
    """

    def __init__(self, truss: Truss, found: Count) -> None:
        self._truss, self._found = truss, found
        self.count, self.redundancies, self.mechanisms = found[:3]

    @property
    def stable(self) -> bool:
        return not self.mechanisms

    @checked
    def drawing(self) -> Drawing:
        sketch, motion = TrussSketch(self._truss, Scales()), self._found.motion
        return Drawing(
            [sketch.mechanism(motion) if motion else sketch.structure()],
            notes=[self._found.verdict],
        )
