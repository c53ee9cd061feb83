"""The values that a part was given, some of which may be functions of position."""

from __future__ import annotations

import inspect
import traceback
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..errors import InputError
from ..values import kinds
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import Rule, Value, is_expression, is_quantity, read, without_unit


class Given(NamedTuple):
    """One value that the user gave, after reading. `where` names its part and field."""

    where: str
    value: Value
    kind: PhysicalQuantity
    rule: Rule = "any"
    across: bool = False  # a size of the cross-section, rather than a length along the member
    varies: bool = False  # one of the values of a function of position

    @property
    def size(self) -> Magnitude:
        """The number or formula, without its unit."""
        return without_unit(self.value)


_TRIAL_PLACES = ((0, 1), (2, 7), (5, 8), (1, 1))  # fractions of the way along


class Function(NamedTuple):
    """A function that was given for a field, and the field's own rules."""

    function: Callable[[Value], Value]
    kind: PhysicalQuantity
    where: str
    rule: Rule = "any"
    may_vanish: bool = False  # at an end, as the section of a cone does

    def __call__(self, x: Value) -> Value:
        """Return its value at x, read as the field's own would be. A section is left as it is."""
        try:
            value = self.function(x)
        except Exception as error:
            raise InputError(f"{self.at(x)}: {self._failure(error, x)}") from None
        if hasattr(value, "check_stands_for"):
            value.check_stands_for(self.kind, self.where)
            return value
        if getattr(value, "shape", None) == () and hasattr(value, "item"):  # from np.where
            value = value.item()
        size = without_unit(value)
        # sympy.sin of a number must not turn a model in numbers into an exact one.
        if is_expression(size) and size.is_number and size.is_real and not _is_symbolic(x):
            value = float(size) * value.units if is_quantity(value) else float(size)
        try:
            return read(value, self.kind, self.where, self.rule)
        except InputError:  # the position is written out only now, since that is slow
            return read(value, self.kind, self.at(x), self.rule)

    def uses_sympy(self, x: Value) -> bool:
        """Say whether the user's function returns a SymPy number when it is given a float."""
        self(x)  # which explains any failure
        return _is_symbolic(self.function(x))

    def at(self, x: Value) -> str:
        """Name the field and the position, for a message."""
        if isinstance(x, float):
            return f"{self.where}, at x = {x:.4g}"
        is_anywhere = getattr(without_unit(x), "is_Dummy", False)
        return self.where if is_anywhere else f"{self.where}, at x = {x}"

    def givens(self, start: Value, end: Value) -> Iterator[Given]:
        """Yield a few of its values, from which the model learns its units and its symbols."""
        if end is None:
            raise InputError(f"{self.where}: a value that varies along a member needs its length.")
        for above, below in _TRIAL_PLACES:
            try:
                x = end * above / below if not start else start + (end - start) * above / below
            except TypeError:  # one is a bare symbol, and the other has a unit
                x = end
            try:
                value = self(x)
            except InputError as error:
                # A refused value, unlike a function that failed, may be the zero at a tip. Any
                # other fault is met again just short of the end.
                if self.may_vanish and below == 1 and isinstance(error.__context__, InputError):
                    continue
                raise
            if hasattr(value, "givens"):
                found = [given._replace(across=True) for given in value.givens()]
            else:
                found = [Given(self.where, value, self.kind, self.rule)]
            yield from (given._replace(where=self.where, varies=True) for given in found)

    def _failure(self, error: Exception, x: Value) -> str:
        """Say what the user's function raised at x, with advice if the cause is a common one."""
        if isinstance(error, InputError):
            return str(error)
        said = f"the function raised {type(error).__name__}: {str(error).rstrip('.')}."
        if not isinstance(error, TypeError | ValueError | AttributeError):
            return said
        if not _takes_one_argument(self.function):
            return f"{said} It must take one argument, the position."
        if is_quantity(x) and _is_about_units(error):
            return (
                f"{said} Here x has a unit, so divide it by a length, or compare it with one, "
                "as in x / sk.quantity('2 m')."
            )
        if _is_symbolic(x):
            return (
                f"{said} Here x is a symbol, so use SymPy's functions, such as sympy.sin, and give "
                "each stretch its own part in place of an if."
            )
        return said


def _is_symbolic(x: Value) -> bool:
    return is_expression(without_unit(x))


def _takes_one_argument(function: Callable[..., object]) -> bool:
    try:
        inspect.signature(function).bind("x")
    except (TypeError, ValueError) as error:
        return isinstance(error, ValueError)  # a built-in function may not tell its signature
    return True


def _is_about_units(error: Exception) -> bool:
    """Say whether it was Pint that refused. For `x < 2` that is only a plain ValueError."""
    innermost, _ = list(traceback.walk_tb(error.__traceback__))[-1]
    package = innermost.f_globals.get("__name__", "").partition(".")[0]
    return package == "pint" and not isinstance(error, AttributeError)


def kind_of_unit(given: Given) -> PhysicalQuantity:
    """Return what a quantity's unit measures: all of it, but in q*quantity("2 m") only a length."""
    if type(given.size) is float:
        return given.kind
    from ..values.registry import dimension_of

    dimension = dimension_of(given.value.units)
    if dimension is None or dimension == given.kind.dimension:
        return given.kind
    return kinds.with_dimension(dimension)
