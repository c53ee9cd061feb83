"""What else follows from a solved beam: shortening, bending stress and influence lines."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import InputError, listing, suggest
from ..solver.analysis import Analysis, solved
from ..straight.curves import Curve
from ..straight.pieces import area, times
from ..values.kinds import FORCE, LENGTH, RATIO
from ..values.magnitudes import Magnitude, total
from .equations import Layout
from .parts import combined

if TYPE_CHECKING:
    from .structure import Beam


RIGIDITY = FORCE * LENGTH**2


def shortening_of(analysis: Analysis[Beam]) -> Magnitude:
    """Return how far the ends of a beam draw together as it bends, which is ½∫v′² dx."""
    slopes = analysis.curve("slope").stretches()
    return total(area(times(slope, slope), end - start) / 2 for slope, start, end in slopes)


def axial_force_of(analysis: Analysis[Beam]) -> Magnitude:
    """Return the tension that would stretch a beam by as much as bending shortens it."""
    layout = analysis.model.layout
    materials = {i: layout.materials[i] for i in layout.bending}
    if not materials:
        raise InputError("The beam is rigid throughout, so it has no axial force to estimate.")
    if any(material.E is None for material in materials.values()):
        raise InputError("The axial force needs E and the area: give E and I in place of EI.")
    if any(material.area is None for material in materials.values()):
        raise InputError("The axial force needs the beam's area: give area=, or a section as I=.")
    flexibilities = []
    for i, material in materials.items():
        per_length = combined(lambda E, A: 1 / (E * A), RATIO / FORCE, material.E, material.area)
        flexibilities.append(area(layout.piece(per_length, i), layout.length(i)))
    return shortening_of(analysis) / total(flexibilities)


def need_section(analysis: Analysis[Beam], pieces: Iterable[int]) -> None:
    """Raise an error unless each of these pieces has a section, and so a depth."""
    materials = analysis.model.layout.materials
    lacking = [i for i in pieces if materials[i].depth is None]
    if lacking:
        ends = " to ".join(map(analysis.model.place_name, (lacking[0], lacking[0] + 1)))
        where = f" from {ends}" if any(material.depth for material in materials) else ""
        raise InputError(
            f"Bending stress needs a section{where}: give I=sk.rectangle(...), "
            "sk.circle(...) or sk.tube(...)."
        )


def stress_curve(analysis: Analysis[Beam]) -> Curve:
    """Return the bending stress, Mh/2I. It is to be read only where there is a section."""
    layout, moment, pieces = analysis.model.layout, analysis.curve("moment"), []
    for i, material in enumerate(layout.materials):
        per_moment: Magnitude = 0
        if material.depth:
            per_moment = combined(lambda h, I: h / (2 * I), LENGTH**-3, material.depth, material.I)
        pieces.append(times(moment.pieces[i], layout.piece(per_moment, i)))
    return Curve(moment.stations, pieces, moment.order)


def influence_curve(model: Beam, what: str, where: Magnitude, side: str) -> Curve:
    """Return the value of one force as a unit load moves along the beam.

    `what` is "shear" or "moment", and `where` its position; or else "reaction" or
    "reaction_moment", and `where` the name of its support. By Müller-Breslau's principle the curve
    is the beam's deflected shape when that force's own deformation is made −1.
    """
    one_way = [restraint.name for restraint in model.restraints if restraint.sense]
    if one_way:
        raise InputError(
            f"An influence line needs results in proportion to the load, but {listing(one_way)} "
            "can let go. Use sweep with a moving load instead."
        )
    is_internal = what in ("shear", "moment")
    layout = Layout(model, where if is_internal else None, loaded=False)
    imposed: dict[int, Magnitude] = {}  # the deformations, by the number of their force
    openings: dict[int, Magnitude] = {}
    if is_internal:
        station = layout.index[where]
        is_left = station == layout.nodes[-1] or (side == "left" and station > 0)
        element = layout.elements[layout.nodes.index(station) - (1 if is_left else 0)]
        M, V = element.force, element.force + 1
        imposed[V if what == "shear" else M] = -1
        if not is_left:
            openings = dict.fromkeys(imposed, 1)
        elif what == "moment":  # at an element's right end, the moment is M + V × its length
            imposed[V] = layout.stations[element.pieces.start] - where
    else:
        rotational = what == "reaction_moment"
        named = {r.name: j for j, r in enumerate(model.restraints) if r.rotational == rotational}
        if where not in named:
            raise InputError(
                f"influence_line, {what}: there is none at {where!r}. {suggest(where, named)}"
            )
        imposed[named[where]] = -model.restraints[named[where]].direction
    forces = list(layout.system.forces)
    for j, deformation in imposed.items():
        forces[j] = forces[j]._replace(initial_deformation=deformation)
    layout.system = replace(layout.system, forces=forces)
    state = solved(model.replaced(layout=layout)).state
    curves = layout.curves(state.forces, state.displacements, openings, lambda size: size)
    return curves["deflection"]
