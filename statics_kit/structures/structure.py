"""What every public structure can do: count its redundants, draw itself and be solved."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..drawing.canvas.page import Drawing
from ..drawing.canvas.scene import Scene
from ..errors import MechanismError, checked
from ..mechanics.solving import classify
from ..mechanics.system import System

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Displayed:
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
    def _system(self) -> System:
        raise NotImplementedError

    def _mechanism(self, error: MechanismError) -> Scene:
        raise NotImplementedError

    @property
    def degree(self) -> int:
        """The degree of indeterminacy, with every gap closed and every wire taut."""
        return classify(self._system())[0]

    @contextmanager
    def _drawing_mechanisms(self) -> Iterator[None]:
        """Let any MechanismError raised inside draw this structure moving."""
        try:
            yield
        except MechanismError as raised:
            error = raised
            error._draw = lambda: Drawing([self._mechanism(error)], notes=[str(error)])
            raise
