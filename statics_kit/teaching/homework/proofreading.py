"""Telling a student whether their answers can be read, with no hint of whether they are right."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...errors import InputError, listing
from ...feedback.reading.parsing import Parser
from ...feedback.reading.responses import is_formula
from ...feedback.reading.senses import split_sense
from ...feedback.reading.spelling import lines_of, plain, without_heading
from ...feedback.report import unanswered
from ...values.reading import magnitude_in, quantity


def is_blank(response: Any) -> bool:
    if isinstance(response, list | tuple):
        return all(map(is_blank, response))
    return unanswered(response)


def as_list(response: Any) -> list[Any]:
    return list(response) if isinstance(response, list | tuple) else [response]


def equation_fault(response: Any, count: int) -> str:
    """Why a response is not `count` equations, or nothing if it is."""
    texts = as_list(response)
    if len(texts) != count or any(map(is_blank, texts)):
        return "Give one equation." if count == 1 else f"Give {count} equations, in a list."
    if not all(isinstance(text, str) and "=" in text for text in texts):
        return "Write an equation in quotes, with an = sign."
    return ""


class _AnyName:
    """The notebook holds no model, against which to look up the names."""

    calls = ()

    def name_at(self, text: str, scope: str = "") -> tuple[str, int] | None:
        word = re.match(r"""[^\W\d][\w'"]*|°\w*|['"]""", text)
        return (word[0], word.end()) if word else None

    def owner_at(self, text: str) -> tuple[str, int] | None:
        return None


def _read_equations(texts: list[str]) -> str:
    """Their grammar only."""
    try:
        for line in (line for text in texts for line in lines_of(text)):
            for step in without_heading(plain(line)).split("⇒"):
                Parser(split_sense(step.strip())[0], _AnyName(), None).sides()
    except InputError as error:
        return f"this cannot be read: {error}."
    names = listing(dict.fromkeys(re.findall(r"[^\W\d]\w*_\w+", " ".join(texts))))
    return f"read{', in ' + names if names else ''}. Check the spelling against the question."


def _read_value(response: Any, form: str, name: str) -> str:
    unit, text, sense = quantity(f"1 {form}").units if form else None, response, ""
    if isinstance(response, str):
        text = plain(response).split("=")[-1].strip()
        if unit is None or "[temperature]" not in unit.dimensionality:
            text, sense = split_sense(text)
    try:
        magnitude_in(text, unit, name)
    except InputError as error:
        # Whether a formula's symbols are the question's is for the marking to say.
        if not (
            (isinstance(text, str) and re.search(r"[*/(^]", text))
            or (not form and is_formula(text))
        ):
            return str(error)
        if isinstance(text, str):
            Parser(text, _AnyName(), None).sides()
        return f"{name}: read as a formula. Check its symbols against the question."
    return f"{name}: read as {f'{quantity(text)} {sense}'.strip()}."


def proofread(names: Mapping[str, Any], /, **wanted: str | int | list[str]) -> None:
    """Print whether each answer among `names` has the form wanted. Issued notebooks call this.

    A form is a unit, a number of equations, or choices. It never raises, whatever was typed.

    >>> proofread({"q1_P": "3 m", "q1_sigma": "9 ksi"}, q1_P="kN", q1_sigma="MPa", q1_moments=1)
    q1_P: '3 m' is not a force. Write it like '48 kN'.
    q1_sigma: read as 9 ksi.
    q1_moments: not answered yet.
    """
    for name, form in wanted.items():
        response: Any = names.get(name)
        if is_blank(response):
            print(f"{name}: not answered yet.")
        elif isinstance(form, int):
            remark = equation_fault(response, form) or _read_equations(as_list(response))
            print(f"{name}: {remark}")
        elif isinstance(form, list):
            known = str(response).strip(" .").casefold() in map(str.casefold, form)
            print(f"{name}: {'read' if known else 'choose ' + listing(form, 'or')}.")
        else:
            try:
                print(_read_value(response, form, name))
            except Exception:  # an error here would cost the marks for the other parts
                print(f"{name}: this cannot be read as one value.")
