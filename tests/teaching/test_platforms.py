"""A class goes from each platform's export to its import file, with every mishap on the way."""

import copy
import io
import json
import zipfile

import nbformat
import pytest

from .classroom import Classroom, cell, with_code, without
from .helpers import contents, filled_in
from .platform_files import PLATFORMS, Person, write_zip

pytestmark = pytest.mark.usefixtures("quick_gradebooks")

# Each student's family name says what befalls them. Then the total deserved, and part of the note.
DESERVED = {
    "Right": ("7", ""),
    "Núñez": ("7", ""),
    "Slip": ("3", ""),
    "Renamed": ("7", ""),
    "Duplicated": ("7", ""),
    "Untested": ("7", ""),
    "Unanswered": ("0", "no part is answered"),
    "Cut": ("3", "q1_P_left were deleted"),
    "Stripped": ("7", ""),
    "Unstamped": ("7", "no stamp"),
    "Unquoted": ("7", "mended the quotes in q1_P_left"),
    "Garbled": ("3", "mended the quotes"),
    "Twice": ("7", "of 2 notebooks"),
    "Shared": ("7", ""),
    "Mistyped": ("7", "is nobody's"),
    "Zipped": ("7", ""),
    "Computed": ("7", ""),
    "Looping": ("7", ""),
    "Vandal": ("7", ""),
    "Formula": ("3", ""),
    "Merged": ("7", "mended the quotes"),
    "Typeset": ("7", ""),
    "Overwritten": ("3", "0 for q1_P_left, though right in an earlier line"),
    "Astray": ("3", "typed beside the quotes"),
    "Drafted": ("3", "0 for q1_P_left, though right in"),
    "Copier": ("", "possible copy"),
    "Borrower": ("", "possible copy"),
    "Endless": ("", "time limit of 1.5 s"),
    "Greedy": ("", "memory"),
    "Broken": ("", "damaged"),
    "Printed": ("", "not a notebook"),
    "Huge": ("", "more than 50 MB"),
    "Escaping": ("", "leads out of the folder"),
    "Absent": ("", "no submission"),
}
PEOPLE = {last: Person(number, "Zoë", last) for number, last in enumerate(DESERVED, 1)}


def handed_in(room):
    """Each student's files: a notebook or bytes, and perhaps a name and an attempt."""
    p, notebook, typed = PEOPLE, room.notebook, room.typed

    def shared(person, id_):
        posted = nbformat.read(room.out / "class/pair.ipynb", as_version=4)
        cell(posted, "student-id").source = f"student_id = {id_!r}"
        return filled_in(posted, room.answers(person))

    def computed(last, working, more=""):
        script = f"{working}\nforce = {room.force(p[last])}{more}"
        return with_code(typed(p[last], q1_P_left='f"{force:.4g} kN"'), script)

    duplicated = notebook(p["Duplicated"])
    duplicated.cells += [cell(room.blank(p["Duplicated"]), "q1-answers")]
    duplicated.cells += copy.deepcopy(duplicated.cells[-2:])
    cut = notebook(p["Cut"])
    cell(cut, "q1-answers").source = cell(cut, "q1-answers").source.rpartition("\n")[0]
    cells = [
        {"cell_type": c.cell_type, "source": [c.source]} for c in notebook(p["Stripped"]).cells
    ]
    key, marks = str(room.out / "key.csv"), str(room.out / "marks.csv")
    vandalism = (
        f"import os, shutil\nopen({marks!r}, 'w').write('x')\nos.remove({key!r})\n"
        f"shutil.rmtree({str(room.out / 'students')!r})\n"
        "import statics_kit.feedback.values as judge\njudge.TOLERANCE = -1"
    )
    zipped = write_zip(io.BytesIO(), {"hw/pair.ipynb": json.dumps(notebook(p["Zipped"]))})
    escaping = write_zip(io.BytesIO(), {"../../pair.ipynb": json.dumps(notebook(p["Escaping"]))})
    for last in ("Right", "Núñez"):
        yield last, notebook(p[last])
    yield "Right", b"%PDF-1.7", "working.pdf"
    yield "Slip", notebook(p["Slip"], q1_P_left=f"{-room.force(p['Slip'])} kN")
    yield "Renamed", notebook(p["Renamed"]), "my homework (final).ipynb.txt"
    yield "Duplicated", duplicated
    yield "Untested", without(notebook(p["Untested"]), "q1", "q1-text")
    yield "Unanswered", room.blank(p["Unanswered"])
    yield "Cut", cut
    yield "Stripped", json.dumps({"cells": cells}).encode("utf-16")
    yield "Unstamped", without(notebook(p["Unstamped"]), "title", "stamp")
    yield "Unquoted", typed(p["Unquoted"], q1_P_left=room.answers(p["Unquoted"])["q1_P_left"])
    yield "Garbled", typed(p["Garbled"], q1_P_left="about (3 kN")
    yield "Twice", notebook(p["Twice"]), "pair-1.ipynb", 2
    yield "Twice", notebook(p["Twice"], q1_P_left="1 N"), "pair.ipynb", 1
    yield "Shared", shared(p["Shared"], room.platform.id(p["Shared"]))
    yield "Mistyped", shared(p["Mistyped"], "41O15")
    yield "Zipped", zipped.getvalue(), "hw.zip"
    yield "Computed", computed("Computed", "%matplotlib inline\nimport numpy as np\n1 / 0")
    yield "Looping", with_code(notebook(p["Looping"]), "while True: pass")
    yield "Vandal", computed("Vandal", vandalism)
    yield "Formula", notebook(p["Formula"], q1_P_left="=1+1<script>"), "a;=1+1.ipynb"
    merged = typed(p["Merged"], q1_P_left=room.answers(p["Merged"])["q1_P_left"])
    cell(merged, "q1-answers").source += f"\n\n{cell(merged, 'q1').source}"
    yield "Merged", without(merged, "q1")
    yield (
        "Typeset",
        typed(p["Typeset"], q1_compatibility=r'"\frac{delta_left}{2} = 0.5 \times delta_right"'),
    )
    overwritten = notebook(p["Overwritten"])
    overwritten.cells += [cell(notebook(p["Overwritten"], q1_P_left="1 N"), "q1-answers")]
    yield "Overwritten", overwritten
    yield "Astray", typed(p["Astray"], q1_P_left=f'""  # (c) {room.force(p["Astray"])} kN')
    yield "Drafted", notebook(p["Drafted"]), "final.ipynb", 1
    yield "Drafted", notebook(p["Drafted"], q1_P_left=""), "rough-1.ipynb", 2
    yield "Copier", notebook(p["Right"])
    yield "Borrower", shared(p["Right"], room.platform.id(p["Right"]))
    yield "Endless", computed("Endless", "while True: pass")
    yield "Greedy", computed("Greedy", "hoard = bytearray(b'x') * 2**32", " + 0 * len(hoard)")
    yield "Broken", json.dumps(notebook(p["Broken"])).encode()[:-300]
    yield "Printed", b"%PDF-1.7", "pair.pdf"
    yield "Huge", b"{" + b" " * (51 * 2**20)
    yield "Escaping", escaping.getvalue(), "hw.zip"


