"""`RigidBar` and its solution."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..drawing.page import Drawing
from ..drawing.scene import Pictures, Progress, Scales, Scene
from ..drawing.tables import data_tables
from ..errors import MechanismError, checked
from ..parts.part import Part
from ..solution import member_methods
from ..solver.analysis import Analysis
from ..solver.system import State
from ..straight.curves import Curve, bending_moments, intensities
from ..straight.equations import RISE, TURN, deflection_at
from ..straight.pieces import converted
from ..straight.sketch import StraightSketch
from ..straight.solution import StraightSolution
from ..straight.structure import Straight
from ..values.kinds import LENGTH
from ..values.magnitudes import Magnitude
from ..values.types import Input
from .sketch import rigid_bar_mechanism, rigid_bar_pictures
from .working import RigidBarWriter, by_flexibility


class RigidBarSolution(StraightSolution["RigidBar"]):
    """A solved rigid bar."""

    _analysis: Analysis[RigidBar]
    _METHODS = member_methods(RigidBarWriter, by_flexibility)

    def _pictures(self, scales: Scales, progress: Progress | None = None) -> Pictures:
        return rigid_bar_pictures(self._analysis, scales)


class RigidBar(Straight[RigidBarSolution]):
    """A rigid horizontal bar on rods, posts and springs, either pinned or free to tilt.

    Positions run from its left end, and loads are positive downward.

    >>> wire = {"length": "1 m", "area": "50 mm^2", "E": "200 GPa"}
    >>> wires = [sk.Rod("B", at="1 m", **wire), sk.Rod("C", at="2 m", **wire)]
    >>> bar = sk.RigidBar("2 m", [sk.Pin("A", at=0), *wires], [sk.PointLoad("5 kN", at="2 m")])
    >>> bar.degree, bar.solve().force, bar.solve().deflection("2 m")
    (1, {'B': 2 kN, 'C': 4 kN}, −0.4 mm)
    """

    SOLUTION = RigidBarSolution

    @checked
    def __init__(
        self, length: Input, supports: Iterable[Part] | Part = (), loads: Iterable[Part] | Part = ()
    ) -> None:
        self._describe(length, supports, loads)
        self._is_complete = True

    @checked
    def drawing(self) -> Drawing:
        scene = StraightSketch(self, Scales()).structure()
        return Drawing(
            [scene], data_tables(self.supports, self.unit_system), self.unit_system.notes
        )

    def draw_mechanism(self, error: MechanismError) -> Scene:
        return rigid_bar_mechanism(self, error.motion, error.released)

    def describe_motion(self, motion: list[float]) -> str:
        approx = self.unit_system.approx
        if not self.restraints:
            return "nothing holds the bar"
        if motion[TURN] == 0:
            return "the bar can move up and down"
        pivot = -motion[RISE] / motion[TURN]
        for name, at in self.places.items():
            if abs(approx(at) - pivot) < 1e-6 * approx(self.span):
                if any(member.name == name for member in self.members):
                    return f"the bar can turn about rod {name}"
                return f"the bar can turn about {name}"
        where = (
            ""
            if self.unit_system.is_symbolic
            else f" about x = {self.unit_system.text(pivot, LENGTH)}"
        )
        return f"the bar can turn{where}"

    def displacements_in(self, state: State) -> dict[str, Magnitude]:
        return {name: deflection_at(state, at) for name, at in self.places.items()}

    def diagrams_in(self, state: State, what: str) -> dict[str, Curve]:
        if what in ("shear", "moment"):
            return super().diagrams_in(state, what)
        # A straight line needs no order among symbolic positions.
        line = Curve([0 * self.span, self.span], [list(state.displacements)], self.order)
        return {"slope": line.derivative(), "deflection": line}

    def curves(self, state: State, convert: Callable[[Magnitude], Magnitude]) -> dict[str, Curve]:
        """Equilibrium gives the shear and moment, once the supports' forces are known."""
        actions = [(load.at, -convert(load.size), load.rotational) for load in self.concentrated]
        for held, force in zip(self.restraints, state.forces, strict=True):
            way = -1 if held.rotational else held.direction
            actions.append((held.at, way * force, held.rotational))
        places, index = self.order.arrange(self.positions)
        stations = [convert(at) for at in places]
        jumps = [(index[at], size, rotational) for at, size, rotational in actions]
        loads = [converted(load, convert) for load in intensities(places, index, self.distributed)]
        moment = Curve(stations, bending_moments(stations, jumps, loads), self.order)
        line = Curve([stations[0], stations[-1]], [list(state.displacements)], self.order)
        slope, shear = line.derivative(), moment.derivative()
        return {"shear": shear, "moment": moment, "slope": slope, "deflection": line}
