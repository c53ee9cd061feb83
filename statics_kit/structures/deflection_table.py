"""The table of deflections, as a page to look things up in."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import zip_longest

from ..analysis.tables import Table
from ..drawing.canvas.page import text_table
from ..drawing.canvas.svg import to_image
from ..errors import checked
from ..expressions.algebra import Expr, is_zero, unsigned
from ..expressions.notations import LATEX
from ..expressions.typeset import typeset
from ..models.part import check_choice
from ..working.statements.case_figures import table_sketch
from ..working.statements.standard_cases import (
    CANTILEVER,
    SIMPLE_SPAN,
    TABLE,
    StandardCase,
    formula,
)

_HEADER = ["Case", "Deflection, downward", "Slope"]
_NOTE = (
    "Distances run from the left end, and b = L − a. A minus sign means the other way. "
    "A couple M is clockwise. A warmer bottom face gives the curvature κ = αΔT/h."
)


class DeflectionTable:
    """Standard cases. It displays typeset with sketches in a notebook, and prints as plain text."""

    def __init__(self, cases: list[StandardCase], full: bool) -> None:
        self._cases, self._full = cases, full

    def _columns(self, case: StandardCase, show: Callable[[Expr], str]) -> list[list[str]]:
        """A slope is given with its sense in words, as a working gives it."""

        def with_sense(slope: Expr) -> str:
            negative, size = unsigned(slope)
            sense = "anticlockwise" if negative else "clockwise"
            return show(size) if is_zero(size) else f"{show(size)} {sense}"

        return [self._lines(case.deflection, show), self._lines(case.slope, with_sense)]

    def _lines(self, formulas: Mapping[str, str], show: Callable[[Expr], str]) -> list[str]:
        lines = []
        for place, text in formulas.items():
            if "x" not in place:
                lines.append(f"at x = {place}: {show(formula(text))}")
            elif self._full:
                where = "at any x" if place == "x" else f"for {place}"
                lines.append(f"{where}: {show(formula(text))}")
        return lines

    def _repr_markdown_(self) -> str:
        def show(expr: Expr) -> str:
            return "$" + typeset(expr, LATEX).strip().replace(r"\frac", r"\dfrac") + "$"

        rows = [_HEADER, ["---"] * len(_HEADER)]
        for case in self._cases:
            cells = ("<br><br>".join(lines) for lines in self._columns(case, show))
            sketch = to_image(table_sketch(case))
            rows.append([f"{case.beam.capitalize()}, {case.words}<br>{sketch}", *cells])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows) + f"\n\n{_NOTE}\n"

    def __repr__(self) -> str:
        rows: list[tuple[str, ...]] = []
        for case in self._cases:
            columns = self._columns(case, typeset)
            rows += zip_longest([f"{case.beam.capitalize()}, {case.words}"], *columns, fillvalue="")
        return f"{text_table(Table(_HEADER, rows))}\n\n{_NOTE}"


def _is_usual(case: StandardCase) -> bool:
    """Whether a course's table would have it."""
    if case.load in ("heat", "drop", "turn"):
        return case.a == "L"
    return case.a != "a" or case.load not in ("rising", "falling")


@checked
def deflection_table(beam: str | None = None, *, full: bool = False) -> DeflectionTable:
    """The deflections and slopes of standard cases, from which `working("superposition")` draws.

    `beam` is "cantilever" or "simple span", or left out for both. `full` adds the formulas for any
    x, triangles and heat over part of the length, and supports that move.

    >>> print(sk.deflection_table("cantilever"))  # doctest: +ELLIPSIS +NORMALIZE_WHITESPACE
    Case                          Deflection, downward     Slope
    Cantilever, load at the tip   at x = L: P L³/(3 EI)    at x = L: P L²/(2 EI) clockwise
    ...
    """
    if beam is not None:
        check_choice(beam, (CANTILEVER, SIMPLE_SPAN), "deflection_table, beam")
    cases = [case for case in TABLE if beam in (None, case.beam) and (full or _is_usual(case))]
    return DeflectionTable(cases, full)
