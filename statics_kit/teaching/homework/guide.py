"""A reading guide: the names in a question, without their values.

An issued notebook holds no model. It holds this instead, so that its check cell reads an answer
just as the marker will. A guide is JSON, packed with LZMA and Base64. Issued notebooks store it, so
its fields may be added to but never changed.
"""

from __future__ import annotations

import base64
import json
import lzma
from typing import TYPE_CHECKING, Any

from ...tutor.judging.equation import name_working
from ...tutor.judging.values import DIAGRAM_LETTERS, is_diagram, reader_for
from ...tutor.reading.evaluating import EquationReader
from ...tutor.reading.responses import Reader
from ...tutor.reading.senses import ANY
from ...tutor.reading.vocabulary import Diagram, Meaning, Vocabulary
from ...values.kinds import FORCE, LENGTH, TEMPERATURE, PhysicalQuantity
from ..questions.parts import Answer, Find

if TYPE_CHECKING:
    from ...tutor.kinds.problem import TutoredProblem
    from ..questions.variant import Variant

GUIDE = "_guide_"  # a notebook keeps the guide to question 1 in _guide_q1
Fields = dict[str, Any]
_FLAGS = ("known", "varies", "symmetric", "worked")
_LISTS = ("examples", "symbols", "owners", "points", "spellings", "by_letter")
_packed: dict[str, str] = {}  # most students share a guide, and a working is slow to write


def guide_for(variant: Variant) -> str:
    """The packed guide to one student's question."""
    solution = variant.solution
    subject = type(solution._subject)(solution, solution._analysis)  # a copy, to gain names
    parts = {}
    for part in variant.question.parts:
        if isinstance(part, Answer | Find):
            parts[part.name] = _how_to_read(variant, part)
    key = json.dumps([_names(subject), parts])
    if key not in _packed:
        name_working(subject, None)
        text = json.dumps(_names(subject) | {"parts": parts})
        _packed[key] = base64.b64encode(lzma.compress(text.encode())).decode()
    return _packed[key]


def _names(subject: TutoredProblem) -> Fields:
    vocabulary = subject.vocabulary
    names: dict[str, Fields] = {}
    for name, meaning in vocabulary.meanings.items():
        names[name] = {flag: bool(getattr(meaning, flag)) for flag in _FLAGS}
        names[name]["printed"] = vocabulary.printed[name]
        names[name]["dimension"] = meaning.kind.dimension if meaning.kind is not None else None
        names[name]["result"] = _result(meaning.result)
        names[name]["senses"] = subject.senses_of(name)
    diagrams = {name: diagram.kind.dimension for name, diagram in vocabulary.diagrams.items()}
    lists = {name: getattr(vocabulary, name) for name in _LISTS}
    return {"names": names, "diagrams": diagrams, "us": subject.us, **lists}


def _how_to_read(variant: Variant, part: Answer | Find) -> Fields:
    asked = variant.asked(part)
    if asked.source and is_diagram(asked):
        return {"diagram": DIAGRAM_LETTERS[asked.source[0]]}
    reader = reader_for(asked)
    how = {"formula": reader.formula, "senses": reader.senses, "us": reader.us, "axis": reader.axis}
    how |= {"result": _result(reader.result), "parts": list(map(str, reader.parts))}
    return how | {"named": asked.subject is not None}


def _result(result: tuple[str, Any] | None) -> list[str | None] | None:
    """A result's kind and its owner. A position is no name, so it is left unsaid."""
    if result is None:
        return None
    what, owner = result
    return [what, owner if owner is None or isinstance(owner, str) else "somewhere"]


class Guide:
    """A guide that has been unpacked, and makes the marker's own readers."""

    def __init__(self, packed: str) -> None:
        self.fields = fields = json.loads(lzma.decompress(base64.b64decode(packed)))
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
        names = self.fields["names"]
        return EquationReader(
            self.vocabulary, self.fields["us"], lambda name: names[name].get("senses", ANY)
        )

    def diagram(self, part: str) -> str:
        """The letter of the diagram that a part asks for, or nothing if it asks for a value."""
        return str(self.fields["parts"][part].get("diagram", ""))

    def value_reader(self, part: str, unit: Any) -> Reader:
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
