"""The registry of units, the reading of a typed unit, and the choice of the results' units.

This module loads Pint, so the rest of the kit imports it only once it has met a unit.
"""

from __future__ import annotations

import contextlib
import html
import itertools
import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from numbers import Real
from typing import TYPE_CHECKING

import pint

from ..errors import InputError, did_you_mean
from . import kinds
from .figures import figure, unit_label, with_unit
from .kinds import Dimension, PhysicalQuantity
from .types import DisplayUnit, Formula

if TYPE_CHECKING:
    from IPython.lib.pretty import RepresentationPrinter

    from .reading import Value


class _AfterSymbols:
    """Lets a unit or a quantity follow a SymPy symbol in a product, as in `P * units.kN`."""

    __sympy__ = None  # or Pint passes the question to the magnitude, and SymPy drops the unit

    def _sympy_(self) -> Formula:
        """Decline to become a SymPy object, so that SymPy leaves the product to Pint."""
        from sympy import SympifyError

        raise SympifyError(self)


class Unit(_AfterSymbols, pint.UnitRegistry.Unit):
    """A Pint unit."""


def _explaining_symbols(operator: Callable[..., Quantity]) -> Callable[..., Quantity]:
    """Wrap Pint's + or − so that it explains why a bare symbol cannot be added to a quantity.

    Only the finished model says whether the symbol is in metres or inches, so a sum cannot guess.
    """

    def operate(quantity: Quantity, other: Value) -> Quantity:
        try:
            return operator(quantity, other)
        except pint.DimensionalityError:
            for term, measured in ((other, quantity), (quantity, other)):
                size = getattr(term, "magnitude", term)
                if getattr(size, "free_symbols", None) and isinstance(measured, Quantity):
                    raise _unlike_terms(term, size, measured) from None
            raise

    return operate


def _unlike_terms(term: Value, formula: Formula, measured: Quantity) -> InputError:
    """Refuse to add a term in symbols, whose magnitude is `formula`, to a quantity unlike it."""
    name = min(map(str, formula.free_symbols))
    unit = measured.units / term.units if isinstance(term, Quantity) else measured.units
    advice = "Give each symbol its unit once, where you make it, as in a = a * sk.quantity('1 m')"
    if formula.as_coeff_Mul()[1].is_Symbol:
        advice = f"First write {name} = {name} * sk.quantity('1 {label(unit)}')"
    return InputError(
        f"{term} and {measured} cannot be added or subtracted: in a sum, a symbol needs its "
        f"unit. {advice}, and use that throughout the model."
    )


class Quantity(_AfterSymbols, pint.UnitRegistry.Quantity):
    """A Pint quantity that prints as a textbook would. Its magnitude keeps every digit."""

    def _sympy_(self) -> Formula:
        """Let a ratio such as x/L become a SymPy object, so that `sympy.sin` can take it."""
        ratio = self.to_root_units() if self.dimensionless else self
        if factors(ratio.units):
            return super()._sympy_()
        from sympy import S

        return S(ratio.magnitude)

    __add__ = __radd__ = _explaining_symbols(pint.UnitRegistry.Quantity.__add__)
    __iadd__ = _explaining_symbols(pint.UnitRegistry.Quantity.__iadd__)
    __sub__ = _explaining_symbols(pint.UnitRegistry.Quantity.__sub__)
    __rsub__ = _explaining_symbols(pint.UnitRegistry.Quantity.__rsub__)
    __isub__ = _explaining_symbols(pint.UnitRegistry.Quantity.__isub__)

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

    def _repr_pretty_(self, printer: RepresentationPrinter, cycle: bool) -> None:
        printer.text(str(self))


class Registry(pint.UnitRegistry):
    """Pint's units, in which `lb` is a force.

    >>> (1500 * sk.units.lb).to("kN")
    6.672 kN
    """

    Quantity = Quantity
    Unit = Unit


units = Registry(on_redefinition="ignore")
units.formatter.default_format = "~P"
units.define("@alias force_pound = lb")
units.define("@alias thou = mil = mils")
units.define("plf = force_pound / foot")
units.define("klf = kip / foot")
units.define("psf = force_pound / foot ** 2")
units.define("ksf = kip / foot ** 2")

_SYMBOLS = {"force_pound": "lb", "delta_degree_Celsius": "°C", "delta_degree_Fahrenheit": "°F"}
_SYMBOLS["thou"] = "mil"
_US = re.compile("inch|foot|feet|yard|mile|thou|pound|kip|Fahrenheit|Rankine|^[pk][ls]f$")


@cache
def factors(unit: Unit) -> tuple[tuple[str, float], ...]:
    """Return the names of the units within a unit, each with its power."""
    return tuple(pint.util.to_units_container(unit).items())


@cache
def label(unit: Unit) -> str:
    """Write a unit as a textbook does, with the force first: kN·m."""
    named = sorted(factors(unit), key=lambda f: "[mass]" not in units.get_dimensionality(f[0]))
    return unit_label((_SYMBOLS.get(n) or units.get_symbol(n), power) for n, power in named)


@cache
def is_computed(unit: Unit) -> bool:
    """Say whether a unit is a modulus times others, as 3EI/L³ leaves it: GPa·mm⁴/m³."""
    names = [name for name, _ in factors(unit)]
    has_modulus = any(fits(units.Unit(name), kinds.MODULUS.dimension) for name in names)
    return has_modulus and len(names) > 1


@cache
def is_us(unit: Unit) -> bool:
    """Say whether any part of a unit is US customary."""
    return any(_US.search(name) for name, _ in factors(unit))


def _product(powers: Iterable[tuple[str, float]]) -> Unit:
    """Multiply some named units together, each to its power."""
    unit = units.dimensionless
    for name, power in powers:
        if power:
            unit *= units.Unit(name) ** power
    return unit


