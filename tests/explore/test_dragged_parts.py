"""The links between sliders and the parts of a drawing, and what shows a change."""

import math
import re
from bisect import bisect

import pytest
import sympy

import statics_kit as sk
from statics_kit.drawing.scene import Scales
from statics_kit.drawing.styles import FAINT
from statics_kit.explore.changes import with_marks

from .. import random_models, rigid_bodies, varied_beams
from ..live_views import ahead, links, picture_of, shown
from ..syllabus import m2, panel, propped, r1, roof

PER_METRE = 304 / 6  # a span is drawn from pixel 48 to pixel 352


def headings(view, picture=0):
    """For each slider and part, the way to drag it for a greater setting."""
    names, found = list(view.controls), {}
    for link in links(view):
        if link["picture"] == picture:
            (_, x0, y0), *_, (_, x1, y1) = link["track"]
            way = ["right", "down", "left", "up"][round(math.atan2(y1 - y0, x1 - x0) / 1.57)]
            found.setdefault(names[link["input"]], {})[link["part"]] = way
    return found


def beam(a=2.0, P=5.0, M=3.0, q=2.0, end=4.0, b=5.0, sink=0.0, k=9.0, hinge=3.0, E=1e3):
    supports = [
        sk.Fixed("A", 0),
        sk.Roller("B", b, settlement=sink),
        sk.Spring("C", 6, stiffness=k),
    ]
    loads = [sk.PointLoad(P, a), sk.Couple(M, 1), sk.DistributedLoad(q, start=3, end=end)]
    return sk.Beam(6, E, 1, supports, loads, hinges=[hinge])


def test_every_kind_of_part_on_a_beam():
    ranges = dict.fromkeys(("a", "P", "M", "q", "k"), (1.0, 6.0))
    ranges |= {"end": (3.5, 6), "b": (4, 5.5), "sink": (0, 0.1), "hinge": (1, 3.5), "E": (1, 2e3)}
    assert headings(sk.live(beam, **ranges)) == {
        "a": {"load 0": "right"},
        "P": {"load 0": "up"},
        "M": {"load 1": "up"},
        "q": {"spread 0": "up"},
        "k": {"support C": "up"},
        "end": {"spread 0": "right"},
        "b": {"support B": "right"},
        "sink": {"support B": "down"},
        "hinge": {"hinge 0": "right"},
    }


def test_the_link_follows_the_function_and_not_the_name():
    view = sk.live(lambda s=1.0: beam(a=6 - s * s), s=(0.0, 2.0))
    link = links(view)[0]
    assert link["part"] == "load 0" and len(link["track"]) == 5
    for s, x, _ in link["track"]:
        assert x == pytest.approx(48 + PER_METRE * (6 - s * s), abs=0.1)


def test_links_are_found_again_for_the_other_sliders_settings():
    view = sk.live(lambda f=0.5, reach=6.0: beam(a=f * reach), f=(0, 1), reach=(1, 6))
    (found,) = ahead(view, links=[0.5, 3, 0])
    (_, x0, _), *_, (_, x1, _) = found["links"][0]["track"]
    assert x1 - x0 == pytest.approx(3 * PER_METRE, abs=0.2)


def test_an_arrow_is_pulled_out_whichever_side_it_is_on():
    assert headings(sk.live(lambda P=-4.0: beam(P=P), P=(-6, 6)))["P"] == {"load 0": "down"}
    found = headings(sk.live(m2, P=("0 kN", "400 kN")))
    assert found == {"P": {"load plate": "right"}}


def test_rods_bars_and_joints():
    def hung(area=1.0, length=2.0):
        rods = [
            sk.Rod("a", 0, length=length, area=1, E=1),
            sk.Rod("b", 4, length=2, area=area, E=1),
        ]
        return sk.RigidBar(4, rods, [sk.PointLoad(1, 2)])

    def walls(a=3.0, area=1.0):
        bars = [sk.Bar("AC", length=a, area=area, E=1), sk.Bar("CB", length=10 - a, area=1, E=1)]
        return sk.Axial(bars, ["A", "B"], {"C": 1})

    found = headings(sk.live(hung, area=(1, 3), length=(1, 3)))
    assert found == {"area": {"support b": "right"}, "length": {"support a": "up"}}
    found = headings(sk.live(walls, a=(1, 9), area=(1, 3)))
    assert found == {"a": {"joint C": "right"}, "area": {"bar AC": "up"}}
    found = headings(sk.live(roof, F=(0.0, 9.0), rise=(1, 2)))
    assert found == {"F": {"load F 1": "up"}, "rise": {f"joint {j}": "up" for j in "DEF"}}
    found = headings(sk.live(lambda e=0.0: panel(misfit=e), e=(-0.01, 0.01)))
    assert found == {"e": {"bar AC": "right", "bar BD": "right"}}


