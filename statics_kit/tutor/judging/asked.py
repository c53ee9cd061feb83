"""What an answer is meant to be: its right value, and where that value comes from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import StaticsError
from ...explore.finding import Design
from ...explore.measuring import Measure, Recorder, Source
from ...explore.ranges import equal
from ...solution import Solution
from ...values.reading import Value
from ..kinds.problem import TutoredProblem


class Asked(NamedTuple):
    """The right answer to one part of a question, and all that helps to explain a wrong one."""

    expected: Value
    problem: TutoredProblem | None = None
    measure: Measure | None = None  # gives `expected` from the solution
    source: Source | None = None  # the one result that it is, if it is one
    sign: int = 1  # -1 if it is that result negated, as the size of a compression is
    design: Design | None = None  # the search that found it, if `find` did
    peers: Sequence[Value] = ()  # the answers to the other parts, with which it may be swapped
    own: Sequence[tuple[str, Value]] = ()  # the question's own slips, and the values they give
    prompt: str = ""
    sizes: bool = False  # whether a bare size will do
    settled: Sequence[Asked] = ()  # results of the same kind that the student has got right


def measured(problem: TutoredProblem, measure: Measure) -> Asked:
    """Return what a measure asks for. Watching it at work shows which result that is, if any."""
    recorder = Recorder(problem.solution)
    expected = recorder.run(measure)
    known = problem.RESULTS | problem.DIAGRAMS
    read = [(r.source, r.value) for r in recorder.readings if r.source and r.source[0] in known]
    # Two components of a reaction may be equal, so the one that the measure uses must come first.
    read.sort(key=lambda pair: not _needs_only(pair[0], measure, problem.solution))
    for sign in (1, -1):
        for source, value in read:
            if equal(sign * value, expected):
                return Asked(expected, problem, measure, source, sign)
    return Asked(expected, problem, measure)


def _needs_only(source: Source, measure: Measure, solution: Solution) -> bool:
    """Whether a measure still works when the other components of a vector are taken away."""
    what, key, axis = source
    if axis is None:
        return True
    vector, recorder = getattr(solution, what)[key], Recorder(solution)
    recorder.replaced[what] = {key: [part if i == axis else None for i, part in enumerate(vector)]}
    try:
        return recorder.run(measure) is not None
    except (TypeError, AttributeError, LookupError, ValueError):
        return False


def measure_in(asked: Asked, solution: Solution) -> Value | None:
    """Return the asked value in a solution that a slip has led to, or None if it has none there."""
    assert asked.problem and asked.measure
    try:
        return Recorder(solution, position=asked.problem.numeric_position).run(asked.measure)
    except (StaticsError, ArithmeticError, LookupError):
        return None
