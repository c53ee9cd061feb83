"""A rigid bar as the tutor sees it: its names, and the slips with similar triangles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

from ...rigid_bar.working import RigidBarWriter
from ...solver.solving import solve
from ...solver.system import Force, Undetermined, Unstable
from ...straight.equations import RISE, TURN
from ...values.kinds import ANGLE, LENGTH
from ..reading.vocabulary import LIKELY, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT, is_strained
from ..slips.solving import Fault, with_forces, with_geometry
from .names import movement, name_shared
from .straight import StraightProblem


class RigidBarProblem(StraightProblem):
    WRITER = RigidBarWriter
    BY_UNIT_CASES = True
    ARGUMENTS: ClassVar = {"length": LENGTH, "supports": None, "loads": None}
    COUNTING_IDEA = (
        "Count the vertical forces that hold the bar: one for each rod, wire or pin. Equilibrium "
        "gives two equations, one of forces and one of moments."
    )
    COMPATIBILITY_IDEA = (
        "The bar stays straight, so the movements of its supports lie on one straight line. "
        "Sketch it before and after, and use similar triangles."
    )

    def name_own(self, vocabulary: Vocabulary) -> None:
        super().name_own(vocabulary)
        vocabulary.add("θ", "", movement(TURN, ANGLE))
        name_shared(vocabulary, "L", [member.length for member in self.members.values()], LENGTH)
        whole = constant(self.model.span, LENGTH, "L was read as the length of the bar.")
        added = vocabulary.meanings[vocabulary.add("L", "", whole, LIKELY)] is whole
        if not added and not self.unit_system.has_symbol("L"):
            vocabulary.second_meanings["L"] = whole

    @property
    def _pivot(self) -> float | None:
        """Where the bar is pinned, if it is held rigidly at just one point."""
        slack = self.analysis.state.slack
        held = [r for j, r in self.restraints.items() if r.flexibility == 0 and j not in slack]
        return held[0].at if len(held) == 1 and not held[0].rotational else None

    def push(self, centre: float | None) -> dict[int, float] | None:
        first, last = min(self.model.places.values()), max(self.model.places.values())
        if self._pivot is not None:
            return {TURN: 1.0} if centre in (None, self._pivot) else None
        if centre is None:
            return {RISE: 1.0, TURN: (first + last) / 2}
        return {TURN: 1.0} if centre == first else None

    def own_faults(self) -> Iterator[Fault]:
        if not self.degree:
            return
        elastic = {j: r for j, r in self.restraints.items() if r.flexibility and not r.rotational}
        if self._pivot is None:
            yield from self._level()
        else:
            yield from self._triangles({j: r.at - self._pivot for j, r in elastic.items()})
        rods = {j: member for j, member in self.members.items() if member.flexibility}
        if rods and not is_strained(self.analysis) and self._tilts():
            first = next(iter(rods.values()))
            shares = {"forces": dict.fromkeys(rods, 1.0)}
            if all(rod.area for rod in rods.values()):
                shares["stresses"] = {j: first.area / rod.area for j, rod in rods.items()}
            for what, share in shares.items():
                alike = {j: {"flexibility": first.flexibility * share[j]} for j in rods}
                yield Fault(Slip("triangle on forces", what), with_forces(self.analysis, alike))
        if len(elastic) > MOST_SINGLED_OUT:
            return
        for rod in elastic.values():
            others = [support for support in self.model.supports if support is not rod.part]
            yield Fault(Slip("redundant ignored", rod.name), self.remade(supports=others))

    def _tilts(self) -> bool:
        rise, turn = self.analysis.state.displacements
        return abs(turn) * self.model.span > 1e-9 * abs(rise)

    def _triangles(self, arms: dict[int, float]) -> Iterator[Fault]:
        """Yield the slips with similar triangles, given each rod's distance from the pin."""
        pivot = self._pivot or 0.0
        arms = {j: arm for j, arm in arms.items() if arm}
        if len(arms) < 2:
            return
        unit = max(map(abs, arms.values()))

        def nearer(arm: float) -> float:
            return max((a for a in arms.values() if 0 < a / arm < 1), key=abs, default=0.0)

        for rule, distances in (
            ("triangle inverted", {j: unit**2 / arm for j, arm in arms.items()}),
            ("equal elongations", {j: math.copysign(unit, arm) for j, arm in arms.items()}),
            ("triangle distances", {j: arm - nearer(arm) for j, arm in arms.items()}),
            ("triangle distances", {j: arm + pivot for j, arm in arms.items()}),
        ):
            ways = {j: -self.restraints[j].direction for j in arms}
            columns = {
                j: {RISE: ways[j], TURN: ways[j] * (pivot + d)} for j, d in distances.items()
            }
            yield Fault(Slip(rule), with_geometry(self.analysis, columns))

    def _level(self) -> Iterator[Fault]:
        """Hold the bar level, whatever the moments say."""
        guide = Force(("reaction_moment", ""), {TURN: -1}, rotational=True)
        try:
            state = solve(replace(self.system, forces=[*self.system.forces, guide]))
        except (Unstable, Undetermined):
            return
        level = self.analysis.given(state._replace(forces=state.forces[:-1]))
        yield Fault(Slip("false symmetry", "bar"), level)
        yield Fault(Slip("equal elongations"), level)
        if not is_strained(self.analysis):
            forces = [force._replace(flexibility=1.0, sense=0) for force in self.system.forces]
            shared = solve(replace(self.system, forces=[*forces, guide]))
            yield Fault(
                Slip("equal forces"), level.given(shared._replace(forces=shared.forces[:-1]))
            )
