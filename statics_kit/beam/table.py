"""The table of deflections and slopes of a cantilever and of a simple span.

x and a are measured from the wall or the left end, and b = L − a. Forces and deflections are
downward, couples and slopes clockwise, and κ is the curvature αΔT/h of a warmer bottom face.
"""

from __future__ import annotations

import ast
from collections.abc import Mapping
from functools import cache
from operator import add, mul, sub, truediv
from typing import NamedTuple

from ..maths.algebra import Expr, Symbol, integer
from ..values.kinds import ANGLE, DISPLACEMENT, FORCE, INTENSITY, LENGTH, MOMENT, RATIO

CANTILEVER, SIMPLE_SPAN = "cantilever", "simple span"

# The letter for the size of each load, and its kind. A support may also drop, or turn.
SIZES = {
    "force": ("P", FORCE),
    "couple": ("M", MOMENT),
    "uniform": ("q", INTENSITY),
    "rising": ("q", INTENSITY),
    "falling": ("q", INTENSITY),
    "heat": ("κ", RATIO / LENGTH),
    "drop": ("Δ", DISPLACEMENT),
    "turn": ("φ", ANGLE),
}


class StandardCase(NamedTuple):
    """One row of the table: a load on a beam, with the deflection and the slope that it causes.

    The formulas are listed by where they hold, the most particular first: at "0", "L/2", "L" or
    "a"; for "x ≤ a" or "x ≥ a"; or at any "x".
    """

    beam: str  # CANTILEVER or SIMPLE_SPAN
    load: str  # a key of SIZES
    a: str  # where the load acts, or ends: "0", "L/2", "L", or "a" for anywhere
    words: str
    deflection: Mapping[str, str]
    slope: Mapping[str, str]
    moment: str = ""  # that which a cantilever puts on its wall


