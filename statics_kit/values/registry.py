"""Units: the registry, reading a typed unit, and choosing the results'. This loads Pint."""

from __future__ import annotations

import contextlib
import html
import re
from functools import cache, lru_cache
from numbers import Real
from typing import Any

import pint

from ..errors import InputError, suggest
from . import kinds
from .figures import figure, unit_label, with_unit
from .kinds import Dimension, PhysicalQuantity


class _AfterSymbols:
    __sympy__ = None  # or Pint passes the question to the magnitude, and SymPy drops the unit

    def _sympy_(self) -> Any:
        """Declining to become a SymPy object lets `P * units.kN` reach Pint."""
        from sympy import SympifyError

        raise SympifyError(self)


class Unit(_AfterSymbols, pint.UnitRegistry.Unit):
    """A Pint unit."""


class Quantity(_AfterSymbols, pint.UnitRegistry.Quantity):
    """A Pint quantity that prints as a textbook would. Its magnitude keeps every digit."""

    def _sympy_(self) -> Any:
        """A ratio such as x/L does become one, so that `sympy.sin` can take it."""
        ratio = self.to_root_units() if self.dimensionless else self
        if factors(ratio.units):
            return super()._sympy_()
        from sympy import S

        return S(ratio.magnitude)

    def _add_sub(self, other: Any, op: Any) -> Any:
        """A bare symbol is in metres or inches as its model decides, so a sum cannot guess."""
        try:
            return super()._add_sub(other, op)
        except pint.DimensionalityError:
            for formula, measured in ((other, self), (self, other)):
                size = getattr(formula, "magnitude", formula)
                if getattr(size, "free_symbols", None) and isinstance(measured, Quantity):
                    raise _unlike_terms(formula, measured) from None
            raise

    def __str__(self) -> str:
        size = self.magnitude
        if hasattr(size, "_sympy_"):  # a result, which would print with units of its own
            size = size._sympy_()
        number = figure(float(size)) if isinstance(size, Real) else str(size)
        return with_unit(f"({number})" if " " in number else number, label(self.units))

    __repr__ = __str__

    def __format__(self, spec: str) -> str:
        return str(super().__format__(spec)) if spec else str(self)

    def _repr_html_(self) -> str:
        return html.escape(str(self))

    def _repr_latex_(self) -> None:
        return None

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _unlike_terms(formula: Any, measured: Any) -> InputError:
    if isinstance(formula, Quantity):
        name, unit = min(map(str, formula.magnitude.free_symbols)), measured.units / formula.units
    else:
        name, unit = min(map(str, formula.free_symbols)), measured.units
    advice = "Give each symbol its unit once, where you make it, as in a = a * sk.quantity('1 m')"
    if getattr(formula, "magnitude", formula).as_coeff_Mul()[1].is_Symbol:
        advice = f"First write {name} = {name} * sk.quantity('1 {label(unit)}')"
    return InputError(
        f"{formula} and {measured} cannot be added or subtracted: in a sum, a symbol needs its "
        f"unit. {advice}, and use that throughout the model."
    )


class Registry(pint.UnitRegistry):
    """Pint's units, in which `lb` is a force.

    >>> (1500 * sk.units.lb).to("kN")
    6.672 kN
    """

    Quantity = Quantity
    Unit = Unit


units = Registry(on_redefinition="ignore")
units.formatter.default_format = "~P"
for _definition in (
    "@alias force_pound = lb",
    "@alias thou = mil = mils",
    "plf = force_pound / foot",
    "klf = kip / foot",
    "psf = force_pound / foot ** 2",
    "ksf = kip / foot ** 2",
):
    units.define(_definition)

_SYMBOLS = {"force_pound": "lb", "delta_degree_Celsius": "°C", "delta_degree_Fahrenheit": "°F"}
_SYMBOLS["thou"] = "mil"
_US = ("inch", "foot", "feet", "yard", "mile", "thou", "pound", "kip", "Fahrenheit", "Rankine")


@cache
def factors(unit: Any) -> tuple[tuple[str, float], ...]:
    """The named units in a unit, with their powers."""
    return tuple(pint.util.to_units_container(unit).items())


@cache
def label(unit: Any) -> str:
    ordered = sorted(
        factors(unit), key=lambda item: "[mass]" not in units.get_dimensionality(item[0])
    )
    return unit_label((_SYMBOLS.get(n) or units.get_symbol(n), power) for n, power in ordered)


@cache
def is_us(unit: Any) -> bool:
    return any(
        name in ("plf", "klf", "psf", "ksf") or any(word in name for word in _US)
        for name, _ in factors(unit)
    )


