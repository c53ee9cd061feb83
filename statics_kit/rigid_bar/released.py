"""The flexibility method for a rigid bar."""

from __future__ import annotations

from collections.abc import Iterable

from ..maths.algebra import Expr, opposite, positive_first
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.magnitudes import total
from ..working.flexibility import in_general
from ..working.one_redundant import TwoCases
from ..working.redundants import member_release
from ..working.sheet import Working
from .sketch import released_bar
from .working import RigidBarWriter


def by_flexibility(analysis: Analysis, redundants: str | Iterable[str] | None = None) -> Working:
    """Work a pinned bar on two rods in two cases, and any other rigid bar in general."""
    writer = RigidBarWriter(analysis)
    release = member_release(writer, redundants)
    frees_one_rod = len(release.redundants) == 1 and release.redundants != [writer.origin]
    if frees_one_rod and writer.pinned and writer.pivot.initial_deformation == 0:
        rods = [r for j, r in writer.holding.items() if j != writer.origin]
        if all(rod.member and total([rod.at, -writer.pivot.at]) != 0 for rod in rods):
            return ReleasedRigidBar(writer, release).write()
    return in_general(writer, release)


class ReleasedRigidBar(TwoCases):
    """A pinned bar on two rods, one of which is taken out."""

    STATICS = "moments about the pin, and then vertical forces, give"
    GEOMETRY = "The bar turns about its pin, so by similar triangles:"
    writer: RigidBarWriter

    def __init__(self, writer: RigidBarWriter, release: Release) -> None:
        self.rod = writer.holding[release.redundants[0]]
        super().__init__(writer, release, "d", -self.rod.direction)
        self.kept = next(j for j in self.others if j in writer.members)
        self.hangs = writer.holding[self.kept].direction > 0  # from the rod that is kept

    def _arm(self, j: int) -> Expr:
        return self.writer.arm(self.writer.holding[j].at, self.writer.pivot.at)

    def introduce(self) -> None:
        self.say_cases(f"take {self.name} out", "how far the bar drops there")

    def draw(self, case: int) -> None:
        analysis, release = self.writer.analysis, self.release
        self.sheet.figure(
            lambda scales: released_bar(analysis, release, self.letters(), case, scales)
        )

    def statics(self, j: int, case: int) -> list[Expr]:
        if j != self.kept:
            return []
        if case == 1:
            clockwise = self.writer.moments(self.writer.pivot.at)[1]
        else:
            clockwise = -(self.writer.vertical_reaction(self.j) * self._arm(self.j))
        upward = clockwise / self._arm(j)
        return [upward if self.hangs else -upward]

    def displacement(self, case: int) -> Expr:
        elongation = self.deformation(self.kept, case)
        deflection = elongation if self.hangs else opposite(elongation)
        return self._arm(self.j) / self._arm(self.kept) * positive_first(deflection)

    def real_displacement(self) -> Expr:
        self.writer.note_misfits([self.j])
        does = f"{self.name} {'stretches' if self.rod.direction > 0 else 'shortens'}"
        self.sheet.say(f"In the real structure the bar drops there by as much as {does}:")
        return self.writer.support_deflection(self.j)
