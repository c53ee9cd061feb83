"""How `live`, `find`, `sweep`, `practice` and `table` are called: keywords, clashes and types."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import statics_kit as sk

from ..syllabus import r1

P = ("1 kN", "90 kN")


def steel(solution):
    return solution.stress["steel"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sk.live(r1, P=P, revael=True), "Did you mean 'reveal'"),
        (lambda: sk.live(r1, P=P, methd="stiffness"), "Did you mean 'method'"),
        (lambda: sk.find(r1, steel, equal="9 MPa", P=P), "Did you mean 'equals'"),
        (lambda: sk.find(r1, steel, P=P), "as equals="),
        (lambda: sk.find(r1, steel, "9 MPa", P=P), "everything else by name"),
        (lambda: sk.sweep(r1, steel, p=P), "Did you mean 'P'"),
        (lambda: sk.sweep(r1, measure=steel, P=P), r"sweep\(problem, measure, "),
        (lambda: sk.practice(r1, sead=1, P=P), "Did you mean 'seed'"),
        (lambda: sk.table("Forces", colums=["a"], rows={}), "Did you mean 'columns'"),
        (lambda: sk.table("Forces", ["a"]), "rows: it is missing"),
    ],
)
def test_a_wrong_call_is_an_input_error_and_a_type_error(call, message):
    with pytest.raises(sk.InputError, match=message) as raised:
        call()
    assert isinstance(raised.value, TypeError)


def taking(name):
    """A problem in which the parameter of this name is the load, in kN."""
    return eval(f"lambda {name}=5.0, a='3.2 m': r1({name} * sk.units.kN, a)")


@pytest.mark.parametrize(
    ("tool", "name"),
    [
        *((sk.live, name) for name in ("show", "curve", "watch", "reveal", "large")),
        (sk.practice, "seed"),
        (lambda problem, **named: sk.find(problem, steel, **named), "equals"),
    ],
)
@pytest.mark.parametrize("setting", [(1.0, 9.0), 0])
def test_a_keyword_that_could_be_a_parameter_or_an_option_is_refused(tool, name, setting):
    with pytest.raises(sk.InputError, match=f"'{name}' is both .* Rename"):
        tool(taking(name), **{name: setting})


@pytest.mark.parametrize("name", ["step", "problem", "measure", "self", "method", "elevation"])
def test_other_names_of_the_tools_own_serve_as_parameters(name):
    problem, loads = taking(name), {name: (1.0, 9.0)}
    view = sk.live(problem, **loads)
    view.set(**{name: 7})
    assert str(view.solution.model.loads[0].P) == "7 kN"
    assert sk.find(problem, steel, equals=steel(view.solution), **loads) == pytest.approx(7)
    assert sk.sweep(problem, steel, **loads).x[-1] == 9


def test_revealing_never_overwrites_a_parameter_named_step():
    with pytest.raises(sk.InputError, match=r"slider named 'step'.* Rename"):
        sk.live(taking("step"), step=(1.0, 9.0), reveal=True)
    view = sk.live(taking("step"), step=7, a=("1 m", "3 m"), reveal=True)
    view.set(step=2)
    assert str(view.solution.model.loads[0].P) == "7 kN"


SCRIPT = """
from statics_kit.explore.finding import find
from statics_kit.explore.sweeping import sweep
from statics_kit.explore.tabulating import table
from statics_kit.explore.practice import practice
from statics_kit.explore.view import live
from statics_kit.beam.structure import Beam

def beam(L: float = 6) -> Beam:
    return Beam(L)

def untyped(L=6):
    return Beam(L)

found = find(beam, lambda s: s.moment(0), equals=1, L=(1, 9))
print(found.solution.moment(0), found.governing, found.to("m"), 2 * found, float(found))
print(found.solutoin)  # wrong
print(found.solution.momnet(0))  # wrong
print(find(untyped, lambda s: s.moment(0), equals=1, L=(1, 9)).governs)  # wrong
find(beam, lambda s: s.momnet(0), equals=1, L=(1, 9))  # wrong
curve = sweep(beam, lambda s: s.reaction, L=(1, 9))
print(curve.x, curve.y, curve.plot())
print(curve.z)  # wrong
view = live(beam, L=(1, 9), curve=lambda s: s.shortening)
view.set(L=2)
print(view.controls["L"], view.error, view.solution and view.solution.shear(0))
view.rest()  # wrong
print(practice(beam, seed=1, L=(1, 9)).solve().shear(0))
practice(beam, L=(1, 9)).solv()  # wrong
print(table("Spans", ["L"], {}).to_latex())
table("Spans", ["L"], {}).to_latx()  # wrong
"""


@pytest.mark.slow
def test_a_misspelt_attribute_of_a_result_fails_mypy(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    root = Path(sk.__file__).parent.parent
    options = ["--config-file", str(root / "pyproject.toml"), "--allow-untyped-defs"]
    report = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "script.py"],
        cwd=tmp_path,
        env={**os.environ, "MYPYPATH": str(root)},
        capture_output=True,
        text=True,
    ).stdout
    failed = {int(number) for number in re.findall(r"script\.py:(\d+): error", report)}
    wrong = {n for n, line in enumerate(SCRIPT.split("\n"), 1) if line.endswith("# wrong")}
    assert failed == wrong, report
