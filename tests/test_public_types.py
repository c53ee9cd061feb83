"""What mypy and a notebook's editor make of a user's script."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

import statics_kit as sk

ROOT = Path(sk.__file__).parent.parent

RIGHT = """
import math
from fractions import Fraction

import numpy as np
import sympy  # type: ignore[import-untyped]

import statics_kit as sk
from statics_kit import Beam, InputError

q, L, x = sympy.symbols("q L x")
rod = sk.Rod("B", at="6 m", length="2 m", area=1 * sk.units.cm**2, E="70 GPa")
supports = [sk.Fixed("A", at=0), rod]
loads = [sk.DistributedLoad((0, "6 kN/m")), sk.PointLoad(2 * sk.quantity("5 kN"), at="3 m")]
beam = Beam("6 m", "200 GPa", sk.rectangle("0.1 m", "0.3 m"), supports, loads)
solution = beam.solve()
total = solution.reaction["A"] + solution.force["B"] - 3 * sk.units.kN
size: float = abs(solution.moment(beam.length / 2)).to("N*m").magnitude
value, at = solution.peak("deflection")
print(solution.shear(at, side="left"), value > sk.quantity("1 mm"), sum(solution.reaction.values()))
print(solution.moment(["1 m", "2 m"])[0].m_as("N*m"))
print(solution.model.influence_line(moment="1 m")(0))
text: str = solution.working("integration").to_markdown()
text += solution.drawing(tension_side=True).to_svg()
solution.plot(show=["diagrams"]).suptitle("A propped beam")
feedback = solution.check(reaction={"A": "5 kN", "B": ...})
if feedback or solution.check_equation("R_A = 0").sufficient:
    print(solution.working().steps[0].title)

formulas = sk.Beam(L, supports=sk.Fixed("A", at=0), loads=[sk.DistributedLoad(q)]).solve()
print(formulas.moment(x).subs(x, L / 2).factor(), formulas.reaction["A"] / (q * L))

joints = {"A": (0, 0), "B": (np.float64(8), 0), "C": (4, Fraction(3))}
bars = ["AB", "AC", sk.Bar("BC", misfit=0.001)]
truss = sk.Truss(joints, bars, {"A": "pin", "B": (0, 1)}, {"C": (0, -6)}, area=1, E=2.5).solve()
across, up = truss.reaction["A"]
print(math.hypot(across, up), round(truss.force["AB"], 2), up * np.ones(2))
print(truss.model.classify().stable)
print(sk.warren(3, 6, 1, load=up, area=sk.circle(0.1)).solve().working(cut="U1-U2"))


def column(P: str = "1 kN") -> sk.Axial:
    steel = {"length": "1 m", "area": "100 mm^2", "E": "200 GPa"}
    parts = [sk.Bar("AB", **steel), sk.Gap("gap", ends=["B", "C"], width="1 mm")]
    pushes = {"B": P, "C": 0}
    return sk.Axial(parts, fixed=["A", "C"], loads=pushes)


try:
    found = sk.find(column, lambda s: s.force["AB"], equals="2 kN", P=("1 kN", "5 kN"))
    print(sk.check("2 kN", found), sk.sweep(column, lambda s: s.force, P=("1 kN", "5 kN")).x)
except InputError as error:
    print(error)
    raise
"""

START = """
import statics_kit as sk
solution = sk.Beam(4, supports=[sk.Fixed("A", at=0)]).solve()
"""
WRONG = {
    "sk.Beem(1, 2).solv()": "attr-defined",
    "from statics_kit import Beem": "attr-defined",
    "sk.Beam(1, 2).solv()": "attr-defined",
    "solution.forse": "attr-defined",
    "solution.model.lenght": "attr-defined",
    "solution.working().to_markdwn()": "attr-defined",
    "solution.working().steps[0].titel": "attr-defined",
    "solution.drawing().to_png()": "attr-defined",
    "solution.peak('moment').position": "attr-defined",
    "solution.check_equation('R_A = 0').knd": "attr-defined",
    "sk.warren(2, 4, 1).solve().moment(1)": "attr-defined",
    "sk.circle(1).aera": "attr-defined",
    "sk.Rod('wire', at=1, lenght=1)": "call-arg",
    "sk.Beam(4, suports=[])": "call-arg",
    "sk.pratt(4, 8, 2, aera=1)": "call-arg",
    "sk.PointLoad(5)": "call-arg",
    "solution.working(redundant='R_B')": "call-arg",
    "solution.drawing(tensionside=True)": "call-arg",
    "sk.Bar('AB', length=[1])": "arg-type",
    "sk.Bar('AB', E=lambda x: x)": "arg-type",
    "sk.Beam(4, supports=['pin'])": "list-item",
    "name: str = solution.reaction['A']": "assignment",
    "solution.force('AB')": "operator",
}


def test_the_right_script_runs():
    exec(RIGHT, {})


@pytest.mark.slow
def test_mypy_passes_a_right_script_and_fails_each_slip(tmp_path):
    (tmp_path / "right.py").write_text(RIGHT)
    (tmp_path / "wrong.py").write_text(START + "\n".join(WRONG))
    command = [sys.executable, "-m", "mypy", "--config-file=", "--strict", "right.py", "wrong.py"]
    installed = {**os.environ, "PYTHONPATH": str(ROOT)}
    run = subprocess.run(command, cwd=tmp_path, env=installed, capture_output=True, text=True)
    found = re.findall(r"^(\S+):(\d+): error: .*\[([\w-]+)\]$", run.stdout, re.MULTILINE)
    lines = enumerate(WRONG.values(), START.count("\n") + 1)
    assert found == [("wrong.py", str(line), code) for line, code in lines], run.stdout + run.stderr


def test_a_checker_is_shown_the_names_that_load_lazily():
    declared = re.findall(r"from \.([\w.]+) import (\w+) as \2", inspect.getsource(sk))
    assert sorted(name for _, name in declared) == sorted(sk.__all__)
    assert {name: module for module, name in declared if module != "errors"} == sk._MODULES


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("sk.Beam(sup", "supports="), ("sk.Rod(leng", "length="), ("solution.moment(sid", "side=")],
)
def test_a_notebook_completes_the_arguments(typed, offered):
    names = {"sk": sk, "solution": sk.Beam(4, supports=[sk.Fixed("A", at=0)]).solve()}
    assert offered in [found.name for found in jedi.Interpreter(typed, [names]).complete()]
