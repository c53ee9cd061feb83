"""What rigid bars and beams share: a length, with supports and loads placed along it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar, Self

from ..errors import InputError
from ..parts.given import Function, Given
from ..parts.loads import Concentrated, Couple, Distributed, DistributedLoad, PointLoad
from ..parts.members import Member, Rod
from ..parts.part import Part, check_unique, parts_of
from ..parts.profiles import Profile, profile
from ..parts.sections import Section
from ..parts.supports import Fixed, Guided, Pin, Restraint, Roller, Spring, restraints_of
from ..parts.unit_system import UnitSystem
from ..solver.equilibrium import Equilibrium
from ..solver.refusals import MemberChain
from ..solver.system import Force, Key, State, System
from ..structure import Answer, Structure
from ..values.kinds import FORCE, INTENSITY, LENGTH, MOMENT
from ..values.magnitudes import SAME_POINT, Magnitude, factored, total
from ..values.reading import Value, read
from ..values.types import Result
from .curves import Curve
from .equations import positions_of, restraint_force, straight_equilibrium
from .order import Order


class Straight(Structure[Answer]):
    """A straight length along x, with supports and loads placed along it."""

    LOADS: ClassVar[tuple[type, ...]] = (PointLoad, Couple, DistributedLoad)

    length: Result
    supports: tuple[Any, ...]
    loads: tuple[Any, ...]
    span: Magnitude
    restraints: tuple[Restraint, ...]
    concentrated: tuple[Concentrated, ...]
    distributed: tuple[Distributed, ...]
    places: dict[str, Magnitude]  # where each support is
    _known: list[float]  # the positions met so far, in order

    def _describe(
        self,
        length: Value,
        supports: Iterable[Part] | Part,
        loads: Iterable[Part] | Part,
        more_givens: Iterable[Given] = (),
        more_positions: Iterable[Value] = (),
    ) -> None:
        """Read and check the arguments, and keep them both as given and in magnitudes."""
        title = type(self).__name__
        length = read(length, LENGTH, f"{title}, length", "positive")
        held = parts_of(supports, (Pin, Roller, Fixed, Guided, Spring, Rod), f"{title}, supports")
        acting = parts_of(loads, self.LOADS, f"{title}, loads")
        check_unique((support.name for support in held), f"{title}, supports")
        givens = [Given(f"{title}, length", length, LENGTH, "positive")]
        for part in (*held, *acting):
            givens += part.givens(length)
        positions = [*more_positions, *positions_of([*held, *acting])]
        unit_system = UnitSystem([*givens, *more_givens], positions, length)
        span = unit_system.magnitude(length, LENGTH)
        self.length = length
        self.supports = held
        self.loads = acting
        self.unit_system = unit_system
        self.span = span
        self._known = [0.0, span]
        places = {s.name: self._place(s.at, f"{s.title}, at") for s in held}
        for pin in held:
            if isinstance(pin, Pin) and pin.wall and places[pin.name] not in (0, span):
                raise InputError(
                    f"{pin.title}, wall: only an end can be pinned to a wall. Leave wall out."
                )
        restraints = []
        for support in held:
            restraints += restraints_of(support, places[support.name], unit_system)
        self.places, self.restraints = places, tuple(restraints)
        self.members = tuple(r.member for r in restraints if r.member)
        self.concentrated = tuple(
            self._concentrated(load) for load in acting if isinstance(load, PointLoad | Couple)
        )
        self.distributed = tuple(
            self._spread(load) for load in acting if isinstance(load, DistributedLoad)
        )

    @property
    def stretches(self) -> list[tuple[Magnitude, Magnitude]]:
        """The start and end of everything that covers part of the length."""
        return [(load.start, load.end) for load in self.distributed]

    @property
    def positions(self) -> list[Magnitude]:
        """Every place at which something starts, stops or acts."""
        ends = chain.from_iterable(self.stretches)
        return [*self.places.values(), *(load.at for load in self.concentrated), *ends]

    @cached_property
    def order(self) -> Order:
        """What is known about the order of positions along the span."""
        return Order(self.unit_system, self.span, self.positions, self.stretches)

    def _concentrated(self, load: PointLoad | Couple) -> Concentrated:
        at = self._place(load.at, f"{load.title}, at")
        if isinstance(load, Couple):
            return Concentrated(load, at, self.unit_system.magnitude(load.M, MOMENT), True)
        return Concentrated(load, at, self.unit_system.magnitude(load.P, FORCE), False)

    def _spread(self, load: DistributedLoad) -> Distributed:
        start, end = self._stretch(load)
        if not load.varying:
            first, last = (self.unit_system.magnitude(q, INTENSITY) for q in load.intensities)
            return Distributed(load, start, end, first, last)
        q = self._along(load.varying, start, end)
        if not isinstance(q, Profile):
            return Distributed(load, start, end, q, q)
        if q.line:
            return Distributed(load, start, end, *q.line)
        return Distributed(load, start, end, q(start), q(end), q)

    def _along(
        self,
        function: Function,
        start: Magnitude,
        end: Magnitude,
        of_section: Callable[[Section], Magnitude] | None = None,
    ) -> Magnitude | Profile:
        """Return a function of position in magnitudes, or one magnitude if it is constant."""
        if self.unit_system.approx(end - start) == 0:
            raise InputError(f"{function.where}: a function needs its end to lie beyond its start.")
        found = profile(function, self.unit_system, self.length, start, end, of_section)
        if found.line and total([found.line[0], -found.line[1]]) == 0:
            return found.line[0]
        return found

    @cached_property
    def varies(self) -> bool:
        """Whether anything is a function of position, beyond a load that varies linearly."""
        return any(load.curve for load in self.distributed)

    def _stretch(self, part: Any) -> tuple[Magnitude, Magnitude]:
        """Return where a part with a `start` and an `end` lies."""
        start = self._place(0.0 if part.start is None else part.start, f"{part.title}, start")
        end = self.span if part.end is None else self._place(part.end, f"{part.title}, end")
        if self.unit_system.approx(end - start) < 0:
            raise InputError(f"{part.title}, end: it must not come before start. Swap the two.")
        return start, end

    def _place(self, value: Value, where: str) -> Magnitude:
        """Read one of the structure's own positions, and note it for later ones to merge with."""
        at = self.position(value, where)
        if not self.unit_system.is_symbolic:
            index = bisect_left(self._known, at)
            if self._known[index] != at:
                self._known.insert(index, at)
        return at

    def position(self, value: Value, where: str) -> Magnitude:
        """Return a position as a magnitude, merged with any known one that it coincides with."""
        unit_system = self.unit_system
        at = unit_system.magnitude(value, LENGTH)
        fraction = unit_system.approx(at) / unit_system.approx(self.span)
        if not -SAME_POINT <= fraction <= 1 + SAME_POINT:
            raise InputError(
                f"{where}: {unit_system.as_written(value, LENGTH)} is off the span, which runs "
                f"from 0 to {unit_system.as_written(self.length, LENGTH)}."
            )
        if unit_system.is_symbolic:
            return self.span if factored(at - self.span) == 0 else at
        index = bisect_left(self._known, at - SAME_POINT * self.span)
        near = self._known[min(index, len(self._known) - 1)]
        return near if abs(near - at) <= 2 * SAME_POINT * self.span else at

    def equilibrium(self) -> Equilibrium:
        return straight_equilibrium(self)

    def unknowns(self) -> list[Force]:
        return [restraint_force(restraint, {}) for restraint in self.restraints]

    @property
    def typical_length(self) -> float:
        return self.unit_system.approx(self.span)

    def reactions_in(self, state: State, system: System) -> dict[str, Magnitude]:
        """Return the upward force of every support, rods and posts included."""
        found = dict.fromkeys(self.places, 0) | system.named("reaction", state.forces)
        forces = system.named("force", state.forces)
        for rod in self.restraints:
            if rod.member:
                found[rod.name] = factored(rod.direction * forces[rod.name])
        return found

    def diagrams_in(self, state: State, what: str) -> dict[str, Curve]:
        return self.curves(state, lambda magnitude: magnitude)

    def curves(self, state: State, convert: Callable[[Magnitude], Magnitude]) -> dict[str, Curve]:
        """Return the four diagrams in a state, with its own magnitudes passed through `convert`."""
        raise NotImplementedError

    def with_members(self, members: tuple[Member, ...]) -> Self:
        restraints, rods = [], {member.name: member for member in members}
        for restraint in self.restraints:
            if restraint.member:
                rod = rods[restraint.name]
                restraint = restraint._replace(
                    member=rod, initial_deformation=rod.initial_deformation
                )
            restraints.append(restraint)
        return self.replaced(members=members, restraints=tuple(restraints))

    def side_by_side(self) -> Iterator[tuple[Hashable, MemberChain]]:
        """The rods above are compared with each other, and so are the posts below."""
        for rod in self.members:
            yield rod.part.anchored, [rod]

    def other_names(self, key: Key) -> list[str]:
        what, name = key
        return [f"{name}y", f"{name}_y", f"R_{name}y"] if what == "reaction" else []
