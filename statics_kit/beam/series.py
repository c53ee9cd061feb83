"""A function of x on one piece of a beam, such as its moment, while it still holds unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import factorial
from typing import Any, NamedTuple

from ..maths import polynomials
from ..maths.algebra import ONE, Expr, Integral, Number, Symbol, add, integer, unsigned
from ..parts.profiles import position
from ..straight import pieces as piecewise
from ..straight.pieces import Piece, Shape
from ..values.kinds import INTENSITY, LENGTH, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.elimination import Terms, expand, replaced, summed, written
from .working import BeamWriter


def joined(*parts: Terms) -> Terms:
    gathered: dict[Symbol | None, list[Magnitude]] = {}
    for terms in parts:
        for unknown, c in terms.items():
            gathered.setdefault(unknown, []).append(c)
    return summed(gathered)


def _times(terms: Terms, factor: Magnitude) -> Terms:
    return {unknown: factor * c for unknown, c in terms.items()}


class Integrated(NamedTuple):
    """A function that was given, integrated so many `times` from `start`."""

    integrand: Callable[[Symbol], Expr]
    start: Magnitude
    shares: Mapping[Symbol | None, Piece]  # the result, for each unknown, measured from `start`
    kind: PhysicalQuantity  # of the result
    times: int = 0

    def again(self) -> Integrated:
        shares = {unknown: piecewise.integral(piece) for unknown, piece in self.shares.items()}
        return self._replace(shares=shares, kind=self.kind * LENGTH, times=self.times + 1)

    def at(self, x: Magnitude) -> Terms:
        along = total([x, -self.start])
        return joined({u: piecewise.clean_value(p, along) for u, p in self.shares.items()})

    @property
    def is_closed(self) -> bool:
        return all(isinstance(piece, list) or piece.is_closed for piece in self.shares.values())

    def as_integral(self, writer: BeamWriter, x: Symbol | Number) -> Expr:
        """However many times it was integrated, it is one integral, by Cauchy's formula."""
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


def true_value(terms: Terms) -> Magnitude:
    return total(c * unknown.value if unknown else c for unknown, c in terms.items())


