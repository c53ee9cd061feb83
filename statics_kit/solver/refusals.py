"""The errors that say why a structure cannot be solved, and a caution about a likely misfit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ..errors import InputError, MechanismError, listing
from ..parts.members import Gap, Member
from ..parts.unit_system import UnitSystem
from ..values.kinds import DISPLACEMENT
from ..values.magnitudes import Magnitude, factored, is_symbolic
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


# As fractions of a length. Less is rounding, as of 39.37 in for 1 m, and more is by design.
LEAST_MISFIT, GREATEST_MISFIT = 1e-5, 0.01

MemberChain = Sequence[Member]  # end to end; most often it is one member


def _is_taken_to_fit(member: Member) -> bool:
    """Say whether a member has a length, and its author has said nothing of how it fits."""
    if member.length is None:
        return False
    return member.part.misfit is None and member.part.pretension is None


def _length(chain: MemberChain) -> Magnitude:
    return sum(member.length for member in chain)


def _nearly_agree(shorter: Magnitude, longer: Magnitude) -> bool:
    excess = longer / shorter - 1
    if is_symbolic(excess):
        excess = factored(excess)
        if not excess.is_number:  # the typical values of symbols prove nothing
            return False
    return LEAST_MISFIT < round(float(excess), 6) < GREATEST_MISFIT


def misfit_caution(chains: Iterable[tuple[Hashable, MemberChain]], unit_system: UnitSystem) -> str:
    """Return a warning about the first two chains with one place and nearly one length, or "".

    Each chain comes with its place: anything that is equal for chains that fill the same space.
    """
    by_place: dict[Hashable, list[MemberChain]] = {}
    for place, chain in chains:
        if all(map(_is_taken_to_fit, chain)):
            by_place.setdefault(place, []).append(chain)
    for rivals in by_place.values():
        rivals.sort(key=lambda chain: unit_system.approx(_length(chain)))
        for short, long in pairwise(rivals):
            if _nearly_agree(_length(short), _length(long)):
                excess = unit_system.text(_length(long) - _length(short), DISPLACEMENT)
                return (
                    f"The length of {_named(long)} is {excess} more than that of {_named(short)}. "
                    "Lengths set only stiffness, so this was solved as a perfect fit. Give misfit= "
                    "to a member that is too long (+) or too short (−), or misfit=0 if it fits."
                )
    return ""


def _named(chain: MemberChain) -> str:
    return " + ".join(repr(member.name) for member in chain)
