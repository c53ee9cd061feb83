"""Judging one answer, in any units and allowing for hand rounding."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import InputError, listing
from ..mechanics.linear import probes
from ..values.kinds import LENGTH
from ..values.reading import is_expression, is_quantity
from ..values.sampling import approximate, choose_sample
from .asked import Asked
from .explaining import explain
from .judging import Judge
from .reading.parsing import UnknownWord
from .reading.responses import Reader, Response, Sample, is_formula
from .reading.senses import ANY
from .reading.spelling import plain
from .reading.vocabulary import Vocabulary
from .report import Remark, unanswered

TOLERANCE = 0.01  # three significant figures carried through a few lines of working
EXACT = 1e-9
DIAGRAM_LETTERS = {"moment": "M", "shear": "V", "slope": "v'", "deflection": "v"}


def reader_for(asked: Asked) -> Reader:
    expected, subject, formula = asked.expected, asked.subject, is_formula(asked.expected)
    unit = expected.units if is_quantity(expected) and not formula else None
    us = subject.us if subject else None
    if us is None and unit is not None:
        from ..values.registry import is_us

        us = is_us(unit)
    if subject is None:
        vocabulary = Vocabulary()
        for symbol in sorted(getattr(expected, "free_symbols", ()), key=str):
            vocabulary.add_symbol(symbol, None)
        return Reader(unit, formula, ANY, vocabulary, us)
    reader = Reader(unit, formula, ANY, subject.vocabulary, us, subject.measures)
    if asked.source is None:
        return reader
    what, key, axis = asked.source
    senses = {word: asked.sign * sign for word, sign in subject.senses(*asked.source).items()}
    kind = (subject.RESULTS | subject.DIAGRAMS)[what]
    result = what, subject.analysis.aliases.get(key, key) if isinstance(key, str) else key
    parts = subject.parts_at(*asked.source)
    return reader._replace(senses=senses, kind=kind, result=result, axis=axis, parts=parts)


def _samples(asked: Asked) -> Iterator[Sample]:
    """Values for the symbols: the typical ones, and then others, at which a formula must agree."""
    own = getattr(asked.expected, "free_symbols", ())
    typical = choose_sample({s: 2.3 + 1.7 * i for i, s in enumerate(sorted(own, key=str))}) or {}
    typical |= asked.subject.measures.sample if asked.subject else {}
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
    subject, expected, measures = asked.subject, asked.expected, asked.subject.measures
    if is_quantity(expected):
        if is_quantity(answer) and answer.is_compatible_with(expected):
            answer = answer.m_as(expected.units)
        expected = expected.magnitude
    if not (is_expression(answer) or isinstance(answer, int | float)):
        raise InputError(f"give a formula in {x}")
    scale = 1.0 if measures.exact else measures.unit(LENGTH)[2]
    pieces = [xs for xs, _ in subject.stretches()]
    try:
        have, want = (
            [
                [float(sympy.S(formula).xreplace({**measures.sample, x: at / scale})) for at in xs]
                for xs in (pieces[0][i : i + 6] for i in range(0, len(pieces[0]), 6))
            ]
            for formula in (answer, expected)
        )
    except (TypeError, ArithmeticError):
        raise InputError("it has a symbol that the model does not, or no real value") from None
    tolerance = TOLERANCE if not measures.exact or sympy.S(answer).has(sympy.Float) else EXACT
    allowed = tolerance * np.abs(want).max()
    return list((np.abs(np.subtract(have, want)) <= allowed).all(axis=1))
