"""`live`: sliders that change the drawing, the answers and the worked solution together."""

from __future__ import annotations

import inspect
import re
import threading
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Generic

import ipywidgets as widgets

from ..drawing.page import html_text
from ..drawing.scene import runs, symbol, unmarked
from ..errors import InputError, StaticsError, listing, suggest
from ..maths.notations import ITALIC, SUBSCRIPT, split_name
from ..values.figures import figure, with_unit
from ..values.reading import Value
from .cells import adopt, close_all
from .frames import LARGE, Frame, Frames, Settings
from .handles import Sample, links
from .pane import Feed, Pane, cells, quietly
from .problem import Problem, Solvable, Solved, as_argument, as_measure, checked_tool
from .ranges import Choices, Range, read_range
from .readings import readings


def read_labels(labels: Any, names: Collection[str]) -> dict[str, str]:
    """Each control's label, with its symbols marked as in a drawing."""
    if not isinstance(labels, Mapping):
        raise InputError("live, labels: give a dictionary, like {'a': 'Position of the load'}.")
    for name, label in labels.items():
        if name not in names:
            raise InputError(f"live, labels: there is no control {name!r}. {suggest(name, names)}")
        if not (isinstance(label, str) and label.strip() and label.isprintable()):
            raise InputError(f"live, labels: give {name} one line of text, not {label!r}.")
    return {name: re.sub(r"\w+", _as_symbol, label) for name, label in labels.items()}


def _as_symbol(word: re.Match[str]) -> str:
    """A_bronze and delta_B are symbols; any other word is left as it is."""
    letter, subscript = split_name(word[0])
    return symbol(letter, subscript) if "_" in word[0] and len(letter) == 1 else word[0]


def _look(label: str) -> dict[str, Any]:
    forms = {ITALIC: "<i>{}</i>", SUBSCRIPT: '<span class="sk-below">{}</span>', "": "{}"}
    marked_up = "".join(forms[mark].format(html_text(run)) for mark, run in runs(label))
    return {
        "description": marked_up,
        "description_allow_html": marked_up != label,
        "tooltip": unmarked(label),
        "style": {"description_width": "initial"},
    }


def make_control(name: str, label: str, values: Range | Choices, default: Value) -> Any:
    if isinstance(values, Choices):
        options = list(zip(values.labels, values.values, strict=True))
        return widgets.Dropdown(options=options, index=values.find(default) or 0, **_look(label))
    start = values.low if default is None else values.size(default, f"live, the default {name}")
    sizes = (values.low, values.step, start)
    places = max(-int(Decimal(f"{size:.6g}").normalize().as_tuple().exponent) for size in sizes)
    return widgets.FloatSlider(
        value=min(max(start, values.low), values.high),
        min=values.low,
        max=values.high,
        step=values.step,
        readout_format=f".{max(places, 0)}f" if places < 7 else ".4~g",
        continuous_update=True,
        **_look(values.title(label)),
    )


def make_stepper(label: str) -> Any:
    return widgets.IntSlider(0, min=0, max=1, **_look(label))


def setting_trait(control: Any) -> str:
    """The trait that says where a control is, as a number that the browser knows too."""
    return "index" if isinstance(control, widgets.Dropdown) else "value"


def read_setting(setting: float, values: Range | Choices) -> Value:
    if isinstance(values, Choices):
        return values.values[int(setting)]
    # A browser adds steps up in floats, and sends 0.30000000000000004.
    return values.value(float(f"{setting:.13g}") if abs(setting) > 1e-9 * values.step else 0.0)


def setting_for(name: str, values: Range | Choices, value: Value) -> float:
    """Where `set` must put a control."""
    if isinstance(values, Choices):
        index = values.find(value)
        index = values.find(as_argument(value)) if index is None else index
        if index is None:
            raise InputError(
                f"set, {name}: {value!r} is not a choice. {suggest(value, values.labels)}"
            )
        return index
    size = values.size(value, f"set, {name}")
    if not values.low <= size <= values.high:
        low, high = (with_unit(figure(end, 6), values.unit_label) for end in values[:2])
        raise InputError(
            f"set, {name}: {value} is outside the slider, which runs from {low} to {high}."
        )
    return size


