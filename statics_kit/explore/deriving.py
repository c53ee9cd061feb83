"""The working of a design question: the structure in a letter, the condition, and its solution.

This module loads SymPy, so it is imported only when a working is asked for.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, cast

import sympy

from ..errors import StaticsError, listing
from ..maths.algebra import Expr, Number, Symbol
from ..maths.evaluation import to_sympy
from ..parts.unit_system import UnitSystem
from ..solver.analysis import Analysis
from ..solver.omitted import PlaceholderUnits, filled_in
from ..solver.pretension import assembled
from ..solver.solving import solve_without
from ..structure import Structure
from ..values.figures import figure
from ..values.kinds import EXAMPLES, RATIO, STRESS, PhysicalQuantity
from ..values.magnitudes import exact
from ..values.reading import Value, is_quantity
from ..values.registry import fits
from ..values.sampling import approximate
from ..values.types import Formula
from ..working.document import EquationLine, Sentence, parts_of
from ..working.sheet import Sheet, Working
from ..working.shortening import shortened
from .measuring import Readout, Recorder, is_truth

if TYPE_CHECKING:
    from .finding import Design

# What a function that was written for numbers may raise when it is given a letter.
_NO_LETTER = (StaticsError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
_NEAR = 1e-6  # as a fraction of the range


def design_working(design: Design, size: float, brief: bool) -> Working:
    """Derive the size that was found, or else show that it meets the condition."""
    # If a contact changes at the answer, the condition is an equation on only one side of it.
    for side in (-_NEAR, _NEAR):
        with suppress(*_NO_LETTER):
            return Derivation(design, size, size + side * design.width).working(brief)
    recorder = Recorder(design.solve(size))
    result, sheet = recorder.run(design.measure), Sheet(recorder.solution._analysis.unit_system)
    letter, value = Number(sympy.Symbol(design.name), RATIO, None), design.shown(size)
    sheet.step("Search", "check")
    sheet.say(f"No formula was found for {letter}, so its range was searched. Try {value}.")
    try:
        sheet.steps += recorder.solution.working(asked=recorder.asked(), brief=brief).steps
    except StaticsError:  # such as for the clearance of a gap that has just closed
        sheet.steps += recorder.solution.working(brief=brief).steps
    sheet.step("Condition", "check")
    for title, read in {reading.title: reading.value for reading in recorder.readings}.items():
        sheet.say(f"Here the result “{title}” is {_text(read)}.")
    outcome = "changes between false and true" if is_truth(result) else f"is {_text(result)}"
    sheet.say(f"So the measure {outcome}, as required, at {letter} = {value}.")
    return Working(sheet.steps)


def _text(value: Value) -> str:
    return figure(value) if isinstance(value, float) else str(value)


def _kind_of(value: Value, unit_system: UnitSystem) -> tuple[PhysicalQuantity, float]:
    """Return what a value measures, and the size of its unit. A mass counts as a plain number."""
    unit = value.units if is_quantity(value) and unit_system.has_units else None
    kinds = [
        k for k in (STRESS, *EXAMPLES) if unit and any(k.dimension) and fits(unit, k.dimension)
    ]
    kind = min(kinds, key=lambda kind: unit_system.unit(kind)[0] != unit, default=RATIO)
    return kind, unit_system.magnitude(1.0 * value.units, kind) if kinds else 1.0


def _analysed_like(model: Structure, known: Analysis) -> Analysis:
    """Solve a model in a letter, with each wire and gap as it is in one that is in numbers."""
    if not any(force.sense for force in known.system.forces):
        return model.analyse()
    if isinstance(known.unit_system, PlaceholderUnits):
        if any(model.unit_system.has_symbol(each.name) for each in known.unit_system.letters):
            raise ValueError("The letter is already in use for a value that was left out.")
        twin = filled_in(model, known.unit_system.letters)
        units = PlaceholderUnits(twin.unit_system, known.unit_system.letters, model.unit_system)
        model = twin.replaced(unit_system=units)
    system = model.system()
    if any(member.assembled is not None for member in known.members):
        model, system = assembled(model, system)
    return Analysis(model, system, solve_without(system, known.state.slack))


class Derivation(Recorder):
    """Works a design question in a letter, or raises one of `_NO_LETTER`.

    Wires and gaps are taken as they are at the size `near`. As a recorder, it gives the measure a
    symbol for each result that it reads, and so learns the condition.
    """

    def __init__(self, design: Design, size: float, near: float) -> None:
        self.design, self.size, self.numeric = design, size, Recorder(design.solve(near))
        known = self.numeric.solution._analysis
        kind, self.scale = _kind_of(design.span.value(size), known.unit_system)
        self.letter = sympy.Symbol(design.name, positive=size >= 0, negative=size < 0)
        unit = design.unit if kind == RATIO else known.unit_system.base_unit(kind)[0]
        made = design.problem.model({design.name: self.letter * (unit or 1)})
        model = made if isinstance(made, Structure) else made.model
        analysis = _analysed_like(model, known)
        super().__init__(model.SOLUTION(analysis))
        # The model cannot always tell what the letter measures, or which units the user likes.
        unit_system = analysis.unit_system
        self.kinds = (unit_system.kinds or known.unit_system.kinds or {}) | {self.letter: kind}
        if unit_system.has_units:
            model.unit_system.kinds = unit_system.kinds = self.kinds
        unit_system._display = known.unit_system._display
        unit_system.sample[self.letter] = near * float(self.scale)
        self.sheet, self.unknown = Sheet(unit_system), Number(self.letter, kind, None)
        self.result = self.numeric.run(design.measure)
        self.steps = self.solution.working(asked=self.numeric.asked()).steps
        self.meanings: dict[Formula, Formula] = {}  # of each symbol that the measure was given

    def working(self, brief: bool) -> Working:
        """Write the structure's steps, the condition and its solution, and check any contacts."""
        sheet, design, unknown = self.sheet, self.design, self.unknown
        steps = [step for step in self.steps if step.role != "check"]
        checks = shortened([step for step in self.steps if step.role == "check"])
        unit = f", in {design.span.unit_label}" if design.unit and unknown.kind == RATIO else ""
        steps[0].lines.insert(0, Sentence(parts_of(f"Let {unknown} be the value sought{unit}.")))
        sheet._last_step = len(steps)
        sheet.step("Condition")
        is_limit = {reading.what for reading in self.numeric.readings} == {"utilisation"}
        root = self._least_limit() if is_limit else self._solve_condition()
        if abs(root / self.scale - self.size) > _NEAR * design.width:
            raise ArithmeticError("The formula does not give what the search found.")
        if checks:
            sheet.equation(unknown, self._shown(root))
            sheet.step("Check of the contacts")
            for line in checks[0].lines:
                if isinstance(line, EquationLine) and line.bound:
                    symbol = cast(Symbol, line.sides[0])
                    there = sheet.number(symbol.value.subs(self.letter, root), symbol.kind)
                    sheet.equation(*line.sides, there, bound=line.bound, note="✓")
                else:
                    sheet.steps[-1].lines.append(line)
            sheet.say("So the value stands:")
        sheet.equation(unknown, self._shown(root), answer=True)
        working = Working(
            [*shortened(steps), *shortened(sheet.steps)] if brief else steps + sheet.steps
        )
        values = working.values | {self.letter: self.letter}
        working.values = {s: sympy.S(value).subs(self.letter, root) for s, value in values.items()}
        return working

    def _shown(self, root: Formula) -> Number:
        """Write a value of the letter in the unit of its range."""
        size = float(root / self.scale)
        return Number(root, self.unknown.kind, size, self.design.span.unit_label)

    def _roots(self, formula: Formula) -> list[Formula]:
        """Return the zeros that have the letter's sign, the nearest to the size found first."""
        above = sympy.Poly(sympy.numer(sympy.together(formula)), self.letter)
        roots = sympy.roots(above, cubics=False, quartics=False)
        real = [root for root in roots if root.is_real and root * self.size >= 0]
        return sorted(real, key=lambda root: abs(root / self.scale - self.size))

    def _least_limit(self) -> Formula:
        """Write the limit that each member's stress sets on the letter, and return the tightest."""
        sheet, analysis, found = self.sheet, self.solution._analysis, self.design.solve(self.size)
        share, limits = exact(round(found.utilisation, 10)), {}
        part = "" if share == 1 else f"{figure(100 * found.utilisation)} % of "
        sheet.say(f"No member may pass {part}its allowable stress.")
        for member in (member for member in analysis.members if member.allowable is not None):
            stress = analysis.stresses[member.name]
            way = -1 if sheet.unit_system.reads_negative(stress) else 1
            limit = sheet.number(way * share * member.allowable, STRESS)
            sheet.say(f"For {member.name}:")
            sides = self._written(stress, STRESS, member.name), sheet.number(stress, STRESS)
            sheet.equation(*sides, bound=("≤" if way > 0 else "≥", limit))
            for root in self._roots(stress - limit.value)[:1]:
                rises = way * (stress - limit.value).diff(self.letter).subs(self.letter, root) > 0
                limits[member.name] = root, "least" if rises else "greatest"
                sheet.equation(self.unknown, bound=("≤" if rises else "≥", self._shown(root)))
        root, which = limits[found.governing]
        if any(other != which for _, other in limits.values()):
            which += " upper" if which == "least" else " lower"
        governs = f"The {which} limit governs, which is that of {found.governing}:"
        sheet.say(governs if len(limits) > 1 else "At that limit:")
        return root

    def _written(self, formula: Formula, kind: PhysicalQuantity, name: str) -> Expr:
        """Return the letter that the working has for a result, or else the result's formula."""
        # Two results may agree at the answer, so they are compared at some other value. A
        # letter with the result's own subscript is best, and then the one written last.
        trial = {letter: 1.137 * size for letter, size in self.sheet.unit_system.sample.items()}
        wanted, symbols = approximate(formula, trial), list(Working(self.steps)._symbols())
        for symbol in sorted(symbols, key=lambda symbol: symbol.subscript == name)[::-1]:
            is_alike = kind == RATIO or kind.dimension == symbol.kind.dimension
            value = approximate(symbol.value, trial)
            if is_alike and abs(abs(value) - abs(wanted)) < 1e-9 * abs(wanted):
                self.kinds[to_sympy(symbol)] = kind
                return symbol if value * wanted > 0 else -symbol
        return self.sheet.number(formula, kind)

    def note(self, reading: Readout) -> Value:
        """Give the measure a symbol, with the result's unit and, for the sake of abs, its sign."""
        value = next(known.value for known in self.numeric.readings if known.title == reading.title)
        kind, scale = _kind_of(value, self.sheet.unit_system)
        formula = exact(self.sheet.unit_system.magnitude(reading.value, kind))
        size, way = sympy.Dummy(reading.what, positive=True), -1 if value < 0 else 1
        written = self._written(
            formula, kind if reading.kind is None else reading.kind, reading.whose
        )
        self.meanings[size] = way * to_sympy(written) / exact(scale)
        return way * size * (value.units if is_quantity(value) else 1)

    def _solve_condition(self) -> Formula:
        """Write the condition, put the working's formulas into it, and return its root."""
        sheet, result, traced = self.sheet, self.result, self.run(self.design.measure)
        kind, scale = _kind_of(result, sheet.unit_system)
        traced = exact(traced.m_as(result.units) if is_quantity(result) else traced)
        left = exact(scale) * traced.xreplace(self.meanings)
        target = sheet.number(exact(scale) * exact(self.design.with_target(result)[1]), kind, 6)
        read = sorted({symbol.name for symbol in traced.free_symbols})
        sheet.say(f"The condition is on the {listing(read)}:")
        sheet.equation(sheet.number(left, kind), target)
        formula = sympy.cancel(left.xreplace(Working(self.steps).values))
        if formula != sympy.cancel(left):
            sheet.equation(sheet.number(formula, kind), target)
        above, below = (sympy.Poly(part, self.letter) for part in sympy.fraction(formula))
        if below.degree():
            sheet.say("Clear the fraction:")
            power = self.unknown.kind ** below.degree()
            right = target * sheet.number(below.monic().as_expr(), power)
            sheet.equation(sheet.number(above.as_expr() / below.LC(), kind * power), right)
        is_linear = max(above.degree(), below.degree()) == 1
        sheet.say(f"Solve for {self.unknown}{'' if is_linear else ', and take the root in range'}:")
        return self._roots(formula - target.value)[0]
