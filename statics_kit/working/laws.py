"""One member's data and its law, δ = PL/AE, in whatever form it was described."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from ..maths.algebra import ONE, PI, ZERO, Expr, Integral, Symbol, add, integer
from ..parts.members import Member
from ..parts.profiles import Profile
from ..parts.sections import Circle, Section, Tube
from ..solver.analysis import Analysis
from ..values.kinds import DISPLACEMENT, FLEXIBILITY, FORCE, LENGTH, PhysicalQuantity
from ..values.magnitudes import Magnitude
from .sheet import Sheet

_LETTERS = {"length": "L", "area": "A", "stiffness": "k", "alpha": "α", "heat": "ΔT", "load": "q"}


_VARYING = {"area": "area", "EA": "rigidity", "heat": "change of temperature", "load": "load"}


class Both(NamedTuple):
    """An expression in letters, and the same with the data put in."""

    letters: Expr
    numbers: Expr


def _product(first: Both, second: Both) -> Both:
    return Both(first.letters * second.letters, first.numbers * second.numbers)


def _defined(function: Both) -> list[str | Expr]:
    name, formula = function
    return [name, ", which is known only in numbers"] if formula is name else [name, " = ", formula]


class Laws:
    """Anything that must be worked out first is written on the sheet when it is first needed."""

    def __init__(self, sheet: Sheet, analysis: Analysis) -> None:
        self.sheet, self.analysis, self.unit_system = sheet, analysis, analysis.unit_system
        self._shown: set[tuple[str, str]] = set()
        self._functions: dict[tuple[str, str], Both] = {}

    def _is_new(self, member: Member, what: str) -> bool:
        known = (member.name, what) in self._shown
        self._shown.add((member.name, what))
        return not known

    @cached_property
    def x(self) -> Symbol:
        lengths = (m.length for m in self.analysis.members if any(m.along))
        return self.sheet.symbol("x", "", min(lengths, key=self.unit_system.approx) * 3 / 7, LENGTH)

    def datum(self, member: Member, field: str) -> Both:
        """One of a member's fields."""
        sheet, letter = self.sheet, _LETTERS.get(field, field)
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
        words: list[str | Expr] = [f"Along {member.name}, measure ", self.x, f" from {start}."]
        for field in filter(member.part.function, member.part.VARIES):
            words += [f" Its {_VARYING[field]} is ", *_defined(self.datum(member, field)), "."]
        if member.along.load and member.part.function("load"):
            words += [" The load from its start to ", self.x, " adds up to "]
            words += [*_defined(self.passed_load(member)), "."]
        self.sheet.say(*words)

    def _function(self, member: Member, letter: str, profile: Profile) -> Both:
        if (key := (member.name, letter)) not in self._functions:
            name = profile.named(letter, member.name, self.x)
            self._functions[key] = Both(name, profile.written(self.x) or name)
        return self._functions[key]

    def _integral(
        self,
        member: Member,
        letter: str,
        owner: str,
        integrand: Both,
        value: Magnitude,
        kind: PhysicalQuantity,
    ) -> Both:
        """A letter for an integral over a member's length."""
        sheet, ends = self.sheet, self.datum(member, "length")
        symbol, number = sheet.symbol(letter, owner, value, kind), sheet.number(value, kind)
        if self._is_new(member, f"{letter} {owner}"):
            sides = zip(integrand, ends, strict=True)
            integrals = [Integral(f, self.x, ZERO, end, symbol.value, kind) for f, end in sides]
            sheet.equation(symbol, *integrals, number)
        return Both(symbol, number)

    def rigidity(self, member: Member) -> Both:
        if member.E is None:
            return self.datum(member, "EA")
        area, E = self.datum(member, "area"), self.datum(member, "E")
        return _product(E, area) if member.along.area else _product(area, E)

    def flexibility(self, member: Member) -> tuple[Both, Both]:
        """Above and below the line: L and AE; 1 and k; or an integral and 1."""
        one = Both(ONE, ONE)
        if member.is_spring:
            return one, self.datum(member, "stiffness")
        rigidity = self.rigidity(member)
        if not member.tapers:
            return self.datum(member, "length"), rigidity
        if self._is_new(member, "c"):
            self.sheet.say(
                f"The section of {member.name} varies, so add up its stretch under a unit force:"
            )
        integrand = Both(*(ONE / side for side in rigidity))
        c = self._integral(member, "c", member.name, integrand, member.flexibility, FLEXIBILITY)
        return c, one

    def stretched(self, member: Member, P: Expr, size: Expr) -> Both:
        """PL/AE, for a force with a letter and a size."""
        if member.is_pointed:
            return Both(ZERO, ZERO)
        above, below = self.flexibility(member)
        return Both(P * above.letters / below.letters, size * above.numbers / below.numbers)

    def elongation(self, member: Member, P: Expr, size: Expr) -> Both:
        """The same, with what heat and a load along it add."""
        sides = zip(self.stretched(member, P, size), self.unforced(member), strict=True)
        return Both(*map(add, sides))

    def unforced(self, member: Member) -> Both:
        return Both(*map(add, zip(self._thermal(member), self._loaded(member), strict=True)))

    def _thermal(self, member: Member) -> Both:
        if member.thermal == 0:
            return Both(ZERO, ZERO)
        strain = _product(self.datum(member, "alpha"), self.datum(member, "heat"))
        if not member.along.heat:
            return _product(strain, self.datum(member, "length"))
        if self._is_new(member, "thermal"):
            self.sheet.say(f"The heat of {member.name} varies, so add up its free expansion:")
        return self._integral(member, "δ", f"{member.name}T", strain, member.thermal, DISPLACEMENT)

    def whole_load(self, member: Member) -> Both:
        """All of the load along a bar."""
        assert member.along.load
        q, whole = self.datum(member, "load"), member.along.load.total
        if member.part.function("load"):
            return self._integral(member, "W", member.name, q, whole, FORCE)
        W, number = (
            self.sheet.symbol("W", member.name, whole, FORCE),
            self.sheet.number(whole, FORCE),
        )
        if self._is_new(member, "W"):
            self.sheet.equation(W, *_product(q, self.datum(member, "length")), number)
        return Both(W, number)

    def passed_load(self, member: Member) -> Both:
        """The part of it between the first end and x."""
        assert member.along.load
        if member.part.function("load"):
            return self._function(member, "Q", member.along.load.integral)
        return _product(self.datum(member, "load"), Both(self.x, self.x))

    def _loaded(self, member: Member) -> Both:
        if member.load_elongation == 0:
            return Both(ZERO, ZERO)
        if member.is_pointed:
            return self._pointed(member)
        rigidity = self.rigidity(member)
        if not (member.tapers or member.part.function("load")):
            sides = self.datum(member, "load"), self.datum(member, "length"), rigidity
            return Both(*(-(q * L**2 / (integer(2) * EA)) for q, L, EA in zip(*sides, strict=True)))
        strain = Both(
            *(-(Q / EA) for Q, EA in zip(self.passed_load(member), rigidity, strict=True))
        )
        if self._is_new(member, "loaded"):
            self.sheet.say(
                f"The load along {member.name} changes its force, and so its elongation, by:"
            )
        return self._integral(
            member, "δ", f"{member.name}q", strain, member.load_elongation, DISPLACEMENT
        )

    def _pointed(self, member: Member) -> Both:
        strain = self._function(member, "ε", member.along.strain(member.E))
        if self._is_new(member, "loaded"):
            self.sheet.say(
                f"Each section of {member.name} carries the load between it and the tip. ",
                "That over ",
                self.rigidity(member).letters,
                " is the strain ",
                *_defined(strain),
                ". Add it up:",
            )
        return self._integral(
            member, "δ", f"{member.name}q", strain, member.load_elongation, DISPLACEMENT
        )
