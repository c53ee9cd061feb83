"""The sheet of paper that a method writes on, and the finished `Working`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from ...analysis.tables import Table
from ...drawing.canvas.scene import Scales, Scene
from ...errors import Signposted, checked
from ...expressions.algebra import PI, Expr, Number, Symbol, substitute, unsigned
from ...expressions.evaluation import float_value, fold, to_sympy
from ...expressions.greek import spelt_out
from ...expressions.notations import PLAIN
from ...expressions.typeset import typeset
from ...models.measures import Measures
from ...values.figures import data_digits
from ...values.kinds import Kind
from ...values.plain import plain
from ...values.reading import Value, is_quantity
from ...values.scalars import CANCELLED, Scalar, exact, is_exact, tidy
from ...values.types import Result
from .document import Chain, Figure, Sentence, Step
from .rendering import as_latex, as_markdown, as_text


class Working(Signposted):
    """A worked solution. It displays typeset in a notebook, and prints as plain text.

    Each of its `steps` has a `title` and SymPy `equations`. Put `values` into any of them and both
    sides agree. Both are in consistent units: N, m and °C, or lb, in and °F.

    >>> wire = sk.Axial([sk.Bar("AB", ends=("A", "B"))], fixed=["A"], loads={"B": 5})
    >>> working = wire.solve().working()
    >>> working.steps[0].title, working.steps[0].equations[0]
    ('1. Equilibrium', Eq(P_AB, 5.0))
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps = tuple(steps)

    @cached_property
    def values(self) -> dict[Any, Result]:
        """The value of every symbol that the working introduces."""
        return {to_sympy(symbol): plain(symbol.value) for symbol in self._symbols()}

    def _symbols(self) -> Iterator[Symbol]:
        return (symbol for step in self.steps for symbol in step.symbols())

    @checked
    def to_markdown(self, figures: bool = True) -> str:
        """Markdown with LaTeX mathematics, and its figures embedded as images."""
        return as_markdown(self.steps, figures)

    @checked
    def to_latex(self) -> str:
        """The body of a LaTeX document that loads amsmath and amssymb. Figures are left out."""
        return as_latex(self.steps)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()

    def __repr__(self) -> str:
        return as_text(self.steps)


