"""Finding the slips that would explain a wrong value."""

from __future__ import annotations

from collections.abc import Iterator

from ...errors import InputError, StaticsError
from ...values.kinds import LENGTH, STRESS
from ...values.reading import Value, is_quantity, magnitude_in
from ...values.sampling import approximate
from ..judging.asked import Asked, measure_in
from ..judging.report import Remark
from ..reading.responses import Reader, Response
from .catalogue import Slip, explained, ratio_slips
from .solving import with_forces

CARRIED = 0.0012  # what a slip's own working may have lost, beyond the last figure typed
ROUNDED = 0.005  # the most that three figures lose
MOST_PEERS = 3  # among more results than this, equal values are chance


def explain(asked: Asked, reader: Reader, typed: Response, have: float, want: float) -> Remark:
    explainer = _Explainer(asked, reader, typed, have, want)
    hint, rules = explained(explainer.slips())
    if explainer.reversed.intersection(rules):
        hint = hint.replace("That is what", "Sign apart, that is what", 1)
    return Remark(False, f"not right. {hint}".strip(), rules, puzzling=not rules)


class _Explainer:
    def __init__(
        self, asked: Asked, reader: Reader, typed: Response, have: float, want: float
    ) -> None:
        self.asked, self.reader, self.typed, self.have, self.want = asked, reader, typed, have, want
        self.subject = asked.subject
        self.tolerance = typed.rounding + CARRIED if typed.rounding else 1e-7
        self.reversed: set[str] = set()  # the rules that give its size, but with the other sign

    def slips(self) -> list[Slip]:
        have, want = self.have, self.want
        rivals = [
            (slip, size) for slip, size in self._rivals() if abs(size - want) > 0.01 * abs(want)
        ]
        same = [slip for slip, size in rivals if self._fits(size)]
        if own := [slip for slip in same if slip.rule == "own"]:
            return own[:1]  # its author knows best
        if abs(have + want) <= 0.01 * abs(want):
            return [self._sign(), *(slip for slip in same if slip.rule == "cause reversed")]
        if not have:  # nearly any slip can leave nothing
            return [slip for slip in same if slip.rule in ("wrong contact", "cause ignored")]
        turned = [s for s, size in rivals if self._fits(-size) and s.rule != "swapped"]
        self.reversed = {slip.rule for slip in turned} - {slip.rule for slip in same}
        # A bare positive number may be the size of something negative.
        unsigned = have > 0 > want and not self.typed.sense
        found = [*self._ratios(), *same, *(turned if unsigned else ()), *self._designs()]
        return found or turned or self._rounding()

    def _fits(self, size: float) -> bool:
        return abs(size - self.have) <= self.tolerance * abs(size)

    def _size(self, value: Value) -> float | None:
        """A value in the unit that the answers are compared in."""
        sample = self.subject.unit_system.sample if self.subject else {}
        try:
            if not self.reader.formula:
                return magnitude_in(value, self.reader.unit, "")
            if is_quantity(value):
                return approximate(value.magnitude, sample) * self.reader.base_size(value.units)
            return approximate(value, sample)
        except (InputError, KeyError, TypeError):
            return None

    def _rivals(self) -> Iterator[tuple[Slip, float]]:
        asked, subject = self.asked, self.subject
        values = [(Slip("own", words), value) for words, value in asked.own]
        values += [(Slip("swapped", "part of the answer"), value) for value in asked.peers]
        if subject and asked.measure:
            numeric = subject.numeric
            for slip, other in subject.faults:
                values.append((slip, measure_in(asked, numeric.solution_for(other))))
            values += self._last_lines()
        for slip, value in values:
            if value is not None and (size := self._size(value)) is not None:
                yield slip, size

    def _last_lines(self) -> Iterator[tuple[Slip, Value]]:
        if not (self.subject and self.asked.source and self.reader.kind):
            return
        numeric, (what, key, axis), sign = self.subject.numeric, self.asked.source, self.asked.sign
        key = self.subject.numeric_position(key)
        for slip, size in numeric.slips_for(what, key, axis):
            yield slip, numeric.unit_system.result(sign * size, self.reader.kind)
        if what in numeric.RESULTS and what not in numeric.WHOLE and axis is None:
            others = getattr(numeric.solution, what)
            for value in others.values() if len(others) <= MOST_PEERS else ():
                yield Slip("swapped", "member or support"), sign * value

    def _sign(self) -> Slip:
        senses, what = self.reader.senses, self.asked.source[0] if self.asked.source else ""
        if what == "moment" and self.asked.sign > 0:
            return Slip("sagging for hogging")
        if what == "shear":
            return Slip(
                "sign", "Shear is positive if the forces left of the cut add up to an upward one."
            )
        if not what and self.typed.sense and self.want > 0:
            return Slip("sign", "If a size is asked for, give it with no word of sense.")
        if not what:
            return Slip("sign", "Give it with the other sign.")
        positive, negative = sorted(
            list(senses)[:2] or ["", ""], key=lambda word: -senses.get(word, 0)
        )
        ways = f"Is it {positive} or {negative}? Say which, or give {negative} a minus sign."
        return Slip("sign", ways if senses else "Positive is along the axis.")

    def _ratios(self) -> Iterator[Slip]:
        subject, reader = self.subject, self.reader
        if not self.want:
            return
        ratio, lengths = abs(self.have / self.want), []
        if subject and not self.asked.design:
            unit = subject.unit_system.unit(LENGTH)[2]
            lengths = [length / unit for length in subject.numeric.lengths()]
        tolerance = max(self.tolerance, 0.004) if self.typed.rounding else self.tolerance
        yield from ratio_slips(ratio, tolerance, reader.us, lengths)
        typed, meant = self.typed.dimension, reader.kind and reader.kind.dimension
        if reader.formula and typed and meant and typed != meant and typed[0] == meant[0]:
            yield Slip("power of L")
        if self._is_shear_stress() and min(abs(ratio - 2), abs(4 * ratio - 2)) < 2 * tolerance:
            yield Slip("single shear")

    def _is_shear_stress(self) -> bool:
        """A stress that is no member's own, and that the question does not put down to another."""
        unit, asked = self.reader.unit, self.asked
        if unit is None or asked.source or asked.design:
            return False
        from ...values.registry import fits

        return fits(unit, STRESS.dimension) and (
            not asked.prompt or "shear" in asked.prompt.lower()
        )

    def _designs(self) -> Iterator[Slip]:
        """The slips under which the value typed would meet the target."""
        design = self.asked.design
        if design is None:
            return
        misses: list[dict[tuple[Slip, int], float]] = []
        have = self.have
        if design.unit is not None:
            have = magnitude_in(have * self.reader.unit, design.unit, "")
        for size in (have * (1 - self.tolerance), have * (1 + self.tolerance)):
            try:
                subject = design.subject_at(size)
            except StaticsError:
                return
            found: dict[tuple[Slip, int], float] = {}
            misses.append(found)
            for slip, other in subject.faults:
                place = sum(known == slip for known, _ in found)
                found[slip, place] = design.miss(subject.solution_for(other))
        for key, low in misses[0].items():
            high = misses[1].get(key, low)
            if low * high <= 0 and low != high:
                yield key[0]

    def _rounding(self) -> list[Slip]:
        """Only if rounding each number to three figures could have moved it so far."""
        error, subject = abs(self.have - self.want), self.subject
        if not self.typed.rounding or error > 0.1 * abs(self.want):
            return []
        if float(f"{self.want:.2g}") == float(f"{self.have:.6g}"):
            return [Slip("rounding")]
        reach = (2 * ROUNDED + self.typed.rounding) * abs(self.want)
        if subject and self.asked.measure and not subject.unit_system.is_symbolic:
            reach -= ROUNDED * abs(self.want)
            for j, force in list(enumerate(subject.system.forces))[:16]:
                for field in ("flexibility", "initial_deformation"):
                    if size := getattr(force, field):
                        reach += self._shift({j: {field: size * (1 + ROUNDED)}}, force.internal)
        return [Slip("rounding")] if error <= reach else []

    def _shift(self, change: dict[int, dict[str, float]], internal: bool) -> float:
        assert self.subject
        other = None if internal else with_forces(self.subject.analysis, change)
        value = other and measure_in(self.asked, self.subject.solution_for(other))
        size = None if value is None else self._size(value)
        return 0.0 if size is None else abs(size - self.want)
