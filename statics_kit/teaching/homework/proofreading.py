"""Telling a student whether their answers can be read, with no hint of whether they are right."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Mapping
from typing import Any

from ...errors import InputError, listing
from ...tutor.judging.report import unanswered
from ...tutor.judging.values import complaint
from ...tutor.reading.parsing import Parser, lines_of, plain, without_heading
from ...tutor.reading.responses import Reader, is_formula
from ...tutor.reading.senses import ANY, split_sense
from ...tutor.reading.vocabulary import Vocabulary
from ...values.reading import magnitude_in, quantity
from ...values.registry import is_us
from .guide import GUIDE, Guide

Form = str | int | list[str]  # a unit, a number of equations, or the choices

_ESCAPED = re.compile(r"[\a\b\f\v]|\t(?=an|au|ext|frac|heta|herefore|imes)|\r(?=ho|ight|m\b)")
_BETWEEN_EQUATIONS = re.compile(r"(?:,? and |,\s|(?<!\d),|,(?!\d))(?=[^,]*=)")


def as_typed(response: Any) -> Any:
    r"""Python takes the start of "\theta" for a tab, and that of "\frac" for a new page."""
    if isinstance(response, list | tuple):
        return [as_typed(each) for each in response]
    if not isinstance(response, str):
        return response
    return _ESCAPED.sub(lambda found: "\\" + "abtnvfr"["\a\b\t\n\v\f\r".index(found[0])], response)


def is_blank(response: Any) -> bool:
    if isinstance(response, list | tuple):
        return all(map(is_blank, response))
    return unanswered(response)


def as_list(response: Any) -> list[Any]:
    return list(response) if isinstance(response, list | tuple) else [response]


def as_meant(response: Any, form: Form) -> Any:
    """With equations that share their quotes parted, and a choice spelt as its option is."""
    response = as_typed(response)
    if isinstance(form, list) and isinstance(response, str):
        return _option(response, form)
    texts = [text for text in as_list(response) if not is_blank(text)]
    if not isinstance(form, int) or not all(isinstance(text, str) for text in texts):
        return response
    if len(texts) < form:
        with contextlib.suppress(InputError):
            lines = [str(line) for text in texts for line in lines_of(text)]
            texts = [each for line in lines for each in _BETWEEN_EQUATIONS.split(line)]
    return texts if len(texts) == form else response


def _option(text: str, options: list[str]) -> str:
    def sense(words: str) -> str:
        rest, found = split_sense(f"1 kN {words}")
        return found if rest == "1 kN" else ""

    text = text.strip(" .")
    for spelling in (text, re.sub(r"(?i)^(?:it is )?(?:in |the )?", "", text)):
        if same := [option for option in options if option.casefold() == spelling.casefold()]:
            return same[0]
    # An option of one letter names a point, not compression.
    alike = [option for option in options if option[1:] and sense(option) == sense(text) != ""]
    return alike[0] if len(alike) == 1 else text


def equation_fault(response: Any, count: int) -> str:
    """Why a response is not `count` equations, or nothing if it is."""
    texts = as_list(response)
    if len(texts) != count or any(map(is_blank, texts)):
        return "Give one equation." if count == 1 else f"Give {count} equations, in a list."
    if not all(isinstance(text, str) and "=" in text for text in texts):
        return "Write an equation in quotes, with an = sign."
    return ""


class _AnyName:
    """A notebook that an earlier release issued has no guide, so any word passes for a name."""

    calls = ()

    def name_at(self, text: str, scope: str = "") -> tuple[str, int] | None:
        word = re.match(r"""[^\W\d][\w'"]*|°\w*|['"]""", text)
        return (word[0], word.end()) if word else None

    def whole_name(self, text: str) -> str:
        return ""

    def owner_at(self, text: str) -> tuple[str, int] | None:
        return None


def _check_grammar(text: object) -> None:
    try:
        for step in without_heading(plain(text)).split("⇒"):
            Parser(split_sense(step.strip())[0], _AnyName(), None).sides()
    except InputError as error:
        raise InputError(f"this cannot be read: {error}.") from None


