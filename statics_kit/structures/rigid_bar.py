"""`RigidBar` and its solution."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..analysis.rigid_bar import RigidBarAnalysis
from ..analysis.tables import data_tables
from ..analysis.unstated import analysed
from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Pictures, Progress, Scales, Scene
from ..drawing.figures.rigid_bar import rigid_bar_mechanism, rigid_bar_pictures
from ..drawing.figures.span import SpanSketch
from ..errors import MechanismError, checked
from ..mechanics.rigid_bar import rigid_bar_system
from ..mechanics.system import System
from ..models.span import RigidBarModel
from ..working.statements.rigid_bar import RigidBarWriter
from .methods import member_methods
from .span import SpanSolution
from .structure import Structure

if TYPE_CHECKING:
    from ..feedback.subjects.subject import Subject


class RigidBarSolution(SpanSolution["RigidBar"]):
    _analysis: RigidBarAnalysis
    _METHODS = member_methods(RigidBarWriter)

    @cached_property
    def _subject(self) -> Subject:
        from ..feedback.subjects.rigid_bar import RigidBarSubject

        return RigidBarSubject(self, self._analysis)

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Any
    ) -> Pictures:
        return rigid_bar_pictures(self._analysis, scales)


class RigidBar(RigidBarModel, Structure):
    """A rigid horizontal bar on rods, posts and springs, either pinned or free to tilt.

    Positions run from its left end, and loads are positive downward.

    >>> wire = {"length": "1 m", "area": "50 mm^2", "E": "200 GPa"}
    >>> wires = [sk.Rod("B", at="1 m", **wire), sk.Rod("C", at="2 m", **wire)]
    >>> bar = sk.RigidBar("2 m", [sk.Pin("A", at=0), *wires], [sk.PointLoad("5 kN", at="2 m")])
    >>> bar.degree, bar.solve().force, bar.solve().deflection("2 m")
    (1, {'B': 2 kN, 'C': 4 kN}, −0.4 mm)
    """

    _SOLUTION = RigidBarSolution

    @checked
    def solve(self) -> RigidBarSolution:
        """Find every force and displacement."""
        with self._drawing_mechanisms():
            return RigidBarSolution(analysed(self, RigidBarAnalysis))

    @checked
    def drawing(self) -> Drawing:
        scene = SpanSketch(self, Scales()).structure()
        return Drawing([scene], data_tables(self.supports, self.measures), self.measures.notes)

    def _system(self) -> System:
        return rigid_bar_system(self)

    def _mechanism(self, error: MechanismError) -> Scene:
        return rigid_bar_mechanism(self, error.motion, error.released)
