"""All that must hold of a solution whose bars are described in any way that the kit takes."""

from statics_kit.tutor.exercise import exercise_on, written
from tests.truth import assert_true
from tests.tutor.student import work_through


def assert_taught(model, tutor=True):
    """Every method's working is true, the figures draw, and the tutor can be got through."""
    solution = model.solve()
    exact = solution._analysis.unit_system.is_symbolic
    is_pointed = any(member.is_pointed for member in model.members)
    for method in solution._METHODS.keys() & {"compatibility", "flexibility", "stiffness"}:
        if method != "stiffness" or not (solution._analysis.unknown_stiffness or is_pointed):
            assert_true(solution.working(method), exact)
    assert_true(solution.working(), exact)
    assert_true(solution.working(brief=True), exact)
    assert model._repr_html_() and solution._repr_html_()
    solution.working().to_markdown()  # which draws its sketches
    if tutor:
        exercise = exercise_on(solution._tutored)
        assert exercise.tasks
        for task in exercise.tasks:
            (remark,) = task.judge({task.name: [written(task.asked)]})
            assert remark.right, (task.name, written(task.asked), remark.text)
            assert not task.judge({task.name: ["123.456"]})[0].right
        for route in range(len(solution._tutored.routes())):
            work_through(exercise, route)
    return solution


def value_at(field, x):
    """A field of a bar in plain numbers, whether it is a constant, a function or left out."""
    return field(x) if callable(field) else field or 0.0


def rigidity_at(bar, x):
    return value_at(bar.EA, x) or bar.E * value_at(bar.area, x)
