"""What every lesson promises a reader who does not program."""

import re

import nbformat
import pytest

import statics_kit as sk
from statics_kit.drawing.svg import to_svg
from statics_kit.teaching import Folded, Prediction

from .figures import described, drawn
from .running import LESSONS, PATHS, code_cells

each_lesson = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def is_folded(cell):
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


def prose_of(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]


@each_lesson
def test_it_opens_with_a_picture_and_shows_little_code(path):
    first, second, *_ = nbformat.read(path, 4).cells
    assert '<img src="figures/' in first.source and "?**" in first.source
    assert "Run ▸ Run All Cells" in second.source
    cells = code_cells(path)
    assert sum(len(cell.source.splitlines()) for cell in cells if not is_folded(cell)) <= 45
    # The first line of folded code stays in sight.
    assert all(cell.source.startswith("# ") for cell in cells if is_folded(cell))
    assert not any("sp.solve" in cell.source for cell in cells if not is_folded(cell))


@each_lesson
def test_it_asks_for_predictions_and_sets_five_exercises_and_practice(path):
    sources = [cell.source for cell in code_cells(path)]
    assert sum("Prediction(" in source for source in sources) >= 2
    assert not any("**Explain" in prose for prose in prose_of(path))
    titles = re.findall(r'Question\(\s*"(Exercise \d|More practice)', "\n".join(sources))
    assert titles == [*(f"Exercise {n}" for n in range(1, 6)), "More practice"]


@each_lesson
def test_its_figures_are_up_to_date(path):
    number, prose = int(path.name[:2]), "\n".join(prose_of(path))
    figures = drawn(number)
    stored = {f"figures/{file.name}": file for file in LESSONS.glob(f"figures/{number:02}-*")}
    assert figures.keys() == stored.keys() == set(re.findall('<img src="(.*?)"', prose))
    for address, scenes in figures.items():
        assert stored[address].read_text(encoding="utf-8") == to_svg(scenes) + "\n", address
    assert described(prose, figures) == prose


def test_a_prediction_shows_nothing_until_an_answer_is_chosen():
    options = {"<b>up</b>": "Tempting.", "down": "Just so."}
    shown = Prediction("Which way?", options, right="down", explanation="Gravity.")
    question, up, down = shown._repr_markdown_().split("<details")
    assert "Gravity" not in question + repr(shown) and "<b>up" not in up
    assert re.search(r"(?s)</summary>.*✗.*Tempting.*Gravity", up)
    assert re.search(r"(?s)</summary>.*✓.*Just so.*Gravity", down)
    with pytest.raises(sk.InputError, match="Did you mean 'down'"):
        Prediction("Which way?", options, right="dwon", explanation="")
    with pytest.raises(sk.InputError, match="dictionary of two or more"):
        Prediction("Which way?", ["up", "down"], right="down", explanation="")


def test_a_working_or_a_drawing_folds():
    rod = sk.Axial([sk.Bar("AB")], fixed=["A"], loads={"B": 5})
    for contents, inside in ((rod.solve().working(), "Equilibrium"), (rod.drawing(), "<img")):
        title, body = Folded("<i>", contents)._repr_markdown_().split("</summary>")
        assert "&lt;i&gt;" in title and inside in body
    with pytest.raises(sk.InputError, match="give a working"):
        Folded("A number", 5)
