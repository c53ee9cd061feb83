"""What every solved structure holds, in scalars. Drawings and working are made from this."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import Any, ClassVar, Self

from ..errors import InputError, MechanismError, listing
from ..mechanics.loose import centred
from ..mechanics.matrices import Matrices
from ..mechanics.one_way import MOST_ONE_WAY
from ..mechanics.solving import classify, solve
from ..mechanics.system import Key, State, System, Undetermined, Unstable
from ..models.members import Gap, Member
from ..models.profiles import Profile
from ..values.scalars import Scalar, sign, tidy, total
from .assembly import assembled
from .greatest import Greatest, force_along, greatest, stress_along
from .misfits import Chain, misfit_caution


class Analysis:
    """Subclasses describe a mechanism, and give reactions and displacements."""

    FORCE_LETTERS: ClassVar[str] = "P F N T"  # for a member's force; the working uses the first

    def __init__(self, model: Any, system: System) -> None:
        self.model, self.system, self.measures = model, system, model.measures
        self.described = model  # as its author gave it
        self.members: tuple[Member, ...] = model.members
        try:
            if any(getattr(member.part, "pretension", None) is not None for member in self.members):
                self.model, system = assembled(model, system)
                self.members = self.model.members
            self.system, self.state = centred(system, solve(system))
        except Unstable as unstable:
            raise self._unstable(unstable) from None
        except Undetermined as undetermined:
            raise self.explain(undetermined) from None
        self._made_with = dict(vars(self))  # before any result is cached
        for member in self.members:
            if member.allowable is None or (member.area and not member.along.load):
                continue
            if member.name not in self.stresses:
                raise InputError(
                    f"{member.part.title}, allowable: it needs a stress to compare with. "
                    f"{self.lacks('stress', member)}"
                )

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

    def first_force(self, member: Member) -> Scalar:
        """A member's force at its first end, which is the one among the unknowns."""
        return tidy(self.state.forces[self.index["force", member.name]])

    def _greatest(self, along: Callable[[Member, Scalar], Profile | None]) -> dict[str, Greatest]:
        profiles = {m.name: along(m, self.first_force(m)) for m in self.members if any(m.along)}
        return {name: greatest(profile) for name, profile in profiles.items() if profile}

    @cached_property
    def greatest_forces(self) -> dict[str, Greatest]:
        """Of the members whose force varies along them."""
        return self._greatest(force_along)

    @cached_property
    def greatest_stresses(self) -> dict[str, Greatest]:
        return self._greatest(stress_along)

    @cached_property
    def forces(self) -> dict[str, Scalar]:
        return self._all("force") | {n: peak.value for n, peak in self.greatest_forces.items()}

    @cached_property
    def sure_forces(self) -> dict[str, Scalar]:
        """Without any whose greatest value lies where the symbols do not say."""
        unsure = [name for name, peak in self.greatest_forces.items() if not peak.is_sure]
        return {name: force for name, force in self.forces.items() if name not in unsure}

    @cached_property
    def reactions(self) -> dict[str, Scalar]:
        return self._all("reaction")

    @cached_property
    def reaction_moments(self) -> dict[str, Scalar]:
        return self._all("reaction_moment")

    @cached_property
    def stresses(self) -> dict[str, Scalar]:
        found: dict[str, Scalar] = {}
        for member in self.members:
            if peak := self.greatest_stresses.get(member.name):
                found |= {member.name: peak.value} if peak.is_sure else {}
            elif member.area:
                found[member.name] = tidy(self.forces[member.name] / member.area)
        return found

    @cached_property
    def elongations(self) -> dict[str, Scalar]:
        return {
            m.name: total([m.flexibility * self.first_force(m), m.thermal, m.drawn_out])
            for m in self.members
            if m.stretches
        }

    def lacks(self, what: str, member: Member) -> str:
        """Why a member has no "force", "stress" or "elongation"."""
        if isinstance(member.part, Gap):
            return "A gap has a force and a clearance only."
        if member.is_spring:
            return "A spring has no area."
        if what == "force" or (what == "stress" and member.name in self.greatest_stresses):
            return (
                "It varies along the bar, and the symbols do not say where it is greatest. "
                f"force_at({member.name!r}, x) gives the force anywhere."
            )
        fields = ["area"] if what == "stress" else member.missing
        return f"{member.part.title} was given no {listing(fields, 'or')}."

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

    def side_by_side(self) -> Iterator[tuple[Hashable, Chain]]:
        """Members or chains of them, each with its place. Those in one place share a distance."""
        return iter(())

    @cached_property
    def unstated_misfit(self) -> str:
        """A warning, if lengths nearly agree and a misfit between them would change the forces."""
        caution = misfit_caution(self.side_by_side(), self.measures)
        return caution if caution and classify(self.system)[0] else ""

    @cached_property
    def taken_closed(self) -> dict[int, Scalar]:
        """The push of each gap that was said to close, where the symbols do not prove it."""
        pairs = enumerate(zip(self.system.forces, self.state.forces, strict=True))
        pushes = {j: force.sense * size for j, (force, size) in pairs if force.closed}
        return {j: push for j, push in pushes.items() if sign(push) is None}

    @property
    def proviso(self) -> str:
        """A warning, if the formulas rest on such a gap."""
        if not self.taken_closed:
            return ""
        names = listing(map(repr, self._names(self.taken_closed)))
        return f"With closed=True, the formulas hold only for values that do close {names}."

    def check_closed(self) -> None:
        """Refuse a gap that was said to close and does not. Draw the others as pushing."""
        for j, clearance in self.state.slack.items():
            if self.system.forces[j].closed and clearance != 0:
                raise _would_pull(self._names([j]))
        if self.taken_closed:
            self.measures.favour(list(self.taken_closed.values()))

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
        if member.along.load:
            return "varies"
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
        if undetermined.reason == "sign":
            return self._undecided(undetermined.forces)
        if undetermined.reason == "stiffness":
            formulas = ""
            if any(any(member.along) for member in self.members):
                formulas = (
                    " A value that cancels may be left out only if each function of position is "
                    "one formula, with SymPy's functions in place of math's or NumPy's."
                )
            return InputError(
                f"{_lacks([m for m in self.members if m.name in names])} The structure is "
                "indeterminate, so its forces depend on stiffness. If only ratios are known, use "
                f"a SymPy symbol, as in E=2*E_b.{formulas}"
            )
        return InputError(
            {
                "rigid": f"{quoted} are rigid and hold the same movement, so nothing decides "
                "how they share the load. Remove one, or make one of them elastic.",
                "size": "This model is too large to solve in symbols: its formulas would run to "
                "pages. Give numbers for some of the symbols, or use fewer parts.",
                "one-way": f"This model has {len(undetermined.forces):,} parts that act one way "
                f"only; the limit is {MOST_ONE_WAY}. Let those that are sure to act do so both "
                "ways, by leaving out their gap= or only=.",
                "precision": "The stiffnesses or sizes differ too widely for floating point. Model "
                "a very stiff part as rigid, and leave out a very soft one.",
            }[undetermined.reason]
        )

    def _undecided(self, forces: list[int]) -> InputError:
        if closed := [j for j in forces if self.system.forces[j].closed]:
            return _would_pull(self._names(closed))
        elastic = {member.name for member in self.members if not isinstance(member.part, Gap)}
        names = self._names(forces)
        ways = dict.fromkeys(
            "for a member that acts, leave out its only="
            if name in elastic
            else "for a gap that closes, add closed=True"
            for name in names
        )
        return InputError(
            f"The symbols do not decide whether {listing(map(repr, names))} will act or let go. "
            f"Give numbers, or else say which: {'; '.join(ways)}. Leave out a part that lets go."
        )


def _would_pull(names: list[str]) -> InputError:
    return InputError(
        f"{listing(map(repr, names), 'or')} has closed=True, but with these values it would have "
        "to pull to stay closed. Check the data and their signs, or leave closed=True out."
    )


def _lacks(members: list[Member]) -> str:
    first, others = members[0], [repr(member.name) for member in members[1:]]
    also = f" (also check {listing(others)})" if others else ""
    return f"{first.part.title} has no {listing(first.missing, 'or')}{also}."
