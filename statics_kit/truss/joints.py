"""The method of joints."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError, listing
from ..maths.algebra import ZERO, Symbol
from ..solver.analysis import Analysis
from ..solver.equilibrium import Direction, in_space, independent_rows
from ..values.kinds import RATIO
from ..working.elimination import Elimination
from ..working.sheet import Working
from ..working.writer import counted, in_words
from .working import TrussWriter

if TYPE_CHECKING:
    from .framework import Framework


class Visit(NamedTuple):
    """A joint, the forces that are still unknown there, and the equations that give them."""

    joint: str
    unknowns: list[int]
    directions: list[Direction]


def by_joints(analysis: Analysis[Framework]) -> Working:
    """Work a determinate truss joint by joint, after any reactions and idle bars."""
    writer = TrussWriter(analysis)
    sheet = writer.sheet
    if writer.degree:
        raise InputError(
            f"This truss is indeterminate to degree {writer.degree}, so its joints' equilibrium "
            "cannot give every force. Use working('flexibility')."
        )
    elimination = Elimination(sheet, writer.announce)
    sheet.step("Count")
    writer.assume()
    writer.state_counts()
    writer.introduce()
    if writer.size == 2:
        N, angle = Symbol("N", "", None, RATIO), Symbol("θ", "", None, RATIO)
        sheet.say(
            f"A pull {N} at {angle} to the horizontal has the parts {N} cos {angle} along x and "
            f"{N} sin {angle} along y."
        )
    idle = _zero_force(writer)
    known = set(idle)
    gets_stuck = _found(_order(writer, known)) | known != set(writer.acting)
    reactions_first = gets_stuck and writer.whole_equations()
    if reactions_first:
        writer.find_reactions(elimination)
        known |= writer.joint_restraints.keys()
    if idle:
        sheet.step("Zero-force members")
    for j, (joint, others) in idle.items():
        name = writer.members[j].name
        beside = "nothing else acts"
        if others:
            beside = f"a pull from {name} would have a part that {listing(others)} cannot balance"
        sheet.say(f"At {joint}, {beside}, so {name} is a zero-force member:")
        sheet.equation(writer.force[j], ZERO, answer=True)
        elimination.assume_zero(writer.force[j])

    order = _order(writer, known)
    for joint, unknowns, directions in order:
        sheet.step(f"Joint {joint}", focus=joint)
        names = in_words(writer.force[j] for j in unknowns)
        verb = "is" if len(unknowns) == 1 else "are"
        sheet.say(f"Only {names} {verb} unknown here.", briefly="")
        writer.draw([joint])
        writer.work(elimination, [joint], directions)
    rest = set(writer.acting) - known - _found(order)
    if rest:
        _together(writer, elimination, rest)
    sheet.step("Ties and struts")
    writer.stresses()
    if reactions_first:  # which leaves equations over, at the last joints
        visited = [visit.joint for visit in order]
        unvisited = [joint for joint in writer.points if joint not in visited]
        writer.check([], (unvisited or visited or [""])[-1])
    else:  # every joint's equations have been used
        writer.check_balance(writer.points, " on the whole truss")
    return sheet.finish()


def _found(order: list[Visit]) -> set[int]:
    return set().union(*(visit.unknowns for visit in order))


def _order(writer: TrussWriter, known: Collection[int]) -> list[Visit]:
    """Put the joints in an order that leaves none with more unknowns than it has equations."""
    done, order = set(known), []
    while visit := _next_visit(writer, done):
        order.append(visit)
        done.update(visit.unknowns)
    return order


def _next_visit(writer: TrussWriter, known: set[int]) -> Visit | None:
    unknown = {}
    for joint, meeting in writer.meeting.items():
        unknown[joint] = [action for action in meeting if action.force not in known]
    # Bars come first: a joint that only gives reactions can wait until the end.
    for joint in sorted(unknown, key=lambda name: not any(a.far_end for a in unknown[name])):
        if 0 < len(unknown[joint]) <= writer.size:
            directions = writer.independent(writer.resolving(), unknown[joint])
            if directions:
                return Visit(joint, [action.force for action in unknown[joint]], directions)
    return None


def _zero_force(writer: TrussWriter) -> dict[int, tuple[str, list[str]]]:
    """Find the bars that are seen to be idle, each with a joint and what else acts there."""
    idle: dict[int, tuple[str, list[str]]] = {}
    count = -1
    while count < len(idle):  # each one found may reveal another
        count = len(idle)
        for joint, meeting in writer.meeting.items():
            bars = [action for action in meeting if action.force not in idle]
            if joint in writer.model.supports or len(bars) > writer.size + 2:
                continue
            lines = [writer.floats(bar.along or ()) for bar in bars]
            names = [writer.members[bar.force].name for bar in bars]
            load = writer.floats(in_space(writer.model.applied.get(joint, (0, 0))))
            if any(load):
                lines.append([part / math.hypot(*load) for part in load])
                names.append("the load")
            for i, bar in enumerate(bars):
                # A bar is idle if its line adds a direction that the others' do not reach.
                if len(lines) - 1 in independent_rows([*lines[:i], *lines[i + 1 :], lines[i]]):
                    idle[bar.force] = joint, names[:i] + names[i + 1 :]
    return idle


def _together(writer: TrussWriter, elimination: Elimination, rest: set[int]) -> None:
    """Solve for the `rest` of the forces at once, where no order of joints reaches them."""
    sheet = writer.sheet
    sheet.step("The remaining joints together")
    sheet.say(
        f"No joint is left that its own {counted(writer.size, 'equation')} can solve, so no order "
        "of joints will do. Write the equations of them all, and solve those together."
    )
    equations = []
    for i, (joint, _, direction) in enumerate(writer.table.rows):
        unknowns = [action for action in writer.meeting[joint] if action.force in rest]
        if any(writer.effects(direction, unknowns)):
            equations.append(writer.row_equation(i))
    elimination.solve(writer.write(equations))
