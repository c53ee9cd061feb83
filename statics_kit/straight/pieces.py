"""Arithmetic on the pieces of a diagram.

A piece is a function of the distance from its own left end. Nearly always it is a polynomial,
which is a plain list and quick to work with. Where a load or a section follows some other curve,
it is a `Shape`. Each function here takes either.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from ..errors import InputError
from ..maths import polynomials
from ..maths.fitting import Fit, FittedPiece
from ..maths.integrals import antiderivative, is_closed, settled, terms_in
from ..maths.polynomials import Polynomial
from ..parts.profiles import Profile, position
from ..parts.unit_system import UnitSystem
from ..values.magnitudes import Magnitude, exact, factored, is_symbolic

if TYPE_CHECKING:
    from sympy import Expr as Formula

HIGHEST_POWER = 6  # of a function that is taken as the polynomial it is
NOISE = 1e-11  # of its size, below which a fit cannot be told from zero
STOPS = 24  # on each fitted polynomial, between which a change of sign is looked for


@dataclass(frozen=True, eq=False)
class Shape:
    """A function from 0 to `length` that is not a polynomial.

    Its fit in floats is always at hand. Its formula is slow to find, so `derive` is called for
    that only when it is needed.
    """

    fit: Fit
    derive: Callable[[], Formula | None]
    length: Magnitude  # if this is a float, so are its values
    # Where the whole function starts and ends. Integrated over that, its pieces share logarithms.
    reach: tuple[Magnitude, Magnitude]
    unit_system: UnitSystem
    where: str  # names the user's function that it came from, in an error

    @cached_property
    def formula(self) -> Formula:
        """Its formula in `position()`, which may hold integrals that are known only in numbers."""
        formula = self.derive()
        if formula is None:
            raise self._no_formula()
        return formula

    @property
    def is_closed(self) -> bool:
        """Whether it is symbolic, and has a formula that can be written down."""
        return is_symbolic(self.length) and is_closed(self.formula)

    def closed_form(self, x: Formula) -> Formula:
        """Return its formula in x as a textbook writes it, or raise an error if it has none."""
        if not is_closed(self.formula):
            raise self._no_formula()
        return _gathered(self.value(exact(x)), self.unit_system)

    def _no_formula(self) -> InputError:
        return InputError(
            f"{self.where}: with this function the result is known only in numbers, so it has no "
            "formula. Ask for it at a position, or at several."
        )

    @cached_property
    def floats(self) -> Shape:
        """The same function with typical numbers in place of any symbols."""
        return replace(self, length=self.fit.end)

    @cached_property
    def noise(self) -> float:
        """The size below which a value of its fit is only round-off."""
        return NOISE * max(polynomials.bound(poly, b - a) for a, b, poly in self.fit.pieces)

    def value(self, x: Magnitude) -> Magnitude:
        """Return its value at x: from its formula if either is symbolic, or else from its fit."""
        if not (is_symbolic(self.length) or is_symbolic(x)):
            return self.fit(x)
        found = settled(self.formula.xreplace({position(): x if is_symbolic(x) else exact(x)}))
        if not is_closed(found) and found.free_symbols <= self.unit_system.sample.keys():
            raise InputError(
                f"{self.where}: this function can be integrated only in numbers, so give every "
                "position as a fraction of the length."
            )
        return found

    def part(self, start: Magnitude, length: Magnitude) -> Shape:
        """Return one stretch of it, with positions measured from that stretch's start."""

        def derive() -> Formula:
            return self.formula.xreplace({position(): position() + exact(start)})

        fit = self.fit.part(self.unit_system.approx(start), self.unit_system.approx(length))
        reach = self.reach[0] - start, self.reach[1] - start
        return replace(self, fit=fit, derive=derive, length=length, reach=reach)

    def stops(self) -> list[float]:
        """Return positions close enough together to draw it by, with both sides of every joint."""
        found = []
        for start, end, _ in self.fit.pieces:
            count = math.ceil(STOPS * math.sqrt((end - start) / self.fit.end))
            found += [start + (end - start) * k / count for k in range(count)]
            found.append(math.nextafter(end, start))
        return found


Piece: TypeAlias = Polynomial | Shape


# Making pieces.


