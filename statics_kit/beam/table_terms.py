"""The table's cases as a working writes them: in letters, in numbers, and worked out."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from ..maths import algebra
from ..maths.algebra import ZERO, Expr, Symbol, add, opposite, substitute, symbols_in
from ..maths.notations import LABEL
from ..maths.typeset import formula_text, typeset
from ..values.kinds import LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, total
from ..working.document import EquationLine, Step
from ..working.elimination import expand, written
from ..working.writer import in_words
from . import load_cases
from .heat import state_curvature
from .load_cases import LoadCase, in_numbers
from .released import Loading, ReleasedBeam, Share, Spot
from .table import SIZES, formula
from .table_figures import case_figure
from .working import BeamWriter

# What to write in place of a table's letter, where the problem uses it for something else.
_SPARE = {"L": "lS", "c": "eg", "a": "dg", "b": "eg", "x": "zu", "P": "WF", "q": "wp", "M": "CT"}
_ORDER = "LlSceagdbxzu"  # of the lengths in a list, which follow the load


class Shorthand:
    """Writes b for L − a, where a point load or a support at a is all that divides a length L.

    For any other beam, `b` is None and nothing is rewritten.
    """

    def __init__(self, writer: BeamWriter) -> None:
        model, stations = writer.model, writer.layout.stations
        self.b: Symbol | None = None
        self.a, self.L = stations[-2:]
        points = [*model.places.values(), *(load.at for load in model.concentrated)]
        is_divided = len(stations) == 3 and self.a in points
        in_letters = _is_letter(self.a) and _is_letter(self.L)
        if is_divided and in_letters and not writer.unit_system.has_symbol("b"):
            self.b = writer.sheet.symbol("b", "", self.L - self.a, LENGTH)
        self._shorter = cache(self._shortened)

    def _shortened(self, value: Magnitude) -> Magnitude:
        """Return a formula with b in each bracket that is the shorter for it."""
        import sympy

        a, L = self.a, self.L
        if value.is_Add and value.free_symbols == {a, L} and sympy.degree(value, a) == 1:
            other = sympy.expand(value.subs(a, L - sympy.Symbol("b")))
            return min(value, other, key=lambda form: len(formula_text(form)))
        if value.is_Mul or value.is_Pow:
            return value.func(*map(self._shorter, value.args), evaluate=False)
        return value

    def rewritten(self, expr: Expr) -> Expr:
        """Return an expression with each of its formulas shortened."""
        match expr:
            case algebra.Number(value) if self.b and expr.size is None:
                return replace(expr, value=self._shorter(value))
            case algebra.Sum(parts) | algebra.Product(parts):
                return type(expr)(tuple(map(self.rewritten, parts)))
            case algebra.Negative(inner):
                return algebra.Negative(self.rewritten(inner))
            case algebra.Quotient(above, below):
                return algebra.Quotient(self.rewritten(above), self.rewritten(below))
            case algebra.Power(base, power):
                return algebra.Power(self.rewritten(base), power)
        return expr

    def rewrite(self, step: Step) -> None:
        """Shorten every equation of a step, and drop the sides that then repeat."""
        for i, line in enumerate(step.lines):
            if self.b and isinstance(line, EquationLine) and line.sides[0] is not self.b:
                sides = {typeset(side): side for side in map(self.rewritten, line.sides)}
                if len(sides) > 1:
                    step.lines[i] = line._replace(sides=tuple(sides.values()))


def _is_letter(value: Magnitude) -> bool:
    """Return whether a value is just one of the user's symbols."""
    return getattr(value, "is_Symbol", False)


class CaseTerm(NamedTuple):
    """One quantity, in letters and in numbers."""

    letters: Expr
    numbers: Expr


@dataclass(eq=False)
class Displacement:
    """A deflection or a slope that is wanted. Each case that moves it adds to its `terms`."""

    spot: Spot
    place: str  # the name of the point
    subscript: str
    terms: list[CaseTerm] = field(default_factory=list)

    def summed(self) -> CaseTerm:
        return CaseTerm(add(t.letters for t in self.terms), add(t.numbers for t in self.terms))

    def sense(self, sign: int) -> str:
        """Return the note that says which way it goes, if it has this sign."""
        senses = ("anticlockwise", "clockwise") if self.spot.rotational else ("downward", "upward")
        return f"({senses[sign < 0]})"


