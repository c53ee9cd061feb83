"""Formulas that hold sines and cosines, put in lowest terms with a bounded amount of work.

SymPy's `trigsimp` is a search, which may not end. But with p = sin ½θ and r = cos ½θ, the sine is
2pr, the cosine r² − p², and 1 is r² + p². Every sum is then a homogeneous polynomial, which factors
in only one way, so whatever can cancel is seen to.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain, combinations

import sympy
from sympy import cos, sin
from sympy.polys.rings import PolyElement, sring
from sympy.simplify.fu import TR1, TR2, TR2i, TR10i

from .extent import MOST_PRODUCTS, TooLong, check_expandable
from .types import Formula

RATIOS = (sin, cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)
SHORT = 10  # operations in a formula that may be left as its author wrote it, like P cos 2θ
MOST_MULTIPLE = 8  # of angles that have to be parted: sin(2θ + φ) counts as 3
MOST_POWERS = 700  # combinations of the powers of the half angles, in any one sum

Pair = tuple[Formula, Formula]  # an angle's two variables: sine and cosine, or p and r
Places = list[tuple[int, int]]  # where each pair is among a polynomial's own
Rule = Callable[[PolyElement, PolyElement, int, int], PolyElement]  # x, y, m, n → what xᵐyⁿ is


@lru_cache(maxsize=1024)
def lowest_terms(formula: Formula) -> Formula:
    """Return the shortest of a few ways to write a formula. If it is always zero, that is 0."""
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


def _cancelled(sums: dict[Formula, int], angles: list[_Angle]) -> Formula:
    """Multiply some powers of sums, cancel in half angles, and put the whole angles back."""
    powers: Counter[Formula] = Counter()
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
    evener = math.prod(angle.r for angle in angles if angle.is_odd_in(above))
    above, below = (_in_whole_angles(side * evener, *angles) for side in (above, below))
    return result * above / below


def _in_sines_and_cosines(formula: Formula) -> Formula:
    """Rewrite a formula in sines and cosines alone, with each angle multiplied out."""
    ratios = formula.atoms(*RATIOS)
    for ratio in ratios:
        check_expandable(ratio.args[0])
    return TR2(TR1(formula.xreplace({ratio: sympy.expand(ratio) for ratio in ratios})))


def _angles_in(formula: Formula) -> set[Formula]:
    return {ratio.args[0] for ratio in formula.atoms(*RATIOS)}


def _in_unrelated_angles(formula: Formula) -> tuple[Formula, dict[Formula, Formula]]:
    """Expand sums and multiples of angles, such as sin 2θ beside sin θ, if they share a symbol.

    Return the new formula, and the substitution that undoes any scaling of its angles.
    """
    angles = _angles_in(formula)
    if not any(a.free_symbols & b.free_symbols for a, b in combinations(angles, 2)):
        return formula, {}
    # Beside θ/2, θ is a double angle.
    parts: dict[Formula, int] = {}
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

    def __init__(self, size: Formula) -> None:
        self.sin, self.cos = sin(size), cos(size)
        self.p, self.r = sympy.Dummy("p"), sympy.Dummy("r")

    def degree_in(self, product: Formula) -> int:
        """Return a product's degree in p and r, which is that of any one term of each sum."""
        if product.is_Add:
            return self.degree_in(product.args[0])
        if product.is_Mul:
            return sum(map(self.degree_in, product.args))
        if product.is_Pow and product.exp.is_Integer:
            return self.degree_in(product.base) * int(product.exp)
        return int(product in (self.p, self.r))

    def is_odd_in(self, product: Formula) -> bool:
        return self.degree_in(product) % 2 == 1


_angle = lru_cache(maxsize=1024)(_Angle)


def _polynomial(formula: Formula, pairs: list[Pair]) -> tuple[PolyElement, Places]:
    """Multiply a formula out, and find where each pair is among the polynomial's variables."""
    check_expandable(formula)
    ring, (poly, *_) = sring([formula, *chain(*pairs)], field=True)
    return poly, [(ring.symbols.index(a), ring.symbols.index(b)) for a, b in pairs]


def _rewritten(poly: PolyElement, i: int, j: int, rule: Rule) -> PolyElement:
    """Replace each xᵐyⁿ in a polynomial by rule(x, y, m, n). x and y are its variables i and j."""
    ring = poly.ring
    groups: dict[tuple[int, int], dict[tuple[int, ...], Formula]] = {}
    for powers, coefficient in poly.terms():
        others = tuple(0 if k in (i, j) else power for k, power in enumerate(powers))
        groups.setdefault((powers[i], powers[j]), {})[others] = coefficient
    x, y = ring.gens[i], ring.gens[j]
    return sum((ring(rest) * rule(x, y, m, n) for (m, n), rest in groups.items()), ring.zero)


