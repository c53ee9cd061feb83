"""The flexibility method for structures of axial members, with the usual table."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..mechanics.release import Release
from ..models.members import Gap
from ..values.kinds import FLEXIBILITY, MOVEMENT, Kind
from ..values.scalars import Scalar
from .algebra import Expr, Symbol, add, is_one, is_zero, substitute
from .compatibility import five_steps
from .elimination import Elimination, state
from .redundants import released
from .sheet import Sheet, Working
from .writer import Writer, in_words


def by_flexibility(writer: Writer, redundants: str | Iterable[str] | None = None) -> Working:
    names = {writer.system.forces[j].key[1]: j for j in reversed(range(len(writer.force)))}
    names |= {symbol.name: j for j, symbol in enumerate(writer.force)}
    last_first = list(reversed(writer.acting))
    spare = [j for j in last_first if j not in writer.members]
    # A teacher removes the far wall, but leaves a pin alone and cuts a rod.
    preferred = (spare[:-1] if len(spare) > 1 else []) + [
        j for j in last_first if j in writer.members
    ]
    release = released(writer.answer, redundants, names, preferred + spare)
    if not release.redundants:
        return five_steps(writer)
    sheet = writer.sheet
    unknowns = [writer.force[j] for j in release.redundants]

    sheet.step("Choose the redundants")
    writer.assume()
    writer.introduce()
    now, later = writer.balance()
    balance = writer.write(now)
    writer.count(balance)
    writer.write(later)
    sheet.say(
        "Take ",
        *in_words(unknowns),
        f" as the redundant{'s' if len(unknowns) > 1 else ''}. Cut there, and the released "
        "structure is stable and determinate.",
    )

    cases = Cases(writer, release)
    sheet.step("Solve the released structure")
    cases.tabulate()
    sheet.step("Displacements at the cuts" if len(unknowns) > 1 else "Displacement at the cut")
    conditions = cases.conditions()

    sheet.step("Compatibility")
    sheet.say(
        "The real structure is not cut, so the loads and the redundants together must leave it "
        "whole:"
    )
    relations = []
    for letters, right, kind in conditions:
        numbers = substitute_known(sheet, letters, unknowns)
        sheet.equation(letters, right)
        relations.append(state(sheet, numbers, right, kind, unknowns))
    found = Elimination(sheet, writer.announce).solve(relations)

    sheet.step("Superpose")
    sheet.say("Every other force is its value under the loads, plus its share of each redundant:")
    for j in writer.acting:
        if j not in release.redundants:
            P = writer.force[j]
            shares = [
                sheet.signed(unit.forces[j], P.kind / X.kind) * sheet.number(found[X], X.kind)
                for X, unit in zip(unknowns, release.unit, strict=True)
            ]
            total = add([sheet.signed(release.loaded.forces[j], P.kind), *shares])
            writer.announce(P, [total, sheet.number(sheet.evaluate(total), P.kind)])
    writer.stresses()
    writer.check(balance)
    return sheet.finish()


def substitute_known(sheet: Sheet, expr: Expr, unknowns: Sequence[Symbol]) -> Expr:
    return substitute(expr, lambda s: None if s in unknowns else sheet.number(s.value, s.kind))


class Cases:
    """The released structure under its loads, and under a unit value of each redundant."""

    def __init__(self, writer: Writer, release: Release) -> None:
        self.writer, self.release, self.sheet = writer, release, writer.sheet
        self.unknowns = [writer.force[j] for j in release.redundants]
        self.numbers = [str(i + 1) for i in range(len(self.unknowns))]
        self.rows = [
            j for j in writer.acting if writer.system.forces[j].flexibility or self.free(j) != 0
        ]

    def prescribed(self, j: int) -> bool:
        """Whether a redundant's free deformation belongs on the right-hand side, as a movement."""
        member = self.writer.members.get(j)
        return j in self.release.redundants and (member is None or isinstance(member.part, Gap))

    def free(self, j: int) -> Scalar:
        return 0 if self.prescribed(j) else self.writer.system.forces[j].free

    def flexibility(self, j: int) -> Expr:
        writer = self.writer
        kind = writer.movement_kind(j) / writer.force[j].kind
        return self.sheet.number(writer.system.forces[j].flexibility or 0, kind)

    def unit(self, j: int, i: int) -> Expr:
        kind = self.writer.force[j].kind / self.unknowns[i].kind
        return self.sheet.number(self.release.unit[i].forces[j], kind)

    def loaded(self, j: int) -> Expr:
        return self.sheet.number(self.release.loaded.forces[j], self.writer.force[j].kind)

    def letter(self, letter: str, subscript: str = "") -> Symbol:
        """A column's heading, which stands for a different value in each row."""
        return Symbol(letter, subscript, None, FLEXIBILITY)

    def n(self, i: int) -> Symbol:
        return self.letter("n", self.numbers[i] if len(self.numbers) > 1 else "")

    def tabulate(self) -> None:
        writer, sheet = self.writer, self.sheet
        zero = self.letter(writer.letter, "0")
        each = [
            part
            for i, X in enumerate(self.unknowns)
            for part in ("; " if i else " ", self.n(i), " under ", X, " = 1 alone")
        ]
        sheet.say(
            "Equilibrium now gives every force: ", zero, " under the loads alone, and", *each, "."
        )
        header: list[object] = ["", zero, *map(self.n, range(len(self.unknowns)))]
        rows = [
            [writer.force[j], self.loaded(j), *(self.unit(j, i) for i in range(len(self.unknowns)))]
            for j in writer.acting
        ]
        sheet.table(header, rows)
        sheet.say("Each member stretches by ", self.letter("c"), " for each unit of force:")
        for j in self.rows:
            member = writer.members.get(j)
            c = sheet.symbol(
                "c",
                writer.force[j].subscript,
                *self._flexibility_of(j),
                primes=int(writer.system.forces[j].turning),
            )
            if member and member.flexibility:
                (L, A, E), (length, area, modulus) = writer.properties(member)
                sheet.equation(c, L / (A * E), length / (area * modulus), self.flexibility(j))
            elif writer.system.forces[j].flexibility:
                sheet.equation(c, self.flexibility(j), note="(one over the spring's stiffness)")
        if any(self.free(j) != 0 for j in self.rows):
            sheet.say(
                "Heat, misfit and support movement add ",
                self.letter("e"),
                ", which needs no force (a support counts minus its movement along its reaction):",
            )
        for j in self.rows:
            if self.free(j) != 0:
                kind, member = writer.movement_kind(j), writer.members.get(j)
                e = sheet.symbol(
                    "e", writer.force[j].subscript, self.free(j), kind, primes=int(kind != MOVEMENT)
                )
                parts = (
                    [writer.thermal(member)[1] + sheet.signed(member.misfit, kind, 6)]
                    if member
                    else []
                )
                sheet.equation(e, *parts, sheet.number(e.value, kind))

    def _flexibility_of(self, j: int) -> tuple[Scalar, Kind]:
        writer = self.writer
        return writer.system.forces[j].flexibility or 0, writer.movement_kind(j) / writer.force[
            j
        ].kind

    def opening(self, j: int, i: int) -> Expr:
        """Row j's part of the displacement that the loads cause at cut i."""
        free = self.sheet.signed(self.free(j), self.writer.movement_kind(j))
        return self.unit(j, i) * (self.loaded(j) * self.flexibility(j) + free)

    def influence(self, j: int, i: int, k: int) -> Expr:
        """Row j's part of the displacement that a unit redundant k causes at cut i."""
        first, second = self.unit(j, i), self.unit(j, k)
        return (
            first**2 if i == k and not is_one(first) and not is_zero(first) else first * second
        ) * self.flexibility(j)

    def summed(self, symbol: tuple[str, str], terms: list[Expr], kind: Kind) -> Symbol:
        sheet = self.sheet
        total = add(terms)
        letter = sheet.symbol(*symbol, sheet.evaluate(total), kind)
        sheet.equation(letter, total, sheet.number(letter.value, kind))
        return letter

    def conditions(self) -> list[tuple[Expr, Expr, Kind]]:
        """Write the displacements at the cuts; return the compatibility equations in letters."""
        writer, sheet, cuts = self.writer, self.sheet, self.release.redundants
        kinds = [writer.movement_kind(j) for j in cuts]
        n, c = self.letter("n"), self.letter("c")
        stretch = self.letter(writer.letter, "0") * c
        stretch = (
            stretch + self.letter("e") if any(self.free(j) != 0 for j in self.rows) else stretch
        )
        sheet.say(
            "By virtual work, the displacement that the loads cause along a redundant is the "
            "sum of ",
            n * stretch,
            ":",
        )
        gaps = [
            self.summed(("Δ", f"{name}0"), [self.opening(j, i) for j in self.rows], kinds[i])
            for i, name in enumerate(self.numbers)
        ]
        pair = n**2 if len(cuts) == 1 else self.letter("n", "i") * self.letter("n", "j")
        sheet.say(
            "That from a unit redundant is the sum of ",
            pair * c,
            ", the same either way round:" if len(cuts) > 1 else ":",
        )
        f: dict[tuple[int, int], Symbol] = {}
        for i, first in enumerate(self.numbers):
            for k, second in list(enumerate(self.numbers))[i:]:
                terms = [self.influence(j, i, k) for j in self.rows]
                f[i, k] = f[k, i] = self.summed(
                    ("f", first + second), terms, kinds[i] / self.unknowns[k].kind
                )
        return [
            (
                add([gaps[i], *(f[i, k] * X for k, X in enumerate(self.unknowns))]),
                sheet.signed(
                    -writer.system.forces[j].free if self.prescribed(j) else 0, kinds[i], 6
                ),
                kinds[i],
            )
            for i, j in enumerate(cuts)
        ]
