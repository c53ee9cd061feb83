"""The sheet of paper that a method writes on, and the finished `Working`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..drawing.scene import Scales, Scene
from ..drawing.tables import Table
from ..errors import Signposted, checked
from ..maths.algebra import PI, Expr, Number, Quotient, Symbol, substitute, unsigned
from ..maths.evaluation import float_value, fold, to_sympy
from ..maths.notations import PLAIN, spelt_out
from ..maths.typeset import typeset
from ..parts.unit_system import UnitSystem
from ..values.figures import data_digits, plain
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import CANCELLED, Magnitude, exact, factored, is_symbolic
from ..values.reading import Value
from ..values.types import Result
from .document import EquationLine, EquationNumber, Figure, Sentence, Step, StepRole, parts_of
from .rendering import Cell, as_latex, as_markdown, as_text

if TYPE_CHECKING:
    import sympy


class Working(Signposted):
    """A worked solution. It displays typeset in a notebook, and prints as plain text.

    Each of its `steps` has a `title` and SymPy `equations`. Put `values` into any of them and both
    sides agree. Both are in consistent units: N, m and °C, or lb, in and °F.

    >>> wire = sk.Axial([sk.Bar("AB", ends=("A", "B"))], fixed=["A"], loads={"B": 5})
    >>> working = wire.solve().working()
    >>> working.steps[0].title, working.steps[0].equations[0]
    ('1. Equilibrium', Eq(P_AB, 5.0))
    """

    def __init__(self, steps: Sequence[Step], writer: Any = None) -> None:
        self.steps, self._writer = tuple(steps), writer  # which can carry it on

    @cached_property
    def values(self) -> dict[sympy.Symbol, Result]:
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
    """What a method writes its steps on. It also makes the letters and numbers in them."""

    def __init__(self, unit_system: UnitSystem, writer: object = None) -> None:
        self.unit_system, self.writer = unit_system, writer
        self.steps: list[Step] = []
        self.combined: set[int] = set()  # equations that gave an answer only together with others
        self.placeholders: set[Symbol] = set()  # letters that are never replaced by numbers
        self._last_equation = self._last_step = 0
        self._symbols: dict[tuple[object, ...], Symbol] = {}
        self._names: set[str] = set()
        self._users_symbols = {symbol.name: symbol for symbol in unit_system.sample}
        # If a formula can show no unit, a line reads truly only if all of it is in base units.
        self._in_base_units = bool(unit_system.symbol_units) and unit_system.kinds is None
        self.unit = unit_system.base_unit if self._in_base_units else unit_system.unit

    def finish(self) -> Working:
        """The finished working, led by any notes on its units."""
        if not self.steps[-1].lines:  # a check with nothing to check
            self.steps.pop()
        self.steps[0].lines[:0] = [Sentence((note,)) for note in self.unit_system.notes]
        return Working(self.steps, self.writer)

    # Letters and numbers.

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
                if name not in self._names and self._users_symbols.get(name, value) == value:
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
        is_letter = is_symbolic(value) and value.is_Symbol  # F stays F, and is never −(−F)
        if not is_letter and self.unit_system.reads_negative(value):
            return -self.number(-value, kind, digits)
        return self.number(value, kind, digits)

    def given(self, value: Value, kind: PhysicalQuantity) -> Number:
        """One of the model's own values, in the unit that its author chose."""
        magnitude = self.unit_system.magnitude(value, kind)
        if self.unit_system.keeps_unit(value) and not self._in_base_units:
            from ..values.registry import label

            typed = value.magnitude
            return Number(magnitude, kind, typed, label(value.units), data_digits(typed))
        return self.number(magnitude, kind, 6)

    def in_numbers(self, expr: Expr) -> Expr:
        """The expression with each letter, but for the placeholders, replaced by its value."""
        return substitute(
            expr, lambda s: None if s in self.placeholders else self.number(s.value, s.kind)
        )

    def evaluate(self, expr: Expr) -> Magnitude:
        """The value of an expression; round-off left by terms that cancel becomes zero."""
        if not self.unit_system.is_symbolic:
            return float_value(expr)
        return factored(fold(expr, lambda n: self.unit_system.pi if n is PI else exact(n.value)))

    # Writing.

    def step(self, title: str, role: StepRole = "", focus: str = "") -> None:
        """Begin a step. All but the check are numbered."""
        step = Step(title, focus=focus, role=role, unnumbered=title)
        if role != "check":
            self._last_step += 1
            step.title = f"{self._last_step}. {title}"
        self.steps.append(step)

    def say(self, text: str, warning: bool = False, briefly: str | None = None) -> None:
        """Write a sentence, as an f-string that may mention expressions and equation numbers.

        A brief working has `briefly` in its place, if that is given; "" leaves the sentence out.
        End it with a colon to keep it beside the equations that follow.
        """
        short = None if briefly is None else parts_of(briefly)
        leads_on = (briefly or text).endswith(":")
        self.steps[-1].lines.append(Sentence(parts_of(text), warning, short, leads_on))

    def equation(
        self,
        *sides: Expr,
        tagged: bool = False,
        note: str = "",
        bound: tuple[str, Expr] | None = None,
        answer: bool = False,
        detail: bool = False,
    ) -> int:
        """Write a chain of equal sides, leaving out repeats. Return its number, if it is `tagged`.

        A `detail` is arithmetic that no other line needs, which a brief working leaves out.
        The `note` "✓" marks a line that only confirms what is known.
        """
        if len(sides) > 2:
            new = [side for before, side in pairwise(sides) if not self._look_alike(before, side)]
            sides = (sides[0], *new) if new or bound else sides[:2]
        self._last_equation += tagged
        tag = self._last_equation if tagged else None
        line = EquationLine(sides, tag, note, bound, answer, () if detail else None, note == "✓")
        self.steps[-1].lines.append(line)
        return EquationNumber(self._last_equation)

    def _look_alike(self, first: Expr, second: Expr) -> bool:
        # Typesetting is slow, and only a formula can look like an expression of another shape.
        are_values = _is_value(first) and _is_value(second)
        return (are_values or self.unit_system.is_symbolic) and typeset(first) == typeset(second)

    def table(
        self, header: Sequence[Cell], rows: Iterable[Sequence[Cell]], warnings: Sequence[int] = ()
    ) -> None:
        """Write a table. `warnings` holds the numbers, from 0, of the rows that warn."""
        self.steps[-1].lines.append(Table(header, list(rows), warnings))

    def figure(self, draw: Callable[[Scales], Scene]) -> None:
        """Add a picture, which `draw` makes only if it is shown."""
        self.steps[-1].lines.append(Figure(draw))

    def sum_up(self, start: int, words: str, results: Collection[Expr]) -> None:
        """In a brief working, this step's lines from `start` become `words` and the `results`."""
        lines = self.steps[-1].lines
        for i, line in enumerate(lines[start:], start):
            if isinstance(line, Sentence):
                briefly = parts_of(words) if i == start else ()
                lines[i] = line._replace(briefly=briefly, leads_on=True)
            elif isinstance(line, EquationLine):
                is_result = line.sides[0] in results and not line.tag and line.briefly is None
                lines[i] = line._replace(briefly=(0, -1) if is_result else ())

    def ends_with(self, tag: int) -> bool:
        """Whether the last line written in this step is the equation of that number."""
        lines = self.steps[-1].lines
        return bool(lines) and isinstance(lines[-1], EquationLine) and lines[-1].tag == tag


def _is_value(expr: Expr) -> bool:
    """Say whether an expression is one number, perhaps over a letter, as in (170.7 m³)/EI."""
    _, size = unsigned(expr)
    if type(size) is Quotient and type(size.below) is Symbol:
        size = size.above
    return type(size) is Number
