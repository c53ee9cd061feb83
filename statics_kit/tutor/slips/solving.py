"""Spoiling one term of an equation of equilibrium, and solving a structure as a slip sees it.

Each `with_` function returns the structure solved with something changed, or None if it then has
no solution. Members and forces are known by their place `j` among the system's unknown forces.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...parts.members import Member
from ...solver.analysis import Analysis
from ...solver.matrices import Matrices
from ...solver.solving import solve, solve_without
from ...solver.system import State, Undetermined, Unstable
from ...solver.under_restrained import with_artificial_supports
from ...values.magnitudes import Magnitude
from .catalogue import Slip

SOUGHT = -1  # stands for the shear or moment at a cut, which is not among the system's forces

# The slips that a learner may make in every term, with the words for those terms.
_REPEATED = {
    "moment left out": "each wall's moment",
    "lever arm missing": "each force",
    "sine for cosine": "the sloping bars",
    "not resolved": "each sloping force",
    "moment not resolved": "each sloping force",
}


class Term(NamedTuple):
    """A force times its lever arm, its direction cosine, or just its sign."""

    label: str
    size: float  # the load, or the true value of the unknown
    factor: float
    force: int | None = None  # which unknown it is
    missing: str = "load left out"  # the rule that leaves it out
    mistaken: Sequence[tuple[str, float]] = ()  # rules, each with the factor that it gives
    is_distributed: bool = False  # it is the resultant of a distributed load


class Balance(NamedTuple):
    """Terms that sum to zero."""

    terms: Sequence[Term]
    gives: Collection[int]  # the unknowns that a learner would find from it, knowing the others
    moments: bool = False
    # If it is solved together with compatibility: a load that upsets this equation and no other.
    push: Mapping[int, float] | None = None
    is_section: bool = False  # it is of several joints of a truss, cut free together


def factors(terms: Sequence[Term]) -> dict[int, float]:
    """Return the factor of each unknown that is in an equation."""
    return {term.force: term.factor for term in terms if term.force is not None and term.factor}


def residual(terms: Sequence[Term]) -> float:
    """Return what is left over with the true forces put in."""
    return sum(term.size * term.factor for term in terms)


def slipped(balance: Balance) -> Iterator[tuple[Slip, list[Term]]]:
    """Yield an equation with one slip: in one term, or in every term that invites it."""
    terms = [term for term in balance.terms if term.factor]
    everywhere: dict[str, dict[int, float]] = {}  # each rule's wrong factors, by term
    for i, term in enumerate(terms):
        for rule, factor in ((term.missing, 0.0), ("term reversed", -term.factor), *term.mistaken):
            if abs(factor - term.factor) > 1e-9 * abs(term.factor):
                yield Slip(rule, term.label), _changed(terms, {i: factor})
                everywhere.setdefault(rule, {}).setdefault(i, factor)
    for rule, label in _REPEATED.items():
        if len(everywhere.get(rule, {})) > 1:
            yield Slip(rule, label), _changed(terms, everywhere[rule])
    # The loads may keep their lever arms while the unknowns lose theirs.
    arms = everywhere.get("lever arm missing", {})
    of_unknowns = {i: factor for i, factor in arms.items() if terms[i].force is not None}
    if len(of_unknowns) > 1:
        yield Slip("lever arm missing", "each force"), _changed(terms, of_unknowns)


def _changed(terms: Sequence[Term], changes: Mapping[int, float]) -> list[Term]:
    return [t._replace(factor=changes[i]) if i in changes else t for i, t in enumerate(terms)]


def values_from(balance: Balance, force: int) -> Iterator[tuple[Slip, float]]:
    """Yield what each slip in an equation makes of one unknown, if the others are right."""
    for slip, terms in slipped(balance):
        own = next((term for term in terms if term.force == force), None)
        if own and own.factor:
            yield slip, own.size - residual(terms) / own.factor


Changes = Mapping[int, Mapping[str, Magnitude]]  # for each j, the new values of some fields


class Fault(NamedTuple):
    """A slip, and the structure as it comes out; None if the slip leads nowhere here."""

    slip: Slip
    analysis: Analysis | None


def members_of(analysis: Analysis) -> dict[int, Member]:
    return {analysis.index["force", member.name]: member for member in analysis.members}


def stiffness_fields(member: Member) -> dict[str, int]:
    """Return the single values that a member's L/AE came from, each with its power there."""
    if member.is_spring:
        return {}
    powers = {"length": 1, "EA": -1} if member.E is None else {"length": 1, "area": -1, "E": -1}
    if any(member.along):  # a wrong length would change the functions along it too, in no one way
        del powers["length"]
    return {field: power for field, power in powers.items() if getattr(member, field) is not None}


def _with_flexibility(member: Member, flexibility: float) -> Member:
    """Change a member's flexibility, and with it the stretch from a pretension or its own load."""
    misfit = member.misfit - (flexibility - member.flexibility) * (member.assembled or 0)
    stretch = member.load_elongation and member.load_elongation * flexibility / member.flexibility
    return member._replace(flexibility=flexibility, misfit=misfit, load_elongation=stretch)


