"""The method of sections."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, combinations
from typing import TYPE_CHECKING

from ..errors import InputError, listing, suggest
from ..maths.algebra import terms_of
from ..solver.analysis import Analysis
from ..solver.equilibrium import Vector, cross, independent_rows, less
from ..values.kinds import LENGTH
from ..working.elimination import Elimination
from ..working.sheet import Working
from ..working.writer import counted
from .working import Direction, ForceOnBody, TrussWriter

if TYPE_CHECKING:
    from .framework import Framework

MOST_BARS = 400


def by_sections(analysis: Analysis[Framework], cut: str | Iterable[str] | None = None) -> Working:
    writer = SectionWriter(analysis)
    named = writer.read_cut(cut)
    side, wanted = writer.find_cut(named[0]) if len(named) == 1 else writer.check_cut(named)
    return writer.write_section(side, wanted)


class SectionWriter(TrussWriter):
    def check_size(self, analysis: Analysis) -> None:
        if len(analysis.members) > MOST_BARS:
            raise InputError(f"A section is worked for trusses of up to {MOST_BARS} bars.")

    @property
    def equations(self) -> int:
        return 3 if self.size == 2 else 6

    def read_cut(self, cut: str | Iterable[str] | None) -> list[int]:
        if isinstance(cut, Iterable) and not isinstance(cut, str):
            names = list(cut)
        else:
            names = [cut] if cut else []
        if not names:
            raise InputError(
                "Say where to cut: cut=['DE', 'DC', 'AC'], or cut='DE' to have one found."
            )
        known = {member.name: j for j, member in self.members.items()}
        for name in names:
            if (
                not isinstance(name, str)
                or self.analysis.model.aliases.get(name, name) not in known
            ):
                raise InputError(f"cut: there is no bar {name!r}. {suggest(name, known)}")
        found = dict.fromkeys(known[self.analysis.model.aliases.get(name, name)] for name in names)
        if not (acting := [j for j in found if j not in self.slack]):
            raise InputError(f"cut: {listing(names)} is slack, and carries no force.")
        return acting

    def _names(self, forces: Iterable[int]) -> str:
        return listing(self.members[j].name for j in forces)

    def _reach(
        self, start: str, cut: Collection[int], grounded: bool = False
    ) -> dict[str, list[int]]:
        """The joints still joined to one, each with the bars on a short way there.

        If `grounded`, supports count as joined to each other.
        """
        ways: dict[str, list[int]] = {start: []}
        queue = deque(ways)
        while queue:
            joint = queue.popleft()
            if grounded and joint in self.model.supports:
                more = [other for other in self.model.supports if other not in ways]
                ways |= dict.fromkeys(more, ways[joint])
                queue += more
            for j in (
                a.force
                for a in self.meeting[joint]
                if a.force in self.members and a.force not in cut
            ):
                for end in self.model.bars[j].ends:
                    if end not in ways:
                        ways[end] = [*ways[joint], j]
                        queue.append(end)
        return ways

    def _cut_bars(self, side: Collection[str]) -> list[ForceOnBody]:
        return sorted(
            (a for a in self.actions(side) if a.force in self.members), key=lambda a: a.force
        )

    def _easier_side(self, cut: Collection[int], bar: int) -> set[str]:
        first = set(self._reach(self.model.bars[bar].ends[0], cut))
        second = set(self._reach(self.model.bars[bar].ends[1], cut))
        # Supports that the cut leaves on the same side may be joined only through the ground.
        sides = [first, second, set(self.points) - first, set(self.points) - second]
        whole = [side for side in sides if {a.force for a in self._cut_bars(side)} == set(cut)]
        if not whole:
            return set()
        return min(
            whole,
            key=lambda side: (
                bool(side & self.model.supports.keys()),
                len(side & self.model.applied.keys()),
                len(side),
            ),
        )

    def _equations_for(
        self, side: Collection[str], actions: list[ForceOnBody]
    ) -> list[Direction] | None:
        """Equations of one side that together give these forces, if there are enough."""
        return self.independent([*self.resolving(), *self.moments_about(min(side))], actions)

    def _usable(self, side: Collection[str]) -> bool:
        return not any(joint in side for joint in self.model.supports) or bool(
            self.whole_equations()
        )

    def divided(self, cut: list[int]) -> set[str]:
        """The easier side of a cut, which must part the truss in two."""
        side = self._easier_side(cut, cut[0])
        if not side:
            first, second = self.model.bars[cut[0]].ends
            if way := self._reach(first, cut).get(second):
                raise InputError(
                    f"A cut through {self._names(cut)} does not divide the truss: its sides are "
                    f"still joined by {self._names(way)}."
                )
            raise InputError(
                f"A cut through {self._names(cut)} does not divide the truss in two with every "
                "one of them running from one side to the other."
            )
        return side

    def check_cut(self, cut: list[int]) -> tuple[set[str], list[int]]:
        side = self.divided(cut)
        actions = self._cut_bars(side)
        if not self._equations_for(side, actions):
            why = (
                f"has {len(cut)} unknown forces, but one side gives only "
                f"{counted(self.equations, 'equation')}"
                if len(cut) > self.equations
                else "cannot be solved, because their lines meet at one point or are parallel"
            )
            lone = [a.force for a in actions if self.isolating(a, actions)]
            tip = (
                f" It does give {self._names(lone)}: ask for cut={self.members[lone[0]].name!r}."
                if lone
                else ""
            )
            raise InputError(f"A cut through {self._names(cut)} {why}.{tip}")
        if not self._usable(side):
            raise InputError(
                f"Both sides of a cut through {self._names(cut)} have supports, and the whole "
                "truss has too many reactions to find first."
            )
        return side, cut

    def _cuts(
        self, bar: int, cut: frozenset[int], spare: int, grounded: bool
    ) -> Iterator[frozenset[int]]:
        """A cut severs every way between the bar's ends, so try each bar on one such way."""
        first, second = self.model.bars[bar].ends
        way = self._reach(first, cut, grounded).get(second)
        if way is None:
            yield cut
        for j in way if way and spare else ():
            yield from self._cuts(bar, cut | {j}, spare - 1, grounded)

    def sides_of_cuts(self, bar: int) -> list[set[str]]:
        """Both sides of every cut that passes through a bar and at most two others."""
        cuts = {cut for way in (False, True) for cut in self._cuts(bar, frozenset([bar]), 2, way)}
        sides = filter(None, (self._easier_side(cut, bar) for cut in sorted(cuts, key=sorted)))
        return [part for side in sides for part in (side, set(self.points) - side)]

    def find_cut(self, bar: int) -> tuple[set[str], list[int]]:
        for most in range(self.equations + (2 if self.size == 2 else 0)):
            cuts = sorted(
                {
                    cut
                    for grounded in (False, True)
                    for cut in self._cuts(bar, frozenset([bar]), most, grounded)
                    if len(cut) == most + 1
                },
                key=sorted,
            )
            for side in filter(None, (self._easier_side(cut, bar) for cut in cuts)):
                actions = self._cut_bars(side)
                target = next(a for a in actions if a.force == bar)
                if self._usable(side) and (
                    self.isolating(target, actions) or self._equations_for(side, actions)
                ):
                    return side, [bar]
        method = "flexibility" if self.degree else "joints"
        raise InputError(
            f"No single cut gives the force in {self._names([bar])}. Use working({method!r})."
        )

    def _upward(self, normal: Vector) -> Vector:
        """One of the two senses of a line, chosen as the axes are: up, or else to the right."""
        x, y, z = self.floats(normal)
        lead = next((part for part in (y, x, z) if abs(part) > 1e-9), 1)
        return normal if lead > 0 else tuple(-part for part in normal)

    def _probes(self, others: list[ForceOnBody]) -> Iterator[Direction]:
        yield from self.resolving()
        for joint in self.points:
            yield from self.moments_about(joint)
        if self.size == 2:
            for action in others:
                normal = self._upward(cross(self.axes[2], action.along))
                yield Direction(f"Forces square to {self._names([action.force])}", normal)
        for a, b in combinations(others, 2):
            normal, names = cross(a.along, b.along), self._names([a.force, b.force])
            if max(map(abs, self.floats(normal))) < 1e-9:
                continue
            if self.size == 3:
                yield Direction(f"Forces square to both {names}", self._upward(normal))
                continue
            distance = cross(less(b.at, a.at), b.along)[2] / normal[2]
            centre = less(a.at, tuple(-distance * cosine for cosine in a.along))
            where = ", ".join(self.unit_system.text(x, LENGTH) for x in centre[:2])
            yield Direction(
                f"Moments about ({where}), where the lines of {names} meet", self.axes[2], centre
            )
        if self.size == 3:
            ends = dict.fromkeys(
                end for action in others for end in self.model.bars[action.force].ends
            )
            for first, second in combinations(ends, 2):
                axis = less(self.points[second], self.points[first])
                yield Direction(
                    f"Moments about the line from {first} to {second}", axis, self.points[first]
                )

    def isolating(self, target: ForceOnBody, actions: list[ForceOnBody]) -> Direction | None:
        """An equation in which one cut bar appears, and none of the others."""
        others = [action for action in actions if action is not target]
        for probe in self._probes(others):
            mine, *theirs = self.effects([probe], [target, *others])[0]
            if mine and not any(theirs):
                return probe
        return None

    def write_section(self, side: set[str], wanted: list[int]) -> Working:
        sheet, actions = self.sheet, self._cut_bars(side)
        elimination = Elimination(sheet, self.announce)
        if side & self.model.supports.keys():
            self.find_reactions(elimination, self.whole_equations() or [], first=True)
        probes = {
            j: self.isolating(next(a for a in actions if a.force == j), actions) for j in wanted
        }
        sheet.step("Cut")
        self.assume()
        kept = listing(joint for joint in self.points if joint in side)
        sheet.say(
            f"Cut through {self._names(a.force for a in actions)}, and keep the side with "
            f"{kept}. Draw each cut bar pulling, so that tension is positive."
        )
        if len(sheet.steps) == 1:
            self.state_senses()
        used = [probe for probe in probes.values() if probe]
        # Each equation of a plane truss has a figure of its own, with only what it needs.
        several = self.size == 2 and len(probes) > 1
        self.draw(side, [probe.joint for probe in used], [] if several else used)
        for j, probe in probes.items():
            if probe:
                others = [a.force for a in actions if a.force != j]
                sheet.step(f"Force in {self.members[j].name}")
                verb = "drops" if len(others) == 1 else "drop"
                why = f", so that {self._names(others)} {verb} out" if others else ""
                if several:
                    self.draw(side, [probe.joint], [probe])
                self.work(elimination, [self.equilibrium(side, probe, why)])
        if not all(probes.values()):
            sheet.step("The other cut bars together")
            rest = [a for a in actions if self.force[a.force] not in elimination.found]
            needed = self._equations_for(side, rest) or []
            if several:
                self.draw(side, [probe.joint for probe in needed], needed)
            self.work(elimination, [self.equilibrium(side, probe) for probe in needed])
            used += needed
        self._check_side(side, elimination, used)
        return sheet.finish()

    def _check_side(self, side: set[str], elimination: Elimination, used: list[Direction]) -> None:
        sheet = self.sheet
        sheet.step("Check", "check")
        if all(self.force[a.force] in elimination.found for a in self.actions(side)):
            actions = self.actions(side)
            rows = self.effects(used, actions)
            rotational = (probe for joint in self.points for probe in self.moments_about(joint))
            for probe in chain(self.resolving(), rotational):
                (row,) = self.effects([probe], actions)
                if any(row) and all(1 in independent_rows([other, row]) for other in rows):
                    reason, left, right, kind, _ = self.equilibrium(
                        side, probe, " on that side balance"
                    )
                    if len(terms_of(left)) > 1:
                        sheet.say(*reason)
                        self.verify(left, right, kind)
                        break
        self.check_assumptions()
