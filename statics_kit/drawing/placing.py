"""Finding room for labels: never on a label or a force, and on as little ink as possible.

The page is divided into square cells. Each row of cells is kept as the bits of one integer, so
that `&` tells at once where a label would overlap what is drawn in that row.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, pairwise, product

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom

LINE_HEIGHT = 16.0
_CELL = 3  # pixels
# Keeps bit positions positive, and round coordinates off the edges of cells, where the last bit of
# a float would decide the layout.
_MARGIN = 900.37
_ALL_ROUND = ["n", "s", "e", "w", "ne", "nw", "se", "sw"]
_SIDES = {s: (("e" in s) - ("w" in s), ("s" in s) - ("n" in s)) for s in ["c", *_ALL_ROUND]}
_STEP = 7.0  # how much further out each try goes
_OWN_LINE = 5.0  # the cost of the bar that a centred label sits on
_NEAR = 14.0  # beyond this a label needs a leader line


def box_round(points: Sequence[Point]) -> Box:
    """The smallest box that holds some points, or the origin if there are none."""
    xs, ys = zip(*points or [(0.0, 0.0)], strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _rows(y: float) -> range:
    """The rows that a label centred at this height covers."""
    top = y + _MARGIN - LINE_HEIGHT / 2
    return range(int(top // _CELL), int((top + LINE_HEIGHT) // _CELL) + 1)


def _bits(left: float, right: float) -> int:
    """The cells of a row that lie between two positions."""
    if left < -_MARGIN:
        return 0
    return (2 << int((right + _MARGIN) / _CELL)) - (1 << int((left + _MARGIN) / _CELL))


def trace(points: Sequence[Point], crossed: dict[int, int]) -> None:
    """Add to the `crossed` cells of each row those that a line through some points crosses."""
    cells = [(int((x + _MARGIN) / _CELL), int((y + _MARGIN) // _CELL)) for x, y in points]
    for (c0, r0), (c1, r1) in pairwise(cells):
        if r0 > r1:
            c0, r0, c1, r1 = c1, r1, c0, r0
        if c0 < 0 or c1 < 0:
            continue
        step = (c1 - c0) / (r1 - r0 + 1)  # columns for each row
        bits, column = (2 << int(abs(step))) - 1, c0 + 0.5 + (step if step < 0 else 0)
        for row in range(r0, r1 + 1):
            crossed[row] = crossed.get(row, 0) | bits << int(column)
            column += step


class OccupancyGrid:
    """A coarse map of what has been drawn."""

    def __init__(self) -> None:
        self.width = 0.0  # labels keep between 0 and this where they can
        self._ink: dict[int, int] = {}  # which a label may cross at a cost
        self._arrows: dict[int, int] = {}  # of forces, which only a centred label may cross
        self._labels: dict[int, int] = {}

    def mark(self, cells: dict[int, int], is_force: bool) -> None:
        """Note that some cells, given by row, have been drawn on."""
        drawn = self._arrows if is_force else self._ink
        for row, bits in cells.items():
            drawn[row] = drawn.get(row, 0) | bits

    def place(
        self, half: float, anchors: Sequence[Point], sides: list[str], gap: float
    ) -> tuple[Point, list[Point]]:
        """Take the best free spot for a label that reaches `half` each way from its centre.

        Spots are tried in rings, each further from the anchors and so dearer. Returns the centre,
        and the ends of a leader line, or no points if the label is near enough without one.
        """
        high = LINE_HEIGHT / 2
        best: tuple[float, Point, Point, int] | None = None
        for ring in count():
            distance, away = gap + ring * _STEP, ring * 4.0
            if best and best[0] <= away:
                break
            for side, (ax, ay) in product(sides if ring < 3 else sides + _ALL_ROUND, anchors):
                if side == "c" and ring:
                    continue
                dx, dy = _SIDES[side]
                reach = distance * (0.7 if dx and dy else 1)
                x, y = ax + dx * (half + reach), ay + dy * (high + reach)
                cost = self._cost(x, y, half, side == "c")
                if cost is not None and (best is None or away + cost < best[0] - 1e-6):
                    best = away + cost, (x, y), (ax, ay), ring
                    if cost <= (_OWN_LINE if side == "c" else 0):
                        break
        assert best
        _, (x, y), (ax, ay), ring = best
        bits = _bits(x - half, x + half)
        for row in _rows(y):
            self._labels[row] = self._labels.get(row, 0) | bits
        if ring * _STEP <= _NEAR:
            return (x, y), []
        edge = (min(max(ax, x - half), x + half), min(max(ay, y - high), y + high))
        return (x, y), [(ax, ay), edge]

    def _cost(self, x: float, y: float, half: float, centred: bool) -> float | None:
        """How bad a spot is, by the ink under it and how far it juts out; None if it is barred."""
        rows, labels = _rows(y), self._labels
        nearby = labels.get(rows[0], 0) | labels.get(rows[2], 0) | labels.get(rows[-1], 0)
        if nearby and nearby & _bits(x - half - 1, x + half + 1):
            return None
        bits, covered = _bits(x - half + 1, x + half - 1), 0
        for row in rows[1:-1]:
            if row in self._arrows and self._arrows[row] & bits:
                if not centred:
                    return None
                covered += (self._arrows[row] & bits).bit_count()
            if row in self._ink:
                covered += (self._ink[row] & bits).bit_count()
        outside = max(half - x, x + half - self.width, 0.0)
        return outside / 5 + covered * (0.3 if centred else 3)
