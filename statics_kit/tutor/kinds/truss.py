"""A truss as the tutor sees it: its names, equations and slips."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, product
from typing import ClassVar, TypeVar

import numpy as np

from ...errors import InputError
from ...explore.measuring import Source
from ...solver.analysis import Analysis
from ...solver.equilibrium import AXES, LOAD, Direction, ForceOnBody, less
from ...truss.framework import Framework
from ...truss.sections import SectionWriter
from ...truss.working import TrussWriter
from ...values import kinds
from ...values.kinds import DISPLACEMENT, FORCE, LENGTH
from ...values.reading import Value
from ...working.writer import ReasonedEquation
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LOOSE, Meaning, Vocabulary
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT
from ..slips.solving import Balance, Fault, Term, factors, with_forces, with_geometry, with_values
from .names import force, movement, name_shared, name_support
from .problem import (
    FIVE_STEPS,
    FREE_BODIES,
    RELEASE,
    Difference,
    Mistakes,
    TutoredProblem,
    difference,
)

MOST_SEARCHED = 40  # bars in a truss whose sections and joints are searched for slips


def is_sloping(cosine: float) -> bool:
    return 1e-9 < abs(cosine) < 1 - 1e-9


def swapped(x: float, y: float) -> tuple[float, float]:
    """Return a plane direction with its sine taken for its cosine, if it slopes."""
    return (math.copysign(y, x), math.copysign(x, y)) if is_sloping(x) else (x, y)


JointWriter = TypeVar("JointWriter", bound=TrussWriter)


class FrameworkProblem(TutoredProblem[JointWriter]):
    """What trusses and rigid bodies share: the names at joints, and slips in resolving."""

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
    analysis: Analysis[Framework]
    model: Framework

    def name_own(self, vocabulary: Vocabulary) -> None:
        model = self.model
        vocabulary.points = list(model.points)
        for j, restraint in enumerate(model.joint_restraints, len(model.members)):
            self._name_reaction(vocabulary, j, restraint.joint, restraint.axis)
        if not self.analysis.unknown_stiffness:
            self._name_displacements(vocabulary)
        name_shared(vocabulary, "L", [member.length for member in model.members], LENGTH)
        loads = [load.size for load in self.table.forces if load.force == LOAD and not load.source]
        sizes = [-size if self.unit_system.reads_negative(size) else size for size in loads]
        name_shared(vocabulary, "P W", sizes, FORCE)

    def _name_reaction(self, vocabulary: Vocabulary, j: int, joint: str, axis: str) -> None:
        """Add R_Ax, with the other ways in which books write it."""
        restraints, lower = self.model.joint_restraints, joint.lower()
        name = vocabulary.add("R", joint + axis, force(j, FORCE))
        ways = [point + link + axis for point, link in product((joint, lower), ("", "_", "."))]
        vocabulary.spell(name, "R F", [*ways, axis + joint, f"{axis}_{joint}"])
        vocabulary.spell(name, "", ways[:3])
        vocabulary.spell(name, {"x": "H", "y": "V"}.get(axis, "R"), [joint, lower])
        alone = sum(other.joint == joint for other in restraints) == 1
        if alone or axis == "y":  # a pin's R_A is taken as its vertical reaction
            place = str(list(self.model.supports).index(joint) + 1)
            numbered = [] if place in self.model.points else [place]
            vocabulary.spell(name, "R", [joint, lower, *numbered])
            vocabulary.spell(name, "F", [joint], LOOSE)
        if alone:
            vocabulary.spell(name, "", [joint], LOOSE)
        if sum(other.axis == axis for other in restraints) == 1:
            vocabulary.spell(name, "R", [axis], LOOSE)
        vocabulary.examples.append(name)

    @cached_property
    def free_joints(self) -> list[str]:
        return [joint for joint in self.model.points if joint not in self.model.supports]

    def _name_displacements(self, vocabulary: Vocabulary) -> None:
        moves = self.analysis.displacements
        for i, (joint, axis) in enumerate(product(moves, AXES[: self.model.dimensions])):
            name = name_support(vocabulary, "uvw"[AXES.index(axis)], joint, self._movement(i))
            vocabulary.spell(name, "δ Δ d", [joint + axis, f"{joint}_{axis}"])
            moving = [a for a, u in zip(AXES, moves[joint], strict=False) if self.size(u)]
            if moving == [axis]:  # it moves along one axis, so δ_D needs no other subscript
                vocabulary.spell(name, "δ Δ d", [joint])
                if len(self.free_joints) == 1:
                    vocabulary.spell(name, "δ Δ", [""], LOOSE)

    def _movement(self, i: int) -> Meaning:
        """Return a joint's displacement. `i` counts through the axes of each joint in turn."""
        return movement(i)

    def direction(self, axis: int | None) -> Senses:
        return {0: senses.HORIZONTAL, 1: senses.VERTICAL}.get(-1 if axis is None else axis, {})

    def movement_of(self, j: int) -> str:
        return f"the movement of the support at {self.system.forces[j].key[1][:-1]}"

    def unknown_for(self, what: str, key: Value, axis: int | None) -> tuple[int, float] | None:
        own = key + AXES[axis] if what == "reaction" and axis is not None else key
        return super().unknown_for(what, own, axis)

    def result_of(self, j: int) -> Source:
        if j in self.members:
            return super().result_of(j)
        hold = self.model.joint_restraints[j - len(self.members)]
        along = [abs(self.size(cosine)) for cosine in hold.direction]
        return "reaction", hold.joint, along.index(max(along))

    def asked(self) -> list[Source]:
        results: list[Source] = [("force", bar.name, None) for bar in self.model.members]
        for joint, _, direction, _ in self.model.joint_restraints:
            results += [("reaction", joint, k) for k, cosine in enumerate(direction) if cosine != 0]
        return list(self.answerable({str(result): result for result in results}).values())

    def mirrored(self) -> list[Difference]:
        """Use the first plane, square to an axis, in which the true state mirrors itself."""
        points = np.array([list(map(self.size, point)) for point in self.model.points.values()])
        points = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
        at = dict(zip(map(tuple, points.round(9)), self.model.points, strict=True))
        bars = {frozenset(member.part.ends): j for j, member in self.members.items()}
        for axis in range(self.model.dimensions):
            images = points.copy()
            images[:, axis] = points[:, axis].max() - points[:, axis]
            twins = map(at.get, map(tuple, images.round(9)))
            twin = dict(zip(self.model.points, twins, strict=True))
            pairs = [(j, bars.get(frozenset(map(twin.get, ends)), -1)) for ends, j in bars.items()]
            if all(k >= 0 and self._alike(j, k) for j, k in pairs):
                return [difference(j, k) for j, k in pairs]
        return []

    def _alike(self, j: int, k: int) -> bool:
        """Whether two bars have the same force and the same flexibility."""
        forces = (self.size(self.analysis.state.forces[i]) for i in (j, k))
        flexibilities = (self.size(self.members[i].flexibility or 0) for i in (j, k))
        return math.isclose(*forces) and math.isclose(*flexibilities)

    def term(self, j: int, factor: float) -> Term:
        term = super().term(j, factor)
        if j in self.members:
            return term
        joint, axis, _, _ = self.model.joint_restraints[j - len(self.members)]
        way = {"x": "horizontal ", "y": "vertical "}.get(axis, "")
        return term._replace(label=f"the {way}reaction at {joint}")

    def equation(self, kept: Collection[str], direction: Direction) -> list[Term]:
        """Return the terms of one equation for some joints, without those that drop out."""
        terms = self.terms(self.table.acting_on(kept), direction)
        return [term for term in terms if abs(term.factor) > 1e-9 * min(self.writer.extent, 1)]

    def mistaken(self, force: ForceOnBody, direction: Direction, factor: float) -> Mistakes:
        way, is_plane = math.copysign(1, factor), self.model.dimensions == 2
        if direction.centre is None:
            if not is_sloping(factor):
                return []
            sine = [("sine for cosine", way * math.sqrt(1 - factor**2))] if is_plane else []
            return [("not resolved", way), ("resolved wrongly", 1 / factor), *sine]
        found = [("lever arm missing", way * self.unit_system.unit(LENGTH)[2])]
        if force.along and force.force in self.members and is_plane:
            if is_sloping(force.along[0]):
                found.append(
                    ("not resolved", way * max(map(abs, less(force.at, direction.centre))))
                )
            else:
                found.append(("wrong lever arm", way * self.members[force.force].length))
        return found

    @property
    def _sloping_bars(self) -> list[int]:
        return [j for j in self.members if any(map(is_sloping, self.model.directions[j]))]

    def single_bars(self) -> Iterator[Fault]:
        """Yield each of a few bars taken as rigid, and each left out."""
        few = list(self.members) if len(self.members) <= 4 else self._sloping_bars
        few = [j for j in few if self.members[j].flexibility]
        if len(few) > MOST_SINGLED_OUT:
            return
        for j in few:
            name = self.members[j].name
            rigid = with_forces(self.analysis, {j: {"flexibility": 0}})
            yield Fault(Slip("taken as rigid", f"bar {name}"), rigid)
            others = [bar for bar in self.model.bars if bar.name != name]
            yield Fault(Slip("redundant ignored", f"bar {name}"), self.remade(bars=others))


