"""A function of x on one piece of a beam, such as its moment, while it still holds unknowns.

Each coefficient is `Terms`: the multiple of each unknown, and a constant under None.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest
from math import factorial
from typing import TYPE_CHECKING, NamedTuple

from ..maths import polynomials
from ..maths.algebra import ONE, Expr, Integral, Number, Symbol, add, integer, unsigned
from ..parts.loads import Distributed
from ..parts.profiles import position
from ..straight import pieces as piecewise
from ..straight.pieces import Piece, Shape
from ..values.kinds import INTENSITY, LENGTH, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.elimination import Terms, expand, replaced, summed, written
from .working import BeamWriter

if TYPE_CHECKING:
    from sympy import Expr as Formula


def _added(*parts: Terms) -> Terms:
    gathered: dict[Symbol | None, list[Magnitude]] = {}
    for terms in parts:
        for unknown, c in terms.items():
            gathered.setdefault(unknown, []).append(c)
    return summed(gathered)


def _times(terms: Terms, factor: Magnitude) -> Terms:
    return {unknown: factor * c for unknown, c in terms.items()}


def true_value(terms: Terms) -> Magnitude:
    """Return the sum of some terms, with the value that each unknown turns out to have."""
    return total(c * unknown.value if unknown else c for unknown, c in terms.items())


class Integrated(NamedTuple):
    """A function that the user gave, integrated so many `times` from `start`."""

    integrand: Callable[[Symbol], Expr]  # the function as the working shows it, in any letter
    start: Magnitude
    shares: Mapping[Symbol | None, Piece]  # the result, for each unknown, measured from `start`
    kind: PhysicalQuantity  # of the result
    times: int = 0

    def again(self) -> Integrated:
        """Integrate it once more."""
        shares = {unknown: piecewise.integral(piece) for unknown, piece in self.shares.items()}
        return self._replace(shares=shares, kind=self.kind * LENGTH, times=self.times + 1)

    def scaled(self, ratio: Number) -> Integrated:
        """Multiply it by a number."""
        shares = {u: piecewise.times(piece, [ratio.value]) for u, piece in self.shares.items()}
        return self._replace(integrand=lambda s: ratio * self.integrand(s), shares=shares)

    def given(self, values: Mapping[Symbol, Magnitude]) -> Integrated:
        """Replace its unknowns by their values."""
        whole: Piece = []
        for unknown, piece in self.shares.items():
            share = piecewise.times(piece, [values[unknown]]) if unknown else piece
            whole = piecewise.plus(whole, share)
        return self._replace(shares={None: whole})

    def at(self, x: Magnitude) -> Terms:
        """Return its value at one position."""
        along = total([x, -self.start])
        return _added({u: piecewise.clean_value(p, along) for u, p in self.shares.items()})

    @property
    def is_closed(self) -> bool:
        """Whether it has a formula that can be written down."""
        return all(isinstance(piece, list) or piece.is_closed for piece in self.shares.values())

    def closed_form(self) -> tuple[Series, list[tuple[Symbol | None, Formula]]]:
        """Split its formula into a polynomial and the other terms, each after its unknown."""
        import sympy

        x, polynomial, others = position(), Series(({},)), []
        for unknown, shape in self.shares.items():
            assert isinstance(shape, Shape)
            for term in sympy.Add.make_args(shape.closed_form(x - self.start)):
                if term.is_polynomial(x):
                    polynomial += Series.multiple(unknown, sympy.Poly(term, x).all_coeffs()[::-1])
                else:
                    others.append((unknown, term))
        return polynomial, others

    def as_integral(self, writer: BeamWriter, x: Symbol | Number) -> Expr:
        """Write it as one integral up to x, by Cauchy's formula for repeated integration."""
        if not self.times:
            assert isinstance(x, Symbol)
            return self.integrand(x)
        s, start = writer.along, writer.sheet.number(self.start, LENGTH, 6)
        negative, function = unsigned(self.integrand(s))
        inner = function * (x - s) ** (self.times - 1) / integer(factorial(self.times - 1))
        size = true_value(self.at(x.value))
        size = writer.sheet.magnitude(-size if negative else size)
        integral = Integral(inner, s, start, x, size, self.kind)
        return -integral if negative else integral


