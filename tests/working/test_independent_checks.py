"""A check never puts an answer back into the equation that it was read from."""

import pytest

import statics_kit as sk

from ..syllabus import c1, propped, r1, side_by_side


def check_of(working):
    return repr(working).partition("\nCheck\n")[2]


def test_one_equation_that_gave_one_answer_is_no_check():
    assert "equation (1)" not in check_of(side_by_side("5 kN", rod={}).solve().working())
    assert "condition of fit" not in check_of(propped().solve().working("flexibility"))


@pytest.mark.parametrize("problem", [r1, c1])
def test_the_equilibrium_that_solved_the_released_structure_is_no_check(problem):
    check = check_of(problem().solve().working("flexibility"))
    assert "equation (1)" not in check and "fit together" in check


def test_elongations_are_checked_from_the_data_and_not_from_the_flexibilities_used():
    check = check_of(r1().solve().working())
    assert "(850 mm²)(205 GPa)" in check and "mm/kN" not in check


@pytest.mark.parametrize("method", ["compatibility", "flexibility", "stiffness"])
def test_a_rigid_bar_is_checked_by_moments_about_a_point_that_no_step_used(method):
    # About the right-hand end, R_A = −69.86 kN has an arm of 3.2 m, and the load none.
    check = check_of(r1().solve().working(method))
    assert "right-hand end" in check and "(−69.86 kN)(3.2 m)" in check


def test_a_truss_is_not_checked_at_the_joint_that_gave_its_reactions():
    joints = {"A": (-3, 4), "B": (0, 4), "C": (3, 4), "D": (0, 0)}

    def hung(bars):
        pins = {bar[0]: "pin" for bar in bars}
        used = {name: joints[name] for name in [*pins, "D"]}
        return sk.Truss(used, bars, pins, {"D": (2, -10)}, EA=1).solve()

    assert "on the whole truss" in check_of(hung(["AD", "CD"]).working("joints"))
    assert " at D balance" in check_of(hung(["AD", "BD", "CD"]).working("stiffness"))
