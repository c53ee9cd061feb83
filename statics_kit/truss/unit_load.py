"""The table of virtual work for a truss: for its redundants, and for a joint's deflection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations_with_replacement
from typing import TYPE_CHECKING, Any

from ..drawing.scene import Scales, Scene
from ..errors import InputError
from ..maths.algebra import Expr, add, is_zero, opposite
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.part import check_choice, check_points
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES
from ..solver.release import Release, degree_left
from ..solver.solving import solve_without
from ..solver.system import State
from ..solver.under_restrained import guided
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
from ..working.flexibility import Cases, by_cases
from ..working.redundants import member_release
from ..working.sheet import Working
from ..working.writer import in_words
from .joints import by_joints
from .working import TrussWriter

if TYPE_CHECKING:
    from .framework import Framework

Column = tuple[
    Expr, PhysicalQuantity, dict[int, Magnitude]
]  # heading, kind, and a value for each row
letter = Cases.letter


def truss_flexibility(
    analysis: Analysis[Framework], redundants: str | Iterable[str] | None = None
) -> Working:
    if redundants is None and not degree_left(analysis.system, analysis.state.slack):
        return by_joints(analysis)
    writer = TrussWriter(analysis)
    release = member_release(writer, redundants)
    return by_cases(TrussCases(writer, release)) if release.redundants else by_joints(analysis)


def _tabulate(writer: TrussWriter, rows: Sequence[int], columns: Sequence[Column]) -> None:
    """Units go in the headings, to keep a wide table narrow."""
    sheet = writer.sheet

    def bare(value: Magnitude, kind: PhysicalQuantity) -> Any:
        return "" if value is None else replace(sheet.number(value, kind), unit="")

    def unit_of(kind: PhysicalQuantity, values: dict[int, Magnitude]) -> str:
        """A formula carries its own units."""
        sizes = [sheet.magnitude(values[j]) for j in rows if values.get(j) not in (None, 0)]
        return (
            sheet.unit(kind)[1]
            if not sizes or any(map(writer.unit_system.is_numeric, sizes))
            else ""
        )

    units = [unit_of(kind, values) for _, kind, values in columns]
    header = [
        (title, f" ({unit})" if unit else "")
        for (title, _, _), unit in zip(columns, units, strict=True)
    ]
    names = {j: writer.members[j].name if j in writer.members else writer.force[j] for j in rows}
    sheet.table(
        ["", *header],
        [[names[j], *(bare(values.get(j), kind) for _, kind, values in columns)] for j in rows],
    )


def _are_uniform(writer: TrussWriter) -> bool:
    """Whether L/AE is every bar's flexibility, as it is not for a spring or a taper."""
    return not any(bar.is_spring or bar.tapers for bar in writer.members.values())


def _properties(
    writer: TrussWriter, rows: Sequence[int], free: dict[int, Magnitude]
) -> list[Column]:
    bars = {j: writer.members[j] for j in rows if j in writer.members}
    columns: list[Column] = [
        (letter("L"), LENGTH, {j: bar.length for j, bar in bars.items()}),
        (letter("AE"), AXIAL_RIGIDITY, {j: bar.EA for j, bar in bars.items() if bar.flexibility}),
    ]
    if not _are_uniform(writer):
        columns = [(letter("c"), FLEXIBILITY, {j: bar.flexibility for j, bar in bars.items()})]
    if any(e != 0 for e in free.values()):
        columns.append((letter("e"), DISPLACEMENT, free))
    return columns


def _flexibility(writer: TrussWriter) -> Expr:
    return letter("L") / letter("AE") if _are_uniform(writer) else letter("c")


def _stretch(writer: TrussWriter, subscript: str, free: Iterable[Magnitude]) -> Expr:
    N = letter("N", subscript)
    stretch = N * letter("L") / letter("AE") if _are_uniform(writer) else N * letter("c")
    return stretch + letter("e") if any(e != 0 for e in free) else stretch


