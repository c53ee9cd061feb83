"""Beams by integration: EI v″ = M twice, or EI v⁗ = −q four times."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ..drawing.scene import Scales, Scene
from ..errors import InputError
from ..maths import polynomials
from ..maths.algebra import (
    ZERO,
    Expr,
    Symbol,
    Varying,
    add,
    is_zero,
    opposite,
    positive_first,
    substitute,
    terms_of,
    unsigned,
)
from ..maths.evaluation import to_sympy
from ..maths.typeset import typeset
from ..parts.part import check_choice
from ..parts.supports import Restraint
from ..solver.analysis import Analysis
from ..straight import pieces as piecewise
from ..straight.curves import intensities
from ..straight.sketch import load_letter
from ..values.kinds import (
    ANGLE,
    DISPLACEMENT,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    RATIO,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, total
from ..working.elimination import Elimination, LinearEquation, relate, state, written
from ..working.sheet import Working
from ..working.writer import ReasonedEquation, in_words
from .heat import curvature_on, state_curvature
from .series import Integrated, Series, curved_loads, moment_on, true_value
from .sketch import left_of_cut
from .working import BeamWriter

if TYPE_CHECKING:
    from .structure import Beam

_DIAGRAMS = {"V": ("shear", FORCE), "M": ("moment", MOMENT), "v": ("deflection", DISPLACEMENT)}
_MOST_CUTS = 4  # that are drawn; any others are like them


def by_integration(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, at: Magnitude = None
) -> Working:
    """`at` is a position whose deflection and slope are to be read off too."""
    return Integration(BeamWriter(analysis)).write(redundants, at)


def _yielding(r: Restraint) -> str:
    """What lets the beam move at a support."""
    if r.member:
        return "the end of that member"
    if r.flexibility != 0:
        return "the spring, which gives by its reaction over its stiffness"
    if r.sense:
        return "the gap down to its support"
    return f"its support, which has {'turned' if r.rotational else 'moved'}"


class Integration:
    def __init__(self, writer: BeamWriter) -> None:
        self.writer, self.sheet, self.layout = writer, writer.sheet, writer.layout
        self.elimination = Elimination(self.sheet, writer.announce)
        self.pieces = range(len(self.layout.moments))
        self.constants: list[Symbol] = []
        self.series: list[list[Series]] = []  # for each piece: EI v″, EI v′ and EI v
        self.kinds = [writer.times_rigidity(DISPLACEMENT / LENGTH**k) for k in (2, 1, 0)]
        self._worked_out: set[str] = set()  # the integrals whose values have been shown

    def write(self, redundants: str | Iterable[str] | None = None, at: Magnitude = None) -> Working:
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
        self.conclude(moments, balance, at)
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
        state_curvature(self.writer)

    def begin_conditions(self) -> None:
        self.sheet.step(
            "Boundary conditions" if len(self.pieces) == 1 else "Boundary and continuity conditions"
        )

    def solve(self, conditions: list[LinearEquation]) -> None:
        self.sheet.step("Solve")
        for condition in conditions:
            if condition.left in self.constants and is_zero(condition.right):
                self.elimination.assume_zero(condition.unknowns[0])  # it needs no second line
        self.elimination.solve(conditions)

    def conclude(self, moments: list[Series], balance: list[LinearEquation], at: Magnitude) -> None:
        writer, sheet = self.writer, self.sheet
        writer.stresses()
        sheet.step("Result")
        self._result(moments)
        writer.summarise()
        if at is not None:
            self._read_off(at)
        self._check(balance)

    def _read_off(self, at: Magnitude) -> None:
        """The movement of a point, from the deflected shape."""
        writer, sheet, name = self.writer, self.sheet, self.writer.point_name(at)
        i = writer.analysis.curve("deflection").piece_at(at)
        sheet.step(f"Deflection and slope at {name}")
        there = sheet.number(at, LENGTH, 6)
        sheet.say(f"At {name}, ", there, " from the left end, that shape gives:")
        for order, what, letter, kind in (
            (2, "deflection", "v", DISPLACEMENT),
            (1, "slope", "θ", ANGLE),
        ):
            size = writer.analysis.curve(what).at(at)
            moved, series = sheet.symbol(letter, name, size, kind), self.series[i][order]
            if not all(curve.is_closed for curve in series.curves):
                integrals = series.given(self.elimination.found).written(
                    writer, there, self.kinds[order]
                )
                product = sheet.signed(size * writer.rigidity, self.kinds[order])
                sheet.equation(writer.EI * moved, integrals, product)
            sense = "anticlockwise" if kind == ANGLE else "upward"
            shown = writer.movement_shown(size, kind)
            sheet.equation(moved, shown, note=f"({sense} is positive)", answer=True)

    def _check(self, balance: list[LinearEquation], curve: bool = True) -> None:
        self.sheet.step("Check", "check")
        self.writer.check_moments(balance)
        if curve and not self.writer.check_release():
            self._check_curve()
        self.writer.check_assumptions()

    def _equilibrium(self, redundants: Sequence[int]) -> list[LinearEquation]:
        writer, sheet = self.writer, self.sheet
        writer.assume()
        writer.introduce()
        balance = writer.write(writer.balance()[0])
        writer.count(balance)
        kept = [writer.force[j] for j in redundants]
        inner = [writer.over_support(j) for j in redundants if j in writer.over]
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
            poly = piecewise.derivative(poly)
        size = piecewise.clean_value(
            poly, writer.x[i].value + self.layout.origin(i) - self.layout.stations[i]
        )
        if primes and letter == "v":
            kind = ANGLE if primes == 1 else RATIO / LENGTH ** (primes - 1)
        else:
            kind /= LENGTH**primes
        subscript = str(i + 1) if len(self.pieces) > 1 else ""
        return self.sheet.symbol(letter, subscript, size, kind, primes, writer.coordinate)

    def written(self, series: Series, i: int, kind: PhysicalQuantity) -> Expr:
        return series.written(self.writer, self.writer.x[i], kind)

    def say_where(self, i: int) -> None:
        if len(self.pieces) > 1:
            self.sheet.say(f"From {self.writer.piece_name(i)}:")

    def _moments(self) -> list[Series]:
        writer, sheet, found = self.writer, self.sheet, []
        sheet.say(
            "Cut at ",
            writer.anywhere,
            f", measured from {writer.origin_name}, and keep all that lies to the left. "
            "Take moments about the cut, so that the shear drops out.",
        )
        for i in self.pieces:
            self.say_where(i)
            if i < _MOST_CUTS:
                sheet.figure(partial(self._cut, i))
            moment, series = moment_on(writer, i)
            reduced = (self.elimination.reduced(terms)[0] for terms in series.powers)
            series = replace(series, powers=tuple(reduced))
            sides = moment, self.written(series, i, MOMENT)
            sheet.equation(self.function("M", i), *sides, tagged=True)
            found.append(series)
        return found

    def _cut(self, i: int, scales: Scales) -> Scene:
        return left_of_cut(self.layout, i, self.writer.coordinate, self.writer.letters())

    def integrated(
        self, series: Series, i: int, what: str, kind: PhysicalQuantity, factor: Magnitude = 1
    ) -> Series:
        """One more integral, whose new constant makes it `factor` times the diagram `what`."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        series, start = series.integral(), layout.stations[i]
        at = start if series.curves else layout.origin(i)
        true = piecewise.clean_value(writer.analysis.curve(what).pieces[i], at - start)
        size = total([factor * true, -true_value(series.at(at - layout.origin(i)))])
        constant = sheet.symbol("C", str(len(self.constants) + 1), size, kind)
        self.constants.append(constant)
        return Series(({constant: sheet.magnitude(1)},)) + series

    def _bending(self, i: int, moment: Series) -> tuple[Expr, Series]:
        """What the moment adds to EI v″ on one piece: in letters, and multiplied out."""
        writer, layout, M = self.writer, self.layout, self.function("M", i)
        material, (start, end) = layout.materials[i], layout.stations[i : i + 2]
        if not material.varies:
            ratio = self.sheet.number(writer.rigidity * material.compliance, RATIO)
            return ratio * M, moment.times(ratio)
        softness = piecewise.times(layout.compliances[i], [writer.rigidity])
        shares = {u: piecewise.times(p, softness) for u, p in moment.pieces(start, end).items()}
        true = writer.analysis.curve("moment").pieces[i]

        def integrand(s: Symbol) -> Expr:
            name = replace(M, argument=s.letter)
            there = Varying(name, lambda x: piecewise.value(true, x - start), s, MOMENT)
            return there / writer.ratio(i, s)

        curve = Integrated(integrand, start, shares, MOMENT)
        return M / writer.ratio(i, writer.x[i]), Series.of(curve, layout.origin(i))

    def integrate(self, i: int, moment: Series, state_law: bool = True) -> None:
        """From the moment on one piece to its slope and deflection."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        bending, curvature = self._bending(i, moment)
        heat = Integrated(
            lambda s: writer.EI * curvature_on(writer, i, s),
            layout.stations[i],
            {None: piecewise.times(layout.curvatures[i], [writer.rigidity])},
            self.kinds[0],
        )
        warmed = Series.of(heat, layout.origin(i))
        series = [curvature + warmed]
        for what, kind in zip(("slope", "deflection"), self.kinds[1:], strict=True):
            series.append(self.integrated(series[-1], i, what, kind, writer.rigidity))
        if state_law:
            laws = [bending + heat.integrand(writer.x[i])]
            if any(warmed.powers):
                laws.append(bending + self.written(warmed, i, self.kinds[0]))
            sheet.equation(writer.EI * self.function("v", i, 2), *laws)
        for k in (1, 2):
            left = writer.EI * self.function("v", i, 2 - k)
            sheet.equation(left, self.written(series[k], i, self.kinds[k]))
        self.series.append(series)

    def value(self, series: Series, i: int, station: int, kind: PhysicalQuantity) -> Expr:
        """A series at one end of its piece. Any integral with no formula is first worked out."""
        writer, sheet = self.writer, self.sheet
        x = self.layout.stations[station] - self.layout.origin(i)
        for curve in series.curves:
            if x != curve.start and not curve.is_closed:
                negative, integral = unsigned(curve.as_integral(writer, sheet.number(x, LENGTH, 6)))
                if (text := typeset(integral)) not in self._worked_out:
                    self._worked_out.add(text)
                    size = written(sheet, curve.at(x), kind)
                    sheet.say("By numerical integration:")
                    sheet.equation(integral, positive_first(opposite(size)) if negative else size)
        return written(sheet, series.at(x), kind)

    def _value(self, i: int, order: int, station: int) -> Expr:
        """EI v′ (order 1) or EI v (order 2) of a piece, at one of its ends."""
        return self.value(self.series[i][order], i, station, self.kinds[order])

    def conditions(self) -> list[LinearEquation]:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        unknowns, relations = writer.unknowns.union(self.constants), []
        last = len(self.pieces)
        for station in range(last + 1):
            for j, r in writer.holding.items():
                if layout.index[r.at] != station:
                    continue
                order, i = 1 if r.rotational else 2, min(station, last - 1)
                left = self._value(i, order, station)
                if r.member:
                    sheet.say(f"Member {r.name} changes length under its force:")
                laws = {writer.delta(j): writer.law(j)} if r.member else {}
                gives = writer.support_deflection(j)
                verb = "turn" if r.rotational else "deflect"
                name = Symbol(
                    "v", self.function("v", i).subscript, None, DISPLACEMENT, int(r.rotational)
                )
                does = f"cannot {verb}" if is_zero(gives) else f"follows {_yielding(r)}"
                sheet.say(
                    f"At {r.name} the beam {does}, so ",
                    name,
                    " = ",
                    -gives,
                    " there:",
                    briefly=(name, " = ", -gives, f" at {r.name}:"),
                )
                right = -(writer.EI * substitute(gives, laws.get))
                relations.append(state(sheet, left, right, self.kinds[order], unknowns))
            if 0 < station < last:
                for order, what in ((1, "slope"), (2, "deflection")):
                    if order == 1 and station in layout.hinges:
                        continue
                    left, right = (self._value(i, order, station) for i in (station - 1, station))
                    hinge = (
                        ", though the hinge lets the slope jump" if station in layout.hinges else ""
                    )
                    place = writer.analysis.model.place_name(station)
                    sheet.say(f"The {what} is continuous at {place}{hinge}:")
                    relations.append(state(sheet, left, right, self.kinds[order], unknowns))
        return relations + [self._chosen(i, unknowns) for i in writer.system.artificial_restraints]

    def _chosen(self, dof: int, unknowns: set[Symbol]) -> LinearEquation:
        """The condition that holds a loose beam in the position chosen for it."""
        writer, sheet = self.writer, self.sheet
        (what, node), rotational = writer.system.dofs[dof]
        station, order, movement = int(node), 1 if rotational else 2, writer.movement(dof)
        i = station if what == "turn right" else max(station - 1, 0)
        left = self._value(i, order, station)
        sheet.say("The position that was chosen gives ", movement, ":")
        right = writer.EI * sheet.signed(movement.value, movement.kind)
        return state(sheet, left, right, self.kinds[order], unknowns)

    def _result(self, moments: list[Series]) -> None:
        writer, sheet = self.writer, self.sheet
        sheet.say("Put these back into the moment and the deflection.", briefly=())
        for i, moment in enumerate(moments):
            self.say_where(i)
            for left, series, kind in (
                (self.function("M", i), moment, MOMENT),
                (writer.EI * self.function("v", i), self.series[i][2], self.kinds[2]),
            ):
                sides = [self.written(series.given(self.elimination.found), i, kind)]
                if writer.unit_system.is_symbolic and not (
                    writer.unit_system.has_units or writer.model.varies
                ):
                    sides.append(sheet.number(to_sympy(sides[0]), kind))  # factored
                sheet.equation(left, *sides, answer=True)

    def _check_curve(self) -> None:
        """Equilibrium holds for any value of a redundant, so try the finished curve as well."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        for r in sorted(writer.holding.values(), key=lambda r: -layout.index[r.at]):
            i = layout.index[r.at] - 1
            if r.rotational or i < 0 or self.series[i][2].curves:
                continue
            x = sheet.number(r.at - layout.origin(i), LENGTH, 6)
            curve = self.written(self.series[i][2].given(self.elimination.found), i, self.kinds[2])
            if len(terms_of(curve)) > 1:
                rise = writer.analysis.displacements[r.name]
                sheet.say(
                    f"The finished curve meets the support {r.name}, where ",
                    self.letter("v"),
                    " = ",
                    sheet.signed(rise, DISPLACEMENT),
                    ":",
                )
                there = substitute(curve, {writer.x[i]: x}.get)
                sheet.equation(there, writer.EI * sheet.signed(rise, DISPLACEMENT), note="✓")
                return


