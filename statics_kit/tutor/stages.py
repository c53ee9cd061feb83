"""The kinds of step through which the tutor takes a student. Each judges what is typed for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from ..drawing.page import html_text
from ..errors import InputError, StaticsError, UnknownNameError, listing
from ..solver.equilibrium import Direction
from ..solver.matrices import Array
from ..truss.sections import SectionWriter
from ..working.document import Step
from ..working.writer import counted
from .exercise import READ_AS, Sought, preview_equation, preview_value, sentence
from .hints import idea, said
from .judging.asked import Asked
from .judging.equation import SIGNED, SIZES, Judge, Line, Verdict
from .judging.equations import RankSoFar, remark_on, verdicts_on
from .judging.report import Remark
from .judging.student_equation import unknowns_used
from .judging.values import judge_value
from .kinds.problem import TutoredProblem
from .reading.parsing import lines_of, plain

Hints = Callable[[], list[Step]]  # they are written only if they are asked for

_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_WHOLE = ("whole", "all", "reactions", "truss")
_WHICH = {
    "force_at": ", the force at that bar's first end",
    "reaction_moment": ", the wall's moment on the beam",
    "moment": ", the bending moment there",
}


@dataclass(eq=False)
class Stage:
    """One thing to be done. Its prompt is plain text, in which `backticks` mark a name."""

    title: str
    prompt: str
    hints: Hints

    def __post_init__(self) -> None:
        self.done = False
        self.choices: Sequence[str] = ()  # if it is answered with a button

    def take(self, text: str) -> Remark:
        """Judge a line, and set `done` if that finishes the stage."""
        raise NotImplementedError

    def preview(self, text: str, lead: str = READ_AS) -> str:
        """Return HTML for mathematics as it is read, after the words `lead`."""
        return ""

    def shown(self, text: str) -> str:
        """Return HTML for a line that was accepted, to go among the lines so far."""
        return self.preview(text, lead="") or html_text(text)

    def continues(self, before: Stage | None) -> bool:
        """Whether its line goes under the same heading as a line of the stage `before`."""
        return type(before) is type(self)

    def _finish(self, words: str = "") -> Remark:
        self.done = True
        return Remark(True, words)


class Pick(Stage):
    """A choice. Any of them will do, unless one is `wrong`, for the `reason` given."""

    def __init__(
        self, title: str, prompt: str, choices: Sequence[str], wrong: str = "", reason: str = ""
    ) -> None:
        super().__init__(title, prompt, lambda: [idea(reason)] if reason else [])
        self.choices, self._wrong, self._reason, self.chosen = choices, wrong, reason, ""

    def take(self, text: str) -> Remark:
        if text not in self.choices:
            return Remark(False, f"Choose {listing(self.choices, 'or')}.")
        if text == self._wrong:
            return Remark(False, self._reason)
        self.chosen = text
        return self._finish()


class Degree(Stage):
    """The degree of indeterminacy. What a design seeks is not counted among the unknowns."""

    def __init__(self, problem: TutoredProblem, sought: Sequence[Sought]) -> None:
        idle = " Leave out whatever carries no force." if problem.analysis.state.slack else ""
        prompt = f"What is the degree of indeterminacy? It is 0 if equilibrium is enough.{idle}"
        super().__init__("Count", prompt, lambda: [idea(problem.COUNTING_IDEA)])
        self.problem, self._once = problem, f", once {sought[0].letter} is known" if sought else ""

    def take(self, text: str) -> Remark:
        word = text.lower().split("=")[-1].strip(" .")
        number = re.fullmatch(r"(\d{1,3})(?:st|nd|rd|th)?(?: degree)?", word)
        if not number and word not in _NUMBERS:
            return Remark(False, "Give a whole number.")
        typed, degree = int(number[1]) if number else _NUMBERS.index(word), self.problem.degree
        then = f"Equilibrium alone will give every force{self._once}."
        if degree:
            then = f"So compatibility must give {counted(degree, 'equation')}."
        if typed == degree:
            return self._finish(then)
        if typed == degree + self.problem.sideways():
            aside = "That counts the horizontal reactions, which no load calls on; leave them out."
            return self._finish(f"{aside} {then}")
        way = "less" if typed > degree else "more"
        return Remark(False, f"It is {way}. {self.problem.COUNTING_IDEA}")


class Redundants(Stage):
    """The choice of what to release. Once it is done, `chosen` are their names."""

    def __init__(self, problem: TutoredProblem) -> None:
        self.problem, self.chosen = problem, list[str]()
        self._how_many = f"Name {counted(problem.degree, 'redundant')}"
        names = listing((f"`{name}`" for name in problem.releasable()), most=10)
        prompt = f"Which will you release? {self._how_many}, choosing from {names}."
        hint = idea("What is left must still stand, and be determinate.")
        super().__init__("Choose", prompt, lambda: [hint])

    def take(self, text: str) -> Remark:
        problem = self.problem
        try:
            words = [word for word in re.split(r" ?(?:,|;|&|\band\b) ?", plain(text)) if word]
            if len(words) != problem.degree:  # they may have only spaces between them
                words = " ".join(words).split()
            names = [self._name(word) for word in words]
            if len(set(names)) != problem.degree:
                return Remark(False, f"{self._how_many}, one for each degree.")
            problem.working("flexibility", names)  # which refuses a choice that will not do
        except UnknownNameError as error:
            options = listing(problem.releasable(), most=10)
            return Remark(False, f"{error.reason} Choose from {options}.")
        except StaticsError as error:
            return Remark(False, error.reason)
        self.chosen = names
        return self._finish("What is left is stable and determinate.")

    def _name(self, word: str) -> str:
        """Return R_B for any spelling of it, such as Rb; and any other word as it stands."""
        name = self.problem.vocabulary.whole_name(word)
        return name if "_" in name else word


class FreeBody(Stage):
    """The choice of a part of a truss to cut free, given the forces that are already `known`.

    Once it is done, `kept` are its joints, and `directions` the equations that give its unknowns.
    """

    def __init__(self, writer: SectionWriter, known: Collection[int], wanted: str) -> None:
        prompt = (
            f"Still to find: {wanted}. What will you cut free? Name a joint, or the bars that a "
            "section cuts, or type `whole` to find the reactions."
        )
        super().__init__("Cut", prompt, self._hints)
        self.writer, self.known = writer, {*known, *writer.slack}
        self.kept: Collection[str] = ()
        self.directions: list[Direction] = []

    def unknowns(self, kept: Collection[str]) -> list[int]:
        """Return the forces on the free body of these joints that are not yet known."""
        return [on.force for on in self.writer.actions(kept) if on.force not in self.known]

    def _equations(self, kept: Collection[str]) -> list[Direction] | None:
        """Return equations that give all of those forces, or None if there are not enough."""
        writer = self.writer
        forces = [on for on in writer.actions(kept) if on.force not in self.known]
        directions = list(writer.resolving())
        if len(kept) > 1:
            for joint in writer.points:
                directions += writer.moments_about(joint)
        return writer.independent(directions, forces) if forces else None

    def _joints(self) -> list[str]:
        return [joint for joint in self.writer.points if self._equations([joint])]

    def options(self) -> list[str]:
        """Return what could be typed, other than a section."""
        return (["whole"] if self._equations(self.writer.points) else []) + self._joints()

    def _hints(self) -> list[Step]:
        words = (
            f"A joint gives {counted(self.writer.size, 'equation')}, so it must have no more "
            "unknowns than that. A section may cut three bars, if the reactions on one side are "
            "known."
        )
        joints = self._joints()
        starts = [f"joint {listing(joints, 'or', most=4)}"] if joints else []
        if self._equations(self.writer.points):
            starts.insert(0, "the whole truss, which gives the reactions")
        return [idea(words), Step("Where to start", [said(f"Try {', or '.join(starts)}.")])]

    def take(self, text: str) -> Remark:
        try:
            sides = self._read(plain(text))
        except InputError as error:
            return Remark(False, str(error))
        for kept in sides:
            self.kept, self.directions = kept, self._equations(kept) or []
            if self.directions:
                side = f" Keep the side with {listing(kept)}." if len(sides) > 1 else ""
                return self._finish(f"That has {counted(len(self.directions), 'unknown')}.{side}")
        unknowns = min(map(self.unknowns, sides), key=len)
        if not unknowns:
            return Remark(False, "Every force there is already known. Choose another.")
        names = listing(self.writer.force[j].name for j in unknowns)
        first = " Find the reactions first." if self._equations(self.writer.points) else ""
        return Remark(False, f"Its equations cannot give all of {names}.{first}")

    def _read(self, text: str) -> list[list[str]]:
        """Return the free body's joints; for a section, those of each side, the easier first."""
        writer, points = self.writer, self.writer.points
        filler = r"(?i)\b(?:joint|cut|section|through|bars?|members?|the|and)\b|[,;&]"
        words = [text] if text in points else re.sub(filler, " ", text).split()
        if not words or words[0].lower() in _WHOLE:
            return [list(points)]
        joints = _in_lower_case_too({joint: joint for joint in points})
        if len(words) == 1 and words[0] in joints:
            return [[joints[words[0]]]]
        bars = {member.name: member.name for member in writer.members.values()}
        bars = _in_lower_case_too(bars | writer.analysis.model.aliases)
        for word in words:
            if word not in bars:
                raise InputError(f"There is no joint or bar {word!r}.")
        side = writer.divided(writer.read_cut([bars[word] for word in words]))
        return [[j for j in points if j in side], [j for j in points if j not in side]]


