"""Solving linear equations as it is done by hand: isolate one unknown, substitute, repeat.

The working reaches its answers by this arithmetic alone. It never copies them from the solver,
so that their agreement, which the tests demand, means something.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from ..errors import listing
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
    positive_first,
    substitute,
)
from ..maths.typeset import typeset
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import Magnitude, factored, total
from .sheet import Sheet

Terms = dict[Symbol | None, Magnitude]  # coefficient of each unknown; the constant is under None


@dataclass
class LinearEquation:
    """A numbered equation, as written and as terms that sum to zero."""

    left: Expr
    right: Expr
    kind: PhysicalQuantity
    tag: int
    terms: Terms

    @property
    def unknowns(self) -> list[Symbol]:
        return [unknown for unknown in self.terms if unknown is not None]


def relate(
    sheet: Sheet,
    left: Expr,
    right: Expr,
    kind: PhysicalQuantity,
    unknowns: Collection[Symbol],
    tag: int = 0,
) -> LinearEquation:
    return LinearEquation(left, right, kind, tag, expand(sheet, left - right, None, unknowns)[0])


def state(
    sheet: Sheet, left: Expr, right: Expr, kind: PhysicalQuantity, unknowns: Collection[Symbol]
) -> LinearEquation:
    """Write a numbered equation, and keep it for solving."""
    return relate(sheet, left, right, kind, unknowns, sheet.equation(left, right, tagged=True))


def expand(sheet: Sheet, expr: Expr, x: Symbol | None, unknowns: Collection[Symbol]) -> list[Terms]:
    """Multiply out a polynomial in x that is linear in the unknowns; lowest power first."""

    def spread(part: Expr) -> list[tuple[int, Symbol | None, Magnitude]]:
        if isinstance(part, Symbol) and (part is x or part in unknowns):
            return [(1, None, sheet.magnitude(1))] if part is x else [(0, part, sheet.magnitude(1))]
        if isinstance(part, Number):
            return [(0, None, sheet.magnitude(part.value))]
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
    gathered: list[dict[Symbol | None, list[Magnitude]]] = [
        {} for _ in range(max(k for k, _, _ in terms) + 1)
    ]
    for power, unknown, coefficient in terms:
        gathered[power].setdefault(unknown, []).append(coefficient)
    return [summed(parts) for parts in gathered]


def summed(gathered: dict[Symbol | None, list[Magnitude]]) -> Terms:
    sums = {unknown: total(parts) for unknown, parts in gathered.items()}
    return {unknown: value for unknown, value in sums.items() if value != 0}


def replaced(terms: Terms, formulas: dict[Symbol, Terms]) -> Terms:
    gathered: dict[Symbol | None, list[Magnitude]] = {}
    for unknown, factor in terms.items():
        shares: Terms = formulas[unknown] if unknown and unknown in formulas else {unknown: 1}
        for other, share in shares.items():
            gathered.setdefault(other, []).append(factor * share)
    return summed(gathered)


def written(sheet: Sheet, terms: Terms, kind: PhysicalQuantity) -> Expr:
    """Terms as an expression of the given kind, with the constant last."""
    parts = [sheet.signed(c, kind / u.kind) * u for u, c in terms.items() if u is not None]
    return positive_first(add([*parts, sheet.signed(terms.get(None, 0), kind)]))


def collected(sheet: Sheet, terms: Terms, kind: PhysicalQuantity) -> tuple[Expr, Expr]:
    """Terms that sum to zero, with the unknowns on the left and the constant on the right."""
    lead = next((c for unknown, c in terms.items() if unknown is not None), 1)
    flip = -1 if sheet.unit_system.reads_negative(lead) else 1
    left: Terms = {u: flip * c for u, c in terms.items() if u is not None}
    return written(sheet, left, kind), sheet.signed(-flip * terms.get(None, 0), kind)


MOST_SHOWN = 6  # unknowns in one coupled set, beyond which the substitutions are left out


def tags(numbers: Iterable[int]) -> str:
    cited = list(dict.fromkeys(numbers))
    if len(cited) > 3 and cited == list(range(cited[0], cited[-1] + 1)):
        return f"({cited[0]}) to ({cited[-1]})"
    return listing((f"({number})" for number in cited), most=len(cited))


class Elimination:
    """Solves relations on a sheet. `announce` writes each unknown's final line."""

    def __init__(
        self, sheet: Sheet, announce: Callable[[Symbol, list[Expr]], None] | None = None
    ) -> None:
        self.sheet = sheet
        self.announce = announce or (
            lambda unknown, sides: sheet.equation(unknown, *sides, answer=True)
        )
        self.formulas: dict[Symbol, Terms] = {}  # each in terms of those isolated after it
        self.tags: dict[Symbol, int] = {}
        self.found: dict[Symbol, Magnitude] = {}

    def isolate(
        self, relation: LinearEquation, unknown: Symbol, show: bool = True, via: Sequence[Expr] = ()
    ) -> None:
        """Turn a relation into a formula for one of its unknowns, written after the sides `via`."""
        pivot = relation.terms[unknown]
        terms = {u: factored(-c / pivot) for u, c in relation.terms.items() if u is not unknown}
        self.formulas[unknown] = terms
        if not any(terms.keys() - {None}):
            self._record(unknown, list(via))
        elif show:
            formula = written(self.sheet, terms, unknown.kind)
            stated = relation.left is unknown and typeset(relation.right) == typeset(formula)
            self.tags[unknown] = (stated and relation.tag) or self.sheet.equation(
                unknown, *via, formula, tagged=True
            )

    def _record(self, unknown: Symbol, sides: list[Expr]) -> None:
        value = self.known(self.formulas[unknown]).get(None, 0)
        self.found[unknown] = value
        self.announce(unknown, [*sides, self.sheet.number(value, unknown.kind)])

    def assume_zero(self, unknown: Symbol) -> None:
        """Record an unknown that was seen to be zero without an equation."""
        self.formulas[unknown], self.found[unknown] = {}, 0

    def known(self, terms: Terms) -> Terms:
        """Terms with each unknown that has been found replaced by its value."""
        return replaced(terms, {u: {None: self.found[u]} for u in terms if u and u in self.found})

    def reduced(self, terms: Terms) -> tuple[Terms, list[Symbol]]:
        """Terms with every isolated unknown replaced, and which those were."""
        used: list[Symbol] = []
        while present := [u for u in terms if u is not None and u in self.formulas]:
            terms = replaced(terms, self.formulas)
            used += present
        return terms, used

    def _shown(self, unknown: Symbol) -> Expr | None:
        if unknown not in self.formulas:
            return None
        terms = self.reduced({unknown: self.sheet.magnitude(1)})[0]
        if unknown in self.found or not any(terms.keys() - {None}):
            return self.sheet.number(terms.get(None, 0), unknown.kind)
        return written(self.sheet, terms, unknown.kind)

    def _bring_up_to_date(self, unknown: Symbol) -> None:
        """Show what a formula has become, if unknowns in it have since been isolated."""
        if unknown in self.found or unknown not in self.tags:
            return
        used = self.reduced(self.formulas[unknown])[1]
        if later := sorted(self.tags[u] for u in used if u in self.tags and u not in self.found):
            formula = written(self.sheet, self.formulas[unknown], unknown.kind)
            sides = substitute(formula, self._shown), substitute(unknown, self._shown)
            self.sheet.say(f"With {tags(later)}, ({self.tags[unknown]}) becomes:", briefly=())
            self.sheet.equation(unknown, *sides, detail=True)

    def bring_in(self, relation: LinearEquation, show: bool = True) -> LinearEquation:
        """Substitute what is already isolated, and collect terms."""
        terms, used = self.reduced(relation.terms)
        sheet = self.sheet
        left, right = collected(sheet, terms, relation.kind)
        is_collected = isinstance(left, Symbol)
        formulas = [self.tags[u] for u in used if u in self.tags and u not in self.found]
        if any(u not in self.found for u in used):
            sheet.combined.add(relation.tag)
        if show and used:
            for unknown in relation.unknowns:
                self._bring_up_to_date(unknown)
            known = ["what is known"] if any(u in self.found for u in used) else []
            sources = listing([*(f"({tag})" for tag in dict.fromkeys(sorted(formulas))), *known])
            sheet.say(
                f"Put {sources} into ({relation.tag}):" if formulas else f"From ({relation.tag}):"
            )
            sides = [substitute(side, self._shown) for side in (relation.left, relation.right)]
            is_repeated = list(map(typeset, sides)) == [typeset(left), typeset(right)]
            if is_collected or not (formulas and is_repeated):
                sheet.equation(*sides, detail=True)
        elif show:
            sheet.say(
                f"From ({relation.tag}):", briefly=() if sheet.ends_with(relation.tag) else None
            )
        if show and formulas and not is_collected:
            sheet.equation(left, right)
        return LinearEquation(left, right, relation.kind, 0 if used else relation.tag, terms)

    def solve_at_once(self, relation: LinearEquation) -> bool:
        """Write and solve an equation in which one unknown is left. Says whether it was such."""
        left = [u for u in self.known(relation.terms) if u is not None]
        if len(left) != 1:
            return False
        if relation.left is not left[0]:
            self.sheet.equation(relation.left, relation.right)
        if len(relation.unknowns) > 1:
            self.sheet.equation(
                *(substitute(s, self._shown) for s in (relation.left, relation.right)),
                detail=relation.left is not left[0],
            )
        self.isolate(self.bring_in(relation, show=False), left[0])
        return True

    def solve(
        self, relations: Sequence[LinearEquation], keep: Collection[Symbol] = ()
    ) -> dict[Symbol, Magnitude]:
        """Solve the relations, together with any formulas isolated beforehand.

        Unknowns to `keep` stay as letters, and the others are found in terms of them.
        """
        pending = list(relations)
        start, given = len(self.sheet.steps[-1].lines), dict(self.tags)
        sources = [tag for unknown, tag in given.items() if unknown not in self.found]
        coupled = False
        while pending:
            open_ = [(self.reduced(r.terms)[0], r) for r in pending]
            counts = [len(terms.keys() - {None, *keep}) for terms, _ in open_]
            pending = [r for (_, r), count in zip(open_, counts, strict=True) if count]
            if not pending:
                break
            fewest = min(count for count in counts if count)
            terms, relation = open_[counts.index(fewest)]
            if fewest > 1 and not coupled and len(pending) > MOST_SHOWN and not keep:
                coupled = True
                self.sheet.say(f"Solve {tags(r.tag for r in pending)} together, by elimination:")
            pending.remove(relation)
            # The unknown that the other equations use least is the cheapest to substitute.
            unknown = min(
                reversed([u for u in terms if u is not None and u not in keep]),
                key=lambda u: sum(u in other for other, _ in open_),
            )
            if fewest > 1 and not self.sheet.unit_system.is_symbolic:
                unknown = self._steady({u: c for u, c in terms.items() if u not in keep}, unknown)
            self.isolate(self.bring_in(relation, not coupled), unknown, not coupled)
        if not keep:
            self._substitute_back(not coupled)
            if len(relations) > 2 or self.tags != given:
                sources += [relation.tag for relation in relations]
                self.sheet.sum_up(start, f"From {tags(sorted(sources))} together:", self.found)
        return self.found

    @staticmethod
    def _steady(terms: Terms, unknown: Symbol) -> Symbol:
        """Avoid dividing by a small coefficient, which would magnify the reader's rounding."""
        alike = [u for u in terms if u is not None and u.kind == unknown.kind]
        largest = max(alike, key=lambda u: abs(terms[u]))
        return largest if abs(terms[unknown]) < 0.01 * abs(terms[largest]) else unknown

    def _substitute_back(self, show: bool) -> None:
        waiting = [unknown for unknown in self.formulas if unknown not in self.found]
        if waiting and show:
            self.sheet.say(f"Then from {tags(sorted(self.tags[u] for u in waiting))}:")
        while waiting:
            unknown = next(
                u
                for u in waiting
                if all(other is None or other in self.found for other in self.formulas[u])
            )
            waiting.remove(unknown)
            formula = written(self.sheet, self.formulas[unknown], unknown.kind)
            self._record(unknown, [substitute(formula, self._shown)] if show else [])
