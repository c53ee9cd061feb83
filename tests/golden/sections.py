"""The sections of the record. Each is a function that fills in `notes[case]` for its cases."""

import contextlib
import csv
import io
import json
import re
import shutil
from collections import defaultdict
from functools import partial
from pathlib import Path
from unittest import mock

import ipywidgets
import nbformat

import statics_kit as sk
from statics_kit.cli import main

from ..lessons.running import run
from ..student_inputs.scoring import outcomes
from ..teaching.helpers import filled_in, issued_notebook, right_answers, write_template
from .observing import ANSWERS, Notes, empty_folder, help_in, observe, stored, verdict, widgets_in
from .structures import FAMILIES

RELEASE = "4d564db"
RELEASED = Path(__file__).parents[1] / "released"
NOTEBOOKS = json.loads((RELEASED / f"{RELEASE}.json").read_bytes())
STRUCTURES = ["Axial", "RigidBar", "RigidBody", "Beam", "Truss"]


def family(name, notes):
    for number, (case, build) in enumerate(FAMILIES[name].items()):
        observe(build, notes[case], number)


def book(notes):
    """Every structure that the release's page of printed problems solves."""
    solved, names = [], {}
    with contextlib.ExitStack() as stack:
        for kind in (getattr(sk, name) for name in STRUCTURES):

            def solve(structure, solve=kind.solve):
                solved.append(structure)
                return solve(structure)

            stack.enter_context(mock.patch.object(kind, "solve", solve))
        cases = {}
        for number, cell in enumerate(NOTEBOOKS["from-the-book"]):
            solved.clear()
            notes[f"example {number}"].word("shown", run(cell["code"], names).__repr__)
            if solved:
                cases[f"example {number}"] = solved[0]
    for number, (case, structure) in enumerate(cases.items()):
        observe(lambda structure=structure: structure, notes[case], number)


def labelled_inputs(name, notes):
    for number, outcome in enumerate(outcomes(name)):
        case = notes[f"{number} {outcome.typed}"]
        case.facts["verdict"] = verdict(outcome.feedback)
        case.word("feedback", outcome.feedback.__repr__)


def notebook(name, notes):
    """Run one of the release's notebooks, beside the answers that a student saved with it."""
    names = {}
    with empty_folder():
        shutil.copy(RELEASED / RELEASE / "answers.json", ANSWERS)
        for number, cell in enumerate(NOTEBOOKS[name]):
            shown, case = run(cell["code"], names), notes[f"cell {number}"]
            case.facts["shows"] = bool(repr(shown))
            case.word("shown", shown.__repr__)
            if hasattr(shown, "controls"):
                _live_view(shown, case)
            elif isinstance(shown, ipywidgets.Widget):
                _exercise(shown, case)
            if isinstance(shown, ipywidgets.Widget):
                shown.close()


def _live_view(view, notes):
    for name, control in view.controls.items():
        if hasattr(control, "max"):
            notes.facts[name] = stored([control.min, control.max, control.step, control.value])
        else:
            notes.facts[name] = stored([len(control.options), control.index])
    notes.fact("reactions at first", lambda: view.solution.reaction)
    first = next(iter(view.controls.values()))
    if hasattr(first, "max"):
        first.value = first.max
    else:
        first.index = len(first.options) - 1
    notes.fact("reactions at the end", lambda: view.solution.reaction)
    notes.facts["error"] = bool(view.error)


def _exercise(view, notes):
    boxes = widgets_in(view, ipywidgets.Text | ipywidgets.RadioButtons)
    notes.facts["typed"] = [box.value for box in boxes if box.value]
    html = "".join(page.value for page in widgets_in(view, ipywidgets.HTML))
    notes.facts["marks"] = "".join(re.findall(r'role="status">.*?([✓✗○])', html))
    notes.word("help", lambda: help_in(view))


def _propped(q="10 kN/m", a="4 m", sink="2 mm"):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at=a, settlement=sink)]
    return sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, [sk.DistributedLoad(q)])


def _posts(P="400 kip", area="4 in^2"):
    steel = sk.Bar("steel", length="10 in", area=area, E="29000 ksi", allowable="20 ksi")
    short = {"misfit": "-0.004 in", "only": "compression", "allowable": "9 ksi"}
    brass = sk.Bar("brass", length="10 in", area="6 in^2", E="15000 ksi", **short)
    return sk.Axial([steel, brass], fixed=["A"], loads={"B": -P})


