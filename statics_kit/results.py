"""Results read by name."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar, cast

import numpy as np

from .errors import InputError, Signposted, UnknownNameError, suggest
from .parts.members import Member
from .parts.profiles import position
from .parts.unit_system import UnitSystem
from .solver.analysis import Analysis, force_along, force_in
from .values.figures import without_round_off
from .values.kinds import FORCE, LENGTH, PhysicalQuantity
from .values.magnitudes import SAME_POINT, Magnitude, exact
from .values.reading import Value, is_quantity, read

Each = TypeVar("Each")  # a `Result`, or a tuple of them


class Results(Mapping[str, Each], Signposted):
    """A read-only mapping that gives each scalar its unit, and explains a name it lacks."""

    def __init__(
        self,
        what: str,
        scalars: Mapping[str, Magnitude],
        kind: PhysicalQuantity,
        unit_system: UnitSystem,
        lacking: Callable[[str], str] = lambda name: "",
        aliases: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self._what, self._scalars, self._kind = what, scalars, kind
        self._unit_system, self._lacking, self._aliases = unit_system, lacking, aliases

    def __getitem__(self, name: str) -> Each:
        name = name if name in self._scalars else self._aliases().get(name, name)
        if name not in self._scalars:
            reason = self._lacking(name) or suggest(name, self._scalars)
            raise UnknownNameError(f"There is no {self._what} for {name!r}. {reason}")
        scalar = self._scalars[name]
        if isinstance(scalar, tuple):
            return cast(Each, tuple(self._unit_system.result(part, self._kind) for part in scalar))
        return self._unit_system.result(scalar, self._kind)

    def _calls_elsewhere(self) -> dict[str, str]:
        calls, result = super()._calls_elsewhere(), self._what.replace(" ", "_")
        for name in self:
            calls[name] = f"solution.{result}[{name!r}]"
        return calls

    def __contains__(self, name: object) -> bool:
        return name in self._scalars or self._aliases().get(str(name)) in self._scalars

    def __iter__(self) -> Iterator[str]:
        return iter(self._scalars)

    def __len__(self) -> int:
        return len(self._scalars)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: {self._text(name)}" for name in self) + "}"

    def _text(self, name: str) -> str:
        try:
            return repr(self[name])
        except InputError as unknown:
            return f"({unknown})"


_WHERE = "force_at, x"


def force_at(analysis: Analysis, name: str, x: Value) -> Value:
    members, unit_system = (
        {member.name: member for member in analysis.members},
        analysis.unit_system,
    )
    if not isinstance(name, str) or analysis.model.aliases.get(name, name) not in members:
        raise UnknownNameError(f"force_at: there is no member {name!r}. {suggest(name, members)}")
    member = members[analysis.model.aliases.get(name, name)]
    first = analysis.first_force(member)

    def at(place: Value) -> Magnitude:
        return force_in(member, first, _on(member, unit_system, read(place, LENGTH, _WHERE)))

    size = x.magnitude if is_quantity(x) else x
    if hasattr(size, "__iter__") and not isinstance(size, str) and getattr(size, "shape", 1) != ():
        if unit_system.is_symbolic:
            return [unit_system.result(at(place), FORCE) for place in x]
        return unit_system.result(np.array([at(place) for place in x]), FORCE)
    if getattr(x, "is_Symbol", False) and x not in analysis.described.unit_system.sample:
        return _formula(member, unit_system, first, x)
    return unit_system.result(at(x), FORCE)


def _on(member: Member, unit_system: UnitSystem, x: Value) -> Magnitude:
    """A position that has been read, as a scalar within a member."""
    symbols: set[object] = getattr(x.magnitude if is_quantity(x) else x, "free_symbols", set())
    if strangers := symbols - unit_system.sample.keys():
        raise InputError(f"{_WHERE}: the model does not say where {min(map(str, strangers))} lies.")
    at = unit_system.magnitude(x, LENGTH)
    if at != 0 and is_quantity(x) != unit_system.has_units and not symbols:
        need = "needs a unit, as" if unit_system.has_units else "must have no unit, as none of"
        raise InputError(f"{_WHERE}: {x} {need} the model's values have.")
    at = at if unit_system.is_symbolic else float(at)
    if member.length is None:
        return at
    share = unit_system.approx(at) / unit_system.approx(member.length)
    if not -SAME_POINT <= share <= 1 + SAME_POINT:
        raise InputError(
            f"{_WHERE}: {unit_system.as_written(x, LENGTH)} is off {member.name}, which runs "
            f"from 0 at its first end to {unit_system.text(member.length, LENGTH)}."
        )
    return member.length if share >= 1 - SAME_POINT else at


def _formula(member: Member, unit_system: UnitSystem, first: Magnitude, x: Value) -> Value:
    """For a model in numbers with units it is a quantity, with x in the unit of the length."""
    if not (varying := force_along(member, first)):
        return unit_system.result(first, FORCE)
    if varying.formula is None:
        raise InputError(f"{_WHERE}: the force in {member.name} has no formula. Give numbers.")
    if unit_system.is_symbolic:
        return unit_system.result(varying.formula.xreplace({position(): x}), FORCE)
    unit, _, size = unit_system.unit(FORCE)
    place = x * exact(unit_system.unit(LENGTH)[2])
    formula = without_round_off((varying.formula.xreplace({position(): place}) / size).evalf())
    return formula if unit is None else type(member.part.length)(formula, unit)
