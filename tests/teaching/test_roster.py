import io
import itertools
import re
from pathlib import Path

import openpyxl
import pytest

from statics_kit import InputError
from statics_kit.teaching.homework.record import Student
from statics_kit.teaching.homework.roster import read_roster

ROSTERS = Path(__file__).parent / "rosters"
CLASS = [("007", "José Núñez"), ("0123", "Ek, Zoë"), ("../x", "=1+1"), ("ab12", "O’Neil; A")]


@pytest.fixture
def read(tmp_path):
    def students(data, id_column=None):
        path = tmp_path / "roster"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_roster(path, id_column).students

    return students


def workbook(*sheets, id_format="General"):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"] if rows else ():
            cell.number_format = id_format
    book.save(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_every_way_of_saving_gives_the_same_class(read, encoding):
    for mark, end, heading, title, pad in itertools.product(
        ",;\t",
        ["\n", "\r\n", "\r"],
        ["id", "Student ID", "SIS User ID", "student_id"],
        [[], ["Statics; autumn, week 3", ""]],
        ["", " \xa0"],
    ):
        rows = [f'{id_}{pad}{mark} "{name}{pad}"' for id_, name in CLASS]
        lines = [*title, f"{pad}{heading}{mark}Name", *rows[:2], "", mark, *rows[2:]]
        assert read(end.join(lines).encode(encoding)) == CLASS


def test_a_workbook_gives_the_same_class(read):
    rows = [["Statics"], [], [" Student ID ", "Name"], *CLASS[:2], [], *CLASS[2:]]
    assert read(workbook([["Notes"]], rows)) == CLASS


def test_a_workbook_gives_ids_as_it_shows_them(read):
    rows = [["id"], [7], [1234567.0]]
    assert [s.id for s in read(workbook(rows, id_format="00000"))] == ["00007", "1234567"]
    assert [s.id for s in read(workbook(rows))] == ["7", "1234567"]


def test_a_gradebook_export_gives_the_school_s_id_unless_told_otherwise(read):
    export = 'Student,ID,SIS User ID,Quiz\n    Points Possible,,,10\n"Ek, Zoë",5512,="007",9\n'
    assert read(export) == [("007", "Ek, Zoë")]
    assert read(export, "id") == [("5512", "Ek, Zoë")]


def test_other_headings(read):
    assert read("Surname;First name;ID number\nEk;Zoë;7\n") == [("7", "Zoë Ek")]
    assert read("Matrikel;Name\n7;Ek\n", "matrikel") == [("7", "Ek")]
    assert read("id\n7\nid\n8\n") == [("7", ""), ("8", "")]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Title\n\nid,name\n7,A\n\n8,B\n7 ,C\n", "row 7: the id '7' is already in row 4"),
        ("id\nab1\nAB1\n", "row 3: the id 'AB1' is already in row 2"),
        ("id,name\n7,A\n,B\n", "row 3: B has no id"),
        (workbook([[], ["id", "name"], [7, "A"], [None, "B"]]), "row 4: B has no id"),
        ("name,id\nEk, Zoë,7\n", "row 2: it has more cells"),
        ("id,name\n1.23457E+11,A\n", "row 2: a spreadsheet has turned the id"),
        (workbook([["id"], [12345678901234567]]), "row 2: a spreadsheet has turned the id"),
        ("id,name\n7,A\n2 students in all\n", "row 3: '2 students in all' looks like a note"),
        ('id,name,group\n7,A,"x\n8,B,y\n', "row 2: a quote is opened and never closed"),
        ("id\n7\n---\n", "row 3: '---' is not an id"),
        ("id\nГени\n".encode("cp1251"), "row 2: the id may be"),
        ("id,name\n7,Zoë Núñez\n8,".encode() + b"\xe9\n", "line 3 is not UTF-8"),
        ("id,name,ID\n7,A,8\n", "two columns are headed"),
        ("7,A\n8,B\n", "no column is headed"),
        ("", "no column is headed"),
        ("id,name\n", "no students"),
        (workbook([["id"], [1]], [["id"], [2]]), "each hold a list"),
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_doubtful_roster_is_refused_with_the_cause(read, data, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(data)


def test_every_id_gets_a_safe_folder_of_its_own():
    ids = ["../x", "..\\x", "/x", "x", "x.", "CON", "nul.txt", "鋼", "钢", "a*", "a?", "9" * 300]
    folders = [Student(id_).folder for id_ in ids]
    assert len(set(folders)) == len(ids)
    assert all(re.fullmatch(r"x|[\w-]{1,40}-[0-9a-f]{8}", folder, re.ASCII) for folder in folders)
    assert Student("a.ek@example.edu").folder == "a.ek@example.edu"


ANN_AND_BO = {"sis": ["0041001", "0041002"], "email": ["ann@example.edu", "bo@example.edu"]}


@pytest.mark.parametrize(
    ("file", "ids", "platform", "skipped"),
    [
        ("canvas-plain.csv", ANN_AND_BO["sis"], "Canvas", "row 2: Canvas's row of points"),
        ("canvas-manual-posting.csv", ANN_AND_BO["sis"], "Canvas", "row 2: Canvas's row of post"),
        ("canvas-test-student.csv", ANN_AND_BO["sis"], "Canvas", "row 5: Canvas's test student"),
        ("canvas-no-sis.csv", ["5001", "5002"], "Canvas", "'SIS User ID', which is empty"),
        ("blackboard-no-studentid.csv", ["aable"], "Blackboard", "'Student ID', which is empty"),
        ("blackboard-preview-user.csv", ["41001"], "Blackboard", "row 3: Blackboard's preview"),
        ("brightspace.csv", ANN_AND_BO["sis"], "Brightspace", ""),
        ("brightspace-orgid-only.csv", ["0041001"], "Brightspace", ""),
        ("classroom.csv", ["ann@example.edu"], None, "row 3: Google Classroom's row 'Points'"),
        ("moodle-no-idnumber.csv", ANN_AND_BO["email"], "Moodle", "'ID number', which is empty"),
        ("moodle-participants.csv", ["ann@example.edu"], "Moodle", ""),
        ("moodle-worksheet.csv", ["ann@example.edu"], "Moodle", ""),
        ("custom-format.xlsx", ["S0041001", "004-1002"], None, ""),
    ],
)
def test_a_platform_s_export_gives_the_real_students_alone(file, ids, platform, skipped):
    students, notes, export = read_roster(ROSTERS / file)
    assert [student.id for student in students] == ids
    assert students[0].name in ("Ann Able", "Able, Ann")
    assert (export and export.platform) == platform
    skips = " ".join(note for note in notes if note.startswith("Skipped"))
    assert skipped in skips and bool(skipped) == bool(skips)


@pytest.mark.parametrize(
    ("form", "shown"),
    [
        ('0000"-A"', "41001-A"),
        (r"\S#", "S41001"),
        ("[Blue]00 000 00;0", "00 410 01"),
        ("###-0000", "4-1001"),
        ("#,##0", "41001"),
        ("0.00", "41001"),
    ],
)
def test_a_workbook_s_own_format_is_part_of_the_id(read, form, shown):
    assert read(workbook([["id"], [41001]], id_format=form)) == [(shown, "")]


def test_real_students_are_not_taken_for_a_platform_s_rows(read):
    names = "Last Name,First Name,Email Address\nDate,Kimiko,k@example.edu\nPoints,,p@example.edu\n"
    assert [s.name for s in read(names)] == ["Kimiko Date", "Points"]
    assert read('Student,ID,SIS User ID,Section\n"Student, Test",5,7,A\n') == [
        ("7", "Student, Test")
    ]
    assert read("Email,me@example.edu\nid,name\n#7,A\n") == [("#7", "A")]
