"""`marks.csv`, which the teacher may edit: a later run finds what was altered, and keeps it.

To tell an edit from the kit's own marks, marked/_marks.json has a memory of each student's row:

- `name`, `file` and `earned`: their name, the digest of what was marked, and the kit's marks for it
- `written`: the cells as the sheet last had them; `superseded`: its marks before each remarking
- `own`: the cells that the teacher altered; `extra`: those in the teacher's own columns
- `altered_for` and `altered_from`: the `file` and the `earned` at the time of that alteration
- `is_old`: whether the altered marks are just those of an earlier run
- `given` and `given_for`: the marks given in nbgrader, and the `file` at that time
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError, listing
from ...files import replace
from ..homework.record import MARKED, MARKS, Fields, Student, store, stored
from ..homework.spreadsheets import Rows, decode, split_text, to_csv, unguarded

TOTAL, NOTE = "total", "note"
_MEMORY = f"{MARKED}/_marks.json"
_UNCHANGED = "Nothing was changed."


@dataclass
class MarksRow:
    """One student's row. Feedback is written afresh if any field, or the name of one, changes."""

    student: Student
    marks: dict[str, float | None]  # for each part
    total: float | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    altered: list[str] = field(default_factory=list)  # the headings of the teacher's own marks

    @property
    def has_teachers_total(self) -> bool:
        """Whether the total is the teacher's own, rather than the sum of the parts."""
        if TOTAL in self.altered or None in self.marks.values():
            return True
        return abs(sum(filter(None, self.marks.values())) - (self.total or 0)) >= 1e-3