def test_the_loads_on_a_rigid_body():
    def arm(a=2.0, P=10.0, q=3.0, start=3.0, M=4.0):
        joints = {"A": (0, 0), "B": (4, 0), "C": (0, 3)}
        loads = [sk.PointLoad(P, a), sk.Couple(M, 1), sk.DistributedLoad(q, start=start)]
        return sk.RigidBody(joints, "AB", ["BC"], {"A": "pin", "C": "pin"}, {"BA": loads})

    view = sk.live(arm, **dict.fromkeys(("a", "P", "q", "start", "M"), (1.0, 3.5)))
    assert headings(view) == {  # the loads are placed from B, the right-hand end
        "a": {"load BA 0": "left"},
        "P": {"load BA 0": "up"},
        "q": {"spread BA 0": "up"},
        "start": {"spread BA 0 start": "left"},
        "M": {"load BA 1": "up"},
    }
    boxes = shown(view)["boxes"][0]
    a, b, load = (sum(boxes[part][::2]) / 2 for part in ("joint A", "joint B", "load BA 0"))
    assert load == pytest.approx((a + b) / 2, abs=0.1)


def test_values_that_are_functions():
    def bars(d=2.0, p=1.0, k=3.0):
        taper = sk.Bar("AB", length=2, area=lambda x: d - x / 4, E=9)
        loaded = sk.Bar("BC", length=1, EA=9, load=lambda x: p * x)
        return sk.Axial([taper, loaded, sk.Bar("CD", stiffness=k)], fixed=["A", "D"])

    assert headings(sk.live(bars, d=(1, 3), p=(1, 3), k=(1, 5))) == {
        "d": {"bar AB": "up"},
        "p": {"bar BC": "right"},
        "k": {"bar CD": "up"},
    }

    def arched(q=2.0, end=6.0):
        load = sk.DistributedLoad(lambda x: q * x * (6 - x), end=end)
        return sk.Beam(6, EI=9, supports=[sk.Guided("A", 0), sk.Roller("B", 6)], loads=[load])

    view = sk.live(arched, q=(1, 3), end=(3, 6))
    found = [(link["input"], link["zone"]) for link in links(view) if not link["picture"]]
    assert found == [(0, "whole"), (1, "right")]


@pytest.mark.parametrize("shape", [lambda T: T, lambda T: lambda x: T * x])
def test_a_warmed_stretch(shape):
    def warmed(T=20.0, end=4.0):
        heat = sk.TemperatureGradient(shape(T), 1e-5, 0.3, start=1, end=end)
        return sk.Beam(6, EI=9, supports=[sk.Fixed("A", 0), sk.Roller("B", 6)], loads=[heat])

    assert headings(sk.live(warmed, T=(5, 40))) == {"T": {"warmed 0": "down"}}
    assert headings(sk.live(warmed, end=(2, 6))) == {"end": {"warmed 0": "right"}}


@pytest.mark.parametrize(
    "make",
    [
        varied_beams.beam,
        random_models.described_axial,
        random_models.beam,
        random_models.rigid_bar,
        lambda seed: random_models.truss(seed, dimensions=3),
        lambda seed: sk.RigidBody(**rigid_bodies.arguments(seed, "crank")),
    ],
)
def test_a_slider_through_random_structures_meets_no_fault(make):
    view = sk.live(lambda seed=0.0: make(int(seed)), seed=(0.0, 4.0))
    assert links(view)
    for seed in range(5):
        view.set(seed=seed)
        assert view.solution or isinstance(view.error, sk.MechanismError)


