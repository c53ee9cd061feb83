"""The flexibility method: release the redundants, then find those that restore compatibility.

`FlexibilityMethod` is the outline that every structure follows. Its forms differ in how they find
the displacement at a release: `UnitCases`, here, by virtual work (with variants for trusses and
beams); `one_redundant.TwoCases` from δ = PL/AE; and `beam.superposition` from a table.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations_with_replacement

from ..errors import InputError, MechanismError, UnknownNameError, listing, suggest
from ..maths.algebra import ONE, Expr, Number, Symbol, add, is_zero, substitute
from ..parts.members import Gap
from ..solver.analysis import Analysis
from ..solver.refusals import undetermined_error
from ..solver.release import Release, choose_redundants, degree_left, release
from ..solver.system import Undetermined, Unstable
from ..values.kinds import RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from .elimination import Elimination, LinearEquation, state
from .five_steps import five_steps
from .sheet import Working
from .writer import Writer, counted, in_words

MOST_REDUNDANTS = 9  # so that each has one digit, as in f_12


def released(
    analysis: Analysis,
    asked: str | Iterable[str] | None,
    names: Mapping[str, int],
    preferred: Sequence[int],
) -> Release:
    """Release the redundants asked for, or else the first of those `preferred` that will do.

    `names` gives the index of a force for each name that it goes by. Messages use the first name.
    """
    system, slack = analysis.system, analysis.state.slack
    degree = degree_left(system, slack)
    if degree > MOST_REDUNDANTS:
        raise InputError(
            f"With {degree} redundants this working would be too long to read; the limit is "
            f"{MOST_REDUNDANTS}. The solution still holds every answer."
        )
    called = {j: name for name, j in reversed(list(names.items()))}
    usual = choose_redundants(system, slack, preferred)
    advice = f"For example, redundants={[called[j] for j in usual]!r} works." if usual else ""
    chosen = usual if asked is None else _named(asked, names, advice)
    idle = [called[j] for j in chosen if j in slack]
    if asked is not None and slack and len(chosen) == len(system.forces) - len(system.dofs):
        # A choice made with everything acting must survive a slider that opens a gap.
        chosen = choose_redundants(system, slack, [*chosen, *preferred])
    elif idle:
        reason = f"{listing(idle)} carries no force under these loads."
        raise InputError(reason, where="redundants", advice=advice)
    elif len(chosen) != len(usual):
        reason = f"with no force in {listing(called[j] for j in slack)}, " if slack else ""
        reason += f"the degree of indeterminacy is {len(usual)}, so choose "
        reason += f"{counted(len(usual), 'redundant')}, not {len(chosen)}."
        raise InputError(reason, where="redundants", advice=advice)
    try:
        return release(system, slack, chosen)
    except Unstable as unstable:
        error = MechanismError(
            f"Releasing {listing(called[j] for j in chosen)} leaves a mechanism: "
            f"{analysis.model.describe_motion(unstable.motion)}. A redundant must be a force "
            f"that the structure can stand without.",
            unstable.motion,
            advice=advice,
        )
        error.released = [system.forces[j].key for j in (*chosen, *slack)]
        raise error from None
    except Undetermined as undetermined:
        raise undetermined_error(analysis.model, system, undetermined) from None


def _named(asked: str | Iterable[str], names: Mapping[str, int], advice: str) -> list[int]:
    """Return the index of each force that the user has named."""
    wanted = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
    for name in wanted:
        if not isinstance(name, str) or name not in names:
            reason = f"{name!r} is not a member or reaction."
            raise UnknownNameError(reason, where="redundants", advice=suggest(name, names))
    chosen = [names[name] for name in wanted]
    if len(set(chosen)) < len(chosen):
        reason = f"{listing(wanted)} name the same force twice."
        raise InputError(reason, where="redundants", advice=advice)
    return chosen


def member_release(writer: Writer, asked: str | Iterable[str] | None) -> Release:
    """Release a structure of axial members. A force is named as in the working, or by its part."""
    forces = writer.system.forces
    # Where forces share a part's name, it goes to a member, or else to the first of them.
    order = sorted(range(len(forces)), key=lambda j: (j in writer.members, -j))
    names = {forces[j].key[1]: j for j in order}
    names |= {symbol.name: j for j, symbol in enumerate(writer.force)}
    for j, force in enumerate(forces):
        for name in writer.analysis.model.other_names(force.key):
            names.setdefault(name, j)
    members = [j for j in reversed(writer.acting) if j in writer.members]
    supports = [j for j in reversed(writer.acting) if j not in writer.members]
    # A teacher removes the far support if one can be spared, and otherwise cuts a member.
    return released(writer.analysis, asked, names, supports[:-1] + members + supports)


LOADS = 0  # the number of the case with the loads alone; case i has a unit value of redundant i


def letter(name: str, subscript: str = "") -> Symbol:
    """Return a letter for prose or a heading, which stands for a different value in each row."""
    return Symbol(name, subscript, None, RATIO)


class FlexibilityMethod:
    """The outline of the method. `redundants` are indices into the structure's forces."""

    def __init__(self, writer: Writer, redundants: list[int]) -> None:
        self.writer, self.sheet, self.redundants = writer, writer.sheet, redundants
        self.unknowns = [writer.force[j] for j in redundants]
        self.plural = "s" if len(redundants) > 1 else ""
        self.elimination = Elimination(self.sheet, writer.announce)

    def write(self) -> Working:
        """Write the whole working."""
        self.begin(f"Choose the redundant{self.plural}")
        self.equilibrium = self.writer.count_redundants()
        self.introduce()
        self.find_displacements()
        self.sheet.step("Compatibility", "compatibility")
        conditions = self.compatibility()
        self.elimination.solve(conditions)
        self.superpose()
        self.writer.stresses()
        self.conclude(conditions)
        return self.sheet.finish()

    def begin(self, title: str) -> None:
        """Open the first step, with whatever is assumed."""
        self.sheet.step(title)
        self.writer.assume()

    def introduce(self) -> None:
        """Name the redundants, and say what is left without them."""
        raise NotImplementedError

    def find_displacements(self) -> None:
        """Write the steps that find the displacement at each release, in each case."""
        raise NotImplementedError

    def compatibility(self) -> list[LinearEquation]:
        """Write one equation for each release, and return them to be solved."""
        raise NotImplementedError

    def superpose(self) -> None:
        """Write the step that finds the other forces, once the redundants are known."""
        raise NotImplementedError

    def conclude(self, conditions: list[LinearEquation]) -> None:
        """Check the answers. `conditions` are the equations of compatibility that gave them."""
        self.writer.check(self.equilibrium)

    def say_released(self, what_is_left: str, briefly: str | None = None) -> None:
        self.sheet.say(
            f"Take {in_words(self.unknowns)} as the redundant{self.plural}. Release "
            f"{'them' if self.plural else 'it'}, and what is left is {what_is_left}.",
            briefly=briefly,
        )


