"""Beams by integrating EI v⁗ = −q four times, which needs no free body and no redundant."""

from __future__ import annotations

from collections.abc import Iterable

from ...analysis.beam import BeamAnalysis
from ...errors import InputError
from ...expressions.algebra import ZERO, Expr, add, is_zero, opposite, positive_first
from ...mechanics import polynomials
from ...mechanics.moments import intensities
from ...models.part import check_choice
from ...values.kinds import FORCE, INTENSITY, MOMENT, RATIO
from ..sheet.relations import relate, state, written
from ..sheet.writing import Working
from ..statements.beam import BeamWriter
from ..statements.writer import Statement
from .integration import Integration, Series, by_integration, value_at

_KINDS = {"V": FORCE, "M": MOMENT}


def by_integration_from(
    analysis: BeamAnalysis, redundants: str | Iterable[str] | None = None, start: str = "moment"
) -> Working:
    check_choice(start, ("moment", "load"), "working, start")
    if start == "moment":
        return by_integration(analysis, redundants)
    if redundants is not None:
        raise InputError(
            "working: starting from the load needs no redundants. Leave out one or the other."
        )
    return FromLoad(BeamWriter(analysis)).write()


class FromLoad(Integration):
    def write(self, redundants: str | Iterable[str] | None = None) -> Working:
        writer, sheet = self.writer, self.sheet
        if self.lacks_stiffness:
            writer.analysis.need_stiffness()
        self.forces: dict[str, list[Series]] = {"V": [], "M": []}  # on each piece
        sheet.step("Load")
        writer.assume()
        writer.introduce()
        self.state_stiffness()
        loads = self._loads()
        sheet.step("Integrate four times")
        sheet.say("The first two integrals give the shear and the sagging moment.")
        for i, load in enumerate(loads):
            self._integrate_load(i, load)
        self.begin_conditions()
        conditions = self.conditions()
        now, later = self._force_conditions()
        conditions += writer.write(now, self.constants)
        self.solve(conditions)
        if later:
            sheet.step("Reactions")
        unknowns = writer.unknowns.union(self.constants)
        for reason, left, right, kind, _ in later:
            sheet.say(*reason)
            if not self.elimination.solve_at_once(relate(sheet, left, right, kind, unknowns)):
                self.elimination.solve([state(sheet, left, right, kind, unknowns)])
        self.conclude(self.forces["M"], [])
        return sheet.finish()

    def _loads(self) -> list[Series]:
        """The upward load per length on each piece."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        index = layout.index
        found: list[Series] = []
        spreads = [(index[q.start], index[q.end], q.first, q.last) for q in writer.model.spread]
        q = self.letter("q")
        sheet.say(
            "Measure ",
            self.x,
            f" from {writer.origin_name}. Under a downward load ",
            q,
            " per length, ",
            self.letter("EI") * self.letter("v", 4),
            " = ",
            -q,
            ". Point loads and couples enter later, through the conditions.",
        )
        for i, load in enumerate(intensities(layout.stations, spreads)):
            poly = polynomials.shifted(load, writer.origin(i) - layout.stations[i])
            found.append([{None: sheet.scalar(c)} if c != 0 else {} for c in poly])
        return found

    def _integrate_load(self, i: int, load: Series) -> None:
        writer, sheet = self.writer, self.sheet
        self.say_where(i)
        ratio = writer.rigidity * self.layout.compliances[i]
        sheet.equation(
            writer.EI * self.function("v", i, 4),
            sheet.number(ratio, RATIO) * self.written(load, INTENSITY),
            tagged=True,
        )
        plain = self.layout.compliances[i] == self.layout.compliances[0] and is_zero(self.heat[i])
        series = load
        for letter, what, primes in (("V", "shear", 3), ("M", "moment", 2)):
            series = self.integrated(series, i, what, _KINDS[letter])
            self.forces[letter].append(series)
            derivative = [writer.EI * self.function("v", i, primes)] if plain else []
            sheet.equation(
                *derivative, self.function(letter, i), self.written(series, _KINDS[letter])
            )
        self.integrate(i, series, state_law=not plain)

    def _beside(self, letter: str, i: int, station: int) -> Expr:
        """The shear or the moment at one end of a piece; beyond the beam there is none."""
        if i not in self.pieces:
            return ZERO
        x = self.layout.stations[station] - self.writer.origin(i)
        return written(self.sheet, value_at(self.forces[letter][i], x), _KINDS[letter])

    def _force_conditions(self) -> tuple[list[Statement], list[Statement]]:
        """How the shear and moment jump: the conditions, and those that only give a reaction."""
        now: list[Statement] = []
        later: list[Statement] = []
        for station in range(len(self.layout.stations)):
            for letter in "VM":
                statement, rigid = self._jump(letter, station)
                (later if rigid else now).append(statement)
            if station in self.layout.hinges:
                place = self.writer.analysis.place_name(station)
                reason = (f"The hinge at {place} carries no moment:",)
                now.append(Statement(reason, self._beside("M", station, station), ZERO, MOMENT))
        return now, later

    def _jump(self, letter: str, station: int) -> tuple[Statement, bool]:
        """The balance of one point of the beam, and whether a rigid support takes part in it."""
        writer, index, kind = self.writer, self.layout.index, _KINDS[letter]
        turning = letter == "M"
        held = [
            j for j, r in writer.holding.items() if (index[r.at], r.turning) == (station, turning)
        ]
        loads = [
            -self.sheet.signed(load.size, kind, 6)
            for load in writer.model.concentrated
            if (index[load.at], load.turning) == (station, turning)
        ]
        jump = add([*(-writer.force[j] if turning else writer.lift(j) for j in held), *loads])
        before, after = (self._beside(letter, i, station) for i in (station - 1, station))
        what, up, down = "shear", "upward force", "downward force"
        if turning:
            what, up, down = "moment", "clockwise couple", "anticlockwise couple"
        if station == 0:
            words, left, right = f"starts at the {up} there", after, jump
        elif station == len(self.pieces):
            words, left, right = f"ends at the {down} there", before, opposite(jump)
        else:
            words = f"rises by the {up} there" if held else f"drops by the {down} there"
            left, right = after, before + jump
        if is_zero(jump):
            words = "is continuous" if 0 < station < len(self.pieces) else "is zero"
        reason = f"At {writer.analysis.place_name(station)} the {what} {words}:"
        rigid = any(writer.holding[j].flexibility == 0 for j in held)
        return Statement((reason,), left, positive_first(right), kind), rigid
