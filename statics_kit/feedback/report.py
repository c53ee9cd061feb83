"""Feedback as a notebook shows it."""

from __future__ import annotations

from collections.abc import Sequence

from ..drawing.canvas.page import html_text
from ..drawing.canvas.styles import GREEN, GREY, RED

# Whether it is right (None if there is nothing to judge yet), and what to say.
Remark = tuple[bool | None, str]
_MARKS = {True: ("✓", GREEN), False: ("✗", RED), None: ("○", GREY)}


def unanswered(answer: object) -> bool:
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip(" ."))


class Feedback:
    """Remarks on some answers. It is true in an `if` or an `assert` only if all are right."""

    def __init__(self, remarks: Sequence[Remark]) -> None:
        self._remarks = tuple(remarks)

    def __bool__(self) -> bool:
        return bool(self._remarks) and all(right for right, _ in self._remarks)

    def __repr__(self) -> str:
        return "\n".join(f"{_MARKS[right][0]} {text}" for right, text in self._remarks)

    def _repr_html_(self) -> str:
        line = '<div><b style="color:{1}">{0}</b> {2}</div>'.format
        return "".join(line(*_MARKS[right], html_text(text)) for right, text in self._remarks)
