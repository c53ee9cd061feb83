"""A class list, read from a file as teachers save it."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError, listing
from .spreadsheets import SAVE_AS, Rows, decode, is_workbook, split_text, workbook_sheets

# Best first: an export may hold several, and its plain "ID" is then the site's own number.
# A student's numbers follow from the id, so add new headings only at the end.
_IDS = (
    *("sisuserid", "studentid", "studentnumber", "studentno", "idnumber", "id", "userid"),
    *("sisloginid", "loginid", "netid", "username"),
)
_NAMES = ("name", "fullname", "studentname", "student")
_FIRST_NAMES = ("firstname", "givenname", "forename", "first")
_LAST_NAMES = ("lastname", "surname", "familyname", "last")
_WINDOWS_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


class Student(NamedTuple):
    id: str
    name: str = ""

    @property
    def folder(self) -> str:
        """The id itself if every system allows it as a folder's name, or else a likeness of it."""
        plain = re.fullmatch(r"[A-Za-z0-9]([\w.@-]{0,62}\w)?", self.id, re.ASCII)
        if plain and not re.fullmatch(_WINDOWS_DEVICES, self.id):
            return self.id
        likeness = "-".join(re.findall("[A-Za-z0-9]+", self.id))[:40] or "id"
        return f"{likeness}-{hashlib.sha256(self.id.encode()).hexdigest()[:8]}"


class Roster(NamedTuple):
    students: list[Student]
    notes: list[str]  # the choices made in reading it, for the teacher to see


def read_roster(path: Path, id_column: str | None = None) -> Roster:
    """The students in a CSV, TSV or .xlsx file. `id_column` is the heading above their ids."""
    try:
        return _read(path.read_bytes(), [_heading(id_column)] if id_column else _IDS)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(data: bytes, ids: Sequence[str]) -> Roster:
    assumed = False
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"it is an old .xls workbook, or has a password. {SAVE_AS}")
    if is_workbook(data):
        tables = workbook_sheets(data)
    else:
        text, assumed = decode(data)
        tables = {mark: split_text(text, mark) for mark in ",;\t|"}
    tops = {k: top for k, rows in tables.items() if (top := _header_row(rows, ids)) is not None}
    if not tops:
        raise InputError(
            "no column is headed 'id', 'Student ID', 'SIS User ID' or the like. Add that heading, "
            "or give yours with --id-column."
            if ids is _IDS
            else "no column has the heading given with --id-column."
        )
    if is_workbook(data) and len(tops) > 1:
        raise InputError(
            f"the sheets {listing(map(repr, tops))} each hold a list. Save one of them by itself."
        )
    best = max(tops, key=lambda k: len(tables[k][tops[k]]))
    rows, top = [[_tidy(cell) for cell in row] for row in tables[best]], tops[best]
    headings = [_heading(cell) for cell in rows[top]]
    column = next(headings.index(name) for name in ids if name in headings)
    if headings.count(headings[column]) > 1:
        raise InputError(f"row {top + 1}: two columns are headed {rows[top][column]!r}.")
    if not is_workbook(data) and rows[-1]:
        raise InputError(f"row {len(rows)}: a quote is opened and never closed.")
    students = _students(rows, top, column, assumed)
    notes = [f"Ids are from the column {rows[top][column]!r}."]
    if assumed:
        notes.append(f"The roster was read as Windows-1252. Do names look wrong? {SAVE_AS}")
    return Roster(students, notes)


def _tidy(cell: str) -> str:
    """Without stray spaces, invisible marks, or the ="007" by which exports keep zeros."""
    text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\ufeff]", "", cell))
    text = re.sub(r"[^\S\r\n]+", " ", text).strip()
    return re.sub(r'^="([^"]*)"$', r"\1", text)


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", cell).casefold())


def _header_row(rows: Rows, ids: Sequence[str]) -> int | None:
    def is_heading(cell: str) -> bool:  # "Student;ID", split at the wrong mark, is not one
        return _heading(cell) in ids and not re.search(r"[,;\t|]", cell.strip())

    return next((i for i, row in enumerate(rows) if any(map(is_heading, row))), None)


def _name_columns(headings: list[str]) -> list[int]:
    def find(names: Sequence[str]) -> list[int]:
        return [headings.index(name) for name in names if name in headings][:1]

    parts = find(_FIRST_NAMES) + find(_LAST_NAMES)
    return parts if len(parts) == 2 else find(_NAMES) or parts


def _students(rows: Rows, top: int, column: int, assumed: bool) -> list[Student]:
    header = rows[top]
    names = _name_columns([_heading(cell) for cell in header])
    students: list[Student] = []
    seen: dict[str, int] = {}
    for number, row in enumerate(rows[top + 1 :], top + 2):
        cells = row + [""] * (len(header) - len(row))
        name = " ".join(filter(None, (cells[i] for i in names)))
        student = Student(cells[column], name)
        # Canvas puts the marks available on a row of their own, under the headings.
        if not any(row) or row == header or (not student.id and name == "Points Possible"):
            continue
        if fault := _fault(student, row, header):
            raise InputError(f"row {number}: {fault}")
        if assumed and not student.id.isascii():
            raise InputError(
                f"row {number}: the id may be {student.id!r}, but the file does not say which "
                f"alphabet it uses. {SAVE_AS}"
            )
        # Most computers take ab1 and AB1 for one folder.
        first = seen.setdefault(student.folder.casefold(), number)
        if first != number:
            raise InputError(f"row {number}: the id {student.id!r} is already in row {first}.")
        students.append(student)
    if not students:
        raise InputError(f"there are no students below the headings in row {top + 1}.")
    return students


def _fault(student: Student, row: list[str], header: list[str]) -> str:
    if any(row[len(header) :]):
        return "it has more cells than there are headings. Put quotes round a name with a comma."
    if re.search(r"[\r\n]", student.id + student.name):
        return "an id or a name runs over several lines. Is a closing quote missing?"
    if not student.id:
        return f"{student.name or 'this student'} has no id. Fill it in, or delete the row."
    if re.fullmatch(r"\d[.,]\d+E\+\d+|\d{4}-\d\d-\d\d 00:00:00|#[A-Z/0]+[!?]|#N/A", student.id):
        return (
            f"a spreadsheet has turned the id into {student.id}. Format the column as text, and "
            "enter the ids again."
        )
    if not student.id.isprintable() or not any(map(str.isalnum, student.id)):
        return f"{student.id!r} is not an id. Correct it, or delete the row."
    alone = sum(map(bool, row)) == 1 < sum(map(bool, header))
    if alone and re.search(r"[\s,;]|^(?i:totals?)$", student.id):
        return f"{student.id!r} looks like a note, not a student. Delete the row, or add a name."
    return ""
