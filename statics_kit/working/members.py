"""Letters for the unknown forces, and what a working says about one member at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..drawing.tables import stress_note
from ..errors import InputError, listing
from ..maths.algebra import ONE, Expr, Symbol, symbols_in
from ..parts.members import Gap, Member
from ..solver.analysis import Analysis, force_along, force_in
from ..solver.omitted import PlaceholderUnits
from ..solver.release import degree_left
from ..values.kinds import (
    ANGLE,
    AREA,
    DISPLACEMENT,
    FLEXIBILITY,
    FORCE,
    LENGTH,
    MOMENT,
    STRESS,
    PhysicalQuantity,
)
from ..values.magnitudes import factored, sign, total
from .elimination import LinearEquation, collected, relate
from .laws import Laws
from .sheet import Sheet

MOST_UNKNOWNS = 60


class MemberWriter:
    def __init__(self, analysis: Analysis) -> None:
        forces = analysis.system.forces
        self.check_size(analysis)
        self.analysis, self.system, self.unit_system = (
            analysis,
            analysis.system,
            analysis.unit_system,
        )
        self.sheet = Sheet(analysis.unit_system)
        self.letter = analysis.model.FORCE_LETTERS[0]
        self.slack = analysis.state.slack
        self.acting = [j for j in range(len(forces)) if j not in self.slack]
        self.degree = degree_left(self.system, self.slack)
        self.members = {analysis.index["force", member.name]: member for member in analysis.members}
        self.force = [self._force_symbol(j) for j in range(len(forces))]
        self.unknowns = {self.force[j] for j in self.acting}
        self.laws = Laws(self.sheet, analysis)
        self._laws_shown: dict[Symbol, Expr] = {}

    def check_size(self, analysis: Analysis) -> None:
        if (count := len(analysis.system.forces)) > MOST_UNKNOWNS:
            raise InputError(
                f"With {count} unknown forces the working would be too long to read; the limit is "
                f"{MOST_UNKNOWNS}. The solution still holds every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        force = self.system.forces[j]
        letter, kind = ("M", MOMENT) if force.rotational else ("R", FORCE)
        if j in self.members:
            letter = self.letter
        return self.sheet.symbol(letter, force.key[1], self.analysis.state.forces[j], kind)

    def displacement_kind(self, j: int) -> PhysicalQuantity:
        return ANGLE if self.system.forces[j].rotational else DISPLACEMENT

    def delta(self, j: int) -> Symbol:
        name = self.members[j].name
        return self.sheet.symbol("δ", name, self.analysis.elongations[name], DISPLACEMENT)

    def misfit(self, member: Member) -> Expr:
        """As it was given, or else rounded like any other result."""
        return self.sheet.signed(member.misfit, DISPLACEMENT, 6 if member.assembled is None else 4)

    def stretch(self, j: int) -> Expr:
        """How far a member's ends move apart: its elongation, plus any misfit."""
        member = self.members[j]
        misfit = self.misfit(member)
        return misfit if isinstance(member.part, Gap) else self.delta(j) + misfit

    def note_misfits(self, forces: Iterable[int], alone: bool = False) -> None:
        """Say how each was made, and unless that is wanted `alone`, how its ends then move."""
        for j in forces:
            member = self.members.get(j)
            if not member or member.misfit == 0 or isinstance(member.part, Gap):
                continue
            if member.assembled is not None:
                if not alone:
                    words = f"Allowing for its assembly, the ends of {member.name} move apart by "
                    self.sheet.say(words, self.stretch(j), ".")
            else:
                short = sign(member.misfit) == -1
                size = self.sheet.number(
                    -member.misfit if short else member.misfit, DISPLACEMENT, 6
                )
                ends = (
                    ()
                    if alone
                    else (", so the points that it joins move apart by ", self.stretch(j))
                )
                how = f"Member {member.name} was made ", f" too {'short' if short else 'long'}"
                if short and self.has_nut(member):
                    how = "Tightening the nut takes ", f" off the free length of {member.name}"
                self.sheet.say(how[0], size, how[1], *ends, ".")

    def has_nut(self, member: Member) -> bool:
        return False

    def with_numbers(self, side: Expr) -> list[Expr]:
        """The side of a chain that puts the data in; with only symbols it would add nothing."""
        return [] if self.unit_system.sample and not self.unit_system.has_units else [side]

    def law(self, j: int) -> Expr:
        """Write δ = PL/AE for a member, and return δ as so much for each unit of force."""
        member, P, sheet = self.members[j], self.force[j], self.sheet
        letters, numbers = self.laws.elongation(member, P, P)
        unforced = sheet.signed(total([member.thermal, member.load_elongation]), DISPLACEMENT)
        short = sheet.number(member.flexibility, FLEXIBILITY) * P + unforced
        middle = [] if member.tapers else self.with_numbers(numbers)
        sheet.equation(self.delta(j), letters, *middle, short)
        self._laws_shown[self.delta(j)] = short
        return short

    def work_out_integrals(self, forces: Iterable[int]) -> None:
        """Those that these members' laws need, so that the laws can then follow unbroken."""
        for member in (self.members[j] for j in forces if any(self.members[j].along)):
            self.laws.elongation(member, ONE, ONE)

    def note_cancelling(self, relation: LinearEquation) -> None:
        """Say so, if a value that was left out is a factor of every term of an equation."""
        if not isinstance(self.unit_system, PlaceholderUnits):
            return
        first, *others = relation.terms.values()
        kept = {letter for other in others for letter in factored(other / first).free_symbols}
        common = [s for s in self.unit_system.letters if s in first.free_symbols - kept]
        if common:
            names = listing(letter.name for letter in common)
            verb = "cancels" if len(common) == 1 else "cancel"
            self.sheet.say(f"Every term has {names} in it, which {verb}.")

    def elastic(self, exprs: Iterable[Expr]) -> list[int]:
        """The members whose elongations appear in some expressions."""
        used = {symbol for expr in exprs for symbol in symbols_in(expr)}
        return [j for j, m in self.members.items() if m.stretches and self.delta(j) in used]

    def show_elongations(self, exprs: Iterable[Expr]) -> None:
        """Work out each elongation that these expressions use, unless that has been done."""
        sheet = self.sheet
        for j in self.elastic(exprs):
            delta, member = self.delta(j), self.members[j]
            short = self._laws_shown.get(delta)
            if short is delta:
                continue
            if short is None:
                P = self.force[j]
                letters, numbers = self.laws.elongation(member, P, sheet.number(P.value, FORCE))
                sides = [letters, *self.with_numbers(numbers)]
            else:
                sides = [sheet.in_numbers(short)]
            sheet.equation(delta, *sides, sheet.number(delta.value, DISPLACEMENT))
            self._laws_shown[delta] = delta

    def announce(self, unknown: Symbol, sides: list[Expr]) -> None:
        member = next((m for j, m in self.members.items() if self.force[j] is unknown), None)
        sense = {1: "tension", -1: "compression"}.get(sign(unknown.value) or 0)
        place = f" at {member.part.ends[0]}" if member and member.along.load else ""
        note = f"({sense}{place})" if member and sense else ""
        self.sheet.equation(unknown, *sides, note=note, answer=unknown in self.unknowns)

    def stresses(self) -> None:
        sheet, analysis = self.sheet, self.analysis
        for j, member in self.members.items():
            if member.along.load:
                self._force_along(j)
        acting = (j for j in self.members if j not in self.slack)
        loaded = [j for j in acting if self.members[j].name in analysis.stresses]
        loaded.sort(key=lambda j: self.members[j].name in analysis.greatest_stresses)
        if loaded and self.members[loaded[0]].name not in analysis.greatest_stresses:
            sheet.say("Stress is force over area:")
        for j in loaded:
            member = self.members[j]
            sides = self._force_over_area(j)
            sigma = sheet.symbol("σ", member.name, analysis.stresses[member.name], STRESS)
            sheet.equation(
                sigma,
                *sides,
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

    def _force_over_area(self, j: int) -> list[Expr]:
        sheet, member, P = self.sheet, self.members[j], self.force[j]
        if not (peak := self.analysis.greatest_stresses.get(member.name)):
            A, area = self.laws.datum(member, "area")
            return [P / A, *self.with_numbers(sheet.number(P.value, FORCE) / area)]
        place = sheet.number(peak.at, LENGTH)
        sheet.say(
            f"In {member.name}, force over area is greatest in size at ",
            self.laws.x,
            " = ",
            place,
            ":",
        )
        if peak.at == member.along.tip:
            return []  # both are zero there, and the stress is their limit
        size = member.along.area(peak.at) if member.along.area else member.area
        force = sheet.number(force_in(member, P.value, peak.at), FORCE)
        return [force / sheet.number(size, AREA)]

    def _force_along(self, j: int) -> None:
        """The force all along a bar that carries a load, and at its far end."""
        sheet, member, P, x = self.sheet, self.members[j], self.force[j], self.laws.x
        N = sheet.symbol("N", member.name, force_in(member, P.value, x.value), FORCE, argument="x")
        letters, numbers = self.laws.passed_load(member)
        first = sheet.signed(P.value, FORCE)
        sheet.say(f"The force along {member.name} is then:")
        varying = force_along(member, P.value) if member.part.function("load") else None
        sheet.equation(N, P - letters, (varying and varying.written(x)) or first - numbers)
        last = sheet.number(force_in(member, P.value, member.length), FORCE)
        words: list[str | Expr] = [f"At {member.part.ends[1]} that is ", last]
        peak = self.analysis.greatest_forces[member.name]
        if peak.is_sure:
            at = sheet.number(peak.at, LENGTH)
            words += [
                ". The greatest in size is ",
                sheet.number(peak.value, FORCE),
                ", at ",
                x,
                " = ",
                at,
            ]
        sheet.say(*words, ".")


def state_assembly(writer: MemberWriter, balance: Callable[[], tuple[Any, Any]]) -> None:
    sheet = writer.sheet
    members = [member for member in writer.members.values() if member.assembled is not None]
    given = [member for member in members if member.part.pretension is not None]
    others = [m for m in members if m.part.pretension is None]
    if not members:
        return

    def force(member: Member) -> Symbol:
        return sheet.symbol(
            writer.force[writer.analysis.index["force", member.name]].letter,
            f"{member.name}0",
            member.assembled,
            FORCE,
        )

    sheet.say("After assembly, before any load or heat, the pretension is:")
    for member in given:
        sheet.equation(force(member), sheet.given(member.part.pretension, FORCE))
    if others:
        spare = len(writer.system.forces) - len(writer.system.dofs) - len(given)
        laws = "equilibrium and compatibility give" if spare > 0 else "equilibrium gives"
        forces = {writer.force[writer.analysis.index["force", m.name]]: force(m) for m in members}
        if _state_balance(writer, balance()[0], forces, set(map(force, others))):
            sheet.say(f"From that, {laws}:", briefly=(f"In that unloaded state, {laws}:",))
        else:
            sheet.say(f"In that unloaded state, {laws}:")
    for member in others:
        sheet.equation(force(member), sheet.number(member.assembled, FORCE))

    stretched = [member for member in members if member.assembled != 0]
    if stretched:
        sheet.say("So the elongation that is already there is:")
    for member in stretched:
        P = force(member)
        letters, numbers = writer.laws.stretched(member, P, sheet.number(P.value, FORCE))
        delta = sheet.symbol("δ", P.subscript, member.flexibility * P.value, DISPLACEMENT)
        size = sheet.number(delta.value, DISPLACEMENT)
        sheet.equation(delta, letters, *writer.with_numbers(numbers), size)

    apart = [(m, total([m.misfit, m.flexibility * m.assembled])) for m in members]
    if all(size == 0 for _, size in apart):
        sheet.say("Movements count from that state, so only a further elongation moves the ends.")
    for member, size in apart:
        if size != 0:
            closer = writer.unit_system.reads_negative(size)
            sheet.say(
                f"Acting alone, that pretension also moves the ends of {member.name} ",
                "together by " if closer else "apart by ",
                sheet.number(-size if closer else size, DISPLACEMENT),
                ". Movements count from before that, so take it as made with a misfit of ",
                sheet.number(member.misfit, DISPLACEMENT),
                ".",
            )


def _state_balance(
    writer: MemberWriter,
    statements: Iterable[Any],
    forces: Mapping[Symbol, Symbol],
    sought: set[Symbol],
) -> bool:
    """The equations of equilibrium without their loads, in the `forces` after assembly."""
    sheet, is_stated = writer.sheet, False
    for reason, left, right, kind, _ in statements:
        terms = relate(sheet, left, right, kind, writer.unknowns).terms
        kept = {forces[P]: size for P, size in terms.items() if P and P in forces}
        # It does not hold if it needs a support's force, or a member that goes slack later.
        if sought & kept.keys() and total(size * P.value for P, size in kept.items()) == 0:
            if not is_stated:
                sheet.say("With no load yet, the members balance each other.", briefly=())
            sheet.say(*reason, briefly=())
            sheet.equation(*collected(sheet, dict(kept.items()), kind), detail=True)
            is_stated = True
    return is_stated
