"""A value that varies along a member, such as a tapering area or a curved load.

A `Profile` takes and gives magnitudes. In a model in numbers it works from a fit, and in a
symbolic model from a formula, so the same code serves both:

    area = profile(bar.function("area"), unit_system, bar.length, 0, length)
    flexibility = area.derived(lambda x: 1 / (E * area(x)), FLEXIBILITY / LENGTH).total
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING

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

if TYPE_CHECKING:
    from sympy import Expr as Formula

OfPosition = Callable[[Magnitude], Magnitude]

POINTED = 1e-10  # of its greatest size, below which a section at an end is a point


@cache
def position() -> Formula:
    """Return the symbol that formulas are in. It cannot be mistaken for an x of the user's own."""
    import sympy

    return sympy.Dummy("x", real=True)


@dataclass(eq=False)
class Profile:
    """A function of position from `start` to `end`. Call it with a magnitude or a symbol."""

    function: OfPosition
    kind: PhysicalQuantity
    unit_system: UnitSystem
    start: Magnitude
    end: Magnitude
    where: str  # names the user's function in an error
    joints: Iterable[float] = ()  # the places where it is known to need a new polynomial

    def derived(self, function: OfPosition, kind: PhysicalQuantity) -> Profile:
        """Return another function along the same stretch, which is calculated from this one."""
        joints = () if self.unit_system.is_symbolic else self.fit.joints
        return replace(self, function=function, kind=kind, joints=joints)

    def __call__(self, x: Magnitude) -> Magnitude:
        if not (self.unit_system.is_symbolic or is_symbolic(x)):
            return self.fit(x)
        return self._formula if x is position() else settled(self._formula.subs(position(), x))

    @cached_property
    def _formula(self) -> Formula:
        """What the function gives for a symbol. It may not be closed, nor even right."""
        return exact(self.function(position()))

    @cached_property
    def formula(self) -> Formula | None:
        """Its formula in `position()`, or None if it has none, as after an `if` or `np.sin`."""
        if self.unit_system.is_symbolic:
            return self._formula if is_closed(self._formula) else None
        # A function may treat a symbol otherwise than a number, so compare them at three places.
        places = [self.start + (self.end - self.start) * t for t in (0.137, 0.52, 0.871)]
        with suppress(InputError, TypeError):
            misses = (float(self._formula.subs(position(), x)) - self.fit(x) for x in places)
            if is_closed(self._formula) and all(abs(miss) <= 1e-9 * self.size for miss in misses):
                return self._formula
        return None

    @cached_property
    def fit(self) -> Fit:
        """Its polynomials, in floats. Symbols take their typical values."""
        approx, function = self.unit_system.approx, self.function
        if self.unit_system.is_symbolic:
            import sympy

            typical = self._formula.xreplace(self.unit_system.sample)
            function = sympy.lambdify(position(), typical, "math")
        return fit(function, approx(self.start), approx(self.end), self.where, self.joints)

    @cached_property
    def size(self) -> float:
        """The greatest absolute value that it reaches, as a float."""
        return max(abs(value) for _, value in self.fit.landmarks())

    @cached_property
    def integral(self) -> Profile:
        """The area under it, from its start to any position."""

        def formula(x: Formula) -> Formula:
            return antiderivative(self._formula, x, exact(self.start), exact(self.end), self.where)

        area = replace(self, function=formula, kind=self.kind * LENGTH, joints=())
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
        """Its values at the start and the end, if it is constant or linear. Otherwise None."""
        if self.unit_system.is_symbolic:
            is_straight = factored(self._formula.diff(position(), 2)) == 0
        else:
            is_straight = not self.fit.joints and len(self.fit.pieces[0].coefficients) <= 2
        if not is_straight:
            return None
        return factored(self.function(self.start)), factored(self.function(self.end))

    @cached_property
    def tip(self) -> Magnitude:
        """The end at which it comes to nothing, if just one does. Otherwise None."""
        ends = (self.start, self.end)
        tips = [x for x in ends if abs(self.fit(self.unit_system.approx(x))) <= POINTED * self.size]
        return tips[0] if len(tips) == 1 else None

    def named(self, letter: str, subscript: str, x: Symbol) -> Expr:
        """Return it as a working shows it by name, as in A(x)."""
        name = Symbol(letter, subscript, None, self.kind, argument=x.letter)
        return Varying(name, self, x, self.kind)

    def written(self, x: Symbol) -> Expr | None:
        """Return it as a working shows it by its formula, or None if it has no formula."""
        if self.formula is None:
            return None
        import sympy

        unit_system = self.unit_system
        formula = self.formula.xreplace({position(): sympy.Symbol(x.letter)})
        if unit_system.is_symbolic:
            return Varying(unit_system.shown(formula, self.kind), self, x, self.kind)
        decimals = Decimals({} if unit_system.has_units else None, unit_system.unit, rates=True)
        return Varying(decimals.written(formula, self.kind), self, x, self.kind)


