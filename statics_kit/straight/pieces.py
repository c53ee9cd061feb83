"""The pieces of a diagram, each a polynomial or else a `Shape`, and arithmetic on them."""

from __future__ import annotations

import math
import operator
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

from ..errors import InputError
from ..maths import polynomials
from ..maths.fitting import Fit, FittedPiece
from ..maths.integrals import antiderivative, is_closed, settled, terms_in
from ..maths.polynomials import Polynomial
from ..parts.profiles import Profile, position
from ..parts.unit_system import UnitSystem
from ..values.magnitudes import Magnitude, exact, factored, is_symbolic

HIGHEST_POWER = 6  # of a function that is taken as the polynomial it is
NOISE = 1e-11  # of its size, below which a fit cannot be told from zero
STOPS = 24  # on each fitted polynomial, between which a change of sign is looked for


@dataclass(frozen=True, eq=False)
class Shape:
    """A function from 0 to `length`: as a fit in floats, and as a formula when that is asked."""

    fit: Fit
    derive: Callable[[], Any]  # gives the formula, in `position()`
    length: Magnitude
    # Where the whole function starts and ends. Integrated over that, its pieces share logarithms.
    reach: tuple[Magnitude, Magnitude]
    unit_system: UnitSystem
    where: str  # the function that it came from

    @classmethod
    def of(cls, profile: Profile) -> Shape:
        """Measured from the left end of the span. It means nothing before the profile's start."""

        def derive() -> Any:
            if profile.formula is None:
                raise _no_formula(profile.where)
            return profile.formula

        reach = profile.start, profile.end
        return cls(profile.fit, derive, profile.end, reach, profile.unit_system, profile.where)

    @cached_property
    def formula(self) -> Any:
        return self.derive()

    @property
    def is_closed(self) -> bool:
        """Whether it is exact, and has a formula that can be written down."""
        return is_symbolic(self.length) and is_closed(self.formula)

    def closed_form(self, x: Any) -> Any:
        if not is_closed(self.formula):
            raise _no_formula(self.where)
        return _gathered(self.value(exact(x)), self.unit_system)

    @cached_property
    def floats(self) -> Shape:
        return replace(self, length=self.fit.pieces[-1].end)

    @cached_property
    def noise(self) -> float:
        pieces = self.fit.pieces
        return NOISE * max(polynomials.value(list(map(abs, c)), b - a) for a, b, c in pieces)

    def value(self, x: Magnitude) -> Magnitude:
        if not (is_symbolic(self.length) or is_symbolic(x)):
            return self.fit(x)
        found = settled(self.formula.xreplace({position(): x if is_symbolic(x) else exact(x)}))
        if not is_closed(found) and found.free_symbols <= self.unit_system.sample.keys():
            raise InputError(
                f"{self.where}: this function can be integrated only in numbers, so give every "
                "position as a fraction of the length."
            )
        return found

    def clean_value(self, x: Magnitude) -> Magnitude:
        size = self.value(x)
        return size if is_symbolic(size) or abs(size) > self.noise else 0.0

    def derivative(self) -> Shape:
        pieces = [FittedPiece(a, b, polynomials.derivative(c)) for a, b, c in self.fit.pieces]
        return replace(self, fit=Fit(pieces), derive=lambda: _derivative(self.formula))

    def integral(self) -> Shape:
        def derive() -> Any:
            x, (start, end) = position(), map(exact, self.reach)
            area = antiderivative(self.formula, x, start, end, self.where)
            return area - settled(area.xreplace({x: exact(0)}))

        return replace(self, fit=self.fit.integral(), derive=derive)

    def plus(self, other: Piece) -> Shape:
        return self._with(other, polynomials.plus, operator.add)

    def times(self, other: Piece) -> Shape:
        return self._with(other, polynomials.times, operator.mul)

    def _with(
        self, other: Piece, in_floats: Callable[..., Any], in_symbols: Callable[..., Any]
    ) -> Shape:
        approx, reach = self.unit_system.approx, self.reach
        if isinstance(other, list):
            typical = list(map(approx, other))
            fit = Fit([FittedPiece(0.0, self.fit.pieces[-1].end, typical)])
        else:
            fit, (starts, ends) = other.fit, zip(reach, other.reach, strict=True)
            reach = max(starts, key=approx), min(ends, key=approx)

        def derive() -> Any:
            if isinstance(other, Shape):
                return in_symbols(self.formula, other.formula)
            return in_symbols(self.formula, polynomials.value(list(map(exact, other)), position()))

        cuts = sorted({0.0, *self.fit.joints, *fit.joints, self.fit.pieces[-1].end})
        pieces = [
            FittedPiece(a, b, in_floats(_from(self.fit, a), _from(fit, a)))
            for a, b in pairwise(cuts)
        ]
        return replace(self, fit=Fit(pieces), derive=derive, reach=reach)

    def part(self, start: Magnitude, length: Magnitude) -> Shape:
        """One stretch of it, measured from that stretch's own start."""
        low, width = map(self.unit_system.approx, (start, length))
        cuts = [low, *(x for x in self.fit.joints if low < x < low + width)]
        ends = pairwise([*(x - low for x in cuts), width])
        pieces = [
            FittedPiece(a, b, _from(self.fit, x)) for x, (a, b) in zip(cuts, ends, strict=True)
        ]

        def derive() -> Any:
            return self.formula.xreplace({position(): position() + exact(start)})

        reach = self.reach[0] - start, self.reach[1] - start
        return replace(self, fit=Fit(pieces), derive=derive, length=length, reach=reach)

    def rescaled(self, length: float, size: float) -> Shape:
        """With positions counted in `length`s and values in `size`s. Only its formula is of use."""
        along = {position(): position() * exact(length)}
        return replace(self, derive=lambda: self.formula.xreplace(along) / exact(size))

    def sizes(self, span: Magnitude) -> list[Magnitude]:
        """What multiplies each of its terms, when positions are fractions of `span`.

        A term that has a symbol within its function has the position in its size.
        """
        terms = terms_in(
            settled(self.formula.xreplace({position(): position() * span})), position()
        )
        return [
            factored(size * (shape if shape.free_symbols - {position()} else 1))
            for shape, size in terms.items()
        ]

    def stops(self) -> list[float]:
        """Positions close enough to draw it by, with both sides of every joint."""
        found = []
        for start, end, _ in self.fit.pieces:
            count = math.ceil(STOPS * math.sqrt((end - start) / self.fit.pieces[-1].end))
            found += [start + (end - start) * k / count for k in range(count)]
            found.append(math.nextafter(end, start))
        return found

    def jumps(self) -> list[float]:
        """The positions on either side of each step in it."""
        sides = [(math.nextafter(x, 0), x) for x in self.fit.joints]
        steps = [(a, b) for a, b in sides if abs(self.fit(a) - self.fit(b)) > 1e3 * self.noise]
        return [x for step in steps for x in step]


