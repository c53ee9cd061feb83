"""`live`: sliders that change the drawing, the answers and the worked solution together."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic

import ipywidgets as widgets

from ..drawing.canvas.scene import WIDTH
from ..errors import InputError, StaticsError, listing, suggest
from ..tutor.cells import adopt, close_all
from ..values.reading import Value
from ..working.sheet.rendering import STYLE_SHEET
from .controls import make_control, make_stepper, read_control, setting_for
from .frames import LARGE, Frame, Frames
from .keywords import checked_tool
from .problem import Problem, Solvable, Solved, as_measure
from .ranges import Choices, Range, read_range

_WORKING = ("method", "redundants", "cut", "joint", "direction", "at", "brief")
_LISTED = ("method", "brief")  # options for which a list is a menu, rather than one value
_DRAWING = ("tension_side", "azimuth", "elevation")
_PANES = """
.sk-view { margin: 0; overflow: auto; contain: strict; border: 1px solid #85858555; }
.sk-view .widget-html-content { line-height: 1.45; min-width: 0; }
.sk-panes { display: flex; gap: 12px; align-items: flex-start; padding-right: 6px; }
.sk-pictures { flex: none; max-width: 58%; position: sticky; top: 0; }
.sk-text { flex: 1; min-width: 0; }
.sk-large .sk-pictures { max-width: 48%; }
/* A reversed column scrolls from its end, which keeps the newest step in sight. */
.sk-reveal { container-type: size; }
.sk-reveal .sk-text { display: flex; flex-direction: column-reverse; overflow: auto; }
.sk-reveal .sk-text { max-height: 100cqh; }
.sk-wide .sk-panes { display: block; padding: 0 6px; }
.sk-wide .sk-pictures { max-width: none; z-index: 1; background: var(--jp-layout-color0, #fff); }
.sk-large, .sk-large .widget-label, .sk-large .widget-readout, .sk-large select, .sk-large button,
.sk-large .widget-html-content { font-size: 20px !important; }
"""

if TYPE_CHECKING:

    class _Box:
        """ipywidgets has no types, so a class built on its box would seem to have any attribute."""

        children: tuple[Any, ...]
        layout: Any

        def __init__(self, children: Sequence[Any]) -> None: ...
        def add_class(self, name: str) -> Any: ...
        def remove_class(self, name: str) -> Any: ...
        def close(self) -> None: ...
        def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]: ...

else:
    _Box = widgets.VBox


class LiveView(_Box, Generic[Solved]):
    """What `live` returns: a widget with `controls`, `set`, `solution` and `error`."""

    def __init__(self, frames: Frames, options: Mapping[str, Any], reveal: bool) -> None:
        large = frames.zoom > 1
        self._frames, self._options = frames, dict(options)
        self._varied = dict(frames.problem.varied)
        for name, option in options.items():
            if isinstance(option, dict) or (name in _LISTED and isinstance(option, list)):
                self._varied[name] = Choices.of(option, lambda value: value, f"live, {name}")
            elif name in _DRAWING and isinstance(option, tuple):
                self._varied[name] = read_range(option, None, f"live, {name}")
        self.controls: dict[str, Any] = {
            name: make_control(name, values, _start(frames.problem, name, values), large)
            for name, values in self._varied.items()
        }
        if reveal:
            self.controls["step"] = make_stepper(large)
        self._starts = {name: control.value for name, control in self.controls.items()}
        self._paused = False
        # One widget, so that picture and text change in one message and one paint. It does the
        # scrolling itself, and so keeps the reader's place when its content is replaced.
        self._page = widgets.HTML(tabbable=True).add_class("sk").add_class("sk-view")
        self.reset_button = widgets.Button(description="Reset", layout={"width": "auto"})
        self.reset_button.on_click(lambda _: self.reset())
        wrapping = {"flex_flow": "row wrap", "grid_gap": "0 14px"}
        super().__init__(
            [
                widgets.HTML(f"<style>{STYLE_SHEET}{_PANES}</style>", layout={"display": "none"}),
                widgets.HBox([*self.controls.values(), self.reset_button], layout=wrapping),
                self._page,
            ]
        )
        if large:
            self.add_class("sk-large")
        if reveal:
            self._page.add_class("sk-reveal")
        values, _, drawing = self._settings()
        frames.prime(values, drawing)
        self._update()
        self._fix_height()
        for control in self.controls.values():
            control.observe(self._update, "value")

    def _fix_height(self) -> None:
        """The view keeps one height whatever it holds, so the page never jumps."""
        zoom, boxes = self._frames.zoom, [scene.box for scene in self._frame.scenes if scene.box]
        pictures = zoom * max(sum(box[3] - box[1] for box in boxes) + 6, 200)
        text = 520 if self._frames.show is None or "working" in self._frames.show else 200
        wide = any(box[2] - box[0] > 1.4 * WIDTH for box in boxes)
        if wide:  # the text goes below the pictures
            self._page.add_class("sk-wide")
        self._page.layout.height = f"{pictures + 0.6 * text if wide else max(pictures, text):.0f}px"

    def _settings(self) -> tuple[dict[str, Value], dict[str, Any], dict[str, Any]]:
        """The problem's parameters, and the options of the working and of the drawing."""
        now = {name: read_control(self.controls[name], v) for name, v in self._varied.items()}
        options = {name: now.pop(name, option) for name, option in self._options.items()}
        working = {name: option for name, option in options.items() if name in _WORKING}
        return now, working, {name: o for name, o in options.items() if name in _DRAWING}

    def _update(self, _change: object = None) -> None:
        if self._paused:
            return
        stepper = self.controls.get("step") if "step" not in self._varied else None
        self._frame: Frame = self._frames.frame(
            *self._settings(), stepper.value if stepper else None
        )
        self._page.value = (
            f'<div class="sk-panes"><div class="sk-pictures">{self._frame.picture}</div>'
            f'<div class="sk-text"><div>{self._frame.text}</div></div></div>'
        )
        if stepper and self._frame.steps:
            stepper.max = self._frame.steps

    @property
    def solution(self) -> Solved | None:
        """The solution now shown; None while the sliders are somewhere impossible."""
        return self._frame.solution

    @property
    def error(self) -> Exception | None:
        """The error now shown, if any."""
        return self._frame.error

    def set(self, /, **values: Value) -> None:
        """Move controls by name, in any units, and redraw once."""
        changes = []
        for name, value in values.items():
            if name not in self.controls:
                raise InputError(
                    f"set: there is no control {name!r}. {suggest(name, self.controls)}"
                )
            control = self.controls[name]
            allowed = self._varied.get(name) or Range(0, control.max, 1, None, True)
            trait, setting = setting_for(name, allowed, value)
            changes.append((control, trait, setting if name in self._varied else int(setting)))
        self._apply(changes)

    def reset(self) -> None:
        """Put every control back where it began."""
        self._apply([(self.controls[name], "value", start) for name, start in self._starts.items()])

    def _apply(self, changes: Sequence[tuple[Any, str, Any]]) -> None:
        self._paused = True
        try:
            for control, trait, setting in changes:
                setattr(control, trait, setting)
        finally:
            self._paused = False
        self._update()

    def close(self) -> None:
        """Release this view and every widget in it."""
        if parts := getattr(self, "children", ()) if getattr(self, "comm", None) else ():
            close_all(parts)
            self.layout.close()
            # IPython's history of outputs keeps the view itself, so empty it.
            self._frame = Frame(None, None, [], [], "", "", 0)
            self.children, self.controls = (), {}
            del self._page, self._frames
        super().close()

    def _still(self) -> Any:
        labels = [getattr(control, "description", "") for control in self.controls.values()]
        return self._frame.still(f"Run this cell to move {listing(labels)}.")

    def __repr__(self) -> str:
        return repr(self._still()) if hasattr(self, "_frame") and self.children else "LiveView()"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        # Viewers that cannot run widgets fall back to the still picture.
        still = self._still()
        bundle = {**super()._repr_mimebundle_(**options), "text/plain": repr(still)}
        if self._frame.scenes:
            bundle["image/svg+xml"] = still.to_svg()
        return {**bundle, "text/html": still._repr_html_()}


def _start(problem: Problem, name: str, values: Range | Choices) -> Value:
    if name in problem.varied or isinstance(values, Choices):
        return problem.defaults.get(name)
    return values.low + values.step * round((values.high - values.low) / 3 / values.step)


@checked_tool(*_WORKING, *_DRAWING)
def live(
    problem: Callable[..., Solvable[Solved] | Solved],
    /,
    *,
    show: Sequence[str] | None = None,
    curve: Callable[[Solved], object] | Mapping[str, Callable[[Solved], object]] | None = None,
    watch: Mapping[str, Callable[[Solved], object]] | None = None,
    reveal: bool = False,
    large: bool = False,
    **parameters: Any,
) -> LiveView[Solved]:
    """Sliders for a problem's parameters, with its drawing, answers and working kept up to date.

    Give each parameter `(low, high)`, `(low, high, step)`, a list of choices, or a fixed value.

    - `show`: which of "structure", "free body", "deformed", "diagrams", "table" and "working".
    - `curve`: a measure, plotted against the first slider with the present point marked.
    - `watch`: labelled measures, shown as numbers.
    - `reveal`: add a `step` control that uncovers the working one step at a time.
    - `large`: large type, for a projector.
    - `method`, `redundants`, `cut` and `brief` go to `working`; `tension_side`, `azimuth` and
      `elevation` go to the drawing. A dict of labelled values (or a list of methods) makes one a
      menu, and a range makes an angle a slider.

    >>> def hanger(P="1 kN"):
    ...     rod = sk.Bar("steel", ends=("A", "B"), area="100 mm^2")
    ...     return sk.Axial([rod], fixed=["A"], loads={"B": P})
    >>> view = sk.live(hanger, P=("0 kN", "10 kN"))
    >>> view.set(P="5000 N")
    >>> view.solution.stress["steel"], view.controls["P"].description
    (50 MPa, 'P (kN)')
    """
    own = inspect.signature(problem).parameters if callable(problem) else {}
    options = {
        n: parameters.pop(n) for n in (*_WORKING, *_DRAWING) if n in parameters and n not in own
    }
    posed = Problem(problem, parameters, "live")
    if curve and not any(isinstance(values, Range) for values in posed.varied.values()):
        raise InputError("live, curve: a curve needs a slider to be plotted against.")
    if reveal and "step" in posed.varied:
        raise InputError(
            f"live: reveal=True adds a slider named 'step', but {posed.name} has a parameter of "
            "that name. Rename the parameter, or give it one value."
        )
    shown = [show] if isinstance(show, str) else show
    measure = as_measure(curve, "live, curve") if curve else None
    frames = Frames(posed, shown, measure, watch or {}, LARGE if large else 1.0)
    view: LiveView[Solved] = LiveView(frames, options, reveal)
    if (fault := view.error) and not isinstance(fault, StaticsError):
        view.close()
        raise fault  # a fault in the function itself deserves its traceback
    adopt(view)
    return view
