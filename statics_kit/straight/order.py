"""The order of positions along a rigid bar or a beam, which for symbols has to be proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

from ..errors import InputError
from ..parts.unit_system import UnitSystem
from ..values.extent import check_expandable
from ..values.kinds import LENGTH
from ..values.magnitudes import Magnitude, factored, sign


class Order:
    """Puts positions in order, and refuses if their order would depend on the symbols' values.

    It knows that every symbol is positive, that each of `positions` lies between 0 and `span`,
    and that each of `stretches` starts before it ends.
    """

    def __init__(
        self,
        unit_system: UnitSystem,
        span: Magnitude,
        positions: Iterable[Magnitude],
        stretches: Sequence[tuple[Magnitude, Magnitude]] = (),
    ) -> None:
        self.unit_system, self.span = unit_system, span
        self.facts: list[Magnitude] = []  # differences that are positive, though not visibly so
        if unit_system.sample:
            places = set(positions)
            facts = {*places, *(span - at for at in places), *(b - a for a, b in stretches)}
            self.facts = [fact for fact in facts if sign(fact) is None]

    def arrange(
        self, positions: Iterable[Magnitude]
    ) -> tuple[list[Magnitude], dict[Magnitude, int]]:
        """Return the stations from 0 to the far end, and the station's number for each position."""
        if not self.unit_system.is_symbolic:
            stations = sorted({0.0, self.span, *positions})
            return stations, {at: i for i, at in enumerate(stations)}
        stations, index = [], {}
        given = dict.fromkeys([0 * self.span, self.span, *positions])
        for at in sorted(given, key=self.unit_system.approx):
            if not stations or factored(at - stations[-1]) != 0:
                stations.append(at)
            index[at] = len(stations) - 1
        for first, second in pairwise(stations):
            self.check_decided(first, second)
        return stations, index

    def check_decided(self, first: Magnitude, second: Magnitude) -> None:
        """Raise an error if the order of two positions could depend on the symbols' values."""
        gap = second - first if self.unit_system.approx(second - first) > 0 else first - second
        if self.unit_system.sample and not self._proves_positive(gap):
            a, b = (self.unit_system.text(at, LENGTH) for at in (first, second))
            raise InputError(
                f"Nothing says whether {a} lies before or after {b}. Write the later position as "
                "the earlier one plus a symbol (a, then a + b), or as a fraction of the length."
            )

    def _proves_positive(self, gap: Magnitude) -> bool:
        """Say whether a gap is visibly not negative, once at most two facts are taken from it."""
        if sign(gap) in (0, 1):
            return True
        for formula in (gap, *self.facts):
            check_expandable(formula)
        return any(sign(remainder) in (0, 1) for remainder in self._remainders(gap))

    def _remainders(self, gap: Magnitude) -> Iterator[Magnitude]:
        for fact in self.facts:
            yield from _less_multiples(gap, fact)
        for first, second in combinations(self.facts, 2):
            for remainder in _less_multiples(gap, first):
                yield from _less_multiples(remainder, second)


def _less_multiples(value: Magnitude, fact: Magnitude) -> list[Magnitude]:
    """Return what is left of a value after each positive multiple of a fact that cancels a term."""
    in_value, in_fact = (formula.expand().as_coefficients_dict() for formula in (value, fact))
    multiples = {in_value.get(term, 0) / size for term, size in in_fact.items()}
    return [(value - multiple * fact).expand() for multiple in multiples if multiple > 0]
