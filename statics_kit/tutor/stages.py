"""The kinds of step through which the tutor takes a learner. Each judges what is typed for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..drawing.page import html_text
from ..errors import InputError, StaticsError, UnknownNameError, listing
from ..solver.matrices import Array
from ..working.document import Sentence, Step
from ..working.writer import counted
from .exercise import Sought, preview_equation, preview_value, sentence
from .judging.asked import Asked
from .judging.equation import NEITHER, SIGNED, SIZES, Judge, Line, Verdict
from .judging.equations import RankSoFar, remark_on, verdicts_on
from .judging.readings import unknowns_used
from .judging.report import Remark
from .judging.values import judge_value
from .kinds.problem import TutoredProblem
from .reading.parsing import lines_of, plain

_WHICH = {
    "force_at": ", the force at that bar's first end",
    "reaction_moment": ", the wall's moment on the beam",
    "moment": ", the bending moment there",
}


def said(title: str, words: str) -> Step:
    return Step(title, [Sentence((words,))])


class Stage:
    """`prompt` is plain text, in which `backticks` mark a name."""

    choices: Sequence[str] = ()

    def __init__(self, title: str, prompt: str, hints: Callable[[], list[Step]] = list) -> None:
        self.title, self.prompt, self.hints, self.done = title, prompt, hints, False

    def take(self, text: str) -> Remark:
        raise NotImplementedError

    def preview(self, text: str) -> str:
        return ""

    def shown(self, text: str) -> str:
        """What was accepted, as HTML for the list of lines so far."""
        return self.preview(text).removeprefix("Read as ") or html_text(text)

    def _finish(self, words: str) -> Remark:
        self.done = True
        return Remark(True, words)


class Pick(Stage):
    """A choice. `wrong` gives the reason against any that cannot be taken."""

    def __init__(
        self, title: str, prompt: str, choices: Sequence[str], wrong: dict[str, str] | None = None
    ) -> None:
        super().__init__(title, prompt)
        self.choices, self._wrong, self.chosen = choices, wrong or {}, ""

    def take(self, text: str) -> Remark:
        if text not in self.choices or text in self._wrong:
            return Remark(False, self._wrong.get(text, f"Choose {listing(self.choices, 'or')}."))
        self.chosen = text
        return self._finish("")


class Degree(Stage):
    _WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")

    def __init__(self, subject: TutoredProblem, sought: Sequence[str] = ()) -> None:
        """`sought` are the letters of a design, which are not among the forces."""
        self._once = f", once {sought[0]} is known" if sought else ""
        idle = " Leave out whatever carries no force." if subject.analysis.state.slack else ""
        super().__init__(
            "Count",
            f"What is the degree of indeterminacy? It is 0 if equilibrium is enough.{idle}",
            lambda: [said("The idea", subject.COUNTING)],
        )
        self.subject = subject

    def take(self, text: str) -> Remark:
        word = text.lower().split("=")[-1].strip(" .")
        number = re.fullmatch(r"(\d{1,3})(?:st|nd|rd|th)?(?: degree)?", word)
        if not number and word not in self._WORDS:
            return Remark(False, "Give a whole number.")
        typed, degree = int(number[1]) if number else self._WORDS.index(word), self.subject.degree
        then = f"Equilibrium alone will give every force{self._once}."
        if degree:
            then = f"So compatibility must give {counted(degree, 'equation')}."
        if typed == degree:
            return self._finish(then)
        if typed == degree + self.subject.sideways():
            aside = "That counts the horizontal reactions, which no load calls on; leave them out."
            return self._finish(f"{aside} {then}")
        return Remark(
            False, f"It is {'less' if typed > degree else 'more'}. {self.subject.COUNTING}"
        )


class Page:
    """The equations accepted so far, in which each unknown keeps to one convention of signs."""

    def __init__(self, subject: TutoredProblem, signs: str | None, strict: bool = False) -> None:
        self.subject, self.signs = subject, signs
        self.judge, self.tally = Judge(subject), RankSoFar(subject, strict=strict)
        self._lines: list[Line] = []
        self._stated: set[int] = set()

    def has_size_of(self, name: str) -> bool:
        """Whether an unknown has been standing for a size, so that its value needs no sign."""
        owner = self.subject.vocabulary.printed.get(name, ("", ""))[1]
        in_sizes = (line for line in self._lines if SIGNED not in line.true)
        return self.signs == SIZES or any(owner in line.negative for line in in_sizes)

    def states(self, j: int) -> bool:
        """Whether a line has already said that this force is zero."""
        return j in self._stated

    def verdict(self, text: object) -> tuple[Line, Verdict]:
        line = self.judge.line(text)
        # Earlier lines about the same parts have settled the convention.
        bound = [earlier for earlier in self._lines if earlier.negative & line.negative]
        return line, verdicts_on(self.subject, [*bound, line], self.signs)[-1]

    def add(self, line: Line, verdict: Verdict) -> None:
        self._lines.append(line)
        self.tally.add(verdict)
        if verdict._row is not None:
            used = unknowns_used(verdict._row)
            if len(used) == 1 and not self.subject.admissible.true[used[0]]:
                self._stated.add(used[0])


class Equations(Stage):
    """Lines until the `wanted` forces are fixed, granted any equations that are `given`.

    With `then`, a line in movements is only a step on the way, and that is what to say to it.
    With `laws_only`, a line that is merely true, as a design's condition is, does not count.
    """

    def __init__(
        self,
        title: str,
        prompt: str,
        hints: Callable[[], list[Step]],
        page: Page,
        wanted: Sequence[int] | None = None,
        given: Sequence[Array] = (),
        then: str = "",
        laws_only: bool = False,
    ) -> None:
        super().__init__(title, prompt, hints)
        self.page, self._wanted, self._given, self._then = page, wanted, given, then
        self._laws_only = laws_only
        self.done = not self._needed()

    def _needed(self) -> int:
        return self.page.tally.needed(self._wanted, *self._given)

    def preview(self, text: str) -> str:
        return preview_equation(self.page.subject, text)

    def take(self, text: str) -> Remark:
        try:
            lines = lines_of(text)
        except InputError:
            lines = [text]
        if len(lines) > 1:
            return Remark(False, "Give one equation at a time.")
        before, (line, verdict) = self._needed(), self.page.verdict(lines[0])
        remark = remark_on(verdict)
        if not remark.right:
            return remark
        if self._then and verdict._moves:
            self.page.add(line, replace(verdict, _row=None))
            return Remark(True, f"{remark.text} {self._then if verdict.kind != 'true' else ''}")
        if (
            self._laws_only
            and verdict.kind == "true"
            and verdict._row is not None
            and any(verdict._row)
        ):
            return Remark(None, f"True, but keep it for later. {self._missing()}")
        if self.page.tally.repeats(verdict):
            return Remark(None, f"True, but it follows from your earlier lines. {self._missing()}")
        self.page.add(line, verdict)
        needed = self._needed()
        if verdict.kind == "true" and needed < before:  # which law it came from is no matter
            remark = remark._replace(text=remark.text.replace(NEITHER, "True."))
        if not needed:
            return self._finish(f"{remark.text} That is enough.")
        aside = " It does not finish this step by itself." if needed == before else ""
        return Remark(True, f"{remark.text}{aside} {self._missing()}")

    def _missing(self) -> str:
        needed = self._needed()
        more = counted(needed, "more equation").capitalize()
        verb = "is" if needed == 1 else "are"
        if self._given:  # the other law has a part in every force, so none can be singled out
            return f"{more} of {self.title.lower()} {verb} needed."
        names = map(self.page.subject.name_of, self.page.tally.unfixed(self._wanted))
        return f"{more} {verb} needed, for {listing(names, most=5)}."


class Redundants(Stage):
    def __init__(self, subject: TutoredProblem) -> None:
        names = [f"`{name}`" for name in subject.releasable()]
        super().__init__(
            "Choose",
            f"Which will you release? Name {counted(subject.degree, 'redundant')}, "
            f"choosing from {listing(names, most=10)}.",
            lambda: [said("The idea", "What is left must still stand, and be determinate.")],
        )
        self.subject, self.chosen = subject, list[str]()
        self._choose = f"Choose from {listing(subject.releasable(), most=10)}."

    def take(self, text: str) -> Remark:
        subject = self.subject
        try:
            words = [word for word in re.split(r" ?(?:,|;|&|\band\b) ?", plain(text)) if word]
            words = words if len(words) == subject.degree else " ".join(words).split()
            names = list(map(self._named, words))
            if len(set(names)) != subject.degree:
                return Remark(
                    False, f"Name {counted(subject.degree, 'redundant')}, one for each degree."
                )
            subject.working("flexibility", names)
        except UnknownNameError as problem:
            return Remark(False, f"{problem.reason} {self._choose}")
        except StaticsError as problem:
            return Remark(False, problem.reason)
        self.chosen = names
        return self._finish("What is left is stable and determinate.")

    def _named(self, word: str) -> str:
        found = self.subject.vocabulary.name_at(word)
        return found[0] if found and found[1] == len(word) and "_" in found[0] else word


class Solve(Stage):
    """The value of one unknown."""

    def __init__(
        self, name: str, asked: Asked, page: Page, hints: Callable[[], list[Step]]
    ) -> None:
        assert asked.source
        self.name, self.page, self.asked = name, page, asked._replace(sizes=page.has_size_of(name))
        super().__init__("Solve", f"What is `{name}`{_WHICH.get(asked.source[0], '')}?", hints)

    def preview(self, text: str) -> str:
        return preview_value(self.asked, text)

    def shown(self, text: str) -> str:
        return f"{html_text(self.name)} = {super().shown(text)}"

    def take(self, text: str) -> Remark:
        remark = sentence(judge_value(self.asked, text))
        if not remark.right:
            check = " Your equations are right, so put this value back into each to find the slip."
            return remark._replace(text=remark.text + check) if remark.puzzling else remark
        if not judge_value(self.asked._replace(sizes=False), text).right and not self.page.signs:
            return self._finish("That is its size. An answer above needs its sign or sense too.")
        if self.asked.source and self.asked.source[0] == "reaction_moment":
            return self._finish(
                "That is the wall's moment, anticlockwise positive. An anticlockwise one makes the "
                "beam hog at a left-hand wall, and sag at a right-hand one."
            )
        return self._finish("")


class Condition(Stage):
    """A design's own condition, and then the value that is sought."""

    def __init__(self, sought: Sought, page: Page, hints: Callable[[], list[Step]]) -> None:
        prompt = (
            f"{sought.prompt} Write the question's condition as an equation, and any lines that "
            f"follow from it. Finish with the value of `{sought.letter}`."
        )
        super().__init__("The condition", prompt, hints)
        self.sought, self.page = sought, page

    def preview(self, text: str) -> str:
        if "=" in text:
            return preview_equation(self.page.subject, text)
        return preview_value(self.sought.asked, text)

    def take(self, text: str) -> Remark:
        name, equals, _ = text.partition("=")
        value = sentence(judge_value(self.sought.asked, text.rpartition("=")[2]))
        is_value = not equals or name.strip() == self.sought.letter
        if is_value and value.right:
            return self._finish("")
        if is_value and (not equals or value.slips or value.puzzling):
            return value
        line, verdict = self.page.verdict(text)
        remark = remark_on(verdict)
        if not remark.right:
            return remark
        self.page.add(line, verdict)
        # With the value put in, the condition can pass for either law, so neither is named.
        how_read = remark.text.partition(".")[2]
        return remark._replace(text=f"True, under that condition.{how_read}")