class Sheet:
    def __init__(self, measures: Measures) -> None:
        self.measures = measures
        self.steps: list[Step] = []
        self._tags = self._count = 0
        self._symbols: dict[tuple[object, ...], Symbol] = {}
        self._users = {symbol.name: symbol for symbol in measures.sample}
        # If a formula can show no unit, a line reads truly only if all of it is in base units.
        self._mixed = bool(measures.symbol_units) and measures.kinds is None
        self.unit = measures.base_unit if self._mixed else measures.unit
        self._names: set[str] = set()
        self.combined: set[int] = set()  # equations that gave an answer only together with others

    def finish(self) -> Working:
        if not self.steps[-1].lines:  # a check with nothing to check
            self.steps.pop()
        self.steps[0].lines[:0] = [Sentence((note,)) for note in self.measures.notes]
        return Working(self.steps)

    def scalar(self, value: Scalar) -> Scalar:
        """A Python number in this model's arithmetic, so that 1/2 is never a stray float."""
        return self.measures.textbook(value) if self.measures.exact else float(value)

    def symbol(
        self,
        letter: str,
        subscript: str,
        value: Scalar,
        kind: Kind,
        primes: int = 0,
        argument: str = "",
    ) -> Symbol:
        """A letter for a value. It gains a prime rather than clash with one of the user's own."""
        key = (letter, subscript, primes, kind, argument)
        if key not in self._symbols:
            value = self.scalar(value)
            while True:
                name = PLAIN.symbol(spelt_out(letter) + "'" * primes, subscript, 0)
                if name not in self._names and self._users.get(name, value) == value:
                    break
                primes += 1
            self._names.add(name)
            self._symbols[key] = Symbol(letter, subscript, value, kind, primes, name, argument)
        return self._symbols[key]

    def number(self, value: Scalar, kind: Kind, digits: int = 4) -> Number:
        """A value, which keeps its own minus sign (in brackets where need be)."""
        value = self.scalar(value)
        if isinstance(value, float) and abs(abs(value) - 1) <= CANCELLED:
            value = float(round(value))  # round-off must not make a factor of one be written
        if self.measures.exact and not self.measures.is_numeric(value):
            return self.measures.shown(value, kind, digits)
        _, label, size = self.unit(kind)
        shown = float(value) / size
        return Number(value, kind, shown, label, 4 if digits == 4 else data_digits(shown))

    def signed(self, value: Scalar, kind: Kind, digits: int = 4) -> Expr:
        """A value whose minus sign joins the + and − of the equation round it."""
        if self.measures.reads_negative(value):
            return -self.number(-value, kind, digits)
        return self.number(value, kind, digits)

    def given(self, value: Value, kind: Kind) -> Number:
        """One of the model's own values, in the unit that its author chose."""
        scalar = self.measures.scalar(value, kind)
        if is_quantity(value) and not is_exact(value.magnitude) and not self._mixed:
            from ...values.registry import label

            return Number(
                scalar, kind, value.magnitude, label(value.units), data_digits(value.magnitude)
            )
        return self.number(scalar, kind, 6)

    def in_numbers(self, expr: Expr) -> Expr:
        # EI may be standing in for a value that nobody gave, so it stays a letter.
        return substitute(
            expr, lambda s: None if s.letter == "EI" else self.number(s.value, s.kind)
        )

    def evaluate(self, expr: Expr) -> Scalar:
        """The value of an expression; round-off left by terms that cancel becomes zero."""
        if self.measures.exact:
            return tidy(fold(expr, lambda n: self.measures.pi if n is PI else exact(n.value)))
        return float_value(expr)

    def step(self, title: str, numbered: bool = True, focus: str = "") -> None:
        self._count += numbered
        self.steps.append(Step(f"{self._count}. {title}" if numbered else title, focus=focus))

    def say(
        self,
        *parts: str | Expr,
        warning: bool = False,
        briefly: tuple[str | Expr, ...] | None = None,
    ) -> None:
        """Write a sentence. A brief working has the parts `briefly` in its place, if given."""
        self.steps[-1].lines.append(Sentence(parts, warning, briefly))

    def equation(
        self,
        *sides: Expr,
        tagged: bool = False,
        note: str = "",
        bound: tuple[str, Expr] | None = None,
        answer: bool = False,
        detail: bool = False,
    ) -> int:
        """Write a chain of equal sides, leaving out repeats. Returns its number, if `tagged`.

        A `detail` is arithmetic that no other line needs, which a brief working leaves out.
        """
        if len(sides) > 2:
            kept = [
                sides[0],
                *(side for before, side in pairwise(sides) if not self._alike(before, side)),
            ]
            sides = tuple(kept) if len(kept) > 1 or bound else sides[:2]
        self._tags += tagged
        self.steps[-1].lines.append(
            Chain(
                sides, self._tags if tagged else None, note, bound, answer, () if detail else None
            )
        )
        return self._tags

    def sum_up(self, start: int, words: str, results: Collection[Expr]) -> None:
        """In a brief working, this step's lines from `start` become `words` and the `results`."""
        lines = self.steps[-1].lines
        for i, line in enumerate(lines[start:], start):
            if isinstance(line, Sentence):
                lines[i] = line._replace(briefly=(words,) if i == start else ())
            elif isinstance(line, Chain):
                is_result = line.sides[0] in results and not line.tag and line.briefly is None
                lines[i] = line._replace(briefly=(0, -1) if is_result else ())

    def ends_with(self, tag: int) -> bool:
        """Whether the last line written in this step is the equation of that number."""
        return any(
            isinstance(last, Chain) and last.tag == tag for last in self.steps[-1].lines[-1:]
        )

    def _alike(self, first: Expr, second: Expr) -> bool:
        # Only a formula can look like an expression of another shape.
        may = self.measures.exact or type(unsigned(first)[1]) is type(unsigned(second)[1]) is Number
        return may and typeset(first) == typeset(second)

    def table(self, header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
        self.steps[-1].lines.append(Table(header, list(rows)))

    def figure(self, draw: Callable[[Scales], Scene]) -> None:
        self.steps[-1].lines.append(Figure(draw))
