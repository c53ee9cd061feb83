"""Checking a learner's answers, in any units and allowing for hand rounding."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import pairwise
from typing import Any

from ..errors import InputError, suggest
from ..values.kinds import LENGTH
from ..values.reading import Value, is_expression, is_quantity, magnitude_in, read
from ..values.sampling import approximate, choose_sample
from .diagnosing import is_power_of_ten
from .report import Feedback, Remark, unanswered
from .slips import RADIUS, slipped

TOLERANCE = 0.01  # three significant figures carried through a few lines of working
BY_NAME = (
    "force",
    "stress",
    "elongation",
    "reaction",
    "reaction_moment",
    "displacement",
    "clearance",
)
BY_POSITION = ("shear", "moment", "slope", "deflection")

Rival = tuple[str, Value]  # what to say, and the wrong value that calls for it


def _ratio(answer: Value, expected: Value) -> tuple[float, float, float]:
    """Both values as comparable floats, and the tolerance that applies."""
    if not getattr(expected, "free_symbols", None):
        unit = expected.units if is_quantity(expected) else None
        return (
            magnitude_in(answer, unit, "your answer"),
            magnitude_in(expected, unit, "expected"),
            TOLERANCE,
        )
    if isinstance(answer, str) or is_quantity(answer):
        raise InputError("your answer: give a SymPy expression, without quotes or units.")
    import sympy

    answer = sympy.S(read(answer, None, "your answer"))
    symbols = sorted(answer.free_symbols | expected.free_symbols, key=str)
    sample = choose_sample({s: 2.3 + 1.7 * i for i, s in enumerate(symbols)}) or {}
    by_name = {symbol.name: size for symbol, size in sample.items()}
    sample = {symbol: by_name[symbol.name] for symbol in symbols}
    tolerance = TOLERANCE if answer.has(sympy.Float) or expected.has(sympy.Float) else 1e-9
    try:
        return approximate(answer, sample), approximate(expected, sample), tolerance
    except (TypeError, ZeroDivisionError):
        raise InputError("your answer: it has no real value.") from None


def _agrees(answer: Value, expected: Value) -> bool:
    have, want, tolerance = _ratio(answer, expected)
    return abs(have - want) <= tolerance * abs(want)


def judge_value(
    label: str, answer: Value, expected: Value, rivals: Callable[[], Iterable[Rival]] = tuple
) -> Remark:
    if unanswered(answer):
        return None, f"{label}: not answered yet."
    try:
        if _agrees(answer, expected):
            return True, f"{label}: right."
        have, want, _ = _ratio(answer, expected)
    except InputError as problem:
        return False, f"{label}: {str(problem).removeprefix('your answer: ')}"
    ratio = have / want if want else 0.0
    if abs(ratio + 1) <= TOLERANCE:
        hint = "The size is right, but check the sign: tension, upward and rightward are positive."
    else:
        hint = next((text for text, rival in rivals() if _resembles(answer, rival, expected)), "")
        if not hint and is_power_of_ten(abs(ratio)):
            hint = "You are out by a power of ten. Check your units and conversions."
        elif not hint and abs(ratio - 1) < 0.04:
            hint = "Close. Keep four figures until the last line."
    return False, f"{label}: not right. {hint}".strip()


def _resembles(answer: Value, rival: Value, expected: Value) -> bool:
    try:
        return not _agrees(rival, expected) and (_agrees(answer, rival) or _agrees(answer, -rival))
    except InputError:
        return False


def check(answer: Value, expected: Value) -> Feedback:
    """Check one answer against a value, such as one from `find`, without showing that value.

    >>> sk.check("1.2 m", "1203 mm")
    ✓ Your answer: right.
    >>> sk.check("12 m", "1203 mm")
    ✗ Your answer: not right. You are out by a power of ten. Check your units and conversions.
    """
    return Feedback([judge_value("Your answer", answer, read(expected, None, "check, expected"))])


def check_answers(solution: Any, answers: Mapping[str, Any]) -> Feedback:
    offered = [name for name in (*BY_NAME, *BY_POSITION) if hasattr(type(solution), name)]
    slips = cache(
        lambda: [(text, type(solution)(other)) for text, other in slipped(solution._analysis)]
    )
    remarks: list[Remark] = []
    for what, given in answers.items():
        if what not in offered:
            raise InputError(f"check: there is no result {what!r}. {suggest(what, offered)}")
        if not isinstance(given, Mapping):
            key = "'2 m'" if what in BY_POSITION else "'name'"
            raise InputError(f"check, {what}: say which one, as in {what}={{{key}: ...}}.")
        for key, answer in given.items():
            remarks += _judge_result(solution, what, key, answer, slips)
    return Feedback(
        remarks or [(None, "Nothing to check yet. Try check(force={'name': '12 kN'}).")]
    )


def _judge_result(
    solution: Any, what: str, key: Any, answer: Value, slips: Callable[[], list[tuple[str, Any]]]
) -> list[Remark]:
    def look_up(source: Any, name: Any = key) -> Value:
        return getattr(source, what)(name) if what in BY_POSITION else getattr(source, what)[name]

    expected = look_up(solution)
    noun = what.replace("_", " ").capitalize()
    where = {"force": "in", "stress": "in", "elongation": "of"}.get(what, "at")
    label = f"{noun} {where} {key}"
    if what in BY_POSITION and _is_variable(solution, key) and not unanswered(answer):
        return [_judge_formula(solution, label, key, answer, expected)]
    if isinstance(expected, tuple):
        if unanswered(answer):
            return [judge_value(label, answer, None)]
        if not isinstance(answer, tuple | list) or len(answer) != len(expected):
            return [(False, f"{label}: give its {len(expected)} components, as a tuple.")]
        parts = zip("xyz", answer, expected, strict=False)
        return [judge_value(f"{label}, along {axis}", part, right) for axis, part, right in parts]

    def rivals() -> Iterable[Rival]:
        for other in getattr(solution, what) if what in BY_NAME else ():
            yield (
                "That value belongs elsewhere. Have you swapped two of them?",
                look_up(solution, other),
            )
        if what in ("shear", "moment", "slope"):
            yield (
                "That is the value just left of a jump; give the one just right.",
                getattr(solution, what)(key, "left"),
            )
        for text, source in slips():
            try:
                yield text, look_up(source)
            except InputError:
                continue
        if what == "stress":
            yield from ((RADIUS, expected * factor) for factor in (4, 0.25))

    right, remark = judge_value(label, answer, expected, rivals)
    units = (
        solution._analysis.measures.symbol_units
        if right is False and is_expression(expected)
        else ""
    )
    return [(right, f"{remark} {units}".strip())]


def _is_variable(solution: Any, key: Any) -> bool:
    return getattr(key, "is_Symbol", False) and key not in solution._analysis.measures.sample


def _judge_formula(solution: Any, label: str, x: Any, answer: Value, expected: Value) -> Remark:
    """A formula in x must hold on every piece. Without a unit it is read in the model's own."""
    import sympy

    measures = solution._analysis.measures
    if is_quantity(expected):
        if is_quantity(answer) and answer.is_compatible_with(expected):
            answer = answer.m_as(expected.units)
        expected = expected.magnitude
    if not (is_expression(answer) or isinstance(answer, int | float)):
        return False, f"{label}: give a SymPy expression in {x}, without quotes."
    scale = 1.0 if measures.exact else measures.unit(LENGTH)[2]
    stations = solution._analysis.curve("moment").floats.stations
    places = [
        (a + f * (b - a)) / scale
        for a, b in pairwise(stations)
        for f in (0.13, 0.37, 0.52, 0.71, 0.94)
    ]
    try:
        have, want = (
            [float(sympy.S(formula).xreplace({**measures.sample, x: at})) for at in places]
            for formula in (answer, expected)
        )
    except TypeError:
        return False, f"{label}: it has a symbol that the model does not."
    tolerance = TOLERANCE if not measures.exact or sympy.S(answer).has(sympy.Float) else 1e-9
    allowed = tolerance * max(map(abs, want))
    agrees = [abs(a - b) <= allowed for a, b in zip(have, want, strict=True)]
    if all(agrees):
        return True, f"{label}: right."
    partly = any(all(agrees[i : i + 5]) for i in range(0, len(agrees), 5))
    return False, f"{label}: not right." + " It holds on only part of the span." * partly
