"""A name or a sense word that is typed with an answer is read, and never passed over."""

import pytest

import statics_kit as sk


@pytest.fixture(scope="module")
def truss():
    """By statics, A = (-12, 10.5) kN and B = (0, 19.5) kN: 8 B_y = 30 × 4 + 12 × 3."""
    joints = {"A": ("0 m", "0 m"), "B": ("8 m", "0 m"), "C": ("4 m", "3 m")}
    supports, loads = {"A": "pin", "B": "roller"}, {"C": ("12 kN", "-30 kN")}
    return sk.Truss(joints, ["AB", "AC", "BC"], supports, loads, EA="100 MN").solve()


@pytest.mark.parametrize(
    ("joint", "typed", "right"),
    [
        ("A", "Ax = -12 kN, Ay = 10.5 kN", True),
        ("A", "Ay = 10.5 kN, Ax = -12 kN", True),
        ("A", "R_Ay = 10.5 kN; R_Ax = -12 kN", True),
        ("A", "V_A = 10.5 kN and H_A = 12 kN left", True),
        ("A", "(Ay, Ax) = (10.5, -12) kN", True),
        ("A", "R_A = (-12, 10.5) kN", True),
        ("A", "Ay = -12 kN, Ax = 10.5 kN", False),
        ("A", "(Ay, Ax) = (-12, 10.5) kN", False),
        ("A", "Bx = -12 kN, By = 10.5 kN", False),
        ("A", "R_B = (-12, 10.5) kN", False),
        ("A", "Ax = -12 kN, Ax = 10.5 kN", False),
        ("A", "Ay = 10.5 kN", False),
        ("B", "By = 19.5 kN", True),
        ("B", "19.5 kN up", True),
        ("B", "Bx = 19.5 kN", False),
        ("B", "Ay = 19.5 kN", False),
    ],
)
def test_names_decide_which_component_is_which(truss, joint, typed, right):
    assert bool(truss.check(reaction={joint: typed})) is right


def test_they_decide_for_displacements_too(truss):
    x, y = (f"{part.m_as('mm'):.4g} mm" for part in truss.displacement["C"])
    assert truss.check(displacement={"C": f"v_C = {y}, u_C = {x}"})
    assert truss.check(displacement={"C": f"dy = {y}, dx = {x}"})
    assert not truss.check(displacement={"C": f"v_C = {x}, u_C = {y}"})
    assert not truss.check(displacement={"C": f"u_B = {x}, v_B = {y}"})


def three_spans(names):
    supports = [sk.Pin(names[0], 0)] + [sk.Roller(names[i], 4 * i) for i in (1, 2, 3)]
    return sk.Beam(12, EI=1, supports=supports, loads=[sk.DistributedLoad(1.25)]).solve()


@pytest.mark.parametrize("names", ["ABCD", "1234", "4321", "0123", "abcd", "PQRS"])
@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("2M_{1}(4 + 4) + M_{2}(4) + 40 = 0", True),  # three moments: 2 × qL³/4 = 40
        ("2M_{1}(4 + 4) + M_{2}(4) + 30 = 0", False),
        ("R_{0}(4) - 1.25(4)(2) = M_{1}", True),
        ("R_{0} + R_{1} + R_{2} + R_{3} = 15", True),
        ("R_{0} = 2", True),  # 0.4 qL
        ("R_{1} = 2", False),
    ],
)
def test_a_verdict_does_not_depend_on_the_supports_names(names, line, right):
    (verdict,) = three_spans(names).check_equation(line.format(*names)).verdicts
    assert (verdict.kind not in ("false", "unreadable")) is right
    assert verdict.kind != "unreadable"


@pytest.mark.parametrize("line", ["M_ba + M_bc = 0", "M_BA + M_BC = 0", "M_ab = 0", "R_bc = 1"])
def test_a_notation_that_the_kit_lacks_is_not_called_false(line):
    (verdict,) = three_spans("ABCD").check_equation(line).verdicts
    assert verdict.kind == "unreadable"


@pytest.mark.parametrize("typed", ["52 mils", "52 mil", "52 thou"])
def test_a_mil_is_a_thousandth_of_an_inch(typed):
    assert sk.quantity(typed).m_as("in") == pytest.approx(0.052)
    assert sk.check(typed, sk.quantity("0.052 in"))


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("-45 kNm (hogging)", True),
        ("45 kNm (hogging)", True),
        ("-45 kNm", True),
        ("45 kNm (sagging)", False),
        ("-45 kNm (sagging)", False),
    ],
)
def test_a_minus_sign_may_repeat_a_negative_sense(typed, right):
    """The moment at the wall of a propped cantilever is -qL²/8."""
    supports = [sk.Fixed("A", 0), sk.Roller("B", "6 m")]
    loads = [sk.DistributedLoad("10 kN/m")]
    solution = sk.Beam("6 m", EI="2 MN m^2", supports=supports, loads=loads).solve()
    assert bool(solution.check(moment={0: typed})) is right
    if "(" in typed:
        assert bool(solution.check(reaction_moment={"A": typed})) is right
