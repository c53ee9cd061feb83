"""The passages that every method shares: equilibrium, assumptions and checks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..errors import listing
from ..maths.algebra import ZERO, Expr, Symbol, opposite, symbols_in, terms_of
from ..parts.members import Gap
from ..solver.equilibrium import AXES
from ..solver.matrices import Matrices
from ..solver.solving import typical_motion
from ..values.kinds import DISPLACEMENT, FORCE, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from .elimination import LinearEquation, relate, state
from .members import MemberWriter, state_assembly


class ReasonedEquation(NamedTuple):
    """An equation not yet written, with the sentence that justifies it."""

    reason: tuple[str | Expr, ...]
    left: Expr
    right: Expr
    kind: PhysicalQuantity
    about: int | None = None  # the force that it is best solved for


def in_words(items: Iterable[str | Expr]) -> str:
    """Join symbols as in a sentence: "a, b and c"."""
    return listing(map(format, items), most=999)


def counted(number: int, noun: str) -> str:
    words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    return f"{words[number] if number < len(words) else number} {noun}{'' if number == 1 else 's'}"


def gap_name(name: str) -> str:
    return f"the {name}" if "gap" in name.lower() else f"the gap {name}"


class Writer(MemberWriter):
    """Writes about one solved structure. Subclasses supply its equilibrium and its geometry."""

    # What each kind of structure supplies.

    def introduce(self) -> None:
        """Say how the structure is cut free, and draw it."""
        raise NotImplementedError

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        """The equations of equilibrium: those needed now, and those that only give reactions."""
        raise NotImplementedError

    def introduce_geometry(self) -> None:
        raise NotImplementedError

    def conditions(self) -> list[ReasonedEquation]:
        """One equation between deformations for each redundant."""
        raise NotImplementedError

    def required_elongation(self, j: int) -> Expr:
        """How far the others' deformations stretch the place where a slack member lies."""
        raise NotImplementedError

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        """Introduce the unknown displacements; return them, and each force's stretch from them."""
        raise NotImplementedError

    def spare_balance(self) -> ReasonedEquation | None:
        """An equation of equilibrium that no method writes, and that can therefore check them."""
        return None

    # Equilibrium.

    def write(
        self, statements: Iterable[ReasonedEquation], unknowns: Iterable[Symbol] = ()
    ) -> list[LinearEquation]:
        sought, relations = self.unknowns.union(unknowns), []
        for reason, left, right, kind, _ in statements:
            if (
                self.system.artificial_restraints
                and not relate(self.sheet, left, right, kind, sought).unknowns
            ):
                continue  # the loads balance by themselves, as was said
            if reason:
                self.sheet.say(*reason)
            relations.append(state(self.sheet, left, right, kind, sought))
        return relations

    def count(self, relations: Sequence[LinearEquation]) -> None:
        found = list(dict.fromkeys(u for relation in relations for u in relation.unknowns))
        briefly = (f"It is indeterminate to degree {self.degree}.",)
        if not self.degree:
            self.sheet.say(
                "Equilibrium alone is enough: the structure is statically determinate.",
                briefly=("It is determinate.",),
            )
        elif len(found) - len(relations) == self.degree and relations:
            self.sheet.say(
                f"That is {counted(len(relations), 'equation')} for "
                f"{counted(len(found), 'unknown')}, "
                f"so the structure is indeterminate to degree {self.degree}.",
                briefly=briefly,
            )
        else:
            self.sheet.say(
                f"Equilibrium is not enough: the degree of indeterminacy is {self.degree}.",
                briefly=briefly,
            )

    def count_redundants(self) -> list[LinearEquation]:
        """Write every equation of equilibrium, and say how many more are needed."""
        self.introduce()
        now, later = self.balance()
        balance = self.write(now)
        self.count(balance)
        self.write(later)
        return balance

    # What varies along members, pretension, and one-way members.

    def assume(self) -> None:
        for member in self.members.values():
            self.laws.describe(member)
        state_assembly(self, self.balance)
        given = self.analysis.taken_closed
        if given:
            self.sheet.say(f"It is given that {listing(map(self._claim, given), most=99)}.")
        one_way = [j for j, force in enumerate(self.system.forces) if force.sense]
        claims = [self._claim(j) for j in one_way if j not in given]
        if claims:
            idle: list[str | Expr] = []
            if zeros := in_words(self.force[j] for j in sorted(self.slack)):
                idle = [", so ", *zeros, " is zero" if len(self.slack) == 1 else " are zero"]
            self.sheet.say(
                f"Assume that {listing(claims, most=99)}", *idle, ". This is checked at the end."
            )
        if self.system.artificial_restraints:
            self._choose_position()

    def _choose_position(self) -> None:
        sheet = self.sheet
        motion = self.analysis.model.describe_motion(
            typical_motion(Matrices(self.system), self.slack)
        )
        sheet.say(
            f"Then, within its clearances, {motion}. The loads do no work as it does, so they "
            "balance in any position. Take it as held where the clearances are most even:"
        )
        for movement in self.chosen_movements():
            sheet.equation(movement, sheet.number(movement.value, movement.kind))

    def chosen_movements(self) -> list[Symbol]:
        """The movements that no acting force fixes."""
        return [self.movement(i) for i in self.system.artificial_restraints]

    def movement(self, i: int) -> Symbol:
        """The letter for a point's movement along an axis."""
        axis, point = self.system.dofs[i].key
        letter = "uvw"[AXES.index(axis)]
        return self.sheet.symbol(letter, point, self.analysis.state.displacements[i], DISPLACEMENT)

    def chosen_work(self, forces: Sequence[Magnitude]) -> list[Expr]:
        """The virtual work, through the chosen movements, of what holds a `guided` system there."""
        guides = zip(
            self.system.artificial_restraints.values(), forces[len(self.force) :], strict=True
        )
        return [self.sheet.signed(total([force * moved]), DISPLACEMENT) for moved, force in guides]

    def _claim(self, j: int) -> str:
        force, member, acts = self.system.forces[j], self.members.get(j), j not in self.slack
        name = force.key[1]
        if member and isinstance(member.part, Gap):
            return f"{gap_name(name)} {'closes' if acts else 'stays open'}"
        if member and force.sense > 0:
            return f"{name} is {'taut' if acts else 'slack'}"
        return f"{name} {'is in contact' if acts else 'is not in contact'}"

    def _check_acting(self, j: int, pulls: bool) -> None:
        sheet, claim, is_given = self.sheet, self._claim(j), j in self.analysis.taken_closed
        if is_given:
            sheet.say(f"It was given that {claim}. The answers hold only while it pushes:")
        else:
            sheet.say(
                f"The assumption that {claim} holds, as it {'pulls' if pulls else 'pushes'}:",
                briefly=(f"As assumed, {claim}:",),
            )
        value = sheet.number(self.force[j].value, FORCE)
        bound = "≥" if self.system.forces[j].sense > 0 else "≤", ZERO
        sheet.equation(self.force[j], value, bound=bound, note="" if is_given else "✓")

    def check_assumptions(self) -> None:
        sheet = self.sheet
        for j, force in enumerate(self.system.forces):
            if not force.sense:
                continue
            name, pulls = force.key[1], force.sense > 0 and j in self.members
            if j not in self.slack:
                self._check_acting(j, pulls)
                continue
            required_elongation = (
                self.required_elongation(j)
                if force.sense > 0
                else opposite(self.required_elongation(j))
            )
            limit = force.sense * force.initial_deformation
            # A part that only just touches must not pass its limit by round-off.
            size = limit if self.slack[j] == 0 else sheet.evaluate(required_elongation)
            moved = sheet.symbol("s", name, size, DISPLACEMENT)
            what = "its ends move apart" if pulls else "the space there closes"
            room = "its slack" if pulls else "the clearance"
            self.show_elongations([required_elongation])
            sheet.say(
                f"The assumption that {self._claim(j)} holds, as {what} by ",
                moved,
                f", which is no more than {room}:",
            )
            allowed = sheet.number(limit, DISPLACEMENT)
            sides = (
                required_elongation,
                sheet.in_numbers(required_elongation),
                sheet.number(moved.value, DISPLACEMENT),
            )
            sheet.equation(moved, *sides, bound=("≤", allowed), note="✓")

    # Checks.

    def verify(self, left: Expr, right: Expr, kind: PhysicalQuantity) -> None:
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

    def check_fit(self, relation: LinearEquation) -> None:
        """Equilibrium holds for any value of a redundant, so test compatibility too.

        An equation that an answer was read straight from would agree whatever was wrong in it.
        """
        if relation.tag in self.sheet.combined and len(terms_of(relation.left)) > 1:
            self.sheet.say(f"The answers also satisfy the condition of fit ({relation.tag}):")
            self.verify(relation.left, relation.right, relation.kind)

    def check(self, relations: Sequence[LinearEquation]) -> None:
        sheet = self.sheet
        sheet.step("Check", "check")
        combined = [relation for relation in relations if relation.tag in sheet.combined]
        if spare := self.spare_balance():
            sheet.say(*spare.reason)
            self.verify(spare.left, spare.right, spare.kind)
        elif combined:
            fullest = max(combined, key=lambda relation: len(relation.unknowns))
            sheet.say(f"The answers satisfy the equilibrium equation ({fullest.tag}):")
            self.verify(fullest.left, fullest.right, fullest.kind)
        # The flexibilities worked out above gave the answers, so they cannot also check them.
        self._laws_shown = {delta: law for delta, law in self._laws_shown.items() if law is delta}
        conditions = self.conditions()
        for condition in conditions[:1]:
            sheet.say(
                "Worked afresh from the data, the deformations fit together",
                ". Test just the first condition, " if len(conditions) > 1 else ", with ",
                condition.left,
                " = ",
                condition.right,
                ":",
            )
            self.show_elongations([condition.left, condition.right])
            self.verify(condition.left, condition.right, condition.kind)
        self.check_assumptions()