def tools(notes):
    """`find`, `sweep`, `practice` and `check`."""
    loads, places = {"P": ("1 kip", "500 kip")}, {"a": ("3 m", "6 m")}
    searches = {
        "allowable": (_posts, lambda s: s.utilisation, 1, loads),
        "area": (_posts, lambda s: s.stress["steel"], "-40 ksi", {"area": ("1 in^2", "20 in^2")}),
        "contact": (_posts, lambda s: s.clearance["brass"], 0, loads),
        "out of range": (_posts, lambda s: s.stress["steel"], "5 ksi", loads),
        "prop": (_propped, lambda s: s.reaction["B"], "40 kN", places),
        "level tip": (_propped, lambda s: s.deflection("6 m"), "-3 mm", places),
        "two roots": (_propped, lambda s: s.peak("moment").value, "-30 kN m", places),
    }
    for name, (problem, measure, target, span) in searches.items():
        notes[name].fact("find", partial(sk.find, problem, measure, equals=target, **span), _found)
        notes[name].fact("sweep", partial(sk.sweep, problem, measure, **span), _samples)
    for seed in range(10):
        drawn = sk.practice(_propped, seed=seed, q=("2 kN/m", "20 kN/m"), **places)
        notes[f"practice {seed}"].fact("reaction", lambda drawn=drawn: drawn.solve().reaction)
    for text in [
        "100 kN",
        "100.9 kN",
        "101.2 kN",
        "98.8 kN",
        "-100 kN",
        "100",
        "22.48 kip",
        "100 N",
    ]:
        notes[text].fact("check", partial(sk.check, text, sk.quantity("100 kN")), verdict)


def _found(found):
    return stored([1 * found, found.solution.reaction])


def _samples(chart):
    return stored([[axis[i] for i in (0, len(axis) // 3, -1)] for axis in (chart.x, chart.y)])


def _scaled(factor, answer):
    """A value multiplied by a factor, or an equation with its first term multiplied by it."""
    if not isinstance(answer, str):
        return [_scaled(factor, answer[0]), *answer[1:]]
    if "=" in answer:
        return f"{factor}*{answer}"
    return re.sub(r"^[-\d.]+", lambda number: f"{factor * float(number[0]):.5g}", answer)


STUDENTS = {
    "right": lambda answer: answer,
    "007": partial(_scaled, 1.004),
    "careless": partial(_scaled, 1.03),
    "reversed": partial(_scaled, -1),
    "terse": lambda answer: answer.split()[0] if isinstance(answer, str) else answer[:1] * 2,
}


def homework(name, notes):
    """Issue one of the release's templates, and mark five students who answer as `STUDENTS` do."""
    with empty_folder():
        out, download = Path("out"), Path("download")
        write_template(Path("template.ipynb"), *(cell["code"] for cell in NOTEBOOKS[name]))
        Path("roster.csv").write_text("\n".join(["id", *STUDENTS]))
        main(["homework", "template.ipynb", "--roster=roster.csv", "--out=out", "--secret=tulip"])
        download.mkdir()
        for student, change in STUDENTS.items():
            answers = {part: change(text) for part, text in right_answers(out, student).items()}
            handed_in = filled_in(issued_notebook(out, student), answers)
            nbformat.write(handed_in, download / f"{student}.ipynb")
        main(["mark", "out", "download", "--no-run"])
        for student in json.loads((out / "issued.json").read_bytes())["students"]:
            notes[student["id"]].facts["numbers"] = stored(student["numbers"])
        for row in _rows(out / "key.csv"):
            key = f"{row['answer']} {row['unit']}, {row['marks']} marks"
            notes[row["id"]].facts[f"key {row['question']} {row['part']}"] = key
        for row in _rows(out / "marks.csv"):
            marks = [row[column] for column in row if column not in ("id", "name", "note")]
            notes[row["id"]].facts["marks"] = " ".join(marks)
            page = (out / "feedback" / f"{row['id']}.html").read_text(encoding="utf-8")
            notes[row["id"]].word("feedback", partial(re.sub, r"(?s)<svg.*?</svg>|<.*?>", "", page))


def _rows(path):
    return csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())


SECTIONS = {name: partial(family, name) for name in FAMILIES} | {"book": book, "tools": tools}
SECTIONS |= {f"inputs {n}": partial(labelled_inputs, f"set_{n}") for n in range(1, 5)}
for _name in NOTEBOOKS:
    if _name != "from-the-book":
        SECTIONS[_name] = partial(homework if _name.startswith("homework/") else notebook, _name)


def observed(section, with_words=False):
    """A section's `Notes`, by case."""
    notes = defaultdict(partial(Notes, with_words))
    with contextlib.redirect_stdout(io.StringIO()):
        SECTIONS[section](notes)
    return notes
