"""Judging a student's values, in any units and allowing for hand rounding."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ...errors import InputError, checked, listing, suggest
from ...solver.matrices import patternless_vectors
from ...values.kinds import LENGTH
from ...values.reading import Value, is_expression, is_quantity, read
from ...values.sampling import Sample, approximate, choose_sample
from ...values.types import Input, Item
from ..kinds.problem import TutoredProblem
from ..reading.evaluating import EXACT
from ..reading.parsing import UnknownWord, plain
from ..reading.responses import Reader, Response, components, is_formula
from ..reading.senses import ANY
from ..reading.vocabulary import Vocabulary
from ..slips.in_values import explain
from .asked import Asked
from .equation import Judge
from .report import Feedback, Remark, unanswered

if TYPE_CHECKING:
    import sympy

TOLERANCE = 0.01  # three significant figures carried through a few lines of working
DIAGRAM_LETTERS = {"moment": "M", "shear": "V", "slope": "v'", "deflection": "v"}
_POINTS_PER_PIECE = 6  # as `TutoredProblem.stretches` gives them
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
    remark = judge_value(asked._replace(design=getattr(expected, "_design", None)), answer)
    if remark.puzzling:
        remark = remark._replace(text=f"{remark.text} Go back over each line, and its units.")
    return Feedback([remark.labelled("Your answer")])


def check_answers(problem: TutoredProblem, answers: Mapping[str, Value]) -> Feedback:
    """Judge the keywords of `solution.check`, such as {"force": {"steel": "80.8 kN"}}."""
    offered = problem.RESULTS | problem.DIAGRAMS
    remarks: list[Remark] = []
    for what, given in answers.items():
        if what not in offered:
            raise InputError(f"check: there is no result {what!r}. {suggest(what, offered)}")
        if what in problem.WHOLE:
            given = {None: given}
        if not isinstance(given, Mapping):
            key = "'2 m'" if what in problem.DIAGRAMS else "'name'"
            raise InputError(f"check, {what}: say which one, as in {what}={{{key}: ...}}.")
        if what == "force_at" and not all(isinstance(k, tuple) and len(k) == 2 for k in given):
            raise InputError("check, force_at: give a bar and a place, as in {('AB', '2 m'): ...}.")
        asked = {key: ask_for(problem, what, key) for key in given}
        settled = [asked[key] for key in given if _is_right(asked[key], given[key])]
        for key, answer in given.items():
            if isinstance(asked[key].expected, tuple) and not unanswered(answer):
                remarks += _judge_components(problem, what, key, len(asked[key].expected), answer)
            else:
                peers = [other.expected for name, other in asked.items() if name != key]
                remark = judge_value(asked[key]._replace(peers=peers[:3], settled=settled), answer)
                remarks.append(remark.labelled(label_of(what, key)))
    puzzling = [i for i, remark in enumerate(remarks) if remark.puzzling]
    if puzzling:
        last = puzzling[-1]
        remarks[last] = remarks[last]._replace(text=f"{remarks[last].text} {_NEXT}")
    nothing = Remark(None, "Nothing to check yet. Try check(force={'name': '12 kN'}).")
    return Feedback(remarks or [nothing])


def _is_right(asked: Asked, answer: Value) -> bool:
    """Whether one value is right. Without its measure, no slip is worked through for it."""
    if isinstance(asked.expected, tuple) or is_diagram(asked):
        return False
    return bool(judge_value(asked._replace(measure=None), answer).right)


def _judge_components(
    problem: TutoredProblem, what: str, key: Value, count: int, answer: Value
) -> list[Remark]:
    """Judge a reaction or a displacement that has `count` components, with a remark on each."""
    if isinstance(answer, str):
        try:
            answer = components(answer, count, problem.vocabulary.points)
        except InputError as error:
            return [Remark(False, f"{label_of(what, key)}: {error}.")]
    if not isinstance(answer, tuple | list) or len(answer) != count:
        example = "as a tuple, or like '3 kN left, 8 kN up'"
        return [Remark(False, f"{label_of(what, key)}: give its {count} components, {example}.")]
    return [
        judge_value(ask_for(problem, what, key, axis), part).labelled(label_of(what, key, axis))
        for axis, part in enumerate(answer)
    ]


def ask_for(problem: TutoredProblem, what: str, key: Value, axis: int | None = None) -> Asked:
    """Ask for one result, such as the "force" in "steel". `key` is a name or a position."""

    def measure(solution: object) -> Value:
        result = getattr(solution, what)
        if what in problem.WHOLE:
            return result
        places = key if isinstance(key, tuple) else (key,)
        value = result(*places) if what in problem.DIAGRAMS else result[key]
        return value if axis is None else value[axis]

    return Asked(measure(problem.solution), problem, measure, (what, key, axis))


def label_of(what: str, key: Value, axis: int | None = None) -> str:
    """What to call one result.

    >>> label_of("force", "steel"), label_of("reaction", "A", 1)
    ('Force in steel', 'Reaction at A, along y')
    """
    if what == "force_at":
        return f"Force in {key[0]} at {'its first end' if key[1] == 0 else key[1]}"
    where = {"force": "in", "stress": "in", "elongation": "of"}.get(what, "at")
    along = "" if axis is None else f", along {'xyz'[axis]}"
    whose = "" if key is None else f" {where} {key}"
    return f"{what.replace('_', ' ').capitalize()}{whose}{along}"


def reader_for(asked: Asked) -> Reader:
    """Make a reader that knows the unit, the names and the senses that suit an asked value."""
    expected, problem, formula = asked.expected, asked.problem, is_formula(asked.expected)
    unit = expected.units if is_quantity(expected) and not formula else None
    us = problem.us if problem else None
    if us is None and unit is not None:
        from ...values.registry import is_us

        us = is_us(unit)
    if problem is None:
        vocabulary = Vocabulary()
        for symbol in _symbols_in(expected):
            vocabulary.add_symbol(symbol, None)
        return Reader(unit, formula, ANY, vocabulary, us)
    reader = Reader(unit, formula, ANY, problem.vocabulary, us, problem.unit_system)
    if asked.source is None:
        return reader
    what, key, axis = asked.source
    senses = {word: asked.sign * sign for word, sign in problem.senses(*asked.source).items()}
    kind = (problem.RESULTS | problem.DIAGRAMS)[what]
    result = what, problem.analysis.model.aliases.get(key, key) if isinstance(key, str) else key
    parts = problem.parts_at(*asked.source)
    return reader._replace(senses=senses, kind=kind, result=result, axis=axis, parts=parts)


def judge_value(asked: Asked, answer: Value) -> Remark:
    """Judge one answer. The remark begins in lower case, so that it can follow a label."""
    if unanswered(answer):
        return Remark(None, "not answered yet.")
    if is_diagram(asked):
        return _judge_diagram(asked, answer)
    reader = reader_for(asked)
    try:
        responses = reader.responses(answer)
        samples, wanted = _right_values(asked)
        sizes = [[response.size(sample) for sample in samples] for response in responses]
    except InputError as error:
        return Remark(False, complaint(error, reader))
    for response, typed in zip(responses, sizes, strict=True):
        tolerance = _tolerance(asked, response)
        may_be_size = asked.sizes and not response.sense and typed[0] > 0
        for sign in [1, -1] if may_be_size else [1]:
            pairs = zip(typed, wanted, strict=True)
            if all(abs(sign * have - want) <= tolerance * abs(want) for have, want in pairs):
                return Remark(True, f"right. {response.note}".strip())
        # A load of "398 kN down" is the parameter 398 kN.
        is_size = response.sense and asked.design and asked.design.is_positive
        if is_size and abs(abs(typed[0]) - wanted[0]) <= tolerance * wanted[0]:
            return Remark(True, "right, as a size. The question gives its sense.")
    return explain(asked, reader, responses[0], sizes[0][0], wanted[0])


def _symbols_in(value: Value) -> list[sympy.Symbol]:
    return sorted(getattr(value, "free_symbols", ()), key=str)


def _right_values(asked: Asked) -> tuple[list[Sample], list[float]]:
    """Some sets of numbers for the symbols, the typical set first, and the right value for each."""
    symbols = _symbols_in(asked.expected)
    typical = choose_sample({s: 2.3 + 1.7 * i for i, s in enumerate(symbols)}) or {}
    typical |= asked.problem.unit_system.sample if asked.problem else {}
    tried = [typical]
    if symbols:  # a formula must agree at other values too
        for powers in patternless_vectors(len(typical) + 1, 3).T:
            tried.append({s: typical[s] * 1.4**k for s, k in zip(typical, powers, strict=False)})
    size = asked.expected.magnitude if is_quantity(asked.expected) else asked.expected
    samples, values = [], []
    for sample in tried:
        with suppress(TypeError, ArithmeticError):  # such as the root of a negative number
            values.append(approximate(size, sample))
            samples.append(sample)
    if not samples:
        raise InputError("the expected formula has no real value of a usable size")
    return samples, values


def _tolerance(asked: Asked, response: Response) -> float:
    """The relative error to allow. A formula must be exact, unless there are decimals in either."""
    if response.rounding or not is_formula(asked.expected):
        return TOLERANCE
    import sympy

    return TOLERANCE if asked.expected.has(sympy.Float) else EXACT


def complaint(error: InputError, reader: Reader) -> str:
    """Say why an answer cannot be read."""
    if not isinstance(error, UnknownWord):
        text = f"{error.reason} {error.advice}".rstrip()
        return text if text.endswith((".", "?")) else f"{text}."
    symbols = reader.vocabulary.symbols
    known = f" The symbols here are {listing(symbols)}." if symbols else ""
    return f"{error.reason!r} is neither a unit nor a symbol of this problem.{known}"


def is_diagram(asked: Asked) -> bool:
    """Whether a whole diagram is asked for, as a formula in x."""
    return bool(asked.problem and asked.source and asked.problem.is_anywhere(asked.source[1]))


def _judge_diagram(asked: Asked, answer: Value) -> Remark:
    """Judge a formula in x, as text or in SymPy. It must hold on every piece of the beam."""
    assert asked.problem and asked.source
    problem, (what, x, _) = asked.problem, asked.source
    try:
        if isinstance(answer, str):
            formula = plain(answer).split("=")[-1]
            line = Judge(problem).line(f"{DIAGRAM_LETTERS[what]}(x) = {formula}")
            if line.failure:
                return Remark(False, line.failure.message, line.failure._slips)
            agrees = [True, not next(iter(line.true.values()))._partly]
        else:
            agrees = _pieces_that_agree(problem, x, answer, asked.expected)
    except InputError as error:
        return Remark(False, f"{error}.")
    if all(agrees):
        return Remark(True, "right.")
    part = " It holds on only part of the span." if any(agrees) else ""
    return Remark(False, f"not right.{part}", puzzling=not part)


def _pieces_that_agree(
    problem: TutoredProblem, x: sympy.Symbol, answer: Value, expected: Value
) -> list[bool]:
    """Whether a SymPy formula is right on each piece. Without a unit it is in the model's own."""
    import sympy

    if is_quantity(expected):
        if is_quantity(answer) and answer.is_compatible_with(expected):
            answer = answer.m_as(expected.units)
        expected = expected.magnitude
    if not (is_expression(answer) or isinstance(answer, int | float)):
        raise InputError(f"give a formula in {x}")
    unit_system, answer, expected = problem.unit_system, sympy.S(answer), sympy.S(expected)
    scale = 1.0 if unit_system.is_symbolic else unit_system.unit(LENGTH)[2]
    points = [{**unit_system.sample, x: at / scale} for at in problem.stretches()[0][0]]
    try:
        have = np.array([float(answer.xreplace(point)) for point in points])
        want = np.array([float(expected.xreplace(point)) for point in points])
    except (TypeError, ArithmeticError):
        raise InputError("it has a symbol that the model does not, or no real value") from None
    tolerance = EXACT if unit_system.is_symbolic and not answer.has(sympy.Float) else TOLERANCE
    agrees = abs(have - want) <= tolerance * abs(want).max()
    starts = range(0, len(points), _POINTS_PER_PIECE)
    return [all(agrees[start : start + _POINTS_PER_PIECE]) for start in starts]
