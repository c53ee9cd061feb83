"""`statics-kit mark` run again: late work, the teacher's own marks, nbgrader, and interruptions."""

import csv
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from statics_kit.teaching.marking import results

from .classroom import Classroom, cell, run, with_code
from .helpers import ACTIVATED, PAIR, contents, filled_in, homework, issued_notebook, write_template
from .platform_files import Canvas, Moodle, Person, table, write_zip
from .test_roster import ROSTERS

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("quick_gradebooks")]

ANN, BO, CY = PEOPLE = [Person(1, "Ann", "Able"), Person(2, "Bo", "Baker"), Person(3, "Cy", "Cole")]


@pytest.fixture
def room(pair, out):
    return Classroom(pair, out, Canvas(), PEOPLE)


@pytest.fixture
def judged(monkeypatch):
    """The ids of those whose answers are judged."""
    ids, judge = [], results.Marker._judge

    def counted(marker, id_, answers):
        ids.append(id_)
        return judge(marker, id_, answers)

    monkeypatch.setattr(results.Marker, "_judge", counted)
    return ids


def first_files(room):
    wrong = room.notebook(BO, q1_P_left="1 N")
    return room.files(ANN, room.notebook(ANN)) | room.files(BO, wrong)


def totals(rows):
    return [row["total"] for row in rows.values()]


def edit_in_excel(room, changes):
    """As a European Excel saves it: sorted, with semicolons, and with no zeros before the ids."""
    rows = [row | changes.get(p, {}) | {"id": int(row["id"])} for p, row in room.marks().items()]
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    writer = csv.DictWriter(text := io.StringIO(), headings, delimiter=";")
    writer.writeheader()
    writer.writerows(reversed(rows))
    (room.out / "marks.csv").write_bytes(text.getvalue().encode("cp1252"))


def test_what_cannot_be_read_is_listed_but_what_is_wrong_or_blank_is_not(room, capsys):
    wordy = room.notebook(ANN, q1_P_left="It is 3 kN", q1_equilibrium="P_left = 1 kN (by moments)")
    wrong = room.notebook(BO, q1_P_left="1 N", q1_equilibrium="P_left = 1 N", q1_compatibility="")
    rows = room.mark(room.files(ANN, wordy) | room.files(BO, wrong))
    assert totals(rows) == ["2", "0", ""] and rows[BO]["note"] == ""
    listed = capsys.readouterr().out.partition("For you to look at")[2]
    assert "0 for q1_equilibrium, which could not be read" in listed and "It is 3 kN" in listed


def test_an_answer_with_two_readings_is_listed(room):
    def rows_for(person, text, **more):
        value = text.format(f"{room.force(person):.4g} kN")
        return room.files(person, room.notebook(person, q1_P_left=value, **more))

    rows = room.mark(
        rows_for(ANN, "P_left = 1 N, P_right = {}")
        | rows_for(BO, "{}, P_right = 1 N")
        | rows_for(CY, "P_right = 1 N, so P_left = {}", q1_equilibrium="Fy = P_left - 1 kN = 0")
    )
    assert totals(rows) == ["3", "3", "6"]
    assert all("could not be read" in row["note"] for row in rows.values())


def test_a_later_run_marks_only_what_changed_and_keeps_the_teacher_s_marks(room, judged, capsys):
    files = first_files(room)
    assert totals(room.mark(files)) == ["7", "3", ""]
    edit_in_excel(
        room, {BO: {"q1_P_left": "2,5", "seen by": "Zoë"}, CY: {"total": "6", "note": "paper"}}
    )
    assert "Is HW3 this homework in Canvas?" in capsys.readouterr().out
    rows = room.mark(files, "--column", "HW3")
    assert totals(rows) == ["7", "5.5", "6"] and judged == [ANN.id, BO.id]
    assert rows[BO]["seen by"] == "Zoë" and rows[CY]["note"] == "paper"
    assert capsys.readouterr().out.endswith("Nothing needs you.\n")
    imported = room.platform.imported(room.out / "canvas-import.csv", PEOPLE)
    assert imported == {ANN: 7, BO: 5.5, CY: 6}
    assert "2.5 of 4. Your teacher gave" in (room.out / f"feedback/{BO.id}.html").read_text("utf-8")

    # The late work comes by itself, and then the first download is given again by mistake.
    late = room.files(ANN, room.notebook(ANN, q1_equilibrium=""), attempt=2)
    late |= room.files(BO, room.notebook(BO, q1_compatibility=""), attempt=2)
    for download in (late, files):
        rows = room.mark(download)
        assert totals(rows) == ["6", "3.5", "6"]
        assert len(judged) == 6  # two at first, two late, and the answers that those displaced
        assert "a new file has come since you altered" in rows[BO]["note"]
    assert "still counts" in capsys.readouterr().out

    # Typing the kit's own mark undoes an alteration. What the late file lost is then listed again.
    edit_in_excel(room, {BO: {"q1_P_left": "4"}})
    bo = room.mark(late)[BO]
    lost, lateness = bo["note"].split("; ")
    assert (bo["total"], lateness) == ("5", "late")
    assert lost.startswith("0 for q1_compatibility, though right in bakerbo_5002_")
    assert lost.endswith(", worth 3 before") and lost in capsys.readouterr().out

    edit_in_excel(room, {ANN: {"total": "seven"}})
    before = contents(room.out)
    assert run("mark", room.out, room.out.parent / "download.zip") == 1
    assert "row 4, total: 'seven' is not a mark" in capsys.readouterr().err
    assert contents(room.out) == before