class CaseWriter:
    """Writes what each load case does to a released beam, from the table of deflections."""

    def __init__(self, writer: BeamWriter, beam: ReleasedBeam) -> None:
        self.writer, self.sheet, self.beam = writer, writer.sheet, beam
        self.shorthand = Shorthand(writer)
        cases = list(load_cases.load_cases(writer, beam, writer.redundants))
        self.cases = dict(enumerate([case for case in cases if case.loadings], 1))
        self.idle = [case for case in cases if not case.loadings]
        index = writer.layout.index
        self.names = {index[at]: name for name, at in reversed(writer.model.places.items())}
        self.names |= {index[r.at]: r.name for r in beam.kept}
        self.laws: dict[Symbol, Expr] = {}  # each support's movement, in terms of its force
        self.solved = False  # whether the forces are known yet
        self._letters: dict[tuple[str, str, Magnitude], Symbol] = {}

    def introduce(self) -> None:
        """State what the cases need, and explain how the loads are divided among them."""
        writer, sheet = self.writer, self.sheet
        writer.state_rigidity()
        state_curvature(writer)
        heated = [case for case in self.cases.values() if case.cause == load_cases.HEAT]
        if any(case.loadings[0].sign < 0 for case in heated):
            sheet.say(
                "The table is for a warmer bottom face. With the top warmer its movements are "
                "reversed, and κ below stands for the size of the curvature."
            )
        for j, r in writer.acting_supports.items():
            if j not in writer.redundants and load_cases.yields(r):
                moved = load_cases.support_displacement(writer, j)
                self.laws[moved] = load_cases.state_movement(writer, j)
        sheet.say(
            "Take one cause at a time, and look up what it does in the table of deflections. "
            "Distances run from the support that is named first.",
            briefly="",
        )
        for case in self.idle:
            sheet.say(f"Leave out {case.name}, which goes straight into a support.")
        for cause in (load_cases.DISTRIBUTED, load_cases.HEAT):
            numbers = [number for number, case in self.cases.items() if case.cause == cause]
            if len(numbers) > 1:
                which = f"{numbers[0]} {'and' if len(numbers) == 2 else 'to'} {numbers[-1]}"
                sheet.say(f"No single case fits {cause}, but cases {which} add up to it.")

    def write(self, wanted: Sequence[Displacement]) -> None:
        """Write every case, and give each wanted displacement its terms."""
        if any(displacement.spot.stretch.carrier for displacement in wanted):
            self.sheet.say(
                "An overhang turns with the end of its span. That moves a point on it by the slope "
                "there times its distance from the support.",
                briefly="",
            )
        for number, case in self.cases.items():
            self._write_case(number, case, wanted)

    def _write_case(self, number: int, case: LoadCase, wanted: Sequence[Displacement]) -> None:
        sheet, beam, effects = self.sheet, self.beam, []
        for loading in case.loadings:
            shares = {d: beam.shares(loading, d.spot) for d in wanted}
            if any(shares.values()):
                effects.append((loading, {d: shares[d] for d in wanted if shares[d]}))
        points = {d.place: d.spot.at for d in wanted}
        if not effects:
            sheet.say(f"Case {number}, for {case.name}, adds nothing at {in_words(points)}.")
            return
        marks: list[tuple[Spot, str, int]] = []  # filled in below, before the figure is drawn
        b = self.shorthand.b
        sheet.figure(lambda _: case_figure(beam, f"Case {number}", case, marks, points, b))
        opening = f"Case {number}, for {case.name}. "
        for loading, shares in effects:
            marks += self._write_loading(number, loading, shares, opening)
            opening = ""

    def _write_loading(
        self, number: int, loading: Loading, shares: dict[Displacement, list[Share]], opening: str
    ) -> list[tuple[Spot, str, int]]:
        """Write what one standard case does. Return each spot with its label and its sign."""
        sheet, factor = self.sheet, self.cases[number].factor
        load = couple = self._load(factor, loading)
        bends_span = any(found[0].loading.carried for found in shares.values())
        moment = None
        if bends_span and loading.case.load != "couple":
            at_root = Share(loading, formula(loading.case.moment), 1, 0, loading.origin)
            moment = self._term(at_root, load, "")
            M = sheet.symbol("M", str(number), sheet.evaluate(moment.letters), MOMENT)
            couple = CaseTerm(M, self._worked_out(moment.numbers, MOMENT))
        terms = {d: self._sum(found, load, couple, d.place) for d, found in shares.items()}

        formulas = [term.letters for term in (moment, *terms.values()) if term]
        origins = {d.place: self.names[found[-1].origin] for d, found in shares.items()}
        words = self._describe(loading) + self._given(formulas, origins)
        sheet.say(f"{opening}{words}.", briefly=f"{words}:")
        if moment:
            root = self.names[loading.origin]
            sheet.say(f"It bends the span too, by putting a couple on it at {root}:")
            sheet.equation(couple.letters, *self._sides(moment, couple.numbers))
        marks = []
        for d, term in terms.items():
            sign, kind = shares[d][0].sign, d.spot.kind
            value, size = self._worked_out(term.numbers, kind), sheet.evaluate(term.letters)
            symbol = sheet.symbol(self.letter_for(d), f"{d.subscript}_{number}", size, kind)
            symbol = replace(symbol, subscript=d.subscript, case=number)
            sides = self._sides(term, value, known=self.solved and factor is not None)
            sheet.equation(symbol, *sides, note=d.sense(sign))
            d.terms.append(
                CaseTerm(symbol, value) if sign > 0 else CaseTerm(-symbol, opposite(value))
            )
            marks.append((d.spot, typeset(symbol, LABEL), sign))
        return marks

    # Words.

    def _describe(self, loading: Loading) -> str:
        """Name a row of the table, as in "Cantilever from A, load at the tip, upward"."""
        stretch, case, origin = loading.stretch, loading.case, self.names[loading.origin]
        beam = f"{'Overhang, as a cantilever' if stretch.carrier else 'Cantilever'} from {origin}"
        if stretch.is_span:
            beam = f"Simple span from {origin} to {self.names[stretch.far_from(loading.origin)]}"
        if case.load == "heat":
            face = "bottom" if loading.sign > 0 else "top"
            return f"{beam}, {face} face warmer{' over part' if case.a == 'a' else ''}"
        upward = loading.sign < 0 and case.load not in ("couple", "turn")
        return f"{beam}, {case.words}{', upward' if upward else ''}"

    def _given(self, formulas: list[Expr], origins: Mapping[str, str]) -> str:
        """Give the table's letters their values, as in ", with P = 5 kN and x_B = 2 m from A"."""
        values = []
        for letter in self._letters_in(formulas):
            origin = f" from {origins[letter.subscript]}" if letter.subscript else ""
            values.append(f"{letter} = {self.sheet.number(letter.value, letter.kind, 6)}{origin}")
        return f", with {in_words(values)}" if values else ""

    # Letters.

    def letter_for(self, displacement: Displacement) -> str:
        """Return θ for a slope and δ for a deflection, or Δ where δ is a rod's elongation."""
        if displacement.spot.rotational:
            return "θ"
        return "Δ" if self.writer.has_rod(displacement.place) else "δ"

    def _letter(
        self, name: str, value: Magnitude, kind: PhysicalQuantity, subscript: str = ""
    ) -> Symbol:
        """Return one of the table's letters, with a value that holds only within one case."""
        unit_system, b = self.writer.unit_system, self.shorthand.b
        if b and unit_system.is_symbolic and total([value, -b.value]) == 0:
            return b
        free = [c for c in name + _SPARE.get(name, "") if not unit_system.has_symbol(c)]
        if b and "b" in free:
            free.remove("b")
        name = free[0] if free else name + "′"
        key = name, subscript, f"{value:.12g}" if isinstance(value, float) else value
        if key not in self._letters:
            # Each value has its own name in SymPy, though they are printed alike.
            symbol = self.sheet.symbol(name, f"{subscript}v{len(self._letters) + 1}", value, kind)
            self._letters[key] = replace(symbol, subscript=subscript, primes=0)
        return self._letters[key]

    def _letters_in(self, formulas: list[Expr]) -> list[Symbol]:
        """Return the table's letters that some formulas use, the load first."""
        used: set[Symbol] = set().union(*map(symbols_in, formulas))
        letters = [symbol for symbol in self._letters.values() if symbol in used]
        return sorted(letters, key=lambda symbol: (_ORDER.find(symbol.letter), symbol.subscript))

    # Formulas.

    def _load(self, factor: Symbol | None, loading: Loading) -> CaseTerm:
        """Return the size of a load: its own, or for a unit load the `factor` of its case."""
        if factor and self.solved:
            return CaseTerm(factor, self.sheet.number(factor.value, factor.kind))
        if factor:
            return CaseTerm(factor, self.laws.get(factor, factor))
        name, kind = SIZES[loading.case.load]
        number = self.sheet.number(loading.size, kind, 6)
        if _is_letter(loading.size):
            return CaseTerm(number, number)
        return CaseTerm(self._letter(name, loading.size, kind), number)

    def _sum(self, shares: list[Share], load: CaseTerm, couple: CaseTerm, place: str) -> CaseTerm:
        """Add up the formulas for one displacement, counting in the sense of the first."""
        letters = numbers = ZERO
        for share in shares:
            term = self._term(share, couple if share.loading.carried else load, place)
            if share.sign == shares[0].sign:
                letters, numbers = letters + term.letters, numbers + term.numbers
            else:
                letters, numbers = letters - term.letters, numbers - term.numbers
        return CaseTerm(letters, numbers)

    def _term(self, share: Share, load: CaseTerm, place: str) -> CaseTerm:
        """Fill in one formula of the table, in the problem's own letters where it has them."""
        sizes = share.sizes
        names = {symbol.letter for symbol in symbols_in(share.formula)} & {"L", "a", "b", "x"}
        lengths = [sizes[name] for name in names]

        def lettered(symbol: Symbol) -> Expr:
            name = symbol.letter
            if name == "EI":
                return self.writer.rigidity_letter(sizes["EI"])
            if name not in names:
                return load.letters
            length = sizes[name]
            if name == "L" and share.loading.stretch.carrier:
                name = "c"  # the length of an overhang
            # One symbol in two of the formula's places would hide which is which.
            if _is_letter(length) and (lengths.count(length) == 1 or name in ("c", length.name)):
                return self.sheet.number(length, LENGTH)
            return self._letter(name, length, LENGTH, place if name == "x" else "")

        letters = substitute(share.formula, lettered)
        return CaseTerm(letters, in_numbers(self.writer, share, load.numbers))

    def _worked_out(self, numbers: Expr, kind: PhysicalQuantity) -> Expr:
        """Collect a formula in numbers into a multiple of each unknown, and a constant."""
        writer = self.writer
        terms = expand(self.sheet, numbers, None, writer.unknowns)[0]  # with no x, all go with x⁰
        if kind == MOMENT:
            return written(self.sheet, terms, kind)
        return add(
            writer.displacement_shown(size, kind, unknown) for unknown, size in terms.items()
        )

    def _sides(self, term: CaseTerm, value: Expr, known: bool = False) -> list[Expr]:
        """Return the sides that lead from a formula to its value, without any that adds nothing.

        A formula in the problem's own letters needs nothing put in but a force that is now `known`.
        """
        if isinstance(term.letters, Symbol):
            return [term.letters, value]
        if known or not self.writer.unit_system.sample or self._letters_in([term.letters]):
            return [*term, value]
        # The value may be only the same factors in another order.
        first, second = (typeset(self.shorthand.rewritten(side)) for side in (term.letters, value))
        is_same = sorted(re.findall(r"\w", first)) == sorted(re.findall(r"\w", second))
        return [term.letters] if is_same else [term.letters, value]
