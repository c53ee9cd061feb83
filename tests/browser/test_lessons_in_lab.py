"""Every lesson in real JupyterLab. Set SCREENSHOTS to a folder to keep pictures of them."""

import inspect
import os
from pathlib import Path

import nbformat
import pytest
from nbconvert import HTMLExporter

from statics_kit.teaching.lecture import _enlarged

from ..lessons.running import LESSONS, REVIEW, run
from . import lab
from .views import agreed, assert_fits

FAULTS = (Path(__file__).parent / "faults.js").read_text()
NAMES = [path.name for path in sorted(LESSONS.glob("[0-9]*.ipynb"))]
SHOW_VIEWS = """
import ast
names = {{}}
for source in {!r}:
    if hasattr(shown := run(source, names), "controls"):
        display(shown)
"""


def cells_with(name, text):
    cells = nbformat.read(LESSONS / name, 4).cells
    return sum(text in cell.source for cell in cells if cell.cell_type == "code")


def live_views(name):
    return cells_with(name, "sk.live(")


def exercises(name):
    return cells_with(name, ").ask(")


def assert_sound(page):
    found = page.evaluate(FAULTS)
    assert found["pictures"] and not found["faults"], found


def to_every_end(view):
    """Pause with a view as it starts, at each end of each slider, and at each choice of a menu."""
    yield agreed(view)
    for handle in view.locator(".noUi-handle").all():
        for key in ("End", "Home"):
            handle.press(key)
            yield agreed(view)
    for menu in view.locator("select").all():
        for index in range(1, menu.locator("option").count()):
            menu.select_option(index=index)
            yield agreed(view)


def keep_screenshots(page, name):
    if folder := os.environ.get("SCREENSHOTS"):
        page.set_viewport_size({"width": 1280, "height": 2000})
        scroller = page.locator(".jp-WindowedPanel-outer").first
        for i, top in enumerate(range(0, scroller.evaluate("node => node.scrollHeight"), 1850)):
            scroller.evaluate("(node, top) => node.scrollTop = top", top)
            page.wait_for_timeout(300)
            scroller.screenshot(path=Path(folder, f"{name[:2]}-{i}.png"))


@pytest.mark.parametrize("name", NAMES)
def test_a_lesson_runs_and_draws_cleanly(launched, served, name):
    with lab.notebook(launched, served, name) as page:
        if NAMES.index(name) % 3 == 2:
            page.evaluate(
                "window.jupyterapp.commands.execute('apputils:change-theme', "
                "{theme: 'JupyterLab Dark'})"
            )
        page.wait_for_function(
            "count => document.querySelectorAll('.sk-pictures:has(svg)').length === count",
            arg=live_views(name),
        )
        page.locator(".sk-exercise").nth(exercises(name) - 1).wait_for(state="attached")
        page.wait_for_function(
            "!/\\$|\\\\frac/.test([...document.querySelectorAll('.jp-RenderedMarkdown')].map(n "
            "=> n.textContent).join())"
        )
        assert_sound(page)
        keep_screenshots(page, name)
        for view in page.locator(".sk-live").all():
            for _ in to_every_end(view):
                assert_fits(view)
                assert_sound(page)
        page.evaluate(
            "window.jupyterapp.commands.execute('apputils:change-theme', "
            "{theme: 'JupyterLab Light'})"
        )


def test_the_review_draws_cleanly(launched, served):
    with lab.notebook(launched, served, REVIEW.name) as page:
        page.locator(".sk-exercise .widget-radio").nth(exercises(REVIEW.name) - 1).wait_for()
        assert_sound(page)


def test_every_view_fits_in_large_type_and_stacks_on_a_narrow_screen(launched, folder, served):
    sources = []
    for name in NAMES:  # each lesson has names of its own, as in its own kernel
        cells = [c for c in nbformat.read(LESSONS / name, 4).cells if c.cell_type == "code"]
        code = [c.source for c in cells if "exercise" not in c.metadata.get("tags", [])]
        last = max(i for i, source in enumerate(code) if "sk.live(" in source)
        sources.append(SHOW_VIEWS.format(list(map(_enlarged, code[: last + 1]))))
    lab.write_notebook(folder / "large.ipynb", [inspect.getsource(run), *sources])
    with lab.notebook(launched, served, "large.ipynb") as page:
        views = page.locator(".sk-live.sk-large")
        views.nth(sum(map(live_views, NAMES)) - 1).wait_for(state="attached")
        for view in views.all():
            assert_fits(agreed(view), smallest=12)
            for handle in view.locator(".noUi-handle").all()[-1:]:
                handle.press("End")
                assert_fits(agreed(view))
        page.set_viewport_size({"width": 800, "height": 720})
        for view in views.all():
            view.scroll_into_view_if_needed()
            view.locator(".sk-stacked").wait_for()
            assert_fits(view, stacked=True)


