"""Beams by integration: EI v″ = M twice, or EI v⁗ = −q four times.

The two methods differ only in how they reach the bending moment. After that both integrate it
twice, write the conditions that fix the constants, solve them, and check the result.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ..drawing.scene import Scales, Scene
from ..errors import InputError
from ..maths import algebra, polynomials
from ..maths.algebra import ZERO, Expr, Symbol, is_zero, opposite, positive_first, substitute
from ..maths.evaluation import to_sympy
from ..maths.typeset import typeset
from ..parts.part import check_choice
from ..parts.supports import Restraint
from ..solver.analysis import Analysis
from ..straight import pieces as piecewise
from ..straight.curves import intensities
from ..straight.sketch import load_letter
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RATIO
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
    """Work a beam from its moment. `at` is a position whose deflection and slope are wanted too."""
    return FromMoment(BeamWriter(analysis)).write(redundants, at)


def by_integration_from(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, start: str = "moment"
) -> Working:
    """Work a beam by integration, starting from its "moment" or from its "load"."""
    check_choice(start, ("moment", "load"), "working, start")
    if start == "moment":
        return by_integration(analysis, redundants)
    if redundants is not None:
        raise InputError(
            "working: starting from the load needs no redundants. Leave out one or the other."
        )
    return FromLoad(BeamWriter(analysis)).write()


def _letter(name: str, primes: int = 0) -> Symbol:
    """Return a letter for a sentence, which has no value."""
    return Symbol(name, "", None, RATIO, primes)


def _what_yields(restraint: Restraint) -> str:
    """Name what lets the beam move at a support."""
    if restraint.member:
        return "the end of that member"
    if restraint.flexibility != 0:
        return "the spring, which gives by its reaction over its stiffness"
    if restraint.sense:
        return "the gap down to its support"
    return f"its support, which has {'turned' if restraint.rotational else 'moved'}"


class Integration:
    """The steps that the two methods share.

    `series[what][i]` is the "shear", "moment", "slope" or "deflection" on piece i, in terms of the
    unknowns. The slope and the deflection are kept multiplied by EI, and `kinds` allows for that.
    """

    def __init__(self, writer: BeamWriter) -> None:
        self.writer, self.sheet, self.layout = writer, writer.sheet, writer.layout
        self.elimination = Elimination(self.sheet, writer.announce)
        self.pieces = range(len(self.layout.moments))
        self.kinds = {"load": INTENSITY, "shear": FORCE, "moment": MOMENT}
        for what, power in ("curvature", 2), ("slope", 1), ("deflection", 0):
            self.kinds[what] = writer.times_rigidity(DISPLACEMENT / LENGTH**power)
        self.series: dict[str, list[Series]] = {what: [] for what in self.kinds}
        self.constants: list[Symbol] = []
        self.equilibrium: list[LinearEquation] = []
        self._worked_out: set[str] = set()  # the integrals whose values have been shown

    def finish(self, at: Magnitude = None) -> Working:
        """Write all that follows the integrals, from the conditions to the check."""
        writer, sheet = self.writer, self.sheet
        sheet.step(f"Boundary{' and continuity' if len(self.pieces) > 1 else ''} conditions")
        self.solve(self._conditions())
        writer.stresses()
        sheet.step("Result")
        self._result()
        writer.summarise()
        if at is not None:
            self._read_off(at)
        sheet.step("Check", "check")
        writer.check_moments(self.equilibrium)
        if not writer.check_release():
            self._check_curve()
        writer.check_assumptions()
        return sheet.finish()

    @property
    def lacks_stiffness(self) -> bool:
        """Whether EI was left out, and heat or a moving support keeps it from cancelling."""
        restraints = self.writer.acting_supports.values()
        yields = any(r.flexibility != 0 or r.initial_deformation != 0 for r in restraints)
        has_other_causes = yields or any(self.layout.curvatures)
        return has_other_causes and bool(self.writer.analysis.unknown_stiffness)

    def function(self, letter: str, i: int, primes: int = 0) -> Symbol:
        """Return the symbol for V(x), M(x) or v(x) on piece i, or for a derivative of that."""
        writer, layout = self.writer, self.layout
        what, kind = _DIAGRAMS[letter]
        piece = writer.analysis.curve(what).pieces[i]
        for _ in range(primes):
            piece = piecewise.derivative(piece)
        along = writer.x[i].value + layout.origin(i) - layout.stations[i]
        size = piecewise.clean_value(piece, along)
        if primes and letter == "v":
            kind = ANGLE if primes == 1 else RATIO / LENGTH ** (primes - 1)
        else:
            kind /= LENGTH**primes
        subscript = str(i + 1) if len(self.pieces) > 1 else ""
        return self.sheet.symbol(letter, subscript, size, kind, primes, writer.coordinate)

    def written(self, series: Series, what: str, i: int) -> Expr:
        """Write a series in the x of piece i, in the units of `what`."""
        return series.written(self.writer, self.writer.x[i], self.kinds[what])

    def say_where(self, i: int) -> None:
        if len(self.pieces) > 1:
            self.sheet.say(f"From {self.writer.piece_name(i)}:")

    # Integrating.

    def integrated(self, series: Series, what: str, i: int) -> Series:
        """Integrate once with a new constant, and keep the result as `what` on piece i."""
        writer, layout = self.writer, self.layout
        series, start = series.integral(), layout.stations[i]
        # Like every symbol, the constant knows its value. Comparing with the solution gives that.
        at = start if series.curves else layout.origin(i)
        solved = piecewise.clean_value(writer.analysis.curve(what).pieces[i], at - start)
        if what in ("slope", "deflection"):
            solved *= writer.rigidity
        size = total([solved, -true_value(series.at(at - layout.origin(i)))])
        constant = self.sheet.symbol("C", str(len(self.constants) + 1), size, self.kinds[what])
        self.constants.append(constant)
        self.series[what].append(Series.multiple(constant, [self.sheet.magnitude(1)]) + series)
        return self.series[what][i]

    def _bending(self, i: int) -> tuple[Expr, Series]:
        """Return what the moment adds to EI v″ on piece i: in letters, and multiplied out."""
        writer, layout, M = self.writer, self.layout, self.function("M", i)
        material, moment = layout.materials[i], self.series["moment"][i]
        if not material.varies:
            ratio = self.sheet.number(writer.rigidity * material.compliance, RATIO)
            return ratio * M, moment.scaled(ratio)
        start, end = layout.stations[i : i + 2]
        softness = piecewise.times(layout.compliances[i], [writer.rigidity])
        shares = {u: piecewise.times(p, softness) for u, p in moment.pieces(start, end).items()}
        solved = writer.analysis.curve("moment").pieces[i]

        def integrand(s: Symbol) -> Expr:
            name = replace(M, argument=s.letter)
            there = algebra.Varying(name, lambda x: piecewise.value(solved, x - start), s, MOMENT)
            return there / writer.ratio(i, s)

        curve = Integrated(integrand, start, shares, MOMENT)
        return M / writer.ratio(i, writer.x[i]), Series.of(curve, layout.origin(i))

    def integrate_moment(self, i: int, state_law: bool = True) -> None:
        """Go from the moment on piece i to its slope and deflection."""
        writer, sheet, layout = self.writer, self.sheet, self.layout

        def EI_kappa(x: Symbol) -> Expr:
            return writer.EI * curvature_on(writer, i, x)

        bending, from_moment = self._bending(i)
        heat = piecewise.times(layout.curvatures[i], [writer.rigidity])
        curve = Integrated(EI_kappa, layout.stations[i], {None: heat}, self.kinds["curvature"])
        from_heat = Series.of(curve, layout.origin(i))
        slope = self.integrated(from_moment + from_heat, "slope", i)
        deflection = self.integrated(slope, "deflection", i)
        if state_law:
            sides = [bending + EI_kappa(writer.x[i])]
            if any(from_heat.powers):
                sides.append(bending + self.written(from_heat, "curvature", i))
            sheet.equation(writer.EI * self.function("v", i, 2), *sides)
        sheet.equation(writer.EI * self.function("v", i, 1), self.written(slope, "slope", i))
        sheet.equation(writer.EI * self.function("v", i), self.written(deflection, "deflection", i))

    # The conditions.

    def value(self, what: str, i: int, station: int) -> Expr:
        """Return `what` at one end of piece i. Any integral with no formula is first worked out."""
        if i not in self.pieces:
            return ZERO  # beyond the beam there is no shear or moment
        sheet, series, kind = self.sheet, self.series[what][i], self.kinds[what]
        x = self.layout.stations[station] - self.layout.origin(i)
        for curve in series.curves:
            if x == curve.start or curve.is_closed:
                continue
            there = sheet.number(x, LENGTH, 6)
            negative, integral = algebra.unsigned(curve.as_integral(self.writer, there))
            if typeset(integral) not in self._worked_out:
                self._worked_out.add(typeset(integral))
                size = written(sheet, curve.at(x), kind)
                sheet.say("By numerical integration:")
                sheet.equation(integral, positive_first(opposite(size)) if negative else size)
        return written(sheet, series.at(x), kind)

    def _conditions(self) -> list[LinearEquation]:
        """Write every condition on the slope and the deflection, from left to right."""
        writer, conditions = self.writer, []
        for station in range(len(self.layout.stations)):
            for j, restraint in writer.acting_supports.items():
                if self.layout.index[restraint.at] == station:
                    conditions.append(self._at_support(j, station))
            if 0 < station < len(self.pieces):
                if station not in self.layout.hinges:
                    conditions.append(self._continuity("slope", station))
                conditions.append(self._continuity("deflection", station))
        return conditions + [self._chosen(dof) for dof in writer.system.artificial_restraints]

    def _condition(self, left: Expr, right: Expr, what: str) -> LinearEquation:
        unknowns = self.writer.unknowns.union(self.constants)
        return state(self.sheet, left, right, self.kinds[what], unknowns)

    def _at_support(self, j: int, station: int) -> LinearEquation:
        """Write that the beam moves just as far as the support that exerts force j."""
        writer, sheet, restraint = self.writer, self.sheet, self.writer.acting_supports[j]
        what, verb = ("slope", "turn") if restraint.rotational else ("deflection", "deflect")
        i, primes = min(station, self.pieces[-1]), int(restraint.rotational)
        left, laws = self.value(what, i, station), {}
        if restraint.member:
            sheet.say(f"Member {restraint.name} changes length under its force:")
            laws[writer.delta(j)] = writer.law(j)
        downward = writer.support_deflection(j)
        v = Symbol("v", self.function("v", i).subscript, None, DISPLACEMENT, primes)
        does = f"cannot {verb}" if is_zero(downward) else f"follows {_what_yields(restraint)}"
        sheet.say(
            f"At {restraint.name} the beam {does}, so {v} = {-downward} there:",
            briefly=f"{v} = {-downward} at {restraint.name}:",
        )
        return self._condition(left, -(writer.EI * substitute(downward, laws.get)), what)

    def _continuity(self, what: str, station: int) -> LinearEquation:
        """Write that the slope or the deflection is the same on both sides of a station."""
        left, right = self.value(what, station - 1, station), self.value(what, station, station)
        place = self.writer.analysis.model.place_name(station)
        hinge = ", though the hinge lets the slope jump" if station in self.layout.hinges else ""
        self.sheet.say(f"The {what} is continuous at {place}{hinge}:")
        return self._condition(left, right, what)

    def _chosen(self, dof: int) -> LinearEquation:
        """Write that an under-restrained beam stays in the position that was chosen for it."""
        writer, sheet = self.writer, self.sheet
        (name, node), rotational = writer.system.dofs[dof]
        what = "slope" if rotational else "deflection"
        station, moved = int(node), writer.displacement_letter(dof)
        left = self.value(what, station if name == "turn right" else max(station - 1, 0), station)
        sheet.say(f"The position that was chosen gives {moved}:")
        return self._condition(left, writer.EI * sheet.signed(moved.value, moved.kind), what)

    # The answers.

    def solve(self, conditions: list[LinearEquation]) -> None:
        """Solve the conditions for the constants and the redundants."""
        self.sheet.step("Solve")
        for condition in conditions:
            if condition.left in self.constants and is_zero(condition.right):
                self.elimination.assume_zero(condition.unknowns[0])  # it needs no second line
        self.elimination.solve(conditions)

    def _solved(self, what: str, i: int) -> Series:
        """Return `what` on piece i, with the values that were found for the unknowns."""
        return self.series[what][i].given(self.elimination.found)

    def _result(self) -> None:
        """Write the moment and the deflection on each piece, with no unknowns left."""
        writer, sheet, unit_system = self.writer, self.sheet, self.writer.unit_system
        may_factor = unit_system.is_symbolic and not (unit_system.has_units or writer.model.varies)
        sheet.say("Put these back into the moment and the deflection.", briefly="")
        for i in self.pieces:
            self.say_where(i)
            M, v = self.function("M", i), self.function("v", i)
            for what, left in ("moment", M), ("deflection", writer.EI * v):
                sides = [self.written(self._solved(what, i), what, i)]
                if may_factor:
                    sides.append(sheet.number(to_sympy(sides[0]), self.kinds[what]))
                sheet.equation(left, *sides, answer=True)

    def _read_off(self, at: Magnitude) -> None:
        """Read the deflection and the slope of one point from the deflected shape."""
        writer, sheet, name = self.writer, self.sheet, self.writer.point_name(at)
        i, there = writer.analysis.curve("deflection").piece_at(at), sheet.number(at, LENGTH, 6)
        sheet.step(f"Deflection and slope at {name}")
        sheet.say(f"At {name}, {there} from the left end, that shape gives:")
        for what, letter, kind in ("deflection", "v", DISPLACEMENT), ("slope", "θ", ANGLE):
            size = writer.analysis.curve(what).at(at)
            moved = sheet.symbol(letter, name, size, kind)
            if not all(curve.is_closed for curve in self.series[what][i].curves):
                integrals = self._solved(what, i).written(writer, there, self.kinds[what])
                product = sheet.signed(size * writer.rigidity, self.kinds[what])
                sheet.equation(writer.EI * moved, integrals, product)
            note = f"({'anticlockwise' if kind == ANGLE else 'upward'} is positive)"
            sheet.equation(moved, writer.displacement_shown(size, kind), note=note, answer=True)

    def _check_curve(self) -> None:
        """Show that the deflected shape meets the last support at which that is not obvious.

        Equilibrium alone is a weak check, since it holds for any value of a redundant.
        """
        writer, sheet, layout = self.writer, self.sheet, self.layout
        for r in sorted(writer.acting_supports.values(), key=lambda r: -layout.index[r.at]):
            i = layout.index[r.at] - 1
            if r.rotational or i < 0 or self.series["deflection"][i].curves:
                continue
            shape = self.written(self._solved("deflection", i), "deflection", i)
            if len(algebra.terms_of(shape)) > 1:
                x, v = sheet.number(r.at - layout.origin(i), LENGTH, 6), _letter("v")
                size = sheet.signed(writer.analysis.displacements[r.name], DISPLACEMENT)
                sheet.say(f"The finished curve meets the support {r.name}, where {v} = {size}:")
                sheet.equation(substitute(shape, {writer.x[i]: x}.get), writer.EI * size, note="✓")
                return


class FromMoment(Integration):
    """Finds the moment by statics, in terms of the redundants, and integrates it twice."""

    def write(self, redundants: str | Iterable[str] | None, at: Magnitude) -> Working:
        writer, sheet = self.writer, self.sheet
        released = writer.release(redundants).redundants
        sheet.step("Equilibrium")
        self._reactions(released)
        sheet.step("Bending moment")
        self._moments()
        if self.lacks_stiffness:
            sheet.say(f"{writer.analysis.unknown_stiffness} So its deflection cannot be found.")
            writer.check(self.equilibrium)
            return sheet.finish()
        sheet.step("Integrate twice")
        writer.state_rigidity()
        state_curvature(writer)
        for i in self.pieces:
            self.say_where(i)
            self.integrate_moment(i)
        return self.finish(at)

    def _reactions(self, redundants: Sequence[int]) -> None:
        """Write equilibrium, and solve it for the other reactions in terms of the redundants."""
        writer = self.writer
        writer.assume()
        writer.introduce()
        self.equilibrium = writer.write(writer.balance()[0])
        writer.count(self.equilibrium)
        kept = [writer.force[j] for j in redundants]
        over_supports = [
            writer.over_support(j) for j in redundants if j in writer.moments_over_supports
        ]
        if kept:
            taken = f"{in_words(kept)} as the {'redundants' if len(kept) > 1 else 'redundant'}"
            self.sheet.say(f"Take {taken}, and find the other reactions from that.")
        self.elimination.solve(self.equilibrium + writer.write(over_supports), keep=kept)

    def _moments(self) -> None:
        """Cut each piece, and write its moment in terms of the redundants."""
        writer, sheet = self.writer, self.sheet
        sheet.say(
            f"Cut at {writer.anywhere}, measured from {writer.origin_name}, and keep all that lies "
            "to the left. Take moments about the cut, so that the shear drops out."
        )
        for i in self.pieces:
            self.say_where(i)
            if i < _MOST_CUTS:
                sheet.figure(partial(self._draw_cut, i))
            moment, series = moment_on(writer, i)
            reduced = (self.elimination.reduced(terms)[0] for terms in series.powers)
            series = replace(series, powers=tuple(reduced))
            self.series["moment"].append(series)
            multiplied_out = self.written(series, "moment", i)
            sheet.equation(self.function("M", i), moment, multiplied_out, tagged=True)

    def _draw_cut(self, i: int, scales: Scales) -> Scene:
        return left_of_cut(self.layout, i, self.writer.coordinate, self.writer.letters())


class FromLoad(Integration):
    """Integrates the load four times. The jumps in shear and moment take the place of statics."""

    def write(self) -> Working:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        if self.lacks_stiffness:
            writer.analysis.need_stiffness()
        sheet.step("Load")
        writer.assume()
        writer.introduce()
        writer.state_rigidity()
        state_curvature(writer)
        q = _letter(load_letter(writer.unit_system) if writer.curved else "q")
        is_uniform = all(map(self._is_uniform, self.pieces))
        law = _letter("EI") * _letter("v", 4) if is_uniform else _letter("V", 1)
        sheet.say(
            f"Measure {writer.anywhere} from {writer.origin_name}. Under a downward load {q} per "
            f"length, {law} = {-q}. Point loads and couples enter later, through the conditions."
        )
        sheet.step("Integrate four times")
        sheet.say("The first two integrals give the shear and the sagging moment.")
        linear = [load for load in writer.model.distributed if not load.curve]
        for i, piece in enumerate(intensities(layout.stations, layout.index, linear)):
            assert isinstance(piece, list)
            poly = polynomials.shifted(piece, layout.origin(i) - layout.stations[i])
            load = Series.multiple(None, [sheet.magnitude(c) for c in poly])
            for curve in curved_loads(writer, i):
                load += Series.of(curve, layout.origin(i))
            self._integrate_load(i, load)
        return self.finish()

    def _is_uniform(self, i: int) -> bool:
        """Say whether EI v⁗ = −q holds on piece i, which needs a constant EI and even heat."""
        material, heat = self.layout.materials[i], self.layout.curvatures[i]
        return not (material.rigid or material.varies) and isinstance(heat, list) and len(heat) < 2

    def _integrate_load(self, i: int, series: Series) -> None:
        """Go from the upward load on piece i to its shear, moment, slope and deflection."""
        writer, sheet = self.writer, self.sheet
        self.say_where(i)
        material, upward = self.layout.materials[i], self.written(series, "load", i)
        if self._is_uniform(i):
            ratio = sheet.number(writer.rigidity / material.rigidity, RATIO)
            sheet.equation(writer.EI * self.function("v", i, 4), ratio * upward, tagged=True)
        else:
            sheet.equation(self.function("V", i, 1), upward, tagged=True)
        # With the usual EI and no heat, V and M are simply EI v‴ and EI v″.
        is_plain = material.rigidity == writer.rigidity and not self.layout.curvatures[i]
        for letter, what, primes in ("V", "shear", 3), ("M", "moment", 2):
            series = self.integrated(series, what, i)
            derivative = [writer.EI * self.function("v", i, primes)] if is_plain else []
            sheet.equation(*derivative, self.function(letter, i), self.written(series, what, i))
        self.integrate_moment(i, state_law=not is_plain)

    def solve(self, conditions: list[LinearEquation]) -> None:
        """Add the conditions on the shear and the moment, and solve.

        A jump at a rigid support fixes no constant, so it is kept to give that reaction afterwards.
        """
        writer, sheet, model = self.writer, self.sheet, self.layout.model
        now: list[ReasonedEquation] = []
        later: list[ReasonedEquation] = []
        for station in range(len(self.layout.stations)):
            for what in ("shear", "moment"):
                jump, is_rigid = self._jump(what, station)
                (later if is_rigid else now).append(jump)
            if station in self.layout.hinges:
                words = f"The hinge at {model.place_name(station)} carries no moment:"
                M = self.value("moment", station, station)
                now.append(ReasonedEquation(words, M, ZERO, MOMENT))
        super().solve(conditions + writer.write(now, self.constants))
        if later:
            sheet.step("Reactions")
        unknowns = writer.unknowns.union(self.constants)
        for reason, left, right, kind, _ in later:
            sheet.say(reason)
            if not self.elimination.solve_at_once(relate(sheet, left, right, kind, unknowns)):
                self.elimination.solve([state(sheet, left, right, kind, unknowns)])

    def _jump(self, what: str, station: int) -> tuple[ReasonedEquation, bool]:
        """Return the jump in shear or moment at a station, and whether a rigid support acts."""
        writer, index, kind = self.writer, self.layout.index, self.kinds[what]
        rotational = what == "moment"
        causes, supports = [], []
        for j, restraint in writer.acting_supports.items():
            if index[restraint.at] == station and restraint.rotational == rotational:
                supports.append(restraint)
                causes.append(-writer.force[j] if rotational else writer.vertical_reaction(j))
        for load in writer.model.concentrated:
            if index[load.at] == station and load.rotational == rotational:
                causes.append(-self.sheet.signed(load.size, kind, 6))
        jump = algebra.add(causes)
        before, after = self.value(what, station - 1, station), self.value(what, station, station)

        up, down = "upward force", "downward force"
        at_start, at_end = f"the net {up}", f"minus the net {up}"
        if rotational:
            up, down = "clockwise couple", "anticlockwise couple"
            at_start, at_end = f"minus the net {down}", f"the net {down}"
        if station == 0:
            words, left, right = f"equals {at_start} there", after, jump
        elif station == len(self.pieces):
            words, left, right = f"equals {at_end} there", before, opposite(jump)
        else:
            words = f"rises by the {up} there" if supports else f"drops by the {down} there"
            left, right = after, before + jump
        if is_zero(jump):
            words = "is continuous" if 0 < station < len(self.pieces) else "is zero"
        reason = f"At {writer.analysis.model.place_name(station)} the {what} {words}:"
        is_rigid = any(restraint.flexibility == 0 for restraint in supports)
        return ReasonedEquation(reason, left, positive_first(right), kind), is_rigid