def with_forces(
    analysis: Analysis, changes: Changes, members: Sequence[Member] = ()
) -> Analysis | None:
    """Solve again with some fields of the system's forces changed, and perhaps other members."""
    forces = [f._replace(**changes.get(j, {})) for j, f in enumerate(analysis.system.forces)]
    for j, member in members_of(analysis).items():
        if changes.get(j, {}).keys() == {"flexibility"}:
            softer = _with_flexibility(member, forces[j].flexibility)
            forces[j] = forces[j]._replace(initial_deformation=softer.initial_deformation)
    try:
        return analysis.given(solve(replace(analysis.system, forces=forces)), members)
    except (Unstable, Undetermined):
        return None


def with_members(analysis: Analysis, changes: Changes) -> Analysis | None:
    """Solve again with other data for some members, which their stresses then use too."""
    members, forces = members_of(analysis), {}
    for j, fields in changes.items():
        true, flexibility = members[j], members[j].flexibility
        member = true._replace(**{**fields, "flexibility": flexibility})
        if flexibility:
            for field, power in stiffness_fields(true).items():
                flexibility *= (getattr(member, field) / getattr(true, field)) ** power
            member = _with_flexibility(member, fields.get("flexibility", flexibility))
        members[j] = member
        forces[j] = {f: getattr(member, f) for f in ("flexibility", "initial_deformation", "sense")}
    return with_forces(analysis, forces, list(members.values()))


def with_values(analysis: Analysis, values: Mapping[int, float]) -> Analysis:
    """Return the true solution, but with other values for some forces."""
    forces = [values.get(j, force) for j, force in enumerate(analysis.state.forces)]
    return analysis.given(analysis.state._replace(forces=forces))


def with_geometry(analysis: Analysis, columns: Mapping[int, dict[int, float]]) -> Analysis | None:
    """Solve with the true equilibrium, but with other columns of B in compatibility."""
    system, slack = analysis.system, list(analysis.state.slack)
    forces = [f._replace(column=columns.get(j, f.column)) for j, f in enumerate(system.forces)]
    true, seen = Matrices(system), Matrices(replace(system, forces=forces))
    count, B = len(forces), true.B.dense()
    # The rows are F f − Bᵀ u = −e0, with the wrong B, and then B f = p. The unknowns are f and −u.
    matrix = np.block([[np.zeros((count, count)), seen.B.dense().T], [B, np.zeros((len(B),) * 2)]])
    for i, j, entry in true.F:
        matrix[i, j] = entry
    right = np.array([*(-e for e in true.initial_deformation), *true.loads])
    matrix[slack], right[slack] = np.eye(len(matrix))[slack], 0.0  # a slack force stays zero
    if np.linalg.cond(matrix) > 1e10:
        return None
    x = np.linalg.solve(matrix, right)
    displacements = -x[count:] * true.row * true.typical
    state = State((x[:count] * true.arm).tolist(), displacements.tolist(), analysis.state.slack)
    return analysis.given(state)


def with_shares(analysis: Analysis, shares: Mapping[int, float]) -> Analysis | None:
    """Solve equilibrium alone, with the sizes of some forces in proportion to their `shares`."""
    matrices, forces = Matrices(analysis.system), analysis.state.forces
    others = [j for j in range(len(forces)) if j not in shares and j not in analysis.state.slack]
    # Each column is one unknown: each of the other forces, and last the sharing ones together.
    together = np.array([np.sign(force) * shares.get(j, 0) for j, force in enumerate(forces)])
    columns = np.column_stack([np.eye(len(forces))[:, others], together / max(shares.values())])
    B, loads = matrices.B.dense() @ columns, np.array(matrices.loads)
    sizes, _, rank, _ = np.linalg.lstsq(B, loads, rcond=None)
    if rank < len(sizes) or not np.allclose(B @ sizes, loads, 0, 1e-9 * abs(loads).max()):
        return None
    return with_values(analysis, dict(enumerate((columns @ sizes * matrices.arm).tolist())))


def with_slips_in(analysis: Analysis, balance: Balance) -> Iterator[Fault]:
    """Yield each slip in one equation of equilibrium, solved together with the true compatibility.

    The load `balance.push` upsets that equation and no other. So each solution is the true one,
    plus as much of the response to that load as satisfies the slipped equation.
    """
    system, true = with_artificial_supports(analysis.system), analysis.state
    bare = [force._replace(initial_deformation=0) for force in system.forces]
    step = solve_without(replace(system, forces=bare, loads=dict(balance.push or {})), true.slack)
    for slip, terms in slipped(balance):
        effects = [factor * step.forces[j] for j, factor in factors(terms).items()]
        if abs(sum(effects)) > 1e-9 * sum(map(abs, effects)):
            times = -residual(terms) / sum(effects)
            forces = [f + times * step.forces[j] for j, f in enumerate(true.forces)]
            moved = [u + times * step.displacements[i] for i, u in enumerate(true.displacements)]
            yield Fault(slip, analysis.given(State(forces, moved, true.slack)))
