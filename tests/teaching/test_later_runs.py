"""What a later run of `statics-kit mark` lists, and what it sends back to the platform."""

import json
import pickle
import zipfile

import pytest

from statics_kit.teaching.marking import collecting, results, worker

from .classroom import Classroom, run, without
from .helpers import homework, issued_notebook
from .platform_files import PLATFORMS, Canvas, Moodle, Person, table, write_zip
from .test_stored_marking import restore

ANN, BO, CY = PEOPLE = [Person(1, "Ann", "Able"), Person(2, "Bo", "Baker"), Person(3, "Cy", "Cole")]


@pytest.fixture(autouse=True)
def in_one_process(monkeypatch):
    """To start a worker and nbgrader takes seconds. None of these notebooks has code to run."""

    def call(_, function, *arguments):
        return json.loads(json.dumps(function(*pickle.loads(pickle.dumps(arguments)))))

    monkeypatch.setattr(worker.Worker, "call", call)
    monkeypatch.setattr(results, "_loaded", [])
    monkeypatch.setattr(collecting, "exchange_marks", lambda *_: {})


def totals(rows):
    return [row["total"] for row in rows.values()]


def listed(capsys):
    return capsys.readouterr().out.partition("For you to look at")[2]


def starts_in(path):
    """How each file in a zip of feedback begins, which is what the platform goes by."""
    with zipfile.ZipFile(path) as archive:
        return [name.rpartition("_")[0] for name in archive.namelist()]


@pytest.mark.parametrize("platform", PLATFORMS, ids=lambda platform: platform.name)
def test_a_worse_resubmission_is_listed_in_every_later_run(platform, pair, out, capsys):
    room = Classroom(pair, out, platform, PEOPLE)
    room.mark(room.files(ANN, room.notebook(ANN)) | room.files(BO, room.notebook(BO, q1_P_left="")))
    late = room.files(ANN, room.notebook(ANN, q1_P_left="", q1_compatibility=""), attempt=2)
    late |= room.files(BO, room.notebook(BO), attempt=2)
    later = room.files(ANN, room.notebook(ANN, q1_P_left="1 N", q1_compatibility=""), attempt=3)
    for download in (late, late, room.files(CY, room.notebook(CY)), later):
        capsys.readouterr()
        assert totals(room.mark(download))[:2] == ["1", "7"]
        doubts = listed(capsys)
        assert doubts.count("0 for q1_compatibility and q1_P_left, though right in") == 1
        assert "worth 7 before" in doubts and "Baker" not in doubts
    kept = (out / "marked" / f"{room.issued(ANN)['folder']}.json").read_text("utf-8")
    assert room.answers(ANN)["q1_P_left"] in kept


@pytest.mark.parametrize("platform", PLATFORMS, ids=lambda platform: platform.name)
def test_each_run_s_changes_get_a_folder_of_their_own(platform, pair, out, capsys):
    def imported(folder):
        return platform.imported(out / folder / f"{platform.name}-import.csv", PEOPLE)

    def feedback(folder):
        if platform.name in ("canvas", "moodle"):
            return [start.casefold() for start in starts_in(out / folder / "feedback.zip")]
        return [page.read_text("utf-8").casefold() for page in (out / folder).glob("feedback/*")]

    room = Classroom(pair, out, platform, PEOPLE)
    files = room.files(ANN, room.notebook(ANN)) | room.files(BO, room.notebook(BO, q1_P_left=""))
    room.mark(files)
    assert "done that before" not in capsys.readouterr().out
    room.mark(files)
    assert capsys.readouterr().out.count("added nothing") == 2 and not (out / "changes").exists()

    room.mark(files | room.files(CY, room.notebook(CY), attempt=2))
    assert f"added changes/1/{platform.name}-import.csv" in capsys.readouterr().out
    sheet = out / "marks.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b",1,2,0,3,", b",1,2,2,3,"))
    room.mark(files)
    assert imported("changes/1") == {CY: 7} and imported("changes/2") == {BO: 5}
    assert ["cole" in text for text in feedback("changes/1")] == [True]
    assert ["baker" in text for text in feedback("changes/2")] == [True]
    assert imported(".") == {ANN: 7, BO: 5, CY: 7} and len(feedback(".")) == 3


def test_a_folder_that_an_earlier_release_marked_sends_only_its_changes(out):
    restore("marked_folder.json", out)
    room = Classroom(None, out, Canvas(), PEOPLE)
    late = {"cells": [{"cell_type": "code", "source": 'q1_compatibility = "P_left = 1 N"'}]}
    room.mark(room.files(CY, late))
    assert room.platform.imported(out / "changes/1/canvas-import.csv", PEOPLE) == {CY: 0}
    assert starts_in(out / "changes/1/feedback.zip") == ["colecy_5003_881003"]


