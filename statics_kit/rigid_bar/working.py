"""Equilibrium and geometry of a rigid bar."""

from __future__ import annotations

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
from ..straight.equations import BAR, on_axis
from ..straight.working import StraightWriter
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.writer import ReasonedEquation, solved_for
from .equations import RISE, TURN
from .sketch import deformed

if TYPE_CHECKING:
    from .structure import RigidBar


class RigidBarWriter(StraightWriter):
    """Takes moments about one support, the `pivot`, and measures similar triangles from it."""

    analysis: Analysis[RigidBar]

    def __init__(self, analysis: Analysis[RigidBar]) -> None:
        super().__init__(analysis)
        x = {j: self.unit_system.approx(r.at) for j, r in self.restraints.items()}
        self._in_order = sorted(self.holding, key=x.__getitem__)
        self.rigid = [j for j, r in self.holding.items() if r.flexibility == 0]
        vertical = [j for j, r in self.restraints.items() if not r.rotational]
        lifting = [j for j in vertical if j in self.holding]
        leftmost = min(lifting or vertical, key=x.__getitem__)
        self.origin = next((j for j in self.rigid if j in lifting), leftmost)  # the pivot's force
        self.pivot = self.restraints[self.origin]
        self.pinned = self.rigid == [self.origin]
        # Slack supports can leave it free to rise, or to turn, within their clearances.
        self.floats = not lifting
        self.rocks = not any(r.rotational or self._offset(r) != 0 for r in self.holding.values())

    @cached_property
    def restrained(self) -> dict[int, int]:
        return {RISE: self.origin} if self.pinned else {}

    def _turn(self) -> Symbol:
        return self.sheet.symbol("θ", "", self.analysis.rotation, ANGLE)

    def _rise(self) -> Symbol:
        name = self.pivot.name
        return self.sheet.symbol("v", name, self.analysis.displacements[name], DISPLACEMENT)

    def chosen_movements(self) -> list[Symbol]:
        movements = ((self._rise, self.floats), (self._turn, self.rocks))
        return [symbol() for symbol, loose in movements if loose]

    def _offset(self, restraint: Restraint) -> Magnitude:
        return total([restraint.at, -self.pivot.at])

    @cached_property
    def level(self) -> bool:
        """Whether the supports mirror each other about a line through which the load acts."""
        supports = [self.holding[j] for j in self._in_order]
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
        name = self.pivot.name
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

    def spare_balance(self) -> ReasonedEquation | None:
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
        self.note_misfits(self.holding)
        posts = [r.name for r in self.holding.values() if r.member and r.direction < 0]
        if posts:
            sheet.say(
                f"A member that is anchored below ({listing(posts)}) shortens by as much as the "
                "bar drops there, or lengthens by as much as it rises."
            )
        for j, r in self.holding.items():
            if not r.member and (r.flexibility or r.initial_deformation != 0):
                moves = "turns clockwise" if r.rotational else "drops"
                sheet.say(f"At {r.name} the bar {moves} by {self.support_deflection(j)}.")
        if not self.analysis.unknown_stiffness:
            letters = self._deflection_labels()
            sheet.figure(lambda scales: deformed(self.analysis, scales, letters, self.pivot.name))

    def _deflection_labels(self) -> dict[str, str]:
        """Label each support's movement as a size, whether the bar drops or rises there."""
        labels = {}
        for j, r in self.holding.items():
            moved = self.support_deflection(j)
            if not r.rotational and not is_zero(moved):
                if self.unit_system.approx(self.analysis.displacements[r.name]) > 0:
                    moved = positive_first(opposite(moved))
                labels[r.name] = typeset(moved, LABEL)
        return labels

    @cached_property
    def _reference(self) -> int:
        """The support that, with the origin, fixes the bar's slope; the origin if none does."""
        others = [j for j, r in self.holding.items() if r.rotational or self._offset(r) != 0]

        def preference(j: int) -> tuple[bool, bool, float]:
            distance = (
                0 if self.pinned else abs(self.unit_system.approx(self._offset(self.holding[j])))
            )
            return j not in self.rigid, self.holding[j].rotational, -distance

        return min(others, key=preference, default=self.origin)

    def _slope(self, j: int) -> Expr:
        """Return the bar's clockwise slope, as one support sees it."""
        r, drop = self.holding[j], self.support_deflection(j)
        if r.rotational:
            return drop
        further = positive_first(drop + opposite(self.support_deflection(self.origin)))
        return further / self.arm(r.at, self.pivot.at)

    def conditions(self) -> list[ReasonedEquation]:
        """The pivot and the reference fix the bar's line, and each other support must lie on it."""
        if not self.degree:
            return []
        # By symmetry, the right-hand half says nothing new.
        mirrored = self._in_order[(len(self.holding) + 1) // 2 :]
        implied = [self.origin, *mirrored] if self.level else [self.origin, self._reference]
        conditions, said = [], set()
        for j in self.holding:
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
        r, reference, drop = self.holding[j], self.holding[self._reference], self.support_deflection
        if self.level:
            reason = "Supports and load are symmetric, so the bar stays level:"
            return reason, drop(self.origin), drop(j), DISPLACEMENT
        for k in (self._reference, self.origin):
            other = self.restraints[k]
            if not (r.rotational or other.rotational) and total([r.at, -other.at]) == 0:
                reason = f"The bar drops equally at {other.name} and {r.name}:"
                return reason, drop(k), drop(j), DISPLACEMENT
        reason = f"By similar triangles from {self.pivot.name}:"
        if r.rotational or reference.rotational:
            reason = "It has the same slope everywhere:"
        return reason, self._slope(self._reference), self._slope(j), DISPLACEMENT / LENGTH

    def required_elongation(self, j: int) -> Expr:
        r = self.restraints[j]
        drop = -self._rise() if self.floats else self.support_deflection(self.origin)
        if not self.level:
            slope = -self._turn() if self.rocks else self._slope(self._reference)
            drop = drop + slope * self.arm(r.at, self.pivot.at)
        return drop if r.direction > 0 else opposite(drop)

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        name, turn = self.pivot.name, self._turn()
        angle = f"by a small angle {turn} (anticlockwise)"
        if self.pinned:
            rise, unknowns = -self.support_deflection(self.origin), [turn]
            self.sheet.say(f"The bar can only turn about {name}, {angle}.")
        else:
            rise, unknowns = self._rise(), [self._rise(), turn]
            self.sheet.say(f"The bar rises by {rise} at {name}, and turns {angle}.")
        self.sheet.say("Where the bar rises, a hanger shortens and a post stretches.")
        about_pivot = TableRow(name, [BAR], moments_about(on_axis(self.pivot.at)))
        stretches = self.stretches([(self.table.rows[RISE], rise), (about_pivot, turn)])
        return [u for u in unknowns if u not in self.chosen_movements()], stretches
