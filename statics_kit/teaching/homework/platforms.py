"""What the learning platforms put in a class list, and what each takes back as marks."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import listing
from .record import EXPORT, Fields, store, stored
from .spreadsheets import Rows, plain_heading, to_csv

CANVAS, MOODLE, BLACKBOARD, BRIGHTSPACE = "Canvas", "Moodle", "Blackboard", "Brightspace"

# The columns by which each knows a student, in the order in which it imports them.
_IDENTITIES = {
    CANVAS: ("Student", "ID", "SIS User ID", "SIS Login ID", "Section"),
    MOODLE: ("Identifier", "Full name", "ID number", "Email address"),
    BLACKBOARD: ("Last Name", "First Name", "Username", "Student ID"),
    BRIGHTSPACE: ("OrgDefinedId", "Username"),
}
# How each heads a column of marks: "HW3 (901)", "HW3 [Total Pts: 24 Score] |664617" and so on.
_COLUMNS = {
    CANVAS: r"(?P<title>.+) \(\d+\)",
    MOODLE: r"Assignment: (?P<title>.+) \(Real\)",
    BLACKBOARD: r"(?P<title>.+?) \[Total Pts: (?P<points>[\d.]+)[^]]*\] ?\|\d+",
    BRIGHTSPACE: r"(?P<title>.+) Points Grade( <.*?MaxPoints:(?P<points>[\d.]+).*>)?",
}
_POINTS_ROW, _WORKSHEET_GRADE = "Points Possible", "Grade"


class GradeColumn(NamedTuple):
    """An assignment in the platform's gradebook."""

    heading: str
    title: str
    points: float | None
    empty: bool


class Export(NamedTuple):
    """All that is kept of a platform's class list: who is who, and the assignments. No marks."""

    platform: str
    people: dict[str, dict[str, str]]  # by the student's id, and then by the platform's heading
    columns: list[GradeColumn]

    @property
    def is_worksheet(self) -> bool:
        """Whether it is Moodle's list for one assignment, not for the whole course."""
        return any("Identifier" in person for person in self.people.values())


def read_export(folder: Path) -> Export | None:
    """Return the class list that a homework's folder keeps, if it keeps one."""

    def make(fields: Fields) -> Export:
        columns = [GradeColumn(*c) for c in fields["columns"]]
        return Export(fields["platform"], fields["people"], columns)

    remedy = "Delete it, and give the platform's class list with --roster."
    return stored(folder / EXPORT, make, remedy) if (folder / EXPORT).exists() else None


def add_export(folder: Path, export: Export) -> None:
    """Keep a class list in a homework's folder. A later one may hold only the newcomers."""
    before = read_export(folder)
    if before and before.platform == export.platform:
        export = export._replace(people=before.people | export.people)
    store(folder / EXPORT, export._asdict())


def not_a_student(name: str, cells: Mapping[str, str]) -> str:
    """Say what a row is, if a platform put it among the students. `cells` go by plain heading."""
    if _POINTS_ROW in cells.values():
        return "Canvas's row of points"
    is_nobody = not (name or cells.get("id"))
    if is_nobody and any(re.match("Muted|Manual Posting", cell) for cell in cells.values()):
        return "Canvas's row of posting policies"
    is_test = name in ("Student, Test", "Test Student")
    if is_test and "section" in cells and not cells.get("sisuserid"):
        return "Canvas's test student"
    if cells.get("username", "").casefold().endswith("_previewuser"):
        return "Blackboard's preview user"
    if name in ("Date", "Points") and cells.get("emailaddress") == "":
        return f"Google Classroom's row {name!r}"
    return ""


def platform_of(headings: Sequence[str], others: Rows) -> str:
    """Name the platform that made a table, from its plain headings and its non-student rows."""
    found, has_points = set(headings), any(_POINTS_ROW in row for row in others)
    if "id" in found and (found & {"sisuserid", "sisloginid"} or has_points):
        return CANVAS
    if found & {"orgdefinedid", "endoflineindicator"}:
        return BRIGHTSPACE
    if {"identifier", "maximumgrade"} <= found:
        return MOODLE
    if headings[0] == "firstname" and "emailaddress" in found:  # Classroom has the last name first
        return MOODLE
    return BLACKBOARD if {"lastname", "username"} <= found else ""


