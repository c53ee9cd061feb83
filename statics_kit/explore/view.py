"""`live`: sliders that change the drawing, the answers and the worked solution together."""

from __future__ import annotations

import inspect
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Generic, cast

import ipywidgets as widgets

from ..drawing.page import Drawing
from ..errors import InputError, StaticsError, listing, suggest
from ..structure import Structure
from ..values.reading import Value
from .cells import adopt, cells, close_all, quietly
from .controls import labelled, make_control, read_labels, setting_for, setting_trait, value_at
from .dragging import Sample, links
from .frames import Frame, Frames, Settings, Values
from .measuring import as_measure
from .pane import Feed, Pane, Request, readings
from .problem import Problem, Solved, checked_tool
from .ranges import Range, read_choices, read_range

_WORKING = ("method", "redundants", "cut", "joint", "direction", "at", "brief")
_LISTED = ("method", "brief")  # options for which a list is a menu, rather than one value
_DRAWING = ("tension_side", "azimuth", "elevation")
_LARGE = 1.5  # magnification for a projector

if TYPE_CHECKING:

    class _Box:
        """ipywidgets has no types, so a class built on its box would seem to have any attribute."""

        children: tuple[widgets.Widget, ...]
        layout: widgets.Layout

        def __init__(self, children: Sequence[widgets.Widget]) -> None: ...
        def add_class(self, name: str) -> object: ...
        def remove_class(self, name: str) -> object: ...
        def close(self) -> None: ...
        def _repr_mimebundle_(self, **options: object) -> dict[str, object]: ...

else:
    _Box = widgets.VBox


class LiveView(_Box, Generic[Solved]):
    """What `live` returns: a widget with `controls`, `set`, `solution` and `error`."""

    # The inputs are the controls, and any button for the full working. A list of their settings is
    # called `at`, and the browser holds each frame under that.

    def __init__(self, frames: Frames, options: Values, reveal: bool, labels: object) -> None:
        self._frames, self._options, self._reveal = frames, options, reveal
        self.controls = self._make_controls(labels)
        self._inputs = list(self.controls.values())
        self._starts = dict(zip(self.controls, self._at(), strict=True))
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
        self._feed = Feed(self._ahead, self._redraw(at), frames.quickest)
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

    def _make_controls(self, given_labels: object) -> dict[str, widgets.Widget]:
        """Return a control for each parameter and each option that varies, and any for the step."""
        problem = self._frames.problem
        self._varied, starts = dict(problem.varied), dict(problem.defaults)
        for name, option in self._options.items():
            if isinstance(option, dict) or (name in _LISTED and isinstance(option, list)):
                self._varied[name] = read_choices(option, f"live, {name}", lambda value: value)
            elif name in _DRAWING and isinstance(option, tuple):  # it starts a third of the way up
                self._varied[name] = span = read_range(option, None, f"live, {name}")
                starts[name] = span.low + span.step * round((span.high - span.low) / 3 / span.step)
        names = [*self._varied, "step"] if self._reveal else list(self._varied)
        self._frames.labels = labels = read_labels(given_labels, names)
        controls = {}
        for name, values in self._varied.items():
            controls[name] = make_control(name, labels[name], values, starts.get(name))
        if self._reveal:
            controls["step"] = widgets.IntSlider(0, min=0, max=1, **labelled(labels["step"]))
        return controls

    def _at(self) -> list[float]:
        return [getattr(widget, setting_trait(widget)) for widget in self._inputs]

    def _settings(self, at: Sequence[float]) -> Settings:
        values = {name: value_at(at[i], v) for i, (name, v) in enumerate(self._varied.items())}
        options = {name: values.pop(name, option) for name, option in self._options.items()}
        if self._folds:
            options["brief"] = not at[-1]
        working = {name: option for name, option in options.items() if name in _WORKING}
        drawing = {name: option for name, option in options.items() if name in _DRAWING}
        return Settings(values, working, drawing, int(at[-1]) if self._reveal else None)

    def _made(self, at: Sequence[float]) -> tuple[Frame, dict[str, object]]:
        """Return a frame, and what the browser needs to paint it."""
        settings = self._settings(at)
        with self._lock:
            if self._cell != cells().count:
                self._cell = cells().count
                with quietly():
                    self._frames.forget()
            frame = self._frames.frame(settings)
            with quietly():
                return frame, {"at": at, **self._frames.markup(frame, settings)}

    def _redraw(self, at: Sequence[float]) -> dict[str, object]:
        """Make the frame that the kernel takes to be on show, and return it for the browser."""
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

    def _links(self, at: Sequence[float], samples: Mapping[str, list[Sample]]) -> list[object]:
        """Return the links from drawn parts to every slider, given the samples along each."""
        found: list[object] = []
        for i, (name, span) in enumerate(self._varied.items()):
            if isinstance(span, Range) and samples.get(name):
                found += ({"input": i, **link} for link in links(span, at[i], samples[name]))
        return found

    def _ahead(self, request: Request) -> Iterator[object]:
        """Yield the frames that the browser asks for, and after the nearest two any new links."""
        wanted, here = request["frames"], request.get("links")
        yield from (self._made(at)[1] for at in wanted[:2])
        if here:
            samples: dict[str, list[Sample]] = {name: [] for name in self._frames.problem.ranges}
            for name, found in samples.items():
                for sample in self._frames.along(name, self._settings(here)):
                    found.append(sample)
                    yield None  # so that the kernel can read its messages
            yield {"at": here, "links": self._links(here, samples)}
        yield from (self._made(at)[1] for at in wanted[2:])

    @property
    def solution(self) -> Solved | None:
        """The solution now shown; None while the sliders are somewhere impossible."""
        return cast("Solved | None", self._frame.solution)

    @property
    def error(self) -> Exception | None:
        """The error now shown, if any."""
        return self._frame.error

    def set(self, /, **values: Value) -> None:
        """Move controls by name, in any units, and redraw once."""
        settings = {}
        for name, value in values.items():
            if name not in self.controls:
                advice = suggest(name, self.controls)
                raise InputError(f"set: there is no control {name!r}. {advice}")
            if name in self._varied:
                settings[name] = setting_for(value, self._varied[name], f"set, {name}")
            else:
                steps = Range(0, self.controls["step"].max, 1, None, True)
                settings[name] = int(setting_for(value, steps, "set, step"))
        self._apply(settings)

    def reset(self) -> None:
        """Put every control back where it began."""
        self._apply(self._starts)

    def _apply(self, settings: Mapping[str, float]) -> None:
        with self._lock:
            self._paused = True
            try:
                for name, setting in settings.items():
                    setattr(self.controls[name], setting_trait(self.controls[name]), setting)
            finally:
                self._paused = False
            self._update()

    def close(self) -> None:
        """Release this view and every widget in it."""
        if getattr(self, "comm", None) and self.children:  # it may be closed, or never have opened
            close_all(self.children)
            self.layout.close()
            self._feed.close()
            # IPython's history of outputs keeps the view itself, so empty it.
            self._frame = Frame()
            self.children, self.controls, self._inputs = (), {}, []
            del self._feed, self._frames
        super().close()

    def _still(self) -> Drawing:
        """Return the frame as a drawing, for viewers that cannot run widgets."""
        frame, labels = self._frame, listing(widget.tooltip for widget in self.controls.values())
        notes = [str(frame.error or ""), f"Choose Run ▸ Run All Cells to move {labels}."]
        return Drawing(frame.scenes, frame.tables, notes)

    def __repr__(self) -> str:
        return repr(self._still()) if hasattr(self, "_frame") and self.children else "LiveView()"

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        still = self._still()
        bundle = {**super()._repr_mimebundle_(**options), "text/plain": repr(still)}
        if self._frame.scenes:
            bundle["image/svg+xml"] = still.to_svg()
        return {**bundle, "text/html": still._repr_html_()}


