"""Lesson 7's figures, and what its prose claims."""

import sympy as sp

import statics_kit as sk
from statics_kit.beam.sketch import BeamSketch
from statics_kit.drawing import glyphs
from statics_kit.drawing.scene import Scales, Scene, symbol

from ..truth import assert_printed
from .figures import pictures, sketches
from .running import names_in


def kinds_of_beam():
    kinds = {
        "Propped cantilever": [sk.Fixed("A", 0), sk.Roller("B", 6)],
        "Fixed ends": [sk.Fixed("A", 0), sk.Fixed("B", 6)],
        "Continuous": [sk.Pin("A", 0), *map(sk.Roller, "BCD", (2, 4, 6))],
    }
    for title, supports in kinds.items():
        beam = sk.Beam(6, supports=supports)
        scene = Scene(f"{title}, degree {beam.degree}", f"on {len(supports)} supports.")
        sketch = BeamSketch(beam, Scales())
        sketch.body(scene)
        sketch.supports(scene)
        yield scene


def positive_senses():
    scene = Scene("Positive senses", "q, V and M on a sagging piece of beam, and the axes.")
    top = [(205 + 12 * i, 8 - 0.4 * i * i) for i in range(-6, 7)]
    scene.polygon([*top, *((205 + 1.1 * (x - 205), y + 30) for x, y in reversed(top))])
    for x, y in top[2:-1:2]:
        glyphs.arrow(scene, (x, y - 30), (x, y), "load")
    scene.label(symbol("q"), (205, -24), "n", "load")
    glyphs.force(scene, (116, 30), glyphs.UP, 50, True, "pull", symbol("V"))
    glyphs.force(scene, (294, -12), glyphs.DOWN, 50, True, "pull", symbol("V"))
    glyphs.couple(scene, (110, 8), False, "pull", symbol("M"), (-1, 0))
    glyphs.couple(scene, (300, 8), True, "pull", symbol("M"), glyphs.RIGHT)
    scene.label("sagging", (205, 40), "s")
    glyphs.force(scene, (20, 70), glyphs.UP, 40, True, "line", symbol("v"))
    glyphs.force(scene, (20, 70), glyphs.RIGHT, 40, True, "line", symbol("x"))
    return scene


def figures(lesson):
    solution = lesson.propped.solve()
    return {
        "propped": pictures(lesson.propped.drawing()),
        "kinds": list(kinds_of_beam()),
        "signs": [positive_senses()],
        "cut": sketches(solution.working("integration", redundants=["R_B"])),
        "diagrams": pictures(solution.drawing("diagrams")),
        "cases": sketches(solution.working(redundants=["R_B"]))[1:],
    }


def test_the_curve_found_by_hand_and_its_derivatives():
    lesson = names_in(7)
    q, L, EI, x, solution = lesson.q, lesson.L, lesson.EI, lesson.x, lesson.propped.solve()
    v = -q * x**2 * (3 * L**2 - 5 * L * x + 2 * x**2) / (48 * EI)
    assert sp.expand(solution.deflection(x) - v) == 0
    assert sp.expand(EI * v.diff(x, 3) - solution.shear(x)) == 0
    assert sp.expand(EI * v.diff(x, 4)) == -q


def test_the_prop_by_hand_and_the_short_one():
    lesson = names_in(7)
    assert lesson.held_by_hand("22.5 kN").solve().deflection("6 m") == 0
    assert_printed(lesson.short_prop().solve().moment(0), "-71.67 kN*m")
    assert_printed(lesson.short_prop("120 mm").solve().deflection("6 m"), "-101.25 mm")
