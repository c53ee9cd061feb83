"""What every solved structure holds, in scalars. Drawings and working are made from this."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar, Self

from ..errors import InputError, MechanismError, listing
from ..mechanics.loose import centred
from ..mechanics.matrices import Matrices
from ..mechanics.one_way import MOST_ONE_WAY
from ..mechanics.solving import solve
from ..mechanics.system import Key, State, System, Undetermined, Unstable
from ..models.members import Gap, Member
from ..values.kinds import AREA, EXPANSION, LENGTH, MODULUS, TEMPERATURE, Kind
from ..values.scalars import Scalar, sign, tidy, total


class Analysis:
    """Subclasses describe a mechanism, and give reactions and displacements."""

    FORCE_LETTERS: ClassVar[str] = "P F N T"  # for a member's force; the working uses the first

    def __init__(self, model: Any, system: System) -> None:
        self.model, self.system, self.measures = model, system, model.measures
        self.members: tuple[Member, ...] = model.members
        try:
            self.system, self.state = centred(system, solve(system))
        except Unstable as unstable:
            raise self._unstable(unstable) from None
        except Undetermined as undetermined:
            raise self.explain(undetermined) from None
        self._made_with = dict(vars(self))  # before any result is cached

    def given(self, state: State, **changes: object) -> Self:
        """This structure in some other state, such as a slip would lead to."""
        other = object.__new__(type(self))
        other.__dict__.update(self._made_with, state=state, **changes)
        other._made_with = dict(vars(other))
        return other

    @cached_property
    def aliases(self) -> dict[str, str]:
        """Other names under which a member's results may be read."""
        return {}

    def other_names(self, key: Key) -> list[str]:
        """Further spellings that a user may give an unknown force."""
        return []

    def constants(self) -> dict[str, tuple[Scalar, Kind]]:
        """Data that an equation may name by its usual letter."""
        found = {}
        parts = [m for m in self.members if not isinstance(m.part, Gap)]
        for letter, field, kind in (
            ("A", "area", AREA),
            ("E", "E", MODULUS),
            ("L", "length", LENGTH),
        ):
            if len(values := {getattr(member, field) for member in parts}) == 1:
                found[letter] = values.pop(), kind
        for letters, field, kind in (
            ("alpha α", "alpha", EXPANSION),
            ("DeltaT ΔT dT", "heat", TEMPERATURE),
        ):
            if (
                len(values := {self.measures.scalar(getattr(m.part, field), kind) for m in parts})
                == 1
            ):
                found[letters] = values.pop(), kind
        return found

    def describe_motion(self, motion: list[float]) -> str:
        """What moves in a mechanism, as a clause: 'the bar can turn about A'."""
        raise NotImplementedError

    @cached_property
    def displacements(self) -> dict[str, Scalar]:
        raise NotImplementedError

    @cached_property
    def index(self) -> dict[Key, int]:
        """Where each unknown force is in the system."""
        return {force.key: j for j, force in enumerate(self.system.forces)}

    def _all(self, what: str) -> dict[str, Scalar]:
        pairs = zip(self.system.forces, self.state.forces, strict=True)
        return {force.key[1]: tidy(value) for force, value in pairs if force.key[0] == what}

    @cached_property
    def forces(self) -> dict[str, Scalar]:
        return self._all("force")

    @cached_property
    def reactions(self) -> dict[str, Scalar]:
        return self._all("reaction")

    @cached_property
    def reaction_moments(self) -> dict[str, Scalar]:
        return self._all("reaction_moment")

    @cached_property
    def stresses(self) -> dict[str, Scalar]:
        return {m.name: tidy(self.forces[m.name] / m.area) for m in self.members if m.area}

    @cached_property
    def elongations(self) -> dict[str, Scalar]:
        return {
            m.name: total([m.flexibility * self.forces[m.name], m.thermal])
            for m in self.members
            if m.flexibility
        }

    @cached_property
    def clearances(self) -> dict[str, Scalar]:
        """Slack wires and open gaps, each with how far it is from acting."""
        return {self.system.forces[j].key[1]: gap for j, gap in self.state.slack.items()}

    @cached_property
    def utilisations(self) -> dict[str, Scalar]:
        """|stress| / allowable, for each member that has an allowable stress."""
        found = {}
        for member in self.members:
            if member.allowable is not None:
                ratio = tidy(self.stresses[member.name] / member.allowable)
                direction = sign(ratio)
                found[member.name] = abs(ratio) if direction is None else direction * ratio
        return found

    @cached_property
    def overstressed(self) -> frozenset[str]:
        """Members past their allowable stress, by more than a design search can resolve."""
        return frozenset(
            name for name, used in self.utilisations.items() if sign(used - (1 + 1e-9)) == 1
        )

    @cached_property
    def unknown_stiffness(self) -> str:
        """Why displacements cannot be given, or nothing if they can."""
        lacking = [m for m in self.members if m.missing and m.name not in self.clearances]
        return _lacks(lacking) if lacking else ""

    @cached_property
    def looseness(self) -> str:
        """A warning, if only members that carry nothing keep the structure in its position."""
        slack = self.state.slack
        pairs = enumerate(zip(self.system.forces, self.state.forces, strict=True))
        idle = [j for j, (force, size) in pairs if force.sense and size == 0 and j not in slack]
        if 0 in slack.values() or not (self.system.steadied or self._rests_on(idle)):
            return ""
        return (
            f"With no force in {listing(self._names([*idle, *slack]))}, the structure is free to "
            "shift a little. The forces are certain, but the displacements are one position of "
            "many."
        )

    def _rests_on(self, idle: list[int]) -> bool:
        """Whether one of these forces is all that holds some part in place."""
        return any(
            len(Matrices(self.system).mechanisms({*self.state.slack, j}, 1)) for j in idle[:20]
        )

    def need_stiffness(self) -> None:
        if self.unknown_stiffness:
            raise InputError(f"Displacements depend on stiffness. {self.unknown_stiffness}")

    def condition(self, member: Member) -> str:
        """One word for what a member is doing."""
        if isinstance(member.part, Gap):
            return "open" if member.name in self.clearances else "closed"
        if member.name in self.clearances:
            return "slack" if member.sense > 0 else "not in contact"
        direction = sign(self.forces[member.name])
        return {1: "tension", -1: "compression", 0: "no force", None: ""}[direction]

    def _names(self, forces: Any) -> list[str]:
        return list(dict.fromkeys(self.system.forces[j].key[1] for j in sorted(forces)))

    def _unstable(self, unstable: Unstable) -> MechanismError:
        motion = self.describe_motion(unstable.motion)
        if not unstable.slack:
            message = f"The structure is a mechanism: {motion}. Add a support or a member."
        else:
            names = self._names(unstable.slack)
            message = (
                f"Under these loads {listing(names)} {'lets' if len(names) == 1 else 'let'} go, "
                f"being able to act one way only, and the structure is a mechanism: {motion}."
            )
        error = MechanismError(message, unstable.motion)
        error.released = [self.system.forces[j].key for j in unstable.slack]
        return error

    def explain(self, undetermined: Undetermined) -> InputError:
        names = self._names(undetermined.forces)
        quoted = listing(map(repr, names))
        if undetermined.reason == "stiffness":
            return InputError(
                f"{_lacks([m for m in self.members if m.name in names])} The structure is "
                "indeterminate, so its forces depend on stiffness. If only ratios are known, use "
                "a SymPy symbol, as in E=2*E_b."
            )
        return InputError(
            {
                "rigid": f"{quoted} are rigid and hold the same movement, so nothing decides "
                "how they share the load. Remove one, or make one of them elastic.",
                "sign": f"The symbols do not decide whether {quoted} will act or let go. Give "
                "numbers, or solve each case: once acting both ways, and once left out.",
                "size": "This model is too large to solve in symbols: its formulas would run to "
                "pages. Give numbers for some of the symbols, or use fewer parts.",
                "one-way": f"This model has {len(undetermined.forces):,} parts that act one way "
                f"only; the limit is {MOST_ONE_WAY}. Let those that are sure to act do so both "
                "ways, by leaving out their gap= or only=.",
                "precision": "The stiffnesses or sizes differ too widely for floating point. Model "
                "a very stiff part as rigid, and leave out a very soft one.",
            }[undetermined.reason]
        )


def _lacks(members: list[Member]) -> str:
    first, others = members[0], [repr(member.name) for member in members[1:]]
    also = f" (also check {listing(others)})" if others else ""
    return f"{first.part.title} has no {listing(first.missing, 'or')}{also}."
