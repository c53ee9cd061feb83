"""What the tutor needs of both rigid bars and beams: names, equations, and cuts."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial
from itertools import pairwise, product
from typing import ClassVar

from ...parts.loads import Couple, Distributed, DistributedLoad, PointLoad
from ...parts.supports import Fixed, Guided, Pin, Restraint
from ...solution import Solution
from ...solver.analysis import Analysis
from ...solver.equilibrium import RESOLVING, Direction, ForceOnBody, moments_about
from ...straight.equations import load_forces, on_axis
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
from ...values.reading import Value, read
from ..judging.states import Trial
from ..reading import senses
from ..reading.senses import Senses
from ..reading.vocabulary import LIKELY, LOOSE, Diagram, Meaning, Vocabulary, constant
from ..slips.catalogue import Slip
from ..slips.solving import SOUGHT, Balance, Term, residual, values_from
from .names import force, name_shared, name_support
from .problem import Difference, Mistakes, TutoredProblem, difference

_NOUNS = {PointLoad: "point load", DistributedLoad: "distributed load", Couple: "couple"}
_ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth"]


def load_names(model: Straight) -> dict[int, str]:
    """Map the `id` of each load to a name made of its sort and its order from the left."""
    places = {id(load.part): load.at for load in model.concentrated}
    places |= {id(load.part): load.start for load in model.distributed}
    names = {}
    for sort, noun in _NOUNS.items():
        alike = [id(load) for load in model.loads if isinstance(load, sort)]
        alike.sort(key=lambda load: model.unit_system.approx(places[load]))
        for place, load in enumerate(alike):
            names[load] = f"the {noun}" if len(alike) == 1 else f"a {noun}"
            if len(alike) > 1 and place < len(_ORDINALS):
                names[load] = f"the {_ORDINALS[place]} {noun} from the left"
    return names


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
    """Add data that take a position, such as q(x)."""
    diagram = Diagram(kind, lambda state, x: function(x))
    vocabulary.diagrams |= dict.fromkeys(letters.split(), diagram)


def _times(way: int, words: Senses) -> dict[str, int]:
    """Return some words for senses: as they are (1), reversed (−1), or none of them (0)."""
    return {word: way * sign for word, sign in words.items() if way}


class StraightProblem(TutoredProblem):
    DIAGRAMS: ClassVar = {
        "shear": FORCE,
        "moment": MOMENT,
        "slope": ANGLE,
        "deflection": DISPLACEMENT,
    }
    SIGNS = "tension, elongation, upward forces and anticlockwise moments are positive"
    COUNTING_IDEA = (
        "Count the vertical forces and wall moments that hold it. Equilibrium gives two "
        "equations, and one more for each hinge."
    )
    EQUILIBRIUM_IDEA = (
        "Cut it free. The vertical forces balance, and so do the moments about any point; choose "
        "a point on an unknown force, so that it drops out."
    )
    analysis: Analysis[Straight]
    model: Straight

    def __init__(self, solution: Solution, analysis: Analysis[Straight]) -> None:
        super().__init__(solution, analysis)
        self.restraints = dict(enumerate(self.model.restraints))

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

    def senses(self, what: str, key: Value, axis: int | None) -> Senses:
        """A rod's tension is also an upward reaction, and a wall's moment also a bending moment."""
        if what in ("force", "reaction") and key in self.analysis.forces:
            way = self.restraints[self.analysis.index["force", key]].direction
            if what == "force":
                return senses.PULL | _times(way, senses.VERTICAL)
            return senses.VERTICAL | _times(way, senses.PULL)
        if what == "reaction_moment":
            end = self._end(self.size(self.model.places[key]))
            return senses.TURNING | _times(end, senses.BENDING)
        if what == "moment":
            wall = self.unknown_for(what, key, axis)
            return senses.BENDING | _times(int(wall[1]) if wall else 0, senses.TURNING)
        own = {"slope": senses.TURNING, "deflection": senses.VERTICAL}
        return own.get(what) or super().senses(what, key, axis)

    def parts_at(self, what: str, key: Value, axis: int | None) -> list[str]:
        if what not in self.DIAGRAMS or self.is_anywhere(key):
            return super().parts_at(what, key, axis)
        x, places = self.place(key), self.model.places
        return [name for name in places if math.isclose(self.size(places[name]), x)]

    def _end(self, x: float) -> int:
        """Return −1 at the left end, 1 at the right end, and 0 between."""
        fraction = x / self.size(self.model.span)
        return int(fraction > 1 - 1e-9) - int(fraction < 1e-9)

    def place(self, key: Value) -> float:
        """Read a position that was given to a diagram, into base units."""
        return self.size(self.unit_system.magnitude(read(key, LENGTH, "check"), LENGTH))

    def unknown_for(self, what: str, key: Value, axis: int | None) -> tuple[int, float] | None:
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
        """The whole length comes first, and then each piece of it."""
        everywhere, pieces = [], []
        for start, end in pairwise(self.analysis.curve("moment").stations):
            a, b = self.size(start), self.size(end)
            ends = " to ".join(self.unit_system.text(at, LENGTH) for at in (start, end))
            xs = [a + f * (b - a) for f in (0.63, 0.11, 0.37, 0.52, 0.78, 0.94)]
            everywhere += xs
            pieces.append((xs, f"It holds from x = {ends}."))
        return [(everywhere, ""), *pieces[:12]] if len(pieces) > 1 else [(everywhere, "")]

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

    def without_each_load(self) -> Iterator[tuple[str, object]]:
        loads, names = self.model.loads, self._load_names
        for load in loads:
            if id(load) in names:
                yield names[id(load)], [other for other in loads if other is not load]

    @cached_property
    def _load_names(self) -> dict[int, str]:
        return load_names(self.model)

    def load_name(self, load: ForceOnBody) -> str:
        assert load.source
        return self._load_names[id(load.source.part)]

    def mirrored(self) -> list[Difference]:
        """If each support has a twin, so do the reactions and the deflections."""

        def described(r: Restraint, x: float) -> tuple[float, ...]:
            sizes = (x / self.size(self.model.span), self.size(r.flexibility or 0))
            return r.rotational, r.direction, *(float(f"{round(size, 14):.9g}") for size in sizes)

        def tilt(x: float) -> Difference:
            return lambda s: s.along("deflection", x) - s.along("deflection", first + last - x)

        places = [self.size(r.at) for r in self.restraints.values()]
        first, last = min(places), max(places)
        found = {described(r, places[j]): j for j, r in self.restraints.items()}
        differences = []
        for j, r in self.restraints.items():
            twin = found.get(described(r, first + last - places[j]))
            if twin is None:
                return []
            differences.append(difference(j, twin, -1 if r.rotational else 1))
        return differences + [tilt(first + f * (last - first)) for f in (0.0, 0.17, 0.29, 0.43)]

    def push(self, centre: float | None) -> dict[int, float] | None:
        """Return `Balance.push` for the moments about a centre or, with none, the forces."""
        return None

    def one_side(self, cut: float, side: int) -> list[ForceOnBody]:
        """Return the forces left (−1) or right (1) of a cut. One at the cut counts as left."""
        forces, beyond = [], cut + 1e-9 * self.model.span
        for acting in self.table.forces:
            its_side = 1 if acting.at[0] > beyond else -1
            if its_side == side and not isinstance(acting.source, Distributed):
                forces.append(acting)
        for load in self.model.distributed:
            start = max(load.start, cut) if side > 0 else load.start
            end = min(load.end, cut) if side < 0 else load.end
            if end > start:
                forces += load_forces([], [load.between(start, end)])
        return forces

    def mistaken(self, force: ForceOnBody, direction: Direction, factor: float) -> Mistakes:
        load, unit, found = force.source, self.unit_system.unit(LENGTH)[2], []
        if isinstance(load, Distributed) and not load.curve and load.end > load.start:
            found.append(("intensity as force", factor * unit / (load.end - load.start)))
            if not load.is_uniform:
                found.append(("resultant's size", 2 * factor))
        if direction.centre is None:
            return found
        centre, at = direction.centre[0], force.at[0]
        if isinstance(load, Distributed):
            far = max(load.start, load.end, key=lambda end: abs(end - centre))
            arms = [centre - far, math.copysign(load.end - load.start, factor) / 2]
            if not load.is_uniform:
                arms = [centre - (load.start + load.end - at), centre - (load.start + load.end) / 2]
            found += [("resultant misplaced", arm) for arm in arms]
        elif load and direction.joint:  # for the whole, an arm may be measured from either end
            distances = sorted({at, self.model.span - at} - {0})
            found += [("wrong lever arm", math.copysign(d, factor)) for d in distances]
        return [*found, ("lever arm missing", math.copysign(unit, factor))]

    def balances(self, forces: Collection[int]) -> Iterator[Balance]:
        gives = [j for j, r in self.restraints.items() if not (r.member and self.degree)]
        yield Balance(self.terms(self.table.forces, RESOLVING[1]), gives, push=self.push(None))
        supports = {at: name for name, at in self.model.places.items()}
        centres = sorted(supports)
        if len(centres) > 5:
            centres = [centres[0], centres[-1]]
        for x in centres:
            terms = self.terms(self.table.forces, moments_about(on_axis(x), supports[x]))
            yield Balance(terms, gives, True, self.push(x))
        for side, x in product((-1, 1), self.cuts()):
            moment = self.analysis.curve("moment").at(x)
            inside = Term("the bending moment at the cut", moment, -side, missing="moment left out")
            terms = self.terms(self.one_side(x, side), moments_about(on_axis(x)))
            yield Balance([*terms, inside], gives, True)

    def cuts(self) -> list[float]:
        """Return where a student would cut it, to take moments for one side."""
        return []

    def slips_for(self, what: str, key: Value, axis: int | None) -> Iterator[tuple[Slip, float]]:
        """A moment or a shear between the ends comes from one side of a cut there."""
        yield from super().slips_for(what, key, axis)
        if what not in ("moment", "shear") or self._end(self.place(key)):
            return
        x = self.place(key)
        yield Slip("other side"), self.analysis.curve(what).at(x, "left")
        direction = moments_about(on_axis(x)) if what == "moment" else RESOLVING[1]
        for side in (-1, 1):
            acting = self.terms(self.one_side(x, side), direction)
            way = -side if what == "moment" else side
            sought = Term("the result", -residual(acting) / way, way, SOUGHT, "")
            for slip, size in values_from(Balance([*acting, sought], [SOUGHT]), SOUGHT):
                if slip.about != sought.label:
                    yield slip, size
