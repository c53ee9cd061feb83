"""Work it with me, on structures that nobody wrote an exercise for."""

import pytest

import statics_kit as sk
from statics_kit.tutor.exercise import exercise_on, written
from statics_kit.tutor.guided import GuidedSolution
from statics_kit.tutor.hints import hints_for
from statics_kit.working.rendering import as_text

from .. import random_models
from ..syllabus import c1, m2, m4, panel, propped, r1, roof
from .student import equations_in, work_through
from .test_reading import built_in, fan, in_symbols, two_spans, walls

KNOWN = [r1, c1, m2, m4, propped, roof, panel, built_in, fan, in_symbols, two_spans, walls]
MAKERS = [random_models.axial, random_models.rigid_bar, random_models.beam, random_models.truss]


def exercise(model):
    return exercise_on(model.solve()._tutored)


def random_exercises(make, count=8):
    for seed in range(count):
        more = {"spare": seed % 3} if make is random_models.truss else {"one_way": 0.2}
        try:
            yield exercise(make(seed, random_models.us if seed % 2 else random_models.si, **more))
        except sk.StaticsError:  # a mechanism
            continue


def take(walk, *lines):
    return [walk.take(line) for line in lines]


@pytest.mark.parametrize("route", [0, -1])
@pytest.mark.parametrize("problem", KNOWN)
def test_each_route_can_be_followed_to_the_end(problem, route):
    assert len(work_through(exercise(problem()), route).entries) >= 4


@pytest.mark.parametrize("make", MAKERS)
def test_so_can_that_of_a_random_structure(make):
    walks = [work_through(each) for each in random_exercises(make)]
    assert len(walks) >= 5 and all(len(walk.entries) >= 2 for walk in walks)


@pytest.mark.parametrize("make", MAKERS)
def test_no_hint_holds_an_answer(make):
    checked = 0
    for each in random_exercises(make):
        hints, data = as_text(hints_for(each)), repr(each.problem.model)
        for task in each.tasks:
            (answer,) = task.solved()
            size = answer.lstrip("−")
            if len(size.split()[0]) > 2 and size not in data:
                assert size not in hints
                checked += 1
    assert checked >= 10


@pytest.mark.parametrize("problem", KNOWN)
def test_every_line_of_the_working_can_be_typed_back(problem):
    solution, lines = problem().solve(), []
    for method in set(solution._METHODS) - {"superposition", "three-moment"}:  # see docs/limits.md
        try:
            lines += equations_in(solution.working(method).steps)
        except sk.StaticsError:  # a method that does not suit this structure
            continue
    verdicts = {line: solution.check_equation(line) for line in lines}
    assert sum(map(bool, verdicts.values())) >= 5
    assert [line for line, v in verdicts.items() if not v and "no unknown" not in repr(v)] == []


def test_the_five_steps_say_what_is_wrong_and_what_is_missing():
    walk = GuidedSolution(exercise(r1()))
    too_many, _, _ = take(walk, "2", "one", "The five steps")
    assert not too_many.right and "It is less" in too_many.text
    no_arm, vertical, again, moments = take(
        walk,
        "0.8 Ps + 2.4 Pb = 48",
        "0.8 Ps + 2.4 Pb = 48(3.2)",
        "δs = δb",
        "δs/0.8 = δb/2.4",
    )
    assert no_arm.slips == ("lever arm missing",) and "enough" in vertical.text
    assert again.slips == ("equal elongations",) and "in the forces" in moments.text
    assert walk.stage.title == "Compatibility"
    repeated, law = take(walk, "Ps + 3 Pb = 192", "3 Ps(1.2)/(850*205) = Pb(2.4)/(650*82)")
    assert repeated.right is None and "One more equation" in repeated.text and law.right
    assert [remark.right for remark in take(walk, "70 kN", "80.8 kN", "37.1 kN")] == [0, 1, 1]
    assert walk.stage is None


def test_sizes_may_be_kept_to_the_end():
    walk = GuidedSolution(exercise(c1()))
    take(walk, "1", "The five steps", "Pc + Pi = 30", "Pi = 7 Pc")
    assert all(remark.right for remark in take(walk, "3.75 kN", "26.25 kN (C)"))
    assert walk.stage is None


def test_any_sound_release_may_be_chosen():
    walk = GuidedSolution(exercise(two_spans()))
    _, both, end = take(walk, "1", "RA, RB", "Rc")
    assert not both.right and end.right
    take(walk, "RA + RB + RC = 60", "15 RB + 30 RC = 900")
    assert "`R_C`" in walk.stage.prompt
    assert walk.take("v_C = 0").right and walk.stage.title == "Compatibility"


def test_a_truss_is_cut_where_the_learner_says():
    walk = GuidedSolution(exercise(roof()))
    _, early, unknown, whole = take(walk, "0", "C", "Z", "whole")
    assert "Find the reactions first" in early.text and "no joint or bar 'Z'" in unknown.text
    assert whole.right and "R_Ay" in walk.stage.prompt


def test_a_bar_on_springs_needs_no_equation_for_its_pin():
    springs = [sk.Spring(name, at, stiffness=100) for name, at in (("B", 1), ("C", 2))]
    bar = sk.RigidBar(3, [sk.Pin("A", 0), *springs], [sk.PointLoad(10, 3)])
    assert [entry.text for entry in work_through(exercise(bar)).entries[-2:]] == ["6", "12"]


def test_a_contact_is_decided_first():
    walk = GuidedSolution(exercise(m2("100 kN")))
    assert [remark.right for remark in take(walk, "Yes", "No", "0")] == [False, True, True]
    assert "aluminium" not in walk.stage.prompt
    walk.take("Ps = 100 kN")
    assert written(walk.stage.asked) == "−100 kN"


def test_a_part_keeps_its_convention_but_others_need_not():
    walk = GuidedSolution(exercise(walls()))
    _, _, sizes, signed = take(walk, "1", "The five steps", "RA + RB = 15", "dAC + dCB = 0")
    assert sizes.right and signed.right
    assert walk.take("P_AC = 2 P_CB").slips == ("signs mixed",)


def test_a_size_is_ticked_with_a_warning_that_the_answer_needs_its_sense():
    walk = GuidedSolution(exercise(c1()))
    *_, size = take(walk, "1", "The five steps", "Pc + Pi = 30", "Pi = 7 Pc", "3.75 kN")
    assert size.right and "sign or sense" in size.text


def test_a_moment_over_a_support_is_offered_and_then_asked_for():
    walk = GuidedSolution(exercise(two_spans()))
    assert walk.take("1").right and "`M_B`" in walk.stage.prompt
    take(walk, "MB", "RA + RB + RC = 60", "RA = RC", "2*15^3/24 + MB*15/3 = 0")
    assert "`M_B`" in walk.stage.prompt and walk.take("56.25 kip ft hogging").right


def test_a_force_that_every_member_has_needs_no_subscript():
    steel = {"length": "1 m", "area": "100 mm^2", "E": "200 GPa"}
    bars = [sk.Bar("AB", misfit="-1 mm", **steel), sk.Bar("BC", **steel)]
    check = sk.Axial(bars, fixed=["A", "C"]).solve().check_equation
    assert check("2 P*1000/(100*200) = 1").kind == "compatibility"
    assert not check("P*1000/(100*200) = 1")
