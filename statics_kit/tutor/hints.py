"""An exercise's hints, none of which holds a value that is asked for, and its solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..drawing.scene import Scales, Scene
from ..errors import StaticsError
from ..maths.algebra import (
    Expr,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    is_one,
    is_zero,
    sentence_parts,
    symbols_in,
)
from ..values.kinds import RATIO
from ..working.document import EquationLine, Figure, Line, Sentence, Step
from ..working.writer import ReasonedEquation
from .exercise import Exercise, written
from .kinds.problem import RELEASE, TutoredProblem

_BLANK = Symbol("□", "", None, RATIO)
_FILL = "Each □ is a number or a formula for you to fill in."
_BY_CASES = (
    "Here deflections count downward, and slopes anticlockwise. The signs below allow for the way "
    "that each case is sketched, so put in sizes, with no minus signs from the table or the data."
)
CONTACTS = (
    "Leave it out, and work out how far the structure would move there. It acts only if that "
    "would take up all of its clearance or slack."
)


class Outline(NamedTuple):
    """How to come by some equations: the pictures, and the equations with their reasons."""

    sketch: list[Line]
    lines: list[Line]

    @property
    def form(self) -> list[Line]:
        return [_without_numbers(line) for line in self.lines]


def _blanked(expr: Expr) -> Expr:
    match expr:
        case Number():
            return expr if is_zero(expr) or is_one(expr) else _BLANK
        case Sum(terms):
            return Sum(tuple(map(_blanked, terms)))
        case Product(factors):
            return Product(tuple(map(_blanked, factors)))
        case Negative(inner):
            return Negative(_blanked(inner))
        case Quotient(above, below):
            return Quotient(_blanked(above), _blanked(below))
        case Power(base):
            return replace(expr, base=_blanked(base))
    return expr


def _without_numbers(line: Line) -> Line:
    return (
        EquationLine(tuple(map(_blanked, line.sides))) if isinstance(line, EquationLine) else line
    )


def outline(subject: TutoredProblem, write: Callable[[Any], Sequence[ReasonedEquation]]) -> Outline:
    """Let a fresh writer sketch and state something. A structure too large for that has none."""
    statements: list[ReasonedEquation] = []
    sheet = written_by(subject, lambda writer: statements.extend(write(writer)))
    lines: list[Line] = []
    for reason, left, right, _, _ in statements:
        lines += [Sentence(sentence_parts("".join(map(format, reason))))] if reason else []
        lines.append(EquationLine((left, right)))
    return Outline([_without_values(line) for line in sheet if isinstance(line, Figure)], lines)


def _without_values(figure: Figure) -> Figure:
    """A deformed shape is labelled in letters, but its text alternative gives the movements."""

    def draw(scales: Scales) -> Scene:
        scene = figure.draw(scales)
        if scene.role == "deformed":
            scene.description = "how it moves, with a letter for each change of length."
        return scene

    return Figure(draw)


def of_balance(subject: TutoredProblem, goal: Sequence[int]) -> Outline:
    return outline(subject, lambda writer: subject.outline(writer, goal))


def of_fit(subject: TutoredProblem, redundants: Sequence[str] | None = None) -> Outline:
    found = outline(subject, lambda writer: subject.outline_fit(writer, redundants))
    return found if found.lines else found._replace(lines=_released(subject, redundants)[0])


def written_by(subject: TutoredProblem, write: Callable[[Any], object]) -> list[Line]:
    """What a fresh writer puts on its sheet."""
    try:
        writer = subject.WRITER(subject.analysis)
        writer.sheet.step("")
        write(writer)
    except StaticsError:
        return []
    return writer.sheet.steps[0].lines


def laws(subject: TutoredProblem) -> list[Line]:
    """δ = PL/AE for each member, with its numbers."""
    elastic = [j for j, member in subject.members.items() if member.flexibility]
    acting = [j for j in elastic if j not in subject.analysis.state.slack]
    return written_by(subject, lambda writer: [writer.law(j) for j in acting])


def _heated_laws(subject: TutoredProblem) -> list[Line]:
    """Those laws in letters, if heat makes them more than the usual one."""
    if not any(member.thermal for member in subject.members.values()):
        return []
    chains = [line for line in laws(subject) if isinstance(line, EquationLine)]
    in_letters = [
        EquationLine(c.sides[:2]) for c in chains if getattr(c.sides[0], "letter", "") == "δ"
    ]
    return [Sentence(("Force and heat both change a member's length:",)), *in_letters]


def displacements(subject: TutoredProblem, redundants: Sequence[str] | None) -> list[Line]:
    """The released structure's movements at its releases, worked out."""
    return _released(subject, redundants)[1]


