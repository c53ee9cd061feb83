"""Setting an expression in any notation, with brackets wherever a careful writer would put them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

from ..values.figures import MINUS, split_figure
from .algebra import (
    Applied,
    Expr,
    Integral,
    Negative,
    Number,
    Phrase,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    Varying,
)
from .notations import COMPACT, LATEX, PLAIN, Plain, split_name

# Textbooks put the load first, then the geometry, then the stiffness: qL⁴/EI, PL/AE.
_ORDER = "πPWFQMqwAEIαΔabcL"


def ordered_terms(formula: Any) -> list[Any]:
    """The terms of a sum, led by a positive one where there is one."""
    terms = formula.as_ordered_terms()
    lead = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
    return [lead, *(term for term in terms if term is not lead)]


def split_product(formula: Any, decimals: bool) -> tuple[bool, list[Any], list[Any]]:
    """Whether a product is negative, and its factors above and below the line, in order."""
    import sympy

    number, rest = formula.as_coeff_Mul()
    factors = [factor for factor in sympy.Mul.make_args(rest) if factor != 1]
    if decimals:
        number = float(number * sympy.Mul(*(f for f in factors if f.is_number)))
        factors = [factor for factor in factors if not factor.is_number]
    negative, size = bool(number < 0), abs(number)
    rational = getattr(size, "is_Rational", False)
    above = [sympy.Integer(size.p) if rational else sympy.Float(size)]
    below = [sympy.Integer(size.q)] if rational and size.q != 1 else []
    for factor in sorted(factors, key=_rank):
        base, power = factor.as_base_exp()
        inverted = bool(power.is_negative)
        power = -power if inverted else power
        (below if inverted else above).append(base if power == 1 else base**power)
    if len(above) > 1 and float(above[0]) == 1:
        del above[0]
    return negative, above, below


def _rank(factor: Any) -> tuple[int, int, str]:
    base = factor.as_base_exp()[0]
    if base.is_Symbol:
        letter = split_name(base.name)[0][0]
        return 1, _ORDER.index(letter) if letter in _ORDER else len(_ORDER), base.name
    return (0 if factor.is_number and not base.is_Add else 2), 0, str(factor)


_PRINTED = {"log": "ln", "atan": "arctan"}  # as textbooks name them


class Binding:
    """How tightly a piece holds together."""

    SUM = 0
    SIGNED = 1
    MEASURED = 2  # a number with a unit or a power of ten
    FRACTION = 3
    PRODUCT = 4
    POWER = 5
    ATOM = 6


class Piece(NamedTuple):
    text: str
    binding: int
    tall: bool = False
    numeral: bool = False  # starts with a digit
    unsigned: Piece | None = None  # what follows a leading minus sign
    parts: tuple[Piece, Piece] | None = None  # above and below the line, if it is one fraction


def typeset(expr: Expr, notation: Plain = PLAIN) -> str:
    return printer_for(notation).piece(expr).text


def formula_text(formula: Any, decimals: bool = False) -> str:
    """A SymPy expression as one short line. `decimals` rounds its numbers."""
    return printer_for(COMPACT).formula(formula, decimals).text


def typeset_terms(expr: Expr, notation: Plain) -> list[str]:
    """An expression cut before each + and −, where a long line may break."""
    set_in = printer_for(notation)
    if isinstance(expr, Sum):
        return set_in.joined([set_in.term(term) for term in expr.terms])
    return [set_in.piece(expr).text]


@cache
def printer_for(notation: Plain, nested: bool = False) -> Printer:
    return Printer(notation, nested)


class Printer:
    """Only an outermost fraction is stacked. A `nested` setter, for its parts, uses a slash."""

    def __init__(self, notation: Plain, nested: bool) -> None:
        self.n, self.nested = notation, nested
        self.linear = notation.linear or nested
        # Most of a working is the same from one frame of a slider to the next.
        self.symbol = lru_cache(maxsize=1024)(self._symbol)
        self.decimal = lru_cache(maxsize=1024)(self._decimal)

    @cached_property
    def inside(self) -> Printer:
        return printer_for(self.n, nested=True)

    def piece(self, expr: Expr) -> Piece:
        if type(expr) is Number:
            if expr.decimals:
                return self.piece(expr.decimals)
            if expr.size is None:
                return self.formula(expr.value, False)
            return self.decimal(expr.size, expr.unit, expr.digits)
        if type(expr) is Symbol:
            letter = self.symbol(expr.letter, expr.subscript, expr.primes, expr.argument)
            return Piece(self.n.case(letter.text, expr.case), Binding.ATOM) if expr.case else letter
        if type(expr) is Product:
            return self.product([self.piece(factor) for factor in expr.factors])
        if type(expr) is Negative:
            return self.negative(self.piece(expr.inner))
        if type(expr) is Quotient:
            return self.fraction(self.inside.piece(expr.above), self.inside.piece(expr.below))
        if type(expr) is Sum:
            return self.sum([self.term(term) for term in expr.terms])
        if type(expr) is Integral:
            inner, start, end = map(self.piece, (expr.integrand, expr.start, expr.end))
            inner = self.bracket(inner) if inner.binding <= Binding.SIGNED else inner
            text = self.n.integral(start.text, end.text, inner.text, self.piece(expr.x).text)
            return Piece(text, Binding.PRODUCT, True)
        if type(expr) is Varying:
            return self.piece(expr.shown)
        if type(expr) is Applied:
            return self.applied(expr.name, [self.piece(part) for part in expr.arguments])
        if type(expr) is Phrase:
            return self.phrase(expr.parts)
        assert type(expr) is Power
        return self.power(self.piece(expr.base), expr.power)

    def applied(self, name: str, arguments: list[Piece]) -> Piece:
        name = _PRINTED.get(name, name)
        inner, tall = arguments[0], any(argument.tall for argument in arguments)
        if name == "√":
            inner = self.bracket(inner) if self.n.linear and inner.binding < Binding.ATOM else inner
            return Piece(self.n.root(inner.text), Binding.POWER, tall)
        listed = self.n.text(", ").join(argument.text for argument in arguments)
        return Piece(self.n.text(name) + self.n.brackets(listed, tall), Binding.POWER, tall)

    def phrase(self, parts: Sequence[str | Expr]) -> Piece:
        pieces = [
            Piece(self.n.words(part), Binding.ATOM) if isinstance(part, str) else self.piece(part)
            for part in parts
        ]
        binding = Binding.SIGNED if pieces[0].unsigned else Binding.MEASURED
        return Piece("".join(p.text for p in pieces), binding, any(p.tall for p in pieces))

    def _symbol(self, letter: str, subscript: str, primes: int, argument: str) -> Piece:
        text = self.n.symbol(letter, subscript, primes)
        if argument:
            text += self.n.brackets(self.n.symbol(argument, "", 0), False)
        is_product = len(letter) > 1 and letter.isascii() and letter.isupper()  # so (EI)², not EI²
        return Piece(text, Binding.POWER if is_product else Binding.ATOM)

    def term(self, expr: Expr) -> Piece:
        """In a sum, a negative value that was substituted keeps its own sign, in brackets."""
        piece = self.piece(expr)
        return Piece(*piece[:4]) if piece.unsigned and type(expr) is not Negative else piece

    def _decimal(self, size: float, unit: str, digits: int) -> Piece:
        figures, exponent = split_figure(size, digits)
        text = self.n.number(figures, exponent) + (self.n.unit(unit) if unit and size else "")
        loose = (unit and size) or (exponent and not self.n.powers_of_ten_bind)
        piece = Piece(text, Binding.MEASURED if loose else Binding.ATOM, False, True)
        return self.negative(piece) if size < 0 else piece

    def bracket(self, piece: Piece) -> Piece:
        return Piece(self.n.brackets(piece.text, piece.tall), Binding.ATOM, piece.tall)

    def negative(self, piece: Piece) -> Piece:
        piece = self.bracket(piece) if piece.binding <= Binding.SIGNED else piece
        return Piece(self.n.negative(piece.text), Binding.SIGNED, piece.tall, unsigned=piece)

    def joined(self, terms: list[Piece]) -> list[str]:
        texts = [terms[0].text]
        for term in terms[1:]:
            shown = term.unsigned or (
                self.bracket(term) if term.binding == Binding.SIGNED else term
            )
            if shown.binding == Binding.SUM:
                shown = self.bracket(shown)
            texts.append(self.n.operator(MINUS if term.unsigned else "+") + shown.text)
        return texts

    def sum(self, terms: list[Piece]) -> Piece:
        return Piece("".join(self.joined(terms)), Binding.SUM, any(term.tall for term in terms))

    def product(self, factors: list[Piece]) -> Piece:
        if len(factors) == 1:
            return factors[0]
        loosest = Binding.FRACTION if self.linear else Binding.MEASURED
        texts = [
            (self.bracket(factor).text, True)
            if factor.binding <= loosest or (i and factor.numeral)
            else (factor.text, False)
            for i, factor in enumerate(factors)
        ]
        tall = any(factor.tall for factor in factors)
        numeral = factors[0].numeral and factors[0].binding > Binding.MEASURED
        return Piece(self.n.product(texts), Binding.PRODUCT, tall, numeral)

    def fraction(self, above: Piece, below: Piece) -> Piece:
        times = self.inside.product
        if below.parts and self.nested:  # R/(k/2), inside another fraction, is 2R/k
            top, bottom = above.parts or (above, None)
            above = times([below.parts[1], top])
            below = times([below.parts[0], bottom]) if bottom else below.parts[0]
        elif above.parts and (self.nested or not (below.numeral or below.parts)):
            top, under = above.parts  # (2L/3)/EI is 2L/(3EI)
            above, below = top, times([under, below])
        parts = above, below
        if self.linear and not self.n.reads_unbracketed(above.text, below.text):
            above = self.bracket(above) if above.binding <= Binding.FRACTION else above
            below = self.bracket(below) if below.binding <= Binding.PRODUCT else below
        if self.nested:
            text = above.text + self.n.slash + below.text
        else:
            text = self.n.fraction(above.text, below.text)
        return Piece(text, Binding.FRACTION, not self.nested, parts[0].numeral, parts=parts)

    def power(self, base: Piece, power: int) -> Piece:
        base = self.bracket(base) if base.binding < Binding.ATOM else base
        return Piece(self.n.power(base.text, power), Binding.POWER, base.tall, base.numeral)

    def formula(self, formula: Any, decimals: bool) -> Piece:
        """A SymPy expression, in the order a textbook would print it."""
        if formula.is_Symbol:
            return self.symbol(*split_name(formula.name), 0, "")
        if formula.is_Float or (decimals and formula.is_number):
            return self.decimal(float(formula), "", 4)
        if formula.is_Integer:
            piece = Piece(self.n.number(str(abs(formula)), 0), Binding.ATOM, numeral=True)
            return self.negative(piece) if formula < 0 else piece
        if formula.is_Add:
            return self.sum([self.formula(term, decimals) for term in ordered_terms(formula)])
        if formula.is_Pow and formula.exp.is_Rational and formula.exp > 0 and formula.exp.q <= 2:
            base = self.formula(formula.base, decimals)
            base = self.applied("√", [base]) if formula.exp.q == 2 else base
            return base if formula.exp.p == 1 else self.power(base, formula.exp.p)
        if formula.is_Mul or formula.is_Rational or (formula.is_Pow and formula.exp.is_negative):
            negative, *lines = split_product(formula, decimals)
            set_in = self.inside if lines[1] else self
            above, below = ([set_in.formula(part, decimals) for part in line] for line in lines)
            piece = set_in.product(above)
            piece = self.fraction(piece, set_in.product(below)) if below else piece
            return self.negative(piece) if negative else piece
        if formula.is_Pow:
            base, power = (self.bracket(self.formula(part, decimals)) for part in formula.args)
            return Piece(base.text + self.n.text("^") + power.text, Binding.POWER, base.tall)
        if formula.is_Function and len(formula.args) == 1:
            return self.applied(formula.func.__name__, [self.formula(formula.args[0], decimals)])
        if formula.is_NumberSymbol and (letter := {"pi": "π", "E": "e"}.get(str(formula))):
            return Piece(self.n.symbol(letter, "", 0), Binding.ATOM)
        return Piece(self.n.text(str(formula)), Binding.SUM)


class _Printed:
    """Stands in for an expression. All but its printing is passed on, so sums on it are exact."""

    _exact: Any
    _shown: Expr

    def __new__(cls, *args: Any, **options: Any) -> Any:
        """Some of SymPy rebuilds an expression from its type."""
        return cls.__bases__[1](*args, **options)

    def __getattribute__(self, name: str) -> Any:
        if name == "__sympy__":  # without it, SymPy asks `_sympy_` for the expression itself
            raise AttributeError(name)
        if name in _OWN:
            return object.__getattribute__(self, name)
        return getattr(self._exact, name)

    def _sympy_(self) -> Any:
        return self._exact

    def __eq__(self, other: object) -> bool:
        return bool(self._exact == getattr(other, "_exact", other))

    def __hash__(self) -> int:
        return hash(self._exact)

    def __str__(self) -> str:
        return typeset(self._shown, COMPACT)

    __repr__ = __str__

    def __format__(self, spec: str) -> str:
        return format(self._exact, spec) if spec else str(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {typeset(self._shown, LATEX)}$"


_OWN = {"_exact", "_shown", "_sympy_", "_repr_latex_", "__str__", "__repr__", "__format__"}


@cache
def _printed_type(kind: type) -> type:
    # A subclass, since only then is it asked first in `expression == result`.
    return type(kind.__name__, (_Printed, kind), {})


def printed_as(formula: Any, shown: Expr) -> Any:
    """A SymPy expression that prints as `shown`."""
    import sympy

    kind: Any = sympy.Rational if formula is sympy.S.Half else type(formula)  # ½ has no subclass
    result: Any = object.__new__(_printed_type(kind))
    result._exact, result._shown = formula, shown
    return result
