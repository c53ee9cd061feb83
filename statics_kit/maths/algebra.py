"""Expressions exactly as a teacher would write them: unsimplified, in order, with units.

SymPy rearranges what it is given and is too slow for every frame of a slider, so the working is
built from these few nodes and turned into SymPy only on request.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import cycle

from ..values.kinds import RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude

_MARK = "\ue000"  # a private character, which no name can hold since it is not printable
_MARKS = cycle(range(1000))  # a sentence is written down long before its marks come round again
_MENTIONED: dict[int, Expr] = {}


class Expr:
    """An expression. Its operators drop needless zeros and ones, and bring a minus to the front."""

    __slots__ = ()

    def __add__(self, other: Expr) -> Expr:
        return add([self, other])

    def __sub__(self, other: Expr) -> Expr:
        return add([self, -other])

    def __neg__(self) -> Expr:
        if isinstance(self, Negative):
            return self.inner
        return self if is_zero(self) else Negative(self)

    def __mul__(self, other: Expr) -> Expr:
        negative = False
        factors: list[Expr] = []
        for part in (self, other):
            if type(part) is Negative:
                negative, part = not negative, part.inner
            if type(part) is Product:
                factors += part.factors
            elif is_zero(part):
                return ZERO
            elif not is_one(part):
                factors.append(part)
        factors = factors or [ONE]
        product = Product(tuple(factors)) if len(factors) > 1 else factors[0]
        return -product if negative else product

    def __truediv__(self, other: Expr) -> Expr:
        (a_negative, a), (b_negative, b) = unsigned(self), unsigned(other)
        quotient = a if is_one(b) or is_zero(a) else Quotient(a, b)
        return -quotient if a_negative != b_negative else quotient

    def __pow__(self, power: int) -> Expr:
        if power == 0:
            return ONE
        return self if power == 1 or is_one(self) else Power(self, power)

    def __format__(self, spec: str) -> str:
        """In an f-string, an expression leaves a mark that `sentence_parts` turns back into it."""
        mark = next(_MARKS)
        _MENTIONED[mark] = self
        return f"{_MARK}{mark}{_MARK}"


def sentence_parts(text: str) -> tuple[str | Expr, ...]:
    """Split an f-string into its words and the expressions that it mentions.

    >>> sentence_parts(f"Add {ONE}.") == ("Add ", ONE, ".")
    True
    """
    parts: list[str | Expr] = []
    for i, piece in enumerate(text.split(_MARK)):
        if piece:
            parts.append(_MENTIONED[int(piece)] if i % 2 else piece)
    return tuple(parts)


@dataclass(slots=True, eq=False)
class Symbol(Expr):
    """A letter, which knows the value that it turns out to have."""

    letter: str
    subscript: str
    value: Magnitude
    kind: PhysicalQuantity
    primes: int = 0
    name: str = ""  # its name in SymPy
    argument: str = ""  # shown in brackets after it, as in M(x)
    case: int = 0  # the number of the load case that it belongs to, as in (δ_B)₁


@dataclass(slots=True, eq=False)
class Number(Expr):
    """A magnitude, and how it is shown: as `size` in `unit`, or as a formula if `size` is None."""

    value: Magnitude
    kind: PhysicalQuantity
    size: float | None
    unit: str = ""
    digits: int = 4
    decimals: Expr | None = None  # the formula rounded, to show in place of the exact one


@dataclass(slots=True, eq=False)
class Sum(Expr):
    """Terms in the order written. One that is subtracted is a `Negative`."""

    terms: tuple[Expr, ...]


@dataclass(slots=True, eq=False)
class Negative(Expr):
    """An expression with a minus sign in front."""

    inner: Expr


@dataclass(slots=True, eq=False)
class Product(Expr):
    """Factors in the order written."""

    factors: tuple[Expr, ...]


@dataclass(slots=True, eq=False)
class Quotient(Expr):
    """A fraction."""

    above: Expr
    below: Expr


@dataclass(slots=True, eq=False)
class Power(Expr):
    """An expression raised to a whole number."""

    base: Expr
    power: int


@dataclass(slots=True, eq=False)
class Varying(Expr):
    """A function of `x`, shown by its name or by its formula."""

    shown: Expr
    at: Callable[[Magnitude], Magnitude]
    x: Symbol
    kind: PhysicalQuantity

    @property
    def value(self) -> Magnitude:
        return self.at(self.x.value)


@dataclass(slots=True, eq=False)
class Integral(Expr):
    """A definite integral in `x`, which knows its value."""

    integrand: Expr
    x: Symbol
    start: Expr
    end: Expr
    value: Magnitude
    kind: PhysicalQuantity


@dataclass(slots=True, eq=False)
class Applied(Expr):
    """A root or a function in a rounded formula. It is only ever shown."""

    name: str
    arguments: tuple[Expr, ...]


@dataclass(slots=True, eq=False)
class Phrase(Expr):
    """Words and mathematics in a rounded formula: a unit, a sense, or where a piece holds."""

    parts: tuple[str | Expr, ...]


def integer(value: int) -> Expr:
    whole = Number(abs(value), RATIO, abs(value), digits=9)
    return Negative(whole) if value < 0 else whole


ZERO, ONE = integer(0), integer(1)
PI = Symbol("π", "", None, RATIO, name="pi")


def is_zero(expr: Expr) -> bool:
    return type(expr) is Number and expr.value == 0


def is_one(expr: Expr) -> bool:
    return type(expr) is Number and not expr.unit and expr.value == 1


def unsigned(expr: Expr) -> tuple[bool, Expr]:
    """Return whether an expression has a minus sign in front, and what follows that sign."""
    return (True, expr.inner) if type(expr) is Negative else (False, expr)


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    """Return the terms of a sum. Zero has none, and anything else is one term."""
    if type(expr) is Sum:
        return expr.terms
    return () if is_zero(expr) else (expr,)


def add(terms: Iterable[Expr]) -> Expr:
    """Return one sum of some terms, leaving out any zeros and any brackets round inner sums."""
    flat: list[Expr] = []
    for term in terms:
        flat += terms_of(term)
    if not flat:
        return ZERO
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0]


def opposite(expr: Expr) -> Expr:
    """Return minus an expression, with the sign taken inside a sum."""
    return add(-term for term in terms_of(expr))


def positive_first(expr: Expr) -> Expr:
    """Return the same sum, led by a positive term if it has one."""
    terms = terms_of(expr)
    lead = next((term for term in terms if type(term) is not Negative), None)
    return expr if lead is None else add([lead, *(term for term in terms if term is not lead)])


def with_positive_left(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """Return an equation's sides, with their signs changed if the left is all negative."""
    if terms_of(left) and all(type(term) is Negative for term in terms_of(left)):
        left, right = opposite(left), opposite(right)
    return positive_first(left), positive_first(right)


