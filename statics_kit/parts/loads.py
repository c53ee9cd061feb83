"""Loads on rigid bars and beams: positive downward, and couples anticlockwise."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked
from ..values.kinds import FORCE, INTENSITY, LENGTH, MOMENT
from ..values.magnitudes import Magnitude, factored, total
from ..values.reading import Value, is_function, read
from ..values.types import Input, Item
from .given import Function, Given
from .part import Part
from .profiles import Profile
from .symbols import function_of_x


@checked
@dataclass(frozen=True)
class PointLoad(Part):
    """A force at one point, positive downward.

    >>> sk.PointLoad("48 kN", at="3.2 m").P
    48 kN
    """

    P: Input
    at: Input

    FIELDS: ClassVar = {"P": (FORCE, "any"), "at": (LENGTH, "any")}
    REQUIRED: ClassVar = ("P", "at")


@checked
@dataclass(frozen=True)
class Couple(Part):
    """A moment applied at one point, positive anticlockwise.

    >>> sk.Couple("12 kNm", at="2 m").M
    12 kN·m
    """

    M: Input
    at: Input

    FIELDS: ClassVar = {"M": (MOMENT, "any"), "at": (LENGTH, "any")}
    REQUIRED: ClassVar = ("M", "at")


@checked
@dataclass(frozen=True)
class DistributedLoad(Part):
    """A load per length, positive downward, over the whole length unless told otherwise.

    `q` is one intensity, or the pair at `start` and `end` of a load that varies linearly, or a
    function of the position from the left end of the whole beam.

    >>> sk.DistributedLoad((0, "6 kN/m"), end="3 m").q
    (0.0, 6 kN/m)
    >>> parabola = sk.DistributedLoad(lambda x: 2 * x**2)
    >>> sk.Beam(3, supports=[sk.Fixed("A", at=0)], loads=[parabola]).solve().reaction
    {'A': 18.0}
    """

    q: Input | Sequence[Item] | Callable[[Value], Value]
    start: Input | None = None
    end: Input | None = None

    FIELDS: ClassVar = {"start": (LENGTH, "any"), "end": (LENGTH, "any")}

    def __post_init__(self) -> None:
        super().__post_init__()
        where = "DistributedLoad, q"
        if self.varying:
            return
        if not isinstance(self.q, tuple | list):
            self._store("q", read(self.q, INTENSITY, where))
        elif len(self.q) == 2:
            self._store("q", tuple(read(q, INTENSITY, where) for q in self.q))
        else:
            raise InputError(f"{where}: give one intensity, or the pair at the start and the end.")
        for q in self.intensities:
            given = Given(where, q, INTENSITY)
            if any(symbol.name == "x" for symbol in getattr(given.size, "free_symbols", ())):
                raise function_of_x(given)

    @property
    def varying(self) -> Function | None:
        """Its function of position, if it was given one."""
        q: Value = self.q
        return Function(q, INTENSITY, "DistributedLoad, q") if is_function(q) else None

    @property
    def intensities(self) -> tuple[Value, Value]:
        """Its intensities at the start and the end, if it is uniform or linear."""
        return self.q if isinstance(self.q, tuple) else (self.q, self.q)

    def givens(self, length: Value = None) -> Iterator[Given]:
        if self.varying:
            yield from self.varying.givens(self.start, length if self.end is None else self.end)
        else:
            yield from (Given("DistributedLoad, q", q, INTENSITY) for q in self.intensities)
        yield from super().givens()


class Concentrated(NamedTuple):
    """A point load, or if `rotational` a couple, in magnitudes."""

    part: Any  # the PointLoad or Couple that it was described as
    at: Magnitude
    size: Magnitude
    rotational: bool


class Distributed(NamedTuple):
    """A distributed load in magnitudes."""

    part: DistributedLoad
    start: Magnitude
    end: Magnitude
    first: Magnitude  # its intensity at the start
    last: Magnitude  # and at the end
    curve: Profile | None = None  # its intensity, unless that runs straight from first to last

    @property
    def is_uniform(self) -> bool:
        return bool(self.first == self.last and not self.curve)

    def intensity(self, at: Magnitude) -> Magnitude:
        if self.curve:
            return self.curve(at)
        change = total([self.last, -self.first]) * (at - self.start) / (self.end - self.start)
        return total([self.first, change])

    def between(self, start: Magnitude, end: Magnitude) -> Distributed:
        """Return the part of it that lies between two positions."""
        first, last = map(self.intensity, (start, end))
        return self._replace(start=start, end=end, first=first, last=last)

    def integrals(self) -> tuple[Magnitude, Magnitude]:
        """Return the area under its curve, and the moment of that area about its start."""
        assert self.curve
        once, width = self.curve.integral, self.end - self.start
        force = total([once(self.end), -once(self.start)])
        twice = once.integral
        moment = total([width * once(self.end), twice(self.start), -twice(self.end)])
        if self.curve.unit_system.is_symbolic:
            return force, moment
        noise = 1e-11 * self.curve.size * width
        return force if abs(force) > noise else 0.0, moment if abs(moment) > noise * width else 0.0

    def resultants(self) -> list[tuple[Magnitude, Magnitude]]:
        """Return the force and position of the rectangle, or of each triangle, that makes it up.

        A curve has one resultant; or, if it comes to a couple, a pair of forces at its ends.
        """
        width = self.end - self.start
        if self.curve:
            force, moment = self.integrals()
            if force != 0:
                return [(force, total([self.start, moment / force]))]
            return [(factored(-moment / width), self.start), (factored(moment / width), self.end)]
        if self.first == self.last:
            return [(self.first * width, self.start + width / 2)]
        triangles = ((self.first, self.start + width / 3), (self.last, self.end - width / 3))
        return [(q * width / 2, at) for q, at in triangles if q != 0]
