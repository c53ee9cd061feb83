"""What it means for every line of a working to be true."""

import math
import re
from functools import cache

import sympy

import statics_kit as sk
from statics_kit.maths.algebra import PI, Number
from statics_kit.maths.evaluation import fold
from statics_kit.values.figures import split_figure
from statics_kit.values.registry import base_unit
from statics_kit.working.document import EquationLine


def _value_and_size(expr, values):
    """An expression in floats; then the same with every term counted positive, as a scale."""
    if expr.is_Add or expr.is_Mul:
        parts, sizes = zip(*(_value_and_size(arg, values) for arg in expr.args), strict=True)
        join = math.fsum if expr.is_Add else math.prod
        return join(parts), join(sizes)
    if expr.is_Pow:
        value = _value_and_size(expr.base, values)[0] ** _value_and_size(expr.exp, values)[0]
    else:
        value = float(values[expr] if expr.is_Symbol else expr.xreplace(values))
    return value, abs(value)


@cache
def _unit(text):
    return sk.quantity(f"1 {text}")


@cache
def _size_of(unit, dimension, us=False):
    """A printed unit's size in the base units of SI or of the US."""
    return _unit(unit).m_as(base_unit(dimension, us))


def assert_true(working, exact=False):
    """Put `values` into every SymPy equation and inequality, and read every line as displayed."""
    values = {symbol: sympy.S(value) for symbol, value in working.values.items()}
    equations = [equation for step in working.steps for equation in step.equations]
    assert equations
    if all(name.isascii() for name in map(str, working.values)):  # so that pdflatex can set it
        assert working.to_latex().isascii(), set(re.findall("[^ -~\n]", working.to_latex()))
    for equation in equations:
        if exact:
            difference = (equation.lhs - equation.rhs).xreplace(values)
            # Unrelated values for the user's symbols, and 40 digits: an error cannot hide.
            free = sorted(difference.free_symbols, key=str)
            sample = {s: sympy.Rational(101 + 37 * i * i, 89) for i, s in enumerate(free)}
            assert abs(sympy.N(difference.xreplace(sample), 40, maxn=80)) < 1e-30, equation
        else:
            left, left_size = _value_and_size(equation.lhs, values)
            right, right_size = _value_and_size(equation.rhs, values)
            assert abs(left - right) <= 1e-9 * (left_size + right_size), equation
    for step in working.steps:
        for inequality in step.inequalities:
            margin = (inequality.gts - inequality.lts).xreplace(values)
            margin = sympy.posify(margin)[0]
            assert margin.is_nonnegative, inequality
    if not exact:
        assert not re.search("×10⁻(¹[⁵⁸]|²)", repr(working)), "round-off is showing"
        for step in working.steps:
            for line in step.lines:
                if isinstance(line, EquationLine):
                    _assert_true_as_displayed(line, step)


class Rounded:
    """A displayed number, how far its rounding lets it stray, and its dimension (None for 0)."""

    def __init__(self, value, doubt, dimension):
        self.value, self.doubt, self.dimension = value, doubt, dimension

    def __add__(self, other):
        both = {self.dimension, other.dimension} - {None}
        assert len(both) <= 1, both
        return Rounded(self.value + other.value, self.doubt + other.doubt, next(iter(both), None))

    def __neg__(self):
        return Rounded(-self.value, self.doubt, self.dimension)

    def __mul__(self, other):
        doubt = (abs(self.value) + self.doubt) * (abs(other.value) + other.doubt)
        value, known = self.value * other.value, None not in (self.dimension, other.dimension)
        return Rounded(
            value, doubt - abs(value), self.dimension * other.dimension if known else None
        )

    def __pow__(self, power):
        return math.prod([self] * (power - 1), start=self)

    def __truediv__(self, other):
        doubt = other.doubt / (abs(other.value) * (abs(other.value) - other.doubt))
        return self * Rounded(
            1 / other.value, doubt, (other.dimension and other.dimension**-1) or other.dimension
        )


def _assert_true_as_displayed(line, step):
    """Read each number from its printed digits and its printed unit."""
    numbers = []
    for side in line.sides:
        fold(side, lambda node: (numbers.append(node), 1)[1])
    with_units = [n for n in numbers if isinstance(n, Number) and n.unit and n.value]
    # Whichever system the values are in makes a displayed number equal its stored one.
    us = any(
        not math.isclose(n.size * _size_of(n.unit, n.kind.dimension), n.value, rel_tol=1e-9)
        for n in with_units
    )

    def leaf(node):
        dimension = base_unit(node.kind.dimension).dimensionality if with_units else None
        if not isinstance(node, Number):
            value = math.pi if node is PI else node.value
            return Rounded(value, 1e-9 * abs(value), dimension)
        if not node.value:
            return Rounded(0.0, 0.0, None)
        digits, exponent = split_figure(node.size, node.digits)
        shown = math.copysign(float(digits.replace("\u202f", "")) * 10.0**exponent, node.size)
        unit = _unit(node.unit)
        if with_units:
            shown *= _size_of(node.unit, node.kind.dimension, us)
        return Rounded(shown, 5.01e-4 * abs(shown), unit.dimensionality if with_units else None)

    first, *others = (fold(side, leaf) for side in line.sides)
    for other in others:
        left = first + -other
        assert abs(left.value) <= left.doubt, (step.title, line)


def assert_close(actual, expected, rel=1e-9, scale=0.0):
    """Values, or mappings of them, agree; `scale` is the size beside which one counts as zero."""
    if hasattr(expected, "keys"):
        sizes = [
            abs(_plain(part))
            for v in expected.values()
            for part in (v if isinstance(v, tuple) else [v])
        ]
        for name in expected:
            assert_close(actual[name], expected[name], rel, max([scale, *sizes]))
    elif isinstance(expected, tuple):
        for part, wanted in zip(actual, expected, strict=True):
            assert_close(part, wanted, rel, scale)
    else:
        a, b = _plain(actual), _plain(expected)
        assert abs(a - b) <= rel * max(abs(b), scale), (actual, expected)


def _plain(value):
    return value.to_base_units().magnitude if hasattr(value, "units") else float(value)


def assert_printed(actual, printed):
    """A result rounds to a published one, in its unit and to its number of digits."""
    number, _, unit = printed.partition(" ")
    size = actual.m_as(sk.quantity(f"1 {unit}").units) if unit else float(actual)
    places = len(number.partition(".")[2])
    assert abs(size - float(number)) <= 0.5001 * 10**-places, (size, printed)


def assert_formula(actual, expected):
    """The same formula, and no longer than the textbook's."""
    assert sympy.simplify(actual - expected) == 0, (actual, expected)
    assert sympy.count_ops(actual) <= sympy.count_ops(expected) + 1, (actual, expected)
