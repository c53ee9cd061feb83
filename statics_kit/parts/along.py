"""What varies along one bar, from its first end: its section, its heat, or its load."""

from __future__ import annotations

from dataclasses import replace
from itertools import dropwhile
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError
from ..maths.fitting import FittedPiece, substituted
from ..maths.polynomials import Polynomial, value
from ..values.kinds import FLEXIBILITY, FORCE, INTENSITY, LENGTH, RATIO, STRESS, PhysicalQuantity
from ..values.magnitudes import Magnitude, factored, is_symbolic
from .profiles import Profile, profile
from .unit_system import UnitSystem

if TYPE_CHECKING:
    from .members import Elastic

NOISE = 1e-8  # of a polynomial's greatest coefficient, below which another counts as zero


class Along(NamedTuple):
    """The profiles of a bar. Each is None unless it is a function, or else a uniform `load`."""

    area: Profile | None = None
    EA: Profile | None = None
    heat: Profile | None = None
    load: Profile | None = None

    @property
    def section(self) -> Profile | None:
        """The profile that makes its stiffness vary, if there is one."""
        return self.EA or self.area

    @property
    def tip(self) -> Magnitude:
        """The position where the bar comes to a point, as a cone does; None if it does not."""
        return self.section.tip if self.section else None

    def over(self, section: Profile, kind: PhysicalQuantity) -> Profile:
        """Return the force in a pointed bar divided by `section`, which is its area or its EA.

        Nothing acts at the tip, so the force is just the load between there and the cut.
        """
        if not self.load:
            return section.derived(lambda x: 0 * x, kind)
        load_before = self.load.integral
        first_force = 0 if self.tip == 0 else self.load.total
        force = load_before.derived(lambda x: first_force - load_before(x), FORCE)
        return _quotient(force, section, kind)

    def strain(self, E: Magnitude) -> Profile:
        """Return the strain that a pointed bar's load gives it."""
        assert self.section
        if self.EA:
            return self.over(self.EA, RATIO)
        stress = self.over(self.section, STRESS)
        return stress.derived(lambda x: stress(x) / E, RATIO)

    def rigidity(self, x: Magnitude, E: Magnitude, EA: Magnitude) -> Magnitude:
        """Return EA at x, from the profiles and from whichever of two constants the bar has."""
        if self.EA:
            return self.EA(x)
        return E * self.area(x) if EA is None and self.area else EA

    def flexibility(self, E: Magnitude) -> Magnitude:
        """Return ∫dx/EA for a section that varies, or None if it does not or E is missing."""
        if not self.section or not (self.EA or E):
            return None
        if self.tip is not None:
            return 0  # no force can pass through its point, so only its load can stretch it
        per_length = FLEXIBILITY / LENGTH
        return self.section.derived(lambda x: 1 / self.rigidity(x, E, None), per_length).total

    def stretch(self, E: Magnitude, EA: Magnitude) -> Magnitude:
        """Return the elongation that the load gives if the first end carries no force."""
        if not self.load:
            return 0
        if self.tip is not None:
            return self.strain(E).total
        load_before = self.load.integral
        return -load_before.derived(lambda x: load_before(x) / self.rigidity(x, E, EA), RATIO).total


UNIFORM = Along()


def along(part: Elastic, unit_system: UnitSystem, length: Magnitude) -> Along:
    """Return the profiles of a bar or a rod, whose `length` is given as a magnitude."""
    profiles = {}
    for field in part.VARIES:
        function = part.function(field)
        if function:
            # In a truss the length comes from the joints.
            given = unit_system.result(length, LENGTH) if part.length is None else part.length
            profiles[field] = profile(function, unit_system, given, 0 * length, length)
    if "load" not in profiles:
        load = unit_system.magnitude(getattr(part, "load", None), INTENSITY)
        if load:
            where, start = f"{part.title}, load", 0 * length
            profiles["load"] = Profile(lambda x: load, INTENSITY, unit_system, start, length, where)
    if "area" in profiles and profiles["area"].tip is not None and part.EA is not None:
        raise InputError(f"{part.title}, EA: beside an area that comes to a point, give E instead.")
    return Along(**profiles) if profiles else UNIFORM


def _quotient(force: Profile, section: Profile, kind: PhysicalQuantity) -> Profile:
    """Divide a force by a section, both of which vanish at the tip of the bar.

    Near the tip that would be 0/0, so the powers of the distance that they share are cancelled.
    """
    unit_system = section.unit_system
    tip, side = unit_system.approx(section.tip), 0 if section.tip == 0 else -1
    pieces = force.fit.pieces[side], section.fit.pieces[side]
    reach = min(piece.end - piece.start for piece in pieces)
    (m, above), (n, below) = (_from_tip(piece, tip, reach) for piece in pieces)
    if m < n and any(above):
        raise InputError(
            f"{section.where}: it comes to a point faster than its load does, so the stress there "
            "would be infinite. For its own weight, the load is the unit weight times the area."
        )

    def ratio(x: Magnitude) -> Magnitude:
        if unit_system.is_symbolic or (not is_symbolic(x) and abs(x - tip) > reach):
            return factored(force(x) / section(x))
        t = (x - tip) / reach
        return t ** max(m - n, 0) * value(above, t) / value(below, t)

    joints = () if unit_system.is_symbolic else [*force.fit.joints, *section.fit.joints]
    return replace(section, function=ratio, kind=kind, joints=joints)


def _from_tip(piece: FittedPiece, tip: float, reach: float) -> tuple[int, Polynomial]:
    """Write a piece as tⁿ times a polynomial in t = (x − tip)/reach. Return both n and that."""
    in_t = substituted(piece.coefficients, tip - piece.start, reach)
    kept = list(dropwhile(lambda c: abs(c) <= NOISE * max(map(abs, in_t)), in_t))
    return len(in_t) - len(kept), kept
