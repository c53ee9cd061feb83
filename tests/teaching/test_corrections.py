"""Templates with files or formulas of their own, and changes to a homework after it is issued."""

import errno
import json
import re
from pathlib import Path

import pytest

from statics_kit import InputError
from statics_kit.teaching import proofread
from statics_kit.teaching.homework.judging import mark_for
from statics_kit.teaching.questions.variant import fill
from statics_kit.tutor.prose import html_paragraphs, markdown

from .classroom import cell, run
from .helpers import (
    PAIR,
    contents,
    homework,
    issued_notebook,
    read_key,
    right_answers,
    stamp,
    write_template,
)
from .test_roster import ROSTERS

CORRECTED = PAIR.replace("Two bars share", "Two rods share").replace("marks=4", "marks=5")


def test_a_roster_that_has_lost_its_zeros_is_stopped(pair, out, capsys):
    homework(pair, out, None, "--roster", ROSTERS / "first-issue.csv")
    before = contents(out)
    assert homework(pair, out, None, "--roster", ROSTERS / "resaved-without-zeros.csv") == 1
    assert "417 for 00417 Ann Able" in capsys.readouterr().err
    assert homework(pair, out, [("aable", "Ann Able"), ("bbaker", "Bo Baker")]) == 1
    assert contents(out) == before
    assert homework(pair, out, [("417", "Someone Else")]) == 0
    assert homework(pair, out, [("5", "Ann Able")]) == 0


def test_a_corrected_name_is_taken(pair, out, capsys):
    homework(pair, out, None, "--roster", ROSTERS / "first-issue.csv")
    answers = right_answers(out, "00417")
    assert homework(pair, out, None, "--roster", ROSTERS / "name-corrected.csv") == 0
    assert "00417 is now named Anne Abel" in capsys.readouterr().out
    files = contents(out)
    assert not any(b"Ann Able" in data for data in files.values())
    assert sum(b"Anne Abel" in data for data in files.values()) == 6
    assert right_answers(out, "00417") == answers


@pytest.mark.parametrize("in_place", [False, True])
def test_wording_and_marks_are_corrected_without_roster_or_secret(pair, out, tmp_path, in_place):
    homework(pair, out, ["1", "2"], "--secret", "tulip")
    (out / "solutions/2.html").write_text("my notes")
    template = write_template(out / "master.ipynb" if in_place else pair, CORRECTED)
    assert homework(template, out) == 0
    homework(template, tmp_path / "fresh", ["1", "2"], "--secret", "tulip")
    ours, fresh = contents(out), contents(tmp_path / "fresh")
    assert {name for name in ours if ours[name] != fresh.get(name)} == {
        "solutions/2.html",
        "written.json",
    }
    assert ours["solutions/2.html"] == b"my notes"
    assert mark_for(out, "1", right_answers(out, "1") | stamp(out, "1"), 1) == 8


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("200 GPa", "210 GPa"),
        ('"10 kN", "60 kN", "0.5 kN"', '"10 N", "60 N", "0.5 N"'),
        ('Answer("P_left"', 'Answer("P_1"'),
        ('"brass"', '"bronze"'),
        ("[question]", "[question, question]"),
        ('Homework("pair"', 'Homework("other"'),
    ],
)
def test_a_correction_may_not_change_the_problem(pair, out, capsys, old, new):
    homework(pair, out, ["1", "2", "3"])
    write_template(out / "master.ipynb", PAIR.replace(old, new))
    before = contents(out)
    assert homework(out / "master.ipynb", out) == 1
    assert run("mark", out, out / "students") == 1
    assert capsys.readouterr().err.count("statics-kit: ") == 2
    assert contents(out) == before


def with_files(folder, modulus="200 GPa"):
    (folder / "data").mkdir(parents=True, exist_ok=True)
    (folder / "data/steel.txt").write_text(modulus)
    (folder / "sizes.py").write_text("LENGTH = '1 m'")
    (folder / "unused.txt").write_text("private")
    source = PAIR.replace('"1 m"', "sizes.LENGTH")
    source = source.replace('"200 GPa"', "Path('data/steel.txt').read_text()")
    return write_template(folder / "pair.ipynb", "import sizes; from pathlib import Path", source)


def test_a_template_s_own_files_go_with_it(out, tmp_path, capsys):
    assert homework(with_files(tmp_path / "mine"), out, ["1"]) == 0
    printed = capsys.readouterr().out
    assert "Copied data/steel.txt and sizes.py" in printed and printed.endswith("earns 7 marks.\n")
    assert homework(with_files(tmp_path / "mine", "70 GPa"), out, ["1"]) == 1
    (tmp_path / "mine").rename(tmp_path / "gone")
    assert mark_for(out, "1", right_answers(out, "1") | stamp(out, "1"), 1) == 7
    (out / "data/steel.txt").write_text("70 GPa")
    assert run("mark", out, out / "students") == 1
    assert "steel.txt is missing, or has changed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("modulus", "message"),
    [
        ("open('../steel.txt').read()", "could not be marked away from its own folder"),
        (
            "('400 GPa', '200 GPa')[__import__('os').path.exists('pair.ipynb')]",
            "would earn nothing",
        ),
    ],
)
def test_a_template_that_could_not_be_marked_is_refused(out, tmp_path, capsys, modulus, message):
    (tmp_path / "mine").mkdir()
    (tmp_path / "steel.txt").write_text("200 GPa")
    source = PAIR.replace('"200 GPa"', modulus)
    template = write_template(tmp_path / "mine/pair.ipynb", source)
    assert homework(template, out, ["1"]) == 1
    assert message in capsys.readouterr().err and not out.exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"length": "1 m"', '"length": metre', "line 6 of cell 2: NameError"),
        ("def pair(P, area, E):", "def pair(P, area, E)", "line 5 of cell 2: SyntaxError"),
        ('s.force["left"]', "s.force['left'] + []", "line 25 of cell 2: "),
        ('E="200 GPa"', 'E="200 mm"', "line 9 of cell 2: "),
        ("share {P}", "share {p}", "line 14 of cell 2: Question 'Two bars'"),
        ('unit="kN"', 'unit="mm"', "line 25 of cell 2: Answer 'P_left'"),
        ("share {P}", r"share $\\farc{P}{2}$", r"\farc is not known"),
        ("Fit them.", r"Fit $\\frac{a}{b$.", "braces do not pair up"),
    ],
)
def test_a_fault_in_a_template_is_placed(pair, out, capsys, old, new, message):
    assert homework(write_template(pair, "pass", PAIR.replace(old, new)), out, ["1"]) == 1
    assert message in capsys.readouterr().err


