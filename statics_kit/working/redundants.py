"""The user's choice of redundants: reading it, and explaining a choice that cannot work."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..errors import InputError, MechanismError, UnknownNameError, listing, suggest
from ..solver.analysis import Analysis
from ..solver.refusals import undetermined_error
from ..solver.release import Release, choose_redundants, degree_left, release
from ..solver.system import Undetermined, Unstable
from .writer import Writer, counted

MOST_REDUNDANTS = 9  # so that each has one digit, as in f_12


def released(
    analysis: Analysis,
    asked: str | Iterable[str] | None,
    names: Mapping[str, int],
    preferred: Sequence[int],
) -> Release:
    """Release the redundants asked for, or else the first of those `preferred` that will do.

    `names` gives the index of a force for each name that it goes by. Messages use the first name.
    """
    system, slack = analysis.system, analysis.state.slack
    degree = degree_left(system, slack)
    if degree > MOST_REDUNDANTS:
        raise InputError(
            f"With {degree} redundants this working would be too long to read; the limit is "
            f"{MOST_REDUNDANTS}. The solution still holds every answer."
        )
    called = {j: name for name, j in reversed(list(names.items()))}
    usual = choose_redundants(system, slack, preferred)
    advice = f"For example, redundants={[called[j] for j in usual]!r} works." if usual else ""
    chosen = usual if asked is None else _named(asked, names, advice)
    idle = [called[j] for j in chosen if j in slack]
    if asked is not None and slack and len(chosen) == len(system.forces) - len(system.dofs):
        # A choice made with everything acting must survive a slider that opens a gap.
        chosen = choose_redundants(system, slack, [*chosen, *preferred])
    elif idle:
        reason = f"{listing(idle)} carries no force under these loads."
        raise InputError(reason, where="redundants", advice=advice)
    elif len(chosen) != len(usual):
        reason = f"with no force in {listing(called[j] for j in slack)}, " if slack else ""
        reason += f"the degree of indeterminacy is {len(usual)}, so choose "
        reason += f"{counted(len(usual), 'redundant')}, not {len(chosen)}."
        raise InputError(reason, where="redundants", advice=advice)
    try:
        return release(system, slack, chosen)
    except Unstable as unstable:
        error = MechanismError(
            f"Releasing {listing(called[j] for j in chosen)} leaves a mechanism: "
            f"{analysis.model.describe_motion(unstable.motion)}. A redundant must be a force "
            f"that the structure can stand without.",
            unstable.motion,
            advice=advice,
        )
        error.released = [system.forces[j].key for j in (*chosen, *slack)]
        raise error from None
    except Undetermined as undetermined:
        raise undetermined_error(analysis.model, system, undetermined) from None


def _named(asked: str | Iterable[str], names: Mapping[str, int], advice: str) -> list[int]:
    """Return the index of each force that the user has named."""
    wanted = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
    for name in wanted:
        if not isinstance(name, str) or name not in names:
            reason = f"{name!r} is not a member or reaction."
            raise UnknownNameError(reason, where="redundants", advice=suggest(name, names))
    chosen = [names[name] for name in wanted]
    if len(set(chosen)) < len(chosen):
        reason = f"{listing(wanted)} name the same force twice."
        raise InputError(reason, where="redundants", advice=advice)
    return chosen


def member_release(writer: Writer, asked: str | Iterable[str] | None) -> Release:
    """Release a structure of axial members. A force is named as in the working, or by its part."""
    forces = writer.system.forces
    # Where forces share a part's name, it goes to a member, or else to the first of them.
    order = sorted(range(len(forces)), key=lambda j: (j in writer.members, -j))
    names = {forces[j].key[1]: j for j in order}
    names |= {symbol.name: j for j, symbol in enumerate(writer.force)}
    for j, force in enumerate(forces):
        for name in writer.analysis.model.other_names(force.key):
            names.setdefault(name, j)
    members = [j for j in reversed(writer.acting) if j in writer.members]
    supports = [j for j in reversed(writer.acting) if j not in writer.members]
    # A teacher removes the far support if one can be spared, and otherwise cuts a member.
    return released(writer.analysis, asked, names, supports[:-1] + members + supports)
