"""The table of virtual work for a truss: for its redundants, and for a joint's deflection."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, NamedTuple

from ..drawing.scene import Scales, Scene
from ..errors import InputError
from ..maths.algebra import Expr, add, is_zero, opposite
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.part import check_choice, check_points
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES
from ..solver.release import degree_left
from ..solver.solving import solve_without
from ..solver.system import State
from ..solver.under_restrained import with_artificial_supports
from ..values.kinds import (
    AXIAL_RIGIDITY,
    DISPLACEMENT,
    FLEXIBILITY,
    FORCE,
    LENGTH,
    RATIO,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, total
from ..working.flexibility import LOADS, UnitCases, letter, member_release, state_deformations
from ..working.sheet import Working
from ..working.writer import in_words
from .joints import by_joints
from .working import TrussWriter

if TYPE_CHECKING:
    from .framework import Framework


class Column(NamedTuple):
    """One column of the table. A force that has no value in it gets an empty cell."""

    heading: Expr
    kind: PhysicalQuantity
    values: Mapping[int, Magnitude]


def _forces(heading: Expr, kind: PhysicalQuantity, state: State) -> Column:
    return Column(heading, kind, dict(enumerate(state.forces)))


class WorkTable:
    """The columns and figures of virtual work, for a truss with some redundants released.

    `free` has each part that deforms, by the index of its force, and how far it does so unloaded.
    """

    def __init__(
        self, writer: TrussWriter, redundants: list[int], free: Mapping[int, Magnitude]
    ) -> None:
        self.writer, self.sheet, self.free = writer, writer.sheet, free
        self.released = [writer.system.forces[j].key for j in (*redundants, *writer.slack)]
        self.deforms_freely = any(e != 0 for e in free.values())
        # L/AE is the flexibility of neither a spring nor a taper. With those, c stands for it.
        self.is_uniform = not any(bar.is_spring or bar.tapers for bar in writer.members.values())
        self.flexibility = letter("L") / letter("AE") if self.is_uniform else letter("c")

    def properties(self) -> list[Column]:
        """Return the columns of data, which come before the forces."""
        bars = self.writer.members.items()
        columns = [Column(letter("c"), FLEXIBILITY, {j: bar.flexibility for j, bar in bars})]
        if self.is_uniform:
            rigidities = {j: bar.EA for j, bar in bars if bar.flexibility}
            lengths = Column(letter("L"), LENGTH, {j: bar.length for j, bar in bars})
            columns = [lengths, Column(letter("AE"), AXIAL_RIGIDITY, rigidities)]
        if self.deforms_freely:
            columns.append(Column(letter("e"), DISPLACEMENT, self.free))
        return columns

    def elongation(self, N: Expr) -> Expr:
        """Return the formula for any bar's elongation under the force N."""
        elastic = N * letter("L") / letter("AE") if self.is_uniform else N * letter("c")
        return elastic + letter("e") if self.deforms_freely else elastic

    def work(self, virtual: Column, real: Column) -> Column:
        """Return the column of each virtual force times its part's real deformation."""
        values = {}
        for j, free in self.free.items():
            c = self.writer.system.forces[j].flexibility or 0
            values[j] = virtual.values[j] * total([real.values[j] * c, free])
        return Column(virtual.heading * self.elongation(real.heading), DISPLACEMENT, values)

    def unit_work(self, first: Column, second: Column) -> Column:
        """Return the same for two unit cases, in which no part deforms except by its force."""
        n, m, forces = first.values, second.values, self.writer.system.forces
        values = {j: n[j] * m[j] * (forces[j].flexibility or 0) for j in self.free}
        pair = first.heading**2 if first is second else first.heading * second.heading
        return Column(pair * self.flexibility, FLEXIBILITY, values)

    def sum_of(self, column: Column, kind: PhysicalQuantity = DISPLACEMENT) -> Expr:
        return add(self.sheet.signed(value, kind) for value in column.values.values())

    def write(self, forces: Iterable[int], columns: Sequence[Column]) -> None:
        """Write a table with a row for each force. Units go in the headings, to keep it narrow."""
        writer, sheet = self.writer, self.sheet
        header: list[str | tuple[Expr, str]] = [""]
        rows: dict[int, list[str | Expr]] = {}
        for j in forces:
            rows[j] = [writer.members[j].name if j in writer.members else writer.force[j]]
        for heading, kind, values in columns:
            sizes = [sheet.magnitude(values[j]) for j in rows if values.get(j) not in (None, 0)]
            all_formulas = sizes and not any(map(writer.unit_system.is_numeric, sizes))
            unit = "" if all_formulas else sheet.unit(kind)[1]  # a formula carries its own units
            header.append((heading, f" ({unit})" if unit else ""))
            for j, row in rows.items():
                value = values.get(j)
                row.append("" if value is None else replace(sheet.number(value, kind), unit=""))
        sheet.table(header, rows.values())

    def draw(self, title: str, forces: Column, unit_load: tuple[str, int] | None = None) -> None:
        """Draw the released truss with one column's forces. `unit_load` is a joint and an axis."""
        writer = self.writer

        def picture(scales: Scales) -> Scene:
            sketch = writer.SKETCH(writer.model, scales)
            unit_size = writer.unit_system.unit(forces.kind)[2]
            styles, labels = {}, {}
            for j, bar in writer.members.items():
                styles[bar.name] = "ghost" if ("force", bar.name) in self.released else "member"
                labels[bar.name] = sketch.signed(forces.values[j], unit_size)
            scene = sketch.scene(title, "the values are those of the table.")
            sketch.bars(scene, styles)
            sketch.supports(scene, self.released)
            if forces.kind == FORCE:
                sketch.loads(scene)
            if unit_load:
                joint, axis = unit_load
                sketch.force(scene, joint, sketch.project(writer.axes[axis]), "1", "load")
            sketch.values(scene, labels, {})
            sketch.joints(scene)
            return scene

        self.sheet.figure(picture)


