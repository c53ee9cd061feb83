"""How a rigid body moves, and how much of that movement lies along each bar."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from ...drawing.figures.rigid_body import projections
from ...errors import listing
from ...expressions.algebra import (
    Expr,
    Symbol,
    add,
    facing,
    is_zero,
    opposite,
    positive_first,
)
from ...expressions.notations import LABEL
from ...expressions.typeset import typeset
from ...mechanics.loose import guided
from ...mechanics.release import choose_redundants
from ...mechanics.rigid_body import RISE, SLIDE, TURN
from ...mechanics.solving import solve_without
from ...values.kinds import ANGLE, LENGTH, MOVEMENT, RATIO
from ...values.scalars import Scalar, tidy
from ..sheet.document import Sentence
from ..sheet.relations import Relation
from .body_balance import BodyBalanceWriter, degrees
from .writer import Statement, Writer, in_words


class RigidBodyWriter(BodyBalanceWriter):
    _geometry_stated = _turn_found = False

    @cached_property
    def tied(self) -> dict[int, str]:
        """Each acting bar that has an end on the body, with that end."""
        return {
            a.force: joint
            for joint in self.body
            for a in self.meeting[joint]
            if a.force in self.members
        }

    @cached_property
    def swings(self) -> bool:
        """Whether it only turns about a fixed pin, stretching every bar as it does."""
        bars = [j for j in self.acting if j in self.members]
        return (
            self.pinned
            and not (self.free_joints or self.system.steadied)
            and all(j in self.held.values() and hold.moved == 0 for j, hold in self.holds.items())
            and all(TURN in self.system.forces[j].column for j in bars)
        )

    @cached_property
    def way(self) -> int:
        """1 if it is drawn turning anticlockwise, and -1 if clockwise."""
        return 1 if self.measures.approx(self.analysis.rotation) > 0 else -1

    @cached_property
    def spare(self) -> list[int]:
        """The usual redundants: bars for choice, and the last of those."""
        preferred = sorted(self.acting, key=lambda j: (j not in self.members, -j))
        return choose_redundants(self.system, self.slack, preferred)

    def movement(self, i: int) -> Symbol:
        if i != TURN:
            return super().movement(i)
        taken = any(map(self.measures.has_symbol, ("theta", "θ")))
        return self.sheet.symbol("φ" if taken else "θ", "", self.analysis.rotation, ANGLE)

    # A body that swings about its pin.

    def radius(self, joint: str) -> Scalar:
        return self.model.distance(self.pivot, joint)

    def _radius_shown(self, joint: str) -> Expr:
        is_data = 0 in self.model.steps(self.pivot, joint)
        return self.sheet.number(self.radius(joint), LENGTH, 6 if is_data else 4)

    def swing(self, joint: str) -> Symbol:
        """How far a joint moves, the way that the body is drawn turning."""
        size = tidy(self.way * self.analysis.rotation * self.radius(joint))
        return self.sheet.symbol("Δ", joint, size, MOVEMENT)

    def _sine(self, j: int) -> Expr:
        """The part of its joint's movement that stretches a bar."""
        joint, rate = self.tied[j], self.way * self.system.forces[j].column[TURN]
        upright = self.model.steps(self.pivot, joint)[0] == 0  # slopes are marked from the level
        return self.ratio(tidy(rate / self.radius(joint)), "cos" if upright else "sin")

    def _note_radii(self) -> None:
        """Those that slope, which no dimension gives."""
        for j, joint in sorted(self.tied.items()):
            if 0 in self.model.steps(self.pivot, joint):
                continue
            radius, angle = self.radius(joint), ""
            sine = tidy(self.system.forces[j].column[TURN] / radius)
            if self.measures.is_numeric(sine):
                size = degrees(math.asin(min(abs(float(sine)), 1)))
                angle = f", and {self.members[j].name} lies at {size} to it"
            self.sheet.say(
                f"The radius from {self.pivot} to {joint} is ",
                self.sheet.number(radius, LENGTH),
                f"{angle}.",
            )

    def _turn_seen_by(self, j: int) -> Expr:
        """The angle turned through, the way that it is drawn, from one bar's stretch."""
        sheet = self.sheet
        if self.measures.exact and not self.measures.has_units:
            return self.stretch(j) / sheet.signed(
                self.way * self.system.forces[j].column[TURN], LENGTH
            )
        return self.stretch(j) / (self._radius_shown(self.tied[j]) * self._sine(j))

    def _swinging(self) -> list[Statement]:
        sense = "anticlockwise" if self.way > 0 else "clockwise"
        reason: tuple[str | Expr, ...] = (
            f"Let the body turn slightly {sense} about {self.pivot}. Each joint then moves by ",
            Symbol("Δ", "", None, MOVEMENT),
            ", at right angles to its radius. A bar's ends move apart by the part of that "
            "which lies along the bar:",
        )
        return [
            Statement(
                () if n else reason, self.stretch(j), self.swing(joint) * self._sine(j), MOVEMENT
            )
            for n, (j, joint) in enumerate(sorted(self.tied.items()))
        ]

    # Any other body.

    @cached_property
    def moves(self) -> list[Expr]:
        """Each freedom's movement: a number where it is held, and otherwise a letter."""
        forces, moves = self.system.forces, []
        for i in range(len(self.pieces)):
            if i in self.held:
                hold = forces[self.held[i]]
                moves.append(
                    self.sheet.signed(hold.initial_deformation / hold.column[i], MOVEMENT, 6)
                )
            else:
                moves.append(self.movement(i))
        return moves

    @property
    def sought(self) -> list[int]:
        """The freedoms whose movements are unknown."""
        return [i for i in range(len(self.pieces)) if i not in (*self.held, *self.system.steadied)]

    def _stretches(self) -> dict[int, Expr]:
        """Against each force: a joint that moves the way that a bar pulls it shortens that bar."""
        terms: dict[int, list[Expr]] = {j: [] for j in self.acting if j not in self.held.values()}
        for (kept, probe), move in zip(self.pieces, self.moves, strict=True):
            for j, at, along in self.actions(kept):
                if j in terms:
                    terms[j] += [-(move * share) for share in self.shares(probe, at, along)]
        return {j: positive_first(add(found)) for j, found in terms.items()}

    def _freedoms(self) -> tuple[str | Expr, ...]:
        turn = self.movement(TURN)
        words: list[str | Expr] = [f"The body turns about {self.pivot} by a small angle ", turn]
        words.append(" (anticlockwise +), which moves each joint at right angles to its radius.")
        if shifts := [self.movement(i) for i in self.sought if i != TURN]:
            noun = "movements along the axes are " if len(shifts) > 1 else "movement is "
            words += [f" The other unknown {noun}", *in_words(shifts), "."]
        for hold in (hold for hold in self.holds.values() if hold.moved != 0):
            way = "the way that it holds" if hold.axis == "n" else f"along {hold.axis}"
            size = self.sheet.number(hold.moved, MOVEMENT, 6)
            words += [f" The support at {hold.joint} moves by ", size, f" {way}."]
        return (*words, " A bar stretches by the part of its ends' movement that lies along it")

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        self.sheet.say(*self._freedoms(), ".")
        self._sketch({})
        self._turn_found = True
        return [self.movement(i) for i in self.sought], self._stretches()

    def _moving(self) -> list[Statement]:
        stretches = self._stretches()
        propped = ", and a support holds its joint" if stretches.keys() - self.members else ""
        reason = (*self._freedoms(), f"{propped}:")
        sides = [(self.change(j), stretch) for j, stretch in stretches.items()]
        sides = [pair[::-1] if is_zero(pair[0]) else pair for pair in sides]
        return [Statement(() if n else reason, *pair, MOVEMENT) for n, pair in enumerate(sides)]

    def _by_virtual_work(self, loads: dict[int, Scalar], turning: bool = False) -> Expr:
        """The movement along some loads, from the stretches of the bars that are not spare."""
        bare = [force._replace(initial_deformation=0) for force in self.system.forces]
        virtual = guided(replace(self.system, forces=bare, loads=loads))
        unit = solve_without(virtual, {*self.spare, *self.slack}).forces
        kind = RATIO / LENGTH if turning else RATIO
        terms = [
            self.sheet.signed(unit[j], kind) * self.change(j) for j in self.acting if unit[j] != 0
        ]
        guides = zip(self.system.steadied.items(), unit[len(self.force) :], strict=True)
        for (i, _), force in guides:
            chosen = self.movement(i)
            terms.append(self.sheet.signed(-force, kind * MOVEMENT / chosen.kind) * chosen)
        return positive_first(add(terms))

    def demand(self, j: int) -> Expr:
        return self._by_virtual_work(self.system.forces[j].column)

    def _solved(self, i: int) -> Expr:
        return self._by_virtual_work({i: 1}, i == TURN)

    # The geometry of either.

    def projections(self) -> list[Statement]:
        """Each bar's stretch, from the movements."""
        if self.analysis.unknown_stiffness:
            return []
        return self._swinging() if self.swings else self._moving()

    def _state_projections(self) -> None:
        self._geometry_stated = True
        self.note_misfits(self.acting)
        if not (statements := self.projections()):
            return
        reason, moves = statements[0].reason, {}
        if self.swings:
            moves = {joint: typeset(self.swing(joint), LABEL) for joint in self.tied.values()}
        self._sketch(moves)
        if self.swings:
            self._note_radii()
        self.sheet.say(*reason)
        for statement in statements:
            self.sheet.equation(statement.left, statement.right)

    def _sketch(self, moves: Mapping[str, str]) -> None:
        stretches = {}
        for j in (j for j in self.acting if j in self.members):
            ways = self.stretch(j), positive_first(opposite(self.stretch(j)))
            stretches[self.members[j].name] = [typeset(way, LABEL) for way in ways]
        self.sheet.figure(lambda scales: projections(self.analysis, scales, moves, stretches))

    def _names(self, forces: Iterable[int]) -> str:
        return listing(
            self.members[j].name if j in self.members else f"the support at {self.holds[j].joint}"
            for j in forces
        )

    def introduce_geometry(self) -> None:
        sheet = self.sheet
        self._state_projections()
        if self.swings:
            joints = dict.fromkeys(joint for _, joint in sorted(self.tied.items()))
            turns = [self.swing(j) / self._radius_shown(j) for j in joints]
            if len(turns) > 1:
                sheet.say("Every radius turns through the same angle:")
                sheet.equation(*turns)
        elif self.sought and not self.analysis.unknown_stiffness:
            used = [j for j in self._stretches() if j not in self.spare]
            lines = "lines" if len(used) > 1 else "line"
            sheet.say(f"The movements follow from the {lines} for {self._names(used)}:")
            for i in self.sought:
                sheet.equation(self.movement(i), self._solved(i))

    def conditions(self) -> list[Statement]:
        if self.swings:
            first, *others = sorted(self.tied)
            reason = "So, in the bars' own changes of length:"
            sides = {j: facing(self._turn_seen_by(first), self._turn_seen_by(j)) for j in others}
            kind = MOVEMENT / LENGTH
        else:
            reason = f"The same movement must fit {self._names(self.spare)} too:"
            sides = {j: (self.change(j), self.demand(j)) for j in self.spare}
            sides = {j: facing(b, a) if is_zero(a) else (a, b) for j, (a, b) in sides.items()}
            kind = MOVEMENT
        return [
            Statement(() if n else (reason,), *pair, kind, j if j in self.members else None)
            for n, (j, pair) in enumerate(sides.items())
        ]

    # Once the forces are known.

    def find_rotation(self) -> None:
        sheet, turn = self.sheet, self.movement(TURN)
        if self.swings:
            formula = self._turn_seen_by(min(self.tied))
            formula = formula if self.way > 0 else -formula
        else:
            formula = self._solved(TURN)
        self.work_out_integrals(self.elastic([formula]))
        sheet.say("The body's rotation (anticlockwise +) follows from the changes of length:")
        self.show_elongations([formula])
        value = sheet.number(sheet.evaluate(formula), ANGLE)
        sheet.equation(turn, formula, *self.with_numbers(sheet.in_numbers(formula)), value)

    def find_movement(self, joint: str) -> None:
        """A joint's along each axis, once the rotation is known."""
        sheet, owner = self.sheet, self.pivot if joint in self.body else joint
        for i in (i for i in self.sought if i != TURN and self.system.freedoms[i].key[1] == owner):
            self.show_elongations([formula := self._solved(i)])
            sheet.equation(self.moves[i], formula, sheet.number(sheet.evaluate(formula), MOVEMENT))
        if joint == owner:
            return
        x, y = self.model.steps(self.pivot, joint)
        sheet.say(f"As the body turns about {self.pivot}, {joint} moves along x and y by:")
        for i, arm in ((SLIDE, -y), (RISE, x)):
            formula = self.moves[i] + sheet.signed(arm, LENGTH, 6) * self.moves[TURN]
            move = sheet.symbol("uv"[i], joint, sheet.evaluate(formula), MOVEMENT)
            numbers = self.with_numbers(sheet.in_numbers(formula))
            sheet.equation(move, formula, *numbers, sheet.number(move.value, MOVEMENT))

    def check(self, relations: Sequence[Relation], at: str = "") -> None:
        """First say how the body moves, if that is known and has not been said."""
        known = not (self.analysis.unknown_stiffness or self.system.steadied)
        if known and self.tied and TURN in self.sought and not self._turn_found:
            self.sheet.step("Movement of the body")
            if not self._geometry_stated:
                self._state_projections()
            self.find_rotation()
            if self.degree:
                lines = self.sheet.steps[-1].lines
                start = next(i for i, line in enumerate(lines) if isinstance(line, Sentence))
                self.sheet.sum_up(start, "It turns, anticlockwise +, by:", [self.movement(TURN)])
            elif self.model.applied:  # which is what a determinate problem usually asks
                self.find_movement(next(iter(self.model.applied)))
        Writer.check(self, relations)
