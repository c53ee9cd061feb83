"""What trusses and rigid bodies share: joints and bars, in the plane or in space."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from ..drawing.tables import Table, data_tables, table
from ..errors import InputError, suggest
from ..parts.given import Given
from ..parts.members import Bar, Member
from ..parts.part import FrozenDict, Part, by_point, check_name, check_points, check_unique
from ..parts.sections import section_magnitude
from ..parts.unit_system import UnitSystem
from ..solver.equilibrium import AXES, Vector, unknown_in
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
        supports: Mapping[str, Any] | None,
        loads: Mapping[str, Iterable[Item]] | None,
        moved: Mapping[str, Iterable[Item]] | None,
        defaults: tuple[Value, Value, Value],
        more_givens: Iterable[Given] = (),
    ) -> None:
        title = self.TITLE
        if not isinstance(joints, Mapping) or len(joints) < 2:
            example = "{'A': (0, 0), 'B': (4, 0)}"
            raise InputError(f"{title}, joints: give two or more, like {example}.")
        listed = list(bars) if isinstance(bars, Iterable) and not isinstance(bars, str) else [bars]
        if not self.FEWEST_BARS <= len(listed) <= MOST_BARS:
            allowed = f"{self.FEWEST_BARS} to {MOST_BARS}"
            raise InputError(f"{title}, bars: list from {allowed} bars, not {len(listed)}.")
        first = next(iter(joints.values()))
        size = self.dimensions = self.MOST_AXES if _count(first) == 3 else 2
        givens: list[Given] = []
        plain: set[PhysicalQuantity] = set()

        def vectors(field: str, given: Mapping[str, Any], kind: PhysicalQuantity) -> FrozenDict:
            found = {}
            for joint, vector in given.items():
                where = f"{title}, {field}[{joint!r}]"
                if (len(vector) if type(vector) is tuple else _count(vector)) != size:
                    raise InputError(
                        f"{where}: give {size} components, ({', '.join(AXES[:size])})."
                    )
                found[joint] = parts = tuple([read(part, kind, where) for part in vector])
                for part in parts:
                    # One plain number speaks for thousands: it shows that they have no units.
                    if type(part) is not float or (part and kind not in plain):
                        givens.append(Given(where, part, kind))
                        if type(part) is float:
                            plain.add(kind)
            return FrozenDict(found)

        for joint in joints:
            check_name(joint, f"{title}, joints")
        coordinates = vectors("joints", joints, LENGTH)
        parts = tuple([_bar(bar, coordinates, f"{title}, bars") for bar in listed])
        check_unique((part.name for part in parts), f"{title}, bars")
        supports = by_point(supports, joints, f"{title}, supports", "{'A': 'pin', 'B': 'roller'}")
        inclined = vectors(
            "supports", {j: s for j, s in supports.items() if not isinstance(s, str)}, ANGLE
        )
        forces = vectors(
            "loads", by_point(loads, joints, f"{title}, loads", "{'C': (0, -10)}"), FORCE
        )
        shifts = vectors(
            "moved", by_point(moved, joints, f"{title}, moved", "{'B': (0, -0.01)}"), DISPLACEMENT
        )
        usual = _Defaults(title, *defaults)
        givens += [*usual.givens(), *more_givens]
        for given, bar in zip(listed, parts, strict=True):
            if isinstance(given, Bar):
                varies = any(map(bar.function, bar.VARIES))
                givens += bar.givens(_length(bar, coordinates, givens) if varies else None)
        unit_system = UnitSystem(givens)

        def scalars(found: Mapping[str, Any], kind: PhysicalQuantity) -> FrozenDict:
            return FrozenDict(
                {
                    j: tuple([unit_system.magnitude(v, kind) for v in vector])
                    for j, vector in found.items()
                }
            )

        self.joints = coordinates
        self.bars = parts
        self.supports = FrozenDict({**supports, **inclined})
        self.loads = forces
        self.moved = shifts
        self.area = usual.area
        self.E = usual.E
        self.EA = usual.EA
        self.unit_system = unit_system
        self.points = scalars(coordinates, LENGTH)
        self.applied = scalars(forces, FORCE)
        self.members, self.directions = self._measure_bars([isinstance(b, Bar) for b in listed])
        self.joint_restraints = tuple(
            self._holds(scalars(inclined, ANGLE), scalars(shifts, DISPLACEMENT))
        )

    def _measure_bars(
        self, described: list[bool], in_decimals: bool = False
    ) -> tuple[tuple[Member, ...], tuple[Vector, ...]]:
        """Return each bar's member and direction. `described` marks those with their own data."""
        unit_system, points = self.unit_system, self.points
        area, E = (
            section_magnitude(self.area, AREA, unit_system),
            unit_system.magnitude(self.E, MODULUS),
        )
        EA = unit_system.magnitude(self.EA, AXIAL_RIGIDITY)
        rigidity = EA if area is None or E is None else area * E
        shortest = 1e-12 * max(
            abs(unit_system.approx(x)) for point in points.values() for x in point
        )
        members, directions = [], []
        for bar, has_fields in zip(self.bars, described, strict=True):
            start, end = points[bar.ends[0]], points[bar.ends[1]]
            steps = [b - a for a, b in zip(start, end, strict=True)]
            length = root(sum([step * step for step in steps]))
            if in_decimals and not length.is_Rational:
                length = exact(float(length))
            if unit_system.approx(length) <= shortest:
                raise InputError(
                    f"{bar.title}, ends: both joints are at one place, so it has zero length."
                )
            directions.append(tuple([step / length for step in steps]))
            if has_fields:
                members.append(bar.member(unit_system, length, area, E, EA))
            else:
                flexibility = rigidity and length / rigidity
                members.append(
                    Member(bar.name, bar, length, area, E, flexibility, 0, 0, 0, None, rigidity)
                )
        return tuple(members), tuple(directions)

    def _holds(
        self, inclined: Mapping[str, Vector], moved: Mapping[str, Vector]
    ) -> Iterable[JointRestraint]:
        axes, still = AXES[: self.dimensions], (0,) * self.dimensions
        title = self.TITLE
        for joint in moved.keys() - self.supports.keys():
            raise InputError(
                f"{title}, moved[{joint!r}]: only a supported joint can be given a movement."
            )
        for joint, support in self.supports.items():
            where, shift = f"{title}, supports[{joint!r}]", moved.get(joint, still)
            if joint in inclined:
                length = root(sum(part * part for part in inclined[joint]))
                if length == 0:
                    raise InputError(f"{where}: a direction cannot be zero.")
                direction = tuple(part / length for part in inclined[joint])
                yield JointRestraint(
                    joint,
                    "n",
                    direction,
                    total(d * u for d, u in zip(direction, shift, strict=True)),
                )
                continue
            held = {"pin": axes, "roller": "y"}.get(support, support)
            if not held or set(held) - set(axes) or len(set(held)) < len(held):
                raise InputError(
                    f"{where}: {support!r} is not a support. Give 'pin', 'roller', the axes it "
                    f"holds (like 'x'), or a direction. {suggest(support, ['pin', 'roller'])}"
                )
            for axis, u in zip(axes, shift, strict=True):
                if axis in held:
                    yield JointRestraint(
                        joint, axis, tuple(int(axis == other) for other in axes), u
                    )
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
        for hold, size in zip(
            self.joint_restraints, state.forces[len(self.members) :], strict=True
        ):
            components = tuple(size * cosine for cosine in hold.direction)
            parts.setdefault(hold.joint, []).append(components)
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
            return [*others, *(f"{letter}_{other}" for letter in "NFPT" for other in others)]
        joint, axis = name[:-1], name[-1]
        names = [f"{joint}_{axis}", f"{joint}.{axis}", name, f"R_{joint}_{axis}"]
        names += [f"{letter}_{joint}" for letter in {"x": "H", "y": "V"}.get(axis, "")]
        if sum(hold.joint == joint for hold in self.joint_restraints) == 1:
            names += [joint, f"R_{joint}"]
        return names


