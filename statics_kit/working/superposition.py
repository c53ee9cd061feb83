"""Beams by superposition: the released beam under its loads, plus under each redundant."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from itertools import pairwise

from ..answers.beam import RIGIDITY, BeamAnswer
from ..drawing.beam import largest, released_case
from ..drawing.scene import Scales, Scene
from ..mechanics import polynomials
from ..mechanics.beam import Layout
from ..mechanics.curves import Curve
from ..mechanics.polynomials import Polynomial
from ..mechanics.release import Release
from ..values.kinds import LENGTH, MOMENT, Kind
from ..values.scalars import Scalar
from .algebra import Expr, Symbol, add, positive_first
from .beam import BeamWriter
from .flexibility import Cases, by_cases
from .integration import by_integration
from .notations import LABEL
from .sheet import Working
from .typeset import typeset


def by_superposition(answer: BeamAnswer, redundants: str | Iterable[str] | None = None) -> Working:
    writer = BeamWriter(answer)
    release = writer.release(redundants)
    return by_cases(BeamCases(writer, release)) if release.redundants else by_integration(answer)


class BeamCases(Cases):
    writer: BeamWriter

    def __init__(self, writer: BeamWriter, release: Release) -> None:
        super().__init__(writer, release, list(writer.holding))
        self.layout = layout = writer.layout
        bare = Layout(writer.answer.model, loaded=False)
        self.curves = [
            (layout if state is release.loaded else bare).curves(
                state.forces, state.movements, state.slack, lambda s: s
            )
            for state in (release.loaded, *release.unit)
        ]

    def shown(self, value: Scalar, kind: Kind) -> Expr:
        """A displacement; in terms of EI where nobody said what that is."""
        return (
            self._over_rigidity(value, kind) if self.layout.missing else super().shown(value, kind)
        )

    def _over_rigidity(self, value: Scalar, kind: Kind) -> Expr:
        writer = self.writer
        if writer.symbolic_rigidity:
            return self.sheet.signed(value, kind)
        force, length, _ = (kind * RIGIDITY).dimension
        plain = (MOMENT / LENGTH) ** force * LENGTH**length
        return self.sheet.signed(value * writer.rigidity, plain) / writer.EI

    def tabulate(self) -> None:
        writer, sheet, layout = self.writer, self.sheet, self.layout
        sheet.say(
            "Add the released beam under the loads to the released beam under each redundant."
        )
        for case in range(-1, len(self.curves)):
            sheet.figure(partial(self._picture, case))
        self.tabulate_forces()
        x = self.letter("x")
        origin = "each piece's own left end" if len(layout.moments) > 2 else "the left end"
        sheet.say("Their bending moments, with ", x, f" from {origin}, are:")
        kinds = [MOMENT, *(MOMENT / X.kind for X in self.unknowns)]
        rows = [
            [
                " to ".join(writer.answer.place_name(k).removeprefix("x = ") for k in (i, i + 1)),
                *(
                    self._polynomial(curves["moment"], i, kind)
                    for curves, kind in zip(self.curves, kinds, strict=True)
                ),
            ]
            for i in range(len(layout.moments))
        ]
        sheet.table(["Piece", self.letter("M", "0"), *map(self.m, range(len(self.unknowns)))], rows)
        writer.state_rigidity()
        self.list_members()

    def m(self, i: int) -> Symbol:
        return self.letter("m", self.n(i).subscript)

    def _polynomial(self, curve: Curve, i: int, kind: Kind) -> Expr:
        poly = polynomials.shifted(curve.pieces[i], self.writer.origin(i) - curve.stations[i])
        x = self.letter("x")
        return positive_first(
            add(self.sheet.signed(c, kind / LENGTH**k) * x**k for k, c in enumerate(poly))
        )

    @cached_property
    def _shapes(self) -> list[Curve]:
        """The deflected shapes, each redundant at its true size so that they add up."""
        sizes = [1.0, *(self.writer.measures.approx(X.value) for X in self.unknowns)]
        floats = [curves["deflection"].floats for curves in self.curves]
        return [
            Curve(c.stations, [[size * a for a in p] for p in c.pieces], c.order)
            for c, size in zip(floats, sizes, strict=True)
        ]

    def _picture(self, case: int, scales: Scales) -> Scene:
        answer = self.writer.answer
        idle = [answer.system.forces[j].key for j in self.writer.slack]
        if case < 0:
            curve = answer.curve("deflection")
            return released_case(
                answer, "Real beam, at a larger scale", curve, 2 * largest(curve) or 1.0, idle
            )
        keys = idle + [answer.system.forces[j].key for j in self.release.redundants]
        peak = max(map(largest, self._shapes)) or 1.0
        if case == 0:
            return released_case(
                answer, "= Released beam under the loads", self._shapes[0], peak, keys
            )
        X = self.unknowns[case - 1]
        letter, positive = typeset(X, LABEL), answer.measures.approx(X.value) >= 0
        arrow = (self.release.redundants[case - 1], letter if positive else f"−{letter}", positive)
        return released_case(
            answer, f"+ Released beam under {letter}", self._shapes[case], peak, keys, arrow
        )

    def _bending(self, i: int, curvatures: list[Polynomial], kind: Kind) -> list[Expr]:
        """∫ m κ dx on each piece."""
        unit, terms = self.curves[i + 1]["moment"], []
        for m, curvature, (start, end) in zip(
            unit.pieces, curvatures, pairwise(unit.stations), strict=True
        ):
            area = polynomials.clean_value(
                polynomials.integral(polynomials.times(m, curvature)), end - start
            )
            terms.append(self._over_rigidity(area, kind))
        return terms

    def opening_terms(self, i: int, kind: Kind) -> list[Expr]:
        curvatures = [
            self.layout.curvature(k, piece)
            for k, piece in enumerate(self.curves[0]["moment"].pieces)
        ]
        return self._bending(i, curvatures, kind) + super().opening_terms(i, kind)

    def influence_terms(self, i: int, k: int, kind: Kind) -> list[Expr]:
        pieces = zip(self.curves[k + 1]["moment"].pieces, self.layout.compliances, strict=True)
        curvatures = [[compliance * c for c in piece] for piece, compliance in pieces]
        return self._bending(i, curvatures, kind) + super().influence_terms(i, k, kind)

    def opening_rule(self) -> list[str | Expr]:
        curvature = self.letter("M", "0") / self.letter("EI")
        if any(self.layout.curvatures):
            curvature += self.letter("α") * self.letter("ΔT") / self.letter("h")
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
