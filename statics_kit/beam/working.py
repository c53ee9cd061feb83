"""What the methods for beams share: equilibrium, the redundants, and the closing summary."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing.scene import Scales, unmarked
from ..errors import InputError
from ..maths.algebra import ONE, ZERO, Expr, Integral, Number, Symbol, add, with_positive_left
from ..parts.profiles import position
from ..parts.supports import Guided
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, LENGTH, MOMENT, PhysicalQuantity
from ..values.magnitudes import Magnitude, sign, total
from ..working.elimination import LinearEquation
from ..working.flexibility import released
from ..working.writer import ReasonedEquation
from .diagrams import brief
from .extremes import extreme, has_fixed_shape
from .load_cases import check_by_table
from .rigidity import RigidityWriter
from .sketch import BeamSketch

if TYPE_CHECKING:
    from .structure import Beam

MOST_PIECES = 16
LEFT, RIGHT = -1, 1  # the side of a cut that is kept


class BeamWriter(RigidityWriter):
    """Writes the passages about one solved beam that do not depend on the method."""

    def __init__(self, analysis: Analysis[Beam]) -> None:
        layout = analysis.model.layout
        walls = {layout.index[r.at] for r in analysis.model.restraints if r.rotational}
        inner = set(layout.nodes[1:-1]) - walls - layout.hinges
        # The bending moment over an inner support can be a redundant too. This has the station of
        # each, by its index among the forces.
        self.moments_over_supports = {
            e.force: e.pieces[0] for e in layout.elements if e.pieces[0] in inner
        }
        super().__init__(analysis)
        self.take([])
        self.letter = "F"  # heads a column of forces, where R₀ would read as one reaction
        letters = (letter for letter in "suη" if not self.unit_system.has_symbol(letter))
        self.along = Symbol(next(letters, "s"), "", None, LENGTH)  # within an integral up to x

    def check_size(self, analysis: Analysis) -> None:
        count = len(self.layout.moments)
        if count > MOST_PIECES:
            raise InputError(
                f"The supports and loads cut this beam into {count} pieces, and the working would "
                f"be too long to read; the limit is {MOST_PIECES}. The solution still holds "
                "every answer."
            )

    def _force_symbol(self, j: int) -> Symbol:
        if not self.system.forces[j].internal:
            return super()._force_symbol(j)
        if j not in self.moments_over_supports:
            return Symbol("", "", None, FORCE)  # never shown
        place = self.analysis.model.place_name(self.moments_over_supports[j])
        return self.sheet.symbol("M", place, self.analysis.state.forces[j], MOMENT)

    def displacement_letter(self, i: int) -> Symbol:
        (what, node), rotational = self.system.dofs[i]
        letter, kind = ("θ", ANGLE) if rotational else ("v", DISPLACEMENT)
        place = self.analysis.model.place_name(int(node))
        value = self.analysis.state.displacements[i]
        return self.sheet.symbol(letter, place, value, kind, primes=int(what == "turn right"))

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
        positions = []
        for n, (a, b) in enumerate(pieces, 1):
            x = self.sheet.symbol(letter, str(n) if n > 1 else "", (12 * a + 7 * b) / 19, LENGTH)
            positions.append(replace(x, subscript=""))
        return positions

    def in_x(self, formula: Magnitude, x: Symbol, kind: PhysicalQuantity) -> Expr:
        """Rewrite a SymPy formula in `position()` as one in the x of a piece."""
        import sympy

        negative = formula.could_extract_minus_sign()
        size = -formula if negative else formula
        named, lettered = (size.xreplace({position(): sympy.Symbol(n)}) for n in (x.name, x.letter))
        shown = Number(named, kind, None, decimals=self.unit_system.shown(lettered, kind))
        return -shown if negative else shown

    def point_name(self, at: Magnitude) -> str:
        """Return the name of the support at a position, or else a letter that is not in use."""
        for name, place in self.model.places.items():
            if total([place, -at]) == 0:
                return name
        for letter in "CDFGHJKNSUXYZ":
            if letter not in self.model.places and not self.unit_system.has_symbol(letter):
                return letter
        return "point"

    @property
    def origin_name(self) -> str:
        """Where x is measured from."""
        return "each piece's own left end" if self.layout.is_local else "the left end"

    # Equilibrium.

    def introduce(self) -> None:
        places = self.layout.stations
        if not all(sign(b - a) == 1 for a, b in pairwise(places)):
            order = " < ".join(f"{self.sheet.number(at, LENGTH)}" for at in places)
            self.sheet.say(f"Positions are taken to lie in the order {order}.")
        self.sheet.say("Cut the beam free, with upward forces and anticlockwise moments positive.")
        self.draw_free_body()
        self.explain_free_body()

    def balance(
        self, symmetry: bool = False
    ) -> tuple[list[ReasonedEquation], list[ReasonedEquation]]:
        # Moments are taken about the first wall, or failing that about the first support.
        props = [
            r for r in self.acting_supports.values() if not r.rotational
        ] or self.model.restraints
        walls = {r.name for r in self.acting_supports.values() if r.rotational}
        pivot = min(props, key=lambda r: (r.name not in walls, self.unit_system.approx(r.at)))
        vertical = with_positive_left(*self.vertical())
        moments = with_positive_left(*self.moments(pivot.at))
        centre = self.point_at(pivot.name)
        equations = [
            ReasonedEquation("The vertical forces balance:", *vertical, FORCE),
            ReasonedEquation(f"So do the moments about {centre}:", *moments, MOMENT),
        ]
        for hinge in sorted(self.layout.hinges):
            name = self.analysis.model.place_name(hinge)
            words = f"The hinge at {name} carries no moment. From its left"
            equations.append(self._moment_is(ZERO, hinge, LEFT, words))
        return equations, []

    def over_support(self, j: int) -> ReasonedEquation:
        """Return the equation for the bending moment j, from the forces to the left of it."""
        return self.moment_over(self.force[j], self.moments_over_supports[j], LEFT)

    def moment_over(self, M: Symbol, station: int, side: int) -> ReasonedEquation:
        """Return the equation for the bending moment M at a support, from one side of it."""
        words = f"The moment over {M.subscript}"
        if self.couples_at(station) is not ZERO:
            words = f"The moment just right of {M.subscript}"
        elif self.has_rod(M.subscript):
            words = f"The beam's bending moment where {M.subscript} is attached"
        way = "left" if side == LEFT else "right"
        return self._moment_is(M, station, side, f"{words} is, from the {way}")

    def couples_at(self, station: int) -> Expr:
        """Return the sum of the couples that are applied at a station, anticlockwise."""
        there = [load for load in self.model.concentrated if self.layout.index[load.at] == station]
        return add(self.sheet.signed(load.size, MOMENT, 6) for load in there if load.rotational)

    def over_supports(self) -> list[ReasonedEquation]:
        """Return the equations that link each redundant bending moment to the reactions."""
        equations = []
        for j in sorted(self.moments_over_supports.keys() & self.redundants):
            M, station = self.force[j], self.moments_over_supports[j]
            equations.append(self.over_support(j))
            if sum(self.layout.index[r.at] > station for r in self.acting_supports.values()) == 1:
                equations.append(self._moment_is(M, station, RIGHT, "And from the right"))
        return equations

    def _moment_is(self, M: Expr, station: int, side: int, words: str) -> ReasonedEquation:
        """Return the equation that the bending moment at a station, found from one side, is M."""
        moment = self._moment_from(side, station)
        for i, integral in enumerate(self._cut_curves(station, side)):
            size = self.sheet.signed(integral.value, MOMENT)
            words += f"{' and' if i else ', with'} {integral} = {size}"
            moment -= size
        sides = (moment, M) if M is ZERO else (M, moment)
        return ReasonedEquation(f"{words}:", *sides, MOMENT)

    def moment_from_left(self, piece: int, x: Expr) -> Expr:
        """Return the sagging moment at x in a piece, leaving out any curved load that is cut."""
        return self._moment_from(LEFT, piece, x)

    def _moment_from(self, side: int, station: int, x: Expr | None = None) -> Expr:
        """Return the sagging moment just right of a station, from all that lies to one side.

        With `x`, the cut lies anywhere in the piece that starts there. Either way, a curved load
        that it passes through is left out.
        """
        index, cut, terms = self.layout.index, self.layout.stations[station], []

        def is_kept(at: Magnitude) -> bool:
            return index[at] > station if side == RIGHT else index[at] <= station

        def lever(at: Magnitude) -> Expr:
            if x is not None:
                return x + self.arm(self.layout.origin(station), at)
            return self.arm(at, cut) if side == RIGHT else self.arm(cut, at)

        anticlockwise = ONE if side == RIGHT else -ONE  # the sagging moment of a unit couple
        for j, r in self.acting_supports.items():
            if is_kept(r.at) and r.rotational:
                terms.append(anticlockwise * self.force[j])
            elif is_kept(r.at):
                terms.append(self.vertical_reaction(j) * lever(r.at))
        for load in self.model.concentrated:
            if is_kept(load.at):
                size = self.sheet.signed(load.size, MOMENT if load.rotational else FORCE, 6)
                terms.append(anticlockwise * size if load.rotational else -size * lever(load.at))
        for q in self.model.distributed:
            if side == RIGHT and index[q.start] < station < index[q.end] and not q.curve:
                q = q._replace(start=cut, first=q.intensity(cut))
            is_whole = index[q.start] >= station if side == RIGHT else is_kept(q.end)
            if is_whole:
                terms += [-(force * lever(at)) for force, at in self.resultants(q)]
            elif side == LEFT and is_kept(q.start) and not q.curve:
                terms += self.partial_moment(q, lever(q.start))
        return add(terms)

    def _cut_curves(self, station: int, side: int) -> list[Integral]:
        """Return the hogging moment of the kept part of each curved load that a station cuts."""
        index, x, integrals = self.layout.index, self.anywhere, []
        cut = self.layout.stations[station]
        there = self.sheet.number(cut, LENGTH, 6)
        for load in self.curved:
            if index[load.start] < station < index[load.end]:
                if side == RIGHT:
                    part, arm = load.between(cut, load.end), x - there
                else:
                    part, arm = load.between(load.start, cut), there - x
                force, moment = part.integrals()
                hogging = side * total([moment, force * (part.start - cut)])
                integrals.append(self.load_integral(part, arm, hogging, MOMENT))
        return integrals

    # The redundants.

    def take(self, redundants: list[int]) -> None:
        """Make these forces the redundants. A bending moment among them becomes an unknown."""
        self.redundants = redundants
        self.unknowns = {self.force[j] for j in (*self.acting_supports, *redundants)}

    def release(self, asked: str | Iterable[str] | None) -> Release:
        """Take the redundants that are named, or the usual ones, and release them."""
        names = {self.force[j].name: j for j in (*self.restraints, *self.moments_over_supports)}
        # A wall's own name means its force, and not its moment.
        for j, r in sorted(self.restraints.items(), key=lambda item: item[1].rotational):
            names.setdefault(r.name, j)
            if r.member:
                names[f"T_{r.name}"] = names[f"R_{r.name}"] = j
        release = released(self.analysis, asked, names, self._preferred())
        self.take(release.redundants)
        return release

    def _preferred(self) -> list[int]:
        """Return the reactions in the order in which a course would release them.

        Springs, rods, contacts and guides go first. Of the rest, a beam with one wall keeps it and
        becomes a cantilever, and any other keeps its outer supports and becomes a simple span.
        """
        guides = [j for j, r in self.acting_supports.items() if isinstance(r.part, Guided)]
        walls = [
            r.name for j, r in self.acting_supports.items() if r.rotational and j not in guides
        ]
        places = {
            j: self.layout.index[r.at] for j, r in self.acting_supports.items() if not r.rotational
        }
        outer = min(places.values(), default=0), max(places.values(), default=0)

        def rank(j: int) -> tuple[int, int]:
            r = self.acting_supports[j]
            if r.flexibility != 0 or r.sense or j in guides:
                return 0, j
            if r.rotational:
                return (1 if len(walls) > 1 else 3), j
            if len(walls) == 1:
                return (4 if r.name in walls else 2), -places[j]
            return (4 if places[j] in outer else 2), places[j]

        return sorted(self.acting_supports, key=rank)

    # The checks and the summary.

    def conditions(self) -> list[ReasonedEquation]:
        return []

    def required_elongation(self, j: int) -> Expr:
        r = self.restraints[j]
        upward = self.sheet.symbol("v", r.name, self.analysis.displacements[r.name], DISPLACEMENT)
        return -upward if r.direction > 0 else upward

    def check_assumptions(self) -> None:
        if self.slack and self.layout.missing:
            self.sheet.say(
                f"Deflections are in proportion to 1/{self.EI}; "
                "take that as 1 to check their sense."
            )
        super().check_assumptions()

    def check(self, equations: Sequence[LinearEquation]) -> None:
        self.sheet.step("Check", "check")
        self.check_moments(equations)
        self.check_assumptions()

    def check_release(self) -> bool:
        """Test the redundants on another released beam. Return whether the table has one."""
        return bool(self.redundants) and check_by_table(self)

    def check_compatibility(self, equation: LinearEquation) -> None:
        # An equation in one unknown would only be read backwards; one in several tests elimination.
        if not self.check_release() and len(equation.unknowns) > 1:
            super().check_compatibility(equation)

    @property
    def support_moments(self) -> list[int]:
        """The moments that are among the answers: those of a beam on three supports or more."""
        index = self.layout.index
        stations = {index[r.at] for r in self.acting_supports.values() if not r.rotational}
        if len(stations) < 3:
            return []
        return [j for j, station in self.moments_over_supports.items() if station in stations]

    def find_moment(self, j: int) -> None:
        """Work out the bending moment j from the reactions, or from an overhang's own loads."""
        sheet, station = self.sheet, self.moments_over_supports[j]
        last = max(self.layout.index[r.at] for r in self.acting_supports.values())
        side = RIGHT if station == last else LEFT
        reason, M, moment, *_ = self.moment_over(self.force[j], station, side)
        sheet.say(reason)
        size = sheet.number(sheet.evaluate(moment), MOMENT)
        sheet.equation(M, sheet.in_numbers(moment), size, answer=j in self.support_moments)

    def stresses(self) -> None:
        """Write what follows from the forces: a continuous beam's support moments, then stress."""
        for j in self.support_moments:
            if j not in self.redundants:
                self.find_moment(j)
        super().stresses()

    def summarise(self) -> None:
        """Write a table of the extremes, of those whose place does not depend on a symbol."""
        unit_system, rows = self.unit_system, []
        wanted = [
            ("Greatest sagging moment", "moment", "largest", MOMENT),
            ("Greatest hogging moment", "moment", "smallest", MOMENT),
        ]
        if not self.analysis.unknown_stiffness:
            wanted.append(("Greatest deflection", "deflection", "peak", DISPLACEMENT))
        for label, what, rule, kind in wanted:
            curve = self.analysis.curve(what)
            if not has_fixed_shape(curve):
                continue
            at, size = extreme(curve, rule, what)
            typical, sense = unit_system.approx(size), ""
            if not {"largest": typical > 0, "smallest": typical < 0, "peak": typical != 0}[rule]:
                continue  # the beam never sags, or never hogs, or does not move
            if what == "deflection":  # the methods differ in which way is positive
                size, sense = (size, " upward") if typical > 0 else (-size, " downward")
            value, place = brief(unit_system, size, kind), brief(unit_system, at, LENGTH)
            rows.append([label, unmarked(value) + sense, unmarked(place)])
        if not rows:
            return
        for j, r in self.acting_supports.items():
            if r.rotational and self.layout.index[r.at] == 0:
                self.sheet.say(
                    f"The reaction {self.force[j]} is counted positive anticlockwise, and a "
                    "positive one would hog the beam's left end. A bending moment is positive when "
                    "it sags, so there the two signs are opposite."
                )
        self.sheet.table(["", "Value", "At x"], rows)
