"""A beam as the tutor sees it: the names in its equations, and the slips that it invites."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, permutations
from typing import ClassVar

from ...beam.parts import TemperatureGradient, value_at
from ...beam.results import RIGIDITY
from ...beam.structure import Beam
from ...beam.working import BeamWriter
from ...errors import StaticsError
from ...explore.measuring import Source
from ...parts.loads import Distributed, DistributedLoad, PointLoad
from ...parts.profiles import Profile
from ...parts.supports import Fixed, Guided, Pin, Roller, Support
from ...solver.analysis import Analysis
from ...values import kinds
from ...values.kinds import FORCE, INERTIA, INTENSITY, LENGTH, MODULUS, MOMENT, PhysicalQuantity
from ...values.magnitudes import Magnitude
from ...values.reading import Value, is_function
from ...working.writer import ReasonedEquation, Writer
from ..judging.states import Trial
from ..reading.vocabulary import LIKELY, Diagram, Meaning, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.members import MISTAKEN_CAUSES, MOST_SINGLED_OUT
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
# The letter and the primes of each diagram that the method of integration writes piece by piece.
_CURVES = [
    ("M", "", "moment", MOMENT),
    ("v", "", "deflection", kinds.DISPLACEMENT),
    ("v", "'", "slope", kinds.ANGLE),
    ("v", "''", "curvature", kinds.RATIO / LENGTH),
]


def _on_piece(what: str, piece: int, origin: float, state: Trial, x: float | None = None) -> float:
    return state.on_piece(what, piece, origin + (state.x if x is None else x))


def _with_heat_scaled(load: object, times: int) -> object:
    """Return a load as it is; or if it is a gradient of temperature, multiplied by a number."""
    if not isinstance(load, TemperatureGradient):
        return load
    true: Value = load.difference
    scaled = (lambda x: times * true(x)) if is_function(true) else times * true
    return replace(load, difference=scaled)


class BeamProblem(StraightProblem):
    """A solved beam. What it shares with a rigid bar is in `StraightProblem`."""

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
    COMPATIBILITY_IDEA = (
        "Release one redundant for each degree, so that what is left is determinate. At each "
        "release, the loads and the redundants together must give the movement that is allowed."
    )
    analysis: Analysis[Beam]
    model: Beam

    # Its names.

    def name_own(self, vocabulary: Vocabulary) -> None:
        super().name_own(vocabulary)
        model = self.model
        if model.layout.bending:
            self._name_stiffness(vocabulary)
        vocabulary.add("L l", "", constant(model.span, LENGTH), LIKELY)
        places = sorted(set(model.places.values()), key=self.size)
        spans = [end - start for start, end in pairwise(places)]
        are_equal = len({round(self.size(span / model.span), 9) for span in spans}) == 1
        if are_equal and not self.unit_system.has_symbol("L"):
            note = "L was read as the length of one span."
            vocabulary.second_meanings["L"] = constant(spans[0], LENGTH, note)
        if len(spans) > 1:
            for number, span in enumerate(spans, 1):
                vocabulary.add("L l", str(number), constant(span, LENGTH), LIKELY)
        for name, at in model.places.items():  # with no wall there, M_B is the bending moment
            read = partial(Trial.along, what="moment", x=self.size(at))
            if f"M_{name}" not in vocabulary.meanings:
                given = self.unit_system.result(at, LENGTH)
                name_support(vocabulary, "M", name, Meaning(MOMENT, read, result=("moment", given)))
        self._name_heat(vocabulary)
        if 2 < len(model.layout.stations) < 18:  # with more, nobody numbers the pieces by hand
            self._name_pieces(vocabulary)

    @property
    def _tapers(self) -> bool:
        return any(material.varies for material in self.model.layout.materials)

    def _name_stiffness(self, vocabulary: Vocabulary) -> None:
        """Add E, I and EI. Where only the product was given, E times I is still that."""
        layout, has = self.model.layout, self.unit_system.has_symbol
        first, start = layout.materials[layout.bending[0]], layout.stations[layout.bending[0]]
        usual = first if self._tapers or self.model.material.rigid else self.model.material
        EI, I = value_at(usual.rigidity, start), value_at(usual.I or 1, start)
        vocabulary.add("E", "", constant(EI / I, MODULUS))
        if self._tapers:
            vocabulary.add("I", "0", constant(I, INERTIA))
            vocabulary.add("EI", "0", constant(EI, RIGIDITY))
            if not has("r"):
                ratio = partial(self._like_rigidity, 1 / self.size(EI))
                name_function(vocabulary, "r", kinds.RATIO, ratio)
        for letters, size, kind in (("I", I, INERTIA), ("EI", EI, RIGIDITY)):
            if has(letters) or all(map(has, letters)):
                continue  # the problem's own symbols spell it
            meaning = self._tapering(size / EI, kind) if self._tapers else constant(size, kind)
            vocabulary.add(letters, "", meaning)
            if first.rigidity != usual.rigidity and letters == "EI":  # as the working has it
                note = "EI was read as that at the left end."
                vocabulary.second_meanings["EI"] = constant(first.rigidity, kind, note)

    def _tapering(self, ratio: Magnitude, kind: PhysicalQuantity) -> Meaning:
        """Return the meaning of a datum that is everywhere this `ratio` times EI."""
        along = partial(self._like_rigidity, self.size(ratio))
        return Meaning(kind, lambda state: along(state.x), known=True, varies=True)

    def _like_rigidity(self, ratio: float, x: float) -> float:
        """Return `ratio` times EI at x; in a rigid part, times that of the last part that bends."""
        layout = self.model.layout
        reached = [i for i in layout.bending if self.size(layout.stations[i]) <= x]
        rigidity = layout.materials[max(reached, default=layout.bending[0])].rigidity
        return ratio * (rigidity.fit(x) if isinstance(rigidity, Profile) else self.size(rigidity))

    def _name_heat(self, vocabulary: Vocabulary) -> None:
        """Add α, h, ΔT and κ, for a difference of temperature through the depth."""
        warmed = self.model.gradients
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
        """Add M_1(x) and v_2(x), as the method of integration writes them."""
        layout = self.model.layout
        for i in range(len(layout.stations) - 1):
            for letter, primes, what, kind in _CURVES:
                diagram = Diagram(kind, partial(_on_piece, what, i, self.size(layout.origin(i))))
                for name in (f"{letter}{primes}_{i + 1}", f"{letter}_{i + 1}{primes}"):
                    vocabulary.diagrams[name] = vocabulary.diagrams[name.replace("_", "")] = diagram

    # How it is worked.

    def routes(self) -> list[str]:
        return [RELEASE] if self.degree else [STATICS]

    def outline_compatibility(
        self, writer: Writer, redundants: Sequence[str] | None
    ) -> list[ReasonedEquation]:
        self.released_sketches(writer, redundants)
        return []

    def releasable(self) -> dict[str, Source]:
        inner = [s for s in self._inner() if not isinstance(s, Fixed | Guided)]
        return super().releasable() | {f"M_{s.name}": ("moment", s.at, None) for s in inner}

    def _inner(self) -> list[Support]:
        """Return the supports that lie between two others."""
        places = self.model.places
        ends = min(places.values(), key=self.size), max(places.values(), key=self.size)
        return [s for s in self.model.supports if places[s.name] not in ends]

    def cuts(self) -> list[float]:
        inner = [self.model.places[support.name] for support in self._inner()]
        return [*self.model.hinged_at, *inner][:3]

    # Its slips.

    def _fault(self, rule: str, about: str = "", **changes: object) -> Fault:
        """Return a slip that amounts to solving the beam with some other arguments."""
        return Fault(Slip(rule, about), self.remade(**changes))

    def own_faults(self) -> Iterator[Fault]:
        model = self.model
        if model.gradients:
            for rule, times in MISTAKEN_CAUSES.items():
                loads = [_with_heat_scaled(load, times) for load in model.loads]
                yield self._fault(rule, "the difference of temperature", loads=loads)
        if model.segments:
            rigid = all(segment.rigid for segment in model.segments)
            yield self._fault("rigid part bent" if rigid else "uniform stiffness", segments=())
        if self._tapers:
            yield from self._untapered()
        if max(len(model.supports), len(model.loads)) > MOST_SINGLED_OUT:
            return
        vertical = [j for j, r in self.restraints.items() if not (r.rotational or r.member)]
        yield from self.equal_reactions(vertical, "beam")
        yield from self._other_loads()
        yield from self._other_guides()
        if self.degree:
            yield from self._other_supports()
            yield from self._other_formulas()

    def _untapered(self) -> Iterator[Fault]:
        """One rigidity is used throughout: that at either end, or in the middle."""
        for x in (0.0, self.model.span / 2, self.model.span):
            material = self.model.layout.materials[self.analysis.curve("moment").piece_at(x)]
            if not material.rigid:
                EI = self.unit_system.result(value_at(material.rigidity, x), kinds.BENDING_RIGIDITY)
                yield self._fault("uniform stiffness", E=None, I=None, EI=EI, segments=())

    def _simple_spans(self) -> Analysis | None:
        """Return the beam solved as a row of simple spans."""
        supports = list(self.model.supports)
        for i, s in enumerate(supports):
            if isinstance(s, Fixed | Guided):
                supports[i] = Pin(s.name, s.at, settlement=getattr(s, "settlement", None))
        return self.remade(supports=supports, hinges=[support.at for support in self._inner()])

    def _other_supports(self) -> Iterator[Fault]:
        """A support is ignored, or taken as rigid, or taken for another kind."""
        supports = self.model.supports
        walls = any(isinstance(support, Fixed | Guided) for support in supports)
        slip = Slip("simple span", "the walls" if walls else "the inner supports")
        yield Fault(slip, self._simple_spans())
        for j, r in self.restraints.items():
            others = [support for support in supports if support is not r.part]
            if r.flexibility:
                rigid = with_forces(self.analysis, {j: {"flexibility": 0}})
                yield Fault(Slip("taken as rigid", r.name), rigid)
            if not isinstance(r.part, Fixed):
                yield self._fault("redundant ignored", f"the support {r.name}", supports=others)
            if len(others) != 1 or not isinstance(others[0], Fixed):
                continue  # the table's other cases all have a wall at the far end
            if not isinstance(r.part, Fixed | Guided):
                built_in = [*others, Fixed(r.name, r.part.at)]
                yield self._fault("wrong case", "a beam with both ends fixed", supports=built_in)
            elif r.rotational and isinstance(r.part, Fixed):
                propped = [*others, Pin(r.name, r.part.at)]
                yield self._fault("wrong case", "a propped cantilever", supports=propped)
                yield self._fault("wrong case", "a cantilever", supports=others)

    def _other_guides(self) -> Iterator[Fault]:
        for guide in self.model.supports:
            if isinstance(guide, Guided):
                others = [support for support in self.model.supports if support is not guide]
                for words, kind in (("a wall", Fixed), ("a roller", Roller)):
                    supports = [*others, kind(guide.name, guide.at)]
                    yield self._fault("guide mistaken", words, supports=supports)

    def _other_loads(self) -> Iterator[Fault]:
        """One load is taken for another, or put in the wrong place."""
        model, value = self.model, self.unit_system.result
        for load in model.distributed:
            others = [part for part in model.loads if part is not load.part]
            lumps = [PointLoad(value(P, FORCE), value(at, LENGTH)) for P, at in load.resultants()]
            words = "a point load in place of a spread one"
            yield self._fault("wrong case", words, loads=[*others, *lumps])
            for rule, about, taken in self._taken_for(load):
                yield self._fault(rule, about, loads=[*others, taken])
        if len(model.supports) > 2:
            return
        for point in model.concentrated:
            others = [part for part in model.loads if part is not point.part]
            mirrored = replace(point.part, at=value(model.span - point.at, LENGTH))
            yield self._fault("load mirrored", loads=[*others, mirrored])
            if self.degree:
                central = replace(point.part, at=value(model.span / 2, LENGTH))
                yield self._fault("wrong case", "a load at midspan", loads=[*others, central])

    def _taken_for(self, load: Distributed) -> Iterator[tuple[str, str, DistributedLoad]]:
        """Yield each load that this one is taken for, after the slip's rule and words."""
        span, value = self.model.span, self.unit_system.result
        first, last, curve = load.first, load.last, load.curve

        def with_q(*ends: float) -> DistributedLoad:
            """Return the load with one intensity throughout, or with one at each end."""
            q = tuple(value(end, INTENSITY) for end in ends)
            return replace(load.part, q=q if len(q) == 2 else q[0])

        if curve:
            peak = max((q for _, q in curve.fit.landmarks()), key=abs)
            yield "curve straightened", "uniform, at its greatest value", with_q(peak)
            if curve.total:
                mean = curve.total / (curve.end - curve.start)
                yield "curve straightened", "uniform, with the same total", with_q(mean)
            if abs(last - first) > 1e-6 * curve.size:
                yield "curve straightened", "straight between its ends", with_q(first, last)
        elif first != last:
            yield "load mirrored", "", with_q(last, first)
            yield "wrong case", "a uniform load", with_q((first + last) / 2)
            yield "resultant's size", "the varying load", with_q(max(last, first, key=abs))
        elif load.end - load.start < span:
            q = value(first, INTENSITY)
            yield "wrong case", "a load along the whole beam", DistributedLoad(q)
            start, end = value(span - load.end, LENGTH), value(span - load.start, LENGTH)
            yield "load mirrored", "", DistributedLoad(q, start, end)

    def _other_formulas(self) -> Iterator[Fault]:
        """A single redundant force is found with a wrong coefficient from the table."""
        model = self.model
        if self.degree != 1 or len(model.loads) != 1 or model.gradients:
            return
        if model.varies or any(m.rigid for m in self.model.layout.materials):
            return  # the table has no row to mistake
        try:
            release = BeamWriter(self.analysis).release(None)
        except StaticsError:
            return
        j, unit = release.redundants[0], release.unit[0].forces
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

    def slips_for(self, what: str, key: Value, axis: int | None) -> Iterator[tuple[Slip, float]]:
        yield from super().slips_for(what, key, axis)
        if what not in ("moment", "reaction_moment") or not self.degree:
            return
        simple = self._simple_spans()
        if simple:  # qL²/8 or PL/4, wherever the moment is
            peak = max((y for _, _, y in simple.curve("moment").landmarks), key=abs)
            yield Slip("simple span's peak"), peak
            yield Slip("simple span's peak"), -peak
        sizes = [y for _, _, y in self.analysis.curve("moment").landmarks]
        for size in (max(sizes), min(sizes) if what == "moment" else -max(sizes)):
            yield Slip("swapped", "place on the beam"), size

    def table_ratios(self) -> list[float]:
        return [a / b for row in _TABLE for a, b in permutations(row, 2)]

    def lengths(self) -> list[float]:
        places = sorted({0.0, self.model.span, *self.model.places.values()})
        return [self.model.span, *(end - start for start, end in pairwise(places))][:4]
