"""A notebook's check cell reads each answer as the marker does, and holds no answer itself."""

import base64
import json
import lzma
import re

import nbformat
import pytest

from statics_kit.teaching import proofread
from statics_kit.teaching.homework.assignment import load_homework
from statics_kit.teaching.homework.judging import judge_all

from .classroom import cell
from .helpers import PAIR, homework, issued_notebook, write_template

TEMPLATE = (
    PAIR
    + """
import sympy
P, L, EI = sympy.symbols("P L EI", positive=True)

def propped():
    supports = [sk.Fixed("A", 0), sk.Roller("B", L)]
    return sk.Beam(L, EI=EI, supports=supports, loads=[sk.PointLoad(P, L / 2)])

parts = [
    Equation("compatibility", "Fit it.", "v(L) = 0"),
    Answer("M_A", "Find the wall's moment.", lambda s: s.reaction_moment["A"]),
]
beam = Question("A beam", "It is propped.", propped, parts=parts)
homework = Homework("pair", "A pair of bars", [question, beam])
"""
)
READ = {
    "q1_P_left": ["12 kN", "P_left = 2.7 kip", "12 kN (T)", "3*4 kN"],
    "q1_compatibility": ["delta_left = 2 delta_right", "ΔL_left = ΔL_right"],
    "q2_M_A": ["0.1875 PL", "3PL/16", "PL", "P*L/8 anticlockwise"],
    "q2_compatibility": ["v(L) = 0", "Delta_10 + f_11 R_B = 0"],
}
UNREAD = {
    "q1_P_left": ["12", "12 mm", "P_right = 12 kN", "12 kN clockwise", "2 P_left = 9 kN", "q*L"],
    "q1_compatibility": ["delta_lfet = delta_right", "1 = 1", "P_left = 5 kN (sagging)", "(a = b"],
    "q2_M_A": ["qL", "3 R_B L", "3PL/(16", "5 kN"],
    "q2_compatibility": ["delta_stel = 0"],
}


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("check-cell")
    homework(write_template(folder / "t.ipynb", TEMPLATE), folder / "out", ["7"])
    return folder / "out"


@pytest.mark.parametrize("whose", ["own", "class"])
def test_it_reads_what_the_marker_reads(issued, whose, capsys):
    notebook = issued_notebook(issued, "7")
    if whose == "class":
        notebook = nbformat.read(issued / "class/pair.ipynb", as_version=4)
        cell(notebook, "student-id").source = "student_id = '7'"
    names = {}
    for each in notebook.cells:
        if each.cell_type == "code":
            exec(each.source, names)
    variants = load_homework([TEMPLATE], "t")._draw("7", "")
    for can_be_read, cases in ((True, READ), (False, UNREAD)):
        for name, texts in cases.items():
            for typed in texts:
                capsys.readouterr()
                exec(cell(notebook, name[:2]).source, names | {name: typed})
                said = re.search(rf"{name}: (.*)", capsys.readouterr().out)[1]
                marked = judge_all(variants, {name: typed})[name]
                assert said.startswith("read") is can_be_read, (typed, said)
                assert marked.unread is not can_be_read, (typed, marked)
                assert can_be_read or said.lower() in marked.fault.lower()


def test_the_guide_holds_no_values(issued):
    packed = re.search(r'_guide_q1 = "(.*)"', cell(issued_notebook(issued, "7"), "q1").source)[1]
    numbers = []
    json.loads(lzma.decompress(base64.b64decode(packed)), parse_float=numbers.append)
    assert numbers == []


@pytest.mark.parametrize("typed", ["0.1875 PL", "qL", "3*P*L/16"])
def test_with_no_guide_a_formula_is_not_refused(capsys, typed):
    proofread({"q1_M": typed}, q1_M="")
    assert "read as a formula. Check its symbols" in capsys.readouterr().out
