"""The working of a rigid body: its equilibrium, and how far its movement stretches each bar."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..errors import listing
from ..maths.algebra import (
    ONE,
    Expr,
    Phrase,
    Symbol,
    add,
    integer,
    is_zero,
    opposite,
    positive_first,
    symbols_in,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..solver.equilibrium import Vector, in_space
from ..solver.release import choose_redundants
from ..solver.solving import solve_without
from ..solver.under_restrained import guided
from ..truss.working import Direction, TrussWriter, solved_for
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RATIO
from ..values.magnitudes import Magnitude, factored
from ..working.document import Sentence
from ..working.elimination import LinearEquation
from ..working.writer import ReasonedEquation, Writer, in_words
from .equations import RISE, SLIDE, TURN
from .sketch import BodySketch, projections

if TYPE_CHECKING:
    from .structure import RigidBody


class Isolated(NamedTuple):
    """The free body and the equation that go with one freedom."""

    kept: Sequence[str]
    probe: Direction


def degrees(angle: float) -> str:
    """An acute angle, with enough places that its sine and cosine both keep four figures."""
    size = math.degrees(angle)
    places = 2 + max(0, math.ceil(1 - math.log10(max(min(size, 90 - size), 1e-3))))
    return f"{size:.{places}f}".rstrip("0").rstrip(".") + "°"


class BodyBalanceWriter(TrussWriter):
    SKETCH = BodySketch
    analysis: Analysis[RigidBody]
    model: RigidBody

    def __init__(self, analysis: Analysis[RigidBody]) -> None:
        super().__init__(analysis)
        model = self.model
        self.body, self.pivot = list(dict.fromkeys(model.body)), model.pivot
        self.pieces = [
            Isolated(self.body, p) for p in (*self.resolving(), *self.moments_about(self.pivot))
        ]
        others = [joint for joint in self.points if joint not in self.body]
        self.pieces += [Isolated([joint], probe) for joint in others for probe in self.resolving()]
        self.free_joints = [joint for joint in others if joint not in model.anchors]

    @cached_property
    def held(self) -> dict[int, int]:
        """Each freedom that one support holds by itself, with that support's reaction."""
        columns = {j: self.system.forces[j].column for j in self.joint_restraints}
        return {min(column): j for j, column in columns.items() if len(column) == 1}

    @property
    def pinned(self) -> bool:
        return self.pivot in self.model.pinned

    def ratio(self, value: Magnitude, name: str) -> Expr:
        """A "sin" or a "cos", written with its angle unless it is a formula."""
        size = abs(self.unit_system.approx(value))
        if not self.unit_system.is_numeric(value) or not 1e-5 < size < 1 - 1e-10:
            return self.sheet.signed(value, RATIO)
        angle = degrees(math.asin(size) if name == "sin" else math.acos(size))
        negative = self.unit_system.reads_negative(value)
        number = self.sheet.number(-value if negative else value, RATIO)
        named = replace(number, decimals=Phrase((f"{name} {angle}",)))
        return -named if negative else named

    def shares(self, probe: Direction, at: Vector, along: Vector) -> list[Expr]:
        """What each component of a unit force adds to an equation."""
        found = []
        for k, name in enumerate(("cos", "sin")):
            if along[k] != 0 and (effect := probe.effect(at, self.axes[k])) != 0:
                arm = ONE if probe.centre is None else self.sheet.signed(effect, LENGTH, 6)
                found.append(self.ratio(along[k], name) * arm)
        # The components of a force through the centre have moments that only cancel.
        return found if self.sheet.evaluate(add(found)) != 0 else []

    def term(self, probe: Direction, size: Expr, at: Vector, along: Vector) -> Expr:
        return add(size * share for share in self.shares(probe, at, along))

    def load_terms(self, kept: Collection[str], probe: Direction) -> list[Expr]:
        sheet, terms = self.sheet, super().load_terms(kept, probe)
        for edge in self.model.edges if self.pivot in kept else ():
            forces = [
                (sheet.signed(c.size, FORCE, 6), c.at)
                for c in edge.concentrated
                if not c.rotational
            ]
            for load in edge.distributed:
                width = sheet.signed(load.end - load.start, LENGTH, 6)
                share = ONE if load.first == load.last else ONE / integer(2)
                peaks = [q for q in (load.first, load.last) if q != 0]
                forces += [
                    (share * sheet.signed(q, INTENSITY, 6) * width, at)
                    for q, (_, at) in zip(peaks, load.resultants(), strict=False)
                ]
            terms += [
                self.term(probe, -size, in_space(edge.point(at)), self.axes[1])
                for size, at in forces
            ]
            if probe.centre:
                terms += [sheet.signed(couple, MOMENT, 6) for couple in edge.couples()]
        return terms

    def introduce(self) -> None:
        bars = (
            " and draw each bar pulling on it, so that tension is positive" if self.members else ""
        )
        self.sheet.say(f"Cut the body free{bars}.", briefly=("Tension is positive.",))
        self.state_senses()
        for kept in (self.body, *([joint] for joint in self.free_joints)):
            self.draw(kept, probes=self.resolving())

    def count_redundants(self) -> list[LinearEquation]:
        return Writer.count_redundants(self)

    def stresses(self) -> None:
        """A body has few enough bars for a line each."""
        Writer.stresses(self)

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        """An anchor's reaction is only its bars' pull, so it gets no equation."""
        now, later = [], []
        for i in (TURN, SLIDE, RISE, *range(TURN + 1, len(self.pieces))):
            kept, probe = self.pieces[i]
            if kept[0] in self.model.anchors:
                continue
            why = "" if i <= TURN else f" at {kept[0]}"
            if i == TURN and self.pinned:
                why = ", so that the pin's reactions drop out"
            statement = self.equilibrium(kept, probe, why)
            if i in self.held:
                later.append(solved_for(self.force[self.held[i]], statement))
            elif any(symbols_in(statement.left)):
                now.append(statement)
        return now, later

    def spare_balance(self) -> ReasonedEquation | None:
        """Moments about another joint, since those about the pivot gave the answers."""

        def telling(statement: ReasonedEquation) -> int:
            return sum(force.value != 0 for force in set(symbols_in(statement.left)))

        others = [
            joint for joint in reversed(self.body) if self.model.steps(self.pivot, joint) != (0, 0)
        ]
        tests = [
            self.equilibrium(self.body, self.moments_about(j)[0], " balance too")
            for j in others[:3]
        ]
        return best if telling(best := max(tests, key=telling)) else None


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
            and not (self.free_joints or self.system.artificial_restraints)
            and all(
                j in self.held.values() and hold.moved == 0
                for j, hold in self.joint_restraints.items()
            )
            and all(TURN in self.system.forces[j].column for j in bars)
        )

    @cached_property
    def way(self) -> int:
        """1 if it is drawn turning anticlockwise, and -1 if clockwise."""
        return 1 if self.unit_system.approx(self.analysis.rotation) > 0 else -1

    @cached_property
    def redundants(self) -> list[int]:
        """The usual redundants: bars for choice, and the last of those."""
        preferred = sorted(self.acting, key=lambda j: (j not in self.members, -j))
        return choose_redundants(self.system, self.slack, preferred)

    def movement(self, i: int) -> Symbol:
        if i != TURN:
            return super().movement(i)
        taken = any(map(self.unit_system.has_symbol, ("theta", "θ")))
        return self.sheet.symbol("φ" if taken else "θ", "", self.analysis.rotation, ANGLE)

    # A body that swings about its pin.

    def radius(self, joint: str) -> Magnitude:
        return self.model.distance(self.pivot, joint)

    def _radius_shown(self, joint: str) -> Expr:
        is_data = 0 in self.model.steps(self.pivot, joint)
        return self.sheet.number(self.radius(joint), LENGTH, 6 if is_data else 4)

    def swing(self, joint: str) -> Symbol:
        """How far a joint moves, the way that the body is drawn turning."""
        size = factored(self.way * self.analysis.rotation * self.radius(joint))
        return self.sheet.symbol("Δ", joint, size, DISPLACEMENT)

    def _sine(self, j: int) -> Expr:
        """The part of its joint's movement that stretches a bar."""
        joint, rate = self.tied[j], self.way * self.system.forces[j].column[TURN]
        upright = self.model.steps(self.pivot, joint)[0] == 0  # slopes are marked from the level
        return self.ratio(factored(rate / self.radius(joint)), "cos" if upright else "sin")

    def _note_radii(self) -> None:
        """Those that slope, which no dimension gives."""
        for j, joint in sorted(self.tied.items()):
            if 0 in self.model.steps(self.pivot, joint):
                continue
            radius, angle = self.radius(joint), ""
            sine = factored(self.system.forces[j].column[TURN] / radius)
            if self.unit_system.is_numeric(sine):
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
        if self.unit_system.is_symbolic and not self.unit_system.has_units:
            return self.stretch(j) / sheet.signed(
                self.way * self.system.forces[j].column[TURN], LENGTH
            )
        return self.stretch(j) / (self._radius_shown(self.tied[j]) * self._sine(j))

    def _swinging(self) -> list[ReasonedEquation]:
        sense = "anticlockwise" if self.way > 0 else "clockwise"
        reason: tuple[str | Expr, ...] = (
            f"Let the body turn slightly {sense} about {self.pivot}. Each joint then moves by ",
            Symbol("Δ", "", None, DISPLACEMENT),
            ", at right angles to its radius. A bar's ends move apart by the part of that "
            "which lies along the bar:",
        )
        return [
            ReasonedEquation(
                () if n else reason,
                self.stretch(j),
                self.swing(joint) * self._sine(j),
                DISPLACEMENT,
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
                    self.sheet.signed(hold.initial_deformation / hold.column[i], DISPLACEMENT, 6)
                )
            else:
                moves.append(self.movement(i))
        return moves

    @property
    def sought(self) -> list[int]:
        """The freedoms whose movements are unknown."""
        return [
            i
            for i in range(len(self.pieces))
            if i not in (*self.held, *self.system.artificial_restraints)
        ]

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
        for hold in (hold for hold in self.joint_restraints.values() if hold.moved != 0):
            way = "the way that it holds" if hold.axis == "n" else f"along {hold.axis}"
            size = self.sheet.number(hold.moved, DISPLACEMENT, 6)
            words += [f" The support at {hold.joint} moves by ", size, f" {way}."]
        return (*words, " A bar stretches by the part of its ends' movement that lies along it")

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        self.sheet.say(*self._freedoms(), ".")
        self._sketch({})
        self._turn_found = True
        return [self.movement(i) for i in self.sought], self._stretches()

    def _moving(self) -> list[ReasonedEquation]:
        stretches = self._stretches()
        propped = ", and a support holds its joint" if stretches.keys() - self.members else ""
        reason = (*self._freedoms(), f"{propped}:")
        sides = [(self.change(j), stretch) for j, stretch in stretches.items()]
        sides = [pair[::-1] if is_zero(pair[0]) else pair for pair in sides]
        return [
            ReasonedEquation(() if n else reason, *pair, DISPLACEMENT)
            for n, pair in enumerate(sides)
        ]

    def _by_virtual_work(self, loads: dict[int, Magnitude], rotational: bool = False) -> Expr:
        """The movement along some loads, from the stretches of the bars that are not spare."""
        bare = [force._replace(initial_deformation=0) for force in self.system.forces]
        virtual = guided(replace(self.system, forces=bare, loads=loads))
        unit = solve_without(virtual, {*self.redundants, *self.slack}).forces
        kind = RATIO / LENGTH if rotational else RATIO
        terms = [
            self.sheet.signed(unit[j], kind) * self.change(j) for j in self.acting if unit[j] != 0
        ]
        guides = zip(
            self.system.artificial_restraints.items(), unit[len(self.force) :], strict=True
        )
        for (i, _), force in guides:
            chosen = self.movement(i)
            terms.append(self.sheet.signed(-force, kind * DISPLACEMENT / chosen.kind) * chosen)
        return positive_first(add(terms))

    def required_elongation(self, j: int) -> Expr:
        return self._by_virtual_work(self.system.forces[j].column)

    def _solved(self, i: int) -> Expr:
        return self._by_virtual_work({i: 1}, i == TURN)

    # The geometry of either.

    def projections(self) -> list[ReasonedEquation]:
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
            self.members[j].name
            if j in self.members
            else f"the support at {self.joint_restraints[j].joint}"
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
            used = [j for j in self._stretches() if j not in self.redundants]
            lines = "lines" if len(used) > 1 else "line"
            sheet.say(f"The movements follow from the {lines} for {self._names(used)}:")
            for i in self.sought:
                sheet.equation(self.movement(i), self._solved(i))

    def conditions(self) -> list[ReasonedEquation]:
        if self.swings:
            first, *others = sorted(self.tied)
            reason = "So, in the bars' own changes of length:"
            sides = {
                j: with_positive_left(self._turn_seen_by(first), self._turn_seen_by(j))
                for j in others
            }
            kind = DISPLACEMENT / LENGTH
        else:
            reason = f"The same movement must fit {self._names(self.redundants)} too:"
            sides = {j: (self.change(j), self.required_elongation(j)) for j in self.redundants}
            sides = {
                j: with_positive_left(b, a) if is_zero(a) else (a, b) for j, (a, b) in sides.items()
            }
            kind = DISPLACEMENT
        return [
            ReasonedEquation(() if n else (reason,), *pair, kind, j if j in self.members else None)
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
        for i in (i for i in self.sought if i != TURN and self.system.dofs[i].key[1] == owner):
            self.show_elongations([formula := self._solved(i)])
            sheet.equation(
                self.moves[i], formula, sheet.number(sheet.evaluate(formula), DISPLACEMENT)
            )
        if joint == owner:
            return
        x, y = self.model.steps(self.pivot, joint)
        sheet.say(f"As the body turns about {self.pivot}, {joint} moves along x and y by:")
        for i, arm in ((SLIDE, -y), (RISE, x)):
            formula = self.moves[i] + sheet.signed(arm, LENGTH, 6) * self.moves[TURN]
            move = sheet.symbol("uv"[i], joint, sheet.evaluate(formula), DISPLACEMENT)
            numbers = self.with_numbers(sheet.in_numbers(formula))
            sheet.equation(move, formula, *numbers, sheet.number(move.value, DISPLACEMENT))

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
                self.sheet.sum_up(start, "It turns, anticlockwise +, by:", [self.movement(TURN)])
            elif self.model.applied:  # which is what a determinate problem usually asks
                self.find_movement(next(iter(self.model.applied)))
        Writer.check(self, relations)
