"""What a good student hands in, derived from the full working of any method.

A line goes only if nothing can depend on it: arithmetic that a marker can redo from the lines
round it, a check, or a closing summary. Any other goes only if its method says so, by `briefly`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..drawing.tables import Table
from ..maths.algebra import Expr, Symbol, substitute, symbols_in
from ..maths.typeset import typeset
from .document import EquationLine, Figure, Line, Sentence, Step

MOST_SKETCHES = 2  # such as the free body and the displacements; of more, only the first is kept


def shortened(steps: Sequence[Step]) -> list[Step]:
    """The steps of a brief working, from those of the full one."""
    lines = [line for step in steps if step.role != "asked" for line in step.lines]
    sketches = [line for line in lines if isinstance(line, Figure)]
    answers = [i for i, line in enumerate(lines) if isinstance(line, EquationLine) and line.answer]
    closing = {id(line) for line in lines[max(answers, default=len(lines)) :]}
    trimmer, short = _Trimmer(), []
    for step in steps:
        kept: list[Line] = []
        for line in _assumptions_proved(step.lines) if step.role == "check" else step.lines:
            if isinstance(line, Figure):
                if len(sketches) <= MOST_SKETCHES or line is sketches[0]:
                    kept.append(line)
            elif isinstance(line, Table):
                kept = _with_warnings(kept, line) if id(line) in closing else [*kept, line]
            elif line.briefly == ():
                continue
            elif isinstance(line, EquationLine):
                kept.append(line._replace(sides=trimmer.sides(line)))
            else:
                kept.append(line._replace(parts=line.briefly or line.parts))
        if kept:
            short.append(Step(step.unnumbered or step.title, kept, step.focus, brief=True))
    _renumber(short)
    return short


def key_equations(steps: Sequence[Step]) -> list[Step]:
    """Keep of a brief working what suits a crowded screen: numbered lines, answers and warnings."""
    short = []
    for step in steps:
        chains = step.chains()
        # Where nothing is numbered, as at a joint, the equations that give the answers are the key.
        all_are_key = any(c.answer or c.bound for c in chains) and not any(c.tag for c in chains)
        kept: list[Line] = []
        reason: list[Line] = []
        for line in step.lines:
            if isinstance(line, Sentence):
                reason = [line] if line.leads_on and not line.warning else []
                kept += [line] if line.warning else []
            elif isinstance(line, EquationLine) and (all_are_key or line.answer or line.bound):
                first, *others = line.sides
                kept += [*reason, line._replace(sides=(first, *others[-1:]))]
                reason = []
            elif isinstance(line, EquationLine) and line.tag:
                kept.append(line)
                reason = []
        if kept:
            short.append(replace(step, lines=kept))
    return short


def _renumber(steps: Sequence[Step]) -> None:
    """Close the gaps that dropped equations leave in the numbering."""
    old = [chain.tag for step in steps for chain in step.chains() if chain.tag]
    new = {tag: number for number, tag in enumerate(old, 1)}
    for step in steps:
        for i, line in enumerate(step.lines):
            if isinstance(line, Sentence):
                parts = (new.get(p, p) if isinstance(p, int) else p for p in line.parts)
                step.lines[i] = line._replace(parts=tuple(parts))
            elif isinstance(line, EquationLine) and line.tag:
                step.lines[i] = line._replace(tag=new[line.tag])


def _assumptions_proved(check: Sequence[Line]) -> list[Line]:
    """Keep of a check only the inequalities that prove the contacts, and what leads up to them."""
    kept: list[Line] = []
    needed: set[Expr] = set()
    proving = False
    for line in reversed(check):
        if isinstance(line, EquationLine):
            proving = bool(line.bound)
            if proving or (line.sides[0] in needed and not line.confirms):
                needed.update(symbol for side in line.sides for symbol in symbols_in(side))
                kept.append(line)
        elif isinstance(line, Sentence) and (proving or line.warning):
            kept.append(line)
    return kept[::-1]


def _with_warnings(kept: list[Line], summary: Table) -> list[Line]:
    """Add the rows of a summary that warn. If none does, drop the words that announce it."""
    rows = [summary.rows[i] for i in summary.warnings]
    if rows:
        return [*kept, Table(summary.header, rows, range(len(rows)))]
    announced = kept and isinstance(kept[-1], Sentence) and kept[-1].leads_on
    return kept[:-1] if announced else kept


class _Trimmer:
    """Leaves out one side of a chain that runs from a name, through a formula and numbers."""

    def __init__(self) -> None:
        self._answers: set[Expr] = set()
        self._formulas: set[tuple[str, str]] = set()

    def sides(self, chain: EquationLine) -> tuple[Expr, ...]:
        """The sides to keep, given the chains that have come before this one."""
        if chain.answer:
            self._answers.add(chain.sides[0])
        if chain.briefly:
            return tuple(chain.sides[i] for i in chain.briefly)
        if len(chain.sides) != 4:
            return chain.sides
        name, formula, numbers, value = chain.sides
        letters = set(symbols_in(formula))
        if letters and letters <= self._answers:  # R = P − Q = 2, with P and Q answers above
            return name, formula, value
        if isinstance(name, Symbol) and {s.subscript for s in letters} == {name.subscript}:
            general = name.letter, typeset(substitute(formula, lambda s: replace(s, subscript="")))
            if general in self._formulas:  # δ = PL/AE is written out for one member only
                return name, numbers, value
            self._formulas.add(general)
        return chain.sides
