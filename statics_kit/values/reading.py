"""Turning what a user gives into a float, a quantity or a SymPy expression, without `eval`."""

from __future__ import annotations

import math
import re
import sys
import unicodedata
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, Literal, TypeAlias

from ..errors import InputError, checked
from .kinds import EXAMPLES, STRESS, Dimension, PhysicalQuantity
from .magnitudes import sign
from .types import Input, Result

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
    """Text pasted from anywhere, in plain characters."""
    # Unicode's own folding would run 10⁶ together as 106, and 1½ as 11/2.
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_LOWERED), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda m: " " + m[0], text).translate(_PLAIN)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).split())


def split_number(text: str) -> tuple[str, str]:
    """The unsigned numeral that starts normalised text, and what follows it."""
    match = re.match(_POWER, text) or _FRACTION.match(text) or _DECIMAL.match(text)
    if not match:
        raise InputError("it does not start with a number")
    return match[0], text[match.end() :].strip()


def read_numeral(numeral: str, *, comma_groups: bool) -> float:
    """The value of a numeral. `comma_groups` says that 1,200 can only mean twelve hundred."""
    if match := re.fullmatch(_POWER, numeral):
        return float(f"1e{match[1] or match[2]}")
    if match := _FRACTION.fullmatch(numeral):
        whole, above, below = (int(part or 0) for part in match.groups())
        if below == 0 or (whole and above >= below):
            raise InputError(f"{numeral} is not a proper fraction")
        return whole + above / below
    match = _DECIMAL.fullmatch(numeral)
    assert match
    digits, *powers = match.groups()
    return float(f"{_digits(digits, comma_groups)}e{next(filter(None, powers), 0)}")


def _digits(text: str, comma_groups: bool) -> str:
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
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, getattr(pint, "Quantity", ()))


def is_expression(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Expr)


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
    """Check one value. `where` names the part and field, for errors; no `kind` means any."""
    if type(value) in (int, float) and (1e-60 < value < LARGEST or (value == 0 and rule == "any")):
        return value + 0.0  # the usual case, of which a large truss has thousands
    if kind is not None and is_function(value):
        raise InputError(f"{where}: it cannot be a function. {MAY_VARY}")
    if not (isinstance(value, str) or is_quantity(value)):
        return _size(value, value, where, rule)
    from .registry import units

    size, unit = _measure(value, kind, where)
    size = _size(size, value, where, rule)
    return size if unit is None else units.Quantity(size, unit)


def is_function(value: object) -> bool:
    # Some releases of SymPy let a symbol be called.
    return callable(value) and not getattr(value, "is_Symbol", False)


def magnitude_in(value: Value, unit: Any, where: str) -> float:
    """A value's size in a given unit, or as a plain number if `unit` is None."""
    given = read(value, None if unit is None else _kind_of(unit), where)
    size = given.magnitude if is_quantity(given) else given
    if getattr(size, "free_symbols", None):
        raise InputError(f"{where}: {_quoted(value)} holds symbols, but a number is needed.")
    if not is_quantity(given):
        if unit is None or size == 0 or unit.dimensionless:
            return float(size)
        from .registry import label

        raise InputError(f"{where}: {_quoted(value)} needs a unit, such as {label(unit)}.")
    if given.dimensionless if unit is None else given.is_compatible_with(unit):
        return float(given.m_as("" if unit is None else unit))
    from .registry import label

    wanted = "a plain number" if unit is None else f"a value in {label(unit)} or the like"
    raise InputError(f"{where}: {_quoted(value)} has the wrong unit; {wanted} is needed.")


def _kind_of(unit: Any) -> PhysicalQuantity | None:
    from .registry import fits

    return next((kind for kind in (STRESS, *EXAMPLES) if fits(unit, kind.dimension)), None)


def _size(size: Any, typed: Value, where: str, rule: Rule) -> Any:
    direction: int | None
    if type(size) in (int, float) or not is_expression(size):
        if type(size) not in (int, float) and (
            isinstance(size, bool) or not isinstance(size, Real | Decimal)
        ):
            raise InputError(
                f"{where}: {_quoted(typed)} is not a value. Give text with a unit, a number, "
                "a quantity or a SymPy expression."
            )
        size = size if isinstance(size, int) else float(size)  # an int may be too large for one
        if not abs(size) <= LARGEST or 0 < abs(size) < 1 / LARGEST:
            raise InputError(f"{where}: {_quoted(typed)} is not a finite number of usable size.")
        size = float(size) + 0.0
        direction = (size > 0) - (size < 0)
    else:
        import sympy

        if size.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo, sympy.I) or size.is_Matrix:
            raise InputError(f"{where}: {_quoted(typed)} is not a finite, real value.")
        direction = None if rule == "any" else sign(size)
    if rule == "positive" and direction in (0, -1):
        raise InputError(f"{where}: {_quoted(typed)} must be greater than zero.")
    if rule == "not negative" and direction == -1:
        raise InputError(f"{where}: {_quoted(typed)} must not be negative.")
    return size


def _quoted(value: Value) -> str:
    huge = isinstance(value, int) and abs(value) > LARGEST
    text = "the number" if huge else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _measure(value: Value, kind: PhysicalQuantity | None, where: str) -> tuple[Any, Any]:
    from .registry import as_meant, dimension_of, factors, fits, units

    dimension = None if kind is None else kind.dimension
    if isinstance(value, str):
        try:
            if len(value) > LONGEST_TEXT:
                raise InputError(f"it is longer than {LONGEST_TEXT} characters")
            size, unit = _parse(value, dimension)
        except InputError as problem:
            stop = "?" if "Did you mean" in str(problem) else "."
            message = f"{where}: cannot read {_quoted(value)}: {problem}{stop}{_example(kind)}"
            raise InputError(message) from None
    else:
        size, unit = value.magnitude, as_meant(value.units)
        if not factors(unit):
            return size, None
    if unit is None or kind is None or fits(unit, kind.dimension):
        return size, unit
    # In 48*E*I/quantity("10 ft")**3, the symbols bring the rest of the unit. The model checks that.
    if _is_formula(size) and dimension_of(unit):
        return size, unit
    noun = EXAMPLES.get(kind, ("the right kind of value",))[0]
    if fits(unit * units.Unit("m/s^2"), kind.dimension):
        raise InputError(
            f"{where}: {_quoted(value)} is given as a mass, but {noun} is needed. "
            "Multiply by g = 9.81 m/s²: 500 kg weighs '4905 N', and a US ton '2000 lb'."
        )
    raise InputError(f"{where}: {_quoted(value)} is not {noun}.{_example(kind)}")


def _is_formula(size: Any) -> bool:
    """A lone symbol is not one: P*units.m is more likely a slip than a force."""
    return is_expression(size) and bool(size.free_symbols) and not size.is_Symbol


def _example(kind: PhysicalQuantity | None) -> str:
    return f" Write it like {EXAMPLES[kind][1]!r}." if kind in EXAMPLES else ""


@lru_cache(maxsize=4096)
def _parse(text: str, dimension: Dimension | None) -> tuple[float, Any]:
    from .registry import fits, is_us, readings, units

    text = normalise(text)
    direction = -1 if text.startswith("-") else 1
    numeral, rest = split_number(re.sub(r"^[-+] ?", "", text))
    if not rest:
        return direction * read_numeral(numeral, comma_groups=False), None
    if feet := re.fullmatch(r"(?i)(?:ft\.?|feet|foot|') ?-? ?(\d.*(?:in\.?|inch|inches|\"))", rest):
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
