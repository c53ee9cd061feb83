"""A browser has no SciPy, so a structure of any size must solve, and be refused, without it."""

import subprocess
import sys

import pytest

import statics_kit as sk
from statics_kit.solver.matrices import DENSE


def girder():
    return list(sk.pratt(40, 80, 3, load=5, area=1, E=1e6).solve().force.values())


def many_gaps():
    rollers = [sk.Roller(f"B{i}", at=i, gap=i % 3 / 50) for i in range(1, 41)]
    beam = sk.Beam(40, 1, 1, [sk.Fixed("A", at=0), *rollers], [sk.DistributedLoad(1)])
    return list(beam.solve().reaction.values())


def mechanism():
    joints = {f"N{i}": (i, i % 2) for i in range(60)}
    bars = [f"N{i}-N{i + step}" for step in (1, 2) for i in range(60 - step)]
    with pytest.raises(sk.MechanismError) as raised:
        sk.Truss(joints, bars[:-1], {"N0": "pin", "N2": "roller"}).solve()
    return [abs(size) / max(map(abs, raised.value.motion)) for size in raised.value.motion]


@pytest.mark.parametrize("answers", [girder, many_gaps, mechanism])
def test_a_large_structure_has_the_same_answers(answers, monkeypatch):
    expected = answers()
    assert len(expected) > DENSE / 4
    for name in [name for name in sys.modules if name.partition(".")[0] == "scipy"]:
        monkeypatch.setitem(sys.modules, name, None)  # which makes importing it fail
    assert answers() == pytest.approx(expected, rel=1e-9, abs=0)


def test_units_symbols_and_the_working_need_none_of_it():
    script = """
import sys
sys.modules["scipy"] = None
import sympy, statics_kit as sk
for q in ("2 kN/m", sympy.Symbol("q")):
    supports = [sk.Fixed("A", at=0), sk.Roller("B", at="4 m")]
    solution = sk.Beam("4 m", supports=supports, loads=[sk.DistributedLoad(q)]).solve()
    solution.working().to_markdown(), solution.drawing().to_svg()
    print(solution.reaction["B"])
print(sk.warren(60, 120, 2, load=1).solve().model.degree)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8")
    assert printed.split("\n")[::2] == ["3 kN", "0"]
