"""The stiffness method: displacements are the unknowns, and equilibrium finds them."""

from __future__ import annotations

from ..errors import InputError
from ..maths.algebra import Expr, Symbol, opposite
from ..values.kinds import DISPLACEMENT, STIFFNESS
from .elimination import Elimination, LinearEquation, relate, state
from .five_steps import find_reactions
from .sheet import Working
from .writer import Writer, gap_name


def by_stiffness(writer: Writer) -> Working:
    if writer.analysis.unknown_stiffness:
        raise InputError(
            f"The stiffness method needs every stiffness. {writer.analysis.unknown_stiffness}"
        )
    if pointed := [member.name for member in writer.members.values() if member.is_pointed]:
        raise InputError(
            f"The stiffness method needs every stiffness. Bar {pointed[0]!r} comes to a point, so "
            "it has none: use the method 'compatibility'."
        )
    sheet, forces = writer.sheet, writer.system.forces
    sheet.step("Choose the displacements")
    writer.assume()
    displacements, stretches = writer.displacements()
    unknowns = writer.unknowns.union(displacements)
    elimination = Elimination(sheet, writer.announce)
    held: list[LinearEquation] = []
    for j, stretch in stretches.items():
        if not forces[j].flexibility:
            kind = writer.displacement_kind(j)
            name, member = forces[j].key[1], writer.members.get(j)
            what = f"Once closed, {gap_name(name)}" if member else f"Being rigid, {name}"
            sheet.say(f"{what} fixes a movement:")
            held.append(
                state(
                    sheet,
                    stretch,
                    sheet.signed(forces[j].initial_deformation, kind, 6),
                    kind,
                    unknowns,
                )
            )

    sheet.step("Stiffness")
    writer.work_out_integrals(j for j in stretches if j in writer.members)
    rotational = any(forces[j].rotational and forces[j].flexibility for j in stretches)
    aside = (
        ", or for a rotational spring the moment that turns it by one radian" if rotational else ""
    )
    k = Symbol("k", "", None, STIFFNESS)
    sheet.say("A part's stiffness ", k, f" is the force that stretches it by one unit{aside}:")
    stiffness = {j: _stiffness(writer, j) for j in stretches if forces[j].flexibility}

    sheet.step("Forces from displacements")
    unforced = any(forces[j].initial_deformation != 0 for j in stiffness)
    less = ", not counting the stretch that heat, misfit or settlement give with no force"
    if any(member.load_elongation != 0 for member in writer.members.values()):
        less = ", not counting the stretch that a part has with no force at its first end"
    elif any(member.assembled is not None for member in writer.members.values()):
        less = ", counted from the length that the part would have with no force"
    sheet.say(f"Each force is stiffness times stretch{less if unforced else ''}:")
    for j, rate in stiffness.items():
        P, member = writer.force[j], writer.members.get(j)
        if member:
            free = writer.laws.unforced(member).numbers + writer.misfit(member)
        else:
            free = sheet.signed(forces[j].initial_deformation, writer.displacement_kind(j), 6)
        formula = rate * (stretches[j] + opposite(free))
        elimination.isolate(relate(sheet, P, formula, P.kind, unknowns), P, via=[formula])

    sheet.step("Equilibrium")
    writer.introduce()
    now, later = writer.balance()
    balance = writer.write(now)

    sheet.step("Solve")
    elimination.solve(held + balance)
    find_reactions(writer, elimination, later)
    writer.stresses()
    writer.check(balance)
    return sheet.finish()


def _stiffness(writer: Writer, j: int) -> Expr:
    sheet, force, member = writer.sheet, writer.system.forces[j], writer.members.get(j)
    kind = STIFFNESS if member else writer.force[j].kind / writer.displacement_kind(j)
    primes = int(writer.displacement_kind(j) != DISPLACEMENT)
    k = sheet.symbol("k", force.key[1], 1 / force.flexibility, kind, primes)
    steps = []
    if member and not member.is_spring:
        above, below = writer.laws.flexibility(member)
        steps = [below.letters / above.letters, below.numbers / above.numbers]
    sheet.equation(k, *steps, sheet.number(k.value, kind))
    return k
