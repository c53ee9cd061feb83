"""A class list, read from a file as teachers save it."""

from __future__ import annotations

import contextlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, listing
from . import spreadsheets
from .platforms import BRIGHTSPACE, CANVAS, MOODLE, Export, export_from, not_a_student, platform_of
from .record import Student, read_history, read_record
from .spreadsheets import SAVE_AS, Rows, plain_heading

# Best first: an export may hold several, and its plain "ID" is then the site's own number.
# A student's numbers follow from the id, so add new headings only to `_OTHER_IDS`.
_IDS = (
    *("sisuserid", "studentid", "studentnumber", "studentno", "idnumber", "id", "userid"),
    *("sisloginid", "loginid", "netid", "username"),
)
_OTHER_IDS = ("emailaddress", "email", "identifier")
_NAMES = ("name", "fullname", "studentname", "student")
_FIRST_NAMES = ("firstname", "givenname", "forename", "first")
_LAST_NAMES = ("lastname", "surname", "familyname", "last")


class Roster(NamedTuple):
    """The students in a class list, and what was learnt in reading it."""

    students: list[Student]
    notes: list[str]  # the choices made in reading it, for the teacher to see
    export: Export | None = None  # if it came from a learning platform


class _Line(NamedTuple):
    """One student's row in a class list."""

    number: int
    row: list[str]
    cells: dict[str, str]  # by plain heading
    name: str


def roster_for(folder: Path, path: Path, id_column: str | None) -> Roster:
    """Read a roster so as to get the ids that any homework in `folder` was issued under."""
    issued = {each.student.id for each in read_record(folder)}
    return read_roster(path, id_column, issued, read_history(folder).verbatim and issued != {""})


def read_roster(
    path: Path, id_column: str | None = None, issued: Collection[str] = (), verbatim: bool = False
) -> Roster:
    """Read the students in a CSV, TSV or .xlsx file. `id_column` is the heading above their ids.

    A folder's first ids may have been taken `verbatim`, with Brightspace's # and without a cell's
    format. Its later rosters are read so too, unless that fits the ids `issued` worse.
    """
    data, chosen = path.read_bytes(), [plain_heading(id_column)] if id_column else []
    readings = []
    if verbatim:
        with contextlib.suppress(InputError):
            readings.append(_read(data, chosen, verbatim=True))
    try:
        readings.append(_read(data, chosen, verbatim=False))
    except InputError as error:
        if not readings:
            raise InputError(f"{path}: {error}") from None
    return max(readings, key=lambda roster: sum(s.id in issued for s in roster.students))


def _read(data: bytes, chosen: Sequence[str], verbatim: bool) -> Roster:
    """Read a class list in one way. `chosen` holds the heading of its ids, if one is given."""
    rows, top, assumed = _table(data, chosen, verbatim)
    header, headings = rows[top], [plain_heading(cell) for cell in rows[top]]
    lines, others, notes = _lines(rows, top)
    best_first = chosen or (_IDS if verbatim else ("orgdefinedid", *_IDS, *_OTHER_IDS))
    shown = {name: repr(header[headings.index(name)]) for name in best_first if name in headings}
    present = list(shown)
    filled = [name for name in present if any(line.cells[name] for line in lines)]
    heading = (filled or present)[0]
    if headings.count(heading) > 1:
        raise InputError(f"row {top + 1}: two columns are headed {shown[heading]}.")
    for name in present[: present.index(heading)]:
        notes.append(f"Skipped the column {shown[name]}, which is empty.")
    notes.append(f"Ids are from the column {shown[heading]}.")
    platform = platform_of(headings, others)
    if (platform, heading) in ((CANVAS, "id"), (MOODLE, "identifier")):
        notes.append("Students may not know these numbers. For another column, give --id-column.")
    if assumed:
        notes.append(f"The roster was read as Windows-1252. Do names look wrong? {SAVE_AS}")
    # Brightspace puts # before an id, to keep a spreadsheet from dropping its zeros.
    guard = "#" if platform == BRIGHTSPACE and not verbatim else ""
    students, people = [], {}
    row_of: dict[str, int] = {}
    for number, row, cells, name in lines:
        student = Student(cells[heading].removeprefix(guard), name)
        _check_row(student, row, header, assumed, f"row {number}")
        first = row_of.setdefault(student.folder.casefold(), number)  # ab1 and AB1 are one folder
        if first != number:
            raise InputError(f"row {number}: the id {student.id!r} is already in row {first}.")
        students.append(student)
        people[student.id] = row
    export = export_from(platform, header, people, others) if platform else None
    return Roster(students, notes, export)


