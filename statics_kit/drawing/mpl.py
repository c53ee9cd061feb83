"""Scenes as Matplotlib figures. They are made without pyplot, which would keep them alive."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cache

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.patches import Circle, Patch, Polygon
from matplotlib.textpath import text_to_path

from ..maths.notations import ITALIC, SUBSCRIPT
from .scene import SMALLER, Dot, Path, Scene, Text, runs, text_width
from .styles import FONT_SIZE, INK, PAPER, STYLES

_PIXELS_PER_INCH = 72  # so that one pixel of a scene is one point
_FALLBACKS = ("Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "Arial Unicode MS")


class NotebookFigure(Figure):
    """A figure that displays in a notebook whether or not pyplot has been set up."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


@cache
def _font(mark: str) -> FontProperties:
    """The font for a run of a label, with any installed fonts that have East Asian letters."""
    installed = {font.name for font in fontManager.ttflist}
    return FontProperties(
        family=["DejaVu Sans", *(name for name in _FALLBACKS if name in installed)],
        style="italic" if mark == ITALIC else "normal",
        size=FONT_SIZE * (SMALLER if mark == SUBSCRIPT else 1),
    )


def _colour(colour: str | None) -> str:
    return {None: "none", INK: "#1c1c1c", PAPER: "white"}.get(colour) or str(colour)


def to_figure(scenes: Sequence[Scene]) -> Figure:
    """Finished scenes, one below another, each on its own axes."""
    boxes = [scene.box for scene in scenes if scene.box]
    left, right = min(box[0] for box in boxes), max(box[2] for box in boxes)
    height = remaining = sum(box[3] - box[1] for box in boxes)
    size = ((right - left) / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH)
    figure = NotebookFigure(figsize=size, facecolor="white")
    for scene, (_, top, _, bottom) in zip(scenes, boxes, strict=True):
        remaining -= bottom - top
        axes = figure.add_axes((0, remaining / height, 1, (bottom - top) / height))
        axes.set(xlim=(left, right), ylim=(bottom, top), label=scene.title)
        axes.set_axis_off()
        for shape in scene.shapes:
            axes.add_artist(_patch(shape))
        for text in scene.texts:
            _write(axes, text)
    return figure


def _patch(shape: Path | Dot) -> Patch:
    colour, width, dashes, fill, opacity = STYLES[shape.style]
    if isinstance(shape, Dot):
        patch: Patch = Circle((shape.x, shape.y), shape.radius)
    else:
        patch = Polygon(shape.points, closed=shape.closed)
    patch.set(edgecolor=_colour(colour), linewidth=width, joinstyle="round")
    patch.set_facecolor((_colour(fill), opacity) if fill else "none")
    patch.set_linestyle((0, [dash / width for dash in dashes]) if dashes else "-")
    return patch


def _write(axes: Axes, text: Text) -> None:
    """Write a label run by run, since italics and subscripts each need a font of their own."""
    pieces, measure = runs(text.text), text_to_path.get_text_width_height_descent
    widths = [measure(run, _font(mark), False)[0] for mark, run in pieces]
    # This font is wider than the one that the room was measured for.
    shrink = min(0.95, text_width(text.text) / (sum(widths) or 1))
    x = text.x - shrink * sum(widths) / 2
    for (mark, run), width in zip(pieces, widths, strict=True):
        y = text.y + (7 if mark == SUBSCRIPT else 4)
        drawn = axes.text(x, y, run, fontproperties=_font(mark), parse_math=False, usetex=False)
        drawn.set_fontsize(_font(mark).get_size_in_points() * shrink)
        drawn.set_color(_colour(STYLES[text.style].colour))
        x += shrink * width
