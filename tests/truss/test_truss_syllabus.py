"""Trusses. The expected values are those of docs/syllabus.md, or closed forms."""

import pytest
import sympy
from sympy import sqrt

import statics_kit as sk

from ..syllabus import panel, roof
from ..truth import assert_close, assert_printed, assert_true

P, L, A, E, d, h = sympy.symbols("P L A E d h")
T2 = {"AC": "5.428", "AD": "-6.268", "DC": "0.000", "DE": "-6.268", "CE": "3.000", "EF": "-9.732"}
T2 |= {"CF": "-6.000", "BF": "-15.732", "BC": "10.624"}
TWO_PANELS = {"A": (0, 0), "B": (1, 0), "C": (2, 0), "D": (0, 1), "E": (1, 1), "F": (2, 1)}
FRAME = ["AB", "BC", "DE", "EF", "AD", "BE", "CF"]


def test_t1_equal_counts_and_different_truths():
    stiff = sk.Truss(TWO_PANELS, [*FRAME, "AE", "BF"]).classify()
    loose = sk.Truss(TWO_PANELS, [*FRAME, "AE", "BD"]).classify()
    assert (stiff.count, stiff.redundancies, stiff.mechanisms, stiff.stable) == (0, 0, 0, True)
    assert (loose.count, loose.redundancies, loose.mechanisms, loose.stable) == (0, 1, 1, False)
    assert "2j − 3 = 9" in repr(loose) and "joints C and F can move" in repr(loose)
    assert "Counting gives only the difference" in repr(loose)
    corners = {"A": (0, 0, 0), "B": (1, 0, 0), "C": (0, 1, 0), "D": (0, 0, 1)}
    tetrahedron = sk.Truss(corners, ["AB", "AC", "AD", "BC", "BD", "CD"]).classify()
    assert tetrahedron.stable and "3j − 6 = 6" in repr(tetrahedron)


def test_t2():
    solution = roof().solve()
    for bar, printed in T2.items():
        assert_printed(solution.force[bar], printed)
    assert_printed(solution.reaction["A"][1], "3.134")
    assert_printed(solution.reaction["B"][1], "7.866")
    assert solution.reaction["B"][0] == pytest.approx(-3) and solution.force["CD"] == 0
    working = solution.working("joints")
    assert_true(working)
    assert [step.title for step in working.steps][1:4] == [
        "2. Reactions",
        "3. Zero-force members",
        "4. Joint A",
    ]
    assert "DC is a zero-force member" in repr(working) and "strut" in repr(working)


def test_t2_in_exact_surds():
    solution = roof(rise=2 / sqrt(3)).solve()
    assert solution.force["AC"].equals(4 * sqrt(3) - sympy.Rational(3, 2))
    assert solution.reaction["A"][1].equals(4 - sqrt(3) / 2)
    assert_true(solution.working(), exact=True)
    assert_true(solution.working(cut="DE"), exact=True)
    assert "√3" in solution.drawing().to_svg()


def test_t3():
    working = roof().solve().working("sections", cut=["DE", "DC", "AC"])
    assert_true(working)
    assert "Moments about D (anticlockwise +), so that DC and DE drop out" in repr(working)
    assert "N_AC(1.155) − R_Ay(2) = 0" in repr(working)


@pytest.mark.parametrize(
    ("cut", "message"),
    [
        (["DE", "DC"], "does not divide the truss: its sides are still joined by"),
        (["DE", "DC", "AC", "BF"], "does not divide the truss in two"),
        (["AC", "DC", "CE", "CF", "BC"], "5 unknown forces"),
        (["DE", "CE", "EF"], "meet at one point"),
        (["DX"], "no bar 'DX'"),
        (None, "Say where to cut"),
    ],
)
def test_a_bad_cut_is_explained(cut, message):
    with pytest.raises(sk.InputError, match=message):
        roof().solve().working("sections", cut=cut)


