"""Members that nearly agree in length, where a misfit was probably meant and not given."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

from ..parts.members import Member
from ..parts.unit_system import UnitSystem
from ..values.kinds import DISPLACEMENT
from ..values.magnitudes import Magnitude, factored, is_symbolic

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
