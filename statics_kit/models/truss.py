"""A pin-jointed truss, in the plane or in space."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked, suggest
from ..values.kinds import ANGLE, AREA, FORCE, LENGTH, MODULUS, MOVEMENT, Kind
from ..values.reading import Value, read
from ..values.scalars import Scalar, root, total
from ..values.types import Input, Item, Result
from .given import Given
from .measures import Measures
from .members import Bar, Member
from .model import FrozenDict, Model, by_point, check_points
from .part import Part, check_name, check_unique
from .sections import Section, section_scalar

AXES = "xyz"
MOST_BARS = 40_000
Vector = tuple[Scalar, ...]


class Hold(NamedTuple):
    """One direction in which a support holds a joint."""

    joint: str
    axis: str  # "x", "y" or "z"; "n" if it is inclined
    direction: Vector
    moved: Scalar


@dataclass(frozen=True)
class _Defaults(Part):
    """The area and modulus of every bar that does not give its own."""

    area: Value
    E: Value

    FIELDS: ClassVar = {field: Bar.FIELDS[field] for field in ("area", "E")}

    @property
    def title(self) -> str:
        return "Truss"


class TrussModel(Model):
    joints: Mapping[str, tuple[Result, ...]]
    bars: tuple[Bar, ...]
    supports: Mapping[str, Any]
    loads: Mapping[str, tuple[Result, ...]]
    moved: Mapping[str, tuple[Result, ...]]
    area: Result | Any  # as it was given: a value, a section or None
    E: Result | Any
    dimensions: int
    points: Mapping[str, Vector]
    directions: tuple[Vector, ...]  # of each bar, from its first end
    holds: tuple[Hold, ...]
    applied: Mapping[str, Vector]

    @checked
    def __init__(
        self,
        joints: Mapping[str, Iterable[Item]],
        bars: Iterable[Item] | Bar,
        supports: Mapping[str, Any] | None = None,
        loads: Mapping[str, Iterable[Item]] | None = None,
        moved: Mapping[str, Iterable[Item]] | None = None,
        area: Input | Section | None = None,
        E: Input | None = None,
    ) -> None:
        if not isinstance(joints, Mapping) or len(joints) < 2:
            raise InputError("Truss, joints: give two or more, like {'A': (0, 0), 'B': (4, 0)}.")
        listed = list(bars) if isinstance(bars, Iterable) and not isinstance(bars, str) else [bars]
        if not 0 < len(listed) <= MOST_BARS:
            raise InputError(f"Truss, bars: list from 1 to {MOST_BARS} bars, not {len(listed)}.")
        first = next(iter(joints.values()))
        size = self.__dict__["dimensions"] = 3 if _count(first) == 3 else 2
        givens: list[Given] = []
        plain: set[Kind] = set()

        def vectors(field: str, given: Mapping[str, Any], kind: Kind) -> FrozenDict:
            found = {}
            for joint, vector in given.items():
                where = f"Truss, {field}[{joint!r}]"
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
            check_name(joint, "Truss, joints")
        coordinates = vectors("joints", joints, LENGTH)
        parts = tuple([_bar(bar, coordinates) for bar in listed])
        check_unique((part.name for part in parts), "Truss, bars")
        supports = by_point(supports, joints, "Truss, supports", "{'A': 'pin', 'B': 'roller'}")
        inclined = vectors(
            "supports", {j: s for j, s in supports.items() if not isinstance(s, str)}, ANGLE
        )
        forces = vectors("loads", by_point(loads, joints, "Truss, loads", "{'C': (0, -10)}"), FORCE)
        shifts = vectors(
            "moved", by_point(moved, joints, "Truss, moved", "{'B': (0, -0.01)}"), MOVEMENT
        )
        usual = _Defaults(area, E)
        givens += usual.givens()
        givens += [given for bar in listed if isinstance(bar, Bar) for given in bar.givens()]
        measures = Measures(givens)

        def scalars(found: Mapping[str, Any], kind: Kind) -> FrozenDict:
            return FrozenDict(
                {
                    j: tuple([measures.scalar(v, kind) for v in vector])
                    for j, vector in found.items()
                }
            )

        self.__dict__.update(
            joints=coordinates,
            bars=parts,
            supports=FrozenDict({**supports, **inclined}),
            loads=forces,
            moved=shifts,
            area=usual.area,
            E=usual.E,
            measures=measures,
            points=scalars(coordinates, LENGTH),
            applied=scalars(forces, FORCE),
        )
        self._measure_bars([isinstance(bar, Bar) for bar in listed])
        self.__dict__["holds"] = tuple(
            self._holds(scalars(inclined, ANGLE), scalars(shifts, MOVEMENT))
        )

    def _measure_bars(self, described: list[bool]) -> None:
        measures, points = self.measures, self.points
        area, E = section_scalar(self.area, AREA, measures), measures.scalar(self.E, MODULUS)
        rigidity = None if area is None or E is None else area * E
        shortest = 1e-12 * max(abs(measures.approx(x)) for point in points.values() for x in point)
        members, directions = [], []
        for bar, has_fields in zip(self.bars, described, strict=True):
            start, end = points[bar.ends[0]], points[bar.ends[1]]
            steps = [b - a for a, b in zip(start, end, strict=True)]
            length = root(sum([step * step for step in steps]))
            if measures.approx(length) <= shortest:
                raise InputError(
                    f"{bar.title}, ends: both joints are at one place, so it has zero length."
                )
            directions.append(tuple([step / length for step in steps]))
            if has_fields:
                members.append(bar.member(measures, length, area, E))
            else:
                flexibility = rigidity and length / rigidity
                members.append(Member(bar.name, bar, length, area, E, flexibility, 0, 0, 0, None))
        self.__dict__.update(members=tuple(members), directions=tuple(directions))

    def _holds(self, inclined: Mapping[str, Vector], moved: Mapping[str, Vector]) -> Iterable[Hold]:
        axes, still = AXES[: self.dimensions], (0,) * self.dimensions
        for joint in moved.keys() - self.supports.keys():
            raise InputError(
                f"Truss, moved[{joint!r}]: only a supported joint can be given a movement."
            )
        for joint, support in self.supports.items():
            where, shift = f"Truss, supports[{joint!r}]", moved.get(joint, still)
            if joint in inclined:
                length = root(sum(part * part for part in inclined[joint]))
                if length == 0:
                    raise InputError(f"{where}: a direction cannot be zero.")
                direction = tuple(part / length for part in inclined[joint])
                yield Hold(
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
                    yield Hold(joint, axis, tuple(int(axis == other) for other in axes), u)
                elif u != 0:
                    raise InputError(
                        f"Truss, moved[{joint!r}]: the support there does not hold {axis}."
                    )


def _count(vector: Any) -> int:
    size = getattr(vector, "magnitude", vector)
    return len(size) if isinstance(size, Sized) and not isinstance(size, str) else 0


def _bar(given: Any, joints: Mapping[str, Any]) -> Bar:
    if isinstance(given, Bar):
        given = given if given.ends else replace(given, ends=_split(given.name, joints))
        check_points(given.ends, joints, f"{given.title}, ends")
        if given.length is not None:
            raise InputError(
                f"{given.title}, length: in a truss it comes from the joints. Use misfit=."
            )
        return given
    if isinstance(given, tuple | list) and len(given) == 2:
        check_points(given, joints, "Truss, bars")
        return Bar(("" if all(len(end) == 1 for end in given) else "-").join(given), tuple(given))
    if not isinstance(given, str):
        raise InputError(f"Truss, bars: {given!r} is not a bar. Write 'AB', 'N1-N2' or Bar(...).")
    first, dash, second = given.partition("-")
    if not (dash and first in joints and second in joints):
        first, second = _split(given, joints)
    if first == second:
        raise InputError(
            f"Truss, bars: both ends of {given!r} are {first!r}, so it has zero length."
        )
    # Its names are already checked, and a large truss has thousands: skip Bar's own reading.
    bar = object.__new__(Bar)
    bar.__dict__.update(_NO_FIELDS, name=given, ends=(first, second))
    return bar


def _split(name: str, joints: Mapping[str, Any]) -> tuple[str, str]:
    cuts = [(name[:i], name[i:].removeprefix("-")) for i in range(1, len(name))]
    cuts = list(dict.fromkeys((a.strip(), b.strip()) for a, b in cuts))
    found = [(a, b) for a, b in cuts if a in joints and b in joints]
    if len(found) > 1:
        options = " or ".join(f"'{a}-{b}'" for a, b in found)
        raise InputError(f"Truss, bars: {name!r} could be {options}. Write the one you mean.")
    if not found:
        near = next((b if a in joints else a for a, b in cuts if a in joints or b in joints), name)
        if "-" in name:
            near = next((end for end in name.split("-") if end not in joints), near)
        raise InputError(
            f"Truss, bars: {name!r} does not join two joints; there is no {near!r}. "
            f"{suggest(near, joints)}"
        )
    return found[0]


_NO_FIELDS = dict.fromkeys([*Bar.FIELDS, "only"])
