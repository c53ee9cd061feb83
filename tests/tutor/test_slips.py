"""The catalogue of slips, on random structures and on cases that are worked here by hand."""

import re
from collections import Counter
from functools import cache, partial

import pytest
import sympy

import statics_kit as sk
from statics_kit.tutor.slips.catalogue import RULES

from .. import random_models
from ..beam.test_beams_as_printed import slips_worked_by_hand
from ..rigid_bodies import stayed
from ..student_inputs.scoring import outcomes
from ..syllabus import c1, m2, m4, panel, propped, r1
from .test_reading import built_in, fan, walls

MAKERS = [
    random_models.axial,
    random_models.rigid_bar,
    random_models.beam,
    partial(random_models.truss, spare=1),
]


def random_solutions(count):
    for make in MAKERS:
        for seed in range(count):
            try:
                write = random_models.us if seed % 3 == 0 else random_models.si
                yield make(seed, write, one_way=0.15 * (seed % 2)).solve()
            except sk.StaticsError:
                continue
    yield from (problem().solve() for problem in (r1, c1, m2, m4, propped, built_in, fan, walls))


def size(value):
    return value.to_base_units().magnitude


@cache
def slipped_answers():
    """Each rule, the feedback on the result that it changes most, and that result's right value."""
    found = []
    for solution in random_solutions(9):
        problem = solution._tutored
        keys = [(what, key) for what, key, axis in problem.asked() if axis is None]
        for slip, analysis in problem.faults:
            slipped = problem.solution_for(analysis)
            kept = [(what, key) for what, key in keys if key in getattr(slipped, what)]
            pairs = [(getattr(solution, w)[k], getattr(slipped, w)[k], w, k) for w, k in kept]
            pairs = [p for p in pairs if size(p[0]) and abs(size(p[1]) / size(p[0])) > 1e-4]
            changed = [p for p in pairs if abs(abs(size(p[1]) / size(p[0])) - 1) > 0.03]
            if changed:
                right, wrong, what, key = changed[0]
                typed = f"{wrong.magnitude:.4g} {wrong.units:~}"
                found.append((slip.rule, solution.check(**{what: {key: typed}}), right))
    return found


def test_each_rule_is_diagnosed_as_itself():
    """Where more rules fit than can be said, it may be passed over; but never in silence."""
    named = Counter()
    for rule, feedback, _ in slipped_answers():
        assert not feedback
        if any(rule in (name, RULES[name].replaces) for name in feedback.slips):
            named[rule] += 1
        else:
            assert not feedback.slips or "rarer slips give it too" in repr(feedback), rule
    assert named.keys() == {rule for rule, _, _ in slipped_answers()}
    assert len(named) >= 40 and named.total() >= 0.98 * len(slipped_answers())


def test_no_hint_holds_the_right_value():
    for _, feedback, right in slipped_answers():
        hint = repr(feedback).partition("not right")[2]
        numbers = [float(n) for n in re.findall(r"(?<![\w/²])\d+(?:\.\d+)?", hint)]
        assert hint and all(n != pytest.approx(abs(right.magnitude), rel=0.01) for n in numbers)


def overhang():
    """R_A = 10 and R_B = 50 kN; the shear jumps from −30 to 20 kN at B."""
    loads = [sk.PointLoad("40 kN", "2 m"), sk.PointLoad("20 kN", "6 m")]
    return sk.Beam("6 m", supports=[sk.Pin("A", 0), sk.Roller("B", "4 m")], loads=loads)


def post(P):
    """The steel has twice the brass's stress, so 120 and 60 MPa carry 24 kN."""
    steel = sk.Bar("steel", length="1 m", area="100 mm^2", E="200 GPa", allowable="120 MPa")
    brass = sk.Bar("brass", length="1 m", area="200 mm^2", E="100 GPa", allowable="80 MPa")
    return sk.Axial([steel, brass], fixed=["A"], loads={"B": P})


def stepped():
    """With one EI throughout, the prop would take 3qL/8 = 22.5 kN."""
    supports = [sk.Fixed("A", 0), sk.Roller("B", "6 m")]
    loads, stiff = [sk.DistributedLoad("10 kN/m")], sk.Segment(0, "2 m", I="240e6 mm^4")
    return sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, loads, segments=[stiff])


IN_KSI = "P*20/(2*29000) + P*30/(3*10000)"


def pair(loads=None, **heat):
    """Two bars end to end between walls, solved. `IN_KSI` is their stretch under one force P."""
    steel = sk.Bar("AC", length="20 in", area="2 in^2", E="29000 ksi", **heat)
    alloy = sk.Bar("CB", length="30 in", area="3 in^2", E="10000 ksi", **heat)
    return sk.Axial([steel, alloy], ["A", "B"], loads or {}).solve()


def span(*loads, length="6 m"):
    """A simple span, solved, with each load given as its size and its place."""
    supports = [sk.Pin("A", 0), sk.Roller("B", length)]
    return sk.Beam(length, supports=supports, loads=[sk.PointLoad(*load) for load in loads]).solve()


