"""Judging a student's answers against their numbers, alike for nbgrader and for the kit."""

from __future__ import annotations

import contextlib
import io
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...tutor.judging.equation import Judge
from ...tutor.judging.values import is_diagram, reader_for
from ...tutor.reading.parsing import NEXT_STATEMENT, lines_of
from ..questions.checking import judge_part
from ..questions.parts import Choice, Equation, Part, as_list
from ..questions.variant import Variant
from .assignment import STAMP, Homework, beside, code_of, form_of, load_homework, variable
from .proofreading import as_meant, equation_fault, is_blank
from .record import EVERYONE, MASTER, RECORD, read_record

_HEADED = re.compile(r"\s*\w+\s*=[^=]+=\s*0\s*")  # "MB = 2 R_A - 5 = 0", for want of a Σ key


class Outcome(NamedTuple):
    """How one part was answered. It is stored as a list, so its fields must keep their order."""

    fault: str  # why a response earns nothing, or nothing if it is right
    slips: list[str]  # the rules of the catalogue that explain it
    unread: bool = False  # it could not be read, so it may not be wrong


def mark(names: Mapping[str, object], /, question: int) -> float:
    """Return the marks that the answers among `names` earn, and print a line for each part.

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


@lru_cache(maxsize=4)
def _load(master: Path, notebook: bytes) -> Homework:
    return load_homework(code_of(notebook, str(master)), str(master))


def mark_for(course: Path, folder: str, names: Mapping[str, object], number: int) -> float:
    """Do what `mark` does, for the student whose `folder` is in the homework's folder `course`."""
    course = course.resolve()
    record = read_record(course)
    issued = next((i for i in record if i.folder == folder or i.student == EVERYONE), None)
    if issued is None:
        raise InputError(
            f"mark: nothing was issued to {folder!r}. Name each folder in submitted as it is "
            "named in students."
        )
    id_, numbers = issued.stamp
    if names.get(STAMP) not in (issued.stamp, (id_.casefold(), numbers)):  # as a class notebook has
        print(f"No marks: this is not the notebook that was issued to {folder}.")
        return 0.0
    master = course / MASTER
    with beside(master):
        question = _load(master, master.read_bytes()).questions[number - 1]
        variant = question._variant(issued.numbers[number - 1])
        outcomes = judge_question(variant, number, names)
    total = 0.0
    for (letter, part), outcome in zip(variant.lettered, outcomes.values(), strict=True):
        earned = 0 if outcome.fault else part.marks
        total += earned
        print(f"({letter}) {earned:g} of {part.marks:g}. {outcome.fault}".rstrip())
    return min(total, float(question.marks))


def judge_question(
    variant: Variant, number: int, names: Mapping[str, object]
) -> dict[str, Outcome]:
    """Judge the answers among `names` to one question, and return each outcome by its variable."""
    given = {p.name: as_meant(names.get(variable(number, p)), form_of(p)) for p in variant.parts}
    return {variable(number, part): _outcome(variant, part, given) for part in variant.parts}


def judge_all(variants: Sequence[Variant], names: Mapping[str, object]) -> dict[str, Outcome]:
    outcomes: dict[str, Outcome] = {}
    for number, variant in enumerate(variants, 1):
        outcomes |= judge_question(variant, number, names)
    return outcomes


def right_answers(variants: Sequence[Variant]) -> dict[str, object]:
    """Return what a student who makes no mistake would type for each variable."""
    answers: dict[str, object] = {}
    for number, variant in enumerate(variants, 1):
        for part in variant.parts:
            texts = variant.solved(part)
            answers[variable(number, part)] = texts if len(texts) > 1 else texts[0]
    return answers


def _outcome(variant: Variant, part: Part, given: Mapping[str, object]) -> Outcome:
    """Judge one part. `given` holds the response to each part of its question, by name."""
    response = given[part.name]
    if is_blank(response):
        return Outcome("Not answered.", [])
    responses = {name: as_list(other) for name, other in given.items()}
    if not isinstance(part, Equation):
        responses[part.name] = [response]
    elif fault := equation_fault(response, len(part.examples)):
        # One equation where two were asked for is only incomplete.
        texts = [str(text) for text in as_list(response) if not is_blank(text)]
        is_short = len(texts) < len(part.examples) and all(t.count("=") == 1 for t in texts)
        return Outcome(fault, [], unread=not is_short)
    wrong = [remark for remark in judge_part(variant, part, responses) if not remark.right]
    slips = [rule for remark in wrong for rule in remark.slips]
    unread = bool(wrong) and not _can_be_read(variant, part, response)
    return Outcome(" ".join(remark.text for remark in wrong), slips, unread)


def _can_be_read(variant: Variant, part: Part, response: object) -> bool:
    """Say whether a response can be read as one answer, so that a zero for it is safe."""
    if isinstance(part, Choice):
        return response in list(part.options)
    try:
        if isinstance(part, Equation):
            return all(_is_one_equation(variant, text) for text in as_list(response))
        if any(NEXT_STATEMENT.search(str(text)) for text in as_list(response)):
            return False
        asked = variant.asked(part)
        return is_diagram(asked) or bool(reader_for(asked).responses(response))
    except InputError:
        return False


def _is_one_equation(variant: Variant, text: str) -> bool:
    lines = lines_of(text)
    if len(lines) != 1 or _HEADED.fullmatch(text):
        return False
    failure = Judge(variant.tutored).line(lines[0]).failure
    return failure is None or failure.kind != "unreadable"
