"""What an answer is meant to be: its right value, and where that value comes from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...errors import StaticsError
from ...explore.finding import Design
from ...explore.measuring import Readout, RecordingProxy, Source
from ...values.reading import Value, is_quantity
from ..kinds.problem import TutoredProblem


class Asked(NamedTuple):
    expected: Value
    subject: TutoredProblem | None = None
    measure: Callable[[Any], Value] | None = None  # gives `expected` from the solution
    source: Source | None = None  # the one result that it is, if it is one
    sign: int = 1  # -1 if it is that result negated, as the size of a compression is
    design: Design | None = None
    peers: Sequence[Value] = ()  # the answers to the other parts, with which it may be swapped
    own: Sequence[tuple[str, Value]] = ()  # the question's own slips, and the values they give
    prompt: str = ""
    sizes: bool = False  # whether a bare size will do


def measured(subject: TutoredProblem, measure: Callable[[Any], Value]) -> Asked:
    """Watch a measure at work, to learn which result it is."""
    gauged = RecordingProxy(subject.solution)
    expected = measure(gauged)
    readings = sorted(gauged.readings, key=lambda r: not _suffices(subject, measure, r))
    for sign in (1, -1):
        for reading in readings:
            if reading.source[0] in subject.RESULTS | subject.DIAGRAMS and _same(
                sign * reading.value, expected
            ):
                return Asked(expected, subject, measure, reading.source, sign)
    return Asked(expected, subject, measure)


def _suffices(subject: TutoredProblem, measure: Callable[[Any], Value], reading: Readout) -> bool:
    """Whether a measure needs no other component than this one, which may have the same size."""
    (what, key, axis), gauged = reading.source, RecordingProxy(subject.solution)
    if axis is None:
        return True
    vector = getattr(subject.solution, what)[key]
    alone = [part if i == axis else None for i, part in enumerate(vector)]
    setattr(gauged, what, {key: alone})
    try:
        return measure(gauged) is not None
    except (TypeError, AttributeError, LookupError, ValueError):
        return False


def _same(first: Value, second: Value) -> bool:
    try:
        return is_quantity(first) == is_quantity(second) and bool(first == second)
    except (ValueError, TypeError):
        return False


def measure_in(asked: Asked, solution: Any) -> Value | None:
    """The asked value in a solution that a slip has led to; None if it has none there."""
    assert asked.subject and asked.measure
    try:
        return asked.measure(RecordingProxy(solution, position=asked.subject.numeric_position))
    except (StaticsError, ArithmeticError, LookupError):
        return None
