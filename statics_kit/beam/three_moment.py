"""Continuous beams by Clapeyron's three-moment equation, with sagging moments positive."""

from __future__ import annotations

from dataclasses import replace
from math import gcd

from ..errors import InputError
from ..maths.algebra import ONE, ZERO, Expr, Symbol, children, integer, substitute
from ..maths.evaluation import fold
from ..solver.analysis import Analysis
from ..values.kinds import MOMENT
from ..working.elimination import Elimination, LinearEquation, collected, relate, state
from ..working.flexibility import letter
from ..working.sheet import Working
from ..working.writer import ReasonedEquation, in_words
from .heat import state_curvature
from .load_cases import in_numbers, load_cases, released_beam, state_movement, yields
from .released import BeyondTable, Share, Spot
from .results import RIGIDITY
from .table import formula
from .working import LEFT, RIGHT, BeamWriter


def by_three_moments(analysis: Analysis) -> Working:
    """Work a beam by the three-moment equation, or raise an error that says why it cannot be."""
    try:
        return ThreeMoments(analysis).working()
    except BeyondTable as cause:
        advice = 'Use working("integration") instead.'
        raise InputError(f'working: "three-moment" cannot serve, since {cause}. {advice}') from None


class ThreeMoments(BeamWriter):
    """Writes the method. `props` and `walls` number the force and the couple at each station."""

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        index, supports = self.layout.index, self.acting_supports.items()
        self.props = {index[r.at]: j for j, r in supports if not r.rotational}
        self.walls = {index[r.at]: j for j, r in supports if r.rotational}
        self.supported = sorted(self.props)
        self._check_supports()
        inner = [j for j, k in self.moments_over_supports.items() if k in self.supported[1:-1]]
        self.spans = released_beam(self, [*self.walls.values(), *inner])
        self.elimination = Elimination(self.sheet, self.announce)
        self.M = {k: self._bending_moment(k) for k in self.supported}
        for j in self.walls.values():  # M_A is the bending moment, so the wall's couple is M′_A
            couple = self.force[j]
            self.force[j] = self.sheet.symbol("M", couple.subscript, couple.value, MOMENT, 1)
        self.take([*self.walls.values(), *self.moments_over_supports])
        self.unknowns.update(self.M.values())

    def _check_supports(self) -> None:
        """Raise `BeyondTable` unless the beam is unbroken, rigidly supported and indeterminate."""
        if self.layout.hinges:
            raise BeyondTable("the beam has a hinge")
        for r in self.acting_supports.values():
            if r.flexibility != 0 or self.layout.index[r.at] not in self.props:
                raise BeyondTable(f"the support {r.name} gives way under load")
            if r.rotational and self.layout.index[r.at] in self.supported[1:-1]:
                raise BeyondTable(f"the beam is built in at {r.name}, between two spans")
        if not self.degree:
            raise BeyondTable("the beam is statically determinate")

    def _bending_moment(self, k: int) -> Symbol:
        """Return the letter for the moment just right of a support, or just left of the last."""
        r, side = self.restraints[self.props[k]], "left" if k == self.supported[-1] else "right"
        size = self.sheet.magnitude(self.analysis.curve("moment").at(r.at, side))
        return replace(self.sheet.symbol("M", r.name, size, MOMENT), value=size)

    def working(self) -> Working:
        """Write the whole working."""
        sheet = self.sheet
        sought = [k for k in self.supported if k in self.walls or k in self.supported[1:-1]]
        sheet.step("Support moments")
        self.assume()
        self.introduce()
        self.count([])
        redundants = in_words(self.M[k] for k in sought)
        sheet.say(f"A bending moment is positive if it sags. Take {redundants} as redundant.")
        if any(self.couples_at(k) is not ZERO for k in self.supported[1:-1]):
            sheet.say("Where a couple acts over an inner support, take the moment to its right.")
        for k in sorted(self.M.keys() - sought):
            reason, M, beyond, *_ = self._at_end(k)
            sheet.say(reason)
            known = relate(sheet, M, beyond, MOMENT, self.unknowns)
            self.elimination.isolate(known, self.M[k], via=[beyond])
        sheet.step("Three-moment equations", "compatibility")
        self._state_rules()
        moved = {j: state_movement(self, j) for j in self.acting_supports}
        equations = [self._equation(k, moved) for k in sought]
        self.elimination.solve(equations)
        sheet.step("Reactions")
        vertical = self._reactions()
        self.summarise()
        self.check([vertical])
        self.check_compatibility(equations[-1])
        return sheet.finish()

    def _at_end(self, k: int) -> ReasonedEquation:
        """Return the bending moment just inside an outer support, from all at it or beyond it."""
        M, side = self.M[k], LEFT if k == self.supported[0] else RIGHT
        equation = self._moment_is(M, k, side, f"From what acts at {M.subscript} or beyond it")
        couples = self.couples_at(k) + (self.force[self.walls[k]] if k in self.walls else ZERO)
        # A cut lies just right of its station, so from the right it has missed the couples there.
        return equation if side == LEFT else equation._replace(right=couples + equation.right)

    def _state_rules(self) -> None:
        """Give the equation in letters, with each further rule that this beam needs."""
        say, left = self.sheet.say, _in_letters("M_A*L_1 + 2*M_B*(L_1 + L_2) + M_C*L_2")
        right, term = _in_letters("-(6*A_1*x_1/L_1) - 6*A_2*x_2/L_2"), _in_letters("6*A*x/L")
        say(f"The beam has no kink over a support. So for any three in a row, {left} = {right}.")
        A, x, S, EI = letter("A"), letter("x"), letter("S", "AB"), _in_letters("6*EI")
        area = f"{A} is the area of a simple span's moment diagram, and {x} locates its centroid."
        say(f"{area} So {term} is {EI} times an end slope in the table of deflections.", briefly="")
        say(f"Write {S} for {term} of the span AB, with {x} from A, and so on.")
        if self.walls:
            say("A wall acts as a further span of zero length. Its own couple takes a prime.")
        self.state_rigidity()
        if len({self.layout.materials[k].rigidity for k in self.supported[:-1]}) > 1:
            say(f"In that equation, divide a span's terms by its rigidity over {self.EI}.")
        state_curvature(self)
        if any(map(yields, self.acting_supports.values())):
            drops = _in_letters("6*EI*((Δ_B - Δ_A)/L_1 + (Δ_B - Δ_C)/L_2)")
            say(f"Supports that drop add {drops} on the right.")
        if any(yields(self.restraints[j]) for j in self.walls.values()):
            say(f"A turned wall adds {_in_letters('6*EI*φ')}, or at the left end takes it away.")

    def _load_term(self, far: int, near: int) -> Expr:
        """Write 6Ax/L for the span between two stations, with x measured from `far`."""
        sheet, spans, names = self.sheet, self.spans, [self.M[k].subscript for k in (far, near)]
        span = next(s for s in spans.stretches if set(s.ends) == {far, near})
        spot, rules, numbers = Spot(spans.stations[near], True, span), [], ZERO
        for case in load_cases(self, spans, list(self.acting_supports)):
            for loading in case.loadings:
                # A load at or beyond an outer support acts through the moment there.
                at_end = loading.case.a == "0" and loading.to not in self.supported[1:-1]
                if case.factor or loading.stretch != span or at_end:
                    continue
                for share in spans.shares(loading, spot):
                    rule, sense = _load_formula(share), share.sign if far < near else -share.sign
                    numbers += integer(sense) * in_numbers(self, share._replace(formula=rule))
                    shown = integer(sense) * rule if loading.case.load == "couple" else rule
                    origin = f" with {letter('a')} from {self.M[loading.origin].subscript}"
                    rules.append(f"{loading.case.words}, {shown}{origin * (loading.case.a == 'a')}")
        if not rules:
            return ZERO
        joiner = "" if len("".join(names)) == 2 else ","
        S = sheet.symbol("S", joiner.join(names), sheet.evaluate(numbers), RIGIDITY)
        sheet.say(f"From {' to '.join(names)} ({'; '.join(rules)}):")
        sheet.equation(S, numbers, sheet.number(S.value, RIGIDITY))
        return S

    def _equation(self, k: int, moved: dict[int, Expr]) -> LinearEquation:
        """Write the equation about station k. `moved` is each support's drop or turn."""
        sheet, stations, place = self.sheet, self.layout.stations, self.supported.index(k)
        outer, lengths, loads, turns = [ZERO, ZERO], ZERO, ZERO, ZERO
        for far in self.supported[:place][-1:] + self.supported[place + 1 :][:1]:
            start, end = sorted([far, k])
            L, ratio = self.arm(stations[end], stations[start]), self.ratio(start, self.anywhere)
            outer[far > k] = self.M[far] * L / ratio
            lengths += L / ratio
            loads -= self._load_term(far, k) / ratio
            turns += (moved[self.props[k]] - moved[self.props[far]]) / L
        if k in self.walls:
            turns += moved[self.walls[k]] if place else -moved[self.walls[k]]
        left = outer[0] + integer(2) * self.M[k] * lengths + outer[1]
        right = loads + integer(6) * self.EI * turns
        sheet.say(f"So at {self.M[k].subscript}:")
        sheet.equation(left, right)
        terms = self.elimination.known(relate(sheet, left, right, RIGIDITY, self.unknowns).terms)
        return state(sheet, *collected(sheet, terms, RIGIDITY), RIGIDITY, self.unknowns)

    def _reactions(self) -> LinearEquation:
        """Find the reactions one at a time. Return the equation of vertical equilibrium."""
        equations = [self._at_end(k) for k in self.walls]
        equations += [self.moment_over(self.M[k], k, LEFT) for k in self.supported[1:-1]]
        equations.append(self.moment_over(self.M[self.supported[-2]], self.supported[-2], RIGHT))
        for reason, left, right, kind, _ in [*equations, self.balance()[0][0]]:
            self.sheet.say(reason)
            equation = relate(self.sheet, left, right, kind, self.unknowns)
            self.elimination.solve_at_once(equation)
        return equation


def _load_formula(share: Share) -> Expr:
    """Multiply one of the table's slopes by 6EI and cancel, so that qL³/24EI gives qL³/4."""
    above, below = children(share.formula)
    rest = fold(below, lambda leaf: leaf if type(leaf) is Symbol and leaf.letter != "EI" else ONE)
    divisor = fold(below, lambda leaf: 1 if type(leaf) is Symbol else leaf.value)
    EI, common = formula("EI") if share.loading.case.load == "heat" else ONE, gcd(6, divisor)
    return integer(6 // common) * EI * above / (integer(divisor // common) * rest)


def _in_letters(text: str) -> Expr:
    """Read a general formula, in which an underscore begins a subscript."""
    return substitute(formula(text), lambda symbol: letter(*symbol.letter.split("_")))
