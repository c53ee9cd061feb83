"""What else follows from a solved beam: shortening, bending stress and influence lines."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from ..errors import InputError, listing, suggest
from ..solver.analysis import Analysis, solved
from ..straight import pieces as piecewise
from ..straight.curves import Curve
from ..values.kinds import FORCE, LENGTH, RATIO
from ..values.magnitudes import Magnitude, total
from .equations import Layout
from .parts import combined

if TYPE_CHECKING:
    from .structure import Beam

RIGIDITY = FORCE * LENGTH**2


def shortening_of(analysis: Analysis[Beam]) -> Magnitude:
    """½∫v′² dx."""
    slope = analysis.curve("slope")
    return total(
        piecewise.area(piecewise.times(piece, piece), end - start) / 2
        for piece, (start, end) in zip(slope.pieces, pairwise(slope.stations), strict=True)
    )


def held_force(analysis: Analysis[Beam]) -> Magnitude:
    """The tension that would stretch the beam by its shortening."""
    layout = analysis.model.layout
    if not layout.bending:
        raise InputError("The beam is rigid throughout, so it has no axial force to estimate.")
    materials = {i: layout.materials[i] for i in layout.bending}
    if any(material.E is None for material in materials.values()):
        raise InputError("The axial force needs E and the area: give E and I in place of EI.")
    if any(material.area is None for material in materials.values()):
        raise InputError("The axial force needs the beam's area: give area=, or a section as I=.")
    stretches = []
    for i, m in materials.items():
        strain = combined(lambda E, A: 1 / (E * A), RATIO / FORCE, m.E, m.area)
        length = layout.stations[i + 1] - layout.stations[i]
        stretches.append(piecewise.area(layout.piece(strain, i), length))
    return shortening_of(analysis) / total(stretches)


def need_section(analysis: Analysis[Beam], pieces: Iterable[int]) -> None:
    materials = analysis.model.layout.materials
    if lacking := [i for i in pieces if materials[i].depth is None]:
        ends = " to ".join(map(analysis.model.place_name, (lacking[0], lacking[0] + 1)))
        where = f" from {ends}" if any(material.depth for material in materials) else ""
        raise InputError(
            f"Bending stress needs a section{where}: give I=sk.rectangle(...), "
            "sk.circle(...) or sk.tube(...)."
        )


def stress_curve(analysis: Analysis[Beam]) -> Curve:
    """The bending stress. It is to be read only where there is a section."""
    moment, pieces = analysis.curve("moment"), []
    for i, m in enumerate(analysis.model.layout.materials):
        factor = m.depth and combined(lambda h, I: h / (2 * I), LENGTH**-3, m.depth, m.I)
        pieces.append(
            piecewise.times(moment.pieces[i], analysis.model.layout.piece(factor or 0, i))
        )
    return Curve(moment.stations, pieces, moment.order)


def influence_curve(model: Beam, what: str, where: Magnitude, side: str) -> Curve:
    """A force's value as a unit load moves along the beam.

    By Müller-Breslau's principle that is the beam's deflected shape when the force's own
    deformation is forced to be −1.
    """
    if one_way := [r.name for r in model.restraints if r.sense]:
        raise InputError(
            f"An influence line needs results in proportion to the load, but {listing(one_way)} "
            "can let go. Use sweep with a moving load instead."
        )
    inside = what in ("shear", "moment")
    layout = Layout(model, where if inside else None, loaded=False)
    free: dict[int, Magnitude] = {}
    openings: dict[int, Magnitude] = {}
    if inside:
        station = layout.index[where]
        leftward = station == layout.nodes[-1] or (side == "left" and station > 0)
        element = next(
            e for e in layout.elements if (e.pieces.stop if leftward else e.pieces.start) == station
        )
        free = {element.force + (what == "shear"): -1}
        if not leftward:
            openings = dict.fromkeys(free, 1)
        elif what == "moment":  # M + V × length
            free[element.force + 1] = layout.stations[element.pieces.start] - where
    else:
        held = _restraints(model, rotational=what == "reaction_moment")
        if where not in held:
            raise InputError(
                f"influence_line, {what}: there is none at {where!r}. {suggest(where, held)}"
            )
        free = {held[where]: -model.restraints[held[where]].direction}
    forces = [
        force._replace(initial_deformation=free.get(j, 0))
        for j, force in enumerate(layout.system.forces)
    ]
    layout.system = replace(layout.system, forces=forces)
    state = solved(model.replaced(layout=layout)).state
    return layout.curves(state.forces, state.displacements, openings, lambda size: size)[
        "deflection"
    ]


def _restraints(model: Beam, rotational: bool) -> dict[str, int]:
    return {r.name: j for j, r in enumerate(model.restraints) if r.rotational == rotational}
