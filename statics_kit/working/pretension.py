"""The forces and changes of length that a structure has after assembly, before any load."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..maths.algebra import Symbol
from ..parts.members import Member
from ..values.kinds import DISPLACEMENT, FORCE
from ..values.magnitudes import total
from .elimination import collected, relate

if TYPE_CHECKING:
    from .writer import Writer


def state_assembly(writer: Writer) -> None:
    """Write the pretension, the other forces that it causes, and the elongations from those."""
    sheet = writer.sheet
    members = {j: bar for j, bar in writer.members.items() if bar.assembled is not None}
    forces = {
        j: sheet.symbol(writer.letter, f"{bar.name}0", bar.assembled, FORCE)
        for j, bar in members.items()
    }
    others = [j for j, bar in members.items() if bar.part.pretension is None]
    sheet.say("After assembly, before any load or heat, the pretension is:")
    for j, bar in members.items():
        if j not in others:
            sheet.equation(forces[j], sheet.given(bar.part.pretension, FORCE))
    if others:
        _state_other_forces(writer, forces, others)
    stretched = [j for j, bar in members.items() if bar.assembled != 0]
    if stretched:
        sheet.say("So the elongation that is already there is:")
    for j in stretched:
        P = forces[j]
        letters, numbers = writer.laws.stretched(members[j], P, sheet.number(P.value, FORCE))
        delta = sheet.symbol("δ", P.subscript, members[j].flexibility * P.value, DISPLACEMENT)
        size = sheet.number(delta.value, DISPLACEMENT)
        sheet.equation(delta, letters, *writer.with_numbers(numbers), size)
    _state_datum(writer, list(members.values()))


def _state_other_forces(writer: Writer, forces: dict[int, Symbol], others: list[int]) -> None:
    """Write the equations of equilibrium without their loads, and then the `others`' forces."""
    sheet, sought = writer.sheet, {forces[j] for j in others}
    unloaded = {writer.force[j]: P for j, P in forces.items()}
    is_stated = False
    for reason, left, right, kind, _ in writer.balance()[0]:
        terms = relate(sheet, left, right, kind, writer.unknowns).terms
        kept = {unloaded[P]: factor for P, factor in terms.items() if P and P in unloaded}
        # It does not hold if it needs a support's force, or a member that goes slack later.
        if sought & kept.keys() and total(factor * P.value for P, factor in kept.items()) == 0:
            if not is_stated:
                sheet.say("With no load yet, the members balance each other.", briefly="")
            sheet.say(reason, briefly="")
            sheet.equation(*collected(sheet, dict(kept.items()), kind), detail=True)
            is_stated = True
    is_determinate = len(writer.force) - len(writer.system.dofs) <= len(forces) - len(others)
    laws = "equilibrium gives" if is_determinate else "equilibrium and compatibility give"
    alone = f"In that unloaded state, {laws}:"
    sheet.say(f"From that, {laws}:" if is_stated else alone, briefly=alone)
    for j in others:
        sheet.equation(forces[j], sheet.number(forces[j].value, FORCE))


def _state_datum(writer: Writer, members: list[Member]) -> None:
    """Say whether movements count from after assembly or, if it moves the ends, from before."""
    sheet = writer.sheet
    apart = [total([bar.misfit, bar.flexibility * bar.assembled]) for bar in members]
    if all(size == 0 for size in apart):
        sheet.say("Movements count from that state, so only a further elongation moves the ends.")
    for bar, size in zip(members, apart, strict=True):
        if size != 0:
            closer = writer.unit_system.reads_negative(size)
            moved = sheet.number(-size if closer else size, DISPLACEMENT)
            sheet.say(
                f"Acting alone, that pretension also moves the ends of {bar.name} "
                f"{'together' if closer else 'apart'} by {moved}. Movements count from before "
                f"that, so take it as made with a misfit of "
                f"{sheet.number(bar.misfit, DISPLACEMENT)}."
            )
