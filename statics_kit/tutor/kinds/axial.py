"""Bars on a line, for feedback."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any, ClassVar

from ...axial.equations import dofs_of
from ...axial.structure import Axial
from ...axial.working import AxialWriter
from ...parts.members import Gap
from ...solver.analysis import Analysis
from ...values.kinds import DISPLACEMENT, FORCE, LENGTH
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LIKELY, LOOSE, Vocabulary, constant
from ..slips.balances import Balance, Term
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT, is_strained
from ..slips.solving import Fault, with_forces, with_members, with_values
from .names import force, movement, name_shared, name_support
from .problem import Difference, TutoredProblem


class AxialProblem(TutoredProblem):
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
    COUNTING = (
        "Count the members' forces, and take away one equation for each point that is free to move."
    )
    BALANCING = (
        "Cut out each point that is free to move. The members' pulls on it balance the load there."
    )
    FITTING = (
        "Members that share both ends change length together, and a chain between walls must "
        "still reach from one to the other. Allow for any gap, misfit or movement of a wall."
    )
    model: Axial

    def __init__(self, solution: Any, analysis: Analysis) -> None:
        super().__init__(solution, analysis)
        if self.model.datum:
            self.COUNTING = (
                "Count the members' forces, and take away one equation for each point but one. "
                "With no wall, the last point balances once the others do."
            )
        if any(member.along.load for member in analysis.members):
            self.BALANCING += (
                " Where a bar has a load along it, its unknown is the force at its first end. At "
                "its second end, the force is that less the whole of the load."
            )
        if any(member.assembled for member in analysis.members):
            self.FITTING += " A pretension's stretch is there already, so count only what is added."

    def name_own(self, vocabulary: Vocabulary) -> None:
        model, vocabulary.points = self.model, list(self.model.points)
        for place, point in enumerate(model.held, 1):
            j = self.analysis.index["reaction", point]
            reaction = force(j, FORCE, result=("reaction", point))
            name = name_support(vocabulary, "R F P", point, reaction, place)
            vocabulary.spell(name, "", [point + a for a in ("x", "_x", "y", "_y")], LOOSE)
            vocabulary.examples.append(name)
            if len(model.held) == 1:
                vocabulary.spell(name, "R", [""], LOOSE)
        free = [point for point in dofs_of(model) if point not in model.held]
        dofs = dofs_of(model)
        for point in model.points if not self.analysis.unknown_stiffness else ():
            moves = constant(0.0, DISPLACEMENT)
            if point in dofs:
                moves = movement(dofs[point], result=("displacement", point))
            name = name_support(vocabulary, "u δ Δ d v", point, moves)
            if free == [point]:
                vocabulary.spell(name, "δ Δ u", [""], LOOSE)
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

    def _name_common_force(self, vocabulary: Vocabulary) -> None:
        """P, where misfit or heat puts a force of one size in every member."""
        forces = {j: self.size(self.analysis.state.forces[j]) for j in self.members}
        j = max(forces, key=forces.__getitem__)
        if forces[j] and all(math.isclose(abs(f), abs(forces[j])) for f in forces.values()):
            for letter in "PFN":
                vocabulary.add(letter, "", force(j, FORCE), LOOSE)

    def lead_to(self, writer: Any, what: str, key: Any) -> None:
        """A point's movement, from the bar that joins it to a wall that stays put."""
        super().lead_to(writer, what, key)
        walls = {*self.model.fixed, self.model.datum} - set(self.model.moved or ())
        for j, member in self.members.items() if what == "displacement" else ():
            first, second = member.part.ends
            elastic = member.flexibility and j not in self.analysis.state.slack
            if elastic and key in (first, second) and walls & {first, second}:
                writer.show_elongations([writer.delta(j)])
                stretch = writer.stretch(j) if key == second else -writer.stretch(j)
                wall = first if key == second else second
                writer.sheet.say(f"{wall} stays put, so {key} moves by ", stretch, ".")
                return

    def direction(self, axis: int | None) -> Senses:
        return senses.VERTICAL if self.model.upright else senses.HORIZONTAL

    def movement_of(self, j: int) -> str:
        return f"the movement of the wall at {self.system.forces[j].key[1]}"

    def mirrored(self) -> list[Difference]:
        forces = self.system.forces
        return [
            lambda state, i=i, j=j: state.forces[i] - state.forces[j]  # type: ignore[misc]
            for i, j in combinations(self.members, 2)
            if forces[i][1:] == forces[j][1:] and self.members[i].along == self.members[j].along
        ]

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        model, unknowns = self.model, list(enumerate(self.system.forces))
        loads = {p: Term(f"the load at {p}", load, 1.0) for p, load in model.applied.items()}
        along = [
            (bar.part.ends[1], Term(f"the load along {bar.name}", bar.whole_load, 1.0))
            for bar in model.members
            if bar.along.load
        ]
        for point, i in dofs_of(model).items():
            terms = [self.term(j, -f.column[i]) for j, f in unknowns if i in f.column]
            terms += [term for at, term in (*loads.items(), *along) if at == point]
            gives = [j for j, _ in unknowns if j not in self.members or not self.degree]
            yield Balance(terms, gives, push=None if point in model.held else {i: 1.0})
        walls = [j for j, _ in unknowns if j not in self.members]
        if walls:
            applied = [*loads.values(), *(term for _, term in along)]
            yield Balance([*(self.term(j, 1.0) for j in walls), *applied], walls)

    def unknown_for(self, what: str, key: Any, axis: int | None) -> tuple[int, float] | None:
        if what != "force_at":
            return super().unknown_for(what, key, axis)
        return (self.analysis.index["force", key[0]], 1.0) if key[1] == 0 else None

    def asked(self) -> list[tuple[str, Any, int | None]]:
        """With no force or stress to be had, the movements."""
        free = (point for point in dofs_of(self.model) if point not in self.model.held)
        return super().asked() or [("displacement", point, None) for point in free]

    def _lumped(self, j: int) -> Iterator[Fault]:
        """A load along a bar left out, or stretching it as if it all acted at one end."""
        bar = self.members[j]
        others = [
            replace(part, load=None) if part is bar.part else part for part in self.model.bars
        ]
        yield Fault(Slip("load left out", f"the load along {bar.name}"), self.remade(bars=others))
        for stretch in (0.0, -bar.whole_load * bar.flexibility):
            lumped = with_members(self.analysis, {j: {"load_elongation": stretch}})
            yield Fault(Slip("load at one end", bar.name), lumped)

    def own_faults(self) -> Iterator[Fault]:
        analysis, slack = self.analysis, self.analysis.state.slack
        bars = {j: m for j, m in self.members.items() if m.flexibility and j not in slack}
        if len(bars) > MOST_SINGLED_OUT:
            return
        for j in (j for j, bar in bars.items() if bar.along.load):
            yield from self._lumped(j)
        beside: dict[tuple[str, ...], list[int]] = {}
        for j, bar in bars.items():
            beside.setdefault(bar.part.ends, []).append(j)
        for group in (group for group in beside.values() if len(group) > 1):
            yield from self._side_by_side(group)
        if len(beside) == len(bars) > 1:
            total = sum(bar.flexibility for bar in bars.values())
            times = 1 / (total * sum(1 / bar.flexibility for bar in bars.values()))
            stiffer = {j: {"flexibility": bar.flexibility * times} for j, bar in bars.items()}
            yield Fault(Slip("parallel for series"), with_forces(analysis, stiffer))
        walls = [analysis.index["reaction", point] for point in self.model.held]
        yield from self.equal_reactions(walls, "bar")
        for j in walls if len(walls) > 1 and any(self.model.applied.values()) else ():
            point = self.system.forces[j].key[1]
            kept = {
                "fixed": [other for other in self.model.fixed if other != point],
                "moved": {other: u for other, u in self.model.moved.items() if other != point},
            }
            yield Fault(Slip("redundant ignored", f"the wall at {point}"), self.remade(**kept))

    def _side_by_side(self, group: list[int]) -> Iterator[Fault]:
        analysis, bars = self.analysis, self.members
        if not is_strained(analysis):
            load = sum(analysis.state.forces[j] for j in group)
            yield Fault(
                Slip("series for parallel"), with_values(analysis, dict.fromkeys(group, load))
            )
            stiffness = sum(1 / bars[j].flexibility for j in group)
            times = stiffness * sum(bars[j].flexibility for j in group)
            softer = {j: {"flexibility": bars[j].flexibility * times} for j in group}
            yield Fault(Slip("series for parallel"), with_forces(analysis, softer))
        else:  # the stiffnesses added, where the misfit is taken up by one after the other
            stiffness = sum(1 / bars[j].flexibility for j in group)
            times = 1 / (stiffness * sum(bars[j].flexibility for j in group))
            stiffer = {j: {"flexibility": bars[j].flexibility * times} for j in group}
            if len(group) == 2 and not any(self.model.applied.values()):
                yield Fault(Slip("parallel for series"), with_forces(analysis, stiffer))
        if len(group) == 2 and all(bars[j].area for j in group):
            largest = max(group, key=lambda j: bars[j].area)
            if not hasattr(bars[largest].part.area, "inner"):  # a tube has its own gross area
                gross = {largest: {"area": sum(bars[j].area for j in group)}}
                yield Fault(Slip("gross area", bars[largest].name), with_members(analysis, gross))
