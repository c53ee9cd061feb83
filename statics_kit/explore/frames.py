"""One frame of a live view: solve the problem, and turn it into HTML. No widgets here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import Any, NamedTuple

from ..analysis.gauging import Gauged
from ..analysis.tables import Table
from ..drawing.canvas.page import Drawing, html_table, html_text
from ..drawing.canvas.scene import Progress, Scales, Scene
from ..drawing.canvas.svg import to_svg
from ..errors import MechanismError, StaticsError
from ..values.figures import figure
from ..values.reading import Value
from ..working.sheet.document import Chain, Step
from ..working.sheet.rendering import as_html
from .measuring import Measure
from .problem import Problem
from .ranges import Range
from .sweeping import Sweep

_MOST_CORNERS = 16
LARGE = 1.5  # magnification for a projector


class Frame(NamedTuple):
    solution: Any
    error: Exception | None
    scenes: list[Scene]
    tables: list[Table]
    picture: str
    text: str
    steps: int

    def still(self, caption: str) -> Drawing:
        return Drawing(self.scenes, self.tables, [str(self.error or ""), caption])


@dataclass
class Frames:
    problem: Problem
    show: Sequence[str] | None
    curve: Measure | None
    watch: Mapping[str, Measure]
    zoom: float
    scales: Scales = field(default_factory=Scales)
    _swept: tuple[str, Sweep] | None = None

    def prime(self, start: Mapping[str, Value], drawing: Mapping[str, Any]) -> None:
        """Draw the extremes first, so that the scales have nothing left to grow to."""
        ends = {
            name: [v.value(v.low), v.value(v.high)] if isinstance(v, Range) else v.values[:8]
            for name, v in self.problem.varied.items()
        }
        corners = [
            dict(zip(ends, c, strict=True)) for c in islice(product(*ends.values()), _MOST_CORNERS)
        ]
        singles = [{**start, name: value} for name, values in ends.items() for value in values]
        for name, span in self.problem.varied.items():
            if isinstance(span, Range) and not span.whole:  # peaks are often part-way along
                for f in (0.25, 0.5, 0.75):
                    inside = span.value(span.low + f * (span.high - span.low))
                    singles += [{**base, name: inside} for base in (start, corners[-1])]
        solved = []
        for values in [start, *singles, *corners]:
            try:
                solved.append((values, self.problem.solve(values)))
                self._scenes(*solved[-1], drawing, with_curve=len(solved) == 1 or values in corners)
            except Exception:  # the view reports it, if a slider ever goes there
                continue
        # Frames are fitted only now, when the scales are final.
        for values, solution in solved:
            try:
                for scene in self._scenes(values, solution, drawing, with_curve=False):
                    scene.finish(self.scales)
            except Exception:
                continue

    def _wants(self, part: str) -> bool:
        return self.show is None or part in self.show

    def _scenes(
        self,
        values: Mapping[str, Value],
        solution: Any,
        drawing: Mapping[str, Any],
        progress: Progress | None = None,
        with_curve: bool = True,
    ) -> list[Scene]:
        names = None
        if self.show is not None:
            names = [name for name in self.show if name not in ("table", "working")]
        elif self.curve:
            names = ["free body"]
        scenes: list[Scene] = solution._scenes(self.scales, names, progress, **drawing)
        if self.curve and with_curve:
            name, span = next(
                (n, v) for n, v in self.problem.varied.items() if isinstance(v, Range)
            )
            others = {other: value for other, value in values.items() if other != name}
            key = repr([(getattr(v, "magnitude", v), str(v)) for v in others.values()])
            if not self._swept or self._swept[0] != key:
                self._swept = key, Sweep(self.problem, self.curve, name, span, others, intervals=30)
            scenes.append(
                self._swept[1].scene(self.scales, (span.size(values[name], name), solution))
            )
        return scenes

    def frame(
        self,
        values: Mapping[str, Value],
        working: Mapping[str, Any],
        drawing: Mapping[str, Any],
        step: int | None,
    ) -> Frame:
        """Never raises: an exception in a widget's callback would vanish into the log."""
        solution, written = None, ""
        error: Exception | None = None
        scenes: list[Scene] = []
        tables: list[Table] = []
        steps: Sequence[Any] = ()
        try:
            solution = self.problem.solve(values)
            if self._wants("working"):
                try:
                    steps = solution.working(**working).steps
                except StaticsError as problem:
                    error = problem
            shown = steps if step is None else steps[:step]
            focus = shown[-1].focus if shown and step is not None else ""
            # A joint is shown alone with its free body; other steps pile up as on a blackboard.
            written = as_html(shown[-1:], Scales(), self.zoom) if focus else as_html(shown)
            if step == 0 and not written:
                written = "<p>Move the step slider to begin.</p>"
            scenes = self._scenes(
                values, solution, drawing, _progress(shown) if len(shown) < len(steps) else None
            )
            if self.watch:
                row = [shown_value(measure(Gauged(solution))) for measure in self.watch.values()]
                tables.append(Table(list(self.watch), [row]))
            if self._wants("table") and not (step is not None and step < len(steps)):
                tables += solution._tables()
        except Exception as problem:
            solution, error, scenes, tables = None, problem, [], []
            if isinstance(problem, MechanismError) and problem.drawing:
                scenes = problem.drawing._scenes
        scenes = [scene.finish(self.scales) for scene in scenes]
        picture = to_svg(scenes, inline=True, zoom=self.zoom) if scenes else ""
        text = "".join(html_table(table, styled=False) for table in tables) + written
        if solution and solution.caution:
            text = f"<p>{html_text(solution.caution)}</p>{text}"
        if error:
            kind = "" if isinstance(error, StaticsError) else f"{type(error).__name__}: "
            text = f'<p class="warning" role="alert">{html_text(f"{kind}{error}")}</p>{text}'
        return Frame(solution, error, scenes, tables, picture, text, len(steps))


def _progress(steps: Sequence[Step]) -> Progress:
    lines = (line for step in steps for line in step.lines if isinstance(line, Chain))
    found = frozenset(getattr(line.sides[0], "subscript", "") for line in lines if line.answer)
    return Progress(steps[-1].focus if steps else "", found)


def shown_value(value: Value) -> str:
    return figure(value) if isinstance(value, float) else str(value)
