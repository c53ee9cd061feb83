"""Turning what a user gives into a float, a quantity or a SymPy expression, without `eval`."""

from __future__ import annotations

import math
import re
import sys
import unicodedata
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ..errors import InputError, checked
from .kinds import EXAMPLES, STRESS, Dimension, PhysicalQuantity
from .magnitudes import Magnitude, sign
from .types import Input, Result

if TYPE_CHECKING:
    from .registry import Unit

_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("″”", '"')
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)
_FRACTION = re.compile(r"(?:(\d+)(?: | ?- ?))?(\d+) ?/ ?(\d+)(?![\d.,])")
_POWER = r"10 ?(?:\^|\*\*) ?(?:\(([-+]?\d+)\)|([-+]?\d+))"
_DECIMAL = re.compile(
    r"(\d{1,3}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)"
    rf"(?:[eE]([-+]?\d+)| ?[xX*] ?{_POWER}| ?[xX*]? ?\({_POWER}\))?"
)


def normalise(text: str) -> str:
    """Rewrite text pasted from anywhere in plain characters."""
    # Unicode's own folding would run 10⁶ together as 106, and 1½ as 11/2.
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_LOWERED), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda m: " " + m[0], text).translate(_PLAIN)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).split())


def read_numeral(numeral: str, *, comma_groups: bool) -> float:
    """Return an unsigned numeral's value. `comma_groups` says that 1,200 can only mean 1200."""
    power, fraction = re.fullmatch(_POWER, numeral), _FRACTION.fullmatch(numeral)
    if power:
        return float(f"1e{power[1] or power[2]}")
    if fraction:
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if below == 0 or (whole and above >= below):
            raise InputError(f"{numeral} is not a proper fraction")
        return whole + above / below
    match = _DECIMAL.fullmatch(numeral)
    assert match
    digits, *powers = match.groups()
    return float(f"{_digits(digits, comma_groups)}e{next(filter(None, powers), 0)}")


def _digits(text: str, comma_groups: bool) -> str:
    """Rewrite digits that may hold spaces, commas and points in the way that `float` reads."""
    if " " in text:
        return text.replace(" ", "").replace(",", ".")
    if re.fullmatch(r"\d*\.?\d*", text):
        return text
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) and not comma_groups:
        thousands, decimal = text.replace(",", ""), text.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f"{text} could mean {thousands} or {decimal}; write the one you mean")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        return text.replace(",", "")
    if re.fullmatch(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+(,\d+)?", text):
        return text.replace(".", "").replace(",", ".")
    raise InputError(f"the points and commas in {text} do not make a number")


# Inside the kit, code tells text, numbers, quantities and expressions apart as it runs, without
# importing Pint or SymPy. Public signatures use `Input` and `Result` instead.
Value: TypeAlias = Any
Rule: TypeAlias = Literal["any", "positive", "not negative"]

LONGEST_TEXT = 80
LARGEST = 1e60  # products of a few values must stay within floating point
MAY_VARY = (
    "A function of position can be given for a Bar's or Rod's area, EA or heat, a Bar's load, a "
    "Beam's or Segment's I or EI, a DistributedLoad's q and a TemperatureGradient's difference."
)


def is_quantity(value: object) -> bool:
    """Say whether a value is a Pint quantity, without loading Pint."""
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, getattr(pint, "Quantity", ()))


def is_expression(value: object) -> bool:
    """Say whether a value is a SymPy expression, without loading SymPy."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Expr)


def without_unit(value: Value) -> Magnitude:
    """Return a quantity's number or formula. Any other value is unchanged."""
    return value.magnitude if is_quantity(value) else value


@checked
def quantity(text: Input) -> Result:
    """Read a value as people type it, and return a Pint quantity.

    >>> sk.quantity("3 ft 6 in"), sk.quantity("1,2 m"), sk.quantity("12 kNm")
    (42 in, 1.2 m, 12 kN·m)
    """
    from .registry import units

    value = read(text, None, "quantity")
    return value if is_quantity(value) else units.Quantity(value)


def read(value: Value, kind: PhysicalQuantity | None, where: str, rule: Rule = "any") -> Value:
    """Check what a user gave, and return it as a float, a quantity or a SymPy expression.

    Its unit must suit `kind`, unless that is None. `where` names the part and field in any error.
    """
    if type(value) in (int, float) and (1e-60 < value < LARGEST or (value == 0 and rule == "any")):
        return value + 0.0  # the usual case, of which a large truss has thousands
    if kind is not None and is_function(value):
        raise InputError(f"it cannot be a function. {MAY_VARY}", where=where)
    if not (isinstance(value, str) or is_quantity(value)):
        return _checked(value, value, where, rule)
    from .registry import units

    size, unit = _measure(value, kind, where)
    size = _checked(size, value, where, rule)
    return size if unit is None else units.Quantity(size, unit)


def is_function(value: object) -> bool:
    # Some releases of SymPy let a symbol be called.
    return callable(value) and not getattr(value, "is_Symbol", False)


