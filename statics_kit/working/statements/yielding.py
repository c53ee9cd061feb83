"""How far a support gives way: by settling, turning, or stretching under its force."""

from __future__ import annotations

from ...expressions.algebra import ZERO, Expr, Symbol, opposite
from ...models.supports import Restraint
from ...values.kinds import ANGLE, MOVEMENT
from ..sheet.relations import expand, written
from .span import SpanWriter


def yields(restraint: Restraint) -> bool:
    return bool(restraint.flexibility != 0 or restraint.initial_deformation != 0)


def support_movement(writer: SpanWriter, j: int) -> Symbol:
    """The letter for a support's drop, or for its anticlockwise turn."""
    r, sheet, gives = writer.restraints[j], writer.sheet, writer.gives(j)
    if r.turning:
        return sheet.symbol("φ", r.name, -sheet.evaluate(gives), ANGLE)
    if r.member and gives is writer.delta(j):
        return writer.delta(j)
    return sheet.symbol("Δ", r.name, sheet.evaluate(gives), MOVEMENT)


def state_movement(writer: SpanWriter, j: int) -> Expr:
    """Write how far a support gives way, and return that in terms of its force."""
    r, sheet = writer.restraints[j], writer.sheet
    if not yields(r):
        return ZERO
    moved, gives = support_movement(writer, j), writer.gives(j)
    short = gives = opposite(gives) if r.turning else gives
    if r.member:
        sheet.say(f"Member {r.name} changes length under its force:")
        law = writer.law(j)
        if moved is writer.delta(j):
            return law
        writer.note_misfits([j])
        sheet.say(f"It is anchored {r.part.anchored}, so the beam drops there by:")
        misfit = sheet.signed(r.member.misfit, MOVEMENT)
        short = law + misfit if r.direction > 0 else opposite(law + misfit)
    else:
        sheet.say(_cause(r))
    if not writer.measures.sample:
        short = written(sheet, expand(sheet, short, None, writer.unknowns)[0], moved.kind)
    sheet.equation(moved, gives, short)
    return short


def _cause(r: Restraint) -> str:
    if r.turning and r.flexibility:
        return f"The spring {r.name} turns against its moment, by that moment over its stiffness:"
    if r.turning:
        return f"The wall {r.name} has turned anticlockwise by:"
    if r.flexibility:
        settles = ", plus its settlement" if r.initial_deformation != 0 else ""
        return f"The spring {r.name} drops by its force over its stiffness{settles}:"
    if r.sense:
        return f"To reach the support {r.name}, the beam must drop there by:"
    return f"The support {r.name} settles by:"
