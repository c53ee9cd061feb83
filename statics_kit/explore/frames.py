"""One frame of a live view: solve the problem, and turn it into HTML. No widgets here."""

from __future__ import annotations

import copy
import math
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, product, zip_longest
from typing import Any, NamedTuple

from ..drawing.page import Drawing, html_table, html_text
from ..drawing.scene import Path, Progress, Scales, Scene
from ..drawing.svg import to_svg
from ..drawing.tables import Table
from ..errors import MechanismError, StaticsError
from ..values.figures import figure
from ..values.reading import Value
from ..working.document import EquationLine, Step
from ..working.rendering import as_html
from ..working.shortening import key_equations
from .handles import Sample, boxes_of
from .measuring import Measure, RecordingProxy
from .problem import Problem
from .ranges import Range
from .sweeping import Sweep

_MOST_CORNERS = 16
LARGE = 1.5  # magnification for a projector


class Settings(NamedTuple):
    """What the controls say."""

    values: Mapping[str, Value]  # the problem's parameters
    working: Mapping[str, Any]  # options of the working
    drawing: Mapping[str, Any]  # and of the drawing
    step: int | None  # how many steps are uncovered, if not all


class Frame(NamedTuple):
    solution: Any = None
    error: Exception | None = None
    scenes: Sequence[Scene] = ()
    tables: Sequence[Table] = ()
    answers: str = ""
    workings: Sequence[str] = ("",)  # the working, then any shorter form for a crowded screen
    steps: int = 0
    pictures: Sequence[str] = ()
    boxes: Sequence[Mapping[str, Any]] = ()  # where the parts are, in each picture
    scales: Scales | None = None

    @property
    def picture(self) -> str:
        return "".join(self.pictures)

    @property
    def text(self) -> str:
        return self.answers + self.workings[0]

    def still(self, caption: str) -> Drawing:
        return Drawing(self.scenes, self.tables, [str(self.error or ""), caption])


