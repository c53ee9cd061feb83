"""Figures of bars on a line, read from their own shapes and labels."""

import numpy as np
import pytest
import sympy

import statics_kit as sk
from statics_kit.drawing.scene import Dot, text_width, unmarked

from .. import random_models, syllabus
from ..drawing.test_drawn_forces import figures, labels, paths, picture, senses

STEEL = {"length": "2 m", "E": "200 GPa"}
HEATED = {"heat": "30 °C", "alpha": "12e-6 /°C"}


def bolt(**fields):
    parts = [
        sk.Bar("stud", area=sk.circle("20 mm"), **STEEL, **fields),
        sk.Bar("spacer", area=sk.tube("40 mm", "28 mm"), **STEEL),
    ]
    return sk.Axial(parts, fixed=["A"], drawn={"stud": "bolt"})


def posts(names=("outer", "inner"), areas=(4, 1), **options):
    bars = [sk.Bar(n, length=1, area=a, E=1) for n, a in zip(names, areas, strict=True)]
    return sk.Axial(bars, fixed=["A"], loads={"B": -10}, **options)


def solutions():
    for seed in range(60):
        try:
            yield random_models.axial(seed, one_way=0.3 * (seed % 2)).solve()
        except sk.MechanismError:
            continue
    yield posts("abc", (2, 5, 2)).solve()
    for form in ("around", "pair", "embedded", "bolt"):
        yield posts(drawn={"inner": form}, upright=True).solve()


def forces_in(scene, size):
    """Each arrow as its tip and its vector. An arrow's label is the next one of its colour."""
    for style in ("load", "reaction", "pull"):
        texts = [unmarked(text.text) for text in scene.texts if text.style == style]
        for (tip, *base), text in zip(paths(scene, f"{style} filled"), texts, strict=True):
            along = tip - np.mean(base, axis=0)
            yield tip, size(text) * along / np.linalg.norm(along)


def assert_balanced(forces):
    scale = sum(np.linalg.norm(force) for _, force in forces)
    middle = np.mean([tip for tip, _ in forces], axis=0)
    moment = sum((tip - middle)[0] * f[1] - (tip - middle)[1] * f[0] for tip, f in forces)
    # Labels have four figures; on that doubt, no arm here is longer than 200 pixels.
    assert np.linalg.norm(sum(force for _, force in forces)) <= 5e-4 * scale
    assert abs(moment) <= 5e-4 * scale * 200


def number(text):
    digits, _, power = text.replace("\u202f", "").partition("×10")
    return float(digits) * 10.0 ** int(
        power.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")) or 0
    )


def test_every_free_body_balances_as_drawn():
    cut = 0
    for solution in solutions():
        axis = int(solution.model.upright)

        def size(text, solution=solution):
            if "P_" not in text:
                return number(text)
            names = [term.partition("_")[2] for term in text.split(" + ")]
            return sum(solution.force[name] for name in names) / (2 if "½" in text else 1)

        whole = picture(solution)
        outside = list(forces_in(whole, size))
        assert_balanced(outside)
        line = outside[0][0][1 - axis]
        assert all(tip[1 - axis] == pytest.approx(line) for tip, _ in outside)
        for style in ("tie", "strut"):
            bars = [bar for bar in paths(whole, style) if len(bar) == 4]  # wires meet on the axis
            offsets = sorted(bar[:, 1 - axis].mean() - line for bar in bars)
            assert offsets == pytest.approx([-offset for offset in reversed(offsets)], abs=1e-9)
        for scene in figures(solution.working()):
            if scene.title.startswith("Free bod"):
                centres = np.array([body.mean(axis=0)[axis] for body in paths(scene, "body")])
                bodies = {}
                for tip, force in forces_in(scene, size):
                    bodies.setdefault(np.argmin(abs(centres - tip[axis])), []).append((tip, force))
                for forces in bodies.values():
                    assert_balanced(forces)
                    cut += 1
    assert cut > 60


def test_no_load_runs_through_the_name_of_a_point():
    for solution in solutions():
        for scene in (picture(solution, "structure"), picture(solution)):
            for name in solution.model.points:
                centre, half = labels(scene)[name], np.array([text_width(name) / 2, 6])
                for shaft in paths(scene, "load"):
                    low, high = shaft.min(axis=0) - 3, shaft.max(axis=0) + 3
                    assert any(centre + half < low) or any(centre - half > high)


def across(scene):
    """The edges of the bars of a level structure, from the axis."""
    return sorted({(bar[:, 1].min(), bar[:, 1].max()) for bar in paths(scene, "body")})


def test_a_core_fills_its_tube_and_the_section_is_to_scale():
    scene = syllabus.c1().drawing()._scenes[0]
    (outside, bore), core, _ = across(scene)
    assert core == pytest.approx((bore, -bore)) and outside / bore == pytest.approx(80 / 40)
    radii = {dot.radius for dot in scene.shapes if isinstance(dot, Dot) and dot.style == "body"}
    assert sorted(radii) == pytest.approx([-bore, -outside])
    assert {"40 mm", "80 mm"} <= labels(scene).keys()


