import math
import subprocess
import sys

import numpy as np
import pytest

import statics_kit as sk
from statics_kit.explore.roots import scan, zeros

from ..syllabus import m2, m4, propped, r1, roof
from ..truth import assert_close


def steel(solution):
    return solution.stress["steel"]


def walls(a):
    """The loaded point moves a(1 − a)."""
    bars = [
        sk.Bar("AC", "AC", length=a, area=1, E=1),
        sk.Bar("CB", "CB", length=1 - a, area=1, E=1),
    ]
    return sk.Axial(bars, ["A", "B"], {"C": 1})


def movement(solution):
    return solution.displacement["C"]


def test_find_gives_a_quantity_that_can_be_used_again():
    load = sk.find(r1, steel, equals="120 MPa", P=("1 kN", "200 kN"))
    assert_close(load, 48 * sk.units.kN * (120 * sk.units.MPa / steel(r1().solve())))
    assert_close(steel(r1(2 * load).solve()), 240 * sk.units.MPa)
    assert_close(sk.find(r1, steel, equals="120 MPa", P=("1 kN", "200 kN"), a="1.6 m"), 2 * load)


@pytest.mark.parametrize(
    ("target", "message"),
    [
        (0.3, "no a between 0 and 1 gives 0.3"),
        (0.16, "more than one .*0.2 and 0.8"),
        (0.249999, "0.499 and 0.501"),
    ],
)
def test_find_refuses_none_and_several(target, message):
    with pytest.raises(sk.InputError, match=message):
        sk.find(walls, movement, equals=target, a=(0, 1.0))


def test_find_sees_roots_between_its_samples_and_beside_an_impossible_end():
    with pytest.raises(sk.InputError, match="more than one"):
        sk.find(walls, movement, equals=0.249999, a=(0.013, 0.97))
    assert sk.find(walls, movement, equals=0.25, a=(0.013, 0.97)) == pytest.approx(0.5, abs=1e-6)
    assert sk.find(walls, movement, equals=1e-4, a=(0, 0.5)) == pytest.approx(
        (1 - math.sqrt(1 - 4e-4)) / 2
    )


@pytest.mark.parametrize("start", [0.11, 0.26, 0.41, 0.56, 0.71])
def test_find_scans_finely_enough_to_see_a_second_answer_in_a_narrow_window(start):
    def with_a_notch(solution):
        a = solution.model.members[0].length
        return a - 0.9 + max(0.0, 1 - abs(a - start) / 0.012)

    with pytest.raises(sk.InputError, match="more than one"):
        sk.find(walls, with_a_notch, equals=0, a=(0.01, 0.99))


def test_find_refuses_a_plateau_a_jump_and_a_wrong_unit():
    with pytest.raises(sk.InputError, match=r"more than one .*every value from 0.2 to 0.5"):
        sk.find(walls, lambda s: min(movement(s), 0.16), equals=0.16, a=(0.1, 0.5))
    with pytest.raises(sk.InputError, match="no a between"):
        sk.find(walls, lambda s: 1 / (movement(s) - 0.1234), equals=0, a=(0.01, 0.5))
    with pytest.raises(sk.InputError, match="find, equals"):
        sk.find(r1, steel, equals="120 kN", P=("1 kN", "200 kN"))


WITHOUT_SCIPY = """
import sys
sys.modules["scipy"] = None  # so that importing it fails, as it does in a browser
import statics_kit as sk

def walls(a):
    bars = [sk.Bar("AC", length=a, area=1, E=1), sk.Bar("CB", length=1 - a, area=1, E=1)]
    return sk.Axial(bars, ["A", "B"], {"C": 1})

for target, high in ((0.16, 0.45), (0.25, 0.97)):  # a crossing, and a touch between samples
    print(float(sk.find(walls, lambda s: s.displacement["C"], equals=target, a=(0.013, high))))
"""


def test_find_needs_no_scipy():
    run = subprocess.run([sys.executable, "-c", WITHOUT_SCIPY], capture_output=True, text=True)
    assert list(map(float, run.stdout.split())) == pytest.approx([0.2, 0.5]), run.stderr


@pytest.mark.parametrize(
    ("function", "roots", "most_calls"),
    [
        (lambda x: 3.1 * (x - 0.37), [0.37], 72),
        (lambda x: x**4 - 0.37**4, [0.37], 76),
        (lambda x: max(x - 0.37, 9 * (x - 0.37)), [0.37], 90),  # a kink
        (lambda x: (x - 0.37) ** 3, [0.37], 200),  # level where it crosses
        (lambda x: (x - 0.37) ** 2 * (2 + x), [0.37], 100),  # it only touches
        (lambda x: abs(x - 0.37), [0.37], 130),
        (lambda x: (x - 0.37) ** 2 - 1e-6, [0.369, 0.371], 130),  # both between two samples
        (lambda x: math.exp(x) - 1, [0], 72),
        (lambda x: 1 if x > 0.37 else -2, [], 140),
        (lambda x: math.nan if abs(x - 0.37) < 1e-3 else x - 0.37, [], 72),
    ],
)
def test_roots_are_found_closely_and_in_few_steps(function, roots, most_calls):
    calls = []

    def counted(x):
        calls.append(x)
        return function(x)

    found = [stretch.first for stretch in zeros(counted, scan(counted, -0.1, 1.0))]
    assert found == pytest.approx(roots, rel=1e-9, abs=0) and len(calls) <= most_calls


