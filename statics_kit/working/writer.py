"""The passages that every method shares: equilibrium, compatibility, assumptions and checks."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..errors import listing
from ..maths.algebra import (
    ONE,
    ZERO,
    Expr,
    Symbol,
    add,
    integer,
    is_zero,
    opposite,
    positive_first,
    symbols_in,
    terms_of,
    with_positive_left,
)
from ..parts.loads import Distributed
from ..parts.members import Gap, Member
from ..solver.equilibrium import (
    AXES,
    LOAD,
    UNIT_VECTORS,
    Direction,
    Equilibrium,
    ForceOnBody,
    TableRow,
    dot,
)
from ..solver.matrices import Matrices
from ..solver.release import choose_redundants
from ..solver.solving import solve_without, typical_motion
from ..solver.under_restrained import with_artificial_supports
from ..values.kinds import DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude, root, total
from .elimination import LinearEquation, collected, relate, state
from .members import MemberWriter


class ReasonedEquation(NamedTuple):
    """An equation not yet written, with the sentence that justifies it, if it needs one."""

    reason: str
    left: Expr
    right: Expr
    kind: PhysicalQuantity
    about: int | None = None  # the force that it is best solved for


def in_words(items: Iterable[str | Expr]) -> str:
    """Join symbols as in a sentence: "a, b and c"."""
    return listing(map(format, items), most=999)


def counted(number: int, noun: str) -> str:
    """Write a count in words: "two equations"."""
    words = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    return f"{words[number] if number < len(words) else number} {noun}{'' if number == 1 else 's'}"


def gap_name(name: str) -> str:
    """Name a gap in a sentence, without saying "gap" twice."""
    return f"the {name}" if "gap" in name.lower() else f"the gap {name}"


def solved_for(reaction: Symbol, equation: ReasonedEquation) -> ReasonedEquation:
    """Rearrange an equation for a reaction that is one of its terms."""
    whole = equation.left + opposite(equation.right)
    if reaction not in terms_of(whole):
        whole = opposite(whole)
    others = add(term for term in terms_of(whole) if term is not reaction)
    return equation._replace(left=reaction, right=positive_first(opposite(others)))


class Writer(MemberWriter):
    """Writes about one solved structure, from its table of equilibrium.

    A method such as `five_steps` puts these passages in order. A subclass for each kind of
    structure supplies the words, the sketches, and the geometry that a teacher would use for it.
    """

    ARM_DIGITS: ClassVar[int] = 6  # a lever arm that is data keeps all its figures
    FACTOR_LAST: ClassVar[bool] = False  # write P cos 30°, and not 0.866 P

    # What each kind of structure supplies.

    def introduce(self) -> None:
        """Say how the structure is cut free, and draw it."""
        raise NotImplementedError

    def row_equation(self, i: int) -> ReasonedEquation:
        """Return row `i` of the table, arranged and explained as suits this kind of structure."""
        raise NotImplementedError

    def introduce_geometry(self) -> None:
        """Say how the structure moves, and draw it."""
        raise NotImplementedError

    def conditions(self) -> list[ReasonedEquation]:
        """Return an equation of compatibility for each redundant.

        Virtual work serves any structure. A kind whose geometry says it better replaces this.
        """
        conditions, reason = [], "The same movement must fit every member:"
        for j in self.redundants:
            left, right = self.change(j), self.required_elongation(j)
            if is_zero(left):
                left, right = with_positive_left(right, left)
            about = j if j in self.members else None
            conditions.append(
                ReasonedEquation(reason, left, right, self.displacement_kind(j), about)
            )
            reason = ""
        return conditions

    def introduce_displacements(self, unknowns: Sequence[Symbol]) -> None:
        """Say what the unknowns of the stiffness method are."""
        raise NotImplementedError

    def unused_equilibrium(self) -> ReasonedEquation | None:
        """Return an equation of equilibrium that no method writes, and that can check them."""
        return None

    # Equilibrium: the rows of the table.

    @cached_property
    def table(self) -> Equilibrium:
        return self.analysis.model.equilibrium()

    @cached_property
    def restrained(self) -> dict[int, int]:
        """Each degree of freedom that one rigid support holds by itself, with that reaction."""
        found = {}
        for j in self.acting:
            force = self.system.forces[j]
            if j not in self.members and not force.flexibility and len(force.column) == 1:
                found[min(force.column)] = j
        return found

    def size_of(self, force: ForceOnBody) -> Expr:
        """Return an unknown's letter, or a load's size."""
        if force.force != LOAD:
            return self.force[force.force]
        if isinstance(force.source, Distributed):
            return self.resultant(force.source, force.size)
        kind = MOMENT if force.along is None else self.member_law.force.kind
        return self.sheet.signed(force.size, kind, 4 if isinstance(force.source, Member) else 6)

    def resultant(self, load: Distributed, size: Magnitude) -> Expr:
        """Write one resultant of a distributed load as the area of its rectangle or triangle."""
        if load.curve or size == 0:
            return self.sheet.signed(size, FORCE)
        width = total([load.end, -load.start])
        share, peak = ONE, load.first
        if not load.is_uniform:
            share, peak = ONE / integer(2), 2 * size / width
        return share * self.sheet.signed(peak, INTENSITY, 6) * self.sheet.signed(width, LENGTH, 6)

    def factors(self, force: ForceOnBody, direction: Direction) -> list[Expr]:
        """Write a force's direction cosine or lever arm, in as many parts as a teacher would."""
        factor = direction.factor(force)
        if direction.vector not in UNIT_VECTORS:
            factor /= root(self.sheet.magnitude(dot(direction.vector, direction.vector)))
        if direction.centre is None or force.along is None:
            return [self.sheet.signed(factor, RATIO)]
        return [self.sheet.signed(factor, LENGTH, self.ARM_DIGITS)]

    def sums(self, kept: Collection[str], direction: Direction) -> tuple[Expr, Expr]:
        """Return the unknowns' terms and the loads' terms of an equation. They add up to zero."""
        unknowns: list[Expr] = []
        loads: list[Expr] = []
        factor_last = self.FACTOR_LAST or direction.centre is not None
        for force, _ in self.table.terms(kept, direction):
            if force.force in self.slack:
                continue
            size = self.size_of(force)
            for factor in self.factors(force, direction):
                term = size * factor if factor_last else factor * size
                (loads if force.force == LOAD else unknowns).append(term)
        return add(unknowns), add(loads)

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        """Return the equations of equilibrium: those needed now, and those that give reactions."""
        now, later = [], []
        for i in self.rows_to_write():
            if i in self.restrained:
                later.append(solved_for(self.force[self.restrained[i]], self.row_equation(i)))
            else:
                now.append(self.row_equation(i))
        return now, later

    def rows_to_write(self) -> Iterable[int]:
        return range(len(self.table.rows))

    def write(
        self, equations: Iterable[ReasonedEquation], unknowns: Iterable[Symbol] = ()
    ) -> list[LinearEquation]:
        """Write and number some equations in the forces and any more `unknowns`, for solving."""
        sought, written = self.unknowns.union(unknowns), []
        for reason, left, right, kind, _ in equations:
            sides = self.sheet, left, right, kind, sought
            if self.system.artificial_restraints and not relate(*sides).unknowns:
                continue  # the loads balance by themselves, as was said
            if reason:
                self.sheet.say(reason)
            written.append(state(*sides))
        return written

    def count(self, equations: Sequence[LinearEquation]) -> None:
        """Say whether the equations of equilibrium are enough."""
        unknowns: set[Symbol] = set()
        for equation in equations:
            unknowns.update(equation.unknowns)
        verdict = f"indeterminate to degree {self.degree}."
        words = f"Equilibrium is not enough: the degree of indeterminacy is {self.degree}."
        if not self.degree:
            verdict = "determinate."
            words = "Equilibrium alone is enough: the structure is statically determinate."
        elif equations and len(unknowns) - len(equations) == self.degree:
            have, need = counted(len(equations), "equation"), counted(len(unknowns), "unknown")
            words = f"That is {have} for {need}, so the structure is {verdict}"
        self.sheet.say(words, briefly=f"It is {verdict}")

    def count_redundants(self) -> list[LinearEquation]:
        """Write every equation of equilibrium, and say how many more are needed."""
        self.introduce()
        now, later = self.balance()
        equations = self.write(now)
        self.count(equations)
        self.write(later)
        return equations

    # Compatibility: the columns of the table.

    def displacement_letter(self, i: int) -> Symbol:
        """Return the letter for a point's displacement along an axis."""
        (axis, point), called = self.system.dofs[i].key, self.member_law.displacement
        letter = called.letters.split()[AXES.index(axis)]
        return self.sheet.symbol(letter, point, self.analysis.state.displacements[i], called.kind)

    @cached_property
    def sought(self) -> list[int]:
        """The degrees of freedom whose displacements are unknown."""
        known = {*self.restrained, *self.system.artificial_restraints}
        return [i for i in range(len(self.system.dofs)) if i not in known]

    def displacement(self, i: int) -> Expr:
        """Return a number where a support holds the structure, and otherwise a letter."""
        if i not in self.restrained:
            return self.displacement_letter(i)
        j = self.restrained[i]
        moved = self.system.forces[j].initial_deformation / self.system.forces[j].column[i]
        return self.sheet.signed(moved, self.displacement_kind(j), 6)

    def stretches(self, moves: Iterable[tuple[TableRow, Expr]] | None = None) -> dict[int, Expr]:
        """Write each force's deformation in the displacements that go with some rows.

        A piece that moves the way that a bar pulls it shortens that bar, hence the minus sign.
        """
        if moves is None:
            # Going axis by axis puts a bar's two ends side by side, as in u_B − u_A.
            rows = self.table.rows
            by_axis = sorted(range(len(rows)), key=lambda i: rows[i].direction.vector, reverse=True)
            moves = [(rows[i], self.displacement(i)) for i in by_axis]
        terms: dict[int, list[Expr]] = {j: [] for j in self.acting}
        for (_, kept, direction), move in moves:
            for force, _ in self.table.terms(kept, direction):
                if force.force in terms:
                    terms[force.force] += [
                        -(move * factor if self.FACTOR_LAST else factor * move)
                        for factor in self.factors(force, direction)
                    ]
        supports = self.restrained.values()
        return {j: positive_first(add(terms[j])) for j in terms if j not in supports}

    def displacements(self) -> tuple[list[Symbol], dict[int, Expr]]:
        """Introduce the unknown displacements. Return them, and each force's stretch in them."""
        unknowns = [self.displacement_letter(i) for i in self.sought]
        self.introduce_displacements(unknowns)
        return unknowns, self.stretches()

    def change(self, j: int) -> Expr:
        """Return how far a member's ends move apart, or a support moves against its reaction."""
        if j in self.members:
            return self.stretch(j)
        moved = self.system.forces[j].initial_deformation
        return self.sheet.signed(moved, self.displacement_kind(j), 6)

    @cached_property
    def redundants(self) -> list[int]:
        """The usual redundants: members for choice, and the last of those."""
        preferred = sorted(self.acting, key=lambda j: (j not in self.members, -j))
        return choose_redundants(self.system, self.slack, preferred)

    def by_virtual_work(self, loads: dict[int, Magnitude], kind: PhysicalQuantity = RATIO) -> Expr:
        """Write the displacement along some unit loads, in the stretches of the other members.

        `kind` is that of a member's force under those loads.
        """
        bare = [force._replace(initial_deformation=0) for force in self.system.forces]
        virtual = with_artificial_supports(replace(self.system, forces=bare, loads=loads))
        unit = solve_without(virtual, {*self.redundants, *self.slack}).forces
        terms = [
            self.sheet.signed(unit[j], kind) * self.change(j) for j in self.acting if unit[j] != 0
        ]
        guides = unit[len(self.force) :]  # the forces in the artificial restraints come last
        for chosen, force in zip(self.chosen_displacements(), guides, strict=True):
            terms.append(self.sheet.signed(-force, kind * DISPLACEMENT / chosen.kind) * chosen)
        return positive_first(add(terms))

    def required_elongation(self, j: int) -> Expr:
        """Write how far the others' deformations stretch the place where a member lies."""
        return self.by_virtual_work(self.system.forces[j].column)

    # Results that may be asked for, each as a letter and its formula.

    def displacements_of(self, point: str) -> list[ReasonedEquation]:
        """Return each component of a point's displacement, by virtual work."""
        equations = []
        for i, dof in enumerate(self.system.dofs):
            if dof.key[1] == point and not dof.rotational:
                u, axis = self.displacement_letter(i), dof.key[0]
                reason = (
                    f"Put a unit load at {point} along {axis}. By virtual work, multiply each "
                    "force that balances it by its part's real change of length, and add:"
                )
                if i in self.restrained:
                    reason = f"The support holds {point} along {axis}:"
                equations.append(ReasonedEquation(reason, u, self.by_virtual_work({i: 1}), u.kind))
        return equations

    # What varies along members, pretension, and one-way members.

    def assume(self) -> None:
        """State what the method starts from, and which wires and gaps are taken to act."""
        for member in self.members.values():
            self.laws.describe(member)
        if any(member.assembled is not None for member in self.members.values()):
            state_assembly(self)
        given = self.analysis.taken_closed
        if given:
            self.sheet.say(f"It is given that {in_words(map(self._assumption, given))}.")
        one_way = [j for j, force in enumerate(self.system.forces) if force.sense]
        assumed = in_words(self._assumption(j) for j in one_way if j not in given)
        if assumed:
            if self.slack:
                zeros = in_words(self.force[j] for j in sorted(self.slack))
                assumed += f", so {zeros} {'is' if len(self.slack) == 1 else 'are'} zero"
            self.sheet.say(f"Assume that {assumed}. This is checked at the end.")
        if self.system.artificial_restraints:
            motion = typical_motion(Matrices(self.system), self.slack)
            self.sheet.say(
                f"Then, within its clearances, {self.analysis.model.describe_motion(motion)}. "
                "The loads do no work as it does, so they balance in any position. Take it as "
                "held where the clearances are most even:"
            )
            for movement in self.chosen_displacements():
                self.sheet.equation(movement, self.sheet.number(movement.value, movement.kind))

    def chosen_displacements(self) -> list[Symbol]:
        """Return the displacements that no acting force fixes."""
        return [self.displacement_letter(i) for i in self.system.artificial_restraints]

    def chosen_work(self, forces: Sequence[Magnitude]) -> list[Expr]:
        """Return the work that the artificial supports do through those displacements."""
        chosen, guides = self.system.artificial_restraints.values(), forces[len(self.force) :]
        works = [total([force * moved]) for force, moved in zip(guides, chosen, strict=True)]
        return [self.sheet.signed(work, DISPLACEMENT) for work in works]

    def _assumption(self, j: int) -> str:
        force, member, acts = self.system.forces[j], self.members.get(j), j not in self.slack
        name = force.key[1]
        if member and isinstance(member.part, Gap):
            return f"{gap_name(name)} {'closes' if acts else 'stays open'}"
        if member and force.sense > 0:
            return f"{name} is {'taut' if acts else 'slack'}"
        return f"{name} {'is in contact' if acts else 'is not in contact'}"

    def check_assumptions(self) -> None:
        """Prove that each wire and gap does act, or does not, as was assumed."""
        for j, force in enumerate(self.system.forces):
            if force.sense:
                check = self._check_slack if j in self.slack else self._check_acting
                check(j, force.sense > 0 and j in self.members)

    def _check_acting(self, j: int, pulls: bool) -> None:
        sheet, assumed, is_given = self.sheet, self._assumption(j), j in self.analysis.taken_closed
        if is_given:
            sheet.say(f"It was given that {assumed}. The answers hold only while it pushes:")
        else:
            sheet.say(
                f"The assumption that {assumed} holds, as it {'pulls' if pulls else 'pushes'}:",
                briefly=f"As assumed, {assumed}:",
            )
        value = sheet.number(self.force[j].value, self.force[j].kind)
        bound = "≥" if self.system.forces[j].sense > 0 else "≤", ZERO
        sheet.equation(self.force[j], value, bound=bound, note="" if is_given else "✓")

    def _check_slack(self, j: int, pulls: bool) -> None:
        sheet, force, kind = self.sheet, self.system.forces[j], self.displacement_kind(j)
        required = self.required_elongation(j)
        if force.sense < 0:
            required = opposite(required)
        limit = force.sense * force.initial_deformation
        # A part that only just touches must not pass its limit by round-off.
        size = limit if self.slack[j] == 0 else sheet.evaluate(required)
        moved = sheet.symbol("s", force.key[1], size, kind)
        what = "its ends move apart" if pulls else "the space there closes"
        self.show_elongations([required])
        sheet.say(
            f"The assumption that {self._assumption(j)} holds, as {what} by {moved}, which is no "
            f"more than {'its slack' if pulls else 'the clearance'}:"
        )
        sides = required, sheet.in_numbers(required), sheet.number(moved.value, kind)
        sheet.equation(moved, *sides, bound=("≤", sheet.number(limit, kind)), note="✓")

    # Checks.

    def verify(self, left: Expr, right: Expr, kind: PhysicalQuantity) -> None:
        """Put the answers into both sides of an equation."""
        sheet = self.sheet
        letters = [side for side in (left, right) if isinstance(side, Symbol)]
        sums = [side for side in (left, right) if side not in letters and any(symbols_in(side))]
        if not sums and letters:
            sheet.equation(*letters, sheet.number(sheet.evaluate(right), kind), note="✓")
        for side in sums:
            value, note = sheet.number(sheet.evaluate(side), kind), "✓" if side is sums[-1] else ""
            sheet.equation(sheet.in_numbers(side), value, *letters, note=note)

    def verify_reasoned(self, equation: ReasonedEquation) -> None:
        self.sheet.say(equation.reason)
        self.verify(equation.left, equation.right, equation.kind)

    def check_compatibility(self, equation: LinearEquation) -> None:
        """Test compatibility too, since equilibrium holds for any value of a redundant."""
        # An equation that an answer was read straight from would agree whatever was wrong in it.
        if equation.tag in self.sheet.combined and len(terms_of(equation.left)) > 1:
            self.sheet.say(f"The answers also satisfy the condition of fit ({equation.tag}):")
            self.verify(equation.left, equation.right, equation.kind)

    def check(self, equations: Sequence[LinearEquation]) -> None:
        """Write the last step, which tests equilibrium, compatibility and any assumptions."""
        sheet = self.sheet
        sheet.step("Check", "check")
        spare = self.unused_equilibrium()
        combined = [equation for equation in equations if equation.tag in sheet.combined]
        if spare:
            self.verify_reasoned(spare)
        elif combined:
            fullest = max(combined, key=lambda equation: len(equation.unknowns))
            sheet.say(f"The answers satisfy the equilibrium equation ({fullest.tag}):")
            self.verify(fullest.left, fullest.right, fullest.kind)
        # The flexibilities worked out above gave the answers, so they cannot also check them.
        self._short_laws.clear()
        conditions = self.conditions()
        if conditions:
            _, left, right, kind, _ = conditions[0]
            which = ". Test just the first condition," if len(conditions) > 1 else ", with"
            sheet.say(
                f"Worked afresh from the data, the deformations fit together{which} "
                f"{left} = {right}:"
            )
            self.show_elongations([left, right])
            self.verify(left, right, kind)
        self.check_assumptions()


