"""A solved beam: its diagrams, their extremes, and its shortening."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from ..drawing.page import Drawing
from ..drawing.scene import Pictures, Progress, Scales
from ..errors import InputError, checked, suggest
from ..parts.part import check_choice
from ..solution import Method
from ..solver.analysis import Analysis
from ..straight.curves import Curve
from ..straight.solution import (
    KINDS,
    SENSES,
    DiagramResult,
    Positions,
    StraightSolution,
    position_in,
)
from ..values.kinds import DISPLACEMENT, FORCE, LENGTH, STRESS
from ..values.magnitudes import Magnitude
from ..values.types import Input, Result
from ..working.asked import Sequel
from ..working.sheet import Working
from .extremes import extreme, inflections, turning_points
from .integration import by_integration_from
from .results import axial_force_of, need_section, shortening_of, stress_curve
from .sketch import beam_pictures
from .superposition import by_superposition
from .three_moment import by_three_moments
from .virtual_work import by_virtual_work

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .structure import Beam


_KINDS = KINDS | {"bending_stress": STRESS}


class Extreme(NamedTuple):
    """A value of a diagram, and the position where it has that value."""

    value: Result
    at: Result


def _by_table(
    analysis: Analysis[Beam], redundants: str | Iterable[str] | None = None, at: Input | None = None
) -> Working:
    """Work by superposition. `at` is a support's name or a position, whose deflection is wanted."""
    model, where = analysis.model, "working, at"
    if isinstance(at, str) and at in model.places:
        return by_superposition(analysis, redundants, model.places[at])
    if isinstance(at, str) and at.isidentifier():
        raise InputError(f"{where}: there is no support {at!r}. {suggest(at, model.places)}")
    position = None if at is None else position_in(model, at, where)
    return by_superposition(analysis, redundants, position)


class BeamSequel(Sequel):
    """A beam's working goes on only to its rods. `at` gives a deflection."""

    RESULTS = ("force", "stress", "elongation")


class BeamSolution(StraightSolution["Beam"]):
    """A solved beam. Its diagrams are formulas, not samples, so its extremes are exact too.

    >>> import sympy
    >>> q, L = sympy.symbols("q L")
    >>> supports = [sk.Fixed("A", at=0), sk.Roller("B", at=L)]
    >>> solution = sk.Beam(L, supports=supports, loads=[sk.DistributedLoad(q)]).solve()
    >>> solution.largest("moment"), solution.inflection_points
    (Extreme(value=9*L**2*q/128, at=5*L/8), [L/4])
    """

    _analysis: Analysis[Beam]
    _METHODS: ClassVar[dict[str, Method]] = {
        "superposition": (_by_table, ("redundants", "at")),
        "flexibility": (by_virtual_work, ("redundants",)),
        "integration": (by_integration_from, ("redundants", "start")),
        "three-moment": (by_three_moments, ()),
    }
    _SEQUEL = BeamSequel
    _DRAWING_OPTIONS = ("tension_side",)
    _USUAL_PICTURES = ("structure", "free body", "diagrams")

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: bool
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
        analysis = self._analysis
        stress = DiagramResult(
            analysis.model, stress_curve(analysis), STRESS, side, "bending_stress"
        )
        if any(material.depth is None for material in analysis.model.layout.materials):
            need_section(analysis, stress.pieces_read(x))
        return stress.at(x)

    def _diagram(self, what: str, where: str) -> Curve:
        """Return the curve that the user named, if the beam has the data that it needs."""
        check_choice(what, tuple(_KINDS), where)
        if what == "bending_stress":
            need_section(self._analysis, range(len(self.model.layout.materials)))
            return stress_curve(self._analysis)
        return self._curve(what)

    def _extreme(self, rule: str, what: str) -> Extreme:
        return self._point(what, *extreme(self._diagram(what, rule), rule, what))

    def _point(self, what: str, at: Magnitude, value: Magnitude) -> Extreme:
        result = self._analysis.unit_system.result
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
        positions = inflections(self._analysis.curve("moment"))
        return [self._analysis.unit_system.result(at, LENGTH) for at in positions]

    @property
    def shortening(self) -> Result:
        """How far the ends draw together as the beam bends: ½∫v′² dx."""
        self._analysis.need_stiffness()
        return self._analysis.unit_system.result(shortening_of(self._analysis), DISPLACEMENT)

    @property
    def axial_force(self) -> Result:
        """The tension if the ends cannot draw together: EAλ/L, which is an upper estimate."""
        self._analysis.need_stiffness()
        return self._analysis.unit_system.result(axial_force_of(self._analysis), FORCE)
