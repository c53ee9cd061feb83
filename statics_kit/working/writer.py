"""The passages that every method shares: unknowns, members, assumptions, stresses and checks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..answers.answer import Answer
from ..answers.tables import stress_note
from ..errors import InputError, listing
from ..mechanics.release import degree_left
from ..models.members import Gap, Member
from ..models.sections import Circle, Section, Tube
from ..values.kinds import (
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
from ..values.scalars import sign
from .algebra import PI, ZERO, Expr, Symbol, add, integer, opposite, symbols_in
from .elimination import Relation, state
from .sheet import Sheet

MOST_UNKNOWNS = 60


class Statement(NamedTuple):
    """An equation not yet written, with the sentence that justifies it."""

    reason: tuple[str | Expr, ...]
    left: Expr
    right: Expr
    kind: Kind
    about: int | None = None  # the force that it is best solved for


def in_words(items: Iterable[str | Expr]) -> list[str | Expr]:
    """Symbols joined as in a sentence."""
    things = list(items)
    parts: list[str | Expr] = []
    for i, thing in enumerate(things):
        parts += [" and " if i == len(things) - 1 else ", ", thing] if i else [thing]
    return parts


def counted(number: int, noun: str) -> str:
    words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    return f"{words[number] if number < len(words) else number} {noun}{'' if number == 1 else 's'}"


def gap_name(name: str) -> str:
    return f"the {name}" if "gap" in name.lower() else f"the gap {name}"


class Writer:
    """Writes about one solved structure. Subclasses supply its equilibrium and its geometry."""

    def __init__(self, answer: Answer) -> None:
        forces = answer.system.forces
        self.check_size(answer)
        self.answer, self.system, self.measures = answer, answer.system, answer.measures
        self.sheet = Sheet(answer.measures)
        self.letter = answer.FORCE_LETTERS[0]
        self.slack = answer.state.slack
        self.acting = [j for j in range(len(forces)) if j not in self.slack]
        self.degree = degree_left(self.system, self.slack)
        self.members = {answer.index["force", member.name]: member for member in answer.members}
        self.force = [self._force_symbol(j) for j in range(len(forces))]
        self.unknowns = {self.force[j] for j in self.acting}
        self._areas_shown: set[str] = set()
        self._laws_shown: dict[Symbol, Expr] = {}

    def check_size(self, answer: Answer) -> None:
        if (count := len(answer.system.forces)) > MOST_UNKNOWNS:
            raise InputError(
                f"With {count} unknown forces the working would be too long to read; the limit is "
                f"{MOST_UNKNOWNS}. The solution still holds every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        force = self.system.forces[j]
        letter = self.letter if j in self.members else "M" if force.turning else "R"
        kind = MOMENT if force.turning else FORCE
        return self.sheet.symbol(letter, force.key[1], self.answer.state.forces[j], kind)

    def movement_kind(self, j: int) -> Kind:
        return ANGLE if self.system.forces[j].turning else MOVEMENT

    # What each kind of structure supplies.

    def introduce(self) -> None:
        """Say how the structure is cut free, and draw it."""
        raise NotImplementedError

    def balance(self, symmetry: bool = False) -> tuple[list[Statement], list[Statement]]:
        """The equations of equilibrium: those needed now, and those that only give reactions."""
        raise NotImplementedError

    def introduce_geometry(self) -> None:
        raise NotImplementedError

    def conditions(self) -> list[Statement]:
        """One equation between deformations for each redundant."""
        raise NotImplementedError

    def demand(self, j: int) -> Expr:
        """How far the others' deformations stretch the place where a slack member lies."""
        raise NotImplementedError

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        """Introduce the unknown displacements; return them, and each force's stretch from them."""
        raise NotImplementedError

    # Equilibrium.

    def write(
        self, statements: Iterable[Statement], unknowns: Iterable[Symbol] = ()
    ) -> list[Relation]:
        sought, relations = self.unknowns.union(unknowns), []
        for reason, left, right, kind, _ in statements:
            if reason:
                self.sheet.say(*reason)
            relations.append(state(self.sheet, left, right, kind, sought))
        return relations

    def count(self, relations: Sequence[Relation], symmetry: bool = False) -> None:
        found = list(dict.fromkeys(u for relation in relations for u in relation.unknowns))
        if not self.degree:
            self.sheet.say("Equilibrium alone is enough: the structure is statically determinate.")
        elif symmetry:
            self.sheet.say(
                "By symmetry the moments balance already. The structure is indeterminate, to "
                "degree "
                f"{self.degree}."
            )
        elif len(found) - len(relations) == self.degree and relations:
            self.sheet.say(
                f"That is {counted(len(relations), 'equation')} for "
                f"{counted(len(found), 'unknown')}, "
                f"so the structure is indeterminate to degree {self.degree}."
            )
        else:
            self.sheet.say(
                f"Equilibrium is not enough: the degree of indeterminacy is {self.degree}."
            )

    def count_redundants(self) -> list[Relation]:
        """Write every equation of equilibrium, and say how many more are needed."""
        self.introduce()
        now, later = self.balance()
        balance = self.write(now)
        self.count(balance)
        self.write(later)
        return balance

    # One-way members.

    def assume(self) -> None:
        claims = [self._claim(j) for j, force in enumerate(self.system.forces) if force.sense]
        if claims:
            zeros = in_words(self.force[j] for j in sorted(self.slack))
            idle = (
                [", so ", *zeros, " is zero" if len(zeros) == 1 else " are zero"] if zeros else []
            )
            self.sheet.say(
                f"Assume that {listing(claims, most=99)}", *idle, ". This is checked at the end."
            )

    def _claim(self, j: int) -> str:
        force, member, acts = self.system.forces[j], self.members.get(j), j not in self.slack
        name = force.key[1]
        if member and isinstance(member.part, Gap):
            return f"{gap_name(name)} {'closes' if acts else 'stays open'}"
        if member and force.sense > 0:
            return f"{name} is {'taut' if acts else 'slack'}"
        return f"{name} {'is in contact' if acts else 'is not in contact'}"

    def check_assumptions(self) -> None:
        sheet = self.sheet
        for j, force in enumerate(self.system.forces):
            if not force.sense:
                continue
            name, pulls = force.key[1], force.sense > 0 and j in self.members
            if j not in self.slack:
                sheet.say(
                    f"The assumption that {self._claim(j)} holds, as it "
                    f"{'pulls' if pulls else 'pushes'}:"
                )
                value = sheet.number(self.force[j].value, FORCE)
                sheet.equation(
                    self.force[j], value, bound=("≥" if force.sense > 0 else "≤", ZERO), note="✓"
                )
                continue
            demand = self.demand(j) if force.sense > 0 else opposite(self.demand(j))
            moved = sheet.symbol("s", name, sheet.evaluate(demand), MOVEMENT)
            what = "its ends move apart" if pulls else "the space there closes"
            room = "its slack" if pulls else "the clearance"
            self.show_elongations([demand])
            sheet.say(
                f"The assumption that {self._claim(j)} holds, as {what} by no more than {room}:"
            )
            allowed = sheet.number(force.sense * force.free, MOVEMENT)
            sides = (demand, sheet.in_numbers(demand), sheet.number(moved.value, MOVEMENT))
            sheet.equation(moved, *sides, bound=("≤", allowed), note="✓")

    # Members.

    def delta(self, j: int) -> Symbol:
        name = self.members[j].name
        return self.sheet.symbol("δ", name, self.answer.elongations[name], MOVEMENT)

    def stretch(self, j: int) -> Expr:
        """How far a member's ends move apart: its elongation, plus any misfit."""
        member = self.members[j]
        misfit = self.sheet.signed(member.misfit, MOVEMENT, 6)
        return misfit if isinstance(member.part, Gap) else self.delta(j) + misfit

    def note_misfits(self, forces: Iterable[int]) -> None:
        for j in forces:
            member = self.members.get(j)
            if member and member.misfit != 0 and not isinstance(member.part, Gap):
                short = sign(member.misfit) == -1
                size = self.sheet.number(-member.misfit if short else member.misfit, MOVEMENT, 6)
                self.sheet.say(
                    f"Member {member.name} was made ",
                    size,
                    f" too {'short' if short else 'long'}, so its ends move apart by ",
                    self.stretch(j),
                    ".",
                )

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

    # Answers.

    def announce(self, unknown: Symbol, sides: list[Expr]) -> None:
        is_member = any(self.force[j] is unknown for j in self.members)
        sense = {1: "(tension)", -1: "(compression)"}.get(sign(unknown.value) or 0, "")
        note = sense if is_member else ""
        self.sheet.equation(unknown, *sides, note=note, answer=unknown in self.unknowns)

    def stresses(self) -> None:
        sheet, answer = self.sheet, self.answer
        loaded = [(j, m) for j, m in self.members.items() if m.area and j not in self.slack]
        if loaded:
            sheet.say("Stress is force over area:")
        for j, member in loaded:
            A, area = self.area(member)
            sigma = sheet.symbol("σ", member.name, answer.stresses[member.name], STRESS)
            P = self.force[j]
            sheet.equation(
                sigma,
                P / A,
                *self.with_numbers(sheet.number(P.value, FORCE) / area),
                sheet.number(sigma.value, STRESS),
                note=f"({note})"
                if (note := stress_note(answer, member.name)) and "⚠" not in note
                else "",
                answer=True,
            )
            if member.name in answer.overstressed:
                limit = sheet.given(member.part.allowable, STRESS)
                sheet.say(
                    f"⚠ The stress in {member.name} is over its allowable of ",
                    limit,
                    ".",
                    warning=True,
                )

    def verify(self, left: Expr, right: Expr, kind: Kind) -> None:
        """Put the answers into both sides of an equation."""
        sheet = self.sheet
        sums = [s for s in (left, right) if not isinstance(s, Symbol) and next(symbols_in(s), None)]
        letters = [side for side in (left, right) if isinstance(side, Symbol)]
        if not sums and letters:
            sheet.equation(*letters, sheet.number(sheet.evaluate(right), kind), note="✓")
        for side in sums:
            value = sheet.number(sheet.evaluate(side), kind)
            sheet.equation(
                sheet.in_numbers(side), value, *letters, note="✓" if side is sums[-1] else ""
            )

    def check(self, relations: Sequence[Relation]) -> None:
        sheet = self.sheet
        sheet.step("Check", numbered=False)
        first = max(relations, key=lambda relation: len(relation.unknowns), default=None)
        if first and not (isinstance(first.left, Symbol) and len(first.unknowns) == 1):
            sheet.say(f"The answers satisfy the equilibrium equation ({first.tag}):")
            self.verify(first.left, first.right, first.kind)
        for condition in self.conditions()[:1]:
            sheet.say(
                "And the deformations fit together, with ",
                condition.left,
                " = ",
                condition.right,
                ":",
            )
            self.show_elongations([condition.left, condition.right])
            self.verify(condition.left, condition.right, condition.kind)
        self.check_assumptions()
        if not sheet.steps[-1].lines:
            sheet.steps.pop()
