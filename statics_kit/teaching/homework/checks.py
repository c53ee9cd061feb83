"""What must be true of a template before anything is issued from it."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...errors import InputError
from ...files import add_missing
from ...tutor.prose import FORMULA, mathml
from ..questions.variant import Variant
from .assignment import Homework
from .marking import judge_all
from .master import beside, load_homework
from .notebooks import form_of, parts_of
from .reading import read_notebook
from .record import MASTER, Issued


def check_formulas(homework: Homework, variants: Sequence[Variant]) -> None:
    texts = {"Homework": [homework.title, homework.text]}
    for variant in variants:
        own = texts.setdefault(variant.question.problem.tool, [])
        own += [variant.question.title, variant.text]
        for part in variant.question.parts:
            own += [variant.prompt(part), *variant.notes(part)]
    for where, each in texts.items():
        for formula in FORMULA.findall("\n".join(each)):
            try:
                mathml(formula)
            except InputError as error:
                raise InputError(f"{where}: {error}") from None


def prove(code: list[str], bundled: Mapping[str, bytes], issued: Issued, notebook: bytes) -> None:
    """Mark one right notebook, with no more of the template than the folder is going to hold."""
    with tempfile.TemporaryDirectory() as scratch:
        add_missing(Path(scratch), bundled)
        try:
            with beside(Path(scratch, MASTER)):
                homework = load_homework(code, MASTER)
                forms = {name: form_of(part) for name, part in parts_of(homework).items()}
                answers = read_notebook(notebook, forms).answers
                outcomes = judge_all(homework._variants(issued.numbers), answers)
        except InputError as error:
            reason = str(error).replace(f"{Path(scratch, MASTER)}, ", "")
            raise InputError(
                f"The template could not be marked away from its own folder: {reason} Nothing was "
                "written. Keep its files in that folder, and open them by a path like 'data.csv'."
            ) from None
    for name, outcome in outcomes.items():
        if outcome.fault:
            raise InputError(
                f"The key's own answer to {name}, {answers.get(name)!r}, would earn nothing: "
                f"{outcome.fault} Nothing was written. Does the template give the same problem "
                "every time that it is run?"
            )


def problems(homework: Homework, variants: Sequence[Variant]) -> list[object]:
    """All that a correction must leave as it is: the structures, and what is to be handed in."""
    forms = {name: form_of(part) for name, part in parts_of(homework).items()}
    wanted = {name: bool(form) if isinstance(form, str) else form for name, form in forms.items()}
    structures = [([v.given[n] for n in v.numbers], v.figure, repr(v.solution)) for v in variants]
    return [homework.name, list(wanted.items()), structures]
