"""Bars on a line as the tutor sees them: their names, equations and slips."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations
from typing import ClassVar

from ...axial.equations import dofs_of
from ...axial.structure import Axial
from ...axial.working import AxialWriter
from ...explore.measuring import Source
from ...parts.members import Gap, Member
from ...parts.sections import Tube
from ...solution import Solution
from ...solver.analysis import Analysis
from ...solver.equilibrium import RESOLVING, ForceOnBody
from ...values.kinds import DISPLACEMENT, FORCE, LENGTH
from ...values.reading import Value
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LIKELY, LOOSE, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT, is_strained
from ..slips.solving import Balance, Fault, with_forces, with_members, with_values
from .names import force, movement, name_shared, name_support
from .problem import Difference, TutoredProblem, difference


class AxialProblem(TutoredProblem[AxialWriter]):
    WRITER = AxialWriter
    BY_UNIT_CASES = True
    ARGUMENTS: ClassVar = {
        "bars": None,
        "fixed": None,
        "loads": FORCE,
        "moved": DISPLACEMENT,
        "upright": None,
    }
    DIAGRAMS: ClassVar = {"force_at": FORCE}
    SIGNS = "tension, elongation and anything upward or to the right are positive"
    COUNTING_IDEA = (
        "Count the members' forces, and take away one equation for each point that is free to move."
    )
    EQUILIBRIUM_IDEA = (
        "Cut out each point that is free to move. The members' pulls on it balance the load there."
    )
    COMPATIBILITY_IDEA = (
        "Members that share both ends change length together, and a chain between walls must "
        "still reach from one to the other. Allow for any gap, misfit or movement of a wall."
    )
    model: Axial

    def __init__(self, solution: Solution, analysis: Analysis) -> None:
        super().__init__(solution, analysis)
        if self.model.datum:
            self.COUNTING_IDEA = (
                "Count the members' forces, and take away one equation for each point but one. "
                "With no wall, the last point balances once the others do."
            )
        if any(member.along.load for member in analysis.members):
            self.EQUILIBRIUM_IDEA += (
                " Where a bar has a load along it, its unknown is the force at its first end. At "
                "its second end, the force is that less the whole of the load."
            )
        if any(member.assembled for member in analysis.members):
            self.COMPATIBILITY_IDEA += (
                " A pretension's stretch is there already, so count only what is added."
            )

    def name_own(self, vocabulary: Vocabulary) -> None:
        model, vocabulary.points = self.model, list(self.model.points)
        for place, point in enumerate(model.supported, 1):
            j = self.analysis.index["reaction", point]
            reaction = force(j, FORCE, result=("reaction", point))
            name = name_support(vocabulary, "R F P", point, reaction, place)
            vocabulary.spell(name, "", [point + a for a in ("x", "_x", "y", "_y")], LOOSE)
            vocabulary.examples.append(name)
            if len(model.supported) == 1:
                vocabulary.spell(name, "R", [""], LOOSE)
        if not self.analysis.unknown_stiffness:
            self._name_displacements(vocabulary)
        loads = [load for load in model.applied.values() if load != 0]
        sizes = [-load if self.unit_system.reads_negative(load) else load for load in loads]
        if len(sizes) == (2 if model.datum else 1):
            name_shared(vocabulary, "P F W", sizes, FORCE)
        if not loads and not any(member.along.load for member in model.members):
            self._name_common_force(vocabulary)
        lengths = [m.length for m in model.members if not (isinstance(m.part, Gap) or m.is_spring)]
        name_shared(vocabulary, "L", lengths, LENGTH)
        if None not in lengths and len(lengths) == len(model.points) - 1:  # a chain's whole length
            whole = constant(sum(lengths), LENGTH, "L was read as the whole length.")
            if vocabulary.meanings[vocabulary.add("L", "", whole, LIKELY)] is not whole:
                vocabulary.second_meanings["L"] = whole

    def _name_displacements(self, vocabulary: Vocabulary) -> None:
        dofs = dofs_of(self.model)
        free = [point for point in dofs if point not in self.model.supported]
        for point in self.model.points:
            moves = constant(0.0, DISPLACEMENT)
            if point in dofs:
                moves = movement(dofs[point], result=("displacement", point))
            name = name_support(vocabulary, "u δ Δ d v", point, moves)
            if free == [point]:
                vocabulary.spell(name, "δ Δ u", [""], LOOSE)

    def _name_common_force(self, vocabulary: Vocabulary) -> None:
        """Add P, where misfit or heat puts a force of one size in every member."""
        forces = {j: self.size(self.analysis.state.forces[j]) for j in self.members}
        j = max(forces, key=forces.__getitem__)
        if forces[j] and all(math.isclose(abs(f), abs(forces[j])) for f in forces.values()):
            for letter in "PFN":
                vocabulary.add(letter, "", force(j, FORCE), LOOSE)

    def direction(self, axis: int | None) -> Senses:
        return senses.VERTICAL if self.model.upright else senses.HORIZONTAL

    def movement_of(self, j: int) -> str:
        return f"the movement of the wall at {self.system.forces[j].key[1]}"

    def mirrored(self) -> list[Difference]:
        """Like bars between the same points carry the same force."""
        forces, bars = self.system.forces, self.members
        return [
            difference(i, j)
            for i, j in combinations(bars, 2)
            if forces[i][1:] == forces[j][1:] and bars[i].along == bars[j].along
        ]

    def load_name(self, load: ForceOnBody) -> str:
        if isinstance(load.source, Member):
            return f"the load along {load.source.name}"
        return super().load_name(load)

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        """Besides each point, the whole structure balances."""
        yield from super().balances(forces)
        walls = range(len(self.members), len(self.system.forces))
        if walls:
            yield Balance(self.terms(self.table.acting_on(self.model.points), RESOLVING[0]), walls)

    def unknown_for(self, what: str, key: Value, axis: int | None) -> tuple[int, float] | None:
        if what != "force_at":
            return super().unknown_for(what, key, axis)
        return (self.analysis.index["force", key[0]], 1.0) if key[1] == 0 else None

    def asked(self) -> list[Source]:
        """With no force or stress to be had, ask for the displacements."""
        free = (point for point in dofs_of(self.model) if point not in self.model.supported)
        return super().asked() or [("displacement", point, None) for point in free]

    def _lumped(self, j: int) -> Iterator[Fault]:
        """Leave out a load along a bar, or let it stretch the bar as if it acted at one end."""
        bar = self.members[j]
        others = [
            replace(part, load=None) if part is bar.part else part for part in self.model.bars
        ]
        yield Fault(Slip("load left out", f"the load along {bar.name}"), self.remade(bars=others))
        for stretch in (0.0, -bar.whole_load * bar.flexibility):
            lumped = with_members(self.analysis, {j: {"load_elongation": stretch}})
            yield Fault(Slip("load at one end", bar.name), lumped)

    def own_faults(self) -> Iterator[Fault]:
        model, slack = self.model, self.analysis.state.slack
        bars = [j for j, bar in self.members.items() if bar.flexibility and j not in slack]
        if len(bars) > MOST_SINGLED_OUT:
            return
        beside: dict[tuple[str, ...], list[int]] = {}
        for j in bars:
            beside.setdefault(self.members[j].part.ends, []).append(j)
            if self.members[j].along.load:
                yield from self._lumped(j)
        for group in beside.values():
            if len(group) > 1:
                yield from self._side_by_side(group)
        if len(beside) == len(bars) > 1:
            yield Fault(Slip("parallel for series"), self._combined_wrongly(bars, -1))
        walls = [self.analysis.index["reaction", point] for point in model.supported]
        yield from self.equal_reactions(walls, "bar")
        if len(walls) > 1 and any(model.applied.values()):
            for point in model.supported:
                fixed = [other for other in model.fixed if other != point]
                moved = {other: u for other, u in model.moved.items() if other != point}
                without = self.remade(fixed=fixed, moved=moved)
                yield Fault(Slip("redundant ignored", f"the wall at {point}"), without)

    def _combined_wrongly(self, bars: list[int], power: int) -> Analysis | None:
        """Solve with parallel bars as soft as a series (1), or a series as stiff as that (−1)."""
        flexibilities = {j: self.members[j].flexibility for j in bars}
        ratio = sum(flexibilities.values()) * sum(1 / c for c in flexibilities.values())
        changes = {j: {"flexibility": c * ratio**power} for j, c in flexibilities.items()}
        return with_forces(self.analysis, changes)

    def _side_by_side(self, group: list[int]) -> Iterator[Fault]:
        """Yield the slips with bars that share both their ends."""
        analysis, bars = self.analysis, self.members
        if not is_strained(analysis):
            load = sum(analysis.state.forces[j] for j in group)
            each_takes_all = with_values(analysis, dict.fromkeys(group, load))
            yield Fault(Slip("series for parallel"), each_takes_all)
            yield Fault(Slip("series for parallel"), self._combined_wrongly(group, 1))
        elif len(group) == 2 and not any(self.model.applied.values()):
            # A misfit is taken up by one bar after the other, so the stiffnesses must not be added.
            yield Fault(Slip("parallel for series"), self._combined_wrongly(group, -1))
        if len(group) == 2 and all(bars[j].area for j in group):
            largest = max(group, key=lambda j: bars[j].area)
            if not isinstance(bars[largest].part.area, Tube):  # which has its own gross area
                gross = {largest: {"area": sum(bars[j].area for j in group)}}
                yield Fault(Slip("gross area", bars[largest].name), with_members(analysis, gross))