@cache
def base_unit(dimension: Dimension, us: bool = False) -> Any:
    """The consistent unit in which the kit calculates: N, m and °C, or lb, in and °F."""
    names = ("force_pound", "inch", "delta_degF") if us else ("newton", "meter", "delta_degC")
    unit = units.dimensionless
    for name, power in zip(names, dimension, strict=True):
        if power:
            unit *= units.Unit(name) ** power
    return unit


@cache
def fits(unit: Any, dimension: Dimension) -> bool:
    return bool(unit.dimensionality == base_unit(dimension).dimensionality)


@cache
def size_of(unit: Any, dimension: Dimension, us: bool) -> float:
    """How many base units make one `unit`."""
    return float(f"{units.Quantity(1.0, unit).m_as(base_unit(dimension, us)):.15g}")


@cache
def dimension_of(unit: Any) -> Dimension | None:
    """A unit's powers of force, length and temperature; None if it is not made of those."""
    powers = unit.dimensionality
    force, heat = int(powers["[mass]"]), int(powers["[temperature]"])
    dimension = force, int(powers["[length]"]) - force, heat
    return dimension if fits(unit, dimension) else None


_FORCES = {
    **{name.lower(): name for name in ("N", "kN", "MN", "GN", "daN", "kgf", "lbf", "kip")},
    **{"lb": "lbf", "lbs": "lbf", "pound": "lbf", "pounds": "lbf", "k": "kip", "kips": "kip"},
}
_LENGTHS = {name: name for name in ("mm", "cm", "m", "km", "ft")} | {"in": "inch"}
# Case is ignored: in a statics course kn is never a knot, nor mpa a millipascal.
_WORDS = {
    **_FORCES,
    **_LENGTHS,
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "psf", "ksf")},
    **{"msi": "Mpsi", "plf": "plf", "klf": "klf", "'": "ft", '"': "inch", "°": "degree"},
    **dict.fromkeys(("c", "°c", "degc", "celsius"), "delta_degC"),
    **dict.fromkeys(("f", "°f", "degf", "fahrenheit"), "delta_degF"),
    **dict.fromkeys(("mil", "mils", "thou", "thous"), "thou"),  # Pint's own mil is an angle
    "°k": "kelvin",
}
_FACTOR = re.compile(
    r"""(°?[^\W\d]+|[°'"])\.?(?: ?(?:\^|\*\*) ?\(?([-+]?\d)\)?|(\d)|(-\d))?(?!\d) ?[-*.]? ?"""
)
_AS_MEANT = {
    "degree_Celsius": "delta_degC",
    "degree_Fahrenheit": "delta_degF",
    "pound": "force_pound",
}


@lru_cache(maxsize=1024)
def readings(text: str) -> tuple[Any, ...]:
    """The units that normalised text may mean, likeliest first."""
    text = re.sub(r"(?i)(?:°|\bdeg(?:rees?)?\.?) ?(c|f|k)(?:elsius|ahrenheit)?\b", r"°\1", text)
    text = re.sub(r"(?i)\bsq(?:uare|\.)? ?([a-z]+)\.?", r"\1^2", text)
    text = re.sub(r"(?i)\bper\b", "/", text).replace("Δ°", "°")
    above, *below = (part.strip() for part in text.split("/"))
    terms = [] if below and above in ("", "1") else _terms(above)
    for part in below:
        bracketed = part.startswith("(") and part.endswith(")")
        under = _terms(part[1:-1].strip() if bracketed else part)
        if len(under) > 1 and not bracketed:
            raise InputError("put brackets round the units that follow the /")
        terms += [(word, -power) for word, power in under]
    likely = other = units.dimensionless
    for word, power in terms:
        meanings = _meanings(word, power)
        likely, other = likely * meanings[0], other * meanings[-1]
    return likely, other


def _terms(text: str) -> list[tuple[str, int]]:
    terms: list[tuple[str, int]] = []
    start = 0
    while start < len(text) or not terms:
        match = _FACTOR.match(text, start)
        if not match:
            raise InputError(f"{text!r} is not a unit" if text else "a unit is missing")
        terms.append((match[1], int(match[2] or match[3] or match[4] or 1)))
        start = match.end()
    return terms


