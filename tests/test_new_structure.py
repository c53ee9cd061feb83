"""The recipe in docs/how-it-works.md, followed for a disc that torsion springs hold.

The springs are bars with another law, so nothing here derives an equation.
"""

import pytest

import statics_kit as sk
from statics_kit.drawing.page import Drawing
from statics_kit.drawing.scene import Scene
from statics_kit.maths.algebra import opposite, with_positive_left
from statics_kit.parts.given import Given
from statics_kit.parts.unit_system import UnitSystem
from statics_kit.solution import Solution, member_methods
from statics_kit.solver.equilibrium import (
    ALONG_X,
    ORIGIN,
    RESOLVING,
    Equilibrium,
    ForceOnBody,
    TableRow,
    unknown_in,
)
from statics_kit.solver.law import AXIAL, LawTerm
from statics_kit.structure import Structure
from statics_kit.tutor import door
from statics_kit.tutor.kinds.problem import TutoredProblem
from statics_kit.values.kinds import ANGLE, MOMENT
from statics_kit.working.flexibility import by_unit_cases
from statics_kit.working.writer import ReasonedEquation, Writer

from .truth import assert_true

TWISTING = AXIAL._replace(
    force=LawTerm("T", MOMENT, "torque"),
    deformation=LawTerm("φ", ANGLE, "twist"),
    displacement=LawTerm("θ", ANGLE, "rotation"),
    senses=("right-handed", "left-handed"),
)


class DiscWriter(Writer):
    def introduce(self):
        self.sheet.say("Cut the disc free.")

    def row_equation(self, i):
        springs, load = self.sums(["disc"], RESOLVING[0])
        sides = with_positive_left(opposite(springs), load)
        return ReasonedEquation("Its torques balance:", *sides, MOMENT)

    def introduce_geometry(self):
        self.sheet.say("The springs turn together.")

    def introduce_displacements(self, unknowns):
        self.sheet.say(f"The disc turns by {unknowns[0]}.")


def by_flexibility(analysis, redundants=None):
    return by_unit_cases(DiscWriter(analysis), redundants)


class DiscSolution(Solution):
    _METHODS = member_methods(DiscWriter, by_flexibility)

    def _pictures(self, scales, progress=None):
        return {"structure": lambda: Scene("Disc")}


class Disc(Structure):
    SOLUTION, LAW = DiscSolution, TWISTING

    def __init__(self, springs, loads):
        self.springs, self.loads = tuple(springs), dict(loads)
        givens = [Given("Disc, loads", float(load), MOMENT) for load in loads.values()]
        for spring in springs:
            givens += spring.givens()
        self.unit_system = UnitSystem(givens)
        self.members = tuple(spring.member(self.unit_system) for spring in springs)
        self._is_complete = True

    def equilibrium(self):
        forces = [ForceOnBody("disc", ORIGIN, (-1, 0, 0), j) for j in range(len(self.members))]
        forces += [ForceOnBody("disc", ORIGIN, ALONG_X, size=T) for T in self.loads.values()]
        return Equilibrium(forces, [TableRow("disc", ["disc"], RESOLVING[0])])

    def unknowns(self):
        return [unknown_in(member) for member in self.members]

    def displacements_in(self, state):
        return {"disc": state.displacements[0]}

    def describe_motion(self, motion):
        return "the disc can spin"

    def draw_mechanism(self, error):
        return Scene("Mechanism")

    def drawing(self):
        return Drawing([Scene("Disc")])


class DiscProblem(TutoredProblem):
    WRITER = DiscWriter
    ARGUMENTS = {"springs": None, "loads": MOMENT}  # noqa: RUF012
    COUNTING_IDEA = "Count the springs."
    EQUILIBRIUM_IDEA = "Cut the disc free."
    COMPATIBILITY_IDEA = "The springs turn together."


def disc(torque=12.0):
    ends = "wall", "disc"
    springs = [sk.Bar("a", ends, stiffness=100), sk.Bar("b", ends, stiffness=300)]
    return Disc(springs, {"disc": torque})


def test_it_is_solved():
    solution = disc().solve()  # each spring takes its share of the stiffness
    assert dict(solution.force) == pytest.approx({"a": 3, "b": 9})
    assert solution.displacement["disc"] == pytest.approx(12 / 400) and disc().degree == 1


@pytest.mark.parametrize("method", ["compatibility", "flexibility", "stiffness"])
def test_every_method_works_it_in_its_own_letters(method):
    working = disc().solve().working(method)
    assert_true(working)
    text = repr(working)
    assert "T_b = " in text and "(right-handed)" in text
    assert not any(word in text for word in ("P_", "δ", "tension", "elongation"))


def test_the_tools_take_it():
    assert sk.find(disc, lambda s: s.force["a"], equals=5, torque=(1, 50)) == pytest.approx(20)
    assert sk.live(disc, torque=(1, 50)).error is None


def test_the_tutor_judges_it_and_spoils_its_table(monkeypatch):
    monkeypatch.setitem(door.KINDS, Disc, DiscProblem)
    solution = disc().solve()
    assert solution.check_equation("T_a + T_b = 12").verdicts[0].kind == "equilibrium"
    assert "term reversed" in solution.check_equation("T_a - T_b = 12").slips
