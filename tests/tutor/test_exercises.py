"""`ask` and `tutor` as widgets, driven from Python."""

import html
import json
import re
from pathlib import Path

import pytest
import sympy

import statics_kit as sk
from statics_kit.teaching import Answer, Choice, Equation, Find, Question
from statics_kit.tutor import memory
from statics_kit.tutor.guided import GuidedSolution
from statics_kit.tutor.hints import solution_of
from statics_kit.working.rendering import as_text

from ..syllabus import c1, propped, r1

ANSWERS = Path(".statics-answers.json")


def hinged(**more):
    """The steel carries 80.79 kN of every 48 kN."""
    parts = [
        Equation("equilibrium", "Take moments.", "P_steel + 3 P_bronze = 4 {P}"),
        Answer("steel", "The steel's force?", lambda s: s.force["steel"], unit="kN"),
    ]
    numbers = {"P": ("20 kN", "60 kN", "4 kN")}
    return Question("Hinged", "It carries {P}.", r1, numbers=numbers, parts=parts, **more)


def text_of(widget):
    return html.unescape(re.sub("<style.*?</style>|<[^>]*>", "", widget.value, flags=re.DOTALL))


def enter(view, part, text):
    """Type in a part's box and press Enter. Returns the remark."""
    box = view.boxes[part][0]
    box.field.value = text
    box._on_message(box.field, {"event": "submit"}, [])
    box._entered = float("-inf")
    return text_of(box.remark)


def test_a_wrong_answer_is_named_and_a_right_one_ticked():
    view = hinged().ask(P="48 kN")
    assert "<svg" in view.children[0].value and "48 kN" in text_of(view.children[0])
    assert "bronze is taken to carry nothing" in enter(view, "steel", "192 kN")
    assert "Work it with me" in enter(view, "steel", "77 kN")
    assert "✓" in enter(view, "steel", "80.8 kN (T)") and not view._status.value
    assert "equation of equilibrium is asked for" in enter(view, "equilibrium", "3 δs = δb")
    assert "✓" in enter(view, "equilibrium", "0.8Ps + 2.4Pb = 48(3.2)")
    assert "That is all of it" in view._status.value


def test_typing_shows_how_it_is_read_and_takes_away_an_old_tick():
    view = hinged().ask(P="48 kN")
    enter(view, "equilibrium", "Ps + 3Pb = 192")
    box = view.boxes["equilibrium"][0]
    box.field.value = "Ps/2"
    assert "<mfrac>" in box.reading.value and "steel" in box.reading.value
    assert box.remark.value == ""


def test_keys_that_arrive_after_enter_are_checked_once():
    box = hinged().ask(P="48 kN").boxes["steel"][0]
    box.field.value = "80"
    box._on_message(box.field, {"event": "submit"}, [])
    box.field.value = "80.8 kN"
    assert "✓" in box.remark.value
    box.field.value = "80.8 kN ("
    assert box.remark.value == ""


def test_hints_go_from_the_idea_to_the_form_and_the_solution_comes_apart():
    view = hinged(hint="Think of {P}.").ask(P="48 kN")
    for title in ("Think of 48 kN.", "The sketch", "The form of the equations"):
        assert title not in text_of(view._help)
        view.buttons["Hint"].click()
        assert title in text_of(view._help)
    assert "80.79" not in view._help.value and view.buttons["Hint"].description == "No more hints"
    view.buttons["Solution"].click()
    assert "80.79" in view._worked.value


def test_new_numbers_give_a_fresh_problem_with_its_own_answers():
    view = hinged().ask(P="48 kN")
    enter(view, "steel", "80.8 kN")
    view.buttons["New numbers"].click()
    load = float(re.search(r"carries (\d+)", text_of(view.children[0]))[1])
    assert load != 48 and view.boxes["steel"][0].text == ""
    assert "✓" in enter(view, "steel", f"{80.79 * load / 48:.4g} kN")


