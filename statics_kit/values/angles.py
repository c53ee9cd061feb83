"""Formulas that hold sines and cosines, put in lowest terms with a bounded amount of work.

SymPy's `trigsimp` is a search, which may not end. But with p = sin ½θ and r = cos ½θ, the sine is
2pr, the cosine r² − p², and 1 is r² + p². Every sum is then a homogeneous polynomial, which factors
in only one way, so whatever can cancel is seen to.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import combinations
from typing import Any

import sympy
from sympy import cos, sin
from sympy.polys.rings import sring
from sympy.simplify.fu import TR1, TR2, TR2i, TR10i

from .extent import MOST_PRODUCTS, TooLong, need_room

RATIOS = (sin, cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)
SHORT = 10  # operations in a formula that may be left as its author wrote it, like P cos 2θ
MOST_MULTIPLE = 8  # of angles that have to be parted: sin(2θ + φ) counts as 3
MOST_POWERS = 700  # combinations of the powers of the half angles, in any one sum


@lru_cache(maxsize=1024)
def lowest_terms(formula: Any) -> Any:
    """The shortest of a few ways to write a formula. If it is always zero, that is 0."""
    unrelated, restore = _in_unrelated_angles(_in_sines_and_cosines(formula))
    angles = [_angle(size) for size in sorted(_angles_in(unrelated), key=sympy.default_sort_key)]
    sums, rest = {}, sympy.S.One
    for part in sympy.Mul.make_args(sympy.together(unrelated)):
        base, power = part.as_base_exp()
        if power.is_Integer and base.has(sin, cos):
            sums[base] = int(power)
        else:
            rest *= part
    forms = [sympy.Mul(*(_shortened(base, *angles) ** power for base, power in sums.items()))]
    # Cancelling in half angles sometimes lengthens a formula, so both forms are kept.
    if min(sums.values(), default=0) < 0 < max(sums.values()) and forms[0] != 0:
        with suppress(TooLong):
            forms.append(_cancelled(sums, angles))
    forms = [TR2i((rest * form).xreplace(restore)) for form in forms]
    if sympy.count_ops(formula) <= SHORT:
        forms.append(sympy.factor_terms(formula))
    return min(forms, key=sympy.count_ops)


def _cancelled(sums: dict[Any, int], angles: list[_Angle]) -> Any:
    """The product of some powers of sums, factored in half angles and put back in whole ones."""
    powers: Counter[Any] = Counter()
    for base, power in sums.items():
        for factor, times in _in_half_angles(base, *angles).items():
            powers[factor] += power * times
    result = above = below = sympy.S.One
    for angle in angles:
        p, r = angle.p, angle.r
        for whole, first, second in ((angle.sin / 2, p, r), (-angle.cos, p - r, p + r)):
            if powers[first] * powers[second] > 0:
                shared = min(powers[first], powers[second], key=abs)
                powers.subtract({first: shared, second: shared})
                result *= whole**shared
    # Any other factor of odd degree has no meaning in whole angles until it is joined to the rest.
    for factor, power in powers.items():
        if not power:
            continue
        if not any(angle.is_odd_in(factor) for angle in angles):
            result *= _in_whole_angles(factor, *angles) ** power
        elif power > 0:
            above *= factor**power
        else:
            below *= factor**-power
    spare = math.prod(angle.r for angle in angles if angle.is_odd_in(above))
    above, below = (_in_whole_angles(side * spare, *angles) for side in (above, below))
    return result * above / below


def _in_sines_and_cosines(formula: Any) -> Any:
    """With each angle multiplied out, as it will be when the formula is."""
    ratios = formula.atoms(*RATIOS)
    for ratio in ratios:
        need_room(ratio.args[0])
    return TR2(TR1(formula.xreplace({ratio: sympy.expand(ratio) for ratio in ratios})))


def _angles_in(formula: Any) -> set[Any]:
    return {ratio.args[0] for ratio in formula.atoms(sin, cos)}


def _in_unrelated_angles(formula: Any) -> tuple[Any, dict[Any, Any]]:
    """Sums and multiples of angles parted, if they share a symbol; and how to undo any scaling."""
    angles = _angles_in(formula)
    if not any(a.free_symbols & b.free_symbols for a, b in combinations(angles, 2)):
        return formula, {}
    # Beside θ/2, θ is a double angle.
    parts: dict[Any, int] = {}
    for angle in angles:
        for term, multiple in angle.as_coefficients_dict().items():
            if term.is_Symbol and multiple.is_Rational:
                parts[term] = math.lcm(parts.get(term, 1), multiple.q)
    formula = formula.xreplace({symbol: n * symbol for symbol, n in parts.items()})
    for angle in _angles_in(formula):
        if sum(map(abs, angle.as_coefficients_dict().values())) > MOST_MULTIPLE:
            raise TooLong
    parted = {ratio: sympy.expand_trig(ratio) for ratio in formula.atoms(sin, cos)}
    return formula.xreplace(parted), {symbol: symbol / n for symbol, n in parts.items()}


class _Angle:
    """An angle's sine and cosine, and the symbols p and r for those of its half."""

    def __init__(self, size: Any) -> None:
        self.sin, self.cos = sin(size), cos(size)
        self.p, self.r = sympy.Dummy("p"), sympy.Dummy("r")

    def degree_in(self, product: Any) -> int:
        """The degree in p and r, which is that of any one term of each sum."""
        if product.is_Add:
            return self.degree_in(product.args[0])
        if product.is_Mul:
            return sum(map(self.degree_in, product.args))
        if product.is_Pow and product.exp.is_Integer:
            return self.degree_in(product.base) * int(product.exp)
        return int(product in (self.p, self.r))

    def is_odd_in(self, product: Any) -> bool:
        return self.degree_in(product) % 2 == 1


