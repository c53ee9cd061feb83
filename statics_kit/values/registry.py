"""The Pint registry. Importing this module loads Pint, so plain numbers never do."""

from __future__ import annotations

import html
from functools import cache
from numbers import Real
from typing import Any

import pint

from ..errors import InputError
from .figures import figure, unit_label, with_unit
from .kinds import Dimension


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
