"""Live views, driven from Python. The browser tests drive them by mouse and keyboard."""

import gc
import re
from types import SimpleNamespace

import IPython
import ipywidgets
import pytest

import statics_kit as sk
from statics_kit.explore.view import LiveView

from ..live_views import picture_of, shown, text_of
from ..syllabus import m2, m4, propped, r1, roof


def panes(view):
    """What the browser is sent, without its marks."""
    frame = shown(view)
    picture, text = "".join(frame["pictures"]), frame["answers"] + frame["workings"][0]
    return picture.replace(' class="changed"', ""), text.replace(' class="changed"', "")


def test_a_slider_changes_the_drawing_the_table_and_the_working_together():
    view = sk.live(r1, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"))
    slider = view.controls["P"]
    assert (slider.description, slider.value, slider.step, slider.continuous_update) == (
        "P (kN)",
        48,
        2,
        True,
    )
    assert view.controls["a"].step == 0.05
    before = panes(view)
    slider.value = 96
    picture, text = panes(view)
    assert (
        "161.6 kN" in picture and "<td>161.6 kN</td>" in text and "<mn>161.6\u00a0kN</mn>" in text
    )
    view.reset_button.click()
    assert panes(view) == before


def test_set_takes_any_units_redraws_once_and_refuses_what_it_cannot_show():
    calls = []

    def counted(P="48 kN", a="3.2 m"):
        calls.append((P, a))
        return r1(P, a)

    view = sk.live(counted, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"))
    calls.clear()
    view.set(P="24500 N", a="1600 mm")
    assert calls == [(sk.quantity("24.5 kN"), sk.quantity("1.6 m"))]
    for bad, message in [
        ({"P": "200 kN"}, "outside"),
        ({"P": "2 m"}, "not a force"),
        ({"p": 0}, "Did you mean 'P'"),
    ]:
        with pytest.raises(sk.InputError, match=message):
            view.set(a="1 m", **bad)
    assert view.controls["a"].value == 1.6


def test_defaults_reach_the_function_as_quantities_and_whole_numbers_as_ints():
    def girder(panels=4, span="12 m", name="L1"):
        assert type(panels) is int and name == "L1"
        return sk.pratt(panels, span, span / 8, "5 kN")

    view = sk.live(girder, panels=(2, 6))
    view.controls["panels"].value = 5
    assert len(view.solution.model.joints) == 10


def test_scales_hold_still():
    view = sk.live(r1, P=("0 kN", "100 kN"), a=("0 m", "3.2 m"))
    seen, pictures = set(), set()
    for load, place in [(10, 3.2), (100, 3.2), (50, 0.8), (100, 0), (0, 1.6)]:
        view.set(P=f"{load} kN", a=f"{place} m")
        seen.add(tuple(re.findall(r"movements ×\d+", picture_of(view))))
        pictures.add(picture_of(view))
    assert len(seen) == 1 and len(pictures) == 5


def test_an_impossible_value_is_explained_inside_the_view_which_then_recovers():
    view = sk.live(m4, W=("-100 lb", "1500 lb"))
    view.set(W="-100 lb")
    assert view.solution is None and isinstance(view.error, sk.MechanismError)
    assert "let go" in text_of(view) and "Mechanism" in picture_of(view)
    view.set(W="500 lb")
    assert view.error is None and "alert" not in text_of(view)

    view = sk.live(lambda n=1.0: r1(f"{48 / n} kN"), n=(0, 2))
    view.controls["n"].value = 0
    assert "ZeroDivisionError" in text_of(view)


def test_a_fault_in_the_function_or_the_call_is_raised_at_once():
    with pytest.raises(ZeroDivisionError):
        sk.live(lambda P=0: 1 / 0, P=(0, 1))
    for call, message in [
        (lambda: sk.live(r1(), P=(0, 1)), "without calling it"),
        (lambda: sk.live(r1, p=("0 kN", "1 kN")), "Did you mean 'P'"),
        (lambda: sk.live(r1, P=(0, 100)), "needs a unit"),
        (lambda: sk.live(r1, P=("5 kN", "1 kN")), "must be below"),
        (lambda: sk.live(lambda P, a: r1(P, a), P=("0 kN", "1 kN")), "needs 'a'"),
    ]:
        with pytest.raises(sk.InputError, match=message):
            call()


def test_menus_curves_and_watched_values():
    view = sk.live(
        m2,
        P=("0 kN", "400 kN"),
        method=["compatibility", "stiffness"],
        curve=lambda s: s.stress,
        watch={"Drop": lambda s: s.displacement["plate"]},
    )
    assert "stress (MPa) against P (kN)" in picture_of(view) and "−0.1802 mm" in text_of(view)
    view.set(method="stiffness")
    assert "Choose the displacements" in text_of(view)
    beam = sk.live(propped, q=["5 kN/m", "10 kN/m"], redundants={"prop": "B", "wall": "M_A"})
    beam.set(q="5 kN/m", redundants="wall")
    assert str(
        beam.solution.reaction["B"]
    ) == "11.25 kN" and "Release <math><msub><mi>M</mi><mi>A</mi>" in text_of(beam)


def test_the_step_control_uncovers_the_working_and_lights_each_joint():
    view = sk.live(roof, F=(0.0, 10.0), reveal=True)
    assert "<h4>" not in text_of(view) and "<table" not in text_of(view)
    plain = picture_of(view)
    assert "5.428" not in plain
    view.set(step=4)
    assert "+5.428" in picture_of(view) and "10.62" not in picture_of(view)
    assert re.findall("<h4>(.*?)</h4>", text_of(view)) == ["4. Joint A"]
    assert "Joint A" in text_of(view).partition("<svg")[2] and picture_of(view) != plain
    view.set(step=view.controls["step"].max)
    assert "Check" in text_of(view)


def test_large_type():
    small, large = (sk.live(r1, P=("0 kN", "9 kN"), large=big) for big in (False, True))
    widths = [float(re.search(r' width="([\d.]+)"', picture_of(v))[1]) for v in (small, large)]
    assert widths[1] == pytest.approx(1.5 * widths[0], abs=0.2) and "sk-large" in large._dom_classes


def test_saved_output_has_a_still_picture():
    bundle = sk.live(r1, P=("0 kN", "100 kN"))._repr_mimebundle_()
    assert bundle["image/svg+xml"].startswith("<svg") and "<img" in bundle["text/html"]
    assert (
        "80.79 kN" in bundle["text/plain"] and "application/vnd.jupyter.widget-view+json" in bundle
    )


def test_running_a_cell_again_releases_its_old_views_only(monkeypatch):
    shell = SimpleNamespace(execution_count=0)
    monkeypatch.setattr(IPython, "get_ipython", lambda: shell)

    def run(cell, views=1):
        shell.execution_count += 1
        shell.parent_header = {"metadata": {"cellId": cell}}
        return [sk.live(r1, P=("0 kN", "9 kN")) for _ in range(views)]

    def alive():
        gc.collect()
        return sum(type(thing) is LiveView for thing in gc.get_objects()), len(
            ipywidgets.widgets.widget._instances
        )

    (other,) = run("other")
    run("this", views=2)
    once = alive()
    for _ in range(3):
        first, second = run("this", views=2)
    assert alive() == once and all(view.comm for view in (other, first, second))


def test_the_text_of_an_error_is_never_read_as_html():
    def fussy(P=1.0):
        if P > 5:
            raise ValueError("need <b>less</b> & lighter")
        return r1(f"{P} kN")

    view = sk.live(fussy, P=(0, 10))
    view.set(P=8)
    assert "need &lt;b&gt;less&lt;/b&gt; &amp; lighter" in panes(view)[1]


def test_a_structure_that_is_free_to_shift_is_shown_with_its_caution():
    view = sk.live(m4, W=("0 lb", "1500 lb"))
    view.set(W="0 lb")
    assert view.error is None and "one position of many" in panes(view)[1]


def test_a_clearance_can_be_plotted_and_watched_after_it_closes():
    def gap(solution):
        return solution.clearance["aluminium"]

    view = sk.live(m2, P=("0 kN", "400 kN"), curve=gap, watch={"Gap": gap})
    assert view.error is None and "clearance aluminium (mm) against" in picture_of(view)
    assert "<td>0 mm</td>" in text_of(view)
    view.set(P="96 kN")  # half of the 192 kN that shortens the steel by 0.1 mm
    assert "<td>0.05 mm</td>" in text_of(view)


def test_the_curve_has_no_false_title():
    view = sk.live(r1, P=("0 kN", "48 kN"), curve=lambda s: -s.force["steel"])
    assert "result (kN) against P (kN)" in picture_of(view)
