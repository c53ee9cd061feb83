"""`Truss` and its solution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self

from ..drawing.page import Drawing
from ..drawing.scene import Pictures, Progress, Scales, Scene
from ..errors import MechanismError, checked
from ..parts.members import Bar
from ..parts.sections import Section
from ..solution import Method, Solution
from ..solver.analysis import Analysis
from ..solver.equilibrium import Equilibrium, Vector
from ..solver.system import State
from ..values.reading import Value
from ..values.types import Input, Item, Result
from ..working.stiffness import by_stiffness
from .equations import by_joint, forces_at_joints, joint_rows, moving_joints
from .framework import Framework, truss_tables
from .joints import by_joints
from .sections import by_sections
from .sketch import TrussSketch, truss_pictures
from .stability import Classification, analysed_free, count
from .unit_load import by_flexibility, by_unit_load
from .working import TrussWriter

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TrussSolution(Solution["Truss", tuple[Result, ...]]):
    """A solved truss. A reaction or a displacement is a tuple of components."""

    _analysis: Analysis[Truss]
    _METHODS: ClassVar[dict[str, Method]] = {
        # With no redundant to release, the first of these is the method of joints.
        "flexibility": (by_flexibility, ("redundants",)),
        "joints": (by_joints, ()),
        "sections": (by_sections, ("cut",)),
        "superposition": (by_flexibility, ("redundants",)),
        "stiffness": (lambda analysis: by_stiffness(TrussWriter(analysis)), ()),
        "unit load": (by_unit_load, ("joint", "direction", "redundants")),
    }
    _DRAWING_OPTIONS = ("azimuth", "elevation")

    def _pictures(
        self, scales: Scales, progress: Progress | None = None, **options: Value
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


class Truss(Framework[TrussSolution]):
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

    SOLUTION = TrussSolution

    @checked
    def __init__(
        self,
        joints: Mapping[str, Iterable[Item]],
        bars: Iterable[Item] | Bar,
        supports: Mapping[str, Any] | None = None,
        loads: Mapping[str, Iterable[Item]] | None = None,
        moved: Mapping[str, Iterable[Item]] | None = None,
        area: Input | Section | None = None,
        E: Input | None = None,
        EA: Input | None = None,
    ) -> None:
        self._describe(joints, bars, supports, loads, moved, (area, E, EA))
        self._is_complete = True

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
        return Drawing([scene], truss_tables(self), self.unit_system.notes)

    def equilibrium(self) -> Equilibrium:
        return Equilibrium(forces_at_joints(self), joint_rows(self.points, self.dimensions))

    def draw_mechanism(self, error: MechanismError) -> Scene:
        return TrussSketch(self, Scales()).mechanism(error.motion, error.released)

    def analyse(self) -> Analysis[Self]:
        return super().analyse() if self.supports else analysed_free(self)

    def describe_motion(self, motion: list[float]) -> str:
        return moving_joints(self, motion)

    def displacements_in(self, state: State) -> dict[str, Vector]:
        return by_joint(self, state.displacements)
