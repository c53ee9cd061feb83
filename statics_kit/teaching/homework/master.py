"""Running a template, the teacher's master notebook, to get its `Homework`."""

from __future__ import annotations

import contextlib
import io
import re
from types import CodeType
from typing import Any

from ...errors import InputError
from .assignment import Homework


def load_homework(notebook: bytes, where: str) -> Homework:
    """Run every code cell. A template is a program, trusted as any other that its owner runs."""
    import nbformat

    try:
        cells = nbformat.reads(notebook.decode("utf-8-sig"), as_version=4).cells
    except Exception:  # nbformat raises many kinds for JSON that is not a notebook
        raise InputError(f"{where}: this is not a Jupyter notebook.") from None
    names: dict[str, Any] = {"__name__": "__main__", "display": lambda *_, **__: None}
    for number, cell in enumerate(cells, 1):
        if cell.cell_type == "code":
            try:
                with contextlib.redirect_stdout(io.StringIO()):
                    exec(_compile(cell.source), names)
            except Exception as error:
                raise InputError(
                    f"{where}, cell {number}: {type(error).__name__}: {error}"
                ) from error
    found = {value for value in names.values() if isinstance(value, Homework)}
    if len(found) != 1:
        raise InputError(
            f"{where}: a template must set one variable to a Homework, as in "
            f"homework = Homework(...), and this sets {len(found)}."
        )
    return found.pop()


def _compile(source: str) -> CodeType:
    try:
        return compile(source, "template", "exec", dont_inherit=True)
    except SyntaxError:  # perhaps from %matplotlib or !pip, which only Jupyter needs
        return compile(re.sub(r"(?m)^[%!].*", "", source), "template", "exec", dont_inherit=True)
