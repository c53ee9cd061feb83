"""Finding room for labels: never on another label, and on as little ink as possible."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise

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
_NEAR = 14.0  # beyond this a label needs a leader line


def _column(x: float) -> int:
    return max(int((x + _MARGIN) / _CELL), 0)


def _row(y: float) -> int:
    return int((y + _MARGIN) // _CELL)


def _bits(left: float, right: float) -> int:
    return (2 << _column(right)) - (1 << _column(left))


class Board:
    """A coarse map of what has been drawn."""

    def __init__(self, width: float) -> None:
        self._width = width
        self._ink: defaultdict[int, int] = defaultdict(int)
        self._labels: defaultdict[int, int] = defaultdict(int)
        self._points: list[Point] = []

    def extent(self) -> Box:
        xs, ys = zip(*(self._points or [(0.0, 0.0)]), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def trace(self, points: Sequence[Point], closed: bool, faint: bool = False) -> None:
        self._points += points
        if faint:
            return
        ink = self._ink
        for (x0, y0), (x1, y1) in pairwise([*points, points[0]] if closed else points):
            if y0 > y1:
                x0, y0, x1, y1 = x1, y1, x0, y0
            first, last = _row(y0), _row(y1)
            if first == last or abs(x1 - x0) < _CELL:
                bits = _bits(min(x0, x1), max(x0, x1))
                for row in range(first, last + 1):
                    ink[row] |= bits
                continue
            step = (x1 - x0) / (last - first + 1)
            bits, x = (2 << int(abs(step) / _CELL)) - 1, x0 + min(step, 0) + _MARGIN
            for row in range(first, last + 1):
                ink[row] |= bits << max(int(x / _CELL), 0)
                x += step

    def place(
        self, width: float, anchors: Sequence[Point], sides: list[str], gap: float
    ) -> tuple[Point, list[Point] | None]:
        """The centre of the best free spot, and a leader line if it had to go far."""
        half, high = width / 2, LINE_HEIGHT / 2
        ink, labels = self._ink, self._labels
        best: tuple[float, Point, Point, float] | None = None
        for ring in count():
            distance, away = gap + ring * _STEP, ring * 4.0
            if best and best[0] <= away:
                break
            choices = sides if ring < 3 else sides + _ALL_ROUND
            for side, (ax, ay) in ((s, a) for s in choices for a in anchors):
                if side == "c" and ring:
                    continue
                dx, dy = _SIDES[side]
                reach = distance * (0.7 if dx and dy else 1)
                x, y = ax + dx * (half + reach), ay + dy * (high + reach)
                bits = _bits(x - half - 1, x + half + 1)
                rows = range(_row(y - high), _row(y + high) + 1)
                if any(labels[row] & bits for row in rows):
                    continue
                bits = _bits(x - half + 1, x + half - 1)
                outside = max(half - x, x + half - self._width, 0)
                covered = sum([(ink[row] & bits).bit_count() for row in rows[1:-1]])
                cost = away + outside / 5 + covered * (0.3 if side == "c" else 3)
                if best is None or cost < best[0] - 1e-6:
                    best = cost, (x, y), (ax, ay), distance - gap
                    if cost <= away:
                        break
        assert best
        _, (x, y), (ax, ay), distance = best
        for row in range(_row(y - high), _row(y + high) + 1):
            labels[row] |= _bits(x - half, x + half)
        self._points += [(x - half, y - high), (x + half, y + high)]
        edge = (min(max(ax, x - half), x + half), min(max(ay, y - high), y + high))
        return (x, y), [(ax, ay), edge] if distance > _NEAR else None
