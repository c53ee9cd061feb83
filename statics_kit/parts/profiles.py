"""A value that varies along a member, in scalars.

The same code serves numbers and symbols:

    area = profile(Function(bar.area, AREA, where, "positive"), measures, bar.length, 0, length)
    flexibility = area.derived(lambda x: 1 / (E * area(x)), FLEXIBILITY / LENGTH).total
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, cached_property
from typing import Any

from ..errors import InputError
from ..maths.algebra import Expr, Symbol, Varying
from ..maths.decimals import Decimals
from ..maths.fitting import Fit, fit
from ..maths.integrals import antiderivative, is_closed, settled
from ..values.kinds import EXAMPLES, LENGTH, PhysicalQuantity
from ..values.magnitudes import CANCELLED, Magnitude, exact, factored, is_symbolic
from ..values.reading import Value, is_quantity
from .given import Function
from .sections import Section, section_magnitude
from .unit_system import UnitSystem

POINTED = 1e-10  # of its greatest size, below which a section at an end is a point


@cache
def position() -> Any:
    """The symbol that formulas are in. It cannot be mistaken for an x of the user's own."""
    import sympy

    return sympy.Dummy("x", real=True)


class Profile:
    """A scalar function between `start` and `end`. Call it with any scalar, or with a symbol."""

    def __init__(
        self,
        function: Callable[[Magnitude], Magnitude],
        kind: PhysicalQuantity,
        unit_system: UnitSystem,
        start: Magnitude,
        end: Magnitude,
        where: str,
        joints: Iterable[float] = (),
    ) -> None:
        self._function, self.kind, self.unit_system = function, kind, unit_system
        self.start, self.end, self.where, self._joints = start, end, where, joints

    def derived(
        self, function: Callable[[Magnitude], Magnitude], kind: PhysicalQuantity
    ) -> Profile:
        """Another value along the same stretch, made from this one and any others."""
        joints = () if self.unit_system.is_symbolic else self.fit.joints
        return Profile(function, kind, self.unit_system, self.start, self.end, self.where, joints)

    def __call__(self, x: Magnitude) -> Magnitude:
        if not (self.unit_system.is_symbolic or is_symbolic(x)):
            return self.fit(x)
        return self._formula if x is position() else settled(self._formula.subs(position(), x))

    @cached_property
    def _formula(self) -> Any:
        return exact(self._function(position()))

    @cached_property
    def formula(self) -> Any:
        """In `position()`. None if it is known only in numbers, as after an `if` or `np.sin`."""
        if self.unit_system.is_symbolic:
            return self._formula if is_closed(self._formula) else None
        try:
            formula = self._formula
            places = [self.start + (self.end - self.start) * t for t in (0.137, 0.52, 0.871)]
            agrees = is_closed(formula) and all(
                abs(float(formula.subs(position(), x)) - self.fit(x)) <= 1e-9 * self.size
                for x in places
            )
        except (InputError, TypeError):
            return None
        return formula if agrees else None

    @cached_property
    def fit(self) -> Fit:
        """Its polynomials, in floats. Symbols take their typical values."""
        approx, function = self.unit_system.approx, self._function
        if self.unit_system.is_symbolic:
            import sympy

            typical = self._formula.xreplace(self.unit_system.sample)
            function = sympy.lambdify(position(), typical, "math")
        return fit(function, approx(self.start), approx(self.end), self.where, self._joints)

    @cached_property
    def size(self) -> float:
        """The greatest size that it reaches, in floats."""
        return max(abs(value) for _, value in self.fit.landmarks())

    @cached_property
    def integral(self) -> Profile:
        """The area under it, from its start to any position."""

        def formula(x: Any) -> Any:
            return antiderivative(self._formula, x, exact(self.start), exact(self.end), self.where)

        area = Profile(
            formula, self.kind * LENGTH, self.unit_system, self.start, self.end, self.where
        )
        if not self.unit_system.is_symbolic:
            area.fit = self.fit.integral()
        return area

    @cached_property
    def total(self) -> Magnitude:
        """The whole area under it."""
        area = self.integral(self.end)
        if self.unit_system.is_symbolic:
            return factored(area)
        return area if abs(area) > 10 * CANCELLED * self.size * (self.end - self.start) else 0.0

    @cached_property
    def line(self) -> tuple[Magnitude, Magnitude] | None:
        """Its values at the start and the end, if it is constant or varies linearly."""
        if self.unit_system.is_symbolic:
            is_straight = factored(self._formula.diff(position(), 2)) == 0
        else:
            is_straight = not self.fit.joints and len(self.fit.pieces[0].coefficients) <= 2
        if not is_straight:
            return None
        first, last = self._function(self.start), self._function(self.end)
        return factored(first), factored(last)

    @cached_property
    def tip(self) -> Magnitude:
        """The end at which it comes to nothing, if just one does. Otherwise None."""
        ends = (self.start, self.end)
        tips = [x for x in ends if abs(self.fit(self.unit_system.approx(x))) <= POINTED * self.size]
        return tips[0] if len(tips) == 1 else None

    def named(self, letter: str, subscript: str, x: Symbol) -> Expr:
        """For a working, as in A(x)."""
        name = Symbol(letter, subscript, None, self.kind, argument=x.letter)
        return Varying(name, self, x, self.kind)

    def written(self, x: Symbol) -> Expr | None:
        """For a working, its formula; in a model in numbers, with decimals and units."""
        if self.formula is None:
            return None
        import sympy

        unit_system = self.unit_system
        formula = self.formula.xreplace({position(): sympy.Symbol(x.letter)})
        if unit_system.is_symbolic:
            shown: Expr = unit_system.shown(formula, self.kind)
        else:
            decimals = Decimals({} if unit_system.has_units else None, unit_system.unit, rates=True)
            shown = decimals.written(formula, self.kind)
        return Varying(shown, self, x, self.kind)


