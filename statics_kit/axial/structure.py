"""`Axial` and its solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from ..drawing.page import Drawing
from ..drawing.scene import Pictures, Progress, Scales, Scene
from ..drawing.tables import data_tables
from ..errors import InputError, MechanismError, checked, listing, suggest
from ..parts.given import Given
from ..parts.members import Bar, Gap
from ..parts.part import (
    FrozenDict,
    Part,
    by_point,
    check_choice,
    check_points,
    check_unique,
    parts_of,
)
from ..parts.unit_system import UnitSystem
from ..solution import Solution, member_methods
from ..solver.analysis import Analysis
from ..solver.equilibrium import Equilibrium, unknown_in
from ..solver.refusals import MemberChain
from ..solver.system import Force, Key, State
from ..structure import Structure
from ..values.kinds import FORCE, PhysicalQuantity
from ..values.magnitudes import Magnitude, factored, total
from ..values.reading import read
from ..values.types import Item, Result
from .equations import at_points, axial_equilibrium
from .figures import axial_mechanism, axial_pictures, axial_structure
from .working import AxialWriter, by_flexibility

MOST_CHAINS = 300  # in a long ladder of bars, only the shortest are compared
FORMS = ("around", "pair", "embedded", "bolt")


class AxialSolution(Solution["Axial", Result]):
    """A solved `Axial`."""

    _analysis: Analysis[Axial]
    _METHODS = member_methods(AxialWriter, by_flexibility)

    @property
    def _usual_pictures(self) -> tuple[str, ...] | None:
        varies = any(member.along.load for member in self._analysis.members)
        return None if varies else ("structure", "free body", "deformed")

    def _pictures(self, scales: Scales, progress: Progress | None = None) -> Pictures:
        return axial_pictures(self._analysis, scales)


class Axial(Structure[AxialSolution]):
    """Bars on one line, in series or in parallel.

    Each bar runs from its first end to its second along +x, as do `loads` and the prescribed
    movements in `moved`. Lengths set stiffness only, so parallel bars may differ in length; give
    a `misfit` where one does not fit. `upright=True` draws +x upward, as for a column. With
    nothing `fixed`, the loads must balance, and movements are measured from the first point.

    Parallel bars are drawn about one axis, and a `tube` round whatever fits in it. `drawn` says
    what the sections cannot, and changes no result: a bar is "around" the others (a sleeve, or
    plates), a "pair" either side of them, "embedded" in another, or a "bolt" with head and nut.

    >>> posts = [sk.Bar("outer", area=2, length=1, E=1), sk.Bar("inner", area=1, length=1, E=1)]
    >>> sk.Axial(posts, fixed=["A"], drawn={"outer": "pair"}).drawn
    {'outer': 'pair'}

    >>> steel = {"area": "500 mm^2", "E": "200 GPa"}
    >>> sk.Axial(
    ...     bars=[
    ...         sk.Bar("AC", ends=("A", "C"), length="1 m", **steel),
    ...         sk.Bar("CB", ends=("C", "B"), length="3 m", **steel),
    ...     ],
    ...     fixed=["A", "B"],
    ...     loads={"C": "40 kN"},
    ... ).solve().force
    {'AC': 30 kN, 'CB': −10 kN}
    """

    SOLUTION = AxialSolution
    IN_LINE = True

    bars: tuple[Bar | Gap, ...]
    fixed: tuple[str, ...]
    loads: Mapping[str, Result]
    moved: Mapping[str, Result]
    upright: bool
    drawn: Mapping[str, str]
    points: tuple[str, ...]  # in order along +x
    supported: Mapping[str, Magnitude]  # each support, and how far it moves
    applied: Mapping[str, Magnitude]
    datum: str | None  # with no support, the point that movements are measured from

    @checked
    def __init__(
        self,
        bars: Iterable[Part] | Part,
        fixed: Iterable[str] = (),
        loads: Mapping[str, Item] | None = None,
        moved: Mapping[str, Item] | None = None,
        *,
        upright: bool = False,
        drawn: Mapping[str, str] | None = None,
    ) -> None:
        parts = parts_of(bars, (Bar, Gap), "Axial, bars")
        if not parts:
            raise InputError("Axial, bars: list at least one Bar.")
        check_unique((part.name for part in parts), "Axial, bars")
        parts = tuple(part if part.ends else replace(part, ends=_ends(part.name)) for part in parts)
        points = _in_order(parts)
        walls = (
            tuple(fixed) if isinstance(fixed, Iterable) and not isinstance(fixed, str) else (fixed,)
        )
        check_points(walls, points, "Axial, fixed")
        check_unique(walls, "Axial, fixed")

        givens: list[Given] = []
        for part in parts:
            givens += part.givens()

        def read_by_point(
            field: str, given: object, kind: PhysicalQuantity, like: str
        ) -> FrozenDict:
            values = {}
            for point, value in by_point(given, points, f"Axial, {field}", like).items():
                where = f"Axial, {field}[{point!r}]"
                values[point] = read(value, kind, where)
                givens.append(Given(where, values[point], kind))
            return FrozenDict(values)

        force, shift = self.LAW.force.kind, self.LAW.displacement.kind
        self.bars, self.points, self.fixed, self.upright = parts, points, walls, bool(upright)
        self.loads = read_by_point("loads", loads, force, "{'B': '30 kN'}")
        self.moved = read_by_point("moved", moved, shift, "{'B': '0.5 mm'}")
        self.unit_system = UnitSystem(givens)
        self.drawn = FrozenDict(_forms(drawn, parts))
        self.members = tuple(part.member(self.unit_system) for part in parts)
        magnitude = self.unit_system.magnitude
        self.applied = FrozenDict({p: magnitude(load, force) for p, load in self.loads.items()})
        # A point whose movement is prescribed is held there, whether or not it is listed as fixed.
        held = [point for point in points if point in walls or point in self.moved]
        self.supported = FrozenDict({p: magnitude(self.moved.get(p, 0.0), shift) for p in held})
        self.datum = None if held else points[0]
        self._is_complete = True
        for bar in (member for member in self.members if member.is_pointed):
            tip = str(bar.tip)
            is_shared = sum(tip in part.ends for part in parts) > 1
            if is_shared or tip in held or self.applied.get(tip, 0) != 0:
                raise InputError(
                    f"{bar.part.title}: it comes to a point at {tip}, which can bear no force. "
                    f"Leave {tip} free of loads, walls and other bars, or give it some area there."
                )

    @checked
    def drawing(self) -> Drawing:
        scene = axial_structure(self)
        return Drawing([scene], data_tables(self.bars, self.unit_system), self.unit_system.notes)

    def equilibrium(self) -> Equilibrium:
        return axial_equilibrium(self)

    def unknowns(self) -> list[Force]:
        forces = [unknown_in(bar) for bar in self.members]
        for point, moved in self.supported.items():
            forces.append(Force(("reaction", point), {}, initial_deformation=-moved))
        return forces

    def draw_mechanism(self, error: MechanismError) -> Scene:
        return axial_mechanism(self, error.motion)

    def check_loads(self) -> None:
        excess = total([*self.applied.values(), *(member.whole_load for member in self.members)])
        if self.datum and excess != 0:
            raise _unbalanced(self, excess)

    def displacements_in(self, state: State) -> dict[str, Magnitude]:
        return at_points(self, [factored(u) for u in state.displacements])

    def describe_motion(self, motion: list[float]) -> str:
        moving = [point for point, u in at_points(self, motion).items() if u]
        return f"{listing(moving)} can slide along the axis"

    def side_by_side(self) -> Iterator[tuple[Hashable, MemberChain]]:
        """Chains of bars between the same points are compared. The walls count as one point."""
        walls = {point for point, moved in self.supported.items() if moved == 0}
        chains = [[member] for member in self.members]
        for chain in chains:  # each longer chain joins the list, and has its turn
            start, end = chain[0].part.ends[0], chain[-1].part.ends[1]
            if start in walls and end in walls:
                yield (start, end), chain
            else:
                yield (None if start in walls else start, None if end in walls else end), chain
            if end not in walls and len(chains) < MOST_CHAINS:
                chains += [[*chain, bar] for bar in self.members if bar.part.ends[0] == end]

    def other_names(self, key: Key) -> list[str]:
        """A bar that is named for its ends answers to them in either order."""
        named = [bar.name for bar in self.bars if key == ("force", "".join(bar.ends))]
        return [f"{letter}_{name[::-1]}" for name in named if len(name) == 2 for letter in "PFNT"]


def _forms(drawn: object, parts: tuple[Bar | Gap, ...]) -> Mapping[str, str]:
    """Check the user's choice of how parallel bars are drawn."""
    if drawn is None:
        return {}
    if not isinstance(drawn, Mapping):
        raise InputError("Axial, drawn: give a dictionary keyed by bar, like {'steel': 'pair'}.")
    bars = {part.name: part for part in parts if isinstance(part, Bar)}
    for name, form in drawn.items():
        if name not in bars:
            raise InputError(f"Axial, drawn: there is no bar {name!r}. {suggest(name, bars)}")
        where = f"Axial, drawn[{name!r}]"
        check_choice(form, FORMS, where)
        beside = [other for other, bar in bars.items() if bar.ends == bars[name].ends]
        hosts = [other for other in beside if other not in drawn]
        if form == "embedded" and not hosts:
            raise InputError(f"{where}: it needs a plain bar with the same ends to lie in.")
    return drawn