def state_assembly(writer: Writer) -> None:
    """Write the pretension, the other forces that it causes, and the elongations from those."""
    sheet = writer.sheet
    members = {j: bar for j, bar in writer.members.items() if bar.assembled is not None}
    forces = {
        j: sheet.symbol(writer.letter, f"{bar.name}0", bar.assembled, FORCE)
        for j, bar in members.items()
    }
    others = [j for j, bar in members.items() if bar.part.pretension is None]
    sheet.say("After assembly, before any load or heat, the pretension is:")
    for j, bar in members.items():
        if j not in others:
            sheet.equation(forces[j], sheet.given(bar.part.pretension, FORCE))
    if others:
        _state_other_forces(writer, forces, others)
    stretched = [j for j, bar in members.items() if bar.assembled != 0]
    if stretched:
        sheet.say("So the elongation that is already there is:")
    for j in stretched:
        P = forces[j]
        letters, numbers = writer.laws.stretched(members[j], P, sheet.number(P.value, FORCE))
        delta = sheet.symbol("δ", P.subscript, members[j].flexibility * P.value, DISPLACEMENT)
        size = sheet.number(delta.value, DISPLACEMENT)
        sheet.equation(delta, letters, *writer.with_numbers(numbers), size)
    _state_datum(writer, list(members.values()))


