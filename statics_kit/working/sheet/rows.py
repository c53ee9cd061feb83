"""The layout of a brief working: as by hand, an equation goes beside its reason if it fits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ...expressions.algebra import symbols_in
from .document import Chain, Figure, Line, Sentence, Step

WIDEST_ROW = 100  # characters of plain text, which typeset to the width of a page


@dataclass
class Row:
    """Sentences and equations side by side. The first row of a step starts with its `title`."""

    title: str = ""
    lines: list[Sentence | Chain] = field(default_factory=list)
    used: int = 0

    @property
    def is_headed(self) -> bool:
        """Whether it starts with words, rather than carrying on from the row above."""
        return bool(self.title) or isinstance(self.lines[0], Sentence)

    def has_room(self, line: Sentence | Chain, size: int) -> bool:
        if not self.lines:
            return True
        if any(isinstance(other, Sentence) and other.warning for other in (line, self.lines[-1])):
            return False
        return self.used + len(_link(self.lines[-1], line)) + size <= WIDEST_ROW

    def takes(self, first: Sentence | Chain, whole: int, size: int) -> bool:
        """Whether a passage of `whole` width may start here, with a `first` line of that `size`."""
        if all(isinstance(line, Sentence) for line in self.lines):
            return self.has_room(first, size if whole > WIDEST_ROW else whole)
        return self.is_headed and self.has_room(first, whole)

    def add(self, line: Sentence | Chain, size: int) -> None:
        self.lines.append(line)
        self.used += len(self.link(len(self.lines) - 1)) + size

    def link(self, i: int) -> str:
        """What stands between line i and the one before it."""
        return _link(self.lines[i - 1], self.lines[i]) if i else ""


def _link(before: Sentence | Chain, after: Sentence | Chain) -> str:
    if isinstance(before, Sentence):
        return " " if isinstance(after, Sentence) else "  "
    if isinstance(after, Sentence):
        return ".  "
    return "  ⇒  " if _solves(before, after) else ";  "


def _solves(before: Chain, after: Chain) -> bool:
    """Whether a line is the answer for an unknown of the equation before it."""
    unknowns = {symbol for side in before.sides for symbol in symbols_in(side)}
    return after.answer and not before.answer and after.sides[0] in unknowns


def _passages(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines, with each sentence that ends in a colon joined to the equations that follow."""
    passages: list[list[Line]] = []
    leading = False
    for line in lines:
        if not (leading and isinstance(line, Chain)):
            passages.append([])
            leading = isinstance(line, Sentence) and line.leads_on
        passages[-1].append(line)
    return passages


def in_rows(step: Step, width: Callable[[Sentence | Chain], int]) -> list[Line | Row]:
    """A step's lines in rows. Its sketches come first, so as to part no two lines."""
    rows: list[Line | Row] = [line for line in step.lines if isinstance(line, Figure)]
    rows.append(Row(step.title, used=len(step.title) + 2))
    for passage in _passages([line for line in step.lines if not isinstance(line, Figure)]):
        written = [line for line in passage if isinstance(line, Sentence | Chain)]
        if not written:
            rows += passage
            continue
        sizes, last = list(map(width, written)), rows[-1]
        whole = sum(sizes) + sum(len(_link(*pair)) for pair in pairwise(written))
        # A reason starts a row of its own, unless it and all its equations fit on the last.
        if not (isinstance(last, Row) and last.takes(written[0], whole, sizes[0])):
            rows.append(last := Row())
        for line, size in zip(written, sizes, strict=True):
            if not last.has_room(line, size):
                rows.append(last := Row())
            last.add(line, size)
    return rows
