"""A student who gets through "Work it with me" by copying from the hints and the working."""

from itertools import combinations

from statics_kit.maths.typeset import typeset
from statics_kit.tutor.exercise import written
from statics_kit.tutor.guided import GuidedSolution
from statics_kit.tutor.stages import Condition, Degree, FreeBody, Pick, Redundants, Solve
from statics_kit.working.document import EquationLine


def equations_in(steps):
    """Each line of mathematics as text, without any integral."""
    chains = (line for step in steps for line in step.lines if isinstance(line, EquationLine))
    for chain in chains:
        sides = [text for text in map(typeset, chain.sides) if "∫" not in text]
        if len(sides) > 1:
            yield " = ".join(sides)


def _tries(walk, route):
    stage, problem = walk.stage, walk.problem
    if isinstance(stage, Pick):
        return stage.choices[route:] if stage.title == "Method" else stage.choices
    if isinstance(stage, Degree):
        return map(str, range(12))
    if isinstance(stage, Redundants):
        return map(", ".join, combinations(reversed(problem.releasable()), problem.degree))
    if isinstance(stage, FreeBody):
        return stage.options()
    if isinstance(stage, Condition):
        return [f"{stage.sought.letter} = {written(stage.sought.asked)}"]
    if isinstance(stage, Solve):
        return [written(stage.asked)]
    hinted = [step for step in stage.hints() if step.title == "The equations"]
    if stage.title != "Compatibility":
        return equations_in(hinted)
    worked = problem.working("flexibility", stage.page.judge.redundants).steps
    return equations_in([*hinted, *worked])


def work_through(exercise, route=0):
    """The finished walk. Every equation that a hint gives must be accepted as true."""
    walk = GuidedSolution(exercise)
    while (stage := walk.stage) is not None:
        for text in _tries(walk, route):
            remark = walk.take(text)
            if hasattr(stage, "page") and "no unknown" not in remark.text:
                assert remark.right is not False, (stage.title, text, remark.text)
            if walk.stage is not stage:
                break
        else:
            raise AssertionError(f"stuck at: {stage.prompt}")
    return walk
