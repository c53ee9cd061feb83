"""What a solved rigid bar and a solved beam share."""

from __future__ import annotations

from functools import cached_property

from ..mechanics.curves import Curve
from ..models.spanning import SpanningModel
from ..values.scalars import Scalar, tidy
from .answer import Answer


class SpanningAnswer(Answer):
    model: SpanningModel

    @cached_property
    def reactions(self) -> dict[str, Scalar]:
        """The upward force of every support, rods and posts included."""
        found = dict.fromkeys(self.model.places, 0) | self._all("reaction")
        for rod in self.model.restraints:
            if rod.member:
                found[rod.name] = tidy(rod.direction * self.forces[rod.name])
        return found

    def curve(self, what: str) -> Curve:
        """The "shear", "moment", "slope" or "deflection" along the whole length."""
        raise NotImplementedError
