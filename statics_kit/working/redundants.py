"""The user's choice of redundants: reading it, and explaining a choice that cannot work."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..errors import InputError, MechanismError, UnknownNameError, listing, suggest
from ..solver.analysis import Analysis
from ..solver.refusals import undetermined_error
from ..solver.release import Release, choose_redundants, degree_left, release
from ..solver.system import Undetermined, Unstable
from .writer import Writer, counted

MOST_REDUNDANTS = 9


def released(
    analysis: Analysis,
    asked: str | Iterable[str] | None,
    names: Mapping[str, int],
    preferred: Sequence[int],
) -> Release:
    """Cut the redundants asked for, by any of their `names`, or else the first that will do."""
    system, slack = analysis.system, analysis.state.slack
    if (degree := degree_left(system, slack)) > MOST_REDUNDANTS:
        raise InputError(
            f"With {degree} redundants this working would be too long to read; the limit is "
            f"{MOST_REDUNDANTS}. The solution still holds every answer."
        )
    called = {j: name for name, j in reversed(list(names.items()))}
    usual = choose_redundants(system, slack, preferred)
    advice = f"For example, redundants={[called[j] for j in usual]!r} works." if usual else ""
    idle_note = f"with no force in {listing(called[j] for j in slack)}, " if slack else ""
    chosen = usual
    if asked is not None:
        wanted = (
            list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
        )
        for name in wanted:
            if not isinstance(name, str) or name not in names:
                reason = f"{name!r} is not a member or reaction."
                raise UnknownNameError(reason, where="redundants", advice=suggest(name, names))
        chosen = [names[name] for name in wanted]
        if len(set(chosen)) < len(chosen):
            raise InputError(
                f"{listing(wanted)} name the same force twice.", where="redundants", advice=advice
            )
        if slack and len(chosen) == len(system.forces) - len(system.dofs):
            # A choice made with everything acting must survive a slider that opens a gap.
            chosen = choose_redundants(system, slack, [*chosen, *preferred])
        elif idle := [called[j] for j in chosen if j in slack]:
            raise InputError(
                f"{listing(idle)} carries no force under these loads.",
                where="redundants",
                advice=advice,
            )
        elif len(chosen) != len(usual):
            raise InputError(
                f"{idle_note}the degree of indeterminacy is {len(usual)}, so choose "
                f"{counted(len(usual), 'redundant')}, not {len(chosen)}.",
                where="redundants",
                advice=advice,
            )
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


def member_release(writer: Writer, asked: str | Iterable[str] | None) -> Release:
    """The release for a structure of axial members, named as in its working or by their parts."""
    forces = writer.system.forces
    names = {
        forces[j].key[1]: j
        for j in sorted(range(len(forces)), key=lambda j: (j in writer.members, -j))
    }
    names |= {symbol.name: j for j, symbol in enumerate(writer.force)}
    for j, force in enumerate(forces):
        names |= {
            name: j for name in writer.analysis.model.other_names(force.key) if name not in names
        }
    members = [j for j in reversed(writer.acting) if j in writer.members]
    supports = [j for j in reversed(writer.acting) if j not in writer.members]
    # A teacher removes the far support if one can be spared, and otherwise cuts a member.
    return released(writer.analysis, asked, names, supports[:-1] + members + supports)
