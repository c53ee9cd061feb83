"""A small typeset table of results, for a lesson or a lecture."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..drawing.tables import Table
from ..errors import InputError, checked
from ..maths.algebra import Number
from ..values.figures import figure
from ..values.kinds import RATIO
from ..values.reading import Value, is_expression
from ..working.document import Step
from ..working.sheet import Working


@checked
def table(
    title: str,
    columns: Sequence[str],
    rows: Mapping[str, Sequence[Value]] | Iterable[Sequence[Value]],
) -> Working:
    """Labelled rows of results, with formulas typeset as a textbook would print them.

    `rows` gives the values for each label, or else is a list of rows that begin with their labels.

    >>> import sympy
    >>> q, L = sympy.symbols("q L")
    >>> sk.table("Simple span", ["Load", "Peak moment"], {"uniform": [L**2 * q / 8]})
    Simple span
    Load     Peak moment
    uniform  q L²/8
    """
    if isinstance(rows, Mapping):
        rows = [[label, *_listed(values)] for label, values in rows.items()]
    cells = []
    for row in _listed(rows):
        label, *values = _listed(row) or [""]
        if len(values) != len(columns) - 1:
            raise InputError(
                f"table, row {label!r}: give one value for each column after the first."
            )
        shown = (Number(v, RATIO, None) if is_expression(v) else shown_value(v) for v in values)
        cells.append([str(label), *shown])
    return Working([Step(title, [Table(list(map(str, columns)), cells)])])


def shown_value(value: Value) -> str:
    """Return a result as the text of a table's cell."""
    return figure(value) if isinstance(value, float) else str(value)


def _listed(given: object) -> list[Value]:
    if isinstance(given, str | Mapping) or not np.iterable(given):
        raise InputError(f"table, rows: give lists, like [['uniform', 1.5]], and not {given!r}.")
    return list(given)