def piece_of(value: Magnitude | Profile, start: Magnitude, end: Magnitude) -> Piece:
    """Return a constant or a profile as the piece from `start` to `end`."""
    if not isinstance(value, Profile):
        return [value] if value != 0 else []
    poly = _polynomial_of(value)
    if poly is not None:
        return polynomials.shifted(poly, start - value.start)
    reach, unit_system = (value.start, value.end), value.unit_system
    whole = Shape(value.fit, lambda: value.formula, value.end, reach, unit_system, value.where)
    return whole.part(start, end - start)


def _polynomial_of(profile: Profile) -> Polynomial | None:
    """Return a profile as a polynomial in the distance from its start, or None if it is not one."""
    if profile.unit_system.is_symbolic:
        x = position()
        formula = profile(x).xreplace({x: x + profile.start})
        poly = formula.as_poly(x) if formula.is_polynomial(x) else None
        return None if poly is None else [factored(c) for c in reversed(poly.all_coeffs())]
    start, end, coefficients = profile.fit.pieces[0]
    if profile.fit.joints or len(coefficients) > HIGHEST_POWER + 1:
        return None
    least = NOISE * profile.size
    return [c if abs(c) * (end - start) ** k > least else 0.0 for k, c in enumerate(coefficients)]


def converted(piece: Piece, convert: Callable[[Magnitude], Magnitude]) -> Piece:
    """Pass a piece's magnitudes through `convert`, which may make floats of them."""
    if isinstance(piece, Shape):
        return piece if is_symbolic(convert(piece.length)) else piece.floats
    return list(map(convert, piece))


def rescaled(piece: Piece, length: float, size: float) -> Piece:
    """Count a piece's positions in `length`s and its values in `size`s, to write its formula."""
    if isinstance(piece, list):
        return [float(f"{c * length**k / size:.14g}") for k, c in enumerate(piece)]
    stretched = {position(): position() * exact(length)}
    return replace(piece, derive=lambda: piece.formula.xreplace(stretched) / exact(size))


# Arithmetic and calculus.


def value(piece: Piece, x: Magnitude) -> Magnitude:
    """Return a piece's value at the distance x from its left end."""
    return piece.value(x) if isinstance(piece, Shape) else polynomials.value(piece, x)


def clean_value(piece: Piece, x: Magnitude) -> Magnitude:
    """Return the value at x, which is exactly zero where it would be only round-off."""
    if isinstance(piece, list):
        return polynomials.clean_value(piece, x)
    size = piece.value(x)
    return size if is_symbolic(size) or abs(size) > piece.noise else 0.0


def plus(first: Piece, second: Piece) -> Piece:
    """Add two pieces."""
    if isinstance(first, list) and isinstance(second, list):
        return polynomials.plus(first, second)
    return _combined(first, second, polynomials.plus, operator.add)


def times(first: Piece, second: Piece) -> Piece:
    """Multiply two pieces."""
    if not first or not second:
        return []
    if isinstance(first, list) and isinstance(second, list):
        return polynomials.times(first, second)
    return _combined(first, second, polynomials.times, operator.mul)


def _combined(
    first: Piece,
    second: Piece,
    in_floats: Callable[[Polynomial, Polynomial], Polynomial],
    in_symbols: Callable[[Formula, Formula], Formula],
) -> Shape:
    """Add or multiply two pieces, of which one at least is a shape."""
    if isinstance(first, list):
        return _combined(second, first, in_floats, in_symbols)
    approx, reach = first.unit_system.approx, first.reach
    if isinstance(second, list):
        other = Fit([FittedPiece(0.0, first.fit.end, list(map(approx, second)))])
    else:
        other, (start, end) = second.fit, second.reach
        reach = max(reach[0], start, key=approx), min(reach[1], end, key=approx)

    def derive() -> Formula:
        if isinstance(second, Shape):
            return in_symbols(first.formula, second.formula)
        return in_symbols(first.formula, polynomials.value(list(map(exact, second)), position()))

    pieces = []
    for a, b in pairwise(sorted({0.0, *first.fit.joints, *other.joints, first.fit.end})):
        poly = in_floats(first.fit.polynomial_from(a), other.polynomial_from(a))
        pieces.append(FittedPiece(a, b, poly))
    return replace(first, fit=Fit(pieces), derive=derive, reach=reach)


def derivative(piece: Piece) -> Piece:
    """Differentiate a piece."""
    if isinstance(piece, list):
        return polynomials.derivative(piece)
    return replace(piece, fit=piece.fit.derivative(), derive=lambda: _differentiated(piece.formula))


