"""Homework issued in format 1 must be marked alike by every later release. Never edit these."""

import json

import pytest

from statics_kit import InputError

from .helpers import homework, issued_notebook, write_template

RECORD = {
    "format": 1,
    "homework": "pair",
    "students": [
        {
            "id": "007",
            "name": "Zoë",
            "folder": "007",
            "numbers": [{"P": 11.5, "area": 180.0, "E": "brass"}],
        },
        {
            "id": "../x",
            "name": "",
            "folder": "x-d6b96a97",
            "numbers": [{"P": 22.0, "area": 270.0, "E": "brass"}],
        },
    ],
}
STAMP = "issued_to = ('007', '6026ad3a')"
TEST_CELL = """\
# Run this cell to see whether your answers can be read.
from statics_kit.teaching import proofread

proofread(
    globals(),
    q1_equilibrium=1,
    q1_compatibility=1,
    q1_P_left='kN',
)
### BEGIN HIDDEN TESTS
from statics_kit.teaching import mark

mark(globals(), question=1)"""
KEY = """\
id,name,folder,question,part,marks,answer,unit,given
007,Zoë,007,1,equilibrium,1,P_left + P_right = (11.5 kN),,P = 11.5 kN; area = 180 mm²; E = brass
007,Zoë,007,1,compatibility,2,delta_left = delta_right,,P = 11.5 kN; area = 180 mm²; E = brass
007,Zoë,007,1,P_left,4,5.44737,kN,P = 11.5 kN; area = 180 mm²; E = brass
../x,,x-d6b96a97,1,equilibrium,1,P_left + P_right = (22 kN),,P = 22 kN; area = 270 mm²; E = brass
../x,,x-d6b96a97,1,compatibility,2,delta_left = delta_right,,P = 22 kN; area = 270 mm²; E = brass
../x,,x-d6b96a97,1,P_left,4,12.6383,kN,P = 22 kN; area = 270 mm²; E = brass
"""


def test_the_same_command_still_issues_the_same(pair, out):
    homework(pair, out, [("007", "Zoë"), ("../x", "")], "--secret", "tulip")
    assert json.loads((out / "issued.json").read_bytes()) == RECORD
    assert (out / "key.csv").read_text("utf-8-sig") == KEY
    assert issued_notebook(out, "007").cells[1].source.startswith(STAMP)


def run_stored_test(out, record, monkeypatch):
    (out / "autograded/007/pair").mkdir(parents=True)
    (out / "issued.json").write_text(json.dumps(record))
    write_template(out / "master.ipynb")
    monkeypatch.chdir(out / "autograded/007/pair")
    monkeypatch.setattr("IPython.get_ipython", lambda: None)
    names = {"q1_compatibility": "delta_right = delta_left", "q1_P_left": "5.44737 kN"}
    *before, last = TEST_CELL.splitlines()
    exec("\n".join([STAMP, *before]), names)
    return eval(last, names)


def test_a_stored_folder_is_still_marked(out, monkeypatch):
    assert run_stored_test(out, RECORD, monkeypatch) == 6


@pytest.mark.parametrize(
    ("record", "message"), [({"format": 2}, "a later statics-kit"), ({"format": 1}, "damaged")]
)
def test_a_record_that_cannot_be_read_says_so(out, monkeypatch, record, message):
    with pytest.raises(InputError, match=message):
        run_stored_test(out, record, monkeypatch)