def magnitude_in(value: Value, unit: Unit | None, where: str) -> float:
    """Read a value, and return its size in a given unit, or as a plain number if that is None."""
    kind, wanted = None, ""
    if unit is not None:
        from .registry import fits, label

        kind = next((kind for kind in (STRESS, *EXAMPLES) if fits(unit, kind.dimension)), None)
        wanted = label(unit)
    given = read(value, kind, where)
    size = without_unit(given)
    if getattr(size, "free_symbols", None):
        raise InputError(f"{_quoted(value)} holds symbols, but a number is needed.", where=where)
    if not is_quantity(given):
        if unit is None or size == 0 or unit.dimensionless:
            return float(size)
        raise InputError(f"{_quoted(value)} needs a unit, such as {wanted}.", where=where)
    if given.dimensionless if unit is None else given.is_compatible_with(unit):
        return float(given.m_as("" if unit is None else unit))
    wanted = "a plain number" if unit is None else f"a value in {wanted} or the like"
    raise InputError(f"{_quoted(value)} has the wrong unit; {wanted} is needed.", where=where)


def _checked(size: Value, typed: Value, where: str, rule: Rule) -> Magnitude:
    """Return a size as a float or a formula, if it is real, finite and keeps to the rule.

    `typed` is the whole value, which a message quotes.
    """
    if is_expression(size):
        import sympy

        if size.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo, sympy.I) or size.is_Matrix:
            raise InputError(f"{_quoted(typed)} is not a finite, real value.", where=where)
    elif isinstance(size, bool) or not isinstance(size, (float, int, Real, Decimal)):
        raise InputError(
            f"{_quoted(typed)} is not a value. Give text with a unit, a number, "
            "a quantity or a SymPy expression.",
            where=where,
        )
    else:
        size = size if isinstance(size, int) else float(size)  # an int may be too large for one
        if not abs(size) <= LARGEST or 0 < abs(size) < 1 / LARGEST:
            raise InputError(
                f"{_quoted(typed)} is not a finite number of usable size.", where=where
            )
        size += 0.0  # never an int, or -0
    if rule == "positive" and sign(size) in (0, -1):
        raise InputError(f"{_quoted(typed)} must be greater than zero.", where=where)
    if rule == "not negative" and sign(size) == -1:
        raise InputError(f"{_quoted(typed)} must not be negative.", where=where)
    return size


def _quoted(value: Value) -> str:
    """Quote a value for a message, cut short if it is long."""
    huge = isinstance(value, int) and abs(value) > LARGEST
    text = "the number" if huge else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _measure(value: Value, kind: PhysicalQuantity | None, where: str) -> tuple[Value, Unit | None]:
    """Split some text or a quantity into its size and its unit, which must suit the kind."""
    from .registry import as_meant, dimension_of, factors, fits, units

    size: Magnitude
    if isinstance(value, str):
        try:
            size, unit = _parse(value, None if kind is None else kind.dimension)
        except InputError as error:
            why = f"{error.reason}. {error.advice}".rstrip() + _example(kind)
            raise InputError(f"cannot read {_quoted(value)}: {why}", where=where) from None
    else:
        size, unit = value.magnitude, as_meant(value.units)
        if not factors(unit):
            return size, None
    if unit is None or kind is None or fits(unit, kind.dimension):
        return size, unit
    # In 48*E*I/quantity("10 ft")**3, the symbols bring the rest of the unit. The model checks that.
    # But a lone symbol, as in P*units.m, is more likely a slip.
    if is_expression(size) and size.free_symbols and not size.is_Symbol and dimension_of(unit):
        return size, unit
    noun = EXAMPLES.get(kind, ("the right kind of value",))[0]
    if fits(unit * units.Unit("m/s^2"), kind.dimension):
        raise InputError(
            f"{_quoted(value)} is given as a mass, but {noun} is needed. "
            "Multiply by g = 9.81 m/s²: 500 kg weighs '4905 N', and a US ton '2000 lb'.",
            where=where,
        )
    raise InputError(f"{_quoted(value)} is not {noun}.{_example(kind)}", where=where)


def _example(kind: PhysicalQuantity | None) -> str:
    return f" Write it like {EXAMPLES[kind][1]!r}." if kind in EXAMPLES else ""


@lru_cache(maxsize=4096)
def _parse(text: str, dimension: Dimension | None) -> tuple[float, Unit | None]:
    """Read text as a number and a unit. `dimension` chooses between the meanings of a unit."""
    from .registry import fits, is_us, readings, units

    if len(text) > LONGEST_TEXT:
        raise InputError(f"it is longer than {LONGEST_TEXT} characters")
    text = normalise(text)
    direction = -1 if text.startswith("-") else 1
    text = re.sub(r"^[-+] ?", "", text)
    match = re.match(_POWER, text) or _FRACTION.match(text) or _DECIMAL.match(text)
    if not match:
        raise InputError("it does not start with a number")
    numeral, rest = match[0], text[match.end() :].strip()
    if not rest:
        return direction * read_numeral(numeral, comma_groups=False), None
    feet = re.fullmatch(r"(?i)(?:ft\.?|feet|foot|') ?-? ?(\d.*(?:in\.?|inch|inches|\"))", rest)
    if feet:
        inches, unit = _parse(feet[1], None)
        if unit != units.inch:
            raise InputError("feet must be followed by inches")
        return direction * (12 * read_numeral(numeral, comma_groups=True) + inches), unit
    options = readings(rest.removeprefix("*").strip())
    unit = next((u for u in options if dimension and fits(u, dimension)), options[0])
    size = read_numeral(numeral, comma_groups=is_us(unit))
    if size == 0 and re.match(r"[0.,]*[1-9]", numeral):
        size = math.nan  # too small for a float; never pass it off as zero
    return direction * size, unit
