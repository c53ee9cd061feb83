"""`Beam` and its solution."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ..analysis.beam import BeamAnalysis, influence_curve
from ..analysis.extremes import extreme, inflections, turning_points
from ..analysis.tables import Table, data_tables, field_text, table
from ..analysis.unstated import analysed
from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Pictures, Progress, Scales, Scene
from ..drawing.figures.beam import BeamSketch, beam_mechanism, beam_pictures
from ..drawing.figures.diagrams import influence_scene
from ..drawing.figures.span import varying_text
from ..errors import InputError, MechanismError, checked, suggest
from ..mechanics.beam import Layout
from ..mechanics.curves import Curve
from ..mechanics.system import System
from ..models.beam import BeamModel
from ..models.beam_stiffness import Material
from ..models.part import check_choice
from ..values.kinds import ANGLE, FORCE, LENGTH, MOMENT, MOVEMENT, RATIO, STRESS, Kind
from ..values.reading import read
from ..values.scalars import Scalar
from ..values.types import Input, Result
from ..working.methods.beam_flexibility import by_virtual_work
from ..working.methods.integration_from_load import by_integration_from
from ..working.methods.superposition import by_superposition
from ..working.sheet.writing import Working
from .solution import Method
from .span import SENSES, Positions, SpanSolution, pieces_at, position_in, value_along
from .structure import Displayed, Structure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..feedback.subjects.subject import Subject

_KINDS = {
    "shear": FORCE,
    "moment": MOMENT,
    "slope": ANGLE,
    "deflection": MOVEMENT,
    "bending_stress": STRESS,
}


class Extreme(NamedTuple):
    value: Result
    at: Result


def _by_table(
    analysis: BeamAnalysis, redundants: str | Iterable[str] | None = None, at: Input | None = None
) -> Working:
    model, where = analysis.model, "working, at"
    if at is None:
        return by_superposition(analysis, redundants)
    if isinstance(at, str) and at in model.places:
        return by_superposition(analysis, redundants, model.places[at])
    if isinstance(at, str) and at.isidentifier():
        raise InputError(f"{where}: there is no support {at!r}. {suggest(at, model.places)}")
    position = position_in(model, read(at, LENGTH, where), where)
    return by_superposition(analysis, redundants, position)


class BeamSolution(SpanSolution["Beam"]):
    """A solved beam. Its diagrams are formulas, not samples, so its extremes are exact too.

    >>> import sympy
    >>> q, L = sympy.symbols("q L")
    >>> supports = [sk.Fixed("A", at=0), sk.Roller("B", at=L)]
    >>> solution = sk.Beam(L, supports=supports, loads=[sk.DistributedLoad(q)]).solve()
    >>> solution.largest("moment"), solution.inflection_points
    (Extreme(value=9*L**2*q/128, at=5*L/8), [L/4])
    """

    _analysis: BeamAnalysis
    _METHODS: ClassVar[dict[str, Method]] = {
        "superposition": (_by_table, ("redundants", "at")),
        "flexibility": (by_virtual_work, ("redundants",)),
        "integration": (by_integration_from, ("redundants", "start")),
    }
    _DRAWING_OPTIONS = ("tension_side",)
    _USUAL_PICTURES = ("structure", "free body", "diagrams")

    @cached_property
    def _subject(self) -> Subject:
        from ..feedback.subjects.beam import BeamSubject

        return BeamSubject(self, self._analysis)

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Any
    ) -> Pictures:
        return beam_pictures(self._analysis, scales, **options)

    @checked
    def drawing(self, show: Iterable[str] | None = None, *, tension_side: bool = False) -> Drawing:
        """The beam, its free body and its diagrams, with the table of answers.

        `show` picks among "structure", "free body", "diagrams", "deformed" and "shortening".
        `tension_side` draws the moment on the side that is in tension.
        """
        return self._drawing(show, tension_side=tension_side)

    @checked
    def plot(self, show: Iterable[str] | None = None, *, tension_side: bool = False) -> Figure:
        """The same pictures as a Matplotlib figure."""
        return self.drawing(show, tension_side=tension_side).plot()

    @checked
    def bending_stress(self, x: Positions, side: str = "right") -> Result:
        """The stress at the bottom face, tension positive. The beam's `I` must be a section."""
        analysis, what = self._analysis, "bending_stress"
        if any(material.depth is None for material in analysis.layout.materials):
            analysis.need_section(pieces_at(analysis.model, analysis.stress, x, side, what))
        return value_along(analysis.model, analysis.stress, STRESS, x, side, what)

    def _diagram(self, what: str, where: str) -> Curve:
        check_choice(what, tuple(_KINDS), where)
        if what in ("slope", "deflection"):
            self._analysis.need_stiffness()
        return self._analysis.curve(what)

    def _extreme(self, rule: str, what: str) -> Extreme:
        return self._point(what, *extreme(self._diagram(what, rule), rule, what))

    def _point(self, what: str, at: Scalar, value: Scalar) -> Extreme:
        result = self._analysis.measures.result
        return Extreme(result(value, _KINDS[what], SENSES.get(what)), result(at, LENGTH))

    @checked
    def largest(self, what: str) -> Extreme:
        """The most positive value of a diagram, and where it is.

        `what` is "shear", "moment", "slope", "deflection" or "bending_stress".
        """
        return self._extreme("largest", what)

    @checked
    def smallest(self, what: str) -> Extreme:
        """The most negative value of a diagram, and where it is."""
        return self._extreme("smallest", what)

    @checked
    def peak(self, what: str) -> Extreme:
        """The value of a diagram that is furthest from zero, with its sign, and where it is."""
        return self._extreme("peak", what)

    @checked
    def turning_points(self, what: str) -> list[Extreme]:
        """Every local peak and trough of a diagram between the beam's ends, from left to right.

        >>> supports = [sk.Pin("A", at=0), sk.Roller("B", at=8), sk.Roller("C", at=16)]
        >>> beam = sk.Beam(16, supports=supports, loads=[sk.DistributedLoad(2)])
        >>> [tuple(point) for point in beam.solve().turning_points("moment")]
        [(9.0, 3.0), (-16.0, 8.0), (9.0, 13.0)]
        """
        points = turning_points(self._diagram(what, "turning_points"), what)
        return [self._point(what, *point) for point in points]

    @property
    def inflection_points(self) -> list[Result]:
        """Where the bending moment changes sign."""
        return [
            self._analysis.measures.result(at, LENGTH)
            for at in inflections(self._analysis.curve("moment"))
        ]

    @property
    def shortening(self) -> Result:
        """How far the ends draw together as the beam bends: ½∫v′² dx."""
        self._analysis.need_stiffness()
        return self._analysis.measures.result(self._analysis.shortening, MOVEMENT)

    @property
    def axial_force(self) -> Result:
        """The tension if the ends cannot draw together: EAλ/L, which is an upper estimate."""
        self._analysis.need_stiffness()
        return self._analysis.measures.result(self._analysis.held_force(), FORCE)


