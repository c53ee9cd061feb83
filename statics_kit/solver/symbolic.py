"""The same equations solved in symbols, over SymPy's field of rational functions.

The elimination is written out because `DomainMatrix` can neither take the sparsest pivot first nor
be stopped when its formulas grow too long to finish.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import chain

import sympy
from sympy.polys.fields import FracElement, FracField

from ..values.extent import check_expandable
from ..values.magnitudes import MOST_SURDS, Magnitude, factored
from .system import State, System, Undetermined

MOST_UNKNOWNS = 400
MOST_TERMS = 300  # in any one formula met on the way
MOST_TERMS_TO_CANCEL = 28  # the same, where a sum lies below the line
MOST_WORK = 1_200_000  # operations on terms, added up over the elimination

Row = dict[int, FracElement]  # unknown → coefficient; the right-hand side is under RIGHT
RIGHT = -1


def solve_symbolically(system: System, out: Collection[int] = ()) -> State:
    """Do as `Matrices.solve` does, but exactly. The system must be known to be stable."""
    count = len(system.forces)
    if count + len(system.dofs) > MOST_UNKNOWNS:
        raise Undetermined("size", [])
    rows: list[Row] = [{RIGHT: -force.initial_deformation} for force in system.forces]
    rows += [{RIGHT: system.loads.get(i, 0)} for i in range(len(system.dofs))]
    for j, force in enumerate(system.forces):
        flexibility = 1 if force.flexibility is None else force.flexibility
        rows[j][j] = -1 if j in out else flexibility
        for i, entry in force.column.items():
            rows[j][count + i] = -entry
            if j not in out:
                rows[count + i][j] = entry
    for (i, j), entry in system.coupling.items():
        rows[i][j], rows[j][i] = (0 if j in out else entry), (0 if i in out else entry)
    x = solve_rows(rows)
    slack = {j: factored((system.forces[j].sense or 1) * x[j]) for j in out}
    return State([sympy.S.Zero if j in out else x[j] for j in range(count)], x[count:], slack)


def solve_rows(rows: list[Row]) -> list[Magnitude]:
    """Solve a square, non-singular system by Gaussian elimination. Results may be unfactored."""
    field, pending = _in_one_field(rows)
    holders: dict[int, set[int]] = {}  # the rows still pending that hold each unknown
    for r, row in pending.items():
        for unknown in row:
            holders.setdefault(unknown, set()).add(r)
    budget = _Budget(surds=sum(symbol.is_Pow for symbol in field.symbols))
    solved: list[tuple[int, Row]] = []
    while pending:
        # The pivot that causes least fill, and of those the shortest, keeps formulas small.
        choices = []
        for r, row in pending.items():
            unknowns = row.keys() - {RIGHT}
            for u in unknowns:
                fill = (len(unknowns) - 1) * (len(holders[u]) - 1)
                choices.append((fill, _length(row[u]), r, u))
        _, _, r, unknown = min(choices)
        row = pending.pop(r)
        for u in row:
            holders[u].discard(r)
        pivot = _short(row.pop(unknown))
        row = {u: _short(entry) / pivot for u, entry in row.items()}
        for other in sorted(holders[unknown]):
            target = pending[other]
            factor = target.pop(unknown)
            for u, entry in row.items():
                target[u] = budget.less(target.get(u, field.zero), factor, entry)
                holders[u].add(other)
                if not target[u]:
                    del target[u]
                    holders[u].discard(other)
        solved.append((unknown, {RIGHT: field.zero, **row}))
    values: dict[int, FracElement] = {}
    for unknown, row in reversed(solved):
        value = row.pop(RIGHT)
        for u, entry in row.items():
            value = budget.less(value, entry, values[u])
        values[unknown] = value
    results = [values[unknown].as_expr() for unknown in range(len(rows))]
    # Surds were treated as independent symbols, so only now can √3·√3 − 3 be seen to vanish.
    surds = not all(symbol.is_Symbol for symbol in field.symbols)
    return [factored(result) for result in results] if surds else results


def _in_one_field(rows: list[Row]) -> tuple[FracField, dict[int, Row]]:
    """Convert every entry to a ratio of polynomials in one set of variables, and drop the zeros.

    Anything that is not a sum, a product or a whole power, such as √3 or sin θ, is a variable.
    """
    entries = {entry: sympy.S(entry) for entry in chain(*(row.values() for row in rows))}
    generators: set[sympy.Expr] = set()

    def collect(formula: sympy.Expr) -> None:
        if formula.is_Add or formula.is_Mul:
            for part in formula.args:
                collect(part)
        elif formula.is_Pow and formula.exp.is_Integer:
            collect(formula.base)
        elif not formula.is_Rational:
            generators.add(formula)

    for formula in entries.values():
        check_expandable(formula)
        collect(formula)
    field = FracField(sorted(generators, key=sympy.default_sort_key) or [sympy.Dummy()], sympy.ZZ)
    known = dict(zip(field.symbols, field.gens, strict=True))

    def convert(formula: sympy.Expr) -> FracElement:
        if formula in known:
            return known[formula]
        if formula.is_Rational:
            return field.raw_new(field.ring(formula.p), field.ring(formula.q))
        if formula.is_Pow:
            power = convert(formula.base) ** abs(int(formula.exp))
            return _short(power if formula.exp > 0 else 1 / power)
        first, *others = map(convert, formula.args)
        for other in others:
            first = _short(first + other if formula.is_Add else first * other)
        return first

    fractions = {entry: convert(formula) for entry, formula in entries.items()}
    converted = {}
    for r, row in enumerate(rows):
        converted[r] = {u: fractions[entry] for u, entry in row.items() if fractions[entry]}
    return field, converted


def _length(fraction: FracElement) -> int:
    """Count the terms above and below the line."""
    return len(fraction.numer) + len(fraction.denom)


def _short(fraction: FracElement) -> FracElement:
    """Return a fraction unchanged, unless it is too long to go on with."""
    if _length(fraction) > MOST_TERMS:
        raise Undetermined("size", [])
    return fraction


class _Budget:
    """Counts work rather than time, so that the same model is refused on every machine."""

    def __init__(self, surds: int) -> None:
        self.spent, self.surds = 0, surds

    def less(self, value: FracElement, first: FracElement, second: FracElement) -> FracElement:
        """Return value − first × second, unless the work would go over the budget."""
        fractions = (value, first, second)
        sizes = [_length(fraction) for fraction in fractions]
        self.spent += (sizes[0] + sizes[1]) * (sizes[0] + sizes[2]) * len(value.field.gens)
        longest = MOST_TERMS
        if any(len(fraction.denom) > 1 for fraction in fractions):
            # Cancelling takes a greatest common divisor, whose cost goes by the degrees and digits.
            parts = [f.numer for f in fractions if f] + [f.denom for f in fractions]
            degrees = zip(*(part.degrees() for part in parts), strict=True)
            words = 1 + max(int(part.max_norm()).bit_length() for part in parts) // 32
            self.spent += max(sizes) * math.prod(max(d) + 1 for d in degrees) * words**2
            longest = MOST_TERMS_TO_CANCEL if self.surds <= MOST_SURDS + 1 else 0
        if self.spent > MOST_WORK or max(sizes) > longest:
            raise Undetermined("size", [])
        return value - first * second
