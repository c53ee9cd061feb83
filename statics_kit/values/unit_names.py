"""Reading a typed unit. Pint sees only single, checked words, and does the algebra."""

from __future__ import annotations

import contextlib
import re
from functools import lru_cache
from typing import Any

import pint

from ..errors import InputError, suggest
from .registry import factors, units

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
