"""Work it with me: the stages of a method, in order, for any structure."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..errors import InputError, listing
from ..parts.members import Gap
from ..truss.sections import SectionWriter
from ..truss.working import Direction
from ..working.document import Sentence, Step
from ..working.writer import counted
from . import hints
from .exercise import Exercise
from .judging.asked import Asked
from .judging.report import Remark
from .judging.values import ask_for
from .kinds.problem import FREE_BODIES, RELEASE
from .reading.parsing import plain
from .stages import Condition, Degree, Equations, Page, Pick, Redundants, Solve, Stage, said

_WHOLE = ("whole", "all", "reactions", "truss")


class FreeBody(Stage):
    """Once it is done, `kept` are its joints, and `probes` the equations that give `unknowns`."""

    def __init__(self, writer: SectionWriter, known: Collection[int], wanted: str) -> None:
        super().__init__(
            "Cut",
            f"Still to find: {wanted}. What will you cut free? Name a joint, or the bars that a "
            "section cuts, or type `whole` to find the reactions.",
            self._hints,
        )
        self.writer, self.known = writer, {*known, *writer.slack}
        self.kept: Collection[str] = ()
        self.unknowns: list[int] = []
        self.probes: list[Direction] = []

    def _equations(self, kept: Collection[str]) -> list[Direction] | None:
        writer = self.writer
        actions = [a for a in writer.actions(kept) if a.force not in self.known]
        centres = writer.points if len(kept) > 1 else ()
        probes = [
            *writer.resolving(),
            *(p for joint in centres for p in writer.moments_about(joint)),
        ]
        return writer.independent(probes, actions) if actions else None

    def options(self) -> list[str]:
        joints = [joint for joint in self.writer.points if self._equations([joint])]
        return [*(["whole"] if self._equations(self.writer.points) else []), *joints]

    def _hints(self) -> list[Step]:
        idea = (
            f"A joint gives {counted(self.writer.size, 'equation')}, so it must have no more "
            "unknowns than that. A section may cut three bars, if the reactions on one side are "
            "known."
        )
        joints = [option for option in self.options() if option != "whole"]
        starts = [f"joint {listing(joints, 'or', most=4)}"] if joints else []
        if "whole" in self.options():
            starts.insert(0, "the whole truss, which gives the reactions")
        return [said("The idea", idea), said("Where to start", f"Try {', or '.join(starts)}.")]

    def take(self, text: str) -> Remark:
        try:
            sides = self._read(plain(text))
        except InputError as problem:
            return Remark(False, str(problem))
        for kept in sides:
            if probes := self._equations(kept):
                self.kept, self.probes = kept, probes
                self.unknowns = self._unknowns(kept)
                side = f" Keep the side with {listing(kept)}." if len(sides) > 1 else ""
                return self._finish(f"That has {counted(len(probes), 'unknown')}.{side}")
        unknowns = min(map(self._unknowns, sides), key=len)
        if not unknowns:
            return Remark(False, "Every force there is already known. Choose another.")
        names = listing(self.writer.force[j].name for j in unknowns)
        first = " Find the reactions first." if self._equations(self.writer.points) else ""
        return Remark(False, f"Its equations cannot give all of {names}.{first}")

    def _unknowns(self, kept: Collection[str]) -> list[int]:
        return [a.force for a in self.writer.actions(kept) if a.force not in self.known]

    def _read(self, text: str) -> list[list[str]]:
        """The joints of the free body; for a section, those of either side, the easier first."""
        points = self.writer.points
        filler = r"(?i)\b(?:joint|cut|section|through|bars?|members?|the|and)\b"
        words = [text] if text in points else re.sub(rf"{filler}|[,;&]", " ", text).split()
        if not words or words[0].lower() in _WHOLE:
            return [list(points)]
        spelt = {joint.lower(): joint for joint in points} | {joint: joint for joint in points}
        if len(words) == 1 and words[0] in spelt:
            return [[spelt[words[0]]]]
        aliases = {member.name: member.name for member in self.writer.members.values()}
        aliases |= self.writer.analysis.model.aliases
        aliases = {alias.lower(): name for alias, name in aliases.items()} | aliases
        if stranger := next((word for word in words if word not in aliases), None):
            raise InputError(f"There is no joint or bar {stranger!r}.")
        side = self.writer.divided(self.writer.read_cut([aliases[word] for word in words]))
        return [[joint for joint in points if (joint in side) == kept] for kept in (True, False)]


MOST_ASKED = 6  # contacts to decide, or forces to find, one at a time
_LAW = "A uniform bar changes length by PL/AE, with αΔT·L added for any heat. Here:"


class Entry(NamedTuple):
    """A line that was accepted."""

    stage: Stage
    text: str
    remark: Remark


class GuidedSolution:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise, self.subject = exercise, exercise.subject
        self.entries: list[Entry] = []
        self._stages = (stage for stage in self._method() if not stage.done)
        self.stage: Stage | None = next(self._stages)

    def take(self, text: str) -> Remark:
        """Judge a line, and move on if it finishes the stage."""
        if self.stage is None:
            return Remark(None, self.closing)
        remark = self.stage.take(text)
        if remark.right:
            self.entries.append(Entry(self.stage, text, remark))
        if self.stage.done:
            self.stage = next(self._stages, None)
        return remark

    @property
    def closing(self) -> str:
        return "That is the method done. Use what you have found to finish the parts above."

    def _method(self) -> Iterator[Stage]:
        subject = self.subject
        yield from self._contacts()
        yield Degree(subject, [each.letter for each in self.exercise.sought])
        route, *others = subject.routes()
        if others and not self.exercise.sought:
            prompt = "Which method will you use? If in doubt, take the first."
            yield (pick := Pick("Method", prompt, [route, *others]))
            route = pick.chosen
        page = Page(subject, self.exercise.signs, strict=route == FREE_BODIES)
        if route == FREE_BODIES:
            yield from self._free_bodies(page)
            yield from self._conditions()
            return
        redundants = None
        if route == RELEASE:
            yield (choice := Redundants(subject))
            page.judge.redundants = redundants = choice.chosen
        yield from self._equations(page, redundants)
        yield from self._conditions()
        if not self.exercise.sought:
            for name, asked in self._to_find(page, redundants).items():
                yield Solve(name, asked, page, partial(self._solving_hints, redundants))

    def _conditions(self) -> Iterator[Stage]:
        for sought in self.exercise.sought:
            yield Condition(sought, Page(sought.subject, self.exercise.signs), self._design_hints)

    def _design_hints(self) -> list[Step]:
        idea = "Write the condition in the forces. It is the equation that the extra unknown needs."
        return [said("The idea", idea), *self._laws()]

    def _laws(self) -> list[Step]:
        lines = hints.laws(self.exercise.hinted) if self.exercise.hinted else []
        return [Step("The members' laws", [Sentence((_LAW,)), *lines])] if lines else []

    def _outline(self, of: Callable[..., hints.Outline], *more: Any) -> hints.Outline:
        hinted = self.exercise.hinted
        return of(hinted, *more) if hinted else hints.Outline([], [])

    def _contacts(self) -> Iterator[Stage]:
        subject = self.subject
        if not subject.degree and not subject.analysis.state.slack:
            return  # it could not stand without any one of them
        one_way = [(j, force) for j, force in enumerate(subject.system.forces) if force.sense]
        for j, force in one_way[:MOST_ASKED]:
            member, name = subject.members.get(j), force.key[1]
            question = f"Is {name} in contact?"
            if member and isinstance(member.part, Gap):
                question = "Does the gap close?" if name == "gap" else f"Does the gap {name} close?"
            elif member and force.sense > 0:
                question = f"Is {name} taut?"
            wrong = "Yes" if j in subject.analysis.state.slack else "No"
            stage = Pick("Assume", question, ["Yes", "No"], {wrong: hints.CONTACTS})
            stage.hints = lambda: [said("The idea", hints.CONTACTS)]
            yield stage

    def _listed(self, forces: Iterable[int]) -> str:
        return listing((f"`{self.subject.name_of(j)}`" for j in forces), most=6)

    def _unknowns(self, forces: Sequence[int]) -> str:
        return f"The {'unknown is' if len(forces) == 1 else 'unknowns are'} {self._listed(forces)}."

    def _equations(self, page: Page, redundants: Sequence[str] | None) -> Iterator[Stage]:
        if redundants:  # they are found first, and equilibrium then gives the rest
            yield self._compatibility(page, redundants)
        subject, space = self.subject, self.subject.admissible
        # A large truss's equilibrium is the table of its released forces, and is not typed out.
        tabulated = redundants and len(subject.routes()) == 1 and not page.tally.inner
        if not tabulated:
            fitting = [] if redundants else [space.geometry]
            acting = [j for j in page.tally.wanted if j not in subject.analysis.state.slack]
            yield Equations(
                "Equilibrium",
                f"Write an equation of equilibrium. {self._unknowns(acting)}",
                lambda: _help(
                    subject.BALANCING, self._outline(hints.of_balance, self.exercise.goal)
                ),
                page,
                given=[*fitting, space.symmetry] if subject.degree else [],
                laws_only=bool(self.exercise.sought),
            )
        if subject.degree and not redundants:
            yield self._compatibility(page, None)

    def _compatibility(self, page: Page, redundants: Sequence[str] | None) -> Stage:
        subject = self.subject
        stretches = [f"`{name}`" for name in subject.vocabulary.examples if name[0] == "d"]
        how = (
            f"It may be in the changes of length ({listing(stretches, most=6)}), or in the forces."
        )
        then = "Now write it in the forces, by putting in each member's law."
        if redundants:
            then = f"Now write it in {listing(redundants)}, by putting in each movement."
            how = (
                f"Write it in {listing(f'`{name}`' for name in redundants)}. The hints name the "
                "released structure's movements, so that you can check each one first."
            )
        return Equations(
            "Compatibility",
            f"Write an equation of compatibility. {how}",
            partial(self._fitting_hints, redundants),
            page,
            given=[subject.admissible.balance],
            then=then,
        )

    def _fitting_hints(self, redundants: Sequence[str] | None) -> list[Step]:
        idea, hinted = self.subject.FITTING, self.exercise.hinted
        found = self._outline(hints.of_fit, redundants)
        if self.exercise.sought:
            found = found._replace(sketch=[])
        if not (redundants and hinted):
            return [*_help(idea, found), *self._laws()]
        movements = Step("The movements", hints.displacements(hinted, redundants))
        return [*hints.ladder(idea, found), movements]

    def _asking(self, forces: Iterable[int]) -> dict[str, Asked]:
        subject = self.subject
        results = subject.answerable({subject.name_of(j): subject.result_of(j) for j in forces})
        return {name: ask_for(subject, *result) for name, result in results.items()}

    def _to_find(self, page: Page, redundants: Sequence[str] | None) -> dict[str, Asked]:
        """The redundants, and then the other forces."""
        subject, wanted = self.subject, page.tally.wanted
        rest = wanted if len(wanted) <= MOST_ASKED else self.exercise.goal
        releasable = subject.releasable()
        chosen = {name: releasable[name] for name in redundants or () if name in releasable}
        first = {name: ask_for(subject, *it) for name, it in subject.answerable(chosen).items()}
        return first | self._asking(j for j in rest if j not in subject.analysis.state.slack)

    def _solving_hints(self, redundants: Sequence[str] | None) -> list[Step]:
        if redundants:
            words = "Compatibility gives the redundants. Equilibrium then gives the other forces."
            return [said("The idea", words)]
        words = "Start with the equation that has the fewest unknowns, and put it into the others."
        return [said("The idea", words)]

    def _free_bodies(self, page: Page) -> Iterator[Stage]:
        subject: Any = self.subject
        known: set[int] = set()
        goal = [j for j in self.exercise.goal or subject.members if j not in subject.writer.slack]
        while left := [j for j in goal if j not in known]:
            body = FreeBody(subject.writer, known, self._listed(left))
            if not body.options():  # no joint can be solved alone
                unknowns, found = left, self._outline(hints.of_balance, left)
                title = "The joints together"
            else:
                yield body
                write = partial(subject.free_body, kept=body.kept, probes=body.probes)
                unknowns, found = body.unknowns, hints.Outline([], [])
                if not self.exercise.sought:
                    found = hints.outline(subject, write)
                title = f"Joint {next(iter(body.kept))}" if len(body.kept) == 1 else "Equilibrium"
            prompt = f"Write an equation of equilibrium for it. {self._unknowns(unknowns)}"
            yield Equations(title, prompt, partial(_help, subject.BALANCING, found), page, unknowns)
            if self.exercise.sought:
                return
            for name, asked in self._asking(j for j in unknowns if not page.states(j)).items():
                yield Solve(name, asked, page, partial(self._solving_hints, None))
            page.tally.know(unknowns)
            known.update(unknowns)


def _help(idea: str, found: hints.Outline) -> list[Step]:
    """The usual hints, and last of all the equations themselves."""
    return [
        *hints.ladder(idea, found),
        *([Step("The equations", found.lines)] if found.lines else []),
    ]
