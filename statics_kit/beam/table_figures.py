"""Figures of single load cases: on a released beam, and in the table of deflections."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ..drawing import glyphs
from ..drawing.glyphs import DOWN, LEFT, RIGHT, UP
from ..drawing.page import text_table
from ..drawing.placing import Point
from ..drawing.scene import WIDTH, Scene, amount, symbol
from ..drawing.svg import to_image
from ..drawing.tables import Table
from ..errors import checked
from ..maths.algebra import Expr, Symbol, is_zero, unsigned
from ..maths.notations import LABEL, LATEX
from ..maths.typeset import typeset
from ..parts.part import check_choice
from ..values.kinds import LENGTH
from ..values.magnitudes import Magnitude, nearest
from .load_cases import LoadCase
from .released import Loading, ReleasedBeam, Spot, worked_out
from .table import CANTILEVER, SIMPLE_SPAN, SIZES, TABLE, StandardCase, formula

MARGIN, SAG, LOAD_HEIGHT = 48.0, 26.0, 18.0


class Prop(NamedTuple):
    at: float
    kind: str  # "wall", "pin" or "roller"
    name: str = ""


class DrawnLoad(NamedTuple):
    """A load of the table, from the end where its x is 0 to the place where it acts or stops."""

    load: str
    origin: float
    at: float
    positive: bool  # downward, anticlockwise, or warmer below
    label: str


class Marked(NamedTuple):
    """A deflection; or a slope, whose tangent is drawn towards the position `room`."""

    at: float
    label: str
    slope: float | None = None  # anticlockwise
    room: float = 0.0


class CaseSketch:
    """Draws round a deflected shape, given as (position, drop) from one end to the other."""

    def __init__(self, title: str, shape: Sequence[Point], width: float = WIDTH) -> None:
        self.scene = Scene(title, "the beam under this load alone, and its bent shape.", "", width)
        self.shape, self.length = shape, shape[-1][0]
        self.scale = (width - 2 * MARGIN) / self.length
        self.gain = SAG / (max(abs(drop) for _, drop in shape) or 1.0)
        self.depth = max(0.0, *(self.gain * drop for _, drop in shape))
        self.scene.line([(MARGIN, 0), (self.x(self.length), 0)], "member")
        self.scene.line([(self.x(at), self.gain * drop) for at, drop in shape], "series 1")

    def x(self, at: float) -> float:
        return MARGIN + self.scale * at

    def bent(self, at: float) -> Point:
        return self.x(at), self.gain * min(self.shape, key=lambda point: abs(point[0] - at))[1]

    def _outward(self, at: float) -> Point:
        return LEFT if at < 0.499 * self.length else RIGHT

    def support(self, prop: Prop) -> None:
        scene, (x, y), outward = self.scene, self.bent(prop.at), self._outward(prop.at)
        if prop.kind != "wall":
            glyphs.pin(scene, (x, y + 1), rolls=prop.kind == "roller")
        elif 0 < prop.at < self.length:
            glyphs.ground(scene, (x, y + 3), DOWN, 10)
            glyphs.ground(scene, (x, y - 3), UP, 10)
        else:
            glyphs.ground(scene, (x, y), outward, 18)
        scene.label(prop.name, (x, y + 14), "w e s" if outward == LEFT else "e w s", gap=12)
        self.depth = max(self.depth, y + 25)

    def point(self, at: float, name: str) -> None:
        self.scene.dot((self.x(at), 0), 2.5, "solid")
        sides = "nw ne sw se" if self._outward(at) == LEFT else "ne nw se sw"
        self.scene.label(name, (self.x(at), 0), sides)

    def hinge(self, at: float) -> None:
        self.scene.dot(self.bent(at), 4)

    def load(self, applied: DrawnLoad, style: str = "load") -> None:
        scene, (load, origin, at, positive, label) = self.scene, applied
        if load == "force":
            side = UP if positive else DOWN  # it pushes, and so is clear of the deflection
            glyphs.force(scene, (self.x(at), 2 * side[1]), side, 32, False, style, label)
            self.depth = max(self.depth, 0 if positive else 46)
        elif load == "couple":
            glyphs.couple(scene, (self.x(at), 0), positive, style, label, self._outward(at))
        elif load == "heat":
            face = [(self.x(end), 4.0 if positive else -4.0) for end in (origin, at)]
            scene.line(face, "load")
            scene.label(label, (glyphs.between(face[0], face[1])[0], -4), "n ne nw", "load")
        elif load in ("drop", "turn"):
            x, y = self.bent(at)
            if load == "drop" and abs(y) > 2:
                glyphs.arrow(scene, (x, 0), (x, y), "pull", min(abs(y), 7))
            scene.label(label, (x, min(y, 0) if load == "drop" else -16), "n ne nw", "pull")
        else:
            self._spread(applied)

    def inner_moment(self, at: float, label: str) -> None:
        """A sagging moment on either side of a hinge."""
        x = self.x(at)
        glyphs.couple(self.scene, (x - 6, 0), True, "reaction", "", LEFT)
        glyphs.couple(self.scene, (x + 6, 0), False, "reaction", "", RIGHT)
        self.scene.label(label, (x, -22), "n ne nw", "reaction")

    def _spread(self, applied: DrawnLoad) -> None:
        scene, start, end = self.scene, self.x(applied.origin), self.x(applied.at)
        first = (start, -2.0 if applied.load == "rising" else -2 - LOAD_HEIGHT)
        last = (end, -2.0 if applied.load == "falling" else -2 - LOAD_HEIGHT)
        count = max(nearest(abs(end - start) / 22), 1)
        scene.line([first, last], "spread")
        for i in range(count + 1):
            top = glyphs.between(first, last, i / count)
            ends = (top, (top[0], -2.0)) if applied.positive else ((top[0], -2.0), top)
            if top[1] < -7:
                glyphs.arrow(scene, *ends, "spread", 5)
        peak = {"rising": last, "falling": first}.get(applied.load, glyphs.between(first, last))
        scene.label(applied.label, peak, "n ne nw", "load")

    def mark(self, marked: Marked) -> None:
        scene, (x, y) = self.scene, self.bent(marked.at)
        if marked.slope is None:
            head = min(abs(y), 7)
            if head > 2:
                glyphs.arrow(scene, (x, 0), (x, y), "pull", head)
            sides = "e se ne s n" if self._outward(marked.at) == RIGHT else "w sw nw s n"
            if 0 < marked.at < self.length:
                sides = "s se sw" if y >= 0 else "ne nw n s"
            near = (x, y) if 0 < marked.at < self.length else (x, y / 2)
            scene.label(marked.label, near, sides, "pull")
            self.depth = max(self.depth, y + 18, 18)
            return
        side = 1 if marked.room > marked.at else -1
        reach = min(max(0.4 * abs(self.x(marked.room) - x), 26), 54)
        along = glyphs.frame((x, y), (side, -side * marked.slope * self.gain / self.scale))
        level, tip = (x + reach * side, y), along(reach, 0)
        scene.line([level, (x, y)], "thin")
        scene.line([(x, y), tip], "tie")
        scene.polygon([(x, y), (x + 0.75 * reach * side, y), along(0.75 * reach, 0)], "tie")
        sides = "s se sw" if tip[1] >= y else "n ne nw s"
        scene.label(marked.label, [along(0.85 * reach, 0), tip], sides, "pull")
        self.depth = max(self.depth, tip[1] + 18)

    def dimensions(self, stops: Sequence[float], texts: Sequence[str]) -> None:
        self.depth += 12
        glyphs.dimensions(self.scene, [(self.x(at), self.depth) for at in stops], texts, "s n")
        self.depth += 10


def case_figure(
    beam: ReleasedBeam,
    title: str,
    case: LoadCase,
    marks: Sequence[tuple[Spot, str, int]],
    points: Mapping[str, Magnitude],
    b: Symbol | None,
) -> Scene:
    """`marks` are spots with a label and its positive sense; `points` are to be named."""
    unit_system, approx = beam.unit_system, beam.unit_system.approx
    factor, load = case.factor, case.loadings[0].case.load
    # A redundant is drawn in its positive sense, but a support as it really moves.
    times = -1 if factor and load in ("drop", "turn") and approx(factor.value) < 0 else 1
    stops = {approx(at): at for at in _stops(beam, case.loadings, (spot for spot, _, _ in marks))}
    shape = [(x, times * drop) for x, drop in beam.shape(case.loadings, stops.values())]
    sketch = CaseSketch(title, shape)
    for prop in _props(beam):
        sketch.support(prop)
    for hinge in beam.hinges:
        sketch.hinge(approx(beam.stations[hinge]))
    if factor and load == "couple" and len(case.loadings) == 2:
        sketch.inner_moment(approx(beam.stations[case.loadings[0].origin]), typeset(factor, LABEL))
    else:
        for loading in case.loadings:
            sketch.load(_applied(beam, case, loading), "reaction" if factor else "load")
    for spot, label, sense in marks:
        moved = times * beam.moved_by(case.loadings, spot)
        label = label if moved * sense > 0 else f"−{label}"
        left, right = (approx(beam.stations[k]) for k in spot.stretch.ends)
        room = right if approx(spot.at) <= 0.499 * left + 0.501 * right else left
        sketch.mark(Marked(approx(spot.at), label, moved if spot.rotational else None, room))
    for name, at in points.items():
        if all(r.name != name for r in beam.kept):
            sketch.point(approx(at), name)
    places = sorted(stops)
    gaps = (stops[end] - stops[start] for start, end in pairwise(places))
    texts = ["b" if b and gap == b.value else amount(unit_system, gap, LENGTH) for gap in gaps]
    sketch.dimensions(places, texts)
    return sketch.scene


def _stops(
    beam: ReleasedBeam, loadings: Sequence[Loading], spots: Iterable[Spot]
) -> list[Magnitude]:
    ends = [k for stretch in beam.stretches for k in stretch.ends]
    stations = [*ends, *(loading.to for loading in loadings)]
    return [*(beam.stations[k] for k in stations), *(spot.at for spot in spots)]


def _props(beam: ReleasedBeam) -> list[Prop]:
    walls = {beam.layout.index[r.at] for r in beam.kept if r.rotational}
    props: list[Prop] = []
    for r in sorted(beam.kept, key=lambda r: beam.layout.index[r.at]):
        if not r.rotational:
            rests = "roller" if props else "pin"
            kind = "wall" if beam.layout.index[r.at] in walls else rests
            props.append(Prop(beam.unit_system.approx(r.at), kind, r.name))
    return props


def _applied(beam: ReleasedBeam, case: LoadCase, loading: Loading) -> DrawnLoad:
    load, unit_system = loading.case.load, beam.unit_system
    origin, at = (unit_system.approx(beam.stations[k]) for k in (loading.origin, loading.to))
    positive = loading.sign * (-loading.way if load == "couple" else 1) > 0
    if case.factor:
        label = typeset(case.factor, LABEL)
        if load in ("drop", "turn") and unit_system.approx(case.factor.value) < 0:
            label = f"−{label}"
    elif load == "heat":
        label = "bottom warmer" if positive else "top warmer"
    else:
        label = amount(unit_system, loading.size, SIZES[load][1])
    return DrawnLoad(load, origin, at, positive, label)


def table_sketch(case: StandardCase) -> Scene:
    """A small picture of one row of the table, in its own letters."""
    a = {"0": 0.0, "L/2": 0.5, "L": 1.0, "a": 0.6}[case.a]
    letter = SIZES[case.load][0]
    sizes = {letter: 1.0, "L": 1.0, "a": a, "b": 1 - a, "EI": 1.0}
    shape = []
    for x in (i / 30 for i in range(31)):
        text = case.deflection.get("x") or case.deflection["x ≤ a" if x <= a else "x ≥ a"]
        shape.append((x, worked_out(formula(text), {**sizes, "x": x})))
    sketch = CaseSketch("", shape, 230)
    sketch.scene.description = f"{case.beam}, {case.words}."
    props = [Prop(0, "wall")] if case.beam == CANTILEVER else [Prop(0, "pin"), Prop(1, "roller")]
    for prop in props:
        sketch.support(prop)
    sketch.load(DrawnLoad(case.load, 0, a, case.load != "couple", symbol(letter)))
    if case.a == "a":
        sketch.dimensions([0, a, 1], [symbol("a"), symbol("b")])
    elif case.a == "L/2":
        sketch.dimensions([0, a, 1], [f"{symbol('L')}/2"] * 2)
    else:
        sketch.dimensions([0, 1], [symbol("L")])
    return sketch.scene


_HEADER = ["Case", "Deflection, downward", "Slope"]
_NOTE = (
    "Distances run from the left end, and b = L − a. A minus sign means the other way. "
    "A couple M is clockwise. A warmer bottom face gives the curvature κ = αΔT/h."
)


class DeflectionTable:
    """Standard cases. It displays typeset with sketches in a notebook, and prints as plain text."""

    def __init__(self, cases: list[StandardCase], full: bool) -> None:
        self._cases, self._full = cases, full

    def _columns(self, case: StandardCase, show: Callable[[Expr], str]) -> list[list[str]]:
        """A slope is given with its sense in words, as a working gives it."""

        def with_sense(slope: Expr) -> str:
            negative, size = unsigned(slope)
            sense = "anticlockwise" if negative else "clockwise"
            return show(size) if is_zero(size) else f"{show(size)} {sense}"

        return [self._lines(case.deflection, show), self._lines(case.slope, with_sense)]

    def _lines(self, formulas: Mapping[str, str], show: Callable[[Expr], str]) -> list[str]:
        lines = []
        for place, text in formulas.items():
            if "x" not in place:
                lines.append(f"at x = {place}: {show(formula(text))}")
            elif self._full:
                where = "at any x" if place == "x" else f"for {place}"
                lines.append(f"{where}: {show(formula(text))}")
        return lines

    def _repr_markdown_(self) -> str:
        def show(expr: Expr) -> str:
            return "$" + typeset(expr, LATEX).strip().replace(r"\frac", r"\dfrac") + "$"

        rows = [_HEADER, ["---"] * len(_HEADER)]
        for case in self._cases:
            cells = ("<br><br>".join(lines) for lines in self._columns(case, show))
            sketch = to_image(table_sketch(case))
            rows.append([f"{case.beam.capitalize()}, {case.words}<br>{sketch}", *cells])
        return "\n".join(f"| {' | '.join(row)} |" for row in rows) + f"\n\n{_NOTE}\n"

    def __repr__(self) -> str:
        rows: list[tuple[str, ...]] = []
        for case in self._cases:
            columns = self._columns(case, typeset)
            rows += zip_longest([f"{case.beam.capitalize()}, {case.words}"], *columns, fillvalue="")
        return f"{text_table(Table(_HEADER, rows))}\n\n{_NOTE}"


def _is_usual(case: StandardCase) -> bool:
    """Whether a course's table would have it."""
    if case.load in ("heat", "drop", "turn"):
        return case.a == "L"
    return case.a != "a" or case.load not in ("rising", "falling")


@checked
def deflection_table(beam: str | None = None, *, full: bool = False) -> DeflectionTable:
    """The deflections and slopes of standard cases, from which `working("superposition")` draws.

    `beam` is "cantilever" or "simple span", or left out for both. `full` adds the formulas for any
    x, triangles and heat over part of the length, and supports that move.

    >>> print(sk.deflection_table("cantilever"))  # doctest: +ELLIPSIS +NORMALIZE_WHITESPACE
    Case                          Deflection, downward     Slope
    Cantilever, load at the tip   at x = L: P L³/(3 EI)    at x = L: P L²/(2 EI) clockwise
    ...
    """
    if beam is not None:
        check_choice(beam, (CANTILEVER, SIMPLE_SPAN), "deflection_table, beam")
    cases = [case for case in TABLE if beam in (None, case.beam) and (full or _is_usual(case))]
    return DeflectionTable(cases, full)
