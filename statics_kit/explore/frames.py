"""The frames of a live view: a problem solved at one setting of its controls, as SVG and HTML.

There are no widgets here. `view.py` joins the frames to the controls.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, product
from typing import NamedTuple

from ..drawing.page import html_table, html_text
from ..drawing.scene import Progress, Scales, Scene
from ..drawing.svg import to_svg
from ..drawing.tables import Table
from ..errors import MechanismError, StaticsError
from ..solution import Solution
from ..values.reading import Value
from ..working.document import EquationLine, Step
from ..working.rendering import as_html
from ..working.shortening import key_equations
from .changes import with_ghost, with_marks
from .dragging import Sample, boxes_in
from .measuring import Measure, Recorder
from .problem import Problem
from .ranges import Range
from .sweeping import Sweep
from .tabulating import shown_value

Values = Mapping[str, Value]  # by name

_MOST_CORNERS = 16  # combinations of the ends of the sliders that are drawn at first


class Settings(NamedTuple):
    """What the controls say."""

    values: Values  # the problem's parameters
    working: Values  # options of the working
    drawing: Values  # and of the drawing
    step: int | None  # how many steps are uncovered, if not all


class Frame(NamedTuple):
    """All that a view shows for one setting. It has no `solution` if there is none to show."""

    solution: Solution | None = None
    error: Exception | None = None
    answers: str = ""  # HTML
    tables: Sequence[Table] = ()
    workings: Sequence[str] = ("",)  # HTML, and then any shorter form for a crowded screen
    steps: int = 0
    progress: Progress | None = None  # of a working that is partly uncovered
    scenes: Sequence[Scene] = ()
    scales: Scales | None = None


@dataclass
class Frames:
    """Makes a view's frames. After `prime`, each depends only on its settings, in any order."""

    problem: Problem
    show: Sequence[str] | None
    curve: Measure | None
    watch: Mapping[str, Measure]
    zoom: float
    labels: Mapping[str, str] = field(default_factory=dict)
    scales: Scales = field(default_factory=Scales)
    quickest: float = math.inf  # seconds for a solution, while priming
    _swept: tuple[str, Sweep] | None = None  # the last curve, and the values that it is for
    _start: tuple[Values, Solution] | None = None
    # The start as it was last shown, the options that it was shown with, and its SVG.
    _start_frame: Frame = field(default_factory=Frame)
    _start_options: str = ""
    _start_pictures: Sequence[str] = ()

    def wants(self, part: str) -> bool:
        return self.show is None or part in self.show

    def prime(self, start: Settings) -> dict[str, list[Sample]]:
        """Draw the extremes, so that the scales have nothing left to grow to.

        Returns the samples along each slider. Errors are left for the view to report, if a slider
        ever goes where they are.
        """
        solved, at_start = [], Scales()
        for slider, values, is_corner in self._trials(start.values):
            with suppress(Exception):
                began = time.perf_counter()
                solution = self.problem.solve(values)
                self.quickest = min(self.quickest, time.perf_counter() - began)
                solved.append((slider, values, solution))
                self._scenes(solution, self.scales, start.drawing)
                if values is start.values:
                    self._start, at_start = (values, solution), self.scales.copy()
                if self.curve and is_corner:
                    self._chart(self.curve, values, solution, self.scales).finish(self.scales)
        self.scales.close_up(at_start)
        # The border of each picture is fitted only now, when the scales are final.
        samples: dict[str, list[Sample]] = {name: [] for name in self.problem.ranges}
        for slider, values, solution in solved:
            with suppress(Exception):
                scales = self.scales.copy()
                scenes = self._scenes(solution, scales, start.drawing)
                for scene in scenes:
                    scene.finish(self.scales)
                if slider:
                    setting = self.problem.ranges[slider].size(values[slider], slider)
                    boxes = boxes_in(scenes, solution.model, scales)
                    samples[slider].append(Sample(setting, solution.model, boxes))
        return samples

    def _trials(self, start: Values) -> Iterator[tuple[str, Values, bool]]:
        """Yield the values to draw at first, each as (slider, values, is_corner).

        At a corner every control is at one of its ends; the start counts as one too. `slider` is
        named if it alone has moved from the start.
        """
        varied = self.problem.varied
        ends = [
            [v.value(v.low), v.value(v.high)] if isinstance(v, Range) else v.values[:8]
            for v in varied.values()
        ]
        corners = [dict(zip(varied, c, strict=True)) for c in islice(product(*ends), _MOST_CORNERS)]
        yield from (("", values, True) for values in (start, *corners))
        for (name, span), choices in zip(varied.items(), ends, strict=True):
            if not isinstance(span, Range):
                yield from (("", {**start, name: value}, False) for value in choices)
                continue
            stops = [span.value(size) for size in span.stops]  # peaks are often part-way along
            yield from ((name, {**start, name: value}, False) for value in stops)
            if len(varied) > 1:
                yield from (("", {**corners[-1], name: value}, False) for value in stops[1:-1])

    def along(self, slider: str, settings: Settings) -> Iterator[Sample]:
        """Yield the samples along one slider, with the other controls as they are."""
        span = self.problem.ranges[slider]
        for size in span.stops:
            with suppress(Exception):
                solution = self.problem.solve({**settings.values, slider: span.value(size)})
                scales = self.scales.copy()
                scenes = self._scenes(solution, scales, settings.drawing)
                yield Sample(size, solution.model, boxes_in(scenes, solution.model, scales))

    def forget(self) -> None:
        """Drop what is kept between frames, since the problem may no longer give the same."""
        self._swept, self._start_options = None, ""
        if self._start:
            with suppress(Exception):
                self._start = self._start[0], self.problem.solve(self._start[0])

    def frame(self, settings: Settings) -> Frame:
        """Solve, write and draw. An error is shown, not raised, or a widget would lose it."""
        try:
            frame = self._written(self.problem.solve(settings.values), settings)
            return self._drawn(frame, settings, self.scales.copy())
        except Exception as error:
            moving = error.drawing if isinstance(error, MechanismError) else None
            answers = _alert(error) + "<p>Move the controls elsewhere to go on.</p>"
            return Frame(None, error, answers, scenes=moving._scenes if moving else [])

    def _written(self, solution: Solution, settings: Settings) -> Frame:
        """Return a frame with its working and answers, but no scenes yet."""
        step, error = settings.step, None
        steps: Sequence[Step] = ()
        if self.wants("working"):
            try:
                steps = solution.working(**settings.working).steps
            except StaticsError as refusal:
                error = refusal
        progress = _progress(steps[:step]) if step is not None and step < len(steps) else None
        tables = []
        if self.watch:
            row = [shown_value(Recorder(solution).run(measure)) for measure in self.watch.values()]
            tables.append(Table(list(self.watch), [row]))
        if self.wants("table") and not progress:
            tables += solution._tables()
        answers = _alert(error) if error else ""
        answers += f"<p>{html_text(solution.caution)}</p>" if solution.caution else ""
        answers += "".join(html_table(table, styled=False) for table in tables)
        workings = self._workings(steps, step)
        return Frame(solution, error, answers, tables, workings, len(steps), progress)

    def _workings(self, steps: Sequence[Step], step: int | None) -> list[str]:
        """Return the working up to a step as HTML. A whole brief one also has a shorter form."""
        if step == 0:
            return ["<p>Move the step slider to begin.</p>"]
        shown = steps[:step]
        if shown and step is None and shown[0].brief:
            return [as_html(shown), as_html(key_equations(shown))]
        # A joint is shown alone with its free body; other steps pile up as on a blackboard.
        if shown and step and shown[-1].focus:
            return [as_html(shown[-1:], Scales(), self.zoom)]
        return [as_html(shown)]

    def _drawn(self, frame: Frame, settings: Settings, scales: Scales) -> Frame:
        """Return a written frame with its scenes."""
        assert frame.solution
        scenes = self._scenes(frame.solution, scales, settings.drawing, frame.progress)
        if self.curve:
            scenes.append(self._chart(self.curve, settings.values, frame.solution, scales))
        return frame._replace(scenes=[scene.finish(scales) for scene in scenes], scales=scales)

    def _scenes(
        self, solution: Solution, scales: Scales, options: Values, progress: Progress | None = None
    ) -> list[Scene]:
        names = ["free body"] if self.curve else None
        if self.show is not None:
            names = [name for name in self.show if name not in ("table", "working")]
        return solution._scenes(scales, names, progress, **options)

    def _chart(self, curve: Measure, values: Values, solution: Solution, scales: Scales) -> Scene:
        """Draw the curve against the first slider. It is swept again only if another has moved."""
        name, span = next(iter(self.problem.ranges.items()))
        others = {other: value for other, value in values.items() if other != name}
        key = _fingerprint(others)
        if not self._swept or self._swept[0] != key:
            self._swept = key, Sweep(self.problem, curve, name, others, intervals=30)
        marked = span.size(values[name], name), solution
        return self._swept[1].scene(scales, marked, self.labels.get(name, ""))

    def _svg(self, scene: Scene) -> str:
        return to_svg([scene], inline=True, zoom=self.zoom)

    def markup(self, frame: Frame, settings: Settings) -> dict[str, object]:
        """Return what the browser paints for a frame, marked with its changes since the start."""
        start = self._start_beside(frame, settings)
        pictures = []
        for i, scene in enumerate(frame.scenes):
            if i < len(start.scenes) and scene.role == start.scenes[i].role and scene.shapes:
                # A ghost of other members than these would be taken for members that are idle.
                if _member_names(frame) == _member_names(start):
                    scene = with_ghost(scene, start.scenes[i])
                pictures.append(with_marks(self._svg(scene), self._start_pictures[i]))
            else:
                pictures.append(self._svg(scene))
        boxes = []
        if frame.solution and frame.scales:
            boxes = boxes_in(frame.scenes, frame.solution.model, frame.scales)
        return {
            "pictures": pictures,
            "answers": with_marks(frame.answers, start.answers),
            "workings": list(map(with_marks, frame.workings, [*start.workings, ""])),
            "boxes": boxes,
        }

    def _start_beside(self, frame: Frame, settings: Settings) -> Frame:
        """Return the start with a frame's options and scales, or an empty frame if none compares.

        Its text is written again only if the options change, and its scenes if the scales do.
        """
        if not (self._start and frame.scales):
            return Frame()
        values, solution = self._start
        if _fingerprint(values) == _fingerprint(settings.values):
            return Frame()
        start, options = self._start_frame, repr(settings[1:])
        settings = settings._replace(values=values)
        if options != self._start_options or start.scales != frame.scales:
            try:
                if options != self._start_options or not start.solution:
                    start = self._written(solution, settings)
                start = self._drawn(start, settings, frame.scales.copy())
            except Exception:  # these options do not suit the start
                start = Frame()
            self._start_frame, self._start_options = start._replace(scales=frame.scales), options
            self._start_pictures = list(map(self._svg, start.scenes))
        return start


def _fingerprint(values: Values) -> str:
    """Return text that differs whenever the values do. A quantity prints only four figures."""
    return repr([(getattr(value, "magnitude", value), str(value)) for value in values.values()])


def _member_names(frame: Frame) -> list[str]:
    return [member.name for member in frame.solution.model.members] if frame.solution else []


def _alert(error: Exception) -> str:
    kind = "" if isinstance(error, StaticsError) else f"{type(error).__name__}: "
    return f'<p class="warning" role="alert">{html_text(f"{kind}{error}")}</p>'


def _progress(steps: Sequence[Step]) -> Progress:
    """Return the joint that these steps have reached, and the forces that they have found."""
    found = set()
    for step in steps:
        for line in step.lines:
            if isinstance(line, EquationLine) and line.answer:
                found.add(getattr(line.sides[0], "subscript", ""))
    return Progress(steps[-1].focus if steps else "", frozenset(found))
