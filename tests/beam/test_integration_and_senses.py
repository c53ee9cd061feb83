"""Integration from the load or the moment, its checks, and the senses that truss working keeps."""

import contextlib

import pytest
import sympy

import statics_kit as sk
from statics_kit.beam.integration import by_integration_from
from statics_kit.working.document import EquationLine

from .. import random_models
from ..drawing.test_drawn_forces import figures
from ..syllabus import propped, roof
from ..truth import assert_true

q, L, E, I = sympy.symbols("q L E I", positive=True)


def from_load(solution, **options):
    return by_integration_from(solution._analysis, start="load", **options)


def answers(working):
    lines = (
        line for step in working.steps for line in step.lines if isinstance(line, EquationLine)
    )
    return {getattr(line.sides[0], "name", ""): line.sides[-1] for line in lines if line.answer}


@pytest.mark.parametrize("seed", range(16))
def test_integration_from_the_load_is_true_and_finds_every_reaction(seed):
    with contextlib.suppress(sk.MechanismError):
        solution = random_models.beam(seed, random_models.si, one_way=0.2, spans=3).solve()
        working = from_load(solution)
        assert_true(working)
        acting = solution.reaction.keys() - solution.clearance.keys()
        assert acting <= {name[2:] for name in answers(working)}


def test_a_propped_cantilever_from_the_load():
    working = from_load(propped(q, L, E, I).solve())
    assert_true(working, exact=True)
    assert working.steps[1].equations[0].rhs == -q
    found = {name: side.value for name, side in answers(working).items() if name}
    assert (found["R_B"], found["M_A"]) == (3 * q * L / 8, q * L**2 / 8)


def test_integration_refuses_what_it_cannot_use():
    with pytest.raises(sk.InputError, match="needs no redundants"):
        from_load(propped().solve(), redundants="B")
    with pytest.raises(sk.InputError, match="start"):
        by_integration_from(propped().solve()._analysis, start="shear")


def test_the_thermal_curvature_is_worked_out_before_it_is_used():
    warm = sk.TemperatureGradient("20 °C", "12e-6 /°C", "300 mm")
    supports = [sk.Fixed("A", 0), sk.Roller("B", "6 m")]
    solution = sk.Beam("6 m", "200 GPa", "80e6 mm^4", supports, [warm]).solve()
    for working in (solution.working("integration"), from_load(solution)):
        text = repr(working)
        assert text.index("(20 °C)/(300 mm) = 0.0008 /m") < text.index("EI κ")
        assert "A short element" in [scene.title for scene in figures(working)]


@pytest.mark.parametrize(("wall", "other"), [(0, "right"), (6, "left")])
def test_the_check_takes_moments_about_the_end_that_was_not_used(wall, other):
    supports = [sk.Fixed("A", wall), sk.Roller("B", 6 - wall)]
    working = sk.Beam(6, 1, 1, supports, [sk.DistributedLoad(10)]).solve().working("integration")
    assert_true(working)
    assert "moments about A" in repr(working) and f"about the {other}-hand end" in repr(working)


def test_a_truss_keeps_anticlockwise_moments_and_upward_forces_positive():
    """About C, both R_A (upward, 4 to the left) and a tension in DE turn the part clockwise."""
    working = roof().solve().working(cut=["DE", "DC", "AC"])
    moments = next(step for step in working.steps if step.title.endswith("in DE")).equations[0]
    assert [float(moments.lhs.coeff(sympy.Symbol(n))) for n in ("R_Ay", "N_DE")] == pytest.approx(
        [-4, -2]
    )
    assert repr(working).count("Throughout") == 1


@pytest.mark.parametrize("method", ["joints", "stiffness"])
def test_a_downward_load_is_negative_along_y(method):
    """Both bars pull the apex down, as the load does."""
    joints = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
    truss = sk.Truss(joints, ["AC", "BC"], {"A": "pin", "B": "pin"}, {"C": (0, -6)}, area=1, E=1)
    text = repr(truss.solve().working(method))
    assert "−0.6 N_AC − 0.6 N_BC − 6 = 0" in text
    assert text.count("Throughout") == 1


def test_a_settling_beam_with_no_stiffness_gets_its_reactions_and_no_deflection():
    supports = [sk.Pin("A", 0), sk.Roller("B", 4, settlement=0.01)]
    solution = sk.Beam(4, supports=supports, loads=[sk.PointLoad(8, 1)]).solve()
    working = solution.working("integration")
    assert answers(working)["R_B"].value == 2 and "EI" not in repr(working)
    with pytest.raises(sk.InputError, match="no E or I"):
        from_load(solution)
