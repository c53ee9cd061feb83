"""A scene: a few shapes and labels in pixels, with x to the right and y downward."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple, TypeVar
from unicodedata import east_asian_width

from ..maths.notations import END, ITALIC, LABEL, SUBSCRIPT
from ..parts.unit_system import UnitSystem
from ..values.kinds import PhysicalQuantity
from ..values.magnitudes import Magnitude
from .placing import LINE_HEIGHT, Box, OccupancyGrid, Point, box_round, trace
from .styles import FONT_SIZE, FORCES, TINTS

SMALLER = 0.8  # a subscript's size

_RUN = re.compile(f"([{ITALIC}{SUBSCRIPT}]?)([^{ITALIC}{SUBSCRIPT}{END}]+)")
# The widths of characters, as fractions of the size of the font.
_WIDTHS = (
    dict.fromkeys("iljI.,:;'|!ft/ \u202f", 0.29)
    | dict.fromkeys("()r-·²³¹°", 0.35)
    | dict.fromkeys("0123456789−k", 0.58)
    | dict.fromkeys("ABEFKPSTVXYZLΔ", 0.68)
    | dict.fromkeys("CDGHNOQRUw&", 0.77)
    | dict.fromkeys("mMW%@⚠⌀", 0.92)
)


def symbol(letter: str, subscript: str = "") -> str:
    """A letter in italics with any subscript, as the marked-up text that a label takes."""
    return LABEL.symbol(letter, subscript, 0)


def amount(unit_system: UnitSystem, value: Magnitude, kind: PhysicalQuantity) -> str:
    """A value for a label, with real subscripts on any symbols."""
    return subscripted(unit_system.text(value, kind))


def subscripted(formula: str) -> str:
    """Plain text such as "P_1", marked up so that its subscripts are lowered."""
    if "_" not in formula:
        return formula
    return re.sub(r"_([A-Za-z0-9]+)", rf"{SUBSCRIPT}\1{END}", formula)


@lru_cache(maxsize=2048)
def runs(text: str) -> tuple[tuple[str, str], ...]:
    """Split a label into (mark, text) pairs. The mark is ITALIC, SUBSCRIPT or empty."""
    return tuple(_RUN.findall(text))


@lru_cache(maxsize=2048)
def unmarked(text: str) -> str:
    """A label as plain text, with "_" before each subscript."""
    return "".join(("_" if mark == SUBSCRIPT else "") + run for mark, run in runs(text))


@lru_cache(maxsize=2048)
def text_width(text: str) -> float:
    """A label's width in pixels, on the generous side for Arial and its kin."""
    width = 0.0
    for mark, run in runs(text):
        ems = [_WIDTHS.get(c) or (1.02 if east_asian_width(c) in "WF" else 0.58) for c in run]
        width += sum(ems) * FONT_SIZE * (SMALLER if mark == SUBSCRIPT else 1)
    return width


WIDTH = 400.0  # two scenes fit side by side in a notebook
_SPACE = 3.0  # between the parts of a phrase
_CLOSE_UP = 2.2  # how far a movement may grow from its start before it is magnified less
_STEP_BACK = 4.0  # and how much less

_Item = TypeVar("_Item")

# Words and sizes in one line. Each stays a text of its own, so that a question can hide a size.
Phrase = tuple[str, ...]


class Path(NamedTuple):
    """Straight lines through some points. Its `style` is the name of a pen in `STYLES`."""

    points: tuple[Point, ...]
    style: str
    closed: bool = False


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    style: str


Layer = tuple[Path | Dot, ...]  # shapes of one type that were drawn in a row with one pen


class Text(NamedTuple):
    """Text centred on a point."""

    text: str
    x: float
    y: float
    style: str


