"""Rigid bars, columns, walls and misfit. The expected values are those of docs/syllabus.md."""

import math

import pytest
import sympy

import statics_kit as sk

from ..syllabus import c1, m2, m4, r1, side_by_side
from ..truth import assert_close, assert_formula, assert_printed, assert_true

P, W, L, A, E, a, b, E_b = sympy.symbols("P W L A E a b E_b")


def solved(model):
    """Solve, and check the working by all three methods on the way."""
    solution = model.solve()
    for method in ("compatibility", "flexibility", "stiffness"):
        assert_true(solution.working(method), exact=model.unit_system.is_symbolic)
    return solution


def test_r1():
    solution = solved(r1())
    assert_printed(solution.force["steel"], "80.792 kN")
    assert_printed(solution.force["bronze"], "37.069 kN")
    assert_printed(solution.stress["steel"], "95.05 MPa")
    assert_printed(solution.stress["bronze"], "57.03 MPa")


def test_r1_reads_as_a_teacher_writes():
    working = r1().solve().working()
    titles = [
        "Equilibrium",
        "Geometry of deformation",
        "Force–deformation",
        "Compatibility",
        "Solve",
    ]
    assert [step.title for step in working.steps] == [
        *(f"{i}. {t}" for i, t in enumerate(titles, 1)),
        "Check",
    ]
    for line in (
        "P_steel(0.8 m) + P_bronze(2.4 m) = (48 kN)(3.2 m)",
        "δ_steel/(0.8 m) = δ_bronze/(2.4 m)",
        "δ_steel = P_steel L_steel/(A_steel E_steel) = P_steel(1.2 m)/((850 mm²)(205 GPa))",
    ):
        assert line in repr(working)


def test_r2_needs_only_the_ratio_of_moduli():
    brass = {"length": "600 mm", "area": sk.circle("25 mm"), "E": E_b}
    steel = sk.Rod("steel", at="1 m", length="800 mm", area=sk.circle("30 mm"), E=2 * E_b)
    rods = [sk.Rod("left", at=0, **brass), steel, sk.Rod("right", at="2 m", **brass)]
    solution = solved(sk.RigidBar("2 m", rods, [sk.PointLoad("120 kN", at="1 m")]))
    assert_printed(solution.force["steel"], "62.308 kN")
    assert_printed(solution.force["left"], "28.846 kN")
    assert solution.elongation["left"].free_symbols == {E_b}
    assert "N, m, Pa" in repr(solution) and "35.26 GPa·mm/E_b" in repr(solution)


def test_r3():
    def bar(x="380 mm"):
        rod = {"length": "3 m", "area": sk.circle("25 mm")}
        rods = [
            sk.Rod("steel", at=0, E="210 GPa", **rod),
            sk.Rod("bronze", at="760 mm", E="112.5 GPa", **rod),
        ]
        return sk.RigidBar("760 mm", rods, [sk.PointLoad("4.5 kN", at=x)])

    x = sk.find(bar, lambda s: s.slope(0), equals=0, x=("0 mm", "760 mm"))
    assert_printed(x, "265.12 mm")
    assert_printed(x.solution.stress["steel"], "5.969 MPa")
    assert_printed(x.solution.stress["bronze"], "3.198 MPa")


def test_r4():
    def lever(load):
        aluminium = sk.Rod(
            "al", at=0, length="1200 mm", area="300 mm^2", E="100 GPa", anchored="below"
        )
        steel = sk.Rod("steel", at="2.25 m", length="850 mm", area="200 mm^2", E="200 GPa")
        return solved(
            sk.RigidBar(
                "3 m", [aluminium, sk.Pin("B", at="1.5 m"), steel], [sk.PointLoad(load, "3 m")]
            )
        )

    assert dict(lever(P).force) == {"steel": 16 * P / 25, "al": 17 * P / 25}
    assert_printed(lever("500 N").stress["steel"], "1.600 MPa")
    assert_printed(lever("500 N").stress["al"], "1.133 MPa")


def test_r5_needs_no_stiffness_and_r6_does():
    load = [sk.PointLoad(4 * W, at=a)]
    two = sk.RigidBar(4 * a, [sk.Rod("A", at=0), sk.Rod("C", at=4 * a)], load)
    assert (two.degree, dict(two.solve().force)) == (0, {"A": 3 * W, "C": W})
    assert_true(two.solve().working(), exact=True)
    wires = [
        sk.Rod(n, at=x, length=L, area=A, E=E)
        for n, x in zip("ABC", (0, 2 * a, 4 * a), strict=True)
    ]
    three = sk.RigidBar(4 * a, wires, load)
    assert (three.degree, dict(solved(three).force)) == (
        1,
        {"A": 7 * W / 3, "B": 4 * W / 3, "C": W / 3},
    )
    with pytest.raises(sk.InputError, match="Rod 'B' has no length, area or E"):
        sk.RigidBar(4 * a, [wires[0], sk.Rod("B", at=2 * a), wires[2]], load).solve()


