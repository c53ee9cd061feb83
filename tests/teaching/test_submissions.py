"""The steps of `statics-kit mark`, one at a time: reading, matching, running and importing."""

import json
import sys

import pytest

from statics_kit import InputError
from statics_kit.teaching.homework.platforms import Export, GradeColumn, column_for, import_file
from statics_kit.teaching.homework.proofreading import as_meant
from statics_kit.teaching.homework.reading import Transcript, read_notebook
from statics_kit.teaching.homework.record import Issued, Student
from statics_kit.teaching.homework.roster import read_roster
from statics_kit.teaching.homework.spreadsheets import to_csv, unguarded
from statics_kit.teaching.marking.matching import Matcher, Paper
from statics_kit.teaching.marking.running import compute
from statics_kit.teaching.marking.senders import Directory, platform_of_files
from statics_kit.teaching.marking.worker import Limits

from .test_roster import ROSTERS

FORMS = {"q1_P": "kN", "q1_fit": 1, "q1_two": 2, "q1_which": ["steel", "brass"]}


def read(*sources, kind="code"):
    cells = [{"cell_type": kind, "source": source} for source in sources]
    return read_notebook(json.dumps({"cells": cells}).encode(), FORMS)


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("q1_P = 12.5 kN  # (a)", "12.5 kN"),
        ("q1_P = “12.5 kN”", "12.5 kN"),
        ('q1_P = "12.5 kN  # (a)', "12.5 kN"),
        ('q1_P = 12.5 kN"', "12.5 kN"),
        ('q1_P = ""12.5 kN""', "12.5 kN"),
        ('q1_P = ""12.5 kN', "12.5 kN"),
        ('q1_P = 12.5 kN""', "12.5 kN"),
        ('q1_P = "12.5" kN', "12.5  kN"),
        ('q1_P = ..."12.5 kN"', "12.5 kN"),
        ('  q1_P = "12.5 kN",', "12.5 kN"),
        ('q1_P = (\n"12.5 kN"\n)\nand that is that', "12.5 kN"),
        ("q1_P = -1,200 lb", "-1,200 lb"),
        ("q1_P = 12.5", 12.5),
        ('q1_P = "\\ud800"', "?"),
        ("q1_fit = delta_a = delta_b", "delta_a = delta_b"),
        ("q1_fit = v'(0) = 0", "v'(0) = 0"),
        ("q1_two = [a + b = 1,200 N,\n  a = 2*b]  # (a)", ["a + b = 1,200 N", "a = 2*b"]),
        ("q1_two = [a + b = 12, 2*a = b]", ["a + b = 12", "2*a = b"]),
        ('q1_two = ["a = 1", b = 2]', ["a = 1", "b = 2"]),
        ('q1_two = ["a = 1" "b = 2"]', ["a = 1", "b = 2"]),
        ('q1_two = ["a = 1"\n  "b = 2"]  # (a)', ["a = 1", "b = 2"]),
        ("q1_which = steel", "steel"),
        (
            r'q1_fit = "\theta_B = \alpha \left(\beta\right)"',
            r"\theta_B = \alpha \left(\beta\right)",
        ),
        (r'q1_fit = "a =\tb\nb = c"', "a =\tb\nb = c"),
    ],
)
def test_a_slip_in_the_quotes_costs_nothing(line, answer):
    name = line.split()[0]
    first, *others = (f"{other} = 'kept'" for other in FORMS if other != name)
    reading = read("\n".join([first, line, *others]))
    assert reading.answers == dict.fromkeys(FORMS, "kept") | {name: answer}
    assert not reading.program and not reading.doubts


def test_the_last_answer_counts_but_a_blank_never_does():
    assert read('q1_P = "1 N"', 'q1_P = "2 N"', "q1_P = ...", 'q1_P = ""').answers == {
        "q1_P": "2 N"
    }
    assert read("q1_P = f(x)", 'q1_P = "2 N"').program == []
    assert read('q1_P = "2 N"', kind="markdown").answers == {"q1_P": "2 N"}
    with pytest.raises(InputError, match="none of this homework's answer cells"):
        read("print('q1_P = 3')")