@dataclass(frozen=True)
class Series:
    """A polynomial in x, with its lowest power first, plus any `curves` that are no polynomials."""

    powers: tuple[Terms, ...] = ()
    curves: tuple[Integrated, ...] = ()

    @classmethod
    def multiple(cls, unknown: Symbol | None, poly: polynomials.Polynomial) -> Series:
        """Return a polynomial times one unknown, or by itself if that is None."""
        return cls(tuple({unknown: c} if c != 0 else {} for c in poly))

    @classmethod
    def of(cls, curve: Integrated, origin: Magnitude) -> Series:
        """Return a function as a series, multiplied out about `origin` if it is a polynomial."""
        found = cls()
        for unknown, piece in curve.shares.items():
            if isinstance(piece, Shape):
                return cls(curves=(curve,))
            found += cls.multiple(unknown, polynomials.shifted(piece, origin - curve.start))
        return found

    def __add__(self, other: Series) -> Series:
        pairs: Iterable[tuple[Terms, Terms]] = zip_longest(self.powers, other.powers, fillvalue={})
        return Series(tuple(_added(*pair) for pair in pairs), self.curves + other.curves)

    def at(self, x: Magnitude) -> Terms:
        """Return its value at one position."""
        parts = [_times(terms, x**k if k else 1) for k, terms in enumerate(self.powers)]
        return _added(*parts, *(curve.at(x) for curve in self.curves))

    def scaled(self, ratio: Number) -> Series:
        """Multiply it by a number."""
        powers = tuple(_added(_times(terms, ratio.value)) for terms in self.powers)
        return Series(powers, tuple(c.scaled(ratio) for c in self.curves if ratio.value != 0))

    def given(self, values: Mapping[Symbol, Magnitude]) -> Series:
        """Replace its unknowns by their values."""
        formulas: dict[Symbol, Terms] = {u: {None: value} for u, value in values.items()}
        powers = tuple(replaced(terms, formulas) for terms in self.powers)
        return Series(powers, tuple(curve.given(values) for curve in self.curves))

    def integral(self) -> Series:
        """Integrate it, so that the result is written with no constant term."""
        higher = ({u: c / k for u, c in terms.items()} for k, terms in enumerate(self.powers, 1))
        curves = tuple(curve.again() for curve in self.curves)
        constants = [curve.closed_form()[0].powers[0] for curve in curves if curve.is_closed]
        return Series((_added(*(_times(terms, -1) for terms in constants)), *higher), curves)

    def pieces(self, start: Magnitude, end: Magnitude) -> dict[Symbol | None, Piece]:
        """Return what multiplies each unknown, as a piece from `start` to `end`."""
        found: dict[Symbol | None, Piece] = {}
        for u in dict.fromkeys(unknown for terms in self.powers for unknown in terms):
            found[u] = polynomials.shifted([terms.get(u, 0) for terms in self.powers], start)
        for curve in self.curves:
            for u, shape in curve.shares.items():
                assert isinstance(shape, Shape)
                part = shape.part(start - curve.start, end - start)
                found[u] = piecewise.plus(part, found.get(u, []))
        return found

    def written(self, writer: BeamWriter, x: Symbol | Number, kind: PhysicalQuantity) -> Expr:
        """Write it in terms of x; or at one position, where every curve is left as an integral."""
        sheet, whole, others = writer.sheet, replace(self, curves=()), []
        for curve in self.curves:
            if isinstance(x, Number) or not curve.is_closed:
                others.append(curve.as_integral(writer, x))
                continue
            polynomial, formulas = curve.closed_form()
            whole += polynomial
            for u, formula in formulas:
                others.append((u or ONE) * writer.in_x(formula, x, kind / u.kind if u else kind))
        terms = [written(sheet, c, kind / LENGTH**k) * x**k for k, c in enumerate(whole.powers)]
        return add([*reversed(terms), *others])


def curved_loads(writer: BeamWriter, piece: int) -> list[Integrated]:
    """Return the upward intensity of each load that follows a curve over one piece."""

    def name(load: Distributed, x: Symbol) -> Expr:
        return -writer.intensity(load, x)

    index, found = writer.layout.index, []
    for load in writer.curved:
        if index[load.start] <= piece < index[load.end]:
            upward = piecewise.times(piecewise.piece_of(load.curve, load.start, load.end), [-1])
            found.append(Integrated(partial(name, load), load.start, {None: upward}, INTENSITY))
    return found


def moment_on(writer: BeamWriter, piece: int) -> tuple[Expr, Series]:
    """Return the moment at any cut in a piece: as the free body gives it, and multiplied out."""
    x = writer.x[piece]
    moment = writer.moment_from_left(piece, x)
    series = Series(tuple(expand(writer.sheet, moment, x, writer.unknowns)))
    for load in curved_loads(writer, piece):
        twice = load.again().again()
        moment += twice.as_integral(writer, x)
        series += Series.of(twice, writer.layout.origin(piece))
    return moment, series
