"""A result that is an exact SymPy expression, but prints in decimals and with its unit.

Users are promised both: a deflection prints as `2640 kip·ft³/EI downward`, and it is an instance
of the SymPy class, equal to the exact formula and usable wherever that is. SymPy has no hook for
how one expression prints. An ordinary subclass will not do, because SymPy compares and rebuilds
expressions by their class, so it would be unequal to the formula and would spread into sums. So
this is a proxy, the only one of its sort in the kit. It prints, and it hands over the real
expression for everything else.
"""

from __future__ import annotations

from functools import cache

import sympy

from .algebra import Expr
from .notations import COMPACT, LATEX
from .typeset import typeset

_OWN = {"_exact", "_shown", "_sympy_", "_repr_latex_", "__str__", "__repr__", "__format__"}


class PrintedFormula:
    """Prints as `_shown`, and passes on all else to `_exact`. Only `printed_as` makes one."""

    _exact: sympy.Expr
    _shown: Expr

    def __new__(cls, *args: object, **options: object) -> sympy.Expr:
        """Make a real expression, for the parts of SymPy that rebuild one from its type."""
        return cls.__bases__[1](*args, **options)

    def __getattribute__(self, name: str) -> object:
        if name == "__sympy__":  # without it, SymPy asks `_sympy_` for the expression itself
            raise AttributeError(name)
        return object.__getattribute__(self, name) if name in _OWN else getattr(self._exact, name)

    def _sympy_(self) -> sympy.Expr:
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


@cache
def _printed_class(own: type) -> type[PrintedFormula]:
    # It is a subclass of SymPy's own, since only then is it asked first in `formula == result`.
    return type(own.__name__, (PrintedFormula, own), {})


def printed_as(formula: sympy.Expr, shown: Expr) -> sympy.Expr:
    """Return something that acts as a SymPy formula in every way, but prints as `shown`."""
    own: type = sympy.Rational if formula is sympy.S.Half else type(formula)  # ½ has no subclass
    result = object.__new__(_printed_class(own))
    result._exact, result._shown = formula, shown
    return result