@pytest.mark.parametrize("start", ["Q1_P =", "q1p=", "q1_P =="])
def test_a_retyped_name_counts_only_if_the_right_one_is_gone(start):
    assert read(f'{start} "2 N"').answers == {"q1_P": "2 N"}
    assert read('q1_P = "1 N"', f'{start} "2 N"').answers == {"q1_P": "1 N"}


@pytest.mark.parametrize(
    ("typed", "form", "meant"),
    [
        (["a = 1, b = 2", ""], 2, ["a = 1", "b = 2"]),
        ("a = 1,5 N and b = 2", 2, ["a = 1,5 N", "b = 2"]),
        (["ΣF = 0; a = 1; b = 2"], 2, ["a = 1", "b = 2"]),
        (["a = 1", "b = 2", ""], 2, ["a = 1", "b = 2"]),
        (["a = 1,200 N = b", ""], 2, ["a = 1,200 N = b", ""]),
        ("compressive", ["tension", "compression"], "compression"),
        ("C", ["tension", "compression"], "compression"),
        ("It is in tension.", ["tension", "compression"], "tension"),
        ("the Steel", ["steel", "brass"], "steel"),
        ("not in tension", ["tension", "compression"], "not in tension"),
        ("tension or compression", ["tension", "compression"], "tension or compression"),
        ("compression", ["B", "C"], "compression"),
    ],
)
def test_an_answer_is_respelt_only_where_it_has_one_meaning(typed, form, meant):
    assert as_meant(typed, form) == meant


@pytest.mark.parametrize(
    ("kind", "source", "listed"),
    [
        ("markdown", "(a) I get 12 kN", True),
        ("markdown", "![](attachment:photo.png)", True),
        ("markdown", "## 1. Bars (2 marks)\n\n**(a)** Find P. *(2 marks)* 12 kN", True),
        ("markdown", "## 1. Bars\n\n**(a)** P? *(1 mark)*\n\n**(b)** Q? *(2 marks)*", False),
        ("code", "P = '12 kN'", True),
        ("code", "!pip install statics_kit", False),
    ],
)
def test_a_blank_part_is_listed_if_its_answer_may_be_in_another_cell(kind, source, listed):
    answers = {"cell_type": "code", "source": 'q1_P = ""\nq1_Q = "1 N"'}
    data = json.dumps({"cells": [answers, {"cell_type": kind, "source": source}]}).encode()
    assert bool(read_notebook(data, {"q1_P": "kN", "q1_Q": "kN"}).doubts) == listed


def test_the_checking_cell_gives_no_answers_whatever_befalls_it():
    checking = "proofread(\n    globals(),\n    q1_P='kN',\n    q1_fit=1,\n"
    for ending in (")\nall is well", ""):
        assert read('q1_P = "2 N"', checking + ending).answers == {"q1_P": "2 N"}


@pytest.mark.parametrize("typed", ['"#a1" # me', "'#a1'  # me", "“#a1”", '"#a1'])
def test_a_typed_id_is_read_without_its_comment(typed):
    assert read(f"student_id = {typed}", 'q1_P = ""').ids == ["#a1"]


def test_no_name_starts_a_formula_even_where_semicolons_part_the_cells():
    names = ["=1+1", " @A1", "Ann;=1+1", "Ann\t-1", "a = b; -b = c"]
    cells = to_csv([names]).decode("utf-8-sig").rstrip().split(",")
    assert cells == ["'=1+1", "' @A1", "Ann;'=1+1", "Ann\t'-1", "a = b; -b = c"]
    assert list(map(unguarded, cells)) == names


def test_an_attempt_whose_date_cannot_be_read_may_be_the_later():
    directory = Directory(CLASS, None)
    names = [f"9-5 - Ann Able - {day}, 2026 105 PM/a.ipynb" for day in ("Aug 30", "Sept. 2")]
    papers = [
        Paper(n, directory.sender_of(n, "Brightspace"), "", n, read(f"q1_P = {n!r}"), "")
        for n in names
    ]
    assert "may be the later" in Matcher(RECORD, directory).matches(papers)["417"].doubts[0]


