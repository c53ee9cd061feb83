"""A released beam as cantilevers, simple spans and overhangs, and its loads as standard cases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..maths.algebra import Expr, Symbol, is_zero, unsigned
from ..maths.evaluation import fold
from ..parts.supports import Restraint
from ..values.magnitudes import SAME_POINT, Magnitude, factored, nearest, total
from .equations import Layout
from .table import CANTILEVER, SIMPLE_SPAN, SIZES, TABLE, StandardCase, formula


class BeyondTable(Exception):
    """The table has no case for this beam. The message says why."""


class Stretch(NamedTuple):
    """A simple span, or a cantilever from its `root`. Both ends are stations."""

    beam: str
    root: int
    end: int
    carrier: Stretch | None = None  # the span with which an overhang turns

    @property
    def ends(self) -> tuple[int, int]:
        return min(self.root, self.end), max(self.root, self.end)


class Loading(NamedTuple):
    """A standard case laid on a stretch, with its x running the `way` 1 or −1 from `origin`."""

    stretch: Stretch
    case: StandardCase
    origin: int
    to: int  # the station where the load acts, or ends
    way: int
    sign: int  # −1 where the load is the reverse of the table's
    sizes: Mapping[str, Magnitude]  # by the table's letters, all but x
    carried: bool = False  # whether it is the couple from a load on an overhang

    @property
    def size(self) -> Magnitude:
        return self.sizes[SIZES[self.case.load][0]]


class Spot(NamedTuple):
    """Where a deflection or, if `rotational`, a slope is wanted."""

    at: Magnitude
    rotational: bool
    stretch: Stretch


class Share(NamedTuple):
    """One formula's part in a downward deflection or an anticlockwise slope."""

    loading: Loading
    formula: Expr
    sign: int
    x: Magnitude
    origin: int  # of x


def worked_out(expr: Expr, sizes: Mapping[str, Magnitude]) -> Magnitude:
    return fold(expr, lambda leaf: sizes[leaf.letter] if type(leaf) is Symbol else leaf.value)


