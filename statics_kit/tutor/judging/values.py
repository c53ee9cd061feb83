"""Judging a learner's values, in any units and allowing for hand rounding."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...errors import InputError, checked, listing, suggest
from ...solver.matrices import probes
from ...values.kinds import LENGTH
from ...values.reading import Value, is_expression, is_quantity, read
from ...values.sampling import approximate, choose_sample
from ...values.types import Input, Item
from ..kinds.problem import TutoredProblem
from ..reading.parsing import UnknownWord, plain
from ..reading.responses import Reader, Response, Sample, components, is_formula
from ..reading.senses import ANY
from ..reading.vocabulary import Vocabulary
from ..slips.in_values import explain
from .asked import Asked
from .equation import Judge
from .report import Feedback, Remark, unanswered

TOLERANCE = 0.01  # three significant figures carried through a few lines of working
EXACT = 1e-9
DIAGRAM_LETTERS = {"moment": "M", "shear": "V", "slope": "v'", "deflection": "v"}


def reader_for(asked: Asked) -> Reader:
    expected, subject, formula = asked.expected, asked.subject, is_formula(asked.expected)
    unit = expected.units if is_quantity(expected) and not formula else None
    us = subject.us if subject else None
    if us is None and unit is not None:
        from ...values.registry import is_us

        us = is_us(unit)
    if subject is None:
        vocabulary = Vocabulary()
        for symbol in sorted(getattr(expected, "free_symbols", ()), key=str):
            vocabulary.add_symbol(symbol, None)
        return Reader(unit, formula, ANY, vocabulary, us)
    reader = Reader(unit, formula, ANY, subject.vocabulary, us, subject.unit_system)
    if asked.source is None:
        return reader
    what, key, axis = asked.source
    senses = {word: asked.sign * sign for word, sign in subject.senses(*asked.source).items()}
    kind = (subject.RESULTS | subject.DIAGRAMS)[what]
    result = what, subject.analysis.model.aliases.get(key, key) if isinstance(key, str) else key
    parts = subject.parts_at(*asked.source)
    return reader._replace(senses=senses, kind=kind, result=result, axis=axis, parts=parts)


def _samples(asked: Asked) -> Iterator[Sample]:
    """Values for the symbols: the typical ones, and then others, at which a formula must agree."""
    own = getattr(asked.expected, "free_symbols", ())
    typical = choose_sample({s: 2.3 + 1.7 * i for i, s in enumerate(sorted(own, key=str))}) or {}
    typical |= asked.subject.unit_system.sample if asked.subject else {}
    yield typical
    for spread in probes(len(typical) + 1, 3).T if own else ():
        yield {s: size * 1.4**k for (s, size), k in zip(typical.items(), spread, strict=False)}


def _wanted(asked: Asked) -> list[tuple[Sample, float]]:
    size = asked.expected.magnitude if is_quantity(asked.expected) else asked.expected
    found = []
    for sample in _samples(asked):
        try:
            found.append((sample, approximate(size, sample)))
        except (TypeError, ArithmeticError):  # a root of a negative number, off the typical values
            continue
    if not found:
        raise InputError("the expected formula has no real value of a usable size")
    return found


def judge_value(asked: Asked, answer: Any) -> Remark:
    """Its text begins in lower case, to follow a label."""
    if unanswered(answer):
        return Remark(None, "not answered yet.")
    if is_diagram(asked):
        return _judge_diagram(asked, answer)
    reader = reader_for(asked)
    try:
        responses, wanted = reader.responses(answer), _wanted(asked)
        sizes = [[response.size(sample) for sample, _ in wanted] for response in responses]
    except InputError as problem:
        return Remark(False, complaint(problem, reader))
    for response, have in zip(responses, sizes, strict=True):
        tolerance = _tolerance(asked, response)
        ways = (1, -1) if asked.sizes and not response.sense and have[0] > 0 else (1,)
        for way in ways:
            pairs = zip(have, wanted, strict=True)
            if all(abs(way * a - b) <= tolerance * abs(b) for a, (_, b) in pairs):
                return Remark(True, f"right. {response.note}".strip())
        # A load of "398 kN down" is the parameter 398 kN.
        is_size = response.sense and asked.design and asked.design.is_size
        if is_size and abs(abs(have[0]) - wanted[0][1]) <= tolerance * wanted[0][1]:
            return Remark(True, "right, as a size. The question gives its sense.")
    return explain(asked, reader, responses[0], sizes[0][0], wanted[0][1])


def _tolerance(asked: Asked, response: Response) -> float:
    """A formula must be exact, unless it or the right one has decimals."""
    if response.rounding or not is_formula(asked.expected):
        return TOLERANCE
    import sympy

    return TOLERANCE if asked.expected.has(sympy.Float) else EXACT


def complaint(problem: InputError, reader: Reader) -> str:
    """Why an answer cannot be read."""
    if not isinstance(problem, UnknownWord):
        text = str(problem).removeprefix("your answer: ")
        return text if text.endswith((".", "?")) else f"{text}."
    symbols = reader.vocabulary.symbols
    known = f" The symbols here are {listing(symbols)}." if symbols else ""
    return f"{str(problem)!r} is neither a unit nor a symbol of this problem.{known}"


def is_diagram(asked: Asked) -> bool:
    """Whether it is a whole diagram, as a formula in x."""
    return bool(asked.subject and asked.source and asked.subject.is_anywhere(asked.source[1]))


def _judge_diagram(asked: Asked, answer: Any) -> Remark:
    """It must hold on every piece. Without a unit it is read in the model's own."""
    assert asked.subject and asked.source
    subject, (what, x, _) = asked.subject, asked.source
    if isinstance(answer, str):
        letter = DIAGRAM_LETTERS[what]
        try:
            line = Judge(subject).line(f"{letter}(x) = {plain(answer).split('=')[-1]}")
        except InputError as problem:
            return Remark(False, f"{problem}.")
        if line.failure:
            return Remark(False, line.failure.message, line.failure._slips)
        partly = "It holds from" in next(iter(line.true.values())).message
        agrees = [True, not partly]
    else:
        try:
            agrees = _pieces_that_agree(asked, x, answer)
        except InputError as problem:
            return Remark(False, f"{problem}.")
    if all(agrees):
        return Remark(True, "right.")
    part = " It holds on only part of the span." if any(agrees) else ""
    return Remark(False, f"not right.{part}", puzzling=not part)


