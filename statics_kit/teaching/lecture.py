"""A lesson cut down for live coding: what goes on the projector, and prompts for what is typed."""

from __future__ import annotations

import ast
import itertools
import re
from typing import Any

from .course import lesson_files

_NOT_PROSE = re.compile(r"(?ms)<details\b.*?</details>|^(```|~~~).*?^\1|<!--.*?-->")
_HEADING = re.compile(r"(?m)^(#{1,6}) .*")


def lecture_files() -> dict[str, bytes]:
    """A lecture copy of each numbered lesson. The cheat sheet and any pictures come as they are."""
    import nbformat

    files = lesson_files()
    for name, data in files.items():
        if re.fullmatch(r"\d+-.*\.ipynb", name):
            lecture = lecture_copy(nbformat.reads(data.decode(), as_version=4))
            files[name] = nbformat.writes(lecture).encode() + b"\n"
    return files


def lecture_copy(lesson: Any) -> Any:
    cells = [kept for cell in lesson.cells if (kept := _for_lecture(cell))]
    return type(lesson)({**lesson, "cells": cells})


def _for_lecture(cell: Any) -> Any:
    tags = cell.metadata.get("tags", [])

    def changed(**fields: Any) -> Any:
        return type(cell)({**cell, **fields})

    if "exercise" in tags:
        return None
    if cell.cell_type == "markdown":
        if "problem" in tags:
            return changed(source=re.sub(r"(?s)<details\b.*?</details>", "", cell.source).strip())
        headings = [found[0] for found in _HEADING.finditer(_NOT_PROSE.sub("", cell.source))]
        return changed(source="\n\n".join(headings)) if headings else None
    if cell.cell_type != "code":
        return None
    source = _enlarged(cell.source)
    if "key" not in tags:
        return changed(source=source)
    prompt = itertools.takewhile(lambda line: line.startswith("#"), source.splitlines())
    return changed(source="\n".join(prompt) + "\n", outputs=[], execution_count=None)


def _enlarged(source: str) -> str:
    """Code in which every live view has large type."""
    try:
        nodes = ast.walk(ast.parse(source))
    except SyntaxError:  # a cell with a %magic
        return source
    calls = [
        call
        for call in nodes
        if isinstance(call, ast.Call)
        and ast.unparse(call.func) == "sk.live"
        and "large" not in [keyword.arg for keyword in call.keywords]
    ]
    lines = source.encode().split(b"\n")  # ast counts columns in bytes
    for row, end in sorted(
        ((c.end_lineno or 0, c.end_col_offset or 0) for c in calls), reverse=True
    ):
        before, after = lines[row - 1][: end - 1], lines[row - 1][end - 1 :]
        if before.strip():
            lines[row - 1] = before.rstrip(b", ") + b", large=True" + after
        else:  # the bracket has a line to itself
            above = re.sub(rb"  # .*", b"", lines[row - 2]).rstrip()
            comment = lines[row - 2][len(above) :]
            lines[row - 2] = above.rstrip(b",") + b"," + comment
            lines[row - 1] = before + b"    large=True,\n" + before + after
    return b"\n".join(lines).decode()
