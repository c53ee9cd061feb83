"""A solved rigid body."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from ..errors import MechanismError, listing
from ..mechanics.rigid_body import TURN, joint_shares, movement_from, rigid_body_system
from ..mechanics.solving import classify
from ..mechanics.system import Unstable
from ..models.rigid_body import RigidBodyModel
from ..models.truss import AXES, Vector
from ..values.scalars import Scalar, tidy
from .analysis import Analysis
from .misfits import Chain
from .truss import TrussAnalysis, by_joint


def joint_motion(model: RigidBodyModel, motion: Sequence[float]) -> list[float]:
    """A mechanism's movement of each joint along each axis."""
    return [movement_from(shares, motion, model.measures.approx) for shares in joint_shares(model)]


class RigidBodyAnalysis(TrussAnalysis):
    model: RigidBodyModel

    def __init__(self, model: RigidBodyModel) -> None:
        Analysis.__init__(self, model, rigid_body_system(model))

    @property
    def rotation(self) -> Scalar:
        return tidy(self.state.movements[TURN])

    @cached_property
    def displacements(self) -> dict[str, Vector]:
        moves = [movement_from(s, self.state.movements) for s in joint_shares(self.model)]
        return by_joint(self.model, moves)

    def side_by_side(self) -> Iterator[tuple[Hashable, Chain]]:
        """Bars that leave the body in the same direction."""
        approx = self.measures.approx
        for bar in self.members:
            near, far = sorted(bar.part.ends, key=lambda end: end not in self.model.body)
            if near in self.model.body:
                steps = self.model.steps(near, far)
                yield tuple(round(approx(step / bar.length), 6) for step in steps), [bar]

    def describe_motion(self, motion: list[float]) -> str:
        freedoms = zip(self.system.freedoms[TURN + 1 :], motion[TURN + 1 :], strict=True)
        others = list(dict.fromkeys(freedom.key[1] for freedom, u in freedoms if u))
        clauses = [f"the body can {self._body_motion(motion)}"] if any(motion[: TURN + 1]) else []
        if others:
            clauses.append(f"{'joints' if len(others) > 1 else 'joint'} {listing(others)} can move")
        return f"{' and '.join(clauses)} without stretching any bar"

    def _body_motion(self, motion: list[float]) -> str:
        u, v, turn = motion[: TURN + 1]
        if not turn:
            return "slide" if u and v else f"slide along {AXES[bool(v)]}"
        model = self.model
        for joint in model.points:
            x, y = map(self.measures.approx, model.steps(model.pivot, joint))
            if math.hypot(u / turn - y, v / turn + x) < 1e-7 * self.system.size:
                return f"turn about {joint}"
        return "turn"

    def _unstable(self, unstable: Unstable) -> MechanismError:
        """Books leave out a support that carries nothing, as for a plate on upright wires."""
        error, approx = super()._unstable(unstable), self.measures.approx
        work = [approx(load) * unstable.motion[i] for i, load in self.system.loads.items()]
        if len(classify(self.system)[1]) == 1 and abs(sum(work)) <= 1e-9 * sum(map(abs, work)):
            sizes = [float(f"{abs(u):.6g}") for u in joint_motion(self.model, unstable.motion)]
            place, axis = divmod(sizes.index(max(sizes)), 2)
            joint = list(self.model.points)[place]
            change = f"add {joint!r}: {AXES[axis]!r} to supports"
            if joint in self.model.supports:
                change = f"make the support at {joint} a 'pin'"
            error.args = (
                f"{error} The loads do not move it that way, so a support that holds {joint} along "
                f"{AXES[axis]!r} will do, and will carry nothing: {change}.",
            )
        return error
