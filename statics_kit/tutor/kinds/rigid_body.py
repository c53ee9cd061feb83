"""A rigid body, for feedback."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from ...parts.loads import DistributedLoad
from ...rigid_body.equations import RISE, TURN, Edge, Shares, joint_shares
from ...rigid_body.structure import RigidBody
from ...rigid_body.working import RigidBodyWriter
from ...solver.analysis import Analysis
from ...solver.equilibrium import in_space, less
from ...truss.working import Direction, ForceOnBody
from ...values.kinds import ANGLE, DISPLACEMENT, LENGTH
from ...working.writer import ReasonedEquation
from ..judging.states import Trial
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import Meaning, Vocabulary, constant
from ..slips.balances import Balance, Term
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT
from ..slips.solving import Fault, with_forces, with_geometry, with_slips_in
from .names import movement
from .problem import TutoredProblem
from .truss import MOST_SEARCHED, TrussProblem, is_sloping


class RigidBodyProblem(TrussProblem):
    WRITER = RigidBodyWriter
    ARGUMENTS: ClassVar = {**TrussProblem.ARGUMENTS, "body": None}
    RESULTS: ClassVar = {**TutoredProblem.RESULTS, "rotation": ANGLE}
    WHOLE = ("rotation",)
    SIGNS = "tension, elongation, and anything upward, rightward or anticlockwise are positive"
    COUNTING = (
        "Count the bars and the reactions on the body, and take away its three equations. Any "
        "other joint that is not an anchor adds its own reactions, and two more equations."
    )
    BALANCING = (
        "Cut the body free, and draw each bar pulling on it. Take moments about the pin, or about "
        "a joint where unknown forces meet. Resolve each sloping force first."
    )
    FITTING = (
        "The body keeps its shape, so as it turns each joint moves at right angles to its radius, "
        "and in proportion to it. A bar stretches by the part of that which lies along it."
    )
    analysis: Analysis[RigidBody]
    model: RigidBody

    def routes(self) -> list[str]:
        """One free body serves, so it is not worked joint by joint."""
        return TutoredProblem.routes(self)

    def outline(self, writer: Any, goal: Sequence[int]) -> list[ReasonedEquation]:
        writer.introduce()
        now, later = writer.balance()
        return list(now if self.members and now else now + later)

    def outline_fit(self, writer: Any, redundants: Sequence[str] | None) -> list[ReasonedEquation]:
        if redundants:
            self.released_sketches(writer, redundants)
            return []
        writer.introduce_geometry()
        return [*writer.projections(), *writer.conditions()]

    def lead_to(self, writer: Any, what: str, key: Any) -> None:
        if what == "displacement":
            writer.find_movement(key)
        super().lead_to(writer, what, key)

    def asked(self) -> list[tuple[str, Any, int | None]]:
        anchors = self.model.anchors
        return [r for r in super().asked() if r[0] != "reaction" or r[1] not in anchors]

    def releasable(self) -> dict[str, tuple[str, Any, int | None]]:
        anchors, every = self.model.anchors, super().releasable()
        return {name: r for name, r in every.items() if r[0] != "reaction" or r[1] not in anchors}

    def senses(self, what: str, key: Any, axis: int | None) -> Senses:
        return senses.TURNING if what == "rotation" else super().senses(what, key, axis)

    def without_each_load(self) -> Iterator[tuple[str, Any]]:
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
        """A joint's movement at right angles to its radius, the way that the body turns."""
        x, y = (self.writer.way * self.size(s) for s in self.model.steps(self.model.pivot, joint))
        place = 2 * list(self.model.points).index(joint)
        u, v = (self._movement(i).read for i in (place, place + 1))
        return Meaning(DISPLACEMENT, lambda state: (x * v(state) - y * u(state)) / math.hypot(x, y))

    def _name_movements(self, vocabulary: Vocabulary) -> None:
        writer = self.writer
        letter = writer.movement(TURN).letter
        turn = movement(TURN, ANGLE, note=f"{letter} was read as the body's rotation.")
        vocabulary.spell(vocabulary.add(letter, "", turn), "θ φ", [""])
        for joint in writer.body if writer.swings else ():
            if writer.radius(joint) != 0:
                vocabulary.spell(vocabulary.add("Δ", joint, self._swing(joint)), "δ d", [joint])
        super()._name_movements(vocabulary)

    def name_own(self, vocabulary: Vocabulary) -> None:
        """With the bars' slopes, which books also call θ."""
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
        if len(self.members) > MOST_SEARCHED:
            return
        writer = self.writer
        for i, (kept, probe) in enumerate(writer.pieces):
            terms = self._terms(kept, probe)
            present = {term.force for term in terms if term.force is not None}
            if kept[0] in self.model.anchors or not present.issuperset(forces):
                continue
            if i in writer.held:
                yield Balance(terms, [writer.held[i]])
            elif self.degree:
                push = None if self.system.artificial_restraints else {i: 1.0}
                yield Balance(terms, (), i == TURN, push)
            else:
                yield Balance(terms, present, i == TURN)
        for joint in writer.body if forces else ():
            terms = self._terms(writer.body, writer.moments_about(joint)[0])
            present = {term.force for term in terms if term.force is not None}
            if joint != writer.pivot and present.issuperset(forces):
                yield Balance(terms, present if len(present) == 1 else (), True)

    def _terms(self, kept: Collection[str], probe: Direction) -> list[Term]:
        terms = super()._terms(kept, probe)
        for edge in self.model.edges if self.model.pivot in kept else ():
            for part, size, at in edge.downward():
                action = ForceOnBody(-1, in_space(at), self.writer.axes[RISE])
                factor = float(probe.effect(action.at, action.along))
                slips = list(self._mistaken(probe, action, factor).items())
                label = f"the point load on {edge.name}"
                if isinstance(part, DistributedLoad):
                    label = f"the distributed load on {edge.name}"
                    slips += self._misplaced(edge, part, probe, factor)
                terms.append(Term(label, -size, factor, mistaken=slips))
            if probe.centre:
                terms += [Term(f"the couple on {edge.name}", size, 1.0) for size in edge.couples()]
        return [term for term in terms if term.size * term.factor or term.force is not None]

    def _misplaced(
        self, edge: Edge, part: DistributedLoad, probe: Direction, factor: float
    ) -> list[tuple[str, float]]:
        """Slips with a load that has one resultant."""
        load = next(load for load in edge.distributed if load.part is part)
        if len(load.resultants()) > 1 or load.end == load.start:
            return []
        at, width = load.resultants()[0][1], load.end - load.start
        slips = [("intensity as force", factor * self.unit_system.unit(LENGTH)[2] / width)]
        for place in (load.end, load.start + width / 2, load.start + load.end - at):
            arm = probe.effect(in_space(edge.point(place)), self.writer.axes[RISE])
            slips.append(("resultant misplaced", float(arm)))
        return slips

    def _mistaken(self, probe: Direction, action: ForceOnBody, factor: float) -> dict[str, float]:
        if probe.centre is None:
            return super()._mistaken(probe, action, factor)
        way, (x, y, _) = math.copysign(1, factor), less(action.at, probe.centre)
        unit = self.unit_system.unit(LENGTH)[2]
        found = {"lever arm missing": way * unit}
        if is_sloping(action.along[0]) and factor:
            found["lever arm missing"] = factor * unit / math.hypot(x, y)
            found["moment not resolved"] = way * math.hypot(x, y)
            found["sine for cosine"] = float(probe.effect(action.at, _swapped(action.along)))
        else:
            found["wrong lever arm"] = way * math.hypot(x, y)
        return found

    def own_faults(self) -> Iterator[Fault]:
        writer = self.writer
        if len(self.members) > MOST_SEARCHED:
            return
        if self.degree:
            yield from self._single_bars()
        elif writer.swings:  # a slip in the moments is carried into the reactions and movements
            moments = Balance(self._terms(*writer.pieces[TURN]), (), True, {TURN: 1.0})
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
        in_fit = [
            (Slip("projection"), cosines),
            (Slip("projection"), {j: radius / sines[j] for j, radius in whole.items()}),
        ]
        if len(whole) > 1:
            in_fit.append((Slip("not projected", "each sloping bar"), whole))
        for j in whole if len(whole) <= MOST_SINGLED_OUT else ():
            in_fit.append((Slip("not projected", self.members[j].name), {j: whole[j]}))
        in_both = []
        if self.degree:
            far = max(radii.values())
            inverted = {j: sines[j] * far**2 / radius for j, radius in radii.items()}
            in_fit.append((Slip("equal elongations"), dict.fromkeys(radii, far)))
            in_fit.append((Slip("triangle inverted"), inverted))
            in_both.append((Slip("slope ignored"), whole))
            in_both.append((Slip("sine for cosine", "the sloping bars"), cosines))
        for slip, arms in in_fit:
            if arms:
                yield Fault(slip, with_geometry(self.analysis, self._columns(arms)))
        for slip, arms in in_both if whole else ():
            changes = {j: {"column": column} for j, column in self._columns(arms).items()}
            yield Fault(slip, with_forces(self.analysis, changes))

    def _columns(self, arms: Mapping[int, float]) -> dict[int, dict[int, float]]:
        """Those of B, if some bars had other lever arms about the pin."""
        true = {j: self.system.forces[j].column for j in arms}
        return {j: true[j] | {TURN: math.copysign(arm, true[j][TURN])} for j, arm in arms.items()}


def _swapped(along: Sequence[float]) -> tuple[float, float, float]:
    """A direction with its sine taken for its cosine."""
    return math.copysign(along[1], along[0]), math.copysign(along[0], along[1]), 0.0
