"""Exact integrals. SymPy is given only the shapes that it is sure to finish."""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from typing import Any

from ..errors import InputError
from ..values.extent import need_room
from ..values.magnitudes import exact, sign, with_positive_symbols
from .fitting import fit

HIGHEST_POWER = 12

_names = count()


def antiderivative(formula: Any, x: Any, start: Any, end: Any, where: str) -> Any:
    """The integral from `start` to x, for x as far as `end`.

    A term with no closed form becomes a function that is only known in numbers. `settled` turns it
    into a number once x is known, and `is_closed` tells whether a formula holds one.
    """
    import sympy

    # Along t, from 0 to 1, the length usually drops out of every function.
    t = _fraction()
    scaled, originals = with_positive_symbols(formula.xreplace({x: start + (end - start) * t}))
    scaled = scaled.replace(
        lambda part: part.is_Function, lambda part: part.func(*map(sympy.expand, part.args))
    )
    found = []
    for shape, size in terms_in(scaled, t).items():
        area = _closed_form(shape)
        found.append(size * (_in_numbers(shape, where) if area is None else area))
    along = (x - start) / (end - start)
    return (end - start) * sympy.Add(*found).xreplace(originals).xreplace({t: along})


def settled(formula: Any) -> Any:
    """A formula once its position is put in: numerical functions as numbers, and ln 4 as 2 ln 2."""
    import sympy
    from sympy.core.function import AppliedUndef

    def settle(part: Any) -> Any:
        argument = sympy.factor(part.args[0])
        if not argument.is_number:
            return part.func(argument)
        if isinstance(part, AppliedUndef):
            return exact(part.func._imp_(float(argument)))
        if part.func == sympy.log and argument.is_Rational:
            return sum((n * sympy.log(p) for p, n in sympy.factorrat(argument).items()), exact(0))
        return part.func(argument)

    formula, originals = with_positive_symbols(formula)
    formula = formula.replace(lambda part: part.is_Function and len(part.args) == 1, settle)
    return formula.xreplace(originals)


def is_closed(formula: Any) -> bool:
    from sympy.core.function import AppliedUndef

    return not formula.atoms(AppliedUndef)


@lru_cache(maxsize=1)
def _fraction() -> Any:
    import sympy

    return sympy.Dummy("t", positive=True)


def terms_in(formula: Any, t: Any) -> dict[Any, Any]:
    """A formula as a sum of shapes in t, each with the constant that multiplies it."""
    import sympy

    # Brackets below the line or under a root are kept whole, with their constants taken out.
    brackets = {}
    for part in formula.atoms(sympy.Pow):
        if part.base.has(t) and not (part.exp.is_Integer and part.exp > 0):
            need_room(part.base)
            size, shape = sympy.factor(part.base).as_independent(t, as_Add=False)
            way = -1 if sign(size) == -1 else 1
            brackets[part] = (way * size) ** part.exp, (way * shape) ** part.exp, sympy.Dummy()
    for part in formula.atoms(sympy.exp):  # or exp(−t) would join a sum below the line
        if part.has(t):
            brackets[part] = 1, part, sympy.Dummy()
    hidden = formula.xreplace({part: size * mark for part, (size, _, mark) in brackets.items()})
    need_room(hidden)
    shapes = {mark: shape for _, shape, mark in brackets.values()}
    terms: dict[Any, Any] = {}
    for term in sympy.Add.make_args(sympy.expand(hidden, power_exp=False, log=False)):
        size, shape = term.xreplace(shapes).as_independent(t, as_Add=False)
        terms[shape] = terms.get(shape, 0) + size
    return terms


@lru_cache(maxsize=1024)
def _closed_form(shape: Any) -> Any:
    """The integral of a shape from 0 to t; None if it is not of a kind that is safe to try."""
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
        inner = logarithm.args[0]
        if (first := inner.xreplace({t: 0})) != 0:
            area = area.xreplace({logarithm: sympy.log(sympy.expand(inner / first))})
    first = area.xreplace({t: exact(0)})
    if first.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or area.has(sympy.I):
        return None
    return area - first


def _of_rational(shape: Any, t: Any) -> Any:
    import sympy

    below = sympy.factor_list(sympy.denom(shape), t)[1]
    # With symbols in it, a quadratic may or may not have real roots.
    if any(sympy.degree(part, t) > (2 if part.free_symbols == {t} else 1) for part, _ in below):
        return None
    parts = sympy.Add.make_args(sympy.apart(shape, t))
    return sympy.Add(*(sympy.integrate(part, t, conds="none") for part in parts))


def _of_linear(shape: Any, t: Any) -> Any:
    """A power of t times waves and exponentials, or times roots and logarithms of one bracket."""
    import sympy
    from sympy.simplify.fu import TR8

    waves, brackets = [], set()
    for factor in sympy.Mul.make_args(shape):
        base, power = (factor, exact(1)) if factor.func == sympy.exp else factor.as_base_exp()
        is_whole = power.is_Integer and power > 0
        if base.func in (sympy.sin, sympy.cos, sympy.exp, sympy.sinh, sympy.cosh) and is_whole:
            waves.append(base.args[0])
        elif base.func == sympy.log and is_whole:
            brackets.add(base.args[0])
        elif power.is_Rational:
            brackets |= set() if base == t and is_whole else {base}
        elif base == t and not power.has(t) and sign(power) == 1:  # tⁿ
            brackets.add(t)
        else:
            return None
    if any(part.diff(t).has(t) for part in (*waves, *brackets)):
        return None
    if waves and not brackets and len(waves) <= 2:
        plain = TR8(shape.replace(sympy.sinh, _as_exp(-1)).replace(sympy.cosh, _as_exp(1)))
        terms = sympy.Add.make_args(sympy.expand(plain, power_exp=False))
        return sympy.Add(*(sympy.integrate(term, t, conds="none", manual=True) for term in terms))
    if len(brackets) == 1 and not waves:
        (bracket,), u = brackets, sympy.Dummy(positive=True)
        rate = bracket.diff(t)
        along = shape.xreplace({bracket: u}).xreplace({t: (u - bracket.xreplace({t: 0})) / rate})
        terms = sympy.Add.make_args(sympy.powsimp(sympy.expand(along / rate)))
        area = sympy.Add(*(sympy.integrate(term, u, conds="none") for term in terms))
        return area.xreplace({u: bracket})
    return None


def _as_exp(way: int) -> Any:
    import sympy

    return lambda angle: (sympy.exp(angle) + way * sympy.exp(-angle)) / 2


def _in_numbers(shape: Any, where: str) -> Any:
    import sympy
    from sympy.utilities.lambdify import implemented_function

    t = _fraction()
    if shape.free_symbols != {t}:
        raise InputError(
            f"{where}: the kit cannot integrate this function in symbols. Give numbers for the "
            "symbols that set its shape, or write it in x/L, where L is the length."
        )
    area = fit(sympy.lambdify(t, shape, "math"), 0.0, 1.0, where).integral()
    function = implemented_function(f"integral_{next(_names)}", area)
    function.fdiff = lambda applied, argindex=1: shape.xreplace({t: applied.args[0]})
    return function(t)
