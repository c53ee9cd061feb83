"""How a beam's working speaks of the curvature that a difference of temperature gives it."""

from __future__ import annotations

from ..maths.algebra import Expr, Symbol, add
from ..parts.profiles import Profile
from ..values.kinds import EXPANSION, LENGTH, RATIO, TEMPERATURE
from .parts import Gradient
from .sketch import thermal_element
from .working import BeamWriter


def _warmed(writer: BeamWriter) -> list[tuple[str, Gradient]]:
    """Return each gradient that curves the beam, after the subscript of its κ."""
    warmed = [heat for heat in writer.analysis.model.gradients if heat.curvature != 0]
    return [(str(n) if len(warmed) > 1 else "", heat) for n, heat in enumerate(warmed, 1)]


def _kappa(writer: BeamWriter, number: str, heat: Gradient, x: Symbol) -> Expr:
    """Return the letter for one gradient's curvature: κ, or κ(x) if it varies."""
    if isinstance(heat.curvature, Profile):
        return heat.curvature.named("κ", number, x)
    return writer.sheet.symbol("κ", number, heat.curvature, RATIO / LENGTH)


def curvature_on(writer: BeamWriter, piece: int, x: Symbol) -> Expr:
    """Return the curvature that heat gives one piece, as a sum of letters."""
    index, kappas = writer.layout.index, []
    for number, heat in _warmed(writer):
        if index[heat.start] <= piece < index[heat.end]:
            kappas.append(_kappa(writer, number, heat, x))
    return add(kappas)


def state_curvature(writer: BeamWriter) -> None:
    """Draw a heated element of the beam, and work out αΔT/h for each gradient."""
    sheet, layout, warmed = writer.sheet, writer.layout, _warmed(writer)
    if not warmed:
        return
    alpha, dT, h = (Symbol(name, "", None, RATIO) for name in ("α", "ΔT", "h"))
    sheet.say(
        f"Let the bottom face be warmer than the top by {dT}, across the depth {h}. With no moment "
        f"at all, the beam then curls with the curvature {alpha * dT / h}, sagging positive:"
    )
    first = warmed[0][1].difference
    is_warmer_below = isinstance(first, Profile) or not writer.unit_system.reads_negative(first)
    sheet.figure(lambda scales: thermal_element(is_warmer_below, writer.coordinate))
    for number, heat in warmed:
        start, end = layout.index[heat.start], layout.index[heat.end]
        if end - start < len(layout.curvatures):
            sheet.say(f"From {' to '.join(map(writer.analysis.model.place_name, (start, end)))}:")
        _work_out(writer, number, heat, writer.x[start])


def _work_out(writer: BeamWriter, number: str, heat: Gradient, x: Symbol) -> None:
    """Write κ = αΔT/h for one gradient, with its values put in."""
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
