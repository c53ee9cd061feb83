"""The widget for "Work it with me": the lines so far, and a box for the next."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby

import ipywidgets as widgets

from ..drawing.canvas.page import html_text
from ..drawing.canvas.scene import Scales
from ..feedback.report import Remark
from ..working.sheet.document import Step
from ..working.sheet.rendering import as_html
from .boxes import AnswerBox, button, guarded, page, row
from .cells import close_all
from .exercise import Exercise
from .prose import inline
from .walk import Walk


class WalkView(widgets.VBox):
    def __init__(self, exercise: Exercise, typed: Sequence[str], save: Callable[[], None]) -> None:
        self._exercise, self._save = exercise, save
        self._so_far, self._prompt, self._help = page(), page(), page(look="sk-help")
        self.box = AnswerBox("Line", self._preview, lambda: self.take(self.box.text))
        self.choices = row([])
        self.hint_button = button("Hint for this step", self._hint)
        controls = row([button("Check line", lambda: self.take(self.box.text)), self.hint_button])
        controls.children += (button("Start again", self._restart),)
        self._check_button = controls.children[0]
        super().__init__([self._so_far, self._prompt, self.choices, self.box, controls, self._help])
        self.add_class("sk-walk")
        self._begin(typed)

    @property
    def typed(self) -> list[str]:
        return [entry.text for entry in self.walk.entries]

    def _begin(self, typed: Sequence[str]) -> None:
        self.walk = Walk(self._exercise)
        for text in typed:
            self.walk.take(text)
        self.box.fill("")
        self.box.say("")
        self._show(moved=True)

    def _restart(self) -> None:
        self._begin([])
        self._save()
        self.focus()

    def _preview(self, text: str) -> str:
        return self.walk.stage.preview(text) if self.walk.stage else ""

    def take(self, text: str) -> None:
        if text.strip():
            self.box.say(guarded(lambda: self._take(text.strip())))

    def _take(self, text: str) -> str:
        stage, remark = self.walk.stage, self.walk.take(text)
        if not remark.right:
            more = " “Hint for this step” will help." if remark.puzzling else ""
            return remark._replace(text=remark.text + more).html()
        self.box.fill("")
        self._show(moved=stage is not self.walk.stage)
        self._save()
        self.focus()
        return ""

    def focus(self) -> None:
        if self.walk.stage:
            (self.choices.children or [self.box.field])[0].focus()

    def _show(self, moved: bool) -> None:
        lines = []
        for title, entries in groupby(self.walk.entries, lambda entry: entry.stage.title):
            lines.append(f"<h4>{html_text(title)}</h4>")
            for stage, text, remark in entries:
                asked = f"{inline(stage.prompt, html_text)} " if stage.choices else ""
                said = f" <small>{html_text(remark.text)}</small>"
                lines.append(f'<div class="eq">✓ {asked}{stage.shown(text)}{said}</div>')
        self._so_far.value = "".join(lines)
        if moved:
            self._show_stage()

    def _show_stage(self) -> None:
        stage = self.walk.stage
        self._help.value = ""
        self._hints: list[Step] | None = None
        close_all(self.choices.children)
        choices = stage.choices if stage else ()
        self.choices.children = [button(choice, partial(self.take, choice)) for choice in choices]
        typing = None if stage and not choices else "none"
        self.box.field.layout.display = self._check_button.layout.display = typing
        self.hint_button.disabled = stage is None
        if stage is None:
            self._prompt.value = Remark(True, self.walk.closing).html()
            return
        self._prompt.value = f"<p><b>Next.</b> {inline(stage.prompt, html_text)}</p>"

    def _hint(self) -> None:
        self._help.value += guarded(self._next_hint)

    def _next_hint(self) -> str:
        if self._hints is None and self.walk.stage:
            self._hints = self.walk.stage.hints()
        if not self._hints:
            return "" if self._help.value else "<p>Any of these will do.</p>"
        return as_html([self._hints.pop(0)], Scales())
