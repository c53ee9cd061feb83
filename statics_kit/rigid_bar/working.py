"""The working of a rigid bar: its equilibrium, its similar triangles, and a rod released."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ..errors import listing
from ..maths.algebra import (
    ZERO,
    Expr,
    Symbol,
    is_zero,
    opposite,
    positive_first,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.supports import Restraint
from ..solver.analysis import Analysis
from ..solver.equilibrium import TableRow, moments_about
from ..solver.release import Release
from ..straight.equations import BAR, RISE, TURN, on_axis
from ..straight.working import StraightWriter
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.flexibility import in_general, member_release
from ..working.one_redundant import TwoCases
from ..working.sheet import Working
from ..working.writer import ReasonedEquation, solved_for
from .sketch import deformed, released_bar

if TYPE_CHECKING:
    from .structure import RigidBar


class RigidBarWriter(StraightWriter):
    """Takes moments about one support, the `pivot`, and measures similar triangles from it."""

    analysis: Analysis[RigidBar]

    def __init__(self, analysis: Analysis[RigidBar]) -> None:
        super().__init__(analysis)
        x = {j: self.unit_system.approx(r.at) for j, r in self.restraints.items()}
        self._in_order = sorted(self.acting_supports, key=x.__getitem__)
        self.rigid = [j for j, r in self.acting_supports.items() if r.flexibility == 0]
        vertical = [j for j, r in self.restraints.items() if not r.rotational]
        lifting = [j for j in vertical if j in self.acting_supports]
        leftmost = min(lifting or vertical, key=x.__getitem__)
        self.origin = next((j for j in self.rigid if j in lifting), leftmost)  # the pivot's force
        self.pivot = self.restraints[self.origin]
        self.pinned = self.rigid == [self.origin]
        # Slack supports can leave it free to rise, or to turn, within their clearances.
        self.floats = not lifting
        self.rocks = not any(
            r.rotational or self._offset(r) != 0 for r in self.acting_supports.values()
        )

    @cached_property
    def restrained(self) -> dict[int, int]:
        return {RISE: self.origin} if self.pinned else {}

    def _turn(self) -> Symbol:
        return self.sheet.symbol("θ", "", self.analysis.rotation, ANGLE)

    def _rise(self) -> Symbol:
        name = self.pivot.name
        return self.sheet.symbol("v", name, self.analysis.displacements[name], DISPLACEMENT)

    def chosen_displacements(self) -> list[Symbol]:
        movements = ((self._rise, self.floats), (self._turn, self.rocks))
        return [symbol() for symbol, loose in movements if loose]

    def _offset(self, restraint: Restraint) -> Magnitude:
        return total([restraint.at, -self.pivot.at])

    @cached_property
    def level(self) -> bool:
        """Whether the supports mirror each other about a line through which the load acts."""
        supports = [self.acting_supports[j] for j in self._in_order]
        if self.rigid or self.rocks or not self.degree:
            return False
        if any(r.rotational or r.flexibility is None for r in supports):
            return False
        twice_centre, loads = supports[0].at + supports[-1].at, self.system.loads
        differences = [[2 * loads[TURN], -twice_centre * loads[RISE]]]
        for a, b in zip(supports, reversed(supports), strict=True):
            differences += (
                [a.at, b.at, -twice_centre],
                [a.flexibility, -b.flexibility],
                [a.direction * a.initial_deformation, -b.direction * b.initial_deformation],
            )
        return all(total(terms) == 0 for terms in differences)

    def introduce(self) -> None:
        rods = " and draw each member in tension" if self.members else ""
        self.sheet.say(f"Cut the bar free{rods}.")
        self.draw_free_body()
        self.explain_free_body()

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        name = self.point_at(self.pivot.name)
        forces = ReasonedEquation("", *with_positive_left(*self.vertical()), FORCE)
        moments = ReasonedEquation("", *with_positive_left(*self.moments(self.pivot.at)), MOMENT)
        if self.pinned:
            about_pin = f"Take moments about {name}, so that its reaction drops out:"
            reason = f"Vertical forces give the reaction at {name}:"
            forces = ReasonedEquation(reason, forces.right, forces.left, FORCE)  # loads first
            reaction = solved_for(self.force[self.origin], forces)
            return [moments._replace(reason=about_pin)], [reaction]
        now = [forces._replace(reason="The vertical forces balance:")]
        if not (symmetry and self.level):
            return [*now, moments._replace(reason=f"So do the moments about {name}:")], []
        reason = "By symmetry, which also balances the moments:"
        for i in range(len(self._in_order) // 2):
            twins = map(self.vertical_reaction, (self._in_order[i], self._in_order[-1 - i]))
            now.append(ReasonedEquation("" if i else reason, *with_positive_left(*twins), FORCE))
        return now, []

    def unused_equilibrium(self) -> ReasonedEquation | None:
        """Moments about an end, since those about the pivot gave the answers."""
        end, side = self.model.span, "right"
        if self.pivot.at == end:
            end, side = 0 * end, "left"
        reason = f"The moments about the {side}-hand end balance too:"
        left, right = with_positive_left(*self.moments(end))
        return ReasonedEquation(reason, left + opposite(right), ZERO, MOMENT)

    def introduce_geometry(self) -> None:
        sheet = self.sheet
        if self.members:
            delta = Symbol("δ", "", None, DISPLACEMENT)
            sheet.say(f"The bar stays straight. Let {delta} be a member's elongation.")
        self.note_misfits(self.acting_supports)
        posts = [r.name for r in self.acting_supports.values() if r.member and r.direction < 0]
        if posts:
            sheet.say(
                f"A member that is anchored below ({listing(posts)}) shortens by as much as the "
                "bar drops there, or lengthens by as much as it rises."
            )
        for j, r in self.acting_supports.items():
            if not r.member and (r.flexibility or r.initial_deformation != 0):
                moves = "turns clockwise" if r.rotational else "drops"
                sheet.say(f"At {r.name} the bar {moves} by {self.support_deflection(j)}.")
        if not self.analysis.unknown_stiffness:
            letters = self._deflection_labels()
            sheet.figure(lambda scales: deformed(self.analysis, scales, letters, self.pivot.name))

    def _deflection_labels(self) -> dict[str, str]:
        """Label each support's movement as a size, whether the bar drops or rises there."""
        labels = {}
        for j, r in self.acting_supports.items():
            moved = self.support_deflection(j)
            if not r.rotational and not is_zero(moved):
                if self.unit_system.approx(self.analysis.displacements[r.name]) > 0:
                    moved = positive_first(opposite(moved))
                labels[r.name] = typeset(moved, LABEL)
        return labels

    @cached_property
    def _reference(self) -> int:
        """The support that, with the origin, fixes the bar's slope; the origin if none does."""
        others = [
            j for j, r in self.acting_supports.items() if r.rotational or self._offset(r) != 0
        ]

        def preference(j: int) -> tuple[bool, bool, float]:
            distance = (
                0
                if self.pinned
                else abs(self.unit_system.approx(self._offset(self.acting_supports[j])))
            )
            return j not in self.rigid, self.acting_supports[j].rotational, -distance

        return min(others, key=preference, default=self.origin)

    def _slope(self, j: int) -> Expr:
        """Return the bar's clockwise slope, as one support sees it."""
        r, drop = self.acting_supports[j], self.support_deflection(j)
        if r.rotational:
            return drop
        further = positive_first(drop + opposite(self.support_deflection(self.origin)))
        return further / self.arm(r.at, self.pivot.at)

    def conditions(self) -> list[ReasonedEquation]:
        """The pivot and the reference fix the bar's line, and each other support must lie on it."""
        if not self.degree:
            return []
        # By symmetry, the right-hand half says nothing new.
        mirrored = self._in_order[(len(self.acting_supports) + 1) // 2 :]
        implied = [self.origin, *mirrored] if self.level else [self.origin, self._reference]
        conditions, said = [], set()
        for j in self.acting_supports:
            if j not in implied:
                reason, left, right, kind = self._in_line(j)
                left, right = with_positive_left(left, right)
                if is_zero(left):
                    left, right = with_positive_left(right, left)
                conditions.append(
                    ReasonedEquation("" if reason in said else reason, left, right, kind, j)
                )
                said.add(reason)
        return conditions

    def _in_line(self, j: int) -> tuple[str, Expr, Expr, PhysicalQuantity]:
        """Return the reason and the two sides of one support's condition, and their kind."""
        r, reference, drop = (
            self.acting_supports[j],
            self.acting_supports[self._reference],
            self.support_deflection,
        )
        if self.level:
            reason = "Supports and load are symmetric, so the bar stays level:"
            return reason, drop(self.origin), drop(j), DISPLACEMENT
        for k in (self._reference, self.origin):
            other = self.restraints[k]
            if not (r.rotational or other.rotational) and total([r.at, -other.at]) == 0:
                reason = f"The bar drops equally at {other.name} and {r.name}:"
                return reason, drop(k), drop(j), DISPLACEMENT
        reason = f"By similar triangles from {self.point_at(self.pivot.name)}:"
        if r.rotational or reference.rotational:
            reason = "It has the same slope everywhere:"
        return reason, self._slope(self._reference), self._slope(j), DISPLACEMENT / LENGTH

    def clockwise_slope(self) -> Expr:
        """Return the bar's slope, from the supports' movements."""
        if self.level:
            return ZERO
        return -self._turn() if self.rocks else self._slope(self._reference)

    def drop_at(self, at: Magnitude, slope: Expr) -> Expr:
        """Return how far a point of the bar drops, if it has this clockwise slope."""
        drop = -self._rise() if self.floats else self.support_deflection(self.origin)
        return drop + slope * self.arm(at, self.pivot.at)

    def required_elongation(self, j: int) -> Expr:
        drop = self.drop_at(self.restraints[j].at, self.clockwise_slope())
        return drop if self.restraints[j].direction > 0 else opposite(drop)

    def displacements_of(self, point: str) -> list[ReasonedEquation]:
        v = self.sheet.symbol("v", point, self.analysis.displacements[point], DISPLACEMENT)
        pivot = self.point_at(self.pivot.name)
        reason = f"By similar triangles from {pivot}, with upward positive:"
        drop = self.drop_at(self.model.places[point], self.clockwise_slope())
        for j, r in self.acting_supports.items():
            if r.name == point and not r.rotational:
                reason = f"At {point} it moves with its support. With upward positive:"
                drop = self.support_deflection(j)
        return [ReasonedEquation(reason, v, positive_first(opposite(drop)), DISPLACEMENT)]

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        name, turn = self.point_at(self.pivot.name), self._turn()
        angle = f"by a small angle {turn} (anticlockwise)"
        if self.pinned:
            rise, unknowns = -self.support_deflection(self.origin), [turn]
            self.sheet.say(f"The bar can only turn about {name}, {angle}.")
        else:
            rise, unknowns = self._rise(), [self._rise(), turn]
            self.sheet.say(f"The bar rises by {rise} at {name}, and turns {angle}.")
        self.sheet.say("Where the bar rises, a hanger shortens and a post stretches.")
        about_pivot = TableRow(self.pivot.name, [BAR], moments_about(on_axis(self.pivot.at)))
        stretches = self.stretches([(self.table.rows[RISE], rise), (about_pivot, turn)])
        return [u for u in unknowns if u not in self.chosen_displacements()], stretches


def by_flexibility(analysis: Analysis, redundants: str | Iterable[str] | None = None) -> Working:
    """Work a pinned bar on two rods in two cases, and any other rigid bar in general."""
    writer = RigidBarWriter(analysis)
    release = member_release(writer, redundants)
    frees_one_rod = len(release.redundants) == 1 and release.redundants != [writer.origin]
    if frees_one_rod and writer.pinned and writer.pivot.initial_deformation == 0:
        rods = [r for j, r in writer.acting_supports.items() if j != writer.origin]
        if all(rod.member and total([rod.at, -writer.pivot.at]) != 0 for rod in rods):
            return ReleasedRigidBar(writer, release).write()
    return in_general(writer, release)


class ReleasedRigidBar(TwoCases):
    """A pinned bar on two rods, one of which is taken out."""

    STATICS = "moments about the pin, and then vertical forces, give"
    GEOMETRY = "The bar turns about its pin, so by similar triangles:"
    writer: RigidBarWriter

    def __init__(self, writer: RigidBarWriter, release: Release) -> None:
        self.rod = writer.acting_supports[release.redundants[0]]
        super().__init__(writer, release, "d", -self.rod.direction)
        self.kept = next(j for j in self.others if j in writer.members)
        self.hangs = writer.acting_supports[self.kept].direction > 0  # from the rod that is kept

    def _arm(self, j: int) -> Expr:
        return self.writer.arm(self.writer.acting_supports[j].at, self.writer.pivot.at)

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
