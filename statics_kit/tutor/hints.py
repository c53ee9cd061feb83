"""An exercise's hints, none of which holds a value that is asked for, and its solution.

Both are made of passages of the working, which the structure's own writer sets down afresh.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..drawing.scene import Scales, Scene
from ..errors import StaticsError
from ..maths import algebra
from ..maths.algebra import Expr, Symbol, sentence_parts, symbols_in
from ..values.kinds import ANGLE, DISPLACEMENT, RATIO
from ..working.document import EquationLine, Figure, Line, Sentence, Step
from ..working.rendering import as_markdown, markdown_text
from ..working.writer import ReasonedEquation, Writer
from .exercise import Exercise, written
from .kinds.problem import RELEASE, TutoredProblem
from .prose import markdown

_BLANK = Symbol("□", "", None, RATIO)
_FILL = "Each □ is a number or a formula for you to fill in."
_LAW = "A uniform bar changes length by PL/AE, with αΔT·L added for any heat. Here:"
_BY_CASES = (
    "Here deflections count downward, and slopes anticlockwise. The signs below allow for the way "
    "that each case is sketched, so put in sizes, with no minus signs from the table or the data."
)
_AT_RELEASES = (
    "Find the released structure's movement at each release, under the loads and under each "
    "redundant. Together they must come to the movement that is really allowed:"
)
_ONE_WAY = "First decide which gaps close, or which wires are taut. Take each in turn."
CONTACTS = (
    "Leave it out, and work out how far the structure would move there. It acts only if that "
    "would take up all of its clearance or slack."
)

# The form that hints take.


def idea(words: str) -> Step:
    """Return the first hint, which gives the principle in words."""
    return Step("The idea", [said(" ".join(words.split()))])


def said(words: str) -> Sentence:
    """Return some text as a line of a working, without the backticks that mark its names."""
    return Sentence((words.replace("`", ""),))


class Outline(NamedTuple):
    """How to come by some equations: the pictures, and the equations with their reasons."""

    sketch: list[Line]
    lines: list[Line]

    def hints(self, in_full: bool = False) -> list[Step]:
        """Return the sketch, then the equations with blanks, and perhaps then the same in full."""
        form = [_without_numbers(line) for line in self.lines]
        if any(_BLANK in _symbols(equation) for equation in _equations(form)):
            form.append(said(_FILL))
        steps = [Step("The sketch", self.sketch), Step("The form of the equations", form)]
        if in_full:
            steps.append(Step("The equations", self.lines))
        return [step for step in steps if step.lines]


def _equations(lines: Iterable[Line]) -> list[EquationLine]:
    return [line for line in lines if isinstance(line, EquationLine)]


def _symbols(equation: EquationLine) -> list[Symbol]:
    return [symbol for side in equation.sides for symbol in symbols_in(side)]


def _without_numbers(line: Line) -> Line:
    if isinstance(line, EquationLine):
        return EquationLine(tuple(map(_blanked, line.sides)))
    return line


def _blanked(expr: Expr) -> Expr:
    """Return an expression with a blank for each number but 0 and 1."""
    match expr:
        case algebra.Number():
            return expr if algebra.is_zero(expr) or algebra.is_one(expr) else _BLANK
        case algebra.Sum(parts) | algebra.Product(parts):
            return type(expr)(tuple(map(_blanked, parts)))
        case algebra.Negative(inner):
            return algebra.Negative(_blanked(inner))
        case algebra.Quotient(above, below):
            return algebra.Quotient(_blanked(above), _blanked(below))
        case algebra.Power(base):
            return replace(expr, base=_blanked(base))
    return expr


def _without_values(figure: Figure) -> Figure:
    """A deformed shape is labelled in letters, but its text alternative gives the movements."""

    def draw(scales: Scales) -> Scene:
        scene = figure.draw(scales)
        if scene.role == "deformed":
            scene.description = "how it moves, with a letter for each change of length."
        return scene

    return Figure(draw)


# Passages of the working.


def _written_by(problem: TutoredProblem, write: Callable[[Writer], object]) -> list[Line]:
    """Return what `write` has a fresh writer set down; nothing if the structure is too large."""
    try:
        writer = problem.WRITER(problem.analysis)
        writer.sheet.step("")
        write(writer)
    except StaticsError:
        return []
    return writer.sheet.steps[0].lines


def outline(problem: TutoredProblem, write: Callable[[Any], Sequence[ReasonedEquation]]) -> Outline:
    """Return the pictures that `write` has a fresh writer draw, and the equations that it gives.

    The writer is of the class `problem.WRITER`, and so has the methods of that kind of structure.
    """
    equations: list[ReasonedEquation] = []
    sheet = _written_by(problem, lambda writer: equations.extend(write(writer)))
    lines: list[Line] = []
    for equation in equations:
        if equation.reason:
            lines.append(Sentence(sentence_parts(equation.reason)))
        lines.append(EquationLine((equation.left, equation.right)))
    return Outline([_without_values(line) for line in sheet if isinstance(line, Figure)], lines)


def equilibrium(exercise: Exercise, goal: Sequence[int]) -> Outline:
    """Return the free body that leads to some forces, with its equations."""
    problem = exercise.hinted
    if not problem:
        return Outline([], [])
    return outline(problem, lambda writer: problem.outline(writer, goal))


def compatibility(exercise: Exercise, redundants: Sequence[str] | None = None) -> Outline:
    """Return the deformed or the released structure, with its equations of compatibility."""
    problem = exercise.hinted
    if not problem or not problem.degree:
        return Outline([], [])
    sketch, lines = outline(
        problem, lambda writer: problem.outline_compatibility(writer, redundants)
    )
    # With a letter for what is to be found, the deformed shape would be some other one.
    return Outline([] if exercise.sought else sketch, lines or released(problem, redundants)[0])


def released(
    problem: TutoredProblem, redundants: Sequence[str] | None
) -> tuple[list[Line], list[Line]]:
    """Return compatibility in the released structure's displacements, and the working of those."""
    try:
        steps = problem.working("superposition", redundants).steps
    except StaticsError:
        return [], []
    place = [step.role for step in steps].index("compatibility")
    worked = [line for step in steps[1:place] for line in step.lines]
    found = [equation.sides[0] for equation in _equations(steps[place - 1].lines)]
    displacements = set(filter(_is_displacement, found))
    conditions, words = [], _AT_RELEASES
    for equation in _equations(steps[place].lines):
        if any(symbol.case for symbol in _symbols(equation)):  # they come from the table of beams
            words = f"{_BY_CASES} {_AT_RELEASES}"
        elif displacements.isdisjoint(_symbols(equation)):
            continue
        conditions.append(equation._replace(tag=None))
    return [said(words), *conditions], worked


