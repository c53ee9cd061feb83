"""Expressions exactly as a teacher would write them: unsimplified, in order, with units.

SymPy rearranges what it is given and is too slow for every frame of a slider, so the working is
built from these few nodes and turned into SymPy only on request.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import cycle

from ..values.kinds import RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude

_MARK = "\ue000"  # a private character, which no name can hold since it is not printable
_MARKS = cycle(range(1000))  # a sentence is written down long before its marks come round again
_MENTIONED: dict[int, Expr] = {}


class Expr:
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
    """A scalar, and how it is shown: as `size` in `unit`, or as a formula if `size` is None."""

    value: Magnitude
    kind: PhysicalQuantity
    size: float | None
    unit: str = ""
    digits: int = 4
    decimals: Expr | None = None  # the formula rounded, to show in place of the exact one


@dataclass(slots=True, eq=False)
class Sum(Expr):
    terms: tuple[Expr, ...]


@dataclass(slots=True, eq=False)
class Negative(Expr):
    inner: Expr


@dataclass(slots=True, eq=False)
class Product(Expr):
    factors: tuple[Expr, ...]


@dataclass(slots=True, eq=False)
class Quotient(Expr):
    above: Expr
    below: Expr


@dataclass(slots=True, eq=False)
class Power(Expr):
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
    return (True, expr.inner) if type(expr) is Negative else (False, expr)


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    return () if is_zero(expr) else _spliced(expr)


def add(terms: Iterable[Expr]) -> Expr:
    flat = [term for part in terms for term in terms_of(part)]
    if not flat:
        return ZERO
    return Sum(tuple(flat)) if len(flat) > 1 else flat[0]


def opposite(expr: Expr) -> Expr:
    """Minus an expression, with the sign taken inside a sum."""
    return add(-term for term in terms_of(expr))


def positive_first(expr: Expr) -> Expr:
    """The same sum, led by a positive term where it has one."""
    terms = terms_of(expr)
    lead = next((term for term in terms if type(term) is not Negative), None)
    return expr if lead is None else add([lead, *(term for term in terms if term is not lead)])


def with_positive_left(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """An equation, with its signs changed if its left side is all negative."""
    if terms_of(left) and all(type(term) is Negative for term in terms_of(left)):
        left, right = opposite(left), opposite(right)
    return positive_first(left), positive_first(right)


def children(expr: Expr) -> tuple[Expr, ...]:
    match expr:
        case Sum(parts) | Product(parts):
            return parts
        case Negative(inner) | Power(inner):
            return (inner,)
        case Quotient(above, below):
            return above, below
    return ()


def symbols_in(expr: Expr) -> Iterator[Symbol]:
    if type(expr) is Symbol and expr is not PI:
        yield expr
    elif type(expr) is Integral:
        yield from (symbol for symbol in symbols_in(expr.integrand) if symbol is not expr.x)
    for child in children(expr):
        yield from symbols_in(child)


def substitute(expr: Expr, swap: Callable[[Symbol], Expr | None]) -> Expr:
    """The expression with symbols replaced wherever `swap` offers something."""
    match expr:
        case Symbol():
            return expr if expr is PI else swap(expr) or expr
        case Sum(terms):
            return Sum(tuple(t for term in terms for t in _spliced(substitute(term, swap))))
        case Product(factors):
            return Product(tuple(substitute(factor, swap) for factor in factors))
        case Negative(inner):
            return -substitute(inner, swap)
        case Quotient(above, below):
            return Quotient(substitute(above, swap), substitute(below, swap))
        case Power(base):
            return replace(expr, base=substitute(base, swap))
    return expr


def _spliced(term: Expr) -> tuple[Expr, ...]:
    return term.terms if type(term) is Sum else (term,)