def test_no_alteration_is_lost_or_goes_stale_unnoticed(room, monkeypatch, capsys):
    sheet, files = room.out / "marks.csv", first_files(room)
    room.mark(files)
    old_copy, read = sheet.read_bytes(), results.Marker.read

    def read_while_the_teacher_edits(marker, data):
        edit_in_excel(room, {BO: {"total": "2", "why": "late"}})
        return read(marker, data)

    with monkeypatch.context() as patch:
        patch.setattr(results.Marker, "read", read_while_the_teacher_edits)
        rows = room.mark(room.files(ANN, room.notebook(ANN, q1_equilibrium=""), attempt=2))
    assert totals(rows) == ["6", "2", ""]

    # The sheet is moved away, the marks are corrected, and Ann sends an empty notebook.
    sheet.rename(room.out / "marks.xlsx")
    write_template(room.out / "master.ipynb", PAIR.replace("marks=2", "marks=3"))
    rows = room.mark(room.files(ANN, room.blank(ANN), attempt=3))
    assert totals(rows) == ["7", "2", ""] and rows[BO]["why"] == "late"
    listed = capsys.readouterr().out
    assert "Baker, Bo: the kit's marks have changed since you altered them" in listed
    assert "marks.xlsx is not read" in listed and "no part of it is answered" in listed

    sheet.write_bytes(old_copy)  # as from a window that was left open
    assert "Was an old copy of the sheet saved?" in room.mark(files)[ANN]["note"]


def test_a_computed_answer_is_never_0_unnoticed_for_how_it_ran_here(room):
    def computed(person, working):
        return with_code(room.typed(person, q1_P_left='f"{P} kN"'), f"P = 1\n{working}")

    unordered = computed(CY, "")
    said = f"q1_P_left: read as {room.force(CY):.4g} kN.\n"
    cell(unordered, "q1").outputs = [{"output_type": "stream", "text": [said]}]
    files = room.files(ANN, computed(ANN, "import a_library_of_her_own as own\nP = own.force()"))
    files |= room.files(BO, computed(BO, f"%time P = {room.force(BO)}"))
    # They come as a download in two parts, each a zip.
    parts = {"a.zip": files, "b.zip": room.files(CY, unordered)}
    rows = room.mark({name: write_zip(io.BytesIO(), f).getvalue() for name, f in parts.items()})
    assert totals(rows) == ["", "7", "3"] and "ModuleNotFoundError" in rows[ANN]["note"]
    assert rows[CY]["note"] == "0 for q1_P_left, though right in its saved output"
    with zipfile.ZipFile(room.out / "feedback.zip") as returned:
        assert [name.split("_")[1] for name in returned.namelist()] == ["5002", "5003"]


def test_a_mark_is_taken_back_when_the_file_proves_to_be_another_s(pair, out):
    homework(pair, out, [(p.id, "") for p in PEOPLE])
    room = Classroom(None, out, Canvas(), PEOPLE)
    copied = room.files(BO, room.notebook(ANN))
    assert totals(room.mark(copied)) == ["7", "", ""]  # there is only the stamp to go by
    rows = room.mark(copied, "--roster", room.roster)
    assert totals(rows) == ["", "", ""] and rows[ANN]["note"] == "no submission"
    assert not (out / f"feedback/{ANN.id}.html").exists()


def test_an_interrupted_run_resumes(room, judged, monkeypatch):
    files, save = first_files(room), results.StudentResult.save

    def save_and_stop(result, out):
        save(result, out)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(results.StudentResult, "save", save_and_stop)
        assert run("mark", room.out, write_zip(room.out.parent / "first.zip", files)) == 1
    assert totals(room.mark(files)) == ["7", "3", ""] and judged == [ANN.id, BO.id]

    # Windows refuses to replace a sheet that is open. Its old marks are not then the teacher's.
    files |= room.files(CY, room.notebook(CY))
    replace = os.replace

    def unless_open(source, target):
        if str(target).endswith("marks.csv"):
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", unless_open)
        assert run("mark", room.out, write_zip(room.out.parent / "second.zip", files)) == 1
    assert totals(room.mark(files)) == ["7", "3", "7"]


