"""Judging a learner's equations together: do they suffice, and does one repeat the others?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..errors import listing
from ..models.part import check_choice
from .judging import AS_SIZES, CONVENTIONS, SIGNED, SIZES, Judge, Line, Verdict
from .reading.spelling import lines_of
from .report import Feedback, Remark
from .subjects.subject import Subject
from .tally import Tally


class EquationFeedback(Feedback):
    """A verdict on each equation. For several, `sufficient` and `repeated` judge them as a set.

    It is true in an `if` when every equation is true and, if there are several, they suffice.
    """

    def __init__(
        self,
        verdicts: Sequence[Verdict],
        sufficient: bool,
        repeated: Sequence[int],
        remarks: Sequence[Remark],
    ) -> None:
        super().__init__(remarks)
        self.verdicts, self.sufficient = tuple(verdicts), sufficient
        self.repeated = tuple(repeated)  # positions, from 0, of those that follow from earlier ones

    @property
    def kind(self) -> str:
        """The kind of the first equation."""
        return self.verdicts[0].kind


def check_signs(signs: str | None, where: str) -> None:
    if signs is not None:
        check_choice(signs, CONVENTIONS, where)


def verdicts_on(subject: Subject, lines: Sequence[Line], signs: str | None = None) -> list[Verdict]:
    """Each line under one convention: that which is insisted on, or which suits most of them."""

    def suited(convention: str) -> tuple[int, list[bool]]:
        true = [convention in line.true for line in lines]
        return sum(true), true  # in a tie, the first line that can tell decides

    chosen = signs or max(CONVENTIONS, key=suited)
    named = {SIGNED: f"signs as usual ({subject.SIGNS})", SIZES: AS_SIZES}
    verdicts = []
    for line in lines:
        if chosen in line.true:
            verdict = line.true[chosen]
            if len(line.true) == 1 and not signs:
                verdict = replace(verdict, message=f"{verdict.message} Read with {named[chosen]}.")
        elif line.true:
            who = "this question asks for" if signs else "your other equations have"
            message = (
                f"This is true only with {named[next(iter(line.true))]}, but {who} "
                f"{named[chosen]}. One convention must serve for all of them."
            )
            verdict = Verdict("false", message, _slips=("signs mixed",))
        else:
            assert line.failure
            verdict = line.failure
        verdicts.append(verdict)
    return verdicts


def remark_on(verdict: Verdict) -> Remark:
    right = {"false": False, "unreadable": False, "unanswered": None}.get(verdict.kind, True)
    return Remark(
        right, verdict.message, verdict._slips, verdict.kind == "false" and not verdict._slips
    )


def check_equations(
    subject: Subject, texts: Sequence[object], signs: str | None = None
) -> EquationFeedback:
    check_signs(signs, "check_equation, signs")
    judge, tally = Judge(subject), Tally(subject)
    lines = [judge.line(line) for text in texts for line in lines_of(text)]
    verdicts = verdicts_on(subject, lines, signs)
    remarks: list[Remark] = []
    repeated = []
    for i, verdict in enumerate(verdicts):
        remark = remark_on(verdict)
        if tally.repeats(verdict):
            repeated.append(i)
            if i:
                remark = remark._replace(
                    text=f"{remark.text} It only repeats the equations before it."
                )
        tally.add(verdict)
        if remark.right is None and any(v.kind == "unanswered" for v in verdicts[:i]):
            remark = Remark(None, "No equation yet.")
        remarks.append(
            remark._replace(text=f"({i + 1}) {remark.text}") if len(lines) > 1 else remark
        )
    missing = tally.unfixed()
    if len(lines) > 1 and any(verdict.kind != "unanswered" for verdict in verdicts):
        names = listing(map(subject.name_of, missing))
        lacking = f"Together they do not yet fix {names}. {_what_is_lacking(subject, verdicts)}"
        given = ", with the conditions at the other supports" if tally.inner else ""
        enough = f"Together they are enough to find the forces{given}."
        remarks.append(Remark(not missing, lacking if missing else enough))
    return EquationFeedback(verdicts, not missing, repeated, remarks)


def _what_is_lacking(subject: Subject, verdicts: Sequence[Verdict]) -> str:
    kinds = {verdict.kind for verdict in verdicts}
    if subject.degree and "compatibility" not in kinds:
        return "However many you write, equations of equilibrium cannot: add one of compatibility."
    return "Add another equation." if "equilibrium" in kinds else "Add an equation of equilibrium."
