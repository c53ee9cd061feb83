"""A rigid body as the tutor sees it: its names, equations and slips."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar

from ...explore.measuring import Source
from ...parts.loads import Concentrated, Distributed
from ...rigid_body.equations import TURN, Edge, Shares, joint_shares
from ...rigid_body.structure import RigidBody
from ...rigid_body.working import RigidBodyWriter
from ...solver.analysis import Analysis
from ...solver.equilibrium import Direction, ForceOnBody
from ...values.kinds import ANGLE, DISPLACEMENT, LENGTH
from ...values.reading import Value
from ...working.writer import ReasonedEquation
from ..judging.states import Trial
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import Meaning, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT
from ..slips.solving import Balance, Fault, factors, with_forces, with_geometry, with_slips_in
from .names import movement
from .problem import Mistakes, TutoredProblem
from .truss import MOST_SEARCHED, FrameworkProblem, is_sloping, swapped


class RigidBodyProblem(FrameworkProblem[RigidBodyWriter]):
    WRITER = RigidBodyWriter
    ARGUMENTS: ClassVar = {**FrameworkProblem.ARGUMENTS, "body": None}
    RESULTS: ClassVar = {**TutoredProblem.RESULTS, "rotation": ANGLE}
    WHOLE = ("rotation",)
    SIGNS = "tension, elongation, and anything upward, rightward or anticlockwise are positive"
    COUNTING_IDEA = (
        "Count the bars and the reactions on the body, and take away its three equations. Any "
        "other joint that is not an anchor adds its own reactions, and two more equations."
    )
    EQUILIBRIUM_IDEA = (
        "Cut the body free, and draw each bar pulling on it. Take moments about the pin, or about "
        "a joint where unknown forces meet. Resolve each sloping force first."
    )
    COMPATIBILITY_IDEA = (
        "The body keeps its shape, so as it turns each joint moves at right angles to its radius, "
        "and in proportion to it. A bar stretches by the part of that which lies along it."
    )
    analysis: Analysis[RigidBody]
    model: RigidBody

    def outline(self, writer: RigidBodyWriter, goal: Sequence[int]) -> list[ReasonedEquation]:
        writer.introduce()
        now, later = writer.balance()
        return list(now if self.members and now else now + later)

    def outline_compatibility(
        self, writer: RigidBodyWriter, redundants: Sequence[str] | None
    ) -> list[ReasonedEquation]:
        if redundants:
            self.released_sketches(writer, redundants)
            return []
        writer.introduce_geometry()
        return [*writer.projections(), *writer.conditions()]

    def asked(self) -> list[Source]:
        anchors = self.model.anchors
        return [r for r in super().asked() if r[0] != "reaction" or r[1] not in anchors]

    def releasable(self) -> dict[str, Source]:
        anchors, every = self.model.anchors, super().releasable()
        return {name: r for name, r in every.items() if r[0] != "reaction" or r[1] not in anchors}

    def senses(self, what: str, key: Value, axis: int | None) -> Senses:
        return senses.TURNING if what == "rotation" else super().senses(what, key, axis)

    def without_each_load(self) -> Iterator[tuple[str, object]]:
        for place, (_, others) in zip(self.model.loads, super().without_each_load(), strict=True):
            yield f"the load {'at' if place in self.model.points else 'on'} {place}", others

    # Names.

    @cached_property
    def _shares(self) -> list[Shares]:
        return [{i: self.size(s) for i, s in each.items()} for each in joint_shares(self.model)]

    def _movement(self, i: int) -> Meaning:
        def read(state: Trial) -> float:
            return sum(share * state.displacements[k] for k, share in self._shares[i].items())

        return Meaning(DISPLACEMENT, read)

    def _swing(self, joint: str) -> Meaning:
        """Return a joint's movement square to its radius, the way that the body turns."""
        x, y = (self.writer.way * self.size(s) for s in self.model.steps(self.model.pivot, joint))
        place = 2 * list(self.model.points).index(joint)
        u, v = (self._movement(i).read for i in (place, place + 1))
        return Meaning(DISPLACEMENT, lambda state: (x * v(state) - y * u(state)) / math.hypot(x, y))

    def _name_displacements(self, vocabulary: Vocabulary) -> None:
        writer = self.writer
        letter = writer.displacement_letter(TURN).letter
        turn = movement(TURN, ANGLE, note=f"{letter} was read as the body's rotation.")
        vocabulary.spell(vocabulary.add(letter, "", turn), "θ φ", [""])
        for joint in writer.body:
            if writer.swings and writer.radius(joint) != 0:
                vocabulary.spell(vocabulary.add("Δ", joint, self._swing(joint)), "δ d", [joint])
        super()._name_displacements(vocabulary)

    def name_own(self, vocabulary: Vocabulary) -> None:
        """Add the bars' slopes too, which books also call θ."""
        super().name_own(vocabulary)
        slopes = {}
        for bar, direction in zip(self.model.bars, self.model.directions, strict=True):
            x, y = (abs(self.size(cosine)) for cosine in direction)
            name = bar.name
            if is_sloping(x) and not getattr(direction[0], "free_symbols", None):
                slope = constant(math.atan2(y, x), ANGLE, f"θ was read as the slope of {name}.")
                vocabulary.add("θ", name, slope)
                slopes[round(y, 9)] = slope
        if len(slopes) == 1:
            (slope,) = slopes.values()
            name = vocabulary.add("θ", "", slope)
            if vocabulary.meanings[name] is not slope:
                vocabulary.second_meanings[name] = slope

    # Slips.

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        """Yield the rows of its table, and then the moments about the body's other joints."""
        if len(self.members) > MOST_SEARCHED:
            return
        writer = self.writer
        for i, (joint, kept, direction) in enumerate(self.table.rows):
            terms = self.equation(kept, direction)
            present = factors(terms).keys()
            if joint in self.model.anchors or not present >= set(forces):
                continue
            if i in writer.restrained:
                yield Balance(terms, [writer.restrained[i]])
            elif self.degree:
                push = None if self.system.artificial_restraints else {i: 1.0}
                yield Balance(terms, (), i == TURN, push)
            else:
                yield Balance(terms, present, i == TURN)
        for joint in writer.body:
            if forces and joint != writer.pivot:
                terms = self.equation(writer.body, writer.moments_about(joint)[0])
                present = factors(terms).keys()
                if present >= set(forces):
                    yield Balance(terms, present if len(present) == 1 else (), True)

    def _edge_of(self, load: Concentrated | Distributed) -> Edge:
        return next(e for e in self.model.edges if load in (*e.concentrated, *e.distributed))

    def load_name(self, load: ForceOnBody) -> str:
        if not isinstance(load.source, Concentrated | Distributed):
            return super().load_name(load)
        noun = "point load" if load.along else "couple"
        if isinstance(load.source, Distributed):
            noun = "distributed load"
        return f"the {noun} on {self._edge_of(load.source).name}"

    def mistaken(self, force: ForceOnBody, direction: Direction, factor: float) -> Mistakes:
        unit, load = self.unit_system.unit(LENGTH)[2], force.source
        if direction.centre is None or force.along is None:
            found = super().mistaken(force, direction, factor)
        else:
            way, radius = math.copysign(1, factor), math.dist(force.at, direction.centre)
            found = [("lever arm missing", way * unit), ("wrong lever arm", way * radius)]
            if is_sloping(force.along[0]) and factor:
                turned = force._replace(along=swapped(*force.along[:2]))
                found = [
                    ("lever arm missing", factor * unit / radius),
                    ("moment not resolved", way * radius),
                    ("sine for cosine", float(direction.factor(turned))),
                ]
        if isinstance(load, Distributed) and len(load.resultants()) == 1 and load.end > load.start:
            centroid, width = load.resultants()[0][1], load.end - load.start
            found.append(("intensity as force", factor * unit / width))
            for place in (load.end, load.start + width / 2, load.start + load.end - centroid):
                moved = force._replace(at=self._edge_of(load).point_in_space(place))
                found.append(("resultant misplaced", float(direction.factor(moved))))
        return found

    def own_faults(self) -> Iterator[Fault]:
        writer = self.writer
        if len(self.members) > MOST_SEARCHED:
            return
        if self.degree:
            yield from self.single_bars()
        elif writer.swings:  # a slip in the moments is carried into the reactions and movements
            moments = Balance(self.equation(*self.table.rows[TURN][1:]), (), True, {TURN: 1.0})
            yield from with_slips_in(self.analysis, moments)
        if writer.swings and not self.analysis.unknown_stiffness:
            yield from self._projections()

    def _projections(self) -> Iterator[Fault]:
        """A bar's stretch is the rotation times its radius and a sine. Each can go wrong."""
        forces = self.system.forces
        radii = {j: self.writer.radius(joint) for j, joint in self.writer.tied.items()}
        sines = {j: abs(forces[j].column[TURN]) / radius for j, radius in radii.items()}
        whole = {j: radius for j, radius in radii.items() if is_sloping(sines[j])}
        cosines = {j: radius * math.sqrt(1 - sines[j] ** 2) for j, radius in whole.items()}
        in_compatibility = [
            (Slip("projection"), cosines),
            (Slip("projection"), {j: radius / sines[j] for j, radius in whole.items()}),
        ]
        if len(whole) > 1:
            in_compatibility.append((Slip("not projected", "each sloping bar"), whole))
        if len(whole) <= MOST_SINGLED_OUT:
            in_compatibility += [
                (Slip("not projected", self.members[j].name), {j: whole[j]}) for j in whole
            ]
        in_both = []
        if self.degree:
            far = max(radii.values())
            inverted = {j: sines[j] * far**2 / radius for j, radius in radii.items()}
            in_compatibility.append((Slip("equal elongations"), dict.fromkeys(radii, far)))
            in_compatibility.append((Slip("triangle inverted"), inverted))
        if self.degree and whole:
            in_both.append((Slip("slope ignored"), whole))
            in_both.append((Slip("sine for cosine", "the sloping bars"), cosines))
        for slip, arms in in_compatibility:
            if arms:
                yield Fault(slip, with_geometry(self.analysis, self._columns(arms)))
        for slip, arms in in_both:
            changes = {j: {"column": column} for j, column in self._columns(arms).items()}
            yield Fault(slip, with_forces(self.analysis, changes))

    def _columns(self, arms: Mapping[int, float]) -> dict[int, dict[int, float]]:
        """Return the columns of B, if some bars had other lever arms about the pin."""
        true = {j: self.system.forces[j].column for j in arms}
        return {j: true[j] | {TURN: math.copysign(arm, true[j][TURN])} for j, arm in arms.items()}
