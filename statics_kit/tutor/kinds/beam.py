"""A beam, for feedback."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, permutations
from typing import Any, ClassVar

from ...beam.parts import TemperatureGradient, value_at
from ...beam.results import RIGIDITY
from ...beam.structure import Beam
from ...beam.working import BeamWriter
from ...errors import StaticsError
from ...parts.loads import DistributedLoad, PointLoad
from ...parts.profiles import Profile
from ...parts.supports import Fixed, Guided, Pin, Roller, Support
from ...solver.analysis import Analysis
from ...values import kinds
from ...values.kinds import FORCE, INERTIA, LENGTH, MODULUS, MOMENT, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import is_function, read
from ...working.writer import ReasonedEquation
from ..judging.states import Trial
from ..reading.vocabulary import LIKELY, Diagram, Meaning, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.members import MOST_SINGLED_OUT
from ..slips.solving import Fault, with_forces, with_values
from .names import name_shared, name_support
from .problem import RELEASE, STATICS
from .straight import StraightProblem, name_function

# Coefficients of the table of deflections that are taken for each other: the true one first.
_TIP_UNDER_UNIFORM = (1 / 8, [1 / 6, 1 / 3, 5 / 384])
_TIP_UNDER_POINT = (1 / 3, [1 / 2, 1 / 48])
_MIDDLE_UNDER_UNIFORM = (5 / 384, [1 / 384, 1 / 8])
_MIDDLE_UNDER_POINT = (1 / 48, [1 / 3, 1 / 192])
# Deflections and slopes in that table: under a spread load, a point load and a couple.
_TABLE = [
    [1 / 8, 1 / 6, 1 / 3, 1 / 24, 1 / 30, 11 / 120, 5 / 384, 1 / 384, 7 / 384, 41 / 384],
    [1 / 3, 1 / 2, 5 / 48, 1 / 48, 1 / 16, 1 / 192, 1 / 24],
    [1, 1 / 2, 1 / 3, 1 / 6, 1 / 4],
]


def _on_piece(what: str, piece: int, origin: float, state: Trial, x: float | None = None) -> float:
    return state.on_piece(what, piece, origin + (state.x if x is None else x))


def _scaled(value: Any, times: int) -> Any:
    return (lambda x: times * value(x)) if is_function(value) else times * value


class BeamProblem(StraightProblem):
    SIGNS = (
        "tension, upward forces, anticlockwise reactions and sagging bending moments are positive"
    )
    WRITER = BeamWriter
    ARGUMENTS: ClassVar = {
        "length": LENGTH,
        "E": MODULUS,
        "I": INERTIA,
        "EI": kinds.BENDING_RIGIDITY,
        "supports": None,
        "loads": None,
        "hinges": LENGTH,
        "segments": None,
        "area": kinds.AREA,
    }
    WORKED = ("flexibility", "integration")
    FITTING = (
        "Release one redundant for each degree, so that what is left is determinate. At each "
        "release, the loads and the redundants together must give the movement that is allowed."
    )
    analysis: Analysis[Beam]
    model: Beam

    def name_own(self, vocabulary: Vocabulary) -> None:
        super().name_own(vocabulary)
        model = self.model
        if self.analysis.model.layout.bending:
            self._name_stiffness(vocabulary)
        vocabulary.add("L l", "", constant(model.span, LENGTH), LIKELY)
        places = sorted(set(model.places.values()), key=self.size)
        spans = [end - start for start, end in pairwise(places)]
        if len({round(self.size(span / model.span), 9) for span in spans}) == 1:
            one = constant(spans[0], LENGTH, "L was read as the length of one span.")
            if not self.unit_system.has_symbol("L"):
                vocabulary.second_meanings["L"] = one
        for number, span in enumerate(spans, 1) if len(spans) > 1 else ():
            vocabulary.add("L l", str(number), constant(span, LENGTH), LIKELY)
        for name, at in model.places.items():  # with no wall there, M_B is the bending moment
            over = partial(Trial.along, what="moment", x=self.size(at))
            if f"M_{name}" not in vocabulary.meanings:
                given = self.unit_system.result(at, LENGTH)
                name_support(vocabulary, "M", name, Meaning(MOMENT, over, result=("moment", given)))
        self._name_heat(vocabulary)
        self._name_pieces(vocabulary)

    @property
    def _tapers(self) -> bool:
        return any(material.varies for material in self.analysis.model.layout.materials)

    def _name_stiffness(self, vocabulary: Vocabulary) -> None:
        """E, I and EI. Where only the product was given, E times I is still that."""
        layout, has = self.analysis.model.layout, self.unit_system.has_symbol
        first, start = layout.materials[layout.bending[0]], layout.stations[layout.bending[0]]
        usual = first if self._tapers or self.model.material.rigid else self.model.material
        EI, I = value_at(usual.rigidity, start), value_at(usual.I or 1, start)
        vocabulary.add("E", "", constant(EI / I, MODULUS))
        if self._tapers:
            vocabulary.add("I", "0", constant(I, INERTIA))
            vocabulary.add("EI", "0", constant(EI, RIGIDITY))
        if self._tapers and not has("r"):
            name_function(vocabulary, "r", kinds.RATIO, lambda x: self._rigidity(x) / self.size(EI))
        for letters, size, kind in (("I", I, INERTIA), ("EI", EI, RIGIDITY)):
            if has(letters) or all(map(has, letters)):
                continue  # the problem's own symbols spell it
            meaning = self._tapering(size, kind, EI) if self._tapers else constant(size, kind)
            vocabulary.add(letters, "", meaning)
            if first.rigidity != usual.rigidity and letters == "EI":  # as the working has it
                note = "EI was read as that at the left end."
                vocabulary.second_meanings["EI"] = constant(first.rigidity, kind, note)

    def _tapering(self, size: Magnitude, kind: PhysicalQuantity, rigidity: Magnitude) -> Meaning:
        """What has a `size` at one `rigidity`, and changes along the beam as that does."""
        ratio = self.size(size / rigidity)
        return Meaning(kind, lambda state: ratio * self._rigidity(state.x), known=True, varies=True)

    def _rigidity(self, x: float) -> float:
        layout = self.analysis.model.layout
        reached = [i for i in layout.bending if self.size(layout.stations[i]) <= x]
        rigidity = layout.materials[max(reached, default=layout.bending[0])].rigidity
        return rigidity.fit(x) if isinstance(rigidity, Profile) else self.size(rigidity)

    def _name_heat(self, vocabulary: Vocabulary) -> None:
        warmed = self.model.warmed
        for letters, field in (("α", "alpha"), ("h", "depth")):
            kind = TemperatureGradient.FIELDS[field][0]
            sizes = [self.unit_system.magnitude(getattr(heat.part, field), kind) for heat in warmed]
            name_shared(vocabulary, letters, sizes, kind)
        for letters, sizes, kind in (
            ("ΔT dT", [heat.difference for heat in warmed], kinds.TEMPERATURE),
            ("κ kappa", [heat.curvature for heat in warmed], kinds.RATIO / LENGTH),
        ):
            if not any(isinstance(size, Profile) for size in sizes):
                name_shared(vocabulary, letters, sizes, kind)
            elif len(sizes) == 1 and not any(map(self.unit_system.has_symbol, letters.split())):
                name_function(vocabulary, letters, kind, sizes[0].fit)

    def _name_pieces(self, vocabulary: Vocabulary) -> None:
        """M_1(x) and v_2(x), as the method of integration writes them."""
        stations = [self.size(at) for at in self.analysis.model.layout.stations]
        for i in range(len(stations) - 1) if 2 < len(stations) < 18 else ():
            origin = self.size(self.analysis.model.layout.origin(i))
            for letter, what, kind in (
                ("M", "moment", MOMENT),
                ("v", "deflection", kinds.DISPLACEMENT),
                ("v'", "slope", kinds.ANGLE),
                ("v''", "curvature", kinds.RATIO / LENGTH),
            ):
                diagram = Diagram(kind, partial(_on_piece, what, i, origin))
                primes = letter[1:]
                for name in (f"{letter}_{i + 1}", f"{letter[0]}_{i + 1}{primes}"):
                    vocabulary.diagrams[name] = vocabulary.diagrams[name.replace("_", "")] = diagram

    def routes(self) -> list[str]:
        return [RELEASE] if self.degree else [STATICS]

    def outline_fit(self, writer: Any, redundants: Sequence[str] | None) -> list[ReasonedEquation]:
        self.released_sketches(writer, redundants)
        return []

    def releasable(self) -> dict[str, tuple[str, Any, int | None]]:
        inner = [s for s in self._inner() if not isinstance(s, Fixed | Guided)]
        return super().releasable() | {f"M_{s.name}": ("moment", s.at, None) for s in inner}

    def lead_to(self, writer: Any, what: str, key: Any) -> None:
        super().lead_to(writer, what, key)
        if what != "moment" or self.is_anywhere(key):
            return
        x = self.size(self.unit_system.magnitude(read(key, LENGTH, "moment"), LENGTH))
        ends = {0.0: "minus that", self.size(self.model.span): "the same"}
        for r in self.restraints.values():
            if r.rotational and x in ends and self.size(self.model.places[r.name]) == x:
                writer.sheet.say(
                    f"M_{r.name} is the wall's moment on the beam, anticlockwise positive. The "
                    f"bending moment at this end, sagging positive, is {ends[x]}."
                )

    def _inner(self) -> list[Support]:
        """The supports that the beam runs on past, between two others."""
        places = self.model.places
        ends = min(places.values(), key=self.size), max(places.values(), key=self.size)
        return [s for s in self.model.supports if places[s.name] not in ends]

    def cuts(self) -> list[float]:
        inner = [self.model.places[support.name] for support in self._inner()]
        return [*self.model.hinged_at, *inner][:3]

    def own_faults(self) -> Iterator[Fault]:
        model = self.model
        for rule, times in (("cause ignored", 0), ("cause reversed", -1)) if model.warmed else ():
            loads: list[Any] = [
                replace(g, difference=_scaled(g.difference, times))
                if isinstance(g, TemperatureGradient)
                else g
                for g in model.loads
            ]
            yield Fault(Slip(rule, "the difference of temperature"), self.remade(loads=loads))
        if model.segments:
            rigid = all(step.rigid for step in model.segments)
            slip = Slip("rigid part bent" if rigid else "uniform stiffness")
            yield Fault(slip, self.remade(segments=()))
        if self._tapers:
            yield from self._untapered()
        if max(len(model.supports), len(model.loads)) > MOST_SINGLED_OUT:
            return
        lifts = [j for j, r in self.restraints.items() if not (r.rotational or r.member)]
        yield from self.equal_reactions(lifts, "beam")
        yield from self._other_loads()
        yield from self._other_guides()
        if self.degree:
            yield from self._other_supports()
            yield from self._other_formulas()

    def _untapered(self) -> Iterator[Fault]:
        """One rigidity throughout: that at either end, or in the middle."""
        model, layout = self.model, self.analysis.model.layout
        for x in (0.0, model.span / 2, model.span):
            material = layout.materials[self.analysis.curve("moment").piece_at(x)]
            if not material.rigid:
                EI = self.unit_system.result(value_at(material.rigidity, x), kinds.BENDING_RIGIDITY)
                uniform = self.remade(E=None, I=None, EI=EI, segments=())
                yield Fault(Slip("uniform stiffness"), uniform)

    def _simple(self) -> dict[str, Any]:
        """The arguments that make it a row of simple spans."""
        supports = [
            Pin(s.name, s.at, settlement=getattr(s, "settlement", None))
            if isinstance(s, Fixed | Guided)
            else s
            for s in self.model.supports
        ]
        return {"supports": supports, "hinges": [support.at for support in self._inner()]}

    def _simple_slip(self) -> Slip:
        walls = any(isinstance(support, Fixed | Guided) for support in self.model.supports)
        return Slip("simple span", "the walls" if walls else "the inner supports")

    def _other_supports(self) -> Iterator[Fault]:
        supports = self.model.supports
        yield Fault(self._simple_slip(), self.remade(**self._simple()))
        for j, r in self.restraints.items():
            others = [support for support in supports if support is not r.part]
            if r.flexibility:
                rigid = with_forces(self.analysis, {j: {"flexibility": 0}})
                yield Fault(Slip("taken as rigid", r.name), rigid)
            if not isinstance(r.part, Fixed):
                slip = Slip("redundant ignored", f"the support {r.name}")
                yield Fault(slip, self.remade(supports=others))
            if len(supports) != 2 or isinstance(r.part, Guided):
                continue
            if r.rotational and all(isinstance(support, Fixed) for support in supports):
                propped = self.remade(supports=[*others, Pin(r.name, r.part.at)])
                yield Fault(Slip("wrong case", "a propped cantilever"), propped)
                yield Fault(Slip("wrong case", "a cantilever"), self.remade(supports=others))
            elif isinstance(others[0], Fixed) and not isinstance(r.part, Fixed):
                built_in = self.remade(supports=[*others, Fixed(r.name, r.part.at)])
                yield Fault(Slip("wrong case", "a beam with both ends fixed"), built_in)

    def _other_guides(self) -> Iterator[Fault]:
        supports = self.model.supports
        for guide in (support for support in supports if isinstance(support, Guided)):
            others = [support for support in supports if support is not guide]
            for taken in (Fixed(guide.name, guide.at), Roller(guide.name, guide.at)):
                slip = Slip("guide mistaken", "a wall" if isinstance(taken, Fixed) else "a roller")
                yield Fault(slip, self.remade(supports=[*others, taken]))

    def _other_loads(self) -> Iterator[Fault]:
        model, value = self.model, self.unit_system.result

        def swapped(rule: Slip, old: Any, *new: Any) -> Fault:
            kept = [load for load in model.loads if load is not old]
            return Fault(rule, self.remade(loads=[*kept, *new]))

        for load in model.distributed:
            lumps = [PointLoad(value(P, FORCE), value(at, LENGTH)) for P, at in load.resultants()]
            yield swapped(
                Slip("wrong case", "a point load in place of a spread one"), load.part, *lumps
            )
            first, last = (value(q, kinds.INTENSITY) for q in (load.first, load.last))
            if load.curve:
                for slip, q in self._simpler(load.curve):
                    yield swapped(slip, load.part, replace(load.part, q=q))
            elif load.first != load.last:
                yield swapped(Slip("load mirrored"), load.part, replace(load.part, q=(last, first)))
                even = replace(load.part, q=value((load.first + load.last) / 2, kinds.INTENSITY))
                yield swapped(Slip("wrong case", "a uniform load"), load.part, even)
                peak = replace(load.part, q=first if abs(load.first) > abs(load.last) else last)
                yield swapped(Slip("resultant's size", "the varying load"), load.part, peak)
            elif load.end - load.start < model.span:
                slip = Slip("wrong case", "a load along the whole beam")
                yield swapped(slip, load.part, DistributedLoad(first))
                start, end = (value(model.span - at, LENGTH) for at in (load.end, load.start))
                yield swapped(Slip("load mirrored"), load.part, DistributedLoad(first, start, end))
        for point in model.concentrated if len(model.supports) <= 2 else ():
            for slip, at in (
                (Slip("load mirrored"), model.span - point.at),
                (Slip("wrong case", "a load at midspan"), model.span / 2),
            ):
                if self.degree or slip.rule == "load mirrored":
                    yield swapped(slip, point.part, replace(point.part, at=value(at, LENGTH)))

    def _simpler(self, curve: Profile) -> Iterator[tuple[Slip, Any]]:
        """The straight loads that a curved one is taken for."""

        def given(q: float) -> Any:
            return self.unit_system.result(q, kinds.INTENSITY)

        peak = max((q for _, q in curve.fit.landmarks()), key=abs)
        mean = curve.total / (curve.end - curve.start)
        yield Slip("curve straightened", "uniform, at its greatest value"), given(peak)
        if mean:
            yield Slip("curve straightened", "uniform, with the same total"), given(mean)
        ends = curve(curve.start), curve(curve.end)
        if abs(ends[1] - ends[0]) > 1e-6 * curve.size:
            yield Slip("curve straightened", "straight between its ends"), tuple(map(given, ends))

    def _other_formulas(self) -> Iterator[Fault]:
        """One redundant force, found with a wrong coefficient from the table."""
        model = self.model
        if self.degree != 1 or len(model.loads) != 1 or model.warmed:
            return
        if model.varies or any(m.rigid for m in self.analysis.model.layout.materials):
            return  # the table has no row to mistake
        try:
            release = BeamWriter(self.analysis).release(None)
        except StaticsError:
            return
        (j,), unit = release.redundants, release.unit[0].forces
        if j not in self.restraints or self.restraints[j].rotational:
            return
        propped = any(isinstance(support, Fixed) for support in model.supports)
        uniform = _TIP_UNDER_UNIFORM if propped else _MIDDLE_UNDER_UNIFORM
        point = _TIP_UNDER_POINT if propped else _MIDDLE_UNDER_POINT
        ratios = [("the redundant's deflection", point[0] / other) for other in point[1]]
        if any(q.first == q.last and q.end - q.start == model.span for q in model.distributed):
            ratios += [("the load's deflection", other / uniform[0]) for other in uniform[1]]
        true = self.analysis.state.forces
        for about, ratio in ratios:
            extra = (ratio - 1) * true[j]
            forces = {i: force + extra * unit[i] for i, force in enumerate(true)}
            yield Fault(Slip("wrong formula", about), with_values(self.analysis, forces))

    def slips_for(self, what: str, key: Any, axis: int | None) -> Iterator[tuple[Slip, float]]:
        yield from super().slips_for(what, key, axis)
        if what not in ("moment", "reaction_moment") or not self.degree:
            return
        if simple := self.remade(**self._simple()):  # qL²/8 or PL/4, wherever the moment is
            peak = max((y for _, _, y in simple.curve("moment").landmarks), key=abs)
            slip = Slip("simple span's peak")
            yield from ((slip, way * peak) for way in (1, -1))
        sizes = [y for _, _, y in self.analysis.curve("moment").landmarks]
        for size in (min(sizes), max(sizes)) if what == "moment" else (max(sizes), -max(sizes)):
            yield Slip("swapped", "place on the beam"), size

    def table_ratios(self) -> list[float]:
        return [a / b for row in _TABLE for a, b in permutations(row, 2)]

    def lengths(self) -> list[float]:
        places = sorted({0.0, self.model.span, *self.model.places.values()})
        return [self.model.span, *(end - start for start, end in pairwise(places))][:4]
