"""A released beam as cantilevers, simple spans and overhangs, and its loads as standard cases."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..maths.algebra import Expr, Symbol, unsigned
from ..maths.evaluation import fold
from ..parts.supports import Restraint
from ..values.kinds import ANGLE, DISPLACEMENT, PhysicalQuantity
from ..values.magnitudes import SAME_POINT, Magnitude, factored, nearest, total
from .equations import Layout
from .table import CANTILEVER, SIMPLE_SPAN, SIZES, TABLE, StandardCase, formula


class BeyondTable(Exception):
    """The table has no case for this beam. The message says why."""


class Stretch(NamedTuple):
    """A simple span, or a cantilever from its `root`. Both ends are numbers of stations."""

    beam: str
    root: int
    end: int
    carrier: Stretch | None = None  # the span with which an overhang turns

    @property
    def ends(self) -> tuple[int, int]:
        return min(self.root, self.end), max(self.root, self.end)

    @property
    def is_span(self) -> bool:
        return self.beam == SIMPLE_SPAN

    def far_from(self, station: int) -> int:
        """Return the end that is not the one given."""
        return self.end if station == self.root else self.root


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

    @property
    def kind(self) -> PhysicalQuantity:
        return ANGLE if self.rotational else DISPLACEMENT


class Share(NamedTuple):
    """One formula's part in a downward deflection or an anticlockwise slope."""

    loading: Loading
    formula: Expr
    sign: int
    x: Magnitude
    origin: int  # of x

    @property
    def sizes(self) -> dict[str, Magnitude]:
        """The value of each of the table's letters."""
        return {**self.loading.sizes, "x": self.x}


def worked_out(expr: Expr, sizes: Mapping[str, Magnitude]) -> Magnitude:
    """Return the value of one of the table's formulas, given that of each letter."""
    return fold(expr, lambda leaf: sizes[leaf.letter] if type(leaf) is Symbol else leaf.value)


def _check_covered(layout: Layout, stretches: list[Stretch]) -> None:
    """Raise `BeyondTable` unless each stretch is uniform, and has only the table's loads."""
    if len(layout.bending) < len(layout.materials):
        raise BeyondTable("part of it is rigid" if layout.bending else "it is rigid")
    if any(material.varies for material in layout.materials):
        raise BeyondTable("its rigidity varies along it")
    if any(load.curve for load in layout.model.distributed):
        raise BeyondTable("its load follows a curve")
    if layout.model.varies:
        raise BeyondTable("its difference of temperature varies along it")
    rigidities = [material.rigidity for material in layout.materials]
    if any(len(set(rigidities[slice(*stretch.ends)])) > 1 for stretch in stretches):
        raise BeyondTable("its rigidity changes part of the way along")


