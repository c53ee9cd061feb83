"""Judging the responses to a question's parts, alike for an exercise and for homework."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import listing
from ...tutor.exercise import Responses, sentence
from ...tutor.judging.equation import Judge, Verdict
from ...tutor.judging.equations import RankSoFar, check_equations, remark_on, verdicts_on
from ...tutor.judging.report import Remark, unanswered
from ...tutor.judging.student_equation import unknowns_used
from ...tutor.judging.values import judge_value
from ...tutor.reading.parsing import lines_of
from .parts import Answer, Choice, Equation, Find, Part
from .variant import Variant

_UNANSWERED = Remark(None, "Not answered yet.")
_BESIDE_THE_POINT = Remark(
    False, "True, but not what was asked: it repeats another equation or brings in other unknowns."
)


def judge_part(variant: Variant, part: Part, responses: Responses) -> list[Remark]:
    """Return a remark for each of a part's boxes. `responses` holds those of every part."""
    if isinstance(part, Equation):
        return _judge_equations(variant, part, responses)
    (response,) = responses[part.name]
    if isinstance(part, Choice):
        return [_judge_choice(variant, part, response)]
    others = [p for p in variant.parts if isinstance(p, Answer | Find) and p is not part]
    asked = variant.asked(part)._replace(peers=[variant.asked(p).expected for p in others[:3]])
    return [sentence(judge_value(asked, response))]


def _judge_choice(variant: Variant, part: Choice, response: object) -> Remark:
    if unanswered(response):
        return _UNANSWERED
    options = {option.casefold(): option for option in part.options}
    chosen = options.get(response.strip(" .").casefold()) if isinstance(response, str) else None
    if chosen is None:
        return Remark(False, f"Choose {listing(part.options, 'or')}.")
    if chosen == part.solved(variant.solution):
        return Remark(True, "Right.")
    hint = variant.filled(part.options[chosen]) if isinstance(part.options, dict) else ""
    return Remark(False, f"Not right. {hint}".strip(), puzzling=not hint)


def _verdicts(variant: Variant, texts: Sequence[object]) -> list[Verdict]:
    """Judge each text as one equation, with the same convention of signs for them all."""
    judge, lines = Judge(variant.tutored), []
    for text in texts:
        written = lines_of(text)
        lines.append(judge.line(written[0] if len(written) == 1 else text))
    return verdicts_on(variant.tutored, lines, variant.question._signs)


def _judge_equations(variant: Variant, part: Equation, responses: Responses) -> list[Remark]:
    """Return a remark for each of one part's equations.

    The other parts' equations are judged with them, since all must follow one convention of signs.
    """
    typed = {}
    for each in variant.equations:
        for box, text in enumerate(responses.get(each.name, ())):
            if not unanswered(text):
                typed[each.name, box] = text
    verdicts = dict(zip(typed, _verdicts(variant, list(typed.values())), strict=True))
    own = [verdicts.get((part.name, box)) for box in range(len(responses[part.name]))]
    so_far, remarks = RankSoFar(variant.tutored), []
    for verdict in own:
        remark = _UNANSWERED if verdict is None else remark_on(verdict)
        if verdict is not None and remark.right:
            if verdict.kind == "true" and _is_about_one_unknown(variant, part):
                is_identity = verdict._row is None or not verdict._row.any()
                remark = remark if is_identity else remark_on(verdict, "Right.")
            elif part.kind not in (verdict.kind, "true"):
                words = f"{remark.text} But an equation of {part.kind} is asked for."
                remark = Remark(False, words)
            elif so_far.repeats(verdict):
                remark = Remark(False, "True, but it only repeats the line before it.")
            else:
                so_far.add(verdict)
        remarks.append(remark)
    all_true = all(remark.right for remark in remarks)
    if all_true and not _can_replace_examples(variant, part, list(filter(None, own))):
        remarks[-1] = _BESIDE_THE_POINT
    return remarks


def _is_about_one_unknown(variant: Variant, part: Equation) -> bool:
    """Say whether a part is a line to mend in one unknown, which may then as well be solved for."""
    row = _verdicts(variant, variant.solved(part))[0]._row if part.wrong else None
    return row is not None and len(unknowns_used(row)) == 1


def _can_replace_examples(variant: Variant, part: Equation, own: Sequence[Verdict]) -> bool:
    """Say whether a student's `own` true equations solve the problem in place of the examples."""
    problem = variant.tutored
    examples = _verdicts(variant, variant.solved(part))
    if part.wrong:
        return _mends(variant, part, own[0], examples[0])
    others = [text for p in variant.equations if p is not part for text in variant.solved(p)]
    together = RankSoFar(problem, [*own, *_verdicts(variant, others)])
    if not together.unfixed() or all(map(together.repeats, examples)):
        return True
    # Compatibility may be written in other unknowns, which equilibrium relates to the example's.
    left_by_own = RankSoFar(problem, own).needed(None, problem.admissible.equilibrium)
    left_by_examples = RankSoFar(problem, examples).needed(None, problem.admissible.equilibrium)
    return part.kind == "compatibility" and left_by_own <= left_by_examples


def _mends(variant: Variant, part: Equation, own: Verdict, example: Verdict) -> bool:
    """Say whether a true line is in the example's unknowns, and is not the given line again."""
    given = RankSoFar(variant.tutored, _verdicts(variant, [variant.starting_text(part)]))
    if own._row is None or example._row is None or given.repeats(own):
        return False
    typed = set(unknowns_used(own._row))
    return bool(typed) and typed.issubset(unknowns_used(example._row))


def fault_in_examples(variant: Variant) -> str | None:
    """Say why a question's own answers would not earn its marks, or its wrong ones would."""
    texts = [text for part in variant.equations for text in variant.solved(part)]
    kinds = [part.kind for part in variant.equations for _ in part.examples]
    if texts:
        judged = check_equations(variant.tutored, texts, variant.question._signs)
        for kind, text, verdict in zip(kinds, texts, judged.verdicts, strict=True):
            if verdict.kind != kind and (kind != "true" or not remark_on(verdict).right):
                return f"the example {text!r} is not a right equation of {kind}. {verdict.message}"
        if judged.repeated:
            return (
                f"the example {texts[judged.repeated[0]]!r} only repeats those before it, so a "
                "student's would have nothing to add."
            )
    for part in variant.parts:
        if isinstance(part, Answer | Equation) and part.wrong and _needs_no_mending(variant, part):
            return f"{part.wrong!r} is given as wrong, but it is right."
    return None


def _needs_no_mending(variant: Variant, part: Answer | Equation) -> bool:
    """Say whether the line that a part gives as wrong is right."""
    given = variant.starting_text(part)
    if isinstance(part, Answer):
        return bool(judge_value(variant.asked(part), given).right)
    # A true line may still be the wrong one, but not if it says what the example does.
    (example,) = _verdicts(variant, variant.solved(part))
    return RankSoFar(variant.tutored, _verdicts(variant, [given])).repeats(example)
