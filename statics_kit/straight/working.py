"""Equilibrium of a whole rigid bar or beam."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..drawing.scene import Scales
from ..maths.algebra import (
    ONE,
    ZERO,
    Expr,
    Integral,
    Symbol,
    integer,
    is_zero,
    opposite,
    positive_first,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.loads import Distributed
from ..parts.supports import Guided
from ..solver.analysis import Analysis
from ..solver.equilibrium import RESOLVING, independent_rows, moments_about
from ..solver.system import Key
from ..values.kinds import (
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, total
from ..working.elimination import LinearEquation, relate
from ..working.writer import Writer
from .equations import BAR, on_axis, restraint_key
from .sketch import StraightSketch, coordinate, load_letter

if TYPE_CHECKING:
    from .structure import Straight


class StraightWriter(Writer):
    """Takes the whole length as one free body. `acting_supports` are the restraints that act."""

    analysis: Analysis[Straight]

    def __init__(self, analysis: Analysis[Straight]) -> None:
        super().__init__(analysis)
        self.model = analysis.model
        self.restraints = dict(enumerate(self.model.restraints))
        self.acting_supports = {j: r for j, r in self.restraints.items() if j not in self.slack}
        self.coordinate = coordinate(self.unit_system)
        self.anywhere = Symbol(self.coordinate, "", None, LENGTH)  # x, where it needs no value
        self.curved = [load for load in self.model.distributed if load.curve]

    def sketch(self, scales: Scales) -> StraightSketch:
        return StraightSketch(self.model, scales)

    def letters(self) -> dict[Key, str]:
        """Return the label of each reaction in a free body."""
        return {
            restraint_key(r): typeset(self.force[j], LABEL) for j, r in self.acting_supports.items()
        }

    def draw_free_body(self) -> None:
        letters = self.letters()
        self.sheet.figure(lambda scales: self.sketch(scales).free_body(self.analysis, letters))

    def explain_free_body(self) -> None:
        for support in self.model.supports:
            if isinstance(support, Guided):
                self.sheet.say(
                    f"The guide at {support.name} holds the slope but slides freely up and down, "
                    "so it exerts a moment and no vertical force.",
                    briefly="",
                )
        for load in self.curved:
            self._state_resultant(load)

    def _number(self, load: Distributed) -> str:
        """Return the subscript that tells one curved load from the others."""
        place = next(i for i, other in enumerate(self.curved, 1) if other.part is load.part)
        return str(place) if len(self.curved) > 1 else ""

    def intensity(self, load: Distributed, x: Symbol) -> Expr:
        """Return the name of a curved load, as in q(x)."""
        assert load.curve
        return load.curve.named(load_letter(self.unit_system), self._number(load), x)

    def load_integral(
        self, load: Distributed, arm: Expr, value: Magnitude, kind: PhysicalQuantity
    ) -> Integral:
        """Return the integral of a curved load times its lever arm."""
        x, sheet = self.anywhere, self.sheet
        start, end = (sheet.number(at, LENGTH, 6) for at in (load.start, load.end))
        return Integral(arm * self.intensity(load, x), x, start, end, sheet.magnitude(value), kind)

    def _state_resultant(self, load: Distributed) -> None:
        """Write the integrals that give a curved load's resultant and its centroid."""
        assert load.curve
        sheet, x, (force, moment) = self.sheet, self.anywhere, load.integrals()
        formula, q = load.curve.written(x), self.intensity(load, x)
        defined = f"{q} = {formula}" if formula else f"{q}"
        sheet.say(
            f"With {x} from the left end, the downward load per length is "
            f"{'' if formula else 'the given function '}{defined}. Its resultant is the area "
            f"under that curve{', and acts at the centroid' if force != 0 else ''}:",
            briefly=f"The load {defined} has the resultant:",
        )
        Q = sheet.symbol("Q", self._number(load), force, FORCE)
        sheet.equation(Q, self.load_integral(load, ONE, force, FORCE), sheet.number(force, FORCE))
        first_moment = self.load_integral(load, x, total([moment, force * load.start]), MOMENT)
        size, at = load.resultants()[-1]
        if force != 0:
            centroid = sheet.symbol(x.letter, f"Q{Q.subscript}", at, LENGTH)
            sheet.equation(centroid, ONE / Q * first_moment, sheet.number(at, LENGTH))
        elif size != 0:
            sheet.say("So it comes to a couple, like opposite forces at its two ends. Clockwise:")
            pair = sheet.signed(size, FORCE) * self.arm(load.end, load.start)
            sheet.equation(first_moment, sheet.signed(moment, MOMENT), pair)

    def arm(self, at: Magnitude, origin: Magnitude) -> Expr:
        return self.sheet.signed(total([at, -origin]), LENGTH, 6)

    def vertical_reaction(self, j: int) -> Expr:
        """Return a support's upward force."""
        return self.force[j] if self.restraints[j].direction > 0 else -self.force[j]

    def resultants(self, load: Distributed) -> list[tuple[Expr, Magnitude]]:
        """Write a distributed load as a rectangle or as triangles, each with its position."""
        return [(self.resultant(load, size), at) for size, at in load.resultants()]

    def partial_moment(self, spread: Distributed, reach: Expr) -> list[Expr]:
        """Return the sagging moment of the first `reach` of a distributed load, at a cut there."""
        if is_zero(reach) or spread.start == spread.end:
            return []
        rise = total([spread.last, -spread.first]) / (spread.end - spread.start)
        return [
            -(self.sheet.signed(spread.first, INTENSITY, 6) * reach**2 / integer(2)),
            -(self.sheet.signed(rise, INTENSITY / LENGTH) * reach**3 / integer(6)),
        ]

    def vertical(self) -> tuple[Expr, Expr]:
        """Return what holds the bar up, and what pushes it down."""
        reactions, loads = self.sums([BAR], RESOLVING[1])
        return positive_first(reactions), opposite(loads)

    def moments(self, origin: Magnitude) -> tuple[Expr, Expr]:
        """Return the supports' moment about a point anticlockwise, and the loads' clockwise."""
        reactions, loads = self.sums([BAR], moments_about(on_axis(origin)))
        return reactions, opposite(loads)

    def has_rod(self, name: str) -> bool:
        """Return whether the support of this name is a member, such as a hanger or a post."""
        return ("force", name) in self.analysis.index

    def point_at(self, support: str) -> str:
        """Name the point at which a support acts. Rod "A" gives point A, but rod "AB" does not."""
        names_a_point = len(support) == 1 or not self.has_rod(support)
        return support if names_a_point else f"the point where {support} is attached"

    def check_moments(self, used: Sequence[LinearEquation]) -> None:
        """Put the answers into moments about a point that gives none of the equations `used`."""
        span = self.model.span
        points = {"the right-hand end": span, "the left-hand end": 0 * span, "the middle": span / 2}
        for name, at in points.items():
            left, right = with_positive_left(*self.moments(at))
            row = self._scaled(relate(self.sheet, left, right, MOMENT, self.unknowns))
            if any(row) and all(1 in independent_rows([self._scaled(u), row]) for u in used):
                self.sheet.say(f"The moments about {name} balance too:")
                self.verify(left + opposite(right), ZERO, MOMENT)
                return

    def _scaled(self, equation: LinearEquation) -> list[float]:
        """Return the reactions' coefficients as pure numbers, of which the largest is one."""
        sizes = []
        for j, restraint in self.acting_supports.items():
            size = self.unit_system.approx(equation.terms.get(self.force[j], 0))
            sizes.append(size if restraint.rotational else size / self.model.typical_length)
        largest = max(map(abs, sizes)) or 1
        return [size / largest for size in sizes]

    def support_deflection(self, j: int) -> Expr:
        """Return how far the bar drops at a support or, for a moment, turns clockwise."""
        r, change = self.restraints[j], self.change(j)
        if r.member or not r.flexibility:
            return change if r.direction > 0 else positive_first(opposite(change))
        field = "rotational" if r.rotational else "stiffness"
        stiffness = self.sheet.given(getattr(r.part, field), r.part.FIELDS[field][0])
        return self.force[j] / stiffness + change
