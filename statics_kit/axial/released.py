"""Bars on a line, with their one redundant released."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import listing
from ..maths.algebra import Expr, add, opposite, positive_first
from ..parts.members import Gap
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT
from ..working.flexibility import in_general
from ..working.one_redundant import Reason, Released, by_two_cases
from ..working.redundants import member_release
from ..working.sheet import Working
from ..working.writer import gap_name
from .working import AxialWriter, point_name
from .working_figures import superposed


def by_flexibility(analysis: Analysis, redundants: str | Iterable[str] | None = None) -> Working:
    """Work bars on a line in two cases if they have one redundant, and otherwise in general."""
    writer = AxialWriter(analysis)
    release = member_release(writer, redundants)
    if len(release.redundants) != 1:
        return in_general(writer, release)
    if redundants is None:
        # A closed gap is the natural release: the bars first pass each other, and are pushed back.
        for j, member in writer.members.items():
            if isinstance(member.part, Gap) and release.unit[0].forces[j] != 0:
                release = member_release(writer, [writer.force[j].name])
                break
    return by_two_cases(ReleasedAxial(writer, release))


class ReleasedAxial(Released):
    REASON = "Add up the changes of length on the way to the release:"
    writer: AxialWriter

    def __init__(self, writer: AxialWriter, release: Release) -> None:
        self.member = writer.members.get(release.redundants[0])
        self.sense = -1 if self.member else 1
        super().__init__(writer, release, "s" if self.member else "u", self.sense)

    def introduce(self) -> None:
        writer = self.writer
        if self.member:
            gap = isinstance(self.member.part, Gap)
            ends = listing(map(point_name, self.member.part.ends))
            removal = (
                f"let the sides of {gap_name(self.name)} pass through each other"
                if gap
                else f"take {self.name} out"
            )
            if self.member.along.load:
                start, end = map(point_name, self.member.part.ends)
                removal = f"cut {self.name} at {start}, which leaves its load to act on {end}"
            self.say_cases(removal, f"how far {ends} move apart")
        else:
            point = point_name(self.name)
            self.say_cases(
                f"remove the support at {point}", f"how far {point} moves {writer.ahead}"
            )
        writer.note_movements([*self.loop, self.j])
        self.sheet.figure(
            lambda scales: superposed(writer.analysis, self.release, self.letters(), scales)
        )

    def geometry(self, case: int) -> Expr:
        approx = self.writer.unit_system.approx
        steps = [(self.deformation(j, case), self.sense * approx(self.unit[j])) for j in self.loop]
        return positive_first(add(step if way > 0 else opposite(step) for step, way in steps))

    def allowed(self) -> tuple[Reason, Expr]:
        writer = self.writer
        if not self.member:
            moved = self.sheet.signed(writer.model.held[self.name], DISPLACEMENT, 6)
            does = (
                "does not move"
                if writer.model.held[self.name] == 0
                else "moves only as far as its support"
            )
            return (f"In the real structure {point_name(self.name)} {does}, so:",), moved
        if isinstance(self.member.part, Gap):
            return (f"In the real structure {gap_name(self.name)} is closed, so:",), writer.stretch(
                self.j
            )
        writer.note_misfits([self.j])
        return (
            f"In the real structure {self.name} must still fit between its ends, so:",
        ), writer.stretch(self.j)
