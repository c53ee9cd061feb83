"""`RigidBody` and its solution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from ..analysis.rigid_body import RigidBodyAnalysis, joint_motion
from ..analysis.tables import Table, cell, table
from ..analysis.truss import truss_tables
from ..analysis.unstated import analysed
from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Pictures, Progress, Scales, Scene
from ..drawing.figures.rigid_body import BodySketch
from ..drawing.figures.truss import truss_pictures
from ..errors import MechanismError, checked
from ..mechanics.rigid_body import TURN, rigid_body_system
from ..mechanics.system import System
from ..models.rigid_body import RigidBodyModel
from ..values.kinds import ANGLE
from ..values.types import Item, Result
from ..working.methods.compatibility import five_steps
from ..working.methods.flexibility import by_cases
from ..working.methods.unit_load import TrussCases
from ..working.sheet.writing import Working
from ..working.statements.redundants import member_release
from ..working.statements.rigid_body import RigidBodyWriter
from .methods import member_methods
from .solution import Method, Solution
from .structure import Structure

if TYPE_CHECKING:
    from ..feedback.report import Feedback
    from ..feedback.subjects.subject import Subject


def _by_flexibility(
    analysis: RigidBodyAnalysis, redundants: str | Iterable[str] | None = None
) -> Working:
    writer = RigidBodyWriter(analysis)
    usual = [writer.force[j].name for j in writer.spare]
    release = member_release(writer, usual if redundants is None else redundants)
    if not release.redundants:
        return five_steps(writer)
    idle = {
        j
        for j, hold in writer.holds.items()
        if hold.joint in writer.model.anchors and hold.moved == 0
    }
    listed = [j for j in writer.acting if j not in idle or j in release.redundants]
    return by_cases(TrussCases(writer, release, listed))


class RigidBodySolution(Solution["RigidBody", tuple[Result, ...]]):
    _analysis: RigidBodyAnalysis
    _METHODS: ClassVar[dict[str, Method]] = member_methods(RigidBodyWriter) | dict.fromkeys(
        ("flexibility", "superposition"), (_by_flexibility, ("redundants",))
    )

    @property
    def rotation(self) -> Result:
        """How far the body turns, in radians, anticlockwise positive.

        >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (4, 2)}, {"A": "pin", "C": "pin"}
        >>> sk.RigidBody(joints, "AB", ["BC"], pins, {"B": (0, -6)}, EA=300).solve().rotation
        -0.01
        """
        self._analysis.need_stiffness()
        return self._analysis.measures.result(self._analysis.rotation, ANGLE)

    @checked
    def check(self, *, rotation: Any = None, **answers: Mapping[Any, Item]) -> Feedback:
        """Check your own answers, by result and name. The `rotation` needs no name.

        >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (4, 2)}, {"A": "pin", "C": "pin"}
        >>> solution = sk.RigidBody(joints, "AB", ["BC"], pins, {"B": (0, -6)}, EA=300).solve()
        >>> solution.check(force={"BC": 6}, rotation="0.01 clockwise")
        ✓ Force in BC: right.
        ✓ Rotation: right.
        """
        if rotation is not None:
            answers["rotation"] = rotation
        return super().check(**answers)

    @cached_property
    def _subject(self) -> Subject:
        from ..feedback.subjects.rigid_body import RigidBodySubject

        return RigidBodySubject(self, self._analysis)

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Any
    ) -> Pictures:
        return truss_pictures(self._analysis, BodySketch(self._analysis.model, scales), progress)

    def _tables(self) -> list[Table]:
        analysis = self._analysis
        angle = None if analysis.unknown_stiffness else analysis.state.movements[TURN]
        turn = cell(analysis.measures, angle, ANGLE)
        return super()._tables() + table(["", "Rotation, anticlockwise"], [["Body", turn]])


class RigidBody(RigidBodyModel, Structure):
    """A rigid piece of any plane shape, held by bars at any angle and by supports.

    `body` names the joints that move as one. The other arguments are those of a plane `Truss`, so
    the far end of a wire is a joint with a "pin".

    >>> sk.RigidBody(
    ...     joints={"A": (0, 0), "B": (4, 0), "C": (0, 3)},
    ...     body=["A", "B"],
    ...     bars=["BC"],
    ...     supports={"A": "pin", "C": "pin"},
    ...     loads={"B": (0, -6)},
    ... ).solve().force
    {'BC': 10.0}

    A stretch of the body, named like a bar, takes a `DistributedLoad`, a `Couple`, a `PointLoad`
    or a list of them. They act downward or anticlockwise, and are placed from its first joint.

    >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (0, 3)}, {"A": "pin", "C": "pin"}
    >>> loads = {"AB": [sk.DistributedLoad(6), sk.Couple(12, at=1)]}
    >>> sk.RigidBody(joints, "AB", ["BC"], pins, loads).solve().force
    {'BC': 15.0}

    It is drawn as a bar, bent or branched, or as a plate if it has a rectangle's corners. For a
    plate of another shape, list its outline and come back to the first joint: `body="ABCA"`.
    """

    _SOLUTION = RigidBodySolution

    @checked
    def solve(self) -> RigidBodySolution:
        """Find every bar force, reaction and displacement, and the body's rotation."""
        with self._drawing_mechanisms():
            return RigidBodySolution(analysed(self, RigidBodyAnalysis))

    @checked
    def drawing(self) -> Drawing:
        """The body, its bars and their data."""
        scene = BodySketch(self, Scales()).structure()
        return Drawing([scene], truss_tables(self), self.measures.notes)

    def _system(self) -> System:
        return rigid_body_system(self)

    def _mechanism(self, error: MechanismError) -> Scene:
        motion = joint_motion(self, error.motion)
        return BodySketch(self, Scales()).mechanism(motion, error.released)
