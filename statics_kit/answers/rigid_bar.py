"""A solved rigid bar."""

from __future__ import annotations

from functools import cached_property

from ..mechanics.curves import Curve
from ..mechanics.rigid_bar import RISE, TURN, rigid_bar_system
from ..mechanics.spans import march
from ..models.spanning import SpanningModel
from ..values.kinds import LENGTH
from ..values.scalars import Scalar, tidy, total
from .spanning import SpanningAnswer


class RigidBarAnswer(SpanningAnswer):
    def __init__(self, model: SpanningModel) -> None:
        super().__init__(model, rigid_bar_system(model))

    def describe_motion(self, motion: list[float]) -> str:
        model, approx = self.model, self.measures.approx
        if not model.restraints:
            return "nothing holds the bar"
        if motion[TURN] == 0:
            return "the bar can move up and down"
        pivot = -motion[RISE] / motion[TURN]
        for name, at in model.places.items():
            if abs(approx(at) - pivot) < 1e-6 * approx(model.span):
                return f"the bar can turn about {name}"
        where = "" if self.measures.exact else f" about x = {self.measures.text(pivot, LENGTH)}"
        return f"the bar can turn{where}"

    @cached_property
    def rotation(self) -> Scalar:
        return tidy(self.state.movements[TURN])

    def rise(self, x: Scalar) -> Scalar:
        return total([self.state.movements[RISE], self.rotation * x])

    @cached_property
    def displacements(self) -> dict[str, Scalar]:
        return {name: self.rise(at) for name, at in self.model.places.items()}

    def curve(self, what: str) -> Curve:
        if what in ("shear", "moment"):
            return self._statics[what == "moment"]
        line = [self.rise(0), self.rotation] if what == "deflection" else [self.rotation]
        return Curve([0 * self.model.span, self.model.span], [line], self.model.order)

    @cached_property
    def _statics(self) -> tuple[Curve, Curve]:
        """Shear and moment, which equilibrium gives once the supports' forces are known."""
        model = self.model
        actions = [(load.at, -load.size, load.turning) for load in model.concentrated]
        for restraint, force in zip(model.restraints, self.state.forces, strict=True):
            actions.append(
                (
                    restraint.at,
                    (-1 if restraint.turning else restraint.direction) * force,
                    restraint.turning,
                )
            )
        ends = [end for load in model.spread for end in (load.start, load.end)]
        stations, index = model.order.arrange([*(at for at, _, _ in actions), *ends])
        jumps = [(index[at], size, turning) for at, size, turning in actions]
        spreads = [(index[q.start], index[q.end], q.first, q.last) for q in model.spread]
        moment = Curve(stations, march(stations, jumps, spreads), model.order)
        return moment.derivative(), moment
