"""Folders as earlier releases left them must go on working. Never edit what is stored here.

first_release.json holds a folder that the first release issued from `PAIR` and brightspace.csv,
with the secret "tulip", less its HTML pages. marked_folder.json holds one marked in format 1.
"""

import json
import zipfile
from pathlib import Path

import pytest

from statics_kit.files import add_missing

from .classroom import Classroom, run
from .helpers import PAIR, contents, filled_in, homework, read_key, right_answers, write_template
from .platform_files import Brightspace, Canvas, Person, table
from .test_roster import ROSTERS

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("quick_gradebooks")]

ANN, BO, CY = Person(1, "Ann", "Able"), Person(2, "Bo", "Baker"), Person(3, "Cy", "Cole")


def restore(name, out):
    files = json.loads((Path(__file__).parent / name).read_bytes())
    add_missing(out, {name: text.encode() for name, text in files.items()})
    return contents(out)


def ids(out):
    return [s["id"] for s in json.loads((out / "issued.json").read_bytes())["students"]]


def test_the_same_roster_gives_the_same_ids_and_changes_nothing(pair, out, tmp_path):
    before = restore("first_release.json", out)
    late = tmp_path / "late.csv"
    late.write_text("OrgDefinedId,Username,End-of-Line Indicator\n#0041003,#cy.cole,#\n")
    assert (
        homework(pair, out, None, "--roster", ROSTERS / "brightspace.csv", "--secret", "tulip") == 0
    )
    assert before.items() <= contents(out).items()
    assert homework(pair, out, None, "--roster", late, "--secret", "tulip") == 0
    assert ids(out) == ["#ann.able", "#bo.baker", "#cy.cole"]


def test_a_workbook_s_format_is_still_ignored_where_it_was(pair, out):
    homework(pair, out, [("41001", "Ann Able")])
    (out / "written.json").unlink()  # which the first release did not write
    assert homework(pair, out, None, "--roster", ROSTERS / "custom-format.xlsx") == 0
    assert ids(out) == ["41001", "41002"]


@pytest.mark.parametrize("key_edited", [False, True])
def test_a_correction_loses_nothing(pair, out, key_edited):
    before = restore("first_release.json", out)
    if key_edited:
        (out / "key.csv").write_text("mine")
    assert homework(write_template(pair, PAIR.replace("Fit them", "Make them fit")), out) == 0
    after, notebook = contents(out), "students/ann-able-5a51d04c/pair/pair.ipynb"
    assert b"Make them fit" in after[notebook] and after["issued.json"] == before["issued.json"]
    assert after[f"superseded/1/{notebook}"] == before[notebook]
    assert after["key.csv"] == b"mine" if key_edited else len(read_key(out)) == 6


def test_the_first_release_s_folder_is_marked_and_imported(out, capsys):
    class ByUsername(Brightspace):
        def id(self, person):
            return f"#{person.first}.{person.last}".lower()

    before = restore("first_release.json", out)
    room = Classroom(None, out, ByUsername(), [ANN, BO])
    files = room.files(ANN, room.notebook(ANN)) | room.files(BO, room.notebook(BO, q1_P_left=""))
    rows = room.mark(files, "--roster", ROSTERS / "brightspace.csv")
    assert [row["total"] for row in rows.values()] == ["7", "3"]
    assert room.platform.imported(out / "brightspace-import.csv", [ANN, BO]) == {ANN: 7, BO: 3}
    assert "out of 24, but the marks are out of 7" in capsys.readouterr().out
    assert before.items() <= contents(out).items()


def test_a_marked_folder_keeps_its_marks_and_takes_late_work(out):
    """In it Ann has 7, and Bo's 3 was altered to 5. The late notebook is the stored class one."""
    restore("marked_folder.json", out)
    room = Classroom(None, out, Canvas(), [ANN, BO, CY])
    late = json.loads((out / "class/pair.ipynb").read_bytes())
    late["cells"][1]["source"] = f'student_id = "{CY.id}"'
    late["cells"][4]["source"] = "\n".join(f"{n} = {a!r}" for n, a in room.answers(CY).items())
    rows = room.mark(room.files(CY, late))
    assert [(row["total"], row["note"]) for row in rows.values()] == [
        ("7", ""),
        ("5", "you altered q1_P_left"),
        ("7", ""),
    ]
    assert [row["HW3 (901)"] for row in table(out / "canvas-import.csv")] == ["7", "7", "5", "7"]
    assert run("homework", write_template(out.parent / "t.ipynb", PAIR + "#"), "--out", out) == 0
    assert not (out / "superseded").exists()


def test_the_second_release_s_folder_keeps_its_marks_and_takes_late_work(out, capsys):
    """It was issued from the rigid-bar template. Ann has 24, Bo has 8, and Cy sent nothing."""
    with zipfile.ZipFile(Path(__file__).parents[1] / "released/4d564db/marked-homework.zip") as old:
        old.extractall(out)
    before, room = contents(out), Classroom(None, out, Canvas(), [ANN, BO, CY])
    late = filled_in(room.blank(CY), right_answers(out, room.platform.id(CY)))
    names = {}
    for cell in late.cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    checked = capsys.readouterr().out.splitlines()
    assert len(checked) > 5 and all(": read" in line for line in checked)
    rows = room.mark(room.files(CY, late, "rigid-bar.ipynb"))
    assert [row["total"] for row in rows.values()] == ["24", "8", "24"]
    kept = ["key.csv", "issued.json", "marked/0041002.json", "feedback/0041002.html"]
    assert all(contents(out)[name] == before[name] for name in kept)
