"""Parts that carry axial force: bars, rods and gaps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, NamedTuple

from ..errors import InputError, checked, listing
from ..values import kinds
from ..values.magnitudes import Magnitude, net, sign, total
from ..values.reading import Value, without_unit
from ..values.types import Input
from .along import UNIFORM, Along, along
from .given import Function
from .part import Part, check_choice, check_flag, check_name
from .sections import Section, section_magnitude
from .unit_system import UnitSystem

SENSES = {None: 0, "tension": 1, "compression": -1}


class Member(NamedTuple):
    """A bar, rod or gap in magnitudes. What was left out, or depends on that, is None."""

    name: str
    part: Any  # the Bar, Rod or Gap that it was described as
    length: Magnitude = None
    area: Magnitude = None
    E: Magnitude = None
    flexibility: Magnitude = None  # L/AE, or 1/k for a spring
    thermal: Magnitude = 0  # αΔT·L
    misfit: Magnitude = 0
    sense: int = 0  # 1 for tension only, -1 for compression only, otherwise 0
    allowable: Magnitude = None
    EA: Magnitude = None  # given whole, or the product of `E` and `area`
    assembled: Magnitude = None  # its force after assembly, if its misfit follows from that
    along: Along = UNIFORM  # where the area or EA varies, that field above is None
    load_elongation: Magnitude = 0  # from a load along it, with no force at its first end

    @property
    def initial_deformation(self) -> Magnitude:
        """How much longer than its place it is, with no force in it."""
        if not (self.thermal or self.load_elongation):
            return self.misfit
        return net([self.thermal or 0, self.misfit, self.load_elongation])

    @property
    def tapers(self) -> bool:
        """Whether its stiffness varies along it."""
        return self.EA is None and self.along.section is not None

    @property
    def is_pointed(self) -> bool:
        """Whether it ends in a free point. Only its own load and heat then stretch it."""
        return self.along.tip is not None

    @property
    def tip(self) -> str | None:
        """The name of that point."""
        return self.part.ends[self.along.tip != 0] if self.is_pointed else None

    @property
    def stretches(self) -> bool:
        """Whether it has an elongation that can be found."""
        return bool(self.flexibility) or (self.flexibility == 0 and self.is_pointed)

    @property
    def whole_load(self) -> Magnitude:
        """The sum of the load along it."""
        return self.along.load.total if self.along.load else 0

    @property
    def is_spring(self) -> bool:
        return getattr(self.part, "stiffness", None) is not None

    @property
    def missing(self) -> list[str]:
        """The fields that its stiffness needs and does not have."""
        if self.flexibility is not None:
            return []
        fields = ("length", "area", "E") if self.EA is None else ("length",)
        if self.along.area:
            fields = ("E",)
        return [field for field in fields if getattr(self, field) is None]


@dataclass(frozen=True)
class Elastic(Part):
    """The fields that bars and rods share."""

    name: str
    _: KW_ONLY
    length: Input | None = None
    area: Input | Section | Callable[[Value], Input | Section] | None = None
    E: Input | None = None
    EA: Input | Callable[[Value], Input] | None = None
    stiffness: Input | None = None
    misfit: Input | None = None
    pretension: Input | None = None
    heat: Input | Callable[[Value], Input] | None = None
    alpha: Input | None = None
    only: str | None = None
    allowable: Input | None = None

    FIELDS: ClassVar = {
        "length": (kinds.LENGTH, "positive"),
        "area": (kinds.AREA, "positive"),
        "E": (kinds.MODULUS, "positive"),
        "EA": (kinds.AXIAL_RIGIDITY, "positive"),
        "stiffness": (kinds.STIFFNESS, "positive"),
        "misfit": (kinds.DISPLACEMENT, "any"),
        "pretension": (kinds.FORCE, "any"),
        "heat": (kinds.TEMPERATURE, "any"),
        "alpha": (kinds.EXPANSION, "any"),
        "allowable": (kinds.STRESS, "positive"),
    }
    VARIES: ClassVar[tuple[str, ...]] = ("area", "EA", "heat")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.only is not None:
            check_choice(self.only, ("tension", "compression"), f"{self.title}, only")
        if self.EA is not None and self.E is not None:
            raise InputError(
                f"{self.title}, EA: it already includes E. Give EA, or else E and area."
            )
        if self.stiffness is not None:
            self._check_spring()
        if self.pretension is not None:
            self._check_pretension()
        if self.alpha is None and not _is_nothing(self.heat):
            raise InputError(
                f"{self.title}, alpha: heat needs an expansion coefficient, like '11.7e-6 /°C'."
            )

    def _check_spring(self) -> None:
        fields = ("length", "area", "E", "EA", "heat", "allowable", "load")
        extra = [field for field in fields if not _is_nothing(getattr(self, field, None))]
        if extra:
            raise InputError(
                f"{self.title}, stiffness: a spring takes no {listing(extra, 'or')}. Give "
                "stiffness alone, or else describe it as a bar."
            )

    def _check_pretension(self) -> None:
        where = f"{self.title}, pretension"
        if not _is_nothing(self.misfit):
            raise InputError(
                f"{where}: its force after assembly already settles its misfit. Give one of them."
            )
        if self.only and sign(without_unit(self.pretension)) == -SENSES[self.only]:
            raise InputError(
                f"{where}: it acts in {self.only} only, and a pretension is positive in tension."
            )

    def member(
        self,
        unit_system: UnitSystem,
        length: Magnitude = None,
        area: Magnitude = None,
        E: Magnitude = None,
        EA: Magnitude = None,
    ) -> Member:
        """Convert this part to magnitudes. The arguments stand in for fields that were left out."""
        magnitude = unit_system.magnitude
        length = length if self.length is None else magnitude(self.length, kinds.LENGTH)
        misfit, sense = magnitude(self.misfit, kinds.DISPLACEMENT) or 0, SENSES[self.only]
        if misfit != 0 and length is not None and sign(total([length, misfit])) in (0, -1):
            raise InputError(f"{self.title}, misfit: it cannot be too short by its whole length.")
        if self.stiffness is not None:
            flexibility = 1 / magnitude(self.stiffness, kinds.STIFFNESS)
            return Member(self.name, self, length, None, None, flexibility, 0, misfit, sense)
        varying = along(self, unit_system, length)
        if self.area is not None:
            area = None if varying.area else section_magnitude(self.area, kinds.AREA, unit_system)
        if self.EA is not None:
            E, EA = None, None if varying.EA else magnitude(self.EA, kinds.AXIAL_RIGIDITY)
        elif self.E is not None:
            E, EA = magnitude(self.E, kinds.MODULUS), None
        if E is not None and area is not None:
            EA = area * E
        flexibility = varying.flexibility(E) if EA is None else length and length / EA
        thermal = self._thermal(unit_system, length, varying)
        allowable = magnitude(self.allowable, kinds.STRESS)
        stretch = 0 if flexibility is None else varying.stretch(E, EA)
        member = Member(self.name, self, length, area, E, flexibility, thermal, misfit, sense)
        return member._replace(allowable=allowable, EA=EA, along=varying, load_elongation=stretch)

    def _thermal(self, unit_system: UnitSystem, length: Magnitude, varying: Along) -> Magnitude:
        """Return its free thermal elongation, or None if that needs a length that it lacks."""
        alpha = unit_system.magnitude(self.alpha, kinds.EXPANSION) or 0
        if varying.heat:
            return alpha * varying.heat.total
        strain = (unit_system.magnitude(self.heat, kinds.TEMPERATURE) or 0) * alpha
        if strain == 0:
            return 0
        return None if length is None else strain * length


def _is_nothing(value: Value) -> bool:
    return value is None or without_unit(value) == 0


def _read_ends(part: Bar | Gap) -> None:
    """Check that a part's ends are two different names, and store them as a tuple."""
    ends, where = part.ends, f"{part.title}, ends"
    if not isinstance(ends, (tuple, list, str)) or len(ends) != 2:
        raise InputError(f"{where}: give the names of two points, like ('A', 'B').")
    for end in ends:
        check_name(end, where)
    if ends[0] == ends[1]:
        raise InputError(f"{where}: both ends are {ends[0]!r}, so it has zero length.")
    part._store("ends", tuple(ends))


