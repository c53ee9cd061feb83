"""Who sent a file, as the platform says in its name, and which student that is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from ..platforms import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, Export
from ..roster import Student

# The start of the name of a file, or of a participant's folder. The rest is the student's choice.
_LAYOUTS = {
    BLACKBOARD: r"(?P<key>.+?_.+?)_attempt_(?P<when>\d{4}(-\d\d){5})",
    MOODLE: r"(?P<name>[^_]*)_(?P<key>\d+)_assignsubmission_[a-z]+",
    BRIGHTSPACE: r"(?P<key>\d+)-\d+ ?- ?(?P<name>.+?) ?- (?P<when>[^-]*\d{4}[^-]*?)( ?- |$)",
    CANVAS: (
        r"(?P<name>.*?)(?P<late>_LATE|_late)?_(?!20\d\d_\d\d?_)(?P<key>\d+)_"  # not a date
        r"((?P<when>\d+)_|(text|link)\.html$)"
    ),
}
# Canvas's name for a file while an assignment is marked anonymously.
_ANONYMOUS = r"(?P<late>LATE_)?(?P<key>anon_[A-Za-z0-9]+)_((?P<when>\d+)_|(text|link)\.html$)"
_GROUP_NAME = r"(?i)\b(group|team|and)\b|&|\d$"
_BRIGHTSPACE_TIMES = (
    "%b %d, %Y %I%M %p",
    "%B %d, %Y %I%M %p",
    "%d %B %Y %H%M",
    "%d %B, %Y %I%M %p",
)
# The column of a class list that holds what the platform puts in a file's name.
_KEYS = {CANVAS: "ID", MOODLE: "Identifier", BLACKBOARD: "Username"}


class Sender(NamedTuple):
    platform: str  # none for a file or a folder that is simply named after a student
    key: str  # the same in all of one person's files; none if the name says nothing
    name: str = ""
    when: str = ""  # later submissions sort later
    late: bool = False
    prefix: str = ""  # by which the platform knows whom to give a returned file to

    @property
    def is_anonymous(self) -> bool:
        """Whether the key is a code that Canvas gave in place of the student's name and number."""
        return self.platform == CANVAS and self.key.startswith("anon_")

    @property
    def is_group(self) -> bool:
        """Whether the key holds the number of a group in Moodle, and not of a participant."""
        return self.platform == MOODLE and self.key.startswith("group ")


def _parsed(platform: str, name: str) -> Sender | None:
    anonymous = re.match(_ANONYMOUS, name) if platform == CANVAS else None
    found = anonymous or re.match(_LAYOUTS[platform], name)
    if found is None:
        return None
    fields = found.groupdict("")
    when = fields.get("when", "")
    if platform == BRIGHTSPACE:
        when = _brightspace_time(when)
    elif when:
        when = when.zfill(19)  # Canvas numbers the files in the order of their arrival
    late = bool(fields.get("late"))
    return Sender(platform, found["key"], fields.get("name", ""), when, late, found[0])


def with_latest_prefix(sender: Sender, others: Iterable[Sender]) -> Sender:
    """Canvas ignores feedback unless it is named after a file of the sender's latest attempt."""
    if sender.platform != CANVAS or not sender.when:
        return sender
    prefixes = [each.prefix for each in (sender, *others) if each.key == sender.key and each.when]
    return sender._replace(prefix=max(prefixes, key=lambda prefix: int(prefix.split("_")[-2])))


def _brightspace_time(text: str) -> str:
    padded = re.sub(
        r" (\d{1,2})[:_]?(\d\d)( ?[AP]M)?$", lambda m: f" {m[1]:0>2}{m[2]}{m[3] or ''}", text
    )
    for form in _BRIGHTSPACE_TIMES:
        try:
            return datetime.strptime(padded, form).isoformat()
        except ValueError:
            continue
    return ""


def _named_by(platform: str, path: str) -> list[str]:
    """Canvas makes no folders, and a teacher's own could look like its names."""
    return path.split("/")[-1:] if platform == CANVAS else path.split("/")


def platform_of_files(paths: Sequence[str]) -> str:
    """One platform made the whole download, so no student can pass for another by a file's name."""
    counts = {
        p: sum(any(_parsed(p, name) for name in _named_by(p, path)) for path in paths)
        for p in _LAYOUTS
    }
    best = max(counts, key=lambda platform: counts[platform])
    return best if counts[best] else ""


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _found_words(sender: Sender, student: Student) -> list[bool]:
    """Whether each word of a student's name is in the sender's, which Canvas runs together."""
    theirs, words = "".join(_words(sender.name)), _words(student.name)
    if theirs in ("", "participant") or sender.is_group:
        return []
    return [word in theirs for word in words if len(word) > 1 or len(words) < 3]


