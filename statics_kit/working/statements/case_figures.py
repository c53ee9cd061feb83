"""Figures of cases, on a released beam and in the table. Their shapes come from the table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from ...drawing.canvas.lettering import amount, symbol
from ...drawing.canvas.scene import Scene
from ...drawing.figures.standard_case import CaseSketch, DrawnLoad, Marked, Prop
from ...expressions.algebra import Symbol
from ...expressions.notations import LABEL
from ...expressions.typeset import typeset
from ...values.kinds import LENGTH
from ...values.scalars import Scalar
from .load_cases import LoadCase
from .released_beam import Loading, ReleasedBeam, Spot, worked_out
from .standard_cases import CANTILEVER, SIZES, StandardCase, formula


def case_figure(
    beam: ReleasedBeam,
    title: str,
    case: LoadCase,
    marks: Sequence[tuple[Spot, str, int]],
    points: Mapping[str, Scalar],
    b: Symbol | None,
) -> Scene:
    """`marks` are spots with a label and its positive sense; `points` are to be named."""
    measures, approx = beam.measures, beam.measures.approx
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
        sketch.mark(Marked(approx(spot.at), label, moved if spot.turning else None, room))
    for name, at in points.items():
        if all(r.name != name for r in beam.kept):
            sketch.point(approx(at), name)
    places = sorted(stops)
    gaps = (stops[end] - stops[start] for start, end in pairwise(places))
    texts = ["b" if b and gap == b.value else amount(measures, gap, LENGTH) for gap in gaps]
    sketch.dimensions(places, texts)
    return sketch.scene


def _stops(beam: ReleasedBeam, loadings: Sequence[Loading], spots: Iterable[Spot]) -> list[Scalar]:
    ends = [k for stretch in beam.stretches for k in stretch.ends]
    stations = [*ends, *(loading.to for loading in loadings)]
    return [*(beam.stations[k] for k in stations), *(spot.at for spot in spots)]


def _props(beam: ReleasedBeam) -> list[Prop]:
    walls = {beam.layout.index[r.at] for r in beam.kept if r.turning}
    props: list[Prop] = []
    for r in sorted(beam.kept, key=lambda r: beam.layout.index[r.at]):
        if not r.turning:
            rests = "roller" if props else "pin"
            kind = "wall" if beam.layout.index[r.at] in walls else rests
            props.append(Prop(beam.measures.approx(r.at), kind, r.name))
    return props


def _applied(beam: ReleasedBeam, case: LoadCase, loading: Loading) -> DrawnLoad:
    load, measures = loading.case.load, beam.measures
    origin, at = (measures.approx(beam.stations[k]) for k in (loading.origin, loading.to))
    positive = loading.sign * (-loading.way if load == "couple" else 1) > 0
    if case.factor:
        label = typeset(case.factor, LABEL)
        if load in ("drop", "turn") and measures.approx(case.factor.value) < 0:
            label = f"−{label}"
    elif load == "heat":
        label = "bottom warmer" if positive else "top warmer"
    else:
        label = amount(measures, loading.size, SIZES[load][1])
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
