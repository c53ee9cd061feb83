"""How long a learner waits for a verdict, on every exercise of the lessons."""

import contextlib
import statistics
import tempfile
import time

from ..lessons.test_lessons import PATHS, displayed, exercises_in
from .timing import Row

LIMIT = 300  # milliseconds


def _spoilt(answer):
    """Wrong, and by no known slip, so that every rule is tried."""
    left, equals, right = answer.partition("=")
    if equals:
        return f"1.137({left}) = {right}"
    size, _, unit = answer.replace("\u00a0", " ").partition(" ")
    return f"1.137({size}) {unit}"


def _waits(view):
    for task in view._exercise.tasks:
        for box, answer in zip(view.boxes[task.name], task.solved(), strict=False):
            for text in [answer] if task.choices else [_spoilt(answer), answer]:
                start = time.perf_counter()
                box.field.value = text
                view.check(task.name)
                yield 1000 * (time.perf_counter() - start)


def checking():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        waits = [
            w for path in PATHS for view in exercises_in(displayed(path)) for w in _waits(view)
        ]
    for which, wait in (("median", statistics.median(waits)), ("slowest", max(waits))):
        work = f"Checking an answer in a lesson, {which} of {len(waits)}"
        ratio = f"{wait / LIMIT:.2f}×"
        yield Row(work, f"{wait:.3g} ms", f"{LIMIT} ms", ratio, "under 1×", wait < LIMIT)
