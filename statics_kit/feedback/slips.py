"""The answers that well-known slips lead to, found by solving the structure as the slip sees it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..analysis.analysis import Analysis
from ..mechanics.matrices import Matrices
from ..mechanics.solving import solve
from ..mechanics.system import State, Undetermined, Unstable
from ..models.members import Member
from ..models.sections import Circle, Tube
from ..values.scalars import Scalar

RADIUS = "Did you use a diameter as a radius? The area is πd²/4."
STIFFNESS = "That shares the load without regard to stiffness. The stiffer member takes more."
GAP = "That is what you get if the gap or misfit is ignored."
ONE_WAY = "Check your assumption about which gaps close and which wires stay taut."
HEAT = "That is what you get if the change of temperature is ignored."


Changes = dict[int, dict[str, Scalar]]  # force → the fields of it that a slip alters


def slipped(analysis: Analysis) -> Iterator[tuple[str, Analysis]]:
    """Each slip that this structure invites, with the answer it gives."""
    members = {analysis.index["force", member.name]: member for member in analysis.members}
    for message, changes, wide in _changes(analysis, members):
        forces = [f._replace(**changes.get(j, {})) for j, f in enumerate(analysis.system.forces)]
        try:
            state = solve(replace(analysis.system, forces=forces))
        except (Unstable, Undetermined):
            continue
        seen = tuple(
            m._replace(area=4 * m.area, flexibility=forces[j].flexibility) if j in wide else m
            for j, m in members.items()
        )
        yield message, analysis.given(state, members=seen)
    if members:
        yield from ((STIFFNESS, other) for other in _equal_shares(analysis, list(members)))


def _changes(
    analysis: Analysis, members: dict[int, Member]
) -> Iterator[tuple[str, Changes, list[int]]]:
    """Each slip's message, its changes to the system, and the members it makes twice as wide."""
    forces = dict(enumerate(analysis.system.forces))
    elastic = {j: m for j, m in members.items() if m.flexibility}
    circles = [
        j for j, m in members.items() if isinstance(getattr(m.part, "area", None), Circle | Tube)
    ]
    for wide in [circles, *([j] for j in circles[:6])] if circles else []:
        yield (
            RADIUS,
            {j: {"flexibility": elastic[j].flexibility / 4} for j in wide if j in elastic},
            wide,
        )

    loose = [
        j
        for j, f in forces.items()
        if (members[j].misfit if j in members else f.sense * f.initial_deformation) != 0
    ]
    if loose:
        yield (
            GAP,
            {
                j: {"initial_deformation": members[j].thermal if j in members else 0, "sense": 0}
                for j in loose
            },
            [],
        )
    if analysis.state.slack:
        yield ONE_WAY, {j: {"sense": 0} for j in forces}, []
    for j in [j for j, f in forces.items() if f.sense and j not in analysis.state.slack][:6]:
        yield (
            ONE_WAY,
            {j: {"initial_deformation": forces[j].sense * 10**6}},
            [],
        )  # so wide that it never closes
    if any(member.thermal != 0 for member in members.values()):
        yield HEAT, {j: {"initial_deformation": member.misfit} for j, member in members.items()}, []

    if elastic:  # all alike, or sharing by area alone
        first = next(iter(elastic.values()))
        yield STIFFNESS, {j: {"flexibility": first.flexibility} for j in elastic}, []
        by_area = first.flexibility * first.area
        yield STIFFNESS, {j: {"flexibility": by_area / m.area} for j, m in elastic.items()}, []


def _equal_shares(analysis: Analysis, members: list[int]) -> Iterator[Analysis]:
    """Equilibrium with every member given a force of the same size, if that is possible."""
    if analysis.measures.exact:
        return
    matrices, forces = Matrices(analysis.system), analysis.state.forces
    others = [j for j in range(len(forces)) if j not in members]
    spread = np.eye(len(forces))[:, [*others, members[0]]]
    spread[members, -1] = np.sign([forces[j] for j in members])
    B = matrices.B.dense() @ spread
    shares = np.linalg.lstsq(B, matrices.loads, rcond=None)[0]
    if np.allclose(B @ shares, matrices.loads, rtol=0, atol=1e-9 * max(map(abs, matrices.loads))):
        yield analysis.given(
            State((spread @ shares * matrices.arm).tolist(), analysis.state.movements, {})
        )