def _read_equations(texts: list[str], guide: Guide | None) -> str:
    lines = [line for text in texts for line in lines_of(text)]
    if guide is None:
        for line in lines:
            _check_grammar(line)
        names = listing(dict.fromkeys(re.findall(r"[^\W\d]\w*_\w+", " ".join(texts))))
        return f"read{f', in {names}' if names else ''}. Check the spelling against the question."
    reader, unknowns = guide.equation_reader(), []
    if len(lines) > len(texts):
        raise InputError("give one equation between each pair of quotes.")
    try:
        for equation in (each for line in lines for each in reader.read(line)[0]):
            unknowns += guide.vocabulary.unknowns_in(reader.terms(equation))
    except InputError as problem:
        raise InputError(reader.complaint(problem)) from None
    return f"read, in {listing(dict.fromkeys(unknowns))}."


def _read_value(response: Any, form: str, part: str, guide: Guide | None) -> str:
    if guide and guide.diagram(part) and isinstance(response, str):
        _read_equations([f"{guide.diagram(part)}(x) = {plain(response).split('=')[-1]}"], guide)
        return "read as a formula."
    if not form and not isinstance(response, str) and is_formula(response):
        return "read as a formula."
    unit = quantity(f"1 {form}").units if form else None
    reader = Reader(unit, False, ANY, Vocabulary(), is_us(unit) if unit else None)
    if guide and not guide.diagram(part):
        reader = guide.value_reader(part, unit)
    text, sense = response, ""
    try:
        if isinstance(response, str):
            text, sense = reader.bare(response)
        reader.responses(response)
    except InputError as problem:
        may_be_formula = isinstance(text, str) and re.search(
            "[*/(^]" if form else "[^-+.\\d]", text
        )
        if guide or not may_be_formula:
            raise InputError(complaint(problem, reader)) from None
        _check_grammar(text)
        return "read as a formula. Check its symbols against the question."
    try:
        magnitude_in(text, unit, part)
    except InputError:
        return "read as a formula."
    return f"read as {f'{quantity(text)} {sense}'.strip()}."


def _read(response: Any, form: Form, part: str, guide: Guide | None) -> str:
    """How a response is read, in words that follow its name. Raises InputError if it is not."""
    if is_blank(response):
        raise InputError("not answered yet.")
    if isinstance(form, str):
        return _read_value(response, form, part, guide)
    if isinstance(form, list):
        if str(response).strip(" .").casefold() not in map(str.casefold, form):
            raise InputError(f"choose {listing(form, 'or')}.")
        return "read."
    fault = equation_fault(response, form)
    if fault:
        raise InputError(fault)
    return _read_equations(as_list(response), guide)


def proofread(names: Mapping[str, Any], /, **wanted: Form) -> None:
    """Print whether each answer among `names` has the form wanted. Issued notebooks call this.

    A form is a unit, a number of equations, or choices. The notebook's guide to each question's
    names is among `names` too. Whatever was typed, it raises only under
    nbgrader's Validate button, which would otherwise say "Success" of a blank notebook.

    >>> proofread({"q1_P": "3 m", "q1_sigma": "9 ksi"}, q1_P="kN", q1_sigma="MPa", q1_moments=1)
    q1_P: '3 m' is not a force. Write it like '48 kN'.
    q1_sigma: read as 9 ksi.
    q1_moments: not answered yet.
    """
    faults = []
    for name, form in wanted.items():
        question, _, part = name.partition("_")
        try:
            packed = names.get(GUIDE + question)
            response = as_meant(names.get(name), form)
            print(f"{name}: {_read(response, form, part, Guide(packed) if packed else None)}")
        except Exception as error:  # an error here would cost the marks for the other parts
            why = error if isinstance(error, InputError) else "this cannot be read as one value."
            faults.append(f"{name}: {why}")
            print(faults[-1])
    if faults and os.environ.get("NBGRADER_EXECUTION") == "validate":
        raise InputError("\n".join(faults))