def test_a_choice_a_line_to_mend_and_a_slip_of_the_questions_own():
    parts = [
        Choice(
            "more", "Which takes more?", {"copper": "It is softer.", "iron": ""}, lambda s: "iron"
        ),
        Equation("equilibrium", "Mend it.", "P_copper + P_iron = -30 kN", wrong="Pc - Pi = 30"),
        Answer(
            "twice",
            "Twice the iron's force?",
            lambda s: 2 * s.force["iron"],
            unit="kN",
            slips={"That is for one column.": lambda s: s.force["iron"]},
        ),
    ]
    view = Question("Column", "Two columns.", c1(), parts=parts).ask()
    assert "New numbers" not in view.buttons and view.boxes["equilibrium"][0].text == "Pc - Pi = 30"
    assert "It is softer." in enter(view, "more", "copper") and "✓" in enter(view, "more", "iron")
    assert "✗" in enter(view, "equilibrium", "Pi = 7 Pc")
    assert "✓" in enter(view, "equilibrium", "Pc + Pi = 30")
    assert "That is for one column." in enter(view, "twice", "-26.25 kN")


def test_a_line_given_as_wrong_must_be_wrong():
    part = Equation("equilibrium", "Mend it.", "P_copper + P_iron = -30 kN", wrong="Pc + Pi = 30")
    with pytest.raises(sk.InputError, match="given as wrong, but it is right"):
        Question("Column", "A column.", c1(), parts=[part]).ask()


def test_a_question_may_insist_on_signs():
    part = Equation("equilibrium", "Balance it.", "P_copper + P_iron = -30 kN")
    view = Question("Column", "A column.", c1(), parts=[part], signs="signed").ask()
    assert "this question asks for" in enter(view, "equilibrium", "Pc + Pi = 30")


def test_a_formula():
    q, L, E, I = sympy.symbols("q L E I", positive=True)
    part = Answer("R_B", "The prop's force?", lambda s: s.reaction["B"])
    view = Question("Prop", "A propped beam.", propped(q, L, E, I), parts=[part]).ask()
    assert "simply supported" in enter(view, "R_B", "wL/2") and "✓" in enter(view, "R_B", "3wL/8")


def test_a_design_shows_a_letter_and_gets_hints():
    """The steel reaches 100 kN under 48 × 100/80.79 = 59.41 kN; alone, it would under 25 kN."""
    part = Find(
        "P",
        "What load?",
        lambda s: s.force["steel"],
        equals="100 kN",
        between=("1 kN", "99 kN"),
        unit="kN",
    )
    view = Question("Design", "The steel may carry 100 kN.", r1, parts=[part]).ask()
    assert "bronze is taken to carry nothing" in enter(view, "P", "25 kN")
    for _ in range(3):
        view.buttons["Hint"].click()
    assert not re.search(
        r"59\.4|37\.2", view.children[0].value.split("</style>")[-1] + text_of(view._help)
    )
    assert "✓" in enter(view, "P", "59.4 kN")
    walk = GuidedSolution(view._exercise)
    lines = ["1", "0.8 Ps + 2.4 Pb = 3.2 P", "Pb = 0.4588 Ps", "Ps = 100 kN", "P = 59.4 kN"]
    assert all(walk.take(line).right for line in lines) and walk.stage is None
    finding, checking, *_ = solution_of(view._exercise)
    assert finding.title == "Find P" and checking.title == "1. Equilibrium"
    assert "59.4" not in as_text([finding]).partition("That gives")[0]


def test_the_solution_goes_on_from_the_forces_to_what_is_asked():
    top = Answer("u", "The top's movement?", lambda s: s.displacement["plate"], unit="mm")
    wall = Answer("M", "The moment at the wall?", lambda s: s.moment(0), unit="kN·m")
    for model, part, words in (
        (c1(), top, "u_plate = δ_copper = −0.07958 mm"),
        (propped(), wall, "the two signs are opposite"),
    ):
        exercise = Question("T", "Text.", model, parts=[part]).ask()._exercise
        assert words in as_text(solution_of(exercise))


def test_any_structure_has_a_tutor():
    view = propped().tutor()
    assert list(view.boxes) == ["Reaction at A", "Reaction moment at A", "Reaction at B"]
    assert "✓" in enter(view, "Reaction at B", "22.5 kN up")
    view.buttons["Work it with me"].click()
    view.walk.take("1")
    assert "Which will you release" in text_of(view.walk._prompt)


