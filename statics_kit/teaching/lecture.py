"""A lesson cut down for live coding: what goes on the projector, and prompts for what is typed."""

from __future__ import annotations

import ast
import base64
import copy
import itertools
import re
import symtable
from typing import TYPE_CHECKING

from .course import lesson_files
from .homework.pages import rendered

if TYPE_CHECKING:
    from nbformat import NotebookNode

_FOLDED = re.compile(r"(?s)<details\b.*?</details>")
_FENCED = re.compile(r"(?ms)^```.*?^```")
# What a board would hold: a heading, a displayed equation, a figure, a table or a list.
_ON_THE_BOARD = re.compile(
    r"(?m)(^#{1,6} .*|^\$\$(?s:.+?)\$\$|^<img .*?>|^\|.*(?:\n\|.*)+|^- .*(?:\n- .*)*)"
)
_SUMMARY = "## What to remember"
_IMAGE = re.compile(r'<img [^>]*src="([^"]*)"[^>]*>')
_WIDTH = re.compile(r'\bwidth="([\d.]+)"')
_SVG_DATA = "data:image/svg+xml;base64,"

ZOOM = 1.3  # two pictures still fit side by side


def lecture_files() -> dict[str, bytes]:
    """Return a lecture copy of each numbered lesson, and the other files as they are, by name."""
    import nbformat

    files = lesson_files()
    for name, data in files.items():
        if re.fullmatch(r"\d+-.*\.ipynb", name):
            lecture = lecture_copy(nbformat.reads(data.decode(), as_version=4))
            files[name] = nbformat.writes(lecture).encode() + b"\n"
    return files


def lecture_copy(lesson: NotebookNode) -> NotebookNode:
    """Return a lesson without its exercises and most of its prose, and with larger pictures."""
    from nbformat.v4 import new_code_cell

    lecture = copy.deepcopy(lesson)
    cells = [cell for cell in lecture.cells if "exercise" not in _tags(cell)]
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = _with_large_pictures(_without_prose(cell))
        for output in cell.get("outputs", ()):
            for form in output.get("data", {}).keys() & {"text/html", "text/markdown"}:
                output.data[form] = _with_large_pictures(output.data[form])
    _leave_prompts([cell for cell in cells if cell.cell_type == "code"])
    source = str(rendered("projector.txt", zoom=ZOOM))
    projector = new_code_cell(source, metadata={"jupyter": {"source_hidden": True}})
    projector["id"] = "projector"
    lecture.cells = [projector, *(cell for cell in cells if cell.source)]
    return lecture


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _without_prose(cell: NotebookNode) -> str:
    """Return what a board would hold of a cell of text.

    A paragraph stays if it defines a term, boxes an answer, or leads into an equation, a table or
    a list. It stays whole, since a sentence without its neighbours can be untrue.
    """
    if "problem" in _tags(cell):
        return _FOLDED.sub("", cell.source).strip()
    if cell.source.startswith(_SUMMARY):
        return cell.source
    runs = _ON_THE_BOARD.split(_FENCED.sub("", _FOLDED.sub("", cell.source)))
    kept = []
    for prose, block in zip(runs[::2], [*runs[1::2], ""], strict=True):
        paragraphs = [text.strip() for text in prose.split("\n\n") if text.strip()]
        leads = paragraphs[-1:] if block.startswith(("$$", "|", "- ")) else []
        kept += [text for text in paragraphs if text in leads or "**" in text or r"\boxed" in text]
        kept.append(block)
    return "\n\n".join(filter(None, kept))


def _with_large_pictures(text: str) -> str:
    """Return HTML or Markdown in which each picture is `ZOOM` times as wide."""

    def enlarged(image: re.Match[str]) -> str:
        tag, address = image[0], image[1]
        svg = base64.b64decode(address.removeprefix(_SVG_DATA)) if _SVG_DATA in address else b""
        own_width = _WIDTH.search(svg.decode())
        if own_width:
            tag = tag.replace("<img ", f"<img {own_width[0]} ", 1)
        return _WIDTH.sub(lambda width: f'width="{ZOOM * float(width[1]):.0f}"', tag, 1)

    return _IMAGE.sub(enlarged, text)


def _leave_prompts(cells: list[NotebookNode]) -> None:
    """Cut each key cell down to its opening comment, and ready the others to run without it."""
    wanted: dict[int, set[str]] = {}  # for each key cell, the names that other cells take from it
    origin: dict[str, int] = {}  # the cell that last defined each name
    waiting: set[int] = set()  # cells that cannot run until something has been typed
    for i, cell in enumerate(cells):
        defined, used = _names(cell.source)
        if "key" in _tags(cell):
            wanted[i] = set()
            waiting.add(i)
        else:
            cell.source = _enlarged(cell.source)
            for name in used - defined:
                if origin.get(name) in waiting:
                    wanted.get(origin[name], set()).add(name)
                    waiting.add(i)
            if i in waiting:  # Jupyter's Run All carries on past a cell with this tag
                cell.metadata["tags"] = [*_tags(cell), "raises-exception"]
        origin |= dict.fromkeys(defined, i)
    for i, names in wanted.items():
        prompt = list(itertools.takewhile(lambda s: s.startswith("#"), cells[i].source.split("\n")))
        if names:
            prompt.append(f"# Later cells use: {', '.join(sorted(names))}")
        cells[i].metadata.pop("jupyter", None)  # unfolded, to be typed in
        cells[i].update(source="\n".join(prompt) + "\n", outputs=[], execution_count=None)


def _names(source: str) -> tuple[set[str], set[str]]:
    """Return the global names that a cell defines, and those that it uses."""
    try:
        top = symtable.symtable(source, "cell", "exec")
    except SyntaxError:  # a cell with a %magic
        return set(), set()
    used, scopes = set(), [top]
    for scope in scopes:
        scopes += scope.get_children()
        used |= {s.get_name() for s in scope.get_symbols() if s.is_referenced() and s.is_global()}
    return {s.get_name() for s in top.get_symbols() if s.is_assigned() or s.is_imported()}, used


def _enlarged(source: str) -> str:
    """Return a cell's code with `large=True` added to each call of `sk.live`."""
    try:
        calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    except SyntaxError:  # a cell with a %magic
        return source
    ends = []
    for call in calls:
        if ast.unparse(call.func) == "sk.live" and "large" not in [k.arg for k in call.keywords]:
            ends.append((call.end_lineno or 0, call.end_col_offset or 0))
    lines = source.encode().split(b"\n")  # ast counts columns in bytes
    for row, end in sorted(ends, reverse=True):
        before, after = lines[row - 1][: end - 1], lines[row - 1][end - 1 :]
        if before.strip():
            lines[row - 1] = before.rstrip(b", ") + b", large=True" + after
        else:  # the bracket has a line to itself
            above = re.sub(rb"  # .*", b"", lines[row - 2]).rstrip()
            comment = lines[row - 2][len(above) :]
            lines[row - 2] = above.rstrip(b",") + b"," + comment
            lines[row - 1] = before + b"    large=True,\n" + before + after
    return b"\n".join(lines).decode()