def test_parallel_chords_are_isolated_by_a_direction_and_others_by_their_meeting_point():
    assert "Forces along y, so that" in repr(sk.pratt(4, 16, 3, 12).solve().working(cut="U1-L2"))
    joints = {**TWO_PANELS, "E": (1, 1.5), "F": (2, 2)}
    taper = sk.Truss(joints, [*FRAME, "AE", "BF"], {"A": "pin", "C": "roller"}, {"E": (0, -4)})
    assert "Moments about (−2, 0), where the lines of AB and DE meet" in repr(
        taper.solve().working(cut=["AB", "AE", "DE"])
    )


def test_t4_a_cantilever_needs_no_reactions_first():
    joints = {"A": (0, 0), "B": (0, 3), "C": (4, 0), "D": (4, 3), "E": (8, 3)}
    truss = sk.Truss(
        joints, ["AC", "BD", "BC", "CD", "CE", "DE"], {"A": "pin", "B": "pin"}, {"E": (0, -6)}
    )
    solution = truss.solve()
    assert_close(solution.force, {"CE": -10, "DE": 8, "CD": 0, "BD": 8, "BC": 10, "AC": -16})
    for working in (solution.working(), solution.working(cut="AC")):
        assert_true(working)
        assert not any("Reactions" in step.title for step in working.steps)


def test_where_no_order_of_joints_exists():
    """A triangle hung inside another by three bars: every joint has three."""
    joints = {"A": (0, 0), "B": (10, 0), "C": (5, 9), "D": (3, 1), "E": (7, 2), "F": (4.5, 5)}
    bars = ["AB", "BC", "CA", "DE", "EF", "FD", "AD", "BE", "CF"]
    solution = sk.Truss(joints, bars, {"A": "pin", "B": "roller"}, {"F": (2, -5)}).solve()
    assert "no order of joints will do" in repr(solution.working())
    assert_true(solution.working())
    assert_true(solution.working(cut=["AD", "BE", "CF"]))


def test_cross_braced_panel_in_symbols():
    solution = panel(P, L, A, E).solve()
    assert (solution.force["AC"], solution.force["BD"], solution.force["AB"]) == (
        sqrt(2) * P / 2,
        -sqrt(2) * P / 2,
        P / 2,
    )
    for working in (solution.working(redundants="AB"), solution.working(joint="D", direction="x")):
        assert_true(working, exact=True)
    with pytest.raises(sk.InputError, match="indeterminate to degree 1"):
        solution.working("joints")
    with pytest.raises(sk.MechanismError, match="Releasing"):
        solution.working(redundants="R_By")
    assert panel(P, L, None, None).solve().force == solution.force


def test_short_diagonals():
    """Both are d short: X = 2d / Σn²L/AE, and Σn²L = 2L(1 + √2)."""
    assert panel(0, L, A, E, misfit=-d).solve().force["AC"].equals(A * E * d / (L * (1 + sqrt(2))))


@pytest.mark.parametrize(("load", "taut", "slack"), [(10, "AC", "BD"), (-10, "BD", "AC")])
def test_tension_only_bracing(load, taut, slack):
    solution = panel(load, only="tension").solve()
    assert_close(solution.force, {taut: 10 * 2**0.5, slack: 0})
    assert_true(solution.working())
    assert ">slack<" in solution.drawing().to_svg() and f"{slack} is slack" in repr(
        solution.working()
    )


def test_symbolic_dimensions_and_an_inclined_roller():
    joints, bars = {"A": (0, 0), "B": (2 * L, 0), "C": (L, h)}, ["AB", "AC", "BC"]
    solution = sk.Truss(joints, bars, {"A": "pin", "B": (-1, 1)}, {"C": (0, -P)}).solve()
    assert solution.reaction["B"] == (-P / 2, P / 2)
    assert solution.force["AC"].equals(-P * sqrt(L**2 + h**2) / (2 * h))
    assert_true(solution.working(), exact=True)
    assert solution._repr_html_()


