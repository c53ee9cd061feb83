"""A beam as a system, span by span.

Nodes lie at the ends, the supports and the hinges. Between two nodes the unknowns are the moment M
and shear V at the left one, so the moment a distance s along is M + V s + m(s), where m comes from
the loads in between. Nothing is carried from span to span, so no digits are lost along the way.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ..parts.profiles import Profile
from ..solver.system import DegreeOfFreedom, Force, System
from ..straight.curves import Curve, intensities, march
from ..straight.equations import restraint_force
from ..straight.pieces import (
    Piece,
    area,
    clean_value,
    converted,
    derivative,
    integral,
    moment_of,
    piece_of,
    plus,
    times,
    value,
)
from ..values.magnitudes import Magnitude, net

if TYPE_CHECKING:
    from .structure import Beam


class Element(NamedTuple):
    pieces: range
    force: int  # where its M is among the forces; V follows
    rise: int  # the freedoms at its left end
    turn: int


def _curvature(moment: Piece, compliance: Piece, heat: Piece) -> Piece:
    bent = times(compliance, moment)
    return plus(bent, heat) if heat else bent


class Layout:
    """A beam cut into pieces, on each of which everything has one formula.

    A layout that is not `loaded` has no loads, heat, misfit or settlement.
    """

    def __init__(self, model: Beam, extra_node: Magnitude = None, loaded: bool = True) -> None:
        self.model, self.loaded = model, loaded
        extra = [] if extra_node is None else [extra_node]
        self.stations, self.index = stations, index = model.order.arrange(
            [*model.positions, *extra]
        )
        count = len(stations) - 1
        self.hinges = {index[at] for at in model.hinged_at}
        self.nodes = sorted(
            {0, count, *self.hinges, *(index[at] for at in (*model.places.values(), *extra))}
        )

        self.materials = [model.material] * count
        for start, end, material in model.stepped:
            self.materials[index[start] : index[end]] = [material] * (index[end] - index[start])
        self.curvatures: list[Piece] = [[]] * count  # from heat
        for heat in model.warmed if loaded else ():
            for i in range(index[heat.start], index[heat.end]):
                both = plus(self.curvatures[i], self.piece(heat.curvature, i))
                self.curvatures[i] = [] if both == [0] else both

        self.compliances = [self.piece(m.compliance, i) for i, m in enumerate(self.materials)]
        self.bending = [i for i, m in enumerate(self.materials) if not m.rigid]
        lacking = {self.materials[i].missing for i in self.bending}
        self.missing = sorted(set().union(*lacking))
        self._needed = bool(self.missing) and (
            len(lacking) > 1
            or any(self.curvatures)
            or any(
                r.flexibility != 0 or (loaded and r.initial_deformation != 0)
                for r in model.restraints
            )
        )

        nodes = set(self.nodes)
        points = model.concentrated if loaded else ()
        jumps = [(index[p.at], -p.size, p.rotational) for p in points if index[p.at] not in nodes]
        spreads = intensities(stations, index, model.distributed if loaded else ())
        self.moments = march(stations, jumps, spreads, nodes)
        self.elements: list[Element] = []
        self.system = self._assemble()

    def piece(self, value: Magnitude | Profile, i: int) -> Piece:
        """A value, which may vary, on one piece."""
        return piece_of(value, self.stations[i], self.stations[i + 1])

    def origin(self, piece: int) -> Magnitude:
        """Where a working measures x from in a piece."""
        return self.stations[piece if self.is_local else 0]

    @property
    def is_local(self) -> bool:
        """Whether x starts afresh in each piece: if they are many, and none has a function."""
        return len(self.moments) > 2 and not self.model.varies

    def _assemble(self) -> System:
        model, stations, index = self.model, self.stations, self.index
        dofs: list[DegreeOfFreedom] = []
        rise, turn_left, turn_right = {}, {}, {}
        for node in self.nodes:
            rise[node], turn_left[node] = len(dofs), len(dofs) + 1
            dofs += [DegreeOfFreedom(("y", str(node))), DegreeOfFreedom(("turn", str(node)), True)]
            if node in self.hinges:
                dofs.append(DegreeOfFreedom(("turn right", str(node)), True))
            turn_right[node] = len(dofs) - 1

        forces = [
            restraint_force(
                r if self.loaded else r._replace(initial_deformation=0),
                {(turn_left if r.rotational else rise)[index[r.at]]: 1},
            )
            for r in model.restraints
        ]
        loads: dict[int, list[Magnitude]] = {}
        for load in model.concentrated if self.loaded else ():
            if (node := index[load.at]) in rise:
                place, size = (turn_left, load.size) if load.rotational else (rise, -load.size)
                loads.setdefault(place[node], []).append(size)

        coupling = {}
        for left, right in pairwise(self.nodes):
            element = Element(range(left, right), len(forces), rise[left], turn_right[left])
            self.elements.append(element)
            MM, MV, VV, turned, shifted = self._integrals(element)
            if self._needed and MM != 0:  # the core refuses if these turn out to matter
                MM = VV = None
            else:
                coupling[element.force, element.force + 1] = MV
            length = stations[right] - stations[left]
            forces += [
                Force(
                    ("bending", f"M{left}"),
                    {element.turn: -1, turn_left[right]: 1},
                    MM,
                    turned,
                    rotational=True,
                    internal=True,
                ),
                Force(
                    ("bending", f"V{left}"),
                    {rise[left]: 1, rise[right]: -1, turn_left[right]: length},
                    VV,
                    shifted,
                    internal=True,
                ),
            ]
            last, reach = self.moments[right - 1], stations[right] - stations[right - 1]
            loads.setdefault(rise[right], []).append(value(derivative(last), reach))
            loads.setdefault(turn_left[right], []).append(-value(last, reach))
        unit_system = model.unit_system
        return System(
            dofs,
            forces,
            {i: net(parts) for i, parts in loads.items()},
            coupling,
            unit_system.approx(model.span) / len(self.elements),
            unit_system.is_symbolic,
            unit_system.approx,
        )

    def _integrals(self, element: Element) -> tuple[Magnitude, ...]:
        """∫ds/EI, ∫s ds/EI and ∫s² ds/EI; then ∫κ ds and ∫sκ ds for the curvature of the loads."""
        MM = MV = VV = turned = shifted = 0
        origin = self.stations[element.pieces[0]]
        for i in element.pieces:
            a, b, c = self.stations[i] - origin, self.stations[i + 1] - origin, self.compliances[i]
            length = b - a
            if isinstance(c, list) and len(c) == 1:  # as is usual, so it is worth a short cut
                MM += c[0] * length
                MV += c[0] * length * (a + b) / 2
                VV += c[0] * length * (a * a + a * b + b * b) / 3
            else:
                MM += area(c, length)
                MV += moment_of(c, a, length)
                VV += moment_of(times(c, [a, b / b]), a, length)
            curvature = self.curvature(i, self.moments[i])
            turned += value(integral(curvature), length)
            shifted += moment_of(curvature, a, length)
        return MM, MV, VV, turned, shifted

    def curvature(self, i: int, moment: Piece) -> Piece:
        return _curvature(moment, self.compliances[i], self.curvatures[i])

    def curves(
        self,
        forces: Sequence[Magnitude],
        movements: Sequence[Magnitude],
        openings: Mapping[int, Magnitude],
        convert: Callable[[Magnitude], Magnitude],
    ) -> dict[str, Curve]:
        """The four diagrams. `openings` are the kinks and slips where an M or a V was cut."""
        stations = [convert(at) for at in self.stations]
        moments, slopes, deflections = [], [], []
        for pieces, j, rise, turn in self.elements:
            M, V = forces[j], forces[j + 1]
            theta, v = (
                movements[turn] - openings.get(j, 0),
                movements[rise] + openings.get(j + 1, 0),
            )
            for i in pieces:
                carried = [net([M, V * (stations[i] - stations[pieces[0]])]), V]
                moments.append(plus(carried, converted(self.moments[i], convert)))
                compliance = converted(self.compliances[i], convert)
                heat = converted(self.curvatures[i], convert)
                slopes.append(integral(_curvature(moments[-1], compliance, heat), theta))
                deflections.append(integral(slopes[-1], v))
                if i != pieces[-1]:
                    length = stations[i + 1] - stations[i]
                    theta, v = clean_value(slopes[-1], length), clean_value(deflections[-1], length)
        pieces_of = {
            "shear": [derivative(moment) for moment in moments],
            "moment": moments,
            "slope": slopes,
            "deflection": deflections,
        }
        return {what: Curve(stations, found, self.model.order) for what, found in pieces_of.items()}
