"""A diagram along a rigid bar or a beam, and how the moment's diagram follows from the loads."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..maths.polynomials import Polynomial, bound
from ..parts.loads import Distributed
from ..solver.matrices import Array
from ..values.extent import ready_to_factor
from ..values.magnitudes import CANCELLED, SAME_POINT, Magnitude, exact, net, root
from . import pieces as piecewise
from .order import Order
from .pieces import Piece, Shape, clean_value, derivative, integral

if TYPE_CHECKING:
    from sympy import Expr as Formula


class Landmark(NamedTuple):
    """A point of a curve at which it may peak, in floats."""

    piece: int
    x: float
    y: float


class Curve:
    """A function along the whole length, such as the bending moment.

    Piece i runs from station i to station i + 1, and is measured from its own left end.
    """

    def __init__(self, stations: Sequence[Magnitude], pieces: list[Piece], order: Order) -> None:
        self.stations, self.pieces, self.order = stations, pieces, order

    def stretches(self) -> Iterator[tuple[Piece, Magnitude, Magnitude]]:
        """Yield each piece, with the positions of its start and its end."""
        return zip(self.pieces, self.stations, self.stations[1:], strict=False)

    def derivative(self) -> Curve:
        """Return its slope, as another curve."""
        return Curve(self.stations, list(map(derivative, self.pieces)), self.order)

    def rescaled(self, length: float, size: float) -> Curve:
        """Count its positions in `length`s and its values in `size`s, to write its formula."""
        pieces = [piecewise.rescaled(piece, length, size) for piece in self.pieces]
        return Curve([float(f"{at / length:.14g}") for at in self.stations], pieces, self.order)

    @cached_property
    def floats(self) -> Curve:
        """The same curve with typical numbers in place of any symbols."""
        if not self.order.unit_system.is_symbolic:
            return self
        approx = self.order.unit_system.approx
        pieces = [piecewise.converted(piece, approx) for piece in self.pieces]
        return Curve([approx(at) for at in self.stations], pieces, self.order)

    def piece_at(self, x: Magnitude, side: str = "right") -> int:
        """Return the number of the piece that holds x. At a station, `side` says which."""
        stations = self.floats.stations
        place, nudge = self.order.unit_system.approx(x), 2 * SAME_POINT * stations[-1]
        if side == "right":
            after = bisect_right(stations, place + nudge)
        else:
            after = bisect_left(stations, place - nudge)
        i = min(max(after - 1, 0), len(self.pieces) - 1)
        if self.order.unit_system.sample and len(self.pieces) > 1:
            self.order.check_decided(self.stations[i], x)
            self.order.check_decided(x, self.stations[i + 1])
        return i

    def at(self, x: Magnitude, side: str = "right") -> Magnitude:
        """Return its value at x. Where it jumps, `side` says which value."""
        i = self.piece_at(x, side)
        return clean_value(self.pieces[i], x - self.stations[i])

    def sample(self, xs: Array, side: str = "right") -> Array:
        """Return its values at a whole array of positions, in floats."""
        bounds, table = self.table
        if len(table) == 1:
            columns, local = table[0], xs
        else:  # give each position the row of the polynomial that holds there
            rows = np.column_stack([bounds[:-1], table]).T
            nudge = 2 * SAME_POINT * self.stations[-1]
            joints = rows[0, 1:] - (nudge if side == "right" else -nudge)
            if xs.ndim == 1 and (xs[1:] >= xs[:-1]).all():  # in order, so there is less to search
                rows = rows.repeat(np.diff([0, *xs.searchsorted(joints), len(xs)]), axis=1)
            else:
                rows = rows[:, joints.searchsorted(xs)]
            columns, local = list(rows[1:]), xs - rows[0]
        noise, highest, second, *others = columns
        values = np.asarray(highest * local + second)
        for coefficient in others:  # Horner's rule, with no new arrays
            values *= local
            values += coefficient
        values[abs(values) <= noise] = 0.0
        return values

    @cached_property
    def table(self) -> tuple[list[float], list[list[float]]]:
        """The positions that bound its polynomials, and a row for each of those polynomials.

        A row holds the size of its round-off, and then its coefficients from the highest power.
        """
        parts: list[tuple[float, float, Polynomial]] = []
        for piece, start, end in self.stretches():
            if isinstance(piece, Shape):
                parts += [(start + along, piece.noise, poly) for along, _, poly in piece.fit.pieces]
            else:
                parts.append((start, CANCELLED * bound(piece, end - start), piece))
        width = max(2, *(len(poly) for _, _, poly in parts))
        rows = [[noise, *[0.0] * (width - len(poly)), *poly[::-1]] for _, noise, poly in parts]
        return [*(start for start, _, _ in parts), self.stations[-1]], rows

    def formula(self, x: Formula, side: str = "right") -> Formula:
        """Return it as a SymPy expression in x, which is a Piecewise if it has several pieces."""
        import sympy

        within = sympy.Lt if side == "right" else sympy.Le
        *others, last = (self._formula(piece, x - start) for piece, start, _ in self.stretches())
        cases = [(formula, within(x, self.stations[i + 1])) for i, formula in enumerate(others)]
        return sympy.Piecewise(*cases, (last, True)) if cases else last

    def _formula(self, piece: Piece, along: Formula) -> Formula:
        unit_system = self.order.unit_system
        if isinstance(piece, Shape):
            formula = piece.closed_form(along)
            return formula if unit_system.is_symbolic else formula.evalf(14)
        if unit_system.is_symbolic:
            return unit_system.textbook(piecewise.value(piece, along))
        # Floats stay about each piece's own start; expanding them would lose digits far along.
        return sum((c * along**k for k, c in enumerate(piece) if c), exact(0))

    @cached_property
    def landmarks(self) -> list[Landmark]:
        """The two ends of every piece, and the places between them where it turns."""
        found = []
        for i, (piece, start, end) in enumerate(self.floats.stretches()):
            for along in (0.0, *piecewise.turns(piece, end - start)):
                found.append(Landmark(i, start + along, float(clean_value(piece, along))))
            found.append(Landmark(i, end, float(clean_value(piece, end - start))))
        return found

    def crossings(self) -> list[tuple[int, float]]:
        """Return the piece and the position, as a float, wherever the curve changes sign."""
        found, before = [], 0.0
        for i, (piece, start, end) in enumerate(self.floats.stretches()):
            cuts = [0.0, *piecewise.crossings(piece, end - start), end - start]
            for a, b in pairwise(cuts):
                # Not the very middle, where a symmetric curve might just touch zero.
                here = clean_value(piece, 0.382 * a + 0.618 * b)
                if here * before < 0:
                    found.append((i, start + a))
                before = here
        return found

    def exactly(self, i: int, x: float, turning: bool) -> Magnitude:
        """Return the exact position of a point of piece i that was found in floats, at x.

        The point is a station, or else a root of the slope (if `turning`) or of the curve itself.
        Return None if there is no formula for it.
        """
        unit_system, span, stations = self.order.unit_system, self.order.span, self.floats.stations
        if not unit_system.is_symbolic:
            return x
        import sympy

        near = 1e-7 * stations[-1]
        for k in (i, i + 1):
            if abs(stations[k] - x) < near:
                return self.stations[k]
        piece = derivative(self.pieces[i]) if turning else self.pieces[i]
        if isinstance(piece, Shape):  # its roots have no formula, unless they are plain fractions
            fraction = x / stations[-1]
            plain = sympy.Rational(fraction).limit_denominator(60)
            return (plain if abs(plain - fraction) < 1e-9 else fraction) * span
        t = sympy.Dummy()
        for fraction in _roots(piecewise.value(piece, t * span - self.stations[i]), t):
            with suppress(TypeError):  # from a complex root
                if abs(unit_system.approx(fraction * span) - x) < near:
                    return fraction * span
        return None


def _roots(formula: Formula, t: Formula) -> Iterator[Formula]:
    """Yield the roots of a polynomial in t, factor by factor.

    A factor beyond a quadratic gives its roots in decimals, or none if it holds other symbols.
    """
    import sympy

    numerator = sympy.together(formula).as_numer_denom()[0]
    for factor, _ in sympy.factor_list(ready_to_factor(numerator))[1]:
        poly = sympy.Poly(factor, t)
        match poly.all_coeffs():
            case a, b:
                yield -b / a
            case a, b, c:
                yield from ((-b + side * root(b**2 - 4 * a * c)) / (2 * a) for side in (-1, 1))
            case _ if poly.free_symbols == {t}:
                yield from (found for found in poly.nroots(n=15) if found.is_real)


Jump = tuple[int, Magnitude, bool]  # a station; an upward force, or if True a clockwise couple


def intensities(
    stations: Sequence[Magnitude], index: Mapping[Magnitude, int], loads: Iterable[Distributed]
) -> list[Piece]:
    """Return the upward load per length on each piece. `index` numbers the stations."""
    upward: list[Piece] = [[] for _ in stations[1:]]
    for load in loads:
        start, end = index[load.start], index[load.end]
        if start == end:
            continue
        rate = (load.last - load.first) / (stations[end] - stations[start])
        for i in range(start, end):
            here: Piece = [-load.first]
            if load.curve:
                here = piecewise.times(piecewise.piece_of(load.curve, *stations[i : i + 2]), [-1])
            elif rate:
                here = [-load.first - rate * (stations[i] - stations[start]), -rate]
            upward[i] = piecewise.plus(upward[i], here)
    return upward


def bending_moments(
    stations: Sequence[Magnitude],
    jumps: Iterable[Jump],
    loads: Iterable[Piece],
    restarts: Iterable[int] = (),
) -> list[Piece]:
    """Return the bending moment on each piece, by integrating the loads twice from the left.

    At the stations in `restarts` it begins again, with no shear and no moment.
    """
    steps: dict[tuple[int, bool], list[Magnitude]] = {}
    for station, size, is_couple in jumps:
        steps.setdefault((station, is_couple), []).append(size)
    starts = {0, *restarts}
    moments: list[Piece] = []
    for i, load in enumerate(loads):
        shear = moment = 0
        if i not in starts:
            length = stations[i] - stations[i - 1]
            shear = clean_value(derivative(moments[-1]), length)
            moment = clean_value(moments[-1], length)
        shear = net([shear, *steps.get((i, False), ())])
        moment = net([moment, *steps.get((i, True), ())])
        moments.append(integral(integral(load, shear), moment))
    return moments
