"""Design questions: the value of one parameter that gives a wanted result."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from ..errors import ArgumentError, InputError, MechanismError, StaticsError, listing
from ..solution import Solution
from ..values.figures import figure, plain, with_unit
from ..values.reading import is_quantity, magnitude_in
from ..values.types import Input
from .measuring import Measure, RecordingProxy, is_truth
from .problem import Problem, Solvable, Solved, as_measure, checked_tool, one_value
from .roots import Points, Zeros, borders, close_in, scan, typical_size, zeros

if TYPE_CHECKING:
    from ..tutor.kinds.problem import TutoredProblem


class Design(NamedTuple):
    """A value that `find` found: the structure for any other value, and how far that misses."""

    subject_at: Callable[[float], TutoredProblem]
    miss: Callable[[Any], float]
    unit: Any  # of the sizes that `subject_at` takes
    is_size: bool  # it was sought among positive values, so the question has fixed its sense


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


# As fractions of the range:
_APART = 1e-6  # far enough from an edge to be clear of round-off
_GRAZE = 1e-3  # how long a curve that only touches the target may seem to stay on it


@checked_tool()
def find(
    problem: Callable[..., Solvable[Solved] | Solved],
    measure: Callable[[Solved], object],
    /,
    *,
    equals: Input | bool | None = None,
    **parameters: Any,
) -> Found[Solved]:
    """The value of one parameter, within its range, at which `measure(solution)` equals a target.

    The result is a quantity (or a float) that also has the `solution` there and, if members have
    allowable stresses, the name of the `governing` one. It is an error if the range holds no
    such value, or more than one.

    >>> def hanger(P="1 kN"):
    ...     rod = sk.Bar("steel", ends=("A", "B"), area="100 mm^2", allowable="140 MPa")
    ...     return sk.Axial([rod], fixed=["A"], loads={"B": P})
    >>> sk.find(hanger, lambda s: s.utilisation, equals=1, P=("1 kN", "50 kN"))
    14 kN (steel governs, at 100 % of its allowable stress)

    To find when something touches, lifts off or goes slack, ask for its clearance or its force to
    be zero. A measure that is true or false will do too, and needs no `equals`.

    >>> def rail(heat="0 °C"):
    ...     steel = {"area": "77 cm^2", "E": "200 GPa", "alpha": "11.7e-6 /°C"}
    ...     bar = sk.Bar("rail", ends=("A", "B"), length="10 m", heat=heat, **steel)
    ...     return sk.Axial([bar, sk.Gap("gap", ends=("B", "C"), width="3 mm")], fixed=["A", "C"])
    >>> sk.find(rail, lambda s: s.clearance["gap"], equals="0 mm", heat=("0 °C", "60 °C"))
    25.64 °C
    """
    search = _Search(Problem(problem, parameters, "find"), as_measure(measure, "find"), equals)
    size = search.only_answer()
    found = found_at(size, search.span.unit, search.solve(size))
    found._design = Design(
        lambda other: search.solve(other)._subject,
        search.miss_in,
        search.span.unit,
        is_size=search.span.low >= 0,
    )
    return found


class _Search:
    def __init__(self, problem: Problem, measure: Measure, target: Any) -> None:
        self.problem, self.measure, self.target = problem, measure, target
        self.name, self.span = problem.only_range()
        self.width = self.span.high - self.span.low
        self.failures: list[StaticsError] = []
        self.seen: list[Any] = []

    def solve(self, size: float) -> Any:
        return self.problem.solve({self.name: self.span.value(float(size))})

    def miss(self, size: float, released: Collection[str] = ()) -> float:
        """How far the measure is from its target; NaN where it has no value."""
        try:
            result = self.measure(RecordingProxy(self.solve(size), released))
        except StaticsError as error:
            self.failures.append(error)
            return math.nan
        have, want = self._sizes(one_value(result, "find"))
        if not released:
            self.seen.append(result)
        return 0.0 if abs(have - want) <= 1e-13 * abs(want) else have - want

    def miss_in(self, solution: Any) -> float:
        """The same for any solution, such as one that a slip leads to."""
        try:
            have, want = self._sizes(one_value(self.measure(RecordingProxy(solution)), "find"))
        except (StaticsError, ArithmeticError):
            return math.nan
        return have - want

    def _sizes(self, result: Any) -> tuple[float, float]:
        """A result and the target, in one unit."""
        if is_truth(result):
            self.target = True if self.target is None else self.target
            if self.target not in (True, False):
                raise InputError(
                    f"find, equals: the measure is true or false, so it cannot be {self.target}."
                )
            return float(result), float(self.target)
        if self.target is None:
            raise ArgumentError("find: give the value that the measure should have, as equals=.")
        unit = result.units if is_quantity(result) else None
        have = magnitude_in(result, unit, "find, measure")
        return have, magnitude_in(self.target, unit, "find, equals")

    def only_answer(self) -> float:
        points = scan(self.miss, self.span.low, self.span.high)
        if not self.seen:
            raise self.failures[0]
        stretches = zeros(self.miss, points | self._tipping_points(points))
        answers = [answer for stretch in stretches for answer in self._answers(stretch)]
        if not answers:
            broken = ""
            if self.failures:
                broken = f" Part of the range cannot be solved: {self.failures[0]}"
            raise InputError(f"find: no {self._question}. There the measure {self._reach}.{broken}")
        if len(answers) > 1:
            raise InputError(
                f"find: more than one {self._question}: "
                f"{listing(map(self._shown, answers), most=4)}. Narrow the range."
            )
        return answers[0]

    def _tipping_points(self, points: Points) -> Points:
        """The miss at each last moment before contacts let go and leave a mechanism.

        Nothing beyond can be solved, so those contacts count as open from that moment.
        """
        found = {}
        for good, bad in borders(points):
            if not self._released(bad):
                continue
            good, bad = close_in(lambda x: not self._released(x), good, bad, 1e-15 * self.width)
            miss = self.miss(good, self._released(bad))
            found[good] = 0.0 if abs(miss) < 1e-9 * typical_size(points) else miss
        return found

    def _released(self, size: float) -> list[str]:
        """The contacts that have let go, if that has left a mechanism."""
        try:
            self.solve(size)
        except MechanismError as error:
            return [name for _, name in error.released]
        except StaticsError:
            pass
        return []

    def _answers(self, stretch: Zeros) -> list[float]:
        """A stretch that is all on target has answers only where a contact ends it."""
        length = (stretch.high - stretch.low) / self.width
        if length < _APART:
            return stretch.edges if len(stretch.edges) == 1 else [stretch.first]
        changes = [self._contact_changes(edge) for edge in stretch.edges]
        if changes and all(changes):
            return stretch.edges
        if length < _GRAZE and not any(changes) and not is_truth(self.seen[0]):
            return [stretch.first]
        raise InputError(
            f"find: more than one {self._question}: every value from {self._shown(stretch.low)} "
            f"to {self._shown(stretch.high)} does. Such a stretch gives an answer only if it ends, "
            "within the range, where something touches, lifts off or goes slack."
        )

    def _contact_changes(self, size: float) -> bool:
        step = _APART * self.width
        sides = max(size - step, self.span.low), min(size + step, self.span.high)
        try:
            before, after = (set(self.solve(side).clearance) for side in sides)
        except StaticsError:
            return any(map(self._released, sides))
        return before != after

    def _shown(self, size: float) -> str:
        return with_unit(figure(size), self.span.unit_label)

    @property
    def _question(self) -> str:
        low, high = self._shown(self.span.low), self._shown(self.span.high)
        return f"{self.name} between {low} and {high} gives {self.target}"

    @property
    def _reach(self) -> str:
        if is_truth(self.seen[0]):
            return f"is always {self.seen[0]}"
        ends = min(self.seen), max(self.seen)
        low, high = (str(end) if is_quantity(end) else figure(float(end)) for end in ends)
        sign = " (compression is negative)" if low.startswith("−") else ""
        return f"runs from {low} to {high}{sign}"
