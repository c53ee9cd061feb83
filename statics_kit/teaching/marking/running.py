"""Running a student's code, which is done only to get an answer that it computes."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

from ...errors import InputError
from ..homework.assignment import notebook_names
from ..homework.proofreading import is_blank
from ..homework.reading import Answers, Transcript, as_response
from .confinement import confine
from .download import shown
from .worker import Limits, Stopped, Worker

# How a hindrance starts if installing a library may remove it. The files in marked/ have no other
# record of that, so these words must not change.
LACKING = "its code met"
_names = notebook_names()  # in the worker


class Computed(NamedTuple):
    """What a notebook's code gave. It is stored as a list, so its fields must keep their order."""

    values: Answers
    # Why the rest may be missing through no fault of the answers themselves, if they may.
    hindrance: str
    stumbled: bool = False  # a statement failed, which may have left a variable as it was before


def compute(reading: Transcript, limits: Limits, private: Sequence[str]) -> Computed:
    """Run a notebook's code in a confined worker, and return the answers that it computes.

    It is like Run All, but goes on after an error, and stops once it has the answers. One that
    fails is tried again at the end, since its working may be in a cell below it.
    """
    values: Answers = {}
    hindrance, stumbled = "", False
    wanted, program = set(reading.computed), reading.program
    answering = [place for place, (_, names) in enumerate(program) if wanted.intersection(names)]
    with Worker(limits, private=True) as worker:
        worker.call(confine, limits, private)
        worker.start_clock()
        for turn, place in enumerate([*range(len(program)), *answering]):
            if turn > answering[-1]:
                wanted -= values.keys()
            if not wanted:
                break
            try:
                found, refused = worker.call(_run, *program[place])
                found, stumbled = found or {}, stumbled or found is None
                values |= {name: as_response(found[name]) for name in wanted if name in found}
                hindrance = hindrance or shown(refused)
            except (InputError, TypeError, ValueError, RecursionError) as error:  # or a false reply
                unfinished = {name for _, names in program[turn:] for name in names}
                values = {name: value for name, value in values.items() if name not in unfinished}
                hindrance = str(error) if isinstance(error, Stopped) else "it went wrong"
                return Computed(values, hindrance)
    return Computed(values, hindrance, stumbled)


def _run(statement: str, names: Sequence[str]) -> tuple[Answers | None, str]:
    """Run a statement in the worker. Return its answers (None if it fails), and any hindrance."""
    try:
        exec(compile(statement, "notebook", "exec", dont_inherit=True), _names)
    except MemoryError:
        return None, "it ran out of memory"
    except (ImportError, OSError, EOFError) as error:  # it may well have worked for the student
        return None, f"{LACKING} {type(error).__name__} here"
    except BaseException:
        return None, ""
    found = {}
    for name in names:
        with contextlib.suppress(Exception):
            value = as_response(_plain(_names[name]))
            if not is_blank(value):
                found[name] = value
    return found, ""


def _plain(value: Any) -> object:
    """Return a NumPy number or a quantity as a student would have typed it."""
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        size = _plain(value.magnitude)
        size = size if isinstance(size, float) else f"({size})"
        return f"{size} {value.units:~C}"
    if getattr(value, "shape", None) in ((), (1,)):
        return value.item()
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return float(value) if is_number else value