def test_computed_answers_are_run_in_a_place_where_they_can_do_no_harm(tmp_path, monkeypatch):
    monkeypatch.setenv("TEACHERS_SETTING", "private")
    (key := tmp_path / "key.csv").write_text("private")
    attempts = [
        f"open({str(key)!r}).read()",
        f"open({str(key)!r}, 'a')",
        f"os.rename({str(key)!r}, 'mine')",
        f"os.chmod({str(key)!r}, 0)",
        "subprocess.run([sys.executable, '-c', 'pass'])",
        "os.environ['TEACHERS_SETTING']",
    ]
    reading = read(
        "import os, subprocess, sys, numpy as np, sympy, statics_kit as sk\nallowed = []",
        *(f"allowed.append(({attempt}, {n})[1])" for n, attempt in enumerate(attempts)),
        "open('mine.txt', 'w').write('fine'); print('noise' * 10**5); input()",
        "q1_P = sk.quantity('3 kN') * np.linalg.solve([[2]], [1])[0]",
        "q1_fit, q1_two = f'allowed: {allowed}', ['', sympy.Symbol('L') / 3]",
        "q1_two[0] = open('mine.txt').read()\nq1_which = below",
        "below = 'steel'; import scipy.optimize, matplotlib.pyplot as plt",
        "plt.plot([1]); plt.show()",
        "below += str(scipy.optimize.brentq(lambda x: x - 1, 0, 2)) + str(len(plt.gca().lines))",
    )
    assert compute(reading, Limits(), [str(tmp_path)]).values == {
        "q1_P": "1.5 kN",
        "q1_fit": "allowed: []",
        "q1_two": ["fine", "L/3"],
        "q1_which": "steel1.01",
    }
    assert key.read_text() == "private"


@pytest.mark.parametrize(
    ("working", "limits", "hindrance"),
    [
        ("import time; a = b'x' * 2**28; time.sleep(99)", Limits(20, 200), "more than 200 MB"),
        ("import time; time.sleep(99)", Limits(0.2), "time limit"),
        ("import os; os._exit(0)", Limits(), "made Python stop"),
    ],
)
def test_code_is_stopped_at_its_limits(working, limits, hindrance):
    computed = compute(read(working, "q1_P = str(3)"), limits, [])
    assert computed.values == {} and hindrance in computed.hindrance


@pytest.mark.skipif(sys.platform != "linux", reason="Landlock is part of Linux")
def test_linux_itself_refuses_a_write_that_python_does_not_notice(tmp_path):
    import ctypes

    if ctypes.CDLL(None).syscall(444, None, 0, 1) < 3:
        pytest.skip("this kernel has no Landlock that the kit can use")
    (key := tmp_path / "key.csv").write_text("private")
    relative = f"os.open('key.csv', os.O_TRUNC, dir_fd=os.open({str(tmp_path)!r}, os.O_RDONLY))"
    assert (
        "PermissionError" in compute(read(f"import os\nq1_P = {relative}"), Limits(), []).hindrance
    )
    assert key.read_text() == "private"


CLASS = [Student("417", "Ann Able"), Student("892", "Jo Kim"), Student("903", "Kim, Jo")]
RECORD = [Issued(student, student.id, [{"P": n}]) for n, student in enumerate(CLASS)]


def matched(files):
    """For files and the ids in their stamps: what counts for whom, and how many are nobody's."""
    directory, stamps = Directory(CLASS, None), dict(issued.stamp for issued in RECORD)
    platform, papers = platform_of_files(list(files)), []
    for name, id_ in files.items():
        stamp = stamps.get(id_, "0" * 8) if id_ else ""
        reading = Transcript({"q1_P": name}, [], [], [id_] if id_ else [], stamp, "", [], [])
        papers.append(Paper(name, directory.sender_of(name, platform), "", name, reading, ""))
    matcher = Matcher(RECORD, directory)
    counted = {
        id_: match.paper.name if match.paper.reading and not match.withheld else None
        for id_, match in matcher.matches(papers).items()
    }
    return counted, len(matcher.strays)


