"""`Truss`, its classification and its solution."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from ..analysis.free_truss import analysed_free
from ..analysis.truss import Count, TrussAnalysis, count, truss_tables
from ..analysis.unstated import analysed
from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Pictures, Progress, Scales, Scene
from ..drawing.figures.truss import TrussSketch, truss_pictures
from ..errors import MechanismError, checked
from ..mechanics.system import System
from ..mechanics.truss import truss_system
from ..models.truss import TrussModel
from ..values.types import Input, Result
from ..working.methods.joints import by_joints
from ..working.methods.sections import by_sections
from ..working.methods.stiffness import by_stiffness
from ..working.methods.unit_load import by_unit_load, truss_flexibility
from ..working.statements.truss import TrussWriter
from .solution import Method, Solution
from .structure import Displayed, Structure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..feedback.subjects.subject import Subject


class TrussSolution(Solution["Truss", tuple[Result, ...]]):
    _analysis: TrussAnalysis
    _METHODS: ClassVar[dict[str, Method]] = {
        "joints": (by_joints, ()),
        "sections": (by_sections, ("cut",)),
        "flexibility": (truss_flexibility, ("redundants",)),
        "superposition": (truss_flexibility, ("redundants",)),
        "stiffness": (lambda analysis: by_stiffness(TrussWriter(analysis)), ()),
        "unit load": (by_unit_load, ("joint", "direction", "redundants")),
    }
    _DRAWING_OPTIONS = ("azimuth", "elevation")

    @cached_property
    def _subject(self) -> Subject:
        from ..feedback.subjects.truss import TrussSubject

        return TrussSubject(self, self._analysis)

    def _usual_method(self) -> str:
        return "flexibility"  # which, with no redundant to release, is the method of joints

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Any
    ) -> Pictures:
        sketch = TrussSketch(self._analysis.model, scales, **options)
        return truss_pictures(self._analysis, sketch, progress)

    @checked
    def drawing(
        self, show: Iterable[str] | None = None, *, azimuth: Input = 30, elevation: Input = 20
    ) -> Drawing:
        """The truss, its free body and its deformed shape, with the table of answers.

        `show` picks among "structure", "free body" and "deformed". The angles, in degrees, turn a
        space truss.
        """
        return self._drawing(show, azimuth=azimuth, elevation=elevation)

    @checked
    def plot(
        self, show: Iterable[str] | None = None, *, azimuth: Input = 30, elevation: Input = 20
    ) -> Figure:
        """The same pictures as a Matplotlib figure."""
        return self.drawing(show, azimuth=azimuth, elevation=elevation).plot()


class Classification(Displayed):
    """What counting suggests (`count`) and what is so (`redundancies` and `mechanisms`).

    Always, `count == redundancies - mechanisms`. It displays with its reasons, and shows any
    mechanism moving.
    """

    def __init__(self, truss: Truss, found: Count) -> None:
        self._truss, self._found = truss, found
        self.count, self.redundancies, self.mechanisms = found[:3]

    @property
    def stable(self) -> bool:
        return not self.mechanisms

    @checked
    def drawing(self) -> Drawing:
        sketch, motion = TrussSketch(self._truss, Scales()), self._found.motion
        return Drawing(
            [sketch.mechanism(motion) if motion else sketch.structure()],
            notes=[self._found.verdict],
        )


class Truss(TrussModel, Structure):
    """A pin-jointed truss: plane, or in space if its joints have three coordinates.

    A bar is "AB", "N1-N2" or a `Bar`; `area` and `E`, or `EA`, serve every bar that gives none.
    A support is "pin", "roller" (which holds y), the axes that it holds ("x", "xz"), or a direction
    as a tuple. Loads and support movements are components along the axes, with y upward.
    With no supports, the loads must balance.

    >>> sk.Truss(
    ...     joints={"A": (0, 0), "B": (8, 0), "C": (4, 3)},
    ...     bars=["AB", "AC", "BC"],
    ...     supports={"A": "pin", "B": "roller"},
    ...     loads={"C": (0, -6)},
    ... ).solve().force
    {'AB': 4.0, 'AC': -5.0, 'BC': -5.0}
    >>> tie = {"joints": {"A": (0, 0), "B": (8, 0)}, "supports": {"A": "pin", "B": "roller"}}
    >>> sk.Truss(bars="AB", loads={"B": (5, 0)}, EA=20, **tie).solve().displacement["B"]
    (2.0, 0.0)
    """

    _SOLUTION = TrussSolution

    @checked
    def solve(self) -> TrussSolution:
        """Find every bar force, reaction and displacement."""
        with self._drawing_mechanisms():
            if not self.supports:
                return TrussSolution(analysed_free(self))
            return TrussSolution(analysed(self, TrussAnalysis))

    @checked
    def classify(self) -> Classification:
        """Count unknowns against equations, and compare with the truth. Supports are optional.

        >>> corners = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1)}
        >>> sk.Truss(corners, ["AB", "BC", "CD", "DA"]).classify().mechanisms
        1
        """
        return Classification(self, count(self))

    @checked
    def drawing(self, azimuth: Input = 30, elevation: Input = 20) -> Drawing:
        """The truss and its data. The angles, in degrees, turn a space truss."""
        scene = TrussSketch(self, Scales(), azimuth, elevation).structure()
        return Drawing([scene], truss_tables(self), self.measures.notes)

    def _system(self) -> System:
        return truss_system(self)

    def _mechanism(self, error: MechanismError) -> Scene:
        return TrussSketch(self, Scales()).mechanism(error.motion, error.released)
