"""What trusses and rigid bodies share: joints and bars, in the plane or in space."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress, product
from typing import Any, ClassVar, NamedTuple, Self

from ..drawing.tables import Table, data_tables, table
from ..errors import InputError, suggest
from ..parts.given import Given
from ..parts.members import Bar, Member
from ..parts.part import FrozenDict, Part, by_point, check_name, check_points, check_unique
from ..parts.sections import section_magnitude
from ..parts.unit_system import UnitSystem
from ..solver.equilibrium import AXES, UNIT_VECTORS, Vector, unknown_in
from ..solver.law import AXIAL
from ..solver.system import Force, Key, State, System
from ..structure import Answer, Structure
from ..values.kinds import (
    ANGLE,
    AREA,
    AXIAL_RIGIDITY,
    DISPLACEMENT,
    FORCE,
    LENGTH,
    MODULUS,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, exact, root, total
from ..values.reading import Value, read
from ..values.types import Item, Result

MOST_BARS = 40_000


class JointRestraint(NamedTuple):
    """One direction in which a support holds a joint."""

    joint: str
    axis: str  # "x", "y" or "z"; "n" if it is inclined
    direction: Vector
    moved: Magnitude


@dataclass(frozen=True)
class _Defaults(Part):
    """The section and stiffness of every bar that does not give its own."""

    owner: str
    area: Value
    E: Value
    EA: Value

    FIELDS: ClassVar = {field: Bar.FIELDS[field] for field in ("area", "E", "EA")}

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.EA is not None and self.E is not None:
            raise InputError(
                f"{self.title}, EA: it already includes E. Give EA, or else E and area."
            )

    @property
    def title(self) -> str:
        return self.owner


class Framework(Structure[Answer]):
    """Joints, the bars between them, and supports and loads at the joints."""

    LAW = AXIAL._replace(force=AXIAL.force._replace(letters="N F P T"))
    TITLE: ClassVar[str] = "Truss"
    FEWEST_BARS: ClassVar[int] = 1
    MOST_AXES: ClassVar[int] = 3

    joints: Mapping[str, tuple[Result, ...]]
    bars: tuple[Bar, ...]
    supports: Mapping[str, Any]
    loads: Mapping[str, tuple[Result, ...]]
    moved: Mapping[str, tuple[Result, ...]]
    area: Result | Any  # as it was given: a value, a section or None
    E: Result | Any
    EA: Result | Any
    dimensions: int
    points: Mapping[str, Vector]
    directions: tuple[Vector, ...]  # of each bar, from its first end
    joint_restraints: tuple[JointRestraint, ...]
    applied: Mapping[str, Vector]

    def _describe(
        self,
        joints: Mapping[str, Iterable[Item]],
        bars: Iterable[Item] | Bar,
        supports: object,
        loads: object,
        moved: object,
        defaults: tuple[Value, Value, Value],
        more_givens: Iterable[Given] = (),
    ) -> None:
        """Read and check the arguments, and keep them both as given and in magnitudes."""
        title = self.TITLE
        if not isinstance(joints, Mapping) or len(joints) < 2:
            example = "{'A': (0, 0), 'B': (4, 0)}"
            raise InputError(f"{title}, joints: give two or more, like {example}.")
        listed = list(bars) if isinstance(bars, Iterable) and not isinstance(bars, str) else [bars]
        if not self.FEWEST_BARS <= len(listed) <= MOST_BARS:
            allowed = f"{self.FEWEST_BARS} to {MOST_BARS}"
            raise InputError(f"{title}, bars: list from {allowed} bars, not {len(listed)}.")
        for joint in joints:
            check_name(joint, f"{title}, joints")
        self.dimensions = self.MOST_AXES if _count(next(iter(joints.values()))) == 3 else 2
        givens: list[Given] = []
        self.joints = self._read_vectors("joints", joints, LENGTH, givens)
        self.bars = tuple([_bar(bar, self.joints, f"{title}, bars") for bar in listed])
        check_unique((bar.name for bar in self.bars), f"{title}, bars")
        supports = by_point(supports, joints, f"{title}, supports", "{'A': 'pin', 'B': 'roller'}")
        inclined = {joint: held for joint, held in supports.items() if not isinstance(held, str)}
        inclined = self._read_vectors("supports", inclined, ANGLE, givens)
        self.supports = FrozenDict({**supports, **inclined})
        loads = by_point(loads, joints, f"{title}, loads", "{'C': (0, -10)}")
        self.loads = self._read_vectors("loads", loads, FORCE, givens)
        moved = by_point(moved, joints, f"{title}, moved", "{'B': (0, -0.01)}")
        self.moved = self._read_vectors("moved", moved, DISPLACEMENT, givens)
        usual = _Defaults(title, *defaults)
        self.area, self.E, self.EA = usual.area, usual.E, usual.EA
        givens += [*usual.givens(), *more_givens]
        has_data = [isinstance(bar, Bar) for bar in listed]
        for bar in compress(self.bars, has_data):
            varies = any(map(bar.function, bar.VARIES))
            givens += bar.givens(_length(bar, self.joints, givens) if varies else None)

        self.unit_system = UnitSystem(givens)
        self.points = self._magnitudes(self.joints, LENGTH)
        self.applied = self._magnitudes(self.loads, FORCE)
        self.members, self.directions = self._measure_bars(has_data)
        self.joint_restraints = tuple(self._restraints(self._magnitudes(inclined, ANGLE)))

    def _read_vectors(
        self, field: str, given: Mapping[str, Value], kind: PhysicalQuantity, givens: list[Given]
    ) -> FrozenDict:
        """Read a vector at each of some joints, and add its components to `givens`."""
        found, size, has_plain = {}, self.dimensions, False
        for joint, vector in given.items():
            where = f"{self.TITLE}, {field}[{joint!r}]"
            if _count(vector) != size:
                raise InputError(f"{where}: give {size} components, ({', '.join(AXES[:size])}).")
            found[joint] = tuple([read(part, kind, where) for part in vector])
            for part in found[joint]:
                # One plain number speaks for thousands: it shows that they have no units.
                if type(part) is not float or (part and not has_plain):
                    givens.append(Given(where, part, kind))
                    has_plain = has_plain or type(part) is float
        return FrozenDict(found)

    def _magnitudes(self, vectors: Mapping[str, Vector], kind: PhysicalQuantity) -> FrozenDict:
        found = {}
        for joint, vector in vectors.items():
            found[joint] = tuple([self.unit_system.magnitude(part, kind) for part in vector])
        return FrozenDict(found)

    def _measure_bars(
        self, has_data: list[bool], in_decimals: bool = False
    ) -> tuple[tuple[Member, ...], tuple[Vector, ...]]:
        """Return each bar's member and direction. `has_data` marks those given as a Bar."""
        unit_system, approx = self.unit_system, self.unit_system.approx
        area = section_magnitude(self.area, AREA, unit_system)
        E = unit_system.magnitude(self.E, MODULUS)
        EA = unit_system.magnitude(self.EA, AXIAL_RIGIDITY)
        rigidity = EA if area is None or E is None else area * E
        furthest = max(abs(approx(x)) for x in chain.from_iterable(self.points.values()))
        members, directions = [], []
        for bar, has_own in zip(self.bars, has_data, strict=True):
            start, end = self.points[bar.ends[0]], self.points[bar.ends[1]]
            steps = list(map(operator.sub, end, start))
            length = root(sum(map(operator.mul, steps, steps)))
            if in_decimals and not length.is_Rational:
                length = exact(float(length))
            if approx(length) <= 1e-12 * furthest:
                raise InputError(
                    f"{bar.title}, ends: both joints are at one place, so it has zero length."
                )
            directions.append(tuple([step / length for step in steps]))
            if has_own:
                members.append(bar.member(unit_system, length, area, E, EA))
            else:  # a short cut, since a large truss has thousands
                flexibility = rigidity and length / rigidity
                members.append(
                    Member(bar.name, bar, length, area, E, flexibility, 0, 0, 0, None, rigidity)
                )
        return tuple(members), tuple(directions)

    def _restraints(self, inclined: Mapping[str, Vector]) -> Iterator[JointRestraint]:
        """Yield each direction that a support holds, with how far the support moves along it."""
        title, axes = self.TITLE, AXES[: self.dimensions]
        moved = self._magnitudes(self.moved, DISPLACEMENT)
        for joint in moved.keys() - self.supports.keys():
            raise InputError(
                f"{title}, moved[{joint!r}]: only a supported joint can be given a movement."
            )
        for joint, support in self.supports.items():
            where, shift = f"{title}, supports[{joint!r}]", moved.get(joint, (0,) * len(axes))
            if joint in inclined:
                length = root(sum(part * part for part in inclined[joint]))
                if length == 0:
                    raise InputError(f"{where}: a direction cannot be zero.")
                direction = tuple(part / length for part in inclined[joint])
                along = total(d * u for d, u in zip(direction, shift, strict=True))
                yield JointRestraint(joint, "n", direction, along)
                continue
            held = {"pin": axes, "roller": "y"}.get(support, support)
            if not held or set(held) - set(axes) or len(set(held)) < len(held):
                raise InputError(
                    f"{where}: {support!r} is not a support. Give 'pin', 'roller', the axes it "
                    f"holds (like 'x'), or a direction. {suggest(support, ['pin', 'roller'])}"
                )
            for axis, direction, u in zip(axes, UNIT_VECTORS, shift, strict=False):
                if axis in held:
                    yield JointRestraint(joint, axis, direction[: len(axes)], u)
                elif u != 0:
                    raise InputError(
                        f"{title}, moved[{joint!r}]: the support there does not hold {axis}."
                    )

    def unknowns(self) -> list[Force]:
        forces = [unknown_in(bar) for bar in self.members]
        for joint, axis, _, moved in self.joint_restraints:
            forces.append(Force(("reaction", joint + axis), {}, initial_deformation=-moved))
        return forces

    def without_surds(self) -> Self:
        members, directions = self._measure_bars([True] * len(self.bars), in_decimals=True)
        return self.replaced(members=members, directions=directions)

    def reactions_in(self, state: State, system: System) -> dict[str, Vector]:
        parts: dict[str, list[Vector]] = {}
        for restraint, size in zip(
            self.joint_restraints, state.forces[len(self.members) :], strict=True
        ):
            components = tuple(size * cosine for cosine in restraint.direction)
            parts.setdefault(restraint.joint, []).append(components)
        return {j: tuple(map(total, zip(*found, strict=True))) for j, found in parts.items()}

    @cached_property
    def aliases(self) -> dict[str, str]:
        """A bar that is named for its joints answers to them in either order."""
        found: dict[str, str] = {}
        for bar in self.bars:
            first, second = bar.ends
            spellings = [first + second, f"{first}-{second}", second + first, f"{second}-{first}"]
            if bar.name in spellings:
                found |= dict.fromkeys(spellings, bar.name)
        taken = {bar.name for bar in self.bars}
        return {alias: name for alias, name in found.items() if alias not in taken}

    def other_names(self, key: Key) -> list[str]:
        what, name = key
        if what == "force":
            others = [alias for alias, bar in self.aliases.items() if bar == name]
            return others + [f"{letter}_{other}" for letter, other in product("NFPT", others)]
        joint, axis = name[:-1], name[-1]
        names = [f"{joint}_{axis}", f"{joint}.{axis}", name, f"R_{joint}_{axis}"]
        if axis in "xy":
            names.append(f"{'H' if axis == 'x' else 'V'}_{joint}")
        if sum(restraint.joint == joint for restraint in self.joint_restraints) == 1:
            names += [joint, f"R_{joint}"]
        return names


