import json
import os
import re
import subprocess
import sys

import nbformat
import pytest

from statics_kit import files
from statics_kit.cli import main

from .helpers import PAIR, contents, homework, issued_notebook, read_key, write_template


def numbers(out):
    return {
        s["id"]: s["numbers"] for s in json.loads((out / "issued.json").read_bytes())["students"]
    }


def test_what_is_written(pair, out, capsys):
    assert homework(pair, out, ["007", "8"]) == 0
    assert sorted(contents(out)) == [
        "class/pair.ipynb",
        "issued.json",
        "key.csv",
        "master.ipynb",
        "nbgrader_config.py",
        "sheets.html",
        "solutions/007.html",
        "solutions/8.html",
        "source/pair/pair.ipynb",
        "students/007/pair/pair.html",
        "students/007/pair/pair.ipynb",
        "students/8/pair/pair.html",
        "students/8/pair/pair.ipynb",
        "written.json",
    ]
    assert capsys.readouterr().err == "1 of 2 made\n2 of 2 made\n"
    nbformat.validate(issued_notebook(out, "007"))
    given = numbers(out)["007"][0]
    statement = f"Two bars share {given['P']:g} kN. The left one is {given['E']}."
    for name in ("students/007/pair/pair.ipynb", "students/007/pair/pair.html", "sheets.html"):
        text = (out / name).read_text("utf-8")
        assert statement in text and "data:image/svg+xml" in text
    assert "<math>" in (out / "solutions/007.html").read_text("utf-8")


def test_without_a_roster_there_is_one_version(pair, out):
    assert homework(pair, out) == 0
    assert [path.name for path in (out / "students").iterdir()] == ["everyone"]


def test_numbers_depend_on_the_name_the_id_and_the_secret_only(pair, tmp_path):
    def issued(label, students, *flags, source=PAIR):
        assert homework(write_template(pair, source), tmp_path / label, students, *flags) == 0
        return numbers(tmp_path / label)

    first = issued("first", ["1", "2"])
    assert first["1"] != first["2"]
    reworded = PAIR.replace("Two bars", "Two rods").replace("marks=4", "marks=3")
    assert issued("same", ["3", ("2", "Renamed")], source=reworded)["2"] == first["2"]
    assert issued("secret", ["2"], "--secret", "tulip")["2"] != first["2"]
    assert issued("renamed", ["2"], source=PAIR.replace('"pair"', '"other"'))["2"] != first["2"]
    assert not any(b"tulip" in data for data in contents(tmp_path / "secret").values())


def test_awkward_ids_and_names_stay_text(pair, out, tmp_path):
    students = [("../x", "=1+1"), ("@a'\");b", "<script>$x$</script> *鋼*"), ("-2", "+A")]
    assert homework(pair, out, students) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "pair.ipynb", "roster.csv"]
    key = read_key(out)[::3]
    assert [(row["id"], row["name"]) for row in key] == [
        ("../x", "'=1+1"),
        ("'@a'\");b", "<script>$x$</script> *鋼*"),
        ("'-2", "'+A"),
    ]
    title, stamp = issued_notebook(out, key[1]["folder"]).cells[:2]
    assert not re.search(r"<script|\$x|\*鋼", title.source) and "鋼" in title.source
    exec(stamp.source, {}, names := {})
    assert names["issued_to"][0] == students[1][0]
    assert all(b"<script" not in data for n, data in contents(out).items() if n.endswith("html"))


def test_a_repeated_run_keeps_edits_and_restores_what_is_missing(pair, out, capsys):
    homework(pair, out, ["1", "2"])
    (out / "students/1/pair/pair.ipynb").write_text("my work")
    before = contents(out)
    (out / "solutions/2.html").unlink()
    assert homework(pair, out, ["1", "2"]) == 0
    assert contents(out) == before
    assert "Kept your own students/1/pair/pair.ipynb" in capsys.readouterr().out


def test_a_late_student_is_added_as_if_there_from_the_start(pair, out, tmp_path):
    homework(pair, out, ["1", "2"])
    assert homework(out / "master.ipynb", out, ["3"]) == 0
    homework(pair, tmp_path / "whole", ["1", "2", "3"])
    assert contents(out) == contents(tmp_path / "whole")


