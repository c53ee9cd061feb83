"""How one model is measured: the way in from its values to scalars, and the way out again."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import InputError
from ..maths.algebra import Expr, Number, Phrase
from ..maths.decimals import Decimals
from ..maths.notations import COMPACT
from ..maths.typeset import printed_as, typeset
from ..values import kinds
from ..values.figures import data_digits, figure, plain, with_unit
from ..values.kinds import (
    ANGLE,
    DISPLACEMENT,
    EXAMPLES,
    FORCE,
    LENGTH,
    RATIO,
    TEMPERATURE,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, exact, factored, is_symbolic, is_unwieldy, sign, turned
from ..values.reading import Value, is_quantity
from ..values.sampling import approximate, choose_sample, typical_angles
from .given import Given, check_constants

# Sizes to draw symbols at: in a model without units, and in N and m.
_TYPICAL = {
    kinds.DISPLACEMENT: (0.05, 1e-3),
    kinds.EXPANSION: (0.05, 1e-5),
    kinds.ANGLE: (0.02, 1e-3),
    kinds.TEMPERATURE: (1.0, 30.0),
    kinds.MODULUS: (1.0, 1e11),
    kinds.STRESS: (1.0, 1e8),
    kinds.AREA: (1.0, 1e-3),
    kinds.INERTIA: (1.0, 1e-4),
    kinds.STIFFNESS: (10.0, 1e7),
    kinds.AXIAL_RIGIDITY: (1.0, 1e8),
    kinds.BENDING_RIGIDITY: (1.0, 1e7),
    **dict.fromkeys((kinds.FORCE, kinds.MOMENT, kinds.INTENSITY), (1.0, 1e4)),
}

LONG = 1000  # a fraction with a number as large as this reads better as a decimal


class UnitSystem:
    """A model's units and its choice between floats and exact arithmetic.

    Scalars are in consistent units: N, m and °C; or lb, in and °F; or whatever the user had in
    mind, when the model holds no units. Symbols stand for values in those same units.
    """

    def __init__(
        self, givens: Iterable[Given], positions: Sequence[Value] = (), span: Value = 1
    ) -> None:
        givens = list(givens)
        special = [given for given in givens if type(given.value) is not float]
        measured = [g for g in special if is_quantity(g.value) and g.kind != ANGLE]
        formulas = [given for given in special if is_symbolic(given.size)]
        self.has_units = bool(measured)
        self.is_symbolic = bool(formulas)
        self.us = False
        self.constants = ""  # a sentence on any symbol that could be mistaken for a position
        self.sample: dict[Any, float] = {}
        # A float to draw with, or to find a rank with: symbols take typical values.
        self.approx: Callable[[Magnitude], float] = self._approximate if formulas else float
        self._printed: dict[Any, Any] = {}
        self._rounded: dict[tuple[Any, PhysicalQuantity, int], Expr] = {}
        self.kinds: dict[Any, PhysicalQuantity] | None = (
            None  # of the symbols, if formulas can show units
        )
        if not special:
            return
        if measured:
            _refuse_bare_numbers(givens, measured[0])
            from ..values.registry import choose_units

            written = Counter((kind_of_unit(given), given.value.units) for given in measured)
            self.us, self._shown = choose_units(tuple(written.items()))
        if formulas:
            self.constants = check_constants(formulas)
            self._choose_sample(formulas, positions, span)
            if measured:
                self.kinds = kinds_of_symbols([self._bare(given) for given in formulas])
            numbers = [g.size for g in givens if not is_symbolic(g.size)]
            self._typed_decimals = any(number % 1 for number in numbers)
            self._typed_numbers = bool(self.sample) and (
                any(number not in (0, 1) for number in numbers)
                or any(part.is_Float for g in formulas for part in g.size.atoms())
            )

    def _bare(self, given: Given) -> Given:
        """A lone symbol in a base unit, as in x*units.m, is the same as one with no unit."""
        is_lone = given.size.is_Symbol or (-given.size).is_Symbol  # a downward load is -P
        is_bare = is_lone and self.magnitude(given.value, given.kind) == given.size
        return given._replace(value=given.size) if is_bare else given

    def _choose_sample(
        self, formulas: list[Given], positions: Sequence[Value], span: Value
    ) -> None:
        typical: dict[Any, float] = {}
        length = self.magnitude(span, kinds.LENGTH)
        for given in formulas:
            size = _TYPICAL.get(given.kind, (1.0, 1.0))[self.has_units]
            if given.kind == kinds.LENGTH and length.is_number:
                size = float(length)
            for symbol in sorted(given.size.free_symbols, key=str):
                typical.setdefault(symbol, size)
        typical |= typical_angles(given.size for given in formulas)
        for name, count in Counter(symbol.name for symbol in typical).items():
            if count > 1:
                raise InputError(
                    f"Two different SymPy symbols are both called {name!r}, such as one made with "
                    "positive=True and one without. Make the symbol once, and use that throughout."
                )
        sizes = [self.magnitude(g.value, g.kind) for g in formulas if g.rule == "positive"]
        places = [self.magnitude(place, kinds.LENGTH) for place in positions]
        # With no sample that fits, the model's own checks name the position that is off the span.
        bars = [g for g in formulas if (g.kind, g.rule) == (kinds.LENGTH, "positive")]
        sample = choose_sample(
            typical, sizes, places, length, [self.magnitude(*g[1:3]) for g in bars]
        )
        sample = choose_sample(typical, sizes) if sample is None else sample
        if sample is None:
            raise InputError(
                "No positive values of the symbols make every length, area and modulus positive."
            )
        self.sample = sample
        bound = [g.size for g in formulas if g.kind == kinds.LENGTH or g.rule == "positive"]
        self._unbound = [s for s in sample if not any(size.has(s) for size in bound)]

    def favour(self, scalars: Sequence[Magnitude]) -> None:
        """Make these positive at the typical values, if resizing one load or gap can do that."""
        for factor in (1, 0.3, 3, 0.1, 10, 1e-2, 1e2, 1e-4, 1e4, 1e-8, 1e8):
            for symbol in self._unbound:
                trial = self.sample | {symbol: factor * self.sample[symbol]}
                if all(approximate(scalar, trial) > 0 for scalar in scalars):
                    self.sample.update(trial)
                    self._printed.clear()
                    return

    def magnitude(self, value: Value, kind: PhysicalQuantity) -> Magnitude:
        """A value that has been read, as a scalar. None stays None."""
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
        """Whether the user's own symbols include one of this name."""
        return any(symbol.name == name for symbol in self.sample)

    def _approximate(self, scalar: Magnitude) -> float:
        return approximate(scalar, self.sample)

    def reads_negative(self, scalar: Magnitude) -> bool:
        """Whether a scalar is best written with a minus sign in front."""
        if not is_symbolic(scalar):
            return bool(scalar < 0)
        # A symbol from outside the model is a position, so 3L − 4x reads as it does near x = 0.
        sample = dict.fromkeys(scalar.free_symbols, 1e-3) | self.sample
        try:
            return approximate(scalar, sample) < 0
        except (TypeError, ZeroDivisionError):
            return False

    def textbook(self, scalar: Magnitude) -> Any:
        """An exact scalar factored, with each bracket the way round that is positive: P(L − a)."""
        if not is_symbolic(scalar) or scalar.is_Atom:
            return scalar if is_symbolic(scalar) else exact(scalar)
        import sympy

        if scalar.has(sympy.Float):  # from a root that has no formula; it must not pass as exact
            return sympy.factor_terms(sympy.expand(scalar))
        if scalar not in self._printed:
            self._printed[scalar] = turned(factored(scalar), self.reads_negative)
        return self._printed[scalar]

    def is_numeric(self, scalar: Magnitude) -> bool:
        """Whether a scalar is shown as a decimal, rather than as a formula."""
        return not self.is_symbolic or (
            self.has_units and not getattr(scalar, "free_symbols", None)
        )

    def unit(self, kind: PhysicalQuantity) -> tuple[Any, str, float]:
        """The unit that a kind is shown in, its label, and its size in base units."""
        return self._shown[kind] if self.has_units else (None, "", 1.0)

    def base_unit(self, kind: PhysicalQuantity) -> tuple[Any, str, float]:
        """The same for the consistent unit that formulas are in."""
        from ..values.registry import base_unit, label

        unit = base_unit(kind.dimension, self.us)
        return unit, "rad" if kind == ANGLE else label(unit), 1.0

    def _reads_better_rounded(self, formula: Any) -> bool:
        """Decimals suit a model that was written in them, and spare any other a long fraction."""
        import sympy

        if self.has_units or self._typed_decimals or is_unwieldy(formula):
            return True
        numbers = formula.atoms(sympy.Rational)
        is_long = any(max(abs(number.p), number.q) >= LONG for number in numbers)
        return self._typed_numbers and is_long and not all(n.is_Integer for n in numbers)

    def shown(self, formula: Any, kind: PhysicalQuantity, digits: int = 4) -> Number:
        """A formula for display: exact, or else with decimals and their units."""
        if not self._reads_better_rounded(formula):
            return Number(formula, kind, None)
        key = formula, kind, digits
        if key not in self._rounded:
            self._rounded[key] = Decimals(self.kinds, self.unit, digits).written(formula, kind)
        return Number(formula, kind, None, decimals=self._rounded[key])

    def formula(
        self, formula: Any, kind: PhysicalQuantity, senses: tuple[str, str] | None = None
    ) -> Any:
        """A formula as the user receives it. Beside a unit, `senses` are words for + and −."""
        import sympy

        # SymPy prints the number e as E, which here reads as the modulus.
        is_clear = not (self._reads_better_rounded(formula) or formula.has(sympy.E))
        if formula.is_Integer or formula.is_Symbol or is_clear:
            return formula
        if senses and self.kinds is not None and (way := sign(formula)):
            size = self.shown(self.textbook(way * formula), kind)
            return printed_as(formula, Phrase((size, f" {senses[way < 0]}")))
        return printed_as(formula, self.shown(formula, kind))

    def result(
        self, scalar: Magnitude, kind: PhysicalQuantity, senses: tuple[str, str] | None = None
    ) -> Value:
        """A scalar (or an array of floats) as the user receives it."""
        if self.is_symbolic:
            scalar = self.textbook(scalar)
            if not self.is_numeric(scalar):
                return self.formula(scalar.evalf() if is_unwieldy(scalar) else scalar, kind, senses)
            scalar = float(scalar)
        if not self.has_units:
            return plain(scalar)
        from ..values.registry import units

        unit, _, size = self.unit(kind)
        return units.Quantity(scalar / size + 0.0, unit)

    def text(self, scalar: Magnitude, kind: PhysicalQuantity, digits: int = 4) -> str:
        """A scalar as plain text, with its unit."""
        if self.is_numeric(scalar):
            _, label, size = self.unit(kind)
            return with_unit(figure(float(scalar) / size, digits), label if scalar != 0 else "")
        return typeset(self.shown(self.textbook(scalar), kind, digits), COMPACT)

    def as_written(self, value: Value, kind: PhysicalQuantity) -> str:
        """A given value as plain text, in the unit its author chose."""
        if is_quantity(value) and not is_symbolic(value.magnitude):
            from ..values.registry import label

            return with_unit(
                figure(value.magnitude, data_digits(value.magnitude)), label(value.units)
            )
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
    for where, value, kind, *_ in givens:
        bare = not is_quantity(value) and not getattr(value, "free_symbols", None)
        if bare and value != 0 and kind != ANGLE:
            number = figure(float(value), 6)
            raise InputError(
                f"{where}: {number} has no unit, but other values do ({measured.where}). "
                f"Write it with its unit, like {EXAMPLES[kind][1]!r}."
            )