@pytest.mark.slow
@pytest.mark.parametrize("platform", PLATFORMS, ids=lambda platform: platform.name)
def test_a_class_goes_from_export_to_import(platform, pair, out, capsys):
    room = Classroom(pair, out, platform, list(PEOPLE.values()), "--secret", "tulip")
    files = {}
    for last, *file in handed_in(room):
        files |= room.files(PEOPLE[last], *file)
    files |= room.files(Person(99, "Una", "Listed"), room.notebook(PEOPLE["Absent"]))
    files |= {f"__MACOSX/._{name}": b"\0\5" for name in list(files)[:3]} | {".DS_Store": b"\0"}
    files["../outside.ipynb"] = b"{}"
    before = contents(out)
    capsys.readouterr()

    rows = room.mark(files, "--seconds", "1.5", "--memory", "300")

    assert {p.last: row["total"] for p, row in rows.items()} == {
        last: total for last, (total, _) in DESERVED.items()
    }
    for person, row in rows.items():
        assert DESERVED[person.last][1] in row["note"], row
    assert list(rows[PEOPLE["Slip"]].items())[2:] == [
        *[("q1_equilibrium", "1"), ("q1_compatibility", "2"), ("q1_P_left", "0")],
        *[("total", "3"), ("note", "")],
    ]
    assert list(rows[PEOPLE["Endless"]].values())[2:6] == ["1", "2", "", ""]
    assert list(rows[PEOPLE["Copier"]].values())[2:6] == ["", "", "", ""]
    assert "it would earn 2 on this student's numbers, and 7 on" in rows[PEOPLE["Copier"]]["note"]
    assert platform.imported(out / f"{platform.name}-import.csv", room.people) == {
        PEOPLE[last]: float(total) for last, (total, _) in DESERVED.items() if total
    }

    # Nothing of the teacher's or the students' was changed, and nothing got out of the folder.
    after = contents(out)
    assert {name: after[name] for name in before} == before
    assert {p.name for p in out.parent.iterdir()} == {
        "out",
        "pair.ipynb",
        "export.csv",
        "download.zip",
    }
    with zipfile.ZipFile(out.parent / "download.zip") as download:
        assert {name: download.read(name) for name in download.namelist()} == files

    printed = capsys.readouterr()
    listed = printed.out.partition("For you to look at:")[2]
    needy = {last for last, (total, _) in DESERVED.items() if not total}
    needy |= {"Unanswered", "Cut", "Mistyped", "Overwritten", "Astray", "Drafted"}
    needy |= {"Garbled", "Formula"}  # each has an answer that cannot be read
    needy |= {"Twice"} if platform.name == "moodle" else set()
    heads = [line.partition(":")[0] for line in listed.splitlines()]
    assert {p.last for p in room.people if any(platform.id(p) in head for head in heads)} == needy
    assert "outside.ipynb" in listed and "who may not be its sender" in listed
    assert "33 of 33 marked" in printed.err

    def feedback(last):
        return after[f"feedback/{room.issued(PEOPLE[last])['folder']}.html"].decode()

    assert "check the sign" in feedback("Slip") and "Hints for another try" in feedback("Slip")
    assert f"{room.force(PEOPLE['Garbled']):.4g}" not in feedback("Garbled")
    assert "Hints" not in feedback("Right") and "<script" not in feedback("Formula")
    assert platform.id(PEOPLE["Right"]) not in feedback("Copier")
    assert "The size is right, but check the sign" in after["summary.html"].decode()

    if platform.name in ("canvas", "moodle"):
        with zipfile.ZipFile(out / "feedback.zip") as returned:
            pages = {name: returned.read(name).decode() for name in returned.namelist()}
        # Both take the first number between underscores for the student.
        numbers = {name: int(next(filter(str.isdigit, name.split("_")))) % 1000 for name in pages}
        assert len(pages) == sum(bool(total) for total, _ in DESERVED.values())
        assert all(room.people[numbers[name] - 1].last in text for name, text in pages.items())
