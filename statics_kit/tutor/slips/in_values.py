"""Finding the slips that would explain a wrong value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import InputError, StaticsError
from ...explore.finding import Design
from ...solver.analysis import Analysis
from ...values.kinds import LENGTH, STRESS
from ...values.reading import Value, is_quantity, magnitude_in
from ...values.sampling import approximate
from ..judging.asked import Asked, measure_in
from ..judging.report import Remark
from ..reading.responses import Reader, Response
from .catalogue import Role, Slip, explained, ratio_slips
from .solving import with_forces

CARRIED = 0.0012  # what a slip's own working may have lost, beyond the last figure typed
ROUNDED = 0.005  # the most that three figures lose
MOST_PEERS = 3  # among more results than this, equal values are chance
_SHEAR_SIGN = "Shear is positive if the forces left of the cut add up to an upward one."


def explain(asked: Asked, reader: Reader, typed: Response, have: float, want: float) -> Remark:
    """Return the remark on an answer of the size `have`, which should have been `want`."""
    is_number = bool(have and not reader.formula)
    hint, rules = explained(*WrongValue(asked, reader, typed, have, want).slips(), bare=is_number)
    return Remark(False, f"not right. {hint}".strip(), rules, puzzling=not rules)


@dataclass
class WrongValue:
    """An answer that is not right. Both sizes are in the unit that answers are compared in."""

    asked: Asked
    reader: Reader
    typed: Response
    have: float
    want: float

    def __post_init__(self) -> None:
        self.problem = self.asked.problem
        self.tolerance = self.typed.rounding + CARRIED if self.typed.rounding else 1e-7

    def slips(self) -> tuple[list[Slip], set[str]]:
        """Return the slips that give this answer, and the rules that give only its size."""
        have, want = self.have, self.want
        same, opposite = [], []
        for slip, value in self._slipped_values():
            size = self._size(value)
            if size is None or abs(size - want) <= 0.01 * abs(want):
                continue
            if abs(size - have) <= self.tolerance * abs(size):
                same.append(slip)
            if abs(size + have) <= self.tolerance * abs(size) and slip.rule != "swapped":
                opposite.append(slip)
        if same and same[0].rule == "own":
            return same[:1], set()  # the question's author knows best
        if abs(have + want) <= 0.01 * abs(want):
            return [self._sign(), *(slip for slip in same if slip.rule == "cause reversed")], set()
        if not have:  # nearly any slip can leave nothing
            return [slip for slip in same if slip.has(Role.LEAVES_ZERO)], set()
        found = [*self._by_ratio(), *same]
        if have > 0 > want and not self.typed.sense:  # it may be the size of something negative
            found += opposite
        if self.asked.design:
            found += self._meeting_target(self.asked.design)
        if not found and not opposite and self._is_rounding():
            found = [Slip("rounding")]
        return found or opposite, {slip.rule for slip in opposite} - {slip.rule for slip in same}

    def _size(self, value: Value) -> float | None:
        """Return a value in the unit that answers are compared in, or None if it has no size."""
        if value is None:
            return None
        sample = self.problem.unit_system.sample if self.problem else {}
        try:
            if not self.reader.formula:
                return magnitude_in(value, self.reader.unit, "")
            if is_quantity(value):
                return approximate(value.magnitude, sample) * self.reader.base_size(value.units)
            return approximate(value, sample)
        except (InputError, KeyError, TypeError):
            return None

    def _value_in(self, slipped: Analysis | None) -> Value:
        """Return what is asked for in another solution, or None if it has no value there."""
        assert self.problem
        return slipped and measure_in(self.asked, self.problem.numeric.solution_for(slipped))

    def _is_ruled_out(self, slipped: Analysis) -> bool:
        """Whether a slip would have spoilt another answer, which the student has got right."""
        assert self.problem
        for other in self.asked.settled[:MOST_PEERS]:
            there = self._size(measure_in(other, self.problem.numeric.solution_for(slipped)))
            right = self._size(other.expected)
            if there is not None and right is not None and abs(there - right) > 0.02 * abs(right):
                return True
        return False

    def _slipped_values(self) -> Iterator[tuple[Slip, Value]]:
        """Yield each slip with the answer that it leads to. The question's own come first."""
        asked, problem = self.asked, self.problem
        for words, value in asked.own:
            yield Slip("own", words), value
        for value in asked.peers:
            yield Slip("swapped", "part of the answer"), value
        if not (problem and asked.measure):
            return
        for slip, slipped in problem.faults:
            # A wrong area may have been used in the last line alone, and so spoil nothing else.
            if slip.has(Role.AREA) or not self._is_ruled_out(slipped):
                yield slip, self._value_in(slipped)
        if not (asked.source and self.reader.kind):
            return
        # The forces may be right, and the slip be in the last line of the working.
        numeric, (what, key, axis) = problem.numeric, asked.source
        for slip, size in numeric.slips_for(what, problem.numeric_position(key), axis):
            yield slip, numeric.unit_system.result(asked.sign * size, self.reader.kind)
        if what in numeric.RESULTS and what not in numeric.WHOLE and axis is None:
            peers = getattr(numeric.solution, what)
            if len(peers) <= MOST_PEERS:
                for value in peers.values():
                    yield Slip("swapped", "member or support"), asked.sign * value

    def _sign(self) -> Slip:
        """Return the slip for an answer of the right size, with advice on its sign."""
        if not self.asked.source:
            if self.typed.sense and self.want > 0:
                return Slip("sign", "If a size is asked for, give it with no word of sense.")
            return Slip("sign", "Give it with the other sign.")
        senses, what = self.reader.senses, self.asked.source[0]
        if what == "moment" and self.asked.sign > 0:
            return Slip("sagging for hogging")
        if what == "shear" or not senses:
            return Slip("sign", _SHEAR_SIGN if what == "shear" else "Positive is along the axis.")
        positive, negative = sorted(list(senses)[:2], key=lambda word: -senses[word])
        ways = f"Is it {positive} or {negative}? Say which, or give {negative} a minus sign."
        return Slip("sign", ways)

    def _by_ratio(self) -> Iterator[Slip]:
        """Yield the slips that simply multiply the answer by something."""
        problem, reader = self.problem, self.reader
        if not self.want:
            return
        ratio, lengths = abs(self.have / self.want), []
        if problem and not self.asked.design:
            unit = problem.unit_system.unit(LENGTH)[2]
            lengths = [length / unit for length in problem.numeric.lengths()]
        tolerance = max(self.tolerance, 0.004) if self.typed.rounding else self.tolerance
        yield from ratio_slips(ratio, tolerance, reader.us, lengths)
        typed, meant = self.typed.dimension, reader.kind and reader.kind.dimension
        if reader.formula and typed and meant and typed != meant and typed[0] == meant[0]:
            yield Slip("power of L")
        if self._is_shear_stress() and min(abs(ratio / 2 - 1), abs(2 * ratio - 1)) < tolerance:
            yield Slip("single shear")

    def _is_shear_stress(self) -> bool:
        """Whether it is a stress that is no member's own, and so may be that in a pin."""
        unit, asked = self.reader.unit, self.asked
        if unit is None or asked.source or asked.design:
            return False
        from ...values.registry import fits

        # Only the teacher's own question can say which stress it is.
        may_be_shear = not asked.prompt or "shear" in asked.prompt.lower()
        return may_be_shear and fits(unit, STRESS.dimension)

    def _meeting_target(self, design: Design) -> list[Slip]:
        """Return the slips under which the value typed would meet a design's target.

        Such a slip misses on opposite sides when that value is a little less and a little more.
        """
        have = self.have
        if design.unit is not None:
            have = magnitude_in(have * self.reader.unit, design.unit, "")
        misses: list[dict[tuple[Slip, int], float]] = []
        for size in (have * (1 - self.tolerance), have * (1 + self.tolerance)):
            try:
                problem = design.solve(size)._tutored
            except StaticsError:
                return []
            misses.append({})
            made = Counter[Slip]()  # one slip may be made in several ways
            for slip, slipped in problem.faults:
                made[slip] += 1
                misses[-1][slip, made[slip]] = design.miss(problem.solution_for(slipped))
        low, high = misses
        crossing = [way for way in low if way in high and low[way] * high[way] <= 0]
        return [way[0] for way in crossing if low[way] != high[way]]

    def _is_rounding(self) -> bool:
        """Whether rounding each number to three figures could have moved the answer so far."""
        error, problem = abs(self.have - self.want), self.problem
        if not self.typed.rounding or error > 0.1 * abs(self.want):
            return False
        if float(f"{self.want:.2g}") == float(f"{self.have:.6g}"):
            return True
        reach = (ROUNDED + self.typed.rounding) * abs(self.want)
        if not (problem and self.asked.measure) or problem.unit_system.is_symbolic:
            return error <= reach + ROUNDED * abs(self.want)
        for j, force in enumerate(problem.system.forces[:16]):
            for field in ("flexibility", "initial_deformation"):
                if getattr(force, field) and not force.internal:
                    rounded = {j: {field: getattr(force, field) * (1 + ROUNDED)}}
                    size = self._size(self._value_in(with_forces(problem.analysis, rounded)))
                    reach += 0 if size is None else abs(size - self.want)
        return error <= reach
