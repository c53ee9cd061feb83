"""SymPy results that print as a textbook would, and are otherwise the expressions they were."""

from __future__ import annotations

from functools import cache
from typing import Any

from .algebra import Expr
from .notations import COMPACT, LATEX
from .typeset import typeset


class _Printed:
    """Stands in for an expression. All but its printing is passed on, so sums on it are exact."""

    _exact: Any
    _shown: Expr

    def __new__(cls, *args: Any, **options: Any) -> Any:
        """Some of SymPy rebuilds an expression from its type."""
        return cls.__bases__[1](*args, **options)

    def __getattribute__(self, name: str) -> Any:
        if name == "__sympy__":  # without it, SymPy asks `_sympy_` for the expression itself
            raise AttributeError(name)
        if name in _OWN:
            return object.__getattribute__(self, name)
        return getattr(self._exact, name)

    def _sympy_(self) -> Any:
        return self._exact

    def __eq__(self, other: object) -> bool:
        return bool(self._exact == getattr(other, "_exact", other))

    def __hash__(self) -> int:
        return hash(self._exact)

    def __str__(self) -> str:
        return typeset(self._shown, COMPACT)

    __repr__ = __str__

    def __format__(self, spec: str) -> str:
        return format(self._exact, spec) if spec else str(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {typeset(self._shown, LATEX)}$"


_OWN = {"_exact", "_shown", "_sympy_", "_repr_latex_", "__str__", "__repr__", "__format__"}


@cache
def _printed_type(kind: type) -> type:
    # A subclass, since only then is it asked first in `expression == result`.
    return type(kind.__name__, (_Printed, kind), {})


def printed_as(formula: Any, shown: Expr) -> Any:
    """A SymPy expression that prints as `shown`."""
    import sympy

    kind: Any = sympy.Rational if formula is sympy.S.Half else type(formula)  # ½ has no subclass
    result: Any = object.__new__(_printed_type(kind))
    result._exact, result._shown = formula, shown
    return result
