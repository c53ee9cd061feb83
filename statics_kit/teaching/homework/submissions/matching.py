"""Which file is whose, and which of a student's files counts. In doubt, a person decides."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....errors import InputError, listing
from ....files import digest
from ..notebooks import class_stamp
from ..platforms import BLACKBOARD
from ..reading import MOST_RIVALS, Rival, Transcript
from ..record import Issued
from ..roster import Student
from .download import Upload, shown, unpacked
from .senders import Directory, Sender, could_be, is_named_otherwise, platform_of_files

NOT_A_NOTEBOOK = "it is not a notebook"


class Paper(NamedTuple):
    """One file that was handed in."""

    name: str
    sender: Sender
    modified: str
    digest: str
    reading: Transcript | None
    fault: str  # why there is no reading


@dataclass
class Match:
    """The paper that counts for one student."""

    paper: Paper
    by_name: bool  # the platform's name said whose it is, not merely its stamp
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    withheld: bool = False  # it is marked, but the mark is left for a person to give
    stamped_for: str = ""  # another student's id
    rivals: list[Rival] = field(default_factory=list)  # from their other notebooks

    @property
    def account(self) -> str:
        """The platform on which the sender is this student, unless two senders could be."""
        if self.paper.sender.is_group:
            return ""
        return "" if self.withheld and not self.stamped_for else self.paper.sender.platform


def read_papers(
    uploads: Sequence[Upload],
    directory: Directory,
    read: Callable[[bytes], Transcript],
    progress: Callable[[int, int, str], None],
) -> Iterator[Paper]:
    uploads = list(_without_wrappers(uploads, directory))
    platform = platform_of_files([upload.name for upload in uploads])
    receipts = _names_on_receipts(uploads, directory) if platform == BLACKBOARD else {}
    for done, upload in enumerate(uploads, 1):
        sender = directory.sender_of(upload.name, platform)
        sender = sender._replace(name=receipts.get(sender.key, sender.name))
        yield from (_paper(each, sender, read) for each in unpacked(upload))
        progress(done, len(uploads), "read")


def _without_wrappers(uploads: Sequence[Upload], directory: Directory) -> Iterator[Upload]:
    """A zip that no student sent is a download, or a part of one, and its files have senders."""
    platform = platform_of_files([upload.name for upload in uploads])
    for upload in uploads:
        yield from [upload] if directory.sender_of(upload.name, platform).key else unpacked(upload)


def _names_on_receipts(uploads: Sequence[Upload], directory: Directory) -> dict[str, str]:
    """Blackboard's file names have no full name, but it adds a text file for each attempt."""
    names = {}
    for upload in uploads:
        sender = directory.sender_of(upload.name, BLACKBOARD)
        if sender.prefix and upload.name.endswith(f"{sender.prefix}.txt"):
            try:
                text = upload.start().decode("utf-8-sig", "replace")
            except InputError:
                continue
            if found := re.match(r"Name: (.+) \(", text):
                names[sender.key] = found[1]
    return names


def _paper(upload: Upload, sender: Sender, read: Callable[[bytes], Transcript]) -> Paper:
    data, reading, fault = b"", None, ""
    try:
        is_json = upload.start().lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
        if not is_json and not upload.name.casefold().endswith(".ipynb"):
            raise InputError(NOT_A_NOTEBOOK)
        reading = read(data := upload.data())
    except InputError as error:
        fault = str(error)
    return Paper(upload.name, sender, upload.modified, digest(data), reading, fault)


