"""`Axial` and its solution."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..analysis.axial import AxialAnalysis
from ..analysis.tables import data_tables
from ..analysis.unstated import analysed
from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Pictures, Progress, Scales, Scene
from ..drawing.figures.axial import axial_mechanism, axial_pictures, axial_structure
from ..errors import MechanismError, checked
from ..mechanics.axial import axial_system
from ..mechanics.system import System
from ..models.axial import AxialModel
from ..values.types import Result
from ..working.statements.axial import AxialWriter
from .methods import member_methods
from .solution import Solution
from .structure import Structure

if TYPE_CHECKING:
    from ..feedback.subjects.subject import Subject


class AxialSolution(Solution["Axial", Result]):
    _analysis: AxialAnalysis
    _METHODS = member_methods(AxialWriter)

    @property
    def _usual_pictures(self) -> tuple[str, ...] | None:
        varies = any(member.along.load for member in self._analysis.members)
        return None if varies else ("structure", "free body", "deformed")

    @cached_property
    def _subject(self) -> Subject:
        from ..feedback.subjects.axial import AxialSubject

        return AxialSubject(self, self._analysis)

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Any
    ) -> Pictures:
        return axial_pictures(self._analysis, scales)


class Axial(AxialModel, Structure):
    """Bars on one line, in series or in parallel.

    Each bar runs from its first end to its second along +x, as do `loads` and the prescribed
    movements in `moved`. Lengths set stiffness only, so parallel bars may differ in length; give
    a `misfit` where one does not fit. `upright=True` draws +x upward, as for a column. With
    nothing `fixed`, the loads must balance, and movements are measured from the first point.

    Parallel bars are drawn about one axis, and a `tube` round whatever fits in it. `drawn` says
    what the sections cannot, and changes no result: a bar is "around" the others (a sleeve, or
    plates), a "pair" either side of them, "embedded" in another, or a "bolt" with head and nut.

    >>> posts = [sk.Bar("outer", area=2, length=1, E=1), sk.Bar("inner", area=1, length=1, E=1)]
    >>> sk.Axial(posts, fixed=["A"], drawn={"outer": "pair"}).drawn
    {'outer': 'pair'}

    >>> steel = {"area": "500 mm^2", "E": "200 GPa"}
    >>> sk.Axial(
    ...     bars=[
    ...         sk.Bar("AC", ends=("A", "C"), length="1 m", **steel),
    ...         sk.Bar("CB", ends=("C", "B"), length="3 m", **steel),
    ...     ],
    ...     fixed=["A", "B"],
    ...     loads={"C": "40 kN"},
    ... ).solve().force
    {'AC': 30 kN, 'CB': −10 kN}
    """

    _SOLUTION = AxialSolution

    @checked
    def solve(self) -> AxialSolution:
        """Find every force and displacement."""
        with self._drawing_mechanisms():
            return AxialSolution(analysed(self, AxialAnalysis))

    @checked
    def drawing(self) -> Drawing:
        scene = axial_structure(self)
        return Drawing([scene], data_tables(self.bars, self.measures), self.measures.notes)

    def _system(self) -> System:
        return axial_system(self)

    def _mechanism(self, error: MechanismError) -> Scene:
        return axial_mechanism(self, error.motion)