class ReleasedBeam:
    """The beam on the supports that are `kept`, and with hinges at the stations `cuts`.

    It turns any load into the table's standard cases, and looks up what they do at any spot.
    """

    def __init__(self, layout: Layout, kept: Collection[Restraint], cuts: Collection[int]) -> None:
        self.layout, self.kept, self.stations = layout, kept, layout.stations
        self.unit_system = layout.model.unit_system
        self.approx = self.unit_system.approx
        self.hinges = layout.hinges.union(cuts)
        all_props = sorted(layout.index[r.at] for r in kept if not r.rotational)
        all_walls = [layout.index[r.at] for r in kept if r.rotational]
        if self.hinges - set(all_props):
            raise BeyondTable("it has a hinge with no support left beneath it")
        self.stretches: list[Stretch] = []
        for left, right in pairwise([0, *sorted(self.hinges), len(self.stations) - 1]):
            props = [station for station in all_props if left <= station <= right]
            walls = [station for station in all_walls if left <= station <= right]
            span = None
            if len(set(props)) == len(props) == 2 and not walls:
                span = Stretch(SIMPLE_SPAN, props[0], props[1])
                self.stretches.append(span)
            elif len(props) != 1 or walls != props:
                raise BeyondTable("what is left is neither a cantilever nor a simple span")
            for root, tip in (props[0], left), (props[-1], right):
                if root != tip:
                    self.stretches.append(Stretch(CANTILEVER, root, tip, span))
        _check_covered(layout, self.stretches)
        self.length = self.approx(self.stations[-1])

    def _distance(self, origin: int, at: Magnitude, way: int) -> Magnitude:
        return total([way * at, -way * self.stations[origin]])

    def _same(self, first: Magnitude, second: Magnitude) -> bool:
        """Return whether two lengths are equal: but for round-off, or exactly if in symbols."""
        near = abs(self.approx(first - second)) <= SAME_POINT * self.length
        return bool(near and (not self.unit_system.is_symbolic or total([first, -second]) == 0))

    def around(self, at: Magnitude) -> list[Stretch]:
        """Return the stretches that reach a position: spans first, and from left to right."""
        found = []
        for stretch in self.stretches:
            left, right = (self.stations[k] for k in stretch.ends)
            if self.approx(at - left) >= 0 and self.approx(right - at) >= 0:
                found.append(stretch)
        return sorted(found, key=lambda stretch: not stretch.is_span)

    # From loads to standard cases.

    def _laid(self, stretch: Stretch, load: str, origin: int, to: int, size: Magnitude) -> Loading:
        """Find the row for a downward or anticlockwise load that acts at, or ends at, `to`."""
        far = stretch.far_from(origin)
        way = 1 if far > origin else -1
        L, a = (self._distance(origin, self.stations[k], way) for k in (far, to))
        fits = {"0": to == origin, "L": to == far, "L/2": self._same(2 * a, L), "a": True}
        case = next(c for c in TABLE if c.beam == stretch.beam and c.load == load and fits[c.a])
        sign = -way if load in ("couple", "turn") else 1  # the table's are clockwise
        if self.unit_system.reads_negative(size):
            sign, size = -sign, -size
        rigidity = self.layout.materials[stretch.ends[0]].rigidity
        sizes = {SIZES[load][0]: size, "L": L, "a": a, "b": total([L, -a]), "EI": rigidity}
        return Loading(stretch, case, origin, to, way, sign, sizes)

    def concentrated(self, station: int, rotational: bool, size: Magnitude) -> list[Loading]:
        """Return the case for a force or a couple; or none, if it goes straight into a support."""
        stretch, load = self.around(self.stations[station])[0], "couple" if rotational else "force"
        if stretch.is_span and station in stretch.ends:
            return [self._laid(stretch, load, station, station, size)] if rotational else []
        if station == stretch.root:
            return []
        return [self._laid(stretch, load, stretch.root, station, size)]

    def sagging(self, station: int) -> list[Loading]:
        """Return a unit bending moment over a support, as a couple on the span to either side."""
        left, right = self.around(self.stations[station])
        return [self._laid(s, "couple", station, station, M) for s, M in ((left, 1), (right, -1))]

    def moved(self, station: int, rotational: bool) -> list[Loading]:
        """Return the cases for a support's unit settlement, or unit rotation anticlockwise."""
        moved = [s for s in self.around(self.stations[station]) if s.carrier is None]
        return [self._laid(s, "turn" if rotational else "drop", station, station, 1) for s in moved]

    def distributed(
        self, start: int, end: int, first: Magnitude, last: Magnitude, load: str = "uniform"
    ) -> Iterator[Loading]:
        """Yield the cases for a load that varies linearly, or with `load="heat"` for a curvature.

        The table's loads all begin at one end of a stretch. One that does not is laid from that
        end to its far edge, and then taken off again as far as its near edge.
        """
        stations = self.stations

        def intensity(k: int) -> Magnitude:
            if first == last or k in (start, end):
                return first if k == start else last
            before, after = stations[k] - stations[start], stations[end] - stations[k]
            return factored(total([first * after, last * before]) / (before + after))

        for stretch in sorted(self.stretches, key=lambda stretch: stretch.ends):
            near, far = max(start, stretch.ends[0]), min(end, stretch.ends[1])
            if near >= far:
                continue
            origin = stretch.root
            if stretch.is_span and far == stretch.end and near != origin:
                origin = far
            if origin >= far:
                near, far = far, near
            for to, sign in (far, 1), (near, -1):
                if to != origin:
                    heights = sign * intensity(origin), sign * intensity(to)
                    yield from self._trapezium(stretch, load, origin, to, *heights)

    def _trapezium(
        self, stretch: Stretch, load: str, origin: int, to: int, first: Magnitude, last: Magnitude
    ) -> Iterator[Loading]:
        """Yield a rectangle and a triangle, which together go from `first` to `last`."""
        rising = abs(self.approx(first)) <= abs(self.approx(last))
        base, peak = (first, last) if rising else (last, first)
        if base != 0:
            yield self._laid(stretch, load, origin, to, base)
        if not rising and stretch.is_span and to in stretch.ends:
            origin, to, rising = to, origin, True  # the table has it only from the other end
        height = total([peak, -base])
        if height != 0:
            yield self._laid(stretch, "rising" if rising else "falling", origin, to, height)

    # From standard cases to displacements.

    def shares(self, loading: Loading, spot: Spot) -> list[Share]:
        """Return the formulas that add up to what one standard case does at one spot."""
        stretch, found = loading.stretch, []
        if stretch.carrier and loading.case.moment:  # a load on an overhang bends the span too
            size = factored(worked_out(formula(loading.case.moment), loading.sizes))
            size = -loading.way * loading.sign * size
            couple = self._laid(stretch.carrier, "couple", stretch.root, stretch.root, size)
            found += self.shares(couple._replace(carried=True), spot)
        if spot.stretch == stretch:
            found.append(self._looked_up(loading, spot.at, spot.rotational))
        elif spot.stretch.carrier == stretch:
            found += self._on_overhang(loading, spot)
        return [share for share in found if worked_out(share.formula, share.sizes) != 0]

    def _on_overhang(self, loading: Loading, spot: Spot) -> list[Share]:
        """Return the shares on an overhang that stays straight, and follows the end of its span."""
        root = spot.stretch.root
        slope = self._looked_up(loading, self.stations[root], True)
        if spot.rotational:
            return [slope]
        way = 1 if spot.stretch.end > root else -1
        lever = self._distance(root, spot.at, way)
        swing = Share(loading, slope.formula * formula("x"), -way * slope.sign, lever, root)
        return [self._looked_up(loading, self.stations[root], False), swing]

    def _looked_up(self, loading: Loading, at: Magnitude, rotational: bool) -> Share:
        """Return the most particular formula that holds at a position on the loaded stretch."""
        x = self._distance(loading.origin, at, loading.way)
        L, a = loading.sizes["L"], loading.sizes["a"]
        before, at_load = self.approx(a - x) >= 0, self._same(x, a)
        fits = {"0": x == 0, "L": self._same(x, L), "L/2": self._same(2 * x, L), "a": at_load}
        fits |= {"x ≤ a": before or at_load, "x ≥ a": not before or at_load, "x": True}
        formulas = loading.case.slope if rotational else loading.case.deflection
        place = next(place for place in formulas if fits[place])
        negative, size = unsigned(formula(formulas[place]))
        sign = -loading.sign if negative else loading.sign
        return Share(loading, size, -loading.way * sign if rotational else sign, x, loading.origin)

    def _all_shares(self, loadings: Sequence[Loading], spot: Spot) -> Iterator[Share]:
        for loading in loadings:
            yield from self.shares(loading, spot)

    def moved_by(self, loadings: Sequence[Loading], spot: Spot) -> float:
        """Return a deflection or a slope, at the typical values of any symbols."""
        shares = self._all_shares(loadings, spot)
        return sum(s.sign * self.approx(worked_out(s.formula, s.sizes)) for s in shares)

    def shape(
        self, loadings: Sequence[Loading], stops: Iterable[Magnitude]
    ) -> list[tuple[float, float]]:
        """Return positions and deflections to draw. Formulas may change only at the `stops`."""
        approx = self.approx
        points: list[tuple[float, float]] = []
        for start, end in pairwise(sorted(stops, key=approx)):
            within = (610 * start + 377 * end) / 987  # at no place with a formula of its own
            count = 3 + nearest(30 * approx(end - start) / self.length)
            places, deflections = np.linspace(approx(start), approx(end), count), np.zeros(count)
            for share in self._all_shares(loadings, Spot(within, False, self.around(within)[0])):
                sizes = {letter: approx(size) for letter, size in share.loading.sizes.items()}
                x = abs(places - approx(self.stations[share.origin]))
                deflections += share.sign * worked_out(share.formula, {**sizes, "x": x})
            points += zip(places.tolist(), deflections.tolist(), strict=True)
        return points