def by_hand():
    """Rules that the random structures do not reach, each with a value or line that it gives."""
    column, hinged = c1().solve(), r1().solve()
    safe = sk.find(post, lambda s: s.utilisation, equals=1, P=("1 kN", "90 kN"))
    yield "wrong material", sk.check("32 kN", safe)
    yield "all at allowable", sk.check("28 kN", safe)
    yield "uniform stiffness", stepped().solve().check(reaction={"B": "22.5 kN"})
    yield "other area", column.check(stress={"copper": "-0.9947 MPa"})  # 3.75 kN / 3770 mm²
    yield "other side", overhang().solve().check(shear={"4 m": "-30 kN"})
    yield "rounding", column.check(force={"copper": "-3.8 kN"})
    yield "swapped", hinged.check(force={"steel": "37.07 kN", "bronze": "80.79 kN"})
    yield "signs mixed", column.check_equation("Pc + Pi = 30", "Pi = -26.25")
    yield "brackets", hinged.check_equation("3 Ps*1.2/850*205 = Pb*2.4/650*82")
    yield from slips_worked_by_hand()
    yield "single shear", sk.check("160 MPa", "80 MPa")
    yield "moment not resolved", stayed().solve().check_equation("2 N_BE + 4 N_CE = 100")
    yield "not projected", stayed().solve().check_equation("delta_BE/2 = delta_CE/4")
    yield "slope ignored", stayed().solve().check(force={"CE": "18.56 kN"})
    cone = sk.Axial([sk.Bar("AB", length=1, E=1, area=lambda x: 1 + 3 * x)], ["A"], {"B": 5})
    yield "averaged", cone.solve().check(elongation={"AB": "2"})  # 5 × 1 / 2.5
    rope = sk.Axial([sk.Bar("AB", length=2, EA=4, load=3)], ["A"], {"B": 1})
    yield "load at one end", rope.solve().check(elongation={"AB": "3.5"})  # (1 + 6) × 2 / 4
    wire = sk.Bar("AC", length=1, EA=1, pretension=6), sk.Bar("CB", length=3, EA=1)
    yield (
        "pretension ignored",
        sk.Axial(wire, ["A", "B"], {"C": 10}).solve().check(force={"AC": "7.5"}),
    )
    centred = sk.Beam(
        4, supports=[sk.Fixed("A", 0), sk.Roller("B", 4)], loads=[sk.PointLoad(16, 2)]
    )
    yield "simple span's peak", centred.solve().check(moment={0: "-16"})  # PL/4
    yield "wall moment's sense", propped().solve().check_equation("M_A = -45 kN m")
    yield "stresses added", column.check_equation("sigma_c + sigma_i = 30")
    yield "stretch as movement", hinged.check(deflection={"3.2 m": "1.669 mm down"})  # the bronze's
    yield "length alone", pair(loads={"C": "50 kip"}).check(force={"AC": "30 kip"})  # 50 × 30/50
    warm = pair(heat="100 degF", alpha="6.5e-6/degF")
    yield "heat without length", warm.check_equation(f"{IN_KSI} = 2*6.5e-6*100")
    slope = "EI v' = -45 x + 37.5 x^2/2 - 10 x^3/2"  # the last divisor should be 6
    yield "integration", propped().solve().check_equation(slope)


def test_the_rules_worked_by_hand():
    assert [rule for rule, feedback in by_hand() if rule not in feedback.slips] == []


@pytest.mark.parametrize("line", ["R_B*6 = 12*3", "4 R_B - 12(2) = 0"])
def test_a_wrong_arm_that_halves_the_load_is_not_called_symmetry(line):
    assert span(("12 kN", "2 m")).check_equation(line).slips == ["wrong lever arm"]


def test_nor_is_it_in_symbols():
    P, L = sympy.symbols("P L", positive=True)
    assert span((P, L / 3), length=L).check_equation("R_B L = P L/2").slips == ["wrong lever arm"]


def test_a_term_in_the_wrong_units_is_not_said_to_be_left_out():
    beam = span(("12 kN", "2 m"), ("20 kN", "5 m"))
    assert beam.check_equation("R_B*6000 = 12*2 + 20*5000").slips == ["power of ten"]
    assert beam.check_equation("R_B*6000 = 20*5000").slips == ["load left out"]
    # The value alone could have come from either line.
    assert "check your units" in repr(beam.check(reaction={"B": "16.67 kN"}))
    warm = pair(loads={"C": "50 kip"}, heat="100 degF", alpha="6.5e-6/degF")
    in_psi = warm.check_equation("P_AC*20/(2*29000 psi) + P_CB*30/(3*10000 psi) = -0.0325")
    assert in_psi.slips == ["units mixed", "power of ten"] and "misfit" not in repr(in_psi)


@pytest.mark.parametrize("line", ["N_CD + 10 = 0", "N_CD + N_BD + 10 = 0", "N_DA = 0"])
def test_a_joint_is_explained_by_its_own_bars(line):
    """Each is an equation for the joint D with a slip in BD. Some sections agree by chance."""
    said = repr(panel().solve().check_equation(line))
    assert re.findall(r"force in (\w+)", said) == ["BD"]


def test_what_the_student_has_right_rules_out_a_slip():
    beam = span(("12 kN", "2 m"))
    assert beam.check(reaction={"B": "6 kN"}).slips == ["false symmetry"]
    assert beam.check(reaction={"A": "8 kN", "B": "6 kN"}).slips == []
    column = c1().solve()
    assert column.check_equation("Pc = 15").slips == ["equal forces"]
    assert column.check_equation("Pi = 7 Pc", "Pc = 15").slips == []


def test_one_reason_is_given_only_if_the_evidence_favours_it():
    beam = propped().solve()
    moments = beam.check_equation("6 R_B = 60*3")
    assert {"moment left out", "simple span"} <= set(moments.slips)
    assert "left out" in repr(moments) and "simply supported" not in repr(moments)
    assert "More than one slip" in repr(span(("12 kN", "2 m")).check(reaction={"B": "8 kN"}))


def test_every_rule_is_tested():
    """A question's own slips are tested with the exercises."""
    tested = {rule for rule, _, _ in slipped_answers()} | {rule for rule, _ in by_hand()}
    tested |= {rule for n in "1234" for o in outcomes(f"set_{n}") for rule in o.feedback.slips}
    assert set(RULES) - tested == {"own"}