def _in_lower_case_too(names: dict[str, str]) -> dict[str, str]:
    return {spelling.lower(): name for spelling, name in names.items()} | names


class Page:
    """The equations accepted so far, in which each unknown keeps to one convention of signs."""

    def __init__(self, problem: TutoredProblem, signs: str | None, strict: bool = False) -> None:
        self.problem, self.signs = problem, signs
        self.judge, self.rank = Judge(problem), RankSoFar(problem, strict=strict)
        self.zeros: set[int] = set()  # the forces that a line has already said are zero
        self._lines: list[Line] = []

    def has_size_of(self, name: str) -> bool:
        """Whether an unknown has been standing for a size, so that its value needs no sign."""
        owner = self.problem.vocabulary.printed.get(name, ("", ""))[1]
        in_sizes = [line for line in self._lines if SIGNED not in line.true]
        return self.signs == SIZES or any(owner in line.negative for line in in_sizes)

    def verdict(self, text: object) -> tuple[Line, Verdict]:
        """Judge a line, in the convention that earlier lines about the same parts have settled."""
        line = self.judge.line(text)
        related = [earlier for earlier in self._lines if earlier.negative & line.negative]
        return line, verdicts_on(self.problem, [*related, line], self.signs)[-1]

    def add(self, line: Line, verdict: Verdict) -> None:
        self._lines.append(line)
        self.rank.add(verdict)
        used = [] if verdict._row is None else unknowns_used(verdict._row)
        if len(used) == 1 and not self.problem.admissible.true[used[0]]:
            self.zeros.add(used[0])


