"""What every public structure can do: count its redundants, draw itself and be solved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, ClassVar

from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Scene
from ..errors import MechanismError, Signposted, calls_on, checked
from ..mechanics.solving import classify
from ..mechanics.system import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..tutor.view import ExerciseView


class Displayed(Signposted):
    """Something that a notebook displays as its `drawing()`."""

    def drawing(self) -> Drawing:
        """Its pictures and tables; `to_svg()` on the result gives the pictures as a file's text."""
        raise NotImplementedError

    @checked
    def plot(self) -> Figure:
        """Its pictures as a Matplotlib figure."""
        return self.drawing().plot()

    def _repr_html_(self) -> str:
        return self.drawing()._repr_html_()

    def __repr__(self) -> str:
        return repr(self.drawing())


class Structure(Displayed):
    _SOLUTION: ClassVar[type]  # what `solve` returns

    def solve(self) -> Any:
        raise NotImplementedError

    def _calls_elsewhere(self) -> dict[str, str]:
        return calls_on(self._SOLUTION, "structure.solve()")

    def _system(self) -> System:
        raise NotImplementedError

    def _mechanism(self, error: MechanismError) -> Scene:
        raise NotImplementedError

    @property
    def degree(self) -> int:
        """The degree of indeterminacy, with every gap closed and every wire taut."""
        return classify(self._system())[0]

    @checked
    def tutor(self) -> ExerciseView:
        """Boxes for its forces, with hints, and a way through the method one line at a time.

        >>> beam = sk.Beam(6, supports=[sk.Fixed("A", 0), sk.Roller("B", 6)], loads=[])
        >>> beam.tutor()
        Your structure
        Find the forces. Type each as you would write it, and press Enter.
        (a) Reaction at A
        (b) Reaction moment at A
        (c) Reaction at B
        """
        from ..tutor.exercise import exercise_on
        from ..tutor.view import ExerciseView

        return ExerciseView.of(exercise_on(self.solve()._subject))

    @contextmanager
    def _drawing_mechanisms(self) -> Iterator[None]:
        """Let any MechanismError raised inside draw this structure moving."""
        try:
            yield
        except MechanismError as raised:
            error = raised
            error._draw = lambda: Drawing([self._mechanism(error)], notes=[str(error)])
            raise
