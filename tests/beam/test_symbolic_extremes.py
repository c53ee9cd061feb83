"""Where a diagram peaks, in symbols: given if it holds for all their values, and only then."""

import random

import pytest
import sympy

import statics_kit as sk
from statics_kit.values.sampling import Region

L, P, Q, q, a, b = SYMBOLS = sympy.symbols("L P Q q a b")
ENDS = {
    "simple": (sk.Pin, sk.Roller),
    "propped": (sk.Fixed, sk.Roller),
    "fixed": (sk.Fixed, sk.Fixed),
}
# The length, and each load's class and arguments.
LOADINGS = {
    "point": (L, [(sk.PointLoad, P, a)]),
    "point on a known span": (6, [(sk.PointLoad, P, a)]),
    "point at a known place": (L, [(sk.PointLoad, P, 2)]),
    "central": (L, [(sk.DistributedLoad, q, (L - b) / 2, (L + b) / 2)]),
    "central, from the ends": (L, [(sk.DistributedLoad, q, a, L - a)]),
    "left part": (L, [(sk.DistributedLoad, q, 0, a)]),
    "two points": (L, [(sk.PointLoad, P, a), (sk.PointLoad, Q, a + b)]),
    "point and spread": (L, [(sk.PointLoad, P, L / 2), (sk.DistributedLoad, q)]),
    "couple": (L, [(sk.Couple, P, a)]),
}


def beam(ends, loading, value=lambda formula: formula):
    (left, right), (length, loads) = ENDS[ends], LOADINGS[loading]
    supports = [left("A", 0), right("B", value(length))]
    return sk.Beam(
        value(length), 1, 1, supports, [kind(*map(value, rest)) for kind, *rest in loads]
    )


def in_numbers(ends, loading, count=25):
    """Solutions for widely spread values, each with a function that puts them into a formula."""
    rng, found = random.Random(0), []
    while len(found) < count:
        values = {symbol: 10 ** rng.uniform(-1.2, 1.2) for symbol in SYMBOLS}

        def value(formula, values=values):
            return float(sympy.S(formula).xreplace(values))

        try:
            found.append((value, beam(ends, loading, value).solve()))
        except sk.InputError:  # a load is off the span
            continue
    return found


@pytest.mark.parametrize(
    ("ends", "loading", "rule", "what", "at"),
    [
        ("propped", "point", "largest", "moment", a),
        ("propped", "point", "smallest", "moment", 0),
        ("propped", "point on a known span", "largest", "moment", a),
        ("propped", "point at a known place", "largest", "moment", 2),
        ("fixed", "point", "largest", "moment", a),
        ("fixed", "couple", "largest", "moment", a),
        ("simple", "central", "largest", "moment", L / 2),
        ("simple", "central", "peak", "deflection", L / 2),
        ("fixed", "central, from the ends", "largest", "moment", L / 2),
        ("fixed", "point and spread", "smallest", "deflection", L / 2),
        ("simple", "left part", "peak", "moment", a - a**2 / (2 * L)),  # R_A / q
    ],
)
def test_a_place_that_holds_for_all_values_is_given(ends, loading, rule, what, at):
    found = getattr(beam(ends, loading).solve(), rule)(what)
    assert sympy.cancel(found.at - at) == 0
    for value, solution in in_numbers(ends, loading):
        assert tuple(map(value, found)) == pytest.approx(getattr(solution, rule)(what), rel=1e-7)


@pytest.mark.parametrize("ends", ENDS)
@pytest.mark.parametrize("loading", ["point", "left part", "two points", "point and spread"])
def test_any_extreme_that_is_given_agrees_with_numbers(ends, loading):
    symbolic, numeric, given = beam(ends, loading).solve(), in_numbers(ends, loading), 0
    for rule in ("largest", "smallest", "peak"):
        for what in ("shear", "moment"):
            try:
                found = getattr(symbolic, rule)(what)
            except sk.InputError as error:
                assert "depends on the values of the symbols" in str(error)
                continue
            given += 1
            for value, solution in numeric:
                size = pytest.approx(value(found.value), abs=1e-8 * abs(solution.peak(what).value))
                assert getattr(solution, rule)(what).value == size
                along = getattr(solution, what)
                assert size in [along(value(found.at), side) for side in ("left", "right")]
    assert given >= 2


@pytest.mark.parametrize(
    ("ends", "loading", "rule"),
    [
        ("propped", "point", "peak"),
        ("fixed", "point", "smallest"),
        ("simple", "two points", "largest"),
        ("propped", "point and spread", "largest"),
    ],
)
def test_a_place_that_changes_with_the_values_is_refused(ends, loading, rule):
    with pytest.raises(sk.InputError, match="depends on the values of the symbols"):
        getattr(beam(ends, loading).solve(), rule)("moment")


def test_only_what_holds_throughout_a_region_is_proved():
    region = Region([L - b, b - a])
    for true in (L - a, L**2 - a * b, a**2 - a * b + b**2, (a - L) * (b - L)):
        assert region.not_negative(true)
    nearly = (L - 2 * a) ** 2 - L**2 / 10**6
    for false in (a - L, L - a - b, 2 * a - b, nearly, sympy.Symbol("n", negative=True) * L + a):
        assert not region.not_negative(false)