def test_a_count_of_panels_is_not_dragged():
    assert not links(sk.live(lambda n=4: sk.pratt(n, 12, 3, 5), n=(2, 8)))


def test_a_load_of_nothing_can_still_be_taken_hold_of():
    view = sk.live(lambda P=0.0: beam(P=P), P=(0, 6))
    assert "load 0" not in shown(view)["boxes"][0]
    left, _, right, _ = links(view)[0]["unseen"]
    assert (left + right) / 2 == pytest.approx(48 + 2 * PER_METRE, abs=0.1)


def test_a_model_in_symbols_is_dragged_but_not_read():
    P, L, k = sympy.symbols("P L k", positive=True)

    def span(n=1):
        ends = [sk.Pin("A", 0), sk.Spring("B", 4 * L, stiffness=k)]
        return sk.Beam(4 * L, supports=ends, loads=[sk.PointLoad(P, n * L)])

    view = sk.live(span, n=(1, 3), show=["structure"])
    assert headings(view) == {"n": {"load 0": "right"}} and shown(view)["readings"] is None


def test_the_curves_that_the_pointer_reads():
    found = shown(sk.live(propped, q=("0 kN/m", "20 kN/m")))["readings"]
    assert found["ends"] == [48, 352] and found["unit"] == "m"
    at_three = {
        (curve["letter"], curve["unit"]): sum(c * 3**k for k, c in enumerate(curve["pieces"][0]))
        for curve in found["curves"]
    }
    # At midspan: qL/8, qL²/16 and −qL⁴/(192 EI).
    expected = {("V", "kN"): 7.5, ("M", "kN·m"): 22.5, ("v", "mm"): -12960 / 192 / 16}
    assert at_three == pytest.approx(expected)


def test_the_pointer_reads_a_curved_load():
    def sine(q=5.0):
        load = sk.DistributedLoad(lambda x: q * math.sin(math.pi * x / 6))
        return sk.Beam(6, EI=9, supports=[sk.Pin("A", 0), sk.Roller("B", 6)], loads=[load])

    found, k = shown(sk.live(sine, q=(0, 10)))["readings"], math.pi / 6
    assert found["stations"] == [0, 6]
    for x in (0.7, 2.9, 5.5):
        exact = 5 * math.cos(k * x) / k, 5 * math.sin(k * x) / k**2, -5 * math.sin(k * x) / k**4 / 9
        for curve, value in zip(found["curves"], exact, strict=True):
            i = bisect(curve["stations"], x) - 1
            terms = (c * (x - curve["stations"][i]) ** n for n, c in enumerate(curve["pieces"][i]))
            assert sum(terms) == pytest.approx(value)


def marked(markup):
    return [text.replace("\xa0", " ") for text in re.findall(r'"changed"[^>]*>([^<]*)', markup)]