class UnitCases(FlexibilityMethod):
    """The general form, Δ_10 + f_11 X_1 + ... = 0, with its displacements from virtual work.

    Case 0 is the released structure under its loads, and case i is that under a unit value of
    redundant i, counted from 1. `forces` are those to tabulate, if not all that act.
    """

    def __init__(self, writer: Writer, release: Release, forces: list[int] | None = None) -> None:
        super().__init__(writer, release.redundants)
        self.release, self.states = release, [release.loaded, *release.unit]
        self.unit_cases = range(1, len(self.states))
        self.forces = writer.acting if forces is None else forces
        # A released support's settlement, or a released gap, goes on the right of its equation.
        self.prescribed: dict[int, Magnitude] = dict.fromkeys(self.redundants, 0)
        # Every other part that deforms is listed here, with its deformation under no force.
        self.free: dict[int, Magnitude] = {}
        for j in self.forces:
            force, member = writer.system.forces[j], writer.members.get(j)
            free = force.initial_deformation
            is_support_or_gap = not member or isinstance(member.part, Gap)
            if j in self.redundants and is_support_or_gap:
                self.prescribed[j] = -free  # its sign changes as it crosses the equation
                free = 0
            if force.flexibility or free != 0:
                self.free[j] = free
        self.flexible = [j for j in self.free if writer.system.forces[j].flexibility]
        self.deforms_freely = any(free != 0 for free in self.free.values())

    # How the displacements are found, which is what a truss and a beam do differently.

    def tabulate(self) -> None:
        """Show the forces in every case, and how each part deforms."""
        self.tabulate_forces()
        state_deformations(self.writer, self.free)

    def rule(self, loaded: bool) -> str:
        """Say how a displacement is found: under the loads, or else under a unit redundant."""
        if not loaded:
            return f"the sum of {self.pair('n') * letter('c')}"
        elongation = letter(self.writer.letter, "0") * letter("c")
        if self.deforms_freely:
            elongation += letter("e")
        return f"the sum of {letter('n') * (elongation if self.flexible else letter('e'))}"

    def displacement(self, i: int, case: int, kind: PhysicalQuantity) -> list[Expr]:
        """Return the displacement at release i in one case, as equal sums to write in turn."""
        terms = []
        for j, free in self.free.items():
            n, c = self.force(j, i), _flexibility(self.writer, j)
            if case == LOADS:
                e = self.sheet.signed(free, self.writer.displacement_kind(j))
                terms.append(n * (self.force(j, case) * c + e))
            elif not is_zero(n):
                terms.append((n**2 if case == i else n * self.force(j, case)) * c)
        return [add(terms)]

    def shown(self, value: Magnitude, kind: PhysicalQuantity) -> Expr:
        """Return a displacement as it is to be written."""
        return self.sheet.signed(value, kind)

    # Letters and numbers for the tables.

    def force(self, j: int, case: int) -> Expr:
        """Return the value of force j in one case."""
        kind = self.writer.force[j].kind
        if case != LOADS:
            kind /= self.unknowns[case - 1].kind
        return self.sheet.number(self.states[case].forces[j], kind)

    def numbered(self, name: str, case: int) -> Symbol:
        """Return a unit case's letter, such as n_2. A lone redundant's needs no number."""
        return letter(name, str(case) if self.plural else "")

    def pair(self, name: str) -> Expr:
        """Return the product of any two unit cases' letters: n_i n_j, or n² if there is one."""
        return letter(name, "i") * letter(name, "j") if self.plural else letter(name) ** 2

    def introduce_columns(self) -> None:
        columns = []
        for case, X in enumerate(self.unknowns, 1):
            columns.append(f"{self.numbered('n', case)} under {X} = 1 alone")
        self.sheet.say(
            f"Equilibrium now gives every force: {letter(self.writer.letter, '0')} under the loads "
            f"alone, and {'; '.join(columns)}."
        )

    def tabulate_forces(self) -> None:
        self.introduce_columns()
        loaded = letter(self.writer.letter, "0"), " (loads alone)"
        units = [self.numbered("n", case) for case in self.unit_cases]
        rows = []
        for j in self.forces:
            values = [self.force(j, case) for case in range(len(self.states))]
            rows.append([self.writer.force[j], *values])
        self.sheet.table(["", loaded, *units], rows)

    # The steps of the outline.

    def introduce(self) -> None:
        self.say_released("stable and determinate")
        writer, approx = self.writer, self.writer.unit_system.approx
        forces = [j for j in self.forces if not writer.system.forces[j].rotational]
        released = max(abs(approx(self.release.loaded.forces[j])) for j in forces)
        real = max(abs(approx(writer.analysis.state.forces[j])) for j in forces)
        if released > 30 * real > 0:
            self.sheet.say(
                "It is close to being a mechanism, though, so large numbers will nearly cancel. By "
                "hand, keep more figures than are shown here, or release something else."
            )

    def find_displacements(self) -> None:
        sheet, release = self.sheet, self.release
        sheet.step("Solve the released structure")
        self.tabulate()
        sheet.step(f"Displacement{self.plural} at the release{self.plural}")
        sheet.say(
            f"By virtual work, the released structure's displacement {letter('Δ')} along a "
            f"redundant is {self.rule(loaded=True)}:"
        )
        self.found: dict[tuple[int, int], Symbol] = {}  # by release and case
        for i, j in enumerate(self.redundants, 1):
            self._work_out(i, LOADS, total([release.gaps[i - 1], self.prescribed[j]]))
        symmetry = ", the same either way round" if self.plural else ""
        sheet.say(
            f"The displacement {letter('f')} from a unit redundant is "
            f"{self.rule(loaded=False)}{symmetry}:"
        )
        for i, case in combinations_with_replacement(self.unit_cases, 2):
            self._work_out(i, case, release.flexibility[i - 1][case - 1])
            self.found[case, i] = self.found[i, case]
        for j, X in zip(self.redundants, self.unknowns, strict=True):
            if self.prescribed[j] != 0:
                real = sheet.signed(self.prescribed[j], self.writer.displacement_kind(j), 6)
                sheet.say(f"In the real structure, the displacement along {X} is given as {real}.")

    def _work_out(self, i: int, case: int, value: Magnitude) -> None:
        """Write the displacement at release i in one case, and keep its letter."""
        name, kind = "Δ", self.writer.displacement_kind(self.redundants[i - 1])
        if case != LOADS:
            name, kind = "f", kind / self.unknowns[case - 1].kind
        sums = self.displacement(i, case, kind)
        self.found[i, case] = self.sheet.symbol(name, f"{i}{case}", value, kind)
        self.sheet.equation(self.found[i, case], *sums, self.shown(value, kind))

    def compatibility(self) -> list[LinearEquation]:
        sheet, unknowns, conditions = self.sheet, self.unknowns, []
        sheet.say(
            f"Together, the loads and the redundant{self.plural} must restore what was released:",
            briefly="",
        )
        for i, j in enumerate(self.redundants, 1):
            shares = [self.found[i, case] * X for case, X in enumerate(unknowns, 1)]
            left, kind = add([self.found[i, LOADS], *shares]), self.writer.displacement_kind(j)
            right = sheet.signed(self.prescribed[j], kind, 6)
            sheet.equation(left, right)
            left = substitute(left, lambda s: s if s in unknowns else self.shown(s.value, s.kind))
            conditions.append(state(sheet, left, right, kind, unknowns))
        return conditions

    def superpose(self) -> None:
        sheet = self.sheet
        sheet.step("Superpose")
        sheet.say(
            "Every other force is its value under the loads, plus its share of each redundant:",
            briefly="",
        )
        for j in self.forces:
            if j in self.redundants:
                continue
            P = self.writer.force[j]
            summed = sheet.signed(self.release.loaded.forces[j], P.kind)
            for X, unit in zip(self.unknowns, self.release.unit, strict=True):
                share = sheet.signed(unit.forces[j], P.kind / X.kind)
                summed += share * sheet.number(X.value, X.kind)
            self.writer.announce(P, [summed, sheet.number(sheet.evaluate(summed), P.kind)])

    def conclude(self, conditions: list[LinearEquation]) -> None:
        super().conclude(conditions)
        if not self.writer.conditions():  # otherwise the check has already tested one
            self.writer.check_compatibility(conditions[0])


