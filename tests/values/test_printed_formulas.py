"""Formulas print in decimals and with units, stay exact, and are never stacked in tiers."""

import copy
import pickle
import re

import pytest
import sympy
from sympy import Rational

import statics_kit as sk
from statics_kit.maths.algebra import Applied, Number, Phrase
from statics_kit.maths.evaluation import fold
from statics_kit.maths.notations import Plain
from statics_kit.maths.typeset import typeset
from statics_kit.working.document import EquationLine

from .. import symbolic_models
from ..syllabus import propped, r1, side_by_side
from ..truth import assert_true

E, I, P, L, a, d, h, n, x = sympy.symbols("E I P L a d h n x", positive=True)


def overhang(at=6.2, length=7.5):
    supports = [sk.Pin("A", at=0), sk.Roller("B", at=at)]
    return sk.Beam(length, E, I, supports, [sk.DistributedLoad(10)]).solve()


def half_loaded():
    supports = [sk.Pin("A", at=0), sk.Roller("B", at="16 ft")]
    loads = [sk.DistributedLoad("6 kip/ft", start=0, end="8 ft"), sk.Couple("5 kip*ft", at="16 ft")]
    return sk.Beam("16 ft", E, I, supports, loads).solve()


def test_a_model_in_decimals_prints_decimals_everywhere():
    solution = overhang()
    # R_A = 75(6.2 − 3.75)/6.2, and the shear is zero at R_A/10, where M = R_A²/20.
    reaction = 75 * Rational(245, 620)
    assert solution.largest("moment") == (reaction**2 / 20, reaction / 10)
    assert repr(solution.largest("moment")) == "Extreme(value=43.92, at=2.964)"
    assert "43.92 at 2.964" in repr(solution)
    for shown in (solution, solution.working(), solution.moment(x), solution.model):
        assert not re.search(r"\d/\d", repr(shown))


def test_exact_data_and_short_fractions_stay_exact():
    assert str(overhang(Rational(31, 5), Rational(15, 2)).largest("moment").at) == "735/248"
    assert str(propped(P, 1, E, I).solve().largest("moment").value) == "9*P/128"
    assert str(overhang(7, 9).largest("moment").value) == "51.66"  # (225/7)²/20, or 10125/196


def test_a_formula_carries_its_unit_and_its_sense():
    # 5qL⁴/768 + ML²/16 = 2560 + 80, in kip·ft³; in lb·in³ that is 1 728 000 times more.
    found = half_loaded().deflection("8 ft")
    assert str(found) == f"{found}" == "2640 kip·ft³/EI downward"
    assert found == -2640 * 1_728_000 / (E * I)
    assert "kip" in found._repr_latex_()
    assert "(1.98 MPa/kN) P" in repr(r1(P).solve())  # 95.05 MPa under 48 kN
    assert "(0.00198 MPa/N) P" in repr(r1(P * sk.units.N).solve())
    assert "1.683P kN" in repr(r1(P * sk.units.kN).solve())


@pytest.mark.parametrize("load", [P, P * sk.units.kN])
def test_a_printed_formula_is_accepted_when_typed_back(load):
    solution = r1(load).solve()
    assert solution.check(stress={"steel": str(solution.stress["steel"])})
    assert solution.check(force={"steel": str(solution.force["steel"])})


def test_symbols_of_unclear_kind_are_said_to_be_in_base_units():
    solution = r1(n * P).solve()
    assert "Formulas are in N, m, Pa" in repr(solution) and "mm" not in repr(solution.working())


def test_a_section_in_symbols_has_one_unit():
    assert str(sk.rectangle("50 mm", h).area) == "h/20 m²"


@pytest.mark.parametrize(
    "found",
    [
        lambda: overhang().largest("moment").value,
        lambda: overhang().deflection(3),
        lambda: overhang().moment(x),
        lambda: overhang(0.5, 0.5).largest("shear").value,
        lambda: overhang(0.1, 0.1).reaction["A"],
        lambda: half_loaded().deflection("8 ft"),
        lambda: r1(a=a).solve().reaction["A"],
    ],
)
def test_a_result_is_still_the_expression_that_it_was(found):
    result = found()
    exact = result.xreplace({})
    assert str(result) != str(exact)
    assert result == exact and exact == result and not (result != exact or exact != result)
    assert {exact: 1}[result] and isinstance(result, type(exact))
    values = {E: 3, I: 7, a: 2, x: 1}
    uses = [
        lambda f: f.subs(values),
        lambda f: float(f.subs(values)),
        lambda f: (2 * f + 1, f - f, f / f, -f, f**2, E + f, sympy.sqrt(f), abs(f), E**f),
        lambda f: (sympy.simplify(f), sympy.diff(f, E), f.evalf(), f.free_symbols, f.args),
        lambda f: sympy.solve(sympy.Eq(n, f), n),
        lambda f: sympy.lambdify(list(values), f)(*values.values()),
        lambda f: (sympy.latex(f), sympy.Matrix([f]), (n + 1).subs(n, f)),
        lambda f: (pickle.loads(pickle.dumps(f)), copy.deepcopy(f)),
        lambda f: (f * sk.units.m).magnitude,
    ]
    for use in uses:
        assert use(result) == use(exact)
    assert str(sympy.S(result)) == str(exact)