@lru_cache(maxsize=256)  # most layers are the same from one frame of a live view to the next
def _footprint(layer: Layer) -> tuple[list[Point], dict[int, int]]:
    """Two opposite corners of a layer's box, and the cells in which it would spoil a label."""
    points: list[Point] = []
    cells: dict[int, int] = {}
    line: Sequence[Point]
    for shape in layer:
        if isinstance(shape, Dot):  # which is near enough a square
            x, y, r, _ = shape
            line = ((x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r), (x - r, y - r))
        else:
            line = shape.points + shape.points[:1] if shape.closed else shape.points
        points += line
        if isinstance(shape, Dot) or shape.style not in TINTS:
            trace(line, cells)
    box = box_round(points)
    return [box[:2], box[2:]], cells


class Progress(NamedTuple):
    """How far a working has got: the joint in hand, and the names of the forces found."""

    focus: str
    found: frozenset[str]


@dataclass
class Scales:
    """The largest of each thing drawn so far. A live view keeps one, so its scales hold still."""

    _peaks: dict[object, float] = field(default_factory=dict)
    _reaches: dict[object, float] = field(default_factory=dict)
    _greatest: dict[object, float] = field(default_factory=dict)  # of what is seen close up

    def copy(self) -> Scales:
        return Scales(dict(self._peaks), dict(self._reaches), dict(self._greatest))

    def close_up(self, start: Scales) -> None:
        """Magnify the movements of the `start` further, where the greatest would dwarf them."""
        for key, greatest in self._reaches.items():
            first = start._reaches.get(key, 0.0)
            if 1e-6 * greatest < 1.2 * _CLOSE_UP * first < greatest:
                self._reaches[key], self._greatest[key] = _CLOSE_UP * first, greatest

    def peak(self, key: object, values: Iterable[float]) -> float:
        """The greatest magnitude yet seen under this key; 1 while there has been nothing but 0."""
        return self.highest(key, max(map(abs, values), default=0.0)) or 1.0

    def reach(self, key: object, values: Iterable[float]) -> float:
        """The greatest movement that a drawing makes room for; 0 while nothing has moved."""
        size = max(map(abs, values), default=0.0)
        room, greatest = self._reaches.get(key, 0.0), self._greatest.get(key, 0.0)
        while room < min(size, greatest):  # a few large steps, between which growth can be seen
            room = min(_STEP_BACK * room, greatest)
        self._reaches[key] = max(room, size)
        return self._reaches[key]

    def highest(self, key: object, value: float) -> float:
        """The highest value yet seen under this key, counting this one.

        Round-off does not raise it, since a live view draws its start again at each new scale.
        """
        seen = self._peaks.setdefault(key, value)
        if value > seen + 1e-9 * abs(seen):
            self._peaks[key] = seen = value
        return seen

    def lowest(self, key: object, value: float) -> float:
        return -self.highest((key, "low"), -value)

    def box(self, key: object, box: Box) -> Box:
        """The box round all those yet seen under this key, counting this one."""
        left, top = self.lowest((key, "x"), box[0]), self.lowest((key, "y"), box[1])
        return left, top, self.highest((key, "x"), box[2]), self.highest((key, "y"), box[3])


# What a scene shows, where code must know. Its title is only for the reader.
SceneRole = Literal["", "deformed", "shortening"]


