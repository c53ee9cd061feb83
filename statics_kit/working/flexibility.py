"""The flexibility method: release the redundants, then make the cuts close."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations_with_replacement

from ..maths.algebra import ONE, Expr, Number, Symbol, add, is_one, is_zero, substitute
from ..parts.members import Gap
from ..solver.release import Release
from ..values.kinds import RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from .elimination import Elimination, LinearEquation, state
from .five_steps import five_steps
from .redundants import member_release
from .sheet import Working
from .writer import Writer, in_words


class Cases:
    """The released structure under its loads, and under a unit value of each redundant."""

    def __init__(self, writer: Writer, release: Release, forces: list[int] | None = None) -> None:
        self.writer, self.release, self.sheet = writer, release, writer.sheet
        self.forces = writer.acting if forces is None else forces
        self.unknowns = [writer.force[j] for j in release.redundants]
        self.numbers = [str(i + 1) for i in range(len(self.unknowns))]
        self.rows = [
            j for j in self.forces if writer.system.forces[j].flexibility or self.free(j) != 0
        ]

    def cancels(self) -> bool:
        """Whether the released structure's forces dwarf the real ones."""
        approx, states = (
            self.writer.unit_system.approx,
            (self.release.loaded, self.writer.analysis.state),
        )
        plain = [j for j in self.forces if not self.writer.system.forces[j].rotational]
        released, real = (max(abs(approx(state.forces[j])) for j in plain) for state in states)
        return released > 30 * real > 0

    def prescribed(self, j: int) -> bool:
        """Whether a redundant's free deformation belongs on the right-hand side, as a movement."""
        member = self.writer.members.get(j)
        rigid = (
            isinstance(member.part, Gap) if member else not self.writer.system.forces[j].internal
        )
        return rigid and j in self.release.redundants

    def free(self, j: int) -> Magnitude:
        return 0 if self.prescribed(j) else self.writer.system.forces[j].initial_deformation

    def flexibility(self, j: int) -> Expr:
        writer = self.writer
        kind = writer.displacement_kind(j) / writer.force[j].kind
        return self.sheet.number(writer.system.forces[j].flexibility or 0, kind)

    def unit(self, j: int, i: int) -> Expr:
        kind = self.writer.force[j].kind / self.unknowns[i].kind
        return self.sheet.number(self.release.unit[i].forces[j], kind)

    def loaded(self, j: int) -> Expr:
        return self.sheet.number(self.release.loaded.forces[j], self.writer.force[j].kind)

    def cleared(self, relation: LinearEquation) -> LinearEquation:
        """An equation of compatibility, without any factor that has no known value."""
        return relation

    def shown(self, value: Magnitude, kind: PhysicalQuantity) -> Expr:
        return self.sheet.signed(value, kind)

    @staticmethod
    def letter(letter: str, subscript: str = "") -> Symbol:
        """A letter for prose or a heading, which stands for a different value in each row."""
        return Symbol(letter, subscript, None, RATIO)

    def n(self, i: int) -> Symbol:
        return self.letter("n", self.numbers[i] if len(self.numbers) > 1 else "")

    def tabulate(self) -> None:
        self.tabulate_forces()
        self.list_members()

    def introduce_columns(self) -> None:
        each = [
            part
            for i, X in enumerate(self.unknowns)
            for part in ("; " if i else " ", self.n(i), " under ", X, " = 1 alone")
        ]
        zero = self.letter(self.writer.letter, "0")
        self.sheet.say(
            "Equilibrium now gives every force: ", zero, " under the loads alone, and", *each, "."
        )

    def tabulate_forces(self) -> None:
        cases = range(len(self.unknowns))
        self.introduce_columns()
        self.sheet.table(
            ["", (self.letter(self.writer.letter, "0"), " (loads alone)"), *map(self.n, cases)],
            [
                [self.writer.force[j], self.loaded(j), *(self.unit(j, i) for i in cases)]
                for j in self.forces
            ],
        )

    def list_members(self) -> None:
        writer, sheet = self.writer, self.sheet
        springy = [j for j in self.rows if writer.system.forces[j].flexibility]
        writer.work_out_integrals(j for j in springy if j in writer.members)
        if springy:
            meanings = {
                "its turn under a unit moment"
                if writer.system.forces[j].rotational
                else "its stretch under a unit force"
                for j in springy
            }
            meaning = ", or ".join(sorted(meanings))
            sheet.say("A part's flexibility ", self.letter("c"), f" is {meaning}:")
        for j in springy:
            size = self.flexibility(j)
            assert isinstance(size, Number)
            c = sheet.symbol("c", writer.force[j].subscript, size.value, size.kind)
            if j in writer.members:
                sides = writer.laws.stretched(writer.members[j], ONE, ONE)
                if not writer.members[j].tapers:  # which has just been worked out
                    sheet.equation(c, *sides, size)
            else:
                sheet.equation(c, size, note="(one over its stiffness)")
        self.list_free_movements()

    def list_free_movements(self) -> None:
        writer, sheet = self.writer, self.sheet
        moving = [j for j in self.rows if self.free(j) != 0]
        if moving:
            supports = any(j not in writer.members for j in moving)
            aside = " (for a support, its movement against its reaction)" if supports else ""
            bars = (writer.members[j] for j in moving if j in writer.members)
            if any(bar.load_elongation != 0 and not bar.is_pointed for bar in bars):
                aside += " (for a bar with a load along it, with no force at its first end)"
            sheet.say(
                "Some parts also move by ", self.letter("e"), f" with no force at all{aside}:"
            )
        for j in moving:
            kind, member = writer.displacement_kind(j), writer.members.get(j)
            e = sheet.symbol("e", writer.force[j].subscript, self.free(j), kind)
            sides = []
            if member:
                writer.note_misfits([j], alone=True)
                sides = [side + writer.misfit(member) for side in writer.laws.unforced(member)]
            sheet.equation(e, *sides, sheet.number(e.value, kind))

    def opening_sides(self, i: int, kind: PhysicalQuantity) -> list[Expr]:
        """The displacement at release i with no redundants, as sums to write in turn."""
        terms = [
            self.unit(j, i)
            * (
                self.loaded(j) * self.flexibility(j)
                + self.sheet.signed(self.free(j), self.writer.displacement_kind(j))
            )
            for j in self.rows
        ]
        return [add(terms)]

    def influence_sides(self, i: int, k: int, kind: PhysicalQuantity) -> list[Expr]:
        """The displacement that a unit redundant k causes at release i."""
        terms = []
        for j in self.rows:
            first, second = self.unit(j, i), self.unit(j, k)
            square = i == k and not is_one(first) and not is_zero(first)
            terms.append((first**2 if square else first * second) * self.flexibility(j))
        return [add(terms)]

    def opening_rule(self) -> list[str | Expr]:
        stretch = self.letter(self.writer.letter, "0") * self.letter("c")
        if not any(self.writer.system.forces[j].flexibility for j in self.rows):
            stretch = self.letter("e")
        elif any(self.free(j) != 0 for j in self.rows):
            stretch += self.letter("e")
        return ["the sum of ", self.letter("n") * stretch]

    def influence_rule(self) -> list[str | Expr]:
        one = len(self.unknowns) == 1
        pair = self.letter("n") ** 2 if one else self.letter("n", "i") * self.letter("n", "j")
        return ["the sum of ", pair * self.letter("c")]

    def _summed(
        self,
        letter: str,
        subscript: str,
        terms: list[Expr],
        value: Magnitude,
        kind: PhysicalQuantity,
    ) -> Symbol:
        symbol = self.sheet.symbol(letter, subscript, value, kind)
        self.sheet.equation(symbol, *terms, self.shown(value, kind))
        return symbol

    def conditions(self) -> list[tuple[Expr, Expr, PhysicalQuantity]]:
        """Write the displacements at the releases; return compatibility in letters."""
        writer, sheet, release = self.writer, self.sheet, self.release
        kinds = [writer.displacement_kind(j) for j in release.redundants]
        moved = [
            -writer.system.forces[j].initial_deformation if self.prescribed(j) else 0
            for j in release.redundants
        ]
        sheet.say(
            "By virtual work, the released structure's displacement ",
            self.letter("Δ"),
            " along a redundant is ",
            *self.opening_rule(),
            ":",
        )
        gaps = [
            self._summed(
                "Δ",
                f"{name}0",
                self.opening_sides(i, kinds[i]),
                total([release.gaps[i], moved[i]]),
                kinds[i],
            )
            for i, name in enumerate(self.numbers)
        ]
        either = ", the same either way round:" if len(gaps) > 1 else ":"
        sheet.say(
            "The displacement ",
            self.letter("f"),
            " from a unit redundant is ",
            *self.influence_rule(),
            either,
        )
        f: dict[tuple[int, int], Symbol] = {}
        for i, k in combinations_with_replacement(range(len(gaps)), 2):
            kind = kinds[i] / self.unknowns[k].kind
            terms, name = self.influence_sides(i, k, kind), self.numbers[i] + self.numbers[k]
            f[i, k] = f[k, i] = self._summed("f", name, terms, release.flexibility[i][k], kind)
        for X, size, kind in zip(self.unknowns, moved, kinds, strict=True):
            if size != 0:
                real = sheet.signed(size, kind, 6)
                sheet.say(
                    "In the real structure, the displacement along ", X, " is given as ", real, "."
                )
        return [
            (
                add([gap, *(f[i, k] * X for k, X in enumerate(self.unknowns))]),
                sheet.signed(moved[i], kinds[i], 6),
                kinds[i],
            )
            for i, gap in enumerate(gaps)
        ]

    def conclude(self) -> None:
        """Anything to add once every force is known."""