@dataclass
class Frames:
    """Once primed, a frame depends only on its settings, so frames may be made in any order."""

    problem: Problem
    show: Sequence[str] | None
    curve: Measure | None
    watch: Mapping[str, Measure]
    zoom: float
    labels: Mapping[str, str] = field(default_factory=dict)
    scales: Scales = field(default_factory=Scales)
    quickest: float = math.inf  # seconds for a solution, while priming
    _swept: tuple[str, Sweep] | None = None
    _start: tuple[Mapping[str, Value], Any] | None = None  # its values and its solution
    _begun: tuple[str, Scales, Frame] | None = None  # the start as last drawn, and how

    @property
    def sliders(self) -> dict[str, Range]:
        return {name: v for name, v in self.problem.varied.items() if isinstance(v, Range)}

    def prime(self, start: Settings) -> dict[str, list[Sample]]:
        """Draw the extremes, so that the scales have nothing left to grow to.

        Returns the models along each slider.
        """
        varied, first = self.problem.varied, start.values
        ends = {
            name: [v.value(v.low), v.value(v.high)] if isinstance(v, Range) else v.values[:8]
            for name, v in varied.items()
        }
        corners = [
            dict(zip(ends, c, strict=True)) for c in islice(product(*ends.values()), _MOST_CORNERS)
        ]
        # Each trial is the slider that alone has moved, if any, and the values.
        trials = [("", values) for values in (first, *corners)]
        for name, span in varied.items():
            if not isinstance(span, Range):
                trials += [("", {**first, name: value}) for value in ends[name]]
                continue
            stops = [span.value(size) for size in span.stops]  # peaks are often part-way along
            trials += [(name, {**first, name: value}) for value in stops]
            if len(varied) > 1:
                trials += [("", {**corners[-1], name: value}) for value in stops[1:-1]]
        solved, at_first = [], Scales()
        for i, (name, values) in enumerate(trials):
            with suppress(Exception):  # the view reports it, if a slider ever goes there
                began = time.perf_counter()
                solved.append((name, values, solution := self.problem.solve(values)))
                self.quickest = min(self.quickest, time.perf_counter() - began)
                self._structure(solution, self.scales, start.drawing)
                if not i:
                    self._start, at_first = (values, solution), self.scales.copy()
                if self.curve and i <= len(corners):
                    self._chart(self.curve, values, solution, self.scales).finish(self.scales)
        self.scales.close_up(at_first)
        # Frames are fitted only now, when the scales are final.
        samples: dict[str, list[Sample]] = {name: [] for name in self.sliders}
        for name, values, solution in solved:
            with suppress(Exception):
                scales = self.scales.copy()
                scenes = self._structure(solution, scales, start.drawing)
                boxes = _boxes([scene.finish(self.scales) for scene in scenes], solution, scales)
                if name:
                    setting = self.sliders[name].size(values[name], name)
                    samples[name].append(Sample(setting, solution.model, boxes))
        return samples

    def along(self, name: str, settings: Settings) -> Iterator[Sample]:
        """The models along one slider, with the other controls as they are."""
        span = self.sliders[name]
        for size in span.stops:
            with suppress(Exception):
                solution = self.problem.solve({**settings.values, name: span.value(size)})
                scales = self.scales.copy()
                scenes = self._structure(solution, scales, settings.drawing)
                yield Sample(size, solution.model, _boxes(scenes, solution, scales))

    def forget(self) -> None:
        """Drop what is kept between frames, since the problem may no longer give the same."""
        self._swept = self._begun = None
        if self._start:
            with suppress(Exception):
                self._start = self._start[0], self.problem.solve(self._start[0])

    def wants(self, part: str) -> bool:
        return self.show is None or part in self.show

    def _structure(
        self,
        solution: Any,
        scales: Scales,
        drawing: Mapping[str, Any],
        progress: Progress | None = None,
    ) -> list[Scene]:
        names = None
        if self.show is not None:
            names = [name for name in self.show if name not in ("table", "working")]
        elif self.curve:
            names = ["free body"]
        return solution._scenes(scales, names, progress, **drawing)

    def _chart(
        self, curve: Measure, values: Mapping[str, Value], solution: Any, scales: Scales
    ) -> Scene:
        name, span = next(iter(self.sliders.items()))
        others = {other: value for other, value in values.items() if other != name}
        key = _fingerprint(others)
        if not self._swept or self._swept[0] != key:
            self._swept = key, Sweep(self.problem, curve, name, span, others, intervals=30)
        marked = span.size(values[name], name), solution
        return self._swept[1].scene(scales, marked, self.labels.get(name, ""))

    def frame(self, settings: Settings) -> Frame:
        """Never raises: an exception in a widget's callback would vanish into the log."""
        scales = self.scales.copy()
        try:
            frame = self._drawn(self.problem.solve(settings.values), settings, scales)
        except Exception as error:
            moving = error.drawing if isinstance(error, MechanismError) else None
            scenes = moving._scenes if moving else []
            answers = _alert(error) + "<p>Move the controls elsewhere to go on.</p>"
            return Frame(None, error, scenes, answers=answers, pictures=self._svgs(scenes))
        return frame._replace(boxes=_boxes(frame.scenes, frame.solution, scales), scales=scales)

    def _svgs(self, scenes: Sequence[Scene]) -> list[str]:
        return [to_svg([scene], inline=True, zoom=self.zoom) for scene in scenes]

    def _drawn(self, solution: Any, settings: Settings, scales: Scales) -> Frame:
        step, steps, error = settings.step, [], None
        if self.wants("working"):
            try:
                steps = solution.working(**settings.working).steps
            except StaticsError as refusal:
                error = refusal
        shown = steps if step is None else steps[:step]
        focus = shown[-1].focus if shown and step is not None else ""
        # A joint is shown alone with its free body; other steps pile up as on a blackboard.
        workings = [as_html(shown[-1:], Scales(), self.zoom) if focus else as_html(shown)]
        if step == 0:
            workings = ["<p>Move the step slider to begin.</p>"]
        elif step is None and steps and steps[0].brief:
            workings.append(as_html(key_equations(steps)))
        hidden = len(shown) < len(steps)
        progress = _progress(shown) if hidden else None
        scenes = self._structure(solution, scales, settings.drawing, progress)
        if self.curve:
            scenes.append(self._chart(self.curve, settings.values, solution, scales))
        scenes = [scene.finish(scales) for scene in scenes]
        tables = []
        if self.watch:
            row = [
                shown_value(measure(RecordingProxy(solution))) for measure in self.watch.values()
            ]
            tables.append(Table(list(self.watch), [row]))
        if self.wants("table") and not hidden:
            tables += solution._tables()
        answers = [_alert(error)] if error else []
        answers += [f"<p>{html_text(solution.caution)}</p>"] if solution.caution else []
        answers += [html_table(table, styled=False) for table in tables]
        pictures = self._svgs(scenes)
        return Frame(
            solution, error, scenes, tables, "".join(answers), workings, len(steps), pictures
        )

    def compared(self, frame: Frame, settings: Settings) -> Frame:
        """A frame with a ghost of the starting state, and marks on the numbers that changed."""
        if not (self._start and frame.solution and frame.scales):
            return frame
        values, solution = self._start
        if _fingerprint(values) == _fingerprint(settings.values):
            return frame
        how = repr(settings[1:])
        if not self._begun or self._begun[:2] != (how, frame.scales):
            try:
                drawn = self._drawn(solution, settings._replace(values=values), frame.scales.copy())
            except Exception:  # these options do not suit the start
                drawn = Frame()
            self._begun = how, frame.scales, drawn
        start, pictures = self._begun[2], list(frame.pictures)
        for i, (scene, former) in enumerate(zip(frame.scenes, start.scenes, strict=False)):
            if scene.title == former.title:
                alike = _names(solution.model) == _names(frame.solution.model)
                (picture,) = self._svgs([with_ghost(scene, former)]) if alike else [pictures[i]]
                pictures[i] = with_marks(picture, start.pictures[i])
        return frame._replace(
            pictures=pictures,
            answers=with_marks(frame.answers, start.answers),
            workings=list(map(with_marks, frame.workings, [*start.workings, ""])),
        )


