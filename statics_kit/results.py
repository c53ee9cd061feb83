"""How results are read: by the name of a member or a point, or by a position."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, TypeVar, cast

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

if TYPE_CHECKING:
    from sympy import Expr as Formula

Each = TypeVar("Each")  # a `Result`, or a tuple of them


class Results(Mapping[str, Each], Signposted):
    """A read-only mapping that gives each magnitude its unit, and explains a name that it lacks.

    `what` names the result in an error, and `lacking` may say why a name has none. `aliases` gives
    other names that are accepted.
    """

    def __init__(
        self,
        what: str,
        magnitudes: Mapping[str, Magnitude],
        kind: PhysicalQuantity,
        unit_system: UnitSystem,
        lacking: Callable[[str], str] = lambda name: "",
        aliases: Callable[[], Mapping[str, str]] = dict,
    ) -> None:
        self._what, self._magnitudes, self._kind = what, magnitudes, kind
        self._unit_system, self._lacking, self._aliases = unit_system, lacking, aliases

    def __getitem__(self, name: str) -> Each:
        name = name if name in self._magnitudes else self._aliases().get(name, name)
        if name not in self._magnitudes:
            reason = self._lacking(name) or suggest(name, self._magnitudes)
            raise UnknownNameError(f"There is no {self._what} for {name!r}. {reason}")
        magnitude = self._magnitudes[name]
        if isinstance(magnitude, tuple):
            return cast(
                Each, tuple(self._unit_system.result(part, self._kind) for part in magnitude)
            )
        return self._unit_system.result(magnitude, self._kind)

    def _calls_elsewhere(self) -> dict[str, str]:
        result = self._what.replace(" ", "_")
        return super()._calls_elsewhere() | {name: f"solution.{result}[{name!r}]" for name in self}

    def __contains__(self, name: object) -> bool:
        return name in self._magnitudes or self._aliases().get(str(name)) in self._magnitudes

    def __iter__(self) -> Iterator[str]:
        return iter(self._magnitudes)

    def __len__(self) -> int:
        return len(self._magnitudes)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: {self._text(name)}" for name in self) + "}"

    def _text(self, name: str) -> str:
        try:
            return repr(self[name])
        except InputError as unknown:
            return f"({unknown})"


class ResultAlong:
    """A result that varies along a member or a beam, to be read wherever the user asks.

    A subclass says how to find one value, and how to write the formula.
    """

    unit_system: UnitSystem
    kind: PhysicalQuantity
    where: str  # names the user's argument in an error
    senses: tuple[str, str] | None = None  # words for a positive and a negative value

    def at(self, x: Value) -> Value:
        """Return the result at one position, or at each of several, or as a formula in a symbol."""
        if are_several(x):
            if self.unit_system.is_symbolic:
                return [self.at(item) for item in x]
            return self.unit_system.result(self.magnitudes(x), self.kind)
        if self.is_variable(x):
            return self.formula(x)
        return self.unit_system.result(self.magnitude(x), self.kind, self.senses)

    def is_variable(self, x: Value) -> bool:
        """Say whether x stands for any position, being a symbol that is not the model's own."""
        return getattr(x, "is_Symbol", False) and x not in self.unit_system.sample

    def magnitude(self, x: Value) -> Magnitude:
        """Return the result at one position that the user gave, without its unit."""
        raise NotImplementedError

    def magnitudes(self, xs: Value) -> Magnitude:
        """Return an array of them, for a model in numbers."""
        return np.array([self.magnitude(x) for x in xs])

    def formula(self, x: Formula) -> Value:
        """Return the result in terms of x.

        For a model in numbers with units it is a quantity, with x in the unit of the length.
        """
        raise NotImplementedError


def are_several(x: Value) -> bool:
    """Say whether the user gave a list or an array of positions, rather than one."""
    size = x.magnitude if is_quantity(x) else x
    is_single = isinstance(size, str) or getattr(size, "shape", None) == ()
    return hasattr(size, "__iter__") and not is_single


def read_position(x: Value, unit_system: UnitSystem, where: str) -> Value:
    """Read one position that the user gave, and check its unit and symbols against the model's."""
    x = read(x, LENGTH, where)
    size = x.magnitude if is_quantity(x) else x
    if size == 0:
        return 0.0
    symbols: set[object] = getattr(size, "free_symbols", set())
    strangers = symbols - unit_system.sample.keys()
    if strangers:
        raise InputError(
            f"{where}: the model does not say where {min(map(str, strangers))} lies. Use the "
            "model's own symbols, or substitute into the formula that a lone symbol x gives."
        )
    if is_quantity(x) != unit_system.has_units and not symbols:
        need = "needs a unit, as" if unit_system.has_units else "must have no unit, as none of"
        raise InputError(f"{where}: {x} {need} the model's values have.")
    if unit_system.is_symbolic or isinstance(size, float):
        return x
    return float(size) * x.units if is_quantity(x) else float(size)


class _ForceAlong(ResultAlong):
    """The force in one member, by the distance from its first end."""

    kind, where = FORCE, "force_at, x"

    def __init__(self, analysis: Analysis, member: Member) -> None:
        self.unit_system, self.described = analysis.unit_system, analysis.described
        self.member, self.first_force = member, analysis.first_force(member)

    def is_variable(self, x: Value) -> bool:
        # A placeholder for a value that was left out does not count as the model's own symbol.
        return getattr(x, "is_Symbol", False) and x not in self.described.unit_system.sample

    def magnitude(self, x: Value) -> Magnitude:
        unit_system, member = self.unit_system, self.member
        x = read_position(x, unit_system, self.where)
        at = unit_system.magnitude(x, LENGTH)
        if member.length is not None:
            share = unit_system.approx(at) / unit_system.approx(member.length)
            if not -SAME_POINT <= share <= 1 + SAME_POINT:
                length = unit_system.text(member.length, LENGTH)
                raise InputError(
                    f"{self.where}: {unit_system.as_written(x, LENGTH)} is off {member.name}, "
                    f"which runs from 0 at its first end to {length}."
                )
            if share >= 1 - SAME_POINT:
                at = member.length
        return force_in(member, self.first_force, at)

    def formula(self, x: Formula) -> Value:
        unit_system, member = self.unit_system, self.member
        force = force_along(member, self.first_force)
        if not force:
            return unit_system.result(self.first_force, FORCE)
        if force.formula is None:
            raise InputError(
                f"{self.where}: the force in {member.name} has no formula. Give numbers."
            )
        if unit_system.is_symbolic:
            return unit_system.result(force.formula.xreplace({position(): x}), FORCE)
        unit, _, size = unit_system.unit(FORCE)
        place = x * exact(unit_system.unit(LENGTH)[2])
        formula = without_round_off((force.formula.xreplace({position(): place}) / size).evalf())
        return formula if unit is None else type(member.part.length)(formula, unit)


def force_at(analysis: Analysis, name: str, x: Value) -> Value:
    """Return the force in a member at one position, at several, or as a formula in a symbol."""
    members = {member.name: member for member in analysis.members}
    member = members.get(analysis.model.aliases.get(name, name)) if isinstance(name, str) else None
    if member is None:
        raise UnknownNameError(f"force_at: there is no member {name!r}. {suggest(name, members)}")
    return _ForceAlong(analysis, member).at(x)
