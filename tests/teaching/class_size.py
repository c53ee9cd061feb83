"""Is the time to issue and to mark linear in the class?

python -m tests.teaching.class_size [TEMPLATE ...]
python -m tests.teaching.class_size --mark [SIZE ...]
"""

import contextlib
import io
import json
import os
import sys
import tempfile
import time
from pathlib import Path

from statics_kit.teaching.course import find_template, template_names
from statics_kit.teaching.homework.issuing import issue
from statics_kit.teaching.homework.record import Student

from .classroom import Classroom, run
from .helpers import filled_in, right_answers
from .platform_files import Canvas, Person, write_zip


def seconds_to_issue(template, size):
    # Each class has its own ids, so that none gains from what an earlier one left in a cache.
    students = [Student(f"{size}-{n}", "A Student") for n in range(size)]
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        issue(find_template(template), students, Path(out))
        seconds = time.perf_counter() - start
        assert len(list(Path(out).glob("students/*/*/*.ipynb"))) == size
    return seconds


def benchmark(templates=(), small=30, large=300):
    """Print the time a student takes in a large class over that in a small one; 1 is linear."""
    for template in templates or template_names():
        seconds_to_issue(template, 2)  # imports
        few, many = (seconds_to_issue(template, size) for size in (small, large))
        print(
            f"{template}: {small} students {few:.1f} s, {large} students {many:.1f} s, "
            f"ratio per student {(many / large) / (few / small):.2f}",
            flush=True,
        )


def a_class(folder, size):
    """A Canvas class on rigid-bar. Half get a sign wrong, and one in ten computes an answer."""
    people = [Person(1000 * size + n, "Ann", f"Able{n}") for n in range(size)]
    room, files = Classroom("rigid-bar", folder / "out", Canvas(), people), {}
    for n, person in enumerate(people):
        answers = right_answers(room.out, person.id)
        if n % 2:
            answers["q1_P_steel"] = f"-{answers['q1_P_steel']}"
        text = json.dumps(filled_in(room.blank(person), answers))
        if n % 10 == 0:
            text = text.replace("q3_P_A = '", "q3_P_A = str() + '")
        files |= room.files(person, text.encode())
    return room, write_zip(folder / "download.zip", files)


def times_to_mark(size):
    """Seconds of the processor, with its workers', and of the clock, for each of two runs."""
    quiet, times = io.StringIO(), []
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.redirect_stdout(quiet),
        contextlib.redirect_stderr(quiet),
    ):
        room, download = a_class(Path(folder), size)
        for _ in range(2):
            before = os.times()
            assert run("mark", room.out, download) == 0
            spent = [after - first for after, first in zip(os.times(), before, strict=True)]
            times.append((sum(spent[:4]), spent[4]))
        assert [row["total"] for row in room.marks().values()] == ["24", "22"] * (size // 2)
    return times


def benchmark_marking(*sizes):
    """Time is linear if each further student costs the same at every size."""
    times_to_mark(2)  # imports
    fewer = None
    for size in sizes or (30, 120, 240):
        (spent, clock), (again, _) = times_to_mark(size)
        each = (
            f"; {(spent - fewer[1]) / (size - fewer[0]):.3f} s a further student" if fewer else ""
        )
        print(
            f"{size} students: {spent:.1f} s of processor ({clock:.1f} s by the clock), "
            f"and {again:.1f} s to run again{each}",
            flush=True,
        )
        fewer = size, spent


if __name__ == "__main__":
    if sys.argv[1:2] == ["--mark"]:
        benchmark_marking(*map(int, sys.argv[2:]))
    else:
        benchmark(sys.argv[1:])
