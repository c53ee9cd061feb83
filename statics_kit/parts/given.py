"""The values that a part was given, which may be functions of position, and checks on those.

Every symbol is solved as a constant. `area=A - x` means just that, but `heat=T*x/L` does not, and
would get an answer to another question. What is evident is refused, and what is doubtful is said.
"""

from __future__ import annotations

import inspect
import re
import traceback
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError, listing
from ..values import kinds
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import MAY_VARY, Rule, Value, is_expression, is_quantity, read, without_unit
from ..values.types import Formula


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


_MAY_START_AT_ZERO = (kinds.TEMPERATURE, kinds.INTENSITY)
_PROPERTIES = (kinds.MODULUS, kinds.AREA, kinds.INERTIA, kinds.EXPANSION, kinds.STRESS)
_RIGIDITIES = (kinds.AXIAL_RIGIDITY, kinds.BENDING_RIGIDITY)
_COORDINATE = re.compile(r"([xXyzZsξηζ]|xi|eta|zeta)_?\d*")


def check_constants(formulas: Sequence[Given]) -> str:
    """Refuse an x that is a position. Return a sentence on any other symbol that may be one."""
    varying = [given for given in formulas if _could_vary(given) and not given.varies]
    others = [given for given in formulas if not _could_vary(given)]
    lengths = _symbols_of([given for given in others if given.kind == kinds.LENGTH])
    # The model shows these to be unknowns, as with at=x or area=x.
    unknowns = _symbols_of(others) | {given.size for given in varying if given.size.is_Symbol}
    doubtful = set()
    for given in varying:
        for symbol in given.size.free_symbols:
            if not _COORDINATE.fullmatch(symbol.name):
                if symbol not in unknowns and _is_over_a_length(symbol, given.size, lengths):
                    doubtful.add(symbol.name)
            elif _reads_as_position(symbol, given, lengths - {symbol}):
                if symbol.name == "x" and symbol not in unknowns:
                    raise function_of_x(given)
                doubtful.add(symbol.name)
            elif symbol.name == "x" and symbol not in unknowns:
                doubtful.add(symbol.name)
    if not doubtful:
        return ""
    if len(doubtful) == 1:
        return f"{doubtful.pop()} is taken as a constant, not as a position along a member."
    return f"{listing(sorted(doubtful))} are each taken as a constant, not as a position."


def function_of_x(given: Given) -> InputError:
    """Return the error for a formula in x that should have been a function."""
    return InputError(
        f"{given.where}: a symbol is a constant. For a function of x, write 'lambda x:' before "
        f"the formula. {MAY_VARY} If x is a constant, use another letter."
    )


def _symbols_of(formulas: Sequence[Given]) -> set[Formula]:
    return set().union(*(given.size.free_symbols for given in formulas))


def _could_vary(given: Given) -> bool:
    """Say whether a value is of a sort that might change along a member."""
    return given.across or given.kind in (*_PROPERTIES, *_RIGIDITIES, *_MAY_START_AT_ZERO)


def _reads_as_position(x: Formula, given: Given, lengths: set[Formula]) -> bool:
    """Say whether a formula uses x as it would a position. `lengths` are symbols for lengths."""
    import sympy

    formula = given.size
    if formula.free_symbols & lengths:  # A(1 + x/L)
        return True
    if any(part.has(x) for part in formula.atoms(sympy.Function, sympy.Max, sympy.Min)):
        return True
    sums = [part for part in formula.atoms(sympy.Add) if part.has(x)]
    if not sums:
        # 30x is a fair temperature along a bar, but as an area it would vanish at one end.
        return given.kind in _MAY_START_AT_ZERO and formula not in (x, -x)
    return any(_has_rate(x, part, given.across) for part in sums)


def _has_rate(x: Formula, terms: Formula, across: bool) -> bool:
    """Say whether a sum is like 20 + 5x or d + kx, rather than a share of a whole, like 100 − x."""
    start, change = terms.as_independent(x, as_Add=True)
    rate = change.as_independent(x, as_Add=False)[0]
    if start.free_symbols:
        return bool(rate.free_symbols - start.free_symbols)
    shares = (1, -1, -2) if across else (1, -1)  # a bore is a diameter less two walls
    return not any((rate - share).is_zero for share in shares)


def _is_over_a_length(symbol: Formula, formula: Formula, lengths: set[Formula]) -> bool:
    """Say whether a symbol stands over a length as in sin(πa/L) or 2 − a/L, but not as in W/L."""
    import sympy

    terms = []  # those that must be pure numbers
    for part in formula.atoms(sympy.Function, sympy.Add):
        if not part.is_Add or any(term.is_number for term in part.args):
            terms += part.args
    return any(term.has(symbol) and term.free_symbols & lengths for term in terms)
