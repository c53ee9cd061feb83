"""What a homework's folder remembers. Marking reads it, so every later release must too."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ...errors import InputError
from ...files import digest, replace
from ..questions.variant import Numbers

FORMAT = 1
RECORD, MASTER, HISTORY, EXPORT = "issued.json", "master.ipynb", "written.json", "platform.json"
MARKS, MARKED = "marks.csv", "marked"
_WINDOWS_DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?"

Fields = dict[str, Any]  # an object in a JSON file
_Stored = TypeVar("_Stored")


class Student(NamedTuple):
    """One member of a class. The id fixes their numbers; the name is only shown."""

    id: str
    name: str = ""

    @property
    def folder(self) -> str:
        """The id itself if every system allows it as a folder's name, or else a likeness of it."""
        plain = re.fullmatch(r"[A-Za-z0-9]([\w.@-]{0,62}\w)?", self.id, re.ASCII)
        if plain and not re.fullmatch(_WINDOWS_DEVICES, self.id):
            return self.id
        likeness = "-".join(re.findall("[A-Za-z0-9]+", self.id))[:40] or "id"
        return f"{likeness}-{digest(self.id.encode())[:8]}"

    @property
    def label(self) -> str:
        """The id and the name, as a message gives them."""
        return f"{self.id} {self.name}".strip()


EVERYONE = Student("")  # who gets the one version that is issued without a roster


class Issued(NamedTuple):
    """The homework that one student was given."""

    student: Student
    folder: str
    numbers: list[Numbers]  # for each question

    @property
    def stamp(self) -> tuple[str, str]:
        """The student's id and a digest of their numbers, which tie a notebook to both."""
        return self.student.id, digest(json.dumps(self.numbers, sort_keys=True).encode())[:8]


class History(NamedTuple):
    """What was written, so that a correction can be checked, and replaces nobody's work."""

    template: list[str]  # the master's code
    bundled: list[str]  # the files that it reads or imports
    digests: dict[str, str]  # of each file, as it was written
    verbatim: bool  # how the first roster's ids were read


def store(path: Path, fields: Fields) -> None:
    """Write a JSON file that says which format it is in."""
    text = json.dumps({"format": FORMAT, **fields}, indent=1, ensure_ascii=False)
    replace(path, text.encode() + b"\n")


def stored(path: Path, make: Callable[[Fields], _Stored], remedy: str) -> _Stored:
    """Return what `make` makes of a file that `store` wrote. If it is damaged, give the remedy."""
    try:
        fields = json.loads(path.read_bytes())
        if fields.pop("format") == FORMAT:
            return make(fields)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is damaged. {remedy}") from None
    raise InputError(f"{path} was written by a later statics-kit. Upgrade to read it.")


def write_record(folder: Path, name: str, record: list[Issued]) -> None:
    students = [i.student._asdict() | {"folder": i.folder, "numbers": i.numbers} for i in record]
    store(folder / RECORD, {"homework": name, "students": students})


def read_record(folder: Path) -> list[Issued]:
    """Return who was given which numbers. If nothing was issued there, the list is empty."""

    def make(fields: Fields) -> list[Issued]:
        students = fields["students"]
        return [Issued(Student(s["id"], s["name"]), s["folder"], s["numbers"]) for s in students]

    remedy = (
        "Issue the homework again in a new folder, with the same roster and secret, and copy this "
        "file from there."
    )
    return stored(folder / RECORD, make, remedy) if (folder / RECORD).exists() else []


def write_history(folder: Path, history: History) -> None:
    digests = dict(sorted(history.digests.items()))
    store(folder / HISTORY, history._replace(digests=digests)._asdict())


def read_history(folder: Path) -> History:
    """Return what was written in a folder. The first release kept none, and took ids verbatim."""
    if (folder / HISTORY).exists():
        return stored(folder / HISTORY, lambda fields: History(**fields), "Delete it.")
    return History([], [], {}, verbatim=(folder / RECORD).exists())
