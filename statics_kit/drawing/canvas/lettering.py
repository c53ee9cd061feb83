"""Label text, with its marks for italics and subscripts, and its width."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ...expressions.notations import END, ITALIC, LABEL, SUBSCRIPT
from ...models.measures import Measures
from ...values.kinds import Kind
from ...values.scalars import Scalar
from .styles import FONT_SIZE

SMALLER = 0.8  # a subscript's size

_WIDTHS = (
    dict.fromkeys("iljI.,:;'|!ft/ \u202f", 0.29)
    | dict.fromkeys("()r-·²³¹°", 0.35)
    | dict.fromkeys("ABEFKPSTVXYZLΔ", 0.68)
    | dict.fromkeys("CDGHNOQRUw&", 0.77)
    | dict.fromkeys("mMW%@⚠⌀", 0.92)
)


def symbol(letter: str, subscript: str = "") -> str:
    return LABEL.symbol(letter, subscript, 0)


def amount(measures: Measures, value: Scalar, kind: Kind) -> str:
    """A value for a label, with real subscripts on any symbols."""
    return subscripted(measures.text(value, kind))


def subscripted(formula: str) -> str:
    return re.sub(r"_([A-Za-z0-9]+)", rf"{SUBSCRIPT}\1{END}", formula)


@lru_cache(maxsize=2048)
def runs(text: str) -> tuple[tuple[str, str], ...]:
    """The stretches of a label, each with its mark or with none."""
    found = re.findall(f"([{ITALIC}{SUBSCRIPT}]?)([^{ITALIC}{SUBSCRIPT}{END}]+)", text)
    return tuple(found)


def unmarked(text: str) -> str:
    return "".join(("_" if mark == SUBSCRIPT else "") + run for mark, run in runs(text))


def run_width(mark: str, run: str) -> float:
    """Pixels, on the generous side for Arial and its kin."""
    ems = sum(
        _WIDTHS.get(c) or (1.02 if unicodedata.east_asian_width(c) in "WF" else 0.58) for c in run
    )
    return ems * FONT_SIZE * (SMALLER if mark == SUBSCRIPT else 1)


@lru_cache(maxsize=2048)
def text_width(text: str) -> float:
    return sum(run_width(mark, run) for mark, run in runs(text))