@dataclass(frozen=True)
class Series:
    """A polynomial in x, lowest power first, and any `curves` that are no polynomials."""

    powers: tuple[Terms, ...] = ()
    curves: tuple[Integrated, ...] = ()

    def __add__(self, other: Series) -> Series:
        pairs: Iterable[tuple[Terms, Terms]] = zip_longest(self.powers, other.powers, fillvalue={})
        return Series(tuple(joined(*pair) for pair in pairs), self.curves + other.curves)

    @classmethod
    def of(cls, curve: Integrated, origin: Magnitude) -> Series:
        """A function of position, which may turn out to be a polynomial."""
        found = cls()
        for unknown, piece in curve.shares.items():
            if isinstance(piece, Shape):
                return cls(curves=(curve,))
            found += cls(
                tuple({unknown: c} for c in polynomials.shifted(piece, origin - curve.start))
            )
        return found

    def at(self, x: Magnitude) -> Terms:
        parts = [_times(terms, x**k if k else 1) for k, terms in enumerate(self.powers)]
        return joined(*parts, *(curve.at(x) for curve in self.curves))

    def times(self, ratio: Number) -> Series:
        def scaled(curve: Integrated) -> Integrated:
            shares = {u: piecewise.times(p, [ratio.value]) for u, p in curve.shares.items()}
            return curve._replace(integrand=lambda s: ratio * curve.integrand(s), shares=shares)

        powers = (joined(_times(terms, ratio.value)) for terms in self.powers)
        return Series(tuple(powers), tuple(map(scaled, self.curves if ratio.value != 0 else ())))

    def integral(self) -> Series:
        """One that has no constant term."""
        higher = ({u: c / k for u, c in terms.items()} for k, terms in enumerate(self.powers, 1))
        curves = tuple(curve.again() for curve in self.curves)
        constants = (_times(_closed(c)[0].powers[0], -1) for c in curves if c.is_closed)
        return Series((joined(*constants), *higher), curves)

    def pieces(self, start: Magnitude, end: Magnitude) -> dict[Symbol | None, Piece]:
        """What multiplies each unknown between two positions, measured from the first."""
        unknowns = dict.fromkeys(unknown for terms in self.powers for unknown in terms)
        found: dict[Symbol | None, Piece] = {
            u: polynomials.shifted([terms.get(u, 0) for terms in self.powers], start)
            for u in unknowns
        }
        for curve in self.curves:
            for unknown, shape in curve.shares.items():
                assert isinstance(shape, Shape)
                part = shape.part(start - curve.start, end - start)
                found[unknown] = part.plus(found.get(unknown, []))
        return found

    def given(self, values: Mapping[Symbol, Magnitude]) -> Series:
        """With its unknowns replaced by their values."""

        def known(curve: Integrated) -> Integrated:
            whole: Piece = []
            for unknown, piece in curve.shares.items():
                share = piecewise.times(piece, [values[unknown]]) if unknown else piece
                whole = piecewise.plus(whole, share)
            return curve._replace(shares={None: whole})

        formulas: dict[Symbol, Terms] = {u: {None: value} for u, value in values.items()}
        powers = tuple(replaced(terms, formulas) for terms in self.powers)
        return Series(powers, tuple(map(known, self.curves)))

    def written(self, writer: BeamWriter, x: Symbol | Number, kind: PhysicalQuantity) -> Expr:
        """In x; or at one position, where every curve is left as an integral."""
        sheet, whole, others = writer.sheet, replace(self, curves=()), []
        for curve in self.curves:
            if isinstance(x, Number) or not curve.is_closed:
                others.append(curve.as_integral(writer, x))
                continue
            polynomial, formulas = _closed(curve)
            whole += polynomial
            others += [
                (u or ONE) * writer.in_x(formula, x, kind / u.kind if u else kind)
                for u, formula in formulas
            ]
        terms = [written(sheet, c, kind / LENGTH**k) * x**k for k, c in enumerate(whole.powers)]
        return add([*reversed(terms), *others])


def _closed(curve: Integrated) -> tuple[Series, list[tuple[Symbol | None, Any]]]:
    """A curve's formula, as a polynomial and the other terms, each with its unknown."""
    import sympy

    x, polynomial, others = position(), Series(({},)), []
    for unknown, shape in curve.shares.items():
        assert isinstance(shape, Shape)
        for term in sympy.Add.make_args(shape.closed_form(x - curve.start)):
            if term.is_polynomial(x):
                coefficients = reversed(sympy.Poly(term, x).all_coeffs())
                polynomial += Series(tuple({unknown: c} for c in coefficients))
            else:
                others.append((unknown, term))
    return polynomial, others


def curved_loads(writer: BeamWriter, piece: int) -> list[Integrated]:
    """The upward intensity of each load that follows a curve over one piece."""
    index, found = writer.layout.index, []
    for load in writer.model.distributed:
        if load.curve and index[load.start] <= piece < index[load.end]:
            upward = piecewise.times(piecewise.piece_of(load.curve, load.start, load.end), [-1])

            def integrand(x: Symbol, load: Any = load) -> Expr:
                return -writer.intensity(load, x)

            found.append(Integrated(integrand, load.start, {None: upward}, INTENSITY))
    return found


def moment_on(writer: BeamWriter, piece: int) -> tuple[Expr, Series]:
    """The moment at any cut in a piece: as the free body gives it, and multiplied out."""
    x = writer.x[piece]
    moment = writer.moment_from_left(piece, x)
    series = Series(tuple(expand(writer.sheet, moment, x, writer.unknowns)))
    for load in curved_loads(writer, piece):
        twice = load.again().again()
        moment += twice.as_integral(writer, x)
        series += Series.of(twice, writer.layout.origin(piece))
    return moment, series
