"""`RigidBody` and its solution."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any

from ..drawing.page import Drawing
from ..drawing.scene import Pictures, Progress, Scales, Scene
from ..drawing.tables import Table, cell, table
from ..errors import InputError, MechanismError, checked, listing
from ..parts.given import Given
from ..parts.loads import Concentrated, Couple, Distributed, DistributedLoad, PointLoad
from ..parts.members import Bar
from ..parts.part import FrozenDict, Part, check_points, check_unique, parts_of
from ..parts.sections import Section
from ..solution import Solution, member_methods
from ..solver.analysis import Analysis
from ..solver.equilibrium import AXES, Equilibrium, Vector
from ..solver.refusals import MemberChain
from ..solver.solving import classify
from ..solver.system import State
from ..straight.equations import positions_of
from ..truss.equations import by_joint
from ..truss.framework import Framework, ends_of, truss_tables
from ..truss.sketch import truss_pictures
from ..values.kinds import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT
from ..values.magnitudes import Magnitude, net, root, sign
from ..values.reading import Value
from ..values.types import Input, Item, Result
from .equations import TURN, Edge, body_equilibrium, displacement_from, joint_motion, joint_shares
from .sketch import BodySketch
from .working import RigidBodySequel, RigidBodyWriter, by_flexibility

if TYPE_CHECKING:
    from ..tutor.judging.report import Feedback


class RigidBodySolution(Solution["RigidBody", tuple[Result, ...]]):
    """A solved rigid body. A reaction or a displacement is a pair of components."""

    _analysis: Analysis[RigidBody]
    _METHODS = member_methods(RigidBodyWriter, by_flexibility)
    _SEQUEL = RigidBodySequel

    @property
    def rotation(self) -> Result:
        """How far the body turns, in radians, anticlockwise positive.

        >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (4, 2)}, {"A": "pin", "C": "pin"}
        >>> sk.RigidBody(joints, "AB", ["BC"], pins, {"B": (0, -6)}, EA=300).solve().rotation
        -0.01
        """
        self._analysis.need_stiffness()
        return self._analysis.unit_system.result(self._analysis.rotation, ANGLE)

    @checked
    def check(self, *, rotation: Value = None, **answers: Mapping[Value, Item]) -> Feedback:
        """Check your own answers, by result and name. The `rotation` needs no name.

        >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (4, 2)}, {"A": "pin", "C": "pin"}
        >>> solution = sk.RigidBody(joints, "AB", ["BC"], pins, {"B": (0, -6)}, EA=300).solve()
        >>> solution.check(force={"BC": 6}, rotation="0.01 clockwise")
        ✓ Force in BC: right.
        ✓ Rotation: right.
        """
        if rotation is not None:
            answers["rotation"] = rotation
        return super().check(**answers)

    def _pictures(self, scales: Scales, progress: Progress | None = None) -> Pictures:
        return truss_pictures(self._analysis, BodySketch(self._analysis.model, scales), progress)

    def _tables(self) -> list[Table]:
        analysis = self._analysis
        angle = None if analysis.unknown_stiffness else analysis.state.displacements[TURN]
        turn = cell(analysis.unit_system, angle, ANGLE)
        return super()._tables() + table(["", "Rotation, anticlockwise"], [["Body", turn]])


class RigidBody(Framework[RigidBodySolution]):
    """A rigid piece of any plane shape, held by bars at any angle and by supports.

    `body` names the joints that move as one. The other arguments are those of a plane `Truss`, so
    the far end of a wire is a joint with a "pin".

    >>> sk.RigidBody(
    ...     joints={"A": (0, 0), "B": (4, 0), "C": (0, 3)},
    ...     body=["A", "B"],
    ...     bars=["BC"],
    ...     supports={"A": "pin", "C": "pin"},
    ...     loads={"B": (0, -6)},
    ... ).solve().force
    {'BC': 10.0}

    A stretch of the body, named like a bar, takes a `DistributedLoad`, a `Couple`, a `PointLoad`
    or a list of them. They act downward or anticlockwise, and are placed from its first joint.

    >>> joints, pins = {"A": (0, 0), "B": (4, 0), "C": (0, 3)}, {"A": "pin", "C": "pin"}
    >>> loads = {"AB": [sk.DistributedLoad(6), sk.Couple(12, at=1)]}
    >>> sk.RigidBody(joints, "AB", ["BC"], pins, loads).solve().force
    {'BC': 15.0}

    It is drawn as a bar, bent or branched, or as a plate if it has a rectangle's corners. For a
    plate of another shape, list its outline and come back to the first joint: `body="ABCA"`.
    """

    SOLUTION = RigidBodySolution
    TITLE = "RigidBody"
    FEWEST_BARS = 0
    HANGS_ON_BARS = True
    MOST_AXES = 2

    body: tuple[str, ...]  # as it was given, so the first joint comes twice in a closed outline
    edges: tuple[Edge, ...]  # those that carry loads

    @checked
    def __init__(
        self,
        joints: Mapping[str, Iterable[Item]],
        body: Iterable[str],
        bars: Iterable[Item] | Bar = (),
        supports: Mapping[str, Any] | None = None,
        loads: Mapping[str, Iterable[Item] | Part] | None = None,
        moved: Mapping[str, Iterable[Item]] | None = None,
        area: Input | Section | None = None,
        E: Input | None = None,
        EA: Input | None = None,
    ) -> None:
        at_joints, on_edges = _divided(loads)
        givens: list[Given] = []
        for part in chain.from_iterable(on_edges.values()):
            givens += part.givens()
        self._describe(joints, bars, supports, at_joints, moved, (area, E, EA), givens)
        self.body = _read_body(body, self.points)
        if all(self.distance(self.body[0], joint) == 0 for joint in self.body):
            raise InputError("RigidBody, body: name two or more joints, at different places.")
        assumed = self._assumed_lengths(on_edges)
        if assumed:  # the symbols need typical values that make these positive too
            givens += [Given("RigidBody, body", size, LENGTH, "positive") for size in assumed]
            self._describe(joints, self.bars, supports, at_joints, moved, (area, E, EA), givens)
        for bar in self.bars:
            if all(end in self.body for end in bar.ends):
                raise InputError(
                    f"{bar.title}, ends: both are on the body, so its length cannot change. The "
                    "body needs no bars of its own: leave it out."
                )
        self.edges = tuple(self._edge(name, parts) for name, parts in on_edges.items())
        self.loads = FrozenDict({**self.loads, **on_edges})
        self._is_complete = True

    @cached_property
    def pivot(self) -> str:
        """The joint of the body with most restraints, or else most bars. Moments go about it."""

        def unknowns_at(joint: str) -> tuple[int, int]:
            reactions = sum(restraint.joint == joint for restraint in self.joint_restraints)
            return reactions, sum(joint in bar.ends for bar in self.bars)

        return max(self.body, key=unknowns_at)

    @cached_property
    def pinned(self) -> frozenset[str]:
        """The joints that are held along both axes."""
        held = [restraint.joint for restraint in self.joint_restraints]
        return frozenset(joint for joint in held if held.count(joint) == 2)

    @cached_property
    def anchors(self) -> frozenset[str]:
        """The pins off the body, to which bars are tied."""
        return self.pinned - set(self.body)

    def steps(self, first: str, second: str) -> Vector:
        """Return how far one joint lies from another along x and y."""
        pairs = zip(self.points[first], self.points[second], strict=True)
        return tuple(net([b, -a]) for a, b in pairs)

    def distance(self, first: str, second: str) -> Magnitude:
        x, y = self.steps(first, second)
        if x != 0 and y != 0:
            return root(x * x + y * y)
        # The root of (L − a)² would not know which is the greater.
        return -(x + y) if self.unit_system.reads_negative(x + y) else x + y

    def _in_order(self) -> list[Magnitude]:
        """Return the gaps between its joints, if those could be listed in order along one axis."""
        xs, ys = zip(*(self.steps(*pair) for pair in pairwise(self.body)), strict=True)
        for along, across in ((xs, ys), (ys, xs)):
            ways = set(filter(None, map(sign, along)))
            if len(ways) == 1 and all(step == 0 for step in across):
                return [min(ways) * step for step in along]
        return []

    def _assumed_lengths(self, on_edges: Mapping[str, tuple[Part, ...]]) -> list[Magnitude]:
        """Return lengths like L − a, which the symbols leave open but must be positive."""
        if not self.unit_system.sample:
            return []
        lengths = self._in_order()
        for name, parts in on_edges.items():
            x, y = self.steps(*self._ends(name, parts))
            if sign(x) is None and y == 0 and not self._in_order():
                raise InputError(
                    f"RigidBody, loads[{name!r}]: the symbols do not say which end is on the left. "
                    "Write the further one as a sum, like a + b."
                )
            way = sign(x)
            if way and y == 0:
                places = [self.unit_system.magnitude(at, LENGTH) for at in positions_of(parts)]
                lengths += [way * x - at for at in places]
        return [length for length in lengths if sign(length) is None]

    def _ends(self, name: str, parts: tuple[Part, ...]) -> tuple[str, str]:
        where = f"RigidBody, loads[{name!r}]"
        if not isinstance(name, str) or name in self.points:
            raise InputError(
                f"{where}: a joint takes a force as (x, y). A {parts[0].title} goes on a stretch "
                "of the body, such as 'AB', and its positions are measured from the first joint."
            )
        first, second = ends_of(name, self.points, "RigidBody, loads")
        if first not in self.body or second not in self.body or self.distance(first, second) == 0:
            raise InputError(f"{where}: name two joints of the body, at different places.")
        return first, second

    def _edge(self, name: str, parts: tuple[Part, ...]) -> Edge:
        """Return a stretch of the body, with its loads in magnitudes."""
        (first, second), magnitude = self._ends(name, parts), self.unit_system.magnitude
        length = self.distance(first, second)
        direction = tuple(step / length for step in self.steps(first, second))

        def place(part: Part, field: str, usual: Magnitude = None) -> Magnitude:
            given: Value = getattr(part, field)
            at = usual if given is None else magnitude(given, LENGTH)
            if -1 in (sign(at), sign(net([length, -at]))):
                raise InputError(
                    f"{part.title}, {field}: {self.unit_system.as_written(given, LENGTH)} is off "
                    f"{name}, which runs from 0 to {self.unit_system.text(length, LENGTH)}."
                )
            return at

        concentrated, spread = [], []
        for part in parts:
            if isinstance(part, Couple):
                size = magnitude(part.M, MOMENT)
                concentrated.append(Concentrated(part, place(part, "at"), size, True))
            elif isinstance(part, PointLoad):
                size = magnitude(part.P, FORCE)
                concentrated.append(Concentrated(part, place(part, "at"), size, False))
            elif direction[0] == 0:
                raise InputError(
                    f"RigidBody, loads[{name!r}]: a DistributedLoad acts downward, and {name} is "
                    "upright. Give its resultant as a force (x, y), at a joint at its centroid."
                )
            elif isinstance(part, DistributedLoad):
                start, end = place(part, "start", 0 * length), place(part, "end", length)
                if sign(net([end, -start])) == -1:
                    raise InputError(
                        f"{part.title}, end: it must not come before start. Swap the two."
                    )
                intensities = (magnitude(q, INTENSITY) for q in part.intensities)
                spread.append(Distributed(part, start, end, *intensities))
        return Edge(name, self.points[first], direction, length, tuple(concentrated), tuple(spread))

    @checked
    def drawing(self) -> Drawing:
        """The body, its bars and their data."""
        scene = BodySketch(self, Scales()).structure()
        return Drawing([scene], truss_tables(self), self.unit_system.notes)

    def equilibrium(self) -> Equilibrium:
        return body_equilibrium(self)

    @property
    def typical_length(self) -> float:
        radii = [map(self.unit_system.approx, self.steps(self.pivot, joint)) for joint in self.body]
        return max(math.hypot(*radius) for radius in radii)

    def draw_mechanism(self, error: MechanismError) -> Scene:
        motion = joint_motion(self, error.motion)
        return BodySketch(self, Scales()).mechanism(motion, error.released)

    def displacements_in(self, state: State) -> dict[str, Vector]:
        return by_joint(
            self, [displacement_from(s, state.displacements) for s in joint_shares(self)]
        )

    def side_by_side(self) -> Iterator[tuple[Hashable, MemberChain]]:
        """Bars that leave the body in the same direction are compared."""
        approx = self.unit_system.approx
        for bar in self.members:
            near, far = sorted(bar.part.ends, key=lambda end: end not in self.body)
            if near in self.body:
                steps = self.steps(near, far)
                yield tuple(round(approx(step / bar.length), 6) for step in steps), [bar]

    def describe_motion(self, motion: list[float]) -> str:
        dofs = zip(self.system().dofs[TURN + 1 :], motion[TURN + 1 :], strict=True)
        others = list(dict.fromkeys(dof.key[1] for dof, u in dofs if u))
        clauses = [f"the body can {self._body_motion(motion)}"] if any(motion[: TURN + 1]) else []
        if others:
            clauses.append(f"{'joints' if len(others) > 1 else 'joint'} {listing(others)} can move")
        return f"{' and '.join(clauses)} without stretching any bar"

    def _body_motion(self, motion: list[float]) -> str:
        u, v, turn = motion[: TURN + 1]
        if not turn:
            return "slide" if u and v else f"slide along {AXES[bool(v)]}"
        for joint in self.points:
            x, y = map(self.unit_system.approx, self.steps(self.pivot, joint))
            if math.hypot(u / turn - y, v / turn + x) < 1e-7 * self.typical_length:
                return f"turn about {joint}"
        return "turn"

    def advise_on_mechanism(self, motion: list[float]) -> str:
        """Books leave out a support that carries nothing, as for a plate on upright wires."""
        system = self.system()
        work = [self.unit_system.approx(load) * motion[i] for i, load in system.loads.items()]
        if len(classify(system)[1]) != 1 or abs(sum(work)) > 1e-9 * sum(map(abs, work)):
            return ""
        sizes = [float(f"{abs(u):.6g}") for u in joint_motion(self, motion)]
        place, axis = divmod(sizes.index(max(sizes)), 2)
        joint = list(self.points)[place]
        change = f"add {joint!r}: {AXES[axis]!r} to supports"
        if joint in self.supports:
            change = f"make the support at {joint} a 'pin'"
        return (
            f" The loads do not move it that way, so a support that holds {joint} along "
            f"{AXES[axis]!r} will do, and will carry nothing: {change}."
        )


def _divided(loads: object) -> tuple[object, dict[str, tuple[Part, ...]]]:
    """Divide the loads into the forces at joints, and the parts that lie along the body."""
    if not isinstance(loads, Mapping):
        if _has_parts(loads):
            raise InputError(
                "RigidBody, loads: give a dictionary, with forces by joint and other loads by "
                "their stretch of the body, like {'C': (0, -10), 'AB': DistributedLoad(2)}."
            )
        return loads, {}
    allowed = (PointLoad, Couple, DistributedLoad)
    on_edges = {
        name: parts_of(load, allowed, f"RigidBody, loads[{name!r}]")
        for name, load in loads.items()
        if _has_parts(load)
    }
    for name, parts in on_edges.items():
        if any(callable(getattr(part, "q", None)) for part in parts):
            raise InputError(
                f"RigidBody, loads[{name!r}]: a DistributedLoad here is uniform or linear. "
                "For any other, give its resultant as a PointLoad at its centroid."
            )
    return {joint: load for joint, load in loads.items() if joint not in on_edges}, on_edges


def _has_parts(given: object) -> bool:
    items = given if isinstance(given, list | tuple) else [given]
    return any(isinstance(item, Part) for item in items)


def _read_body(body: object, joints: Mapping[str, Vector]) -> tuple[str, ...]:
    """Read the body's joints from a list, or from a name like "ABC" or "N1-N2"."""
    where = "RigidBody, body"
    if isinstance(body, str) and body in joints:
        body = [body]
    elif isinstance(body, str) and "-" in body:
        body = body.split("-")
    names = list(body) if isinstance(body, Iterable) else []
    if not names:
        raise InputError(f"{where}: list the joints that move as one piece, like ['A', 'B', 'C'].")
    check_points(names, joints, where)
    check_unique(names[1:], where)
    # A set has no order of its own, and results must not vary from run to run.
    return tuple(j for j in joints if j in body) if isinstance(body, set | frozenset) else (*names,)