def test_nbgrader_agrees_and_its_own_marks_are_kept_through_a_correction(room, monkeypatch):
    api = pytest.importorskip("nbgrader.api")
    monkeypatch.setenv("PATH", os.defpath)  # as when the kit is run by its full path
    files, out = first_files(room), room.out
    room.mark(files)

    def nbgrader(*words):
        command = [sys.executable, "-m", "nbgrader", *words]
        return subprocess.run(command, cwd=out, env=ACTIVATED, capture_output=True, text=True)

    def scores():
        with api.Gradebook(f"sqlite:///{out / 'gradebook.db'}") as book:
            return {each.student_id: each.score for each in book.assignment_submissions("pair")}

    assert scores() == {ANN.id: 7, BO.id: 3}
    with api.Gradebook(f"sqlite:///{out / 'gradebook.db'}") as book:
        book.find_grade("q1", "pair", "pair", BO.id).manual_score = 4.5
        book.db.commit()
    write_template(out / "master.ipynb", PAIR.replace("marks=4", "marks=5"))
    assert run("mark", out, out.parent / "download.zip") == 0
    assert totals(room.marks()) == ["8", "4.5", ""]
    again = room.mark(room.files(BO, room.notebook(BO), attempt=2))[BO]
    assert again["total"] == "4.5" and "since you gave marks in nbgrader" in again["note"]
    assert nbgrader("autograde", "pair", "--student", ANN.id).returncode == 0
    assert (out / "autograded" / ANN.id).is_dir() and scores() == {ANN.id: 8, BO.id: 4.5}
    validated = nbgrader("validate", "class/pair.ipynb").stdout
    assert "VALIDATION FAILED" in validated and "q1_P_left: not answered yet" in validated


def test_nbgrader_s_own_layout_is_marked_and_left_as_it_is(room):
    computing = with_code(room.typed(BO, q1_P_left="force"), f"force = '{room.force(BO)} kN'")
    for person, notebook in [(ANN, room.notebook(ANN)), (BO, computing), (CY, room.notebook(ANN))]:
        (room.out / "submitted" / person.id / "pair").mkdir(parents=True)
        (room.out / "submitted" / person.id / "pair/pair.ipynb").write_text(json.dumps(notebook))
    before = contents(room.out / "submitted")
    for flags, expected in [
        (["--no-run"], ["7", "", ""]),
        ([], ["7", "7", ""]),
        (["--no-run"], ["7", "7", ""]),
    ]:
        assert run("mark", room.out, room.out / "submitted", *flags) == 0
        assert totals(room.marks()) == expected
    assert contents(room.out / "submitted") == before


def test_with_no_roster_the_class_is_whoever_hands_in(pair, out, tmp_path):
    homework(pair, out)
    notebook = filled_in(
        issued_notebook(out, "everyone"), {"q1_compatibility": "delta_left = delta_right"}
    )
    files = Canvas().files(ANN, "pair.ipynb", json.dumps(notebook)) | Canvas().files(
        BO, "a.pdf", b"%"
    )
    files["by email/Cy Cole.ipynb"] = files["Di.ipynb"] = json.dumps(notebook)
    assert run("mark", out, write_zip(tmp_path / "download.zip", files)) == 0
    assert {row["id"]: row["total"] for row in table(out / "marks.csv")} == {
        "5001": "2",
        "5002": "",
        "by email/Cy Cole": "2",
        "Di": "2",
    }
    imported = [(row["ID"], row["A pair of bars"]) for row in table(out / "canvas-import.csv")]
    assert imported == [("", "7"), ("5001", "2")]


def test_moodle_s_import_needs_no_class_list_of_its_own(pair, out, capsys):
    homework(pair, out, [(p.email, f"{p.first} {p.last}") for p in PEOPLE])
    room = Classroom(None, out, Moodle(), PEOPLE)
    room.mark(first_files(room))
    assert room.platform.imported(out / "moodle-import.csv", PEOPLE) == {ANN: 7, BO: 3}

    # Another assignment's worksheet has no number for a student who handed in on paper.
    room.roster.write_bytes(room.roster.read_bytes().replace(b"Participant 7", b"Participant 6"))
    (out / "marks.csv").write_bytes(
        (out / "marks.csv").read_bytes().replace(b",no sub", b"5,no sub")
    )
    room.mark(first_files(room), "--roster", room.roster)
    assert f"Moodle would pass over the mark of {CY.email} Cy Cole," in capsys.readouterr().out


def test_what_cannot_be_marked_at_all_is_explained(room, tmp_path, capsys):
    (tmp_path / "cut.zip").write_bytes(write_zip(io.BytesIO(), first_files(room)).getvalue()[:-30])
    (tmp_path / "empty").mkdir()
    for words, message in [
        ([tmp_path, tmp_path / "cut.zip"], "has no issued.json"),
        ([room.out, tmp_path / "cut.zip"], "not a whole zip file"),
        ([room.out, tmp_path / "absent.zip"], "No such file"),
        ([room.out, tmp_path / "empty"], "holds no files"),
        ([room.out, tmp_path], "holds the homework's own folder"),
        ([room.out, tmp_path / "empty", "--seconds", "0"], "are limits"),
        (
            [room.out, tmp_path / "empty", "--roster", ROSTERS / "classroom.csv"],
            "None of the roster",
        ),
    ]:
        assert run("mark", *words) == 1
        assert message in capsys.readouterr().err
    (room.out / "marks.csv").write_text("mine")
    assert run("mark", room.out, room.out / "students") == 1
    assert (room.out / "marks.csv").read_text() == "mine"
