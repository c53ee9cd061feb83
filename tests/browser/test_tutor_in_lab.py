"""A student at an exercise in real JupyterLab, with the keyboard alone."""

import pytest

from . import lab
from .test_lessons_in_lab import NAMES, assert_sound


def tab_to(page, words):
    for _ in range(20):
        page.keyboard.press("Tab")
        if page.evaluate("words => document.activeElement.textContent === words", words):
            return
    pytest.fail(f"Tab never reached {words}")


def test_a_wrong_answer_then_a_hint_then_the_steps_then_a_tick(launched, served, folder):
    """Lesson 3's first exercise: a filled tube, whose steel takes 587 kN of 900 kN."""
    with lab.notebook(launched, served, NAMES[2]) as page:
        page.set_default_timeout(60_000)
        exercise = page.locator(".sk-exercise").first
        boxes, steps = exercise.locator("input[type=text]"), exercise.locator(".sk-walk")

        def enter(text, where, expected):
            page.keyboard.press("Control+a")
            page.keyboard.type(text)
            page.keyboard.press("Enter")
            where.get_by_text(expected).last.wait_for()

        exercise.locator("svg").first.wait_for()
        assert not page.get_by_text("def filled_tube").first.is_visible()
        boxes.nth(2).focus()
        enter("28.6 MPa (C)", exercise, "the stresses are taken as equal")  # 900 kN / 31 416 mm²
        enter("111 MPa (C)", exercise, "Press “Work it with me”")
        exercise.locator(".sk-reading").nth(2).filter(has_text="(compression)").wait_for()
        tab_to(page, "Hint")
        for title in ("The two shorten equally", "The sketch", "The form of the equations"):
            page.keyboard.press("Enter")
            exercise.get_by_text(title).wait_for()
        assert "98.3" not in exercise.text_content()

        tab_to(page, "Work it with me")
        page.keyboard.press("Enter")
        steps.locator("input:focus").wait_for()
        enter("1", steps, "Which method")
        steps.locator("button:focus", has_text="The five steps").wait_for()
        page.keyboard.press("Enter")
        steps.locator("input:focus").wait_for()
        enter("Ps + Pc = 900", steps, "Write an equation of compatibility")
        enter("Ps = Pc", steps, "the load is shared equally")
        enter("δs = δc", steps, "Now write it in the forces")
        enter("Ps/(5969*200) = Pc/(25447*25)", steps, "What is P_steel")
        enter("587 kN", steps, "What is P_concrete")
        enter("313 kN", steps, "That is the method done")

        answers = ["Ps + Pc = 900", "δs = δc", "98.4 MPa (C)", "-12.3 MPa"]
        for place, text in enumerate(answers):
            boxes.nth(place).focus()
            enter(text, exercise.locator(".sk-remark").nth(place), "✓")
        exercise.get_by_text("That is all of it").wait_for()
        assert_sound(page)

        page.evaluate("window.jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
        exercise.get_by_text("That is all of it").wait_for()
        steps.get_by_text("That is the method done").wait_for()
        assert [boxes.nth(place).input_value() for place in range(4)] == answers
    (folder / ".statics-answers.json").unlink()
