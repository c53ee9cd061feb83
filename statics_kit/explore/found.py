"""What `find` returns: a number or a quantity that also carries its solution."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any, Generic

from ..feedback.asked import Design
from ..structures.solution import Solution
from ..values.figures import figure
from ..values.plain import plain
from ..values.reading import is_quantity
from .problem import Solved

if TYPE_CHECKING:

    class _Size(float):
        """Only the range says whether it is a float or a quantity, so both are allowed for."""

        magnitude: float
        m: float
        units: Any

        def to(self, unit: Any) -> Any: ...
        def to_base_units(self) -> Any: ...
        def to_compact(self) -> Any: ...
        def is_compatible_with(self, other: Any) -> bool: ...
        def m_as(self, unit: Any) -> float: ...

        # What arithmetic gives depends on the units too.
        def __add__(self, other: Any) -> Any: ...
        def __radd__(self, other: Any) -> Any: ...
        def __sub__(self, other: Any) -> Any: ...
        def __rsub__(self, other: Any) -> Any: ...
        def __mul__(self, other: Any) -> Any: ...
        def __rmul__(self, other: Any) -> Any: ...
        def __truediv__(self, other: Any) -> Any: ...
        def __rtruediv__(self, other: Any) -> Any: ...
        def __neg__(self) -> Any: ...
        def __abs__(self) -> Any: ...

else:
    _Size = object


class Found(Generic[Solved], _Size):
    """A value that was found, which also carries the `solution` there and what is `governing`."""

    # Pint makes the results of arithmetic in this class too, and they carry neither.
    solution: Solved = None  # type: ignore[assignment]
    governing: str | None = None
    _design: Design | None = None  # how it was found, by which `check` can name a slip

    def __repr__(self) -> str:
        text = str(self) if is_quantity(self) else figure(float(self))
        if self.governing is None or self.solution.utilisation < 0.995:
            return text
        used = 100 * self.solution.utilisation
        over = "⚠ " if self.solution.overstressed else ""
        return f"{text} ({over}{self.governing} governs, at {used:.0f} % of its allowable stress)"

    def _repr_html_(self) -> None:
        return None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


class _FoundNumber(Found[Any], float):
    def __str__(self) -> str:
        return repr(plain(float(self)))


@cache
def _found_quantity() -> Any:
    from ..values.registry import units

    return type("FoundQuantity", (Found, units.Quantity), {})


def found_at(size: float, unit: Any, solution: Solution) -> Found[Any]:
    found = _FoundNumber(size) if unit is None else _found_quantity()(size, unit)
    found.solution = solution
    if any(member.allowable is not None for member in solution.model.members):
        found.governing = solution.governing
    return found