def test_the_hint_places_a_bar_and_changes_no_force():
    def edges(form):
        model = posts(areas=(1, 16), drawn={"outer": form})
        assert model.solve().force == pytest.approx({"outer": -10 / 17, "inner": -160 / 17})
        bars = across(model.drawing()._scenes[0])
        return next(top for low, top in bars if low == -top), bars[-1]

    centre, (near, _) = edges("around")
    assert near == centre
    centre, (near, _) = edges("pair")
    assert near > centre + 5
    centre, (near, far) = edges("embedded")
    assert 0 < near < far < centre


def test_steel_beside_concrete_lies_in_it():
    host, _, (_, far) = sorted(across(posts(("steel", "concrete"), (1, 50)).drawing()._scenes[0]))
    assert far < host[1]


@pytest.mark.parametrize(
    ("drawn", "words"),
    [
        ("pair", "dictionary"),
        ({"outr": "pair"}, "no bar 'outr'"),
        ({"outer": "pairs"}, "'pairs' is not known"),
        ({"outer": "embedded", "inner": "embedded"}, "to lie in"),
    ],
)
def test_a_wrong_hint_is_explained(drawn, words):
    with pytest.raises(sk.InputError, match=words):
        posts(drawn=drawn)


def test_four_times_the_area_is_twice_as_thick():
    chain = sk.Axial([sk.Bar("AB", area=4), sk.Bar("BC", area=1)], fixed=["A"])
    (_, thick), (_, thin) = across(chain.drawing()._scenes[0])
    assert thick == pytest.approx(2 * thin)


def test_a_stretched_bolt_is_drawn_longer_and_its_sleeve_shorter():
    solution = bolt(misfit="-0.5 mm").solve()
    for style, sense in (("tie", 1), ("strut", -1)):
        before, after = (
            np.ptp(paths(picture(solution, name), style)[0][:, 0])
            for name in ("free body", "deformed")
        )
        assert sense * (after - before) > 3


def test_each_cause_has_its_size_as_a_label_of_its_own():
    bars = [
        sk.Bar("AB", area="1 in^2", misfit="0.3 mm", **STEEL),
        sk.Gap("gap", "BC", "0.7 mm"),
        sk.Bar("CD", area="1 in^2", **STEEL, **HEATED | {"heat": "-25 °C"}),
    ]
    scene = sk.Axial(bars, fixed=["A"], moved={"D": "-0.2 mm"}).drawing()._scenes[0]
    wanted = {"too long by", "0.3 mm", "0.7 mm", "cooled by", "25 °C", "D moved", "0.2 mm"}
    assert wanted <= labels(scene).keys()
    assert senses(scene, "curve") == [(-1, 0)]


def test_a_chain_in_symbols_keeps_its_size():
    names = ("AB", "BC", "CD")
    fields = [sympy.symbols(f"L_{i} A_{i} E_{i}", positive=True) for i in (1, 2, 3)]
    bars = [sk.Bar(n, length=L, area=A, E=E) for n, (L, A, E) in zip(names, fields, strict=True)]
    loads = dict(zip("BC", sympy.symbols("P Q", positive=True), strict=True))
    solution = sk.Axial(bars, fixed=["A", "D"], loads=loads).solve()
    for name in ("structure", "free body", "deformed"):
        scene = picture(solution, name)
        width = scene.box[2] - scene.box[0]
        assert width < 420 and labels(scene)["D"][0] - labels(scene)["A"][0] > 0.6 * width


@pytest.mark.parametrize("s", [1, -1])
def test_heat_is_drawn_free_and_then_forced_back(s):
    bar = sk.Bar("AB", area="1 in^2", **STEEL, **HEATED | {"heat": f"{30 * s} °C"})
    solution = sk.Axial([bar], fixed=["A", "B"]).solve()
    (scene,) = figures(solution.working())
    (free,), (forced,) = paths(scene, "body"), paths(scene, "strut" if s > 0 else "tie")
    place, _ = paths(scene, "ghost")
    assert s * (free[:, 0].max() - place[0, 0]) > 10
    assert forced[:, 0].max() == pytest.approx(place[0, 0])
    assert senses(scene, "push" if s > 0 else "pull") == [(s, 0), (-s, 0)]


@pytest.mark.parametrize("s", [1, -1])
def test_the_two_movements_of_a_released_wall_cancel(s):
    bars = [sk.Bar("AB", length=1, area=1, E=1), sk.Bar("BC", length=2, area=1, E=1)]
    solution = sk.Axial(bars, fixed=["A", "C"], loads={"B": 9 * s}).solve()
    scene = figures(solution.working("flexibility"))[-1]
    tips, shafts = paths(scene, "curve filled"), paths(scene, "curve")
    first, second = (tip[0, 0] - shaft[0, 0] for tip, shaft in zip(tips, shafts, strict=True))
    assert s * first > 10 and second == pytest.approx(-first)
    assert senses(scene, "reaction") == [(-s, 0)]
    assert {"u′_C", "u″_C"} <= {text.replace("′′", "″") for text in labels(scene)}


def test_many_bars_side_by_side_fit_on_the_page():
    scene = posts([f"b{i}" for i in range(80)], range(1, 81)).drawing()._scenes[0]
    assert scene.box[3] - scene.box[1] < 450
