"""Design questions: the value of one parameter that gives a wanted result."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from functools import cache
from typing import TYPE_CHECKING, Generic

from ..errors import ArgumentError, InputError, MechanismError, StaticsError, checked, listing
from ..solution import Solution
from ..structure import Structure
from ..values.figures import figure, plain, with_unit
from ..values.reading import Value, is_quantity, magnitude_in, without_unit
from ..values.types import Input, Result
from ..working.sheet import Working
from .measuring import Measure, Recorder, as_measure, is_truth, one_value
from .problem import Problem, Solved, checked_tool
from .roots import Points, Zeros, bisect, borders, scan, typical_size, zeros

# As fractions of the range:
_APART = 1e-6  # far enough from an edge to be clear of round-off
_GRAZE = 1e-3  # how long a curve that only touches the target may seem to stay on it

if TYPE_CHECKING:
    from IPython.lib.pretty import RepresentationPrinter

    class _Size(Result):
        """What a type checker allows of a found value, which may be a float or a quantity."""

        __getattr__: None  # type: ignore[assignment, misc]  # so that a misspelling is reported
        m: float
        m_as: Callable[[object], float]
        is_compatible_with: Callable[[object], bool]
        to_base_units: Callable[[], Result]
        to_compact: Callable[[], Result]

else:
    _Size = object


class Found(Generic[Solved], _Size):
    """A value that was found, which also carries the `solution` there and what is `governing`."""

    # Pint makes the results of arithmetic in this class too, and they carry neither.
    solution: Solved = None  # type: ignore[assignment]
    governing: str | None = None
    _design: Design | None = None  # how it was found, by which `check` can name a slip

    @checked
    def working(self, *, brief: bool = False) -> Working:
        """The worked solution: the structure in a letter, the condition, and the letter's value.

        Where that has no closed form, it is the working at the value that the search found.
        `brief` gives what a good student hands in.
        """
        if self._design is None:
            raise InputError("working: only the value that find returned has one.")
        if brief not in (True, False):
            raise InputError(f"working, brief: give True or False, not {brief!r}.")
        from .deriving import design_working

        return design_working(self._design, float(without_unit(self)), brief)

    def __repr__(self) -> str:
        text = str(self) if is_quantity(self) else figure(float(self))
        if self.governing is None or self.solution.utilisation < 0.995:
            return text
        used = 100 * self.solution.utilisation
        over = "⚠ " if self.solution.overstressed else ""
        return f"{text} ({over}{self.governing} governs, at {used:.0f} % of its allowable stress)"

    def _repr_html_(self) -> None:
        return None

    def _repr_pretty_(self, printer: RepresentationPrinter, cycle: bool) -> None:
        printer.text(repr(self))


class _FoundNumber(Found, float):
    def __str__(self) -> str:
        return repr(plain(float(self)))


@cache
def _found_quantity() -> Callable[..., Found]:
    """Return the subclass of Pint's quantity. It is made late, so that floats never load Pint."""
    from ..values.registry import units

    return type("FoundQuantity", (Found, units.Quantity), {})


