"""The curvature that a difference of temperature gives a beam."""

from __future__ import annotations

from ...drawing.figures.beam_parts import thermal_element
from ...expressions.algebra import Expr, Symbol, add
from ...models.beam import TemperatureGradient
from ...values.kinds import EXPANSION, LENGTH, RATIO, TEMPERATURE
from .beam import BeamWriter


def state_curvature(writer: BeamWriter) -> list[Expr]:
    """Draw the heated element and work out αΔT/h. Returns that curvature, in letters, by piece."""
    sheet, layout, model = writer.sheet, writer.layout, writer.analysis.model
    gradients = [load for load in model.loads if isinstance(load, TemperatureGradient)]
    warmed = [pair for pair in zip(gradients, model.warmed, strict=True) if pair[1][2] != 0]
    pieces: list[list[Expr]] = [[] for _ in layout.curvatures]
    if warmed:
        alpha, difference, depth = (Symbol(name, "", None, RATIO) for name in ("α", "ΔT", "h"))
        sheet.say(
            "Let the bottom face be warmer than the top by ",
            difference,
            ", across the depth ",
            depth,
            ". With no moment at all, the beam then curls with the curvature ",
            alpha * difference / depth,
            ", sagging positive:",
        )
        first = writer.measures.scalar(warmed[0][0].difference, TEMPERATURE)
        below = not writer.measures.reads_negative(first)
        sheet.figure(lambda scales: thermal_element(below, writer.coordinate))
    for n, (gradient, (start, end, curvature)) in enumerate(warmed, 1):
        covered = range(layout.index[start], layout.index[end])
        if len(covered) < len(pieces):
            ends = (writer.analysis.place_name(k) for k in (covered.start, covered.stop))
            sheet.say(f"From {' to '.join(ends)}:")
        kappa = sheet.symbol("κ", str(n) if len(warmed) > 1 else "", curvature, RATIO / LENGTH)
        strain = sheet.given(gradient.alpha, EXPANSION) * sheet.given(
            gradient.difference, TEMPERATURE
        )
        formula = strain / sheet.given(gradient.depth, LENGTH)
        sheet.equation(kappa, formula, sheet.number(curvature, kappa.kind))
        for i in covered:
            pieces[i].append(kappa)
    return [add(terms) for terms in pieces]
