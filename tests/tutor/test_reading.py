"""Answers and equations as people write them. Right values are the syllabus's, or worked here."""

import pytest
import sympy

import statics_kit as sk

from ..syllabus import c1, propped, r1, roof

q, L, E, I, settlement = sympy.symbols("q L E I Delta", positive=True)


def fan():
    joints = {"A": ("-3 m", "4 m"), "B": (0, "4 m"), "C": ("3 m", "4 m"), "D": (0, 0)}
    pins, load = dict.fromkeys("ABC", "pin"), {"D": (0, "-50 kN")}
    return sk.Truss(joints, ["AD", "BD", "CD"], pins, load, area="200 mm^2", E="200 GPa")


def two_spans():
    supports = [sk.Pin("A", 0), sk.Roller("B", "15 ft"), sk.Roller("C", "30 ft")]
    return sk.Beam("30 ft", supports=supports, loads=[sk.DistributedLoad("2 kip/ft")])


def built_in():
    """R_A = qL/2 + Pb²(3a + b)/L³ = 50 kN, and M_A = qL²/12 + Pab²/L² = 54 kN·m."""
    loads = [sk.DistributedLoad("10 kN/m"), sk.PointLoad("27 kN", "2 m")]
    return sk.Beam("6 m", supports=[sk.Fixed("A", 0), sk.Fixed("B", "6 m")], loads=loads)


def walls():
    """The nearer wall takes two thirds."""
    steel = {"area": "100 mm^2", "E": "200 GPa"}
    bars = [sk.Bar(name, length=size, **steel) for name, size in (("AC", "1 m"), ("CB", "2 m"))]
    return sk.Axial(bars, fixed=["A", "B"], loads={"C": "15 kN"})


def in_symbols():
    return propped(q, L, E, I)


def sinking():
    return sk.Beam(L, E, I, [sk.Fixed("A", 0), sk.Roller("B", L, settlement=settlement)])


def half_loaded():
    """Half of 5qL⁴/384EI at midspan, which is 2560/EI."""
    supports = [sk.Pin("A", 0), sk.Roller("B", "16 ft")]
    return sk.Beam("16 ft", E, I, supports, [sk.DistributedLoad("6 kip/ft", 0, "8 ft")])


@pytest.mark.parametrize(
    ("problem", "what", "key", "right", "wrong"),
    [
        (c1, "force", "iron", "26.25 kN (C)", "26.25 kN (T)"),
        (c1, "force", "iron", "26.25 kN compression", "26.25 kN tension"),
        (c1, "force", "iron", "Pi = -26.25 kN", "Pc = -26.25 kN"),
        (r1, "force", "steel", "Pst = 80.8 kN", "Pst = 80.8 N"),
        (built_in, "reaction", "A", "50 kN up", "50 kN down"),
        (built_in, "reaction", "A", "50 kN ↑", "50 kN left"),
        (walls, "reaction", "A", "10 kN left", "10 kN right"),
        (walls, "reaction", "A", "10 kN ←", "10 kN →"),
        (built_in, "moment", "0 m", "54 kNm hogging", "54 kNm sagging"),
        (built_in, "reaction_moment", "A", "54 kN-m ccw", "54 kN-m clockwise"),
        (two_spans, "moment", "15 ft", "-56.25 kip·ft", "-56.25 kip·in"),
        (in_symbols, "reaction", "B", "3wL/8", "3wL/7"),
        (in_symbols, "reaction", "B", r"\frac{3qL}{8}", r"\frac{8qL}{3}"),
        (in_symbols, "reaction", "B", "R_B = 3/8 qL up", "3qL^2/8"),
        (sinking, "reaction", "B", "-3EI Delta/L^3", "3EI Delta/L^3"),
        (sinking, "reaction", "B", "3EIΔ/L³ down", "3EIΔ/L² down"),
        (half_loaded, "deflection", "8 ft", "2560/EI kip·ft³ down", "2560/EI kip·in³ down"),
        (roof, "reaction", "B", "3 left, 7.87 up", "3 right, 7.87 up"),
    ],
)
def test_a_value_as_it_is_written(problem, what, key, right, wrong):
    solution = problem().solve()
    assert solution.check(**{what: {key: right}})
    assert not solution.check(**{what: {key: wrong}})


