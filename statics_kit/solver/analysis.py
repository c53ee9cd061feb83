"""What every solved structure holds, in magnitudes. Drawings and working are made from this."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from ..errors import InputError, listing
from ..parts.members import Gap, Member
from ..parts.profiles import Profile, position
from ..values.kinds import FORCE, STRESS
from ..values.magnitudes import Magnitude, exact, factored, sign, total
from .matrices import Matrices
from .pretension import assembled
from .refusals import misfit_caution
from .solving import classify, solve
from .system import Key, State, System, Undetermined, Unstable

if TYPE_CHECKING:
    from ..straight.curves import Curve
    from ..structure import Structure

from .refusals import lacking_data, mechanism_error, undetermined_error, would_pull
from .under_restrained import centred

Described = TypeVar("Described", bound="Structure")
Model = TypeVar("Model", bound="Structure", covariant=True)


class Analysis(Generic[Model]):
    """A solved structure of any kind, with its results as magnitudes under the user's names."""

    def __init__(
        self, model: Model, system: System, state: State, described: Structure | None = None
    ) -> None:
        self.model, self.system, self.state = model, system, state
        self.unit_system, self.members = model.unit_system, model.members
        self.described = described or model  # as its author gave it, before any placeholders
        self._curves: dict[str, Curve] = {}

    def given(self, state: State, members: Sequence[Member] = ()) -> Analysis[Model]:
        """Return this structure in another state, or with other members, as a slip would see it."""
        model = self.model.replaced(members=tuple(members)) if members else self.model
        return Analysis(model, self.system, state, self.described)

    @cached_property
    def displacements(self) -> dict[str, Magnitude]:
        return self.model.displacements_in(self.state)

    @cached_property
    def rotation(self) -> Magnitude:
        """How far a rigid bar or body turns, which is its one rotational degree of freedom."""
        (turn,) = (i for i, dof in enumerate(self.system.dofs) if dof.rotational)
        return factored(self.state.displacements[turn])

    def curve(self, what: str) -> Curve:
        """Return a diagram of a rigid bar or a beam, such as its "moment"."""
        if what not in self._curves:
            self._curves |= self.model.diagrams_in(self.state, what)
        return self._curves[what]

    @cached_property
    def index(self) -> dict[Key, int]:
        """Where each unknown force is in the system."""
        return {force.key: j for j, force in enumerate(self.system.forces)}

    def first_force(self, member: Member) -> Magnitude:
        """Return a member's force at its first end, which is the one among the unknowns."""
        return factored(self.state.forces[self.index["force", member.name]])

    def _greatest(
        self, along: Callable[[Member, Magnitude], Profile | None]
    ) -> dict[str, Greatest]:
        profiles = {m.name: along(m, self.first_force(m)) for m in self.members if any(m.along)}
        return {name: greatest(profile) for name, profile in profiles.items() if profile}

    @cached_property
    def greatest_forces(self) -> dict[str, Greatest]:
        """The greatest force in each member whose force varies along it."""
        return self._greatest(force_along)

    @cached_property
    def greatest_stresses(self) -> dict[str, Greatest]:
        return self._greatest(stress_along)

    @cached_property
    def forces(self) -> dict[str, Magnitude]:
        forces = self.system.named("force", self.state.forces)
        return forces | {n: peak.value for n, peak in self.greatest_forces.items()}

    @cached_property
    def sure_forces(self) -> dict[str, Magnitude]:
        """The forces, without any whose greatest value lies where the symbols do not say."""
        unsure = [name for name, peak in self.greatest_forces.items() if not peak.is_sure]
        return {name: force for name, force in self.forces.items() if name not in unsure}

    @cached_property
    def reactions(self) -> dict[str, Magnitude]:
        return self.model.reactions_in(self.state, self.system)

    @cached_property
    def reaction_moments(self) -> dict[str, Magnitude]:
        return self.system.named("reaction_moment", self.state.forces)

    @cached_property
    def stresses(self) -> dict[str, Magnitude]:
        found: dict[str, Magnitude] = {}
        for member in self.members:
            peak = self.greatest_stresses.get(member.name)
            if peak and peak.is_sure:
                found[member.name] = peak.value
            elif member.area and not peak:
                found[member.name] = factored(self.forces[member.name] / member.area)
        return found

    @cached_property
    def elongations(self) -> dict[str, Magnitude]:
        return {
            m.name: total([m.flexibility * self.first_force(m), m.thermal, m.load_elongation])
            for m in self.members
            if m.stretches
        }

    def lacks(self, what: str, member: Member) -> str:
        """Say why a member has no "force", "stress" or "elongation"."""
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
    def clearances(self) -> dict[str, Magnitude]:
        """Slack wires and open gaps, each with how far it is from acting."""
        return {self.system.forces[j].key[1]: gap for j, gap in self.state.slack.items()}

    @cached_property
    def utilisations(self) -> dict[str, Magnitude]:
        """|stress| / allowable, for each member that has an allowable stress."""
        found = {}
        for member in self.members:
            if member.allowable is not None:
                ratio = factored(self.stresses[member.name] / member.allowable)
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
        return self.model.omitted_stiffness() or (lacking_data(lacking) if lacking else "")

    @cached_property
    def caution(self) -> str:
        """Every warning about how far the results can be trusted, as sentences."""
        notes = [self.unit_system.constants]
        if self.taken_closed:
            gaps = listing(map(repr, self.system.names(self.taken_closed)))
            notes += [f"With closed=True, the formulas hold only for values that do close {gaps}."]
        notes.append(self._under_restraint())
        misfit = misfit_caution(self.model.side_by_side(), self.unit_system)
        if misfit and classify(self.system)[0]:  # a misfit strains only a redundant structure
            notes.append(misfit)
        return " ".join(filter(None, notes))

    def _under_restraint(self) -> str:
        """Warn if only members that carry nothing keep the structure in its position."""
        system, slack = self.system, self.state.slack
        one_way = [j for j, force in enumerate(system.forces) if force.sense and j not in slack]
        idle = [j for j in one_way if self.state.forces[j] == 0]
        needed = (len(Matrices(system).mechanisms({*slack, j}, 1)) for j in idle[:20])
        if 0 in slack.values() or not (system.artificial_restraints or any(needed)):
            return ""
        return (
            f"With no force in {listing(system.names([*idle, *slack]))}, the structure is free to "
            "shift a little. The forces are certain, but the displacements are one position of "
            "many."
        )

    @cached_property
    def taken_closed(self) -> dict[int, Magnitude]:
        """The push of each gap that was said to close, where the symbols do not prove it."""
        pairs = enumerate(zip(self.system.forces, self.state.forces, strict=True))
        pushes = {j: force.sense * size for j, (force, size) in pairs if force.closed}
        return {j: push for j, push in pushes.items() if sign(push) is None}

    def check_closed(self) -> None:
        """Refuse a gap that was said to close and does not. Draw the others as pushing."""
        for j, clearance in self.state.slack.items():
            if self.system.forces[j].closed and clearance != 0:
                raise would_pull(self.system.names([j]))
        if self.taken_closed:
            self.unit_system.favour(list(self.taken_closed.values()))

    def need_stiffness(self) -> None:
        """Raise an error if displacements cannot be given."""
        if self.unknown_stiffness:
            raise InputError(f"Displacements depend on stiffness. {self.unknown_stiffness}")

    def condition(self, member: Member) -> str:
        """Return one word for what a member is doing."""
        if isinstance(member.part, Gap):
            return "open" if member.name in self.clearances else "closed"
        if member.name in self.clearances:
            return "slack" if member.sense > 0 else "not in contact"
        if member.along.load:
            return "varies"
        direction = sign(self.forces[member.name])
        positive, negative = self.model.LAW.senses
        return {1: positive, -1: negative, 0: "no force", None: ""}[direction]


