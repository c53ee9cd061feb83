"""A solved structure as feedback and the tutor see it. Each kind supplies what is its own."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from ...errors import InputError, StaticsError
from ...explore.measuring import Source
from ...parts.loads import Distributed
from ...solution import Solution
from ...solver.analysis import Analysis, solved
from ...solver.equilibrium import LOAD, Direction, Equilibrium, ForceOnBody
from ...solver.omitted import PlaceholderUnits
from ...solver.release import degree_left
from ...values.kinds import DISPLACEMENT, FORCE, LENGTH, MOMENT, STRESS, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import Value
from ...values.sampling import approximate
from ...working.document import Figure
from ...working.flexibility import by_unit_cases
from ...working.sheet import Working
from ...working.writer import ReasonedEquation, Writer
from ..judging.states import AdmissibleStates, Trial
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import Vocabulary
from ..slips.catalogue import Role, Slip
from ..slips.members import MOST_SINGLED_OUT, cause_faults, member_faults
from ..slips.solving import (
    Balance,
    Fault,
    Term,
    members_of,
    values_from,
    with_slips_in,
    with_values,
)
from .names import force_result, in_numbers, name_members, name_symbols

Difference = Callable[[Trial], float]
# The tutor's routes.
STATICS, FREE_BODIES = "Equilibrium", "Joints and sections"
FIVE_STEPS, RELEASE = "The five steps", "Release a redundant"


def _alike(first: list[float], second: list[float]) -> bool:
    size = max(map(abs, second))
    return len(first) == len(second) and bool(np.allclose(first, second, 0, 1e-9 * size))


def difference(j: int, k: int, way: int = 1) -> Difference:
    """Return what is zero when force j equals force k, or with `way` −1, its opposite."""
    return lambda state: state.forces[j] - way * state.forces[k]


Mistakes = list[tuple[str, float]]

KindOfWriter = TypeVar("KindOfWriter", bound=Writer)


class TutoredProblem(Generic[KindOfWriter]):
    """A solved structure, with the names, equations and slips that a student might bring to it.

    A result is given as `what`, `key` and `axis`: its kind, its name or position, and which
    component. An unknown force is given by its number `j`.
    """

    WRITER: type[KindOfWriter]
    # The structure's arguments, each with the kind of its values unless they are parts.
    ARGUMENTS: ClassVar[dict[str, PhysicalQuantity | None]]
    RESULTS: ClassVar[dict[str, PhysicalQuantity]] = {
        "force": FORCE,
        "stress": STRESS,
        "elongation": DISPLACEMENT,
        "reaction": FORCE,
        "reaction_moment": MOMENT,
        "displacement": DISPLACEMENT,
        "clearance": DISPLACEMENT,
    }
    DIAGRAMS: ClassVar[dict[str, PhysicalQuantity]] = {}  # the results that take a position
    WHOLE: ClassVar[tuple[str, ...]] = ()  # those of its `RESULTS` that take no name
    SIGNS: ClassVar[str] = "tension, elongation and upward forces are positive"
    # The methods whose own symbols a student may use.
    WORKED: ClassVar[tuple[str, ...]] = ("flexibility", "stiffness")
    BY_UNIT_CASES: ClassVar[bool] = False  # its usual flexibility working may lack Δ_10 and f_11
    # For the tutor.
    COUNTING_IDEA: str  # how to find the degree
    EQUILIBRIUM_IDEA: str  # the idea of its equilibrium
    COMPATIBILITY_IDEA: str  # the idea of its compatibility

    def __init__(self, solution: Solution, analysis: Analysis) -> None:
        self.solution, self.analysis = solution, analysis
        self.model, self.unit_system, self.system = (
            analysis.model,
            analysis.unit_system,
            analysis.system,
        )
        self.members = members_of(analysis)
        self.degree = degree_left(self.system, analysis.state.slack)
        self.us = self.unit_system.us if self.unit_system.has_units else None  # for the parser
        self._workings: dict[tuple[str, ...], Working] = {}

    # What each kind of structure supplies.

    def name_own(self, vocabulary: Vocabulary) -> None:
        """Add its reactions, displacements and data to the names that a student may type."""

    def direction(self, axis: int | None) -> Senses:
        """Return the words for a reaction or a displacement, or for one component of it."""
        return senses.VERTICAL

    def mirrored(self) -> list[Difference]:
        """Return differences that are zero if the structure and its loads are symmetric."""
        return []

    def supported(self) -> list[int]:
        """Return the degrees of freedom whose equilibrium only says what a reaction is."""
        columns = [force.column for force in self.system.forces if force.key[0] == "reaction"]
        return [min(column) for column in columns if len(column) == 1]

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        """Yield the usual equations of equilibrium; at least those with all of these unknowns."""
        unknowns = range(len(self.system.forces))
        gives = [j for j in unknowns if not (self.degree and j in self.members)]
        for i, (_, kept, direction) in enumerate(self.table.rows):
            terms = self.terms(self.table.acting_on(kept), direction)
            push = None if i in self.supported() else {i: 1.0}
            yield Balance(terms, gives, bool(direction.centre), push)

    def load_name(self, load: ForceOnBody) -> str:
        """Name a load in words that hold no number, since a number could be the answer."""
        return f"the load at {load.piece}"

    def mistaken(self, force: ForceOnBody, direction: Direction, factor: float) -> Mistakes:
        """Return the wrong factors that a student might give a force, each with its slip."""
        return []

    def own_faults(self) -> Iterator[Fault]:
        """Yield the slips that its geometry invites."""
        return iter(())

    def equal_reactions(self, supports: Collection[int], noun: str) -> Iterator[Fault]:
        """Yield the load shared equally between two supports."""
        if len(supports) == 2:
            half = sum(self.analysis.state.forces[j] for j in supports) / 2
            halved = with_values(self.analysis, dict.fromkeys(supports, half))
            yield Fault(Slip("false symmetry", noun), halved)

    def without_each_load(self) -> Iterator[tuple[str, object]]:
        """Yield each load's name, with the other loads."""
        for point in self.model.loads:
            yield f"the load at {point}", {p: v for p, v in self.model.loads.items() if p != point}

    def movement_of(self, j: int) -> str:
        """Return what to call a support's prescribed movement."""
        return f"the movement of the support at {self.system.forces[j].key[1]}"

    def unknown_for(self, what: str, key: Value, axis: int | None) -> tuple[int, float] | None:
        """Return the unknown force that a result is a multiple of, and that multiple."""
        if what not in ("force", "stress"):
            j = self.analysis.index.get((what, key))
            return None if j is None else (j, 1.0)
        j = self.analysis.index["force", self.model.aliases.get(key, key)]
        member = self.members[j]
        if member.along.load or (what == "stress" and not member.area):
            return None
        return j, 1.0 if what == "force" else 1 / member.area

    def slips_for(self, what: str, key: Value, axis: int | None) -> Iterator[tuple[Slip, float]]:
        """Yield what each slip in the last line of working makes of one result, in base units."""
        if what in ("displacement", "deflection") and len(self.members) <= MOST_SINGLED_OUT:
            for name, stretch in self.analysis.elongations.items():
                yield from ((Slip("stretch as movement", name), way * stretch) for way in (1, -1))
        found = self.unknown_for(what, key, axis)
        if not found:
            return
        j, times = found
        for balance in self.balances([j]):
            if j in balance.gives:
                yield from ((slip, times * size) for slip, size in values_from(balance, j))
        areas = [member.area for member in self.members.values() if member.area]
        if what == "stress" and 1 < len(areas) <= 3:
            for area in (*areas, sum(areas)):
                yield Slip("other area"), self.analysis.state.forces[j] / area

    def lengths(self) -> list[float]:
        """Return the lengths whose power a student might get wrong in a formula."""
        return []

    def stretches(self) -> list[tuple[list[float], str]]:
        """Return each stretch where an equation in x may hold: a few values of x, and its words."""
        return [([0.0], "")]

    def usual_terms(self) -> Iterator[tuple[Slip, str]]:
        """Yield terms that are often left out of an equation in x."""
        return iter(())

    def table_ratios(self) -> list[float]:
        """Return the ratios between entries of the table that are taken for each other."""
        return []

    def routes(self) -> list[str]:
        """Return the ways in which the tutor can take a student through it, the usual first."""
        return [FIVE_STEPS, RELEASE] if self.degree else [STATICS]

    def sideways(self) -> int:
        """Return the redundants that the degree leaves out, because no load calls on them."""
        return 0

    def outline(self, writer: KindOfWriter, goal: Sequence[int]) -> list[ReasonedEquation]:
        """Sketch the free body that leads to some forces, and give its equations."""
        writer.introduce()
        now, later = writer.balance(symmetry=True)
        return list(now or later)

    def outline_compatibility(
        self, writer: KindOfWriter, redundants: Sequence[str] | None
    ) -> list[ReasonedEquation]:
        """Sketch the geometry, and give its equations unless redundants are to be released."""
        writer.introduce_geometry()
        return [] if redundants else list(writer.conditions())

    def releasable(self) -> dict[str, Source]:
        """Return each possible redundant by its name, with the result that it is."""
        forces = (j for j, force in enumerate(self.system.forces) if not force.internal)
        acting = (j for j in forces if j not in self.analysis.state.slack)
        return {self.name_of(j): self.result_of(j) for j in acting}

    def released_sketches(self, writer: KindOfWriter, redundants: Sequence[str] | None) -> None:
        """Put the working's first pictures of the released structure on the sheet."""
        figures = []
        for step in self.working("superposition", redundants).steps[1:]:
            figures += [line for line in step.lines if isinstance(line, Figure)]
        writer.sheet.steps[-1].lines += figures[:4]

    def asked(self) -> list[Source]:
        """Return the results that a student who is left to choose would be asked for."""
        forces = [j for j, force in enumerate(self.system.forces) if not force.internal]
        forces.sort(key=lambda j: j not in self.members)
        return list(self.answerable({self.name_of(j): self.result_of(j) for j in forces}).values())

    def answerable(self, results: Mapping[str, Source]) -> dict[str, Source]:
        """Keep the results that need no omitted value. A force may give way to its stress."""
        if not isinstance(self.unit_system, PlaceholderUnits):
            return dict(results)
        found: dict[str, Source] = {}
        for name, (what, key, axis) in results.items():
            if self._is_known(what, key):
                found[name] = what, key, axis
            elif what == "force" and self._is_known("stress", key):
                found[f"sigma_{key}"] = "stress", key, axis
        return found

    def _is_known(self, what: str, key: Value) -> bool:
        try:
            result, place = getattr(self.solution, what), key if isinstance(key, tuple) else (key,)
            result(*place) if callable(result) else result[key]
        except InputError:
            return False
        return True

    # What they share.

    def senses(self, what: str, key: Value, axis: int | None) -> Senses:
        if what in ("force", "force_at", "stress"):
            return senses.PULL
        if what == "elongation":
            return senses.STRETCH | senses.PULL
        return self.direction(axis) if what in ("reaction", "displacement") else {}

    def parts_at(self, what: str, key: Value, axis: int | None) -> list[str]:
        """Return the parts after which an answer may be named, as δ_B for AB's stretch."""
        owner = key[0] if what == "force_at" else key
        parts = [self.model.aliases.get(owner, owner)]
        for member in self.analysis.members:
            joined = [member.name, *getattr(member.part, "ends", ())]
            if axis is None and parts[0] in joined:
                parts += joined
        return parts

    @cached_property
    def arguments(self) -> dict[str, Any]:
        return {name: getattr(self.model, name) for name in self.ARGUMENTS}

    def remade(self, **changes: object) -> Analysis | None:
        """Return the structure solved with other arguments; None if it then cannot be."""
        try:
            return solved(type(self.model)(**self.arguments | changes))
        except StaticsError:
            return None

    def solution_for(self, analysis: Analysis) -> Solution:
        return type(self.solution)(analysis)

    @cached_property
    def numeric(self) -> Self:
        """The same structure with typical numbers for its symbols. Slips are worked in that."""
        if not self.unit_system.is_symbolic:
            return self
        numbers, length = {}, self.arguments.get("length")
        for name, kind in self.ARGUMENTS.items():
            numbers[name] = in_numbers(self.arguments[name], kind, self.unit_system, length)
        analysis = self.remade(**numbers)
        assert analysis
        return type(self)(self.solution_for(analysis), analysis)

    def numeric_position(self, given: Value) -> Value:
        """Return a position in this structure, as it must be given to the one in numbers."""
        return in_numbers(given, LENGTH, self.unit_system)

    @cached_property
    def faults(self) -> list[tuple[Slip, Analysis]]:
        """Each slip that this structure invites, with what it makes of the whole solution."""
        if self.unit_system.is_symbolic:
            return self.numeric.faults
        if len(self.system.forces) > AdmissibleStates.MOST_UNKNOWNS // 2:
            return []
        analysis = self.analysis
        found = [*member_faults(analysis), *cause_faults(analysis, self.movement_of)]
        found += self.own_faults()
        if len(self.model.loads) <= MOST_SINGLED_OUT:
            for name, others in self.without_each_load():
                found.append(Fault(Slip("load left out", name), self.remade(loads=others)))
        if self.degree:
            for balance in self.balances([]):
                if balance.push:
                    found += with_slips_in(analysis, balance)
        possible = [(slip, other) for slip, other in found if other]
        # Any slip that is large enough opens a gap, and then it is the contact that went wrong.
        opened = [other.state.forces for slip, other in possible if slip.rule == "wrong contact"]
        return [
            (slip, other)
            for slip, other in possible
            if slip.has(Role.LIKE_A_GAP)
            or not any(_alike(other.state.forces, forces) for forces in opened)
        ]

    @cached_property
    def admissible(self) -> AdmissibleStates:
        return AdmissibleStates(self.analysis, self.supported(), self.mirrored())

    @cached_property
    def vocabulary(self) -> Vocabulary:
        vocabulary = Vocabulary()
        name_symbols(vocabulary, self.arguments, self.ARGUMENTS, self.unit_system)
        name_members(vocabulary, self.analysis)
        self.name_own(vocabulary)
        return vocabulary

    def working(self, method: str, redundants: Sequence[str] | None = None) -> Working:
        key = method, *(redundants or ())
        if key not in self._workings:
            self._workings[key] = self._write(method, redundants)
        return self._workings[key]

    def _write(self, method: str, redundants: Sequence[str] | None) -> Working:
        if method == "flexibility" and self.BY_UNIT_CASES:
            return by_unit_cases(self.WRITER(self.analysis), redundants)
        return self.solution.working(method, redundants)

    @cached_property
    def slipped_states(self) -> list[tuple[Slip, Trial]]:
        return [(slip, self.admissible.state_of(other)) for slip, other in self.faults]

    def senses_of(self, name: str) -> Mapping[str, int]:
        """Return the words that can give the sense of the unknown with this name."""
        result = self.vocabulary.meanings[name].result
        return self.senses(*result, None) if result else senses.ANY

    def result_of(self, j: int) -> Source:
        """Return the result that an unknown force is."""
        member = self.members.get(j)
        what, key = force_result(member) if member else self.system.forces[j].key
        return what, key, None

    def name_of(self, j: int) -> str:
        """Return an unknown force as the learner would type it."""
        what, owner = self.system.forces[j].key
        letter = {"reaction": "R", "reaction_moment": "M"}.get(what, self.model.LAW.force.letter)
        return f"{letter}_{owner}"

    def is_anywhere(self, position: Value) -> bool:
        """Whether a position is a free x, which asks for a whole diagram."""
        return getattr(position, "is_Symbol", False) and position not in self.unit_system.sample

    def size(self, magnitude: Magnitude) -> float:
        """Return a magnitude as a float, with typical values for any symbols."""
        return approximate(magnitude, self.unit_system.sample)

    @cached_property
    def writer(self) -> KindOfWriter:
        """A writer, kept for what it knows of the geometry. Nothing reads its sheet."""
        return self.WRITER(self.analysis)

    @cached_property
    def table(self) -> Equilibrium:
        return self.model.equilibrium()

    def term(self, j: int, factor: float) -> Term:
        """Return an unknown force as a term of an equation of equilibrium."""
        what, owner = self.system.forces[j].key
        label = {"force": "the force in", "reaction": "the reaction at"}.get(what, "the moment at")
        missing = "moment left out" if what == "reaction_moment" else "force left out"
        factor = 0.0 if j in self.analysis.state.slack else factor
        return Term(f"{label} {owner}", self.analysis.state.forces[j], factor, j, missing)

    def terms(self, forces: Iterable[ForceOnBody], direction: Direction) -> list[Term]:
        """Return one equation of the table, each term with the ways in which it might be spoilt."""
        terms = []
        for force in forces:
            if force.along is None and direction.centre is None:
                continue  # a couple has no part in a sum of forces
            factor = float(direction.factor(force))
            if force.force == LOAD:
                name, is_spread = self.load_name(force), isinstance(force.source, Distributed)
                term = Term(name, force.size, factor, is_distributed=is_spread)
            else:
                term = self.term(force.force, factor)
            if force.along is not None:
                term = term._replace(mistaken=self.mistaken(force, direction, factor))
            terms.append(term)
        return terms