def _fingerprint(values: Mapping[str, Value]) -> str:
    return repr([(getattr(value, "magnitude", value), str(value)) for value in values.values()])


def _names(model: Any) -> list[str]:
    """A ghost of other members than these would be taken for members that are idle."""
    return [member.name for member in model.members]


def _boxes(scenes: Sequence[Scene], solution: Any, scales: Scales) -> list[dict[str, Any]]:
    """Parts are dragged where they stand, and in a deformed shape only for want of that."""
    boxes = [boxes_of(scene, solution.model, scales) for scene in scenes]
    standing = [
        {} if scene.role in ("deformed", "shortening") else found
        for scene, found in zip(scenes, boxes, strict=True)
    ]
    return standing if any(standing) else boxes


def _alert(error: Exception) -> str:
    kind = "" if isinstance(error, StaticsError) else f"{type(error).__name__}: "
    return f'<p class="warning" role="alert">{html_text(f"{kind}{error}")}</p>'


def _progress(steps: Sequence[Step]) -> Progress:
    lines = (line for step in steps for line in step.lines if isinstance(line, EquationLine))
    found = frozenset(getattr(line.sides[0], "subscript", "") for line in lines if line.answer)
    return Progress(steps[-1].focus if steps else "", found)


def shown_value(value: Value) -> str:
    return figure(value) if isinstance(value, float) else str(value)


_NO_GHOST = ("thin", "ghost", "paper", "shade", "glow", "spread filled")
# The pieces of text that may hold a number, and the symbols that tell one number from another.
_PIECE = re.compile(r"<(mn|mi|mtext|td|text)\b([^>]*)>(.*?)</\1>")
_BETWEEN = re.compile(r"((?<!/)[()]+)")


def with_ghost(scene: Scene, start: Scene) -> Scene:
    """A finished scene, over a faint outline of the lines that have moved since the start."""
    present = {tuple(shape.points) for shape in scene.shapes if isinstance(shape, Path)}
    former = [
        shape._replace(style="former")
        for shape in start.shapes
        if isinstance(shape, Path) and shape.style not in _NO_GHOST
        if tuple(shape.points) not in present
    ]
    both = copy.copy(scene)
    both.shapes = [*former, *scene.shapes]
    return both


def with_marks(markup: str, start: str) -> str:
    """HTML or SVG, with the class "changed" on each number that is not as it was at the start."""
    if markup == start or not start:
        return markup
    now, before = ([text for _, _, text in _PIECE.findall(whole)] for whole in (markup, start))
    # If it has changed its form, as when a gap closes, only numbers that are new are marked.
    in_step = list(map(_words, now)) == list(map(_words, before))
    formers = iter(before)
    known = set() if in_step else {f for text in before for f in (text, *_BETWEEN.split(text))}

    def marked(piece: re.Match[str]) -> str:
        tag, attributes, text = piece.groups()
        former = next(formers) if in_step else ""
        if text == former or text in known or tag == "mi" or _words(text) is not None:
            return piece[0]
        if tag in ("td", "text") or "(" not in text:
            return f'<{tag} class="changed"{attributes}>{text}</{tag}>'
        # Of (48 kN)(3.2 m), only the factor that changed is marked.
        factors = []
        for factor, old in zip_longest(_BETWEEN.split(text), _BETWEEN.split(former), fillvalue=""):
            same = factor == old or factor in known or _words(factor) is not None
            factors.append(f"<mn>{factor}</mn>" if same else f'<mn class="changed">{factor}</mn>')
        return f"<mrow>{''.join(factors)}</mrow>".replace("<mn></mn>", "")

    return _PIECE.sub(marked, markup)


@lru_cache(maxsize=4096)
def _words(text: str) -> str | None:
    """A piece of text, or None if it holds a number."""
    return None if re.search(r"\d", re.sub("<[^>]*>|&[^;]*;", "", text)) else text