@dataclass(eq=False)
class Equations(Stage):
    """Equations of one `law`, until they fix the forces that are `wanted`."""

    page: Page
    law: str = "equilibrium"
    wanted: Sequence[int] | None = None  # by default, all of them
    given: Sequence[Array] = ()  # the equations of the other law, which are granted for now
    then: str = ""  # what to say to a line in displacements, if that is only a step on the way
    laws_only: bool = False  # a line that is merely true, as a design's condition is, must wait

    def __post_init__(self) -> None:
        super().__post_init__()
        self.done = not self._needed()

    def _needed(self) -> int:
        return self.page.rank.needed(self.wanted, *self.given)

    def preview(self, text: str, lead: str = READ_AS) -> str:
        return preview_equation(self.page.problem, text, lead)

    def continues(self, before: Stage | None) -> bool:
        return before is self

    def take(self, text: str) -> Remark:
        try:
            lines = lines_of(text)
        except InputError:  # the judge will say why
            lines = [text]
        if len(lines) > 1:
            return Remark(False, "Give one equation at a time.")
        line, verdict = self.page.verdict(lines[0])
        remark, is_merely_true = remark_on(verdict), verdict.kind == "true"
        if not remark.right:
            return remark
        if self.then and verdict._has_deformation:
            self.page.add(line, replace(verdict, _row=None))
            return Remark(True, f"{remark.text} {'' if is_merely_true else self.then}")
        if self.laws_only and is_merely_true and verdict._row is not None and any(verdict._row):
            return Remark(None, f"True, but keep it for later. {self._missing()}")
        if self.page.rank.repeats(verdict):
            return Remark(None, f"True, but it follows from your earlier lines. {self._missing()}")
        before = self._needed()
        self.page.add(line, verdict)
        needed, words = self._needed(), remark.text
        if is_merely_true and needed < before:  # it helps, so which law it came from is no matter
            words = remark_on(verdict, "True.").text
        if not needed:
            return self._finish(f"{words} That is enough.")
        aside = " It does not finish this step by itself." if needed == before else ""
        return Remark(True, f"{words}{aside} {self._missing()}")

    def _missing(self) -> str:
        """Return a sentence that says how many equations are still needed."""
        needed = self._needed()
        more, verb = counted(needed, "more equation").capitalize(), "is" if needed == 1 else "are"
        if self.given:  # the other law has a part in every force, so none can be singled out
            return f"{more} of {self.law} {verb} needed."
        names = map(self.page.problem.name_of, self.page.rank.unfixed(self.wanted))
        return f"{more} {verb} needed, for {listing(names, most=5)}."


