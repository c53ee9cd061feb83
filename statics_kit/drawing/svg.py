"""Scenes as SVG. Inline it follows the page's theme; as an image it is dark on white."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from functools import cache, lru_cache
from html import escape
from itertools import groupby

from ..maths.notations import ITALIC, SUBSCRIPT
from .placing import Point
from .scene import SMALLER, Dot, Path, Scene, runs, unmarked
from .styles import FONT_SIZE, INK, PAPER, STYLES

_PAPER = "var(--jp-layout-color0,#fff)"
_FONT = "Arial,Helvetica,'Liberation Sans',sans-serif"


def _n(value: float) -> str:
    # The nudge keeps halves from rounding differently on different machines.
    return f"{round(value + 1.7e-4, 1) + 0.0:g}"


def _colour(colour: str | None) -> str:
    if colour is None:
        return "none"
    return "currentColor" if colour == INK else colour


@cache
def _pen(name: str) -> str:
    colour, width, dashes, fill, opacity = STYLES[name]
    pen = f'stroke="{_colour(colour)}" stroke-width="{width:g}"'
    if dashes:
        pen += f' stroke-dasharray="{" ".join(f"{dash:g}" for dash in dashes)}"'
    if fill:
        pen += f' style="fill:{_PAPER}"' if fill == PAPER else f' fill="{_colour(fill)}"'
    return pen + (f' fill-opacity="{opacity:g}"' if opacity < 1 else "")


def _outline(path: Path) -> str:
    return "M" + " ".join(map(_point, path.points)) + ("z" if path.closed else "")


@lru_cache(maxsize=4096)
def _point(point: Point) -> str:
    return f"{_n(point[0])} {_n(point[1])}"


@lru_cache(maxsize=2048)
def _spans(text: str) -> str:
    parts, lowered = [], False
    for mark, run in runs(text):
        shift = ' dy="3"' if mark == SUBSCRIPT and not lowered else ""
        shift = ' dy="-3"' if mark != SUBSCRIPT and lowered else shift
        lowered = mark == SUBSCRIPT
        look = {ITALIC: ' font-style="italic"', SUBSCRIPT: f' font-size="{FONT_SIZE * SMALLER:g}"'}
        extra = shift + look.get(mark, "")
        parts.append(f"<tspan{extra}>{escape(run)}</tspan>" if extra else escape(run))
    return "".join(parts)


def _body(scene: Scene) -> str:
    parts = []
    for (kind, style), group in groupby(scene.shapes, lambda shape: (type(shape), shape.style)):
        shapes = list(group)
        if kind is Path and (not STYLES[style].fill or style.endswith("filled")):
            outline = "".join([_outline(shape) for shape in shapes if isinstance(shape, Path)])
            parts.append(f'<path d="{outline}" {_pen(style)}/>')
            continue
        inner = [
            f'<circle cx="{_n(shape.x)}" cy="{_n(shape.y)}" r="{_n(shape.radius)}"/>'
            if isinstance(shape, Dot)
            else f'<path d="{_outline(shape)}"/>'
            for shape in shapes
        ]
        parts.append(f"<g {_pen(style)}>{''.join(inner)}</g>")
    parts.append(
        f'<g fill="currentColor" text-anchor="middle" paint-order="stroke" stroke-width="3" '
        f'style="stroke:{_PAPER}">'
    )
    for text, x, y, style in scene.texts:
        colour = STYLES[style].colour
        fill = "" if colour == INK else f' fill="{colour}"'
        parts.append(f'<text x="{_n(x)}" y="{_n(y + 4)}"{fill}>{_spans(text)}</text>')
    return "".join(parts) + "</g>"


def alternative(scene: Scene) -> str:
    """What a scene shows, for a reader who cannot see it."""
    return unmarked(": ".join(filter(None, [scene.title, scene.description])))


def to_svg(scenes: Sequence[Scene], *, inline: bool = False, zoom: float = 1.0) -> str:
    """Finished scenes, one below another, as one SVG element."""
    boxes = [scene.box for scene in scenes if scene.box]
    left, right = min(box[0] for box in boxes), max(box[2] for box in boxes)
    parts, height = [], 0.0
    for scene, (_, top, _, bottom) in zip(scenes, boxes, strict=True):
        parts.append(f'<g transform="translate({_n(-left)} {_n(height - top)})">{_body(scene)}</g>')
        height += bottom - top
    width = right - left
    look = "max-width:100%;height:auto" if inline else "color:#1c1c1c;background:#fff"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_n(width)} {_n(height)}" '
        f'width="{_n(width * zoom)}" height="{_n(height * zoom)}" role="img" '
        f'aria-label="{escape(" ".join(map(alternative, scenes)))}" font-family="{_FONT}" '
        f'font-size="{FONT_SIZE:g}" fill="none" stroke-linejoin="round" style="{look}">'
        f"{''.join(parts)}</svg>"
    )


def to_image(scene: Scene) -> str:
    """An <img> element, which unlike inline SVG survives in a notebook that is not yet trusted."""
    data = base64.b64encode(to_svg([scene.finish()]).encode()).decode()
    # JupyterLab lifts $…$ out of Markdown before it reads any HTML.
    text = escape(alternative(scene)).replace("$", "&#36;").replace("\\", "&#92;")
    return f'<img style="vertical-align:top" alt="{text}" src="data:image/svg+xml;base64,{data}">'