class TrussProblem(FrameworkProblem[SectionWriter]):
    WRITER = SectionWriter
    COUNTING_IDEA = (
        "Count the bars and the reactions, and take away the joints' equations: two for each "
        "joint, or three in space."
    )
    EQUILIBRIUM_IDEA = (
        "Cut out a joint, or all that lies on one side of a section, and draw each cut bar "
        "pulling. The forces on it balance along each axis."
    )
    COMPATIBILITY_IDEA = (
        "The bars must still meet at their joints. Cut a redundant, and find the force that "
        "closes the cut again; or relate the bars' stretches through the movement of a joint."
    )

    def routes(self) -> list[str]:
        if not self.degree:
            return [FREE_BODIES]
        one_joint = len(self.free_joints) == 1
        return [FIVE_STEPS, RELEASE] if one_joint else [RELEASE]

    def outline(self, writer: SectionWriter, goal: Sequence[int]) -> list[ReasonedEquation]:
        """Use a section for the bars asked for, the whole for reactions, or the busiest joint."""
        writer.introduce()
        bars = [j for j in goal if j in self.members and j not in writer.slack]
        joints = self.free_joints or writer.points
        kept: Collection[str] = [max(joints, key=lambda joint: len(writer.meeting[joint]))]
        directions, whole = writer.resolving(), writer.whole_equations()
        if not self.degree and not bars and whole:
            kept, directions = list(writer.points), whole
        elif not self.degree and bars:
            with contextlib.suppress(InputError):  # no single cut gives it
                kept = self._side_of(writer, bars) or writer.find_cut(bars[0])[0]
                pulls = {a.force: a for a in writer.actions(kept) if a.far_end}
                isolating = list(filter(None, (writer.isolating(j, pulls) for j in pulls)))
                if len(isolating) == len(pulls) and len(kept) > 1:
                    directions = isolating
        return self.free_body(writer, kept, directions)

    def _side_of(self, writer: SectionWriter, bars: Sequence[int]) -> Collection[str]:
        """Return one side of a section through all of several bars, if there is one."""
        sides = writer.sides_of_cuts(bars[0]) if len(bars) > 1 else []
        through = [side for side in sides if writer.cut_bars(side).keys() >= set(bars)]
        supports = self.model.supports.keys()
        return min(through, key=lambda side: (len(side & supports), len(side)), default=())

    def free_body(
        self, writer: SectionWriter, kept: Collection[str], directions: Sequence[Direction]
    ) -> list[ReasonedEquation]:
        """Draw some joints cut free, and return their equations."""
        writer.draw(kept, [direction.joint for direction in directions])
        return [writer.equilibrium(kept, direction) for direction in directions]

    def outline_compatibility(
        self, writer: SectionWriter, redundants: Sequence[str] | None
    ) -> list[ReasonedEquation]:
        if redundants or FIVE_STEPS not in self.routes():
            self.released_sketches(writer, redundants)
            return []
        _, stretches = writer.displacements()
        reason = "Each bar stretches by the part of the joint's movement that lies along it:"
        return [
            ReasonedEquation("" if i else reason, writer.stretch(j), stretches[j], DISPLACEMENT)
            for i, j in enumerate(j for j in stretches if j in self.members)
        ]

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        """Yield those of the joints, and then of the whole truss or of sections."""
        if len(self.members) > MOST_SEARCHED:
            return
        writer = self.writer
        for i, (joint, kept, direction) in enumerate(self.table.rows):
            here = {action.force for action in writer.meeting[joint]}
            if here.issuperset(forces):
                push = {i: 1.0} if self.free_joints == [joint] else None
                yield Balance(self.equation(kept, direction), () if push else here, push=push)
        bars = [j for j in forces if j in self.members]
        if bars:
            yield from self._sections(bars[0])
        elif forces:
            for direction in self._directions(self.model.supports):
                terms = self.equation(writer.points, direction)
                yield Balance(terms, writer.joint_restraints, bool(direction.centre))

    def _directions(self, centres: Iterable[str]) -> Iterator[Direction]:
        return chain(self.writer.resolving(), *map(self.writer.moments_about, centres))

    def _sections(self, bar: int) -> Iterator[Balance]:
        """Yield the equations of each section through a bar. One gives a force that is alone."""
        ends = self.members[bar].part.ends
        near = {None, *(action.force for end in ends for action in self.writer.meeting[end])}
        for side in self.writer.sides_of_cuts(bar):
            if len(side) == 1:
                continue
            cut = [action.force for action in self.writer.actions(side) if action.far_end]
            for direction in self._directions(self.writer.ends_of(cut)):
                terms = self.equation(side, direction)
                for i, term in enumerate(terms):
                    if term.force not in near:  # it would make no sense at either joint
                        terms[i] = term._replace(label=f"{term.label} (in a section)")
                present = factors(terms).keys() & cut
                gives = present if len(present) == 1 else ()
                yield Balance(terms, gives, bool(direction.centre), is_section=True)

    def own_faults(self) -> Iterator[Fault]:
        if len(self.members) > MOST_SEARCHED:
            return
        if self.degree:
            yield from self.single_bars()
            yield from self._projections()
        elif self.model.dimensions == 2:
            yield from self._joints()

    def _joints(self) -> Iterator[Fault]:
        """Swap sine and cosine in both equations of a joint that gives two bars' forces."""
        for meeting in self.writer.meeting.values():
            bars = {a.force: a.along[:2] for a in meeting if a.along and a.far_end}
            if len(bars) > 3:
                continue
            for pair in combinations(bars, 2):
                true = np.array([bars[j] for j in pair], float).T
                seen = np.array([swapped(*bars[j]) for j in pair], float).T
                if min(abs(np.linalg.det(true)), abs(np.linalg.det(seen))) > 1e-6:
                    pulls = true @ [self.analysis.state.forces[j] for j in pair]
                    found = dict(zip(pair, np.linalg.solve(seen, pulls).tolist(), strict=True))
                    other = with_values(self.analysis, found)
                    yield Fault(Slip("sine for cosine", "the sloping bars"), other)

    def _projections(self) -> Iterator[Fault]:
        """Yield the slips in projecting one joint's movement on to its sloping bars."""
        analysis, model = self.analysis, self.model
        if len(self.free_joints) != 1 or model.dimensions != 2:
            return
        for rule, seen in (
            ("equal elongations", lambda c: math.copysign(1, c)),
            ("projection", lambda c: 1 / c),
            ("projection", lambda c: math.copysign(math.sqrt(1 - c * c), c)),
        ):
            columns = {}
            for j in self._sloping_bars:
                columns[j] = {i: seen(c) for i, c in self.system.forces[j].column.items()}
            yield Fault(Slip(rule), with_geometry(analysis, columns))
        # The last of those again, but all through: the angle is taken from the other axis, and
        # perhaps for the bars' lengths too.
        for in_lengths in (False, True):
            changes = {}
            for j, column in columns.items():
                across, up = map(abs, model.directions[j])
                flexibility = self.members[j].flexibility * (up / across if in_lengths else 1)
                changes[j] = {"column": column, "flexibility": flexibility}
            yield Fault(Slip("sine for cosine", "the sloping bars"), with_forces(analysis, changes))
