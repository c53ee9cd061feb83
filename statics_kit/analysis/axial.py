"""Solved bars on a line."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cached_property

from ..errors import MechanismError, listing
from ..mechanics.axial import axial_system, by_point
from ..mechanics.system import Key
from ..models.axial import AxialModel
from ..values.kinds import FORCE
from ..values.scalars import Scalar, tidy, total
from .analysis import Analysis
from .misfits import Chain

MOST_CHAINS = 300  # in a long ladder of bars, only the shortest are compared


class AxialAnalysis(Analysis):
    model: AxialModel

    def __init__(self, model: AxialModel) -> None:
        loads = [*model.applied.values(), *(member.whole_load for member in model.members)]
        if model.datum and (excess := total(loads)) != 0:
            raise _unbalanced(model, excess)
        super().__init__(model, axial_system(model))

    def describe_motion(self, motion: list[float]) -> str:
        moving = [point for point, u in by_point(self.model, motion).items() if u]
        return f"{listing(moving)} can slide along the axis"

    @cached_property
    def displacements(self) -> dict[str, Scalar]:
        return by_point(self.model, [tidy(u) for u in self.state.movements])

    def side_by_side(self) -> Iterator[tuple[Hashable, Chain]]:
        """Chains of bars between the same points. The walls count as one point."""
        walls = {point for point, moved in self.model.held.items() if moved == 0}
        chains = [[member] for member in self.members]
        for chain in chains:  # each longer chain joins the list, and has its turn
            start, end = chain[0].part.ends[0], chain[-1].part.ends[1]
            if start in walls and end in walls:
                yield (start, end), chain
            else:
                yield (None if start in walls else start, None if end in walls else end), chain
            if end not in walls and len(chains) < MOST_CHAINS:
                chains += [[*chain, bar] for bar in self.members if bar.part.ends[0] == end]

    def other_names(self, key: Key) -> list[str]:
        """A bar that is named for its ends answers to them in either order."""
        named = [bar.name for bar in self.model.bars if key == ("force", "".join(bar.ends))]
        return [f"{letter}_{name[::-1]}" for name in named if len(name) == 2 for letter in "PFNT"]


def _unbalanced(model: AxialModel, excess: Scalar) -> MechanismError:
    backward = model.measures.reads_negative(excess)
    size = model.measures.text(-excess if backward else excess, FORCE)
    ways = ("upward", "downward") if model.upright else ("to the right", "to the left")
    return MechanismError(
        "The structure is a mechanism: nothing holds it, and its loads do not balance. They add up "
        f"to {size} {ways[backward]}. Check the loads, or name a wall, as in "
        f"fixed=[{model.datum!r}].",
        [-1.0 if backward else 1.0] * len(model.points),
    )
