"""A value that a lesson's prose points to lies on a step of the slider beside it."""

import pytest

from .running import PATHS, code_cells, names_in, run

# The lesson, the slider's function and name, and the values, to three figures or more.
POINTED_TO = [
    (1, "on_three", "middle_area", [30, 40]),
    (2, "hinged_bar", "bronze_area", [1420]),
    (2, "block", "W", [219, 294]),
    (2, "block", "copper_length", [288]),
    (3, "reinforced", "steel_area", [1400]),
    (4, "two_metals", "F", [251]),
    (5, "clamped", "F", [30, 36.3]),
    (5, "platform", "P", [192]),
    (6, "expansion_joint", "heat", [39.1, 60]),
    (7, "held_by_hand", "R_B", [22.5]),
    (7, "short_prop", "gap", [20, 101.25]),
    (8, "wheel", "a", [2]),
    (8, "springy_ends", "k", [16000]),
    (9, "settling", "settlement", [19.5, 20]),
    (9, "sprung", "k", [768]),
    (12, "misfitting", "misfit", [-2]),
    (12, "misfitting", "P", [18.5]),
    (12, "tripod", "x", [2]),
]


@pytest.mark.parametrize(("lesson", "function", "name", "values"), POINTED_TO)
def test_the_slider_reaches_them(lesson, function, name, values):
    sources = [cell.source for cell in code_cells(PATHS[lesson - 1])]
    (source,) = [text for text in sources if f"sk.live({function}," in "".join(text.split())]
    slider = run(source, dict(vars(names_in(lesson)))).controls[name]
    for value in [*values, slider.value]:
        steps = (value - slider.min) / slider.step
        assert slider.min <= value <= slider.max and steps == pytest.approx(round(steps))
