"""Loads on rigid bars and beams: positive downward, and couples anticlockwise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked
from ..values.kinds import FORCE, INTENSITY, LENGTH, MOMENT
from ..values.reading import Value, read
from ..values.scalars import Scalar
from ..values.types import Input, Item
from .given import Given
from .part import Part
from .varying import function_of_x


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

    `q` is one intensity, or the pair at `start` and `end` of a load that varies linearly.

    >>> sk.DistributedLoad((0, "6 kN/m"), end="3 m").q
    (0.0, 6 kN/m)
    """

    q: Input | Sequence[Item]
    start: Input | None = None
    end: Input | None = None

    FIELDS: ClassVar = {"start": (LENGTH, "any"), "end": (LENGTH, "any")}

    def __post_init__(self) -> None:
        super().__post_init__()
        where = "DistributedLoad, q"
        if not isinstance(self.q, tuple | list):
            self.__dict__["q"] = read(self.q, INTENSITY, where)
        elif len(self.q) == 2:
            self.__dict__["q"] = tuple(read(q, INTENSITY, where) for q in self.q)
        else:
            raise InputError(f"{where}: give one intensity, or the pair at the start and the end.")
        for q in self.intensities:
            given = Given(where, q, INTENSITY)
            if any(symbol.name == "x" for symbol in getattr(given.size, "free_symbols", ())):
                raise function_of_x(given)

    @property
    def intensities(self) -> tuple[Value, Value]:
        return self.q if isinstance(self.q, tuple) else (self.q, self.q)

    def givens(self) -> Iterator[Given]:
        yield from (Given("DistributedLoad, q", q, INTENSITY) for q in self.intensities)
        yield from super().givens()


class Concentrated(NamedTuple):
    """A point load, or if `turning` a couple, in scalars."""

    part: Any
    at: Scalar
    size: Scalar
    turning: bool


class Spread(NamedTuple):
    """A distributed load in scalars."""

    part: DistributedLoad
    start: Scalar
    end: Scalar
    first: Scalar
    last: Scalar

    def resultants(self) -> list[tuple[Scalar, Scalar]]:
        """The force and position of the rectangle, or of each triangle, that makes it up."""
        width = self.end - self.start
        if self.first == self.last:
            return [(self.first * width, self.start + width / 2)]
        triangles = ((self.first, self.start + width / 3), (self.last, self.end - width / 3))
        return [(q * width / 2, at) for q, at in triangles if q != 0]
