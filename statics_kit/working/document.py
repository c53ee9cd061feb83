"""A worked solution as data: steps made of sentences, equations, tables and figures."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ..drawing.scene import Scales, Scene
from ..drawing.tables import Table
from ..maths.algebra import Expr, Symbol, symbols_in
from ..maths.evaluation import to_sympy
from ..values.figures import without_round_off


class Sentence(NamedTuple):
    parts: tuple[str | Expr, ...]
    warning: bool = False
    briefly: tuple[str | Expr, ...] | None = None  # fewer words, or none, for a brief working

    @property
    def leads_on(self) -> bool:
        """Whether it ends in a colon, and so belongs to the line that follows."""
        return bool(self.parts) and str(self.parts[-1]).endswith(":")


class EquationLine(NamedTuple):
    """A chain of equal sides, which may end by comparing them with a `bound`."""

    sides: tuple[Expr, ...]
    tag: int | None = None
    note: str = ""
    bound: tuple[str, Expr] | None = None
    answer: bool = False
    briefly: tuple[int, ...] | None = None  # which sides, if any, a brief working keeps


class Figure(NamedTuple):
    """A picture, drawn only when it is shown."""

    draw: Callable[[Scales], Scene]


Line = Sentence | EquationLine | Table | Figure


def _formula(side: Expr) -> Any:
    return without_round_off(to_sympy(side))


# What a step is for, where code must know. Its title is only for the reader.
StepRole = Literal["", "compatibility", "check"]


@dataclass
class Step:
    """One step: its `title`, and its `equations` and `inequalities` in SymPy."""

    title: str
    lines: list[Line] = field(default_factory=list, repr=False)
    focus: str = field(default="", repr=False)  # the joint or part that the step is about
    brief: bool = field(default=False, repr=False)  # whether short lines share a row
    role: StepRole = field(default="", repr=False)

    def _chains(self) -> Iterator[EquationLine]:
        return (line for line in self.lines if isinstance(line, EquationLine))

    @cached_property
    def equations(self) -> list[Any]:
        import sympy

        return [
            sympy.Eq(_formula(chain.sides[0]), _formula(side), evaluate=False)
            for chain in self._chains()
            for side in chain.sides[1:]
        ]

    @cached_property
    def inequalities(self) -> list[Any]:
        import sympy

        relations = {"≥": sympy.Ge, "≤": sympy.Le, ">": sympy.Gt, "<": sympy.Lt}
        return [
            relations[chain.bound[0]](
                to_sympy(chain.sides[0]), to_sympy(chain.bound[1]), evaluate=False
            )
            for chain in self._chains()
            if chain.bound
        ]

    def symbols(self) -> Iterator[Symbol]:
        return (
            symbol
            for chain in self._chains()
            for side in (*chain.sides, *(chain.bound or ())[1:])
            if isinstance(side, Expr)
            for symbol in symbols_in(side)
        )
