"""Beams by the flexibility method, with the displacements at the releases from ∫ mM/EI dx."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING

from ..drawing.scene import Scales, Scene
from ..maths import polynomials
from ..maths.algebra import Expr, Integral, Symbol, Varying, add, is_zero, positive_first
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
from ..working.flexibility import LOADS, UnitCases, letter, state_deformations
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
    """Work a beam by the flexibility method; or if it is determinate, by integration."""
    writer = BeamWriter(analysis)
    release = writer.release(redundants)
    return BeamCases(writer, release).write() if release.redundants else by_integration(analysis)


class BeamCases(UnitCases):
    """The general form, with the beam's bending added to the work done on its supports."""

    writer: BeamWriter

    def __init__(self, writer: BeamWriter, release: Release) -> None:
        super().__init__(writer, release, list(writer.acting_supports))
        self.layout, self.x = writer.layout, writer.anywhere
        unloaded = Layout(writer.analysis.model, loaded=False)
        # Each of these lists has an entry for every case.
        self.layouts = [self.layout] + [unloaded] * len(self.unknowns)
        self.curves = [
            layout.curves(state.forces, state.displacements, state.slack, lambda value: value)
            for layout, state in zip(self.layouts, self.states, strict=True)
        ]
        self.moments = [self._moments(case) for case in range(len(self.states))]

    def _moments(self, case: int) -> list[Expr]:
        """Return the bending moment on each piece in one case, as a formula in x."""
        writer, curve, formulas = self.writer, self.curves[case]["moment"], []
        kind = MOMENT if case == LOADS else MOMENT / self.unknowns[case - 1].kind
        for k, piece in enumerate(curve.pieces):
            if isinstance(piece, Shape):  # under a curved load
                forces = {writer.force[j]: self.release.loaded.forces[j] for j in self.forces}
                moment = moment_on(writer, k)[1].given(forces)
                formulas.append(moment.written(writer, writer.x[k], kind))
                continue
            poly = polynomials.shifted(piece, self.layout.origin(k) - curve.stations[k])
            terms = [self.sheet.signed(c, kind / LENGTH**n) * self.x**n for n, c in enumerate(poly)]
            formulas.append(positive_first(add(terms)))
        return formulas

    def tabulate(self) -> None:
        writer, sheet = self.writer, self.sheet
        sheet.say(
            "Add the released beam under the loads to the released beam under each redundant."
        )
        sheet.figure(self._draw_real)
        for case in range(len(self.states)):
            sheet.figure(partial(self._draw_case, case))
        self.tabulate_forces()
        sheet.say(f"Their bending moments, with {self.x} from {writer.origin_name}, are:")
        moments = [letter("M", "0"), *(self.numbered("m", i) for i in self.unit_cases)]
        pieces = [writer.piece_name(k) for k in range(len(self.layout.moments))]
        sheet.table(["Piece", *moments], zip(pieces, *self.moments, strict=True))
        writer.state_rigidity()
        state_curvature(writer)
        state_deformations(writer, self.free)

    @cached_property
    def _shapes(self) -> list[Curve]:
        """The deflected shapes, each redundant at its true size so that they add up."""
        sizes = [1.0, *(self.writer.unit_system.approx(X.value) for X in self.unknowns)]
        shapes = []
        for curves, size in zip(self.curves, sizes, strict=True):
            shape = curves["deflection"].floats
            pieces = [piecewise.times(piece, [size]) for piece in shape.pieces]
            shapes.append(Curve(shape.stations, pieces, shape.order))
        return shapes

    def _draw_real(self, scales: Scales) -> Scene:
        analysis, title = self.writer.analysis, "Real beam, at a larger scale"
        idle = [analysis.system.forces[j].key for j in self.writer.slack]
        shape = analysis.curve("deflection")
        return released_case(analysis, title, shape, 2 * largest(shape) or 1.0, idle)

    def _draw_case(self, case: int, scales: Scales) -> Scene:
        analysis, title, arrow = self.writer.analysis, "= Released beam under the loads", None
        if case != LOADS:
            X = self.unknowns[case - 1]
            label, positive = typeset(X, LABEL), analysis.unit_system.approx(X.value) >= 0
            title = f"+ Released beam under {label}"
            arrow = self.redundants[case - 1], label if positive else f"−{label}", positive
        released = [analysis.system.forces[j].key for j in (*self.writer.slack, *self.redundants)]
        peak = max(map(largest, self._shapes)) or 1.0
        return released_case(analysis, title, self._shapes[case], peak, released, arrow)

    def rule(self, loaded: bool) -> str:
        if not loaded:
            supports = f", plus {super().rule(loaded)}" if self.flexible else ""
            return f"the integral of {self.pair('m') / letter('EI')}{supports}"
        curvature = letter("M", "0") / letter("EI")
        if any(self.layout.curvatures):
            curvature += letter("κ")
        supports = f", plus for the supports {super().rule(loaded)}" if self.free else ""
        return f"the integral of {letter('m') * curvature} along the beam, piece by piece{supports}"

    def displacement(self, i: int, case: int, kind: PhysicalQuantity) -> list[Expr]:
        writer, sheet, layout = self.writer, self.sheet, self.layouts[case]
        m, M = self.curves[i]["moment"], self.curves[case]["moment"]
        integrals, values = [], []
        for k, (start, end) in enumerate(pairwise(m.stations)):
            curvature = layout.curvature(k, M.pieces[k])
            area = piecewise.area(piecewise.times(m.pieces[k], curvature), end - start)
            integrand = self._integrand(i, case, k)
            if not is_zero(integrand):
                low, high = (writer.arm(at, self.layout.origin(k)) for at in (start, end))
                value = sheet.magnitude(area)
                integrals.append(Integral(integrand, self.x, low, high, value, kind))
            if writer.symbolic_rigidity:
                values.append(sheet.signed(area, kind))
            else:
                times_EI = sheet.signed(area * writer.rigidity, writer.times_rigidity(kind))
                values.append(times_EI / writer.EI)
        (supports,) = super().displacement(i, case, kind)
        # The integrals are written out if they are few enough to read, or hold a function.
        if len(values) <= 3 or writer.model.varies:
            return [add(integrals) + supports, add(values) + supports]
        return [add(values) + supports]

    def _integrand(self, i: int, case: int, k: int) -> Expr:
        """Return unit case i's moment on piece k, times the curvature there in another case."""
        writer, m, M = self.writer, self.moments[i][k], self.moments[case][k]
        if case == i and not is_zero(m):
            return writer.over_rigidity(m**2, k, self.x)
        if case != LOADS:
            return m * writer.over_rigidity(M, k, self.x)
        shape, start = self.curves[case]["moment"].pieces[k], self.layout.stations[k]
        if isinstance(shape, Shape):
            if not shape.is_closed:  # it holds an integral itself, so it goes by its name
                M = Symbol("M", "0", None, MOMENT, argument=self.x.letter)
            M = Varying(M, lambda x: shape.value(x - start), self.x, MOMENT)
        heat = self.layout.curvatures[k]
        if isinstance(heat, list) and len(heat) == 1:  # a constant
            kappa = self.sheet.signed(heat[0], RATIO / LENGTH)
        else:
            kappa = curvature_on(writer, k, self.x)
        return m * (writer.over_rigidity(M, k, self.x) + kappa)

    def shown(self, value: Magnitude, kind: PhysicalQuantity) -> Expr:
        return self.writer.displacement_shown(value, kind)

    def compatibility(self) -> list[LinearEquation]:
        writer, conditions = self.writer, super().compatibility()
        if self.layout.missing:
            # Nobody gave EI, so the value that stands in for it must not reach a collected line.
            for i, equation in enumerate(conditions):
                terms = {X: size * writer.rigidity for X, size in equation.terms.items()}
                kind = writer.times_rigidity(equation.kind)
                conditions[i] = replace(equation, kind=kind, terms=terms)
        return conditions

    def conclude(self, conditions: list[LinearEquation]) -> None:
        self.writer.summarise()
        super().conclude(conditions)
