"""An assignment, and running the template that makes it.

A template is the teacher's own notebook. A homework's folder keeps a copy, as its master.
"""

from __future__ import annotations

import contextlib
import functools
import importlib
import inspect
import io
import json
import os
import re
import sys
import traceback
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...errors import InputError, StaticsError
from ...tutor.prose import with_formulas
from ..questions.parts import Choice, Equation, Part, marks_text
from ..questions.question import Question
from ..questions.variant import Numbers, Variant

# The variables that say whose a notebook is. A student's own has the first; a class's has all.
STAMP, TYPED_ID, CLASS_STAMP = "issued_to", "student_id", "issued_with"
FINDING = "# This cell finds your questions."  # how that cell of a class notebook starts
Form = str | int | list[str]  # what a part wants: a unit, a number of equations, or the choices
_opened: list[set[str]] = []  # the files read by each template that is running


def variable(number: int, part: Part) -> str:
    """Return the name of the variable in which a student answers a part of question `number`."""
    return f"q{number}_{part.name}"


def form_of(part: Part) -> Form:
    if isinstance(part, Equation):
        return len(part.examples)
    return list(part.options) if isinstance(part, Choice) else part.unit


class Homework:
    """An assignment. A template makes exactly one; students see nothing else of the template.

    `name` names its files, and with each student's id it fixes their numbers. `text` is plain
    text that goes under the title.

    >>> from statics_kit.teaching import Answer, Question
    >>> def hanger(P):
    ...     return sk.Axial([sk.Bar("rod", ends=("A", "B"))], fixed=["A"], loads={"B": P})
    >>> force = Answer("P_rod", "Find its force.", lambda s: s.force["rod"], unit="kN", marks=2)
    >>> loads = {"P": ("10 kN", "50 kN", "5 kN")}
    >>> first = Question("A hanger", "A rod carries {P}.", hanger, numbers=loads, parts=[force])
    >>> Homework("week-1", "Hangers", [first])
    Hangers (week-1): 2 marks
    1. A hanger: 2 marks
    """

    def __init__(
        self, name: str, title: str, questions: Sequence[Question], text: str = ""
    ) -> None:
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9][\w-]{0,59}", name, re.ASCII):
            raise InputError(
                f"Homework, name: {name!r} will name files, so use only letters, digits, - and _."
            )
        self.name, self.title = name, with_formulas(title)
        self.text = with_formulas(inspect.cleandoc(text))
        self.questions = tuple(questions) if isinstance(questions, list | tuple) else ()
        if not self.questions or not all(isinstance(q, Question) for q in self.questions):
            raise InputError("Homework, questions: list one or more of Question.")
        self._parts: dict[str, Part] = {}  # by the name of each part's variable
        for number, question in enumerate(self.questions, 1):
            self._parts |= {variable(number, part): part for part in question.parts}
        self._forms = {name: form_of(part) for name, part in self._parts.items()}

    @property
    def marks(self) -> float:
        """The marks for all its questions."""
        return sum(question.marks for question in self.questions)

    def _draw(self, student_id: str, secret: str) -> list[Variant]:
        """Return one student's questions. Issued homework depends on this key."""
        return [
            question._draw([self.name, secret, student_id, number])
            for number, question in enumerate(self.questions, 1)
        ]

    def _variants(self, numbers: Sequence[Numbers]) -> list[Variant]:
        """Return the questions with numbers that were drawn before."""
        return [q._variant(given) for q, given in zip(self.questions, numbers, strict=True)]

    def __repr__(self) -> str:
        lines = (f"{n}. {q.title}: {marks_text(q.marks)}" for n, q in enumerate(self.questions, 1))
        return "\n".join([f"{self.title} ({self.name}): {marks_text(self.marks)}", *lines])


def code_of(notebook: bytes, where: str) -> list[str]:
    """Return the code of each cell of a template. A cell of text has none."""
    try:
        cells = json.loads(notebook.decode("utf-8-sig"))["cells"]
        return ["".join(cell["source"]) if cell["cell_type"] == "code" else "" for cell in cells]
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{where}: this is not a Jupyter notebook.") from None


