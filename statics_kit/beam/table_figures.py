"""Figures of single load cases: on a released beam, and in the table of deflections."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import Literal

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


class CaseSketch:
    """Draws round a deflected shape, which is given as (position, downward deflection) in floats.

    It needs no model, since a row of the table has none.
    """

    def __init__(self, title: str, shape: Sequence[Point], width: float = WIDTH) -> None:
        self.scene = Scene(title, "the beam under this load alone, and its bent shape.")
        self.scene.width, self.shape, self.length = width, shape, shape[-1][0]
        self.scale = (width - 2 * MARGIN) / self.length
        self.gain = SAG / (max(abs(deflection) for _, deflection in shape) or 1.0)
        bent = [(self.x(at), self.gain * deflection) for at, deflection in shape]
        self.depth = max(0.0, *(y for _, y in bent))  # how far down the drawing reaches so far
        self.scene.line([(MARGIN, 0), (self.x(self.length), 0)], "member")
        self.scene.line(bent, "series 1")

    def x(self, at: float) -> float:
        return MARGIN + self.scale * at

    def bent(self, at: float) -> Point:
        """Where a position along the beam is drawn once it has deflected."""
        return self.x(at), self.gain * min(self.shape, key=lambda point: abs(point[0] - at))[1]

    def _outward(self, at: float) -> Point:
        return LEFT if at < 0.499 * self.length else RIGHT

    def support(self, at: float, kind: Literal["wall", "pin", "roller"], name: str = "") -> None:
        scene, (x, y), outward = self.scene, self.bent(at), self._outward(at)
        if kind != "wall":
            glyphs.pin(scene, (x, y + 1), rolls=kind == "roller")
        elif 0 < at < self.length:
            glyphs.clamp(scene, (x, y), 3)
        else:
            glyphs.ground(scene, (x, y), outward, 18)
        scene.label(name, (x, y + 14), "w e s" if outward == LEFT else "e w s", gap=12)
        self.depth = max(self.depth, y + 25)

    def point(self, at: float, name: str) -> None:
        self.scene.dot((self.x(at), 0), 2.5, "solid")
        sides = "nw ne sw se" if self._outward(at) == LEFT else "ne nw se sw"
        self.scene.label(name, (self.x(at), 0), sides)

    def load(
        self, load: str, origin: float, at: float, positive: bool, label: str, style: str = "load"
    ) -> None:
        """Draw one of the table's loads, from the end where its x is 0 to where it acts or stops.

        It is `positive` if it acts downward, turns anticlockwise, or is warmer below.
        """
        scene, start, (x, y) = self.scene, self.x(origin), self.bent(at)
        if load == "force":
            side = UP if positive else DOWN  # it pushes, and so is clear of the deflection
            glyphs.force(scene, (x, 2 * side[1]), side, 32, False, style, label)
            self.depth = max(self.depth, 0 if positive else 46)
        elif load == "couple":
            glyphs.couple(scene, (x, 0), positive, style, label, self._outward(at))
        elif load == "heat":
            scene.line([(end, 4 if positive else -4) for end in (start, x)], "load")
            scene.label(label, ((start + x) / 2, -4), "n ne nw", "load")
        elif load == "drop":
            glyphs.movement(scene, (x, 0), (x, y), "pull", min(abs(y), 7), least=2)
            scene.label(label, (x, min(y, 0)), "n ne nw", "pull")
        elif load == "turn":
            scene.label(label, (x, -16), "n ne nw", "pull")
        else:
            # Its intensity at each end, and the fraction of the way at which it is labelled.
            q0, q1, peak = {"rising": (0, 1, 1), "falling": (1, 0, 0)}.get(load, (1, 1, 0.5))
            full = LOAD_HEIGHT if positive else -LOAD_HEIGHT
            count = max(nearest(abs(x - start) / 22), 1)
            first, last = glyphs.distributed_load(
                scene, (start, -2), (x, -2), count, lambda f: full * (q0 + (q1 - q0) * f)
            )
            scene.label(label, glyphs.between(first, last, peak), "n ne nw", "load")

    def inner_moment(self, at: float, label: str) -> None:
        """Draw a sagging moment on either side of a hinge."""
        x = self.x(at)
        glyphs.couple(self.scene, (x - 6, 0), True, "reaction", "", LEFT)
        glyphs.couple(self.scene, (x + 6, 0), False, "reaction", "", RIGHT)
        self.scene.label(label, (x, -22), "n ne nw", "reaction")

    def mark_deflection(self, at: float, label: str) -> None:
        x, y = self.bent(at)
        glyphs.movement(self.scene, (x, 0), (x, y), "pull", min(abs(y), 7), least=2)
        if 0 < at < self.length:
            self.scene.label(label, (x, y), "s se sw" if y >= 0 else "ne nw n s", "pull")
        else:
            sides = "e se ne s n" if self._outward(at) == RIGHT else "w sw nw s n"
            self.scene.label(label, (x, y / 2), sides, "pull")
        self.depth = max(self.depth, y + 18, 18)

    def mark_slope(self, at: float, label: str, slope: float, room: float) -> None:
        """Draw the wedge under a tangent, towards the position `room`. A slope is anticlockwise."""
        scene, (x, y), side = self.scene, self.bent(at), 1 if room > at else -1
        reach = min(max(0.4 * abs(self.x(room) - x), 26), 54)
        along = glyphs.frame((x, y), (side, -side * slope * self.gain / self.scale))
        tip = along(reach, 0)
        scene.line([(x + reach * side, y), (x, y)], "thin")
        scene.line([(x, y), tip], "tie")
        scene.polygon([(x, y), (x + 0.75 * reach * side, y), along(0.75 * reach, 0)], "tie")
        sides = "s se sw" if tip[1] >= y else "n ne nw s"
        scene.label(label, [along(0.85 * reach, 0), tip], sides, "pull")
        self.depth = max(self.depth, tip[1] + 18)

    def finished(self, stops: Sequence[float], texts: Sequence[str]) -> Scene:
        """The scene, with a chain of dimensions added beneath it."""
        glyphs.dimensions(self.scene, [(self.x(at), self.depth + 12) for at in stops], texts, "s n")
        return self.scene


def case_figure(
    beam: ReleasedBeam,
    title: str,
    case: LoadCase,
    marks: Sequence[tuple[Spot, str, int]],
    points: Mapping[str, Magnitude],
    b: Symbol | None,
) -> Scene:
    """The released beam under one load case, with its bent shape.

    `marks` are the deflections and slopes to show, each with its label and its positive sense.
    `points` are named, and a dimension that equals `b` is written as that letter.
    """
    unit_system, approx = beam.unit_system, beam.unit_system.approx
    factor, load = case.factor, case.loadings[0].case.load
    # A redundant is drawn in its positive sense, but a support as it really moves.
    times = -1 if factor and load in ("drop", "turn") and approx(factor.value) < 0 else 1
    stations = [k for stretch in beam.stretches for k in stretch.ends]
    stations += [loading.to for loading in case.loadings]
    places = [beam.stations[k] for k in stations] + [spot.at for spot, _, _ in marks]
    stops = {approx(at): at for at in places}
    shape = beam.shape(case.loadings, stops.values())
    sketch = CaseSketch(title, [(x, times * deflection) for x, deflection in shape])
    _draw_supports(sketch, beam)
    if factor and load == "couple" and len(case.loadings) == 2:
        sketch.inner_moment(approx(beam.stations[case.loadings[0].origin]), typeset(factor, LABEL))
    else:
        for loading in case.loadings:
            _draw_load(sketch, beam, case, loading)
    for spot, label, sense in marks:
        at, moved = approx(spot.at), times * beam.moved_by(case.loadings, spot)
        label = label if moved * sense > 0 else f"−{label}"
        left, right = (approx(beam.stations[k]) for k in spot.stretch.ends)
        if spot.rotational:
            further_end = right if at <= 0.499 * left + 0.501 * right else left
            sketch.mark_slope(at, label, moved, further_end)
        else:
            sketch.mark_deflection(at, label)
    for name, at in points.items():
        if all(r.name != name for r in beam.kept):
            sketch.point(approx(at), name)
    gaps = (stops[end] - stops[start] for start, end in pairwise(sorted(stops)))
    texts = ["b" if b and gap == b.value else amount(unit_system, gap, LENGTH) for gap in gaps]
    return sketch.finished(sorted(stops), texts)


def _draw_supports(sketch: CaseSketch, beam: ReleasedBeam) -> None:
    """Draw the hinges, and each support that was kept as a wall, the first pin, or a roller."""
    approx, index = beam.unit_system.approx, beam.layout.index
    walls = {index[r.at] for r in beam.kept if r.rotational}
    props = sorted((r for r in beam.kept if not r.rotational), key=lambda r: index[r.at])
    for i, prop in enumerate(props):
        if index[prop.at] in walls:
            sketch.support(approx(prop.at), "wall", prop.name)
        else:
            sketch.support(approx(prop.at), "roller" if i else "pin", prop.name)
    for hinge in beam.hinges:
        sketch.scene.dot(sketch.bent(approx(beam.stations[hinge])), 4)


def _draw_load(sketch: CaseSketch, beam: ReleasedBeam, case: LoadCase, loading: Loading) -> None:
    """Draw one load of a case, labelled with its redundant's letter or else with its size."""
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
    sketch.load(load, origin, at, positive, label, "reaction" if case.factor else "load")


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
    sketch.support(0, "wall" if case.beam == CANTILEVER else "pin")
    if case.beam == SIMPLE_SPAN:
        sketch.support(1, "roller")
    sketch.load(case.load, 0, a, case.load != "couple", symbol(letter))
    if case.a == "a":
        return sketch.finished([0, a, 1], [symbol("a"), symbol("b")])
    if case.a == "L/2":
        return sketch.finished([0, a, 1], [f"{symbol('L')}/2"] * 2)
    return sketch.finished([0, 1], [symbol("L")])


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
        """The lines of a case's deflections and of its slopes, whose sense is given in words."""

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
