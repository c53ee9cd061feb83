"""Which file is whose, and which of a student's files counts. In doubt, a person decides."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError, listing
from ...files import digest
from ..homework.issuing import Progress
from ..homework.notebooks import class_stamp
from ..homework.platforms import BLACKBOARD
from ..homework.reading import MOST_RIVALS, Rival, Transcript
from ..homework.record import Issued
from .download import Upload, shown, unpacked
from .senders import Directory, Sender, could_be, is_named_otherwise, platform_of_files

NOT_A_NOTEBOOK = "it is not a notebook"  # the fault of a file that makes no claim to be one

_Read = Callable[[bytes], Transcript]


class Paper(NamedTuple):
    """One file that was handed in. It is stored as a list, so its fields must keep their order."""

    name: str
    sender: Sender
    modified: str
    digest: str
    reading: Transcript | None
    fault: str  # why there is no reading

    @property
    def order(self) -> tuple[str, str, int]:
        """A key by which the later of a student's files sorts later."""
        copy = re.search(r"[-(](\d{1,3})\)?\.\w+$", self.name)  # heat-1, heat (2)
        return self.sender.when, self.modified, int(copy[1]) if copy else 0

    @property
    def worth(self) -> int:
        """3 if it has answers, 2 if it can be read, 1 if it looks like a notebook, or else 0."""
        if self.reading:
            return 3 if self.reading.answers else 2
        return int(self.fault != NOT_A_NOTEBOOK)


@dataclass
class Match:
    """The paper that counts for one student. The names of its fields are stored."""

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
        is_unsure = self.paper.sender.is_group or (self.withheld and not self.stamped_for)
        return "" if is_unsure else self.paper.sender.platform


def read_papers(
    download: Sequence[Upload], directory: Directory, read: _Read, progress: Progress
) -> Iterator[Paper]:
    """Yield a paper for each file in a download, with its sender and what `read` finds in it."""
    platform, uploads = platform_of_files([upload.name for upload in download]), []
    for upload in download:
        # A zip that no student sent is a download, or a part of one, and its files have senders.
        uploads += [upload] if directory.sender_of(upload.name, platform).key else unpacked(upload)
    platform = platform_of_files([upload.name for upload in uploads])
    receipts = _names_on_receipts(uploads, directory) if platform == BLACKBOARD else {}
    for done, upload in enumerate(uploads, 1):
        sender = directory.sender_of(upload.name, platform)
        sender = sender._replace(name=receipts.get(sender.key, sender.name))
        yield from (_paper(each, sender, read) for each in unpacked(upload))
        progress(done, len(uploads), "read")


def _names_on_receipts(uploads: Sequence[Upload], directory: Directory) -> dict[str, str]:
    """Find each Blackboard sender's full name, which only the text file beside an attempt has."""
    names = {}
    for upload in uploads:
        sender = directory.sender_of(upload.name, BLACKBOARD)
        if sender.prefix and upload.name.endswith(f"{sender.prefix}.txt"):
            with contextlib.suppress(InputError):
                found = re.match(r"Name: (.+) \(", upload.start().decode("utf-8-sig", "replace"))
                if found:
                    names[sender.key] = found[1]
    return names


def _paper(upload: Upload, sender: Sender, read: _Read) -> Paper:
    """Read one file. If that fails, the paper holds the reason in place of a reading."""
    data, reading, fault = b"", None, ""
    try:
        is_json = upload.start().lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
        if not is_json and not upload.name.casefold().endswith(".ipynb"):
            raise InputError(NOT_A_NOTEBOOK)
        data = upload.data()
        reading = read(data)
    except InputError as error:
        fault = str(error)
    return Paper(upload.name, sender, upload.modified, digest(data), reading, fault)