def could_be(sender: Sender, student: Student) -> bool:
    return any(_found_words(sender, student) or [True])


def is_named_otherwise(sender: Sender, student: Student) -> bool:
    return not all(_found_words(sender, student))


class Directory:
    """The class, by everything that a platform may call a student."""

    def __init__(self, students: Iterable[Student], export: Export | None) -> None:
        self.students = {student.id: student for student in students}
        self._export = export
        self._by_key: dict[str, str] = {}
        self._by_alias: dict[str, set[str]] = {}
        self._by_name: dict[str, set[str]] = {}
        for id_, student in self.students.items():
            person = export.people.get(id_, {}) if export else {}
            if export and (key := person.get(_KEYS.get(export.platform, ""))):
                self._by_key[key.split()[-1].casefold()] = id_  # "Participant 7001"
            others = (cell for heading, cell in person.items() if re.search("ID|Id|User", heading))
            for alias in filter(None, (id_, student.folder, *others)):
                self._by_alias.setdefault(alias.casefold().lstrip("#"), set()).add(id_)
            words = _words(student.name)
            for first in range(len(words)):  # the family name may come first or last
                self._by_name.setdefault("".join(words[first:] + words[:first]), set()).add(id_)

    def sender_of(self, path: str, platform: str) -> Sender:
        """The outermost name that says anything decides. Any inside it could be made up."""
        *folders, file = path.split("/")
        stem = file.rpartition(".")[0]
        # A short id could be in a file's name by chance, as in heat-1.
        inside = [word for word in re.split(r"[_ -]", stem) if len(word) > 3]
        for name in (*folders, file, stem, *inside):
            if (
                platform
                and name in _named_by(platform, path)
                and (sender := _parsed(platform, name))
            ):
                if platform == MOODLE and self._names_a_group(sender):
                    return sender._replace(key=f"group {sender.key}")
                return sender
            if name.casefold() in self._by_alias or "".join(_words(name)) in self._by_name:
                return Sender("", name, name)
        return Sender("", "")

    def _names_a_group(self, sender: Sender) -> bool:
        """Moodle lays out a group's folder like a participant's, so only the name can tell."""
        named = self._by_name.get("".join(_words(sender.name)))
        if named:  # with no roster, an earlier run has enrolled the group itself
            return f"group {sender.key}" in named
        participant = self.students.get(self._by_key.get(sender.key, ""))
        if participant and participant.name:
            found = _found_words(sender, participant)
            if all(found) or not any(found):  # the number is theirs, or plainly is not
                return not all(found)
        return bool(re.search(_GROUP_NAME, sender.name))

    def candidates(self, sender: Sender) -> set[str]:
        """The ids of those who could be the sender: several if they share a name."""
        keys = [sender.key.casefold()]
        if sender.platform == BLACKBOARD:  # the title comes first, and either may hold a _
            words = keys[0].split("_")
            keys = ["_".join(words[first:]) for first in range(1, len(words))]
        if self._export and self._export.platform == sender.platform:
            for key in filter(self._by_key.__contains__, keys):
                return {self._by_key[key]}
        if sender.platform in ("", BLACKBOARD):
            for key in filter(self._by_alias.__contains__, keys):
                return self._by_alias[key]
        named = self._by_name.get("".join(_words(sender.name)), set())
        if sender.platform == BRIGHTSPACE and not named:  # a site may put a username or id first
            first, _, rest = sender.name.partition(" ")
            named = self._by_alias.get(first.casefold()) or self._by_name.get(
                "".join(_words(rest)), set()
            )
        if same := self.students.get(sender.key):  # the ids may be the platform's own numbers
            is_lasting = sender.platform in (CANVAS, BLACKBOARD) and could_be(sender, same)
            named = {same.id} if is_lasting or same.id in named else named
        return {id_ for id_ in named if not self.is_known_otherwise(id_, sender)}

    def is_known_otherwise(self, id_: str, sender: Sender) -> bool:
        """Whether the class list shows that a student has another account than this sender's.

        Moodle numbers its participants afresh for each assignment, so there it cannot. Nor can it
        for an anonymous sender.
        """
        if not self._export or self._export.platform != sender.platform or sender.is_anonymous:
            return False
        return sender.platform in (CANVAS, BLACKBOARD) and id_ in self._export.people
