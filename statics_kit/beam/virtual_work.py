"""Beams by the flexibility method, with the movements at the releases found by virtual work."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing.scene import Scales, Scene
from ..maths import polynomials
from ..maths.algebra import ZERO, Expr, Integral, Symbol, Varying, add, is_zero, positive_first
from ..maths.notations import LABEL
from ..maths.typeset import typeset
from ..solver.analysis import Analysis
from ..solver.release import Release
from ..straight import pieces as piecewise
from ..straight.curves import Curve
from ..straight.pieces import Shape
from ..values.kinds import LENGTH, MOMENT, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..working.elimination import LinearEquation
from ..working.flexibility import Cases, by_cases
from ..working.sheet import Working
from .equations import Layout
from .heat import curvature_on, state_curvature
from .integration import by_integration
from .series import moment_on
from .sketch import largest, released_case
from .working import BeamWriter

if TYPE_CHECKING:
    from .structure import Beam


def by_virtual_work(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None
) -> Working:
    writer = BeamWriter(analysis)
    release = writer.release(redundants)
    return by_cases(BeamCases(writer, release)) if release.redundants else by_integration(analysis)


class BeamCases(Cases):
    writer: BeamWriter

    def __init__(self, writer: BeamWriter, release: Release) -> None:
        super().__init__(writer, release, list(writer.holding))
        self.layout = layout = writer.layout
        self._bare = bare = Layout(writer.analysis.model, loaded=False)
        self.curves = [
            (layout if state is release.loaded else bare).curves(
                state.forces, state.displacements, state.slack, lambda s: s
            )
            for state in (release.loaded, *release.unit)
        ]
        self.x = writer.anywhere
        kinds = [MOMENT, *(MOMENT / X.kind for X in self.unknowns)]
        self._moments = [
            [self._moment(curves["moment"], i, kind) for i in range(len(layout.moments))]
            for curves, kind in zip(self.curves, kinds, strict=True)
        ]

    def shown(self, value: Magnitude, kind: PhysicalQuantity) -> Expr:
        return self.writer.movement_shown(value, kind)

    def cleared(self, relation: LinearEquation) -> LinearEquation:
        """Where nobody gave EI, its stand-in value must not reach a collected line."""
        if not self.layout.missing:
            return relation
        terms = {unknown: size * self.writer.rigidity for unknown, size in relation.terms.items()}
        return replace(relation, kind=self.writer.times_rigidity(relation.kind), terms=terms)

    def _over_rigidity(self, value: Magnitude, kind: PhysicalQuantity) -> Expr:
        writer = self.writer
        if writer.symbolic_rigidity:
            return self.sheet.signed(value, kind)
        return self.sheet.signed(value * writer.rigidity, writer.times_rigidity(kind)) / writer.EI

    def tabulate(self) -> None:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        sheet.say(
            "Add the released beam under the loads to the released beam under each redundant."
        )
        for case in range(-1, len(self.curves)):
            sheet.figure(partial(self._picture, case))
        self.tabulate_forces()
        sheet.say("Their bending moments, with ", self.x, f" from {writer.origin_name}, are:")
        rows = [
            [
                writer.piece_name(i),
                *(moments[i] for moments in self._moments),
            ]
            for i in range(len(layout.moments))
        ]
        sheet.table(["Piece", self.letter("M", "0"), *map(self.m, range(len(self.unknowns)))], rows)
        writer.state_rigidity()
        state_curvature(writer)
        self.list_members()

    def m(self, i: int) -> Symbol:
        return self.letter("m", self.n(i).subscript)

    def _moment(self, curve: Curve, i: int, kind: PhysicalQuantity) -> Expr:
        writer, piece = self.writer, curve.pieces[i]
        if isinstance(piece, Shape):  # under a curved load
            forces = {writer.force[j]: self.release.loaded.forces[j] for j in self.forces}
            return moment_on(writer, i)[1].given(forces).written(writer, writer.x[i], kind)
        poly = polynomials.shifted(piece, self.layout.origin(i) - curve.stations[i])
        return positive_first(
            add(self.sheet.signed(c, kind / LENGTH**k) * self.x**k for k, c in enumerate(poly))
        )

    @cached_property
    def _shapes(self) -> list[Curve]:
        """The deflected shapes, each redundant at its true size so that they add up."""
        sizes = [1.0, *(self.writer.unit_system.approx(X.value) for X in self.unknowns)]
        floats = [curves["deflection"].floats for curves in self.curves]
        return [
            Curve(c.stations, [piecewise.times(p, [size]) for p in c.pieces], c.order)
            for c, size in zip(floats, sizes, strict=True)
        ]

    def _picture(self, case: int, scales: Scales) -> Scene:
        analysis = self.writer.analysis
        idle = [analysis.system.forces[j].key for j in self.writer.slack]
        if case < 0:
            curve = analysis.curve("deflection")
            return released_case(
                analysis, "Real beam, at a larger scale", curve, 2 * largest(curve) or 1.0, idle
            )
        keys = idle + [analysis.system.forces[j].key for j in self.release.redundants]
        peak = max(map(largest, self._shapes)) or 1.0
        if case == 0:
            return released_case(
                analysis, "= Released beam under the loads", self._shapes[0], peak, keys
            )
        X = self.unknowns[case - 1]
        letter, positive = typeset(X, LABEL), analysis.unit_system.approx(X.value) >= 0
        arrow = (self.release.redundants[case - 1], letter if positive else f"−{letter}", positive)
        return released_case(
            analysis, f"+ Released beam under {letter}", self._shapes[case], peak, keys, arrow
        )

    def _in_integral(self, case: int, k: int) -> Expr:
        """One case's moment on one piece. It goes by its name if it holds an integral itself."""
        moment, shown = self.curves[case]["moment"], self._moments[case][k]
        if not isinstance(shape := moment.pieces[k], Shape):
            return shown
        if not shape.is_closed:
            shown = Symbol("M", "0", None, MOMENT, argument=self.x.letter)
        return Varying(shown, lambda x: shape.value(x - moment.stations[k]), self.x, MOMENT)

    def _heat(self, k: int) -> Expr:
        heat = self.layout.curvatures[k]
        if isinstance(heat, list) and len(heat) == 1:
            return self.sheet.signed(heat[0], RATIO / LENGTH)
        return curvature_on(self.writer, k, self.x)

    def _bending(self, i: int, case: int, kind: PhysicalQuantity) -> list[tuple[Expr, Expr]]:
        """∫ m κ dx on each piece, for one case's curvature: as an integral, and worked out."""
        writer, sheet, layout = self.writer, self.sheet, self.layout
        unit, moment, found = self.curves[i + 1]["moment"], self.curves[case]["moment"], []
        for k, (start, end) in enumerate(pairwise(unit.stations)):
            curvature = (self._bare if case else layout).curvature(k, moment.pieces[k])
            area = piecewise.area(piecewise.times(unit.pieces[k], curvature), end - start)
            M = self._in_integral(case, k)
            bent = writer.over_rigidity(M, k, self.x) + (ZERO if case else self._heat(k))
            integrand = self._moments[i + 1][k] * bent
            if case == i + 1 and not is_zero(integrand):
                integrand = writer.over_rigidity(M**2, k, self.x)
            low, high = (writer.arm(at, layout.origin(k)) for at in (start, end))
            integral = (
                ZERO
                if is_zero(integrand)
                else Integral(integrand, self.x, low, high, sheet.magnitude(area), kind)
            )
            found.append((integral, self._over_rigidity(area, kind)))
        return found

    def _sides(self, bending: list[tuple[Expr, Expr]], others: list[Expr]) -> list[Expr]:
        """The integrals are written out if they are few enough to read, or hold a function."""
        sides = [add([*terms, *others]) for terms in zip(*bending, strict=True)]
        return sides if len(bending) <= 3 or self.writer.model.varies else sides[1:]

    def opening_sides(self, i: int, kind: PhysicalQuantity) -> list[Expr]:
        return self._sides(self._bending(i, 0, kind), super().opening_sides(i, kind))

    def influence_sides(self, i: int, k: int, kind: PhysicalQuantity) -> list[Expr]:
        return self._sides(self._bending(i, k + 1, kind), super().influence_sides(i, k, kind))

    def opening_rule(self) -> list[str | Expr]:
        curvature = self.letter("M", "0") / self.letter("EI")
        if any(self.layout.curvatures):
            curvature += self.letter("κ")
        supports = [", plus for the supports ", *super().opening_rule()] if self.rows else []
        return [
            "the integral of ",
            self.letter("m") * curvature,
            " along the beam, piece by piece",
            *supports,
        ]

    def influence_rule(self) -> list[str | Expr]:
        pair = (
            self.letter("m") ** 2
            if len(self.unknowns) == 1
            else self.letter("m", "i") * self.letter("m", "j")
        )
        springy = any(self.writer.system.forces[j].flexibility for j in self.rows)
        supports = [", plus ", *super().influence_rule()] if springy else []
        return ["the integral of ", pair / self.letter("EI"), *supports]

    def conclude(self) -> None:
        self.writer.summarise()