def _reduced(formula: Formula, angles: Sequence[_Angle]) -> tuple[PolyElement, Places]:
    """Return the one form of a polynomial in sines and cosines that has no sine squared."""
    poly, places = _polynomial(formula, [(angle.sin, angle.cos) for angle in angles])
    terms = 0
    for powers in poly:  # each sin² becomes 1 − cos²
        terms += math.prod(powers[i] // 2 + 1 for i, _ in places)
    if terms > MOST_PRODUCTS:
        raise TooLong
    for i, j in places:
        poly = _rewritten(poly, i, j, _one_sine)
    return poly, places


def _degree(poly: PolyElement, i: int, j: int) -> int:
    """Return a polynomial's degree in its variables i and j together."""
    return max((powers[i] + powers[j] for powers in poly), default=0)


def _need_few_powers(degrees: list[int]) -> None:
    if math.prod(2 * degree + 1 for degree in degrees) > MOST_POWERS:
        raise TooLong


@lru_cache(maxsize=1024)
def _shortened(formula: Formula, *angles: _Angle) -> Formula:
    """Write a polynomial in sines and cosines in as few terms as can be found, and factor it."""
    if not formula.is_Add:
        return formula
    poly, places = _reduced(formula, angles)
    squared = [(i, j) for i, j in places if _degree(poly, i, j) > 1]
    _need_few_powers([_degree(poly, i, j) for i, j in squared])
    forms = [poly]
    for i, j in squared:
        forms = list(chain(*(_other_forms(form, i, j) for form in forms)))
    best = min(forms, key=lambda form: (len(form), sum(map(sum, form))))
    powers = (part.as_base_exp() for part in sympy.Mul.make_args(sympy.factor(best.as_expr())))
    # TR10i knows sin θ cos φ + cos θ sin φ for sin(θ + φ).
    return sympy.Mul(*((TR10i(base) if len(base.args) == 2 else base) ** n for base, n in powers))


@lru_cache(maxsize=1024)
def _in_half_angles(formula: Formula, *angles: _Angle) -> Counter[Formula]:
    """Factor a polynomial in sines and cosines, in p and r. Return each factor's power."""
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
def _in_whole_angles(formula: Formula, *angles: _Angle) -> Formula:
    """Rewrite a polynomial of even degree in each half angle in sines and cosines."""
    present = [angle for angle in angles if formula.has(angle.p, angle.r)]
    if not present:
        return formula
    poly, places = _polynomial(formula, [(angle.p, angle.r) for angle in present])
    names = list(poly.ring.symbols)
    for angle, (i, j) in zip(present, places, strict=True):
        names[i], names[j] = angle.sin, angle.cos
        poly = _rewritten(poly, i, j, _doubled)
    return _shortened(poly.as_expr(*names), *present)


def _halved(degree: int, p: PolyElement, _: PolyElement, m: int, n: int) -> PolyElement:
    """Write sᵐcⁿ in the half angle with r = 1, as a term of a polynomial of some degree."""
    return (2 * p) ** m * (1 - p**2) ** n * (1 + p**2) ** (degree - m - n)


def _homogeneous(degree: int, p: PolyElement, r: PolyElement, m: int, _: int) -> PolyElement:
    """Put r back beside pᵐ, to make a term of some degree."""
    return p**m * r ** (degree - m)


def _doubled(s: PolyElement, c: PolyElement, m: int, n: int) -> PolyElement:
    """Write pᵐrⁿ in the whole angle, for m + n even."""
    return (s / 2) ** (m % 2) * ((1 - c) / 2) ** (m // 2) * ((1 + c) / 2) ** (n // 2)


def _one_sine(s: PolyElement, c: PolyElement, m: int, n: int) -> PolyElement:
    """Write sᵐcⁿ with no power of the sine above the first."""
    return s ** (m % 2) * (1 - c**2) ** (m // 2) * c**n


def _other_forms(poly: PolyElement, i: int, j: int) -> list[PolyElement]:
    """Return three equal forms: with its degrees level, as it is, and with no cosine squared."""
    degrees = {powers[i] + powers[j] for powers in poly}
    highest = {degree % 2: degree for degree in sorted(degrees)}  # of the even, and of the odd

    def levelled(s: PolyElement, c: PolyElement, m: int, n: int) -> PolyElement:
        return s**m * c**n * (s**2 + c**2) ** ((highest[(m + n) % 2] - m - n) // 2)

    return [_rewritten(poly, i, j, levelled), poly, _rewritten(poly, j, i, _one_sine)]


def acute(formula: Formula, given: Formula) -> Formula:
    """Drop from a formula each |…| that is needless if the angles written in `given` are acute."""
    written = _angles_in(given)

    def is_acute(angle: Formula) -> bool:
        return bool(angle.is_Symbol or angle in written) and bool(angle.is_positive)

    def is_positive(ratio: Formula) -> bool:
        angle = ratio.args[0]
        if ratio.func is sin and angle.is_Add and len(angle.args) == 2:
            return is_acute(angle) or all(map(is_acute, angle.args))
        return is_acute(angle)

    ratios = filter(is_positive, formula.atoms(*RATIOS))
    positive = {ratio: sympy.Dummy(positive=True) for ratio in ratios if ratio.free_symbols}
    needless = [a for a in formula.atoms(sympy.Abs) if a.args[0].xreplace(positive).is_positive]
    return formula.xreplace({absolute: absolute.args[0] for absolute in needless})