def by_unit_cases(writer: Writer, redundants: str | Iterable[str] | None = None) -> Working:
    """The general form, with Δ_10 and f_11, however few the redundants."""
    return in_general(writer, member_release(writer, redundants))


def in_general(writer: Writer, release: Release) -> Working:
    return by_cases(Cases(writer, release)) if release.redundants else five_steps(writer)


def by_cases(cases: Cases) -> Working:
    writer, sheet, unknowns = cases.writer, cases.sheet, cases.unknowns
    plural = "s" if len(unknowns) > 1 else ""
    sheet.step(f"Choose the redundant{plural}")
    writer.assume()
    balance = writer.count_redundants()
    sheet.say(
        "Take ",
        *in_words(unknowns),
        f" as the redundant{plural}. Release {'them' if plural else 'it'}, and what is left is "
        "stable and determinate.",
    )
    if cases.cancels():
        sheet.say(
            "It is close to being a mechanism, though, so large numbers will nearly cancel. By "
            "hand, keep more figures than are shown here, or release something else."
        )
    sheet.step("Solve the released structure")
    cases.tabulate()
    sheet.step(f"Displacement{plural} at the release{plural}")
    conditions = cases.conditions()

    sheet.step("Compatibility", "compatibility")
    sheet.say(
        f"Together, the loads and the redundant{plural} must restore what was released:", briefly=()
    )
    relations = []
    for letters, right, kind in conditions:
        numbers = substitute(
            letters, lambda s: None if s in unknowns else cases.shown(s.value, s.kind)
        )
        sheet.equation(letters, right)
        relations.append(cases.cleared(state(sheet, numbers, right, kind, unknowns)))
    Elimination(sheet, writer.announce).solve(relations)

    sheet.step("Superpose")
    sheet.say(
        "Every other force is its value under the loads, plus its share of each redundant:",
        briefly=(),
    )
    for j in cases.forces:
        if j not in cases.release.redundants:
            P = writer.force[j]
            shares = [
                sheet.signed(unit.forces[j], P.kind / X.kind) * sheet.number(X.value, X.kind)
                for X, unit in zip(unknowns, cases.release.unit, strict=True)
            ]
            summed = add([sheet.signed(cases.release.loaded.forces[j], P.kind), *shares])
            writer.announce(P, [summed, sheet.number(sheet.evaluate(summed), P.kind)])
    writer.stresses()
    cases.conclude()
    writer.check(balance)
    if not writer.conditions():
        writer.check_fit(relations[0])
    return sheet.finish()
