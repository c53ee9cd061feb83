"""The layout of a brief working: as by hand, an equation goes beside its reason if it fits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from ...expressions.algebra import symbols_in
from .document import Chain, Figure, Line, Sentence, Step

WIDEST_ROW = 100  # characters of plain text, which typeset to the width of a page


@dataclass
class Row:
    """Sentences and equations side by side. The first row of a step starts with its `title`."""

    title: str = ""
    lines: list[Sentence | Chain] = field(default_factory=list)

    def link(self, i: int) -> str:
        """What stands between line i and the one before it."""
        return _link(self.lines[i - 1], self.lines[i]) if i else ""


def _link(before: Sentence | Chain, after: Sentence | Chain) -> str:
    if isinstance(before, Sentence):
        return " " if isinstance(after, Sentence) else "  "
    return "  ⇒  " if _solves(before, after) else ";  "


def _solves(before: Sentence | Chain, after: Sentence | Chain) -> bool:
    """Whether a line is the answer for an unknown of the equation before it."""
    if not (isinstance(before, Chain) and isinstance(after, Chain)):
        return False
    unknowns = (symbol for side in before.sides for symbol in symbols_in(side))
    return after.answer and not before.answer and after.sides[0] in unknowns


def _may_follow(before: Sentence | Chain, after: Sentence | Chain) -> bool:
    if isinstance(before, Sentence):
        return not (before.warning or (isinstance(after, Sentence) and after.warning))
    if isinstance(after, Sentence):
        return False  # a new reason starts a new row
    return _solves(before, after) or (before.answer and after.answer)


def in_rows(step: Step, width: Callable[[Sentence | Chain], int]) -> list[Line | Row]:
    """A step's lines in rows. Its sketches come first, so as to part no two lines."""
    row = Row(step.title)
    rows: list[Line | Row] = [*(line for line in step.lines if isinstance(line, Figure)), row]
    used, is_open = len(step.title) + 2, True
    for line in step.lines:
        if isinstance(line, Figure):
            continue
        if not isinstance(line, Sentence | Chain):
            rows.append(line)
            is_open = False
            continue
        size = width(line)
        if is_open and row.lines:
            before = row.lines[-1]
            used += len(_link(before, line))
            is_open = _may_follow(before, line) and used + size <= WIDEST_ROW
        if not is_open:
            row, used, is_open = Row(), 0, True
            rows.append(row)
        row.lines.append(line)
        used += size
    return rows
