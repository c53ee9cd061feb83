"""What rigid bars and beams share, for feedback."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar

from ...parts.loads import Couple, Distributed, DistributedLoad, PointLoad
from ...parts.supports import Fixed, Guided, Pin, Restraint
from ...solver.analysis import Analysis
from ...straight.equations import restraint_key
from ...straight.sketch import load_letter
from ...straight.structure import Straight
from ...values import kinds
from ...values.kinds import (
    ANGLE,
    DISPLACEMENT,
    FORCE,
    INTENSITY,
    LENGTH,
    MOMENT,
    RATIO,
    PhysicalQuantity,
)
from ...values.reading import read
from ..judging.states import Trial
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LIKELY, LOOSE, Diagram, Meaning, Vocabulary, constant
from ..slips.balances import SOUGHT, Balance, Term, residual, values_from
from ..slips.catalogue import Slip
from .names import force, name_shared, name_support
from .problem import Difference, TutoredProblem

_NOUNS = {"PointLoad": "point load", "DistributedLoad": "distributed load", "Couple": "couple"}
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"]


def load_names(model: Straight) -> list[str]:
    """A name for each load that holds no number, since a number could be the answer."""
    places = {id(load.part): load.at for load in model.concentrated}
    places |= {id(load.part): load.start for load in model.distributed}
    names = []
    for load in model.loads:
        noun = _NOUNS.get(type(load).__name__, "load")
        alike = [other for other in model.loads if type(other) is type(load)]
        alike.sort(key=lambda other: model.unit_system.approx(places.get(id(other), 0)))
        place = next(i for i, other in enumerate(alike) if other is load)
        if len(alike) == 1:
            names.append(f"the {noun}")
        elif place < len(_ORDINALS):
            names.append(f"the {_ORDINALS[place]} {noun} from the left")
        else:
            names.append(f"a {noun}")
    return names


class StraightTerms:
    """For a model in numbers. `side` is -1 for what lies left of a cut, and 1 for the right."""

    def __init__(
        self, model: Straight, restraints: Mapping[int, Restraint], unknown: Callable[..., Term]
    ) -> None:
        self.model, self.restraints, self.unknown = model, restraints, unknown
        self.names = dict(zip(map(id, model.loads), load_names(model), strict=True))
        self.unit = model.unit_system.unit(LENGTH)[2]

    def _kept(self, at: float, cut: float, side: int) -> bool:
        beyond = at > cut + 1e-9 * self.model.span  # what is at the cut lies to its left
        return not side or beyond == (side > 0)

    def _spreads(self, cut: float, side: int) -> Iterator[Distributed]:
        for load in self.model.distributed:
            start = max(load.start, cut) if side > 0 else load.start
            end = min(load.end, cut) if side < 0 else load.end
            if end > start:
                yield load.between(start, end)

    def _resultant(self, load: Distributed, size: float, factor: float) -> Term:
        if load.curve:
            return Term(self.names[id(load.part)], size, factor)
        mistaken = [("intensity as force", factor * self.unit / (load.end - load.start))]
        if load.first != load.last:
            mistaken.append(("resultant's size", 2 * factor))
        return Term(self.names[id(load.part)], size, factor, mistaken=mistaken)

    def forces(self, cut: float = 0.0, side: int = 0) -> list[Term]:
        """Upward."""
        terms = [
            self.unknown(j, r.direction)
            for j, r in self.restraints.items()
            if not r.rotational and self._kept(r.at, cut, side)
        ]
        terms += [
            Term(self.names[id(load.part)], load.size, -1.0)
            for load in self.model.concentrated
            if not load.rotational and self._kept(load.at, cut, side)
        ]
        for load in self._spreads(cut, side):
            terms += [self._resultant(load, size, -1.0) for size, _ in load.resultants()]
        return terms

    def moments(self, centre: float, side: int = 0) -> list[Term]:
        """Anticlockwise about a point, which is also the cut."""
        terms = []
        for j, r in self.restraints.items():
            if self._kept(r.at, centre, side):
                arm = r.direction * (r.at - centre)
                slips = {"lever arm missing": math.copysign(self.unit, arm)}
                terms.append(self.unknown(j, 1.0) if r.rotational else self.unknown(j, arm, slips))
        for point in self.model.concentrated:
            if self._kept(point.at, centre, side):
                name, arm = self.names[id(point.part)], centre - point.at
                if point.rotational:
                    terms.append(Term(name, point.size, 1.0))
                    continue
                others = {point.at, self.model.span - point.at} if not side else set()
                mistaken = [("wrong lever arm", math.copysign(d, arm)) for d in sorted(others) if d]
                mistaken.append(("lever arm missing", math.copysign(self.unit, arm)))
                terms.append(Term(name, point.size, arm, mistaken=mistaken))
        for load in self._spreads(centre, side):
            terms += [self._turning(load, size, at, centre) for size, at in load.resultants()]
        return terms

    def _turning(self, load: Distributed, size: float, at: float, centre: float) -> Term:
        term, arm = self._resultant(load, size, centre - at), centre - at
        far = max(load.start, load.end, key=lambda end: abs(end - centre))
        arms = [centre - far, math.copysign(load.end - load.start, arm) / 2]
        if not load.is_uniform:
            arms = [centre - (load.start + load.end - at), centre - (load.start + load.end) / 2]
        slips = [("resultant misplaced", other) for other in arms]
        slips.append(("lever arm missing", math.copysign(self.unit, arm)))
        return term._replace(mistaken=[*term.mistaken, *slips])


# Each diagram's letters, and which curve it is, differentiated so many times.
_DIAGRAMS = {
    "M": ("moment", 0, MOMENT),
    "V": ("shear", 0, FORCE),
    "v y δ Δ": ("deflection", 0, DISPLACEMENT),
    "v' y' θ theta": ("slope", 0, ANGLE),
    "v'' y'' v\" y\"": ("slope", 1, RATIO / LENGTH),
    "v''' y'''": ("slope", 2, RATIO / LENGTH**2),
    "v'''' y''''": ("slope", 3, RATIO / LENGTH**3),
}


def _along(what: str, order: int, state: Trial, x: float | None = None) -> float:
    return state.along(what, x, order)


def name_function(
    vocabulary: Vocabulary, letters: str, kind: PhysicalQuantity, function: Callable[[float], float]
) -> None:
    """Data that take a position, such as q(x)."""
    diagram = Diagram(kind, lambda state, x: function(x))
    vocabulary.diagrams |= dict.fromkeys(letters.split(), diagram)


class StraightProblem(TutoredProblem):
    DIAGRAMS: ClassVar = {
        "shear": FORCE,
        "moment": MOMENT,
        "slope": ANGLE,
        "deflection": DISPLACEMENT,
    }
    SIGNS = "tension, elongation, upward forces and anticlockwise moments are positive"
    COUNTING = (
        "Count the vertical forces and wall moments that hold it. Equilibrium gives two "
        "equations, and one more for each hinge."
    )
    BALANCING = (
        "Cut it free. The vertical forces balance, and so do the moments about any point; choose "
        "a point on an unknown force, so that it drops out."
    )
    analysis: Analysis[Straight]
    model: Straight

    def __init__(self, solution: Any, analysis: Analysis[Straight]) -> None:
        super().__init__(solution, analysis)
        self.restraints = {analysis.index[restraint_key(r)]: r for r in self.model.restraints}

    def name_own(self, vocabulary: Vocabulary) -> None:
        vocabulary.points = list(self.model.places)
        self._name_reactions(vocabulary)
        for name, at in self.model.places.items():
            x = self.size(at)
            moves = Meaning(DISPLACEMENT, partial(_along, "deflection", 0, x=x))
            name_support(
                vocabulary, "v y δ Δ d", name, moves._replace(result=("displacement", name))
            )
            name_support(vocabulary, "θ", name, Meaning(ANGLE, partial(_along, "slope", 0, x=x)))
        for letters, (what, order, kind) in _DIAGRAMS.items():
            reader = partial(_along, what, order)
            vocabulary.diagrams |= dict.fromkeys(letters.split(), Diagram(kind, reader))
            # With no position they are at x.
            plain = " ".join(letter for letter in letters.split() if letter[0] in "MVvy")
            name = vocabulary.add(plain, "", Meaning(kind, reader, varies=True), LIKELY)
            if name in ("M", "V"):
                vocabulary.spell(name, name, ["x"], LOOSE)
        vocabulary.add("x", "", Meaning(LENGTH, lambda state: state.x, known=True, varies=True))
        self._name_data(vocabulary)

    def _name_reactions(self, vocabulary: Vocabulary) -> None:
        in_order = sorted(self.model.places, key=lambda name: self.size(self.model.places[name]))
        supports = [name for name in in_order if name not in self.analysis.forces]
        for j, r in self.restraints.items():
            place = supports.index(r.name) + 1 if r.name in supports else 0
            if r.rotational:
                wall = force(j, MOMENT, result=("reaction_moment", r.name))
                vocabulary.examples.append(name_support(vocabulary, "M", r.name, wall, place))
                if isinstance(r.part, Guided):
                    name_support(vocabulary, "R V", r.name, Meaning(FORCE, lambda state: 0.0))
                continue
            lift = force(j, FORCE, r.direction, result=("reaction", r.name))
            name = name_support(vocabulary, "R" if r.member else "R F V N P", r.name, lift, place)
            if r.member:
                nicknames = [nick for nick, owner in vocabulary.owners.items() if owner == r.name]
                vocabulary.spell(name, "R", nicknames, LOOSE)
                continue
            vocabulary.examples.append(name)
            vocabulary.spell(name, "", [f"{r.name}y", f"{r.name}_y"])
            vocabulary.spell(name, "R F", [f"{r.name}y", f"{r.name}_y", f"y{r.name}", f"{r.name}v"])
            vocabulary.spell(name, "", [r.name], LOOSE)
            sideways = vocabulary.add("H", r.name, Meaning(FORCE, lambda state: 0.0))
            vocabulary.spell(sideways, "", [f"{r.name}x", f"{r.name}_x", f"R_{r.name}x"])

    def _name_data(self, vocabulary: Vocabulary) -> None:
        model = self.model
        points = [load.size for load in model.concentrated if not load.rotational]
        name_shared(vocabulary, "P W F", points, FORCE)
        if model.varies:  # an integral may bring it in
            vocabulary.add("e", "", constant(math.e, RATIO), LOOSE)
        curved = [load for load in model.distributed if load.curve]
        peaks = [q for load in model.distributed for q in (load.first, load.last) if q != 0]
        name_shared(vocabulary, "q w q0 w0 q_0 w_0", [] if curved else peaks, INTENSITY)
        for n, load in enumerate(curved, 1):  # as the working names it, and its resultant
            assert load.curve
            number = str(n) if len(curved) > 1 else ""
            name = "_".join(filter(None, [load_letter(self.unit_system), number]))
            name_function(vocabulary, name, INTENSITY, load.curve.fit)
            size = load.integrals()[0]
            vocabulary.add("Q", number, constant(size, FORCE))
            if size != 0:
                vocabulary.add("x", f"Q{number}", constant(load.resultants()[0][1], LENGTH))
        couples = [load.size for load in model.concentrated if load.rotational]
        name_shared(vocabulary, "M0 M_0", couples, MOMENT)
        springs = [r for r in model.restraints if r.flexibility and not (r.member or r.rotational)]
        name_shared(vocabulary, "k", [1 / r.flexibility for r in springs], kinds.STIFFNESS)

    def senses(self, what: str, key: Any, axis: int | None) -> Senses:
        if what == "reaction" and key in self.analysis.forces:
            way = self.restraints[self.analysis.index["force", key]].direction
            return senses.VERTICAL | {word: way * sign for word, sign in senses.PULL.items()}
        if what == "force":
            way = self.restraints[self.analysis.index["force", key]].direction
            return senses.PULL | {word: way * sign for word, sign in senses.VERTICAL.items()}
        if what == "reaction_moment":
            end = self._end(self.size(self.model.places[key]))
            bending = {word: end * sign for word, sign in senses.BENDING.items() if end}
            return senses.TURNING | bending
        if what == "moment":
            wall = self.unknown_for(what, key, axis)
            rotational = {
                word: int(wall[1]) * sign for word, sign in senses.TURNING.items() if wall
            }
            return senses.BENDING | rotational
        own = {"slope": senses.TURNING, "deflection": senses.VERTICAL}
        return own.get(what) or super().senses(what, key, axis)

    def parts_at(self, what: str, key: Any, axis: int | None) -> list[str]:
        if what not in self.DIAGRAMS or self.is_anywhere(key):
            return super().parts_at(what, key, axis)
        x, places = self.place(key), self.model.places
        return [name for name in places if math.isclose(self.size(places[name]), x)]

    def _end(self, x: float) -> int:
        """-1 at the left end, 1 at the right end, and 0 between."""
        fraction = x / self.size(self.model.span)
        return int(fraction > 1 - 1e-9) - int(fraction < 1e-9)

    def place(self, key: Any) -> float:
        """A position as it was given to a diagram, in base units."""
        return self.size(self.unit_system.magnitude(read(key, LENGTH, "check"), LENGTH))

    def unknown_for(self, what: str, key: Any, axis: int | None) -> tuple[int, float] | None:
        if what == "reaction" and key in self.analysis.forces:
            j = self.analysis.index["force", key]
            return j, self.restraints[j].direction
        if what == "moment":  # at an end, that is the wall's own moment
            end = self._end(self.place(key))
            walls = [j for j, r in self.restraints.items() if r.rotational]
            held = [j for j in walls if end and self._end(self.size(self.restraints[j].at)) == end]
            return (held[0], end) if held else None
        return None if what in self.DIAGRAMS else super().unknown_for(what, key, axis)

    def stretches(self) -> list[tuple[list[float], str]]:
        """The whole span, and then each piece of it."""
        pieces = []
        for start, end in pairwise(self.analysis.curve("moment").stations):
            a, b = self.size(start), self.size(end)
            ends = " to ".join(self.unit_system.text(at, LENGTH) for at in (start, end))
            xs = [a + f * (b - a) for f in (0.63, 0.11, 0.37, 0.52, 0.78, 0.94)]
            pieces.append((xs, f"It holds from x = {ends}."))
        whole = [x for xs, _ in pieces for x in xs], ""
        return [whole, *pieces[:12]] if len(pieces) > 1 else [whole]

    def usual_terms(self) -> Iterator[tuple[Slip, str]]:
        for j, r in self.restraints.items():
            term, name = self.numeric.term(j, 1.0), self.name_of(j)
            for text in [name] if r.rotational else [name, f"{name} x", f"{name} (L - x)"]:
                yield Slip(term.missing, term.label), text
        for text in ("q x", "q x^2/2", "q (L - x)^2/2"):
            yield Slip("load left out", "the distributed load"), text

    def sideways(self) -> int:
        return max(sum(isinstance(s, Pin | Fixed | Guided) for s in self.model.supports) - 1, 0)

    def supported(self) -> list[int]:
        return []

    def movement_of(self, j: int) -> str:
        r = self.restraints[j]
        noun = "rotation of the wall at" if r.rotational else "settlement of"
        return f"the {'gap at' if r.sense else noun} {r.name}"

    def without_each_load(self) -> Iterator[tuple[str, Any]]:
        loads = self.model.loads
        for load, name in zip(loads, load_names(self.model), strict=True):
            if isinstance(load, PointLoad | Couple | DistributedLoad):
                yield name, [other for other in loads if other is not load]

    def mirrored(self) -> list[Difference]:
        def described(r: Any, x: float) -> tuple[Any, ...]:
            sizes = (x / span, self.size(r.flexibility or 0))
            return r.rotational, r.direction, *(float(f"{round(size, 14):.9g}") for size in sizes)

        places = [self.size(r.at) for r in self.restraints.values()]
        span, twice = self.size(self.model.span), min(places) + max(places)
        found = {described(r, self.size(r.at)): j for j, r in self.restraints.items()}
        readers: list[Difference] = []
        for j, r in self.restraints.items():
            if (twin := found.get(described(r, twice - self.size(r.at)))) is None:
                return []
            way = -1 if r.rotational else 1
            readers.append(lambda s, j=j, k=twin, way=way: s.forces[j] - way * s.forces[k])  # type: ignore[misc]
        for f in (0.0, 0.17, 0.29, 0.43):
            x = min(places) + f * (max(places) - min(places))
            readers.append(
                lambda s, x=x: s.along("deflection", x) - s.along("deflection", twice - x)  # type: ignore[misc]
            )
        return readers

    def pushes(self) -> tuple[dict[int, float] | None, dict[float, dict[int, float]]]:
        """For the vertical equation, and by centre for moments: see `Balance.push`."""
        return None, {}

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        terms = StraightTerms(self.model, self.restraints, self.term)
        lifted, turned = self.pushes()
        gives = [j for j, r in self.restraints.items() if not (r.member and self.degree)]
        yield Balance(terms.forces(), gives, push=lifted)
        centres = sorted(set(self.model.places.values()))
        for centre in centres if len(centres) <= 5 else (centres[0], centres[-1]):
            yield Balance(terms.moments(centre), gives, True, turned.get(centre))
        for side in (-1, 1):
            for x in self.cuts():
                inside = Term(
                    "the bending moment at the cut",
                    self.analysis.curve("moment").at(x),
                    -side,
                    missing="moment left out",
                )
                yield Balance([*terms.moments(x, side), inside], gives, True)

    def cuts(self) -> list[float]:
        """Where a learner would cut it, to take moments for one side."""
        return []

    def slips_for(self, what: str, key: Any, axis: int | None) -> Iterator[tuple[Slip, float]]:
        yield from super().slips_for(what, key, axis)
        if what not in ("moment", "shear") or self._end(x := self.place(key)):
            return
        terms = StraightTerms(self.model, self.restraints, self.term)
        yield Slip("other side"), self.analysis.curve(what).at(x, "left")
        for side in (-1, 1):
            acting = terms.moments(x, side) if what == "moment" else terms.forces(x, side)
            way = -side if what == "moment" else side
            sought = Term("the result", -residual(acting) / way, way, SOUGHT, "")
            for slip, size in values_from(Balance([*acting, sought], [SOUGHT]), SOUGHT):
                if slip.about != sought.label:
                    yield slip, size