class Matcher:
    def __init__(self, record: Sequence[Issued], directory: Directory) -> None:
        self._directory, self._class_stamp = directory, class_stamp(record)
        self._stamps = {issued.student.id: issued.stamp[1] for issued in record}
        self._owners = {stamp: id_ for id_, stamp in self._stamps.items()}
        self._spellings = {id_.casefold().lstrip("#"): id_ for id_ in self._stamps if id_}
        self.strays: list[str] = []  # files that are nobody's, each with the reason

    def matches(self, papers: Sequence[Paper]) -> dict[str, Match]:
        bundles: dict[tuple[str, int], list[Paper]] = {}
        for i, paper in enumerate(map(self._if_issued_here, papers)):
            key = paper.sender.key
            bundles.setdefault((key, 0 if key else i), []).append(paper)
        claims: dict[str, list[Match]] = {}
        for bundle in bundles.values():
            match = self._latest(bundle)
            if id_ := self._owner(match):
                claims.setdefault(id_, []).append(match)
        return {
            id_: self._checked(id_, self._settled(id_, rivals)) for id_, rivals in claims.items()
        }

    def _if_issued_here(self, paper: Paper) -> Paper:
        """Last week's notebook may well have the same answer cells."""
        reading = paper.reading
        if reading and (
            (reading.stamp and reading.stamp not in self._owners)
            or reading.class_stamp not in ("", self._class_stamp)
        ):
            fault = "its stamp shows other numbers: another homework, or another secret"
            return paper._replace(reading=None, fault=fault)
        return paper

    def _claimed(self, paper: Paper) -> list[str]:
        """The students whose numbers a notebook says that it has."""
        if paper.reading is None:
            return []
        typed = (
            i if i in self._stamps else self._spellings.get(i.casefold().lstrip("#"))
            for i in paper.reading.ids
        )
        ids, stamp = list(dict.fromkeys(filter(None, typed))), paper.reading.stamp
        if stamp and stamp not in map(self._stamps.get, ids):
            ids.insert(0, self._owners[stamp])
        return list(filter(None, ids))

    def _latest(self, papers: Sequence[Paper]) -> Match:
        """The latest that has answers; or else that can be read, or looks like a notebook."""

        def order(paper: Paper) -> tuple[str, str, int]:
            copy = re.search(r"[-(](\d{1,3})\)?\.\w+$", paper.name)  # heat-1, heat (2)
            return paper.sender.when, paper.modified, int(copy[1]) if copy else 0

        def worth(paper: Paper) -> int:
            if paper.reading:
                return 3 if paper.reading.answers else 2
            return int(paper.fault != NOT_A_NOTEBOOK)

        best = max(papers, key=lambda paper: (worth(paper), order(paper)))
        match = Match(best, by_name=False)
        others = [p for p in papers if worth(p) and p.digest != best.digest]
        if best.reading is None or not others:
            return match
        match.notes.append(f"marked {shown(best.name)}, of {len(others) + 1} notebooks")
        latest = sorted(others, key=order)[-MOST_RIVALS:]
        match.rivals = [(shown(p.name), p.reading.answers) for p in latest if p.reading]
        for other in others:
            if "" < other.sender.when < best.sender.when:
                continue
            if other.reading is None:
                match.doubts.append(f"{shown(other.name)} was passed over: {other.fault}")
            elif other.reading.answers not in ({}, best.reading.answers):
                match.doubts.append(f"{shown(other.name)} has other answers, and may be the later")
        return match

    def _owner(self, match: Match) -> str:
        paper, directory = match.paper, self._directory
        sender, claimed = paper.sender, self._claimed(paper)
        named = directory.candidates(sender) if sender.key else set()
        if len(named) == 1:
            match.by_name = True
            return min(named)
        if len(claimed) == 1:
            student = directory.students[claimed[0]]
            fits = could_be(sender, student) and not directory.is_known_otherwise(
                student.id, sender
            )
            if student.id in named or (fits and not named):
                return student.id
        if named:
            reason = f"its sender could be {listing(sorted(named), 'or')}"
        elif claimed:
            whose = listing(self._described(id_) for id_ in claimed)
            reason = f"possible copy: it is stamped for {whose}, who may not be its sender"
        elif sender.key:
            reason = "its sender is not on the roster"
        elif paper.fault == NOT_A_NOTEBOOK and paper.name.endswith((".html", ".txt", ".csv")):
            return ""  # the platform's own index, or a sheet of questions
        else:
            reason = "neither its name nor a stamp says whose it is"
        fault = f", and {paper.fault}" if paper.fault else ""
        self.strays.append(f"{shown(paper.name)}: {reason}{fault}")
        return ""

    def _settled(self, id_: str, rivals: list[Match]) -> Match:
        """A file that only bears a student's stamp never displaces one that they sent."""
        named = [match for match in rivals if match.by_name]
        for match in (match for match in rivals if named and not match.by_name):
            self.strays.append(
                f"{shown(match.paper.name)}: possible copy: it is stamped for "
                f"{self._described(id_)}, who handed in another file"
            )
        rivals = named or rivals
        if len(rivals) == 1:
            return rivals[0]
        match = self._latest([rival.paper for rival in rivals])
        match.by_name = bool(named)
        papers = [rival.paper for rival in rivals]
        accounts = {paper.sender.key for paper in papers if paper.sender.platform}
        folders = {paper.name.rpartition("/")[0] for paper in papers if not paper.sender.key}
        if len(accounts) > 1 or len(folders) > 1:
            match.withheld = True
            names = listing(shown(paper.name) for paper in papers)
            match.doubts = [f"possible copy: {names} seem to come from different people"]
        return match

    def _checked(self, id_: str, match: Match) -> Match:
        reading, claimed = match.paper.reading, self._claimed(match.paper)
        if others := [other for other in claimed if other != id_]:
            match.withheld, match.stamped_for = True, others[0]
            match.doubts.append(f"possible copy: it is stamped for {self._described(others[0])}")
        elif reading and not claimed and self._spellings:
            if reading.class_stamp and reading.ids:
                match.doubts.append(f"the id typed in it, {shown(reading.ids[0])}, is nobody's")
            else:
                match.notes.append("it has no stamp, and was marked on its sender's numbers")
        sender = match.paper.sender
        if not match.by_name and is_named_otherwise(sender, self._directory.students[id_]):
            match.doubts.append(f"it has their stamp, but its sender is named {shown(sender.name)}")
        if sender.is_group:
            match.doubts.append(f"if {shown(sender.name)} is a group, mark its other members")
        if sender.late:
            match.notes.append("late")
        return match

    def _described(self, id_: str) -> str:
        return described(self._directory.students[id_])


def described(student: Student) -> str:
    return f"{student.id} {student.name}".strip()
