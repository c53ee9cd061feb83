"""Setting an expression in any notation, with brackets wherever a careful writer would put them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..values.figures import MINUS, split_figure
from ..values.types import Formula
from . import algebra
from .algebra import Expr, Negative, Number, Power, Product, Quotient, Sum, Symbol
from .notations import COMPACT, PLAIN, Plain, split_name

# Textbooks put the load first, then the geometry, then the stiffness: qL⁴/EI, PL/AE.
_ORDER = "πPWFQMqwAEIαΔabcL"
_FUNCTIONS = {"log": "ln", "atan": "arctan"}  # as SymPy names them, and as textbooks do
_CONSTANTS = {"pi": "π", "E": "e"}


def ordered_terms(formula: Formula) -> list[Formula]:
    """Return the terms of a SymPy sum, led by a positive one if there is one."""
    terms = formula.as_ordered_terms()
    lead = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
    return [lead, *(term for term in terms if term is not lead)]


def split_product(formula: Formula, decimals: bool) -> tuple[bool, list[Formula], list[Formula]]:
    """Return whether a product is negative, and its factors above and below the line, in order.

    With `decimals`, all its numbers and surds become one float.
    """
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


def _rank(factor: Formula) -> tuple[int, int, str]:
    """Return a key that sorts factors as a textbook does: numbers, then letters, then brackets."""
    base = factor.as_base_exp()[0]
    if base.is_Symbol:
        letter = split_name(base.name)[0][0]
        return 1, _ORDER.index(letter) if letter in _ORDER else len(_ORDER), base.name
    return (0 if factor.is_number and not base.is_Add else 2), 0, str(factor)


class Binding:
    """How tightly a piece holds together, loosest first. This decides where brackets go.

    A MEASURED piece is a number with a unit or a power of ten.
    """

    SUM, SIGNED, MEASURED, FRACTION, PRODUCT, POWER, ATOM = range(7)


class Piece(NamedTuple):
    """Some typeset text, with what its neighbours need to know about it."""

    text: str
    binding: int
    tall: bool = False  # it holds a stacked fraction or an integral, so its brackets must grow
    numeral: bool = False  # starts with a digit
    unsigned: Piece | None = None  # what follows a leading minus sign
    parts: tuple[Piece, Piece] | None = None  # above and below the line, if it is one fraction


def typeset(expr: Expr, notation: Plain = PLAIN) -> str:
    """Write an expression in some notation."""
    return printer_for(notation).piece(expr).text


def formula_text(formula: Formula, decimals: bool = False) -> str:
    """Write a SymPy expression as one short line. `decimals` rounds its numbers."""
    return printer_for(COMPACT).formula(formula, decimals).text


def typeset_terms(expr: Expr, notation: Plain) -> list[str]:
    """Write an expression cut before each + and −, where a long line may break."""
    printer = printer_for(notation)
    if isinstance(expr, Sum):
        return printer.joined([printer.term(term) for term in expr.terms])
    return [printer.piece(expr).text]


@cache
def printer_for(notation: Plain) -> Printer:
    """Return the one printer of a notation, whose caches then serve everybody."""
    return Printer(notation, nested=False)


class Printer:
    """Sets expressions in one notation. Each method returns a `Piece`.

    Only an outermost fraction is stacked. Its parts go to a `nested` printer, which uses a slash.
    """

    def __init__(self, notation: Plain, nested: bool) -> None:
        self.notation, self.nested = notation, nested
        self.linear = notation.linear or nested
        self.inside: Printer = self if nested else Printer(notation, nested=True)
        # Most of a working is the same from one frame of a slider to the next.
        self.symbol = lru_cache(maxsize=1024)(self._symbol)
        self.decimal = lru_cache(maxsize=1024)(self._decimal)

    def piece(self, expr: Expr) -> Piece:
        """Set any expression."""
        if type(expr) is Number:
            if expr.decimals:
                return self.piece(expr.decimals)
            if expr.size is None:
                return self.formula(expr.value, False)
            return self.decimal(expr.size, expr.unit, expr.digits)
        if type(expr) is Symbol:
            letter = self.symbol(expr.letter, expr.subscript, expr.primes, expr.argument)
            if not expr.case:
                return letter
            return Piece(self.notation.case(letter.text, expr.case), Binding.ATOM)
        if type(expr) is Product:
            return self.product([self.piece(factor) for factor in expr.factors])
        if type(expr) is Negative:
            return self.negative(self.piece(expr.inner))
        if type(expr) is Quotient:
            return self.fraction(self.inside.piece(expr.above), self.inside.piece(expr.below))
        if type(expr) is Sum:
            return self.sum([self.term(term) for term in expr.terms])
        if type(expr) is algebra.Integral:
            inner, start, end = map(self.piece, (expr.integrand, expr.start, expr.end))
            inner, x = self.tight(inner, Binding.MEASURED), self.piece(expr.x)
            text = self.notation.integral(start.text, end.text, inner.text, x.text)
            return Piece(text, Binding.PRODUCT, True)
        if type(expr) is algebra.Varying:
            return self.piece(expr.shown)
        if type(expr) is algebra.Applied:
            return self.applied(expr.name, [self.piece(part) for part in expr.arguments])
        if type(expr) is algebra.Phrase:
            return self.phrase(expr.parts)
        assert type(expr) is Power
        return self.power(self.piece(expr.base), expr.power)

    def applied(self, name: str, arguments: list[Piece]) -> Piece:
        """Set a square root, or a function with its arguments in brackets."""
        notation, tall = self.notation, any(argument.tall for argument in arguments)
        if name == "√":
            inner = self.tight(arguments[0], Binding.ATOM) if notation.linear else arguments[0]
            return Piece(notation.root(inner.text), Binding.POWER, tall)
        listed = notation.text(", ").join(argument.text for argument in arguments)
        text = notation.text(_FUNCTIONS.get(name, name)) + notation.brackets(listed, tall)
        return Piece(text, Binding.POWER, tall)

    def phrase(self, parts: Sequence[str | Expr]) -> Piece:
        pieces = [self._words(p) if isinstance(p, str) else self.piece(p) for p in parts]
        binding = Binding.SIGNED if pieces[0].unsigned else Binding.MEASURED
        return Piece("".join(p.text for p in pieces), binding, any(p.tall for p in pieces))

    def _words(self, words: str) -> Piece:
        return Piece(self.notation.words(words), Binding.ATOM)

    def _symbol(self, letter: str, subscript: str, primes: int, argument: str) -> Piece:
        text = self.notation.symbol(letter, subscript, primes)
        if argument:
            text += self.notation.brackets(self.notation.symbol(argument, "", 0), False)
        is_product = len(letter) > 1 and letter.isascii() and letter.isupper()  # so (EI)², not EI²
        return Piece(text, Binding.POWER if is_product else Binding.ATOM)

    def term(self, expr: Expr) -> Piece:
        """Set a term of a sum. A negative value that was substituted keeps its sign: a + (−3)."""
        piece = self.piece(expr)
        return Piece(*piece[:4]) if piece.unsigned and type(expr) is not Negative else piece

    def _decimal(self, size: float, unit: str, digits: int) -> Piece:
        figures, exponent = split_figure(size, digits)
        text, binding = self.notation.number(figures, exponent), Binding.ATOM
        if unit and size:
            text, binding = text + self.notation.unit(unit), Binding.MEASURED
        elif exponent and not self.notation.powers_of_ten_bind:
            binding = Binding.MEASURED
        piece = Piece(text, binding, numeral=True)
        return self.negative(piece) if size < 0 else piece

    def bracket(self, piece: Piece) -> Piece:
        return Piece(self.notation.brackets(piece.text, piece.tall), Binding.ATOM, piece.tall)

    def tight(self, piece: Piece, binding: int) -> Piece:
        """Put a piece in brackets, unless it already binds at least this tightly."""
        return self.bracket(piece) if piece.binding < binding else piece

    def negative(self, piece: Piece) -> Piece:
        piece = self.tight(piece, Binding.MEASURED)
        return Piece(self.notation.negative(piece.text), Binding.SIGNED, piece.tall, unsigned=piece)

    def joined(self, terms: list[Piece]) -> list[str]:
        """Return the text of each term of a sum, all but the first with its + or − in front."""
        texts = [terms[0].text]
        for term in terms[1:]:
            shown = term.unsigned or self.tight(term, Binding.MEASURED)
            texts.append(self.notation.operator(MINUS if term.unsigned else "+") + shown.text)
        return texts

    def sum(self, terms: list[Piece]) -> Piece:
        return Piece("".join(self.joined(terms)), Binding.SUM, any(term.tall for term in terms))

    def product(self, factors: list[Piece]) -> Piece:
        """Set factors side by side, with brackets round any that could be misread: 2(3 m)."""
        if len(factors) == 1:
            return factors[0]
        loosest = Binding.FRACTION if self.linear else Binding.MEASURED
        texts = []
        for i, factor in enumerate(factors):
            bracketed = factor.binding <= loosest or (i > 0 and factor.numeral)
            texts.append((self.bracket(factor).text if bracketed else factor.text, bracketed))
        tall = any(factor.tall for factor in factors)
        numeral = factors[0].numeral and factors[0].binding > Binding.MEASURED
        return Piece(self.notation.product(texts), Binding.PRODUCT, tall, numeral)

    def fraction(self, above: Piece, below: Piece) -> Piece:
        """Set a fraction, making one fraction of two where that reads better."""
        times = self.inside.product
        if below.parts and self.nested:  # R/(k/2), inside another fraction, is 2R/k
            top, bottom = above.parts or (above, None)
            above = times([below.parts[1], top])
            below = times([below.parts[0], bottom]) if bottom else below.parts[0]
        elif above.parts and (self.nested or not (below.numeral or below.parts)):
            top, under = above.parts  # (2L/3)/EI is 2L/(3EI)
            above, below = top, times([under, below])
        parts = above, below
        if self.linear and not self.notation.reads_unbracketed(above.text, below.text):
            above = self.tight(above, Binding.PRODUCT)
            below = self.tight(below, Binding.POWER)
        if self.nested:
            text = above.text + self.notation.slash + below.text
        else:
            text = self.notation.fraction(above.text, below.text)
        return Piece(text, Binding.FRACTION, not self.nested, parts[0].numeral, parts=parts)

    def power(self, base: Piece, power: int) -> Piece:
        base = self.tight(base, Binding.ATOM)
        return Piece(self.notation.power(base.text, power), Binding.POWER, base.tall, base.numeral)

    def formula(self, formula: Formula, decimals: bool) -> Piece:
        """Set a SymPy expression, in the order that a textbook would print it."""
        if formula.is_Symbol:
            return self.symbol(*split_name(formula.name), 0, "")
        if formula.is_Float or (decimals and formula.is_number):
            return self.decimal(float(formula), "", 4)
        if formula.is_Integer:
            piece = Piece(self.notation.number(str(abs(formula)), 0), Binding.ATOM, numeral=True)
            return self.negative(piece) if formula < 0 else piece
        if formula.is_Add:
            return self.sum([self.formula(term, decimals) for term in ordered_terms(formula)])
        if formula.is_Pow and formula.exp.is_Rational and formula.exp > 0 and formula.exp.q <= 2:
            base = self.formula(formula.base, decimals)
            base = self.applied("√", [base]) if formula.exp.q == 2 else base
            return base if formula.exp.p == 1 else self.power(base, formula.exp.p)
        if formula.is_Mul or formula.is_Rational or (formula.is_Pow and formula.exp.is_negative):
            negative, above, below = split_product(formula, decimals)
            printer = self.inside if below else self
            piece = printer.product([printer.formula(factor, decimals) for factor in above])
            if below:
                under = printer.product([printer.formula(factor, decimals) for factor in below])
                piece = self.fraction(piece, under)
            return self.negative(piece) if negative else piece
        if formula.is_Pow:
            base, power = (self.bracket(self.formula(part, decimals)) for part in formula.args)
            return Piece(base.text + self.notation.text("^") + power.text, Binding.POWER, base.tall)
        if formula.is_Function and len(formula.args) == 1:
            return self.applied(formula.func.__name__, [self.formula(formula.args[0], decimals)])
        if formula.is_NumberSymbol and str(formula) in _CONSTANTS:
            return self.symbol(_CONSTANTS[str(formula)], "", 0, "")
        return Piece(self.notation.text(str(formula)), Binding.SUM)
