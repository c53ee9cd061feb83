"""`Beam`: supports and loads as for a rigid bar, with stiffness, hinges and temperature."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, ClassVar

from ..drawing.page import Displayed, Drawing
from ..drawing.scene import Scales, Scene
from ..drawing.tables import Table, data_tables, field_text, table
from ..errors import InputError, MechanismError, checked, listing
from ..parts.given import Given
from ..parts.part import Part, check_choice, parts_of
from ..parts.profiles import Profile
from ..parts.sections import Section, section_magnitude
from ..solver.system import State, System, Undetermined
from ..straight.curves import Curve
from ..straight.equations import positions_of
from ..straight.sketch import varying_text
from ..straight.solution import Positions, position_in, value_along
from ..straight.structure import Straight
from ..values.kinds import AREA, LENGTH, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import Value, read
from ..values.types import Input, Item, Result
from .diagrams import influence_scene
from .equations import Layout
from .parts import Gradient, Material, Segment, Stiffness, TemperatureGradient, Whole, combined
from .results import influence_curve
from .sketch import BeamSketch, beam_mechanism
from .solution import BeamSolution

MOST_PARTS = 20_000  # supports and loads together


class InfluenceLine(Displayed):
    """A force for each position of a unit downward load. Call it with a position, or display it."""

    def __init__(self, beam: Beam, curve: Curve, kind: PhysicalQuantity, title: str) -> None:
        self._beam, self._curve, self._kind, self._title = beam, curve, kind, title

    @checked
    def __call__(self, x: Positions, side: str = "right") -> Result:
        return value_along(self._beam, self._curve, self._kind, x, side, "influence line")

    @checked
    def drawing(self) -> Drawing:
        sketch = BeamSketch(self._beam, Scales())
        scene = influence_scene(sketch, self._curve, self._kind, self._title)
        return Drawing([scene], notes=[self._beam.unit_system.constants])


class Beam(Straight[BeamSolution]):
    """An Euler–Bernoulli beam, with the same supports and loads as `RigidBar`.

    `hinges` are positions, and `segments` are stretches with their own stiffness. Give `E` and `I`,
    or their product `EI`, or neither if the forces do not depend on them. `area` is needed only
    for `axial_force`. `I` and `EI` may be functions of the position from the left end.

    >>> beam = sk.Beam(
    ...     "6 m",
    ...     supports=[sk.Fixed("A", at=0), sk.Roller("B", at="6 m")],
    ...     loads=[sk.DistributedLoad("10 kN/m")],
    ... )
    >>> beam.solve().reaction, beam.solve().moment(0)
    ({'A': 37.5 kN, 'B': 22.5 kN}, −45 kN·m)
    """

    SOLUTION = BeamSolution
    LOADS: ClassVar = (*Straight.LOADS, TemperatureGradient)

    # As they were given: a value, a section or None. Any lets a script calculate with its own.
    E: Result | Any
    I: Result | Any
    EI: Result | Any
    area: Result | Any
    hinges: tuple[Result, ...]
    segments: tuple[Segment, ...]
    whole: Whole
    hinged_at: tuple[Magnitude, ...]
    material: Material
    stepped: tuple[tuple[Magnitude, Magnitude, Material], ...]
    gradients: tuple[Gradient, ...]

    @checked
    def __init__(
        self,
        length: Input,
        E: Input | None = None,
        I: Input | Section | Callable[[Value], Value] | None = None,
        supports: Iterable[Part] | Part = (),
        loads: Iterable[Part] | Part = (),
        hinges: Iterable[Item] | Input = (),
        segments: Iterable[Segment] | Segment = (),
        *,
        area: Input | Section | None = None,
        EI: Input | Callable[[Value], Value] | None = None,
    ) -> None:
        whole = Whole(E=E, I=I, EI=EI, area=area)
        givens = list(whole.givens(read(length, LENGTH, "Beam, length", "positive")))
        sizes = getattr(hinges, "magnitude", hinges)  # one quantity claims to be iterable too
        are_several = isinstance(sizes, Iterable) and not isinstance(sizes, str)
        listed: Value = hinges if are_several else [hinges]
        joints = tuple(read(at, LENGTH, "Beam, hinges") for at in listed)
        steps = parts_of(segments, (Segment,), "Beam, segments")
        givens += [Given("Beam, hinges", at, LENGTH) for at in joints]
        for step in steps:
            givens += step.givens()
        self._describe(length, supports, loads, givens, [*joints, *positions_of(steps)])
        if len(self.supports) + len(self.loads) > MOST_PARTS:
            raise InputError(f"Beam: the limit is {MOST_PARTS} supports and loads together.")

        unit_system, span = self.unit_system, self.span
        material = self._material(whole, Material(span / span), 0 * span, span)
        if area is not None:
            material = replace(material, area=section_magnitude(whole.area, AREA, unit_system))
        stretches = [(step, self._stretch(step)) for step in steps]
        gradients = [
            self._gradient(load) for load in self.loads if isinstance(load, TemperatureGradient)
        ]
        self.E, self.I, self.EI, self.area = whole.E, whole.I, whole.EI, whole.area
        self.lacks_only_modulus = material.missing == ("E",)
        self.whole, self.material, self.hinges, self.segments = whole, material, joints, steps
        self.hinged_at = tuple(self._place(at, "Beam, hinges") for at in joints)
        self.stepped = tuple((*ends, self._material(s, material, *ends)) for s, ends in stretches)
        self.gradients = tuple(gradients)
        self._check_layout()
        self._is_complete = True

    def _field(
        self, part: Part, field: str, start: Magnitude, end: Magnitude
    ) -> Magnitude | Profile:
        """Return one field of a part on a stretch, where it may be a function of position."""
        function = part.function(field)
        if function:
            return self._along(function, start, end)
        return self.unit_system.magnitude(getattr(part, field), part.FIELDS[field][0])

    def _gradient(self, part: TemperatureGradient) -> Gradient:
        start, end = self._stretch(part)
        difference, alpha, depth = (self._field(part, f, start, end) for f in part.REQUIRED)
        curvature = combined(lambda warmer: alpha * warmer / depth, RATIO / LENGTH, difference)
        return Gradient(part, start, end, difference, curvature)

    def _material(
        self, part: Stiffness, usual: Material, start: Magnitude, end: Magnitude
    ) -> Material:
        """Return a stretch's stiffness: what its part gives, and otherwise the `usual` values."""
        if part.EI is not None:
            EI = part.EI if part.rigid else self._field(part, "EI", start, end)
            return Material(usual.one, EI=EI)
        if usual.EI and (part.E is None) != (part.I is None):
            own, other = "EI" if part.I is None else "IE"
            raise InputError(
                f"Segment, {own}: the beam gives only the product EI, so nothing says what {other} "
                "is here. Give this segment its own EI, or both E and I."
            )
        if part.E is not None:
            usual = replace(usual, E=self._field(part, "E", start, end), EI=None)
        section = self._section(part, start, end)
        if section:
            area, inertia, depth = section
            return replace(usual, I=inertia, area=area, depth=depth)
        if part.I is None:
            return usual
        return replace(usual, I=self._field(part, "I", start, end), depth=None)

    def _section(self, part: Stiffness, start: Magnitude, end: Magnitude) -> Sequence[Magnitude]:
        """Return the area, I and depth, if `I` is a section or a function that gives one."""
        if isinstance(part.I, Section):
            return part.I.properties(self.unit_system)
        function = part.function("I")
        if not function or not any(given.across for given in part.givens(self.length)):
            return ()
        given = function.function

        @cache  # each of its three properties is asked for at the same places
        def section_at(x: Value) -> Section:
            section = given(x)
            if not isinstance(section, Section):
                raise InputError("give a section everywhere, or else a value everywhere.")
            return section

        properties = cache(lambda section: section.properties(self.unit_system))
        function = function._replace(function=section_at)
        return [
            self._along(function, start, end, lambda section, k=k: properties(section)[k])  # type: ignore[misc]
            for k in range(3)
        ]

    @cached_property
    def varies(self) -> bool:
        heats = (isinstance(heat.difference, Profile) for heat in self.gradients)
        return super().varies or any(heats) or any(m.varies for _, _, m in self.made_of)

    def _check_layout(self) -> None:
        if not self.hinges and not self.segments:
            return
        _, index = self.order.arrange(self.positions)
        rotational = {index[r.at]: r.part.title for r in self.restraints if r.rotational}
        rotational |= {index[load.at]: "a Couple" for load in self.concentrated if load.rotational}
        for given, at in zip(self.hinges, self.hinged_at, strict=True):
            where = f"Beam, hinges: {self.unit_system.as_written(given, LENGTH)}"
            if at == 0 or at == self.span:
                raise InputError(f"{where} is an end of the beam. Use a Pin or a Roller there.")
            if index[at] in rotational:
                raise InputError(
                    f"{where} is also the place of {rotational[index[at]]}, which could then act "
                    "on either side of the hinge. Move one of them a little."
                )
        taken: list[int] = []
        for start, end, _ in self.stepped:
            taken += range(index[start], index[end])
        if len(set(taken)) < len(taken):
            raise InputError("Beam, segments: two segments overlap. Give each stretch only once.")

    @property
    def made_of(self) -> list[tuple[Magnitude, Magnitude, Material]]:
        """The start, end and material of each stretch, from left to right."""
        found, reached, approx = [], 0 * self.span, self.unit_system.approx
        for start, end, material in sorted(self.stepped, key=lambda step: approx(step[0])):
            found += [(reached, start, self.material), (start, end, material)]
            reached = end
        found.append((reached, self.span, self.material))
        return [(start, end, material) for start, end, material in found if start != end]

    @property
    def stretches(self) -> list[tuple[Magnitude, Magnitude]]:
        heated = [(heat.start, heat.end) for heat in self.gradients]
        return [*super().stretches, *((start, end) for start, end, _ in self.stepped), *heated]

    @property
    def positions(self) -> list[Magnitude]:
        return [*super().positions, *self.hinged_at]

    @checked
    def influence_line(
        self,
        *,
        reaction: str | None = None,
        reaction_moment: str | None = None,
        shear: Input | None = None,
        moment: Input | None = None,
        side: str = "right",
    ) -> InfluenceLine:
        """How one reaction (by name), or the shear or moment at one position, follows a unit load.

        >>> beam = sk.Beam(4, supports=[sk.Pin("A", at=0), sk.Roller("B", at=4)])
        >>> beam.influence_line(reaction="A")(1), beam.influence_line(moment=2)(2)
        (0.75, 1.0)
        """
        asked: dict[str, Value] = {
            "reaction": reaction,
            "reaction_moment": reaction_moment,
            "shear": shear,
            "moment": moment,
        }
        chosen = [(what, where) for what, where in asked.items() if where is not None]
        if len(chosen) != 1:
            raise InputError(
                "influence_line: give one of reaction=, reaction_moment=, shear= and moment=."
            )
        check_choice(side, ("left", "right"), "influence_line, side")
        what, where = chosen[0]
        place = where
        if what in ("shear", "moment"):
            field = f"influence_line, {what}"
            where = position_in(self, read(where, LENGTH, field), field)
            place = self.unit_system.text(where, LENGTH)
        with self.drawing_mechanisms():
            curve = influence_curve(self, what, where, side)
        title = f"Influence line for the {what.replace('_', ' ')} at {place}"
        return InfluenceLine(self, curve, LENGTH if what.endswith("moment") else RATIO, title)

    @checked
    def drawing(self) -> Drawing:
        tables = self._stiffness_tables() + data_tables(self.supports, self.unit_system)
        return Drawing([BeamSketch(self, Scales()).structure()], tables, self.unit_system.notes)

    def _stiffness_tables(self) -> list[Table]:
        def cells(part: Part, fields: str, sizes: Material | Gradient) -> list[str]:
            return [
                varying_text(self.unit_system, getattr(sizes, field), part.FIELDS[field][0])
                if part.function(field)
                else field_text(part, field, self.unit_system)
                for field in fields.split()
            ]

        def stiffness(part: Stiffness, material: Material) -> list[str]:
            return ["", "", "rigid"] if part.rigid else cells(part, "E I EI", material)

        rows = [
            [" to ".join(cells(step, "start end", material)), *stiffness(step, material)]
            for step, (_, _, material) in zip(self.segments, self.stepped, strict=True)
        ]
        own = stiffness(self.whole, self.material)
        if own not in (["", "", ""], ["E", "I", ""], ["", "", "EI"]):
            rows.insert(0, ["the beam", *own])
        warmed = [cells(heat.part, "difference alpha depth", heat) for heat in self.gradients]
        heat = table(["Bottom less top", "α", "Depth"], warmed)
        return table(["Stiffness of", "E", "I", "EI"], rows) + heat

    @cached_property
    def layout(self) -> Layout:
        """The beam cut into pieces, on each of which everything has one formula."""
        return Layout(self)

    def system(self) -> System:
        return self.layout.system

    def curves(self, state: State, convert: Callable[[Magnitude], Magnitude]) -> dict[str, Curve]:
        return self.layout.curves(state.forces, state.displacements, state.slack, convert)

    def _at_nodes(self, displacements: Sequence[Magnitude]) -> dict[int, Magnitude]:
        """Pick out the deflection at each node, by its station."""
        pairs = zip(self.layout.system.dofs, displacements, strict=True)
        return {int(dof.key[1]): moved for dof, moved in pairs if not dof.rotational}

    def displacements_in(self, state: State) -> dict[str, Magnitude]:
        deflections = self._at_nodes(state.displacements)
        return {name: deflections[self.layout.index[at]] for name, at in self.places.items()}

    def omitted_stiffness(self) -> str:
        missing = self.layout.missing
        return f"Beam has no {listing(missing, 'or')}." if missing else ""

    def explain(self, undetermined: Undetermined) -> str:
        system = self.layout.system
        inside = {j for j in undetermined.forces if system.forces[j].internal}
        if inside and undetermined.reason == "stiffness":
            return (
                f"{self.omitted_stiffness()} The forces depend on its stiffness here, because of "
                "a spring, rod, gap, settlement, segment or temperature."
            )
        if inside and undetermined.reason == "rigid":
            locked = [e.pieces for e in self.layout.elements if inside & {e.force, e.force + 1}]
            ends = map(self.place_name, (locked[0].start, locked[-1].stop))
            supports = listing(map(repr, system.names(set(undetermined.forces) - inside)))
            return (
                f"The beam is rigid from {' to '.join(ends)}, so nothing decides how {supports} "
                "share the load. Give that stretch a finite EI, or remove one of those supports, "
                "or make it a Spring."
            )
        return ""

    def place_name(self, station: int) -> str:
        """Return the name of the support at a station, or else its position."""
        layout = self.layout
        for name, at in self.places.items():
            if layout.index[at] == station:
                return name
        position = self.unit_system.text(layout.stations[station], LENGTH)
        return position if self.unit_system.has_symbol("x") else f"x = {position}"

    def describe_motion(self, motion: list[float]) -> str:
        moves, name = self._at_nodes(motion), self.place_name
        runs: list[list[int]] = []  # the first and last station of each stretch that moves
        for left, right in pairwise(self.layout.nodes):
            if moves[left] or moves[right]:
                if runs and runs[-1][1] == left:
                    runs[-1][1] = right
                else:
                    runs.append([left, right])
        parts = listing([f"from {name(a)} to {name(b)}" for a, b in runs], most=4)
        folds = [name(h) for h in sorted(self.layout.hinges) if any(a <= h <= b for a, b in runs)]
        where = f", folding at the hinge at {listing(folds, most=4)}" if folds else ""
        return f"the beam can move without bending {parts}{where}"

    def draw_mechanism(self, error: MechanismError) -> Scene:
        return beam_mechanism(self, error.motion, error.released)
