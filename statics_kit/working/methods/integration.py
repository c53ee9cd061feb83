"""Beams by integrating EI v″ = M twice and applying the boundary conditions."""

from __future__ import annotations

from collections.abc import Iterable

from ...analysis.beam import BeamAnalysis
from ...expressions.algebra import Expr, Symbol, add, is_zero, substitute
from ...expressions.evaluation import to_sympy
from ...mechanics import polynomials
from ...values.kinds import ANGLE, LENGTH, MOMENT, MOVEMENT, RATIO, Kind
from ...values.scalars import Scalar
from ..sheet.elimination import Elimination
from ..sheet.relations import Relation, Terms, expand, state, summed, written
from ..sheet.writing import Working
from ..statements.beam import BeamWriter
from ..statements.writer import Statement, in_words

Series = list[Terms]  # a polynomial in x, lowest power first, whose coefficients hold unknowns
_KINDS = [MOMENT, MOMENT * LENGTH, MOMENT * LENGTH**2]  # of EI v″, EI v′ and EI v


def by_integration(
    analysis: BeamAnalysis, redundants: str | Iterable[str] | None = None
) -> Working:
    return Integration(BeamWriter(analysis), redundants).write()


def _at(series: Series, x: Scalar, factor: Scalar = 1) -> Terms:
    gathered: dict[Symbol | None, list[Scalar]] = {}
    for power, terms in enumerate(series):
        for unknown, c in terms.items():
            gathered.setdefault(unknown, []).append(factor * c * (x**power if power else 1))
    return summed(gathered)


def _integrated(series: Series, constant: Terms) -> Series:
    return [constant, *({u: c / k for u, c in terms.items()} for k, terms in enumerate(series, 1))]


def _joined(*parts: Terms) -> Terms:
    return _at(list(parts), 1)


