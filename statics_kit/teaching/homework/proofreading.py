"""Telling a student whether their answers can be read, with no hint of whether they are right.

An issued notebook holds no model. It holds a guide instead: the names in a question, without their
values, by which its check cell reads an answer just as the marker will. A guide is JSON, packed
with LZMA and Base64. Issued notebooks store it, so its fields may be added to but never changed.
"""

from __future__ import annotations

import base64
import contextlib
import json
import lzma
import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ...errors import InputError, listing
from ...tutor.judging.equation import name_working
from ...tutor.judging.report import unanswered
from ...tutor.judging.values import DIAGRAM_LETTERS, complaint, is_diagram, reader_for
from ...tutor.kinds.problem import TutoredProblem
from ...tutor.reading.evaluating import EquationReader
from ...tutor.reading.parsing import Parser, lines_of, plain, without_heading
from ...tutor.reading.responses import Reader, is_formula
from ...tutor.reading.senses import ANY, split_sense
from ...tutor.reading.vocabulary import Diagram, Meaning, Vocabulary
from ...values.kinds import FORCE, LENGTH, TEMPERATURE, PhysicalQuantity
from ...values.reading import Value, magnitude_in, quantity
from ...values.registry import is_us
from ..questions.parts import Answer, Find, as_list
from ..questions.variant import Variant
from .assignment import Form
from .record import Fields

if TYPE_CHECKING:
    from pint import Unit

GUIDE = "_guide_"  # a notebook keeps the guide to question 1 in _guide_q1
_FLAGS = ("known", "varies", "symmetric", "worked")
_LISTS = ("examples", "symbols", "owners", "points", "spellings", "by_letter")
_packed: dict[str, str] = {}  # most students share a guide, and a working is slow to write
_ESCAPED = re.compile(r"[\a\b\f\v]|\t(?=an|au|ext|frac|heta|herefore|imes)|\r(?=ho|ight|m\b)")
_BETWEEN_EQUATIONS = re.compile(r"(?:,? and |,\s|(?<!\d),|,(?!\d))(?=[^,]*=)")


def guide_for(variant: Variant) -> str:
    """Return the packed guide to one student's question."""
    solution = variant.solution
    problem = type(variant.tutored)(solution, solution._analysis)  # a copy, to gain names
    values = [part for part in variant.parts if isinstance(part, Answer | Find)]
    parts = {part.name: _how_to_read(variant, part) for part in values}
    key = json.dumps([_names(problem), parts])
    if key not in _packed:
        name_working(problem, None)
        _packed[key] = packed(json.dumps(_names(problem) | {"parts": parts}))
    return _packed[key]


def packed(text: str) -> str:
    """Compress some text into letters and digits that a notebook's cell can hold."""
    return base64.b64encode(lzma.compress(text.encode())).decode()


def _names(problem: TutoredProblem) -> Fields:
    """Describe every name that a student may type in a problem, but not its value."""
    vocabulary = problem.vocabulary
    names: dict[str, Fields] = {}
    for name, meaning in vocabulary.meanings.items():
        names[name] = {flag: bool(getattr(meaning, flag)) for flag in _FLAGS}
        names[name]["printed"] = vocabulary.printed[name]
        names[name]["dimension"] = meaning.kind.dimension if meaning.kind is not None else None
        names[name]["result"] = _result(meaning.result)
        names[name]["senses"] = problem.senses_of(name)
    diagrams = {name: diagram.kind.dimension for name, diagram in vocabulary.diagrams.items()}
    lists = {name: getattr(vocabulary, name) for name in _LISTS}
    # These two are filled in no fixed order, and a later run must write the same notebook.
    lists |= {name: dict(sorted(lists[name].items())) for name in ("spellings", "by_letter")}
    return {"names": names, "diagrams": diagrams, "us": problem.us, **lists}


def _how_to_read(variant: Variant, part: Answer | Find) -> Fields:
    """Describe the reader that the marker will use for one part's value."""
    asked = variant.asked(part)
    if asked.source and is_diagram(asked):
        return {"diagram": DIAGRAM_LETTERS[asked.source[0]]}
    reader = reader_for(asked)
    how = {"formula": reader.formula, "senses": reader.senses, "us": reader.us, "axis": reader.axis}
    how |= {"result": _result(reader.result), "parts": list(map(str, reader.parts))}
    return how | {"named": asked.problem is not None}


def _result(result: tuple[str, object] | None) -> list[str | None] | None:
    """Return a result's kind and its owner. A position is no name, so it is left unsaid."""
    if result is None:
        return None
    what, owner = result
    return [what, owner if owner is None or isinstance(owner, str) else "somewhere"]


