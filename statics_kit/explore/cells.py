"""Closing the views that a cell made when it is run again, since ipywidgets would keep them all."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

_views: dict[str, tuple[int, list[Any]]] = {}  # cell → its last run, and the views from that run


def adopt(view: Any) -> None:
    from IPython import get_ipython

    shell: Any = get_ipython()
    request = getattr(shell, "parent_header", None)
    if not request:
        return
    # Front ends that send no cell id are told apart by the cell's code.
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run, views = _views.get(cell, (None, []))
    if run != shell.execution_count:
        for old in views:
            old.close()
        views = []
    _views[cell] = shell.execution_count, [*views, view]


def close_all(widgets: Iterable[Any]) -> None:
    """Close some widgets, with all that they hold."""
    waiting, parts = list(widgets), []
    while waiting:
        parts.append(part := waiting.pop())
        waiting += [*getattr(part, "children", ())]
        parts += [p for p in (part.layout, getattr(part, "style", None)) if p is not None]
    for part in parts:
        part.close()


KERNEL_SCRIPT = (Path(__file__).parent / "browser" / "kernel.js").read_text(encoding="utf-8")