class Integration:
    def __init__(self, writer: BeamWriter, redundants: str | Iterable[str] | None) -> None:
        self.writer, self.sheet, self.layout = writer, writer.sheet, writer.layout
        self.redundants = writer.release(redundants).redundants
        self.elimination = Elimination(self.sheet, writer.announce)
        self.pieces = range(len(self.layout.moments))
        stations = self.layout.stations
        shortest = min(
            (stations[i + 1] - stations[i] for i in self.pieces), key=writer.measures.approx
        )
        # Every line holds for any x; this one is the value that it has in `Working.values`.
        self.x = self.sheet.symbol(writer.coordinate, "", shortest * 7 / 19, LENGTH)
        self.constants: list[Symbol] = []
        self.series: list[list[Series]] = []  # for each piece: EI v″, EI v′ and EI v

    def write(self) -> Working:
        writer, sheet = self.writer, self.sheet
        sheet.step("Equilibrium")
        balance = self._equilibrium()
        sheet.step("Bending moment")
        moments = self._moments()
        sheet.step("Integrate twice")
        writer.state_rigidity()
        self._integrate(moments)
        sheet.step(
            "Boundary conditions" if len(self.pieces) == 1 else "Boundary and continuity conditions"
        )
        conditions = self._conditions()
        sheet.step("Solve")
        for condition in conditions:
            if condition.left in self.constants and is_zero(condition.right):
                self.elimination.assume_zero(condition.unknowns[0])  # it needs no second line
        self.elimination.solve(conditions)
        writer.stresses()
        sheet.step("Result")
        self._result(moments)
        writer.summarise()
        writer.check(balance)
        writer.check_fit(max(conditions, key=lambda condition: len(condition.terms)))
        return sheet.finish()

    def _equilibrium(self) -> list[Relation]:
        writer, sheet = self.writer, self.sheet
        writer.assume()
        writer.introduce()
        balance = writer.write(writer.balance()[0])
        writer.count(balance)
        kept = [writer.force[j] for j in self.redundants]
        inner = [
            Statement(
                (f"The moment over {writer.force[j].subscript} is, from the left:",),
                writer.force[j],
                writer.moment_from_left(writer.over[j]),
                MOMENT,
            )
            for j in self.redundants
            if j in writer.over
        ]
        if kept:
            noun = "redundants" if len(kept) > 1 else "redundant"
            sheet.say(
                "Take ", *in_words(kept), f" as the {noun}, and find the other reactions from that."
            )
        self.elimination.solve(balance + writer.write(inner), keep=kept)
        return balance

    def _function(self, letter: str, i: int, primes: int = 0) -> Symbol:
        """M(x), or v(x) or one of its derivatives, on one piece."""
        writer = self.writer
        poly = writer.analysis.curve("moment" if letter == "M" else "deflection").pieces[i]
        for _ in range(primes):
            poly = polynomials.derivative(poly)
        size = polynomials.clean_value(
            poly, self.x.value + writer.origin(i) - self.layout.stations[i]
        )
        kind = MOMENT if letter == "M" else (MOVEMENT, ANGLE, RATIO / LENGTH)[primes]
        return self.sheet.symbol(
            letter,
            str(i + 1) if len(self.pieces) > 1 else "",
            size,
            kind,
            primes,
            writer.coordinate,
        )

    def _written(self, series: Series, kind: Kind) -> Expr:
        terms = (written(self.sheet, c, kind / LENGTH**k) * self.x**k for k, c in enumerate(series))
        return add(reversed(list(terms)))

    def _say_where(self, i: int) -> None:
        if len(self.pieces) > 1:
            self.sheet.say(f"From {self.writer.piece_name(i)}:")

    def _moments(self) -> list[Series]:
        writer, sheet, found = self.writer, self.sheet, []
        sheet.say(
            "Cut at ",
            self.x,
            f", measured from {writer.origin_name}, and take moments of all that lies to the left.",
        )
        for i in self.pieces:
            self._say_where(i)
            moment = writer.moment_from_left(i, self.x)
            series = [
                self.elimination.reduced(terms)[0]
                for terms in expand(sheet, moment, self.x, writer.unknowns)
            ]
            sheet.equation(self._function("M", i), moment, self._written(series, MOMENT))
            found.append(series)
        return found

    def _integrate(self, moments: list[Series]) -> None:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        if any(layout.curvatures):
            sheet.say(
                "A warmer bottom face adds the curvature αΔT/h to that which the moment causes."
            )
        for i, moment in enumerate(moments):
            self._say_where(i)
            ratio, heat = (
                writer.rigidity * layout.compliances[i],
                writer.rigidity * layout.curvatures[i],
            )
            curvature = [_at([terms], 1, ratio) for terms in moment] or [{}]
            curvature[0] = _joined(curvature[0], {None: heat})
            series = [curvature]
            for what, kind in zip(("slope", "deflection"), _KINDS[1:], strict=True):
                start = polynomials.clean_value(
                    writer.analysis.curve(what).pieces[i], writer.origin(i) - layout.stations[i]
                )
                self.constants.append(
                    sheet.symbol("C", str(len(self.constants) + 1), writer.rigidity * start, kind)
                )
                series.append(_integrated(series[-1], {self.constants[-1]: sheet.scalar(1)}))
            law = sheet.number(ratio, RATIO) * self._function("M", i) + sheet.signed(heat, MOMENT)
            sheet.equation(writer.EI * self._function("v", i, 2), law)
            for k in (1, 2):
                sheet.equation(
                    writer.EI * self._function("v", i, 2 - k),
                    self._written(series[k], _KINDS[k]),
                )
            self.series.append(series)

    def _value(self, i: int, order: int, station: int, factor: int = 1) -> Terms:
        """EI v′ (order 1) or EI v (order 2) of a piece, at one of its ends."""
        return _at(
            self.series[i][order], self.layout.stations[station] - self.writer.origin(i), factor
        )

    def _conditions(self) -> list[Relation]:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        unknowns, relations = writer.unknowns.union(self.constants), []
        last = len(self.pieces)
        for station in range(last + 1):
            for j, r in writer.holding.items():
                if layout.index[r.at] != station:
                    continue
                order, i = 1 if r.turning else 2, min(station, last - 1)
                if r.member:
                    sheet.say(f"Member {r.name} stretches under its force:")
                laws = {writer.delta(j): writer.law(j)} if r.member else {}
                gives = writer.gives(j)
                verb = "turn" if r.turning else "deflect"
                name = Symbol("v", self._function("v", i).subscript, None, MOVEMENT, int(r.turning))
                does = f"cannot {verb}" if is_zero(gives) else "must follow its support"
                sheet.say(f"At {r.name} the beam {does}, so ", name, " = ", -gives, " there:")
                left = written(sheet, self._value(i, order, station), _KINDS[order])
                right = -(writer.EI * substitute(gives, laws.get))
                relations.append(state(sheet, left, right, _KINDS[order], unknowns))
            if 0 < station < last:
                for order, what in ((1, "slope"), (2, "deflection")):
                    if order == 1 and station in layout.hinges:
                        continue
                    hinge = (
                        ", though the hinge lets the slope jump" if station in layout.hinges else ""
                    )
                    sheet.say(
                        f"The {what} is continuous at {writer.analysis.place_name(station)}{hinge}:"
                    )
                    left, right = (
                        written(sheet, self._value(i, order, station), _KINDS[order])
                        for i in (station - 1, station)
                    )
                    relations.append(state(sheet, left, right, _KINDS[order], unknowns))
        return relations + [self._chosen(i, unknowns) for i in writer.system.steadied]

    def _chosen(self, freedom: int, unknowns: set[Symbol]) -> Relation:
        """The condition that holds a loose beam in the position chosen for it."""
        writer, sheet = self.writer, self.sheet
        (what, node), turning = writer.system.freedoms[freedom]
        station, order, movement = int(node), 1 if turning else 2, writer.movement(freedom)
        i = station if what == "turn right" else max(station - 1, 0)
        sheet.say("The position that was chosen gives ", movement, ":")
        left = written(sheet, self._value(i, order, station), _KINDS[order])
        right = writer.EI * sheet.signed(movement.value, movement.kind)
        return state(sheet, left, right, _KINDS[order], unknowns)

    def _result(self, moments: list[Series]) -> None:
        writer, sheet = self.writer, self.sheet
        sheet.say("Put these back into the moment and the deflection.")
        for i, moment in enumerate(moments):
            self._say_where(i)
            for left, series, kind in (
                (self._function("M", i), moment, MOMENT),
                (writer.EI * self._function("v", i), self.series[i][2], _KINDS[2]),
            ):
                known = [self.elimination.known(terms) for terms in series]
                sides = [self._written(known, kind)]
                if writer.measures.exact and not writer.measures.has_units:
                    sides.append(sheet.number(to_sympy(sides[0]), kind))  # factored
                sheet.equation(left, *sides, answer=True)
