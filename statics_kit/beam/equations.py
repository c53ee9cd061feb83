"""The equations of a beam, element by element, and its diagrams once they are solved.

Nodes lie at the ends, the supports and the hinges, and an element runs between two of them. Its
unknowns are the moment M and shear V at its left end, so the moment a distance s along it is
M + V s + m(s), where m comes from the loads in between. Nothing is carried from one element to the
next, so no digits are lost along the way.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ..parts.profiles import Profile
from ..solver.system import DegreeOfFreedom, Force, System
from ..straight import pieces as piecewise
from ..straight.curves import Curve, bending_moments, intensities
from ..straight.equations import restraint_force
from ..straight.pieces import Piece, clean_value, derivative, integral, plus, times, value
from ..values.magnitudes import Magnitude, net

if TYPE_CHECKING:
    from .structure import Beam


class Element(NamedTuple):
    """The beam between two nodes."""

    pieces: range
    force: int  # the number of its M among the unknown forces; its V is the next
    deflection: int  # the numbers of the degrees of freedom at its left end
    slope: int


def _curvature(moment: Piece, compliance: Piece, from_heat: Piece) -> Piece:
    from_moment = times(compliance, moment)
    return plus(from_moment, from_heat) if from_heat else from_moment


class Layout:
    """A beam cut into pieces, on each of which everything has one formula.

    Piece i runs from `stations[i]` to the next, and `index` gives the station at each position of
    the model. `hinges` and `nodes` are numbers of stations. For each piece there is an entry in
    `materials`, `compliances` (1/EI), `curvatures` (from heat) and `moments` (the m of the loads).

    `extra_node` is a position for one more node. A layout that is not `loaded` has no loads, heat,
    misfit or settlement.
    """

    def __init__(self, model: Beam, extra_node: Magnitude = None, loaded: bool = True) -> None:
        self.model = model
        extra = [] if extra_node is None else [extra_node]
        stations, index = model.order.arrange([*model.positions, *extra])
        self.stations, self.index = stations, index
        count = len(stations) - 1
        self.hinges = {index[at] for at in model.hinged_at}
        nodes = {0, count, *self.hinges, *(index[at] for at in (*model.places.values(), *extra))}
        self.nodes = sorted(nodes)

        self.materials = [model.material] * count
        for start, end, material in model.stepped:
            self.materials[index[start] : index[end]] = [material] * (index[end] - index[start])
        self.compliances = [self.piece(m.compliance, i) for i, m in enumerate(self.materials)]
        self.bending = [i for i, m in enumerate(self.materials) if not m.rigid]
        self.missing = sorted({name for i in self.bending for name in self.materials[i].missing})

        concentrated, distributed, warmed = model.concentrated, model.distributed, model.gradients
        self._restraints = model.restraints
        if not loaded:
            concentrated = distributed = warmed = ()
            self._restraints = tuple(r._replace(initial_deformation=0) for r in model.restraints)
        self.curvatures: list[Piece] = [[]] * count
        for heat in warmed:
            for i in range(index[heat.start], index[heat.end]):
                both = plus(self.curvatures[i], self.piece(heat.curvature, i))
                self.curvatures[i] = [] if both == [0] else both

        # A load at a node goes into the equations there; any other goes into m.
        self._node_loads = [load for load in concentrated if index[load.at] in nodes]
        within = [load for load in concentrated if index[load.at] not in nodes]
        jumps = [(index[load.at], -load.size, load.rotational) for load in within]
        self.moments = bending_moments(
            stations, jumps, intensities(stations, index, distributed), nodes
        )
        self.elements: list[Element] = []
        self.system = self._assemble()

    def piece(self, value: Magnitude | Profile, i: int) -> Piece:
        """Return a constant or a profile as a function on piece i."""
        return piecewise.piece_of(value, self.stations[i], self.stations[i + 1])

    def length(self, i: int) -> Magnitude:
        """Return the length of piece i."""
        return self.stations[i + 1] - self.stations[i]

    def origin(self, piece: int) -> Magnitude:
        """Return the position that a working measures x from, in one piece."""
        return self.stations[piece if self.is_local else 0]

    @property
    def is_local(self) -> bool:
        """Whether x starts afresh in each piece: if they are many, and none has a function."""
        return len(self.moments) > 2 and not self.model.varies

    def curvature(self, i: int, moment: Piece) -> Piece:
        """Return the curvature of piece i, from a moment on it and from its heat."""
        return _curvature(moment, self.compliances[i], self.curvatures[i])

    def _missing_matters(self) -> bool:
        """Say whether an omitted E or I might not cancel, so that 1 cannot stand in for it."""
        return bool(self.missing) and (
            len({self.materials[i].missing for i in self.bending}) > 1
            or any(self.curvatures)
            or any(r.flexibility != 0 or r.initial_deformation != 0 for r in self._restraints)
        )

    def _assemble(self) -> System:
        """Write the equilibrium of each node, and the flexibility of each element."""
        stations, index = self.stations, self.index
        is_symbolic, approx = self.model.unit_system.is_symbolic, self.model.unit_system.approx
        # The degrees of freedom at each node. Only at a hinge do the two slopes differ.
        dofs: list[DegreeOfFreedom] = []
        deflection, left_slope, right_slope = {}, {}, {}
        for node in self.nodes:
            deflection[node], left_slope[node] = len(dofs), len(dofs) + 1
            dofs += [DegreeOfFreedom(("y", str(node))), DegreeOfFreedom(("turn", str(node)), True)]
            if node in self.hinges:
                dofs.append(DegreeOfFreedom(("turn right", str(node)), True))
            right_slope[node] = len(dofs) - 1

        forces = []
        for restraint in self._restraints:
            restrained = left_slope if restraint.rotational else deflection
            forces.append(restraint_force(restraint, {restrained[index[restraint.at]]: 1}))
        loads = defaultdict(list)
        for load in self._node_loads:
            if load.rotational:
                loads[left_slope[index[load.at]]].append(load.size)
            else:
                loads[deflection[index[load.at]]].append(-load.size)

        coupling, missing_matters = {}, self._missing_matters()
        for a, b in pairwise(self.nodes):
            self.elements.append(Element(range(a, b), len(forces), deflection[a], right_slope[a]))
            MM, MV, VV, turn, shift = self._integrals(range(a, b))
            if missing_matters and MM != 0:  # the solver refuses, if the answer depends on these
                MM = VV = None
            else:
                coupling[len(forces), len(forces) + 1] = MV
            M = {right_slope[a]: -1, left_slope[b]: 1}
            V = {deflection[a]: 1, deflection[b]: -1, left_slope[b]: stations[b] - stations[a]}
            forces.append(Force(("bending", f"M{a}"), M, MM, turn, rotational=True, internal=True))
            forces.append(Force(("bending", f"V{a}"), V, VV, shift, internal=True))
            # The loads within the element reach the node at its right end.
            moment, length = self.moments[b - 1], self.length(b - 1)
            loads[deflection[b]].append(value(derivative(moment), length))
            loads[left_slope[b]].append(-value(moment, length))
        totals = {dof: net(sizes) for dof, sizes in loads.items()}
        size = approx(self.model.span) / len(self.elements)
        return System(dofs, forces, totals, coupling, size, is_symbolic, approx)

    def _integrals(self, pieces: range) -> tuple[Magnitude, ...]:
        """Return an element's flexibilities, and its deformations while M and V are zero.

        The flexibilities are ∫ds/EI, ∫s ds/EI and ∫s² ds/EI. The deformations are ∫κ ds and
        ∫sκ ds, where κ is the curvature from its loads and its heat.
        """
        MM = MV = VV = turn = shift = 0
        origin = self.stations[pieces[0]]
        for i in pieces:
            a, b = self.stations[i] - origin, self.stations[i + 1] - origin
            compliance, length = self.compliances[i], b - a
            if isinstance(compliance, list) and len(compliance) == 1:  # as is usual
                MM += compliance[0] * length
                MV += compliance[0] * length * (a + b) / 2
                VV += compliance[0] * length * (a * a + a * b + b * b) / 3
            else:
                MM += piecewise.area(compliance, length)
                MV += piecewise.moment_of(compliance, a, length)
                VV += piecewise.moment_of(times(compliance, [a, b / b]), a, length)
            curvature = self.curvature(i, self.moments[i])
            turn += value(integral(curvature), length)
            shift += piecewise.moment_of(curvature, a, length)
        return MM, MV, VV, turn, shift

    def curves(
        self,
        forces: Sequence[Magnitude],
        displacements: Sequence[Magnitude],
        openings: Mapping[int, Magnitude],
        convert: Callable[[Magnitude], Magnitude],
    ) -> dict[str, Curve]:
        """Return the shear, moment, slope and deflection that go with a solution of the system.

        `openings` are the kink or slip at each M or V that was released. The layout's own
        magnitudes are passed through `convert`, which may make floats of them.
        """
        stations = [convert(at) for at in self.stations]
        moments, slopes, deflections = [], [], []
        for pieces, j, deflection, slope in self.elements:
            M, V = forces[j], forces[j + 1]
            theta = displacements[slope] - openings.get(j, 0)
            v = displacements[deflection] + openings.get(j + 1, 0)
            for i in pieces:
                from_left = [net([M, V * (stations[i] - stations[pieces[0]])]), V]
                moments.append(plus(from_left, piecewise.converted(self.moments[i], convert)))
                compliance = piecewise.converted(self.compliances[i], convert)
                from_heat = piecewise.converted(self.curvatures[i], convert)
                slopes.append(integral(_curvature(moments[-1], compliance, from_heat), theta))
                deflections.append(integral(slopes[-1], v))
                if i != pieces[-1]:
                    length = stations[i + 1] - stations[i]
                    theta, v = clean_value(slopes[-1], length), clean_value(deflections[-1], length)
        shears = [derivative(moment) for moment in moments]
        found = {"shear": shears, "moment": moments, "slope": slopes, "deflection": deflections}
        return {what: Curve(stations, pieces, self.model.order) for what, pieces in found.items()}