def _is_displacement(expr: Expr) -> bool:
    return isinstance(expr, Symbol) and expr.kind in (DISPLACEMENT, ANGLE)


def _laws(problem: TutoredProblem | None) -> list[Line]:
    """Return δ = PL/AE for each member that acts, with its numbers."""
    if not problem:
        return []
    slack = problem.analysis.state.slack
    acting = [j for j, member in problem.members.items() if member.flexibility and j not in slack]
    return _written_by(problem, lambda writer: [writer.law(j) for j in acting])


def law_hints(exercise: Exercise) -> list[Step]:
    """Return a hint that gives the members' laws, if there are any."""
    laws = _laws(exercise.hinted)
    return [Step("The members' laws", [said(_LAW), *laws])] if laws else []


def _heated_laws(problem: TutoredProblem) -> list[Line]:
    """Return the members' laws in letters, if heat makes them more than the usual one."""
    if not any(member.thermal for member in problem.members.values()):
        return []
    laws = [law.sides[:2] for law in _equations(_laws(problem)) if _is_displacement(law.sides[0])]
    words = "Force and heat both change a member's length:"
    return [said(words), *map(EquationLine, laws)]


# The whole exercise.


def hints_for(exercise: Exercise) -> list[Step]:
    """Return an exercise's hints: the idea, the sketch, and the form of the equations."""
    problem, hinted = exercise.problem, exercise.hinted
    words = problem.EQUILIBRIUM_IDEA
    if any(force.sense for force in problem.system.forces):
        words = f"{_ONE_WAY} {CONTACTS}"
    elif problem.degree:
        words = f"Equilibrium is not enough here. {problem.COMPATIBILITY_IDEA}"
    found = equilibrium(exercise, exercise.goal)
    if hinted and hinted.degree:
        redundants = exercise.redundants if hinted.routes() == [RELEASE] else None
        more = compatibility(exercise, redundants)
        found = Outline(found.sketch + more.sketch, found.lines + more.lines + _heated_laws(hinted))
    return [idea(exercise.idea or words), *found.hints()]


def solution_of(exercise: Exercise) -> list[Step]:
    """Return the whole solution: any design value, then the working, and last the answers."""
    steps = [_design(exercise)] if exercise.sought else []
    try:
        steps += exercise.working().steps
    except StaticsError as too_long:
        steps.append(Step("Working", [said(str(too_long))]))
    lines: list[Line] = []
    for letter, task in exercise.lettered:
        lines.append(said(f"{letter} {'  '.join(task.solved())}"))
    return [*steps, Step("Answers", lines)]


def _design(exercise: Exercise) -> Step:
    """Return the step that finds what a design seeks. The working needs that value."""
    lines = equilibrium(exercise, exercise.goal).lines + compatibility(exercise).lines
    laws, first = _laws(exercise.unsolved), exercise.sought[0]
    if laws:
        lines += [said("Each member's change of length follows from its force:"), *laws]
    for sought in exercise.sought:
        note = sought.note or "The question's condition is one more equation, which fixes it."
        lines.append(said(f"{note} That gives {sought.letter} = {written(sought.asked)}."))
    lines.append(said(f"The steps below put in {written(first.asked)}, and so check it."))
    return Step(f"Find {first.letter}", lines)


_RUN = "*To get boxes for your answers, choose* Run ▸ Run All Cells."


def details(summary: str, body: str, style: str = "") -> str:
    """Return some Markdown folded away under a summary."""
    look = f' style="{style}"' if style else ""
    return f"<details{look}><summary>{summary}</summary>\n\n{body}\n</details>"


def still_markdown(exercise: Exercise) -> str:
    """Return the question and its figure, with the hints and the solution folded away."""
    blocks = [markdown(exercise.text), exercise.drawing._repr_html_()]
    for letter, task in exercise.lettered:
        given = [f"<br><code>{markdown_text(text)}</code>" for text in task.start if text]
        choices = f" ({markdown_text(' / '.join(task.choices))})" if task.choices else ""
        blocks.append(f"**{letter}** {markdown(task.prompt)}{choices}{''.join(given)}")
    blocks.append(_RUN)
    for number, hint in enumerate(hints_for(exercise), 1):
        blocks.append(details(f"Hint {number}", as_markdown([hint])))
    blocks.append(details("Solution", as_markdown(solution_of(exercise), figures=False)))
    return "\n\n".join([f"### {markdown(exercise.title)}", *blocks])


def still_text(exercise: Exercise) -> str:
    """Return the question alone, as plain text."""
    parts = (f"{letter} {task.prompt}" for letter, task in exercise.lettered)
    return "\n".join([exercise.title, exercise.text, *parts]).replace("`", "")
