"""A formula rewritten with decimal coefficients, each in the unit that its term needs.

Knowing what kind of value each symbol stands for, −4561920000/(EI) in pounds and inches becomes
−2640 kip·ft³/EI, which holds whatever units E and I are then given in.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..values.figures import data_digits, raised
from ..values.kinds import LENGTH, RATIO, PhysicalQuantity, with_dimension
from ..values.types import DisplayUnit, Formula
from .algebra import ONE, Applied, Expr, Number, Phrase, Sum, add, positive_first
from .typeset import ordered_terms, split_product

Factors = list[tuple[Formula, Formula]]  # the base and the power of each


@dataclass(frozen=True)
class Decimals:
    """Rewrites formulas in decimals. `unit` gives each kind's unit, label and size."""

    kinds: Mapping[Formula, PhysicalQuantity] | None  # of each symbol; None shows no units
    unit: Callable[[PhysicalQuantity], DisplayUnit]
    digits: int = 4
    rates: bool = False  # keep units such as mm²/m, which say how a value changes along a member

    def written(self, formula: Formula, kind: PhysicalQuantity) -> Expr:
        """Rewrite a formula whose value, in base units, is of the given kind."""
        if formula.is_Piecewise:
            parts: list[str | Expr] = []
            for piece, condition in formula.args:
                parts += ["; ", self._case(piece, condition, kind)]
            return Phrase(tuple(parts[1:]))
        if self.kinds is not None and all(self._kind(s) == RATIO for s in formula.free_symbols):
            _, label, size = self.unit(kind)
            if label and formula.free_symbols:
                count = self._product(formula, RATIO, 1 / size)
                return Phrase((Applied("", (count,)) if type(count) is Sum else count, f" {label}"))
        return self._product(formula, kind, 1.0)

    def _case(self, formula: Formula, condition: Formula, kind: PhysicalQuantity) -> Expr:
        """Write one piece of a piecewise formula, and where it holds."""
        piece = self.written(formula, kind)
        if not condition.is_Relational:
            return Phrase((piece, " otherwise"))
        low, high = (self.written(side, LENGTH) for side in (condition.lts, condition.gts))
        return Phrase((piece, " for ", low, " ≤ " if "=" in condition.rel_op else " < ", high))

    def _kind(self, symbol: Formula) -> PhysicalQuantity:
        # A symbol from outside the model is a position.
        return RATIO if self.kinds is None else self.kinds.get(symbol, LENGTH)

    def _product(self, formula: Formula, kind: PhysicalQuantity, scale: float) -> Expr:
        """Write `scale` times a formula. A lone bracket above the line takes the number inside."""
        number, factors = _factors(formula)
        sums = [base for base, power in factors if base.is_Add and power > 0]
        lone = sums[0] if len(sums) == 1 and (sums[0], 1) in factors else None
        times, used, above, below = self._term([f for f in factors if f[0] is not lone])
        number, kind = number * scale * times, kind / used
        if lone is None:
            size = self._number(abs(number), kind) * above
        elif len(factors) == 1:
            return self._sum(lone, kind, number)
        else:
            size = above * self._sum(lone, kind, abs(number))
        return -size / below if number < 0 else size / below

    def _sum(self, formula: Formula, kind: PhysicalQuantity, scale: float) -> Expr:
        terms = [self._product(term, kind, scale) for term in _gathered_terms(formula)]
        return positive_first(add(terms))

    def _term(self, factors: Factors) -> tuple[float, PhysicalQuantity, Expr, Expr]:
        """Write some factors as a number times a fraction.

        Return the number, the fraction's kind, and what is above and below its line.
        """
        number, kind, above, below = 1.0, RATIO, ONE, ONE
        for base, power in factors:
            size, own, shown = self._base(base)
            if any(times % power.q for _, times in own.powers):  # its unit has no such root
                size, own, shown = 1.0, RATIO, self._product(base, RATIO, 1.0)
            if power.q > 1:
                shown = Applied("√" if power.q == 2 else f"{raised(power.q)}√", (shown,))
            number *= size ** float(power)
            kind *= PhysicalQuantity(tuple((role, int(n * power)) for role, n in own.powers))
            if power > 0:
                above *= shown ** abs(power.p)
            else:
                below *= shown ** abs(power.p)
        return number, kind, above, below

    def _base(self, base: Formula) -> tuple[float, PhysicalQuantity, Expr]:
        """Split one factor into a number, the kind of what is left, and what is left."""
        if base.is_Symbol:
            return 1.0, self._kind(base), Number(base, RATIO, None)
        if base.is_Add or base.is_Mul:
            # Its highest term gets no coefficient: 6.2 − a, rather than 31 − 5a.
            number, factors = _factors(max(_gathered_terms(base), key=_degree))
            times, kind, _, _ = self._term(factors)
            size = abs(number * times)
            return size, kind, self._product(base, kind, 1 / size)
        arguments = tuple(self._product(part, RATIO, 1.0) for part in base.args)
        return 1.0, RATIO, Applied(base.func.__name__, arguments)

    def _number(self, value: float, kind: PhysicalQuantity) -> Expr:
        label, size = "", 1.0
        if self.kinds is not None:
            is_rate = self.rates and len(kind.powers) <= 2
            _, label, size = self.unit(kind if is_rate else _simplest(kind))
        shown = float(f"{value / size:.13g}")
        return Number(shown, kind, shown, label, 4 if self.digits == 4 else data_digits(shown))


def _factors(formula: Formula) -> tuple[float, Factors]:
    """Return a product's number, and its other factors in a textbook's order."""
    import sympy

    if formula.is_number:
        return float(formula), []
    # Split the product into what holds no symbol and what does, and that by the fraction's line.
    number, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    _, above, below = split_product(rest, False)
    factors = []  # each a base and its power, which is negative below the line
    for line, way in ((above, sympy.S.One), (below, -sympy.S.One)):
        for factor in line:
            base, power = factor.as_base_exp()
            if factor != 1:
                factors.append((base, way * power) if power.is_Rational else (factor, way))
    return float(number), factors


def _gathered_terms(formula: Formula) -> list[Formula]:
    """Return the terms of a sum, gathering those that differ only by a number such as √2."""
    import sympy

    gathered: dict[Formula, Formula] = {}
    for term in ordered_terms(formula):
        number, rest = term.as_independent(*formula.free_symbols, as_Add=False)
        gathered[rest] = gathered.get(rest, 0) + number
    return [sympy.N(number, 17) * rest for rest, number in gathered.items()]


def _degree(term: Formula) -> Formula:
    return sum(abs(power) for _, power in _factors(term)[1])


def _simplest(kind: PhysicalQuantity) -> PhysicalQuantity:
    """Return the kind whose unit reads best: mm/kN as it is, but mm·GPa·mm⁴ as kN·m³."""
    _, length, heat = kind.dimension
    roles = {role for role, _ in kind.powers}
    lengths = roles <= {"length", "movement", "area"}
    cancels = roles & {"inertia", "EI"} or lengths or not (length or heat)
    if len(roles) > 2 or (len(roles) == 2 and cancels):
        return with_dimension(kind.dimension)
    return kind
