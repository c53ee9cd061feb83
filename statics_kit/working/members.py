"""Letters for the unknown forces, and what a working says about one member at a time."""

from __future__ import annotations

from collections.abc import Iterable

from ..drawing.tables import stress_note
from ..errors import InputError, listing
from ..maths.algebra import ONE, Expr, Symbol, add, symbols_in
from ..parts.members import Gap, Member
from ..solver.analysis import Analysis, force_along, force_in
from ..solver.omitted import PlaceholderUnits
from ..solver.release import degree_left
from ..values.kinds import (
    ANGLE,
    AREA,
    LENGTH,
    MOMENT,
    STRESS,
    PhysicalQuantity,
)
from ..values.magnitudes import factored, sign, total
from .elimination import LinearEquation
from .laws import Laws
from .sheet import Sheet

MOST_UNKNOWNS = 60


class MemberWriter:
    """Holds the sheet and a letter for each unknown force, which is known by its number `j`."""

    def __init__(self, analysis: Analysis) -> None:
        forces = analysis.system.forces
        self.check_size(analysis)
        self.analysis, self.system, self.unit_system = (
            analysis,
            analysis.system,
            analysis.unit_system,
        )
        self.sheet = Sheet(analysis.unit_system, self)
        self.member_law = analysis.model.LAW
        self.letter = self.member_law.force.letter
        self.slack = analysis.state.slack
        self.acting = [j for j in range(len(forces)) if j not in self.slack]
        self.degree = degree_left(self.system, self.slack)
        self.members = {analysis.index["force", member.name]: member for member in analysis.members}
        self.force = [self._force_symbol(j) for j in range(len(forces))]
        self.unknowns = {self.force[j] for j in self.acting}
        self.laws = Laws(self.sheet, analysis)
        self._short_laws: dict[int, Expr] = {}  # each δ that was written as so much for each P
        self.worked_out: set[int] = set()  # the members whose δ has been given a value
        self.has_forces = False  # whether the method takes the forces as already known

    def check_size(self, analysis: Analysis) -> None:
        if (count := len(analysis.system.forces)) > MOST_UNKNOWNS:
            raise InputError(
                f"With {count} unknown forces the working would be too long to read; the limit is "
                f"{MOST_UNKNOWNS}. The solution still holds every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        force = self.system.forces[j]
        letter, kind = self.letter if j in self.members else "R", self.member_law.force.kind
        if force.rotational:
            letter, kind = "M", MOMENT
        return self.sheet.symbol(letter, force.key[1], self.analysis.state.forces[j], kind)

    def displacement_kind(self, j: int) -> PhysicalQuantity:
        """Return what sort of displacement goes with a force: an angle, if it is a moment."""
        return ANGLE if self.system.forces[j].rotational else self.member_law.deformation.kind

    def delta(self, j: int) -> Symbol:
        """Return the letter for a member's elongation."""
        name, called = self.members[j].name, self.member_law.deformation
        return self.sheet.symbol(called.letter, name, self.analysis.elongations[name], called.kind)

    def misfit(self, member: Member) -> Expr:
        """Write a misfit as it was given, or else rounded like any other result."""
        digits = 6 if member.assembled is None else 4
        return self.sheet.signed(member.misfit, self.member_law.deformation.kind, digits)

    def stretch(self, j: int) -> Expr:
        """How far a member's ends move apart: its elongation, plus any misfit."""
        member = self.members[j]
        misfit = self.misfit(member)
        return misfit if isinstance(member.part, Gap) else self.delta(j) + misfit

    def note_misfits(self, forces: Iterable[int], alone: bool = False) -> None:
        """Say how each member was made and, unless that is wanted `alone`, how its ends move."""
        for j in forces:
            member = self.members.get(j)
            if not member or member.misfit == 0 or isinstance(member.part, Gap):
                continue
            apart = "" if alone else f"move apart by {self.stretch(j)}"
            if member.assembled is None:
                ends = apart and f", so the points that it joins {apart}"
                self.sheet.say(f"{self._how_made(member)}{ends}.")
            elif apart:
                self.sheet.say(f"Allowing for its assembly, the ends of {member.name} {apart}.")

    def _how_made(self, member: Member) -> str:
        is_short = sign(member.misfit) == -1
        kind = self.member_law.deformation.kind
        size = self.sheet.number(-member.misfit if is_short else member.misfit, kind, 6)
        if is_short and self.has_nut(member):
            return f"Tightening the nut takes {size} off the free length of {member.name}"
        return f"Member {member.name} was made {size} too {'short' if is_short else 'long'}"

    def has_nut(self, member: Member) -> bool:
        return False

    def with_numbers(self, side: Expr) -> list[Expr]:
        """Keep the side of an equation that puts the data in, unless the data are only symbols."""
        return [] if self.unit_system.sample and not self.unit_system.has_units else [side]

    def law(self, j: int) -> Expr:
        """Write δ = PL/AE for a member, and return δ as so much for each unit of force."""
        member, P, delta, sheet = self.members[j], self.force[j], self.delta(j), self.sheet
        letters, numbers = self.laws.elongation(member, P, P)
        unforced = sheet.signed(total([member.thermal, member.load_elongation]), delta.kind)
        short = sheet.number(member.flexibility, self.member_law.flexibility) * P + unforced
        middle = [] if member.tapers else self.with_numbers(numbers)
        sheet.equation(delta, letters, *middle, short)
        self._short_laws[j] = short
        self.worked_out.discard(j)
        return short

    def work_out_integrals(self, forces: Iterable[int]) -> None:
        """Write the integrals that some members' laws need, so that the laws can run unbroken."""
        for j in forces:
            if any(self.members[j].along):
                self.laws.elongation(self.members[j], ONE, ONE)

    def note_cancelling(self, equation: LinearEquation) -> None:
        """Say so, if a value that was left out is a factor of every term of an equation."""
        if not isinstance(self.unit_system, PlaceholderUnits):
            return
        first, *others = equation.terms.values()
        everywhere = set(first.free_symbols)
        for other in others:
            everywhere -= factored(other / first).free_symbols
        common = [letter.name for letter in self.unit_system.letters if letter in everywhere]
        if common:
            verb = "cancels" if len(common) == 1 else "cancel"
            self.sheet.say(f"Every term has {listing(common)} in it, which {verb}.")

    def elastic(self, exprs: Iterable[Expr]) -> list[int]:
        """Return the members whose elongations appear in some expressions."""
        used = set(symbols_in(add(exprs)))
        return [j for j, bar in self.members.items() if bar.stretches and self.delta(j) in used]

    def show_elongations(self, exprs: Iterable[Expr]) -> None:
        """Work out each elongation that these expressions use, unless that has been done."""
        sheet = self.sheet
        for j in self.elastic(exprs):
            if j in self.worked_out:
                continue
            P, delta = self.force[j], self.delta(j)
            if j in self._short_laws:
                sides = [sheet.in_numbers(self._short_laws[j])]
            else:
                size = sheet.number(P.value, P.kind)
                letters, numbers = self.laws.elongation(self.members[j], P, size)
                sides = [letters, *self.with_numbers(numbers)]
            sheet.equation(delta, *sides, sheet.number(delta.value, delta.kind))
            self.worked_out.add(j)

    def announce(self, unknown: Symbol, sides: list[Expr]) -> None:
        """Write the line that gives an unknown, and say whether a member is in tension."""
        member = next((bar for j, bar in self.members.items() if self.force[j] is unknown), None)
        way, note = sign(unknown.value), ""
        if member and way:
            place = f" at {member.part.ends[0]}" if member.along.load else ""
            note = f"({self.member_law.senses[way < 0]}{place})"
        self.sheet.equation(unknown, *sides, note=note, answer=unknown in self.unknowns)

    def stresses(self) -> None:
        """Write the stress in each member that acts, ending with those in which it varies."""
        sheet, analysis = self.sheet, self.analysis
        for j, member in self.members.items():
            if member.along.load:
                self._force_along(j)
        loaded = [j for j, bar in self.members.items() if bar.name in analysis.stresses]
        loaded = [j for j in loaded if j not in self.slack]
        varying = [j for j in loaded if self.members[j].name in analysis.greatest_stresses]
        uniform = [j for j in loaded if j not in varying]
        if uniform:
            sheet.say("Stress is force over area:")
        for j in uniform + varying:
            self.stress(j)

    def sigma(self, j: int) -> Symbol:
        """Return the letter for a member's stress."""
        name, letter = self.members[j].name, self.member_law.stress_letter
        return self.sheet.symbol(letter, name, self.analysis.stresses[name], STRESS)

    def stress(self, j: int) -> None:
        """Write the stress in one member, and warn if it is over the allowable."""
        sheet, member, sides = self.sheet, self.members[j], self._force_over_area(j)
        is_over = member.name in self.analysis.overstressed
        note = "" if is_over else stress_note(self.analysis, member.name)
        size = sheet.number(self.sigma(j).value, STRESS)
        sheet.equation(self.sigma(j), *sides, size, note=note and f"({note})", answer=True)
        if is_over:
            limit = sheet.given(member.part.allowable, STRESS)
            words = f"⚠ The stress in {member.name} is over its allowable of {limit}."
            sheet.say(words, warning=True)

    def _force_over_area(self, j: int) -> list[Expr]:
        sheet, member, P = self.sheet, self.members[j], self.force[j]
        peak = self.analysis.greatest_stresses.get(member.name)
        if not peak:
            A, area = self.laws.datum(member, "area")
            return [P / A, *self.with_numbers(sheet.number(P.value, P.kind) / area)]
        place = f"{self.laws.x} = {sheet.number(peak.at, LENGTH)}"
        sheet.say(f"In {member.name}, force over area is greatest in size at {place}:")
        if peak.at == member.along.tip:
            return []  # both are zero there, and the stress is their limit
        size = member.along.area(peak.at) if member.along.area else member.area
        force = sheet.number(force_in(member, P.value, peak.at), P.kind)
        return [force / sheet.number(size, AREA)]

    def _force_along(self, j: int) -> None:
        """Write the force all along a bar that carries a load, and at its far end."""
        sheet, member, P, x = self.sheet, self.members[j], self.force[j], self.laws.x
        N = sheet.symbol("N", member.name, force_in(member, P.value, x.value), P.kind, argument="x")
        letters, numbers = self.laws.passed_load(member)
        sheet.say(f"The force along {member.name} is then:")
        varying = force_along(member, P.value) if member.part.function("load") else None
        formula = varying and varying.written(x)
        sheet.equation(N, P - letters, formula or sheet.signed(P.value, P.kind) - numbers)
        last = sheet.number(force_in(member, P.value, member.length), P.kind)
        words = f"At {member.part.ends[1]} that is {last}."
        peak = self.analysis.greatest_forces[member.name]
        if peak.is_sure:
            size, at = sheet.number(peak.value, P.kind), sheet.number(peak.at, LENGTH)
            words += f" The greatest in size is {size}, at {x} = {at}."
        sheet.say(words)
