"""Beams by integrating EI v″ = M twice and applying the boundary conditions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from ...analysis.beam import BeamAnalysis
from ...drawing.canvas.scene import Scales, Scene
from ...drawing.figures.beam_parts import left_of_cut
from ...expressions.algebra import Expr, Symbol, add, is_zero, substitute, terms_of
from ...expressions.evaluation import to_sympy
from ...mechanics import polynomials
from ...models.supports import Restraint
from ...values.kinds import ANGLE, FORCE, LENGTH, MOMENT, MOVEMENT, RATIO, Kind
from ...values.scalars import Scalar
from ..sheet.elimination import Elimination
from ..sheet.relations import Relation, Terms, expand, state, summed, written
from ..sheet.writing import Working
from ..statements.beam import BeamWriter
from ..statements.heat import state_curvature
from ..statements.writer import Statement, in_words

Series = list[Terms]  # a polynomial in x, lowest power first, whose coefficients hold unknowns
_KINDS = [MOMENT, MOMENT * LENGTH, MOMENT * LENGTH**2]  # of EI v″, EI v′ and EI v
_DIAGRAMS = {"V": ("shear", FORCE), "M": ("moment", MOMENT), "v": ("deflection", MOVEMENT)}
_MOST_CUTS = 4  # that are drawn; any others are like them


def by_integration(
    analysis: BeamAnalysis, redundants: str | Iterable[str] | None = None
) -> Working:
    return Integration(BeamWriter(analysis)).write(redundants)


def value_at(series: Series, x: Scalar, factor: Scalar = 1) -> Terms:
    gathered: dict[Symbol | None, list[Scalar]] = {}
    for power, terms in enumerate(series):
        for unknown, c in terms.items():
            gathered.setdefault(unknown, []).append(factor * c * (x**power if power else 1))
    return summed(gathered)


def _joined(*parts: Terms) -> Terms:
    return value_at(list(parts), 1)


def _yielding(r: Restraint) -> str:
    """What lets the beam move at a support."""
    if r.member:
        return "the end of that member"
    if r.flexibility != 0:
        return "the spring, which gives by its reaction over its stiffness"
    if r.sense:
        return "the gap down to its support"
    return f"its support, which has {'turned' if r.turning else 'moved'}"


class Integration:
    def __init__(self, writer: BeamWriter) -> None:
        self.writer, self.sheet, self.layout = writer, writer.sheet, writer.layout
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
        self.heat: list[Expr] = []  # each piece's curvature with no moment

    def write(self, redundants: str | Iterable[str] | None = None) -> Working:
        writer, sheet = self.writer, self.sheet
        released = writer.release(redundants).redundants
        sheet.step("Equilibrium")
        balance = self._equilibrium(released)
        sheet.step("Bending moment")
        moments = self._moments()
        if self.lacks_stiffness:
            sheet.say(f"{writer.analysis.unknown_stiffness} So its deflection cannot be found.")
            self._check(balance, curve=False)
            return sheet.finish()
        sheet.step("Integrate twice")
        self.state_stiffness()
        for i, moment in enumerate(moments):
            self.say_where(i)
            self.integrate(i, moment)
        self.begin_conditions()
        self.solve(self.conditions())
        self.conclude(moments, balance)
        return sheet.finish()

    @property
    def lacks_stiffness(self) -> bool:
        """Whether a value is missing that EI as a letter cannot stand in for."""
        writer = self.writer
        yielding = (
            r.flexibility != 0 or r.initial_deformation != 0 for r in writer.holding.values()
        )
        causes = any(self.layout.curvatures) or any(yielding)
        return causes and bool(writer.analysis.unknown_stiffness)

    def state_stiffness(self) -> None:
        self.writer.state_rigidity()
        self.heat = state_curvature(self.writer)

    def begin_conditions(self) -> None:
        self.sheet.step(
            "Boundary conditions" if len(self.pieces) == 1 else "Boundary and continuity conditions"
        )

    def solve(self, conditions: list[Relation]) -> None:
        self.sheet.step("Solve")
        for condition in conditions:
            if condition.left in self.constants and is_zero(condition.right):
                self.elimination.assume_zero(condition.unknowns[0])  # it needs no second line
        self.elimination.solve(conditions)

    def conclude(self, moments: list[Series], balance: list[Relation]) -> None:
        writer, sheet = self.writer, self.sheet
        writer.stresses()
        sheet.step("Result")
        self._result(moments)
        writer.summarise()
        self._check(balance)

    def _check(self, balance: list[Relation], curve: bool = True) -> None:
        self.sheet.step("Check", numbered=False)
        self.writer.check_moments(balance)
        if curve and not self.writer.check_release():
            self._check_curve()
        self.writer.check_assumptions()

    def _equilibrium(self, redundants: Sequence[int]) -> list[Relation]:
        writer, sheet = self.writer, self.sheet
        writer.assume()
        writer.introduce()
        balance = writer.write(writer.balance()[0])
        writer.count(balance)
        kept = [writer.force[j] for j in redundants]
        inner = [
            Statement(
                (f"The moment over {writer.force[j].subscript} is, from the left:",),
                writer.force[j],
                writer.moment_from_left(writer.over[j]),
                MOMENT,
            )
            for j in redundants
            if j in writer.over
        ]
        if kept:
            noun = "redundants" if len(kept) > 1 else "redundant"
            sheet.say(
                "Take ", *in_words(kept), f" as the {noun}, and find the other reactions from that."
            )
        self.elimination.solve(balance + writer.write(inner), keep=kept)
        return balance

    @staticmethod
    def letter(name: str, primes: int = 0) -> Symbol:
        """A letter for a sentence, which has no value."""
        return Symbol(name, "", None, RATIO, primes)

    def function(self, letter: str, i: int, primes: int = 0) -> Symbol:
        """V(x), M(x), or v(x) or one of its derivatives, on one piece."""
        writer = self.writer
        what, kind = _DIAGRAMS[letter]
        poly = writer.analysis.curve(what).pieces[i]
        for _ in range(primes):
            poly = polynomials.derivative(poly)
        size = polynomials.clean_value(
            poly, self.x.value + writer.origin(i) - self.layout.stations[i]
        )
        if primes:
            kind = ANGLE if primes == 1 else RATIO / LENGTH ** (primes - 1)
        subscript = str(i + 1) if len(self.pieces) > 1 else ""
        return self.sheet.symbol(letter, subscript, size, kind, primes, writer.coordinate)

    def written(self, series: Series, kind: Kind) -> Expr:
        terms = (written(self.sheet, c, kind / LENGTH**k) * self.x**k for k, c in enumerate(series))
        return add(reversed(list(terms)))

    def say_where(self, i: int) -> None:
        if len(self.pieces) > 1:
            self.sheet.say(f"From {self.writer.piece_name(i)}:")

    def _moments(self) -> list[Series]:
        writer, sheet, found = self.writer, self.sheet, []
        sheet.say(
            "Cut at ",
            self.x,
            f", measured from {writer.origin_name}, and keep all that lies to the left. "
            "Take moments about the cut, so that the shear drops out.",
        )
        for i in self.pieces:
            self.say_where(i)
            if i < _MOST_CUTS:
                sheet.figure(partial(self._cut, i))
            moment = writer.moment_from_left(i, self.x)
            series = [
                self.elimination.reduced(terms)[0]
                for terms in expand(sheet, moment, self.x, writer.unknowns)
            ]
            sheet.equation(self.function("M", i), moment, self.written(series, MOMENT), tagged=True)
            found.append(series)
        return found

    def _cut(self, i: int, scales: Scales) -> Scene:
        writer = self.writer
        return left_of_cut(self.layout, i, writer.origin(i), writer.coordinate, writer.letters())

    def integrated(
        self, series: Series, i: int, what: str, kind: Kind, factor: Scalar = 1
    ) -> Series:
        """One more integral, with a new constant: `factor` times the diagram `what` at x = 0."""
        writer, sheet = self.writer, self.sheet
        start = polynomials.clean_value(
            writer.analysis.curve(what).pieces[i], writer.origin(i) - self.layout.stations[i]
        )
        constant = sheet.symbol("C", str(len(self.constants) + 1), factor * start, kind)
        self.constants.append(constant)
        higher = ({u: c / k for u, c in terms.items()} for k, terms in enumerate(series, 1))
        return [{constant: sheet.scalar(1)}, *higher]

    def integrate(self, i: int, moment: Series, state_law: bool = True) -> None:
        """From the moment on one piece to its slope and deflection."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        ratio = writer.rigidity * layout.compliances[i]
        heat = writer.rigidity * layout.curvatures[i]
        curvature = [value_at([terms], 1, ratio) for terms in moment] or [{}]
        curvature[0] = _joined(curvature[0], {None: heat})
        series = [curvature]
        for what, kind in zip(("slope", "deflection"), _KINDS[1:], strict=True):
            series.append(self.integrated(series[-1], i, what, kind, writer.rigidity))
        if state_law:
            bending = sheet.number(ratio, RATIO) * self.function("M", i)
            laws = [bending + writer.EI * self.heat[i]]
            if heat != 0:
                laws.append(bending + sheet.signed(heat, MOMENT))
            sheet.equation(writer.EI * self.function("v", i, 2), *laws)
        for k in (1, 2):
            sheet.equation(
                writer.EI * self.function("v", i, 2 - k),
                self.written(series[k], _KINDS[k]),
            )
        self.series.append(series)

    def _value(self, i: int, order: int, station: int, factor: int = 1) -> Terms:
        """EI v′ (order 1) or EI v (order 2) of a piece, at one of its ends."""
        return value_at(
            self.series[i][order], self.layout.stations[station] - self.writer.origin(i), factor
        )

    def conditions(self) -> list[Relation]:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        unknowns, relations = writer.unknowns.union(self.constants), []
        last = len(self.pieces)
        for station in range(last + 1):
            for j, r in writer.holding.items():
                if layout.index[r.at] != station:
                    continue
                order, i = 1 if r.turning else 2, min(station, last - 1)
                if r.member:
                    sheet.say(f"Member {r.name} changes length under its force:")
                laws = {writer.delta(j): writer.law(j)} if r.member else {}
                gives = writer.gives(j)
                verb = "turn" if r.turning else "deflect"
                name = Symbol("v", self.function("v", i).subscript, None, MOVEMENT, int(r.turning))
                does = f"cannot {verb}" if is_zero(gives) else f"follows {_yielding(r)}"
                sheet.say(
                    f"At {r.name} the beam {does}, so ",
                    name,
                    " = ",
                    -gives,
                    " there:",
                    briefly=(name, " = ", -gives, f" at {r.name}:"),
                )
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
        sheet.say("Put these back into the moment and the deflection.", briefly=())
        for i, moment in enumerate(moments):
            self.say_where(i)
            for left, series, kind in (
                (self.function("M", i), moment, MOMENT),
                (writer.EI * self.function("v", i), self.series[i][2], _KINDS[2]),
            ):
                known = [self.elimination.known(terms) for terms in series]
                sides = [self.written(known, kind)]
                if writer.measures.exact and not writer.measures.has_units:
                    sides.append(sheet.number(to_sympy(sides[0]), kind))  # factored
                sheet.equation(left, *sides, answer=True)

    def _check_curve(self) -> None:
        """Equilibrium holds for any value of a redundant, so try the finished curve as well."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        for r in sorted(writer.holding.values(), key=lambda r: -layout.index[r.at]):
            i = layout.index[r.at] - 1
            if r.turning or i < 0:
                continue
            x = sheet.number(r.at - writer.origin(i), LENGTH, 6)
            known = [self.elimination.known(terms) for terms in self.series[i][2]]
            curve = self.written(known, _KINDS[2])
            if len(terms_of(curve)) > 1:
                rise = writer.analysis.displacements[r.name]
                sheet.say(
                    f"The finished curve meets the support {r.name}, where ",
                    self.letter("v"),
                    " = ",
                    sheet.signed(rise, MOVEMENT),
                    ":",
                )
                there = substitute(curve, {self.x: x}.get)
                sheet.equation(there, writer.EI * sheet.signed(rise, MOVEMENT), note="✓")
                return