def _released(
    subject: TutoredProblem, redundants: Sequence[str] | None
) -> tuple[list[Line], list[Line]]:
    """From the working by superposition: its conditions in letters, and the steps before them."""
    try:
        steps = subject.working("superposition", redundants).steps
    except StaticsError:
        return [], []
    place = next(i for i, step in enumerate(steps) if step.role == "compatibility")
    chains = [line for line in steps[place].lines if isinstance(line, EquationLine)]
    conditions = [chain for chain in chains if any(map(_is_released, _symbols(chain)))]
    words = (
        "Find the released structure's movement at each release, under the loads and under each "
        "redundant. Together they must come to the movement that is really allowed:"
    )
    if any(symbol.case for chain in conditions for symbol in _symbols(chain)):
        words = f"{_BY_CASES} {words}"
    worked = [line for step in steps[1:place] for line in step.lines]
    return [Sentence((words,)), *(chain._replace(tag=None) for chain in conditions)], worked


def _symbols(chain: EquationLine) -> list[Symbol]:
    return [symbol for side in chain.sides for symbol in symbols_in(side)]


def _is_released(symbol: Symbol) -> bool:
    """Whether it is a movement of the released structure: Δ_10, (δ_B)₁ or u′_B."""
    numbered = symbol.letter == "Δ" and symbol.subscript.isdigit()
    return bool(numbered or symbol.case or symbol.primes)


def ladder(idea: str, found: Outline) -> list[Step]:
    """The idea, then the sketch, then the form of the equations."""
    steps = [Step("The idea", [Sentence((" ".join(idea.replace("`", "").split()),))])]
    if found.sketch:
        steps.append(Step("The sketch", found.sketch))
    if found.lines:
        form = found.form
        blanks = any(_BLANK in _symbols(line) for line in form if isinstance(line, EquationLine))
        fill: list[Line] = [Sentence((_FILL,))] if blanks else []
        steps.append(Step("The form of the equations", [*form, *fill]))
    return steps


def hints_for(exercise: Exercise) -> list[Step]:
    subject, found = exercise.hinted, Outline([], [])
    idea = exercise.subject.BALANCING
    if exercise.subject.degree:
        idea = f"Equilibrium is not enough here. {exercise.subject.FITTING}"
    if any(force.sense for force in exercise.subject.system.forces):
        idea = (
            f"First decide which gaps close, or which wires are taut. Take each in turn. {CONTACTS}"
        )
    if subject:
        found = of_balance(subject, exercise.goal)
    if subject and subject.degree:
        fit = of_fit(subject, exercise.redundants if subject.routes() == [RELEASE] else None)
        # With a letter for what is to be found, the deformed shape would be some other one.
        sketch = [] if exercise.sought else fit.sketch
        found = Outline(found.sketch + sketch, found.lines + fit.lines + _heated_laws(subject))
    return ladder(exercise.idea or idea, found)


def _said(words: str) -> Sentence:
    return Sentence((words.replace("`", ""),))


def solution_of(exercise: Exercise) -> list[Step]:
    try:
        working = list(exercise.working().steps)
    except StaticsError as too_long:
        working = [Step("Working", [_said(str(too_long))])]
    sources = [task.asked.source for task in exercise.tasks if task.asked and task.asked.source]
    last = [line for source in sources for line in _last_lines(exercise, *source[:2])]
    answers = [_said(f"{letter} {'  '.join(task.solved())}") for letter, task in exercise.lettered]
    return [*_design(exercise), *working, Step("Answers", [*last, *answers])]


def _design(exercise: Exercise) -> list[Step]:
    """The working needs the value that is sought, so finding that comes first."""
    if not exercise.sought:
        return []
    lines: list[Line] = []
    if subject := exercise.unsolved:
        lines += of_balance(subject, exercise.goal).lines
        lines += of_fit(subject).lines if subject.degree else []
        if stated := laws(subject):
            lines += [_said("Each member's change of length follows from its force:"), *stated]
    for sought in exercise.sought:
        note = sought.note or "The question's condition is one more equation, which fixes it."
        lines.append(_said(f"{note} That gives {sought.letter} = {written(sought.asked)}."))
    first = exercise.sought[0]
    lines.append(_said(f"The steps below put in {written(first.asked)}, and so check it."))
    return [Step(f"Find {first.letter}", lines)]


def _last_lines(exercise: Exercise, what: str, key: object) -> list[Line]:
    """From the forces, at which a working ends, to one result."""
    subject = exercise.subject
    return written_by(subject, lambda writer: subject.lead_to(writer, what, key))
