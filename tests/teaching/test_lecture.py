import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from statics_kit.cli import main
from statics_kit.teaching.course import LESSONS
from statics_kit.teaching.lecture import lecture_copy

from .helpers import contents

FIGURE = new_output("display_data", {"text/html": "<img>"})


def markdown(source, *tags):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)}, outputs=[FIGURE], execution_count=1)


def sources(*cells):
    return [cell.source for cell in lecture_copy(new_notebook(cells=list(cells))).cells]


def test_headings_and_problems_stay_and_prose_goes():
    assert sources(
        markdown("# Title\n\nProse.\n\n```python\n# a comment\n```\n## Part\nMore."),
        markdown("Only prose."),
        markdown("A bar carries $P$.\n\n<details>\n\n# Hint\n</details>", "problem"),
        markdown("<details><summary>Solution</summary>\n\n### Step\n</details>"),
        code("solution.check(force={'a': ...})", "exercise"),
    ) == ["# Title\n\n## Part", "A bar carries $P$."]


def test_key_cells_become_prompts_and_others_keep_their_figures():
    lesson = new_notebook(cells=[code("# Solve it,\n# by hand.\ns = t = 1", "key"), code("f(s)")])
    prompt, kept = lecture_copy(lesson).cells
    assert (prompt.source, prompt.outputs) == (
        "# Solve it,\n# by hand.\n# Later cells use: s\n",
        [],
    )
    assert kept.outputs == lesson.cells[0].outputs == [FIGURE]


def test_run_all_passes_over_cells_that_wait_for_what_is_typed():
    cells = [code("# Solve.\ns = 1", "key"), code("t = [s for _ in 'a']"), code("t"), code("u")]
    lecture = lecture_copy(new_notebook(cells=cells))
    waits = ["raises-exception" in cell.metadata.tags for cell in lecture.cells]
    assert waits == [False, True, True, False]


def test_live_views_get_large_type():
    assert sources(
        code("sk.live(bar, δ=('0 °C', '9 °C'))  # sk.live(x)"),
        code("sk.live(\n    bar,\n    P=(1, 2),  # load\n)"),
        code("sk.live(\n    bar, P=(1, 2)\n)"),
        code("sk.live(bar, large=False)"),
        code("sk.live((bar))"),
    ) == [
        "sk.live(bar, δ=('0 °C', '9 °C'), large=True)  # sk.live(x)",
        "sk.live(\n    bar,\n    P=(1, 2),  # load\n    large=True,\n)",
        "sk.live(\n    bar, P=(1, 2),\n    large=True,\n)",
        "sk.live(bar, large=False)",
        "sk.live((bar), large=True)",
    ]


def test_the_command_cuts_every_lesson_down_and_replaces_nothing(tmp_path):
    assert main(["lecture", str(tmp_path)]) == 0
    lessons = sorted(LESSONS.glob("[0-9]*.ipynb"))
    assert lessons
    for path in lessons:
        lesson, lecture = (nbformat.read(p, as_version=4) for p in (path, tmp_path / path.name))
        nbformat.validate(lecture)
        whole, cut = (
            " ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
            for notebook in (lesson, lecture)
        )
        assert cut.startswith("# ") and "<details" not in cut and len(cut) < len(whole) / 2
        prompts = [c.source for c in lecture.cells if "key" in c.metadata.get("tags", [])]
        assert prompts and all(prompt.startswith("# ") for prompt in prompts)
    (tmp_path / lessons[0].name).write_text("as typed in class")
    before = contents(tmp_path)
    main(["lecture", str(tmp_path)])
    assert contents(tmp_path) == before