def export_from(
    platform: str, header: list[str], rows: dict[str, list[str]], others: Rows
) -> Export:
    """Pick out what is kept of a class list. `rows` are the students', by id; `others` the rest."""
    headings = [plain_heading(cell) for cell in header]
    known = [heading for heading in _IDENTITIES[platform] if plain_heading(heading) in headings]
    people = {}
    for id_, row in rows.items():
        people[id_] = {heading: row[headings.index(plain_heading(heading))] for heading in known}
        if "ID" in known:  # as a program may save it, because of the blank in the row of points
            people[id_]["ID"] = people[id_]["ID"].removesuffix(".0")
    if "maximumgrade" in headings:
        points = _number(next(iter(rows.values()))[headings.index("maximumgrade")])
        return Export(platform, people, [GradeColumn(_WORKSHEET_GRADE, "", points, True)])
    possible = next((row for row in others if _POINTS_ROW in row), [""] * len(header))
    columns = []
    for i, heading in enumerate(header):
        found = re.fullmatch(_COLUMNS[platform], unicodedata.normalize("NFKC", heading), re.I)
        if found:
            points = _number(found.groupdict().get("points") or possible[i])
            empty = all(row[i] in ("", "-") for row in rows.values())
            columns.append(GradeColumn(heading, found["title"], points, empty))
    return Export(platform, people, columns)


def _number(text: str) -> float | None:
    try:
        number = float(unicodedata.normalize("NFKC", text).replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def column_for(
    export: Export, titles: Sequence[str], points: float, chosen: str = ""
) -> tuple[GradeColumn, str]:
    """Return the assignment that the marks go to, and a question for the teacher if it is in doubt.

    If none is likely it is a new one, which overwrites nothing.
    """
    if export.is_worksheet:
        return next(iter(export.columns), GradeColumn(_WORKSHEET_GRADE, "", None, True)), ""
    wanted = set(map(plain_heading, [chosen] if chosen else titles))
    named = [c for c in export.columns if wanted & set(map(plain_heading, (c.heading, c.title)))]
    if len(named) == 1:
        return named[0], ""
    if named:
        # A platform takes a bare title for the first assignment that has it.
        column = GradeColumn("", f"{named[0].title} (statics-kit)", points, True)
        headings = listing((repr(each.heading) for each in named), "or")
        return column, f"Is {headings} this homework? Give its whole heading with --column."
    is_only = len(export.columns) == 1
    likely = [c for c in export.columns if c.empty and (c.points == points or is_only)]
    if len(likely) == 1 and not chosen:
        question = f"Is {likely[0].title} this homework in {export.platform}?"
        return likely[0], f"{question} If not, give --column."
    return GradeColumn("", chosen or titles[0], points, True), ""


def import_file(export: Export, column: GradeColumn, totals: Mapping[str, float]) -> bytes:
    """Return the CSV file that gives a platform these totals, by student id.

    Only students with a mark are listed, since a blank could wipe one that was given by hand.
    """
    known = set().union(*export.people.values())
    identities = [
        h for h in _IDENTITIES[export.platform] if h in known or export.platform == CANVAS
    ]
    heading, last = column.heading or column.title, {}
    rows: list[list[str | float]] = []
    if export.platform == CANVAS:
        rows.append([_POINTS_ROW, "", "", "", "", "" if column.points is None else column.points])
    elif export.platform == BRIGHTSPACE:
        heading, last = f"{column.title} Points Grade", {"End-of-Line Indicator": "#"}
    elif export.is_worksheet:
        last = {"Last modified (grade)": ""}  # Moodle refuses a worksheet without this column
    for id_, total in totals.items():
        if id_ in export.people:
            rows.append(
                [*(export.people[id_].get(h, "") for h in identities), total, *last.values()]
            )
    return to_csv([[*identities, heading, *last], *rows], quoted=export.platform == BLACKBOARD)
