"""The pens. Colours are mid-tones that read on light and dark pages, and none is the only cue."""

from __future__ import annotations

from typing import NamedTuple

INK, PAPER = "ink", "paper"  # follow the page's theme
BLUE, RED, GREEN, GREY, AMBER = "#2f7bd6", "#d9482b", "#1c8f5c", "#858585", "#b87400"
VIOLET, FAINT = "#9a5fd0", "#85858566"
FONT_SIZE = 13.0


class Style(NamedTuple):
    """How a shape is stroked and filled. Text takes only its colour."""

    colour: str | None = INK
    width: float = 1.2
    dashes: tuple[float, ...] = ()
    fill: str | None = None
    opacity: float = 1.0  # of the fill


STYLES = {
    "line": Style(),
    "thin": Style(GREY, 0.8),
    "ghost": Style(GREY, 1.0, (5, 3)),
    "former": Style(FAINT, 1.3),  # where a line was when a live view began
    "solid": Style(INK, 0.5, fill=INK),
    "hollow": Style(fill=PAPER),
    "paper": Style(None, fill=PAPER),
    "body": Style(fill=GREY, opacity=0.35),
    "member": Style(INK, 2.5),
    "tension": Style(BLUE, 2.2),
    "compression": Style(RED, 5.0),
    "idle": Style(GREY, 1.5, (2, 3)),
    "tie": Style(BLUE, 1.4, fill=BLUE, opacity=0.12),
    "strut": Style(RED, 1.4, fill=RED, opacity=0.45),
    "load": Style(AMBER, 2.0),
    "spread": Style(AMBER, 1.0),
    "reaction": Style(GREEN, 2.0),
    "pull": Style(BLUE, 2.0),
    "push": Style(RED, 2.0),
    "curve": Style(BLUE, 2.0),
    "shade": Style(None, fill=BLUE, opacity=0.15),
    "glow": Style(None, fill=AMBER, opacity=0.35),
    "warning": Style(RED),
    "guide": Style(VIOLET, 1.3),  # angles and lever arms
}
_FORCE_PENS = ("load", "reaction", "pull", "push")
FORCES = {*_FORCE_PENS, *(f"{name} filled" for name in _FORCE_PENS)}
# Curves on one chart differ by their dashes as well as their colour.
SERIES = [f"series {i}" for i in range(5)]
_DASHES = ((), (7, 3), (2, 3), (9, 3, 2, 3), ())
for _i, _colour in enumerate((BLUE, RED, GREEN, AMBER, GREY)):
    STYLES[SERIES[_i]] = Style(_colour, 2.0, _DASHES[_i])
# Each pen has a filled twin, for its arrowheads and dots.
STYLES |= {f"{n} filled": Style(s.colour, 0.5, fill=s.colour) for n, s in STYLES.items()}


TINTS = ("shade", "glow")  # these hide nothing, so labels may lie on them, and they leave no ghost