def test_three_bars_at_an_angle():
    angle = sympy.Symbol("theta")
    joints = {
        "A": (-L * sympy.tan(angle), L),
        "B": (0, L),
        "C": (L * sympy.tan(angle), L),
        "D": (0, 0),
    }
    truss = sk.Truss(
        joints, ["AD", "BD", "CD"], dict.fromkeys("ABC", "pin"), {"D": (0, -P)}, area=A, E=E
    )
    assert truss.solve().force["BD"] == P / (1 + 2 * sympy.cos(angle) ** 3)


def test_a_long_decimal_beside_a_symbol_gives_decimals():
    truss = sk.Truss(
        {"A": (0, 0), "B": (2, 0), "C": (1, 3**0.5)},
        ["AB", "AC", "BC"],
        {"A": "pin", "B": "roller"},
        {"C": (0, -P)},
    )
    assert str(truss.solve().force["AC"]).startswith("-0.57735") and "−0.5774P" in repr(
        truss.solve()
    )


def test_opensees_example():
    joints = {"A": (0, 0), "B": (144, 0), "C": (168, 0), "D": (72, 96)}
    bars = [sk.Bar("AD", "AD", area=10), "BD", "CD"]
    solution = sk.Truss(
        joints, bars, dict.fromkeys("ABC", "pin"), {"D": (100, -50)}, area=5, E=3000
    ).solve()
    assert_printed(solution.displacement["D"][0], "0.5300928")
    assert_printed(solution.displacement["D"][1], "-0.1778936")
    for method in ("flexibility", "stiffness"):
        assert_true(solution.working(method))


def test_bedford_and_fowler_space_truss():
    joints = {
        "A": (1.1, -0.4, 0),
        "B": (1, 0, 0),
        "C": (0, 0, 0.6),
        "D": (0, 0, -0.4),
        "E": (0, 0.8, 0),
    }
    bars = ["AB", "AC", "AD", "BC", "BD", "BE"]
    solution = sk.Truss(joints, bars, dict.fromkeys("CDE", "pin"), {"A": (10, 60, 20)}).solve()
    for bar, published in {"BC": 32.7, "BD": 45.2, "BE": -112.1}.items():
        assert_close(solution.force[bar], published, rel=0.002)
    assert_true(solution.working())
    assert solution.drawing(azimuth=70).to_svg() != solution.drawing().to_svg()


@pytest.mark.parametrize(
    ("build", "diagonal"), [(sk.pratt, ("U1-L2", 1)), (sk.howe, ("L1-U2", -1))]
)
def test_girders(build, diagonal):
    solution = build(6, 6 * L, L, load=P).solve()
    assert solution.force[diagonal[0]] == diagonal[1] * 3 * sqrt(2) * P / 2
    assert sk.warren(3, 3 * L, h, P).solve().force["U1-U2"] == -P * L / h


def test_ten_thousand_bars():
    panels = 2500
    truss = sk.pratt(panels, 3.0 * panels, 4.0, load=10.0, area=0.01, E=200e6)
    solution = truss.solve()
    assert len(truss.bars) == 9997
    moment = 10 * 3 * panels**2 / 8  # at midspan, under equal loads at the panel points
    assert solution.force["U1249-U1250"] == pytest.approx(-moment / 4, rel=1e-10)
    assert solution.force["U1249-L1250"] == pytest.approx(5 * 5 / 4, rel=1e-9)
    with pytest.raises(sk.InputError, match="too long to read"):
        solution.working()
    bars = [bar for bar in truss.bars if bar.name != "U700-L701"] + ["L20-U21"]
    with pytest.raises(sk.MechanismError):
        sk.Truss(truss.joints, bars, truss.supports, truss.loads, area=0.01, E=200e6).solve()


def test_past_the_limit_the_refusal_is_clear():
    with pytest.raises(sk.InputError, match="from 2 to 10000"):
        sk.pratt(10**9, 1, 1)
    with pytest.raises(sk.InputError, match="40000 bars"):
        sk.Truss({"A": (0, 0), "B": (1, 0)}, ["AB"] * 40_001)
