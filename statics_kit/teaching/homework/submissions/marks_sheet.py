"""`marks.csv`, which the teacher may edit: a later run finds what was altered, and keeps it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....errors import InputError, listing
from ....files import replace
from ..record import MARKS, store, stored
from ..roster import Student
from ..spreadsheets import decode, split_text, to_csv, unguarded
from .results import MARKED

TOTAL, NOTE = "total", "note"
_MEMORY = f"{MARKED}/_marks.json"
_UNCHANGED = "Nothing was changed."

Cells = dict[str, Any]  # by heading: a mark, None for a blank one, or text


@dataclass
class MarksRow:
    """One student's row."""

    student: Student
    marks: dict[str, float | None]  # for each part
    total: float | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    altered: list[str] = field(default_factory=list)  # the headings of the teacher's own marks


class MarksSheet:
    def __init__(self, out: Path, parts: Sequence[str]) -> None:
        self._path, self._memory, self._parts = out / MARKS, out / _MEMORY, list(parts)
        # For each student: what was written, what they had handed in, and the teacher's own cells.
        self._rows: dict[str, dict[str, Any]] = {}
        self._extra_headings: list[str] = []
        self.extra_rows: list[Cells] = []
        self.last_written: dict[str, Cells] = {}  # each student's marks, before any edit since
        if not self._memory.exists():
            if self._path.exists():
                raise InputError(f"{self._path} was not written by this command. Rename it.")
            return
        remedy = f"Delete it, and rename {MARKS} so as to keep your own changes."
        self._rows = stored(self._memory, lambda fields: dict(fields["rows"]), remedy)
        for id_, row in self._rows.items():
            self.last_written[id_] = _marks_in(row["written"])
        if self._path.exists():
            self._find_edits()
        else:  # to move the sheet away does not undo what the teacher has decided
            headings = (heading for row in self._rows.values() for heading in row["extra"])
            self._extra_headings = list(dict.fromkeys(headings))

    def workbooks(self) -> list[Path]:
        """A spreadsheet offers to save the sheet in a format of its own, which is not read."""
        paths = (self._path.with_suffix(suffix) for suffix in (".xlsx", ".xls", ".ods", ".numbers"))
        return [path for path in paths if path.exists()]

    def _find_edits(self) -> None:
        try:
            text = decode(self._path.read_bytes())[0]
            tables = [split_text(text, mark) for mark in ",;\t"]
        except InputError as error:
            raise InputError(f"{self._path}: {str(error).replace(' or as .xlsx', '')}") from None
        header, *rows = max(tables, key=lambda table: len(table[0]))
        ours = ["id", "name", *self._parts, TOTAL, NOTE]
        spellings = {heading.casefold(): heading for heading in ours}
        header = [h if h in ours else spellings.get(h.strip().casefold(), h) for h in header]
        if lost := [
            heading for heading in ("id", *self._parts, TOTAL) if header.count(heading) != 1
        ]:
            raise InputError(
                f"{self._path} needs one column for {listing(lost, most=3)}, headed in its first "
                f"row. {_UNCHANGED} Mend it, or rename it to get it back as it was."
            )
        width = max(len(row) for row in (header, *rows))
        header += [""] * (width - len(header))
        header = [
            h if h and h not in header[:i] else f"column {i + 1}" for i, h in enumerate(header)
        ]
        self._extra_headings = [heading for heading in header if heading not in ours]
        found: dict[str, int] = {}
        for number, row in enumerate(rows, 2):
            texts = (unguarded(cell).strip() for cell in row)
            cells = dict.fromkeys(header, "") | dict(zip(header, texts, strict=False))
            if (id_ := self._whose(cells)) is None:
                self.extra_rows += [cells] if any(row) else []
            elif found.setdefault(id_, number) != number:
                raise InputError(
                    f"{self._path}: rows {found[id_]} and {number} are both for {id_}."
                )
            else:
                self._compare(self._rows[id_], cells, f"{self._path}, row {number}")

    def _whose(self, cells: Cells) -> str | None:
        """A spreadsheet drops the zeros from 00417, and turns a long id into 1.23457E+11."""
        id_, name = cells["id"], cells.get("name")
        if id_ in self._rows and self._rows[id_]["name"] == name:
            return str(id_)
        is_rounded = bool(re.fullmatch(r"\d[.,]?\d*E\+\d+", id_))
        alike = [i for i in self._rows if id_ and (is_rounded or i.lstrip("0") == id_.lstrip("0"))]
        if len(alike) > 1:
            alike = [i for i in alike if self._rows[i]["name"] == name] or alike
        if len(alike) > 1:
            raise InputError(
                f"{self._path}: the id {id_} could be {listing(alike, 'or', most=3)}. {_UNCHANGED} "
                "Format that column as text, and type the id again."
            )
        return alike[0] if alike else None

    def _compare(self, row: dict[str, Any], cells: Cells, where: str) -> None:
        is_altered = False
        for heading in (*self._parts, TOTAL):
            text = cells[heading]
            if not re.fullmatch(r"(\d+[.,]?\d*|[.,]\d+)?", text):
                raise InputError(
                    f"{where}, {heading}: {text!r} is not a mark. {_UNCHANGED} Give a number, or "
                    "leave it blank and explain under note."
                )
            mark = _rounded(float(text.replace(",", "."))) if text else None
            if mark != row["written"][heading]:
                row["own"][heading] = row["written"][heading] = mark
                row["altered_for"], row["altered_from"] = row["file"], row.get("earned")
                is_altered = True
        if is_altered:
            row["is_old"] = _marks_in(row["written"]) in row.get("superseded", [])
        note = cells.get(NOTE, row["written"][NOTE])
        if note != row["written"][NOTE]:
            row["own"][NOTE] = row["written"][NOTE] = note
        row["extra"] = {heading: cells[heading] for heading in self._extra_headings}

    def settle(
        self, entry: MarksRow, file: str, questions: Mapping[tuple[str, ...], float]
    ) -> None:
        """Put the teacher's marks in place of the kit's, and find the total.

        `file` is the digest of what was marked. `questions` holds any marks that the teacher gave
        elsewhere to a whole question, by its parts.
        """
        row = self._rows.setdefault(entry.student.id, {"own": {}, "altered_for": "", "extra": {}})
        earned = {name: _rounded(mark) for name, mark in entry.marks.items()}
        if row.get("earned", earned) != earned:
            row.setdefault("superseded", []).append(_marks_in(row["written"]))
        row |= {"name": entry.student.name, "file": file, "earned": earned}
        own = row["own"]
        for name in [name for name in self._parts if name in own]:
            if own[name] == earned[name]:
                del own[name]
            else:
                entry.marks[name] = own[name]
        whole = {parts: mark for parts, mark in questions.items() if not own.keys() & set(parts)}
        if row.get("given", []) != list(questions.values()):
            row["given"], row["given_for"] = list(questions.values()), file
        if whole and row["given_for"] != file:
            entry.doubts.append("a new file has come since you gave marks in nbgrader")
        rest = [m for name, m in entry.marks.items() if not any(name in parts for parts in whole)]
        if None not in rest:
            entry.total = _rounded(sum(filter(None, [*rest, *whole.values()])))
        if own.get(TOTAL, entry.total) == entry.total:
            own.pop(TOTAL, None)
        entry.total = own.get(TOTAL, entry.total)
        entry.altered = [name for name in (*self._parts, TOTAL) if name in own]
        if entry.altered and entry.total is not None:  # a person has looked
            entry.notes, entry.doubts = entry.notes + entry.doubts, []
        if entry.altered:
            entry.notes.append(f"you altered {listing(entry.altered, most=4)}")
            if doubt := _doubt_of_alteration(row):
                entry.doubts.append(doubt)
            elif entry.total is None and not entry.doubts:
                entry.doubts.append("it has no total")

    def write(self, entries: Sequence[MarksRow]) -> None:
        # If the sheet cannot be written, as when it is open, the memory must still describe it.
        store(self._memory, {"rows": {i: row for i, row in self._rows.items() if "written" in row}})
        header = ["id", "name", *self._parts, TOTAL, NOTE, *self._extra_headings]
        table = []
        for entry in entries:
            row = self._rows[entry.student.id]
            note = row["own"].get(NOTE) or "; ".join([*entry.doubts, *entry.notes])
            marks = {name: _rounded(mark) for name, mark in entry.marks.items()}
            row["written"] = marks | {TOTAL: entry.total, NOTE: note}
            table.append(entry.student._asdict() | row["written"] | row["extra"])
        for id_ in sorted(self._rows.keys() - {entry.student.id for entry in entries}):
            row = self._rows.pop(id_)  # a roster now gives them another id
            if row["own"] or any(row["extra"].values()):
                self.extra_rows.append(
                    {"id": id_, "name": row["name"]} | row["written"] | row["extra"]
                )
        rows = ([_cell(cells.get(h)) for h in header] for cells in (*table, *self.extra_rows))
        replace(self._path, to_csv([header, *rows]))
        store(self._memory, {"rows": self._rows})


def _marks_in(written: Cells) -> Cells:
    return {heading: mark for heading, mark in written.items() if heading != NOTE}


def _doubt_of_alteration(row: dict[str, Any]) -> str:
    """Why the teacher may no longer mean it. It is kept in any case."""
    if row["altered_for"] != row["file"]:
        return "a new file has come since you altered the marks, which are kept"
    before, earned = row.get("altered_from") or row["earned"], row["earned"]
    if any(before[name] != earned[name] for name in earned if {name, TOTAL} & row["own"].keys()):
        return "the kit's marks have changed since you altered them, and yours are kept"
    if row.get("is_old"):
        return "these are the marks of an earlier run. Was an old copy of the sheet saved?"
    return ""


def _rounded(mark: float | None) -> float | None:
    """As the sheet shows it."""
    return None if mark is None else float(f"{mark:.6g}")


def _cell(value: str | float | None) -> str | float:
    if isinstance(value, str) and re.fullmatch(r"-\d{1,3}(\.\d{1,3})?", value):
        return float(value)  # the teacher's own number, which must not become text
    return "" if value is None else value