def _length(bar: Bar, joints: Mapping[str, Vector], givens: list[Given]) -> Value:
    """Return a bar's length as a user would write it, to try out its functions of position."""
    unit_system = UnitSystem(givens)
    start, end = ([unit_system.magnitude(x, LENGTH) for x in joints[joint]] for joint in bar.ends)
    return unit_system.result(
        root(sum((b - a) ** 2 for a, b in zip(start, end, strict=True))), LENGTH
    )


def _count(vector: object) -> int:
    """Return how many components something has, or 0 if it is no vector."""
    if type(vector) is tuple:
        return len(vector)
    size = getattr(vector, "magnitude", vector)
    return len(size) if isinstance(size, Sized) and not isinstance(size, str) else 0


def _bar(given: object, joints: Mapping[str, Vector], where: str) -> Bar:
    """Read a bar that was given as a Bar, as a pair of joints or as a name."""
    if isinstance(given, Bar):
        given = given if given.ends else replace(given, ends=ends_of(given.name, joints, where))
        check_points(given.ends, joints, f"{given.title}, ends")
        if given.length is not None:
            raise InputError(
                f"{given.title}, length: in a truss it comes from the joints. Use misfit=."
            )
        return given
    if isinstance(given, tuple | list) and len(given) == 2:
        check_points(given, joints, where)
        return Bar(("" if all(len(end) == 1 for end in given) else "-").join(given), tuple(given))
    if not isinstance(given, str):
        raise InputError(f"{where}: {given!r} is not a bar. Write 'AB', 'N1-N2' or Bar(...).")
    first, dash, second = given.partition("-")
    if not (dash and first in joints and second in joints):
        first, second = ends_of(given, joints, where)
    if first == second:
        raise InputError(f"{where}: both ends of {given!r} are {first!r}, so it has zero length.")
    return Bar.joining(given, first, second)


