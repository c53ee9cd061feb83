"""What a solved rigid bar and a solved beam share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property

from ..mechanics.curves import Curve
from ..mechanics.system import Key
from ..models.span import SpanModel
from ..values.scalars import Scalar, tidy
from .analysis import Analysis
from .misfits import Chain

Convert = Callable[[Scalar], Scalar]


class SpanAnalysis(Analysis):
    model: SpanModel

    @cached_property
    def reactions(self) -> dict[str, Scalar]:
        """The upward force of every support, rods and posts included."""
        found = dict.fromkeys(self.model.places, 0) | self._all("reaction")
        for rod in self.model.restraints:
            if rod.member:
                found[rod.name] = tidy(rod.direction * self.forces[rod.name])
        return found

    def _curves(
        self, forces: list[Scalar], movements: list[Scalar], convert: Convert
    ) -> dict[str, Curve]:
        """Every curve in some state, with the model's own scalars passed through `convert`."""
        raise NotImplementedError

    @cached_property
    def _true_curves(self) -> dict[str, Curve]:
        return self._curves(self.state.forces, self.state.movements, lambda scalar: scalar)

    def curve(self, what: str) -> Curve:
        """The "shear", "moment", "slope" or "deflection" along the whole length."""
        return self._true_curves[what]

    def curves_in(self, forces: list[float], movements: list[float]) -> dict[str, Curve]:
        """The curves, in floats, that some other forces and movements would give."""
        return self._curves(forces, movements, self.measures.approx)

    def side_by_side(self) -> Iterator[tuple[Hashable, Chain]]:
        """The rods above are compared with each other, and so are the posts below."""
        for rod in self.members:
            yield rod.part.anchored, [rod]

    def other_names(self, key: Key) -> list[str]:
        what, name = key
        return [f"{name}y", f"{name}_y", f"R_{name}y"] if what == "reaction" else []