def integral(piece: Piece, constant: Magnitude = 0) -> Piece:
    """Integrate a piece. The result has the value `constant` at its left end."""
    if isinstance(piece, list):
        return polynomials.integral(piece, constant)

    def derive() -> Formula:
        x, (start, end) = position(), map(exact, piece.reach)
        area = antiderivative(piece.formula, x, start, end, piece.where)
        return area - settled(area.xreplace({x: exact(0)}))

    return plus(replace(piece, fit=piece.fit.integral(), derive=derive), [constant])


def area(piece: Piece, length: Magnitude) -> Magnitude:
    """Return the area under a piece of some length."""
    return clean_value(integral(piece), length)


def moment_of(piece: Piece, arm: Magnitude, length: Magnitude) -> Magnitude:
    """Return the moment of the area under a piece, about a point `arm` to the left of it."""
    if isinstance(piece, Shape):
        return area(times(piece, [arm, length / length]), length)
    once = polynomials.integral(piece)  # by parts
    twice = polynomials.integral(once)
    return (arm + length) * polynomials.value(once, length) - polynomials.value(twice, length)


# Roots, turning points and terms.


def crossings(piece: Piece, length: float) -> list[float]:
    """Return where a piece in floats changes sign, strictly between 0 and `length`."""
    if isinstance(piece, list):
        return polynomials.crossings(piece, length)

    def beyond_noise(x: float) -> float:
        y = piece.fit(x)
        return y if abs(y) > piece.noise else 0.0

    return polynomials.roots_between(piece.stops(), beyond_noise, piece.fit.derivative())


def turns(piece: Piece, length: float) -> list[float]:
    """Return where a piece in floats may peak: where it is level, and on each side of a step."""
    found = crossings(derivative(piece), length)
    if isinstance(piece, Shape):
        for after in piece.fit.joints:
            before = math.nextafter(after, 0)
            if abs(piece.fit(before) - piece.fit(after)) > 1e3 * piece.noise:
                found += [before, after]
    return sorted(found)


def term_sizes(piece: Piece, span: Magnitude) -> list[Magnitude]:
    """Return what multiplies each term of a symbolic piece, with positions as fractions of `span`.

    If a symbol is still inside a term's function, as in sin(kx), that function is in its size.
    """
    if isinstance(piece, list):
        return [factored(c * span**k) for k, c in enumerate(piece)]
    x = position()
    terms = terms_in(settled(piece.formula.xreplace({x: x * span})), x)
    return [factored(size * f if f.free_symbols - {x} else size) for f, size in terms.items()]


# Formulas.


def _differentiated(formula: Formula) -> Formula:
    """Differentiate a formula in `position()`, with the chain rule for whatever is under a root.

    SymPy itself would give the slope of (x/L)^(3/2) with x below the line, and so no value at 0.
    """
    import sympy

    x = position()
    roots = [power for power in formula.atoms(sympy.Pow) if not power.exp.is_Integer]
    marks = {root.base: sympy.Dummy() for root in roots if root.base.has(x)}
    hidden = formula.xreplace({root: marks.get(root.base, root.base) ** root.exp for root in roots})
    parts = (sympy.powsimp(hidden.diff(mark)) * base.diff(x) for base, mark in marks.items())
    return sympy.Add(hidden.diff(x), *parts).xreplace({mark: base for base, mark in marks.items()})


def _gathered(formula: Formula, unit_system: UnitSystem) -> Formula:
    """Rewrite a formula so that each function or root comes once, after all that multiplies it."""
    import sympy

    def arranged(size: Formula) -> Formula:
        if unit_system.is_symbolic:
            return unit_system.textbook(size)
        # In numbers, factoring would leave long figures both inside and outside a bracket.
        return sympy.expand(size) if size.is_polynomial() else sympy.apart(size, *size.free_symbols)

    roots = {power for power in formula.atoms(sympy.Pow) if not power.exp.is_Integer}
    parts = {part for part in formula.atoms(sympy.Function) | roots if part.free_symbols}
    marks = {part: sympy.Dummy() for part in sorted(parts, key=sympy.default_sort_key)}
    hidden = sympy.expand_mul(formula.xreplace(marks))
    terms = sympy.collect(hidden, list(marks.values()), evaluate=False)
    whole = sympy.Add(*(arranged(size) * mark for mark, size in terms.items()))
    return whole.xreplace({mark: part for part, mark in marks.items()})
