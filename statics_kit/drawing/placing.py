"""Finding room for labels: never on a label or a force, and on as little ink as possible."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise, product

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom

LINE_HEIGHT = 16.0
_CELL = 3  # pixels; each row of cells is the bits of one integer
# Keeps bit positions positive, and round coordinates off the edges of cells, where the last bit of
# a float would decide the layout.
_MARGIN = 900.37
_SIDES = {
    "c": (0, 0),
    "n": (0, -1),
    "s": (0, 1),
    "e": (1, 0),
    "w": (-1, 0),
    "ne": (1, -1),
    "nw": (-1, -1),
    "se": (1, 1),
    "sw": (-1, 1),
}
_ALL_ROUND = list(_SIDES)[1:]
_STEP = 7.0  # how much further out each try goes
_OWN_LINE = 5.0  # the cost of the bar that a centred label sits on
_NEAR = 14.0  # beyond this a label needs a leader line


def _rows(y: float) -> range:
    """The rows that a label centred at this height covers."""
    top = y + _MARGIN - LINE_HEIGHT / 2
    return range(int(top // _CELL), int((top + LINE_HEIGHT) // _CELL) + 1)


def _bits(left: float, right: float) -> int:
    if left < -_MARGIN:
        return 0
    return (2 << int((right + _MARGIN) / _CELL)) - (1 << int((left + _MARGIN) / _CELL))


class OccupancyGrid:
    """A coarse map of what has been drawn."""

    def __init__(self, width: float) -> None:
        self._width = width
        self._ink: defaultdict[int, int] = defaultdict(int)
        self._labels: defaultdict[int, int] = defaultdict(int)
        self._arrows: defaultdict[int, int] = defaultdict(int)
        self._points: list[Point] = []

    def extent(self) -> Box:
        xs, ys = [x for x, _ in self._points] or [0.0], [y for _, y in self._points] or [0.0]
        return min(xs), min(ys), max(xs), max(ys)

    def widen(self) -> None:
        """Let labels go as far to the right as the shapes do."""
        self._width = max(self._width, self.extent()[2])

    def trace(
        self, points: Sequence[Point], closed: bool, faint: bool = False, arrow: bool = False
    ) -> None:
        self._points += points
        if faint:
            return
        ink = self._arrows if arrow else self._ink
        cells = [(int((x + _MARGIN) / _CELL), int((y + _MARGIN) // _CELL)) for x, y in points]
        for (c0, r0), (c1, r1) in pairwise([*cells, cells[0]] if closed else cells):
            if r0 > r1:
                c0, r0, c1, r1 = c1, r1, c0, r0
            if c0 < 0 or c1 < 0:
                continue
            step = (c1 - c0) / (r1 - r0 + 1)
            bits, column = (2 << int(abs(step))) - 1, c0 + 0.5 + min(step, 0)
            for row in range(r0, r1 + 1):
                ink[row] |= bits << int(column)
                column += step

    def place(
        self, width: float, anchors: Sequence[Point], sides: list[str], gap: float
    ) -> tuple[Point, list[Point] | None]:
        """The centre of the best free spot, and a leader line if it had to go far."""
        half, high = width / 2, LINE_HEIGHT / 2
        ink, labels, arrows = self._ink, self._labels, self._arrows
        best: tuple[float, Point, Point, float] | None = None
        for ring in count():
            distance, away = gap + ring * _STEP, ring * 4.0
            if best and best[0] <= away:
                break
            choices = sides if ring < 3 else sides + _ALL_ROUND
            for side, (ax, ay) in product(choices, anchors):
                if side == "c" and ring:
                    continue
                dx, dy = _SIDES[side]
                reach = distance * (0.7 if dx and dy else 1)
                x, y = ax + dx * (half + reach), ay + dy * (high + reach)
                bits = _bits(x - half - 1, x + half + 1)
                rows = _rows(y)
                if (labels[rows[0]] | labels[rows[2]] | labels[rows[-1]]) & bits:
                    continue
                bits = _bits(x - half + 1, x + half - 1)
                crossed = sum([(arrows[row] & bits).bit_count() for row in rows[1:-1]])
                if crossed and side != "c":
                    continue
                outside = max(half - x, x + half - self._width, 0)
                covered = sum([(ink[row] & bits).bit_count() for row in rows[1:-1]])
                cost = away + outside / 5 + (covered + crossed) * (0.3 if side == "c" else 3)
                if best is None or cost < best[0] - 1e-6:
                    best = cost, (x, y), (ax, ay), distance - gap
                    if cost <= away + (_OWN_LINE if side == "c" else 0):
                        break
        assert best
        _, (x, y), (ax, ay), distance = best
        bits = _bits(x - half, x + half)
        for row in _rows(y):
            labels[row] |= bits
        self._points += [(x - half, y - high), (x + half, y + high)]
        edge = (min(max(ax, x - half), x + half), min(max(ay, y - high), y + high))
        return (x, y), [(ax, ay), edge] if distance > _NEAR else None