@checked_tool(*_WORKING, *_DRAWING, "labels")
def live(
    problem: Callable[..., Structure[Solved] | Solved],
    /,
    *,
    show: Sequence[str] | None = None,
    curve: Callable[[Solved], object] | Mapping[str, Callable[[Solved], object]] | None = None,
    watch: Mapping[str, Callable[[Solved], object]] | None = None,
    reveal: bool = False,
    large: bool = False,
    **parameters: object,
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
    # The problem's own parameters come first, if it has any with the names of these options.
    own = inspect.signature(problem).parameters if callable(problem) else {}
    given = [name for name in (*_WORKING, *_DRAWING) if name in parameters and name not in own]
    options = {name: parameters.pop(name) for name in given}
    labels = {} if "labels" in own else parameters.pop("labels", None) or {}
    posed = Problem(problem, parameters, "live")
    if curve and not posed.ranges:
        raise InputError("live, curve: a curve needs a slider to be plotted against.")
    if reveal and "step" in posed.varied:
        raise InputError(
            f"live: reveal=True adds a slider named 'step', but {posed.name} has a parameter of "
            "that name. Rename the parameter, or give it one value."
        )
    shown = [show] if isinstance(show, str) else show
    measure = as_measure(curve, "live, curve") if curve else None
    frames = Frames(posed, shown, measure, watch or {}, _LARGE if large else 1.0)
    view: LiveView[Solved] = LiveView(frames, options, reveal, labels)
    fault = view.error
    if fault and not isinstance(fault, StaticsError):
        view.close()
        raise fault  # a fault in the function itself deserves its traceback
    adopt(view)
    return view
