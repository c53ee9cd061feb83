"""The data and the answers as tables of plain text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..maths.algebra import Symbol
from ..maths.notations import COMPACT
from ..maths.typeset import typeset
from ..parts.given import Function
from ..parts.members import Elastic, Member, Rod
from ..parts.part import Part
from ..parts.profiles import profile
from ..parts.sections import Circle, Section, Tube
from ..parts.supports import Support
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..values.extent import TooLong
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT, STRESS, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import Value

OVERSTRESSED = "⚠ over allowable"
TOO_LONG = "too long to show in symbols"
MOST_ROWS = 60


class Table(NamedTuple):
    """Cells are plain text; in a worked solution they may also be expressions."""

    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    warnings: Sequence[int] = ()  # the rows that warn, counted from 0


def table(
    header: Sequence[str], rows: Sequence[Sequence[str]], warnings: Sequence[int] = ()
) -> list[Table]:
    """A table without its empty columns, cut short if long; no table if there are no rows."""
    used = [i for i in range(len(header)) if any(row[i] for row in rows)]
    shown = [[row[i] for i in used] for row in rows[:MOST_ROWS]]
    if len(rows) > MOST_ROWS:
        shown.append([f"and {len(rows) - MOST_ROWS} more", *[""] * (len(used) - 1)])
    warnings = [i for i in warnings if i < MOST_ROWS]
    return [Table([header[i] for i in used], shown, warnings)] if len(used) > 1 else []


def cell(unit_system: UnitSystem, value: Magnitude, kind: PhysicalQuantity) -> str:
    """A value or a vector as the text of a cell, which is empty for None."""
    if isinstance(value, tuple):
        return f"({', '.join(cell(unit_system, part, kind) for part in value)})"
    try:
        return "" if value is None else unit_system.text(value, kind)
    except TooLong:
        return TOO_LONG


def _unless_too_long(results: Callable[[], Mapping[str, Magnitude]]) -> Mapping[str, Magnitude]:
    """Some results that a table can do without; none, if their formulas cannot be finished."""
    try:
        return results()
    except TooLong:
        return {}


def stress_note(analysis: Analysis, name: str) -> str:
    """How a member's stress compares with its allowable, in words; nothing if it has none."""
    used = analysis.utilisations.get(name)
    if used is None or getattr(used, "free_symbols", None):
        return ""
    percent = f"{100 * float(used):.0f} %"
    if name in analysis.overstressed:
        return f"{OVERSTRESSED} ({percent})"
    return f"{percent} of allowable"


def _state(analysis: Analysis, member: Member) -> str:
    """What a member is doing, where the values in its row are found, and how safe it is."""
    words = [analysis.condition(member)]
    greatest = {"force": analysis.greatest_forces, "stress": analysis.greatest_stresses}
    for what, peaks in greatest.items():
        peak = peaks.get(member.name)
        if peak and peak.is_sure and peak.value != 0:
            words.append(f"greatest {what} at x = {analysis.unit_system.text(peak.at, LENGTH)}")
    return ", ".join(filter(None, [*words, stress_note(analysis, member.name)]))


def answer_tables(analysis: Analysis) -> list[Table]:
    """A solution's results: a table with a row for each member, and one for the points."""
    show = partial(cell, analysis.unit_system)
    stresses = _unless_too_long(lambda: analysis.stresses)
    elongations = _unless_too_long(lambda: analysis.elongations)
    members, warnings = [], []
    for i, member in enumerate(analysis.members):
        name = member.name
        force = show(analysis.sure_forces.get(name), FORCE)
        stress = show(stresses.get(name), STRESS)
        elongation = show(elongations.get(name), DISPLACEMENT)
        members.append([name, force, stress, elongation, _state(analysis, member)])
        if name in analysis.overstressed:
            warnings.append(i)
    moved = {} if analysis.unknown_stiffness else _unless_too_long(lambda: analysis.displacements)
    rods = {m.name for m in analysis.members if isinstance(m.part, Rod)}
    points = []
    for name in dict.fromkeys([*moved, *analysis.reactions]):
        if name not in rods:
            force = show(analysis.reactions.get(name), FORCE)
            moment = show(analysis.reaction_moments.get(name), MOMENT)
            points.append([name, force, moment, show(moved.get(name), DISPLACEMENT)])
    if all(row[3] == "0" for row in points):  # nothing moves, so that column goes
        points = [[*row[:3], ""] for row in points]
    by_member = table(["Member", "Force", "Stress", "Elongation", "State"], members, warnings)
    return by_member + table(["Point", "Reaction", "Reaction moment", "Displacement"], points)


_HEADINGS = {"heat": "ΔT", "alpha": "α", "E": "E", "EA": "EA", "rotational": "Rotational stiffness"}


def data_tables(parts: Sequence[Part], unit_system: UnitSystem) -> list[Table]:
    """What the drawing of a model leaves out: the properties of its members and supports."""
    members = [part for part in parts if not isinstance(part, Support)]
    supports = [part for part in parts if isinstance(part, Support)]
    tables = []
    for title, group in (("Member", members), ("Support", supports)):
        fields = list(dict.fromkeys(f for part in group for f in part.FIELDS if f != "at"))
        header = [title, *(_HEADINGS.get(field, field.capitalize()) for field in fields), "Acts in"]
        if any(isinstance(getattr(part, "area", None), Section) for part in group):
            header[header.index("Area")] = "Section"
        rows = []
        for part in group:
            cells = [field_text(part, field, unit_system) for field in fields]
            cells.append(f"{part.only} only" if isinstance(part, Elastic) and part.only else "")
            if any(cells):
                rows.append([getattr(part, "name", ""), *cells])
        tables += table(header, rows)
    return tables


def field_text(part: Part, field: str, unit_system: UnitSystem) -> str:
    """One of a part's values as its author wrote it; nothing if the part has no such value."""
    value = getattr(part, field, None)
    if value is None:
        return ""
    function = part.function(field) if field in part.VARIES else None
    if function:
        return _formula_text(function, getattr(part, "length", None), unit_system)
    if not isinstance(value, Section):
        return unit_system.as_written(value, part.FIELDS[field][0])
    sizes = [field_text(value, size, unit_system) for size in value.FIELDS]
    if isinstance(value, Circle | Tube):
        return "⌀" + ", bore ".join(sizes)
    return " × ".join(sizes)


def _formula_text(function: Function, length: Value, unit_system: UnitSystem) -> str:
    """A function of position along a `length`, written in x; or "varies", if it has no formula."""
    end = unit_system.magnitude(length, LENGTH)
    if end is None:
        return "varies"
    varying = profile(function, unit_system, length, 0 * end, end)
    formula = varying.written(Symbol("x", "", None, LENGTH))
    return typeset(formula, COMPACT) if formula else "varies"