_KINDS = {"V": FORCE, "M": MOMENT}


def by_integration_from(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, start: str = "moment"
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
    def write(self, redundants: str | Iterable[str] | None = None, at: Magnitude = None) -> Working:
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
        self.conclude(self.forces["M"], [], at)
        return sheet.finish()

    def _loads(self) -> list[Series]:
        """The upward load per length on each piece."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        found: list[Series] = []
        straight = [load for load in writer.model.distributed if not load.curve]
        q = self.letter(load_letter(writer.unit_system) if writer.curved else "q")
        law = self.letter("EI") * self.letter("v", 4)
        if not all(map(self._is_uniform, self.pieces)):
            law = self.letter("V", 1)
        sheet.say(
            "Measure ",
            writer.anywhere,
            f" from {writer.origin_name}. Under a downward load ",
            q,
            " per length, ",
            law,
            " = ",
            -q,
            ". Point loads and couples enter later, through the conditions.",
        )
        for i, load in enumerate(intensities(layout.stations, layout.index, straight)):
            assert isinstance(load, list)
            poly = polynomials.shifted(load, layout.origin(i) - layout.stations[i])
            series = Series(tuple({None: sheet.magnitude(c)} if c != 0 else {} for c in poly))
            curves = (Series.of(curve, layout.origin(i)) for curve in curved_loads(writer, i))
            found.append(sum(curves, series))
        return found

    def _is_uniform(self, i: int) -> bool:
        """Whether EI v⁗ = −q holds on a piece."""
        material, heat = self.layout.materials[i], self.layout.curvatures[i]
        return not (material.rigid or material.varies) and isinstance(heat, list) and len(heat) < 2

    def _integrate_load(self, i: int, load: Series) -> None:
        writer, sheet = self.writer, self.sheet
        self.say_where(i)
        material, upward = self.layout.materials[i], self.written(load, i, INTENSITY)
        if self._is_uniform(i):
            ratio = sheet.number(writer.rigidity / material.rigidity, RATIO)
            sheet.equation(writer.EI * self.function("v", i, 4), ratio * upward, tagged=True)
        else:
            sheet.equation(self.function("V", i, 1), upward, tagged=True)
        plain = material.rigidity == writer.rigidity and not self.layout.curvatures[i]
        series = load
        for letter, what, primes in (("V", "shear", 3), ("M", "moment", 2)):
            series = self.integrated(series, i, what, _KINDS[letter])
            self.forces[letter].append(series)
            derivative = [writer.EI * self.function("v", i, primes)] if plain else []
            sheet.equation(
                *derivative, self.function(letter, i), self.written(series, i, _KINDS[letter])
            )
        self.integrate(i, series, state_law=not plain)

    def _beside(self, letter: str, i: int, station: int) -> Expr:
        """The shear or the moment at one end of a piece; beyond the beam there is none."""
        if i not in self.pieces:
            return ZERO
        return self.value(self.forces[letter][i], i, station, _KINDS[letter])

    def _force_conditions(self) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        """How the shear and moment jump: the conditions, and those that only give a reaction."""
        now: list[ReasonedEquation] = []
        later: list[ReasonedEquation] = []
        for station in range(len(self.layout.stations)):
            for letter in "VM":
                statement, rigid = self._jump(letter, station)
                (later if rigid else now).append(statement)
            if station in self.layout.hinges:
                place = self.writer.analysis.model.place_name(station)
                reason = (f"The hinge at {place} carries no moment:",)
                now.append(
                    ReasonedEquation(reason, self._beside("M", station, station), ZERO, MOMENT)
                )
        return now, later

    def _jump(self, letter: str, station: int) -> tuple[ReasonedEquation, bool]:
        """The balance of one point of the beam, and whether a rigid support takes part in it."""
        writer, index, kind = self.writer, self.layout.index, _KINDS[letter]
        rotational = letter == "M"
        held = [
            j
            for j, r in writer.holding.items()
            if (index[r.at], r.rotational) == (station, rotational)
        ]
        loads = [
            -self.sheet.signed(load.size, kind, 6)
            for load in writer.model.concentrated
            if (index[load.at], load.rotational) == (station, rotational)
        ]
        jump = add(
            [
                *(-writer.force[j] if rotational else writer.vertical_reaction(j) for j in held),
                *loads,
            ]
        )
        before, after = (self._beside(letter, i, station) for i in (station - 1, station))
        what, up, down = "shear", "upward force", "downward force"
        if rotational:
            what, up, down = "moment", "clockwise couple", "anticlockwise couple"
        if station == 0:
            start = f"minus the net {down}" if rotational else f"the net {up}"
            words, left, right = f"equals {start} there", after, jump
        elif station == len(self.pieces):
            end = f"the net {down}" if rotational else f"minus the net {up}"
            words, left, right = f"equals {end} there", before, opposite(jump)
        else:
            words = f"rises by the {up} there" if held else f"drops by the {down} there"
            left, right = after, before + jump
        if is_zero(jump):
            words = "is continuous" if 0 < station < len(self.pieces) else "is zero"
        reason = f"At {writer.analysis.model.place_name(station)} the {what} {words}:"
        rigid = any(writer.holding[j].flexibility == 0 for j in held)
        return ReasonedEquation((reason,), left, positive_first(right), kind), rigid