def _length(bar: Bar, joints: Mapping[str, Any], givens: list[Given]) -> Value:
    """As a user would have written it, for trying out the bar's functions of position."""
    unit_system = UnitSystem(givens)
    start, end = ([unit_system.magnitude(x, LENGTH) for x in joints[joint]] for joint in bar.ends)
    return unit_system.result(
        root(sum((b - a) ** 2 for a, b in zip(start, end, strict=True))), LENGTH
    )


def _count(vector: Any) -> int:
    size = getattr(vector, "magnitude", vector)
    return len(size) if isinstance(size, Sized) and not isinstance(size, str) else 0


def _bar(given: Any, joints: Mapping[str, Any], where: str) -> Bar:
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
    # Its names are already checked, and a large truss has thousands: skip Bar's own reading.
    bar = object.__new__(Bar)
    bar.__dict__.update(_NO_FIELDS, name=given, ends=(first, second))
    return bar


def ends_of(name: str, joints: Mapping[str, Any], where: str) -> tuple[str, str]:
    """The two joints in a name like "AB" or "N1-N2"."""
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


_NO_FIELDS = dict.fromkeys([*Bar.FIELDS, "only"])


def _with_defaults(model: Framework, bar: Bar) -> Bar:
    """A bar with the values that it takes from the truss written in."""
    if bar.stiffness is not None:
        return bar
    fields = ["area"] if bar.area is None else []
    if bar.E is None and bar.EA is None:
        fields += ["E", "EA"]
    return replace(bar, **{field: getattr(model, field) for field in fields})


def truss_tables(model: Framework) -> list[Table]:
    """What the drawing leaves out."""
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
