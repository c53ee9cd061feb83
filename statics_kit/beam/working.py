"""What the methods for beams share: equilibrium, the redundants, and the closing summary."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..drawing.scene import Scales, unmarked
from ..errors import InputError
from ..maths.algebra import ZERO, Expr, Integral, Number, Symbol, add, with_positive_left
from ..parts.profiles import position
from ..parts.supports import Guided, Restraint
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, sign, total
from ..working.elimination import LinearEquation
from ..working.redundants import released
from ..working.writer import ReasonedEquation
from .diagrams import brief
from .extremes import extreme, has_fixed_shape
from .load_cases import check_by_table
from .rigidity import RigidityWriter
from .sketch import BeamSketch

if TYPE_CHECKING:
    from .structure import Beam

MOST_PIECES = 16


class BeamWriter(RigidityWriter):
    def __init__(self, analysis: Analysis[Beam]) -> None:
        layout = analysis.model.layout
        walls = {layout.index[r.at] for r in analysis.model.restraints if r.rotational}
        inner = set(layout.nodes[1:-1]) - walls - layout.hinges
        # The moment in the beam over an inner support can be a redundant too.
        self.over = {e.force: e.pieces[0] for e in layout.elements if e.pieces[0] in inner}
        super().__init__(analysis)
        self.unknowns = {self.force[j] for j in self.holding}
        self.redundants: list[int] = []
        self.letter = "F"  # heads a column of forces, where R₀ would read as one reaction
        letters = (letter for letter in "suη" if not self.unit_system.has_symbol(letter))
        self.along = Symbol(next(letters, "s"), "", None, LENGTH)  # within an integral up to x

    def check_size(self, analysis: Analysis) -> None:
        if (count := len(self.layout.moments)) > MOST_PIECES:
            raise InputError(
                f"The supports and loads cut this beam into {count} pieces, and the working would "
                f"be too long to read; the limit is {MOST_PIECES}. The solution still holds "
                "every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        if not self.system.forces[j].internal:
            return super()._force_symbol(j)
        if j not in self.over:
            return Symbol("", "", None, FORCE)  # never shown
        return self.sheet.symbol(
            "M", self.analysis.model.place_name(self.over[j]), self.analysis.state.forces[j], MOMENT
        )

    def movement(self, i: int) -> Symbol:
        (what, node), rotational = self.system.dofs[i]
        letter, kind = ("θ", ANGLE) if rotational else ("v", DISPLACEMENT)
        place, moved = (
            self.analysis.model.place_name(int(node)),
            self.analysis.state.displacements[i],
        )
        return self.sheet.symbol(letter, place, moved, kind, primes=int(what == "turn right"))

    def sketch(self, scales: Scales) -> BeamSketch:
        return BeamSketch(self.analysis.model, scales)

    @cached_property
    def x(self) -> list[Symbol]:
        """The position in each piece. Lines hold for any; it has one value in `Working.values`."""
        pieces, letter = list(pairwise(self.layout.stations)), self.coordinate
        if not self.model.varies:
            shortest = min((b - a for a, b in pieces), key=self.unit_system.approx)
            return [self.sheet.symbol(letter, "", shortest * 7 / 19, LENGTH)] * len(pieces)
        # A function may mean nothing beyond its own piece, so each has a value within it.
        named = (
            self.sheet.symbol(letter, str(n) if n > 1 else "", (12 * a + 7 * b) / 19, LENGTH)
            for n, (a, b) in enumerate(pieces, 1)
        )
        return [replace(x, subscript="") for x in named]

    def in_x(self, formula: Any, x: Symbol, kind: PhysicalQuantity) -> Expr:
        """An exact formula in `position()`, as one in the x of a piece."""
        import sympy

        negative = formula.could_extract_minus_sign()
        size = -formula if negative else formula
        named, lettered = (size.xreplace({position(): sympy.Symbol(n)}) for n in (x.name, x.letter))
        shown = Number(named, kind, None, decimals=self.unit_system.shown(lettered, kind))
        return -shown if negative else shown

    def point_name(self, at: Magnitude) -> str:
        """The name of the support at a position, or else a letter that is not in use."""
        places = self.model.places
        named = (name for name, place in places.items() if total([place, -at]) == 0)
        free = (
            c for c in "CDFGHJKNSUXYZ" if c not in places and not self.unit_system.has_symbol(c)
        )
        return next(named, None) or next(free, "point")

    def introduce(self) -> None:
        places = self.layout.stations
        if not all(sign(b - a) == 1 for a, b in pairwise(places)):
            order = [part for at in places for part in (" < ", self.sheet.number(at, LENGTH))]
            self.sheet.say("Positions are taken to lie in the order ", *order[1:], ".")
        self.sheet.say("Cut the beam free, with upward forces and anticlockwise moments positive.")
        self.draw_free_body()
        self.explain_free_body()

    def moment_from_left(self, station: int, x: Expr | None = None) -> Expr:
        """The sagging moment just right of a station, from everything to the left of the cut.

        With `x` the cut lies anywhere in the piece that starts there, and a curved load that
        it passes through is left out.
        """
        sheet, index, stations = self.sheet, self.layout.index, self.layout.stations

        def lever(at: Magnitude) -> Expr:
            return (
                self.arm(stations[station], at)
                if x is None
                else x + self.arm(self.layout.origin(station), at)
            )

        terms = [
            -self.force[j] if r.rotational else self.vertical_reaction(j) * lever(r.at)
            for j, r in self.holding.items()
            if index[r.at] <= station
        ]
        for load in self.model.concentrated:
            if index[load.at] <= station:
                size = sheet.signed(load.size, MOMENT if load.rotational else FORCE, 6)
                terms.append(-size if load.rotational else -(size * lever(load.at)))
        for spread in self.model.distributed:
            if index[spread.end] <= station:
                terms += [-(force * lever(at)) for force, at in self.resultants(spread)]
            elif index[spread.start] <= station and not spread.curve:
                terms += self.partial_moment(spread, lever(spread.start))
        if x is None:
            terms += [-sheet.signed(cut.value, MOMENT) for cut in self._cut_curves(station, -1)]
        return add(terms)

    def _cut_curves(self, station: int, side: int) -> list[Integral]:
        """The hogging moment of each curved load that is cut, from the left (−1) or right (1)."""
        index, x, found = self.layout.index, self.anywhere, []
        cut = self.layout.stations[station]
        there = self.sheet.number(cut, LENGTH, 6)
        for load in self.curved:
            if index[load.start] < station < index[load.end]:
                part = load.between(*((cut, load.end) if side > 0 else (load.start, cut)))
                force, moment = part.integrals()
                hogging = side * total([moment, force * (part.start - cut)])
                arm = x - there if side > 0 else there - x
                found.append(self.load_integral(part, arm, hogging, MOMENT))
        return found

    def moment_at(self, words: str, station: int, M: Expr, side: int = -1) -> ReasonedEquation:
        """That the bending moment at a station is M, from what lies to one side."""
        reason: list[str | Expr] = [words]
        for i, cut in enumerate(self._cut_curves(station, side)):
            size = self.sheet.signed(cut.value, MOMENT)
            reason += [" and " if i else ", with ", cut, " = ", size]
        moment = self._moment_from_right(station) if side > 0 else self.moment_from_left(station)
        sides = (moment, M) if M is ZERO else (M, moment)
        return ReasonedEquation((*reason, ":"), *sides, MOMENT)

    @property
    def origin_name(self) -> str:
        return "each piece's own left end" if self.layout.is_local else "the left end"

    @property
    def _pivot(self) -> Restraint:
        """The support about which moments are taken."""
        lifts = [r for r in self.holding.values() if not r.rotational] or self.model.restraints
        walls = {r.name for r in self.holding.values() if r.rotational}
        return min(lifts, key=lambda r: (r.name not in walls, self.unit_system.approx(r.at)))

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        pivot = self._pivot
        statements = [
            ReasonedEquation(
                ("The vertical forces balance:",), *with_positive_left(*self.vertical()), FORCE
            ),
            ReasonedEquation(
                (f"So do the moments about {pivot.name}:",),
                *with_positive_left(*self.moments(pivot.at)),
                MOMENT,
            ),
        ]
        for hinge in sorted(self.layout.hinges):
            name = self.analysis.model.place_name(hinge)
            words = f"The hinge at {name} carries no moment. From its left"
            statements.append(self.moment_at(words, hinge, ZERO))
        return statements, []

    def over_supports(self) -> list[ReasonedEquation]:
        """What links each redundant bending moment to the reactions."""
        statements = []
        for j in sorted(self.over.keys() & self.redundants):
            M, station = self.force[j], self.over[j]
            statements.append(self.over_support(j))
            if sum(self.layout.index[r.at] > station for r in self.holding.values()) == 1:
                statements.append(self.moment_at("And from the right", station, M, 1))
        return statements

    def over_support(self, j: int) -> ReasonedEquation:
        M = self.force[j]
        words = f"The moment over {M.subscript}"
        if ("force", M.subscript) in self.analysis.index:
            words = f"The beam's bending moment where {M.subscript} is attached"
        return self.moment_at(f"{words} is, from the left", self.over[j], M)

    def _work_out_moment(self, j: int) -> None:
        """A bending moment that was no redundant, from the reactions."""
        reason, *sides, _, _ = self.over_support(j)
        sheet, M = self.sheet, self.force[j]
        formula = next(side for side in sides if side is not M)
        assert isinstance(formula, Expr)
        sheet.say(*reason)
        sheet.equation(M, sheet.in_numbers(formula), sheet.number(M.value, MOMENT))

    def _moment_from_right(self, station: int) -> Expr:
        """The sagging moment just right of a station, from everything to the right of the cut."""
        index, cut = self.layout.index, self.layout.stations[station]
        terms = [
            self.force[j] if r.rotational else self.vertical_reaction(j) * self.arm(r.at, cut)
            for j, r in self.holding.items()
            if index[r.at] > station
        ]
        for load in self.model.concentrated:
            if index[load.at] > station:
                size = self.sheet.signed(load.size, MOMENT if load.rotational else FORCE, 6)
                terms.append(size if load.rotational else -(size * self.arm(load.at, cut)))
        for q in self.model.distributed:
            if index[q.start] < station < index[q.end]:
                if q.curve:
                    continue
                q = q._replace(start=cut, first=q.intensity(cut))
            if index[q.end] > station:
                terms += [-(force * self.arm(at, cut)) for force, at in self.resultants(q)]
        terms += [-self.sheet.signed(part.value, MOMENT) for part in self._cut_curves(station, 1)]
        return add(terms)

    def take(self, redundants: list[int]) -> None:
        self.redundants = redundants
        self.unknowns |= {self.force[j] for j in redundants}

    def release(self, asked: str | Iterable[str] | None) -> Release:
        release = self._released(asked)
        self.take(release.redundants)
        return release

    def choose(self, asked: str | Iterable[str] | None) -> list[int]:
        """The redundants asked for, or the usual ones, without yet taking them."""
        return self._released(asked).redundants

    def _released(self, asked: str | Iterable[str] | None) -> Release:
        names = {self.force[j].name: j for j in (*self.restraints, *self.over)}
        for j, r in sorted(self.restraints.items(), key=lambda item: item[1].rotational):
            names.setdefault(r.name, j)
            if r.member:
                names |= {f"{letter}_{r.name}": j for letter in "TR"}
        guides = [j for j, r in self.holding.items() if isinstance(r.part, Guided)]
        walls = [j for j, r in self.holding.items() if r.rotational and j not in guides]
        places = {j: self.layout.index[r.at] for j, r in self.holding.items() if not r.rotational}
        outer = (min(places.values(), default=0), max(places.values(), default=0))
        walled = {self.holding[j].name for j in walls}

        def preference(j: int) -> tuple[int, int]:
            # One wall leaves a cantilever; otherwise what is left is a simple span.
            r = self.holding[j]
            if r.flexibility != 0 or r.sense or j in guides:
                return 0, j
            if r.rotational:
                return (1 if len(walls) > 1 else 3), j
            if len(walls) == 1:
                return (4 if r.name in walled else 2), -places[j]
            return (4 if places[j] in outer else 2), places[j]

        return released(self.analysis, asked, names, sorted(self.holding, key=preference))

    def conditions(self) -> list[ReasonedEquation]:
        return []

    def required_elongation(self, j: int) -> Expr:
        r = self.restraints[j]
        rise = self.sheet.symbol("v", r.name, self.analysis.displacements[r.name], DISPLACEMENT)
        return -rise if r.direction > 0 else rise

    def check_assumptions(self) -> None:
        if self.slack and self.layout.missing:
            self.sheet.say(
                "Deflections are in proportion to 1/",
                self.EI,
                "; take that as 1 to check their sense.",
            )
        super().check_assumptions()

    def check(self, relations: Sequence[LinearEquation]) -> None:
        self.sheet.step("Check", "check")
        self.check_moments(relations)
        self.check_assumptions()

    def check_release(self) -> bool:
        """Test the redundants on another released beam, if the table has one."""
        return bool(self.redundants) and check_by_table(
            self,
            self.layout,
            self.over,
            self.redundants,
            self.rigidity_number,
            self.movement_shown,
            self._work_out_moment,
        )

    def check_fit(self, relation: LinearEquation) -> None:
        # An equation in one unknown would only be read backwards; one in several tests elimination.
        if not self.check_release() and len(relation.unknowns) > 1:
            super().check_fit(relation)

    def summarise(self) -> None:
        """A table of the extremes, where the symbols (if any) do not move them."""
        analysis, unit_system, rows = self.analysis, self.unit_system, []
        wanted = [
            ("Greatest sagging moment", "moment", "largest", MOMENT),
            ("Greatest hogging moment", "moment", "smallest", MOMENT),
        ]
        if not analysis.unknown_stiffness:
            wanted.append(("Greatest deflection", "deflection", "peak", DISPLACEMENT))
        for label, what, rule, kind in wanted:
            if has_fixed_shape(curve := analysis.curve(what)):
                at, size = extreme(curve, rule, what)
                typical, sense = unit_system.approx(size), ""
                if typical * {"largest": 1, "smallest": -1}.get(rule, typical) <= 0:
                    continue
                if what == "deflection":  # the methods differ in which way is positive
                    size, sense = (size, " upward") if typical > 0 else (-size, " downward")
                value, place = (brief(unit_system, v, k) for v, k in ((size, kind), (at, LENGTH)))
                rows.append([label, unmarked(value) + sense, unmarked(place)])
        if rows:
            self._tell_moments_apart()
            self.sheet.table(["", "Value", "At x"], rows)

    def _tell_moments_apart(self) -> None:
        """At the left end, a support's moment and the bending moment have opposite signs."""
        for j, r in self.holding.items():
            if r.rotational and self.layout.index[r.at] == 0:
                self.sheet.say(
                    "The reaction ",
                    self.force[j],
                    " is counted positive anticlockwise, and a positive one would hog the beam's "
                    "left end. A bending moment is positive when it sags, so there the two signs "
                    "are opposite.",
                )