class MarksSheet:
    """The sheet in a homework's folder, with any edits found. `parts` are its headings of marks."""

    def __init__(self, out: Path, parts: Sequence[str]) -> None:
        self._path, self._memory_path, self._parts = out / MARKS, out / _MEMORY, list(parts)
        self._headings = ["id", "name", *parts, TOTAL, NOTE]
        self._memories: dict[str, Fields] = {}  # by student id
        if self._memory_path.exists():
            remedy = f"Delete it, and rename {MARKS} so as to keep your own changes."
            self._memories = stored(self._memory_path, lambda fields: dict(fields["rows"]), remedy)
        elif self._path.exists():
            raise InputError(f"{self._path} was not written by this command. Rename it.")
        # Each student's marks, before any edit since:
        self.last_written = {id_: _marks_in(memory) for id_, memory in self._memories.items()}
        # To move the sheet away does not undo what the teacher has decided.
        extra = (heading for memory in self._memories.values() for heading in memory["extra"])
        self._extra_headings = list(dict.fromkeys(extra))
        self.extra_rows: list[Fields] = []  # the teacher's own, which are no student's
        if self._path.exists():
            self._find_edits()

    def workbooks(self) -> list[Path]:
        """Return any copies of the sheet in a spreadsheet's own format, which is not read."""
        paths = (self._path.with_suffix(suffix) for suffix in (".xlsx", ".xls", ".ods", ".numbers"))
        return [path for path in paths if path.exists()]

    def _read(self) -> tuple[list[str], Rows]:
        """Return the sheet's headings, with one of its own for every column, and its other rows."""
        try:
            text = decode(self._path.read_bytes())[0]
            tables = [split_text(text, mark) for mark in ",;\t"]
        except InputError as error:
            raise InputError(f'{self._path}: {error.reason} Save it as "CSV UTF-8".') from None
        header, *rows = max(tables, key=lambda table: len(table[0]))
        ours = {heading.casefold(): heading for heading in self._headings}
        header = [h if h in self._headings else ours.get(h.strip().casefold(), h) for h in header]
        lost = [heading for heading in ("id", *self._parts, TOTAL) if header.count(heading) != 1]
        if lost:
            raise InputError(
                f"{self._path} needs one column for {listing(lost, most=3)}, headed in its first "
                f"row. {_UNCHANGED} Mend it, or rename it to get it back as it was."
            )
        header += [""] * (max(map(len, [header, *rows])) - len(header))
        named = [
            h if h and h not in header[:i] else f"column {i + 1}" for i, h in enumerate(header)
        ]
        return named, rows

    def _find_edits(self) -> None:
        """Compare each row of the sheet with its memory, and keep any that is no student's."""
        header, rows = self._read()
        self._extra_headings = [heading for heading in header if heading not in self._headings]
        row_of: dict[str, int] = {}
        for number, row in enumerate(rows, 2):
            texts = (unguarded(cell).strip() for cell in row)
            cells = dict.fromkeys(header, "") | dict(zip(header, texts, strict=False))
            id_ = self._whose(cells)
            if id_ is None:
                self.extra_rows += [cells] if any(row) else []
                continue
            first = row_of.setdefault(id_, number)
            if first != number:
                raise InputError(f"{self._path}: rows {first} and {number} are both for {id_}.")
            self._compare(self._memories[id_], cells, f"{self._path}, row {number}")

    def _whose(self, cells: dict[str, str]) -> str | None:
        """Return the id of the student whose row this is, if it is anyone's.

        A spreadsheet drops the zeros from 00417, and turns a long id into 1.23457E+11.
        """
        id_, name, known = cells["id"], cells.get("name"), self._memories
        if id_ in known and known[id_]["name"] == name:
            return id_
        is_rounded = bool(re.fullmatch(r"\d[.,]?\d*E\+\d+", id_))
        alike = [i for i in known if id_ and (is_rounded or i.lstrip("0") == id_.lstrip("0"))]
        alike = [i for i in alike if known[i]["name"] == name] or alike
        if len(alike) > 1:
            raise InputError(
                f"{self._path}: the id {id_} could be {listing(alike, 'or', most=3)}. {_UNCHANGED} "
                "Format that column as text, and type the id again."
            )
        return alike[0] if alike else None

    def _compare(self, memory: Fields, cells: dict[str, str], where: str) -> None:
        """Remember as the teacher's own whatever in a student's row is not as it was written."""
        written, own, is_altered = memory["written"], memory["own"], False
        for heading in (*self._parts, TOTAL):
            text = cells[heading]
            if not re.fullmatch(r"(\d+[.,]?\d*|[.,]\d+)?", text):
                raise InputError(
                    f"{where}, {heading}: {text!r} is not a mark. {_UNCHANGED} Give a number, or "
                    "leave it blank and explain under note."
                )
            mark = _rounded(float(text.replace(",", "."))) if text else None
            if mark != written[heading]:
                own[heading] = written[heading] = mark
                is_altered = True
        if is_altered:
            memory["altered_for"], memory["altered_from"] = memory["file"], memory.get("earned")
            memory["is_old"] = _marks_in(memory) in memory.get("superseded", [])
        if NOTE in cells and cells[NOTE] != written[NOTE]:
            own[NOTE] = written[NOTE] = cells[NOTE]
        memory["extra"] = {heading: cells[heading] for heading in self._extra_headings}

    def settle(self, row: MarksRow, file: str, given: Mapping[tuple[str, ...], float]) -> None:
        """Put the teacher's marks in place of the kit's in a row, and find its total.

        `file` is the digest of what was marked. `given` holds any marks that the teacher gave
        elsewhere to a whole question, by its parts.
        """
        blank: Fields = {"own": {}, "altered_for": "", "extra": {}}
        memory = self._memories.setdefault(row.student.id, blank)
        earned = {name: _rounded(mark) for name, mark in row.marks.items()}
        if memory.get("earned", earned) != earned:
            memory.setdefault("superseded", []).append(_marks_in(memory))
        memory |= {"name": row.student.name, "file": file, "earned": earned}
        own = memory["own"]
        for name in own.keys() & self._parts:
            if own[name] == earned[name]:  # typing the kit's mark undoes an alteration
                del own[name]
            else:
                row.marks[name] = own[name]
        # A mark for a whole question counts unless one of its parts was altered here.
        whole = {parts: mark for parts, mark in given.items() if not own.keys() & set(parts)}
        if memory.get("given", []) != list(given.values()):
            memory["given"], memory["given_for"] = list(given.values()), file
        if whole and memory["given_for"] != file:
            row.doubts.append("a new file has come since you gave marks in nbgrader")
        covered = set().union(*whole)
        rest = [mark for name, mark in row.marks.items() if name not in covered]
        if None not in rest:
            row.total = _rounded(sum(filter(None, [*rest, *whole.values()])))
        if own.get(TOTAL, row.total) == row.total:
            own.pop(TOTAL, None)
        row.total = own.get(TOTAL, row.total)
        row.altered = [name for name in (*self._parts, TOTAL) if name in own]
        if not row.altered:
            return
        if row.total is not None:  # a person has looked
            row.notes, row.doubts = row.notes + row.doubts, []
        row.notes.append(f"you altered {listing(row.altered, most=4)}")
        if doubt := _doubt_of_alteration(memory):
            row.doubts.append(doubt)
        elif row.total is None and not row.doubts:
            row.doubts.append("it has no total")

    def write(self, rows: Sequence[MarksRow]) -> None:
        """Write the sheet, with these settled rows and the teacher's own, and remember it."""
        # If the sheet cannot be written, as when it is open, the memory must still describe it.
        in_sheet = {id_: memory for id_, memory in self._memories.items() if "written" in memory}
        store(self._memory_path, {"rows": in_sheet})
        table = []
        for row in rows:
            memory = self._memories[row.student.id]
            note = memory["own"].get(NOTE) or "; ".join([*row.doubts, *row.notes])
            marks = {name: _rounded(mark) for name, mark in row.marks.items()}
            memory["written"] = marks | {TOTAL: row.total, NOTE: note}
            table.append(_cells(row.student.id, memory))
        for id_ in sorted(self._memories.keys() - {row.student.id for row in rows}):
            memory = self._memories.pop(id_)  # a roster now gives them another id
            if memory["own"] or any(memory["extra"].values()):
                self.extra_rows.append(_cells(id_, memory))
        header = self._headings + self._extra_headings
        lines = [[_cell(cells.get(h)) for h in header] for cells in table + self.extra_rows]
        replace(self._path, to_csv([header, *lines]))
        store(self._memory_path, {"rows": self._memories})


def _cells(id_: str, memory: Fields) -> Fields:
    return {"id": id_, "name": memory["name"]} | memory["written"] | memory["extra"]


def _marks_in(memory: Fields) -> Fields:
    return {heading: mark for heading, mark in memory["written"].items() if heading != NOTE}


def _doubt_of_alteration(memory: Fields) -> str:
    """Say why the teacher may no longer mean an alteration, if so. It is kept in any case."""
    if memory["altered_for"] != memory["file"]:
        return "a new file has come since you altered the marks, which are kept"
    earned, own = memory["earned"], memory["own"]
    before = memory.get("altered_from") or earned
    if any(before[name] != earned[name] for name in earned if name in own or TOTAL in own):
        return "the kit's marks have changed since you altered them, and yours are kept"
    if memory.get("is_old"):
        return "these are the marks of an earlier run. Was an old copy of the sheet saved?"
    return ""


def _rounded(mark: float | None) -> float | None:
    """Round a mark as the sheet shows it."""
    return None if mark is None else float(f"{mark:.6g}")


def _cell(value: str | float | None) -> str | float:
    if isinstance(value, str) and re.fullmatch(r"-\d{1,3}(\.\d{1,3})?", value):
        return float(value)  # the teacher's own number, which must not become text
    return "" if value is None else value