def children(expr: Expr) -> tuple[Expr, ...]:
    """Return what a sum, product, fraction, power or minus sign acts on."""
    match expr:
        case Sum(parts) | Product(parts):
            return parts
        case Negative(inner) | Power(inner):
            return (inner,)
        case Quotient(above, below):
            return above, below
    return ()


def symbols_in(expr: Expr) -> Iterator[Symbol]:
    """Yield each symbol as it is met, other than π and the variable of an integral."""
    if type(expr) is Symbol and expr is not PI:
        yield expr
    elif type(expr) is Integral:
        yield from (symbol for symbol in symbols_in(expr.integrand) if symbol is not expr.x)
    elif type(expr) is not Number:
        for child in children(expr):
            yield from symbols_in(child)


def substitute(expr: Expr, swap: Callable[[Symbol], Expr | None]) -> Expr:
    """Replace each symbol by what `swap` returns for it, unless that is None. Zeros stay shown."""
    if type(expr) is Symbol and expr is not PI:
        return swap(expr) or expr
    if type(expr) is Product:
        return Product(tuple([substitute(factor, swap) for factor in expr.factors]))
    if type(expr) is Negative:
        return -substitute(expr.inner, swap)
    if type(expr) is Quotient:
        return Quotient(substitute(expr.above, swap), substitute(expr.below, swap))
    if type(expr) is Power:
        return Power(substitute(expr.base, swap), expr.power)
    if type(expr) is Sum:
        terms: list[Expr] = []
        for term in expr.terms:
            swapped = substitute(term, swap)
            terms += terms_of(swapped) or [swapped]
        return Sum(tuple(terms))
    return expr
