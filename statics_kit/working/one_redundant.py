"""Bars with one redundant: δ = PL/AE on the released structure, in two cases that add up.

Case 1, marked ′, has the loads and every other cause. Case 2, marked ″, has the redundant alone.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

from ..drawing.captions import ReleaseLetters
from ..errors import listing
from ..maths.algebra import ZERO, Expr, Symbol, add, positive_first, substitute
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.members import Gap
from ..solver.release import Release
from ..values.kinds import DISPLACEMENT, FLEXIBILITY, FORCE, RATIO
from ..values.magnitudes import Magnitude, factored, total
from .elimination import Elimination, state
from .sheet import Working
from .writer import Writer

Reason = tuple[str | Expr, ...]


class Released:
    """Subclasses say how the release moves, and draw it."""

    STATICS: ClassVar[str] = "equilibrium gives"
    REASON: ClassVar[str]  # why the elongations move the release as they do

    def __init__(self, writer: Writer, release: Release, letter: str, sense: int) -> None:
        """`sense` is 1 if the movement is counted along the redundant, and -1 if against it."""
        self.writer, self.release, self.sheet = writer, release, writer.sheet
        (self.j,), self.unit = release.redundants, release.unit[0].forces
        self.redundant = writer.force[self.j]
        self.name = writer.system.forces[self.j].key[1]
        members_first = sorted(writer.acting, key=lambda j: j not in writer.members)
        self.others = [j for j in members_first if j != self.j]
        self.loop = [j for j in self.others if self.unit[j] != 0]
        forces = writer.system.forces
        self.deforming = [j for j in self.loop if forces[j].flexibility]
        self.rate = sense * total(
            [self.unit[j] ** 2 * forces[j].flexibility for j in self.deforming] or [0]
        )
        stretches = [self.unit[j] * forces[j].initial_deformation for j in self.loop]
        stretches += [
            self.unit[j] * release.loaded.forces[j] * forces[j].flexibility for j in self.deforming
        ]
        values = sense * total(stretches), self.rate * self.redundant.value
        self.displacements = [
            self.sheet.symbol(letter, self.name, factored(value), DISPLACEMENT, case)
            for case, value in enumerate(values, 1)
        ]

    def introduce(self) -> None:
        raise NotImplementedError

    def geometry(self, case: int) -> Expr:
        """The movement at the release, from the elongations of the other members."""
        raise NotImplementedError

    def allowed(self) -> tuple[Reason, Expr]:
        """What the two movements must come to, and why."""
        raise NotImplementedError

    def statics(self, j: int, case: int) -> list[Expr]:
        """How a force follows from equilibrium, where that cannot be seen at a glance."""
        return []

    def draw(self, case: int) -> None:
        """Draw one case, unless both have been drawn together."""

    @property
    def causes(self) -> str:
        writer = self.writer
        members = [writer.members[j] for j in self.others if j in writer.members]
        supports = [writer.system.forces[j] for j in self.others if j not in writer.members]
        loads = any(load != 0 for load in writer.system.loads.values())
        made = [m for m in members if m.misfit != 0 and not isinstance(m.part, Gap)]
        present = {
            "the loading": loads or any(m.along.load for m in members),
            "the temperature change": any(m.thermal != 0 for m in members),
            "the misfit": any(m.assembled is None for m in made),
            "the strain of assembly": any(m.assembled is not None for m in made),
            "the closing of the gap": any(
                m.misfit != 0 and isinstance(m.part, Gap) for m in members
            ),
            "the support movement": any(f.initial_deformation != 0 for f in supports),
        }
        return listing(cause for cause, acts in present.items() if acts) or "no load"

    def letters(self) -> ReleaseLetters:
        first, second = (typeset(movement, LABEL) for movement in self.displacements)
        return ReleaseLetters(typeset(self.redundant, LABEL), self.causes, (first, second))

    def _force_value(self, j: int, case: int) -> Magnitude:
        if case == 1:
            return factored(self.release.loaded.forces[j])
        return factored(self.unit[j] * self.redundant.value)

    def force(self, j: int, case: int) -> Symbol:
        whole = self.writer.force[j]
        return self.sheet.symbol(
            whole.letter, whole.subscript, self._force_value(j, case), FORCE, case
        )

    def delta(self, j: int, case: int) -> Symbol:
        member = self.writer.members[j]
        parts = [
            self._force_value(j, case) * member.flexibility,
            *((member.thermal, member.load_elongation) if case == 1 else ()),
        ]
        return self.sheet.symbol("δ", member.name, total(parts), DISPLACEMENT, case)

    def deformation(self, j: int, case: int) -> Expr:
        """How far a member's ends move apart, or a support moves against its reaction."""
        member = self.writer.members.get(j)
        moved = self.sheet.signed(self.writer.system.forces[j].initial_deformation, DISPLACEMENT, 6)
        free = self.writer.misfit(member) if member else moved
        elastic = self.delta(j, case) if j in self.deforming else ZERO
        return elastic + free if case == 1 else elastic

    def say_cases(self, removal: str, movement: str) -> None:
        first, second = self.displacements
        self.sheet.say(
            "Take ",
            self.redundant,
            f" as the redundant, and {removal}. What is left is stable and determinate. The real "
            f"structure is the sum of two cases of it: under {self.causes} (one prime), and under ",
            self.redundant,
            " alone (two primes). Let ",
            Symbol("δ", "", None, DISPLACEMENT),
            " be a member's elongation, and let ",
            first,
            " and ",
            second,
            f" be {movement}.",
            briefly=(
                "Take ",
                self.redundant,
                f" as the redundant, and {removal}. ",
                f"One prime is under {self.causes}, and two under ",
                self.redundant,
                ". Let ",
                Symbol("δ", "", None, DISPLACEMENT),
                " be an elongation, and ",
                first,
                " and ",
                second,
                f" {movement}.",
            ),
        )