def test_a_teachers_text_stays_text():
    part = Answer("a", "<b>bold</b>?", lambda s: s.force["iron"], unit="kN", note="<b>note</b>")
    view = Question("<b>T</b>", "<b>x</b> $a$", c1(), parts=[part], hint="<b>h</b>").ask()
    view.buttons["Hint"].click()
    view.buttons["Solution"].click()
    shown = [getattr(child, "value", "") for child in view.children]
    assert not re.search(r"<b>(T|x|h|bold|note)<", "".join([*shown, still(view)]))


def still(view):
    return view._repr_mimebundle_()["text/markdown"]


def test_with_no_kernel_it_still_reads():
    page = still(hinged().ask(P="48 kN"))
    shown, *folded = page.split("<details>")
    assert "48 kN" in shown and "<img" in shown and "80.79" not in "".join([shown, *folded[:-1]])
    assert folded[0].startswith("<summary>Hint") and folded[-1].startswith("<summary>Solution")
    assert "80.79" in folded[-1]


def test_what_was_typed_comes_back_but_is_not_in_the_stored_output():
    view = hinged().ask(P="48 kN")
    before = still(view), repr(view)
    view.buttons["New numbers"].click()
    enter(view, "steel", "1 kN")
    view.buttons["Work it with me"].click()
    view.walk.take("1")
    again = hinged().ask(P="48 kN")
    assert again.children[0].value == view.children[0].value
    assert again.boxes["steel"][0].text == "1 kN" and "✗" in again.boxes["steel"][0].remark.value
    assert again.walk.typed == ["1"] and (still(again), repr(again)) == before


def test_exercises_in_one_folder_keep_their_own_answers():
    first, second = propped().tutor(), propped("12 kN/m").tutor()
    enter(first, "Reaction at B", "1 kN")
    enter(second, "Reaction at B", "2 kN")
    views = propped().tutor(), propped("12 kN/m").tutor()
    assert [view.boxes["Reaction at B"][0].text for view in views] == ["1 kN", "2 kN"]


def test_format_1_opens():
    """Students have this file. Its keys and fields must go on meaning the same."""
    entry = {"numbers": {"P": 24.0}, "typed": {"steel": ["40.4 kN"]}, "checked": ["steel"]}
    exercises = {
        "b9ba6722f8f7766c": entry | {"walk": ["1"]},
        "d95a002d4db601d5": {"typed": {"Reaction at B": ["9"]}},
    }
    ANSWERS.write_text(json.dumps({"format": 1, "exercises": exercises}))
    view = hinged().ask(P="48 kN")
    assert "✓" in view.boxes["steel"][0].remark.value and view.walk.typed == ["1"]
    assert propped().tutor().boxes["Reaction at B"][0].text == "9"


@pytest.mark.parametrize("damage", [b"", b'{"format": 1, "exerc', b"\xff\xfe", b"[]", b"[" * 9999])
def test_a_damaged_file_is_set_aside(damage):
    ANSWERS.write_bytes(damage)
    assert "✓" in enter(hinged().ask(P="48 kN"), "steel", "80.8 kN")
    assert hinged().ask(P="48 kN").boxes["steel"][0].text == "80.8 kN"
    assert ANSWERS.with_suffix(".damaged").read_bytes() == damage


@pytest.mark.parametrize(
    "junk", [None, 3, "x", [[]], {"P": "x"}, {"P": None}, {"steel": [1]}, {"P": 1e999}]
)
@pytest.mark.parametrize("field", ["numbers", "typed", "checked", "walk"])
def test_a_damaged_entry_is_ignored(field, junk):
    memory.remember(hinged().ask(P="48 kN")._first.key, {field: junk})
    assert "✓" in enter(hinged().ask(P="48 kN"), "steel", "80.8 kN")


def test_a_later_format_is_left_as_it_is():
    ANSWERS.write_text('{"format": 2, "answers": []}')
    assert "✓" in enter(hinged().ask(P="48 kN"), "steel", "80.8 kN")
    assert ANSWERS.read_text() == '{"format": 2, "answers": []}'
