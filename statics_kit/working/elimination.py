"""Solving linear equations as it is done by hand: isolate one unknown, substitute, repeat.

The working reaches its answers by this arithmetic alone. It never copies them from the solver,
so that their agreement, which the tests demand, means something.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from ..errors import listing
from ..maths import algebra
from ..maths.algebra import Expr, Symbol, add, positive_first, substitute
from ..maths.typeset import typeset
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import Magnitude, factored, total
from .sheet import Sheet

MOST_SHOWN = 6  # unknowns in one coupled set, beyond which the substitutions are left out

Terms = dict[Symbol | None, Magnitude]  # coefficient of each unknown; the constant is under None


def unknowns_in(terms: Terms) -> list[Symbol]:
    return [unknown for unknown in terms if unknown is not None]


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
        return unknowns_in(self.terms)


def relate(
    sheet: Sheet,
    left: Expr,
    right: Expr,
    kind: PhysicalQuantity,
    unknowns: Collection[Symbol],
    tag: int = 0,
) -> LinearEquation:
    """Make an equation for solving, without writing it."""
    return LinearEquation(left, right, kind, tag, expand(sheet, left - right, None, unknowns)[0])


def state(
    sheet: Sheet, left: Expr, right: Expr, kind: PhysicalQuantity, unknowns: Collection[Symbol]
) -> LinearEquation:
    """Write a numbered equation, and keep it for solving."""
    return relate(sheet, left, right, kind, unknowns, sheet.equation(left, right, tagged=True))


def expand(sheet: Sheet, expr: Expr, x: Symbol | None, unknowns: Collection[Symbol]) -> list[Terms]:
    """Multiply out a polynomial in x that is linear in the unknowns; lowest power first."""

    def multiplied_out(part: Expr) -> list[tuple[int, Symbol | None, Magnitude]]:
        """Each term as its power k of x, its unknown u if it has one, and its coefficient c."""
        if part is x:
            return [(1, None, sheet.magnitude(1))]
        if isinstance(part, Symbol) and part in unknowns:
            return [(0, part, sheet.magnitude(1))]
        if isinstance(part, algebra.Number):
            return [(0, None, sheet.magnitude(part.value))]
        if isinstance(part, algebra.Sum):
            return [term for inner in part.terms for term in multiplied_out(inner)]
        if isinstance(part, algebra.Negative):
            return [(k, u, -c) for k, u, c in multiplied_out(part.inner)]
        if isinstance(part, algebra.Quotient):
            below = sheet.evaluate(part.below)
            return [(k, u, c / below) for k, u, c in multiplied_out(part.above)]
        if isinstance(part, algebra.Power):
            part = algebra.Product((part.base,) * part.power)
        if isinstance(part, algebra.Product):
            terms, *others = map(multiplied_out, part.factors)
            for other in others:
                terms = [(k + n, u or v, c * d) for k, u, c in terms for n, v, d in other]
            return terms
        return [(0, None, sheet.evaluate(part))]

    by_power: dict[int, dict[Symbol | None, list[Magnitude]]] = {}
    for power, unknown, coefficient in multiplied_out(expr):
        by_power.setdefault(power, {}).setdefault(unknown, []).append(coefficient)
    return [summed(by_power.get(power, {})) for power in range(max(by_power) + 1)]


def summed(gathered: dict[Symbol | None, list[Magnitude]]) -> Terms:
    """Add up the coefficients gathered for each unknown, and leave out those that cancel."""
    sums = {unknown: total(parts) for unknown, parts in gathered.items()}
    return {unknown: value for unknown, value in sums.items() if value != 0}


def replaced(terms: Terms, formulas: dict[Symbol, Terms]) -> Terms:
    """The terms, with each unknown that has a formula replaced by it."""
    gathered: dict[Symbol | None, list[Magnitude]] = {}
    for unknown, factor in terms.items():
        shares: Terms = formulas[unknown] if unknown and unknown in formulas else {unknown: 1}
        for other, share in shares.items():
            gathered.setdefault(other, []).append(factor * share)
    return summed(gathered)


def written(sheet: Sheet, terms: Terms, kind: PhysicalQuantity) -> Expr:
    """Terms as an expression of the given kind, with the constant last."""
    parts = [sheet.signed(terms[u], kind / u.kind) * u for u in unknowns_in(terms)]
    return positive_first(add([*parts, sheet.signed(terms.get(None, 0), kind)]))


def collected(sheet: Sheet, terms: Terms, kind: PhysicalQuantity) -> tuple[Expr, Expr]:
    """Two sides for terms that sum to zero: the unknowns, led by a plus, and the constant."""
    unknowns = unknowns_in(terms)
    sign = -1 if unknowns and sheet.unit_system.reads_negative(terms[unknowns[0]]) else 1
    left: Terms = {unknown: sign * terms[unknown] for unknown in unknowns}
    return written(sheet, left, kind), sheet.signed(-sign * terms.get(None, 0), kind)


def _cite(numbers: Iterable[int]) -> str:
    """Equation numbers as a sentence gives them: "(1) and (3)", or "(1) to (5)"."""
    cited = list(dict.fromkeys(numbers))
    if len(cited) > 3 and cited == list(range(cited[0], cited[-1] + 1)):
        return f"({cited[0]}) to ({cited[-1]})"
    return listing((f"({number})" for number in cited), most=len(cited))


class Elimination:
    """Solves equations on a sheet. `announce`, if it is given, writes each unknown's last line."""

    def __init__(
        self, sheet: Sheet, announce: Callable[[Symbol, list[Expr]], None] | None = None
    ) -> None:
        self.sheet, self.announce = sheet, announce
        self.formulas: dict[Symbol, Terms] = {}  # each in terms of those isolated after it
        self.tags: dict[Symbol, int] = {}  # the number of each formula that was written down
        self.found: dict[Symbol, Magnitude] = {}

    def isolate(
        self, equation: LinearEquation, unknown: Symbol, show: bool = True, via: Sequence[Expr] = ()
    ) -> None:
        """Turn an equation into a formula for one unknown, written after the sides `via`."""
        pivot = equation.terms[unknown]
        terms = {u: factored(-c / pivot) for u, c in equation.terms.items() if u is not unknown}
        self.formulas[unknown] = terms
        if not unknowns_in(terms):
            self._record(unknown, via)
        elif show:
            formula = written(self.sheet, terms, unknown.kind)
            is_stated = equation.left is unknown and typeset(equation.right) == typeset(formula)
            if is_stated and equation.tag:
                self.tags[unknown] = equation.tag
            else:
                self.tags[unknown] = self.sheet.equation(unknown, *via, formula, tagged=True)

    def _record(self, unknown: Symbol, via: Sequence[Expr]) -> None:
        """Find an unknown whose formula holds only what is known, and write it as an answer."""
        self.found[unknown] = self.known(self.formulas[unknown]).get(None, 0)
        sides = [*via, self.sheet.number(self.found[unknown], unknown.kind)]
        if self.announce:
            self.announce(unknown, sides)
        else:
            self.sheet.equation(unknown, *sides, answer=True)

    def assume_zero(self, unknown: Symbol) -> None:
        """Record an unknown that was seen to be zero without an equation."""
        self.formulas[unknown], self.found[unknown] = {}, 0

    def known(self, terms: Terms) -> Terms:
        """Terms with each unknown that has been found replaced by its value."""
        return replaced(terms, {u: {None: self.found[u]} for u in terms if u and u in self.found})

    def reduced(self, terms: Terms) -> tuple[Terms, list[Symbol]]:
        """Terms with every isolated unknown replaced, and which those were."""
        used: list[Symbol] = []
        while isolated := [u for u in terms if u and u in self.formulas]:
            terms = replaced(terms, self.formulas)
            used += isolated
        return terms, used

    def _latest(self, unknown: Symbol) -> Expr | None:
        """What to write in place of an unknown: its value or its formula, if it has either."""
        if unknown not in self.formulas:
            return None
        terms = self.reduced({unknown: self.sheet.magnitude(1)})[0]
        if unknown in self.found or not unknowns_in(terms):
            return self.sheet.number(terms.get(None, 0), unknown.kind)
        return written(self.sheet, terms, unknown.kind)

    def _substituted(self, *sides: Expr) -> list[Expr]:
        return [substitute(side, self._latest) for side in sides]

    def _formula(self, unknown: Symbol) -> Expr:
        return written(self.sheet, self.formulas[unknown], unknown.kind)

    def _tags_of(self, unknowns: Iterable[Symbol]) -> list[int]:
        """The numbers of the written formulas for those unknowns that have no value yet."""
        return sorted({self.tags[u] for u in unknowns if u in self.tags and u not in self.found})

    def _bring_up_to_date(self, unknown: Symbol) -> None:
        """Show what a formula has become, if unknowns in it have since been isolated."""
        if unknown in self.found or unknown not in self.tags:
            return
        later = self._tags_of(self.reduced(self.formulas[unknown])[1])
        if later:
            self.sheet.say(f"With {_cite(later)}, ({self.tags[unknown]}) becomes:", briefly="")
            sides = self._substituted(self._formula(unknown), unknown)
            self.sheet.equation(unknown, *sides, detail=True)

    def bring_in(self, equation: LinearEquation, show: bool = True) -> LinearEquation:
        """Substitute what is already isolated into an equation, and collect its terms."""
        sheet, tag = self.sheet, equation.tag
        terms, used = self.reduced(equation.terms)
        left, right = collected(sheet, terms, equation.kind)
        if any(unknown not in self.found for unknown in used):
            sheet.combined.add(tag)
        if show and used:
            self._show_substitution(equation, used, left, right)
        elif show:
            sheet.say(f"From ({tag}):", briefly="" if sheet.ends_with(tag) else None)
        return LinearEquation(left, right, equation.kind, 0 if used else tag, terms)

    def _show_substitution(
        self, equation: LinearEquation, used: list[Symbol], left: Expr, right: Expr
    ) -> None:
        """Write an equation with the `used` unknowns put in, and then collected: left = right."""
        sheet, tag = self.sheet, equation.tag
        for unknown in equation.unknowns:
            self._bring_up_to_date(unknown)
        formulas = [f"({number})" for number in self._tags_of(used)]
        known = ["what is known"] if any(unknown in self.found for unknown in used) else []
        sources = listing(formulas + known)
        sheet.say(f"Put {sources} into ({tag}):" if formulas else f"From ({tag}):")
        sides = self._substituted(equation.left, equation.right)
        needs_collecting = formulas and not isinstance(left, Symbol)
        if not needs_collecting or list(map(typeset, sides)) != [typeset(left), typeset(right)]:
            sheet.equation(*sides, detail=True)
        if needs_collecting:
            sheet.equation(left, right)

    def solve_at_once(self, equation: LinearEquation) -> bool:
        """Write and solve an equation if only one unknown is left in it, and say if that was so."""
        unknowns = unknowns_in(self.known(equation.terms))
        if len(unknowns) != 1:
            return False
        is_isolated = equation.left is unknowns[0]
        if not is_isolated:
            self.sheet.equation(equation.left, equation.right)
        if len(equation.unknowns) > 1:
            sides = self._substituted(equation.left, equation.right)
            self.sheet.equation(*sides, detail=not is_isolated)
        self.isolate(self.bring_in(equation, show=False), unknowns[0])
        return True

    def solve(
        self, equations: Sequence[LinearEquation], keep: Collection[Symbol] = ()
    ) -> dict[Symbol, Magnitude]:
        """Solve the equations, together with any formulas isolated beforehand.

        Unknowns to `keep` stay as letters, and the others are found in terms of them.
        """
        sheet, pending, show = self.sheet, list(equations), True
        start, tags_before = len(sheet.steps[-1].lines), dict(self.tags)
        sources = [*self._tags_of(self.tags), *(equation.tag for equation in equations)]
        while True:
            reduced = [self.reduced(equation.terms)[0] for equation in pending]
            counts = [len(terms.keys() - {None, *keep}) for terms in reduced]
            if not any(counts):
                break
            # Take next the equation that has the fewest unknowns left.
            fewest = min(filter(None, counts))
            terms, equation = reduced[counts.index(fewest)], pending[counts.index(fewest)]
            pending = [other for other, count in zip(pending, counts, strict=True) if count]
            if show and fewest > 1 and len(pending) > MOST_SHOWN and not keep:
                show = False
                sheet.say(f"Solve {_cite(e.tag for e in pending)} together, by elimination:")
            pending.remove(equation)
            unknown = self._pivot({u: c for u, c in terms.items() if u not in keep}, reduced)
            self.isolate(self.bring_in(equation, show), unknown, show)
        if not keep:
            self._substitute_back(show)
            if len(equations) > 2 or self.tags != tags_before:
                sheet.sum_up(start, f"From {_cite(sorted(sources))} together:", self.found)
        return self.found

    def _pivot(self, terms: Terms, equations: Sequence[Terms]) -> Symbol:
        """Choose which unknown of `terms` to isolate: the one that the `equations` use least."""
        unknowns = unknowns_in(terms)
        rarest = min(reversed(unknowns), key=lambda u: sum(u in other for other in equations))
        if self.sheet.unit_system.is_symbolic:
            return rarest
        # Dividing by a small coefficient would magnify the reader's rounding.
        largest = max((u for u in unknowns if u.kind == rarest.kind), key=lambda u: abs(terms[u]))
        return largest if abs(terms[rarest]) < 0.01 * abs(terms[largest]) else rarest

    def _substitute_back(self, show: bool) -> None:
        """Find each unknown that has only a formula, as soon as all in that formula is known."""
        waiting = [unknown for unknown in self.formulas if unknown not in self.found]
        if waiting and show:
            self.sheet.say(f"Then from {_cite(self._tags_of(waiting))}:")
        while waiting:
            unknown = next(u for u in waiting if self.formulas[u].keys().isdisjoint(waiting))
            waiting.remove(unknown)
            self._record(unknown, self._substituted(self._formula(unknown)) if show else [])
