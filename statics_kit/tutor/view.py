"""An exercise as a widget: its figure, a box for each part, and help that comes in steps."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import ipywidgets as widgets

from ..drawing.page import html_text
from ..drawing.scene import Scales
from ..errors import StaticsError
from ..explore.cells import adopt, close_all
from ..working.document import Step
from ..working.rendering import STYLE_SHEET, as_html
from . import memory
from .boxes import AnswerBox, KernelNotice, button, guarded, page, row
from .exercise import Exercise, Task
from .guided import GuidedSolution
from .hints import hints_for, solution_of
from .judging.report import Remark
from .prose import html_paragraphs, inline
from .still import still_markdown, still_text


class GuidedView(widgets.VBox):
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
        self.walk = GuidedSolution(self._exercise)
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


Numbers = Mapping[str, Any]
_STYLE = """
.sk-exercise { border-left: 3px solid #2f7bd6; padding: 2px 0 6px 12px; max-width: 980px; }
.sk-exercise > *, .sk-walk > * { flex-shrink: 0; }
.sk-exercise .widget-html { height: auto; margin: 0 2px; }
.sk-exercise .widget-html-content { line-height: 1.45; font-size: var(--jp-content-font-size1); }
.sk-exercise input[type=text] { font-size: var(--jp-content-font-size1); }
.sk-exercise code { font-size: .95em; padding: 0 .2em; background: #85858522; }
.sk-exercise h3 { margin: .5em 0 .3em; font-size: 1.25em; font-weight: 500; }
.sk-exercise svg { display: inline-block; vertical-align: top; }
.sk-exercise .widget-radio { flex-direction: row; width: auto; }
.sk-exercise .widget-radio-box label { height: auto; }
.sk-figure { display: flex; flex-wrap: wrap; gap: 0 16px; align-items: center; }
.sk-exercise .sk-reading { opacity: .85; margin-left: 10px; }
.sk-exercise .sk-reading math { math-style: normal; }
.sk-exercise .sk-remark { margin-left: 3em; }
.sk-exercise .sk-help .widget-html-content:not(:empty), .sk-walk {
  background: #85858514; padding: 2px 12px 8px; margin-top: 6px; }
.sk-exercise input[readonly] { opacity: .45; }
.sk-warning:not(:empty) { border: 2px solid #b87400; border-radius: 4px; padding: .2em .5em;
  margin: 6px 2px; font-weight: 600; color: var(--jp-content-font-color1, inherit); }
.sk-walk .eq small { opacity: .85; }
"""


class ExerciseView(widgets.VBox):
    """What `ask` and `tutor` return. `boxes` holds each part's, and `buttons` the rest by name."""

    def __init__(
        self,
        first: Exercise,
        made_with: Callable[[Numbers], Exercise] | None = None,
        drawn: Callable[[Numbers], Exercise] | None = None,
    ) -> None:
        """`made_with` gives the exercise for some numbers, and `drawn` one with other numbers."""
        super().__init__()
        self.add_class("sk-exercise")
        self._first, self._drawn = first, drawn
        stored, exercise = memory.recall(first.key), first
        if made_with and stored.get("numbers", first.numbers) != first.numbers:
            try:
                exercise = made_with(stored["numbers"])
            except (StaticsError, LookupError, TypeError, ValueError):  # the question has changed
                stored = {}
        self._lay_out(exercise)
        self._restore(stored)

    @classmethod
    def of(cls, first: Exercise, *more: Any) -> ExerciseView:
        """A view that closes when its cell is run again."""
        adopt(view := cls(first, *more))
        return view

    def _lay_out(self, exercise: Exercise) -> None:
        self._exercise, old = exercise, getattr(self, "children", ())
        self._checked: set[str] = set()
        self._hints: list[Any] | None = None
        self.walk: GuidedView | None = None
        self.boxes: dict[str, list[AnswerBox]] = {}
        title = f"<h3>{inline(exercise.title, html_text)}</h3>"
        statement = title + html_paragraphs(exercise.text, html_text) + exercise.drawing._inline()
        parts = [page(f"<style>{STYLE_SHEET}{_STYLE}</style>{statement}")]
        for letter, task in exercise.lettered:
            check = partial(self.check, task.name)
            changed = partial(self._changed, task.name)
            self.boxes[task.name] = [
                AnswerBox(letter, task.preview, check, changed, task.choices, task.example)
                for _ in task.start
            ]
            for box, text in zip(self.boxes[task.name], task.start, strict=True):
                box.fill(text)
            parts += [page(f"<p>{inline(task.prompt, html_text)}</p>"), *self.boxes[task.name]]
        actions = {"Check": self.check, "Hint": self._hint, "Work it with me": self._work}
        actions |= {"Solution": self._solution}
        actions |= {"New numbers": self._renew} if self._drawn else {}
        self.buttons = {words: button(words, act) for words, act in actions.items()}
        self._status, self._steps = page(), widgets.VBox()
        self._help, self._worked = page(look="sk-help"), page(look="sk-help")
        controls = row(list(self.buttons.values()))
        self._unsaved = page()
        parts += [self._status, self._unsaved, KernelNotice(exercise=self.model_id), controls]
        self.children = [*parts, self._help, self._steps, self._worked]
        close_all(old)
        self._saved = self._entry()

    def _restore(self, stored: Mapping[str, Any]) -> None:
        for name, texts in stored.get("typed", {}).items():
            for box, text in zip(self.boxes.get(name, []), texts, strict=False):
                box.fill(text)
        self._checked = set(stored.get("checked", [])) & self.boxes.keys()
        self._judge()
        if stored.get("walk"):
            self._open_walk(stored["walk"])
        self._saved = self._entry()

    def _entry(self) -> memory.Entry:
        return {
            "numbers": dict(self._exercise.numbers),
            "typed": {name: [box.text for box in boxes] for name, boxes in self.boxes.items()},
            "checked": sorted(self._checked),
            "walk": self.walk.typed if self.walk else [],
        }

    def _save(self) -> None:
        entry = self._entry()
        reason = memory.remember(self._first.key, entry, self._saved)
        if reason:
            words = f"Your answers are not being kept: {html_text(reason)}. Checking still works."
            self._unsaved.value = f'<div class="sk-warning" role="status">{words}</div>'
        else:
            self._saved, self._unsaved.value = entry, ""

    def _changed(self, name: str) -> None:
        self._checked.discard(name)
        self._status.value = ""
        self._save()

    def check(self, name: str | None = None) -> None:
        """Judge one part, or all of them."""
        self._checked |= set(self.boxes) if name is None else {name}
        self._judge(everything=name is None)
        self._save()

    def _judge(self, everything: bool = False) -> None:
        """Every checked part again, since a line's signs can change how another is read."""
        responses = {name: [box.text for box in boxes] for name, boxes in self.boxes.items()}
        right: list[bool] = []

        def judge(task: Task) -> str:
            remarks = task.judge(responses)
            right.append(all(remark.right for remark in remarks))
            for box, remark in zip(self.boxes[task.name], remarks, strict=True):
                box.say(self._with_offer(remark).html() if box.text or everything else "")
            return ""

        for task in self._exercise.tasks:
            if task.name in self._checked and (failure := guarded(partial(judge, task))):
                self.boxes[task.name][-1].say(failure)
        more = " “New numbers” gives you another." if self._drawn else ""
        finished = len(right) == len(self.boxes) and all(right)
        self._status.value = Remark(True, f"That is all of it.{more}").html() if finished else ""

    def _with_offer(self, remark: Remark) -> Remark:
        if not remark.puzzling:
            return remark
        offer = "Press “Work it with me”, and we will find the line where it goes wrong."
        return remark._replace(text=f"{remark.text} {offer}")

    def _hint(self) -> None:
        self._help.value += guarded(self._next_hint)

    def _next_hint(self) -> str:
        if self._hints is None:
            self._hints = hints_for(self._exercise)
        step = self._hints[:1]
        del self._hints[:1]
        self.buttons["Hint"].description = "Another hint" if self._hints else "No more hints"
        return as_html(step, Scales())

    def _open_walk(self, lines: list[str]) -> None:
        def open_() -> str:
            self.walk = GuidedView(self._exercise, lines, self._save)
            self._steps.children = [self.walk]
            return ""

        self._help.value += guarded(open_)

    def _work(self) -> None:
        if self.walk is None:
            self._open_walk([])
        if self.walk:
            self.walk.focus()

    def _solution(self) -> None:
        shown = bool(self._worked.value)
        self._worked.value = (
            "" if shown else guarded(lambda: as_html(solution_of(self._exercise), Scales()))
        )
        self.buttons["Solution"].description = "Solution" if shown else "Hide solution"

    def _renew(self) -> None:
        def renew() -> str:
            assert self._drawn
            self._lay_out(self._drawn(self._exercise.numbers))
            self._save()
            next(iter(self.boxes.values()))[0].field.focus()
            return ""

        if failure := guarded(renew):
            self._status.value = failure

    def close(self) -> None:
        """Release this view and every widget in it."""
        close_all(getattr(self, "children", ()) if getattr(self, "comm", None) else ())
        super().close()

    def __repr__(self) -> str:
        return still_text(self._first) if hasattr(self, "_first") else "ExerciseView()"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # Viewers that cannot run widgets fall back to the still exercise.
        still = {"text/plain": repr(self), "text/markdown": still_markdown(self._first)}
        return {**super()._repr_mimebundle_(**options), **still}
