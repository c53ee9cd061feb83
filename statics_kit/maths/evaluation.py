"""Carrying out the arithmetic of an expression: in floats, or into SymPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..values.magnitudes import Magnitude, exact, is_symbolic
from ..values.types import Formula
from . import algebra
from .algebra import PI, Expr, Integral, Negative, Number, Power, Product, Quotient, Sum, Varying
from .fitting import fit
from .integrals import antiderivative, settled

_CANCELLED = 1e-11  # a few lines of elimination lose a digit more than one sum does


def fold(expr: Expr, leaf: Callable[[Any], Magnitude]) -> Magnitude:
    """Carry out an expression's arithmetic, on whatever `leaf` makes of each symbol and number.

    `leaf` may also be given a `Varying` or an `Integral`, if the expression holds any.
    """
    if type(expr) is Sum:
        first, *others = [fold(term, leaf) for term in expr.terms]
        return sum(others, first)
    if type(expr) is Product:
        first, *others = [fold(factor, leaf) for factor in expr.factors]
        return math.prod(others, start=first)
    if type(expr) is Negative:
        return -fold(expr.inner, leaf)
    if type(expr) is Quotient:
        return fold(expr.above, leaf) / fold(expr.below, leaf)
    if type(expr) is Power:
        return fold(expr.base, leaf) ** expr.power
    return leaf(expr)


def _float(leaf: Any) -> float:
    return math.pi if leaf is PI else leaf.value


def _size_of_terms(expr: Expr) -> float:
    """Return how large an expression would be if no terms cancelled. That sets its round-off."""
    if type(expr) is Sum:
        return sum(map(_size_of_terms, expr.terms))
    if type(expr) is Product:
        return math.prod(map(_size_of_terms, expr.factors))
    if type(expr) is Negative:
        return _size_of_terms(expr.inner)
    if type(expr) is Quotient:
        return _size_of_terms(expr.above) / abs(fold(expr.below, _float))
    if type(expr) is Power:
        return _size_of_terms(expr.base) ** expr.power
    return abs(_float(expr))


def float_value(expr: Expr) -> float:
    """Return an expression's value. If only the round-off of cancelling terms is left, it is 0."""
    value = fold(expr, _float)
    return value if abs(value) > _CANCELLED * _size_of_terms(expr) else 0.0


def to_sympy(expr: Expr) -> Formula:
    """Convert an expression to SymPy. Its letters stay letters, and its integrals are done."""
    import sympy

    result = fold(expr, _sympy_leaf)
    symbols = list(algebra.symbols_in(expr))
    if not result.has(sympy.Float) or any(is_symbolic(symbol.value) for symbol in symbols):
        return result
    values = {_sympy_leaf(symbol): symbol.value for symbol in symbols}
    if not result.free_symbols <= values.keys():
        return result
    # SymPy adds floats up at once, and would turn a true equation into 3e-16 = 0.
    noise = _CANCELLED * _size_of_terms(expr)
    terms = sympy.Add.make_args(result)
    return sympy.Add(*(t for t in terms if not 0 < abs(sympy.S(t.xreplace(values))) <= noise))


def _sympy_leaf(leaf: Any) -> Formula:
    import sympy

    if isinstance(leaf, Number | Varying):
        return sympy.S(leaf.value)
    if isinstance(leaf, Integral) and _varies(leaf.integrand):
        return sympy.S(_integrated(leaf))
    if isinstance(leaf, Integral):  # of a polynomial
        x = sympy.Dummy()
        integrand = fold(leaf.integrand, lambda inner: x if inner is leaf.x else _sympy_leaf(inner))
        area = sympy.Poly(integrand, x).integrate().as_expr()
        start, end = area.subs(x, to_sympy(leaf.start)), area.subs(x, to_sympy(leaf.end))
        return end - start if leaf.value != 0 else sympy.S.Zero
    if leaf is PI:
        return sympy.pi
    is_users_own = getattr(leaf.value, "is_Symbol", False) and leaf.value.name == leaf.name
    return leaf.value if is_users_own else sympy.Symbol(leaf.name)


def _varies(expr: Expr) -> bool:
    return type(expr) is Varying or any(map(_varies, algebra.children(expr)))


def _integrated(integral: Integral) -> Magnitude:
    """Work out the integral as it is shown, rather than trust the value that it was given."""
    import sympy

    in_symbols = is_symbolic(integral.value)

    def at(expr: Expr, x: Magnitude = None) -> Magnitude:
        def leaf(node: Any) -> Magnitude:
            if node is PI:
                return sympy.pi if in_symbols else math.pi
            if type(node) is Varying:
                return node.at(x)
            if node is integral.x:
                return x
            return exact(node.value) if in_symbols else node.value

        return fold(expr, leaf)

    start, end = at(integral.start), at(integral.end)
    if in_symbols:
        x = sympy.Dummy(real=True)
        area = antiderivative(at(integral.integrand, x), x, start, end, "working")
        return settled(area.xreplace({x: end}))
    if integral.value == 0:  # what is left is round-off
        return 0.0
    return fit(lambda x: at(integral.integrand, x), start, end, "working").integral()(end)
