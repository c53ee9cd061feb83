"""The widgets that an exercise is made of."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import anywidget
import ipywidgets as widgets
import traitlets

from ..explore.cells import KERNEL_SCRIPT
from .judging.report import Remark

_LATE = 4.0  # seconds after Enter in which the last keys typed may still arrive
_NOTICE_SCRIPT = Path(__file__).with_name("browser") / "notice.js"


class Panel(widgets.HTML):
    """Some HTML in the kit's style, and in that of any other classes of the style sheet."""

    def __init__(self, *classes: str, html: str = "") -> None:
        super().__init__(html, _dom_classes=("sk", *classes))

    def show(self, html: str) -> None:
        self.value = html

    def add(self, html: str) -> None:
        self.value += html


def button(words: str, act: Callable[[], None]) -> widgets.Button:
    made = widgets.Button(description=words, tooltip="", layout={"width": "auto"})
    made.on_click(lambda _: act())
    return made


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


@contextmanager
def failures_to(show: Callable[[str], None]) -> Iterator[None]:
    """Show any exception as a remark. In a widget's callback it would vanish into the log."""
    try:
        yield
    except Exception as error:
        show(Remark(False, f"The checker failed ({type(error).__name__}: {error}).").html())


class KernelNotice(anywidget.AnyWidget):
    """A line that is empty until the kernel has gone. `exercise` is the id of the view's model."""

    _esm = KERNEL_SCRIPT + _NOTICE_SCRIPT.read_text(encoding="utf-8")
    exercise = traitlets.Unicode().tag(sync=True)


class AnswerBox(widgets.VBox):
    """A labelled box, with how its text is read beside it and the remark on it below.

    `preview` typesets some text. Enter calls `check`, and any other key calls `changed`. With
    `choices` it is a set of radio buttons, and choosing one calls `check`.
    """

    def __init__(
        self,
        label: str,
        preview: Callable[[str], str],
        check: Callable[[], None],
        changed: Callable[[], None] = lambda: None,
        choices: Sequence[str] = (),
        example: str = "",
    ) -> None:
        self._preview, self._check, self._changed, self._choices = preview, check, changed, choices
        self._entered, self._filling = -math.inf, False  # `_entered` is when Enter was pressed
        look = {"description": label, "style": {"description_width": "2.2em"}}
        if choices:
            self.field = widgets.RadioButtons(options=choices, value=None, **look)
        else:
            layout = {"width": "32em", "max_width": "100%"}
            self.field = widgets.Text(placeholder=example, layout=layout, **look)
            self.field.on_msg(self._on_message)
        self.reading, self.remark = Panel("sk-reading"), Panel("sk-remark")
        super().__init__([row(self.field, self.reading), self.remark])
        self.field.observe(lambda change: self._on_change(change.old or ""), "value")

    @property
    def text(self) -> str:
        return str(self.field.value or "")

    def fill(self, text: str) -> None:
        """Put text in, as if it had always been there."""
        self._filling = True
        self.field.value = None if self._choices and text not in self._choices else text
        self._filling = False

    def say(self, html: str) -> None:
        """Show a remark, in such a way that a screen reader announces it."""
        self.remark.show(f'<div role="status">{html}</div>' if html else "")

    def _on_message(self, _field: object, content: dict[str, str], _buffers: object) -> None:
        if content.get("event") == "submit":
            sent = self.text
            self._check()
            self._entered = time.monotonic() if self.text == sent else -math.inf

    def _on_change(self, before: str) -> None:
        typed = "" if self._choices else self.text.strip()
        with failures_to(self.reading.show):
            self.reading.show(self._preview(typed) if typed else "")
        if self._filling:
            return
        # A browser holds keys back while it waits for the kernel, but sends Enter at once.
        # They then come as one change, so only the first after Enter can be late.
        is_late = time.monotonic() - self._entered < _LATE and self.text.startswith(before)
        self._entered = -math.inf
        self.say("")
        if self._choices or is_late:
            self._check()
        else:
            self._changed()
