"""The values that a part was given, which may be functions of position, and checks on those.

Every symbol is solved as a constant. `area=A - x` means just that, but `heat=T*x/L` does not, and
would get an answer to another question. What is evident is refused, and what is doubtful is said.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import InputError, listing
from ..values import kinds
from ..values.kinds import PhysicalQuantity
from ..values.reading import MAY_VARY, Rule, Value, is_expression, is_quantity, read


class Given(NamedTuple):
    where: str
    value: Value
    kind: PhysicalQuantity
    rule: Rule = "any"
    across: bool = False  # a size of the cross-section, rather than a length along the member
    varies: bool = False  # one of the values of a function of position

    @property
    def size(self) -> Any:
        """The number or formula, without its unit."""
        return self.value.magnitude if is_quantity(self.value) else self.value


_PROBES = ((0, 1), (2, 7), (5, 8), (1, 1))  # fractions of the way along


class Function(NamedTuple):
    """A function that was given for a field, and the field's own rules."""

    function: Callable[[Any], Any]
    kind: PhysicalQuantity
    where: str
    rule: Rule = "any"
    may_vanish: bool = False  # at an end, as the section of a cone does

    def __call__(self, x: Value) -> Value:
        """Its value, read as the field's own would be. A section is returned as it is."""
        try:
            value = self.function(x)
        except Exception as error:
            raise InputError(f"{self.at(x)}: {_failure(error, x)}") from None
        if hasattr(value, "check_stands_for"):
            value.check_stands_for(self.kind, self.where)
            return value
        if getattr(value, "shape", None) == () and hasattr(value, "item"):  # from np.where
            value = value.item()
        size = value.magnitude if is_quantity(value) else value
        # sympy.sin of a number must not turn a model in numbers into an exact one.
        if is_expression(size) and size.is_number and size.is_real and not _is_symbolic(x):
            value = float(size) * value.units if is_quantity(value) else float(size)
        try:
            return read(value, self.kind, self.where, self.rule)
        except InputError:  # the position is written out only now, since that is slow
            return read(value, self.kind, self.at(x), self.rule)

    def uses_sympy(self, x: Value) -> bool:
        """Whether it gives a SymPy number for a float."""
        self(x)  # words any failure
        return _is_symbolic(self.function(x))

    def at(self, x: Value) -> str:
        if isinstance(x, float):
            return f"{self.where}, at x = {x:.4g}"
        size = x.magnitude if is_quantity(x) else x
        return self.where if getattr(size, "is_Dummy", False) else f"{self.where}, at x = {x}"

    def givens(self, start: Value, end: Value) -> Iterator[Given]:
        """A few of its values, from which the model learns its units and its symbols."""
        if end is None:
            raise InputError(f"{self.where}: a value that varies along a member needs its length.")
        for above, below in _PROBES:
            try:
                x = end * above / below if not start else start + (end - start) * above / below
            except TypeError:  # one is a bare symbol, and the other has a unit
                x = end
            try:
                value = self(x)
            except InputError as error:
                # Any fault but a size of zero is met again just short of the end.
                if self.may_vanish and below == 1 and isinstance(error.__context__, InputError):
                    continue
                raise
            if hasattr(value, "givens"):
                found = [given._replace(across=True) for given in value.givens()]
            else:
                found = [Given(self.where, value, self.kind, self.rule)]
            yield from (given._replace(where=self.where, varies=True) for given in found)


def _is_symbolic(x: Value) -> bool:
    return is_expression(x.magnitude if is_quantity(x) else x)


def _failure(error: Exception, x: Value) -> str:
    if isinstance(error, InputError):
        return str(error)
    said = f"the function raised {type(error).__name__}: {str(error).rstrip('.')}."
    if not isinstance(error, TypeError | ValueError | AttributeError):
        return said
    if "argument" in str(error) and "positional" in str(error):
        return f"{said} It must take one argument, the position."
    if is_quantity(x) and ("Dimensionality" in said or "compare" in said):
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


_MAY_START_AT_ZERO = (kinds.TEMPERATURE, kinds.INTENSITY)
_PROPERTIES = (kinds.MODULUS, kinds.AREA, kinds.INERTIA, kinds.EXPANSION, kinds.STRESS)
_RIGIDITIES = (kinds.AXIAL_RIGIDITY, kinds.BENDING_RIGIDITY)
_COORDINATE = re.compile(r"([xXyzZsξηζ]|xi|eta|zeta)_?\d*")


def check_constants(formulas: Sequence[Given]) -> str:
    """Refuse an x that is a position. Returns a sentence on any other symbol that may be one."""
    varying = [given for given in formulas if _could_vary(given) and not given.varies]
    others = [given for given in formulas if not _could_vary(given)]
    lengths = {s for g in others if g.kind == kinds.LENGTH for s in g.size.free_symbols}
    # The model shows these to be unknowns, as with at=x or area=x.
    unknowns = {s for given in others for s in given.size.free_symbols}
    unknowns |= {given.size for given in varying if given.size.is_Symbol}
    doubtful = set()
    for given in varying:
        for symbol in given.size.free_symbols:
            if not _COORDINATE.fullmatch(symbol.name):
                if symbol not in unknowns and _shapes(symbol, given.size, lengths):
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
    return InputError(
        f"{given.where}: a symbol is a constant. For a function of x, write 'lambda x:' before "
        f"the formula. {MAY_VARY} If x is a constant, use another letter."
    )


def _could_vary(given: Given) -> bool:
    return given.across or given.kind in (*_PROPERTIES, *_RIGIDITIES, *_MAY_START_AT_ZERO)


def _reads_as_position(x: Any, given: Given, lengths: set[Any]) -> bool:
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


def _has_rate(x: Any, terms: Any, across: bool) -> bool:
    """Whether a sum is like 20 + 5x or d + kx, rather than a share of a whole, like 100 − x."""
    start, change = terms.as_independent(x, as_Add=True)
    rate = change.as_independent(x, as_Add=False)[0]
    if start.free_symbols:
        return bool(rate.free_symbols - start.free_symbols)
    shares = (1, -1, -2) if across else (1, -1)  # a bore is a diameter less two walls
    return not any((rate - share).is_zero for share in shares)


def _shapes(symbol: Any, formula: Any, lengths: set[Any]) -> bool:
    """Whether a symbol stands over a length as in sin(πa/L) or 2 − a/L, but not as in W/L."""
    import sympy

    terms = [term for function in formula.atoms(sympy.Function) for term in function.args]
    for part in formula.atoms(sympy.Add):
        if any(term.is_number for term in part.args):
            terms += part.args
    return any(term.has(symbol) and term.free_symbols & lengths for term in terms)
