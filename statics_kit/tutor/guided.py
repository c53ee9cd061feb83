"""Work it with me: the stages of a method, in order, for any structure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..errors import listing
from ..explore.measuring import Source
from ..parts.members import Gap
from ..values.kinds import DISPLACEMENT
from ..working.document import Step
from . import hints
from .exercise import Exercise
from .judging.report import Remark
from .judging.values import ask_for
from .kinds.problem import FREE_BODIES, RELEASE
from .kinds.truss import TrussProblem
from .stages import Condition, Degree, Equations, FreeBody, Page, Pick, Redundants, Solve, Stage

MOST_ASKED = 6  # contacts to decide, or forces to find, one at a time
_SOLVING = "Start with the equation that has the fewest unknowns, and put it into the others."
_BY_REDUNDANTS = "Compatibility gives the redundants. Equilibrium then gives the other forces."
_CONDITION = "Write the condition in the forces. It is the equation that the extra unknown needs."


class Entry(NamedTuple):
    """A line that was accepted."""

    stage: Stage
    text: str
    remark: Remark


class GuidedSolution:
    """One student's way through an exercise. `stage` is what is wanted next, or None at the end.

    The stages come from generators. Each is resumed only when the stage that it yielded is done,
    so what it yields next can depend on what the student chose.
    """

    CLOSING = "That is the method done. Use what you have found to finish the parts above."

    def __init__(self, exercise: Exercise) -> None:
        self.exercise, self.problem = exercise, exercise.problem
        self.entries: list[Entry] = []
        self._slack = self.problem.analysis.state.slack
        self._stages = (stage for stage in self._method() if not stage.done)
        self.stage: Stage | None = next(self._stages)

    def take(self, text: str) -> Remark:
        """Judge a line, and move on if it finishes the stage."""
        if self.stage is None:
            return Remark(None, self.CLOSING)
        remark = self.stage.take(text)
        if remark.right:
            self.entries.append(Entry(self.stage, text, remark))
        if self.stage.done:
            self.stage = next(self._stages, None)
        return remark

    def _method(self) -> Iterator[Stage]:
        exercise, problem = self.exercise, self.problem
        if problem.degree or self._slack:  # otherwise it could not stand without every contact
            yield from self._contacts()
        yield Degree(problem, exercise.sought)
        route, *others = problem.routes()
        if others and not exercise.sought:
            prompt = "Which method will you use? If in doubt, take the first."
            method = Pick("Method", prompt, [route, *others])
            yield method
            route = method.chosen
        page = Page(problem, exercise.signs, strict=route == FREE_BODIES)
        if route == FREE_BODIES:
            yield from self._free_bodies(page)
        elif route == RELEASE:
            yield from self._by_release(page)
        else:
            yield self._equilibrium(page, compatibility_to_come=True)
            if problem.degree:
                yield self._compatibility(page, None)
            yield from self._values(page, self._to_find(page), _SOLVING)
        for sought in exercise.sought:
            yield Condition(sought, exercise.signs, self._design_hints)

    def _design_hints(self) -> list[Step]:
        return [hints.idea(_CONDITION), *hints.law_hints(self.exercise)]

    def _contacts(self) -> Iterator[Stage]:
        """Ask whether each member or support that acts only one way does act."""
        one_way = [(j, force) for j, force in enumerate(self.problem.system.forces) if force.sense]
        for j, force in one_way[:MOST_ASKED]:
            member, name = self.problem.members.get(j), force.key[1]
            question = f"Is {name} in contact?"
            if member and isinstance(member.part, Gap):
                question = "Does the gap close?" if name == "gap" else f"Does the gap {name} close?"
            elif member and force.sense > 0:
                question = f"Is {name} taut?"
            wrong = "Yes" if j in self._slack else "No"
            yield Pick("Assume", question, ["Yes", "No"], wrong, hints.CONTACTS)

    def _by_release(self, page: Page) -> Iterator[Stage]:
        """Compatibility gives the redundants, and equilibrium then gives the rest."""
        problem, choice = self.problem, Redundants(self.problem)
        yield choice
        page.judge.redundants = choice.chosen
        yield self._compatibility(page, choice.chosen)
        # A large truss's equilibrium is the table of its released forces, and is not typed out.
        if len(problem.routes()) > 1 or page.rank.inner:
            yield self._equilibrium(page, compatibility_to_come=False)
        releasable = problem.releasable()
        redundants = {name: releasable[name] for name in choice.chosen if name in releasable}
        yield from self._values(page, redundants | self._to_find(page), _BY_REDUNDANTS)

    def _free_bodies(self, page: Page) -> Iterator[Stage]:
        """Cut out one part of a determinate truss after another, until the goal is reached."""
        truss, exercise = self.problem, self.exercise
        assert isinstance(truss, TrussProblem)
        known = set(truss.writer.slack)
        while left := [j for j in exercise.goal or truss.members if j not in known]:
            body = FreeBody(truss.writer, known, self._listed(left))
            if body.options():
                yield body
                title = f"Joint {min(body.kept)}" if len(body.kept) == 1 else "Equilibrium"
                unknowns, found = body.unknowns(body.kept), self._outline(truss, body)
            else:  # no joint can be solved alone
                title = "The joints together"
                unknowns, found = left, hints.equilibrium(exercise, left)
            prompt = f"Write an equation of equilibrium for it. {self._unknowns(unknowns)}"
            yield Equations(title, prompt, partial(self._hints, found), page, wanted=unknowns)
            if exercise.sought:
                return
            to_find = [j for j in unknowns if j not in page.zeros]
            yield from self._values(page, self._results(to_find), _SOLVING)
            page.rank.know(unknowns)
            known.update(unknowns)

    def _outline(self, truss: TrussProblem, body: FreeBody) -> hints.Outline:
        """Return a free body's sketch and equations. A design's would hold the value sought."""
        if self.exercise.sought:
            return hints.Outline([], [])
        return hints.outline(truss, lambda w: truss.free_body(w, body.kept, body.directions))

    def _hints(self, equilibrium: hints.Outline) -> list[Step]:
        return [hints.idea(self.problem.EQUILIBRIUM_IDEA), *equilibrium.hints(in_full=True)]

    def _equilibrium(self, page: Page, compatibility_to_come: bool) -> Stage:
        exercise, states = self.exercise, self.problem.admissible
        acting = [j for j in page.rank.wanted if j not in self._slack]
        given = (
            [states.compatibility, states.symmetry] if compatibility_to_come else [states.symmetry]
        )
        return Equations(
            "Equilibrium",
            f"Write an equation of equilibrium. {self._unknowns(acting)}",
            lambda: self._hints(hints.equilibrium(exercise, exercise.goal)),
            page,
            given=given if self.problem.degree else [],
            laws_only=bool(exercise.sought),
        )

    def _compatibility(self, page: Page, redundants: Sequence[str] | None) -> Stage:
        examples, meanings = self.problem.vocabulary.examples, self.problem.vocabulary.meanings
        if redundants:
            then = f"Now write it in {listing(redundants)}, by putting in each movement."
            how = (
                f"Write it in {listing(f'`{name}`' for name in redundants)}. The hints name the "
                "released structure's movements, so that you can check each one first."
            )
        else:
            stretches = [name for name in examples if meanings[name].kind == DISPLACEMENT]
            names = listing((f"`{name}`" for name in stretches), most=6)
            then = "Now write it in the forces, by putting in each member's law."
            how = f"It may be in the changes of length ({names}), or in the forces."
        return Equations(
            "Compatibility",
            f"Write an equation of compatibility. {how}",
            partial(self._compatibility_hints, redundants),
            page,
            law="compatibility",
            given=[self.problem.admissible.equilibrium],
            then=then,
        )

    def _compatibility_hints(self, redundants: Sequence[str] | None) -> list[Step]:
        exercise, idea = self.exercise, hints.idea(self.problem.COMPATIBILITY_IDEA)
        found = hints.compatibility(exercise, redundants)
        if redundants and exercise.hinted:
            _, worked = hints.released(exercise.hinted, redundants)
            return [idea, *found.hints(), Step("The movements", worked)]
        return [idea, *found.hints(in_full=True), *hints.law_hints(exercise)]

    def _to_find(self, page: Page) -> dict[str, Source]:
        """Return every force that acts; or if they are many, those that the exercise leads to."""
        wanted = page.rank.wanted if len(page.rank.wanted) <= MOST_ASKED else self.exercise.goal
        return self._results(j for j in wanted if j not in self._slack)

    def _results(self, forces: Iterable[int]) -> dict[str, Source]:
        return {self.problem.name_of(j): self.problem.result_of(j) for j in forces}

    def _values(self, page: Page, results: Mapping[str, Source], hint: str) -> Iterator[Stage]:
        """Ask for the value of each of some results. A design goes on to its condition instead."""
        if not self.exercise.sought:
            for name, result in self.problem.answerable(results).items():
                yield Solve(name, ask_for(self.problem, *result), page, hint)

    def _listed(self, forces: Iterable[int]) -> str:
        return listing((f"`{self.problem.name_of(j)}`" for j in forces), most=6)

    def _unknowns(self, forces: Sequence[int]) -> str:
        return f"The {'unknown is' if len(forces) == 1 else 'unknowns are'} {self._listed(forces)}."