class Solve(Stage):
    """The value of one unknown."""

    def __init__(self, name: str, asked: Asked, page: Page, hint: str) -> None:
        self.name, self.page, self.asked = name, page, asked._replace(sizes=page.has_size_of(name))
        self._what = asked.source[0] if asked.source else ""
        prompt = f"What is `{name}`{_WHICH.get(self._what, '')}?"
        super().__init__("Solve", prompt, lambda: [idea(hint)])

    def preview(self, text: str, lead: str = READ_AS) -> str:
        return preview_value(self.asked, text, lead)

    def shown(self, text: str) -> str:
        return f"{html_text(self.name)} = {super().shown(text)}"

    def take(self, text: str) -> Remark:
        remark = sentence(judge_value(self.asked, text))
        if not remark.right:
            check = " Your equations are right, so put this value back into each to find the slip."
            return remark._replace(text=remark.text + check) if remark.puzzling else remark
        if not self.page.signs and not judge_value(self.asked._replace(sizes=False), text).right:
            return self._finish("That is its size. An answer above needs its sign or sense too.")
        if self._what == "reaction_moment":
            return self._finish(
                "That is the wall's moment, anticlockwise positive. An anticlockwise one makes the "
                "beam hog at a left-hand wall, and sag at a right-hand one."
            )
        return self._finish()


class Condition(Stage):
    """A design's own condition, and then the value that is sought."""

    def __init__(self, sought: Sought, signs: str | None, hints: Hints) -> None:
        prompt = (
            f"{sought.prompt} Write the question's condition as an equation, and any lines that "
            f"follow from it. Finish with the value of `{sought.letter}`."
        )
        super().__init__("The condition", prompt, hints)
        self.sought, self.page = sought, Page(sought.problem, signs)

    def preview(self, text: str, lead: str = READ_AS) -> str:
        if "=" in text:
            return preview_equation(self.page.problem, text, lead)
        return preview_value(self.sought.asked, text, lead)

    def take(self, text: str) -> Remark:
        sides = text.split("=")
        if len(sides) == 1 or sides[0].strip() == self.sought.letter:
            value = sentence(judge_value(self.sought.asked, sides[-1]))
            if value.right:
                return self._finish()
            if len(sides) == 1 or value.slips or value.puzzling:  # it is a number, but a wrong one
                return value
        line, verdict = self.page.verdict(text)
        remark = remark_on(verdict)
        if not remark.right:
            return remark
        self.page.add(line, verdict)
        # With the value put in, the condition can pass for either law, so neither is named.
        return remark_on(verdict, "True, under that condition.")
