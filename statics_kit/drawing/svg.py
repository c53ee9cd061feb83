"""Scenes as SVG. Inline it follows the page's theme; as an image it is dark on white."""

from __future__ import annotations

import base64
from collections.abc import Sequence
from functools import cache, lru_cache
from html import escape

from ..maths.notations import ITALIC, SUBSCRIPT
from .scene import SMALLER, Dot, Layer, Path, Scene, Text, runs, unmarked
from .styles import FONT_SIZE, INK, PAPER, STYLES

_PAPER = "var(--jp-layout-color0,#fff)"
_FONT = "Arial,Helvetica,'Liberation Sans',sans-serif"


# Most numbers, layers and texts are the same from one frame of a live view to the next.
@lru_cache(maxsize=4096)
def _n(value: float) -> str:
    """A number to a tenth of a pixel, in the fewest characters."""
    # The nudge keeps halves from rounding differently on different machines.
    text = f"{value + 1.7e-4:.1f}".removesuffix(".0")
    return "0" if text == "-0" else text


def _colour(colour: str | None) -> str:
    return "currentColor" if colour == INK else colour or "none"


@cache
def _pen(name: str) -> str:
    """The attributes of an element that is drawn in a style."""
    colour, width, dashes, fill, opacity = STYLES[name]
    pen = f'stroke="{_colour(colour)}" stroke-width="{width:g}"'
    if dashes:
        pen += f' stroke-dasharray="{" ".join(f"{dash:g}" for dash in dashes)}"'
    if fill:
        pen += f' style="fill:{_PAPER}"' if fill == PAPER else f' fill="{_colour(fill)}"'
    return pen + (f' fill-opacity="{opacity:g}"' if opacity < 1 else "")


def _path_data(path: Path) -> str:
    points = " ".join([f"{_n(x)} {_n(y)}" for x, y in path.points])
    return f"M{points}z" if path.closed else f"M{points}"


@lru_cache(maxsize=512)
def _text(text: Text) -> str:
    """A text element, with a span for each run of italics and for each subscript."""
    looks = {ITALIC: ' font-style="italic"', SUBSCRIPT: f' font-size="{FONT_SIZE * SMALLER:g}"'}
    spans, drop = "", 0
    for mark, run in runs(text.text):
        shift = (3 if mark == SUBSCRIPT else 0) - drop
        drop += shift
        look = (f' dy="{shift}"' if shift else "") + looks.get(mark, "")
        spans += f"<tspan{look}>{escape(run)}</tspan>" if look else escape(run)
    colour = STYLES[text.style].colour
    fill = "" if colour == INK else f' fill="{colour}"'
    return f'<text x="{_n(text.x)}" y="{_n(text.y + 4)}"{fill}>{spans}</text>'


def _element(shape: Path | Dot) -> str:
    if isinstance(shape, Dot):
        return f'<circle cx="{_n(shape.x)}" cy="{_n(shape.y)}" r="{_n(shape.radius)}"/>'
    return f'<path d="{_path_data(shape)}"/>'


@lru_cache(maxsize=256)
def _layer(shapes: Layer) -> str:
    """One element for shapes that share a pen. Tints stay apart, to darken where they overlap."""
    style, paths = shapes[0].style, [shape for shape in shapes if isinstance(shape, Path)]
    if paths and (not STYLES[style].fill or style.endswith("filled")):
        return f'<path d="{"".join(map(_path_data, paths))}" {_pen(style)}/>'
    return f"<g {_pen(style)}>{''.join(map(_element, shapes))}</g>"


def _body(scene: Scene) -> str:
    """A scene's shapes, and over them its texts, each with a rim of the colour of the paper."""
    shapes, texts = "".join(map(_layer, scene.layers())), "".join(map(_text, scene.texts))
    look = f'text-anchor="middle" paint-order="stroke" stroke-width="3" style="stroke:{_PAPER}"'
    return f'{shapes}<g fill="currentColor" {look}>{texts}</g>'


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
