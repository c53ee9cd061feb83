"""Equilibrium and geometry of a rigid bar."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from ..maths.algebra import (
    ZERO,
    Expr,
    Symbol,
    add,
    is_zero,
    opposite,
    positive_first,
    terms_of,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.supports import Restraint
from ..solver.analysis import Analysis
from ..straight.working import StraightWriter
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT
from ..values.magnitudes import Magnitude, total
from ..working.writer import ReasonedEquation
from .equations import RISE, TURN
from .sketch import deformed

if TYPE_CHECKING:
    from .structure import RigidBar


def _less(first: Expr, second: Expr) -> Expr:
    return positive_first(first + opposite(second))


class RigidBarWriter(StraightWriter):
    analysis: Analysis[RigidBar]

    def __init__(self, analysis: Analysis[RigidBar]) -> None:
        super().__init__(analysis)
        self.rigid = [j for j, r in self.holding.items() if r.flexibility == 0]
        lifts = [j for j, r in self.holding.items() if not r.rotational]
        self.floats = not lifts  # then the origin is a slack support
        places = lifts or [j for j, r in self.restraints.items() if not r.rotational]
        leftmost = min(places, key=lambda j: self.unit_system.approx(self.restraints[j].at))
        self.origin = next((j for j in self.rigid if j in lifts), leftmost)
        self.pivot = self.restraints[self.origin]
        self._in_order = sorted(
            self.holding, key=lambda j: self.unit_system.approx(self.holding[j].at)
        )
        self.pinned = self.rigid == [self.origin]
        self.rocks = not any(r.rotational or self._offset(r) != 0 for r in self.holding.values())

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
        if self.rigid or self.rocks or not self.degree or any(r.rotational for r in supports):
            return False
        twice_centre = supports[0].at + supports[-1].at
        if total([2 * self.system.loads[TURN], -twice_centre * self.system.loads[RISE]]) != 0:
            return False
        return all(
            a.flexibility is not None
            and b.flexibility is not None
            and total([a.at, b.at, -twice_centre]) == 0
            and total([a.flexibility, -b.flexibility]) == 0
            and total([a.direction * a.initial_deformation, -b.direction * b.initial_deformation])
            == 0
            for a, b in zip(supports, reversed(supports), strict=True)
        )

    def introduce(self) -> None:
        rods = " and draw each member in tension" if self.members else ""
        self.sheet.say(f"Cut the bar free{rods}.")
        self.draw_free_body()
        self.explain_free_body()

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        lifts, loads = self.vertical()
        name = self.pivot.name
        rotational = with_positive_left(*self.moments(self.pivot.at))
        if self.pinned:
            reason = f"Take moments about {name}, so that its reaction drops out:"
            reaction = self.force[self.origin]
            others = add(term for term in terms_of(lifts) if term is not reaction)
            later = ReasonedEquation(
                (f"Vertical forces give the reaction at {name}:",),
                reaction,
                _less(loads, others),
                FORCE,
            )
            return [ReasonedEquation((reason,), *rotational, MOMENT)], [later]
        upright = ReasonedEquation(
            ("The vertical forces balance:",), *with_positive_left(lifts, loads), FORCE
        )
        if symmetry and self.level:
            pairs = list(zip(self._in_order, reversed(self._in_order), strict=True))
            mirrored = [
                ReasonedEquation(
                    (),
                    *with_positive_left(self.vertical_reaction(a), self.vertical_reaction(b)),
                    FORCE,
                )
                for a, b in pairs[: len(pairs) // 2]
            ]
            mirrored[0] = mirrored[0]._replace(
                reason=("By symmetry, which also balances the moments:",)
            )
            return [upright, *mirrored], []
        return [
            upright,
            ReasonedEquation((f"So do the moments about {name}:",), *rotational, MOMENT),
        ], []

    def spare_balance(self) -> ReasonedEquation | None:
        """Moments about an end, since those about the pivot gave the answers."""
        end, side = self.model.span, "right"
        if self.pivot.at == end:
            end, side = 0 * end, "left"
        reason = f"The moments about the {side}-hand end balance too:"
        left, right = with_positive_left(*self.moments(end))
        return ReasonedEquation((reason,), left + opposite(right), ZERO, MOMENT)

    def introduce_geometry(self) -> None:
        if self.members:
            delta = Symbol("δ", "", None, DISPLACEMENT)
            self.sheet.say("The bar stays straight. Let ", delta, " be a member's elongation.")
        self.explain_supports(self.holding)
        if self.analysis.unknown_stiffness:
            return
        letters = {}
        for j, r in self.holding.items():
            if not r.rotational and not is_zero(drop := self.support_deflection(j)):
                rises = self.unit_system.approx(self.analysis.displacements[r.name]) > 0
                letters[r.name] = typeset(positive_first(opposite(drop)) if rises else drop, LABEL)
        self.sheet.figure(lambda scales: deformed(self.analysis, scales, letters, self.pivot.name))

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
        """The bar's clockwise slope, as one support sees it."""
        r = self.holding[j]
        if r.rotational:
            return self.support_deflection(j)
        return _less(self.support_deflection(j), self.support_deflection(self.origin)) / self.arm(
            r.at, self.pivot.at
        )

    def conditions(self) -> list[ReasonedEquation]:
        if not self.degree:
            return []
        conditions, said = [], set()
        mirrored = self._in_order[(len(self.holding) + 1) // 2 :] if self.level else []
        for j, r in self.holding.items():
            if j == self.origin or j in mirrored or (j == self._reference and not self.level):
                continue
            reference = self.holding[self._reference]
            beside = (
                not r.rotational and not reference.rotational and total([r.at, -reference.at]) == 0
            )
            if self.level or (not r.rotational and self._offset(r) == 0) or beside:
                other = self._reference if beside and not self.level else self.origin
                reason = f"The bar drops equally at {self.holding[other].name} and {r.name}:"
                if self.level:
                    reason = "Supports and load are symmetric, so the bar stays level:"
                sides, kind = (
                    with_positive_left(self.support_deflection(other), self.support_deflection(j)),
                    DISPLACEMENT,
                )
            else:
                reason = f"By similar triangles from {self.pivot.name}:"
                if r.rotational or reference.rotational:
                    reason = "It has the same slope everywhere:"
                sides, kind = (
                    with_positive_left(self._slope(self._reference), self._slope(j)),
                    DISPLACEMENT / LENGTH,
                )
            if is_zero(sides[0]):
                sides = with_positive_left(sides[1], sides[0])
            conditions.append(
                ReasonedEquation(() if reason in said else (reason,), *sides, kind, j)
            )
            said.add(reason)
        return conditions

    def required_elongation(self, j: int) -> Expr:
        r = self.restraints[j]
        drop = -self._rise() if self.floats else self.support_deflection(self.origin)
        if not self.level:
            slope = -self._turn() if self.rocks else self._slope(self._reference)
            drop = drop + slope * self.arm(r.at, self.pivot.at)
        return drop if r.direction > 0 else opposite(drop)

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        sheet, name = self.sheet, self.pivot.name
        turn = self._turn()
        unknowns = [turn]
        if self.pinned:
            rise = -self.support_deflection(self.origin)
            sheet.say(
                f"The bar can only turn about {name}, by a small angle ", turn, " (anticlockwise)."
            )
        else:
            rise = self._rise()
            unknowns.insert(0, rise)
            sheet.say(
                "The bar rises by ",
                rise,
                f" at {name}, and turns by a small angle ",
                turn,
                " (anticlockwise).",
            )
        sheet.say("Where the bar rises, a hanger shortens and a post stretches.")
        stretches = {}
        for j, r in self.holding.items():
            if not (self.pinned and j == self.origin):
                moves = turn if r.rotational else rise + self.arm(r.at, self.pivot.at) * turn
                stretches[j] = opposite(moves) if r.direction > 0 else moves
        return [u for u in unknowns if u not in self.chosen_movements()], stretches