def test_a_measure_is_given_a_real_solution_of_its_kind():
    kind = type(propped().solve())

    def prop(solution):
        assert isinstance(solution, kind) and issubclass(type(solution), kind)
        return solution.reaction["B"]

    assert y_title(propped, prop, q=("0 kN/m", "9 kN/m")) == "reaction B (kN)"
    with pytest.raises(AttributeError, match=r"BeamSolution has no .* Use \.moment\(\)"):
        sk.find(propped, lambda s: s.momnet("1 m"), equals=0, q=("0 kN/m", "9 kN/m"))


def test_measures_that_are_several_or_that_fail_in_part():
    curves = sk.sweep(r1, {"steel": steel, "twice": lambda s: 2 * steel(s)}, P=("0 kN", "48 kN")).y
    assert_close(curves["twice"][-1], 2 * steel(r1().solve()))
    for measure, message in (
        ("reaction", "a function of"),
        (lambda s: s.peak("moment"), "its .value"),
    ):
        with pytest.raises(sk.InputError, match=message):
            sk.find(propped, measure, equals=1, L=("3 m", "9 m"))
    span = sk.find(propped, lambda s: s.moment("5 m"), equals="17.5 kNm", L=("3 m", "9 m"))
    assert_close(span, 6 * sk.units.m)


def test_a_sweep_puts_a_point_on_the_kink():
    curve = sk.sweep(m2, lambda s: s.stress, P=("0 kN", "397 kN"))
    loads = curve.x.m_as("kN")
    assert abs(loads - 192).min() < 1e-6
    closed = np.maximum(loads - 192, 0)
    share = (70 / 249.9) / (70 / 249.9 + 200 / 250)
    assert curve.y["aluminium"].m_as("MPa") == pytest.approx(-share * closed / 2.4, abs=1e-9)
    assert curve.plot().axes


def test_a_sweep_says_where_there_is_no_solution():
    curve = sk.sweep(m4, lambda s: s.force["short"], W=("-500 lb", "500 lb"))
    assert np.isnan(curve.y.magnitude[:50]).all() and not np.isnan(curve.y.magnitude[50:]).any()
    assert "let go" in repr(curve)


def test_practice_is_fresh_unless_seeded_and_always_round():
    ranges = {"P": ("10 kN", "90 kN", "5 kN"), "a": ("1 m", "3 m", "0.1 m")}
    loads = [sk.practice(r1, **ranges).loads[0] for _ in range(30)]
    assert len(set(map(repr, loads))) > 10
    assert all(load.P.magnitude % 5 == 0 and len(repr(load.at.magnitude)) == 3 for load in loads)
    assert sk.practice(r1, seed=4, **ranges).loads == sk.practice(r1, seed=4, **ranges).loads
    with pytest.raises(sk.InputError, match="let go"):
        sk.practice(m4, W=("-9 lb", "-1 lb"))


def test_practice_never_gives_an_overstressed_structure():
    def hanger(P):
        rod = sk.Bar("rod", ends=("A", "B"), area="100 mm^2", allowable="140 MPa")
        return sk.Axial([rod], fixed=["A"], loads={"B": P})

    drawn = [sk.practice(hanger, seed=n, P=("2 kN", "50 kN", "2 kN")) for n in range(12)]
    assert max(model.loads["B"].m_as("kN") for model in drawn) <= 14  # 140 MPa on 100 mm²
    with pytest.raises(sk.InputError, match="rod is over its allowable"):
        sk.practice(hanger, P=("15 kN", "50 kN", "5 kN"))


def y_title(problem, measure, **parameters):
    return repr(sk.sweep(problem, measure, **parameters)).partition(" against ")[0]


@pytest.mark.parametrize(
    ("measure", "title"),
    [
        (steel, "stress steel (MPa)"),
        (lambda s: steel(s), "stress steel (MPa)"),
        (lambda s: s.force["steel"].to("lb"), "force steel (lb)"),
        (lambda s: s.force, "force (kN)"),
        ({"one": steel, "other": lambda s: s.stress["bronze"]}, "stress (MPa)"),
        (lambda s: s.deflection("2 m"), "deflection at 2 m (mm)"),
        (lambda s: max(s.force["steel"], s.force["bronze"]), "force steel (kN)"),
        (lambda s: min(s.force["steel"], s.force["bronze"]), "force bronze (kN)"),
        (lambda s: -s.force["steel"], "result (kN)"),
        (lambda s: abs(s.deflection("2 m")), "result (mm)"),
        (lambda s: min(s.force["steel"], 40 * sk.units.kN), "result (kN)"),
        (lambda s: s.force["steel"].magnitude, "result"),
        (lambda s: {name: -force for name, force in s.force.items()}, "result (kN)"),
        (lambda s: {"rod": s.force["steel"], "pin": s.reaction["A"]}, "result (kN)"),
    ],
)
def test_an_axis_is_named_only_for_a_result_that_is_plotted_unchanged(measure, title):
    assert y_title(r1, measure, P=("0 kN", "48 kN")) == title


def test_the_titles_of_extremes_and_components_say_which_part_is_plotted():
    lengths = {"L": ("3 m", "9 m")}
    assert y_title(propped, lambda s: s.peak("moment").value, **lengths) == "peak moment (kN·m)"
    where = y_title(propped, lambda s: s.largest("moment").at, **lengths)
    assert where == "position of largest moment (m)"
    assert y_title(propped, lambda s: s.moment(s.model.length / 2), **lengths) == "moment (kN·m)"
    assert y_title(roof, lambda s: s.reaction["B"][1], F=(0.0, 9.0)) == "reaction B along y"
