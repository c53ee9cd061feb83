"""`check`: a learner's answers, by result and name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..errors import InputError, checked, suggest
from ..values.reading import Value, read
from ..values.types import Input, Item
from .asked import Asked
from .reading.components import components
from .report import Feedback, Remark, unanswered
from .subjects.subject import Subject
from .values import judge_value

_NEXT = "For help one step at a time, use .tutor() on the structure."


@checked
def check(answer: Item, expected: Input) -> Feedback:
    """Check one answer against a value, such as one from `find`, without showing that value.

    >>> sk.check("1.2 m", "1203 mm")
    ✓ Your answer: right.
    >>> sk.check("12 m", "1203 mm")  # doctest: +ELLIPSIS
    ✗ Your answer: not right. It is out by a power of ten. Check your units and conversions...
    """
    asked = Asked(read(expected, None, "check, expected"))
    if design := getattr(expected, "_design", None):
        asked = asked._replace(design=design)
    remark = judge_value(asked, answer)
    if remark.puzzling:
        remark = remark._replace(text=f"{remark.text} Go back over each line, and its units.")
    return Feedback([remark.labelled("Your answer")])


def ask_for(subject: Subject, what: str, key: Any, axis: int | None = None) -> Asked:
    def measure(solution: Any) -> Value:
        result = getattr(solution, what)
        if what in subject.WHOLE:
            return result
        places = key if isinstance(key, tuple) else (key,)
        value = result(*places) if what in subject.DIAGRAMS else result[key]
        return value if axis is None else value[axis]

    return Asked(measure(subject.solution), subject, measure, (what, key, axis))


def label_of(what: str, key: Any, axis: int | None = None) -> str:
    if what == "force_at":
        return f"Force in {key[0]} at {'its first end' if key[1] == 0 else key[1]}"
    where = {"force": "in", "stress": "in", "elongation": "of"}.get(what, "at")
    along = "" if axis is None else f", along {'xyz'[axis]}"
    whose = "" if key is None else f" {where} {key}"
    return f"{what.replace('_', ' ').capitalize()}{whose}{along}"


def check_answers(subject: Subject, answers: Mapping[str, Any]) -> Feedback:
    offered = subject.RESULTS | subject.DIAGRAMS
    remarks: list[Remark] = []
    for what, given in answers.items():
        if what not in offered:
            raise InputError(f"check: there is no result {what!r}. {suggest(what, offered)}")
        if what in subject.WHOLE:
            given = {None: given}
        if not isinstance(given, Mapping):
            key = "'2 m'" if what in subject.DIAGRAMS else "'name'"
            raise InputError(f"check, {what}: say which one, as in {what}={{{key}: ...}}.")
        if what == "force_at" and not all(isinstance(k, tuple) and len(k) == 2 for k in given):
            raise InputError("check, force_at: give a bar and a place, as in {('AB', '2 m'): ...}.")
        asked = {key: ask_for(subject, what, key) for key in given}
        for key, answer in given.items():
            peers = [other.expected for name, other in asked.items() if name != key]
            remarks += _judge_result(asked[key]._replace(peers=peers[:3]), answer)
    if (last := max((i for i, r in enumerate(remarks) if r.puzzling), default=None)) is not None:
        remarks[last] = remarks[last]._replace(text=f"{remarks[last].text} {_NEXT}")
    return Feedback(
        remarks or [Remark(None, "Nothing to check yet. Try check(force={'name': '12 kN'}).")]
    )


def _judge_result(asked: Asked, answer: Any) -> list[Remark]:
    assert asked.subject and asked.source
    subject, (what, key, _) = asked.subject, asked.source
    if not isinstance(asked.expected, tuple) or unanswered(answer):
        return [judge_value(asked, answer).labelled(label_of(what, key))]
    count = len(asked.expected)
    try:
        joints = subject.vocabulary.points
        parts = components(answer, count, joints) if isinstance(answer, str) else answer
    except InputError as problem:
        return [Remark(False, f"{label_of(what, key)}: {problem}.")]
    if not isinstance(parts, tuple | list) or len(parts) != count:
        example = "as a tuple, or like '3 kN left, 8 kN up'"
        return [Remark(False, f"{label_of(what, key)}: give its {count} components, {example}.")]
    return [
        judge_value(ask_for(subject, what, key, axis), part).labelled(label_of(what, key, axis))
        for axis, part in enumerate(parts)
    ]
