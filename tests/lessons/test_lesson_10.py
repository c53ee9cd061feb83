"""Lesson 10's figures, and what its prose claims."""

import pytest

import statics_kit as sk
from statics_kit.beam.sketch import thermal_element

from ..truth import assert_printed
from .figures import pictures, sketches
from .running import names_in


def figures(lesson):
    L, EI = lesson.L, lesson.EI
    walls = [sk.Fixed("A", 0), sk.Fixed("B", L)]
    built_in = sk.Beam(L, EI=EI, supports=walls, loads=[lesson.warm_below])
    ends = [sk.Pin("A", 0), sk.Roller("B", L)]
    sagging = sk.Beam(L, EI=EI, supports=ends, loads=[sk.DistributedLoad(lesson.q)])
    return {
        "built-in": pictures(built_in.drawing()),
        "element": [thermal_element()],
        "built-in-diagrams": pictures(built_in.solve().drawing("free body")),
        "cases": sketches(lesson.propped.solve().working())[-2:],
        "shortening": pictures(sagging.solve().drawing("shortening")),
    }


@pytest.mark.parametrize(("way", "moment"), [("propped", 19.2), ("both ends fixed", 12.8)])
def test_the_propped_beam_has_the_larger_moment(way, moment):
    lesson = names_in(10)
    beam = lesson.in_the_sun(supports=lesson.ways[way])
    assert_printed(beam.solve().moment(0), f"{moment} kN*m")


def test_the_flat_bar_s_tension_grows_as_the_square_of_the_load():
    bar = names_in(10).flat_bar
    assert_printed(bar().solve().axial_force, "4.0 kN")
    assert_printed(bar("1 kN/m").solve().axial_force, "16.0 kN")
    assert_printed(bar().solve().bending_stress("1 m"), "33.3 MPa")