@pytest.mark.parametrize("flags", [[], ["--column", "a pair of bars"]])
def test_neither_of_two_columns_of_one_title_is_filled_unasked(pair, out, capsys, flags):
    room = Classroom(pair, out, Canvas(), PEOPLE)
    twins = room.roster.read_bytes().replace(b"HW2", b"HW3").replace(b"HW3", b"A pair of bars")
    room.roster.write_bytes(twins)
    files = room.files(ANN, room.notebook(ANN))
    room.mark(files, "--roster", room.roster, *flags)
    assert list(table(out / "canvas-import.csv")[0])[-1] == "A pair of bars (statics-kit)"
    assert "'A pair of bars (900)' or 'A pair of bars (901)'" in listed(capsys)
    room.mark(files, "--column", "A pair of bars (901)")
    assert table(out / "canvas-import.csv")[1]["A pair of bars (901)"] == "7"


def test_feedback_is_named_after_the_latest_attempt_whichever_counts(pair, out):
    room = Classroom(pair, out, Canvas(), PEOPLE)
    first = room.files(ANN, room.notebook(ANN)) | room.files(BO, room.notebook(BO))
    room.mark(first | room.files(BO, room.blank(BO), attempt=2))
    assert starts_in(out / "feedback.zip") == ["ableann_5001_881001", "bakerbo_LATE_5002_882002"]
    for download in (room.files(ANN, room.blank(ANN), attempt=2), first):
        assert totals(room.mark(download)) == ["7", "7", ""]
        assert starts_in(out / "feedback.zip")[0] == "ableann_LATE_5001_882001"
    assert starts_in(out / "changes/1/feedback.zip") == ["ableann_LATE_5001_882001"]


@pytest.mark.parametrize("from_canvas", [True, False])
def test_canvas_s_anonymous_files_go_by_their_stamps_and_get_feedback(pair, out, from_canvas):
    room = Classroom(pair if from_canvas else None, out, Canvas(), PEOPLE)
    if not from_canvas:
        homework(pair, out, [(person.id, person.last) for person in PEOPLE])
    starts = ["anon_xK3f9_881001", "LATE_anon_50012_881002"]  # a code may be all digits
    files = {
        f"{start}_pair.ipynb": json.dumps(room.notebook(person))
        for start, person in zip(starts, [ANN, BO], strict=True)
    }
    rows = room.mark(files)
    assert totals(rows) == ["7", "7", ""] and [rows[ANN]["note"], rows[BO]["note"]] == ["", "late"]
    assert starts_in(out / "feedback.zip") == starts
    if from_canvas:
        assert room.platform.imported(out / "canvas-import.csv", PEOPLE) == {ANN: 7, BO: 7}
    else:
        assert not (out / "canvas-import.csv").exists()

    copies = {f"anon_{code}_88_a.ipynb": json.dumps(room.notebook(CY)) for code in ("aB123", "Zz9")}
    assert "possible copy" in room.mark(copies)[CY]["note"]


@pytest.mark.parametrize(
    "group", ["Group A_12", "Lab 3_7003", "Rockets_7003", "Ann Able and Bo Baker_12"]
)
def test_a_moodle_group_s_number_is_no_participant_s(pair, out, capsys, group):
    room = Classroom(pair, out, Moodle(), PEOPLE)  # in which Cy is participant 7003
    name = f"{group}_assignsubmission_file/pair.ipynb"
    rows = room.mark({name: json.dumps(room.notebook(ANN))})
    assert totals(rows) == ["7", "", ""] and "is a group" in rows[ANN]["note"]
    assert rows[CY]["note"] == "no submission"
    assert room.platform.imported(out / "moodle-import.csv", PEOPLE) == {ANN: 7}
    assert not (out / "feedback.zip").exists() and "one by one" in capsys.readouterr().out
    unstamped = without(room.notebook(BO), "title", "stamp")
    assert totals(room.mark({name: json.dumps(unstamped)})) == ["7", "", ""]


def test_with_no_roster_a_moodle_group_gets_a_row_but_no_import(pair, out, tmp_path):
    homework(pair, out)
    files = {
        "Team 2_12_assignsubmission_file/a.ipynb": json.dumps(issued_notebook(out, "everyone"))
    }
    for _ in range(2):
        assert run("mark", out, write_zip(tmp_path / "download.zip", files)) == 0
        assert [(row["name"], row["total"]) for row in table(out / "marks.csv")] == [
            ("Team 2", "0")
        ]
        assert not (out / "moodle-import.csv").exists()