def by_two_cases(released: Released) -> Working:
    writer, sheet, X = released.writer, released.sheet, released.redundant
    sheet.step("Choose the redundant")
    writer.assume()
    balance = writer.count_redundants()
    released.introduce()

    sheet.step(f"The released structure under {released.causes}")
    first = _under_loads(released)
    sheet.step("The released structure under the redundant")
    second = _under_redundant(released)

    sheet.step("Compatibility", "compatibility")
    reason, allowed = released.allowed()
    sheet.say(*reason)
    sheet.equation(add(released.displacements), allowed, tagged=True)
    laws = {writer.delta(j): writer.law(j) for j in writer.elastic([allowed])}
    relation = state(sheet, first + second, substitute(allowed, laws.get), DISPLACEMENT, [X])
    writer.note_cancelling(relation)
    Elimination(sheet, writer.announce).solve([relation])

    sheet.step("Superpose")
    sheet.say("Every other force is the sum of its values in the two cases:", briefly=())
    for j in released.others:
        P, loaded = writer.force[j], sheet.signed(released.release.loaded.forces[j], FORCE)
        summed = loaded + sheet.signed(sheet.evaluate(_share(released, j)), FORCE)
        letters = released.force(j, 1) + released.force(j, 2)
        writer.announce(P, [letters, summed, sheet.number(sheet.evaluate(summed), FORCE)])
    writer.stresses()
    writer.check(balance)
    return sheet.finish()


def _share(released: Released, j: int) -> Expr:
    return released.sheet.signed(released.release.unit[0].forces[j], RATIO) * released.redundant


def _in_terms(expr: Expr, terms: Mapping[Symbol, Expr]) -> Expr:
    return positive_first(substitute(expr, terms.get))


def _under_loads(released: Released) -> Expr:
    """Write the movement at the release, and return it as a number."""
    writer, sheet = released.writer, released.sheet
    released.draw(1)
    sheet.say("With ", released.redundant, f" gone, {released.STATICS}:")
    for j in released.others:
        P = released.force(j, 1)
        sheet.equation(P, *released.statics(j, 1), sheet.number(P.value, FORCE))
    writer.work_out_integrals(released.deforming)
    if released.deforming:
        sheet.say("The elongations that move the release are then:", briefly=())
    numbers: dict[Symbol, Expr] = {}
    for j in released.deforming:
        member, P, delta = writer.members[j], released.force(j, 1), released.delta(j, 1)
        letters, middle = writer.laws.elongation(member, P, sheet.number(P.value, FORCE))
        numbers[delta] = sheet.number(delta.value, DISPLACEMENT)
        sheet.equation(delta, letters, *writer.with_numbers(middle), numbers[delta])
    writer.note_misfits(released.loop, alone=True)
    movement, formula = released.displacements[0], released.geometry(1)
    sheet.say(released.REASON)
    size = sheet.signed(sheet.evaluate(formula), DISPLACEMENT)
    sheet.equation(movement, formula, _in_terms(formula, numbers), size)
    return size


def _under_redundant(released: Released) -> Expr:
    """Write the movement at the release, and return it as so much for each unit of force."""
    writer, sheet, X = released.writer, released.sheet, released.redundant
    released.draw(2)
    sheet.say("With ", X, f" acting alone, {released.STATICS}:")
    for j in released.others:
        sheet.equation(released.force(j, 2), *released.statics(j, 2), _share(released, j))
    sheet.say("The elongations, and the movement at the release, follow as before:", briefly=())
    rates: dict[Symbol, Expr] = {}
    for j in released.deforming:
        member, P, delta = writer.members[j], released.force(j, 2), released.delta(j, 2)
        letters, middle = writer.laws.stretched(member, P, _share(released, j))
        rate = released.release.unit[0].forces[j] * member.flexibility
        rates[delta] = sheet.signed(rate, FLEXIBILITY) * X
        sheet.equation(delta, letters, *writer.with_numbers(middle), rates[delta])
    formula = released.geometry(2)
    size = sheet.signed(released.rate, FLEXIBILITY) * X
    sheet.equation(released.displacements[1], formula, size)
    return size
