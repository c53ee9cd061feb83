"""An exercise as a widget: its figure, a box for each part, and help that comes in steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import ipywidgets as widgets

from ..drawing.page import html_text
from ..drawing.scene import Scales
from ..errors import StaticsError
from ..explore.cells import adopt, close_all
from ..working.document import Step
from ..working.rendering import STYLE_SHEET, as_html
from . import memory
from .boxes import AnswerBox, KernelNotice, Panel, button, failures_to, row
from .exercise import Exercise, Numbers
from .guided import GuidedSolution
from .hints import hints_for, solution_of, still_markdown, still_text
from .judging.report import Remark
from .prose import html_paragraphs, inline

ExerciseMaker = Callable[[Numbers], Exercise]
_OFFER = "Press “Work it with me”, and we will find the line where it goes wrong."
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


class GuidedView(widgets.VBox):
    """“Work it with me”: the lines accepted so far, what is wanted next, and a box for it.

    It begins by taking the lines that were `typed` before, and calls `save` after each new one.
    """

    def __init__(self, exercise: Exercise, typed: Sequence[str], save: Callable[[], None]) -> None:
        self._exercise, self._save = exercise, save
        self._so_far, self._prompt, self._help = Panel(), Panel(), Panel("sk-help")
        self.box, self.choices = AnswerBox("Line", self._preview, self._check), row()
        self._check_button = button("Check line", self._check)
        self._hint_button = button("Hint for this step", self._hint)
        controls = row(self._check_button, self._hint_button, button("Start again", self._restart))
        super().__init__([self._so_far, self._prompt, self.choices, self.box, controls, self._help])
        self.add_class("sk-walk")
        self._begin(typed)

    @property
    def typed(self) -> list[str]:
        return [entry.text for entry in self.guided.entries]

    def _begin(self, typed: Sequence[str]) -> None:
        self.guided = GuidedSolution(self._exercise)
        for text in typed:
            self.guided.take(text)
        self._show_lines()
        self._show_stage()

    def _restart(self) -> None:
        self._begin([])
        self._save()
        self.focus()

    def _preview(self, text: str) -> str:
        return self.guided.stage.preview(text) if self.guided.stage else ""

    def _check(self) -> None:
        self.take(self.box.text)

    def take(self, text: str) -> None:
        """Judge a line. If it is right, add it to those so far, and if not, say why."""
        if not text.strip():
            return
        with failures_to(self.box.say):
            stage, remark = self.guided.stage, self.guided.take(text.strip())
            if not remark.right:
                more = " “Hint for this step” will help." if remark.puzzling else ""
                self.box.say(remark._replace(text=remark.text + more).html())
                return
            self._show_lines()
            if self.guided.stage is not stage:
                self._show_stage()
            self._save()
            self.focus()

    def focus(self) -> None:
        if self.guided.stage:
            (self.choices.children or [self.box.field])[0].focus()

    def _show_lines(self) -> None:
        """Show the lines accepted so far, and empty the box for the next."""
        lines, before = [], None
        for stage, text, remark in self.guided.entries:
            if not stage.continues(before):
                lines.append(f"<h4>{html_text(stage.title)}</h4>")
            asked = f"{inline(stage.prompt, html_text)} " if stage.choices else ""
            said = f" <small>{html_text(remark.text)}</small>"
            lines.append(f'<div class="eq">✓ {asked}{stage.shown(text)}{said}</div>')
            before = stage
        self._so_far.show("".join(lines))
        self.box.fill("")
        self.box.say("")

    def _show_stage(self) -> None:
        """Ask for what is wanted next, with either a button for each choice or the box."""
        stage = self.guided.stage
        self._help.show("")
        self._hints: list[Step] | None = None  # those not yet shown, once any has been asked for
        close_all(self.choices.children)
        choices = stage.choices if stage else ()
        self.choices.children = [button(choice, partial(self.take, choice)) for choice in choices]
        typing = None if stage and not choices else "none"
        self.box.field.layout.display = self._check_button.layout.display = typing
        self._hint_button.disabled = stage is None
        if stage:
            self._prompt.show(f"<p><b>Next.</b> {inline(stage.prompt, html_text)}</p>")
        else:
            self._prompt.show(Remark(True, self.guided.CLOSING).html())

    def _hint(self) -> None:
        with failures_to(self._help.add):
            if self._hints is None and self.guided.stage:
                self._hints = self.guided.stage.hints()
            if self._hints:
                self._help.add(as_html([self._hints.pop(0)], Scales()))
            elif not self._help.value:
                self._help.show("<p>Any of these will do.</p>")


class ExerciseView(widgets.VBox):
    """What `ask` and `tutor` return. `boxes` holds each part's, and `buttons` the rest by name.

    If its numbers can change, `made_with` gives the exercise with some numbers, and `drawn` gives
    one whose numbers differ from them.
    """

    children: Sequence[widgets.Widget]

    def __init__(
        self, first: Exercise, made_with: ExerciseMaker | None, drawn: ExerciseMaker | None
    ) -> None:
        super().__init__(_dom_classes=["sk-exercise"])
        self._first, self._drawn = first, drawn
        stored, exercise = memory.recall(first.key), first
        if made_with and stored.get("numbers", first.numbers) != first.numbers:
            try:
                exercise = made_with(stored["numbers"])
            except (StaticsError, LookupError, TypeError, ValueError):  # the question has changed
                stored = {}
        self._lay_out(exercise, stored)

    @staticmethod
    def of(
        first: Exercise, made_with: ExerciseMaker | None = None, drawn: ExerciseMaker | None = None
    ) -> ExerciseView:
        """Return a view that closes when its cell is run again."""
        view = ExerciseView(first, made_with, drawn)
        adopt(view)
        return view

    def _lay_out(self, exercise: Exercise, stored: memory.Entry) -> None:
        """Show an exercise in place of any other, with whatever was typed for it before."""
        self._exercise, old = exercise, self.children
        self._hints: list[Step] | None = None  # those not yet shown, once any has been asked for
        self.walk: GuidedView | None = None
        self.boxes: dict[str, list[AnswerBox]] = {}
        title = f"<h3>{inline(exercise.title, html_text)}</h3>"
        statement = title + html_paragraphs(exercise.text, html_text) + exercise.drawing._inline()
        parts = [Panel(html=f"<style>{STYLE_SHEET}{_STYLE}</style>{statement}")]
        for letter, task in exercise.lettered:
            check, changed = partial(self.check, task.name), partial(self._changed, task.name)
            typed, boxes = stored.get("typed", {}).get(task.name, []), []
            for i, start in enumerate(task.start):
                box = AnswerBox(letter, task.preview, check, changed, task.choices, task.example)
                box.fill(typed[i] if i < len(typed) else start)
                boxes.append(box)
            self.boxes[task.name] = boxes
            parts += [Panel(html=f"<p>{inline(task.prompt, html_text)}</p>"), *boxes]
        actions = {"Check": self.check, "Hint": self._hint, "Work it with me": self._work}
        actions["Solution"] = self._solution
        if self._drawn:
            actions["New numbers"] = partial(self._renew, self._drawn)
        self.buttons = {words: button(words, act) for words, act in actions.items()}
        self._status, self._unsaved, self._steps = Panel(), Panel(), widgets.VBox()
        self._help, self._worked = Panel("sk-help"), Panel("sk-help")
        parts += [self._status, self._unsaved, KernelNotice(exercise=self.model_id)]
        self.children = [*parts, row(*self.buttons.values()), self._help, self._steps, self._worked]
        close_all(old)
        self._checked = set(stored.get("checked", [])) & self.boxes.keys()
        self._judge()
        if stored.get("walk"):
            self._open_guided(stored["walk"])
        self._saved = self._entry()

    def _responses(self) -> dict[str, list[str]]:
        return {name: [box.text for box in boxes] for name, boxes in self.boxes.items()}

    def _entry(self) -> memory.Entry:
        """Return all that is to be remembered of this exercise."""
        return {
            "numbers": dict(self._exercise.numbers),
            "typed": self._responses(),
            "checked": sorted(self._checked),
            "walk": self.walk.typed if self.walk else [],
        }

    def _save(self) -> None:
        entry = self._entry()
        reason = memory.remember(self._first.key, entry, self._saved)
        if reason:
            words = f"Your answers are not being kept: {html_text(reason)}. Checking still works."
            self._unsaved.show(f'<div class="sk-warning" role="status">{words}</div>')
        else:
            self._saved = entry
            self._unsaved.show("")

    def _changed(self, name: str) -> None:
        self._checked.discard(name)
        self._status.show("")
        self._save()

    def check(self, name: str | None = None) -> None:
        """Judge one part, or all of them."""
        self._checked |= set(self.boxes) if name is None else {name}
        self._judge(empty_too=name is None)
        self._save()

    def _judge(self, empty_too: bool = False) -> None:
        """Judge every checked part again, since a line's signs can change how another is read."""
        responses, parts_right = self._responses(), 0
        for task in self._exercise.tasks:
            if task.name not in self._checked:
                continue
            with failures_to(self.boxes[task.name][-1].say):
                remarks = task.judge(responses)
                parts_right += all(remark.right for remark in remarks)
                for box, remark in zip(self.boxes[task.name], remarks, strict=True):
                    if remark.puzzling:
                        remark = remark._replace(text=f"{remark.text} {_OFFER}")
                    box.say(remark.html() if box.text or empty_too else "")
        more = " “New numbers” gives you another." if self._drawn else ""
        finished = parts_right == len(self.boxes)
        self._status.show(Remark(True, f"That is all of it.{more}").html() if finished else "")

    def _hint(self) -> None:
        with failures_to(self._help.add):
            if self._hints is None:
                self._hints = hints_for(self._exercise)
            step, self._hints = self._hints[:1], self._hints[1:]
            self.buttons["Hint"].description = "Another hint" if self._hints else "No more hints"
            self._help.add(as_html(step, Scales()))

    def _open_guided(self, typed: Sequence[str]) -> None:
        with failures_to(self._help.add):
            self.walk = GuidedView(self._exercise, typed, self._save)
            self._steps.children = [self.walk]

    def _work(self) -> None:
        if self.walk is None:
            self._open_guided([])
        if self.walk:
            self.walk.focus()

    def _solution(self) -> None:
        """Show the solution, or hide it if it is showing."""
        hide = bool(self._worked.value)
        with failures_to(self._worked.show):
            self._worked.show("" if hide else as_html(solution_of(self._exercise), Scales()))
        self.buttons["Solution"].description = "Solution" if hide else "Hide solution"

    def _renew(self, drawn: ExerciseMaker) -> None:
        # Laying out makes a new status line, so the one for a failure is looked up when needed.
        with failures_to(lambda html: self._status.show(html)):
            self._lay_out(drawn(self._exercise.numbers), {})
            self._save()
            next(iter(self.boxes.values()))[0].field.focus()

    def close(self) -> None:
        """Release this view and every widget in it."""
        if getattr(self, "comm", None):  # it may be closed already, or never have been opened
            close_all(self.children)
        super().close()

    def __repr__(self) -> str:
        return still_text(self._first) if hasattr(self, "_first") else "ExerciseView()"

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        # Viewers that cannot run widgets fall back to the still exercise.
        still = {"text/plain": repr(self), "text/markdown": still_markdown(self._first)}
        return {**super()._repr_mimebundle_(**options), **still}