Piece: TypeAlias = Polynomial | Shape


def _from(fit: Fit, x: float) -> Polynomial:
    """The polynomial that holds just after x, measured from there."""
    start, _, coefficients = fit.pieces[bisect_right(fit.joints, x)]
    return coefficients if x == start else polynomials.shifted(coefficients, x - start)


def _derivative(formula: Any) -> Any:
    """SymPy would give the slope of (x/L)^(3/2) with x below the line, and so no value at 0."""
    import sympy

    x = position()
    roots = [power for power in formula.atoms(sympy.Pow) if not power.exp.is_Integer]
    marks = {root.base: sympy.Dummy() for root in roots if root.base.has(x)}
    hidden = formula.xreplace({root: marks.get(root.base, root.base) ** root.exp for root in roots})
    parts = (sympy.powsimp(hidden.diff(mark)) * base.diff(x) for base, mark in marks.items())
    return sympy.Add(hidden.diff(x), *parts).xreplace({mark: base for base, mark in marks.items()})


def _gathered(formula: Any, unit_system: UnitSystem) -> Any:
    """As a textbook has it: each function or root once, after all that multiplies it."""
    import sympy

    roots = {power for power in formula.atoms(sympy.Pow) if not power.exp.is_Integer}
    parts = {part for part in formula.atoms(sympy.Function) | roots if part.free_symbols}
    marks = {part: sympy.Dummy() for part in sorted(parts, key=sympy.default_sort_key)}
    terms = sympy.collect(
        sympy.expand_mul(formula.xreplace(marks)), list(marks.values()), evaluate=False
    )
    # In numbers, factoring would leave long figures both inside and outside a bracket.
    arranged = unit_system.textbook if unit_system.is_symbolic else _term_by_term
    whole = sympy.Add(*(arranged(size) * mark for mark, size in terms.items()))
    return whole.xreplace({mark: part for part, mark in marks.items()})


