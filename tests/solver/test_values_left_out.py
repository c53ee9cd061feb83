"""A length, area or modulus may be left out where it cancels, and only there."""

import math
import random
from dataclasses import replace

import pytest
import sympy

import statics_kit as sk

from .. import random_models
from ..bars import assert_taught
from ..peers import pynite_truss
from ..truth import assert_close, assert_printed

Q = sk.quantity
STEEL = {"E": "200 GPa", "alpha": "11.7e-6 /°C"}


def rail(heat="40 °C", **more):
    bar = sk.Bar("rail", length="20 m", heat=heat, **STEEL, **more)
    return sk.Axial([bar, sk.Gap("gap", ("B", "C"), "5 mm")], ["A", "C"])


def bolt_in_sleeve(heat="50 °C"):
    bolt = sk.Bar("bolt", area="450 mm^2", heat=heat, **STEEL)
    sleeve = sk.Bar("sleeve", area="900 mm^2", E="83 GPa", alpha="19e-6 /°C", heat=heat)
    return sk.Axial([bolt, sleeve])


def test_a_rail_with_no_area_has_a_stress_but_no_force():
    solution = assert_taught(rail())
    assert_printed(solution.stress["rail"], "-43.6 MPa")
    assert_close(solution.displacement["B"], Q("5 mm"))
    for ask in (lambda: solution.force["rail"], lambda: solution.reaction["A"]):
        with pytest.raises(sk.InputError, match="needs the area of 'rail'"):
            ask()
    assert "P_rail = −(43.6 MPa) A" in repr(solution.working())
    assert solution.model.bars[0].area is None and not solution.caution
    assert "the gap is ignored" in repr(solution.check(stress={"rail": "-93.6 MPa"}))


def test_design_questions_on_the_rail():
    heats = {"heat": ("0 °C", "90 °C")}
    touches = sk.find(rail, lambda s: s.clearance["gap"], equals="0 mm", **heats)
    assert_printed(touches, "21.37 °C")  # 5 mm / (11.7e-6 × 20 m)
    safe = sk.find(
        lambda heat: rail(heat, allowable="43.6 MPa"), lambda s: s.utilisation, equals=1, **heats
    )
    assert_printed(safe, "40.000 °C")


def test_a_bolt_and_sleeve_need_no_length():
    found = sk.find(
        bolt_in_sleeve, lambda s: s.stress["sleeve"], equals="-20 MPa", heat=("0 °C", "100 °C")
    )
    assert_printed(found, "60.41 °C")
    assert sk.check("60.4 °C", found) and not sk.check("55 °C", found)
    solution = assert_taught(bolt_in_sleeve(found))
    assert_close(solution.force["bolt"], Q("18 kN"), 1e-8)
    assert "Every term has L in it, which cancels" in repr(solution.working(brief=True))
    with pytest.raises(sk.InputError, match="needs the length of 'bolt' and 'sleeve'"):
        solution.elongation["bolt"]
    assert solution.check_equation("delta_bolt = delta_sleeve").kind == "compatibility"


def test_a_slider_moves_a_model_with_a_value_left_out():
    view = sk.live(rail, heat=("0 °C", "60 °C"), curve=lambda s: s.stress["rail"])
    for heat, stress in (("0 °C", "0 MPa"), ("10 °C", "0 MPa"), ("40 °C", "-43.6 MPa")):
        view.set(heat=heat)
        assert view.error is None
        assert_close(view.solution.stress["rail"], Q(stress))


def test_rods_that_are_taken_as_alike_are_said_to_be():
    rods = [sk.Rod(name, at) for name, at in zip("ABC", (0, 2, 4), strict=True)]
    solution = assert_taught(sk.RigidBar(4, rods, [sk.PointLoad(12, 1)]))
    assert dict(solution.force) == {"A": 7.0, "B": 4.0, "C": 1.0}
    assert isinstance(solution.force["A"], float) and solution.moment(1) == 7
    said = "they are taken to have the same L, A and E"
    assert all(said in text for text in (solution.caution, repr(solution)))
    assert said in repr(solution.working(brief=True))
    for x in (1, sympy.Symbol("x")):
        with pytest.raises(sk.InputError, match="needs the length, area and E"):
            solution.deflection(x)


def test_a_letter_is_never_one_of_the_users_own():
    L, P = sympy.symbols("L P", positive=True)
    rods = [sk.Rod("B", L, EA=1), sk.Rod("C", 2 * L, EA=1)]
    solution = assert_taught(sk.RigidBar(2 * L, [sk.Pin("A", 0), *rods], [sk.PointLoad(P, 2 * L)]))
    assert solution.force["C"] == 4 * P / 5 and "the same L_1" in solution.caution


def test_free_expansion_needs_no_stiffness():
    bar = sk.Bar("AB", length="20 m", heat="10 °C", alpha="12e-6 /°C")
    assert_close(assert_taught(sk.Axial([bar], ["A"])).displacement["B"], Q("2.4 mm"))


def test_a_gap_closes_whatever_the_stiffness():
    bar = sk.Bar("AB", length="10 m", heat="40 °C", alpha="12e-6 /°C")
    solution = assert_taught(sk.Axial([bar, sk.Gap("gap", "BC", "3 mm")], ["A", "C"]))
    assert_close(solution.displacement["B"], Q("3 mm"))
    with pytest.raises(sk.InputError, match="needs the E of 'AB'"):
        solution.stress["AB"]


def test_a_truss_of_one_material_needs_no_modulus():
    joints = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
    given = joints, ["AB", "BC", "CD", "AD", "AC", "BD"], {"A": "pin", "B": "roller"}, {"D": (2, 0)}
    solution = assert_taught(sk.Truss(*given, area=2))
    assert_close(solution.stress, sk.Truss(*given, area=2, E=7).solve().stress)


