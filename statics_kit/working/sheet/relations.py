"""Equations that are linear in their unknowns: as written, and as terms to calculate with."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

from ...expressions.algebra import (
    Expr,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    add,
    positive_first,
)
from ...values.kinds import Kind
from ...values.scalars import Scalar, total
from .writing import Sheet

Terms = dict[Symbol | None, Scalar]  # coefficient of each unknown; the constant is under None


@dataclass
class Relation:
    """A numbered equation, as written and as terms that sum to zero."""

    left: Expr
    right: Expr
    kind: Kind
    tag: int
    terms: Terms

    @property
    def unknowns(self) -> list[Symbol]:
        return [unknown for unknown in self.terms if unknown is not None]


def relate(
    sheet: Sheet, left: Expr, right: Expr, kind: Kind, unknowns: Collection[Symbol], tag: int = 0
) -> Relation:
    return Relation(left, right, kind, tag, expand(sheet, left - right, None, unknowns)[0])


def state(
    sheet: Sheet, left: Expr, right: Expr, kind: Kind, unknowns: Collection[Symbol]
) -> Relation:
    """Write a numbered equation, and keep it for solving."""
    return relate(sheet, left, right, kind, unknowns, sheet.equation(left, right, tagged=True))


def expand(sheet: Sheet, expr: Expr, x: Symbol | None, unknowns: Collection[Symbol]) -> list[Terms]:
    """Multiply out a polynomial in x that is linear in the unknowns; lowest power first."""

    def spread(part: Expr) -> list[tuple[int, Symbol | None, Scalar]]:
        if isinstance(part, Symbol) and (part is x or part in unknowns):
            return [(1, None, sheet.scalar(1))] if part is x else [(0, part, sheet.scalar(1))]
        if isinstance(part, Number):
            return [(0, None, sheet.scalar(part.value))]
        if isinstance(part, Sum):
            return [term for inner in part.terms for term in spread(inner)]
        if isinstance(part, Negative):
            return [(k, u, -c) for k, u, c in spread(part.inner)]
        if isinstance(part, Quotient):
            return [(k, u, c / sheet.evaluate(part.below)) for k, u, c in spread(part.above)]
        if isinstance(part, Product | Power):
            first, *others = part.factors if isinstance(part, Product) else [part.base] * part.power
            terms = spread(first)
            for other in map(spread, others):
                terms = [(k + n, u or v, c * d) for k, u, c in terms for n, v, d in other]
            return terms
        return [(0, None, sheet.evaluate(part))]

    terms = spread(expr)
    gathered: list[dict[Symbol | None, list[Scalar]]] = [
        {} for _ in range(max(k for k, _, _ in terms) + 1)
    ]
    for power, unknown, coefficient in terms:
        gathered[power].setdefault(unknown, []).append(coefficient)
    return [summed(parts) for parts in gathered]


def summed(gathered: dict[Symbol | None, list[Scalar]]) -> Terms:
    sums = {unknown: total(parts) for unknown, parts in gathered.items()}
    return {unknown: value for unknown, value in sums.items() if value != 0}


def replaced(terms: Terms, formulas: dict[Symbol, Terms]) -> Terms:
    gathered: dict[Symbol | None, list[Scalar]] = {}
    for unknown, factor in terms.items():
        shares: Terms = formulas[unknown] if unknown and unknown in formulas else {unknown: 1}
        for other, share in shares.items():
            gathered.setdefault(other, []).append(factor * share)
    return summed(gathered)


def written(sheet: Sheet, terms: Terms, kind: Kind) -> Expr:
    """Terms as an expression of the given kind, with the constant last."""
    parts = [sheet.signed(c, kind / u.kind) * u for u, c in terms.items() if u is not None]
    return positive_first(add([*parts, sheet.signed(terms.get(None, 0), kind)]))


def collected(sheet: Sheet, terms: Terms, kind: Kind) -> tuple[Expr, Expr]:
    """Terms that sum to zero, with the unknowns on the left and the constant on the right."""
    lead = next((c for unknown, c in terms.items() if unknown is not None), 1)
    flip = -1 if sheet.measures.reads_negative(lead) else 1
    left: Terms = {u: flip * c for u, c in terms.items() if u is not None}
    return written(sheet, left, kind), sheet.signed(-flip * terms.get(None, 0), kind)
