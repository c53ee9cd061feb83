"""Lines of a working that a reader could take the wrong way."""

from itertools import pairwise

import pytest
import sympy

import statics_kit as sk

q, L, EI = sympy.symbols("q L EI", positive=True)


def springs(ends, load):
    bars = [sk.Bar(f"k{i}", ends=pair, stiffness=1000 * i) for i, pair in enumerate(ends, 1)]
    return str(sk.Axial(bars, fixed=["1", "2"], loads=load).solve().working())


def cantilever(wall=0, **more):
    supports = [sk.Fixed("A", at=wall), sk.Roller("B", at=L - wall)]
    beam = sk.Beam(L, EI=EI, supports=supports, loads=[sk.DistributedLoad(q)], **more)
    return str(beam.solve().working())


def test_bars_in_series_use_equilibrium_first():
    working = springs(["13", "34", "42"], {"4": 5000})
    assert "Members k1, k2 and k3 are held between 1 and 2, so together they cannot" in working
    for line in ("P_k2 = P_k1   (5)", "P_k3 = P_k1 − 5000   (6)", "Put (5) and (6) into (4):"):
        assert line in working
    assert "P_k1 = 909.1" in working  # Logan, Example 2.1


def test_a_formula_put_into_another_is_shown():
    working = springs(["13", "34", "42", "42"], {"4": 5000})
    assert ") becomes:" in working


def test_each_rigidity_is_written_plainly():
    working = cantilever(segments=[sk.Segment(0, L / 2, EI=2 * EI)])
    assert "(1/2)(2 EI)" not in working
    assert "From L/2 to B the rigidity is EI." in working
    assert "F_0 (loads alone)" in working and "R_0" not in working


def test_the_two_signs_of_moment_are_told_apart_where_they_differ():
    assert "the two signs are opposite" in cantilever()
    assert "the two signs are opposite" not in cantilever(wall=L)


def test_an_inclined_reaction_has_its_direction():
    joints = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
    truss = sk.Truss(joints, ["AB", "AC", "BC"], {"A": "pin", "B": (-3, 4)}, {"C": (0, -6)}, EA=1)
    for method in ("joints", "sections"):
        working = truss.solve().working(method, cut="AB" if method == "sections" else None)
        assert "R_Bn is positive along the direction (−0.6, 0.8)" in str(working)


def test_only_a_bolt_has_its_nut_tightened():
    def working(name, **drawn):
        bars = [sk.Bar(name, length=500, EA=40, misfit=-0.5), sk.Bar("tube", length=500, EA=60)]
        return str(sk.Axial(bars, drawn=drawn).solve().working())

    assert "Tightening the nut takes 0.5 off the free length of bolt" in working("bolt")
    assert "Tightening the nut" in working("rod", rod="bolt")
    assert "Member rod was made 0.5 too short" in working("rod")


def on_a_spring(stiffness, **rigidity):
    supports = [sk.Fixed("A", at=0), sk.Spring("B", at="4 m", stiffness=stiffness)]
    return sk.Beam("4 m", supports=supports, loads=[sk.DistributedLoad("10 kN/m")], **rigidity)


@pytest.mark.parametrize("method", ["superposition", "flexibility", "integration"])
def test_no_side_repeats_the_one_before(method):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at="8 m")]
    beam = sk.Beam("8 m", supports=supports, loads=[sk.DistributedLoad("10 kN/m")])
    for line in str(beam.solve().working(method)).splitlines():
        assert all(left != right for left, right in pairwise(line.strip().split(" = ")))


def test_a_computed_stiffness_is_shown_in_the_models_units():
    E, I, span = map(sk.quantity, ["200 GPa", "60e6 mm^4", "2 m"])
    beam = on_a_spring(3 * E * I / span**3, E=E, I=I)
    for text in (str(beam.solve().working()), repr(beam)):
        assert "4.5 kN/mm" in text and "GPa·mm" not in text
    assert "R_B/(4500 kN/m)" in str(on_a_spring("4500 kN/m", E=E, I=I).solve().working())


def test_a_rods_name_is_not_taken_for_a_point():
    places = {"AB": 0, "CD": 1, "EF": 3}
    rods = [sk.Rod(name, at=at, length=1, EA=1000) for name, at in places.items()]
    loads = [sk.PointLoad(3, at=2)]
    bar, beam = sk.RigidBar(3, rods, loads), sk.Beam(3, EI=50, supports=rods, loads=loads)
    for working in (
        bar.solve().working(),
        bar.solve().working("stiffness"),
        beam.solve().working(),
    ):
        assert "about the point where AB is attached" in str(working)
        assert "about AB" not in str(working) and "from AB" not in str(working)
