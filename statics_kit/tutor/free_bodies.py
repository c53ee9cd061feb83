"""The learner's choice of a free body in a truss: a joint, a section, or the whole."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..errors import InputError, listing
from ..feedback.reading.spelling import plain
from ..feedback.report import Remark
from ..working.methods.sections import SectionWriter
from ..working.sheet.document import Step
from ..working.statements.truss import Probe
from ..working.statements.writer import counted
from .stages import Stage, said

_WHOLE = ("whole", "all", "reactions", "truss")


class FreeBody(Stage):
    """Once it is done, `kept` are its joints, and `probes` the equations that give `unknowns`."""

    def __init__(self, writer: SectionWriter, known: Collection[int], wanted: str) -> None:
        super().__init__(
            "Cut",
            f"Still to find: {wanted}. What will you cut free? Name a joint, or the bars that a "
            "section cuts, or type `whole` to find the reactions.",
            self._hints,
        )
        self.writer, self.known = writer, {*known, *writer.slack}
        self.kept: Collection[str] = ()
        self.unknowns: list[int] = []
        self.probes: list[Probe] = []

    def _equations(self, kept: Collection[str]) -> list[Probe] | None:
        writer = self.writer
        actions = [a for a in writer.actions(kept) if a.force not in self.known]
        centres = writer.points if len(kept) > 1 else ()
        probes = [*writer.resolving(), *(p for joint in centres for p in writer.turning(joint))]
        return writer.independent(probes, actions) if actions else None

    def options(self) -> list[str]:
        joints = [joint for joint in self.writer.points if self._equations([joint])]
        return [*(["whole"] if self._equations(self.writer.points) else []), *joints]

    def _hints(self) -> list[Step]:
        idea = (
            f"A joint gives {counted(self.writer.size, 'equation')}, so it must have no more "
            "unknowns than that. A section may cut three bars, if the reactions on one side are "
            "known."
        )
        joints = [option for option in self.options() if option != "whole"]
        starts = [f"joint {listing(joints, 'or', most=4)}"] if joints else []
        if "whole" in self.options():
            starts.insert(0, "the whole truss, which gives the reactions")
        return [said("The idea", idea), said("Where to start", f"Try {', or '.join(starts)}.")]

    def take(self, text: str) -> Remark:
        try:
            sides = self._read(plain(text))
        except InputError as problem:
            return Remark(False, str(problem))
        for kept in sides:
            if probes := self._equations(kept):
                self.kept, self.probes = kept, probes
                self.unknowns = self._unknowns(kept)
                side = f" Keep the side with {listing(kept)}." if len(sides) > 1 else ""
                return self._finish(f"That has {counted(len(probes), 'unknown')}.{side}")
        unknowns = min(map(self._unknowns, sides), key=len)
        if not unknowns:
            return Remark(False, "Every force there is already known. Choose another.")
        names = listing(self.writer.force[j].name for j in unknowns)
        first = " Find the reactions first." if self._equations(self.writer.points) else ""
        return Remark(False, f"Its equations cannot give all of {names}.{first}")

    def _unknowns(self, kept: Collection[str]) -> list[int]:
        return [a.force for a in self.writer.actions(kept) if a.force not in self.known]

    def _read(self, text: str) -> list[list[str]]:
        """The joints of the free body; for a section, those of either side, the easier first."""
        points = self.writer.points
        filler = r"(?i)\b(?:joint|cut|section|through|bars?|members?|the|and)\b"
        words = [text] if text in points else re.sub(rf"{filler}|[,;&]", " ", text).split()
        if not words or words[0].lower() in _WHOLE:
            return [list(points)]
        spelt = {joint.lower(): joint for joint in points} | {joint: joint for joint in points}
        if len(words) == 1 and words[0] in spelt:
            return [[spelt[words[0]]]]
        aliases = {member.name: member.name for member in self.writer.members.values()}
        aliases |= self.writer.analysis.aliases
        aliases = {alias.lower(): name for alias, name in aliases.items()} | aliases
        if stranger := next((word for word in words if word not in aliases), None):
            raise InputError(f"There is no joint or bar {stranger!r}.")
        side = self.writer.divided(self.writer.read_cut([aliases[word] for word in words]))
        return [[joint for joint in points if (joint in side) == kept] for kept in (True, False)]
