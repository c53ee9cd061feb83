"""Is the time to issue homework linear in the class? `python -m tests.teaching.class_size`."""

import sys
import tempfile
import time
from pathlib import Path

from statics_kit.teaching.course import find_template, template_names
from statics_kit.teaching.homework.issuing import issue
from statics_kit.teaching.homework.roster import Student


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


if __name__ == "__main__":
    benchmark(sys.argv[1:])