def by_flexibility(
    analysis: Analysis[Framework], redundants: str | Iterable[str] | None = None
) -> Working:
    """Work a truss by the flexibility method; or if it is determinate, by the method of joints."""
    if redundants is None and not degree_left(analysis.system, analysis.state.slack):
        return by_joints(analysis)
    writer = TrussWriter(analysis)
    release = member_release(writer, redundants)
    return TrussCases(writer, release).write() if release.redundants else by_joints(analysis)


class TrussCases(UnitCases):
    """The flexibility method with each displacement as the sum of one column of a table."""

    writer: TrussWriter

    def tabulate(self) -> None:
        writer = self.writer
        self.table = table = WorkTable(writer, self.redundants, self.free)
        cases = [_forces(letter("N", "0"), FORCE, self.release.loaded)]
        cases += [_forces(self.numbered("n", i), RATIO, self.states[i]) for i in self.unit_cases]
        self.products = {(i, LOADS): table.work(cases[i], cases[LOADS]) for i in self.unit_cases}
        for i, case in combinations_with_replacement(self.unit_cases, 2):
            self.products[i, case] = table.unit_work(cases[i], cases[case])

        self.introduce_columns()
        title, unit = f"Released {writer.SKETCH.NOUN} under", writer.unit_system.unit(FORCE)[1]
        table.draw(f"{title} the loads" + (f", in {unit}" if unit else ""), cases[LOADS])
        for case, X in enumerate(self.unknowns[:2], 1):
            table.draw(f"{title} {typeset(X, LABEL)} = 1", cases[case])
        state_deformations(writer, self.free, with_c=not table.is_uniform)
        self.sheet.say(f"The column {letter('N')} is the final force, filled in at the end.")
        products = list(self.products.values())
        final = _forces(letter("N"), FORCE, writer.analysis.state)
        if self.plural:  # one table would be too wide
            table.write(self.forces, [*table.properties(), *cases, final])
            for start in range(0, len(products), 6):
                table.write(self.free, products[start : start + 6])
        else:
            table.write(self.forces, [*table.properties(), *cases, *products, final])

    def rule(self, loaded: bool) -> str:
        if loaded:
            return f"the sum of the column {letter('n') * self.table.elongation(letter('N', '0'))}"
        return f"the sum of {self.pair('n') * self.table.flexibility}"

    def displacement(self, i: int, case: int, kind: PhysicalQuantity) -> list[Expr]:
        return [self.table.sum_of(self.products[i, case], kind)]


def by_unit_load(
    analysis: Analysis[Framework],
    joint: str | None = None,
    direction: str = "y",
    redundants: str | Iterable[str] | None = None,
) -> Working:
    """Find a joint's displacement by virtual work, with a unit load on the released truss."""
    writer = TrussWriter(analysis)
    sheet, system = writer.sheet, writer.system
    if joint is None:
        raise InputError(
            "Say which movement to find, as in working('unit load', joint='E', direction='y')."
        )
    check_points([joint], analysis.model.points, "working, joint")
    check_choice(direction, tuple(AXES[: writer.size]), "working, direction")
    analysis.need_stiffness()
    released = member_release(writer, redundants).redundants
    axis, dof = AXES.index(direction), [dof.key for dof in system.dofs].index((direction, joint))
    unstrained = [force._replace(initial_deformation=0) for force in system.forces]
    unit_loaded = with_artificial_supports(replace(system, forces=unstrained, loads={dof: 1}))
    unit_state = solve_without(unit_loaded, {*released, *writer.slack})
    real = _forces(letter("N"), FORCE, analysis.state)
    virtual = _forces(letter("n"), RATIO, unit_state)
    free = {j: system.forces[j].initial_deformation for j in writer.acting}
    free = {j: e for j, e in free.items() if j in writer.members or e != 0}
    table = WorkTable(writer, released, free)

    writer.has_forces = True
    sheet.step("Real and virtual forces")
    writer.assume()
    sheet.say(
        f"Let {real.heading} be the real forces, and {virtual.heading} those from a unit load at "
        f"{joint} along +{direction}. Tension is positive."
    )
    if released:
        zeros = in_words(writer.force[j] for j in released)
        sheet.say(f"Any forces that balance the unit load will do, so set {zeros} to zero.")
    table.draw(f"Under a unit load at {joint}", virtual, (joint, axis))
    if not table.is_uniform:
        state_deformations(writer, {j: free[j] for j in free if j in writer.members})
    if table.deforms_freely:
        assembled = any(bar.assembled is not None for bar in writer.members.values())
        sheet.say(
            f"Heat and {'assembly' if assembled else 'misfit'} add {letter('e')} to a bar's "
            "stretch; for a support it is its movement against its reaction."
        )
    work = table.work(virtual, real)
    table.write(free, [*table.properties(), real, virtual, work])

    sheet.step("Virtual work")
    sheet.say(
        "The unit load's work equals that of its bar forces, so the movement is the sum of "
        f"{work.heading}:"
    )
    moved = sheet.symbol("uvw"[axis], joint, analysis.state.displacements[dof], DISPLACEMENT)
    terms, shift = table.sum_of(work), opposite(add(writer.chosen_work(unit_state.forces)))
    if not is_zero(shift):
        sheet.say(f"The position that was chosen adds {shift} to that.")
        terms += shift
    sheet.equation(moved, terms, sheet.number(sheet.evaluate(terms), DISPLACEMENT), answer=True)
    writer.check_assumptions()
    return sheet.finish()