class Guide:
    """A guide that has been unpacked, and makes the marker's own readers."""

    def __init__(self, text: str) -> None:
        self.fields = fields = json.loads(lzma.decompress(base64.b64decode(text)))
        self.vocabulary = vocabulary = Vocabulary()
        for name in _LISTS:
            setattr(vocabulary, name, fields[name])
        vocabulary.longest = max(map(len, vocabulary.spellings))
        for name, each in fields["names"].items():
            result = tuple(each["result"]) if each["result"] else None
            flags = {flag: each[flag] for flag in _FLAGS}
            meaning = Meaning(_kind(each["dimension"]), _no_value, result=result, **flags)
            vocabulary.meanings[name], vocabulary.printed[name] = meaning, tuple(each["printed"])
        for name, dimension in fields["diagrams"].items():
            vocabulary.diagrams[name] = Diagram(_kind(dimension) or PhysicalQuantity(), _no_value)

    def equation_reader(self) -> EquationReader:
        names, us = self.fields["names"], self.fields["us"]
        return EquationReader(self.vocabulary, us, lambda name: names[name].get("senses", ANY))

    def diagram(self, part: str) -> str:
        """Return the letter of the diagram that a part asks for, or nothing if it wants a value."""
        return str(self.fields["parts"][part].get("diagram", ""))

    def value_reader(self, part: str, unit: Unit | None) -> Reader:
        how = self.fields["parts"][part]
        vocabulary = self.vocabulary if how["named"] else Vocabulary()
        reader = Reader(unit, how["formula"], how["senses"], vocabulary, how["us"])
        result = tuple(how["result"]) if how["result"] else None
        return reader._replace(result=result, axis=how["axis"], parts=how["parts"])


def _kind(dimension: list[int] | None) -> PhysicalQuantity | None:
    if dimension is None:
        return None
    force, length, temperature = dimension
    return FORCE**force * LENGTH**length * TEMPERATURE**temperature


def _no_value(*_: object) -> float:
    raise LookupError("a guide holds no values")


def as_typed(response: object) -> object:
    r"""Put back the backslashes that Python took: it reads the start of "\theta" as a tab."""
    if isinstance(response, list | tuple):
        return [as_typed(each) for each in response]
    if not isinstance(response, str):
        return response
    return _ESCAPED.sub(lambda found: "\\" + "abtnvfr"["\a\b\t\n\v\f\r".index(found[0])], response)


def is_blank(response: object) -> bool:
    if isinstance(response, list | tuple):
        return all(map(is_blank, response))
    return unanswered(response)


def as_meant(response: object, form: Form) -> object:
    """Return a response with each equation in a text of its own, or a choice as it is listed."""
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
    """Return the option that some text means, as "T" means "tension", or else the text itself."""

    def sense(words: str) -> str:
        rest, found = split_sense(f"1 kN {words}")
        return found if rest == "1 kN" else ""

    text = text.strip(" .")
    for spelling in (text, re.sub(r"(?i)^(?:it is )?(?:in |the )?", "", text)):
        for option in options:
            if option.casefold() == spelling.casefold():
                return option
    # An option of one letter names a point, not compression.
    alike = [option for option in options if option[1:] and sense(option) == sense(text) != ""]
    return alike[0] if len(alike) == 1 else text


def equation_fault(response: object, count: int) -> str:
    """Say why a response is not `count` equations. If it is, the text is empty."""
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
    """Refuse text that could not be read whatever its names mean."""
    try:
        for step in without_heading(plain(text)).split("⇒"):
            Parser(split_sense(step.strip())[0], _AnyName(), None).sides()
    except InputError as error:
        raise InputError(f"this cannot be read: {error}.") from None


def _read_equations(texts: list[str], guide: Guide | None) -> str:
    """Say which unknowns some equations are read in, or raise InputError."""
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
        for line in lines:
            for equation in reader.read(line)[0]:
                unknowns += guide.vocabulary.unknowns_in(reader.terms(equation))
    except InputError as problem:
        raise InputError(reader.complaint(problem)) from None
    return f"read, in {listing(dict.fromkeys(unknowns))}."


def _read_value(response: Value, form: str, part: str, guide: Guide | None) -> str:
    """Say how a value is read, or raise InputError. `form` is the key's unit."""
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
        # With no guide, a formula's symbols are unknown, so only its grammar can be checked.
        sign_of_formula = "[*/(^]" if form else r"[^-+.\d]"
        if guide or not isinstance(text, str) or not re.search(sign_of_formula, text):
            raise InputError(complaint(problem, reader)) from None
        _check_grammar(text)
        return "read as a formula. Check its symbols against the question."
    try:
        magnitude_in(text, unit, part)
    except InputError:
        return "read as a formula."
    # Marking finds this sentence in a notebook's saved output, so its form must not change.
    return f"read as {f'{quantity(text)} {sense}'.strip()}."


def _read(response: object, form: Form, part: str, guide: Guide | None) -> str:
    """Say how a response is read, in words that follow its name, or raise InputError."""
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


def proofread(names: Mapping[str, object], /, **wanted: Form) -> None:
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
            print(f"{name}: {_read(response, form, part, Guide(str(packed)) if packed else None)}")
        except Exception as error:  # an error here would cost the marks for the other parts
            why = error if isinstance(error, InputError) else "this cannot be read as one value."
            faults.append(f"{name}: {why}")
            print(faults[-1])
    if faults and os.environ.get("NBGRADER_EXECUTION") == "validate":
        raise InputError("\n".join(faults))
