"""What varies along one bar, from its first end: its section, its heat, or its force."""

from __future__ import annotations

from itertools import dropwhile
from typing import Any, NamedTuple

from numpy.polynomial import Polynomial

from ..errors import InputError
from ..maths.fitting import FittedPiece
from ..values.kinds import FLEXIBILITY, FORCE, INTENSITY, LENGTH, RATIO, STRESS, PhysicalQuantity
from ..values.magnitudes import Magnitude, factored, is_symbolic
from .profiles import Profile, profile
from .unit_system import UnitSystem


class Along(NamedTuple):
    """Each is None unless it was given as a function, but a constant `load` is here too."""

    area: Profile | None = None
    EA: Profile | None = None
    heat: Profile | None = None
    load: Profile | None = None

    @property
    def section(self) -> Profile | None:
        """What makes its stiffness vary."""
        return self.EA or self.area

    @property
    def tip(self) -> Magnitude:
        """Where the bar comes to a point, as a cone does; None if it does not."""
        return self.section.tip if self.section else None

    def over(self, section: Profile, kind: PhysicalQuantity) -> Profile:
        """The force in a pointed bar, which is only the load beyond, over its area or its EA."""
        if not self.load:
            return section.derived(lambda x: 0 * x, kind)
        passed, whole = self.load.integral, self.load.total if self.tip != 0 else 0
        return quotient(passed.derived(lambda x: whole - passed(x), FORCE), section, kind)

    def strain(self, E: Magnitude) -> Profile:
        """That which its load gives a pointed bar."""
        assert self.section
        if self.EA:
            return self.over(self.EA, RATIO)
        stress = self.over(self.section, STRESS)
        return stress.derived(lambda x: stress(x) / E, RATIO)

    def rigidity(self, x: Magnitude, E: Magnitude, EA: Magnitude) -> Magnitude:
        """EA at one place, from whichever constants the bar has."""
        if self.EA:
            return self.EA(x)
        return E * self.area(x) if EA is None and self.area else EA

    def flexibility(self, E: Magnitude) -> Magnitude:
        """∫dx/EA, for a section that varies. None without the modulus."""
        if not self.section or not (self.EA or E):
            return None
        if self.tip is not None:
            return 0  # no force can pass through its point, so `stretch` is all that its load does
        rate = FLEXIBILITY / LENGTH
        return self.section.derived(lambda x: 1 / self.rigidity(x, E, None), rate).total

    def stretch(self, E: Magnitude, EA: Magnitude) -> Magnitude:
        """The elongation that the load gives if the first end carries nothing."""
        if not self.load:
            return 0
        if self.tip is not None:
            return self.strain(E).total
        passed = self.load.integral
        return -passed.derived(lambda x: passed(x) / self.rigidity(x, E, EA), RATIO).total


UNIFORM = Along()


def along(part: Any, unit_system: UnitSystem, length: Magnitude) -> Along:
    # In a truss the length comes from the joints.
    given = part.length
    found = {}
    for field in part.VARIES:
        if function := part.function(field):
            given = unit_system.result(length, LENGTH) if given is None else given
            found[field] = profile(function, unit_system, given, 0 * length, length)
    if "load" not in found and (
        load := unit_system.magnitude(getattr(part, "load", None), INTENSITY)
    ):
        where = f"{part.title}, load"
        found["load"] = Profile(lambda x: load, INTENSITY, unit_system, 0 * length, length, where)
    varying = Along(**found) if found else UNIFORM
    if varying.area and varying.area.tip is not None and part.EA is not None:
        raise InputError(f"{part.title}, EA: beside an area that comes to a point, give E instead.")
    return varying


NOISE = 1e-8  # of the greatest coefficient


def quotient(force: Profile, section: Profile, kind: PhysicalQuantity) -> Profile:
    """Near the tip, the powers of the distance that both share are cancelled first."""
    unit_system = section.unit_system
    tip, side = unit_system.approx(section.tip), 0 if section.tip == 0 else -1
    pieces = force.fit.pieces[side], section.fit.pieces[side]
    reach = min(piece.end - piece.start for piece in pieces)
    (m, above), (n, below) = (_from_tip(piece, tip, reach) for piece in pieces)
    if m < n and any(above.coefficients):
        raise InputError(
            f"{section.where}: it comes to a point faster than its load does, so the stress there "
            "would be infinite. For its own weight, the load is the unit weight times the area."
        )

    def ratio(x: Magnitude) -> Magnitude:
        if unit_system.is_symbolic or (not is_symbolic(x) and abs(x - tip) > reach):
            return factored(force(x) / section(x))
        t = (x - tip) / reach
        return t ** max(m - n, 0) * above(t) / below(t)

    joints = () if unit_system.is_symbolic else [*force.fit.joints, *section.fit.joints]
    return Profile(ratio, kind, unit_system, section.start, section.end, section.where, joints)


def _from_tip(piece: FittedPiece, tip: float, reach: float) -> tuple[int, FittedPiece]:
    """As a power of t times a polynomial, where t counts `reach`es from the tip."""
    shifted = Polynomial(piece.coefficients)(Polynomial([tip - piece.start, reach]))
    series = [float(c) for c in shifted.coef]
    kept = list(dropwhile(lambda c: abs(c) <= NOISE * max(map(abs, series)), series))
    return len(series) - len(kept), FittedPiece(0.0, 1.0, kept)