@pytest.mark.parametrize("seed", range(4))
def test_a_truss_of_like_bars_needs_no_data_and_agrees_with_pynite(seed):
    given = random_models.truss_data(seed, spare=1 + seed % 2)
    solution = assert_taught(sk.Truss(*given), tutor=seed == 2)
    assert_close(solution.force, pynite_truss(sk.Truss(*given, area=3, E=50))[0], 1e-6)
    assert "taken to have the same A and E" in solution.caution
    with pytest.raises(sk.InputError, match="needs the area and E"):
        solution.displacement["C"]


def test_a_column_of_formulas_has_no_unit_in_its_heading():
    joints = {"A": ("-3 m", "4 m"), "B": (0, "4 m"), "C": ("3 m", "4 m"), "D": (0, 0)}
    fan = sk.Truss(joints, ["AD", "BD", "CD"], dict.fromkeys("ABC", "pin"), {"D": (0, "-253 kN")})
    assert_close(fan.solve().force["BD"], Q("125 kN"))  # P/(1 + 2 cos³θ)
    text = repr(fan.solve().working())
    assert "N_0 (kN)" in text and "AE (kN)" not in text and "(mm" not in text


def test_a_beam_and_its_tie_of_one_material_need_no_modulus():
    """qL⁴/8EI − TL³/3EI = Th/EA."""
    supports = [sk.Fixed("A", 0), sk.Rod("tie", "3 m", length="4 m", area="100 mm^2")]
    beam = sk.Beam("3 m", I="20e6 mm^4", supports=supports, loads=[sk.DistributedLoad("10 kN/m")])
    solution = assert_taught(beam)
    assert_close(solution.force["tie"], Q("10 kN") * (3**4 / 8) / (3**3 / 3 + 4 * 20e-6 / 100e-6))
    assert "the beam and tie, so they are taken to have the same E" in solution.caution
    with pytest.raises(sk.InputError, match="needs the E of the beam and 'tie'"):
        solution.deflection("3 m")
    for known in ({"E": "200 GPa", "I": "20e6 mm^4"}, {"EI": "4 MN·m²"}):
        with pytest.raises(sk.InputError, match="Rod 'tie' has no E"):
            sk.Beam("3 m", supports=supports, loads=beam.loads, **known).solve()


def test_the_tutor_releases_the_moment_over_such_a_tie():
    supports = [sk.Pin("A", 0), sk.Rod("B", 2, length=1, area=3), sk.Roller("C", 4)]
    solution = assert_taught(sk.Beam(4, I=4, supports=supports, loads=[sk.DistributedLoad(6)]))
    assert_close(solution.force["B"], 7.5)  # as flexible as the span, so half of 5qL/8


def test_a_rigid_beam_on_like_rods():
    supports = [sk.Pin("A", 0), sk.Rod("B", 2), sk.Rod("C", 4)]
    beam = sk.Beam(4, EI=math.inf, supports=supports, loads=[sk.PointLoad(5, 4)])
    assert_close(assert_taught(beam).force, {"B": 2, "C": 4})


@pytest.mark.parametrize(
    ("first", "second", "missing"),
    [
        ({"name": "AB", "EA": 1}, {"name": "BC", "EA": 2}, "length"),  # end to end
        ({"name": "a", "EA": 1, "length": 1}, {"name": "b", "EA": 2}, "length"),
        ({"name": "a", "EA": 1, "misfit": 0.1}, {"name": "b", "EA": 2}, "length"),
        ({"name": "a", "length": 1, "E": 1}, {"name": "b", "length": 1, "E": 2}, "area"),
        ({"name": "a", "length": 1, "area": 1}, {"name": "b", "length": 1, "area": 2}, "E"),
        ({"name": "AB", "length": 1, "E": 1}, {"name": "BC", "stiffness": 2}, "area"),
        (
            {"name": "AB", "length": 1, "E": 1, "heat": 1, "alpha": 1},
            {"name": "BC", "length": 1, "E": 1},
            "area",
        ),
    ],
)
def test_what_does_not_cancel_is_still_asked_for(first, second, missing):
    bars = [sk.Bar(**first), sk.Bar(**second)]
    walls = ["A", "C"] if second["name"] == "BC" else ["A"]
    with pytest.raises(sk.InputError, match=f"has no {missing}.*depend on stiffness"):
        sk.Axial(bars, walls, {"B": 5}).solve()


def test_whatever_is_given_holds_for_any_value_put_in():
    solved = 0
    for seed in range(60):
        rng, model = random.Random(seed), random_models.axial(seed, one_way=0.1)
        field, loads = rng.choice(["length", "area", "E"]), rng.choice([model.loads, {}])

        def with_value(value, model=model, field=field, loads=loads):
            bars = [
                replace(bar, **{field: value}) if isinstance(bar, sk.Bar) else bar
                for bar in model.bars
            ]
            return sk.Axial(bars, model.fixed, loads, model.moved).solve()

        try:
            solution = with_value(None)
        except sk.StaticsError:
            continue
        solved += bool(model.degree)
        usual = getattr(next(bar for bar in model.bars if isinstance(bar, sk.Bar)), field)
        for other in (with_value(0.7 * usual), with_value(3 * usual)):
            for what in ("force", "stress", "elongation", "reaction"):
                expected = getattr(other, what)
                for name in getattr(solution, what):
                    try:
                        value = getattr(solution, what)[name]
                    except sk.InputError:
                        continue
                    assert_close(value, expected[name], 1e-8, max(map(abs, expected.values())))
    assert solved >= 10
