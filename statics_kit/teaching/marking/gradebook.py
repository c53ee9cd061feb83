"""nbgrader's gradebook gets the same marks, and gives back those changed in its formgrader."""

from __future__ import annotations

import importlib.util
import logging
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError
from ..course import activated_path
from ..homework.assignment import Homework

if TYPE_CHECKING:
    from nbgrader.api import Grade, Gradebook, SubmittedAssignment

GRADEBOOK = "gradebook.db"


def exchange_marks(
    out: Path, homework: Homework, marks: Mapping[str, list[float]]
) -> dict[str, dict[int, float]]:
    """Enter the marks for each student's questions, by the name of their folder.

    Return those that the teacher gave in nbgrader, by folder and then by the question's number.
    """
    if importlib.util.find_spec("nbgrader") is None:
        if (out / GRADEBOOK).exists():
            raise InputError("nbgrader is not installed")
        return {}
    from nbgrader.api import Gradebook

    name, path = homework.name, os.environ.get("PATH", os.defpath)
    os.environ["PATH"] = activated_path()  # nbgrader runs alembic, by that name, for a new book
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # SQLAlchemy's, about nbgrader's own code
            Gradebook(f"sqlite:///{out.resolve() / GRADEBOOK}", name) as book,
        ):
            if _points(book, name) != [question.marks for question in homework.questions]:
                _generate_assignment(out, name)
                book.db.expire_all()
            for folder, earned in marks.items():
                book.update_or_create_student(folder)
                for number, grade in _grades(book.update_or_create_submission(name, folder)):
                    grade.auto_score, grade.needs_manual_grade = earned[number - 1], False
                book.db.commit()
            return {each.student_id: _by_hand(each) for each in book.assignment_submissions(name)}
    except Exception as error:  # nbgrader's and its database's errors have no common base
        raise InputError(str(error).partition("\n")[0]) from error
    finally:
        os.environ["PATH"] = path


def _points(book: Gradebook, name: str) -> list[float]:
    """Return what the gradebook has each question out of. It has none of a new assignment."""
    notebooks = (n for each in book.assignments if each.name == name for n in each.notebooks)
    points = {int(c.name[1:]): c.max_score for notebook in notebooks for c in notebook.grade_cells}
    return [points[number] for number in sorted(points)]


def _generate_assignment(out: Path, name: str) -> None:
    from nbgrader.converters import GenerateAssignment
    from nbgrader.coursedir import CourseDirectory

    quiet = logging.Logger("nbgrader", logging.CRITICAL)
    course = CourseDirectory(root=str(out.resolve()), course_id=name, assignment_id=name)
    GenerateAssignment(coursedir=course, force=True, log=quiet).start()


def _grades(submission: SubmittedAssignment) -> list[tuple[int, Grade]]:
    """Pair each grade with its question's number. The cell of question 1 is named q1."""
    return [(int(g.name[1:]), g) for notebook in submission.notebooks for g in notebook.grades]


def _by_hand(submission: SubmittedAssignment) -> dict[int, float]:
    grades = _grades(submission)
    return {n: g.score for n, g in grades if g.manual_score is not None or g.extra_credit}
