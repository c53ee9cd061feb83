"""Results along a rigid bar or a beam."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import numpy as np

from ..errors import checked
from ..parts.part import check_choice
from ..results import ResultAlong, are_several, read_position
from ..solution import Solution
from ..solver.analysis import Analysis
from ..solver.matrices import Array
from ..values.figures import without_round_off
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import Value, is_quantity, read
from ..values.types import Input, Item, Result
from .curves import Curve
from .structure import Straight

if TYPE_CHECKING:
    from sympy import Expr as Formula

SolvedStraight = TypeVar("SolvedStraight", bound=Straight)
Positions: TypeAlias = Input | Iterable[Item]
KINDS = {"shear": FORCE, "moment": MOMENT, "slope": ANGLE, "deflection": DISPLACEMENT}
SENSES = {"deflection": ("upward", "downward"), "slope": ("anticlockwise", "clockwise")}


class StraightSolution(Solution[SolvedStraight, Result]):
    """Each function takes one position, an array of them, or a SymPy symbol.

    For a model in numbers with units, a formula is a quantity, with x in the unit of the length.

    Where a value jumps (shear under a load, moment at a couple, slope at a hinge) it is the value
    just to the right, unless `side="left"`. At the two ends it is always the value just inside.
    """

    _analysis: Analysis[Straight]

    @checked
    def shear(self, x: Positions, side: str = "right") -> Result:
        """The shear force, V = dM/dx."""
        return self._along("shear", x, side)

    @checked
    def moment(self, x: Positions, side: str = "right") -> Result:
        """The bending moment, sagging positive."""
        return self._along("moment", x, side)

    @checked
    def slope(self, x: Positions, side: str = "right") -> Result:
        """The slope in radians, anticlockwise positive."""
        return self._along("slope", x, side)

    @checked
    def deflection(self, x: Positions) -> Result:
        """The deflection, upward positive."""
        return self._along("deflection", x, "right")

    def _curve(self, what: str) -> Curve:
        if what in ("slope", "deflection"):
            self._analysis.need_stiffness()
        return self._analysis.curve(what)

    def _along(self, what: str, x: Value, side: str) -> Value:
        return DiagramResult(self._analysis.model, self._curve(what), KINDS[what], side, what).at(x)


def value_along(
    model: Straight, curve: Curve, kind: PhysicalQuantity, x: Value, side: str, what: str
) -> Value:
    """Return the diagram called `what` at one position, at several, or as a formula in a symbol."""
    return DiagramResult(model, curve, kind, side, what).at(x)


def position_in(model: Straight, x: Value, where: str) -> Magnitude:
    """Read and check a position that the user gave, and return it as a magnitude."""
    x = read_position(x, model.unit_system, where)
    return model.position(x, where) if x else 0 * model.span


class DiagramResult(ResultAlong):
    """A curve as the user reads it. Where it jumps, `side` says which value is read."""

    def __init__(
        self, model: Straight, curve: Curve, kind: PhysicalQuantity, side: str, what: str
    ) -> None:
        check_choice(side, ("left", "right"), f"{what}, side")
        self.model, self.unit_system, self.curve, self.side = model, model.unit_system, curve, side
        self.kind, self.where, self.senses = kind, f"{what}, x", SENSES.get(what)

    def magnitude(self, x: Value) -> Magnitude:
        return self.curve.at(position_in(self.model, x, self.where), self.side)

    def magnitudes(self, xs: Value) -> Array:
        return self.curve.sample(self._positions(xs), self.side)

    def formula(self, x: Formula) -> Value:
        unit_system = self.unit_system
        if unit_system.is_symbolic:
            return unit_system.formula(self.curve.formula(x, self.side), self.kind)
        if not unit_system.has_units:
            return without_round_off(self.curve.formula(x, self.side))
        from ..values.registry import units

        unit, _, size = unit_system.unit(self.kind)
        formula = self.curve.rescaled(unit_system.unit(LENGTH)[2], size).formula(x, self.side)
        return units.Quantity(without_round_off(formula), unit)

    def pieces_read(self, x: Value) -> list[int]:
        """Return the numbers of the pieces that `at` would read."""
        if are_several(x):
            items = x.ravel() if hasattr(x, "ravel") else x
            return [i for item in items for i in self.pieces_read(item)]
        if self.is_variable(x):
            return list(range(len(self.curve.pieces)))
        return [self.curve.piece_at(position_in(self.model, x, self.where), self.side)]

    def _positions(self, xs: Value) -> Array:
        """Return several positions as floats. An array of numbers is converted all at once."""
        model, where, has_unit = self.model, self.where, is_quantity(xs)
        places = xs.magnitude if has_unit else xs
        is_numeric = isinstance(places, np.ndarray) and places.dtype.kind in "fiu"
        if not is_numeric or has_unit != self.unit_system.has_units:
            return np.array([position_in(model, x, where) for x in xs], float)
        if has_unit:
            places = places * self.unit_system.magnitude(read(1 * xs.units, LENGTH, where), LENGTH)
        if places.size:
            first, last = places.argmin(), places.argmax()
            if not 0 <= places.flat[first] <= places.flat[last] <= model.span:
                for end in (first, last):  # which raises an error, unless it is only round-off
                    position_in(model, xs.ravel()[end], where)
        return places