def profile(
    function: Function,
    unit_system: UnitSystem,
    length: Value,
    start: Magnitude,
    end: Magnitude,
    of_section: Callable[[Section], Magnitude] | None = None,
) -> Profile:
    """A user's function in scalars, checked all along. It is called with values like `length`.

    `of_section` picks another property, such as the depth, of a function that returns a section.
    """
    unit = length.units if is_quantity(length) else None
    size = 1 if unit is None else unit_system.magnitude(1.0 * unit, LENGTH)

    def placed(x: Magnitude) -> Value:
        place = x / exact(size) if is_symbolic(x) else x / size
        return place if unit is None else type(length)(place, unit)

    def scalar(x: Magnitude) -> Magnitude:
        place = placed(x)
        value = function(place)
        if isinstance(value, Section):
            if of_section:
                return of_section(value)
            return section_magnitude(value, function.kind, unit_system)
        if unit_system.has_units != is_quantity(value) and not _may_be_bare(value):
            _refuse_unit(function, place, value)
        found = unit_system.magnitude(value, function.kind)
        known = {*unit_system.sample, *getattr(x, "free_symbols", ())}
        if not getattr(found, "free_symbols", known) <= known:
            raise InputError(
                f"{function.at(place)}: it gives symbols here, but not elsewhere. Give each "
                "stretch its own part."
            )
        return found

    def described(calculate: Callable[[Magnitude], Magnitude]) -> Profile:
        return Profile(calculate, function.kind, unit_system, start, end, function.where)

    found = described(scalar)
    if not unit_system.is_symbolic and function.uses_sympy(placed((start + end) / 2)):
        found = described(_compiled(scalar))
    _check(found, function)
    return found


def _compiled(scalar: Callable[[Magnitude], Magnitude]) -> Callable[[Magnitude], Magnitude]:
    """SymPy takes a millisecond over each number, so a function that uses it is asked only once."""
    import sympy

    try:
        quick = sympy.lambdify(position(), scalar(position()), "math")
    except InputError:
        return scalar

    def calculate(x: Magnitude) -> Magnitude:
        if not is_symbolic(x):
            with suppress(ArithmeticError, NameError, TypeError, ValueError):
                return float(quick(x))
        return scalar(x)  # which words any failure

    return calculate


def _may_be_bare(value: Value) -> bool:
    return not is_quantity(value) and (value == 0 or bool(getattr(value, "free_symbols", None)))


def _refuse_unit(function: Function, place: Value, value: Value) -> None:
    if is_quantity(value):
        raise InputError(f"{function.at(place)}: {value} has a unit, but other values do not.")
    raise InputError(
        f"{function.at(place)}: {float(value):.4g} has no unit, but other values do. Multiply by "
        f"one, as in sk.quantity({EXAMPLES[function.kind][1]!r})."
    )


def _check(found: Profile, function: Function) -> None:
    unit_system = found.unit_system
    if unit_system.is_symbolic:
        import sympy

        steps = (sympy.Piecewise, sympy.Max, sympy.Min, sympy.Abs, sympy.Heaviside, sympy.sign)
        if found(position()).has(*steps, sympy.floor, sympy.SingularityFunction):
            raise InputError(
                f"{found.where}: in symbols, a function must be one smooth formula. Give each "
                "stretch its own part."
            )
    try:
        marks = found.fit.landmarks()
    except (ArithmeticError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{found.where}: it is not a real, finite value all along.") from None
    if function.may_vanish and found.tip is not None:
        tip, near = unit_system.approx(found.tip), unit_system.approx(found.end) / 100
        marks = [(x, y) for x, y in marks if abs(x - tip) > near or y < -POINTED * found.size]
    at, least = min(marks, key=lambda landmark: landmark[1])
    if function.rule == "positive" and not least > CANCELLED * found.size:
        share = at / unit_system.approx(found.end)
        place = (
            unit_system.text(at, LENGTH)
            if not unit_system.is_symbolic
            else f"{share:.0%} of the way"
        )
        raise InputError(f"{found.where}: it must stay above zero, but does not near {place}.")
