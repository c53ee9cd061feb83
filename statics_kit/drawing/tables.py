"""The data and the answers as tables of plain text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..maths.algebra import Symbol
from ..maths.notations import COMPACT
from ..maths.typeset import typeset
from ..parts.members import Elastic, Member
from ..parts.profiles import profile
from ..parts.sections import Circle, Section, Tube
from ..parts.supports import Support
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..values.extent import TooLong
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT, STRESS, PhysicalQuantity
from ..values.magnitudes import Magnitude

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
    """How a stress compares with its allowable, if it has one."""
    used = analysis.utilisations.get(name)
    if used is None or getattr(used, "free_symbols", None):
        return ""
    percent = f"{100 * float(used):.0f} %"
    return (
        f"{OVERSTRESSED} ({percent})"
        if name in analysis.overstressed
        else f"{percent} of allowable"
    )


def _state(analysis: Analysis, member: Member) -> str:
    """What a member is doing, and where along it the values in its row are found."""
    words = [analysis.condition(member)]
    for what, peaks in (
        ("force", analysis.greatest_forces),
        ("stress", analysis.greatest_stresses),
    ):
        if (peak := peaks.get(member.name)) and peak.is_sure and peak.value != 0:
            words.append(f"greatest {what} at x = {analysis.unit_system.text(peak.at, LENGTH)}")
    return ", ".join(filter(None, words))


def answer_tables(analysis: Analysis) -> list[Table]:
    unit_system = analysis.unit_system
    stresses = _unless_too_long(lambda: analysis.stresses)
    elongations = _unless_too_long(lambda: analysis.elongations)
    members = [
        [
            m.name,
            cell(unit_system, analysis.sure_forces.get(m.name), FORCE),
            cell(unit_system, stresses.get(m.name), STRESS),
            cell(unit_system, elongations.get(m.name), DISPLACEMENT),
            ", ".join(filter(None, [_state(analysis, m), stress_note(analysis, m.name)])),
        ]
        for m in analysis.members
    ]
    moved = {} if analysis.unknown_stiffness else _unless_too_long(lambda: analysis.displacements)
    rods = {m.name for m in analysis.members if hasattr(m.part, "anchored")}
    points = [
        [
            name,
            cell(unit_system, analysis.reactions.get(name), FORCE),
            cell(unit_system, analysis.reaction_moments.get(name), MOMENT),
            cell(unit_system, moved.get(name), DISPLACEMENT),
        ]
        for name in dict.fromkeys([*moved, *analysis.reactions])
        if name not in rods
    ]
    if all(row[3] == "0" for row in points):
        points = [[*row[:3], ""] for row in points]
    warnings = [i for i, m in enumerate(analysis.members) if m.name in analysis.overstressed]
    return [
        *table(["Member", "Force", "Stress", "Elongation", "State"], members, warnings),
        *table(["Point", "Reaction", "Reaction moment", "Displacement"], points),
    ]


_HEADINGS = {"heat": "ΔT", "alpha": "α", "E": "E", "EA": "EA", "rotational": "Rotational stiffness"}


def data_tables(parts: Sequence[Any], unit_system: UnitSystem) -> list[Table]:
    """What the drawing of a model leaves out: the properties of its members and supports."""
    tables = []
    for title, supports in (("Member", False), ("Support", True)):
        group = [part for part in parts if isinstance(part, Support) == supports]
        fields = [f for f in dict.fromkeys(f for p in group for f in p.FIELDS) if f != "at"]
        rows = [
            [
                part.name,
                *(field_text(part, field, unit_system) for field in fields),
                f"{part.only} only" if isinstance(part, Elastic) and part.only else "",
            ]
            for part in group
        ]
        header = [title, *(_HEADINGS.get(field, field.capitalize()) for field in fields), "Acts in"]
        if any(isinstance(getattr(part, "area", None), Section) for part in group):
            header[header.index("Area")] = "Section"
        tables += table(header, [row for row in rows if any(row[1:])])
    return tables


def field_text(part: Any, field: str, unit_system: UnitSystem) -> str:
    value = getattr(part, field, None)
    if value is None:
        return ""
    if field in part.VARIES and part.function(field):
        return _formula_text(part, field, unit_system)
    if not isinstance(value, Section):
        return unit_system.as_written(value, part.FIELDS[field][0])
    sizes = [field_text(value, size, unit_system) for size in value.FIELDS]
    if isinstance(value, Circle | Tube):
        return "⌀" + ", bore ".join(sizes)
    return " × ".join(sizes)


def _formula_text(part: Any, field: str, unit_system: UnitSystem) -> str:
    """A function of position, which is written in x if it has a formula."""
    if (length := unit_system.magnitude(part.length, LENGTH)) is None:
        return "varies"
    varying = profile(part.function(field), unit_system, part.length, 0 * length, length)
    formula = varying.written(Symbol("x", "", None, LENGTH))
    return typeset(formula, COMPACT) if formula else "varies"
