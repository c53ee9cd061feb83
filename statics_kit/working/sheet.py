"""The sheet of paper that a method writes on, and the finished `Working`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

from ..drawing.scene import Scales, Scene
from ..drawing.tables import Table
from ..errors import Signposted, checked
from ..maths.algebra import PI, Expr, Number, Symbol, sentence_parts, substitute, unsigned
from ..maths.evaluation import float_value, fold, to_sympy
from ..maths.notations import PLAIN, spelt_out
from ..maths.typeset import typeset
from ..parts.unit_system import UnitSystem
from ..values.figures import data_digits, plain
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import CANCELLED, Magnitude, exact, factored, is_symbolic
from ..values.reading import Value, is_quantity
from ..values.types import Result
from .document import EquationLine, Figure, Sentence, Step, StepRole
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
    def __init__(self, unit_system: UnitSystem) -> None:
        self.unit_system = unit_system
        self.steps: list[Step] = []
        self._tags = self._count = 0
        self._symbols: dict[tuple[object, ...], Symbol] = {}
        self._users = {symbol.name: symbol for symbol in unit_system.sample}
        # If a formula can show no unit, a line reads truly only if all of it is in base units.
        self._mixed = bool(unit_system.symbol_units) and unit_system.kinds is None
        self.unit = unit_system.base_unit if self._mixed else unit_system.unit
        self._names: set[str] = set()
        self.combined: set[int] = set()  # equations that gave an answer only together with others

    def finish(self) -> Working:
        if not self.steps[-1].lines:  # a check with nothing to check
            self.steps.pop()
        self.steps[0].lines[:0] = [Sentence((note,)) for note in self.unit_system.notes]
        return Working(self.steps)

    def magnitude(self, value: Magnitude) -> Magnitude:
        """A Python number in this model's arithmetic, so that 1/2 is never a stray float."""
        return self.unit_system.textbook(value) if self.unit_system.is_symbolic else float(value)

    def symbol(
        self,
        letter: str,
        subscript: str,
        value: Magnitude,
        kind: PhysicalQuantity,
        primes: int = 0,
        argument: str = "",
    ) -> Symbol:
        """A letter for a value. It gains a prime rather than clash with one of the user's own."""
        key = (letter, subscript, primes, kind, argument)
        if key not in self._symbols:
            value = self.magnitude(value)
            while True:
                name = PLAIN.symbol(spelt_out(letter) + "'" * primes, subscript, 0)
                if name not in self._names and self._users.get(name, value) == value:
                    break
                primes += 1
            self._names.add(name)
            self._symbols[key] = Symbol(letter, subscript, value, kind, primes, name, argument)
        return self._symbols[key]

    def number(self, value: Magnitude, kind: PhysicalQuantity, digits: int = 4) -> Number:
        """A value, which keeps its own minus sign (in brackets where need be)."""
        value = self.magnitude(value)
        if isinstance(value, float) and abs(abs(value) - 1) <= CANCELLED:
            value = float(round(value))  # round-off must not make a factor of one be written
        if self.unit_system.is_symbolic and not self.unit_system.is_numeric(value):
            return self.unit_system.shown(value, kind, digits)
        _, label, size = self.unit(kind)
        shown = float(value) / size
        return Number(value, kind, shown, label, 4 if digits == 4 else data_digits(shown))

    def signed(self, value: Magnitude, kind: PhysicalQuantity, digits: int = 4) -> Expr:
        """A value whose minus sign joins the + and − of the equation round it."""
        if self.unit_system.reads_negative(value):
            return -self.number(-value, kind, digits)
        return self.number(value, kind, digits)

    def given(self, value: Value, kind: PhysicalQuantity) -> Number:
        """One of the model's own values, in the unit that its author chose."""
        scalar = self.unit_system.magnitude(value, kind)
        if is_quantity(value) and not is_symbolic(value.magnitude) and not self._mixed:
            from ..values.registry import label

            return Number(
                scalar, kind, value.magnitude, label(value.units), data_digits(value.magnitude)
            )
        return self.number(scalar, kind, 6)

    def in_numbers(self, expr: Expr) -> Expr:
        # EI may be standing in for a value that nobody gave, so it stays a letter.
        return substitute(
            expr, lambda s: None if s.letter == "EI" else self.number(s.value, s.kind)
        )

    def evaluate(self, expr: Expr) -> Magnitude:
        """The value of an expression; round-off left by terms that cancel becomes zero."""
        if self.unit_system.is_symbolic:
            return factored(
                fold(expr, lambda n: self.unit_system.pi if n is PI else exact(n.value))
            )
        return float_value(expr)

    def step(self, title: str, role: StepRole = "", focus: str = "") -> None:
        """Begin a step. All but the check are numbered."""
        if role != "check":
            self._count += 1
            title = f"{self._count}. {title}"
        self.steps.append(Step(title, focus=focus, role=role))

    def say(
        self,
        *parts: str | Expr,
        warning: bool = False,
        briefly: str | tuple[str | Expr, ...] | None = None,
    ) -> None:
        """Write a sentence, as an f-string that may mention expressions.

        A brief working has `briefly` in its place, if that is given; "" leaves the sentence out.
        """
        short = None if briefly is None else sentence_parts("".join(map(format, briefly)))
        whole = sentence_parts("".join(map(format, parts)))
        self.steps[-1].lines.append(Sentence(whole, warning, short))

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
            EquationLine(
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
            elif isinstance(line, EquationLine):
                is_result = line.sides[0] in results and not line.tag and line.briefly is None
                lines[i] = line._replace(briefly=(0, -1) if is_result else ())

    def ends_with(self, tag: int) -> bool:
        """Whether the last line written in this step is the equation of that number."""
        return any(
            isinstance(last, EquationLine) and last.tag == tag for last in self.steps[-1].lines[-1:]
        )

    def _alike(self, first: Expr, second: Expr) -> bool:
        # Only a formula can look like an expression of another shape.
        may = (
            self.unit_system.is_symbolic
            or type(unsigned(first)[1]) is type(unsigned(second)[1]) is Number
        )
        return may and typeset(first) == typeset(second)

    def table(
        self, header: Sequence[Any], rows: Iterable[Sequence[Any]], warnings: Sequence[int] = ()
    ) -> None:
        """Write a table. `warnings` holds the numbers, from 0, of the rows that warn."""
        self.steps[-1].lines.append(Table(header, list(rows)))

    def figure(self, draw: Callable[[Scales], Scene]) -> None:
        self.steps[-1].lines.append(Figure(draw))