@cache
def base_unit(dimension: Dimension, us: bool = False) -> Unit:
    """Return the consistent unit in which the kit calculates: N, m and °C, or lb, in and °F."""
    names = ("force_pound", "inch", "delta_degF") if us else ("newton", "meter", "delta_degC")
    return _product(zip(names, dimension, strict=True))


@cache
def fits(unit: Unit, dimension: Dimension) -> bool:
    """Say whether a unit can measure a value of some dimension."""
    return bool(unit.dimensionality == base_unit(dimension).dimensionality)


@cache
def size_of(unit: Unit, dimension: Dimension, us: bool) -> float:
    """Return how many base units make one `unit`."""
    return float(f"{units.Quantity(1.0, unit).m_as(base_unit(dimension, us)):.15g}")


@cache
def dimension_of(unit: Unit) -> Dimension | None:
    """Return a unit's powers of force, length and temperature, or None if it needs others."""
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
_AS_MEANT = {"degree_Celsius": "delta_degC", "degree_Fahrenheit": "delta_degF", "pound": "lbf"}


@lru_cache(maxsize=1024)
def readings(text: str) -> tuple[Unit, ...]:
    """Return the likeliest unit that some normalised text means, and then the least likely."""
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
    """Split a product of units into its words, each with its power."""
    terms: list[tuple[str, int]] = []
    start = 0
    while start < len(text) or not terms:
        match = _FACTOR.match(text, start)
        if not match:
            raise InputError(f"{text!r} is not a unit" if text else "a unit is missing")
        terms.append((match[1], int(match[2] or match[3] or match[4] or 1)))
        start = match.end()
    return terms


def _meanings(word: str, power: int) -> list[Unit]:
    """Return the units that one word to a power may mean, likeliest first."""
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
        if units.Quantity(0, unit).to_base_units().magnitude == 0:
            return [unit**power]
    advice = did_you_mean(word, sorted(set(_WORDS.values())))
    raise InputError(f"{word!r} is not a unit", advice=advice)


@lru_cache(maxsize=1024)
def _rebuilt(named: tuple[tuple[str, float], ...]) -> Unit:
    return _product((_AS_MEANT.get(name, name), power) for name, power in named)


def as_meant(unit: Unit) -> Unit:
    """Convert a unit of any registry to ours, with degrees as differences and pounds as forces."""
    ours = isinstance(unit, units.Unit)
    return _rebuilt(factors(unit) if ours else factors.__wrapped__(unit))


def is_common(word: str) -> bool:
    """Say whether a word is a unit of statics, rather than any of the thousands that Pint knows."""
    moments = map("".join, itertools.product(_FORCES, _LENGTHS))
    return word.lower() in _WORDS or word == "rad" or word.lower() in moments


_ROLES = ("force", "modulus", "stress", "length", "movement", "area", "inertia", "temperature")
_USUAL_SI = ("kN", "GPa", "MPa", "m", "mm", "mm^2", "mm^4", "delta_degC")
_USUAL_US = ("lbf", "psi", "psi", "ft", "in", "in^2", "in^4", "delta_degF")

Usage = tuple[PhysicalQuantity, Unit]  # a kind of value, and a unit that one was written in


@lru_cache(maxsize=256)
def choose_units(counts: tuple[tuple[Usage, int], ...]) -> DisplayUnits:
    """Choose the units of the results, from how often each unit was written in the model.

    The system is the one that most values are in. Each role takes the first unit that the user
    wrote for it, or else the usual one.
    """
    votes = [n if is_us(unit) else -n for (kind, unit), n in counts if not kind.dimension[2]]
    us = sum(votes) > 0
    written = [(kind, unit) for (kind, unit), _ in counts if is_us(unit) == us]
    chosen: dict[str, Unit] = {}
    names = []
    for kind, unit in written:
        names += [name for name, _ in factors(unit)]
        is_one_role = len(kind.powers) == 1 and kind.powers[0][1] == 1
        if is_one_role and kind != kinds.DISPLACEMENT:
            chosen.setdefault(kind.powers[0][0], unit)
    for kind, unit in written:
        if kind in (kinds.INTENSITY, kinds.MOMENT):  # kN/m says that forces are in kN
            for name, _ in factors(unit):
                if fits(units.Unit(name), kinds.FORCE.dimension):
                    chosen.setdefault("force", units.Unit(name))
    usual = dict(zip(_ROLES, _USUAL_US if us else _USUAL_SI, strict=True), angle="radian")
    has_ksi = "kip_per_square_inch" in names
    has_psi = any("pound_force_per" in name for name in names)
    if has_ksi or "klf" in names:
        usual["force"] = "kip"
    if has_ksi or (any("kip" in name for name in names) and not has_psi):
        usual["stress"] = "ksi"
    by_role = {role: units.Unit(name) for role, name in usual.items()} | chosen
    by_role.setdefault("EA", by_role["force"])
    by_role.setdefault("EI", by_role["force"] * by_role["length"] ** 2)
    return DisplayUnits(by_role, us)


class DisplayUnits(dict[PhysicalQuantity, DisplayUnit]):
    """The unit of each kind of result, its label, and its size in base units.

    Each entry is worked out when it is first asked for.
    """

    def __init__(self, by_role: dict[str, Unit], us: bool) -> None:
        self.by_role, self.us = by_role, us

    def __missing__(self, kind: PhysicalQuantity) -> DisplayUnit:
        unit = units.dimensionless
        for role, power in kind.powers:
            unit *= self.by_role[role] ** power
        self[kind] = unit, label(unit), size_of(unit, kind.dimension, self.us)
        return self[kind]
