"""The order of positions along a span, which for symbols has to be proved."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from ..errors import InputError
from ..parts.unit_system import UnitSystem
from ..values.extent import need_room
from ..values.kinds import LENGTH
from ..values.magnitudes import Magnitude, factored, sign


class Order:
    """Knows that symbols are positive, positions lie on the span, and starts precede ends."""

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

    def before(self, first: Magnitude, second: Magnitude) -> bool:
        """Whether one position is strictly left of another. It is an error if nothing decides."""
        gap = self.unit_system.approx(second - first)
        if self.unit_system.sample and not self._proves(
            second - first if gap > 0 else first - second
        ):
            a, b = (self.unit_system.text(at, LENGTH) for at in (first, second))
            raise InputError(
                f"Nothing says whether {a} lies before or after {b}. Write the later position as "
                "the earlier one plus a symbol (a, then a + b), or as a fraction of the length."
            )
        return gap > 0

    def _proves(self, difference: Magnitude) -> bool:
        """Whether a difference is a positive blend of at most two facts and something positive."""
        if sign(difference) in (0, 1):
            return True
        import sympy

        for formula in (difference, *self.facts):
            need_room(formula)

        def rests(value: Magnitude, fact: Magnitude) -> list[Magnitude]:
            # The multiples of a fact worth trying are those that cancel one of its terms.
            have = sympy.expand(value).as_coefficients_dict()
            ratios = {
                have.get(t, 0) / c for t, c in sympy.expand(fact).as_coefficients_dict().items()
            }
            return [sympy.expand(value - ratio * fact) for ratio in ratios if ratio > 0]

        once = [rest for fact in self.facts for rest in rests(difference, fact)]
        twice = (
            rest
            for first, second in combinations(self.facts, 2)
            for part in rests(difference, first)
            for rest in rests(part, second)
        )
        return any(sign(rest) in (0, 1) for group in (once, twice) for rest in group)

    def arrange(
        self, positions: Iterable[Magnitude]
    ) -> tuple[list[Magnitude], dict[Magnitude, int]]:
        """The distinct positions from 0 to the far end, and where each given one is among them."""
        if not self.unit_system.is_symbolic:
            stations = sorted({0.0, self.span, *positions})
            return stations, {at: i for i, at in enumerate(stations)}
        stations, index = [], {}
        for at in sorted(
            dict.fromkeys([0 * self.span, self.span, *positions]), key=self.unit_system.approx
        ):
            if not stations or factored(at - stations[-1]) != 0:
                stations.append(at)
            index[at] = len(stations) - 1
        for first, second in pairwise(stations):
            self.before(first, second)
        return stations, index
