"""The types of the values that go in and come out, as editors and type checkers see them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeAlias

if TYPE_CHECKING:
    import sympy

    from .reading import Value

# A SymPy expression. Naming it by a string lets a model in numbers run without loading SymPy.
Formula: TypeAlias = "sympy.Expr"

# A Pint unit (None in a model without units), its label, and its size in base units.
DisplayUnit: TypeAlias = tuple[Any, str, float]

# Text with a unit, or anything with a size: a number, a Pint quantity or a SymPy expression.
Input: TypeAlias = str | SupportsFloat

# The same inside a list or a dict. A checker reads `{"B": "5 kN", "C": 0}` as holding objects, so
# anything narrower would refuse right scripts.
Item: TypeAlias = object


class Result(float):
    """A float, a quantity or a SymPy expression, whichever the model holds; or an array of them.

    No checker can tell which, so this type allows what any of them does. It is never made.
    """

    if TYPE_CHECKING:
        magnitude: Value
        units: Value

        def __getattr__(self, name: str) -> Value: ...  # the rest of Pint, SymPy and NumPy
        def to(self, unit: object) -> Result: ...
        def subs(self, *replacements: object, **options: object) -> Result: ...
        def __getitem__(self, index: object) -> Result: ...
        def __iter__(self) -> Iterator[Result]: ...
        def __len__(self) -> int: ...
        def __abs__(self) -> Result: ...
        def __add__(self, other: object) -> Value: ...
        def __pow__(self, other: object, modulus: None = None) -> Value: ...

        __neg__ = __pos__ = __abs__
        __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __add__
        __lt__ = __le__ = __gt__ = __ge__ = __add__
