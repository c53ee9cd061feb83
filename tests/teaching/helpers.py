"""What the homework tests share: a small template, rosters, and a student who fills in answers."""

import csv
import json
import os
import re
import sysconfig

import nbformat

from statics_kit.cli import main

# As if the environment had been activated.
ACTIVATED = {**os.environ, "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}

# test_stored_format.py stands on this text, as a template from an earlier release: never edit it.
PAIR = """
import statics_kit as sk
from statics_kit.teaching import Answer, Equation, Homework, Question

def pair(P, area, E):
    both = {"ends": ("A", "B"), "length": "1 m"}
    bars = [
        sk.Bar("left", area=area, E=E, **both),
        sk.Bar("right", area="100 mm^2", E="200 GPa", allowable="150 MPa", **both),
    ]
    return sk.Axial(bars, fixed=["A"], loads={"B": P})

question = Question(
    "Two bars",
    "Two bars share {P}. The left one is {E}.",
    pair,
    numbers={
        "P": ("10 kN", "60 kN", "0.5 kN"),
        "area": ("100 mm^2", "400 mm^2", "10 mm^2"),
        "E": {"brass": "100 GPa", "aluminium": "70 GPa"},
    },
    parts=[
        Equation("equilibrium", "Balance B.", "P_left + P_right = {P}"),
        Equation("compatibility", "Fit them.", "delta_left = delta_right", marks=2),
        Answer("P_left", "Find the left force.", lambda s: s.force["left"], unit="kN", marks=4),
    ],
)
homework = Homework("pair", "A pair of bars", [question])
"""


def write_template(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources or [PAIR]]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return path


def write_roster(path, students):
    """Each student is an id, or an id and a name."""
    rows = [(s, "A Student") if isinstance(s, str) else s for s in students]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "name"), *rows])
    return path


def homework(template, out, students=None, *flags):
    """Run the command, and return its exit status."""
    roster = ["--roster", write_roster(out.parent / "roster.csv", students)] if students else []
    return main([str(word) for word in ["homework", template, "--out", out, *roster, *flags]])


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def read_key(out):
    with (out / "key.csv").open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def right_answers(out, folder):
    """What one student should type for each variable, as key.csv has it."""
    answers = {}
    for row in (row for row in read_key(out) if row["folder"] == folder):
        texts = f"{row['answer']} {row['unit']}".strip().removeprefix("'").split("; ")
        answers[f"q{row['question']}_{row['part']}"] = texts if texts[1:] else texts[0]
    return answers


def issued_notebook(out, folder):
    (path,) = (out / "students" / folder).glob("*/*.ipynb")
    return nbformat.read(path, as_version=4)


def stamp(out, folder):
    """The variable that a student's notebook sets before any answer."""
    names = {}
    exec(next(c.source for c in issued_notebook(out, folder).cells if c.id == "stamp"), {}, names)
    return names


def filled_in(notebook, answers):
    for cell in notebook.cells:
        for name, answer in answers.items() if cell.id.endswith("-answers") else ():
            line = f"{name} = {answer!r}"
            cell.source = re.sub(rf"(?m)^{name} = .*", lambda _, line=line: line, cell.source)
    return notebook


def hand_in(out, folder, notebook):
    name = json.loads((out / "issued.json").read_bytes())["homework"]
    (out / "submitted" / folder / name).mkdir(parents=True)
    nbformat.write(notebook, out / "submitted" / folder / name / f"{name}.ipynb")
