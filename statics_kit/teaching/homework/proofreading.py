"""Telling a student whether their answers can be read, with no hint of whether they are right."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...errors import InputError, listing
from ...feedback.parsing import Parser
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


def _any_word(text: str) -> tuple[str, int] | None:
    word = re.match(r"[^\W\d][\w'{}]*|°\w*", text)
    return (word[0], word.end()) if word else None


def _read_equations(texts: list[str]) -> str:
    """Their grammar only: the notebook holds no model, against which to look up the names."""
    try:
        for text in texts:
            Parser(_any_word, (), None).sides(text)
    except InputError as error:
        return f"this cannot be read: {error}."
    names = dict.fromkeys(re.findall(r"[^\W\d]\w*_\w+", " ".join(texts)))
    return f"read{', in ' * bool(names)}{listing(names)}. Check the spelling against the question."


def proofread(names: Mapping[str, Any], /, **wanted: str | int) -> None:
    """Print whether each answer among `names` has the form wanted. Issued notebooks call this.

    A form is a unit, or a number of equations. It never raises, whatever was typed.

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
        else:
            try:
                magnitude_in(response, quantity(f"1 {form}").units if form else None, name)
                print(f"{name}: read as {quantity(response)}.")
            except InputError as error:
                print(error)
            except Exception:  # an error here would cost the marks for the other parts
                print(f"{name}: this cannot be read as one value.")
