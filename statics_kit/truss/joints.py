"""The method of joints."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import TYPE_CHECKING

from ..errors import InputError, listing
from ..maths.algebra import ZERO, Symbol
from ..solver.analysis import Analysis
from ..solver.equilibrium import in_space, independent_rows
from ..values.kinds import RATIO
from ..working.elimination import Elimination
from ..working.sheet import Working
from ..working.writer import counted, in_words
from .working import Direction, ForceOnBody, TrussWriter

if TYPE_CHECKING:
    from .framework import Framework

Visit = tuple[
    str, list[ForceOnBody], list[Direction]
]  # a joint, its unknowns, and the equations for them


def by_joints(analysis: Analysis[Framework]) -> Working:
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
            "A pull ",
            N,
            " at ",
            angle,
            " to the horizontal has the parts ",
            N,
            " cos ",
            angle,
            " along x and ",
            N,
            " sin ",
            angle,
            " along y.",
        )
    idle = _zero_force(writer)
    known = set(idle)
    whole = writer.whole_equations()
    reactions_first = whole and _found(_order(writer, known)) | known != set(writer.acting)
    if whole and reactions_first:
        writer.find_reactions(elimination, whole)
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
    for joint, unknowns, probes in order:
        sheet.step(f"Joint {joint}", focus=joint)
        verb = "is" if len(unknowns) == 1 else "are"
        sheet.say(
            "Only ",
            *in_words(writer.force[a.force] for a in unknowns),
            f" {verb} unknown here.",
            briefly=(),
        )
        writer.draw([joint])
        writer.work(elimination, [writer.equilibrium([joint], probe) for probe in probes])
    if rest := set(writer.acting) - known - _found(order):
        _together(writer, elimination, rest)
    sheet.step("Ties and struts")
    writer.stresses()
    visited = [joint for joint, _, _ in order]
    spare = [joint for joint in writer.points if joint not in visited]
    if reactions_first:  # which leaves equations over, at the last joints
        writer.check([], (spare or visited or [""])[-1])
    else:  # every joint's equations have been used
        writer.check_balance(writer.points, " on the whole truss")
    return sheet.finish()


def _found(order: list[Visit]) -> set[int]:
    return {action.force for _, unknowns, _ in order for action in unknowns}


def _order(writer: TrussWriter, known: Collection[int]) -> list[Visit]:
    """Joints in turn, each with no more unknowns than it has equations."""
    done, order = set(known), []
    waiting = list(writer.points)
    while True:
        open_ = {
            joint: [a for a in writer.meeting[joint] if a.force not in done] for joint in waiting
        }
        # Bars come first: a joint that only gives reactions can wait until the end.
        for joint in sorted(
            open_, key=lambda name: all(a.force in writer.joint_restraints for a in open_[name])
        ):
            unknowns = open_[joint]
            if 0 < len(unknowns) <= writer.size and (
                probes := writer.independent(writer.resolving(), unknowns)
            ):
                order.append((joint, unknowns, probes))
                done |= {action.force for action in unknowns}
                waiting.remove(joint)
                break
        else:
            return order


def _zero_force(writer: TrussWriter) -> dict[int, tuple[str, list[str]]]:
    """Bars seen to be idle at some joint, where everything else lies in one line (or plane)."""
    idle: dict[int, tuple[str, list[str]]] = {}
    count = -1
    while count < len(idle):
        count = len(idle)
        for joint, meeting in writer.meeting.items():
            actions = [action for action in meeting if action.force not in idle]
            if (
                any(a.force in writer.joint_restraints for a in actions)
                or len(actions) > writer.size + 2
            ):
                continue
            load = writer.floats(in_space(writer.model.applied.get(joint, (0, 0))))
            lines = [writer.floats(a.along) for a in actions]
            lines += [[part / math.hypot(*load) for part in load]] if any(load) else []
            # A bar is idle if the others' lines do not reach its own.
            for i in independent_rows(lines):
                if i < len(actions) and len(lines) - 1 in independent_rows(
                    [*lines[:i], *lines[i + 1 :], lines[i]]
                ):
                    others = [writer.members[a.force].name for a in actions if a is not actions[i]]
                    if any(load):
                        others.append("the load")
                    idle[actions[i].force] = joint, others
    return idle


def _together(writer: TrussWriter, elimination: Elimination, rest: set[int]) -> None:
    sheet = writer.sheet
    sheet.step("The remaining joints together")
    sheet.say(
        f"No joint is left that its own {counted(writer.size, 'equation')} can solve, so no order "
        "of joints will do. Write the equations of them all, and solve those together."
    )
    statements = []
    for joint, meeting in writer.meeting.items():
        unknowns = [action for action in meeting if action.force in rest]
        rows = writer.effects(writer.resolving(), unknowns)
        probes = [probe for probe, row in zip(writer.resolving(), rows, strict=True) if any(row)]
        statements += [writer.equilibrium([joint], probe, f" at {joint}") for probe in probes]
    elimination.solve(writer.write(statements))