_WORKING = ("method", "redundants", "cut", "joint", "direction", "at", "brief")
_LISTED = ("method", "brief")  # options for which a list is a menu, rather than one value
_DRAWING = ("tension_side", "azimuth", "elevation")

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

    def __init__(
        self, frames: Frames, options: Mapping[str, Any], reveal: bool, labels: object
    ) -> None:
        self._frames, self._options = frames, dict(options)
        self._varied = dict(frames.problem.varied)
        for name, option in options.items():
            if isinstance(option, dict) or (name in _LISTED and isinstance(option, list)):
                self._varied[name] = Choices.of(option, lambda value: value, f"live, {name}")
            elif name in _DRAWING and isinstance(option, tuple):
                self._varied[name] = read_range(option, None, f"live, {name}")
        names = [*self._varied, "step"] if reveal else list(self._varied)
        frames.labels = {name: name for name in names} | read_labels(labels, names)
        self.controls: dict[str, Any] = {
            name: make_control(name, frames.labels[name], v, _start(frames.problem, name, v))
            for name, v in self._varied.items()
        }
        self._reveal = reveal
        if reveal:
            self.controls["step"] = make_stepper(frames.labels["step"])
        self._starts = [getattr(c, setting_trait(c)) for c in self.controls.values()]
        self._inputs = list(self.controls.values())  # all that a frame depends on
        self._folds = frames.wants("working") and not reveal and "brief" not in options
        if self._folds:
            self._inputs.append(widgets.ToggleButton(description="Full working"))
        self.reset_button = widgets.Button(description="Reset")
        self.reset_button.on_click(lambda _: self.reset())
        self._paused = False
        self._cell = cells().count  # the last that the frames have allowed for
        self._lock = threading.RLock()  # JupyterLab may move a slider while a cell calls `set`

        at = self._at()
        with quietly():
            samples = frames.prime(self._settings(at))
        first = self._redraw(at)
        self._feed = Feed(self._ahead, first, frames.quickest)
        setup = {
            "feed": self._feed.model_id,
            "inputs": [[widget.model_id, setting_trait(widget)] for widget in self._inputs],
            "at": at,
            "links": self._links(at, samples),
            "zoom": frames.zoom,
            "reveal": reveal,
        }
        row = widgets.HBox([*self._inputs, self.reset_button]).add_class("sk-controls")
        super().__init__([row, Pane(setup=setup)])
        self.add_class("sk-live")
        if frames.zoom > 1:
            self.add_class("sk-large")
        for widget in self._inputs:
            widget.observe(self._update, setting_trait(widget))

    def _at(self) -> list[float]:
        """Where each input is. The browser holds frames under this."""
        return [getattr(widget, setting_trait(widget)) for widget in self._inputs]

    def _settings(self, at: Sequence[float]) -> Settings:
        now = {name: read_setting(at[i], v) for i, (name, v) in enumerate(self._varied.items())}
        options = {name: now.pop(name, option) for name, option in self._options.items()}
        if self._folds:
            options["brief"] = not at[-1]
        return Settings(
            now,
            {name: option for name, option in options.items() if name in _WORKING},
            {name: option for name, option in options.items() if name in _DRAWING},
            int(at[-1]) if self._reveal else None,
        )

    def _made(self, at: Sequence[float]) -> tuple[Frame, dict[str, Any]]:
        """A frame, and what the browser needs to paint it."""
        settings = self._settings(at)
        with self._lock:
            if self._cell != cells().count:
                self._cell = cells().count
                with quietly():
                    self._frames.forget()
            frame = self._frames.frame(settings)
            with quietly():
                shown = self._frames.compared(frame, settings)
        sent = {name: getattr(shown, name) for name in ("pictures", "answers", "workings", "boxes")}
        return frame, {"at": at, **sent}

    def _redraw(self, at: Sequence[float]) -> dict[str, Any]:
        self._frame, sent = self._made(at)
        if self._reveal and self._frame.steps:
            self.controls["step"].max = self._frame.steps
        return {**sent, "readings": readings(self._frame, bool(self._frames.curve))}

    def _update(self, _change: object = None) -> None:
        with self._lock:
            if self._paused:
                return
            began, at = time.perf_counter(), self._at()
            sent = self._redraw(at)
            if at == self._at():  # or else a shorter working has moved the step, and redrawn
                self._feed.show(sent, time.perf_counter() - began)

    def _links(self, at: Sequence[float], samples: Mapping[str, list[Sample]]) -> list[Any]:
        return [
            {"input": i, **link}
            for i, name in enumerate(self._varied)
            if samples.get(name)
            for link in links(self._frames.sliders[name], at[i], samples[name])
        ]

    def _ahead(self, request: Mapping[str, Any]) -> Iterator[Any]:
        """The frames that the browser asks for, and how parts are dragged from where it is."""
        wanted = request["frames"]
        yield from (self._made(at)[1] for at in wanted[:2])
        if at := request.get("links"):
            samples: dict[str, list[Sample]] = {name: [] for name in self._frames.sliders}
            for name, found in samples.items():
                for sample in self._frames.along(name, self._settings(at)):
                    found.append(sample)
                    yield None
            yield {"at": at, "links": self._links(at, samples)}
        yield from (self._made(at)[1] for at in wanted[2:])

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
        changes = {}
        for name, value in values.items():
            if name not in self.controls:
                raise InputError(
                    f"set: there is no control {name!r}. {suggest(name, self.controls)}"
                )
            allowed = self._varied.get(name) or Range(0, self.controls[name].max, 1, None, True)
            setting = setting_for(name, allowed, value)
            changes[name] = setting if name in self._varied else int(setting)
        self._apply(changes)

    def reset(self) -> None:
        """Put every control back where it began."""
        self._apply(dict(zip(self.controls, self._starts, strict=False)))

    def _apply(self, changes: Mapping[str, float]) -> None:
        with self._lock:
            self._paused = True
            try:
                for name, setting in changes.items():
                    setattr(self.controls[name], setting_trait(self.controls[name]), setting)
            finally:
                self._paused = False
            self._update()

    def close(self) -> None:
        """Release this view and every widget in it."""
        if parts := getattr(self, "children", ()) if getattr(self, "comm", None) else ():
            close_all(parts)
            self.layout.close()
            self._feed.close()
            # IPython's history of outputs keeps the view itself, so empty it.
            self._frame = Frame()
            self.children, self.controls, self._inputs = (), {}, []
            del self._feed, self._frames
        super().close()

    def _still(self) -> Any:
        labels = [control.tooltip for control in self.controls.values()]
        return self._frame.still(f"Choose Run ▸ Run All Cells to move {listing(labels)}.")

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


@checked_tool(*_WORKING, *_DRAWING, "labels")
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
    A load, support, rod or joint that a slider moves or sizes can be dragged on the drawing.

    - `show`: which of "structure", "free body", "deformed", "diagrams", "table" and "working".
    - `curve`: a measure, plotted against the first slider with the present point marked.
    - `watch`: labelled measures, shown as numbers.
    - `reveal`: add a `step` control that uncovers the working one step at a time.
    - `labels`: a dict of words or symbols for the controls, in place of their names.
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
    >>> sk.live(hanger, P=("0 kN", "10 kN"), labels={"P": "Weight"}).controls["P"].description
    'Weight (kN)'
    """
    own = inspect.signature(problem).parameters if callable(problem) else {}
    options = {
        n: parameters.pop(n) for n in (*_WORKING, *_DRAWING) if n in parameters and n not in own
    }
    labels = {} if "labels" in own else parameters.pop("labels", None) or {}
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
    view: LiveView[Solved] = LiveView(frames, options, reveal, labels)
    if (fault := view.error) and not isinstance(fault, StaticsError):
        view.close()
        raise fault  # a fault in the function itself deserves its traceback
    adopt(view)
    return view
