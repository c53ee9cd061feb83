"""A measure is a function of a solution, such as `lambda s: s.force["AB"]`.

A `Recorder` notes which results a measure reads. That is how a chart gets the title of its axis,
and how the tutor learns which result a question asks for.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..results import Results
from ..solution import Solution
from ..values.kinds import PhysicalQuantity
from ..values.reading import Value, is_quantity

Measure = Callable[[Any], Value]  # each measure is written for its own kind of solution
Source = tuple[str, Value, int | None]  # a result, its name or position, and any axis


def as_measure(measure: object, tool: str) -> Measure:
    """Check a user's measure. A dict of measures becomes one measure that gives a dict."""
    if isinstance(measure, Mapping):
        parts = {label: as_measure(part, tool) for label, part in measure.items()}
        return lambda solution: {label: part(solution) for label, part in parts.items()}
    if not callable(measure):
        raise InputError(
            f"{tool}: a measure is a function of the solution, like lambda s: s.force['AB']."
        )
    return measure


def one_value(result: Value, where: str) -> Value:
    """Return what a measure gave, unless that is several values."""
    if isinstance(result, tuple | Mapping):
        part = "its .value" if hasattr(result, "value") else "one of them"
        raise InputError(f"{where}: the measure gives several values. Take {part}.")
    return result


def is_truth(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


class Readout(NamedTuple):
    """One value that a measure read. Its `source` is for code, and the words are for titles."""

    value: Value
    source: Source | None
    what: str  # "reaction moment"
    whose: str = ""  # "B", or "at 2 m"
    kind: PhysicalQuantity | None = None  # known for a result that is read by name

    @property
    def title(self) -> str:
        return f"{self.what} {self.whose}".strip()


class Recorder:
    """Runs a measure on a solution, and keeps its `readings`.

    Within a measure, the clearance of a contact that acts is zero, though the solution lists none.
    Contacts named in `released` count as wide open. Each position at which a diagram is read is
    first passed through `position`. Any result put in `replaced` is given instead of the real one.
    """

    def __init__(
        self,
        solution: Solution,
        released: Collection[str] = (),
        position: Callable[[Value], Value] = lambda given: given,
    ) -> None:
        self.solution, self.released, self.position = solution, released, position
        self.replaced: dict[str, object] = {}
        self.readings: list[Readout] = []

    def run(self, measure: Measure) -> Value:
        """Return what a measure gives."""
        kind: type = type(self.solution)
        solution = _recorded_class(kind)(self.solution._analysis)
        solution._recorder = self
        return measure(solution)

    def note(self, reading: Readout) -> Value:
        """Keep a reading, and return the value that the measure is given for it."""
        self.readings.append(reading)
        return reading.value

    def asked(self) -> dict[str, list[Value]]:
        """Return the results that were read and that a working can reach, as its `asked`."""
        asked: dict[str, list[Value]] = {}
        for reading in self.readings:
            if reading.source and reading.source[0] in self.solution._SEQUEL.RESULTS:
                what, key, _ = reading.source
                asked.setdefault(what, []).append(key)
        return asked

    def read(self, name: str) -> object:
        """Return one of the solution's attributes. Whatever the measure takes from it is noted."""
        if name in self.replaced:
            return self.replaced[name]
        if name == "clearance":
            return _RecordedResults(name, *self.solution._clearances(self.released), self)
        result = getattr(self.solution, name)
        if isinstance(result, Results):
            return _RecordedResults(name, result, result, self)
        if callable(result):
            return partial(self._call, name)
        return self.note(Readout(result, (name, None, None), _in_words(name)))

    def _call(self, name: str, /, *given: Value, **named: Value) -> Value:
        result = getattr(self.solution, name)(*map(self.position, given), **named)
        what, arguments = _in_words(name), _in_words(", ".join(map(str, [*given, *named.values()])))
        if hasattr(result, "value") and hasattr(result, "at"):  # an extreme of a diagram
            source = (name, given[0], None) if given else None
            value = self.note(Readout(result.value, source, f"{what} {arguments}"))
            at = self.note(Readout(result.at, None, f"position of {what} {arguments}"))
            return result._replace(value=value, at=at)
        if name == "force_at" and len(given) == 2:
            whose = f"in {given[0]} at {given[1]}"
            return self.note(Readout(result, (name, given, None), "force", whose))
        source = (name, given[0], None) if len(given) == 1 and not named else None
        return self.note(Readout(result, source, what, f"at {arguments}"))


def _in_words(name: str) -> str:
    return name.replace("_", " ")


class _Recorded(Solution):
    """A solution whose public attributes are all read through a recorder."""

    _recorder: Recorder

    def __getattribute__(self, name: str) -> object:
        if name.startswith("_"):
            return super().__getattribute__(name)
        return self._recorder.read(name)


@cache
def _recorded_class(kind: type[Solution]) -> type[_Recorded]:
    """Return a recorded subclass of one kind of solution, so that a measure may use isinstance."""
    return type(kind.__name__, (_Recorded, kind), {})


class _RecordedResults(Mapping[str, Value]):
    """Results by name, noted as they are read. `every` may hold more names than are `listed`."""

    def __init__(self, what: str, listed: Results, every: Results, recorder: Recorder) -> None:
        self._what, self._listed, self._note = what, listed, recorder.note
        self.every = every

    def __getitem__(self, name: str) -> Value:
        result, words = self.every[name], _in_words(self._what)
        if not isinstance(result, tuple):
            return self._note(
                Readout(result, (self._what, name, None), words, name, self.every._kind)
            )
        return tuple(
            self._note(Readout(part, (self._what, name, i), words, f"{name} along {'xyz'[i]}"))
            for i, part in enumerate(result)
        )

    def __contains__(self, name: object) -> bool:
        return name in self._listed

    def get(self, name: str, default: Value = None) -> Value:
        return self[name] if name in self._listed else default

    def __iter__(self) -> Iterator[str]:
        return iter(self._listed)

    def __len__(self) -> int:
        return len(self._listed)

    def __repr__(self) -> str:
        return repr(self._listed)


def read_curves(measure: Measure, solution: Solution) -> tuple[dict[str, Value], list[str]]:
    """Return a measure's values by curve, and the titles true of them all, the fullest first."""
    recorder = Recorder(solution)
    result = recorder.run(measure)
    if not isinstance(result, Mapping):
        alike = [reading for reading in recorder.readings if _unchanged(reading.value, result)]
        return {"": result}, [reading.title for reading in alike] + [each.what for each in alike]
    names = result.every if isinstance(result, _RecordedResults) else result
    values = {str(name): result[name] for name in names}
    titles = []
    for what in dict.fromkeys(reading.what for reading in recorder.readings):
        read = {id(r.value): r.value for r in recorder.readings if r.what == what}
        # Looking for the very same object spares comparing every pair in a large truss.
        others = [value for value in values.values() if id(value) not in read]
        if all(any(_unchanged(known, value) for known in read.values()) for value in others):
            titles.append(what)
    return values, titles


def _unchanged(reading: Value, result: Value) -> bool:
    """Whether a result is a reading as it was, though perhaps in another unit."""
    if is_quantity(reading) and is_quantity(result) and reading.is_compatible_with(result):
        reading, result = reading.m_as(result.units), result.magnitude
    if isinstance(reading, float) and isinstance(result, float):
        return math.isclose(reading, result, rel_tol=1e-12)
    return False