def _flexibility(writer: Writer, j: int) -> Number:
    kind = writer.displacement_kind(j) / writer.force[j].kind
    return writer.sheet.number(writer.system.forces[j].flexibility or 0, kind)


def state_deformations(writer: Writer, free: Mapping[int, Magnitude], with_c: bool = True) -> None:
    """Write how some parts deform: by c for a unit force, and by e with no force at all.

    `free` has e for each part, by the index of its force.
    """
    flexible = [j for j in free if writer.system.forces[j].flexibility]
    if flexible and with_c:
        _state_flexibilities(writer, flexible)
    if any(e != 0 for e in free.values()):
        _state_free_deformations(writer, {j: e for j, e in free.items() if e != 0})


def _state_flexibilities(writer: Writer, flexible: list[int]) -> None:
    sheet = writer.sheet
    writer.work_out_integrals(j for j in flexible if j in writer.members)
    meanings = {False: "its stretch under a unit force", True: "its turn under a unit moment"}
    used = {meanings[writer.system.forces[j].rotational] for j in flexible}
    sheet.say(f"A part's flexibility {letter('c')} is {', or '.join(sorted(used))}:")
    for j in flexible:
        size, member = _flexibility(writer, j), writer.members.get(j)
        c = sheet.symbol("c", writer.force[j].subscript, size.value, size.kind)
        if not member:
            sheet.equation(c, size, note="(one over its stiffness)")
        elif not member.tapers:  # a taper's was among the integrals
            sheet.equation(c, *writer.laws.stretched(member, ONE, ONE), size)