def _table(data: bytes, chosen: Sequence[str], verbatim: bool) -> tuple[Rows, int, bool]:
    """Return the rows, which of them has the headings, and whether the alphabet was assumed."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"it is an old .xls workbook, or has a password. {SAVE_AS}")
    is_workbook, assumed = data.startswith(b"PK\x03\x04"), False
    if is_workbook:
        tables = spreadsheets.workbook_sheets(data, zeros_only=verbatim)
    else:
        text, assumed = spreadsheets.decode(data)
        tables = {mark: spreadsheets.split_text(text, mark) for mark in ",;\t|"}
    tops = _header_rows(tables, chosen or _IDS)
    if not tops and chosen:
        raise InputError("no column has the heading given with --id-column.")
    if not tops and not verbatim:  # only now, since a title may have a cell "Email"
        tops = _header_rows(tables, ("orgdefinedid", *_OTHER_IDS))
    if not tops:
        raise InputError(
            "no column is headed 'id', 'Student ID', 'SIS User ID' or the like. Add that heading, "
            "or give yours with --id-column."
        )
    if is_workbook and len(tops) > 1:
        sheets = listing(map(repr, tops))
        raise InputError(f"the sheets {sheets} each hold a list. Save one of them by itself.")
    widest = max(tops, key=lambda key: len(tables[key][tops[key]]))
    rows = [list(map(_cleaned, row)) for row in tables[widest]]
    if not is_workbook and rows[-1]:
        raise InputError(f"row {len(rows)}: a quote is opened and never closed.")
    return rows, tops[widest], assumed


def _header_rows(tables: dict[str, Rows], ids: Sequence[str]) -> dict[str, int]:
    """Find the first row with one of the headings `ids`, in each table that has such a row."""

    def is_heading(cell: str) -> bool:  # "Student;ID", split at the wrong mark, is not one
        return plain_heading(cell) in ids and not re.search(r"[,;\t|]", cell.strip())

    tops = {}
    for key, rows in tables.items():
        for i, row in enumerate(rows):
            if any(map(is_heading, row)):
                tops[key] = i
                break
    return tops


def _cleaned(cell: str) -> str:
    """Remove stray spaces, invisible marks, and the ="007" by which exports keep zeros."""
    text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\ufeff]", "", cell))
    text = re.sub(r"[^\S\r\n]+", " ", text).strip()
    return re.sub(r'^="([^"]*)"$', r"\1", text)


def _lines(rows: Rows, top: int) -> tuple[list[_Line], Rows, list[str]]:
    """Sort the rows below the headings. Return the students', the others, and a note on each."""
    header, headings = rows[top], [plain_heading(cell) for cell in rows[top]]

    def column(names: Sequence[str]) -> list[int]:
        return [headings.index(name) for name in names if name in headings][:1]

    first_and_last = column(_FIRST_NAMES) + column(_LAST_NAMES)
    naming = first_and_last if len(first_and_last) == 2 else column(_NAMES) or first_and_last
    lines, others, notes = [], [], []
    for number, row in enumerate(rows[top + 1 :], top + 2):
        if not any(row) or row == header:
            continue
        row = row + [""] * (len(header) - len(row))
        cells = {heading: row[headings.index(heading)] for heading in headings}
        name = " ".join(row[i] for i in naming if row[i])
        if what := not_a_student(name, cells):
            others.append(row)
            notes.append(f"Skipped row {number}: {what}.")
        else:
            lines.append(_Line(number, row, cells, name))
    if not lines:
        raise InputError(f"there are no students below the headings in row {top + 1}.")
    return lines, others, notes


def _check_row(
    student: Student, row: list[str], header: list[str], assumed: bool, where: str
) -> None:
    """Refuse a row that is not plainly one student's. Its alphabet may have been `assumed`."""
    id_, is_alone = student.id, sum(map(bool, row)) == 1 < sum(map(bool, header))
    if any(row[len(header) :]):
        fault = "it has more cells than there are headings. Put quotes round a name with a comma."
    elif re.search(r"[\r\n]", id_ + student.name):
        fault = "an id or a name runs over several lines. Is a closing quote missing?"
    elif not id_:
        fault = f"{student.name or 'this student'} has no id. Fill it in, delete the row, or "
        fault += "choose another column with --id-column."
    elif re.fullmatch(r"\d[.,]\d+E\+\d+|\d{4}-\d\d-\d\d 00:00:00|#[A-Z/0]+[!?]|#N/A", id_):
        fault = f"a spreadsheet has turned the id into {id_}. Format the column as text, and "
        fault += "enter the ids again."
    elif not id_.isprintable() or not any(map(str.isalnum, id_)):
        fault = f"{id_!r} is not an id. Correct it, or delete the row."
    elif is_alone and re.search(r"[\s,;]|^(?i:totals?)$", id_):
        fault = f"{id_!r} looks like a note, not a student. Delete the row, or add a name."
    elif assumed and not id_.isascii():
        fault = (
            f"the id may be {id_!r}, but the file does not say which alphabet it uses. {SAVE_AS}"
        )
    else:
        return
    raise InputError(fault, where=where)


def check_newcomers(students: Sequence[Student], earlier: Sequence[Student]) -> None:
    """Refuse a roster whose new ids seem to be those of students who already have homework."""
    listed, known = {s.id for s in students}, {s.id for s in earlier}
    absent = [s for s in earlier if s.id not in listed]
    by_digits = {s.id.lstrip("#0"): s for s in absent}
    namesakes = Counter(s.name for s in earlier)
    by_name = {s.name: s for s in absent if s.name and namesakes[s.name] == 1}
    twins, sure = {}, False
    for new in (s for s in students if s.id not in known):
        old = by_digits.get(new.id.lstrip("#0"))
        if old and (old.name == new.name or not old.name or not new.name):
            sure = True
        old = old or by_name.get(new.name)
        if old:
            twins[old] = new
    # One newcomer may share a name with an earlier student, or be 7 beside 007. Two will not.
    if sure or len(twins) > 1:
        pairs = (f"{new.id} for {old.label}" for old, new in twins.items())
        raise InputError(
            f"The roster gives other ids to students who already have this homework: "
            f"{listing(pairs, most=3)}. Has a spreadsheet dropped the leading zeros, or is it "
            "another column? Nothing was changed. Write the ids as they were issued, or if these "
            "are other people, list the earlier students as well."
        )