@checked
@dataclass(frozen=True)
class Bar(Elastic):
    """An axial member between two named points.

    Without `ends`, a name like "BC" gives them. In an `Axial`, any other name runs from A to B.

    `misfit` is how much too long (+) or short (−) it was made, `heat` its rise in temperature and
    `alpha` its expansion coefficient. `only` is "tension" or "compression"; `allowable` a stress.
    `EA` replaces `E`, and needs an `area` only for the stress. `stiffness` makes it a spring.
    `pretension` is its force after assembly, before loads, heat and any movement of the supports.

    >>> sk.Bar("core", ends=("A", "B"), length="2 m", area=sk.circle("40 mm"), E="75 GPa").E
    75 GPa
    >>> bars = [sk.Bar("AB", length="2 m", EA="4 MN"), sk.Bar("BC", stiffness="1 kN/mm")]
    >>> sk.Axial(bars, fixed=["A", "C"], loads={"B": "6 kN"}).solve().force
    {'AB': 4 kN, 'BC': −2 kN}
    >>> steel = {"area": "100 mm^2", "E": "200 GPa", "alpha": "12e-6 /°C"}
    >>> wire = sk.Bar("wire", pretension="5 kN", heat="-10 °C", **steel)
    >>> sk.Axial([wire], fixed=["A", "B"]).solve().force
    {'wire': 7.4 kN}

    In an `Axial`, `load` is a force per length along +x, such as its weight. That, `area`, `EA` and
    `heat` may each be a function of the distance from its first end.

    >>> cone = sk.Bar("AB", length=2, area=lambda x: sk.circle(4 - x), E=1, load=3)
    >>> sk.Axial([cone], fixed=["A"]).solve().force_at("AB", 0.5)
    4.5
    """

    ends: Sequence[str] = ()
    _: KW_ONLY
    load: Input | Callable[[Value], Input] | None = None

    FIELDS: ClassVar = {**Elastic.FIELDS, "load": (kinds.INTENSITY, "any")}
    VARIES: ClassVar = (*Elastic.VARIES, "load")

    @classmethod
    def joining(cls, name: str, first: str, second: str) -> Bar:
        """Make a bar with no data, from names already checked. A large truss has thousands."""
        bar = object.__new__(cls)  # its other fields keep their defaults, which are the class's
        bar._store("name", name)
        bar._store("ends", (first, second))
        return bar

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.load is not None and self.length is None:
            raise InputError(
                f"{self.title}, load: a load along a bar needs its length, and works only in an "
                "Axial. In a truss, put half of it on each joint."
            )
        if self.only and not _is_nothing(self.load):
            raise InputError(
                f"{self.title}, only: under a load along it, a part of it could let go. Leave "
                "only= out and check the sign of its force, or put a Gap at its end."
            )
        if self.ends != ():  # otherwise the structure finds them
            _read_ends(self)

    def function(self, field: str) -> Function | None:
        """Return a field's function of position. Under its own load, a bar may come to a point."""
        found = super().function(field)
        return found and found._replace(may_vanish=self.load is not None)