def _ends(name: str) -> tuple[str, ...]:
    """Return the points that a bar's name gives, as "BC" does, or else A and B."""
    return tuple(name) if len(name) == 2 and name.isalpha() and name.isupper() else ("A", "B")


def _in_order(parts: tuple[Bar | Gap, ...]) -> tuple[str, ...]:
    """Return the points in an order along +x that suits every bar."""
    order: TopologicalSorter[str] = TopologicalSorter()
    for part in parts:
        order.add(part.ends[0])
        order.add(part.ends[1], part.ends[0])
    try:
        return tuple(order.static_order())
    except CycleError as cycle:
        raise InputError(
            f"Axial, bars: the ends put {listing(map(repr, cycle.args[1][:-1]))} each beyond the "
            "other. Every bar runs along +x, so name its left end first."
        ) from None


def _unbalanced(model: Axial, excess: Magnitude) -> MechanismError:
    backward = model.unit_system.reads_negative(excess)
    size = model.unit_system.text(-excess if backward else excess, FORCE)
    ways = ("upward", "downward") if model.upright else ("to the right", "to the left")
    return MechanismError(
        "The structure is a mechanism: nothing holds it, and its loads do not balance. They add up "
        f"to {size} {ways[backward]}. Check the loads, or name a wall, as in "
        f"fixed=[{model.datum!r}].",
        [-1.0 if backward else 1.0] * len(model.points),
    )
