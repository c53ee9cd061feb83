"""Carrying out the arithmetic of an expression: in floats, or into SymPy."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..values.magnitudes import exact, is_symbolic
from .algebra import (
    PI,
    Expr,
    Integral,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    Varying,
    children,
    symbols_in,
)
from .fitting import fit
from .integrals import antiderivative, settled

_CANCELLED = 1e-11  # a few lines of elimination lose a digit more than one sum does


def fold(expr: Expr, leaf: Callable[[Any], Any]) -> Any:
    """Carry out the arithmetic, on whatever `leaf` makes of each symbol and number."""
    match expr:
        case Sum(terms):
            first, *others = (fold(term, leaf) for term in terms)
            return sum(others, first)
        case Product(factors):
            first, *others = (fold(factor, leaf) for factor in factors)
            for other in others:
                first = first * other
            return first
        case Negative(inner):
            return -fold(inner, leaf)
        case Quotient(above, below):
            return fold(above, leaf) / fold(below, leaf)
        case Power(base, power):
            return fold(base, leaf) ** power
    return leaf(expr)


def _bounded(expr: Expr) -> _Bounded:
    found: _Bounded = fold(expr, lambda node: _Bounded(math.pi if node is PI else node.value))
    return found


def float_value(expr: Expr) -> float:
    """Its value, with the round-off that cancelling terms leave made zero."""
    found = _bounded(expr)
    return found.value if abs(found.value) > _CANCELLED * found.size else 0.0


def to_sympy(expr: Expr) -> Any:
    import sympy

    def leaf(node: Symbol | Number | Varying | Integral) -> Any:
        if isinstance(node, Integral) and _varies(node.integrand):
            return sympy.S(_integrated(node))
        if isinstance(node, Integral):
            x = sympy.Dummy()
            area = sympy.Poly(
                fold(node.integrand, lambda n: x if n is node.x else leaf(n)), x
            ).integrate()
            ends = [area.as_expr().subs(x, to_sympy(end)) for end in (node.start, node.end)]
            return ends[1] - ends[0] if node.value != 0 else sympy.S.Zero
        if isinstance(node, Number | Varying):
            return sympy.S(node.value)
        if node is PI:
            return sympy.pi
        is_own = getattr(node.value, "is_Symbol", False) and node.value.name == node.name
        return node.value if is_own else sympy.Symbol(node.name)

    result = fold(expr, leaf)
    # SymPy adds floats up at once, and would turn a balance into 3e-16 = 0.
    inexact = result.has(sympy.Float) and not any(is_symbolic(s.value) for s in symbols_in(expr))
    if not inexact or not result.free_symbols <= set(map(leaf, symbols_in(expr))):
        return result
    values = {leaf(symbol): symbol.value for symbol in symbols_in(expr)}
    noise = _CANCELLED * _bounded(expr).size
    terms = sympy.Add.make_args(result)
    return sympy.Add(*(t for t in terms if not 0 < abs(sympy.S(t.xreplace(values))) <= noise))


def _varies(expr: Expr) -> bool:
    return type(expr) is Varying or any(map(_varies, children(expr)))


def _integrated(integral: Integral) -> Any:
    """Work out the integral as it is shown, rather than trust the value that it was given."""
    import sympy

    in_symbols = is_symbolic(integral.value)

    def at(expr: Expr, x: Any = None) -> Any:
        def leaf(node: Any) -> Any:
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


class _Bounded:
    """A float with the size of the terms it came from, by which its round-off is judged."""

    __slots__ = ("size", "value")

    def __init__(self, value: float, size: float | None = None) -> None:
        self.value, self.size = value, abs(value) if size is None else size

    def __add__(self, other: _Bounded) -> _Bounded:
        return _Bounded(self.value + other.value, self.size + other.size)

    def __neg__(self) -> _Bounded:
        return _Bounded(-self.value, self.size)

    def __mul__(self, other: _Bounded) -> _Bounded:
        return _Bounded(self.value * other.value, self.size * other.size)

    def __truediv__(self, other: _Bounded) -> _Bounded:
        return _Bounded(self.value / other.value, self.size / abs(other.value))

    def __pow__(self, power: int) -> _Bounded:
        return _Bounded(self.value**power, self.size**power)