_angle = lru_cache(maxsize=1024)(_Angle)


def _polynomial(formula: Any, pairs: list[tuple[Any, Any]]) -> tuple[Any, list[tuple[int, int]]]:
    """A formula multiplied out, and where each of some pairs is among its generators."""
    need_room(formula)
    ring, (poly, *_) = sring([formula, *(one for pair in pairs for one in pair)], field=True)
    return poly, [(ring.symbols.index(a), ring.symbols.index(b)) for a, b in pairs]


def _rewritten(poly: Any, i: int, j: int, rule: Any) -> Any:
    """A polynomial with the powers m and n of two generators replaced by rule(x, y, m, n)."""
    ring = poly.ring
    groups: dict[tuple[int, int], dict[tuple[int, ...], Any]] = {}
    for powers, coefficient in poly.terms():
        others = tuple(0 if k in (i, j) else power for k, power in enumerate(powers))
        groups.setdefault((powers[i], powers[j]), {})[others] = coefficient
    x, y = ring.gens[i], ring.gens[j]
    return sum((ring(rest) * rule(x, y, m, n) for (m, n), rest in groups.items()), ring.zero)


def _reduced(formula: Any, angles: Sequence[_Angle]) -> tuple[Any, list[tuple[int, int]]]:
    """A polynomial in sines and cosines, in the one form that has no sine squared."""
    poly, places = _polynomial(formula, [(angle.sin, angle.cos) for angle in angles])
    if sum(math.prod(powers[i] // 2 + 1 for i, _ in places) for powers in poly) > MOST_PRODUCTS:
        raise TooLong
    for i, j in places:
        poly = _rewritten(poly, i, j, _one_sine)
    return poly, places


def _degree(poly: Any, i: int, j: int) -> int:
    return max((powers[i] + powers[j] for powers in poly), default=0)


def _need_few_powers(degrees: list[int]) -> None:
    if math.prod(2 * degree + 1 for degree in degrees) > MOST_POWERS:
        raise TooLong


@lru_cache(maxsize=1024)
def _shortened(formula: Any, *angles: _Angle) -> Any:
    """A polynomial in sines and cosines, in as few terms as are found, and factored."""
    if not formula.is_Add:
        return formula
    poly, places = _reduced(formula, angles)
    squared = [(i, j) for i, j in places if _degree(poly, i, j) > 1]
    _need_few_powers([_degree(poly, i, j) for i, j in squared])
    forms = [poly]
    for i, j in squared:
        forms = [other for form in forms for other in _other_forms(form, i, j)]
    best = min(forms, key=lambda form: (len(form), sum(map(sum, form))))
    powers = (part.as_base_exp() for part in sympy.Mul.make_args(sympy.factor(best.as_expr())))
    # TR10i knows sin θ cos φ + cos θ sin φ for sin(θ + φ).
    return sympy.Mul(*((TR10i(base) if len(base.args) == 2 else base) ** n for base, n in powers))


@lru_cache(maxsize=1024)
def _in_half_angles(formula: Any, *angles: _Angle) -> Counter[Any]:
    """The factors of a polynomial in sines and cosines, each with its power."""
    poly, places = _reduced(formula, angles)
    degrees = [_degree(poly, i, j) for i, j in places]
    _need_few_powers(degrees)
    # Factoring is quicker with r = 1; the degrees say where r goes back.
    for (i, j), degree in zip(places, degrees, strict=True):
        poly = _rewritten(poly, i, j, partial(_halved, degree))
    number, factors = poly.factor_list()
    found, names = Counter([poly.ring.domain.to_sympy(number)]), list(poly.ring.symbols)
    for angle, (i, j), degree in zip(angles, places, degrees, strict=True):
        names[i], names[j] = angle.p, angle.r
        found[angle.r] = 2 * degree - poly.degree(i)
    for factor, power in factors:
        for i, j in places:
            factor = _rewritten(factor, i, j, partial(_homogeneous, factor.degree(i)))
        found[factor.as_expr(*names)] += power
    return +found


@lru_cache(maxsize=1024)
def _in_whole_angles(formula: Any, *angles: _Angle) -> Any:
    """A polynomial of even degree in each half angle, in sines and cosines."""
    present = [angle for angle in angles if formula.has(angle.p, angle.r)]
    if not present:
        return formula
    poly, places = _polynomial(formula, [(angle.p, angle.r) for angle in present])
    names = list(poly.ring.symbols)
    for angle, (i, j) in zip(present, places, strict=True):
        names[i], names[j] = angle.sin, angle.cos
        poly = _rewritten(poly, i, j, _doubled)
    return _shortened(poly.as_expr(*names), *present)


def _halved(degree: int, p: Any, _: Any, m: int, n: int) -> Any:
    """sᵐcⁿ in the half angle with r = 1, as a term of a polynomial of some degree."""
    return (2 * p) ** m * (1 - p**2) ** n * (1 + p**2) ** (degree - m - n)


def _homogeneous(degree: int, p: Any, r: Any, m: int, _: int) -> Any:
    return p**m * r ** (degree - m)


def _doubled(s: Any, c: Any, m: int, n: int) -> Any:
    """pᵐrⁿ in the whole angle, for m + n even."""
    return (s / 2) ** (m % 2) * ((1 - c) / 2) ** (m // 2) * ((1 + c) / 2) ** (n // 2)


def _one_sine(s: Any, c: Any, m: int, n: int) -> Any:
    """sᵐcⁿ with no power of the sine above the first."""
    return s ** (m % 2) * (1 - c**2) ** (m // 2) * c**n


def _other_forms(poly: Any, i: int, j: int) -> list[Any]:
    """A polynomial with its degrees as level as can be, as it is, and with one cosine at most."""
    degrees = {powers[i] + powers[j] for powers in poly}
    tops = {degree % 2: degree for degree in sorted(degrees)}
    level = _rewritten(
        poly,
        i,
        j,
        lambda s, c, m, n: s**m * c**n * (s**2 + c**2) ** ((tops[(m + n) % 2] - m - n) // 2),
    )
    return [level, poly, _rewritten(poly, j, i, _one_sine)]


def acute(formula: Any, given: Any) -> Any:
    """A formula less each |…| that is positive when the angles written in `given` are acute."""
    written = {ratio.args[0] for ratio in given.atoms(*RATIOS)}

    def is_acute(angle: Any) -> bool:
        return bool(angle.is_Symbol or angle in written) and bool(angle.is_positive)

    def is_positive(ratio: Any) -> bool:
        angle = ratio.args[0]
        if ratio.func is sin and angle.is_Add and len(angle.args) == 2:
            return is_acute(angle) or all(map(is_acute, angle.args))
        return is_acute(angle)

    ratios = filter(is_positive, formula.atoms(*RATIOS))
    positive = {ratio: sympy.Dummy(positive=True) for ratio in ratios if ratio.free_symbols}
    sizes = formula.atoms(sympy.Abs)
    return formula.xreplace(
        {size: size.args[0] for size in sizes if size.args[0].xreplace(positive).is_positive}
    )