def _state_other_forces(writer: Writer, forces: dict[int, Symbol], others: list[int]) -> None:
    """Write the equations of equilibrium without their loads, and then the `others`' forces."""
    sheet, sought = writer.sheet, {forces[j] for j in others}
    unloaded = {writer.force[j]: P for j, P in forces.items()}
    is_stated = False
    for reason, left, right, kind, _ in writer.balance()[0]:
        terms = relate(sheet, left, right, kind, writer.unknowns).terms
        kept = {unloaded[P]: factor for P, factor in terms.items() if P and P in unloaded}
        # It does not hold if it needs a support's force, or a member that goes slack later.
        if sought & kept.keys() and total(factor * P.value for P, factor in kept.items()) == 0:
            if not is_stated:
                sheet.say("With no load yet, the members balance each other.", briefly="")
            sheet.say(reason, briefly="")
            sheet.equation(*collected(sheet, dict(kept.items()), kind), detail=True)
            is_stated = True
    is_determinate = len(writer.force) - len(writer.system.dofs) <= len(forces) - len(others)
    laws = "equilibrium gives" if is_determinate else "equilibrium and compatibility give"
    alone = f"In that unloaded state, {laws}:"
    sheet.say(f"From that, {laws}:" if is_stated else alone, briefly=alone)
    for j in others:
        sheet.equation(forces[j], sheet.number(forces[j].value, FORCE))


def _state_datum(writer: Writer, members: list[Member]) -> None:
    """Say whether movements count from after assembly or, if it moves the ends, from before."""
    sheet = writer.sheet
    apart = [total([bar.misfit, bar.flexibility * bar.assembled]) for bar in members]
    if all(size == 0 for size in apart):
        sheet.say("Movements count from that state, so only a further elongation moves the ends.")
    for bar, size in zip(members, apart, strict=True):
        if size != 0:
            closer = writer.unit_system.reads_negative(size)
            moved = sheet.number(-size if closer else size, DISPLACEMENT)
            sheet.say(
                f"Acting alone, that pretension also moves the ends of {bar.name} "
                f"{'together' if closer else 'apart'} by {moved}. Movements count from before "
                f"that, so take it as made with a misfit of "
                f"{sheet.number(bar.misfit, DISPLACEMENT)}."
            )