def _term_by_term(formula: Any) -> Any:
    import sympy

    if formula.is_polynomial():
        return sympy.expand(formula)
    return sympy.apart(formula, *formula.free_symbols)


def _no_formula(where: str) -> InputError:
    return InputError(
        f"{where}: with this function the result is known only in numbers, so it has no formula. "
        "Ask for it at a position, or at several."
    )


def polynomial_of(profile: Profile) -> Polynomial | None:
    """Its coefficients, measured from its start, if it is a polynomial."""
    if profile.unit_system.is_symbolic:
        x = position()
        formula = profile(x).xreplace({x: x + profile.start})
        poly = formula.as_poly(x) if formula.is_polynomial(x) else None
        return None if poly is None else [factored(c) for c in reversed(poly.all_coeffs())]
    (start, end, coefficients), *others = profile.fit.pieces
    if others or len(coefficients) > HIGHEST_POWER + 1:
        return None
    least = NOISE * profile.size
    return [c if abs(c) * (end - start) ** k > least else 0.0 for k, c in enumerate(coefficients)]


def piece_of(value: Magnitude | Profile, start: Magnitude, end: Magnitude) -> Piece:
    """A value between two positions, measured from the first: a polynomial if it is one."""
    if not isinstance(value, Profile):
        return [value] if value != 0 else []
    if (poly := polynomial_of(value)) is not None:
        return polynomials.shifted(poly, start - value.start)
    return Shape.of(value).part(start, end - start)


def converted(piece: Piece, convert: Callable[[Magnitude], Magnitude]) -> Piece:
    """A piece with its scalars passed through `convert`, which may make floats of them."""
    if isinstance(piece, Shape):
        return piece if is_symbolic(convert(piece.length)) else piece.floats
    return list(map(convert, piece))


def value(piece: Piece, x: Magnitude) -> Magnitude:
    return piece.value(x) if isinstance(piece, Shape) else polynomials.value(piece, x)


def clean_value(piece: Piece, x: Magnitude) -> Magnitude:
    """The value, or exactly zero where it is only round-off."""
    return piece.clean_value(x) if isinstance(piece, Shape) else polynomials.clean_value(piece, x)


def plus(first: Piece, second: Piece) -> Piece:
    if isinstance(first, Shape):
        return first.plus(second)
    return second.plus(first) if isinstance(second, Shape) else polynomials.plus(first, second)


def times(first: Piece, second: Piece) -> Piece:
    if not first or not second:
        return []
    if isinstance(first, Shape):
        return first.times(second)
    return second.times(first) if isinstance(second, Shape) else polynomials.times(first, second)


def derivative(piece: Piece) -> Piece:
    return piece.derivative() if isinstance(piece, Shape) else polynomials.derivative(piece)


def integral(piece: Piece, constant: Magnitude = 0) -> Piece:
    if isinstance(piece, Shape):
        return piece.integral().plus([constant])
    return polynomials.integral(piece, constant)


def area(piece: Piece, length: Magnitude) -> Magnitude:
    return clean_value(integral(piece), length)


def moment_of(piece: Piece, arm: Magnitude, length: Magnitude) -> Magnitude:
    """The moment of the area under a piece, about a point that lies `arm` before its start."""
    if isinstance(piece, Shape):
        return area(piece.times([arm, length / length]), length)
    once = polynomials.integral(piece)  # by parts
    twice = polynomials.integral(once)
    return (arm + length) * polynomials.value(once, length) - polynomials.value(twice, length)


def crossings(piece: Piece, length: float) -> list[float]:
    """Where a piece in floats changes sign strictly between 0 and `length`."""
    if isinstance(piece, Shape):
        return polynomials.roots_between(piece.stops(), piece.clean_value, piece.derivative().value)
    return polynomials.crossings(piece, length)
