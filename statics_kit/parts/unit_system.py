"""A model's units: the way in from its values to magnitudes, and the way out again."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

from ..errors import InputError
from ..maths.algebra import Expr, Number, Phrase
from ..maths.decimals import Decimals
from ..maths.notations import COMPACT
from ..maths.typeset import typeset
from ..values.figures import data_digits, figure, plain, with_unit
from ..values.kinds import ANGLE, EXAMPLES, LENGTH, PhysicalQuantity
from ..values.magnitudes import (
    Magnitude,
    exact,
    factored,
    is_symbolic,
    is_unwieldy,
    sign,
    with_positive_brackets,
)
from ..values.reading import Value, is_quantity
from ..values.sampling import Sample, approximate, choose_sample
from ..values.types import DisplayUnit, Formula
from .given import Given, kind_of_unit
from .symbols import Kinds, check_constants, kinds_of_symbols, typical_sizes

Senses = tuple[str, str] | None  # words for + and −, such as upward and downward

LONG = 1000  # a fraction with a number as large as this reads better as a decimal


class UnitSystem:
    """A model's units and its choice between floats and exact arithmetic.

    Magnitudes are in consistent units: N, m and °C; or lb, in and °F; or whatever the user had in
    mind, when the model holds no units. Symbols stand for values in those same units.
    """

    def __init__(
        self, givens: Iterable[Given], positions: Sequence[Value] = (), span: Value = 1
    ) -> None:
        """Learn from all a model's values. Any `positions` must lie between 0 and `span`."""
        givens = list(givens)
        special = [given for given in givens if type(given.value) is not float]
        measured = [g for g in special if is_quantity(g.value) and g.kind != ANGLE]
        formulas = [given for given in special if is_symbolic(given.size)]
        self.has_units, self.is_symbolic = bool(measured), bool(formulas)
        self.us = False  # whether it is in US customary units
        self.constants = ""  # a sentence on any symbol that could be mistaken for a position
        self.sample: Sample = {}  # a typical value for each symbol
        self.kinds: Kinds | None = None  # known only if its formulas can be shown with units
        # A float to draw with, or to find a rank with: symbols take their typical values.
        self.approx: Callable[[Magnitude], float] = self._approximate if formulas else float
        self._display: Mapping[PhysicalQuantity, DisplayUnit] = {}
        self._factored: dict[Formula, Formula] = {}
        self._rounded: dict[tuple[Formula, PhysicalQuantity, int], Expr] = {}
        if measured:
            from ..values.registry import choose_units

            _refuse_bare_numbers(givens, measured[0])
            written = Counter((kind_of_unit(given), given.value.units) for given in measured)
            display = choose_units(tuple(written.items()))
            self._display, self.us = display, display.us
        if formulas:
            import sympy

            self.constants = check_constants(formulas)
            self._choose_sample(formulas, positions, span)
            if measured:
                self.kinds = kinds_of_symbols([self._bare(given) for given in formulas])
            numbers = [given.size for given in givens if not is_symbolic(given.size)]
            has_numbers = any(number not in (0, 1) for number in numbers)
            has_floats = any(given.size.has(sympy.Float) for given in formulas)
            self._typed_decimals = any(number % 1 for number in numbers)
            self._typed_numbers = bool(self.sample) and (has_numbers or has_floats)

    def _bare(self, given: Given) -> Given:
        """Drop a base unit from a lone symbol, since x*units.m means the same as x."""
        is_lone = given.size.is_Symbol or (-given.size).is_Symbol  # a downward load is -P
        is_bare = is_lone and self.magnitude(given.value, given.kind) == given.size
        return given._replace(value=given.size) if is_bare else given

    def _choose_sample(self, formulas: list[Given], places: Sequence[Value], span: Value) -> None:
        """Give each symbol a typical value, at which the model can be drawn and classified."""
        length = self.magnitude(span, LENGTH)
        typical = typical_sizes(formulas, length, self.has_units)
        positive = [given for given in formulas if given.rule == "positive"]
        sizes = [self.magnitude(given.value, given.kind) for given in positive]
        bars = [self.magnitude(given.value, LENGTH) for given in positive if given.kind == LENGTH]
        positions = [self.magnitude(place, LENGTH) for place in places]
        sample = choose_sample(typical, sizes, positions, length, bars)
        if sample is None:  # the model's own checks will name the position that is off the span
            sample = choose_sample(typical, sizes)
        if sample is None:
            raise InputError(
                "No positive values of the symbols make every length, area and modulus positive."
            )
        self.sample = sample
        bound = [g.size for g in formulas if g.kind == LENGTH or g.rule == "positive"]
        self._resizable = [s for s in sample if not any(size.has(s) for size in bound)]

    def favour(self, magnitudes: Sequence[Magnitude]) -> None:
        """Make these positive at the typical values, if resizing one load or gap can do that."""
        for factor in (1, 0.3, 3, 0.1, 10, 1e-2, 1e2, 1e-4, 1e4, 1e-8, 1e8):
            for symbol in self._resizable:
                trial = self.sample | {symbol: factor * self.sample[symbol]}
                if all(approximate(magnitude, trial) > 0 for magnitude in magnitudes):
                    self.sample.update(trial)
                    self._factored.clear()
                    return

    def magnitude(self, value: Value, kind: PhysicalQuantity) -> Magnitude:
        """Convert a value that has been read to a magnitude. None stays None."""
        if value is None or (type(value) is float and not self.is_symbolic):
            return value
        if not is_quantity(value):
            return exact(value) if self.is_symbolic else value
        from ..values.registry import dimension_of, size_of

        size = value.magnitude
        if is_symbolic(size):  # its symbols may bring part of the unit
            dimension = dimension_of(value.units) or kind.dimension
            return exact(size) * exact(size_of(value.units, dimension, self.us))
        factor = size_of(value.units, kind.dimension, self.us)
        return exact(size * factor) if self.is_symbolic else size * factor

    @property
    def pi(self) -> Magnitude:
        if not self.is_symbolic:
            return math.pi
        import sympy

        return sympy.pi

    def has_symbol(self, name: str) -> bool:
        """Say whether the user's own symbols include one of this name."""
        return any(symbol.name == name for symbol in self.sample)

    def _approximate(self, magnitude: Magnitude) -> float:
        return approximate(magnitude, self.sample)

    def reads_negative(self, magnitude: Magnitude) -> bool:
        """Say whether a magnitude is best written with a minus sign in front."""
        if not is_symbolic(magnitude):
            return bool(magnitude < 0)
        # A symbol from outside the model is a position, so 3L − 4x reads as it does near x = 0.
        sample = dict.fromkeys(magnitude.free_symbols, 1e-3) | self.sample
        try:
            return approximate(magnitude, sample) < 0
        except (TypeError, ZeroDivisionError):
            return False

    def textbook(self, magnitude: Magnitude) -> Formula:
        """Return a magnitude exact and factored, with each bracket positive, as in P(L − a)."""
        if not is_symbolic(magnitude) or magnitude.is_Atom:
            return magnitude if is_symbolic(magnitude) else exact(magnitude)
        import sympy

        if magnitude.has(sympy.Float):  # from a root that has no formula; it must not pass as exact
            return sympy.factor_terms(sympy.expand(magnitude))
        if magnitude not in self._factored:
            self._factored[magnitude] = with_positive_brackets(
                factored(magnitude), self.reads_negative
            )
        return self._factored[magnitude]

    def is_numeric(self, magnitude: Magnitude) -> bool:
        """Say whether a magnitude is shown as a decimal, rather than as a formula."""
        if not self.is_symbolic:
            return True
        return self.has_units and not getattr(magnitude, "free_symbols", None)

    def unit(self, kind: PhysicalQuantity) -> DisplayUnit:
        """Return the unit that a kind is shown in, its label, and its size in base units."""
        return self._display[kind] if self.has_units else (None, "", 1.0)

    def base_unit(self, kind: PhysicalQuantity) -> DisplayUnit:
        """Return the same as `unit`, but for the consistent unit that formulas are in."""
        from ..values.registry import base_unit, label

        unit = base_unit(kind.dimension, self.us)
        return unit, "rad" if kind == ANGLE else label(unit), 1.0

    def _reads_better_rounded(self, formula: Formula) -> bool:
        """Decimals suit a model that was written in them, and spare any other a long fraction."""
        import sympy

        if self.has_units or self._typed_decimals or is_unwieldy(formula):
            return True
        numbers = formula.atoms(sympy.Rational)
        is_long = any(max(abs(number.p), number.q) >= LONG for number in numbers)
        return self._typed_numbers and is_long and not all(n.is_Integer for n in numbers)

    def shown(self, formula: Formula, kind: PhysicalQuantity, digits: int = 4) -> Number:
        """Prepare a formula for display: exact, or else with decimals and their units."""
        if not self._reads_better_rounded(formula):
            return Number(formula, kind, None)
        key = formula, kind, digits
        if key not in self._rounded:
            self._rounded[key] = Decimals(self.kinds, self.unit, digits).written(formula, kind)
        return Number(formula, kind, None, decimals=self._rounded[key])

    def formula(self, formula: Formula, kind: PhysicalQuantity, senses: Senses = None) -> Formula:
        """Return a formula as the user receives it. Beside a unit, `senses` replace its sign."""
        import sympy

        from ..maths.printed import printed_as

        # SymPy prints the number e as E, which here reads as the modulus.
        needs_help = self._reads_better_rounded(formula) or formula.has(sympy.E)
        if formula.is_Integer or formula.is_Symbol or not needs_help:
            return formula
        shows_units = self.kinds is not None
        way = sign(formula) if senses and shows_units else None
        if senses and way:
            size = self.shown(self.textbook(way * formula), kind)
            word = senses[0] if way > 0 else senses[1]
            return printed_as(formula, Phrase((size, f" {word}")))
        return printed_as(formula, self.shown(formula, kind))

    def result(self, magnitude: Magnitude, kind: PhysicalQuantity, senses: Senses = None) -> Value:
        """Return a magnitude, or an array of floats, as the user receives it."""
        if self.is_symbolic:
            magnitude = self.textbook(magnitude)
            if not self.is_numeric(magnitude):
                formula = magnitude.evalf() if is_unwieldy(magnitude) else magnitude
                return self.formula(formula, kind, senses)
            magnitude = float(magnitude)
        if not self.has_units:
            return plain(magnitude)
        from ..values.registry import units

        unit, _, size = self.unit(kind)
        return units.Quantity(magnitude / size + 0.0, unit)

    def text(self, magnitude: Magnitude, kind: PhysicalQuantity, digits: int = 4) -> str:
        """Write a magnitude as plain text, with its unit."""
        if self.is_numeric(magnitude):
            _, label, size = self.unit(kind)
            number = figure(float(magnitude) / size, digits)
            return number if magnitude == 0 else with_unit(number, label)
        return typeset(self.shown(self.textbook(magnitude), kind, digits), COMPACT)

    def keeps_unit(self, value: Value) -> bool:
        """Say whether a given value is a number in a unit that its author chose."""
        if not is_quantity(value) or is_symbolic(value.magnitude):
            return False
        from ..values.registry import is_computed

        return not is_computed(value.units)

    def as_written(self, value: Value, kind: PhysicalQuantity) -> str:
        """Write a given value as plain text, in the unit that its author chose."""
        if self.keeps_unit(value):
            from ..values.registry import label

            number = figure(value.magnitude, data_digits(value.magnitude))
            return with_unit(number, label(value.units))
        return self.text(self.magnitude(value, kind), kind, 6)

    @property
    def symbol_units(self) -> str:
        """The sentence that states the units of formulas, where a model mixes symbols and units."""
        if not (self.sample and self.has_units):
            return ""
        names = "lb, in, psi and °F" if self.us else "N, m, Pa and °C"
        if self.kinds is not None:
            return f"To put numbers into a formula with subs, give them in {names}."
        return f"Formulas are in {names}, and so is any symbol that was given without a unit."

    @property
    def notes(self) -> list[str]:
        """How the symbols were read, wherever a reader could take them otherwise."""
        units = self.symbol_units if self.kinds is None else ""
        return [note for note in (units, self.constants) if note]


def _refuse_bare_numbers(givens: list[Given], measured: Given) -> None:
    """Refuse any number with no unit, other than zero or an angle, since `measured` has one."""
    for where, value, kind, *_ in givens:
        bare = not is_quantity(value) and not getattr(value, "free_symbols", None)
        if bare and value != 0 and kind != ANGLE:
            raise InputError(
                f"{where}: {figure(float(value), 6)} has no unit, but other values do "
                f"({measured.where}). Write it with its unit, like {EXAMPLES[kind][1]!r}."
            )
