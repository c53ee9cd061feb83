"""A structure as the solver sees it: its degrees of freedom, and the unknown forces on them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..values.magnitudes import Magnitude, factored

Key = tuple[str, str]  # what it is and whose: ("force", "steel"), ("reaction", "A")


class DegreeOfFreedom(NamedTuple):
    """One row of B: an equation of equilibrium, and the displacement that goes with it."""

    key: Key
    rotational: bool = False


class Force(NamedTuple):
    """One column of B: a member force or a reaction, and the deformation that goes with it.

    A reaction is a rigid member: it has −1 in the row that it holds and no flexibility, and its
    initial deformation is minus the support's movement.
    """

    key: Key
    column: dict[int, Magnitude]  # its entries of B, by row
    flexibility: Magnitude = 0  # diagonal entry of F; None where the user left it out
    initial_deformation: Magnitude = 0  # e0: the deformation under no force
    sense: int = 0  # 1 or -1 if the force can only take that sign
    rotational: bool = False
    internal: bool = False  # a moment or shear within a beam, which has no name for the user
    closed: bool = False  # a one-way force that is taken to act, unless it is proved not to


@dataclass
class System:
    dofs: list[DegreeOfFreedom]
    forces: list[Force]
    loads: dict[int, Magnitude]  # p
    coupling: dict[tuple[int, int], Magnitude] = field(default_factory=dict)  # F, each pair once
    size: float = 1.0  # a typical length, which makes moments comparable with forces
    is_symbolic: bool = False
    approx: Callable[[Magnitude], float] = float  # gives symbols typical values
    # Once solved: the rows that no acting force fixes, each with the displacement chosen for it.
    artificial_restraints: dict[int, Magnitude] = field(default_factory=dict)

    def named(self, what: str, sizes: Sequence[Magnitude]) -> dict[str, Magnitude]:
        """Pick out the sizes of every "force", "reaction" or "reaction_moment", by its name."""
        pairs = zip(self.forces, sizes, strict=True)
        found = {force.key[1]: size for force, size in pairs if force.key[0] == what}
        return {name: factored(size) for name, size in found.items()} if self.is_symbolic else found

    def names(self, forces: Iterable[int]) -> list[str]:
        """Return the names of the members and supports that some unknown forces belong to."""
        return list(dict.fromkeys(self.forces[j].key[1] for j in sorted(forces)))


class State(NamedTuple):
    """A solved system."""

    forces: list[Magnitude]
    displacements: list[Magnitude]
    slack: Mapping[int, Magnitude]  # one-way forces that do not act, each with its clearance


class Unstable(Exception):
    """The system can move as `motion`, one entry a row, once the `slack` forces let go."""

    def __init__(self, motion: list[float], slack: frozenset[int] = frozenset()) -> None:
        self.motion, self.slack = motion, slack


class Undetermined(Exception):
    """Nothing fixes these forces. The reasons:

    "rigid": they balance each other and none can deform. "stiffness": their flexibility matters
    and was left out. "sign": the symbols do not say whether they act. "size": the formulas have
    grown too long. "one-way": there are too many to search. "precision": floating point cannot
    resolve them.
    """

    def __init__(self, reason: str, forces: list[int]) -> None:
        self.reason, self.forces = reason, forces