def test_an_edited_key_is_kept_and_the_new_one_goes_beside_it(pair, out, capsys):
    homework(pair, out, ["1"])
    (out / "key.csv").write_text("my marks")
    homework(pair, out, ["1", "2"])
    assert (out / "key.csv").read_text() == "my marks"
    assert (out / "key-2.csv").read_bytes().count(b"P_left,4") == 2
    assert "now in key-2.csv" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("source", "students", "flags", "message"),
    [
        (PAIR, ["new"], ["--secret", "other"], "with other numbers"),
        (PAIR.replace("1 m", "2 m"), ["a1"], [], "another version"),
        (PAIR, None, [], "issued with a roster"),
        (PAIR, ["A1"], [], "issued before as 'a1'"),
        (PAIR, ["b", "b"], [], "already in row 2"),
    ],
    ids=["secret", "template", "no roster", "case", "duplicate"],
)
def test_a_run_that_disagrees_changes_nothing(pair, out, capsys, source, students, flags, message):
    homework(pair, out, ["a1"])
    before = contents(out)
    assert homework(write_template(pair, source), out, students, *flags) == 1
    assert message in capsys.readouterr().err
    assert contents(out) == before


def test_a_folder_with_someone_else_s_key_is_left_alone(pair, out, capsys):
    out.mkdir()
    (out / "key.csv").write_text("last year")
    assert homework(pair, out, ["1"]) == 1
    assert "already holds key.csv" in capsys.readouterr().err
    assert contents(out) == {"key.csv": b"last year"}


def test_a_run_cut_short_is_finished_by_the_next(pair, out, tmp_path, monkeypatch, capsys):
    def until_full(path, data, write=files.replace):
        if path.name == "2.html":
            raise OSError(28, "No space left on device", str(path))
        write(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(files, "replace", until_full)
        assert homework(pair, out, ["1", "2", "3"]) == 1
    assert "No space left" in capsys.readouterr().err
    homework(pair, out, ["1", "2", "3"])
    homework(pair, tmp_path / "whole", ["1", "2", "3"])
    assert contents(out) == contents(tmp_path / "whole")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (', "0.5 kN")', ")", "P: give the step too"),
        ('{"brass": "100 GPa", "aluminium": "70 GPa"}', "[print]", "label each choice"),
        ("share {P}", "share {p}", "{p} is not a parameter. Did you mean 'P'?"),
        ("P_left + P_right", "P_left - P_right", "is not a right equation of equilibrium"),
        ('"P_left + P_right = {P}"', '["P_left + P_right = {P}"] * 2', "only repeats"),
        ('unit="kN", ', "", "name the key's unit"),
        ('unit="kN"', 'unit="mm"', "Answer 'P_left', unit"),
        ('s.force["left"]', 's.force["lfet"]', "Did you mean 'left'?"),
        ('Answer("P_left"', 'Answer("equilibrium"', "two are named"),
        ('Answer("P_left"', 'Answer("x = 1; y"', "only letters, digits"),
        ("marks=4", "marks=0", "above zero"),
        ("150 MPa", "1 MPa", "right is over its allowable stress"),
        ('fixed=["A"]', "fixed=[]", "loads do not balance"),
        ('Homework("pair"', 'Homework("../pair"', "will name files"),
        ("homework = Homework", "Homework", "must set one variable to a Homework"),
        ("import statics_kit as sk", "1 / 0", "cell 1: ZeroDivisionError"),
    ],
)
def test_a_faulty_template_is_explained_and_writes_nothing(pair, out, capsys, old, new, message):
    assert old in PAIR
    assert homework(write_template(pair, PAIR.replace(old, new)), out, ["1"]) == 1
    assert message in capsys.readouterr().err
    assert not out.exists()


def test_a_template_may_print_and_use_magics(pair, out, capsys):
    write_template(pair, "%matplotlib inline\nprint('noise')", PAIR, "display(question)")
    assert homework(pair, out) == 0
    assert "noise" not in capsys.readouterr().out


def test_a_wrong_template_or_roster_is_named(out, tmp_path, capsys):
    (tmp_path / "notes.txt").write_text("not JSON")
    for template, flags, message in [
        ("rigidbar", [], "Did you mean 'rigid-bar'?"),
        (tmp_path / "notes.txt", [], "not a Jupyter notebook"),
        ("rigid-bar", ["--roster", "absent.csv"], "absent.csv: No such file"),
    ]:
        assert homework(template, out, None, *flags) == 1
        assert message in capsys.readouterr().err


def test_a_template_is_copied_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["template", "rigid-bar"]) == 0
    assert b"Homework(" in (tmp_path / "rigid-bar.ipynb").read_bytes()
    (tmp_path / "rigid-bar.ipynb").write_text("mine")
    main(["template", "rigid-bar", "."])
    assert contents(tmp_path) == {"rigid-bar.ipynb": b"mine"}


@pytest.mark.slow
def test_a_later_run_in_another_process_writes_nothing_new(pair, out):
    script = "import sys; from statics_kit.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "homework", pair, "--out", out]
    for seed in "12":  # which orders the members of a set
        said = subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed})
    assert b"Wrote 0 new files" in said