@pytest.mark.parametrize(
    ("problem", "text", "kind"),
    [
        (r1, "+↺ ΣM_A = 0; Pst(0.8) + Pbr(2.4) - 48(3.2) = 0", "equilibrium"),
        (r1, r"\frac{\delta_s}{0.8} = \frac{\delta_{b}}{2.4}", "compatibility"),
        (r1, "3(PL/AE)st = (PL/AE)br", "compatibility"),
        (r1, "3 dL_steel = ΔL_b", "compatibility"),
        (r1, "Ra + Ps + Pb = 48", "equilibrium"),
        (r1, "Delta_10 + f_11 P_bronze = 0", "compatibility"),
        (c1, "Pc + Pi = 30", "equilibrium"),
        (c1, "Pcu + Pfe = -30 kN", "equilibrium"),
        (c1, "Pc - Pi = 30", "false"),
        (c1, "Pc L/(1257*75) = Pi L/(3770*175)", "compatibility"),
        (two_spans, "RA + RB + RC = (2 kip/ft)(30 ft) = 60 kips", "equilibrium"),
        (two_spans, "RA + RB + RC = (2 kip/ft)(30 ft) = 50 kips", "false"),
        (two_spans, "RB(15') + RC(30') = 60 kip (15')", "equilibrium"),
        (two_spans, "R1 + R2 + R3 = 60", "equilibrium"),
        (two_spans, "15 F_A - 2*15^2/2 = M_B", "equilibrium"),
        (fan, "delta_AD = 0.8*delta_BD", "compatibility"),
        (fan, "delta_AD = delta_CD", "compatibility"),
        (fan, "F_AD = F_BD cos^2(36.87°)", "compatibility"),
        (fan, "2 AD (4/5) + DB = 50", "equilibrium"),
        (in_symbols, "EI y'' = R_A x - M_A - wx^2/2", "equilibrium"),
        (in_symbols, "At x = L, v = 0", "compatibility"),
        (propped, "(δ_B)₁ = 101.3 mm", "true"),
        (propped, "(δ_B)_2 = R_B L^3/3EI", "true"),
        (propped, "(δ_B)1 - (δ_B)2 = 0", "true"),
        (propped, "(δ_B)1 = qL^4/6EI", "false"),
        (c1, "P″_copper = -P_iron", "true"),
        (r1, "P_A = P_A", "unreadable"),
        (r1, "2 P_steel = P_steel + P_steel", "unreadable"),
    ],
)
def test_an_equation_as_it_is_written(problem, text, kind):
    assert problem().solve().check_equation(text).kind == kind


def test_the_convention_that_was_read_is_named():
    check = c1().solve().check_equation
    assert "each unknown as a size" in repr(check("Pc + Pi = 30 kN"))
    assert "signs as usual" in repr(check("Pc + Pi = -30 kN"))
    assert "Read with" not in repr(check("δc = δi"))


def test_one_convention_serves_a_whole_set():
    check = c1().solve().check_equation
    assert check("Pc + Pi = 30", "Pi = 7 Pc")
    mixed = check("Pc + Pi = 30", "Pi = -26.25")
    assert not mixed and mixed.slips == ["signs mixed"]


def test_a_convention_can_be_insisted_on():
    check = c1().solve().check_equation
    assert check("Pc + Pi = 30", signs="sizes") and not check("Pc + Pi = 30", signs="signed")
    assert check("Pc + Pi = -30", signs="signed") and not check("Pc + Pi = -30", signs="sizes")
    with pytest.raises(sk.InputError, match="sizes"):
        check("Pc + Pi = 30", signs="size")


@pytest.mark.parametrize(
    ("problem", "text", "units"),
    [
        (r1, "P_steel + 3 P_bronze = 192", "forces in kN."),
        (r1, "P_steel + 3 P_bronze = 192000", "forces in N."),
        (two_spans, "M_B = -56.25", "moments in kip·ft."),
        (two_spans, "M_B = -675", "moments in kip·in."),
        (two_spans, "M_B = -675000", "moments in lb·in."),
    ],
)
def test_the_units_of_bare_numbers_are_named(problem, text, units):
    assert f"read with {units}" in repr(problem().solve().check_equation(text))


@pytest.mark.parametrize(
    ("text", "offered", "never"),
    [("dL_stel = 1", "delta_steel", "'L_steel'"), ("Q = 3", "P_steel", "pi")],
)
def test_no_name_of_another_kind_is_suggested(text, offered, never):
    message = repr(r1().solve().check_equation(text))
    assert offered in message and never not in message


def test_a_power_of_ten_in_brackets():
    assert sk.quantity("29(10^3) ksi") == sk.quantity("29000 ksi")
    assert sk.check("29(10^3) ksi", "200 GPa")


@pytest.mark.parametrize(("factor", "right"), [(1.009, True), (1.011, False), (1.019, False)])
def test_an_answer_may_be_one_per_cent_out_and_no_more(factor, right):
    for size in (50 * factor, 50 * (2 - factor)):
        assert bool(built_in().solve().check(reaction={"A": f"{size:.5g} kN"})) is right
        assert bool(sk.check(f"{size:.5g} kN", "50 kN")) is right


def test_rounding_is_blamed_only_when_it_could_be_the_cause():
    check = built_in().solve().check
    assert "simple span" in check(reaction={"A": "48 kN"}).slips  # qL/2 + Pb/L
    assert "rounding" not in check(reaction={"A": "48 kN"}).slips
    assert check(reaction={"A": "51.7 kN"}).slips == []
    assert c1().solve().check(force={"copper": "-3.8 kN"}).slips == ["rounding"]