def block(W="200 kN", copper_length="160 mm"):
    copper = {
        "length": copper_length,
        "area": "900 mm^2",
        "E": "120 GPa",
        "allowable": "70 MPa",
        "anchored": "below",
    }
    steel = sk.Rod(
        "steel",
        "1 m",
        length="240 mm",
        area="1200 mm^2",
        E="200 GPa",
        allowable="140 MPa",
        anchored="below",
    )
    posts = [sk.Rod("copper 1", 0, **copper), steel, sk.Rod("copper 2", "2 m", **copper)]
    return sk.RigidBar("2 m", posts, [sk.PointLoad(W, "1 m")])


def test_r7():
    weight = sk.find(block, lambda s: s.utilisation, equals=1, W=("1 kN", "500 kN"))
    assert_printed(weight, "219.33 kN")
    assert_printed(weight.m_as("N") / 9.81, "22358")
    assert_printed(weight.solution.stress["steel"], "-77.78 MPa")
    assert "copper 1 governs" in repr(weight)
    solved(block())


def test_r8():
    ratio = lambda s: s.stress["steel"] / s.stress["copper 1"]  # noqa: E731
    assert_printed(sk.find(block, ratio, equals=2, copper_length=("100 mm", "400 mm")), "288.00 mm")


def test_r9():
    def hanger(length):
        steel = {"length": "3 ft", "area": "1.0 in.^2", "E": "29e6 psi"}
        bronze = sk.Rod("bronze", "1 ft", length=length, area="1.5 in^2", E="12e6 psi")
        rods = [sk.Rod("steel", 0, **steel), bronze, sk.Rod("other", "2 ft", **steel)]
        return sk.RigidBar("2 ft", rods, [sk.PointLoad("40 kips", "1 ft")])

    lengths = ("10 in", "80 in")
    assert_printed(
        sk.find(hanger, lambda s: s.force["steel"] / s.force["bronze"], equals=2, length=lengths),
        "44.690 in",
    )
    assert_printed(
        sk.find(hanger, lambda s: s.stress["steel"] / s.stress["bronze"], equals=2, length=lengths),
        "29.793 in",
    )


def test_c1():
    solution = solved(c1())
    assert_printed(solution.force["copper"], "-3.750 kN")
    assert_printed(solution.force["iron"], "-26.250 kN")
    assert_printed(solution.displacement["plate"], "-0.07958 mm")


def test_c2():
    core = sk.Bar("core", "AB", length="2 m", area=sk.circle("50 mm"), E="200 GPa")
    shell = sk.Bar("shell", "AB", length="2 m", area=sk.tube("60 mm", "50 mm"), E="100 GPa")
    solution = solved(sk.Axial([core, shell], fixed=["A"], moved={"B": "-0.8 mm"}))
    assert_close(solution.reaction["B"], -61_000 * math.pi * sk.units.N)


def test_c3():
    def column(steel_area):
        concrete = {
            "area": sk.circle("200 mm").area - steel_area,
            "E": "14 GPa",
            "allowable": "6 MPa",
        }
        steel = {"area": steel_area, "E": "200 GPa", "allowable": "120 MPa"}
        return side_by_side(
            "-300 kN", concrete={"length": "1 m", **concrete}, steel={"length": "1 m", **steel}
        )

    area = sk.find(column, lambda s: s.utilisation, equals=1, steel_area=("0 mm^2", "5000 mm^2"))
    assert_printed(area, "1398.8 mm^2")
    assert_printed(area.solution.stress["steel"], "-85.71 MPa")
    assert area.governing == "concrete"


def test_c4():
    def column(t):
        timber = {"area": sk.rectangle("8 in", "8 in"), "E": "1.5e6 psi", "allowable": "1200 psi"}
        steel = {"area": 4 * t * sk.quantity("8 in"), "E": "29e6 psi", "allowable": "20 ksi"}
        return side_by_side(
            "-300 kips", timber={"length": "1 ft", **timber}, steel={"length": "1 ft", **steel}
        )

    t = sk.find(column, lambda s: s.utilisation, equals=1, t=("0.1 in", "1 in"))
    assert_printed(t, "0.3653 in")
    assert_printed(t.solution.stress["timber"], "-1034.5 psi")
    assert t.governing == "steel"


@pytest.mark.parametrize(("rest", "whole"), [(L - a, L), (b, a + b)])
def test_w1(rest, whole):
    bars = [sk.Bar("AC", "AC", length=a, area=A, E=E), sk.Bar("CB", "CB", length=rest, area=A, E=E)]
    solution = solved(sk.Axial(bars, ["A", "B"], {"C": P}))
    assert_formula(solution.reaction["A"], -P * rest / whole)
    assert_formula(solution.reaction["B"], -P * a / whole)


