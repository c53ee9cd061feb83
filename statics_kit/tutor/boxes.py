"""The widgets that an exercise is typed into."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..explore.cells import KERNEL_SCRIPT
from .judging.report import Remark

_LATE = 4.0  # seconds after Enter in which the last keys typed may still arrive
_NEVER = float("-inf")
_SCRIPTS = Path(__file__).with_name("browser")


def page(html: str = "", look: str = "") -> Any:
    made = widgets.HTML(html).add_class("sk")
    return made.add_class(look) if look else made


def button(words: str, act: Callable[[], None], tip: str = "") -> Any:
    made = widgets.Button(description=words, tooltip=tip, layout={"width": "auto"})
    made.on_click(lambda _: act())
    return made


def row(children: Sequence[Any]) -> Any:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "align_items": "center"})


def guarded(act: Callable[[], str]) -> str:
    """An exception in a widget's callback would vanish into the log, so show it instead."""
    try:
        return act()
    except Exception as error:
        return Remark(False, f"The checker failed ({type(error).__name__}: {error}).").html()


class KernelNotice(anywidget.AnyWidget):
    """A line that is empty until the kernel has gone. `exercise` is the id of the view's model."""

    _esm = KERNEL_SCRIPT + (_SCRIPTS / "notice.js").read_text(encoding="utf-8")
    exercise = traitlets.Unicode().tag(sync=True)


class AnswerBox(widgets.VBox):
    """A labelled box, with how its text is read and the remark on it. Enter checks it."""

    def __init__(
        self,
        label: str,
        preview: Callable[[str], str],
        check: Callable[[], None],
        changed: Callable[[], None] = lambda: None,
        choices: Sequence[str] = (),
        example: str = "",
    ) -> None:
        self._preview, self._check, self._changed = preview, check, changed
        self._entered, self._quiet = _NEVER, False
        look = {"description": label, "style": {"description_width": "2.2em"}}
        if choices:
            self.field = widgets.RadioButtons(options=choices, value=None, **look)
        else:
            layout = {"width": "32em", "max_width": "100%"}
            self.field = widgets.Text(placeholder=example, layout=layout, **look)
            self.field.on_msg(self._on_message)
        self.reading, self.remark = page(look="sk-reading"), page(look="sk-remark")
        super().__init__([row([self.field, self.reading]), self.remark])
        self.field.observe(self._on_change, "value")

    @property
    def text(self) -> str:
        return str(self.field.value or "")

    def fill(self, text: str) -> None:
        """Put text in, as if it had always been there."""
        options = getattr(self.field, "options", None)
        self._quiet = True
        self.field.value = text if options is None or text in options else None
        self._quiet = False

    def say(self, html: str) -> None:
        self.remark.value = f'<div role="status">{html}</div>' if html else ""

    def _on_message(self, _field: object, content: dict[str, Any], _buffers: object) -> None:
        if content.get("event") == "submit":
            sent = self.text
            self._check()
            self._entered = time.monotonic() if self.text == sent else _NEVER

    def _on_change(self, change: Any) -> None:
        is_text = isinstance(self.field, widgets.Text)
        typed = self.text.strip() if is_text else ""
        self.reading.value = guarded(lambda: self._preview(typed)) if typed else ""
        if self._quiet:
            return
        # A browser holds keys back while it waits for the kernel, but sends Enter at once.
        # They then come as one change, so only the first after Enter can be late.
        late = time.monotonic() - self._entered < _LATE and self.text.startswith(change.old or "")
        self._entered = _NEVER
        self.say("")
        if not is_text or late:
            self._check()
        else:
            self._changed()
