"""The letters, quantities and words of a member's law, which is δ = PL/AE for a bar.

The solver sees only a flexibility. So a member of another sort, such as a shaft in torsion, is a
bar with another `MemberLaw`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..values.kinds import DISPLACEMENT, FORCE, PhysicalQuantity


class LawTerm(NamedTuple):
    """How one quantity in a law is written and spoken of."""

    letters: str  # those that a student may use; the working uses the first
    kind: PhysicalQuantity
    noun: str

    @property
    def letter(self) -> str:
        return self.letters.split()[0]


class MemberLaw(NamedTuple):
    """What a sort of member carries, how it deforms, and the letters for its data."""

    force: LawTerm
    deformation: LawTerm
    displacement: LawTerm  # of a point that members join
    stress_letter: str
    senses: tuple[str, str]  # the words for a positive and a negative force
    data_letters: Mapping[str, str]  # by the member's field, unless that is its own letter

    @property
    def flexibility(self) -> PhysicalQuantity:
        return self.deformation.kind / self.force.kind


_LETTERS = {"length": "L", "area": "A", "stiffness": "k", "alpha": "α", "heat": "ΔT", "load": "q"}
AXIAL = MemberLaw(
    force=LawTerm("P F N T", FORCE, "force"),
    deformation=LawTerm("δ", DISPLACEMENT, "elongation"),
    displacement=LawTerm("u v w", DISPLACEMENT, "movement"),
    stress_letter="σ",
    senses=("tension", "compression"),
    data_letters=_LETTERS,
)
