"""Exact integrals of formulas. SymPy is given only the shapes that it is sure to finish.

A formula is split into terms, each a constant `size` times a `shape` in t, the fraction of the
way along. A shape with no closed form is integrated in numbers instead.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import count
from typing import TYPE_CHECKING

from ..errors import InputError
from ..values.extent import check_expandable
from ..values.magnitudes import exact, sign, with_positive_symbols
from .fitting import fit

if TYPE_CHECKING:
    from sympy import Expr as Formula

HIGHEST_POWER = 12  # of all the factors of a shape together

_numbering = count()  # of the integrals that are known only in numbers


@cache
def _fraction() -> Formula:
    """Return the symbol t, which runs from 0 to 1 along the stretch that is integrated."""
    import sympy

    return sympy.Dummy("t", positive=True)


def antiderivative(
    formula: Formula, x: Formula, start: Formula, end: Formula, where: str
) -> Formula:
    """Return the integral of a formula from `start` to x, which holds for x as far as `end`.

    A term with no closed form becomes a function that is known only in numbers. `settled` turns it
    into a number once x is known, and `is_closed` tells whether a formula holds one.
    """
    import sympy

    # In terms of t, the length usually drops out of every function.
    t = _fraction()
    scaled, originals = with_positive_symbols(formula.xreplace({x: start + (end - start) * t}))
    scaled = scaled.replace(
        lambda part: part.is_Function, lambda part: part.func(*map(sympy.expand, part.args))
    )
    areas = []
    for shape, size in terms_in(scaled, t).items():
        area = _closed_form(shape)
        areas.append(size * (_in_numbers(shape, where) if area is None else area))
    along = (x - start) / (end - start)
    return (end - start) * sympy.Add(*areas).xreplace(originals).xreplace({t: along})


def settled(formula: Formula) -> Formula:
    """Simplify a formula after a position has been put into it.

    A function that is known only in numbers becomes a number, and ln 4 becomes 2 ln 2.
    """
    import sympy
    from sympy.core.function import AppliedUndef

    def settle(part: Formula) -> Formula:
        argument = sympy.factor(part.args[0])
        if isinstance(part, AppliedUndef) and argument.is_number:
            return exact(part.func._imp_(float(argument)))
        if part.func == sympy.log and argument.is_Rational:
            return sympy.Add(*(n * sympy.log(p) for p, n in sympy.factorrat(argument).items()))
        return part.func(argument)

    formula, originals = with_positive_symbols(formula)
    formula = formula.replace(lambda part: part.is_Function and len(part.args) == 1, settle)
    return formula.xreplace(originals)


def is_closed(formula: Formula) -> bool:
    """Say whether a formula is free of functions that are known only in numbers."""
    from sympy.core.function import AppliedUndef

    return not formula.atoms(AppliedUndef)


def terms_in(formula: Formula, t: Formula) -> dict[Formula, Formula]:
    """Multiply out a formula, and return each shape in t with the constant that multiplies it."""
    import sympy

    # A bracket below the line or under a root must stay whole, so a mark hides it meanwhile.
    hidden_as, shapes = {}, {}
    for part in formula.atoms(sympy.Pow):
        if part.base.has(t) and not (part.exp.is_Integer and part.exp > 0):
            check_expandable(part.base)
            size, shape = sympy.factor(part.base).as_independent(t, as_Add=False)
            way, mark = -1 if sign(size) == -1 else 1, sympy.Dummy()
            hidden_as[part] = (way * size) ** part.exp * mark
            shapes[mark] = (way * shape) ** part.exp
    for part in formula.atoms(sympy.exp):  # or exp(−t) would join a sum below the line
        if part.has(t):
            hidden_as[part] = mark = sympy.Dummy()
            shapes[mark] = part
    hidden = formula.xreplace(hidden_as)
    check_expandable(hidden)
    terms: dict[Formula, Formula] = {}
    for term in sympy.Add.make_args(sympy.expand(hidden, power_exp=False, log=False)):
        size, shape = term.xreplace(shapes).as_independent(t, as_Add=False)
        terms[shape] = terms.get(shape, 0) + size
    return terms


@lru_cache(maxsize=1024)
def _closed_form(shape: Formula) -> Formula | None:
    """Return the integral of a shape from 0 to t, or None if it is not safe to try."""
    import sympy

    t = _fraction()
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(shape)]
    if sum(abs(power) for _, power in factors if power.is_number) > HIGHEST_POWER:
        return None
    area = _of_rational(shape, t) if shape.is_rational_function(t) else _of_linear(shape, t)
    if area is None or area.has(sympy.Integral, sympy.RootSum, sympy.Piecewise):
        return None
    # No bracket passes through zero, so each logarithm can be of a ratio that is positive.
    for logarithm in area.atoms(sympy.log) - shape.atoms(sympy.log):
        bracket = logarithm.args[0]
        at_start = bracket.xreplace({t: 0})
        if at_start != 0:
            area = area.xreplace({logarithm: sympy.log(sympy.expand(bracket / at_start))})
    at_start = area.xreplace({t: exact(0)})
    if at_start.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or area.has(sympy.I):
        return None
    return area - at_start


def _of_rational(shape: Formula, t: Formula) -> Formula | None:
    """Integrate a ratio of polynomials by partial fractions, if its denominator factors enough."""
    import sympy

    for factor, _ in sympy.factor_list(sympy.denom(shape), t)[1]:
        # With symbols in it, a quadratic may or may not have real roots.
        if sympy.degree(factor, t) > (2 if factor.free_symbols == {t} else 1):
            return None
    return _term_by_term(sympy.apart(shape, t), t)


def _of_linear(shape: Formula, t: Formula) -> Formula | None:
    """Integrate a shape whose functions all have arguments that are linear in t.

    It may be a power of t times at most two waves or exponentials, or else a power of t times
    roots and logarithms of a single bracket. For anything else, return None.
    """
    import sympy
    from sympy.simplify.fu import TR8  # which turns products of sines and cosines into sums

    waves, brackets = [], set()
    for factor in sympy.Mul.make_args(shape):
        base, power = (factor, exact(1)) if factor.func == sympy.exp else factor.as_base_exp()
        is_whole = power.is_Integer and power > 0
        if base == t and is_whole:
            continue
        if base.func in (sympy.sin, sympy.cos, sympy.exp, sympy.sinh, sympy.cosh) and is_whole:
            waves.append(base.args[0])
        elif base.func == sympy.log and is_whole:
            brackets.add(base.args[0])
        elif power.is_Rational or (base == t and not power.has(t) and sign(power) == 1):
            brackets.add(base)
        else:
            return None
    if any(argument.diff(t).has(t) for argument in (*waves, *brackets)):
        return None
    if waves and not brackets and len(waves) <= 2:
        summed = TR8(shape.rewrite([sympy.sinh, sympy.cosh], sympy.exp))
        return _term_by_term(sympy.expand(summed, power_exp=False), t, manual=True)
    if len(brackets) == 1 and not waves:  # substitute u for the bracket
        bracket, u = brackets.pop(), sympy.Dummy(positive=True)
        rate = bracket.diff(t)
        in_u = shape.xreplace({bracket: u}).xreplace({t: (u - bracket.xreplace({t: 0})) / rate})
        return _term_by_term(sympy.powsimp(sympy.expand(in_u / rate)), u).xreplace({u: bracket})
    return None


def _term_by_term(formula: Formula, t: Formula, manual: bool | None = None) -> Formula:
    """Integrate each term of a sum by itself. `manual` asks SymPy to work as one does by hand."""
    import sympy

    terms = sympy.Add.make_args(formula)
    return sympy.Add(*(sympy.integrate(term, t, conds="none", manual=manual) for term in terms))


def _in_numbers(shape: Formula, where: str) -> Formula:
    """Return the integral of a shape from 0 to t, as a function that is known only in numbers."""
    import sympy
    from sympy.utilities.lambdify import implemented_function

    t = _fraction()
    if shape.free_symbols != {t}:
        raise InputError(
            f"{where}: the kit cannot integrate this function in symbols. Give numbers for the "
            "symbols that set its shape, or write it in x/L, where L is the length."
        )
    area = fit(sympy.lambdify(t, shape, "math"), 0.0, 1.0, where).integral()
    function = implemented_function(f"integral_{next(_numbering)}", area)
    function.fdiff = lambda applied, argindex=1: shape.xreplace({t: applied.args[0]})
    return function(t)
