"""The table's formulas as a working writes them: in letters, in numbers, and worked out."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..maths.algebra import (
    Expr,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    add,
    substitute,
    symbols_in,
)
from ..maths.typeset import formula_text, typeset
from ..values.kinds import LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.document import EquationLine, Step
from ..working.elimination import expand, written
from ..working.sheet import Sheet
from .equations import Layout
from .load_cases import filled_in
from .released import Loading, Share
from .table import SIZES
from .working import BeamWriter


class Shorthand:
    """Has a letter `b` only if a point load or a support, at a lone symbol, leaves a length."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        model, stations = layout.model, layout.stations
        self.b: Symbol | None = None
        self.a, self.L = stations[-2:]
        points = [*model.places.values(), *(load.at for load in model.concentrated)]
        lone = all(getattr(length, "is_Symbol", False) for length in (self.a, self.L))
        if (
            lone
            and len(stations) == 3
            and self.a in points
            and not sheet.unit_system.has_symbol("b")
        ):
            self.b = sheet.symbol("b", "", self.L - self.a, LENGTH)
        self._shorter = cache(self._shortened)

    def _shortened(self, value: Magnitude) -> Magnitude:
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
                if isinstance(line, EquationLine) and line.sides[0] is not self.b:
                    sides = {typeset(side): side for side in map(self.rewritten, line.sides)}
                    if len(sides) > 1:
                        step.lines[i] = line._replace(sides=tuple(sides.values()))


# What to write in place of a table's letter, where the problem uses it for something else.
_SPARE = {"L": "lS", "c": "eg", "a": "dg", "b": "eg", "x": "zu", "P": "WF", "q": "wp", "M": "CT"}
_ORDER = "LlSceagdbxzu"  # of the lengths in a list, which follow the load


class Size(NamedTuple):
    """A load's letter, and what goes in its place."""

    letter: Expr
    number: Expr


class TableTerms:
    """Gives the table's letters their values, which hold only within one case."""

    def __init__(self, writer: BeamWriter, shorthand: Shorthand) -> None:
        self.writer, self.sheet, self.unit_system = writer, writer.sheet, writer.unit_system
        self.shorthand, self.b = shorthand, shorthand.b
        self._made: dict[tuple[str, str, Magnitude], Symbol] = {}

    def letter(
        self,
        letter: str,
        value: Magnitude,
        kind: PhysicalQuantity,
        subscript: str = "",
        own: bool = True,
    ) -> Expr:
        """The table's letter, unless the problem has its `own` for this value."""
        if own and getattr(value, "is_Symbol", False):
            return self.sheet.number(value, kind)
        if self.b and self.unit_system.is_symbolic and total([value, -self.b.value]) == 0:
            return self.b
        free = (c for c in letter + _SPARE.get(letter, "") if not self._taken(c))
        letter = next(free, letter + "′")
        key = letter, subscript, f"{value:.12g}" if isinstance(value, float) else value
        if key not in self._made:
            # Each value has its own name in SymPy, though they are printed alike.
            named = self.sheet.symbol(letter, f"{subscript}v{len(self._made) + 1}", value, kind)
            self._made[key] = replace(named, subscript=subscript, primes=0)
        return self._made[key]

    def _taken(self, letter: str) -> bool:
        return self.unit_system.has_symbol(letter) or (letter == "b" and self.b is not None)

    def size(self, loading: Loading) -> Size:
        letter, kind = SIZES[loading.case.load]
        number = self.sheet.number(loading.size, kind, 6)
        return Size(self.letter(letter, loading.size, kind), number)

    def in_letters(self, share: Share, size: Expr, place: str) -> Expr:
        loading = share.loading
        used = {symbol.letter for symbol in symbols_in(share.formula)} & set("Labx")
        lengths = [share.x if letter == "x" else loading.sizes[letter] for letter in used]

        def placed(letter: str, value: Magnitude, subscript: str = "") -> Expr:
            # One symbol in two of the formula's places would hide which is which.
            own = lengths.count(value) == 1 or getattr(value, "name", "") == letter
            return self.letter(letter, value, LENGTH, subscript, own)

        def lettered(symbol: Symbol) -> Expr:
            match symbol.letter:
                case "EI":
                    return self.writer.rigidity_letter(loading.sizes["EI"])
                case "x":
                    return placed("x", share.x, place)
                case "L" if loading.stretch.carrier:
                    return self.letter("c", loading.sizes["L"], LENGTH)
                case "L" | "a" | "b":
                    return placed(symbol.letter, loading.sizes[symbol.letter])
            return size

        return substitute(share.formula, lettered)

    def in_numbers(self, share: Share, size: Expr) -> Expr:
        rigidity = self.writer.rigidity_number(share.loading.sizes["EI"])
        return filled_in(self.sheet, share, rigidity, size)

    def definitions(self, formulas: list[Expr]) -> list[Symbol]:
        """The table's letters that these formulas use, the load first."""
        used = {id(symbol): symbol for formula in formulas for symbol in symbols_in(formula)}
        local = [symbol for symbol in self._made.values() if id(symbol) in used]
        return sorted(local, key=lambda symbol: (_ORDER.find(symbol.letter), symbol.subscript))

    def sides(self, letters: Expr, numbers: Expr, value: Expr, known: bool = False) -> list[Expr]:
        """A formula in the problem's own letters needs nothing put in but a force now `known`."""
        if isinstance(letters, Symbol):
            return [letters, value]
        if known or not self.unit_system.sample or self.definitions([letters]):
            return [letters, numbers, value]
        first, second = (
            sorted(re.findall(r"\w", typeset(self.shorthand.rewritten(side))))
            for side in (letters, value)
        )
        return [letters] if first == second else [letters, value]

    def worked_out(self, numbers: Expr, kind: PhysicalQuantity) -> Expr:
        """As so much for each unknown, and a constant."""
        writer, sheet = self.writer, self.sheet
        terms = expand(sheet, numbers, None, writer.unknowns)[0]
        if kind == MOMENT:
            return written(sheet, terms, kind)
        return add(writer.movement_shown(c, kind, unknown) for unknown, c in terms.items())
