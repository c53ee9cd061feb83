"""Equilibrium of a truss: at a joint, and of any part of it as a whole."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from ..drawing.scene import Scales, Scene
from ..drawing.tables import cell, stress_note, table
from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, positive_first, terms_of
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES, Vector, cross, dot, in_space, independent_rows, less
from ..solver.release import choose_redundants, release
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, RATIO, STRESS
from ..values.magnitudes import Magnitude, root
from ..working.elimination import Elimination, LinearEquation, relate, state
from ..working.writer import ReasonedEquation, Writer, in_words
from .free_body import Lever, Levers, cut_free
from .sketch import TrussSketch

if TYPE_CHECKING:
    from .framework import Framework


class Direction(NamedTuple):
    """One equation for a body: forces along `direction`, or moments about it through `centre`."""

    words: str
    direction: Vector  # of any length
    centre: Vector | None = None
    joint: str = ""

    def effect(self, at: Vector, along: Vector) -> Magnitude:
        return dot(
            self.direction, along if self.centre is None else cross(less(at, self.centre), along)
        )


class ForceOnBody(NamedTuple):
    """An unknown force on a body: where it acts, and which way when positive."""

    force: int
    at: Vector
    along: Vector


def solved_for(reaction: Symbol, statement: ReasonedEquation) -> ReasonedEquation:
    """A sum that is zero, rearranged for a reaction that is one of its terms."""
    left = statement.left if reaction in terms_of(statement.left) else opposite(statement.left)
    others = add(term for term in terms_of(left) if term is not reaction)
    return statement._replace(left=reaction, right=positive_first(opposite(others)))


class TrussWriter(Writer):
    SKETCH: ClassVar[type[TrussSketch]] = TrussSketch
    analysis: Analysis[Framework]

    def __init__(self, analysis: Analysis[Framework]) -> None:
        super().__init__(analysis)
        self.model = model = analysis.model
        self.size = model.dimensions
        self.axes = [tuple(int(i == k) for i in range(3)) for k in range(3)]
        self.joint_restraints = dict(enumerate(model.joint_restraints, len(model.members)))
        self.points = {joint: in_space(point) for joint, point in model.points.items()}
        self.meeting: dict[str, list[ForceOnBody]] = {joint: [] for joint in model.points}
        for j in self.acting:
            if j in self.joint_restraints:
                pulls = [(self.joint_restraints[j].joint, self.joint_restraints[j].direction)]
            else:
                (first, second), direction = model.bars[j].ends, model.directions[j]
                pulls = [(first, direction), (second, tuple(-cosine for cosine in direction))]
            for joint, along in pulls:
                self.meeting[joint].append(ForceOnBody(j, self.points[joint], in_space(along)))

    def floats(self, vector: Vector) -> list[float]:
        return [self.unit_system.approx(part) for part in vector]

    def draw(
        self,
        kept: Collection[str],
        centres: Collection[str] = (),
        probes: Sequence[Direction] = (),
    ) -> None:
        """A free body, with the slopes and the lever arms that these equations need."""
        letters = {
            self.system.forces[a.force].key: typeset(self.force[a.force], LABEL)
            for a in self.actions(kept)
        }
        slopes = any(probe.centre is None for probe in probes)

        def scene(scales: Scales) -> Scene:
            rotational = (self._levers(kept, probe) for probe in probes if self._in_view(probe))
            levers = next(rotational, None)
            return cut_free(self.model, scales, kept, letters, centres, levers, slopes, self.SKETCH)

        self.sheet.figure(scene)

    def _in_view(self, probe: Direction) -> bool:
        """Whether it takes moments in a plane, about a point near enough to draw."""
        if probe.centre is None or self.size == 3:
            return False
        corner = self.floats(next(iter(self.points.values())))
        return math.dist(self.floats(probe.centre), corner) < 4 * self.extent

    def _levers(self, kept: Collection[str], probe: Direction) -> Levers:
        assert probe.centre
        lines = [(action.at, action.along) for action in self.actions(kept)]
        for joint, load in self.model.applied.items():
            if joint in kept:
                lines += [(self.points[joint], self.axes[k]) for k in range(2) if load[k] != 0]
        levers = (Lever(at, along, probe.effect(at, along)) for at, along in lines)
        return Levers(probe.centre, [lever for lever in levers if lever.arm != 0])

    def actions(self, kept: Collection[str]) -> list[ForceOnBody]:
        """The reactions and cut bars that act on some joints from outside."""
        return [
            action
            for joint in self.points
            if joint in kept
            for action in self.meeting[joint]
            if action.force in self.joint_restraints
            or not all(end in kept for end in self.model.bars[action.force].ends)
        ]

    def resolving(self) -> list[Direction]:
        return [Direction(f"Forces along {AXES[k]}", self.axes[k]) for k in range(self.size)]

    def moments_about(self, joint: str) -> list[Direction]:
        if self.size == 2:
            return [Direction(f"Moments about {joint}", self.axes[2], self.points[joint], joint)]
        return [
            Direction(
                f"Moments about the {AXES[k]} axis through {joint}",
                self.axes[k],
                self.points[joint],
                joint,
            )
            for k in range(3)
        ]

    def term(self, probe: Direction, size: Expr, at: Vector, along: Vector) -> Expr:
        """What one force adds to an equation."""
        if (effect := probe.effect(at, along)) == 0:
            return ZERO
        effect /= root(self.sheet.magnitude(dot(probe.direction, probe.direction)))
        if probe.centre is None:
            return self.sheet.signed(effect, RATIO) * size
        return size * self.sheet.signed(effect, LENGTH)

    def load_terms(self, kept: Collection[str], probe: Direction) -> list[Expr]:
        return [
            self.term(probe, self.sheet.signed(part, FORCE, 6), self.points[joint], self.axes[k])
            for joint, load in self.model.applied.items()
            if joint in kept
            for k, part in enumerate(load)
        ]

    def equilibrium(
        self, kept: Collection[str], probe: Direction, why: str = ""
    ) -> ReasonedEquation:
        """One equation of equilibrium for the joints that are kept."""
        kind = RATIO if probe.centre is None else LENGTH
        terms = [self.term(probe, self.force[a.force], a.at, a.along) for a in self.actions(kept)]
        terms += self.load_terms(kept, probe)
        # The signs are never turned round, so that each term shows the sense of its force.
        reason = f"{probe.words}{self._sense(probe)}{why}:"
        return ReasonedEquation((reason,), positive_first(add(terms)), ZERO, kind * FORCE)

    def _sense(self, probe: Direction) -> str:
        """Which way is positive, unless the name of an axis says so."""
        if probe.centre is not None:
            return " (anticlockwise +)" if self.size == 2 else " (right-hand rule)"
        if probe.words.startswith("Forces along"):
            return ""
        parts = self.floats(probe.direction)
        k = next(k for k in (1, 0, 2) if abs(parts[k]) > 1e-9 * math.hypot(*parts))
        return f" ({('rightward', 'upward', 'towards +z')[k]} +)"

    def effects(
        self, probes: Sequence[Direction], actions: Sequence[ForceOnBody]
    ) -> list[list[float]]:
        """What each action (a column) adds to each equation (a row), in pure numbers."""
        approx, rows = self.unit_system.approx, []
        for probe in probes:
            reach = math.hypot(*self.floats(probe.direction)) * (self.extent if probe.centre else 1)
            sizes = (
                approx(probe.effect(action.at, action.along)) / (reach or 1) for action in actions
            )
            rows.append([size if abs(size) > 1e-10 else 0.0 for size in sizes])
        return rows

    @cached_property
    def extent(self) -> float:
        return float(np.ptp([self.floats(point) for point in self.points.values()], axis=0).max())

    def independent(
        self, probes: Sequence[Direction], actions: Sequence[ForceOnBody]
    ) -> list[Direction] | None:
        """Just enough of these equations to find every action, the simplest first; or None."""
        rows = self.effects(probes, actions)

        def simplicity(i: int) -> tuple[int, float]:
            largest = 0 if probes[i].centre else round(max(map(abs, rows[i])), 9)
            return sum(map(bool, rows[i])), -largest

        order = sorted(range(len(probes)), key=simplicity)
        chosen = [probes[order[k]] for k in independent_rows([rows[i] for i in order])]
        return chosen if len(chosen) == len(actions) else None

    def whole_equations(self) -> list[Direction] | None:
        """The equations of the whole truss that give its reactions, if they are enough."""
        held = sorted(
            self.model.supports,
            key=lambda joint: -sum(h.joint == joint for h in self.model.joint_restraints),
        )
        about = self.moments_about(held[0])
        return self.independent([*about, *self.resolving()], self.actions(self.points))

    def find_reactions(
        self, elimination: Elimination, probes: Sequence[Direction], first: bool = False
    ) -> None:
        self.sheet.step("Reactions")
        if first:
            self.state_senses()
        self.sheet.say("Take the whole truss as one body.")
        self.draw(self.points, probes=probes)
        self.work(elimination, [self.equilibrium(self.points, probe) for probe in probes])

    def work(self, elimination: Elimination, statements: Sequence[ReasonedEquation]) -> None:
        """Solve each equation as soon as it is written, or else with those that follow."""
        waiting: list[LinearEquation] = []
        for reason, left, right, kind, _ in statements:
            self.sheet.say(*reason)
            if waiting or not elimination.solve_at_once(
                relate(self.sheet, left, right, kind, self.unknowns)
            ):
                waiting.append(state(self.sheet, left, right, kind, self.unknowns))
        elimination.solve(waiting)

    def state_counts(self) -> None:
        bars, reactions, joints = (
            len(self.acting) - len(self.joint_restraints),
            len(self.joint_restraints),
            len(self.points),
        )
        verdict = (
            f"indeterminate to degree {self.degree}" if self.degree else "statically determinate"
        )
        stable = "The truss is stable"
        if loose := len(self.system.artificial_restraints):
            stable = f"Of those, {loose} will follow from the rest. Held in place it is stable"
        self.sheet.say(
            f"There are {bars} bar forces and {reactions} reactions to find, and {joints} joints "
            "give "
            f"{self.size * joints} equations. {stable}, so it is {verdict}."
        )

    def count_redundants(self) -> list[LinearEquation]:
        self.state_counts()
        self.introduce()
        return []

    def introduce(self) -> None:
        self.sheet.say("Draw each bar pulling on its joints, so that tension is positive.")
        self.state_senses()

    def state_senses(self) -> None:
        if self.size == 2:
            senses = "to the right (x) and upward (y), and moments anticlockwise"
        else:
            senses = "along the axes, and moments by the right-hand rule"
        self.sheet.say(f"Throughout, forces are positive {senses}.")
        for j, hold in self.joint_restraints.items():
            if hold.axis == "n":
                cosines = [
                    part for c in hold.direction for part in (", ", self.sheet.signed(c, RATIO))
                ]
                self.sheet.say(
                    f"The support at {hold.joint} is inclined. Its reaction ",
                    self.force[j],
                    " is positive along the direction (",
                    *cosines[1:],
                    ").",
                )

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        now, later = [], []
        held = {(hold.joint, hold.axis): j for j, hold in self.joint_restraints.items()}
        for joint in self.points:
            for axis, probe in zip(AXES, self.resolving(), strict=False):
                statement = self.equilibrium([joint], probe, f" at {joint}")
                if (joint, axis) in held:
                    later.append(solved_for(self.force[held[joint, axis]], statement))
                else:
                    now.append(statement)
        return now, later

    def conditions(self) -> list[ReasonedEquation]:
        return []

    def check(self, relations: Sequence[LinearEquation], at: str = "") -> None:
        """Put the answers into the equations of the busiest joint, unless another is named."""
        # A support's equations gave its reactions, so they could not fail.
        free = [name for name in self.meeting if name not in self.model.supports]
        joint = at or max(free or self.meeting, key=lambda name: len(self.meeting[name]))
        self.check_balance([joint], f" at {joint}", focus=joint)

    def check_fit(self, relation: LinearEquation) -> None:
        self.sheet.say(
            "Equilibrium holds for any value of a redundant, so that tests the table's forces, and "
            "not its sums.",
            briefly=(),
        )
        super().check_fit(relation)

    def check_balance(self, kept: Collection[str], where: str, focus: str = "") -> None:
        self.sheet.step("Check", "check", focus=focus)
        for probe in self.resolving():
            reason, left, right, kind, _ = self.equilibrium(kept, probe, f"{where} balance")
            if len(terms_of(left)) > 1:
                self.sheet.say(*reason)
                self.verify(left, right, kind)
        self.check_assumptions()

    def required_elongation(self, j: int) -> Expr:
        """By virtual work, with a unit tension in the slack bar."""
        spare = choose_redundants(self.system, self.slack, reversed(self.acting))
        unit = release(self.system, {*self.slack, *spare} - {j}, [j]).unit[0].forces
        terms = [
            self.sheet.signed(-unit[i], RATIO) * self.change(i) for i in self.acting if unit[i] != 0
        ]
        return positive_first(add([*terms, *self.chosen_work(unit)]))

    def change(self, j: int) -> Expr:
        """How far a bar's ends move apart, or a support moves against its reaction."""
        if j in self.members:
            return self.stretch(j)
        return self.sheet.signed(self.system.forces[j].initial_deformation, DISPLACEMENT)

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        sheet = self.sheet
        held = {(h.axis, h.joint): h.moved for h in self.model.joint_restraints}
        held |= {self.system.dofs[i].key: u for i, u in self.system.artificial_restraints.items()}
        moves: list[Expr] = [
            sheet.signed(held[key], DISPLACEMENT, 6)
            if key in held
            else sheet.symbol("uvw"[AXES.index(key[0])], key[1], u, DISPLACEMENT)
            for (key, _), u in zip(self.system.dofs, self.analysis.state.displacements, strict=True)
        ]
        unknowns = [move for move in moves if isinstance(move, Symbol)]
        sheet.say(
            "The unknowns are the joints' movements along the axes: ",
            *in_words(unknowns),
            ". A bar stretches by the difference between its ends' movements along it.",
        )
        return unknowns, {
            j: positive_first(
                add(
                    sheet.signed(b, RATIO) * moves[i]
                    for i, b in self.system.forces[j].column.items()
                )
            )
            for j in self.acting
            if j in self.members or self.joint_restraints[j].axis == "n"
        }

    def stresses(self) -> None:
        """A table, since a truss has too many bars for a line each."""
        analysis, rows = self.analysis, []
        for member in self.members.values():
            role = {"tension": "tie", "compression": "strut"}.get(
                word := analysis.condition(member), word
            )
            stress = cell(self.unit_system, analysis.stresses.get(member.name), STRESS)
            force = cell(self.unit_system, analysis.forces[member.name], FORCE)
            rows.append(
                [
                    member.name,
                    force,
                    stress,
                    ", ".join(filter(None, [role, stress_note(analysis, member.name)])),
                ]
            )
        for found in table(["Bar", "Force", "Stress", "Acts as"], rows):
            self.sheet.table(*found)
