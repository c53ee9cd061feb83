"""The curvature that a difference of temperature gives a beam."""

from __future__ import annotations

from ..maths.algebra import Expr, Symbol, add
from ..parts.profiles import Profile
from ..values.kinds import EXPANSION, LENGTH, RATIO, TEMPERATURE
from .parts import Warmed
from .sketch import thermal_element
from .working import BeamWriter


def _warmed(writer: BeamWriter) -> list[tuple[str, Warmed]]:
    """Each gradient that does anything, with the subscript of its κ."""
    warmed = [heat for heat in writer.analysis.model.warmed if heat.curvature != 0]
    return [(str(n) if len(warmed) > 1 else "", heat) for n, heat in enumerate(warmed, 1)]


def _kappa(writer: BeamWriter, number: str, heat: Warmed, x: Symbol) -> Expr:
    if isinstance(heat.curvature, Profile):
        return heat.curvature.named("κ", number, x)
    return writer.sheet.symbol("κ", number, heat.curvature, RATIO / LENGTH)


def curvature_on(writer: BeamWriter, piece: int, x: Symbol) -> Expr:
    """The curvature that one piece has with no moment, in letters."""
    index = writer.layout.index
    return add(
        _kappa(writer, number, heat, x)
        for number, heat in _warmed(writer)
        if index[heat.start] <= piece < index[heat.end]
    )


def state_curvature(writer: BeamWriter) -> None:
    """Draw the heated element and work out αΔT/h."""
    sheet, layout, warmed = writer.sheet, writer.layout, _warmed(writer)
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
        first = warmed[0][1].difference
        below = isinstance(first, Profile) or not writer.unit_system.reads_negative(first)
        sheet.figure(lambda scales: thermal_element(below, writer.coordinate))
    for number, heat in warmed:
        ends = layout.index[heat.start], layout.index[heat.end]
        if ends[1] - ends[0] < len(layout.curvatures):
            sheet.say(f"From {' to '.join(map(writer.analysis.model.place_name, ends))}:")
        _work_out(writer, number, heat, writer.x[ends[0]])


def _work_out(writer: BeamWriter, number: str, heat: Warmed, x: Symbol) -> None:
    sheet, gradient = writer.sheet, heat.part
    if isinstance(heat.difference, Profile):
        difference = heat.difference.written(x) or heat.difference.named("ΔT", number, x)
        result = heat.curvature.written(x)
    else:
        result = sheet.number(heat.curvature, RATIO / LENGTH)
        if gradient.function("difference"):
            difference = sheet.number(heat.difference, TEMPERATURE, 6)
        else:
            difference = sheet.given(gradient.difference, TEMPERATURE)
    strain = sheet.given(gradient.alpha, EXPANSION) * difference
    formula = strain / sheet.given(gradient.depth, LENGTH)
    sheet.equation(_kappa(writer, number, heat, x), formula, *([result] if result else []))
