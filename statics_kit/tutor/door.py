"""All that a structure or a solution asks of the tutor. The core imports this only when asked."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..axial.structure import Axial
from ..beam.structure import Beam
from ..rigid_bar.structure import RigidBar
from ..rigid_body.structure import RigidBody
from ..solution import Solution
from ..solver.analysis import Analysis
from ..truss.structure import Truss
from .judging.equations import check_equations as check_equations
from .judging.values import check_answers as check_answers
from .kinds.axial import AxialProblem
from .kinds.beam import BeamProblem
from .kinds.problem import TutoredProblem
from .kinds.rigid_bar import RigidBarProblem
from .kinds.rigid_body import RigidBodyProblem
from .kinds.truss import TrussProblem

if TYPE_CHECKING:
    from .view import ExerciseView

KINDS: dict[type, type[TutoredProblem]] = {
    Axial: AxialProblem,
    RigidBar: RigidBarProblem,
    RigidBody: RigidBodyProblem,
    Truss: TrussProblem,
    Beam: BeamProblem,
}


def problem_for(solution: Solution, analysis: Analysis) -> TutoredProblem:
    """Return a solved structure as the tutor sees it."""
    kind = next(kind for kind in type(analysis.model).__mro__ if kind in KINDS)
    return KINDS[kind](solution, analysis)


def tutor_for(problem: TutoredProblem) -> ExerciseView:
    """Return an exercise on a structure's forces. Only this loads the widgets."""
    from .exercise import exercise_on
    from .view import ExerciseView

    return ExerciseView.of(exercise_on(problem))