def _case(
    writer: TrussWriter,
    title: str,
    state: State,
    kind: PhysicalQuantity,
    cut: Iterable[int],
    scales: Scales,
    pushed: tuple[str, int] | None = None,
) -> Scene:
    sketch = writer.SKETCH(writer.model, scales)
    keys = [writer.system.forces[j].key for j in cut]
    size = writer.unit_system.unit(kind)[2]
    forces = {bar.name: state.forces[j] for j, bar in writer.members.items()}
    scene = sketch.scene(title, "the values are those of the table.")
    sketch.bars(scene, {name: "ghost" if ("force", name) in keys else "member" for name in forces})
    sketch.supports(scene, keys)
    if kind == FORCE:
        sketch.loads(scene)
    for joint, axis in [pushed] if pushed else []:
        sketch.force(scene, joint, sketch.project(writer.axes[axis]), "1", "load")
    sketch.values(scene, {name: sketch.signed(force, size) for name, force in forces.items()}, {})
    sketch.joints(scene)
    return scene


class TrussCases(Cases):
    writer: TrussWriter

    def __init__(
        self, writer: TrussWriter, release: Release, forces: list[int] | None = None
    ) -> None:
        super().__init__(writer, release, forces)
        flexibility = {j: writer.system.forces[j].flexibility or 0 for j in self.rows}
        self._free = {j: self.free(j) for j in self.rows}
        units = [state.forces for state in release.unit]
        self.openings = [
            {
                j: n[j] * total([release.loaded.forces[j] * c, self._free[j]])
                for j, c in flexibility.items()
            }
            for n in units
        ]
        self.influences = {
            (i, k): {j: units[i][j] * units[k][j] * c for j, c in flexibility.items()}
            for i, k in combinations_with_replacement(range(len(units)), 2)
        }

    def tabulate(self) -> None:
        writer, release, cases = self.writer, self.release, range(len(self.unknowns))
        self.introduce_columns()
        cut, unit = [*release.redundants, *writer.slack], writer.unit_system.unit(FORCE)[1]
        released = f"Released {writer.SKETCH.NOUN} under"
        title = f"{released} the loads"
        if unit:
            title += f", in {unit}"
        self.sheet.figure(partial(_case, writer, title, release.loaded, FORCE, cut))
        for X, state in list(zip(self.unknowns, release.unit, strict=True))[:2]:
            title = f"{released} {typeset(X, LABEL)} = 1"
            self.sheet.figure(partial(_case, writer, title, state, RATIO, cut))
        if _are_uniform(writer):
            self.list_free_movements()
        else:
            self.list_members()
        stretch, c = _stretch(writer, "0", self._free.values()), _flexibility(writer)
        forces: list[Column] = [
            *_properties(writer, self.forces, self._free),
            (letter("N", "0"), FORCE, dict(enumerate(release.loaded.forces))),
            *((self.n(i), RATIO, dict(enumerate(release.unit[i].forces))) for i in cases),
        ]
        products: list[Column] = [
            (self.n(i) * stretch, DISPLACEMENT, self.openings[i]) for i in cases
        ]
        for (i, k), values in self.influences.items():
            products.append(
                ((self.n(i) ** 2 if i == k else self.n(i) * self.n(k)) * c, FLEXIBILITY, values)
            )
        final: Column = (letter("N"), FORCE, dict(enumerate(writer.analysis.state.forces)))
        self.sheet.say("The column ", letter("N"), " is the final force, filled in at the end.")
        if len(cases) == 1:
            _tabulate(writer, self.forces, [*forces, *products, final])
        else:
            _tabulate(writer, self.forces, [*forces, final])
            for start in range(0, len(products), 6):
                _tabulate(writer, self.rows, products[start : start + 6])

    def opening_sides(self, i: int, kind: PhysicalQuantity) -> list[Expr]:
        return [add(self.sheet.signed(value, kind) for value in self.openings[i].values())]

    def influence_sides(self, i: int, k: int, kind: PhysicalQuantity) -> list[Expr]:
        return [add(self.sheet.signed(value, kind) for value in self.influences[i, k].values())]

    def opening_rule(self) -> list[str | Expr]:
        return [
            "the sum of the column ",
            letter("n") * _stretch(self.writer, "0", self._free.values()),
        ]

    def influence_rule(self) -> list[str | Expr]:
        pair = letter("n") ** 2 if len(self.unknowns) == 1 else letter("n", "i") * letter("n", "j")
        return ["the sum of ", pair * _flexibility(self.writer)]