def _meanings(word: str, power: int) -> list[Any]:
    lower = word.lower()
    if word == "mn":
        raise InputError("mn could be MN or mN; write the one you mean")
    exact = {"K": ["kelvin", "kip"], "mN": ["mN"], "nm": ["nm"]}.get(word, [])
    names = exact or ([_WORDS[lower]] if lower in _WORDS else [])
    found = [units.Unit(name) ** power for name in names]
    for force, name in _FORCES.items():  # a moment run together: kNm, kipft, ftlb
        for length in {lower.removeprefix(force), lower.removesuffix(force)} - {lower}:
            if length in _LENGTHS and lower not in _WORDS:
                found.append(units.Unit(name) * units.Unit(_LENGTHS[length]) ** power)
    if found:
        return found
    # Pint knows more units, but not all of them can take a prefix or a power.
    with contextlib.suppress(IndexError, pint.PintError):
        prefix, name, _ = units.parse_unit_name(word)[0]
        unit = as_meant(units.Unit(prefix + name))
        if (0 * unit).to_base_units().magnitude == 0:
            return [unit**power]
    near = suggest(word, sorted(set(_WORDS.values())))
    raise InputError(
        f"{word!r} is not a unit" + (f". {near[:-1]}" if near.startswith("Did") else "")
    )


@lru_cache(maxsize=1024)
def _rebuilt(named: tuple[tuple[str, float], ...]) -> Any:
    unit = units.dimensionless
    for name, power in named:
        unit *= units.Unit(_AS_MEANT.get(name, name)) ** power
    return unit


def as_meant(unit: Any) -> Any:
    """A unit of any registry in ours, with degrees as differences and pounds as forces."""
    ours = isinstance(unit, units.Unit)
    return _rebuilt(factors(unit) if ours else factors.__wrapped__(unit))


def is_common(word: str) -> bool:
    """Whether a word is a unit of statics, rather than any of the thousands that Pint knows."""
    moments = (force + length for force in _FORCES for length in _LENGTHS)
    return word.lower() in _WORDS or word == "rad" or word.lower() in moments


_ROLES = ("force", "modulus", "stress", "length", "movement", "area", "inertia", "temperature")
_USUAL_SI = dict(
    zip(_ROLES, ("kN", "GPa", "MPa", "m", "mm", "mm^2", "mm^4", "delta_degC"), strict=True)
)
_USUAL_US = dict(
    zip(_ROLES, ("lbf", "psi", "psi", "ft", "in", "in^2", "in^4", "delta_degF"), strict=True)
)


@lru_cache(maxsize=256)
def choose_units(
    written: tuple[tuple[tuple[PhysicalQuantity, Any], int], ...],
) -> tuple[bool, DisplayUnits]:
    """The system most values were written in, and a unit for each role: the user's first."""
    votes = [(is_us(u), n) for (kind, u), n in written if not kind.dimension[2]]
    us = sum(n if customary else -n for customary, n in votes) > 0
    shown: dict[str, Any] = {}
    names = ""
    for (kind, unit), _ in written:
        if is_us(unit) != us:
            continue
        names += str(factors(unit))
        if len(kind.powers) == 1 and kind.powers[0][1] == 1 and kind != kinds.DISPLACEMENT:
            shown.setdefault(kind.powers[0][0], unit)
    for (kind, unit), _ in written:  # kN/m says that forces are in kN
        if kind in (kinds.INTENSITY, kinds.MOMENT) and is_us(unit) == us:
            for name, _power in factors(unit):
                if fits(units.Unit(name), kinds.FORCE.dimension):
                    shown.setdefault("force", units.Unit(name))
    usual = dict(_USUAL_US if us else _USUAL_SI, angle="radian")
    if "'kip_per" in names or "klf" in names:
        usual["force"] = "kip"
    if "'kip_per" in names or ("kip" in names and "pound_force_per" not in names):
        usual["stress"] = "ksi"
    by_role = {role: shown.get(role) or units.Unit(name) for role, name in usual.items()}
    by_role["EA"] = shown.get("EA") or by_role["force"]
    by_role["EI"] = shown.get("EI") or by_role["force"] * by_role["length"] ** 2
    return us, DisplayUnits(by_role, us)


class DisplayUnits(dict[PhysicalQuantity, tuple[Any, str, float]]):
    """The unit, label and size of each kind, worked out when first asked for."""

    def __init__(self, by_role: dict[str, Any], us: bool) -> None:
        self._by_role, self._us = by_role, us

    def __missing__(self, kind: PhysicalQuantity) -> tuple[Any, str, float]:
        unit = units.dimensionless
        for role, power in kind.powers:
            unit *= self._by_role[role] ** power
        self[kind] = unit, label(unit), size_of(unit, kind.dimension, self._us)
        return self[kind]
