"""Equilibrium and geometry of bars on a line."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from ..errors import listing
from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, positive_first, with_positive_left
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.members import Gap, Member
from ..solver.analysis import Analysis
from ..values.kinds import DISPLACEMENT, FORCE
from ..working.writer import ReasonedEquation, Writer, gap_name, in_words
from .equations import dofs_of
from .figures import deformed
from .lanes import is_bolt
from .sketch import AxialSketch
from .working_figures import cut_points, forced_to_fit

if TYPE_CHECKING:
    from .structure import Axial


Route = dict[int, int]  # the forces passed on the way, each with 1 if along +x and -1 if against
MOST_FORCED = 4  # bars in the picture of free and forced changes of length


def point_name(point: str) -> str:
    """A point in a sentence: "B" and "N1" stand alone, but a word such as "nut" is "the nut"."""
    is_word = len(point) > 2 and point.replace(" ", "").isalpha() and not point.isupper()
    return f"the {point}" if is_word and not point.lower().startswith("the ") else point


class AxialWriter(Writer):
    analysis: Analysis[Axial]

    def __init__(self, analysis: Analysis[Axial]) -> None:
        super().__init__(analysis)
        self.model = analysis.model
        self.ahead = "upward" if self.model.upright else "to the right"
        self.free = [point for point in dofs_of(self.model) if point not in self.model.held]

    def introduce(self) -> None:
        plural = "s" if len(self.members) > 1 else ""
        letters: tuple[str | Expr, ...] = (
            f"Tension is positive in the member force{plural} ",
            *in_words(self.force[j] for j in self.members),
            f". A load is positive {self.ahead}",
        )
        if reactions := self._reactions():
            noun = "is the reaction" if len(reactions) == 1 else "are the reactions"
            letters += (f", and so {noun} ", *in_words(reactions))
        if not self.free:
            self.sheet.say(
                "Every point is held, so equilibrium only ties the reactions to the forces. ",
                *letters,
                ".",
            )
            self._introduce_loads()
            return
        cut = point_name(self.free[0]) if len(self.free) == 1 else "each point that is free to move"
        if self.model.datum:
            balanced = "and it is in balance as a whole"
            self.sheet.say(f"Nothing holds the structure, {balanced}, so there is no reaction.")
            cut = cut if len(self.free) == 1 else f"each point but {point_name(self.model.datum)}"
        self.sheet.say(f"Draw a free body of {cut}. ", *letters, ".")
        self._introduce_loads()
        if len(self.free) <= 3:
            self.sheet.figure(
                lambda scales: cut_points(
                    AxialSketch(self.model, scales), self._labels(), self.free
                )
            )

    def _introduce_loads(self) -> None:
        """Say how the force changes along each bar that carries a load."""
        for j, member in self.members.items():
            if not member.along.load:
                continue
            first, second = map(point_name, member.part.ends)
            self.sheet.say(f"The whole load along {member.name} is:")
            P, W = self.force[j], self.laws.whole_load(member).letters
            self.sheet.say(
                "Let ", P, f" be its force at {first}. At {second} it is then ", P - W, "."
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
            size = self.sheet.signed(-force.initial_deformation, DISPLACEMENT, 6)
            if member and isinstance(member.part, Gap):
                self.sheet.say(f"The width of {gap_name(member.name)} is ", size, ".")
            elif not member and force.initial_deformation != 0:
                support = f"The support at {point_name(force.key[1])}"
                self.sheet.say(f"{support} moves by ", size, f", positive {self.ahead}.")

    def _pulls(self, point: str) -> Expr:
        """The pull of the bars on a point, against +x."""
        pulls = []
        for j, member in self.members.items():
            if j not in self.slack and point in member.part.ends:
                last = self.force[j] - self.sheet.signed(member.whole_load, FORCE)
                pulls.append(-self.force[j] if point == member.part.ends[0] else last)
        return add(pulls)

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        now, later = [], []
        for point in dofs_of(self.model):
            pulls, load = (
                self._pulls(point),
                self.sheet.signed(self.model.applied.get(point, 0), FORCE, 6),
            )
            if point in self.model.held:
                reaction = self.force[self.analysis.index["reaction", point]]
                reason = f"The reaction at {point_name(point)} balances the forces there:"
                later.append(
                    ReasonedEquation((reason,), reaction, positive_first(pulls - load), FORCE)
                )
                continue
            now.append(
                ReasonedEquation(
                    (f"The forces on {point_name(point)} balance:",),
                    *with_positive_left(pulls, load),
                    FORCE,
                )
            )
        return now, later

    @cached_property
    def _routes(self) -> dict[str, Route]:
        """The shortest way to each point from the ground, through a support and acting bars."""
        routes = {p: {self.analysis.index["reaction", p]: 1} for p in self.model.held}
        # A loose part is reached through its chosen movement, numbered on from the forces.
        routes |= {
            self._point(i): {len(self.force) + i: 1} for i in self.system.artificial_restraints
        }
        routes |= {self.model.datum: {}} if self.model.datum else {}
        queue = deque(routes)
        while queue:
            point = queue.popleft()
            for j, member in self.members.items():
                if j not in self.slack and point in member.part.ends:
                    forward = member.part.ends[0] == point
                    if (other := member.part.ends[forward]) not in routes:
                        routes[other] = routes[point] | {j: 1 if forward else -1}
                        queue.append(other)
        return routes

    def _point(self, dof: int) -> str:
        return self.system.dofs[dof].key[1]

    def _across(self, j: int) -> Route:
        """The way from a member's first end to its second that does not use it."""
        first, second = (self._routes[point] for point in self.members[j].part.ends)
        steps = {i: second.get(i, 0) - first.get(i, 0) for i in {**first, **second}}
        return {i: step for i, step in sorted(steps.items()) if step}

    def _change(self, j: int) -> Expr:
        if j in self.members:
            return self.stretch(j)
        if j >= len(self.force):
            return self.movement(j - len(self.force))
        return self.sheet.signed(-self.system.forces[j].initial_deformation, DISPLACEMENT, 6)

    def required_elongation(self, j: int) -> Expr:
        changes = (
            self._change(i) if step > 0 else opposite(self._change(i))
            for i, step in self._across(j).items()
        )
        return positive_first(add(changes))

    def introduce_geometry(self) -> None:
        self.sheet.say(
            "Let ",
            Symbol("δ", "", None, DISPLACEMENT),
            " be a member's elongation, negative if it shortens.",
        )
        self.note_misfits(self.acting)
        self.note_movements(self.acting)
        if self.analysis.unknown_stiffness:
            return
        elastic = {j: m for j, m in self.members.items() if m.flexibility and j not in self.slack}
        self._draw_forcing(elastic)
        if any(u != 0 for u in self.analysis.displacements.values()):
            u = Symbol("u", "", None, DISPLACEMENT)
            words = f" is a point's movement{self._from_datum()}."
            self.sheet.say("In the sketch, ", u, words, briefly=())
            letters = {m.name: typeset(self.delta(j), LABEL) for j, m in elastic.items()}
            self.sheet.figure(
                lambda scales: deformed(AxialSketch(self.model, scales), self.analysis, letters)
            )

    def _from_datum(self) -> str:
        return f", measured from {point_name(self.model.datum)}" if self.model.datum else ""

    def _draw_forcing(self, elastic: Mapping[int, Member]) -> None:
        strained = [m for m in elastic.values() if m.thermal != 0 or m.misfit != 0]
        if not strained or any(any(m.along) or m.assembled is not None for m in elastic.values()):
            return
        shown = list(elastic.values()) if len(elastic) <= MOST_FORCED else strained[:MOST_FORCED]
        causes = ["its change of temperature"] if any(m.thermal != 0 for m in shown) else []
        causes += ["its misfit"] if any(m.misfit != 0 for m in shown) else []
        self.sheet.say(
            f"Picture each member alone. With no force, only {listing(causes, 'or')} moves its end "
            "from the dashed line. Its force then pushes or pulls that end to where it must be.",
            briefly=(),
        )
        self.sheet.figure(
            lambda scales: forced_to_fit(self.analysis, shown, self._labels(), scales)
        )

    def conditions(self) -> list[ReasonedEquation]:
        used = {j for route in self._routes.values() for j in route}
        return [self._loop(j) for j in self.members if j not in used and j not in self.slack]

    def _loop(self, closing: int) -> ReasonedEquation:
        """Two ways between the same points must change their distance equally."""
        loop = {i: -step for i, step in self._across(closing).items()} | {closing: 1}
        bars = sorted(i for i in loop if i in self.members and self.members[i].flexibility)
        loop = {i: step * loop[bars[0]] for i, step in sorted(loop.items())}
        ahead, back = ([i for i in bars if loop[i] == way] for way in (1, -1))
        rest = [i for i in loop if i not in bars]
        left = add(self.stretch(i) for i in ahead)
        extras = (opposite(self._change(i)) if loop[i] > 0 else self._change(i) for i in rest)
        right = add([*(self.stretch(i) for i in back), *extras])

        def named(forces: list[int]) -> str:
            names = {i: self.system.forces[i].key[1] for i in forces}
            names |= {i: gap_name(names[i]) for i in forces if i in gaps}
            names |= {i: point_name(names[i]) for i in forces if i in walls}
            return listing(names.values())

        walls = [i for i in rest if i not in self.members]
        gaps = [i for i in rest if i in self.members and isinstance(self.members[i].part, Gap)]
        moved = any(self.system.forces[i].initial_deformation != 0 for i in walls)
        if back:
            reason = f"Members {named(ahead)} and {named(back)} share their ends"
            if len(bars) > 2 or walls:
                reason = (
                    f"The way through {named(ahead)} and the way through {named(back)} must agree"
                )
            reason += f", allowing for {named(gaps)}" if gaps else ""
            reason += ", allowing for the supports' movement:" if moved else ":"
        else:
            many = len(ahead) > 1
            who = f"Here {named(ahead)}{' together' if many else ''}"
            if walls:
                held = f"held between {named(walls)}, so {'together they' if many else 'it'}"
                who = f"Member{'s' if many else ''} {named(ahead)} {'are' if many else 'is'} {held}"
            causes = [f"the closing of {named(gaps)}"] if gaps else []
            if moved:
                causes.append("the supports' movement")
            if loose := [self.members[i] for i in ahead if self.members[i].misfit != 0]:
                tightened = all(member.assembled is not None for member in loose)
                causes.append("the stretch from tightening" if tightened else "the misfit")
            must = f"must take up just {listing(causes)}" if causes else "cannot change length"
            reason = f"{who} {must}:"
        return ReasonedEquation((reason,), left, right, DISPLACEMENT, closing)

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        sheet = self.sheet
        held = dict(self.model.held)
        held |= {self._point(i): u for i, u in self.system.artificial_restraints.items()}
        held |= {self.model.datum: 0} if self.model.datum else {}
        unknown = {
            p: sheet.symbol("u", p, self.analysis.displacements[p], DISPLACEMENT)
            for p in self.model.points
            if p not in held
        }
        u: dict[str, Expr] = {p: sheet.signed(moved, DISPLACEMENT, 6) for p, moved in held.items()}
        u |= unknown
        if unknown:
            sheet.say(
                "The unknown is " if len(unknown) == 1 else "The unknowns are ",
                *in_words(unknown.values()),
                f"{self._from_datum()}, positive {self.ahead}. A member stretches by the movement "
                "of its second end, less that of its first.",
            )
        else:
            sheet.say("Every point is held, so every displacement is known.")
        self.note_misfits(self.acting, alone=True)
        self.note_movements(self.acting)
        ends = {j: member.part.ends for j, member in self.members.items() if j not in self.slack}
        return list(unknown.values()), {
            j: u[second] - u[first] for j, (first, second) in ends.items()
        }

    def spare_balance(self) -> ReasonedEquation | None:
        """The equations at the points gave the answers, so the whole is left to check them."""
        reactions, datum = self._reactions(), self.model.datum
        if datum and len(self.free) > 1:
            load = self.sheet.signed(self.model.applied.get(datum, 0), FORCE, 6)
            reason = f"The forces on {point_name(datum)} balance too:"
            return ReasonedEquation((reason,), *with_positive_left(self._pulls(datum), load), FORCE)
        if all(reaction.value == 0 for reaction in reactions):
            return None
        loads = [self.sheet.signed(load, FORCE, 6) for load in self.model.applied.values()]
        loads += [self.sheet.signed(m.whole_load, FORCE) for m in self.members.values()]
        reason = "The reactions and loads on the whole structure balance:"
        return ReasonedEquation((reason,), add([*reactions, *loads]), ZERO, FORCE)