class ReleasedBeam:
    """The beam on the supports that are `kept`, and with hinges at the stations `cuts`."""

    def __init__(self, layout: Layout, kept: Collection[Restraint], cuts: Collection[int]) -> None:
        self.layout, self.kept, self.stations = layout, kept, layout.stations
        self.unit_system = layout.model.unit_system
        self.hinges = layout.hinges.union(cuts)
        lifts = sorted(layout.index[r.at] for r in kept if not r.rotational)
        walls = [layout.index[r.at] for r in kept if r.rotational]
        if self.hinges - set(lifts):
            raise BeyondTable("it has a hinge with no support left beneath it")
        self.stretches: list[Stretch] = []
        for left, right in pairwise([0, *sorted(self.hinges), len(self.stations) - 1]):
            held, clamped = ([s for s in found if left <= s <= right] for found in (lifts, walls))
            span = None
            if len(set(held)) == len(held) == 2 and not clamped:
                span = Stretch(SIMPLE_SPAN, held[0], held[1])
                self.stretches.append(span)
            elif len(held) != 1 or clamped != held:
                raise BeyondTable("what is left is neither a cantilever nor a simple span")
            arms = ((held[0], left), (held[-1], right))
            self.stretches += [Stretch(CANTILEVER, a, b, span) for a, b in arms if a != b]
        if len(layout.bending) < len(layout.materials):
            raise BeyondTable("part of it is rigid" if layout.bending else "it is rigid")
        if any(material.varies for material in layout.materials):
            raise BeyondTable("its rigidity varies along it")
        if any(load.curve for load in layout.model.distributed):
            raise BeyondTable("its load follows a curve")
        if layout.model.varies:
            raise BeyondTable("its difference of temperature varies along it")
        rigidities = [material.rigidity for material in layout.materials]
        if any(len(set(rigidities[slice(*s.ends)])) > 1 for s in self.stretches):
            raise BeyondTable("its rigidity changes part of the way along")

    def distance(self, origin: int, at: Magnitude, way: int) -> Magnitude:
        return total([way * at, -way * self.stations[origin]])

    def _same(self, first: Magnitude, second: Magnitude) -> bool:
        near = abs(self.unit_system.approx(first - second)) <= SAME_POINT * self._length
        return bool(near and (not self.unit_system.is_symbolic or total([first, -second]) == 0))

    @property
    def _length(self) -> float:
        return self.unit_system.approx(self.stations[-1])

    def around(self, at: Magnitude) -> list[Stretch]:
        """The stretches that reach a position: spans first, and from left to right."""
        approx, found = self.unit_system.approx, []
        for stretch in self.stretches:
            left, right = (self.stations[k] for k in stretch.ends)
            if approx(at - left) >= 0 <= approx(right - at):
                found.append(stretch)
        return sorted(found, key=lambda stretch: stretch.beam == CANTILEVER)

    # Loads.

    def _laid(self, stretch: Stretch, load: str, origin: int, to: int, size: Magnitude) -> Loading:
        """A downward or anticlockwise load that acts at the station `to`, or ends there."""
        far = sum(stretch.ends) - origin
        way = 1 if far > origin else -1
        L, a = (self.distance(origin, self.stations[k], way) for k in (far, to))
        fits = {"0": to == origin, "L": to == far, "L/2": self._same(2 * a, L), "a": True}
        cases = [case for case in TABLE if (case.beam, case.load) == (stretch.beam, load)]
        case = next(case for case in cases if fits[case.a])
        sign = -way if load in ("couple", "turn") else 1
        if self.unit_system.reads_negative(size):
            sign, size = -sign, -size
        rigidity = self.layout.materials[stretch.ends[0]].rigidity
        sizes = {SIZES[load][0]: size, "L": L, "a": a, "b": total([L, -a]), "EI": rigidity}
        return Loading(stretch, case, origin, to, way, sign, sizes)

    def concentrated(self, station: int, rotational: bool, size: Magnitude) -> list[Loading]:
        """A force or a couple; nothing if it goes straight into a support."""
        stretch = self.around(self.stations[station])[0]
        if stretch.beam == SIMPLE_SPAN and station in stretch.ends:
            return [self._laid(stretch, "couple", station, station, size)] if rotational else []
        if station == stretch.root:
            return []
        return [
            self._laid(stretch, "couple" if rotational else "force", stretch.root, station, size)
        ]

    def sagging(self, station: int) -> list[Loading]:
        """A unit bending moment over a support, which is a couple on the span to either side."""
        left, right = self.around(self.stations[station])
        return [self._laid(s, "couple", station, station, M) for s, M in ((left, 1), (right, -1))]

    def moved(self, station: int, rotational: bool) -> list[Loading]:
        """A support's unit drop, or anticlockwise turn."""
        moved = [s for s in self.around(self.stations[station]) if s.carrier is None]
        return [self._laid(s, "turn" if rotational else "drop", station, station, 1) for s in moved]

    def distributed(
        self, start: int, end: int, first: Magnitude, last: Magnitude, even: str = "uniform"
    ) -> Iterator[Loading]:
        """A load that varies linearly, as loads that each begin at one end of a stretch."""
        stations = self.stations

        def intensity(k: int) -> Magnitude:
            before, after = stations[k] - stations[start], stations[end] - stations[k]
            if first == last or k in (start, end):
                return first if k == start else last
            return factored(total([first * after, last * before]) / (before + after))

        for stretch in sorted(self.stretches, key=lambda stretch: stretch.ends):
            near, far = max(start, stretch.ends[0]), min(end, stretch.ends[1])
            if near >= far:
                continue
            origin = stretch.root
            if stretch.beam == SIMPLE_SPAN and far == stretch.end and near != origin:
                origin = far
            if origin >= far:
                near, far = far, near
            yield from self._from_end(stretch, origin, far, intensity, 1, even)
            if near != origin:
                yield from self._from_end(stretch, origin, near, intensity, -1, even)

    def _from_end(
        self,
        stretch: Stretch,
        origin: int,
        to: int,
        intensity: Callable[[int], Magnitude],
        sign: int,
        even: str,
    ) -> Iterator[Loading]:
        """A trapezium as a rectangle and a triangle."""
        first, last = sign * intensity(origin), sign * intensity(to)
        rising = abs(self.unit_system.approx(first)) <= abs(self.unit_system.approx(last))
        base, peak = (first, last) if rising else (last, first)
        if base != 0:
            yield self._laid(stretch, even, origin, to, base)
        if not rising and stretch.beam == SIMPLE_SPAN and to in stretch.ends:
            origin, to, rising = to, origin, True
        if (rest := total([peak, -base])) != 0:
            yield self._laid(stretch, "rising" if rising else "falling", origin, to, rest)

    def _carried(self, loading: Loading) -> Loading | None:
        """The couple that a load on an overhang puts on the span beside it."""
        stretch, moment = loading.stretch, loading.case.moment
        if stretch.carrier is None or not moment:
            return None
        size = factored(worked_out(formula(moment), loading.sizes))
        couple = -loading.way * loading.sign * size
        laid = self._laid(stretch.carrier, "couple", stretch.root, stretch.root, couple)
        return laid._replace(carried=True)

    # Movements.

    def shares(self, loading: Loading, spot: Spot) -> list[Share]:
        """The formulas that add up to what one standard case does at one spot."""
        found = []
        if couple := self._carried(loading):
            found += self.shares(couple, spot)
        if spot.stretch == loading.stretch:
            found.append(self._looked_up(loading, spot.at, spot.rotational))
        elif spot.stretch.carrier == loading.stretch:
            found += self._swung(loading, spot)
        return [share for share in found if not self._vanishes(share)]

    def _swung(self, loading: Loading, spot: Spot) -> list[Share]:
        """An overhang stays straight, and follows the end of its span."""
        root = spot.stretch.root
        slope = self._looked_up(loading, self.stations[root], True)
        if spot.rotational:
            return [slope]
        way = 1 if spot.stretch.end > root else -1
        lever = self.distance(root, spot.at, way)
        swing = Share(loading, slope.formula * formula("x"), -way * slope.sign, lever, root)
        return [self._looked_up(loading, self.stations[root], False), swing]

    def _looked_up(self, loading: Loading, at: Magnitude, rotational: bool) -> Share:
        x, L, a = self.distance(loading.origin, at, loading.way), *map(loading.sizes.get, "La")
        before = self.unit_system.approx(a - x) >= 0 or self._same(x, a)
        fits = {
            "0": x == 0,
            "L": self._same(x, L),
            "L/2": self._same(2 * x, L),
            "a": self._same(x, a),
            "x ≤ a": before,
            "x ≥ a": not before or self._same(x, a),
            "x": True,
        }
        formulas = loading.case.slope if rotational else loading.case.deflection
        negative, found = unsigned(formula(next(f for place, f in formulas.items() if fits[place])))
        sign = -loading.sign if negative else loading.sign
        return Share(loading, found, -loading.way * sign if rotational else sign, x, loading.origin)

    def _vanishes(self, share: Share) -> bool:
        sizes = {**share.loading.sizes, "x": share.x}
        return is_zero(share.formula) or worked_out(share.formula, sizes) == 0

    def moved_by(self, loadings: Sequence[Loading], spot: Spot) -> float:
        """A deflection or a slope, at the typical values of any symbols."""
        shares = (share for loading in loadings for share in self.shares(loading, spot))
        return sum(
            s.sign * self.unit_system.approx(worked_out(s.formula, {**s.loading.sizes, "x": s.x}))
            for s in shares
        )

    def shape(
        self, loadings: Sequence[Loading], stops: Iterable[Magnitude]
    ) -> list[tuple[float, float]]:
        """Positions and drops to draw. One set of formulas must serve between any two `stops`."""
        approx = self.unit_system.approx
        points: list[tuple[float, float]] = []
        for start, end in pairwise(sorted(stops, key=approx)):
            within = (610 * start + 377 * end) / 987  # at no place with a formula of its own
            spot = Spot(within, False, self.around(within)[0])
            count = 3 + nearest(30 * approx(end - start) / self._length)
            places, drops = np.linspace(approx(start), approx(end), count), np.zeros(count)
            for share in (share for loading in loadings for share in self.shares(loading, spot)):
                sizes = {letter: approx(size) for letter, size in share.loading.sizes.items()}
                x = abs(places - approx(self.stations[share.origin]))
                drops += share.sign * worked_out(share.formula, {**sizes, "x": x})
            points += zip(places.tolist(), drops.tolist(), strict=True)
        return points
