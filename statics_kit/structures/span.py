"""Results along a rigid bar or a beam."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..answers.spanning import SpanningAnswer
from ..errors import InputError
from ..models.part import check_choice
from ..values.kinds import ANGLE, FORCE, LENGTH, MOMENT, MOVEMENT, Kind
from ..values.reading import Value, is_quantity, read
from ..values.scalars import Scalar
from .solution import Solution


class SpanSolution(Solution):
    """Each function takes one position, an array of them, or a SymPy symbol.

    Where a value jumps (shear under a load, moment at a couple, slope at a hinge) it is the value
    just to the right, unless `side="left"`. At the two ends it is always the value just inside.
    """

    _answer: SpanningAnswer

    def shear(self, x: Value, side: str = "right") -> Value:
        """The shear force, V = dM/dx."""
        return self._along("shear", FORCE, x, side)

    def moment(self, x: Value, side: str = "right") -> Value:
        """The bending moment, sagging positive."""
        return self._along("moment", MOMENT, x, side)

    def slope(self, x: Value, side: str = "right") -> Value:
        """The slope in radians, anticlockwise positive."""
        self._need_stiffness()
        return self._along("slope", ANGLE, x, side)

    def deflection(self, x: Value) -> Value:
        """The deflection, upward positive."""
        self._need_stiffness()
        return self._along("deflection", MOVEMENT, x, "right")

    def _along(self, what: str, kind: Kind, x: Value, side: str) -> Value:
        check_choice(side, ("left", "right"), f"{what}, side")
        measures, curve = self._answer.measures, self._answer.curve(what)
        where = f"{what}, x"
        size = x.magnitude if is_quantity(x) else x
        if isinstance(size, Iterable) and not isinstance(size, str):
            if not measures.exact:
                return measures.result(curve.sample(self._positions(x, where), side), kind)
            return [self._along(what, kind, item, side) for item in x]
        x = read(x, LENGTH, where)
        if getattr(x, "is_Symbol", False) and x not in measures.sample:
            return curve.formula(x, side)
        return measures.result(curve.at(self._position(x, where), side), kind)

    def _position(self, x: Value, where: str) -> Scalar:
        measures = self._answer.measures
        symbols: set[Any] = getattr(x.magnitude if is_quantity(x) else x, "free_symbols", set())
        if strangers := symbols - measures.sample.keys():
            raise InputError(
                f"{where}: the model does not say where {min(map(str, strangers))} lies. Ask with "
                "a lone symbol for the whole formula, and substitute into that."
            )
        if is_quantity(x) != measures.has_units and not symbols and x != 0:
            need = "needs a unit, as" if measures.has_units else "must have no unit, as none of"
            raise InputError(f"{where}: {x} {need} the model's values have.")
        return self.model.position(x if measures.exact or is_quantity(x) else float(x), where)

    def _positions(self, x: Any, where: str) -> Any:
        measures = self._answer.measures
        array = x.magnitude if is_quantity(x) else x
        numeric = isinstance(array, np.ndarray) and array.dtype.kind in "fiu"
        if not numeric or is_quantity(x) != measures.has_units:
            return np.array([self._position(read(item, LENGTH, where), where) for item in x], float)
        places = array * (
            measures.scalar(read(1 * x.units, LENGTH, where), LENGTH) if is_quantity(x) else 1.0
        )
        if places.size and not 0 <= places.min() <= places.max() <= self.model.span:
            for end in (places.argmin(), places.argmax()):
                self._position(read(x.ravel()[end], LENGTH, where), where)
        return places
