"""A formula rewritten with decimal coefficients, each in the unit that its term needs.

Knowing what kind of value each symbol stands for, −4561920000/(EI) in pounds and inches becomes
−2640 kip·ft³/EI, which holds whatever units E and I are then given in.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..values.figures import data_digits, raised
from ..values.kinds import FORCE, LENGTH, RATIO, TEMPERATURE, PhysicalQuantity
from .algebra import ONE, Applied, Expr, Number, Phrase, Sum, add, positive_first
from .typeset import ordered_terms, split_product


class _Term(NamedTuple):
    """A number times some factors, which together are of a `kind`."""

    number: float
    kind: PhysicalQuantity
    above: Expr
    below: Expr


@dataclass(frozen=True)
class Decimals:
    kinds: Mapping[Any, PhysicalQuantity] | None  # of each symbol; None if no units are to be shown
    unit: Callable[[PhysicalQuantity], tuple[Any, str, float]]
    digits: int = 4
    rates: bool = False  # keep units such as mm²/m, which say how a value changes along a member

    def written(self, formula: Any, kind: PhysicalQuantity) -> Expr:
        """A formula whose value, in base units, is of the given kind."""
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

    def _case(self, formula: Any, condition: Any, kind: PhysicalQuantity) -> Expr:
        piece = self.written(formula, kind)
        if not condition.is_Relational:
            return Phrase((piece, " otherwise"))
        low, high = (self.written(side, LENGTH) for side in (condition.lts, condition.gts))
        return Phrase((piece, " for ", low, " ≤ " if "=" in condition.rel_op else " < ", high))

    def _kind(self, symbol: Any) -> PhysicalQuantity:
        # A symbol from outside the model is a position.
        return RATIO if self.kinds is None else self.kinds.get(symbol, LENGTH)

    def _product(self, formula: Any, kind: PhysicalQuantity, scale: float) -> Expr:
        """`scale` times a formula. A lone bracket above the line takes the number inside it."""
        number, factors = _factors(formula)
        sums = [base for base, power in factors if base.is_Add and power > 0]
        lone = sums[0] if len(sums) == 1 and (sums[0], 1) in factors else None
        term = self._term([factor for factor in factors if factor[0] is not lone])
        number, kind = number * scale * term.number, kind / term.kind
        if lone is None:
            size = self._number(abs(number), kind) * term.above
        elif len(factors) == 1:
            return self._sum(lone, kind, number)
        else:
            size = term.above * self._sum(lone, kind, abs(number))
        return -size / term.below if number < 0 else size / term.below

    def _sum(self, formula: Any, kind: PhysicalQuantity, scale: float) -> Expr:
        return positive_first(add(self._product(term, kind, scale) for term in _like(formula)))

    def _term(self, factors: list[tuple[Any, Any]]) -> _Term:
        number, kind, above, below = 1.0, RATIO, ONE, ONE
        for base, power in factors:
            size, own, shown = self._base(base)
            if any(times % power.q for _, times in own.powers):  # its unit has no such root
                size, own, shown = 1.0, RATIO, self._product(base, RATIO, 1.0)
            if power.q > 1:
                shown = Applied("√" if power.q == 2 else f"{raised(power.q)}√", (shown,))
            number *= size ** float(power)
            kind *= PhysicalQuantity(
                tuple((role, int(times * power)) for role, times in own.powers)
            )
            if power > 0:
                above *= shown ** abs(power.p)
            else:
                below *= shown ** abs(power.p)
        return _Term(number, kind, above, below)

    def _base(self, base: Any) -> tuple[float, PhysicalQuantity, Expr]:
        """A factor as a number, times something of some kind."""
        if base.is_Symbol:
            return 1.0, self._kind(base), Number(base, RATIO, None)
        if base.is_Add or base.is_Mul:
            # Its highest term gets no coefficient: 6.2 − a, rather than 31 − 5a.
            number, factors = _factors(max(_like(base), key=_degree))
            lead = self._term(factors)
            size = abs(number * lead.number)
            return size, lead.kind, self._product(base, lead.kind, 1 / size)
        arguments = tuple(self._product(part, RATIO, 1.0) for part in base.args)
        return 1.0, RATIO, Applied(base.func.__name__, arguments)

    def _number(self, value: float, kind: PhysicalQuantity) -> Expr:
        label, size = "", 1.0
        if self.kinds is not None:
            is_rate = self.rates and len(kind.powers) <= 2
            _, label, size = self.unit(kind if is_rate else _simplest(kind))
        shown = float(f"{value / size:.13g}")
        return Number(shown, kind, shown, label, 4 if self.digits == 4 else data_digits(shown))


def _factors(formula: Any) -> tuple[float, list[tuple[Any, Any]]]:
    """A product's number, and the base and power of each other factor in a textbook's order."""
    import sympy

    if formula.is_number:
        return float(formula), []
    number, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    _, above, below = split_product(rest, False)
    factors = []
    for line, way in ((above, 1), (below, -1)):
        for factor in (factor for factor in line if factor != 1):
            base, power = factor.as_base_exp()
            plain = power.is_Rational
            factors.append((base, way * power) if plain else (factor, sympy.Integer(way)))
    return float(number), factors


def _like(formula: Any) -> list[Any]:
    """The terms of a sum, with those that differ only by a number, such as √2, gathered."""
    import sympy

    gathered: dict[Any, Any] = {}
    for term in ordered_terms(formula):
        number, rest = term.as_independent(*formula.free_symbols, as_Add=False)
        gathered[rest] = gathered.get(rest, 0) + number
    return [sympy.N(number, 17) * rest for rest, number in gathered.items()]


def _degree(term: Any) -> Any:
    return sum(abs(power) for _, power in _factors(term)[1])


def _simplest(kind: PhysicalQuantity) -> PhysicalQuantity:
    """mm/kN is clear as it stands, but mm·GPa·mm⁴ is better as kN·m³."""
    force, length, heat = kind.dimension
    roles = {role for role, _ in kind.powers}
    lengths = roles <= {"length", "movement", "area"}
    cancels = roles & {"inertia", "EI"} or lengths or not (length or heat)
    if len(roles) > 2 or (len(roles) == 2 and cancels):
        return FORCE**force * LENGTH**length * TEMPERATURE**heat
    return kind
