"""The flexibility method for bars with one redundant, as a first course writes it.

It uses δ = PL/AE on the released structure, in two cases that add up. Case 1, marked ′, has the
loads and every other cause. Case 2, marked ″, has the redundant alone.
"""

from __future__ import annotations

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
from .elimination import LinearEquation, state
from .flexibility import FlexibilityMethod, letter
from .writer import Writer


class TwoCases(FlexibilityMethod):
    """The steps that do not depend on the structure. A subclass gives its geometry and figures."""

    STATICS: ClassVar[str] = "equilibrium gives"
    GEOMETRY: ClassVar[str]  # why the elongations move the release as they do

    def __init__(self, writer: Writer, release: Release, name: str, sense: int) -> None:
        """`name` is the letter for the displacement at the release. Its `sense` is 1 if it is
        counted along the redundant, and -1 if against it.
        """
        super().__init__(writer, release.redundants)
        self.release, self.j, self.X = release, release.redundants[0], self.unknowns[0]
        self.loaded, self.unit = release.loaded.forces, release.unit[0].forces
        forces = writer.system.forces
        self.name = forces[self.j].key[1]
        members_first = sorted(writer.acting, key=lambda j: j not in writer.members)
        self.others = [j for j in members_first if j != self.j]
        self.loop = [j for j in self.others if self.unit[j] != 0]  # what the redundant acts on
        self.flexible = [j for j in self.loop if forces[j].flexibility]

        under_loads = [self.unit[j] * forces[j].initial_deformation for j in self.loop]
        under_unit = []
        for j in self.flexible:
            under_loads.append(self.unit[j] * self.loaded[j] * forces[j].flexibility)
            under_unit.append(self.unit[j] ** 2 * forces[j].flexibility)
        self.flexibility = sense * total(under_unit)
        values = sense * total(under_loads), self.flexibility * self.X.value
        self.displacements = [
            self.sheet.symbol(name, self.name, factored(value), DISPLACEMENT, case)
            for case, value in enumerate(values, 1)
        ]

    # What each kind of structure supplies, besides `introduce`.

    def displacement(self, case: int) -> Expr:
        """Return the displacement at the release, from the elongations of the other members."""
        raise NotImplementedError

    def real_displacement(self) -> Expr:
        """Say why the two cases' displacements must add up as they do, and return their sum."""
        raise NotImplementedError

    def statics(self, j: int, case: int) -> list[Expr]:
        """Return a force's formula from equilibrium, unless it can be seen at a glance."""
        return []

    def draw(self, case: int) -> None:
        """Draw one case, unless both have been drawn together."""

    # Words and letters.

    @property
    def causes(self) -> str:
        """What acts in case 1, as in "the loading and the misfit"."""
        writer = self.writer
        members = [writer.members[j] for j in self.others if j in writer.members]
        supports = [writer.system.forces[j] for j in self.others if j not in writer.members]
        gaps = [m for m in members if m.misfit != 0 and isinstance(m.part, Gap)]
        misfits = [m for m in members if m.misfit != 0 and not isinstance(m.part, Gap)]
        is_loaded = any(load != 0 for load in writer.system.loads.values())
        present = {
            "the loading": is_loaded or any(m.along.load for m in members),
            "the temperature change": any(m.thermal != 0 for m in members),
            "the misfit": any(m.assembled is None for m in misfits),
            "the strain of assembly": any(m.assembled is not None for m in misfits),
            "the closing of the gap": bool(gaps),
            "the support movement": any(f.initial_deformation != 0 for f in supports),
        }
        return listing(cause for cause, acts in present.items() if acts) or "no load"

    def letters(self) -> ReleaseLetters:
        """Return the labels for the figures."""
        first, second = (typeset(symbol, LABEL) for symbol in self.displacements)
        return ReleaseLetters(typeset(self.X, LABEL), self.causes, (first, second))

    def _force_value(self, j: int, case: int) -> Magnitude:
        return factored(self.loaded[j] if case == 1 else self.unit[j] * self.X.value)

    def force(self, j: int, case: int) -> Symbol:
        """Return the letter for a force in one case, such as P′."""
        P = self.writer.force[j]
        return self.sheet.symbol(P.letter, P.subscript, self._force_value(j, case), FORCE, case)

    def _share(self, j: int) -> Expr:
        """Return a force in case 2, as a multiple of the redundant."""
        return self.sheet.signed(self.unit[j], RATIO) * self.X

    def delta(self, j: int, case: int) -> Symbol:
        """Return the letter for a member's elongation in one case, such as δ′."""
        member = self.writer.members[j]
        parts = [self._force_value(j, case) * member.flexibility]
        if case == 1:
            parts += [member.thermal, member.load_elongation]
        return self.sheet.symbol("δ", member.name, total(parts), DISPLACEMENT, case)

    def deformation(self, j: int, case: int) -> Expr:
        """Return how far a member's ends move apart, or a support moves against its reaction."""
        writer = self.writer
        elongation = self.delta(j, case) if j in self.flexible else ZERO
        if case == 2:
            return elongation
        if j in writer.members:
            return elongation + writer.misfit(writer.members[j])
        return self.sheet.signed(writer.system.forces[j].initial_deformation, DISPLACEMENT, 6)

    def say_cases(self, removal: str, meaning: str) -> None:
        """Say how the redundant is removed, and what the displacement at its release means."""
        X, delta, (first, second) = self.X, letter("δ"), self.displacements
        opening = f"Take {X} as the redundant, and {removal}."
        self.sheet.say(
            f"{opening} What is left is stable and determinate. The real structure is the sum of "
            f"two cases of it: under {self.causes} (one prime), and under {X} alone (two primes). "
            f"Let {delta} be a member's elongation, and let {first} and {second} be {meaning}.",
            briefly=f"{opening} One prime is under {self.causes}, and two under {X}. "
            f"Let {delta} be an elongation, and {first} and {second} {meaning}.",
        )

    # The steps of the outline.

    def find_displacements(self) -> None:
        self.summed = self._under_loads() + self._under_redundant()

    def _under_loads(self) -> Expr:
        """Write case 1, and return its displacement at the release as a number."""
        writer, sheet = self.writer, self.sheet
        sheet.step(f"The released structure under {self.causes}")
        self.draw(1)
        sheet.say(f"With {self.X} gone, {self.STATICS}:")
        for j in self.others:
            P = self.force(j, 1)
            sheet.equation(P, *self.statics(j, 1), sheet.number(P.value, FORCE))
        writer.work_out_integrals(self.flexible)
        if self.flexible:
            sheet.say("The elongations that move the release are then:", briefly="")
        numbers: dict[Symbol, Expr] = {}
        for j in self.flexible:
            member, P, delta = writer.members[j], self.force(j, 1), self.delta(j, 1)
            letters, middle = writer.laws.elongation(member, P, sheet.number(P.value, FORCE))
            numbers[delta] = sheet.number(delta.value, DISPLACEMENT)
            sheet.equation(delta, letters, *writer.with_numbers(middle), numbers[delta])
        writer.note_misfits(self.loop, alone=True)
        sheet.say(self.GEOMETRY)
        formula = self.displacement(1)
        in_numbers = positive_first(substitute(formula, numbers.get))
        size = sheet.signed(sheet.evaluate(formula), DISPLACEMENT)
        sheet.equation(self.displacements[0], formula, in_numbers, size)
        return size

    def _under_redundant(self) -> Expr:
        """Write case 2, and return its displacement as a multiple of the redundant."""
        writer, sheet, X = self.writer, self.sheet, self.X
        sheet.step("The released structure under the redundant")
        self.draw(2)
        sheet.say(f"With {X} acting alone, {self.STATICS}:")
        for j in self.others:
            sheet.equation(self.force(j, 2), *self.statics(j, 2), self._share(j))
        sheet.say("The elongations, and the movement at the release, follow as before:", briefly="")
        for j in self.flexible:
            member = writer.members[j]
            letters, middle = writer.laws.stretched(member, self.force(j, 2), self._share(j))
            size = sheet.signed(self.unit[j] * member.flexibility, FLEXIBILITY) * X
            sheet.equation(self.delta(j, 2), letters, *writer.with_numbers(middle), size)
        size = sheet.signed(self.flexibility, FLEXIBILITY) * X
        sheet.equation(self.displacements[1], self.displacement(2), size)
        return size

    def compatibility(self) -> list[LinearEquation]:
        writer, real = self.writer, self.real_displacement()
        self.sheet.equation(add(self.displacements), real, tagged=True)
        laws = {writer.delta(j): writer.law(j) for j in writer.elastic([real])}
        real = substitute(real, laws.get)
        condition = state(self.sheet, self.summed, real, DISPLACEMENT, self.unknowns)
        writer.note_cancelling(condition)
        return [condition]

    def superpose(self) -> None:
        sheet = self.sheet
        sheet.step("Superpose")
        sheet.say("Every other force is the sum of its values in the two cases:", briefly="")
        for j in self.others:
            letters = self.force(j, 1) + self.force(j, 2)
            share = sheet.evaluate(self._share(j))
            numbers = sheet.signed(self.loaded[j], FORCE) + sheet.signed(share, FORCE)
            size = sheet.number(sheet.evaluate(numbers), FORCE)
            self.writer.announce(self.writer.force[j], [letters, numbers, size])