def profile(
    function: Function,
    unit_system: UnitSystem,
    length: Value,
    start: Magnitude,
    end: Magnitude,
    of_section: Callable[[Section], Magnitude] | None = None,
) -> Profile:
    """Turn a user's function into a profile, and check it all along.

    The function is given positions in the same unit as `length`. If it returns a section,
    `of_section` may pick the property to take from that, such as the depth.
    """
    unit = length.units if is_quantity(length) else None
    unit_size = 1 if unit is None else unit_system.magnitude(1.0 * unit, LENGTH)

    def with_unit(x: Magnitude) -> Value:
        place = x / exact(unit_size) if is_symbolic(x) else x / unit_size
        return place if unit is None else type(length)(place, unit)

    def magnitude_at(x: Magnitude) -> Magnitude:
        place = with_unit(x)
        value = function(place)
        if isinstance(value, Section):
            if of_section:
                return of_section(value)
            return section_magnitude(value, function.kind, unit_system)
        if unit_system.has_units != is_quantity(value):
            _check_unit(function, place, value)
        found = unit_system.magnitude(value, function.kind)
        known = {*unit_system.sample, *getattr(x, "free_symbols", ())}
        if not getattr(found, "free_symbols", known) <= known:
            raise InputError(
                f"{function.at(place)}: it gives symbols here, but not elsewhere. Give each "
                "stretch its own part."
            )
        return found

    found = Profile(magnitude_at, function.kind, unit_system, start, end, function.where)
    if unit_system.is_symbolic:
        _check_smooth(found)
    elif function.uses_sympy(with_unit((start + end) / 2)):
        found = replace(found, function=_compiled(magnitude_at))
    _check_values(found, function)
    return found


def _compiled(function: OfPosition) -> OfPosition:
    """Return a quick copy of a function that uses SymPy, which takes a millisecond a number."""
    import sympy

    try:
        quick = sympy.lambdify(position(), function(position()), "math")
    except InputError:
        return function

    def calculate(x: Magnitude) -> Magnitude:
        if not is_symbolic(x):
            with suppress(ArithmeticError, NameError, TypeError, ValueError):
                return float(quick(x))
        return function(x)  # which explains any failure

    return calculate


def _check_unit(function: Function, place: Value, value: Value) -> None:
    """Refuse a value that has a unit where the model has none, or the reverse.

    Zero and formulas need no unit.
    """
    if is_quantity(value):
        raise InputError(f"{function.at(place)}: {value} has a unit, but other values do not.")
    if value != 0 and not getattr(value, "free_symbols", None):
        raise InputError(
            f"{function.at(place)}: {float(value):.4g} has no unit, but other values do. Multiply "
            f"by one, as in sk.quantity({EXAMPLES[function.kind][1]!r})."
        )


def _check_smooth(found: Profile) -> None:
    """Refuse a formula that has steps or corners."""
    import sympy

    steps = (sympy.Piecewise, sympy.Max, sympy.Min, sympy.Abs, sympy.Heaviside, sympy.sign)
    if found(position()).has(*steps, sympy.floor, sympy.SingularityFunction):
        raise InputError(
            f"{found.where}: in symbols, a function must be one smooth formula. Give each "
            "stretch its own part."
        )


def _check_values(found: Profile, function: Function) -> None:
    """Refuse a function that is not finite all along, or not positive where it has to be."""
    unit_system = found.unit_system
    try:
        marks = found.fit.landmarks()
    except (ArithmeticError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{found.where}: it is not a real, finite value all along.") from None
    length = unit_system.approx(found.end)
    if function.may_vanish and found.tip is not None:  # near a cone's tip it may be zero
        tip, below_zero = unit_system.approx(found.tip), -POINTED * found.size
        marks = [(x, y) for x, y in marks if abs(x - tip) > length / 100 or y < below_zero]
    x, least = min(marks, key=lambda landmark: landmark[1])
    if function.rule == "positive" and not least > CANCELLED * found.size:
        share = f"{x / length:.0%} of the way"
        place = share if unit_system.is_symbolic else unit_system.text(x, LENGTH)
        raise InputError(f"{found.where}: it must stay above zero, but does not near {place}.")
