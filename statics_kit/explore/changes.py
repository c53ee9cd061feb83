"""Showing what has changed since a live view began: a ghost of the lines, and tinted numbers."""

from __future__ import annotations

import copy
import re
from functools import lru_cache
from itertools import zip_longest

from ..drawing.scene import Path, Scene
from ..drawing.styles import TINTS

_NO_GHOST = ("thin", "ghost", "paper", "spread filled", *TINTS)
# The elements that may hold a number, and the symbols that tell one number from another.
_ELEMENT = re.compile(r"<(mn|mi|mtext|td|text)\b([^>]*)>(.*?)</\1>")
_BRACKETS = re.compile(r"((?<!/)[()]+)")


def with_ghost(scene: Scene, start: Scene) -> Scene:
    """Return a finished scene over a faint outline of the lines that have moved since the start."""
    present = {tuple(shape.points) for shape in scene.shapes if isinstance(shape, Path)}
    lines = [s for s in start.shapes if isinstance(s, Path) and s.style not in _NO_GHOST]
    moved = [line._replace(style="former") for line in lines if tuple(line.points) not in present]
    both = copy.copy(scene)
    both.shapes = [*moved, *scene.shapes]
    return both


def with_marks(markup: str, start: str) -> str:
    """Return HTML or SVG with the class "changed" on each number that differs from the start's."""
    if markup == start or not start:
        return markup
    parts = _ELEMENT.split(markup)  # other markup, a tag, its attributes, its text, and so on
    texts, formers = parts[3::4], _texts_in(start)
    known: set[str] = set()
    if list(map(_words, texts)) != list(map(_words, formers)):
        # It has changed its form, as when a gap closes, so only numbers that are new are marked.
        known = known.union(formers, *map(_BRACKETS.split, formers))
        formers = [""] * len(texts)
    marked = [parts[0]]
    for i, former in enumerate(formers):
        tag, attributes, text, following = parts[4 * i + 1 : 4 * i + 5]
        if tag == "mi" or not _is_new(text, former, known):
            marked.append(f"<{tag}{attributes}>{text}</{tag}>")
        elif tag in ("td", "text") or "(" not in text:
            marked.append(f'<{tag} class="changed"{attributes}>{text}</{tag}>')
        else:
            marked.append(_marked_factors(text, former, known))
        marked.append(following)
    return "".join(marked)


def _marked_factors(product: str, former: str, known: set[str]) -> str:
    """Return a product such as (48 kN)(3.2 m) in MathML, with only the changed factors marked."""
    factors = []
    for new, old in zip_longest(_BRACKETS.split(product), _BRACKETS.split(former), fillvalue=""):
        if new:
            look = ' class="changed"' if _is_new(new, old, known) else ""
            factors.append(f"<mn{look}>{new}</mn>")
    return f"<mrow>{''.join(factors)}</mrow>"


def _is_new(text: str, former: str, known: set[str]) -> bool:
    return text != former and text not in known and _words(text) is None


@lru_cache(maxsize=16)  # every frame is compared with the same start
def _texts_in(markup: str) -> list[str]:
    return _ELEMENT.split(markup)[3::4]


@lru_cache(maxsize=4096)
def _words(text: str) -> str | None:
    """Return an element's text, or None if it holds a number."""
    return None if re.search(r"\d", re.sub("<[^>]*>|&[^;]*;", "", text)) else text
