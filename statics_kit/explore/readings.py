"""The shear, moment and deflection of a span, for the browser to read off under the pointer."""

from __future__ import annotations

from collections.abc import Iterable

from ..straight.sketch import LEFT_END, SupportSketch
from ..straight.structure import Straight
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT
from .frames import Frame

_CURVES = (("V", "shear", FORCE), ("M", "moment", MOMENT), ("v", "deflection", DISPLACEMENT))
_MOST_PIECES = 400


def readings(frame: Frame, has_chart: bool) -> dict[str, object] | None:
    """Return each curve as polynomials in the units shown, and the pictures that share its x axis.

    Only a rigid bar or a beam, in numbers, has any.
    """
    if not (frame.solution and frame.scales):
        return None
    model, analysis = frame.solution.model, frame.solution._analysis
    scenes = frame.scenes[:-1] if has_chart else frame.scenes
    pictures = [i for i, scene in enumerate(scenes) if scene.role != "shortening"]
    if not (isinstance(model, Straight) and pictures) or model.unit_system.sample:
        return None
    _, length_unit, length = model.unit_system.unit(LENGTH)
    curves = []
    for letter, what, kind in _CURVES[:2] if analysis.unknown_stiffness else _CURVES:
        _, unit, size = model.unit_system.unit(kind)
        curve = analysis.curve(what).floats
        # A row is a piece's round-off, and then its coefficients from the highest power down.
        stations, rows = curve._table
        if len(rows) > _MOST_PIECES:
            return None
        xs, noise = _short(at / length for at in stations), _short(row[0] / size for row in rows)
        pieces = [_short(c * length**k / size for k, c in enumerate(row[:0:-1])) for row in rows]
        curves.append(
            {"letter": letter, "unit": unit, "stations": xs, "pieces": pieces, "noise": noise}
        )
    return {
        "pictures": pictures,
        "ends": [LEFT_END, SupportSketch(model, frame.scales).end],
        "unit": length_unit,
        "stations": _short(at / length for at in curve.stations),
        "curves": curves,
    }


def _short(numbers: Iterable[float]) -> list[float]:
    return [float(f"{number:.14g}") for number in numbers]