def test_w2():
    def walls(F):
        aluminium = sk.Bar("al", "AC", length="250 mm", area="950 mm^2", E="68 GPa")
        steel = sk.Bar("steel", "CB", length="375 mm", area="1300 mm^2", E="207 GPa")
        return sk.Axial([aluminium, steel], ["A", "B"], {"C": F})

    F = sk.find(walls, lambda s: s.stress["al"], equals="70 MPa", F=("0 kN", "500 kN"))
    assert_printed(F, "251.18 kN")
    assert_printed(solved(walls(F)).force["steel"] / F, "-0.73525")
    assert_printed(F.solution.stress["steel"], "-142.06 MPa")


def test_m1():
    bolt = {"length": "600 mm", "area": sk.circle("20 mm"), "E": "200 GPa", "misfit": "-0.5 mm"}
    solution = solved(
        side_by_side(
            0,
            bolt=bolt,
            tube={"length": "600 mm", "area": sk.tube("40 mm", "28 mm"), "E": "120 GPa"},
        )
    )
    assert_printed(solution.force["bolt"], "28.817 kN")
    assert_printed(solution.stress["bolt"], "91.73 MPa")
    assert_printed(solution.stress["tube"], "-44.96 MPa")


def test_m2():
    solution = solved(m2())
    assert_printed(solution.stress["aluminium"], "-22.476 MPa")
    assert_printed(solution.stress["steel"], "-144.19 MPa")
    assert_printed(
        sk.find(m2, lambda s: s.displacement["plate"], equals="-0.1 mm", P=("0 kN", "400 kN")),
        "192.000 kN",
    )
    assert solved(m2("192 kN")).force["aluminium"].magnitude == 0
    assert_printed(solved(m2("96 kN")).clearance["aluminium"], "0.0500 mm")


def test_m3():
    bar = {"length": "30 ft", "area": sk.rectangle("4 in", "1 in"), "E": "29e6 psi"}
    solution = solved(
        side_by_side(
            0, top=bar, middle={**bar, "length": "359.955 in", "misfit": "-0.045 in"}, bottom=bar
        )
    )
    assert_printed(solution.force["middle"], "9667.5 lb")
    assert_printed(solution.force["top"], "-4833.7 lb")
    assert_printed(solution.force["middle"] / (2 * sk.circle("7/8 in").area), "8038.5 psi")


@pytest.mark.parametrize(
    ("load", "stresses"), [("1500 lb", "13868.7 9999.7 6131.7"), ("500 lb", "6934.1 3065.9 0.0")]
)
def test_m4(load, stresses):
    for stress, printed in zip(solved(m4(load)).stress.values(), stresses.split(), strict=True):
        assert_printed(stress, f"{printed} psi")


def test_timoshenko_bar_between_walls():
    """Ansys verification manual, VM1."""
    steel = {"area": "1 in^2", "E": "30e6 psi"}
    bars = [sk.Bar(e, e, length=f"{n} in", **steel) for e, n in (("AB", 4), ("BC", 3), ("CD", 3))]
    solution = solved(sk.Axial(bars, ["A", "D"], {"B": "-500 lb", "C": "-1000 lb"}))
    assert_close(solution.reaction, {"A": sk.quantity("600 lb"), "D": sk.quantity("900 lb")})


def test_timoshenko_heated_wires():
    """Ansys verification manual, VM3."""
    wire = {"length": "20 in", "area": "0.1 in^2", "heat": "10 °F"}
    copper = {"E": "16e6 psi", "alpha": "9.2e-6 /°F", **wire}
    steel = sk.Rod("steel", "10 in", E="30e6 psi", alpha="7.0e-6 /°F", **wire)
    rods = [sk.Rod("copper", 0, **copper), steel, sk.Rod("other", "20 in", **copper)]
    solution = solved(sk.RigidBar("20 in", rods, [sk.PointLoad("4000 lb", "10 in")]))
    assert_printed(solution.stress["steel"], "19695 psi")
    assert_printed(solution.stress["copper"], "10152 psi")


def test_mecmovies_hanger_and_post():
    rod = {"area": "160 mm^2", "E": "70 GPa"}
    rods = [
        sk.Rod("hanger", "760 mm", length="900 mm", **rod),
        sk.Rod("post", "1520 mm", length="1250 mm", anchored="below", **rod),
    ]
    solution = solved(
        sk.RigidBar("1640 mm", [sk.Pin("A", 0), *rods], [sk.PointLoad("35 kN", "1640 mm")])
    )
    assert_close(solution.force["hanger"], sk.quantity("19.466 kN"), rel=0.002)
    assert_close(solution.force["post"], sk.quantity("-28.030 kN"), rel=0.002)
    assert_close(solution.deflection("1640 mm"), sk.quantity("-3.38 mm"), rel=0.002)


def test_mecmovies_bars_pulled_together():
    brass = sk.Bar(
        "brass", "AB", length="6 in", area="0.60 in^2", E="16 000 ksi", misfit="-0.0625 in"
    )
    aluminium = sk.Bar("al", "BC", length="18 in", area="0.20 in^2", E="10 000 ksi")
    assert_printed(solved(sk.Axial([brass, aluminium], ["A", "C"])).force["al"], "6.4935 kip")
