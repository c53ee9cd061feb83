"""What a student sees when a notebook outlives its kernel."""

import os
import subprocess
import sysconfig
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

from statics_kit.teaching.course import FIRST_LESSON
from statics_kit.tutor.saved import WIDGET

from ..refresh import LESSONS
from . import lab

SCRIPTS = sysconfig.get_path("scripts")
STATICS_KIT_LAB = [str(Path(SCRIPTS, "statics-kit")), "lab", "."]
PANEL = "window.jupyterapp?.shell.currentWidget"
SESSION = f"{PANEL}?.sessionContext"
STILL_EXERCISE = "To get boxes for your answers"
NEWS = "official Jupyter news"
BEAM = """
import statics_kit as sk
def beam(P="10 kN"):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at="4 m")]
    return sk.Beam("4 m", "200 GPa", "80e6 mm^4", supports, [sk.PointLoad(P, at="2 m")])
"""
CELLS = [BEAM + "beam().tutor()", 'sk.live(beam, P=("5 kN", "20 kN"))']


def keep_picture(page, name):
    if os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(os.environ["SCREENSHOTS"], f"{name}.png"))


def save(page):
    page.evaluate(f"{PANEL}.context.save()")


def assert_still(page):
    page.get_by_text(STILL_EXERCISE).first.wait_for(state="attached")
    page.locator(".jp-RenderedHTML :is(svg, img)").first.wait_for(state="attached")
    for words in ("Error displaying widget", "Loading widget", NEWS):
        assert not page.get_by_text(words).count()


def test_a_saved_lesson_reopens_still_and_runs_again(launched, tmp_path):
    with lab.server(tmp_path, command=STATICS_KIT_LAB) as served:
        with lab.notebook(launched, served, FIRST_LESSON) as page:
            keep_picture(page, "first-lesson")
            page.wait_for_function(f"{PANEL}.model.toString().split('{WIDGET}').length > 6")
            save(page)
        assert WIDGET not in (tmp_path / FIRST_LESSON).read_text(encoding="utf-8")
        with lab.notebook(launched, served, FIRST_LESSON, height=20_000, run=False) as page:
            assert_still(page)
            page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
            exercise = page.locator(".sk-exercise", has_text="New numbers").first
            exercise.locator("input[type=text]").first.fill("1")
            exercise.get_by_role("button", name="New numbers").click()  # which closes some widgets
            expect(exercise.locator("input[type=text]").first).to_be_empty(timeout=120_000)
            assert exercise.locator("input[type=text]").first.is_editable()
            save(page)
            page.reload()  # with the kernel still running
            page.wait_for_function(f"{SESSION}?.isReady")
            assert_still(page)


@pytest.mark.parametrize("where", ["lab", "binder"])
def test_a_notebook_saved_by_another_program_opens_still(launched, tmp_path, monkeypatch, where):
    path = tmp_path / "work" / "saved.ipynb"
    path.parent.mkdir()
    lab.write_notebook(path, CELLS)
    notebook = NotebookClient(nbformat.read(path, 4), store_widget_state=False).execute()
    nbformat.write(notebook, path)
    before = path.read_text(encoding="utf-8")
    assert before.count(WIDGET) == 2

    # The server's own signature makes it trusted, as a notebook that its owner ran is.
    start = STATICS_KIT_LAB
    monkeypatch.setenv("PATH", SCRIPTS + os.pathsep + os.environ["PATH"])
    if where == "binder":
        monkeypatch.setenv("HOME", str(tmp_path))
        subprocess.run(["bash", "binder/postBuild"], cwd=LESSONS.parent, check=True)
        start = ["env", "-u", "JUPYTER_CONFIG_DIR", "jupyter-lab"]
    command = ["sh", "-c", 'jupyter trust saved.ipynb && exec "$@"', "sh", *start]
    with (
        lab.server(path.parent, command=command) as served,
        lab.notebook(launched, served, path.name, height=1400, run=False) as page,
    ):
        assert_still(page)
        assert page.evaluate(f"{PANEL}.model.cells.get(0).trusted")
        keep_picture(page, f"reopened-{where}")
    assert path.read_text(encoding="utf-8") == before


@pytest.mark.parametrize("how", ["restart", "crash", "shutdown"])
def test_an_exercise_says_that_its_kernel_has_gone(launched, served, folder, how):
    calls = {
        "restart": "session.kernel.restart()",
        "crash": "session.kernel.requestExecute({code: 'import os; os._exit(1)'})",
        "shutdown": "shutdown()",
    }
    lab.write_notebook(folder / f"{how}.ipynb", CELLS[:1])
    with lab.notebook(launched, served, f"{how}.ipynb") as page:
        exercise = page.locator(".sk-exercise")
        box = exercise.locator("input").first
        box.fill(how)
        exercise.locator(".sk-warning").wait_for(state="attached")
        assert exercise.locator(".sk-warning").is_hidden()
        page.evaluate(f"async () => void await {SESSION}.{calls[how]}")
        exercise.get_by_text("The kernel has stopped or restarted").wait_for()
        assert exercise.get_by_role("button", name="Check").is_disabled()
        assert box.input_value() == how and not box.is_editable()
        keep_picture(page, f"exercise-{how}")
        if how != "shutdown":
            page.wait_for_function(f"{SESSION}.session.kernel.status === 'idle'")
            page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
            exercise.locator("input:not([readonly])").first.wait_for()
            assert exercise.locator(".sk-warning").is_hidden()


def test_an_exercise_says_that_its_server_has_gone(launched, tmp_path):
    lab.write_notebook(tmp_path / "idle.ipynb", CELLS[:1])
    with lab.server(tmp_path) as (address, token):
        page = launched.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(120_000)
        page.goto(f"{address}/lab/tree/idle.ipynb?token={token}")
        page.wait_for_function(f"{SESSION}?.session?.kernel?.status === 'idle'")
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        page.locator(".sk-exercise .sk-warning").wait_for(state="attached")
    expect(page.locator(".sk-warning")).to_contain_text("cannot be reached", timeout=120_000)
    keep_picture(page, "exercise-no-server")
    page.close()