def kind_of_unit(given: Given) -> PhysicalQuantity:
    """What a quantity's unit measures: the whole value, but in q*quantity("2 m") only a length."""
    if type(given.size) is float:
        return given.kind
    from ..values.registry import dimension_of

    dimension = dimension_of(given.value.units)
    if dimension is None or dimension == given.kind.dimension:
        return given.kind
    force, length, heat = dimension
    return FORCE**force * LENGTH**length * TEMPERATURE**heat


def kinds_of_symbols(formulas: Sequence[Given]) -> dict[Any, PhysicalQuantity] | None:
    """With E=E and a load q*L at L, E is a modulus and q an intensity. None if that is unclear.

    Symbols that stand beside only part of a unit must make up the rest of it.
    """
    import sympy

    kinds: dict[Any, PhysicalQuantity] = {}
    terms = []
    for given in formulas:
        for function in given.size.atoms(sympy.Function):
            kinds |= dict.fromkeys(function.free_symbols, RATIO)
        kind = DISPLACEMENT if given.across else given.kind  # a diameter is in mm, as a movement is
        partial = is_quantity(given.value) and kind_of_unit(given) != given.kind
        if partial:
            kind = given.kind / kind_of_unit(given)
        elif is_quantity(given.value) or kind == ANGLE:  # in P*units.kN, P is only a number
            kind = RATIO
        for term in sympy.Add.make_args(sympy.expand(given.size)):
            if term.free_symbols or partial:
                terms.append((term, kind, given if partial else None))
    is_clear = True
    while terms:
        item = min(terms, key=lambda t: (len(t[0].free_symbols - kinds.keys()), t[2] is not None))
        terms.remove(item)
        term, kind, doubted = item
        new = term.free_symbols - kinds.keys()
        powers = term.as_powers_dict()
        for base, power in powers.items():
            if base in kinds and power.is_Integer:
                kind /= kinds[base] ** int(power)
        if not new and any(kind.dimension):
            is_plain = all(b in kinds and n.is_Integer for b, n in powers.items() if b.free_symbols)
            if doubted and is_clear and is_plain:
                raise InputError(
                    f"{doubted.where}: with its symbols as the rest of the model uses them, "
                    f"{doubted.value} is not {EXAMPLES[doubted.kind][0]}."
                )
            is_clear = False
        for symbol in new:
            if kind != RATIO and (len(new) > 1 or powers[symbol] not in (1, -1)):
                return None
            kinds[symbol] = kind ** int(powers[symbol])
    return kinds if is_clear else None