def load_homework(code: list[str], where: str) -> Homework:
    """Run every cell, and return the homework. A template is trusted, as its owner's program."""
    names = notebook_names()
    for number, source in enumerate(code, 1):
        try:
            cell = compile(source, f"<cell {number}>", "exec", dont_inherit=True)
        except SyntaxError:
            cell = compile(without_magics(source), f"<cell {number}>", "exec", dont_inherit=True)
        with contextlib.redirect_stdout(io.StringIO()):
            exec(cell, names)
    found = {value for value in names.values() if isinstance(value, Homework)}
    if len(found) != 1:
        raise InputError(
            f"{where}: a template must set one variable to a Homework, as in "
            f"homework = Homework(...), and this sets {len(found)}."
        )
    return found.pop()


def notebook_names() -> dict[str, object]:
    """Return the variables with which a notebook starts."""
    return {"__name__": "__main__", "display": lambda *_, **__: None}


def without_magics(source: str) -> str:
    """Return code without %matplotlib, !pip and the like, which only Jupyter needs."""
    return re.sub(r"(?m)^%time +|^[%!].*", "", source)


@contextlib.contextmanager
def beside(template: Path, named: bool = True) -> Iterator[dict[str, bytes]]:
    """Work in a template's folder, as Jupyter would, and give any fault its cell and line.

    At the end, what it yields holds the files there that were read or imported. Unless the
    template is to be `named`, a fault leaves out its path.
    """
    folder = template.absolute().parent
    used: dict[str, bytes] = {}
    opened: set[str] = set()
    modules, cached = set(sys.modules), sys.dont_write_bytecode
    _listen()
    _opened.append(opened)
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    importlib.invalidate_caches()
    try:
        with contextlib.chdir(folder):
            yield used
    except Exception as error:
        line = _line_running(error) or _line_naming(error, folder / template.name)
        if not line:
            raise
        where = f"{template}, {line}" if named else line
        raise InputError(_described(error), where=where) from error
    finally:
        _opened.pop()
        sys.path.remove(str(folder))
        sys.dont_write_bytecode = cached
        opened |= _forget(set(sys.modules) - modules, folder)
    for name in sorted(opened):
        if ".." not in Path(name).parts and (folder / name).is_file():
            used[Path(name).as_posix()] = (folder / name).read_bytes()


@functools.cache
def _listen() -> None:
    """From now on, note each file that a running template reads by a relative path."""

    def note(event: str, arguments: tuple) -> None:
        if event == "open" and _opened and isinstance(arguments[0], str | Path):
            path, _, flags = arguments
            if not os.path.isabs(path) and not flags & (os.O_WRONLY | os.O_RDWR):
                _opened[-1].add(str(path))

    sys.addaudithook(note)


def _forget(imported: set[str], folder: Path) -> set[str]:
    """Drop a template's own modules, since the next may have others, and return their files."""
    files = {}
    for name in imported:
        # To ask a module itself for an attribute may start an import.
        attributes, top = getattr(sys.modules[name], "__dict__", {}), name.partition(".")[0]
        home = Path(attributes.get("__file__") or next(iter(attributes.get("__path__", ())), ""))
        is_own = home.is_relative_to(folder / top) or home == folder / f"{top}.py"
        if is_own and top != "statics_kit":
            files[name] = str(home.relative_to(folder))
    for name in files:
        del sys.modules[name]
    return set(files.values())


def _line_running(error: BaseException | None) -> str:
    """Name the last line of the template that was running at an error, if any was."""
    if error is None:
        return ""
    lines = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        lines.append((error.filename or "", error.lineno))
    for file, line in reversed(lines):
        if file.startswith("<cell "):
            return f"line {line} of {file.strip('<>')}"
    return _line_running(error.__cause__)


def _line_naming(error: Exception, template: Path) -> str:
    """Name the line that quotes the question or the part at fault, if only one line does."""
    if not (isinstance(error, StaticsError) and error.where and template.is_file()):
        return ""
    quoted = re.compile(rf"""(?<!\[)["']{re.escape(error.where)}["']""")  # not as in force["AB"]
    lines = []
    for cell, source in enumerate(code_of(template.read_bytes(), str(template)), 1):
        for line, text in enumerate(source.split("\n"), 1):
            if quoted.search(text):
                lines.append(f"line {line} of cell {cell}")
    return lines[0] if len(lines) == 1 else ""


def _described(error: Exception) -> str:
    if isinstance(error, StaticsError):
        return str(error)
    text = f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"
    if isinstance(error, FileNotFoundError | ModuleNotFoundError):
        return f"{text}. A template's own files belong in its folder."
    return text