# fmt: off
TABLE = [
    StandardCase(
        CANTILEVER, "force", "L", "load at the tip",
        {"L": "P*L**3/(3*EI)", "x": "P*x**2*(3*L - x)/(6*EI)"},
        {"L": "P*L**2/(2*EI)", "x": "P*x*(2*L - x)/(2*EI)"},
        "P*L",
    ),
    StandardCase(
        CANTILEVER, "force", "a", "point load",
        {
            "a": "P*a**3/(3*EI)",
            "L": "P*a**2*(3*L - a)/(6*EI)",
            "x ≤ a": "P*x**2*(3*a - x)/(6*EI)",
            "x ≥ a": "P*a**2*(3*x - a)/(6*EI)",
        },
        {"L": "P*a**2/(2*EI)", "x ≥ a": "P*a**2/(2*EI)", "x ≤ a": "P*x*(2*a - x)/(2*EI)"},
        "P*a",
    ),
    StandardCase(
        CANTILEVER, "couple", "L", "couple at the tip",
        {"L": "M*L**2/(2*EI)", "x": "M*x**2/(2*EI)"},
        {"L": "M*L/EI", "x": "M*x/EI"},
        "M",
    ),
    StandardCase(
        CANTILEVER, "couple", "a", "couple part of the way along",
        {"L": "M*a*(2*L - a)/(2*EI)", "x ≤ a": "M*x**2/(2*EI)", "x ≥ a": "M*a*(2*x - a)/(2*EI)"},
        {"L": "M*a/EI", "x ≥ a": "M*a/EI", "x ≤ a": "M*x/EI"},
        "M",
    ),
    StandardCase(
        CANTILEVER, "uniform", "L", "uniform load",
        {"L": "q*L**4/(8*EI)", "x": "q*x**2*(6*L**2 - 4*L*x + x**2)/(24*EI)"},
        {"L": "q*L**3/(6*EI)", "x": "q*x*(3*L**2 - 3*L*x + x**2)/(6*EI)"},
        "q*L**2/2",
    ),
    StandardCase(
        CANTILEVER, "uniform", "a", "uniform load over part",
        {
            "a": "q*a**4/(8*EI)",
            "L": "q*a**3*(4*L - a)/(24*EI)",
            "x ≤ a": "q*x**2*(6*a**2 - 4*a*x + x**2)/(24*EI)",
            "x ≥ a": "q*a**3*(4*x - a)/(24*EI)",
        },
        {
            "L": "q*a**3/(6*EI)",
            "x ≥ a": "q*a**3/(6*EI)",
            "x ≤ a": "q*x*(3*a**2 - 3*a*x + x**2)/(6*EI)",
        },
        "q*a**2/2",
    ),
    StandardCase(
        CANTILEVER, "falling", "L", "triangular load, least at the tip",
        {
            "L": "q*L**4/(30*EI)",
            "x": "q*x**2*(10*L**3 - 10*L**2*x + 5*L*x**2 - x**3)/(120*L*EI)",
        },
        {"L": "q*L**3/(24*EI)", "x": "q*x*(4*L**3 - 6*L**2*x + 4*L*x**2 - x**3)/(24*L*EI)"},
        "q*L**2/6",
    ),
    StandardCase(
        CANTILEVER, "falling", "a", "falling triangular load over part",
        {
            "L": "q*a**3*(5*L - a)/(120*EI)",
            "x ≥ a": "q*a**3*(5*x - a)/(120*EI)",
            "x ≤ a": "q*x**2*(10*a**3 - 10*a**2*x + 5*a*x**2 - x**3)/(120*a*EI)",
        },
        {
            "x ≥ a": "q*a**3/(24*EI)",
            "x ≤ a": "q*x*(4*a**3 - 6*a**2*x + 4*a*x**2 - x**3)/(24*a*EI)",
        },
        "q*a**2/6",
    ),
    StandardCase(
        CANTILEVER, "rising", "L", "triangular load, greatest at the tip",
        {"L": "11*q*L**4/(120*EI)", "x": "q*x**2*(20*L**3 - 10*L**2*x + x**3)/(120*L*EI)"},
        {"L": "q*L**3/(8*EI)", "x": "q*x*(8*L**3 - 6*L**2*x + x**3)/(24*L*EI)"},
        "q*L**2/3",
    ),
    StandardCase(
        CANTILEVER, "rising", "a", "rising triangular load over part",
        {
            "L": "q*a**3*(15*L - 4*a)/(120*EI)",
            "x ≥ a": "q*a**3*(15*x - 4*a)/(120*EI)",
            "x ≤ a": "q*x**2*(20*a**3 - 10*a**2*x + x**3)/(120*a*EI)",
        },
        {"x ≥ a": "q*a**3/(8*EI)", "x ≤ a": "q*x*(8*a**3 - 6*a**2*x + x**3)/(24*a*EI)"},
        "q*a**2/3",
    ),
    StandardCase(
        CANTILEVER, "heat", "L", "one face warmer",
        {"L": "-(κ*L**2/2)", "x": "-(κ*x**2/2)"},
        {"L": "-(κ*L)", "x": "-(κ*x)"},
    ),
    StandardCase(
        CANTILEVER, "heat", "a", "one face warmer over part",
        {"L": "-(κ*a*(2*L - a)/2)", "x ≤ a": "-(κ*x**2/2)", "x ≥ a": "-(κ*a*(2*x - a)/2)"},
        {"x ≥ a": "-(κ*a)", "x ≤ a": "-(κ*x)"},
    ),
    StandardCase(CANTILEVER, "drop", "0", "its wall drops", {"x": "Δ"}, {"x": "0"}),
    StandardCase(CANTILEVER, "turn", "0", "its wall turns", {"L": "φ*L", "x": "φ*x"}, {"x": "φ"}),
    StandardCase(
        SIMPLE_SPAN, "force", "L/2", "load at the middle",
        {
            "L/2": "P*L**3/(48*EI)",
            "x ≤ a": "P*x*(3*L**2 - 4*x**2)/(48*EI)",
            "x ≥ a": "P*(L - x)*(8*L*x - L**2 - 4*x**2)/(48*EI)",
        },
        {
            "0": "P*L**2/(16*EI)",
            "L": "-(P*L**2/(16*EI))",
            "x ≤ a": "P*(L**2 - 4*x**2)/(16*EI)",
            "x ≥ a": "-(P*(2*x - L)*(3*L - 2*x)/(16*EI))",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "force", "a", "point load",
        {
            "a": "P*a**2*b**2/(3*L*EI)",
            "x ≤ a": "P*b*x*(L**2 - b**2 - x**2)/(6*L*EI)",
            "x ≥ a": "P*a*(L - x)*(2*L*x - a**2 - x**2)/(6*L*EI)",
        },
        {
            "0": "P*a*b*(L + b)/(6*L*EI)",
            "L": "-(P*a*b*(L + a)/(6*L*EI))",
            "a": "P*a*b*(b - a)/(3*L*EI)",
            "x ≤ a": "P*b*(L**2 - b**2 - 3*x**2)/(6*L*EI)",
            "x ≥ a": "-(P*a*(L**2 - a**2 - 3*(L - x)**2)/(6*L*EI))",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "couple", "0", "couple at one end",
        {"L/2": "M*L**2/(16*EI)", "x": "M*x*(L - x)*(2*L - x)/(6*L*EI)"},
        {"0": "M*L/(3*EI)", "L": "-(M*L/(6*EI))", "x": "M*(2*L**2 - 6*L*x + 3*x**2)/(6*L*EI)"},
    ),
    StandardCase(
        SIMPLE_SPAN, "couple", "a", "couple within the span",
        {
            "a": "M*a*b*(b - a)/(3*L*EI)",
            "x ≤ a": "-(M*x*(L**2 - 3*b**2 - x**2)/(6*L*EI))",
            "x ≥ a": "M*(L - x)*(2*L*x - 3*a**2 - x**2)/(6*L*EI)",
        },
        {
            "0": "-(M*(L**2 - 3*b**2)/(6*L*EI))",
            "L": "-(M*(L**2 - 3*a**2)/(6*L*EI))",
            "x ≤ a": "-(M*(L**2 - 3*b**2 - 3*x**2)/(6*L*EI))",
            "x ≥ a": "-(M*(L**2 - 3*a**2 - 3*(L - x)**2)/(6*L*EI))",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "uniform", "L", "uniform load",
        {"L/2": "5*q*L**4/(384*EI)", "x": "q*x*(L**3 - 2*L*x**2 + x**3)/(24*EI)"},
        {
            "0": "q*L**3/(24*EI)",
            "L": "-(q*L**3/(24*EI))",
            "x": "q*(L**3 - 6*L*x**2 + 4*x**3)/(24*EI)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "uniform", "a", "uniform load over part",
        {
            "a": "q*a**3*(L - a)*(4*L - 3*a)/(24*L*EI)",
            "x ≤ a": "q*x*(a**2*(2*L - a)**2 - 2*a*x**2*(2*L - a) + L*x**3)/(24*L*EI)",
            "x ≥ a": "q*a**2*(L - x)*(4*L*x - a**2 - 2*x**2)/(24*L*EI)",
        },
        {
            "0": "q*a**2*(2*L - a)**2/(24*L*EI)",
            "L": "-(q*a**2*(2*L**2 - a**2)/(24*L*EI))",
            "x ≥ a": "q*a**2*(4*L**2 + a**2 - 12*L*x + 6*x**2)/(24*L*EI)",
            "x ≤ a": "q*(a**2*(2*L - a)**2 - 6*a*x**2*(2*L - a) + 4*L*x**3)/(24*L*EI)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "rising", "L", "triangular load",
        {"L/2": "5*q*L**4/(768*EI)", "x": "q*x*(7*L**4 - 10*L**2*x**2 + 3*x**4)/(360*L*EI)"},
        {
            "0": "7*q*L**3/(360*EI)",
            "L": "-(q*L**3/(45*EI))",
            "x": "q*(7*L**4 - 30*L**2*x**2 + 15*x**4)/(360*L*EI)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "rising", "a", "rising triangular load over part",
        {
            "x ≥ a": "q*a**2*(L - x)*(10*L*x - 3*a**2 - 5*x**2)/(90*L*EI)",
            "x ≤ a": "q*x*(a**3*(40*L**2 - 45*L*a + 12*a**2) - 10*a**2*x**2*(3*L - 2*a)"
                     " + 3*L*x**4)/(360*L*a*EI)",
        },
        {
            "0": "q*a**2*(40*L**2 - 45*L*a + 12*a**2)/(360*L*EI)",
            "L": "-(q*a**2*(5*L**2 - 3*a**2)/(90*L*EI))",
            "x ≥ a": "q*a**2*(10*L**2 + 3*a**2 - 30*L*x + 15*x**2)/(90*L*EI)",
            "x ≤ a": "q*(a**3*(40*L**2 - 45*L*a + 12*a**2) - 30*a**2*x**2*(3*L - 2*a)"
                     " + 15*L*x**4)/(360*L*a*EI)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "falling", "a", "falling triangular load over part",
        {
            "x ≥ a": "q*a**2*(L - x)*(20*L*x - 3*a**2 - 10*x**2)/(360*L*EI)",
            "x ≤ a": "q*x*(a**3*(20*L**2 - 15*L*a + 3*a**2) - 10*a**2*x**2*(3*L - a)"
                     " + 3*L*x**3*(5*a - x))/(360*L*a*EI)",
        },
        {
            "0": "q*a**2*(20*L**2 - 15*L*a + 3*a**2)/(360*L*EI)",
            "L": "-(q*a**2*(10*L**2 - 3*a**2)/(360*L*EI))",
            "x ≥ a": "q*a**2*(20*L**2 + 3*a**2 - 60*L*x + 30*x**2)/(360*L*EI)",
            "x ≤ a": "q*(a**3*(20*L**2 - 15*L*a + 3*a**2) - 30*a**2*x**2*(3*L - a)"
                     " + 15*L*x**3*(4*a - x))/(360*L*a*EI)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "heat", "L", "one face warmer",
        {"L/2": "κ*L**2/8", "x": "κ*x*(L - x)/2"},
        {"0": "κ*L/2", "L": "-(κ*L/2)", "x": "κ*(L - 2*x)/2"},
    ),
    StandardCase(
        SIMPLE_SPAN, "heat", "a", "one face warmer over part",
        {"x ≥ a": "κ*a**2*(L - x)/(2*L)", "x ≤ a": "κ*x*(a*(2*L - a) - L*x)/(2*L)"},
        {
            "0": "κ*a*(2*L - a)/(2*L)",
            "x ≥ a": "-(κ*a**2/(2*L))",
            "x ≤ a": "κ*(a*(2*L - a) - 2*L*x)/(2*L)",
        },
    ),
    StandardCase(
        SIMPLE_SPAN, "drop", "0", "one support drops",
        {"0": "Δ", "L/2": "Δ/2", "x": "Δ*(L - x)/L"},
        {"x": "-(Δ/L)"},
    ),
]
# fmt: on

_OPERATORS = {ast.Add: add, ast.Sub: sub, ast.Mult: mul, ast.Div: truediv}


@cache
def formula(text: str) -> Expr:
    """Read one of the table's formulas, in letters that have no values yet."""
    return _built(ast.parse(text, mode="eval").body)


def _built(node: ast.expr) -> Expr:
    match node:
        case ast.Name(letter):
            return Symbol(letter, "", None, RATIO, name=letter)
        case ast.Constant(int(whole)):
            return integer(whole)
        case ast.UnaryOp(ast.USub(), inner):
            return -_built(inner)
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(power))):
            return _built(base) ** power
    assert isinstance(node, ast.BinOp)
    return _OPERATORS[type(node.op)](_built(node.left), _built(node.right))