@checked_tool()
def find(
    problem: Callable[..., Structure[Solved] | Solved],
    measure: Callable[[Solved], object],
    /,
    *,
    equals: Input | bool | None = None,
    **parameters: object,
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
    design = Design(Problem(problem, parameters, "find"), as_measure(measure, "find"), equals)
    size = design.only_answer()
    found = _FoundNumber(size) if design.unit is None else _found_quantity()(size, design.unit)
    found.solution, found._design = design.solve(size), design
    if any(member.allowable is not None for member in found.solution.model.members):
        found.governing = found.solution.governing
    return found


class Design:
    """A design question: a problem with one range, a measure, and the target for that measure.

    A "size" is a value of the parameter in the range's unit. A "miss" is the measure less its
    target. The tutor uses both to see whether some slip would lead to a student's answer.
    """

    def __init__(self, problem: Problem, measure: Measure, target: Value) -> None:
        self.problem, self.measure, self.target = problem, measure, target
        self.name, self.span = problem.only_range()
        self.unit, self.width = self.span.unit, self.span.high - self.span.low
        self.is_positive = self.span.low >= 0  # then the question has fixed the sense of the answer
        self._failure: StaticsError | None = None  # the first that the search met
        self._seen: list[Value] = []  # what the measure gave

    def solve(self, size: float) -> Solution:
        return self.problem.solve({self.name: self.span.value(float(size))})

    def miss(self, solution: Solution) -> float:
        """Return the miss of any solution, or NaN if the measure has no value there."""
        try:
            have, want = self.with_target(Recorder(solution).run(self.measure))
        except (StaticsError, ArithmeticError):
            return math.nan
        return have - want

    def _miss_at(self, size: float, released: Collection[str] = ()) -> float:
        """Return the miss at a size, without round-off, and note what was met for any message."""
        try:
            result = Recorder(self.solve(size), released).run(self.measure)
        except StaticsError as error:
            self._failure = self._failure or error
            return math.nan
        have, want = self.with_target(result)
        if not released:
            self._seen.append(result)
        return 0.0 if abs(have - want) <= 1e-13 * abs(want) else have - want

    def with_target(self, result: Value) -> tuple[float, float]:
        """Return a result and the target, as numbers in one unit."""
        if is_truth(one_value(result, "find")):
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
        """Return the one size that meets the target. It is an error if none or several do."""
        points = scan(self._miss_at, self.span.low, self.span.high)
        if self._failure and not self._seen:
            raise self._failure
        answers = []
        for stretch in zeros(self._miss_at, points | self._tipping_points(points)):
            answers += self._answers_in(stretch)
        if not answers:
            part = f" Part of the range cannot be solved: {self._failure}" if self._failure else ""
            raise InputError(f"find: no {self._question}. There the measure {self._reach}.{part}")
        if len(answers) > 1:
            several = listing(map(self.shown, answers), most=4)
            raise InputError(f"find: more than one {self._question}: {several}. Narrow the range.")
        return answers[0]

    def _tipping_points(self, points: Points) -> Points:
        """Return the miss at each last moment before contacts let go and leave a mechanism.

        Nothing beyond can be solved, so those contacts count as open from that moment.
        """
        found = {}
        for good, bad in borders(points):
            if self._released(bad):
                good, bad = bisect(lambda x: not self._released(x), good, bad, 1e-15 * self.width)
                miss = self._miss_at(good, self._released(bad))
                found[good] = 0.0 if abs(miss) < 1e-9 * typical_size(points) else miss
        return found

    def _released(self, size: float) -> list[str]:
        """Return the contacts that have let go at a size, if that has left a mechanism."""
        try:
            self.solve(size)
        except MechanismError as error:
            return [name for _, name in error.released]
        except StaticsError:
            pass
        return []

    def _answers_in(self, stretch: Zeros) -> list[float]:
        """Return the answers in a stretch that is on target: a point, or where contacts end it."""
        length = (stretch.high - stretch.low) / self.width
        if length < _APART:
            return stretch.edges if len(stretch.edges) == 1 else [stretch.first]
        changes = [self._contact_changes(edge) for edge in stretch.edges]
        if changes and all(changes):
            return stretch.edges
        if length < _GRAZE and not any(changes) and not is_truth(self._seen[0]):
            return [stretch.first]
        raise InputError(
            f"find: more than one {self._question}: every value from {self.shown(stretch.low)} "
            f"to {self.shown(stretch.high)} does. Such a stretch gives an answer only if it ends, "
            "within the range, where something touches, lifts off or goes slack."
        )

    def _contact_changes(self, size: float) -> bool:
        """Whether something touches, lifts off or goes slack at a size."""
        step = _APART * self.width
        sides = max(size - step, self.span.low), min(size + step, self.span.high)
        try:
            before, after = (set(self.solve(side).clearance) for side in sides)
        except StaticsError:
            return any(map(self._released, sides))
        return before != after

    def shown(self, size: float) -> str:
        return with_unit(figure(size), self.span.unit_label)

    @property
    def _question(self) -> str:
        low, high = self.shown(self.span.low), self.shown(self.span.high)
        return f"{self.name} between {low} and {high} gives {self.target}"

    @property
    def _reach(self) -> str:
        """The values that the measure took, as the end of a sentence."""
        if is_truth(self._seen[0]):
            return f"is always {self._seen[0]}"
        ends = min(self._seen), max(self._seen)
        low, high = (str(end) if is_quantity(end) else figure(float(end)) for end in ends)
        is_negative = getattr(ends[0], "magnitude", ends[0]) < 0
        return f"runs from {low} to {high}{' (compression is negative)' if is_negative else ''}"