def by_unit_load(
    analysis: Analysis[Framework],
    joint: str | None = None,
    direction: str = "y",
    redundants: str | Iterable[str] | None = None,
) -> Working:
    writer = TrussWriter(analysis)
    sheet, system, model = writer.sheet, writer.system, analysis.model
    if joint is None:
        raise InputError(
            "Say which movement to find, as in working('unit load', joint='E', direction='y')."
        )
    check_points([joint], model.points, "working, joint")
    check_choice(direction, tuple(AXES[: writer.size]), "working, direction")
    analysis.need_stiffness()
    release = member_release(writer, redundants)
    spare = release.redundants
    dof = [dof.key for dof in system.dofs].index((direction, joint))
    bare = [force._replace(initial_deformation=0) for force in system.forces]
    virtual = guided(replace(system, forces=bare, loads={dof: 1}))
    unit = solve_without(virtual, {*spare, *writer.slack})

    sheet.step("Real and virtual forces")
    writer.assume()
    sheet.say(
        "Let ",
        letter("N"),
        " be the real forces, and ",
        letter("n"),
        f" those from a unit load at {joint} along +{direction}. Tension is positive.",
    )
    if spare:
        sheet.say(
            "Any forces that balance the unit load will do, so set ",
            *in_words(writer.force[j] for j in spare),
            " to zero.",
        )
    sheet.figure(
        partial(
            _case,
            writer,
            f"Under a unit load at {joint}",
            unit,
            RATIO,
            [*spare, *writer.slack],
            pushed=(joint, AXES.index(direction)),
        )
    )
    rows = [
        j for j in writer.acting if j in writer.members or system.forces[j].initial_deformation != 0
    ]
    free = {j: system.forces[j].initial_deformation for j in rows}
    if not _are_uniform(writer):
        Cases(writer, release, [j for j in rows if j in writer.members]).list_members()
    if any(e != 0 for e in free.values()):
        assembled = any(bar.assembled is not None for bar in writer.members.values())
        sheet.say(
            "Heat and assembly add " if assembled else "Heat and misfit add ",
            letter("e"),
            " to a bar's stretch; for a support it is its movement against its reaction.",
        )
    real = analysis.state.forces
    work = {
        j: unit.forces[j] * total([real[j] * system.forces[j].flexibility, free[j]]) for j in rows
    }
    product = letter("n") * _stretch(writer, "", free.values())
    forces: list[Column] = [
        (letter("N"), FORCE, dict(enumerate(real))),
        (letter("n"), RATIO, dict(enumerate(unit.forces))),
    ]
    _tabulate(
        writer, rows, [*_properties(writer, rows, free), *forces, (product, DISPLACEMENT, work)]
    )

    sheet.step("Virtual work")
    sheet.say(
        "The unit load's work equals that of its bar forces, so the movement is the sum of ",
        product,
        ":",
    )
    movement = sheet.symbol(
        "uvw"[AXES.index(direction)], joint, analysis.state.displacements[dof], DISPLACEMENT
    )
    terms = add(sheet.signed(value, DISPLACEMENT) for value in work.values())
    if not is_zero(shift := add(writer.chosen_work(unit.forces))):
        sheet.say("The position that was chosen adds ", opposite(shift), " to that.")
        terms = terms + opposite(shift)
    sheet.equation(movement, terms, sheet.number(sheet.evaluate(terms), DISPLACEMENT), answer=True)
    writer.check_assumptions()
    return sheet.finish()
