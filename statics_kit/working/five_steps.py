"""The five steps: equilibrium, geometry, force–deformation, compatibility, solve."""

from __future__ import annotations

from collections.abc import Sequence

from ..maths.algebra import Expr, Symbol, substitute
from .elimination import Elimination, LinearEquation, relate, state
from .sheet import Working
from .writer import ReasonedEquation, Writer


def five_steps(writer: Writer) -> Working:
    """Work a structure of members from its geometry. A determinate one skips the middle steps."""
    sheet = writer.sheet
    sheet.step("Equilibrium")
    writer.assume()
    writer.introduce()
    now, later = writer.balance(symmetry=True)
    balance = writer.write(now)
    writer.count(balance)
    elimination = Elimination(sheet, writer.announce)
    in_series = _make_compatible(writer, elimination, balance) if writer.degree else None
    sheet.step("Solve")
    if in_series:
        first = in_series.unknowns[0]
        sheet.say(f"Equilibrium gives each of the other forces in terms of {first}.")
        elimination.solve(balance, keep=[first])
    elimination.solve([in_series] if in_series else balance)
    find_reactions(writer, elimination, later)
    writer.stresses()
    deforming = [j for j, m in writer.members.items() if m.stretches and j not in writer.slack]
    if deforming and not writer.degree:
        sheet.step("Deformation")
        writer.work_out_integrals(deforming)
        sheet.say("With the forces known, each member's change of length follows:")
        writer.show_elongations(writer.delta(j) for j in deforming)
    writer.check(balance)
    return sheet.finish()


def find_reactions(
    writer: Writer, elimination: Elimination, later: Sequence[ReasonedEquation]
) -> None:
    """Put the forces into each equation of equilibrium that was left to give a reaction."""
    sheet = writer.sheet
    for reason, reaction, formula, _, _ in later:
        assert isinstance(reaction, Symbol)
        sheet.say(reason)
        numbers = substitute(formula, lambda u: sheet.number(elimination.found[u], u.kind))
        writer.announce(
            reaction, [formula, numbers, sheet.number(sheet.evaluate(numbers), reaction.kind)]
        )


def _make_compatible(
    writer: Writer, elimination: Elimination, balance: Sequence[LinearEquation]
) -> LinearEquation | None:
    """Isolate a force from each condition. That of bars in series is returned, to be used last."""
    sheet = writer.sheet
    sheet.step("Geometry of deformation")
    writer.introduce_geometry()
    conditions, numbers = writer.conditions(), []
    for condition in conditions:
        if condition.reason:
            sheet.say(condition.reason)
        numbers.append(sheet.equation(condition.left, condition.right, tagged=True))

    sheet.step("Force–deformation")
    elastic = writer.elastic(side for c in conditions for side in (c.left, c.right))
    heated = any(writer.members[j].thermal != 0 for j in elastic)
    writer.work_out_integrals(elastic)
    if not elastic:
        sheet.say("Each spring gives by its force over its stiffness, as already written.")
    else:
        cause = "its force and its change of temperature" if heated else "its force"
        if any(writer.members[j].load_elongation != 0 for j in elastic):
            cause += ", allowing for any load along it"
        noun = writer.member_law.deformation.noun
        sheet.say(f"Each member is elastic, so its {noun} follows from {cause}:", briefly="")
    laws: dict[Symbol, Expr] = {writer.delta(j): writer.law(j) for j in elastic}

    sheet.step("Compatibility", "compatibility")
    for condition, number in zip(conditions, numbers, strict=True):
        sheet.say(
            f"Put these into ({number}), to relate the forces:",
            briefly=f"Put these into ({number}):",
        )
        left, right = (substitute(side, laws.get) for side in (condition.left, condition.right))
        if writer.degree == 1 and all(len(r.unknowns) <= 2 for r in balance):
            equation = relate(sheet, left, right, condition.kind, writer.unknowns)
            if len(equation.unknowns) > 2:
                equation.tag = sheet.equation(left, right, tagged=True)
                writer.note_cancelling(equation)
                return equation
        equation = _stated(writer, elimination, left, right, condition)
        writer.note_cancelling(equation)
        own = None if condition.about is None else writer.force[condition.about]
        elimination.isolate(
            equation, own if own and own in equation.terms else equation.unknowns[-1]
        )
    return None


def _stated(
    writer: Writer, elimination: Elimination, left: Expr, right: Expr, condition: ReasonedEquation
) -> LinearEquation:
    """Write a condition in forces. It needs a number only if earlier results go into it."""
    equation = relate(writer.sheet, left, right, condition.kind, writer.unknowns)
    if not elimination.formulas.keys() & equation.terms.keys():
        writer.sheet.equation(left, right)
        return equation
    return elimination.bring_in(state(writer.sheet, left, right, condition.kind, writer.unknowns))
