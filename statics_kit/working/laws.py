"""One member's data and its law, δ = PL/AE, in whatever form it was described."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from ..maths.algebra import ONE, PI, ZERO, Expr, Integral, Symbol, add, integer
from ..parts.members import Member
from ..parts.profiles import Profile
from ..parts.sections import Circle, Section, Tube
from ..solver.analysis import Analysis
from ..values.kinds import LENGTH
from ..values.magnitudes import Magnitude
from .sheet import Sheet

_VARYING = {"area": "area", "EA": "rigidity", "heat": "change of temperature", "load": "load"}


class Both(NamedTuple):
    """An expression in letters, and the same with the data put in."""

    letters: Expr
    numbers: Expr


def _product(first: Both, second: Both) -> Both:
    return Both(first.letters * second.letters, first.numbers * second.numbers)


def _defined(function: Both) -> str:
    """Give a function's name and its formula, if it has one."""
    name, formula = function
    return f"{name}, which is known only in numbers" if formula is name else f"{name} = {formula}"


class Laws:
    """Writes members' laws. What must be worked out for one is written when first needed."""

    def __init__(self, sheet: Sheet, analysis: Analysis) -> None:
        self.sheet, self.analysis, self.unit_system = sheet, analysis, analysis.unit_system
        self.law = analysis.model.LAW
        self._shown: set[tuple[str, str]] = set()
        self._functions: dict[tuple[str, str], Both] = {}

    def _is_new(self, member: Member, what: str) -> bool:
        known = (member.name, what) in self._shown
        self._shown.add((member.name, what))
        return not known

    @cached_property
    def x(self) -> Symbol:
        """The position along a member. Its value, within them all, lets each line be tested."""
        lengths = (m.length for m in self.analysis.members if any(m.along))
        return self.sheet.symbol("x", "", min(lengths, key=self.unit_system.approx) * 3 / 7, LENGTH)

    def datum(self, member: Member, field: str) -> Both:
        """Return one of a member's fields. A section's area is worked out when first used."""
        sheet, letter = self.sheet, self.law.data_letters.get(field, field)
        if field in member.part.VARIES and member.part.function(field):
            return self._function(member, letter, getattr(member.along, field))
        given, kind = getattr(member.part, field), member.part.FIELDS[field][0]
        if given is None or isinstance(given, Section):
            number = sheet.number(getattr(member, field), kind)
        else:
            number = sheet.given(given, kind)
        symbol = sheet.symbol(letter, member.name, number.value, kind)
        if isinstance(given, Section) and self._is_new(member, field):
            sheet.equation(symbol, self._area_of(given), number)
        return Both(symbol, number)

    def _area_of(self, section: Section) -> Expr:
        first, *rest = (self.sheet.given(getattr(section, f), LENGTH) for f in section.FIELDS)
        if isinstance(section, Circle | Tube):
            return PI / integer(4) * add([first**2, *(-(bore**2) for bore in rest)])
        return first * rest[0]

    def describe(self, member: Member) -> None:
        """Say from where x runs along a member, and give whatever varies there."""
        if not any(member.along):
            return
        start = getattr(member.part, "ends", ["one end"])[0]
        words = f"Along {member.name}, measure {self.x} from {start}."
        for field in filter(member.part.function, member.part.VARIES):
            words += f" Its {_VARYING[field]} is {_defined(self.datum(member, field))}."
        if member.along.load and member.part.function("load"):
            passed = _defined(self.passed_load(member))
            words += f" The load from its start to {self.x} adds up to {passed}."
        self.sheet.say(words)

    def _function(self, member: Member, letter: str, profile: Profile) -> Both:
        key = member.name, letter
        if key not in self._functions:
            name = profile.named(letter, member.name, self.x)
            self._functions[key] = Both(name, profile.written(self.x) or name)
        return self._functions[key]

    def _integral(self, member: Member, name: Symbol, integrand: Both, reason: str = "") -> Both:
        """Define a letter as an integral over a member's length, the first time that it is used."""
        ends, number = self.datum(member, "length"), self.sheet.number(name.value, name.kind)
        if self._is_new(member, name.name):
            if reason:
                self.sheet.say(reason)
            integrals = [
                Integral(f, self.x, ZERO, end, name.value, name.kind)
                for f, end in zip(integrand, ends, strict=True)
            ]
            self.sheet.equation(name, *integrals, number)
        return Both(name, number)

    def _free_elongation(self, member: Member, cause: str, value: Magnitude) -> Symbol:
        called = self.law.deformation
        return self.sheet.symbol(called.letter, member.name + cause, value, called.kind)

    def rigidity(self, member: Member) -> Both:
        if member.E is None:
            return self.datum(member, "EA")
        area, E = self.datum(member, "area"), self.datum(member, "E")
        return _product(E, area) if member.along.area else _product(area, E)

    def flexibility(self, member: Member) -> tuple[Both, Both]:
        """Return what stands above and below the line: L and AE; 1 and k; or an integral and 1."""
        one = Both(ONE, ONE)
        if member.is_spring:
            return one, self.datum(member, "stiffness")
        rigidity = self.rigidity(member)
        if not member.tapers:
            return self.datum(member, "length"), rigidity
        reason = f"The section of {member.name} varies, so add up its stretch under a unit force:"
        c = self.sheet.symbol("c", member.name, member.flexibility, self.law.flexibility)
        return self._integral(member, c, Both(*(ONE / side for side in rigidity)), reason), one

    def stretched(self, member: Member, P: Expr, size: Expr) -> Both:
        """Return PL/AE, for a force with a letter and a size."""
        if member.is_pointed:
            return Both(ZERO, ZERO)
        above, below = self.flexibility(member)
        return Both(P * above.letters / below.letters, size * above.numbers / below.numbers)

    def elongation(self, member: Member, P: Expr, size: Expr) -> Both:
        """Return PL/AE, with what heat and a load along the member add to it."""
        sides = zip(self.stretched(member, P, size), self.unforced(member), strict=True)
        return Both(*map(add, sides))

    def unforced(self, member: Member) -> Both:
        """Return the elongation that a member has with no force at its first end."""
        return Both(*map(add, zip(self._thermal(member), self._loaded(member), strict=True)))

    def _thermal(self, member: Member) -> Both:
        if member.thermal == 0:
            return Both(ZERO, ZERO)
        strain = _product(self.datum(member, "alpha"), self.datum(member, "heat"))
        if not member.along.heat:
            return _product(strain, self.datum(member, "length"))
        reason = f"The heat of {member.name} varies, so add up its free expansion:"
        expansion = self._free_elongation(member, "T", member.thermal)
        return self._integral(member, expansion, strain, reason)

    def whole_load(self, member: Member) -> Both:
        """Return all of the load along a bar."""
        q = self.datum(member, "load")
        W = self.sheet.symbol("W", member.name, member.whole_load, self.law.force.kind)
        if member.part.function("load"):
            return self._integral(member, W, q)
        number = self.sheet.number(W.value, W.kind)
        if self._is_new(member, "W"):
            self.sheet.equation(W, *_product(q, self.datum(member, "length")), number)
        return Both(W, number)

    def passed_load(self, member: Member) -> Both:
        """Return the load along a bar between its first end and x."""
        assert member.along.load
        if member.part.function("load"):
            return self._function(member, "Q", member.along.load.integral)
        return _product(self.datum(member, "load"), Both(self.x, self.x))

    def _loaded(self, member: Member) -> Both:
        """Return the elongation from a load along a bar, with no force at its first end."""
        if member.load_elongation == 0:
            return Both(ZERO, ZERO)
        rigidity = self.rigidity(member)
        if member.is_pointed:
            strain = self._function(member, "ε", member.along.strain(member.E))
            reason = (
                f"Each section of {member.name} carries the load between it and the tip. That "
                f"over {rigidity.letters} is the strain {_defined(strain)}. Add it up:"
            )
        elif member.tapers or member.part.function("load"):
            passed = self.passed_load(member)
            strain = Both(*(-(Q / EA) for Q, EA in zip(passed, rigidity, strict=True)))
            reason = f"The load along {member.name} changes its force, and so its elongation, by:"
        else:
            sides = self.datum(member, "load"), self.datum(member, "length"), rigidity
            return Both(*(-(q * L**2 / (integer(2) * EA)) for q, L, EA in zip(*sides, strict=True)))
        elongation = self._free_elongation(member, "q", member.load_elongation)
        return self._integral(member, elongation, strain, reason)