def _state_free_deformations(writer: Writer, free: Mapping[int, Magnitude]) -> None:
    sheet, aside = writer.sheet, ""
    bars = [writer.members[j] for j in free if j in writer.members]
    if len(bars) < len(free):
        aside += " (for a support, its movement against its reaction)"
    if any(bar.load_elongation != 0 and not bar.is_pointed for bar in bars):
        aside += " (for a bar with a load along it, with no force at its first end)"
    sheet.say(f"Some parts also move by {letter('e')} with no force at all{aside}:")
    for j in free:
        kind, member, sides = writer.displacement_kind(j), writer.members.get(j), []
        e = sheet.symbol("e", writer.force[j].subscript, free[j], kind)
        if member:
            writer.note_misfits([j], alone=True)
            sides = [side + writer.misfit(member) for side in writer.laws.unforced(member)]
        sheet.equation(e, *sides, sheet.number(e.value, kind))


def by_unit_cases(writer: Writer, redundants: str | Iterable[str] | None = None) -> Working:
    """Release the redundants that are named, or the usual ones, and write the general form."""
    return in_general(writer, member_release(writer, redundants))


def in_general(writer: Writer, release: Release) -> Working:
    """Write the general form for a release; or if it frees nothing, use equilibrium alone."""
    return UnitCases(writer, release).write() if release.redundants else five_steps(writer)
