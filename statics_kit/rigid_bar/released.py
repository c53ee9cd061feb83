"""A pinned rigid bar, with its one redundant rod released."""

from __future__ import annotations

from collections.abc import Iterable

from ..maths.algebra import Expr, opposite, positive_first
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.magnitudes import total
from ..working.flexibility import in_general
from ..working.one_redundant import Reason, Released, by_two_cases
from ..working.redundants import member_release
from ..working.sheet import Working
from .sketch import released_bar
from .working import RigidBarWriter


def by_flexibility(analysis: Analysis, redundants: str | Iterable[str] | None = None) -> Working:
    """Work a pinned bar on two rods in two cases, and any other rigid bar in general."""
    writer = RigidBarWriter(analysis)
    release = member_release(writer, redundants)
    if len(release.redundants) == 1 and ReleasedRigidBar.suits(writer, release):
        return by_two_cases(ReleasedRigidBar(writer, release))
    return in_general(writer, release)


class ReleasedRigidBar(Released):
    """A pinned bar on two rods, one of which is taken out."""

    STATICS = "moments about the pin, and then vertical forces, give"
    REASON = "The bar turns about its pin, so by similar triangles:"
    writer: RigidBarWriter

    def __init__(self, writer: RigidBarWriter, release: Release) -> None:
        self.rod = writer.holding[release.redundants[0]]
        super().__init__(writer, release, "d", -self.rod.direction)
        self.kept = next(j for j in self.others if j in writer.members)

    @staticmethod
    def suits(writer: RigidBarWriter, release: Release) -> bool:
        rods = [r for j, r in writer.holding.items() if j != writer.origin]
        return (
            writer.pinned
            and writer.pivot.initial_deformation == 0
            and release.redundants[0] != writer.origin
            and all(r.member and total([r.at, -writer.pivot.at]) != 0 for r in rods)
        )

    def _arm(self, j: int) -> Expr:
        return self.writer.arm(self.writer.holding[j].at, self.writer.pivot.at)

    def introduce(self) -> None:
        self.say_cases(f"take {self.name} out", "how far the bar drops there")

    def draw(self, case: int) -> None:
        self.sheet.figure(
            lambda scales: released_bar(
                self.writer.analysis, self.release, self.letters(), case, scales
            )
        )

    def statics(self, j: int, case: int) -> list[Expr]:
        writer = self.writer
        if j != self.kept:
            return []
        moment = writer.moments(writer.pivot.at)[1]
        if case == 2:
            moment = -(writer.vertical_reaction(self.j) * self._arm(self.j))
        lift = moment / self._arm(j)
        return [lift if writer.holding[j].direction > 0 else -lift]

    def geometry(self, case: int) -> Expr:
        stretch = self.deformation(self.kept, case)
        drop = stretch if self.writer.holding[self.kept].direction > 0 else opposite(stretch)
        return self._arm(self.j) / self._arm(self.kept) * positive_first(drop)

    def allowed(self) -> tuple[Reason, Expr]:
        self.writer.note_misfits([self.j])
        verb = "stretches" if self.rod.direction > 0 else "shortens"
        reason = f"In the real structure the bar drops there by as much as {self.name} {verb}:"
        return (reason,), self.writer.support_deflection(self.j)
