"""A worked solution as data: steps made of sentences, equations, tables and figures."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..drawing.scene import Scales, Scene
from ..drawing.tables import Table
from ..maths.algebra import Expr, Symbol, sentence_parts, symbols_in
from ..maths.evaluation import to_sympy
from ..values.figures import without_round_off

if TYPE_CHECKING:
    import sympy

_CITED = "\ue001"  # a private character, which no name can hold since it is not printable

# A sentence is made of words, expressions, and the numbers of the equations that it cites.
Parts = tuple[str | Expr | int, ...]


class EquationNumber(int):
    """An equation's number. In an f-string it leaves a mark, so that it can be changed later."""

    def __format__(self, spec: str) -> str:
        return f"{_CITED}{int(self)}{_CITED}"


def parts_of(text: str) -> Parts:
    """Split an f-string into its words, its expressions and the equation numbers that it cites.

    >>> parts_of(f"From ({EquationNumber(2)}):")
    ('From (', 2, '):')
    """
    parts: list[str | Expr | int] = []
    for i, piece in enumerate(text.split(_CITED)):
        parts += [int(piece)] if i % 2 else sentence_parts(piece)
    return tuple(parts)


class Sentence(NamedTuple):
    """A line of words, which may mention expressions."""

    parts: Parts
    warning: bool = False
    briefly: Parts | None = None  # fewer words, or none, for a brief working
    leads_on: bool = False  # in a brief working, it belongs with the equations that follow


class EquationLine(NamedTuple):
    """A chain of equal sides, which may end by comparing them with a `bound`."""

    sides: tuple[Expr, ...]
    tag: int | None = None  # its number
    note: str = ""
    bound: tuple[str, Expr] | None = None  # such as ("≤", the clearance)
    answer: bool = False
    briefly: tuple[int, ...] | None = None  # which sides, if any, a brief working keeps
    confirms: bool = False  # it checks what is already known, and finds nothing new

    def signed_sides(self) -> list[tuple[str, Expr]]:
        """Every side and any bound, each with the sign before it. The first side has none."""
        sides = [("", self.sides[0]), *(("=", side) for side in self.sides[1:])]
        return [*sides, self.bound] if self.bound else sides


class Figure(NamedTuple):
    """A picture, drawn only when it is shown."""

    draw: Callable[[Scales], Scene]


Line = Sentence | EquationLine | Table | Figure

# What a step is for, where code must know. Its title is only for the reader.
StepRole = Literal["", "compatibility", "asked", "check"]


@dataclass
class Step:
    """One step: its `title`, and its `equations` and `inequalities` in SymPy."""

    title: str
    lines: list[Line] = field(default_factory=list, repr=False)
    focus: str = field(default="", repr=False)  # the joint or part that the step is about
    brief: bool = field(default=False, repr=False)  # whether short lines share a row
    role: StepRole = field(default="", repr=False)
    unnumbered: str = field(default="", repr=False)  # the title without the step's number

    def chains(self) -> list[EquationLine]:
        """The lines that are equations."""
        return [line for line in self.lines if isinstance(line, EquationLine)]

    @cached_property
    def equations(self) -> list[sympy.Eq]:
        """The first side of each chain, set equal to each of its other sides."""
        import sympy

        equations = []
        for chain in self.chains():
            for side in chain.sides[1:]:
                left, right = (without_round_off(to_sympy(s)) for s in (chain.sides[0], side))
                equations.append(sympy.Eq(left, right, evaluate=False))
        return equations

    @cached_property
    def inequalities(self) -> list[sympy.Rel]:
        """The first side of each chain that has a bound, compared with that bound."""
        import sympy

        equations = {"≥": sympy.Ge, "≤": sympy.Le, ">": sympy.Gt, "<": sympy.Lt}
        return [
            equations[c.bound[0]](to_sympy(c.sides[0]), to_sympy(c.bound[1]), evaluate=False)
            for c in self.chains()
            if c.bound
        ]

    def symbols(self) -> Iterator[Symbol]:
        """Every symbol in its equations, as often as it is written."""
        for chain in self.chains():
            for _, side in chain.signed_sides():
                yield from symbols_in(side)
