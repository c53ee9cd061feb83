"""Who sent a file, as the platform says in its name, and which student that is."""

from __future__ import annotations

import contextlib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from ..homework.platforms import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, Export
from ..homework.record import Student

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
_BRIGHTSPACE_TIMES = "%b %d, %Y %I%M %p", "%B %d, %Y %I%M %p", "%d %B %Y %H%M", "%d %B, %Y %I%M %p"
# The column of a class list that holds what the platform puts in a file's name.
_KEYS = {CANVAS: "ID", MOODLE: "Identifier", BLACKBOARD: "Username"}


class Sender(NamedTuple):
    """Who a file's name says sent it. It is stored as a list, so its fields keep their order."""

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
    """Read a file's or a folder's name in one platform's layout, or return None if it is not so."""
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
    """Give a Canvas sender the prefix of their latest file, without which Canvas drops feedback."""
    if sender.platform != CANVAS or not sender.when:
        return sender
    prefixes = [each.prefix for each in (sender, *others) if each.key == sender.key and each.when]
    return sender._replace(prefix=max(prefixes, key=lambda prefix: int(prefix.split("_")[-2])))


def _brightspace_time(text: str) -> str:
    """Rewrite a time such as "Oct 3, 2025 905 PM" so that it sorts, if its form is known."""
    clock = r" (\d{1,2})[:_]?(\d\d)( ?[AP]M)?$"
    padded = re.sub(clock, lambda m: f" {m[1]:0>2}{m[2]}{m[3] or ''}", text)
    for form in _BRIGHTSPACE_TIMES:
        with contextlib.suppress(ValueError):
            return datetime.strptime(padded, form).isoformat()
    return ""


def _named_by(platform: str, path: str) -> list[str]:
    """Return the steps of a path that a platform may have named. Canvas makes no folders."""
    return path.split("/")[-1:] if platform == CANVAS else path.split("/")


def platform_of_files(paths: Sequence[str]) -> str:
    """Name the platform whose layout most of the paths have, if any has one.

    One platform made the whole download, so no student can pass for another by a file's name.
    """

    def count(platform: str) -> int:
        return sum(any(_parsed(platform, name) for name in _named_by(platform, p)) for p in paths)

    best = max(_LAYOUTS, key=count)
    return best if count(best) else ""


def _words(name: str) -> list[str]:
    """Split a name into words, without capitals or accents."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _found_words(sender: Sender, student: Student) -> list[bool]:
    """Say whether each word of a student's name is in the sender's, which Canvas runs together."""
    theirs, words = "".join(_words(sender.name)), _words(student.name)
    if theirs in ("", "participant") or sender.is_group:
        return []
    return [word in theirs for word in words if len(word) > 1 or len(words) < 3]


def could_be(sender: Sender, student: Student) -> bool:
    """Say whether a sender shares a word with a student's name, or has no name to go by."""
    return any(_found_words(sender, student) or [True])


def is_named_otherwise(sender: Sender, student: Student) -> bool:
    """Say whether a sender's name lacks some word of a student's."""
    return not all(_found_words(sender, student))


class Directory:
    """The class, by everything that a platform may call a student."""

    def __init__(self, students: Iterable[Student], export: Export | None) -> None:
        self.students = {student.id: student for student in students}
        self._export = export
        self._by_key: dict[str, str] = {}  # by what the platform puts in the name of a file
        self._by_alias: dict[str, set[str]] = {}  # by any id or username
        self._by_name: dict[str, set[str]] = {}
        for id_, student in self.students.items():
            person = export.people.get(id_, {}) if export else {}
            key = person.get(_KEYS.get(export.platform, "")) if export else None
            if key:
                self._by_key[key.split()[-1].casefold()] = id_  # "Participant 7001"
            others = (cell for heading, cell in person.items() if re.search("ID|Id|User", heading))
            for alias in filter(None, (id_, student.folder, *others)):
                self._by_alias.setdefault(alias.casefold().lstrip("#"), set()).add(id_)
            words = _words(student.name)
            for first in range(len(words)):  # the family name may come first or last
                self._by_name.setdefault("".join(words[first:] + words[:first]), set()).add(id_)

    def _named(self, name: str) -> set[str]:
        """Return the ids of the students who have this name, however it is written."""
        return self._by_name.get("".join(_words(name)), set())

    def sender_of(self, path: str, platform: str) -> Sender:
        """Say who sent a file, by the outermost name that tells. Any inside it may be made up."""
        *folders, file = path.split("/")
        stem = file.rpartition(".")[0]
        # A short id could be in a file's name by chance, as in heat-1.
        inside = [word for word in re.split(r"[_ -]", stem) if len(word) > 3]
        for name in (*folders, file, stem, *inside):
            is_platforms = platform and name in _named_by(platform, path)
            sender = _parsed(platform, name) if is_platforms else None
            if sender and platform == MOODLE and self._names_a_group(sender):
                return sender._replace(key=f"group {sender.key}")
            if sender:
                return sender
            if name.casefold() in self._by_alias or self._named(name):
                return Sender("", name, name)
        return Sender("", "")

    def _names_a_group(self, sender: Sender) -> bool:
        """Say whether a Moodle folder is a group's. Only its name can tell, not its layout."""
        named = self._named(sender.name)
        if named:  # with no roster, an earlier run has enrolled the group itself
            return f"group {sender.key}" in named
        participant = self.students.get(self._by_key.get(sender.key, ""))
        if participant and participant.name:
            found = _found_words(sender, participant)
            if all(found) or not any(found):  # the number is theirs, or plainly is not
                return not all(found)
        return bool(re.search(_GROUP_NAME, sender.name))

    def candidates(self, sender: Sender) -> set[str]:
        """Return the ids of those who could be the sender: several if they share a name."""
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
        named = self._named(sender.name)
        if sender.platform == BRIGHTSPACE and not named:  # a site may put a username or id first
            first, _, rest = sender.name.partition(" ")
            named = self._by_alias.get(first.casefold()) or self._named(rest)
        same = self.students.get(sender.key)  # the ids may be the platform's own numbers
        if same:
            is_lasting = sender.platform in (CANVAS, BLACKBOARD) and could_be(sender, same)
            named = {same.id} if is_lasting or same.id in named else named
        return {id_ for id_ in named if not self.is_known_otherwise(id_, sender)}

    def is_known_otherwise(self, id_: str, sender: Sender) -> bool:
        """Say whether the class list gives a student another account than this sender's.

        Moodle numbers its participants afresh for each assignment, so there it cannot. Nor can it
        for an anonymous sender.
        """
        if not self._export or self._export.platform != sender.platform or sender.is_anonymous:
            return False
        return sender.platform in (CANVAS, BLACKBOARD) and id_ in self._export.people