def test_mathematics_is_typeset_in_the_notebook_and_on_paper(pair, out):
    text = r"With $\\frac{P}{area} < 1$ and $P = {P}$, for $5 or $6, two bars share"
    homework(write_template(pair, PAIR.replace("Two bars share", text)), out, [("1", "$x$")])
    load = re.search(r"P = (.*?);", read_key(out)[0]["given"])[1]
    written = cell(issued_notebook(out, "1"), "q1-text").source
    assert rf"With $\frac{{P}}{{area}} \lt  1$ and $P = \text{{{load}}}$, for <span>" in written
    sheet = (out / "sheets.html").read_text("utf-8")
    assert sheet.count("<math") == 2 and "<mfrac><mrow><mi>P</mi></mrow>" in sheet
    assert "for $5 or $6" in sheet and "$x$" in sheet and "\\" not in sheet


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (r"$\frac{a}{b}$", r"$\frac{a}{b}$"),
        (r"$\frac {a} {b}$", r"$\frac {a} {b}$"),
        (r"$\frac{{a}}{{b}}$", r"$\frac{\text{2 m}}{\text{3 m}}$"),
        (
            r"$\delta_{a} = {a}^2 \times {b}{b}$",
            r"$\delta_{a} = (\text{2 m})^2 \times \text{3 m}\text{3 m}$",
        ),
        (r"$$\sqrt{a}$$ {a}", r"$$\sqrt{a}$$ 2 m"),
    ],
)
def test_braces_in_a_formula_are_tex_s_where_it_needs_them(text, shown):
    assert markdown(fill(text, {"a": "2 m", "b": "3 m"}, "")) == shown


def test_only_a_teacher_s_formula_is_typeset_and_it_carries_no_markup():
    assert html_paragraphs("Force in $x$") == "<p>Force in $x$</p>"
    assert "<math" not in html_paragraphs(fill("{name} or `$x$`", {"name": "$x$"}, ""))
    page = html_paragraphs(fill(r"$\text{<script>} \href{javascript:a}{b}$", {}, ""))
    assert "<math" in page and "<script" not in page and "javascript" not in page


def test_validate_fails_until_every_answer_can_be_read(monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "validate")  # as nbgrader's Validator sets it
    for answer in ("", ..., "3 m"):
        with pytest.raises(InputError, match="q1_P"):
            proofread({"q1_P": answer}, q1_P="kN")
    proofread({"q1_P": "3 kN"}, q1_P="kN")


def test_a_read_only_folder_is_named(pair, out, capsys, monkeypatch):
    def refuse(path, *_, **__):
        raise OSError(errno.EROFS, "Read-only file system", str(path))

    monkeypatch.setattr(Path, "mkdir", refuse)
    assert homework(pair, out) == 1
    assert f"The folder {out.parent} is read-only" in capsys.readouterr().err


def shown_for(notebook, id_, monkeypatch):
    """Run a class notebook's own cells, with an id typed in."""
    shown, names = [], {}
    monkeypatch.setattr("IPython.display.display", lambda text: shown.append(text.data))
    cells = {each["id"]: each["source"] for each in json.loads(notebook)["cells"]}
    for source in (cells["student-id"].replace('""', repr(id_)), cells["stamp"], cells["q1-text"]):
        exec(source, names)
    return shown, names


def test_the_class_notebook_gives_each_id_its_own_numbers_and_nothing_else(pair, out, monkeypatch):
    homework(pair, out, [("00417", "Ann Able"), ("ab12", "Bo Baker")], "--secret", "tulip")
    homework(pair, out, [("鋼7", "Cy Cole")], "--secret", "tulip")
    notebook = (out / "class/pair.ipynb").read_text("utf-8")
    folders = {row["id"]: row["folder"] for row in read_key(out)}
    for typed, id_ in [("00417", "00417"), (" AB12 ", "ab12"), ("鋼7", "鋼7")]:
        (_, question), names = shown_for(notebook, typed, monkeypatch)
        assert question == cell(issued_notebook(out, folders[id_]), "q1-text").source
        assert mark_for(out, folders[id_], names | right_answers(out, folders[id_]), 1) == 7
    assert "initials A. A." in shown_for(notebook, "00417", monkeypatch)[0][0]
    for typed, message in [("417", "not on the class list"), ("", "Type your id")]:
        (welcome, question), names = shown_for(notebook, typed, monkeypatch)
        assert message in welcome and "Two bars" not in question and names["issued_to"] is None
    unpacked = names["lzma"].decompress(names["base64"].b64decode(names["_COPIES"])).decode()
    answers = [row["answer"] for row in read_key(out)]
    for private in ("tulip", "00417", "Able", "sk.", "s.force", *answers):
        assert private not in notebook + unpacked