class InfluenceLine(Displayed):
    """A force for each position of a unit downward load. Call it with a position, or display it."""

    def __init__(self, beam: Beam, curve: Curve, kind: Kind, title: str) -> None:
        self._beam, self._curve, self._kind, self._title = beam, curve, kind, title

    @checked
    def __call__(self, x: Positions, side: str = "right") -> Result:
        return value_along(self._beam, self._curve, self._kind, x, side, "influence line")

    @checked
    def drawing(self) -> Drawing:
        sketch = BeamSketch(self._beam, Scales())
        scene = influence_scene(sketch, self._curve, self._kind, self._title)
        return Drawing([scene], notes=[self._beam.measures.constants])


class Beam(BeamModel, Structure):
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

    _SOLUTION = BeamSolution

    @checked
    def solve(self) -> BeamSolution:
        """Find the reactions, and the shear, moment, slope and deflection everywhere."""
        with self._drawing_mechanisms():
            return BeamSolution(analysed(self, BeamAnalysis))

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
        asked: dict[str, Any] = {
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
            place = self.measures.text(where, LENGTH)
        with self._drawing_mechanisms():
            curve = influence_curve(self, what, where, side)
        title = f"Influence line for the {what.replace('_', ' ')} at {place}"
        return InfluenceLine(self, curve, LENGTH if what.endswith("moment") else RATIO, title)

    @checked
    def drawing(self) -> Drawing:
        tables = self._stiffness_tables() + data_tables(self.supports, self.measures)
        return Drawing([BeamSketch(self, Scales()).structure()], tables, self.measures.notes)

    def _stiffness_tables(self) -> list[Table]:
        def cells(part: Any, fields: str, scalars: Any) -> list[str]:
            return [
                varying_text(self.measures, getattr(scalars, field), part.FIELDS[field][0])
                if part.function(field)
                else field_text(part, field, self.measures)
                for field in fields.split()
            ]

        def stiffness(part: Any, material: Material) -> list[str]:
            return ["", "", "rigid"] if part.rigid else cells(part, "E I EI", material)

        rows = [
            [" to ".join(cells(step, "start end", material)), *stiffness(step, material)]
            for step, (_, _, material) in zip(self.segments, self.stepped, strict=True)
        ]
        own = stiffness(self.whole, self.material)
        if own not in (["", "", ""], ["E", "I", ""], ["", "", "EI"]):
            rows.insert(0, ["the beam", *own])
        warmed = [cells(heat.part, "difference alpha depth", heat) for heat in self.warmed]
        return table(["Stiffness of", "E", "I", "EI"], rows) + table(
            ["Bottom less top", "α", "Depth"], warmed
        )

    def _system(self) -> System:
        return Layout(self).system

    def _mechanism(self, error: MechanismError) -> Scene:
        return beam_mechanism(self, error.motion, error.released)