def solved(model: Described) -> Analysis[Described]:
    """Solve a structure just as it is described, or raise an error that says why not."""
    model.check_loads()
    described, system = model, model.system()
    try:
        if any(getattr(member.part, "pretension", None) is not None for member in model.members):
            model, system = assembled(model, system)
        analysis = Analysis(model, *centred(system, solve(system)), described)
    except Unstable as unstable:
        raise mechanism_error(model, system, unstable) from None
    except Undetermined as undetermined:
        raise undetermined_error(model, system, undetermined) from None
    for member in model.members:
        if member.allowable is None or (member.area and not member.along.load):
            continue
        if member.name not in analysis.stresses:
            raise InputError(
                f"{member.part.title}, allowable: it needs a stress to compare with. "
                f"{analysis.lacks('stress', member)}"
            )
    return analysis


class Greatest(NamedTuple):
    """The value along a member that is greatest in size, and its position."""

    value: Magnitude
    at: Magnitude
    is_sure: bool = True  # if not, other values of the symbols could put it elsewhere


def force_in(member: Member, first: Magnitude, x: Magnitude) -> Magnitude:
    """Return the force at x, from that at the first end."""
    load = member.along.load
    if not load:
        return first
    return total([first, -(load.total if x == load.end else load.integral(x))])


def force_along(member: Member, first: Magnitude) -> Profile | None:
    """Return the force as a function of position, if a load along the bar makes it vary."""
    load = member.along.load
    return load and load.derived(lambda x: factored(first - load.integral(x)), FORCE)


def stress_along(member: Member, first: Magnitude) -> Profile | None:
    """Return the stress as a function of position, if the force or the area varies."""
    area, force = member.along.area, force_along(member, first)
    if area and member.is_pointed:
        return member.along.over(area, STRESS)
    if area:
        return area.derived(lambda x: (force(x) if force else first) / area(x), STRESS)
    if force and member.area:
        return force.derived(lambda x: force(x) / member.area, STRESS)
    return None


def greatest(profile: Profile) -> Greatest:
    """Return the value that is greatest in size, at the first place that has it."""
    at, value = next(
        mark for mark in profile.fit.landmarks() if abs(mark[1]) >= (1 - 1e-11) * profile.size
    )
    if not profile.unit_system.is_symbolic:
        return Greatest(value, at)
    at = exact(round(at / profile.unit_system.approx(profile.end), 14)) * profile.end
    value = factored(profile(at))
    return Greatest(value, at, value == 0 or _holds_for_any_symbols(profile, value))


def _holds_for_any_symbols(profile: Profile, value: Magnitude) -> bool:
    """Whether the shape is fixed, or else it only rises or falls, to an end that is the greater."""
    import sympy

    t = sympy.Dummy(positive=True)
    if factored(profile(t * profile.end) / value).free_symbols <= {t}:
        return True
    slope = profile(position()).diff(position()).subs(position(), profile.end * t / (1 + t))
    ends = (profile(end) for end in (profile.start, profile.end))
    return sign(slope) is not None and all(sign(value**2 - end**2) in (0, 1) for end in ends)