class Scene:
    """Draw the shapes and ask for labels in any order; labels find free space at the end."""

    def __init__(
        self, title: str, description: str = "", note: str = "", *, role: SceneRole = ""
    ) -> None:
        self.title, self.note = title, note  # the heading is "title, note"
        self.description = description  # the text alternative
        self.role, self.width = role, WIDTH
        self.shapes: list[Path | Dot] = []
        self.texts: list[Text] = []
        # The labels that were asked for, each with the arguments of `label`.
        self._wanted: list[tuple[Phrase, Sequence[Point], str, str, float]] = []
        self.box: Box | None = None  # the frame, once the scene is finished
        self.parts: dict[str, list[Path | Dot]] = {}  # the shapes of what a live view may drag

    def each(self, kind: str, items: Iterable[_Item]) -> Iterator[_Item]:
        """Loop over parts, noting what is drawn for each under its kind and its name or number."""
        for i, item in enumerate(items):
            before = len(self.shapes)
            yield item
            name = getattr(item, "name", item[0] if isinstance(item, tuple) else item)
            if len(self.shapes) > before:
                key = f"{kind} {name if isinstance(name, str) else i}"
                self.parts.setdefault(key, []).extend(self.shapes[before:])

    def line(self, points: Sequence[Point], style: str = "line") -> None:
        self.shapes.append(Path(tuple(points), style))

    def polygon(self, points: Sequence[Point], style: str = "body") -> None:
        self.shapes.append(Path(tuple(points), style, True))

    def rectangle(self, corner: Point, opposite: Point, style: str = "body") -> None:
        self.polygon([corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])], style)

    def dot(self, at: Point, radius: float = 3.0, style: str = "hollow") -> None:
        self.shapes.append(Dot(*at, radius, style))

    def label(
        self,
        text: str | Phrase,
        near: Point | list[Point],
        sides: str = "n s e w",
        style: str = "line",
        gap: float = 4.0,
    ) -> None:
        """Ask for text beside a point (or any of several), on the first compass side that is free.

        The side "c" centres it on the point, on a patch that hides the line beneath.
        """
        if isinstance(text, str) and " = " in text:  # a value may be the letter that names it
            letter, _, value = text.partition(" = ")
            text = value if unmarked(letter) == unmarked(value) else text
        if text:
            phrase = (text,) if isinstance(text, str) else text
            anchors = near if isinstance(near, list) else [near]
            self._wanted.append((phrase, anchors, sides, style, gap))

    def layers(self) -> list[Layer]:
        """The shapes in the order of drawing, with neighbours of one type and pen together."""
        return [tuple(alike) for _, alike in groupby(self.shapes, lambda s: (type(s), s.style))]

    def extent(self) -> Box:
        """The box round the lines drawn so far."""
        paths = [shape for shape in self.shapes if isinstance(shape, Path)]
        return box_round([point for path in paths for point in path.points])

    def phrases(self, style: str) -> list[str]:
        """What the labels of one style say."""
        return [" ".join(phrase) for phrase, _, _, pen, _ in self._wanted if pen == style]

    def finish(self, scales: Scales | None = None) -> Scene:
        """Place the labels and the heading, and fit the frame round everything."""
        if self.box is not None:
            return self
        left, top, right, bottom = self._place_labels()
        heading = ", ".join(filter(None, [self.title, self.note]))
        left = min(left - 5, 0)  # the small numbers here are margins, in pixels
        right = max(right + 5, self.width, left + text_width(heading) + 12)
        box = (left, top - 6, right, bottom + 6)
        # `scales` keeps the largest frame so far for this picture, so a live view holds still.
        left, top, right, bottom = scales.box(self.title, box) if scales else box
        if heading:
            top -= LINE_HEIGHT + 2
            self.texts.append(Text(heading, left + 6 + text_width(heading) / 2, top + 11, "thin"))
        self.box = (left, top, right, bottom)
        return self

    def _place_labels(self) -> Box:
        """Turn each wanted label into texts. Returns the box round them and all the shapes."""
        grid = OccupancyGrid()
        corners: list[Point] = []
        for layer in self.layers():
            box, cells = _footprint(layer)
            corners += box
            grid.mark(cells, is_force=isinstance(layer[0], Path) and layer[0].style in FORCES)
        grid.width = max(self.width, box_round(corners)[2])
        for phrase, anchors, sides, style, gap in self._wanted:
            widths = list(map(text_width, phrase))
            half = (sum(widths) + _SPACE * (len(phrase) - 1)) / 2
            (x, y), leader = grid.place(half, anchors, sides.split(), gap)
            corners += [(x - half, y - LINE_HEIGHT / 2), (x + half, y + LINE_HEIGHT / 2)]
            start = x - half
            for text, width in zip(phrase, widths, strict=True):
                self.texts.append(Text(text, start + width / 2, y, style))
                start += width + _SPACE
            if leader:
                self.line(leader, "thin")
            elif sides == "c":
                self.rectangle((x - half - 1, y - 7), (x + half + 1, y + 7), "paper")
        return box_round(corners)


Pictures = dict[str, Callable[[], Scene]]  # by name, each drawn only if it is shown
