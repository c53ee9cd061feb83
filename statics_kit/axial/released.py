"""The flexibility method for bars on a line."""

from __future__ import annotations

from collections.abc import Iterable

from ..maths.algebra import Expr, add, opposite, positive_first
from ..parts.members import Gap
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT
from ..working.flexibility import in_general
from ..working.one_redundant import TwoCases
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
    return ReleasedAxial(writer, release).write()


class ReleasedAxial(TwoCases):
    """Bars on a line, with one support removed or one member taken out."""

    GEOMETRY = "Add up the changes of length on the way to the release:"
    writer: AxialWriter

    def __init__(self, writer: AxialWriter, release: Release) -> None:
        self.member = writer.members.get(release.redundants[0])
        self.sense = -1 if self.member else 1  # tension draws a member's ends together
        super().__init__(writer, release, "s" if self.member else "u", self.sense)

    def introduce(self) -> None:
        writer, name = self.writer, self.name
        if self.member:
            start, end = map(point_name, self.member.part.ends)
            removal, meaning = f"take {name} out", f"how far {start} and {end} move apart"
            if self.member.along.load:
                removal = f"cut {name} at {start}, which leaves its load to act on {end}"
            elif isinstance(self.member.part, Gap):
                removal = f"let the sides of {gap_name(name)} pass through each other"
        else:
            removal = f"remove the support at {point_name(name)}"
            meaning = f"how far {point_name(name)} moves {writer.ahead}"
        self.say_cases(removal, meaning)
        writer.note_movements([*self.loop, self.j])
        self.sheet.figure(
            lambda scales: superposed(writer.analysis, self.release, self.letters(), scales)
        )

    def displacement(self, case: int) -> Expr:
        changes = []
        for j in self.loop:
            change = self.deformation(j, case)
            adds = self.sense * self.writer.unit_system.approx(self.unit[j]) > 0
            changes.append(change if adds else opposite(change))
        return positive_first(add(changes))

    def real_displacement(self) -> Expr:
        writer, sheet, name = self.writer, self.sheet, self.name
        if not self.member:
            moved = writer.model.held[name]
            does = "does not move" if moved == 0 else "moves only as far as its support"
            sheet.say(f"In the real structure {point_name(name)} {does}, so:")
            return sheet.signed(moved, DISPLACEMENT, 6)
        if isinstance(self.member.part, Gap):
            sheet.say(f"In the real structure {gap_name(name)} is closed, so:")
        else:
            writer.note_misfits([self.j])
            sheet.say(f"In the real structure {name} must still fit between its ends, so:")
        return writer.stretch(self.j)
