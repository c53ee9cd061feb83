"""Writing b for L − a, where one point divides a beam that is in symbols."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from ...expressions.algebra import (
    Expr,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from ...expressions.typeset import formula_text, typeset
from ...mechanics.beam import Layout
from ...values.kinds import LENGTH
from ...values.scalars import Scalar
from ..sheet.document import Chain, Step
from ..sheet.writing import Sheet


class Shorthand:
    """Has a letter `b` only if a point load or a support, at a lone symbol, leaves a length."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        model, stations = layout.model, layout.stations
        self.b: Symbol | None = None
        self.a, self.L = stations[-2:]
        points = [*model.places.values(), *(load.at for load in model.concentrated)]
        lone = all(getattr(length, "is_Symbol", False) for length in (self.a, self.L))
        if lone and len(stations) == 3 and self.a in points and not sheet.measures.has_symbol("b"):
            self.b = sheet.symbol("b", "", self.L - self.a, LENGTH)
        self._shorter = cache(self._shortened)

    def _shortened(self, value: Scalar) -> Scalar:
        """A formula with b in each bracket that is the shorter for it."""
        import sympy

        a, L = self.a, self.L
        if value.is_Add and value.free_symbols == {a, L} and sympy.degree(value, a) == 1:
            other = sympy.expand(value.subs(a, L - sympy.Symbol("b")))
            return min(value, other, key=lambda form: len(formula_text(form)))
        if value.is_Mul or value.is_Pow:
            return value.func(*map(self._shorter, value.args), evaluate=False)
        return value

    def rewritten(self, expr: Expr) -> Expr:
        match expr:
            case Number(value) if self.b and expr.size is None:
                return replace(expr, value=self._shorter(value))
            case Sum(parts) | Product(parts):
                return type(expr)(tuple(map(self.rewritten, parts)))
            case Negative(inner):
                return Negative(self.rewritten(inner))
            case Quotient(above, below):
                return Quotient(self.rewritten(above), self.rewritten(below))
            case Power(base, power):
                return Power(self.rewritten(base), power)
        return expr

    def rewrite(self, steps: list[Step]) -> None:
        """Shorten every equation, and drop the sides that then repeat."""
        for step in steps if self.b else ():
            for i, line in enumerate(step.lines):
                if isinstance(line, Chain) and line.sides[0] is not self.b:
                    sides = {typeset(side): side for side in map(self.rewritten, line.sides)}
                    if len(sides) > 1:
                        step.lines[i] = line._replace(sides=tuple(sides.values()))