def test_only_the_numbers_that_changed_are_marked():
    view = sk.live(r1, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"))
    assert "changed" not in str(shown(view)) and FAINT not in str(shown(view))
    view.set(a="1.6 m")
    frame = shown(view)
    working = marked(frame["workings"][0])
    assert "1.6 m" in working and "40.4 kN" in working
    assert not any("48 kN" in text or "0.4588" in text for text in working)
    assert "40.4 kN" in marked(frame["answers"]) and "tension" not in marked(frame["answers"])
    assert "40.4 kN (T)" in marked(frame["pictures"][1])
    assert "48 kN" not in marked(frame["pictures"][1])


def test_a_working_that_changes_its_form_marks_only_what_is_new():
    now = with_marks("<mi>a</mi><mn>6 m</mn><mn>(2 m)(6 m)</mn>", "<mn>6 m</mn>")
    assert marked(now) == ["2 m"]


def test_the_ghost_is_what_has_moved_since_the_start():
    view = sk.live(beam, a=(0, 6))
    view.set(a=5.5)
    (ghost,) = re.findall(f'<path d="([^"]*)" stroke="{FAINT}"', shown(view)["pictures"][0])
    xs = [float(x) for x in re.findall(r"[M ]([\d.]+) -?[\d.]+", ghost)]
    assert xs and all(abs(x - 48 - 2 * PER_METRE) < 4 for x in xs)


def test_the_start_is_drawn_again_at_a_new_scale_but_written_only_once(monkeypatch):
    view = sk.live(r1, P=("0 kN", "1000 kN"), show=["deformed", "working"])
    view.set(P="50 kN")
    kind, written = type(view.solution), []
    write = kind.working
    monkeypatch.setattr(kind, "working", lambda s, **how: written.append(s) or write(s, **how))

    def ghost():
        return re.findall(f'<path d="([^"]*)" stroke="{FAINT}"', shown(view)["pictures"][0])

    close_up = ghost()
    view.set(P="1000 kN")
    assert close_up and ghost() not in ([], close_up) and written == [view.solution]


def test_another_structure_has_no_ghost():
    builds = {"Pratt": sk.pratt, "Howe": sk.howe}
    view = sk.live(lambda build=sk.pratt: build(4, 12, 3, 5), build=builds)
    view.set(build="Howe")
    assert FAINT not in shown(view)["pictures"][0]


def test_movements_are_seen_at_the_start_and_stay_in_their_frame():
    view = sk.live(r1, P=("0 kN", "1000 kN"), show=["deformed"])
    for load, least in ((48, 18), (90, 36), (200, 18), (1000, 36)):
        view.set(P=f"{load} kN")
        (bar,) = [s for s in view._frame.scenes[0].shapes if s.style == "member"]
        assert least < bar.points[1][1] <= 60
        times = int(re.search(r"×(\d+)", picture_of(view))[1])
        drop = -view.solution.deflection("3.2 m").m_as("m")
        assert bar.points[1][1] == pytest.approx(times * drop * 304 / 3.2)


def test_the_band_of_a_chart_ends_at_the_limit():
    def post(area="100 mm^2"):
        bar = sk.Bar("post", area=area, allowable="100 MPa")
        return sk.Axial([bar], ["A"], {"B": "139.9 kN"})

    view = sk.live(post, area=("200 mm^2", "3000 mm^2"), curve=lambda s: s.stress)
    swept = sk.sweep(post, lambda s: s.stress, area=("200 mm^2", "3000 mm^2"))
    assert len(swept.x) == 101
    for scene in (view._frame.scenes[-1], swept.scene(Scales())):
        (band,) = [shape for shape in scene.shapes if shape.style == "glow"]
        edges = [200 + 2800 * (x - 52) / 273 for x, _ in band.points[:2]]
        assert edges == pytest.approx([200, 1399], abs=0.2)


def test_labels_in_words_and_symbols():
    labels = {"P": "Load <b>$1", "a": "x_load", "method": "How", "step": "Line"}
    options = {"method": ["compatibility", "stiffness"], "reveal": True, "labels": labels}
    view = sk.live(r1, P=("0 kN", "9 kN"), a=("0 m", "3 m"), **options)
    assert [control.description for control in view.controls.values()] == [
        "Load &lt;b&gt;<span>&#36;</span>1 (kN)",
        '<i>x</i><span class="sk-below">load</span> (m)',
        "How",
        "Line",
    ]
    assert "move Load <b>$1 (kN), x_load (m), How and Line" in repr(view)
    view = sk.live(r1, P=("0 kN", "9 kN"), curve=lambda s: s.force, labels={"P": "Weight"})
    assert "against Weight (kN)" in picture_of(view)
    for bad, message in [({"p": "x"}, "Did you mean 'P'"), (["x"], "dict"), ({"P": 3}, "of text")]:
        with pytest.raises(sk.InputError, match=message):
            sk.live(r1, P=("0 kN", "9 kN"), labels=bad)
    assert list(sk.live(lambda labels=1: r1(f"{labels} kN"), labels=(1, 3)).controls) == ["labels"]


def test_the_key_equations_keep_their_numbers_answers_and_warnings():
    def weak(P="48 kN"):
        bars = [
            sk.Bar(n, "AB", length="1 m", area="1 cm^2", E="1 GPa", allowable="1 MPa") for n in "xy"
        ]
        return sk.Axial(bars, ["A"], {"B": P})

    brief, key = shown(sk.live(weak, P=("0 kN", "50 kN")))["workings"]
    assert len(key) < 0.7 * len(brief)
    for pattern in (r"<u>.*?</u>", "eq answer", "class=warning"):
        assert re.findall(pattern, key) == re.findall(pattern, brief) != []
