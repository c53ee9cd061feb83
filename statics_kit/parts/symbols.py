"""What a model's symbols stand for: how large each is, of what kind, and whether it is constant.

Every symbol is solved as a constant. `area=A - x` means just that, but `heat=T*x/L` does not, and
would get an answer to another question. What is evident is refused, and what is doubtful is said.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ..errors import InputError, listing
from ..values import kinds
from ..values.kinds import EXAMPLES, RATIO, PhysicalQuantity
from ..values.magnitudes import Magnitude
from ..values.reading import MAY_VARY, is_quantity
from ..values.sampling import Sample, typical_angles
from ..values.types import Formula
from .given import Given, kind_of_unit

Kinds = dict[Formula, PhysicalQuantity]  # what each symbol stands for

# Sizes to draw symbols at: in a model without units, and in N and m.
_TYPICAL = {
    kinds.DISPLACEMENT: (0.05, 1e-3),
    kinds.EXPANSION: (0.05, 1e-5),
    kinds.ANGLE: (0.02, 1e-3),
    kinds.TEMPERATURE: (1.0, 30.0),
    kinds.MODULUS: (1.0, 1e11),
    kinds.STRESS: (1.0, 1e8),
    kinds.AREA: (1.0, 1e-3),
    kinds.INERTIA: (1.0, 1e-4),
    kinds.STIFFNESS: (10.0, 1e7),
    kinds.AXIAL_RIGIDITY: (1.0, 1e8),
    kinds.BENDING_RIGIDITY: (1.0, 1e7),
    **dict.fromkeys((kinds.FORCE, kinds.MOMENT, kinds.INTENSITY), (1.0, 1e4)),
}


def typical_sizes(formulas: Sequence[Given], span: Magnitude, has_units: bool) -> Sample:
    """Return a likely size for each symbol, from the kind of value in which it first appears."""
    typical: Sample = {}
    for given in formulas:
        size = _TYPICAL.get(given.kind, (1.0, 1.0))[has_units]
        if given.kind == kinds.LENGTH and span.is_number:
            size = float(span)
        for symbol in sorted(given.size.free_symbols, key=str):
            typical.setdefault(symbol, size)
    for name, count in Counter(symbol.name for symbol in typical).items():
        if count > 1:
            raise InputError(
                f"Two different SymPy symbols are both called {name!r}, such as one made with "
                "positive=True and one without. Make the symbol once, and use that throughout."
            )
    return typical | typical_angles(given.size for given in formulas)


def kinds_of_symbols(formulas: Sequence[Given]) -> Kinds | None:
    """Work out what each symbol stands for, or return None if that is unclear.

    With E=E and a load q*L at L, E is a modulus and q an intensity. Symbols that stand beside only
    part of a unit must make up the rest of it, and are refused if they plainly do not.
    """
    import sympy

    found: Kinds = {}
    terms = []  # each with the kind that its symbols make, and any source with part of a unit
    for given in formulas:
        for function in given.size.atoms(sympy.Function):
            found |= dict.fromkeys(function.free_symbols, RATIO)
        kind = kinds.DISPLACEMENT if given.across else given.kind  # a diameter is in mm too
        partial = is_quantity(given.value) and kind_of_unit(given) != given.kind
        if partial:
            kind = given.kind / kind_of_unit(given)
        elif is_quantity(given.value) or kind == kinds.ANGLE:  # in P*units.kN, P is only a number
            kind = RATIO
        for term in sympy.Add.make_args(sympy.expand(given.size)):
            if term.free_symbols or partial:
                terms.append((term, kind, given if partial else None))
    is_clear = True
    while terms:
        # Take the term with the fewest symbols still unknown; of those, one with no part of a unit.
        easiest = min(terms, key=lambda t: (len(t[0].free_symbols - found.keys()), bool(t[2])))
        terms.remove(easiest)
        term, kind, doubted = easiest
        new = term.free_symbols - found.keys()
        powers = term.as_powers_dict()
        for base, power in powers.items():
            if base in found and power.is_Integer:
                kind /= found[base] ** int(power)
        if not new and any(kind.dimension):
            is_plain = all(b in found and n.is_Integer for b, n in powers.items() if b.free_symbols)
            if doubted and is_clear and is_plain:
                raise InputError(
                    f"{doubted.where}: with its symbols as the rest of the model uses them, "
                    f"{doubted.value} is not {EXAMPLES[doubted.kind][0]}."
                )
            is_clear = False
        for symbol in new:
            if kind != RATIO and (len(new) > 1 or powers[symbol] not in (1, -1)):
                return None
            found[symbol] = kind ** int(powers[symbol])
    return found if is_clear else None


_MAY_START_AT_ZERO = (kinds.TEMPERATURE, kinds.INTENSITY)
_PROPERTIES = (kinds.MODULUS, kinds.AREA, kinds.INERTIA, kinds.EXPANSION, kinds.STRESS)
_RIGIDITIES = (kinds.AXIAL_RIGIDITY, kinds.BENDING_RIGIDITY)
_COORDINATE = re.compile(r"([xXyzZsξηζ]|xi|eta|zeta)_?\d*")


def check_constants(formulas: Sequence[Given]) -> str:
    """Refuse an x that is a position. Return a sentence on any other symbol that may be one."""
    varying = [given for given in formulas if _could_vary(given) and not given.varies]
    others = [given for given in formulas if not _could_vary(given)]
    lengths = _symbols_of([given for given in others if given.kind == kinds.LENGTH])
    # The model shows these to be unknowns, as with at=x or area=x.
    unknowns = _symbols_of(others) | {given.size for given in varying if given.size.is_Symbol}
    doubtful = set()
    for given in varying:
        for symbol in given.size.free_symbols:
            if not _COORDINATE.fullmatch(symbol.name):
                if symbol not in unknowns and _is_over_a_length(symbol, given.size, lengths):
                    doubtful.add(symbol.name)
            elif _reads_as_position(symbol, given, lengths - {symbol}):
                if symbol.name == "x" and symbol not in unknowns:
                    raise function_of_x(given)
                doubtful.add(symbol.name)
            elif symbol.name == "x" and symbol not in unknowns:
                doubtful.add(symbol.name)
    if not doubtful:
        return ""
    if len(doubtful) == 1:
        return f"{doubtful.pop()} is taken as a constant, not as a position along a member."
    return f"{listing(sorted(doubtful))} are each taken as a constant, not as a position."


def function_of_x(given: Given) -> InputError:
    """Return the error for a formula in x that should have been a function."""
    return InputError(
        f"{given.where}: a symbol is a constant. For a function of x, write 'lambda x:' before "
        f"the formula. {MAY_VARY} If x is a constant, use another letter."
    )


def _symbols_of(formulas: Sequence[Given]) -> set[Formula]:
    return set().union(*(given.size.free_symbols for given in formulas))


def _could_vary(given: Given) -> bool:
    """Say whether a value is of a sort that might change along a member."""
    return given.across or given.kind in (*_PROPERTIES, *_RIGIDITIES, *_MAY_START_AT_ZERO)


def _reads_as_position(x: Formula, given: Given, lengths: set[Formula]) -> bool:
    """Say whether a formula uses x as it would a position. `lengths` are symbols for lengths."""
    import sympy

    formula = given.size
    if formula.free_symbols & lengths:  # A(1 + x/L)
        return True
    if any(part.has(x) for part in formula.atoms(sympy.Function, sympy.Max, sympy.Min)):
        return True
    sums = [part for part in formula.atoms(sympy.Add) if part.has(x)]
    if not sums:
        # 30x is a fair temperature along a bar, but as an area it would vanish at one end.
        return given.kind in _MAY_START_AT_ZERO and formula not in (x, -x)
    return any(_has_rate(x, part, given.across) for part in sums)


def _has_rate(x: Formula, terms: Formula, across: bool) -> bool:
    """Say whether a sum is like 20 + 5x or d + kx, rather than a share of a whole, like 100 − x."""
    start, change = terms.as_independent(x, as_Add=True)
    rate = change.as_independent(x, as_Add=False)[0]
    if start.free_symbols:
        return bool(rate.free_symbols - start.free_symbols)
    shares = (1, -1, -2) if across else (1, -1)  # a bore is a diameter less two walls
    return not any((rate - share).is_zero for share in shares)


def _is_over_a_length(symbol: Formula, formula: Formula, lengths: set[Formula]) -> bool:
    """Say whether a symbol stands over a length as in sin(πa/L) or 2 − a/L, but not as in W/L."""
    import sympy

    terms = []  # those that must be pure numbers
    for part in formula.atoms(sympy.Function, sympy.Add):
        if not part.is_Add or any(term.is_number for term in part.args):
            terms += part.args
    return any(term.has(symbol) and term.free_symbols & lengths for term in terms)