def test_a_decimal_result_compares_and_formats():
    at = overhang().largest("moment").at
    assert 2.96 < at < 3 and f"{at:.6f}" == "2.963710" and (at.p, at.q) == (735, 248)


def read(expr, sizes):
    """The quantity that a reader gets from the printed numbers and units of a formula."""

    def leaf(node):
        if isinstance(node, Phrase):
            return read(node.parts[0], sizes) * sk.quantity(f"1{node.parts[1]}")
        if isinstance(node, Applied):
            inner = read(node.arguments[0], sizes)
            return inner**0.5 if node.name == "√" else inner
        if node.size is None:
            return sizes[node.value]
        return sk.quantity(f"{node.size:.4g} {node.unit}")

    return fold(expr, leaf)


def unlike_bars():
    return side_by_side(
        "30 kN",
        first={"length": L, "area": "100 mm^2", "E": E, "misfit": "0.2 mm"},
        second={"length": "2 m", "area": sk.circle(d), "E": "200 GPa"},
    )


def triangle():
    joints = {"A": (0, 0), "B": ("4 m", 0), "C": ("2 m", h)}
    supports = {"A": "pin", "B": "roller"}
    return sk.Truss(joints, ["AB", "BC", "AC"], supports, {"C": (P, "-3 kN")}, area="1 cm^2", E=E)


@pytest.mark.parametrize(
    "model",
    [
        lambda: r1(P, a),
        lambda: r1(n * sk.units.kN),
        lambda: propped(E=E, I=I, settlement="5 mm"),
        lambda: propped("2 kN/m", L),
        unlike_bars,
        triangle,
    ],
)
def test_a_formula_reads_truly_with_its_symbols_in_any_units(model):
    given = {E: "9000 ksi", I: "90 in^4", P: "2 kip", L: "7 ft", a: "4 ft", d: "0.5 in", h: "5 ft"}
    sizes = {symbol: sk.quantity(text) for symbol, text in (given | {n: "3"}).items()}
    in_si = {symbol: size.to_base_units().magnitude for symbol, size in sizes.items()}
    working, numbers = model().solve().working(), []
    assert_true(working, exact=True)
    for line in (
        line for step in working.steps for line in step.lines if isinstance(line, EquationLine)
    ):
        numbers += [side for side in line.sides if isinstance(side, Number) and side.decimals]
    assert numbers
    for number in numbers:
        shown = read(number.decimals, sizes).to_base_units()
        force, length, _ = number.kind.dimension
        assert shown.is_compatible_with(sk.units.N**force * sk.units.m**length)
        assert shown.magnitude == pytest.approx(float(number.value.subs(in_si)), rel=3e-3)


class Python(Plain):
    """Stacks its fractions as LaTeX does, in a form that SymPy can read back."""

    linear = False

    def symbol(self, letter, subscript, primes):
        return f"Symbol('{letter}{subscript}{primes}')"

    def product(self, factors):
        return "*".join(text for text, _ in factors)

    def fraction(self, above, below):
        return f"stack({above}, {below})"

    def power(self, base, power):
        return f"{base}**{power}"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("make", [symbolic_models.axial, symbolic_models.rigid_bar])
def test_no_fraction_is_stacked_on_another_and_each_keeps_its_value(make, seed):
    notation, stack = Python(), sympy.Function("stack")

    def parsed(expr):
        return sympy.sympify(typeset(expr, notation).replace("−", "-"), {"stack": stack})

    def value(expr):
        return parsed(expr).replace(stack, lambda above, below: above / below)

    solution = make(seed).solve()
    for method in ("compatibility", "stiffness"):
        lines = (line for step in solution.working(method).steps for line in step.lines)
        for side in (
            side for line in lines if isinstance(line, EquationLine) for side in line.sides
        ):
            assert not any(part.has(stack) for f in parsed(side).atoms(stack) for part in f.args)
            assert sympy.cancel(value(side) - fold(side, value)) == 0
