"""The working of bars on a line: their equilibrium, their geometry, and one of them released."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ..errors import listing
from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, positive_first, with_positive_left
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.members import Gap, Member
from ..solver.analysis import Analysis
from ..solver.equilibrium import RESOLVING
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT
from ..working.flexibility import in_general, member_release
from ..working.one_redundant import TwoCases
from ..working.sheet import Working
from ..working.writer import ReasonedEquation, Writer, gap_name, in_words
from .equations import dofs_of
from .figures import deformed
from .lanes import is_bolt
from .sketch import AxialSketch
from .working_figures import cut_points, free_and_assembled, superposed

if TYPE_CHECKING:
    from .structure import Axial


Route = dict[int, int]  # the forces passed on the way, each with 1 if along +x and -1 if against
MOST_FORCED = 4  # bars in the picture of free and forced changes of length


def point_name(point: str) -> str:
    """A point in a sentence: "B" and "N1" stand alone, but a word such as "nut" is "the nut"."""
    is_word = len(point) > 2 and point.replace(" ", "").isalpha() and not point.isupper()
    return f"the {point}" if is_word and not point.lower().startswith("the ") else point


class AxialWriter(Writer):
    """Cuts out each point for equilibrium, and goes round loops of bars for compatibility."""

    analysis: Analysis[Axial]

    def __init__(self, analysis: Analysis[Axial]) -> None:
        super().__init__(analysis)
        self.model = analysis.model
        self.ahead = "upward" if self.model.upright else "to the right"
        self.free = [point for point in dofs_of(self.model) if point not in self.model.supported]

    def introduce(self) -> None:
        sheet, law, datum = self.sheet, self.member_law, self.model.datum
        forces, reactions = in_words(self.force[j] for j in self.members), self._reactions()
        senses = (
            f"{law.senses[0].capitalize()} is positive in the member {law.force.noun}"
            f"{'s' if len(self.members) > 1 else ''} {forces}. A load is positive {self.ahead}"
        )
        if reactions:
            noun = "is the reaction" if len(reactions) == 1 else "are the reactions"
            senses += f", and so {noun} {in_words(reactions)}"
        cut = "each point that is free to move"
        if datum:
            balanced = "and it is in balance as a whole"
            sheet.say(f"Nothing holds the structure, {balanced}, so there is no reaction.")
            cut = f"each point but {point_name(datum)}"
        opening = f"Draw a free body of {point_name(self.free[0]) if len(self.free) == 1 else cut}"
        if not self.free:
            opening = "Every point is held, so equilibrium only ties the reactions to the forces"
        sheet.say(f"{opening}. {senses}.")
        for j, member in self.members.items():
            if member.along.load:
                first, second = map(point_name, member.part.ends)
                sheet.say(f"The whole load along {member.name} is:")
                P, W = self.force[j], self.laws.whole_load(member).letters
                sheet.say(f"Let {P} be its force at {first}. At {second} it is then {P - W}.")
        if 0 < len(self.free) <= 3:
            sheet.figure(
                lambda scales: cut_points(
                    AxialSketch(self.model, scales), self._labels(), self.free
                )
            )

    def has_nut(self, member: Member) -> bool:
        return is_bolt(self.model, member)

    def _reactions(self) -> list[Symbol]:
        return [R for j, R in enumerate(self.force) if j not in self.members]

    def _labels(self) -> dict[str, str]:
        acting = (j for j in self.members if j not in self.slack)
        return {self.members[j].name: typeset(self.force[j], LABEL) for j in acting}

    def note_movements(self, forces: Iterable[int]) -> None:
        """Give the size of each gap, and of each support's movement, before it is used."""
        for j in forces:
            force, member = self.system.forces[j], self.members.get(j)
            size = self.sheet.signed(-force.initial_deformation, self.displacement_kind(j), 6)
            if member and isinstance(member.part, Gap):
                self.sheet.say(f"The width of {gap_name(member.name)} is {size}.")
            elif not member and force.initial_deformation != 0:
                point = point_name(force.key[1])
                self.sheet.say(f"The support at {point} moves by {size}, positive {self.ahead}.")

    def _at_point(self, point: str, reason: str) -> ReasonedEquation:
        pulls, load = self.sums([point], RESOLVING[0])
        sides = with_positive_left(opposite(pulls), load)
        return ReasonedEquation(reason, *sides, self.member_law.force.kind)

    def row_equation(self, i: int) -> ReasonedEquation:
        point = self.table.rows[i].point
        reason = f"The forces on {point_name(point)} balance:"
        if i in self.restrained:
            reason = f"The reaction at {point_name(point)} balances the forces there:"
        return self._at_point(point, reason)

    @cached_property
    def _routes(self) -> dict[str, Route]:
        """The shortest way to each point from the ground, through a support and acting bars."""
        rows = self.table.rows
        routes = {rows[i].point: {j: 1} for i, j in self.restrained.items()}
        # A loose part is reached through its chosen displacement, numbered on from the forces.
        for i in self.system.artificial_restraints:
            routes[rows[i].point] = {len(self.force) + i: 1}
        if self.model.datum:
            routes[self.model.datum] = {}
        queue = deque(routes)
        while queue:
            point = queue.popleft()
            for pull in self.table.acting_on([point]):
                if pull.far_end and pull.far_end not in routes and pull.force not in self.slack:
                    routes[pull.far_end] = routes[point] | {pull.force: RESOLVING[0].factor(pull)}
                    queue.append(pull.far_end)
        return routes

    def _across(self, j: int) -> Route:
        """Return the way from a member's first end to its second that does not use it."""
        first, second = (self._routes[point] for point in self.members[j].part.ends)
        steps = {i: second.get(i, 0) - first.get(i, 0) for i in {**first, **second}}
        return {i: step for i, step in sorted(steps.items()) if step}

    def _passed(self, j: int, way: int) -> Expr:
        """Return the displacement that a route gains as it passes a member or a support."""
        if j >= len(self.force):
            gained: Expr = self.displacement_letter(j - len(self.force))
        else:
            gained = self.change(j) if j in self.members else opposite(self.change(j))
        return gained if way > 0 else opposite(gained)

    def required_elongation(self, j: int) -> Expr:
        return positive_first(add(self._passed(i, way) for i, way in self._across(j).items()))

    def displacements_of(self, point: str) -> list[ReasonedEquation]:
        """A point moves by the changes of length of the bars that join it to a wall."""
        route, called = self._routes[point], self.member_law.displacement
        letter, moved = called.letters.split()[0], self.analysis.displacements[point]
        u = self.sheet.symbol(letter, point, moved, called.kind)
        formula = positive_first(add(self._passed(j, way) for j, way in route.items()))
        bars = self.system.names(j for j in route if j in self.members)
        reason = f"The position of {point_name(point)} is given, so:"
        if bars:
            reason = (
                f"Add up the changes of length on the way to {point_name(point)}, through "
                f"{listing(bars)}. Positive is {self.ahead}{self._from_datum()}:"
            )
        return [ReasonedEquation(reason, u, formula, called.kind)]

    def introduce_geometry(self) -> None:
        sheet, law = self.sheet, self.member_law
        delta, u = (Symbol(t.letter, "", None, t.kind) for t in (law.deformation, law.displacement))
        sheet.say(f"Let {delta} be a member's {law.deformation.noun}, negative if it shortens.")
        self.note_misfits(self.acting)
        self.note_movements(self.acting)
        if self.analysis.unknown_stiffness:
            return
        elastic = {j: m for j, m in self.members.items() if m.flexibility and j not in self.slack}
        self._draw_forcing(list(elastic.values()))
        if any(moved != 0 for moved in self.analysis.displacements.values()):
            meaning = f"a point's {law.displacement.noun}{self._from_datum()}"
            sheet.say(f"In the sketch, {u} is {meaning}.", briefly="")
            letters = {m.name: typeset(self.delta(j), LABEL) for j, m in elastic.items()}
            sheet.figure(
                lambda scales: deformed(AxialSketch(self.model, scales), self.analysis, letters)
            )

    def _from_datum(self) -> str:
        return f", measured from {point_name(self.model.datum)}" if self.model.datum else ""

    def _draw_forcing(self, elastic: list[Member]) -> None:
        """Draw each strained member free, and then forced to fit."""
        strained = [m for m in elastic if m.thermal != 0 or m.misfit != 0]
        if not strained or any(any(m.along) or m.assembled is not None for m in elastic):
            return
        shown = elastic if len(elastic) <= MOST_FORCED else strained[:MOST_FORCED]
        causes = ["its change of temperature"] if any(m.thermal != 0 for m in shown) else []
        causes += ["its misfit"] if any(m.misfit != 0 for m in shown) else []
        self.sheet.say(
            f"Picture each member alone. With no force, only {listing(causes, 'or')} moves its end "
            "from the dashed line. Its force then pushes or pulls that end to where it must be.",
            briefly="",
        )
        self.sheet.figure(
            lambda scales: free_and_assembled(self.analysis, shown, self._labels(), scales)
        )

    def conditions(self) -> list[ReasonedEquation]:
        """Each member that no route uses closes a loop."""
        used = set(self.slack).union(*self._routes.values())
        return [self._loop(j) for j in self.members if j not in used]

    def _loop(self, closing: int) -> ReasonedEquation:
        """Two ways between the same points must change their distance equally."""
        loop = {i: -way for i, way in self._across(closing).items()} | {closing: 1}
        bars = sorted(i for i in loop if i in self.members and self.members[i].flexibility)
        ahead = [i for i in bars if loop[i] == loop[bars[0]]]
        back = [i for i in bars if i not in ahead]
        rest = sorted(i for i in loop if i not in bars)
        extras = [self._passed(i, -loop[i] * loop[bars[0]]) for i in rest]
        left, right = add(map(self.stretch, ahead)), add([*map(self.stretch, back), *extras])
        reason = self._loop_reason(ahead, back, rest)
        return ReasonedEquation(reason, left, right, self.displacement_kind(closing), closing)

    def _loop_reason(self, ahead: list[int], back: list[int], rest: list[int]) -> str:
        """Explain a loop from the bars on its two ways, and the walls and gaps that it passes."""
        forces, names = self.system.forces, self.system.names
        walls = [i for i in rest if i not in self.members]
        gaps = listing(map(gap_name, names(i for i in rest if i not in walls)))
        moves = any(forces[i].initial_deformation != 0 for i in walls)
        first, second = listing(names(ahead)), listing(names(back))
        if back:
            reason = f"Members {first} and {second} share their ends"
            if len(ahead + back) > 2 or walls:
                reason = f"The way through {first} and the way through {second} must agree"
            reason += f", allowing for {gaps}" if gaps else ""
            return reason + (", allowing for the supports' movement:" if moves else ":")
        between = listing(map(point_name, names(walls)))
        if not walls:
            who = f"Here {first}{' together' if len(ahead) > 1 else ''}"
        elif len(ahead) > 1:
            who = f"Members {first} are held between {between}, so together they"
        else:
            who = f"Member {first} is held between {between}, so it"
        causes = [f"the closing of {gaps}"] if gaps else []
        if moves:
            causes.append("the supports' movement")
        misfits = [self.members[i] for i in ahead if self.members[i].misfit != 0]
        if misfits:
            is_tightened = all(member.assembled is not None for member in misfits)
            causes.append("the stretch from tightening" if is_tightened else "the misfit")
        must = f"must take up just {listing(causes)}" if causes else "cannot change length"
        return f"{who} {must}:"

    def introduce_displacements(self, unknowns: Sequence[Symbol]) -> None:
        if unknowns:
            self.sheet.say(
                f"The {'unknown is' if len(unknowns) == 1 else 'unknowns are'} "
                f"{in_words(unknowns)}{self._from_datum()}, positive {self.ahead}. A member "
                "stretches by the movement of its second end, less that of its first."
            )
        else:
            self.sheet.say("Every point is held, so every displacement is known.")
        self.note_misfits(self.acting, alone=True)
        self.note_movements(self.acting)

    def unused_equilibrium(self) -> ReasonedEquation | None:
        """The equations at the points gave the answers, so the whole is left to check them."""
        datum = self.model.datum
        if datum and len(self.free) > 1:
            return self._at_point(datum, f"The forces on {point_name(datum)} balance too:")
        if all(reaction.value == 0 for reaction in self._reactions()):
            return None
        reason = "The reactions and loads on the whole structure balance:"
        whole = add(self.sums(self.model.points, RESOLVING[0]))
        return ReasonedEquation(reason, whole, ZERO, self.member_law.force.kind)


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
            moved = writer.model.supported[name]
            does = "does not move" if moved == 0 else "moves only as far as its support"
            sheet.say(f"In the real structure {point_name(name)} {does}, so:")
            return sheet.signed(moved, DISPLACEMENT, 6)
        if isinstance(self.member.part, Gap):
            sheet.say(f"In the real structure {gap_name(name)} is closed, so:")
        else:
            writer.note_misfits([self.j])
            sheet.say(f"In the real structure {name} must still fit between its ends, so:")
        return writer.stretch(self.j)