class Matcher:
    """It gives papers to students, by their senders' names and by the stamps inside them."""

    def __init__(self, record: Sequence[Issued], directory: Directory) -> None:
        self._directory, self._class_stamp = directory, class_stamp(record)
        self._stamps = {issued.student.id: issued.stamp[1] for issued in record}
        self._owners = {stamp: id_ for id_, stamp in self._stamps.items()}
        self._spellings = {id_.casefold().lstrip("#"): id_ for id_ in self._stamps if id_}
        self.strays: list[str] = []  # files that are nobody's, each with the reason

    def matches(self, papers: Sequence[Paper]) -> dict[str, Match]:
        """Return the paper that counts for each student who handed one in, by id."""
        by_sender: dict[str | int, list[Paper]] = {}  # a file with no sender stands by itself
        for i, paper in enumerate(papers):
            by_sender.setdefault(paper.sender.key or i, []).append(self._if_issued_here(paper))
        claims: dict[str, list[Match]] = {}
        for match in map(self._latest, by_sender.values()):
            id_ = self._owner(match)
            if id_:
                claims.setdefault(id_, []).append(match)
        return {id_: self._checked(id_, self._settled(id_, claims[id_])) for id_ in claims}

    def _if_issued_here(self, paper: Paper) -> Paper:
        """Drop the reading of another homework's notebook, which may have the same answer cells."""
        if paper.reading is None:
            return paper
        stamp, of_class = paper.reading.stamp, paper.reading.class_stamp
        if (stamp and stamp not in self._owners) or of_class not in ("", self._class_stamp):
            fault = "its stamp shows other numbers: another homework, or another secret"
            return paper._replace(reading=None, fault=fault)
        return paper

    def _claimed(self, paper: Paper) -> list[str]:
        """Return the ids of the students whose numbers a notebook says that it has."""
        if paper.reading is None:
            return []
        ids, stamp = [], paper.reading.stamp
        for typed in paper.reading.ids:
            id_ = (
                typed
                if typed in self._stamps
                else self._spellings.get(typed.casefold().lstrip("#"))
            )
            if id_ and id_ not in ids:
                ids.append(id_)
        if stamp and stamp not in map(self._stamps.get, ids):
            ids.insert(0, self._owners[stamp])
        return list(filter(None, ids))

    def _latest(self, papers: Sequence[Paper]) -> Match:
        """Choose the latest of the papers that are worth most, and note what the others hold."""
        best = max(papers, key=lambda paper: (paper.worth, paper.order))
        match = Match(best, by_name=False)
        others = [p for p in papers if p.worth and p.digest != best.digest]
        if best.reading is None or not others:
            return match
        match.notes.append(f"marked {shown(best.name)}, of {len(others) + 1} notebooks")
        latest = sorted(others, key=lambda paper: paper.order)[-MOST_RIVALS:]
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
        """Return the id of the student whose paper this is. If in doubt, list it as a stray."""
        paper, directory = match.paper, self._directory
        sender, claimed = paper.sender, self._claimed(paper)
        named = directory.candidates(sender) if sender.key else set()
        if len(named) == 1:
            match.by_name = True
            return min(named)
        if len(claimed) == 1:
            student = directory.students[claimed[0]]
            is_another = directory.is_known_otherwise(student.id, sender)
            if student.id in named or (not named and not is_another and could_be(sender, student)):
                return student.id
        if named:
            reason = f"its sender could be {listing(sorted(named), 'or')}"
        elif claimed:
            whose = listing(directory.students[id_].label for id_ in claimed)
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
        """Choose among the papers that seem to be one student's.

        A file that only bears a student's stamp never displaces one that they sent.
        """
        named = [match for match in rivals if match.by_name]
        why = f"it is stamped for {self._directory.students[id_].label}, who handed in another file"
        for match in rivals:
            if named and not match.by_name:
                self.strays.append(f"{shown(match.paper.name)}: possible copy: {why}")
        rivals = named or rivals
        if len(rivals) == 1:
            return rivals[0]
        papers = [rival.paper for rival in rivals]
        match = self._latest(papers)
        match.by_name = bool(named)
        accounts = {paper.sender.key for paper in papers if paper.sender.platform}
        folders = {paper.name.rpartition("/")[0] for paper in papers if not paper.sender.key}
        if len(accounts) > 1 or len(folders) > 1:
            match.withheld = True
            names = listing(shown(paper.name) for paper in papers)
            match.doubts = [f"possible copy: {names} seem to come from different people"]
        return match

    def _checked(self, id_: str, match: Match) -> Match:
        """Add to a student's match any note or doubt that its stamp or its sender calls for."""
        reading, claimed = match.paper.reading, self._claimed(match.paper)
        sender, students = match.paper.sender, self._directory.students
        others = [other for other in claimed if other != id_]
        if others:
            match.withheld, match.stamped_for = True, others[0]
            match.doubts.append(f"possible copy: it is stamped for {students[others[0]].label}")
        elif reading and not claimed and self._spellings:
            if reading.class_stamp and reading.ids:
                match.doubts.append(f"the id typed in it, {shown(reading.ids[0])}, is nobody's")
            else:
                match.notes.append("it has no stamp, and was marked on its sender's numbers")
        if not match.by_name and is_named_otherwise(sender, students[id_]):
            match.doubts.append(f"it has their stamp, but its sender is named {shown(sender.name)}")
        if sender.is_group:
            match.doubts.append(f"if {shown(sender.name)} is a group, mark its other members")
        if sender.late:
            match.notes.append("late")
        return match
