"""Judging the responses to a question's parts, alike for an exercise and for homework."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...errors import InputError, listing
from ...tutor.exercise import Responses, sentence
from ...tutor.judging.equation import NEITHER, Judge, Verdict
from ...tutor.judging.equations import RankSoFar, check_equations, remark_on, verdicts_on
from ...tutor.judging.readings import unknowns_used
from ...tutor.judging.report import Remark, unanswered
from ...tutor.judging.values import judge_value
from ...tutor.reading.parsing import lines_of
from .parts import Answer, Choice, Equation, Find, Part
from .variant import Variant


def judge_part(variant: Variant, part: Part, responses: Responses) -> list[Remark]:
    """A remark for each of a part's boxes."""
    if isinstance(part, Equation):
        return _judge_equations(variant, part, responses)
    (response,) = responses[part.name]
    if isinstance(part, Choice):
        return [_judge_choice(variant, part, response)]
    others = [p for p in variant.question.parts if isinstance(p, Answer | Find) and p is not part]
    asked = variant.asked(part)._replace(peers=[variant.asked(p).expected for p in others[:3]])
    return [sentence(judge_value(asked, response))]


def _judge_choice(variant: Variant, part: Choice, response: Any) -> Remark:
    if unanswered(response):
        return Remark(None, "Not answered yet.")
    options = {option.casefold(): option for option in part.options}
    chosen = options.get(response.strip(" .").casefold()) if isinstance(response, str) else None
    if chosen is None:
        return Remark(False, f"Choose {listing(part.options, 'or')}.")
    if chosen == part.solved(variant.solution):
        return Remark(True, "Right.")
    hint = variant.filled(part.options[chosen]) if isinstance(part.options, dict) else ""
    return Remark(False, f"Not right. {hint}".strip(), puzzling=not hint)


def _equation_parts(variant: Variant) -> list[Equation]:
    return [part for part in variant.question.parts if isinstance(part, Equation)]


def _verdicts(variant: Variant, texts: Sequence[Any]) -> list[Verdict]:
    """One for each text, under one convention of signs."""
    subject = variant.solution._subject
    judge = Judge(subject)
    lines = [judge.line(each[0] if len(each := lines_of(text)) == 1 else text) for text in texts]
    return verdicts_on(subject, lines, variant.question.signs)


def _judge_equations(variant: Variant, part: Equation, responses: Responses) -> list[Remark]:
    parts = _equation_parts(variant)
    typed = [(p, text) for p in parts for text in responses.get(p.name, ()) if not unanswered(text)]
    found = iter(
        v
        for (p, _), v in zip(typed, _verdicts(variant, [t for _, t in typed]), strict=True)
        if p is part
    )
    tally, remarks, own = RankSoFar(variant.solution._subject), [], []
    for text in responses[part.name]:
        if unanswered(text):
            remarks.append(Remark(None, "Not answered yet."))
            continue
        own.append(verdict := next(found))
        remark = remark_on(verdict)
        if remark.right and verdict.kind == "true" and _is_about_one_unknown(variant, part):
            remark = remark._replace(text=remark.text.replace(NEITHER, "Right."))
        elif remark.right and part.kind not in (verdict.kind, "true"):
            remark = Remark(False, f"{remark.text} But an equation of {part.kind} is asked for.")
        elif remark.right and tally.repeats(verdict):
            remark = Remark(False, "True, but it only repeats the line before it.")
        elif remark.right:
            tally.add(verdict)
        remarks.append(remark)
    if all(remark.right for remark in remarks) and not _does_the_job(variant, part, own):
        words = (
            "True, but not what was asked: it repeats another equation or brings in other unknowns."
        )
        remarks[-1] = Remark(False, words)
    return remarks


def _is_about_one_unknown(variant: Variant, part: Equation) -> bool:
    """Whether it is a line to mend in one unknown, which may then as well be solved for."""
    row = _verdicts(variant, variant.solved(part))[0]._row if part.wrong else None
    return row is not None and len(unknowns_used(row)) == 1


def _does_the_job(variant: Variant, part: Equation, own: Sequence[Verdict]) -> bool:
    """Whether some true equations can take the place of a part's examples."""
    subject = variant.solution._subject
    examples = _verdicts(variant, variant.solved(part))
    if part.wrong:
        return _mends(variant, part, own[0], examples[0])
    others = [text for p in _equation_parts(variant) if p is not part for text in variant.solved(p)]
    tally = RankSoFar(subject, [*own, *_verdicts(variant, others)])
    if not tally.unfixed() or all(map(tally.repeats, examples)):
        return True
    # Compatibility may be written in other unknowns, which equilibrium relates to the example's.
    left = [
        RankSoFar(subject, lines).needed(None, subject.admissible.balance)
        for lines in (own, examples)
    ]
    return part.kind == "compatibility" and left[0] <= left[1]


def _mends(variant: Variant, part: Equation, own: Verdict, example: Verdict) -> bool:
    """A mended line is about the same unknowns, and is not the given line over again."""
    (given,) = _verdicts(variant, [variant.equation(part.wrong)])
    if (
        own._row is None
        or example._row is None
        or RankSoFar(variant.solution._subject, [given]).repeats(own)
    ):
        return False
    typed = set(unknowns_used(own._row))
    return bool(typed) and typed.issubset(unknowns_used(example._row))


def check_examples(variant: Variant) -> None:
    """Refuse a question whose own answers would not earn its marks, or whose wrong ones would."""
    where, parts = variant.question.problem.tool, _equation_parts(variant)
    asked = [(part.kind, text) for part in parts for text in variant.solved(part)]
    subject, signs = variant.solution._subject, variant.question.signs
    if asked:
        judged = check_equations(subject, [text for _, text in asked], signs)
        for (kind, text), verdict in zip(asked, judged.verdicts, strict=True):
            if verdict.kind != kind and (kind != "true" or not remark_on(verdict).right):
                raise InputError(
                    f"{where}: the example {text!r} is not a right equation of {kind}. "
                    f"{verdict.message}"
                )
        if judged.repeated:
            raise InputError(
                f"{where}: the example {asked[judged.repeated[0]][1]!r} only repeats those before "
                "it, so a student's would have nothing to add."
            )
    for part in variant.question.parts:
        if isinstance(part, Answer | Equation) and part.wrong and _is_right(variant, part):
            raise InputError(f"{where}: {part.wrong!r} is given as wrong, but it is right.")


def _is_right(variant: Variant, part: Answer | Equation) -> bool:
    """Whether the line that is given to be mended needs no mending."""
    given = starting_text(variant, part)
    if isinstance(part, Answer):
        return bool(judge_value(variant.asked(part), given).right)
    # A true line may still be the wrong one, but not if it says what the example does.
    (verdict,), (example,) = (
        _verdicts(variant, texts) for texts in ([given], variant.solved(part))
    )
    return RankSoFar(variant.solution._subject, [verdict]).repeats(example)


def starting_text(variant: Variant, part: Part) -> str:
    """What a part's box holds at first: the line to mend, if there is one."""
    if isinstance(part, Equation):
        return variant.equation(part.wrong)
    return variant.filled(part.wrong) if isinstance(part, Answer) else ""
