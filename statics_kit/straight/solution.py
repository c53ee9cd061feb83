"""Results along a rigid bar or a beam."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ..errors import InputError, checked
from ..parts.part import check_choice
from ..solution import Solution
from ..solver.analysis import Analysis
from ..values.figures import without_round_off
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import Value, is_quantity, read
from ..values.types import Input, Item, Result
from .curves import Curve
from .structure import Straight

SolvedStraight = TypeVar("SolvedStraight", bound=Straight)
Positions: TypeAlias = Input | Iterable[Item]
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
        return self._along("shear", FORCE, x, side)

    @checked
    def moment(self, x: Positions, side: str = "right") -> Result:
        """The bending moment, sagging positive."""
        return self._along("moment", MOMENT, x, side)

    @checked
    def slope(self, x: Positions, side: str = "right") -> Result:
        """The slope in radians, anticlockwise positive."""
        self._analysis.need_stiffness()
        return self._along("slope", ANGLE, x, side)

    @checked
    def deflection(self, x: Positions) -> Result:
        """The deflection, upward positive."""
        self._analysis.need_stiffness()
        return self._along("deflection", DISPLACEMENT, x, "right")

    def _along(self, what: str, kind: PhysicalQuantity, x: Value, side: str) -> Value:
        return value_along(self._analysis.model, self._analysis.curve(what), kind, x, side, what)


def value_along(
    model: Straight, curve: Curve, kind: PhysicalQuantity, x: Value, side: str, what: str
) -> Value:
    check_choice(side, ("left", "right"), f"{what}, side")
    unit_system, where = model.unit_system, f"{what}, x"
    if _are_several(x):
        if unit_system.is_symbolic:
            return [value_along(model, curve, kind, item, side, what) for item in x]
        return unit_system.result(curve.sample(_positions(model, x, where), side), kind)
    x = read(x, LENGTH, where)
    if _is_anywhere(model, x):
        if unit_system.is_symbolic:
            return unit_system.formula(curve.formula(x, side), kind)
        if not unit_system.has_units:
            return without_round_off(curve.formula(x, side))
        from ..values.registry import units

        unit, _, size = unit_system.unit(kind)
        formula = curve.rescaled(unit_system.unit(LENGTH)[2], size).formula(x, side)
        return units.Quantity(without_round_off(formula), unit)
    return unit_system.result(curve.at(position_in(model, x, where), side), kind, SENSES.get(what))


def _are_several(x: Value) -> bool:
    size = x.magnitude if is_quantity(x) else x
    return (
        hasattr(size, "__iter__") and not isinstance(size, str) and getattr(size, "shape", 1) != ()
    )


def _is_anywhere(model: Straight, x: Value) -> bool:
    return getattr(x, "is_Symbol", False) and x not in model.unit_system.sample


def pieces_at(model: Straight, curve: Curve, x: Value, side: str, what: str) -> list[int]:
    """The pieces of a curve that are read at some positions."""
    if _are_several(x):
        items = x.ravel() if hasattr(x, "ravel") else x
        return [i for item in items for i in pieces_at(model, curve, item, side, what)]
    if _is_anywhere(model, x):
        return list(range(len(curve.pieces)))
    where = f"{what}, x"
    return [curve.piece_at(position_in(model, read(x, LENGTH, where), where), side)]


def position_in(model: Straight, x: Value, where: str) -> Magnitude:
    """A position that has been read, as a scalar on a model's span."""
    unit_system = model.unit_system
    size = x.magnitude if is_quantity(x) else x
    symbols: set[Any] = getattr(size, "free_symbols", set())
    if strangers := symbols - unit_system.sample.keys():
        raise InputError(
            f"{where}: the model does not say where {min(map(str, strangers))} lies. Use the "
            "model's own symbols, or substitute into the formula that a lone symbol x gives."
        )
    if size == 0:
        return 0 * model.span
    if is_quantity(x) != unit_system.has_units and not symbols:
        need = "needs a unit, as" if unit_system.has_units else "must have no unit, as none of"
        raise InputError(f"{where}: {x} {need} the model's values have.")
    if not unit_system.is_symbolic and not isinstance(size, float):
        x = float(size) * x.units if is_quantity(x) else float(size)
    return model.position(x, where)


def _positions(model: Straight, x: Any, where: str) -> Any:
    unit_system, measured = model.unit_system, is_quantity(x)
    array = x.magnitude if measured else x
    numeric = isinstance(array, np.ndarray) and array.dtype.kind in "fiu"
    if not numeric or measured != unit_system.has_units:
        return np.array([position_in(model, read(item, LENGTH, where), where) for item in x], float)
    places = (
        array * unit_system.magnitude(read(1 * x.units, LENGTH, where), LENGTH)
        if measured
        else array
    )
    if (
        places.size
        and not 0 <= places.flat[places.argmin()] <= places.flat[places.argmax()] <= model.span
    ):
        for end in (places.argmin(), places.argmax()):
            position_in(model, read(x.ravel()[end], LENGTH, where), where)
    return places
