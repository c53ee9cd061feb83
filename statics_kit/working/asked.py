"""Carrying any finished working on to the results that a question asks for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import ClassVar

from ..errors import InputError
from ..maths.algebra import Expr, Number, Symbol, symbols_in, unsigned
from ..values.reading import Value
from .document import EquationLine
from .sheet import Working
from .writer import ReasonedEquation, Writer


class Sequel:
    """Writes one more step before a working's check, whatever its method was.

    Each of its `RESULTS` is a method, which takes the name that was asked about.
    """

    RESULTS: ClassVar[tuple[str, ...]] = ("force", "stress", "elongation", "displacement")

    def __init__(self, writer: Writer) -> None:
        self.writer, self.sheet, self.analysis = writer, writer.sheet, writer.analysis

    def write(self, asked: Iterable[tuple[str, Value]]) -> Working:
        """Return the whole working, in which each of these results ends a line as an answer."""
        writer, steps = self.writer, self.sheet.steps
        checks = [steps.pop()] if steps[-1].role == "check" else []
        self.sheet.step("What was asked", "asked")
        writer.worked_out = {j for j in writer.worked_out if self.is_found(writer.delta(j))}
        for what, key in asked:
            getattr(self, what)(key)
        found = [line.sides[0] for line in steps[-1].chains()]
        for check in checks:  # which need not work out again what now comes before it
            for line in check.chains():
                if line.sides[0] in found and not line.confirms:
                    check.lines.remove(line)
        return Working([step for step in steps + checks if step.lines])

    def is_found(self, symbol: Symbol, as_answer: bool = False) -> bool:
        """Say whether a line ends with a symbol's value, and perhaps make that line an answer."""
        for step in reversed(self.sheet.steps):
            for i, line in reversed(list(enumerate(step.lines))):
                if not isinstance(line, EquationLine) or line.sides[0] is not symbol:
                    continue
                if isinstance(unsigned(line.sides[-1])[1], Number):
                    if as_answer and line.briefly == ():  # so a brief working would lack it
                        self.sheet.equation(symbol, line.sides[-1], answer=True)
                    elif as_answer:
                        step.lines[i] = line._replace(answer=True)
                    return True
        return False

    def derive(self, equation: ReasonedEquation) -> None:
        """Work out the symbol on an equation's left from the formula on its right, if need be."""
        sheet = self.sheet
        reason, symbol, formula, kind, _ = equation
        assert isinstance(symbol, Symbol)
        if self.is_found(symbol, as_answer=True):
            return
        self._prepare(formula)
        sheet.say(reason)
        value = sheet.number(sheet.evaluate(formula), kind)
        numbers = [] if isinstance(formula, Symbol) else [sheet.in_numbers(formula)]
        sides = [formula, *numbers] if any(symbols_in(formula)) else [formula]
        sheet.equation(symbol, *sides, value, answer=True)

    def _prepare(self, formula: Expr) -> None:
        """Find the forces and the elongations that a formula uses."""
        writer, used = self.writer, set(symbols_in(formula))
        elastic = [j for j in writer.elastic([formula]) if j not in writer.worked_out]
        for j, force in enumerate(writer.force):
            if (force in used or j in elastic) and not (writer.has_forces or j in writer.slack):
                self._find_force(j)
        writer.work_out_integrals(elastic)
        if elastic:
            noun = writer.member_law.deformation.noun
            self.sheet.say(f"A member's {noun} follows from its force:", briefly="")
        writer.show_elongations([formula])

    def _find_force(self, j: int) -> None:
        """Give a force that the method took as known, or refuse one that it did not reach."""
        writer, force = self.writer, self.writer.force[j]
        if self.is_found(force, as_answer=True):
            return
        if j in writer.slack or writer.has_forces:
            note = "(as assumed)" if j in writer.slack else "(from the table)"
            size = self.sheet.number(force.value, force.kind)
            self.sheet.equation(force, size, note=note, answer=True)
        else:
            raise InputError(
                f"working, asked: that needs {force.name}, which this method does not find. "
                "Leave out the method and its options, to have every force found."
            )

    def _member(self, name: str) -> int:
        return self.analysis.index["force", self.analysis.model.aliases.get(name, name)]

    def force(self, name: str) -> None:
        self._find_force(self._member(name))

    def stress(self, name: str) -> None:
        j = self._member(name)
        if not self.is_found(self.writer.sigma(j)):
            self._find_force(j)
            self.sheet.say("Stress is force over area:")
            self.writer.stress(j)

    def elongation(self, name: str) -> None:
        delta = self.writer.delta(self._member(name))
        self._prepare(delta)
        self.is_found(delta, as_answer=True)

    def displacement(self, point: str) -> None:
        for equation in self.writer.displacements_of(point):
            self.derive(equation)
