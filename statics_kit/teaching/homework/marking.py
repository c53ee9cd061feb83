"""The test that nbgrader runs on each question, against the numbers of whoever handed it in."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..questions.checking import judge_part
from ..questions.parts import Equation, Part
from ..questions.variant import Variant
from .master import load_homework
from .notebooks import STAMP, variable
from .proofreading import as_list, equation_fault, is_blank
from .record import EVERYONE, MASTER, RECORD, read_record

_load = lru_cache(maxsize=4)(load_homework)


def mark(names: Mapping[str, Any], /, question: int) -> float:
    """The marks that the answers among `names` earn, with a line printed for each part.

    nbgrader's hidden tests call this. It runs them in `autograded/STUDENT/HOMEWORK`, and that
    folder, not anything in the notebook, says whose numbers to use.

    >>> mark({}, question=1)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    statics_kit.errors.InputError: mark: there is no issued.json three folders up. ...
    """
    from IPython import get_ipython

    # A student's own code may have changed the working folder since the kernel started.
    here = Path(getattr(get_ipython(), "starting_dir", None) or Path.cwd())
    course = here.parent.parent.parent
    if not (course / RECORD).is_file():
        raise InputError(
            f"mark: there is no {RECORD} three folders up. Run nbgrader autograde in the folder "
            "that statics-kit homework wrote."
        )
    # nbgrader gives nothing for a cell that writes to stderr, even a library's warning.
    with contextlib.redirect_stderr(io.StringIO()):
        return mark_for(course, here.parent.name, names, question)


def mark_for(course: Path, folder: str, names: Mapping[str, Any], number: int) -> float:
    record = read_record(course)
    issued = next((i for i in record if i.folder == folder or i.student == EVERYONE), None)
    if issued is None:
        raise InputError(
            f"mark: nothing was issued to {folder!r}. Name each folder in submitted as it is "
            "named in students."
        )
    if names.get(STAMP) != issued.stamp:
        print(f"No marks: this is not the notebook that was issued to {folder}.")
        return 0.0
    homework = _load((course / MASTER).read_bytes(), MASTER)
    variant = homework.questions[number - 1]._variant(issued.numbers[number - 1])
    given = {part.name: names.get(variable(number, part)) for _, part in variant.lettered}
    total = 0.0
    for letter, part in variant.lettered:
        fault = _fault(variant, part, given)
        total += (earned := 0 if fault else part.marks)
        print(f"({letter}) {earned:g} of {part.marks:g}. {fault}".rstrip())
    return min(total, float(variant.question.marks))


def _fault(variant: Variant, part: Part, given: Mapping[str, Any]) -> str:
    """Why a response earns nothing, or nothing if it is right."""
    if is_blank(response := given[part.name]):
        return "Not answered."
    responses = {name: as_list(other) for name, other in given.items()}
    if not isinstance(part, Equation):
        responses[part.name] = [response]
    elif fault := equation_fault(response, len(part.examples)):
        return fault
    remarks = judge_part(variant, part, responses)
    return " ".join(remark.text for remark in remarks if not remark.right)
