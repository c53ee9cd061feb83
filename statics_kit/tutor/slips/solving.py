"""Solving a structure as a slip sees it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...parts.members import Member
from ...solver.analysis import Analysis
from ...solver.matrices import Matrices
from ...solver.solving import solve, solve_without
from ...solver.system import State, Undetermined, Unstable
from ...solver.under_restrained import guided
from .balances import Balance, factors, residual, slipped
from .catalogue import Slip


class Fault(NamedTuple):
    """A slip, and the structure as it comes out; None if the slip leads nowhere here."""

    slip: Slip
    analysis: Analysis | None


def members_of(analysis: Analysis) -> dict[int, Member]:
    return {analysis.index["force", member.name]: member for member in analysis.members}


def stiffness_fields(member: Member) -> dict[str, int]:
    """The single values that its flexibility was worked from, each with its power there."""
    if member.is_spring:
        return {}
    powers = {"length": 1, "EA": -1} if member.E is None else {"length": 1, "area": -1, "E": -1}
    known = {field: power for field, power in powers.items() if getattr(member, field) is not None}
    # A wrong length would change the functions along it too, in no one way.
    return {f: power for f, power in known.items() if f != "length" or not any(member.along)}


def _with_flexibility(member: Member, flexibility: float) -> Member:
    """What a pretension or a load along it stretches it by goes with its flexibility."""
    more = flexibility - member.flexibility
    return member._replace(
        flexibility=flexibility,
        misfit=member.misfit - more * (member.assembled or 0),
        load_elongation=member.load_elongation
        and member.load_elongation * flexibility / member.flexibility,
    )


def with_forces(
    analysis: Analysis, changes: Mapping[int, Mapping[str, Any]], **seen: Any
) -> Analysis | None:
    """Solve again with some fields of the system's forces changed."""
    forces = [f._replace(**changes.get(j, {})) for j, f in enumerate(analysis.system.forces)]
    for j, member in members_of(analysis).items():
        if changes.get(j, {}).keys() == {"flexibility"}:
            softer = _with_flexibility(member, forces[j].flexibility)
            forces[j] = forces[j]._replace(initial_deformation=softer.initial_deformation)
    try:
        return analysis.given(solve(replace(analysis.system, forces=forces)), **seen)
    except (Unstable, Undetermined):
        return None


def with_members(analysis: Analysis, changes: Mapping[int, Mapping[str, Any]]) -> Analysis | None:
    """Solve again with other data for some members, which their stresses then use too."""
    members = members_of(analysis)
    for j, fields in changes.items():
        true = members[j]
        member = true._replace(**{**fields, "flexibility": true.flexibility})
        if member.flexibility:
            powers = stiffness_fields(true).items()
            times = math.prod((getattr(member, f) / getattr(true, f)) ** n for f, n in powers)
            member = _with_flexibility(member, fields.get("flexibility", times * true.flexibility))
        members[j] = member
    fields_of = ("flexibility", "initial_deformation", "sense")
    forces = {j: {field: getattr(members[j], field) for field in fields_of} for j in changes}
    return with_forces(analysis, forces, members=tuple(members.values()))


def with_values(analysis: Analysis, values: Mapping[int, float]) -> Analysis:
    """The same state, but for some forces."""
    forces = [values.get(j, force) for j, force in enumerate(analysis.state.forces)]
    return analysis.given(analysis.state._replace(forces=forces))


def with_geometry(analysis: Analysis, columns: Mapping[int, dict[int, float]]) -> Analysis | None:
    """Solve with the true equilibrium, but with other columns of B in compatibility."""
    system, slack = analysis.system, list(analysis.state.slack)
    forces = [f._replace(column=columns.get(j, f.column)) for j, f in enumerate(system.forces)]
    true, seen = Matrices(system), Matrices(replace(system, forces=forces))
    count, B = len(forces), true.B.dense()
    matrix = np.block([[np.zeros((count, count)), seen.B.dense().T], [B, np.zeros((len(B),) * 2)]])
    for i, j, entry in true.F:
        matrix[i, j] = entry
    right = np.array([*(-e for e in true.initial_deformation), *true.loads])
    matrix[slack], right[slack] = np.eye(len(matrix))[slack], 0.0
    if np.linalg.cond(matrix) > 1e10:
        return None
    x = np.linalg.solve(matrix, right)
    movements = -x[count:] * true.row * true.typical
    state = State((x[:count] * true.arm).tolist(), movements.tolist(), analysis.state.slack)
    return analysis.given(state)


def in_proportion(analysis: Analysis, weights: Mapping[int, float]) -> Analysis | None:
    """Equilibrium with the sizes of some forces in a given ratio, if that is possible."""
    matrices, forces = Matrices(analysis.system), analysis.state.forces
    others = [j for j in range(len(forces)) if j not in weights and j not in analysis.state.slack]
    spread = np.eye(len(forces))[:, [*others, 0]]
    spread[:, -1] = [np.sign(f) * weights.get(j, 0) for j, f in enumerate(forces)]
    spread[:, -1] /= max(weights.values())
    B, loads = matrices.B.dense() @ spread, np.array(matrices.loads)
    shares, _, rank, _ = np.linalg.lstsq(B, loads, rcond=None)
    if rank < len(shares) or not np.allclose(B @ shares, loads, 0, 1e-9 * abs(loads).max()):
        return None
    return with_values(analysis, dict(enumerate((spread @ shares * matrices.arm).tolist())))


def with_slips_in(analysis: Analysis, balance: Balance) -> Iterator[Fault]:
    """Each slip in one equation of equilibrium, solved together with the true compatibility."""
    system, true = guided(analysis.system), analysis.state
    bare = [force._replace(initial_deformation=0) for force in system.forces]
    step = solve_without(replace(system, forces=bare, loads=dict(balance.push or {})), true.slack)
    step = step._replace(forces=step.forces[: len(true.forces)])
    for slip, terms in slipped(balance):
        effects = [factor * step.forces[j] for j, factor in factors(terms).items()]
        if abs(sum(effects)) > 1e-9 * sum(map(abs, effects)):
            times = -residual(terms) / sum(effects)
            forces, movements = (
                [a + times * b for a, b in zip(now, more, strict=True)]
                for now, more in zip(true[:2], step[:2], strict=True)
            )
            yield Fault(slip, analysis.given(State(forces, movements, true.slack)))
