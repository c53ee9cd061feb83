"""What a lesson keeps folded until its reader asks. It is plain HTML, and needs no kernel."""

from __future__ import annotations

from collections.abc import Mapping
from string import ascii_uppercase

from ..drawing.page import html_text
from ..errors import InputError, checked
from ..parts.part import check_choice
from ..tutor.hints import details
from ..tutor.prose import markdown

_CHOICE = "margin:4px 0;padding:4px 10px;border:1px solid #999;border-radius:4px;cursor:pointer"


@checked
class Prediction:
    """A question to answer before trying it. Choosing an answer unfolds the explanation.

    `options` gives each answer a word on why it fails, or for the `right` one, why it holds.
    `explanation` follows either. All are plain text, as in a `Question`.

    >>> Prediction(
    ...     "One of two wires is made thicker. Its force:",
    ...     {"rises": "Statics has already fixed it.", "stays the same": ""},
    ...     right="stays the same",
    ...     explanation="Two equations fix two forces.",
    ... )
    Predict: One of two wires is made thicker. Its force:
    A. rises
    B. stays the same
    """

    def __init__(
        self, question: str, options: Mapping[str, str], *, right: str, explanation: str
    ) -> None:
        if not isinstance(options, Mapping) or not 2 <= len(options) <= len(ascii_uppercase):
            raise InputError(
                "Prediction, options: give a dictionary of two or more answers, each with a word "
                "on why it fails."
            )
        check_choice(right, tuple(options), "Prediction, right")
        self._question, self._right, self._explanation = question, right, explanation
        self._options = list(zip(ascii_uppercase, options.items(), strict=False))

    def __repr__(self) -> str:
        answers = (f"{letter}. {answer}" for letter, (answer, _) in self._options)
        return "\n".join([f"Predict: {' '.join(self._question.split())}", *answers])

    def _repr_markdown_(self) -> str:
        blocks = [f"**Predict.** {markdown(self._question)} *Click your answer.*"]
        for letter, (answer, why) in self._options:
            verdict = "✓ Yes." if answer == self._right else "✗ No."
            body = f"**{verdict}** {markdown(why)}\n\n{markdown(self._explanation)}"
            blocks.append(details(f"<b>{letter}.</b> {markdown(answer)}", body, _CHOICE))
        return "\n\n".join(blocks)


@checked
class Folded:
    """A working, a solution or a drawing, shown only when its `title` is clicked.

    >>> rod = sk.Axial([sk.Bar("AB")], fixed=["A"], loads={"B": 5})
    >>> Folded("The working", rod.solve().working())
    The working
    """

    def __init__(self, title: str, contents: object) -> None:
        show = getattr(contents, "_repr_markdown_", None) or getattr(contents, "_repr_html_", None)
        if show is None:
            raise InputError("Folded, contents: give a working, a solution or a drawing.")
        self._title, self._show = title, show

    def __repr__(self) -> str:
        return self._title

    def _repr_markdown_(self) -> str:
        return details(f"<b>{html_text(self._title)}</b> (click to unfold)", self._show())