def _pieces_that_agree(asked: Asked, x: Any, answer: Any) -> list[bool]:
    import sympy

    assert asked.subject
    subject, expected, unit_system = asked.subject, asked.expected, asked.subject.unit_system
    if is_quantity(expected):
        if is_quantity(answer) and answer.is_compatible_with(expected):
            answer = answer.m_as(expected.units)
        expected = expected.magnitude
    if not (is_expression(answer) or isinstance(answer, int | float)):
        raise InputError(f"give a formula in {x}")
    scale = 1.0 if unit_system.is_symbolic else unit_system.unit(LENGTH)[2]
    pieces = [xs for xs, _ in subject.stretches()]
    try:
        have, want = (
            [
                [
                    float(sympy.S(formula).xreplace({**unit_system.sample, x: at / scale}))
                    for at in xs
                ]
                for xs in (pieces[0][i : i + 6] for i in range(0, len(pieces[0]), 6))
            ]
            for formula in (answer, expected)
        )
    except (TypeError, ArithmeticError):
        raise InputError("it has a symbol that the model does not, or no real value") from None
    tolerance = (
        TOLERANCE if not unit_system.is_symbolic or sympy.S(answer).has(sympy.Float) else EXACT
    )
    allowed = tolerance * np.abs(want).max()
    return list((np.abs(np.subtract(have, want)) <= allowed).all(axis=1))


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


def ask_for(subject: TutoredProblem, what: str, key: Any, axis: int | None = None) -> Asked:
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


def check_answers(subject: TutoredProblem, answers: Mapping[str, Any]) -> Feedback:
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
