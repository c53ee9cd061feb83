"""A diagram along a span, in pieces. Each piece is measured from its own left end."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..maths.polynomials import Polynomial
from ..parts.loads import Distributed
from ..solver.matrices import Array
from ..values.extent import ready_to_factor
from ..values.magnitudes import CANCELLED, SAME_POINT, Magnitude, exact, net, root
from . import pieces as piecewise
from .order import Order
from .pieces import (
    Piece,
    Shape,
    clean_value,
    converted,
    derivative,
    integral,
    piece_of,
    plus,
    times,
)


class Curve:
    def __init__(self, stations: Sequence[Magnitude], pieces: list[Piece], order: Order) -> None:
        self.stations, self.pieces, self.order = stations, pieces, order

    def derivative(self) -> Curve:
        return Curve(self.stations, list(map(piecewise.derivative, self.pieces)), self.order)

    def rescaled(self, length: float, size: float) -> Curve:
        """The same curve with positions counted in `length`s, and values in `size`s."""
        pieces: list[Piece] = [
            p.rescaled(length, size)
            if isinstance(p, Shape)
            else [float(f"{c * length**k / size:.14g}") for k, c in enumerate(p)]
            for p in self.pieces
        ]
        return Curve([float(f"{at / length:.14g}") for at in self.stations], pieces, self.order)

    @cached_property
    def floats(self) -> Curve:
        """The same curve with typical numbers in place of any symbols."""
        if not self.order.unit_system.is_symbolic:
            return self
        approx = self.order.unit_system.approx
        pieces = [converted(piece, approx) for piece in self.pieces]
        return Curve([approx(at) for at in self.stations], pieces, self.order)

    def piece_at(self, x: Magnitude, side: str = "right") -> int:
        stations = self.floats.stations
        place, nudge = self.order.unit_system.approx(x), 2 * SAME_POINT * stations[-1]
        after = (
            bisect_right(stations, place + nudge)
            if side == "right"
            else bisect_left(stations, place - nudge)
        )
        i = min(max(after - 1, 0), len(self.pieces) - 1)
        if self.order.unit_system.sample and len(self.pieces) > 1:
            self.order.before(self.stations[i], x)  # raises unless the symbols decide it
            self.order.before(x, self.stations[i + 1])
        return i

    def at(self, x: Magnitude, side: str = "right") -> Magnitude:
        i = self.piece_at(x, side)
        return clean_value(self.pieces[i], x - self.stations[i])

    def sample(self, xs: Array, side: str = "right") -> Array:
        """The values at many float positions at once."""
        stations, table = self._table
        local, column = xs, table[0]
        if len(table) > 1:
            nudge = 2 * SAME_POINT * stations[-1] * (1 if side == "right" else -1)
            rows, joints = (
                np.column_stack([stations[:-1], table]).T,
                np.subtract(stations[1:-1], nudge),
            )
            if (
                xs.ndim == 1 and (xs[1:] >= xs[:-1]).all()
            ):  # in order, as for a diagram: no searching
                rows = rows.repeat(np.diff([0, *xs.searchsorted(joints), len(xs)]), axis=1)
            else:
                rows = rows[:, joints.searchsorted(xs)]
            local, column = xs - rows[0], list(rows[1:])
        noise, highest, *others = column
        values = np.asarray(highest * local + others[0])
        for coefficient in others[1:]:
            values *= local
            values += coefficient
        values[abs(values) <= noise] = 0.0
        return values

    @cached_property
    def _table(self) -> tuple[Sequence[float], list[list[Any]]]:
        """For each piece, its round-off and then its coefficients, highest first."""
        parts: list[tuple[float, float, Polynomial]] = []
        for p, (a, b) in zip(self.pieces, pairwise(self.stations), strict=True):
            if isinstance(p, Shape):
                parts += [(a + start, p.noise, fitted) for start, _, fitted in p.fit.pieces]
            else:
                parts.append((a, CANCELLED * piecewise.value(list(map(abs, p)), b - a), p))
        width = max(2, *(len(p) for _, _, p in parts))
        rows = [[noise, *[0.0] * (width - len(p)), *p[::-1]] for _, noise, p in parts]
        return [*(start for start, _, _ in parts), self.stations[-1]], rows

    def formulas(self, x: Any) -> list[Any]:
        """Each piece as a SymPy expression in x, measured from the left end of the whole span."""
        starts = zip(self.pieces, self.stations, strict=False)
        return [self._formula(piece, x - start) for piece, start in starts]

    def _formula(self, piece: Piece, along: Any) -> Any:
        unit_system = self.order.unit_system
        if isinstance(piece, Shape):
            formula = piece.closed_form(along)
            return formula if unit_system.is_symbolic else formula.evalf(14)
        if unit_system.is_symbolic:
            return unit_system.textbook(piecewise.value(piece, along))
        # Floats stay about each piece's own start; expanding them would lose digits far along.
        return sum((c * along**k for k, c in enumerate(piece) if c), exact(0))

    def formula(self, x: Any, side: str = "right") -> Any:
        import sympy

        *first, last = self.formulas(x)
        within = sympy.Lt if side == "right" else sympy.Le
        cases = [
            (piece, within(x, end)) for piece, end in zip(first, self.stations[1:], strict=False)
        ]
        return sympy.Piecewise(*cases, (last, True)) if cases else last

    @cached_property
    def landmarks(self) -> list[tuple[int, float, float]]:
        """Piece, position and value at the ends of every piece and where it turns, in floats."""
        curve, found = self.floats, []
        for i, (piece, (start, end)) in enumerate(
            zip(curve.pieces, pairwise(curve.stations), strict=True)
        ):
            turns = piecewise.crossings(piecewise.derivative(piece), end - start)
            if isinstance(piece, Shape):
                turns = sorted([*turns, *piece.jumps()])
            found.append((i, start, float(clean_value(piece, 0.0))))
            found += [(i, start + s, clean_value(piece, s)) for s in turns]
            found.append((i, end, float(clean_value(piece, end - start))))
        return found

    def crossings(self) -> list[tuple[int, float]]:
        """Piece and position wherever the curve passes from one sign to the other, in floats."""
        curve, found, last = self.floats, [], 0.0
        for i, (piece, (start, end)) in enumerate(
            zip(curve.pieces, pairwise(curve.stations), strict=True)
        ):
            cuts = [0.0, *piecewise.crossings(piece, end - start), end - start]
            for a, b in pairwise(cuts):
                middle = clean_value(piece, 0.382 * a + 0.618 * b)
                if middle * last < 0:
                    found.append((i, start + a))
                last = middle
        return found

    def exactly(self, i: int, x: float, turning: bool) -> Magnitude:
        """The exact position of a station, turning point or crossing that was found in floats."""
        unit_system, near = self.order.unit_system, 1e-7 * self.floats.stations[-1]
        if not unit_system.is_symbolic:
            return x
        for k in (i, i + 1):
            if abs(self.floats.stations[k] - x) < near:
                return self.stations[k]
        import sympy

        t = sympy.Dummy()
        piece = piecewise.derivative(self.pieces[i]) if turning else self.pieces[i]
        if isinstance(piece, Shape):  # its roots have no formula, unless they are plain fractions
            fraction = x / self.floats.stations[-1]
            plain = sympy.Rational(fraction).limit_denominator(60)
            return (plain if abs(plain - fraction) < 1e-9 else fraction) * self.order.span
        above = sympy.together(
            piecewise.value(piece, t * self.order.span - self.stations[i])
        ).as_numer_denom()[0]
        for factor, _ in sympy.factor_list(ready_to_factor(above))[1]:
            poly = sympy.Poly(factor, t)
            if 0 < poly.degree() <= 2:
                roots = _simple_roots(*poly.all_coeffs())
            elif poly.degree() > 2 and poly.free_symbols == {t}:
                roots = [found for found in poly.nroots(n=15) if found.is_real]
            else:
                continue
            for fraction in roots:
                try:
                    if abs(unit_system.approx(fraction * self.order.span) - x) < near:
                        return fraction * self.order.span
                except TypeError:  # a complex root
                    continue
        return None


def _simple_roots(a: Any, b: Any, c: Any = None) -> list[Any]:
    """The roots of ax + b, or of ax² + bx + c."""
    if c is None:
        return [-b / a]
    return [(-b + side * root(b**2 - 4 * a * c)) / (2 * a) for side in (-1, 1)]


Jump = tuple[int, Magnitude, bool]  # station; an upward force, or if True a clockwise couple


def intensities(
    stations: Sequence[Magnitude], index: Mapping[Magnitude, int], spreads: Iterable[Distributed]
) -> list[Piece]:
    """The upward load per length on each piece, measured from that piece's left end."""
    loads: list[Piece] = [[] for _ in stations[1:]]
    for load in spreads:
        start, end, first = index[load.start], index[load.end], load.first
        if start == end:
            continue
        rise = (load.last - first) / (stations[end] - stations[start])
        for i in range(start, end):
            here: Piece = [-first]
            if load.curve:
                here = times(piece_of(load.curve, stations[i], stations[i + 1]), [-1])
            elif rise:
                here = [-first - rise * (stations[i] - stations[start]), -rise]
            loads[i] = plus(loads[i], here)
    return loads


def march(
    stations: Sequence[Magnitude],
    jumps: Iterable[Jump],
    loads: Iterable[Piece],
    restarts: Iterable[int] = (),
) -> list[Piece]:
    """The moment on each piece. At `restarts` the walk begins again with no shear or moment."""
    steps: dict[tuple[int, bool], list[Magnitude]] = {}
    for station, size, turning in jumps:
        steps.setdefault((station, turning), []).append(size)
    afresh = set(restarts)
    moments: list[Piece] = []
    for i, load in enumerate(loads):
        shear = moment = 0
        if i and i not in afresh:
            length = stations[i] - stations[i - 1]
            shear, moment = (
                clean_value(derivative(moments[-1]), length),
                clean_value(moments[-1], length),
            )
        shear = net([shear, *steps.get((i, False), ())])
        moment = net([moment, *steps.get((i, True), ())])
        moments.append(integral(integral(load, shear), moment))
    return moments
