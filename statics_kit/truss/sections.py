"""The method of sections."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, combinations
from typing import TYPE_CHECKING

from ..errors import InputError, listing, suggest
from ..maths.algebra import terms_of
from ..solver.analysis import Analysis
from ..solver.equilibrium import (
    ALONG_Z,
    ORIGIN,
    Direction,
    ForceOnBody,
    Vector,
    cross,
    independent_rows,
    less,
)
from ..values.kinds import LENGTH
from ..working.elimination import Elimination
from ..working.sheet import Working
from ..working.writer import counted
from .working import TrussWriter

if TYPE_CHECKING:
    from .framework import Framework

MOST_BARS = 400


def by_sections(analysis: Analysis[Framework], cut: str | Iterable[str] | None = None) -> Working:
    """Work a truss by a cut through the bars named, or by a cut found for just one of them."""
    writer = SectionWriter(analysis)
    named = writer.read_cut(cut)
    side, wanted = writer.find_cut(named[0]) if len(named) == 1 else writer.check_cut(named)
    return writer.write_section(side, wanted)


class SectionWriter(TrussWriter):
    """Finds and works sections. A cut is a set of bars, and a side is a set of joints."""

    def check_size(self, analysis: Analysis) -> None:
        if len(analysis.members) > MOST_BARS:
            raise InputError(f"A section is worked for trusses of up to {MOST_BARS} bars.")

    @property
    def equations(self) -> int:
        return 3 if self.size == 2 else 6

    def read_cut(self, cut: str | Iterable[str] | None) -> list[int]:
        """Return the acting bars among those that the user named."""
        is_list = isinstance(cut, Iterable) and not isinstance(cut, str)
        names = list(cut or ()) if is_list or not cut else [str(cut)]
        if not names:
            raise InputError(
                "Say where to cut: cut=['DE', 'DC', 'AC'], or cut='DE' to have one found."
            )
        known, found = {member.name: j for j, member in self.members.items()}, []
        for name in names:
            j = known.get(self.model.aliases.get(name, name)) if isinstance(name, str) else None
            if j is None:
                raise InputError(f"cut: there is no bar {name!r}. {suggest(name, known)}")
            if j not in found and j not in self.slack:
                found.append(j)
        if not found:
            raise InputError(f"cut: {listing(names)} is slack, and carries no force.")
        return found

    def _names(self, forces: Iterable[int]) -> str:
        return listing(self.members[j].name for j in forces)

    def _reach(
        self, start: str, cut: Collection[int], grounded: bool = False
    ) -> dict[str, list[int]]:
        """Return the joints still joined to one, each with the bars on a short way there.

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
            for bar in self.meeting[joint]:
                if bar.far_end and bar.far_end not in ways and bar.force not in cut:
                    ways[bar.far_end] = [*ways[joint], bar.force]
                    queue.append(bar.far_end)
        return ways

    def cut_bars(self, side: Collection[str]) -> dict[int, ForceOnBody]:
        """Return the pull of each bar that leaves one side of a cut, in the bars' order."""
        pulls = {action.force: action for action in self.actions(side) if action.far_end}
        return dict(sorted(pulls.items()))

    def _easier_side(self, cut: Collection[int], bar: int) -> set[str]:
        """Return the side without supports or with fewer loads; none, if the cut parts nothing."""
        first, second = (set(self._reach(end, cut)) for end in self.model.bars[bar].ends)
        # Supports that the cut leaves on the same side may be joined only through the ground.
        sides = [first, second, set(self.points) - first, set(self.points) - second]

        def effort(side: set[str]) -> tuple[bool, int, int]:
            return self._has_supports(side), len(side & self.model.applied.keys()), len(side)

        parted = [side for side in sides if self.cut_bars(side).keys() == set(cut)]
        return min(parted, key=effort, default=set())

    def _has_supports(self, side: Collection[str]) -> bool:
        return any(joint in side for joint in self.model.supports)

    def _equations_for(
        self, side: Collection[str], pulls: Iterable[ForceOnBody]
    ) -> list[Direction] | None:
        """Return equations of one side that together give these forces, if there are enough."""
        return self.independent([*self.resolving(), *self.moments_about(min(side))], list(pulls))

    def _usable(self, side: Collection[str]) -> bool:
        """Whether any reactions on a side can be found first."""
        return not self._has_supports(side) or bool(self.whole_equations())

    def divided(self, cut: list[int]) -> set[str]:
        """Return the easier side of a cut, which must part the truss in two."""
        side = self._easier_side(cut, cut[0])
        if side:
            return side
        first, second = self.model.bars[cut[0]].ends
        way = self._reach(first, cut).get(second)
        why = " in two with every one of them running from one side to the other"
        if way:
            why = f": its sides are still joined by {self._names(way)}"
        raise InputError(f"A cut through {self._names(cut)} does not divide the truss{why}.")

    def check_cut(self, cut: list[int]) -> tuple[set[str], list[int]]:
        """Return the side to keep and the bars to find, or say why the user's cut will not do."""
        side, names = self.divided(cut), self._names(cut)
        pulls = self.cut_bars(side)
        if not self._equations_for(side, pulls.values()):
            why = "cannot be solved, because their lines meet at one point or are parallel."
            if len(cut) > self.equations:
                equations = counted(self.equations, "equation")
                why = f"has {len(cut)} unknown forces, but one side gives only {equations}."
            lone = [j for j in pulls if self.isolating(j, pulls)]
            if lone:
                example = self.members[lone[0]].name
                why += f" It does give {self._names(lone)}: ask for cut={example!r}."
            raise InputError(f"A cut through {names} {why}")
        if not self._usable(side):
            raise InputError(
                f"Both sides of a cut through {names} have supports, and the whole truss has too "
                "many reactions to find first."
            )
        return side, cut

    def _cuts(self, bar: int, most: int) -> list[frozenset[int]]:
        """Return every cut through a bar and at most `most` others.

        A cut severs every way between the bar's ends, so it must take some bar of the shortest.
        """
        first, second = self.model.bars[bar].ends
        found = set()
        waiting = [(frozenset([bar]), grounded) for grounded in (False, True)]
        while waiting:
            cut, grounded = waiting.pop()
            way = self._reach(first, cut, grounded).get(second)
            if way is None:
                found.add(cut)
            elif len(cut) <= most:
                waiting += [(cut | {j}, grounded) for j in way]
        return sorted(found, key=sorted)

    def sides_of_cuts(self, bar: int) -> list[set[str]]:
        """Return both sides of every cut that passes through a bar and at most two others."""
        sides = []
        for cut in self._cuts(bar, 2):
            side = self._easier_side(cut, bar)
            if side:
                sides += [side, set(self.points) - side]
        return sides

    def find_cut(self, bar: int) -> tuple[set[str], list[int]]:
        """Return a side of the smallest cut that gives the force in one bar, and that bar."""
        for others in range(self.equations + (2 if self.size == 2 else 0)):
            for cut in self._cuts(bar, others):
                side = self._easier_side(cut, bar) if len(cut) > others else set()
                if side and self._usable(side):
                    pulls = self.cut_bars(side)
                    if self.isolating(bar, pulls) or self._equations_for(side, pulls.values()):
                        return side, [bar]
        method = "flexibility" if self.degree else "joints"
        raise InputError(
            f"No single cut gives the force in {self._names([bar])}. Use working({method!r})."
        )

    def _upward(self, normal: Vector) -> Vector:
        """Return one of the two senses of a line: upward, or else to the right."""
        x, y, z = self.floats(normal)
        lead = next((part for part in (y, x, z) if abs(part) > 1e-9), 1)
        return normal if lead > 0 else tuple(-part for part in normal)

    def _directions(self, others: list[ForceOnBody]) -> Iterator[Direction]:
        """Yield the equations from which some cut bars might drop out, the simplest first."""
        yield from self.resolving()
        for joint in self.points:
            yield from self.moments_about(joint)
        lines = {bar.force: (bar.at, bar.along or ORIGIN) for bar in others}
        if self.size == 2:
            for j, (_, along) in lines.items():
                normal = self._upward(cross(ALONG_Z, along))
                yield Direction(f"Forces square to {self._names([j])}", normal)
        for pair in combinations(lines, 2):
            (start, first), (other_start, second) = (lines[j] for j in pair)
            normal, names = cross(first, second), self._names(pair)
            if max(map(abs, self.floats(normal))) < 1e-9:
                continue  # they are parallel
            if self.size == 3:
                yield Direction(f"Forces square to both {names}", self._upward(normal))
                continue
            distance = cross(less(other_start, start), second)[2] / normal[2]
            centre = less(start, tuple(-distance * cosine for cosine in first))
            where = ", ".join(self.unit_system.text(x, LENGTH) for x in centre[:2])
            words = f"Moments about ({where}), where the lines of {names} meet"
            yield Direction(words, ALONG_Z, centre)
        if self.size == 3:
            for a, b in combinations(self.ends_of(lines), 2):
                axis = less(self.points[b], self.points[a])
                yield Direction(f"Moments about the line from {a} to {b}", axis, self.points[a])

    def ends_of(self, bars: Iterable[int]) -> list[str]:
        """Return the joints at the ends of some bars, each once."""
        return list(dict.fromkeys(chain.from_iterable(self.model.bars[j].ends for j in bars)))

    def isolating(self, bar: int, pulls: Mapping[int, ForceOnBody]) -> Direction | None:
        """Return an equation in which one cut bar appears, and none of the others."""
        others = [pull for j, pull in pulls.items() if j != bar]
        for direction in self._directions(others):
            mine, *theirs = self.effects(direction, [pulls[bar], *others])
            if mine and not any(theirs):
                return direction
        return None

    def write_section(self, side: set[str], wanted: list[int]) -> Working:
        """Write the whole working for one side of a cut, to find the bars that are `wanted`."""
        sheet, pulls = self.sheet, self.cut_bars(side)
        elimination = Elimination(sheet, self.announce)
        if self._has_supports(side):
            self.find_reactions(elimination, first=True)
        sheet.step("Cut")
        self.assume()
        kept = listing(joint for joint in self.points if joint in side)
        sheet.say(
            f"Cut through {self._names(pulls)}, and keep the side with {kept}. Draw each cut bar "
            "pulling, so that tension is positive."
        )
        if len(sheet.steps) == 1:
            self.state_senses()
        isolating = {j: self.isolating(j, pulls) for j in wanted}
        used = [direction for direction in isolating.values() if direction]
        # Each equation of a plane truss has a figure of its own, with only what it needs.
        several = self.size == 2 and len(wanted) > 1
        self.draw(side, [direction.joint for direction in used], [] if several else used)

        def solve(title: str, directions: list[Direction], why: str = "") -> None:
            sheet.step(title)
            if several:
                self.draw(side, [direction.joint for direction in directions], directions)
            self.work(elimination, side, directions, why)

        for j, direction in isolating.items():
            if direction:
                others = [k for k in pulls if k != j]
                verb = "drops" if len(others) == 1 else "drop"
                why = f", so that {self._names(others)} {verb} out" if others else ""
                solve(f"Force in {self.members[j].name}", [direction], why)
        if len(used) < len(wanted):
            rest = [pull for j, pull in pulls.items() if self.force[j] not in elimination.found]
            needed = self._equations_for(side, rest) or []
            solve("The other cut bars together", needed)
            used += needed
        sheet.step("Check", "check")
        if all(self.force[action.force] in elimination.found for action in self.actions(side)):
            self._check_side(side, used)
        self.check_assumptions()
        return sheet.finish()

    def _check_side(self, side: set[str], used: list[Direction]) -> None:
        """Put the answers into the first equation that is no multiple of one already `used`."""
        actions = self.actions(side)
        rows = [self.effects(direction, actions) for direction in used]
        for direction in chain(self.resolving(), *map(self.moments_about, self.points)):
            row = self.effects(direction, actions)
            if any(row) and all(1 in independent_rows([other, row]) for other in rows):
                equation = self.equilibrium(side, direction, " on that side balance")
                if len(terms_of(equation.left)) > 1:
                    self.verify_reasoned(equation)
                    return
