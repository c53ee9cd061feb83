"""The working of a rigid body: its equilibrium, and how far its movement stretches each bar."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from ..errors import listing
from ..maths.algebra import (
    ONE,
    Expr,
    Phrase,
    Symbol,
    is_zero,
    opposite,
    positive_first,
    symbols_in,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..solver.equilibrium import UNIT_VECTORS, Direction, ForceOnBody
from ..truss.unit_load import TrussCases
from ..truss.working import TrussWriter
from ..values.kinds import ANGLE, DISPLACEMENT, LENGTH, RATIO
from ..values.magnitudes import Magnitude, factored
from ..working.asked import Sequel
from ..working.document import Sentence
from ..working.elimination import LinearEquation
from ..working.five_steps import five_steps
from ..working.flexibility import member_release
from ..working.sheet import Working
from ..working.writer import ReasonedEquation, Writer, in_words
from .equations import RISE, SLIDE, TURN
from .sketch import BodySketch, projections

if TYPE_CHECKING:
    from .structure import RigidBody


def degrees(angle: float) -> str:
    """Write an acute angle with enough places that its sine and cosine keep four figures."""
    size = math.degrees(angle)
    places = 2 + max(0, math.ceil(1 - math.log10(max(min(size, 90 - size), 1e-3))))
    return f"{size:.{places}f}".rstrip("0").rstrip(".") + "°"


def _with_one_reason(reason: str, sides: Iterable[tuple[Expr, Expr]]) -> list[ReasonedEquation]:
    """Make equations between displacements, of which the first gives the reason for all."""
    return [
        ReasonedEquation("" if n else reason, left, right, DISPLACEMENT)
        for n, (left, right) in enumerate(sides)
    ]


class BodyBalanceWriter(TrussWriter):
    """Writes the equilibrium of the body, and of any joints that are not on it."""

    FACTOR_LAST = True
    SKETCH = BodySketch
    analysis: Analysis[RigidBody]
    model: RigidBody

    def __init__(self, analysis: Analysis[RigidBody]) -> None:
        super().__init__(analysis)
        self.pivot, self.body, _ = self.table.rows[TURN]
        self.pinned = self.pivot in self.model.pinned
        self.free_joints = [j for j in self.points if j not in (*self.body, *self.model.anchors)]

    def ratio(self, value: Magnitude, name: str) -> Expr:
        """Write a "sin" or a "cos" with its angle unless it is a formula."""
        size = abs(self.unit_system.approx(value))
        if not self.unit_system.is_numeric(value) or not 1e-5 < size < 1 - 1e-10:
            return self.sheet.signed(value, RATIO)
        angle = degrees(math.asin(size) if name == "sin" else math.acos(size))
        negative = self.unit_system.reads_negative(value)
        number = self.sheet.number(-value if negative else value, RATIO)
        named = replace(number, decimals=Phrase((f"{name} {angle}",)))
        return -named if negative else named

    def factors(self, force: ForceOnBody, direction: Direction) -> list[Expr]:
        """Resolve a force first, and give each of its components its own lever arm."""
        if force.along is None:
            return [ONE]
        found = []
        for k, name in enumerate(("cos", "sin")):
            factor = direction.factor(force._replace(along=UNIT_VECTORS[k]))
            if force.along[k] != 0 and factor != 0:
                arm = ONE if direction.centre is None else self.sheet.signed(factor, LENGTH, 6)
                found.append(self.ratio(force.along[k], name) * arm)
        return found

    def introduce(self) -> None:
        bars = " and draw each bar pulling on it, so that tension is positive"
        words = f"Cut the body free{bars if self.members else ''}."
        self.sheet.say(words, briefly="Tension is positive.")
        self.state_senses()
        for kept in (self.body, *([joint] for joint in self.free_joints)):
            self.draw(kept, directions=self.resolving())

    def count_redundants(self) -> list[LinearEquation]:
        return Writer.count_redundants(self)

    def stresses(self) -> None:
        """A body has few enough bars for a line each."""
        Writer.stresses(self)

    def rows_to_write(self) -> Iterator[int]:
        """Moments come first. An anchor's reaction is only its bars' pull, so it needs none."""
        for i in (TURN, SLIDE, RISE, *range(TURN + 1, len(self.table.rows))):
            point, kept, direction = self.table.rows[i]
            if point not in self.model.anchors and not is_zero(self.sums(kept, direction)[0]):
                yield i

    def row_equation(self, i: int) -> ReasonedEquation:
        if i > TURN:
            return super().row_equation(i)
        why = ", so that the pin's reactions drop out" if i == TURN and self.pinned else ""
        return self.equilibrium(self.body, self.table.rows[i].direction, why)

    def unused_equilibrium(self) -> ReasonedEquation | None:
        """Take moments about another joint, since those about the pivot gave the answers."""

        def forces_tested(equation: ReasonedEquation) -> int:
            return sum(force.value != 0 for force in set(symbols_in(equation.left)))

        others = [j for j in reversed(self.body) if self.model.steps(self.pivot, j) != (0, 0)]
        directions = [self.moments_about(joint)[0] for joint in others[:3]]
        tests = [self.equilibrium(self.body, about, " balance too") for about in directions]
        best = max(tests, key=forces_tested)
        return best if forces_tested(best) else None


class RigidBodyWriter(BodyBalanceWriter):
    """Adds how the body moves, and how much of that movement lies along each bar."""

    _geometry_stated = _turn_found = False

    @cached_property
    def tied(self) -> dict[int, str]:
        """Each acting bar that has an end on the body, with that end."""
        return dict(sorted((a.force, a.piece) for a in self.actions(self.body) if a.far_end))

    @cached_property
    def swings(self) -> bool:
        """Whether it only turns about a fixed pin, stretching every bar as it does."""
        if not self.pinned or self.free_joints or self.system.artificial_restraints:
            return False
        for j, restraint in self.joint_restraints.items():
            if j not in self.restrained.values() or restraint.moved != 0:
                return False
        return all(TURN in self.system.forces[j].column for j in self.acting if j in self.members)

    @cached_property
    def way(self) -> int:
        """1 if it is drawn turning anticlockwise, and -1 if clockwise."""
        return 1 if self.unit_system.approx(self.analysis.rotation) > 0 else -1

    def displacement_letter(self, i: int) -> Symbol:
        if i != TURN:
            return super().displacement_letter(i)
        taken = any(map(self.unit_system.has_symbol, ("theta", "θ")))
        return self.sheet.symbol("φ" if taken else "θ", "", self.analysis.rotation, ANGLE)

    # A body that swings about its pin.

    def radius(self, joint: str) -> Magnitude:
        return self.model.distance(self.pivot, joint)

    def _radius_shown(self, joint: str) -> Expr:
        is_data = 0 in self.model.steps(self.pivot, joint)
        return self.sheet.number(self.radius(joint), LENGTH, 6 if is_data else 4)

    def swing(self, joint: str) -> Symbol:
        """Return the letter for how far a joint moves, the way that the body is drawn turning."""
        size = factored(self.way * self.analysis.rotation * self.radius(joint))
        return self.sheet.symbol("Δ", joint, size, DISPLACEMENT)

    def _sine(self, j: int) -> Expr:
        """Write the part of its joint's movement that stretches a bar."""
        joint, rate = self.tied[j], self.way * self.system.forces[j].column[TURN]
        upright = self.model.steps(self.pivot, joint)[0] == 0  # slopes are marked from the level
        return self.ratio(factored(rate / self.radius(joint)), "cos" if upright else "sin")

    def _note_radii(self) -> None:
        """Give the radii that slope, which no dimension of the drawing does."""
        for j, joint in self.tied.items():
            if 0 in self.model.steps(self.pivot, joint):
                continue
            radius, angle = self.radius(joint), ""
            sine = factored(self.system.forces[j].column[TURN] / radius)
            if self.unit_system.is_numeric(sine):
                size = degrees(math.asin(min(abs(float(sine)), 1)))
                angle = f", and {self.members[j].name} lies at {size} to it"
            length = self.sheet.number(radius, LENGTH)
            self.sheet.say(f"The radius from {self.pivot} to {joint} is {length}{angle}.")

    def _turn_seen_by(self, j: int) -> Expr:
        """Write the angle turned through, the way that it is drawn, from one bar's stretch."""
        if self.unit_system.is_symbolic and not self.unit_system.has_units:
            arm = self.way * self.system.forces[j].column[TURN]
            return self.stretch(j) / self.sheet.signed(arm, LENGTH)
        return self.stretch(j) / (self._radius_shown(self.tied[j]) * self._sine(j))

    def _swinging(self) -> list[ReasonedEquation]:
        reason = (
            f"Let the body turn slightly {'anticlockwise' if self.way > 0 else 'clockwise'} about "
            f"{self.pivot}. Each joint then moves by {Symbol('Δ', '', None, DISPLACEMENT)}, at "
            "right angles to its radius. A bar's ends move apart by the part of that which lies "
            "along the bar:"
        )
        sides = [(self.stretch(j), self.swing(at) * self._sine(j)) for j, at in self.tied.items()]
        return _with_one_reason(reason, sides)

    # Any other body.

    def _how_it_moves(self) -> str:
        """Name the unknown displacements, in sentences that end without a stop."""
        words = (
            f"The body turns about {self.pivot} by a small angle {self.displacement_letter(TURN)} "
            "(anticlockwise +), which moves each joint at right angles to its radius."
        )
        shifts = [self.displacement_letter(i) for i in self.sought if i != TURN]
        if shifts:
            noun = "movements along the axes are" if len(shifts) > 1 else "movement is"
            words += f" The other unknown {noun} {in_words(shifts)}."
        for joint, axis, _, moved in self.joint_restraints.values():
            if moved != 0:
                way = "the way that it holds" if axis == "n" else f"along {axis}"
                size = self.sheet.number(moved, DISPLACEMENT, 6)
                words += f" The support at {joint} moves by {size} {way}."
        return f"{words} A bar stretches by the part of its ends' movement that lies along it"

    def introduce_displacements(self, unknowns: Sequence[Symbol]) -> None:
        self.sheet.say(f"{self._how_it_moves()}.")
        self._sketch({})
        self._turn_found = True

    def _moving(self) -> list[ReasonedEquation]:
        stretches = self.stretches()
        propped = ", and a support holds its joint" if stretches.keys() - self.members else ""
        sides = [(self.change(j), stretch) for j, stretch in stretches.items()]
        sides = [(right, left) if is_zero(left) else (left, right) for left, right in sides]
        return _with_one_reason(f"{self._how_it_moves()}{propped}:", sides)

    def _solved(self, i: int) -> Expr:
        """Write one displacement in the stretches of the bars that are not redundant."""
        return self.by_virtual_work({i: 1}, RATIO / LENGTH if i == TURN else RATIO)

    # The geometry of either.

    def projections(self) -> list[ReasonedEquation]:
        """Return each bar's stretch, from the movements."""
        if self.analysis.unknown_stiffness:
            return []
        return self._swinging() if self.swings else self._moving()

    def _state_projections(self) -> None:
        self._geometry_stated = True
        self.note_misfits(self.acting)
        equations = self.projections()
        if not equations:
            return
        if self.swings:
            self._sketch({joint: typeset(self.swing(joint), LABEL) for joint in self.tied.values()})
            self._note_radii()
        else:
            self._sketch({})
        self.sheet.say(equations[0].reason)
        for equation in equations:
            self.sheet.equation(equation.left, equation.right)

    def _sketch(self, moves: Mapping[str, str]) -> None:
        """Draw the body moved, with labels for some joints' `moves` and for each bar's stretch."""
        stretches = {}
        for j, member in self.members.items():
            if j not in self.slack:
                ways = self.stretch(j), positive_first(opposite(self.stretch(j)))
                stretches[member.name] = [typeset(way, LABEL) for way in ways]
        self.sheet.figure(lambda scales: projections(self.analysis, scales, moves, stretches))

    def _names(self, forces: Iterable[int]) -> str:
        names = {j: f"the support at {r.joint}" for j, r in self.joint_restraints.items()}
        return listing(names.get(j) or self.members[j].name for j in forces)

    def introduce_geometry(self) -> None:
        sheet = self.sheet
        self._state_projections()
        if self.swings:
            joints = dict.fromkeys(self.tied.values())
            turns = [self.swing(j) / self._radius_shown(j) for j in joints]
            if len(turns) > 1:
                sheet.say("Every radius turns through the same angle:")
                sheet.equation(*turns)
        elif self.sought and not self.analysis.unknown_stiffness:
            used = [j for j in self.stretches() if j not in self.redundants]
            lines = "lines" if len(used) > 1 else "line"
            sheet.say(f"The movements follow from the {lines} for {self._names(used)}:")
            for i in self.sought:
                sheet.equation(self.displacement_letter(i), self._solved(i))

    def conditions(self) -> list[ReasonedEquation]:
        if self.swings:
            (first, *others), kind, conditions = self.tied, DISPLACEMENT / LENGTH, []
            for j in others:
                sides = with_positive_left(self._turn_seen_by(first), self._turn_seen_by(j))
                conditions.append(ReasonedEquation("", *sides, kind, j))
            reason = "So, in the bars' own changes of length:"
        else:
            conditions = Writer.conditions(self)
            reason = f"The same movement must fit {self._names(self.redundants)} too:"
        return [first._replace(reason=reason) for first in conditions[:1]] + conditions[1:]

    # Once the forces are known.

    def rotation(self) -> ReasonedEquation:
        """Return the body's rotation, from the bars' changes of length."""
        if self.swings:
            formula = self._turn_seen_by(min(self.tied))
            formula = formula if self.way > 0 else -formula
        else:
            formula = self._solved(TURN)
        reason = "The body's rotation (anticlockwise +) follows from the changes of length:"
        return ReasonedEquation(reason, self.displacement_letter(TURN), formula, ANGLE)

    def find_rotation(self) -> None:
        """Write the body's rotation."""
        sheet, (reason, turn, formula, _, _) = self.sheet, self.rotation()
        self.work_out_integrals(self.elastic([formula]))
        sheet.say(reason)
        self.show_elongations([formula])
        value = sheet.number(sheet.evaluate(formula), ANGLE)
        sheet.equation(turn, formula, *self.with_numbers(sheet.in_numbers(formula)), value)

    def displacements_of(self, point: str) -> list[ReasonedEquation]:
        """A joint of the body moves with the pivot, and swings about it."""
        if point == self.pivot or point not in self.body:
            return super().displacements_of(point)
        sheet, turn = self.sheet, self.displacement_letter(TURN)
        equations = [self.rotation()]
        for i, shift in enumerate(super().displacements_of(self.pivot)):
            if i not in self.restrained:
                equations.append(shift)
        x, y = self.model.steps(self.pivot, point)
        for i, arm in (SLIDE, -y), (RISE, x):
            reason = f"As the body turns about {self.pivot}, {point} moves along {'xy'[i]} by:"
            formula = self.displacement(i) + sheet.signed(arm, LENGTH, 6) * turn
            move = sheet.symbol("uv"[i], point, sheet.evaluate(formula), DISPLACEMENT)
            equations.append(ReasonedEquation(reason, move, formula, DISPLACEMENT))
        return equations

    def check(self, relations: Sequence[LinearEquation], at: str = "") -> None:
        """First say how the body moves, if that is known and has not been said."""
        known = not (self.analysis.unknown_stiffness or self.system.artificial_restraints)
        if known and self.tied and TURN in self.sought and not self._turn_found:
            self.sheet.step("Movement of the body")
            if not self._geometry_stated:
                self._state_projections()
            self.find_rotation()
            if self.degree:
                lines = self.sheet.steps[-1].lines
                start = next(i for i, line in enumerate(lines) if isinstance(line, Sentence))
                self.sheet.sum_up(
                    start, "It turns, anticlockwise +, by:", [self.displacement_letter(TURN)]
                )
            elif self.model.applied:  # which is what a determinate problem usually asks
                Sequel(self).displacement(next(iter(self.model.applied)))
        Writer.check(self, relations)


class RigidBodySequel(Sequel):
    """Adds the body's rotation to what may be asked."""

    RESULTS = (*Sequel.RESULTS, "rotation")
    writer: RigidBodyWriter

    def rotation(self, _: object) -> None:
        self.derive(self.writer.rotation())


def by_flexibility(
    analysis: Analysis[RigidBody], redundants: str | Iterable[str] | None = None
) -> Working:
    """Work a body by a truss's table of virtual work, without the anchors that stay put."""
    writer = RigidBodyWriter(analysis)
    usual = [writer.force[j].name for j in writer.redundants]
    release = member_release(writer, usual if redundants is None else redundants)
    if not release.redundants:
        return five_steps(writer)
    idle = set()
    for j, (joint, _, _, moved) in writer.joint_restraints.items():
        if joint in writer.model.anchors and moved == 0:
            idle.add(j)
    listed = [j for j in writer.acting if j not in idle or j in release.redundants]
    return TrussCases(writer, release, listed).write()
