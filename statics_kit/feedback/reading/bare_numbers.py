"""The units in which a line may be meant, when some of its numbers have none."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from ...errors import listing
from ...models.measures import Measures
from ...values import kinds
from ...values.figures import unit_label
from ...values.kinds import FORCE, LENGTH, STRESS, Dimension, Kind

Sized = tuple[str, float]  # a unit's label, and its size in base units
_US_UNITS = (("lb", 1.0), ("kip", 1000.0)), (("in", 1.0), ("ft", 12.0))
_SI_UNITS = (("N", 1.0), ("kN", 1000.0)), (("m", 1.0), ("mm", 0.001))
_STRESSES = {"N/m²": "Pa", "kN/m²": "kPa", "N/mm²": "MPa", "lb/in²": "psi", "kip/in²": "ksi"}
_NOUNS = {
    FORCE: "forces",
    kinds.MOMENT: "moments",
    STRESS: "stresses",
    kinds.MOVEMENT: "movements",
    LENGTH: "lengths",
    kinds.AREA: "areas",
    kinds.MODULUS: "E",
    kinds.INERTIA: "I",
    kinds.INTENSITY: "distributed loads",
    kinds.STIFFNESS: "stiffnesses",
    FORCE * LENGTH**2: "EI",
}


class Reading(NamedTuple):
    """The units in which numbers typed without one are read; by default, the base units."""

    force: Sized = ("", 1.0)
    length: Sized = ("", 1.0)
    shown: Measures | None = None  # the model's own mix, such as m for spans and mm for stretches

    def size(self, dimension: Dimension) -> float:
        return float(self.force[1] ** dimension[0] * self.length[1] ** dimension[1])

    def size_of(self, kind: Kind | None) -> float:
        if kind is None:
            return 1.0
        return self.shown.unit(kind)[2] if self.shown else self.size(kind.dimension)

    def label(self, kind: Kind) -> str:
        if self.shown:
            return self.shown.unit(kind)[1]
        text = unit_label(zip((self.force[0], self.length[0]), kind.dimension, strict=False))
        return _STRESSES.get(text, text)

    def words(self, used: Iterable[Kind | None]) -> str:
        """The sentence that names the units, for the kinds of thing that a line holds."""
        present = set(used)
        units = [f"{noun} in {self.label(k)}" for k, noun in _NOUNS.items() if k in present]
        text = f"Bare numbers were read with {listing(units or [self._both()])}."
        return re.sub(r"\b(in|and) in(?=[ ,.])", r"\1 inches", text)

    def _both(self) -> str:
        return f"{self.force[0]} and {self.length[0]}"


def readings(measures: Measures, text: str = "", stresses: bool = False) -> list[Reading]:
    """The usual units, the model's own first. `text` is given if some numbers do have units."""
    force, length = measures.unit(FORCE)[1:], measures.unit(LENGTH)[1:]
    forces, lengths = _US_UNITS if measures.us else _SI_UNITS
    # An equation that has some units is in the model's own lengths, or in those that it names.
    named = [
        pair for pair in lengths if not text or re.search(rf"(?<![a-z]){pair[0]}(?![a-z])", text)
    ]
    if re.search("(?i)pa|si", text):
        named.append(lengths[0] if measures.us else lengths[1])
    found = [Reading(*pair) for pair in dict.fromkeys(product([force, *forces], [length, *named]))]
    if stresses:  # nobody works in kN/mm², and to read it so would pass a slip of a thousand
        found = [reading for reading in found if reading.label(STRESS) in _STRESSES.values()]
    return [*found, Reading(force, length, measures)]
