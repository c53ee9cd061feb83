"""The errors that say why a structure cannot be solved."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import InputError, MechanismError, listing
from ..parts.members import Gap, Member
from .one_way import MOST_ONE_WAY
from .system import System, Undetermined, Unstable

if TYPE_CHECKING:
    from ..structure import Structure


def mechanism_error(model: Structure, system: System, unstable: Unstable) -> MechanismError:
    """Say how a structure can move, and which members let go to allow it."""
    motion = model.describe_motion(unstable.motion)
    message = f"The structure is a mechanism: {motion}. Add a support or a member."
    if unstable.slack:
        names = system.names(unstable.slack)
        message = (
            f"Under these loads {listing(names)} {'lets' if len(names) == 1 else 'let'} go, "
            f"being able to act one way only, and the structure is a mechanism: {motion}."
        )
    error = MechanismError(message + model.advise_on_mechanism(unstable.motion), unstable.motion)
    error.released = [system.forces[j].key for j in unstable.slack]
    return error


def undetermined_error(model: Structure, system: System, undetermined: Undetermined) -> InputError:
    """Say why nothing fixes some forces, and what the user can do about it."""
    own_reason = model.explain(undetermined)
    if own_reason:
        return InputError(own_reason)
    forces = [j for j in undetermined.forces if not system.forces[j].internal]
    names = system.names(forces)
    if undetermined.reason == "sign":
        closed = [j for j in forces if system.forces[j].closed]
        return would_pull(system.names(closed)) if closed else _undecided(model, names)
    if undetermined.reason == "stiffness":
        return _needs_stiffness(model, names)
    messages = {
        "rigid": f"{listing(map(repr, names))} are rigid and hold the same movement, so nothing "
        "decides how they share the load. Remove one, or make one of them elastic.",
        "size": "This model is too large to solve in symbols: its formulas would run to pages. "
        "Give numbers for some of the symbols, or use fewer parts.",
        "one-way": f"This model has {len(forces):,} parts that act one way only; the limit is "
        f"{MOST_ONE_WAY}. Let those that are sure to act do so both ways, by leaving out their "
        "gap= or only=.",
        "precision": "The stiffnesses or sizes differ too widely for floating point. Model a very "
        "stiff part as rigid, and leave out a very soft one.",
    }
    return InputError(messages[undetermined.reason])


def _needs_stiffness(model: Structure, names: list[str]) -> InputError:
    message = (
        f"{lacking_data([m for m in model.members if m.name in names])} The structure is "
        "indeterminate, so its forces depend on stiffness. If only ratios are known, use a SymPy "
        "symbol, as in E=2*E_b."
    )
    if any(any(member.along) for member in model.members):
        message += (
            " A value that cancels may be left out only if each function of position is one "
            "formula, with SymPy's functions in place of math's or NumPy's."
        )
    return InputError(message)


def _undecided(model: Structure, names: list[str]) -> InputError:
    elastic = {member.name for member in model.members if not isinstance(member.part, Gap)}
    ways = dict.fromkeys(
        "for a member that acts, leave out its only="
        if name in elastic
        else "for a gap that closes, add closed=True"
        for name in names
    )
    return InputError(
        f"The symbols do not decide whether {listing(map(repr, names))} will act or let go. "
        f"Give numbers, or else say which: {'; '.join(ways)}. Leave out a part that lets go."
    )


def would_pull(names: list[str]) -> InputError:
    """Refuse gaps that were said to close, and would have to pull."""
    return InputError(
        f"{listing(map(repr, names), 'or')} has closed=True, but with these values it would have "
        "to pull to stay closed. Check the data and their signs, or leave closed=True out."
    )


def lacking_data(members: list[Member]) -> str:
    """Say which data the first of some members lacks, and name the others."""
    first, others = members[0], [repr(member.name) for member in members[1:]]
    also = f" (also check {listing(others)})" if others else ""
    return f"{first.part.title} has no {listing(first.missing, 'or')}{also}."