def outline(picture):
    lines = picture.locator("path:not(.sk-grip *)").evaluate_all(
        "all => all.map((n) => n.getAttribute('d'))"
    )
    return lines, picture.text_content()


def drag_and_compare(page):
    """Drag the first slider of lesson 2 with the mouse, then move it by keyboard, then reset."""
    picture, text = (page.locator(pane).first for pane in (".sk-pictures", ".sk-text"))
    view = page.locator(".sk-view").first
    moments = text.locator(".eq").first
    handle = page.locator(".noUi-handle").first
    agreed(page.locator(".sk-live").first)
    handle.scroll_into_view_if_needed()
    before = (
        outline(picture),
        moments.text_content(),
        picture.bounding_box(),
        view.bounding_box(),
    )
    assert "48\u00a0kN" in before[1]
    box = handle.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 350, box["y"], steps=40)
    # The button is still down, so this is a continuous update.
    moments.filter(has_text="100\u00a0kN").wait_for()
    page.mouse.up()
    picture.locator("text", has_text="168.3 kN").wait_for()  # 80.792 kN × 100/48
    assert outline(picture) != before[0]
    assert (picture.bounding_box(), view.bounding_box()) == before[2:]
    handle.press("Home")
    moments.filter(has_not_text="100\u00a0kN").wait_for()
    page.get_by_role("button", name="Reset").first.press("Enter")
    moments.filter(has_text="48\u00a0kN").wait_for()
    assert outline(picture) == before[0]


def test_dragging_a_slider_changes_the_drawing_and_an_equation(launched, served):
    with lab.notebook(launched, served, NAMES[1]) as page:
        drag_and_compare(page)


def test_the_keyboard_alone_reaches_a_slider(launched, served):
    with lab.notebook(launched, served, NAMES[1]) as page:

        def tab_from(cell, to):
            page.locator(".jp-Cell", has=page.locator(cell)).first.focus()
            for _ in range(20):
                page.keyboard.press("Tab")
                if page.evaluate("selector => document.activeElement.matches(selector)", to):
                    return
            pytest.fail(f"Tab never reached {to}")

        tab_from(".noUi-handle", ".noUi-handle")
        for key, load in (("ArrowLeft", 46), ("ArrowRight", 48)):
            page.keyboard.press(key)
            page.locator(".eq").first.filter(has_text=f"({load}\u00a0kN)").wait_for()


def test_the_same_in_notebook_7(launched, folder):
    with (
        lab.server(folder, "notebook") as served,
        lab.notebook(launched, served, NAMES[1], "notebooks") as page,
    ):
        drag_and_compare(page)


def test_stored_pictures_show_before_anything_is_run_or_trusted(launched, served):
    with lab.notebook(launched, served, NAMES[0], run=False) as page:
        page.locator(".jp-OutputArea img").nth(8).wait_for(state="attached")
        assert page.get_by_text("Run All Cells to move").count() == live_views(NAMES[0])
        solutions = page.locator("summary", has_text="Solution")
        assert solutions.count() == exercises(NAMES[0])
        assert not page.get_by_text("Answers", exact=True).first.is_visible()
        solutions.first.click()
        page.get_by_text("Answers", exact=True).first.wait_for()


@pytest.mark.parametrize("name", NAMES)
def test_a_lesson_reads_as_static_html(launched, name):
    page = launched.new_page(viewport={"width": 1280, "height": 900})
    page.route("**/*", lambda route: route.abort())  # its scripts would come from the internet
    page.set_content(HTMLExporter().from_filename(LESSONS / name)[0])
    assert page.get_by_text("Run All Cells to move").count() == live_views(name)
    assert_sound(page)
    page.close()
