"""`issued.json`: who was given which numbers. Marking reads it, so every release must too."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ..questions.variant import Numbers
from .roster import Student

FORMAT = 1
RECORD, MASTER = "issued.json", "master.ipynb"
EVERYONE = Student("")  # who gets the one version that is issued without a roster


class Issued(NamedTuple):
    student: Student
    folder: str
    numbers: list[Numbers]  # for each question

    @property
    def stamp(self) -> tuple[str, str]:
        """What ties a notebook to one student and one set of numbers."""
        numbers = json.dumps(self.numbers, sort_keys=True).encode()
        return self.student.id, hashlib.sha256(numbers).hexdigest()[:8]


def record_file(name: str, issued: list[Issued]) -> bytes:
    students = [
        {"id": i.student.id, "name": i.student.name, "folder": i.folder, "numbers": i.numbers}
        for i in issued
    ]
    record = {"format": FORMAT, "homework": name, "students": students}
    return json.dumps(record, indent=1, ensure_ascii=False).encode() + b"\n"


def read_record(folder: Path) -> list[Issued]:
    path = folder / RECORD
    try:
        record = json.loads(path.read_bytes())
        if record["format"] == FORMAT:
            return [
                Issued(Student(s["id"], s["name"]), s["folder"], s["numbers"])
                for s in record["students"]
            ]
    except (ValueError, KeyError, TypeError):
        raise InputError(
            f"{path} is damaged. Issue the homework again in a new folder, with the same roster "
            "and secret, and copy this file from there."
        ) from None
    raise InputError(f"{path} was written by a later statics-kit. Upgrade to read it.")
