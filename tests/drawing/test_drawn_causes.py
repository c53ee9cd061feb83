"""A structure's figure shows all that strains it, each with its size and its sense."""

import numpy as np
import pytest

import statics_kit as sk
from statics_kit.drawing.scene import Dot
from statics_kit.teaching import Find, Question

from ..syllabus import propped
from .test_drawn_forces import both_ways, labels, paths, picture, senses, turning

STEEL = {"length": "2 m", "E": "200 GPa"}


def structure(model):
    return model.drawing()._scenes[0]


def beam(*supports, loads=()):
    return sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, loads)


def lever(*rods, **pin):
    return sk.RigidBar("3 m", [sk.Pin("A", 0, **pin), *rods], [sk.PointLoad("5 kN", "3 m")])


@both_ways
def test_a_settlement_and_a_rotation_have_their_size_and_sense(s):
    settling = structure(beam(sk.Fixed("A", 0), sk.Roller("B", "6 m", settlement=f"{10 * s} mm")))
    assert {"10 mm", ("settles", "rises")[::s][0]} <= labels(settling).keys()
    assert senses(settling, "warning") == [(0, -s)]
    turned = structure(beam(sk.Fixed("A", 0, rotation=f"{0.002 * s} rad")))
    assert "0.002 rad" in labels(turned) and turning(turned, "warning") == [s]


@both_ways
def test_misfit_and_heat_are_marked_on_rods_and_truss_bars(s):
    causes = {"misfit": f"{0.5 * s} mm", "heat": f"{30 * s} °C", "alpha": "12e-6 /°C"}
    words = ({"too long", "heated"}, {"too short", "cooled"})[::s][0]
    joints = {"A": (0, 0), "B": ("2 m", 0)}
    truss = sk.Truss(joints, [sk.Bar("AB", **causes)], {"A": "pin", "B": "pin"})
    for model in (lever(sk.Rod("B", "1 m", **STEEL, **causes)), truss):
        assert {"0.5 mm", "30 °C", *words} <= labels(structure(model)).keys()


def test_gaps_springs_and_gradients_are_marked():
    spring = sk.Spring("A", 0, stiffness="500 kN/m", rotational="800 kN*m/rad")
    warm = sk.TemperatureGradient("-20 °C", "12e-6 /°C", "300 mm")
    scene = structure(beam(spring, sk.Roller("B", "6 m", gap="5 mm"), loads=[warm]))
    assert {"500 kN/m", "800 kN·m/rad", "gap", "5 mm", "top", "20 °C"} <= labels(scene).keys()
    assert "gap 5 mm" in scene.description


@both_ways
def test_a_truss_support_is_drawn_moving_the_way_it_moves(s):
    moved = {"B": (f"{2 * s} mm", f"{-5 * s} mm")}
    joints = {"A": (0, 0), "B": ("2 m", 0)}
    scene = structure(sk.Truss(joints, ["AB"], {"A": "pin", "B": "pin"}, moved=moved))
    assert set(senses(scene, "warning")) == {(s, 0), (0, -s)}
    assert {"2 mm", "5 mm"} <= labels(scene).keys()


def test_a_settlement_that_is_sought_is_shown_as_its_letter():
    def settling(d="7 mm"):
        return propped(settlement=d)

    part = Find(
        "d",
        "Find it.",
        lambda s: s.reaction["B"],
        equals="20 kN",
        parameter="d",
        between=("0 mm", "50 mm"),
        unit="mm",
    )
    question = Question("Settlement", "The prop settles.", settling, parts=[part])
    shown = labels(question._sample.drawing._scenes[0])
    assert {"settles", "d"} <= shown.keys() and "7 mm" not in shown


def test_a_rod_of_four_times_the_area_is_twice_as_thick():
    rods = [sk.Rod(f"r{n}", f"{n} m", area=f"{100 * n * n} mm^2", **STEEL) for n in (1, 2)]
    _, thin, thick = (np.ptp(body[:, 0]) for body in paths(structure(lever(*rods)), "body"))
    assert thick == pytest.approx(2 * thin)


@pytest.mark.parametrize(("only", "pins"), [(None, 2), ("tension", 2), ("compression", 0)])
def test_a_rod_below_is_pinned_at_both_ends_unless_it_only_bears(only, pins):
    scene = structure(lever(sk.Rod("B", "1 m", anchored="below", only=only)))
    assert sum(isinstance(shape, Dot) for shape in scene.shapes) == pins


def test_a_pin_can_be_drawn_on_a_wall():
    rod = sk.Rod("B", "1 m", only="compression", anchored="below")
    (apex, *base) = paths(structure(lever(rod, wall=True)), "hollow")[0]
    assert base[0][0] == base[1][0] < apex[0]
    assert lever(rod, wall=True).solve().force["B"].m_as("kN") == pytest.approx(-15, rel=1e-12)
    with pytest.raises(sk.InputError, match="only an end"):
        sk.RigidBar(2, [sk.Pin("A", 1, wall=True)])
    with pytest.raises(sk.InputError, match="wall"):
        sk.Pin("A", 0, wall="left")


def test_a_settled_support_stays_under_the_bent_beam():
    scene = picture(propped(settlement="10 mm").solve(), "deformed")
    tip, apex = paths(scene, "curve")[0][-1], paths(scene, "hollow")[0][0]
    assert tip[1] < -10 and 0 <= tip[1] - apex[1] <= 3


def test_the_shortening_draws_the_roller_in():
    """A simple span under q shortens by 17q²L⁷/40320(EI)², which is 0.04610 mm here."""
    simple = beam(sk.Pin("A", 0), sk.Roller("B", "6 m"), loads=[sk.DistributedLoad("10 kN/m")])
    scene = picture(simple.solve(), "shortening")
    curve, straight = paths(scene, "curve")[0], paths(scene, "ghost")[0]
    assert curve[0][0] == straight[0][0] and curve[-1][0] < straight[-1][0] - 10
    assert paths(scene, "hollow")[1][0][0] == curve[-1][0]
    assert "λ = 0.0461 mm" in labels(scene)
