"""Letters for the unknown forces, and what a working says about one member at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...analysis.analysis import Analysis
from ...analysis.tables import stress_note
from ...errors import InputError
from ...expressions.algebra import PI, ZERO, Expr, Symbol, add, integer, symbols_in
from ...mechanics.release import degree_left
from ...models.members import Gap, Member
from ...models.sections import Circle, Section, Tube
from ...values.kinds import (
    ANGLE,
    AREA,
    EXPANSION,
    FLEXIBILITY,
    FORCE,
    LENGTH,
    MODULUS,
    MOMENT,
    MOVEMENT,
    STRESS,
    TEMPERATURE,
    Kind,
)
from ...values.scalars import sign
from ..sheet.writing import Sheet

MOST_UNKNOWNS = 60


class MemberWriter:
    def __init__(self, analysis: Analysis) -> None:
        forces = analysis.system.forces
        self.check_size(analysis)
        self.analysis, self.system, self.measures = analysis, analysis.system, analysis.measures
        self.sheet = Sheet(analysis.measures)
        self.letter = analysis.FORCE_LETTERS[0]
        self.slack = analysis.state.slack
        self.acting = [j for j in range(len(forces)) if j not in self.slack]
        self.degree = degree_left(self.system, self.slack)
        self.members = {analysis.index["force", member.name]: member for member in analysis.members}
        self.force = [self._force_symbol(j) for j in range(len(forces))]
        self.unknowns = {self.force[j] for j in self.acting}
        self._areas_shown: set[str] = set()
        self._laws_shown: dict[Symbol, Expr] = {}

    def check_size(self, analysis: Analysis) -> None:
        if (count := len(analysis.system.forces)) > MOST_UNKNOWNS:
            raise InputError(
                f"With {count} unknown forces the working would be too long to read; the limit is "
                f"{MOST_UNKNOWNS}. The solution still holds every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        force = self.system.forces[j]
        letter, kind = ("M", MOMENT) if force.turning else ("R", FORCE)
        if j in self.members:
            letter = self.letter
        return self.sheet.symbol(letter, force.key[1], self.analysis.state.forces[j], kind)

    def movement_kind(self, j: int) -> Kind:
        return ANGLE if self.system.forces[j].turning else MOVEMENT

    def delta(self, j: int) -> Symbol:
        name = self.members[j].name
        return self.sheet.symbol("δ", name, self.analysis.elongations[name], MOVEMENT)

    def stretch(self, j: int) -> Expr:
        """How far a member's ends move apart: its elongation, plus any misfit."""
        member = self.members[j]
        misfit = self.sheet.signed(member.misfit, MOVEMENT, 6)
        return misfit if isinstance(member.part, Gap) else self.delta(j) + misfit

    def note_misfits(self, forces: Iterable[int], alone: bool = False) -> None:
        """Say how each was made, and unless that is wanted `alone`, how its ends then move."""
        for j in forces:
            member = self.members.get(j)
            if member and member.misfit != 0 and not isinstance(member.part, Gap):
                short = sign(member.misfit) == -1
                size = self.sheet.number(-member.misfit if short else member.misfit, MOVEMENT, 6)
                ends = () if alone else (", so its ends move apart by ", self.stretch(j))
                fault = f" too {'short' if short else 'long'}"
                self.sheet.say(f"Member {member.name} was made ", size, fault, *ends, ".")

    def _letters(self, member: Member, field: str, letter: str, kind: Kind) -> tuple[Symbol, Expr]:
        """A member's property as a symbol, and as the number to put in its place."""
        given, sheet = getattr(member.part, field), self.sheet
        if given is None or isinstance(given, Section):
            number = sheet.number(getattr(member, field), kind)
        else:
            number = sheet.given(given, kind)
        return sheet.symbol(letter, member.name, number.value, kind), number

    def area(self, member: Member) -> tuple[Symbol, Expr]:
        """A member's area, worked out from its section the first time that it is needed."""
        A, number = self._letters(member, "area", "A", AREA)
        section = member.part.area
        if isinstance(section, Section) and member.name not in self._areas_shown:
            self._areas_shown.add(member.name)
            first, *rest = (self.sheet.given(getattr(section, f), LENGTH) for f in section.FIELDS)
            if isinstance(section, Circle | Tube):
                formula = PI / integer(4) * add([first**2, *(-(bore**2) for bore in rest)])
            else:
                formula = first * rest[0]
            self.sheet.equation(A, formula, number)
        return A, number

    def properties(self, member: Member) -> tuple[Sequence[Expr], Sequence[Expr]]:
        """L, A and E: as symbols, and as numbers."""
        pairs = (
            self._letters(member, "length", "L", LENGTH),
            self.area(member),
            self._letters(member, "E", "E", MODULUS),
        )
        return [symbol for symbol, _ in pairs], [number for _, number in pairs]

    def thermal(self, member: Member) -> tuple[Expr, Expr]:
        """αΔT·L: as symbols, and as numbers."""
        if member.thermal == 0:
            return ZERO, ZERO
        alpha, alpha_number = self._letters(member, "alpha", "α", EXPANSION)
        heat, heat_number = self._letters(member, "heat", "ΔT", TEMPERATURE)
        L, L_number = self._letters(member, "length", "L", LENGTH)
        return alpha * heat * L, alpha_number * heat_number * L_number

    def with_numbers(self, side: Expr) -> list[Expr]:
        """The side of a chain that puts the data in; with only symbols it would add nothing."""
        return [] if self.measures.sample and not self.measures.has_units else [side]

    def law(self, j: int) -> Expr:
        """Write δ = PL/AE for a member, and return δ as so much for each unit of force."""
        member, P, sheet = self.members[j], self.force[j], self.sheet
        (L, A, E), (length, area, modulus) = self.properties(member)
        heat, heat_numbers = self.thermal(member)
        short = sheet.number(member.flexibility, FLEXIBILITY) * P + sheet.signed(
            member.thermal, MOVEMENT
        )
        middle = self.with_numbers(P * length / (area * modulus) + heat_numbers)
        sheet.equation(self.delta(j), P * L / (A * E) + heat, *middle, short)
        self._laws_shown[self.delta(j)] = short
        return short

    def elastic(self, exprs: Iterable[Expr]) -> list[int]:
        """The members whose elongations appear in some expressions."""
        used = {symbol for expr in exprs for symbol in symbols_in(expr)}
        return [j for j, m in self.members.items() if m.flexibility and self.delta(j) in used]

    def show_elongations(self, exprs: Iterable[Expr]) -> None:
        """Work out each elongation that these expressions use, unless that has been done."""
        sheet = self.sheet
        for j in self.elastic(exprs):
            delta, member = self.delta(j), self.members[j]
            short = self._laws_shown.get(delta)
            if short is delta:
                continue
            if short is None:
                (L, A, E), (length, area, modulus) = self.properties(member)
                heat, heat_numbers = self.thermal(member)
                P = self.force[j]
                force = sheet.number(P.value, FORCE)
                numbers = self.with_numbers(force * length / (area * modulus) + heat_numbers)
                sides = [P * L / (A * E) + heat, *numbers]
            else:
                sides = [sheet.in_numbers(short)]
            sheet.equation(delta, *sides, sheet.number(delta.value, MOVEMENT))
            self._laws_shown[delta] = delta

    def announce(self, unknown: Symbol, sides: list[Expr]) -> None:
        is_member = any(self.force[j] is unknown for j in self.members)
        sense = {1: "(tension)", -1: "(compression)"}.get(sign(unknown.value) or 0, "")
        note = sense if is_member else ""
        self.sheet.equation(unknown, *sides, note=note, answer=unknown in self.unknowns)

    def stresses(self) -> None:
        sheet, analysis = self.sheet, self.analysis
        loaded = [(j, m) for j, m in self.members.items() if m.area and j not in self.slack]
        if loaded:
            sheet.say("Stress is force over area:")
        for j, member in loaded:
            A, area = self.area(member)
            sigma = sheet.symbol("σ", member.name, analysis.stresses[member.name], STRESS)
            P = self.force[j]
            sheet.equation(
                sigma,
                P / A,
                *self.with_numbers(sheet.number(P.value, FORCE) / area),
                sheet.number(sigma.value, STRESS),
                note=f"({note})"
                if (note := stress_note(analysis, member.name)) and "⚠" not in note
                else "",
                answer=True,
            )
            if member.name in analysis.overstressed:
                limit = sheet.given(member.part.allowable, STRESS)
                sheet.say(
                    f"⚠ The stress in {member.name} is over its allowable of ",
                    limit,
                    ".",
                    warning=True,
                )
