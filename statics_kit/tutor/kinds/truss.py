"""A truss, for feedback."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import combinations, product
from typing import Any, ClassVar

import numpy as np

from ...errors import InputError
from ...solver.analysis import Analysis
from ...solver.equilibrium import AXES
from ...truss.framework import Framework
from ...truss.sections import SectionWriter
from ...truss.working import Direction, ForceOnBody, TrussWriter
from ...values import kinds
from ...values.kinds import DISPLACEMENT, FORCE, LENGTH
from ...working.writer import ReasonedEquation
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LOOSE, Meaning, Vocabulary
from ..slips.balances import Balance, Term
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT
from ..slips.solving import Fault, with_forces, with_geometry, with_values
from .names import force, movement, name_shared, name_support
from .problem import FIVE_STEPS, FREE_BODIES, RELEASE, Difference, TutoredProblem

MOST_SEARCHED = 40  # bars in a truss whose sections and joints are searched for slips


def is_sloping(cosine: float) -> bool:
    return 1e-9 < abs(cosine) < 1 - 1e-9


class TrussProblem(TutoredProblem):
    WRITER: ClassVar[type[TrussWriter]] = SectionWriter
    ARGUMENTS: ClassVar = {
        "joints": LENGTH,
        "bars": None,
        "supports": kinds.ANGLE,
        "loads": FORCE,
        "moved": DISPLACEMENT,
        "area": kinds.AREA,
        "E": kinds.MODULUS,
        "EA": kinds.AXIAL_RIGIDITY,
    }
    SIGNS = "tension, elongation and anything upward or to the right are positive"
    COUNTING = (
        "Count the bars and the reactions, and take away the joints' equations: two for each "
        "joint, or three in space."
    )
    BALANCING = (
        "Cut out a joint, or all that lies on one side of a section, and draw each cut bar "
        "pulling. The forces on it balance along each axis."
    )
    FITTING = (
        "The bars must still meet at their joints. Cut a redundant, and find the force that "
        "closes the cut again; or relate the bars' stretches through the movement of a joint."
    )
    analysis: Analysis[Framework]
    model: Framework

    @cached_property
    def writer(self) -> Any:
        return self.WRITER(self.analysis)

    def name_own(self, vocabulary: Vocabulary) -> None:
        model, supports = self.model, list(self.model.supports)
        vocabulary.points = list(model.points)
        for j, hold in enumerate(model.joint_restraints, len(model.members)):
            joint, axis = hold.joint, hold.axis
            name = vocabulary.add("R", joint + axis, force(j, FORCE))
            ways = [j + link + axis for j in (joint, joint.lower()) for link in ("", "_", ".")]
            vocabulary.spell(name, "R F", [*ways, axis + joint, f"{axis}_{joint}"])
            vocabulary.spell(name, "", ways[:3])
            vocabulary.spell(name, {"x": "H", "y": "V"}.get(axis, "R"), [joint, joint.lower()])
            alone = sum(other.joint == joint for other in model.joint_restraints) == 1
            if alone or axis == "y":  # a pin's R_A is taken as its vertical reaction
                place = str(supports.index(joint) + 1)
                counted = [] if place in model.points else [place]
                vocabulary.spell(name, "R", [joint, joint.lower(), *counted])
                vocabulary.spell(name, "F", [joint], LOOSE)
            if alone:
                vocabulary.spell(name, "", [joint], LOOSE)
            if sum(other.axis == axis for other in model.joint_restraints) == 1:
                vocabulary.spell(name, "R", [axis], LOOSE)
            vocabulary.examples.append(name)
        if not self.analysis.unknown_stiffness:
            self._name_movements(vocabulary)
        name_shared(vocabulary, "L", [member.length for member in model.members], LENGTH)
        loads = [part for load in model.applied.values() for part in load if part != 0]
        sizes = [-part if self.unit_system.reads_negative(part) else part for part in loads]
        name_shared(vocabulary, "P W", sizes, FORCE)

    def _name_movements(self, vocabulary: Vocabulary) -> None:
        moves = self.analysis.displacements
        for i, (joint, axis) in enumerate(product(moves, AXES[: self.model.dimensions])):
            name = name_support(vocabulary, "uvw"[AXES.index(axis)], joint, self._movement(i))
            vocabulary.spell(name, "δ Δ d", [joint + axis, f"{joint}_{axis}"])
            moving = [a for a, u in zip(AXES, moves[joint], strict=False) if self.size(u)]
            if moving == [axis]:  # it moves along one axis, so δ_D needs no other subscript
                vocabulary.spell(name, "δ Δ d", [joint])
                if len(self.model.points) - len(self.model.supports) == 1:
                    vocabulary.spell(name, "δ Δ", [""], LOOSE)

    def _movement(self, i: int) -> Meaning:
        """A joint's movement along an axis, counting through the axes of each joint in turn."""
        return movement(i)

    def direction(self, axis: int | None) -> Senses:
        return {0: senses.HORIZONTAL, 1: senses.VERTICAL}.get(-1 if axis is None else axis, {})

    def movement_of(self, j: int) -> str:
        return f"the movement of the support at {self.system.forces[j].key[1][:-1]}"

    def unknown_for(self, what: str, key: Any, axis: int | None) -> tuple[int, float] | None:
        own = key + AXES[axis] if what == "reaction" and axis is not None else key
        return super().unknown_for(what, own, axis)

    def result_of(self, j: int) -> tuple[str, Any, int | None]:
        if j in self.members:
            return super().result_of(j)
        hold = self.model.joint_restraints[j - len(self.members)]
        along = [abs(self.size(cosine)) for cosine in hold.direction]
        return "reaction", hold.joint, along.index(max(along))

    def routes(self) -> list[str]:
        if not self.degree:
            return [FREE_BODIES]
        one_joint = len(self.model.points) - len(self.model.supports) == 1
        return [FIVE_STEPS, RELEASE] if one_joint else [RELEASE]

    def outline(self, writer: Any, goal: Sequence[int]) -> list[ReasonedEquation]:
        writer.introduce()
        bars = [j for j in goal if j in self.members and j not in writer.slack]
        free = [joint for joint in writer.points if joint not in self.model.supports]
        busiest = max(free or writer.points, key=lambda joint: len(writer.meeting[joint]))
        kept: Collection[str] = [busiest]
        probes = writer.resolving()
        if not self.degree and not bars and writer.whole_equations():
            kept, probes = list(writer.points), writer.whole_equations()
        elif not self.degree and bars:
            with contextlib.suppress(InputError):  # no single cut gives it
                kept = self._side_of(writer, bars) or writer.find_cut(bars[0])[0]
                cut = [a for a in writer.actions(kept) if a.force in self.members]
                alone = [writer.isolating(action, cut) for action in cut]
                probes = alone if all(alone) and len(kept) > 1 else probes
        return self.free_body(writer, kept, probes)

    def _side_of(self, writer: SectionWriter, bars: Sequence[int]) -> Collection[str]:
        """One side of a section through all of these bars, if there are several and it exists."""
        sides = writer.sides_of_cuts(bars[0]) if len(bars) > 1 else ()
        through = (side for side in sides if {a.force for a in writer.actions(side)} >= set(bars))
        held = self.model.supports
        return min(through, key=lambda side: (len(side & held.keys()), len(side)), default=())

    def free_body(
        self, writer: SectionWriter, kept: Collection[str], probes: Sequence[Direction]
    ) -> list[ReasonedEquation]:
        writer.draw(kept, [probe.joint for probe in probes])
        return [writer.equilibrium(kept, probe) for probe in probes]

    def outline_fit(self, writer: Any, redundants: Sequence[str] | None) -> list[ReasonedEquation]:
        if redundants or FIVE_STEPS not in self.routes():
            self.released_sketches(writer, redundants)
            return []
        _, stretches = writer.displacements()
        reason = ("Each bar stretches by the part of the joint's movement that lies along it:",)
        return [
            ReasonedEquation(() if i else reason, writer.stretch(j), stretches[j], DISPLACEMENT)
            for i, j in enumerate(j for j in stretches if j in self.members)
        ]

    def asked(self) -> list[tuple[str, Any, int | None]]:
        held = [
            (h.joint, a)
            for h in self.model.joint_restraints
            for a, c in enumerate(h.direction)
            if c != 0
        ]
        reactions = [("reaction", joint, axis) for joint, axis in dict.fromkeys(held)]
        results = [*(("force", m.name, None) for m in self.model.members), *reactions]
        return list(self.answerable({str(result): result for result in results}).values())

    def mirrored(self) -> list[Difference]:
        """About the first plane, square to an axis, in which the true state mirrors itself."""
        points = {j: np.array([self.size(x) for x in p]) for j, p in self.model.points.items()}
        corners = np.array(list(points.values()))
        extent, true = np.ptp(corners, axis=0).max(), self.analysis.state
        bars = {frozenset(member.part.ends): j for j, member in self.members.items()}
        for axis in range(self.model.dimensions):
            twice = corners[:, axis].min() + corners[:, axis].max()
            at = {tuple(np.round(point / extent, 9)): joint for joint, point in points.items()}
            twin = {}
            for joint, point in points.items():
                image = point.copy()
                image[axis] = twice - point[axis]
                twin[joint] = at.get(tuple(np.round(image / extent, 9)))
            pairs = [(j, bars.get(frozenset(map(twin.get, ends)))) for ends, j in bars.items()]
            if all(k is not None and self._alike(true.forces, j, k) for j, k in pairs):
                return [lambda s, j=j, k=k: s.forces[j] - s.forces[k] for j, k in pairs]  # type: ignore[misc]
        return []

    def _alike(self, forces: list[Any], j: int, k: int) -> bool:
        flexibilities = [self.members[i].flexibility or 0 for i in (j, k)]
        return all(
            math.isclose(self.size(first), self.size(second), rel_tol=1e-9)
            for first, second in ((forces[j], forces[k]), flexibilities)
        )

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        if len(self.members) > MOST_SEARCHED:
            return
        writer, size = self.writer, self.model.dimensions
        free = [joint for joint in writer.points if joint not in self.model.supports]
        for i, joint in enumerate(writer.points):
            here = {action.force for action in writer.meeting[joint]}
            for axis, probe in enumerate(writer.resolving()) if here.issuperset(forces) else ():
                push = {size * i + axis: 1.0} if free == [joint] else None
                yield Balance(self._terms([joint], probe), () if push else here, push=push)
        bars = [j for j in forces if j in self.members]
        if forces and not bars:
            probes = [p for joint in self.model.supports for p in writer.moments_about(joint)]
            for probe in (*writer.resolving(), *probes):
                yield Balance(
                    self._terms(writer.points, probe), writer.joint_restraints, bool(probe.centre)
                )
        for side in writer.sides_of_cuts(bars[0]) if bars else ():
            cut = [a.force for a in writer.actions(side) if a.force in self.members]
            ends = dict.fromkeys(end for j in cut for end in self.members[j].part.ends)
            probes = [p for joint in ends for p in writer.moments_about(joint)]
            for probe in (*writer.resolving(), *probes) if len(side) > 1 else ():
                terms = self._terms(side, probe)
                present = [term.force for term in terms if term.factor and term.force in cut]
                alone = present if len(present) == 1 else []
                yield Balance(terms, [j for j in alone if j is not None], bool(probe.centre))

    def _terms(self, kept: Collection[str], probe: Direction) -> list[Term]:
        writer, terms = self.writer, []
        for action in writer.actions(kept):
            factor = float(probe.effect(action.at, action.along))
            term = self.term(action.force, factor, self._mistaken(probe, action, factor))
            if hold := writer.joint_restraints.get(action.force):
                way = {"x": "horizontal ", "y": "vertical "}.get(hold.axis, "")
                term = term._replace(label=f"the {way}reaction at {hold.joint}")
            terms.append(term)
        for joint in (joint for joint in self.model.applied if joint in kept):
            for size, axis in zip(self.model.applied[joint], writer.axes, strict=False):
                action = ForceOnBody(-1, writer.points[joint], axis)
                factor = float(probe.effect(action.at, axis)) if size else 0.0
                slips = list(self._mistaken(probe, action, factor).items())
                terms.append(Term(f"the load at {joint}", size, factor, mistaken=slips))
        return [term for term in terms if abs(term.factor) > 1e-9 * min(writer.extent, 1)]

    def _mistaken(self, probe: Direction, action: ForceOnBody, factor: float) -> dict[str, float]:
        way = math.copysign(1, factor)
        if probe.centre is None:
            if not is_sloping(factor):
                return {}
            found = {"not resolved": way, "resolved wrongly": 1 / factor}
            if self.model.dimensions == 2:
                found["sine for cosine"] = way * math.sqrt(1 - factor**2)
            return found
        found = {"lever arm missing": way * self.unit_system.unit(LENGTH)[2]}
        if (bar := self.members.get(action.force)) and self.model.dimensions == 2:
            offsets = [abs(a - b) for a, b in zip(action.at, probe.centre, strict=True)]
            sloping = is_sloping(action.along[0])
            found["not resolved" if sloping else "wrong lever arm"] = way * (
                max(offsets) if sloping else bar.length
            )
        return found

    def own_faults(self) -> Iterator[Fault]:
        if len(self.members) > MOST_SEARCHED:
            return
        if self.degree:
            yield from self._single_bars()
            yield from self._projections()
        elif self.model.dimensions == 2:
            yield from self._joints()

    def _joints(self) -> Iterator[Fault]:
        """Sine and cosine swapped in both equations of a joint where only two bars meet."""
        for meeting in self.writer.meeting.values():
            bars = [a for a in meeting if a.force in self.members]
            for pair in combinations(bars, 2) if len(bars) <= 3 else ():
                true = np.array([action.along[:2] for action in pair], float).T
                seen = true.copy()
                for k in (k for k in (0, 1) if is_sloping(true[0, k])):
                    seen[:, k] = np.sign(true[:, k]) * abs(true[::-1, k])
                if min(abs(np.linalg.det(true)), abs(np.linalg.det(seen))) > 1e-6:
                    pulls = true @ [self.analysis.state.forces[a.force] for a in pair]
                    found = zip(pair, np.linalg.solve(seen, pulls).tolist(), strict=True)
                    other = with_values(self.analysis, {a.force: size for a, size in found})
                    yield Fault(Slip("sine for cosine", "the sloping bars"), other)

    @property
    def _sloping_bars(self) -> list[int]:
        return [j for j in self.members if any(map(is_sloping, self.model.directions[j]))]

    def _single_bars(self) -> Iterator[Fault]:
        analysis, model = self.analysis, self.model
        few = list(self.members) if len(self.members) <= 4 else self._sloping_bars
        few = [j for j in few if self.members[j].flexibility]
        for j in few if len(few) <= MOST_SINGLED_OUT else ():
            bar = self.members[j]
            rigid = with_forces(analysis, {j: {"flexibility": 0}})
            yield Fault(Slip("taken as rigid", f"bar {bar.name}"), rigid)
            others = [other for other in model.bars if other.name != bar.name]
            yield Fault(Slip("redundant ignored", f"bar {bar.name}"), self.remade(bars=others))

    def _projections(self) -> Iterator[Fault]:
        analysis, model, sloping = self.analysis, self.model, self._sloping_bars
        if len(model.points) - len(model.supports) != 1 or model.dimensions != 2:
            return
        columns = {j: self.system.forces[j].column for j in sloping}
        for rule, seen in (
            ("equal elongations", lambda c: math.copysign(1, c)),
            ("projection", lambda c: 1 / c),
            ("projection", lambda c: math.copysign(math.sqrt(1 - c * c), c)),
        ):
            changed = {j: {i: seen(c) for i, c in column.items()} for j, column in columns.items()}
            yield Fault(Slip(rule), with_geometry(analysis, changed))
        # The angle taken from the other axis all through, perhaps in the bars' lengths too.
        for in_lengths in (False, True):
            changes: dict[int, dict[str, Any]] = {}
            for j in sloping:
                across, up = map(abs, model.directions[j])
                flexibility = self.members[j].flexibility * (up / across if in_lengths else 1)
                changes[j] = {"column": changed[j], "flexibility": flexibility}
            yield Fault(Slip("sine for cosine", "the sloping bars"), with_forces(analysis, changes))
