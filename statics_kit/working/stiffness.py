"""The stiffness method: displacements are the unknowns, and equilibrium finds them."""

from __future__ import annotations

from ..errors import InputError
from ..maths.algebra import Expr, Symbol, opposite
from ..values.kinds import STIFFNESS
from .elimination import Elimination, LinearEquation, relate, state
from .five_steps import find_reactions
from .sheet import Working
from .writer import Writer, gap_name


def by_stiffness(writer: Writer) -> Working:
    """Write each force in terms of the displacements, and put those into equilibrium."""
    missing = writer.analysis.unknown_stiffness
    pointed = [member.name for member in writer.members.values() if member.is_pointed]
    if pointed and not missing:
        missing = (
            f"Bar {pointed[0]!r} comes to a point, so it has none: use the method 'compatibility'."
        )
    if missing:
        raise InputError(f"The stiffness method needs every stiffness. {missing}")
    sheet, forces = writer.sheet, writer.system.forces
    sheet.step("Choose the displacements")
    writer.assume()
    displacements, stretches = writer.displacements()
    unknowns = writer.unknowns.union(displacements)
    fixed: list[LinearEquation] = []
    for j, stretch in stretches.items():
        if not forces[j].flexibility:
            name, kind = forces[j].key[1], writer.displacement_kind(j)
            what = (
                f"Once closed, {gap_name(name)}" if j in writer.members else f"Being rigid, {name}"
            )
            sheet.say(f"{what} fixes a movement:")
            size = sheet.signed(forces[j].initial_deformation, kind, 6)
            fixed.append(state(sheet, stretch, size, kind, unknowns))

    sheet.step("Stiffness")
    elastic = [j for j in stretches if forces[j].flexibility]
    writer.work_out_integrals(j for j in elastic if j in writer.members)
    meaning = "the force that stretches it by one unit"
    if any(forces[j].rotational for j in elastic):
        meaning += ", or for a rotational spring the moment that turns it by one radian"
    sheet.say(f"A part's stiffness {Symbol('k', '', None, STIFFNESS)} is {meaning}:")
    stiffness = {j: _stiffness(writer, j) for j in elastic}

    sheet.step("Forces from displacements")
    sheet.say(f"Each force is stiffness times stretch{_not_counted(writer, elastic)}:")
    elimination = Elimination(sheet, writer.announce)
    for j, k in stiffness.items():
        P, member = writer.force[j], writer.members.get(j)
        if member:
            free = writer.laws.unforced(member).numbers + writer.misfit(member)
        else:
            free = writer.change(j)
        formula = k * (stretches[j] + opposite(free))
        elimination.isolate(relate(sheet, P, formula, P.kind, unknowns), P, via=[formula])

    sheet.step("Equilibrium")
    writer.introduce()
    now, later = writer.balance()
    balance = writer.write(now)
    sheet.step("Solve")
    elimination.solve(fixed + balance)
    find_reactions(writer, elimination, later)
    writer.stresses()
    writer.check(balance)
    return sheet.finish()


def _not_counted(writer: Writer, elastic: list[int]) -> str:
    """Say which part of a stretch needs no force, if any does."""
    if all(writer.system.forces[j].initial_deformation == 0 for j in elastic):
        return ""
    if any(member.load_elongation != 0 for member in writer.members.values()):
        return ", not counting the stretch that a part has with no force at its first end"
    if any(member.assembled is not None for member in writer.members.values()):
        return ", counted from the length that the part would have with no force"
    return ", not counting the stretch that heat, misfit or settlement give with no force"


def _stiffness(writer: Writer, j: int) -> Expr:
    """Write k = AE/L for a member, or a spring's own stiffness, and return its letter."""
    sheet, force, member = writer.sheet, writer.system.forces[j], writer.members.get(j)
    kind = writer.force[j].kind / writer.displacement_kind(j)
    k = sheet.symbol("k", force.key[1], 1 / force.flexibility, kind, int(force.rotational))
    sides = []
    if member and not member.is_spring:
        above, below = writer.laws.flexibility(member)
        sides = [below.letters / above.letters, below.numbers / above.numbers]
    sheet.equation(k, *sides, sheet.number(k.value, kind))
    return k