@pytest.mark.parametrize(
    ("files", "counted", "strays"),
    [
        # By name, though the roster has none of the platform's numbers.
        ({"ableann_5_8_a.ipynb": ""}, {"417": 0}, 0),
        ({"Able Ann_7_assignsubmission_file_a.ipynb": ""}, {"417": 0}, 0),
        ({"9-5 - aable Ann Able - Mar 2, 2026 105 PM/a.ipynb": ""}, {"417": 0}, 0),
        ({"week 3/417/a.ipynb": "", "892.ipynb": ""}, {"417": 0, "892": 1}, 0),
        ({"ce_201_3_hw/ableann_5_8_a.ipynb": ""}, {"417": 0}, 0),
        ({"hw_2026_3_1.ipynb": "417", "hw_2026_3_2.ipynb": "892"}, {"417": 0, "892": 1}, 0),
        # By the stamp: a nickname, a username, namesakes, and a file with no name to go by.
        ({"ableannie_5_8_a.ipynb": "417"}, {"417": 0}, 0),
        ({"hw_3_2026_aa1_attempt_2026-03-01-21-05-00_a.ipynb": "417"}, {"417": 0}, 0),
        ({"kimjo_5_8_a.ipynb": "903", "kimjo_6_9_a.ipynb": "892"}, {"903": 0, "892": 1}, 0),
        ({"a (2).ipynb": "417", "a.ipynb": "417"}, {"417": 0}, 0),
        # For a person.
        ({"kimjo_5_8_a.ipynb": ""}, {}, 1),
        ({"kimjo_5_8_a.ipynb": "892", "kimjo_6_9_a.ipynb": "892"}, {"892": None}, 0),
        ({"ableann_5_8_a.ipynb": "from last week"}, {"417": None}, 0),
        ({"a.ipynb": ""}, {}, 1),
        ({"aable/a.ipynb": "417", "jkim/a.ipynb": "417"}, {"417": None}, 0),
        # Nobody displaces another's work, by its stamp or by the name of a file.
        ({"417/a.ipynb": "417", "892/ableann_5_8_a.ipynb": "417"}, {"417": 0, "892": None}, 0),
        ({"ableann_5_8_a.ipynb": "417", "ablebo_6_9_a.ipynb": "417"}, {"417": 0}, 1),
        (
            {"ableann_5_8_a.ipynb": "417", "zed_6_9_x_417_attempt_2027-01-01-00-00-00_a": "417"},
            {"417": 0},
            1,
        ),
        (
            {
                "Ann Able_7_assignsubmission_file/a.ipynb": "417",
                "Zed_8_assignsubmission_file/Ann Able_7_assignsubmission_file/a-2.ipynb": "417",
            },
            {"417": 0},
            1,
        ),
    ],
)
def test_each_file_goes_to_its_student_or_to_a_person(files, counted, strays):
    names = list(files)
    expected = {id_: None if n is None else names[n] for id_, n in counted.items()}
    assert matched(files) == (expected, strays)


def test_marks_never_go_to_another_assignment_s_column():
    def chosen(*columns, flag=""):
        export = Export("Canvas", {}, [GradeColumn(f"{t} (9)", t, *rest) for t, *rest in columns])
        return column_for(export, ["Heated bars", "heat"], 24, flag)[0].heading

    assert chosen(("HW2", 24, False), ("HW3", 24, True)) == "HW3 (9)"
    assert chosen(("HW3", 24, True), ("Heated Bars", 10, False)) == "Heated Bars (9)"
    assert chosen(("HW3", 24, True), ("HW4", 24, True), flag="hw4") == "HW4 (9)"
    assert chosen(("HW3", 24, True), ("HW4", 24, True)) == ""
    assert chosen(("HW3", 100, True)) == "HW3 (9)"
    assert chosen(("HW2", 24, False), ("Essay", 10, True)) == ""


def test_canvas_s_numbers_are_read_as_a_program_resaves_them(tmp_path):
    resaved = (ROSTERS / "canvas-plain.csv").read_text("utf-8").replace("5001", "5001.0")
    (tmp_path / "a.csv").write_text(resaved.replace("24.00", "２４．００"), "utf-8")
    export = read_roster(tmp_path / "a.csv").export
    assert export.people["0041001"]["ID"] == "5001" and export.columns[0].points == 24


def test_moodle_s_gradebook_imports_by_email():
    export = read_roster(ROSTERS / "moodle-no-idnumber.csv").export
    file = import_file(export, column_for(export, ["=Heat"], 24)[0], {"bo@example.edu": 2.5})
    assert file.decode("utf-8-sig").split() == [
        *["ID", "number,Email", "address,'=Heat"],
        ",bo@example.edu,2.5",
    ]
