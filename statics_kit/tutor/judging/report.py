"""Feedback as a notebook shows it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...drawing.page import html_text
from ...drawing.styles import GREEN, GREY, RED
from ..slips.catalogue import ALSO

_MARKS = {True: ("✓", GREEN), False: ("✗", RED), None: ("○", GREY)}


class Remark(NamedTuple):
    """What is said about one answer."""

    right: bool | None  # None if there is nothing to judge yet
    text: str
    slips: tuple[str, ...] = ()  # the rules of the catalogue that it names
    puzzling: bool = False  # it was read, and is wrong, but nothing explains why

    def labelled(self, label: str) -> Remark:
        return self._replace(text=f"{label}: {self.text}")

    def html(self) -> str:
        mark, colour = _MARKS[self.right]
        text = html_text(self.text).replace(f" {ALSO}", f"<br>{ALSO}")  # a line for each slip
        return f'<div><b style="color:{colour}">{mark}</b> {text}</div>'


def unanswered(answer: object) -> bool:
    """Whether an answer is None, or blank, or still the three dots that held its place."""
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip(" ."))


class Feedback:
    """Remarks on some answers. It is true in an `if` or an `assert` only if all are right."""

    def __init__(self, remarks: Sequence[Remark]) -> None:
        self._remarks = tuple(remarks)

    @property
    def slips(self) -> list[str]:
        """The short name of each slip that it recognised."""
        return [rule for remark in self._remarks for rule in remark.slips]

    def __bool__(self) -> bool:
        return bool(self._remarks) and all(remark.right for remark in self._remarks)

    def __repr__(self) -> str:
        return "\n".join(f"{_MARKS[remark.right][0]} {remark.text}" for remark in self._remarks)

    def _repr_html_(self) -> str:
        return "".join(remark.html() for remark in self._remarks)