@checked
@dataclass(frozen=True)
class Rod(Elastic):
    """A vertical rod, wire or cable that holds a rigid bar or a beam, or a post beneath one.

    It takes the same fields as `Bar`. `anchored` is "above" or "below".

    >>> sk.Rod("post", at="1 m", length="240 mm", area="1200 mm^2", anchored="below").length
    240 mm
    """

    at: Input
    _: KW_ONLY
    anchored: str = "above"

    FIELDS: ClassVar = {"at": (kinds.LENGTH, "any"), **Elastic.FIELDS}
    REQUIRED: ClassVar = ("at",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice(self.anchored, ("above", "below"), f"{self.title}, anchored")


@checked
@dataclass(frozen=True)
class Gap(Part):
    """A clear space between two points of an `Axial`. Once closed, it is a rigid contact.

    `closed=True` says that it does close, for a problem in symbols that cannot decide that.

    >>> sk.Gap("clearance", ends=("B", "C"), width="0.5 mm").width
    0.5 mm
    """

    name: str
    ends: Sequence[str]
    width: Input
    _: KW_ONLY
    closed: bool = False

    FIELDS: ClassVar = {"width": (kinds.DISPLACEMENT, "not negative")}
    REQUIRED: ClassVar = ("width",)

    def __post_init__(self) -> None:
        super().__post_init__()
        _read_ends(self)
        check_flag(self.closed, f"{self.title}, closed")

    def member(self, unit_system: UnitSystem) -> Member:
        """Convert it to a rigid strut that was made too short by its width, and can only push."""
        width = unit_system.magnitude(self.width, kinds.DISPLACEMENT)
        return Member(self.name, self, flexibility=0, misfit=-width, sense=-1)
