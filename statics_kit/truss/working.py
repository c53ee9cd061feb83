"""Equilibrium of a truss: at a joint, and of any part of it as a whole."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..drawing.scene import Scales, Scene
from ..drawing.tables import cell, stress_note, table
from ..maths.algebra import ZERO, Symbol, add, positive_first, terms_of
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..solver.equilibrium import (
    AXES,
    LOAD,
    RESOLVING,
    UNIT_VECTORS,
    Direction,
    ForceOnBody,
    Vector,
    in_space,
    independent_rows,
    moments_about,
)
from ..values.kinds import FORCE, LENGTH, RATIO, STRESS
from ..working.elimination import Elimination, LinearEquation, relate, state
from ..working.writer import ReasonedEquation, Writer, in_words
from .free_body import Lever, Levers, cut_free
from .sketch import TrussSketch

if TYPE_CHECKING:
    from .framework import Framework


class TrussWriter(Writer):
    """Cuts out any set of joints, `kept`, and writes one equation for it in a `Direction`."""

    ARM_DIGITS = 4
    SKETCH: ClassVar[type[TrussSketch]] = TrussSketch
    analysis: Analysis[Framework]

    def __init__(self, analysis: Analysis[Framework]) -> None:
        super().__init__(analysis)
        self.model = model = analysis.model
        self.size, self.axes = model.dimensions, UNIT_VECTORS
        self.joint_restraints = dict(enumerate(model.joint_restraints, len(model.members)))
        self.points = {joint: in_space(point) for joint, point in model.points.items()}
        self.meeting = {joint: self.actions([joint]) for joint in model.points}

    def floats(self, vector: Vector) -> list[float]:
        return [self.unit_system.approx(part) for part in vector]

    def draw(
        self,
        kept: Collection[str],
        centres: Collection[str] = (),
        directions: Sequence[Direction] = (),
    ) -> None:
        """Draw a free body, with the slopes and the lever arms that its equations need."""
        letters = {}
        for action in self.actions(kept):
            letters[self.system.forces[action.force].key] = typeset(self.force[action.force], LABEL)
        slopes = any(direction.centre is None for direction in directions)

        def scene(scales: Scales) -> Scene:
            levers = self._levers(kept, directions)
            return cut_free(self.model, scales, kept, letters, centres, levers, slopes, self.SKETCH)

        self.sheet.figure(scene)

    def _levers(self, kept: Collection[str], directions: Sequence[Direction]) -> Levers | None:
        """Return the lever arms about the first centre that is near enough to draw, in a plane."""
        corner = self.floats(next(iter(self.points.values())))
        for direction in directions:
            centre = direction.centre
            if (
                centre
                and self.size == 2
                and math.dist(self.floats(centre), corner) < 4 * self.extent
            ):
                levers = []
                for force, arm in self.table.terms(kept, direction):
                    if force.along and force.force not in self.slack:
                        levers.append(Lever(force.at, force.along, arm))
                return Levers(centre, levers)
        return None

    def actions(self, kept: Collection[str]) -> list[ForceOnBody]:
        """Return the reactions and cut bars that act on some joints from outside."""
        forces = self.table.acting_on(kept)
        return [force for force in forces if force.force != LOAD and force.force not in self.slack]

    def resolving(self) -> list[Direction]:
        return list(RESOLVING[: self.size])

    def moments_about(self, joint: str) -> list[Direction]:
        """Return the one equation of moments in a plane, or the three in space."""
        centre = self.points[joint]
        if self.size == 2:
            return [moments_about(centre, joint)]
        return [
            Direction(f"Moments about the {name} axis through {joint}", axis, centre, joint)
            for name, axis in zip(AXES, UNIT_VECTORS, strict=True)
        ]

    def equilibrium(
        self, kept: Collection[str], direction: Direction, why: str = ""
    ) -> ReasonedEquation:
        """Return one equation for some joints. Each term keeps the sign that shows its sense."""
        reason = f"{direction.words}{self._sense(direction)}{why}:"
        kind = FORCE if direction.centre is None else LENGTH * FORCE
        return ReasonedEquation(reason, positive_first(add(self.sums(kept, direction))), ZERO, kind)

    def row_equation(self, i: int) -> ReasonedEquation:
        joint, kept, direction = self.table.rows[i]
        return self.equilibrium(kept, direction, f" at {joint}")

    def _sense(self, direction: Direction) -> str:
        """Say which way is positive, unless the name of an axis says so."""
        if direction.centre is not None:
            return " (anticlockwise +)" if self.size == 2 else " (right-hand rule)"
        if direction in RESOLVING:
            return ""
        parts = self.floats(direction.vector)
        k = next(k for k in (1, 0, 2) if abs(parts[k]) > 1e-9 * math.hypot(*parts))
        return f" ({('rightward', 'upward', 'towards +z')[k]} +)"

    def effects(self, direction: Direction, actions: Sequence[ForceOnBody]) -> list[float]:
        """Return the factors of some forces in an equation, as pure numbers of size about one."""
        reach = math.hypot(*self.floats(direction.vector)) or 1
        if direction.centre:
            reach *= self.extent
        sizes = [self.unit_system.approx(direction.factor(action)) / reach for action in actions]
        return [size if abs(size) > 1e-10 else 0.0 for size in sizes]

    @cached_property
    def extent(self) -> float:
        return float(np.ptp([self.floats(point) for point in self.points.values()], axis=0).max())

    def independent(
        self, directions: Sequence[Direction], actions: Sequence[ForceOnBody]
    ) -> list[Direction] | None:
        """Choose just enough equations to find every force, the simplest first; or return None."""
        rows = [self.effects(direction, actions) for direction in directions]

        def simplicity(i: int) -> tuple[int, float]:
            largest = 0 if directions[i].centre else round(max(map(abs, rows[i])), 9)
            return sum(map(bool, rows[i])), -largest

        order = sorted(range(len(directions)), key=simplicity)
        chosen = [directions[order[k]] for k in independent_rows([rows[i] for i in order])]
        return chosen if len(chosen) == len(actions) else None

    def whole_equations(self) -> list[Direction] | None:
        """Return the equations of the whole truss that give its reactions, if they are enough."""
        supported = [restraint.joint for restraint in self.model.joint_restraints]
        about = self.moments_about(max(supported, key=supported.count))
        return self.independent([*about, *self.resolving()], self.actions(self.points))

    def find_reactions(self, elimination: Elimination, first: bool = False) -> None:
        """Write the step that finds the reactions. If it comes `first`, it states the senses."""
        self.sheet.step("Reactions")
        if first:
            self.state_senses()
        self.sheet.say("Take the whole truss as one body.")
        directions = self.whole_equations() or []
        self.draw(self.points, directions=directions)
        self.work(elimination, self.points, directions)

    def work(
        self,
        elimination: Elimination,
        kept: Collection[str],
        directions: Sequence[Direction],
        why: str = "",
    ) -> None:
        """Write a free body's equations. Solve each at once, or else with those that follow."""
        waiting: list[LinearEquation] = []
        for direction in directions:
            reason, left, right, kind, _ = self.equilibrium(kept, direction, why)
            self.sheet.say(reason)
            sides = self.sheet, left, right, kind, self.unknowns
            if waiting or not elimination.solve_at_once(relate(*sides)):
                waiting.append(state(*sides))
        elimination.solve(waiting)

    def state_counts(self) -> None:
        """Compare the number of unknown forces with the number of equations."""
        reactions, joints = len(self.joint_restraints), len(self.points)
        stable, verdict = "The truss is stable", "statically determinate"
        if self.system.artificial_restraints:
            implied = len(self.system.artificial_restraints)
            stable = f"Of those, {implied} will follow from the rest. Held in place it is stable"
        if self.degree:
            verdict = f"indeterminate to degree {self.degree}"
        self.sheet.say(
            f"There are {len(self.acting) - reactions} bar forces and {reactions} reactions to "
            f"find, and {joints} joints give {self.size * joints} equations. {stable}, so it is "
            f"{verdict}."
        )

    def count_redundants(self) -> list[LinearEquation]:
        self.state_counts()
        self.introduce()
        return []

    def introduce(self) -> None:
        self.sheet.say("Draw each bar pulling on its joints, so that tension is positive.")
        self.state_senses()

    def state_senses(self) -> None:
        """Say which way forces, moments and inclined reactions are positive."""
        senses = "to the right (x) and upward (y), and moments anticlockwise"
        if self.size == 3:
            senses = "along the axes, and moments by the right-hand rule"
        self.sheet.say(f"Throughout, forces are positive {senses}.")
        for j, (joint, axis, direction, _) in self.joint_restraints.items():
            if axis == "n":
                cosines = ", ".join(f"{self.sheet.signed(cosine, RATIO)}" for cosine in direction)
                self.sheet.say(
                    f"The support at {joint} is inclined. Its reaction {self.force[j]} is "
                    f"positive along the direction ({cosines})."
                )

    def conditions(self) -> list[ReasonedEquation]:
        """A truss's geometry gives none directly, so it is worked by its table of virtual work."""
        return []

    def check(self, relations: Sequence[LinearEquation], at: str = "") -> None:
        """Put the answers into the equations of the busiest joint, unless another is named."""
        # A support's equations gave its reactions, so they could not fail.
        free = [name for name in self.meeting if name not in self.model.supports]
        joint = at or max(free or self.meeting, key=lambda name: len(self.meeting[name]))
        self.check_balance([joint], f" at {joint}", focus=joint)

    def check_compatibility(self, relation: LinearEquation) -> None:
        self.sheet.say(
            "Equilibrium holds for any value of a redundant, so that tests the table's forces, and "
            "not its sums.",
            briefly="",
        )
        super().check_compatibility(relation)

    def check_balance(self, kept: Collection[str], where: str, focus: str = "") -> None:
        """Write the last step, which tests the forces on a free body along each axis."""
        self.sheet.step("Check", "check", focus=focus)
        for direction in self.resolving():
            equation = self.equilibrium(kept, direction, f"{where} balance")
            if len(terms_of(equation.left)) > 1:
                self.verify_reasoned(equation)
        self.check_assumptions()

    def introduce_displacements(self, unknowns: Sequence[Symbol]) -> None:
        self.sheet.say(
            f"The unknowns are the joints' movements along the axes: {in_words(unknowns)}. A bar "
            "stretches by the difference between its ends' movements along it."
        )

    def stresses(self) -> None:
        """Write a table, since a truss has too many bars for a line each."""
        analysis, rows = self.analysis, []
        for member in self.members.values():
            condition = analysis.condition(member)
            role = {"tension": "tie", "compression": "strut"}.get(condition, condition)
            remarks = ", ".join(filter(None, [role, stress_note(analysis, member.name)]))
            stress = cell(self.unit_system, analysis.stresses.get(member.name), STRESS)
            force = cell(self.unit_system, analysis.forces[member.name], FORCE)
            rows.append([member.name, force, stress, remarks])
        warnings = [i for i, row in enumerate(rows) if row[0] in analysis.overstressed]
        for found in table(["Bar", "Force", "Stress", "Acts as"], rows, warnings):
            self.sheet.table(*found)
