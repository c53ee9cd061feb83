"""Blocks of words and sizes, set in a band beside a drawing. Each size is a label of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from .placing import Point
from .scene import WIDTH, Scene, text_width

PITCH = 19.0  # from row to row
_WORD_SPACE = 5.0
_APART = 12.0  # between captions
Row = Sequence[str]


class Caption(NamedTuple):
    """A few rows of words about one part of a drawing."""

    rows: Sequence[Row]
    at: Point  # on the thing that it describes
    span: tuple[float, float] | None = None  # within this it needs no leader line
    style: str = "line"


def _row_width(row: Row) -> float:
    return sum(map(text_width, row)) + _WORD_SPACE * (len(row) - 1)


def write_row(scene: Scene, row: Row, start: Point, style: str = "line") -> None:
    """Write words and sizes from left to right, and widen the scene to hold them."""
    x, y = start
    for text in row:
        scene.label(text, (x, y), "e", style, 0)
        x += text_width(text) + _WORD_SPACE
    scene.width = max(scene.width, x)


def _packed(wanted: list[float], sizes: list[float], low: float, high: float) -> list[float]:
    """Where blocks start, in order and between limits, with their centres near those `wanted`."""
    starts, edge = [], low
    for centre, size in zip(wanted, sizes, strict=True):
        starts.append(max(centre - size / 2, edge))
        edge = starts[-1] + size
    edge = max(high, low + sum(sizes))
    for i in reversed(range(len(starts))):
        starts[i] = edge = min(starts[i], edge - sizes[i])
    return starts


def _lead(scene: Scene, caption: Caption, centre: float, edge: Point) -> None:
    """Join a caption to its part with a leader line, unless it already lies beside it."""
    if caption.span is None or not caption.span[0] <= centre <= caption.span[1]:
        scene.line([caption.at, edge], "thin")
        scene.dot(caption.at, 1.3, "solid")


def write_below(scene: Scene, captions: Sequence[Caption], top: float) -> float:
    """Set captions side by side, in more rows if they would not fit. Returns their bottom."""
    ordered = sorted(captions, key=lambda caption: caption.at[0])
    widths = [max(map(_row_width, caption.rows)) + _APART for caption in ordered]
    if sum(widths) > 1.2 * WIDTH and any(len(row) > 1 for c in ordered for row in c.rows):
        narrow = [c._replace(rows=[[text] for text in chain(*c.rows)]) for c in ordered]
        return write_below(scene, narrow, top)
    starts = _packed([caption.at[0] for caption in ordered], widths, 0, WIDTH)
    for caption, start, width in zip(ordered, starts, widths, strict=True):
        centre = start + width / 2
        _lead(scene, caption, centre, (centre, top - 1))
        for i, row in enumerate(caption.rows):
            y = top + PITCH * (i + 0.5)
            write_row(scene, row, (centre - _row_width(row) / 2, y), caption.style)
    return top + PITCH * max((len(caption.rows) for caption in ordered), default=0)


def write_beside(scene: Scene, captions: Sequence[Caption], left: float, bottom: float) -> None:
    """Set captions one above another, and no lower than `bottom`."""
    ordered = sorted(captions, key=lambda caption: caption.at[1])
    heights = [PITCH * len(caption.rows) + _APART / 2 for caption in ordered]
    starts = _packed([caption.at[1] for caption in ordered], heights, -5 * WIDTH, bottom)
    for caption, start, height in zip(ordered, starts, heights, strict=True):
        top = start + _APART / 4
        _lead(scene, caption, start + height / 2, (left - 3, top + PITCH / 2))
        for i, row in enumerate(caption.rows):
            write_row(scene, row, (left, top + PITCH * (i + 0.5)), caption.style)


def _wrapped(formula: str) -> list[str]:
    """Lines that fit, broken at a fraction's stroke for choice, and otherwise between terms."""
    lines = [""]
    for part in re.split("(?=/)", formula):
        fits = text_width(part) <= WIDTH - 40
        for piece in [part] if fits else re.split("(?= [+−] )", part):
            if lines[-1] and text_width(lines[-1] + piece) > WIDTH - 40:
                lines.append("")
            lines[-1] += piece
    return lines


class Legend:
    """A formula too long for its place gets a letter there, and is written out underneath."""

    def __init__(self) -> None:
        self._entries: list[tuple[str, str]] = []

    def add(self, letter: str, formula: str, style: str = "line") -> str:
        """Note what a letter stands for, and return the letter."""
        self._entries.append((f"{letter} = {formula}", style))
        return letter

    def write(self, scene: Scene, top: float) -> None:
        for entry, style in self._entries:
            lines = _wrapped(entry)
            if len(lines) <= 3:  # the table of answers has the longer ones
                for i, line in enumerate(lines):
                    write_row(scene, [line.strip()], (30 if i else 8, top + PITCH / 2), style)
                    top += PITCH


class ReleaseLetters(NamedTuple):
    """What a picture of a released structure calls things."""

    redundant: str
    causes: str  # what acts in case 1
    displacements: tuple[str, str]  # at the release, in each case

    def heading(self, case: int, negative: bool) -> str:
        """What acts in case 1 or 2, given whether the redundant came out negative."""
        if case == 1:
            return f"under {self.causes}"
        return f"under {self.redundant}" + (" (negative, so drawn reversed)" if negative else "")