def ends_of(name: str, joints: Mapping[str, Vector], where: str) -> tuple[str, str]:
    """Return the two joints in a name like "AB" or "N1-N2"."""
    cuts = [(name[:i], name[i:].removeprefix("-")) for i in range(1, len(name))]
    cuts = list(dict.fromkeys((a.strip(), b.strip()) for a, b in cuts))
    found = [(a, b) for a, b in cuts if a in joints and b in joints]
    if len(found) > 1:
        options = " or ".join(f"'{a}-{b}'" for a, b in found)
        raise InputError(f"{where}: {name!r} could be {options}. Write the one you mean.")
    if not found:
        near = next((b if a in joints else a for a, b in cuts if a in joints or b in joints), name)
        if "-" in name:
            near = next((end for end in name.split("-") if end not in joints), near)
        raise InputError(
            f"{where}: {name!r} does not join two joints; there is no {near!r}. "
            f"{suggest(near, joints)}"
        )
    return found[0]


def _with_defaults(model: Framework, bar: Bar) -> Bar:
    """Return a bar with the values that it takes from the truss written in."""
    if bar.stiffness is not None:
        return bar
    fields = ["area"] if bar.area is None else []
    if bar.E is None and bar.EA is None:
        fields += ["E", "EA"]
    return replace(bar, **{field: getattr(model, field) for field in fields})


def truss_tables(model: Framework) -> list[Table]:
    """Return tables of the data that the drawing leaves out."""
    written = model.unit_system.as_written
    special = [
        _with_defaults(model, bar)
        for bar in model.bars
        if any(getattr(bar, field) is not None for field in (*Bar.FIELDS, "only"))
    ]
    if len(special) < len(model.bars):
        name = "the others" if special else "every bar"
        special.append(_with_defaults(model, Bar(name, ("A", "B"))))
    tables = data_tables(special, model.unit_system)
    if model.dimensions == 3:
        rows = [[j, *(written(x, LENGTH) for x in point)] for j, point in model.joints.items()]
        tables += table(["Joint", *AXES], rows)
    rows = [[j, *(written(u, DISPLACEMENT) for u in shift)] for j, shift in model.moved.items()]
    return tables + table(["Support moved", *AXES[: model.dimensions]], rows)
