"""Equilibrium of a whole rigid bar or beam."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..drawing.scene import Scales
from ..errors import listing
from ..maths.algebra import (
    ONE,
    ZERO,
    Expr,
    Integral,
    Symbol,
    add,
    integer,
    is_zero,
    opposite,
    positive_first,
    with_positive_left,
)
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..parts.loads import Distributed
from ..parts.supports import Guided, Restraint
from ..solver.analysis import Analysis
from ..solver.equilibrium import independent_rows
from ..solver.system import Key
from ..values.kinds import (
    ANGLE,
    DISPLACEMENT,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    PhysicalQuantity,
)
from ..values.magnitudes import Magnitude, total
from ..working.elimination import LinearEquation, relate
from ..working.writer import Writer
from .equations import restraint_key
from .sketch import StraightSketch, coordinate, load_letter

if TYPE_CHECKING:
    from .structure import Straight


class StraightWriter(Writer):
    analysis: Analysis[Straight]

    def __init__(self, analysis: Analysis[Straight]) -> None:
        super().__init__(analysis)
        self.model = analysis.model
        self.restraints = {analysis.index[restraint_key(r)]: r for r in self.model.restraints}
        self.holding = {j: r for j, r in self.restraints.items() if j not in self.slack}
        self.coordinate = coordinate(self.unit_system)
        self.anywhere = Symbol(self.coordinate, "", None, LENGTH)  # x, where it needs no value
        self.curved = [load for load in self.model.distributed if load.curve]

    def sketch(self, scales: Scales) -> StraightSketch:
        return StraightSketch(self.model, scales)

    def letters(self) -> dict[Key, str]:
        """The label of each reaction in a free body."""
        return {restraint_key(r): typeset(self.force[j], LABEL) for j, r in self.holding.items()}

    def draw_free_body(self) -> None:
        letters = self.letters()
        self.sheet.figure(lambda scales: self.sketch(scales).free_body(self.analysis, letters))

    def explain_free_body(self) -> None:
        for support in self.model.supports:
            if isinstance(support, Guided):
                self.sheet.say(
                    f"The guide at {support.name} holds the slope but slides freely up and down, "
                    "so it exerts a moment and no vertical force.",
                    briefly=(),
                )
        for load in self.curved:
            self._state_resultant(load)

    def _number(self, load: Distributed) -> str:
        """What tells one curved load from the others."""
        place = next(i for i, other in enumerate(self.curved, 1) if other.part is load.part)
        return str(place) if len(self.curved) > 1 else ""

    def intensity(self, load: Distributed, x: Symbol) -> Expr:
        """The name of a curved load, as in q(x)."""
        assert load.curve
        return load.curve.named(load_letter(self.unit_system), self._number(load), x)

    def load_integral(
        self, load: Distributed, arm: Expr, value: Magnitude, kind: PhysicalQuantity
    ) -> Integral:
        """The integral of a curved load times its lever arm."""
        x, sheet = self.anywhere, self.sheet
        start, end = (sheet.number(at, LENGTH, 6) for at in (load.start, load.end))
        return Integral(arm * self.intensity(load, x), x, start, end, sheet.magnitude(value), kind)

    def _state_resultant(self, load: Distributed) -> None:
        assert load.curve
        sheet, x, (force, moment) = self.sheet, self.anywhere, load.integrals()
        formula = load.curve.written(x)
        defined = (self.intensity(load, x), *((" = ", formula) if formula else ()))
        sheet.say(
            "With ",
            x,
            " from the left end, the downward load per length is ",
            *(() if formula else ("the given function ",)),
            *defined,
            ". Its resultant is the area under that curve",
            ", and acts at the centroid:" if force != 0 else ":",
            briefly=("The load ", *defined, " has the resultant:"),
        )
        Q = sheet.symbol("Q", self._number(load), force, FORCE)
        sheet.equation(Q, self.load_integral(load, ONE, force, FORCE), sheet.number(force, FORCE))
        rotational = self.load_integral(load, x, total([moment, force * load.start]), MOMENT)
        size, at = load.resultants()[-1]
        if force != 0:
            centroid = sheet.symbol(x.letter, f"Q{Q.subscript}", at, LENGTH)
            sheet.equation(centroid, ONE / Q * rotational, sheet.number(at, LENGTH))
        elif size != 0:
            sheet.say("So it comes to a couple, like opposite forces at its two ends. Clockwise:")
            pair = sheet.signed(size, FORCE) * self.arm(load.end, load.start)
            sheet.equation(rotational, sheet.signed(moment, MOMENT), pair)

    def arm(self, at: Magnitude, origin: Magnitude) -> Expr:
        return self.sheet.signed(total([at, -origin]), LENGTH, 6)

    def vertical_reaction(self, j: int) -> Expr:
        """A support's upward force."""
        return self.force[j] if self.restraints[j].direction > 0 else -self.force[j]

    def resultants(self, spread: Distributed) -> list[tuple[Expr, Magnitude]]:
        """A spread load as a rectangle or as triangles, each with its position."""
        if spread.curve:
            return [(self.sheet.signed(force, FORCE), at) for force, at in spread.resultants()]
        width, uniform = self.arm(spread.end, spread.start), spread.first == spread.last
        peaks = [spread.first] if uniform else [q for q in (spread.first, spread.last) if q != 0]
        share = ONE if uniform else ONE / integer(2)
        return [
            (share * self.sheet.signed(q, INTENSITY, 6) * width, at)
            for q, (_, at) in zip(peaks, spread.resultants(), strict=True)
        ]

    def partial_moment(self, spread: Distributed, reach: Expr) -> list[Expr]:
        """The sagging moment, at a cut within it, of the first `reach` of a spread load."""
        if is_zero(reach) or spread.start == spread.end:
            return []
        rise = total([spread.last, -spread.first]) / (spread.end - spread.start)
        return [
            -(self.sheet.signed(spread.first, INTENSITY, 6) * reach**2 / integer(2)),
            -(self.sheet.signed(rise, INTENSITY / LENGTH) * reach**3 / integer(6)),
        ]

    def downward(self) -> list[tuple[Expr, Magnitude]]:
        """Each downward force, with its position."""
        points = [load for load in self.model.concentrated if not load.rotational]
        forces = [(self.sheet.signed(load.size, FORCE, 6), load.at) for load in points]
        return forces + [
            part for spread in self.model.distributed for part in self.resultants(spread)
        ]

    def vertical(self) -> tuple[Expr, Expr]:
        """What holds the bar up, and what pushes it down."""
        lifts = add(self.vertical_reaction(j) for j, r in self.holding.items() if not r.rotational)
        return positive_first(lifts), add(force for force, _ in self.downward())

    def moments(self, origin: Magnitude) -> tuple[Expr, Expr]:
        """About a point: the supports' moment anticlockwise, and the loads' moment clockwise."""
        held = add(
            self.force[j] if r.rotational else self.vertical_reaction(j) * self.arm(r.at, origin)
            for j, r in self.holding.items()
        )
        couples = [
            -self.sheet.signed(c.size, MOMENT, 6) for c in self.model.concentrated if c.rotational
        ]
        loads = add([*(force * self.arm(at, origin) for force, at in self.downward()), *couples])
        return held, loads

    def check_moments(self, used: Sequence[LinearEquation]) -> None:
        """Put the answers into moments about a point that gives none of the equations `used`."""
        span, approx = self.model.span, self.unit_system.approx
        forces = [self.force[j] for j in self.holding]
        scale = [1 if r.rotational else 1 / approx(span) for r in self.holding.values()]

        def row(relation: LinearEquation) -> list[float]:
            sizes = [
                approx(relation.terms.get(f, 0)) * k for f, k in zip(forces, scale, strict=True)
            ]
            return [size / (max(map(abs, sizes)) or 1) for size in sizes]

        points = {"the right-hand end": span, "the left-hand end": 0 * span, "the middle": span / 2}
        for name, at in points.items():
            left, right = with_positive_left(*self.moments(at))
            mine = row(relate(self.sheet, left, right, MOMENT, forces))
            if any(mine) and all(1 in independent_rows([row(other), mine]) for other in used):
                self.sheet.say(f"The moments about {name} balance too:")
                self.verify(left + opposite(right), ZERO, MOMENT)
                return

    def support_deflection(self, j: int) -> Expr:
        """How far the bar drops at a support, or for a moment, how far it turns clockwise."""
        r: Restraint = self.restraints[j]
        if r.member:
            return self.stretch(j) if r.direction > 0 else positive_first(opposite(self.stretch(j)))
        free = self.sheet.signed(r.initial_deformation, ANGLE if r.rotational else DISPLACEMENT, 6)
        if not r.flexibility:
            return free
        field, kind = (
            ("rotational", ROTATIONAL_STIFFNESS) if r.rotational else ("stiffness", STIFFNESS)
        )
        return self.force[j] / self.sheet.given(getattr(r.part, field), kind) + free

    def explain_supports(self, forces: Iterable[int]) -> None:
        """Say why the bar drops as it does wherever that is not simply a hanger's elongation."""
        held = {j: self.restraints[j] for j in forces}
        self.note_misfits(held)
        if posts := [r.name for r in held.values() if r.member and r.direction < 0]:
            self.sheet.say(
                f"A member that is anchored below ({listing(posts)}) shortens by as much as the "
                "bar drops there, or lengthens by as much as it rises."
            )
        for j, r in held.items():
            if not r.member and (r.flexibility or r.initial_deformation != 0):
                what = "turns clockwise by " if r.rotational else "drops by "
                self.sheet.say(f"At {r.name} the bar {what}", self.support_deflection(j), ".")
